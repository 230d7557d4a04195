// Convection in a cylindrical annulus of unit thickness, heated from inside; in time or steady.
#include "example.h"

int main(int argc, char **argv)
{
  int64_t cells[] = {48, 480}, degree = 4;
  double rayleigh = 1e4, ratio = 0.55, end_time = NAN;
  bool steady = false;
  const char *path = NULL;
  GfContext context =
      Begin(argc, argv, "Convection in an annulus with free-slip walls.",
            (Option[]){{"-rayleigh", "Rayleigh number", &rayleigh},
                       {"-ratio", "inner over outer radius", &ratio},
                       {"-degree", "the perturbation's waves, a positive whole number", .counts = &degree, 1, 1},
                       {"-cells", "NR,NPHI, both positive", .counts = cells, 2, 2},
                       {"-end_time", "time to stop at [0.05]", &end_time},
                       {"-steady", "solve for the steady state", .flag = &steady},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (ratio <= 0 || ratio >= 1) Fail("-ratio is %g; the inner over the outer radius must be between 0 and 1", ratio);
  if (steady && !isnan(end_time)) Fail("-steady and -end_time exclude each other; give one");
  if (end_time < 0) Fail("-end_time is %g; it must not be negative", end_time);
  if (rayleigh < 0) Fail("-rayleigh is %g; it must not be negative", rayleigh);
  if (2 * degree >= cells[1])
    Fail("-degree is %lld; %lld cells in phi do not resolve it", (long long)degree, (long long)cells[1]);

  GfGrid grid;
  GfOperator convection;
  Check(GfGridCreateAnnulus(context, cells, ratio / (1 - ratio), 1 / (1 - ratio), &grid));
  GfDiscretization staggered = Stagger(&grid);
  Check(GfOperatorCreateConvection(staggered, &convection));
  Check(GfOperatorSetParameter(convection, "rayleigh", rayleigh));
  Check(GfOperatorSetParameter(convection, "perturbation_degree", (double)degree));

  GfField state;
  GfIntegrator integrator = NULL;
  GfSolver solver = NULL;
  GfOutput output = NULL;
  Check(GfOperatorCreateState(convection, &state));
  if (steady) {
    Check(GfSolverCreate(convection, &solver));
    Check(GfSolverSolve(solver, state));
    WriteOnce(context, path, state);
  } else {
    Check(GfIntegratorCreate(convection, &integrator));
    Check(GfIntegratorSetTolerance(integrator, 1e-6)); // or the steps would err more than the grid
    Check(GfIntegratorAddMonitor(integrator, ShowProgress, NULL));
    if (path) Check(GfOutputCreate(context, path, GF_OUTPUT_REPLACE, &output));
    AdvanceAndWrite(integrator, state, isnan(end_time) ? 0.05 : end_time, output, 10);
  }

  ReportDiagnostic("nusselt_top", convection, state, "top", "nusselt");
  ReportDiagnostic("nusselt_bottom", convection, state, "bottom", "nusselt");
  ReportDiagnostic("vrms", convection, state, NULL, "vrms");
  ReportDiagnostic("mean_temperature", convection, state, NULL, "mean_temperature");

  Check(GfOutputDestroy(&output));
  Check(GfSolverDestroy(&solver));
  Check(GfIntegratorDestroy(&integrator));
  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&convection));
  Check(GfDiscretizationDestroy(&staggered));
  return End(&context);
}
