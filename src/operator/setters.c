// The public setters of coefficients and boundary conditions. Each is tried on all leaves before it changes any.
#include "operator/operator.h"

typedef struct {
  bool is_boundary;
  const char *place, *name;
  const double *values; // one for each component, or
  const double *value;  // one for all
  const char *choice;
  int component;    // one more than the index of the only one that `value` is for, or 0
  bool keeps_order; // among the boundaries, as a parameter that is varied
  GfDatum datum;
} Request;

static GfErrorCode Prepare(GfOperator leaf, const GfSetting *setting, const Request *request, const GfDatum *present,
                           GfDatum *datum)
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
  GfCheckArgument(request->component <= setting->width, "%s has %d components, counted from 0", rule->name,
                  setting->width);
  if (request->component) {
    GfCheckArgument(GfIsConstant(present), "%s is not constant, so one component of it cannot be set", rule->name);
    memcpy(datum->values, present->values, sizeof datum->values);
  }
  for (int c = 0; c < setting->width && GfIsConstant(datum); c++) {
    if (request->component && c != request->component - 1) continue;
    datum->values[c] = request->values ? request->values[c] : *request->value;
    GfCall(GfCheckValue(rule, datum->values[c]));
  }
  if (!datum->field) return GF_SUCCESS;
  const GfSpace *space = datum->field->space;
  GfCheckArgument(GfContextOf(leaf) == GfContextOf(datum->field),
                  "%s: the operator and \"%s\" belong to different contexts", GfCalled(), datum->field->name);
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

static GfSetting *ListOf(GfOperator leaf, bool is_boundary, int *count)
{
  *count = is_boundary ? leaf->settings.quantity_count : leaf->settings.coefficient_count;
  return is_boundary ? leaf->settings.quantities : leaf->settings.coefficients;
}

static GfSetting *Find(GfOperator op, GfOperator leaf, bool is_boundary, const char *name)
{
  int count;
  GfSetting *list = ListOf(leaf, is_boundary, &count);
  const char *own_name = GfNameInLeaf(op, leaf, name);
  const int index = own_name ? GfFindSetting(list, count, own_name) : -1;
  return index < 0 ? NULL : &list[index];
}

// The first leaf that knows a setting, or -1.
static int FindLeaf(GfOperator op, bool is_boundary, const char *name)
{
  for (int l = 0; l < op->leaf_count; l++)
    if (Find(op, op->leaves[l], is_boundary, name)) return l;
  return -1;
}

static GfErrorCode RefuseName(GfOperator op, bool is_boundary, const char *name)
{
  GfNameList known = {.wanted = name};
  for (int l = 0; l < op->leaf_count; l++) {
    int count;
    const GfSetting *list = ListOf(op->leaves[l], is_boundary, &count);
    for (int s = 0; s < count; s++) GfNameListAdd(&known, GfNameOutside(op, op->leaves[l], list[s].rule.name).text);
  }
  return GfRefuseNameIn(op, is_boundary ? "boundary quantity" : "coefficient", &known);
}

// What holds now where a slot is: a region that has no value of its own has that of the whole.
static const GfDatum *Present(const GfSetting *setting, const Request *request, const GfDatum *slot)
{
  return request->is_boundary || slot == &setting->datum ? slot : GfDatumIn(setting, (int)(slot - setting->local));
}

static bool IsLatestOnItsBoundary(GfOperator leaf, const GfSetting *quantity, const GfDatum *slot)
{
  return GfLatestQuantity(&leaf->settings, (int)(slot - quantity->local), ~0U) == quantity - leaf->settings.quantities;
}

