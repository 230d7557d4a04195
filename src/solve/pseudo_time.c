// Pseudo-transient continuation that respects instabilities.
//
// A backward-Euler step multiplies a mode of growth rate s by 1/(1 - s dt). Past s dt = 1 it reverses the mode, and
// past 2 it damps it, which would end on an unstable state. So steps grow freely only while the rate of change falls,
// and one that turns the rate round is taken again.
#include "solve/solver.h"

enum { STEP_LIMIT = 3000, FAILURE_LIMIT = 12 };
static const double ACCURACY = 0.05; // of a step, relative to its change

typedef struct {
  double change;    // the largest of a variable's root mean square changes over its range
  double growth;    // of the rate since the step before
  double alignment; // the cosine between the two rates
  bool is_resolved; // or else the rates are noise
  double changes[GF_MAX_VARIABLES], growths[GF_MAX_VARIABLES];
} Progress;

static GfErrorCode Measure(const GfStage *stage, GfField old_rate, bool is_jumping, Progress *progress)
{
  const struct GfEvaluation_ *at = &stage->at;
  double scales[GF_MAX_VARIABLES], sums[3] = {0};
  GfCall(GfEvaluateRanges(at, scales));
  *progress = (Progress){0};
  for (int v = 0; v < old_rate->count; v++) {
    GfField now = &at->u[1]->variables[v], before = &old_rate->variables[v];
    const double weight = 1 / (scales[v] * scales[v] * now->space->total);
    double products[3];
    if (!GfVariableOf(at->op, v)->order || scales[v] == 0) continue;
    GfCall(GfFieldDot(now, now, &products[0]));
    GfCall(GfFieldDot(now, before, &products[1]));
    GfCall(GfFieldDot(before, before, &products[2]));
    for (int p = 0; p < 3; p++) sums[p] += weight * products[p];
    progress->changes[v] = at->step * sqrt(weight * products[0]);
    progress->growths[v] = sqrt(products[0] / products[2]);
    progress->change = fmax(progress->change, progress->changes[v]);
  }
  progress->is_resolved = !is_jumping && sums[0] > 0 && sums[2] > 0 && progress->change > 1e-10;
  progress->growth = progress->is_resolved ? sqrt(sums[0] / sums[2]) : 0.5;
  progress->alignment = progress->is_resolved ? sums[1] / sqrt(sums[0] * sums[2]) : 1;
  return GF_SUCCESS;
}

static GfErrorCode TryStep(GfStage *stage, GfField state, GfField old_rate, double step, bool is_jumping,
                           Progress *progress)
{
  GfCall(GfStageReset(stage, state));
  GfEvaluationSetShifts(&stage->at, 1, 1 / step, 0);
  stage->at.step = step;
  GfCall(GfStageNewton(stage, 5, ACCURACY));
  GfCall(Measure(stage, old_rate, is_jumping, progress));
  GfRequire(progress->alignment > -0.2 && progress->growth < 4 && progress->change < 0.25, GF_ERROR_NOT_CONVERGED,
            "pseudo-time steps cannot follow the %s operator", stage->at.op->name);
  return GF_SUCCESS;
}

// Whether every variable is coming to rest; a fast one may hide the growth of a slow one. After a large transient, a
// mode smaller than the steps' errors may be of their making, and to wait for it would break a symmetry that time
// stepping keeps. Without one, the state is still near its start, and the least seed of an instability counts.
static bool IsCalm(const Progress *progress, const double largest_changes[])
{
  bool is_calm = progress->is_resolved;
  for (int v = 0; v < GF_MAX_VARIABLES; v++) {
    const double noise = largest_changes[v] > 0.01 ? ACCURACY * largest_changes[v] : 1e-8;
    is_calm &= progress->changes[v] == 0 || (progress->growths[v] < 0.3 && progress->changes[v] < noise);
  }
  return is_calm;
}

GfErrorCode GfMarchToSteadyState(GfStage *stage)
{
  GF_RELEASED GfField state = NULL, rate = NULL;
  double step, largest_changes[GF_MAX_VARIABLES] = {0};
  GfCall(GfStageStart(stage));
  GfCall(GfFieldDuplicate(stage->at.u[0], &state));
  GfCall(GfFieldEnsureLike(state, &rate));
  GfCall(GfShortestTime(&stage->at, &step));
  step = isfinite(step) ? 1e-4 * step : 1; // nothing would show the reversal of a mode in the first step
  const double first = step, longest = 1e16 * step;
  for (int steps = 0, failures = 0, calm_steps = 0; calm_steps < 2 && step < longest; steps++) {
    Progress progress;
    GfRequire(steps < STEP_LIMIT, GF_ERROR_NOT_CONVERGED,
              "the %s operator did not settle in %d pseudo-time steps; it may have no stable steady state",
              stage->at.op->name, STEP_LIMIT);
    // The first steps after an impulsive start take up what its jump left undone, so their rates mean nothing.
    const bool is_jumping = GfIsImpulsive(stage->at.op) && step < 100 * first;
    const GfErrorCode code = TryStep(stage, state, rate, step, is_jumping, &progress);
    if (code && (code != GF_ERROR_NOT_CONVERGED || ++failures > FAILURE_LIMIT || step < 1e-8 * first)) return code;
    if (code) {
      step /= 3;
      continue;
    }
    failures = 0;
    GfFieldCopy(stage->at.u[0], state);
    GfFieldCopy(stage->at.u[1], rate);
    for (int v = 0; v < state->count && progress.is_resolved; v++)
      largest_changes[v] = fmax(largest_changes[v], progress.changes[v]);
    calm_steps = IsCalm(&progress, largest_changes) ? calm_steps + 1 : 0;
    double factor = fmin(fabs(progress.growth - 1) < 0.05 ? 5 : 2, 0.1 / progress.change);
    if (progress.growth > 1) factor = fmin(factor, 0.45 / (1 - 1 / progress.growth));
    step *= factor;
  }
  GfCall(GfStageReset(stage, state));
  return GfStageNewton(stage, GfMin(stage->at.iteration_limit, 50), 0);
}
