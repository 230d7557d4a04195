// The stage's life, its ladder of methods, and what those share.
#include "solve/stage.h"
#include "core/log.h"

static const double ALL_OF_IT = 0.1; // the share of a variable from which a correction leaves none of its digits

GfErrorCode GfStageInitialize(GfOperator op, GfStage *stage)
{
  GfField state;
  GfCall(GfOperatorCreateField(op, &state));
  stage->at = GfEvaluationAtRest(GfRetain(op), state, NULL);
  stage->at.iterations = &stage->linear_iterations;
  stage->tolerance = 1e-8;
  GfCall(GfLinearizationCreate(&stage->at, &stage->linearization));
  GfAllocate(state->count, &stage->largest);
  GfAllocate(state->count, &stage->resolutions);
  GfAllocate(state->count, &stage->least_sizes);
  stage->at.least_sizes = stage->least_sizes;
  stage->unscaled = -1;
  // Memory that is never written costs nothing, as for derivatives that the operator does not have.
  for (int order = 1; order < 3; order++) GfCall(GfFieldEnsureLike(state, &stage->at.u[order]));
  GfCall(GfFieldEnsureLike(state, &stage->residual));
  return GfFieldEnsureLike(state, &stage->correction);
}

void GfStageClear(GfStage *stage)
{
  GfNewtonDestroy(&stage->newton);
  GfLinearizationClear(&stage->linearization);
  GfMeasureClear(&stage->measure);
  free(stage->largest);
  free(stage->resolutions);
  free(stage->least_sizes);
  free(stage->log.residuals);
  free(stage->log.corrections);
  for (int order = 0; order < 3; order++) GfRelease(&stage->at.u[order]);
  GfRelease(&stage->residual);
  GfRelease(&stage->correction);
  GfRelease(&stage->spare);
  GfRelease(&stage->at.op);
}

GfErrorCode GfStageReset(GfStage *stage, GfField state)
{
  GfEvaluation at = &stage->at;
  GfFieldCopy(state, at->u[0]);
  at->time = GfTime(state);
  at->step = 0;
  at->carriage = NULL;
  at->parts = GF_ALL_PARTS;
  GfEvaluationSetShifts(at, 1, 0, 0);
  stage->forcing = stage->start = NULL;
  stage->is_warm = false;
  stage->leftover = 0;
  stage->accuracy = INFINITY;
  stage->first_residual = -1;
  stage->largest_change = 0;
  memset(stage->largest, 0, sizeof(double) * state->count);
  memset(stage->resolutions, 0, sizeof(GfResolution) * state->count);
  memset(stage->least_sizes, 0, sizeof(double) * state->count);
  memset(stage->linearization.is_frozen, 0, sizeof(bool) * at->op->leaf_count);
  const int earlier_order = GfHighestOrder(at->op);
  GfCall(GfPrepare(at));
  for (int order = GfMax(earlier_order, GfHighestOrder(at->op)); order > 0; order--) GfFieldZero(at->u[order]);
  return GF_SUCCESS;
}

void GfStageBeginRecord(GfStage *stage)
{
  stage->nonlinear_iterations = stage->linear_iterations = stage->log.count = 0;
  stage->largest_change = 0;
  stage->methods.text[0] = 0;
  stage->preconditioning = GF_LOOSE_SWEEP;
  stage->lacks_whole = false;
  stage->unscaled = -1;
}

GfErrorCode GfStageRecord(GfStage *stage, double residual, double change)
{
  GfIterationLog *log = &stage->log;
  GfExtend(log->count, &log->residuals);
  GfExtend(log->count, &log->corrections);
  log->residuals[log->count] = residual;
  log->corrections[log->count++] = change;
  if (stage->first_residual < 0) stage->first_residual = residual;
  stage->largest_change = fmax(stage->largest_change, change);
  stage->nonlinear_iterations++;
  return GF_SUCCESS;
}

void GfStageLendLog(const GfStage *stage, int64_t *count, const double **residuals, const double **corrections)
{
  if (count) *count = stage->log.count;
  if (residuals) *residuals = stage->log.residuals;
  if (corrections) *corrections = stage->log.corrections;
}

void GfStageDescribe(GfStage *stage, GfText *text)
{
  if (stage->methods.text[0])
    GfTextAdd(text, "  the latest solve took %lld nonlinear and %lld linear iterations, by %s\n",
              (long long)stage->nonlinear_iterations, (long long)stage->linear_iterations, stage->methods.text);
  GfLinearizationDescribe(&stage->linearization, text);
}

void GfStageNameMethod(GfStage *stage, const char *method)
{
  if (!strstr(stage->methods.text, method)) GfNameListAdd(&stage->methods, method);
}

