#include "linear/direct.h"
#include "core/log.h"
#include "core/threads.h"

// Saddle points need the pivoting of MUMPS: PETSc's own LU has none, and SuperLU_DIST's static kind fails on them.
GfErrorCode GfConfigureFactorization(GfContext context, bool is_definite, PC pc)
{
#ifdef PETSC_HAVE_SUITESPARSE
  const bool is_cholesky = context->size == 1 && is_definite;
#else
  const bool is_cholesky = false;
#endif
  GfPetsc(PCSetType(pc, is_cholesky ? PCCHOLESKY : PCLU));
  GfPetsc(PCFactorSetMatSolverType(pc, is_cholesky ? MATSOLVERCHOLMOD : MATSOLVERMUMPS));
  return GF_SUCCESS;
}

// In 2D, PETSc's own factors take twice as long to find as the packages', and a third as long to apply.
GfErrorCode GfConfigureReusedFactorization(GfContext context, bool is_definite, PetscInt size, PC pc)
{
#ifdef PETSC_HAVE_SUITESPARSE
  if (context->size == 1 && size <= 150000) {
    GfPetsc(PCSetType(pc, is_definite ? PCCHOLESKY : PCLU));
    GfPetsc(PCFactorSetMatSolverType(pc, MATSOLVERPETSC));
    GfPetsc(PCFactorSetMatOrderingType(pc, MATORDERINGAMD));
    GfPetsc(PCFactorSetZeroPivot(pc, 0)); // the units are the caller's
    return GF_SUCCESS;
  }
#endif
  return GfConfigureFactorization(context, is_definite, pc);
}

// PETSc's own LU does not pivot, so it is tried on a known solution.
static GfErrorCode NeedsPivoting(PC pc, bool *needs)
{
  GF_PETSC_RELEASED Vec x = NULL, b = NULL, residual = NULL;
  MatSolverType package = NULL;
  PCFailedReason reason;
  PetscBool is_lu;
  Mat matrix;
  PetscInt size;
  double *values, norms[2];
  GfPetsc(PetscObjectTypeCompare((PetscObject)pc, PCLU, &is_lu));
  if (is_lu) GfPetsc(PCFactorGetMatSolverType(pc, &package));
  GfPetsc(PCGetFailedReason(pc, &reason));
  *needs = package && !strcmp(package, MATSOLVERPETSC);
  if (!*needs || reason) return GF_SUCCESS;
  GfPetsc(PCGetOperators(pc, NULL, &matrix));
  GfPetsc(MatCreateVecs(matrix, &x, &b));
  GfPetsc(VecDuplicate(b, &residual));
  GfPetsc(VecGetLocalSize(x, &size));
  GfPetsc(VecGetArrayWrite(x, &values));
  for (PetscInt n = 0; n < size; n++) values[n] = GfNoise(n);
  GfPetsc(VecRestoreArrayWrite(x, &values));
  GfPetsc(MatMult(matrix, x, b));
  GfPetsc(PCApply(pc, b, x));
  GfPetsc(MatResidual(matrix, b, x, residual));
  GfPetsc(VecNorm(b, NORM_2, &norms[0]));
  GfPetsc(VecNorm(residual, NORM_2, &norms[1]));
  *needs = !(norms[1] <= 1e-9 * norms[0]);
  return GF_SUCCESS;
}

static GfErrorCode SwitchToPivoting(KSP ksp, PC pc)
{
  GF_PETSC_RELEASED Mat kept = NULL;
  Mat matrix;
  GfPetsc(KSPGetOperators(ksp, &matrix, NULL));
  GfPetsc(PetscObjectReference((PetscObject)matrix));
  kept = matrix;
  GfPetsc(KSPReset(ksp));
  GfPetsc(PCSetFailedReason(pc, PC_NOERROR));
  GfPetsc(PCFactorSetMatSolverType(pc, MATSOLVERMUMPS));
  GfPetsc(KSPSetOperators(ksp, kept, kept));
  return GF_SUCCESS;
}

static const char *const MUMPS_OPTIONS[][2] = {
    {"mat_mumps_icntl_7", "2"},    // approximate minimum fill: several times faster than the default in 2D
    {"mat_mumps_icntl_14", "200"}, // room for the delayed pivots of constraints
    {"mat_mumps_icntl_20", "0"}};  // a central right-hand side; the distributed one fails on empty ranks

// PETSc 3.18 forgets the controls that are set before the analysis. So they go in as options for the length of the
// set-up, unless the caller has given their own.
typedef struct {
  char names[GF_LENGTH(MUMPS_OPTIONS)][256];
  int count;
} LentOptions;

static void WithdrawOptions(LentOptions *lent)
{
  while (lent->count) (void)GfPetscTry(PetscOptionsClearValue(NULL, lent->names[--lent->count]));
}

static GfErrorCode SetUpWithOptions(KSP ksp, PC pc)
{
  GF_SCOPED(WithdrawOptions) LentOptions lent = {0};
  GF_HELD_THREADS held = {0};
  const char *prefix;
  GfPetsc(PCGetOptionsPrefix(pc, &prefix));
  for (int n = 0; n < GF_LENGTH(MUMPS_OPTIONS); n++) {
    char *name = lent.names[lent.count];
    PetscBool is_given;
    (void)snprintf(name, sizeof *lent.names, "-%s%s", prefix ? prefix : "", MUMPS_OPTIONS[n][0]);
    GfPetsc(PetscOptionsHasName(NULL, NULL, name, &is_given));
    if (!is_given) GfPetsc(PetscOptionsSetValue(NULL, name, MUMPS_OPTIONS[n][1]));
    lent.count += !is_given;
  }
  GfCall(GfHoldThreadsOfCholmod(pc, &held));
  GfPetsc(KSPSetUp(ksp));
  GfPetsc(PCSetUp(pc)); // the first does nothing if the matrix has been used with old factors
  return GF_SUCCESS;
}

GfErrorCode GfSetUpFactorization(const char *name, KSP ksp)
{
  PC pc;
  PCFailedReason reason;
  bool must_switch;
  GF_LOGGED("GfFactor");
  GfPetsc(KSPGetPC(ksp, &pc));
  GfCall(SetUpWithOptions(ksp, pc));
  GfCall(NeedsPivoting(pc, &must_switch));
  if (must_switch) GfCall(SwitchToPivoting(ksp, pc));
  if (must_switch) GfCall(SetUpWithOptions(ksp, pc));
  GfPetsc(PCGetFailedReason(pc, &reason));
  int worst = (int)reason;
  GfMpi(MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_INT, MPI_MAX, PetscObjectComm((PetscObject)ksp)));
  GfRequire(worst != PC_FACTOR_OUTMEMORY, GF_ERROR_SIZE,
            "the factors of the %s operator's matrix exceed the memory; use fewer cells", name);
  GfRequire(worst <= 0, GF_ERROR_NOT_CONVERGED,
            "the matrix of the %s operator is singular; check its boundary conditions", name);
  return GF_SUCCESS;
}
