// Small problems, whole on every rank, in LAPACK's complex arithmetic.
#include "solve/eigen/problem.h"
#include <petscblaslapack.h>

// A real PETSc declares none of the complex routines. The trailing arguments are the lengths of Fortran's strings.
typedef PetscBLASInt Int;
void zgetrf_(const Int *m, const Int *n, GfComplex *a, const Int *lda, Int *pivots, Int *info);
void zgetrs_(const char *form, const Int *n, const Int *count, const GfComplex *a, const Int *lda, const Int *pivots,
             GfComplex *b, const Int *ldb, Int *info, size_t);
void zgemm_(const char *form_a, const char *form_b, const Int *m, const Int *n, const Int *k, const GfComplex *alpha,
            const GfComplex *a, const Int *lda, const GfComplex *b, const Int *ldb, const GfComplex *beta, GfComplex *c,
            const Int *ldc, size_t, size_t);
void zgeev_(const char *left, const char *right, const Int *n, GfComplex *a, const Int *lda, GfComplex *values,
            GfComplex *vl, const Int *ldvl, GfComplex *vr, const Int *ldvr, GfComplex *work, const Int *work_size,
            double *real_work, Int *info, size_t, size_t);

static GfErrorCode Share(const GfProblem *problem, size_t count, GfComplex *values)
{
  return GfReduce(GfContextOf(problem->op), MPI_SUM, (int)(2 * count), (double *)values);
}

// c = factor a b, all by columns.
static void Multiply(Int m, Int n, Int k, GfComplex factor, const GfComplex *a, const GfComplex *b, GfComplex *c,
                     Int ldc)
{
  zgemm_("N", "N", &m, &n, &k, &factor, a, &m, b, &k, &(GfComplex){0}, c, &ldc, 1, 1);
}

// Solves with the pencil at `shift`. A pivot of zero, as at an exact eigenvalue, is made tiny.
static GfErrorCode Solve(const GfProblem *problem, GfComplex shift, Int count, GfComplex *columns)
{
  const Int n = problem->total;
  GF_FREED GfComplex *matrix = NULL;
  GF_FREED Int *pivots = NULL;
  Int info;
  GfAllocate((size_t)n * n, &matrix);
  GfAllocate(n, &pivots);
  for (const GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++)
    matrix[problem->start + e->row + (size_t)n * e->column] += e->power ? GfShiftedValue(e, shift, 0) : e->value;
  GfCall(Share(problem, (size_t)n * n, matrix));
  zgetrf_(&n, &n, matrix, &n, pivots, &info);
  for (size_t i = 0; i < (size_t)n && info; i++)
    if (matrix[i + n * i] == 0) matrix[i + n * i] = 1e-30;
  zgetrs_("N", &n, &count, matrix, &n, pivots, columns, &n, &info, 1);
  return GF_SUCCESS;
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
    GfAllocate(r * n, &term);
    for (const GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++)
      if (e->power >= k)
        term[(size_t)numbers[problem->start + e->row] - 1 + (size_t)r * e->column] += GfShiftedValue(e, shift, k);
    GfCall(Share(problem, r * n, term));
    Multiply(r, r, (Int)n, -1, term, basis, companion + m * r * (k - 1), (Int)m);
  }
  for (size_t i = r; i < m; i++) companion[i + m * (i - r)] = 1;
  return GF_SUCCESS;
}

