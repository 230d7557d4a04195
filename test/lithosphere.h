// The benchmarks of materials, at any resolution, for the tests and the validations.
#ifndef TEST_LITHOSPHERE_H
#define TEST_LITHOSPHERE_H
#include "harness.h"

#define YEAR 3.15576e7
#define JOIN(...) MAKE(GfOperator, GfOperatorJoin, LENGTH(((GfOperator[]){__VA_ARGS__})), (GfOperator[]){__VA_ARGS__})
#define PART(Kind, d) MAKE(GfOperator, GfOperatorCreate##Kind, d)

static inline GfDiscretization TwoMaterials(GfGrid grid)
{
  OK(GfGridAddMaterial(grid, "host") || GfGridAddMaterial(grid, "body"));
  return Staggered(grid);
}

static inline GfMarkers Markers(GfField state)
{
  return GET(GfMarkers, GfFieldGetMarkers, state, "markers");
}

static inline GfField Filled(GfOperator op, int per_axis, GfPointFunction material, void *user)
{
  GfField state = State(op);
  OK(GfMarkersFill(Markers(state), per_axis, material, user));
  return state;
}

static inline GfField Derived(GfOperator op, GfField state, const char *name)
{
  return MAKE(GfField, GfOperatorCreateDerivedField, op, state, name);
}

static inline void Solve(GfOperator op, GfField state)
{
  OK(GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), state));
}

static inline GfIntegrator Stepper(GfOperator op, double step)
{
  GfIntegrator integrator = Integrator(op);
  OK(GfIntegratorSetStepSize(integrator, step));
  return integrator;
}

POINT_FUNCTION(Level, 2, 1, values[0] = *(double *)user)

// van Keken et al. (1997). `user` is the amplitude.
POINT_FUNCTION(LightLayer, 2, 1, values[0] = x[1] < 0.2 + *(double *)user * cos(PI * x[0] / 0.9142))

static inline GfOperator RayleighTaylor(int64_t cells, double ratio)
{
  GfDiscretization d = TwoMaterials(Rectangle(cells, cells, 0.9142, 1));
  GfOperator op = SET(JOIN(PART(Stokes, d), PART(Markers, d)), {"density@host", 1}, {"viscosity@body", ratio});
  return SET(op, {"velocity@bottom", 0}, {"velocity@top", 0});
}

// Crameri et al. (2012), case 1: the crest after 20 kyr, under a free surface or under air that is a material.
POINT_FUNCTION(Topography, 2, 1, values[0] = 700e3 + 7e3 * cos(2 * PI * x[0] / 2800e3))
POINT_FUNCTION(Lid, 2, 1, values[0] = x[1] > 600e3)

static inline double CrameriCrest(int64_t nx, int64_t nz, double time)
{
  const int64_t layers = nz + 1 + nz / 70;
  GfDiscretization d = TwoMaterials(Rectangle(nx, layers, 1400e3, 700e3 * (double)layers / (double)nz));
  GfOperator op = JOIN(PART(Stokes, d), PART(Markers, d), PART(Surface, d));
  SET(op, {"viscosity", 1e21}, {"viscosity@body", 1e23}, {"density", 3300}, {"gravity", 10}, {"velocity@bottom", 0});
  GfField state = Filled(op, 2, Lid, NULL);
  OK(GfFieldSetSurface(state, Topography, NULL) || GfIntegratorAdvance(Integrator(op), state, time));
  return Diagnostic(op, state, NULL, "greatest_height") - 700e3;
}

// Prandtl's punch: the pressure under it and beside it, and the speed of the wedges.
static inline void Punch(int64_t cells, double results[3])
{
  GfGrid grid = Rectangle(cells, cells / 2, 1, 0.5);
  OK(GfGridAddBoundary(grid, "punch", "top", (double[]){0.4375, 0}, (double[]){0.5625, 0}));
  GfOperator op = SET(PART(Stokes, Staggered(grid)), {"viscosity", 1e3}, {"least_viscosity", 1e-3}, {"yield_stress", 1},
                      {"velocity@bottom", 0}, {"traction@top", 0});
  OK(GfOperatorSetChoice(op, "yield_law", "sharp") ||
     GfOperatorSetBoundaryValues(op, "punch", "velocity", (double[]){0, -1}));
  GfField state = Steady(op), velocity = Variable(state, "velocity");
  results[0] = -Diagnostic(op, state, "punch", "normal_force") / 0.125;
  results[1] = Probe(Variable(state, "pressure"), 0, 0.625, 0.485);
  results[2] = hypot(Probe(velocity, 0, 0.625, 0.485), Probe(velocity, 1, 0.625, 0.485));
}

// Kaus (2010): the dip in degrees of the bands that leave a weak seed, for a `sign` of 1 in extension.
POINT_FUNCTION(Seed, 2, 1, values[0] = fabs(x[0] - 20e3) < 400 && x[1] < 400)

