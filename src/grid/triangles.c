// The ways to make a triangle grid.
#include "grid/mesh.h"
#include <errno.h>
#include <sys/stat.h>

static GfErrorCode CheckSize(GfContext context, double cells)
{
  GfRequire(cells < INT_MAX / 32, GF_ERROR_SIZE, "%.3g triangles are too many; a mesh has at most %d", cells,
            INT_MAX / 32);
  return GfCheckFits(context, cells, 400 * cells * context->size);
}

static GfErrorCode ReadFile(const char *path, char **bytes, int64_t *size)
{
  struct stat status;
  GfRequire(!stat(path, &status), GF_ERROR_FILE, "%s", strerror(errno));
  GfRequire(S_ISREG(status.st_mode) && status.st_size < INT_MAX, GF_ERROR_FILE, "it is not a regular file below 2 GB");
  GfAllocate(status.st_size + 1, bytes);
  FILE *file = fopen(path, "rb");
  GfRequire(file, GF_ERROR_FILE, "%s", strerror(errno));
  *size = (int64_t)fread(*bytes, 1, status.st_size, file);
  (void)fclose(file);
  return GF_SUCCESS;
}

static GfErrorCode ReadGmsh(GfContext context, const char *path, GfGrid *grid)
{
  GF_FREED char *bytes = NULL;
  GF_DRAFT draft = {0};
  int64_t size = 0;
  GfCall(GfAgree(context, context->rank ? GF_SUCCESS : ReadFile(path, &bytes, &size)));
  GfMpi(MPI_Bcast(&size, 1, MPI_INT64_T, 0, context->comm));
  if (context->rank) GfAllocate(size + 1, &bytes);
  GfMpi(MPI_Bcast(bytes, (int)size, MPI_BYTE, 0, context->comm));
  GfCall(GfParseGmsh(bytes, size, &draft));
  return GfGridCreateFromDraft(context, &draft, grid);
}

GfErrorCode GfGridCreateFromGmsh(GfContext context, const char *path, GfGrid *grid)
{
  GF_ENTRY;
  GfCheckHandle(GfContext, context);
  GfCheckPointer(path);
  GfCheckPointer(grid);
  const GfErrorCode code = ReadGmsh(context, path, grid);
  if (!code) return GF_SUCCESS;
  const size_t length = strlen(path), shown = GfMin(length, GF_MESSAGE_SIZE / 2); // to leave room for the cause
  return GfError(code == GF_ERROR_ARGUMENT ? GF_ERROR_FILE : code, "cannot use the mesh \"%s\": %s",
                 path + length - shown, GfLastMessage());
}

static GfErrorCode AddToGroup(GfDraft *draft, int dimension, long tag, const char *name, int count, const int members[])
{
  struct GfGroup *group;
  GfCall(GfDraftGroup(draft, dimension, tag, &group));
  if (name && !group->name) GfCall(GfCopyString(name, &group->name));
  return GfListAppend(&group->members, count, members);
}

static GfErrorCode ReadNodes(const int64_t *given, int count, int64_t point_count, int nodes[])
{
  for (int i = 0; i < count; i++) {
    GfCheckArgument(given[i] >= 0 && given[i] < point_count, "a cell or an edge has the point %lld; there are %lld",
                    (long long)given[i], (long long)point_count);
    nodes[i] = (int)given[i];
  }
  return GF_SUCCESS;
}

