// Stokes flow must not depend on loads that do no work, nor on the units in which a law is written.
#include "geometries.h"

static double Height(const double *x)
{
  return x[geometry >= SHELL ? 0 : DIMENSION - 1];
}

typedef struct {
  double background, layering, anomaly;
} Density;

static GfErrorCode Weigh(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  const Density *density = user;
  for (int64_t n = 0; n < count; n++, x += DIMENSION)
    values[n] = density->background + density->layering * floor(4 * Height(x)) +
                density->anomaly * exp(-20 * (pow(x[0] - 0.9, 2) + pow(x[1] - 0.8, 2)));
  return GF_SUCCESS;
}

static GfOperator Loaded(GfDiscretization d, const char *name, Density *density)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, d);
  OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Scalar, AS_USER(ExactViscosity)) ||
     GfOperatorSetCoefficientFunction(op, NULL, name, Weigh, density));
  return op;
}

static GfField Velocity(GfOperator op, int64_t *iterations)
{
  GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
  GfField state = State(op);
  OK(GfSolverSolve(solver, state) || GfSolverGetIterations(solver, NULL, iterations));
  return Variable(state, "velocity");
}

// The anomaly is 3e-8 of the background, whose round-off leaves it some seven digits.
TEST(HeavyBackgroundChangesNothing)
{
  for (geometry = 0; geometry < GEOMETRIES; geometry++)
    for (int is_open = 0; is_open < 2; is_open++) {
      GfDiscretization d = Staggered(CreateGradedGrid(DIMENSION == 2 ? 20 : 9));
      GfOperator alone = Loaded(d, "density", &(Density){0, 0, 1e-4});
      GfOperator heavy = Loaded(d, "density", &(Density){3300, 100, 1e-4});
      GfOperator hot = SET(Loaded(d, "temperature", &(Density){1600, 0, -1e-4}), {"rayleigh", 1});
      GfOperator resting = Loaded(d, "density", &(Density){3300, 100, 0});
      GfOperator all[] = {alone, heavy, hot, resting};
      for (int n = 0; n < LENGTH(all) && is_open; n++)
        OK(GfOperatorSetBoundaryValue(all[n], "top", "normal_traction", -1e3 * n));
      int64_t iterations, plain_iterations;
      GfField expected = Velocity(alone, &plain_iterations);
      for (int n = 1; n <= 2; n++) {
        NEAR(Distance(Velocity(all[n], &iterations), expected), 0, 2e-6);
        BETWEEN(iterations, 1, (double)plain_iterations + 3);
      }
      NEAR(Largest(Velocity(resting, &iterations)), 0, 0);
      assert_int_equal(iterations, 0);
    }
}

POINT_FUNCTION(Lithostatic, 2, 1, values[0] = -*(double *)user * (1 - x[1]))

TEST(LithostaticSideChangesNothing)
{
  geometry = BOX_2D;
  GfDiscretization d = Square(24);
  GfField flows[3];
  int64_t iterations;
  for (int n = 0; n < 3; n++) {
    Density density = {n ? 3300 : 0, 0, n < 2 ? 1e-4 : 0};
    GfOperator op = Loaded(d, "density", &density);
    OK(GfOperatorSetBoundaryFunction(op, "right", "normal_traction", Lithostatic, &density.background));
    flows[n] = Velocity(op, &iterations);
  }
  NEAR(Distance(flows[1], flows[0]), 0, 2e-6);
  NEAR(Largest(flows[2]), 0, 0);
  assert_int_equal(iterations, 0);
}

// The gradient of x^2 z^2, for which central differences are exact.
POINT_FUNCTION(Gradient, 2, 2, values[0] = 2e3 * x[0] * x[1] * x[1], values[1] = 2e3 * x[0] * x[0] * x[1])

TEST(GradientForceChangesNothing)
{
  geometry = BOX_2D;
  Density density = {0, 0, 1e-4};
  GfOperator op = Loaded(Square(24), "density", &density);
  GfField expected = Velocity(op, NULL);
  OK(GfOperatorSetCoefficientFunction(op, NULL, "force", Gradient, NULL));
  NEAR(Distance(Velocity(op, NULL), expected), 0, 2e-6);
  density.anomaly = 0;
  NEAR(Largest(Velocity(op, NULL)), 0, 1e-6 * Largest(expected));
  int64_t iterations;
  OK(GfOperatorSetCoefficientValues(op, NULL, "force", (double[]){300, -1000}));
  NEAR(Largest(Velocity(op, &iterations)), 0, 0);
  assert_int_equal(iterations, 0);
}

