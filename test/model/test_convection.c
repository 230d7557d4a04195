// Heat and thermal convection: orders, budgets, bounds, units and ranks.
#include "geometries.h"
#include <geoflow/petsc.h>

static GfOperator Convection(GfDiscretization staggered, double rayleigh)
{
  return SET(MAKE(GfOperator, GfOperatorCreateConvection, staggered), {"rayleigh", rayleigh});
}

static double Conducted(const double x[3], int n)
{
  return ExactViscosity(x, 0) * Derivative(ExactScalar, 0, n, x);
}

static double Heating(const double x[3], int n)
{
  double sum = 0;
  for (int a = 0; a < 3; a++)
    sum += ExactVelocity(x, a) * Derivative(ExactScalar, 0, a, x) - Derivative(Conducted, a, a, x);
  return sum;
}

static double HeatError(int64_t cells, bool has_flux)
{
  static Flux fluxes[6];
  GfGrid grid = CreateGradedGrid(cells);
  GfDiscretization d = Staggered(grid);
  GfOperator op = MAKE(GfOperator, GfOperatorCreateHeat, d);
  OK(GfOperatorSetCoefficientField(op, NULL, "conductivity", Sample(d, GF_SCALAR, Scalar, AS_USER(ExactViscosity))));
  OK(GfOperatorSetCoefficientField(op, NULL, "heating", Sample(d, GF_SCALAR, Scalar, AS_USER(Heating))));
  OK(GfOperatorSetCoefficientField(op, NULL, "velocity", Sample(d, GF_VECTOR, Vector, AS_USER(ExactVelocity))));
  FOR_WALLS(wall, grid)
  {
    fluxes[wall] = (Flux){Conducted, 1, wall};
    if (wall && has_flux)
      OK(GfOperatorSetBoundaryFunction(op, WallName(grid, wall), "heat_flux", Outward, &fluxes[wall]));
    else
      OK(GfOperatorSetBoundaryFunction(op, WallName(grid, wall), "temperature", Scalar, AS_USER(ExactScalar)));
  }
  return Largest(Difference(Steady(op), Sample(d, GF_SCALAR, Scalar, AS_USER(ExactScalar))));
}

TEST(HeatIsOfSecondOrder)
{
  for (geometry = 0; geometry < GEOMETRIES; geometry++)
    for (int has_flux = 0; has_flux < 2; has_flux++)
      BETWEEN(ORDER(HeatError(17, has_flux), HeatError(34, has_flux)), 1.75, 2.5);
}

// A wave that drifts obliquely through a periodic box as it decays. `user` points to the time.
static const double DRIFT[] = {1, -0.6, 0.3}, DIFFUSIVITY = 0.02;
static GfErrorCode DriftingWave(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  const double time = *(double *)user;
  for (int64_t n = 0; n < count; n++) {
    double phase = 0;
    for (int a = 0; a < DIMENSION; a++) phase += 2 * PI * (*x++ - DRIFT[a] * time);
    values[n] = sin(phase) * exp(-4 * PI * PI * DIMENSION * DIFFUSIVITY * time);
  }
  return GF_SUCCESS;
}

static double WaveError(int64_t cells, const char *differences)
{
  double start = 0, end = 0.2;
  GfGrid grid = MAKE(GfGrid, GfGridCreateBox, context, DIMENSION, (int64_t[]){cells, cells, cells}, (double[3]){0},
                     (double[]){1, 1, 1});
  for (int a = 0; a < DIMENSION; a++) OK(GfGridSetPeriodic(grid, a));
  GfDiscretization d = Staggered(grid);
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateHeat, d), {"conductivity", DIFFUSIVITY});
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op), temperature = Variable(state, "temperature");
  OK(GfOperatorSetCoefficientValues(op, NULL, "velocity", DRIFT) ||
     GfOperatorSetChoice(op, "differences", differences));
  OK(GfFieldSetFunction(temperature, DriftingWave, &start) || GfIntegratorSetTolerance(integrator, 1e-7));
  OK(GfIntegratorAdvance(integrator, state, end));
  return Distance(temperature, Sample(d, GF_SCALAR, DriftingWave, &end));
}

// The limiter must spare the crests.
TEST(DriftingWaveIsOfFourthOrder)
{
  for (geometry = BOX_2D; geometry <= BOX_3D; geometry++) {
    BETWEEN(ORDER(WaveError(16, "automatic"), WaveError(32, "automatic")), 3.5, 5);
    if (geometry == BOX_2D) NEAR(ORDER(WaveError(32, "second_order"), WaveError(64, "second_order")), 2, 0.2);
  }
}

