// Sparse direct solves: the choice of a package, and its set-up.
#ifndef GF_SOLVE_DIRECT_H
#define GF_SOLVE_DIRECT_H

#include "operator/operator.h"

// Makes `pc` a factorisation. `is_definite` promises a symmetric positive definite matrix.
GfErrorCode GfConfigureFactorization(GfContext context, bool is_definite, PC pc);
// The same for factors that will serve many solves, and a matrix with all its diagonal entries in its pattern.
GfErrorCode GfConfigureReusedFactorization(GfContext context, bool is_definite, PetscInt size, PC pc);
// Sets the solver up, and turns a failed factorisation into an error.
GfErrorCode GfSetUpFactorization(GfOperator op, KSP ksp);

#endif
