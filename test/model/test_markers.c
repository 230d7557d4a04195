// Markers, tracers, compositional fields and the free surface.
#include "lithosphere.h"

// Carriers have no variables, so a composition stands in for the rest of a model.
static GfOperator Carried(GfDiscretization d, GfOperator carrier, GfPointFunction velocity)
{
  GfOperator op = JOIN(carrier, MAKE(GfOperator, GfOperatorCreateComposition, d, "dye"));
  if (velocity) OK(GfOperatorSetCoefficientFunction(op, NULL, "velocity", velocity, NULL));
  return op;
}

static GfMarkers Tracers(GfField state)
{
  return GET(GfMarkers, GfFieldGetMarkers, state, "tracers");
}

// A uniform rise, in the coordinates of a shell or a sector.
POINT_FUNCTION(RiseInShell, 2, 2, values[0] = cos(x[1]), values[1] = -sin(x[1]))
POINT_FUNCTION(RiseInSector, 3, 3, values[0] = cos(x[1]), values[1] = -sin(x[1]), values[2] = 0)
POINT_FUNCTION(Spreading, 1, 1, values[0] = 1 / (x[0] * x[0]))
POINT_FUNCTION(Whirl, 2, 2, values[0] = -(1 + time) * x[1], values[1] = (1 + time) * x[0])

static double PathError(int geometry, int64_t n)
{
  GfGrid grid =
      geometry == 0 ? MAKE(GfGrid, GfGridCreateBox, context, 2, (int64_t[]){7, 9}, (double[]){-3, -3}, (double[]){3, 3})
      : geometry == 1 ? MAKE(GfGrid, GfGridCreateShell, context, (int64_t[]){n, 2 * n}, 1, 2)
      : geometry == 2
          ? MAKE(GfGrid, GfGridCreateSector, context, (int64_t[]){n, n, 4}, (double[]){1, 0.4, 0}, (double[]){2, 2, 1})
          : MAKE(GfGrid, GfGridCreateRadial, context, GF_SPHERICAL, n, 1, 2);
  if (geometry == 1) OK(GfGridSetGrading(grid, 0, 1.5));
  GfDiscretization d = Staggered(grid);
  GfOperator op = Carried(d, MAKE(GfOperator, GfOperatorCreateTracers, d),
                          (GfPointFunction[]){Whirl, RiseInShell, RiseInSector, Spreading}[geometry]);
  GfField state = State(op);
  double x[3] = {1.3, 1.2, 0.5};
  OK(GfMarkersAddTracers(Tracers(state), 1, x) || GfIntegratorAdvance(Stepper(op, 0.5 / (double)n), state, 0.5));
  OK(GfMarkersGatherValues(Tracers(state), "coordinates", 0, 1, x));
  if (geometry == 0)
    return hypot(x[0] - 1.3 * cos(0.625) + 1.2 * sin(0.625), x[1] - 1.3 * sin(0.625) - 1.2 * cos(0.625));
  return geometry == 3 ? x[0] - cbrt(pow(1.3, 3) + 1.5)
                       : hypot(x[0] * sin(x[1]) - 1.3 * sin(1.2), x[0] * cos(x[1]) - 1.3 * cos(1.2) - 0.5);
}

// A uniform flow along y carries a tracer across the seam.
POINT_FUNCTION(DriftInAnnulus, 2, 2, values[0] = sin(x[1]), values[1] = cos(x[1]))

static double SeamError(int64_t n)
{
  GfDiscretization d = Staggered(MAKE(GfGrid, GfGridCreateAnnulus, context, (int64_t[]){n, 4 * n}, 1, 2));
  GfOperator op = Carried(d, MAKE(GfOperator, GfOperatorCreateTracers, d), DriftInAnnulus);
  GfField state = State(op);
  double x[] = {1.4, 6.1};
  OK(GfMarkersAddTracers(Tracers(state), 1, x) || GfIntegratorAdvance(Stepper(op, 0.5 / (double)n), state, 0.5));
  OK(GfMarkersGatherValues(Tracers(state), "coordinates", 0, 1, x));
  return hypot(x[0] * cos(x[1]) - 1.4 * cos(6.1), x[0] * sin(x[1]) - 1.4 * sin(6.1) - 0.5);
}

