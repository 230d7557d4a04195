// The methods of the Stokes solver against each other and against SolVi, the ladder between them, and PETSc's options.
#include "geometries.h"
#include <complex.h>
#include <geoflow/petsc.h>

static GfOperator Stokes(GfGrid grid)
{
  return MAKE(GfOperator, GfOperatorCreateStokes, Staggered(grid));
}

typedef struct {
  GfField velocity, pressure;
  int64_t iterations;
  char method[16]; // the last that was used
} Flow;

static const char *MethodOf(GfSolver solver)
{
  return GET(const char *, PCShellGetName, GET(PC, KSPGetPC, GET(KSP, GfSolverGetKSP, solver, "velocity")));
}

static Flow Solve(GfOperator op, const char *method, double tolerance)
{
  GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
  GfField state = State(op);
  OK(GfOperatorSetChoice(op, "linear_solver", method) || GfSolverSetTolerance(solver, tolerance));
  OK(GfSolverSolve(solver, state));
  Flow flow = {Variable(state, "velocity"), Variable(state, "pressure"),
               GET(int64_t, GfSolverGetIterations, solver, NULL)};
  (void)snprintf(flow.method, sizeof flow.method, "%s", MethodOf(solver));
  return flow;
}

// The state's own residual decides when a solve is done, so the direct method's is the discrete solution.
static Flow CheckAgainstDirect(GfOperator op, const char *method, int most_iterations, double error)
{
  const Flow flow = Solve(op, method, 1e-8), direct = Solve(op, "direct", 1e-11);
  BETWEEN(direct.iterations, 1, 10);
  BETWEEN(flow.iterations, 1, most_iterations);
  NEAR(Distance(flow.velocity, direct.velocity), 0, error);
  NEAR(Distance(flow.pressure, direct.pressure), 0, 1e3 * error);
  return flow;
}

static GfErrorCode Lumps(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  for (int64_t n = 0; n < count; n++, x += DIMENSION)
    values[n] = 2 + sin(7 * x[0] + 3 * x[1]) * cos(5 * x[DIMENSION - 1]);
  return GF_SUCCESS;
}

static GfErrorCode Layers(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  const int up = geometry >= SHELL ? 0 : DIMENSION - 1;
  for (int64_t n = 0; n < count; n++, x += DIMENSION) values[n] = x[up] > 0.85 ? 1e4 : exp(-3 * x[up]);
  return GF_SUCCESS;
}

TEST(LayersSeparateWithEveryKindOfWall)
{
  static const char *const kinds[][2] = {
      {"free_slip", "free_slip"}, {"velocity", "traction"}, {"velocity", "velocity"}};
  for (geometry = 0; geometry < GEOMETRIES; geometry++)
    for (int kind = 0; kind < 4 && geometry != SECTOR; kind++) {
      const bool is_periodic = kind % 3 == 0 && geometry != SHELL;
      GfGrid grid = is_periodic ? CreateGrid(6 + kind) : CreateGradedGrid(9);
      for (int a = 0; a < DIMENSION - 1 && is_periodic; a++) OK(GfGridSetPeriodic(grid, a + (geometry == ANNULUS)));
      GfOperator op = SET(Stokes(grid), {"bulk_modulus", kind == 2 ? 1e3 : INFINITY});
      OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Layers, NULL) ||
         GfOperatorSetCoefficientFunction(op, NULL, "density", Lumps, NULL));
      if (geometry != SHELL) OK(GfOperatorSetCoefficientFunction(op, NULL, "force", Vector, AS_USER(ExactVelocity)));
      OK(GfOperatorSetBoundaryValue(op, "bottom", kinds[kind % 3][0], 0) ||
         GfOperatorSetBoundaryValue(op, "top", kinds[kind % 3][1], 0));
      assert_string_equal(CheckAgainstDirect(op, "automatic", geometry == SHELL ? 8 : 1, 1e-7).method, "separable");
    }
  GfOperator op = Stokes(Rectangle(8, 8, 1, 1));
  OK(GfOperatorSetChoice(op, "linear_solver", "separable") || GfOperatorSetBoundaryValue(op, "left", "velocity", 0) ||
     GfOperatorSetBoundaryValues(op, "top", "velocity", (double[]){1, 0}));
  FAILS(GF_ERROR_UNSUPPORTED, "sides that slip", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), State(op)));
}

