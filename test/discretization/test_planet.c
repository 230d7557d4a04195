// Harmonics, the geoid, plates and tables on the whole sphere.
#include "planet.h"

static double Harmonic(int degree, int order, double theta, double phi)
{
  double value;
  OK(GfEvaluateHarmonic(degree, order, theta, phi, &value, NULL));
  return value;
}

TEST(HarmonicsHaveTheirClosedForms)
{
  const double theta = 0.7, phi = 2.1, s = sin(theta), c = cos(theta), h = 1e-6;
  CLOSE(Harmonic(1, 1, theta, phi), sqrt(3 / (4 * PI)) * s * cos(phi), 1e-14);
  CLOSE(Harmonic(3, -2, theta, phi), sqrt(105 / (16 * PI)) * s * s * c * sin(2 * phi), 1e-14);
  CLOSE(Harmonic(2, 0, PI, phi), sqrt(5 / (4 * PI)), 1e-14);
  double sum = 0, gradient[2];
  for (int m = -1500; m <= 1500; m++) sum += pow(Harmonic(1500, m, 0.37, phi), 2);
  CLOSE(sum, 3001 / (4 * PI), 1e-9); // Unsoeld's theorem
  for (int m = -4; m <= 4; m++) {
    OK(GfEvaluateHarmonic(4, m, theta, phi, NULL, gradient));
    NEAR(gradient[0], (Harmonic(4, m, theta + h, phi) - Harmonic(4, m, theta - h, phi)) / (2 * h), 1e-8);
    NEAR(gradient[1], (Harmonic(4, m, theta, phi + h) - Harmonic(4, m, theta, phi - h)) / (2 * h * s), 1e-8);
  }
  FAILS(GF_ERROR_ARGUMENT, "order 3", GfEvaluateHarmonic(2, 3, theta, phi, &sum, NULL));
  FAILS(GF_ERROR_ARGUMENT, "radians", GfEvaluateHarmonic(2, 1, 45, phi, &sum, NULL));
}

// grad(x z) on the unit sphere plus a turning about x; and a uniform tensor.
static void Mixed(const double x[3], double time, double v[])
{
  const double r = hypot(hypot(x[0], x[1]), x[2]);
  v[0] = x[2] / r;
  v[1] = -x[2] / r;
  v[2] = (x[0] + x[1]) / r;
}

static void Uniform(const double x[3], double time, double tensor[])
{
  tensor[1] = tensor[3] = 1;
}

TEST(VectorsAndTensorsHaveTheirSets)
{
  enum { SIZE = 9 };
  GfDiscretization d = Sphere(2, 6);
  const double shares[] = {2, 1, 0, -1, 1, 0}, second = sqrt(4 * PI / 15); // x z and x y are this many harmonics
  double sets[6][SIZE], expected[6][SIZE] = {0};
  OK(GfFieldComputeHarmonics(SampleAt(d, &(Cartesian){GF_VECTOR, Mixed}, 0), 2, 2, sets[0]));
  expected[0][Entry(2, 1)] = 2 * second;
  expected[1][Entry(2, 1)] = second;
  expected[2][Entry(1, 1)] = -sqrt(4 * PI / 3);
  for (int n = 0; n < 3 * SIZE; n++) NEAR(sets[n / SIZE][n % SIZE], expected[n / SIZE][n % SIZE], 1e-12);
  OK(GfFieldComputeHarmonics(SampleAt(d, &(Cartesian){GF_TENSOR, Uniform}, 0), 2, 2, sets[0]));
  for (int n = 0; n < 6 * SIZE; n++)
    NEAR(sets[n / SIZE][n % SIZE], n % SIZE == Entry(2, -2) ? second * shares[n / SIZE] : 0, 1e-12);
}

