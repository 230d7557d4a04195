// Relaxed Picard iteration, with Anderson's acceleration once it is near its goal.
//
// The plain iteration is repelled by most unstable states, such as conduction; the accelerated one is not, and so must
// wait until the changes have been falling for a while.
#include "solve/solver.h"

enum { DEPTH = 12, CALM_SWEEPS = 3 };
static const double RELAXATION = 0.8, NEAR = 0.1;

typedef struct {
  GfField change, result; // of a relaxed sweep; the first has only the evolving variables, in units of their ranges
} Outcome;

// Differences between successive outcomes, combined so that their changes are orthonormal.
typedef struct {
  Outcome latest, before, differences[DEPTH];
  int count;
} Anderson;

static void ClearOutcome(Outcome *outcome)
{
  GfRelease(&outcome->change);
  GfRelease(&outcome->result);
}

static void ClearAnderson(Anderson *anderson)
{
  ClearOutcome(&anderson->latest);
  ClearOutcome(&anderson->before);
  for (int n = 0; n < DEPTH; n++) ClearOutcome(&anderson->differences[n]);
}

// y = a x + b y.
static GfErrorCode Combine(double a, const Outcome *x, double b, Outcome *y)
{
  GfCall(GfFieldEnsureLike(x->change, &y->change));
  GfCall(GfFieldEnsureLike(x->result, &y->result));
  GfFieldAxpby(a, x->change, b, y->change);
  GfFieldAxpby(a, x->result, b, y->result);
  return GF_SUCCESS;
}

// Takes out of an outcome's change all that the differences explain.
static GfErrorCode Project(const Anderson *anderson, Outcome *outcome)
{
  for (const Outcome *unit = anderson->differences; unit < anderson->differences + anderson->count; unit++) {
    double overlap;
    GfCall(GfFieldDot(unit->change, outcome->change, &overlap));
    GfCall(Combine(-overlap, unit, 1, outcome));
  }
  return GF_SUCCESS;
}

static GfErrorCode Learn(Anderson *anderson)
{
  double square;
  if (anderson->count == DEPTH) anderson->count = 0;
  Outcome *newest = &anderson->differences[anderson->count];
  GfCall(Combine(1, &anderson->latest, 0, newest));
  GfCall(Combine(-1, &anderson->before, 1, newest));
  GfCall(Project(anderson, newest));
  GfCall(GfFieldDot(newest->change, newest->change, &square));
  anderson->count += square > 0;
  return square > 0 ? Combine(1 / sqrt(square), newest, 0, newest) : GF_SUCCESS;
}

// Leaves the unrelaxed result in the stage.
static GfErrorCode Relax(GfStage *stage, const double ranges[], Outcome *outcome, double *change)
{
  GfField state = stage->at.u[0];
  GfCall(GfFieldEnsureLike(state, &outcome->change));
  GfCall(GfFieldEnsureLike(state, &outcome->result));
  GfFieldCopy(state, outcome->change);
  GfCall(GfStageSweep(stage, change));
  GfFieldAxpby(1, state, -1, outcome->change);
  GfFieldCopy(state, outcome->result);
  GfFieldAxpby(RELAXATION - 1, outcome->change, 1, outcome->result);
  for (int v = 0; v < state->count; v++) {
    const bool counts = (GfVariableOf(stage->at.op, v)->order || !GfHighestOrder(stage->at.op)) && ranges[v] > 0;
    GfFieldAxpby(counts ? 1 / ranges[v] : 0, &outcome->change->variables[v], 0, &outcome->change->variables[v]);
  }
  return GF_SUCCESS;
}

GfErrorCode GfIterateToSteadyState(GfStage *stage, bool is_near)
{
  GF_SCOPED(ClearAnderson) Anderson anderson = {0};
  double ranges[GF_MAX_VARIABLES], change = INFINITY;
  for (int sweep = 0, calm = is_near * CALM_SWEEPS; sweep < stage->at.iteration_limit; sweep++) {
    const double previous = change;
    if (!sweep || calm < CALM_SWEEPS) GfCall(GfEvaluateRanges(&stage->at, ranges));
    GfCall(Relax(stage, ranges, &anderson.latest, &change));
    if (change <= stage->tolerance) return GF_SUCCESS;
    if (calm >= CALM_SWEEPS && sweep)
      GfCall(Learn(&anderson));
    else if (sweep)
      calm = change < fmin(previous, NEAR) ? calm + 1 : 0;
    if (change > 3 * previous) anderson.count = 0;
    GfCall(Combine(1, &anderson.latest, 0, &anderson.before));
    GfCall(Project(&anderson, &anderson.latest));
    GfFieldCopy(anderson.latest.result, stage->at.u[0]);
  }
  return GfError(GF_ERROR_NOT_CONVERGED,
                 "Picard iteration did not converge on the %s operator in %d sweeps (relative change %.1e); use the "
                 "default method",
                 stage->at.op->name, stage->at.iteration_limit, change);
}
