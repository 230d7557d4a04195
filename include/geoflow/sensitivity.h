/** @file
    GfSensitivity: the gradient of one number by parameters, by fields among the settings, and by the initial state, for
    any operator. One transposed solve, or one pass backwards in time, serves them all.

    The gradient is that of the discrete equations. A gradient by a field is itself a field, whose plain sum of products
    with a change is the change of the number; see GfFieldSumProducts().

    The operator's settings are varied during a solve, and are as they were afterwards. */
#ifndef GEOFLOW_SENSITIVITY_H
#define GEOFLOW_SENSITIVITY_H

#include "custom.h"

typedef struct GfSensitivity_ *GfSensitivity; /**< gradients by the adjoint method */

/** Which number of an eigenvalue is meant. */
typedef enum {
  GF_EIGENVALUE_GROWTH_RATE = 0, /**< that of GfEigenGetGrowthRate() */
  GF_EIGENVALUE_REAL = 1,        /**< its real part */
  GF_EIGENVALUE_IMAGINARY = 2    /**< its imaginary part */
} GfEigenvaluePart;

/** Gradients for an operator. It sees later changes to the operator's settings. */
GF_API GfErrorCode GfSensitivityCreate(GfOperator op, GfSensitivity *sensitivity);

/** Makes the number a diagnostic of a boundary, or of the domain if `boundary` is NULL. Its own gradient is
    differenced. That takes few evaluations for a mean, a mean square or a flow through a wall of a box, and otherwise
    two for each value that it reads. */
GF_API GfErrorCode GfSensitivitySetDiagnostic(GfSensitivity sensitivity, const char *boundary, const char *name);

/** Makes it the caller's functional instead. `gradient` sets the derivative by all variables of the state, which starts
    as zero, and is checked against a difference; for NULL it is differenced as for a diagnostic. What the functional
    takes from time derivatives and from the parameters and fields that were added is always differenced. */
GF_API GfErrorCode GfSensitivitySetFunctional(GfSensitivity sensitivity, GfNumberFunction value,
                                              GfFieldFunction gradient, void *user);

/** Asks for the gradient by a parameter. */
GF_API GfErrorCode GfSensitivityAddParameter(GfSensitivity sensitivity, const char *name);

/** Asks for the gradient by a variable that the operator has as a coefficient or as boundary data when it is solved
    for. One on another grid is differenced value by value, and may have up to 20000. */
GF_API GfErrorCode GfSensitivityAddField(GfSensitivity sensitivity, GfField variable);

/** The most checkpoints to keep in memory, 3 or more; each holds up to seven states. Fewer cost more steps, which grow
    only as the logarithm of a run's length. The default is 64, and up to 512 within 200 MB a rank, but at most a
    quarter of the memory. Option `-gf_sensitivity_checkpoint_limit`. */
GF_API GfErrorCode GfSensitivitySetCheckpointLimit(GfSensitivity sensitivity, int64_t limit);

/** Finds the gradients of the number at a steady `state`, which follows each change. A state that is not steady is
    refused. */
GF_API GfErrorCode GfSensitivitySolveSteady(GfSensitivity sensitivity, GfField state);

/** Starts `integrator`, which is of the same operator, afresh from `state`, advances it to a later `end_time` as
    GfIntegratorAdvance() does, and finds the gradients of the number at the end. They hold the lengths of the steps
    fixed. Settings must not change during the run, and an operator's own step has no gradient. */
GF_API GfErrorCode GfSensitivitySolveThroughTime(GfSensitivity sensitivity, GfIntegrator integrator, GfField state,
                                                 double end_time);

/** Finds the gradients of a part of an eigenvalue of the latest solve of `eigen`, with the change of the steady state
    included. The operator must be the same, and unchanged since that solve. It needs no diagnostic or functional. A
    repeated eigenvalue is refused if a change would split it. */
GF_API GfErrorCode GfSensitivitySolveEigenvalue(GfSensitivity sensitivity, GfEigen eigen, int64_t index,
                                                GfEigenvaluePart part);

/** The number itself, from the latest solve. Local. */
GF_API GfErrorCode GfSensitivityGetValue(GfSensitivity sensitivity, double *value);

/** Its derivative by a parameter that was added before that solve. Local. */
GF_API GfErrorCode GfSensitivityGetParameterGradient(GfSensitivity sensitivity, const char *name, double *gradient);

/** Lends its gradient by a variable that was added before that solve. The next solve changes it. Local. */
GF_API GfErrorCode GfSensitivityGetFieldGradient(GfSensitivity sensitivity, GfField variable, GfField *gradient);

/** After a solve through time, lends the gradient by the initial state (`order` 0) or by the initial rate of an
    operator of second order (1). It is zero for what the start solves for. The next solve changes it. Local. */
GF_API GfErrorCode GfSensitivityGetInitialGradient(GfSensitivity sensitivity, int order, GfField *gradient);

/** Its settings, and the results and the work of the latest solve. */
GF_API GfErrorCode GfSensitivityDescribe(GfSensitivity sensitivity, const char **text);

/** Drops the caller's reference. */
GF_API GfErrorCode GfSensitivityDestroy(GfSensitivity *sensitivity);

#endif
