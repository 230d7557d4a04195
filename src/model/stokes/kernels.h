// The hot loops of Stokes flow, and the multigrid cycle for its velocity.
#ifndef GF_MODEL_STOKES_KERNELS_H
#define GF_MODEL_STOKES_KERNELS_H

#include "model/stokes/stokes.h"

// `weights` are those of GfStress: `share` of the viscosity times the volumes, and none on walls with a traction.
void GfViscousWeights(const GfPlanes *viscosity, double share, const GfWalls *walls, GfPlanes *weights);
void GfFreeWalls(const GfWalls *walls, GfPlanes *weights);
// momentum = A v + G p, and continuity = -V (div v + compliance p).
void GfApplyStokes(const GfPlanes *weights, const GfPlanes *velocity, const GfPlanes *pressure, double compliance,
                   GfPlanes *momentum, GfPlanes *continuity);
// force -= G p.
void GfSubtractGradient(const GfPlanes *pressure, GfPlanes *force);
// The next three work on whole rows of the owned range of corners.
// residual = force - A v.
void GfViscousResidual(GfRange rows, const GfPlanes *weights, const GfPlanes *velocity, const GfPlanes *force,
                       GfPlanes *residual);
// other = c[0] v + c[1] other + c[2] inverse (force - A v).
void GfRelax(GfRange rows, const GfPlanes *weights, const GfPlanes *inverse, const double c[3],
             const GfPlanes *velocity, const GfPlanes *force, GfPlanes *other);
// velocity = c inverse force, which is GfRelax() from zero.
void GfRelaxFromZero(GfRange rows, const GfPlanes *inverse, double c, const GfPlanes *force, GfPlanes *velocity);
// One over the diagonal of A or, if `is_bound`, over a diagonal that A does not exceed. Zero on walls that are fixed.
void GfInverseDiagonal(const GfPlanes *weights, const GfWalls *walls, bool is_bound, GfPlanes *inverse);

// The factors of the viscous operator for some of a rank's faces.
typedef struct {
  bool is_surface;
  PetscInt ends[3]; // of each component's faces
  ptrdiff_t *faces;
  PC factors;
  Vec input, output;
} GfSubmatrix;

typedef struct {
  GfLattice *lattice;
  GfPlanes weights, inverse, velocity, other, force;
  GfSubmatrix exact;
  GfTransfer transfers[3], coarsenings[4]; // to the next level: of the velocity, and of the weights
} GfStokesLevel;

struct GfStokesMultigrid {
  int count, used; // of the levels, and of those that a cycle visits
  bool has_jump;   // in the viscosity
  bool is_warm;    // the solve has a good first guess
  GfStokesLevel levels[GF_MAX_LEVELS];
  GfWalls walls;
};

// A Chebyshev polynomial that damps the eigenvalues from `reach/degree^2` up to 1.
typedef struct {
  int degree;
  double reach;
} GfSmoothing;

// Smooths the level's velocity. On the way down it starts from zero, and leaves the residual in `other`.
GfErrorCode GfSmooth(GfStokesLevel *level, GfSmoothing smoothing, bool is_descending);

// For a grid with walls above and below. Faces with an `inverse` of zero are fixed. The pressure gets a halo.
GfErrorCode GfFindHydrostaticPressure(const GfWalls *walls, const GfPlanes *force, const GfPlanes *inverse,
                                      GfPlanes *pressure);

// Factors a whole level, or the surfaces of its stiff bodies if they need that. Both overwrite its work planes.
GfErrorCode GfFactorLevel(GfStokesLevel *level, bool is_floating);
GfErrorCode GfFactorSurface(const GfWalls *walls, GfStokesLevel *level);
// Adds the solution for `force` to `velocity`.
GfErrorCode GfSubmatrixSolve(const GfSubmatrix *submatrix, const GfPlanes *force, GfPlanes *velocity);
void GfSubmatrixClear(GfSubmatrix *submatrix);

GfErrorCode GfStokesMultigridCreate(GfDiscretization discretization, const GfWalls *walls,
                                    GfStokesMultigrid **multigrid);
void GfStokesMultigridDestroy(GfStokesMultigrid **multigrid);
// From the weights of the first level. `is_floating` says that rigid motions are free.
GfErrorCode GfStokesMultigridSetUp(GfStokesMultigrid *multigrid, bool is_floating);
// Approximates the first level's velocity from its force.
GfErrorCode GfStokesMultigridCycle(GfStokesMultigrid *multigrid);

#endif
