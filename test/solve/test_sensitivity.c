// Gradients, by Taylor's test: what the gradient leaves of a change must fall as that change's square.
#include "own.h"

// A number as a function of how far something has been changed.
typedef struct Study {
  GfOperator op;
  const char *boundary, *diagnostic, *parameter;
  GfField field, start, rate, change; // the last belongs to the field, or else to the start or its rate
  bool changes_rate;
  double end_time, step, radius;
  GfScheme scheme;
  double (*measure)(const struct Study *study, GfField state);
} Study;

static GfField Solved(GfOperator op, GfField guess)
{
  GfSolver solver = Solver(op);
  GfField state = guess ? Copy(guess) : State(op);
  OK(GfSolverSetTolerance(solver, 1e-11) || GfSolverSetMethod(solver, guess ? GF_SOLVER_NEWTON : GF_SOLVER_DEFAULT));
  OK(GfSolverSolve(solver, state));
  return state;
}

static GfIntegrator Stepper(const Study *study)
{
  GfIntegrator integrator = Integrator(study->op);
  OK(GfIntegratorSetStepSize(integrator, study->step) || GfIntegratorSetScheme(integrator, study->scheme));
  OK(GfIntegratorSetSolverTolerance(integrator, 1e-11));
  if (study->radius > 0) OK(GfIntegratorSetSpectralRadius(integrator, study->radius));
  if (study->rate) OK(GfFieldCombine(1, study->rate, 0, GET(GfField, GfIntegratorGetRate, integrator)));
  return integrator;
}

static double Measure(const Study *study)
{
  if (study->end_time == 0) {
    GfField state = Solved(study->op, study->start);
    return study->measure ? study->measure(study, state)
                          : Diagnostic(study->op, state, study->boundary, study->diagnostic);
  }
  GfIntegrator integrator = Stepper(study);
  GfField state = Copy(study->start);
  OK(GfIntegratorAdvance(integrator, state, study->end_time));
  return study->measure ? study->measure(study, state)
                        : GET(double, GfIntegratorGetDiagnostic, integrator, study->boundary, study->diagnostic);
}

static double MeasureChanged(const Study *study, double amount)
{
  GfField changed = study->field ? study->field : study->changes_rate ? study->rate : study->start;
  GfField saved = study->parameter ? NULL : Copy(changed);
  const double before = study->parameter ? GET(double, GfOperatorGetParameter, study->op, study->parameter) : 0;
  OK(saved ? GfFieldCombine(amount, study->change, 1, changed)
           : GfOperatorSetParameter(study->op, study->parameter, before + amount));
  const double value = Measure(study);
  OK(saved ? GfFieldCombine(1, saved, 0, changed) : GfOperatorSetParameter(study->op, study->parameter, before));
  return value;
}

static double Slope(GfSensitivity sensitivity, const Study *study)
{
  if (study->parameter) return GET(double, GfSensitivityGetParameterGradient, sensitivity, study->parameter);
  GfField gradient = study->field ? GET(GfField, GfSensitivityGetFieldGradient, sensitivity, study->field)
                                  : GET(GfField, GfSensitivityGetInitialGradient, sensitivity, study->changes_rate);
  return GET(double, GfFieldSumProducts, gradient, study->change);
}

// The remainders also give a slope of second order, which the gradient must match.
#define TAYLOR(sensitivity, study, amount) Taylor(sensitivity, study, amount, __LINE__)
static void Taylor(GfSensitivity sensitivity, Study study, double amount, int line)
{
  const double value = GET(double, GfSensitivityGetValue, sensitivity), slope = Slope(sensitivity, &study);
  const double far = MeasureChanged(&study, amount) - value, near = MeasureChanged(&study, amount / 2) - value;
  const double remainder = near - slope * amount / 2;
  CheckNear("the slope", slope, (4 * near - far) / amount, 0, 1e-4, line);
  if (fabs(remainder) > 1e-6 * fabs(near))
    CheckNear("the order", ORDER(far - slope * amount, remainder), 2, 0.05, 0, line);
}

