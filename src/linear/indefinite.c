#include "linear/indefinite.h"

void GfIndefiniteClear(GfIndefiniteSolver *solver)
{
  GfPetscRelease(&solver->ksp);
  GfPetscRelease(&solver->input);
  GfPetscRelease(&solver->output);
}

static GfErrorCode Create(GfContext context, const char *options, Mat matrix, GfIndefiniteSolver *solver, PC *pc)
{
  PetscInt size, total;
  GfIndefiniteClear(solver);
  GfPetsc(MatGetLocalSize(matrix, &size, NULL));
  GfPetsc(MatGetSize(matrix, &total, NULL));
  GfPetsc(VecCreateMPIWithArray(context->comm, 1, size, total, NULL, &solver->input));
  GfPetsc(VecCreateMPIWithArray(context->comm, 1, size, total, NULL, &solver->output));
  GfPetsc(KSPCreate(context->comm, &solver->ksp));
  GfPetsc(KSPSetType(solver->ksp, KSPPREONLY));
  GfPetsc(KSPSetOptionsPrefix(solver->ksp, GfPrefixFor(context, options).text));
  GfPetsc(KSPSetOperators(solver->ksp, matrix, matrix));
  GfPetsc(KSPGetPC(solver->ksp, pc));
  return GF_SUCCESS;
}

GfErrorCode GfUnsymmetricSetUp(GfContext context, const char *name, const char *options, Mat matrix,
                               GfIndefiniteSolver *solver)
{
  PC pc;
  GfCall(Create(context, options, matrix, solver, &pc));
  GfCall(GfConfigureFactorization(context, false, pc));
  GfPetsc(PCSetFromOptions(pc));
  if (context->size == 1) GfCall(GfPreferFronts(pc));
  return GfSetUpFactorization(name, solver->ksp);
}

GfErrorCode GfIndefiniteSetUp(GfContext context, const char *name, const char *options, Mat matrix,
                              bool can_skip_pivoting, GfIndefiniteSolver *solver)
{
  PC pc;
  GfPetsc(MatSetOption(matrix, MAT_SYMMETRIC, PETSC_TRUE));
  GfCall(Create(context, options, matrix, solver, &pc));
  GfPetsc(PCSetType(pc, PCCHOLESKY));
  if (can_skip_pivoting && context->size == 1) {
    GfPetsc(PCFactorSetMatSolverType(pc, MATSOLVERPETSC));
#ifdef PETSC_HAVE_SUITESPARSE
    GfPetsc(PCFactorSetMatOrderingType(pc, MATORDERINGAMD));
#else
    GfPetsc(PCFactorSetMatOrderingType(pc, MATORDERINGND));
#endif
    GfPetsc(PCFactorSetZeroPivot(pc, 0));
  } else {
    GfPetsc(PCFactorSetMatSolverType(pc, MATSOLVERMUMPS));
  }
  GfPetsc(PCSetFromOptions(pc));
  return GfSetUpFactorization(name, solver->ksp);
}

GfErrorCode GfIndefiniteSolve(GfIndefiniteSolver *solver, const double *input, double *output)
{
  PC pc;
  GfPetsc(KSPGetPC(solver->ksp, &pc));
  GfPetsc(VecPlaceArray(solver->input, input));
  GfPetsc(VecPlaceArray(solver->output, output));
  const GfErrorCode code = GfPetscTry(PCApply(pc, solver->input, solver->output));
  GfPetsc(VecResetArray(solver->input));
  GfPetsc(VecResetArray(solver->output));
  return code;
}
