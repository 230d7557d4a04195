// Convection in a whole spherical shell of unit thickness, heated from inside, as in Zhong et al. (2008); in time or steady.
#include "example.h"

static double inner;

// Conduction, and a disturbance with the symmetry of a cube.
static GfErrorCode Cubic(GfPoints points, int64_t count, const double x[], double temperature[], void *user)
{
  GfErrorCode code = GF_SUCCESS;
  for (int64_t n = 0; n < count && !code; n++, x += 3) {
    double zonal = 0, sectoral = 0;
    code = GfEvaluateHarmonic(4, 0, x[1], x[2], &zonal, NULL) || GfEvaluateHarmonic(4, 4, x[1], x[2], &sectoral, NULL);
    const double height = x[0] - inner;
    temperature[n] = (1 - height) * inner / x[0] + 0.01 * (zonal + 5.0 / 7 * sectoral) * sin(acos(-1) * height);
  }
  return code;
}

// Picard's sweeps are ten times quicker than the default, but keep a pattern only while the Rayleigh number rises in stages.
// Where they fail, the default follows the evolution from the last stage.
static void SolveInStages(GfOperator convection, double rayleigh, GfField state)
{
  const double first = 1e4, rise = 2;
  GfSolver solver;
  GfErrorCode code = GF_SUCCESS;
  Check(GfSolverCreate(convection, &solver));
  Check(GfSolverSetMethod(solver, GF_SOLVER_PICARD));
  for (int left = rayleigh > first ? (int)ceil(log(rayleigh / first) / log(rise)) : 0; left >= 0 && !code; left--) {
    Check(GfOperatorSetParameter(convection, "rayleigh", rayleigh / pow(rise, left)));
    Check(GfSolverSetTolerance(solver, left ? 1e-3 : 1e-6));
    code = GfSolverSolve(solver, state);
    Check(GfSolverSetCoarseningLimit(solver, 0));
  }
  if (code == GF_ERROR_NOT_CONVERGED) {
    Check(GfOperatorSetParameter(convection, "rayleigh", rayleigh));
    Check(GfSolverSetMethod(solver, GF_SOLVER_DEFAULT));
    code = GfSolverSolve(solver, state);
  }
  Check(code);
  Check(GfSolverDestroy(&solver));
}

int main(int argc, char **argv)
{
  int64_t cells[3] = {32, 48}, degree = 3, order = 2;
  double rayleigh = 7e3, ratio = 0.55, contrast = 1, end_time = NAN;
  bool steady = false, cubic = false;
  const char *path = NULL, *checkpoint = NULL, *restart = NULL;
  GfContext context =
      Begin(argc, argv, "Convection in a whole sphere with free-slip walls.",
            (Option[]){{"-rayleigh", "Rayleigh number, at the mean of the walls' temperatures", &rayleigh},
                       {"-ratio", "inner over outer radius", &ratio},
                       {"-degree", "the perturbation's degree, a positive whole number", .counts = &degree, 1, 1},
                       {"-order", "its order, from 0 to the degree", .counts = &order, 0, 1},
                       {"-cubic", "a perturbation with the symmetry of a cube instead", .flag = &cubic},
                       {"-contrast", "viscosity at the top over that at the bottom", &contrast},
                       {"-cells", "NR,NTHETA, both positive; phi has twice as many as theta", .counts = cells, 2, 2},
                       {"-end_time", "time to stop at [0.1]", &end_time},
                       {"-steady", "solve for the steady state", .flag = &steady},
                       {"-checkpoint", "file to write at the end", .text = &checkpoint},
                       {"-restart", "checkpoint to go on from", .text = &restart},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (ratio <= 0 || ratio >= 1) Fail("-ratio is %g; the inner over the outer radius must be between 0 and 1", ratio);
  if (steady && !isnan(end_time)) Fail("-steady and -end_time exclude each other; give one");
  if (end_time < 0) Fail("-end_time is %g; it must not be negative", end_time);
  if (rayleigh < 0) Fail("-rayleigh is %g; it must not be negative", rayleigh);
  if (contrast <= 0) Fail("-contrast is %g; the viscosity contrast must be positive", contrast);
  if (cubic) degree = order = 4;
  if (order > degree) Fail("-order is %lld; it must not exceed the degree, %lld", (long long)order, (long long)degree);
  if (degree + 2 > cells[1])
    Fail("the degree is %lld; %lld cells in theta do not resolve it", (long long)degree, (long long)cells[1]);

  GfGrid grid;
  GfOperator convection;
  cells[2] = 2 * cells[1];
  inner = ratio / (1 - ratio);
  Check(GfGridCreateSphere(context, cells, inner, inner + 1, &grid));
  Check(GfGridSetGrading(grid, 0, 2)); // for the boundary layers
  GfDiscretization staggered = Stagger(&grid);
  Check(GfOperatorCreateConvection(staggered, &convection));
  Check(GfOperatorSetParameter(convection, "rayleigh", rayleigh));
  Check(GfOperatorSetParameter(convection, "viscosity", sqrt(contrast)));
  Check(GfOperatorSetParameter(convection, "temperature_exponent", log(contrast)));
  Check(GfOperatorSetChoice(convection, "viscosity_mean", "geometric"));
  Check(GfOperatorSetParameter(convection, "perturbation_degree", (double)degree));
  Check(GfOperatorSetParameter(convection, "perturbation_order", (double)order));

  GfField state, temperature;
  GfIntegrator integrator;
  GfOutput output = NULL;
  Check(GfOperatorCreateState(convection, &state));
  Check(GfFieldGetVariable(state, "temperature", &temperature));
  if (cubic) Check(GfFieldSetFunction(temperature, Cubic, NULL));
  Check(GfIntegratorCreate(convection, &integrator));
  Check(GfIntegratorAddMonitor(integrator, ShowProgress, NULL));
  CheckFolderOf(checkpoint);
  if (restart) Check(GfIntegratorLoadCheckpoint(integrator, restart, state));
  if (path) Check(GfOutputCreate(context, path, restart ? GF_OUTPUT_CONTINUE : GF_OUTPUT_REPLACE, &output));
  if (steady) {
    SolveInStages(convection, rayleigh, state);
    if (output) Check(GfOutputWrite(output, state));
  } else {
    AdvanceAndWrite(integrator, state, isnan(end_time) ? 0.1 : end_time, output, 10);
  }
  if (checkpoint) Check(GfIntegratorSaveCheckpoint(integrator, state, checkpoint));

  ReportDiagnostic("nusselt_top", convection, state, "top", "nusselt");
  ReportDiagnostic("nusselt_bottom", convection, state, "bottom", "nusselt");
  ReportDiagnostic("vrms", convection, state, NULL, "vrms");
  ReportDiagnostic("mean_temperature", convection, state, NULL, "mean_temperature");

  Check(GfOutputDestroy(&output));
  Check(GfIntegratorDestroy(&integrator));
  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&convection));
  Check(GfDiscretizationDestroy(&staggered));
  return End(&context);
}
