// Awkward paths and names, and files that others are using.
#include "io/listing.h"
#include <sys/stat.h>

typedef struct {
  GfIntegrator integrator;
  GfField state;
} Run;

static Run Conduction(void)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateHeat, Square(4));
  return (Run){Integrator(op), Shake(State(op))};
}

static GfErrorCode Save(Run run, const char *name)
{
  return GfIntegratorSaveCheckpoint(run.integrator, run.state, Scratch(name));
}

static void CheckLoads(Run run, const char *name)
{
  GfField loaded = Shake(Copy(run.state));
  OK(GfIntegratorLoadCheckpoint(run.integrator, Scratch(name), loaded));
  NEAR(Largest(Difference(loaded, run.state)), 0, 0);
}

TEST(PathsMayBeLongAndHaveColons)
{
  char folder[700] = "ufs:12:30", name[720];
  const Run run = Conduction();
  for (int depth = 0; depth < 4; depth++) {
    (void)snprintf(folder + strlen(folder), sizeof folder - strlen(folder), "%0150d/", depth);
    (void)mkdir(Scratch(folder), 0777);
  }
  (void)snprintf(name, sizeof name, "%sat 1:00", folder);
  OK(Write(Series(name, GF_OUTPUT_REPLACE), Square(4), 0, "a", 1) || Save(run, name));
  OK(Write(Series(name, GF_OUTPUT_CONTINUE), Square(4), 1, "a", 2));
  CheckLoads(run, name);
  (void)snprintf(name, sizeof name, "%sat 1:00.h5", folder);
  assert_string_equal(List(name).text, "t0 a=1 t1 a=2 ");

  char absent[3000] = {0};
  for (size_t n = 0; n < sizeof absent - 1; n++) absent[n] = n % 100 == 50 ? '/' : 'x';
  FAILS(GF_ERROR_FILE, "No such file", GfOutputCreate(context, absent, GF_OUTPUT_REPLACE, &(GfOutput){NULL}));
  FAILS(GF_ERROR_FILE, "No such file", GfIntegratorSaveCheckpoint(run.integrator, run.state, absent));
}

TEST(SeriesStaysWhereItWasBegun)
{
  char home[1024];
  assert_non_null(getcwd(home, sizeof home));
  (void)mkdir(Scratch("begun"), 0777);
  (void)mkdir(Scratch("begun/later"), 0777);
  assert_int_equal(chdir(Scratch("begun")), 0);
  GfOutput output = MAKE(GfOutput, GfOutputCreate, context, "moving", GF_OUTPUT_REPLACE);
  const bool has_failed = Write(output, Square(4), 0, "a", 1) || chdir("later") || Write(output, Square(4), 1, "a", 2);
  assert_int_equal(chdir(home), 0);
  OK(has_failed);
  assert_string_equal(List("begun/moving.h5").text, "t0 a=1 t1 a=2 ");
  assert_int_equal(access(Scratch("begun/later/moving.xdmf"), F_OK), -1);
}

TEST(OddNamesStayText)
{
  GfOutput output = Series("names", GF_OUTPUT_REPLACE);
  char text[4096] = {0};
  OK(Write(output, Square(4), 0, "a/b: é & <c>.", 1) || Write(output, Square(4), 0, "\"25 \xB0\" 100%s\t\1", 2));
  FILE *file = fopen(Scratch("names.xdmf"), "r");
  assert_true(fread(text, 1, sizeof text - 1, file) > 0 && !fclose(file));
  assert_non_null(strstr(text, "Name=\"a/b: é &amp; &lt;c&gt;.\""));
  assert_non_null(strstr(text, "Name=\"&quot;25 &#176;&quot; 100%s&#9; \""));
  assert_string_equal(List("names.h5").text,
                      "t0 \"25%20%B0\"%20100%25s%09%01=2 a%2Fb%3A%20%C3%A9%20%26%20%3Cc%3E%2E=1 ");
}

TEST(HostMayHoldASeriesOpen)
{
  GfOutput output = Series("held", GF_OUTPUT_REPLACE);
  OK(Write(output, Square(4), 0, "a", 1));
  hid_t reader = H5Fopen(Scratch("held.h5"), H5F_ACC_RDONLY, H5P_DEFAULT);
  OK(Write(output, Square(4), 1, "a", 2) || Write(Series("held", GF_OUTPUT_CONTINUE), Square(4), 2, "a", 3));
  assert_true(H5Fclose(reader) >= 0);
  assert_string_equal(List("held.h5").text, "t0 a=1 t1 a=2 t2 a=3 ");

  reader = H5Fopen(Scratch("held.h5"), H5F_ACC_RDONLY, H5P_DEFAULT);
  MPI_Barrier(MPI_COMM_WORLD);
  OK(Write(Series("held", GF_OUTPUT_REPLACE), Square(4), 5, "b", 4));
  assert_true(H5Lexists(reader, "steps/2", H5P_DEFAULT) > 0 && H5Fclose(reader) >= 0);
  assert_string_equal(List("held.h5").text, "t5 b=4 ");
}

