// What is known of a mode, when two are the same, and the order in which they are wanted.
#include "solve/eigen/modes.h"

// Eigenvalues that agree to this share, or to their noise, are copies of one.
static const double SAME_VALUE = 1e-9;
// A vector is a combination of others if less than this share of it is orthogonal to them.
static const double SAME_VECTOR = 1e-3;
// Parallel vectors are one mode found twice even if their eigenvalues differ by this share, as ill-conditioned ones may.
static const double NEAR_VALUE = 1e-6;
// A zero eigenvalue's terms may all vanish. They are weighed at no less than this share of the slowest row's rate.
static const double LEAST_RATE = 1e-3;
// The same for the noise of an exact Chebyshev pencil, whose slow modes Newton's method finds to their own last digits.
static const double LEAST_EXACT_RATE = 1e-20;
// Series count beside a variable that has none, like a creeping flow beside its interface, until they are below this
// share of it. They are then what Newton's method has left of a fluid at rest.
static const double AT_REST = 1e-40;

GfErrorCode GfModeCreate(const GfProblem *problem, GfComplex value, GfMode *mode)
{
  *mode = (GfMode){value};
  GfAllocate(problem->size, &mode->vector);
  return GF_SUCCESS;
}

void GfModeClear(GfMode *mode)
{
  GfFree(&mode->vector);
}

// Each row counts against its own size at the eigenvalue.
GfErrorCode GfModeMeasure(const GfProblem *problem, GfMode *mode)
{
  enum { RESIDUAL, SLOPE, TERMS, NOISY_TERMS, COUNT };
  const double rate = fmax(cabs(mode->value), LEAST_RATE * problem->slowest);
  const bool is_exact = problem->has_pencil && problem->is_spectral;
  const double noisy_rate = is_exact ? fmax(cabs(mode->value), LEAST_EXACT_RATE * problem->slowest) : rate;
  GF_FREED struct {
    GfComplex sums[2];
    double terms, noisy_terms, size;
  } *rows = NULL;
  GfComplex factors[2][GF_MAX_POWER + 1];
  double squares[COUNT] = {0};
  GfAllocate(problem->size, &rows);
  for (int order = RESIDUAL; order <= SLOPE; order++) GfShiftFactors(mode->value, order, factors[order]);
  GfCall(GfProblemGather(problem, mode->vector));
  for (int k = 0; k <= problem->degree; k++) {
    const double power = pow(rate, k), noisy_power = pow(noisy_rate, k);
    const GfPencilEntry *e = problem->entries + problem->first[k], *end = problem->entries + problem->first[k + 1];
    while (e < end) {
      const PetscInt row = e->row;
      GfComplex sum = 0;
      double terms = 0;
      for (; e < end && e->row == row; e++) {
        const GfComplex term = GfTimes(e->value, problem->slots[e->slot]);
        sum += term;
        terms += GfSquare(term);
      }
      for (int order = RESIDUAL; order <= SLOPE; order++) rows[row].sums[order] += factors[order][k] * sum;
      rows[row].terms += power * power * terms;
      rows[row].noisy_terms += noisy_power * noisy_power * terms;
    }
    for (PetscInt row = 0; row < problem->size; row++) rows[row].size += power * problem->row_sizes[row][k];
  }
  for (PetscInt row = 0; row < problem->size; row++) {
    const double weight = rows[row].size > 0 ? 1 / (rows[row].size * rows[row].size) : 0;
    for (int order = RESIDUAL; order <= SLOPE; order++) squares[order] += weight * GfSquare(rows[row].sums[order]);
    squares[TERMS] += weight * rows[row].terms;
    squares[NOISY_TERMS] += weight * rows[row].noisy_terms;
  }
  GfCall(GfReduce(GfContextOf(problem->op), MPI_SUM, COUNT, squares));
  mode->residual = sqrt(squares[RESIDUAL] / squares[TERMS]);
  // Where Q' x vanishes, as for a rigid motion, the eigenvalue is double and moves by the root of the error.
  double simple = problem->precision * sqrt(squares[NOISY_TERMS] / squares[SLOPE]);
  if (mode->probed_noise > 0) simple = mode->probed_noise;
  mode->noise = fmax(mode->noise, fmin(simple, sqrt(problem->precision) * fmax(rate, problem->mean)));
  return GF_SUCCESS;
}