GfErrorCode GfStageResidual(GfStage *stage, const struct GfEvaluation_ *at, int leaf, GfField residual)
{
  const int first = GfFirstVariable(at->op, leaf);
  const int count = leaf < 0 ? residual->count : at->op->leaves[leaf]->variable_count;
  GfCall(GfEvaluate(at, leaf, residual, &stage->spare));
  for (int v = first; v < first + count && stage->forcing; v++)
    GfFieldAxpby(1, &stage->forcing->variables[v], 1, &residual->variables[v]);
  return GF_SUCCESS;
}

// A variable that changes by as much as it is, while all that have a size of their own have converged; or -1.
static int FindUnscaled(const GfStage *stage, const double corrections[], const double scales[])
{
  GfOperator op = stage->at.op;
  int unscaled = -1, converged = 0;
  for (int v = stage->residual->count - 1; v >= 0; v--) {
    if (corrections[v] <= stage->tolerance * scales[v])
      converged++;
    else if (op->leaves[GfLeafOfVariable(op, v)]->is_custom && corrections[v] > ALL_OF_IT * stage->measure.sizes[v])
      unscaled = v;
    else
      return -1;
  }
  return converged ? unscaled : -1;
}

GfErrorCode GfStageJudge(GfStage *stage, const double corrections[], double *change)
{
  // A solution of zero has no range. It is reached once the iterate has fallen to this share of what it was, and
  // then by the tolerance. GfStageFinish() tells it from one that is merely far smaller than the first guess.
  static const double VANISHED = 1e-8;
  const int count = stage->residual->count;
  bool has_changed = false;
  GF_NUMBERS(scales, count);
  for (int v = 0; v < count; v++) has_changed |= corrections[v] > 0;
  *change = 0;
  memset(stage->resolutions, 0, sizeof(GfResolution) * count);
  if (!has_changed) return GF_SUCCESS;
  GfCall(GfMeasureState(&stage->at, NULL, &stage->measure));
  if (stage->start) GfCall(GfMeasureMotion(&stage->at, stage->start, &stage->measure));
  for (int v = 0; v < count; v++) {
    // Where the unknown is a rate, the state's range says nothing, and its first correction is all of it.
    const bool is_rate = GfShiftsOfVariable(&stage->at, v)[0] == 0;
    stage->largest[v] = fmax(stage->largest[v], corrections[v]);
    scales[v] = is_rate ? stage->largest[v] : fmax(stage->measure.ranges[v], VANISHED * stage->largest[v]);
    if (!is_rate && scales[v] > stage->measure.ranges[v] &&
        corrections[v] > stage->tolerance * stage->measure.ranges[v])
      stage->resolutions[v] = corrections[v] > ALL_OF_IT * stage->measure.sizes[v] ? GF_VANISHED : GF_SHRUNK;
    scales[v] = fmax(scales[v], corrections[v]);
  }
  *change = GfLargestShare(count, corrections, scales);
  stage->unscaled = FindUnscaled(stage, corrections, scales);
  return GF_SUCCESS;
}

GfErrorCode GfStageIsRoundOff(GfStage *stage, const double corrections[], bool *is_round_off)
{
  return GfIsRoundOff(&stage->at, stage->forcing, stage->linearization.is_frozen, corrections, is_round_off);
}

bool GfIsTrialFailure(GfErrorCode code)
{
  return code == GF_ERROR_NOT_CONVERGED || code == GF_ERROR_MODEL || code == GF_ERROR_ARGUMENT;
}

// A null space makes a solve give up some rows. If the load is not balanced, all of its excess lands on those.
static GfErrorCode CheckBalance(GfStage *stage, int leaf)
{
  static const double MOST_IMBALANCE = 1e-2; // leaves room for a load that is balanced only before it is sampled
  struct GfEvaluation_ at = GfEvaluationFor(&stage->at, leaf);
  GfBlockSolver *block = &stage->linearization.blocks[leaf];
  const GfOperatorMethods *methods = &GfLeafOf(&at)->methods;
  double share;
  if (!methods->null_space || methods->check || stage->linearization.is_frozen[leaf]) return GF_SUCCESS;
  GfCall(GfMeasureState(&at, NULL, &stage->measure));
  GfCall(GfStageResidual(stage, &at, leaf, stage->residual));
  GfCall(GfBlockMeasureImbalance(&at, block, stage->residual, stage->measure.ranges, &share));
  GfRequire(share <= MOST_IMBALANCE, GF_ERROR_MODEL,
            "the %s operator has no solution: its load is not balanced, as its null space needs", GfLeafOf(&at)->name);
  return GF_SUCCESS;
}

