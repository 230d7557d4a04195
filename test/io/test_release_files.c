// Checkpoints and series that release 1.0 wrote must go on working. They are in data/release-1.0; this program, linked
// with that release and run with WRITE_TO=folder, wrote them.
#include "elements.h"
#include <hdf5.h>

// A run goes through four equal quarters. Its files hold a checkpoint after two, and output after none, two and four.
typedef struct {
  double quarter;
  GfIntegrator integrator;
  GfField state, displacement;
  GfCoupler coupler; // in place of those three
} Run;

static Run Begin(GfOperator op, double quarter, int steps_in_quarter)
{
  const Run run = {quarter, Integrator(op), State(op)};
  if (steps_in_quarter) OK(GfIntegratorSetStepSize(run.integrator, quarter / steps_in_quarter));
  OK(GfIntegratorSetSolverTolerance(run.integrator, 1e-10));
  return run;
}

POINT_FUNCTION(Unity, 2, 1, values[0] = 1)

static GfOperator Viscoelastic(void)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateViscoelasticConvection, Staggered(Rectangle(7, 6, 1.3, 1)));
  // A function keeps the release's differences of second order. To choose them would count as a change of settings.
  OK(GfOperatorSetCoefficientFunction(op, NULL, "conductivity", Unity, NULL));
  return SET(op, {"rayleigh", 3e3}, {"deborah", 2e-3}, {"eta1", 0.7}, {"eta2", 0.3}, {"temperature_exponent", 1});
}

static Run Convection(void)
{
  return Begin(Viscoelastic(), 2e-3, 20);
}

static Run ConvectionInChosenSteps(void)
{
  return Begin(Viscoelastic(), 2e-3, 0);
}

POINT_FUNCTION(Ramp, 1, 1, values[0] = 0.05 * pow(sin(4 * time), 2))

static Run Lagrangian(void)
{
  GfGrid shell = MAKE(GfGrid, GfGridCreateRadial, context, GF_SPHERICAL, 20, 1, 2);
  GfOperator op = MAKE(GfOperator, GfOperatorCreateLagrangian, Staggered(shell));
  SET(op, {"bulk_modulus", 1}, {"shear_modulus", 0.5}, {"yield_stress", 0.01});
  OK(GfOperatorSetBoundaryFunction(op, "inner", "pressure", Ramp, NULL));
  Run run = Begin(op, 0.15, 15);
  run.displacement = Variable(run.state, "displacement");
  return run;
}

POINT_FUNCTION(Shear, 2, 2, values[0] = 0, values[1] = 0.01 * pow(sin(time), 2))

static Run Newmark(void)
{
  GfOperator op = SET(Solid(Elements(Triangles(3, 2, 2, 0.5), 2)), {"young", 10}, {"damping", 0.1});
  OK(GfOperatorSetChoice(op, "law", "st_venant_kirchhoff") ||
     GfOperatorSetBoundaryValue(op, "left", "displacement", 0) ||
     GfOperatorSetBoundaryFunction(op, "right", "traction", Shear, NULL));
  Run run = Begin(op, 0.5, 10);
  run.displacement = Variable(run.state, "displacement");
  return run;
}

POINT_FUNCTION(Inflow, 2, 2, values[0] = 4 * x[1] * (1 - x[1]) * pow(sin(2 * time), 2), values[1] = 0)

static Run NavierStokes(void)
{
  GfOperator op = SET(Fluid(Elements(Triangles(3, 3, 1.5, 1), 2)), {"viscosity", 0.05});
  OK(GfOperatorSetBoundaryFunction(op, "left", "velocity", Inflow, NULL) ||
     GfOperatorSetBoundaryValue(op, "right", "outlet", 0));
  return Begin(op, 0.1, 10);
}

POINT_FUNCTION(Push, 2, 2, values[0] = pow(1 - cos(3 * time), 2), values[1] = 0)