static inline double BandDip(int64_t nz, double sign, double time)
{
  const double height = 1e4 / (double)nz;
  GfDiscretization d = TwoMaterials(Rectangle(4 * nz, nz + 2, 40e3, 1e4 + 2 * height));
  GfOperator op = JOIN(PART(Stokes, d), PART(Markers, d), PART(Surface, d));
  SET(op, {"viscosity", 1e25}, {"viscosity@body", 1e20}, {"least_viscosity", 1e20}, {"shear_modulus", 5e10},
      {"density", 2700}, {"gravity", 10}, {"yield_stress", 40e6}, {"friction_angle", PI / 6}, {"yield_softening", 0.9},
      {"softening_end", 0.1}, {"plastic_viscosity", 1e21}, {"free_slip@left", sign * 4e-11},
      {"free_slip@right", sign * 4e-11});
  OK(GfOperatorSetChoice(op, "yield_law", "sharp"));
  GfField state = Filled(op, 2, Seed, NULL);
  GfIntegrator integrator = Stepper(op, 2e3 * YEAR);
  OK(GfFieldSetSurface(state, Level, &(double){1e4}) || GfIntegratorSetSolverTolerance(integrator, 1e-3));
  OK(GfIntegratorAdvance(integrator, state, time));
  GfField rate = Derived(op, state, "strain_rate");
  double places[2];
  for (int level = 0; level < 2; level++) {
    enum { SAMPLES = 400 };
    double points[SAMPLES][2], rates[SAMPLES], sums[2] = {0};
    for (int n = 0; n < SAMPLES; n++) points[n][0] = 20e3 + 15e3 * n / SAMPLES, points[n][1] = level ? 5e3 : 1.5e3;
    OK(GfFieldProbe(rate, SAMPLES, points[0], rates));
    for (int n = 0; n < SAMPLES; n++)
      sums[0] += pow(rates[n] * 1e14, 8) * points[n][0], sums[1] += pow(rates[n] * 1e14, 8);
    places[level] = sums[0] / sums[1];
  }
  return atan2(3.5e3, places[1] - places[0]) * 180 / PI;
}

// Keller, May and Kaus (2013): how far the tip has sunk at 50, 100 and 500 kyr, with gravity until the first.
POINT_FUNCTION(Beam, 2, 1, values[0] = x[0] < 4500 && x[1] > 2500 && x[1] < 3000)

static inline void SlabRecovery(int64_t nz, double depths[3])
{
  GfDiscretization d = TwoMaterials(Rectangle(3 * nz / 2, nz, 7500, 5000));
  GfOperator op = JOIN(PART(Stokes, d), PART(Markers, d), PART(Tracers, d));
  SET(op, {"viscosity", 1e18}, {"viscosity@body", 1e24}, {"shear_modulus", 1e11}, {"shear_modulus@body", 1e10},
      {"density", 2800}, {"density@body", 3300}, {"gravity", 10}, {"velocity@left", 0});
  GfField state = Filled(op, 4, Beam, NULL);
  GfMarkers tracers = GET(GfMarkers, GfFieldGetMarkers, state, "tracers");
  GfIntegrator integrator = Stepper(op, 2.5e3 * YEAR);
  // A beam's free end is straight. Within a cell of the tip, a tracer would share in the fluid's motion.
  OK(GfMarkersAddTracers(tracers, 2, (double[]){4200, 2750, 3900, 2750}));
  for (int n = 0; n < 3; n++) {
    double found[2][2];
    if (n == 2) OK(GfIntegratorSetStepSize(integrator, 2e4 * YEAR));
    OK(GfIntegratorAdvance(integrator, state, (double[]){5e4, 1e5, 5e5}[n] * YEAR) ||
       GfOperatorSetParameter(op, "gravity", 0));
    OK(GfMarkersGatherValues(tracers, "coordinates", 0, 2, found[0]));
    depths[n] = 2750 - (2 * found[0][1] - found[1][1]);
  }
}

// Schmalholz (2011), on the right half: when the neck is 0.8, 0.6, 0.4 and 0.2 of its first width, in Myr.
POINT_FUNCTION(HangingSlab, 2, 1, values[0] = x[1] > 580e3 || (x[0] < 40e3 && x[1] > 330e3))

static inline void Detachment(int64_t nx, int64_t nz, double times[4])
{
  GfDiscretization d = TwoMaterials(Rectangle(nx, nz, 500e3, 660e3));
  GfOperator op = JOIN(PART(Stokes, d), PART(Markers, d));
  SET(op, {"viscosity", 1e21}, {"viscosity@body", 4.75e11 * pow(1e-15, -0.75)}, {"reference_strain_rate", 1e-15},
      {"stress_exponent@body", 4}, {"least_viscosity", 1e21}, {"greatest_viscosity", 1e25}, {"density", 3150},
      {"density@body", 3300}, {"gravity", 9.81}, {"velocity@right", 0});
  OK(GfOperatorSetChoice(op, "material_mean", "arithmetic"));
  GfField state = Filled(op, 4, HangingSlab, NULL);
  GfIntegrator integrator = Integrator(op);
  double before[2] = {0, 1};
  OK(GfIntegratorSetTolerance(integrator, 1e-4) || GfIntegratorSetSolverTolerance(integrator, 1e-4));
  for (int passed = 0; passed < 4;) {
    enum { LEVELS = 50 };
    double heights[LEVELS], shares[LEVELS], width = 1;
    GfField slab;
    for (int n = 0; n < LEVELS; n++) heights[n] = 400e3 + 3e3 * n;
    OK(GfIntegratorStep(integrator, state) || GfIntegratorCreateDerivedField(integrator, "body", &slab));
    OK(GfFieldComputeProfile(slab, LEVELS, heights, shares) || GfFieldDestroy(&slab));
    for (int n = 0; n < LEVELS; n++) width = fmin(width, shares[n] * 500 / 40);
    const double time = GET(double, GfFieldGetTime, state) / YEAR / 1e6;
    for (; passed < 4 && width < 0.8 - 0.2 * passed; passed++)
      times[passed] = time - (time - before[0]) * (0.8 - 0.2 * passed - width) / (before[1] - width);
    before[0] = time;
    before[1] = width;
  }
}
#endif