// A singular matrix can carry the state so far that every further correction is small beside it. The residual then
// has not fallen, although the state has moved.
static GfErrorCode CheckProgress(GfStage *stage)
{
  static const double MOVED = 0.1, FALLEN = 0.5;
  const double enough = FALLEN * stage->first_residual;
  double square;
  if (stage->largest_change <= MOVED || stage->log.residuals[stage->log.count - 1] <= enough) return GF_SUCCESS;
  GfCall(GfLinearizationCheckRegular(&stage->linearization, false));
  // The rows of several variables have several units, so that one's round-off may exceed another's whole load.
  if (stage->residual->count > 1) return GF_SUCCESS;
  GfCall(GfStageResidual(stage, &stage->at, -1, stage->residual));
  GfCall(GfFieldDot(stage->residual, stage->residual, &square));
  GfRequire(
      sqrt(square) <= enough, GF_ERROR_NOT_CONVERGED,
      "the residual of the %s operator went from %.1e to %.1e while its state ran away; its matrix may be singular",
      stage->at.op->name, stage->first_residual, sqrt(square));
  return GF_SUCCESS;
}

// Differences are no guide to a law that is nearly singular, as a power law is in a stiff plug. If Picard's iteration
// fails too, Newton's method has the better reason to give.
static GfErrorCode TryNewtonThenPicard(GfStage *stage)
{
  char reason[GF_MESSAGE_SIZE];
  GF_ITERATE swept = {0};
  GfCall(GfStageSave(stage, &swept));
  GfErrorCode code = GfStageNewton(stage, GfMin(stage->at.iteration_limit, GF_NEWTON_ITERATIONS), 0);
  if (code != GF_ERROR_NOT_CONVERGED) return code;
  memcpy(reason, GfLastMessage(), sizeof reason);
  GfStageRestore(&swept, stage);
  GfLinearizationForget(&stage->linearization);
  code = GfStageSweepPatiently(stage);
  stage->has_linear_failure = false;
  return GfIsTrialFailure(code) ? GfError(GF_ERROR_NOT_CONVERGED, "%s", reason) : code;
}

static GfErrorCode Climb(GfStage *stage)
{
  bool has_converged;
  GfCall(GfStageSweepWhileFast(stage, &has_converged));
  if (has_converged) return GF_SUCCESS;
  const GfErrorCode code = GfLinearizationCheckRegular(&stage->linearization, true);
  stage->has_linear_failure = code && stage->at.op->leaf_count == 1;
  GfCall(code);
  if (stage->were_sweeps_sure) return TryNewtonThenPicard(stage);
  return GfStageNewton(stage, GfMin(stage->at.iteration_limit, GF_NEWTON_ITERATIONS), 0);
}

// A first guess may be mostly a null vector, beside which the rest was solved.
static GfErrorCode Normalize(GfStage *stage)
{
  static const double DWARFED = 1e-4;
  GfField state = stage->at.u[0];
  GF_NUMBERS(before, state->count);
  GF_NUMBERS(after, state->count);
  if (stage->at.step == 0) GfCall(GfFieldMaxima(state, before));
  for (int l = 0; l < stage->at.op->leaf_count; l++) {
    struct GfEvaluation_ own = GfEvaluationFor(&stage->at, l);
    const GfOperatorMethods *methods = &GfLeafOf(&own)->methods;
    if (methods->normalize && (!methods->null_space || GfKeepsNullSpace(own.op, l)))
      GfCall(GfCallLeaf(&own, normalize, state));
  }
  if (stage->at.step == 0) GfCall(GfFieldMaxima(state, after));
  for (int v = 0; v < state->count; v++)
    if (after[v] < DWARFED * before[v] && !stage->resolutions[v]) stage->resolutions[v] = GF_SHRUNK;
  return GF_SUCCESS;
}

static bool HasVariable(const GfStage *stage, GfResolution resolution)
{
  for (int v = 0; v < stage->residual->count; v++)
    if (stage->resolutions[v] == resolution) return true;
  return false;
}

static void ZeroVanished(GfStage *stage)
{
  GfFieldZero(stage->correction);
  for (int v = 0; v < stage->residual->count; v++)
    if (stage->resolutions[v] == GF_VANISHED)
      GfFieldCopy(&stage->at.u[0]->variables[v], &stage->correction->variables[v]);
  GfMoveAlong(&stage->at, -1, stage->correction, stage->at.u);
}

// Solves as if the iterate were the first guess. What has vanished starts from zero, which ends the matter at once if
// that is the answer; if the operator cannot start there, it goes on from where it is.
static GfErrorCode SolveAgain(GfStage *stage)
{
  GF_ITERATE reached = {0};
  GfErrorCode code = GF_SUCCESS;
  GfCall(GfStageSave(stage, &reached));
  for (int attempt = HasVariable(stage, GF_VANISHED) ? 0 : 1; attempt < 2; attempt++) {
    memset(stage->largest, 0, sizeof(double) * stage->residual->count);
    if (!attempt) ZeroVanished(stage);
    code = Climb(stage);
    if (!GfIsTrialFailure(code)) return code;
    GfStageRestore(&reached, stage);
    GfLinearizationForget(&stage->linearization);
    stage->has_linear_failure = false;
  }
  // A variable that is only round-off has no more digits to give.
  memset(stage->resolutions, 0, sizeof(GfResolution) * stage->residual->count);
  return stage->unscaled >= 0 ? GF_SUCCESS : code;
}

