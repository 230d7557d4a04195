// What the models on staggered grids share: coefficients and boundary data as planes, and their Krylov solver.
#ifndef GF_MODEL_STAGGERED_MODEL_H
#define GF_MODEL_STAGGERED_MODEL_H

#include "discretization/staggered/hierarchy.h"
#include "discretization/staggered/stencil.h"
#include "linear/krylov.h"
#include "model/common/mixture.h"
#include "model/common/patches.h"

#define GfLatticeAt(evaluation) GfLatticeOf(GfLeafOf(evaluation)->discretization)

// Whether a coefficient is one constant, bound to no variable.
bool GfIsUniform(GfEvaluation evaluation, int coefficient);
bool GfVanishes(GfEvaluation evaluation, int coefficient);
// A coefficient's datum for a material; for an input bound to a variable, one that stands for the variable.
GfErrorCode GfResolveCoefficient(GfEvaluation evaluation, int coefficient, const GfMixture *mixture, int material,
                                 GfDatum *datum);
// A scalar coefficient in the owned cells, as the mean of the materials' by volume.
GfErrorCode GfEvaluateInCells(GfEvaluation evaluation, int coefficient, double *values);
// A coefficient with a full halo, and the nearest values in the ghosts beyond walls.
GfErrorCode GfLoadCoefficient(GfEvaluation evaluation, int coefficient, GfPlanes *planes);
// Adds `factor` times a component of a datum, sampled `offset` of each cell's width away from the sites.
GfErrorCode GfAddSamples(GfEvaluation evaluation, const GfSetting *setting, const GfDatum *datum, int component,
                         double factor, int location, GfRange range, const double offset[3], double *plane);
// Whether the grid has this wall, on any rank. A pole counts.
bool GfHasWall(const GfLattice *lattice, int wall);
static inline int GfOutwardSign(int wall)
{
  return wall % 2 ? 1 : -1;
}

// The mean of values in the owned cells, and the volume of the grid. Any of the pointers may be NULL.
GfErrorCode GfCellAverage(const GfLattice *lattice, const double *values, double *mean, double *volume);

typedef enum { GF_MEAN_HARMONIC, GF_MEAN_GEOMETRIC, GF_MEAN_ARITHMETIC } GfMean;
// Takes a cell value with a full halo in the first plane to the edges in the others.
void GfAverageToEdges(GfMean mean, GfPlanes *planes);
// sqrt(t:t/2) in a cell.
double GfTensorMagnitude(const GfPlanes *tensor, GfSite cell);

// A Krylov method for all the variables of a leaf, with the leaf's name in its options.
GfErrorCode GfKrylovCreate(GfOperator leaf, GfKrylov *krylov);
// Solves until the residual's norm is below `target`, or the evaluation's limit.
GfErrorCode GfKrylovSolve(GfEvaluation evaluation, GfKrylov *krylov, double target, const double *input,
                          double *output);
// An error if the evaluation cannot go on from the outcome. `methods` names those that were tried.
GfErrorCode GfKrylovJudge(GfEvaluation evaluation, const char *methods, double target, GfKrylovOutcome outcome);

#endif
