// What the models on staggered grids share: coefficients and boundary data as planes, and their Krylov solver.
#ifndef GF_MODEL_STAGGERED_MODEL_H
#define GF_MODEL_STAGGERED_MODEL_H

#include "discretization/staggered/hierarchy.h"
#include "discretization/staggered/stencil.h"
#include "linear/krylov.h"
#include "operator/operator.h"

#define GfLatticeAt(evaluation) GfLatticeOf(GfLeafOf(evaluation)->discretization)

// Whether a coefficient is one constant, bound to no variable.
bool GfIsUniform(GfEvaluation evaluation, int coefficient);
bool GfVanishes(GfEvaluation evaluation, int coefficient);
// A scalar coefficient in the owned cells. Functions may ask for `strain_rate` if it is given.
GfErrorCode GfEvaluateInCells(GfEvaluation evaluation, int coefficient, const double *strain_rate, double *values);
// A coefficient with a full halo, and the nearest values in the ghosts beyond walls.
GfErrorCode GfLoadCoefficient(GfEvaluation evaluation, int coefficient, GfPlanes *planes);
// Sets `plane` on a wall's sites of a location to `factor` times a component of a boundary quantity; -1 gives zero.
// With `is_averaged`, to its mean over each face.
GfErrorCode GfSetOnWall(GfEvaluation evaluation, int quantity, int component, double factor, int wall, int location,
                        bool is_averaged, double *plane);
// Whether the grid has this wall, on any rank. A pole counts.
bool GfHasWall(const GfLattice *lattice, int wall);
static inline int GfOutwardSign(int wall)
{
  return wall % 2 ? 1 : -1;
}

// The mean of values in the owned cells, and the volume of the grid. Any of the pointers may be NULL.
GfErrorCode GfCellAverage(const GfLattice *lattice, const double *values, double *mean, double *volume);

// Sets the ghost velocities along a wall so that the shear strain rate there is zero, or else extrapolated.
GfErrorCode GfCloseShear(GfPlanes *velocity, int wall, bool is_zero);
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
