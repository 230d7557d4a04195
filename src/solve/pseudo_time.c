// Pseudo-transient continuation (Kelley and Keyes 1998) that respects instabilities.
//
// A backward-Euler step multiplies a mode of growth rate s by 1/(1 - s dt). Past s dt = 1 it reverses the mode, and
// past 2 it damps it, which would end on an unstable state. So steps grow freely only while the rate of change falls,
// and one that turns the rate round is taken again. Once all variables are calm, Newton's method finishes.
#include "solve/solver.h"

enum { STEP_LIMIT = 3000, FAILURE_LIMIT = 12, CORRECTIONS = 5, CALM_STEPS = 2 };
static const double ACCURACY = 0.05; // of a step's solve, relative to its change

// Steps. Nothing would show the reversal of a mode in the first, so that is a small share of the shortest time scale.
static const double FIRST_STEP = 1e-4, SHORTEST = 1e-8, LONGEST = 1e16; // the last two in units of the first
static const double JUMPING = 100; // first steps within which an impulsive start still takes up its jump

// Changes in a step, as shares of a variable's range.
static const double AIMED_CHANGE = 0.1, MOST_CHANGE = 0.25;
static const double TRANSIENT = 0.01;   // from which a variable counts as having left its start
static const double SEED = 1e-8;        // of an instability, that counts near the start
static const double UNRESOLVED = 1e-10; // below which rates are noise

// Ratios of a rate to the one before, and the cosine between them.
static const double MOST_GROWTH = 4, CALM_GROWTH = 0.3, STEADY_GROWTH = 0.05, LEAST_ALIGNMENT = -0.2;
static const double SAFE_GROWTH = 0.45; // s dt that a growing mode is held to
static const double SAFE_DECAY = 1;     // the same for a decaying one that may hide another

typedef struct {
  double range;  // the least that changes are measured against
  double change; // in the latest step
  double growth; // of the rate
  double largest_change;
} Course;

typedef struct {
  GfStage *stage;
  GfField state, rate; // after the latest accepted step
  double shortest_time;
  Course *courses; // by variable
  double *origins; // the middles of the variables at the start

  // Of the step being tried, for all variables together.
  double change, growth, alignment;
  bool is_resolved; // or else the rates are noise
} March;

static void ClearMarch(March *march)
{
  GfRelease(&march->state);
  GfRelease(&march->rate);
  free(march->courses);
  free(march->origins);
}

// A variable that starts uniform, as at zero, has no range yet. Its first rate says how far it is about to go at least.
static GfErrorCode FindRange(March *march, int v, double *range)
{
  const GfMeasure *measure = &march->stage->measure;
  GfField rate = &march->stage->at.u[1]->variables[v];
  Course *course = &march->courses[v];
  if (course->range == 0) {
    GfCall(GfFieldMaxima(rate, &course->range));
    course->range *= march->shortest_time;
  }
  *range = fmax((rate->space->shape == GF_SCALAR ? measure->ranges : measure->sizes)[v], course->range);
  return GF_SUCCESS;
}

static GfErrorCode Measure(March *march, bool is_jumping)
{
  enum { NEW, MIXED, OLD };
  GfStage *stage = march->stage;
  double sums[3] = {0};
  GfCall(GfMeasureState(&stage->at, march->origins, &stage->measure));
  march->change = 0;
  for (int v = 0; v < march->rate->count; v++) {
    GfField now = &stage->at.u[1]->variables[v], before = &march->rate->variables[v];
    Course *course = &march->courses[v];
    double products[3], range = 0;
    course->change = 0;
    if (GfVariableOf(stage->at.op, v)->order) GfCall(FindRange(march, v, &range));
    if (range == 0) continue;
    GfCall(GfFieldDot(now, now, &products[NEW]));
    GfCall(GfFieldDot(now, before, &products[MIXED]));
    GfCall(GfFieldDot(before, before, &products[OLD]));
    const double weight = 1 / (range * range * now->space->total);
    for (int p = 0; p < 3; p++) sums[p] += weight * products[p];
    course->change = stage->at.step * sqrt(weight * products[NEW]);
    course->growth = sqrt(products[NEW] / products[OLD]);
    march->change = fmax(march->change, course->change);
  }
  march->is_resolved = !is_jumping && sums[NEW] > 0 && sums[OLD] > 0 && march->change > UNRESOLVED;
  march->growth = march->is_resolved ? sqrt(sums[NEW] / sums[OLD]) : 0.5;
  march->alignment = march->is_resolved ? sums[MIXED] / sqrt(sums[NEW] * sums[OLD]) : 1;
  return GF_SUCCESS;
}