static GfSensitivity Sensitivity(const Study *study, const char *const parameters[])
{
  GfSensitivity sensitivity = MAKE(GfSensitivity, GfSensitivityCreate, study->op);
  if (study->diagnostic) OK(GfSensitivitySetDiagnostic(sensitivity, study->boundary, study->diagnostic));
  for (; *parameters; parameters++) OK(GfSensitivityAddParameter(sensitivity, *parameters));
  return sensitivity;
}
#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

static Study By(Study study, const char *parameter)
{
  study.parameter = parameter;
  return study;
}

static Study ByField(Study study, GfField field, GfField change)
{
  study.field = field;
  study.change = change;
  return study;
}

static GfSensitivity Run(GfSensitivity sensitivity, const Study *study)
{
  OK(GfSensitivitySolveThroughTime(sensitivity, Stepper(study), Copy(study->start), study->end_time));
  return sensitivity;
}

POINT_FUNCTION(Bump, 2, 1, values[0] = 1 + x[0] * x[1] / 2)
POINT_FUNCTION(Ripple, 2, 1, values[0] = sin(PI * x[1]) * cos(2 * x[0] + 0.3))

static GfOperator Convection(GfDiscretization d, double rayleigh)
{
  return SET(MAKE(GfOperator, GfOperatorCreateConvection, d), {"rayleigh", rayleigh}, {"perturbation", 0.1});
}

static GfField WithVariable(GfOperator op, const char *name, GfPointFunction function)
{
  GfField field = Filled(op, 0);
  OK(GfFieldSetFunction(Variable(field, name), function, NULL));
  return field;
}

TEST(SteadyConvectionByParametersAndViscosity)
{
  GfDiscretization d = Staggered(Rectangle(19, 16, 1.2, 1));
  Study study = {SET(Convection(d, 4e3), {"temperature_exponent", 1}), "top", "nusselt"};
  GfField viscosity = Sample(d, GF_SCALAR, Bump, NULL);
  OK(GfOperatorSetCoefficientField(study.op, NULL, "viscosity", viscosity));
  study.start = Solved(study.op, NULL);
  GfSensitivity sensitivity =
      Sensitivity(&study, NAMES("rayleigh", "depth_exponent", "temperature@bottom", "friction"));
  OK(GfSensitivityAddField(sensitivity, viscosity) || GfSensitivitySolveSteady(sensitivity, study.start));
  TAYLOR(sensitivity, By(study, "rayleigh"), 8);
  TAYLOR(sensitivity, By(study, "depth_exponent"), 2e-3);
  TAYLOR(sensitivity, By(study, "temperature@bottom"), 2e-3);
  TAYLOR(sensitivity, ByField(study, viscosity, Sample(d, GF_SCALAR, Ripple, NULL)), 2e-3);
  NEAR(GET(double, GfSensitivityGetParameterGradient, sensitivity, "friction"), 0, 0);
  study.boundary = NULL;
  for (int n = 0; n < 2; n++) {
    study.diagnostic = n ? "dissipation" : "vrms";
    OK(GfSensitivitySetDiagnostic(sensitivity, NULL, study.diagnostic) ||
       GfSensitivitySolveSteady(sensitivity, study.start));
    TAYLOR(sensitivity, ByField(study, viscosity, Sample(d, GF_SCALAR, Ripple, NULL)), 2e-3);
  }
}

