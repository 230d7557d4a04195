// The constraints of sliding nodes, as rows of their own.
//
// The rows of a node that slides each hold a part of its equation of motion and a part of its constraint. So their time
// derivatives are dependent, but only up to round-off, which gives the constraint a tiny mass of either sign. In a
// pencil of second degree that makes false modes, some growing, no more than 1e8 times faster than the true ones. Here
// the rows are combined so that the constraint has no time derivative at all. It then also replaces the normal motion in
// the other rows' time derivatives, which would chain its infinite eigenvalues together.
#include "solve/eigen/problem.h"

// What is left of a dependent row, in errors of the entries.
static const double DEPENDENT = 64;

typedef struct {
  double stiffnesses[GF_MAX_COMPONENTS], masses[GF_MAX_COMPONENTS]; // by the components of its own node
  double samples[GF_MAX_POWER + 1],
      sizes[GF_MAX_POWER + 1]; // of each term: a random sum of its entries, and their size
  bool is_constraint;
} Row;

// Of an unknown that a constraint gives: for each component of its node, the weight of that in the constraint, and as the
// imaginary part the distance to its column. All zero for any other unknown.
typedef GfComplex Normal[GF_MAX_COMPONENTS];

// A multiple of one row that has been added to another.
typedef struct {
  PetscInt row, source;
  double factor;
} Addition;

// What it takes to go back to the operator's rows. Nothing in it is scaled.
typedef struct GfSliding {
  int addition_count;
  Addition *additions;
  double *stiffnesses; // of each row that gives its own unknown, or else 0
  GfProblem replaced;  // has only the entries in which such unknowns were replaced, and their ghosts
} Sliding;

void GfSlidingDestroy(Sliding **self)
{
  if (!*self) return;
  GfProblemClear(&(*self)->replaced);
  free((*self)->additions);
  free((*self)->stiffnesses);
  GfFree(self);
}

static bool MaySlide(const GfProblem *problem, int variable)
{
  GfOperator op = problem->op;
  return op->leaves[GfLeafOfVariable(op, variable)]->elements && GfVariableOf(op, variable)->order == 2 &&
         problem->shape->variables[variable].space->components > 1;
}

static void ReadRows(const GfProblem *problem, GfField variable, Row rows[])
{
  const int width = variable->space->components;
  for (const GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++) {
    const PetscInt place = e->row - variable->offset;
    if (place < 0 || place >= variable->size) continue;
    const PetscInt component = e->column - (problem->start + e->row - place % width);
    Row *row = &rows[e->row];
    if (e->power != 1 && component >= 0 && component < width)
      (e->power ? row->masses : row->stiffnesses)[component] = creal(e->value);
    row->samples[e->power] += GfNoise(e->column) * creal(e->value);
    row->sizes[e->power] += fabs(creal(e->value));
  }
}

// Gaussian elimination on a node's masses, with complete pivoting. A row that gives no pivot is dependent, and its
// `weights` combine the node's rows into one without mass.
static void Eliminate(int width, double tolerance, Row node[], double weights[][GF_MAX_COMPONENTS], bool is_pivot[])
{
  double first = 0;
  for (int c = 0; c < width; c++) weights[c][c] = 1;
  for (int step = 0; step < width; step++) {
    int row = 0, column = 0;
    double largest = 0;
    for (int n = 0; n < width * width; n++) {
      if (is_pivot[n / width] || fabs(node[n / width].masses[n % width]) <= largest) continue;
      row = n / width;
      column = n % width;
      largest = fabs(node[row].masses[column]);
    }
    first = fmax(first, largest);
    if (largest <= tolerance * first) return;
    is_pivot[row] = true;
    for (int c = 0; c < width; c++) {
      const double factor = node[c].masses[column] / node[row].masses[column];
      for (int d = 0; d < width && !is_pivot[c]; d++) {
        node[c].masses[d] -= factor * node[row].masses[d];
        weights[c][d] -= factor * weights[row][d];
      }
    }
  }
}

// Whether a combination of a node's rows has no time derivative of any unknown.
static bool Cancels(int width, double tolerance, const Row node[], const double weights[])
{
  for (int power = 1; power <= GF_MAX_POWER; power++) {
    double sum = 0, size = 0;
    for (int c = 0; c < width; c++) {
      sum += weights[c] * node[c].samples[power];
      size += node[c].sizes[power];
    }
    if (fabs(sum) > tolerance * size) return false;
  }
  return true;
}

