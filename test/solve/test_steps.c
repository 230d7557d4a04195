// Starts, late loads, changed settings, awkward end times and rollback.
#include "elements.h"
#include "own.h"

static GfField Advanced(GfIntegrator integrator, GfField state, double end_time)
{
  OK(GfIntegratorAdvance(integrator, state, end_time));
  return state;
}

FORMULA(Filling, DU + U - K)
FORMULA(Store, DU + K * U - cos(TimeOf(p)))
FORMULA(Shaken, DDU + K * K * U - cos(TimeOf(p)))
FORMULA(Saturating, DU - K + U * U * U / (K * K))

TEST(VariableFromZeroNeedsNoScale)
{
  for (int is = 0; is < 3; is++) {
    const double size = 1e-20 * pow(1e20, is);
    CLOSE(Value(Evolved(Own("1", Filling, size), 1), "a"), size * (1 - exp(-1)), 3e-4);
    CLOSE(Value(Evolved(Own("1", Saturating, size), 8), "a"), size, 1e-4);
  }
}

TEST(FirstStepsAreChecked)
{
  const double k = 1e-4, t = 5;
  for (GfScheme scheme = GF_SCHEME_IMEX; scheme <= GF_SCHEME_ADAMS_BASHFORTH; scheme += 3) {
    GfOperator op = Own("1", Store, k);
    GfIntegrator integrator = Integrator(op);
    OK(GfIntegratorSetScheme(integrator, scheme) || GfIntegratorSetLongestStep(integrator, 4));
    CLOSE(Value(Advanced(integrator, Filled(op, 2), t), "a"),
          2 * exp(-k * t) + (sin(t) + k * cos(t) - k * exp(-k * t)) / (1 + k * k), 2e-3);
  }
  GfOperator op = Own("2", Shaken, k);
  GfIntegrator newmark = Integrator(op);
  OK(GfIntegratorSetLongestStep(newmark, 4));
  CLOSE(Value(Advanced(newmark, State(op), t), "a"), (cos(k * t) - cos(t)) / (1 - k * k), 5e-3);
}

// `user` has the beginning and the length. Each has the integral 1.
POINT_FUNCTION(SmoothPulse, 2, 1, const double *u = user, s = (time - u[0]) / u[1];
               values[0] = s > 0 && s < 1 ? 2 / u[1] * pow(sin(PI * s), 2) : 0)
POINT_FUNCTION(SquarePulse, 2, 1, const double *u = user, s = (time - u[0]) / u[1]; values[0] = (s > 0 && s < 1) / u[1])
POINT_FUNCTION(BellPulse, 2, 1, const double *u = user, s = (time - u[0]) / u[1];
               values[0] = 6 * exp(-36 * s * s) / (sqrt(PI) * u[1]))

TEST(LatePulsesAreNotSteppedOver)
{
  const GfPointFunction pulses[] = {SmoothPulse, SquarePulse, BellPulse};
  for (int n = 0; n < 2 * LENGTH(pulses); n++) {
    double timing[] = {6.1 + Random(), 0.1};
    const double datum = n % 2 * 300;
    GfOperator op = Heat(Square(4));
    OK(GfOperatorSetCoefficientFunction(op, NULL, "heating", pulses[n / 2], timing));
    NEAR(Diagnostic(op, Advanced(Integrator(op), Filled(op, datum), 10), NULL, "mean_temperature"), datum + 1, 1e-3);
  }
}

TEST(ChangedSettingIsAFreshStart)
{
  for (int kind = 0; kind < 3; kind++) {
    GfDiscretization d = Square(5);
    GfOperator op = Heat(d);
    GfField state = State(op), heating = Sample(d, GF_SCALAR, NULL, NULL);
    GfIntegrator integrator = Integrator(op);
    OK(GfOperatorSetCoefficientField(op, NULL, "heating", heating));
    Vec vec = kind == 2 ? GET(Vec, GfFieldGetVec, heating) : NULL;
    Stepped(integrator, state, 0.1, 1);
    OK(kind == 0   ? GfOperatorSetBoundaryValue(op, "left", "heat_flux", 1)
       : kind == 1 ? GfFieldSetConstant(heating, 1)
                   : VecSet(vec, 1));
    CLOSE(Diagnostic(op, Advanced(integrator, state, 1.5), NULL, "mean_temperature"), 0.5, 1e-9);
    CLOSE(GET(double, GfIntegratorGetDiagnostic, integrator, NULL, "heat_supplied"), 0.5, 1e-9);
  }
}

