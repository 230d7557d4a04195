// What the heat flow of convection, and its stability, owe to the Rayleigh number, the viscosity and the start.
#include "example.h"

static GfErrorCode Stiffening(GfPoints points, int64_t count, const double x[], double values[], void *width)
{
  for (int64_t n = 0; n < count; n++) values[n] = x[2 * n + 1] * x[2 * n] / *(double *)width;
  return GF_SUCCESS;
}

static GfErrorCode Roll(GfPoints points, int64_t count, const double x[], double values[], void *width)
{
  for (int64_t n = 0; n < count; n++)
    values[n] = cos(acos(-1) * x[2 * n] / *(double *)width) * sin(acos(-1) * x[2 * n + 1]);
  return GF_SUCCESS;
}

// Reports a gradient by a field, applied to a change of that field.
static void ReportChange(const char *key, GfField gradient, GfPointFunction function, double width)
{
  GfField change;
  double sum;
  Check(GfFieldDuplicate(gradient, &change));
  Check(GfFieldSetFunction(change, function, &width));
  Check(GfFieldSumProducts(gradient, change, &sum));
  Report(key, sum);
  Check(GfFieldDestroy(&change));
}

static void ReportWithSlope(GfSensitivity sensitivity, const char *key, const char *slope_key)
{
  double value, slope;
  Check(GfSensitivityGetValue(sensitivity, &value));
  Check(GfSensitivityGetParameterGradient(sensitivity, "rayleigh", &slope));
  Report(key, value);
  Report(slope_key, slope);
}

int main(int argc, char **argv)
{
  int64_t cells[] = {64, 64};
  double rayleigh = 1e4, width = 1, end_time = NAN;
  const char *path = NULL;
  GfContext context =
      Begin(argc, argv, "Gradients of the Nusselt number of convection, steady or at an end time.",
            (Option[]){{"-rayleigh", "Rayleigh number", &rayleigh},
                       {"-width", "of the box", &width},
                       {"-cells", "NX,NZ, both positive", .counts = cells, 2, 2},
                       {"-end_time", "of a run; without it, the steady state", &end_time},
                       {"-output", "writes the gradient by the field to PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (rayleigh < 0) Fail("-rayleigh is %g; it must not be negative", rayleigh);
  if (width <= 0) Fail("-width is %g; it must be positive", width);
  GfGrid grid;
  GfOperator convection;
  GfField state, viscosity = NULL, gradient;
  GfSensitivity sensitivity;
  GfIntegrator integrator = NULL;
  GfSolver solver = NULL;
  GfEigen eigen = NULL;
  Check(GfGridCreateBox(context, 2, cells, (double[]){0, 0}, (double[]){width, 1}, &grid));
  GfDiscretization staggered = Stagger(&grid);
  Check(GfOperatorCreateConvection(staggered, &convection));
  Check(GfOperatorSetParameter(convection, "rayleigh", rayleigh));
  Check(GfOperatorCreateState(convection, &state));
  Check(GfSensitivityCreate(convection, &sensitivity));
  Check(GfSensitivitySetDiagnostic(sensitivity, "top", "nusselt"));
  Check(GfSensitivityAddParameter(sensitivity, "rayleigh"));

  if (!isnan(end_time)) {
    Check(GfIntegratorCreate(convection, &integrator));
    Check(GfIntegratorSetTolerance(integrator, 1e-8)); // a slight lag in time changes a gradient much
    Check(GfSensitivitySolveThroughTime(sensitivity, integrator, state, end_time));
    ReportWithSlope(sensitivity, "nusselt", "by_rayleigh");
    Check(GfSensitivityGetInitialGradient(sensitivity, 0, &gradient));
    Check(GfFieldGetVariable(gradient, "temperature", &gradient));
    ReportChange("by_amplitude", gradient, Roll, width);
    WriteOnce(context, path, gradient);
  } else {
    Check(GfSolverCreate(convection, &solver));
    Check(GfSolverSolve(solver, state));
    Check(GfEigenCreate(convection, &eigen));
    Check(GfEigenSolve(eigen, state));
    Check(GfSensitivitySolveEigenvalue(sensitivity, eigen, 0, GF_EIGENVALUE_GROWTH_RATE));
    ReportWithSlope(sensitivity, "growth_rate", "growth_rate_by_rayleigh");

    Check(GfFieldCreate(staggered, "viscosity", GF_SCALAR, &viscosity));
    Check(GfFieldSetConstant(viscosity, 1));
    Check(GfOperatorSetCoefficientField(convection, NULL, "viscosity", viscosity));
    Check(GfSensitivityAddField(sensitivity, viscosity));
    Check(GfSensitivitySolveSteady(sensitivity, state));
    ReportWithSlope(sensitivity, "nusselt", "by_rayleigh");
    Check(GfSensitivityGetFieldGradient(sensitivity, viscosity, &gradient));
    ReportChange("by_viscosity", gradient, Stiffening, width);
    WriteOnce(context, path, gradient);
  }

  Check(GfEigenDestroy(&eigen));
  Check(GfSolverDestroy(&solver));
  Check(GfIntegratorDestroy(&integrator));
  Check(GfSensitivityDestroy(&sensitivity));
  Check(GfFieldDestroy(&viscosity));
  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&convection));
  Check(GfDiscretizationDestroy(&staggered));
  return End(&context);
}
