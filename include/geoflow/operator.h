/** @file
    GfOperator: the equations ``F(t, u, u', u'') = 0`` for a state of named variables.

    This header is for using an operator. The models' headers list their variables, coefficients, boundary quantities
    and diagnostics; custom.h is for writing an operator.

    A *coefficient* is a constant, a function or a field; while it is one number it is also a *parameter*, which
    studies can vary. Some coefficients are *inputs*: where the state has a variable of the same name, that variable
    takes their place. This is how joined operators drive each other. */
#ifndef GEOFLOW_OPERATOR_H
#define GEOFLOW_OPERATOR_H

#include "field.h"

/** One operator made of `count` others, whose state has the variables of them all. The parts are shared, not copied.
    A setting made on the whole goes to every part that knows its name. */
GF_API GfErrorCode GfOperatorJoin(int64_t count, const GfOperator parts[], GfOperator *joined);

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

/** `F` at the time of `state`. `rate` and `acceleration` are its time derivatives, or NULL for zero. */
GF_API GfErrorCode GfOperatorComputeResidual(GfOperator op, GfField state, GfField rate, GfField acceleration,
                                             GfField residual);

#endif
