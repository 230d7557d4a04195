#include "linear/two_level.h"
#include "linear/shell.h"
#include "linear/sweeps.h"

typedef struct {
  GfSweeps sweeps;
  Mat interpolation;
  PC coarse;
  Vec residual, coarse_rows, correction;
} Cycle;

static PetscErrorCode Apply(PC pc, Vec rows, Vec solution)
{
  Cycle *cycle;
  PetscCall(PCShellGetContext(pc, &cycle));
  PetscCall(GfToPetsc(GfSweepForwards(&cycle->sweeps, rows, solution, cycle->residual)));
  PetscCall(MatMultTranspose(cycle->interpolation, cycle->residual, cycle->coarse_rows));
  PetscCall(PCApply(cycle->coarse, cycle->coarse_rows, cycle->correction));
  PetscCall(MatMultAdd(cycle->interpolation, cycle->correction, solution, solution));
  return GfToPetsc(GfSweepBackwards(&cycle->sweeps, rows, solution));
}

static PetscErrorCode Destroy(PC pc)
{
  Cycle *cycle;
  PetscCall(PCShellGetContext(pc, &cycle));
  void *objects[] = {&cycle->interpolation, &cycle->coarse, &cycle->residual, &cycle->coarse_rows, &cycle->correction};
  for (int n = 0; n < GF_LENGTH(objects); n++) GfPetscRelease(objects[n]);
  GfSweepsClear(&cycle->sweeps);
  free(cycle);
  return 0;
}

GfErrorCode GfUseTwoLevels(PC pc, Mat interpolation, PC coarse)
{
  Cycle *cycle = NULL;
  Mat matrix;
  PetscInt width;
  GfCall(GfUseShell(pc, (GfShell){"two levels", sizeof *cycle, NULL, Apply, Destroy}, &cycle));
  GfPetsc(PetscObjectReference((PetscObject)(cycle->interpolation = interpolation)));
  GfPetsc(PetscObjectReference((PetscObject)(cycle->coarse = coarse)));
  GfPetsc(MatCreateVecs(interpolation, &cycle->correction, &cycle->residual));
  GfPetsc(VecDuplicate(cycle->correction, &cycle->coarse_rows));
  GfPetsc(PCGetOperators(pc, &matrix, NULL));
  GfPetsc(MatGetBlockSize(matrix, &width));
  return GfSweepsCreate(matrix, (int)width, &cycle->sweeps);
}