// A front that drifts along one axis as it spreads, far from the walls.
static int front_axis;
POINT_FUNCTION(Front, 3, 1, const double t = *(double *)user;
               values[0] = erf((x[front_axis] - 0.4 - t) / sqrt(4 * 0.01 * (0.1 + t))))

static double FrontError(int64_t count)
{
  int64_t cells[] = {3, 3, 3};
  double start = 0, end = 0.1, velocity[3] = {0};
  cells[front_axis] = count;
  velocity[front_axis] = 1;
  GfDiscretization d = Staggered(MAKE(GfGrid, GfGridCreateBox, context, 3, cells, (double[3]){0}, (double[]){1, 1, 1}));
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateHeat, d), {"conductivity", 0.01});
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op), temperature = Variable(state, "temperature");
  OK(GfOperatorSetCoefficientValues(op, NULL, "velocity", velocity) || GfFieldSetFunction(temperature, Front, &start));
  OK(GfIntegratorSetStepSize(integrator, end / 500) || GfIntegratorAdvance(integrator, state, end));
  return Distance(temperature, Sample(d, GF_SCALAR, Front, &end));
}

TEST(DriftingFrontIsOfFourthOrder)
{
  for (front_axis = 0; front_axis < 3; front_axis++) BETWEEN(ORDER(FrontError(48), FrontError(96)), 3.6, 4.4);
}

// Heat that a uniform flow carries against conduction between two walls.
POINT_FUNCTION(Layer, 2, 1, values[0] = expm1(4 * x[1]) / expm1(4))

TEST(FourthOrderKeepsSecondAtWallsAndIsRefusedOnUnevenCells)
{
  double errors[2];
  for (int n = 0; n < 2; n++) {
    GfDiscretization d = Staggered(Rectangle(5, 16 << n, 1, 1));
    GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateHeat, d), {"temperature@bottom", 0}, {"temperature@top", 1});
    OK(GfOperatorSetCoefficientValues(op, NULL, "velocity", (double[]){0, 4}));
    GfField state = Steady(op);
    errors[n] = Distance(Variable(state, "temperature"), Sample(d, GF_SCALAR, Layer, NULL));
    NEAR(Diagnostic(op, state, NULL, "difference_order"), 4, 0);
    NEAR(Diagnostic(op, state, NULL, "heat_supply"), 0, 1e-6);
  }
  BETWEEN(ORDER(errors[0], errors[1]), 1.8, 4);
  GfGrid grid = Rectangle(8, 8, 1, 1);
  OK(GfGridSetGrading(grid, 1, 2));
  GfOperator op = Convection(Staggered(grid), 1e3);
  NEAR(Diagnostic(op, State(op), NULL, "difference_order"), 2, 0);
  GfField state = State(op);
  OK(GfOperatorSetChoice(op, "differences", "fourth_order"));
  FAILS(GF_ERROR_UNSUPPORTED, "evenly spaced", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), state));
}

// The references are those of a spectral method.
TEST(CoarseGridFollowsBlankenbachsTransient)
{
  GfOperator op = Convection(Square(32), 1e4);
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op);
  const double before = Diagnostic(op, state, NULL, "heat_content");
  OK(GfIntegratorSetTolerance(integrator, 1e-6) || GfIntegratorAdvance(integrator, state, 0.05));
  CLOSE(Diagnostic(op, state, "top", "nusselt"), 3.76242, 2e-4);
  CLOSE(Diagnostic(op, state, NULL, "vrms"), 33.6625, 4e-4);
  NEAR(GET(double, GfIntegratorGetDiagnostic, integrator, NULL, "heat_supplied"),
       Diagnostic(op, state, NULL, "heat_content") - before, 1e-9);
}

static GfField Stepped(GfOperator op, GfScheme scheme, int steps)
{
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op);
  OK(GfIntegratorSetScheme(integrator, scheme));
  OK(GfIntegratorSetSolverTolerance(integrator, 1e-10));
  for (int step = 0; step < steps; step++) {
    OK(GfIntegratorSetStepSize(integrator, 0.02 / steps * (step % 2 ? 0.8 : 1.2)));
    OK(GfIntegratorStep(integrator, state));
  }
  return Variable(state, "temperature");
}

