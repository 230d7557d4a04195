// Stokes solves to 1e-8, set-up included.
#include "bench/bench.h"
#include <geoflow/petsc.h>

static double contrast;
static double InBlock(const double x[3])
{
  return fmax(fmax(fabs(x[0] - 0.5), fabs(x[1] - 0.5)), fabs(x[2] - 0.5)) < 0.25;
}
POINT_FUNCTION(Block, 3, 1, values[0] = 1 + InBlock(x) * (user ? contrast - 1 : 1))
POINT_FUNCTION(Ball, 3, 1,
               values[0] = 1 + (hypot(hypot(x[0] - 0.45, x[1] - 0.52), x[2] - 0.6) < 0.22) * (user ? contrast - 1 : 1))
static double InSpheres(const double x[3])
{
  static const double spheres[][4] = {{.9, .9, .8, .05}, {.2, .3, .4, .05}, {.5, .3, .7, .05}, {.8, .8, .8, .05},
                                      {.2, .5, .4, .05}, {.3, .3, .3, .1},  {.6, .4, .8, .1},  {.5, .8, .9, .1},
                                      {.5, .8, .6, .1},  {.7, .4, .6, .1}};
  for (int n = 0; n < LENGTH(spheres); n++)
    if (hypot(hypot(x[0] - spheres[n][0], x[1] - spheres[n][1]), x[2] - spheres[n][2]) < spheres[n][3]) return 1;
  return 0;
}
POINT_FUNCTION(Spheres, 3, 1, values[0] = 1 + InSpheres(x) * (user ? contrast - 1 : 1))

// Twelve discs, some of which touch; and 32 x 32 patches whose viscosities are spread over the contrast.
static double InDiscs(const double x[2])
{
  for (int n = 1; n <= 12; n++)
    if (hypot(x[0] - 0.5 - 0.4 * sin(2.3 * n), x[1] - 0.5 - 0.4 * cos(3.9 * n * n)) < 0.07) return 1;
  return 0;
}
POINT_FUNCTION(Discs, 2, 1, values[0] = 1 + InDiscs(x) * (user ? contrast - 1 : 1))
POINT_FUNCTION(Patches, 2, 1,
               values[0] = pow(user ? contrast : 2, fabs(fmod(1e4 * sin(32 * floor(32 * x[0]) + floor(32 * x[1])), 1))))
POINT_FUNCTION(SolCx, 2, 1, values[0] = user ? (x[0] < 0.5 ? 1 : contrast) : -sin(PI * x[1]) * cos(PI * x[0]))
POINT_FUNCTION(SolKz, 2, 1, values[0] = user ? pow(contrast, x[1]) : -sin(2 * x[1]) * cos(3 * PI * x[0]))
POINT_FUNCTION(Waves, 2, 1, values[0] = pow(user ? contrast : 2, sin(5 * x[0]) * cos(3 * x[1]) / 2))

static GfOperator Stokes(GfDiscretization d, GfPointFunction material, double ratio)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, d);
  contrast = ratio;
  OK(GfOperatorSetCoefficientField(op, NULL, "density", Sample(d, GF_SCALAR, material, NULL)));
  OK(GfOperatorSetCoefficientField(op, NULL, "viscosity", Sample(d, GF_SCALAR, material, &contrast)));
  return op;
}

// Returns the seconds an unknown.
static double Time(const char *name, GfDiscretization d, GfPointFunction material, double ratio, double baseline)
{
  PeakBytes();
  GfOperator op = Stokes(d, material, ratio);
  GfField state = State(op);
  GfSolver solver;
  const double unknowns = (double)GET(int64_t, GfFieldGetSize, state),
               seconds = SECONDS(OK(GfSolverSolve(solver = MAKE(GfSolver, GfSolverCreate, op), state)));
  printf("%-18s contrast %-6g %-9s %3d iterations %7.2f s %5.2f M unknowns/s %4.0f bytes/unknown", name, ratio,
         GET(const char *, PCShellGetName, GET(PC, KSPGetPC, GET(KSP, GfSolverGetKSP, solver, "velocity"))),
         (int)GET(int64_t, GfSolverGetIterations, solver, NULL), seconds, unknowns / seconds / 1e6,
         PeakBytes() / unknowns);
  printf(baseline > 0 ? "  cost %.2f of the baseline's\n" : "\n", seconds / unknowns / baseline);
  DestroyKept(NULL);
  return seconds / unknowns;
}

