// Many symmetric band matrices of one shape, solved side by side. LAPACK would take them one at a time, and could not
// vectorise so narrow a band.
#ifndef GF_LINEAR_BANDS_H
#define GF_LINEAR_BANDS_H

#include "core/error.h"

typedef struct {
  int rows, reach; // entries lie at most `reach` columns from the diagonal
  int count;       // of the matrices
  double *entries;
} GfBands;

// All zero.
GfErrorCode GfBandsCreate(int rows, int reach, int count, GfBands *bands);
void GfBandsClear(GfBands *bands);

// One entry, on or below the diagonal, of all the matrices.
static inline double *GfBandEntry(const GfBands *bands, int row, int column)
{
  return bands->entries + ((size_t)row * (bands->reach + 1) + row - column) * bands->count;
}

// L D L^T in place, without pivoting. An unknown whose pivot is zero is left out, and solved as zero.
void GfBandsFactor(GfBands *bands);
// In place. `x` holds the first row of all systems, then the second, and so on.
void GfBandsSolve(const GfBands *bands, double *x);

#endif
