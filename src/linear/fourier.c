#include "linear/fourier.h"

// exp(-pi i numerator/denominator).
static double complex Phase(int64_t numerator, int64_t denominator)
{
  const double angle = GF_PI * (double)numerator / (double)denominator;
  return cos(angle) - I * sin(angle);
}

static GfErrorCode ListRoots(int64_t size, double complex **roots)
{
  GfAllocate(size / 2 + 1, roots);
  for (int64_t k = 0; k < size / 2; k++) (*roots)[k] = Phase(2 * k, size);
  return GF_SUCCESS;
}

static void ReverseBits(int64_t size, double complex values[])
{
  for (int64_t n = 1, reversed = 0; n < size; n++) {
    int64_t bit = size / 2;
    for (; reversed & bit; bit /= 2) reversed ^= bit;
    reversed |= bit;
    if (n >= reversed) continue;
    const double complex swapped = values[n];
    values[n] = values[reversed];
    values[reversed] = swapped;
  }
}

static void TransformByHalves(int64_t size, const double complex roots[], double complex values[])
{
  ReverseBits(size, values);
  for (int64_t half = 1, stride = size / 2; half < size; half *= 2, stride /= 2)
    for (double complex *even = values; even < values + size; even += 2 * half)
      for (int64_t k = 0; k < half; k++) {
        const double complex odd = roots[k * stride] * even[half + k];
        even[half + k] = even[k] - odd;
        even[k] += odd;
      }
}

// `size` is a power of two, and at least 2 count - 1, so that the convolution does not wrap round.
static GfErrorCode TransformByChirp(int64_t count, int64_t size, const double complex roots[], double complex values[])
{
  GF_FREED double complex *chirp = NULL, *signal = NULL, *filter = NULL;
  GfAllocate(count, &chirp);
  GfAllocate(size, &signal);
  GfAllocate(size, &filter);
  // The square is kept modulo the chirp's period, so that the angle has all its digits.
  for (int64_t n = 0, square = 0; n < count; square = (square + 2 * n + 1) % (2 * count), n++) {
    chirp[n] = Phase(square, count);
    signal[n] = values[n] * chirp[n];
    filter[n] = filter[(size - n) % size] = conj(chirp[n]);
  }
  TransformByHalves(size, roots, signal);
  TransformByHalves(size, roots, filter);
  // The inverse transform is the conjugate of that of the conjugate.
  for (int64_t n = 0; n < size; n++) signal[n] = conj(signal[n] * filter[n]);
  TransformByHalves(size, roots, signal);
  for (int64_t n = 0; n < count; n++) values[n] = chirp[n] * conj(signal[n]) / (double)size;
  return GF_SUCCESS;
}

GfErrorCode GfFourierTransform(int64_t count, double complex values[])
{
  GF_FREED double complex *roots = NULL;
  int64_t size = 1;
  while (size < count) size *= 2;
  if (size > count) size *= 2;
  GfCall(ListRoots(size, &roots));
  if (size > count) return TransformByChirp(count, size, roots, values);
  TransformByHalves(size, roots, values);
  return GF_SUCCESS;
}