// Patches whose viscosities are spread over the contrast that `user` points to.
static GfErrorCode Patches(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  for (int64_t n = 0; n < count; n++) {
    double patch = 0;
    for (int a = 0; a < DIMENSION; a++) patch = 31 * patch + floor((DIMENSION == 2 ? 11 : 5) * *x++);
    values[n] = pow(*(double *)user, fabs(fmod(1e4 * sin(patch), 1)));
  }
  return GF_SUCCESS;
}

static GfOperator Patchy(GfGrid grid, double *contrast)
{
  GfOperator op = Stokes(grid);
  OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Patches, contrast) ||
     GfOperatorSetCoefficientFunction(op, NULL, "density", Lumps, NULL));
  return op;
}

// With closed walls, with all of them open, and with a periodic axis. Free motions must not stall a Krylov cycle.
TEST(PatchesConvergeInEveryGeometry)
{
  for (geometry = 0; geometry < GEOMETRIES; geometry++)
    for (int kind = 0; kind < (geometry < SHELL ? 3 : 2); kind++) {
      GfGrid grid = CreateGradedGrid(DIMENSION == 2 ? 37 : 11);
      if (kind == 2) OK(GfGridSetPeriodic(grid, 0));
      GfOperator op = Patchy(grid, &(double){1e6});
      FOR_WALLS(wall, grid) if (kind == 1) OK(GfOperatorSetBoundaryValue(op, WallName(grid, wall), "traction", 0));
      CheckAgainstDirect(op, "robust", kind == 1 && geometry != SHELL && geometry != ANNULUS ? 75 : 160, 1e-7);
    }
}

// Twelve discs, some of which touch, with the viscosity that `user` points to.
POINT_FUNCTION(
    Discs, 2, 1, values[0] = 1; for (int n = 1; n <= 12; n++) {
      if (hypot(x[0] - 0.5 - 0.4 * sin(2.3 * n), x[1] - 0.5 - 0.4 * cos(3.9 * n * n)) < 0.07)
        values[0] = *(double *)user;
    })

// Large enough for sketches and for a product that goes layer by layer, with rows that fill no whole number of vectors.
// PETSc's GMRES has neither sketches nor a cycle in single precision.
TEST(LargeBoxesAgreeWithDoublePrecision)
{
  double contrast = 8;
  geometry = BOX_3D;
  for (int is_periodic = 0; is_periodic < 2; is_periodic++) {
    GfGrid grid =
        MAKE(GfGrid, GfGridCreateBox, context, 3, (int64_t[]){46, 41, 38}, (double[]){0, 0, 0}, (double[]){1, 1, 1});
    for (int a = 0; a < 3 && is_periodic; a += 2) OK(GfGridSetPeriodic(grid, a));
    GfDiscretization staggered = Staggered(grid);
    Flow flows[2];
    for (int is_petsc = 0; is_petsc < 2; is_petsc++) {
      GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, staggered);
      OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Patches, &contrast) ||
         GfOperatorSetCoefficientFunction(op, NULL, "density", Lumps, NULL));
      if (is_petsc) OK(PetscOptionsSetValue(NULL, "-gf_stokes_ksp_type", "gmres"));
      flows[is_petsc] = Solve(op, is_periodic ? "robust" : "multigrid", 1e-8);
      OK(PetscOptionsClearValue(NULL, "-gf_stokes_ksp_type"));
    }
    BETWEEN(flows[0].iterations, 1, flows[1].iterations + 3);
    NEAR(Distance(flows[0].velocity, flows[1].velocity), 0, 1e-7);
  }
}

static GfOperator WithDiscs(int64_t nx, int64_t nz, double *viscosity)
{
  static double density = 2;
  GfOperator op = Stokes(Rectangle(nx, nz, 1, 1));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Discs, viscosity) ||
     GfOperatorSetCoefficientFunction(op, NULL, "density", Discs, &density));
  return op;
}

