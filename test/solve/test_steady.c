// Steady solves one step away from the benchmarks: odd units and data, changed settings, and problems without a solution.
#include "elements.h"
#include "own.h"

FORMULA(Reaction, K *(U - 1) + U * U * U - 9)
FORMULA(Linear, U - K)
FORMULA(Cubic, U *U *U - K)
FORMULA(Spring, K *U - 1)
FORMULA(Rootless, U *U + K)

TEST(AnySizeIsFoundFromAnyGuess)
{
  for (int is = 0; is < 6; is++) {
    const double size = 1e-30 * pow(1e12, is);
    CLOSE(Value(SolvedFrom(Own("0", Linear, size), 0), "a"), size, 1e-9);
    CLOSE(Value(SolvedFrom(Own("0", Linear, size), 1e-7), "a"), size, 1e-8);
    CLOSE(Value(SolvedFrom(Own("0", Spring, 3 / size), 1e40), "a"), size / 3, 1e-8);
    CLOSE(Value(SolvedFrom(Own("0", Cubic, pow(size, 3)), 30 * size), "a"), size, 1e-8);
  }
  CLOSE(Value(SolvedFrom(Own("0", Cubic, 1), 1e7), "a"), 1, 1e-8);
  NEAR(Value(SolvedFrom(Own("0", Linear, 0), 5), "a"), 0, 1e-14);
}

static double hidden_rate;
FORMULA(HiddenReaction, (p->x[0] < 0.5 ? hidden_rate : 1) * (U - 1) + U * U * U - K)

TEST(OldMatricesDoNotCallAStateSolved)
{
  GfOperator op = Own("0", Reaction, 1);
  GfField state = Filled(op, 1), rate = Copy(state);
  GfSolver solver = Solver(op);
  OK(GfFieldSetConstant(rate, 1e10) || GfOperatorSetCoefficientField(op, NULL, "k", rate) ||
     GfSolverSolve(solver, state));
  OK(GfFieldSetConstant(rate, 1) || GfSolverSolve(solver, state));
  CLOSE(Value(state, "a"), 2, 1e-8);

  // No revision sees this change, and only half of the rows have it.
  op = Own("0", HiddenReaction, 9);
  state = Filled(op, 1);
  solver = Solver(op);
  hidden_rate = 1e12;
  OK(GfSolverSolve(solver, state));
  hidden_rate = 1;
  OK(GfSolverSolve(solver, state));
  CLOSE(Value(state, "a"), 2, 1e-8);
}

TEST(SingularThenRegular)
{
  GfOperator op = Own("0", Spring, 0);
  GfSolver solver = Solver(op);
  GfField state = State(op);
  FAILS(GF_ERROR_NOT_CONVERGED, "singular", GfSolverSolve(solver, state));
  OK(GfOperatorSetParameter(op, "k", 2) || GfSolverSolve(solver, state));
  CLOSE(Value(state, "a"), 0.5, 1e-10);
}

TEST(FailureLeavesItsIterateAndHistory)
{
  GfOperator op = Own("0", Rootless, 1);
  GfSolver solver = Solver(op);
  GfField state = Filled(op, 3), residual = Copy(state);
  const double *residuals, *corrections;
  int64_t count, iterations;
  FAILS(GF_ERROR_ORDER, "GfSolverSolve first", GfSolverGetLastIterate(solver, &residual));
  FAILS(GF_ERROR_NOT_CONVERGED, "tried: sweeps, Newton's method, continuation", GfSolverSolve(solver, state));
  NEAR(Value(state, "a"), 3, 0);
  OK(GfSolverGetResidualHistory(solver, &count, &residuals, &corrections) ||
     GfSolverGetIterations(solver, &iterations, NULL));
  assert_int_equal(count, iterations);
  CLOSE(residuals[0], 4 * 10, 1e-12);            // 16 rows of 3^2 + 1
  CLOSE(residuals[1], 4 * (1 + 16.0 / 9), 1e-8); // after Newton's step to 4/3
  // Continuation ends at the fold, where the residual is least.
  OK(GfOperatorComputeResidual(op, GET(GfField, GfSolverGetLastIterate, solver), NULL, NULL, residual));
  CLOSE(Largest(residual), 1, 0.1);
}