TEST(SchemesHaveTheirOrdersOnUnevenSteps)
{
  GfOperator op = SET(Convection(Square(8), 8e3), {"perturbation", 0.05});
  for (GfScheme scheme = GF_SCHEME_DEFAULT; scheme <= GF_SCHEME_ADAMS_BASHFORTH; scheme++) {
    GfField coarse = Stepped(op, scheme, 100), middle = Stepped(op, scheme, 200), fine = Stepped(op, scheme, 400);
    NEAR(ORDER(Distance(coarse, middle), Distance(middle, fine)), scheme == GF_SCHEME_BACKWARD_EULER ? 1 : 2, 0.2);
  }
}

static void CheckBudget(GfGrid grid)
{
  GfOperator op = SET(Convection(Staggered(grid), 3e4), {"heating", 3}, {"temperature_exponent", 2});
  GfIntegrator integrator = Integrator(op);
  OK(GfOperatorSetBoundaryValue(op, "bottom", "heat_flux", 2));
  GfField state = State(op);
  const double before = Diagnostic(op, state, NULL, "heat_content");
  OK(GfIntegratorAdvance(integrator, state, 0.05));
  CLOSE(GET(double, GfIntegratorGetDiagnostic, integrator, NULL, "heat_supplied"),
        Diagnostic(op, state, NULL, "heat_content") - before, 1e-8);
}

TEST(HeatBudgetCloses)
{
  CheckBudget(MAKE(GfGrid, GfGridCreateShell, context, (int64_t[]){12, 37}, 1.2, 2.2));
  if (!IS_BRIEF) CheckBudget(Rectangle(17, 12, 1.5, 1));
}

static GfErrorCode WatchRange(GfIntegrator integrator, GfField state, void *user)
{
  double *excess = user, least, greatest;
  OK(GfFieldGetRange(Variable(state, "temperature"), &least, &greatest));
  *excess = fmax(*excess, fmax(-least, greatest - 1));
  return GF_SUCCESS;
}

TEST(TemperatureStaysInRangeWhenUnresolved)
{
  GfOperator op = Convection(Square(24), 1e8);
  GfIntegrator integrator = Integrator(op);
  double excess = 0;
  OK(GfIntegratorAddMonitor(integrator, WatchRange, &excess));
  OK(GfIntegratorAdvance(integrator, State(op), 3e-5));
  NEAR(excess, 0, 1e-3);
}

POINT_FUNCTION(HotBlock, 2, 1, values[0] = fabs(x[0] - 0.4) < 0.2 && fabs(x[1] - 0.4) < 0.15)

// Unlimited differences of fourth order would overshoot by a hundredth.
TEST(TemperatureStaysInRangeBesideAFront)
{
  for (int power = 2; power <= 5; power++) {
    GfOperator op = Convection(Square(24), pow(10, power));
    GfIntegrator integrator = Integrator(op);
    GfField state = State(op);
    double excess = 0;
    OK(GfFieldSetFunction(Variable(state, "temperature"), HotBlock, NULL));
    OK(GfIntegratorAddMonitor(integrator, WatchRange, &excess) || GfIntegratorAdvance(integrator, state, 1e-3));
    NEAR(excess, 0, 1e-3);
  }
}

// Where a cell's Peclet number is 2 to 8, conduction no longer smooths the foot of a front, but the corrections still act.
TEST(CarriedFrontStaysInRangeAndKeepsItsHeat)
{
  for (int peclet = 2; peclet <= 8; peclet += 2) {
    GfGrid grid = Rectangle(24, 24, 1, 1);
    for (int a = 0; a < 2; a++) OK(GfGridSetPeriodic(grid, a));
    GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateHeat, Staggered(grid)), {"conductivity", 1.0 / (24 * peclet)});
    GfIntegrator integrator = Integrator(op);
    GfField state = State(op);
    double excess = 0;
    OK(GfOperatorSetCoefficientValues(op, NULL, "velocity", DRIFT) ||
       GfFieldSetFunction(Variable(state, "temperature"), HotBlock, NULL));
    const double before = Diagnostic(op, state, NULL, "heat_content");
    OK(GfIntegratorAddMonitor(integrator, WatchRange, &excess) || GfIntegratorAdvance(integrator, state, 0.2));
    NEAR(excess, 0, 1e-3);
    CLOSE(Diagnostic(op, state, NULL, "heat_content"), before, 1e-10);
  }
}