// A column of fluid pushes a bar.
static Run Coupler(void)
{
  GfDiscretization column = Elements(Triangles(2, 2, 1, 0.5), 2);
  GfGrid box = MAKE(GfGrid, GfGridCreateBox, context, 2, (int64_t[]){2, 1}, (double[]){1, 0}, (double[]){2, 0.5});
  GfOperator parts[] = {MAKE(GfOperator, GfOperatorCreateMeshMotion, column), Fluid(column)};
  GfOperator fluid = MAKE(GfOperator, GfOperatorJoin, 2, parts);
  GfOperator solid = SET(Solid(Elements(MAKE(GfGrid, GfGridCreateTriangulated, box), 2)), {"young", 25});
  OK(GfOperatorSetBoundaryFunction(fluid, "left", "traction", Push, NULL) ||
     GfOperatorSetBoundaryValue(solid, "right", "displacement", 0));
  GfCoupler coupler =
      MAKE(GfCoupler, GfCouplerCreate,
           MAKE(GfParticipant, GfParticipantCreateFromOperator, fluid, "right", "mesh_displacement", "nodal_force"),
           MAKE(GfParticipant, GfParticipantCreateFromOperator, solid, "left", "nodal_force", "displacement"));
  OK(GfCouplerSetStepSize(coupler, 0.01) || GfCouplerSetTolerance(coupler, 1e-7) || GfCouplerSetReuse(coupler, 3));
  for (int side = 0; side < 2; side++) OK(GfIntegratorSetSolverTolerance(IntegratorOf(coupler, side), 1e-10));
  return (Run){0.1, .coupler = coupler};
}

static void Advance(Run run, int quarters)
{
  const double time = quarters * run.quarter;
  OK(run.coupler ? GfCouplerAdvance(run.coupler, time) : GfIntegratorAdvance(run.integrator, run.state, time));
}

static void Write(Run run, GfOutput output)
{
  OK(run.coupler ? GfCouplerWrite(run.coupler, output) : GfOutputWrite(output, run.state));
  if (run.displacement) OK(GfOutputDisplace(output, run.displacement));
}

typedef struct {
  char text[1100];
} Path;

static Path Join(const char *start, const char *name, const char *ending)
{
  Path path;
  assert_true(snprintf(path.text, sizeof path.text, "%s%s%s", start, name, ending) < (int)sizeof path.text);
  return path;
}

static Path Released(const char *name, const char *ending)
{
  return Join(TEST_FOLDER "/data/release-1.0/", name, ending);
}

// Without interruption. It leaves the series `path` and the checkpoint beside it.
static void RunWhole(Run run, const char *path)
{
  GfOutput output = MAKE(GfOutput, GfOutputCreate, context, path, GF_OUTPUT_REPLACE);
  const Path checkpoint = Join(path, "-checkpoint", ".h5");
  Write(run, output);
  for (int quarters = 1; quarters <= 4; quarters++) {
    Advance(run, quarters);
    if (quarters % 2 == 0) Write(run, output);
    if (quarters != 2) continue;
    OK(run.coupler ? GfCouplerSaveCheckpoint(run.coupler, checkpoint.text)
                   : GfIntegratorSaveCheckpoint(run.integrator, run.state, checkpoint.text));
  }
}

static void CopyFile(Path source, Path target)
{
  static char bytes[1 << 17];
  if (!rank) {
    FILE *from = fopen(source.text, "rb"), *to = fopen(target.text, "wb");
    if (!from || !to) FAIL("cannot copy %s", source.text);
    const size_t size = fread(bytes, 1, sizeof bytes, from);
    assert_true(feof(from) && fwrite(bytes, 1, size, to) == size && !fclose(from) && !fclose(to));
  }
  MPI_Barrier(MPI_COMM_WORLD);
}

enum { MOST_VALUES = 1024 };

static size_t ReadValues(hid_t group, const char *name, double values[MOST_VALUES])
{
  const hid_t dataset = H5Dopen2(group, name, H5P_DEFAULT), space = H5Dget_space(dataset);
  const hssize_t count = H5Sget_simple_extent_npoints(space);
  assert_true(count > 0 && count <= MOST_VALUES);
  assert_true(H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0);
  assert_true(H5Sclose(space) >= 0 && H5Dclose(dataset) >= 0);
  return (size_t)count;
}

typedef struct {
  hid_t other;
  int compared;
  double worst; // relative to the largest value of each dataset
} Comparison;

static herr_t CompareDataset(hid_t group, const char *name, const H5L_info_t *link, void *user)
{
  Comparison *comparison = user;
  const hid_t object = H5Oopen(group, name, H5P_DEFAULT);
  if (H5Iget_type(object) != H5I_DATASET) return H5Oclose(object);
  double expected[MOST_VALUES], found[MOST_VALUES], size = 0, distance = 0;
  const size_t count = ReadValues(group, name, expected);
  assert_int_equal(ReadValues(comparison->other, name, found), count);
  for (size_t n = 0; n < count; n++) {
    assert_true(isfinite(found[n]));
    size = fmax(size, fabs(expected[n]));
    distance = fmax(distance, fabs(found[n] - expected[n]));
  }
  if (distance > 0) comparison->worst = fmax(comparison->worst, distance / size);
  comparison->compared++;
  return H5Oclose(object);
}

