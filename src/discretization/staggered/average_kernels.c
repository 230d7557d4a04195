// Means between cells and edges. An edge stands for the space between the centres of its four cells. The harmonic and
// the arithmetic mean are for viscosities that jump on faces, and weigh each cell by its share of that space. The
// geometric one is for a logarithm that varies linearly, whose mean there is that of the corners on any grid.
#include "discretization/staggered/average.h"
#include "discretization/staggered/stencil.h"

// A cell's share of the way between two centres is the other's weight in an interpolation. Equal values stay exact.
GF_INLINE double MeanAlong(const GfLattice *lattice, int a, GfSite edge, double lower, double upper)
{
  return upper + GfUpperWeight(&lattice->axes[a].metric, edge.i[a]) * (lower - upper);
}

GF_INLINE double MeanAround(const GfLattice *lattice, int a, int b, GfSite edge, double across, double below,
                            double left, double own)
{
  return MeanAlong(lattice, b, edge, MeanAlong(lattice, a, edge, across, below),
                   MeanAlong(lattice, a, edge, left, own));
}

GF_INLINE void AverageAcross(GfMean mean, int a, int b, GfPlanes *planes)
{
  const GfLattice *lattice = planes->lattice;
  const GfRange edges = GfGrown(lattice, GF_EDGE(a, b), 1);
  const double *cells = planes->p[0], *left = cells - lattice->stride[a], *below = cells - lattice->stride[b],
               *across = left - lattice->stride[b];
  double *out = planes->p[1 + GF_SHEAR(a, b)];
  if (mean == GF_MEAN_GEOMETRIC) {
    GF_SWEEP(e, lattice, edges, out[e.at] = sqrt(sqrt(cells[e.at] * left[e.at]) * sqrt(below[e.at] * across[e.at])));
  } else if (mean == GF_MEAN_ARITHMETIC) {
    GF_SWEEP(e, lattice, edges,
             out[e.at] = MeanAround(lattice, a, b, e, across[e.at], below[e.at], left[e.at], cells[e.at]));
  } else {
    GF_SWEEP(e, lattice, edges,
             out[e.at] =
                 1 / MeanAround(lattice, a, b, e, 1 / across[e.at], 1 / below[e.at], 1 / left[e.at], 1 / cells[e.at]));
  }
}

GF_KERNEL void AverageToEdges(GfMean mean, GfPlanes *planes)
{
  if (planes->lattice->dimension > 1) AverageAcross(mean, 0, 1, planes);
  if (planes->lattice->dimension < 3) return;
  AverageAcross(mean, 0, 2, planes);
  AverageAcross(mean, 1, 2, planes);
}

void GfAverageToEdges(GfMean mean, GfPlanes *planes)
{
  AverageToEdges(mean, planes);
}

double GfTensorMagnitude(const GfPlanes *tensor, GfSite cell)
{
  const GfLattice *lattice = tensor->lattice;
  double sum = 0;
  for (int c = 0; c < lattice->normals; c++) sum += tensor->p[c][cell.at] * tensor->p[c][cell.at] / 2;
  for (int b = 1; b < lattice->dimension; b++)
    for (int a = 0; a < b; a++) {
      const double *shear = tensor->p[lattice->normals + GF_SHEAR(a, b)] + cell.at, *above = shear + lattice->stride[b];
      const ptrdiff_t next = lattice->stride[a];
      sum += (shear[0] * shear[0] + shear[next] * shear[next] + above[0] * above[0] + above[next] * above[next]) / 4;
    }
  return sqrt(sum);
}