TEST(VelocityMeetsTheToleranceAtHighContrast)
{
  for (int is_stiff = 0; is_stiff < 2; is_stiff++) {
    GfOperator op = WithDiscs(67, 59, &(double){is_stiff ? 1e6 : 1e-6});
    const Flow flow = CheckAgainstDirect(op, "automatic", 130, 1e-7);
    for (int digits = 2; digits <= 6; digits += 2)
      NEAR(Distance(Solve(op, "automatic", pow(10, -digits)).velocity, flow.velocity), 0, 3 * pow(10, -digits));
  }
}

TEST(IterationsHardlyGrowWithTheGrid)
{
  for (int is_stiff = 0; is_stiff < 2; is_stiff++) {
    double viscosity = is_stiff ? 1e3 : 1e-3;
    const double coarse = (double)Solve(WithDiscs(64, 64, &viscosity), "robust", 1e-8).iterations;
    BETWEEN(Solve(WithDiscs(128, 128, &viscosity), "robust", 1e-8).iterations, 1, 4 * coarse / 3);
  }
}

// No iterative method follows a viscosity that is drawn anew for each cell over so wide a range.
TEST(DirectSolveIsTheLastResort)
{
  GfDiscretization d = Square(40);
  GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, d);
  OK(GfOperatorSetCoefficientField(op, NULL, "temperature", Shake(Sample(d, GF_SCALAR, NULL, NULL))));
  SET(op, {"rayleigh", 1}, {"temperature_exponent", log(1e8) / 2});
  assert_string_equal(CheckAgainstDirect(op, "automatic", 250, 1e-7).method, "direct");
  GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
  OK(GfOperatorSetChoice(op, "linear_solver", "automatic") || GfSolverSetIterationLimit(solver, 15));
  FAILS(GF_ERROR_NOT_CONVERGED, "15 iterations (multigrid, robust)", GfSolverSolve(solver, State(op)));
}

TEST(LaterSolvesRememberTheRungUntilTheContrastFalls)
{
  double contrast = 1e6;
  geometry = BOX_2D;
  GfOperator op = Patchy(CreateGrid(48), &contrast);
  assert_string_equal(Solve(op, "automatic", 1e-8).method, "robust");
  assert_non_null(strstr(GET(const char *, GfOperatorDescribe, op), "last solved by its robust method"));
  contrast = 2e6;
  NEAR(Solve(op, "automatic", 1e-8).iterations,
       (double)Solve(Patchy(CreateGrid(48), &contrast), "robust", 1e-8).iterations, 0);
  contrast = 2;
  assert_string_equal(Solve(op, "automatic", 1e-8).method, "multigrid");
}

TEST(ThickShellTakesFewIterations)
{
  geometry = SHELL;
  GfOperator op = Stokes(MAKE(GfGrid, GfGridCreateShell, context, (int64_t[]){47, 97}, 0.02, 1));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Scalar, AS_USER(ExactViscosity)) ||
     GfOperatorSetCoefficientFunction(op, NULL, "density", Lumps, NULL));
  assert_string_equal(CheckAgainstDirect(op, "automatic", 25, 1e-8).method, "multigrid");
}

// The cycle in single precision must not mind magnitudes that a float cannot hold.
TEST(UnitsChangeNeitherTheFlowNorTheIterations)
{
  geometry = BOX_2D;
  const double length = 3e6, viscosity = 1e42;
  Flow flows[2];
  for (int n = 0; n < 2; n++) {
    GfDiscretization d = Staggered(Rectangle(48, 40, n ? length : 1, n ? length : 1));
    GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, d);
    GfField shape = Sample(Staggered(Rectangle(48, 40, 1, 1)), GF_SCALAR, Lumps, NULL),
            field = Sample(d, GF_SCALAR, NULL, NULL);
    OK(VecCopy(GET(Vec, GfFieldGetVec, shape), GET(Vec, GfFieldGetVec, field)));
    OK(GfOperatorSetCoefficientField(op, NULL, "temperature", field));
    flows[n] = Solve(SET(op, {"viscosity", n ? viscosity : 1}, {"temperature_exponent", 2}, {"rayleigh", 1}),
                     "multigrid", 1e-8);
  }
  CLOSE(Largest(flows[1].velocity), Largest(flows[0].velocity) * length * length / viscosity, 1e-8);
  NEAR(flows[1].iterations, (double)flows[0].iterations, 1);
}

