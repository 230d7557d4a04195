// Nonlinear block Gauss-Seidel: each part in turn gets one correction from its true residual, with the others held.
// For convection that is Picard's iteration, and for a single part with a Jacobian it is Newton's method.
#include "linear/acceleration.h"
#include "solve/stage.h"

// Ratios of one correction to the one before.
static const double LEAST_RATIO = 1e-3;  // that a linear solve is sure to give
static const double QUICK_RATIO = 1e-2;  // below it, one step may do for a caller who iterates
static const double STALE_RATIO = 0.1;   // beyond it, the matrices are made anew
static const double SLOW_RATIO = 0.25;   // beyond it, Newton's method is the cheaper
static const double STALLED_RATIO = 0.9; // beyond it, a correction says nothing of the error
// Above this relative change the solution is still far, and a slow sweep is safer than a Newton step.
static const double FAR = 1e-2;
enum {
  FULL_SWEEPS = 2,     // solve the parts to the tolerance, which for weakly coupled ones is all there is to do
  QUICK_SWEEPS = 5,    // within which a time step converges if its factors fit
  PATIENT_SWEEPS = 12, // are allowed far from the solution
  NEWTON_SWEEPS = 24   // are allowed if they are Newton's steps, whose corrections may grow before they fall
};
static const double LOOSE_REDUCTION = 1e-2; // of the linear solves after the full sweeps

typedef struct {
  double movement; // of the state before this sweep, relatively; infinite if unknown
  GfRenewal renewal;
  bool is_full;
  bool may_iterate;    // a part may solve its own nonlinear rows
  bool skips_solved;   // parts that nothing can have changed since the sweep before
  double *corrections; // the largest of each variable
  double residual;     // the sum of squares
  GfErrorCode set_up;  // the outcome of the latest
  bool is_mendable;    // it has failed on a singular block, without which the whole matrix may do
} Sweep;

static GfErrorCode ApplyCorrection(GfStage *stage, GfEvaluation at, Sweep *sweep)
{
  const int first = GfFirstVariable(at->op, at->leaf);
  const int end = at->leaf < 0 ? stage->correction->count : first + GfLeafOf(at)->variable_count;
  for (int v = first; v < end; v++) {
    GfField correction = &stage->correction->variables[v];
    const double *shifts = GfShiftsOfVariable(at, v);
    double largest;
    GfCall(GfFieldMaxima(correction, &largest));
    GfRequire(isfinite(largest), GF_ERROR_NOT_CONVERGED,
              "the correction of \"%s\" is not finite; check the state and the coefficients", correction->name);
    // A correction of the whole leaves the links as right as what they are made from, and they may be mere round-off.
    if (at->leaf >= 0 || !GfIsLink(at->op->leaves[GfLeafOfVariable(at->op, v)]))
      sweep->corrections[v] = fmax(sweep->corrections[v], largest);
    for (int order = 0; order <= GfHighestOrder(at->op) && largest > 0; order++)
      if (shifts[order] != 0) GfFieldAxpby(-shifts[order], correction, 1, &at->u[order]->variables[v]);
  }
  return GF_SUCCESS;
}

// What a linear solver had reached when it gave up goes into the last iterate, for the caller to look at.
static GfErrorCode KeepFailure(GfStage *stage, GfEvaluation at, GfErrorCode code, Sweep *sweep)
{
  char reason[GF_MESSAGE_SIZE];
  if (code != GF_ERROR_NOT_CONVERGED) return code;
  memcpy(reason, GfLastMessage(), sizeof reason);
  stage->has_linear_failure = true;
  (void)ApplyCorrection(stage, at, sweep);
  return GfError(code, "%s", reason);
}

static GfErrorCode Report(void *stage, double residual, double change)
{
  GfStageNameMethod(stage, "Newton's method");
  return GfStageRecord(stage, residual, change);
}

