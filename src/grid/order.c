// The order of a mesh's cells, which depends on their geometry alone. It runs along a Hilbert curve, so neighbours are
// near in memory and any run of cells is compact. Files rest on this order, so it must not change.
#include "grid/draft.h"

static uint64_t HilbertIndexInPlane(uint32_t x, uint32_t y)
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

// Skilling (2004), Programming the Hilbert curve, AIP Conf. Proc. 707, 381.
static uint64_t HilbertIndexInSpace(uint32_t x[3])
{
  const uint32_t top = 1U << 20;
  uint64_t gray = 0, index = 0;
  for (uint32_t size = top; size > 1; size /= 2)
    for (int a = 0; a < 3; a++) {
      const bool is_upper = x[a] & size;
      const uint32_t exchanged = is_upper ? 0 : (x[0] ^ x[a]) & (size - 1);
      x[0] ^= is_upper ? size - 1 : exchanged;
      x[a] ^= exchanged;
    }
  for (uint32_t size = top; size; size /= 2)
    for (int a = 0; a < 3; a++) gray = 2 * gray + ((x[a] & size) != 0);
  for (; gray; gray /= 2) index ^= gray;
  return index;
}

static bool IsLeftOf(const double a[3], const double b[3])
{
  for (int axis = 0; axis < 3; axis++)
    if (a[axis] != b[axis]) return a[axis] < b[axis];
  return false;
}

static void Permute(const GfSimplex *simplex, const int order[], GfDraftCell *cell)
{
  const GfDraftCell old = *cell;
  int middles[GF_MOST_CORNERS][GF_MOST_CORNERS] = {{0}};
  for (int node = simplex->corners; node < simplex->nodes; node++) {
    const int *ends = GfEdgeEnds[node - simplex->corners];
    middles[ends[0]][ends[1]] = middles[ends[1]][ends[0]] = node;
  }
  for (int i = 0; i < simplex->corners; i++) {
    cell->ids[i] = old.ids[order[i]];
    memcpy(cell->points[i], old.points[order[i]], sizeof(GfPoint));
  }
  for (int node = simplex->corners; node < simplex->nodes; node++) {
    const int *ends = GfEdgeEnds[node - simplex->corners];
    memcpy(cell->points[node], old.points[middles[order[ends[0]]][order[ends[1]]]], sizeof(GfPoint));
  }
}

// The corners go from left to right, but for the last two, which make the volume positive. So a repeated cell is the
// same again.
static GfErrorCode Orient(const GfSimplex *simplex, GfDraftCell *cell)
{
  static const double FLAT = 1e-13; // of the longest edge, to the power of the dimension
  const int last = simplex->corners - 1;
  int order[] = {0, 1, 2, 3};
  double edges[3][3] = {[2][2] = 1}, inverse[3][3], longest = 0;
  for (int i = 1; i <= last; i++)
    for (int j = i; j > 0 && IsLeftOf(cell->points[i], cell->points[order[j - 1]]); j--) {
      order[j] = order[j - 1];
      order[j - 1] = i;
    }
  for (int i = 0; i < last; i++) {
    for (int a = 0; a < simplex->dimension; a++)
      edges[i][a] = cell->points[order[i + 1]][a] - cell->points[order[0]][a];
    longest = fmax(longest, sqrt(GfDot(edges[i], edges[i])));
  }
  const double volume = GfInvert(edges, inverse);
  GfCheckArgument(isfinite(volume) && fabs(volume) > FLAT * pow(longest, last),
                  "the cell at %s has zero %s or a coordinate that is not finite",
                  GfPointText(simplex->dimension, cell->points[0]).text, last == 2 ? "area" : "volume");
  if (volume < 0) memcpy(order + last - 1, (int[]){order[last], order[last - 1]}, 2 * sizeof(int));
  Permute(simplex, order, cell);
  return GF_SUCCESS;
}

static GfErrorCode CheckCell(const GfSimplex *simplex, const GfShapes corners[], GfDraftCell *cell)
{
  for (int i = 0; i < simplex->corners; i++) {
    GfCheckArgument(GfMapAt(simplex, &corners[i], cell->points).determinant > 0,
                    "the curved cell at %s folds over; refine the mesh there",
                    GfPointText(simplex->dimension, cell->points[i]).text);
    for (int j = 0; j < i; j++)
      GfCheckArgument(cell->ids[i] != cell->ids[j], "the cell at %s has one point at two corners",
                      GfPointText(simplex->dimension, cell->points[i]).text);
  }
  return GF_SUCCESS;
}

static GfErrorCode OrientAll(GfDraft *draft)
{
  const GfSimplex *simplex = GfSimplexOf(draft->dimension);
  GfDraftCell *cells = draft->cells.items;
  GfShapes corners[GF_MOST_CORNERS];
  for (int i = 0; i < simplex->corners; i++) corners[i] = GfShapesAt(simplex, 2, simplex->places[i]);
  for (int c = 0; c < draft->cells.count; c++) {
    GfCall(Orient(simplex, &cells[c]));
    GfCall(CheckCell(simplex, corners, &cells[c]));
  }
  return GF_SUCCESS;
}