// SolVi: a circle 1e3 times as stiff as the fluid around it, in pure shear. The flow is that of Schmid and Podladchikov
// (2003), from its complex potentials.
static const double RADIUS = 0.5, STIFFNESS = 1e3;
POINT_FUNCTION(Inclusion, 2, 1, values[0] = hypot(x[0], x[1]) < RADIUS ? STIFFNESS : 1)
POINT_FUNCTION(AroundInclusion, 2, 2, const double complex z = x[0] + I * x[1]; const double square = RADIUS * RADIUS;
               const double share = (STIFFNESS - 1) / (STIFFNESS + 1);
               const double complex v = cabs(z) < RADIUS
                                            ? (1 - share) * conj(z)
                                            : conj(z) -
                                                  share * square * (1 / z + z / conj(z * z) - square / conj(z * z * z));
               values[0] = creal(v), values[1] = cimag(v))

static double SolViError(int64_t cells, const char *mean)
{
  GfDiscretization d = Staggered(
      MAKE(GfGrid, GfGridCreateBox, context, 2, (int64_t[]){cells, cells}, (double[]){-1, -1}, (double[]){1, 1}));
  GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, d);
  OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Inclusion, NULL) ||
     GfOperatorSetChoice(op, "viscosity_mean", mean));
  for (int wall = 0; wall < 4; wall++)
    OK(GfOperatorSetBoundaryFunction(op, (const char *[]){"left", "right", "bottom", "top"}[wall], "velocity",
                                     AroundInclusion, NULL));
  return Distance(Variable(Steady(op), "velocity"), Sample(d, GF_VECTOR, AroundInclusion, NULL));
}

// A staircase is of first order. How it happens to cut the circle matters too, so the order is taken over two doublings.
TEST(SolViConvergesAtLeastAtFirstOrderWithEveryMean)
{
  for (int m = 0; m < 3; m++) {
    const char *mean = (const char *[]){"harmonic", "geometric", "arithmetic"}[m];
    const double fine = SolViError(160, mean);
    NEAR(fine, 0, 1e-2);
    BETWEEN(ORDER(SolViError(40, mean), fine) / 2, 0.8, 2);
  }
}

// Between two layers of n cells in all, the edge's viscosity is their mean, and the resistances add up.
POINT_FUNCTION(TwoLayers, 2, 1, values[0] = x[1] < 0.5 ? 1 : 9)

TEST(MeansGiveTheShearStressOfTheirLayers)
{
  for (int m = 0; m < 3; m++) {
    const double n = 8, edge = (double[]){1.8, 3, 5}[m];
    GfGrid grid = Rectangle(4, (int64_t)n, 1, 1);
    OK(GfGridSetPeriodic(grid, 0));
    GfOperator op = Stokes(grid);
    OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", TwoLayers, NULL) ||
       GfOperatorSetChoice(op, "viscosity_mean", (const char *[]){"harmonic", "geometric", "arithmetic"}[m]) ||
       GfOperatorSetBoundaryValue(op, "bottom", "velocity", 0) ||
       GfOperatorSetBoundaryValues(op, "top", "velocity", (double[]){1, 0}));
    CLOSE(Diagnostic(op, Steady(op), NULL, "dissipation"), n / ((n - 1) / 2 * (1 + 1.0 / 9) + 1 / edge), 1e-9);
  }
}

typedef struct {
  int most_iterations;
  double worst; // distance between the norm that is reported and the true one, relative to the first
  double first;
} Watch;

static PetscErrorCode CompareNorms(KSP ksp, PetscInt iteration, PetscReal norm, void *user)
{
  Watch *watch = user;
  Vec residual;
  double true_norm;
  PetscCall(KSPBuildResidual(ksp, NULL, NULL, &residual));
  PetscCall(VecNorm(residual, NORM_2, &true_norm));
  if (!iteration) watch->first = norm;
  watch->worst = fmax(watch->worst, fabs(true_norm - norm) / watch->first);
  if (iteration > watch->most_iterations) watch->most_iterations = (int)iteration;
  return VecDestroy(&residual);
}

