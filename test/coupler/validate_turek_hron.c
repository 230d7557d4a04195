// The unsteady benchmarks of Turek and Hron (2006).
#include "elements.h"

static void Expect(double speed, double density, double modulus, double step, int steps, Cycle tip, double drag)
{
  static double heights[4000], drags[4000];
  double inflow[] = {speed, 2};
  int64_t iterations, before = 0;
  GfCoupler coupler =
      TurekHron(speed > 1 ? EXAMPLE_MESH("turek_hron_fine") : EXAMPLE_MESH("turek_hron"), inflow, density, modulus);
  OK(GfCouplerSetStepSize(coupler, step));
  for (int n = 0; n < steps; n++) {
    OK(GfCouplerAdvance(coupler, (n + 1) * step));
    heights[n] = Probe(StateOf(coupler, 1), 1, 0.6, 0.2);
    drags[n] = GET(double, GfIntegratorGetDiagnostic, IntegratorOf(coupler, 0), "body", "force_x");
    OK(GfCouplerGetProgress(coupler, NULL, NULL, &iterations));
    if (n == steps - 201) before = iterations;
  }
  CLOSE(LastCycle(steps, step, heights, heights).amplitude, tip.amplitude, 0.03);
  CLOSE(LastCycle(steps, step, heights, heights).frequency, tip.frequency, 0.03);
  CLOSE(LastCycle(steps, step, heights, drags).mean, drag, 0.03);
  BETWEEN((double)(iterations - before) / 200, 1, 8);
}

TEST(FSI2)
{
  Expect(1, 1e4, 5e5, 5e-3, 2800, (Cycle){0, 81.6e-3, 1.93}, 215.1);
}
TEST(FSI3)
{
  Expect(2, 1e3, 2e6, 2.5e-3, 2400, (Cycle){0, 34.99e-3, 5.46}, 460.5);
}

MAIN(T(FSI2), T(FSI3))
