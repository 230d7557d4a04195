// The Stokes operator's own linear solve: it keeps the system up to date, decides how small the residual must be, and
// leaves the rest to the ladder.
//
// The tolerance is relative to the load that drives the flow, which is what the pressure leaves of the whole load.
// So adding a gradient to the force changes nothing, until its round-off is all that is left of the residual. That
// load is known only with the pressure. A first solve estimates it from the hydrostatic part, and the call that follows,
// with a fresh residual, finds the goal met or goes on.
#include "model/stokes/ladder.h"
#include "model/stokes/stokes.h"

static const double ROUND_OFF = 2 * DBL_EPSILON; // of the residual, relative to the terms that make it up
static const double COLD = 1e-3;                 // a residual above this share of the load has no good guess behind it
static const double PICARD_REDUCTION = 1e-3;     // enough while the viscosity still changes with the flow
static const double HIDDEN_SHARE = 1e-4;         // of a stiff body's motion, that the loosest solve may miss
static const double MEAN_ROUND_OFF = 1e-13;      // of a sum over the cells
// The round-off of a large pressure is rough and moves the fluid little, whereas a smooth residual of the same norm may
// move it much. A solve that is needed at all therefore goes on to this share of that round-off.
static const double BELOW_PRESSURE_NOISE = 1e-4;

static GfErrorCode LoadWeights(GfEvaluation evaluation, GfStokes *self, GfPlanes *weights)
{
  GF_PLANES effective = {0};
  const bool is_evaluated = evaluation->accuracy > 0;
  if (!is_evaluated)
    GfCall(evaluation->carriage ? GfStokesUpdate(evaluation, GF_SOLVING)
                                : GfRheologyLoad(evaluation, GF_SOLVING, &self->rheology));
  if (!evaluation->carriage) GfPlanesClear(&self->stiffness);
  GfStressQuestion question = {.effective = &effective};
  GfCall(GfStokesAskStress(evaluation, &question));
  GfCall(GfPlanesCreate(GfLatticeAt(evaluation), self->rheology.viscosity.layout, weights));
  GfViscousWeights(effective.lattice ? &effective : &self->rheology.viscosity, 1, &self->walls, weights);
  return GF_SUCCESS;
}

GfErrorCode GfStokesCreateLadder(GfOperator leaf)
{
  GfStokes *self = leaf->user;
  const GfStokesSystem system = {
      leaf->discretization,  GfLatticeOf(leaf->discretization), self->velocity_size, self->size, .rigid = &self->rigid,
      .poles = &self->poles, .reference = &self->reference};
  return GfLadderCreate(leaf, &system, &self->ladder);
}

// The options are read once, and override the setting as it then is.
static GfErrorCode ReadChoice(GfEvaluation evaluation, GfStokes *self, GfRung *choice)
{
  GfKrylov *krylov = &self->ladder->krylov;
  const int setting = (int)GfParameter(evaluation, GF_STOKES_LINEAR_SOLVER);
  if (!krylov->is_configured || setting != self->solver_setting) self->solver_choice = self->solver_setting = setting;
  if (!krylov->is_configured)
    GfCall(
        GfOptionsGetChoice(GfContextOf(evaluation), "stokes_linear_solver", GfStokesRungNames, &self->solver_choice));
  GfCall(GfKrylovConfigure(krylov));
  *choice = krylov->must_factor ? GF_RUNG_DIRECT : (GfRung)self->solver_choice;
  return GF_SUCCESS;
}