// What a side's null space leaves free may show in its outputs, so the others must answer to its normalisation.
static GfErrorCode NormalizeSides(GfStage *stage)
{
  GfOperator op = stage->at.op;
  bool has_null_space = false;
  for (int l = 0; l < op->leaf_count && GfIsCoupled(op); l++)
    has_null_space |= op->leaves[l]->methods.null_space && GfKeepsNullSpace(op, l);
  if (!has_null_space) return GF_SUCCESS;
  GfCall(Normalize(stage));
  return Climb(stage);
}

GfErrorCode GfStageFinish(GfStage *stage)
{
  enum { MOST_REPEATS = 3 }; // each gains the digits of a whole solve; what still vanishes then is zero
  GfCall(NormalizeSides(stage));
  for (int repeats = 0;; repeats++) {
    for (int l = 0; l < stage->at.op->leaf_count; l++) GfCall(CheckBalance(stage, l));
    GfCall(CheckProgress(stage));
    GfCall(Normalize(stage));
    const bool is_resolved = !HasVariable(stage, GF_SHRUNK) && !HasVariable(stage, GF_VANISHED);
    if (is_resolved || repeats == MOST_REPEATS) return GF_SUCCESS;
    GfCall(SolveAgain(stage));
  }
}

// Matrices from a state that has gone astray would mislead the next solve.
static GfErrorCode Conclude(GfStage *stage, GfErrorCode code)
{
  if (stage->linearization.uses_whole) GfLinearizationForget(&stage->linearization);
  stage->linearization.uses_whole = false;
  if (!code) code = GfStageFinish(stage);
  if (code) GfLinearizationForget(&stage->linearization);
  return code;
}

GfErrorCode GfStageSolve(GfStage *stage)
{
  GF_LOGGED("GfStageSolve");
  stage->has_linear_failure = false;
  return Conclude(stage, Climb(stage));
}

bool GfStageMayRetry(const GfStage *stage, GfErrorCode code)
{
  return code == GF_ERROR_NOT_CONVERGED && !stage->has_linear_failure;
}

static GfErrorCode ClimbHigher(GfStage *stage)
{
  GF_ITERATE guess = {0};
  GfCall(GfStageSave(stage, &guess));
  if (stage->has_strayed) {
    const GfErrorCode code = GfStageNewton(stage, GfMin(stage->at.iteration_limit, GF_NEWTON_ITERATIONS), 0);
    if (code != GF_ERROR_NOT_CONVERGED) return code;
    GfStageRestore(&guess, stage);
    GfLinearizationForget(&stage->linearization);
  }
  return GfStageContinue(stage);
}

GfErrorCode GfStageRetry(GfStage *stage)
{
  return Conclude(stage, ClimbHigher(stage));
}

GfErrorCode GfAddFailureHint(GfOperator op, GfErrorCode code)
{
  for (int l = 0; l < op->leaf_count && code == GF_ERROR_NOT_CONVERGED; l++)
    if (op->leaves[l]->failure_hint) return GfError(code, "%s; %s", GfLastMessage(), op->leaves[l]->failure_hint);
  return code;
}

GfErrorCode GfAddScaleHint(const GfStage *stage, GfErrorCode code)
{
  if (code != GF_ERROR_NOT_CONVERGED || stage->unscaled < 0) return code;
  return GfError(code, "%s; if \"%s\" is only round-off, give it a size with GfOperatorSetScale", GfLastMessage(),
                 GfVariableOf(stage->at.op, stage->unscaled)->name);
}

GfErrorCode GfStageSave(const GfStage *stage, GfIterate *iterate)
{
  for (int order = 0; order <= GfHighestOrder(stage->at.op); order++) {
    GfCall(GfFieldEnsureLike(stage->residual, &iterate->u[order]));
    GfFieldCopy(stage->at.u[order], iterate->u[order]);
  }
  return GF_SUCCESS;
}

void GfStageRestore(const GfIterate *iterate, GfStage *stage)
{
  for (int order = 0; order <= GfHighestOrder(stage->at.op); order++)
    GfFieldCopy(iterate->u[order], stage->at.u[order]);
  memset(stage->largest, 0, sizeof(double) * stage->residual->count);
}

void GfIterateClear(GfIterate *iterate)
{
  for (int order = 0; order < 3; order++) GfRelease(&iterate->u[order]);
}
