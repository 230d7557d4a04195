// What a series holds: after steps are shared, replaced and dropped, and after a kill at any moment.
#include "io/listing.h"
#include "io/traffic.h"
#include <sys/stat.h>
#ifdef __linux__
#include <sys/syscall.h>
#endif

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
  OK(Write(output, fine, 1.5, "b", 7));
  assert_string_equal(List("steps.h5").text, "t0 a=1 t1 a=4 b=3 t1.5 b=7 ");
  OK(Write(Series("steps", GF_OUTPUT_CONTINUE), fine, 1, "b", 8) || Write(output, coarse, 4, "a", 9));
  assert_string_equal(List("steps.h5").text, "t0 a=1 t1 a=4 b=8 t4 a=9 ");
  OK(Write(Series("steps", GF_OUTPUT_REPLACE), fine, 0, "b", 1) || Write(output, coarse, 5, "a", 2));
  assert_string_equal(List("steps.h5").text, "t0 b=1 t5 a=2 ");
}

TEST(OnlyARewindDropsSteps)
{
  GfDiscretization coarse = Square(4), fine = Square(6);
  GfOutput output = Series("late", GF_OUTPUT_REPLACE);
  for (int step = 1; step <= 3; step++) OK(Write(output, coarse, step, "a", step));
  OK(Write(output, coarse, 1, "b", 4) || Write(output, coarse, 1, "b", 5) || Write(output, coarse, 2, "b", 6));
  assert_string_equal(List("late.h5").text, "t1 a=1 b=5 t2 a=2 b=6 t3 a=3 ");
  output = Series("late", GF_OUTPUT_CONTINUE);
  OK(Write(output, coarse, 0, "c", 7) || Write(output, coarse, 2.5, "c", 8) || Write(output, fine, 1, "a", 9));
  assert_string_equal(List("late.h5").text, "t0 c=7 t1 a=1 b=5 a=9 t2 a=2 b=6 t2.5 c=8 t3 a=3 ");
  OK(Write(output, coarse, 1, "c", 0));
  assert_string_equal(List("late.h5").text, "t0 c=7 t1 a=1 b=5 c=0 a=9 ");
}

static void ReadDescription(const char *name, size_t size, char *text)
{
  FILE *file = fopen(Scratch(name), "r");
  memset(text, 0, size);
  assert_true(file && fread(text, 1, size, file) < size && !fclose(file));
  MPI_Barrier(MPI_COMM_WORLD);
}

// A handle that has just been made describes the whole file anew.
TEST(DescriptionFollowsAnyWrites)
{
  static char grown[1 << 16], fresh[1 << 16];
  GfDiscretization squares[] = {Square(4), Square(6)};
  GfOutput output = Series("described", GF_OUTPUT_REPLACE);
  for (int round = 1; round <= 8; round++) {
    for (int n = 0; n < round; n++) {
      const double time = round + floor(3 * Random());
      OK(Write(output, squares[n % 2], time, (const char *[]){"a", "bb", "ccc"}[(int)(1.5 + 1.4 * Random())], n));
    }
    ReadDescription("described.xdmf", sizeof grown, grown);
    output = Series("described", GF_OUTPUT_CONTINUE);
    ReadDescription("described.xdmf", sizeof fresh, fresh);
    assert_string_equal(grown, fresh);
  }
}

// To write the description whole would take 130 kB at the end.
TEST(LateWritesMoveNoMoreBytesThanEarlyOnes)
{
  enum { BATCH = 40, BATCHES = 6 };
  GfField field = Sample(Square(32), GF_SCALAR, NULL, NULL);
  GfOutput output = Series("growing", GF_OUTPUT_REPLACE);
  Traffic moved[BATCHES];
  if (!CountTraffic().read) skip();
  for (int batch = 0; batch < BATCHES; batch++) {
    const Traffic before = CountTraffic();
    for (int n = 0; n < BATCH; n++) OK(GfFieldSetTime(field, BATCH * batch + n) || GfOutputWrite(output, field));
    moved[batch] = TrafficSince(before);
  }
  BETWEEN(moved[BATCHES - 1].written / moved[1].written, 0.8, 1.2);
  BETWEEN(moved[BATCHES - 1].read / moved[1].read, 0.8, 1.3);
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

#ifdef __linux__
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

// The copies need not outlive a power failure, and there are hundreds.
int fsync(int descriptor)
{
  return 0;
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
    GfOutput output = GET(GfOutput, GfOutputCreate, context, Scratch(name), GF_OUTPUT_CONTINUE);
    OK(Write(output, square, 99, "z", 1) || GfOutputDestroy(&output));
    assert_int_equal(strlen(List(file).text), strlen(found.text) + strlen("t99 z=1 "));
  }
}

static void KillAtEveryMoment(GfOutputMode mode, int most_writes)
{
  GfDiscretization squares[] = {Square(4), Square(6)};
  const double times[] = {1, 1, 2, 2, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 11, 1.5, 10, 4.5, 5, 3, 3, 4};
  enum { NEWCOMER = 15 }; // the write of a third variable, between two early steps
  GfOutput output = Series("killed", mode);
  struct stat status;
  assert_int_equal(stat(Scratch("killed.h5"), &status), 0);
  for (int n = 0; n < LENGTH(times) && n < most_writes; n++) {
    if (n == LENGTH(times) - 3) output = Series("killed", GF_OUTPUT_CONTINUE);
    const Listing before = List("killed.h5");
    remains.watched = status.st_ino;
    OK(Write(output, squares[n % 2], times[n], n == NEWCOMER ? "c" : (const char *[]){"a", "b"}[n % 2], n));
    remains.watched = 0;
    const Listing after = List("killed.h5");
    CheckRemains(&before, &after, squares[0]);
  }
}

TEST(KillLeavesTheSeriesAsBeforeOrAfterTheWrite)
{
  static char bytes[1 << 16];
  KillAtEveryMoment(GF_OUTPUT_REPLACE, INT_MAX);
  // The same for a series that release 1.0 began.
  FILE *source = fopen(TEST_FOLDER "/data/output-1.h5", "rb"), *copy = fopen(Scratch("killed.h5"), "wb");
  const size_t size = fread(bytes, 1, sizeof bytes, source);
  assert_true(feof(source) && fwrite(bytes, size, 1, copy) == 1 && !fclose(source) && !fclose(copy));
  KillAtEveryMoment(GF_OUTPUT_CONTINUE, 4);
}
#else
TEST(KillLeavesTheSeriesAsBeforeOrAfterTheWrite)
{
  skip();
}
#endif

MAIN(T(StepsAreSharedReplacedAndDropped), T(OnlyARewindDropsSteps), UP_TO(2, DescriptionFollowsAnyWrites),
     UP_TO(1, LateWritesMoveNoMoreBytesThanEarlyOnes), UP_TO(2, FullDiskKeepsALongSeries),
     UP_TO(1, KillLeavesTheSeriesAsBeforeOrAfterTheWrite))
