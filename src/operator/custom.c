// The abilities of a caller's operator, and what its callbacks may ask.
#include "operator/operator.h"

static GfErrorCode CheckCustom(GfOperator op, const char *function)
{
  GfCall(GfObjectCheck(op, &GfOperatorClass, function, "op"));
  GfCheckArgument(op->is_custom, "%s: the %s operator is built in or joined; pass one from GfOperatorCreate", function,
                  op->name);
  op->settings.serial++;
  return GF_SUCCESS;
}

#define SET_METHOD(op, method, function)                                                                               \
  do {                                                                                                                 \
    GfCall(CheckCustom(op, __func__));                                                                                 \
    (op)->methods.method = function;                                                                                   \
  } while (0)

GfErrorCode GfOperatorAddCoefficient(GfOperator op, const char *name, double value)
{
  GfCall(CheckCustom(op, __func__));
  GfCheckArgument(name && name[0] && GfFindSetting(op->settings.coefficients, op->settings.coefficient_count, name) < 0,
                  "GfOperatorAddCoefficient: give the coefficient a name that no other has");
  GfRequire(op->discretization, GF_ERROR_ORDER, "add a variable before the coefficient \"%s\"", name);
  const GfRule rule = {name, value, GF_INPUT};
  GfCall(GfCheckValue(&rule, value));
  return GfSettingsAdd(op->discretization, rule, false, &op->settings);
}

GfErrorCode GfOperatorAddDiagnostic(GfOperator op, const char *name, GfNumberFunction function)
{
  char *copy;
  GfCall(CheckCustom(op, __func__));
  GfCheckPointer(name);
  GfCheckPointer(function);
  GfExtend(op->diagnostic_count, &op->diagnostics);
  GfCall(GfCopyString(name, &copy));
  op->diagnostics[op->diagnostic_count++] = (GfDiagnostic){copy, function};
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetResidual(GfOperator op, GfFieldFunction residual)
{
  SET_METHOD(op, residual, residual);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetExplicitPart(GfOperator op, GfFieldFunction explicit_part)
{
  SET_METHOD(op, explicit_part, explicit_part);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetStableStep(GfOperator op, GfNumberFunction stable_step)
{
  SET_METHOD(op, stable_step, stable_step);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetStep(GfOperator op, GfFieldFunction step)
{
  SET_METHOD(op, step, step);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetJacobian(GfOperator op, GfJacobianFunction jacobian)
{
  SET_METHOD(op, jacobian, jacobian);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetPencil(GfOperator op, GfPencilFunction pencil)
{
  SET_METHOD(op, pencil, pencil);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetJacobianAction(GfOperator op, GfLinearFunction action, GfLinearFunction transposed)
{
  SET_METHOD(op, action, action);
  op->methods.transposed_action = transposed;
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetPreconditioner(GfOperator op, GfHookFunction setup, GfLinearFunction apply)
{
  SET_METHOD(op, set_up, setup);
  op->methods.precondition = apply;
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetNullSpace(GfOperator op, GfNullSpaceFunction null_space)
{
  SET_METHOD(op, null_space, null_space);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetStepHooks(GfOperator op, GfHookFunction accept, GfHookFunction reject)
{
  SET_METHOD(op, accept, accept);
  op->methods.reject = reject;
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetRebuild(GfOperator op, GfRebuildFunction rebuild)
{
  SET_METHOD(op, rebuild, rebuild);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetScale(GfOperator op, const char *variable, double scale)
{
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(variable);
  GfCheckPositive(scale);
  for (int v = GfFirstVariable(op, op->leaf_count); v-- > 0;) {
    GfVariable *candidate = (GfVariable *)GfVariableOf(op, v);
    if (strcmp(candidate->name, variable) != 0) continue;
    candidate->scale = scale;
    return GF_SUCCESS;
  }
  return GfError(GF_ERROR_ARGUMENT, "the %s operator has no variable \"%s\"", op->name, variable);
}

GfErrorCode GfEvaluationGetTime(GfEvaluation evaluation, double *time)
{
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckPointer(time);
  *time = evaluation->time;
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationGetStepSize(GfEvaluation evaluation, double *step)
{
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckPointer(step);
  *step = evaluation->step;
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationGetVariable(GfEvaluation evaluation, const char *name, int order, GfField *variable)
{
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckIndex(order, 3);
  return GfFieldGetVariable(evaluation->u[order], name, variable);
}

GfErrorCode GfEvaluationGetParameter(GfEvaluation evaluation, const char *name, double *value)
{
  GfCheckHandle(GfEvaluation, evaluation);
  return GfOperatorGetParameter(GfLeafOf(evaluation), name, value);
}

GfErrorCode GfEvaluationGetCoefficient(GfEvaluation evaluation, const char *name, GfField variable)
{
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckPointer(name);
  GfCheckVariable(variable);
  const GfSettings *settings = &GfLeafOf(evaluation)->settings;
  const int index = GfFindSetting(settings->coefficients, settings->coefficient_count, name);
  GfCheckArgument(index >= 0, "the %s operator has no coefficient \"%s\"; add it first", GfLeafOf(evaluation)->name,
                  name);
  GfCheckArgument(variable->space->components == 1, "GfEvaluationGetCoefficient: \"%s\" must be a scalar",
                  variable->name);
  const GfDatum *datum = &settings->coefficients[index].datum;
  GfField source;
  GfCall(GfFindInput(evaluation, index, &source));
  if (source || datum->field) return GfFieldInterpolate(source ? source : datum->field, variable);
  GfTime(variable) = evaluation->time;
  return datum->function ? GfFieldSetFunction(variable, datum->function, datum->user)
                         : GfFieldSetConstant(variable, datum->values[0]);
}

GfErrorCode GfEvaluationGetShifts(GfEvaluation evaluation, double shifts[3])
{
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckPointer(shifts);
  memcpy(shifts, GfShiftsOf(evaluation), sizeof GfShiftsOf(evaluation));
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationHasExplicitPart(GfEvaluation evaluation, int *has_explicit_part)
{
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckPointer(has_explicit_part);
  *has_explicit_part = (evaluation->parts & GF_EXPLICIT_PART) != 0;
  return GF_SUCCESS;
}
