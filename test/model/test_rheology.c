// Creep, yield and elasticity, on markers and on the grid; parts of walls; and what can be read off a flow.
#include "lithosphere.h"

static const double RATE = 1e-14, SIZE = 1e5;
POINT_FUNCTION(PureShear, 2, 2, values[0] = RATE * x[0], values[1] = -RATE * x[1])
POINT_FUNCTION(SimpleShear, 2, 2, values[0] = RATE * x[1], values[1] = 0)

static GfOperator Driven(GfOperator op, GfPointFunction velocity)
{
  const char *walls[] = {"left", "right", "bottom", "top"};
  for (int w = 0; w < 4; w++) OK(GfOperatorSetBoundaryFunction(op, walls[w], "velocity", velocity, NULL));
  return op;
}

// A body under pure shear, whose stress is on markers or on the grid.
static GfOperator Body(bool has_markers, GfField *state)
{
  GfDiscretization d = Staggered(Rectangle(6, 5, SIZE, SIZE));
  GfOperator op = Driven(JOIN(PART(Stokes, d), has_markers ? PART(Markers, d) : PART(Stress, d)), PureShear);
  if (!has_markers) OK(GfOperatorSetChoice(op, "rate", "jaumann"));
  *state = has_markers ? Filled(op, 2, NULL, NULL) : State(op);
  return SET(op, {"shear_modulus", 1e10}, {"viscosity", 1e22});
}

static double StressAt(GfOperator op, GfField state, int component)
{
  return Probe(Derived(op, state, "deviatoric_stress"), component, 0.4 * SIZE, 0.6 * SIZE);
}

TEST(StressBuildsUpToASharpYield)
{
  for (int has_markers = 0; has_markers < 2; has_markers++) {
    GfField state;
    GfOperator op = SET(Body(has_markers, &state), {"yield_stress", 1e8});
    GfIntegrator integrator = Integrator(op);
    OK(GfOperatorSetChoice(op, "yield_law", "sharp") || GfIntegratorAdvance(integrator, state, 5e11));
    CLOSE(StressAt(op, state, 0), 2e8 * (1 - exp(-0.5)), 2e-3);
    OK(GfIntegratorAdvance(integrator, state, 2e12));
    CLOSE(StressAt(op, state, 0), 1e8, 1e-6);
    CLOSE(Largest(Derived(op, state, "plastic_strain_rate")), RATE / 2, 1e-3);
    if (has_markers)
      CLOSE(Probe(Derived(op, state, "plastic_strain"), 0, 5e4, 5e4), RATE / 2 * (2e12 - 1e12 * log(2)), 1e-2);
  }
}

TEST(ViscousStepsForgetTheStress)
{
  GfField state;
  GfOperator op = SET(Body(true, &state), {"viscosity", 1e30});
  GfIntegrator integrator = Stepper(op, 1e11);
  OK(GfIntegratorAdvance(integrator, state, 4e11));
  SET(op, {"shear_modulus", INFINITY}, {"viscosity", 1e18});
  OK(GfIntegratorAdvance(integrator, state, 5e11));
  SET(op, {"shear_modulus", 1e10}, {"viscosity", 1e30});
  OK(GfIntegratorAdvance(integrator, state, 6e11));
  CLOSE(StressAt(op, state, 0), 2e10 * RATE * 1e11, 2e-3);
}

static GfErrorCode StrainRate(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  const double *rate = GET(const double *, GfPointsGetValues, points, "strain_rate");
  for (int64_t n = 0; n < count; n++) values[n] = rate[n];
  return GF_SUCCESS;
}