// PETSc's field split on the assembled matrix, with algebraic multigrid and 1/viscosity for the Schur complement.
static double TimeAssembled(int64_t cells, double ratio)
{
  GfDiscretization d = Cube(cells);
  GfOperator op = Stokes(d, Block, ratio);
  GfField state = State(op), load = Copy(state);
  Mat matrix = GET(Mat, GfOperatorCreateJacobian, op, state, (double[]){1, 0, 0});
  KSP ksp = GET(KSP, KSPCreate, MPI_COMM_WORLD);
  OK(GfOperatorComputeResidual(op, state, NULL, NULL, load) || KSPSetOperators(ksp, matrix, matrix) ||
     KSPSetOptionsPrefix(ksp, "baseline_"));
  OK(PetscOptionsInsertString(
         NULL, "-prefix_push baseline_ -ksp_type fgmres -ksp_gmres_restart 100 -ksp_rtol 1e-8 -ksp_max_it 300 -pc_type "
               "fieldsplit -pc_fieldsplit_type schur "
               "-pc_fieldsplit_schur_fact_type upper -pc_fieldsplit_schur_precondition selfp "
               "-fieldsplit_velocity_ksp_type preonly -fieldsplit_velocity_pc_type gamg "
               "-fieldsplit_pressure_ksp_type preonly -fieldsplit_pressure_pc_type jacobi -prefix_pop") ||
     KSPSetFromOptions(ksp));
  for (int v = 0; v < 2; v++) {
    IS indices = GET(IS, GfFieldCreateIS, state, v ? "pressure" : "velocity");
    OK(PCFieldSplitSetIS(GET(PC, KSPGetPC, ksp), v ? "pressure" : "velocity", indices) || ISDestroy(&indices));
  }
  const double seconds = SECONDS(OK(KSPSolve(ksp, GET(Vec, GfFieldGetVec, load), GET(Vec, GfFieldGetVec, state))));
  const double unknowns = (double)GET(int64_t, GfFieldGetSize, state);
  printf("assembled 32^3     contrast %-5.0e %3d iterations %7.2f s (%s)\n", ratio,
         (int)GET(PetscInt, KSPGetIterationNumber, ksp), seconds,
         KSPConvergedReasons[GET(KSPConvergedReason, KSPGetConvergedReason, ksp)]);
  OK(KSPDestroy(&ksp) || MatDestroy(&matrix));
  return seconds / unknowns;
}

TEST(Sinkers)
{
  for (int n = 0; n < 3; n++) {
    const double cost = Time("block 64^3", Cube(64), Block, pow(1e3, n), 0);
    if (!getenv("QUICK")) Time("block 128^3", Cube(128), Block, pow(1e3, n), cost);
  }
  Time("ball 32^3", Cube(32), Ball, 1e6, 0);
  Time("ball 64^3", Cube(64), Ball, 1e6, 0);
}

TEST(TenSpheres)
{
  for (int n = 1; n <= 2; n++) {
    Time("spheres 32^3", Cube(32), Spheres, pow(1e3, n), 0);
    Time("spheres 64^3", Cube(64), Spheres, pow(1e3, n), 0);
  }
}

// The baseline's viscosity is nearly uniform, but varies sideways and so does not separate.
TEST(Structures)
{
  for (int n = 256; n <= 512; n *= 2) {
    const double cost = Time(n == 256 ? "box 256^2" : "box 512^2", Square(n), Waves, 1.2, 0);
    for (int power = -6; power <= 6; power += 3)
      if (power) Time("  discs", Square(n), Discs, pow(10, power), cost);
    for (int power = 3; power <= 6; power += 3) Time("  patches", Square(n), Patches, pow(10, power), cost);
  }
}

static GfDiscretization Shell(double inner, double outer)
{
  return Staggered(MAKE(GfGrid, GfGridCreateShell, context, (int64_t[]){512, 2048}, inner, outer));
}

TEST(Planes)
{
  for (int n = 256; n <= 1024; n *= 4) {
    Time(n == 256 ? "SolCx 256^2" : "SolCx 1024^2", Square(n), SolCx, 1e6, 0);
    Time(n == 256 ? "SolKz 256^2" : "SolKz 1024^2", Square(n), SolKz, 1e6, 0);
  }
  for (int n = 0; n < 2; n++) {
    const double ratio = n ? 1.2 : 1, cost = Time("box 1024^2", Square(1024), Waves, ratio, 0);
    Time("box, cells 20:1", Staggered(Rectangle(1024, 1024, 20, 1)), Waves, ratio, cost);
    Time("shell 512 x 2048", Shell(1.22, 2.22), Waves, ratio, cost);
    Time("shell, radii 1:50", Shell(0.02, 1), Waves, ratio, cost);
  }
}

TEST(AgainstFieldSplit)
{
  for (int n = 0; n < 2; n++) {
    const double cost = TimeAssembled(32, pow(1e3, n));
    Time("block 32^3", Cube(32), Block, pow(1e3, n), cost);
  }
}

MAIN(T(Sinkers), T(TenSpheres), T(Structures), T(Planes), T(AgainstFieldSplit))
