// The extended and anelastic approximations, and phase transitions.
#include "elements.h"
#include "geometries.h"

static GfOperator Mantle(GfDiscretization staggered, const char *approximation, double number)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateConvection, staggered);
  OK(GfOperatorSetChoice(op, "approximation", approximation));
  return SET(op, {"rayleigh", 1e4}, {"dissipation_number", number}, {"temperature_offset", 0.091});
}

// The mass flux is ExactVelocity(), which has no divergence.
static bool is_liquid;
static double Density(const double x[3], int n)
{
  return exp(0.4 * x[0] * PLANAR - 0.7 * x[2]);
}
static double Velocity(const double x[3], int n)
{
  return ExactVelocity(x, n) / Density(x, 0);
}
static double Deviator(const double x[3], int n)
{
  double divergence = 0;
  for (int a = 0; a < 3 && n % 4 == 0; a++) divergence += Derivative(Velocity, a, a, x);
  return ExactViscosity(x, 0) *
         (Derivative(Velocity, n / 3, n % 3, x) + Derivative(Velocity, n % 3, n / 3, x) - 2 * divergence / 3);
}
static double Traction(const double x[3], int n)
{
  return Deviator(x, n) - (n % 4 == 0) * ExactScalar(x, 0);
}
static double Force(const double x[3], int n)
{
  double force = -is_liquid * ExactScalar(x, 0) * Derivative(Density, 0, n, x) / Density(x, 0);
  for (int a = 0; a < 3; a++) force -= Derivative(Traction, 3 * n + a, a, x);
  return force;
}

static double FlowError(int64_t cells)
{
  static Flux top;
  GfGrid grid = CreateGradedGrid(cells);
  GfDiscretization d = Staggered(grid);
  GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, d);
  top = (Flux){Traction, 2, 1};
  OK(GfOperatorSetChoice(op, "approximation", is_liquid ? "ala" : "tala") ||
     GfOperatorSetCoefficientFunction(op, NULL, "reference_density", Scalar, AS_USER(Density)) ||
     GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Scalar, AS_USER(ExactViscosity)) ||
     GfOperatorSetCoefficientFunction(op, NULL, "force", Vector, AS_USER(Force)));
  FOR_WALLS(wall, grid)
  OK(wall == 1 ? GfOperatorSetBoundaryFunction(op, WallName(grid, wall), "traction", Outward, &top)
               : GfOperatorSetBoundaryFunction(op, WallName(grid, wall), "velocity", Vector, AS_USER(Velocity)));
  return Distance(Variable(Steady(op), "velocity"), Sample(d, GF_VECTOR, Vector, AS_USER(Velocity)));
}

TEST(AnelasticFlowIsOfSecondOrderInEveryGeometry)
{
  for (geometry = 0; geometry < GEOMETRIES; geometry++) {
    const int64_t cells = DIMENSION == 2 ? 12 : 6;
    is_liquid = geometry % 2 == 0;
    BETWEEN(ORDER(FlowError(cells), FlowError(2 * cells)), 1.7, 2.4);
  }
}

// The reference values are computed ones, within the ranges of King et al. (2010).
TEST(KingsCasesBalanceHeatingAndWork)
{
  static const struct {
    const char *name;
    double number, nusselt, vrms, heating, work;
  } cases[] = {{"ala", 1, 2.47044, 24.9150, 1.36079, 1.36079},
               {"tala", 0.5, 3.86241, 36.3086, 1.40873, 1.39208},
               {"eba", 0.5, 3.38191, 33.8998, 1.18852, 1.18852}};
  for (int c = 0; c < (ranks == 1 ? LENGTH(cases) : 1); c++) {
    GfOperator op = Mantle(Square(48), cases[c].name, cases[c].number);
    GfField state = Steady(op);
    const double heating = Diagnostic(op, state, NULL, "shear_heating");
    CLOSE(Diagnostic(op, state, "top", "nusselt"), cases[c].nusselt, 5e-3);
    CLOSE(Diagnostic(op, state, NULL, "vrms"), cases[c].vrms, 5e-3);
    CLOSE(heating, cases[c].heating, 5e-3);
    CLOSE(-Diagnostic(op, state, NULL, "adiabatic_heating") / heating, cases[c].work / cases[c].heating, 1e-4);
    NEAR(Diagnostic(op, state, NULL, "heat_supply"), 0, 1e-6);
  }
}

static GfOperator WithTransition(GfOperator op, double weight, double length, double degree)
{
  return SET(op, {"phase2_weight", weight}, {"phase2_depth", 0.4 * length}, {"phase2_width", 0.1 * length},
             {"phase2_temperature", 0.5 * degree}, {"phase2_slope", -0.1 * length / degree});
}

