// Chebyshev series on [-1, 1].
#include "discretization/chebyshev/chebyshev.h"

double GfLobattoNode(int degree, int j)
{
  return sin(GF_PI * (2 * j - degree) / (2 * degree));
}

GfErrorCode GfChebyshevTransform(int degree, const double *values, double *coefficients)
{
  GF_FREED double *cosines = NULL;
  GfAllocate(2 * degree, &cosines);
  for (int j = 0; j < 2 * degree; j++) cosines[j] = -GfLobattoNode(degree, j);
  for (int k = 0; k <= degree; k++) {
    double sum = 0;
    for (int j = 0, angle = 0; j <= degree; j++, angle += angle + k < 2 * degree ? k : k - 2 * degree)
      sum += (j && j < degree ? 2 : 1) * values[degree - j] * cosines[angle];
    coefficients[k] = sum / (k && k < degree ? degree : 2 * degree);
  }
  return GF_SUCCESS;
}

double GfChebyshevSum(int degree, const double *coefficients, double x)
{
  double next = 0, after = 0; // Clenshaw's recurrence
  for (int k = degree; k > 0; k--) {
    const double term = coefficients[k] + 2 * x * next - after;
    after = next;
    next = term;
  }
  return coefficients[0] + x * next - after;
}

void GfChebyshevDifferentiate(int degree, double *coefficients)
{
  double own = 0, above = 0;
  for (int k = degree; k >= 0; k--) {
    const double below = above + 2 * k * coefficients[k];
    coefficients[k] = k ? own : own / 2;
    above = own;
    own = below;
  }
}

double GfChebyshevIntegral(int degree, const double *coefficients, double x)
{
  const double angle = acos(fmax(-1, fmin(1, x)));
  double sum = 0;
  for (int k = 0; k <= degree; k++) {
    const double end = k % 2 ? 1 : -1;
    sum += coefficients[k] / 2 *
           ((cos((k + 1) * angle) - end) / (k + 1) - (k == 1 ? 0 : (cos((k - 1) * angle) - end) / (k - 1)));
  }
  return sum;
}
