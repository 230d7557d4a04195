// Zonal harmonics on an axisymmetric shell.
#include "discretization/staggered/staggered.h"
#include <geoflow/calculus.h>

GfErrorCode GfEvaluateLegendre(int degree, double theta, double *value, double *derivative)
{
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

// A least-squares fit at the component's own colatitudes, so that only the radius is interpolated.
static GfErrorCode Project(GfField variable, int component, double radius, int degree, double *coefficient)
{
  GfGrid grid = variable->space->discretization->grid;
  const int count = grid->cells[1], width = variable->space->components;
  const double *nodes = grid->nodes[1];
  GF_FREED double(*points)[2] = NULL;
  GF_FREED double *values = NULL;
  GfAllocate(count, &points);
  GfAllocate(count * width, &values);
  for (int j = 0; j < count; j++)
    memcpy(points[j], (double[]){radius, component ? nodes[j] : (nodes[j] + nodes[j + 1]) / 2}, sizeof points[j]);
  GfCall(GfFieldProbe(variable, count, points[0], values));
  double product = 0, square = 0;
  for (int j = component; j < count; j++) {
    const double weight = sin(points[j][1]) * (nodes[j + 1] - nodes[j - component]);
    double basis[2];
    GfCall(GfEvaluateLegendre(degree, points[j][1], &basis[0], &basis[1]));
    product += weight * basis[component] * values[j * width + component];
    square += weight * basis[component] * basis[component];
  }
  *coefficient = square > 0 ? product / square : 0;
  return GF_SUCCESS;
}

GfErrorCode GfFieldProjectLegendre(GfField variable, double radius, int degree, double coefficients[])
{
  GfCheckVariable(variable);
  GfCheckPointer(coefficients);
  GfCheckArgument(variable->space->discretization->grid->kind == GF_GRID_SHELL && variable->space->shape <= GF_VECTOR,
                  "GfFieldProjectLegendre: \"%s\" must be a scalar or a vector on a shell", variable->name);
  for (int c = 0; c < variable->space->components; c++) GfCall(Project(variable, c, radius, degree, &coefficients[c]));
  return GF_SUCCESS;
}