TEST(UnitsChangeNoGradient)
{
  double slopes[2];
  for (int is_si = 0; is_si < 2; is_si++) {
    const double depth = is_si ? 1e6 : 1, drop = is_si ? 1e3 : 1, eta = is_si ? 1e21 : 1, kappa = is_si ? 1e-6 : 1;
    Study study = {Convection(Staggered(Rectangle(16, 16, depth, depth)), 5e3 * eta * kappa / (drop * pow(depth, 3))),
                   "top", "nusselt"};
    SET(study.op, {"viscosity", eta}, {"conductivity", 4e6 * kappa}, {"heat_capacity", 4e6},
        {"temperature@bottom", 273 * is_si + drop}, {"temperature@top", 273 * is_si}, {"density", 4e3 * is_si},
        {"gravity", 10});
    GfSensitivity sensitivity = Sensitivity(&study, NAMES("viscosity", "heating"));
    OK(GfSensitivitySolveSteady(sensitivity, Steady(study.op)));
    slopes[is_si] =
        eta * GET(double, GfSensitivityGetParameterGradient, sensitivity, "viscosity") +
        4e6 * kappa * drop / (depth * depth) * GET(double, GfSensitivityGetParameterGradient, sensitivity, "heating");
  }
  CLOSE(slopes[1], slopes[0], 1e-5);
}

static double PressureAtAPoint(const Study *study, GfField state)
{
  return Probe(Variable(state, "pressure"), 0, 0.3, 0.6);
}

static GfErrorCode PressureFunctional(GfEvaluation at, double *value, void *user)
{
  *value = Probe(GET(GfField, GfEvaluationGetVariable, at, "pressure", 0), 0, 0.3, 0.6);
  return GF_SUCCESS;
}

POINT_FUNCTION(Blob, 2, 1, values[0] = exp(sin(2 * PI * x[0] + 1)) * x[1] * x[1])

// The mean pressure is fixed, and so is a drift along the periodic axis.
TEST(NullSpacesAndPeriodicGrids)
{
  GfGrid grid = Rectangle(14, 12, 1, 1);
  OK(GfGridSetPeriodic(grid, 0) || GfGridSetGrading(grid, 1, 2));
  GfDiscretization d = Staggered(grid);
  Study study = {MAKE(GfOperator, GfOperatorCreateStokes, d), .measure = PressureAtAPoint};
  GfField viscosity = Sample(d, GF_SCALAR, Bump, NULL), density = Sample(d, GF_SCALAR, Blob, NULL);
  OK(GfOperatorSetCoefficientField(study.op, NULL, "viscosity", viscosity) ||
     GfOperatorSetCoefficientField(study.op, NULL, "density", density));
  GfSensitivity sensitivity = Sensitivity(&study, NAMES("gravity"));
  OK(GfSensitivitySetFunctional(sensitivity, PressureFunctional, NULL, NULL));
  OK(GfSensitivityAddField(sensitivity, viscosity) || GfSensitivityAddField(sensitivity, density));
  OK(GfSensitivitySolveSteady(sensitivity, Solved(study.op, NULL)));
  TAYLOR(sensitivity, ByField(study, viscosity, Sample(d, GF_SCALAR, Ripple, NULL)), 2e-3);
  TAYLOR(sensitivity, ByField(study, density, Sample(d, GF_SCALAR, Ripple, NULL)), 0.1);
  CLOSE(GET(double, GfSensitivityGetParameterGradient, sensitivity, "gravity"),
        GET(double, GfSensitivityGetValue, sensitivity), 1e-7);
}

