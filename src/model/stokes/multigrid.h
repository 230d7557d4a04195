// The multigrid cycle for the viscous operator, and its smoothers.
#ifndef GF_MODEL_STOKES_MULTIGRID_H
#define GF_MODEL_STOKES_MULTIGRID_H

#include "discretization/staggered/rings.h"
#include "model/stokes/layer_sweeps.h"
#include "model/stokes/system.h"

// The factors of the viscous operator for some of a rank's faces.
typedef struct {
  PetscInt ends[3]; // of each component's faces
  ptrdiff_t *faces;
  PC factors;
  Vec input, output;
} GfSubmatrix;

// The factors L D L^T of a bound on the viscous operator that is tridiagonal along one axis for each component.
typedef struct {
  int axes[3];
  GfPlanes lower, inverse; // L next to its diagonal, and one over D
  GfPlanes step;
} GfLines;

typedef struct {
  GfLattice *lattice;
  GfPlanes weights, inverse, velocity, other, force;
  GfLines lines;        // without planes where points are smoothed
  GfRings rings;        // the same, for the caps of a whole sphere; they use the `step` of the lines
  GfLayerMetric layers; // with tables if there are rings in single precision
  GfSubmatrix exact;
  bool has_loose_cells;                    // on any rank, and `exact` is for them
  GfTransfer transfers[3], coarsenings[4]; // to the next level: of the velocity, and of the weights
} GfStokesLevel;

// The first `single_count` levels work in single precision, in which the force has the unit `unit` and the velocity its
// inverse. A first level in double precision borrows the system's planes.
typedef struct {
  int count, used; // of the levels, and of those that a cycle visits
  int single_count;
  double unit;
  bool is_robust; // it serves the robust method
  bool has_jump;  // in the viscosity
  bool is_warm;   // the solve has a good first guess
  GfStokesLevel levels[GF_MAX_LEVELS];
  GfWalls walls;
} GfStokesMultigrid;

// Creates `*multigrid` if it is NULL, and names the method to `krylov`.
GfErrorCode GfStokesMultigridSetUp(GfStokesSystem *system, GfKrylov *krylov, bool is_robust,
                                   GfStokesMultigrid **multigrid);
void GfStokesMultigridDestroy(GfStokesMultigrid **multigrid);
// Improves the system's velocity for its force. In single precision it lends the system the result.
GfErrorCode GfStokesMultigridCycle(GfStokesMultigrid *multigrid, GfStokesSystem *system);

// Improves the level's velocity, and uses up `other`.
GfErrorCode GfSmooth(GfStokesLevel *level, int sweep_count);

GfErrorCode GfFactorLines(const GfPlanes *weights, const GfWalls *walls, const int axes[3], GfLines *lines);
GfErrorCode GfFactorRings(GfStokesLevel *level, const GfWalls *walls);
void GfLinesClear(GfLines *lines);
// With `step` holding a residual r, which is used up: other = c[0] velocity + c[1] other + c[2] (L D L^T)^-1 r.
GfErrorCode GfRelaxLines(GfLines *lines, const double c[3], const GfPlanes *velocity, GfPlanes *other);

// Factors a whole level, or its loose cells if there are some but not too many. Each rank factors its own, so
// the motions of those that reach across ranks are left.
GfErrorCode GfFactorLevel(GfStokesLevel *level, bool is_floating);
GfErrorCode GfFactorLooseCells(GfStokesLevel *level, bool *are_some_left);
// Adds the solution for `factor` times `force` to `velocity`.
GfErrorCode GfSubmatrixSolve(const GfSubmatrix *submatrix, double factor, const GfPlanes *force, GfPlanes *velocity);
void GfSubmatrixClear(GfSubmatrix *submatrix);

#endif
