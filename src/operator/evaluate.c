// Evaluating an operator: its residual and its stable step.
#include "core/log.h"
#include "operator/operator.h"

const GfClass GfEvaluationClass = {"GfEvaluation", NULL};

struct GfEvaluation_ GfEvaluationAtRest(GfOperator op, GfField state, GfField zero)
{
  struct GfEvaluation_ evaluation = {
      .op = op, .time = GfTime(state), .u = {state, zero, zero}, .parts = GF_ALL_PARTS, .iteration_limit = 500};
  GfObjectInitializePart(&evaluation.object, &GfEvaluationClass, &op->object);
  GfEvaluationSetShifts(&evaluation, 1, 0, 0);
  return evaluation;
}

void GfEvaluationSetShifts(GfEvaluation evaluation, double a, double b, double c)
{
  memcpy(evaluation->shifts, (double[]){a, b, c}, sizeof evaluation->shifts);
  evaluation->finds_rates = false;
}

static const double UNIT_SHIFTS[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

const double *GfShiftsOf(const struct GfEvaluation_ *evaluation)
{
  return evaluation->finds_rates ? UNIT_SHIFTS[GfHighestOrder(GfLeafOf(evaluation))] : evaluation->shifts;
}

const double *GfShiftsOfVariable(const struct GfEvaluation_ *evaluation, int variable)
{
  return evaluation->finds_rates ? UNIT_SHIFTS[GfVariableOf(evaluation->op, variable)->order] : evaluation->shifts;
}

struct GfEvaluation_ GfEvaluationFor(const struct GfEvaluation_ *evaluation, int leaf)
{
  struct GfEvaluation_ copy = *evaluation;
  copy.leaf = leaf;
  return copy;
}

static GfErrorCode EvaluateLeaf(GfEvaluation evaluation, GfField residual, GfField *spare)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const bool has_implicit = evaluation->parts & GF_IMPLICIT_PART;
  const bool has_explicit = evaluation->parts & GF_EXPLICIT_PART && leaf->methods.explicit_part;
  if (!leaf->variable_count) return GF_SUCCESS;
  GfRequire(leaf->methods.residual, GF_ERROR_UNSUPPORTED,
            "the %s operator has no residual, which this needs; see GfOperatorSetResidual", leaf->name);
  for (int v = 0; v < leaf->variable_count && (leaf->is_custom || !has_implicit); v++)
    GfFieldZero(GfOwn(evaluation, residual, v));
  if (has_implicit) GfCall(GfCallLeaf(evaluation, residual, residual));
  if (!has_explicit) return GF_SUCCESS;
  if (!has_implicit) return GfCallLeaf(evaluation, explicit_part, residual);
  GfCall(GfFieldEnsureLike(residual, spare));
  for (int v = 0; v < leaf->variable_count && leaf->is_custom; v++) GfFieldZero(GfOwn(evaluation, *spare, v));
  GfCall(GfCallLeaf(evaluation, explicit_part, *spare));
  for (int v = 0; v < leaf->variable_count; v++)
    GfFieldAxpby(1, GfOwn(evaluation, *spare, v), 1, GfOwn(evaluation, residual, v));
  return GF_SUCCESS;
}

GfErrorCode GfEvaluate(const struct GfEvaluation_ *evaluation, int leaf, GfField residual, GfField *spare)
{
  GF_LOGGED("GfResidual");
  for (int l = 0; l < evaluation->op->leaf_count; l++) {
    struct GfEvaluation_ each = GfEvaluationFor(evaluation, l);
    if (leaf < 0 || leaf == l) GfCall(EvaluateLeaf(&each, residual, spare));
  }
  return GF_SUCCESS;
}

GfErrorCode GfOperatorComputeResidual(GfOperator op, GfField state, GfField rate, GfField acceleration,
                                      GfField residual)
{
  GF_ENTRY;
  GF_RELEASED GfField zero = NULL, spare = NULL;
  GfCheckHandle(GfOperator, op);
  GfCall(GfOperatorCheckState(op, state, __func__));
  GfCall(GfOperatorCheckState(op, residual, __func__));
  if (rate) GfCall(GfOperatorCheckState(op, rate, __func__));
  if (acceleration) GfCall(GfOperatorCheckState(op, acceleration, __func__));
  GfCheckArgument(residual != state && residual != rate && residual != acceleration,
                  "GfOperatorComputeResidual: residual must be a field of its own");
  GfCall(GfFieldEnsureLike(state, &zero));
  struct GfEvaluation_ evaluation = GfEvaluationAtRest(op, state, zero);
  if (rate) evaluation.u[1] = rate;
  if (acceleration) evaluation.u[2] = acceleration;
  GfCall(GfPrepare(&evaluation));
  return GfEvaluate(&evaluation, -1, residual, &spare);
}

GfErrorCode GfEvaluateStableStep(const struct GfEvaluation_ *evaluation, double *step)
{
  *step = INFINITY;
  for (int l = 0; l < evaluation->op->leaf_count; l++) {
    struct GfEvaluation_ each = GfEvaluationFor(evaluation, l);
    double own = INFINITY;
    const GfOperatorMethods *methods = &GfLeafOf(&each)->methods;
    if (methods->stable_step && (evaluation->parts || methods->arrive)) GfCall(GfCallLeaf(&each, stable_step, &own));
    GfRequire(own > 0, GF_ERROR_MODEL, "the stable step of the %s operator is %g; it must be positive",
              GfLeafOf(&each)->name, own);
    *step = fmin(*step, own);
  }
  return GF_SUCCESS;
}

GfErrorCode GfDependsOnTime(const struct GfEvaluation_ *evaluation, GfField work, GfField *spare, bool *depends)
{
  const uint64_t before = GfTimeRequests;
  GfCall(GfEvaluate(evaluation, -1, work, spare));
  double has_asked = GfTimeRequests != before;
  GfCall(GfReduce(GfContextOf(evaluation), MPI_MAX, 1, &has_asked));
  *depends = has_asked;
  return GF_SUCCESS;
}