static GfErrorCode Set(GfOperator op, Request request, const char *function)
{
  GfCall(GfObjectCheck(op, &GfOperatorClass, function, "op"));
  GfCheckArgument(request.name, "%s: the name is NULL; pass a name", function);
  GfCheckArgument(request.values || request.value || request.choice || !GfIsConstant(&request.datum),
                  "%s: the value of %s is NULL; pass one", function, request.name);
  if (FindLeaf(op, request.is_boundary, request.name) < 0) return RefuseName(op, request.is_boundary, request.name);
  for (int is_final = 0; is_final < 2; is_final++)
    for (int l = 0; l < op->leaf_count; l++) {
      GfOperator leaf = op->leaves[l];
      GfSetting *setting = Find(op, leaf, request.is_boundary, request.name);
      GfDatum datum, *slot;
      if (!setting) continue;
      GfCall(Locate(leaf, setting, &request, &slot));
      GfCall(Prepare(leaf, setting, &request, Present(setting, &request, slot), &datum));
      if (!is_final) continue;
      datum.serial = ++leaf->settings.serial;
      if (request.keeps_order && IsLatestOnItsBoundary(leaf, setting, slot)) datum.serial = slot->serial;
      GfDatumAssign(&datum, slot);
    }
  return GF_SUCCESS;
}

