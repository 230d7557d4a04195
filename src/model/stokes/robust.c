// The robust method: the multigrid method with a direct solve on the coarse space of coarse.h between its two halves,
// and with a cycle that relaxes along lines. This is a two-level method with deflation of the rigid motions (Jönsthövel
// et al. 2012, Comput. Mech. 50, 321), here for the velocity and the pressure together.
#include "core/log.h"
#include "model/stokes/coarse.h"
#include "model/stokes/multigrid.h"

typedef struct {
  GfStokesMultigrid *multigrid;
  GfCoarseSpace space;
  double *projected; // rows, where rigid motions are free
} Robust;

static void Destroy(void *data)
{
  Robust *self = data;
  GfStokesMultigridDestroy(&self->multigrid);
  GfCoarseSpaceClear(&self->space);
  free(self->projected);
  free(self);
}

static GfErrorCode SetUp(GfStokesSystem *system, GfKrylov *krylov, void **data)
{
  if (!*data) GfCall(GfAllocateBytes(1, sizeof(Robust), data));
  Robust *self = *data;
  GfCall(GfStokesMultigridSetUp(system, krylov, true, &self->multigrid));
  GfCall(GfChooseCoarseSpace(system, &self->space));
  return GfFactorCoarseSystem(system, &self->space);
}

// A Krylov vector has a trace of one, which the factors would magnify. It goes mostly to the pockets that yield.
static void RemoveNetInflow(GfCoarseSpace *space)
{
  const double *scales = space->scales;
  double net = 0, yield = 0;
  for (PetscInt n = GfPressureOf(space, 1); n < space->size; n++) {
    net += space->load[n];
    if (scales[n] > 0) yield += 1 / (scales[n] * scales[n]);
  }
  for (PetscInt n = GfPressureOf(space, 1); n < space->size; n++)
    if (scales[n] > 0) space->load[n] -= net / yield / (scales[n] * scales[n]);
}

static GfErrorCode SolveCoarse(const GfLattice *lattice, GfCoarseSpace *space)
{
  GF_LOGGED("GfStokesCoarse");
  GfMultiplyArrays(space->size, 1, space->scales, space->load, space->load);
  memset(space->solution, 0, sizeof(double) * space->size);
  GfCall(GfIndefiniteSolve(&space->solver, space->load + space->first, space->solution + space->first));
  GfMultiplyArrays(space->size, 1, space->scales, space->solution, space->solution);
  return GfLatticeReduce(lattice, MPI_SUM, (int)space->size, space->solution);
}

static GfErrorCode Apply(GfStokesSystem *system, void *data, bool is_warm, const double *rows)
{
  Robust *self = data;
  const PetscInt split = system->velocity_size;
  if (system->rigid->count) {
    if (!self->projected) GfAllocate(system->size, &self->projected);
    GfCall(GfSystemProjectRows(system, rows, self->projected));
    rows = self->projected;
  }
  GfCall(GfSystemGuessPressure(rows, 0.5, system, &system->force));
  GfPlanesGather(rows + split, system->inverse_scales + split, &system->outflow);
  GfCall(GfRestrictToPieces(&system->force, &system->outflow, &self->space));
  if (system->is_closed) RemoveNetInflow(&self->space);
  GfCall(SolveCoarse(system->lattice, &self->space));
  GfPlanes *added = &system->outflow;
  GfProlongFromPieces(&self->space, &system->velocity, &system->pressure, added);
  GfSubtractGradient(1, added, &system->force);
  return GfStokesMultigridCycle(self->multigrid, system);
}

const GfStokesMethod GfRobustMethod = {SetUp, Apply, Destroy};
