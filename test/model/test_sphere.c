// Flow, heat, stress and markers on the whole sphere. Errors are the worst at any site, so that the poles count.
#include "planet.h"

// A flow without divergence that crosses, stretches and turns at both poles.
static void Velocity(const double x[3], double time, double v[])
{
  v[0] = sin(0.7 * x[1] + 0.3) + x[0] * x[2] / 2;
  v[1] = cos(0.6 * x[0] - 0.4 * x[2]) - x[1] * x[2] / 2;
  v[2] = sin(0.5 * x[0] + 0.8 * x[1] + 1);
}

static void Pressure(const double x[3], double time, double p[])
{
  p[0] = x[0] + x[1] * x[2];
}

static void Viscosity(const double x[3], double time, double eta[])
{
  eta[0] = exp(0.5 * x[0] - 0.3 * x[1] + 0.2 * x[2]);
}

// gradient[a][n] of a function with `count` components, by differences of fourth order.
static void Differentiate(void (*find)(const double[3], double, double[]), int count, const double x[3],
                          double gradient[3][9])
{
  static const double h = 1e-2, offsets[] = {-2, -1, 1, 2}, weights[] = {1, -8, 8, -1};
  memset(gradient, 0, sizeof(double[3][9]));
  for (int a = 0; a < 3; a++)
    for (int k = 0; k < 4; k++) {
      double y[] = {x[0], x[1], x[2]}, values[9];
      y[a] += h * offsets[k];
      find(y, 0, values);
      for (int n = 0; n < count; n++) gradient[a][n] += weights[k] * values[n] / (12 * h);
    }
}

static void Stress(const double x[3], double time, double stress[])
{
  const double phases[] = {cos(0.7 * x[1] + 0.3), sin(0.6 * x[0] - 0.4 * x[2]), cos(0.5 * x[0] + 0.8 * x[1] + 1)};
  const double gradient[3][3] = {{x[2] / 2, 0.7 * phases[0], x[0] / 2},
                                 {-0.6 * phases[1], -x[2] / 2, 0.4 * phases[1] - x[1] / 2},
                                 {0.5 * phases[2], 0.8 * phases[2], 0}};
  double eta;
  Viscosity(x, 0, &eta);
  for (int n = 0; n < 9; n++) stress[n] = eta * (gradient[n / 3][n % 3] + gradient[n % 3][n / 3]);
}

static void Force(const double x[3], double time, double f[])
{
  const double pressure_gradient[] = {1, x[2], x[1]};
  double gradient[3][9];
  Differentiate(Stress, 9, x, gradient);
  for (int a = 0; a < 3; a++) f[a] = pressure_gradient[a] - gradient[0][a] - gradient[1][3 + a] - gradient[2][6 + a];
}

static Cartesian VELOCITY = {GF_VECTOR, Velocity}, PRESSURE = {GF_SCALAR, Pressure}, VISCOSITY = {GF_SCALAR, Viscosity},
                 STRESS = {GF_TENSOR, Stress}, FORCE = {GF_VECTOR, Force};

static GfOperator Manufactured(GfDiscretization d)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, d);
  OK(GfOperatorSetCoefficientField(op, NULL, "viscosity", SampleAt(d, &VISCOSITY, 0)) ||
     GfOperatorSetCoefficientField(op, NULL, "force", SampleAt(d, &FORCE, 0)) ||
     GfOperatorSetChoice(op, "viscosity_mean", "geometric"));
  OK(GfOperatorSetBoundaryFunction(op, "inner", "velocity", InSphere, &VELOCITY) ||
     GfOperatorSetBoundaryFunction(op, "outer", "velocity", InSphere, &VELOCITY));
  return op;
}

// The worst error at a pole and in the cells around it, halfway down.
static double PolarError(GfField variable, const Cartesian *field, int64_t meridional)
{
  double worst = 0;
  for (int n = 0; n < 28; n++) {
    const double theta = n / 2 % 2 * PI / 2 / (double)meridional;
    double point[] = {(INNER + OUTER) / 2, n % 2 ? PI - theta : theta, 0.23 * n}, values[6], exact[6];
    OK(GfFieldProbe(variable, 1, point, values));
    Evaluate(field, point, 0, exact);
    for (int c = 0; c < WidthOf(field); c++) worst = fmax(worst, fabs(values[c] - exact[c]));
  }
  return worst;
}

