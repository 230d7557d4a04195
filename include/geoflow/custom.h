/** @file
    Writing an operator: its variables, its residual, and the abilities that it may have besides.

    Only the residual is needed. Without more, the solvers difference it and factor the result. Callbacks are called
    on all ranks together, so they may use collective functions; one that fails on some ranks only must do so after
    its last collective call. The fields that they receive hold the variables of the whole state, those of joined
    operators too. They read any of them, and write only their own operator's. Rows may be scaled in any way. */
#ifndef GEOFLOW_CUSTOM_H
#define GEOFLOW_CUSTOM_H

#include "operator.h"

/** Where an operator is being evaluated; valid during the callback that receives it. */
typedef struct GfEvaluation_ *GfEvaluation;

/** Sets the operator's own variables in `result`. */
typedef GfErrorCode (*GfFieldFunction)(GfEvaluation evaluation, GfField result, void *user);
/** Applies a linear map to the operator's own variables in `input`, and sets those in `result`. */
typedef GfErrorCode (*GfLinearFunction)(GfEvaluation evaluation, GfField input, GfField result, void *user);
/** Computes a number, the same on all ranks. */
typedef GfErrorCode (*GfNumberFunction)(GfEvaluation evaluation, double *value, void *user);
/** Is told of an event. */
typedef GfErrorCode (*GfHookFunction)(GfEvaluation evaluation, void *user);
/** Sets `*count` to the dimension of the null space and, if `index` is below it, `vector` to that basis vector. */
typedef GfErrorCode (*GfNullSpaceFunction)(GfEvaluation evaluation, int64_t index, GfField vector, int64_t *count,
                                           void *user);
/** Creates the same operator on another discretization. The library copies the settings to it. */
typedef GfErrorCode (*GfRebuildFunction)(GfDiscretization discretization, GfOperator *op, void *user);

/** An operator without variables or abilities. `user` goes to all its callbacks. */
GF_API GfErrorCode GfOperatorCreate(GfContext context, const char *name, void *user, GfOperator *op);

/** Adds a variable, before the operator is joined or has a state. `order` is that of its highest time derivative in
    the residual: 0, 1 or 2. */
GF_API GfErrorCode GfOperatorAddVariable(GfOperator op, GfDiscretization discretization, const char *name,
                                         GfShape shape, int order);

/** Adds a scalar coefficient, which starts as the parameter `value` and is an input. */
GF_API GfErrorCode GfOperatorAddCoefficient(GfOperator op, const char *name, double value);

/** Adds a diagnostic of the whole domain. */
GF_API GfErrorCode GfOperatorAddDiagnostic(GfOperator op, const char *name, GfNumberFunction function);

/** The residual; with an explicit part, the rest of it. */
GF_API GfErrorCode GfOperatorSetResidual(GfOperator op, GfFieldFunction residual);

/** A term of `F` without time derivatives, which the default integrator extrapolates rather than solves for. */
GF_API GfErrorCode GfOperatorSetExplicitPart(GfOperator op, GfFieldFunction explicit_part);

/** The longest step at which the explicit part, or the operator's own step, is stable. */
GF_API GfErrorCode GfOperatorSetStableStep(GfOperator op, GfNumberFunction stable_step);

/** A whole step: from the evaluation's state and step size to the next state. It replaces the residual in time. */
GF_API GfErrorCode GfOperatorSetStep(GfOperator op, GfFieldFunction step);

/** The action of the shifted Jacobian, the derivative of the operator's rows by its own variables, and that of its
    transpose (or NULL). See GfEvaluationGetShifts() and GfEvaluationHasExplicitPart(). */
GF_API GfErrorCode GfOperatorSetJacobianAction(GfOperator op, GfLinearFunction action, GfLinearFunction transposed);

/** An approximate inverse of the shifted Jacobian. `setup`, or NULL, is called whenever the evaluation has moved. */
GF_API GfErrorCode GfOperatorSetPreconditioner(GfOperator op, GfHookFunction setup, GfLinearFunction apply);

/** The null space of the shifted Jacobian. Corrections are kept orthogonal to it. */
GF_API GfErrorCode GfOperatorSetNullSpace(GfOperator op, GfNullSpaceFunction null_space);

/** Hooks, or NULL, for a step about to be accepted and for one rejected. If `accept` fails, the integration stops at
    the state before. Keep history in variables, not behind `user`, or restarts will miss it. */
GF_API GfErrorCode GfOperatorSetStepHooks(GfOperator op, GfHookFunction accept, GfHookFunction reject);

/** Lets solvers use other resolutions of the operator's discretization. */
GF_API GfErrorCode GfOperatorSetRebuild(GfOperator op, GfRebuildFunction rebuild);

/** Says that changes in a variable are to be measured against at least `scale`, as for one that starts from zero. */
GF_API GfErrorCode GfOperatorSetScale(GfOperator op, const char *variable, double scale);

/** The time. Local. */
GF_API GfErrorCode GfEvaluationGetTime(GfEvaluation evaluation, double *time);

/** The size of the step in progress, or 0. Local. */
GF_API GfErrorCode GfEvaluationGetStepSize(GfEvaluation evaluation, double *step);

/** Lends, for reading, a variable (`order` 0) or its first or second time derivative. Local. */
GF_API GfErrorCode GfEvaluationGetVariable(GfEvaluation evaluation, const char *name, int order, GfField *variable);

/** The value of one of the operator's coefficients that is one number. Local. */
GF_API GfErrorCode GfEvaluationGetParameter(GfEvaluation evaluation, const char *name, double *value);

/** Sets a scalar variable to one of the operator's coefficients, whatever form it was given in. */
GF_API GfErrorCode GfEvaluationGetCoefficient(GfEvaluation evaluation, const char *name, GfField variable);

/** The shifted Jacobian is ``shifts[0] dF/du + shifts[1] dF/du' + shifts[2] dF/du''``. Local. */
GF_API GfErrorCode GfEvaluationGetShifts(GfEvaluation evaluation, double shifts[3]);

/** Whether the Jacobian is to include the explicit part. Local. */
GF_API GfErrorCode GfEvaluationHasExplicitPart(GfEvaluation evaluation, int *has_explicit_part);

#endif
