// The functions of theta in spherical harmonics. Components along the sphere come in pairs of spin 1 or 2, whose harmonics
// are sums of Wigner's functions, and so regular at the poles (Phinney and Burridge 1973, Geophys. J. 34, 451). Those obey
// the recurrence of Jacobi's polynomials.
#include "discretization/staggered/harmonics.h"
#include <geoflow/planet.h>

// Adds `factor` times the function of an order and a spin, for all degrees up to one. It is that of unit norm in
// sin(theta) dtheta which is positive near the north pole.
static void AddWigner(int degree, int order, int spin, double theta, double factor, double values[])
{
  const int first = GfMax(order, abs(spin)), north = abs(order - spin), south = abs(order + spin);
  double logarithm = log(first + 0.5) / 2, before = 0, coupling = 0;
  for (int n = 1; n <= north; n++) logarithm += log((double)(south + n) / n) / 2;
  if (north) logarithm += north * log(sin(theta / 2));
  if (south) logarithm += south * log(sin((GF_PI - theta) / 2));
  const double x = cos(theta);
  double value = exp(logarithm);
  for (int l = first; l <= degree; l++) {
    const double next = l + 1.0, offset = l ? order * spin / (l * next) : 0;
    const double rising =
        sqrt((next * next - order * order) * (next * next - spin * spin) / (4 * next * next - 1)) / next;
    const double after = ((x - offset) * value - coupling * before) / rising;
    values[l] += factor * value;
    before = value;
    value = after;
    coupling = rising;
  }
}

void GfTabulateHarmonics(int degree, int order, int spin, double theta, double even[], double odd[])
{
  const double around = 1 / sqrt((order ? 1 : 2) * GF_PI);
  const double raised = GfMax(spin - order, 0) % 2 ? -0.5 : 0.5, lowered = spin % 2 ? -0.5 : 0.5;
  for (int l = 0; l <= degree; l++) even[l] = odd[l] = 0;
  AddWigner(degree, order, spin, theta, raised * around, even);
  AddWigner(degree, order, -spin, theta, lowered * around, odd);
  for (int l = 0; l <= degree; l++) {
    const double square = l * (l + 1.0), sizes[] = {1, sqrt(square), sqrt(square * fmax(square - 2, 0)) / 2};
    const double sum = even[l] + odd[l], difference = even[l] - odd[l];
    even[l] = sizes[spin] * sum;
    odd[l] = sizes[spin] * difference;
  }
}

GfErrorCode GfEvaluateHarmonic(int degree, int order, double theta, double phi, double *value, double gradient[2])
{
  GF_ENTRY;
  double even[GF_HIGHEST_DEGREE + 1], odd[GF_HIGHEST_DEGREE + 1];
  GfCheckArgument(degree >= 0 && degree <= GF_HIGHEST_DEGREE && order >= -degree && order <= degree,
                  "the degree is %d and the order %d; the first must be from 0 to %d, and the second no larger in size",
                  degree, order, GF_HIGHEST_DEGREE);
  const double slack = GfCoordinateRoundOff(GF_PI);
  GfCheckArgument(theta >= -slack && theta <= GF_PI + slack && isfinite(phi),
                  "theta is %g and phi %g; give radians, with the colatitude from 0 to pi", theta, phi);
  theta = fmax(0, fmin(theta, GF_PI));
  const int m = abs(order);
  const double wave = order < 0 ? sin(m * phi) : cos(m * phi), turned = order < 0 ? cos(m * phi) : -sin(m * phi);
  if (value) {
    GfTabulateHarmonics(degree, m, 0, theta, even, odd);
    *value = even[degree] * wave;
  }
  if (gradient) {
    GfTabulateHarmonics(degree, m, 1, theta, even, odd);
    gradient[0] = even[degree] * wave;
    gradient[1] = odd[degree] * turned;
  }
  return GF_SUCCESS;
}
