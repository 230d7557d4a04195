// Stokes flow against exact solutions, symmetries and its own assembled matrix.
#include "geometries.h"
#include <geoflow/petsc.h>

static GfOperator Stokes(GfDiscretization staggered)
{
  return MAKE(GfOperator, GfOperatorCreateStokes, staggered);
}

static double ExactStress(const double x[3], int n)
{
  return 2 * ExactViscosity(x, 0) * ExactStrain(x, n) - (n % 4 == 0) * ExactScalar(x, 0);
}

static double ExactForce(const double x[3], int n)
{
  return -Derivative(ExactStress, 3 * n, 0, x) - Derivative(ExactStress, 3 * n + 1, 1, x) -
         Derivative(ExactStress, 3 * n + 2, 2, x);
}

enum { GIVEN_VELOCITY, GIVEN_TRACTION, GIVEN_SLIP, GIVEN_GRIP, KINDS };

// The first wall always has its velocity, so that nothing floats.
static double ManufacturedError(int64_t cells, int kind)
{
  static Flux fluxes[6][2];
  GfGrid grid = CreateGradedGrid(cells);
  GfDiscretization d = Staggered(grid);
  GfOperator op = Stokes(d);
  OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Scalar, AS_USER(ExactViscosity)));
  OK(GfOperatorSetCoefficientField(op, NULL, "force", Sample(d, GF_VECTOR, Vector, AS_USER(ExactForce))));
  FOR_WALLS(wall, grid)
  {
    const char *name = WallName(grid, wall);
    fluxes[wall][0] = (Flux){ExactVelocity, 1, wall};
    fluxes[wall][1] = (Flux){ExactStress, 2, wall};
    if (wall && kind)
      OK(GfOperatorSetBoundaryFunction(op, name, "traction", Outward, &fluxes[wall][1]));
    else
      OK(GfOperatorSetBoundaryFunction(op, name, "velocity", Vector, AS_USER(ExactVelocity)));
    if (kind == GIVEN_SLIP) OK(GfOperatorSetBoundaryFunction(op, name, "normal_velocity", Outward, &fluxes[wall][0]));
    if (kind == GIVEN_GRIP)
      OK(GfOperatorSetBoundaryFunction(op, name, "tangential_velocity", Vector, AS_USER(ExactVelocity)));
  }
  GfField error = Difference(Variable(Steady(op), "velocity"), Sample(d, GF_VECTOR, Vector, AS_USER(ExactVelocity)));
  return DIMENSION == 2 ? Largest(error) : sqrt(Product(error, error)); // the largest error shows the axis
}

TEST(SecondOrderInEveryGeometryAndBoundaryKind)
{
  for (geometry = 0; geometry < GEOMETRIES; geometry++)
    for (int kind = 0; kind < KINDS; kind++) {
      const int cells = DIMENSION == 2 ? 23 : 8;
      BETWEEN(ORDER(ManufacturedError(cells, kind), ManufacturedError(2 * (int64_t)cells, kind)), 1.7, 2.6);
    }
}

POINT_FUNCTION(CxViscosity, 2, 1, values[0] = x[0] < 0.5 ? 1 : 1e6)
POINT_FUNCTION(CxDensity, 2, 1, values[0] = -sin(PI * x[1]) * cos(PI * x[0]))
POINT_FUNCTION(KzViscosity, 2, 1, values[0] = pow(1e6, x[1]))
POINT_FUNCTION(KzDensity, 2, 1, values[0] = -sin(2 * x[1]) * cos(3 * PI * x[0]))

// Both reduce to an ordinary equation across the layers, in s, for u (along s), w, and the normal and shear stress.
static void Slope(bool is_cx, double s, double side, double load, const double y[4], double slope[4])
{
  const double k = is_cx ? PI : 3 * PI, eta = is_cx ? (side < 0.5 ? 1 : 1e6) : pow(1e6, s);
  slope[0] = -k * y[1];
  slope[1] = k * y[0] + y[3] / eta;
  slope[2] = -k * y[3] - (is_cx ? 0 : load * sin(2 * s));
  slope[3] = k * y[2] + 4 * k * k * eta * y[1] - (is_cx ? load * cos(PI * s) : 0);
}

