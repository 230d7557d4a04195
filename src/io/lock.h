// One process at a time writes a file. The lock is on an empty file beside it, since one on the file itself would
// keep HDF5's readers out. The system lifts it when the process ends, however that happens.
#ifndef GF_IO_LOCK_H
#define GF_IO_LOCK_H

#include "io/disk.h"

typedef struct GfLock GfLock;

// Local. A process may take a lock that it has, and must then release it as often.
GfErrorCode GfLockTake(const char *path, GfLock **lock);
void GfLockRelease(GfLock **lock);

#endif
