// The numerical factorisation, front by front.
#include "linear/fronts.h"
#include <petscblaslapack.h>

// A multiplier beyond this would cost too many digits.
static const double GREATEST_MULTIPLIER = 1e5;

// What a front leaves to its parent: a square on the stack. Its first unknowns are the pivots that it has put off.
typedef struct {
  int parent, size, delayed;
  size_t first_index, first_value;
} Remainder;

// An array that grows.
typedef struct {
  void *items;
  size_t room;
} Store;

typedef struct {
  const GfFrontTree *tree;
  const PetscInt *starts, *columns;
  const double *entries, *weights;
  int *places; // of each unknown in the present front, plus one

  int pivots, size;
  Store unknowns, square, panel, exchanges, runs; // of the present front

  int depth;
  Remainder *remainders;
  Store stack_indices, stack_values;
  Store indices, triangles[2]; // of the factors
  size_t index_count;
} Work;

static void ClearWork(Work *work)
{
  void *arrays[] = {work->places,        work->remainders,          work->unknowns.items,
                    work->square.items,  work->panel.items,         work->exchanges.items,
                    work->runs.items,    work->stack_indices.items, work->stack_values.items,
                    work->indices.items, work->triangles[0].items,  work->triangles[1].items};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
}

void GfFactorsClear(GfFactors *factors)
{
  void *arrays[] = {factors->fronts,       factors->indices,    factors->triangles[0],
                    factors->triangles[1], factors->singles[0], factors->singles[1]};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
  *factors = (GfFactors){0};
}

static GfErrorCode Reserve(Store *store, size_t count, size_t size)
{
  if (store->items && count <= store->room) return GF_SUCCESS;
  const size_t room = GfMax(count, store->room + store->room / 2) + 1;
  void *items = realloc(store->items, room * size);
  GfRequire(items, GF_ERROR_SIZE, "the factors of a matrix exceed the memory; use fewer cells");
  *store = (Store){items, room};
  return GF_SUCCESS;
}

// The children's remainders are the top of the stack.
static int FindFirstChild(const Work *work, int front)
{
  int first = work->depth;
  while (first > 0 && work->remainders[first - 1].parent == front) first--;
  return first;
}

static GfErrorCode OpenFront(Work *work, int front, int first_child)
{
  const GfFrontTree *tree = work->tree;
  const int own = (int)(tree->pivot_starts[front + 1] - tree->pivot_starts[front]);
  const int border = (int)(tree->border_starts[front + 1] - tree->border_starts[front]);
  work->pivots = own;
  for (int c = first_child; c < work->depth; c++) work->pivots += work->remainders[c].delayed;
  work->size = work->pivots + border;
  GfCall(Reserve(&work->unknowns, work->size, sizeof(PetscInt)));
  GfCall(Reserve(&work->runs, work->size, sizeof(GfRun)));
  GfCall(Reserve(&work->square, (size_t)work->size * work->size, sizeof(double)));
  PetscInt *unknowns = work->unknowns.items, *next = unknowns + own;
  memcpy(unknowns, tree->pivots + tree->pivot_starts[front], sizeof(PetscInt) * own);
  for (const Remainder *child = work->remainders + first_child; child < work->remainders + work->depth; child++) {
    memcpy(next, (PetscInt *)work->stack_indices.items + child->first_index, sizeof(PetscInt) * child->delayed);
    next += child->delayed;
  }
  memcpy(next, tree->borders + tree->border_starts[front], sizeof(PetscInt) * border);
  for (int i = 0; i < work->size; i++) work->places[unknowns[i]] = i + 1;
  memset(work->square.items, 0, sizeof(double) * work->size * work->size);
  return GF_SUCCESS;
}

// The rows and the columns of the front's own pivots, but for what earlier fronts have taken.
static void AddEntries(const Work *work, int own)
{
  const PetscInt *unknowns = work->unknowns.items;
  const size_t size = work->size;
  double *square = work->square.items;
  for (int i = 0; i < own; i++)
    for (PetscInt k = work->starts[unknowns[i]]; k < work->starts[unknowns[i] + 1]; k++) {
      const int j = work->places[work->columns[k]] - 1;
      if (j < 0 || (j >= own && j < work->pivots)) continue;
      square[j * size + i] = work->weights[unknowns[i]] * work->entries[k];
      if (j >= own) square[i * size + j] = work->weights[work->columns[k]] * work->entries[work->tree->mirrors[k]];
    }
}

// Neighbours in a remainder mostly stay neighbours, so it is added in runs.
static void AddRemainder(const Work *work, const Remainder *child)
{
  const PetscInt *unknowns = (const PetscInt *)work->stack_indices.items + child->first_index;
  const double *values = (const double *)work->stack_values.items + child->first_value;
  GfRun *runs = work->runs.items;
  int count = 0;
  for (int i = 0; i < child->size; i++) {
    const int place = work->places[unknowns[i]] - 1;
    if (!count || runs[count - 1].first + runs[count - 1].length != place) runs[count++] = (GfRun){place};
    runs[count - 1].length++;
  }
  GfAddRuns(count, runs, values, work->size, work->square.items);
}

