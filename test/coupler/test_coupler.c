// Coupling against an exact solution, with the library's participants and with a caller's.
#include "elements.h"

// A column of fluid on 0 < x < 1 pushes a bar on 1 < x < 2, whose displacement is g(t) (2 - x). The elements hold that
// exactly, so all the error is the time stepping's.
static double solid_density;
static double G(double t)
{
  return 0.05 * pow(1 - cos(3 * t), 2);
}
static double Acceleration(double t)
{
  return 0.9 * (cos(3 * t) - cos(6 * t));
}
POINT_FUNCTION(Push, 2, 2, values[0] = 30 * G(time) + (1 + G(time)) * Acceleration(time), values[1] = 0)
POINT_FUNCTION(Inertia, 2, 2, values[0] = solid_density * Acceleration(time) * (2 - x[0]), values[1] = 0)

// The two meshes do not match.
static GfCoupler Piston(double density, double step)
{
  GfDiscretization column = Elements(Triangles(2, 4, 1, 0.5), 2);
  GfGrid bar = MAKE(GfGrid, GfGridCreateTriangulated,
                    MAKE(GfGrid, GfGridCreateBox, context, 2, (int64_t[]){2, 2}, (double[]){1, 0}, (double[]){2, 0.5}));
  GfOperator fluid = MAKE(GfOperator, GfOperatorJoin, 2,
                          (GfOperator[]){MAKE(GfOperator, GfOperatorCreateMeshMotion, column), Fluid(column)});
  GfOperator solid =
      SET(Solid(Elements(bar, 2)), {"young", 25}, {"poisson", 0.25}, {"density", solid_density = density});
  for (int s = 2; s < 4; s++)
    OK(GfOperatorSetBoundaryValue(fluid, sides[s], "symmetry", 0) ||
       GfOperatorSetBoundaryValue(solid, sides[s], "symmetry", 0));
  OK(GfOperatorSetBoundaryFunction(fluid, "left", "traction", Push, NULL) ||
     GfOperatorSetBoundaryValue(solid, "right", "displacement", 0));
  OK(GfOperatorSetCoefficientFunction(solid, NULL, "force", Inertia, NULL));
  GfCoupler coupler =
      MAKE(GfCoupler, GfCouplerCreate,
           MAKE(GfParticipant, GfParticipantCreateFromOperator, fluid, "right", "mesh_displacement", "nodal_force"),
           MAKE(GfParticipant, GfParticipantCreateFromOperator, solid, "left", "nodal_force", "displacement"));
  OK(GfCouplerSetStepSize(coupler, step));
  return coupler;
}

// The root of the summed squares at five times.
static double Error(GfCoupler coupler, double end_time)
{
  double start, error = 0;
  OK(GfCouplerGetProgress(coupler, &start, NULL, NULL));
  for (int n = 1; n <= 5; n++) {
    const double time = start + (end_time - start) * n / 5;
    OK(GfCouplerAdvance(coupler, time));
    error = hypot(error, Probe(StateOf(coupler, 1), 0, 1, 0.2) - G(time));
  }
  return error;
}

TEST(SecondOrderAtEveryDensityRatioAndStep)
{
  for (int n = 0; n < 3; n++) {
    const double density = (double[]){100, 1, 0.1}[n];
    NEAR(ORDER(Error(Piston(density, 0.02), 0.6), Error(Piston(density, 0.01), 0.6)), 2, 0.25);
    if (ranks == 1) NEAR(ORDER(Error(Piston(density, 2e-4), 0.02), Error(Piston(density, 1e-4), 0.02)), 2, 0.25);
  }
}

static double Force(GfCoupler coupler)
{
  const double *load;
  double force = 0;
  int64_t count;
  OK(GfCouplerGetInterface(coupler, 1, &count, NULL, NULL, &load));
  for (int64_t n = 0; n < count; n++) force += load[2 * n];
  return force;
}