// Against a central difference of the residual, with a flow that is resolved and with one that engages the limiters.
TEST(JacobianOfFourthOrderGivesTheDirectionalDerivative)
{
  for (int power = 4; power <= 6; power++) {
    const double h = 1e-9;
    GfOperator op = Convection(Square(16), pow(10, power));
    GfField state = Evolved(op, 500 / pow(10, power)), direction = Shake(Copy(state)), product = Copy(state);
    GfField ends[] = {Copy(state), Copy(state)};
    Mat matrix = GET(Mat, GfOperatorCreateJacobian, op, state, (double[]){1, 0, 0});
    OK(MatMult(matrix, GET(Vec, GfFieldGetVec, direction), GET(Vec, GfFieldGetVec, product)) || MatDestroy(&matrix));
    for (int side = 0; side < 2; side++) {
      GfField moved = Copy(state);
      OK(GfFieldCombine(side ? h : -h, direction, 1, moved) ||
         GfOperatorComputeResidual(op, moved, NULL, NULL, ends[side]));
    }
    GfField slope = Difference(ends[1], ends[0]);
    OK(GfFieldCombine(0, slope, 1 / (2 * h), slope));
    NEAR(Distance(Variable(slope, "temperature"), Variable(product, "temperature")), 0, 1e-4);
  }
}

TEST(SteadySolverLandsWhereSteppingStops)
{
  GfOperator op = SET(Convection(Square(20), 2e4), {"temperature_exponent", 1});
  GfIntegrator integrator = Integrator(op);
  GfField stepped = State(op), steady = Steady(op);
  OK(GfIntegratorSetSteadyTolerance(integrator, 1e-5));
  OK(GfIntegratorAdvance(integrator, stepped, INFINITY));
  NEAR(Distance(Variable(steady, "velocity"), Variable(stepped, "velocity")), 0, 1e-4);
  CLOSE(Diagnostic(op, steady, "top", "nusselt"), Diagnostic(op, steady, "bottom", "nusselt"), 1e-7);
  CLOSE(Diagnostic(op, steady, NULL, "dissipation"), Diagnostic(op, steady, NULL, "buoyancy_work"), 1e-6);
}

// The state is weakly unstable to an odd mode, which the start does not hold. The value is that of a fine grid.
TEST(SteadySolverKeepsTheSymmetryOfItsStart)
{
  for (int64_t n = 32; n <= 40; n += 8) {
    GfGrid grid = MAKE(GfGrid, GfGridCreateShell, context, (int64_t[]){n, 2 * n}, 0.55 / 0.45, 1 / 0.45);
    GfOperator op = SET(Convection(Staggered(grid), 7e3), {"perturbation_degree", 4});
    CLOSE(Diagnostic(op, Steady(op), "top", "nusselt"), 3.64903, 5e-3);
  }
}

// The start decays in so wide a box, and seeds only its odd harmonics: three rolls, each as in a box a third as wide.
TEST(SteadySolverWaitsForAFaintSeed)
{
  for (int rayleigh = 740; rayleigh <= 800; rayleigh += 30) {
    GfOperator wide = Convection(Staggered(Rectangle(48, 16, 3.5, 1)), rayleigh);
    GfOperator third = Convection(Staggered(Rectangle(16, 16, 3.5 / 3, 1)), rayleigh);
    const double nusselt = Diagnostic(third, Steady(third), "top", "nusselt");
    assert_true(nusselt > 1.1);
    CLOSE(Diagnostic(wide, Steady(wide), "top", "nusselt"), nusselt, 1e-6);
  }
}