static GfErrorCode CorrectLeaf(GfStage *stage, int leaf, double movement, Sweep *sweep)
{
  struct GfEvaluation_ at = GfEvaluationFor(&stage->at, leaf);
  GfBlockSolver *block = &stage->linearization.blocks[leaf];
  PetscInt offset, size;
  at.accuracy = fmin(stage->tolerance, stage->accuracy);
  at.reduction = sweep->is_full ? 0 : LOOSE_REDUCTION;
  at.must_converge = true;
  at.report = sweep->may_iterate ? Report : NULL;
  at.listener = stage;
  GfCall(GfStageResidual(stage, &at, leaf, stage->residual));
  GfLeafRange(at.op, leaf, stage->residual, &offset, &size);
  sweep->residual += GfDotProduct(size, stage->residual->data + offset, stage->residual->data + offset);
  sweep->set_up = GfBlockSetUp(&at, movement, sweep->renewal, block);
  sweep->is_mendable = GfLinearizationMayMend(&stage->linearization, leaf, sweep->set_up);
  GfCall(sweep->set_up);
  const GfErrorCode code = GfBlockSolve(&at, block, stage->residual, stage->correction);
  return code ? KeepFailure(stage, &at, code, sweep) : ApplyCorrection(stage, &at, sweep);
}

static GfErrorCode CorrectWhole(GfStage *stage, Sweep *sweep)
{
  struct GfEvaluation_ at = GfEvaluationFor(&stage->at, -1);
  at.must_converge = true;
  GfCall(GfStageResidual(stage, &at, -1, stage->residual));
  sweep->residual = GfDotProduct(stage->residual->size, stage->residual->data, stage->residual->data);
  GfCall(GfBlockSolveWhole(&at, &stage->linearization.whole, stage->residual, stage->correction));
  return ApplyCorrection(stage, &at, sweep);
}

static GfErrorCode SweepOnce(GfStage *stage, Sweep *sweep, double *change)
{
  const GfLinearization *linearization = &stage->linearization;
  GfErrorCode code = GF_SUCCESS;
  memset(sweep->corrections, 0, sizeof(double) * stage->residual->count);
  sweep->residual = 0;
  sweep->set_up = GF_SUCCESS;
  sweep->is_mendable = false;
  const bool is_whole = GfLinearizationSweepsWhole(linearization);
  if (is_whole) code = CorrectWhole(stage, sweep);
  for (int s = 0; s < linearization->sweep_length && !code && !is_whole; s++) {
    const int l = linearization->sweep[s];
    GfOperator leaf = stage->at.op->leaves[l];
    // A matrix that is the leaf's own, with its very factors, solves a linear leaf at once.
    const bool is_solved = GfIsIndependent(stage->at.op, l) && leaf->is_linear && leaf->methods.jacobian &&
                           linearization->blocks[l].assembled.is_exact && stage->at.op->leaf_count > 1;
    if (!linearization->is_frozen[l] && !(sweep->skips_solved && is_solved))
      code = CorrectLeaf(stage, l, sweep->movement, sweep);
  }
  if (code && code != GF_ERROR_NOT_CONVERGED) return code;
  *change = INFINITY;
  if (!code) GfCall(GfStageJudge(stage, sweep->corrections, change));
  GfCall(GfReduce(GfContextOf(stage->residual), MPI_SUM, 1, &sweep->residual));
  GfCall(GfStageRecord(stage, sqrt(sweep->residual), *change));
  return code;
}

GfErrorCode GfStageSweep(GfStage *stage, double *change)
{
  GF_NUMBERS(corrections, stage->residual->count);
  return SweepOnce(stage, &(Sweep){INFINITY, .renewal = GF_RENEW_MATRIX, .corrections = corrections}, change);
}

// Whether sweeps are Newton's steps: each part has its Jacobian, and none but the last reads another.
static bool AreNewtonSteps(const GfLinearization *linearization)
{
  GfOperator op = linearization->at->op;
  if (GfLinearizationSweepsWhole(linearization)) return true;
  for (int l = 0; l < op->leaf_count; l++)
    if (!op->leaves[l]->methods.jacobian || !(GfIsIndependent(op, l) || l == op->leaf_count - 1)) return false;
  return true;
}

// A run of sweeps.
typedef struct {
  Sweep sweep;
  int count;
  bool is_newton;
  double change, previous; // relative; the second is infinite if it says nothing
  double *largest;         // correction of each variable before the latest sweep
  bool has_grown;          // some correction is the largest yet
  bool is_falling;         // the latest change is below the one before
  bool has_sought_sizes;
  bool has_unknown_coupling;
} Run;

