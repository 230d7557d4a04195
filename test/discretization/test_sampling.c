// Fields away from their own sites: probes, coefficients from other grids, and harmonics.
#include "harness.h"

// A plane over a square of side frame[2] with its corner at frame[0], frame[1].
POINT_FUNCTION(Plane, 2, 1, const double *frame = user;
               values[0] = ((x[0] - frame[0]) + 2 * (x[1] - frame[1])) / frame[2])

static GfGrid Box(int64_t cells, const double frame[3])
{
  return MAKE(GfGrid, GfGridCreateBox, context, 2, (int64_t[]){cells, cells}, frame,
              (double[]){frame[0] + frame[2], frame[1] + frame[2]});
}

static GfDiscretization Quadratics(GfGrid box)
{
  return MAKE(GfDiscretization, GfDiscretizationCreateLagrange, MAKE(GfGrid, GfGridCreateTriangulated, box), 2);
}

TEST(ProbesInAnyUnitsAndFarFromTheOrigin)
{
  double frames[][3] = {{0, 0, 1},     {5e5, 5e6, 1},       {-7e8, 3e8, 0.7},
                        {0, 0, 1e-12}, {3e-9, 1e-6, 1e-11}, {1e20, -1e21, 3e15}};
  for (int f = 0; f < 2 * LENGTH(frames); f++) {
    double *frame = frames[f / 2], x[121][2], values[121];
    GfField field = Sample(f % 2 ? Staggered(Box(9, frame)) : Quadratics(Box(9, frame)), GF_SCALAR, Plane, frame);
    for (int n = 0; n < 121; n++)
      for (int a = 0; a < 2; a++) {
        const int step = a ? n / 11 : n % 11; // those on the walls are a rounding error outside
        x[n][a] = nextafter(frame[a] + frame[2] * step / 10, step < 5 ? -INFINITY : INFINITY);
      }
    OK(GfFieldProbe(field, 121, x[0], values));
    for (int n = 0; n < 121; n++) NEAR(values[n], ((x[n][0] - frame[0]) + 2 * (x[n][1] - frame[1])) / frame[2], 1e-9);
    FAILS(GF_ERROR_ARGUMENT, "outside",
          GfFieldProbe(field, 1, (double[]){frame[0] - 1e-3 * frame[2], frame[1]}, values));
  }
}

TEST(ProbesInThinCurvedCells)
{
  enum { AROUND = 16, M = 2 * AROUND };
  for (int trial = 0; trial < 4; trial++) {
    const double layer = trial % 2 ? 1e-2 : 1e-4, radii[] = {1, 1.5, 2 - layer, 2 - layer / 2, 2};
    double frame[] = {trial < 2 ? 0 : 4e5, trial < 2 ? 0 : -6e6, 1}, points[5 * M][2], x[200][2], values[200];
    int64_t cells[2 * AROUND][9];
    for (int n = 0; n < 5 * M; n++)
      for (int a = 0; a < 2; a++) points[n][a] = frame[a] + radii[n / M] * cos(2 * PI * n / M - a * PI / 2);
    for (int k = 0; k < 2 * AROUND; k++) {
      const int row = 2 * M * (k / AROUND), a = row + 2 * (k % AROUND), b = a + 1, c = row + (a + 2) % M;
      memcpy(cells[k], (int64_t[]){a, a + 2 * M, c + 2 * M, c, a + M, b + 2 * M, c + M, b, b + M}, sizeof cells[0]);
    }
    GfGrid grid =
        MAKE(GfGrid, GfGridCreateTriangles, context, 5 * M, points[0], 2 * AROUND, 9, cells[0], NULL, 0, NULL, NULL);
    GfField field = Sample(MAKE(GfDiscretization, GfDiscretizationCreateLagrange, grid, 2), GF_SCALAR, Plane, frame);
    for (int n = 0; n < 200; n++) { // on the parabolas through the middle of the layer
      const int first = 2 * (n % AROUND);
      const double t = Random(), *from = points[3 * M + first], *middle = points[3 * M + first + 1],
                   *to = points[3 * M + (first + 2) % M];
      for (int a = 0; a < 2; a++)
        x[n][a] = middle[a] + t * (to[a] - from[a]) / 2 + t * t * ((to[a] + from[a]) / 2 - middle[a]);
    }
    OK(GfFieldProbe(field, 200, x[0], values));
    for (int n = 0; n < 200; n++) NEAR(values[n], (x[n][0] - frame[0]) + 2 * (x[n][1] - frame[1]), 1e-8);
  }
}

// A weak lid, and something weaker far from it.
POINT_FUNCTION(Lid, 2, 1, values[0] = x[1] > 0.9 ? 1 : x[1] > 0.2 ? 1e3 : 1e-3)

