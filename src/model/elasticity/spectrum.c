// The spectrum of a history: the Fourier transform of its samples under a Hann window. A peak's frequency is interpolated
// from the three bins around it, and its amplitude is summed at that frequency by Goertzel's recurrence.
#include "linear/fourier.h"
#include <geoflow/elasticity.h>

static GfErrorCode Window(int64_t count, const double samples[], double **windowed)
{
  double mean = 0;
  GfCheckArgument(count >= 4 && samples, "a spectrum needs at least 4 samples, and there are %lld",
                  samples ? (long long)count : 0);
  GfAllocate(count, windowed);
  for (int64_t n = 0; n < count; n++)
    mean += samples[n] * ((*windowed)[n] = (1 - cos(2 * GF_PI * (double)n / (double)count)) / (double)count);
  for (int64_t n = 0; n < count; n++) (*windowed)[n] *= 2 * (samples[n] - mean);
  return GF_SUCCESS;
}

static double Amplitude(int64_t count, const double windowed[], double bin)
{
  const double angle = 2 * GF_PI * bin / (double)count, twice_cosine = 2 * cos(angle);
  double last = 0, before = 0;
  for (int64_t n = 0; n < count; n++) {
    const double next = windowed[n] - before + twice_cosine * last;
    before = last;
    last = next;
  }
  return hypot(last - before * twice_cosine / 2, before * sin(angle));
}

GfErrorCode GfComputeSpectrum(int64_t count, const double samples[], double amplitudes[])
{
  GF_ENTRY;
  GF_FREED double *windowed = NULL;
  GF_FREED double complex *transform = NULL;
  GfCall(Window(count, samples, &windowed));
  GfCheckPointer(amplitudes);
  GfAllocate(count, &transform);
  for (int64_t n = 0; n < count; n++) transform[n] = windowed[n];
  GfCall(GfFourierTransform(count, transform));
  for (int64_t k = 0; k <= count / 2; k++) amplitudes[k] = cabs(transform[k]);
  return GF_SUCCESS;
}

GfErrorCode GfFindSpectrumPeaks(int64_t count, const double samples[], double step, double threshold, int64_t capacity,
                                double frequencies[], double amplitudes[], int64_t *found)
{
  GF_ENTRY;
  GF_FREED double *windowed = NULL, *spectrum = NULL;
  double highest = 0;
  GfCall(Window(count, samples, &windowed));
  GfCheckPositive(step);
  GfCheckPointer(frequencies);
  GfCheckPointer(found);
  GfAllocate(count / 2 + 1, &spectrum);
  GfCall(GfComputeSpectrum(count, samples, spectrum));
  for (int64_t k = 1; k <= count / 2; k++) highest = fmax(highest, spectrum[k]);
  *found = 0;
  for (int64_t k = 2; k < count / 2 && *found < capacity; k++) {
    const double *a = spectrum + k;
    if (a[0] <= a[-1] || a[0] < a[1] || a[0] < threshold * highest) continue;
    const double bin =
        (double)k + 2 * (a[1] - a[-1]) / (a[-1] + 2 * a[0] + a[1]); // exact for one tone under this window
    if (amplitudes) amplitudes[*found] = Amplitude(count, windowed, bin);
    frequencies[(*found)++] = bin / ((double)count * step);
  }
  return GF_SUCCESS;
}
