// Steady states. solver.c has the handle, and the other files one method each:
//   steady.c         chooses among them, and sequences grids;
//   pseudo_time.c    follows the evolution;
//   picard.c         accelerates sweeps;
//   extrapolation.c  removes the error of the grid from diagnostics.
#ifndef GF_SOLVE_SOLVER_H
#define GF_SOLVE_SOLVER_H

#include "solve/stage.h"
#include <geoflow/solver.h>

struct GfSolver_ {
  GfObject object;
  GfStage stage;
  GfSolverMethod method;
  double coarsening_limit;
  bool has_read_options, has_solved;
};

extern const GfClass GfSolverClass;

GfErrorCode GfSolverReadOptions(GfSolver solver);
// A solver with the same settings for the operator at another resolution, and `state` interpolated to it.
GfErrorCode GfSolverCreateLike(GfSolver solver, GfOperator op, GfField state, GfSolver *like, GfField *like_state);

// These leave the solution in the stage.
GfErrorCode GfFindSteadyState(GfSolver solver, GfField start);
// From a guess that is near, as from another grid.
GfErrorCode GfRefineSteadyState(GfSolver solver, GfField guess);
// Follows the evolution from the stage's state with ever longer implicit steps, until Newton's method can finish.
GfErrorCode GfMarchToSteadyState(GfStage *stage);
// Picard iteration from the stage's state, whose constraints are met.
GfErrorCode GfIterateToSteadyState(GfStage *stage, bool is_near);

#endif