TEST(VeryShortStepsLeaveNoTrace)
{
  for (int n = 0; n < (IS_BRIEF ? 1 : 4); n++) {
    const double span = (double[]){1e-10, 1e-6, 1e-4, 8e-4}[n];
    GfCoupler coupler = Piston(1, 0.01);
    for (int stop = 0; stop < 4; stop++) {
      const double time = 0.3 + stop * span;
      OK(GfCouplerAdvance(coupler, time));
      CLOSE(Force(coupler), 15 * G(time), 0.1);
      // The fluid's acceleration lags by a step, and the third derivative of G is 3.2.
      NEAR(Probe(Variable(StateOf(coupler, 0), "pressure"), 0, 1, 0.2), 30 * G(time), 2 * 0.01 * 3.2);
    }
    OK(GfCouplerAdvance(coupler, 0.6));
    CLOSE(Probe(StateOf(coupler, 1), 0, 1, 0.2), G(0.6), 1e-2);
  }
}

// With quasi-Newton both sides take substeps.
static GfCoupler Variant(GfCoupling scheme, double step)
{
  GfCoupler coupler = Piston(100, step);
  OK(GfCouplerSetScheme(coupler, scheme) || GfCouplerSetRelaxation(coupler, 0.9) || GfCouplerSetReuse(coupler, 3) ||
     GfCouplerSetTolerance(coupler, 1e-5));
  for (int side = 0; side < 2; side++) OK(GfParticipantSetSubsteps(Side(coupler, side), scheme ? 1 : 2 + side));
  return coupler;
}

TEST(SchemesAndSubstepsConvergeAndConserve)
{
  for (GfCoupling scheme = GF_COUPLING_QUASI_NEWTON; scheme <= GF_COUPLING_STAGGERED; scheme++) {
    GfCoupler coupler = Variant(scheme, 0.005);
    double sums[2][2] = {0};
    NEAR(ORDER(Error(Variant(scheme, 0.01), 0.6), Error(coupler, 0.6)), 2, 0.25);
    for (int side = 0; side < 2; side++) {
      const double *motion, *load;
      int64_t count;
      OK(GfCouplerGetInterface(coupler, side, &count, NULL, &motion, &load));
      for (int64_t n = 0; n < 2 * count; n++) {
        sums[side][0] += n % 2 ? 0 : load[n];
        sums[side][1] += motion[n] * load[n];
      }
    }
    CLOSE(sums[0][0], sums[1][0], 1e-13);
    CLOSE(sums[0][1], sums[1][1], scheme == GF_COUPLING_STAGGERED ? 1e-2 : 1e-7);
  }
}

TEST(SubstepsOfALightSolidAreStable)
{
  for (int n = 0; n < 3; n++) {
    GfCoupler coupler = Piston((double[]){0.1, 1, 0.01}[n], 0.01);
    OK(GfParticipantSetSubsteps(Side(coupler, 1), 2 + n % 2));
    OK(GfCouplerAdvance(coupler, 0.3) || GfCouplerAdvance(coupler, 0.3001) || GfCouplerAdvance(coupler, 0.9));
    CLOSE(Probe(StateOf(coupler, 1), 0, 1, 0.2), G(0.9), 1e-2);
  }
}

static GfErrorCode Count(GfCoupler coupler, void *user)
{
  ++*(int64_t *)user;
  return GF_SUCCESS;
}

TEST(RestartContinuesAsIfNeverStopped)
{
  GfCoupler whole = Piston(1, 0.02), resumed = Piston(1, 0.02);
  int64_t seen = 0, steps;
  // Parallel factors differ by round-off from run to run, and then the coupling's tolerance is all that binds.
  if (ranks > 1) OK(GfCouplerSetTolerance(whole, 1e-7) || GfCouplerSetTolerance(resumed, 1e-7));
  OK(GfCouplerAdvance(whole, 0.2) || GfCouplerSaveCheckpoint(whole, Scratch("coupled.h5")) ||
     GfCouplerLoadCheckpoint(resumed, Scratch("coupled.h5")));
  OK(GfCouplerAddMonitor(resumed, Count, &seen));
  NEAR(Error(resumed, 0.4), Error(whole, 0.4), 1e-10);
  OK(GfCouplerGetProgress(resumed, NULL, &steps, NULL));
  assert_true(seen == 10 && steps == 20);
  FAILS(GF_ERROR_FILE, "another model",
        GfIntegratorLoadCheckpoint(IntegratorOf(whole, 1), Scratch("coupled.h5"), StateOf(whole, 1)));
}

