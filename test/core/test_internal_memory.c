// The memory that a rank counts on, from copies of the files in which Linux describes control groups.
#include "core/object.h"
#include "harness.h"
#include <sys/stat.h>

static char root[] = "/tmp/geoflow-groups-XXXXXX";
static char made[32][256];
static int made_count;

// Makes a folder, or with a text a file.
static void Put(const char *name, const char *text)
{
  char *path = made[made_count++];
  (void)snprintf(path, sizeof *made, "%s/%s", root, name);
  FILE *file = text ? fopen(path, "w") : NULL;
  assert_true(text ? file && fputs(text, file) >= 0 && !fclose(file) : !mkdir(path, 0700));
}

TEST(LeastLimitOfAnyAncestorCounts)
{
  static const char *const folders[] = {"proc",
                                        "proc/self",
                                        "sys",
                                        "sys/fs",
                                        "sys/fs/cgroup",
                                        "sys/fs/cgroup/job",
                                        "sys/fs/cgroup/job/task",
                                        "sys/fs/cgroup/memory"};
  assert_non_null(mkdtemp(root));
  const double machine = GfFindMemoryLimit(root);
  NEAR(machine, (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE), 0);
  for (int f = 0; f < LENGTH(folders); f++) Put(folders[f], NULL);
  Put("proc/self/cgroup", "5:cpu,memory:/seen/from/outside\n0::/job/task\n");
  Put("sys/fs/cgroup/job/task/memory.max", "max\n");
  NEAR(GfFindMemoryLimit(root), machine, 0);
  Put("sys/fs/cgroup/job/memory.max", "3000000\n");
  NEAR(GfFindMemoryLimit(root), 3e6, 0);
  Put("sys/fs/cgroup/memory/memory.limit_in_bytes", "2000000\n");
  NEAR(GfFindMemoryLimit(root), 2e6, 0);
  while (made_count) assert_int_equal(remove(made[--made_count]), 0);
  assert_int_equal(remove(root), 0);
}

// The tests run on one machine.
TEST(RanksShareTheirMachine)
{
  const double memory = GfFindMemoryLimit("");
  CLOSE(context->memory, memory / ranks, 1e-15);
  OK(GfCheckFits(context, 1, 0.9 * memory));
  FAILS(GF_ERROR_SIZE, "share of the memory", GfCheckFits(context, 1, 1.1 * memory));
}

MAIN(T(LeastLimitOfAnyAncestorCounts), T(RanksShareTheirMachine))
