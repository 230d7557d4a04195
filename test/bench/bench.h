// Measuring time and memory. Benchmarks print; they assert nothing about speed.
#ifndef TEST_BENCH_H
#define TEST_BENCH_H
#include "harness.h"
#ifdef __GLIBC__
#include <malloc.h>
#endif

#define SECONDS(...)                                                                                                   \
  __extension__({                                                                                                      \
    const double began = MPI_Wtime();                                                                                  \
    __VA_ARGS__;                                                                                                       \
    MPI_Wtime() - began;                                                                                               \
  })

// Linux's high-water mark of resident bytes since the last call, or 0 elsewhere.
static inline double PeakBytes(void)
{
  char line[256];
  double peak = 0;
  FILE *file = fopen("/proc/self/status", "r");
  while (file && fgets(line, sizeof line, file))
    if (!strncmp(line, "VmHWM:", 6)) peak = 1024 * strtod(line + 6, NULL);
  if (file) (void)fclose(file);
#ifdef __GLIBC__
  // Some MPI libraries tell malloc to keep all that is freed, which would count against the next job.
  mallopt(M_MMAP_MAX, 1 << 16);
  mallopt(M_MMAP_THRESHOLD, 1 << 22);
  malloc_trim(0);
#endif
  if ((file = fopen("/proc/self/clear_refs", "w"))) {
    (void)fputs("5", file);
    (void)fclose(file);
  }
  return peak;
}

static inline GfDiscretization Cube(int64_t n)
{
  return Staggered(
      MAKE(GfGrid, GfGridCreateBox, context, 3, (int64_t[]){n, n, n}, (double[3]){0}, (double[]){1, 1, 1}));
}
#endif