static void Shoot(bool is_cx, double load, double end, double y[4])
{
  const double h = 1.0 / 4000, stages[] = {0, 0.5, 0.5, 1}, weights[] = {1, 2, 2, 1};
  for (int step = 0; step < end / h - 0.5; step++) {
    double slope[4] = {0}, sum[4] = {0}, trial[4];
    for (int stage = 0; stage < 4; stage++) {
      for (int i = 0; i < 4; i++) trial[i] = y[i] + h * stages[stage] * slope[i];
      Slope(is_cx, h * (step + stages[stage]), h * (step + 0.5), load, trial, slope);
      for (int i = 0; i < 4; i++) sum[i] += weights[stage] * slope[i];
    }
    for (int i = 0; i < 4; i++) y[i] += h * sum[i] / 6;
  }
}

// The amplitude of u at s = 1/4.
static double ReducedSolution(bool is_cx)
{
  double a[4] = {0, 1, 0, 0}, b[4] = {0, 0, 1, 0}, c[4] = {0};
  Shoot(is_cx, 0, 1, a);
  Shoot(is_cx, 0, 1, b);
  Shoot(is_cx, 1, 1, c);
  const double determinant = a[0] * b[3] - a[3] * b[0];
  double y[4] = {0, (b[0] * c[3] - b[3] * c[0]) / determinant, (a[3] * c[0] - a[0] * c[3]) / determinant, 0};
  Shoot(is_cx, 1, 0.25, y);
  return y[0];
}

TEST(SolCxAndSolKzConverge)
{
  for (int is_cx = 0; is_cx < 2; is_cx++) {
    double errors[2];
    for (int level = 0; level < 2; level++) {
      const int n = 64 << level;
      GfOperator op = Stokes(Square(n));
      OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", is_cx ? CxViscosity : KzViscosity, NULL));
      OK(GfOperatorSetCoefficientFunction(op, NULL, "density", is_cx ? CxDensity : KzDensity, NULL));
      GfField v = Variable(Steady(op), "velocity");
      const double t = 0.5 / n,
                   found = is_cx ? Probe(v, 0, 0.25, t) / cos(PI * t) : Probe(v, 1, t, 0.25) / cos(3 * PI * t);
      errors[level] = found / ReducedSolution(is_cx) - 1;
    }
    NEAR(errors[1], 0, 2e-3);
    BETWEEN(ORDER(errors[0], errors[1]), 1.8, 2.2);
  }
}

POINT_FUNCTION(PointLoad, 2, 1, values[0] = fabs(x[0] - 5) < 0.05 && fabs(x[1] - PI / 2) < 0.02)
POINT_FUNCTION(RingLoad, 2, 1, values[0] = fabs(x[0] - 5) < 0.05 ? 20 * sin(x[1]) : 0)

TEST(KuchtasLoadsGiveSymmetricFlows)
{
  GfOperator op = Stokes(Staggered(MAKE(GfGrid, GfGridCreateShell, context, (int64_t[]){17, 61}, 4, 6)));
  OK(GfOperatorSetBoundaryValue(op, "inner", "velocity", 0));
  OK(GfOperatorSetBoundaryValue(op, "outer", "velocity", 0));
  for (int load = 0; load < 2; load++) {
    OK(GfOperatorSetCoefficientFunction(op, NULL, "density", load ? RingLoad : PointLoad, NULL));
    GfField v = Variable(Steady(op), "velocity");
    BETWEEN(Largest(v), 1e-4, 1);
    for (int c = 0; c < 2; c++)
      NEAR(Probe(v, c, 5.4, 1.3), (1 - 2 * c) * Probe(v, c, 5.4, PI - 1.3), 1e-6 * Largest(v));
  }
}

POINT_FUNCTION(Wave, 2, 1, values[0] = 0.3 + cos(2 * PI * x[0] + 1) * sin(PI * x[1]))

