// Arnoldi's method on the pencil's companion form, inverted about a shift: an operator T with the eigenvalues
// theta = 1/(lambda - shift). See Saad, Numerical Methods for Large Eigenvalue Problems (2011), chapters 6 and 9.
// Unknowns without a time derivative, such as pressures, follow from the others and are left out of the vectors.
//
// A sweep also shows where eigenvalues are not. Its vectors are v_j = p_j(T) v_0, for polynomials p_j that the
// Hessenberg matrix defines. If y is a left eigenvector of length 1, then y^H v_j = p_j(theta) y^H v_0, and Bessel's
// inequality gives
//
//     |y^H v_0|^2 sum_j |p_j(theta)|^2 <= 1.
//
// For a random v_0 in n dimensions, |y^H v_0| is below RISK/sqrt(n) with a probability of about RISK. So no eigenvalue
// lies where the sum exceeds n/RISK^2, however far from normal T is. This test needs the Hessenberg matrix and complex
// arithmetic, neither of which SLEPc offers on a real PETSc.
#include "solve/eigen/arnoldi.h"
#include "core/log.h"
#include "solve/eigen/lapack.h"

static const double RISK = 1e-4;
// A vector that orthogonalisation shrinks to this share was in the span of the basis.
static const double BREAKDOWN = 1e-13;
// The same for a mode, which is less accurate.
static const double DEPENDENT = 1e-6;
// Of the Hessenberg matrix and its eigenvalues, against its largest entry.
static const double ROUND_OFF = 16 * DBL_EPSILON;

void GfSweepClear(GfSweep *sweep)
{
  GfFree(&sweep->hessenberg);
  GfFree(&sweep->estimates);
}

void GfArnoldiClear(GfArnoldi *arnoldi)
{
  GfSweepClear(&arnoldi->sweep);
  GfFree(&arnoldi->places);
  GfFree(&arnoldi->basis);
  GfFree(&arnoldi->coordinates);
  GfFree(&arnoldi->work);
}

static GfComplex *Column(const GfSweep *sweep, int j)
{
  return sweep->hessenberg + (size_t)j * (sweep->room + 1);
}

// The next value of the recurrence that the polynomials obey. For their derivatives, `source` is p_j.
static GfComplex Recur(const GfSweep *sweep, int j, GfComplex theta, const GfComplex *p, GfComplex source)
{
  const GfComplex *h = Column(sweep, j);
  GfComplex next = theta * p[j] + source;
  for (int i = 0; i <= j; i++) next -= h[i] * p[i];
  return next / creal(h[j + 1]);
}

// The dip at an eigenvalue narrows as the sweep converges, soon beyond the accuracy to which that is known. Hence the
// radius, over which each polynomial is taken to fall as its derivative says.
double GfSweepEvidence(const GfSweep *sweep, GfComplex point, double radius)
{
  if (!sweep->length || point == sweep->shift) return 1;
  const GfComplex theta = 1 / (point - sweep->shift);
  const double enough = sweep->dimension / (RISK * RISK), reach = radius * GfSquare(theta);
  GfComplex p[sweep->length + 1], slopes[sweep->length + 1];
  double sum = 1;
  p[0] = 1;
  slopes[0] = 0;
  for (int j = 0; j < sweep->length && sum < enough; j++) {
    p[j + 1] = Recur(sweep, j, theta, p, 0);
    if (radius > 0) slopes[j + 1] = Recur(sweep, j, theta, slopes, p[j]);
    sum += radius > 0 ? pow(fmax(0, cabs(p[j + 1]) - reach * cabs(slopes[j + 1])), 2) : GfSquare(p[j + 1]);
  }
  return fmin(sum / enough, 1);
}

static double *Vector(const GfArnoldi *arnoldi, int index)
{
  return arnoldi->basis + (size_t)index * arnoldi->size * arnoldi->shifted->width;
}

static GfComplex Get(const GfArnoldi *arnoldi, const double *vector, PetscInt n)
{
  return arnoldi->shifted->width == 1 ? vector[n] : CMPLX(vector[2 * n], vector[2 * n + 1]);
}

// In real arithmetic, the real part.
static void Put(const GfArnoldi *arnoldi, GfComplex value, double *vector, PetscInt n)
{
  vector[(size_t)arnoldi->shifted->width * n] = creal(value);
  if (arnoldi->shifted->width == 2) vector[2 * n + 1] = cimag(value);
}

