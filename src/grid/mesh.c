// From a draft to a mesh: checking, orienting, ordering and numbering.
#include "grid/mesh.h"

const double GfNodePlaces[6][2] = {{0, 0}, {1, 0}, {0, 1}, {0.5, 0}, {0.5, 0.5}, {0, 0.5}};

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

void GfDraftClear(GfDraft *draft)
{
  for (int g = 0; g < draft->group_count; g++) {
    free(draft->groups[g].name);
    free(draft->groups[g].members.items);
  }
  free(draft->groups);
  free(draft->cells.items);
  free(draft->points);
}

GfErrorCode GfDraftGroup(GfDraft *draft, int dimension, long tag, struct GfGroup **group)
{
  for (int g = draft->group_count; g-- > 0;) {
    *group = &draft->groups[g];
    if ((*group)->dimension == dimension && (*group)->tag == tag) return GF_SUCCESS;
  }
  GfExtend(draft->group_count, &draft->groups);
  *group = &draft->groups[draft->group_count++];
  **group = (struct GfGroup){dimension, tag};
  return GF_SUCCESS;
}

static double TwiceArea(double (*points)[2], int a, int b, int c)
{
  return (points[b][0] - points[a][0]) * (points[c][1] - points[a][1]) -
         (points[b][1] - points[a][1]) * (points[c][0] - points[a][0]);
}

GfErrorCode GfDraftAddCell(GfDraft *draft, int count, const int nodes[])
{
  int n[9] = {-1, -1, -1, -1, -1, -1, -1, -1, -1};
  memcpy(n, nodes, sizeof(int) * count);
  if (count == 3 || count == 6) return GfListAppend(&draft->cells, 6, n);
  // The diagonal that gives the more even halves lies inside a concave cell too. A tie goes by the coordinates alone.
  double evenness[2], lowest[2];
  for (int d = 0; d < 2; d++) {
    evenness[d] =
        TwiceArea(draft->points, n[d], n[d + 1], n[d + 2]) * TwiceArea(draft->points, n[d + 2], n[(d + 3) % 4], n[d]);
    lowest[d] = fmin(draft->points[n[d]][0] + 0.7 * draft->points[n[d]][1],
                     draft->points[n[d + 2]][0] + 0.7 * draft->points[n[d + 2]][1]);
  }
  const int d =
      fabs(evenness[1] - evenness[0]) > 1e-6 * fabs(evenness[0]) ? evenness[1] > evenness[0] : lowest[1] < lowest[0];
  for (int a = d; a < 4; a += 2)
    GfCall(GfListAppend(&draft->cells, 6,
                        (int[]){n[a], n[(a + 1) % 4], n[(a + 2) % 4], n[4 + a], n[4 + (a + 1) % 4], n[8]}));
  return GF_SUCCESS;
}

double GfMapPoint(const GfMesh *mesh, int cell, const double point[2], double x[2], double jacobian[2][2])
{
  double values[6], slopes[2][6];
  GfShapeFunctions(6, point, values, slopes);
  for (int a = 0; a < 2; a++) {
    const double origin = mesh->points[mesh->cells[cell][0]][a];
    x[a] = origin;
    jacobian[a][0] = jacobian[a][1] = 0;
    for (int i = 1; i < 6; i++) {
      const double offset = mesh->points[mesh->cells[cell][i]][a] - origin;
      x[a] += values[i] * offset;
      for (int b = 0; b < 2; b++) jacobian[a][b] += slopes[b][i] * offset;
    }
  }
  return jacobian[0][0] * jacobian[1][1] - jacobian[0][1] * jacobian[1][0];
}

static void DestroyMesh(void *object)
{
  GfMesh *mesh = object;
  for (int b = 0; b < mesh->boundary_count; b++) free(mesh->boundaries[b].items);
  for (int r = 0; r < mesh->region_count; r++) free(mesh->regions[r].items);
  void *arrays[] = {mesh->boundaries, mesh->regions, mesh->points, mesh->cells, mesh->sides, mesh};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
}

static uint64_t HilbertIndex(uint32_t x, uint32_t y)
{
  uint64_t index = 0;
  for (uint32_t size = 1U << 29; size; size /= 2) {
    const uint32_t right = (x & size) != 0, up = (y & size) != 0, flip = right ? ~0U : 0, swapped = x;
    index = 4 * index + ((3 * right) ^ up);
    if (up) continue;
    x = y ^ flip;
    y = swapped ^ flip;
  }
  return index;
}

typedef struct {
  uint64_t key;
  int nodes[6], index;
} Cell;

static int CompareCells(const void *first, const void *second)
{
  const Cell *a = first, *b = second;
  return a->key != b->key ? (a->key > b->key ? 1 : -1) : memcmp(a->nodes, b->nodes, 3 * sizeof(int));
}