static GfErrorCode FindKeys(GfContext context, GfDraft *draft)
{
  // What each corner adds to a coordinate on the curve's lattice, at most.
  const double reach = draft->dimension == 2 ? 3.33e8 : 5.24e5;
  GfDraftCell *cells = draft->cells.items;
  double box[2][3] = {{INFINITY, INFINITY, INFINITY}, {INFINITY, INFINITY, INFINITY}}; // lower, and minus upper
  double size = 0;
  for (int c = 0; c < draft->cells.count; c++)
    for (int i = 0; i <= draft->dimension; i++)
      for (int a = 0; a < 3; a++) {
        box[0][a] = fmin(box[0][a], cells[c].points[i][a]);
        box[1][a] = fmin(box[1][a], -cells[c].points[i][a]);
      }
  GfCall(GfReduce(context, MPI_MIN, 6, (double *)box));
  for (int a = 0; a < 3; a++) size = fmax(size, -box[1][a] - box[0][a]);
  for (int c = 0; c < draft->cells.count; c++) {
    uint32_t lattice[3];
    for (int a = 0; a < 3; a++) {
      double place = 0;
      for (int i = 0; i <= draft->dimension; i++) place += (cells[c].points[i][a] - box[0][a]) / size * reach;
      lattice[a] = (uint32_t)place;
    }
    cells[c].key = draft->dimension == 2 ? HilbertIndexInPlane(lattice[0], lattice[1]) : HilbertIndexInSpace(lattice);
  }
  return GF_SUCCESS;
}

static int CompareCells(const void *first, const void *second)
{
  const GfDraftCell *a = first, *b = second;
  if (a->key != b->key) return a->key > b->key ? 1 : -1;
  for (int i = 0; i < GF_MOST_CORNERS; i++)
    if (a->ids[i] != b->ids[i]) return a->ids[i] > b->ids[i] ? 1 : -1;
  return 0;
}

static int CompareKeys(const void *first, const void *second)
{
  const uint64_t *a = first, *b = second;
  return (*a > *b) - (*a < *b);
}

// Gives each rank a stretch of the curve, which a sample of the keys makes about equal.
static GfErrorCode ShareOutRoughly(GfContext context, GfRecords *cells)
{
  enum { SAMPLES_A_RANK = 32 };
  GF_RECORDS(samples, uint64_t);
  GF_FREED int *destinations = NULL;
  const GfDraftCell *items = cells->items;
  double total = cells->count;
  GfCall(GfReduce(context, MPI_SUM, 1, &total));
  const uint64_t rarity = 1 + (uint64_t)(total / context->size / SAMPLES_A_RANK);
  for (int c = 0; c < cells->count; c++)
    if (GfMix(items[c].key) % rarity == 0) GfCall(GfRecordsAppend(&samples, &items[c].key));
  GfCall(GfRecordsGather(context, &samples));
  GfRecordsSort(&samples, CompareKeys);
  GfAllocate(cells->count, &destinations);
  for (int c = 0; c < cells->count; c++) {
    const int64_t below = GfRecordsSearch(&samples, &items[c].key, CompareKeys);
    destinations[c] = (int)(below * context->size / (samples.count + 1));
  }
  return GfRecordsRoute(context, destinations, cells);
}

static void DropRepeats(GfRecords *cells)
{
  GfDraftCell *items = cells->items;
  int kept = 0;
  for (int c = 0; c < cells->count; c++)
    if (!kept || CompareCells(&items[c], &items[kept - 1])) items[kept++] = items[c];
  cells->count = kept;
}

static GfErrorCode NumberAndBalance(GfContext context, int dimension, GfRecords *cells, PetscInt *total)
{
  GF_FREED int *destinations = NULL;
  GfDraftCell *items = cells->items;
  int64_t count = cells->count, end, all;
  GfMpi(MPI_Scan(&count, &end, 1, MPI_INT64_T, MPI_SUM, context->comm));
  GfMpi(MPI_Allreduce(&count, &all, 1, MPI_INT64_T, MPI_SUM, context->comm));
  GfCheckArgument(all, "the mesh has no triangles or quadrilaterals, and no solid cells; in Gmsh, mesh the surfaces or "
                       "the volumes and give them a physical group");
  GfCall(GfCheckMeshSize(context, dimension, (double)all));
  GfAllocate(count, &destinations);
  for (int c = 0; c < count; c++) {
    items[c].key = end - count + c;
    destinations[c] = (int)(((int64_t)(items[c].key + 1) * context->size - 1) / all);
  }
  *total = (PetscInt)all;
  return GfRecordsRoute(context, destinations, cells);
}

GfErrorCode GfDraftOrder(GfContext context, GfDraft *draft, PetscInt *total)
{
  GfCall(GfAgree(context, OrientAll(draft)));
  GfCall(FindKeys(context, draft));
  GfCall(ShareOutRoughly(context, &draft->cells));
  GfRecordsSort(&draft->cells, CompareCells);
  DropRepeats(&draft->cells);
  return NumberAndBalance(context, draft->dimension, &draft->cells, total);
}

// Coordinates count in single precision, so that a mesh that is saved in another form is still the same.
GfErrorCode GfDraftSum(GfContext context, const GfDraft *draft, uint64_t *sum)
{
  const GfDraftCell *cells = draft->cells.items;
  const int rank = context->rank, last = context->size - 1;
  *sum = 0;
  if (rank > 0) GfMpi(MPI_Recv(sum, 1, MPI_UINT64_T, rank - 1, 0, context->comm, MPI_STATUS_IGNORE));
  for (int c = 0; c < draft->cells.count; c++)
    for (int i = 0; i < GfSimplexOf(draft->dimension)->nodes; i++) {
      const double *x = cells[c].points[i];
      const float point[] = {(float)x[0], (float)x[1], (float)x[2], 0};
      uint64_t bits[2];
      memcpy(bits, point, sizeof bits);
      for (int word = 0; word < draft->dimension - 1; word++) *sum = GfMix(*sum ^ bits[word]);
    }
  if (rank < last) GfMpi(MPI_Send(sum, 1, MPI_UINT64_T, rank + 1, 0, context->comm));
  GfMpi(MPI_Bcast(sum, 1, MPI_UINT64_T, last, context->comm));
  return GF_SUCCESS;
}