TEST(FailuresSayWhereAndKeepTheLastGoodState)
{
  GfCoupler light = Piston(0.1, 0.01), crushed = Piston(1, 0.05);
  GfOutput output = MAKE(GfOutput, GfOutputCreate, context, Scratch("failed"), GF_OUTPUT_REPLACE);
  double time;
  OK(GfCouplerSetScheme(light, GF_COUPLING_RELAXATION) || GfCouplerSetRelaxation(light, 1));
  FAILS(GF_ERROR_NOT_CONVERGED, "diverges at t = 0.01, most at (1, ", GfCouplerAdvance(light, 1));
  OK(GfCouplerSetRelaxation(light, 1e-4) || GfCouplerSetIterationLimit(light, 3));
  FAILS(GF_ERROR_NOT_CONVERGED, "in 3 iterations", GfCouplerAdvance(light, 1));
  OK(GfOperatorSetBoundaryValues(OperatorOf(crushed, 0), "left", "traction", (double[]){-40, 0}));
  FAILS(GF_ERROR_MODEL, "inverted cell", GfCouplerAdvance(crushed, 2));
  OK(GfCouplerGetProgress(crushed, &time, NULL, NULL) || GfCouplerWrite(crushed, output));
  for (int side = 0; side < 2; side++) NEAR(GET(double, GfFieldGetTime, StateOf(crushed, side)), time, 0);
  BETWEEN(Probe(StateOf(crushed, 1), 0, 1, 0.2), -1, -0.3);
}

// The caller's side is a rigid wall, or a spring at each of two points.
typedef struct {
  double compliance, load[4], motion[4], saved[4];
} Springs;

static GfErrorCode Take(const double input[], void *user)
{
  return !memcpy(((Springs *)user)->load, input, 4 * sizeof(double));
}
static GfErrorCode Give(double output[], void *user)
{
  return !memcpy(output, ((Springs *)user)->motion, 4 * sizeof(double));
}
static GfErrorCode Save(void *user)
{
  return Give(((Springs *)user)->saved, user);
}
static GfErrorCode Restore(void *user)
{
  return !memcpy(((Springs *)user)->motion, ((Springs *)user)->saved, 4 * sizeof(double));
}
static GfErrorCode Yield(double start, double end, void *user)
{
  Springs *springs = user;
  for (int n = 0; n < 4; n += 2) springs->motion[n] = springs->compliance * springs->load[n];
  return GF_SUCCESS;
}

TEST(CallersOwnCodeAtRestRigidAndSteady)
{
  Springs springs = {0};
  GfParticipant fluid = Side(Piston(1, 1), 0), own = MAKE(GfParticipant, GfParticipantCreate, context, "springs", 2,
                                                          (double[]){1, 0, 1, 0.5}, 2, Take, Yield, Give, &springs);
  OK(GfParticipantSetSegments(own, 1, (int64_t[]){0, 1}));
  GfCoupler coupler = MAKE(GfCoupler, GfCouplerCreate, fluid, own);
  OK(GfCouplerSetStepSize(coupler, 0.1));
  FAILS(GF_ERROR_UNSUPPORTED, "cannot go back", GfCouplerAdvance(coupler, 0.1));
  OK(GfParticipantSetRollback(own, Save, Restore) || GfParticipantSetStorage(own, 4, springs.load));
  for (int pressure = 0; pressure < 2; pressure++) {
    OK(GfOperatorSetBoundaryValues(OperatorOf(coupler, 0), "left", "traction", (double[]){8.0 * pressure, 0}) ||
       GfCouplerAdvance(coupler, 0.2 + 0.2 * pressure));
    NEAR(springs.load[0], 2 * pressure, 1e-7);
  }
  springs.compliance = 0.05;
  OK(GfSolverSetTolerance(GET(GfSolver, GfParticipantGetSolver, fluid), 1e-9) || GfCouplerSolve(coupler));
  CLOSE(Probe(Variable(StateOf(coupler, 0), "mesh_displacement"), 0, 1, 0.3), 0.1, 1e-6);
}

// These springs cannot take a long step between the times 0.2 and 0.3.
static GfErrorCode YieldOrBalk(double start, double end, void *user)
{
  return start > 0.199 && start < 0.299 && end - start > 0.03 ? GF_ERROR_NOT_CONVERGED : Yield(start, end, user);
}

