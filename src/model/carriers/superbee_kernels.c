// The limiter is that of Roe (1986, Annu. Rev. Fluid Mech. 18, 337).
#include "discretization/staggered/stencil.h"
#include "model/carriers/superbee.h"

GF_INLINE double Superbee(double behind, double ahead)
{
  const double sign = ahead < 0 ? -1 : 1, a = GfMax(sign * behind, 0), b = sign * ahead;
  const double steep = GfMin(2 * a, b), flat = GfMin(a, 2 * b);
  return sign * GfMax(steep, flat);
}

// The value upwind is extrapolated by `reach` of a cell: a half, or on a wall nothing.
GF_INLINE double Flux(const GfLattice *lattice, const double *speed, const double *scalar, double reach, int a,
                      GfSite face)
{
  const ptrdiff_t step = a ? lattice->stride[a] : 1, at = face.at;
  const double flow = GfArea(lattice, GF_FACE(a), a, face) * speed[at], below = scalar[at - step], above = scalar[at];
  const double rising = below + reach * Superbee(below - scalar[at - 2 * step], above - below);
  const double falling = above - reach * Superbee(scalar[at + step] - above, above - below);
  return GfMax(flow, 0) * rising + GfMin(flow, 0) * falling;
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
    const double *speed = velocity->p[a];
    GF_SWEEP(face, lattice, faces, flux[face.at] = Flux(lattice, speed, now, 0.5, a, face));
    for (int wall = 2 * a; wall < 2 * a + 2; wall++) {
      const GfRange layer = GfWall(lattice, GF_FACE(a), wall);
      GF_FOR_SITES (face, lattice, layer) flux[face.at] = Flux(lattice, speed, now, 0, a, face);
    }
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
