// Probes that add no extremes of their own, and the box in which a rank looks for points.
#ifndef GF_DISCRETIZATION_PROBE_H
#define GF_DISCRETIZATION_PROBE_H
#include "discretization/field.h"

// As GfSpaceProbe(), but each result stays within the range of the values that it is made from. That suits a
// coefficient, and costs an order of accuracy in the half cell next to a wall and at smooth extremes.
GfErrorCode GfSpaceProbeBounded(const GfSpace *space, const double *data, PetscInt count, const double *coordinates,
                                double *values);

// A space's `interpolate` method, and its bounded counterpart for each kind of discretization.
typedef GfErrorCode GfInterpolation(const GfSpace *space, const double *data, PetscInt count, const double *coordinates,
                                    double *values, bool *found);
GfInterpolation GfStaggeredInterpolateBounded, GfLagrangeInterpolateBounded, GfChebyshevInterpolateBounded;

// The space's `bounds`, widened by their round-off.
void GfSpaceGetBox(const GfSpace *space, double lower[], double upper[]);
#endif
