// Zonal harmonics on an axisymmetric shell.
//
// Legendre polynomials are not orthogonal in the grid's own quadrature, so projecting on one alone would let the others
// leak into it. All degrees that the grid resolves are therefore fitted together, by least squares in polynomials that
// are orthogonal on the grid (Forsythe, J. SIAM 5, 1957). Each of those is also carried as a Legendre series.
#include "discretization/staggered/staggered.h"
#include <geoflow/calculus.h>

// A grid does not resolve a polynomial that is this many times larger between its points than on them.
static const double MOST_AMPLIFICATION = 30;

GfErrorCode GfEvaluateLegendre(int degree, double theta, double *value, double *derivative)
{
  GF_ENTRY;
  GfCheckArgument(degree >= 0, "the degree is %d; it must not be negative", degree);
  const double x = cos(theta);
  double p = 1, previous = 0, slope = 0;
  for (int n = 0; n < degree; n++) {
    const double next = ((2 * n + 1) * x * p - n * previous) / (n + 1);
    slope = (n + 1) * p + x * slope;
    previous = p;
    p = next;
  }
  if (value) *value = p;
  if (derivative) *derivative = -sin(theta) * slope;
  return GF_SUCCESS;
}

// A component on a sphere, at its own colatitudes, so that only the radius is interpolated.
typedef struct {
  int order; // of the associated Legendre functions: 0 for P, and 1 for dP/dtheta
  int count;
  struct Point {
    double cosine, sine, weight, value;
  } * points;
} Samples;

static void ClearSamples(Samples *samples)
{
  free(samples->points);
}

static GfErrorCode TakeSamples(GfField variable, int component, double radius, Samples *samples)
{
  GfGrid grid = variable->space->discretization->grid;
  const int count = grid->cells[1] - component, width = variable->space->components;
  const double *nodes = grid->nodes[1];
  GF_FREED double(*places)[2] = NULL;
  GF_FREED double *values = NULL;
  *samples = (Samples){component, count};
  GfAllocate(count, &samples->points);
  GfAllocate(count, &places);
  GfAllocate(count * width, &values);
  for (int j = 0; j < count; j++) {
    places[j][0] = radius;
    places[j][1] = component ? nodes[j + 1] : (nodes[j] + nodes[j + 1]) / 2;
  }
  GfCall(GfFieldProbe(variable, count, (double *)places, values));
  for (int j = 0; j < count; j++) {
    const double theta = places[j][1], span = (nodes[j + 1 + component] - nodes[j]) / (1 + component);
    samples->points[j] = (struct Point){cos(theta), sin(theta), sin(theta) * span, values[j * width + component]};
  }
  return GF_SUCCESS;
}

// The orthonormal Legendre functions of an order, counted by n = degree - order, obey x p_n = a_n p_(n-1) + a_(n+1)
// p_(n+1). This is a_n.
static double Coupling(int order, int n)
{
  const double degree = n + order;
  return sqrt((degree * degree - order * order) / (4 * degree * degree - 1));
}

// One function, both at the samples and as a series in the p_n.
typedef struct {
  double *values, *series;
} Function;

static double Product(const Samples *samples, Function a, Function b)
{
  double sum = 0;
  for (int j = 0; j < samples->count; j++) sum += samples->points[j].weight * a.values[j] * b.values[j];
  return sum;
}

// y = a x + b y.
static void Combine(const Samples *samples, double a, Function x, double b, Function y)
{
  for (int j = 0; j < samples->count; j++) {
    y.values[j] = a * x.values[j] + b * y.values[j];
    y.series[j] = a * x.series[j] + b * y.series[j];
  }
}

// Stieltjes's recurrence: `next` is the cosine times `latest`, made orthogonal to that and to the one before.
static void Raise(const Samples *samples, Function before, Function latest, Function next)
{
  for (int j = 0; j < samples->count; j++) {
    next.values[j] = samples->points[j].cosine * latest.values[j];
    next.series[j] = j ? Coupling(samples->order, j) * latest.series[j - 1] : 0;
    if (j + 1 < samples->count) next.series[j] += Coupling(samples->order, j + 1) * latest.series[j + 1];
  }
  Combine(samples, -Product(samples, next, before), before, 1, next);
  Combine(samples, -Product(samples, next, latest), latest, 1, next);
}

static GfErrorCode Fit(const Samples *samples, int degree, double *coefficient)
{
  const int order = samples->order;
  const size_t count = samples->count;
  GF_FREED double *memory = NULL;
  Function functions[4];
  GfAllocate(8 * count + 1, &memory);
  for (int f = 0; f < 4; f++) functions[f] = (Function){memory + 2 * count * f, memory + 2 * count * f + count};
  // The values of `misfit` are the data less the fit, and its series is minus the fit.
  Function before = functions[0], latest = functions[1], next = functions[2], misfit = functions[3];
  for (size_t j = 0; j < count; j++) {
    misfit.values[j] = samples->points[j].value;
    latest.values[j] = order ? sqrt(0.75) * samples->points[j].sine : sqrt(0.5);
  }
  latest.series[0] = 1;
  int fitted = 0;
  for (; fitted < samples->count; fitted++) {
    double square = 0;
    Combine(samples, 0, latest, 1 / sqrt(Product(samples, latest, latest)), latest);
    for (int n = 0; n <= fitted; n++) square += latest.series[n] * latest.series[n];
    if (!(sqrt(square) <= MOST_AMPLIFICATION)) break;
    Combine(samples, -Product(samples, misfit, latest), latest, 1, misfit);
    Raise(samples, before, latest, next);
    const Function spare = before;
    before = latest;
    latest = next;
    next = spare;
  }
  GfCheckArgument(degree < fitted + order,
                  "GfFieldProjectLegendre: degree is %d, but the grid resolves none above %d; use more cells in theta",
                  degree, fitted + order - 1);
  const double norm = sqrt((order ? degree * (degree + 1.0) : 1) / (degree + 0.5)); // of P, or of dP/dtheta
  *coefficient = (order ? 1 : -1) * misfit.series[degree - order] / norm;
  return GF_SUCCESS;
}

GfErrorCode GfFieldProjectLegendre(GfField variable, double radius, int degree, double coefficients[])
{
  GF_ENTRY;
  GfCheckVariable(variable);
  GfCheckPointer(coefficients);
  GfCheckArgument(variable->space->discretization->grid->kind == GF_GRID_SHELL && variable->space->shape <= GF_VECTOR,
                  "GfFieldProjectLegendre: \"%s\" must be a scalar or a vector on a shell", variable->name);
  GfCheckArgument(degree >= 0, "the degree is %d; it must not be negative", degree);
  for (int c = 0; c < variable->space->components; c++) {
    GF_SCOPED(ClearSamples) Samples samples = {0};
    coefficients[c] = 0;
    if (degree < c) continue; // the slope of a constant
    GfCall(TakeSamples(variable, c, radius, &samples));
    GfCall(Fit(&samples, degree, &coefficients[c]));
  }
  return GF_SUCCESS;
}
