#include "linear/direct.h"
#include "core/log.h"
#include "core/threads.h"
#include "linear/fronts.h"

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

GfErrorCode GfMirrorPattern(Mat matrix)
{
  GF_PETSC_RELEASED Mat mirror = NULL;
  GfPetsc(MatTranspose(matrix, MAT_INITIAL_MATRIX, &mirror));
  GfPetsc(MatZeroEntries(mirror));
  GfPetsc(MatAXPY(matrix, 1, mirror, DIFFERENT_NONZERO_PATTERN));
  return GF_SUCCESS;
}

// Options for the packages' factors show that the caller wants those.
GfErrorCode GfPreferFronts(PC pc)
{
  static const char *const signs[] = {"pc_", "mat_"};
  const char *prefix;
  char *options, sign[256];
  PetscBool is_lu;
  GfPetsc(PetscObjectTypeCompare((PetscObject)pc, PCLU, &is_lu));
  GfPetsc(PCGetOptionsPrefix(pc, &prefix));
  GfPetsc(PetscOptionsGetAll(NULL, &options));
  bool is_free = is_lu;
  for (int n = 0; n < GF_LENGTH(signs); n++) {
    (void)snprintf(sign, sizeof sign, "-%s%s", prefix, signs[n]);
    is_free &= !strstr(options, sign);
  }
  GfPetsc(PetscFree(options));
  return is_free ? GfUseFronts(pc) : GF_SUCCESS;
}

// PETSc's own LU does not pivot, and ours only within its fronts, so they are tried on a known solution.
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
  *needs = GfUsesFronts(pc) || (package && !strcmp(package, MATSOLVERPETSC));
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

// Drops the factors and their failure, and keeps the method.
static GfErrorCode StartAgain(KSP ksp, PC pc)
{
  GF_PETSC_RELEASED Mat kept = NULL;
  Mat matrix;
  GfPetsc(KSPGetOperators(ksp, &matrix, NULL));
  GfPetsc(PetscObjectReference((PetscObject)matrix));
  kept = matrix;
  GfPetsc(KSPReset(ksp));
  GfPetsc(PCSetFailedReason(pc, PC_NOERROR));
  GfPetsc(KSPSetOperators(ksp, kept, kept));
  return GF_SUCCESS;
}

// A control of a package, as a PETSc option.
typedef struct {
  const char *name;
  int value;
  bool is_forced; // over the caller's
} Control;
enum { CONTROL_COUNT = 4, OPTION_SIZE = 256 };

// PETSc 3.18 forgets the controls that are set before the analysis. So they go in as options for the length of the
// set-up, and the caller's own are put back afterwards.
typedef struct {
  struct {
    char name[OPTION_SIZE], given[OPTION_SIZE];
    PetscBool is_given;
  } items[CONTROL_COUNT];
  int count;
} LentOptions;

static void WithdrawOptions(LentOptions *lent)
{
  for (int n = 0; n < lent->count; n++) {
    const char *name = lent->items[n].name;
    PetscBool is_used;
    if (!lent->items[n].is_given)
      (void)GfPetscTry(PetscOptionsClearValue(NULL, name));
    else if (!GfPetscTry(PetscOptionsSetValue(NULL, name, lent->items[n].given)))
      (void)GfPetscTry(PetscOptionsHasName(NULL, NULL, name, &is_used)); // which marks it as used again
  }
}

static GfErrorCode Lend(const char *prefix, Control control, LentOptions *lent)
{
  char *name = lent->items[lent->count].name, value[OPTION_SIZE];
  PetscBool *is_given = &lent->items[lent->count].is_given;
  (void)snprintf(name, OPTION_SIZE, "-%s%s", prefix ? prefix : "", control.name);
  (void)snprintf(value, sizeof value, "%d", control.value);
  GfPetsc(PetscOptionsGetString(NULL, NULL, name, lent->items[lent->count].given, OPTION_SIZE, is_given));
  if (*is_given && !control.is_forced) return GF_SUCCESS;
  GfPetsc(PetscOptionsSetValue(NULL, name, value));
  lent->count++;
  return GF_SUCCESS;
}

// Percentages beyond MUMPS's estimate of its workspace, for the delayed pivots of constraints.
enum { USUAL_ROOM = 200, ROOM_GROWTH = 3, MOST_ROOM = 20000 };

