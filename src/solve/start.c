// Consistent starts: the variables without a time derivative are solved for from the others.
//
// Where constraints bind the evolving variables too, as in an incompressible fluid set in motion at once or a Maxwell
// body under a new load, those jump. The jump is the limit of a backward Euler step as its length goes to zero.
#include "solve/stage.h"

// Of the shortest time scale anywhere on the grid, so that nothing evolves in the step that takes the jump.
static const double JUMP_STEP = 1e-7;
// Of a time scale, or of a variable's size. The step that finds the other variables errs by about this share, and they
// come from its change, which the solver's error must not drown.
static const double SETTLING = 1e-3;

bool GfIsImpulsive(GfOperator op)
{
  for (int l = 0; l < op->leaf_count; l++)
    if (op->leaves[l]->is_impulsive) return true;
  return false;
}

GfErrorCode GfStageMakeConsistent(GfStage *stage, bool solves_rates)
{
  GfOperator op = stage->at.op;
  bool *is_frozen = stage->linearization.is_frozen, has_work = false;
  for (int l = 0; l < op->leaf_count; l++) {
    GfOperator leaf = op->leaves[l];
    GfRequire(!solves_rates || !leaf->is_impulsive, GF_ERROR_UNSUPPORTED,
              "the %s operator cannot be solved for its time derivatives, which this scheme needs; use an implicit one",
              leaf->name);
    is_frozen[l] = GfHighestOrder(leaf) > 0 && (!solves_rates || leaf->is_independent);
    has_work |= !is_frozen[l] && leaf->variable_count;
  }
  stage->at.finds_rates = true;
  const GfErrorCode code = has_work ? GfStageSolve(stage) : GF_SUCCESS;
  GfEvaluationSetShifts(&stage->at, 1, 0, 0);
  memset(is_frozen, 0, sizeof(bool) * op->leaf_count);
  memset(stage->largest, 0, sizeof(double) * stage->residual->count);
  return code;
}

static GfErrorCode BeginStep(GfStage *stage, GfField state, double step)
{
  GfCall(GfStageReset(stage, state));
  GfEvaluationSetShifts(&stage->at, 1, 1 / step, GfHighestOrder(stage->at.op) == 2 ? 1 / (step * step) : 0);
  stage->at.step = step;
  return GF_SUCCESS;
}

static GfErrorCode StepInPlace(GfStage *stage, GfField state, double step)
{
  GfErrorCode code = GF_SUCCESS;
  for (int attempt = 0; !attempt || (attempt == 1 && GfStageMayRetry(stage, code)); attempt++) {
    GfCall(BeginStep(stage, state, step));
    code = (attempt ? GfStageRetry : GfStageSolve)(stage);
  }
  return code;
}

GfErrorCode GfStageJump(GfStage *stage, GfField state, double step)
{
  stage->jump_step = step;
  stage->at.is_jumping = true;
  const GfErrorCode code = StepInPlace(stage, state, step);
  stage->at.is_jumping = false;
  return code;
}

// Keeps in `state` the solution's variables that evolve, or else the others.
static void Adopt(const GfStage *stage, bool evolving, GfField state)
{
  for (int v = 0; v < state->count; v++)
    if ((GfVariableOf(stage->at.op, v)->order > 0) == evolving)
      GfFieldCopy(&stage->at.u[0]->variables[v], &state->variables[v]);
}

// By about what share of their sizes a step changes the evolving variables; 1 if it is far too long.
static GfErrorCode EstimateChange(GfStage *stage, GfField state, double step, double *change)
{
  enum { SWEEPS = 2 };
  GfErrorCode code = BeginStep(stage, state, step);
  GF_NUMBERS(changes, state->count);
  for (int sweep = 0; sweep < SWEEPS && !code; sweep++) code = GfStageSweep(stage, change);
  *change = 1;
  if (code) return GfIsTrialFailure(code) ? GF_SUCCESS : code;
  GfCall(GfMeasureState(&stage->at, NULL, &stage->measure));
  GfCall(GfFieldMaxima(stage->at.u[1], changes));
  for (int v = 0; v < state->count; v++) changes[v] *= GfVariableOf(stage->at.op, v)->order ? step : 0;
  *change = fmin(1, GfLargestShare(state->count, changes, stage->measure.sizes));
  return GF_SUCCESS;
}

// Where the time scales lie far apart, the shortest may belong to a part that does not move, and the typical one to a
// part that does not bear the load. The step is then chosen by the change that it makes.
static GfErrorCode ChooseSettlingStep(GfStage *stage, GfField state, double shortest, double *step)
{
  double typical, change = 1;
  GfCall(GfStageReset(stage, state));
  GfCall(GfShortestTime(&stage->at, false, &typical));
  *step = SETTLING * (isfinite(typical) ? typical : shortest);
  while (*step > shortest) {
    GfCall(EstimateChange(stage, state, *step, &change));
    if (change <= SETTLING) break;
    *step *= SETTLING / (2 * change);
  }
  return GF_SUCCESS;
}

// An independent part is at its solution at all times. If the jump took it there, others would read an enormous rate.
static GfErrorCode SolveIndependentParts(GfStage *stage, GfField state)
{
  GfOperator op = stage->at.op;
  int count = 0;
  for (int l = 0; l < op->leaf_count; l++) count += op->leaves[l]->is_independent;
  if (!count) return GF_SUCCESS;
  for (int l = 0; l < op->leaf_count; l++) stage->linearization.is_frozen[l] = !op->leaves[l]->is_independent;
  const GfErrorCode code = GfStageSolve(stage);
  if (!code) GfFieldAxpby(1, stage->at.u[0], 0, state);
  memset(stage->linearization.is_frozen, 0, sizeof(bool) * op->leaf_count);
  GfCall(code);
  return GfStageReset(stage, state);
}