TEST(FlowIsOfSecondOrderAtThePoles)
{
  double errors[2][4];
  for (int n = 0; n < 2; n++) {
    const int64_t cells = 12 << n;
    GfOperator op = Manufactured(Sphere(cells / 2, cells));
    GfField state = Steady(op);
    errors[n][0] = WorstError(Variable(state, "velocity"), &VELOCITY);
    errors[n][1] = PolarError(Variable(state, "velocity"), &VELOCITY, cells);
    errors[n][2] = PolarError(Variable(state, "pressure"), &PRESSURE, cells);
    errors[n][3] =
        PolarError(MAKE(GfField, GfOperatorCreateDerivedField, op, state, "deviatoric_stress"), &STRESS, cells);
  }
  BETWEEN(errors[1][0], 0, 6e-3);
  for (int e = 0; e < 4; e++) BETWEEN(ORDER(errors[0][e], errors[1][e]), e < 2 ? 1.7 : 0.9, 3);
}

static void Swirl(const double x[3], double time, double f[])
{
  Velocity(x, 0, f);
  f[2] += x[0] * x[1] * x[1];
}
static Cartesian SWIRL = {GF_VECTOR, Swirl};
POINT_FUNCTION(Layers, 3, 1, values[0] = x[0] > 1.9 ? 300 : 1)
// A stiff lid over one hemisphere, whose edge runs through both poles.
POINT_FUNCTION(HalfLid, 3, 1, values[0] = x[0] > 1.9 && sin(x[2] - 0.3) > 0 ? 1e4 : 1)

static GfField Driven(GfDiscretization d, GfPointFunction viscosity, const char *method, int64_t most_iterations)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, d);
  OK(GfOperatorSetCoefficientField(op, NULL, "force", SampleAt(d, &SWIRL, 0)) ||
     GfOperatorSetCoefficientFunction(op, NULL, "viscosity", viscosity, NULL) ||
     GfOperatorSetChoice(op, "linear_solver", method));
  GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
  GfField state = Shake(State(op));
  OK(GfSolverSolve(solver, state));
  BETWEEN((double)GET(int64_t, GfSolverGetIterations, solver, NULL), 1, (double)most_iterations);
  return Variable(state, "velocity");
}

static void Turning(const double x[3], double time, double v[])
{
  v[0] = 0.5 * x[2] - 0.2 * x[1];
  v[1] = 0.2 * x[0] - 0.8 * x[2];
  v[2] = 0.8 * x[1] - 0.5 * x[0];
}
static Cartesian TURNING = {GF_VECTOR, Turning};

TEST(EveryMethodGivesOneFlowWithoutNetRotation)
{
  for (int is_odd = 0; is_odd < 2; is_odd++) {
    GfGrid grid = MAKE(GfGrid, GfGridCreateSphere, context, (int64_t[]){6, 10 - is_odd, 20 - 7 * is_odd}, INNER, OUTER);
    if (is_odd) OK(GfGridSetGrading(grid, 1, 0.7));
    GfDiscretization d = Staggered(grid);
    GfField flow = Driven(d, Layers, "separable", 25), turning = SampleAt(d, &TURNING, 0);
    // The rotations that uneven cells leave without strain differ a little from the true ones.
    NEAR(Product(flow, turning) / sqrt(Product(flow, flow) * Product(turning, turning)), 0, is_odd ? 1e-4 : 1e-12);
    NEAR(Distance(Driven(d, Layers, "multigrid", 90), flow), 0, 1e-6);
    flow = Driven(d, HalfLid, "direct", 9);
    NEAR(Distance(Driven(d, HalfLid, "robust", 200), flow), 0, 1e-6);
  }
}

TEST(IterationsDoNotGrowWithThePoles)
{
  for (int64_t cells = 12; cells <= 24; cells *= 2) {
    GfSolver solver;
    GfOperator op = Manufactured(Sphere(cells / 3, cells));
    OK(GfSolverSolve(solver = MAKE(GfSolver, GfSolverCreate, op), State(op)));
    BETWEEN((double)GET(int64_t, GfSolverGetIterations, solver, NULL), 1, 30);
  }
}

TEST(ARigidRotationHasNoStress)
{
  GfDiscretization d = Sphere(4, 8);
  GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, d);
  OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", HalfLid, NULL) ||
     GfOperatorSetBoundaryFunction(op, "outer", "velocity", InSphere, &TURNING));
  NEAR(WorstError(Variable(Steady(op), "velocity"), &TURNING), 0, 1e-7);
}

