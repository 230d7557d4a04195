// The life, the variables and the vector algebra of a field.
#include "discretization/field.h"

static void Clear(void *object)
{
  GfField field = object;
  GfPetscRelease(&field->vec);
  GfFieldDropCargo(field);
  for (int h = 0; h < GF_MOST_CARGO; h++) free(field->holds[h].object.description);
  for (int v = 0; v < field->count; v++) {
    GfDiscretization discretization = field->variables[v].space->discretization;
    GfPetscRelease(&field->variables[v].vec);
    free(field->variables[v].name);
    free(field->variables[v].object.description);
    GfRelease(&discretization);
  }
  free(field->variables);
  GfFree(&field->data);
}

const GfClass GfFieldClass = {"GfField", Clear};

GfErrorCode GfFieldCreateOnSpaces(int count, const char *const names[], GfSpace *const spaces[], GfField *field)
{
  GF_RELEASED GfField created = NULL;
  GfNew(GfContextOf(spaces[0]->discretization), GfField, &created);
  for (int v = 0; v < count; v++) created->size += spaces[v]->size;
  GfAllocate(created->size, &created->data);
  GfAllocate(count, &created->variables);
  for (PetscInt v = 0, offset = 0; v < count; offset += spaces[v++]->size) {
    GfField part = &created->variables[created->count++];
    *part = (struct GfField_){.count = 1,
                              .variables = part,
                              .space = spaces[v],
                              .offset = offset,
                              .size = spaces[v]->size,
                              .data = created->data + offset};
    GfObjectInitializePart(&part->object, &GfFieldClass, &created->object);
    GfRetain(spaces[v]->discretization);
    GfCall(GfCopyString(names[v], &part->name));
  }
  created->name = created->variables[0].name;
  created->space = spaces[0];
  *field = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfFieldCreate(GfDiscretization discretization, const char *name, GfShape shape, GfField *field)
{
  GF_ENTRY;
  GfSpace *space;
  GfCheckHandle(GfDiscretization, discretization);
  GfCheckArgument(name && name[0], "GfFieldCreate: the name is empty; give the variable a name");
  GfCheckPointer(field);
  GfCall(GfDiscretizationGetSpace(discretization, shape, &space));
  return GfFieldCreateOnSpaces(1, &name, &space, field);
}

GfErrorCode GfFieldEnsureLike(GfField model, GfField *field)
{
  GF_FREED const char **names = NULL;
  GF_FREED GfSpace **spaces = NULL;
  if (*field) return GF_SUCCESS;
  GfAllocate(model->count, &names);
  GfAllocate(model->count, &spaces);
  for (int v = 0; v < model->count; v++) {
    names[v] = model->variables[v].name;
    spaces[v] = model->variables[v].space;
  }
  return GfFieldCreateOnSpaces(model->count, names, spaces, field);
}

GfErrorCode GfFieldDuplicate(GfField field, GfField *copy)
{
  GF_ENTRY;
  GfField created = NULL;
  GfCheckField(field);
  GfCheckPointer(copy);
  GfCall(GfFieldEnsureLike(field, &created));
  GfFieldCopy(field, created);
  *copy = created;
  return GF_SUCCESS;
}

GfErrorCode GfFieldDestroy(GfField *field)
{
  GF_ENTRY;
  return GfDestroy(GfField, field);
}

GfErrorCode GfFieldCheckVariable(GfField field, const char *function, const char *argument)
{
  GfCall(GfObjectCheck(field, &GfFieldClass, function, argument));
  GfCheckArgument(field->count == 1, "%s: %s has %d variables; pick one with GfFieldGetVariable", function, argument,
                  field->count);
  return GF_SUCCESS;
}

GfField GfFieldFind(GfField field, const char *name)
{
  for (int v = 0; v < field->count; v++)
    if (!strcmp(field->variables[v].name, name)) return &field->variables[v];
  return NULL;
}

int GfScopeDepth(const char *scope, const char *name, const char *full)
{
  if (!strcmp(full, name)) return 0;
  for (size_t length = scope ? strlen(scope) : 0; length > 0; length--) {
    const bool is_whole_part = !scope[length] || scope[length] == '.';
    if (is_whole_part && !strncmp(full, scope, length) && full[length] == '.' && !strcmp(full + length + 1, name))
      return (int)length;
  }
  return -1;
}

GfField GfFieldFindInScope(GfField field, const char *scope, const char *name)
{
  GfField found = NULL;
  for (int v = 0, deepest = -1; v < field->count; v++) {
    const int depth = GfScopeDepth(scope, name, field->variables[v].name);
    if (depth > deepest) found = &field->variables[v];
    deepest = GfMax(deepest, depth);
  }
  return found;
}

bool GfFieldIsLike(GfField a, GfField b)
{
  if (a->count != b->count) return false;
  for (int v = 0; v < a->count; v++)
    if (a->variables[v].space != b->variables[v].space) return false;
  return true;
}

GfErrorCode GfFieldGetVariableCount(GfField field, int64_t *count)
{
  GF_ENTRY;
  GfCheckHandle(GfField, field);
  GfCheckPointer(count);
  *count = field->count;
  return GF_SUCCESS;
}

GfErrorCode GfFieldGetVariableName(GfField field, int64_t index, const char **name)
{
  GF_ENTRY;
  GfCheckHandle(GfField, field);
  GfCheckIndex(index, field->count);
  GfCheckPointer(name);
  *name = field->variables[index].name;
  return GF_SUCCESS;
}

GfErrorCode GfFieldGetVariable(GfField field, const char *name, GfField *variable)
{
  GF_ENTRY;
  GfNameList known = {.wanted = name};
  GfCheckHandle(GfField, field);
  GfCheckPointer(name);
  GfCheckPointer(variable);
  *variable = GfFieldFindInScope(field, GfContextOf(field)->scope, name);
  if (*variable) return GF_SUCCESS;
  for (int v = 0; v < field->count; v++) GfNameListAdd(&known, field->variables[v].name);
  return GfRefuseName("field", "variable", &known);
}

GfErrorCode GfFieldGetDiscretization(GfField variable, GfDiscretization *discretization)
{
  GF_ENTRY;
  GfCheckLocalVariable(variable);
  GfCheckPointer(discretization);
  *discretization = variable->space->discretization;
  return GF_SUCCESS;
}

GfErrorCode GfFieldGetComponentCount(GfField variable, int64_t *count)
{
  GF_ENTRY;
  GfCheckLocalVariable(variable);
  GfCheckPointer(count);
  *count = variable->space->components;
  return GF_SUCCESS;
}

GfErrorCode GfFieldGetComponentName(GfField variable, int64_t index, const char **name)
{
  GF_ENTRY;
  GfCheckLocalVariable(variable);
  GfCheckIndex(index, variable->space->components);
  GfCheckPointer(name);
  *name = variable->space->component_names[index];
  return GF_SUCCESS;
}

GfErrorCode GfFieldGetSize(GfField field, int64_t *size)
{
  GF_ENTRY;
  GfCheckHandle(GfField, field);
  GfCheckPointer(size);
  *size = 0;
  for (int v = 0; v < field->count; v++) *size += field->variables[v].space->total;
  return GF_SUCCESS;
}

GfErrorCode GfFieldSetTime(GfField field, double time)
{
  GF_ENTRY;
  GfCheckField(field);
  GfCheckArgument(isfinite(time), "GfFieldSetTime: time is %g; it must be finite", time);
  GfTime(field) = time;
  return GF_SUCCESS;
}

GfErrorCode GfFieldGetTime(GfField field, double *time)
{
  GF_ENTRY;
  GfCheckHandle(GfField, field);
  GfCheckPointer(time);
  *time = GfTime(field);
  GfTimeRequests++;
  return GF_SUCCESS;
}

static void Touch(Vec vec)
{
  PetscScalar *values;
  if (vec && !GfPetscTry(VecGetArray(vec, &values))) (void)GfPetscTry(VecRestoreArray(vec, &values));
}

void GfFieldForgetNorms(GfField field)
{
  GfField root = GfFieldRoot(field);
  Touch(root->vec);
  for (int v = 0; v < root->count; v++) Touch(root->variables[v].vec);
}

double *GfFieldWrite(GfField field)
{
  Touch(GfFieldRoot(field)->vec);
  for (int v = 0; v < field->count; v++) {
    Touch(field->variables[v].vec);
    field->variables[v].revision++;
  }
  return (double *)field->data;
}

int64_t GfFieldWrites(GfField field)
{
  int64_t writes = 0;
  for (int v = 0; field && v < field->count; v++) writes += field->variables[v].revision;
  return writes;
}

uint64_t GfFieldChecksum(GfField field)
{
  GfField variable = field->variables;
  if (variable->summed_revision == variable->revision + 1 && !GfFieldRoot(variable)->is_exposed)
    return variable->checksum;
  uint64_t sum = 0;
  for (PetscInt n = 0; n < variable->size; n++) sum += GfMix(GfBitsOf(variable->data[n]) + GfMix(n));
  variable->summed_revision = variable->revision + 1;
  return variable->checksum = sum;
}

GfErrorCode GfFieldVec(GfField field, Vec *vec)
{
  int64_t total;
  GfCall(GfFieldGetSize(field, &total));
  if (!field->vec)
    GfPetsc(VecCreateMPIWithArray(GfContextOf(field)->comm, 1, field->size, (PetscInt)total, field->data, &field->vec));
  *vec = field->vec;
  return GF_SUCCESS;
}

void GfFieldZero(GfField field)
{
  memset(GfFieldWrite(field), 0, sizeof(double) * field->size);
}

void GfFieldCopy(GfField source, GfField target)
{
  memmove(GfFieldWrite(target), source->data, sizeof(double) * source->size);
  if (target->object.owner) return;
  target->time = GfTime(source);
  GfFieldShareCargo(source, target);
}

GfErrorCode GfFieldSetConstant(GfField field, double value)
{
  GF_ENTRY;
  GfCheckField(field);
  double *out = GfFieldWrite(field);
  for (PetscInt n = 0; n < field->size; n++) out[n] = value;
  return GF_SUCCESS;
}

GfErrorCode GfFieldCombine(double a, GfField x, double b, GfField y)
{
  GF_ENTRY;
  GfCheckField(x);
  GfCheckField(y);
  GfCheckArgument(GfFieldIsLike(x, y),
                  "GfFieldCombine: x and y differ in shape or discretization; use GfFieldInterpolate first");
  GfFieldAxpby(a, x, b, y);
  return GF_SUCCESS;
}

GfErrorCode GfFieldMeans(GfField field, double means[])
{
  for (int v = 0; v < field->count; v++) {
    const double *values = field->variables[v].data;
    double sum = 0;
    for (PetscInt n = 0; n < field->variables[v].size; n++) sum += values[n] * values[n];
    means[v] = sum / GfMax(field->variables[v].space->total, 1);
  }
  GfCall(GfReduce(GfContextOf(field), MPI_SUM, field->count, means));
  for (int v = 0; v < field->count; v++) means[v] = sqrt(means[v]);
  return GF_SUCCESS;
}

GfErrorCode GfFieldDot(GfField a, GfField b, double *product)
{
  double sum = 0;
  for (PetscInt n = 0; n < a->size; n++) sum += a->data[n] * b->data[n];
  *product = sum;
  return GfReduce(GfContextOf(a), MPI_SUM, 1, product);
}

GfErrorCode GfFieldCheckFinite(GfField field)
{
  GF_NUMBERS(maxima, field->count);
  GfCall(GfFieldMaxima(field, maxima));
  for (int v = 0; v < field->count; v++)
    GfCheckArgument(isfinite(maxima[v]), "\"%s\" holds a NaN or an infinity; give it finite values",
                    field->variables[v].name);
  return GF_SUCCESS;
}
