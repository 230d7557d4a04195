// The steps from a draft to a mesh, and what all users of a mesh need.
#include "grid/mesh.h"
#include "core/log.h"

GfErrorCode GfListAppend(GfList *list, int count, const int items[])
{
  GfRequire(list->count < INT_MAX / 4, GF_ERROR_SIZE, "the mesh has too many cells");
  if (list->count + count > list->capacity) {
    list->capacity = 2 * list->count + count;
    GfExtend(list->capacity, &list->items);
  }
  for (int n = 0; n < count; n++) list->items[list->count++] = items[n];
  return GF_SUCCESS;
}

void GfListClear(GfList *list)
{
  free(list->items);
  *list = (GfList){0};
}

static void DestroyMesh(GfMesh **address)
{
  GfMesh *mesh = *address;
  for (int b = 0; b < mesh->boundary_count; b++) GfListClear(&mesh->boundaries[b]);
  for (int r = 0; r < mesh->region_count; r++) GfListClear(&mesh->regions[r]);
  for (int kind = 0; kind < GF_NUMBERINGS; kind++) GfNodesDestroy(&mesh->numberings[kind]);
  void *arrays[] = {mesh->boundaries, mesh->regions,   mesh->dm_points,      mesh->cell_numbers,
                    mesh->is_own,     mesh->neighbors, mesh->buckets.starts, mesh->buckets.cells};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
  GfListClear(&mesh->paired);
  GfRecordsClear(&mesh->links);
  GfPetscRelease(&mesh->ghost_cells);
  GfPetscRelease(&mesh->dm);
  GfFree(address);
}

GfErrorCode GfGridCheckMesh(GfGrid grid, const char *function)
{
  GfCall(GfObjectCheck(grid, &GfGridClass, function, "grid"));
  GfCheckArgument(grid->mesh, "%s: the grid is a %s one; pass one of triangles or tetrahedra", function,
                  GfGridKindName(grid));
  return GF_SUCCESS;
}

GfErrorCode GfCheckMeshSize(GfContext context, int dimension, double cells)
{
  // While the mesh is being made. A rank counts its cells' nodes in an int, and PETSc the values of a tensor.
  static const double BYTES_A_CELL = 1200, NUMBERS_A_CELL = 32;
  const double most = fmin((double)INT_MAX * context->size, (double)PETSC_MAX_INT) / NUMBERS_A_CELL;
  GfRequire(cells < most, GF_ERROR_SIZE, "%.3g %s are too many; a mesh has at most %.0f", cells,
            dimension == 2 ? "triangles" : "tetrahedra", most);
  return GfCheckFits(context, cells, BYTES_A_CELL * cells);
}

void GfCellPoints(const GfMesh *mesh, int cell, GfPoint points[GF_MOST_NODES])
{
  const int *places = GfNodesOfCell(mesh->places, cell);
  for (int i = 0; i < mesh->simplex->nodes; i++) memcpy(points[i], mesh->places->points[places[i]], sizeof(GfPoint));
}

void GfFaceCentre(const GfMesh *mesh, int face, GfPoint centre)
{
  const GfQuadrature rule = GfQuadratureOf(mesh->simplex, GfSideOf(face));
  const GfShapes shapes = GfShapesAt(mesh->simplex, 2, rule.points[0]);
  GfPoint points[GF_MOST_NODES];
  GfCellPoints(mesh, GfCellOf(face), points);
  const GfMapping mapping = GfMapAt(mesh->simplex, &shapes, points);
  for (int a = 0; a < 3; a++) centre[a] = points[0][a] + mapping.offset[a];
}

bool GfTurnAlike(int dimension, const PetscInt a[], const PetscInt b[])
{
  if (dimension == 2) return a[0] == b[0];
  for (int i = 0; i < 3; i++)
    if (a[0] == b[i]) return a[1] == b[(i + 1) % 3];
  return false;
}