// Takes apart "name[component]@place" in `*copy`, unless a coefficient has that very name.
static GfErrorCode ParseParameter(GfOperator op, const char *text, char **copy, Request *request)
{
  *request = (Request){.name = text};
  if (FindLeaf(op, false, text) >= 0) return GF_SUCCESS;
  GfCall(GfCopyString(text, copy));
  char *at = strchr(*copy, '@');
  if (at) *at = 0;
  char *bracket = strchr(*copy, '['), *end;
  if (bracket) {
    const long component = strtol(bracket + 1, &end, 10);
    GfCheckArgument(end > bracket + 1 && !strcmp(end, "]") && component >= 0 && component < GF_MAX_COMPONENTS,
                    "the parameter \"%s\" has no valid component; write it as in velocity[0]@top", text);
    request->component = (int)component + 1;
    *bracket = 0;
  }
  request->name = *copy;
  request->place = at ? at + 1 : NULL;
  // Where a name is both a coefficient and a boundary quantity, the place tells which is meant.
  const int leaf = FindLeaf(op, true, request->name);
  const bool is_coefficient = FindLeaf(op, false, request->name) >= 0;
  request->is_boundary = at && !is_coefficient;
  if (at && is_coefficient && leaf >= 0)
    request->is_boundary =
        !GfLabelsFind(&op->leaves[leaf]->discretization->grid->boundaries, "boundary", at + 1, &(int){0});
  request->keeps_order = request->is_boundary;
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetParameter(GfOperator op, const char *name, double value)
{
  GF_ENTRY;
  GF_FREED char *parts = NULL;
  Request request;
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(name);
  GfCall(ParseParameter(op, name, &parts, &request));
  request.value = &value;
  return Set(op, request, __func__);
}

static GfErrorCode ReadNumber(GfOperator leaf, GfSetting *setting, const Request *request, const char *name,
                              double *value)
{
  GfDatum *slot;
  GfCall(Locate(leaf, setting, request, &slot));
  const GfDatum *datum = Present(setting, request, slot);
  GfCheckArgument(!request->is_boundary || datum->serial, "%s has not been set, so it has no value", name);
  bool is_number = GfIsConstant(datum) && !setting->rule.choices && request->component <= setting->width;
  for (int r = 0; r < setting->local_count && !request->place; r++) is_number &= GfDatumIn(setting, r) == datum;
  for (int c = 1; c < setting->width && !request->component; c++) is_number &= datum->values[c] == datum->values[0];
  GfCheckArgument(is_number, "%s is not one number, so it is no parameter", name);
  *value = datum->values[GfMax(request->component - 1, 0)];
  return GF_SUCCESS;
}

GfErrorCode GfOperatorGetParameter(GfOperator op, const char *name, double *value)
{
  GF_ENTRY;
  GF_FREED char *parts = NULL;
  Request request;
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(name);
  GfCheckPointer(value);
  GfCall(ParseParameter(op, name, &parts, &request));
  const int l = FindLeaf(op, request.is_boundary, request.name);
  if (l < 0) return RefuseName(op, request.is_boundary, request.name);
  return ReadNumber(op->leaves[l], Find(op, op->leaves[l], request.is_boundary, request.name), &request, name, value);
}

GfErrorCode GfOperatorGetComponentCount(GfOperator op, GfNameKind kind, const char *name, int64_t *count)
{
  GF_ENTRY;
  const bool is_boundary = kind == GF_NAMES_OF_BOUNDARY_QUANTITIES;
  int width = 0;
  GfCheckHandle(GfOperator, op);
  GfCheckArgument(is_boundary || kind == GF_NAMES_OF_COEFFICIENTS,
                  "GfOperatorGetComponentCount: kind is %d; ask for a coefficient or a boundary quantity", (int)kind);
  GfCheckPointer(name);
  GfCheckPointer(count);
  if (FindLeaf(op, is_boundary, name) < 0) return RefuseName(op, is_boundary, name);
  for (int l = 0; l < op->leaf_count; l++) {
    const GfSetting *setting = Find(op, op->leaves[l], is_boundary, name);
    if (!setting) continue;
    GfCheckArgument(!setting->rule.choices, "%s is a choice, and has no components; see GfOperatorSetChoice", name);
    GfCheckArgument(!width || width == setting->width,
                    "%s has %d components in one part and %d in another; set it on each part", name, width,
                    setting->width);
    width = setting->width;
  }
  *count = width;
  return GF_SUCCESS;
}

GfErrorCode GfOperatorGetChoice(GfOperator op, const char *name, const char **choice)
{
  GF_ENTRY;
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(name);
  GfCheckPointer(choice);
  const int l = FindLeaf(op, false, name);
  if (l < 0) return RefuseName(op, false, name);
  const GfSetting *setting = Find(op, op->leaves[l], false, name);
  GfCheckArgument(setting->rule.choices, "%s is not a choice; see GfOperatorGetParameter", name);
  *choice = setting->rule.choices[(int)setting->datum.values[0]];
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetChoice(GfOperator op, const char *name, const char *choice)
{
  GF_ENTRY;
  return Set(op, (Request){.name = name, .choice = choice}, __func__);
}

GfErrorCode GfOperatorSetCoefficientValues(GfOperator op, const char *region, const char *name, const double values[])
{
  GF_ENTRY;
  return Set(op, (Request){false, region, name, .values = values}, __func__);
}

GfErrorCode GfOperatorSetCoefficientFunction(GfOperator op, const char *region, const char *name,
                                             GfPointFunction function, void *user)
{
  GF_ENTRY;
  return Set(op, (Request){false, region, name, .datum = {.function = function, .user = user}}, __func__);
}

GfErrorCode GfOperatorSetCoefficientField(GfOperator op, const char *region, const char *name, GfField variable)
{
  GF_ENTRY;
  GfCheckVariable(variable);
  return Set(op, (Request){false, region, name, .datum.field = variable}, __func__);
}

GfErrorCode GfOperatorSetBoundaryValue(GfOperator op, const char *boundary, const char *quantity, double value)
{
  GF_ENTRY;
  return Set(op, (Request){true, boundary, quantity, .value = &value}, __func__);
}

GfErrorCode GfOperatorSetBoundaryValues(GfOperator op, const char *boundary, const char *quantity,
                                        const double values[])
{
  GF_ENTRY;
  return Set(op, (Request){true, boundary, quantity, .values = values}, __func__);
}

GfErrorCode GfOperatorSetBoundaryFunction(GfOperator op, const char *boundary, const char *quantity,
                                          GfPointFunction function, void *user)
{
  GF_ENTRY;
  return Set(op, (Request){true, boundary, quantity, .datum = {.function = function, .user = user}}, __func__);
}

GfErrorCode GfOperatorSetBoundaryField(GfOperator op, const char *boundary, const char *quantity, GfField variable)
{
  GF_ENTRY;
  GfCheckVariable(variable);
  return Set(op, (Request){true, boundary, quantity, .datum.field = variable}, __func__);
}