TEST(HistoriesSumTheStrainRate)
{
  GfDiscretization d = Staggered(Rectangle(6, 5, SIZE, SIZE));
  GfOperator markers = PART(Markers, d), tracers = PART(Tracers, d);
  OK(GfOperatorAddHistory(markers, "total") || GfOperatorAddHistory(tracers, "total"));
  GfOperator op = Driven(JOIN(PART(Stokes, d), markers, tracers), PureShear);
  GfField state = Filled(op, 2, NULL, NULL);
  GfMarkers tracer = GET(GfMarkers, GfFieldGetMarkers, state, "tracers");
  OK(GfOperatorSetCoefficientFunction(op, NULL, "total_rate", StrainRate, NULL) ||
     GfMarkersAddTracers(tracer, 1, (double[]){0.01 * SIZE, 0.5 * SIZE}) ||
     GfIntegratorAdvance(Stepper(op, 5e12), state, 2e13));
  CLOSE(Probe(Derived(op, state, "total"), 0, 0.4 * SIZE, 0.3 * SIZE), RATE * 2e13, 1e-6);
  CLOSE(GET(double, GfMarkersGatherValues, tracer, "total", 0, 1), RATE * 2e13, 1e-6);
}

// A caller's law that is the creep D = A tau^2, with A = RATE/(1e8)^2.
static GfErrorCode OwnCreep(GfPoints points, int64_t count, const double x[], double viscosity[], void *user)
{
  const double *rate = GET(const double *, GfPointsGetValues, points, "strain_rate");
  for (int64_t n = 0; n < count; n++) viscosity[n] = 0.5e8 / sqrt(RATE * (rate[n] + 1e-12 * RATE));
  return GF_SUCCESS;
}

TEST(CreepSeesTheInelasticRate)
{
  for (int n = 0; n < 4; n++) {
    GfField state;
    GfOperator op = SET(Body(n % 2, &state), {"viscosity", 1e40}, {"greatest_viscosity", 1e26});
    if (n < 2) SET(op, {"dislocation_factor", RATE / 1e16}, {"dislocation_exponent", 2});
    if (n >= 2) OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", OwnCreep, NULL));
    OK(GfIntegratorAdvance(Integrator(op), state, 5e11));
    CLOSE(StressAt(op, state, 0), 1e8 * tanh(1), 4e-3);
    CLOSE(Largest(Derived(op, state, "viscosity")), 0.5e22 / tanh(1), 2e-2);
  }
}

static double TurnedStressError(int steps)
{
  GfGrid grid = Rectangle(6, 5, SIZE, SIZE);
  OK(GfGridSetPeriodic(grid, 0));
  GfDiscretization d = Staggered(grid);
  GfOperator op =
      SET(JOIN(PART(Stokes, d), PART(Markers, d)), {"viscosity", 1e22}, {"shear_modulus", 1e8}, {"velocity@bottom", 0});
  GfField state = Filled(op, 2, NULL, NULL);
  OK(GfOperatorSetBoundaryFunction(op, "top", "velocity", SimpleShear, NULL) ||
     GfIntegratorAdvance(Stepper(op, 2e14 / steps), state, 2e14));
  return hypot(StressAt(op, state, 0) / 0.5e8 - (1 - exp(-2) * (cos(2) + sin(2))),
               StressAt(op, state, 2) / 0.5e8 - (1 - exp(-2) * (cos(2) - sin(2))));
}

TEST(SimpleShearTurnsTheStressAtSecondOrder)
{
  NEAR(ORDER(TurnedStressError(40), TurnedStressError(80)), 2, 0.3);
}

TEST(LaboratoryCreepsAreInSeries)
{
  const double stress = 3e6, heat = 8.314462618 * 1500, diffusion = 1e-11 * stress * exp(-300e3 / heat),
               dislocation = 1e-18 * pow(stress, 3.5) * exp(-540e3 / heat);
  GfGrid grid = Rectangle(5, 6, SIZE, SIZE);
  OK(GfGridSetPeriodic(grid, 0));
  GfOperator op = SET(PART(Stokes, Staggered(grid)), {"diffusion_factor", 1e-11}, {"diffusion_energy", 300e3},
                      {"dislocation_factor", 1e-18}, {"dislocation_energy", 540e3}, {"velocity@bottom", 0},
                      {"tangential_traction@top", stress});
  FAILS(GF_ERROR_ARGUMENT, "absolute temperature", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), State(op)));
  CLOSE(Diagnostic(op, Steady(SET(op, {"temperature", 1500})), "top", "vrms"), 2 * SIZE * (diffusion + dislocation),
        1e-5);
}

