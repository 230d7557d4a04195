// A Krylov method in the service of a leaf.
#ifndef GF_OPERATOR_LEAF_KRYLOV_H
#define GF_OPERATOR_LEAF_KRYLOV_H

#include "linear/krylov.h"
#include "operator/operator.h"

// A Krylov method for all the variables of a leaf, with the leaf's name in its options.
GfErrorCode GfKrylovCreate(GfOperator leaf, GfKrylov *krylov);
// Solves until the residual's norm is below `target`, or the evaluation's limit.
GfErrorCode GfKrylovSolve(GfEvaluation evaluation, GfKrylov *krylov, double target, const double *input,
                          double *output);
// An error if the evaluation cannot go on from the outcome. `methods` names those that were tried.
GfErrorCode GfKrylovJudge(GfEvaluation evaluation, const char *methods, double target, GfKrylovOutcome outcome);

#endif
