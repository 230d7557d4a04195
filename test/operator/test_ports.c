// Scopes, connections, many parts, names and descriptions.
#include "own.h"

static GfOperator Join(GfOperator a, GfOperator b)
{
  return MAKE(GfOperator, GfOperatorJoin, 2, (GfOperator[]){a, b});
}

static GfOperator Scoped(GfOperator op, const char *scope)
{
  OK(GfOperatorSetScope(op, scope));
  return op;
}

POINT_FUNCTION(Conduction, 2, 1, values[0] = 1 - x[1])

// Heat from below against salt that diffuses a third as fast (Veronis 1965, at infinite Prandtl number). With q = 2 pi^2
// and a = 1/(4 pi^2), the roll of a unit square begins to oscillate at Ra = Rs + (1 + tau) q/a, with
// omega^2 = a q Rs (1 - tau) - tau^2 q^2.
static void FindDoubleDiffusiveOnset(int64_t cells, double errors[2])
{
  const double tau = 1.0 / 3, salt_rayleigh = 2000, q = 2 * PI * PI, a = 1 / (4 * PI * PI);
  GfDiscretization d = Square(cells);
  GfOperator op = Join(Join(Heat(d), Scoped(Heat(d), "salt")), MAKE(GfOperator, GfOperatorCreateStokes, d));
  double s[2];
  OK(GfOperatorConnect(op, "density", "salt.temperature"));
  SET(op, {"gravity", salt_rayleigh}, {"salt.conductivity", tau}, {"rayleigh", 1000}, {"temperature@top", 0},
      {"temperature@bottom", 2}, {"salt.temperature@top", 0}, {"salt.temperature@bottom", 1});
  GfField state = State(op);
  OK(GfFieldSetFunction(Variable(state, "temperature"), Conduction, NULL) ||
     GfFieldSetFunction(Variable(state, "salt.temperature"), Conduction, NULL));
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  const double drop = GET(double, GfEigenFindCritical, eigen, state, "temperature@bottom", 2, 4);
  OK(GfEigenGetEigenvalue(eigen, 0, s));
  errors[0] = 1000 * drop / (salt_rayleigh + (1 + tau) * q / a) - 1;
  errors[1] = s[1] / sqrt(a * q * salt_rayleigh * (1 - tau) - tau * tau * q * q) - 1;
  CLOSE(Diagnostic(op, state, "top", "salt.heat_flow"), -tau, 1e-7);
  CLOSE(Diagnostic(op, state, "top", "heat_flow"), -drop, 1e-7);
}

TEST(DoubleDiffusionOscillatesAtItsOnset)
{
  double coarse[2], fine[2];
  FindDoubleDiffusiveOnset(8, coarse);
  FindDoubleDiffusiveOnset(16, fine);
  for (int n = 0; n < 2; n++) NEAR((4 * fine[n] - coarse[n]) / 3, 0, 5e-4);
}

// Each has a temperature, a velocity and a pressure, and must not see the other's.
TEST(TwoWholeModelsShareAState)
{
  GfDiscretization d = Square(8);
  GfOperator models[3];
  for (int n = 0; n < 3; n++)
    models[n] = SET(MAKE(GfOperator, GfOperatorCreateViscoelasticConvection, d), {"rayleigh", 3e3}, {"deborah", 1e-3},
                    {"eta2", 0.5}, {"temperature_exponent", 1}, {"perturbation", 0.1});
  GfOperator both = SET(Join(models[0], Scoped(models[1], "twin")), {"rayleigh", 10});
  CLOSE(GET(double, GfOperatorGetParameter, models[1], "rayleigh"), 3e3, 0);
  GfField states[2];
  GfIntegrator integrators[2];
  for (int n = 0; n < 2; n++) {
    integrators[n] = Integrator(n ? both : models[2]);
    states[n] = State(n ? both : models[2]);
    OK(GfIntegratorSetStepSize(integrators[n], 1e-3) || GfIntegratorAdvance(integrators[n], states[n], 0.01));
  }
  CLOSE(Diagnostic(both, states[1], NULL, "twin.vrms"), Diagnostic(models[2], states[0], NULL, "vrms"), 1e-6);
  CLOSE(GET(double, GfIntegratorGetDiagnostic, integrators[1], NULL, "twin.heat_supplied"),
        GET(double, GfIntegratorGetDiagnostic, integrators[0], NULL, "heat_supplied"), 1e-4);
}

FORMULA(Link, DU + U - K)