// Between closed walls the yield stress has the weight above, and falls with the plastic strain.
TEST(DruckerPragerSeesThePressureFromTheTop)
{
  GfDiscretization d = Staggered(Rectangle(4, 8, SIZE, SIZE));
  GfOperator op = SET(PART(Stokes, d), {"viscosity", 1e26}, {"density", 3000}, {"gravity", 10}, {"yield_stress", 4e7},
                      {"friction_angle", 0.5}, {"free_slip@right", RATE * SIZE}, {"free_slip@top", -RATE * SIZE},
                      {"yield_softening", 0.5}, {"friction_softening", 0.4});
  OK(GfOperatorSetChoice(op, "yield_law", "sharp"));
  FAILS(GF_ERROR_ARGUMENT, "needs a plastic strain", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), State(op)));
  GfField state = Steady(SET(op, {"plastic_strain", 0.5}));
  double stress;
  OK(GfFieldComputeProfile(Derived(op, state, "stress_invariant"), 1, (double[]){0.3 * SIZE}, &stress));
  CLOSE(stress, 3e7 * cos(0.4) + 3e4 * 0.7 * SIZE * sin(0.4) / (1 + sin(0.4)), 1e-6);
  NEAR(GET(double, GfFieldIntegrate, Variable(state, "pressure")) / (SIZE * SIZE), 0, 1);
}

POINT_FUNCTION(Notch, 2, 1, values[0] = fabs(x[0] - 2e4) < 1250 && x[1] < 1250 ? 1e20 : 1e25)

TEST(NewtonAndPicardAgreeOnAFrictionalBrick)
{
  GfOperator op = SET(PART(Stokes, Staggered(Rectangle(32, 8, 4e4, 1e4))), {"density", 2700}, {"gravity", 10},
                      {"yield_stress", 4e7}, {"friction", 0.5}, {"free_slip@left", 2e-11}, {"free_slip@right", 2e-11},
                      {"traction@top", 0});
  GfSolver picard = MAKE(GfSolver, GfSolverCreate, op);
  GfField state = State(op);
  OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Notch, NULL) ||
     GfSolverSetMethod(picard, GF_SOLVER_PICARD));
  OK(GfSolverSetTolerance(picard, 1e-6) || GfSolverSolve(picard, state));
  assert_null(strstr(GET(const char *, GfSolverDescribe, picard), "Newton"));
  NEAR(Distance(Variable(Steady(op), "velocity"), Variable(state, "velocity")), 0, 1e-3);
}

TEST(PunchHasPrandtlsLoad)
{
  double results[3];
  Punch(64, results);
  CLOSE(results[0], 2 + PI, 0.2);
}

POINT_FUNCTION(UpperLayer, 2, 1, values[0] = x[1] > 0.437)

// The interface cuts through cells.
TEST(LayersAreShearedInSeriesAndStretchedInParallel)
{
  for (int is_sheared = 0; is_sheared < 2; is_sheared++) {
    GfGrid grid = Rectangle(5, 7, 1, 1);
    if (is_sheared) OK(GfGridSetPeriodic(grid, 0));
    GfDiscretization d = TwoMaterials(grid);
    GfOperator op = SET(JOIN(PART(Stokes, d), PART(Markers, d)), {"viscosity@body", 1e3});
    if (is_sheared) SET(op, {"velocity@bottom", 0}, {"velocity@top", 0}, {"velocity[0]@top", 1});
    if (!is_sheared) SET(op, {"free_slip@right", 1}, {"free_slip@top", -1});
    GfField state = Filled(op, 4, UpperLayer, NULL);
    Solve(op, state);
    CLOSE(Diagnostic(op, state, NULL, "dissipation"), is_sheared ? 1 / (0.437 + 0.563e-3) : 4 * (0.437 + 563), 1e-5);
  }
}

