// The Lagrange discretization: sharing out the mesh, and its spaces.
#include "discretization/lagrange/lagrange.h"

static void Clear(void *self)
{
  GfLagrange *patch = self;
  void *arrays[] = {patch->owner,        patch->place, patch->local,  patch->owned,         patch->node_numbers,
                    patch->cell_numbers, patch->cells, patch->points, patch->bucket_starts, patch->bucket_cells};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
  GfPetscRelease(&patch->ghosts);
}

static GfBlock Block(const GfSpace *space, int component)
{
  return (GfBlock){.dimension = 1, .count = {space->size / space->components, 1, 1}};
}

static void Sites(const GfSpace *space, int component, GfSites *sites)
{
  const GfLagrange *patch = space->discretization->self;
  for (PetscInt n = 0; n < sites->count; n++) {
    sites->slots[n] = n * space->components + component;
    sites->natural[n] = patch->node_numbers[n] + component * (space->total / space->components);
    memcpy(sites->coordinates + 2 * n, patch->points[n], sizeof *patch->points);
  }
  for (int cell = 0; cell < patch->cell_count; cell++)
    for (int q = 0; q < GF_CELL_POINTS; q++) {
      double values[6];
      const double weight = GfCellRule[q][2] * GfMapPoint(patch->mesh, patch->cell_numbers[cell], GfCellRule[q],
                                                          (double[2]){0}, (double[2][2]){0});
      GfShapeFunctions(patch->nodes, GfCellRule[q], values, NULL);
      for (int i = 0; i < patch->nodes; i++)
        if (patch->cells[cell][i] < sites->count) sites->weights[patch->cells[cell][i]] += weight * values[i];
    }
}

static GfErrorCode BoundarySites(const GfSpace *space, int component, int boundary, GfSites *sites, double **normals)
{
  const GfLagrange *patch = space->discretization->self;
  const GfList *edges = &patch->mesh->boundaries[boundary];
  const int owned = (int)space->size / space->components;
  GF_FREED int *places = NULL; // one more than each node's place in the list
  GfAllocate(owned, &places);
  GfCall(GfSitesAllocate(3 * edges->count, 2, sites));
  GfAllocate(2 * sites->count, normals);
  sites->count = 0;
  for (int n = 0; n < GF_EDGE_POINTS * edges->count; n++) {
    double shape[3], x[2], normal[2];
    int nodes[3];
    if (!GfPatchEdge(patch, edges->items[n / GF_EDGE_POINTS], nodes)) continue;
    GfEdgePoint(patch->nodes == 6, patch->points, nodes, n % GF_EDGE_POINTS, shape, x, normal);
    for (int i = 0; i < 3; i++) {
      if (nodes[i] >= owned) continue;
      if (!places[nodes[i]]) places[nodes[i]] = (int)++sites->count;
      const int place = places[nodes[i]] - 1;
      sites->slots[place] = nodes[i] * space->components + component;
      sites->weights[place] += shape[i] * hypot(normal[0], normal[1]);
      memcpy(sites->coordinates + 2 * place, patch->points[nodes[i]], sizeof *patch->points);
      for (int a = 0; a < 2; a++) (*normals)[2 * place + a] += shape[i] * normal[a];
    }
  }
  for (double *normal = *normals; normal < *normals + 2 * sites->count; normal += 2) {
    const double length = hypot(normal[0], normal[1]);
    for (int a = 0; a < 2 && length > 0; a++) normal[a] /= length;
  }
  return GF_SUCCESS;
}

GfErrorCode GfLagrangeLoad(const GfSpace *space, const double *data, double *values)
{
  const GfLagrange *patch = space->discretization->self;
  const int width = space->components;
  memcpy(values, data, sizeof(double) * space->size);
  if (patch->ghosts) {
    double *ghosts = values + width * patch->owned[GfContextOf(space->discretization)->rank][1];
    MPI_Datatype unit;
    GfMpi(MPI_Type_contiguous(width, MPI_DOUBLE, &unit) || MPI_Type_commit(&unit));
    const GfErrorCode code = GfPetscTry(PetscSFBcastBegin(patch->ghosts, unit, values, ghosts, MPI_REPLACE) ||
                                        PetscSFBcastEnd(patch->ghosts, unit, values, ghosts, MPI_REPLACE));
    GfMpi(MPI_Type_free(&unit));
    GfCall(code);
  }
  for (int cell = 0; cell < patch->cell_count && patch->nodes == 3; cell++)
    for (int s = 0; s < 3; s++) {
      const int *n = patch->cells[cell];
      for (int c = 0; c < width; c++)
        values[width * n[3 + s] + c] = (values[width * n[s] + c] + values[width * n[(s + 1) % 3] + c]) / 2;
    }
  return GF_SUCCESS;
}