static GfErrorCode TryStep(March *march, double step, bool is_jumping)
{
  GfStage *stage = march->stage;
  GfCall(GfStageReset(stage, march->state));
  GfEvaluationSetShifts(&stage->at, 1, 1 / step, 0);
  stage->at.step = step;
  GfCall(GfStageNewton(stage, CORRECTIONS, ACCURACY));
  GfCall(Measure(march, is_jumping));
  GfRequire(march->alignment > LEAST_ALIGNMENT && march->growth < MOST_GROWTH && march->change < MOST_CHANGE,
            GF_ERROR_NOT_CONVERGED, "pseudo-time steps cannot follow the %s operator", stage->at.op->name);
  return GF_SUCCESS;
}

// Takes the step, and tells whether every variable is coming to rest; a fast one may hide the growth of a slow one.
//
// After a large transient, a mode smaller than the steps' errors may be of their making, and to wait for it would break
// a symmetry that time stepping keeps. Without one, the state is still near its start, and the least seed counts.
static bool AcceptStep(March *march)
{
  bool is_calm = march->is_resolved;
  GfFieldCopy(march->stage->at.u[0], march->state);
  GfFieldCopy(march->stage->at.u[1], march->rate);
  for (Course *course = march->courses; course < march->courses + march->state->count; course++) {
    if (march->is_resolved) course->largest_change = fmax(course->largest_change, course->change);
    const double noise = course->largest_change > TRANSIENT ? ACCURACY * course->largest_change : SEED;
    is_calm &= course->change == 0 || (course->growth < CALM_GROWTH && course->change < noise);
  }
  return is_calm;
}

// Whether the start is decaying, and is still large enough to hide a growing mode, which long steps would wipe out.
static bool MayHideSeed(const March *march)
{
  bool is_near_start = march->is_resolved;
  for (int v = 0; v < march->state->count; v++) is_near_start &= march->courses[v].largest_change <= TRANSIENT;
  return is_near_start && march->change > SEED;
}

static double StepFactor(const March *march)
{
  const double boldest = fabs(march->growth - 1) < STEADY_GROWTH ? 5 : 2;
  const double factor = fmin(boldest, AIMED_CHANGE / march->change);
  // A growth g in this step means s dt = 1 - 1/g.
  const double product = 1 - 1 / march->growth;
  if (product > 0) return fmin(factor, SAFE_GROWTH / product);
  return product < 0 && MayHideSeed(march) ? fmin(factor, SAFE_DECAY / -product) : factor;
}

GfErrorCode GfMarchToSteadyState(GfStage *stage)
{
  GF_SCOPED(ClearMarch) March march = {stage};
  GfOperator op = stage->at.op;
  GfStageNameMethod(stage, "pseudo-time");
  GfCall(GfStageStart(stage));
  GfCall(GfFieldDuplicate(stage->at.u[0], &march.state));
  GfCall(GfFieldEnsureLike(march.state, &march.rate));
  GfAllocate(march.state->count, &march.courses);
  GfCall(GfStageReset(stage, march.state));
  GfCall(GfMeasureState(&stage->at, NULL, &stage->measure));
  GfAllocate(march.state->count, &march.origins);
  memcpy(march.origins, stage->measure.middles, sizeof(double) * march.state->count);
  GfCall(GfShortestTime(&stage->at, false, &march.shortest_time));
  if (isinf(march.shortest_time)) march.shortest_time = 1 / FIRST_STEP;
  const double first = FIRST_STEP * march.shortest_time;
  double step = first;
  for (int steps = 0, failures = 0, calm_steps = 0; calm_steps < CALM_STEPS && step < LONGEST * first; steps++) {
    GfRequire(steps < STEP_LIMIT, GF_ERROR_NOT_CONVERGED,
              "the %s operator did not settle in %d pseudo-time steps; it may have no stable steady state", op->name,
              STEP_LIMIT);
    const GfErrorCode code = TryStep(&march, step, GfIsImpulsive(op) && step < JUMPING * first);
    if (code && (code != GF_ERROR_NOT_CONVERGED || ++failures > FAILURE_LIMIT || step < SHORTEST * first)) return code;
    if (code) {
      step /= 3;
      continue;
    }
    failures = 0;
    calm_steps = AcceptStep(&march) ? calm_steps + 1 : 0;
    step *= StepFactor(&march);
  }
  GfCall(GfStageReset(stage, march.state));
  return GfStageNewton(stage, GfMin(stage->at.iteration_limit, GF_NEWTON_ITERATIONS), 0);
}
