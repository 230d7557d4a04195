// Finite elements and coupling. Reading the mesh and setting up count.
#include "bench/bench.h"
#include "elements.h"

static GfOperator Cylinder(const char *path, double inflow[2])
{
  return Channel(Fluid(Elements(Gmsh(path), 2)), 1, inflow);
}
static int Unknowns(GfField state)
{
  return (int)GET(int64_t, GfFieldGetSize, state);
}

TEST(SteadyCylinder)
{
  double inflow[] = {0.2, 0};
  GfOperator op;
  GfField state;
  const double seconds = SECONDS(state = Steady(op = Cylinder(BUILD_FOLDER "/test/bench/finer_cylinder.msh", inflow)));
  printf("steady cylinder, %d unknowns: drag error %.1e in %.2f s\n", Unknowns(state),
         500 * Diagnostic(op, state, "cylinder", "force_x") / 5.57953523 - 1, seconds);
}

// Once vortices are shed, which a coarser mesh reaches sooner.
TEST(UnsteadyCylinder)
{
  double inflow[] = {1, 0};
  GfField state = NULL;
  for (int is_timed = 0; is_timed < 2; is_timed++) {
    GfOperator op = Cylinder(
        is_timed ? BUILD_FOLDER "/test/bench/fine_cylinder.msh" : BUILD_FOLDER "/examples/cylinder.msh", inflow);
    GfIntegrator integrator = Integrator(op);
    GfField coarse = state;
    state = State(op);
    OK(GfIntegratorSetSolverTolerance(integrator, is_timed ? 1e-4 : 1e-3) ||
       (coarse && GfFieldInterpolate(coarse, state)));
    Stepped(integrator, state, is_timed ? 5e-3 : 2e-2, is_timed ? 3.05 : 3);
    if (is_timed)
      printf("unsteady cylinder, %d unknowns: %.3f s a step\n", Unknowns(state),
             SECONDS(Stepped(integrator, state, 5e-3, 3.3)) / 50);
  }
}

TEST(BeamModes)
{
  GfOperator op;
  GfEigen eigen;
  const double seconds = SECONDS({
    GfGrid box = Rectangle(160, 32, 0.02, 0.002);
    OK(GfGridSetGrading(box, 0, 20) || GfGridSetGrading(box, 1, 20));
    op = SET(Solid(Elements(MAKE(GfGrid, GfGridCreateTriangulated, box), 2)), {"young", 1e4}, {"poisson", 0.4},
             {"density", 1100});
    OK(GfOperatorSetBoundaryValue(op, "left", "displacement", 0));
    eigen = Vibrations(op, 8);
  });
  printf("8 beam modes, %d unknowns: error %.0e in %.2f s\n", Unknowns(State(op)), Frequency(eigen, 0) / 2.6448 - 1,
         seconds);
}

TEST(SteadyFlag)
{
  printf("FSI1: %.2f s\n",
         SECONDS(OK(GfCouplerSolve(TurekHron(EXAMPLE_MESH("turek_hron"), (double[]){0.2, 0}, 1e3, 5e5)))));
}

// Longer steps reach the limit cycle first.
TEST(PeriodOfFSI3)
{
  double inflow[] = {2, 0.5};
  int64_t before, after;
  GfCoupler coupler = TurekHron(EXAMPLE_MESH("turek_hron_fine"), inflow, 1e3, 2e6);
  OK(GfCouplerSetStepSize(coupler, 8e-3) || GfCouplerAdvance(coupler, 2.4) || GfCouplerSetStepSize(coupler, 2.5e-3) ||
     GfCouplerAdvance(coupler, 2.45) || GfCouplerGetProgress(coupler, NULL, NULL, &before));
  const double seconds =
      SECONDS(OK(GfCouplerAdvance(coupler, 2.635) || GfCouplerGetProgress(coupler, NULL, NULL, &after)));
  printf("a period of FSI3: %.1f s, %.1f iterations a step\n", seconds, (double)(after - before) / 74);
}

MAIN(T(SteadyCylinder), T(UnsteadyCylinder), T(BeamModes), T(SteadyFlag), T(PeriodOfFSI3))
