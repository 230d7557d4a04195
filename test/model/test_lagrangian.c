// Radial support operators, and Lagrangian dynamics against exact waves and shocks.
#include "geometries.h"

static GfGrid Radial(GfSymmetry symmetry, int64_t cells, double inner, double outer)
{
  return MAKE(GfGrid, GfGridCreateRadial, context, symmetry, cells, inner, outer);
}
static GfOperator Lagrangian(GfGrid grid)
{
  return MAKE(GfOperator, GfOperatorCreateLagrangian, Staggered(grid));
}
static double At(GfField variable, double r)
{
  return Probe(variable, 0, r, 0);
}

POINT_FUNCTION(Expansion, 1, 1, values[0] = x[0])
POINT_FUNCTION(Wiggle, 1, 1, values[0] = sin(90 * x[0]))
POINT_FUNCTION(WiggleTimesUnit, 1, 3, values[0] = values[1] = values[2] = sin(90 * x[0]))
POINT_FUNCTION(StretchedUnit, 1, 3, values[0] = 1, values[1] = *(int *)user > 0, values[2] = *(int *)user > 1)

TEST(IdentitiesHoldOnRandomGrids)
{
  for (int trial = 0; trial < 12; trial++) {
    int symmetry = trial % 3;
    GfGrid grid = Jitter(Radial(symmetry, 11, trial / 6 ? 0.5 : 0, 2));
    OK(GfGridSetWeights(grid, trial % 2));
    GfDiscretization d = Staggered(grid);
    GfField w = Shake(Sample(d, GF_VECTOR, NULL, NULL)), s = Shake(Sample(d, GF_TENSOR, NULL, NULL)),
            p = Sample(d, GF_SCALAR, Wiggle, NULL);
    GfField isotropic = Sample(d, GF_TENSOR, WiggleTimesUnit, NULL), strain = Copy(s), force = Copy(w),
            gradient = Copy(w), divergence = Copy(p);
    OK(GfFieldGradient(w, strain) || GfFieldDivergence(s, force) || GfFieldDivergence(w, divergence));
    NEAR(Product(strain, s) + Product(force, w), 0, 1e-12);
    NEAR(Product(strain, isotropic) - Product(divergence, p), 0, 1e-12);
    OK(GfFieldDivergence(isotropic, force) || GfFieldGradient(p, gradient));
    NEAR(Largest(Difference(force, gradient)), 0, 1e-12);
    OK(GfFieldGradient(Sample(d, GF_VECTOR, Expansion, NULL), strain));
    const double deviator = Largest(Difference(strain, Sample(d, GF_TENSOR, StretchedUnit, &symmetry)));
    assert_int_equal(deviator < 1e-13, trial % 2 == GF_WEIGHTS_VOLUME || symmetry != GF_SPHERICAL);
  }
}

static GfField Conserving(GfOperator op, GfField state, double end_time)
{
  const double energy = Diagnostic(op, state, NULL, "total_energy"), mass = Diagnostic(op, state, NULL, "mass");
  OK(GfIntegratorAdvance(Integrator(op), state, end_time));
  CLOSE(Diagnostic(op, state, NULL, "total_energy"), energy + Diagnostic(op, state, NULL, "boundary_work"), 1e-12);
  NEAR(Diagnostic(op, state, NULL, "mass"), mass, 0);
  return state;
}

static GfOperator Elastic(GfGrid grid)
{
  return SET(Lagrangian(grid), {"shear_modulus", 1.0 / 3}, {"bulk_modulus", 5.0 / 9});
}

TEST(BlakesWave)
{
  GfOperator op = Elastic(Radial(GF_SPHERICAL, 1200, 1, 4));
  OK(GfOperatorSetBoundaryValue(op, "inner", "pressure", 1e-6));
  GfField u = Variable(Conserving(op, State(op), 2), "displacement");
  for (int n = 0; n < 3; n++)
    CLOSE(At(u, 1 + 0.5 * n) / 1e-6, ((double[]){0.94413941, 0.48550891, 0.29619168})[n], 2e-3);
}

POINT_FUNCTION(Pulse, 1, 1, values[0] = 1e-3 * pow(sin(PI * fmin(time, 1)), 4))

TEST(SmoothLoadConvergesAtSecondOrderAndLeaves)
{
  double u[3];
  for (int level = 0; level < 3; level++) {
    GfOperator op = Elastic(Radial(GF_SPHERICAL, 100 << level, 1, 3));
    OK(GfOperatorSetBoundaryFunction(op, "inner", "pressure", Pulse, NULL));
    u[level] = At(Variable(Evolved(op, 1.3), "displacement"), 1.7);
  }
  BETWEEN(ORDER(u[0] - u[1], u[1] - u[2]), 1.8, 2.4);
  GfOperator op = Elastic(Radial(GF_PLANAR, 100, 0, 1));
  OK(GfOperatorSetBoundaryFunction(op, "inner", "pressure", Pulse, NULL) ||
     GfOperatorSetBoundaryValue(op, "outer", "non_reflecting", 0));
  NEAR(Largest(Variable(Conserving(op, State(op), 2.5), "velocity")), 0, 1e-5);
}

