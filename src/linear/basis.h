// Vectors of a Krylov method in half the memory of doubles, and the passes over them.
//
// Each run of a vector is stored as 32-bit integers times one scale, so units do not matter. They keep two more digits
// than floats do, enough to reduce a residual by 1e-8 without a restart.
//
// Products of long vectors are taken between their sketches: short vectors into which each entry is added twice, at
// random places and with random signs. That is an inner product too, and on a space of a hundred vectors its norms are
// right to some per cent. Gram-Schmidt then reads the basis once rather than twice (Balabanov and Grigori's randomized
// Gram-Schmidt process).
#ifndef GF_LINEAR_BASIS_H
#define GF_LINEAR_BASIS_H

#include "core/error.h"

enum { GF_BASIS_RUN = 128, GF_BASIS_LIMIT = 100 };

typedef struct {
  double scale, unused[3]; // which aligns the numbers as well as the allocator does
  int32_t digits[GF_BASIS_RUN];
} GfBasisRun;

typedef struct GfSketches GfSketches;

typedef struct {
  PetscInt size; // on this rank
  GfBasisRun *vectors[GF_BASIS_LIMIT + 1];
  GfSketches *sketches; // NULL if this rank's products are exact
} GfBasis;

// Gives the basis sketches if its size makes them pay. The caller frees them.
GfErrorCode GfBasisCreateSketches(GfBasis *basis);

// This rank's share of the products of `x` with the first `count` vectors, and
// then with itself.
void GfBasisProject(const GfBasis *basis, int count, const double *x, double products[]);
// x = factor x + sum weights[j] vectors[j]. With `squares`, the result is also rounded and stored as vector `count`;
// they get this rank's share of its squared norm, and of that expected of the rounding error.
void GfBasisCombine(GfBasis *basis, int count, const double weights[], double factor, double *x, double squares[2]);

// x = sum weights[j] vectors[j], for plain vectors of floats.
void GfSumFloats(PetscInt size, int count, float *const vectors[], const double weights[], double *x);

#endif
