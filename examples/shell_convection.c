// Axisymmetric convection in a spherical shell of unit thickness, heated from below.
#include "example.h"

int main(int argc, char **argv)
{
  int64_t cells[] = {32, 128}, degree = 4;
  double rayleigh = 7e3, ratio = 0.55, end_time = 0.1;
  const char *path = NULL;
  GfContext context =
      Begin(argc, argv, "Convection in a shell with free-slip walls.",
            (Option[]){{"-rayleigh", "Rayleigh number", &rayleigh},
                       {"-ratio", "inner over outer radius", &ratio},
                       {"-degree", "the perturbation's degree, a positive whole number", .counts = &degree, 1, 1},
                       {"-cells", "NR,NTHETA, both positive", .counts = cells, 2, 2},
                       {"-end_time", "time to stop at", &end_time},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (ratio <= 0 || ratio >= 1) Fail("-ratio is %g; the inner over the outer radius must be between 0 and 1", ratio);
  if (end_time < 0) Fail("-end_time is %g; it must not be negative", end_time);
  if (rayleigh < 0) Fail("-rayleigh is %g; it must not be negative", rayleigh);

  GfGrid grid;
  GfOperator convection;
  Check(GfGridCreateShell(context, cells, ratio / (1 - ratio), 1 / (1 - ratio), &grid));
  GfDiscretization staggered = Stagger(&grid);
  Check(GfOperatorCreateConvection(staggered, &convection));
  Check(GfOperatorSetParameter(convection, "rayleigh", rayleigh));
  Check(GfOperatorSetParameter(convection, "perturbation_degree", (double)degree));

  GfField state;
  GfIntegrator integrator;
  GfOutput output = NULL;
  Check(GfOperatorCreateState(convection, &state));
  Check(GfIntegratorCreate(convection, &integrator));
  Check(GfIntegratorAddMonitor(integrator, ShowProgress, NULL));
  if (path) Check(GfOutputCreate(context, path, GF_OUTPUT_REPLACE, &output));
  AdvanceAndWrite(integrator, state, end_time, output, 10);

  ReportDiagnostic("nusselt_top", convection, state, "top", "nusselt");
  ReportDiagnostic("nusselt_bottom", convection, state, "bottom", "nusselt");
  ReportDiagnostic("vrms", convection, state, NULL, "vrms");

  Check(GfOutputDestroy(&output));
  Check(GfIntegratorDestroy(&integrator));
  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&convection));
  Check(GfDiscretizationDestroy(&staggered));
  return End(&context);
}
