// Small problems, in LAPACK's complex arithmetic. The first rank finds the results, so that all have the same.
//
// The pencil is inverted about a shift, and reduced to the rows in which the eigenvalue appears, which rids it of most
// of its infinite eigenvalues. The QR algorithm on its companion matrix gives all the others, and Newton's method then
// polishes those that are wanted (Ruhe, SIAM J. Numer. Anal. 10, 1973).
#include "core/log.h"
#include "solve/eigen/lapack.h"
#include "solve/eigen/modes.h"

// An eigenvalue this many times further from the shift than the nearest is an infinite one, blurred by round-off.
static const double HORIZON = 1e10;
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

// c = factor a b, all by columns.
static void Multiply(Int m, Int n, Int k, GfComplex factor, const GfComplex *a, const GfComplex *b, GfComplex *c,
                     Int ldc)
{
  zgemm_("N", "N", &m, &n, &k, &factor, a, &m, b, &k, &(GfComplex){0}, c, &ldc, 1, 1);
}

// Solves with the pencil at `shift`.
static GfErrorCode Solve(const GfProblem *problem, GfComplex shift, Int count, GfComplex *columns)
{
  const Int n = problem->total;
  GF_FREED GfComplex *matrix = NULL;
  GF_FREED Int *pivots = NULL;
  GfComplex factors[GF_MAX_POWER + 1];
  Int info;
  GfShiftFactors(shift, 0, factors);
  GfAllocate((size_t)n * n, &matrix);
  GfAllocate(n, &pivots);
  for (const GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++)
    matrix[problem->start + e->row + (size_t)n * e->column] += e->power ? factors[e->power] * e->value : e->value;
  GfCall(Share(problem, (size_t)n * n, matrix));
  if (!GfContextOf(problem->op)->rank) {
    zgetrf_(&n, &n, matrix, &n, pivots, &info);
    for (size_t i = 0; i < (size_t)n && info; i++)
      if (matrix[i + n * i] == 0) matrix[i + n * i] = TINY_PIVOT;
    zgetrs_("N", &n, &count, matrix, &n, pivots, columns, &n, &info, 1);
  }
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
    GF_FREED GfComplex *term = NULL;
    GfComplex factors[GF_MAX_POWER + 1];
    GfShiftFactors(shift, k, factors);
    GfAllocate(r * n, &term);
    for (const GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++)
      if (e->power >= k)
        term[(size_t)numbers[problem->start + e->row] - 1 + (size_t)r * e->column] += factors[e->power] * e->value;
    GfCall(Share(problem, r * n, term));
    Multiply(r, r, (Int)n, -1, term, basis, companion + m * r * (k - 1), (Int)m);
  }
  for (size_t i = r; i < m; i++) companion[i + m * (i - r)] = 1;
  return GF_SUCCESS;
}

// Among the slower eigenvalues, but off the axes and on the unstable side, where none is likely to be hit.
static GfComplex ChooseShift(const GfProblem *problem, GfComplex target)
{
  const double slow = problem->has_pencil ? problem->slowest : problem->mean / 100;
  return target + fmax(slow, cabs(target) / 10) * (0.83 + 0.37 * I) * GfGrowthDirection(problem);
}

static GfErrorCode CallLapack(const char *name, Int m, GfComplex *matrix, GfComplex *values, GfComplex *vectors)
{
  const Int work_size = 64 * m + 1;
  GF_FREED GfComplex *work = NULL;
  GF_NUMBERS(real_work, 2 * m);
  double sum = 0;
  Int info;
  GfAllocate(work_size, &work);
  for (size_t i = 0; i < (size_t)m * m; i++) sum += fabs(creal(matrix[i]));
  GfRequire(isfinite(sum), GF_ERROR_MODEL,
            "the eigenproblem of the %s operator is singular; check its boundary conditions", name);
  zgeev_("N", "V", &m, matrix, &m, values, NULL, &m, vectors, &m, work, &work_size, real_work, &info, 1, 1);
  GfRequire(!info, GF_ERROR_NOT_CONVERGED, "LAPACK did not find the eigenvalues of the %s operator", name);
  return GF_SUCCESS;
}

static GfErrorCode Diagonalize(const GfProblem *problem, Int m, GfComplex *matrix, GfComplex *values,
                               GfComplex *vectors)
{
  GfContext context = GfContextOf(problem->op);
  GfCall(GfAgree(context, context->rank ? GF_SUCCESS : CallLapack(problem->op->name, m, matrix, values, vectors)));
  GfCall(ShareFirst(problem, m, values));
  return ShareFirst(problem, (size_t)m * m, vectors);
}

GfErrorCode GfDenseSolve(const GfProblem *problem, GfComplex target, GfModes *modes)
{
  GF_LOGGED("GfEigenDense");
  const GfComplex shift = ChooseShift(problem, target);
  const Int n = problem->total;
  GF_FREED GfComplex *basis = NULL, *companion = NULL, *vectors = NULL, *values = NULL, *work = NULL;
  GF_FREED double *numbers = NULL;
  Int r = 0;
  GfAllocate(n, &numbers);
  GfCall(NumberRows(problem, numbers, &r));
  const Int m = r * problem->degree;
  GfAllocate((size_t)n * r, &basis);
  GfAllocate((size_t)m * m, &companion);
  GfAllocate((size_t)m * m, &vectors);
  GfAllocate(m, &values);
  GfAllocate(n, &work);
  for (Int row = 0; row < n; row++)
    if (numbers[row] > 0) basis[row + n * ((size_t)numbers[row] - 1)] = 1;
  GfCall(Solve(problem, shift, r, basis));
  GfCall(BuildCompanion(problem, shift, numbers, r, basis, companion));
  GfCall(Diagonalize(problem, m, companion, values, vectors));
  double largest = 0;
  for (Int k = 0; k < m; k++) largest = fmax(largest, cabs(values[k]));
  for (Int k = 0; k < m; k++) {
    GF_MODE mode = {0};
    if (cabs(values[k]) <= largest / HORIZON) continue;
    GfCall(GfModeCreate(problem, shift + 1 / values[k], &mode));
    mode.noise = ROUND_OFF * largest / GfSquare(values[k]);
    Multiply(n, 1, r, 1, basis, vectors + (size_t)m * k, work, n);
    memcpy(mode.vector, work + problem->start, sizeof(GfComplex) * problem->size);
    GfCall(GfModesAppend(&mode, modes));
  }
  return GF_SUCCESS;
}

GfErrorCode GfDenseRefine(const GfProblem *problem, int iterations, GfMode *mode)
{
  GF_LOGGED("GfEigenRefine");
  GF_FREED GfComplex *whole = NULL;
  GfAllocate(problem->total, &whole);
  GfComplex *x = mode->vector, *y = whole + problem->start;
  for (int iteration = 0; iteration < iterations; iteration++) {
    GfComplex square, product;
    memset(whole, 0, sizeof(GfComplex) * problem->total);
    GfCall(GfProblemApplySlope(problem, mode->value, false, x, y));
    GfCall(Share(problem, problem->total, whole));
    GfCall(Solve(problem, mode->value, 1, whole));
    GfCall(GfProblemDot(problem, x, x, &square));
    GfCall(GfProblemDot(problem, x, y, &product));
    const GfComplex change = square / product;
    if (!isfinite(cabs(change))) break;
    mode->value -= change;
    for (PetscInt n = 0; n < problem->size && iterations > 1; n++) x[n] = change * y[n];
    if (iteration && cabs(change) < LAST_STEP * cabs(mode->value)) break;
  }
  return GfModeMeasure(problem, mode);
}