// y += factor V x, or with the conjugate transpose, for the first `count` vectors V of the basis.
static void AddProduct(const GfArnoldi *arnoldi, bool is_adjoint, Int count, double factor, const double *x, double *y)
{
  const Int size = arnoldi->size, one = 1;
  if (!size || !count) return;
  if (arnoldi->shifted->width == 1)
    BLASgemv_(is_adjoint ? "T" : "N", &size, &count, &factor, arnoldi->basis, &size, x, &one, &(double){1}, y, &one);
  else
    zgemv_(is_adjoint ? "C" : "N", &size, &count, &(GfComplex){factor}, (const GfComplex *)arnoldi->basis, &size,
           (const GfComplex *)x, &one, &(GfComplex){1}, (GfComplex *)y, &one, 1);
}

static GfErrorCode Norm(const GfArnoldi *arnoldi, const double *vector, double *norm)
{
  double square = 0;
  for (PetscInt n = 0; n < arnoldi->size * arnoldi->shifted->width; n++) square += vector[n] * vector[n];
  GfCall(GfReduce(GfContextOf(arnoldi->shifted->problem->op), MPI_SUM, 1, &square));
  GfRequire(isfinite(square), GF_ERROR_MODEL,
            "the eigenproblem of the %s operator is singular; check its boundary conditions",
            arnoldi->shifted->problem->op->name);
  *norm = sqrt(square);
  return GF_SUCCESS;
}

// Makes a vector of the basis orthonormal to those before it, by Gram and Schmidt's method done twice. `share` is what
// was left of it. `column`, unless NULL, receives its parts along the sweep's vectors, itself included.
static GfErrorCode Orthonormalize(const GfArnoldi *arnoldi, int index, GfComplex *column, double *share)
{
  const int width = arnoldi->shifted->width;
  double *vector = Vector(arnoldi, index), removed = 0, after;
  for (int pass = 0; pass < 2; pass++) {
    GF_FREED double *parts = NULL;
    GfAllocate(width * index, &parts);
    AddProduct(arnoldi, true, index, 1, vector, parts);
    GfCall(GfReduce(GfContextOf(arnoldi->shifted->problem->op), MPI_SUM, width * index, parts));
    AddProduct(arnoldi, false, index, -1, parts, vector);
    for (int i = 0; i < width * index; i++) removed += parts[i] * parts[i];
    for (int i = arnoldi->deflated; i < index && column; i++) column[i - arnoldi->deflated] += Get(arnoldi, parts, i);
  }
  GfCall(Norm(arnoldi, vector, &after));
  const double before = sqrt(removed + after * after);
  *share = after > 0 ? after / before : 0;
  for (PetscInt n = 0; n < arnoldi->size * width && after > 0; n++) vector[n] *= 1 / after;
  if (column) column[index - arnoldi->deflated] = fmax(after, fmax(DBL_EPSILON * DBL_EPSILON * before, DBL_MIN));
  return GF_SUCCESS;
}

// Block k has the unknowns whose columns are not empty in all terms above A_k.
static GfErrorCode ListUnknowns(GfArnoldi *arnoldi)
{
  const GfProblem *problem = arnoldi->shifted->problem;
  GfAllocate((size_t)problem->size * problem->degree, &arnoldi->places);
  for (int k = 0; k < problem->degree; k++) {
    memset(problem->slots, 0, sizeof(GfComplex) * (problem->size + problem->ghost_count));
    for (size_t n = problem->first[k + 1]; n < problem->count; n++) problem->slots[problem->entries[n].slot] = 1;
    GfCall(GfProblemScatter(problem, arnoldi->work));
    for (PetscInt n = 0; n < problem->size; n++)
      if (arnoldi->work[n] != 0) arnoldi->places[arnoldi->size++] = n;
    arnoldi->starts[k + 1] = arnoldi->size;
  }
  arnoldi->sweep.dimension = arnoldi->size;
  return GfReduce(GfContextOf(problem->op), MPI_SUM, 1, &arnoldi->sweep.dimension);
}

static GfErrorCode Prepare(const GfShifted *shifted, int room, int most_deflated, GfArnoldi *arnoldi)
{
  const GfProblem *problem = shifted->problem;
  *arnoldi = (GfArnoldi){shifted, {shifted->shift, .room = room}};
  arnoldi->unit = fmin(fmax(cabs(shifted->shift), sqrt(DBL_EPSILON) * problem->slowest), problem->fastest);
  GfAllocate((size_t)problem->size * (problem->degree + 1), &arnoldi->work);
  GfCall(ListUnknowns(arnoldi));
  GfAllocate((size_t)(most_deflated + room + 1) * arnoldi->size * shifted->width, &arnoldi->basis);
  GfAllocate((size_t)room * (room + 1), &arnoldi->sweep.hessenberg);
  return GF_SUCCESS;
}