// Where TURNING carries a vector in a time.
static void Turn(const double x[3], double time, double y[3])
{
  const double spin[] = {0.8, 0.5, 0.2}, rate = sqrt(0.93), angle = rate * time;
  const double along = (spin[0] * x[0] + spin[1] * x[1] + spin[2] * x[2]) / (rate * rate);
  Turning(x, 0, y);
  for (int a = 0; a < 3; a++) y[a] = x[a] * cos(angle) + y[a] / rate * sin(angle) + spin[a] * along * (1 - cos(angle));
}

static void Blob(const double x[3], double time, double value[])
{
  double y[3];
  Turn(x, -time, y);
  value[0] = sin(0.6 * y[0] + 0.9 * y[1] - 0.3 * y[2] + 0.4);
}
static Cartesian BLOB = {GF_SCALAR, Blob};

// So thin that the error along the radius is nothing.
static GfDiscretization Skin(int64_t meridional)
{
  return Staggered(SphereGrid(2, meridional, 1.69, 1.72));
}

static GfOperator Carried(GfOperator op)
{
  OK(GfOperatorSetCoefficientFunction(op, NULL, "velocity", InSphere, &TURNING));
  return op;
}

// Markers need a part that has a variable.
static GfOperator WithHeat(GfDiscretization d, GfOperator op)
{
  return MAKE(GfOperator, GfOperatorJoin, 2, (GfOperator[]){MAKE(GfOperator, GfOperatorCreateHeat, d), op});
}

// The step that stability allows, over the time in which the flow crosses a cell on the equator.
static double CourantNumber(GfOperator op, GfField start, int64_t meridional)
{
  GfIntegrator integrator = Integrator(op);
  double step;
  OK(GfIntegratorSetTolerance(integrator, 0.1) || GfIntegratorSetLongestStep(integrator, 1) ||
     GfIntegratorAdvance(integrator, Copy(start), 20.0 / (double)meridional) ||
     GfIntegratorGetProgress(integrator, NULL, NULL, &step));
  return step * sqrt(0.93) * (double)meridional / PI;
}

static double Integral(GfField variable)
{
  return GET(double, GfFieldIntegrate, variable);
}

TEST(HeatCrossesThePolesInOrdinarySteps)
{
  double errors[2];
  for (int n = 0; n < 2; n++) {
    GfDiscretization d = Skin(16 << n);
    GfOperator op = SET(Carried(MAKE(GfOperator, GfOperatorCreateHeat, d)), {"conductivity", 0});
    GfField state = State(op);
    GfIntegrator integrator = Integrator(op);
    OK(GfFieldSetFunction(state, InSphere, &BLOB) || GfIntegratorSetTolerance(integrator, 1e-2));
    const double content = Integral(state);
    BETWEEN(CourantNumber(op, state, 16 << n), 0.07, 0.35);
    OK(GfIntegratorAdvance(integrator, state, 1.5));
    CLOSE(Integral(state), content, 1e-10);
    errors[n] = Distance(state, SampleAt(d, &BLOB, 1.5));
    BETWEEN(WorstError(state, &BLOB), 0, 0.06 / (1 + n));
  }
  BETWEEN(ORDER(errors[0], errors[1]), 1.7, 3);
}

static void Harmonic(const double x[3], double time, double value[])
{
  value[0] = exp(0.5 * x[0]) * cos(0.3 * x[1] + 0.4 * x[2] + 1);
}
static Cartesian HARMONIC = {GF_SCALAR, Harmonic};

TEST(ConductionIsOfSecondOrder)
{
  double errors[2];
  for (int n = 0; n < 2; n++) {
    GfOperator op = MAKE(GfOperator, GfOperatorCreateHeat, Sphere(6 << n, 12 << n));
    OK(GfOperatorSetBoundaryFunction(op, "inner", "temperature", InSphere, &HARMONIC) ||
       GfOperatorSetBoundaryFunction(op, "outer", "temperature", InSphere, &HARMONIC));
    GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
    GfField state = State(op);
    OK(GfSolverSolve(solver, state));
    BETWEEN((double)GET(int64_t, GfSolverGetIterations, solver, NULL), 1, 18);
    errors[n] = WorstError(state, &HARMONIC);
  }
  BETWEEN(ORDER(errors[0], errors[1]), 1.8, 2.2);
}

