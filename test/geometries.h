// A grid of each geometry, and smooth fields for it. The fields are written and differentiated in Cartesian
// coordinates, so they owe nothing to the library's metric.
#ifndef TEST_GEOMETRIES_H
#define TEST_GEOMETRIES_H
#include "harness.h"

typedef enum { BOX_2D, BOX_3D, SHELL, SECTOR, ANNULUS, GEOMETRIES } Geometry;
static Geometry geometry;
#define DIMENSION (geometry == BOX_3D || geometry == SECTOR ? 3 : 2)
#define NORMALS (geometry == BOX_2D ? 2 : 3)
#define TENSOR_WIDTH (NORMALS + (DIMENSION == 2 ? 1 : 3))

static inline GfGrid CreateGrid(int64_t n)
{
  const int64_t cells[] = {n, n, n};
  if (geometry == SHELL) return MAKE(GfGrid, GfGridCreateShell, context, (int64_t[]){n, 2 * n}, 0.6, 1.5);
  if (geometry == SECTOR)
    return MAKE(GfGrid, GfGridCreateSector, context, cells, (double[]){0.8, 0.6, 0.1}, (double[]){1.5, 1.4, 1});
  if (geometry == ANNULUS)
    return MAKE(GfGrid, GfGridCreateAnnularSector, context, cells, (double[]){0.7, 0.3}, (double[]){1.5, 1.4});
  return MAKE(GfGrid, GfGridCreateBox, context, DIMENSION, cells, (double[]){0.1, 0.2, 0.3}, (double[]){1.2, 1, 1.1});
}

static inline GfGrid CreateGradedGrid(int64_t n)
{
  GfGrid grid = CreateGrid(n);
  for (int a = 0; a < DIMENSION; a++) OK(GfGridSetGrading(grid, a, 1.5 - 0.4 * a));
  return grid;
}

// Moves each node by up to 40% of a cell.
static inline GfGrid Jitter(GfGrid grid)
{
  for (int a = 0; a < GET(int, GfGridGetDimension, grid); a++) {
    const double *nodes;
    double moved[256];
    int64_t count;
    OK(GfGridGetNodes(grid, a, &count, &nodes));
    for (int64_t i = 0; i < count; i++)
      moved[i] = nodes[i] + (i && i < count - 1) * 0.4 * Random() * (nodes[1] - nodes[0]);
    OK(GfGridSetNodes(grid, a, count, moved));
  }
  return grid;
}

typedef struct {
  double x[3], basis[3][3];
} Frame;