GfErrorCode GfStokesSetUp(GfEvaluation evaluation, void *user)
{
  GfStokes *self = user;
  GF_PLANES weights = {0};
  GfRung choice;
  GfCall(GfStokesCreateLadder(GfLeafOf(evaluation)));
  GfCall(ReadChoice(evaluation, self, &choice));
  GfCall(LoadWeights(evaluation, self, &weights));

  GfStokesLadder *ladder = self->ladder;
  GfStokesSystem *system = &ladder->system;
  const double compliance = 1 / GfParameter(evaluation, GF_STOKES_BULK_MODULUS);
  bool is_same = system->weights.lattice && choice == ladder->choice && compliance == system->compliance &&
                 GfAreSameWalls(&system->walls, &self->walls);
  if (!is_same) GfLadderReset(ladder);
  if (is_same) GfCall(GfPlanesCompare(&weights, &system->weights, &is_same));
  is_same &= system->stiffness.lattice == self->stiffness.lattice;
  if (is_same && self->stiffness.lattice) GfCall(GfPlanesCompare(&self->stiffness, &system->stiffness, &is_same));
  if (is_same) return GF_SUCCESS;

  ladder->choice = choice;
  ladder->is_current = false;
  system->walls = self->walls;
  system->compliance = compliance;
  system->is_closed = self->is_closed;
  GfPlanesClear(&system->stiffness);
  if (self->stiffness.lattice) {
    GfCall(GfPlanesCreate(system->lattice, self->stiffness.layout, &system->stiffness));
    GfPlanesCopy(&self->stiffness, &system->stiffness);
  }
  return GfSystemSetWeights(system, &weights);
}

// A solve for the correction, which is subtracted from the state. All norms are of scaled rows.
typedef struct {
  double *rows, *work;
  double *hydrostatic; // the part of the pressure's correction that has been taken out of the rows, or NULL
  double norm;         // of the rows
  double load;         // that drives the flow; 0 unless an accuracy is wanted, like the next two
  double flow_noise, pressure_noise; // the round-off of the rows that comes from each
} Solve;

static void ClearSolve(Solve *solve)
{
  free(solve->hydrostatic);
}

static double Noise(const Solve *solve)
{
  return hypot(solve->flow_noise, solve->pressure_noise);
}

// The norm below which no solve goes.
static double Floor(const Solve *solve)
{
  return hypot(solve->flow_noise, BELOW_PRESSURE_NOISE * solve->pressure_noise);
}

static GfErrorCode ScaledNorm(const GfStokesSystem *system, PetscInt first, PetscInt end, const double *scales,
                              const double *values, double *norm)
{
  *norm = GfSumScaledSquares(end - first, scales + first, values);
  GfCall(GfReduce(system->lattice->context, MPI_SUM, 1, norm));
  *norm = sqrt(*norm);
  return GF_SUCCESS;
}

// Rounding an unknown changes the scaled rows by about that error over the scale of its own row.
static GfErrorCode MeasureNoise(const GfStokesSystem *system, const double *state, const double *residual, Solve *solve)
{
  const PetscInt split = system->velocity_size;
  double of_velocity, of_pressure, of_net_force = 0;
  GfCall(ScaledNorm(system, 0, split, system->inverse_scales, state, &of_velocity));
  GfCall(ScaledNorm(system, split, system->size, system->inverse_scales, state + split, &of_pressure));
  if (system->rigid->count)
    GfCall(ScaledNorm(system, 0, system->velocity_size, system->scales, residual, &of_net_force));
  solve->flow_noise = ROUND_OFF * hypot(of_velocity, 4 * of_net_force);
  solve->pressure_noise = ROUND_OFF * of_pressure;
  return GF_SUCCESS;
}

// The rows as they would be with the fluid stopped, but the pressure and the walls as they are.
static GfErrorCode MeasureLoad(const GfStokes *self, GfStokesSystem *system, const double *state, Solve *solve)
{
  GfPlanesGather(state, NULL, &system->velocity);
  GfZeroOnFixedWalls(&self->walls, &system->velocity);
  GfPlanesZero(&system->pressure);
  const GfTangent *tangent = system->tangent;
  system->tangent = NULL;
  const GfErrorCode code = GfSystemMultiply(system, solve->work);
  system->tangent = tangent;
  GfCall(code);
  for (PetscInt n = 0; n < system->size; n++) solve->work[n] -= solve->rows[n];
  return GfArrayNorm(system->lattice->context, system->size, solve->work, &solve->load);
}

