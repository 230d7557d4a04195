/** @file
    GfEigen: the small disturbances of any operator about a state, and how they depend on its parameters.

    A mode varies as `exp(s t)`, and its eigenvalue is `s`, unless the operator has a pencil of its own, as shear flows
    do. Complex numbers are pairs of doubles, real part first. Of a real operator's conjugate pair, only the member
    with `Im s >= 0` is given, unless the target is complex. Infinite eigenvalues are left out. A repeated eigenvalue
    is given once for each of its independent modes. Of modes that grow equally, the slower comes first. */
#ifndef GEOFLOW_EIGEN_H
#define GEOFLOW_EIGEN_H
#include "operator.h"

/** Which modes are wanted; they come in this order. */
typedef enum {
  GF_EIGEN_MOST_UNSTABLE = 0, /**< by falling growth rate; the default */
  GF_EIGEN_NEAREST = 1,       /**< by distance from the target */
  GF_EIGEN_VIBRATION = 2,     /**< of a second-order operator without its damping, by rising `omega = Im s` */
  GF_EIGEN_SPECTRUM = 3       /**< all that are resolved, by falling growth rate; for up to 3000 unknowns */
} GfEigenSelection;

/** How a large problem is solved at each shift. */
typedef enum {
  GF_EIGEN_METHOD_AUTOMATIC = 0,     /**< by factors, but by preconditioners beyond 1e5 unknowns, or 2e4 in 3D */
  GF_EIGEN_METHOD_FACTORS = 1,       /**< by sparse factors */
  GF_EIGEN_METHOD_PRECONDITIONER = 2 /**< by iterating with the preconditioners or solvers of the operator's parts */
} GfEigenMethod;

/** An eigensolver for an operator. It sees later changes to the operator's settings. */
GF_API GfErrorCode GfEigenCreate(GfOperator op, GfEigen *eigen);

/** Chooses the modes. */
GF_API GfErrorCode GfEigenSetSelection(GfEigen eigen, GfEigenSelection selection);

/** Option `-gf_eigen_method automatic|factors|preconditioner`. Where the iteration fails, the automatic method goes on
    to factors if they may fit. */
GF_API GfErrorCode GfEigenSetMethod(GfEigen eigen, GfEigenMethod method);

/** Selects #GF_EIGEN_NEAREST, with this target. */
GF_API GfErrorCode GfEigenSetTarget(GfEigen eigen, double real, double imaginary);

/** Leaves out modes with `|Im s|` above this, unless the nearest are selected. An elastic body has hundreds that hardly
    decay, which the search for the most unstable would have to rule out one by one. Positive, and infinite by
    default. */
GF_API GfErrorCode GfEigenSetFrequencyLimit(GfEigen eigen, double frequency);

/** How many modes are wanted, 1 by default; for #GF_EIGEN_SPECTRUM, how many at least. Option `-gf_eigen_count`. */
GF_API GfErrorCode GfEigenSetCount(GfEigen eigen, int64_t count);

/** The relative accuracy of the eigenvalues, 1e-10 by default, as far as round-off allows. A discretization of
    automatic resolution is refined to meet it. Option `-gf_eigen_tolerance`. */
GF_API GfErrorCode GfEigenSetTolerance(GfEigen eigen, double tolerance);

/** Finds the modes about `state`, which is taken as steady; NULL stands for a new state of the operator. It is an error
    of class #GF_ERROR_NOT_CONVERGED if fewer are found than are wanted, if a wanted one is not resolved by a Chebyshev
    discretization or is lost in round-off, or if the search cannot rule out a better one. Those that were found can
    then be read. */
GF_API GfErrorCode GfEigenSolve(GfEigen eigen, GfField state);

/** The number of modes found. Local. */
GF_API GfErrorCode GfEigenGetModeCount(GfEigen eigen, int64_t *count);

/** The eigenvalue of a mode, counted from 0. Local. */
GF_API GfErrorCode GfEigenGetEigenvalue(GfEigen eigen, int64_t index, double eigenvalue[2]);

/** The growth rate of a mode, the real part of the `s` that its eigenvalue stands for. Local. */
GF_API GfErrorCode GfEigenGetGrowthRate(GfEigen eigen, int64_t index, double *rate);

/** The residual of a mode, relative to the sizes of its equations' terms. Local. */
GF_API GfErrorCode GfEigenGetResidual(GfEigen eigen, int64_t index, double *residual);

/** A mode as two new fields, at the resolution at which it was found. The largest value of its first variable is 1.
    `imaginary` may be NULL. */
GF_API GfErrorCode GfEigenCreateMode(GfEigen eigen, int64_t index, GfField *real, GfField *imaginary);

/** The adjoint `y` of that mode `x`: `y^H Q = 0` for the pencil `Q` at the eigenvalue, and ``y^H Q' x = 1``, as plain
    sums over the values. That product is 0 for the other modes found with the same eigenvalue.
    `imaginary` may be NULL. */
GF_API GfErrorCode GfEigenCreateAdjointMode(GfEigen eigen, int64_t index, GfField *real, GfField *imaginary);

/** @name Parameter studies
    These change the operator's parameters, and solve again by Newton's method for `state`, which may be NULL as for
    GfEigenSolve(). On success the parameters, the state and the modes are those of the result, or of the last point.
    On failure the parameters are put back.
    @{ */

/** Follows a mode of the latest solve through `count` values of a parameter. `eigenvalues` receives a pair for each. */
GF_API GfErrorCode GfEigenFollow(GfEigen eigen, GfField state, int64_t index, const char *parameter, int64_t count,
                                 const double values[], double eigenvalues[]);

/** The value between `lower` and `upper` at which the growth rate of the first selected mode changes sign, or
    turns from zero to positive. The range may span many decades, and include zero. If there are several such values,
    it is one of them. If none is found the error has class #GF_ERROR_ARGUMENT; if the rate jumps across zero,
    #GF_ERROR_NOT_CONVERGED. */
GF_API GfErrorCode GfEigenFindCritical(GfEigen eigen, GfField state, const char *parameter, double lower, double upper,
                                       double *critical);

/** Traces the curve of zero growth of two parameters, round its turning points, within the box from `lower` to `upper`.
    It begins at the critical value of the second parameter for the present value of the first. `points` receives
    `*count` pairs in order along the curve, at most `capacity`, spread over all of it. The curve is that of one
    mode; another may grow along parts of it. */
GF_API GfErrorCode GfEigenTraceNeutralCurve(GfEigen eigen, GfField state, const char *const parameters[2],
                                            const double lower[2], const double upper[2], int64_t capacity,
                                            double points[], int64_t *count);

/** The point of that curve at which the second parameter is least. If another mode grows there, the search goes on
    along that mode's curve. */
GF_API GfErrorCode GfEigenFindNeutralMinimum(GfEigen eigen, GfField state, const char *const parameters[2],
                                             const double lower[2], const double upper[2], double point[2]);
/** @} */

/** Its settings, and the method and modes of the latest solve. */
GF_API GfErrorCode GfEigenDescribe(GfEigen eigen, const char **text);

/** Drops the caller's reference. */
GF_API GfErrorCode GfEigenDestroy(GfEigen *eigen);
#endif