GfErrorCode GfGridCreateTriangles(GfContext context, int64_t point_count, const double points[], int64_t cell_count,
                                  int nodes_per_cell, const int64_t cells[], const int64_t cell_tags[],
                                  int64_t edge_count, const int64_t edges[], const int64_t edge_tags[], GfGrid *grid)
{
  GF_ENTRY;
  GfCheckHandle(GfContext, context);
  GfCheckIndex(point_count, INT_MAX / 2);
  GfCheckArgument(points && cells && grid && (edge_count <= 0 || (edges && edge_tags)),
                  "GfGridCreateTriangles: an array or grid is NULL");
  GfCheckArgument(nodes_per_cell == 3 || nodes_per_cell == 4 || nodes_per_cell == 6 || nodes_per_cell == 8 ||
                      nodes_per_cell == 9,
                  "nodes_per_cell is %d; it must be 3, 4, 6, 8 or 9", nodes_per_cell);
  GfCall(CheckSize(context, (double)cell_count));
  GF_DRAFT draft = {(int)point_count};
  int nodes[9];
  GfAllocate(point_count, &draft.points);
  memcpy(draft.points, points, sizeof *draft.points * point_count);
  for (int64_t c = 0; c < cell_count; c++) {
    int cell = draft.cells.count / 6;
    GfCall(ReadNodes(cells + c * nodes_per_cell, nodes_per_cell, point_count, nodes));
    GfCall(GfDraftAddCell(&draft, nodes_per_cell, nodes));
    for (; cell_tags && cell < draft.cells.count / 6; cell++)
      GfCall(AddToGroup(&draft, 2, cell_tags[c], NULL, 1, &cell));
  }
  for (int64_t e = 0; e < edge_count; e++) {
    GfCall(ReadNodes(edges + 2 * e, 2, point_count, nodes));
    GfCall(AddToGroup(&draft, 1, edge_tags[e], NULL, 2, nodes));
  }
  return GfGridCreateFromDraft(context, &draft, grid);
}

GfErrorCode GfGridCreateTriangulated(GfGrid box, GfGrid *grid)
{
  GF_ENTRY;
  GfCheckHandle(GfGrid, box);
  GfCheckPointer(grid);
  GfCheckArgument(box->kind == GF_GRID_BOX && box->dimension == 2 && !box->periodic[0] && !box->periodic[1],
                  "GfGridCreateTriangulated: pass a 2D box that is not periodic");
  const int nx = box->cells[0], ny = box->cells[1], row = nx + 1;
  GfCall(CheckSize(GfContextOf(box), 2.0 * nx * ny));
  GF_DRAFT draft = {row * (ny + 1)};
  GfAllocate(draft.point_count, &draft.points);
  for (int n = 0; n < draft.point_count; n++)
    memcpy(draft.points[n], (double[]){box->nodes[0][n % row], box->nodes[1][n / row]}, sizeof *draft.points);
  for (int n = 0; n < nx * ny; n++) {
    // The diagonals point to the corners, so that no cell has two sides on the boundary.
    const int a = n + n / nx, corners[] = {a, a + 1, a + row + 1, a + row, a},
              d = (2 * (n % nx) < nx) != (2 * (n / nx) < ny);
    GfCall(GfDraftAddCell(&draft, 3, corners + d));
    GfCall(GfDraftAddCell(&draft, 3, (int[]){corners[d + 2], corners[d + 3], corners[d]}));
  }
  for (int wall = 0; wall < 4; wall++)
    for (int n = 0, step = wall < 2 ? row : 1; n < (wall < 2 ? ny : nx); n++) {
      const int a = wall % 2 * (wall < 2 ? nx : ny * row) + n * step;
      GfCall(AddToGroup(&draft, 1, wall + 1, box->boundaries.items[wall].name, 2, (int[]){a, a + step}));
    }
  return GfGridCreateFromDraft(GfContextOf(box), &draft, grid);
}

// Cell c of the grid has become the `children` cells of the draft from first_child[c] on, or none for -1.
static GfErrorCode InheritGroups(GfGrid grid, const int *first_child, int children, GfDraft *draft)
{
  const GfMesh *mesh = grid->mesh;
  for (int dimension = 1; dimension <= 2; dimension++) {
    const GfLabels *labels = dimension == 1 ? &grid->boundaries : &grid->regions;
    for (int l = 0; l < labels->count; l++) {
      const GfList *list = (dimension == 1 ? mesh->boundaries : mesh->regions) + l;
      const long tag = labels->items[l].alias[0] ? strtol(labels->items[l].alias, NULL, 10) : -2 - l;
      for (const int *item = list->items; item < list->items + list->count; item++) {
        int n[3];
        if (dimension == 1) GfEdgeNodes(mesh, *item, n);
        if (dimension == 1)
          GfCall(AddToGroup(draft, 1, tag, labels->items[l].name, children == 1 ? 2 : 4,
                            children == 1 ? n : (int[]){n[0], n[2], n[2], n[1]}));
        for (int child = 0; dimension == 2 && child < children && first_child[*item] >= 0; child++)
          GfCall(AddToGroup(draft, 2, tag, labels->items[l].name, 1, &(int){first_child[*item] + child}));
      }
    }
  }
  return GF_SUCCESS;
}

