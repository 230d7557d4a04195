// Small problems, in LAPACK's complex arithmetic. The first rank finds the results, so that all have the same.
//
// The pencil is inverted about a shift, and reduced to the rows in which the eigenvalue appears, which rids it of most
// of its infinite eigenvalues. The QR algorithm on its companion matrix gives all the others, and Newton's method then
// polishes those that are wanted (Ruhe, SIAM J. Numer. Anal. 10, 1973).
#include "core/log.h"
#include "solve/eigen/modes.h"
#include "solve/eigen/qr.h"

// An eigenvalue this many times further from the shift than the nearest is an infinite one, blurred by round-off.
static const double HORIZON = 1e10;
// Where only the first modes are wanted: the further ones that get a vector, not counting those that are so much faster
// than the nearest.
enum { SPARE_CANDIDATES = 6 };
static const double VERY_FAST = 1e4;
// Newton's method converges quadratically, so a relative step of this size leaves round-off.
static const double LAST_STEP = 1e-7;
// Of the inverted eigenvalues, against the largest.
static const double ROUND_OFF = 64 * DBL_EPSILON;
// Stands in for a pivot of zero, as at an exact eigenvalue. The rows are scaled to 1.
static const double TINY_PIVOT = 1e-30;

static GfErrorCode Share(const GfProblem *problem, size_t count, GfComplex *values)
{
  return GfReduce(GfContextOf(problem->op), MPI_SUM, (int)(2 * count), (double *)values);
}

static GfErrorCode ShareFirst(const GfProblem *problem, size_t count, GfComplex *values)
{
  return GfShareFirst(GfContextOf(problem->op), sizeof(GfComplex) * count, values);
}

// The pencil at a shift. The first rank has its factors.
typedef struct {
  GfComplex *matrix;
  Int *pivots;
} Factors;

static void ClearFactors(Factors *factors)
{
  free(factors->matrix);
  free(factors->pivots);
}

static GfErrorCode Factor(const GfProblem *problem, GfComplex shift, Factors *factors)
{
  const Int n = problem->total;
  GfComplex powers[GF_MAX_POWER + 1];
  Int info;
  GfShiftFactors(shift, 0, powers);
  GfAllocate((size_t)n * n, &factors->matrix);
  GfAllocate(n, &factors->pivots);
  GfComplex *matrix = factors->matrix;
  for (const GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++)
    matrix[problem->start + e->row + (size_t)n * e->column] += GfTimes(powers[e->power], e->value);
  GfCall(Share(problem, (size_t)n * n, matrix));
  if (GfContextOf(problem->op)->rank) return GF_SUCCESS;
  zgetrf_(&n, &n, matrix, &n, factors->pivots, &info);
  for (size_t i = 0; i < (size_t)n && info; i++)
    if (matrix[i + n * i] == 0) matrix[i + n * i] = TINY_PIVOT;
  return GF_SUCCESS;
}

static GfErrorCode Solve(const GfProblem *problem, const Factors *factors, Int count, GfComplex *columns)
{
  const Int n = problem->total;
  if (!GfContextOf(problem->op)->rank)
    zgetrs_("N", &n, &count, factors->matrix, &n, factors->pivots, columns, &n, &(Int){0}, 1);
  return ShareFirst(problem, (size_t)n * count, columns);
}

// Numbers from 1 the rows in which the eigenvalue appears. The constraints get 0.
static GfErrorCode NumberRows(const GfProblem *problem, double *numbers, Int *count)
{
  for (const GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++)
    if (e->power) numbers[problem->start + e->row] = 1;
  GfCall(GfReduce(GfContextOf(problem->op), MPI_MAX, problem->total, numbers));
  for (PetscInt row = 0; row < problem->total; row++)
    if (numbers[row] > 0) numbers[row] = ++*count;
  return GF_SUCCESS;
}