// A compressible fluid would yield to the pressure, as may a plastic one, so all of its load does work.
static GfErrorCode RemoveHydrostaticLoad(GfEvaluation evaluation, GfStokesSystem *system, Solve *solve)
{
  const PetscInt split = system->velocity_size;
  const bool has_force = !GfVanishes(evaluation, GF_STOKES_FORCE);
  double of_pressure;
  if (system->compliance > 0 || system->tangent || system->reference->approximation == GF_ANELASTIC) return GF_SUCCESS;
  GfAllocate(system->size - split, &solve->hydrostatic);
  GfCall(GfRemoveHydrostaticLoad(system, has_force ? GF_CORNER : GF_FACE(GfGridUpAxis(system->lattice->grid)),
                                 solve->rows, solve->hydrostatic));
  GfCall(GfArrayNorm(system->lattice->context, system->size, solve->rows, &solve->norm));
  GfCall(ScaledNorm(system, split, system->size, system->inverse_scales, solve->hydrostatic, &of_pressure));
  solve->pressure_noise = hypot(solve->pressure_noise, ROUND_OFF * of_pressure);
  return GF_SUCCESS;
}

// A stiff body's rows weigh less than the fluid's by the root of the contrast, and an error in its motion can exceed the
// residual by as much. The accuracy is tightened so that this factor stays below 100 and no whole motion can hide. A
// structure that has defeated multigrid has motions that are found late, and from a contrast of 1e6 gets the full factor.
static double TightenForContrast(const GfStokesLadder *ladder, double accuracy)
{
  const double weight = sqrt(ladder->system.least_viscosity / ladder->system.greatest_viscosity);
  const bool is_hard = GfMax(ladder->choice, ladder->lowest) >= GF_RUNG_ROBUST;
  const double factor = is_hard ? fmax(weight, 1e3 * weight * weight) : 100 * weight;
  return fmin(accuracy * fmin(1, factor), HIDDEN_SHARE * weight);
}

// The norm to solve for, or 0 if the rows are small enough.
static GfErrorCode ChooseTarget(GfEvaluation evaluation, GfStokes *self, const double *residual, Solve *solve,
                                double *target)
{
  GfStokesSystem *system = &self->ladder->system;
  const double *state = GfOwn(evaluation, evaluation->u[0], 0)->data;
  const double accuracy = TightenForContrast(self->ladder, evaluation->accuracy);
  if (accuracy == 0) {
    GfCall(RemoveHydrostaticLoad(evaluation, system, solve));
    *target = GfKrylovTarget(solve->norm, evaluation->reduction, Noise(solve));
    return GF_SUCCESS;
  }
  GfCall(MeasureNoise(system, state, residual, solve));
  if (solve->norm <= Noise(solve)) { // as after an exact method
    *target = 0;
    return GF_SUCCESS;
  }
  GfCall(MeasureLoad(self, system, state, solve));
  const bool is_cold = solve->norm > COLD * solve->load && solve->norm > accuracy * solve->load;
  if (is_cold) GfCall(RemoveHydrostaticLoad(evaluation, system, solve));
  if (solve->hydrostatic) GfCall(MeasureLoad(self, system, state, solve));
  const double goal = fmax(accuracy * solve->load, Floor(solve));
  // From a cold start the load will shrink as the pressure is found.
  const double reduction = fmax(evaluation->reduction, self->rheology.is_nonlinear ? PICARD_REDUCTION : 0);
  *target =
      solve->norm <= fmax(goal, Noise(solve)) ? 0 : GfKrylovTarget(solve->norm, reduction, is_cold ? 0.9 * goal : goal);
  return GF_SUCCESS;
}

