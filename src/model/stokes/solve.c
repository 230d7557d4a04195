// The linear Stokes solve: GMRES with an upper block-triangular preconditioner, in which the Schur complement is
// a multiple of 1/(2 eta) + 1/K and the viscous block is one multigrid cycle. Momentum rows are scaled by their diagonal's inverse
// square root and continuity rows by that of the Schur complement, which gives both the units of sqrt(power).
#include "model/stokes/kernels.h"

#define FINEST(self) (&(self)->multigrid->levels[0])

// Of the first level's velocity, and of a pressure that has its halo.
static GfErrorCode MultiplyPlanes(GfStokes *self, double *y)
{
  GfStokesLevel *level = FINEST(self);
  const PetscInt split = self->velocity_size;
  GfCall(GfPlanesExchange(&level->velocity, 1));
  GfApplyStokes(&level->weights, &level->velocity, &self->pressure, self->compliance, &level->force, &self->divergence);
  GfPlanesScatter(&level->force, self->rigid_count ? NULL : self->weights, y);
  GfPlanesScatter(&self->divergence, self->weights + split, y + split);
  if (!self->rigid_count) return GF_SUCCESS;
  GfCall(GfStokesRemoveRigid(level->lattice->context, self, true, y));
  for (PetscInt n = 0; n < split; n++) y[n] *= self->weights[n];
  return GF_SUCCESS;
}

static GfErrorCode Multiply(void *user, const double *x, double *y)
{
  GfStokes *self = user;
  GfPlanesGather(x, NULL, &FINEST(self)->velocity);
  GfPlanesGather(x + self->velocity_size, NULL, &self->pressure);
  GfCall(GfPlanesExchange(&self->pressure, 1));
  return MultiplyPlanes(self, y);
}

// Leaves the result in the planes, and its pressure in `y` too.
static GfErrorCode PreconditionPlanes(GfStokes *self, const double *x, double *y)
{
  GfStokesLevel *level = FINEST(self);

  const PetscInt split = self->velocity_size;
  // At jumps a cycle falls short of the viscous block's inverse, and the pressure is best left as far short.
  const double share = self->multigrid->has_jump ? 0.5 : 1;
  for (PetscInt n = split; n < self->size; n++) y[n] = -share * self->weights[n] * x[n];
  GfPlanesGather(y + split, NULL, &self->pressure);
  GfCall(GfPlanesExchange(&self->pressure, 1));
  GfPlanesGather(x, self->inverse_weights, &level->force);
  GfSubtractGradient(&self->pressure, &level->force);
  return GfStokesMultigridCycle(self->multigrid);
}

static GfErrorCode Precondition(void *user, const double *x, double *y)
{
  GfStokes *self = user;
  GfCall(PreconditionPlanes(self, x, y));
  GfPlanesScatter(&FINEST(self)->velocity, NULL, y);
  return GfStokesRemoveRigid(self->pressure.lattice->context, self, false, y);
}

static GfErrorCode PreconditionAndMultiply(void *user, const double *x, double *y)
{
  GfStokes *self = user;
  GfCall(self->rigid_count ? Precondition(self, x, y) : PreconditionPlanes(self, x, y));
  if (self->rigid_count) GfPlanesGather(y, NULL, &FINEST(self)->velocity);
  return MultiplyPlanes(self, y);
}

GfErrorCode GfStokesCreateKrylov(GfOperator leaf)
{
  GfStokes *self = leaf->user;
  self->krylov.multiply = Multiply;
  self->krylov.precondition = Precondition;
  self->krylov.precondition_and_multiply = PreconditionAndMultiply;
  self->krylov.self = self;
  return GfKrylovCreate(leaf, &self->krylov);
}

static GfErrorCode Allocate(GfOperator leaf)
{
  GfStokes *self = leaf->user;
  if (self->multigrid && memcmp(&self->multigrid->walls, &self->walls, sizeof self->walls) != 0)
    GfStokesMultigridDestroy(&self->multigrid);
  if (!self->multigrid) GfCall(GfStokesMultigridCreate(leaf->discretization, &self->walls, &self->multigrid));
  if (!self->weights) GfAllocate(self->size, &self->weights);
  if (!self->inverse_weights) GfAllocate(self->velocity_size, &self->inverse_weights);
  return GfStokesCreateKrylov(leaf);
}

#define WORK_PLANES(self)                                                                                              \
  &(self)->pressure, &(self)->divergence, &FINEST(self)->velocity, &FINEST(self)->other, &FINEST(self)->force