// Each link of a chain is fed by the one before, so from 1, 0, 0, ... they follow Poisson's distribution.
TEST(LongChainOfCallersParts)
{
  enum { LINKS = 40 };
  GfOperator parts[LINKS];
  GfDiscretization d = Square(4);
  char name[32];
  for (int n = 0; n < LINKS; n++) {
    (void)snprintf(name, sizeof name, "link%d", n);
    parts[n] = Scoped(OwnOn(d, "1", Link, 0), name);
    (void)snprintf(name, sizeof name, "link%d.a", n - 1);
    if (n) OK(GfOperatorConnect(parts[n], "k", name));
  }
  GfOperator chain = MAKE(GfOperator, GfOperatorJoin, LINKS, parts);
  GfIntegrator integrator = Integrator(chain), restarted = Integrator(chain);
  GfField state = State(chain);
  OK(GfFieldSetConstant(Variable(state, "link0.a"), 1));
  OK(GfIntegratorSetStepSize(integrator, 0.1) || GfIntegratorAdvance(integrator, state, 1));
  OK(GfIntegratorSaveCheckpoint(integrator, state, Scratch("chain")));
  state = State(chain);
  OK(GfIntegratorLoadCheckpoint(restarted, Scratch("chain"), state));
  OK(GfIntegratorSetStepSize(restarted, 0.1) || GfIntegratorAdvance(restarted, state, 3));
  CLOSE(Value(state, "link3.a"), 4.5 * exp(-3), 1e-2);
}

TEST(MistakesAreNamed)
{
  GfDiscretization d = Square(4);
  GfOperator heat = Heat(d), salt = Scoped(Heat(d), "salt"), op = Join(heat, salt);
  GfField state = State(op);
  double value;
  FAILS(GF_ERROR_ARGUMENT, "GfOperatorSetScope", GfOperatorJoin(2, (GfOperator[]){heat, Heat(d)}, &(GfOperator){NULL}));
  FAILS(GF_ERROR_ORDER, "before it is joined", GfOperatorSetScope(heat, "late"));
  FAILS(GF_ERROR_ARGUMENT, "letters, digits", GfOperatorSetScope(Heat(d), "a.b"));
  FAILS(GF_ERROR_ARGUMENT, "nearest is \"salt.conductivity\"", GfOperatorSetParameter(op, "salt.condutcivity", 1));
  FAILS(GF_ERROR_ARGUMENT, "nearest is \"bottom\"", GfOperatorSetParameter(op, "temperature@Botom", 1));
  FAILS(GF_ERROR_ARGUMENT, "nearest is \"heat_flux\"", GfOperatorSetBoundaryValue(op, "top", "flux", 1));
  FAILS(GF_ERROR_ARGUMENT, "nearest is \"nusselt\"", GfOperatorGetDiagnostic(op, state, "top", "nuselt", &value));
  FAILS(GF_ERROR_ARGUMENT, "nearest is \"temperature\"", GfFieldGetVariable(state, "temprature", &(GfField){NULL}));
  FAILS(GF_ERROR_ARGUMENT, "has not been set", GfOperatorGetParameter(op, "temperature@top", &value));
  FAILS(GF_ERROR_ARGUMENT, "2 components", GfOperatorSetParameter(op, "velocity[2]", 1));
  FAILS(GF_ERROR_ARGUMENT, "has no input", GfOperatorConnect(op, "heat_capacity", "temperature"));
  OK(GfOperatorConnect(op, "heating", "salt.temp"));
  FAILS(GF_ERROR_ARGUMENT, "nearest is \"salt.temperature\"", GfIntegratorStep(Integrator(op), state));
  OK(GfOperatorConnect(op, "heating", NULL) || GfIntegratorStep(Integrator(op), state));
}

#define SAYS(describe, handle, text) assert_non_null(strstr(GET(const char *, describe, handle), text))