// Where the density, seen from outside, first reaches a level.
static double Front(GfOperator op, GfField state, double outer, double level)
{
  enum { COUNT = 4000 };
  double radii[COUNT], density[COUNT];
  int n = 0;
  for (int k = 0; k < COUNT; k++) radii[k] = outer * (COUNT - k) / COUNT;
  OK(GfFieldProbe(MAKE(GfField, GfOperatorCreateDerivedField, op, state, "density"), COUNT, radii, density));
  while (n < COUNT - 1 && density[n] < level) n++;
  return radii[n] + At(Variable(state, "displacement"), radii[n]);
}

TEST(NohsShock)
{
  GfOperator op = SET(Lagrangian(Radial(GF_SPHERICAL, 400, 0, 1)), {"gamma", 5.0 / 3});
  GfField state = State(op);
  OK(GfFieldSetConstant(Variable(state, "velocity"), -1));
  CLOSE(Front(op, Conserving(op, state, 0.6), 1, 40), 0.2, 1e-2);
  CLOSE(At(MAKE(GfField, GfOperatorCreateDerivedField, op, state, "density"), 0.6), 64, 3e-2);
}

POINT_FUNCTION(Blast, 1, 1, values[0] = x[0] < 0.006 ? 0.851072 / (4 * PI / 3 * pow(0.006, 3)) : 0)

static GfErrorCode IdealGas(GfPoints points, int64_t count, const double x[], double pressure[], void *user)
{
  const double *density = GET(const double *, GfPointsGetValues, points, "density"),
               *energy = GET(const double *, GfPointsGetValues, points, "energy");
  for (int64_t n = 0; n < count; n++) pressure[n] = 0.4 * density[n] * energy[n];
  return GF_SUCCESS;
}

TEST(SedovsBlastWithACallbackInOneRegion)
{
  GfGrid grid = Radial(GF_SPHERICAL, 200, 0, 1.2);
  OK(GfGridAddRegion(grid, "core", 0, 0.5) || GfGridAddRegion(grid, "mantle", 0.5, 2));
  GfOperator op = Lagrangian(grid);
  OK(GfOperatorSetCoefficientValues(op, "core", "gamma", (double[]){1.4}) ||
     GfOperatorSetCoefficientFunction(op, "mantle", "pressure", IdealGas, NULL));
  GfField state = State(op);
  OK(GfFieldSetFunction(Variable(state, "energy"), Blast, NULL));
  CLOSE(Front(op, Conserving(op, state, 1), 1.2, 3.5), 1, 1e-2);
}

static GfOperator Piston(int64_t cells)
{
  GfOperator op = SET(Lagrangian(Radial(GF_PLANAR, cells, 0, 1)), {"density", 2.79}, {"sound_speed", 0.533},
                      {"hugoniot_slope", 1.34}, {"gruneisen", 2}, {"shear_modulus", 0.286}, {"yield_stress", 0.0026});
  OK(GfOperatorSetBoundaryValue(op, "inner", "velocity", 0.01));
  return op;
}

TEST(PistonDrivesTwoWaves)
{
  GfOperator op = Piston(1000);
  GfField state = Conserving(op, State(op), 1.4),
          density = MAKE(GfField, GfOperatorCreateDerivedField, op, state, "density");
  CLOSE(At(density, 0.85) - 2.79, 2.80271 - 2.79, 5e-3);
  CLOSE(Front(op, state, 1, (At(density, 0.85) + At(density, 0.5)) / 2) / 1.4, 0.5506, 5e-3);
}

TEST(UniformCompressionHardensWithoutViscosity)
{
  GfOperator op = SET(Elastic(Jitter(Radial(GF_PLANAR, 9, 0, 1))), {"yield_stress", 0.01}, {"hardening", 0.2}),
             gas = SET(Lagrangian(Jitter(Radial(GF_SPHERICAL, 9, 0, 1))), {"gamma", 1.4});
  GfField state = NULL;
  for (int n = 0; n < 2; n++) {
    GfOperator each = n ? op : gas;
    state = State(each);
    OK(GfFieldSetFunction(Variable(state, "velocity"), Expansion, NULL) || GfFieldCombine(-0.1, state, 0, state));
    OK(GfOperatorSetBoundaryValue(each, "inner", "velocity", 0) ||
       GfOperatorSetBoundaryValue(each, "outer", "velocity", -0.1));
    if (!n) NEAR(Largest(Variable(Conserving(gas, state, 1), "energy")), 0, 1e-16);
  }
  CLOSE(At(Variable(Conserving(op, state, 1), "plastic_strain"), 0.5), (-2.0 / 3 * log(0.9) - 0.01) / 1.2, 1e-4);
}