static GfErrorCode DescribeSpace(GfDiscretization discretization, GfSpace *space)
{
  static const GfSpaceMethods methods = {Block,
                                         Sites,
                                         GfLagrangeBounds,
                                         GfLagrangeInterpolate,
                                         GfLagrangeInnerProduct,
                                         GfLagrangeDrawVariable,
                                         GfLagrangeCreateDM,
                                         .boundary_sites = BoundarySites};
  static const char *const names[][4] = {[GF_VECTOR] = {"x", "y"}, [GF_TENSOR] = {"xx", "yy", "zz", "xy"}};
  const GfLagrange *patch = discretization->self;
  space->methods = &methods;
  space->components = space->shape == GF_VECTOR ? 2 : space->shape == GF_TENSOR ? 4 : 1;
  space->normal_components = GfMin(space->components, 3);
  for (int c = 0; c < space->components && space->components > 1; c++)
    (void)snprintf(space->component_names[c], sizeof *space->component_names, "%s", names[space->shape][c]);
  space->size = space->components * patch->owned[GfContextOf(discretization)->rank][patch->nodes == 6];
  space->total = space->components * (patch->mesh->vertex_count + (patch->nodes == 6) * patch->mesh->edge_count);
  return GF_SUCCESS;
}

const GfDiscretizationMethods GfLagrangeMethods = {"Lagrange", Clear, DescribeSpace, GfLagrangeDrawGrid};

static GfErrorCode AssignNodes(GfContext context, GfLagrange *patch)
{
  const GfMesh *mesh = patch->mesh;
  const int count = mesh->vertex_count + mesh->edge_count;
  GfAllocate(count, &patch->owner);
  GfAllocate(count, &patch->place);
  GfAllocate(count, &patch->local);
  GfAllocate(count, &patch->node_numbers);
  GfAllocate(context->size, &patch->owned);
  for (int rank = 0, cell = 0; rank < context->size; rank++) {
    if (rank == context->rank) patch->first_cell = cell;
    for (; cell < (int64_t)mesh->cell_count * (rank + 1) / context->size; cell++)
      for (int i = 0; i < 6; i++) patch->owner[mesh->cells[cell][i]] = rank;
    if (rank == context->rank) patch->end_cell = cell;
  }
  for (int n = 0; n < count; n++) {
    patch->owned[patch->owner[n]][0] += n < mesh->vertex_count;
    patch->place[n] = patch->owned[patch->owner[n]][1]++;
    patch->local[n] = patch->owner[n] == context->rank ? patch->place[n] : -1;
    if (patch->local[n] >= 0) patch->node_numbers[patch->node_count++] = n;
  }
  return GF_SUCCESS;
}

static GfErrorCode CollectCells(GfContext context, GfLagrange *patch)
{
  const GfMesh *mesh = patch->mesh;
  GfAllocate(mesh->cell_count, &patch->cell_numbers);
  GfAllocate(mesh->cell_count, &patch->cells);
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    bool is_needed = cell >= patch->first_cell && cell < patch->end_cell;
    for (int i = 0; i < 6; i++) is_needed |= patch->owner[mesh->cells[cell][i]] == context->rank;
    for (int i = 0; i < 6 && is_needed; i++) {
      const int n = mesh->cells[cell][i];
      if (patch->local[n] < 0) patch->node_numbers[patch->local[n] = patch->node_count++] = n;
      patch->cells[patch->cell_count][i] = patch->local[n];
    }
    if (is_needed) patch->cell_numbers[patch->cell_count++] = cell;
  }
  GfAllocate(patch->node_count, &patch->points);
  for (int n = 0; n < patch->node_count; n++)
    memcpy(patch->points[n], mesh->points[patch->node_numbers[n]], sizeof *patch->points);
  return GF_SUCCESS;
}

static GfErrorCode ConnectGhosts(GfContext context, GfLagrange *patch)
{
  const int owned = patch->owned[context->rank][1];
  GF_FREED PetscSFNode *sources = NULL;
  GfAllocate(patch->node_count - owned, &sources);
  for (int n = owned; n < patch->node_count; n++)
    sources[n - owned] = (PetscSFNode){patch->owner[patch->node_numbers[n]], patch->place[patch->node_numbers[n]]};
  GfPetsc(PetscSFCreate(context->comm, &patch->ghosts));
  GfPetsc(PetscSFSetGraph(patch->ghosts, owned, patch->node_count - owned, NULL, PETSC_COPY_VALUES, sources,
                          PETSC_COPY_VALUES));
  return GF_SUCCESS;
}

GfErrorCode GfDiscretizationCreateLagrange(GfGrid grid, int degree, GfDiscretization *discretization)
{
  GF_ENTRY;
  GfCall(GfGridCheckMesh(grid, __func__));
  GfCheckArgument(degree == 1 || degree == 2, "the degree of the elements is %d; it must be 1 or 2", degree);
  GfCheckPointer(discretization);
  GF_RELEASED GfDiscretization created = NULL;
  GfCall(GfDiscretizationCreate(grid, &GfLagrangeMethods, sizeof(GfLagrange), &created));
  GfLagrange *patch = created->self;
  patch->mesh = grid->mesh;
  patch->nodes = 3 * degree;
  GfCall(AssignNodes(GfContextOf(grid), patch));
  GfCall(CollectCells(GfContextOf(grid), patch));
  if (GfContextOf(grid)->size > 1) GfCall(ConnectGhosts(GfContextOf(grid), patch));
  *discretization = GfRetain(created);
  return GF_SUCCESS;
}
