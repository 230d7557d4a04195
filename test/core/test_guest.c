// The library inside a host that has started MPI and PETSc itself.
#include "elements.h"
#include <petscdmstag.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

POINT_FUNCTION(Wave, 2, 1, values[0] = cos(PI * x[0]) * sin(PI * x[1]))

// The halves solve different problems at the same time.
TEST(TwoContextsOnSplitCommunicators)
{
  MPI_Comm half;
  int relation;
  MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half);
  GfContext all = context;
  context = MAKE(GfContext, GfContextCreateFortran, MPI_Comm_c2f(half));
  MPI_Comm_compare(half, GET(MPI_Comm, GfContextGetComm, context), &relation);
  assert_int_equal(relation, MPI_CONGRUENT);
  GfOperator op =
      SET(MAKE(GfOperator, GfOperatorCreateStokes, Square(32 + 9 * (rank % 2))), {"viscosity", 1 + rank % 2});
  context = all;
  OK(GfOperatorSetCoefficientFunction(op, NULL, "density", Wave, NULL));
  CLOSE(Diagnostic(op, Steady(op), NULL, "vrms"), sqrt(0.5) / (4 * PI * PI * (1 + rank % 2)), 3e-3);
  MPI_Comm_free(&half);
}

TEST(HostSolvesOurMatrixWithItsOwnKSP)
{
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateHeat, Square(12)), {"heating", -3});
  OK(GfOperatorSetBoundaryValue(op, "top", "temperature", 0));
  GfField state = State(op), load = Copy(state);
  Mat matrix = GET(Mat, GfOperatorCreateJacobian, op, state, (double[]){-1, 0, 0});
  KSP ksp = GET(KSP, KSPCreate, PETSC_COMM_WORLD);
  IS indices = GET(IS, GfFieldCreateIS, state, "temperature");
  OK(GfOperatorComputeResidual(op, state, NULL, NULL, load) || KSPSetOperators(ksp, matrix, matrix) ||
     KSPSetTolerances(ksp, 1e-12, 0, 1e9, 999));
  OK(KSPSolve(ksp, GET(Vec, GfFieldGetVec, load), GET(Vec, GfFieldGetVec, state)));
  NEAR(Distance(state, Steady(op)), 0, 1e-7);
  assert_int_equal(GET(PetscInt, ISGetSize, indices), 144);
  OK(KSPDestroy(&ksp) || MatDestroy(&matrix) || ISDestroy(&indices));
}

POINT_FUNCTION(Position, 2, 2, values[0] = x[0], values[1] = 10 + x[1])

TEST(StaggeredVecFitsItsDM)
{
  GfField field = Sample(Staggered(Rectangle(7, 9, 7, 9)), GF_VECTOR, Position, NULL);
  DM dm = GET(DM, GfFieldGetDM, field);
  Vec local = GET(Vec, DMCreateLocalVector, dm);
  DMStagStencil place = {.loc = DMSTAG_UP};
  double value;
  OK(DMGlobalToLocal(dm, GET(Vec, GfFieldGetVec, field), INSERT_VALUES, local) ||
     DMStagGetCorners(dm, &place.i, &place.j, NULL, NULL, NULL, NULL, NULL, NULL, NULL));
  OK(DMStagVecGetValuesStencil(dm, local, 1, &place, &value) || VecDestroy(&local));
  NEAR(value, 11 + place.j, 1e-13);
}

static PetscErrorCode Count(MPI_Comm comm, int line, const char *function, const char *file, PetscErrorCode code,
                            PetscErrorType type, const char *text, void *count)
{
  ++*(int *)count;
  return code;
}