// Between solves the residual has the use of their memory.
static GfErrorCode TakeWorkPlanes(GfStokes *self)
{
  GfPlanes *planes[] = {WORK_PLANES(self)};
  for (int p = 0; p < GF_LENGTH(planes); p++)
    GfCall(GfPlanesCreateFor(FINEST(self)->lattice, p < 2 ? GF_SCALAR : GF_VECTOR, planes[p]));
  return GF_SUCCESS;
}

static void ReturnWorkPlanes(GfStokes *self)
{
  GfPlanes *planes[] = {WORK_PLANES(self)};
  for (int p = 0; p < GF_LENGTH(planes); p++) GfPlanesClear(planes[p]);
}

static void WeighRows(GfStokes *self)
{
  GfStokesLevel *level = FINEST(self);
  const GfRange cells = GfOwned(level->lattice, GF_CELL);
  GfInverseDiagonal(&level->weights, &self->walls, false, &level->force);
  GfPlanesScatter(&level->force, NULL, self->weights);
  PetscInt n = self->velocity_size;
  GF_FOR_SITES (cell, level->lattice, cells) {
    const double volume = GfVolume(level->lattice, GF_CELL, cell), weight = level->weights.p[0][cell.at];
    self->weights[n++] = weight / (volume * (volume + self->compliance * weight));
  }
  for (n = 0; n < self->size; n++) self->weights[n] = sqrt(self->weights[n]);
  for (n = 0; n < self->velocity_size; n++) self->inverse_weights[n] = self->weights[n] > 0 ? 1 / self->weights[n] : 0;
}

GfErrorCode GfStokesSetUp(GfEvaluation evaluation, void *user)
{
  GfStokes *self = user;
  GfOperator leaf = GfLeafOf(evaluation);
  GF_PLANES effective = {0}, weights = {0};
  bool is_unchanged = false;
  if (evaluation->accuracy == 0) GfCall(GfStokesLoadViscosity(evaluation, &self->viscosity, &self->is_nonlinear));
  GfStressQuestion question = {.viscosity = &self->viscosity, .effective = &effective};
  GfCall(GfStokesAskStress(evaluation, &question));
  GfCall(Allocate(leaf));
  GfStokesLevel *level = FINEST(self);
  GfCall(GfPlanesCreate(level->lattice, level->weights.layout, &weights));
  GfViscousWeights(effective.lattice ? &effective : &self->viscosity, 1, &self->walls, &weights);
  if (self->solved_serial == leaf->settings.serial + 1)
    GfCall(GfPlanesCompare(&weights, &level->weights, &is_unchanged));
  if (is_unchanged) return GF_SUCCESS;

  GfPlanesClear(&level->weights);
  level->weights = weights;
  weights = (GfPlanes){0};
  self->solved_serial = 0;
  GfCall(TakeWorkPlanes(self));
  self->compliance = 1 / GfParameter(evaluation, GF_STOKES_BULK_MODULUS);
  GfCall(GfStokesMultigridSetUp(self->multigrid, self->rigid_count > 0));
  WeighRows(self);
  ReturnWorkPlanes(self);
  self->solved_serial = leaf->settings.serial + 1;
  return GF_SUCCESS;
}

// Scales rows, without the parts that no flow can balance: net forces on free motions, and a net inflow.
static GfErrorCode ScaleRows(GfEvaluation evaluation, const GfStokes *self, double *rows, double *norm)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GfCall(GfStokesRemoveRigid(lattice->context, self, true, rows));
  if (self->is_closed) {
    // Least squares in the scaled norm, so that round-off from soft cells is not moved into stiff ones.
    double sums[2] = {0};
    const double *weights = self->weights + self->velocity_size;
    double *continuity = rows + self->velocity_size;
    for (PetscInt n = 0; n < GfRangeSize(cells); n++) {
      sums[0] += continuity[n];
      sums[1] += 1 / (weights[n] * weights[n]);
    }
    GfCall(GfReduce(lattice->context, MPI_SUM, 2, sums));
    for (PetscInt n = 0, count = GfRangeSize(cells); n < count; n++)
      continuity[n] -= sums[0] / sums[1] / (weights[n] * weights[n]);
  }
  for (PetscInt n = 0; n < self->size; n++) rows[n] *= self->weights[n];
  return GfArrayNorm(lattice->context, self->size, rows, norm);
}

