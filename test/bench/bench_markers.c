// What a step costs for each marker, in a given flow, by the processor's clock. It moves each of them twice: to the place
// that is foreseen, where it is sorted and projected onto the grid, and to its own, where it is sorted again.
#include "lithosphere.h"
#include <time.h>

POINT_FUNCTION(Cell, 2, 2, values[0] = sin(PI * x[0]) * cos(PI * x[1]), values[1] = -cos(PI * x[0]) * sin(PI * x[1]))

TEST(Moves)
{
  enum { STEPS = 10 };
  GfDiscretization d = TwoMaterials(Rectangle(256, 256, 1, 1));
  GfOperator markers = PART(Markers, d), op = JOIN(markers, MAKE(GfOperator, GfOperatorCreateComposition, d, "dye"));
  OK(GfOperatorSetCoefficientField(markers, NULL, "velocity", Sample(d, GF_VECTOR, Cell, NULL)));
  GfField state = Filled(op, 4, LightLayer, &(double){0.02});
  GfIntegrator integrator = Stepper(op, 0.5 / 256);
  OK(GfIntegratorAdvance(integrator, state, 1.0 / 256));
  const clock_t start = clock();
  for (int step = 0; step < STEPS; step++) OK(GfIntegratorStep(integrator, state));
  const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
  printf("%.1f million moves a second; %s", 2e-6 * STEPS * Diagnostic(op, state, NULL, "marker_count") / seconds,
         GET(const char *, GfMarkersDescribe, Markers(state)));
}

MAIN(T(Moves))
