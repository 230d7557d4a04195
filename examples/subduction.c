// A cold plate with a weak crust sinks under its own weight, beneath a free surface, in SI units. The rock creeps by
// diffusion and dislocation, with the constants of dry olivine, and yields.
#include "example.h"

static const double YEAR = 3.15576e7, LENGTH = 2800e3, DEPTH = 670e3, HEADROOM = 30e3, TRENCH = 1600e3, RADIUS = 250e3;
static const double SURFACE = 273, MANTLE = 1623, AGE = 6e7 * 3.15576e7, CRUST = 20e3;
static int dimension;

// How far a point lies under the top of the plate, which bends down by 70 degrees from the trench; or -1.
static double InPlate(const double *x)
{
  const double along = x[0] - TRENCH, up = x[dimension - 1] - (DEPTH - RADIUS);
  if (along <= 0) return x[0] > 100e3 && (dimension == 2 || x[1] < 600e3) ? fmax(RADIUS - up, 0) : -1;
  return atan2(along, up) < 1.22 && (dimension == 2 || x[1] < 600e3) ? RADIUS - hypot(along, up) : -1;
}

static GfErrorCode Material(GfPoints points, int64_t count, const double x[], double material[], void *user)
{
  for (int64_t n = 0; n < count; n++)
    material[n] = InPlate(x + n * dimension) >= 0 && InPlate(x + n * dimension) < CRUST;
  return GF_SUCCESS;
}

// Half-space cooling, of the old plate or of a young one.
static GfErrorCode Temperature(GfPoints points, int64_t count, const double x[], double kelvin[], void *user)
{
  for (int64_t n = 0; n < count; n++, x += dimension) {
    const double young = fmax(DEPTH - x[dimension - 1], 0) / sqrt(AGE / 10), old = InPlate(x) / sqrt(AGE);
    kelvin[n] = SURFACE + (MANTLE - SURFACE) * erf((old < 0 ? young : fmin(old, young)) / (2 * sqrt(1e-6)));
  }
  return GF_SUCCESS;
}

static GfErrorCode Level(GfPoints points, int64_t count, const double x[], double height[], void *user)
{
  for (int64_t n = 0; n < count; n++) height[n] = DEPTH;
  return GF_SUCCESS;
}

static const struct {
  const char *name;
  double value;
} ROCK[] = {{"gravity", 9.81},
            {"density", 3400},
            {"rayleigh", 3300 * 9.81 * 3e-5},
            {"conductivity", 3.3},
            {"heat_capacity", 3.3e6},
            {"diffusion_factor", 3e-11},
            {"diffusion_energy", 300e3},
            {"diffusion_volume", 3e-6},
            {"dislocation_factor", 3e-17},
            {"dislocation_exponent", 3.5},
            {"dislocation_energy", 540e3},
            {"dislocation_volume", 12e-6},
            {"reference_strain_rate", 1e-15},
            {"least_viscosity", 1e20},
            {"greatest_viscosity", 1e23},
            {"yield_stress", 2e8},
            {"yield_stress@crust", 1e7},
            {"greatest_viscosity@crust", 1e21},
            {"temperature@top", 273}};

static GfErrorCode Record(GfIntegrator integrator, GfField state, void *recorder)
{
  return GfRecorderWrite(recorder, integrator);
}

int main(int argc, char **argv)
{
  int64_t cells[] = {512, 128, 0}, steps = 200;
  const char *path = NULL, *table = NULL, *fields[] = {"viscosity", "strain_rate", "material", "surface_height"};
  GfContext context = Begin(argc, argv, "Subduction under a free surface, in SI units.",
                            (Option[]){{"-cells", "NX,NZ or NX,NY,NZ, all positive", .counts = cells, 2, 3},
                                       {"-steps", "a positive number of steps", .counts = &steps, 1, 1},
                                       {"-table", "a CSV file for the time series", .text = &table},
                                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                                       {NULL}});
  dimension = cells[2] ? 3 : 2;
  GfGrid grid;
  GfOperator parts[4], op;
  GfField state, field;
  GfMarkers markers;
  GfIntegrator integrator;
  GfOutput output = NULL;
  GfRecorder recorder = NULL;
  Check(GfGridCreateBox(context, dimension, cells, (double[3]){0},
                        (double[]){LENGTH, cells[2] ? 1200e3 : DEPTH + HEADROOM, DEPTH + HEADROOM}, &grid));
  Check(GfGridAddMaterial(grid, "mantle") || GfGridAddMaterial(grid, "crust"));
  GfDiscretization staggered = Stagger(&grid);
  Check(GfOperatorCreateHeat(staggered, &parts[0]) || GfOperatorCreateStokes(staggered, &parts[1]));
  Check(GfOperatorCreateMarkers(staggered, &parts[2]) || GfOperatorCreateSurface(staggered, &parts[3]));
  Check(GfOperatorJoin(4, parts, &op));
  for (size_t n = 0; n < sizeof ROCK / sizeof *ROCK; n++)
    Check(GfOperatorSetParameter(op, ROCK[n].name, ROCK[n].value));
  Check(GfOperatorCreateState(op, &state) || GfFieldSetSurface(state, Level, NULL));
  Check(GfFieldGetMarkers(state, "markers", &markers) || GfMarkersFill(markers, 3, Material, NULL));
  Check(GfFieldGetVariable(state, "temperature", &field) || GfFieldSetFunction(field, Temperature, NULL));

  Check(GfIntegratorCreate(op, &integrator) || GfIntegratorAddMonitor(integrator, ShowProgress, NULL));
  Check(GfIntegratorSetTolerance(integrator, 1e-3) || GfIntegratorSetSolverTolerance(integrator, 1e-3));
  if (table) {
    Check(GfRecorderCreate(context, table, GF_OUTPUT_REPLACE, &recorder) ||
          GfIntegratorAddMonitor(integrator, Record, recorder));
    Check(GfRecorderAddDiagnostic(recorder, NULL, "surface_vrms") || GfRecorderAddDiagnostic(recorder, NULL, "vrms"));
  }
  if (path) Check(GfOutputCreate(context, path, GF_OUTPUT_REPLACE, &output));
  for (int64_t step = 1; step <= steps; step++) {
    Check(GfIntegratorStep(integrator, state));
    if (!output || (step % 20 && step < steps)) continue;
    Check(GfOutputWrite(output, state));
    for (int f = 0; f < 4; f++)
      Check(GfIntegratorCreateDerivedField(integrator, fields[f], &field) || GfOutputWrite(output, field) ||
            GfFieldDestroy(&field));
  }

  double time, lowest = 0;
  Check(GfFieldGetTime(state, &time) || GfIntegratorGetDiagnostic(integrator, NULL, "least_height", &lowest));
  Report("million_years", time / YEAR / 1e6);
  Report("trench_depth", DEPTH - lowest);
  ReportDiagnostic("vrms", op, state, NULL, "vrms");
  ReportDiagnostic("surface_vrms", op, state, NULL, "surface_vrms");

  Check(GfRecorderDestroy(&recorder) || GfOutputDestroy(&output) || GfIntegratorDestroy(&integrator) ||
        GfFieldDestroy(&state));
  for (int p = 0; p < 4; p++) Check(GfOperatorDestroy(&parts[p]));
  Check(GfOperatorDestroy(&op) || GfDiscretizationDestroy(&staggered));
  return End(&context);
}
