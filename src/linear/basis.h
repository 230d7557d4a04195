// Vectors of a Krylov method in half the memory of doubles, and the passes over them.
//
// Each run of a vector is stored as 32-bit numbers times one scale, so units do not matter. As integers they keep two
// more digits than floats do, enough to reduce a residual by 1e-8 without a restart. As floats they hold the result of
// a computation in single precision exactly.
#ifndef GF_LINEAR_BASIS_H
#define GF_LINEAR_BASIS_H

#include "core/error.h"

enum { GF_BASIS_RUN = 128, GF_BASIS_LIMIT = 100 };

typedef struct {
  double scale, unused[3]; // which aligns the numbers as well as the allocator does
  union {
    int32_t digits[GF_BASIS_RUN];
    float floats[GF_BASIS_RUN];
  };
} GfBasisRun;

typedef struct {
  PetscInt size; // on this rank
  GfBasisRun *vectors[GF_BASIS_LIMIT + 1];
} GfBasis;

// For a basis of integers: this rank's share of the products of `x` with the first `count` vectors, and
// then with itself.
void GfBasisProject(const GfBasis *basis, int count, const double *x, double products[]);
// x = factor x + sum weights[j] vectors[j]. With `squares`, the result is also rounded and stored as vector `count`;
// they get this rank's share of its squared norm, and of that expected of the rounding error.
void GfBasisCombine(GfBasis *basis, int count, const double weights[], double factor, double *x, double squares[2]);

// For a basis of floats: stores `x` as vector j.
void GfBasisStoreFloats(GfBasis *basis, int j, const double *x);
// x = sum weights[j] vectors[j].
void GfBasisSumFloats(const GfBasis *basis, int count, const double weights[], double *x);

#endif
