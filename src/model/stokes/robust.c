// The robust method: the multigrid method with a direct solve on the coarse space of coarse.h between its two halves,
// and with a cycle that relaxes along lines. This is a two-level method with deflation of the rigid motions (Jönsthövel
// et al. 2012, Comput. Mech. 50, 321), here for the velocity and the pressure together.
#include "core/log.h"
#include "model/stokes/coarse.h"
#include "model/stokes/multigrid.h"

typedef struct {
  GfStokesMultigrid *multigrid;
  GfCoarseSpace space;
} Robust;

static void Destroy(void *data)
{
  Robust *self = data;
  GfStokesMultigridDestroy(&self->multigrid);
  GfCoarseSpaceClear(&self->space);
  free(self);
}

static GfErrorCode SetUp(GfStokesSystem *system, GfKrylov *krylov, void **data)
{
  if (!*data) GfCall(GfAllocateBytes(1, sizeof(Robust), data));
  Robust *self = *data;
  GfCall(GfStokesMultigridSetUp(system, true, &self->multigrid));
  GfCall(GfChooseCoarseSpace(system, &self->space));
  GfCall(GfFactorCoarseSystem(system, &self->space));
  return GfKrylovNamePreconditioner(krylov, "robust", GF_PRECONDITIONER_LINEAR);
}

// The motions that have a component along an axis. Returns their number.
static int ListMotions(const GfCoarseSpace *space, int a, int motions[GF_MOTIONS])
{
  int count = 0;
  for (int m = 0; m < space->motion_count; m++)
    if (space->moves[m][a]) motions[count++] = m;
  return count;
}

// The net force and torque on each body, and the net outflow of each pocket.
static GfErrorCode Restrict(const GfStokesSystem *system, GfCoarseSpace *space)
{
  const GfLattice *lattice = system->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  memset(space->load, 0, sizeof(double) * space->size);
  for (int a = 0; a < lattice->dimension; a++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    int motions[GF_MOTIONS];
    const int count = ListMotions(space, a, motions);
    GF_FOR_SITES (face, lattice, faces) {
      const double body = space->carriers.p[a][face.at], force = system->force.p[a][face.at];
      for (int n = 0; n < count && body > 0; n++)
        space->load[GfFirstMotionOf(space, body) + motions[n]] += space->motions[motions[n]].p[a][face.at] * force;
    }
  }
  GF_FOR_SITES (cell, lattice, cells)
    space->load[GfPressureOf(space, space->pockets.numbers.p[0][cell.at])] += system->outflow.p[0][cell.at];
  return GfLatticeReduce(lattice, MPI_SUM, (int)space->size, space->load);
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

// Sets the velocity, adds to the pressure, and takes the added gradient from the force.
static void Prolong(const GfCoarseSpace *space, GfStokesSystem *system)
{
  const GfLattice *lattice = system->lattice;
  const GfRange cells = GfGrown(lattice, GF_CELL, 1);
  GfPlanes *added = &system->outflow;
  for (int a = 0; a < lattice->dimension; a++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    int motions[GF_MOTIONS];
    const int count = ListMotions(space, a, motions);
    GF_FOR_SITES (face, lattice, faces) {
      const double body = space->carriers.p[a][face.at];
      double speed = 0;
      for (int n = 0; n < count && body > 0; n++)
        speed += space->motions[motions[n]].p[a][face.at] * space->solution[GfFirstMotionOf(space, body) + motions[n]];
      system->velocity.p[a][face.at] = speed;
    }
  }
  GF_FOR_SITES (cell, lattice, cells) {
    added->p[0][cell.at] = space->solution[GfPressureOf(space, space->pockets.numbers.p[0][cell.at])];
    system->pressure.p[0][cell.at] += added->p[0][cell.at];
  }
  GfSubtractGradient(added, &system->force);
}

static GfErrorCode Apply(GfStokesSystem *system, void *data, bool is_warm, const double *rows)
{
  Robust *self = data;
  const PetscInt split = system->velocity_size;
  GfCall(GfSystemGuessPressure(rows, 0.5, false, system));
  GfPlanesGather(rows + split, system->inverse_scales + split, &system->outflow);
  GfCall(Restrict(system, &self->space));
  GfCall(SolveCoarse(system->lattice, &self->space));
  Prolong(&self->space, system);
  return GfStokesMultigridCycle(self->multigrid, true, system);
}

const GfStokesMethod GfRobustMethod = {SetUp, Apply, Destroy};
