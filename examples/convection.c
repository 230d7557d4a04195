// Viscous or viscoelastic convection in a box heated from below, in time or steady.
#include "example.h"

static double rayleigh = 1e4, width = 1, b, c, deborah, eta1 = 1, eta2, grading = 1;
static double dissipation, grueneisen = 1, surface_temperature = 0.091;
static const char *rate = "upper", *approximation = "boussinesq";

static GfOperator CreateConvection(GfContext context, const int64_t cells[2])
{
  GfGrid grid;
  GfOperator op;
  if (width <= 0) Fail("-width is %g; it must be positive", width);
  Check(GfGridCreateBox(context, 2, cells, (double[]){0, 0}, (double[]){width, 1}, &grid));
  for (int axis = 0; axis < 2; axis++) Check(GfGridSetGrading(grid, axis, grading));
  GfDiscretization staggered = Stagger(&grid);
  Check(GfOperatorCreateViscoelasticConvection(staggered, &op));
  Check(GfOperatorSetParameter(op, "deborah", deborah));
  Check(GfOperatorSetParameter(op, "eta1", eta1));
  Check(GfOperatorSetParameter(op, "eta2", eta2));
  Check(GfOperatorSetChoice(op, "rate", rate));
  if (deborah == 0) { // the same fluid, without a stress to carry
    Check(GfOperatorDestroy(&op));
    Check(GfOperatorCreateConvection(staggered, &op));
    Check(GfOperatorSetParameter(op, "viscosity", eta1 + eta2));
  }
  Check(GfOperatorSetParameter(op, "rayleigh", rayleigh));
  Check(GfOperatorSetParameter(op, "temperature_exponent", b));
  Check(GfOperatorSetParameter(op, "depth_exponent", c));
  Check(GfOperatorSetChoice(op, "approximation", approximation));
  Check(GfOperatorSetParameter(op, "dissipation_number", dissipation));
  Check(GfOperatorSetParameter(op, "grueneisen", grueneisen));
  if (dissipation != 0) Check(GfOperatorSetParameter(op, "temperature_offset", surface_temperature));
  Check(GfOperatorSetChoice(op, "viscosity_mean", "geometric"));
  Check(GfDiscretizationDestroy(&staggered));
  return op;
}

int main(int argc, char **argv)
{
  int64_t cells[] = {64, 64};
  double end_time = NAN;
  bool steady = false;
  const char *path = NULL, *checkpoint = NULL, *restart = NULL;
  GfContext context =
      Begin(argc, argv, "Convection in a box with free-slip walls.",
            (Option[]){{"-rayleigh", "Rayleigh number", &rayleigh},
                       {"-cells", "NX,NZ, both positive", .counts = cells, 2, 2},
                       {"-width", "width of the box", &width},
                       {"-grading", "width of the middle cells over that at the walls", &grading},
                       {"-b", "viscosity exp(-b T)", &b},
                       {"-c", "viscosity exp(c depth)", &c},
                       {"-end_time", "time to stop at [0.05]", &end_time},
                       {"-steady", "solve for the steady state", .flag = &steady},
                       {"-deborah", "Deborah number", &deborah},
                       {"-eta1", "elastic viscosity", &eta1},
                       {"-eta2", "solvent viscosity", &eta2},
                       {"-rate", "partial, advected, jaumann, upper or lower", .text = &rate},
                       {"-approximation", "boussinesq, eba, tala or ala", .text = &approximation},
                       {"-dissipation", "dissipation number, beyond the first of those", &dissipation},
                       {"-grueneisen", "Grueneisen's parameter", &grueneisen},
                       {"-surface_temperature", "absolute, over the drop of temperature", &surface_temperature},
                       {"-checkpoint", "file to write at the end", .text = &checkpoint},
                       {"-restart", "checkpoint to go on from", .text = &restart},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (steady && !isnan(end_time)) Fail("-steady and -end_time exclude each other; give one");
  if (end_time < 0) Fail("-end_time is %g; it must not be negative", end_time);
  if (rayleigh < 0) Fail("-rayleigh is %g; it must not be negative", rayleigh);
  if (surface_temperature < 0) Fail("-surface_temperature is %g; it must not be negative", surface_temperature);
  if (dissipation != 0 && !strcmp(approximation, "boussinesq"))
    Fail("-dissipation has no effect in the boussinesq approximation; give -approximation too");

  GfOperator convection = CreateConvection(context, cells);
  GfField state;
  GfIntegrator integrator;
  GfSolver solver = NULL;
  GfOutput output = NULL;
  Check(GfOperatorCreateState(convection, &state));
  Check(GfIntegratorCreate(convection, &integrator));
  if (deborah == 0) Check(GfIntegratorSetTolerance(integrator, 1e-6)); // or the steps would err more than the grid
  Check(GfIntegratorAddMonitor(integrator, ShowProgress, NULL));
  CheckFolderOf(checkpoint);
  if (restart) Check(GfIntegratorLoadCheckpoint(integrator, restart, state));
  if (path) Check(GfOutputCreate(context, path, restart ? GF_OUTPUT_CONTINUE : GF_OUTPUT_REPLACE, &output));
  if (steady) {
    Check(GfSolverCreate(convection, &solver));
    Check(GfSolverSolve(solver, state));
    if (output) Check(GfOutputWrite(output, state));
  } else {
    AdvanceAndWrite(integrator, state, isnan(end_time) ? 0.05 : end_time, output, 10);
  }
  if (checkpoint) Check(GfIntegratorSaveCheckpoint(integrator, state, checkpoint));

  Check(GfFieldGetTime(state, &end_time));
  ReportDiagnostic("nusselt", convection, state, "top", "nusselt");
  ReportDiagnostic("vrms", convection, state, NULL, "vrms");
  Report("time", end_time);
  double heating, warming;
  Check(GfOperatorGetDiagnostic(convection, state, NULL, "shear_heating", &heating));
  Check(GfOperatorGetDiagnostic(convection, state, NULL, "adiabatic_heating", &warming));
  ReportDiagnostic("mean_temperature", convection, state, NULL, "mean_temperature");
  Report("heating", heating / width);
  Report("work", (0 - warming) / width);

  Check(GfOutputDestroy(&output));
  Check(GfSolverDestroy(&solver));
  Check(GfIntegratorDestroy(&integrator));
  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&convection));
  return End(&context);
}
