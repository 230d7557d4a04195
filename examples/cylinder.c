// Flow past a cylinder in a channel, after Schäfer and Turek (1996).
#include "example.h"

static double inflow = 0.3;

static GfErrorCode Parabola(GfPoints points, int64_t count, const double x[], double v[], void *user)
{
  for (int64_t n = 0; n < count; n++) {
    v[2 * n] = 4 * inflow * x[2 * n + 1] * (0.41 - x[2 * n + 1]) / (0.41 * 0.41);
    v[2 * n + 1] = 0;
  }
  return GF_SUCCESS;
}

int main(int argc, char **argv)
{
  double end_time = NAN, forces[2], pressures[2];
  const char *mesh = MESH_FOLDER "/cylinder.msh", *path = NULL;
  GfContext context =
      Begin(argc, argv, "The drag and lift coefficients of a cylinder, and the pressure drop across it.",
            (Option[]){{"-inflow", "peak speed at the inlet", &inflow},
                       {"-end_time", "step from rest to this time, rather than solve for the steady flow", &end_time},
                       {"-mesh", "a Gmsh file like cylinder.geo", .text = &mesh},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (inflow <= 0) Fail("-inflow is %g; it must be positive", inflow);
  if (end_time < 0) Fail("-end_time is %g; it must not be negative", end_time);
  GfDiscretization elements = ReadElements(context, mesh);
  GfOperator flow;
  Check(GfOperatorCreateNavierStokes(elements, &flow));
  Check(GfOperatorSetParameter(flow, "viscosity", 1e-3));
  Check(GfOperatorSetBoundaryFunction(flow, "inlet", "velocity", Parabola, NULL));
  Check(GfOperatorSetBoundaryValue(flow, "outlet", "outlet", 0));

  GfField state, pressure;
  GfSolver solver = NULL;
  GfIntegrator integrator = NULL;
  GfOutput output = NULL;
  Check(GfOperatorCreateState(flow, &state));
  if (path) Check(GfOutputCreate(context, path, GF_OUTPUT_REPLACE, &output));
  if (isnan(end_time)) {
    Check(GfSolverCreate(flow, &solver));
    Check(GfSolverSolve(solver, state));
    if (output) Check(GfOutputWrite(output, state));
  } else {
    Check(GfIntegratorCreate(flow, &integrator));
    Check(GfIntegratorSetStepSize(integrator, fmin(0.005 / inflow, end_time / 50)));
    Check(GfIntegratorSetSolverTolerance(integrator, 1e-5));
    Check(GfIntegratorAddMonitor(integrator, ShowProgress, NULL));
    AdvanceAndWrite(integrator, state, end_time, output, 20);
  }
  for (int a = 0; a < 2; a++) {
    const char *name = a ? "force_y" : "force_x";
    Check(solver ? GfOperatorGetDiagnostic(flow, state, "cylinder", name, &forces[a])
                 : GfIntegratorGetDiagnostic(integrator, "cylinder", name, &forces[a]));
    Report(a ? "lift" : "drag", forces[a] / (0.05 * pow(2 * inflow / 3, 2)));
  }
  Check(GfFieldGetVariable(state, "pressure", &pressure));
  Check(GfFieldProbe(pressure, 2, (double[]){0.15, 0.2, 0.25, 0.2}, pressures));
  Report("pressure_drop", pressures[0] - pressures[1]);

  Check(GfOutputDestroy(&output));
  Check(GfIntegratorDestroy(&integrator));
  Check(GfSolverDestroy(&solver));
  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&flow));
  Check(GfDiscretizationDestroy(&elements));
  return End(&context);
}
