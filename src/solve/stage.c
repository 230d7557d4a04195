#include "solve/stage.h"

// Leaves that evolve come first: what constrains them usually depends on them, and they on it only explicitly.
static void PlanSweep(GfOperator op, GfStage *stage)
{
  for (int pass = 0; pass < 3; pass++)
    for (int l = 0; l < op->leaf_count; l++) {
      GfOperator leaf = op->leaves[l];
      const bool is_early = leaf->is_eliminated || GfHighestOrder(leaf) > 0;
      if (leaf->variable_count && (pass == 2 ? leaf->is_eliminated && op->leaf_count > 1 : is_early == (pass == 0)))
        stage->sweep[stage->sweep_length++] = l;
    }
}

GfErrorCode GfStageInitialize(GfOperator op, GfStage *stage)
{
  GfField state;
  GfCall(GfOperatorCreateField(op, &state));
  stage->at = GfEvaluationAtRest(GfRetain(op), state, NULL);
  stage->at.iterations = &stage->linear_iterations;
  stage->tolerance = 1e-8;
  PlanSweep(op, stage);
  // Memory that is never written costs nothing, as for derivatives that the operator does not have.
  for (int order = 1; order < 3; order++) GfCall(GfFieldEnsureLike(state, &stage->at.u[order]));
  GfCall(GfFieldEnsureLike(state, &stage->residual));
  return GfFieldEnsureLike(state, &stage->correction);
}

void GfStageClear(GfStage *stage)
{
  GfNewtonDestroy(&stage->newton);
  for (int l = 0; l < GF_MAX_LEAVES; l++) GfBlockClear(&stage->blocks[l]);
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
  at->parts = GF_ALL_PARTS;
  GfEvaluationSetShifts(at, 1, 0, 0);
  stage->forcing = NULL;
  memset(stage->is_frozen, 0, sizeof stage->is_frozen);
  GfCallLeaves(at, prepare);
  for (int order = 1; order <= GfHighestOrder(at->op); order++) GfFieldZero(at->u[order]);
  return GF_SUCCESS;
}

GfErrorCode GfStageResidual(GfStage *stage, const struct GfEvaluation_ *at, int leaf, GfField residual)
{
  PetscInt offset, size;
  GfCall(GfEvaluate(at, leaf, residual, &stage->spare));
  if (!stage->forcing || (leaf >= 0 && !at->op->leaves[leaf]->methods.explicit_part)) return GF_SUCCESS;
  GfLeafRange(at->op, leaf, residual, &offset, &size);
  double *rows = GfFieldWrite(residual);
  for (PetscInt n = offset; n < offset + size; n++) rows[n] += stage->forcing->data[n];
  return GF_SUCCESS;
}

// Corrects one leaf, and raises `changes` to the size of its corrections.
static GfErrorCode CorrectLeaf(GfStage *stage, int leaf, bool is_stale, bool is_early, double changes[])
{
  struct GfEvaluation_ at = GfEvaluationFor(&stage->at, leaf);
  const int first = GfFirstVariable(at.op, leaf);
  at.accuracy = stage->tolerance;
  at.reduction = is_early ? 0 : 1e-2;
  at.must_converge = true;
  GfCall(GfStageResidual(stage, &at, leaf, stage->residual));
  GfCall(GfBlockSetUp(&at, is_stale, &stage->blocks[leaf]));
  GfCall(GfBlockSolve(&at, &stage->blocks[leaf], stage->residual, stage->correction));
  for (int v = 0; v < GfLeafOf(&at)->variable_count; v++) {
    GfField correction = GfOwn(&at, stage->correction, v);
    double largest;
    GfCall(GfFieldMaxima(correction, &largest));
    GfRequire(isfinite(largest), GF_ERROR_NOT_CONVERGED,
              "the correction of \"%s\" is not finite; check the state and the coefficients", correction->name);
    changes[first + v] = fmax(changes[first + v], largest);
    for (int order = 0; order <= GfHighestOrder(at.op) && largest > 0; order++)
      if (GfShiftsOf(&at)[order] != 0) GfFieldAxpby(-GfShiftsOf(&at)[order], correction, 1, GfOwn(&at, at.u[order], v));
  }
  return GF_SUCCESS;
}