// The residual that counts as solved: a share of that of a fluid at rest, or the round-off of the present flow.
static GfErrorCode FindFloor(GfEvaluation evaluation, GfStokes *self, double *work, double *floor)
{
  GfContext context = GfContextOf(evaluation);
  GF_PLANES momentum = {0}, continuity = {0};
  const double *state = GfOwn(evaluation, evaluation->u[0], 0)->data;
  double load, flow;
  GfCall(GfStokesBalance(evaluation, NULL, NULL, false, &momentum, &continuity));
  GfPlanesScatter(&momentum, self->weights, work);
  GfPlanesScatter(&continuity, self->weights + self->velocity_size, work + self->velocity_size);
  GfCall(GfArrayNorm(context, self->size, work, &load));
  for (PetscInt n = 0; n < self->velocity_size; n++) work[n] = self->inverse_weights[n] * state[n];
  GfCall(GfArrayNorm(context, self->velocity_size, work, &flow));
  *floor = fmax(evaluation->accuracy * load, 4e-16 * flow);
  return GF_SUCCESS;
}

// Sides that carry a load of their own would feel a hydrostatic pressure, as would a compressible fluid.
static bool IsWorthBalancing(const GfStokes *self)
{
  const GfLattice *lattice = FINEST(self)->lattice;
  const int up = GfGridUpAxis(lattice->grid);
  bool is_worth = self->compliance == 0 && GfHasWall(lattice, 2 * up);
  for (int wall = 0; wall < 6; wall++)
    is_worth &= wall / 2 == up || self->walls.fixes_normal[wall] || !GfHasWall(lattice, wall);
  return is_worth;
}

// From the scaled rows. The hydrostatic part is solved for first if `balances`.
static GfErrorCode Iterate(GfEvaluation evaluation, GfStokes *self, double target, bool balances, double *out)
{
  GfStokesLevel *level = FINEST(self);
  GF_PLANES hydrostatic = {0};
  GfCall(TakeWorkPlanes(self));
  if (balances) {
    GfCall(GfPlanesCreateFor(level->lattice, GF_SCALAR, &hydrostatic));
    GfPlanesGather(self->scaled_rows, self->inverse_weights, &level->force);
    GfCall(GfFindHydrostaticPressure(&self->walls, &level->force, &level->inverse, &hydrostatic));
    GfSubtractGradient(&hydrostatic, &level->force);
    GfPlanesScatter(&level->force, self->weights, self->scaled_rows);
  }
  GfCall(GfKrylovSolve(evaluation, &self->krylov, target, self->scaled_rows, out));
  const GfRange cells = balances ? GfOwned(level->lattice, GF_CELL) : (GfRange){0};
  out += self->velocity_size;
  GF_FOR_SITES (cell, level->lattice, cells) *out++ += hydrostatic.p[0][cell.at];
  return GF_SUCCESS;
}

GfErrorCode GfStokesSolve(GfEvaluation evaluation, GfField residual, GfField correction, void *user)
{
  GfStokes *self = user;
  const double *rows = GfOwn(evaluation, residual, 0)->data;
  self->multigrid->is_warm = evaluation->is_stepping;
  double *out = GfFieldWrite(correction) + GfOwn(evaluation, correction, 0)->offset, norm, floor = 0;
  if (!self->scaled_rows) GfAllocate(self->size, &self->scaled_rows);
  if (evaluation->accuracy > 0) GfCall(FindFloor(evaluation, self, self->scaled_rows, &floor));
  memcpy(self->scaled_rows, rows, sizeof(double) * self->size);
  GfCall(ScaleRows(evaluation, self, self->scaled_rows, &norm));
  GfRequire(isfinite(norm), GF_ERROR_NOT_CONVERGED,
            "the Stokes residual is not finite; check the state and the coefficients");
  const double target =
      GfKrylovTarget(norm, fmax(evaluation->reduction, self->is_nonlinear && floor > 0 ? 1e-3 : 0), floor);
  if (target > 0) {
    const GfErrorCode code = Iterate(evaluation, self, target, target < 1e-5 * norm && IsWorthBalancing(self), out);
    ReturnWorkPlanes(self);
    GfCall(code);
  } else {
    memset(out, 0, sizeof(double) * self->size);
  }
  for (PetscInt n = 0; n < self->fixed_count; n++) out[self->fixed[n]] = rows[self->fixed[n]];
  return GF_SUCCESS;
}