// Its eigenvalues are 1/(lambda - shift). The columns of `basis` meet the constraints.
static GfErrorCode BuildCompanion(const GfProblem *problem, GfComplex shift, const double *numbers, Int r,
                                  const GfComplex *basis, GfComplex *companion)
{
  const size_t n = problem->total, m = (size_t)r * problem->degree;
  for (int k = 1; k <= problem->degree; k++) {
    GfComplex factors[GF_MAX_POWER + 1];
    GfShiftFactors(shift, k, factors);
    for (size_t j = 0; j < (size_t)r; j++) {
      GfComplex *column = companion + m * (r * (k - 1) + j);
      for (const GfPencilEntry *e = problem->entries + problem->first[k]; e < problem->entries + problem->count; e++)
        column[(size_t)numbers[problem->start + e->row] - 1] -=
            GfTimes(GfTimes(factors[e->power], e->value), basis[e->column + n * j]);
    }
  }
  GfCall(Share(problem, m * m, companion));
  for (size_t i = r; i < m; i++) companion[i + m * (i - r)] = 1;
  return GF_SUCCESS;
}

// Among the slower eigenvalues, but off the axes and on the unstable side, where none is likely to be hit.
GfComplex GfDenseShift(const GfProblem *problem, GfComplex target)
{
  const double slow = problem->has_pencil ? problem->slowest : problem->mean / 100;
  return target + fmax(slow, cabs(target) / 10) * (0.83 + 0.37 * I) * GfGrowthDirection(problem);
}

void GfInvertedClear(GfInverted *inverted)
{
  GfFree(&inverted->basis);
  GfFree(&inverted->companion);
}

GfErrorCode GfDenseInvert(const GfProblem *problem, GfComplex shift, GfInverted *inverted)
{
  const size_t n = problem->total;
  GF_SCOPED(ClearFactors) Factors factors = {0};
  GF_NUMBERS(numbers, n);
  double sum = 0;
  Int r = 0;
  GfCall(NumberRows(problem, numbers, &r));
  const size_t m = (size_t)r * problem->degree;
  *inverted = (GfInverted){(int)r, (int)m};
  GfAllocate(n * r, &inverted->basis);
  GfAllocate(m * m, &inverted->companion);
  for (size_t row = 0; row < n; row++)
    if (numbers[row] > 0) inverted->basis[row + n * ((size_t)numbers[row] - 1)] = 1;
  GfCall(Factor(problem, shift, &factors));
  GfCall(Solve(problem, &factors, r, inverted->basis));
  GfCall(BuildCompanion(problem, shift, numbers, r, inverted->basis, inverted->companion));
  for (size_t i = 0; i < m * m; i++) sum += fabs(creal(inverted->companion[i]));
  GfRequire(isfinite(sum), GF_ERROR_MODEL,
            "the eigenproblem of the %s operator is singular; check its boundary conditions", problem->op->name);
  return GF_SUCCESS;
}

// The candidates that are worth a vector.
typedef struct {
  const GfProblem *problem;
  GfWish wish;
  GfComplex shift;
} Shortlist;

// The best few, and all the very fast ones that outrank those, which may be artefacts. Copies need the full method.
static bool Choose(int count, const GfComplex values[], bool is_chosen[], void *user)
{
  const Shortlist *list = user;
  double ranks[count], order[count], largest = 0;
  PetscInt slow = 0;
  for (int k = 0; k < count; k++) largest = fmax(largest, cabs(values[k]));
  for (int k = 0; k < count; k++) {
    ranks[k] = cabs(values[k]) > largest / HORIZON ? GfRankOf(list->problem, list->wish, list->shift + 1 / values[k])
                                                   : INFINITY;
    if (cabs(values[k]) > largest / VERY_FAST) order[slow++] = ranks[k];
  }
  const int kept = 2 * list->wish.count + SPARE_CANDIDATES;
  if (slow <= kept || GfPetscTry(PetscSortReal(slow, order))) return false;
  for (int k = 0; k < count; k++) is_chosen[k] = ranks[k] <= order[kept - 1];
  for (int k = 0; k < count; k++)
    for (int other = 0; other < k && is_chosen[k] && cabs(values[k]) > largest / VERY_FAST; other++)
      if (cabs(values[k] - values[other]) < LAST_STEP * cabs(values[k])) return false;
  return true;
}