// One sweep. `scales` only grow, so that a solution of zero is reached too.
static GfErrorCode Sweep(GfStage *stage, bool is_stale, bool is_first, bool is_early, double scales[], double *change)
{
  double changes[GF_MAX_VARIABLES] = {0}, sizes[GF_MAX_VARIABLES];
  bool has_changed = false;
  for (int s = 0; s < stage->sweep_length; s++) {
    GfOperator leaf = stage->at.op->leaves[stage->sweep[s]];
    if (stage->is_frozen[stage->sweep[s]] || (!is_first && leaf->is_independent && leaf->is_linear)) continue;
    GfCall(CorrectLeaf(stage, stage->sweep[s], is_stale, is_early, changes));
  }
  stage->nonlinear_iterations++;
  *change = 0;
  for (int v = 0; v < stage->residual->count; v++) has_changed |= changes[v] > 0;
  if (!has_changed) return GF_SUCCESS;
  GfCall(GfEvaluateScales(&stage->at, sizes));
  for (int v = 0; v < stage->residual->count; v++) {
    const bool moves_state = stage->at.shifts[GfOwnerOf(stage->at.op, stage->residual->variables[v].name)][0] != 0;
    scales[v] = fmax(scales[v], fmax(moves_state ? sizes[v] : 0, changes[v]));
    if (changes[v] > 0) *change = fmax(*change, changes[v] / scales[v]);
  }
  return GF_SUCCESS;
}

GfErrorCode GfStageSweep(GfStage *stage, double *change)
{
  return Sweep(stage, true, true, false, (double[GF_MAX_VARIABLES]){0}, change);
}

static GfErrorCode Converge(GfStage *stage)
{
  enum { PATIENT_SWEEPS = 12 };
  double scales[GF_MAX_VARIABLES] = {0}, previous = INFINITY, ratio = 0;
  // Sweeps with exact Jacobians are Newton's steps, whose corrections may grow before they fall, as for a bending beam.
  bool is_newton = true;
  for (int l = 0; l < stage->at.op->leaf_count; l++)
    is_newton &= stage->at.op->leaves[l]->methods.jacobian &&
                 (stage->at.op->leaves[l]->is_independent || l == stage->at.op->leaf_count - 1);
  stage->has_strayed = is_newton;
  for (int sweep = 0; sweep < stage->at.iteration_limit + 1; sweep++) {
    double change;
    stage->at.movement = sweep ? previous : stage->is_warm ? 0 : INFINITY;
    const GfErrorCode code = Sweep(stage, ratio > 0.1 && sweep > 1, !sweep, sweep < 2, scales, &change);
    stage->at.movement = INFINITY;
    GfCall(code);
    if (change <= stage->tolerance) return GF_SUCCESS;
    ratio = change / previous;
    previous = change;
    // Far from the solution a slow sweep is still safer than a Newton step.
    const bool is_slow = sweep >= 2 && ratio > 0.25, is_far = change > 1e-2 && ratio < 1 && sweep < PATIENT_SWEEPS;
    if (is_slow && !is_far && !(is_newton && sweep < 2 * PATIENT_SWEEPS)) break;
  }
  return GfStageNewton(stage, GfMin(stage->at.iteration_limit, 50), 0);
}

GfErrorCode GfStageSolve(GfStage *stage)
{
  const GfErrorCode code = Converge(stage);
  // Factors and scales from a state that has gone astray would mislead the next solve.
  for (int l = 0; l < GF_MAX_LEAVES && code; l++) stage->blocks[l].serial = -1;
  GfCall(code);
  GfCallLeaves(&stage->at, normalize, stage->at.u[0]);
  return GF_SUCCESS;
}

