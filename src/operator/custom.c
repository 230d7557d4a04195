// The abilities of a caller's operator.
#include "operator/operator.h"

static GfErrorCode CheckCustom(GfOperator op, const char *function)
{
  GfCall(GfObjectCheck(op, &GfOperatorClass, function, "op"));
  GfCheckArgument(op->is_custom, "%s: the %s operator is built in or joined; pass one from GfOperatorCreate", function,
                  op->name);
  return GF_SUCCESS;
}

#define SET_METHOD(op, method, function)                                                                               \
  do {                                                                                                                 \
    GfCall(CheckCustom(op, __func__));                                                                                 \
    (op)->settings.serial++;                                                                                           \
    (op)->methods.method = function;                                                                                   \
  } while (0)

static GfErrorCode AddSetting(GfOperator op, GfRule rule, bool is_boundary, const char *function)
{
  GfCall(CheckCustom(op, function));
  const GfSettings *settings = &op->settings;
  const GfSetting *list = is_boundary ? settings->quantities : settings->coefficients;
  const int count = is_boundary ? settings->quantity_count : settings->coefficient_count;
  GfCheckArgument(rule.name && rule.name[0] && GfFindSetting(list, count, rule.name) < 0,
                  "%s: give the %s a name that no other has", function, is_boundary ? "quantity" : "coefficient");
  GfRequire(op->discretization || !(is_boundary || rule.flags || rule.choices), GF_ERROR_ORDER,
            "add a variable before \"%s\"", rule.name);
  GfSpace *space;
  if (rule.shape != GF_SCALAR) GfCall(GfDiscretizationGetSpace(op->discretization, rule.shape, &space));
  if (op->elements && rule.flags & GF_VARIES) rule.flags |= GF_REGIONAL;
  GfCall(GfCheckValue(&rule, rule.initial));
  op->settings.serial++;
  return GfSettingsAdd(op->discretization, rule, is_boundary, &op->settings);
}

GfErrorCode GfOperatorAddCoefficient(GfOperator op, const char *name, double value)
{
  GF_ENTRY;
  return AddSetting(op, (GfRule){name, value, GF_INPUT}, false, __func__);
}

GfErrorCode GfOperatorAddParameter(GfOperator op, const char *name, double value)
{
  GF_ENTRY;
  return AddSetting(op, (GfRule){name, value}, false, __func__);
}

GfErrorCode GfOperatorAddShapedCoefficient(GfOperator op, const char *name, GfShape shape, double value)
{
  GF_ENTRY;
  return AddSetting(op, (GfRule){name, value, GF_INPUT, shape}, false, __func__);
}

GfErrorCode GfOperatorAddBoundaryQuantity(GfOperator op, const char *name, GfShape shape)
{
  GF_ENTRY;
  return AddSetting(op, (GfRule){name, .shape = shape}, true, __func__);
}

GfErrorCode GfOperatorAddChoice(GfOperator op, const char *name, int64_t count, const char *const choices[])
{
  GF_ENTRY;
  char **copies;
  GfCheckPositive((double)count);
  GfCheckPointer(choices);
  for (int64_t c = 0; c < count; c++) GfCheckPointer(choices[c]);
  GfCall(AddSetting(op, (GfRule){name}, false, __func__));
  GfSetting *setting = &op->settings.coefficients[op->settings.coefficient_count - 1];
  GfAllocate(count + 1, &copies);
  setting->rule.choices = (const char *const *)copies;
  setting->owns_choices = true;
  for (int64_t c = 0; c < count; c++) GfCall(GfCopyString(choices[c], &copies[c]));
  return GF_SUCCESS;
}

static GfErrorCode AddDiagnostic(GfOperator op, GfDiagnostic diagnostic, const char *function)
{
  GfCall(CheckCustom(op, function));
  GfCheckArgument(diagnostic.name && (diagnostic.of_domain || diagnostic.of_named_boundary || diagnostic.derive),
                  "%s: the name or the function is NULL; pass both", function);
  GfExtend(op->diagnostic_count, &op->diagnostics);
  GfCall(GfCopyString(diagnostic.name, (char **)&diagnostic.name));
  op->diagnostics[op->diagnostic_count++] = diagnostic;
  return GF_SUCCESS;
}

GfErrorCode GfOperatorAddDiagnostic(GfOperator op, const char *name, GfNumberFunction function)
{
  GF_ENTRY;
  return AddDiagnostic(op, (GfDiagnostic){name, function}, __func__);
}

