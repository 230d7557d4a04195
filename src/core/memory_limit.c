// How much memory this process may use. Control groups are Linux's; elsewhere their files are simply absent.
#include "core/object.h"
#include <unistd.h>

enum { PATH_SIZE = 4096 };

// Infinite if the file is absent or says "max".
static double ReadLimit(const char *root, const char *mount, const char *group, const char *name)
{
  char path[2 * PATH_SIZE], line[64] = "", *end;
  (void)snprintf(path, sizeof path, "%s/sys/fs/cgroup%s%s/%s", root, mount, group, name);
  FILE *file = fopen(path, "r");
  if (!file) return INFINITY;
  const bool has_line = fgets(line, sizeof line, file);
  (void)fclose(file);
  const double limit = strtod(line, &end);
  return has_line && end != line && limit > 0 ? limit : INFINITY;
}

// A batch system limits the job, which is an ancestor of the process's own group. It shortens `group`.
static double ReadLeastLimit(const char *root, const char *mount, char *group, const char *name)
{
  double least = ReadLimit(root, mount, group, name);
  for (char *slash = strrchr(group, '/'); slash; slash = strrchr(group, '/')) {
    *slash = '\0';
    least = fmin(least, ReadLimit(root, mount, group, name));
  }
  return least;
}

// Each line is "number:controllers:group"; version 2 of control groups names no controllers.
static double FindGroupLimit(const char *root)
{
  char line[PATH_SIZE];
  double least = INFINITY;
  (void)snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
  FILE *file = fopen(line, "r");
  if (!file) return least;
  while (fgets(line, sizeof line, file)) {
    char *controllers = strchr(line, ':'), *group = controllers ? strchr(++controllers, ':') : NULL;
    if (!group) continue;
    *group++ = '\0';
    group[strcspn(group, "\n")] = '\0';
    if (!*controllers) least = fmin(least, ReadLeastLimit(root, "", group, "memory.max"));
    if (strstr(controllers, "memory"))
      least = fmin(least, ReadLeastLimit(root, "/memory", group, "memory.limit_in_bytes"));
  }
  (void)fclose(file);
  return least;
}

double GfFindMemoryLimit(const char *root)
{
  double machine = INFINITY;
#ifdef _SC_PHYS_PAGES
  if (sysconf(_SC_PHYS_PAGES) > 0) machine = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
#endif
  return fmin(machine, FindGroupLimit(root));
}