TEST(CoefficientFromAnotherGridKeepsItsLocalRange)
{
  const double frame[] = {0, 0, 1};
  for (int kind = 0; kind < 2; kind++) {
    GfField table = Sample(kind ? Quadratics(Box(6, frame)) : Square(8), GF_SCALAR, Lid, NULL);
    GfOperator flow = MAKE(GfOperator, GfOperatorCreateStokes, Square(32));
    double least, greatest;
    OK(GfOperatorSetCoefficientField(flow, NULL, "viscosity", table));
    GfField used = MAKE(GfField, GfOperatorCreateDerivedField, flow, State(flow), "viscosity");
    OK(GfFieldGetRange(used, &least, &greatest));
    CLOSE(least, 1e-3, 1e-12);
    CLOSE(greatest, 1e3, 1e-12);
    CLOSE(Probe(used, 0, 0.5, 63.0 / 64), 1, 1e-9);
  }
}

TEST(BoundaryValuesFromTheSameGridKeepSecondOrder)
{
  GfDiscretization d = Square(6);
  GfField plane = Sample(d, GF_SCALAR, Plane, (double[]){0, 0, 1});
  GfOperator heat = MAKE(GfOperator, GfOperatorCreateHeat, d);
  for (int w = 0; w < 4; w++)
    OK(GfOperatorSetBoundaryField(heat, (const char *[]){"left", "right", "bottom", "top"}[w], "temperature", plane));
  NEAR(Distance(Variable(Steady(heat), "temperature"), plane), 0, 1e-7);
}

// A large mean and three harmonics; a vector has their slopes as its second component.
static const double amplitudes[] = {1600, 0, 1, 0, 0, -0.5, 0, 0, 0, 0, 0, 20, 0};

static GfErrorCode Harmonics(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  const int width = *(int *)user;
  memset(values, 0, sizeof(double) * count * width);
  for (int64_t n = 0; n < count; n++)
    for (int degree = 0; degree < LENGTH(amplitudes); degree++) {
      double basis[2];
      OK(GfEvaluateLegendre(degree, x[2 * n + 1], &basis[0], &basis[1]));
      for (int c = 0; c < width; c++) values[width * n + c] += x[2 * n] * amplitudes[degree] * basis[c];
    }
  return GF_SUCCESS;
}

TEST(NoHarmonicLeaksIntoAnother)
{
  for (int trial = 0; trial < 4; trial++) {
    int width = 1 + trial % 2;
    GfGrid grid = MAKE(GfGrid, GfGridCreateShell, context, (int64_t[]){6, trial < 2 ? 13 : 32}, 1, 2);
    if (trial >= 2) OK(GfGridSetGrading(grid, 1, 8));
    GfField field = Sample(Staggered(grid), width == 1 ? GF_SCALAR : GF_VECTOR, Harmonics, &width);
    double found[2];
    for (int degree = 0; degree < LENGTH(amplitudes); degree++) {
      OK(GfFieldProjectLegendre(field, 2, degree, found));
      for (int c = 0; c < width; c++) NEAR(found[c], degree < c ? 0 : 2 * amplitudes[degree], 1e-9);
    }
    FAILS(GF_ERROR_ARGUMENT, "resolves none above", GfFieldProjectLegendre(field, 2, 32, found));
  }
}

POINT_FUNCTION(Step, 1, 1, values[0] = x[0] < 0.4 ? 1 : 1e3)

// Conductors in series, which a series that rings would make negative in places.
TEST(RingingSeriesAsACoefficient)
{
  GfGrid layer = MAKE(GfGrid, GfGridCreateLayers, context, 1, (double[]){0, 1}),
         line = MAKE(GfGrid, GfGridCreateRadial, context, GF_PLANAR, 200, 0, 1);
  GfField table =
      Sample(MAKE(GfDiscretization, GfDiscretizationCreateChebyshev, layer, (int64_t[]){64}), GF_SCALAR, Step, NULL);
  GfOperator heat = MAKE(GfOperator, GfOperatorCreateHeat, Staggered(line));
  OK(GfOperatorSetCoefficientField(heat, NULL, "conductivity", table));
  OK(GfOperatorSetBoundaryValue(heat, "inner", "temperature", 0) ||
     GfOperatorSetBoundaryValue(heat, "outer", "temperature", 1));
  CLOSE(Probe(Variable(Steady(heat), "temperature"), 0, 0.2, 0), 0.5, 0.06);
}

MAIN(T(ProbesInAnyUnitsAndFarFromTheOrigin), T(ProbesInThinCurvedCells),
     T(CoefficientFromAnotherGridKeepsItsLocalRange), T(BoundaryValuesFromTheSameGridKeepSecondOrder),
     T(NoHarmonicLeaksIntoAnother), T(RingingSeriesAsACoefficient))