TEST(SettingThatIsPutBackOrSampledKeepsTheHistory)
{
  GfOperator op = Own("1", Filling, 1);
  GfField whole = Stepped(Integrator(op), State(op), 0.1, 1), state = State(op);
  GfIntegrator integrator = Integrator(op);
  Stepped(integrator, state, 0.1, 0.5);
  SET(op, {"k", 7}, {"k", 1});
  CLOSE(Value(Advanced(integrator, state, 1), "a"), Value(whole, "a"), 1e-9);

  double errors[2]; // u' + u = t, with the load set before each step
  for (int fine = 0; fine < 2; fine++) {
    const int steps = 20 << fine;
    integrator = Integrator(op);
    state = State(op);
    for (int n = 1; n <= steps; n++) {
      SET(op, {"k", (double)n / steps});
      Stepped(integrator, state, 1.0 / steps, (double)n / steps);
    }
    errors[fine] = Value(state, "a") - exp(-1);
  }
  NEAR(ORDER(errors[0], errors[1]), 2, 0.15);
}

TEST(ClocksMayDifferByRoundOff)
{
  GfOperator op = Own("1", Filling, 1);
  const double plain = Value(Stepped(Integrator(op), State(op), 0.1, 3), "a");
  GfIntegrator integrator = Integrator(op);
  GfField state = Stepped(integrator, State(op), 0.1, 0);
  double sum = 0;
  for (int n = 1; n <= 30; n++) {
    sum += 0.1;
    const double stops[] = {sum, n / 10.0};
    for (int s = 0; s < 2; s++) NEAR(GET(double, GfFieldGetTime, Advanced(integrator, state, stops[s])), stops[s], 0);
  }
  int64_t steps;
  OK(GfIntegratorGetProgress(integrator, &steps, NULL, NULL));
  assert_int_equal(steps, 30);
  CLOSE(Value(state, "a"), plain, 1e-9);
  FAILS(GF_ERROR_ARGUMENT, "before the state's time", GfIntegratorAdvance(integrator, state, 3 - 1e-6));
}

TEST(SliversAndAFarOriginOfTimeChangeLittle)
{
  GfOperator op = Own("1", Filling, 1);
  const double plain = Value(Stepped(Integrator(op), State(op), 0.02, 1), "a");
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op);
  for (int n = 1; n < 10; n++)
    Advanced(integrator, Stepped(integrator, state, 0.02, 0.1 * n), 0.1 * n + pow(0.1, n + 3));
  CLOSE(Value(Advanced(integrator, state, 1), "a"), plain, 2e-6);
  state = State(op);
  OK(GfFieldSetTime(state, 1e9));
  CLOSE(Value(Stepped(Integrator(op), state, 0.02, 1e9 + 1), "a"), plain, 1e-6);
}

// a' = -b, with b = 2 a; with 2 b = 2 a - a'; and with a = 1 - 2 sin t, which is of index 2.
static void Tank(const Local *p, double rows[])
{
  rows[0] = DU + p->u[0][1];
  rows[1] = K == 0 ? p->u[0][1] - 2 * U : K == 1 ? 2 * p->u[0][1] + DU - 2 * U : U - 1 + 2 * sin(TimeOf(p));
}

static void Pendulum(const Local *p, double rows[])
{
  rows[0] = DDU + p->u[0][1];
  rows[1] = p->u[0][1] - 4 * U;
}

static GfField FromOne(GfOperator op)
{
  GfField state = State(op);
  OK(GfFieldSetConstant(Variable(state, "a"), 1));
  return state;
}

TEST(AlgebraicVariablesOfOneOperatorAreSolvedAtTheStart)
{
  for (int kind = 0; kind < 2; kind++)
    for (GfScheme scheme = GF_SCHEME_IMEX; scheme <= GF_SCHEME_ADAMS_BASHFORTH; scheme += 3) {
      GfOperator op = Own("10", Tank, kind);
      GfIntegrator integrator = Integrator(op);
      OK(GfIntegratorSetScheme(integrator, scheme));
      GfField state = Advanced(integrator, FromOne(op), 0);
      CLOSE(Value(state, "b"), 2, 1e-8);
      NEAR(Value(state, "a"), 1, 0);
      CLOSE(Value(Advanced(integrator, state, 0.5), "b"), 2 * exp(-1), 1e-3);
    }
  GfOperator op = Own("10", Tank, 2);
  CLOSE(Value(Stepped(Integrator(op), FromOne(op), 0.01, 0.5), "b"), 2 * cos(0.5), 1e-4);
  op = Own("20", Pendulum, 0);
  GfIntegrator integrator = Integrator(op);
  GfField state = Advanced(integrator, FromOne(op), 0);
  CLOSE(Value(state, "b"), 4, 1e-8);
  CLOSE(Value(Advanced(integrator, state, 0.5), "a"), cos(1), 1e-3);
}