// Two Maxwell layers in series are one Maxwell body.
TEST(ElasticLayersAreShearedInSeries)
{
  const double compliance = 0.437 / 1e4 + 0.563 / 3e3, fluidity = 0.437 + 0.563e-3, time = compliance / fluidity;
  GfGrid grid = Rectangle(5, 7, 1, 1);
  OK(GfGridSetPeriodic(grid, 0));
  GfDiscretization d = TwoMaterials(grid);
  GfOperator op = SET(JOIN(PART(Stokes, d), PART(Markers, d)), {"viscosity@body", 1e3}, {"shear_modulus", 1e4},
                      {"shear_modulus@body", 3e3}, {"velocity@bottom", 0}, {"velocity@top", 0}, {"velocity[0]@top", 1});
  GfField state = Filled(op, 4, UpperLayer, NULL);
  OK(GfIntegratorAdvance(Stepper(op, time / 10), state, 3 * time));
  CLOSE(Probe(Derived(op, state, "deviatoric_stress"), 2, 0.5, 0.8), (1 - exp(-3)) / fluidity, 3e-3);
}

// The slab is four cells thick.
TEST(BentSlabSpringsBack)
{
  double depths[3];
  SlabRecovery(40, depths);
  CLOSE(depths[0], 230, 0.05);
  NEAR(depths[2], 4.8, 0.01 * 230);
}

POINT_FUNCTION(Stratified, 2, 1, values[0] = 3 - x[1] * x[1])

TEST(LithostaticWallsHoldALayerAtRestAndLetAFlowOut)
{
  GfGrid grid = Rectangle(12, 10, 2, 1);
  OK(GfGridSetGrading(grid, 1, 2) || GfGridAddBoundary(grid, "inlet", "left", (double[]){0, 0.5}, (double[]){0, 1}));
  GfOperator op = SET(PART(Stokes, Staggered(grid)), {"lithostatic@right", 0}, {"lithostatic@bottom", 0});
  OK(GfOperatorSetCoefficientFunction(op, NULL, "density", Stratified, NULL));
  NEAR(Diagnostic(op, Steady(op), NULL, "vrms"), 0, 1e-10);
  GfField state = Steady(SET(op, {"normal_velocity@inlet", -1}));
  CLOSE(Diagnostic(op, state, "left", "outflow"), -0.5, 1e-12);
  CLOSE(Diagnostic(op, state, "right", "outflow") + Diagnostic(op, state, "bottom", "outflow"), 0.5, 1e-7);
  double flows[2], length;
  OK(GfFieldIntegrateBoundary(Variable(state, "velocity"), "inlet", flows, &length));
  CLOSE(flows[0], 0.5, 1e-12);
  CLOSE(length, 0.5, 1e-12);
  NEAR(Diagnostic(op, Steady(SET(op, {"free_slip@left", 0})), NULL, "vrms"), 0, 1e-10);
}

TEST(EverySolverAgreesOnAMixedWall)
{
  const char *methods[] = {"direct", "multigrid", "robust"};
  for (int dimension = 2; dimension < 4; dimension++) {
    GfGrid grid =
        MAKE(GfGrid, GfGridCreateBox, context, dimension, dimension == 2 ? (int64_t[]){45, 30} : (int64_t[]){11, 9, 10},
             (double[3]){0}, (double[]){1, 1, 1});
    OK(GfGridAddBoundary(grid, "stamp", "top", (double[]){0.3, 0.2, 0}, (double[]){0.45, 0.7, 0}));
    GfOperator op = SET(PART(Stokes, Staggered(grid)), {"traction@top", 0}, {"velocity@stamp", -1});
    GfField first = NULL;
    for (int m = 0; m < LENGTH(methods); m++) {
      OK(GfOperatorSetChoice(op, "linear_solver", methods[m]));
      GfField state = Steady(op);
      if (first) NEAR(Distance(Variable(state, "velocity"), Variable(first, "velocity")), 0, 1e-6);
      first = state;
    }
    NEAR(Diagnostic(op, first, "top", "outflow"), 0, 1e-7);
  }
}

POINT_FUNCTION(Linear, 2, 1, values[0] = 1 + x[0] + 2 * x[1])

