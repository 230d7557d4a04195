// The pressure that carries the mean weight of each layer. Most of a load is such weight, and taking it out first saves
// the iterations that would find it.
#include "model/stokes/kernels.h"

// The mean jump of the pressure across each level of faces; none across a wall that is fixed.
static GfErrorCode FindJumps(const GfPlanes *force, const GfPlanes *inverse, int up, double *jumps)
{
  const GfLattice *lattice = force->lattice;
  const GfRange faces = GfOwned(lattice, GF_FACE(up));
  const int count = lattice->axes[up].cells + 1, start = lattice->axes[up].start;
  double *areas = jumps + count;
  GF_FOR_SITES (face, lattice, faces) {
    if (inverse->p[up][face.at] == 0) continue;
    jumps[start + face.i[up]] += force->p[up][face.at];
    areas[start + face.i[up]] += GfArea(lattice, GF_FACE(up), up, face);
  }
  GfCall(GfLatticeReduce(lattice, MPI_SUM, 2 * count, jumps));
  for (int i = 0; i < count; i++) jumps[i] = areas[i] > 0 ? jumps[i] / areas[i] : 0;
  return GF_SUCCESS;
}

GfErrorCode GfFindHydrostaticPressure(const GfWalls *walls, const GfPlanes *force, const GfPlanes *inverse,
                                      GfPlanes *pressure)
{
  const GfLattice *lattice = force->lattice;
  const GfRange cells = GfGrown(lattice, GF_CELL, 1);
  const int up = GfGridUpAxis(lattice->grid), count = lattice->axes[up].cells;
  GF_FREED double *sums = NULL;
  GfAllocate(2 * count + 2, &sums);
  GfCall(FindJumps(force, inverse, up, sums));
  for (int i = 0; i < count; i++) sums[i + 1] += sums[i];
  const double outside = walls->fixes_normal[2 * up] ? sums[count] : 0;
  GF_FOR_SITES (cell, lattice, cells) pressure->p[0][cell.at] = sums[lattice->axes[up].start + cell.i[up]] - outside;
  return GF_SUCCESS;
}