// Factors a copy of the pivots' columns. The square is only changed if they will do.
static GfErrorCode EliminatePivots(Work *work, bool *is_done)
{
  const PetscBLASInt size = work->size, pivots = work->pivots, border = size - pivots;
  const double one = 1, minus_one = -1;
  PetscBLASInt info;
  GfCall(Reserve(&work->panel, (size_t)size * pivots, sizeof(double)));
  GfCall(Reserve(&work->exchanges, pivots, sizeof(PetscBLASInt)));
  double *panel = work->panel.items, *right = (double *)work->square.items + (size_t)size * pivots;
  PetscBLASInt *exchanges = work->exchanges.items;
  memcpy(panel, work->square.items, sizeof(double) * size * pivots);
  LAPACKgetrf_(&pivots, &pivots, panel, &size, exchanges, &info);
  *is_done = info == 0;
  if (!*is_done || !border) return GF_SUCCESS;
  BLAStrsm_("R", "U", "N", "N", &border, &pivots, &one, panel, &size, panel + pivots, &size);
  for (size_t j = 0; j < (size_t)pivots; j++)
    for (int i = pivots; i < size; i++) *is_done &= fabs(panel[j * size + i]) <= GREATEST_MULTIPLIER;
  if (!*is_done) return GF_SUCCESS;
  for (int i = 0; i < pivots; i++)
    for (size_t j = 0; j < (size_t)border && exchanges[i] - 1 != i; j++) {
      const double entry = right[j * size + i];
      right[j * size + i] = right[j * size + exchanges[i] - 1];
      right[j * size + exchanges[i] - 1] = entry;
    }
  BLAStrsm_("L", "L", "N", "U", &pivots, &border, &one, panel, &size, right, &size);
  BLASgemm_("N", "N", &border, &border, &pivots, &minus_one, panel + pivots, &size, right, &size, &one, right + pivots,
            &size);
  return GF_SUCCESS;
}

static void CopyIndices(const Work *work, const GfFront *front, PetscInt *indices)
{
  const PetscBLASInt *exchanges = work->exchanges.items;
  memcpy(indices, work->unknowns.items, sizeof(PetscInt) * front->pivots);
  memcpy(indices + front->pivots, work->unknowns.items, sizeof(PetscInt) * work->size);
  for (int i = 0; i < front->pivots; i++) {
    const PetscInt row = indices[i];
    indices[i] = indices[exchanges[i] - 1];
    indices[exchanges[i] - 1] = row;
  }
}

static void CopyValues(const Work *work, double *lower, double *upper)
{
  const size_t size = work->size, pivots = work->pivots, padded = GfPadded(work->size);
  const double *panel = work->panel.items, *square = work->square.items;
  for (size_t j = 0; j < pivots; j++) {
    const size_t first = GfStripOf((int)j);
    for (size_t i = first; i <= j; i++) lower[i - first] = upper[i - first] = 0;
    memcpy(lower + j + 1 - first, panel + j * size + j + 1, sizeof(double) * (size - j - 1));
    upper[j - first] = 1 / panel[j * size + j];
    for (size_t i = j + 1; i < pivots; i++) upper[i - first] = panel[i * size + j];
    for (size_t i = pivots; i < size; i++) upper[i - first] = square[i * size + j];
    for (size_t i = size; i < padded; i++) lower[i - first] = upper[i - first] = 0;
    lower += padded - first;
    upper += padded - first;
  }
}

static size_t CountValues(int pivots, int size)
{
  size_t count = 0;
  for (int j = 0; j < pivots; j++) count += GfPadded(size) - GfStripOf(j);
  return count;
}

static GfErrorCode KeepFront(Work *work, GfFactors *factors)
{
  const size_t first_value = factors->value_count;
  GfFront *front = &factors->fronts[factors->count++];
  *front = (GfFront){work->pivots, work->size, work->index_count};
  work->index_count += work->pivots + work->size;
  factors->value_count += CountValues(work->pivots, work->size);
  factors->widest = GfMax(factors->widest, work->size);
  GfCall(Reserve(&work->indices, work->index_count, sizeof(PetscInt)));
  for (int t = 0; t < 2; t++) GfCall(Reserve(&work->triangles[t], factors->value_count, sizeof(double)));
  CopyIndices(work, front, (PetscInt *)work->indices.items + front->first_index);
  CopyValues(work, (double *)work->triangles[0].items + first_value, (double *)work->triangles[1].items + first_value);
  return GF_SUCCESS;
}