GfErrorCode GfOperatorAddBoundaryDiagnostic(GfOperator op, const char *name, GfBoundaryNumberFunction function)
{
  GF_ENTRY;
  return AddDiagnostic(op, (GfDiagnostic){name, .of_named_boundary = function}, __func__);
}

GfErrorCode GfOperatorAddDerivedField(GfOperator op, const char *name, GfDeriveFunction function)
{
  GF_ENTRY;
  return AddDiagnostic(op, (GfDiagnostic){name, .derive = function}, __func__);
}

GfErrorCode GfOperatorAddTotal(GfOperator op, const char *name, const char *diagnostic)
{
  GF_ENTRY;
  GfNameList known = {.wanted = diagnostic};
  GfCall(CheckCustom(op, __func__));
  GfCheckPointer(name);
  GfCheckPointer(diagnostic);
  GfRequire(!op->has_state, GF_ERROR_ORDER, "add \"%s\" before the %s operator has a state", name, op->name);
  for (GfDiagnostic *each = op->diagnostics; each < op->diagnostics + op->diagnostic_count; each++) {
    if (!each->of_domain) continue;
    GfNameListAdd(&known, each->name);
    if (strcmp(each->name, diagnostic) != 0) continue;
    GfFree(&each->total);
    return GfCopyString(name, (char **)&each->total);
  }
  return GfRefuseNameIn(op, "diagnostic of the domain", &known);
}

