// Steady flow past a cylinder in a square channel: case 3D-1Z of Schäfer and Turek (1996).
#include "example.h"

static const double HEIGHT = 0.41, DIAMETER = 0.1;

static GfErrorCode Paraboloid(GfPoints points, int64_t count, const double x[], double v[], void *peak)
{
  for (int64_t n = 0; n < count; n++) {
    const double y = x[3 * n + 1] / HEIGHT, z = x[3 * n + 2] / HEIGHT;
    v[3 * n] = 16 * *(double *)peak * y * (1 - y) * z * (1 - z);
    v[3 * n + 1] = v[3 * n + 2] = 0;
  }
  return GF_SUCCESS;
}

int main(int argc, char **argv)
{
  double inflow = 0.45, force, pressures[2];
  const char *mesh = MESH_FOLDER "/cylinder_3d.msh", *path = NULL;
  GfContext context =
      Begin(argc, argv, "The drag and lift coefficients of a cylinder in 3D, and the pressure drop across it.",
            (Option[]){{"-inflow", "peak speed at the inlet", &inflow},
                       {"-mesh", "a Gmsh file like cylinder_3d.geo", .text = &mesh},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (inflow <= 0) Fail("-inflow is %g; it must be positive", inflow);
  GfDiscretization elements = ReadElements(context, mesh);
  GfOperator flow;
  Check(GfOperatorCreateNavierStokes(elements, &flow));
  Check(GfOperatorSetParameter(flow, "viscosity", 1e-3));
  Check(GfOperatorSetBoundaryFunction(flow, "inlet", "velocity", Paraboloid, &inflow));
  Check(GfOperatorSetBoundaryValue(flow, "outlet", "outlet", 0));

  GfField state, pressure;
  GfSolver solver;
  Check(GfOperatorCreateState(flow, &state));
  Check(GfSolverCreate(flow, &solver));
  Check(GfSolverSolve(solver, state));
  WriteOnce(context, path, state);
  const double mean_speed = 4 * inflow / 9;
  for (int a = 0; a < 2; a++) {
    Check(GfOperatorGetDiagnostic(flow, state, "cylinder", a ? "force_y" : "force_x", &force));
    Report(a ? "lift" : "drag", 2 * force / (mean_speed * mean_speed * DIAMETER * HEIGHT));
  }
  Check(GfFieldGetVariable(state, "pressure", &pressure));
  Check(GfFieldProbe(pressure, 2, (double[]){0.45, 0.2, HEIGHT / 2, 0.55, 0.2, HEIGHT / 2}, pressures));
  Report("pressure_drop", pressures[0] - pressures[1]);

  Check(GfSolverDestroy(&solver));
  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&flow));
  Check(GfDiscretizationDestroy(&elements));
  return End(&context);
}