POINT_FUNCTION(Lid, 2, 2, values[0] = fmin(1, time / *(double *)user + (*(double *)user < 1e-9)); values[1] = 0)

TEST(FastCavityStartsAtOnce)
{
  double ramps[] = {1e-10, 0.1}, energies[2];
  for (int n = 0; n < 2; n++) {
    GfOperator op = SET(Fluid(Elements(Triangles(8, 8, 1, 1), 2)), {"viscosity", 1e-3});
    OK(GfOperatorSetBoundaryFunction(op, "top", "velocity", Lid, &ramps[n]));
    OK(GfOperatorSetBoundaryValue(op, "left", "wall", 0) || GfOperatorSetBoundaryValue(op, "right", "wall", 0));
    GfField velocity = Variable(Stepped(Integrator(op), State(op), 0.05, 2 + ramps[n] / 2), "velocity");
    energies[n] = Product(velocity, velocity);
  }
  CLOSE(energies[0], energies[1], 2e-2);
}

// A stiff layer below 0.5, and a weak one above; `user` has their two values.
POINT_FUNCTION(Layers, 2, 1, values[0] = ((double *)user)[x[1] > 0.5])

// Two Maxwell layers in series, sheared between walls. The stress starts at zero, and rises as 1 - exp(-t/lambda) with
// the relaxation time of the pair, although those of the layers lie twelve decades apart.
TEST(StartBuildsUpNoStress)
{
  double viscosities[] = {1e4, 1}, moduli[] = {1, 1e8};
  const double fluidity = 0.5 / 1e4 + 0.5, compliance = 0.5 + 0.5e-8, lambda = compliance / fluidity;
  GfGrid grid = Rectangle(4, 8, 1, 1);
  OK(GfGridSetPeriodic(grid, 0));
  GfDiscretization d = Staggered(grid);
  GfOperator op =
      MAKE(GfOperator, GfOperatorJoin, 2,
           (GfOperator[]){MAKE(GfOperator, GfOperatorCreateStokes, d), MAKE(GfOperator, GfOperatorCreateStress, d)});
  OK(GfOperatorSetChoice(op, "rate", "partial") ||
     GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Layers, viscosities));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "shear_modulus", Layers, moduli));
  OK(GfOperatorSetBoundaryValue(op, "bottom", "velocity", 0) || GfOperatorSetParameter(op, "velocity[0]@top", 1));
  GfIntegrator integrator = Integrator(op);
  GfField state = Advanced(integrator, State(op), 0);
  NEAR(Largest(Variable(state, "stress")), 0, 1e-8);
  CLOSE(Largest(Variable(Advanced(integrator, state, lambda), "stress")), (1 - exp(-1)) / fluidity, 1e-3);
}

TEST(SnapshotRepeatsARun)
{
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateConvection, Square(8)), {"rayleigh", 1e4});
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op);
  GfSnapshot snapshot = MAKE(GfSnapshot, GfSnapshotCreate, integrator);
  FAILS(GF_ERROR_ORDER, "GfIntegratorSaveSnapshot first", GfIntegratorLoadSnapshot(integrator, snapshot, state));
  OK(GfIntegratorSaveSnapshot(integrator, Advanced(integrator, state, 0.002), snapshot));
  GfField first = Copy(Advanced(integrator, state, 0.005));
  const double supplied = GET(double, GfIntegratorGetDiagnostic, integrator, NULL, "heat_supplied");
  OK(GfOperatorSetParameter(op, "rayleigh", 10) || GfIntegratorAdvance(integrator, state, 0.006));
  OK(GfOperatorSetParameter(op, "rayleigh", 1e4));
  for (int other = 0; other < 2; other++) {
    GfIntegrator again = other ? Integrator(op) : integrator;
    OK(GfIntegratorLoadSnapshot(again, snapshot, state));
    NEAR(GET(double, GfFieldGetTime, state), 0.002, 0);
    NEAR(Largest(Difference(Advanced(again, state, 0.005), first)), 0, 1e-8 * Largest(first));
    NEAR(GET(double, GfIntegratorGetDiagnostic, again, NULL, "heat_supplied"), supplied, 1e-12);
  }
  GfOperator heat = Heat(Square(4));
  FAILS(GF_ERROR_ARGUMENT, "another operator", GfIntegratorLoadSnapshot(Integrator(heat), snapshot, State(heat)));
}

