// Derivatives of an operator, from its own methods where it has them and by differences otherwise.
#ifndef GF_OPERATOR_JACOBIAN_H
#define GF_OPERATOR_JACOBIAN_H

#include "operator/operator.h"

// Evaluations near a base evaluation, which must outlive it.
typedef struct {
  const struct GfEvaluation_ *base;
  double scales[GF_MAX_VARIABLES]; // none is zero
  GfField moved[3], other, spare;
} GfNeighborhood;

GfErrorCode GfNeighborhoodSet(const struct GfEvaluation_ *base, GfNeighborhood *neighborhood);
void GfNeighborhoodClear(GfNeighborhood *neighborhood);
#define GF_NEIGHBORHOOD GF_SCOPED(GfNeighborhoodClear) GfNeighborhood

// Sets `target` to `source` plus `amount` times the shifts times `direction`, for the state and its derivatives.
void GfMoveAlong(const struct GfEvaluation_ *source, double amount, GfField direction, GfField const target[3]);
// A leaf's rows (all for -1) at the base moved along `direction`.
GfErrorCode GfEvaluateMoved(GfNeighborhood *neighborhood, int leaf, double amount, GfField direction, GfField residual);
// Those rows of the shifted Jacobian times `direction`, by a forward difference from the base's residual.
GfErrorCode GfApplyJacobian(GfNeighborhood *neighborhood, int leaf, GfField base_residual, GfField direction,
                            GfField product);
// For each variable, a typical inverse time of its roughest disturbances; 0 if it has no time derivative or none shows.
GfErrorCode GfFastestRates(const struct GfEvaluation_ *evaluation, double rates[]);

// The shifted Jacobian: one leaf's diagonal block, or the whole for leaf -1. The matrix is new, or one from before.
GfErrorCode GfAssembleJacobian(const struct GfEvaluation_ *evaluation, int leaf, Mat *jacobian);

// Makes `field` orthogonal to the null space of the evaluation's leaf.
GfErrorCode GfRemoveNullSpace(GfEvaluation evaluation, GfField field);
// Makes the Jacobian of a leaf (or of all) regular, by tying down one unknown for each null vector.
GfErrorCode GfPinNullSpace(const struct GfEvaluation_ *evaluation, int leaf, Mat jacobian);

// Values in [-1, 1] that are the same on any number of ranks.
GfErrorCode GfFieldSetNoise(GfField field, unsigned seed);

#endif
