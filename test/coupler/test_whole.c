// Fluid and structure as one operator: its Jacobian, its steady state, its steps and its modes.
#include "coupling.h"

POINT_FUNCTION(Parabola, 2, 2, values[0] = 4 * x[1] * (1 - x[1]) * *(double *)user, values[1] = 0)

static GfCoupler Flap(double *speed)
{
  GfCoupler coupler =
      MAKE(GfCoupler, GfCouplerCreateFluidStructure, Gmsh(TEST_FOLDER "/coupler/flap.msh"), "fluid", "solid");
  GfOperator fluid = SET(OperatorOf(coupler, 0), {"viscosity", 0.05}),
             solid = SET(OperatorOf(coupler, 1), {"young", 5e3}, {"density", 5});
  OK(GfOperatorSetBoundaryFunction(fluid, "inlet", "velocity", Parabola, speed) ||
     GfOperatorSetBoundaryValue(fluid, "outlet", "outlet", 0) ||
     GfOperatorSetBoundaryValue(solid, "root", "displacement", 0));
  return coupler;
}

static double Tip(GfField state)
{
  return Probe(Variable(state, "displacement"), 0, 1, 0.5);
}

TEST(NewtonFindsTheCouplersSteadyState)
{
  GfCoupler coupler = Flap(&(double){1});
  GfOperator whole = Whole(coupler);
  GfField state = Steady(whole);
  OK(GfCouplerSolve(coupler));
  CLOSE(Tip(state), Tip(StateOf(coupler, 1)), 1e-5);
  CLOSE(Diagnostic(whole, state, "interface", "force_x"),
        Diagnostic(OperatorOf(coupler, 0), StateOf(coupler, 0), "interface", "force_x"), 1e-5);
  CheckJacobian(whole, state);
  GfField load = Shake(Copy(state)), solution = Copy(state), back = Copy(state);
  OK(GfOperatorSolveJacobian(whole, state, (double[]){1, 3, 9}, 1, load, solution) ||
     GfOperatorApplyJacobian(whole, state, (double[]){1, 3, 9}, 1, solution, back));
  NEAR(Largest(Difference(back, load)), 0, 1e-6);
}

POINT_FUNCTION(Dialled, 2, 2, values[0] = 4 * x[1] * (1 - x[1]) * GET(double, GfOperatorGetParameter, user, "speed"),
               values[1] = 0)

TEST(AJoinedParameterSetsTheInflow)
{
  GfCoupler coupler = Flap(NULL);
  GfOperator knob = MAKE(GfOperator, GfOperatorCreate, context, "knob", NULL);
  OK(GfOperatorAddParameter(knob, "speed", 1) ||
     GfOperatorSetBoundaryFunction(OperatorOf(coupler, 0), "inlet", "velocity", Dialled, knob));
  GfOperator joined = MAKE(GfOperator, GfOperatorJoin, 2, (GfOperator[]){Whole(coupler), knob});
  CLOSE(Tip(Steady(SET(joined, {"speed", 0.5}))), Tip(Steady(Whole(Flap(&(double){0.5})))), 1e-7);
}

POINT_FUNCTION(Gust, 2, 2, values[0] = 4 * x[1] * (1 - x[1]) * (1 + 0.2 * pow(sin(5 * time), 4)), values[1] = 0)

TEST(StepsAgreeWithTheCouplers)
{
  double tips[3];
  GfCoupler coupler = Flap(&(double){1});
  OK(GfOperatorSetBoundaryFunction(OperatorOf(coupler, 0), "inlet", "velocity", Gust, NULL));
  GfOperator whole = Whole(coupler);
  GfField start = Steady(whole);
  for (int n = 0; n < 3; n++) tips[n] = Tip(Stepped(Integrator(whole), Copy(start), 0.04 / (1 << n), 0.4));
  BETWEEN(ORDER(tips[0] - tips[1], tips[1] - tips[2]), 1.6, 2.4);
  OK(GfCouplerImportState(coupler, start) || GfCouplerSetStepSize(coupler, 0.01) || GfCouplerAdvance(coupler, 0.4));
  CLOSE(Tip(StateOf(coupler, 1)) - Tip(start), tips[2] - Tip(start), 1e-2);
}