TEST(ConvectionThroughTime)
{
  static const GfScheme schemes[] = {GF_SCHEME_IMEX, GF_SCHEME_BDF2, GF_SCHEME_ADAMS_BASHFORTH};
  for (int n = 0; n < (ranks > 1 ? 1 : LENGTH(schemes)); n++) {
    GfDiscretization d = Staggered(Rectangle(14, 12, 1, 1));
    Study study = {SET(Convection(d, 3e3), {"temperature_exponent", 0.5}), "top", "nusselt", .scheme = schemes[n]};
    GfField heating = Sample(d, GF_SCALAR, Bump, NULL);
    OK(GfOperatorSetCoefficientField(study.op, NULL, "heating", heating));
    study.step = schemes[n] == GF_SCHEME_ADAMS_BASHFORTH ? 2e-4 : 1e-3;
    study.end_time = 20.03 * study.step; // which ends in a sliver of a step
    study.start = State(study.op);
    study.change = WithVariable(study.op, "temperature", Ripple);
    GfSensitivity sensitivity = Sensitivity(&study, NAMES("rayleigh", "heat_capacity"));
    OK(GfSensitivityAddField(sensitivity, heating) || GfSensitivitySetCheckpointLimit(sensitivity, 4 + 20 * n));
    TAYLOR(Run(sensitivity, &study), study, 2e-4);
    TAYLOR(sensitivity, By(study, "rayleigh"), 10);
    TAYLOR(sensitivity, By(study, "heat_capacity"), 2e-3);
    TAYLOR(sensitivity, ByField(study, heating, Sample(d, GF_SCALAR, Ripple, NULL)), 1e-2);
  }
}

static double ValueOfFirst(const Study *study, GfField state)
{
  return Value(state, "a");
}

static GfErrorCode FirstValue(GfEvaluation at, double *value, void *user)
{
  *value = Probe(GET(GfField, GfEvaluationGetVariable, at, "a", 0), 0, 0.375, 0.375);
  return GF_SUCCESS;
}

FORMULA(Logistic, DU - K * U * (1 - U))

TEST(ChosenStepsAndFewCheckpointsGiveTheExactGradient)
{
  GfOperator op = Own("1", Logistic, 2);
  GfSensitivity sensitivity = Sensitivity(&(Study){op}, NAMES("k"));
  GfIntegrator integrator = Integrator(op);
  const double growth = exp(2 * 1.5), denominator = 0.9 + 0.1 * growth;
  double slopes[2];
  OK(GfSensitivitySetFunctional(sensitivity, FirstValue, NULL, NULL));
  for (int n = 0; n < 2; n++) {
    OK(GfSensitivitySetCheckpointLimit(sensitivity, n ? 7 : 1000));
    OK(GfSensitivitySolveThroughTime(sensitivity, integrator, Filled(op, 0.1), 1.5));
    slopes[n] = GET(double, GfSensitivityGetParameterGradient, sensitivity, "k");
    CLOSE(GET(double, GfFieldSumProducts, GET(GfField, GfSensitivityGetInitialGradient, sensitivity, 0), Filled(op, 1)),
          growth / (denominator * denominator), 1e-3);
  }
  CLOSE(slopes[0], 1.5 * 0.09 * growth / (denominator * denominator), 1e-3);
  CLOSE(slopes[1], slopes[0], 1e-6);
  assert_non_null(strstr(GET(const char *, GfSensitivityDescribe, sensitivity), "from 7 checkpoints"));
}

// A mass that depends on the state, a variable of first order and a constraint.
static void Duffing(const Local *p, double rows[])
{
  rows[0] = (1 + U * U) * DDU + 0.3 * DU + p->u[0][2] + p->u[0][1] - sin(TimeOf(p));
  rows[1] = p->u[1][1] + K * p->u[0][1] - DU;
  rows[2] = p->u[0][2] - K * U * U * U;
}

TEST(NewmarkByStateRateAndParameter)
{
  for (int n = 0; n < 2; n++) {
    Study study = {Own("210", Duffing, 2), .end_time = 1, .step = 0.1, .radius = n * 0.7, .measure = ValueOfFirst};
    study.start = Filled(study.op, 0.5);
    study.rate = Filled(study.op, 0.2);
    study.change = Filled(study.op, 1);
    GfSensitivity sensitivity = Sensitivity(&study, NAMES("k"));
    OK(GfSensitivitySetFunctional(sensitivity, FirstValue, NULL, NULL) ||
       GfSensitivitySetCheckpointLimit(sensitivity, 3));
    TAYLOR(Run(sensitivity, &study), study, 1e-3);
    TAYLOR(sensitivity, By(study, "k"), 2e-3);
    study.changes_rate = true;
    TAYLOR(sensitivity, study, 2e-3);
  }
}

