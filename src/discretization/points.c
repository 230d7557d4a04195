// Fields as functions of position: setting, integrating, probing and interpolating.
#include "discretization/field.h"

uint64_t GfTimeRequests;

static const GfClass GfPointsClass = {"GfPoints", NULL};

GfErrorCode GfCallPointFunction(const char *name, GfPointFunction function, void *user, struct GfPoints_ points,
                                PetscInt count, const double *coordinates, double *values)
{
  GfObject lender = {0};
  GfObjectInitializePart(&points.object, &GfPointsClass, &lender);
  return count ? GfCallback(name, function(&points, count, coordinates, values, user)) : GF_SUCCESS;
}

GfErrorCode GfPointsGetTime(GfPoints points, double *time)
{
  GF_ENTRY;
  GfCheckHandle(GfPoints, points);
  GfCheckPointer(time);
  *time = points->time;
  GfTimeRequests++;
  return GF_SUCCESS;
}

GfErrorCode GfPointsGetValues(GfPoints points, const char *name, const double **values)
{
  GF_ENTRY;
  GfCheckHandle(GfPoints, points);
  GfCheckPointer(name);
  GfCheckPointer(values);
  GfRequire(points->find, GF_ERROR_UNSUPPORTED, "\"%s\" is not known at these points; use only position and time",
            name);
  GfCall(points->find(points->source, name, values));
  *values += points->first;
  return GF_SUCCESS;
}

GfErrorCode GfPointsGetComponentCount(GfPoints points, const char *name, int64_t *count, int *is_gradient)
{
  GF_ENTRY;
  const double *scalars;
  int width = 1;
  bool has_axes = false;
  GfCheckHandle(GfPoints, points);
  GfCheckPointer(name);
  if (points->measure)
    GfCall(points->measure(points->source, name, &width, &has_axes));
  else
    GfCall(GfPointsGetValues(points, name, &scalars));
  if (count) *count = width;
  if (is_gradient) *is_gradient = has_axes;
  return GF_SUCCESS;
}

typedef GfErrorCode (*Sampler)(const GfSites *sites, double *values, const void *source);

// Sets each component from all components sampled at its own sites; leaves the variable alone on failure.
static GfErrorCode SetBySampling(GfField variable, Sampler sample, const void *source)
{
  const int components = variable->space->components;
  GF_FREED double *result = NULL;
  GfAllocate(variable->size, &result);
  for (int c = 0; c < components; c++) {
    GF_SCOPED(GfSitesClear) GfSites sites = {0};
    GF_FREED double *values = NULL;
    GfCall(GfSpaceGetSites(variable->space, c, &sites));
    GfAllocate((size_t)sites.count * components, &values);
    GfCall(GfAgree(GfContextOf(variable), sample(&sites, values, source)));
    for (PetscInt n = 0; n < sites.count; n++) result[sites.slots[n]] = values[(size_t)n * components + c];
  }
  memcpy(GfFieldWrite(variable), result, sizeof(double) * variable->size);
  return GF_SUCCESS;
}

typedef struct {
  GfField variable;
  GfPointFunction function;
  void *user;
} Function;

static GfErrorCode SampleFunction(const GfSites *sites, double *values, const void *source)
{
  const Function *f = source;
  return GfCallPointFunction(f->variable->name, f->function, f->user, (struct GfPoints_){.time = GfTime(f->variable)},
                             sites->count, sites->coordinates, values);
}

GfErrorCode GfFieldSetFunction(GfField variable, GfPointFunction function, void *user)
{
  GF_ENTRY;
  GfCheckVariable(variable);
  GfCheckPointer(function);
  return SetBySampling(variable, SampleFunction, &(Function){variable, function, user});
}

static GfErrorCode SampleField(const GfSites *sites, double *values, const void *source)
{
  const struct GfField_ *field = source;
  return GfSpaceProbe(field->space, field->data, sites->count, sites->coordinates, values);
}

static GfErrorCode InterpolateVariable(GfField source, GfField target)
{
  const GfSpace *from = source->space, *to = target->space;
  GfCheckArgument(from->shape == to->shape && from->components == to->components &&
                      from->discretization->grid->dimension == to->discretization->grid->dimension,
                  "GfFieldInterpolate: \"%s\" and \"%s\" differ in shape or dimension", source->name, target->name);
  if (from != to && from->shape != GF_NUMBER) return SetBySampling(target, SampleField, source);
  GfFieldCopy(source, target);
  return GF_SUCCESS;
}

