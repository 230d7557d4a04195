// What a series holds: after steps are shared, replaced and dropped, and after a kill at any moment.
#include "harness.h"
#include <hdf5.h>
#include <sys/stat.h>
#include <sys/syscall.h>

typedef struct {
  char text[4096];
} Listing;

static herr_t ListEntry(hid_t root, const char *path, const H5L_info_t *link, void *listing)
{
  char *text = ((Listing *)listing)->text;
  const size_t length = strlen(text), room = sizeof(Listing) - length;
  const hid_t object = H5Oopen(root, path, H5P_DEFAULT);
  double values[256];
  assert_true(object > 0);
  if (H5Iget_type(object) == H5I_DATASET) {
    assert_true(H5Dget_storage_size(object) <= sizeof values);
    assert_true(H5Dread(object, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0);
    if (strstr(path, "variables")) (void)snprintf(text + length, room, "%s=%g ", strrchr(path, '/') + 1, values[0]);
  } else if (H5Aexists(object, "time") > 0) {
    const hid_t time = H5Aopen(object, "time", H5P_DEFAULT);
    assert_true(H5Aread(time, H5T_NATIVE_DOUBLE, values) >= 0 && H5Aclose(time) >= 0);
    (void)snprintf(text + length, room, "t%g ", values[0]);
  }
  return H5Oclose(object);
}

// Reads all of a file without the library, and lists its times and variables.
static Listing List(const char *name)
{
  Listing listing = {{0}};
  const hid_t file = H5Fopen(Scratch(name), H5F_ACC_RDONLY, H5P_DEFAULT);
  assert_true(file > 0 && H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, ListEntry, &listing) >= 0 && H5Fclose(file) >= 0);
  MPI_Barrier(MPI_COMM_WORLD);
  return listing;
}

static GfOutput Series(const char *name, GfOutputMode mode)
{
  return MAKE(GfOutput, GfOutputCreate, context, Scratch(name), mode);
}

static GfErrorCode Write(GfOutput output, GfDiscretization square, double time, const char *name, double value)
{
  GfField field = MAKE(GfField, GfFieldCreate, square, name, GF_SCALAR);
  OK(GfFieldSetConstant(field, value) || GfFieldSetTime(field, time));
  return GfOutputWrite(output, field);
}

static off_t Size(const char *name)
{
  struct stat status;
  assert_int_equal(stat(Scratch(name), &status), 0);
  return status.st_size;
}

TEST(StepsAreSharedReplacedAndDropped)
{
  GfDiscretization coarse = Square(4), fine = Square(6);
  GfOutput output = Series("steps", GF_OUTPUT_REPLACE);
  OK(Write(output, coarse, 0, "a", 1) || Write(output, coarse, 1, "a", 2) || Write(output, fine, 1, "b", 3));
  OK(Write(output, coarse, 1, "a", 4) || Write(output, fine, 2, "b", 5) || Write(output, fine, 3, "b", 6));
  assert_string_equal(List("steps.h5").text, "t0 a=1 t1 a=4 b=3 t2 b=5 t3 b=6 ");
  OK(Write(output, coarse, 1.5, "a", 7));
  assert_string_equal(List("steps.h5").text, "t0 a=1 t1 a=4 b=3 t1.5 a=7 ");
  OK(Write(Series("steps", GF_OUTPUT_CONTINUE), fine, 1, "c", 8) || Write(output, coarse, 4, "a", 9));
  assert_string_equal(List("steps.h5").text, "t0 a=1 t1 a=4 b=3 c=8 t4 a=9 ");
  OK(Write(Series("steps", GF_OUTPUT_REPLACE), fine, 0, "b", 1) || Write(output, coarse, 5, "a", 2));
  assert_string_equal(List("steps.h5").text, "t0 b=1 t5 a=2 ");
}

TEST(FullDiskKeepsALongSeries)
{
  GfDiscretization square = Square(4);
  GfOutput output = Series("long", GF_OUTPUT_REPLACE);
  for (int step = 0; step < 40; step++) OK(Write(output, square, step, "a", step));
  const Listing before = List("long.h5");
  output = Series("long", GF_OUTPUT_CONTINUE);
  GfErrorCode code = GF_ERROR_FILE;
  for (rlim_t room = 20000; code && room < 2000000; room += 20000) {
    assert_string_equal(List("long.h5").text, before.text);
    const rlim_t original = LimitFileSize(Size("long.h5") + room);
    code = Write(output, square, 40, "a", 40);
    LimitFileSize(original);
    if (code) FAILS(GF_ERROR_FILE, "cannot write", code);
  }
  assert_non_null(strstr(List("long.h5").text, "t40 a=40"));
}

// A kill leaves a file as the last system call left it. So the two calls that change one make a copy of it.
static struct {
  ino_t watched;
  int count;
} remains;

static long KeepRemains(int descriptor, long result)
{
  static char bytes[1 << 20];
  char name[32];
  struct stat status;
  if (!remains.watched || fstat(descriptor, &status) || status.st_ino != remains.watched) return result;
  const ssize_t size = pread(descriptor, bytes, sizeof bytes, 0);
  (void)snprintf(name, sizeof name, "remains-%d.h5", remains.count++);
  FILE *copy = fopen(Scratch(name), "w");
  assert_true(size == status.st_size && fwrite(bytes, size, 1, copy) == 1 && !fclose(copy));
  return result;
}

ssize_t pwrite(int descriptor, const void *bytes, size_t size, off_t offset)
{
  return KeepRemains(descriptor, syscall(SYS_pwrite64, descriptor, bytes, size, offset));
}

int ftruncate(int descriptor, off_t size)
{
  return (int)KeepRemains(descriptor, syscall(SYS_ftruncate, descriptor, size));
}

static void CheckRemains(const Listing *before, const Listing *after, GfDiscretization square)
{
  assert_true(remains.count > 0);
  while (remains.count) {
    char name[32], file[40];
    (void)snprintf(name, sizeof name, "remains-%d", --remains.count);
    (void)snprintf(file, sizeof file, "%s.h5", name);
    const Listing found = List(file);
    if (strcmp(found.text, before->text) != 0) assert_string_equal(found.text, after->text);
    OK(Write(Series(name, GF_OUTPUT_CONTINUE), square, 99, "z", 1));
    assert_int_equal(strlen(List(file).text), strlen(found.text) + strlen("t99 z=1 "));
  }
}

TEST(KillLeavesTheSeriesAsBeforeOrAfterTheWrite)
{
  GfDiscretization squares[] = {Square(4), Square(6)};
  const double times[] = {0, 0, 1, 1, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10, 3.5, 4, 2, 2, 3};
  GfOutput output = Series("killed", GF_OUTPUT_REPLACE);
  struct stat status;
  assert_int_equal(stat(Scratch("killed.h5"), &status), 0);
  for (int n = 0; n < LENGTH(times); n++) {
    if (n == LENGTH(times) - 3) output = Series("killed", GF_OUTPUT_CONTINUE);
    const Listing before = List("killed.h5");
    remains.watched = status.st_ino;
    OK(Write(output, squares[n % 2], times[n], n % 2 ? "b" : "a", n));
    remains.watched = 0;
    const Listing after = List("killed.h5");
    CheckRemains(&before, &after, squares[0]);
  }
}

MAIN(T(StepsAreSharedReplacedAndDropped), UP_TO(2, FullDiskKeepsALongSeries),
     UP_TO(1, KillLeavesTheSeriesAsBeforeOrAfterTheWrite))
