// Elastic bodies against manufactured solutions, conservation and published values.
#include "elements.h"

// u = cos(t) (s, s) with s = sin(x + 2 y), for lambda = mu = density = 1 and a damping of 0.5.
static double Growth(double time, int order)
{
  return order == 0 ? cos(time) : order == 1 ? -sin(time) : -cos(time);
}
POINT_FUNCTION(Exact, 2, 2, values[0] = values[1] = Growth(time, 0) * sin(x[0] + 2 * x[1]))
POINT_FUNCTION(Force, 2, 2, const double inertia = user ? Growth(time, 2) + 0.5 * Growth(time, 1) : 0;
               for (int a = 0; a < 2; a++)
                   values[a] = (inertia + (11 + 6 * a) * Growth(time, 0)) * sin(x[0] + 2 * x[1]))
POINT_FUNCTION(RightTraction, 2, 2, values[0] = 5 * Growth(time, 0) * cos(x[0] + 2 * x[1]), values[1] = 0.6 * values[0])

static GfOperator Manufactured(GfDiscretization d, bool is_moving)
{
  static int marker;
  GfOperator op = SET(Solid(d), {"young", 2.5}, {"poisson", 0.25}, {"damping", 0.5});
  OK(GfOperatorSetCoefficientFunction(op, NULL, "force", Force, is_moving ? &marker : NULL));
  for (int s = 0; s < 4; s++)
    OK(GfOperatorSetBoundaryFunction(op, sides[s], s == 1 ? "traction" : "displacement", s == 1 ? RightTraction : Exact,
                                     NULL));
  return op;
}

TEST(DesignOrderInSpace)
{
  for (int degree = 1; degree <= 2; degree++) {
    GfGrid grid = Triangles(8, 8, 1, 1);
    GfField exact = Sample(Elements(Triangles(47, 47, 1, 1), 2), GF_VECTOR, Exact, NULL), found = Copy(exact);
    double errors[2];
    for (int level = 0; level < 2; level++, grid = MAKE(GfGrid, GfGridCreateRefined, grid)) {
      OK(GfFieldInterpolate(Steady(Manufactured(Elements(grid, degree), false)), found));
      errors[level] = Distance(found, exact);
    }
    NEAR(ORDER(errors[0], errors[1]), degree + 1, 0.2);
  }
}

TEST(SecondOrderInTime)
{
  GfDiscretization d = Elements(Triangles(16, 16, 1, 1), 2);
  GfOperator op = Manufactured(d, true);
  double errors[2];
  for (int level = 0; level < 2; level++) {
    GfField state = Steady(Manufactured(d, false)), exact = Copy(state);
    OK(GfFieldSetFunction(state, Exact, NULL));
    OK(GfFieldSetTime(exact, 1) || GfFieldSetFunction(exact, Exact, NULL));
    GfIntegrator integrator = Integrator(op);
    OK(GfIntegratorSetSpectralRadius(integrator, 0.6));
    errors[level] = Distance(Stepped(integrator, state, 0.2 / (1 << level), 1), exact);
  }
  NEAR(ORDER(errors[0], errors[1]), 2, 0.3);
}

TEST(JacobiansMatchDifferences)
{
  for (int trial = 0; trial < 4; trial++) {
    GfOperator op = SET(Solid(Elements(Triangles(3, 2, 1, 1), 1 + trial / 2)), {"damping", 0.3});
    OK(GfOperatorSetChoice(op, "law", trial % 2 ? "st_venant_kirchhoff" : "hooke") ||
       GfOperatorSetChoice(op, "mass", trial == 1 ? "lumped" : "consistent"));
    OK(GfOperatorSetBoundaryValue(op, "left", "displacement", 0.1) ||
       GfOperatorSetBoundaryValue(op, "top", "symmetry", 0));
    CheckJacobian(op, Shake(State(op)));
  }
}

POINT_FUNCTION(Swing, 2, 2, values[0] = 0.1 * x[0] * x[1], values[1] = x[0] * x[0])

TEST(NewmarkConservesEnergyAndRestartsExactly)
{
  GfOperator op = Solid(Elements(Triangles(8, 2, 1, 0.2), 2));
  GfIntegrator integrator = Integrator(op), second = Integrator(op);
  OK(GfOperatorSetBoundaryValue(op, "left", "displacement", 0) || GfIntegratorSetNewmark(integrator, 0.25, 0.5));
  OK(GfFieldSetFunction(GET(GfField, GfIntegratorGetRate, integrator), Swing, NULL));
  GfField state = Stepped(integrator, State(op), 0.1, 0), resumed = State(op);
  const double energy = GET(double, GfIntegratorGetDiagnostic, integrator, NULL, "kinetic_energy");
  CLOSE(energy, 0.02 + 0.01 * 0.008 / 18, 1e-12);
  OK(GfIntegratorSaveCheckpoint(integrator, Stepped(integrator, state, 0.1, 10), Scratch("beam.h5")));
  Stepped(integrator, state, 0.1, 20);
  CLOSE(GET(double, GfIntegratorGetDiagnostic, integrator, NULL, "total_energy"), energy, 1e-10);
  NEAR(Distance(MAKE(GfField, GfIntegratorCreateDerivedField, integrator, "stress"),
                MAKE(GfField, GfOperatorCreateDerivedField, op, state, "stress")),
       0, 0);
  OK(GfIntegratorLoadCheckpoint(second, Scratch("beam.h5"), resumed));
  NEAR(Distance(Stepped(second, resumed, 0.1, 20), state), 0, 1e-11);
}

