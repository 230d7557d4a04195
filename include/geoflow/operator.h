/** @file
    GfOperator: the equations ``F(t, u, u', u'') = 0`` for a state of named variables.

    This header is for using an operator. The models' headers list their variables, coefficients, boundary quantities
    and diagnostics; custom.h is for writing an operator.

    A *coefficient* is a constant, a function or a field; while it is one number it is also a *parameter*, which
    studies can vary. Some coefficients are *inputs*: where the state has a variable of the same name, that variable
    takes their place. This is how joined operators drive each other. Scopes and connections do the same where names
    clash or differ.

    The name of a parameter may pick a component, counted from 0, and a boundary or a region: `gravity[1]`,
    `temperature@bottom`, `velocity[0]@top`, `young@steel`. So a study can vary a boundary value too. */
#ifndef GEOFLOW_OPERATOR_H
#define GEOFLOW_OPERATOR_H

#include "field.h"

/** One operator made of `count` others, whose state has the variables of them all. The parts are shared, not copied.
    A setting made on the whole goes to every part that knows its name. */
GF_API GfErrorCode GfOperatorJoin(int64_t count, const GfOperator parts[], GfOperator *joined);

/** Puts `scope` and a dot before the names of an operator's variables, so that two of a kind can be joined: the second
    heat operator then has `salt.temperature`. Through a join, its settings and diagnostics answer to such names alone,
    as `salt.conductivity`; on `op` itself the scope may be left out. Its inputs take a variable of their own scope
    before one without. Call it once, before `op` is joined or has a state. A scope is letters, digits and `_`. */
GF_API GfErrorCode GfOperatorSetScope(GfOperator op, const char *scope);

/** Binds an input to the `variable` of that full name, or for NULL to the variable of its own name again. A state that
    lacks the variable is refused when it is used. */
GF_API GfErrorCode GfOperatorConnect(GfOperator op, const char *input, const char *variable);

/** What an operator has names for. */
typedef enum {
  GF_NAMES_OF_PARTS = 0,                /**< the operators that were joined */
  GF_NAMES_OF_VARIABLES = 1,            /**< in the order of the state */
  GF_NAMES_OF_COEFFICIENTS = 2,         /**< without the choices */
  GF_NAMES_OF_CHOICES = 3,              /**< for GfOperatorSetChoice() */
  GF_NAMES_OF_BOUNDARY_QUANTITIES = 4,  /**< for GfOperatorSetBoundaryValue() and its like */
  GF_NAMES_OF_DIAGNOSTICS = 5,          /**< of the whole domain */
  GF_NAMES_OF_BOUNDARY_DIAGNOSTICS = 6, /**< of a boundary */
  GF_NAMES_OF_DERIVED_FIELDS = 7,       /**< for GfOperatorCreateDerivedField() */
  GF_NAMES_OF_TOTALS = 8                /**< for GfIntegratorGetDiagnostic() */
} GfNameKind;

/** The number of different names of a kind. Local. */
GF_API GfErrorCode GfOperatorGetNameCount(GfOperator op, GfNameKind kind, int64_t *count);

/** One of them, counted from 0; it is lent. Local. */
GF_API GfErrorCode GfOperatorGetName(GfOperator op, GfNameKind kind, int64_t index, const char **name);

/** The number of components that the values, the function or the field of a setting must have. `kind` is
    #GF_NAMES_OF_COEFFICIENTS or #GF_NAMES_OF_BOUNDARY_QUANTITIES. It is an error if joined parts differ in it. Local. */
GF_API GfErrorCode GfOperatorGetComponentCount(GfOperator op, GfNameKind kind, const char *name, int64_t *count);

/** Its parts, with their variables, settings, boundary conditions, diagnostics and abilities. */
GF_API GfErrorCode GfOperatorDescribe(GfOperator op, const char **text);

/** Drops the caller's reference. */
GF_API GfErrorCode GfOperatorDestroy(GfOperator *op);

