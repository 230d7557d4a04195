// Passes over whole vectors and planes.
#include "model/stokes/kernels.h"

GF_KERNEL void TakeRoots(PetscInt size, double *restrict values, double *restrict inverses)
{
  for (PetscInt n = 0; n < size; n++) {
    values[n] = sqrt(values[n]);
    inverses[n] = (values[n] > 0) / (values[n] > 0 ? values[n] : 1);
  }
}

void GfTakeRoots(PetscInt size, double *values, double *inverses)
{
  TakeRoots(size, values, inverses);
}

GF_KERNEL void MultiplyArrays(PetscInt size, double factor, const double *a, const double *b, double *product)
{
  GF_VECTORIZE
  for (PetscInt n = 0; n < size; n++) product[n] = factor * a[n] * b[n];
}

void GfMultiplyArrays(PetscInt size, double factor, const double *a, const double *b, double *product)
{
  MultiplyArrays(size, factor, a, b, product);
}

GF_KERNEL double SumScaledSquares(PetscInt size, const double *scales, const double *values)
{
  enum { LANES = 16 };
  double lanes[LANES] = {0}, sum = 0;
  PetscInt n = 0;
  for (; n + LANES <= size; n += LANES) _Pragma("GCC unroll 1") for (int lane = 0; lane < LANES; lane++)
    {
      const double scaled = scales[n + lane] * values[n + lane];
      lanes[lane] += scaled * scaled;
    }
  for (; n < size; n++) sum += (scales[n] * values[n]) * (scales[n] * values[n]);
  for (int lane = 0; lane < LANES; lane++) sum += lanes[lane];
  return sum;
}

double GfSumScaledSquares(PetscInt size, const double *scales, const double *values)
{
  return SumScaledSquares(size, scales, values);
}

GF_KERNEL void ScaleCells(double factor, bool is_single, GfPlanes *cells)
{
  const uint64_t kept = ~(uint64_t)0 << (is_single ? DBL_MANT_DIG - FLT_MANT_DIG : 0);
  const GfRange range = GfOwned(cells->lattice, GF_CELL);
  double *values = cells->p[0];
  GF_SWEEP(cell, cells->lattice, range, {
    union {
      double value;
      uint64_t bits;
    } number = {factor * values[cell.at]};
    number.bits &= kept;
    values[cell.at] = number.value;
  });
}

void GfScaleCells(double factor, bool is_single, GfPlanes *cells)
{
  ScaleCells(factor, is_single, cells);
}