TEST(UniformTensionGivesItsStressAndReaction)
{
  GfOperator op = SET(Solid(Elements(Triangles(4, 3, 2, 1), 1)), {"young", 100});
  FAILS(GF_ERROR_MODEL, "nothing holds", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), State(op)));
  OK(GfOperatorSetBoundaryValue(op, "left", "symmetry", 0) || GfOperatorSetBoundaryValue(op, "bottom", "symmetry", 0) ||
     GfOperatorSetBoundaryValue(op, "right", "pressure", -2));
  GfField state = Steady(op), stress = MAKE(GfField, GfOperatorCreateDerivedField, op, state, "stress");
  for (int c = 0; c < 4; c++) NEAR(Probe(stress, c, 1.3, 0.4), ((double[]){2, 0, 0.6, 0})[c], 1e-12);
  CLOSE(Diagnostic(op, state, "left", "force_x"), 2, 1e-12);
  OK(GfOperatorSetBoundaryField(op, "right", "displacement", state));
  NEAR(Distance(Steady(op), state), 0, 1e-12);
  CLOSE(Diagnostic(op, state, NULL, "strain_energy"), 4 * 0.91 / 100, 1e-12);
}

TEST(RubberBeamAndAFreeOne)
{
  const double expected[] = {2.6448, 15.735, 41.037, 41.330, 73.800, 111.51, 123.54, 152.31};
  GfOperator op = SET(Solid(Elements(EXAMPLE_MESH("beam"), 2)), {"young", 1e4}, {"poisson", 0.4}, {"density", 1100});
  GfEigen loose = Vibrations(op, 4);
  NEAR(Frequency(loose, 2), 0, 1e-3);
  CLOSE(Frequency(loose, 3), 22.373 / (2 * PI) * sqrt(1e4 / 0.84 * 4e-6 / 12 / 1100) / 4e-4, 4e-2); // a slender beam's
  OK(GfOperatorSetBoundaryValue(op, "clamp", "displacement", 0));
  GfEigen eigen = Vibrations(op, 8);
  for (int n = 0; n < 8; n++) CLOSE(Frequency(eigen, n), expected[n], 1e-3);
}

TEST(NoLockingNearIncompressibility)
{
  double frequencies[2];
  for (int level = 0; level < 2; level++) {
    GfOperator op = SET(Solid(Elements(Triangles(40 << level, 4 << level, 10, 1), 2)), {"poisson", 0.495});
    OK(GfOperatorSetBoundaryValue(op, "left", "displacement", 0));
    frequencies[level] = Frequency(Vibrations(op, 1), 0);
  }
  CLOSE(frequencies[0], frequencies[1], 1e-2);
}

TEST(FlagUnderGravity)
{
  GfOperator op =
      Flag(Solid(Elements(MAKE(GfGrid, GfGridCreateRegion, EXAMPLE_MESH("turek_hron"), "solid"), 2)), 1e3, 5e5);
  OK(GfOperatorSetCoefficientValues(op, NULL, "gravity", (double[]){0, -2}));
  GfField state = Steady(op);
  CLOSE(Probe(state, 0, 0.6, 0.2), -7.187e-3, 5e-3);
  CLOSE(Probe(state, 1, 0.6, 0.2), -66.10e-3, 5e-3);
}

TEST(SpectrumFindsTwoTones)
{
  double samples[1000], frequencies[4], amplitudes[4], spectrum[501];
  for (int n = 0; n < 1000; n++) samples[n] = 5 + 2 * sin(2 * PI * 3.137e-2 * n) + 0.1 * cos(2 * PI * 0.2 * n);
  assert_int_equal(GET(int64_t, GfFindSpectrumPeaks, 1000, samples, 0.01, 0.01, 4, frequencies, amplitudes), 2);
  CLOSE(frequencies[0], 3.137, 1e-5);
  CLOSE(amplitudes[0], 2, 1e-4);
  OK(GfComputeSpectrum(1000, samples, spectrum));
  CLOSE(spectrum[200], 0.1, 1e-4);
}

static double DirectAmplitude(int64_t count, const double samples[], int64_t bin)
{
  double mean = 0, real = 0, imaginary = 0;
  for (int64_t n = 0; n < count; n++) mean += samples[n] * (1 - cos(2 * PI * n / count)) / count;
  for (int64_t n = 0; n < count; n++) {
    const double windowed = 2 * (samples[n] - mean) * (1 - cos(2 * PI * n / count)) / count;
    const double angle = 2 * PI * (bin * n % count) / count;
    real += windowed * cos(angle);
    imaginary += windowed * sin(angle);
  }
  return hypot(real, imaginary);
}

// Powers of two, their neighbours, and primes.
TEST(SpectrumIsTheDirectSumAtAnyLength)
{
  enum { MOST = 200003, CHECKED_BINS = 20 };
  static double samples[MOST], spectrum[MOST / 2 + 1];
  const int64_t counts[] = {4, 5, 6, 7, 31, 32, 33, 1000, 1021, 4096, MOST};
  for (int64_t n = 0; n < MOST; n++) samples[n] = 3 + sin(0.7 * n) + cos(1e-3 * n * n);
  for (int c = 0; c < LENGTH(counts); c++) {
    OK(GfComputeSpectrum(counts[c], samples, spectrum));
    for (int64_t k = counts[c] / 2; k >= 0; k -= 1 + counts[c] / (2 * CHECKED_BINS))
      NEAR(spectrum[k], DirectAmplitude(counts[c], samples, k), 1e-13);
  }
}

MAIN(T(DesignOrderInSpace), T(SecondOrderInTime), T(JacobiansMatchDifferences),
     T(NewmarkConservesEnergyAndRestartsExactly), T(UniformTensionGivesItsStressAndReaction), T(RubberBeamAndAFreeOne),
     UP_TO(1, NoLockingNearIncompressibility), T(FlagUnderGravity), T(SpectrumFindsTwoTones),
     UP_TO(1, SpectrumIsTheDirectSumAtAnyLength))
