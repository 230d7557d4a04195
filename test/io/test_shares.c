// Each rank moves an equal share of a file's bytes, and the values in the file do not depend on the ranks.
#include "io/traffic.h"
#include <hdf5.h>

enum { CELLS = 256 };
static const double STRUCTURE_BYTES = 4e4; // at most, which the first rank adds

POINT_FUNCTION(Slope, 3, 1, values[0] = floor(x[0]) + CELLS * floor(x[1]))
POINT_FUNCTION(Position, 2, 2, values[0] = x[0], values[1] = x[1])

// One layer, so that a division by the slowest axis would leave all to one rank.
static GfDiscretization Sheet(void)
{
  return Staggered(MAKE(GfGrid, GfGridCreateBox, context, 3, (int64_t[]){CELLS, CELLS, 1}, (double[3]){0},
                        (double[]){CELLS, CELLS, 1}));
}

static void CheckShare(double moved, double total)
{
  if (CountTraffic().read) BETWEEN(moved, 0.999 * total / ranks, total / ranks + STRUCTURE_BYTES);
}

// The bytes of a step, without those of its grid.
static double WriteTwice(GfField field)
{
  GfOutput output = MAKE(GfOutput, GfOutputCreate, context, Scratch("shares"), GF_OUTPUT_REPLACE);
  OK(GfOutputWrite(output, field) || GfFieldSetTime(field, 1));
  const Traffic before = CountTraffic();
  OK(GfOutputWrite(output, field));
  return TrafficSince(before).written;
}

static void ReadWhole(const char *name, const char *path, size_t count, double *values)
{
  const hid_t file = H5Fopen(Scratch(name), H5F_ACC_RDONLY, H5P_DEFAULT), dataset = H5Dopen2(file, path, H5P_DEFAULT);
  assert_int_equal(H5Dget_storage_size(dataset), count * sizeof(double));
  assert_true(H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0);
  assert_true(H5Dclose(dataset) >= 0 && H5Fclose(file) >= 0);
  MPI_Barrier(MPI_COMM_WORLD);
}

static void CheckNaturalOrder(const char *name, const char *path)
{
  static double values[CELLS * CELLS];
  ReadWhole(name, path, LENGTH(values), values);
  for (int n = 0; n < LENGTH(values); n++) assert_true(values[n] == n);
}

TEST(OutputOfCells)
{
  CheckShare(WriteTwice(Sample(Sheet(), GF_SCALAR, Slope, NULL)), 8.0 * CELLS * CELLS);
  CheckNaturalOrder("shares.h5", "steps/1/0/variables/sample");
}

TEST(OutputOfElements)
{
  enum { SIDE = 64, VALUES = 3 * (2 * SIDE + 1) * (2 * SIDE + 1) };
  static double values[VALUES], points[VALUES];
  GfGrid grid = MAKE(GfGrid, GfGridCreateTriangulated, Rectangle(SIDE, SIDE, 1, 1));
  GfDiscretization elements = MAKE(GfDiscretization, GfDiscretizationCreateLagrange, grid, 2);
  CheckShare(WriteTwice(Sample(elements, GF_VECTOR, Position, NULL)), 8.0 * VALUES);
  ReadWhole("shares.h5", "steps/1/0/variables/sample", VALUES, values);
  ReadWhole("shares.h5", "blocks/0/points", VALUES, points);
  assert_memory_equal(values, points, sizeof values);
}

// A checkpoint is also read once for its checksum, both when it is saved and when it is loaded.
TEST(Checkpoint)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateHeat, Sheet());
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op), loaded = State(op);
  OK(GfFieldSetFunction(state, Slope, NULL) || GfIntegratorSaveCheckpoint(integrator, state, Scratch("shared")));
  Traffic before = CountTraffic();
  OK(GfIntegratorSaveCheckpoint(integrator, state, Scratch("shared")));
  const Traffic saving = TrafficSince(before);
  before = CountTraffic();
  OK(GfIntegratorLoadCheckpoint(integrator, Scratch("shared"), loaded));
  const Traffic loading = TrafficSince(before);

  FILE *file = fopen(Scratch("shared"), "rb");
  assert_int_equal(fseek(file, 0, SEEK_END), 0);
  const double field_bytes = 8.0 * CELLS * CELLS, bytes = floor((double)ftell(file) / field_bytes) * field_bytes;
  assert_int_equal(fclose(file), 0);
  CheckShare(saving.written, bytes);
  CheckShare(saving.read, bytes);
  CheckShare(loading.read, 2 * bytes);
  CheckNaturalOrder("shared", "state/0");
  NEAR(Largest(Difference(loaded, state)), 0, 0);
}

MAIN(T(OutputOfCells), T(OutputOfElements), T(Checkpoint))