// A conductivity of 1 + 3 (T - datum).
static GfErrorCode Conductivity(GfPoints points, int64_t count, const double x[], double values[], void *datum)
{
  const double *temperature = GET(const double *, GfPointsGetValues, points, "temperature");
  for (int64_t n = 0; n < count; n++) values[n] = 1 + 3 * fmax(temperature[n] - *(double *)datum, 0);
  return GF_SUCCESS;
}

TEST(DatumOfTemperatureDoesNotLoosenTheTolerance)
{
  double flows[2], data[] = {0, 1e4};
  for (int n = 0; n < 2; n++) {
    GfOperator op = Heat(Square(12));
    GfSolver solver = Solver(op);
    GfField state = Filled(op, data[n]);
    OK(GfOperatorSetCoefficientFunction(op, NULL, "conductivity", Conductivity, &data[n]));
    OK(GfOperatorSetBoundaryValue(op, "left", "temperature", data[n] + 1) ||
       GfOperatorSetBoundaryValue(op, "top", "temperature", data[n]));
    OK(GfSolverSetTolerance(solver, 1e-6) || GfSolverSolve(solver, state));
    flows[n] = Diagnostic(op, state, "top", "heat_flow");
  }
  CLOSE(flows[1], flows[0], 1e-5);
}

TEST(StillWaterIsHydrostaticInAnyTank)
{
  for (int id = 0; id < 3; id++) {
    const double depth = 0.01 * pow(30, id);
    GfOperator op = SET(Fluid(Elements(Triangles(5, 4, 2 * depth, depth), 2)), {"density", 1000}, {"viscosity", 1e-3});
    OK(GfOperatorSetParameter(op, "force[1]", -9810) || GfOperatorSetBoundaryValue(op, "top", "outlet", 1e5));
    GfField state = Steady(op);
    CLOSE(Probe(Variable(state, "pressure"), 0, depth, 0), 1e5 + 9810 * depth, 1e-10);
    NEAR(Largest(Variable(state, "velocity")), 0, 1e-6 * sqrt(9.81 * depth));
  }
}

POINT_FUNCTION(Stirring, 2, 2, values[0] = 0.5 - x[1]; values[1] = x[0] - 0.5)

// The stream function is a clamped plate's deflection under the load curl f = 2 (Timoshenko and Woinowsky-Krieger).
TEST(BodyForceInAClosedBoxIsNoInflow)
{
  GfOperator op = Fluid(Elements(Triangles(10, 10, 1, 1), 2));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "force", Stirring, NULL));
  GfField velocity = Variable(Steady(op), "velocity");
  double flux = 0;
  for (int n = 0; n < 40; n++) flux += Probe(velocity, 0, 0.5, (n + 0.5) / 80) / 80;
  CLOSE(flux, 2 * 0.00126, 1e-2);
}

static GfOperator Cavity(int64_t cells, double reynolds)
{
  GfGrid box = Rectangle(cells, cells, 1, 1);
  OK(GfGridSetGrading(box, 0, 3) || GfGridSetGrading(box, 1, 3));
  GfOperator op = SET(Fluid(Elements(MAKE(GfGrid, GfGridCreateTriangulated, box), 2)), {"viscosity", 1 / reynolds});
  OK(GfOperatorSetParameter(op, "velocity[0]@top", 1));
  OK(GfOperatorSetBoundaryValue(op, "left", "wall", 0) || GfOperatorSetBoundaryValue(op, "right", "wall", 0));
  return op;
}

TEST(FastCavityIsFoundFromRest)
{
  GfOperator op = Cavity(10, 100);
  GfSolver solver = Solver(op);
  GfField staged = State(op);
  for (int ir = 0; ir < 5; ir++) {
    const double reynolds = 125 * pow(2, ir);
    OK(GfSolverSolve(solver, staged) || GfOperatorSetParameter(op, "viscosity", 1 / reynolds));
  }
  OK(GfSolverSolve(solver, staged));
  NEAR(Distance(Variable(Steady(op), "velocity"), Variable(staged, "velocity")), 0, 1e-6);
}