static GfErrorCode SolveWithOptions(GfOperator op, const char *variable, const char *options, Watch *watch,
                                    GfField state)
{
  PetscOptions own;
  OK(PetscOptionsCreate(&own) || PetscOptionsInsertString(own, options) || PetscOptionsPush(own));
  GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
  if (watch) OK(KSPMonitorSet(GET(KSP, GfSolverGetKSP, solver, variable), CompareNorms, watch, NULL));
  const GfErrorCode code = GfSolverSolve(solver, state);
  OK(PetscOptionsPop() || PetscOptionsDestroy(&own));
  return code;
}

static GfOperator Conduction(void)
{
  static double conductivity = 3;
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateHeat, Square(24)), {"heating", 1});
  OK(GfOperatorSetBoundaryValue(op, "left", "temperature", 0) ||
     GfOperatorSetBoundaryValue(op, "top", "temperature", 1) ||
     GfOperatorSetCoefficientFunction(op, NULL, "conductivity", Discs, &conductivity));
  return op;
}

TEST(MonitorsAndOptionsOfPetscWork)
{
  static const struct {
    const char *options;
    int most_iterations;
  } cases[] = {{"", 30},
               {"-gf_stokes_ksp_gmres_restart 5", 60},
               {"-gf_stokes_ksp_rtol 1e-2", 9},
               {"-gf_stokes_ksp_type gmres", 30},
               {"-gf_stokes_ksp_type bcgs", 20},
               {"-gf_stokes_linear_solver robust", 30},
               {"-gf_stokes_pc_type lu", 1},
               {"-gf_stokes_pc_type lu -gf_stokes_ksp_type richardson", 1}};
  double viscosity = 3;
  GfField expected = Steady(WithDiscs(40, 36, &viscosity));
  for (int c = 0; c < LENGTH(cases); c++) {
    GfOperator op = WithDiscs(40, 36, &viscosity);
    GfField state = State(op);
    Watch watch = {0};
    OK(SolveWithOptions(op, "velocity", cases[c].options, &watch, state));
    BETWEEN(watch.most_iterations, 1, cases[c].most_iterations);
    NEAR(watch.worst, 0, 1e-8);
    CLOSE(Largest(Variable(state, "velocity")), Largest(Variable(expected, "velocity")), 1e-7);
  }
  GfOperator op = WithDiscs(40, 36, &viscosity);
  FAILS(GF_ERROR_NOT_CONVERGED, "after 3 iterations",
        SolveWithOptions(op, NULL, "-gf_stokes_ksp_max_it 3", NULL, State(op)));

  Watch watch = {0};
  op = Conduction();
  OK(SolveWithOptions(op, "temperature", "-gf_heat_ksp_rtol 1e-3", &watch, State(op)));
  BETWEEN(watch.most_iterations, 1, 5);
  NEAR(watch.worst, 0, 1e-8);
  op = Conduction();
  watch = (Watch){0};
  const GfErrorCode code = SolveWithOptions(op, "temperature", "-gf_heat_ksp_max_it 2", &watch, State(op));
  assert_true(watch.most_iterations == 2 && (!code || code == GF_ERROR_NOT_CONVERGED));
}

MAIN(T(LayersSeparateWithEveryKindOfWall), T(PatchesConvergeInEveryGeometry),
     UP_TO(2, LargeBoxesAgreeWithDoublePrecision), T(VelocityMeetsTheToleranceAtHighContrast),
     UP_TO(2, IterationsHardlyGrowWithTheGrid), T(DirectSolveIsTheLastResort),
     UP_TO(1, LaterSolvesRememberTheRungUntilTheContrastFalls), T(ThickShellTakesFewIterations),
     T(UnitsChangeNeitherTheFlowNorTheIterations), UP_TO(1, SolViConvergesAtLeastAtFirstOrderWithEveryMean),
     T(MeansGiveTheShearStressOfTheirLayers), UP_TO(2, MonitorsAndOptionsOfPetscWork))
