// Joined parts that act strongly on one another, or that only have a solution together.
#include "own.h"

// One of two parts, which own the variables "a" and "b" of a formula.
typedef struct {
  Formula formula;
  int own;
} Half;

static GfErrorCode HalfRows(GfEvaluation at, GfField result, void *user)
{
  const Half *self = user;
  Loan in[2], rate = Borrow(GET(GfField, GfEvaluationGetVariable, at, OWN_NAMES[self->own], 1), NULL, 0, GF_READ);
  Loan out = Borrow(Variable(result, OWN_NAMES[self->own]), NULL, 0, GF_WRITE);
  for (int v = 0; v < 2; v++)
    in[v] = Borrow(GET(GfField, GfEvaluationGetVariable, at, OWN_NAMES[v], 0), NULL, 0, GF_READ);
  for (int64_t n = 0; n < out.count; n++) {
    Local p = {.u = {{in[0].values[n], in[1].values[n]}}, .k = Setting(at, "k"), .x = out.x + 2 * n, .at = at};
    double rows[2];
    p.u[1][self->own] = rate.values[n];
    self->formula(&p, rows);
    out.values[n] = rows[self->own];
  }
  Loan *loans[] = {&in[0], &in[1], &rate, &out};
  for (int n = 0; n < LENGTH(loans); n++) Return(loans[n]);
  return GF_SUCCESS;
}

static GfOperator Join(GfOperator first, GfOperator second)
{
  return MAKE(GfOperator, GfOperatorJoin, 2, (GfOperator[]){first, second});
}

static GfOperator Halves(GfDiscretization d, const char *orders, Formula formula, double k)
{
  GfOperator parts[2];
  for (int v = 0; v < 2; v++) {
    Half *self = malloc(sizeof *self);
    *self = (Half){formula, v};
    parts[v] = MAKE(GfOperator, GfOperatorCreate, context, v ? "second" : "first", self);
    OK(GfOperatorSetRelease(parts[v], free) || GfOperatorSetResidual(parts[v], HalfRows));
    OK(GfOperatorAddVariable(parts[v], d, OWN_NAMES[v], GF_SCALAR, orders[v] - '0'));
    OK(GfOperatorAddCoefficient(parts[v], "k", k));
  }
  return Join(parts[0], parts[1]);
}

static GfField SolvedBy(GfSolverMethod method, GfOperator op, GfField state)
{
  GfSolver solver = Solver(op);
  OK(GfSolverSetMethod(solver, method) || GfSolverSolve(solver, state));
  return state;
}

static GfField EulerSteps(GfOperator op, GfField state, double step, int count)
{
  GfIntegrator integrator = Integrator(op);
  OK(GfIntegratorSetScheme(integrator, GF_SCHEME_BACKWARD_EULER) || GfIntegratorSetStepSize(integrator, step));
  OK(GfIntegratorAdvance(integrator, state, count * step));
  return state;
}

#define V (p->u[0][1])
#define DV (p->u[1][1])

static const double RESISTANCE = 3343.2;

static void Feedback(const Local *p, double rows[])
{
  rows[0] = DU + U - 290 - RESISTANCE * V;
  rows[1] = V - K * (350 - U);
}

TEST(StrongFeedbackIsSolved)
{
  for (int ig = 0; ig < 9; ig++) {
    const double gain = 1e-4 * pow(10, ig);
    for (int kind = 0; kind < 4; kind++) {
      GfOperator op = Halves(Square(kind == 3 ? 20 : 4), kind == 1 ? "10" : "00", Feedback, gain);
      GfField state = SolvedBy(GF_SOLVER_DEFAULT, op, Filled(op, kind == 2 ? 300 : 0));
      const double shortfall = 60 / (1 + RESISTANCE * gain);
      CLOSE(Value(state, "a"), 350 - shortfall, 1e-10);
      CLOSE(Value(state, "b"), gain * shortfall, 1e-7);
    }
  }
}

