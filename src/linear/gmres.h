// GMRES as a KSP type of our own, whose basis takes half the memory and half the traffic of PETSc's.
#ifndef GF_LINEAR_GMRES_H
#define GF_LINEAR_GMRES_H

#include "core/error.h"
#include <petscksp.h>

// What the method may count on.
typedef enum {
  GF_PRECONDITIONER_LINEAR, // a linear map, to double precision
  GF_PRECONDITIONER_SINGLE, // its results have the 24 bits of a float, so it is linear only to that precision
  GF_PRECONDITIONER_EXACT   // the inverse but for round-off, or nearly
} GfPreconditionerKind;

// How the results of a preconditioner in single precision are kept: as floats, in an order and units of its own.
typedef struct {
  void (*pack)(void *user, float *values);    // the result within the latest PCApplyBAorAB()
  void (*unpack)(void *user, double *values); // turns a combination of those into a vector, in place
  void *user;
} GfPacking;

// It preconditions on the right, and so sees the true residual.
PetscErrorCode GfKSPSetCompactGMRES(KSP ksp);
PetscErrorCode GfKSPIsCompactGMRES(KSP ksp, bool *is_compact);
// Does nothing to a KSP of another type. An exact preconditioner needs PCApplyBAorAB() to leave the preconditioned
// vector in its work vector, as PETSc's own does. One in single precision needs `packing`.
PetscErrorCode GfKSPSetPreconditionerKind(KSP ksp, GfPreconditionerKind kind, GfPacking packing);

#endif