// Anticlockwise from its leftmost vertex, so that a repeated cell is the same again.
static GfErrorCode Orient(const GfDraft *draft, const int *given, Cell *cell)
{
  double(*p)[2] = draft->points, longest = 0;
  const double area = TwiceArea(p, given[0], given[1], given[2]);
  int first = 0;
  for (int i = 0; i < 3; i++) {
    const double *x = p[given[i]], *next = p[given[(i + 1) % 3]], *least = p[given[first]];
    longest = fmax(longest, fabs(next[0] - x[0]) + fabs(next[1] - x[1]));
    if (x[0] < least[0] || (x[0] == least[0] && x[1] < least[1])) first = i;
  }
  GfCheckArgument(isfinite(area) && fabs(area) > 1e-13 * longest * longest,
                  "the cell at %s has zero area or a coordinate that is not finite", GfPointText(2, p[given[0]]).text);
  for (int i = 0; i < 3; i++) {
    cell->nodes[i] = given[(first + (area > 0 ? i : 3 - i)) % 3];
    cell->nodes[3 + i] = given[3 + (first + (area > 0 ? i : 2 - i)) % 3];
  }
  return GF_SUCCESS;
}

// Along a Hilbert curve, so that neighbours are near in memory and any run of cells is compact.
static GfErrorCode SortCells(const GfDraft *draft, int count, Cell *cells)
{
  double lower[] = {INFINITY, INFINITY}, size = 0;
  for (int c = 0; c < count; c++) {
    GfCall(Orient(draft, draft->cells.items + 6 * c, &cells[c]));
    cells[c].index = c;
  }
  for (int pass = 0; pass < 2; pass++)
    for (int n = 0; n < 6 * count; n++) {
      const double x = draft->points[cells[n / 6].nodes[n % 3]][n % 2];
      if (pass)
        size = fmax(size, x - lower[n % 2]);
      else
        lower[n % 2] = fmin(lower[n % 2], x);
    }
  for (Cell *cell = cells; cell < cells + count; cell++) {
    double place[2] = {0};
    for (int n = 0; n < 6; n++)
      place[n % 2] += (draft->points[cell->nodes[n % 3]][n % 2] - lower[n % 2]) / size * 3.33e8;
    cell->key = HilbertIndex((uint32_t)place[0], (uint32_t)place[1]);
  }
  qsort(cells, count, sizeof(Cell), CompareCells);
  return GF_SUCCESS;
}

// Where the draft's points and cells went, counted from 1; and for each vertex a chain of its edges to higher ones.
typedef struct {
  int *vertices, *cells, *first_edge, *next_edge, *far_end;
} Numbers;

static void ClearNumbers(Numbers *numbers)
{
  int *arrays[] = {numbers->vertices, numbers->cells, numbers->first_edge, numbers->next_edge, numbers->far_end};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
}

static int FindEdge(const Numbers *numbers, int a, int b)
{
  int edge = GfMin(a, b) < 0 ? 0 : numbers->first_edge[GfMin(a, b)];
  while (edge && numbers->far_end[edge] != GfMax(a, b)) edge = numbers->next_edge[edge];
  return edge - 1;
}

static GfErrorCode AddSide(const GfDraft *draft, int middle, int side, Numbers *numbers, GfMesh *mesh)
{
  int *cell = mesh->cells[side / 3];
  const int a = cell[side % 3], b = cell[(side + 1) % 3];
  int edge = FindEdge(numbers, a, b);
  if (edge >= 0) {
    const int other = mesh->sides[edge][0];
    GfCheckArgument(mesh->sides[edge][1] < 0 && mesh->cells[other / 3][other % 3] == b, "cells overlap at %s",
                    GfPointText(2, mesh->points[a]).text);
    mesh->sides[edge][1] = side;
  } else {
    edge = mesh->edge_count++;
    memcpy(mesh->sides[edge], (int[]){side, -1}, sizeof mesh->sides[edge]);
    numbers->far_end[edge + 1] = GfMax(a, b);
    numbers->next_edge[edge + 1] = numbers->first_edge[GfMin(a, b)];
    numbers->first_edge[GfMin(a, b)] = edge + 1;
    for (int c = 0; c < 2; c++)
      mesh->points[mesh->vertex_count + edge][c] =
          middle < 0 ? (mesh->points[a][c] + mesh->points[b][c]) / 2 : draft->points[middle][c];
  }
  cell[3 + side % 3] = mesh->vertex_count + edge;
  return GF_SUCCESS;
}