TEST(OneRankAndSIUnitsGiveTheSameAnswer)
{
  const double depth = 660e3, diffusivity = 1e-6, drop = 2000, time = depth * depth / diffusivity;
  GfOperator physical =
      SET(Convection(Staggered(Rectangle(61, 13, 4000e3, depth)), 2e4 * 1e21 * diffusivity / (drop * pow(depth, 3))),
          {"viscosity", 1e21 * exp(2 * 300 / drop)}, {"temperature_exponent", 2 / drop}, {"conductivity", 4},
          {"heat_capacity", 4 / diffusivity}, {"perturbation_degree", 5});
  OK(GfOperatorSetBoundaryValue(physical, "bottom", "temperature", 300 + drop));
  OK(GfOperatorSetBoundaryValue(physical, "top", "temperature", 300));
  GfContext all = UseRanks(MPI_COMM_SELF);
  GfOperator scaled = SET(Convection(Staggered(Rectangle(61, 13, 4000e3 / depth, 1)), 2e4), {"temperature_exponent", 2},
                          {"perturbation_degree", 5});
  context = all;
  for (int is_steady = 0; is_steady < 2; is_steady++) {
    GfField a = is_steady ? Steady(physical) : Evolved(physical, 0.01 * time),
            b = is_steady ? Steady(scaled) : Evolved(scaled, 0.01);
    CLOSE(Diagnostic(physical, a, "top", "nusselt"), Diagnostic(scaled, b, "top", "nusselt"), is_steady ? 1e-6 : 1e-5);
    CLOSE(Diagnostic(physical, a, NULL, "vrms") * time / depth, Diagnostic(scaled, b, NULL, "vrms"),
          is_steady ? 1e-6 : 1e-5);
  }
}

TEST(ExtrapolationReachesBlankenbach)
{
  GfOperator op = Convection(Square(64), 1e4);
  GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
  double values[2];
  OK(GfSolverSetCoarseningLimit(solver, 2));
  for (GfSolverMethod method = GF_SOLVER_PSEUDO_TIME; method <= GF_SOLVER_PICARD; method++) {
    GfField state = State(op);
    OK(GfSolverSetMethod(solver, method) || GfSolverSolve(solver, state));
    OK(GfSolverExtrapolate(solver, state, 2, 2, (const char *[]){"top", NULL}, (const char *[]){"nusselt", "vrms"},
                           values));
    CLOSE(values[0], 4.884409, 2e-5);
    CLOSE(values[1], 42.864947, 2e-5);
  }
  OK(GfSolverSetIterationLimit(solver, 6));
  FAILS(GF_ERROR_NOT_CONVERGED, "did not converge", GfSolverSolve(solver, State(op)));
}

static GfErrorCode SoftWhenHot(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  const double *temperature;
  const GfErrorCode code = GfPointsGetValues(points, "temperature", &temperature);
  for (int64_t n = 0; n < count && !code; n++) values[n] = exp(-5 * (temperature[n] - *(double *)user));
  return code;
}

TEST(DatumOfTemperatureCostsNoSteps)
{
  double speeds[2];
  int64_t steps[2];
  for (int n = 0; n < 2; n++) {
    double datum = n * 3e5;
    GfOperator op = SET(Convection(Staggered(Rectangle(23, 37, 1, 1)), 1e4), {"perturbation", 1e-2});
    OK(GfOperatorSetBoundaryValue(op, "top", "temperature", datum) ||
       GfOperatorSetBoundaryValue(op, "bottom", "temperature", datum + 1));
    OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", SoftWhenHot, &datum));
    GfIntegrator integrator = Integrator(op);
    GfField state = State(op);
    OK(GfIntegratorAdvance(integrator, state, 5e-4) || GfIntegratorGetProgress(integrator, &steps[n], NULL, NULL));
    speeds[n] = Diagnostic(op, state, NULL, "vrms");
  }
  CLOSE(speeds[1], speeds[0], 1e-3);
  BETWEEN(steps[1], 1, (double)steps[0] + 2);
}

MAIN(T(HeatIsOfSecondOrder), UP_TO(2, DriftingFrontIsOfFourthOrder), UP_TO(2, DriftingWaveIsOfFourthOrder),
     T(FourthOrderKeepsSecondAtWallsAndIsRefusedOnUnevenCells), UP_TO(2, CoarseGridFollowsBlankenbachsTransient),
     T(TemperatureStaysInRangeBesideAFront), UP_TO(2, CarriedFrontStaysInRangeAndKeepsItsHeat),
     UP_TO(2, JacobianOfFourthOrderGivesTheDirectionalDerivative), UP_TO(1, SchemesHaveTheirOrdersOnUnevenSteps),
     T(HeatBudgetCloses), T(TemperatureStaysInRangeWhenUnresolved), UP_TO(1, SteadySolverLandsWhereSteppingStops),
     UP_TO(2, SteadySolverKeepsTheSymmetryOfItsStart), UP_TO(1, SteadySolverWaitsForAFaintSeed),
     UP_TO(2, OneRankAndSIUnitsGiveTheSameAnswer), T(ExtrapolationReachesBlankenbach),
     UP_TO(2, DatumOfTemperatureCostsNoSteps))