TEST(ChosenStepsStartImpulsivelyAndRestart)
{
  GfOperator whole = Whole(Flap(&(double){1}));
  GfIntegrator first = Integrator(whole), second = Integrator(whole);
  GfField state = State(whole), resumed = State(whole);
  OK(GfIntegratorSetTolerance(first, 1e-2) || GfIntegratorSetTolerance(second, 1e-2));
  OK(GfIntegratorAdvance(first, state, 2e-4) || GfIntegratorSaveCheckpoint(first, state, Scratch("whole.h5")) ||
     GfIntegratorLoadCheckpoint(second, Scratch("whole.h5"), resumed));
  OK(GfIntegratorAdvance(first, state, 4e-4) || GfIntegratorAdvance(second, resumed, 4e-4));
  CLOSE(Tip(resumed), Tip(state), 1e-6);
  GfSensitivity sensitivity = MAKE(GfSensitivity, GfSensitivityCreate, whole);
  OK(GfSensitivitySetDiagnostic(sensitivity, "interface", "force_x"));
  FAILS(GF_ERROR_UNSUPPORTED, "second order", GfSensitivitySolveThroughTime(sensitivity, second, resumed, 1e-3));
  CLOSE(Tip(state), Tip(Stepped(Integrator(whole), State(whole), 1e-5, 4e-4)), 3e-2);
}

static GfErrorCode Springs(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  const double *displacement;
  const GfErrorCode code = GfPointsGetValues(points, "displacement", &displacement);
  for (int64_t n = 0; n < 2 * count && !code; n++) values[n] = -10 / PI * displacement[n];
  return code;
}

// A stiff disc on springs of stiffness 10, in a still fluid that a circle of twice its radius encloses.
static GfCoupler Cylinders(double mass, double viscosity)
{
  GfCoupler coupler = MAKE(GfCoupler, GfCouplerCreateFluidStructure, Gmsh(BUILD_FOLDER "/test/coupler/cylinders.msh"),
                           "fluid", "solid");
  SET(OperatorOf(coupler, 0), {"viscosity", viscosity});
  OK(GfOperatorSetCoefficientFunction(SET(OperatorOf(coupler, 1), {"young", 1e6}, {"density", mass / PI}), NULL,
                                      "force", Springs, NULL));
  return coupler;
}

// The roots of (M + pi H(s)) s^2 + 10 = 0, with the H of Chen, Wambsganss and Jendrzejczyk (1976).
TEST(ACylinderOnSpringsHasItsAddedMassAndDamping)
{
  static const double cases[][5] = {{0.1 * PI, 0.1, -0.78249992, 0.71634819, 5e-4},
                                    {2 * PI, 0.01, -0.08233720, 0.85887327, 5e-3}};
  for (int c = 0; c < (ranks == 1 ? 2 : 1); c++) {
    const double *known = cases[c], size = hypot(known[2], known[3]);
    double s[2];
    GfOperator whole = Whole(Cylinders(known[0], known[1]));
    GfEigen eigen = MAKE(GfEigen, GfEigenCreate, whole);
    OK(GfEigenSetTarget(eigen, 0.9 * known[2], known[3]) || GfEigenSolve(eigen, NULL) ||
       GfEigenGetEigenvalue(eigen, 0, s));
    NEAR(hypot(s[0] - known[2], s[1] - known[3]) / size, 0, known[4]);
    FAILS(GF_ERROR_UNSUPPORTED, "enclosed", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, whole), State(whole)));
  }
}

POINT_FUNCTION(Swell, 2, 2, values[0] = 1e3 * x[0] * fmin(1, time), values[1] = 1e3 * x[1] * fmin(1, time))

// The disc would swell, but the fluid has no room to give. A force a r then meets the pressure a/4 at its rim.
TEST(AnEnclosedFluidsPressureIsSetByTheSolid)
{
  GfCoupler coupler = Cylinders(PI, 1);
  GfOperator whole = Whole(coupler);
  OK(GfOperatorSetCoefficientFunction(OperatorOf(coupler, 1), NULL, "force", Swell, NULL) ||
     GfOperatorSetChoice(OperatorOf(coupler, 1), "law", "hooke"));
  CLOSE(Probe(Variable(Stepped(Integrator(whole), State(whole), 0.25, 1), "pressure"), 0, 1.5, 0), 250, 1e-3);
}

MAIN(T(NewtonFindsTheCouplersSteadyState), UP_TO(2, AJoinedParameterSetsTheInflow), LONG(StepsAgreeWithTheCouplers),
     UP_TO(1, ChosenStepsStartImpulsivelyAndRestart), UP_TO(2, ACylinderOnSpringsHasItsAddedMassAndDamping),
     UP_TO(2, AnEnclosedFluidsPressureIsSetByTheSolid))