TEST(PathsAreOfSecondOrderInEveryGeometry)
{
  BETWEEN(ORDER(SeamError(8), SeamError(32)) / 2, 1.7, 2.6);
  for (int geometry = 0; geometry < 3; geometry++)
    BETWEEN(ORDER(PathError(geometry, 8), PathError(geometry, 32)) / 2, 1.7, 2.6);
  NEAR(PathError(3, 8), 0, 1e-12);
}

// A small triangle keeps its area in any flow without divergence, however rough it and the grid are.
TEST(InterpolationHasNoDivergence)
{
  GfGrid grid = Rectangle(7, 6, 1, 1);
  OK(GfGridSetPeriodic(grid, 0) || GfGridSetNodes(grid, 1, 7, (double[]){0, 0.1, 0.4, 0.5, 0.55, 0.8, 1}) ||
     GfGridSetGrading(grid, 0, 3));
  GfDiscretization d = Staggered(grid);
  GfOperator op = Carried(d, PART(Tracers, d), NULL);
  GfField velocity = Sample(d, GF_VECTOR, NULL, NULL), state = State(op);
  double x[12][3][2];
  OK(GfFieldCurl(Shake(Sample(d, GF_CURL, NULL, NULL)), velocity) ||
     GfOperatorSetCoefficientField(op, NULL, "velocity", velocity));
  for (int n = 0; n < 12; n++)
    for (int k = 0; k < 6; k++)
      x[n][k / 2][k % 2] = k < 2 ? 0.5 + 0.45 * Random() : x[n][0][k % 2] + 1e-7 * (k == 2 || k == 5);
  OK(GfMarkersAddTracers(Tracers(state), 36, x[0][0]) || GfIntegratorAdvance(Stepper(op, 5e-5), state, 1e-3));
  OK(GfMarkersGatherValues(Tracers(state), "coordinates", 0, 36, x[0][0]));
  double distortion = 0;
  for (int n = 0; n < 12; n++) {
    const double a[] = {x[n][1][0] - x[n][0][0], x[n][1][1] - x[n][0][1]},
                 b[] = {x[n][2][0] - x[n][0][0], x[n][2][1] - x[n][0][1]};
    NEAR((a[0] * b[1] - a[1] * b[0]) / 1e-14, 1, 1e-4);
    distortion = fmax(distortion, fabs(a[0] / 1e-7 - 1));
  }
  BETWEEN(distortion, 0.02, 1);
}

POINT_FUNCTION(Cell, 2, 2, values[0] = sin(PI * x[0]) * cos(PI * x[1]), values[1] = -cos(PI * x[0]) * sin(PI * x[1]))
POINT_FUNCTION(Lower, 2, 1, values[0] = x[1] < 0.37)

static double Total(GfMarkers markers, const char *property, int material)
{
  const int64_t count = GET(int64_t, GfMarkersGetCount, markers);
  double *values = calloc(3 * count + 1, sizeof *values), sum = 0;
  OK(GfMarkersGetValues(markers, "volume", values) || GfMarkersGetValues(markers, "material", values + count));
  if (property) OK(GfMarkersGetValues(markers, property, values + 2 * count));
  for (int64_t n = 0; n < count; n++)
    sum += values[count + n] == material ? values[n] * (property ? values[2 * count + n] : 1) : 0;
  free(values);
  MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  return sum;
}

static GfErrorCode Decay(GfPoints points, int64_t count, const double x[], double rate[], void *user)
{
  const double *isotope = GET(const double *, GfPointsGetValues, points, "isotope");
  for (int64_t n = 0; n < count; n++) rate[n] = -0.25 * isotope[n];
  return GF_SUCCESS;
}