// Variables that are only round-off of others look unconverged, and their columns look empty.
static GfErrorCode SeekSizes(GfStage *stage, Run *run, bool *has_found)
{
  *has_found = false;
  if (run->has_sought_sizes) return GF_SUCCESS;
  run->has_sought_sizes = true;
  return GfFindLeastSizes(&stage->at, stage->least_sizes, has_found);
}

static GfErrorCode SweepAgain(GfStage *stage, Run *run)
{
  Sweep *sweep = &run->sweep;
  bool has_sizes = false;
  sweep->is_full = run->count <= FULL_SWEEPS;
  sweep->skips_solved = run->count > 1;
  GfErrorCode code = SweepOnce(stage, sweep, &run->change);
  if (sweep->set_up == GF_ERROR_NOT_CONVERGED) {
    char reason[GF_MESSAGE_SIZE];
    memcpy(reason, GfLastMessage(), sizeof reason);
    run->has_sought_sizes = false;
    GfCall(SeekSizes(stage, run, &has_sizes));
    code = has_sizes ? SweepOnce(stage, sweep, &run->change) : GfError(code, "%s", reason);
  }
  GfCall(code);
  run->has_grown = false;
  for (int v = 0; v < stage->residual->count; v++) {
    run->has_grown |= run->count > 1 && sweep->corrections[v] > run->largest[v];
    run->largest[v] = fmax(run->largest[v], sweep->corrections[v]);
  }
  return GF_SUCCESS;
}

// Zero if the solve must go on.
static double ShareLeftByStopping(const GfStage *stage, const Run *run)
{
  static const double NEAR = 0.1; // below this change, a Newton step does as well as one from a like state did
  bool is_linear = true;          // then the next step is the last, and leaves round-off
  for (int l = 0; l < stage->at.op->leaf_count; l++) is_linear &= stage->at.op->leaves[l]->is_linear;
  if (!stage->may_stop_early || is_linear || run->count > 2 || run->change > NEAR) return 0;
  return pow(stage->contraction, run->count);
}

// Parts that are bound tightly to one another each move little, however far they are from the solution together. That
// only shows in small corrections that fail to fall.
static GfErrorCode TestConvergence(GfStage *stage, Run *run, bool *has_converged)
{
  const double ratio = run->change / run->previous;
  *has_converged = GfRemainingError(run->change, ratio) <= stage->tolerance && ratio < STALLED_RATIO;
  if (*has_converged && run->has_unknown_coupling && !GfLinearizationSweepsWhole(&stage->linearization) &&
      run->change > 0 && !(run->previous <= stage->tolerance))
    *has_converged = false;
  if (run->count == 2) stage->contraction = run->is_newton && ratio < QUICK_RATIO ? fmax(ratio, LEAST_RATIO) : 0;
  stage->leftover = *has_converged ? 0 : ShareLeftByStopping(stage, run);
  *has_converged |= stage->leftover > 0;
  if (*has_converged || ratio <= SLOW_RATIO) return GF_SUCCESS;
  return GfStageIsRoundOff(stage, run->sweep.corrections, has_converged);
}

// Plans the next sweep, and tells whether it is worth taking.
static GfErrorCode PlanNext(GfStage *stage, Run *run, bool *goes_on)
{
  const double ratio = run->change / run->previous;
  const bool is_slow = ratio > SLOW_RATIO;
  const bool is_far = run->change > FAR && ratio < 1 && run->count <= PATIENT_SWEEPS;
  bool has_sizes = false;
  run->is_falling = ratio < 1;
  run->sweep.renewal = ratio > STALE_RATIO ? GF_RENEW_MATRIX : GF_RENEW_NOTHING;
  if (is_slow && run->is_newton) run->sweep.renewal = GF_RENEW_FACTORS;
  run->sweep.movement = run->previous = run->change;
  if (is_slow && !run->is_newton && run->count > FULL_SWEEPS) GfCall(SeekSizes(stage, run, &has_sizes));
  if (has_sizes) run->previous = INFINITY;
  *goes_on = !is_slow || run->count <= FULL_SWEEPS || is_far || (has_sizes && !run->has_grown) ||
             (run->is_newton && run->count <= NEWTON_SWEEPS);
  return GF_SUCCESS;
}