/** A new state for the operator at time zero: zero, unless the model names another start. */
GF_API GfErrorCode GfOperatorCreateState(GfOperator op, GfField *state);

/** Sets a coefficient to one number, everywhere and in all its components. */
GF_API GfErrorCode GfOperatorSetParameter(GfOperator op, const char *name, double value);

/** The value of a coefficient that is one number. Local. */
GF_API GfErrorCode GfOperatorGetParameter(GfOperator op, const char *name, double *value);

/** Picks one of a model's named alternatives. */
GF_API GfErrorCode GfOperatorSetChoice(GfOperator op, const char *name, const char *choice);

/** The alternative that holds. Local. */
GF_API GfErrorCode GfOperatorGetChoice(GfOperator op, const char *name, const char **choice);

/** Sets a coefficient to constant components in a region, or everywhere if `region` is NULL. */
GF_API GfErrorCode GfOperatorSetCoefficientValues(GfOperator op, const char *region, const char *name,
                                                  const double values[]);

/** Sets a coefficient to a function in a region, or everywhere. `user` must outlive the operator's use of it. */
GF_API GfErrorCode GfOperatorSetCoefficientFunction(GfOperator op, const char *region, const char *name,
                                                    GfPointFunction function, void *user);

/** Sets a coefficient to a variable, on any grid that covers the region. Later changes to its values count. */
GF_API GfErrorCode GfOperatorSetCoefficientField(GfOperator op, const char *region, const char *name, GfField variable);

/** Prescribes a quantity on a boundary as one number, in all its components. It replaces what it conflicts with. */
GF_API GfErrorCode GfOperatorSetBoundaryValue(GfOperator op, const char *boundary, const char *quantity, double value);

/** Prescribes a quantity on a boundary as constant components. */
GF_API GfErrorCode GfOperatorSetBoundaryValues(GfOperator op, const char *boundary, const char *quantity,
                                               const double values[]);

/** Prescribes a quantity on a boundary as a function of position and time. */
GF_API GfErrorCode GfOperatorSetBoundaryFunction(GfOperator op, const char *boundary, const char *quantity,
                                                 GfPointFunction function, void *user);

/** Prescribes a quantity on a boundary as the values that a variable has there. */
GF_API GfErrorCode GfOperatorSetBoundaryField(GfOperator op, const char *boundary, const char *quantity,
                                              GfField variable);

/** A named number computed from a state: on a boundary, or for the whole domain if `boundary` is NULL. Time
    derivatives count as zero; GfIntegratorGetDiagnostic() knows them. */
GF_API GfErrorCode GfOperatorGetDiagnostic(GfOperator op, GfField state, const char *boundary, const char *name,
                                           double *value);

/** A new field with a named quantity computed from a state, such as the viscosity. */
GF_API GfErrorCode GfOperatorCreateDerivedField(GfOperator op, GfField state, const char *name, GfField *field);

/** ``shifts[0] dF/du + shifts[1] dF/du' + shifts[2] dF/du''`` about `state` at rest, or its transpose, times `input`.
    An operator without that action of its own is assembled for each call. */
GF_API GfErrorCode GfOperatorApplyJacobian(GfOperator op, GfField state, const double shifts[3], int is_transposed,
                                           GfField input, GfField result);

/** Solves that matrix, or its transpose, times `result` = `input`, to about nine digits. Where the operator has a null
    space, `input` must be balanced, and `result` is one of the solutions. The transpose is assembled and factored.
    `result` is a field of its own, and stays as it was on failure; a singular matrix is an error of class
    #GF_ERROR_NOT_CONVERGED. */
GF_API GfErrorCode GfOperatorSolveJacobian(GfOperator op, GfField state, const double shifts[3], int is_transposed,
                                           GfField input, GfField result);

/** `F` at the time of `state`. `rate` and `acceleration` are its time derivatives, or NULL for zero. */
GF_API GfErrorCode GfOperatorComputeResidual(GfOperator op, GfField state, GfField rate, GfField acceleration,
                                             GfField residual);

#endif