POINT_FUNCTION(Lid, 2, 2, values[0] = 4 * x[0] * (1 - x[0]), values[1] = 0)
POINT_FUNCTION(Swirl, 2, 2, values[0] = x[1] * x[0] * x[0], values[1] = sin(3 * x[0]))

static GfErrorCode Energy(GfEvaluation at, double *value, void *user)
{
  GfField velocity = GET(GfField, GfEvaluationGetVariable, at, "velocity", 0);
  *value = Product(velocity, velocity) / 2;
  return GF_SUCCESS;
}

static GfErrorCode EnergyGradient(GfEvaluation at, GfField gradient, void *factor)
{
  GfField own = Variable(gradient, "velocity");
  return GfFieldWeigh(GET(GfField, GfEvaluationGetVariable, at, "velocity", 0), own) ||
         GfFieldCombine(*(double *)factor, own, 0, own);
}

static double EnergyOf(const Study *study, GfField state)
{
  return Product(Variable(state, "velocity"), Variable(state, "velocity")) / 2;
}

// Its start jumps, since neither the state nor its change is free of divergence.
TEST(FlowOnElements)
{
  GfGrid mesh = MAKE(GfGrid, GfGridCreateTriangulated, Rectangle(5, 4, 1, 1));
  GfDiscretization d = MAKE(GfDiscretization, GfDiscretizationCreateLagrange, mesh, 2),
                   linear = MAKE(GfDiscretization, GfDiscretizationCreateLagrange, mesh, 1);
  Study study = {SET(MAKE(GfOperator, GfOperatorCreateNavierStokes, d), {"density", 30}), .measure = EnergyOf};
  GfField viscosity = Sample(linear, GF_SCALAR, Bump, NULL);
  OK(GfOperatorSetCoefficientField(study.op, NULL, "viscosity", viscosity) ||
     GfOperatorSetBoundaryFunction(study.op, "top", "velocity", Lid, NULL));
  GfSensitivity sensitivity = Sensitivity(&study, NAMES("density"));
  double factor = 1.01;
  OK(GfSensitivityAddField(sensitivity, viscosity) ||
     GfSensitivitySetFunctional(sensitivity, Energy, EnergyGradient, &factor));
  study.start = Solved(study.op, NULL);
  FAILS(GF_ERROR_CALLBACK, "gradient by \"velocity\"", GfSensitivitySolveSteady(sensitivity, study.start));
  factor = 1;
  OK(GfSensitivitySolveSteady(sensitivity, study.start));
  TAYLOR(sensitivity, By(study, "density"), 0.1);
  TAYLOR(sensitivity, ByField(study, viscosity, Sample(linear, GF_SCALAR, Ripple, NULL)), 2e-3);
  study.start = State(study.op);
  study.change = WithVariable(study.op, "velocity", Swirl);
  study.step = 0.1;
  study.end_time = 0.5;
  TAYLOR(Run(sensitivity, &study), study, 1e-3);
  TAYLOR(sensitivity, By(study, "density"), 0.1);
}

static GfEigen Modes(GfOperator op, GfField state)
{
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  OK(GfEigenSolve(eigen, state));
  return eigen;
}

static double GrowthRate(const Study *study, GfField state)
{
  return GET(double, GfEigenGetGrowthRate, Modes(study->op, state), 0);
}

// A Brusselator with A = k and B = 3, whose state is (k, 3/k) and whose eigenvalues have the sum 2 - k^2 and the
// product k^2.
static void Brusselator(const Local *p, double rows[])
{
  rows[0] = DU - (K - 4 * U + U * U * p->u[0][1]);
  rows[1] = p->u[1][1] - (3 * U - U * U * p->u[0][1]);
}

