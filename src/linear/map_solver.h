// GMRES on a linear map that has its preconditioner and its units built in, so that it is near the identity and the
// norm is that of a relative error.
#ifndef GF_LINEAR_MAP_SOLVER_H
#define GF_LINEAR_MAP_SOLVER_H

#include "linear/goal.h"

// In place, on this rank's values.
typedef GfErrorCode (*GfMapFunction)(double *values, void *user);

// It starts zeroed, and must not move once it is created.
typedef struct {
  KSP ksp;
  GfGoalKeeper goal;
  Mat matrix;
  Vec input, output;
  PetscInt size;
  bool is_configured;
  GfMapFunction map;
  void *user;
  GfErrorCode failure; // of the map, which then ends the solve with values that are not finite
} GfMapSolver;

// Makes the KSP, unless it exists.
GfErrorCode GfMapSolverCreate(GfContext context, const char *name, PetscInt size, GfMapSolver *solver);
void GfMapSolverClear(GfMapSolver *solver);
// Replaces the right-hand side by the solution. It adds to `iterations`; `left` is the share of the residual that remains.
GfErrorCode GfMapSolverSolve(GfMapSolver *solver, GfMapFunction map, void *user, GfGoal goal, double *values,
                             int64_t *iterations, double *left);

#endif