static GfErrorCode CopyPoints(const GfMesh *mesh, int more, GfDraft *draft)
{
  draft->point_count = mesh->vertex_count + mesh->edge_count;
  GfAllocate(draft->point_count + more, &draft->points);
  memcpy(draft->points, mesh->points, sizeof *mesh->points * draft->point_count);
  return GF_SUCCESS;
}

GfErrorCode GfGridCreateRefined(GfGrid grid, GfGrid *refined)
{
  GF_ENTRY;
  static const int children[4][3] = {{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {3, 4, 5}};
  GfCall(GfGridCheckMesh(grid, __func__));
  GfCheckPointer(refined);
  const GfMesh *mesh = grid->mesh;
  GF_DRAFT draft = {0};
  GF_FREED int *first_child = NULL;
  GfCall(CheckSize(GfContextOf(grid), 4.0 * mesh->cell_count));
  GfCall(CopyPoints(mesh, 12 * mesh->cell_count, &draft));
  GfAllocate(mesh->cell_count, &first_child);
  for (int n = 0; n < 4 * mesh->cell_count; n++) {
    int nodes[6];
    for (int i = 0; i < 3; i++) {
      const double *a = GfNodePlaces[children[n % 4][i]], *b = GfNodePlaces[children[n % 4][(i + 1) % 3]];
      nodes[i] = mesh->cells[n / 4][children[n % 4][i]];
      GfMapPoint(mesh, n / 4, (double[]){(a[0] + b[0]) / 2, (a[1] + b[1]) / 2},
                 draft.points[nodes[3 + i] = draft.point_count++], (double[2][2]){0});
    }
    first_child[n / 4] = n - n % 4;
    GfCall(GfDraftAddCell(&draft, 6, nodes));
  }
  GfCall(InheritGroups(grid, first_child, 4, &draft));
  return GfGridCreateFromDraft(GfContextOf(grid), &draft, refined);
}

GfErrorCode GfGridCreateRegion(GfGrid grid, const char *region, GfGrid *part)
{
  GF_ENTRY;
  GfCall(GfGridCheckMesh(grid, __func__));
  GfCheckPointer(part);
  const GfMesh *mesh = grid->mesh;
  GF_DRAFT draft = {0};
  GF_FREED int *first_child = NULL;
  int index;
  GfCall(GfLabelsFind(&grid->regions, "region", region, &index));
  GfCall(CopyPoints(mesh, 0, &draft));
  GfAllocate(mesh->cell_count, &first_child);
  memset(first_child, -1, sizeof(int) * mesh->cell_count);
  for (int n = 0; n < mesh->regions[index].count; n++) {
    first_child[mesh->regions[index].items[n]] = n;
    GfCall(GfDraftAddCell(&draft, 6, mesh->cells[mesh->regions[index].items[n]]));
  }
  GfCall(InheritGroups(grid, first_child, 1, &draft));
  for (int edge = 0; edge < mesh->edge_count; edge++) {
    int nodes[3];
    GfEdgeNodes(mesh, edge, nodes);
    if (mesh->sides[edge][1] >= 0 &&
        (first_child[mesh->sides[edge][0] / 3] < 0) != (first_child[mesh->sides[edge][1] / 3] < 0))
      GfCall(AddToGroup(&draft, 1, -1, "interface", 2, nodes));
  }
  return GfGridCreateFromDraft(GfContextOf(grid), &draft, part);
}
