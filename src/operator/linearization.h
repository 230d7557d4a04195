// The shifted Jacobian of an operator about a state: all that solvers see of linear algebra.
//
// Its diagonal blocks are the leaves'. A sweep of block Gauss-Seidel over them is its preconditioner; where that does
// not do, the whole matrix is assembled and factored instead.
#ifndef GF_OPERATOR_LINEARIZATION_H
#define GF_OPERATOR_LINEARIZATION_H

#include "core/text.h"
#include "operator/block.h"

typedef struct {
  GfEvaluation at;          // borrowed; its state may move between updates
  int *sweep, sweep_length; // the leaves in the order in which they are solved for; some come twice
  bool *is_frozen;          // by leaf: its unknowns stay, and its rows do not count
  GfBlockSolver *blocks;    // by leaf
  int block_count;
  bool is_precise; // the sweep solves the blocks to many digits, as strong coupling magnifies what is left
  bool uses_whole;
  GfBlockSolver whole;

  // From the latest update.
  bool has_singular_block; // which made it fail
  GfNeighborhood neighborhood;
  GfField base, coupling, partial, direction, product;
  GfMapSolver krylov;
} GfLinearization;

GfErrorCode GfLinearizationCreate(GfEvaluation at, GfLinearization *linearization);
void GfLinearizationClear(GfLinearization *linearization);
// Gives up all matrices and factors, so that what follows does not depend on what came before.
void GfLinearizationReset(GfLinearization *linearization);
// Marks the matrices as untrustworthy, as after a state that has gone astray.
void GfLinearizationForget(GfLinearization *linearization);

// Moves to the evaluation's present state. `residual` is its own, without any forcing; or NULL, to have it evaluated.
GfErrorCode GfLinearizationUpdate(GfLinearization *linearization, GfRenewal renewal, GfField residual);
// The rest need an update first. The rows of one leaf, or all for -1, times `input`.
GfErrorCode GfLinearizationApply(GfLinearization *linearization, int leaf, GfField input, GfField result);
// Multiplies each variable by its size to a power: -1 gives units in which all variables weigh alike.
void GfLinearizationRescale(const GfLinearization *linearization, int power, GfField field);
// An approximate inverse, which is exact if GfLinearizationIsDirect().
GfErrorCode GfLinearizationPrecondition(GfLinearization *linearization, GfField rows, GfField result);
bool GfLinearizationIsDirect(const GfLinearization *linearization);
// Whether the whole matrix, which must be in use, is regular by more than the error of its differences.
GfErrorCode GfLinearizationIsWholeRegular(GfLinearization *linearization, bool *is_regular);
// The inverse, to a relative `accuracy`; results are orthogonal to the null space.
GfErrorCode GfLinearizationSolve(GfLinearization *linearization, double accuracy, GfField rows, GfField result);
GfErrorCode GfLinearizationSolveTransposed(GfLinearization *linearization, GfField rows, GfField result);

// These need none.
GfErrorCode GfLinearizationApplyTransposed(GfLinearization *linearization, GfField input, GfField result);
// Whether the whole matrix can be assembled and factored at a bearable cost.
bool GfLinearizationCanFactor(const GfLinearization *linearization);
bool GfCanFactorWhole(GfOperator op);
// Whether it is: always for a coupled operator that can, and else where the blocks have failed.
bool GfLinearizationIsWhole(const GfLinearization *linearization);
// Whether a sweep is then one Newton step of the whole, as the parts of a coupled operator converge badly in turn.
bool GfLinearizationSweepsWhole(const GfLinearization *linearization);
// Whether a block's set-up has failed on a singular block, in an operator whose whole matrix may yet be regular.
bool GfLinearizationMayMend(const GfLinearization *linearization, int leaf, GfErrorCode code);
// Whether several parts act on one another in ways that only their caller knows.
bool GfLinearizationHasUnknownCoupling(const GfLinearization *linearization);
// Whether all the matrices that came from other states are still near the Jacobian; see GfBlockConfirm().
GfErrorCode GfLinearizationConfirm(GfLinearization *linearization, bool is_wary, bool *is_near);
// Fails if a block that was assembled is singular; with `only_linear`, only such a one as no other state would mend.
GfErrorCode GfLinearizationCheckRegular(GfLinearization *linearization, bool only_linear);
// A line for each part, with the method that it was last solved by.
void GfLinearizationDescribe(GfLinearization *linearization, GfText *text);

#endif