TEST(PeriodicLayerLosesItsNullSpaceAndPenaltyAgrees)
{
  GfGrid grid = Rectangle(53, 47, 1, 1);
  OK(GfGridSetPeriodic(grid, 0));
  GfOperator op = Stokes(Staggered(grid));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "density", Wave, NULL));
  GfField state = Steady(op);
  double momentum[2];
  OK(GfFieldIntegrate(Variable(state, "velocity"), momentum));
  NEAR(momentum[0], 0, 1e-14);
  NEAR(GET(double, GfFieldIntegrate, Variable(state, "pressure")), 0, 1e-14);
  CLOSE(Probe(Variable(state, "velocity"), 1, 0.2, 0.5), -4 / (25 * PI * PI) * cos(0.4 * PI + 1), 5e-3);
  CLOSE(Diagnostic(op, state, NULL, "dissipation"), Diagnostic(op, state, NULL, "buoyancy_work"), 1e-6);
  CLOSE(Diagnostic(op, state, "top", "normal_force") - Diagnostic(op, state, "bottom", "normal_force"), 0.3, 1e-7);
  SET(op, {"bulk_modulus", 1e6});
  NEAR(Distance(Variable(Steady(op), "velocity"), Variable(state, "velocity")), 0, 1e-4);
}

static GfErrorCode PowerLaw(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  const double *rate;
  const GfErrorCode code = GfPointsGetValues(points, "strain_rate", &rate);
  for (int64_t n = 0; n < count && !code; n++) values[n] = pow(rate[n] + 1e-7, -2.0 / 3);
  return code;
}

// A channel driven by a unit force: the shear stress is the distance s from the middle, and u' = 2 s^3.
TEST(PowerLawChannelHasItsExactProfile)
{
  for (int is_callback = 0; is_callback < 2; is_callback++) {
    GfGrid grid = Rectangle(4, 64, 0.125, 2);
    OK(GfGridSetPeriodic(grid, 0));
    GfOperator op = Stokes(Staggered(grid));
    OK(is_callback ? GfOperatorSetCoefficientFunction(op, NULL, "viscosity", PowerLaw, NULL)
                   : GfOperatorSetParameter(op, "stress_exponent", 3));
    OK(GfOperatorSetCoefficientValues(op, NULL, "force", (double[]){1, 0}));
    OK(GfOperatorSetBoundaryValue(op, "bottom", "velocity", 0));
    OK(GfOperatorSetBoundaryValues(op, "top", "velocity", (double[]){0, 0}));
    GfField state = Steady(op);
    CLOSE(Probe(Variable(state, "velocity"), 0, 0, 1.5), (1 - pow(0.5, 4)) / 16, 1e-2);
    CLOSE(Probe(MAKE(GfField, GfOperatorCreateDerivedField, op, state, "strain_rate"), 0, 0, 1.75), pow(0.75, 3) / 8,
          2e-2);
  }
}

TEST(ArrheniusLawIsApplied)
{
  GfOperator op =
      SET(Stokes(Square(4)), {"temperature", 0.4}, {"activation_temperature", 9}, {"temperature_offset", 0.1});
  CLOSE(Largest(MAKE(GfField, GfOperatorCreateDerivedField, op, State(op), "viscosity")), exp(9 / 0.5 - 9 / 1.1),
        1e-13);
}

TEST(AssembledMatrixIsTheMatrixFreeOperator)
{
  for (geometry = 0; geometry < GEOMETRIES; geometry++) {
    GfOperator op = Stokes(Staggered(Jitter(CreateGrid(5))));
    OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Scalar, AS_USER(ExactViscosity)));
    OK(GfOperatorSetBoundaryValue(op, "top", "velocity", 0));
    GfField x = Shake(State(op)), product = Copy(x), residual = Copy(x);
    Mat matrix = GET(Mat, GfOperatorCreateJacobian, op, x, (double[]){1, 0, 0});
    OK(GfOperatorComputeResidual(op, x, NULL, NULL, residual));
    OK(MatMult(matrix, GET(Vec, GfFieldGetVec, x), GET(Vec, GfFieldGetVec, product)));
    OK(MatDestroy(&matrix));
    NEAR(Largest(Difference(product, residual)), 0, 1e-9 * Largest(residual));
  }
}

