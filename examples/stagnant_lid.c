// Steady convection under a stagnant lid, and with a lid that yields: cases 1, 2 and 4 of Tosi et al. (2015).
#include "example.h"

int main(int argc, char **argv)
{
  int64_t cells[] = {64, 64};
  double depth_contrast = 1, yield = NAN, grading = 3;
  const char *path = NULL;
  GfContext context = Begin(argc, argv, "Case 1 by default; case 2 with -yield 1; case 4 with -depth_contrast 10 too.",
                            (Option[]){{"-yield", "the yield stress, as in eta = yield/sqrt(D:D)", &yield},
                                       {"-depth_contrast", "rise of the viscosity with depth", &depth_contrast},
                                       {"-cells", "NX,NZ, both positive", .counts = cells, 2, 2},
                                       {"-grading", "width of the middle cells over that at the walls", &grading},
                                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                                       {NULL}});
  if (depth_contrast <= 0) Fail("-depth_contrast is %g; it must be positive", depth_contrast);

  GfGrid grid;
  GfOperator convection;
  Check(GfGridCreateBox(context, 2, cells, (double[]){0, 0}, (double[]){1, 1}, &grid));
  for (int axis = 0; axis < 2; axis++) Check(GfGridSetGrading(grid, axis, grading));
  GfDiscretization staggered = Stagger(&grid);
  Check(GfOperatorCreateConvection(staggered, &convection));
  Check(GfOperatorSetParameter(convection, "rayleigh", 100));
  Check(GfOperatorSetParameter(convection, "temperature_exponent", log(1e5)));
  Check(GfOperatorSetParameter(convection, "depth_exponent", log(depth_contrast)));
  Check(GfOperatorSetChoice(convection, "viscosity_mean", "geometric"));
  if (!isnan(yield)) { // the paper takes the harmonic mean of the two viscosities, which is twice the library's law
    Check(GfOperatorSetParameter(convection, "viscosity", 2));
    Check(GfOperatorSetParameter(convection, "plastic_viscosity", 2e-3));
    Check(GfOperatorSetParameter(convection, "yield_stress", 2 * sqrt(2) * yield));
  }

  GfField state, viscosity;
  GfSolver solver;
  GfOutput output = NULL;
  Check(GfOperatorCreateState(convection, &state));
  Check(GfSolverCreate(convection, &solver));
  Check(GfSolverSolve(solver, state));
  Check(GfOperatorCreateDerivedField(convection, state, "viscosity", &viscosity));
  if (path) {
    Check(GfOutputCreate(context, path, GF_OUTPUT_REPLACE, &output));
    Check(GfOutputWrite(output, state));
    Check(GfOutputWrite(output, viscosity));
  }
  ReportDiagnostic("nusselt", convection, state, "top", "nusselt");
  ReportDiagnostic("vrms", convection, state, NULL, "vrms");

  Check(GfOutputDestroy(&output));
  Check(GfSolverDestroy(&solver));
  Check(GfFieldDestroy(&viscosity));
  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&convection));
  Check(GfDiscretizationDestroy(&staggered));
  return End(&context);
}