GfErrorCode GfListNamedFaces(const GfMesh *mesh, bool **is_named)
{
  GfAllocate((size_t)GF_MOST_CORNERS * mesh->cell_count, is_named);
  for (int b = 0; b < mesh->boundary_count; b++)
    for (int n = 0; n < mesh->boundaries[b].count; n++) {
      const int face = mesh->boundaries[b].items[n];
      (*is_named)[face] = true;
      if (mesh->neighbors[face] >= 0) (*is_named)[mesh->neighbors[face]] = true;
    }
  return GF_SUCCESS;
}

static GfErrorCode Measure(GfMesh *mesh)
{
  static const double STRAIGHT = 1e-6; // the most that a middle may miss, as a share of its edge
  const GfSimplex *simplex = mesh->simplex;
  const GfQuadrature rule = GfQuadratureOf(simplex, -1);
  GfShapes shapes[GF_MOST_POINTS];
  double sums[2] = {0}; // the volume, and the curved edges
  for (int q = 0; q < rule.count; q++) shapes[q] = GfShapesAt(simplex, 2, rule.points[q]);
  for (int c = 0; c < mesh->cell_count; c++) {
    GfDraftCell straight;
    GfPoint points[GF_MOST_NODES];
    bool is_curved = false;
    if (!mesh->is_own[c]) continue;
    GfCellPoints(mesh, c, points);
    memcpy(straight.points, points, sizeof(GfPoint) * simplex->corners);
    GfStraighten(simplex, straight.points);
    for (int i = simplex->corners; i < simplex->nodes; i++) {
      const double *end = points[GfEdgeEnds[i - simplex->corners][0]];
      is_curved |= GfDistance(points[i], straight.points[i]) > STRAIGHT * GfDistance(points[i], end);
    }
    double determinant = 0;
    for (int q = 0; q < rule.count; q++) {
      if (is_curved || q == 0) determinant = GfMapAt(simplex, &shapes[q], points).determinant;
      sums[0] += rule.weights[q] * determinant;
    }
    sums[1] += is_curved;
  }
  GfCall(GfReduce(mesh->context, MPI_SUM, 2, sums));
  mesh->volume = sums[0];
  mesh->is_curved = sums[1] > 0;
  return GF_SUCCESS;
}

static GfErrorCode Build(GfDraft *draft, GfGrid grid)
{
  GF_LOGGED("GfMeshBuild");
  GfMesh *mesh = grid->mesh;
  GF_SCOPED(GfPatchClear) GfPatch patch = {0};
  uint64_t sum;
  mesh->context = GfContextOf(grid);
  mesh->simplex = GfSimplexOf(draft->dimension);
  mesh->links = draft->links;
  draft->links = (GfRecords){sizeof(GfLink)};
  GfCall(GfDraftOrder(mesh->context, draft, &mesh->cell_total));
  GfCall(GfDraftSum(mesh->context, draft, &sum));
  GfCall(GfMeshDistribute(draft, mesh, &patch));
  GfCall(GfMeshNumberPatch(&patch, mesh));
  GfCall(Measure(mesh));
  GfCall(GfGridTakeGroups(draft, &patch, grid));
  const int length = snprintf(grid->mesh_identity, sizeof grid->mesh_identity, "%lld cells with the checksum %016llx",
                              (long long)mesh->cell_total, (unsigned long long)sum);
  if (mesh->is_periodic)
    (void)snprintf(grid->mesh_identity + length, sizeof grid->mesh_identity - length, " and %lld nodes, periodic",
                   (long long)mesh->nodes->total);
  return GfMeshFindPaired(mesh);
}

GfErrorCode GfGridCreateFromDraft(GfContext context, GfErrorCode outcome, GfDraft *draft, GfGrid *grid)
{
  GF_RELEASED GfGrid created = NULL;
  GfCall(GfAgree(context, outcome));
  GfCall(GfDraftShare(context, draft));
  GfNew(context, GfGrid, &created);
  created->kind = draft->dimension == 2 ? GF_GRID_TRIANGLES : GF_GRID_TETRAHEDRA;
  created->dimension = draft->dimension;
  created->destroy_mesh = DestroyMesh;
  GfAllocate(1, &created->mesh);
  GfCall(Build(draft, created));
  *grid = GfRetain(created);
  return GF_SUCCESS;
}