TEST(StirringKeepsVolumesBoundsAndHistories)
{
  GfDiscretization d = TwoMaterials(Rectangle(16, 16, 1, 1));
  GfOperator markers = PART(Markers, d);
  OK(GfOperatorAddHistory(markers, "isotope"));
  FAILS(GF_ERROR_ARGUMENT, "already", GfOperatorAddHistory(markers, "body"));
  GfOperator op = Carried(d, markers, Cell);
  OK(GfOperatorSetCoefficientFunction(op, "body", "isotope_rate", Decay, NULL));
  GfField state = Filled(op, 3, Lower, NULL), dye = Variable(state, "dye");
  double least, greatest;
  OK(GfMarkersSetFunction(Markers(state), "isotope", Level, &(double){1}) || GfFieldSetFunction(dye, Lower, NULL));
  OK(GfIntegratorAdvance(Stepper(op, 0.1), state, 4) || GfFieldGetRange(dye, &least, &greatest));
  CLOSE(Total(Markers(state), NULL, 1), 0.37, 1e-6);
  CLOSE(Total(Markers(state), "isotope", 1), 0.37 * exp(-1), 2e-3);
  CLOSE(Total(Markers(state), "isotope", 0), 0.63, 1e-6);
  CLOSE(GET(double, GfFieldIntegrate, Derived(op, state, "body")), 0.37, 2e-2);
  BETWEEN(Diagnostic(op, state, NULL, "marker_count"), 4 * 256, 18 * 256);
  BETWEEN(least, -1e-13, 1);
  BETWEEN(greatest, 0, 1 + 1e-13);
  CLOSE(GET(double, GfFieldIntegrate, dye), 0.375, 1e-13);
  assert_non_null(strstr(GET(const char *, GfMarkersDescribe, Markers(state)), "isotope"));
}

POINT_FUNCTION(Stream, 3, 3, values[0] = 1, values[1] = 0.3, values[2] = 0)

TEST(WhatEntersHasItsMaterial)
{
  GfGrid grid = MAKE(GfGrid, GfGridCreateBox, context, 3, (int64_t[]){12, 5, 4}, (double[3]){0}, (double[]){1, 1, 1});
  OK(GfGridSetPeriodic(grid, 1));
  GfDiscretization d = TwoMaterials(grid);
  GfOperator op =
      SET(Carried(d, JOIN(PART(Markers, d), PART(Tracers, d)), Stream), {"material@left", 1}, {"dye@left", 1});
  GfField state = Filled(op, 2, NULL, NULL);
  double x[] = {0.1, 0.9, 0.5, 0.9, 0.5, 0.5};
  OK(GfMarkersAddTracers(Tracers(state), 2, x) || GfIntegratorAdvance(Stepper(op, 0.15), state, 0.6) ||
     GfMarkersGatherValues(Tracers(state), "coordinates", 0, 2, x));
  NEAR(GET(double, GfFieldIntegrate, Derived(op, state, "body")), 0.6, 0.25 / 12);
  NEAR(GET(double, GfFieldIntegrate, Variable(state, "dye")), 0.6, 1e-3);
  NEAR(x[1], 0.08, 1e-12);
  assert_true(isnan(x[3]) && Diagnostic(op, state, NULL, "tracer_count") == 1);
}

// The bump is a hundredth of the markers' spacing.
TEST(SmallBumpGrowsAtTheLinearRate)
{
  GfOperator op = RayleighTaylor(25, 0.1);
  GfField state = Filled(op, 4, LightLayer, &(double){1e-4});
  Solve(op, state);
  const double start = Diagnostic(op, state, NULL, "vrms");
  OK(GfIntegratorAdvance(Stepper(op, 1), state, 20));
  CLOSE(log(Diagnostic(op, state, NULL, "vrms") / start) / 20, 0.04705484, 0.05);
}

// A layer of unit depth, viscosity and weight, with a wave of this number.
static const double K = PI / 2;
POINT_FUNCTION(Wave, 2, 1, values[0] = 1 + 1e-5 * cos(K * x[0]))
POINT_FUNCTION(Air, 2, 1, values[0] = x[1] > 1 + 1e-3 * cos(K * x[0]))

