/** @file
    Writing an operator: its variables, its residual, and the abilities that it may have besides.

    Only the residual is needed. Without more, the solvers difference it and factor the result. Callbacks are called
    on all ranks together, so they may use collective functions; one that fails on some ranks only must do so after
    its last collective call. The fields that they receive hold the variables of the whole state, those of joined
    operators too. They read any of them, and write only their own operator's. Rows may be scaled in any way.
    Inside a callback, the name of a variable is looked up in the operator's scope first; see GfOperatorSetScope().

    All setters here but GfOperatorSetScale() need an operator from GfOperatorCreate(). The built-in models tell the
    solvers nothing that cannot be told through this header and petsc.h. */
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
/** Computes a number for a boundary, the same on all ranks. */
typedef GfErrorCode (*GfBoundaryNumberFunction)(GfEvaluation evaluation, const char *boundary, double *value,
                                                void *user);
/** Creates `*field`, with one variable called `name`. */
typedef GfErrorCode (*GfDeriveFunction)(GfEvaluation evaluation, const char *name, GfField *field, void *user);
/** Frees the operator's user data. */
typedef void (*GfReleaseFunction)(void *user);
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

/** The same for a vector or a tensor, on the discretization of the first variable; all components start as `value`. */
GF_API GfErrorCode GfOperatorAddShapedCoefficient(GfOperator op, const char *name, GfShape shape, double value);

/** Adds a coefficient that is always one number. An operator may have nothing but such: joined after others, it lets
    studies vary what their functions read from it with GfOperatorGetParameter(). */
GF_API GfErrorCode GfOperatorAddParameter(GfOperator op, const char *name, double value);

/** Adds a setting with `count` named alternatives, which starts as the first. */
GF_API GfErrorCode GfOperatorAddChoice(GfOperator op, const char *name, int64_t count, const char *const choices[]);

/** Adds a quantity that can be prescribed on the boundaries of the first variable's grid. */
GF_API GfErrorCode GfOperatorAddBoundaryQuantity(GfOperator op, const char *name, GfShape shape);

/** Adds a diagnostic of the whole domain. */
GF_API GfErrorCode GfOperatorAddDiagnostic(GfOperator op, const char *name, GfNumberFunction function);

/** Adds a diagnostic of a boundary. */
GF_API GfErrorCode GfOperatorAddBoundaryDiagnostic(GfOperator op, const char *name, GfBoundaryNumberFunction function);

/** Adds a derived field. */
GF_API GfErrorCode GfOperatorAddDerivedField(GfOperator op, const char *name, GfDeriveFunction function);

/** Makes integrators of first order keep the time integral of a diagnostic under `name`, by the scheme of the state, so
    that a budget closes. Call it before the operator has a state. The diagnostic is then asked for the shares of the
    residual and of the explicit part separately; see GfEvaluationHasImplicitPart(). */
GF_API GfErrorCode GfOperatorAddTotal(GfOperator op, const char *name, const char *diagnostic);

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

/** The action of the shifted derivative of the operator's rows by a `variable` of another part, such as an input. It
    reads that variable in `input`. Derivatives that are not given are differenced. */
GF_API GfErrorCode GfOperatorSetDerivativeAction(GfOperator op, const char *variable, GfLinearFunction action);

/** An approximate inverse of the shifted Jacobian, which the library uses within a Krylov method. `setup`, or NULL, is
    called whenever the evaluation has moved, and may call GfEvaluationDecline(). */
GF_API GfErrorCode GfOperatorSetPreconditioner(GfOperator op, GfHookFunction setup, GfLinearFunction apply);

/** In place of a preconditioner, a solver for the shifted Jacobian that iterates by itself. The library trusts it to
    meet GfEvaluationGetAccuracy(), or else to fail with #GF_ERROR_NOT_CONVERGED. `setup` is as for a preconditioner. */
GF_API GfErrorCode GfOperatorSetLinearSolver(GfOperator op, GfHookFunction setup, GfLinearFunction solve);

/** The null space of the shifted Jacobian. Corrections are kept orthogonal to it. A load that has no solution is
    refused, unless the operator has a check of its own. */
GF_API GfErrorCode GfOperatorSetNullSpace(GfOperator op, GfNullSpaceFunction null_space);

