// Convection in a square or a cube that is heated from one side, after de Vahl Davis (1983): a join of flow and heat.
#include "example.h"

int main(int argc, char **argv)
{
  double rayleigh = 1e4, prandtl = 0.71;
  int64_t cells[3] = {32, 32};
  const char *path = NULL;
  GfContext context =
      Begin(argc, argv, "The steady flow in a cavity with a hot wall and a cold one, and the heat that it carries.",
            (Option[]){{"-rayleigh", "Rayleigh number", &rayleigh},
                       {"-prandtl", "Prandtl number", &prandtl},
                       {"-cells", "NX,NY or NX,NY,NZ", .counts = cells, .least = 2, .most = 3},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (prandtl <= 0) Fail("-prandtl is %g; it must be positive", prandtl);
  GfDiscretization elements = BoxOfElements(context, cells, (double[]){1, 1, 1});
  GfOperator parts[2], cavity;
  Check(GfOperatorCreateNavierStokes(elements, &parts[0]));
  Check(GfOperatorCreateHeat(elements, &parts[1]));
  Check(GfOperatorJoin(2, parts, &cavity));
  Check(GfOperatorSetParameter(cavity, "density", 1 / prandtl));
  Check(GfOperatorSetParameter(cavity, "rayleigh", rayleigh));
  Check(GfOperatorSetBoundaryValue(cavity, "left", "temperature", 0.5));
  Check(GfOperatorSetBoundaryValue(cavity, "right", "temperature", -0.5));

  GfField state;
  GfSolver solver;
  Check(GfOperatorCreateState(cavity, &state));
  Check(GfSolverCreate(cavity, &solver));
  Check(GfSolverSolve(solver, state));
  WriteOnce(context, path, state);
  ReportDiagnostic("nusselt", cavity, state, "left", "heat_flow");
  ReportDiagnostic("vrms", cavity, state, NULL, "vrms");

  Check(GfSolverDestroy(&solver));
  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&cavity));
  Check(GfOperatorDestroy(&parts[1]));
  Check(GfOperatorDestroy(&parts[0]));
  Check(GfDiscretizationDestroy(&elements));
  return End(&context);
}
