/** @file
    GfResponse: how far small disturbances of any operator can grow for a while, or answer a force, whatever its modes
    do.

    The operator is linearised about a state as for GfEigen; NULL stands for a new state. Disturbances meet its
    constraints, and are measured by an energy. That is the one set here, or else the operator's own, or else
    - for first order in time, the integral of the squares of the variables that evolve;
    - for second order, that of the operator's stiffness and mass, which must then be symmetric.

    The energy must be positive for every disturbance. A discretization of automatic resolution is refined until a
    result meets the tolerance. An energy that is not positive is an error of class #GF_ERROR_MODEL, and a result that
    does not settle of class #GF_ERROR_NOT_CONVERGED. */
#ifndef GEOFLOW_RESPONSE_H
#define GEOFLOW_RESPONSE_H

#include "custom.h"

typedef struct GfResponse_ *GfResponse; /**< transient growth, resolvents and pseudospectra */

/** The two fields of an optimum. */
typedef enum {
  GF_OPTIMAL_INPUT = 0, /**< the start, or the force as a term added to the time derivative; its energy is 1 */
  GF_OPTIMAL_OUTPUT = 1 /**< what that start becomes, or the response to that force */
} GfOptimal;

/** The analysis of an operator. It sees later changes to the operator's settings. */
GF_API GfErrorCode GfResponseCreate(GfOperator op, GfResponse *response);

/** An energy as for GfOperatorSetEnergy(), but of all variables of the state; or NULL, for the operator's. Set it again
    if what is behind `user` changes. */
GF_API GfErrorCode GfResponseSetEnergy(GfResponse response, GfLinearFunction energy, void *user);

/** The relative accuracy of the results, 1e-6 by default. Option `-gf_response_tolerance`. */
GF_API GfErrorCode GfResponseSetTolerance(GfResponse response, double tolerance);

/** The greatest ratio of a disturbance's energy after a finite `time`, 0 or more, to that at its start. */
GF_API GfErrorCode GfResponseFindGrowth(GfResponse response, GfField state, double time, double *gain);

/** The greatest of those ratios up to a positive `longest_time`, and its `time`, which is 0 if nothing grows. If
    `longest_time` is infinite and a mode grows, both results are infinite. */
GF_API GfErrorCode GfResponseFindGreatestGrowth(GfResponse response, GfField state, double longest_time, double *gain,
                                                double *time);

/** The greatest ratio of the norm of the response to that of a force that varies as `exp(-i frequency t)`. A norm is
    the square root of the energy. */
GF_API GfErrorCode GfResponseFindResolventGain(GfResponse response, GfField state, double frequency, double *gain);

/** For each of `count` complex `points`, given as pairs: the norm of the least change of the linearised operator that
    makes it an eigenvalue. The contours of these `levels` bound the pseudospectra. Points and levels are in the terms
    of GfEigen's eigenvalues. */
GF_API GfErrorCode GfResponseFindPseudospectrum(GfResponse response, GfField state, int64_t count,
                                                const double points[], double levels[]);

/** A field of the latest growth or gain, which must be finite, as two new fields at the resolution at which that was
    found. `order` is 0, or 1 for the rate of an operator of second order. `imaginary` may be NULL. */
GF_API GfErrorCode GfResponseCreateOptimal(GfResponse response, GfOptimal which, int order, GfField *real,
                                           GfField *imaginary);

/** Its settings, and the method of the latest result. */
GF_API GfErrorCode GfResponseDescribe(GfResponse response, const char **text);

/** Drops the caller's reference. */
GF_API GfErrorCode GfResponseDestroy(GfResponse *response);

#endif