TEST(EigenvaluesWithTheirBaseStates)
{
  GfOperator op = Own("11", Brusselator, 1.2);
  GfEigen eigen = Modes(op, Solved(op, Filled(op, 1.5)));
  GfSensitivity sensitivity = Sensitivity(&(Study){op}, NAMES("k"));
  OK(GfSensitivitySolveEigenvalue(sensitivity, eigen, 0, GF_EIGENVALUE_REAL));
  CLOSE(GET(double, GfSensitivityGetParameterGradient, sensitivity, "k"), -1.2, 1e-5);
  OK(GfSensitivitySolveEigenvalue(sensitivity, eigen, 0, GF_EIGENVALUE_IMAGINARY));
  CLOSE(GET(double, GfSensitivityGetParameterGradient, sensitivity, "k"), 1.2 * 1.28 / sqrt(1.44 - 0.28 * 0.28), 1e-5);
  GfField k = Sample(GET(GfDiscretization, GfFieldGetDiscretization, Variable(State(op), "a")), GF_SCALAR, NULL, NULL);
  OK(GfFieldSetConstant(k, 1.2) || GfOperatorSetCoefficientField(op, NULL, "k", k));
  sensitivity = MAKE(GfSensitivity, GfSensitivityCreate, op);
  OK(GfSensitivityAddField(sensitivity, k));
  FAILS(GF_ERROR_ORDER, "have changed", GfSensitivitySolveEigenvalue(sensitivity, eigen, 0, GF_EIGENVALUE_REAL));

  // A square has two waves with one node, which a field of conductivity would mix.
  GfDiscretization square = Square(6);
  GfOperator heat = MAKE(GfOperator, GfOperatorCreateHeat, square);
  GfField conductivity = Sample(square, GF_SCALAR, NULL, NULL);
  eigen = MAKE(GfEigen, GfEigenCreate, SET(heat, {"temperature@left", 0}, {"temperature@bottom", 0}));
  sensitivity = MAKE(GfSensitivity, GfSensitivityCreate, heat);
  OK(GfFieldSetConstant(conductivity, 1) || GfOperatorSetCoefficientField(heat, NULL, "conductivity", conductivity) ||
     GfSensitivityAddField(sensitivity, conductivity) || GfEigenSetTarget(eigen, -23, 0) || GfEigenSolve(eigen, NULL));
  FAILS(GF_ERROR_MODEL, "would split", GfSensitivitySolveEigenvalue(sensitivity, eigen, 0, GF_EIGENVALUE_REAL));

  GfDiscretization d = Staggered(Rectangle(13, 12, 1, 1));
  Study study = {Convection(d, 2e3), .measure = GrowthRate};
  GfField viscosity = Sample(d, GF_SCALAR, Bump, NULL);
  OK(GfOperatorSetCoefficientField(study.op, NULL, "viscosity", viscosity));
  study.start = Solved(study.op, NULL);
  sensitivity = Sensitivity(&study, NAMES("rayleigh"));
  OK(GfSensitivityAddField(sensitivity, viscosity));
  OK(GfSensitivitySolveEigenvalue(sensitivity, Modes(study.op, study.start), 0, GF_EIGENVALUE_GROWTH_RATE));
  TAYLOR(sensitivity, By(study, "rayleigh"), 5);
  TAYLOR(sensitivity, ByField(study, viscosity, Sample(d, GF_SCALAR, Ripple, NULL)), 5e-3);
}

POINT_FUNCTION(Parabola, 1, 1, values[0] = 1 - x[0] * x[0])

