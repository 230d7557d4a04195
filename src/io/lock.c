#include "io/lock.h"
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

struct GfLock {
  GfPath path;
  int descriptor, holders;
  pid_t process;
  GfLock *next;
};

// To close any descriptor of a file lifts the process's lock on it, so holders share one.
static GfLock *locks;

static bool IsAt(int descriptor, const char *path)
{
  struct stat held, named;
  return !fstat(descriptor, &held) && !stat(path, &named) && held.st_dev == named.st_dev && held.st_ino == named.st_ino;
}

// A file system that has no locks lets everyone in.
static bool IsTakenElsewhere(int descriptor)
{
  struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
  return fcntl(descriptor, F_SETLK, &whole) && (errno == EACCES || errno == EAGAIN);
}

// The last holder may remove the lock's file between our opening it and locking it; then it is made again.
static GfErrorCode OpenAndLock(const char *path, const char *lock_path, int *descriptor)
{
  enum { MOST_TRIES = 8 };
  for (int n = 0; n < MOST_TRIES; n++) {
    *descriptor = open(lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (*descriptor < 0) return GfSystemError("write", path);
    const bool is_taken = IsTakenElsewhere(*descriptor);
    if (!is_taken && IsAt(*descriptor, lock_path)) return GF_SUCCESS;
    close(*descriptor);
    if (is_taken) break;
  }
  return GfError(GF_ERROR_FILE, "another program is writing \"%s\"; wait for it to end, or choose another path",
                 GfPathShown(path));
}

GfErrorCode GfLockTake(const char *path, GfLock **lock)
{
  const GfPath lock_path = GfPathWith(GfPathFollow(path).text, ".lock");
  GF_FREED GfLock *taken = NULL;
  for (GfLock *held = locks; held; held = held->next)
    if (held->process == getpid() && IsAt(held->descriptor, lock_path.text)) {
      held->holders++;
      *lock = held;
      return GF_SUCCESS;
    }
  GfAllocate(1, &taken);
  *taken = (GfLock){.path = lock_path, .holders = 1, .process = getpid(), .next = locks};
  GfCall(OpenAndLock(path, lock_path.text, &taken->descriptor));
  *lock = locks = taken;
  taken = NULL;
  return GF_SUCCESS;
}

void GfLockRelease(GfLock **lock)
{
  GfLock *held = *lock, **link = &locks;
  *lock = NULL;
  if (!held || --held->holders) return;
  while (*link != held) link = &(*link)->next;
  *link = held->next;
  const bool is_ours = held->process == getpid() && IsAt(held->descriptor, held->path.text);
  if (is_ours && !GfStampOf(held->path.text).size) (void)unlink(held->path.text);
  close(held->descriptor);
  free(held);
}
