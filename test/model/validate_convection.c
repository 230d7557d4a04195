// The published convection benchmarks.
#include "harness.h"

static GfOperator Convection(GfGrid grid, double grading, double rayleigh)
{
  for (int a = 0; a < GET(int, GfGridGetDimension, grid); a++) OK(GfGridSetGrading(grid, a, grading));
  GfOperator op = MAKE(GfOperator, GfOperatorCreateConvection, Staggered(grid));
  OK(GfOperatorSetChoice(op, "viscosity_mean", "geometric"));
  return SET(op, {"rayleigh", rayleigh});
}

static void Expect(GfOperator op, GfField state, double nusselt, double vrms, double share)
{
  CLOSE(Diagnostic(op, state, "top", "nusselt"), nusselt, share);
  CLOSE(Diagnostic(op, state, NULL, "vrms"), vrms, share);
}

TEST(Blankenbach)
{
  const double cases[][6] = {{1, 1e4, 1, 1, 4.884409, 42.864947},
                             {1, 1e5, 1, 1, 10.534095, 193.21454},
                             {1, 1e6, 1, 1, 21.972465, 833.98977},
                             {1, 1e4, 1000, 1, 10.0660, 480.4334},
                             {2.5, 1e4, 16384, 64, 6.9299, 171.755}};
  for (int n = 0; n < LENGTH(cases); n++) {
    const double *c = cases[n];
    GfOperator op = Convection(Rectangle(c[0] > 1 ? 480 : 256, 256, c[0], 1), 3, c[1]);
    // From a weak start, the wide box breaks into several cells.
    GfField state = State(SET(op, {"temperature_exponent", log(c[2])}, {"depth_exponent", log(c[3])},
                              {"perturbation", c[0] > 1 ? 0.2 : 0.01}));
    OK(GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), state));
    Expect(op, state, c[4], c[5], 1e-3);
    DestroyKept(NULL);
  }
}

TEST(Tosi)
{
  const double cases[][5] = {
      {1, 3.4091, 3.4305, 248.93, 252.09}, {1, 8.5217, 8.7475, 140.19, 143.85}, {10, 6.5572, 6.6822, 78.665, 79.620}};
  for (int n = 0; n < LENGTH(cases); n++) {
    GfOperator op = SET(Convection(Rectangle(128, 128, 1, 1), 3, 100), {"temperature_exponent", log(1e5)},
                        {"depth_exponent", log(cases[n][0])});
    if (n) SET(op, {"viscosity", 2}, {"plastic_viscosity", 2e-3}, {"yield_stress", 2 * sqrt(2)});
    GfField state = Steady(op);
    BETWEEN(Diagnostic(op, state, "top", "nusselt"), cases[n][1], cases[n][2]);
    BETWEEN(Diagnostic(op, state, NULL, "vrms"), cases[n][3], cases[n][4]);
  }
}

// The benchmark's strong roll is along the longer side. If both start equally strong, the other wins.
POINT_FUNCTION(Bimodal, 3, 1,
               values[0] = 1 - x[2] + 0.2 * (cos(PI * x[0] / 1.0079) + 0.2 * cos(PI * x[1] / 0.6283)) * sin(PI * x[2]))

TEST(Busse)
{
  GfOperator op = Convection(
      MAKE(GfGrid, GfGridCreateBox, context, 3, (int64_t[]){56, 36, 64}, (double[3]){0}, (double[]){1.0079, 0.6283, 1}),
      1.5, 3e4);
  OK(GfOperatorSetBoundaryValue(op, "bottom", "velocity", 0));
  OK(GfOperatorSetBoundaryValue(op, "top", "velocity", 0));
  GfField state = State(op);
  OK(GfFieldSetFunction(Variable(state, "temperature"), Bimodal, NULL) ||
     GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), state));
  Expect(op, state, 3.5374, 40.999, 5e-3);
}

TEST(AxisymmetricShell)
{
  GfGrid grid = MAKE(GfGrid, GfGridCreateShell, context, (int64_t[]){128, 256}, 0.55 / 0.45, 1 / 0.45);
  GfOperator op = SET(Convection(grid, 1, 7e3), {"perturbation_degree", 4});
  GfField state = Evolved(op, 0.1);
  Expect(op, state, 3.93, 33.97, 5e-3);
  CLOSE(Diagnostic(op, state, "bottom", "nusselt"), 3.62, 5e-3);
  Expect(op, Steady(op), 3.64903, 32.2674, 5e-3);
}

// The growth rate of a degree is linear in the Rayleigh number near its onset, so two values give that.
TEST(OnsetInTheShellAndOfOscillations)
{
  const double critical[] = {711.950, 729.385, 851.312, 888.837};
  GfOperator op =
      SET(Convection(MAKE(GfGrid, GfGridCreateShell, context, (int64_t[]){40, 128}, 0.55 / 0.45, 1 / 0.45), 1, 700),
          {"perturbation", 0});
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  GfField state = State(op);
  CLOSE(GET(double, GfEigenFindCritical, eigen, state, "rayleigh", 690, 720), critical[0], 2e-3);
  for (int mode = 1; mode < 5; mode++) {
    const double expected = mode < 4 ? critical[mode] : 1864.337;
    double s[2][2];
    OK(GfOperatorSetParameter(op, "rayleigh", expected) || GfEigenSetTarget(eigen, 0, 0) || GfEigenSolve(eigen, state));
    OK(GfEigenFollow(eigen, state, 0, "rayleigh", 2, (double[]){0.998 * expected, 1.002 * expected}, s[0]));
    CLOSE(expected * (0.998 + 0.004 * s[0][0] / (s[0][0] - s[1][0])), expected, 2e-3);
  }
  op = SET(MAKE(GfOperator, GfOperatorCreateViscoelasticConvection, Square(40)), {"perturbation", 0}, {"deborah", 0.3},
           {"eta1", 0.9}, {"eta2", 0.1});
  double s[2];
  CLOSE(GET(double, GfEigenFindCritical, eigen = MAKE(GfEigen, GfEigenCreate, op), NULL, "rayleigh", 200, 220), 209.522,
        2e-3);
  OK(GfEigenGetEigenvalue(eigen, 0, s));
  CLOSE(s[1], 21.9332, 2e-3);
}

TEST(ViscoelasticRates)
{
  const char *rates[] = {"partial", "advected", "jaumann", "upper", "lower"};
  const double values[][4] = {{4.1642, 44.212, 4.88441, 42.8649},
                              {4.5021, 51.532, 5.02380, 45.0116},
                              {4.63, 55.1, 5.1741, 46.615},
                              {4.1268, 39.055, 4.75654, 40.4611},
                              {4.1268, 39.055, 4.75654, 40.4611}};
  for (int n = 0; n < LENGTH(rates); n++) {
    GfOperator op = MAKE(GfOperator, GfOperatorCreateViscoelasticConvection, Square(128));
    OK(GfOperatorSetChoice(SET(op, {"rayleigh", 1e4}, {"deborah", 1.5e-3}, {"eta1", 0.8}, {"eta2", 0.2}), "rate",
                           rates[n]));
    Expect(op, Steady(op), values[n][2], values[n][3], 3e-3);
    Expect(op, Evolved(op, 0.05), values[n][0], values[n][1], 1.5e-2);
  }
}

MAIN(T(Blankenbach), T(Tosi), T(Busse), T(AxisymmetricShell), T(OnsetInTheShellAndOfOscillations), T(ViscoelasticRates))