GfErrorCode GfModeMeasureRoughness(const GfProblem *problem, GfMode *mode)
{
  const int count = problem->shape->count;
  GF_FREED double(*sizes)[2] = NULL; // of each variable's resolved scales, and of its shortest
  double largest = 0;
  GfAllocate(count, &sizes);
  for (int v = 0; v < count; v++) {
    GfField variable = &problem->shape->variables[v];
    GF_NUMBERS(values, variable->size);
    for (PetscInt n = 0; n < variable->size && !variable->space->methods->measure_tail; n++)
      sizes[v][0] = fmax(sizes[v][0], AT_REST / GF_ABSENT * cabs(mode->vector[variable->offset + n]));
    for (int part = 0; part < 2 && variable->space->methods->measure_tail; part++) {
      for (PetscInt n = 0; n < variable->size; n++)
        values[n] = ((const double *)&mode->vector[variable->offset + n])[part];
      GfCall(variable->space->methods->measure_tail(variable->space, values, sizes[v]));
    }
  }
  GfCall(GfReduce(GfContextOf(problem->op), MPI_MAX, 2 * count, sizes[0]));
  for (int v = 0; v < count; v++) largest = fmax(largest, sizes[v][0]);
  mode->roughness = 0;
  for (int v = 0; v < count; v++)
    if (sizes[v][1] > 0 && fmax(sizes[v][0], sizes[v][1]) > GF_ABSENT * largest)
      mode->roughness = fmax(mode->roughness, sizes[v][1] / sizes[v][0]);
  return GF_SUCCESS;
}

static bool AreWithin(double share, const GfMode *a, const GfMode *b)
{
  return cabs(a->value - b->value) <= share * cabs(a->value) + a->noise + b->noise;
}

bool GfAreCopies(const GfMode *a, const GfMode *b)
{
  return AreWithin(SAME_VALUE, a, b);
}

bool GfIsRealMode(const GfProblem *problem, const GfMode *mode)
{
  return problem->is_real && GfAreCopies(mode, &(GfMode){conj(mode->value), .noise = mode->noise});
}

bool GfHasPairs(const GfProblem *problem, GfWish wish)
{
  return problem->is_real && (wish.selection != GF_EIGEN_NEAREST || cimag(wish.target) == 0);
}

GfComplex GfLimitFrequency(const GfProblem *problem, GfWish wish, GfComplex value)
{
  const GfComplex s = problem->growth * GfEigenvalueOf(problem, value);
  if (wish.most_frequency == 0 || wish.selection == GF_EIGEN_NEAREST || fabs(cimag(s)) <= wish.most_frequency)
    return value;
  const double inside = (1 - 1e-12) * wish.most_frequency; // so that round-off does not take it out again
  return GfValueOf(problem, CMPLX(creal(s), copysign(inside, cimag(s))) / problem->growth);
}

double GfRankOf(const GfProblem *problem, GfWish wish, GfComplex value)
{
  if (wish.most_frequency > 0 && GfLimitFrequency(problem, wish, value) != value) return INFINITY;
  if (wish.selection == GF_EIGEN_NEAREST) return cabs(value - wish.target);
  return -creal(value * conj(GfGrowthDirection(problem)));
}

// The vector that gives the inner product with x. Vibrations are orthogonal in their mass, unscaled.
static GfErrorCode Weigh(const GfProblem *problem, const GfComplex *x, GfComplex *weighed)
{
  memcpy(weighed, x, sizeof(GfComplex) * problem->size);
  if (!problem->is_squared) return GF_SUCCESS;
  GfCall(GfProblemApplySlope(problem, 0, false, x, weighed));
  for (PetscInt n = 0; n < problem->size; n++) weighed[n] *= problem->shape->data[n] / problem->row_scales[n];
  return GF_SUCCESS;
}

// Removes from x its part along `other`.
static GfErrorCode Project(const GfProblem *problem, const GfComplex *other, GfComplex *x)
{
  GF_FREED GfComplex *weighed = NULL;
  GfComplex product, square;
  GfAllocate(problem->size, &weighed);
  GfCall(Weigh(problem, other, weighed));
  GfCall(GfProblemDot(problem, weighed, x, &product));
  GfCall(GfProblemDot(problem, weighed, other, &square));
  for (PetscInt n = 0; n < problem->size && square != 0; n++) x[n] -= product / square * other[n];
  return GF_SUCCESS;
}

