// The longer benchmarks of the fluid and of the solid alone.
#include "elements.h"

enum { MOST_STEPS = 4000 };
static double history[2][MOST_STEPS];

TEST(OnsetOfShedding)
{
  GfOperator op = SET(Fluid(Elements(Gmsh(BUILD_FOLDER "/test/data/wake.msh"), 2)), {"density", 40});
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  OK(GfOperatorSetBoundaryValues(op, "inlet", "velocity", (double[]){1, 0}) ||
     GfOperatorSetBoundaryValue(op, "outlet", "outlet", 0));
  CLOSE(GET(double, GfEigenFindCritical, eigen, Steady(op), "density", 42, 52), 46.75, 2e-2);
  CLOSE(Frequency(eigen, 0), 0.117, 2e-2);
}

// Long steps on a coarse mesh reach the limit cycle first.
TEST(UnsteadyCylinder)
{
  const double step = 2e-3;
  double inflow[] = {1, 0};
  GfOperator coarse = Channel(Fluid(Elements(EXAMPLE_MESH("cylinder"), 2)), 1, inflow),
             op = Channel(Fluid(Elements(Gmsh(BUILD_FOLDER "/test/bench/fine_cylinder.msh"), 2)), 1, inflow);
  GfIntegrator first = Integrator(coarse), integrator = Integrator(op);
  GfField state = State(op);
  OK(GfIntegratorSetSolverTolerance(first, 1e-4) || GfIntegratorSetSolverTolerance(integrator, 1e-5));
  OK(GfFieldInterpolate(Stepped(first, State(coarse), 1e-2, 5), state));
  for (int n = 0; n < 1200; n++) {
    Stepped(integrator, state, step, 5 + (n + 1) * step);
    for (int a = 0; a < 2; a++)
      history[a][n] = 20 * GET(double, GfIntegratorGetDiagnostic, integrator, "cylinder", a ? "force_y" : "force_x");
  }
  const Cycle drag = LastCycle(1200, step, history[1], history[0]),
              lift = LastCycle(1200, step, history[1], history[1]);
  CLOSE(drag.mean + drag.amplitude, 3.227, 1e-2);
  CLOSE(lift.mean + lift.amplitude, 0.987, 1e-2);
  CLOSE(1 / lift.frequency, 0.3313, 1e-2);
}

TEST(RigidFlag)
{
  GfOperator op = Channel(Fluid(Elements(MAKE(GfGrid, GfGridCreateRegion, EXAMPLE_MESH("turek_hron"), "fluid"), 2)),
                          1e3, (double[]){1, 0});
  GfField state = Steady(op);
  CLOSE(Diagnostic(op, state, "body", "force_x"), 136.7, 1e-2);
  CLOSE(Diagnostic(op, state, "body", "force_y"), 10.53, 1e-2);
}

TEST(SwingingFlag)
{
  GfOperator op =
      Flag(Solid(Elements(MAKE(GfGrid, GfGridCreateRegion, EXAMPLE_MESH("turek_hron"), "solid"), 2)), 1e3, 5e5);
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op);
  OK(GfOperatorSetCoefficientValues(op, NULL, "gravity", (double[]){0, -2}));
  for (int n = 0; n < 2000; n++) history[0][n] = Probe(Stepped(integrator, state, 5e-3, (n + 1) * 5e-3), 1, 0.6, 0.2);
  const Cycle tip = LastCycle(2000, 5e-3, history[0], history[0]);
  CLOSE(tip.mean, -63.6e-3, 1e-2);
  CLOSE(tip.amplitude, 65.2e-3, 1e-2);
  CLOSE(tip.frequency, 1.0995, 1e-2);
}

POINT_FUNCTION(Strike, 2, 2, values[0] = values[1] = time < 2e-3 ? -pow(sin(PI * time / 2e-3), 2) : 0)

TEST(StruckFoldRingsAtItsModes)
{
  const char *layers[] = {"skin", "cover", "ligament", "muscle"};
  GfOperator op = SET(Solid(Elements(MAKE(GfGrid, GfGridCreateRegion, EXAMPLE_MESH("vocal_fold"), "solid"), 2)),
                      {"density", 1040}, {"poisson", 0.4});
  for (int n = 0; n < 4; n++)
    OK(GfOperatorSetCoefficientValues(op, layers[n], "young", (double[]){1e5, 1e3, 1.2e4, 8e3} + n));
  OK(GfOperatorSetCoefficientValues(op, "cover", "poisson", (double[]){0.495}) ||
     GfOperatorSetBoundaryValue(op, "base", "displacement", 0));
  OK(GfOperatorSetBoundaryFunction(op, "interface", "traction", Strike, NULL));
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op);
  double peaks[3];
  for (int n = 0; n < MOST_STEPS; n++)
    history[0][n] = Probe(Stepped(integrator, state, 1e-4, (n + 1) * 1e-4), 0, 3e-3, 5e-3);
  assert_int_equal(GET(int64_t, GfFindSpectrumPeaks, MOST_STEPS, history[0], 1e-4, 1e-3, 3, peaks, NULL), 3);
  for (int n = 0; n < 3; n++) CLOSE(peaks[n], Frequency(Vibrations(op, 3), n), 3e-3);
}

MAIN(T(OnsetOfShedding), T(RigidFlag), T(SwingingFlag), T(StruckFoldRingsAtItsModes), T(UnsteadyCylinder))