GfErrorCode GfOperatorSetResidual(GfOperator op, GfFieldFunction residual)
{
  GF_ENTRY;
  SET_METHOD(op, residual, residual);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetExplicitPart(GfOperator op, GfFieldFunction explicit_part)
{
  GF_ENTRY;
  SET_METHOD(op, explicit_part, explicit_part);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetStableStep(GfOperator op, GfNumberFunction stable_step)
{
  GF_ENTRY;
  SET_METHOD(op, stable_step, stable_step);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetStep(GfOperator op, GfFieldFunction step)
{
  GF_ENTRY;
  SET_METHOD(op, step, step);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetJacobian(GfOperator op, GfJacobianFunction jacobian)
{
  GF_ENTRY;
  SET_METHOD(op, jacobian, jacobian);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetPencil(GfOperator op, GfPencilFunction pencil)
{
  GF_ENTRY;
  SET_METHOD(op, pencil, pencil);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetEnergy(GfOperator op, GfLinearFunction energy)
{
  GF_ENTRY;
  SET_METHOD(op, energy, energy);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetJacobianAction(GfOperator op, GfLinearFunction action, GfLinearFunction transposed)
{
  GF_ENTRY;
  SET_METHOD(op, action, action);
  op->methods.transposed_action = transposed;
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetPreconditioner(GfOperator op, GfHookFunction setup, GfLinearFunction apply)
{
  GF_ENTRY;
  SET_METHOD(op, set_up, setup);
  op->methods.precondition = apply;
  op->methods.solve = NULL;
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetLinearSolver(GfOperator op, GfHookFunction setup, GfLinearFunction solve)
{
  GF_ENTRY;
  SET_METHOD(op, set_up, setup);
  op->methods.solve = solve;
  op->methods.precondition = NULL;
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetNullSpace(GfOperator op, GfNullSpaceFunction null_space)
{
  GF_ENTRY;
  SET_METHOD(op, null_space, null_space);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetStepHooks(GfOperator op, GfHookFunction accept, GfHookFunction reject)
{
  GF_ENTRY;
  SET_METHOD(op, accept, accept);
  op->methods.reject = reject;
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetRebuild(GfOperator op, GfRebuildFunction rebuild)
{
  GF_ENTRY;
  SET_METHOD(op, rebuild, rebuild);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetPreparation(GfOperator op, GfHookFunction prepare)
{
  GF_ENTRY;
  SET_METHOD(op, prepare, prepare);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetCheck(GfOperator op, GfHookFunction check)
{
  GF_ENTRY;
  SET_METHOD(op, check, check);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetStart(GfOperator op, GfFieldFunction start)
{
  GF_ENTRY;
  SET_METHOD(op, initialize, start);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetNormalization(GfOperator op, GfFieldFunction normalize)
{
  GF_ENTRY;
  SET_METHOD(op, normalize, normalize);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetScaleHook(GfOperator op, GfHookFunction raise_scales)
{
  GF_ENTRY;
  SET_METHOD(op, raise_scales, raise_scales);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetRelease(GfOperator op, GfReleaseFunction release)
{
  GF_ENTRY;
  SET_METHOD(op, clear, release);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetKSPLender(GfOperator op, GfLendKSPFunction lend)
{
  GF_ENTRY;
  SET_METHOD(op, get_ksp, lend);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetKSPConfiguration(GfOperator op, GfConfigureKSPFunction configure)
{
  GF_ENTRY;
  SET_METHOD(op, configure_ksp, configure);
  return GF_SUCCESS;
}

static GfErrorCode FindPort(GfOperator op, const char *variable, const char *function, GfPort **port)
{
  GfCall(CheckCustom(op, function));
  GfCheckArgument(variable && variable[0], "%s: the variable's name is empty; pass one", function);
  op->settings.serial++;
  return GfEnsurePort(op, variable, port);
}

GfErrorCode GfOperatorSetDerivativeAction(GfOperator op, const char *variable, GfLinearFunction action)
{
  GF_ENTRY;
  GfPort *port;
  GfCall(FindPort(op, variable, __func__, &port));
  port->action = action;
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetDerivative(GfOperator op, const char *variable, GfJacobianFunction derivative)
{
  GF_ENTRY;
  GfPort *port;
  GfCall(FindPort(op, variable, __func__, &port));
  port->jacobian = derivative;
  return GF_SUCCESS;
}

// Traits may be set again before every solve, so only a change counts as one.
GfErrorCode GfOperatorSetTrait(GfOperator op, GfTrait trait, int holds)
{
  GF_ENTRY;
  GfCall(CheckCustom(op, __func__));
  GfCheckIndex((int)trait, GF_TRAIT_MILD + 1);
  if (trait == GF_TRAIT_DEFINITE || trait == GF_TRAIT_TRANSPORT) {
    const GfMatrixKind kind = trait == GF_TRAIT_DEFINITE ? GF_MATRIX_DEFINITE : GF_MATRIX_TRANSPORT;
    if (holds || op->matrix_kind == kind) op->matrix_kind = holds ? kind : GF_MATRIX_GENERAL;
    return GF_SUCCESS;
  }
  bool *const flags[] = {[GF_TRAIT_LINEAR] = &op->is_linear,
                         [GF_TRAIT_INDEPENDENT] = &op->is_independent,
                         [GF_TRAIT_ELIMINATED] = &op->is_eliminated,
                         [GF_TRAIT_IMPULSIVE] = &op->is_impulsive,
                         [GF_TRAIT_MILD] = &op->is_mild};
  op->settings.serial += *flags[trait] != (holds != 0);
  *flags[trait] = holds;
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetReach(GfOperator op, int cells)
{
  GF_ENTRY;
  GfCall(CheckCustom(op, __func__));
  GfCheckIndex(cells, 1 << 20);
  op->settings.serial += op->reach != cells;
  op->reach = cells;
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetFailureHint(GfOperator op, const char *hint)
{
  GF_ENTRY;
  GfCall(CheckCustom(op, __func__));
  GfFree(&op->failure_hint);
  return hint ? GfCopyString(hint, &op->failure_hint) : GF_SUCCESS;
}

static GfErrorCode FindOwnVariable(GfOperator op, const char *name, GfVariable **found)
{
  GfNameList known = {.wanted = name};
  GfCheckArgument(name, "the variable's name is NULL; pass one");
  for (int l = 0; l < op->leaf_count; l++) {
    GfOperator leaf = op->leaves[l];
    const char *wanted = GfNameInLeaf(op, leaf, name);
    for (*found = leaf->variables; *found < leaf->variables + leaf->variable_count; ++*found) {
      if (wanted && !strcmp(GfNameInLeaf(leaf, leaf, (*found)->name), wanted)) return GF_SUCCESS;
      GfNameListAdd(&known, (*found)->name);
    }
  }
  return GfRefuseNameIn(op, "variable", &known);
}

GfErrorCode GfOperatorSetOrder(GfOperator op, const char *variable, int order)
{
  GF_ENTRY;
  GfVariable *found;
  GfCall(CheckCustom(op, __func__));
  GfCheckIndex(order, 3);
  GfCall(FindOwnVariable(op, variable, &found));
  op->settings.serial += found->order != order;
  found->order = order;
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetScale(GfOperator op, const char *variable, double scale)
{
  GF_ENTRY;
  GfVariable *found;
  GfCheckHandle(GfOperator, op);
  GfCheckPositive(scale);
  GfCall(FindOwnVariable(op, variable, &found));
  found->scale = scale;
  return GF_SUCCESS;
}
