#include "discretization/space.h"

static void Clear(void *object)
{
  GfDiscretization discretization = object;
  for (int s = 0; s < GF_LENGTH(discretization->spaces); s++) {
    GfPetscRelease(&discretization->spaces[s].dm);
    GfLoanPlansDestroy(&discretization->spaces[s].plans);
  }
  if (discretization->self) discretization->methods->clear(discretization->self);
  free(discretization->self);
  GfRelease(&discretization->grid);
}

const GfClass GfDiscretizationClass = {"GfDiscretization", Clear};

GfErrorCode GfDiscretizationCreate(GfGrid grid, const GfDiscretizationMethods *methods, size_t self_size,
                                   GfDiscretization *discretization)
{
  GfNew(GfContextOf(grid), GfDiscretization, discretization);
  (*discretization)->grid = GfRetain(grid);
  (*discretization)->methods = methods;
  grid->is_in_use = true;
  return GfAllocateBytes(1, self_size, &(*discretization)->self);
}

GfErrorCode GfDiscretizationCheckKind(GfDiscretization discretization, const GfDiscretizationMethods *methods,
                                      const char *function)
{
  GfCall(GfObjectCheck(discretization, &GfDiscretizationClass, function, "discretization"));
  GfCheckArgument(discretization->methods == methods, "%s: the discretization is %s; pass a %s one", function,
                  discretization->methods->name, methods->name);
  return GF_SUCCESS;
}

static GfBlock NumberBlock(const GfSpace *space, int component)
{
  return (GfBlock){.dimension = 1, .count = {space->size, 1, 1}};
}

static void NumberSites(const GfSpace *space, int component, GfSites *sites)
{
  if (sites->count) sites->weights[0] = 1;
}

GfErrorCode GfDiscretizationGetSpace(GfDiscretization discretization, GfShape shape, GfSpace **space)
{
  static const GfSpaceMethods number_methods = {NumberBlock, NumberSites};
  GfCheckArgument((unsigned)shape <= GF_INTERFACES, "the shape is %d; pass a GfShape", (int)shape);
  GfRequire(shape != GF_INTERFACES || discretization->grid->kind == GF_GRID_LAYERS, GF_ERROR_UNSUPPORTED,
            "only a layered grid has interfaces");
  GfSpace described = {.discretization = discretization, .shape = shape, .components = 1, .normal_components = 1};
  *space = &discretization->spaces[shape];
  if ((*space)->methods) return GF_SUCCESS;
  if (shape == GF_NUMBER) {
    described.methods = &number_methods;
    described.size = GfContextOf(discretization)->rank == 0;
    described.total = 1;
  } else {
    GfCall(discretization->methods->describe_space(discretization, &described));
  }
  **space = described;
  return GF_SUCCESS;
}

GfErrorCode GfDiscretizationGetGrid(GfDiscretization discretization, GfGrid *grid)
{
  GF_ENTRY;
  GfCheckHandle(GfDiscretization, discretization);
  GfCheckPointer(grid);
  *grid = discretization->grid;
  return GF_SUCCESS;
}

GfErrorCode GfDiscretizationDestroy(GfDiscretization *discretization)
{
  GF_ENTRY;
  return GfDestroy(GfDiscretization, discretization);
}

bool GfHaveOneStencil(const GfSpace *rows, const GfSpace *columns)
{
  GfDiscretization a = rows->discretization, b = columns->discretization;
  return columns->methods->color && rows->methods == columns->methods &&
         (a == b || (a->grid == b->grid && a->grid->mesh));
}

GfErrorCode GfSitesAllocate(PetscInt count, int dimension, GfSites *sites)
{
  sites->count = count;
  GfAllocate(count, &sites->slots);
  GfAllocate(count, &sites->natural);
  GfAllocate((size_t)count * dimension, &sites->coordinates);
  GfAllocate(count, &sites->weights);
  return GF_SUCCESS;
}

GfErrorCode GfSpaceGetSites(const GfSpace *space, int component, GfSites *sites)
{
  const GfBlock block = space->methods->block(space, component);
  GfCall(GfSitesAllocate((PetscInt)(block.count[0] * block.count[1] * block.count[2]),
                         space->discretization->grid->dimension, sites));
  space->methods->sites(space, component, sites);
  return GF_SUCCESS;
}

void GfSitesClear(GfSites *sites)
{
  GfFree(&sites->slots);
  GfFree(&sites->natural);
  GfFree(&sites->coordinates);
  GfFree(&sites->weights);
}

GfErrorCode GfTableAllocate(PetscInt count, PetscInt total, int width, GfTable *table)
{
  *table = (GfTable){.count = count, .total = total, .width = width};
  GfAllocate(count, &table->rows);
  GfAllocate((size_t)count * width, &table->values);
  return GF_SUCCESS;
}

void GfTableClear(GfTable *table)
{
  GfFree(&table->rows);
  GfFree(&table->values);
}

void GfPictureClear(GfPicture *picture)
{
  GfTableClear(&picture->points);
  GfTableClear(&picture->cells);
}

GfErrorCode GfPictureJoinPoints(PetscInt first, PetscInt count, GfPicture *picture)
{
  picture->dimension = 0;
  GfCall(GfTableAllocate(count, picture->points.total - 1, 2, &picture->cells));
  for (PetscInt n = 0; n < count; n++) {
    picture->cells.values[2 * n] = picture->cells.rows[n] = first + n;
    picture->cells.values[2 * n + 1] = first + n + 1;
  }
  return GF_SUCCESS;
}

GfErrorCode GfDiscretizationIdentify(GfDiscretization discretization, char **text)
{
  GfGrid grid = discretization->grid;
  GfSpace *scalars;
  GfNameList axes = {0};
  char line[GF_MESSAGE_SIZE];
  for (int a = 0; a < grid->dimension && grid->nodes[a]; a++) {
    // Two moments tell spacings apart, and are rounded so that the last bits of a sine do not.
    double moments[2] = {0};
    for (int i = 0; i <= grid->cells[a]; i++) {
      const double place = (grid->nodes[a][i] - grid->nodes[a][0]) / GfGridExtent(grid, a);
      moments[0] += place * sqrt(i + 2.0) / (grid->cells[a] + 1);
      moments[1] += place * place * log(i + 2.0) / (grid->cells[a] + 1);
    }
    (void)snprintf(line, sizeof line, "%d %scells on [%.12g, %.12g] spaced %.9g/%.9g", grid->cells[a],
                   grid->periodic[a] ? "periodic " : "", grid->nodes[a][0], grid->nodes[a][grid->cells[a]], moments[0],
                   moments[1]);
    GfNameListAdd(&axes, line);
  }
  GfCall(GfDiscretizationGetSpace(discretization, GF_SCALAR, &scalars));
  if (grid->kind == GF_GRID_RADIAL)
    GfNameListAdd(&axes, (const char *[]){"planar", "cylindrical", "spherical"}[grid->curvature]);
  if (grid->mesh) GfNameListAdd(&axes, grid->mesh_identity);
  (void)snprintf(line, sizeof line, "a %s %s of %lld values (%s)", discretization->methods->name, GfGridKindName(grid),
                 (long long)(scalars->total - scalars->copies), axes.text);
  return GfCopyString(line, text);
}