static GfErrorCode SweepOn(GfStage *stage, Run *run, bool *has_converged)
{
  bool goes_on = true;
  for (run->count = 1; goes_on && run->count <= stage->at.iteration_limit + 1; run->count++) {
    GfCall(SweepAgain(stage, run));
    GfCall(TestConvergence(stage, run, has_converged));
    if (!*has_converged) {
      GfCall(PlanNext(stage, run, &goes_on));
      continue;
    }
    // A matrix that has grown stale may call any state solved.
    const bool is_wary = stage->at.step == 0 || run->count > QUICK_SWEEPS;
    GfCall(GfLinearizationConfirm(&stage->linearization, is_wary, has_converged));
    if (*has_converged) break;
    run->sweep.renewal = GF_RENEW_FACTORS;
    run->previous = INFINITY;
  }
  return GF_SUCCESS;
}

// Whether a failure is the sweeps' own: they have met a singular block, or thrown the state out of the models' range.
static bool HasMisled(const GfStage *stage, const Run *run, GfErrorCode code)
{
  if (run->sweep.is_mendable) return true;
  return GfIsTrialFailure(code) && run->has_unknown_coupling && (run->count > 1 || !stage->has_linear_failure);
}

GfErrorCode GfStageSweepWhileFast(GfStage *stage, bool *has_converged)
{
  GfOperator op = stage->at.op;
  const bool may_diverge = op->leaf_count > 1 || !op->leaves[0]->is_linear;
  GF_ITERATE guess = {0};
  GF_NUMBERS(corrections, stage->residual->count);
  GF_NUMBERS(largest, stage->residual->count);
  Run run = {.sweep = {.movement = stage->is_warm ? 0 : INFINITY, .may_iterate = true, .corrections = corrections},
             .is_newton = AreNewtonSteps(&stage->linearization),
             .previous = INFINITY,
             .largest = largest,
             .has_unknown_coupling = GfLinearizationHasUnknownCoupling(&stage->linearization)};
  GfStageNameMethod(stage, "sweeps");
  stage->has_strayed = run.is_newton;
  if (!stage->is_warm) stage->contraction = 0;
  *has_converged = false;
  if (may_diverge) GfCall(GfStageSave(stage, &guess));
  const GfErrorCode code = SweepOn(stage, &run, has_converged);
  if (code && !HasMisled(stage, &run, code)) return code;
  stage->were_sweeps_sure = !code && !run.has_unknown_coupling && !GfLinearizationIsDirect(&stage->linearization) &&
                            (run.is_falling || stage->at.step == 0);
  if (code) *has_converged = stage->has_linear_failure = false;
  // Where they have diverged, the state and its sizes would mislead Newton's method.
  if (may_diverge && !*has_converged && (code || (run.has_grown && !run.is_newton))) GfStageRestore(&guess, stage);
  return GF_SUCCESS;
}

// For a viscosity that falls with the strain rate this is Kachanov's method, which converges from any start. It is not
// accelerated, since a blend of iterates has far too much strain in a stiff plug.
GfErrorCode GfStageSweepPatiently(GfStage *stage)
{
  static const double PROGRESS = 0.95; // by which the change must fall within so many sweeps; a runaway's does not
  enum { PATIENCE = 15 };
  GF_NUMBERS(corrections, stage->residual->count);
  Sweep sweep = {INFINITY, .renewal = GF_RENEW_MATRIX, .corrections = corrections};
  double change = INFINITY, mark = INFINITY;
  bool has_converged = false;
  GfStageNameMethod(stage, "Picard iteration");
  int idle = 0;
  for (int count = 0; count < stage->at.iteration_limit && idle < PATIENCE && !has_converged; count++) {
    GfCall(SweepOnce(stage, &sweep, &change));
    const double ratio = pow(change / mark, 1.0 / ++idle);
    has_converged = change == 0 || (count && GfRemainingError(change, ratio) <= stage->tolerance);
    if (change >= PROGRESS * mark) continue;
    mark = change;
    idle = 0;
  }
  if (!has_converged && idle == PATIENCE) GfCall(GfStageIsRoundOff(stage, corrections, &has_converged));
  GfRequire(has_converged, GF_ERROR_NOT_CONVERGED, "Picard iteration ended with a relative change of %.1e", change);
  return GF_SUCCESS;
}
