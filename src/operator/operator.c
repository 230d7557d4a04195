// Creating, joining and rebuilding operators, and their states.
#include "operator/operator.h"

bool GfIsJoin(GfOperator op)
{
  return !op->leaf_count || op->leaves[0] != op;
}

static void Clear(void *object)
{
  GfOperator op = object;
  if (op->user && op->methods.clear) (void)GfCallbackOf(op->is_custom, "release", (op->methods.clear(op->user), 0));
  if (!op->is_custom) free(op->user);
  if (op->elements) op->destroy_elements(op->elements);
  for (int l = GfIsJoin(op) ? op->leaf_count : 0; l-- > 0;) GfRelease(&op->leaves[l]);
  for (int v = 0; v < op->variable_count; v++) {
    GfDiscretization discretization = op->variables[v].space->discretization;
    free(op->variables[v].name);
    GfRelease(&discretization);
  }
  for (int d = 0; d < op->diagnostic_count && op->is_custom; d++) {
    GfFree(&op->diagnostics[d].name);
    GfFree(&op->diagnostics[d].total);
  }
  for (int p = 0; p < op->port_count; p++) {
    free(op->ports[p].name);
    free(op->ports[p].source);
  }
  while (op->listed_count) free(op->listed[--op->listed_count]);
  void *memory[] = {op->leaves, op->variables, op->diagnostics, op->ports, op->listed, op->scope, op->failure_hint};
  for (int n = 0; n < GF_LENGTH(memory); n++) free(memory[n]);
  GfSettingsClear(&op->settings);
  free(op->sides);
  GfRelease(&op->link.setting);
  GfRelease(&op->link.source);
  GfRelease(&op->discretization);
  free(op->name);
}

const GfClass GfOperatorClass = {"GfOperator", Clear};

static GfErrorCode CreateLeaf(GfContext context, const char *name, GfOperator *op)
{
  GfNew(context, GfOperator, op);
  GfAllocate(1, &(*op)->leaves);
  (*op)->leaves[(*op)->leaf_count++] = *op;
  (*op)->reach = 2;
  return GfCopyString(name, &(*op)->name);
}