// Its staircase has stiff cells that hang on by soft edges.
POINT_FUNCTION(Ball, 3, 1, values[0] = hypot(hypot(x[0] - 0.45, x[1] - 0.52), x[2] - 0.6) < 0.22 ? (user ? 1e6 : 2) : 1)

// On 40 cells it has none, but would stick to the top of a grid of 5.
TEST(StiffBallConvergesQuickly)
{
  for (int64_t n = 28; n <= 40; n += 12) {
    GfOperator op = Stokes(Staggered(
        MAKE(GfGrid, GfGridCreateBox, context, 3, (int64_t[]){n, n, n}, (double[3]){0}, (double[]){1, 1, 1})));
    GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
    OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Ball, op) ||
       GfOperatorSetCoefficientFunction(op, NULL, "density", Ball, NULL));
    OK(GfSolverSolve(solver, State(op)));
    BETWEEN(GET(int64_t, GfSolverGetIterations, solver, NULL), 1, 45);
  }
}

TEST(ColumnOfSingleCellsIsHydrostatic)
{
  GfOperator op = Stokes(
      Staggered(MAKE(GfGrid, GfGridCreateBox, context, 3, (int64_t[]){1, 1, 8}, (double[3]){0}, (double[]){1, 1, 1})));
  GfField state = Steady(SET(op, {"density", 3}));
  NEAR(Diagnostic(op, state, NULL, "vrms"), 0, 1e-14);
  CLOSE(GET(double, GfFieldProbe, Variable(state, "pressure"), 1, (double[]){0.5, 0.5, 0.25}), 0.75, 1e-12);
}

POINT_FUNCTION(Unknown, 2, 1, values[0] = x[0] > 0.9 && x[1] > 0.9 ? NAN : 1)

static GfErrorCode FailOnLastRank(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  return rank == ranks - 1 ? GfSetErrorMessage("the table is missing") : Wave(points, count, x, values, user);
}

TEST(BadInputIsNamedAndHandlesStayUsable)
{
  GfOperator op = Stokes(Square(48));
  GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
  GfField state = State(op);
  FAILS(GF_ERROR_ARGUMENT, "viscosity is -1", GfOperatorSetParameter(op, "viscosity", -1));
  FAILS(GF_ERROR_ARGUMENT, "left, right, bottom, top", GfOperatorSetBoundaryValue(op, "roof", "velocity", 0));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Unknown, NULL));
  FAILS(GF_ERROR_ARGUMENT, "viscosity is nan at (0.9", GfSolverSolve(solver, state));
  SET(op, {"viscosity", 2});
  OK(GfOperatorSetCoefficientFunction(op, NULL, "density", FailOnLastRank, NULL));
  FAILS(GF_ERROR_CALLBACK, "density callback failed: the table is missing", GfSolverSolve(solver, state));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "density", Wave, NULL));
  OK(GfOperatorSetBoundaryValue(op, "left", "normal_velocity", -1));
  FAILS(GF_ERROR_MODEL, "net inflow of 1", GfSolverSolve(solver, state));
  OK(GfOperatorSetBoundaryValue(op, "left", "free_slip", 0));
  OK(GfSolverSetIterationLimit(solver, 2) || GfOperatorSetChoice(op, "linear_solver", "multigrid"));
  FAILS(GF_ERROR_NOT_CONVERGED, "did not converge", GfSolverSolve(solver, state));
  NEAR(Largest(state), 0, 0);
  OK(GfSolverSetIterationLimit(solver, 100));
  OK(GfSolverSolve(solver, state));
  NEAR(Distance(Variable(state, "velocity"), Variable(Steady(op), "velocity")), 0, 1e-7);
}

MAIN(UP_TO(2, SecondOrderInEveryGeometryAndBoundaryKind), T(SolCxAndSolKzConverge), T(KuchtasLoadsGiveSymmetricFlows),
     T(PeriodicLayerLosesItsNullSpaceAndPenaltyAgrees), UP_TO(2, PowerLawChannelHasItsExactProfile),
     T(ArrheniusLawIsApplied), T(StiffBallConvergesQuickly), T(ColumnOfSingleCellsIsHydrostatic),
     T(AssembledMatrixIsTheMatrixFreeOperator), T(BadInputIsNamedAndHandlesStayUsable))
