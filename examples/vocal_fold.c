// Air over a vocal fold of four layers, after Kosík (2010). SI units.
#include "example.h"

static const double height = 0.0075;

static GfErrorCode Inflow(GfPoints points, int64_t count, const double x[], double v[], void *user)
{
  for (int64_t n = 0; n < count; n++) {
    v[2 * n] = 6 * x[2 * n + 1] * (2 * height - x[2 * n + 1]) / (height * height);
    v[2 * n + 1] = 0;
  }
  return GF_SUCCESS;
}

static double MeanPressure(GfField state, const char *boundary)
{
  GfField pressure;
  double integral, length;
  Check(GfFieldGetVariable(state, "pressure", &pressure));
  Check(GfFieldIntegrateBoundary(pressure, boundary, &integral, &length));
  return integral / length;
}

int main(int argc, char **argv)
{
  const struct {
    const char *name;
    double young, poisson;
  } layers[] = {{"skin", 1e5, 0.4}, {"cover", 1e3, 0.495}, {"ligament", 1.2e4, 0.4}, {"muscle", 8e3, 0.4}};
  double end_time = 2.1e-3, step = 2e-6, largest = 0;
  bool iterates = false;
  const char *path = NULL;
  GfContext context =
      Begin(argc, argv, "The fold's modes; then its largest displacement and the pressure drop at the end.",
            (Option[]){{"-end_time", "time to stop at", &end_time},
                       {"-step", "time step", &step},
                       {"-iterate", "quasi-Newton rather than one exchange a step", .flag = &iterates},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  Side air, fold;
  GfCoupler coupler = ReadFluidAndSolid(context, MESH_FOLDER "/vocal_fold.msh", &air, &fold);
  Check(GfOperatorSetParameter(air.op, "density", 1.17));
  Check(GfOperatorSetParameter(air.op, "viscosity", 1.17 * 1.5e-5));
  Check(GfOperatorSetParameter(air.op, "streamline_diffusion", 0.5));
  Check(GfOperatorSetParameter(air.op, "grad_div", 0.5));
  Check(GfOperatorSetBoundaryValue(air.op, "middle", "symmetry", 0));
  Check(GfOperatorSetBoundaryFunction(air.op, "inlet", "velocity", Inflow, NULL));
  Check(GfOperatorSetBoundaryValue(air.op, "outlet", "outlet", 0));
  Check(GfOperatorSetChoice(fold.op, "law", "hooke"));
  Check(GfOperatorSetParameter(fold.op, "density", 1040));
  Check(GfOperatorSetBoundaryValue(fold.op, "base", "displacement", 0));
  for (int n = 0; n < 4; n++) {
    Check(GfOperatorSetCoefficientValues(fold.op, layers[n].name, "young", &layers[n].young));
    Check(GfOperatorSetCoefficientValues(fold.op, layers[n].name, "poisson", &layers[n].poisson));
  }
  GfEigen eigen;
  Check(GfEigenCreate(fold.op, &eigen));
  ReportFrequencies(eigen, 3);

  // The flow starts on the rigid shape, so that the fold is spared the impulse.
  Check(GfFieldSetTime(air.state, -25 * 2e-6));
  Check(GfIntegratorSetStepSize(air.integrator, step));
  Check(GfIntegratorSetSolverTolerance(air.integrator, 1e-6));
  Check(GfIntegratorAdvance(air.integrator, air.state, 0));
  GfOutput output = NULL;
  if (path) Check(GfOutputCreate(context, path, GF_OUTPUT_REPLACE, &output));
  Check(GfCouplerSetStepSize(coupler, step));
  Check(GfCouplerSetScheme(coupler, iterates ? GF_COUPLING_QUASI_NEWTON : GF_COUPLING_STAGGERED));
  // In one step a wave enters only a skin of the fold, which is lighter than the air that it must move.
  Check(GfCouplerSetRelaxation(coupler, 0.1));
  CoupleAndWrite(coupler, end_time, output, 10);

  int64_t count;
  const double *motion;
  Check(GfCouplerGetInterface(coupler, 1, &count, NULL, &motion, NULL));
  for (int64_t n = 0; n < count; n++) largest = fmax(largest, hypot(motion[2 * n], motion[2 * n + 1]));
  Report("max_displacement", largest);
  Report("pressure_drop", MeanPressure(air.state, "inlet") - MeanPressure(air.state, "outlet"));

  Check(GfOutputDestroy(&output));
  Check(GfEigenDestroy(&eigen));
  Check(GfCouplerDestroy(&coupler));
  return End(&context);
}
