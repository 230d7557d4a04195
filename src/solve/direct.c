#include "solve/direct.h"

static const char *ChoosePackage(GfContext context, bool is_definite)
{
#ifdef PETSC_HAVE_SUITESPARSE
  if (context->size == 1 && is_definite) return MATSOLVERCHOLMOD;
#endif
#if defined(PETSC_HAVE_MUMPS)
  return MATSOLVERMUMPS;
#elif defined(PETSC_HAVE_SUPERLU_DIST)
  return MATSOLVERSUPERLU_DIST;
#elif defined(PETSC_HAVE_SUITESPARSE)
  return context->size == 1 ? MATSOLVERUMFPACK : NULL;
#else
  return NULL;
#endif
}

GfErrorCode GfConfigureFactorization(GfContext context, bool is_definite, PC pc)
{
  const char *package = ChoosePackage(context, is_definite);
  if (!package) {
    // PETSc's own LU is serial and does not pivot, so a constraint's row must follow those of its unknowns.
    if (context->size > 1) {
      KSP inner;
      GfPetsc(PCSetType(pc, PCREDUNDANT));
      GfPetsc(PCRedundantGetKSP(pc, &inner));
      GfPetsc(KSPGetPC(inner, &pc));
    }
    GfPetsc(PCSetType(pc, PCLU));
    GfPetsc(PCFactorReorderForNonzeroDiagonal(pc, 1e-10));
    GfPetsc(PCFactorSetShiftType(pc, MAT_SHIFT_NONZERO));
    return GF_SUCCESS;
  }
  GfPetsc(PCSetType(pc, strcmp(package, "cholmod") ? PCLU : PCCHOLESKY));
  GfPetsc(PCFactorSetMatSolverType(pc, package));
  return GF_SUCCESS;
}

static GfErrorCode TuneMumps(PC pc)
{
#ifdef PETSC_HAVE_MUMPS
  MatSolverType package = NULL;
  PetscBool is_lu;
  Mat factors;
  GfPetsc(PetscObjectTypeCompare((PetscObject)pc, PCLU, &is_lu));
  if (is_lu) GfPetsc(PCFactorGetMatSolverType(pc, &package));
  if (!package || strcmp(package, MATSOLVERMUMPS) != 0) return GF_SUCCESS;
  GfPetsc(PCFactorSetUpMatSolverType(pc));
  GfPetsc(PCFactorGetMatrix(pc, &factors));
  GfPetsc(MatMumpsSetIcntl(factors, 7, 2));    // approximate minimum fill: many times faster than the default in 2D
  GfPetsc(MatMumpsSetIcntl(factors, 14, 200)); // room for the delayed pivots of constraints
  GfPetsc(MatMumpsSetIcntl(factors, 20, 0));   // a central right-hand side; the distributed one fails on empty ranks
#endif
  return GF_SUCCESS;
}

GfErrorCode GfSetUpFactorization(const char *name, KSP ksp)
{
  PC pc;
  PCFailedReason reason;
  GfPetsc(KSPGetPC(ksp, &pc));
  GfCall(TuneMumps(pc));
  GfPetsc(KSPSetUp(ksp));
  GfPetsc(PCSetUp(pc)); // the first does nothing if the matrix has been used with old factors
  GfPetsc(PCGetFailedReasonRank(pc, &reason));
  int worst = (int)reason;
  GfMpi(MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_INT, MPI_MAX, PetscObjectComm((PetscObject)ksp)));
  GfRequire(worst != PC_FACTOR_OUTMEMORY, GF_ERROR_SIZE,
            "the factors of the %s operator's matrix exceed the memory; use fewer cells", name);
  GfRequire(worst <= 0, GF_ERROR_NOT_CONVERGED,
            "the matrix of the %s operator is singular; check its boundary conditions", name);
  return GF_SUCCESS;
}
