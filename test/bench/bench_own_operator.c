// A heat operator written outside the library, against the built-in one.
#include "bench/bench.h"
#include "own_heat.h"

POINT_FUNCTION(Bump, 2, 1, values[0] = exp(-20 * (pow(x[0] - 0.3, 2) + pow(x[1] - 0.6, 2))))

static double Time(GfOperator op, double step, double *flow)
{
  GfField state = State(op);
  GfIntegrator integrator = Integrator(op);
  OK(GfOperatorSetBoundaryValue(op, "bottom", "temperature", 1) ||
     GfOperatorSetBoundaryValue(op, "top", "heat_flux", -1));
  OK(GfFieldSetFunction(state, Bump, NULL) || GfIntegratorSetStepSize(integrator, step));
  const double seconds = SECONDS(OK(GfIntegratorAdvance(integrator, state, 0.05)));
  *flow = Diagnostic(op, state, "bottom", "heat_flow");
  return seconds;
}

TEST(Conduction)
{
  for (int64_t cells = 48; cells <= 192; cells *= 4)
    for (int is_fixed = 0; is_fixed < 2; is_fixed++) {
      double flows[2];
      const double built_in = Time(MAKE(GfOperator, GfOperatorCreateHeat, Square(cells)), is_fixed * 2e-4, &flows[0]);
      const double own = Time(MAKE(GfOperator, CreateOwnHeat, Square(cells)), is_fixed * 2e-4, &flows[1]);
      printf("a caller's heat operator, %d^2, %s steps: %.2f s, %.1f times the built-in one's; they differ by %.0e\n",
             (int)cells, is_fixed ? "fixed" : "chosen", own, own / built_in, fabs(flows[1] / flows[0] - 1));
    }
}

MAIN(T(Conduction))
