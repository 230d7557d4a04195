// A light layer rises through a heavy one: the Rayleigh-Taylor benchmark of van Keken et al. (1997).
#include "example.h"

static double width = 0.9142, thickness = 0.2, amplitude = 0.02;
static int64_t cells[] = {64, 64};
static bool uses_field;

static double Depth(const double x[2])
{
  return thickness + amplitude * cos(acos(-1) * x[0] / width) - x[1];
}

// Which material a marker has, or how much of a cell is light.
static GfErrorCode Light(GfPoints points, int64_t count, const double x[], double light[], void *user)
{
  for (int64_t n = 0; n < count; n++)
    light[n] = uses_field ? fmax(0, fmin(1, 0.5 + Depth(x + 2 * n) * (double)cells[1])) : Depth(x + 2 * n) > 0;
  return GF_SUCCESS;
}

static GfErrorCode Height(GfPoints points, int64_t count, const double x[], double z[], void *user)
{
  for (int64_t n = 0; n < count; n++) z[n] = x[2 * n + 1];
  return GF_SUCCESS;
}

// The light fluid's volume, and its mean height.
static double Measure(GfOperator op, GfField state, double *centroid)
{
  GfField light, derived = NULL, height;
  double volume;
  Check(uses_field ? GfFieldGetVariable(state, "light", &light)
                   : GfOperatorCreateDerivedField(op, state, "light", &derived));
  if (derived) light = derived;
  Check(GfFieldDuplicate(light, &height) || GfFieldSetFunction(height, Height, NULL));
  Check(GfFieldIntegrate(light, &volume) || GfFieldInnerProduct(light, height, centroid));
  Check(GfFieldDestroy(&height) || GfFieldDestroy(&derived));
  *centroid /= volume;
  return volume;
}

static GfErrorCode WatchPeak(GfIntegrator integrator, GfField state, void *user)
{
  double vrms, *peak = user;
  Check(GfIntegratorGetDiagnostic(integrator, NULL, "vrms", &vrms));
  if (vrms <= peak[0]) return GF_SUCCESS;
  peak[0] = vrms;
  return GfFieldGetTime(state, &peak[1]);
}

int main(int argc, char **argv)
{
  double ratio = 1, end_time = 250, start, vrms_start, vrms, centroid, peak[2] = {-1};
  bool slips = false;
  const char *path = NULL, *checkpoint = NULL, *restart = NULL;
  GfContext context = Begin(argc, argv, "The Rayleigh-Taylor instability of a light layer under a heavy one.",
                            (Option[]){{"-width", "width of the box", &width},
                                       {"-thickness", "of the light layer", &thickness},
                                       {"-amplitude", "of the interface's cosine", &amplitude},
                                       {"-viscosity_ratio", "of the light layer to the heavy one", &ratio},
                                       {"-free_slip", "frees the top and the base", .flag = &slips},
                                       {"-field", "a compositional field in place of markers", .flag = &uses_field},
                                       {"-cells", "NX,NZ, both positive", .counts = cells, 2, 2},
                                       {"-end_time", "time to stop at", &end_time},
                                       {"-checkpoint", "file to write at the end", .text = &checkpoint},
                                       {"-restart", "checkpoint to go on from", .text = &restart},
                                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                                       {NULL}});
  if (width <= 0) Fail("-width is %g; it must be positive", width);
  if (ratio <= 0) Fail("-viscosity_ratio is %g; it must be positive", ratio);
  if (end_time < 0) Fail("-end_time is %g; it must not be negative", end_time);
  if (thickness - fabs(amplitude) <= 0 || thickness + fabs(amplitude) >= 1)
    Fail("-thickness %g and -amplitude %g put the interface outside the box, whose height is 1", thickness, amplitude);

  GfGrid grid;
  GfOperator parts[2], op;
  GfField state, light;
  GfMarkers markers = NULL;
  GfIntegrator integrator;
  GfOutput output = NULL;
  Check(GfGridCreateBox(context, 2, cells, (double[]){0, 0}, (double[]){width, 1}, &grid));
  Check(GfGridAddMaterial(grid, "heavy") || GfGridAddMaterial(grid, "light"));
  GfDiscretization staggered = Stagger(&grid);
  Check(GfOperatorCreateStokes(staggered, &parts[0]));
  Check(uses_field ? GfOperatorCreateComposition(staggered, "light", &parts[1])
                   : GfOperatorCreateMarkers(staggered, &parts[1]));
  Check(GfOperatorJoin(2, parts, &op));
  Check(GfOperatorSetParameter(op, "density@heavy", 1) || GfOperatorSetParameter(op, "viscosity@light", ratio));
  if (!slips)
    Check(GfOperatorSetBoundaryValue(op, "bottom", "velocity", 0) ||
          GfOperatorSetBoundaryValue(op, "top", "velocity", 0));
  Check(GfOperatorCreateState(op, &state));
  if (uses_field)
    Check(GfFieldGetVariable(state, "light", &light) || GfFieldSetFunction(light, Light, NULL));
  else
    Check(GfFieldGetMarkers(state, "markers", &markers) || GfMarkersFill(markers, 4, Light, NULL));

  Check(GfIntegratorCreate(op, &integrator) || GfIntegratorSetTolerance(integrator, 1e-6));
  Check(GfIntegratorAddMonitor(integrator, ShowProgress, NULL) || GfIntegratorAddMonitor(integrator, WatchPeak, peak));
  CheckFolderOf(checkpoint);
  if (restart) Check(GfIntegratorLoadCheckpoint(integrator, restart, state));
  if (path) Check(GfOutputCreate(context, path, restart ? GF_OUTPUT_CONTINUE : GF_OUTPUT_REPLACE, &output));
  Check(GfFieldGetTime(state, &start) || GfIntegratorAdvance(integrator, state, start) ||
        WatchPeak(integrator, state, peak));
  vrms_start = peak[0];
  const double volume = Measure(op, state, &centroid);
  for (int n = 0; output && n <= 10; n++) {
    Check(GfIntegratorAdvance(integrator, state, n < 10 ? start + (end_time - start) * n / 10 : end_time));
    Check(GfOutputWrite(output, state) || (markers && GfOutputWriteMarkers(output, markers, 0)));
  }
  Check(GfIntegratorAdvance(integrator, state, end_time));
  if (checkpoint) Check(GfIntegratorSaveCheckpoint(integrator, state, checkpoint));

  Check(GfIntegratorGetDiagnostic(integrator, NULL, "vrms", &vrms));
  Report("vrms_start", vrms_start);
  Report("vrms", vrms);
  Report("growth_rate", end_time > start && vrms_start > 0 ? log(vrms / vrms_start) / (end_time - start) : NAN);
  Report("vrms_peak", peak[0]);
  Report("time_peak", peak[1]);
  Report("volume_drift", Measure(op, state, &centroid) / volume - 1);
  Report("centroid", centroid);

  Check(GfOutputDestroy(&output) || GfIntegratorDestroy(&integrator) || GfFieldDestroy(&state) ||
        GfOperatorDestroy(&op));
  Check(GfOperatorDestroy(&parts[0]) || GfOperatorDestroy(&parts[1]) || GfDiscretizationDestroy(&staggered));
  return End(&context);
}