// How far a group of one series is from a group of another, as read without the library.
static double Departure(Path path, const char *group, Path expected_path, const char *expected_group)
{
  const hid_t file = H5Fopen(path.text, H5F_ACC_RDONLY, H5P_DEFAULT);
  const hid_t expected_file = H5Fopen(expected_path.text, H5F_ACC_RDONLY, H5P_DEFAULT);
  const hid_t expected = H5Gopen2(expected_file, expected_group, H5P_DEFAULT);
  Comparison comparison = {H5Gopen2(file, group, H5P_DEFAULT)};
  assert_true(H5Lvisit(expected, H5_INDEX_NAME, H5_ITER_INC, CompareDataset, &comparison) >= 0 && comparison.compared);
  assert_true(H5Gclose(expected) >= 0 && H5Gclose(comparison.other) >= 0);
  assert_true(H5Fclose(expected_file) >= 0 && H5Fclose(file) >= 0);
  MPI_Barrier(MPI_COMM_WORLD);
  return comparison.worst;
}

// From the release's checkpoint and series. The write after three quarters drops the release's last step.
static Path Resume(Run run, const char *name)
{
  const Path series = Join(Scratch("resumed-"), name, ""), checkpoint = Released(name, "-checkpoint.h5");
  CopyFile(Released(name, ".h5"), Join(series.text, "", ".h5"));
  CopyFile(Released(name, ".xdmf"), Join(series.text, "", ".xdmf"));
  OK(run.coupler ? GfCouplerLoadCheckpoint(run.coupler, checkpoint.text)
                 : GfIntegratorLoadCheckpoint(run.integrator, checkpoint.text, run.state));
  GfOutput output = MAKE(GfOutput, GfOutputCreate, context, series.text, GF_OUTPUT_CONTINUE);
  for (int quarters = 3; quarters <= 4; quarters++) {
    Advance(run, quarters);
    Write(run, output);
  }
  return Join(series.text, "", ".h5");
}

// In fixed steps the resumed run repeats the release's to the accuracy of the solves, which it cannot do without the
// saved history. A run of today from the very start may take other first steps, and agrees to the error of those.
static void CheckRun(Run (*create)(void), const char *name, double from_release, double from_whole)
{
  if (getenv("WRITE_TO")) {
    RunWhole(create(), Join(getenv("WRITE_TO"), "/", name).text);
    return;
  }
  const Path resumed = Resume(create(), name), released = Released(name, ".h5");
  const char *const kept_groups[] = {"/blocks", "/steps/0", "/steps/1"};
  for (int g = 0; g < LENGTH(kept_groups); g++)
    NEAR(Departure(resumed, kept_groups[g], released, kept_groups[g]), 0, 0);
  NEAR(Departure(resumed, "/steps/3", released, "/steps/2"), 0, from_release);
  if (ranks > 1) return; // many small steps are slow on ranks that share a core
  RunWhole(create(), Join(Scratch("whole-"), name, "").text);
  NEAR(Departure(resumed, "/steps/3", Join(Scratch("whole-"), name, ".h5"), "/steps/2"), 0, from_whole);
}

TEST(ViscoelasticConvectionGoesOn)
{
  CheckRun(Convection, "convection", 1e-7, 5e-3);
  CheckRun(ConvectionInChosenSteps, "chosen-steps", 5e-3, 5e-3);
}

TEST(LagrangianShellGoesOn)
{
  CheckRun(Lagrangian, "lagrangian", 1e-10, 5e-3);
}

TEST(NewmarkBeamGoesOn)
{
  CheckRun(Newmark, "newmark", 1e-7, 5e-3);
}

TEST(NavierStokesFlowGoesOn)
{
  CheckRun(NavierStokes, "navier-stokes", 1e-7, 5e-3);
}

TEST(CouplerGoesOn)
{
  CheckRun(Coupler, "coupler", 1e-6, 5e-3);
}

MAIN(T(ViscoelasticConvectionGoesOn), T(LagrangianShellGoesOn), T(NewmarkBeamGoesOn), T(NavierStokesFlowGoesOn),
     T(CouplerGoesOn))