static inline Frame FrameAt(const double *q)
{
  if (geometry == BOX_2D) return (Frame){{q[0], 0, q[1]}, {{1, 0, 0}, {0, 0, 1}, {0, 1, 0}}};
  if (geometry == BOX_3D) return (Frame){{q[0], q[1], q[2]}, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  const double s = sin(q[1]), c = cos(q[1]), phi = geometry == SECTOR ? q[2] : 0, sp = sin(phi), cp = cos(phi);
  if (geometry == ANNULUS) return (Frame){{q[0] * c, 0, q[0] * s}, {{c, 0, s}, {-s, 0, c}, {0, -1, 0}}};
  return (Frame){{q[0] * s * cp, q[0] * s * sp, q[0] * c}, {{s * cp, s * sp, c}, {c * cp, c * sp, -s}, {-sp, cp, 0}}};
}

// A scalar, or component n of a vector, or component (n / 3, n % 3) of a tensor.
typedef double (*Cartesian)(const double x[3], int n);

static inline double Derivative(Cartesian f, int n, int axis, const double x[3])
{
  const double h = 4e-3, weights[] = {1, -8, 8, -1}, offsets[] = {-2, -1, 1, 2};
  double sum = 0;
  for (int k = 0; k < 4; k++) {
    double y[3] = {x[0], x[1], x[2]};
    y[axis] += h * offsets[k];
    sum += weights[k] * f(y, n);
  }
  return sum / (12 * h);
}

// The parts that a geometry allows: one symmetric about z, one that does not vary with y.
#define AXIAL (geometry != BOX_2D && geometry != ANNULUS)
#define PLANAR (geometry != SHELL)

static inline double ExactVelocity(const double x[3], int n)
{
  const double axial[] = {-x[0] * cos(2 * x[2]), -x[1] * cos(2 * x[2]), sin(2 * x[2]) + cos(x[0] * x[0] + x[1] * x[1])};
  const double planar[] = {sin(2 * x[0]) * cos(x[2]) + x[2], AXIAL * sin(x[0] + x[2]), -2 * cos(2 * x[0]) * sin(x[2])};
  return AXIAL * axial[n] + PLANAR * planar[n];
}

static inline double ExactScalar(const double x[3], int n)
{
  return sin(2 * x[2]) + AXIAL * cos(x[0] * x[0] + x[1] * x[1]) + PLANAR * cos(2 * x[0] - x[2]);
}

static inline double ExactViscosity(const double x[3], int n)
{
  return exp(0.8 * x[2] - PLANAR * 0.5 * x[0]);
}

static inline double ExactStrain(const double x[3], int n)
{
  return (Derivative(ExactVelocity, n / 3, n % 3, x) + Derivative(ExactVelocity, n % 3, n / 3, x)) / 2;
}

static inline void ToGrid(Cartesian f, int order, const double *q, double *values)
{
  static const int pairs[][2] = {{0, 1}, {0, 2}, {1, 2}};
  const Frame frame = FrameAt(q);
  double cartesian[9];
  for (int n = 0; n < (order == 2 ? 9 : order == 1 ? 3 : 1); n++) cartesian[n] = f(frame.x, n);
  values[0] = cartesian[0];
  for (int c = 0; order && c < (order == 1 ? DIMENSION : TENSOR_WIDTH); c++) {
    const double *a = frame.basis[c < NORMALS ? c : pairs[c - NORMALS][0]],
                 *b = frame.basis[c < NORMALS ? c : pairs[c - NORMALS][1]];
    values[c] = 0;
    for (int n = 0; n < (order == 2 ? 9 : 3); n++)
      values[c] += cartesian[n] * (order == 2 ? a[n / 3] * b[n % 3] : a[n]);
  }
}

// Point functions whose `user` is a Cartesian.
#define AS_USER(f) __extension__(void *)(f)
static inline GfErrorCode OnGrid(int order, int64_t count, const double x[], double values[], void *user)
{
  const int width = order == 2 ? TENSOR_WIDTH : order ? DIMENSION : 1;
  for (int64_t n = 0; n < count; n++)
    ToGrid(__extension__(Cartesian) user, order, x + n * DIMENSION, values + n * width);
  return GF_SUCCESS;
}
static inline GfErrorCode Scalar(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  return OnGrid(0, count, x, values, user);
}
static inline GfErrorCode Vector(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  return OnGrid(1, count, x, values, user);
}
static inline GfErrorCode Tensor(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  return OnGrid(2, count, x, values, user);
}

// The outward normal component, on wall 2 axis + side, of a vector (order 1) or a tensor (order 2).
typedef struct {
  Cartesian f;
  int order, wall;
} Flux;

static inline GfErrorCode Outward(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  const Flux *flux = user;
  const int a = flux->wall / 2, sign = flux->wall % 2 ? 1 : -1;
  for (int64_t n = 0; n < count; n++) {
    double all[6] = {0};
    ToGrid(flux->f, flux->order, x + n * DIMENSION, all);
    if (flux->order == 1) values[n] = sign * all[a];
    for (int b = 0; b < DIMENSION && flux->order == 2; b++)
      values[n * DIMENSION + b] = sign * all[a == b ? a : NORMALS + a + b - 1];
  }
  return GF_SUCCESS;
}

#define FOR_WALLS(wall, grid) for (int wall = 0; wall < GET(int64_t, GfGridGetBoundaryCount, grid); wall++)
static inline const char *WallName(GfGrid grid, int wall)
{
  return GET(const char *, GfGridGetBoundaryName, grid, wall);
}
#endif