// `factor` times a mode, in companion form.
static void PutMode(const GfArnoldi *arnoldi, const GfMode *mode, GfComplex factor, double *vector)
{
  for (int k = 0; k < arnoldi->shifted->problem->degree; k++) {
    for (PetscInt n = arnoldi->starts[k]; n < arnoldi->starts[k + 1]; n++)
      Put(arnoldi, factor * mode->vector[arnoldi->places[n]], vector, n);
    factor *= mode->value / arnoldi->unit;
  }
}

// In real arithmetic a complex mode goes with its conjugate, as two vectors.
static GfErrorCode Deflate(GfArnoldi *arnoldi, const GfMode *mode)
{
  const int parts = arnoldi->shifted->width == 1 && cimag(mode->value) != 0 ? 2 : 1;
  for (int part = 0; part < parts; part++) {
    double share;
    PutMode(arnoldi, mode, part ? I : 1, Vector(arnoldi, arnoldi->deflated));
    GfCall(Orthonormalize(arnoldi, arnoldi->deflated, NULL, &share));
    arnoldi->deflated += share > DEPENDENT;
  }
  return GF_SUCCESS;
}

GfErrorCode GfArnoldiStart(const GfShifted *shifted, int room, const GfModes *deflated, int seed, GfArnoldi *arnoldi)
{
  const int count = deflated ? deflated->count : 0;
  const uint64_t stream = GfMix(GfMix(seed + 1) + (uint64_t)shifted->problem->start);
  double share;
  GfCall(Prepare(shifted, room, 2 * count, arnoldi));
  for (int n = 0; n < count; n++) GfCall(Deflate(arnoldi, &deflated->items[n]));
  double *vector = Vector(arnoldi, arnoldi->deflated);
  for (PetscInt n = 0; n < arnoldi->size * shifted->width; n++)
    vector[n] = (double)(GfMix(stream + n) >> 11) * 0x1p-52 - 1;
  GfCall(Orthonormalize(arnoldi, arnoldi->deflated, NULL, &share));
  arnoldi->has_ended = share <= BREAKDOWN;
  return GF_SUCCESS;
}

GfErrorCode GfArnoldiStartFrom(const GfShifted *shifted, int room, const GfMode *mode, GfArnoldi *arnoldi)
{
  double share;
  GfCall(Prepare(shifted, room, 0, arnoldi));
  PutMode(arnoldi, mode, 1, arnoldi->basis);
  GfCall(Orthonormalize(arnoldi, 0, NULL, &share));
  arnoldi->has_ended = share == 0;
  return GF_SUCCESS;
}