TEST(PhysicalUnitsGiveTheSameRunAndTheBudgetCloses)
{
  const double depth = 2.9e6, drop = 3e3, capacity = 4e6, conductivity = 4, viscosity = 1e22;
  const double time = depth * depth * capacity / conductivity, weight = viscosity / (time * depth);
  GfOperator plain = WithTransition(Mantle(Square(12), "ala", 0.5), 4e3, 1, 1);
  GfOperator earth = Mantle(Staggered(Rectangle(12, 12, depth, depth)), "ala", 0.5 / depth);
  SET(WithTransition(earth, 4e3 * weight, depth, drop), {"rayleigh", 1e4 * weight / drop}, {"viscosity", viscosity},
      {"heat_capacity", capacity}, {"conductivity", conductivity}, {"temperature_offset", 0.091 * drop});
  OK(GfOperatorSetBoundaryValue(earth, "bottom", "temperature", drop));
  GfField first = Evolved(plain, 0.04), second = State(earth);
  GfIntegrator integrator = Integrator(earth);
  const double before = Diagnostic(earth, second, NULL, "heat_content");
  OK(GfIntegratorAdvance(integrator, second, 0.04 * time));
  CLOSE(Diagnostic(earth, second, NULL, "vrms") * time / depth, Diagnostic(plain, first, NULL, "vrms"), 1e-6);
  CLOSE(GET(double, GfIntegratorGetDiagnostic, integrator, NULL, "heat_supplied"),
        Diagnostic(earth, second, NULL, "heat_content") - before, 1e-5);
}

// In a steady flow the heat of a transition, of shear and of compression add up to nothing, so the walls pass the same.
static double HeatMadeInside(int64_t cells)
{
  GfOperator op = WithTransition(Mantle(Square(cells), "ala", 0.5), 4e3, 1, 1);
  GfField state = Steady(op);
  return fabs(Diagnostic(op, state, "top", "nusselt") / Diagnostic(op, state, "bottom", "nusselt") - 1);
}

TEST(ATransitionInACompressedMantleMakesNoEnergy)
{
  BETWEEN(ORDER(HeatMadeInside(16), HeatMadeInside(32)), 1.7, 2.5);
}

TEST(TheJacobianHasAllTerms)
{
  GfOperator op = WithTransition(Mantle(Staggered(Rectangle(7, 6, 1.2, 1)), "ala", 0.5), 4e3, 1, 1);
  CheckJacobian(SET(op, {"temperature_exponent", 1}, {"activation_pressure", 1e-5}), Evolved(op, 0.03));
}

static GfOperator Downflow(int64_t cells, const char *approximation, double speed)
{
  GfOperator op = Mantle(Staggered(Rectangle(1, cells, 1, 1)), approximation, 0.4);
  OK(GfOperatorSetBoundaryValue(op, "top", "normal_velocity", -speed) ||
     GfOperatorSetBoundaryValue(op, "bottom", "normal_traction", 0) ||
     GfOperatorSetBoundaryValue(op, "bottom", "heat_flux", 0));
  return SET(op, {"perturbation", 0}, {"temperature_offset", 1});
}

// With a great Rayleigh number, shear makes no heat.
TEST(SinkingMatterFollowsTheAdiabat)
{
  GfField state = Steady(SET(Downflow(100, "tala", 1), {"conductivity", 1e-5}, {"grueneisen", 0.5}, {"rayleigh", 1e6}));
  CLOSE(Probe(Variable(state, "temperature"), 0, 0.5, 0.25), exp(0.4 * 0.75) - 1, 1e-3);
  CLOSE(Probe(Variable(state, "velocity"), 1, 0.5, 0.25), -exp(-0.8 * 0.75), 1e-6);
}

// Through a transition much thinner than the length of diffusion, the absolute temperature grows by 1/(1 - L), with
// L = Di slope weight/Ra. Here Di is too small to heat anything else.
TEST(LatentHeatWarmsSinkingMatter)
{
  const double number = 1e-6, slope = 1e-3, latent = 0.1;
  GfOperator op =
      SET(Downflow(400, "eba", 20), {"dissipation_number", number}, {"rayleigh", 1e-6}, {"phase1_depth", 0.5},
          {"phase1_width", 5e-4}, {"phase1_slope", slope}, {"phase1_weight", latent * 1e-6 / (number * slope)});
  GfField state = Steady(op);
  CLOSE(Probe(Variable(state, "temperature"), 0, 0.5, 0.2), 1 / (1 - latent) - 1, 5e-3);
  const double above = Probe(Variable(state, "pressure"), 0, 0.5, 0.7),
               below = Probe(Variable(state, "pressure"), 0, 0.5, 0.2);
  CLOSE(below - above, 0.3 * 100, 1e-3);
}