TEST(StrongFeedbackIsStepped)
{
  for (int ig = IS_BRIEF ? 3 : 0; ig < 4; ig++) {
    const double gain = 1e-2 * pow(100, ig);
    for (int is = 0; is < 3; is++) {
      const double step = 1e-3 * pow(1e3, is);
      GfOperator op = Halves(Square(4), "10", Feedback, gain);
      GfField state = EulerSteps(op, Filled(op, 290), step, 3);
      double shortfall = 60;
      for (int n = 0; n < 3; n++) shortfall = (shortfall + 60 * step) / (1 + step * (1 + RESISTANCE * gain));
      CLOSE(Value(state, "a"), 350 - shortfall, 1e-10);
      CLOSE(Value(state, "b"), gain * shortfall, 1e-7);
    }
  }
}

// The heating is the gain times what the mean temperature lacks of 350.
static GfErrorCode ThermostatRows(GfEvaluation at, GfField result, void *user)
{
  GfField rows = Variable(result, "heating");
  double mean; // over the unit square
  OK(GfFieldIntegrate(GET(GfField, GfEvaluationGetVariable, at, "temperature", 0), &mean));
  OK(GfFieldSetConstant(rows, Setting(at, "gain") * (mean - 350)));
  return GfFieldCombine(1, GET(GfField, GfEvaluationGetVariable, at, "heating", 0), 1, rows);
}

static const double CONDUCTIVITY = 1e-4;

static GfOperator Room(GfDiscretization d, bool is_insulated)
{
  GfOperator heat = SET(Heat(d), {"conductivity", CONDUCTIVITY});
  if (!is_insulated) OK(GfOperatorSetBoundaryValue(heat, "left", "temperature", 290));
  return heat;
}

static GfOperator HeatedRoom(GfDiscretization d, bool is_insulated, double gain)
{
  GfOperator thermostat = MAKE(GfOperator, GfOperatorCreate, context, "thermostat", NULL);
  OK(GfOperatorAddVariable(thermostat, d, "heating", GF_SCALAR, 0) ||
     GfOperatorAddCoefficient(thermostat, "gain", gain) || GfOperatorSetResidual(thermostat, ThermostatRows));
  return Join(Room(d, is_insulated), thermostat);
}

// A uniform heating q raises the mean by q (1/3 + h^2/6)/conductivity, with cells of width h.
TEST(ThermostatHoldsAtAnyGain)
{
  for (int64_t cells = 8; cells <= (IS_BRIEF ? 8 : 64); cells *= 8)
    for (int ig = 0; ig < 8; ig += cells == 8 ? 1 : 2) {
      const double gain = 1e-3 * pow(10, ig);
      for (GfSolverMethod method = GF_SOLVER_DEFAULT; method <= GF_SOLVER_NEWTON; method++) {
        GfOperator op = HeatedRoom(Square(cells), false, gain);
        GfField state = SolvedBy(method, op, Filled(op, method ? 0 : 290));
        const double resistance = (1.0 / 3 + 1 / (6.0 * (double)(cells * cells))) / CONDUCTIVITY;
        const double shortfall = 60 / (1 + resistance * gain);
        NEAR(Diagnostic(op, state, NULL, "mean_temperature"), 350 - shortfall, 1e-6);
        CLOSE(Value(state, "heating"), gain * shortfall, 1e-7);
      }
    }
}

// The step is linear in a uniform heating, so the room alone gives the answer.
TEST(ThermostatIsStepped)
{
  const double step = 1e3;
  for (int64_t cells = 8; cells <= 64; cells *= 8) {
    GfOperator room = SET(Room(Square(cells), false), {"heating", 1});
    const double resistance =
        Diagnostic(room, EulerSteps(room, Filled(room, 290), step, 1), NULL, "mean_temperature") - 290;
    for (int ig = 0; ig < 6; ig++) {
      const double gain = 0.1 * pow(10, ig);
      GfOperator op = HeatedRoom(Square(cells), false, gain);
      GfField state = EulerSteps(op, Filled(op, 290), step, 1);
      const double shortfall = 60 / (1 + resistance * gain);
      NEAR(Diagnostic(op, state, NULL, "mean_temperature"), 350 - shortfall, 1e-6);
      CLOSE(Value(state, "heating"), gain * shortfall, 1e-7);
    }
  }
}

