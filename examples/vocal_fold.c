// Air over a vocal fold of four layers, after Kosík (2010). SI units.
#include "example.h"

static const double height = 0.0075;

// `user` has the parameter `speed`, that in the middle of the channel.
static GfErrorCode Inflow(GfPoints points, int64_t count, const double x[], double v[], void *user)
{
  double speed;
  const GfErrorCode code = GfOperatorGetParameter(user, "speed", &speed);
  for (int64_t n = 0; n < count && !code; n++) {
    v[2 * n] = speed * x[2 * n + 1] * (2 * height - x[2 * n + 1]) / (height * height);
    v[2 * n + 1] = 0;
  }
  return code;
}

static double MeanPressure(GfField state, const char *boundary)
{
  GfField pressure;
  double integral, length;
  Check(GfFieldGetVariable(state, "pressure", &pressure));
  Check(GfFieldIntegrateBoundary(pressure, boundary, &integral, &length));
  return integral / length;
}

static void Blow(GfContext context, GfCoupler coupler, Side air, double step, double end_time, bool iterates,
                 const char *path)
{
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
  double largest = 0;
  const double *motion;
  Check(GfCouplerGetInterface(coupler, 1, &count, NULL, &motion, NULL));
  for (int64_t n = 0; n < count; n++) largest = fmax(largest, hypot(motion[2 * n], motion[2 * n + 1]));
  Report("max_displacement", largest);
  Report("pressure_drop", MeanPressure(air.state, "inlet") - MeanPressure(air.state, "outlet"));
  Check(GfOutputDestroy(&output));
}

// The speed at which a mode of air and fold together begins to grow.
static void FindThreshold(GfContext context, GfOperator whole, const char *path)
{
  const double cycle = 2 * acos(-1), highest_pitch = 300;
  GfField state;
  GfEigen eigen;
  double s[2];
  Check(GfOperatorCreateState(whole, &state));
  Check(GfEigenCreate(whole, &eigen));
  Check(GfEigenSetFrequencyLimit(eigen, cycle * highest_pitch));
  Report("threshold_speed", FindOnsetNear(whole, eigen, state, "speed"));
  Check(GfEigenGetEigenvalue(eigen, 0, s));
  Report("threshold_frequency", s[1] / cycle);
  WriteMode(context, path, eigen);
  Check(GfEigenDestroy(&eigen));
  Check(GfFieldDestroy(&state));
}

int main(int argc, char **argv)
{
  const struct {
    const char *name;
    double young, poisson;
  } layers[] = {{"skin", 1e5, 0.4}, {"cover", 1e3, 0.495}, {"ligament", 1.2e4, 0.4}, {"muscle", 8e3, 0.4}};
  double end_time = 2.1e-3, step = 2e-6, speed = NAN, damping = 0;
  bool iterates = false, seeks_threshold = false;
  const char *path = NULL;
  GfContext context =
      Begin(argc, argv, "The fold's modes; then its largest displacement and the pressure drop at the end.",
            (Option[]){{"-end_time", "time to stop at", &end_time},
                       {"-step", "time step", &step},
                       {"-speed", "of the inflow in the middle [6; with -threshold, the first to try: 0.5]", &speed},
                       {"-damping", "of the tissue's motion, in 1/s", &damping},
                       {"-threshold", "finds instead the speed at which phonation begins, and its pitch in Hz",
                        .flag = &seeks_threshold},
                       {"-iterate", "quasi-Newton rather than one exchange a step", .flag = &iterates},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (isnan(speed)) speed = seeks_threshold ? 0.5 : 6;
  if (seeks_threshold && !(speed > 0)) Fail("-speed is %g; it must be positive", speed);
  Side air, fold;
  GfCoupler coupler = ReadFluidAndSolid(context, MESH_FOLDER "/vocal_fold.msh", &air, &fold);
  GfOperator knob, whole = CoupledWithParameter(context, coupler, "speed", speed, &knob);
  Check(GfOperatorSetParameter(air.op, "density", 1.17));
  Check(GfOperatorSetParameter(air.op, "viscosity", 1.17 * 1.5e-5));
  Check(GfOperatorSetParameter(air.op, "streamline_diffusion", 0.5));
  Check(GfOperatorSetParameter(air.op, "grad_div", 0.5));
  Check(GfOperatorSetBoundaryValue(air.op, "middle", "symmetry", 0));
  Check(GfOperatorSetBoundaryFunction(air.op, "inlet", "velocity", Inflow, knob));
  Check(GfOperatorSetBoundaryValue(air.op, "outlet", "outlet", 0));
  Check(GfOperatorSetChoice(fold.op, "law", "hooke"));
  Check(GfOperatorSetParameter(fold.op, "density", 1040));
  Check(GfOperatorSetParameter(fold.op, "damping", damping));
  Check(GfOperatorSetBoundaryValue(fold.op, "base", "displacement", 0));
  for (int n = 0; n < 4; n++) {
    Check(GfOperatorSetCoefficientValues(fold.op, layers[n].name, "young", &layers[n].young));
    Check(GfOperatorSetCoefficientValues(fold.op, layers[n].name, "poisson", &layers[n].poisson));
  }
  GfEigen eigen;
  Check(GfEigenCreate(fold.op, &eigen));
  ReportFrequencies(eigen, 3);

  if (seeks_threshold)
    FindThreshold(context, whole, path);
  else
    Blow(context, coupler, air, step, end_time, iterates, path);

  Check(GfOperatorDestroy(&whole));
  Check(GfEigenDestroy(&eigen));
  Check(GfCouplerDestroy(&coupler));
  return End(&context);
}
