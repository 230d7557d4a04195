// Starting and ending MPI, PETSc and SLEPc, each only if the host has not.
#include "core/object.h"
#include <slepcsys.h>

static bool started_mpi, started_petsc, started_slepc;

// PETSc replaces the error handler of its world, and leaves its own there.
static GfErrorCode StartPetsc(int *argc, char ***argv)
{
  MPI_Comm world = PETSC_COMM_WORLD == MPI_COMM_NULL ? MPI_COMM_WORLD : PETSC_COMM_WORLD;
  MPI_Errhandler handler;
  PetscBool wants_traps = PETSC_FALSE;
  GfMpi(MPI_Comm_get_errhandler(world, &handler));
  started_petsc = !PetscOptionsSetValue(NULL, "-no_signal_handler", NULL) && !PetscInitialize(argc, argv, NULL, NULL);
  GfMpi(MPI_Comm_set_errhandler(world, handler));
  GfMpi(MPI_Errhandler_free(&handler));
  GfRequire(started_petsc, GF_ERROR_EXTERNAL, "PETSc could not be started; check its options");
  if (!PetscOptionsGetBool(NULL, NULL, "-fp_trap", &wants_traps, NULL) && wants_traps) GfAdoptEnvironment();
  return GF_SUCCESS;
}

static GfErrorCode StartSolvers(int *argc, char ***argv)
{
  PetscBool slepc_is_running;
  if (!GfIsRunning()) GfCall(StartPetsc(argc, argv));
  GfPetsc(SlepcInitialized(&slepc_is_running));
  if (!slepc_is_running) {
    GfPetsc(SlepcInitialize(NULL, NULL, NULL, NULL));
    started_slepc = true;
  }
  return GF_SUCCESS;
}

static GfErrorCode QueryMpi(int *is_running)
{
  int has_ended;
  GfMpi(MPI_Finalized(&has_ended));
  GfRequire(!has_ended, GF_ERROR_ORDER, "MPI has ended and cannot be started again; call GfFinalize last");
  GfMpi(MPI_Initialized(is_running));
  return GF_SUCCESS;
}

GfErrorCode GfInitialize(int *argc, char ***argv)
{
  GF_ENTRY;
  int mpi_is_running;
  GfCheckArgument(!argc == !argv, "GfInitialize: pass both argc and argv, or neither");
  GfCall(QueryMpi(&mpi_is_running));
  if (!mpi_is_running) {
    GfMpi(MPI_Init(argc, argv));
    started_mpi = true;
  }
  return StartSolvers(argc, argv);
}

GfErrorCode GfStartOnThisRank(void)
{
  int mpi_is_running;
  GfCall(QueryMpi(&mpi_is_running));
  GfRequire(mpi_is_running, GF_ERROR_ORDER, "MPI is not running; call GfInitialize first");
  if (!GfIsRunning()) PETSC_COMM_WORLD = MPI_COMM_SELF;
  return StartSolvers(NULL, NULL);
}

GfErrorCode GfFinalize(void)
{
  GF_ENTRY;
  bool failed = false;
  if (started_slepc && GfIsRunning()) failed |= SlepcFinalize() != 0;
  if (started_petsc && GfIsRunning()) failed |= PetscFinalize() != 0;
  if (started_petsc) PETSC_COMM_WORLD = MPI_COMM_NULL;
  if (started_mpi) failed |= MPI_Finalize() != MPI_SUCCESS;
  started_slepc = started_petsc = started_mpi = false;
  GfRequire(!failed, GF_ERROR_EXTERNAL, "PETSc or MPI failed while ending");
  return GF_SUCCESS;
}

GfErrorCode GfGetVersion(int *major, int *minor, int *patch)
{
  GF_ENTRY;
  if (major) *major = GF_VERSION_MAJOR;
  if (minor) *minor = GF_VERSION_MINOR;
  if (patch) *patch = GF_VERSION_PATCH;
  return GF_SUCCESS;
}