static GfCoupler Balking(Springs *springs)
{
  GfParticipant own = MAKE(GfParticipant, GfParticipantCreate, context, "springs", 2, (double[]){1, 0, 1, 0.5}, 2, Take,
                           YieldOrBalk, Give, springs);
  OK(GfParticipantSetSegments(own, 1, (int64_t[]){0, 1}) || GfParticipantSetStorage(own, 4, springs->motion));
  GfCoupler coupler = MAKE(GfCoupler, GfCouplerCreate, Side(Piston(1, 1), 0), own);
  OK(GfCouplerSetStepSize(coupler, 0.1));
  return coupler;
}

static int64_t StepsTo(GfCoupler coupler, double time)
{
  int64_t before, after;
  OK(GfCouplerGetProgress(coupler, NULL, &before, NULL) || GfCouplerAdvance(coupler, time) ||
     GfCouplerGetProgress(coupler, NULL, &after, NULL));
  return after - before;
}

TEST(AFailedStepIsHalvedAndGrowsBack)
{
  Springs springs[2] = {{0.01}, {0.01}};
  GfCoupler whole = Balking(&springs[0]), resumed = Balking(&springs[1]);
  assert_int_equal(StepsTo(whole, 0.2), 2);
  assert_int_equal(StepsTo(whole, 0.25), 2);
  OK(GfCouplerSaveCheckpoint(whole, Scratch("halved.h5")) || GfCouplerLoadCheckpoint(resumed, Scratch("halved.h5")));
  for (int n = 0; n < 2; n++) {
    assert_int_equal(StepsTo(n ? resumed : whole, 0.5), 2 + 4);
    assert_int_equal(StepsTo(n ? resumed : whole, 0.7), 2);
  }
}

POINT_FUNCTION(Press, 2, 1, values[0] = 5 * (1 - cos(M_PI * time)))
POINT_FUNCTION(Feed, 2, 2, values[0] = 0.005 * M_PI * sin(M_PI * time), values[1] = 0)

static double Pressure(GfCoupler coupler)
{
  return Probe(Variable(StateOf(coupler, 0), "pressure"), 0, 0.5, 0.25);
}

// The bar closes the column. It is pressed from outside and cannot move, or it is fixed there and yields to an inflow.
TEST(TheSolidSetsAnEnclosedFluidsPressure)
{
  for (int is_fed = 0; is_fed < 2; is_fed++) {
    GfCoupler coupler = Piston(1, 0.05);
    GfOperator fluid = OperatorOf(coupler, 0), solid = SET(OperatorOf(coupler, 1), {"young", 2000}, {"poisson", 0});
    solid_density = 0;
    OK(is_fed ? GfOperatorSetBoundaryFunction(fluid, "left", "velocity", Feed, NULL)
              : GfOperatorSetBoundaryValue(fluid, "left", "wall", 0) ||
                    GfOperatorSetBoundaryFunction(solid, "right", "pressure", Press, NULL));
    for (int n = 0; n < 3; n++) {
      const double time = (double[]){0.5, 0.5001, 1}[n], share = (1 - cos(M_PI * time)) / 2;
      OK(GfCouplerAdvance(coupler, time));
      CLOSE(Pressure(coupler), (is_fed ? 20 : 10) * share, 2e-2);
      NEAR(Probe(StateOf(coupler, 1), 0, 1, 0.2), is_fed * 0.01 * share,
           is_fed ? 2e-4 : 1e-4 * 0.005); // the tolerance, of its shortening
    }
  }
}

// The bar is fixed, and pushed towards the column, which keeps its volume: so the pressure bears half of the push.
TEST(ItDoesSoInASteadyStateToo)
{
  GfCoupler coupler = Piston(1, 1);
  OK(GfOperatorSetBoundaryValue(OperatorOf(coupler, 0), "left", "wall", 0) ||
     GfOperatorSetCoefficientValues(OperatorOf(coupler, 1), NULL, "force", (double[]){-3, 0}) ||
     GfCouplerSolve(coupler));
  CLOSE(Pressure(coupler), 1.5, 1e-6);
}

