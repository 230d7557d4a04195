// A clamped rubber beam is pulled or pressed for 0.02 s and let go. It rings at its modal frequencies.
#include "example.h"

static bool is_bent;

static GfErrorCode Load(GfPoints points, int64_t count, const double x[], double pressure[], void *user)
{
  double time;
  Check(GfPointsGetTime(points, &time));
  for (int64_t n = 0; n < count; n++) pressure[n] = time > 0.0201 ? 0 : is_bent ? 500 : -2500;
  return GF_SUCCESS;
}

int main(int argc, char **argv)
{
  const double step = 4e-4;
  double end_time = 4, peaks[3];
  const char *table = NULL;
  GfContext context = Begin(argc, argv, "The peaks in the spectrum of the beam's tip, in Hz.",
                            (Option[]){{"-bending", "press on the top rather than pull on the end", .flag = &is_bent},
                                       {"-end_time", "time to stop at", &end_time},
                                       {"-table", "CSV file of the spectrum, for plot.py", .text = &table},
                                       {NULL}});
  if (end_time < 0.1 || end_time > 100) Fail("-end_time is %g; it must be between 0.1 and 100", end_time);
  GfDiscretization elements = ReadElements(context, MESH_FOLDER "/beam.msh");
  GfOperator beam;
  Check(GfOperatorCreateElasticity(elements, &beam));
  Check(GfOperatorSetParameter(beam, "young", 1e4));
  Check(GfOperatorSetParameter(beam, "poisson", 0.4));
  Check(GfOperatorSetParameter(beam, "density", 1100));
  Check(GfOperatorSetBoundaryValue(beam, "clamp", "displacement", 0));
  Check(GfOperatorSetBoundaryFunction(beam, is_bent ? "last quarter" : "end", "pressure", Load, NULL));

  GfField state;
  GfIntegrator integrator;
  int64_t count = (int64_t)(end_time / step), found;
  double *history = calloc(3 * count, sizeof(double)), *amplitudes = history + count,
         *rows = amplitudes + count / 2 + 1;
  if (!history) Fail("out of memory");
  Check(GfOperatorCreateState(beam, &state));
  Check(GfIntegratorCreate(beam, &integrator));
  Check(GfIntegratorSetStepSize(integrator, step));
  Check(GfIntegratorAddMonitor(integrator, ShowProgress, NULL));
  for (int64_t n = 0; n < count; n++) {
    double tip[2];
    Check(GfIntegratorStep(integrator, state));
    Check(GfFieldProbe(state, 1, (double[]){0.02, 0.001}, tip));
    history[n] = tip[is_bent];
  }
  Check(GfFindSpectrumPeaks(count, history, step, 1e-3, 3, peaks, NULL, &found));
  for (int n = 0; n < found; n++) Report((const char *[]){"peak_1", "peak_2", "peak_3"}[n], peaks[n]);
  Check(GfComputeSpectrum(count, history, amplitudes));
  for (int64_t k = 0; k < count / 12; k++) {
    rows[2 * k] = (double)k / ((double)count * step);
    rows[2 * k + 1] = log10(amplitudes[k] + 1e-12);
  }
  if (table) WriteTable(table, "Hz,log10 of the amplitude in m", count / 12, 2, rows);

  free(history);
  Check(GfIntegratorDestroy(&integrator));
  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&beam));
  Check(GfDiscretizationDestroy(&elements));
  return End(&context);
}