TEST(AnalysisUndoesSynthesis)
{
  enum { DEGREE = 5, SIZE = 36 };
  GfGrid grid = MAKE(GfGrid, GfGridCreateSphere, context, (int64_t[]){3, 9, 11}, 1, 3);
  OK(GfGridSetGrading(grid, 1, 1.3));
  GfDiscretization d = Staggered(grid);
  for (GfShape shape = GF_SCALAR; shape <= GF_CURL; shape++) {
    static const int spins[] = {0, 1, 1, 0, 2, 2};
    GfField field = Sample(d, shape, NULL, NULL);
    const int count = SIZE * (int)GET(int64_t, GfFieldGetComponentCount, field);
    double given[2 * 6 * SIZE], found[6 * SIZE];
    for (int n = 0; n < 2 * count; n++)
      given[n] = n % SIZE < spins[n % count / SIZE] * spins[n % count / SIZE] ? 0 : Random();
    OK(GfFieldSetHarmonics(field, 2, (double[]){1, 3}, DEGREE, given) ||
       GfFieldComputeHarmonics(field, 2.8, DEGREE, found));
    for (int n = 0; n < count; n++) NEAR(found[n], 0.1 * given[n] + 0.9 * given[count + n], 1e-11);
    // The degrees that are not asked for do not leak.
    OK(GfFieldComputeHarmonics(field, 1, 1, found));
    NEAR(found[Entry(1, -1)], given[Entry(1, -1)], 1e-11);
    FAILS(GF_ERROR_ARGUMENT, "none above 5", GfFieldComputeHarmonics(field, 2, 6, found));
    FAILS(GF_ERROR_ARGUMENT, "must span", GfFieldSetHarmonics(field, 2, (double[]){1.5, 3}, DEGREE, given));
  }
  FAILS(GF_ERROR_ARGUMENT, "whole sphere",
        GfFieldComputeHarmonics(Sample(Square(4), GF_SCALAR, NULL, NULL), 1, 0, (double[1]){0}));
}

// Zhong et al. (2008), table 2: a sheet of degree 2 halfway down, in the units of a real mantle.
TEST(GeoidKernelsAreZhongs)
{
  enum { CELLS = 16, SIZE = 9 };
  const double radius = 6.37e6, gravity = 9.8, sheet = 5e4, expected[] = {-0.9313, -0.4998, -0.05461, -0.04486};
  GfDiscretization d = Staggered(SphereGrid(CELLS, 24, 0.55 * radius, radius));
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateStokes, d), {"gravity", gravity}, {"viscosity", 1e21});
  GfField force = Sample(d, GF_VECTOR, NULL, NULL);
  const double spacing = 0.45 * radius / CELLS, middle = 0.775 * radius;
  const double radii[] = {0.55 * radius, middle - spacing, middle, middle + spacing, radius};
  double sets[5][3][SIZE] = {0}, results[4][SIZE], gravitation[] = {2.942001 / radius, 1.797889 / radius};
  sets[2][0][Entry(2, -1)] = -gravity * sheet / spacing;
  OK(GfFieldSetHarmonics(force, 5, radii, 2, sets[0][0]) || GfOperatorSetCoefficientField(op, NULL, "force", force));
  GfField state = Steady(SET(op, {"density", 4000}));
  OK(GfOperatorComputeGeoid(op, state, 2, gravitation, results[0], results[2]));
  for (int n = 0; n < 4; n++) {
    const double unit = n < 2 ? sheet : sheet * radius;
    CLOSE(results[n][Entry(2, -1)] / unit, expected[n], 0.01);
    for (int entry = 0; entry < SIZE; entry++)
      if (entry != Entry(2, -1)) NEAR(results[n][entry] / unit, 0, 1e-6);
  }
  FAILS(GF_ERROR_ARGUMENT, "unit of length",
        GfOperatorComputeGeoid(op, state, 2, (double[]){2.9, 1.8}, results[0], NULL));
  FAILS(GF_ERROR_ARGUMENT, "gravity is 0",
        GfOperatorComputeGeoid(SET(op, {"gravity", 0}), state, 2, gravitation, NULL, results[0]));
}

POINT_FUNCTION(Hemispheres, 3, 1, values[0] = (x[1] > PI / 2) * (user ? 2 : 1))

TEST(PlatesTurnAboutTheirPoles)
{
  GfField motion = Sample(Sphere(2, 48), GF_VECTOR, NULL, NULL);
  const double poles[] = {-90, 0, 3, 10, -90, 0.5}; // about -y, and about -z
  double v[2][3];
  OK(GfFieldSetPlateMotion(motion, 2, poles, Hemispheres, NULL));
  OK(GfFieldProbe(motion, 2, (double[]){2, 0, -2 * PI, 2, 2 * PI / 3, -1}, v[0]));
  CLOSE(v[0][1], -6, 3e-3);
  NEAR(v[0][2], 0, 1e-12);
  CLOSE(v[1][2], -sin(2 * PI / 3), 1e-3);
  FAILS(GF_ERROR_ARGUMENT, "from 0 to 1", GfFieldSetPlateMotion(motion, 2, poles, Hemispheres, motion));
  FAILS(GF_ERROR_ARGUMENT, "latitude 120", GfFieldSetPlateMotion(motion, 1, (double[]){0, 120, 1}, NULL, NULL));
}