// Between walls, a constant in the pressure hardly shows in the rows, but it costs digits and the viscosity may depend on
// it. So the corrected state gets its proper mean, unless that is a change below the accuracy.
static GfErrorCode LevelPressure(GfEvaluation evaluation, const GfStokes *self, double *correction)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const PetscInt count = self->size - self->velocity_size;
  const bool is_of_state = evaluation->accuracy > 0;
  double excess, mean = 0, wanted = 0, size = 0;
  if (!(is_of_state ? self->is_walled : self->is_closed)) return GF_SUCCESS;
  GfCall(GfCellAverage(lattice, correction, &excess, NULL));
  if (is_of_state) {
    GfField pressure = GfOwn(evaluation, evaluation->u[0], 1);
    GfCall(GfCellAverage(lattice, pressure->data, &mean, NULL));
    GfCall(GfFieldMaxima(pressure, &size));
    GfCall(GfStokesFindMeanPressure(evaluation, &wanted));
  }
  const double shift = mean - wanted - excess;
  if (fabs(shift) <= fmax(evaluation->accuracy, MEAN_ROUND_OFF) * size) return GF_SUCCESS;
  for (PetscInt n = 0; n < count; n++) correction[n] += shift * GfFreePressureAt(&self->reference, n);
  return GF_SUCCESS;
}

static GfErrorCode Correct(GfEvaluation evaluation, GfStokes *self, const double *residual, double *correction,
                           double *norm, bool *is_solved)
{
  GfStokesSystem *system = &self->ladder->system;
  GF_SCOPED(ClearSolve) Solve solve = {self->scaled_rows, correction};
  double target;
  GfCall(GfSystemScaleRows(system, residual, solve.rows));
  // Removing a large net force leaves its round-off, which no flow can balance.
  if (system->rigid->count) GfCall(GfSystemProjectRows(system, solve.rows, solve.rows));
  GfCall(GfArrayNorm(GfContextOf(evaluation), self->size, solve.rows, &solve.norm));
  GfRequire(isfinite(solve.norm), GF_ERROR_NOT_CONVERGED,
            "the Stokes residual is not finite; check the state and the coefficients");
  GfCall(ChooseTarget(evaluation, self, residual, &solve, &target));
  *norm = solve.norm;
  *is_solved = target == 0;
  if (target > 0)
    GfCall(GfLadderSolve(evaluation, self->ladder, target, solve.rows, correction));
  else
    memset(correction, 0, sizeof(double) * self->size);
  for (PetscInt n = self->velocity_size; n < self->size && solve.hydrostatic; n++)
    correction[n] += solve.hydrostatic[n - self->velocity_size];
  for (PetscInt n = 0; n < self->fixed_count; n++) correction[self->fixed[n]] = residual[self->fixed[n]];
  GfPolesCorrectRest(&self->poles, &self->rheology.viscosity, residual, correction);
  return LevelPressure(evaluation, self, correction + self->velocity_size);
}

GfErrorCode GfStokesCorrect(GfEvaluation evaluation, const double *residual, double *correction, double *norm,
                            bool *is_solved)
{
  GfStokes *self = GfLeafOf(evaluation)->user;
  self->ladder->is_warm = evaluation->is_stepping;
  if (!self->scaled_rows) GfAllocate(self->size, &self->scaled_rows);
  GfCall(GfSystemTakePlanes(&self->ladder->system));
  const GfErrorCode code = Correct(evaluation, self, residual, correction, norm, is_solved);
  GfSystemReturnPlanes(&self->ladder->system);
  return code;
}

// With the stress as a variable, these rows are only a part of the law.
GfErrorCode GfStokesSolve(GfEvaluation evaluation, GfField residual, GfField correction, void *user)
{
  const GfStokes *self = user;
  if (self->rheology.is_nonlinear && evaluation->report && !GfFindInState(evaluation, "stress"))
    return GfStokesIterate(evaluation, residual, correction);
  return GfStokesCorrect(evaluation, GfOwn(evaluation, residual, 0)->data,
                         GfFieldWrite(correction) + GfOwn(evaluation, correction, 0)->offset, &(double){0}, &(bool){0});
}
