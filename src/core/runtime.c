// Starting and ending MPI, PETSc and SLEPc, each only if the host has not.
#include "core/object.h"
#include <slepcsys.h>

static bool started_mpi, started_petsc, started_slepc;

bool GfIsRunning(void)
{
  return PetscInitializeCalled && !PetscFinalizeCalled;
}

static GfErrorCode StartSolvers(int *argc, char ***argv)
{
  if (!GfIsRunning()) {
    GfRequire(!PetscOptionsSetValue(NULL, "-no_signal_handler", NULL) && !PetscInitialize(argc, argv, NULL, NULL),
              GF_ERROR_EXTERNAL, "PETSc could not be started; check its options");
    started_petsc = true;
  }
  PetscBool slepc_is_running;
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
  if (major) *major = GF_VERSION_MAJOR;
  if (minor) *minor = GF_VERSION_MINOR;
  if (patch) *patch = GF_VERSION_PATCH;
  return GF_SUCCESS;
}
