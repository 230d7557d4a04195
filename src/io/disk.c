#include "io/disk.h"
#include <errno.h>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

enum { SUFFIX_ROOM = 16, MOST_LINKS = 32, MOST_SHOWN = GF_MESSAGE_SIZE / 2 };

GfErrorCode GfPathCheck(const char *path, const char *function)
{
  GfCheckArgument(path && path[0] && strlen(path) < GF_PATH_SIZE - SUFFIX_ROOM,
                  "%s: the path is empty or too long; pass one of 1 to %d bytes", function,
                  GF_PATH_SIZE - SUFFIX_ROOM - 1);
  return GF_SUCCESS;
}

GfPath GfPathWith(const char *path, const char *suffix)
{
  GfPath joined;
  if (snprintf(joined.text, sizeof joined.text, "%s%s", path, suffix) >= GF_PATH_SIZE)
    joined.text[0] = 0; // names no file, where a shortened path might name the wrong one
  return joined;
}

GfErrorCode GfPathAnchor(const char *path, GfPath *anchored)
{
  char folder[GF_PATH_SIZE] = "";
  const bool is_relative = path[0] != '/';
  if (is_relative && !getcwd(folder, sizeof folder)) return GfSystemError("find the folder of", path);
  const char *slash = is_relative && strcmp(folder, "/") != 0 ? "/" : "";
  const int length = snprintf(anchored->text, sizeof anchored->text, "%s%s%s", folder, slash, path);
  GfRequire(length < GF_PATH_SIZE - SUFFIX_ROOM, GF_ERROR_FILE,
            "the path \"%s\" is too long with the working folder before it; choose a shorter one", GfPathShown(path));
  return GF_SUCCESS;
}

// With its last slash, so empty for the working folder.
static GfPath FolderOf(const char *path)
{
  GfPath folder = GfPathWith(path, "");
  char *slash = strrchr(folder.text, '/');
  *(slash ? slash + 1 : folder.text) = 0;
  return folder;
}

GfPath GfPathFollow(const char *path)
{
  GfPath followed = GfPathWith(path, "");
  for (int n = 0; n < MOST_LINKS; n++) {
    char target[GF_PATH_SIZE] = {0};
    if (readlink(followed.text, target, sizeof target - 1) <= 0) break;
    followed = GfPathWith(target[0] == '/' ? "" : FolderOf(followed.text).text, target);
  }
  return followed;
}

const char *GfPathShown(const char *path)
{
  const size_t length = strlen(path);
  if (length <= MOST_SHOWN) return path;
  const char *end = path + length - MOST_SHOWN, *slash = strchr(end, '/');
  return slash ? slash + 1 : end;
}

GfErrorCode GfSystemError(const char *verb, const char *path)
{
  return GfError(GF_ERROR_FILE, "cannot %s \"%s\": %s", verb, GfPathShown(path), strerror(errno));
}

GfStamp GfStampOf(const char *path)
{
  struct stat status;
  if (stat(path, &status)) return (GfStamp){0};
  return (GfStamp){(int64_t)status.st_ino, status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
}

bool GfStampHolds(GfStamp stamp, const char *path)
{
  const GfStamp now = GfStampOf(path);
  return stamp.size > 0 && !memcmp(&stamp, &now, sizeof stamp);
}

void GfDescriptorClose(const int *descriptor)
{
  if (*descriptor >= 0) close(*descriptor);
}

static bool Move(int descriptor, bool is_writing, char *bytes, size_t size, int64_t offset)
{
  const size_t most = (size_t)1 << 30; // some systems refuse 2 GB at once
  while (size) {
    const ssize_t moved = is_writing ? pwrite(descriptor, bytes, GfMin(size, most), offset)
                                     : pread(descriptor, bytes, GfMin(size, most), offset);
    if (moved < 0 && errno == EINTR) continue;
    if (moved == 0) errno = EIO;
    if (moved <= 0) return false;
    bytes += moved;
    offset += moved;
    size -= moved;
  }
  return true;
}

bool GfWriteAt(int descriptor, const void *bytes, size_t size, int64_t offset)
{
  return Move(descriptor, true, (char *)bytes, size, offset);
}

bool GfReadAt(int descriptor, void *bytes, size_t size, int64_t offset)
{
  return Move(descriptor, false, bytes, size, offset);
}

bool GfFlush(int descriptor)
{
  return !fsync(descriptor) || errno == EINVAL || errno == ENOTSUP;
}

void GfFlushFolderOf(const char *path)
{
  GF_DESCRIPTOR folder = open(GfPathWith(FolderOf(path).text, ".").text, O_RDONLY);
  if (folder >= 0) (void)GfFlush(folder);
}

// Gives an error number. Where the system cannot set blocks aside, it is asked whether they are free.
static int Allocate(int descriptor, off_t start, off_t size)
{
  struct statvfs disk;
#if defined(_POSIX_ADVISORY_INFO) && _POSIX_ADVISORY_INFO > 0
  const int failure = posix_fallocate(descriptor, start, size);
  if (!failure || failure == ENOSPC || failure == EFBIG || failure == EDQUOT) return failure;
#endif
  if (fstatvfs(descriptor, &disk) || !disk.f_blocks) return 0;
  return (double)disk.f_bavail * (double)disk.f_frsize < (double)size ? ENOSPC : 0;
}

static GfErrorCode CheckRegular(const struct stat *status, const char *path)
{
  GfRequire(S_ISREG(status->st_mode), GF_ERROR_FILE, "cannot write \"%s\": it is not a regular file",
            GfPathShown(path));
  return GF_SUCCESS;
}

GfErrorCode GfMakeRoom(int descriptor, const char *path, double room, bool keeps_room)
{
  struct stat status;
  struct rlimit limit;
  if (fstat(descriptor, &status)) return GfSystemError("write", path);
  GfCall(CheckRegular(&status, path));
  // To pass the limit would raise a signal.
  const bool is_limited = !getrlimit(RLIMIT_FSIZE, &limit) && limit.rlim_cur != RLIM_INFINITY &&
                          (double)status.st_size + room > (double)limit.rlim_cur;
  const int failure = is_limited ? EFBIG : Allocate(descriptor, status.st_size, (off_t)room);
  if (ftruncate(descriptor, status.st_size + (keeps_room && !failure ? (off_t)room : 0)))
    return GfSystemError("write", path);
  errno = failure;
  return failure ? GfSystemError("write", path) : GF_SUCCESS;
}

GfErrorCode GfCheckReplaceable(const char *path)
{
  struct stat status;
  if (stat(path, &status)) return errno == ENOENT ? GF_SUCCESS : GfSystemError("write", path);
  GfCall(CheckRegular(&status, path));
  return access(path, W_OK) ? GfSystemError("write", path) : GF_SUCCESS;
}

GfErrorCode GfReplaceFile(const char *temporary, const char *path)
{
  struct stat old;
  GF_DESCRIPTOR descriptor = open(temporary, O_RDWR);
  if (descriptor < 0) return GfSystemError("write", path);
  if (!stat(path, &old)) (void)fchmod(descriptor, old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
  if (!GfFlush(descriptor)) return GfSystemError("write", path);
  GfFlushFolderOf(temporary);
  if (rename(temporary, path)) return GfSystemError("write", path);
  GfFlushFolderOf(path);
  return GF_SUCCESS;
}
