// Pseudo-transient continuation that respects instabilities.
//
// A backward-Euler step multiplies a mode of growth rate s by 1/(1 - s dt). Past s dt = 1 it reverses the mode, and
// past 2 it damps it, which would end on an unstable state. So steps grow freely only while the rate of change falls,
// and one that turns the rate round is taken again.
#include "solve/solver.h"

enum { STEP_LIMIT = 3000, FAILURE_LIMIT = 12 };

typedef struct {
  double change;    // the largest of a variable's root mean square changes over its range
  double growth;    // of the rate since the step before
  double alignment; // the cosine between the two rates
} Progress;

static GfErrorCode Measure(const GfStage *stage, GfField old_rate, Progress *progress)
{
  const struct GfEvaluation_ *at = &stage->at;
  double scales[GF_MAX_VARIABLES], sums[3] = {0};
  GfCall(GfEvaluateRanges(at, scales));
  progress->change = 0;
  for (int v = 0; v < old_rate->count; v++) {
    GfField now = &at->u[1]->variables[v], before = &old_rate->variables[v];
    const double weight = 1 / (scales[v] * scales[v] * now->space->total);
    double products[3];
    if (!GfVariableOf(at->op, v)->order || scales[v] == 0) continue;
    GfCall(GfFieldDot(now, now, &products[0]));
    GfCall(GfFieldDot(now, before, &products[1]));
    GfCall(GfFieldDot(before, before, &products[2]));
    for (int p = 0; p < 3; p++) sums[p] += weight * products[p];
    progress->change = fmax(progress->change, at->step * sqrt(weight * products[0]));
  }
  const bool is_comparable = sums[0] > 0 && sums[2] > 0 && progress->change > 1e-10;
  progress->growth = is_comparable ? sqrt(sums[0] / sums[2]) : 0.5;
  progress->alignment = is_comparable ? sums[1] / sqrt(sums[0] * sums[2]) : 1;
  return GF_SUCCESS;
}

static GfErrorCode TryStep(GfStage *stage, GfField state, GfField old_rate, double step, Progress *progress)
{
  GfCall(GfStageReset(stage, state));
  GfEvaluationSetShifts(&stage->at, 1, 1 / step, 0);
  stage->at.step = step;
  GfCall(GfStageNewton(stage, 5, 0.05));
  GfCall(Measure(stage, old_rate, progress));
  GfRequire(progress->alignment > -0.2 && progress->growth < 4 && progress->change < 0.25, GF_ERROR_NOT_CONVERGED,
            "pseudo-time steps cannot follow the %s operator", stage->at.op->name);
  return GF_SUCCESS;
}

GfErrorCode GfMarchToSteadyState(GfStage *stage)
{
  GF_RELEASED GfField state = NULL, rate = NULL;
  double step;
  GfCall(GfStageStart(stage));
  GfCall(GfFieldDuplicate(stage->at.u[0], &state));
  GfCall(GfFieldEnsureLike(state, &rate));
  GfCall(GfShortestTime(&stage->at, &step));
  step = isfinite(step) ? 1e-4 * step : 1; // nothing would show the reversal of a mode in the first step
  const double longest = 1e16 * step;
  for (int steps = 0, failures = 0, calm_steps = 0; calm_steps < 2 && step < longest; steps++) {
    Progress progress;
    GfRequire(steps < STEP_LIMIT, GF_ERROR_NOT_CONVERGED,
              "the %s operator did not settle in %d pseudo-time steps; it may have no stable steady state",
              stage->at.op->name, STEP_LIMIT);
    const GfErrorCode code = TryStep(stage, state, rate, step, &progress);
    if (code && (code != GF_ERROR_NOT_CONVERGED || ++failures > FAILURE_LIMIT)) return code;
    if (code) {
      step /= 3;
      continue;
    }
    failures = 0;
    GfFieldCopy(stage->at.u[0], state);
    GfFieldCopy(stage->at.u[1], rate);
    calm_steps = progress.growth < 0.15 && progress.change < 1e-4 ? calm_steps + 1 : 0;
    double factor = fmin(fabs(progress.growth - 1) < 0.05 ? 5 : 2, 0.1 / progress.change);
    if (progress.growth > 1) factor = fmin(factor, 0.45 / (1 - 1 / progress.growth));
    step *= factor;
  }
  GfCall(GfStageReset(stage, state));
  return GfStageNewton(stage, GfMin(stage->at.iteration_limit, 50), 0);
}
