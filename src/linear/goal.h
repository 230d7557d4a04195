// The tolerances that the library gives a KSP before each solve, short of those that the caller has taken over.
#ifndef GF_LINEAR_GOAL_H
#define GF_LINEAR_GOAL_H

#include "core/object.h"
#include <petscksp.h>

typedef struct {
  double reduction, floor;
  PetscInt iteration_limit;
} GfGoal;

// It starts zeroed, and belongs to one KSP.
typedef struct {
  GfGoal latest; // as the library left it
  bool is_known, keeps_reduction, keeps_floor, keeps_limit;
} GfGoalKeeper;

// Call it once the KSP is made. Any tolerance that differs from then on was set by an option or a call, and stays.
GfErrorCode GfKSPSetGoal(KSP ksp, GfGoal goal, GfGoalKeeper *keeper);

#endif
