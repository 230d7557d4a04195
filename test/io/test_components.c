// Vectors and tensors reach the file in Cartesian components, at the points that the file gives.
#include "elements.h"
#include "geometries.h"
#include <hdf5.h>

enum { MOST_POINTS = 21 * 21 * 21 };
static double positions[3 * MOST_POINTS], drawn[9 * MOST_POINTS];

static int Read(hid_t file, const char *path, double *values)
{
  const hid_t dataset = H5Dopen2(file, path, H5P_DEFAULT);
  const int count = (int)(H5Dget_storage_size(dataset) / sizeof *values);
  assert_true(H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0);
  assert_true(H5Dclose(dataset) >= 0);
  return count;
}

// Fills `positions` and `drawn`, and returns the number of values drawn.
static int Draw(GfField field)
{
  OK(GfOutputWrite(MAKE(GfOutput, GfOutputCreate, context, Scratch("drawn"), GF_OUTPUT_REPLACE), field));
  const hid_t file = H5Fopen(Scratch("drawn.h5"), H5F_ACC_RDONLY, H5P_DEFAULT);
  Read(file, "blocks/0/points", positions);
  const int count = Read(file, "steps/0/0/variables/sample", drawn);
  assert_true(H5Fclose(file) >= 0);
  MPI_Barrier(MPI_COMM_WORLD);
  return count;
}

// The file has a 2D grid in the plane (x, y), and the exact fields have it in (x, z).
static int ExactAxis(int axis)
{
  return DIMENSION == 2 && axis ? 3 - axis : axis;
}

static double WorstInCells(int n, GfShape shape)
{
  const Cartesian exact = shape == GF_VECTOR ? ExactVelocity : ExactStrain;
  GfField field = Sample(Staggered(CreateGrid(n)), shape, shape == GF_VECTOR ? Vector : Tensor, AS_USER(exact));
  const int rows = geometry == SHELL ? 2 * n : n, corners = 1 << DIMENSION, width = shape == GF_VECTOR ? 3 : 9;
  const int cells = n * rows * (DIMENSION == 3 ? n : 1);
  double worst = 0;
  assert_int_equal(Draw(field), cells * width);
  for (int cell = 0; cell < cells; cell++) {
    double center[3] = {0};
    for (int corner = 0; corner < corners; corner++) {
      const int i = cell % n + corner % 2, j = cell / n % rows + corner / 2 % 2, k = cell / n / rows + corner / 4,
                point = i + (n + 1) * (j + (rows + 1) * k);
      for (int a = 0; a < 3; a++) center[ExactAxis(a)] += positions[3 * point + a] / corners;
    }
    for (int c = 0; c < width; c++)
      worst = fmax(worst, fabs(drawn[width * cell + c] - exact(center, 3 * ExactAxis(c / 3) + ExactAxis(c % 3))));
  }
  return worst;
}

TEST(StaggeredFieldsInEveryGeometry)
{
  for (geometry = 0; geometry < GEOMETRIES; geometry++)
    for (GfShape shape = GF_VECTOR; shape <= GF_TENSOR; shape++)
      BETWEEN(ORDER(WorstInCells(10, shape), WorstInCells(20, shape)), 1.8, 2.2);
}

POINT_FUNCTION(PlaneTensor, 2, 4, values[0] = x[0], values[1] = x[1], values[2] = 5, values[3] = x[0] - 2 * x[1])

TEST(TensorOnTriangles)
{
  for (int degree = 1; degree <= 2; degree++) {
    const int count = Draw(Sample(Elements(Triangles(3, 2, 2, 1), degree), GF_TENSOR, PlaneTensor, NULL));
    assert_int_equal(count, 9 * 7 * 5);
    for (int n = 0; n < count; n++) {
      const double x = positions[3 * (n / 9)], y = positions[3 * (n / 9) + 1];
      const double exact[] = {x, x - 2 * y, 0, x - 2 * y, y, 0, 0, 0, 5};
      NEAR(drawn[n], exact[n % 9], 1e-14);
    }
  }
}

MAIN(T(StaggeredFieldsInEveryGeometry), T(TensorOnTriangles))
