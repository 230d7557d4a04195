// The elastic wave from a spherical cavity that is suddenly pressed, beside Blake's exact solution.
#include "example.h"

static double Blake(double poisson, double r, double time)
{
  const double b = (1 - 2 * poisson) / (1 - poisson), w = sqrt(2 * b - b * b), s = fmax(time - r + 1, 0);
  return (1 - exp(-b * s) * (cos(w * s) + b / w * sin(w * s))) / (2 * b * r * r) + exp(-b * s) * sin(w * s) / (w * r);
}

int main(int argc, char **argv)
{
  enum { SAMPLES = 151 };
  const double load = 1e-6;
  double poisson = 0.25, end_time = 2, probe = 1.5, table[SAMPLES][3], found, energy, work;
  int64_t cells = 1200;
  const char *path = NULL, *comparison = NULL;
  GfContext context = Begin(argc, argv, "A wave between radii 1 and 4, at unit density and wave speed.",
                            (Option[]){{"-poisson", "Poisson's ratio", &poisson},
                                       {"-end_time", "time to stop at", &end_time},
                                       {"-cells", "a positive number", .counts = &cells, 1, 1},
                                       {"-probe", "radius of the displacement", &probe},
                                       {"-table", "CSV file of both waves, for plot.py", .text = &comparison},
                                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                                       {NULL}});
  if (poisson <= -1 || poisson >= 0.5) Fail("-poisson is %g; it must be between -1 and 0.5", poisson);
  if (probe < 1 || probe > 4) Fail("-probe is %g; it must be between 1 and 4", probe);
  const double shear_modulus = (1 - 2 * poisson) / (2 - 2 * poisson);

  GfGrid grid;
  GfOperator solid;
  Check(GfGridCreateRadial(context, GF_SPHERICAL, cells, 1, 4, &grid));
  GfDiscretization staggered = Stagger(&grid);
  Check(GfOperatorCreateLagrangian(staggered, &solid));
  Check(GfOperatorSetParameter(solid, "shear_modulus", shear_modulus));
  Check(GfOperatorSetParameter(solid, "bulk_modulus", 1 - 4 * shear_modulus / 3));
  Check(GfOperatorSetBoundaryValue(solid, "inner", "pressure", load));
  Check(GfOperatorSetBoundaryValue(solid, "outer", "non_reflecting", 0));

  GfField state, displacement;
  GfIntegrator integrator;
  GfOutput output = NULL;
  Check(GfOperatorCreateState(solid, &state));
  Check(GfIntegratorCreate(solid, &integrator));
  if (path) Check(GfOutputCreate(context, path, GF_OUTPUT_REPLACE, &output));
  AdvanceAndWrite(integrator, state, end_time, output, 10);
  Check(GfFieldGetVariable(state, "displacement", &displacement));
  for (int n = 0; n < SAMPLES && comparison; n++) {
    table[n][0] = 1 + 3.0 * n / (SAMPLES - 1);
    Check(GfFieldProbe(displacement, 1, table[n], &found));
    table[n][1] = Blake(poisson, table[n][0], end_time);
    table[n][2] = found / load;
  }
  if (comparison) WriteTable(comparison, "r,exact,computed (points)", SAMPLES, 3, table[0]);
  Check(GfFieldProbe(displacement, 1, &probe, &found));
  Check(GfOperatorGetDiagnostic(solid, state, NULL, "total_energy", &energy));
  Check(GfOperatorGetDiagnostic(solid, state, NULL, "boundary_work", &work));
  Report("displacement", found / load);
  Report("energy_error", work != 0 ? fabs(energy / work - 1) : 0);

  Check(GfOutputDestroy(&output));
  Check(GfIntegratorDestroy(&integrator));
  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&solid));
  Check(GfDiscretizationDestroy(&staggered));
  return End(&context);
}
