// The weights of the viscous operator, its diagonal, and the pressure's gradient.
#include "model/stokes/kernels.h"

void GfFreeWalls(const GfWalls *walls, GfPlanes *weights)
{
  const GfLattice *lattice = weights->lattice;
  for (int wall = 0; wall < 2 * lattice->dimension; wall++)
    for (int c = 1; c < weights->layout.count && lattice->axes[wall / 2].wall[wall % 2]; c++) {
      const int location = weights->layout.locations[c], a = wall / 2;
      GfRange edges = GfGrown(lattice, location, 1);
      if (!GF_IS_NODAL(location, a)) continue;
      edges.lower[a] = wall % 2 ? lattice->axes[a].count : 0;
      edges.upper[a] = edges.lower[a] + 1;
      GF_FOR_SITES (edge, lattice, edges)
        if (!GfIsFixedAt(lattice, &walls->tangential[wall], location, edge)) weights->p[c][edge.at] = 0;
    }
}

GF_KERNEL void Weigh(const GfPlanes *viscosity, double share, GfPlanes *weights)
{
  const GfLattice *lattice = weights->lattice;
  for (int c = 0; c < weights->layout.count; c++) {
    const int location = weights->layout.locations[c];
    const GfRange range = GfGrown(lattice, location, 1);
    const double factor = c ? share : 2 * share, *in = viscosity->p[c];
    double *out = weights->p[c];
    GF_SWEEP(site, lattice, range, out[site.at] = factor * in[site.at] * GfVolume(lattice, location, site));
  }
}

void GfViscousWeights(const GfPlanes *viscosity, double share, const GfWalls *walls, GfPlanes *weights)
{
  Weigh(viscosity, share, weights);
  GfFreeWalls(walls, weights);
}

GF_INLINE double Gradient(const GfLattice *lattice, const double *p, int a, GfSite face)
{
  return GfArea(lattice, GF_FACE(a), a, face) * (p[face.at] - p[GfShift(lattice, face, a, -1).at]);
}

GF_KERNEL void GradientKernel(double factor, const GfPlanes *pressure, GfPlanes *force)
{
  const GfLattice *lattice = force->lattice;
  const double *p = pressure->p[0];
  GF_FOR_AXES (a, 3) {
    const GfRange faces = a < lattice->dimension ? GfOwned(lattice, GF_FACE(a)) : (GfRange){0};
    if (force->single[0]) {
      GF_SWEEP(face, lattice, faces, force->single[a][face.at] -= (float)(factor * Gradient(lattice, p, a, face)));
    } else {
      GF_SWEEP(face, lattice, faces, force->p[a][face.at] -= factor * Gradient(lattice, p, a, face));
    }
  }
}

void GfSubtractGradient(double factor, const GfPlanes *pressure, GfPlanes *force)
{
  GradientKernel(factor, pressure, force);
}

// A strain rate b.v with weight w adds w b_k^2 to the diagonal. By Cauchy's inequality, w |b_k| sum |b| bounds it.
GF_INLINE double CellDiagonal(GfForm form, const GfLattice *lattice, double *const weights[], double bound, int a,
                              int side, GfSite cell)
{
  const GfMetric *m = &lattice->axes[a].metric;
  const double scale = GfScale(form, lattice, GF_CELL, a, cell), own = m->inverse_length[0][cell.i[a]];
  const double hoop = form.is_curved ? m->bend[side][cell.i[a]] : 0;
  return weights[0][cell.at] * scale * scale * (own * own + hoop * hoop) * (1 + bound);
}

GF_INLINE double EdgeDiagonal(GfForm form, const GfLattice *lattice, double *const weights[], double bound, int a,
                              int b, GfSite edge)
{
  const double own =
      GfScale(form, lattice, GF_EDGE(a, b), b, edge) * lattice->axes[b].metric.inverse_length[1][edge.i[b]];
  const double across =
      GfScale(form, lattice, GF_EDGE(a, b), a, edge) * lattice->axes[a].metric.inverse_length[1][edge.i[a]];
  return weights[1 + GF_SHEAR(a, b)][edge.at] * own * (own + bound * (own + 2 * across));
}

GF_INLINE double FaceDiagonal(GfForm form, const GfLattice *lattice, double *const weights[], double bound, int a,
                              GfSite face)
{
  double sum = CellDiagonal(form, lattice, weights, bound, a, 0, face) +
               CellDiagonal(form, lattice, weights, bound, a, 1, GfShift(lattice, face, a, -1));
  GF_FOR_AXES (b, form.dimension)
    if (b != a)
      sum += EdgeDiagonal(form, lattice, weights, bound, a, b, face) +
             EdgeDiagonal(form, lattice, weights, bound, a, b, GfShift(lattice, face, b, 1));
  return sum;
}

GF_INLINE void InverseDiagonal(GfForm form, const GfLattice *lattice, double *const weights[], double bound,
                               double *const out[])
{
  GF_FOR_AXES (a, form.dimension) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    GF_SWEEP(face, lattice, faces, {
      const double diagonal = FaceDiagonal(form, lattice, weights, bound, a, face);
      out[a][face.at] = diagonal > 0 ? 1 / diagonal : 0;
    });
  }
}

GF_KERNEL void DiagonalKernel(const GfPlanes *weights, double bound, GfPlanes *inverse)
{
  GF_SPECIALIZE_FLOW(weights->lattice, InverseDiagonal, weights->lattice, weights->p, bound, inverse->p);
}

void GfZeroOnFixedWalls(const GfWalls *walls, GfPlanes *faces)
{
  const GfLattice *lattice = faces->lattice;
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    const GfRange layer = GfWall(lattice, GF_FACE(wall / 2), wall);
    GF_FOR_SITES (face, lattice, layer)
      if (GfIsFixedAt(lattice, &walls->normal[wall], GF_FACE(wall / 2), face))
        GfSetValueAt(faces, wall / 2, face.at, 0);
  }
}

void GfInverseDiagonal(const GfPlanes *weights, const GfWalls *walls, bool is_bound, GfPlanes *inverse)
{
  DiagonalKernel(weights, is_bound, inverse);
  GfZeroOnFixedWalls(walls, inverse);
}
