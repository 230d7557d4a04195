#include "linear/goal.h"

GfErrorCode GfKSPSetGoal(KSP ksp, GfGoal goal, GfGoalKeeper *keeper)
{
  GfGoal now;
  double divergence;
  GfPetsc(KSPGetTolerances(ksp, &now.reduction, &now.floor, &divergence, &now.iteration_limit));
  if (keeper->is_known) {
    keeper->keeps_reduction |= now.reduction != keeper->latest.reduction;
    keeper->keeps_floor |= now.floor != keeper->latest.floor;
    keeper->keeps_limit |= now.iteration_limit != keeper->latest.iteration_limit;
  } else { // values that no caller would choose, so that any choice shows
    goal = (GfGoal){1.0000001e-5, 1.0000001e-50, 10001};
  }
  if (keeper->keeps_reduction) goal.reduction = now.reduction;
  if (keeper->keeps_floor || keeper->keeps_reduction) goal.floor = keeper->keeps_floor ? now.floor : 0;
  if (keeper->keeps_limit) goal.iteration_limit = now.iteration_limit;
  keeper->latest = goal;
  keeper->is_known = true;
  GfPetsc(KSPSetTolerances(ksp, goal.reduction, goal.floor, divergence, goal.iteration_limit));
  return GF_SUCCESS;
}
