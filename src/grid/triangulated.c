// A box of simplices. Each of its cells is cut into those along the paths between two opposite corners (Kuhn 1960). The
// cut is mirrored in the middle of each axis, so no simplex has two sides on the boundary, where a pressure would lock.
#include "grid/draft.h"

// The axes in the order in which a path takes them. The first two are those of a plane.
static const int PATHS[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};

static void PlaceCorner(GfGrid box, const int index[3], PetscInt *id, GfPoint point)
{
  *id = 0;
  for (int a = box->dimension; a-- > 0;) {
    const int count = box->cells[a] + !box->periodic[a];
    *id = *id * count + index[a] % count;
    point[a] = box->nodes[a][index[a]];
  }
}

static GfErrorCode MarkWalls(GfGrid box, int indices[][3], GfDraftCell *cell, GfDraft *draft)
{
  for (int wall = 0; wall < 2 * box->dimension; wall++) {
    int corners[GF_MOST_CORNERS], count = 0;
    for (int i = 0; i <= box->dimension && !box->periodic[wall / 2]; i++)
      if (indices[i][wall / 2] == wall % 2 * box->cells[wall / 2]) corners[count++] = i;
    if (count == box->dimension) GfCall(GfDraftMark(draft, wall, count, corners, cell->ids, cell->points));
  }
  return GF_SUCCESS;
}

static GfErrorCode CutCell(GfGrid box, int64_t number, GfDraft *draft)
{
  const int dimension = box->dimension;
  int indices[GF_MOST_CORNERS][3] = {{0}}, steps[3] = {0};
  for (int a = 0; a < dimension; number /= box->cells[a++]) {
    const int index = (int)(number % box->cells[a]);
    steps[a] = 2 * index < box->cells[a] ? 1 : -1;
    indices[0][a] = index + (steps[a] < 0);
  }
  for (int path = 0; path < (dimension == 2 ? 2 : 6); path++) {
    GfDraftCell cell = {0};
    for (int i = 0; i < dimension; i++) {
      memcpy(indices[i + 1], indices[i], sizeof *indices);
      indices[i + 1][PATHS[path][i]] += steps[PATHS[path][i]];
    }
    for (int i = 0; i <= dimension; i++) PlaceCorner(box, indices[i], &cell.ids[i], cell.points[i]);
    GfStraighten(GfSimplexOf(dimension), cell.points);
    GfCall(GfRecordsAppend(&draft->cells, &cell));
    GfCall(MarkWalls(box, indices, &cell, draft));
  }
  return GF_SUCCESS;
}

static GfErrorCode Draft(GfGrid box, int64_t count, GfDraft *draft)
{
  GfContext context = GfContextOf(box);
  for (int wall = 0, group; wall < 2 * box->dimension; wall++)
    GfCall(GfDraftFindGroup(draft, box->dimension - 1, wall + 1, box->boundaries.items[wall].name, &group));
  for (int64_t n = count * context->rank / context->size; n < count * (context->rank + 1) / context->size; n++)
    GfCall(CutCell(box, n, draft));
  return GF_SUCCESS;
}

GfErrorCode GfGridCreateTriangulated(GfGrid box, GfGrid *grid)
{
  GF_ENTRY;
  GfCheckHandle(GfGrid, box);
  GfCheckPointer(grid);
  GfCheckArgument(box->kind == GF_GRID_BOX, "GfGridCreateTriangulated: the grid is a %s one; pass a box",
                  GfGridKindName(box));
  GF_DRAFT draft = GfDraftOf(box->dimension);
  double count = 1;
  for (int a = 0; a < box->dimension; a++) {
    GfCheckArgument(!box->periodic[a] || box->cells[a] >= 3,
                    "GfGridCreateTriangulated: axis %d is periodic and has %d cells; give it at least 3", a,
                    box->cells[a]);
    count *= box->cells[a];
  }
  GfCall(GfCheckMeshSize(GfContextOf(box), box->dimension, count * (box->dimension == 2 ? 2 : 6)));
  return GfGridCreateFromDraft(GfContextOf(box), Draft(box, (int64_t)count, &draft), &draft, grid);
}
