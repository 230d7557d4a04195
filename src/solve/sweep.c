// Nonlinear block Gauss-Seidel: each part in turn gets one correction from its true residual, with the others held.
// For convection that is Picard's iteration, and for a single part with a Jacobian it is Newton's method.
#include "linear/acceleration.h"
#include "solve/stage.h"

// Ratios of one correction to the one before.
static const double STALE_RATIO = 0.1; // beyond it, the matrices are made anew
static const double SLOW_RATIO = 0.25; // beyond it, Newton's method is the cheaper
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
  bool skips_solved;   // parts that nothing can have changed since the sweep before
  double *corrections; // the largest of each variable
  double residual;     // the sum of squares
} Sweep;

static GfErrorCode ApplyCorrection(GfStage *stage, GfEvaluation at, Sweep *sweep)
{
  const int first = GfFirstVariable(at->op, at->leaf);
  for (int v = first; v < first + GfLeafOf(at)->variable_count; v++) {
    GfField correction = &stage->correction->variables[v];
    const double *shifts = GfShiftsOfVariable(at, v);
    double largest;
    GfCall(GfFieldMaxima(correction, &largest));
    GfRequire(isfinite(largest), GF_ERROR_NOT_CONVERGED,
              "the correction of \"%s\" is not finite; check the state and the coefficients", correction->name);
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

static GfErrorCode CorrectLeaf(GfStage *stage, int leaf, double movement, Sweep *sweep)
{
  struct GfEvaluation_ at = GfEvaluationFor(&stage->at, leaf);
  GfBlockSolver *block = &stage->linearization.blocks[leaf];
  PetscInt offset, size;
  at.accuracy = stage->tolerance;
  at.reduction = sweep->is_full ? 0 : LOOSE_REDUCTION;
  at.must_converge = true;
  GfCall(GfStageResidual(stage, &at, leaf, stage->residual));
  GfLeafRange(at.op, leaf, stage->residual, &offset, &size);
  sweep->residual += GfDotProduct(size, stage->residual->data + offset, stage->residual->data + offset);
  GfCall(GfBlockSetUp(&at, movement, sweep->renewal, block));
  const GfErrorCode code = GfBlockSolve(&at, block, stage->residual, stage->correction);
  return code ? KeepFailure(stage, &at, code, sweep) : ApplyCorrection(stage, &at, sweep);
}

static GfErrorCode SweepOnce(GfStage *stage, Sweep *sweep, double *change)
{
  const GfLinearization *linearization = &stage->linearization;
  GfErrorCode code = GF_SUCCESS;
  memset(sweep->corrections, 0, sizeof(double) * stage->residual->count);
  sweep->residual = 0;
  for (int s = 0; s < linearization->sweep_length && !code; s++) {
    const int l = linearization->sweep[s];
    GfOperator leaf = stage->at.op->leaves[l];
    // A matrix that is the leaf's own, with its very factors, solves a linear leaf at once.
    const bool is_solved = leaf->is_independent && leaf->is_linear && leaf->methods.jacobian &&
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
static bool AreNewtonSteps(GfOperator op)
{
  for (int l = 0; l < op->leaf_count; l++)
    if (!op->leaves[l]->methods.jacobian || !(op->leaves[l]->is_independent || l == op->leaf_count - 1)) return false;
  return true;
}

GfErrorCode GfStageSweepWhileFast(GfStage *stage, bool *has_converged)
{
  const bool is_newton = AreNewtonSteps(stage->at.op);
  double previous = INFINITY;
  GF_NUMBERS(corrections, stage->residual->count);
  Sweep sweep = {.movement = stage->is_warm ? 0 : INFINITY, .corrections = corrections};
  GfStageNameMethod(stage, "sweeps");
  stage->has_strayed = is_newton;
  *has_converged = false;
  for (int count = 1; count <= stage->at.iteration_limit + 1; count++) {
    double change;
    sweep.is_full = count <= FULL_SWEEPS;
    sweep.skips_solved = count > 1;
    GfCall(SweepOnce(stage, &sweep, &change));
    const double ratio = change / previous;
    const bool is_slow = ratio > SLOW_RATIO;
    *has_converged = GfRemainingError(change, ratio) <= stage->tolerance;
    if (!*has_converged && is_slow) GfCall(GfStageIsRoundOff(stage, corrections, has_converged));
    if (*has_converged) {
      // A matrix that has grown stale may call any state solved.
      const bool is_wary = stage->at.step == 0 || count > QUICK_SWEEPS;
      GfCall(GfLinearizationConfirm(&stage->linearization, is_wary, has_converged));
      if (*has_converged) return GF_SUCCESS;
      sweep.renewal = GF_RENEW_FACTORS;
      previous = INFINITY;
      continue;
    }
    sweep.renewal = ratio > STALE_RATIO ? GF_RENEW_MATRIX : GF_RENEW_NOTHING;
    if (is_slow && is_newton) sweep.renewal = GF_RENEW_FACTORS;
    sweep.movement = previous = change;
    const bool is_far = change > FAR && ratio < 1 && count <= PATIENT_SWEEPS;
    if (is_slow && count > FULL_SWEEPS && !is_far && !(is_newton && count <= NEWTON_SWEEPS)) break;
  }
  return GF_SUCCESS;
}