GfErrorCode GfOperatorCreate(GfContext context, const char *name, void *user, GfOperator *op)
{
  GF_ENTRY;
  GfCheckHandle(GfContext, context);
  GfCheckArgument(name && name[0], "GfOperatorCreate: the name is empty; give the operator a name");
  GfCheckPointer(op);
  GF_RELEASED GfOperator created = NULL;
  GfCall(CreateLeaf(context, name, &created));
  created->is_custom = true;
  created->user = user;
  *op = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorCreateModel(GfDiscretization discretization, const GfModel *model, GfOperator *op)
{
  GfCall(CreateLeaf(GfContextOf(discretization), model->name, op));
  GfOperator leaf = *op;
  leaf->discretization = GfRetain(discretization);
  leaf->model = model;
  leaf->methods = model->methods;
  GfCall(GfAllocateBytes(1, model->size + 1, &leaf->user));
  for (const GfRule *rule = model->coefficients; rule && rule->name; rule++)
    GfCall(GfSettingsAdd(discretization, *rule, false, &leaf->settings));
  for (const GfRule *rule = model->boundary_quantities; rule && rule->name; rule++)
    GfCall(GfSettingsAdd(discretization, *rule, true, &leaf->settings));
  for (const GfDiagnostic *diagnostic = model->diagnostics; diagnostic && diagnostic->name; diagnostic++) {
    GfExtend(leaf->diagnostic_count, &leaf->diagnostics);
    leaf->diagnostics[leaf->diagnostic_count++] = *diagnostic;
  }
  return GF_SUCCESS;
}

GfErrorCode GfOperatorAddVariable(GfOperator op, GfDiscretization discretization, const char *name, GfShape shape,
                                  int order)
{
  GF_ENTRY;
  GfCheckHandle(GfOperator, op);
  GfCheckHandle(GfDiscretization, discretization);
  GfCheckSameContext(op, discretization);
  GfCheckIndex(order, 3);
  GfCheckArgument(name && name[0] && GfOwnerOf(op, name) < 0,
                  "GfOperatorAddVariable: give the variable a name that no other has");
  GfRequire(!op->is_sealed, GF_ERROR_ORDER, "add \"%s\" before the %s operator is joined or has a state", name,
            op->name);
  GfRequire(!op->scope, GF_ERROR_ORDER, "add \"%s\" before the %s operator is given a scope", name, op->name);
  GfExtend(op->variable_count, &op->variables);
  GfVariable *variable = &op->variables[op->variable_count];
  GfCall(GfDiscretizationGetSpace(discretization, shape, &variable->space));
  GfCall(GfCopyString(name, &variable->name));
  variable->order = order;
  op->variable_count++;
  GfRetain(discretization);
  if (!op->discretization) op->discretization = GfRetain(discretization);
  return GF_SUCCESS;
}

static GfErrorCode AddLeaf(GfOperator leaf, GfOperator joined, GfNameList *names)
{
  for (int v = 0; v < leaf->variable_count; v++)
    GfCheckArgument(GfOwnerOf(joined, leaf->variables[v].name) < 0,
                    "GfOperatorJoin: two parts have the variable \"%s\"; each needs one owner, so give one of them a "
                    "scope with GfOperatorSetScope",
                    leaf->variables[v].name);
  GfExtend(joined->leaf_count, &joined->leaves);
  joined->leaves[joined->leaf_count++] = GfRetain(leaf);
  leaf->is_sealed = true;
  GfNameListAdd(names, leaf->name);
  return GF_SUCCESS;
}

// The links of two coupled operators have the same names, so at most one part is such.
static GfErrorCode InheritSides(int64_t count, const GfOperator parts[], GfOperator joined)
{
  for (int p = 0, first = 0; p < count; first += parts[p++]->leaf_count) {
    if (!GfIsCoupled(parts[p])) continue;
    if (!joined->sides) GfAllocate(joined->leaf_count, &joined->sides);
    memcpy(joined->sides + first, parts[p]->sides, sizeof(GfSide) * parts[p]->leaf_count);
  }
  return GF_SUCCESS;
}

GfErrorCode GfOperatorJoin(int64_t count, const GfOperator parts[], GfOperator *joined)
{
  GF_ENTRY;
  GfCheckPositive((double)count);
  GfCheckPointer(parts);
  GfCheckPointer(joined);
  for (int64_t p = 0; p < count; p++) {
    GfCheckHandle(GfOperator, parts[p]);
    GfCheckSameContext(parts[0], parts[p]);
  }
  GF_RELEASED GfOperator created = NULL;
  GfNameList names = {0};
  GfNew(GfContextOf(parts[0]), GfOperator, &created);
  created->is_sealed = true;
  for (int64_t p = 0; p < count; p++)
    for (int l = 0; l < parts[p]->leaf_count; l++) GfCall(AddLeaf(parts[p]->leaves[l], created, &names));
  GfCall(GfCopyString(names.text, &created->name));
  GfCall(InheritSides(count, parts, created));
  for (int64_t p = 0; p < count; p++) parts[p]->is_joined = true;
  *joined = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorDestroy(GfOperator *op)
{
  GF_ENTRY;
  return GfDestroy(GfOperator, op);
}

int GfFirstVariable(GfOperator op, int leaf)
{
  int first = 0;
  for (int l = 0; l < leaf; l++) first += op->leaves[l]->variable_count;
  return first;
}

const GfVariable *GfVariableOf(GfOperator op, int index)
{
  int l = 0;
  while (index >= op->leaves[l]->variable_count) index -= op->leaves[l++]->variable_count;
  return &op->leaves[l]->variables[index];
}

int GfOwnerOf(GfOperator op, const char *variable)
{
  for (int l = 0; l < op->leaf_count; l++)
    for (int v = 0; v < op->leaves[l]->variable_count; v++)
      if (!strcmp(op->leaves[l]->variables[v].name, variable)) return l;
  return -1;
}

int GfLeafOfVariable(GfOperator op, int index)
{
  int l = 0;
  while (index >= op->leaves[l]->variable_count) index -= op->leaves[l++]->variable_count;
  return l;
}

double GfUnknownCount(GfOperator op)
{
  double total = 0;
  for (int l = 0; l < op->leaf_count; l++)
    for (int v = 0; v < op->leaves[l]->variable_count; v++) total += op->leaves[l]->variables[v].space->total;
  return total;
}

void GfLeafOrders(GfOperator leaf, int *lowest, int *highest)
{
  *lowest = 2;
  *highest = 0;
  for (int v = 0; v < leaf->variable_count; v++) {
    *lowest = GfMin(*lowest, leaf->variables[v].order);
    *highest = GfMax(*highest, leaf->variables[v].order);
  }
}

int GfHighestOrder(GfOperator op)
{
  int highest = 0;
  for (int l = 0; l < op->leaf_count; l++)
    for (int v = 0; v < op->leaves[l]->variable_count; v++) highest = GfMax(highest, op->leaves[l]->variables[v].order);
  return highest;
}

void GfLeafRange(GfOperator op, int leaf, GfField field, PetscInt *offset, PetscInt *size)
{
  const int first = GfFirstVariable(op, leaf), end = leaf < 0 ? field->count : first + op->leaves[leaf]->variable_count;
  *offset = first < field->count ? field->variables[first].offset : field->size;
  *size = (end < field->count ? field->variables[end].offset : field->size) - *offset;
}

GfErrorCode GfOperatorCreateField(GfOperator op, GfField *field)
{
  GF_FREED const char **names = NULL;
  GF_FREED GfSpace **spaces = NULL;
  const int count = GfVariableCount(op);
  const double total = GfUnknownCount(op);
  GfRequire(count > 0, GF_ERROR_ORDER, "the %s operator has no variables; call GfOperatorAddVariable first", op->name);
  GfAllocate(count, &names);
  GfAllocate(count, &spaces);
  for (int v = 0; v < count; v++) {
    names[v] = GfVariableOf(op, v)->name;
    spaces[v] = GfVariableOf(op, v)->space;
  }
  if (total > (double)PETSC_MAX_INT) GfCall(GfCheckFits(GfContextOf(op), total, 0));
  op->is_sealed = true;
  for (int l = 0; l < op->leaf_count; l++) op->leaves[l]->has_state = true;
  return GfFieldCreateOnSpaces(count, names, spaces, field);
}

GfErrorCode GfOperatorCreateState(GfOperator op, GfField *state)
{
  GF_ENTRY;
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(state);
  GF_RELEASED GfField created = NULL, zero = NULL;
  GfCall(GfOperatorCreateField(op, &created));
  GfCall(GfFieldEnsureLike(created, &zero));
  const struct GfEvaluation_ evaluation = GfEvaluationAtRest(op, created, zero);
  GfCallLeaves(&evaluation, initialize, created);
  *state = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorCheckState(GfOperator op, GfField state, const char *function)
{
  GfCall(GfObjectCheck(state, &GfFieldClass, function, "state"));
  GfFieldForgetNorms(state);
  bool fits = state->count == GfVariableCount(op);
  for (int v = 0; v < state->count && fits; v++)
    fits = state->variables[v].space == GfVariableOf(op, v)->space &&
           !strcmp(state->variables[v].name, GfVariableOf(op, v)->name);
  GfCheckArgument(fits, "%s: the field is not a state of the %s operator; make one with GfOperatorCreateState",
                  function, op->name);
  return GF_SUCCESS;
}

typedef struct {
  int count;
  GfOperator *items;
} Leaves;

static void ClearLeaves(Leaves *leaves)
{
  while (leaves->count) GfRelease(&leaves->items[--leaves->count]);
  free(leaves->items);
}

static bool CanRebuild(GfOperator op)
{
  for (int l = 0; l < op->leaf_count; l++)
    if (!op->leaves[l]->methods.rebuild || op->leaves[l]->discretization != op->leaves[0]->discretization) return false;
  return true;
}

static GfErrorCode RebuildLeaf(GfOperator leaf, GfDiscretization discretization, GfOperator *rebuilt)
{
  GfCall(GfAgree(GfContextOf(leaf),
                 GfCallbackOf(leaf->is_custom, "rebuild", leaf->methods.rebuild(discretization, rebuilt, leaf->user))));
  GfCall(GfObjectCheck(*rebuilt, &GfOperatorClass, GfCalled(), "what the rebuild function gave"));
  GfRequire((*rebuilt)->variable_count == leaf->variable_count, GF_ERROR_CALLBACK,
            "the rebuilt %s operator has %d variables, and the original %d; add the same ones", leaf->name,
            (*rebuilt)->variable_count, leaf->variable_count);
  GfCall(GfSettingsCopy(&leaf->settings, &(*rebuilt)->settings));
  for (int v = 0; v < leaf->variable_count; v++) (*rebuilt)->variables[v].scale = leaf->variables[v].scale;
  return GfCopyPorts(leaf, *rebuilt);
}

GfErrorCode GfOperatorRebuild(GfOperator op, GfDiscretization discretization, GfOperator *rebuilt)
{
  GF_SCOPED(ClearLeaves) Leaves leaves = {0};
  *rebuilt = NULL;
  if (!CanRebuild(op)) return GF_SUCCESS;
  GfAllocate(op->leaf_count, &leaves.items);
  for (int l = 0; l < op->leaf_count; l++)
    GfCall(RebuildLeaf(op->leaves[l], discretization, &leaves.items[leaves.count++]));
  if (!GfIsJoin(op)) {
    *rebuilt = GfRetain(leaves.items[0]);
    return GF_SUCCESS;
  }
  GfCall(GfOperatorJoin(op->leaf_count, leaves.items, rebuilt));
  return op->scope ? GfCopyString(op->scope, &(*rebuilt)->scope) : GF_SUCCESS;
}

GfErrorCode GfOperatorRescale(GfOperator op, double factor, GfOperator *rescaled)
{
  GfDiscretization original = op->leaves[0]->discretization;
  GF_RELEASED GfDiscretization discretization = NULL;
  *rescaled = NULL;
  if (CanRebuild(op) && original->methods->rescale)
    GfCall(original->methods->rescale(original, factor, &discretization));
  return discretization ? GfOperatorRebuild(op, discretization, rescaled) : GF_SUCCESS;
}

GfErrorCode GfOperatorPublish(GfOperator created, GfOperator *op)
{
  created->is_sealed = true;
  *op = GfRetain(created);
  return GF_SUCCESS;
}