// With t_0 = 0 and t_(k+1) = shift t_k + unit^k z_k, the first block of T z is x = -Q(shift)^-1 sum A_k t_k, and block k
// is (shift^k x + t_k)/unit^k. All of x is left at the start of the work space. `image` may be NULL.
static GfErrorCode Apply(const GfArnoldi *arnoldi, const double *z, double *image)
{
  const GfProblem *problem = arnoldi->shifted->problem;
  const GfComplex shift = arnoldi->sweep.shift;
  const size_t size = problem->size;
  GfComplex *x = arnoldi->work; // which is t_0 too, while it is zero
  memset(x, 0, sizeof(GfComplex) * size);
  for (int k = 0; k < problem->degree; k++) {
    GfComplex *t = x + (k + 1) * size;
    const double unit = pow(arnoldi->unit, k);
    for (size_t n = 0; n < size; n++) t[n] = shift * x[k * size + n];
    for (PetscInt n = arnoldi->starts[k]; n < arnoldi->starts[k + 1]; n++)
      t[arnoldi->places[n]] += unit * Get(arnoldi, z, n);
  }
  for (int k = 1; k <= problem->degree; k++) GfCall(GfProblemAddTerm(problem, k, -1, x + k * size, x));
  GfCall(GfShiftedSolve(arnoldi->shifted, x));
  GfComplex power = 1;
  for (int k = 0; k < problem->degree && image; k++, power *= shift) {
    const double factor = pow(arnoldi->unit, -k);
    for (PetscInt n = arnoldi->starts[k]; n < arnoldi->starts[k + 1]; n++) {
      const PetscInt place = arnoldi->places[n];
      Put(arnoldi, k ? factor * (power * x[place] + x[k * size + place]) : x[place], image, n);
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfArnoldiStep(GfArnoldi *arnoldi)
{
  GF_LOGGED("GfEigenArnoldi");
  GfSweep *sweep = &arnoldi->sweep;
  const int index = arnoldi->deflated + sweep->length;
  double share;
  GfCall(Apply(arnoldi, Vector(arnoldi, index), Vector(arnoldi, index + 1)));
  GfCall(Orthonormalize(arnoldi, index + 1, Column(sweep, sweep->length++), &share));
  arnoldi->has_ended = share <= BREAKDOWN || sweep->length == sweep->room || index + 1 >= sweep->dimension;
  return GF_SUCCESS;
}

// The eigenvalues of the Hessenberg matrix, then its left vectors, then its right ones. One rank finds them, so that
// all take the same decisions.
static GfErrorCode Diagonalize(const GfArnoldi *arnoldi, GfComplex *results)
{
  GfContext context = GfContextOf(arnoldi->shifted->problem->op);
  const Int m = arnoldi->sweep.length, work_size = 64 * m;
  GF_FREED GfComplex *matrix = NULL, *work = NULL;
  GF_FREED double *real_work = NULL;
  GfErrorCode code = GF_SUCCESS;
  Int info = 0;
  GfAllocate((size_t)m * m, &matrix);
  GfAllocate(work_size, &work);
  GfAllocate(2 * m, &real_work);
  for (Int j = 0; j < m; j++) memcpy(matrix + (size_t)j * m, Column(&arnoldi->sweep, j), sizeof(GfComplex) * m);
  if (!context->rank)
    zgeev_("V", "V", &m, matrix, &m, results, results + m, &m, results + m + (size_t)m * m, &m, work, &work_size,
           real_work, &info, 1, 1);
  if (info) code = GfError(GF_ERROR_NOT_CONVERGED, "LAPACK did not find the eigenvalues of an Arnoldi sweep");
  GfCall(GfAgree(context, code));
  GfMpi(MPI_Bcast(results, 2 * m * (2 * m + 1), MPI_DOUBLE, 0, context->comm));
  return GF_SUCCESS;
}

GfErrorCode GfArnoldiFinish(GfArnoldi *arnoldi)
{
  GfSweep *sweep = &arnoldi->sweep;
  GF_FREED GfComplex *results = NULL;
  const double round_off = arnoldi->shifted->iteration ? GF_ITERATION_ACCURACY : ROUND_OFF;
  double largest = 0;
  while (!arnoldi->has_ended) GfCall(GfArnoldiStep(arnoldi));
  const size_t m = sweep->length;
  if (!m) return GF_SUCCESS;
  GfAllocate(m * (2 * m + 1), &results);
  GfAllocate(m * m, &arnoldi->coordinates);
  GfAllocate(m, &sweep->estimates);
  GfCall(Diagonalize(arnoldi, results));
  memcpy(arnoldi->coordinates, results + m + m * m, sizeof(GfComplex) * m * m);
  for (size_t n = 0; n < m * (sweep->room + 1); n++) largest = GfMax(largest, GfSquare(sweep->hessenberg[n]));
  for (size_t e = 0; e < m; e++) {
    const GfComplex *left = results + m + e * m, *right = arnoldi->coordinates + e * m;
    const double stretch = 1 / GfSquare(results[e]); // of an error in theta, to one in lambda
    const double residual = stretch * creal(Column(sweep, (int)m - 1)[m]) * cabs(right[m - 1]);
    GfComplex cosine = 0;
    for (size_t i = 0; i < m; i++) cosine += conj(left[i]) * right[i];
    const double error = (residual + stretch * round_off * sqrt(largest)) / cabs(cosine);
    sweep->estimates[e] = (GfRitz){sweep->shift + 1 / results[e], residual, error};
  }
  return GF_SUCCESS;
}

// One more application of T supplies the unknowns that the basis leaves out.
GfErrorCode GfArnoldiCreateMode(const GfArnoldi *arnoldi, int estimate, GfMode *mode)
{
  const GfProblem *problem = arnoldi->shifted->problem;
  const GfRitz *ritz = &arnoldi->sweep.estimates[estimate];
  const int length = arnoldi->sweep.length, width = arnoldi->shifted->width;
  GfCall(GfModeCreate(problem, ritz->value, mode));
  mode->noise = ritz->error;
  for (int part = 0; part < 3 - width; part++) { // real factors take the two parts in turn
    const GfComplex unit = part ? I : 1;
    GF_FREED double *coordinates = NULL, *vector = NULL;
    GfAllocate(width * length, &coordinates);
    GfAllocate(width * arnoldi->size, &vector);
    for (int i = 0; i < length; i++)
      Put(arnoldi, conj(unit) * arnoldi->coordinates[(size_t)estimate * length + i], coordinates, i);
    AddProduct(arnoldi, false, length, 1, coordinates, vector);
    GfCall(Apply(arnoldi, vector, NULL));
    for (PetscInt n = 0; n < problem->size; n++)
      mode->vector[n] += unit * (ritz->value - arnoldi->sweep.shift) * arnoldi->work[n];
  }
  return GF_SUCCESS;
}
