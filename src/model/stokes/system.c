#include "model/stokes/system.h"

#define WORK_PLANES(system) &(system)->pressure, &(system)->outflow, &(system)->velocity, &(system)->force

GfErrorCode GfSystemTakePlanes(GfStokesSystem *system)
{
  GfPlanes *planes[] = {WORK_PLANES(system)};
  for (int p = 0; p < GF_LENGTH(planes); p++)
    GfCall(GfPlanesCreateFor(system->lattice, p < 2 ? GF_SCALAR : GF_VECTOR, planes[p]));
  return GF_SUCCESS;
}

void GfSystemReturnPlanes(GfStokesSystem *system)
{
  GfPlanes *planes[] = {WORK_PLANES(system)};
  for (int p = 0; p < GF_LENGTH(planes); p++) GfPlanesClear(planes[p]);
}

void GfSystemClear(GfStokesSystem *system)
{
  GfSystemReturnPlanes(system);
  GfPlanesClear(&system->weights);
  GfFree(&system->scales);
  GfFree(&system->inverse_scales);
}

GfErrorCode GfSystemSetWeights(GfStokesSystem *system, GfPlanes *weights)
{
  GfLattice *lattice = system->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_PLANES inverse_diagonal = {0};
  double extremes[] = {-INFINITY, 0}; // minus the least viscosity, and the greatest
  if (!system->scales) GfAllocate(system->size, &system->scales);
  if (!system->inverse_scales) GfAllocate(system->size, &system->inverse_scales);
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &inverse_diagonal));
  GfPlanesClear(&system->weights);
  system->weights = *weights;
  *weights = (GfPlanes){0};

  GfInverseDiagonal(&system->weights, &system->walls, false, &inverse_diagonal);
  GfPlanesScatter(&inverse_diagonal, NULL, system->scales);
  double *square = system->scales + system->velocity_size;
  GF_FOR_SITES (cell, lattice, cells) {
    const double volume = GfVolume(lattice, GF_CELL, cell), twice_eta = system->weights.p[0][cell.at] / volume;
    *square++ = twice_eta / (volume * (1 + system->compliance * twice_eta));
    extremes[0] = GfMax(extremes[0], -twice_eta / 2);
    extremes[1] = GfMax(extremes[1], twice_eta / 2);
  }
  GfTakeRoots(system->size, system->scales, system->inverse_scales);
  GfCall(GfLatticeReduce(lattice, MPI_MAX, 2, extremes));
  system->least_viscosity = -extremes[0];
  system->greatest_viscosity = extremes[1];
  return GF_SUCCESS;
}

void GfSystemGather(const double *x, GfStokesSystem *system)
{
  GfPlanesGather(x, NULL, &system->velocity);
  GfPlanesGather(x + system->velocity_size, NULL, &system->pressure);
}

void GfSystemScatter(const GfStokesSystem *system, double *x)
{
  GfPlanesScatter(&system->velocity, NULL, x);
  GfPlanesScatter(&system->pressure, NULL, x + system->velocity_size);
}

GfErrorCode GfSystemMultiply(GfStokesSystem *system, double *rows)
{
  GfContext context = system->lattice->context;
  const PetscInt split = system->velocity_size;
  // On a curved grid a rigid motion has a small strain, which must not count.
  const bool projects = system->rigid->count && system->lattice->is_curved;
  if (projects) {
    GfPlanesScatter(&system->velocity, NULL, rows);
    GfCall(GfRemoveRigid(context, system->rigid, false, rows));
    GfPlanesGather(rows, NULL, &system->velocity);
  }
  GfCall(GfPlanesExchange(&system->velocity, 1));
  GfCall(GfPlanesExchange(&system->pressure, 1));
  GfApplyStokes(&system->weights, &system->velocity, &system->pressure, system->compliance, &system->force,
                &system->outflow);
  GfPlanesScatter(&system->force, projects ? NULL : system->scales, rows);
  GfPlanesScatter(&system->outflow, system->scales + split, rows + split);
  if (!projects) return GF_SUCCESS;
  GfCall(GfRemoveRigid(context, system->rigid, true, rows));
  for (PetscInt n = 0; n < split; n++) rows[n] *= system->scales[n];
  return GF_SUCCESS;
}

// By least squares in the scaled norm, so that round-off from soft cells is not moved into stiff ones.
static GfErrorCode RemoveNetInflow(const GfStokesSystem *system, double *rows)
{
  const double *inverse = system->inverse_scales;
  double sums[2] = {0};
  for (PetscInt n = system->velocity_size; n < system->size; n++) {
    sums[0] += inverse[n] * rows[n];
    sums[1] += inverse[n] * inverse[n];
  }
  GfCall(GfReduce(system->lattice->context, MPI_SUM, 2, sums));
  const double share = sums[0] / sums[1];
  for (PetscInt n = system->velocity_size; n < system->size; n++) rows[n] -= share * inverse[n];
  return GF_SUCCESS;
}

GfErrorCode GfSystemScaleRows(const GfStokesSystem *system, const double *rows, double *scaled)
{
  if (system->rigid->count) {
    rows = memmove(scaled, rows, sizeof(double) * system->size);
    GfCall(GfRemoveRigid(system->lattice->context, system->rigid, true, scaled));
  }
  GfMultiplyArrays(system->size, 1, system->scales, rows, scaled);
  return system->is_closed ? RemoveNetInflow(system, scaled) : GF_SUCCESS;
}

GfErrorCode GfSystemProjectRows(const GfStokesSystem *system, const double *rows, double *projected)
{
  GfMultiplyArrays(system->size, 1, system->inverse_scales, rows, projected);
  return GfSystemScaleRows(system, projected, projected);
}

void GfSystemLoad(const double *rows, GfStokesSystem *system)
{
  const PetscInt split = system->velocity_size;
  GfPlanesGather(rows, system->inverse_scales, &system->force);
  GfPlanesGather(rows + split, system->inverse_scales + split, &system->outflow);
}

GfErrorCode GfSystemGuessPressure(const double *rows, double share, GfStokesSystem *system)
{
  const PetscInt split = system->velocity_size;
  GfPlanesGather(rows + split, system->scales + split, &system->pressure);
  GfScaleCells(-share, false, &system->pressure);
  GfCall(GfPlanesExchange(&system->pressure, 1));
  GfPlanesGather(rows, system->inverse_scales, &system->force);
  GfSubtractGradient(&system->pressure, &system->force);
  return GF_SUCCESS;
}

GfErrorCode GfMarkFreeFaces(GfLattice *lattice, const GfWalls *walls, GfPlanes *marks)
{
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, marks));
  for (int a = 0; a < lattice->dimension; a++) GfFill(lattice, GfOwned(lattice, GF_FACE(a)), 1, marks->p[a]);
  GfZeroOnFixedWalls(walls, marks);
  return GfPlanesExchange(marks, GF_HALO);
}