// Removes from x its parts along the known modes whose eigenvalues are within `share` of the mode's, and tells whether
// anything is left. Those need not be orthogonal, so they are first made so.
static GfErrorCode Separate(const GfProblem *problem, const GfModes *known, const GfMode *mode, double share,
                            GfComplex *x, bool *is_left)
{
  GF_MODES basis = {0};
  GfComplex before, after;
  GfCall(GfProblemDot(problem, x, x, &before));
  for (const GfMode *other = known->items; other < known->items + known->count; other++) {
    GF_MODE copy = {0};
    if (!AreWithin(share, mode, other)) continue;
    GfCall(GfModeCreate(problem, other->value, &copy));
    memcpy(copy.vector, other->vector, sizeof(GfComplex) * problem->size);
    for (int b = 0; b < basis.count; b++)
      if (!GfAreCopies(&basis.items[b], &copy)) GfCall(Project(problem, basis.items[b].vector, copy.vector));
    GfCall(Project(problem, copy.vector, x));
    GfCall(GfModesAppend(&copy, &basis));
  }
  GfCall(GfProblemDot(problem, x, x, &after));
  *is_left = creal(after) > SAME_VECTOR * SAME_VECTOR * creal(before);
  return GF_SUCCESS;
}

// Both parts of a real eigenvalue's vector are modes. The phase that makes the real part longest keeps most digits.
static GfErrorCode MakeReal(const GfProblem *problem, GfComplex *x)
{
  GfComplex sum = 0;
  for (PetscInt n = 0; n < problem->size; n++) sum += x[n] * x[n];
  GfCall(GfReduce(GfContextOf(problem->op), MPI_SUM, 2, (double *)&sum));
  const GfComplex turn = cexp(-I * carg(sum) / 2);
  for (PetscInt n = 0; n < problem->size; n++) x[n] = creal(turn * x[n]);
  return GF_SUCCESS;
}

GfErrorCode GfModeNormalize(const GfProblem *problem, GfWish wish, const GfModes *known, GfMode *mode, bool *is_new)
{
  const bool is_real = GfIsRealMode(problem, mode);
  GF_FREED GfComplex *rest = NULL;
  if (is_real) mode->value = creal(mode->value);
  if (GfHasPairs(problem, wish) && cimag(mode->value) < 0) {
    mode->value = conj(mode->value);
    for (PetscInt n = 0; n < problem->size; n++) mode->vector[n] = conj(mode->vector[n]);
  }
  GfAllocate(problem->size, &rest);
  memcpy(rest, mode->vector, sizeof(GfComplex) * problem->size);
  GfCall(Separate(problem, known, mode, NEAR_VALUE, rest, is_new));
  if (*is_new) GfCall(Separate(problem, known, mode, SAME_VALUE, mode->vector, is_new));
  return is_real ? MakeReal(problem, mode->vector) : GF_SUCCESS;
}

void GfModesTruncate(int count, GfModes *modes)
{
  while (modes->count > count) GfModeClear(&modes->items[--modes->count]);
}

void GfModesClear(GfModes *modes)
{
  GfModesTruncate(0, modes);
  GfFree(&modes->items);
}

GfErrorCode GfModesAppend(GfMode *mode, GfModes *modes)
{
  GfExtend(modes->count, &modes->items);
  modes->items[modes->count++] = *mode;
  mode->vector = NULL;
  return GF_SUCCESS;
}

GfErrorCode GfModesAdmit(const GfProblem *problem, GfWish wish, double most_residual, GfMode *candidate, GfModes *modes)
{
  bool is_new = false;
  GfCall(GfModeMeasure(problem, candidate));
  if (candidate->residual < most_residual) GfCall(GfModeNormalize(problem, wish, modes, candidate, &is_new));
  if (!is_new) return GF_SUCCESS;
  GfCall(GfModesAppend(candidate, modes));
  GfModesSort(problem, wish, modes);
  return GF_SUCCESS;
}

static int CompareRanks(const void *a, const void *b)
{
  const double first = ((const GfMode *)a)->rank, second = ((const GfMode *)b)->rank;
  return (first > second) - (first < second);
}

// Of two different modes whose ranks differ by noise alone, the slower comes first, whatever the round-off.
static bool WinsTie(const GfMode *a, const GfMode *b)
{
  const bool is_tie = fabs(a->rank - b->rank) <= a->noise + b->noise;
  return is_tie && !AreWithin(NEAR_VALUE, a, b) && cabs(a->value) < (1 - NEAR_VALUE) * cabs(b->value);
}

void GfModesSort(const GfProblem *problem, GfWish wish, GfModes *modes)
{
  GfMode *items = modes->items;
  for (int n = 0; n < modes->count; n++) items[n].rank = GfRankOf(problem, wish, items[n].value);
  if (modes->count) qsort(items, modes->count, sizeof(GfMode), CompareRanks);
  for (int n = 1; n < modes->count; n++) {
    const GfMode mode = items[n];
    int place = n;
    for (int before = n - 1; before >= 0 && fabs(mode.rank - items[before].rank) <= mode.noise + items[before].noise;
         before--)
      if (WinsTie(&mode, &items[before])) place = before;
    memmove(items + place + 1, items + place, sizeof(GfMode) * (n - place));
    items[place] = mode;
  }
}