TEST(ThermostatFixesAnInsulatedRoom)
{
  for (GfSolverMethod method = GF_SOLVER_DEFAULT; method <= GF_SOLVER_NEWTON; method++) {
    GfOperator op = HeatedRoom(Square(8), true, 0.1);
    OK(GfOperatorSetBoundaryValue(op, "top", "heat_flux", -1e-3));
    NEAR(Diagnostic(op, SolvedBy(method, op, Filled(op, 290)), NULL, "mean_temperature"), 350 - 1e-2, 1e-7);
  }
}

// Water that is renewed at 280 takes from the rock the "heating", an exchange of k times their difference.
static GfErrorCode WaterRows(GfEvaluation at, GfField result, void *user)
{
  GfField water = GET(GfField, GfEvaluationGetVariable, at, "water", 0), rows = Variable(result, "water");
  GfField exchange = GET(GfField, GfEvaluationGetVariable, at, "heating", 0), law = Variable(result, "heating");
  const double renewal = Setting(at, "renewal"), k = Setting(at, "k");
  OK(GfFieldSetConstant(rows, -280 * renewal) || GfFieldCombine(renewal, water, 1, rows));
  OK(GfFieldCombine(4, GET(GfField, GfEvaluationGetVariable, at, "water", 1), 1, rows));
  OK(GfFieldCombine(1, exchange, 1, rows) || GfFieldCombine(1, exchange, 0, law) || GfFieldCombine(-k, water, 1, law));
  return GfFieldCombine(k, GET(GfField, GfEvaluationGetVariable, at, "temperature", 0), 1, law);
}

static GfOperator Aquifer(int64_t cells, double k, double renewal)
{
  GfDiscretization d = Square(cells);
  GfOperator water = MAKE(GfOperator, GfOperatorCreate, context, "water", NULL);
  OK(GfOperatorAddVariable(water, d, "water", GF_SCALAR, 1) ||
     GfOperatorAddVariable(water, d, "heating", GF_SCALAR, 0));
  OK(GfOperatorAddCoefficient(water, "k", k) || GfOperatorAddCoefficient(water, "renewal", renewal));
  OK(GfOperatorSetResidual(water, WaterRows));
  return Join(Heat(d), water);
}

static GfField HotRock(GfOperator op)
{
  GfField state = State(op);
  OK(GfFieldSetConstant(Variable(state, "temperature"), 400) || GfFieldSetConstant(Variable(state, "water"), 300));
  return state;
}

TEST(ExchangeIsSteppedThroughEquilibrium)
{
  for (int ij = 0; ij < 2; ij++) {
    const double k = pow(1e4, ij);
    GfOperator op = Aquifer(6, k, 0);
    GfIntegrator integrator = Integrator(op);
    GfField state = HotRock(op);
    OK(GfIntegratorAdvance(integrator, state, 1 / k));
    NEAR(Value(state, "temperature"), 320 + 80 * exp(-1.25), 2e-2);
    OK(GfIntegratorAdvance(integrator, state, 1e3));
    NEAR(Value(state, "temperature"), 320, 1e-5);
    NEAR(Value(state, "water"), 320, 1e-5);
    NEAR(Value(EulerSteps(op, HotRock(op), 10, 30), "water"), 320, 1e-5);
  }
}