FORMULA(BlowUp, DU - U * U)

TEST(FailedStepLeavesItsIterateAndHistory)
{
  GfOperator op = Own("1", BlowUp, 0);
  GfIntegrator integrator = Integrator(op);
  GfField state = Filled(op, 1);
  const double *residuals;
  int64_t count;
  OK(GfIntegratorSetStepSize(integrator, 0.4)); // 2.5 (u - 1) = u^2 has no root
  FAILS(GF_ERROR_NOT_CONVERGED, "no solution", GfIntegratorStep(integrator, state));
  OK(GfIntegratorGetResidualHistory(integrator, &count, &residuals, NULL));
  assert_true(count > 2);
  CLOSE(residuals[0], 4, 1e-12);
  NEAR(GET(double, GfFieldGetTime, GET(GfField, GfIntegratorGetLastIterate, integrator)), 0.4, 0);
  NEAR(Value(state, "a"), 1, 0);
}

FORMULA(Swinging, DDU + U - K)

TEST(DatumHidesNoError)
{
  for (int id = 0; id < 3; id++) {
    const double datum = pow(1e3, id);
    GfOperator op = Own("2", Swinging, datum);
    NEAR(Value(Advanced(Integrator(op), Filled(op, datum + 1), 8), "a") - datum, cos(8), 2e-3);
    op = Own("1", Filling, datum);
    NEAR(Value(Advanced(Integrator(op), Filled(op, datum + 1), 1), "a") - datum, exp(-1), 2e-4);
  }
}

// The first longitudinal mode of a free bar, 1e-6 high, on a rigid shift and turn of the size in `user`.
POINT_FUNCTION(ShiftedMode, 2, 2, const double shift = *(double *)user;
               values[0] = 1e-6 * cos(PI * x[0]) + shift * (1 - x[1]); values[1] = shift * x[0])

TEST(RigidMotionHidesNoVibration)
{
  double shifts[] = {0, 1e-3, 0.1};
  for (int n = 0; n < LENGTH(shifts); n++) {
    GfOperator op = SET(Solid(Elements(Triangles(12, 2, 1, 0.125), 2)), {"poisson", 0});
    GfField state = State(op);
    OK(GfFieldSetFunction(state, ShiftedMode, &shifts[n]));
    GfIntegrator integrator = Integrator(op), resumed = Integrator(op);
    OK(GfIntegratorSaveCheckpoint(integrator, Advanced(integrator, state, 1.1), Scratch("shifted")));
    GfField again = State(op);
    OK(GfIntegratorLoadCheckpoint(resumed, Scratch("shifted"), again));
    NEAR(Probe(Advanced(integrator, state, 2.5), 0, 0, 0.0625) - 0.9375 * shifts[n], 1e-6 * cos(2.5 * PI), 3e-9);
    NEAR(Largest(Difference(Advanced(resumed, again, 2.5), state)), 0, 1e-14);
  }
}

// Robertson's (1966) reactions. With K, their conservation law stands for the third.
static void Robertson(const Local *p, double rows[])
{
  const double *y = p->u[0], *rate = p->u[1];
  rows[0] = rate[0] + 0.04 * y[0] - 1e4 * y[1] * y[2];
  rows[1] = rate[1] - 0.04 * y[0] + 1e4 * y[1] * y[2] + 3e7 * y[1] * y[1];
  rows[2] = K != 0 ? y[0] + y[1] + y[2] - 1 : rate[2] - 3e7 * y[1] * y[1];
}

// Late on, b = 4e-6 a and a' = -3e7 b^2.
TEST(StepsMayGrowThroughManyDecades)
{
  for (int is_algebraic = 0; is_algebraic < 2; is_algebraic++) {
    GfOperator op = Own(is_algebraic ? "110" : "111", Robertson, is_algebraic);
    GfField state = Advanced(Integrator(op), FromOne(op), 40);
    CLOSE(Value(state, "a"), 0.7158270687, 2e-4);
    CLOSE(Value(state, "b"), 9.185534765e-6, 1e-3);
    state = Advanced(Integrator(op), FromOne(op), 1e11);
    CLOSE(Value(state, "a"), 1 / (4.8e-4 * 1e11), 0.1);
    NEAR(Value(state, "a") + Value(state, "b") + Value(state, "c"), 1, 1e-8);
    GfIntegrator euler = Integrator(op);
    OK(GfIntegratorSetScheme(euler, GF_SCHEME_BACKWARD_EULER));
    CLOSE(Value(Advanced(euler, FromOne(op), 1e11), "a"), 1 / (4.8e-4 * 1e11), 0.1);
  }
}

