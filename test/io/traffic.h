// The bytes that this process has passed to and from the system's files. Only Linux counts them.
#ifndef TEST_IO_TRAFFIC_H
#define TEST_IO_TRAFFIC_H
#include "harness.h"

typedef struct {
  double read, written;
} Traffic;

// Zero where the system does not count.
static inline Traffic CountTraffic(void)
{
  Traffic traffic = {0};
  char line[256];
  FILE *file = fopen("/proc/self/io", "r");
  while (file && fgets(line, sizeof line, file)) {
    if (!strncmp(line, "rchar:", 6)) traffic.read = strtod(line + 6, NULL);
    if (!strncmp(line, "wchar:", 6)) traffic.written = strtod(line + 6, NULL);
  }
  if (file) (void)fclose(file);
  return traffic;
}

static inline Traffic TrafficSince(Traffic before)
{
  const Traffic now = CountTraffic();
  return (Traffic){now.read - before.read, now.written - before.written};
}
#endif
