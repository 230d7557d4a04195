// Convection in a square or a cube that is heated from one side, after de Vahl Davis (1983): a join of flow and heat.
#include "example.h"

static GfOperator CreateCavity(GfContext context, const int64_t cells[3], double rayleigh, double prandtl)
{
  GfDiscretization elements = BoxOfElements(context, cells, (double[]){1, 1, 1});
  GfOperator parts[2], cavity;
  Check(GfOperatorCreateNavierStokes(elements, &parts[0]));
  Check(GfOperatorCreateHeat(elements, &parts[1]));
  Check(GfOperatorJoin(2, parts, &cavity));
  Check(GfOperatorSetParameter(cavity, "density", 1 / prandtl));
  Check(GfOperatorSetParameter(cavity, "rayleigh", rayleigh));
  Check(GfOperatorSetBoundaryValue(cavity, "left", "temperature", 0.5));
  Check(GfOperatorSetBoundaryValue(cavity, "right", "temperature", -0.5));
  Check(GfOperatorDestroy(&parts[1]));
  Check(GfOperatorDestroy(&parts[0]));
  Check(GfDiscretizationDestroy(&elements));
  return cavity;
}

// The way from rest is long, and is cheaper on a coarse mesh. Newton's method takes it from there, if it can.
static GfErrorCode Solve(GfOperator cavity, GfField coarse_state, GfField state)
{
  GfSolver solver;
  GfErrorCode code = GF_ERROR_NOT_CONVERGED;
  Check(GfSolverCreate(cavity, &solver));
  if (coarse_state) {
    Check(GfFieldInterpolate(coarse_state, state));
    Check(GfSolverSetMethod(solver, GF_SOLVER_NEWTON));
    code = GfSolverSolve(solver, state);
    Check(GfSolverSetMethod(solver, GF_SOLVER_DEFAULT));
  }
  if (code == GF_ERROR_NOT_CONVERGED) code = GfSolverSolve(solver, state);
  Check(GfSolverDestroy(&solver));
  return code;
}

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
  const int64_t most = cells[2] ? 6 : 16;
  int64_t fewer[3];
  for (int a = 0; a < 3; a++) fewer[a] = cells[a] < most ? cells[a] : most;

  GfField state, coarse_state = NULL;
  GfOperator cavity = CreateCavity(context, cells, rayleigh, prandtl);
  Check(GfOperatorCreateState(cavity, &state));
  if (memcmp(fewer, cells, sizeof fewer) != 0) {
    GfOperator coarse = CreateCavity(context, fewer, rayleigh, prandtl);
    Check(GfOperatorCreateState(coarse, &coarse_state));
    if (Solve(coarse, NULL, coarse_state)) Check(GfFieldDestroy(&coarse_state));
    Check(GfOperatorDestroy(&coarse));
  }
  Check(Solve(cavity, coarse_state, state));
  WriteOnce(context, path, state);
  ReportDiagnostic("nusselt", cavity, state, "left", "heat_flow");
  ReportDiagnostic("vrms", cavity, state, NULL, "vrms");

  Check(GfFieldDestroy(&coarse_state));
  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&cavity));
  return End(&context);
}