// Nothing that a rigid wall does can make room.
TEST(AnInflowIntoARigidVesselIsRefused)
{
  Springs rigid = {0};
  GfCoupler coupler = Balking(&rigid);
  OK(GfOperatorSetBoundaryValue(OperatorOf(coupler, 0), "left", "wall", 0) || GfCouplerAdvance(coupler, 0.1));
  NEAR(Pressure(coupler), 0, 0);
  coupler = Balking(&rigid);
  OK(GfOperatorSetBoundaryFunction(OperatorOf(coupler, 0), "left", "velocity", Feed, NULL));
  FAILS(GF_ERROR_MODEL, "net inflow", GfCouplerAdvance(coupler, 0.1));
}

POINT_FUNCTION(Parabola, 2, 2, values[0] = 4 * x[1] * (1 - x[1]), values[1] = 0)

// A cell of the flap that folded at the start would stay so, and the tip would settle at half its deflection.
TEST(AFlapSettlesAfterAnImpulsiveStart)
{
  double tips[2];
  for (int is_steady = 0; is_steady < 2; is_steady++) {
    GfCoupler coupler =
        MAKE(GfCoupler, GfCouplerCreateFluidStructure, Gmsh(TEST_FOLDER "/coupler/flap.msh"), "fluid", "solid");
    GfOperator fluid = SET(OperatorOf(coupler, 0), {"viscosity", 0.02}),
               solid = SET(OperatorOf(coupler, 1), {"young", 2e4});
    OK(GfOperatorSetBoundaryFunction(fluid, "inlet", "velocity", Parabola, NULL) ||
       GfOperatorSetBoundaryValue(fluid, "outlet", "outlet", 0));
    OK(GfOperatorSetBoundaryValue(solid, "root", "displacement", 0) || GfCouplerSetStepSize(coupler, 0.02));
    OK(is_steady ? GfCouplerSolve(coupler) : GfCouplerAdvance(coupler, 2));
    tips[is_steady] = Probe(StateOf(coupler, 1), 0, 1, 0.5);
  }
  CLOSE(tips[0], tips[1], 3e-2);
}

TEST(SteadyTurekHronStaysWhenStepped)
{
  GfCoupler coupler = TurekHron(EXAMPLE_MESH("turek_hron"), (double[]){0.2, 0}, 1e3, 5e5);
  OK(GfCouplerSolve(coupler));
  CLOSE(Probe(StateOf(coupler, 1), 0, 0.6, 0.2), 0.022705e-3, 1e-2);
  CLOSE(Probe(StateOf(coupler, 1), 1, 0.6, 0.2), 0.82088e-3, 1e-2);
  CLOSE(Diagnostic(OperatorOf(coupler, 0), StateOf(coupler, 0), "body", "force_x"), 14.2943, 1e-2);
  CLOSE(Diagnostic(OperatorOf(coupler, 0), StateOf(coupler, 0), "body", "force_y"), 0.76375, 1e-2);
  const double steady[] = {Probe(StateOf(coupler, 1), 0, 0.6, 0.2), Probe(StateOf(coupler, 1), 1, 0.6, 0.2)};
  OK(GfCouplerSetStepSize(coupler, 0.01) || GfCouplerAdvance(coupler, 0.03));
  for (int axis = 0; axis < 2; axis++) CLOSE(Probe(StateOf(coupler, 1), axis, 0.6, 0.2), steady[axis], 1e-5);
}

MAIN(UP_TO(2, SecondOrderAtEveryDensityRatioAndStep), UP_TO(1, SchemesAndSubstepsConvergeAndConserve),
     UP_TO(2, VeryShortStepsLeaveNoTrace), UP_TO(1, SubstepsOfALightSolidAreStable),
     T(RestartContinuesAsIfNeverStopped), T(FailuresSayWhereAndKeepTheLastGoodState),
     T(CallersOwnCodeAtRestRigidAndSteady), T(AFailedStepIsHalvedAndGrowsBack),
     UP_TO(2, TheSolidSetsAnEnclosedFluidsPressure), T(ItDoesSoInASteadyStateToo), T(AnInflowIntoARigidVesselIsRefused),
     UP_TO(1, AFlapSettlesAfterAnImpulsiveStart), UP_TO(2, SteadyTurekHronStaysWhenStepped))