/** The energy `x^T W x` of a disturbance `x`, for GfResponse, as the action of the symmetric matrix `W`. That is
    `shifts[0]` times the matrix for the variables plus `shifts[1]` times the one for their rates, which only an
    operator of second order is asked for; see GfEvaluationGetShifts(). GfFieldWeigh() is the action for an integral of
    squares. */
GF_API GfErrorCode GfOperatorSetEnergy(GfOperator op, GfLinearFunction energy);

/** Hooks, or NULL, for a step about to be accepted and for one rejected. If `accept` fails, the integration stops at
    the state before. Keep history in variables, not behind `user`, or restarts will miss it. */
GF_API GfErrorCode GfOperatorSetStepHooks(GfOperator op, GfHookFunction accept, GfHookFunction reject);

/** Lets solvers use other resolutions of the operator's discretization. */
GF_API GfErrorCode GfOperatorSetRebuild(GfOperator op, GfRebuildFunction rebuild);

/** Says that changes in a variable are to be measured against at least `scale`, as for one that starts from zero. */
GF_API GfErrorCode GfOperatorSetScale(GfOperator op, const char *variable, double scale);

/** A hook that may call GfEvaluationRaiseScale(), for variables whose own values can be mere round-off of others, as
    the velocity of a fluid at rest is of its pressure. */
GF_API GfErrorCode GfOperatorSetScaleHook(GfOperator op, GfHookFunction raise_scales);

/** A hook that runs before each solve, step or diagnostic. It may refuse the settings, and set traits and orders. */
GF_API GfErrorCode GfOperatorSetPreparation(GfOperator op, GfHookFunction prepare);

/** A hook that refuses an unphysical solution or step, by returning #GF_ERROR_MODEL after GfSetErrorMessage(). */
GF_API GfErrorCode GfOperatorSetCheck(GfOperator op, GfHookFunction check);

/** Sets the values of each new state, which are zero before. */
GF_API GfErrorCode GfOperatorSetStart(GfOperator op, GfFieldFunction start);

/** Changes a solution in place to fix what the null space leaves free, such as a mean pressure. */
GF_API GfErrorCode GfOperatorSetNormalization(GfOperator op, GfFieldFunction normalize);

/** Is called with `user`, unless that is NULL, when the operator ends; a rebuilt operator can so have data of its
    own. */
GF_API GfErrorCode GfOperatorSetRelease(GfOperator op, GfReleaseFunction release);

/** What an operator may promise, so that solvers can do less or choose better. None holds at first. */
typedef enum {
  /** The Jacobian depends on the shifts and the coefficients' values alone: not on the state or the time, nor on the
      values of a boundary's field. It is then assembled once. */
  GF_TRAIT_LINEAR = 0,
  GF_TRAIT_INDEPENDENT = 1, /**< the rows read no other part's variables, and no time derivatives */
  GF_TRAIT_ELIMINATED = 2,  /**< another part's solver allows for its response, so it is solved again after that one */
  GF_TRAIT_IMPULSIVE = 3,   /**< constraints bind its evolving variables, which may so jump at a start */
  GF_TRAIT_DEFINITE = 4,    /**< the shifted Jacobian is symmetric and positive definite */
  GF_TRAIT_TRANSPORT = 5,   /**< instead, it is mostly transport, for which incomplete factors do */
  GF_TRAIT_MILD = 6 /**< the Jacobian changes only in proportion to the state, so one matrix may serve many steps */
} GfTrait;

/** Makes or withdraws a promise. */
GF_API GfErrorCode GfOperatorSetTrait(GfOperator op, GfTrait trait, int holds);

/** How many cells a row reaches on a staggered grid: 0 or more, and 2 by default. Differencing takes `(2 cells + 1)` to
    the power of the dimension evaluations. It checks its result, and goes further by itself if it must. */
GF_API GfErrorCode GfOperatorSetReach(GfOperator op, int cells);

/** Changes the order of a variable to 0, 1 or 2, where a setting can remove its time derivative. */
GF_API GfErrorCode GfOperatorSetOrder(GfOperator op, const char *variable, int order);

