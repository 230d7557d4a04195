// Giving an operator its terms and constraints.
#include "element/matrix.h"
#include "element/multigrid.h"

static void Destroy(GfElements *elements)
{
  GfElementsForget(elements);
  GfPatternDestroy(&elements->pattern);
  free(elements->conditions);
  free(elements);
}

static GfErrorCode Ensure(GfOperator leaf)
{
  leaf->settings.serial++;
  if (leaf->elements) return GF_SUCCESS;
  GfRequire(leaf->variable_count, GF_ERROR_ORDER, "add the variables of the %s operator before its terms", leaf->name);
  GfGrid grid = leaf->discretization->grid;
  GfCheckArgument(grid->mesh, "the %s operator is on a %s grid; terms need Lagrange elements", leaf->name,
                  GfGridKindName(grid));
  GfCall(GfMeshCheckJoined(grid->mesh));
  for (int c = 0; c < leaf->settings.coefficient_count && leaf->is_custom; c++) {
    GfSetting *setting = &leaf->settings.coefficients[c];
    if (setting->rule.choices || setting->local) continue;
    GfAllocate(grid->regions.count, &setting->local);
    setting->local_count = grid->regions.count;
    setting->rule.flags |= GF_REGIONAL;
  }
  if (GfFindSetting(leaf->settings.coefficients, leaf->settings.coefficient_count, "linear_solver") < 0)
    GfCall(GfSettingsAdd(leaf->discretization, (GfRule){"linear_solver", .choices = GfSolverChoices}, false,
                         &leaf->settings));
  GfAllocate(1, &leaf->elements);
  *leaf->elements = (GfElements){.default_quantity = -1, .motion = -1, .ignored = -1, .mesh = grid->mesh};
  leaf->destroy_elements = Destroy;
  leaf->methods.residual = GfElementResidual;
  leaf->methods.jacobian = GfElementJacobian;
  leaf->choose_iteration = GfElementsChooseIteration;
  return GF_SUCCESS;
}

static GfErrorCode EnsureCustom(GfOperator op, const char *function)
{
  GfCall(GfObjectCheck(op, &GfOperatorClass, function, "op"));
  GfCheckArgument(op->is_custom, "%s: the %s operator is built in or joined; pass one from GfOperatorCreate", function,
                  op->name);
  return Ensure(op);
}

GfErrorCode GfFindOwnVariable(GfOperator leaf, const char *name, int *index)
{
  GfNameList known = {.wanted = name};
  const size_t skipped = leaf->scope ? strlen(leaf->scope) + 1 : 0;
  GfCheckArgument(name, "the variable's name is NULL; pass one");
  for (*index = 0; *index < leaf->variable_count; ++*index)
    if (!strcmp(leaf->variables[*index].name + skipped, name)) return GF_SUCCESS;
  for (int v = 0; v < leaf->variable_count; v++) GfNameListAdd(&known, leaf->variables[v].name + skipped);
  return GfRefuseNameIn(leaf, "variable", &known);
}

