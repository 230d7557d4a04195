// Lending a block of local values. The borrower gets a dense copy, so no layout is promised.
#include "discretization/field.h"

struct GfArray_ {
  GfObject object;
  GfField variable;
  GfAccess access;
  int component;
  GfBlock block;
  const GfLoanPlan *plan;
  GfSites sites; // of a whole block, made on request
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
  GF_ENTRY;
  GfCheckLocalVariable(variable);
  return GfFieldGetComponentCount(variable, count);
}

void GfLoanPlansDestroy(GfLoanPlan **plans)
{
  while (*plans) {
    GfLoanPlan *plan = *plans;
    *plans = plan->next;
    GfSitesClear(&plan->sites);
    free(plan->normals);
    free(plan);
  }
}

static GfErrorCode FindPlan(GfSpace *space, int component, int boundary, const GfLoanPlan **found)
{
  GF_SCOPED(GfLoanPlansDestroy) GfLoanPlan *plan = NULL;
  for (*found = space->plans; *found; *found = (*found)->next)
    if ((*found)->component == component && (*found)->boundary == boundary) return GF_SUCCESS;
  GfAllocate(1, &plan);
  *plan = (GfLoanPlan){component, boundary};
  if (boundary >= 0) {
    GfCall(space->methods->boundary_sites(space, component, boundary, &plan->sites, &plan->normals));
  } else {
    GfCall(GfSpaceGetSites(space, component, &plan->sites));
    GfFree(&plan->sites.coordinates);
    GfFree(&plan->sites.weights);
  }
  GfFree(&plan->sites.natural);
  plan->next = space->plans;
  *found = space->plans = plan;
  plan = NULL;
  return GF_SUCCESS;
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

// Fills an array, and gives the caller a reference.
static GfErrorCode Lend(GfArray created, int boundary, GfArray *array)
{
  const GfSpace *space = created->variable->space;
  GfCall(FindPlan(created->variable->space, created->component, boundary, &created->plan));
  const GfSites *sites = &created->plan->sites;
  created->block =
      boundary < 0 ? space->methods->block(space, created->component) : (GfBlock){1, .count = {sites->count, 1, 1}};
  GfAllocate(sites->count, &created->values);
  for (PetscInt n = 0; n < sites->count; n++) created->values[n] = created->variable->data[sites->slots[n]];
  *array = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfFieldGetArray(GfField variable, int64_t block, GfAccess access, GfArray *array)
{
  GF_ENTRY;
  GF_RELEASED GfArray created = NULL;
  GfCall(CreateArray(variable, block, access, __func__, &created));
  GfCheckPointer(array);
  return Lend(created, -1, array);
}

GfErrorCode GfFieldGetBoundaryArray(GfField variable, const char *boundary, int64_t block, GfAccess access,
                                    GfArray *array)
{
  GF_ENTRY;
  GF_RELEASED GfArray created = NULL;
  int index;
  GfCall(CreateArray(variable, block, access, __func__, &created));
  GfCheckPointer(array);
  const GfSpace *space = variable->space;
  GfRequire(space->methods->boundary_sites, GF_ERROR_UNSUPPORTED,
            "\"%s\" has no array for a boundary; use the ends of its whole array", variable->name);
  GfCall(GfLabelsFind(&space->discretization->grid->boundaries, "boundary", boundary, &index));
  return Lend(created, index, array);
}

GfErrorCode GfFieldRestoreArray(GfField variable, GfArray *array)
{
  GF_ENTRY;
  GfCheckLocalVariable(variable);
  GfCheckPointer(array);
  GfCheckHandle(GfArray, *array);
  GfArray lent = *array;
  GfCheckArgument(lent->variable->variables == variable->variables,
                  "GfFieldRestoreArray: the array was borrowed from \"%s\"; return it there", lent->variable->name);
  if (lent->access & GF_WRITE) {
    double *data = GfFieldWrite(variable);
    for (PetscInt n = 0; n < lent->plan->sites.count; n++) data[lent->plan->sites.slots[n]] = lent->values[n];
  }
  GfRelease(array);
  return GF_SUCCESS;
}

GfErrorCode GfArrayGetValues(GfArray array, int64_t *component, int *dimension, double **values)
{
  GF_ENTRY;
  GfCheckHandle(GfArray, array);
  if (component) *component = array->component;
  if (dimension) *dimension = array->block.dimension;
  if (values) *values = array->values;
  return GF_SUCCESS;
}

GfErrorCode GfArrayGetAxis(GfArray array, int axis, int64_t *start, int64_t *count, int64_t *stride)
{
  GF_ENTRY;
  GfCheckHandle(GfArray, array);
  GfCheckIndex(axis, array->block.dimension);
  if (start) *start = array->block.start[axis];
  if (count) *count = array->block.count[axis];
  if (stride) *stride = (axis > 0 ? array->block.count[0] : 1) * (axis > 1 ? array->block.count[1] : 1);
  return GF_SUCCESS;
}

static GfErrorCode GetSites(GfArray array, const GfSites **sites)
{
  *sites = array->plan->boundary < 0 ? &array->sites : &array->plan->sites;
  return (*sites)->weights ? GF_SUCCESS : GfSpaceGetSites(array->variable->space, array->component, &array->sites);
}

GfErrorCode GfArrayGetCoordinates(GfArray array, const double **coordinates)
{
  GF_ENTRY;
  GfCheckHandle(GfArray, array);
  GfCheckPointer(coordinates);
  const GfSites *sites;
  GfCall(GetSites(array, &sites));
  *coordinates = sites->coordinates;
  return GF_SUCCESS;
}

GfErrorCode GfArrayGetWeights(GfArray array, const double **weights)
{
  GF_ENTRY;
  GfCheckHandle(GfArray, array);
  GfCheckPointer(weights);
  const GfSites *sites;
  GfCall(GetSites(array, &sites));
  *weights = sites->weights;
  return GF_SUCCESS;
}

GfErrorCode GfArrayGetNormals(GfArray array, const double **normals)
{
  GF_ENTRY;
  GfCheckHandle(GfArray, array);
  GfCheckPointer(normals);
  GfCheckArgument(array->plan->normals,
                  "GfArrayGetNormals: the array is not a boundary's; see GfFieldGetBoundaryArray");
  *normals = array->plan->normals;
  return GF_SUCCESS;
}