static GfErrorCode Number(const GfDraft *draft, Numbers *numbers, GfMesh *mesh)
{
  const int count = draft->cells.count / 6;
  GF_FREED Cell *cells = NULL;
  GfCheckArgument(
      count, "the mesh has no triangles or quadrilaterals; in Gmsh, mesh in 2D and give the surfaces a physical group");
  GfAllocate(count, &cells);
  GfCall(SortCells(draft, count, cells));
  GfAllocate(draft->point_count, &numbers->vertices);
  GfAllocate(draft->point_count, &numbers->first_edge);
  GfAllocate(count, &numbers->cells);
  GfAllocate(3 * count + 1, &numbers->next_edge);
  GfAllocate(3 * count + 1, &numbers->far_end);
  GfAllocate(count, &mesh->cells);
  GfAllocate(3 * count, &mesh->sides);
  GfAllocate(draft->point_count + 3 * count, &mesh->points);
  for (int c = 0; c < count; c++) {
    const Cell cell = cells[c];
    if (!mesh->cell_count || CompareCells(&cell, &cells[mesh->cell_count - 1])) cells[mesh->cell_count++] = cell;
    numbers->cells[cell.index] = mesh->cell_count;
    for (int i = 0; i < 3; i++) {
      int *vertex = &numbers->vertices[cell.nodes[i]];
      if (!*vertex) *vertex = ++mesh->vertex_count;
      memcpy(mesh->points[mesh->cells[mesh->cell_count - 1][i] = *vertex - 1], draft->points[cell.nodes[i]],
             sizeof *mesh->points);
    }
  }
  for (int side = 0; side < 3 * mesh->cell_count; side++)
    GfCall(AddSide(draft, cells[side / 3].nodes[3 + side % 3], side, numbers, mesh));
  for (int n = 0; n < 3 * mesh->cell_count; n++) {
    double x[2], jacobian[2][2];
    GfCheckArgument(GfMapPoint(mesh, n / 3, GfNodePlaces[n % 3], x, jacobian) > 0,
                    "the curved cell at %s folds over; refine the mesh there", GfPointText(2, x).text);
  }
  return GF_SUCCESS;
}

// Groups of one name are merged, and those with nothing in the mesh are left out.
static GfErrorCode AddGroup(const struct GfGroup *group, const Numbers *numbers, GfGrid grid)
{
  GfMesh *mesh = grid->mesh;
  const bool is_region = group->dimension == 2;
  GfLabels *labels = is_region ? &grid->regions : &grid->boundaries;
  GfList **lists = is_region ? &mesh->regions : &mesh->boundaries;
  GF_FREED bool *is_member = NULL;
  bool has_members = false;
  char number[24];
  int index = 0;
  GfAllocate(mesh->edge_count, &is_member);
  for (const int *m = group->members.items; m < group->members.items + group->members.count; m += is_region ? 1 : 2) {
    const int item = is_region ? numbers->cells[*m] - 1
                               : FindEdge(numbers, numbers->vertices[m[0]] - 1, numbers->vertices[m[1]] - 1);
    if (item >= 0) has_members = is_member[item] = true;
  }
  if (!has_members) return GF_SUCCESS;
  (void)snprintf(number, sizeof number, "%ld", group->tag);
  const char *name = group->name && group->name[0] ? group->name : number;
  while (index < labels->count && strcmp(labels->items[index].name, name) != 0) index++;
  if (index == labels->count) {
    GfExtend(index, lists);
    ++*(is_region ? &mesh->region_count : &mesh->boundary_count);
    GfCall(GfLabelsAdd(labels, name, group->tag > 0 ? number : NULL));
  }
  GfList *list = *lists + index;
  while (list->count) is_member[list->items[--list->count]] = true;
  for (int item = 0; item < mesh->edge_count; item++)
    if (is_member[item]) GfCall(GfListAppend(list, 1, &item));
  return GF_SUCCESS;
}

// Coordinates count in single precision, so that a mesh that is saved in another form is still the same.
static void Identify(GfGrid grid)
{
  const GfMesh *mesh = grid->mesh;
  uint64_t sum = 0;
  for (int n = 0; n < 6 * mesh->cell_count; n++) {
    const double *x = mesh->points[mesh->cells[n / 6][n % 6]];
    const float point[] = {(float)x[0], (float)x[1]};
    uint64_t bits;
    memcpy(&bits, point, sizeof bits);
    sum = GfMix(sum ^ bits);
  }
  (void)snprintf(grid->mesh_identity, sizeof grid->mesh_identity, "%d cells with the checksum %016llx",
                 mesh->cell_count, (unsigned long long)sum);
}

GfErrorCode GfGridCreateFromDraft(GfContext context, const GfDraft *draft, GfGrid *grid)
{
  GF_RELEASED GfGrid created = NULL;
  GF_SCOPED(ClearNumbers) Numbers numbers = {0};
  GfNew(context, GfGrid, &created);
  created->kind = GF_GRID_TRIANGLES;
  created->dimension = 2;
  created->destroy_mesh = DestroyMesh;
  GfCall(GfAllocateBytes(1, sizeof(GfMesh), &created->mesh));
  GfCall(Number(draft, &numbers, created->mesh));
  for (int g = 0; g < draft->group_count; g++)
    if (draft->groups[g].dimension == 1 || draft->groups[g].dimension == 2)
      GfCall(AddGroup(&draft->groups[g], &numbers, created));
  Identify(created);
  *grid = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfGridCheckMesh(GfGrid grid, const char *function)
{
  GfCall(GfObjectCheck(grid, &GfGridClass, function, "grid"));
  GfCheckArgument(grid->mesh, "%s: the grid is a %s one; pass one of triangles", function, GfGridKindName(grid));
  return GF_SUCCESS;
}