// A stress that turns with the fluid, and relaxes in a time of 10.
static void Tumbling(const double x[3], double time, double stress[])
{
  double y[3], first[3], second[3];
  Turn(x, -time, y);
  Turn((double[]){1, 0.3, -0.5}, time, first);
  Turn((double[]){-0.2, 1, 0.7}, time, second);
  for (int n = 0; n < 9; n++)
    stress[n] = 1e-3 * exp(-time / 10) * ((1 + y[0] / 4) * first[n / 3] * first[n % 3] - second[n / 3] * second[n % 3]);
}
static Cartesian TUMBLING = {GF_TENSOR, Tumbling};

TEST(StressCrossesThePolesInOrdinarySteps)
{
  double errors[2];
  for (int n = 0; n < 2; n++) {
    GfOperator op = Carried(MAKE(GfOperator, GfOperatorCreateStress, Skin(12 << n)));
    GfField state = State(SET(op, {"deborah", 10}));
    GfIntegrator integrator = Integrator(op);
    OK(GfFieldSetFunction(state, InSphere, &TUMBLING) || GfIntegratorSetTolerance(integrator, 1e-2) ||
       GfIntegratorAdvance(integrator, state, 1));
    errors[n] = WorstError(state, &TUMBLING);
    OK(GfFieldSetTime(state, 0));
    BETWEEN(CourantNumber(op, state, 12 << n), 0.02, 0.35);
  }
  BETWEEN(errors[1], 0, 0.05);
  BETWEEN(ORDER(errors[0], errors[1]), 1.5, 3);
}

TEST(TracersCrossThePoles)
{
  enum { COUNT = 40 };
  double errors[2] = {0}, starts[COUNT][3], ends[COUNT][3];
  for (int t = 0; t < COUNT; t++) { // each passes a pole at the time 0.5, the first ones exactly
    const double apart = 0.002 * t * (t > 3);
    double x[3];
    Turn((double[]){apart, -apart / 2, t % 2 ? 1.7 : -1.7}, -0.5, x);
    starts[t][0] = hypot(hypot(x[0], x[1]), x[2]);
    starts[t][1] = acos(x[2] / starts[t][0]);
    starts[t][2] = atan2(x[1], x[0]);
  }
  for (int n = 0; n < 2; n++) {
    GfDiscretization d = Skin(16 << n);
    GfOperator op = WithHeat(d, Carried(MAKE(GfOperator, GfOperatorCreateTracers, d)));
    GfField state = State(op);
    GfMarkers tracers = GET(GfMarkers, GfFieldGetMarkers, state, "tracers");
    OK(GfMarkersAddTracers(tracers, COUNT, starts[0]) || GfIntegratorAdvance(Integrator(op), state, 1.5) ||
       GfMarkersGatherValues(tracers, "coordinates", 0, COUNT, ends[0]));
    for (int t = 0; t < COUNT; t++) {
      double exact[3];
      Turn(SpotAt(starts[t]).x, 1.5, exact);
      for (int a = 0; a < 3; a++) errors[n] = fmax(errors[n], fabs(SpotAt(ends[t]).x[a] - exact[a]));
    }
  }
  BETWEEN(errors[1], 0, 5e-3);
  BETWEEN(ORDER(errors[0], errors[1]), 1.7, 3);
}

static void Hemisphere(const double x[3], double time, double value[])
{
  double y[3];
  Turn(x, -time, y);
  value[0] = y[0] - y[1] + 0.3 * y[2] > 0.5;
}
static Cartesian HEMISPHERE = {GF_SCALAR, Hemisphere};

static double MarkedVolume(GfMarkers markers)
{
  const int64_t count = GET(int64_t, GfMarkersGetCount, markers);
  double *volumes = malloc(sizeof(double) * count), sum = 0;
  OK(GfMarkersGetValues(markers, "volume", volumes));
  for (int64_t n = 0; n < count; n++) sum += volumes[n];
  free(volumes);
  MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  return sum;
}

