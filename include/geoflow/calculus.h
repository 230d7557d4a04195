/** @file
    The support operators of the staggered discretization.

    The divergence comes from Gauss's theorem and the strain rate from the metric. The gradient and the divergence of
    a tensor are their negative adjoints in GfFieldInnerProduct(), and the two curls are adjoint to each other.
    So `div curl = 0` and `curl grad = 0` hold to round-off. Where a stencil reaches a wall, what is not stored there
    (a scalar, a tangential component) counts as zero on the wall.

    Input and output are different variables on one discretization. */
#ifndef GEOFLOW_CALCULUS_H
#define GEOFLOW_CALCULUS_H

#include "field.h"

/** The gradient of a scalar, a vector; or the symmetric gradient of a vector (its strain rate), a tensor. */
GF_API GfErrorCode GfFieldGradient(GfField input, GfField output);

/** The divergence of a vector, a scalar; or of a tensor, a vector. */
GF_API GfErrorCode GfFieldDivergence(GfField input, GfField output);

/** The curl of a #GF_VECTOR, a #GF_CURL; or of a #GF_CURL, a #GF_VECTOR. In 2D the one component points along the
    first unit vector crossed with the second. */
GF_API GfErrorCode GfFieldCurl(GfField input, GfField output);

/** `div(velocity scalar)`, conservative and second order, and limited so that it makes no new extrema. What flows in
    through a wall has the value of the cell that it enters. */
GF_API GfErrorCode GfFieldAdvect(GfField velocity, GfField scalar, GfField output);

/** The longest step for which GfFieldAdvect() keeps its bounds as the explicit part of an operator. */
GF_API GfErrorCode GfFieldGetCourantStep(GfField velocity, double *step);

/** The mean of each component over the levels at `count` heights, or radii, that lie in the grid and are the same on
    all ranks: a depth profile. It is linear between the levels that have values, and beyond them. `means` receives the
    components of one height after another. */
GF_API GfErrorCode GfFieldComputeProfile(GfField variable, int64_t count, const double heights[], double means[]);

/** The derivative of a scalar on a Chebyshev discretization, layer by layer. */
GF_API GfErrorCode GfFieldDifferentiate(GfField input, GfField output);

/** The Legendre polynomial `P(cos theta)` of a degree, and its derivative by theta. Local; either output may be NULL.
 */
GF_API GfErrorCode GfEvaluateLegendre(int degree, double theta, double *value, double *derivative);

/** The harmonic coefficients of a scalar or vector on a sphere of an axisymmetric shell: that of `P` for a scalar or
    a radial component, and that of `dP/dtheta` for a theta component. */
GF_API GfErrorCode GfFieldProjectLegendre(GfField variable, double radius, int degree, double coefficients[]);

#endif