static double DecayError(int64_t cells, double diffusivity)
{
  GfDiscretization d = Staggered(Rectangle(cells, cells, 2, 1.3));
  GfOperator op = SET(JOIN(PART(Stokes, d), PART(Surface, d)), {"density", 1}, {"velocity@bottom", 0},
                      {"surface_diffusivity", diffusivity});
  GfField state = State(op);
  OK(GfFieldSetSurface(state, Wave, NULL));
  const double start = Diagnostic(op, state, NULL, "greatest_height") - 1;
  OK(GfIntegratorAdvance(Stepper(op, 2.0 / (double)cells), state, 2));
  NEAR(Diagnostic(op, state, NULL, "mean_height"), 1, 1e-12);
  const double exact = (sinh(K) * cosh(K) - K) / (2 * K * (cosh(K) * cosh(K) + K * K)) + diffusivity * K * K;
  return log(start / (Diagnostic(op, state, NULL, "greatest_height") - 1)) / 2 / exact - 1;
}

TEST(TopographyDecaysAtTheExactRate)
{
  NEAR(DecayError(12, 0), 0, 2e-2);
  NEAR(DecayError(24, 0), 0, 5e-3);
  NEAR(DecayError(24, 0.05), 0, 5e-3);
}

TEST(StepsFarBeyondTheSloshingLimitAreStable)
{
  for (int kind = 0; kind < 3; kind++) {
    GfDiscretization d = TwoMaterials(Rectangle(12, 13, 2, 1.3));
    GfOperator op =
        SET(JOIN(PART(Stokes, d), kind ? PART(Markers, d) : PART(Surface, d)), {"density", 1}, {"velocity@bottom", 0});
    if (kind) SET(op, {"density@body", 0}, {"viscosity@body", 1e-3}, {"stabilization", kind == 1});
    GfField state = kind ? Filled(op, 4, Air, NULL) : State(op);
    if (!kind) OK(GfFieldSetSurface(state, Wave, NULL));
    Solve(op, state);
    const double start = Diagnostic(op, state, NULL, "vrms"), step = kind < 2 ? 300 : 30; // the relaxation time is 7
    OK(GfIntegratorAdvance(Stepper(op, step), state, (kind < 2 ? 6 : 2) * step));
    BETWEEN(Diagnostic(op, state, NULL, "vrms") / start, kind < 2 ? 0 : 2, kind < 2 ? 1e-2 : INFINITY);
  }
}

// The heat flows through rock of two conductivities, up to a surface that cuts through cells.
TEST(HeatSeesMaterialsAndTheSurface)
{
  GfDiscretization d = TwoMaterials(Rectangle(4, 10, 1, 1));
  GfOperator op = SET(JOIN(PART(Heat, d), PART(Markers, d), PART(Surface, d)), {"conductivity@body", 2},
                      {"heat_capacity@body", 3}, {"temperature@bottom", 1}, {"temperature@top", 0});
  GfField state = Filled(op, 2, LightLayer, &(double){0});
  OK(GfFieldSetSurface(state, Level, &(double){0.73}));
  Solve(op, state);
  CLOSE(Diagnostic(op, state, "bottom", "heat_flow"), 1 / (0.2 / 2 + 0.53), 1e-3);
  GfIntegrator integrator = Stepper(SET(op, {"heating@body", 5}), 0.01);
  const double content = Diagnostic(op, state, NULL, "heat_content");
  OK(GfIntegratorAdvance(integrator, state, 0.05));
  CLOSE(Diagnostic(op, state, NULL, "heat_content") - content,
        GET(double, GfIntegratorGetDiagnostic, integrator, NULL, "heat_supplied"), 1e-6);
  OK(GfFieldSetConstant(Variable(state, "temperature"), 1));
  CLOSE(Diagnostic(op, state, NULL, "heat_content"), 1.4, 1e-6);
}

// A visco-elasto-plastic body sinks under a free surface, in any frame.
typedef struct {
  double length, time, stress, origin, mirror;
} Frame;

static double Across(const Frame *f, double x)
{
  return 0.5 + f->mirror * ((x - f->origin) / f->length - 0.5);
}
#define F ((const Frame *)user)
POINT_FUNCTION(Blob, 2, 1, values[0] = hypot(Across(F, x[0]) - 0.41, (x[1] - F->origin) / F->length - 0.52) < 0.17)
POINT_FUNCTION(Hill, 2, 1, values[0] = F->origin + F->length * (0.83 + 0.02 * Across(F, x[0])))