// Without walls above and below, the mean weight is a net force on a free motion.
TEST(WeightOfAPeriodicColumnChangesNothing)
{
  geometry = BOX_2D;
  GfGrid grid = Rectangle(20, 24, 1, 1);
  OK(GfGridSetPeriodic(grid, 1));
  GfDiscretization d = Staggered(grid);
  GfField expected = Velocity(Loaded(d, "density", &(Density){0, 0, 1e-4}), NULL);
  NEAR(Distance(Velocity(Loaded(d, "density", &(Density){3300, 0, 1e-4}), NULL), expected), 0, 2e-6);
}

// One law, 1e21 Pa s at 1e-15/s with n = 3, written about a reference strain rate, in a layer 100 km thick.
static const double DEPTH = 1e5, RATE = 1e-15, VISCOSITY = 1e21;

static GfOperator PowerLawLayer(double reference)
{
  GfGrid grid = Rectangle(4, 32, DEPTH, DEPTH);
  OK(GfGridSetPeriodic(grid, 0));
  GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, Staggered(grid));
  OK(GfOperatorSetBoundaryValue(op, "bottom", "velocity", 0));
  return SET(op, {"stress_exponent", 3}, {"reference_strain_rate", reference},
             {"viscosity", VISCOSITY * pow(reference / RATE, -2.0 / 3)}, {"density", 3300}, {"gravity", 10});
}

TEST(PowerLawDoesNotDependOnItsReferenceRate)
{
  for (int n = 0; n < 3; n++) {
    const double reference = (double[]){RATE, 1, 1e-25}[n];
    GfOperator sheared = PowerLawLayer(reference), pushed = PowerLawLayer(reference);
    OK(GfOperatorSetBoundaryValues(sheared, "top", "velocity", (double[]){2 * RATE * DEPTH, 0}));
    CLOSE(Diagnostic(sheared, Steady(sheared), NULL, "dissipation"), 4 * VISCOSITY * pow(RATE * DEPTH, 2), 1e-6);
    // Under a free top the strain rate falls as the cube of the distance from it.
    OK(GfOperatorSetCoefficientValues(pushed, NULL, "force", (double[]){2 * VISCOSITY * RATE / DEPTH, 0}));
    CLOSE(Largest(Variable(Steady(pushed), "velocity")), RATE * DEPTH / 2, 1e-2);
  }
}

POINT_FUNCTION(WeakChannel, 2, 1, values[0] = fabs(x[*(int *)user] - 0.5) < 0.05 ? 1e-3 : 1)

// Five wide cells on either side of a channel of ten narrow ones.
static GfOperator Channelled(int *axis)
{
  GfGrid grid = Rectangle(*axis ? 4 : 20, *axis ? 20 : 4, 1, 1);
  double nodes[21];
  for (int i = 0; i <= 20; i++) nodes[i] = i < 5 ? 0.09 * i : i < 15 ? 0.4 + 0.01 * i : 1 - 0.09 * (20 - i);
  OK(GfGridSetPeriodic(grid, 1 - *axis) || GfGridSetNodes(grid, *axis, 21, nodes));
  GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, Staggered(grid));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", WeakChannel, axis));
  return op;
}

POINT_FUNCTION(Shear, 2, 2, values[0] = x[1], values[1] = 0)

TEST(MeansOnUnevenCellsAreThoseOfTheLayers)
{
  for (int axis = 0; axis < 2; axis++) {
    GfOperator op = Channelled(&axis);
    OK(GfOperatorSetBoundaryValue(op, axis ? "bottom" : "left", "velocity", 0) ||
       GfOperatorSetBoundaryValues(op, axis ? "top" : "right", "velocity", (double[]){axis, 1 - axis}));
    CLOSE(Diagnostic(op, Steady(op), NULL, "dissipation"), 1 / (0.9 + 0.1 / 1e-3), 1e-7);
    if (!axis) continue;
    // At one strain rate throughout, the layers add their viscosities.
    GfField state = State(op);
    OK(GfOperatorSetChoice(op, "viscosity_mean", "arithmetic") ||
       GfFieldSetFunction(Variable(state, "velocity"), Shear, NULL));
    CLOSE(Diagnostic(op, state, NULL, "dissipation"), 0.9 + 0.1 * 1e-3, 1e-12);
  }
}

POINT_FUNCTION(Sandwich, 2, 1, values[0] = (fabs(x[1] - 0.5) > 0.1 ? 1e4 : 1) * (1 + x[0] / 60))
POINT_FUNCTION(LongWave, 2, 1, values[0] = *(double *)user + (fabs(x[1] - 0.5) > 0.1) + 1e-3 * cos(PI * x[0] / 60))

TEST(HeavyBackgroundChangesNothingInAWideBox)
{
  GfDiscretization d = Staggered(Rectangle(17, 53, 60, 1));
  GfField flows[2];
  for (int is_heavy = 0; is_heavy < 2; is_heavy++) {
    double background = is_heavy ? 1e6 : 0;
    GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, d);
    OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Sandwich, NULL) ||
       GfOperatorSetCoefficientFunction(op, NULL, "density", LongWave, &background));
    OK(GfOperatorSetBoundaryValue(op, "top", "velocity", 0) ||
       GfOperatorSetChoice(op, "linear_solver", is_heavy ? "multigrid" : "direct"));
    flows[is_heavy] = Velocity(op, NULL);
  }
  NEAR(Distance(flows[1], flows[0]), 0, 2e-5);
}