TEST(APlateHasNoStrainOnAnyCells)
{
  for (int is_graded = 0; is_graded < 2; is_graded++) {
    GfGrid grid = MAKE(GfGrid, GfGridCreateSphere, context, (int64_t[]){3, 12, 11}, INNER, OUTER);
    if (is_graded) OK(GfGridSetGrading(grid, 1, 1.5));
    GfDiscretization d = Staggered(grid);
    GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, d);
    GfField state = State(op);
    OK(GfFieldSetPlateMotion(Variable(state, "velocity"), 1, (double[]){-110, 23, 1}, NULL, NULL));
    OK(GfOperatorSetBoundaryField(op, "top", "velocity", Copy(Variable(state, "velocity"))));
    NEAR(Largest(MAKE(GfField, GfOperatorCreateDerivedField, op, Steady(op), "strain_rate")), 0, 1e-7);
  }
}

static GfGrid WithPart(double west, double east)
{
  GfGrid grid = SphereGrid(2, 6, 1, 2);
  OK(GfGridAddBoundary(grid, "part", "top", (double[]){0, 0, west}, (double[]){0, PI, east}));
  return grid;
}

TEST(PartsOfAWallTakeAnyLongitude)
{
  const double parts[][3] = {{-PI / 2, -PI / 6, 1.0 / 6}, {-PI, PI, 1}, {4 * PI, 5 * PI, 0.5}, {PI, INFINITY, 0.5}};
  for (int n = 0; n < LENGTH(parts); n++) {
    double integral, area;
    OK(GfFieldIntegrateBoundary(Sample(Staggered(WithPart(parts[n][0], parts[n][1])), GF_SCALAR, NULL, NULL), "part",
                                &integral, &area));
    CLOSE(area, 16 * PI * parts[n][2], 1e-12);
  }
  GfDiscretization d;
  FAILS(GF_ERROR_ARGUMENT, "crosses phi = 0", GfDiscretizationCreateStaggered(WithPart(-1, 1), &d));
  FAILS(GF_ERROR_ARGUMENT, "crosses phi = 0", GfDiscretizationCreateStaggered(WithPart(4, 7), &d));
}

static void Anomaly(const double x[3], double time, double value[])
{
  value[0] = x[0] - 0.5 * x[1] + 0.3 * x[2];
}

// Depths in thousandths. The last longitude may repeat the first, and the latitudes may stop short of the poles.
static int64_t Tabulate(double west, int longitudes, double south, double table[][4])
{
  int64_t rows = 0;
  for (int k = longitudes; k-- > 0;)
    for (int j = 0; south + 5 * j <= 90; j++)
      for (int depth = 0; depth <= 1000; depth += 500, rows++) {
        const double point[] = {OUTER - 1e-3 * depth, PI / 180 * (90 - south - 5 * j), PI / 180 * (west + 5 * k)};
        memcpy(table[rows], (double[]){west + 5 * k, south + 5 * j, depth, 0}, sizeof table[0]);
        Anomaly(SpotAt(point).x, 0, &table[rows][3]);
      }
  return rows;
}

TEST(TablesComeInAnyOrder)
{
  static double table[73 * 37 * 3][4];
  const Cartesian anomaly = {GF_SCALAR, Anomaly};
  GfField field = Sample(Sphere(3, 64), GF_SCALAR, NULL, NULL);
  OK(GfFieldSetGeographicTable(field, Tabulate(-180, 73, -90, table), table[0], 1e-3));
  BETWEEN(WorstError(field, &anomaly), 0, 2e-3);
  const int64_t rows = Tabulate(2.5, 72, -87.5, table);
  OK(GfFieldSetGeographicTable(field, rows, table[0], 1e-3));
  BETWEEN(WorstError(field, &anomaly), 0, 2e-3);

  FILE *file = rank ? NULL : fopen(Scratch("tomography.csv"), "w");
  for (int64_t n = 0; n < rows && file; n++)
    (void)fprintf(file, "%s%g, %g,%g,%.17g\r\n", n ? "" : "# lon,lat,depth,dv\n", table[n][0], table[n][1], table[n][2],
                  table[n][3]);
  if (file) assert_int_equal(fclose(file), 0);
  GfField read = Copy(field);
  OK(GfFieldSetConstant(read, 0) || GfFieldSetGeographicTableFile(read, Scratch("tomography.csv"), 1e-3));
  NEAR(Largest(Difference(read, field)), 0, 0);

  FAILS(GF_ERROR_ARGUMENT, "each combination", GfFieldSetGeographicTable(field, rows - 1, table[0], 1e-3));
  FAILS(GF_ERROR_ARGUMENT, "depth_unit", GfFieldSetGeographicTable(field, rows, table[0], 1e-6));
  FAILS(GF_ERROR_ARGUMENT, "the centre lies", GfFieldSetGeographicTable(field, rows, table[0], 1));
  FAILS(GF_ERROR_ARGUMENT, "longitude", GfFieldSetGeographicTable(field, rows / 2, table[0], 1e-3));
  NEAR(Largest(Difference(read, field)), 0, 0);
}