// A slope that moves the transition by half a cell between the two phases, wherever in its cell it lies.
TEST(ATransitionThinnerThanACellGivesItsHeatOnce)
{
  const double number = 1e-6, slope = -0.2, latent = -0.05;
  for (int place = 0; place < 5; place++) {
    GfOperator op = SET(Downflow(40, "eba", 20), {"dissipation_number", number}, {"rayleigh", 1e-6},
                        {"conductivity", 0.1}, {"phase1_depth", 0.5 + place / 200.0}, {"phase1_width", 1e-4},
                        {"phase1_slope", slope}, {"phase1_weight", latent * 1e-6 / (number * slope)});
    BETWEEN(Probe(Variable(Steady(op), "temperature"), 0, 0.5, 0.2), 1.02 * (exp(latent) - 1),
            0.98 * (1 / (1 - latent) - 1));
  }
}

// With a unit weight and rho = exp(d), the pressure at rest is exp(d) - 1.
static GfOperator RestingLiquid(void)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, Staggered(Rectangle(5, 24, 1, 1)));
  OK(GfOperatorSetChoice(op, "approximation", "ala"));
  return SET(op, {"dissipation_number", 1}, {"density", 1});
}

TEST(ALithostaticWallHoldsTheAnelasticLiquid)
{
  GfOperator op = RestingLiquid();
  OK(GfOperatorSetBoundaryValue(op, "top", "normal_traction", 0) ||
     GfOperatorSetBoundaryValue(op, "right", "lithostatic", 0));
  GfField state = Steady(op);
  NEAR(Diagnostic(op, state, NULL, "vrms"), 0, 1e-7);
  CLOSE(Probe(Variable(state, "pressure"), 0, 0.5, 0.25), exp(0.75) - 1, 2e-3);
  OK(GfOperatorSetBoundaryValue(op, "bottom", "lithostatic", 0));
  FAILS(GF_ERROR_MODEL, "through its reference density", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), state));
  OK(GfOperatorSetBoundaryValue(op, "top", "free_slip", 0));
  NEAR(Diagnostic(op, Steady(op), NULL, "vrms"), 0, 1e-7);
}

TEST(TheLawSeesTheLiquidsPressureFromTheTop)
{
  GfOperator op = SET(RestingLiquid(), {"temperature", 1}, {"activation_pressure", 1});
  GfField viscosity = MAKE(GfField, GfOperatorCreateDerivedField, op, Steady(op), "viscosity");
  CLOSE(log(Probe(viscosity, 0, 0.5, 1.0 / 48)), exp(47.0 / 48) - 1, 3e-3);
}

static GfErrorCode OfTemperature(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  const double *temperatures;
  const GfErrorCode code = GfPointsGetValues(points, "temperature", &temperatures);
  for (int64_t n = 0; n < count && !code; n++) values[n] = 1 - 0.1 * temperatures[n];
  return code;
}

TEST(AProfileIsUsedOrRefused)
{
  GfOperator op = Mantle(Square(6), "ala", 0.5);
  GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
  GfField state = State(op);
  OK(GfOperatorSetCoefficientFunction(op, NULL, "reference_density", OfTemperature, NULL));
  FAILS(GF_ERROR_ARGUMENT, "reference profile", GfSolverSolve(solver, state));
  OK(GfOperatorSetChoice(op, "approximation", "eba"));
  FAILS(GF_ERROR_MODEL, "reference_density has no use", GfSolverSolve(solver, state));
  OK(GfOperatorSetChoice(SET(op, {"reference_density", 1}), "approximation", "boussinesq"));
  FAILS(GF_ERROR_MODEL, "dissipation_number has no use", GfSolverSolve(solver, state));
  OK(GfSolverSolve(solver, (SET(op, {"dissipation_number", 0}), state)));
}

TEST(WhatDoesNotFitIsRefused)
{
  GfOperator op = Mantle(Square(6), "ala", 0.5);
  GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
  GfField state = State(op);
  FAILS(GF_ERROR_MODEL, "phase3_width", GfSolverSolve(solver, (SET(op, {"phase3_weight", 1}), state)));
  FAILS(GF_ERROR_MODEL, "scale heights", GfSolverSolve(solver, (SET(op, {"dissipation_number", 1e3}), state)));
  FAILS(GF_ERROR_UNSUPPORTED, "bulk_modulus", GfSolverSolve(solver, (SET(op, {"bulk_modulus", 1e9}), state)));
}

MAIN(T(AnelasticFlowIsOfSecondOrderInEveryGeometry), T(KingsCasesBalanceHeatingAndWork),
     UP_TO(1, PhysicalUnitsGiveTheSameRunAndTheBudgetCloses), UP_TO(2, TheJacobianHasAllTerms),
     UP_TO(1, ATransitionInACompressedMantleMakesNoEnergy), UP_TO(2, AProfileIsUsedOrRefused),
     UP_TO(1, ATransitionThinnerThanACellGivesItsHeatOnce), T(ALithostaticWallHoldsTheAnelasticLiquid),
     T(TheLawSeesTheLiquidsPressureFromTheTop), UP_TO(1, SinkingMatterFollowsTheAdiabat),
     UP_TO(1, LatentHeatWarmsSinkingMatter), T(WhatDoesNotFitIsRefused))
