// The coefficients of an operator on a staggered grid, as values in cells and as planes.
#ifndef GF_VOLUME_COEFFICIENTS_H
#define GF_VOLUME_COEFFICIENTS_H

#include "discretization/staggered/stencil.h"
#include "volume/mixture.h"

// Its index in the evaluation's leaf, or -1.
int GfCoefficientNamed(GfEvaluation evaluation, const char *name);
// Whether a coefficient is one constant, bound to no variable.
bool GfIsUniform(GfEvaluation evaluation, int coefficient);
bool GfVanishes(GfEvaluation evaluation, int coefficient);
// A scalar coefficient in the owned cells, as the mean of the materials' by volume.
GfErrorCode GfEvaluateInCells(GfEvaluation evaluation, int coefficient, double *values);
// A coefficient with a full halo, and the nearest values in the ghosts beyond walls.
GfErrorCode GfLoadCoefficient(GfEvaluation evaluation, int coefficient, GfPlanes *planes);
// Adds `factor` times a component of a datum, sampled `offset` of each cell's width away from the sites.
GfErrorCode GfAddSamples(GfEvaluation evaluation, const GfSetting *setting, const GfDatum *datum, int component,
                         double factor, int location, GfRange range, const double offset[3], double *plane);

#endif
