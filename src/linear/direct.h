// Sparse direct solves: the choice of a package, and its set-up.
#ifndef GF_LINEAR_DIRECT_H
#define GF_LINEAR_DIRECT_H

#include "core/object.h"
#include <petscksp.h>

// Makes `pc` a factorisation. `is_definite` promises a symmetric positive definite matrix.
GfErrorCode GfConfigureFactorization(GfContext context, bool is_definite, PC pc);
// The same for factors that will serve many solves, and a matrix with all its diagonal entries in its pattern.
GfErrorCode GfConfigureReusedFactorization(GfContext context, bool is_definite, PetscInt size, PC pc);
// On one rank: replaces an LU factorisation by that of fronts.h, unless the caller has options for it.
GfErrorCode GfPreferFronts(PC pc);
// Adds the zeros that make a matrix's pattern symmetric, as those need.
GfErrorCode GfMirrorPattern(Mat matrix);
// Sets the solver up, and turns a failed factorisation into an error about the operator of that name.
GfErrorCode GfSetUpFactorization(const char *name, KSP ksp);

#endif