TEST(EigenvalueOfAShearFlow)
{
  GfDiscretization d = MAKE(GfDiscretization, GfDiscretizationCreateChebyshev,
                            MAKE(GfGrid, GfGridCreateLayers, context, 1, (double[]){-1, 1}), NULL);
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateShearFlow, d), {"reynolds", 1e4});
  OK(GfOperatorSetCoefficientFunction(op, NULL, "base_flow", Parabola, NULL));
  GfSensitivity sensitivity = Sensitivity(&(Study){op}, NAMES("alpha", "reynolds"));
  OK(GfSensitivitySolveEigenvalue(sensitivity, Modes(op, NULL), 0, GF_EIGENVALUE_GROWTH_RATE));
  for (int n = 0; n < 2; n++) {
    const char *name = n ? "reynolds" : "alpha";
    const double value = n ? 1e4 : 1,
                 above = GET(double, GfEigenGetGrowthRate, Modes(SET(op, {name, 1.0001 * value}), NULL), 0);
    const double below = GET(double, GfEigenGetGrowthRate, Modes(SET(op, {name, 0.9999 * value}), NULL), 0);
    CLOSE(GET(double, GfSensitivityGetParameterGradient, sensitivity, name), (above - below) / (2e-4 * value), 1e-5);
    SET(op, {name, value});
  }
}

static GfErrorCode Meddle(GfIntegrator integrator, GfField state, void *op)
{
  return GfOperatorSetParameter(op, "k", 3);
}

TEST(BadInputIsNamed)
{
  GfOperator op = Convection(Square(8), 2e3), own = Own("1", Logistic, 2);
  GfSensitivity sensitivity = MAKE(GfSensitivity, GfSensitivityCreate, op),
                other = MAKE(GfSensitivity, GfSensitivityCreate, own);
  GfIntegrator integrator = Integrator(own);
  FAILS(GF_ERROR_ORDER, "no number", GfSensitivitySolveSteady(sensitivity, State(op)));
  FAILS(GF_ERROR_ARGUMENT, "nusselt", GfSensitivitySetDiagnostic(sensitivity, "top", "nuselt"));
  FAILS(GF_ERROR_ARGUMENT, "rayleigh", GfSensitivityAddParameter(sensitivity, "raleigh"));
  FAILS(GF_ERROR_ARGUMENT, "infinite", GfSensitivityAddParameter(sensitivity, "yield_stress"));
  FAILS(GF_ERROR_ARGUMENT, "at least 3", GfSensitivitySetCheckpointLimit(sensitivity, 2));
  OK(GfSensitivitySetDiagnostic(sensitivity, "top", "nusselt"));
  FAILS(GF_ERROR_ARGUMENT, "not a steady one", GfSensitivitySolveSteady(sensitivity, State(op)));
  FAILS(GF_ERROR_ORDER, "no gradient", GfSensitivityGetValue(sensitivity, &(double){0}));
  FAILS(GF_ERROR_ARGUMENT, "another operator", GfSensitivitySolveThroughTime(sensitivity, integrator, State(op), 1));
  OK(GfSensitivityAddField(sensitivity, Sample(Square(8), GF_SCALAR, Bump, NULL)));
  FAILS(GF_ERROR_ARGUMENT, "is no setting", GfSensitivitySolveSteady(sensitivity, State(op)));
  OK(GfSensitivitySetFunctional(other, FirstValue, NULL, NULL) || GfIntegratorAddMonitor(integrator, Meddle, own));
  FAILS(GF_ERROR_UNSUPPORTED, "has changed", GfSensitivitySolveThroughTime(other, integrator, Filled(own, 0.1), 1));
}

MAIN(T(SteadyConvectionByParametersAndViscosity), UP_TO(1, UnitsChangeNoGradient), T(NullSpacesAndPeriodicGrids),
     T(ConvectionThroughTime), UP_TO(1, ChosenStepsAndFewCheckpointsGiveTheExactGradient),
     UP_TO(2, NewmarkByStateRateAndParameter), T(FlowOnElements), UP_TO(2, EigenvaluesWithTheirBaseStates),
     UP_TO(2, EigenvalueOfAShearFlow), T(BadInputIsNamed))
