// PETSc's Krylov methods on a model's own maps.
#include "core/shims.h"
#include "model/common/gmres.h"
#include "model/common/staggered_model.h"

static PetscErrorCode Apply(GfErrorCode (*map)(void *, const double *, double *), void *self, Vec x, Vec y)
{
  const double *in;
  double *out;
  PetscCall(VecGetArrayRead(x, &in));
  PetscCall(VecGetArrayWrite(y, &out));
  const GfErrorCode code = map(self, in, out);
  PetscCall(VecRestoreArrayWrite(y, &out));
  PetscCall(VecRestoreArrayRead(x, &in));
  PetscCheck(!code, PETSC_COMM_SELF, PETSC_ERR_LIB, "%s", GfLastMessage());
  return 0;
}

static PetscErrorCode Multiply(Mat matrix, Vec x, Vec y)
{
  GfKrylov *krylov;
  PetscCall(MatShellGetContext(matrix, &krylov));
  return Apply(krylov->multiply, krylov->self, x, y);
}

static PetscErrorCode Precondition(PC pc, Vec x, Vec y)
{
  GfKrylov *krylov;
  PetscCall(PCShellGetContext(pc, &krylov));
  return Apply(krylov->precondition, krylov->self, x, y);
}

static PetscErrorCode PreconditionAndMultiply(PC pc, PCSide side, Vec x, Vec y, Vec work)
{
  GfKrylov *krylov;
  PetscCall(PCShellGetContext(pc, &krylov));
  PetscCheck(side != PC_SYMMETRIC, PETSC_COMM_SELF, PETSC_ERR_SUP, "multigrid has no symmetric application");
  if (side == PC_RIGHT) return Apply(krylov->precondition_and_multiply, krylov->self, x, y);
  PetscCall(Multiply(krylov->matrix, x, work));
  return Precondition(pc, work, y);
}

// PETSc clears its work vectors. These take up memory only once they are used.
static PetscErrorCode Duplicate(Vec model, Vec *copy)
{
  PetscInt size, total;
  PetscContainer owner;
  double *values;
  PetscCall(VecGetLocalSize(model, &size));
  PetscCall(VecGetSize(model, &total));
  PetscCheck(!GfAllocateBytes(size, sizeof(double), &values), PETSC_COMM_SELF, PETSC_ERR_MEM, "%s", GfLastMessage());
  PetscCall(PetscContainerCreate(PETSC_COMM_SELF, &owner));
  PetscCall(PetscContainerSetPointer(owner, values));
  PetscCall(GfContainerOwnsMemory(owner));
  PetscCall(VecCreateMPIWithArray(PetscObjectComm((PetscObject)model), 1, size, total, values, copy));
  PetscCall(PetscObjectCompose((PetscObject)*copy, "storage", (PetscObject)owner));
  PetscCall(PetscContainerDestroy(&owner));
  return VecSetOperation(*copy, VECOP_DUPLICATE, (void (*)(void))Duplicate);
}

