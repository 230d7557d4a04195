// What a host has set for itself: a locale, traps, an error handler, messages under way, and options.
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for feenableexcept()
#include "elements.h"
#include <fenv.h>
#include <locale.h>
#include <signal.h>

static double Nusselt(void)
{
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateConvection, Square(12)), {"rayleigh", 3e3});
  return Diagnostic(op, Steady(op), "top", "nusselt");
}

static GfOperator Beam(void)
{
  GfOperator op = Solid(Elements(Triangles(12, 3, 4, 1), 2));
  OK(GfOperatorSetBoundaryValue(op, "left", "displacement", 0) ||
     GfOperatorSetBoundaryValue(op, "top", "pressure", 1e-3));
  return op;
}

POINT_FUNCTION(SeesComma, 2, 1, values[0] = *localeconv()->decimal_point == ',')

// `make check` compiles the locale, where the machine has its source.
TEST(DecimalCommaIsTheHostsAlone)
{
  char line[256];
  bool has_point = false;
  assert_int_equal(setenv("LOCPATH", BUILD_FOLDER "/test/locales", 1), 0);
  const bool has_locale = LEAKING(setlocale(LC_NUMERIC, "de_DE") != NULL);
  assert_int_equal(unsetenv("LOCPATH"), 0);
  if (!has_locale) skip();
  GfField field = Sample(Elements(EXAMPLE_MESH("beam"), 1), GF_SCALAR, SeesComma, NULL);
  CLOSE(GET(double, GfFieldIntegrate, field), 0.02 * 0.002, 1e-10);
  OK(GfFieldSetTime(field, 0.5));
  OK(GfOutputWrite(MAKE(GfOutput, GfOutputCreate, context, Scratch("comma"), GF_OUTPUT_REPLACE), field));
  FILE *file = fopen(Scratch("comma.xdmf"), "r");
  while (file && fgets(line, sizeof line, file)) has_point |= strstr(line, "Value=\"0.5\"") != NULL;
  assert_true(has_point && !fclose(file));
  GfOperator op = MAKE(GfOperator, GfOperatorCreateHeat, Square(4));
  GfIntegrator integrator = Integrator(op);
  OK(PetscOptionsSetValue(NULL, "-gf_integrator_step", "0.25") || GfIntegratorStep(integrator, field = State(op)));
  NEAR(GET(double, GfFieldGetTime, field), 0.25, 0);
  assert_int_equal(*localeconv()->decimal_point, ',');
  OK(!setlocale(LC_NUMERIC, "C") || PetscOptionsClear(NULL));
}

#ifdef __GLIBC__
static const int TRAPS = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
POINT_FUNCTION(SeesTraps, 2, 1, values[0] = fegetexcept() == TRAPS && fegetround() == FE_UPWARD)
POINT_FUNCTION(NotANumber, 2, 1, values[0] = NAN)

static void Trapped(int signal)
{
  abort();
}

TEST(TrapsAndRoundingHoldInTheHostAndItsCallbacksOnly)
{
  const double nusselt = Nusselt(), frequency = Frequency(Vibrations(Beam(), 1), 0);
  struct sigaction before, after;
  // As in a host that had its traps on when it started PETSc.
  OK(PetscFPTrapPush(PETSC_FP_TRAP_ON) || sigaction(SIGFPE, &(struct sigaction){.sa_handler = Trapped}, &before));
  fedisableexcept(FE_ALL_EXCEPT);
  feclearexcept(FE_ALL_EXCEPT);
  if (feenableexcept(TRAPS) >= 0) { // not every processor can trap
    fesetround(FE_UPWARD);
    NEAR(Nusselt(), nusselt, 0);
    CLOSE(Frequency(Vibrations(Beam(), 1), 0), frequency, 1e-9);
    NEAR(Largest(Sample(Square(4), GF_SCALAR, SeesTraps, NULL)), 1, 0);
    GfOperator op = MAKE(GfOperator, GfOperatorCreateHeat, Square(4));
    OK(GfOperatorSetCoefficientFunction(op, NULL, "heating", NotANumber, NULL));
    assert_true(GfIntegratorAdvance(Integrator(op), State(op), 1));
    assert_true(fegetexcept() == TRAPS && fegetround() == FE_UPWARD);
  }
  OK(sigaction(SIGFPE, &before, &after) || PetscFPTrapPop() || fesetenv(FE_DFL_ENV));
  assert_true(after.sa_handler == Trapped);
}
#endif

