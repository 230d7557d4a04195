// The public setters of coefficients and boundary conditions. Each is tried on all leaves before it changes any.
#include "operator/operator.h"

typedef struct {
  bool is_boundary;
  const char *place, *name;
  const double *values; // one for each component, or
  const double *value;  // one for all
  const char *choice;
  GfDatum datum;
} Request;

static GfErrorCode Prepare(GfOperator leaf, const GfSetting *setting, const Request *request, GfDatum *datum)
{
  const GfRule *rule = &setting->rule;
  *datum = request->datum;
  GfCheckArgument(rule->choices || !request->choice, "%s is not a choice; set it to a number", rule->name);
  if (rule->choices) {
    int choice;
    GfCall(GfFindChoice(rule->name, request->choice ? request->choice : "a number", rule->choices, &choice));
    datum->values[0] = choice;
    return GF_SUCCESS;
  }
  GfCheckArgument(GfIsConstant(datum) || request->is_boundary || rule->flags & GF_VARIES,
                  "%s cannot vary; set it to a constant", rule->name);
  for (int c = 0; c < setting->width && GfIsConstant(datum); c++) {
    datum->values[c] = request->values ? request->values[c] : *request->value;
    GfCall(GfCheckValue(rule, datum->values[c]));
  }
  if (!datum->field) return GF_SUCCESS;
  const GfSpace *space = datum->field->space;
  GfCheckSameContext(leaf, datum->field);
  GfCheckArgument(space->components == setting->width &&
                      space->discretization->grid->dimension == leaf->discretization->grid->dimension,
                  "%s needs %d components on a grid of the same dimension; \"%s\" has %d", rule->name, setting->width,
                  datum->field->name, space->components);
  return GF_SUCCESS;
}

static GfErrorCode Locate(GfOperator leaf, GfSetting *setting, const Request *request, GfDatum **slot)
{
  int index;
  *slot = &setting->datum;
  if (!request->place && !request->is_boundary) return GF_SUCCESS;
  GfCheckArgument(setting->local, "%s cannot differ between regions; pass NULL for the region", setting->rule.name);
  GfGrid grid = leaf->discretization->grid;
  GfCall(GfLabelsFind(request->is_boundary ? &grid->boundaries : &grid->regions,
                      request->is_boundary ? "boundary" : "region", request->place, &index));
  *slot = &setting->local[index];
  return GF_SUCCESS;
}

static GfSetting *Find(GfOperator leaf, bool is_boundary, const char *name, GfNameList *known)
{
  GfSetting *list = is_boundary ? leaf->settings.quantities : leaf->settings.coefficients;
  const int count = is_boundary ? leaf->settings.quantity_count : leaf->settings.coefficient_count;
  const int index = GfFindSetting(list, count, name);
  for (int s = 0; s < count && index < 0; s++) GfNameListAdd(known, list[s].rule.name);
  return index < 0 ? NULL : &list[index];
}

static GfErrorCode RefuseName(GfOperator op, bool is_boundary, const char *name, const GfNameList *known)
{
  return GfError(GF_ERROR_ARGUMENT, "the %s operator has no %s \"%s\"; it has: %s", op->name,
                 is_boundary ? "boundary quantity" : "coefficient", name, known->text[0] ? known->text : "none");
}

static GfErrorCode Set(GfOperator op, Request request, const char *function)
{
  GfCall(GfObjectCheck(op, &GfOperatorClass, function, "op"));
  GfCheckArgument(request.name, "%s: the name is NULL; pass a name", function);
  GfCheckArgument(request.values || request.value || request.choice || !GfIsConstant(&request.datum),
                  "%s: the value of %s is NULL; pass one", function, request.name);
  GfNameList known = {0};
  GfDatum data[GF_MAX_LEAVES], *slots[GF_MAX_LEAVES] = {0};
  bool is_known = false;
  for (int l = 0; l < op->leaf_count; l++) {
    GfSetting *setting = Find(op->leaves[l], request.is_boundary, request.name, &known);
    if (!setting) continue;
    GfCall(Locate(op->leaves[l], setting, &request, &slots[l]));
    GfCall(Prepare(op->leaves[l], setting, &request, &data[l]));
    is_known = true;
  }
  if (!is_known) return RefuseName(op, request.is_boundary, request.name, &known);
  for (int l = 0; l < op->leaf_count; l++) {
    if (!slots[l]) continue;
    data[l].serial = ++op->leaves[l]->settings.serial;
    GfDatumAssign(&data[l], slots[l]);
  }
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetParameter(GfOperator op, const char *name, double value)
{
  return Set(op, (Request){.name = name, .value = &value}, __func__);
}

GfErrorCode GfOperatorGetParameter(GfOperator op, const char *name, double *value)
{
  GfNameList known = {0};
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(name);
  GfCheckPointer(value);
  for (int l = 0; l < op->leaf_count; l++) {
    const GfSetting *setting = Find(op->leaves[l], false, name, &known);
    if (!setting) continue;
    bool is_number = GfIsConstant(&setting->datum) && !setting->rule.choices;
    for (int r = 0; r < setting->local_count; r++) is_number &= GfDatumIn(setting, r) == &setting->datum;
    for (int c = 1; c < setting->width; c++) is_number &= setting->datum.values[c] == setting->datum.values[0];
    GfCheckArgument(is_number, "%s is not one number, so it is no parameter", name);
    *value = setting->datum.values[0];
    return GF_SUCCESS;
  }
  return RefuseName(op, false, name, &known);
}

GfErrorCode GfOperatorSetChoice(GfOperator op, const char *name, const char *choice)
{
  return Set(op, (Request){.name = name, .choice = choice}, __func__);
}

GfErrorCode GfOperatorSetCoefficientValues(GfOperator op, const char *region, const char *name, const double values[])
{
  return Set(op, (Request){false, region, name, .values = values}, __func__);
}

GfErrorCode GfOperatorSetCoefficientFunction(GfOperator op, const char *region, const char *name,
                                             GfPointFunction function, void *user)
{
  return Set(op, (Request){false, region, name, .datum = {.function = function, .user = user}}, __func__);
}

GfErrorCode GfOperatorSetCoefficientField(GfOperator op, const char *region, const char *name, GfField variable)
{
  GfCheckVariable(variable);
  return Set(op, (Request){false, region, name, .datum.field = variable}, __func__);
}

GfErrorCode GfOperatorSetBoundaryValue(GfOperator op, const char *boundary, const char *quantity, double value)
{
  return Set(op, (Request){true, boundary, quantity, .value = &value}, __func__);
}

GfErrorCode GfOperatorSetBoundaryValues(GfOperator op, const char *boundary, const char *quantity,
                                        const double values[])
{
  return Set(op, (Request){true, boundary, quantity, .values = values}, __func__);
}

GfErrorCode GfOperatorSetBoundaryFunction(GfOperator op, const char *boundary, const char *quantity,
                                          GfPointFunction function, void *user)
{
  return Set(op, (Request){true, boundary, quantity, .datum = {.function = function, .user = user}}, __func__);
}

GfErrorCode GfOperatorSetBoundaryField(GfOperator op, const char *boundary, const char *quantity, GfField variable)
{
  GfCheckVariable(variable);
  return Set(op, (Request){true, boundary, quantity, .datum.field = variable}, __func__);
}
