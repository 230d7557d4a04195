// A block preconditioner, for flows too large to factor. It is upper triangular, with B diag(A)^-1 B^T for the Schur
// complement, which is best where the time step makes the velocity block dominant on its diagonal.
#include "model/navier_stokes/navier_stokes.h"

GfErrorCode GfFluidConfigureBlocks(GfOperator leaf, KSP ksp)
{
  Mat matrix;
  PC pc, inner;
  KSP *blocks;
  PetscInt start;
  GfPetsc(KSPGetPC(ksp, &pc));
  GfPetsc(KSPGetOperators(ksp, &matrix, NULL));
  GfPetsc(MatGetOwnershipRange(matrix, &start, NULL));
  GfPetsc(KSPSetType(ksp, KSPFGMRES));
  GfPetsc(KSPGMRESSetRestart(ksp, 200));
  GfPetsc(PCSetType(pc, PCFIELDSPLIT));
  for (int v = 0; v < 2; start += leaf->variables[v++].space->size) {
    GF_PETSC_RELEASED IS indices = NULL;
    GfPetsc(ISCreateStride(GfContextOf(leaf)->comm, leaf->variables[v].space->size, start, 1, &indices));
    GfPetsc(PCFieldSplitSetIS(pc, leaf->variables[v].name, indices));
  }
  GfPetsc(PCFieldSplitSetType(pc, PC_COMPOSITE_SCHUR));
  GfPetsc(PCFieldSplitSetSchurFactType(pc, PC_FIELDSPLIT_SCHUR_FACT_UPPER));
  GfPetsc(PCFieldSplitSetSchurPre(pc, PC_FIELDSPLIT_SCHUR_PRE_SELFP, NULL));
  GfPetsc(PCSetUp(pc));
  GfPetsc(PCFieldSplitGetSubKSP(pc, NULL, &blocks));
  KSP velocity = blocks[0], pressure = blocks[1];
  GfPetsc(PetscFree(blocks));
  GfPetsc(KSPSetTolerances(velocity, 3e-2, 0, PETSC_DEFAULT, 30));
  GfPetsc(KSPSetType(pressure, KSPPREONLY));
  GfPetsc(KSPGetPC(pressure, &inner));
#ifdef PETSC_HAVE_HYPRE
  GfPetsc(PCSetType(inner, PCHYPRE));
#else
  GfPetsc(PCSetType(inner, PCGAMG));
#endif
  GfPetsc(KSPSetFromOptions(velocity));
  GfPetsc(KSPSetFromOptions(pressure));
  return GF_SUCCESS;
}
