#include "discretization/markers/caps.h"
#include "discretization/staggered/rings.h"

typedef struct {
  double coordinates[3], position[3], basis[3][3]; // the grid's; and Cartesian ones, of the point and its unit vectors
} Place;

static Place FromChart(GfGrid grid, const double point[3])
{
  Place place;
  for (int a = 0; a < 3; a++) place.coordinates[a] = GfFromMeasure(grid, a, point[a]);
  GfToCartesian(grid, place.coordinates, place.position, place.basis);
  return place;
}

static void ToCoordinates(GfGrid grid, const double x[3], double coordinates[3])
{
  const double from_axis = sqrt(x[0] * x[0] + x[1] * x[1]);
  coordinates[0] = sqrt(from_axis * from_axis + x[2] * x[2]);
  coordinates[1] = atan2(from_axis, x[2]);
  coordinates[2] = GfWrapLongitude(grid, atan2(x[1], x[0]));
}

static void ToChart(GfGrid grid, const double x[3], double point[3])
{
  ToCoordinates(grid, x, point);
  for (int a = 0; a < 3; a++) point[a] = GfToMeasure(grid, a, point[a]);
}

// x = origin + step times the velocity at a place.
static void Displace(const GfPlanes *velocity, const Place *place, double step, const double origin[3], double x[3])
{
  memcpy(x, origin, 3 * sizeof(double));
  for (int c = 0; c < 3; c++) {
    const double speed = GfInterpolateToPoles(velocity->lattice, velocity->p[c], GF_FACE(c), false, place->coordinates);
    for (int a = 0; a < 3; a++) x[a] += step * speed * place->basis[c][a];
  }
}

bool GfCrossCap(const GfPlanes *velocity, double step, const double start[3], double end[3])
{
  GfGrid grid = velocity->lattice->grid;
  double x[3];
  Place middle;
  if (1 - start[1] * start[1] >= GF_CAP_SINE * GF_CAP_SINE) return false;
  const Place origin = FromChart(grid, start);
  Displace(velocity, &origin, step / 2, origin.position, x);
  ToCoordinates(grid, x, middle.coordinates);
  GfToCartesian(grid, middle.coordinates, middle.position, middle.basis);
  Displace(velocity, &middle, step, origin.position, x);
  ToChart(grid, x, end);
  return true;
}

void GfFindHalfway(GfGrid grid, const double start[3], const double end[3], double halfway[3])
{
  const Place from = FromChart(grid, start), to = FromChart(grid, end);
  double x[3];
  for (int a = 0; a < 3; a++) x[a] = (from.position[a] + to.position[a]) / 2;
  ToChart(grid, x, halfway);
}

// product = a b^T, which may take the place of either.
static void MultiplyTransposed(double a[3][3], double b[3][3], double product[3][3])
{
  double result[3][3];
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) result[i][j] = a[i][0] * b[j][0] + a[i][1] * b[j][1] + a[i][2] * b[j][2];
  memcpy(product, result, sizeof result);
}

void GfCarryRotation(GfGrid grid, const double start[3], const double centre[3], const double end[3],
                     double rotation[3][3])
{
  Place from = FromChart(grid, start), to = FromChart(grid, end), own;
  double back[3][3], onward[3][3];
  GfToCartesian(grid, centre, own.position, own.basis);
  MultiplyTransposed(from.basis, own.basis, back);
  MultiplyTransposed(to.basis, own.basis, onward);
  MultiplyTransposed(back, rotation, back); // the transpose of the rotation after the first change of basis
  MultiplyTransposed(onward, back, rotation);
}
