// The discrete Fourier transform X_k = sum x_j exp(-2 pi i j k/n), in n log n operations for every n.
//
// A power of two takes Cooley and Tukey's halving. Any other length becomes a convolution with a chirp, since
// 2 j k = j^2 + k^2 - (k - j)^2, and that is done at a power of two (Bluestein's method).
#ifndef GF_LINEAR_FOURIER_H
#define GF_LINEAR_FOURIER_H

#include "core/error.h"
#include <complex.h>

// In place, on this rank.
GfErrorCode GfFourierTransform(int64_t count, double complex values[]);

#endif
