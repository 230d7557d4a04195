// The benchmarks of materials, markers and the free surface, against published, computed and exact values.
#include "lithosphere.h"

static GfErrorCode WatchPeak(GfIntegrator integrator, GfField state, void *user)
{
  double *peak = user;
  const double vrms = GET(double, GfIntegratorGetDiagnostic, integrator, NULL, "vrms");
  if (vrms > peak[0]) peak[0] = vrms, peak[1] = GET(double, GfFieldGetTime, state);
  return GF_SUCCESS;
}

TEST(VanKeken)
{
  GfOperator op = RayleighTaylor(80, 1);
  GfField state = Filled(op, 4, LightLayer, &(double){0.02});
  GfIntegrator integrator = Integrator(op);
  double peak[2] = {0};
  OK(GfIntegratorAddMonitor(integrator, WatchPeak, peak) || GfIntegratorAdvance(integrator, state, 250));
  CLOSE(peak[0], 3.0939e-3, 5e-3);
  CLOSE(peak[1], 208.4, 1e-2);
  CLOSE(Diagnostic(op, state, NULL, "vrms"), 2.393e-3, 2e-2);
  CLOSE(GET(double, GfFieldIntegrate, Derived(op, state, "body")), 0.2 * 0.9142, 2e-3);
}

TEST(Crameri)
{
  const double times[] = {1e4, 2e4, 5e4}, crests[] = {3599.3, 1859.8, 265.9};
  for (int n = 0; n < 3; n++) CLOSE(CrameriCrest(64, 70, times[n] * YEAR), crests[n], n < 2 ? 5e-3 : 1e-2);
}

TEST(Prandtl)
{
  double results[3];
  Punch(256, results);
  CLOSE(results[0], 2 + PI, 0.08);
  CLOSE(results[1], 1, 0.08);
  CLOSE(results[2], sqrt(0.5), 0.08);
}

TEST(ShearBands)
{
  BETWEEN(BandDip(25, 1, 3e4 * YEAR), 45, 60);
  BETWEEN(BandDip(25, -1, 7e4 * YEAR), 30, 45);
}

TEST(ElasticSlab)
{
  double depths[3];
  SlabRecovery(120, depths);
  CLOSE(depths[0], 230, 0.05);
  CLOSE(depths[1], 61, 0.05);
  NEAR(depths[2], 4.8, 0.01 * 230);
}

TEST(Schmalholz)
{
  const double published[] = {9.1, 14.0, 16.8, 18.6};
  double times[4];
  Detachment(100, 66, times);
  for (int n = 0; n < 4; n++) CLOSE(times[n], published[n], 0.1);
}

MAIN(T(VanKeken), T(Crameri), T(Prandtl), T(ShearBands), T(ElasticSlab), T(Schmalholz))
