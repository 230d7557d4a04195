// What the tests of the whole sphere share: Cartesian fields in its components, and Zhong's shell.
#ifndef TEST_PLANET_H
#define TEST_PLANET_H
#include "harness.h"

#define INNER (0.55 / 0.45)
#define OUTER (1 / 0.45)

static inline GfGrid SphereGrid(int64_t radial, int64_t meridional, double inner, double outer)
{
  return MAKE(GfGrid, GfGridCreateSphere, context, (int64_t[]){radial, meridional, 2 * meridional}, inner, outer);
}

static inline GfDiscretization Sphere(int64_t radial, int64_t meridional)
{
  return Staggered(SphereGrid(radial, meridional, INNER, OUTER));
}

// The Cartesian position of a point, and its unit vectors as rows.
typedef struct {
  double x[3], basis[3][3];
} Spot;

static inline Spot SpotAt(const double point[3])
{
  const double s = sin(point[1]), c = cos(point[1]), sp = sin(point[2]), cp = cos(point[2]), r = point[0];
  return (Spot){{r * s * cp, r * s * sp, r * c}, {{s * cp, s * sp, c}, {c * cp, c * sp, -s}, {-sp, cp, 0}}};
}

// A field of Cartesian position and time, with one, three or nine Cartesian components.
typedef struct {
  GfShape shape;
  void (*find)(const double x[3], double time, double values[]);
} Cartesian;

static inline void Evaluate(const Cartesian *field, const double point[3], double time, double values[])
{
  static const int pairs[6][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}};
  const Spot spot = SpotAt(point);
  double own[9] = {0};
  field->find(spot.x, time, own);
  if (field->shape == GF_SCALAR) values[0] = own[0];
  for (int c = 0; c < 3 && field->shape == GF_VECTOR; c++)
    values[c] = spot.basis[c][0] * own[0] + spot.basis[c][1] * own[1] + spot.basis[c][2] * own[2];
  for (int c = 0; c < 6 && field->shape == GF_TENSOR; c++) {
    values[c] = 0;
    for (int n = 0; n < 9; n++) values[c] += spot.basis[pairs[c][0]][n / 3] * own[n] * spot.basis[pairs[c][1]][n % 3];
  }
}

static inline int WidthOf(const Cartesian *field)
{
  return field->shape == GF_SCALAR ? 1 : 3 * (int)field->shape;
}

POINT_FUNCTION(InSphere, 3, WidthOf(user), Evaluate(user, x, time, values))

static inline GfField SampleAt(GfDiscretization d, const Cartesian *field, double time)
{
  GfField sample = Sample(d, field->shape, NULL, NULL);
  OK(GfFieldSetTime(sample, time) || GfFieldSetFunction(sample, InSphere, (void *)field));
  return sample;
}

// The largest error at any site, the poles included, over the largest value.
static inline double WorstError(GfField variable, const Cartesian *field)
{
  GfField exact =
      SampleAt(GET(GfDiscretization, GfFieldGetDiscretization, variable), field, GET(double, GfFieldGetTime, variable));
  return Largest(Difference(variable, exact)) / Largest(exact);
}

static inline int Entry(int degree, int order)
{
  return degree * (degree + 1) + order;
}

// Zhong's problem from his tetrahedral start, on cells that are graded in the radius.
static inline GfOperator Zhong(int64_t radial, int64_t meridional, double rayleigh, double contrast)
{
  GfGrid grid = SphereGrid(radial, meridional, INNER, OUTER);
  OK(GfGridSetGrading(grid, 0, 2));
  GfOperator op = MAKE(GfOperator, GfOperatorCreateConvection, Staggered(grid));
  OK(GfOperatorSetChoice(op, "viscosity_mean", "geometric"));
  return SET(op, {"rayleigh", rayleigh}, {"viscosity", sqrt(contrast)}, {"temperature_exponent", log(contrast)},
             {"perturbation_degree", 3}, {"perturbation_order", 2});
}
#endif