/** A text, or NULL, that ends the message of a start or a step that has no solution. */
GF_API GfErrorCode GfOperatorSetFailureHint(GfOperator op, const char *hint);

/** The operator whose callback this is. Local. */
GF_API GfErrorCode GfEvaluationGetOperator(GfEvaluation evaluation, GfOperator *op);

/** The time. Local. */
GF_API GfErrorCode GfEvaluationGetTime(GfEvaluation evaluation, double *time);

/** The size of the step in progress, or 0. Local. */
GF_API GfErrorCode GfEvaluationGetStepSize(GfEvaluation evaluation, double *step);

/** Lends, for reading, a variable (`order` 0) or its first or second time derivative. Local. */
GF_API GfErrorCode GfEvaluationGetVariable(GfEvaluation evaluation, const char *name, int order, GfField *variable);

/** The value of one of the operator's coefficients that is one number. Local. */
GF_API GfErrorCode GfEvaluationGetParameter(GfEvaluation evaluation, const char *name, double *value);

/** Sets a variable of its shape to one of the operator's coefficients, whatever form it was given in. A function of a
    scalar may ask GfPointsGetValues() for the state's scalars on the same discretization. */
GF_API GfErrorCode GfEvaluationGetCoefficient(GfEvaluation evaluation, const char *name, GfField variable);

/** The name of the quantity that was prescribed last on a boundary, or NULL if none was. Local. */
GF_API GfErrorCode GfEvaluationGetBoundaryQuantity(GfEvaluation evaluation, const char *boundary,
                                                   const char **quantity);

/** A boundary quantity at `count` points of this rank's choice, laid out as for a #GfPointFunction, whatever form it
    was given in; zero if it never was. GfFieldGetBoundaryArray() has the points of a variable. */
GF_API GfErrorCode GfEvaluationGetBoundaryValues(GfEvaluation evaluation, const char *boundary, const char *quantity,
                                                 int64_t count, const double coordinates[], double values[]);

/** Asks the part that has `variable` for one of its derived fields, at this evaluation. The caller destroys it. */
GF_API GfErrorCode GfEvaluationCreateDerivedField(GfEvaluation evaluation, const char *variable, const char *name,
                                                  GfField *field);

/** The shifted Jacobian is ``shifts[0] dF/du + shifts[1] dF/du' + shifts[2] dF/du''``. Local. */
GF_API GfErrorCode GfEvaluationGetShifts(GfEvaluation evaluation, double shifts[3]);

/** Whether the Jacobian is to include the explicit part. Local. */
GF_API GfErrorCode GfEvaluationHasExplicitPart(GfEvaluation evaluation, int *has_explicit_part);

/** Whether a total or a stable step is to include the rest of the residual. Local. */
GF_API GfErrorCode GfEvaluationHasImplicitPart(GfEvaluation evaluation, int *has_implicit_part);

/** Whether the step is the instant in which an impulsive start jumps, so that the rates are impulses. Local. */
GF_API GfErrorCode GfEvaluationIsJumping(GfEvaluation evaluation, int *is_jumping);

/** For a linear solver: the factor by which to reduce the residual, and the most iterations. Local; either output may
    be NULL. */
GF_API GfErrorCode GfEvaluationGetAccuracy(GfEvaluation evaluation, double *reduction, int64_t *iteration_limit);

/** For a linear solver: counts iterations towards GfSolverGetIterations(). Local. */
GF_API GfErrorCode GfEvaluationAddIterations(GfEvaluation evaluation, int64_t count);

/** For the `setup` of a preconditioner or solver that does not suit this evaluation: the library assembles the Jacobian
    and solves with that instead. Anywhere else it is an error of class #GF_ERROR_ORDER. */
GF_API GfErrorCode GfEvaluationDecline(GfEvaluation evaluation);

/** For a scale hook: the size of any variable, at first its largest magnitude. Local. */
GF_API GfErrorCode GfEvaluationGetScale(GfEvaluation evaluation, const char *variable, double *scale);

/** For a scale hook: says that a variable's size is at least `scale`. Differences are taken relative to that size, and
    errors below 1e-4 of it times the tolerance do not count. */
GF_API GfErrorCode GfEvaluationRaiseScale(GfEvaluation evaluation, const char *variable, double scale);

#endif