TEST(FlagsThatWeRaiseAreCleared)
{
  feclearexcept(FE_ALL_EXCEPT);
  feraiseexcept(FE_UNDERFLOW);
  Nusselt();
  assert_int_equal(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW), FE_UNDERFLOW);
}

static int mpi_errors;
static void CountError(MPI_Comm *comm, int *code, ...)
{
  mpi_errors++;
}

TEST(HostKeepsItsErrorHandlerAndItsMessages)
{
  MPI_Comm lent = GET(MPI_Comm, GfContextGetComm, context);
  MPI_Request requests[4];
  const double sent = 42, nusselt = Nusselt();
  MPI_Comm_call_errhandler(MPI_COMM_WORLD, MPI_ERR_OTHER);
  MPI_Comm_call_errhandler(lent, MPI_ERR_OTHER);
  assert_int_equal(mpi_errors, 2);
  for (int tag = 0; tag < LENGTH(requests); tag++)
    MPI_Isend(&sent, 1, MPI_DOUBLE, (rank + 1) % ranks, tag, lent, &requests[tag]);
  NEAR(Nusselt(), nusselt, 0);
  for (int tag = 0; tag < LENGTH(requests); tag++) {
    double received = 0;
    MPI_Recv(&received, 1, MPI_DOUBLE, MPI_ANY_SOURCE, MPI_ANY_TAG, lent, MPI_STATUS_IGNORE);
    NEAR(received, sent, 0);
  }
  MPI_Waitall(LENGTH(requests), requests, (MPI_Status[LENGTH(requests)]){0});
}

static bool IsUsed(const char *name)
{
  return GET(PetscBool, PetscOptionsUsed, NULL, name);
}

POINT_FUNCTION(SeesOption, 2, 1, values[0] = GET(PetscBool, PetscOptionsHasName, NULL, NULL, "-dm_mine"))

// An option that PETSc has looked at counts as used.
TEST(UnprefixedOptionsAreNeverRead)
{
  static const char *const names[] = {"mat_view", "vec_view",     "is_view", "sf_type",
                                      "dm_view",  "mat_no_inode", "ds_view"};
  OK(PetscOptionsInsertString(NULL,
                              "-mat_view -vec_view -is_view -sf_type absent -dm_view -mat_no_inode -ds_view -dm_mine "
                              "-gf_solver_tolerance 1e-9 -gf_solver_misspelt -own_text \"-a b\""));
  Nusselt();
  GfField state = Steady(Beam());
  Vibrations(Beam(), 2);
  GET(DM, GfFieldGetDM, state);
  for (int n = 0; n < LENGTH(names); n++)
    if (IsUsed(names[n])) FAIL("-%s was read", names[n]);
  assert_true(IsUsed("gf_solver_tolerance") && !IsUsed("gf_solver_misspelt") && !IsUsed("own_text"));
  NEAR(Largest(Sample(Square(4), GF_SCALAR, SeesOption, NULL)), 1, 0);
  OK(PetscOptionsClear(NULL));
}