static GfErrorCode FindCondition(GfOperator op, const char *quantity, int variable, GfShape shape,
                                 GfCondition **condition)
{
  GfElements *elements = op->elements;
  GfCheckArgument(quantity, "the quantity's name is NULL; pass one");
  if (GfFindSetting(op->settings.quantities, op->settings.quantity_count, quantity) < 0)
    GfCall(GfOperatorAddBoundaryQuantity(op, quantity, shape));
  while (elements->condition_count < op->settings.quantity_count) {
    GfExtend(elements->condition_count, &elements->conditions);
    elements->conditions[elements->condition_count++].variable = -1;
  }
  *condition = &elements->conditions[GfFindSetting(op->settings.quantities, op->settings.quantity_count, quantity)];
  GfCheckArgument((*condition)->variable < 0 || (*condition)->variable == variable,
                  "the quantity \"%s\" belongs to the variable \"%s\" already; give this one another", quantity,
                  op->variables[(*condition)->variable].name);
  (*condition)->variable = variable;
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetCellTerm(GfOperator op, GfBatchFunction term, GfBatchFunction tangent)
{
  GF_ENTRY;
  GfCall(EnsureCustom(op, __func__));
  GfCheckPointer(term);
  op->elements->cell = (GfTerm){term, tangent};
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetLumpedTerm(GfOperator op, GfBatchFunction term, GfBatchFunction tangent)
{
  GF_ENTRY;
  GfCall(EnsureCustom(op, __func__));
  op->elements->lumped = (GfTerm){term, tangent};
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetBoundaryTerm(GfOperator op, const char *quantity, const char *variable, GfBatchFunction term,
                                      GfBatchFunction tangent)
{
  GF_ENTRY;
  GfCondition *condition;
  int index;
  GfCall(EnsureCustom(op, __func__));
  GfCall(GfFindOwnVariable(op, variable, &index));
  GfCall(FindCondition(op, quantity, index, GF_SCALAR, &condition));
  condition->term = (GfTerm){term, tangent};
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetConstraint(GfOperator op, const char *quantity, const char *variable, GfConstraint constraint)
{
  GF_ENTRY;
  GfCondition *condition;
  int index;
  GfCall(EnsureCustom(op, __func__));
  GfCheckIndex((int)constraint, GF_CONSTRAINT_LOAD + 1);
  GfCall(GfFindOwnVariable(op, variable, &index));
  const GfShape shape = op->variables[index].space->shape;
  const bool has_value =
      constraint == GF_CONSTRAINT_VALUE || constraint == GF_CONSTRAINT_FLOW || constraint == GF_CONSTRAINT_LOAD;
  GfCheckArgument(shape == GF_VECTOR || !GfHolds(constraint) || constraint == GF_CONSTRAINT_VALUE,
                  "GfOperatorSetConstraint: \"%s\" is no vector, so it has no normal component", variable);
  GfCall(FindCondition(op, quantity, index, has_value ? shape : GF_SCALAR, &condition));
  GfCheckArgument(!has_value || op->settings.quantities[condition - op->elements->conditions].rule.shape == shape,
                  "GfOperatorSetConstraint: the quantity \"%s\" must have the shape of \"%s\"", quantity, variable);
  condition->constraint = constraint;
  op->is_impulsive |= GfHolds(constraint) && op->variables[index].order == 1;
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetDefaultQuantity(GfOperator op, const char *quantity)
{
  GF_ENTRY;
  GfCall(EnsureCustom(op, __func__));
  GfCheckPointer(quantity);
  const int index = GfFindSetting(op->settings.quantities, op->elements->condition_count, quantity);
  GfCheckArgument(index >= 0 && op->elements->conditions[index].variable >= 0,
                  "GfOperatorSetDefaultQuantity: give \"%s\" a term or a constraint first", quantity);
  op->elements->default_quantity = index;
  return GF_SUCCESS;
}

static GfErrorCode AllowMotion(GfOperator leaf)
{
  static const GfRule rules[] = {{"mesh_displacement", 0, GF_INPUT, GF_VECTOR},
                                 {"mesh_velocity", 0, GF_VARIES, GF_VECTOR}};
  GfSettings *settings = &leaf->settings;
  if (leaf->elements->motion >= 0) return GF_SUCCESS;
  for (int r = 0; r < GF_LENGTH(rules); r++)
    GfCheckArgument(GfFindSetting(settings->coefficients, settings->coefficient_count, rules[r].name) < 0,
                    "the %s operator has a coefficient \"%s\" of its own", leaf->name, rules[r].name);
  for (int r = 0; r < GF_LENGTH(rules); r++) GfCall(GfSettingsAdd(leaf->discretization, rules[r], false, settings));
  leaf->elements->motion = settings->coefficient_count - GF_LENGTH(rules);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorAllowMeshMotion(GfOperator op)
{
  GF_ENTRY;
  GfCall(EnsureCustom(op, __func__));
  return AllowMotion(op);
}

GfErrorCode GfElementsAttach(GfOperator leaf, const GfElementModel *model)
{
  const GfSettings *settings = &leaf->settings;
  GfCall(Ensure(leaf));
  GfElements *elements = leaf->elements;
  GfAllocate(settings->quantity_count, &elements->conditions);
  memcpy(elements->conditions, model->conditions, sizeof(GfCondition) * settings->quantity_count);
  elements->condition_count = settings->quantity_count;
  elements->cell = model->cell;
  if (model->default_quantity)
    elements->default_quantity = GfFindSetting(settings->quantities, settings->quantity_count, model->default_quantity);
  return model->may_move ? AllowMotion(leaf) : GF_SUCCESS;
}
