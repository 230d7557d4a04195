// The band form of L D L^T: Golub and Van Loan, Matrix Computations, section 4.3. The diagonal is kept inverted.
#include "core/kernel.h"
#include "linear/bands.h"

GfErrorCode GfBandsCreate(int rows, int reach, int count, GfBands *bands)
{
  GfBandsClear(bands);
  *bands = (GfBands){rows, reach, count};
  GfAllocate((size_t)rows * (reach + 1) * count, &bands->entries);
  return GF_SUCCESS;
}

void GfBandsClear(GfBands *bands)
{
  GfFree(&bands->entries);
}

static inline void SubtractProducts(int count, const double *restrict a, const double *restrict b, double *restrict x)
{
  for (int n = 0; n < count; n++) x[n] -= a[n] * b[n];
}

static inline void Scale(int count, const double *restrict factors, double *restrict x)
{
  for (int n = 0; n < count; n++) x[n] *= factors[n];
}

GF_FLAT_KERNEL void Factor(const GfBands bands)
{
  for (int j = 0; j < bands.rows; j++) {
    const int last = GfMin(j + bands.reach, bands.rows - 1);
    double *restrict inverse = GfBandEntry(&bands, j, j);
    for (int n = 0; n < bands.count; n++) inverse[n] = (inverse[n] != 0) / (inverse[n] != 0 ? inverse[n] : 1);
    for (int i = last; i > j; i--) {
      const double *entry = GfBandEntry(&bands, i, j);
      double *restrict diagonal = GfBandEntry(&bands, i, i);
      for (int n = 0; n < bands.count; n++) diagonal[n] -= entry[n] * inverse[n] * entry[n];
      Scale(bands.count, inverse, GfBandEntry(&bands, i, j));
      for (int k = j + 1; k < i; k++)
        SubtractProducts(bands.count, GfBandEntry(&bands, i, j), GfBandEntry(&bands, k, j), GfBandEntry(&bands, i, k));
    }
  }
}

void GfBandsFactor(GfBands *bands)
{
  Factor(*bands);
}

GF_FLAT_KERNEL void Solve(const GfBands bands, double *x)
{
  const ptrdiff_t count = bands.count;
  for (int i = 0; i < bands.rows; i++)
    for (int j = GfMax(0, i - bands.reach); j < i; j++)
      SubtractProducts(bands.count, GfBandEntry(&bands, i, j), x + j * count, x + i * count);
  for (int j = bands.rows; j-- > 0;) {
    Scale(bands.count, GfBandEntry(&bands, j, j), x + j * count);
    for (int i = j + 1; i <= j + bands.reach && i < bands.rows; i++)
      SubtractProducts(bands.count, GfBandEntry(&bands, i, j), x + i * count, x + j * count);
  }
}

void GfBandsSolve(const GfBands *bands, double *x)
{
  Solve(*bands, x);
}