// If the combination is only a multiple of the same combination of the node's unknowns, from `column` on, that multiple.
// Otherwise 0.
static double FindStiffness(int width, double tolerance, const Row node[], const double weights[], int own,
                            PetscInt column)
{
  double stiffness = 0, sum = 0, size = 0;
  for (int c = 0; c < width; c++) stiffness += weights[c] * node[c].stiffnesses[own];
  for (int c = 0; c < width; c++) {
    sum += weights[c] * (node[c].samples[0] - stiffness * GfNoise(column + c));
    size += fabs(weights[c]) * node[c].sizes[0];
  }
  return fabs(sum) <= tolerance * size && fabs(stiffness) > sqrt(tolerance) * size ? stiffness : 0;
}

static GfErrorCode FindConstraints(GfProblem *problem, int width, PetscInt first, Row node[], Normal normals[])
{
  Sliding *sliding = problem->sliding;
  const double tolerance = DEPENDENT * problem->precision;
  double weights[GF_MAX_COMPONENTS][GF_MAX_COMPONENTS] = {{0}};
  bool is_pivot[GF_MAX_COMPONENTS] = {false};
  Eliminate(width, tolerance, node, weights, is_pivot);
  for (int c = 0; c < width; c++) {
    node[c].is_constraint = !is_pivot[c] && Cancels(width, tolerance, node, weights[c]);
    if (!node[c].is_constraint) continue;
    sliding->stiffnesses[first + c] = FindStiffness(width, tolerance, node, weights[c], c, problem->start + first);
    for (int d = 0; d < width; d++) {
      if (sliding->stiffnesses[first + c] != 0) normals[c][d] = CMPLX(weights[c][d], d - c);
      if (d == c || weights[c][d] == 0) continue;
      GfExtend(sliding->addition_count, &sliding->additions);
      sliding->additions[sliding->addition_count++] = (Addition){first + c, first + d, weights[c][d]};
    }
  }
  return GF_SUCCESS;
}

// From this rank's unknowns to its ghosts.
static GfErrorCode ShareNormals(const GfProblem *problem, Normal normals[])
{
  GF_FREED GfComplex *own = NULL;
  GfAllocate(problem->size, &own);
  for (int d = 0; d < GF_MAX_COMPONENTS; d++) {
    for (PetscInt n = 0; n < problem->size; n++) own[n] = normals[n][d];
    GfCall(GfProblemGather(problem, own));
    for (PetscInt n = problem->size; n < problem->size + problem->ghost_count; n++) normals[n][d] = problem->slots[n];
  }
  return GF_SUCCESS;
}

// New entries, or only their number while there is no room for them.
typedef struct {
  GfPencilEntry *entries;
  size_t count, first[GF_MAX_POWER + 2];
} List;

static void Append(GfPencilEntry entry, List *list)
{
  if (list->entries) list->entries[list->count] = entry;
  list->count++;
}

static bool IsGiven(const Normal normal)
{
  for (int d = 0; d < GF_MAX_COMPONENTS; d++)
    if (creal(normal[d]) != 0) return true;
  return false;
}

static void AppendSubstituted(GfPencilEntry e, const Normal normal, List *list)
{
  for (int d = 0; d < GF_MAX_COMPONENTS; d++) {
    const double weight = creal(normal[d]);
    const PetscInt distance = (PetscInt)cimag(normal[d]);
    if (weight != 0 && distance)
      Append((GfPencilEntry){e.row, e.column + distance, 0, e.power, -weight * e.value}, list);
  }
  if (!IsGiven(normal)) Append(e, list);
}

// `starts` has each row's place in the constant term.
static void ListEntries(const GfProblem *problem, const Row rows[], Normal normals[], const size_t starts[], List *list)
{
  const Sliding *sliding = problem->sliding;
  const GfPencilEntry *old = problem->entries;
  list->count = 0;
  for (size_t n = 0; n < problem->first[1]; n++) Append(old[n], list);
  for (int k = 0; k < sliding->addition_count; k++) {
    const Addition *a = &sliding->additions[k];
    for (size_t n = starts[a->source]; n < starts[a->source + 1]; n++)
      Append((GfPencilEntry){a->row, old[n].column, .value = a->factor * old[n].value}, list);
  }
  for (int power = 1; power <= GF_MAX_POWER; power++) {
    list->first[power] = list->count;
    for (size_t n = problem->first[power]; n < problem->first[power + 1]; n++)
      if (!rows[old[n].row].is_constraint) AppendSubstituted(old[n], normals[old[n].slot], list);
  }
  list->first[GF_MAX_POWER + 1] = list->count;
}

