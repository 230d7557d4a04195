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
  double *normals; // on a boundary, or NULL
};

static void Clear(void *object)
{
  GfArray array = object;
  GfSitesClear(&array->sites);
  free(array->values);
  free(array->normals);
  GfRelease(&array->variable);
}

static const GfClass GfArrayClass = {"GfArray", Clear};

GfErrorCode GfFieldGetBlockCount(GfField variable, int64_t *count)
{
  GfCheckVariable(variable);
  return GfFieldGetComponentCount(variable, count);
}

static GfErrorCode CreateArray(GfField variable, int64_t block, GfAccess access, const char *function, GfArray *array)
{
  GfCall(GfFieldCheckVariable(variable, function, "variable"));
  GfCheckArgument(block >= 0 && block < variable->space->components,
                  "%s: block is %lld; it must be at least 0 and below %d", function, (long long)block,
                  variable->space->components);
  GfCheckArgument(access >= GF_READ && access <= GF_READ_WRITE, "%s: access is %d; pass a GfAccess", function,
                  (int)access);
  GfNew(GfContextOf(variable), GfArray, array);
  (*array)->variable = GfRetain(variable);
  (*array)->access = access;
  (*array)->component = (int)block;
  return GF_SUCCESS;
}

// Fills an array that has its sites, and gives the caller a reference.
static GfErrorCode Lend(GfArray created, GfArray *array)
{
  GfAllocate(created->sites.count, &created->values);
  for (PetscInt n = 0; n < created->sites.count; n++)
    created->values[n] = created->variable->data[created->sites.slots[n]];
  *array = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfFieldGetArray(GfField variable, int64_t block, GfAccess access, GfArray *array)
{
  GF_RELEASED GfArray created = NULL;
  GfCall(CreateArray(variable, block, access, __func__, &created));
  GfCheckPointer(array);
  created->block = variable->space->methods->block(variable->space, created->component);
  GfCall(GfSpaceGetSites(variable->space, created->component, &created->sites));
  return Lend(created, array);
}

GfErrorCode GfFieldGetBoundaryArray(GfField variable, const char *boundary, int64_t block, GfAccess access,
                                    GfArray *array)
{
  GF_RELEASED GfArray created = NULL;
  int index;
  GfCall(CreateArray(variable, block, access, __func__, &created));
  GfCheckPointer(array);
  const GfSpace *space = variable->space;
  GfRequire(space->methods->boundary_sites, GF_ERROR_UNSUPPORTED,
            "\"%s\" has no array for a boundary; use the ends of its whole array", variable->name);
  GfCall(GfLabelsFind(&space->discretization->grid->boundaries, "boundary", boundary, &index));
  GfCall(space->methods->boundary_sites(space, created->component, index, &created->sites, &created->normals));
  created->block = (GfBlock){.dimension = 1, .count = {created->sites.count, 1, 1}};
  return Lend(created, array);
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

GfErrorCode GfArrayGetWeights(GfArray array, const double **weights)
{
  GfCheckHandle(GfArray, array);
  GfCheckPointer(weights);
  *weights = array->sites.weights;
  return GF_SUCCESS;
}

GfErrorCode GfArrayGetNormals(GfArray array, const double **normals)
{
  GfCheckHandle(GfArray, array);
  GfCheckPointer(normals);
  GfCheckArgument(array->normals, "GfArrayGetNormals: the array is not a boundary's; see GfFieldGetBoundaryArray");
  *normals = array->normals;
  return GF_SUCCESS;
}