TEST(RunThatCannotArriveEndsEarly)
{
  GfOperator op = Own("2", Swinging, 0);
  GfIntegrator integrator = Integrator(op);
  int64_t steps;
  FAILS(GF_ERROR_NOT_CONVERGED, "step limit", GfIntegratorAdvance(integrator, Filled(op, 1), 1e11));
  OK(GfIntegratorGetProgress(integrator, &steps, NULL, NULL));
  BETWEEN((double)steps, 0, 5000);
}

POINT_FUNCTION(SwitchedOn, 2, 1, values[0] = time > *(double *)user)

// The clock moves by 1.2e-4 there.
TEST(JumpIsCrossedFarFromTheOriginOfTime)
{
  double origin = 1e12, moment = origin + 3.3;
  for (int id = 0; id < 2; id++) {
    const double datum = 300 * id;
    GfOperator op = Heat(Square(4));
    GfField state = Filled(op, datum);
    OK(GfOperatorSetCoefficientFunction(op, NULL, "heating", SwitchedOn, &moment) || GfFieldSetTime(state, origin));
    NEAR(Diagnostic(op, Advanced(Integrator(op), state, origin + 10), NULL, "mean_temperature"), datum + 6.7, 1e-3);
  }
  GfOperator op = Own("2", Shaken, 1e5);
  GfField state = Filled(op, 1);
  OK(GfFieldSetTime(state, origin));
  FAILS(GF_ERROR_NOT_CONVERGED, "nearer origin", GfIntegratorAdvance(Integrator(op), state, origin + 1));
}

FORMULA(Departing, DU - U + K)

// Between free-slip walls the first roll grows at the rate Ra/(4 pi^2) - 2 pi^2, with vrms = Ra T/(4 sqrt(2) pi^2).
TEST(FaintDisturbanceGrowsAtItsRate)
{
  const double speed = 1e4 / (4 * PI * PI), rate = speed - 2 * PI * PI;
  for (int is_implicit = 0; is_implicit < 2; is_implicit++) {
    GfOperator op =
        SET(MAKE(GfOperator, GfOperatorCreateConvection, Square(24)), {"rayleigh", 1e4}, {"perturbation", 1e-11});
    GfIntegrator integrator = Integrator(op);
    OK(GfIntegratorSetScheme(integrator, is_implicit ? GF_SCHEME_BDF2 : GF_SCHEME_IMEX));
    const double vrms = Diagnostic(op, Advanced(integrator, State(op), 7 / rate), NULL, "vrms");
    CLOSE(log(vrms * sqrt(2) / (speed * 1e-11)), 7, 1e-2);
  }
  GfOperator op = Own("1", Departing, 1);
  CLOSE(log((Value(Advanced(Integrator(op), Filled(op, 1 + 1e-12), 7), "a") - 1) / 1e-12), 7, 1e-2);
}

MAIN(UP_TO(2, VariableFromZeroNeedsNoScale), UP_TO(2, FirstStepsAreChecked), UP_TO(1, LatePulsesAreNotSteppedOver),
     T(ChangedSettingIsAFreshStart), T(SettingThatIsPutBackOrSampledKeepsTheHistory), T(ClocksMayDifferByRoundOff),
     T(SliversAndAFarOriginOfTimeChangeLittle), UP_TO(2, AlgebraicVariablesOfOneOperatorAreSolvedAtTheStart),
     UP_TO(2, FastCavityStartsAtOnce), UP_TO(2, StartBuildsUpNoStress), T(SnapshotRepeatsARun),
     T(FailedStepLeavesItsIterateAndHistory), UP_TO(1, DatumHidesNoError), UP_TO(2, RigidMotionHidesNoVibration),
     LONG(StepsMayGrowThroughManyDecades), UP_TO(1, RunThatCannotArriveEndsEarly),
     UP_TO(2, JumpIsCrossedFarFromTheOriginOfTime), UP_TO(1, FaintDisturbanceGrowsAtItsRate))
