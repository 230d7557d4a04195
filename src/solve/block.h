// The approximate inverse of one leaf's shifted Jacobian: its own preconditioner, or else Krylov iteration on the
// assembled matrix, with a factorisation that is kept for as long as it pays.
#ifndef GF_SOLVE_BLOCK_H
#define GF_SOLVE_BLOCK_H

#include "operator/jacobian.h"

typedef struct {
  bool uses_leaf; // its preconditioner, and none of the rest
  KSP ksp;
  Mat matrix;
  Mat terms[3]; // the derivatives by u, u' and u'', where they come from differences
  Vec input, output, weights, scales;
  // What the matrix was made for.
  int64_t serial;
  int parts;
  double shifts[3], factored_inertia;
  bool is_configured, is_factored;
  int excess; // iterations beyond the first of each solve, since the factorisation; -1 while that is exact
} GfBlockSolver;

// `is_stale` says that the state has moved enough to difference the Jacobian again.
GfErrorCode GfBlockSetUp(GfEvaluation evaluation, bool is_stale, GfBlockSolver *block);
// Sets the leaf's variables in `correction` from those in `residual`.
GfErrorCode GfBlockSolve(GfEvaluation evaluation, GfBlockSolver *block, GfField residual, GfField correction);
GfErrorCode GfBlockGetKSP(GfOperator leaf, GfBlockSolver *block, KSP *ksp);
void GfBlockClear(GfBlockSolver *block);

#endif