GfErrorCode GfFieldInterpolate(GfField source, GfField target)
{
  GF_ENTRY;
  GfCheckField(source);
  GfCheckField(target);
  GfCheckSameContext(source, target);
  for (int v = 0; v < target->count; v++) {
    GfField partner =
        source->count == 1 && target->count == 1 ? source : GfFieldFind(source, target->variables[v].name);
    if (!partner) GfCall(GfFieldGetVariable(source, target->variables[v].name, &partner));
    GfCall(InterpolateVariable(partner, &target->variables[v]));
  }
  if (target->object.owner) return GF_SUCCESS;
  target->time = GfTime(source);
  if (target->holds[0].cargo && GfFieldIsLike(source, target)) GfFieldShareCargo(source, target);
  return GF_SUCCESS;
}

GfErrorCode GfFieldProbe(GfField variable, int64_t count, const double coordinates[], double values[])
{
  GF_ENTRY;
  GfCheckVariable(variable);
  GfErrorCode code = GF_SUCCESS;
  if (count < 0 || count > PETSC_MAX_INT / 8 || (count && !(coordinates && values)))
    code = GfError(GF_ERROR_ARGUMENT, "GfFieldProbe: count is %lld; pass that many coordinates and values",
                   (long long)count);
  GfCall(GfAgree(GfContextOf(variable), code));
  return GfSpaceProbe(variable->space, variable->data, (PetscInt)count, coordinates, values);
}

// The weighted sum over one component of a, or of a times b.
static GfErrorCode SumComponent(GfField a, GfField b, int component, double *sum)
{
  GF_SCOPED(GfSitesClear) GfSites sites = {0};
  GfCall(GfSpaceGetSites(a->space, component, &sites));
  *sum = 0;
  for (PetscInt n = 0; n < sites.count; n++)
    *sum += sites.weights[n] * a->data[sites.slots[n]] * (b ? b->data[sites.slots[n]] : 1);
  return GF_SUCCESS;
}

GfErrorCode GfFieldIntegrate(GfField variable, double integrals[])
{
  GF_ENTRY;
  GfCheckVariable(variable);
  GfCheckPointer(integrals);
  for (int c = 0; c < variable->space->components; c++) GfCall(SumComponent(variable, NULL, c, &integrals[c]));
  return GfReduce(GfContextOf(variable), MPI_SUM, variable->space->components, integrals);
}

GfErrorCode GfFieldInnerProduct(GfField a, GfField b, double *product)
{
  GF_ENTRY;
  GfCheckVariable(a);
  GfCheckVariable(b);
  GfCheckPointer(product);
  const GfSpace *space = a->space;
  GfCheckArgument(space == b->space, "GfFieldInnerProduct: \"%s\" and \"%s\" differ in shape or discretization",
                  a->name, b->name);
  *product = 0;
  if (space->methods->inner_product) GfCall(space->methods->inner_product(space, a->data, b->data, product));
  for (int c = 0; c < space->components && !space->methods->inner_product; c++) {
    double sum;
    GfCall(SumComponent(a, b, c, &sum));
    *product += c < space->normal_components ? sum : 2 * sum;
  }
  return GfReduce(GfContextOf(a), MPI_SUM, 1, product);
}

static GfErrorCode WeighSites(GfField variable, double *weighed)
{
  const GfSpace *space = variable->space;
  for (int c = 0; c < space->components; c++) {
    GF_SCOPED(GfSitesClear) GfSites sites = {0};
    GfCall(GfSpaceGetSites(space, c, &sites));
    for (PetscInt n = 0; n < sites.count; n++)
      weighed[sites.slots[n]] =
          (c < space->normal_components ? 1 : 2) * sites.weights[n] * variable->data[sites.slots[n]];
  }
  return GF_SUCCESS;
}

GfErrorCode GfFieldWeigh(GfField field, GfField weighed)
{
  GF_ENTRY;
  GfCheckField(field);
  GfCheckField(weighed);
  GfCheckArgument(GfFieldIsLike(field, weighed) && field->variables != weighed->variables,
                  "GfFieldWeigh: pass two fields with the same shapes on the same discretizations");
  for (int v = 0; v < field->count; v++) {
    GfField variable = &field->variables[v];
    const GfSpace *space = variable->space;
    double *values = GfFieldWrite(&weighed->variables[v]);
    GfCall(space->methods->weigh ? space->methods->weigh(space, variable->data, values) : WeighSites(variable, values));
  }
  return GF_SUCCESS;
}

GfErrorCode GfFieldSumProducts(GfField a, GfField b, double *sum)
{
  GF_ENTRY;
  GfCheckField(a);
  GfCheckField(b);
  GfCheckPointer(sum);
  GfCheckArgument(GfFieldIsLike(a, b),
                  "GfFieldSumProducts: pass fields with the same shapes on the same discretizations");
  return GfFieldDot(a, b, sum);
}