TEST(OptionsHaveAPrefixAndTheHostKeepsItsErrorHandler)
{
  GfContext all = UseRanks(MPI_COMM_WORLD);
  int errors = 0;
  OK(GfContextSetOptionsPrefix(context, "mantle_") || PetscOptionsInsertString(NULL, "-mantle_gf_solver_method fast") ||
     PetscPushErrorHandler(Count, &errors));
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateStokes, Square(8)), {"density", 1});
  GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
  context = all;
  assert_string_equal(GET(const char *, SNESGetOptionsPrefix, GET(SNES, GfSolverGetSNES, solver)), "mantle_gf_newton_");
  assert_string_equal(GET(const char *, KSPGetOptionsPrefix, GET(KSP, GfSolverGetKSP, solver, "pressure")),
                      "mantle_gf_stokes_");
  FAILS(GF_ERROR_ARGUMENT, "-mantle_gf_solver_method is \"fast\"", GfSolverSolve(solver, State(op)));
  OK(PetscOptionsInsertString(NULL, "-mantle_gf_solver_method newton -mantle_gf_stokes_ksp_type absent"));
  // PETSc loses two strings when an error cuts its reading of options short.
  FAILS(GF_ERROR_EXTERNAL, "absent", LEAKING(GfSolverSolve(solver, State(op))));
  assert_int_equal(errors, 0);
  assert_true(PetscOptionsSetValue(NULL, "no_hyphen", NULL) && errors);
  OK(PetscPopErrorHandler() || PetscOptionsClear(NULL));
}

// The options are nonsense, so any solver that reads them fails.
TEST(InnerSolversReadTheirOwnOptionsAndNotTheHosts)
{
  GfOperator convection = SET(MAKE(GfOperator, GfOperatorCreateConvection, Square(10)), {"rayleigh", 2e3});
  GfOperator solid = Solid(Elements(Triangles(6, 6, 1, 1), 2));
  OK(GfOperatorSetBoundaryValue(solid, "left", "displacement", 1));
  OK(PetscOptionsInsertString(NULL, "-pc_type absent -ksp_type absent -snes_type absent -snes_linesearch_type absent "
                                    "-eps_type absent -st_type absent -st_pc_type absent -bv_type absent"));
  Steady(convection);
  Steady(solid);
  Vibrations(solid, 2);
  assert_false(GET(PetscBool, PetscOptionsHasName, NULL, NULL, "-gf_elasticity_mat_mumps_icntl_7"));
  OK(PetscOptionsInsertString(NULL, "-gf_elasticity_pc_type unheard -gf_newton_ksp_type unseen"));
  FAILS(GF_ERROR_EXTERNAL, "unheard", LEAKING(GfSolverSolve(MAKE(GfSolver, GfSolverCreate, solid), State(solid))));
  FAILS(GF_ERROR_EXTERNAL, "unseen",
        LEAKING(GfSolverSolve(MAKE(GfSolver, GfSolverCreate, convection), State(convection))));
  OK(PetscOptionsClear(NULL));
}

// Zero where the C library does not tell.
static size_t AllocatedBytes(void)
{
#if defined(__GLIBC__) && __GLIBC_MINOR__ >= 33
  return mallinfo2().uordblks;
#else
  return 0;
#endif
}

TEST(AThousandCyclesDoNotGrowMemory)
{
  size_t used[2] = {0};
  for (int cycle = 0; cycle < 1000; cycle++) {
    GfContext all = UseRanks(MPI_COMM_WORLD);
    GfOperator op =
        cycle % 2 ? MAKE(GfOperator, GfOperatorCreateStokes, Square(4)) : Solid(Elements(Triangles(2, 2, 1, 1), 1));
    context = all;
    OK(GfOperatorSetBoundaryValue(op, "left", cycle % 2 ? "tangential_velocity" : "displacement", 1));
    Steady(op);
    OK(DestroyKept(NULL));
    used[cycle > 99] = AllocatedBytes();
  }
  NEAR((double)used[1], (double)used[0], 9000); // ten bytes a cycle
}

int main(int argc, char **argv)
{
  struct CMUnitTest tests[] = {T(TwoContextsOnSplitCommunicators),
                               T(HostSolvesOurMatrixWithItsOwnKSP),
                               T(StaggeredVecFitsItsDM),
                               T(OptionsHaveAPrefixAndTheHostKeepsItsErrorHandler),
                               T(InnerSolversReadTheirOwnOptionsAndNotTheHosts),
                               UP_TO(1, AThousandCyclesDoNotGrowMemory)};
  int major = 0;
  Vec afterwards;
  if (LEAKING(PetscInitialize(&argc, &argv, NULL, NULL)) || GfGetVersion(&major, NULL, NULL) ||
      major != GF_VERSION_MAJOR)
    return 1;
  return RunTests(__FILE__, tests, LENGTH(tests)) || VecCreateMPI(PETSC_COMM_WORLD, 1, PETSC_DETERMINE, &afterwards) ||
         VecDestroy(&afterwards) || PetscFinalize();
}