// `room` is 0 for the usual.
static GfErrorCode SetUpWithOptions(KSP ksp, PC pc, int room)
{
  const Control controls[CONTROL_COUNT] = {
      {"mat_cholmod_print", 0},
      {"mat_mumps_icntl_7", 2}, // approximate minimum fill: several times faster than the default in 2D
      {"mat_mumps_icntl_14", room ? room : USUAL_ROOM, room > 0},
      {"mat_mumps_icntl_20", 0}}; // a central right-hand side; the distributed one fails on empty ranks
  GF_SCOPED(WithdrawOptions) LentOptions lent = {0};
  GF_HELD_THREADS held = {0};
  const char *prefix;
  GfPetsc(PCGetOptionsPrefix(pc, &prefix));
  for (int n = 0; n < CONTROL_COUNT; n++) GfCall(Lend(prefix, controls[n], &lent));
  GfCall(GfHoldThreadsOfCholmod(pc, &held));
  GfErrorCode code = GfPetscTry(KSPSetUp(ksp));
  if (!code) code = GfPetscTry(PCSetUp(pc)); // the first does nothing if the matrix has been used with old factors
  if (!code || !strstr(GfLastMessage(), "not positive definite")) return code;
  GfPetsc(PCSetFailedReason(pc, PC_FACTOR_NUMERIC_ZEROPIVOT)); // which CHOLMOD alone reports as an error
  return GF_SUCCESS;
}

// The room that MUMPS had, if it has run out of that; or else -1. Its INFOG is the same on all ranks.
static GfErrorCode FindExhaustedRoom(PC pc, int *room)
{
  static const int TOO_SMALL[] = {-8,  -9,  -11, -12,
                                  -14, -15, -17, -20}; // the errors that its manual cures by ICNTL(14)
  MatSolverType package = NULL;
  PetscInt error, control;
  Mat factors;
  *room = -1;
  GfPetsc(PCFactorGetMatSolverType(pc, &package));
  if (!package || strcmp(package, MATSOLVERMUMPS) != 0) return GF_SUCCESS;
  GfPetsc(PCFactorGetMatrix(pc, &factors));
  GfPetsc(MatMumpsGetInfog(factors, 1, &error));
  GfPetsc(MatMumpsGetIcntl(factors, 14, &control));
  for (int n = 0; n < GF_LENGTH(TOO_SMALL); n++)
    if (error == TOO_SMALL[n]) *room = GfMax((int)control, 0);
  return GF_SUCCESS;
}

// The worst reason of any rank.
static GfErrorCode FindFailure(PC pc, int *failure)
{
  PCFailedReason reason;
  GfPetsc(PCGetFailedReason(pc, &reason));
  *failure = (int)reason;
  GfMpi(MPI_Allreduce(MPI_IN_PLACE, failure, 1, MPI_INT, MPI_MAX, PetscObjectComm((PetscObject)pc)));
  return GF_SUCCESS;
}

GfErrorCode GfSetUpFactorization(const char *name, KSP ksp)
{
  GF_LOGGED("GfFactor");
  PC pc;
  bool must_switch;
  int failure, room = -1;
  GfPetsc(KSPGetPC(ksp, &pc));
  GfCall(SetUpWithOptions(ksp, pc, 0));
  GfCall(NeedsPivoting(pc, &must_switch));
  if (must_switch) {
    GfCall(StartAgain(ksp, pc));
    GfPetsc(PCSetType(pc, PCLU));
    GfPetsc(PCFactorSetMatSolverType(pc, MATSOLVERMUMPS));
    GfCall(SetUpWithOptions(ksp, pc, 0));
  }
  for (int wanted = 0;;) {
    GfCall(FindFailure(pc, &failure));
    if (failure > 0) GfCall(FindExhaustedRoom(pc, &room));
    wanted = GfMax(USUAL_ROOM, ROOM_GROWTH * GfMax(room, wanted));
    if (failure <= 0 || room < 0 || wanted > MOST_ROOM) break;
    GfCall(StartAgain(ksp, pc));
    GfCall(SetUpWithOptions(ksp, pc, wanted));
  }
  GfRequire(failure != PC_FACTOR_OUTMEMORY, GF_ERROR_SIZE,
            "the factors of the %s operator's matrix exceed the memory; use fewer cells", name);
  GfRequire(failure <= 0, GF_ERROR_NOT_CONVERGED,
            "the matrix of the %s operator is singular; check its boundary conditions", name);
  return GF_SUCCESS;
}
