/** @file
    GfSolver: the steady states of any operator, `F(t, u, 0, 0) = 0`. */
#ifndef GEOFLOW_SOLVER_H
#define GEOFLOW_SOLVER_H

#include "operator.h"

/** How to look for a steady state. */
typedef enum {
  GF_SOLVER_DEFAULT = 0, /**< pseudo-time for joined operators that evolve; else Newton, pseudo-time, continuation */
  GF_SOLVER_NEWTON = 1,  /**< Picard, Newton, continuation: finds a state near the start, stable or not */
  GF_SOLVER_PSEUDO_TIME = 2, /**< follows the evolution on coarser grids, then refines: finds the state it leads to */
  GF_SOLVER_PICARD = 3 /**< accelerated Picard on ever finer grids: the fastest, but may fail or find another state */
} GfSolverMethod;

/** A solver for an operator. It sees later changes to the operator's settings. */
GF_API GfErrorCode GfSolverCreate(GfOperator op, GfSolver *solver);

/** Option `-gf_solver_method default|newton|pseudo_time|picard`. */
GF_API GfErrorCode GfSolverSetMethod(GfSolver solver, GfSolverMethod method);

/** The accuracy, 1e-8 by default: the last correction relative to each variable's range or, for Stokes flow, the true
    scaled residual relative to the load. A datum of temperature or pressure is no part of a range. Where round-off
    allows less, a solve succeeds at what it allows, if that is five digits or more. Option `-gf_solver_tolerance`. */
GF_API GfErrorCode GfSolverSetTolerance(GfSolver solver, double tolerance);

/** The most iterations of any one linear or nonlinear solve, 500 by default. Option `-gf_solver_iteration_limit`. */
GF_API GfErrorCode GfSolverSetIterationLimit(GfSolver solver, int64_t limit);

/** The most times that a method halves the resolution; by default, until 32 cells (24 in 3D) span the height. Option
    `-gf_solver_coarsening_limit`. */
GF_API GfErrorCode GfSolverSetCoarseningLimit(GfSolver solver, int64_t limit);

/** Replaces `state`, the first guess, by the solution. On failure `state` stays as it was. */
GF_API GfErrorCode GfSolverSolve(GfSolver solver, GfField state);

/** The work of the latest solve on the operator's own grid: nonlinear iterations, and iterations of the linear solvers
    of all its parts. Either output may be NULL. Local. */
GF_API GfErrorCode GfSolverGetIterations(GfSolver solver, int64_t *nonlinear, int64_t *linear);

/** Lends the state at which the latest solve ended, which after a failure shows where it went wrong. The next solve
    changes it. Local. */
GF_API GfErrorCode GfSolverGetLastIterate(GfSolver solver, GfField *iterate);

/** For each of those nonlinear iterations, whether or not they converged: the Euclidean norm of the rows that it set
    out to correct, and its correction as the tolerance measures it. They are lent until the next solve. Any output may
    be NULL. Local. */
GF_API GfErrorCode GfSolverGetResidualHistory(GfSolver solver, int64_t *count, const double **residuals,
                                              const double **corrections);

/** Its settings, and the methods that the latest solve used. */
GF_API GfErrorCode GfSolverDescribe(GfSolver solver, const char **text);

/** Richardson extrapolation of `count` diagnostics of the steady `state` to zero cell size, for a second-order model.
    It solves again on `levels` (1 or 2) coarser grids, and on one more for each axis whose cells do not divide
    evenly. `boundaries` may be NULL, as may its entries. */
GF_API GfErrorCode GfSolverExtrapolate(GfSolver solver, GfField state, int levels, int64_t count,
                                       const char *const boundaries[], const char *const names[], double values[]);

/** Drops the caller's reference. */
GF_API GfErrorCode GfSolverDestroy(GfSolver *solver);

#endif