static GfOperator Sinker(Frame *f, GfField *state)
{
  GfDiscretization d =
      TwoMaterials(MAKE(GfGrid, GfGridCreateBox, context, 2, (int64_t[]){11, 12}, (double[]){f->origin, f->origin},
                        (double[]){f->origin + f->length, f->origin + f->length}));
  GfOperator op = JOIN(PART(Stokes, d), PART(Markers, d), PART(Surface, d));
  SET(op, {"viscosity", f->stress * f->time}, {"viscosity@body", 30 * f->stress * f->time},
      {"shear_modulus", 3 * f->stress}, {"gravity", f->stress / f->length}, {"density", 1}, {"density@body", 2},
      {"yield_stress", 0.2 * f->stress}, {"friction_angle", 0.2}, {"yield_softening", 0.3});
  *state = Filled(op, 3, Blob, f);
  OK(GfFieldSetSurface(*state, Hill, f));
  return op;
}

static double Sunk(Frame f)
{
  GfField state;
  GfOperator op = Sinker(&f, &state);
  OK(GfIntegratorAdvance(Stepper(op, 0.25 * f.time), state, f.time));
  return Diagnostic(op, state, NULL, "dissipation") * f.time / (f.stress * f.length * f.length);
}

TEST(UnitsOffsetsMirrorsAndRanksChangeNothing)
{
  const double plain = Sunk((Frame){1, 1, 1, 0, 1});
  CLOSE(Sunk((Frame){1e5, 3e13, 2e8, 0, 1}), plain, 1e-5);
  CLOSE(Sunk((Frame){1, 1, 1, 300 + Random(), -1}), plain, 1e-5);
  GfContext all = UseRanks(MPI_COMM_SELF);
  const double alone = Sunk((Frame){1, 1, 1, 0, 1});
  context = all;
  CLOSE(alone, plain, 1e-6);
}

TEST(RestartsRollbacksAndChangedSettingsRepeatTheRun)
{
  Frame f = {1, 1, 1, 0, 1};
  GfField state, other;
  GfOperator op = Sinker(&f, &state);
  GfIntegrator integrator = Stepper(SET(op, {"density@body", 3}), 0.25);
  GfField spoilt = Copy(state);
  OK(GfIntegratorStep(integrator, spoilt));
  GfSnapshot snapshot = MAKE(GfSnapshot, GfSnapshotCreate, integrator);
  SET(op, {"density@body", 2});
  OK(GfIntegratorAdvance(integrator, state, 0.5) || GfIntegratorSaveSnapshot(integrator, state, snapshot));
  OK(GfIntegratorSaveCheckpoint(integrator, state, Scratch("markers.h5")));
  for (int run = 0; run < 2; run++)
    OK(GfIntegratorLoadSnapshot(integrator, snapshot, state) || GfIntegratorAdvance(integrator, state, 1));
  const double dissipation = Diagnostic(op, state, NULL, "dissipation");
  CLOSE(dissipation, Sunk(f), 1e-7);
  GfContext all = UseRanks(MPI_COMM_SELF);
  GfOperator alone = Sinker(&f, &other);
  context = all;
  integrator = Stepper(alone, 0.25);
  OK(GfIntegratorLoadCheckpoint(integrator, Scratch("markers.h5"), other) || GfIntegratorAdvance(integrator, other, 1));
  CLOSE(Diagnostic(alone, other, NULL, "dissipation"), dissipation, 1e-7);
  CLOSE(Diagnostic(alone, other, NULL, "marker_count"), Diagnostic(op, state, NULL, "marker_count"), 0);
  GfOutput output = MAKE(GfOutput, GfOutputCreate, context, Scratch("cloud"), GF_OUTPUT_REPLACE);
  OK(GfOutputWrite(output, state) || GfOutputWriteMarkers(output, Markers(state), 300));
}

TEST(TheVoidHasNoMaterial)
{
  GfDiscretization d = TwoMaterials(Rectangle(4, 10, 1, 1));
  GfOperator op = JOIN(PART(Stokes, d), PART(Markers, d), PART(Surface, d));
  GfField state = Filled(op, 2, LightLayer, &(double){0});
  OK(GfFieldSetSurface(state, Level, &(double){0.73}));
  CLOSE(GET(double, GfFieldIntegrate, Derived(op, state, "host")), 0.53, 1e-6);
}