TEST(SeriesAndCheckpointsDoNotReplaceEachOther)
{
  const Run run = Conduction();
  GfOutput output = Series("run", GF_OUTPUT_REPLACE);
  OK(Write(output, Square(4), 0, "a", 1) || Save(run, "saved.h5"));
  FAILS(GF_ERROR_FILE, "run.h5\" belongs to a series", Save(run, "run.h5"));
  FAILS(GF_ERROR_FILE, "run.xdmf\" belongs to a series", Save(run, "run.xdmf"));
  for (GfOutputMode mode = GF_OUTPUT_REPLACE; mode <= GF_OUTPUT_CONTINUE; mode++)
    FAILS(GF_ERROR_FILE, "saved.h5\" is a checkpoint",
          GfOutputCreate(context, Scratch("saved"), mode, &(GfOutput){NULL}));
  FAILS(GF_ERROR_FILE, "not a regular file", GfIntegratorSaveCheckpoint(run.integrator, run.state, BUILD_FOLDER));
  OK(Write(output, Square(4), 1, "a", 2));
  assert_string_equal(List("run.h5").text, "t0 a=1 t1 a=2 ");
  CheckLoads(run, "saved.h5");
}

// Each rank stands for a program of its own.
TEST(OneProgramWritesAtATime)
{
  GfContext all = UseRanks(MPI_COMM_SELF);
  GfOutput output = NULL;
  if (rank == 0)
    OK(GfOutputCreate(context, Scratch("owned"), GF_OUTPUT_REPLACE, &output) || Write(output, Square(4), 0, "a", 1));
  MPI_Barrier(MPI_COMM_WORLD);
  for (GfOutputMode mode = GF_OUTPUT_REPLACE; mode <= GF_OUTPUT_CONTINUE && rank; mode++) {
    FAILS(GF_ERROR_FILE, "another program is writing", GfOutputCreate(context, Scratch("owned"), mode, &output));
    assert_non_null(strstr(Message(), "owned.h5"));
  }
  MPI_Barrier(MPI_COMM_WORLD);
  if (rank == 0) OK(Write(output, Square(4), 1, "a", 2) || GfOutputDestroy(&output));
  MPI_Barrier(MPI_COMM_WORLD);
  if (rank == ranks - 1) OK(Write(Series("owned", GF_OUTPUT_CONTINUE), Square(4), 2, "a", 3));
  MPI_Barrier(MPI_COMM_WORLD);
  context = all;
  assert_string_equal(List("owned.h5").text, "t0 a=1 t1 a=2 t2 a=3 ");
}

TEST(LinkToASeriesStaysALink)
{
  char target[64];
  (void)snprintf(target, sizeof target, "scratch-%d-target.h5", ranks);
  if (rank == 0) (void)unlink(Scratch("link.h5"));
  if (rank == 0) assert_int_equal(symlink(target, Scratch("link.h5")), 0);
  for (int run = 1; run <= 2; run++) OK(Write(Series("link", GF_OUTPUT_REPLACE), Square(4), run, "a", run));
  assert_string_equal(List("target.h5").text, "t2 a=2 ");
}

// A later superblock has a mark for an open file, which a kill would leave set.
TEST(SuperblockIsTheEarliest)
{
  H5F_info2_t info;
  OK(Write(Series("bounds", GF_OUTPUT_REPLACE), Square(4), 0, "a", 1));
  const hid_t file = H5Fopen(Scratch("bounds.h5"), H5F_ACC_RDONLY, H5P_DEFAULT);
  assert_true(H5Fget_info2(file, &info) >= 0 && H5Fclose(file) >= 0);
  assert_int_equal(info.super.version, 0);
}

MAIN(T(PathsMayBeLongAndHaveColons), T(SeriesStaysWhereItWasBegun), T(OddNamesStayText), T(HostMayHoldASeriesOpen),
     T(SeriesAndCheckpointsDoNotReplaceEachOther), T(OneProgramWritesAtATime), T(LinkToASeriesStaysALink),
     T(SuperblockIsTheEarliest))