GfErrorCode GfDenseSolve(const GfProblem *problem, GfWish wish, bool is_brief, GfModes *modes)
{
  GF_LOGGED("GfEigenDense");
  GfContext context = GfContextOf(problem->op);
  Shortlist list = {problem, wish, GfDenseShift(problem, wish.selection == GF_EIGEN_NEAREST ? wish.target : 0)};
  GF_SCOPED(GfInvertedClear) GfInverted inverted = {0};
  GF_FREED GfComplex *vectors = NULL, *values = NULL, *work = NULL;
  double largest = 0;
  int count = 0;
  GfCall(GfDenseInvert(problem, list.shift, &inverted));
  const Int n = problem->total, m = inverted.order;
  GfAllocate((size_t)m * m, &vectors);
  GfAllocate(m, &values);
  GfAllocate(n, &work);
  GfCall(GfAgree(context, context->rank ? GF_SUCCESS
                                        : GfDiagonalize(m, inverted.companion, is_brief ? Choose : NULL, &list, &count,
                                                        values, vectors)));
  GfCall(GfShareFirst(context, sizeof count, &count));
  GfCall(ShareFirst(problem, m, values));
  GfCall(ShareFirst(problem, (size_t)m * count, vectors));
  for (Int k = 0; k < m; k++) largest = fmax(largest, cabs(values[k]));
  for (Int k = 0; k < count; k++) {
    GF_MODE mode = {0};
    if (cabs(values[k]) <= largest / HORIZON) continue;
    GfCall(GfModeCreate(problem, list.shift + 1 / values[k], &mode));
    mode.noise = ROUND_OFF * largest / GfSquare(values[k]);
    zgemv_("N", &n, &(Int){inverted.rank}, &(GfComplex){1}, inverted.basis, &n, vectors + (size_t)m * k, &(Int){1},
           &(GfComplex){0}, work, &(Int){1}, 1);
    memcpy(mode.vector, work + problem->start, sizeof(GfComplex) * problem->size);
    GfCall(GfModesAppend(&mode, modes));
  }
  return GF_SUCCESS;
}

// One step of inverse iteration from the mode's vector. `change` is the factors' shift less the eigenvalue.
static GfErrorCode Iterate(const GfProblem *problem, const Factors *factors, bool moves_vector, GfMode *mode,
                           GfComplex *change)
{
  GF_FREED GfComplex *whole = NULL;
  GfComplex square, product;
  GfAllocate(problem->total, &whole);
  GfComplex *x = mode->vector, *y = whole + problem->start;
  GfCall(GfProblemApplySlope(problem, mode->value, false, x, y));
  GfCall(Share(problem, problem->total, whole));
  GfCall(Solve(problem, factors, 1, whole));
  GfCall(GfProblemDot(problem, x, x, &square));
  GfCall(GfProblemDot(problem, x, y, &product));
  *change = square / product;
  for (PetscInt n = 0; n < problem->size && moves_vector && isfinite(cabs(*change)); n++) x[n] = *change * y[n];
  return GF_SUCCESS;
}

GfErrorCode GfDenseRefine(const GfProblem *problem, int iterations, GfMode *mode)
{
  GF_LOGGED("GfEigenRefine");
  for (int iteration = 0; iteration < iterations; iteration++) {
    GF_SCOPED(ClearFactors) Factors factors = {0};
    GfComplex change;
    GfCall(Factor(problem, mode->value, &factors));
    GfCall(Iterate(problem, &factors, iterations > 1, mode, &change));
    if (!isfinite(cabs(change))) break;
    mode->value -= change;
    if (iteration && cabs(change) < LAST_STEP * cabs(mode->value)) break;
  }
  return GfModeMeasure(problem, mode);
}

GfErrorCode GfDenseFindNear(const GfProblem *problem, GfMode *mode)
{
  GF_LOGGED("GfEigenRefine");
  enum { STEPS = 5 };
  GF_SCOPED(ClearFactors) Factors factors = {0};
  GfComplex change = 0, before = 0;
  GfCall(GfModeCreate(problem, mode->value, mode));
  for (PetscInt n = 0; n < problem->size; n++) mode->vector[n] = GfNoise(problem->start + n);
  GfCall(Factor(problem, mode->value, &factors));
  for (int step = 0; step < STEPS; step++) {
    before = change;
    GfCall(Iterate(problem, &factors, true, mode, &change));
  }
  mode->value -= change;
  mode->noise = cabs(change - before);
  return GfModeMeasure(problem, mode);
}
