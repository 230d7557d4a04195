#ifndef GF_SOLVE_SOLVER_H
#define GF_SOLVE_SOLVER_H

#include "solve/stage.h"
#include <geoflow/solver.h>

struct GfSolver_ {
  GfObject object;
  GfStage stage;
  GfSolverMethod method;
  double coarsening_limit;
  bool has_read_options;
};

extern const GfClass GfSolverClass;

// Follows the evolution from the stage's state with ever longer implicit steps, until Newton's method can finish.
GfErrorCode GfMarchToSteadyState(GfStage *stage);
// Picard iteration from the stage's state, whose constraints are met.
GfErrorCode GfIterateToSteadyState(GfStage *stage, bool is_near);

#endif