TEST(HeatTakesAFluxOnPartOfAWall)
{
  GfGrid grid = Rectangle(9, 8, 1, 1);
  OK(GfGridAddBoundary(grid, "window", "top", (double[]){0.3, 0}, (double[]){0.7, 0}));
  GfDiscretization d = Staggered(grid);
  GfOperator op = PART(Heat, d);
  for (int w = 0; w < 4; w++)
    OK(GfOperatorSetBoundaryFunction(op, GET(const char *, GfGridGetBoundaryName, grid, w), "temperature", Linear,
                                     NULL));
  GfField state = Steady(SET(op, {"heat_flux@window", 2}));
  NEAR(Distance(state, Sample(d, GF_SCALAR, Linear, NULL)), 0, 1e-8);
  CLOSE(Diagnostic(op, Steady(SET(op, {"heat_flux@window", -3})), "window", "heat_flow"), -1, 1e-10);
}

POINT_FUNCTION(Parabola, 2, 2, values[0] = 4 * x[1] * (1 - x[1]), values[1] = 0)
POINT_FUNCTION(Developed, 2, 3, values[2] = 2 - 4 * x[1], values[0] = 4 * values[2] * values[2], values[1] = 0)

TEST(OldroydFluidEntersOneWithoutStress)
{
  GfDiscretization d = Staggered(Rectangle(12, 12, 2, 1));
  GfOperator op = SET(JOIN(PART(Stokes, d), PART(Stress, d)), {"eta1", 0.5}, {"eta2", 0.5}, {"deborah", 1},
                      {"velocity@bottom", 0}, {"velocity@top", 0});
  OK(GfOperatorSetBoundaryFunction(op, "left", "velocity", Parabola, NULL) ||
     GfOperatorSetBoundaryFunction(op, "right", "velocity", Parabola, NULL));
  OK(GfOperatorSetBoundaryFunction(op, "left", "stress", Developed, NULL));
  CLOSE(Probe(Variable(Evolved(op, 6), "stress"), 0, 1, 0.25), 4, 0.05);
}

TEST(MisplacedSettingsAreRefused)
{
  GfGrid grid = Rectangle(4, 4, 1, 1), empty = Rectangle(4, 4, 1, 1);
  GfDiscretization none;
  OK(GfGridAddBoundary(empty, "slit", "top", (double[]){0.2, 0}, (double[]){0.3, 0}));
  FAILS(GF_ERROR_ARGUMENT, "no face", GfDiscretizationCreateStaggered(empty, &none));
  FAILS(GF_ERROR_ARGUMENT, "already", GfGridAddBoundary(grid, "top", "top", (double[2]){0}, (double[]){1, 1}));
  GfDiscretization d = TwoMaterials(grid);
  FAILS(GF_ERROR_ORDER, "in use", GfGridAddMaterial(grid, "late"));
  GfOperator op = SET(PART(Stokes, d), {"viscosity@body", 2});
  FAILS(GF_ERROR_ARGUMENT, "nothing says where", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), State(op)));
  op = SET(PART(Stokes, d), {"dislocation_energy", 5e5});
  FAILS(GF_ERROR_ARGUMENT, "without dislocation_factor", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), State(op)));
}

MAIN(UP_TO(2, StressBuildsUpToASharpYield), T(ViscousStepsForgetTheStress), T(HistoriesSumTheStrainRate),
     UP_TO(1, CreepSeesTheInelasticRate), T(SimpleShearTurnsTheStressAtSecondOrder), T(LaboratoryCreepsAreInSeries),
     T(DruckerPragerSeesThePressureFromTheTop), UP_TO(2, NewtonAndPicardAgreeOnAFrictionalBrick),
     UP_TO(2, PunchHasPrandtlsLoad), T(LayersAreShearedInSeriesAndStretchedInParallel),
     T(ElasticLayersAreShearedInSeries), LONG(BentSlabSpringsBack), T(LithostaticWallsHoldALayerAtRestAndLetAFlowOut),
     T(EverySolverAgreesOnAMixedWall), T(HeatTakesAFluxOnPartOfAWall), UP_TO(1, OldroydFluidEntersOneWithoutStress),
     T(MisplacedSettingsAreRefused))