static GfField OnSector(double west, double east)
{
  return Sample(Staggered(MAKE(GfGrid, GfGridCreateSector, context, (int64_t[]){3, 6, 40}, (double[]){INNER, 1, west},
                               (double[]){OUTER, 2, east})),
                GF_SCALAR, NULL, NULL);
}

TEST(ARegionMayStraddleTheEndOfItsLongitudes)
{
  static double table[13 * 37 * 3][4];
  const int64_t rows = Tabulate(-30, 13, -90, table);
  GfField wanted = OnSector(-0.6, 0.6), field = Copy(wanted); // up to 4 degrees beyond the table
  OK(GfFieldSetGeographicTable(wanted, rows, table[0], 1e-3));
  for (int64_t n = 0; n < rows; n++) table[n][0] = fmod(table[n][0] + 360, 360);
  OK(GfFieldSetGeographicTable(field, rows, table[0], 1e-3));
  NEAR(Distance(field, wanted), 0, 1e-14);
  FAILS(GF_ERROR_ARGUMENT, "nothing between 30 and 330",
        GfFieldSetGeographicTable(OnSector(0, 1), rows, table[0], 1e-3));
}

static const char *WithLastRow(const char *row)
{
  FILE *file = rank ? NULL : fopen(Scratch("sheet.csv"), "w");
  if (file)
    (void)fprintf(file, "\"# lon\",\"lat\"\n0,-90,0,2.5,\n\"180\",\"-90\",\"0\",\"2.5\"\n0,90,0,2.5\n%s\n,,,\n", row);
  if (file) assert_int_equal(fclose(file), 0);
  return Scratch("sheet.csv");
}

TEST(SpreadsheetsAreRead)
{
  GfField field = Sample(Sphere(2, 4), GF_SCALAR, NULL, NULL);
  OK(GfFieldSetGeographicTableFile(field, WithLastRow("180,90,0,2.5,,"), 1));
  CLOSE(GET(double, GfFieldIntegrate, field), 2.5 * 4 * PI / 3 * (pow(OUTER, 3) - pow(INNER, 3)), 1e-12);
  FAILS(GF_ERROR_FILE, "line 5", GfFieldSetGeographicTableFile(field, WithLastRow("180,90,\"0,2\""), 1));
  FAILS(GF_ERROR_FILE, "each column", GfFieldSetGeographicTableFile(field, WithLastRow("180,90,0,"), 1));
  FAILS(GF_ERROR_FILE, "give one", GfFieldSetGeographicTableFile(field, WithLastRow("180,90,0,NaN"), 1));
}

TEST(BadSpheresAreRefused)
{
  GfGrid grid;
  FAILS(GF_ERROR_ARGUMENT, "at least 3 and 6", GfGridCreateSphere(context, (int64_t[]){4, 4, 4}, 1, 2, &grid));
  FAILS(GF_ERROR_ARGUMENT, "evenly spaced", GfGridSetGrading(SphereGrid(4, 4, 1, 2), 2, 3));
}

MAIN(T(HarmonicsHaveTheirClosedForms), T(VectorsAndTensorsHaveTheirSets), T(AnalysisUndoesSynthesis),
     T(GeoidKernelsAreZhongs), T(PlatesTurnAboutTheirPoles), T(APlateHasNoStrainOnAnyCells),
     T(PartsOfAWallTakeAnyLongitude), T(TablesComeInAnyOrder), T(ARegionMayStraddleTheEndOfItsLongitudes),
     T(SpreadsheetsAreRead), T(BadSpheresAreRefused))