TEST(OwnOptionsWinOverDefaults)
{
  const double frequency = Frequency(Vibrations(Beam(), 1), 0);
  PetscInt room, limit;
  OK(PetscOptionsInsertString(
      NULL, "-gf_eigen_st_pc_type lu -gf_eigen_st_pc_factor_mat_solver_type mumps -gf_eigen_eps_ncv 31 "
            "-gf_elasticity_pc_type jacobi -gf_elasticity_ksp_type cg -gf_elasticity_ksp_max_it 4321"));
  GfEigen eigen = Vibrations(Beam(), 1);
  EPS eps = GET(EPS, GfEigenGetEPS, eigen);
  CLOSE(Frequency(eigen, 0), frequency, 1e-8);
  assert_string_equal(GET(PCType, PCGetType, GET(PC, KSPGetPC, GET(KSP, STGetKSP, GET(ST, EPSGetST, eps)))), PCLU);
  OK(EPSGetDimensions(eps, NULL, &room, NULL));
  assert_int_equal(room, 31);
  GfOperator op = Beam();
  GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
  GfField state = State(op);
  OK(GfSolverSolve(solver, state));
  KSP ksp = GET(KSP, GfSolverGetKSP, solver, "displacement");
  OK(KSPGetTolerances(ksp, NULL, NULL, NULL, &limit) || PetscOptionsClear(NULL));
  assert_string_equal(GET(KSPType, KSPGetType, ksp), KSPCG);
  assert_int_equal(limit, 4321);
  NEAR(Distance(state, Steady(op)), 0, 1e-6);
}

TEST(WriteOnOneRankIsSeenAfterAnyCollectiveCall)
{
  GfField field = Sample(Square(8), GF_SCALAR, NULL, NULL), other = Copy(field);
  GfField gradient = Sample(GET(GfDiscretization, GfFieldGetDiscretization, field), GF_VECTOR, NULL, NULL);
  Vec vec = GET(Vec, GfFieldGetVec, field);
  for (int call = 0; call < 4; call++) {
    NEAR(GET(double, VecNorm, vec, NORM_INFINITY), call, 0);
    if (rank == 0) {
      GfArray array = GET(GfArray, GfFieldGetArray, field, 0, GF_READ_WRITE);
      *GET(double *, GfArrayGetValues, array, NULL, NULL) = call + 1;
      OK(GfFieldRestoreArray(field, &array));
    }
    if (call == 0) Largest(field);
    if (call == 1) OK(GfFieldCombine(1, field, 0, other));
    if (call == 2) OK(GfFieldGradient(field, gradient));
    if (call == 3) Probe(field, 0, 0.5, 0.5);
  }
  NEAR(GET(double, VecNorm, vec, NORM_INFINITY), 4, 0);
}

// The drag of Schäfer and Turek (1996), case 2D-1.
TEST(MumpsGetsMoreRoom)
{
  char given[16];
  OK(PetscOptionsInsertString(
      NULL, "-gf_navier_stokes_pc_factor_mat_solver_type mumps -gf_navier_stokes_mat_mumps_icntl_14 0"));
  GfOperator op = Channel(Fluid(Elements(EXAMPLE_MESH("cylinder"), 2)), 1, (double[]){0.2, 0});
  CLOSE(Diagnostic(op, Steady(op), "cylinder", "force_x") / 0.002, 5.5795, 1e-3);
  OK(PetscOptionsGetString(NULL, NULL, "-gf_navier_stokes_mat_mumps_icntl_14", given, sizeof given, NULL) ||
     PetscOptionsClear(NULL));
  assert_string_equal(given, "0");
}

int main(int argc, char **argv)
{
  struct CMUnitTest tests[] = {T(DecimalCommaIsTheHostsAlone),
#ifdef __GLIBC__
                               T(TrapsAndRoundingHoldInTheHostAndItsCallbacksOnly),
#endif
                               T(FlagsThatWeRaiseAreCleared),
                               T(HostKeepsItsErrorHandlerAndItsMessages),
                               T(UnprefixedOptionsAreNeverRead),
                               T(OwnOptionsWinOverDefaults),
                               T(WriteOnOneRankIsSeenAfterAnyCollectiveCall),
                               T(MumpsGetsMoreRoom)};
  MPI_Errhandler handler;
  if (LEAKING(MPI_Init(&argc, &argv)) || MPI_Comm_create_errhandler(CountError, &handler) ||
      MPI_Comm_set_errhandler(MPI_COMM_WORLD, handler) || MPI_Errhandler_free(&handler))
    return 1;
  const int failures = RunTests(__FILE__, tests, LENGTH(tests));
  return MPI_Finalize() || failures;
}
