// The identities of the support operators, and fields as functions of position.
#include "geometries.h"

static void CheckIdentities(GfGrid grid)
{
  GfDiscretization d = Staggered(Jitter(grid));
  GfField p = Shake(Sample(d, GF_SCALAR, NULL, NULL)), v = Shake(Sample(d, GF_VECTOR, NULL, NULL));
  GfField s = Shake(Sample(d, GF_TENSOR, NULL, NULL)), w = Shake(Sample(d, GF_CURL, NULL, NULL));
  GfField scalar = Copy(p), vector = Copy(v), tensor = Copy(s), curl = Copy(w);
  OK(GfFieldGradient(v, tensor));
  OK(GfFieldDivergence(s, vector));
  NEAR(Product(tensor, s) + Product(vector, v), 0, 1e-11);
  OK(GfFieldDivergence(v, scalar));
  OK(GfFieldGradient(p, vector));
  NEAR(Product(scalar, p) + Product(vector, v), 0, 1e-11);
  OK(GfFieldCurl(vector, curl));
  NEAR(Largest(curl), 0, 1e-10);
  OK(GfFieldCurl(v, curl));
  OK(GfFieldCurl(w, vector));
  NEAR(Product(curl, w) - Product(vector, v), 0, 1e-11);
  OK(GfFieldDivergence(vector, scalar));
  NEAR(Largest(scalar), 0, 1e-10);
}

TEST(IdentitiesHoldOnRandomGrids)
{
  for (geometry = 0; geometry < GEOMETRIES; geometry++) {
    CheckIdentities(CreateGrid(7));
    CheckIdentities(CreateGrid(2)); // leaves ranks empty
    if (geometry == SHELL) continue;
    GfGrid grid = CreateGrid(5);
    OK(GfGridSetPeriodic(grid, DIMENSION - 1));
    if (geometry < SHELL) OK(GfGridSetPeriodic(grid, 0));
    CheckIdentities(grid);
  }
}

TEST(InterpolationIsOfSecondOrder)
{
  for (geometry = 0; geometry < GEOMETRIES; geometry++) {
    GfDiscretization target = Staggered(CreateGrid(13));
    GfField exact = Sample(target, GF_VECTOR, Vector, AS_USER(ExactVelocity)), found = Copy(exact);
    double errors[2];
    for (int level = 0; level < 2; level++) {
      OK(GfFieldInterpolate(Sample(Staggered(CreateGradedGrid(10 << level)), GF_VECTOR, Vector, AS_USER(ExactVelocity)),
                            found));
      errors[level] = Distance(found, exact);
    }
    BETWEEN(ORDER(errors[0], errors[1]), 1.7, 2.5);
  }
}

TEST(ShellHasTheVolumeOfASphere)
{
  geometry = SHELL;
  GfField one = Sample(Staggered(Jitter(CreateGrid(6))), GF_SCALAR, NULL, NULL);
  OK(GfFieldSetConstant(one, 1));
  CLOSE(GET(double, GfFieldIntegrate, one), 4 * PI / 3 * (pow(1.5, 3) - pow(0.6, 3)), 1e-14);
}

TEST(ArraysDescribeThemselves)
{
  geometry = SHELL;
  GfDiscretization d = Staggered(CreateGrid(6));
  GfField stress = Sample(d, GF_TENSOR, Tensor, AS_USER(ExactStrain));
  assert_ptr_equal(GET(GfDiscretization, GfFieldGetDiscretization, stress), d);
  assert_int_equal(GET(int, GfGridGetDimension, GET(GfGrid, GfDiscretizationGetGrid, d)), 2);
  assert_int_equal(GET(int64_t, GfFieldGetComponentCount, stress), 4);
  assert_int_equal(GET(int64_t, GfFieldGetSize, stress), 3 * 6 * 12 + 7 * 13);
  assert_string_equal(GET(const char *, GfFieldGetComponentName, stress, 3), "r_theta");
  GfArray array = GET(GfArray, GfFieldGetArray, stress, 3, GF_READ);
  int64_t component, stride;
  double *values, exact[6];
  OK(GfArrayGetValues(array, &component, NULL, &values));
  OK(GfArrayGetAxis(array, 1, NULL, NULL, &stride));
  ToGrid(ExactStrain, 2, GET(const double *, GfArrayGetCoordinates, array) + 2 * (stride + 1), exact);
  NEAR(values[stride + 1], exact[component], 1e-14);
  OK(GfFieldRestoreArray(stress, &array));
  assert_null(array);
}

static void Poke(GfField scalar, int64_t cell, double value)
{
  GfArray array = GET(GfArray, GfFieldGetArray, scalar, 0, GF_READ_WRITE);
  int64_t start, count;
  double *values;
  OK(GfArrayGetValues(array, NULL, NULL, &values) || GfArrayGetAxis(array, 0, &start, &count, NULL));
  if (cell >= start && cell < start + count) values[cell - start] = value;
  OK(GfFieldRestoreArray(scalar, &array));
}

TEST(RangeSeesEveryValue)
{
  enum { CELLS = 211 };
  GfField scalar =
      Sample(Staggered(MAKE(GfGrid, GfGridCreateRadial, context, GF_PLANAR, CELLS, 0, 1)), GF_SCALAR, NULL, NULL);
  const double odd[] = {-7, -1, INFINITY, -INFINITY, NAN};
  for (int n = 0; n < CELLS * LENGTH(odd); n++) {
    const double value = odd[n / CELLS];
    double least, greatest;
    OK(GfFieldSetConstant(scalar, -2));
    Poke(scalar, n % CELLS, value);
    OK(GfFieldGetRange(scalar, &least, &greatest));
    assert_true(isnan(value) ? isnan(least) && isnan(greatest)
                             : least == fmin(value, -2) && greatest == fmax(value, -2));
  }
}

TEST(BadInputIsNamed)
{
  GfGrid grid = Rectangle(4, 4, 1, 1), other;
  FAILS(GF_ERROR_ARGUMENT, "inner radius", GfGridCreateShell(context, (int64_t[]){4, 4}, 2, 1, &other));
  FAILS(GF_ERROR_SIZE, "fewer cells",
        GfGridCreateBox(context, 3, (int64_t[]){99999, 99999, 99999}, (double[3]){0}, (double[]){1, 1, 1}, &other));
  FAILS(GF_ERROR_ARGUMENT, "must rise", GfGridSetNodes(grid, 0, 5, (double[]){0, 0.5, 0.4, 0.6, 1}));
  GfField p = Sample(Staggered(grid), GF_SCALAR, NULL, NULL);
  FAILS(GF_ERROR_ORDER, "in use", GfGridSetPeriodic(grid, 0));
  FAILS(GF_ERROR_ARGUMENT, "wrong shapes", GfFieldGradient(p, Copy(p)));
  FAILS(GF_ERROR_ARGUMENT, "outside the grid", GfFieldProbe(p, rank == ranks - 1, (double[]){2, 0}, &(double){0}));
}

MAIN(T(IdentitiesHoldOnRandomGrids), T(InterpolationIsOfSecondOrder), T(ShellHasTheVolumeOfASphere),
     T(ArraysDescribeThemselves), T(RangeSeesEveryValue), T(BadInputIsNamed))