TEST(WallsAndMeansEndAtTheSurface)
{
  GfDiscretization d = Staggered(Rectangle(4, 10, 1, 1));
  GfOperator op =
      SET(JOIN(PART(Stokes, d), PART(Heat, d), PART(Surface, d)), {"temperature@bottom", 1}, {"temperature@top", 0});
  GfField state = State(op);
  OK(GfFieldSetSurface(state, Level, &(double){0.73}));
  Solve(op, state);
  CLOSE(Diagnostic(op, state, "top", "nusselt"), 1, 1e-3);
  CLOSE(Diagnostic(op, state, NULL, "mean_temperature"), 0.5, 1e-3);
  Solve(SET(op, {"heat_flux@left", 1}, {"normal_traction@right", 4}), state);
  CLOSE(Diagnostic(op, state, "left", "heat_flow"), 0.73, 1e-6);
  CLOSE(Diagnostic(op, state, "right", "outflow"), 0.73, 1e-3);
  // Free slip on the bottom would contradict the shear in the corner.
  Solve(SET(op, {"traction@right", 0}, {"traction[1]@right", 1}, {"velocity@bottom", 0}), state);
  CLOSE(Diagnostic(op, state, "bottom", "normal_force"), 0.73, 1e-3);
}

TEST(GradientsThroughTimeAreRefused)
{
  GfOperator op = RayleighTaylor(6, 1);
  GfField state = Filled(op, 2, LightLayer, &(double){0.02});
  GfSensitivity sensitivity = MAKE(GfSensitivity, GfSensitivityCreate, op);
  OK(GfSensitivitySetDiagnostic(sensitivity, NULL, "vrms") || GfSensitivityAddParameter(sensitivity, "gravity"));
  FAILS(GF_ERROR_UNSUPPORTED, "markers", GfSensitivitySolveThroughTime(sensitivity, Stepper(op, 1), state, 2));
  NEAR(GET(double, GfFieldGetTime, state), 0, 0);
}

TEST(MisuseIsRefused)
{
  GfDiscretization d = TwoMaterials(Rectangle(4, 6, 1, 1));
  GfOperator op = SET(JOIN(PART(Stokes, d), PART(Markers, d), PART(Surface, d)), {"free_slip@left", -1});
  GfField state = State(op);
  FAILS(GF_ERROR_ORDER, "GfMarkersFill", GfIntegratorStep(Integrator(op), state));
  FAILS(GF_ERROR_ARGUMENT, "from 0 to 1", GfMarkersFill(Markers(state), 2, Level, &(double){2}));
  FAILS(GF_ERROR_ARGUMENT, "not tracers", GfMarkersAddTracers(Markers(state), 0, NULL));
  OK(GfMarkersFill(Markers(state), 2, NULL, NULL));
  FAILS(GF_ERROR_ORDER, "GfFieldSetSurface", GfIntegratorStep(Integrator(op), state));
  FAILS(GF_ERROR_ARGUMENT, "within the box", GfFieldSetSurface(state, Level, &(double){1.1}));
  OK(GfFieldSetSurface(state, Level, &(double){0.9}));
  FAILS(GF_ERROR_MODEL, "more room", GfIntegratorAdvance(Stepper(op, 0.05), state, 1));
  FAILS(GF_ERROR_ARGUMENT, "void", GfIntegratorStep(Integrator(SET(op, {"velocity@top", 0})), state));
}

MAIN(T(PathsAreOfSecondOrderInEveryGeometry), T(InterpolationHasNoDivergence),
     T(StirringKeepsVolumesBoundsAndHistories), T(WhatEntersHasItsMaterial), UP_TO(2, SmallBumpGrowsAtTheLinearRate),
     UP_TO(2, TopographyDecaysAtTheExactRate), T(StepsFarBeyondTheSloshingLimitAreStable),
     T(HeatSeesMaterialsAndTheSurface), T(UnitsOffsetsMirrorsAndRanksChangeNothing),
     T(RestartsRollbacksAndChangedSettingsRepeatTheRun), T(TheVoidHasNoMaterial), T(WallsAndMeansEndAtTheSurface),
     T(GradientsThroughTimeAreRefused), T(MisuseIsRefused))
