// Picard iteration for a steady state: relaxed sweeps, with Anderson's acceleration once they are near their goal.
//
// The plain iteration is repelled by most unstable states, such as conduction; the accelerated one is not, and so must
// wait until the changes have been falling for a while.
#include "linear/acceleration.h"
#include "solve/solver.h"

enum { DEPTH = 12, CALM_SWEEPS = 3, IDLE_SWEEPS = 2 * DEPTH };
static const double RELAXATION = 0.8;
static const double NEAR = 0.1;  // a relative change below which a sweep can count as calm
static const double SETBACK = 3; // a growth of the change after which the secants are not believed

// Of a relaxed sweep. The mismatch has only the evolving variables, in units of their ranges.
typedef struct {
  GfField mismatch, result;
} Outcome;

static void ClearOutcome(Outcome *outcome)
{
  GfRelease(&outcome->mismatch);
  GfRelease(&outcome->result);
}

// Leaves the unrelaxed result in the stage.
static GfErrorCode Relax(GfStage *stage, const double ranges[], Outcome *outcome, double *change)
{
  GfOperator op = stage->at.op;
  GfField state = stage->at.u[0];
  GfCall(GfFieldEnsureLike(state, &outcome->mismatch));
  GfCall(GfFieldEnsureLike(state, &outcome->result));
  GfFieldCopy(state, outcome->mismatch);
  GfCall(GfStageSweep(stage, change));
  GfFieldAxpby(1, state, -1, outcome->mismatch);
  GfFieldBlend(2, (double[]){1, RELAXATION - 1}, (GfField[]){state, outcome->mismatch}, outcome->result);
  for (int v = 0; v < state->count; v++) {
    const bool counts = (GfVariableOf(op, v)->order || !GfHighestOrder(op)) && ranges[v] > 0;
    GfField mismatch = &outcome->mismatch->variables[v];
    GfFieldAxpby(counts ? 1 / ranges[v] : 0, mismatch, 0, mismatch);
  }
  return GF_SUCCESS;
}

// Uses up the outcome before.
static GfErrorCode Learn(const Outcome *latest, Outcome *before, GfAccelerator *accelerator)
{
  GfFieldAxpby(1, latest->mismatch, -1, before->mismatch);
  GfFieldAxpby(1, latest->result, -1, before->result);
  return GfAcceleratorLearn(accelerator, before->mismatch->data, before->result->data, 0);
}

// Parts that are bound tightly to one another each move little in a sweep, however far they are from the solution.
static GfErrorCode Confirm(GfStage *stage)
{
  if (!GfLinearizationHasUnknownCoupling(&stage->linearization)) return GF_SUCCESS;
  return GfStageNewton(stage, GfMin(stage->at.iteration_limit, GF_NEWTON_ITERATIONS), 0);
}

static GfErrorCode Refuse(const GfStage *stage, double change)
{
  return GfError(GF_ERROR_NOT_CONVERGED,
                 "Picard iteration did not converge on the %s operator in %d sweeps (relative change %.1e); use the "
                 "default method",
                 stage->at.op->name, stage->at.iteration_limit, change);
}

static GfErrorCode IteratePlainly(GfStage *stage, GfField start, int sweep)
{
  double change = INFINITY;
  GfFieldAxpby(1, start, 0, stage->at.u[0]);
  for (; sweep < stage->at.iteration_limit; sweep++) {
    GfCall(GfStageSweep(stage, &change));
    if (change <= stage->tolerance) return Confirm(stage);
  }
  return Refuse(stage, change);
}

GfErrorCode GfIterateToSteadyState(GfStage *stage, bool is_near)
{
  GfField state = stage->at.u[0];
  GF_SCOPED(GfAcceleratorClear) GfAccelerator accelerator = {0};
  GF_SCOPED(ClearOutcome) Outcome latest = {0}, before = {0};
  GF_MEASURE measure = {0}; // which stays the same once there are secants
  GF_RELEASED GfField best = NULL;
  double change = INFINITY, least = INFINITY;
  int idle = 0;
  GfStageNameMethod(stage, "Picard iteration");
  GfCall(GfAcceleratorCreate(GfContextOf(state), state->size, DEPTH, &accelerator));
  for (int sweep = 0, calm = is_near * CALM_SWEEPS; sweep < stage->at.iteration_limit; sweep++) {
    const double previous = change;
    const Outcome spare = before;
    before = latest;
    latest = spare;
    if (!sweep || calm < CALM_SWEEPS) GfCall(GfMeasureState(&stage->at, NULL, &measure));
    GfCall(Relax(stage, measure.ranges, &latest, &change));
    if (change <= stage->tolerance) return Confirm(stage);
    // A law with kinks can mislead the secants for good. Without an evolution the plain iteration is sure, if slow.
    if (!GfHighestOrder(stage->at.op) && calm >= CALM_SWEEPS) {
      idle = change < least ? 0 : idle + 1;
      least = fmin(least, change);
      GfCall(GfFieldEnsureLike(state, &best));
      if (!idle) GfFieldAxpby(1, state, 0, best);
      if (idle == IDLE_SWEEPS) return IteratePlainly(stage, best, sweep + 1);
    }
    if (sweep && calm >= CALM_SWEEPS)
      GfCall(Learn(&latest, &before, &accelerator));
    else if (sweep)
      calm = change < fmin(previous, NEAR) ? calm + 1 : 0;
    if (change > SETBACK * previous) accelerator.count = 0;
    GfFieldAxpby(1, latest.result, 0, state);
    GfCall(GfAcceleratorImprove(&accelerator, latest.mismatch->data, GfFieldWrite(state)));
  }
  return Refuse(stage, change);
}