// In the step that takes the jump, the variables without a time derivative are the impulse itself. A second finds them.
static GfErrorCode Jump(GfStage *stage)
{
  GF_RELEASED GfField state = NULL;
  double time, step;
  GfCall(GfFieldDuplicate(stage->at.u[0], &state));
  GfCall(SolveIndependentParts(stage, state));
  GfCall(GfShortestTime(&stage->at, true, &time));
  if (isinf(time)) time = 1;
  GfCall(GfStageJump(stage, state, JUMP_STEP * time));
  Adopt(stage, true, state);
  GfCall(ChooseSettlingStep(stage, state, time, &step));
  GfCall(StepInPlace(stage, state, step));
  Adopt(stage, false, state);
  return GfStageReset(stage, state);
}

// The links follow the sides, and with them what has no time derivative.
static GfErrorCode SolveLinks(GfStage *stage)
{
  GfOperator op = stage->at.op;
  bool *is_frozen = stage->linearization.is_frozen;
  for (int l = 0; l < op->leaf_count; l++)
    is_frozen[l] = GfHighestOrder(op->leaves[l]) > 0 && !op->leaves[l]->is_independent;
  const GfErrorCode code = GfStageSolve(stage);
  memset(is_frozen, 0, sizeof(bool) * op->leaf_count);
  return code;
}

// A step of backward Euler that keeps the speeds of the variables of second order.
static GfErrorCode StepWithSpeeds(GfStage *stage, GfField state, GfField rate, double step)
{
  GfCall(BeginStep(stage, state, step));
  for (int v = 0; v < state->count; v++)
    if (GfVariableOf(stage->at.op, v)->order == 2)
      GfFieldAxpby(-1 / step, &rate->variables[v], 0, &stage->at.u[2]->variables[v]);
  GfCall(GfStageSolve(stage));
  GfFieldCopy(stage->at.u[0], state);
  GfFieldCopy(stage->at.u[1], rate);
  return GF_SUCCESS;
}

// Sides that jump do so together, and a body takes up the impulse. Its change in the shortest of steps would be lost
// beside its place, so these are longer; the second is free of the impulse.
static GfErrorCode StartSides(GfStage *stage)
{
  GF_RELEASED GfField state = NULL, rate = NULL;
  GfOperator enclosed;
  double time;
  GfCall(GfFindHeldLevel(&stage->at, &enclosed));
  GfRequire(!enclosed || GfLinearizationIsWhole(&stage->linearization), GF_ERROR_SIZE,
            "the %s operator is enclosed, and too large to be solved with its neighbours; advance the coupler instead",
            enclosed->name);
  GfCall(SolveLinks(stage));
  if (!GfIsImpulsive(stage->at.op)) return GF_SUCCESS;
  GfCall(GfFieldDuplicate(stage->at.u[0], &state));
  GfCall(GfFieldDuplicate(stage->at.u[1], &rate));
  GfCall(GfShortestTime(&stage->at, true, &time));
  for (int count = 0; count < 2; count++) {
    stage->at.is_jumping = count == 0;
    const GfErrorCode code = StepWithSpeeds(stage, state, rate, SETTLING * (isfinite(time) ? time : 1));
    stage->at.is_jumping = false;
    GfCall(code);
  }
  GfCall(GfStageReset(stage, state));
  GfFieldCopy(rate, stage->at.u[1]);
  return GF_SUCCESS;
}

static bool HasMixedPart(GfOperator op)
{
  for (int l = 0; l < op->leaf_count; l++) {
    int lowest, highest;
    GfLeafOrders(op->leaves[l], &lowest, &highest);
    if (lowest == 0 && highest > 0) return true;
  }
  return false;
}

// Whether a part without time derivatives reads those of another.
static GfErrorCode ReadsRates(GfStage *stage, bool *reads)
{
  GfOperator op = stage->at.op;
  *reads = false;
  for (int l = 0; l < op->leaf_count && !*reads && GfHighestOrder(op) > 0; l++) {
    if (GfHighestOrder(op->leaves[l]) > 0 || !op->leaves[l]->is_custom) continue;
    op->leaves[l]->has_read_rates = false;
    GfCall(GfEvaluate(&stage->at, l, stage->residual, &stage->spare));
    double has_asked = op->leaves[l]->has_read_rates;
    GfCall(GfReduce(GfContextOf(op), MPI_MAX, 1, &has_asked));
    *reads = has_asked;
  }
  return GF_SUCCESS;
}

GfErrorCode GfStageStart(GfStage *stage)
{
  GfOperator op = stage->at.op;
  GF_RELEASED GfField state = NULL;
  bool needs_rates = HasMixedPart(op);
  stage->jump_step = 0;
  if (GfIsCoupled(op)) return GfAddFailureHint(op, StartSides(stage));
  if (GfIsImpulsive(op)) return GfAddFailureHint(op, Jump(stage));
  if (!needs_rates) GfCall(ReadsRates(stage, &needs_rates));
  GfCall(GfFieldDuplicate(stage->at.u[0], &state));
  const GfErrorCode code = GfStageMakeConsistent(stage, needs_rates);
  if (!GfStageMayRetry(stage, code)) return code;
  // The constraints may be of a higher index, and bind the evolving variables; a step also has the upper rungs.
  GfCall(GfStageReset(stage, state));
  return GfAddFailureHint(op, Jump(stage));
}
