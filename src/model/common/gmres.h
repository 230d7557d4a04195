// GMRES as a KSP type of our own, whose basis takes half the memory and half the traffic of PETSc's.
//
// Each run of a basis vector is stored as 32-bit integers times one scale. That keeps two more digits than floats do,
// enough to reduce a residual by 1e-8 without a restart, and has no trouble with units.
#ifndef GF_MODEL_COMMON_GMRES_H
#define GF_MODEL_COMMON_GMRES_H

#include "core/error.h"
#include <petscksp.h>

enum { GF_BASIS_RUN = 128, GF_BASIS_LIMIT = 100 };

typedef struct {
  double scale, unused[3]; // which aligns the digits as well as the allocator does
  int32_t digits[GF_BASIS_RUN];
} GfBasisRun;

typedef struct {
  PetscInt size; // on this rank
  GfBasisRun *vectors[GF_BASIS_LIMIT + 1];
} GfBasis;

// This rank's share of the products of `x` with the first `count` vectors.
void GfBasisProject(const GfBasis *basis, int count, const double *x, double products[]);
// x = factor x + sum weights[j] vectors[j]. With `squares`, the result is also rounded and stored as vector `count`;
// they get this rank's share of its squared norm, and of that expected of the rounding error.
void GfBasisCombine(GfBasis *basis, int count, const double weights[], double factor, double *x, double squares[2]);

// Preconditions on the right, and so sees the true residual.
PetscErrorCode GfKSPSetCompactGMRES(KSP ksp);

#endif
