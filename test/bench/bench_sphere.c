// Stokes solves on the whole sphere to 1e-8, set-up included, against a box of as many unknowns with the same contents.
#include "bench/bench.h"
#include "planet.h"

// In Cartesian coordinates: a density, or with a contrast a viscosity that varies smoothly in all directions.
static double Contents(const double x[3], const double *contrast)
{
  const double pattern = sin(5 * x[0] + 1) * cos(4 * x[1]) * sin(3 * x[2] + 2 * x[0]);
  return contrast ? pow(*contrast, pattern / 2) : pattern;
}
POINT_FUNCTION(InBox, 3, 1, values[0] = Contents(x, user))
POINT_FUNCTION(InShell, 3, 1, values[0] = Contents(SpotAt((double[]){x[0] / 2, x[1], x[2]}).x, user))

// Returns the seconds an unknown.
static double Time(const char *name, GfDiscretization d, GfPointFunction contents, double contrast, double baseline)
{
  PeakBytes();
  GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, d);
  OK(GfOperatorSetCoefficientField(op, NULL, "density", Sample(d, GF_SCALAR, contents, NULL)) ||
     GfOperatorSetCoefficientField(op, NULL, "viscosity", Sample(d, GF_SCALAR, contents, &contrast)));
  GfField state = State(op);
  GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
  const double unknowns = (double)GET(int64_t, GfFieldGetSize, state),
               seconds = SECONDS(OK(GfSolverSolve(solver, state)));
  printf("%-7s on %d, contrast %-5g %.2f M unknowns %3d iterations %6.2f s %5.0f MB on the first rank", name, ranks,
         contrast, unknowns / 1e6, (int)GET(int64_t, GfSolverGetIterations, solver, NULL), seconds, PeakBytes() / 1e6);
  printf(baseline > 0 ? "  cost %.2f of the box's\n" : "\n", seconds / unknowns / baseline);
  DestroyKept(NULL);
  return seconds / unknowns;
}

TEST(AgainstTheBox)
{
  const int64_t cells = getenv("QUICK") ? 16 : 32;
  for (int n = 0; n < 4; n++) { // twice, since the first touch of fresh memory can cost as much as a solve
    const double contrast = n % 2 ? 100 : 1, cost = Time("box", Cube(23 * cells / 8), InBox, contrast, 0);
    Time("sphere", Sphere(cells, 7 * cells / 2), InShell, contrast, cost);
  }
}

MAIN(T(AgainstTheBox))
