#include "linear/krylov.h"
#include "core/shims.h"

static const double DIVERGENCE = 1e10; // the growth of a residual that ends a solve

static PetscErrorCode Apply(GfErrorCode (*map)(void *, const double *, double *), void *self, Vec x, Vec y)
{
  const double *in;
  double *out;
  PetscCall(VecGetArrayRead(x, &in));
  PetscCall(VecGetArrayWrite(y, &out));
  const GfErrorCode code = map(self, in, out);
  PetscCall(VecRestoreArrayWrite(y, &out));
  PetscCall(VecRestoreArrayRead(x, &in));
  return GfToPetsc(code);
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
  if (side == PC_LEFT) {
    PetscCall(Multiply(krylov->matrix, x, work));
    return Precondition(pc, work, y);
  }
  if (krylov->kind != GF_PRECONDITIONER_EXACT) return Apply(krylov->precondition_and_multiply, krylov->self, x, y);
  PetscCall(Precondition(pc, x, work));
  return Apply(krylov->multiply_again, krylov->self, work, y);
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

// Whether the rate of the latest half of the iterations would need more than the patience allows. The solve is first
// given a quarter of that, since GMRES often stands still for a while and then speeds up.
static bool IsTooSlow(const GfKrylov *krylov, int iteration, double target)
{
  enum { FEWEST_ITERATIONS = 10, LONGEST_WINDOW = GF_KRYLOV_MEMORY - 1 };
  const GfKrylovGoal *goal = &krylov->goal;
  const int patience = GfMin(goal->patience, goal->limit - iteration), window = GfMin(iteration / 2, LONGEST_WINDOW);
  if (!goal->patience || iteration < GfMax(FEWEST_ITERATIONS, patience / 4)) return false;
  const double norm = krylov->norms[iteration % GF_KRYLOV_MEMORY];
  const double rate = log(krylov->norms[(iteration - window) % GF_KRYLOV_MEMORY] / norm) / window;
  return rate * patience < log(norm / target);
}

static PetscErrorCode TestConvergence(KSP ksp, PetscInt iteration, PetscReal norm, KSPConvergedReason *reason,
                                      void *user)
{
  GfKrylov *krylov = user;
  KSPNormType type;
  double relative, absolute, divergence;
  *reason = KSP_CONVERGED_ITERATING;
  PetscCall(KSPGetNormType(ksp, &type));
  if (type == KSP_NORM_NONE) return 0;
  PetscCall(KSPGetTolerances(ksp, &relative, &absolute, &divergence, NULL));
  if (!iteration) krylov->first_norm = norm;
  krylov->norms[iteration % GF_KRYLOV_MEMORY] = norm;
  const double target = fmax(absolute, relative * krylov->first_norm);
  if (!isfinite(norm))
    *reason = KSP_DIVERGED_NANORINF;
  else if (norm <= target)
    *reason = norm <= absolute ? KSP_CONVERGED_ATOL : KSP_CONVERGED_RTOL;
  else if (norm > divergence * krylov->first_norm)
    *reason = KSP_DIVERGED_DTOL;
  else if (iteration < krylov->goal.limit && IsTooSlow(krylov, (int)iteration, target))
    *reason = KSP_DIVERGED_ITS;
  return 0;
}

static GfErrorCode InstallMaps(GfKrylov *krylov)
{
  PC pc;
  GfPetsc(KSPGetPC(krylov->ksp, &pc));
  GfPetsc(PCSetType(pc, PCSHELL));
  GfPetsc(PCShellSetName(pc, "multigrid"));
  GfPetsc(PCShellSetContext(pc, krylov));
  GfPetsc(PCShellSetApply(pc, Precondition));
  GfPetsc(PCShellSetApplyBA(pc, PreconditionAndMultiply));
  return GF_SUCCESS;
}

GfErrorCode GfKrylovInitialize(GfContext context, const char *name, PetscInt size, PetscInt total, GfKrylov *krylov)
{
  const GfOptionsPrefix prefix = GfPrefixFor(context, name);
  PetscBool has_side;
  if (krylov->ksp) return GF_SUCCESS;
  GfPetsc(VecCreateMPIWithArray(context->comm, 1, size, total, NULL, &krylov->input));
  GfPetsc(VecCreateMPIWithArray(context->comm, 1, size, total, NULL, &krylov->output));
  GfPetsc(VecSetOperation(krylov->output, VECOP_DUPLICATE, (void (*)(void))Duplicate));
  GfPetsc(MatCreateShell(context->comm, size, size, total, total, krylov, &krylov->matrix));
  GfPetsc(MatShellSetManageScalingShifts(krylov->matrix));
  GfPetsc(MatShellSetOperation(krylov->matrix, MATOP_MULT, (void (*)(void))Multiply));
  GfPetsc(KSPCreate(context->comm, &krylov->ksp));
  GfPetsc(KSPSetOptionsPrefix(krylov->ksp, prefix.text));
  GfPetsc(KSPSetOperators(krylov->ksp, krylov->matrix, krylov->matrix));
  GfPetsc(GfKSPSetCompactGMRES(krylov->ksp));
  // Whichever method the caller chooses then takes the side on which it sees the true residual.
  GfPetsc(PetscOptionsHasName(NULL, prefix.text, "-ksp_pc_side", &has_side));
  if (!has_side) GfPetsc(KSPSetNormType(krylov->ksp, KSP_NORM_UNPRECONDITIONED));
  // Between solves these stand for "not set by the caller".
  GfPetsc(KSPSetTolerances(krylov->ksp, 0, 0, DIVERGENCE, PETSC_MAX_INT));
  GfPetsc(KSPSetConvergenceTest(krylov->ksp, TestConvergence, krylov, NULL));
  return InstallMaps(krylov);
}

GfErrorCode GfKrylovConfigure(GfKrylov *krylov)
{
  PetscBool is_factorization;
  PC pc;
  if (!krylov->is_configured) GfPetsc(KSPSetFromOptions(krylov->ksp));
  krylov->is_configured = true;
  GfPetsc(KSPGetPC(krylov->ksp, &pc));
  GfPetsc(PetscObjectTypeCompareAny((PetscObject)pc, &is_factorization, PCLU, PCCHOLESKY, ""));
  if (!is_factorization || !krylov->can_factor) return GF_SUCCESS;
  krylov->must_factor = true;
  return InstallMaps(krylov);
}

GfErrorCode GfKrylovNamePreconditioner(GfKrylov *krylov, const char *name, GfPreconditionerKind kind)
{
  PetscBool is_ours;
  PC pc;
  GfPetsc(KSPGetPC(krylov->ksp, &pc));
  GfPetsc(PetscObjectTypeCompare((PetscObject)pc, PCSHELL, &is_ours));
  GfPetsc(PCShellSetName(pc, name));
  krylov->kind = is_ours ? kind : GF_PRECONDITIONER_LINEAR;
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

static GfErrorCode SolveInPlace(GfKrylov *krylov, const double *input, double *output)
{
  GfPetsc(VecPlaceArray(krylov->input, input));
  GfPetsc(VecPlaceArray(krylov->output, output));
  const GfErrorCode code = GfPetscTry(KSPSolve(krylov->ksp, krylov->input, krylov->output));
  GfPetsc(VecResetArray(krylov->input));
  GfPetsc(VecResetArray(krylov->output));
  return code;
}

GfErrorCode GfKrylovRun(GfKrylov *krylov, GfKrylovGoal goal, const double *input, double *output,
                        GfKrylovOutcome *outcome)
{
  KSP ksp = krylov->ksp;
  double relative, absolute, divergence;
  PetscInt limit, iterations;
  GfCall(GfKrylovConfigure(krylov));
  GfPetsc(GfKSPSetPreconditionerKind(ksp, krylov->kind, krylov->packing));
  GfPetsc(KSPGetTolerances(ksp, &relative, &absolute, &divergence, &limit));
  if (limit != PETSC_MAX_INT) goal.limit = (int)GfMin(limit, INT_MAX);
  krylov->goal = goal;
  GfPetsc(
      KSPSetTolerances(ksp, relative, relative > 0 || absolute > 0 ? absolute : goal.target, divergence, goal.limit));
  GfPetsc(KSPSetInitialGuessNonzero(ksp, goal.has_guess ? PETSC_TRUE : PETSC_FALSE));
  const GfErrorCode code = SolveInPlace(krylov, input, output);
  GfPetsc(KSPSetTolerances(ksp, relative, absolute, divergence, limit));
  GfCall(code);
  GfPetsc(KSPGetConvergedReason(ksp, &outcome->reason));
  GfPetsc(KSPGetIterationNumber(ksp, &iterations));
  GfPetsc(KSPGetResidualNorm(ksp, &outcome->norm));
  outcome->iterations = (int)iterations;
  outcome->is_at_limit = outcome->reason == KSP_DIVERGED_ITS && iterations >= goal.limit;
  return GF_SUCCESS;
}
