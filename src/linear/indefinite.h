// A direct solver, on plain arrays, for symmetric matrices that need not be definite.
#ifndef GF_LINEAR_INDEFINITE_H
#define GF_LINEAR_INDEFINITE_H

#include "linear/direct.h"

typedef struct {
  KSP ksp;
  Vec input, output;
} GfIndefiniteSolver;

// Factors L D L^T. `can_skip_pivoting` promises a quasi-definite matrix with small fronts, for which PETSc's own
// factors are the fastest. Options reach it through the prefix for `options`; errors name the operator `name`.
GfErrorCode GfIndefiniteSetUp(GfContext context, const char *name, const char *options, Mat matrix,
                              bool can_skip_pivoting, GfIndefiniteSolver *solver);
// The same with L U, for a matrix of which only the pattern is symmetric.
GfErrorCode GfUnsymmetricSetUp(GfContext context, const char *name, const char *options, Mat matrix,
                               GfIndefiniteSolver *solver);
// For this rank's rows.
GfErrorCode GfIndefiniteSolve(GfIndefiniteSolver *solver, const double *input, double *output);
void GfIndefiniteClear(GfIndefiniteSolver *solver);

#endif