GfErrorCode GfStageMakeConsistent(GfStage *stage, bool solves_rates)
{
  GfOperator op = stage->at.op;
  bool has_work = false;
  for (int l = 0; l < op->leaf_count; l++) {
    int lowest, highest;
    GfLeafOrders(op->leaves[l], &lowest, &highest);
    GfRequire(!solves_rates || (lowest >= highest && !op->leaves[l]->is_impulsive), GF_ERROR_UNSUPPORTED,
              "the %s operator cannot be solved for its time derivatives, which this scheme needs; use an implicit one",
              op->leaves[l]->name);
    for (int order = 0; order < 3; order++) stage->at.shifts[l][order] = order == highest;
    stage->is_frozen[l] = highest > 0 && !solves_rates;
    has_work |= !stage->is_frozen[l];
  }
  stage->at.finds_rates = solves_rates;
  const GfErrorCode code = has_work ? GfStageSolve(stage) : GF_SUCCESS;
  stage->at.finds_rates = false;
  memset(stage->is_frozen, 0, sizeof stage->is_frozen);
  return code;
}

bool GfIsImpulsive(GfOperator op)
{
  for (int l = 0; l < op->leaf_count; l++)
    if (op->leaves[l]->is_impulsive) return true;
  return false;
}

GfErrorCode GfExplainBreakdown(GfOperator op, GfErrorCode code)
{
  for (int l = 0; l < op->leaf_count && code == GF_ERROR_NOT_CONVERGED; l++)
    if (op->leaves[l]->breakdown) return GfError(code, "%s; %s", GfLastMessage(), op->leaves[l]->breakdown);
  return code;
}

static GfErrorCode StepInPlace(GfStage *stage, GfField state, double step)
{
  GfCall(GfStageReset(stage, state));
  GfEvaluationSetShifts(&stage->at, 1, 1 / step, 0);
  stage->at.step = step;
  return GfStageSolve(stage);
}

// An impulsive start is made consistent by two steps too short to count. The first takes the jump, and the second
// finds the variables without a time derivative, which in the first are the impulse itself.
static GfErrorCode Jump(GfStage *stage)
{
  GF_RELEASED GfField state = NULL;
  double time;
  GfCall(GfFieldDuplicate(stage->at.u[0], &state));
  GfCall(GfShortestTime(&stage->at, &time));
  for (int order = 1; order >= 0; order--) {
    GfCall(StepInPlace(stage, state, (order ? 1e-7 : 1e-3) * (isfinite(time) ? time : 1)));
    for (int v = 0; v < state->count; v++)
      if (GfVariableOf(stage->at.op, v)->order == order)
        GfFieldCopy(&stage->at.u[0]->variables[v], &state->variables[v]);
  }
  return GfStageReset(stage, state);
}

GfErrorCode GfStageStart(GfStage *stage)
{
  return GfIsImpulsive(stage->at.op) ? GfExplainBreakdown(stage->at.op, Jump(stage))
                                     : GfStageMakeConsistent(stage, false);
}

GfErrorCode GfStagePrepareStart(GfStage *stage)
{
  return GfIsImpulsive(stage->at.op) ? GF_SUCCESS : GfStageMakeConsistent(stage, false);
}

GfErrorCode GfShortestTime(const struct GfEvaluation_ *at, double *time)
{
  double rates[GF_MAX_VARIABLES], fastest = 0;
  GfCall(GfFastestRates(at, rates));
  for (int v = 0; v < at->u[0]->count; v++) fastest = fmax(fastest, rates[v]);
  *time = fastest > 0 ? 1 / fastest : INFINITY;
  return GF_SUCCESS;
}

GfErrorCode GfEvaluateRanges(const struct GfEvaluation_ *at, double ranges[])
{
  GfCall(GfEvaluateScales(at, ranges));
  for (int v = 0; v < at->u[0]->count; v++) {
    double least, greatest;
    if (!GfVariableOf(at->op, v)->order) continue;
    GfCall(GfFieldGetRange(&at->u[0]->variables[v], &least, &greatest));
    // An offset, as of a temperature in kelvin, says nothing about the changes that matter.
    if (at->u[0]->variables[v].space->shape == GF_SCALAR && greatest > least)
      ranges[v] = fmax(fmax(greatest - least, 1e-2 * ranges[v]), GfVariableOf(at->op, v)->scale);
  }
  return GF_SUCCESS;
}