TEST(ExchangeHasASteadyState)
{
  for (int ij = IS_BRIEF ? 4 : 0; ij < 5; ij++) {
    const double k = 1e-2 * pow(100, ij);
    for (GfSolverMethod method = GF_SOLVER_DEFAULT; method <= GF_SOLVER_NEWTON; method++) {
      // The wall's temperature reaches all of the still water.
      GfOperator op = Aquifer(12, k, 0);
      OK(GfOperatorSetBoundaryValue(op, "left", "temperature", 350));
      NEAR(Value(SolvedBy(method, op, HotRock(op)), "water"), 350, 1e-7);
      // Only the water fixes the temperature, and it carries off all that enters.
      for (int flux = 0; flux <= 3; flux += 3) {
        op = Aquifer(12, k, 2);
        OK(GfOperatorSetBoundaryValue(op, "left", "heat_flux", flux));
        GfField state = SolvedBy(method, op, HotRock(op));
        CLOSE(Diagnostic(op, state, NULL, "mean_temperature"), 280 + flux / 2.0 + flux / k, 1e-9);
      }
    }
  }
}

TEST(JoinThatFixesNoTemperatureIsRefused)
{
  GfOperator op = Aquifer(6, 1, 0);
  GfSolver solver = Solver(op);
  OK(GfOperatorSetBoundaryValue(op, "left", "heat_flux", 1) || GfSolverSetMethod(solver, GF_SOLVER_NEWTON));
  FAILS(GF_ERROR_MODEL, "no boundary fixes the temperature", GfSolverSolve(solver, HotRock(op)));
  assert_int_not_equal(GfSolverSolve(Solver(op), HotRock(op)), GF_SUCCESS);
}

static void Triangular(const Local *p, double rows[])
{
  rows[0] = U - 300;
  rows[1] = V - K * (U - 300);
}

static void Crossed(const Local *p, double rows[])
{
  rows[0] = V - 2;
  rows[1] = U - K * V;
}

TEST(RegularSystemsAreNotCalledSingular)
{
  for (int ij = 0; ij < 5; ij++) {
    const double k = 1e-12 * pow(1e6, ij);
    for (int is_split = 0; is_split < 2; is_split++) {
      GfOperator op = is_split ? Halves(Square(4), "00", Triangular, k) : Own("00", Triangular, k);
      for (int ig = 0; ig < 3; ig++) {
        const double guess = 1e-20 * pow(1e10, ig);
        GfField state = Filled(op, guess);
        OK(GfFieldSetConstant(Variable(state, "a"), 301));
        CLOSE(Value(SolvedBy(GF_SOLVER_DEFAULT, op, state), "a"), 300, 1e-12);
        NEAR(Value(state, "b"), 0, 1e-12 * 300 * k);
      }
      op = is_split ? Halves(Square(4), "00", Crossed, k) : Own("00", Crossed, k);
      CLOSE(Value(Steady(op), "a"), 2 * k, 1e-8);
    }
  }
}

// Each part alone hardly moves, wherever the two are together.
static void Bonded(const Local *p, double rows[])
{
  rows[0] = DU + U - 1 + K * (U - V);
  rows[1] = DV + V - 3 + K * (V - U);
}

TEST(TightBondHidesNoError)
{
  for (int ij = 0; ij < 5; ij++) {
    const double k = pow(100, ij);
    GfOperator op = Halves(Square(4), "00", Bonded, k);
    CLOSE(Value(SolvedFrom(op, 2.001), "a"), 2 - 1 / (1 + 2 * k), 1e-7);
    op = Halves(Square(4), "11", Bonded, k);
    CLOSE(Value(SolvedFrom(op, 5), "a"), 2 - 1 / (1 + 2 * k), 1e-7);
    GfField state = EulerSteps(op, Filled(op, 5), 0.5, 2);
    CLOSE(Value(state, "a") + Value(state, "b"), 4 + 6 / 2.25, 1e-7);
  }
}

MAIN(UP_TO(1, StrongFeedbackIsSolved), T(StrongFeedbackIsStepped), UP_TO(1, ThermostatHoldsAtAnyGain),
     UP_TO(2, ThermostatIsStepped), T(ThermostatFixesAnInsulatedRoom), UP_TO(1, ExchangeIsSteppedThroughEquilibrium),
     UP_TO(1, ExchangeHasASteadyState), UP_TO(1, JoinThatFixesNoTemperatureIsRefused),
     T(RegularSystemsAreNotCalledSingular), UP_TO(1, TightBondHidesNoError))
