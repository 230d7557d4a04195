// Derivatives of an operator, from its own methods where it has them and by differences otherwise.
#ifndef GF_OPERATOR_JACOBIAN_H
#define GF_OPERATOR_JACOBIAN_H

#include "operator/measure.h"

// difference.c
// Evaluations near a base evaluation, which must outlive it.
typedef struct {
  const struct GfEvaluation_ *base;
  double *scales; // of the unknowns; none is zero
  GfField moved[3], other, spare, part;
} GfNeighborhood;

GfErrorCode GfNeighborhoodSet(const struct GfEvaluation_ *base, GfNeighborhood *neighborhood);
void GfNeighborhoodClear(GfNeighborhood *neighborhood);
#define GF_NEIGHBORHOOD GF_SCOPED(GfNeighborhoodClear) GfNeighborhood

// Sets `target` to `source` plus `amount` times the shifts times `direction`, for the state and its derivatives.
void GfMoveAlong(const struct GfEvaluation_ *source, double amount, GfField direction, GfField const target[3]);
// A leaf's rows (all for -1) at the base moved along `direction`.
GfErrorCode GfEvaluateMoved(GfNeighborhood *neighborhood, int leaf, double amount, GfField direction, GfField residual);
// Those rows of the shifted Jacobian times `direction`, by a central difference, which is exact for quadratic terms.
GfErrorCode GfDifferenceCentrally(GfNeighborhood *neighborhood, int leaf, double step, GfField direction,
                                  GfField product);
// The same from the leaves' own actions, and for the rest by a forward difference from the base's residual.
GfErrorCode GfApplyJacobian(GfNeighborhood *neighborhood, int leaf, GfField base_residual, GfField direction,
                            GfField product);
// Whether a leaf's own methods can give its Jacobian. They know one set of shifts, which a search for the rates of
// variables of several orders does not have.
bool GfHasOneShift(const struct GfEvaluation_ *evaluation);
// The action that the leaf being called has for its derivative by a variable, or NULL.
GfLinearFunction GfFindAction(const struct GfEvaluation_ *own, int variable);

// Values in [-1, 1] that are the same on any number of ranks; and the one at a natural number of the first variable.
GfErrorCode GfFieldSetNoise(GfField field, unsigned seed);
double GfNoiseAt(unsigned seed, PetscInt natural);

// scales.c
// A step in a variable for central differences, at which neither round-off nor curvature spoils them.
GfErrorCode GfChooseDifferenceStep(GfNeighborhood *neighborhood, int variable, double *step);
// Replaces the arbitrary scale of a variable that is zero by one that the other terms of the rows suggest.
GfErrorCode GfGuessScale(GfNeighborhood *neighborhood, int variable);
// For each variable, a typical inverse time of its roughest disturbances; 0 if it has no time derivative or none shows.
GfErrorCode GfFastestRates(const struct GfEvaluation_ *evaluation, double rates[]);
// The time scale of those: typically, or else in the very row where it is shortest. It is infinite if none shows.
GfErrorCode GfShortestTime(const struct GfEvaluation_ *evaluation, bool is_pointwise, double *time);

// least_sizes.c
// The sizes that a caller's variables inherit from the other terms of the rows, where those exceed their own; else 0.
GfErrorCode GfFindLeastSizes(const struct GfEvaluation_ *evaluation, double least[], bool *has_any);

// assemble.c
// The shifted Jacobian: one leaf's diagonal block, or the whole for leaf -1. The matrix is new, or one from before.
GfErrorCode GfAssembleJacobian(const struct GfEvaluation_ *evaluation, int leaf, Mat *jacobian);
// The same for a preconditioner: rows that reach too far to be differenced are cut short, and `is_exact` tells.
GfErrorCode GfAssembleNearJacobian(const struct GfEvaluation_ *evaluation, int leaf, Mat *jacobian, bool *is_exact);

// Calls a leaf for a matrix with its rows, and `columns` columns on this rank.
GfErrorCode GfAskForMatrix(GfEvaluation own, GfJacobianFunction function, PetscInt columns, Mat *matrix);

// null_space.c
// Makes `field` orthogonal to the null space of the evaluation's leaf.
GfErrorCode GfRemoveNullSpace(GfEvaluation evaluation, GfField field);
// Makes the Jacobian of a leaf (or of all) regular, by tying down one unknown for each null vector.
GfErrorCode GfPinNullSpace(const struct GfEvaluation_ *evaluation, int leaf, Mat jacobian);
// The same, which also lists this rank's rows that were given up, counted from its first.
typedef struct {
  int count;
  PetscInt *rows;
} GfPins;
GfErrorCode GfPinAndList(const struct GfEvaluation_ *evaluation, int leaf, Mat jacobian, GfPins *pins);

#endif
