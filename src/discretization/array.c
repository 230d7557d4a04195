// Lending a block of local values. The borrower gets a dense copy, so no layout is promised.
#include "discretization/field.h"

struct GfArray_ {
  GfObject object;
  GfField variable;
  GfAccess access;
  int component;
  GfBlock block;
  GfSites sites;
  double *values;
};

static void Clear(void *object)
{
  GfArray array = object;
  GfSitesClear(&array->sites);
  free(array->values);
  GfRelease(&array->variable);
}

static const GfClass GfArrayClass = {"GfArray", Clear};

GfErrorCode GfFieldGetBlockCount(GfField variable, int64_t *count)
{
  GfCheckVariable(variable);
  return GfFieldGetComponentCount(variable, count);
}

GfErrorCode GfFieldGetArray(GfField variable, int64_t block, GfAccess access, GfArray *array)
{
  GfCheckVariable(variable);
  GfCheckIndex(block, variable->space->components);
  GfCheckArgument(access >= GF_READ && access <= GF_READ_WRITE, "GfFieldGetArray: access is %d; pass a GfAccess",
                  (int)access);
  GfCheckPointer(array);
  GF_RELEASED GfArray created = NULL;
  GfNew(GfContextOf(variable), GfArray, &created);
  created->variable = GfRetain(variable);
  created->access = access;
  created->component = (int)block;
  created->block = variable->space->methods->block(variable->space, created->component);
  GfCall(GfSpaceGetSites(variable->space, created->component, &created->sites));
  GfAllocate(created->sites.count, &created->values);
  for (PetscInt n = 0; n < created->sites.count; n++) created->values[n] = variable->data[created->sites.slots[n]];
  *array = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfFieldRestoreArray(GfField variable, GfArray *array)
{
  GfCheckVariable(variable);
  GfCheckPointer(array);
  GfCheckHandle(GfArray, *array);
  GfArray lent = *array;
  GfCheckArgument(lent->variable->variables == variable->variables,
                  "GfFieldRestoreArray: the array was borrowed from \"%s\"; return it there", lent->variable->name);
  if (lent->access & GF_WRITE) {
    double *data = GfFieldWrite(variable);
    for (PetscInt n = 0; n < lent->sites.count; n++) data[lent->sites.slots[n]] = lent->values[n];
  }
  GfRelease(array);
  return GF_SUCCESS;
}

GfErrorCode GfArrayGetValues(GfArray array, int64_t *component, int *dimension, double **values)
{
  GfCheckHandle(GfArray, array);
  if (component) *component = array->component;
  if (dimension) *dimension = array->block.dimension;
  if (values) *values = array->values;
  return GF_SUCCESS;
}

GfErrorCode GfArrayGetAxis(GfArray array, int axis, int64_t *start, int64_t *count, int64_t *stride)
{
  GfCheckHandle(GfArray, array);
  GfCheckIndex(axis, array->block.dimension);
  if (start) *start = array->block.start[axis];
  if (count) *count = array->block.count[axis];
  if (stride) *stride = (axis > 0 ? array->block.count[0] : 1) * (axis > 1 ? array->block.count[1] : 1);
  return GF_SUCCESS;
}

GfErrorCode GfArrayGetCoordinates(GfArray array, const double **coordinates)
{
  GfCheckHandle(GfArray, array);
  GfCheckPointer(coordinates);
  *coordinates = array->sites.coordinates;
  return GF_SUCCESS;
}
