// The top rung: Newton's homotopy, F(u) = (1 - share) F(u0), from the first guess u0 at share 0 to the solution at 1
// (Allgower and Georg 1990, chapter 11). From a state of rest that is the same as applying the load in steps.
//
// Each share is solved by Newton's method with full steps, and the true Jacobian. A line search would not do: the first
// step for a thin body stretches it, and makes the residual far worse on the way to a solution that is near.
#include "solve/stage.h"

static const double FIRST_INCREMENT = 0.25, LEAST_INCREMENT = 1e-4;
static const double PATH_TOLERANCE = 1e-4; // before the last share
enum {
  MOST_CORRECTIONS = 14, // for one share
  FEW_CORRECTIONS = 6,   // after which the next increment is doubled
  MOST_ITERATIONS = 250  // for the whole path
};

static GfErrorCode CorrectOnce(GfStage *stage, double corrections[], double *change)
{
  double square;
  GfCall(GfLinearizationUpdate(&stage->linearization, GF_RENEW_FACTORS, NULL));
  GfFieldCopy(stage->linearization.base, stage->residual);
  GfFieldAxpby(1, stage->forcing, 1, stage->residual);
  GfCall(GfFieldDot(stage->residual, stage->residual, &square));
  GfCall(GfLinearizationPrecondition(&stage->linearization, stage->residual, stage->correction));
  GfCall(GfFieldMaxima(stage->correction, corrections));
  for (int v = 0; v < stage->correction->count; v++)
    GfRequire(isfinite(corrections[v]), GF_ERROR_NOT_CONVERGED, "a correction is not finite");
  GfMoveAlong(&stage->at, -1, stage->correction, stage->at.u);
  GfCall(GfStageJudge(stage, corrections, change));
  return GfStageRecord(stage, sqrt(square), *change);
}

// `count` is that of the corrections, whether or not they converge.
static GfErrorCode Correct(GfStage *stage, double tolerance, int *count)
{
  double change = INFINITY;
  GF_NUMBERS(corrections, stage->residual->count);
  for (*count = 1; *count <= MOST_CORRECTIONS; ++*count) {
    const double previous = change;
    GfCall(CorrectOnce(stage, corrections, &change));
    bool has_converged = GfRemainingError(change, change / previous) <= tolerance;
    if (!has_converged && change > previous / 2) GfCall(GfStageIsRoundOff(stage, corrections, &has_converged));
    if (has_converged) return GF_SUCCESS;
  }
  return GfError(GF_ERROR_NOT_CONVERGED, "Newton's method ended with a relative correction of %.1e", change);
}

static GfErrorCode Follow(GfStage *stage, GfField given, GfField imbalance, GfField forcing)
{
  GF_ITERATE reached = {0};
  double share = 0, increment = FIRST_INCREMENT;
  int iterations = 0;
  GfCall(GfStageSave(stage, &reached));
  while (share < 1) {
    const double goal = fmin(1, share + increment);
    int count = 0;
    GfRequire(increment >= LEAST_INCREMENT && iterations < GfMin(stage->at.iteration_limit, MOST_ITERATIONS),
              GF_ERROR_NOT_CONVERGED,
              "no solution of the %s operator was found: in %d iterations, continuation got %.3g of the way from the "
              "first guess; start nearer the solution",
              stage->at.op->name, iterations, share);
    GfFieldAxpby(goal - 1, imbalance, 0, forcing);
    if (given) GfFieldAxpby(1, given, 1, forcing);
    const GfErrorCode code =
        Correct(stage, goal < 1 ? fmax(PATH_TOLERANCE, stage->tolerance) : stage->tolerance, &count);
    iterations += count;
    if (code && !GfIsTrialFailure(code)) return code;
    if (code) {
      GfStageRestore(&reached, stage);
      GfLinearizationForget(&stage->linearization);
      increment = (goal - share) / 3;
      continue;
    }
    GfCall(GfStageSave(stage, &reached));
    share = goal;
    if (count <= FEW_CORRECTIONS) increment *= 2;
  }
  return GF_SUCCESS;
}

GfErrorCode GfStageContinue(GfStage *stage)
{
  GfLinearization *linearization = &stage->linearization;
  GF_RELEASED GfField imbalance = NULL, forcing = NULL;
  GfField given = stage->forcing;
  const bool is_direct = GfLinearizationIsDirect(linearization);
  // Without a true inverse there is nothing to add to the failure before.
  if (!is_direct && !GfLinearizationCanFactor(linearization)) return GF_ERROR_NOT_CONVERGED;
  linearization->uses_whole = !is_direct;
  GfStageNameMethod(stage, "continuation");
  GfCall(GfFieldEnsureLike(stage->residual, &imbalance));
  GfCall(GfFieldEnsureLike(stage->residual, &forcing));
  GfCall(GfStageResidual(stage, &stage->at, -1, imbalance));
  // At the first guess itself, no shorter step avoids a singular matrix.
  GfCall(GfLinearizationUpdate(linearization, GF_RENEW_FACTORS, NULL));
  if (is_direct) GfCall(GfLinearizationCheckRegular(linearization, false));
  stage->forcing = forcing;
  const GfErrorCode code = Follow(stage, given, imbalance, forcing);
  stage->forcing = given;
  return code;
}
