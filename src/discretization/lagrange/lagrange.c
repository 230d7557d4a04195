// The Lagrange discretization and its spaces.
#include "discretization/lagrange/lagrange.h"

static void Clear(void *self)
{
  GfLagrange *lagrange = self;
  free(lagrange->weights);
  free(lagrange->colors);
}

static GfBlock Block(const GfSpace *space, int component)
{
  return (GfBlock){.dimension = 1, .count = {space->size / space->components, 1, 1}};
}

static void Sites(const GfSpace *space, int component, GfSites *sites)
{
  const GfLagrange *lagrange = GfLagrangeOf(space);
  const GfNodes *nodes = lagrange->nodes;
  const size_t dimension = lagrange->mesh->simplex->dimension;
  for (PetscInt n = 0; n < sites->count; n++) {
    sites->slots[n] = n * space->components + component;
    sites->natural[n] = nodes->naturals[n] + component * nodes->total;
    memcpy(sites->coordinates + dimension * n, nodes->points[n], sizeof(double) * dimension);
  }
  memcpy(sites->weights, lagrange->weights, sizeof(double) * sites->count);
}

static void ListUnsplit(const GfSpace *space, PetscInt naturals[])
{
  const GfLagrange *lagrange = GfLagrangeOf(space);
  const GfNodes *nodes = lagrange->nodes;
  for (int n = 0; n < nodes->owned; n++)
    for (int c = 0; c < space->components; c++)
      *naturals++ = lagrange->mesh->nodes->naturals[nodes->bases[n]] + c * nodes->unsplit_total;
}

static void Bounds(const GfSpace *space, double lower[], double upper[])
{
  GfMeshBounds(GfLagrangeOf(space)->mesh, lower, upper);
}

bool GfIsOnMesh(const GfSpace *space, const GfMesh *mesh)
{
  return space->discretization->grid->mesh == mesh && space->shape != GF_NUMBER;
}

GfErrorCode GfLagrangeLoad(const GfSpace *space, const double *data, double **values)
{
  const GfNodes *nodes = GfLagrangeOf(space)->nodes;
  if (!*values) GfAllocate((size_t)nodes->count * space->components, values);
  memcpy(*values, data, sizeof(double) * space->size);
  return GfBroadcast(nodes->ghosts, sizeof(double) * space->components, *values, *values);
}

GfErrorCode GfListRows(const GfNodes *nodes, int width, PetscInt first, PetscInt **rows)
{
  GfAllocate(nodes->count, rows);
  for (int n = 0; n < nodes->owned; n++) (*rows)[n] = first + (PetscInt)n * width;
  return GfBroadcast(nodes->ghosts, sizeof(PetscInt), *rows, *rows);
}

static GfErrorCode DescribeSpace(GfDiscretization discretization, GfSpace *space)
{
  static const GfSpaceMethods methods = {Block,
                                         Sites,
                                         Bounds,
                                         GfLagrangeInterpolate,
                                         GfLagrangeInnerProduct,
                                         GfLagrangeDrawVariable,
                                         GfLagrangeCreateDM,
                                         .color = GfLagrangeColor,
                                         .match = GfLagrangeMatch,
                                         .boundary_sites = GfLagrangeBoundarySites,
                                         .list_unsplit = ListUnsplit,
                                         .weigh = GfLagrangeWeigh};
  static const char *const names[][GF_MAX_COMPONENTS] = {
      [GF_VECTOR] = {"x", "y", "z"}, [GF_TENSOR] = {"xx", "yy", "zz", "xy", "xz", "yz"}};
  const GfNodes *nodes = ((GfLagrange *)discretization->self)->nodes;
  const int dimension = discretization->grid->dimension;
  space->methods = &methods;
  if (space->shape == GF_VECTOR) space->components = dimension;
  if (space->shape == GF_TENSOR) space->components = 2 * dimension;
  space->normal_components = GfMin(space->components, 3);
  for (int c = 0; c < space->components && space->components > 1; c++)
    (void)snprintf(space->component_names[c], sizeof *space->component_names, "%s", names[space->shape][c]);
  space->size = space->components * nodes->owned;
  space->total = space->components * nodes->total;
  space->copies = space->components * (nodes->total - nodes->unsplit_total);
  return GF_SUCCESS;
}

const GfDiscretizationMethods GfLagrangeMethods = {"Lagrange", Clear, DescribeSpace, GfLagrangeDrawGrid};

static GfErrorCode Create(GfGrid grid, int degree, int split, GfDiscretization *discretization)
{
  GfCheckArgument(degree == 1 || degree == 2, "the degree of the elements is %d; it must be 1 or 2", degree);
  GF_RELEASED GfDiscretization created = NULL;
  GfCall(GfDiscretizationCreate(grid, &GfLagrangeMethods, sizeof(GfLagrange), &created));
  GfLagrange *lagrange = created->self;
  *lagrange = (GfLagrange){.mesh = grid->mesh, .degree = degree, .split = split};
  GfCall(GfMeshGetNodes(grid->mesh, (degree == 2 ? GF_WITH_MIDDLES : 0) | split, &lagrange->nodes));
  GfAllocate(lagrange->nodes->count, &lagrange->weights);
  GfLagrangeAddWeights(lagrange, lagrange->weights);
  created->is_split = lagrange->nodes->total > lagrange->nodes->unsplit_total;
  if (!created->is_split) lagrange->split = 0;
  *discretization = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfDiscretizationCreateLagrange(GfGrid grid, int degree, GfDiscretization *discretization)
{
  GF_ENTRY;
  GfCall(GfGridCheckMesh(grid, __func__));
  GfCheckPointer(discretization);
  return Create(grid, degree, 0, discretization);
}

GfErrorCode GfDiscretizationCreateSplitLagrange(GfGrid grid, int degree, GfDiscretization *discretization)
{
  GF_ENTRY;
  GfCall(GfGridCheckMesh(grid, __func__));
  GfCheckPointer(discretization);
  return Create(grid, degree, GF_SPLIT_BOUNDARIES, discretization);
}
