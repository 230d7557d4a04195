// The limiter is that of Roe (1986, Annu. Rev. Fluid Mech. 18, 337).
#include "discretization/staggered/stencil.h"
#include "model/carriers/superbee.h"

GF_INLINE double Superbee(double behind, double ahead)
{
  const double a = fabs(behind), b = fabs(ahead), steep = GfMin(2 * a, b), flat = GfMin(a, 2 * b);
  return behind * ahead > 0 ? copysign(GfMax(steep, flat), ahead) : 0;
}

// A wall's face carries the value upwind as it is.
GF_INLINE double Flux(const GfPlanes *velocity, const double *scalar, int a, GfSite face)
{
  const GfLattice *lattice = velocity->lattice;
  const GfAxis *axis = &lattice->axes[a];
  const ptrdiff_t step = a ? lattice->stride[a] : 1, at = face.at;
  const double flow = GfArea(lattice, GF_FACE(a), a, face) * velocity->p[a][at];
  const double below = scalar[at - step], above = scalar[at];
  const double before = below - scalar[at - 2 * step], after = scalar[at + step] - above;
  const int first = axis->wall[0] ? 0 : -1, last = axis->wall[1] ? axis->count : -1;
  const double reach = ((face.i[a] != first) & (face.i[a] != last)) * 0.5;
  return flow * ((flow > 0 ? below : above) +
                 (flow > 0 ? reach : -reach) * Superbee(flow > 0 ? before : after, above - below));
}

GF_KERNEL void Stage(const GfPlanes *velocity, const double *now, double step, double kept, double *flux,
                     double *outflow, double *next)
{
  const GfLattice *lattice = velocity->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_FOR_AXES (a, 3) {
    if (a >= lattice->dimension) continue;
    GfRange faces = cells;
    faces.upper[a] += cells.upper[a] > 0;
    GF_SWEEP(face, lattice, faces, flux[face.at] = Flux(velocity, now, a, face));
    GF_SWEEP(cell, lattice, cells,
             outflow[cell.at] = (a ? outflow[cell.at] : 0) + (flux[GfShift(lattice, cell, a, 1).at] - flux[cell.at]));
  }
  GF_SWEEP(cell, lattice, cells,
           next[cell.at] = kept * next[cell.at] +
                           (1 - kept) * (now[cell.at] - step * outflow[cell.at] / GfVolume(lattice, GF_CELL, cell)));
}

void GfSuperbeeStage(const GfPlanes *velocity, const GfPlanes *now, double step, double kept, GfPlanes *work,
                     GfPlanes *next)
{
  Stage(velocity, now->p[0], step, kept, work->p[0], work->p[1], next->p[0]);
}