TEST(RestartIsExact)
{
  GfOperator op = Piston(50);
  GfIntegrator first = Integrator(op), second = Integrator(op);
  GfField whole = State(op), resumed = State(op);
  OK(GfIntegratorAdvance(first, whole, 0.3) || GfIntegratorSaveCheckpoint(first, whole, Scratch("piston.h5")) ||
     GfIntegratorAdvance(first, whole, 0.6));
  OK(GfIntegratorLoadCheckpoint(second, Scratch("piston.h5"), resumed) || GfIntegratorAdvance(second, resumed, 0.6));
  NEAR(Largest(Difference(whole, resumed)), 0, 0);
}

POINT_FUNCTION(Spike, 1, 1, values[0] = fabs(x[0] - *(double *)user) < 0.1 ? 0.25 : 0)

static GfOperator StiffGas(GfDiscretization line)
{
  return SET(MAKE(GfOperator, GfOperatorCreateLagrangian, line), {"bulk_modulus", 2}, {"gamma", 1.4});
}

static GfField PressureOf(GfOperator op, GfField state)
{
  return MAKE(GfField, GfOperatorCreateDerivedField, op, state, "pressure");
}

// The operator reuses its last look at the cells. Each value changes alone in turn, those between ranks too.
TEST(UsedOperatorAnswersLikeANewOne)
{
  GfDiscretization line = Staggered(Radial(GF_SPHERICAL, 6, 1, 7));
  GfOperator used = StiffGas(line);
  GfField state = State(used);
  for (int n = 0; n < 3 * 6; n++) {
    const char *name = (const char *[]){"displacement", "velocity", "energy"}[n / 6];
    OK(GfFieldSetConstant(state, 0));
    NEAR(Largest(PressureOf(used, state)), 0, 1e-15);
    OK(GfFieldSetFunction(Variable(state, name), Spike, &(double){n % 6 + (n / 6 == 2 ? 1.5 : 1)}));
    if (n < 6) NEAR(Largest(Difference(PressureOf(used, state), PressureOf(StiffGas(line), state))), 0, 0);
    GfField stepped[] = {Copy(state), Copy(state)};
    OK(GfIntegratorStep(Integrator(used), stepped[0]) || GfIntegratorStep(Integrator(StiffGas(line)), stepped[1]));
    NEAR(Largest(Difference(stepped[0], stepped[1])), 0, 0);
  }
  CLOSE(Largest(PressureOf(used, state)), 0.4 * 0.25, 1e-12);
  CLOSE(Largest(PressureOf(SET(used, {"gamma", 2}), state)), 0.25, 1e-12);
}

TEST(FailuresNameTheCellAndKeepTheState)
{
  GfOperator op = Lagrangian(Radial(GF_PLANAR, 10, 0, 1));
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op);
  FAILS(GF_ERROR_ARGUMENT, "no equation of state", GfIntegratorAdvance(integrator, state, 1));
  FAILS(GF_ERROR_ARGUMENT, "gamma is 0.5", GfOperatorSetParameter(op, "gamma", 0.5));
  OK(GfFieldSetConstant(Variable(state, "energy"), -1));
  SET(op, {"gamma", 1.4});
  FAILS(GF_ERROR_MODEL, "cell 0 at r = 0 has an imaginary", GfIntegratorAdvance(integrator, state, 1));
  OK(GfFieldSetConstant(state, 0) || GfOperatorSetBoundaryValue(op, "outer", "velocity", -1) ||
     GfIntegratorSetStepSize(integrator, 0.5));
  FAILS(GF_ERROR_MODEL, "cell 9 is inverted", GfIntegratorAdvance(integrator, state, 1));
  NEAR(Largest(state), 0, 0);
}

MAIN(T(IdentitiesHoldOnRandomGrids), T(BlakesWave), T(SmoothLoadConvergesAtSecondOrderAndLeaves), UP_TO(2, NohsShock),
     UP_TO(2, SedovsBlastWithACallbackInOneRegion), T(PistonDrivesTwoWaves),
     T(UniformCompressionHardensWithoutViscosity), T(RestartIsExact), T(UsedOperatorAnswersLikeANewOne),
     T(FailuresNameTheCellAndKeepTheState))
