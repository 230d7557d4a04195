#include "linear/map_solver.h"

enum { RESTART = 100 };

static PetscErrorCode Multiply(Mat matrix, Vec x, Vec y)
{
  GfMapSolver *solver;
  double *values;
  PetscCall(MatShellGetContext(matrix, &solver));
  PetscCall(VecCopy(x, y));
  PetscCall(VecGetArray(y, &values));
  if (!solver->failure) solver->failure = solver->map(values, solver->user);
  for (PetscInt n = 0; n < solver->size && solver->failure; n++) values[n] = INFINITY;
  return VecRestoreArray(y, &values);
}

GfErrorCode GfMapSolverCreate(GfContext context, const char *name, PetscInt size, GfMapSolver *solver)
{
  PC pc;
  if (solver->ksp) return GF_SUCCESS;
  solver->size = size;
  GfPetsc(MatCreateShell(context->comm, size, size, PETSC_DETERMINE, PETSC_DETERMINE, solver, &solver->matrix));
  GfPetsc(MatShellSetOperation(solver->matrix, MATOP_MULT, (void (*)(void))Multiply));
  GfPetsc(MatCreateVecs(solver->matrix, &solver->input, &solver->output));
  GfPetsc(KSPCreate(context->comm, &solver->ksp));
  GfPetsc(KSPSetOptionsPrefix(solver->ksp, GfPrefixFor(context, name).text));
  GfPetsc(KSPSetOperators(solver->ksp, solver->matrix, solver->matrix));
  GfPetsc(KSPSetType(solver->ksp, KSPGMRES));
  GfPetsc(KSPGMRESSetRestart(solver->ksp, RESTART));
  GfPetsc(KSPGetPC(solver->ksp, &pc));
  GfPetsc(PCSetType(pc, PCNONE));
  return GfKSPSetGoal(solver->ksp, (GfGoal){0}, &solver->goal);
}

void GfMapSolverClear(GfMapSolver *solver)
{
  void *objects[] = {&solver->ksp, &solver->matrix, &solver->input, &solver->output};
  for (int n = 0; n < GF_LENGTH(objects); n++) GfPetscRelease(objects[n]);
  *solver = (GfMapSolver){0};
}

GfErrorCode GfMapSolverSolve(GfMapSolver *solver, GfMapFunction map, void *user, GfGoal goal, double *values,
                             int64_t *iterations, double *left)
{
  const double *solution;
  double *entries, before, after;
  PetscInt count;
  if (!solver->is_configured) GfPetsc(KSPSetFromOptions(solver->ksp));
  solver->is_configured = true;
  solver->map = map;
  solver->user = user;
  solver->failure = GF_SUCCESS;
  GfPetsc(VecGetArrayWrite(solver->input, &entries));
  if (solver->size) memcpy(entries, values, sizeof(double) * solver->size);
  GfPetsc(VecRestoreArrayWrite(solver->input, &entries));
  GfPetsc(VecNorm(solver->input, NORM_2, &before));
  *left = before == 0 ? 0 : INFINITY;
  if (before == 0 || !isfinite(before)) return GF_SUCCESS;
  GfCall(GfKSPSetGoal(solver->ksp, goal, &solver->goal));
  GfPetsc(KSPSolve(solver->ksp, solver->input, solver->output));
  GfCall(solver->failure);
  GfPetsc(KSPGetIterationNumber(solver->ksp, &count));
  GfPetsc(KSPGetResidualNorm(solver->ksp, &after));
  *iterations += count;
  *left = after / before;
  GfPetsc(VecGetArrayRead(solver->output, &solution));
  if (solver->size) memcpy(values, solution, sizeof(double) * solver->size);
  GfPetsc(VecRestoreArrayRead(solver->output, &solution));
  return GF_SUCCESS;
}