TEST(MaterialsCrossThePoles)
{
  GfGrid grid = SphereGrid(2, 12, INNER, OUTER);
  OK(GfGridAddMaterial(grid, "mantle") || GfGridAddMaterial(grid, "pile"));
  GfDiscretization d = Staggered(grid);
  GfField exact = SampleAt(d, &HEMISPHERE, 1);
  GfOperator op = Carried(MAKE(GfOperator, GfOperatorCreateComposition, d, "pile"));
  GfField state = State(op);
  double least, greatest;
  OK(GfFieldSetFunction(state, InSphere, &HEMISPHERE));
  const double volume = Integral(state);
  OK(GfIntegratorAdvance(Integrator(op), state, 1) || GfFieldGetRange(state, &least, &greatest));
  CLOSE(Integral(state), volume, 1e-12);
  BETWEEN(least, -1e-12, 1e-3);
  BETWEEN(greatest, 0.999, 1 + 1e-12);
  BETWEEN(Distance(state, exact), 0, 0.25);

  state = State(op = WithHeat(d, Carried(MAKE(GfOperator, GfOperatorCreateMarkers, d))));
  GfMarkers markers = GET(GfMarkers, GfFieldGetMarkers, state, "markers");
  OK(GfMarkersFill(markers, 3, InSphere, &HEMISPHERE));
  const double filled = MarkedVolume(markers);
  OK(GfIntegratorAdvance(Integrator(op), state, 1));
  CLOSE(MarkedVolume(markers), filled, 1e-6);
  GfField share = MAKE(GfField, GfOperatorCreateDerivedField, op, state, "pile");
  CLOSE(Integral(share), volume, 0.02);
  BETWEEN(Distance(share, exact), 0, 0.25);
}

TEST(TheJacobianIsThatOfDifferences)
{
  GfOperator op = Zhong(3, 4, 900, 5);
  GfField state = State(op), direction = Shake(Copy(state)), product = Copy(state), rows[2];
  OK(GfFieldCombine(0.1, Shake(Copy(state)), 1, state));
  OK(GfOperatorApplyJacobian(op, state, (double[]){1, 0, 0}, 0, direction, product));
  for (int side = 0; side < 2; side++) {
    GfField moved = Copy(state);
    OK(GfFieldCombine(side ? 1e-7 : -1e-7, direction, 1, moved) ||
       GfOperatorComputeResidual(op, moved, NULL, NULL, rows[side] = Copy(state)));
  }
  OK(GfFieldCombine(-0.5e7, rows[0], 0.5e7, rows[1]));
  NEAR(Largest(Difference(product, rows[1])) / Largest(product), 0, 1e-6);
  // The transpose is made of the entries that the colours find.
  GfField test = Shake(Copy(state)), pulled = Copy(state);
  OK(GfOperatorApplyJacobian(op, state, (double[]){1, 0, 0}, 1, test, pulled));
  CLOSE(GET(double, GfFieldSumProducts, pulled, direction), GET(double, GfFieldSumProducts, test, product), 1e-6);
}

TEST(ConvectionKeepsItsHeatAndRestarts)
{
  GfOperator op = SET(Zhong(6, 8, 7e3, 3), {"perturbation_order", 1}, {"perturbation", 0.3});
  GfField state = State(op), resumed = State(op);
  GfIntegrator first = Integrator(op), second = Integrator(op);
  const double content = Diagnostic(op, state, NULL, "heat_content");
  OK(GfIntegratorSetTolerance(first, 1e-3) || GfIntegratorSetTolerance(second, 1e-3));
  OK(GfIntegratorAdvance(first, state, 0.005) || GfIntegratorSaveCheckpoint(first, state, Scratch("sphere.h5")));
  OK(GfIntegratorAdvance(first, state, 0.01));
  NEAR(Diagnostic(op, state, NULL, "heat_content") - content,
       GET(double, GfIntegratorGetDiagnostic, first, NULL, "heat_supplied"), 1e-8 * content);
  OK(GfIntegratorLoadCheckpoint(second, Scratch("sphere.h5"), resumed) || GfIntegratorAdvance(second, resumed, 0.01));
  NEAR(Distance(Variable(resumed, "velocity"), Variable(state, "velocity")), 0, 1e-6);
}

MAIN(T(FlowIsOfSecondOrderAtThePoles), T(EveryMethodGivesOneFlowWithoutNetRotation), T(IterationsDoNotGrowWithThePoles),
     T(ARigidRotationHasNoStress), LONG(HeatCrossesThePolesInOrdinarySteps), T(ConductionIsOfSecondOrder),
     LONG(StressCrossesThePolesInOrdinarySteps), T(TracersCrossThePoles), T(MaterialsCrossThePoles),
     UP_TO(2, TheJacobianIsThatOfDifferences), UP_TO(2, ConvectionKeepsItsHeatAndRestarts))