GfErrorCode GfDenseSolve(const GfProblem *problem, GfComplex target, GfModes *modes)
{
  // Off the axes and on the unstable side, where an eigenvalue is unlikely.
  const GfComplex shift = target + fmax(problem->typical, 0.1 * cabs(target)) * (0.83 + 0.37 * I) *
                                       conj(problem->growth) / cabs(problem->growth);
  const Int n = problem->total;
  GF_FREED GfComplex *basis = NULL, *companion = NULL, *vectors = NULL, *values = NULL, *work = NULL;
  GF_FREED double *numbers = NULL, *real_work = NULL;
  Int r = 0, info;
  GfAllocate(n, &numbers);
  GfCall(NumberRows(problem, numbers, &r));
  const Int m = r * problem->degree, work_size = 64 * m + n;
  GfAllocate((size_t)n * r, &basis);
  GfAllocate((size_t)m * m, &companion);
  GfAllocate((size_t)m * m, &vectors);
  GfAllocate(m, &values);
  GfAllocate(work_size, &work);
  GfAllocate(2 * m, &real_work);
  for (Int row = 0; row < n; row++)
    if (numbers[row] > 0) basis[row + n * ((size_t)numbers[row] - 1)] = 1;
  GfCall(Solve(problem, shift, r, basis));
  GfCall(BuildCompanion(problem, shift, numbers, r, basis, companion));
  double largest = 0;
  for (size_t i = 0; i < (size_t)m * m; i++) largest += fabs(creal(companion[i]));
  GfRequire(isfinite(largest), GF_ERROR_MODEL,
            "the eigenproblem of the %s operator is singular; check its boundary conditions", problem->op->name);
  zgeev_("N", "V", &m, companion, &m, values, NULL, &m, vectors, &m, work, &work_size, real_work, &info, 1, 1);
  GfRequire(!info, GF_ERROR_NOT_CONVERGED, "LAPACK did not find the eigenvalues of the %s operator", problem->op->name);
  largest = 0;
  for (Int k = 0; k < m; k++) largest = fmax(largest, cabs(values[k]));
  for (Int k = 0; k < m; k++) {
    GfMode *mode;
    if (cabs(values[k]) <= 1e-10 * largest) continue; // infinite
    GfCall(GfModesAdd(problem, shift + 1 / values[k], modes, &mode));
    Multiply(n, 1, r, 1, basis, vectors + (size_t)m * k, work, n);
    memcpy(mode->vector, work + problem->start, sizeof(GfComplex) * problem->size);
  }
  return GF_SUCCESS;
}

// The coefficient of mu^power in the pencil at lambda + mu, times a whole vector.
static GfErrorCode Apply(const GfProblem *problem, GfComplex lambda, int power, const GfComplex *x, GfComplex *y)
{
  memset(y, 0, sizeof(GfComplex) * problem->total);
  for (const GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++)
    if (e->power >= power) y[problem->start + e->row] += GfShiftedValue(e, lambda, power) * x[e->column];
  return Share(problem, problem->total, y);
}

static GfComplex Dot(PetscInt count, const GfComplex *a, const GfComplex *b)
{
  GfComplex sum = 0;
  for (PetscInt n = 0; n < count; n++) sum += conj(a[n]) * b[n];
  return sum;
}

GfErrorCode GfDenseRefine(const GfProblem *problem, int iterations, GfMode *mode)
{
  const PetscInt n = problem->total;
  GF_FREED GfComplex *x = NULL, *y = NULL;
  GfAllocate(n, &x);
  GfAllocate(n, &y);
  memcpy(x + problem->start, mode->vector, sizeof(GfComplex) * problem->size);
  GfCall(Share(problem, n, x));
  for (int iteration = 0; iteration < iterations; iteration++) {
    GfCall(Apply(problem, mode->value, 1, x, y));
    GfCall(Solve(problem, mode->value, 1, y));
    const GfComplex change = Dot(n, x, x) / Dot(n, x, y);
    if (!isfinite(cabs(change))) break;
    mode->value -= change;
    for (PetscInt i = 0; i < n && iterations > 1; i++) x[i] = change * y[i];
    if (iteration && cabs(change) < 1e-7 * cabs(mode->value)) break;
  }
  memcpy(mode->vector, x + problem->start, sizeof(GfComplex) * problem->size);
  GfCall(Apply(problem, mode->value, 0, x, y));
  double size = 0;
  for (const GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++) {
    const GfComplex term = GfShiftedValue(e, mode->value, 0) * x[e->column];
    size += creal(conj(term) * term);
  }
  GfCall(GfReduce(GfContextOf(problem->op), MPI_SUM, 1, &size));
  mode->residual = size > 0 ? sqrt(creal(Dot(n, y, y)) / size) : 0;
  return GF_SUCCESS;
}