// It takes over the problem's ghosts, to which its entries refer.
static GfErrorCode KeepReplaced(const Row rows[], Normal normals[], GfProblem *problem)
{
  GfProblem *replaced = &problem->sliding->replaced;
  *replaced = (GfProblem){
      .size = problem->size, .ghosts = problem->ghosts, .ghost_count = problem->ghost_count, .slots = problem->slots};
  problem->ghosts = NULL;
  problem->slots = NULL;
  for (const GfPencilEntry *e = problem->entries + problem->first[1]; e < problem->entries + problem->count; e++) {
    if (rows[e->row].is_constraint || !IsGiven(normals[e->slot])) continue;
    GfExtend(replaced->count, &replaced->entries);
    replaced->entries[replaced->count++] = *e;
  }
  return GF_SUCCESS;
}

static GfErrorCode Rewrite(const Row rows[], Normal normals[], GfProblem *problem)
{
  GF_FREED size_t *starts = NULL;
  List list = {0};
  GfAllocate(problem->size + 1, &starts);
  for (size_t n = 0; n < problem->first[1]; n++) starts[problem->entries[n].row + 1]++;
  for (PetscInt row = 0; row < problem->size; row++) starts[row + 1] += starts[row];
  ListEntries(problem, rows, normals, starts, &list);
  GfAllocate(list.count, &list.entries);
  ListEntries(problem, rows, normals, starts, &list);
  free(problem->entries);
  problem->entries = list.entries;
  problem->count = list.count;
  memcpy(problem->first, list.first, sizeof list.first);
  return GfProblemFindGhosts(problem);
}

GfErrorCode GfProblemSeparateSliding(GfProblem *problem)
{
  GF_FREED Row *rows = NULL;
  GF_FREED Normal *normals = NULL;
  bool may_slide = false;
  for (int v = 0; v < problem->shape->count && !problem->has_pencil; v++) may_slide |= MaySlide(problem, v);
  if (!may_slide || problem->degree != 2 || problem->is_iterative) return GF_SUCCESS;
  GfAllocate(1, &problem->sliding);
  GfAllocate(problem->size, &problem->sliding->stiffnesses);
  GfAllocate(problem->size, &rows);
  GfAllocate(problem->size + problem->ghost_count, &normals);
  for (int v = 0; v < problem->shape->count; v++) {
    GfField variable = &problem->shape->variables[v];
    const int width = variable->space->components;
    if (!MaySlide(problem, v)) continue;
    ReadRows(problem, variable, rows);
    for (PetscInt first = variable->offset; first < variable->offset + variable->size; first += width)
      GfCall(FindConstraints(problem, width, first, rows + first, normals + first));
  }
  GfCall(ShareNormals(problem, normals));
  GfCall(KeepReplaced(rows, normals, problem));
  return Rewrite(rows, normals, problem);
}

// To replace an unknown was to subtract a multiple of its constraint's row.
GfErrorCode GfProblemRestoreRows(const GfProblem *problem, GfComplex lambda, GfComplex *left)
{
  const Sliding *sliding = problem->sliding;
  const double *scales = problem->row_scales;
  GF_FREED GfComplex *sums = NULL;
  GfComplex powers[GF_MAX_POWER + 1];
  if (!sliding) return GF_SUCCESS;
  const GfProblem *replaced = &sliding->replaced;
  GfAllocate(problem->size, &sums);
  GfShiftFactors(conj(lambda), 0, powers);
  memset(replaced->slots, 0, sizeof(GfComplex) * (replaced->size + replaced->ghost_count));
  for (size_t n = 0; n < replaced->count; n++) {
    const GfPencilEntry *e = &replaced->entries[n];
    replaced->slots[e->slot] += powers[e->power] * e->value * scales[e->row] * left[e->row];
  }
  GfCall(GfProblemScatter(replaced, sums));
  for (PetscInt n = 0; n < problem->size; n++)
    if (sliding->stiffnesses[n] != 0) left[n] -= sums[n] / (sliding->stiffnesses[n] * scales[n]);
  for (int n = 0; n < sliding->addition_count; n++) {
    const Addition *a = &sliding->additions[n];
    left[a->source] += a->factor * scales[a->row] / scales[a->source] * left[a->row];
  }
  return GF_SUCCESS;
}
