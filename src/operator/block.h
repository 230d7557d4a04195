// The inverse of a diagonal block of the shifted Jacobian: one leaf's rows by its own variables, or else all by all.
// It is the leaf's own solver if that has one; GMRES on its preconditioner if it has that; or else the assembled
// matrix, which is kept with its factors for as long as it serves.
#ifndef GF_OPERATOR_BLOCK_H
#define GF_OPERATOR_BLOCK_H

#include "linear/map_solver.h"
#include "linear/matrix_solver.h"
#include "operator/jacobian.h"

typedef enum { GF_BLOCK_UNSET, GF_BLOCK_OWN_SOLVER, GF_BLOCK_PRECONDITIONED, GF_BLOCK_ASSEMBLED } GfBlockMethod;

// What a set-up must make anew, besides what a change of the settings or the shifts calls for.
typedef enum { GF_RENEW_NOTHING, GF_RENEW_MATRIX, GF_RENEW_FACTORS } GfRenewal;

// All that an assembled matrix rests on, besides the state.
typedef struct {
  int64_t serial;  // one more than that of the settings; 0 while there is no matrix
  uint64_t fields; // the digest of those that are coefficients
  int parts;
  bool finds_rates;
  double shifts[3];
} GfBlockKey;

// It starts zeroed.
typedef struct {
  GfBlockMethod method;
  GfMatrixSolver assembled;
  Mat terms[3]; // the derivatives by u, u' and u'', where they come from differences
  GfPins pins;
  GfBlockKey key;
  bool is_short_step;      // and so solved without factors
  bool is_cut_short;       // the matrix lacks the rows' far reach, and is only a preconditioner
  int lagged_solves;       // in this step
  int wasted_iterations;   // by old factors of the whole
  bool is_fresh;           // the latest set-up assembled it
  double drift;            // of the state since the matrix was made, relatively; infinite if that is unknown
  double factored_inertia; // the sum of the shifts of the derivatives, for the factors
  uint64_t configuration;  // the choices that the KSP was configured for; 0 before that
  bool is_lent;            // the caller has had the KSP
  bool is_definite;        // as the KSP's method assumes

  // For a preconditioner.
  GfMapSolver krylov;
  GfNeighborhood neighborhood;
  GfField base, direction, product;
} GfBlockSolver;

// Makes the block ready for solves about the evaluation's state. Its leaf may be -1. `movement` is the relative change
// of the state since the last call, infinite if unknown.
GfErrorCode GfBlockSetUp(GfEvaluation evaluation, double movement, GfRenewal renewal, GfBlockSolver *block);
// Sets the leaf's variables in `correction` from those in `residual`.
GfErrorCode GfBlockSolve(GfEvaluation evaluation, GfBlockSolver *block, GfField residual, GfField correction);
// Both for a coupled operator, whose leaf is -1: a Newton correction, for which it keeps or renews its factors.
GfErrorCode GfBlockSolveWhole(GfEvaluation evaluation, GfBlockSolver *block, GfField residual, GfField correction);
// Whether a matrix from another state or solve is still near the Jacobian, by a difference along a random direction.
// With `is_wary`, old factors must also invert the Jacobian for their softest modes, on which errors hide best.
GfErrorCode GfBlockConfirm(GfEvaluation evaluation, GfBlockSolver *block, bool is_wary, bool *is_near);
// The largest entry of `residual` in the rows that a null space made the matrix give up, as a share of `ranges`.
GfErrorCode GfBlockMeasureImbalance(GfEvaluation evaluation, GfBlockSolver *block, GfField residual,
                                    const double ranges[], double *share);
GfErrorCode GfBlockGetKSP(GfOperator leaf, GfBlockSolver *block, KSP *ksp);
// Whether our own factors are faster than the packages' for its matrix.
bool GfSuitsFronts(GfOperator op);
// Makes the next set-up start from nothing.
void GfBlockForget(GfBlockSolver *block);
void GfBlockClear(GfBlockSolver *block);

// For the files of a block alone.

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
