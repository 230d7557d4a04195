// The pressure that carries the mean weight of each layer. Most of a load is such weight. Taking it out first saves the
// iterations that would find it, and leaves a fluid at rest with nothing to solve. The same along the other axes serves
// a tilted gravity or a centrifugal force.
#include "model/stokes/system.h"

// Adds to `pressure` the one whose jump across each inner level of faces along an axis carries their mean force, and
// takes its gradient from `force`.
static GfErrorCode BalanceAxis(int a, GfPlanes *force, GfPlanes *work, GfPlanes *pressure)
{
  const GfLattice *lattice = force->lattice;
  const GfRange owned = GfOwned(lattice, GF_CELL), cells = GfGrown(lattice, GF_CELL, 1);
  const int count = lattice->axes[a].cells, start = lattice->axes[a].start;
  GF_FREED double *sums = NULL;
  GfAllocate(2 * count, &sums);
  double *areas = sums + count;
  GF_FOR_SITES (face, lattice, owned) {
    sums[start + face.i[a]] += force->p[a][face.at];
    areas[start + face.i[a]] += GfArea(lattice, GF_FACE(a), a, face);
  }
  GfCall(GfLatticeReduce(lattice, MPI_SUM, 2 * count, sums));
  sums[0] = 0;
  for (int i = 1; i < count; i++) sums[i] = sums[i - 1] + sums[i] / areas[i];
  GF_FOR_SITES (cell, lattice, cells) pressure->p[0][cell.at] += work->p[0][cell.at] = sums[start + cell.i[a]];
  GfSubtractGradient(1, work, force);
  return GF_SUCCESS;
}

// The same for the constant that best carries the force on the open walls.
static GfErrorCode BalanceWalls(const GfWalls *walls, GfPlanes *force, GfPlanes *work, GfPlanes *pressure)
{
  const GfLattice *lattice = force->lattice;
  const GfRange cells = GfGrown(lattice, GF_CELL, 1);
  double sums[2] = {0}; // of the inward forces, and of the areas
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    const int a = wall / 2;
    const GfRange faces = GfWall(lattice, GF_FACE(a), wall);
    GF_FOR_SITES (face, lattice, faces) {
      if (GfIsFixedAt(lattice, &walls->normal[wall], GF_FACE(a), face)) continue;
      sums[0] -= GfOutwardSign(wall) * force->p[a][face.at];
      sums[1] += GfArea(lattice, GF_FACE(a), a, face);
    }
  }
  GfCall(GfLatticeReduce(lattice, MPI_SUM, 2, sums));
  if (sums[1] == 0) return GF_SUCCESS;
  GF_FOR_SITES (cell, lattice, cells) pressure->p[0][cell.at] += work->p[0][cell.at] = sums[0] / sums[1];
  GfSubtractGradient(1, work, force);
  return GF_SUCCESS;
}

GfErrorCode GfRemoveHydrostaticLoad(GfStokesSystem *system, int axes, double *rows, double *pressure)
{
  const GfLattice *lattice = system->lattice;
  GfPlanesZero(&system->pressure);
  GfPlanesGather(rows, system->inverse_scales, &system->force);
  for (int a = 0; a < lattice->dimension; a++)
    if (GF_IS_NODAL(axes, a) && !lattice->axes[a].periodic)
      GfCall(BalanceAxis(a, &system->force, &system->outflow, &system->pressure));
  GfCall(BalanceWalls(&system->walls, &system->force, &system->outflow, &system->pressure));
  GfPlanesScatter(&system->force, system->scales, rows);
  GfPlanesScatter(&system->pressure, NULL, pressure);
  // On a curved grid a gradient has a small net force.
  return system->rigid->count ? GfSystemProjectRows(system, rows, rows) : GF_SUCCESS;
}