TEST(HandlesDescribeThemselves)
{
  GfGrid grid = Rectangle(6, 4, 2, 1);
  GfDiscretization d = Staggered(grid);
  GfOperator op =
      SET(MAKE(GfOperator, GfOperatorCreateViscoelasticConvection, d), {"rayleigh", 12.5}, {"force[1]", -2});
  GfField state = State(op);
  GfSolver solver = Solver(op);
  GfIntegrator integrator = Integrator(op);
  OK(GfOperatorSetBoundaryValue(op, "top", "heat_flux", -3) || GfSolverSolve(solver, state));
  OK(GfIntegratorSetStepSize(integrator, 0.25) || GfIntegratorStep(integrator, state));
  SAYS(GfContextDescribe, context, "-gf_");
  SAYS(GfGridDescribe, grid, "6 cells from 0 to 2");
  SAYS(GfDiscretizationDescribe, d, "24 values");
  SAYS(GfFieldDescribe, state, "velocity: a vector of 58 values");
  SAYS(GfFieldDescribe, Variable(state, "pressure"), "t = 0.25");
  SAYS(GfOperatorDescribe, op, "rayleigh = 12.5\n");
  SAYS(GfOperatorDescribe, op, "force = 0, -2\n");
  SAYS(GfOperatorDescribe, op, "temperature = the variable \"temperature\"");
  SAYS(GfOperatorDescribe, op, "on top: heat_flux = -3; before that, temperature = 0");
  SAYS(GfSolverDescribe, solver, "pseudo-time");
  SAYS(GfIntegratorDescribe, integrator, "scheme = imex");
  SAYS(GfOutputDescribe, MAKE(GfOutput, GfOutputCreate, context, Scratch("described"), GF_OUTPUT_REPLACE),
       "described.h5");
  assert_string_equal(GET(const char *, GfOperatorGetChoice, op, "rate"), "upper");
}

TEST(SnapshotTellsItsTimeAndOutlivesItsIntegrator)
{
  GfOperator op = Heat(Square(4));
  GfField state = State(op);
  GfIntegrator integrator = GET(GfIntegrator, GfIntegratorCreate, op);
  GfSnapshot snapshot = GET(GfSnapshot, GfSnapshotCreate, integrator);
  SAYS(GfSnapshotDescribe, snapshot, "empty");
  OK(GfIntegratorAdvance(integrator, state, 0.75) || GfIntegratorSaveSnapshot(integrator, state, snapshot));
  OK(GfIntegratorDestroy(&integrator));
  SAYS(GfSnapshotDescribe, snapshot, "heat");
  SAYS(GfSnapshotDescribe, snapshot, "0.75");
  OK(GfSnapshotDestroy(&snapshot));
  assert_null(snapshot);
  OK(GfSnapshotDestroy(&snapshot));
}

// Every name that is listed can be used.
TEST(NamesCanBeListed)
{
  GfDiscretization d = Square(4);
  GfOperator op = Join(MAKE(GfOperator, GfOperatorCreateConvection, d), Scoped(Heat(d), "salt"));
  GfField state = State(op);
  assert_int_equal(GET(int64_t, GfOperatorGetNameCount, op, GF_NAMES_OF_VARIABLES), 4);
  assert_int_equal(GET(int64_t, GfOperatorGetNameCount, op, GF_NAMES_OF_TOTALS), 2);
  assert_string_equal(GET(const char *, GfOperatorGetName, op, GF_NAMES_OF_PARTS, 3), "salt.heat");
  for (GfNameKind kind = GF_NAMES_OF_VARIABLES; kind <= GF_NAMES_OF_DERIVED_FIELDS; kind++) {
    assert_true(GET(int64_t, GfOperatorGetNameCount, op, kind) > 0);
    for (int64_t n = 0; n < GET(int64_t, GfOperatorGetNameCount, op, kind); n++) {
      const char *name = GET(const char *, GfOperatorGetName, op, kind, n);
      if (kind == GF_NAMES_OF_VARIABLES) Variable(state, name);
      if (kind == GF_NAMES_OF_COEFFICIENTS) SET(op, {name, GET(double, GfOperatorGetParameter, op, name)});
      if (kind == GF_NAMES_OF_CHOICES)
        OK(GfOperatorSetChoice(op, name, GET(const char *, GfOperatorGetChoice, op, name)));
      if (kind == GF_NAMES_OF_BOUNDARY_QUANTITIES) OK(GfOperatorSetBoundaryValue(op, "left", name, 0));
      if (kind == GF_NAMES_OF_DIAGNOSTICS) Diagnostic(op, state, NULL, name);
      if (kind == GF_NAMES_OF_DERIVED_FIELDS) MAKE(GfField, GfOperatorCreateDerivedField, op, state, name);
    }
  }
  GfGrid layers = MAKE(GfGrid, GfGridCreateLayers, context, 2, (double[]){0, 1, 2});
  assert_int_equal(GET(int64_t, GfGridGetRegionCount, layers), 2);
  assert_string_equal(GET(const char *, GfGridGetRegionName, layers, 1), "1");
}

MAIN(UP_TO(2, DoubleDiffusionOscillatesAtItsOnset), T(TwoWholeModelsShareAState), UP_TO(2, LongChainOfCallersParts),
     T(MistakesAreNamed), T(HandlesDescribeThemselves), T(SnapshotTellsItsTimeAndOutlivesItsIntegrator),
     T(NamesCanBeListed))
