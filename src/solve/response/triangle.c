// Functions of upper triangular matrices.
#include "solve/response/system.h"

enum { TAYLOR_DEGREE = 7 };
static const double TAYLOR_NORM = 1.0 / 32; // at which that degree leaves round-off
static const double NEGLIGIBLE = 1e-200;    // the square of an entry; products of smaller ones underflow, which is slow

GfErrorCode GfTriangularize(Int size, GfComplex *matrix, GfComplex *vectors)
{
  const Int work_size = 64 * size + 1;
  GF_FREED GfComplex *work = NULL;
  GF_NUMBERS(real_work, size);
  Int info;
  GfAllocate(work_size + size, &work);
  zgees_("V", "N", NULL, &size, matrix, &size, &(Int){0}, work + work_size, vectors, &size, work, &work_size, real_work,
         NULL, &info, 1, 1);
  GfRequire(!info, GF_ERROR_NOT_CONVERGED, "LAPACK did not find the Schur form of a matrix of order %d", (int)size);
  return GF_SUCCESS;
}

GfErrorCode GfUndoInversion(Int size, GfComplex shift, GfComplex *triangle)
{
  Int info;
  ztrtri_("U", "N", &size, triangle, &size, &info, 1, 1);
  GfRequire(!info, GF_ERROR_NOT_CONVERGED, "a projected operator has an infinite eigenvalue");
  for (size_t i = 0; i < (size_t)size; i++) triangle[i * (size + 1)] += shift;
  return GF_SUCCESS;
}

static void MultiplyBy(Int size, GfComplex factor, const GfComplex *triangle, GfComplex *other)
{
  ztrmm_("L", "U", "N", "N", &size, &size, &factor, triangle, &size, other, &size, 1, 1, 1, 1);
}

static void AddIdentity(Int size, GfComplex factor, GfComplex *matrix)
{
  for (size_t i = 0; i < (size_t)size; i++) matrix[i * (size + 1)] += factor;
}

// Scaling and squaring, on the exponential less the identity. That keeps the digits of slow modes, however many squarings
// the fast ones need.
GfErrorCode GfExponentiate(Int size, GfComplex factor, const GfComplex *triangle, GfComplex *result, double *exponent)
{
  const size_t n = size, square = n * n;
  GF_FREED GfComplex *other = NULL;
  double norm = 0;
  GfAllocate(square, &other);
  *exponent = -INFINITY;
  for (size_t i = 0; i < n; i++) *exponent = fmax(*exponent, creal(factor * triangle[i * (n + 1)]));
  for (size_t j = 0; j < n; j++) {
    double sum = 0;
    for (size_t i = 0; i <= j; i++) {
      other[i + n * j] = GfTimes(factor, triangle[i + n * j]) - (i == j ? *exponent : 0);
      sum += fabs(creal(other[i + n * j])) + fabs(cimag(other[i + n * j]));
    }
    norm = fmax(norm, sum);
  }
  GfRequire(isfinite(norm), GF_ERROR_NOT_CONVERGED, "the time is too long for the operator's fastest rate");
  const int squarings = norm > TAYLOR_NORM ? ilogb(norm / TAYLOR_NORM) + 1 : 0;
  memset(result, 0, sizeof(GfComplex) * square);
  for (int k = TAYLOR_DEGREE; k > 0; k--) {
    AddIdentity(size, 1, result);
    MultiplyBy(size, ldexp(1.0 / k, -squarings), other, result);
  }
  for (int k = 0; k < squarings; k++) {
    for (size_t i = 0; i < square; i++) other[i] = result[i] = GfSquare(result[i]) < NEGLIGIBLE ? 0 : result[i];
    AddIdentity(size, 2, other);
    MultiplyBy(size, 1, other, result);
  }
  AddIdentity(size, 1, result);
  return GF_SUCCESS;
}