static GfErrorCode PushRemainder(Work *work, int parent, int eliminated)
{
  const Remainder *below = work->depth ? &work->remainders[work->depth - 1] : &(Remainder){0};
  const size_t size = work->size - eliminated;
  const Remainder top = {parent, (int)size, work->pivots - eliminated, below->first_index + below->size,
                         below->first_value + (size_t)below->size * below->size};
  GfCall(Reserve(&work->stack_indices, top.first_index + size, sizeof(PetscInt)));
  GfCall(Reserve(&work->stack_values, top.first_value + size * size, sizeof(double)));
  memcpy((PetscInt *)work->stack_indices.items + top.first_index, (PetscInt *)work->unknowns.items + eliminated,
         sizeof(PetscInt) * size);
  for (size_t j = 0; j < size; j++)
    memcpy((double *)work->stack_values.items + top.first_value + j * size,
           (double *)work->square.items + (j + eliminated) * work->size + eliminated, sizeof(double) * size);
  work->remainders[work->depth++] = top;
  return GF_SUCCESS;
}

// `is_regular` is cleared if the pivots cannot be put off any further.
static GfErrorCode FactorFront(Work *work, int front, GfFactors *factors, bool *is_regular)
{
  enum { MOST_DELAYED = 1000 };
  const GfFrontTree *tree = work->tree;
  const int first_child = FindFirstChild(work, front), parent = tree->parents[front];
  bool is_done;
  GfCall(OpenFront(work, front, first_child));
  AddEntries(work, (int)(tree->pivot_starts[front + 1] - tree->pivot_starts[front]));
  while (work->depth > first_child) AddRemainder(work, &work->remainders[--work->depth]);
  for (int i = 0; i < work->size; i++) work->places[((PetscInt *)work->unknowns.items)[i]] = 0;
  GfCall(EliminatePivots(work, &is_done));
  if (is_done) GfCall(KeepFront(work, factors));
  *is_regular = is_done || (parent >= 0 && work->pivots <= MOST_DELAYED);
  return parent < 0 ? GF_SUCCESS : PushRemainder(work, parent, is_done ? work->pivots : 0);
}

// Empties the factors, and moves their room to the work.
static GfErrorCode TakeRoom(size_t room, GfFactors *factors, Work *work)
{
  if (factors->room < room) GfFactorsClear(factors);
  GfFree(&factors->fronts);
  GfFree(&factors->indices);
  for (int t = 0; t < 2; t++) {
    if (!factors->triangles[t]) GfAllocate(room, &factors->triangles[t]);
    work->triangles[t] = (Store){factors->triangles[t], GfMax(factors->room, room)};
    factors->triangles[t] = NULL;
  }
  *factors = (GfFactors){.singles = {factors->singles[0], factors->singles[1]}};
  return GF_SUCCESS;
}

static GfErrorCode FactorAll(Work *work, GfFactors *factors, bool *is_regular)
{
  const GfFrontTree *tree = work->tree;
  size_t expected = 0;
  for (int f = 0; f < tree->count; f++) {
    const int pivots = (int)(tree->pivot_starts[f + 1] - tree->pivot_starts[f]);
    expected += CountValues(pivots, pivots + (int)(tree->border_starts[f + 1] - tree->border_starts[f]));
  }
  GfCall(TakeRoom(expected + expected / 16, factors, work));
  const size_t room = work->triangles[0].room;
  GfAllocate(tree->size, &work->places);
  GfAllocate(tree->count, &work->remainders);
  GfAllocate(tree->count, &factors->fronts);
  *is_regular = tree->mirrors != NULL;
  for (int f = 0; f < tree->count && *is_regular; f++) GfCall(FactorFront(work, f, factors, is_regular));
  factors->indices = work->indices.items;
  factors->room = work->triangles[0].room;
  for (int t = 0; t < 2 && factors->room != room; t++) GfFree(&factors->singles[t]);
  for (int t = 0; t < 2; t++) factors->triangles[t] = work->triangles[t].items;
  work->indices.items = work->triangles[0].items = work->triangles[1].items = NULL;
  return GF_SUCCESS;
}

GfErrorCode GfFactorFronts(const GfFrontTree *tree, Mat matrix, const double weights[], GfFactors *factors,
                           bool *is_regular)
{
  GF_SCOPED(ClearWork) Work work = {tree, .weights = weights};
  PetscInt size;
  PetscBool has_rows;
  GfPetsc(MatGetRowIJ(matrix, 0, PETSC_FALSE, PETSC_FALSE, &size, &work.starts, &work.columns, &has_rows));
  GfPetsc(MatSeqAIJGetArrayRead(matrix, &work.entries));
  const GfErrorCode code = FactorAll(&work, factors, is_regular);
  GfPetsc(MatSeqAIJRestoreArrayRead(matrix, &work.entries));
  GfPetsc(MatRestoreRowIJ(matrix, 0, PETSC_FALSE, PETSC_FALSE, &size, &work.starts, &work.columns, &has_rows));
  return code;
}
