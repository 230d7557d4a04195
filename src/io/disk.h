// Files as the system sees them. All is local to a rank.
#ifndef GF_IO_DISK_H
#define GF_IO_DISK_H

#include "core/object.h"

#define GF_PATH_SIZE 4200

// Runs a local call on the first rank, and gives all ranks its outcome.
#define GfOnFirstRank(context, ...) GfAgree(context, (context)->rank ? GF_SUCCESS : (__VA_ARGS__))

typedef struct {
  char text[GF_PATH_SIZE];
} GfPath;

// Refuses a caller's path that leaves no room for a suffix.
GfErrorCode GfPathCheck(const char *path, const char *function);
GfPath GfPathWith(const char *path, const char *suffix);
// The same place from any working folder, with room for a suffix.
GfErrorCode GfPathAnchor(const char *path, GfPath *anchored);
// Where the symbolic links at the end of a path lead. No file need be there.
GfPath GfPathFollow(const char *path);
// As much of the end of a path as leaves a message room for the cause.
const char *GfPathShown(const char *path);
// "cannot <verb> <path>", with the reason in errno.
GfErrorCode GfSystemError(const char *verb, const char *path);

// Tells whether someone else has changed or replaced a file. That of no file is zero, and never holds.
typedef struct {
  int64_t inode, size, seconds, nanoseconds;
} GfStamp;
GfStamp GfStampOf(const char *path);
bool GfStampHolds(GfStamp stamp, const char *path);

void GfDescriptorClose(const int *descriptor);
#define GF_DESCRIPTOR GF_SCOPED(GfDescriptorClose) const int

// These move all the bytes, or set errno.
bool GfWriteAt(int descriptor, const void *bytes, size_t size, int64_t offset);
bool GfReadAt(int descriptor, void *bytes, size_t size, int64_t offset);
// Waits until what was written is on the disk, where the file system can tell.
bool GfFlush(int descriptor);
// Makes the names in the folder of `path` last. Not every folder can be opened or flushed, so it cannot fail.
void GfFlushFolderOf(const char *path);

// Fails if the disk has not `room` more bytes for the file. With `keeps_room`, the file grows by them.
GfErrorCode GfMakeRoom(int descriptor, const char *path, double room, bool keeps_room);
// Refuses a `path` that holds something other than a file that may be written.
GfErrorCode GfCheckReplaceable(const char *path);
// Puts `temporary` in the place of `path`, so that a power failure leaves one of them there, whole.
GfErrorCode GfReplaceFile(const char *temporary, const char *path);

#endif
