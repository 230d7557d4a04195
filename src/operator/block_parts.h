// What the files of a block share.
#ifndef GF_OPERATOR_BLOCK_PARTS_H
#define GF_OPERATOR_BLOCK_PARTS_H

#include "operator/block.h"

// A relative change of the state after which a matrix is no longer taken on trust, and is renewed if that is cheap.
static const double GF_NEAR_STATE = 3e-2;

// The operator whose rows the block has: a leaf, or the join.
static inline GfOperator GfBlockOwner(const struct GfEvaluation_ *evaluation)
{
  return evaluation->leaf < 0 ? evaluation->op : GfLeafOf(evaluation);
}

// The block's variables are those from `*first` to before `*end`.
static inline void GfBlockVariables(const struct GfEvaluation_ *evaluation, int *first, int *end)
{
  *first = GfFirstVariable(evaluation->op, evaluation->leaf);
  *end = *first + GfVariableCount(GfBlockOwner(evaluation));
}

GfErrorCode GfBlockSetUpMatrix(GfEvaluation evaluation, double movement, GfRenewal renewal, GfBlockSolver *block);
GfErrorCode GfBlockLendMatrixKSP(GfOperator leaf, GfBlockSolver *block, KSP *ksp);
// Makes the block ready for products with the true Jacobian.
GfErrorCode GfBlockSurround(GfEvaluation evaluation, GfBlockSolver *block);
// After that: whether each row of the matrix gives nearly the true product with a random direction.
GfErrorCode GfBlockCompareRows(GfEvaluation evaluation, GfBlockSolver *block, bool *is_near);

#endif
