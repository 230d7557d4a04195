// Creating, joining and rebuilding operators, and their states.
#include "operator/operator.h"

bool GfIsJoin(GfOperator op)
{
  return op->leaves[0] != op;
}

static void Clear(void *object)
{
  GfOperator op = object;
  if (op->user && op->methods.clear) op->methods.clear(op->user);
  if (!op->is_custom) free(op->user);
  for (int l = GfIsJoin(op) ? op->leaf_count : 0; l-- > 0;) GfRelease(&op->leaves[l]);
  for (int v = 0; v < op->variable_count; v++) {
    GfDiscretization discretization = op->variables[v].space->discretization;
    free(op->variables[v].name);
    GfRelease(&discretization);
  }
  for (int d = 0; d < op->diagnostic_count && op->is_custom; d++) GfFree(&op->diagnostics[d].name);
  free(op->diagnostics);
  GfSettingsClear(&op->settings);
  GfRelease(&op->discretization);
  free(op->name);
}

const GfClass GfOperatorClass = {"GfOperator", Clear};

static GfErrorCode CreateLeaf(GfContext context, const char *name, GfOperator *op)
{
  GfNew(context, GfOperator, op);
  (*op)->leaves[(*op)->leaf_count++] = *op;
  (*op)->reach = 2;
  return GfCopyString(name, &(*op)->name);
}

GfErrorCode GfOperatorCreate(GfContext context, const char *name, void *user, GfOperator *op)
{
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
  GfCheckHandle(GfOperator, op);
  GfCheckHandle(GfDiscretization, discretization);
  GfCheckSameContext(op, discretization);
  GfCheckIndex(order, 3);
  GfCheckArgument(name && name[0] && GfOwnerOf(op, name) < 0,
                  "GfOperatorAddVariable: give the variable a name that no other has");
  GfRequire(!op->is_sealed, GF_ERROR_ORDER, "add \"%s\" before the %s operator is joined or has a state", name,
            op->name);
  GfRequire(op->variable_count < GF_MAX_VARIABLES, GF_ERROR_SIZE, "a state has at most %d variables", GF_MAX_VARIABLES);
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
  GfRequire(joined->leaf_count < GF_MAX_LEAVES &&
                GfFirstVariable(joined, joined->leaf_count) + leaf->variable_count <= GF_MAX_VARIABLES,
            GF_ERROR_SIZE, "a joined operator has at most %d parts and %d variables", GF_MAX_LEAVES, GF_MAX_VARIABLES);
  for (int v = 0; v < leaf->variable_count; v++)
    GfCheckArgument(GfOwnerOf(joined, leaf->variables[v].name) < 0,
                    "GfOperatorJoin: two parts have the variable \"%s\"; each needs one owner",
                    leaf->variables[v].name);
  joined->leaves[joined->leaf_count++] = GfRetain(leaf);
  leaf->is_sealed = true;
  GfNameListAdd(names, leaf->name);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorJoin(int64_t count, const GfOperator parts[], GfOperator *joined)
{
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
  *joined = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorDestroy(GfOperator *op)
{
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
  for (int v = GfFirstVariable(op, op->leaf_count); v-- > 0;) highest = GfMax(highest, GfVariableOf(op, v)->order);
  return highest;
}

void GfLeafRange(GfOperator op, int leaf, GfField field, PetscInt *offset, PetscInt *size)
{
  *offset = *size = 0;
  for (int v = 0; v < GfFirstVariable(op, leaf < 0 ? op->leaf_count : leaf + 1); v++)
    *(v < GfFirstVariable(op, leaf) ? offset : size) += field->variables[v].size;
}

GfErrorCode GfOperatorCreateField(GfOperator op, GfField *field)
{
  const char *names[GF_MAX_VARIABLES];
  GfSpace *spaces[GF_MAX_VARIABLES];
  const int count = GfFirstVariable(op, op->leaf_count);
  double total = 0;
  GfRequire(count > 0, GF_ERROR_ORDER, "the %s operator has no variables; call GfOperatorAddVariable first", op->name);
  for (int v = 0; v < count; v++) {
    names[v] = GfVariableOf(op, v)->name;
    spaces[v] = GfVariableOf(op, v)->space;
    total += spaces[v]->total;
  }
  if (total > (double)PETSC_MAX_INT) GfCall(GfCheckFits(GfContextOf(op), total, 0));
  op->is_sealed = true;
  return GfFieldCreateOnSpaces(count, names, spaces, field);
}

GfErrorCode GfOperatorCreateState(GfOperator op, GfField *state)
{
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(state);
  GF_RELEASED GfField created = NULL;
  GfCall(GfOperatorCreateField(op, &created));
  const struct GfEvaluation_ evaluation = GfEvaluationAtRest(op, created, NULL);
  GfCallLeaves(&evaluation, initialize, created);
  *state = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorCheckState(GfOperator op, GfField state, const char *function)
{
  GfCall(GfObjectCheck(state, &GfFieldClass, function, "state"));
  bool fits = state->count == GfFirstVariable(op, op->leaf_count);
  for (int v = 0; v < state->count && fits; v++)
    fits = state->variables[v].space == GfVariableOf(op, v)->space &&
           !strcmp(state->variables[v].name, GfVariableOf(op, v)->name);
  GfCheckArgument(fits, "%s: the field is not a state of the %s operator; make one with GfOperatorCreateState",
                  function, op->name);
  return GF_SUCCESS;
}

typedef struct {
  GfOperator items[GF_MAX_LEAVES];
} Leaves;

static void ClearLeaves(Leaves *leaves)
{
  for (int l = 0; l < GF_MAX_LEAVES; l++) GfRelease(&leaves->items[l]);
}

GfErrorCode GfOperatorRescale(GfOperator op, double factor, GfOperator *rescaled)
{
  GfDiscretization original = op->leaves[0]->discretization;
  GF_RELEASED GfDiscretization discretization = NULL;
  GF_SCOPED(ClearLeaves) Leaves leaves = {0};
  *rescaled = NULL;
  for (int l = 0; l < op->leaf_count; l++)
    if (!op->leaves[l]->methods.rebuild || op->leaves[l]->discretization != original) return GF_SUCCESS;
  if (original->methods->rescale) GfCall(original->methods->rescale(original, factor, &discretization));
  if (!discretization) return GF_SUCCESS;
  for (int l = 0; l < op->leaf_count; l++) {
    GfOperator leaf = op->leaves[l], *rebuilt = &leaves.items[l];
    GfCall(GfAgree(GfContextOf(op), GfCallback("rebuild", leaf->methods.rebuild(discretization, rebuilt, leaf->user))));
    GfCheckHandle(GfOperator, *rebuilt);
    GfCall(GfSettingsCopy(&leaf->settings, &(*rebuilt)->settings));
    for (int v = 0; v < leaf->variable_count; v++) (*rebuilt)->variables[v].scale = leaf->variables[v].scale;
  }
  if (GfIsJoin(op)) return GfOperatorJoin(op->leaf_count, leaves.items, rescaled);
  *rescaled = GfRetain(leaves.items[0]);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorPublish(GfOperator created, GfOperator *op)
{
  created->is_sealed = true;
  *op = GfRetain(created);
  return GF_SUCCESS;
}