TEST(ChoiceOfLinearSolverDoesNotStick)
{
  GfOperator op = Cavity(6, 1);
  GfSolver used = Solver(op);
  int64_t counts[3];
  for (int n = 0; n < 3; n++) {
    GfSolver solver = n < 2 ? used : Solver(op);
    OK(GfOperatorSetChoice(op, "linear_solver", n ? "direct" : "block") || GfSolverSolve(solver, State(op)));
    OK(GfSolverGetIterations(solver, NULL, &counts[n]));
  }
  assert_int_equal(counts[1], counts[2]);
  assert_true(counts[0] > 2 * counts[2]);
}

// Euler's elastica: a load of P L^2/(E I) = 2 puts the tip 0.49346 L aside (Bisshopp and Drucker 1945).
TEST(SlenderStripBendsFarAfterASmallLoad)
{
  const double thickness = 2e-3, young = 7e10;
  GfOperator op = SET(Solid(Elements(Triangles(100, 1, 1, thickness), 2)), {"young", young}, {"poisson", 0});
  GfSolver solver = Solver(op);
  GfField state = State(op);
  OK(GfOperatorSetBoundaryValue(op, "left", "displacement", 0));
  OK(GfOperatorSetParameter(op, "traction[1]@right", 2 * young * thickness * thickness / 12));
  OK(GfSolverSolve(solver, state));
  CLOSE(Probe(state, 1, 1, thickness / 2), 2.0 / 3, 2e-3);
  state = State(op);
  OK(GfOperatorSetChoice(op, "law", "st_venant_kirchhoff") || GfSolverSolve(solver, state));
  CLOSE(Probe(state, 1, 1, thickness / 2), 0.49346, 2e-3);
}

TEST(BodyThatCanSlideIsRefused)
{
  for (int n = 0; n < 8; n++) {
    GfOperator op = Solid(Elements(Triangles(2 + 3 * n, 2 + n / 2, 2, 1), 1 + n % 2));
    OK(GfOperatorSetChoice(op, "law", n / 2 % 2 ? "st_venant_kirchhoff" : "hooke"));
    OK(GfOperatorSetBoundaryValue(op, "left", "symmetry", 0) || GfOperatorSetParameter(op, "gravity[1]", -1e-3));
    FAILS(GF_ERROR_MODEL, "singular", GfSolverSolve(Solver(op), State(op)));
  }
}

POINT_FUNCTION(Wave, 2, 1, values[0] = 2 * PI * PI * sin(PI * x[0]) * sin(PI * x[1]))

// The mean of sin(pi x) sin(pi z) is 4/pi^2.
TEST(ExtrapolationTakesAnyCellCounts)
{
  const int64_t cells[][2] = {{4, 32}, {5, 31}, {33, 21}};
  for (int n = 0; n < LENGTH(cells); n++) {
    GfOperator op = Heat(Staggered(Rectangle(cells[n][0], cells[n][1], 1, 1)));
    double value;
    for (int wall = 0; wall < 4; wall++) OK(GfOperatorSetBoundaryValue(op, sides[wall], "temperature", 0));
    OK(GfOperatorSetCoefficientFunction(op, NULL, "heating", Wave, NULL));
    GfField state = Steady(op);
    const double error = Diagnostic(op, state, NULL, "mean_temperature") - 4 / (PI * PI);
    OK(GfSolverExtrapolate(Solver(op), state, 1, 1, NULL, (const char *[]){"mean_temperature"}, &value));
    NEAR(value, 4 / (PI * PI), (n < 2 ? 0.15 : 0.01) * fabs(error));
  }
}

MAIN(T(AnySizeIsFoundFromAnyGuess), T(OldMatricesDoNotCallAStateSolved), T(SingularThenRegular),
     T(FailureLeavesItsIterateAndHistory), T(DatumOfTemperatureDoesNotLoosenTheTolerance),
     T(StillWaterIsHydrostaticInAnyTank), T(BodyForceInAClosedBoxIsNoInflow), UP_TO(2, FastCavityIsFoundFromRest),
     T(ChoiceOfLinearSolverDoesNotStick), UP_TO(2, SlenderStripBendsFarAfterASmallLoad), T(BodyThatCanSlideIsRefused),
     T(ExtrapolationTakesAnyCellCounts))
