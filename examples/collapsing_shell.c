// Verney's problem: a beryllium shell thrown inwards, until plastic work stops it. Units are cm, g and microseconds.
#include "example.h"

static GfErrorCode Inflow(GfPoints points, int64_t count, const double r[], double velocity[], void *speed)
{
  for (int64_t n = 0; n < count; n++) velocity[n] = -*(double *)speed * 64 / (r[n] * r[n]);
  return GF_SUCCESS;
}

int main(int argc, char **argv)
{
  double speed = 0.0619787, yield = 0.0033, end_time = 120;
  int64_t cells = 100;
  const char *path = NULL;
  GfContext context = Begin(argc, argv, "A spherical shell between radii 8 and 10 that collapses plastically.",
                            (Option[]){{"-speed", "of the inner surface at the start", &speed},
                                       {"-yield", "the yield stress", &yield},
                                       {"-end_time", "time to stop at", &end_time},
                                       {"-cells", "a positive number", .counts = &cells, 1, 1},
                                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                                       {NULL}});
  GfGrid grid;
  GfOperator shell;
  Check(GfGridCreateRadial(context, GF_SPHERICAL, cells, 8, 10, &grid));
  GfDiscretization staggered = Stagger(&grid);
  Check(GfOperatorCreateLagrangian(staggered, &shell));
  Check(GfOperatorSetParameter(shell, "density", 1.845));
  Check(GfOperatorSetParameter(shell, "sound_speed", 1.287));
  Check(GfOperatorSetParameter(shell, "hugoniot_slope", 1.124));
  Check(GfOperatorSetParameter(shell, "gruneisen", 2));
  Check(GfOperatorSetParameter(shell, "shear_modulus", 1.51));
  Check(GfOperatorSetParameter(shell, "yield_stress", yield));

  GfField state, velocity, displacement;
  GfIntegrator integrator;
  GfOutput output = NULL;
  Check(GfOperatorCreateState(shell, &state));
  Check(GfFieldGetVariable(state, "velocity", &velocity));
  Check(GfFieldGetVariable(state, "displacement", &displacement));
  Check(GfFieldSetFunction(velocity, Inflow, &speed));
  Check(GfIntegratorCreate(shell, &integrator));
  if (path) Check(GfOutputCreate(context, path, GF_OUTPUT_REPLACE, &output));
  for (int frame = 0; frame <= 12; frame++) {
    Check(GfIntegratorAdvance(integrator, state, end_time * frame / 12));
    if (output) Check(GfOutputWrite(output, state));
    if (output) Check(GfOutputDisplace(output, displacement));
  }
  ReportDiagnostic("inner_radius", shell, state, "inner", "radius");
  ReportDiagnostic("kinetic_energy", shell, state, NULL, "kinetic_energy");

  Check(GfOutputDestroy(&output));
  Check(GfIntegratorDestroy(&integrator));
  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&shell));
  Check(GfDiscretizationDestroy(&staggered));
  return End(&context);
}