// The mean pressure is the bulk modulus times the net inflow over the volume.
TEST(MeanPressureBetweenWallsFollowsTheInflow)
{
  geometry = BOX_2D;
  Density density = {0, 0, 1};
  GfOperator op = Loaded(Staggered(Rectangle(13, 11, 2, 1)), "density", &density);
  OK(GfOperatorSetChoice(op, "linear_solver", "direct"));
  GfField incompressible = Variable(Steady(op), "pressure");
  NEAR(Distance(Variable(Steady(SET(op, {"bulk_modulus", 1e21})), "pressure"), incompressible), 0, 1e-8);
  OK(GfOperatorSetBoundaryValue(op, "left", "normal_velocity", -3e-21));
  CLOSE(GET(double, GfFieldIntegrate, Variable(Steady(op), "pressure")), 3, 1e-10);
}

TEST(ViscositySeesThePressureThatIsReturned)
{
  geometry = BOX_2D;
  Density density = {2, 0, 1};
  GfOperator op = SET(Loaded(Square(12), "density", &density), {"activation_pressure", 1}, {"temperature_offset", 1});
  GfField state = Steady(op);
  CLOSE(Diagnostic(op, state, NULL, "dissipation"), Diagnostic(op, state, NULL, "buoyancy_work"), 1e-6);
}

// The first solve leaves a flow 1e24 times too fast, and the last one starts from mere null vectors.
TEST(FirstGuessMayDwarfTheAnswer)
{
  geometry = BOX_2D;
  GfGrid grid = Rectangle(13, 11, 1, 1);
  OK(GfGridSetPeriodic(grid, 0));
  GfDiscretization d = Staggered(grid);
  for (int is_direct = 0; is_direct < 2; is_direct++) {
    Density density = {0, 0, 1};
    GfOperator op = Loaded(d, "density", &density);
    OK(GfOperatorSetChoice(op, "linear_solver", is_direct ? "direct" : "multigrid"));
    GfField state = Steady(op), expected = Copy(state),
            viscosity = Sample(d, GF_SCALAR, Scalar, AS_USER(ExactViscosity));
    OK(GfFieldCombine(1e24, viscosity, 0, viscosity) ||
       GfOperatorSetCoefficientField(op, NULL, "viscosity", viscosity));
    OK(GfFieldCombine(1e-24, Variable(state, "velocity"), 0, Variable(expected, "velocity")));
    for (int start = 0; start < 2; start++) {
      if (start) OK(GfFieldSetConstant(state, 1e6));
      OK(GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), state));
      NEAR(Distance(Variable(state, "velocity"), Variable(expected, "velocity")), 0, 1e-6);
      NEAR(Distance(Variable(state, "pressure"), Variable(expected, "pressure")), 0, 1e-6);
    }
  }
}

TEST(SteepPowerLawHasItsPlugFlow)
{
  for (int n = 8; n <= 10; n += 2) {
    GfGrid grid = Rectangle(5, 128, 3 * DEPTH, DEPTH);
    OK(GfGridSetPeriodic(grid, 0));
    GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateStokes, Staggered(grid)), {"stress_exponent", n},
                        {"reference_strain_rate", RATE}, {"viscosity", VISCOSITY});
    OK(GfOperatorSetBoundaryValue(op, "bottom", "velocity", 0) ||
       GfOperatorSetCoefficientValues(op, NULL, "force", (double[]){10 * VISCOSITY * RATE / DEPTH, 0}));
    GfField state = Steady(op);
    CLOSE(Largest(Variable(state, "velocity")), 2 * RATE * DEPTH * pow(5, n) / (n + 1), 1e-2);
    CLOSE(Diagnostic(op, state, NULL, "dissipation"), Diagnostic(op, state, NULL, "buoyancy_work"), 1e-6);
  }
}

MAIN(T(HeavyBackgroundChangesNothing), T(LithostaticSideChangesNothing), T(GradientForceChangesNothing),
     T(WeightOfAPeriodicColumnChangesNothing), UP_TO(2, PowerLawDoesNotDependOnItsReferenceRate),
     T(MeansOnUnevenCellsAreThoseOfTheLayers), T(HeavyBackgroundChangesNothingInAWideBox),
     T(MeanPressureBetweenWallsFollowsTheInflow), T(ViscositySeesThePressureThatIsReturned),
     UP_TO(2, FirstGuessMayDwarfTheAnswer), UP_TO(1, SteepPowerLawHasItsPlugFlow))