GfErrorCode GfKrylovCreate(GfOperator leaf, GfKrylov *krylov)
{
  GfContext context = GfContextOf(leaf);
  PetscInt size = 0, total = 0;
  PC pc;
  if (krylov->ksp) return GF_SUCCESS;
  for (int v = 0; v < leaf->variable_count; v++) {
    size += leaf->variables[v].space->size;
    total += leaf->variables[v].space->total;
  }
  GfPetsc(VecCreateMPIWithArray(context->comm, 1, size, total, NULL, &krylov->input));
  GfPetsc(VecCreateMPIWithArray(context->comm, 1, size, total, NULL, &krylov->output));
  GfPetsc(VecSetOperation(krylov->output, VECOP_DUPLICATE, (void (*)(void))Duplicate));
  GfPetsc(MatCreateShell(context->comm, size, size, total, total, krylov, &krylov->matrix));
  GfPetsc(MatShellSetManageScalingShifts(krylov->matrix));
  GfPetsc(MatShellSetOperation(krylov->matrix, MATOP_MULT, (void (*)(void))Multiply));
  GfPetsc(KSPCreate(context->comm, &krylov->ksp));
  GfPetsc(KSPSetOptionsPrefix(krylov->ksp, GfPrefixFor(context, leaf->name).text));
  GfPetsc(KSPSetOperators(krylov->ksp, krylov->matrix, krylov->matrix));
  GfPetsc(GfKSPSetCompactGMRES(krylov->ksp));
  GfPetsc(KSPSetPCSide(krylov->ksp, PC_RIGHT));
  GfPetsc(KSPGetPC(krylov->ksp, &pc));
  GfPetsc(PCSetType(pc, PCSHELL));
  GfPetsc(PCShellSetName(pc, "geometric multigrid"));
  GfPetsc(PCShellSetContext(pc, krylov));
  GfPetsc(PCShellSetApply(pc, Precondition));
  GfPetsc(PCShellSetApplyBA(pc, PreconditionAndMultiply));
  return GF_SUCCESS;
}

void GfKrylovClear(GfKrylov *krylov)
{
  GfPetscRelease(&krylov->ksp);
  GfPetscRelease(&krylov->matrix);
  GfPetscRelease(&krylov->input);
  GfPetscRelease(&krylov->output);
}

double GfKrylovTarget(double norm, double reduction, double floor)
{
  // A little below the floor, so that round-off does not call for another solve.
  return norm <= floor ? 0 : fmax(fmax(reduction, 1e-12) * norm, 0.8 * floor);
}

GfErrorCode GfArrayNorm(GfContext context, PetscInt size, const double *values, double *norm)
{
  double sums[4] = {0};
  PetscInt n = 0;
  for (; n + 4 <= size; n += 4)
    for (int lane = 0; lane < 4; lane++) sums[lane] += values[n + lane] * values[n + lane];
  for (; n < size; n++) sums[0] += values[n] * values[n];
  *norm = sums[0] + sums[1] + sums[2] + sums[3];
  GfCall(GfReduce(context, MPI_SUM, 1, norm));
  *norm = sqrt(*norm);
  return GF_SUCCESS;
}

GfErrorCode GfKrylovSolve(GfEvaluation evaluation, GfKrylov *krylov, double target, const double *input, double *output)
{
  KSPConvergedReason reason;
  PetscInt iterations;
  double reached;
  if (!krylov->is_configured) GfPetsc(KSPSetFromOptions(krylov->ksp));
  krylov->is_configured = true;
  GfPetsc(KSPSetTolerances(krylov->ksp, 0, target, 1e10, evaluation->iteration_limit));
  GfPetsc(VecPlaceArray(krylov->input, input));
  GfPetsc(VecPlaceArray(krylov->output, output));
  const GfErrorCode code = GfPetscTry(KSPSolve(krylov->ksp, krylov->input, krylov->output));
  GfPetsc(VecResetArray(krylov->input));
  GfPetsc(VecResetArray(krylov->output));
  GfCall(code);
  GfPetsc(KSPGetConvergedReason(krylov->ksp, &reason));
  GfPetsc(KSPGetIterationNumber(krylov->ksp, &iterations));
  GfPetsc(KSPGetResidualNorm(krylov->ksp, &reached));
  *evaluation->iterations += iterations;
  // After a breakdown the caller's next sweep starts again from the true residual.
  GfRequire(reason > 0 || reason == KSP_DIVERGED_BREAKDOWN ||
                (reason == KSP_DIVERGED_ITS && !evaluation->must_converge),
            GF_ERROR_NOT_CONVERGED,
            "the %s solve did not converge: after %d iterations the residual is %.1e times its goal (%s); raise the "
            "iteration limit or the tolerance",
            GfLeafOf(evaluation)->name, (int)iterations, reached / target, KSPConvergedReasons[reason]);
  return GF_SUCCESS;
}
