// Heat on finite elements, alone and joined to a flow.
#include "elements.h"

static GfOperator Heat(GfDiscretization elements)
{
  return MAKE(GfOperator, GfOperatorCreateHeat, elements);
}

static GfOperator BetweenWalls(GfOperator op, const char *hot, const char *cold)
{
  OK(GfOperatorSetBoundaryValue(op, hot, "temperature", 1) || GfOperatorSetBoundaryValue(op, cold, "temperature", 0));
  return op;
}

POINT_FUNCTION(Layer, 2, 1, values[0] = expm1(5 * (x[0] - 1)) / expm1(-5))

TEST(DesignOrderWithAFlow)
{
  GfField exact = Sample(Elements(Triangles(101, 7, 1, 0.2), 2), GF_SCALAR, Layer, NULL), found = Copy(exact);
  for (int degree = 1; degree <= 2; degree++) {
    double errors[2];
    for (int level = 0; level < 2; level++) {
      GfOperator op = BetweenWalls(Heat(Elements(Triangles(10 << level, 2 << level, 1, 0.2), degree)), "left", "right");
      OK(GfOperatorSetCoefficientValues(SET(op, {"conductivity", 3}, {"heat_capacity", 6}), NULL, "velocity",
                                        (double[]){2.5, 0}));
      GfField state = Steady(op);
      OK(GfFieldInterpolate(state, found));
      errors[level] = Distance(found, exact);
      if (degree == 2) CLOSE(Diagnostic(op, state, "right", "heat_flow"), 0.2 * 15 / expm1(-5), 1e-3);
    }
    NEAR(ORDER(errors[0], errors[1]), degree + 1, 0.2);
  }
}

static GfErrorCode Warming(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  const double *temperature = GET(const double *, GfPointsGetValues, points, "temperature");
  for (int64_t n = 0; n < count; n++) values[n] = 1 + temperature[n] * temperature[n];
  return GF_SUCCESS;
}

// Kirchhoff's T + T^3/3 is linear.
TEST(ConductivityMayDependOnTheTemperature)
{
  GfOperator op = BetweenWalls(Heat(Elements(Tetrahedra(2, 1, 12, (double[]){0.3, 0.2, 2}), 2)), "bottom", "top");
  CLOSE(Diagnostic(op, Steady(op), "top", "nusselt"), 1, 1e-10);
  OK(GfOperatorSetCoefficientFunction(op, NULL, "conductivity", Warming, NULL));
  CLOSE(Diagnostic(op, Steady(op), "bottom", "heat_flow"), 0.06 * 4 / 3 / 2, 1e-5);
  OK(GfOperatorSetCoefficientValues(op, NULL, "velocity", (double[]){30, 10, -20}));
  CheckJacobian(op, Shake(State(op)));
}

POINT_FUNCTION(Rising, 2, 1, values[0] = time + x[0] * x[0] / 2)

TEST(AWallThatWarmsIsFollowedExactlyAndTheBudgetCloses)
{
  GfOperator op = Heat(Elements(Triangles(3, 2, 1, 1), 2));
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op);
  OK(GfOperatorSetBoundaryFunction(op, "left", "temperature", Rising, NULL) ||
     GfOperatorSetBoundaryValue(op, "right", "heat_flux", 1) || GfFieldSetFunction(state, Rising, NULL));
  Stepped(integrator, state, 0.1, 0.7);
  CLOSE(Probe(state, 0, 0.4, 0.3), 0.78, 1e-9);
  CLOSE(Diagnostic(op, state, NULL, "heat_content"), 0.7 + 1.0 / 6, 1e-9);
  CLOSE(GET(double, GfIntegratorGetDiagnostic, integrator, NULL, "heat_supplied"), 0.7, 1e-5);
  NEAR(GET(double, GfIntegratorGetDiagnostic, integrator, "left", "heat_flow"), 0, 1e-8);
}

static GfOperator Convection(GfDiscretization elements, double rayleigh, double prandtl)
{
  return SET(MAKE(GfOperator, GfOperatorJoin, 2, (GfOperator[]){Fluid(elements), Heat(elements)}),
             {"rayleigh", rayleigh}, {"density", 1 / prandtl});
}

// Between rigid walls the onset is at 1707.76, with the wavenumber 3.117 (Reid and Harris 1958, Phys. Fluids 1, 102).
TEST(OnsetOfConvectionInAPeriodicLayer)
{
  GfGrid box = Rectangle(12, 8, 2 * PI / 3.117, 1);
  OK(GfGridSetPeriodic(box, 0));
  GfOperator op =
      BetweenWalls(Convection(Elements(MAKE(GfGrid, GfGridCreateTriangulated, box), 2), 1500, 0.7), "bottom", "top");
  CLOSE(GET(double, GfEigenFindCritical, MAKE(GfEigen, GfEigenCreate, op), Steady(op), "rayleigh", 1500, 1900), 1707.76,
        3e-3);
}

// De Vahl Davis 1983, Int. J. Numer. Methods Fluids 3, 249, has 2.243; finer meshes converge to these.
TEST(HeatedCavity)
{
  GfOperator op = BetweenWalls(Convection(Elements(Triangles(16, 16, 1, 1), 2), 1e4, 0.71), "left", "right");
  GfField state = Steady(op);
  CLOSE(Diagnostic(op, state, "left", "heat_flow"), 2.244816, 1e-3);
  CLOSE(Diagnostic(op, state, NULL, "vrms"), 11.38599, 1e-3);
}

// In the instant when its walls are heated, the temperature exerts no force on any node.
TEST(ACavityWithASlidingTopStartsFromRest)
{
  GfOperator op = BetweenWalls(Convection(Elements(Triangles(9, 9, 1, 1), 2), 1, 7), "left", "right");
  OK(GfOperatorSetBoundaryValue(op, "top", "symmetry", 0));
  CLOSE(Diagnostic(op, Steady(op), "left", "heat_flow"), 1, 1e-5);
}

MAIN(UP_TO(2, ACavityWithASlidingTopStartsFromRest), T(DesignOrderWithAFlow), T(ConductivityMayDependOnTheTemperature),
     T(AWallThatWarmsIsFollowedExactlyAndTheBudgetCloses), UP_TO(2, OnsetOfConvectionInAPeriodicLayer),
     UP_TO(2, HeatedCavity))
