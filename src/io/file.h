// HDF5 files whose every call succeeds or fails on all their ranks together, without a word from HDF5.
#ifndef GF_IO_FILE_H
#define GF_IO_FILE_H

#include "discretization/field.h"
#include <hdf5.h>

#define GF_PATH_SIZE 4200
#define GF_FILE_HEADER_SIZE 512

typedef enum { GF_FILE_READ, GF_FILE_UPDATE, GF_FILE_CREATE, GF_FILE_CREATE_WITH_HEADER } GfFileMode;

typedef struct {
  GfContext context; // NULL if this rank alone has the file open
  const char *path;
  hid_t id;
  hid_t place; // where relative names start: the file, or a hidden group
  H5E_auto2_t host_handler;
  void *host_data;
  bool is_silenced;
} GfFile;

// `room` is the most that will be written. HDF5 does not recover from a full disk, so it is tried for beforehand, and
// for an update reserved.
GfErrorCode GfFileOpen(GfContext context, const char *path, GfFileMode mode, double room, GfFile *file);
GfErrorCode GfFileClose(GfFile *file);
void GfFileAbandon(GfFile *file);
#define GF_FILE GF_SCOPED(GfFileAbandon) GfFile

// Adds to the room of a file that is being updated. The room stays until it is closed: HDF5 records a new length before
// it extends a file, and refuses one that a kill has left shorter than that.
GfErrorCode GfFileReserve(const GfFile *file, double room);
// Makes relative names start at a group to which nothing links, and which only `reference` finds.
GfErrorCode GfFileEnterHidden(GfFile *file, bool is_new, hobj_ref_t *reference);

bool GfFileHas(const GfFile *file, const char *name);
bool GfFileHasGroup(const GfFile *file, const char *name);
// Gives an object the same name at a second place of one file.
GfErrorCode GfFileLink(const GfFile *from, const GfFile *to, const char *name);
// Exchanges two names, of which the second need not exist.
GfErrorCode GfFileSwap(const GfFile *file, const char *name, const char *other);
GfErrorCode GfFileRemove(const GfFile *file, const char *name);
GfErrorCode GfFileEnsureGroup(const GfFile *file, const char *name);
GfErrorCode GfFileCount(const GfFile *file, const char *group, int *count);
// The name of a group's entry, in alphabetical order.
GfErrorCode GfFileEntry(const GfFile *file, const char *group, int index, size_t size, char *name);
GfErrorCode GfFileShape(const GfFile *file, const char *name, int *rank, hsize_t shape[4]);

// Attributes of an object.
GfErrorCode GfFileWriteText(const GfFile *file, const char *object, const char *name, const char *text);
GfErrorCode GfFileReadText(const GfFile *file, const char *object, const char *name, char **text);
GfErrorCode GfFileWriteNumbers(const GfFile *file, const char *object, const char *name, int count,
                               const double values[]);
// Numbers that the file does not have stay as they are.
GfErrorCode GfFileReadNumbers(const GfFile *file, const char *object, const char *name, int count, double values[]);
GfErrorCode GfFileWriteFormat(const GfFile *file, const char *format, int version);
GfErrorCode GfFileCheckFormat(const GfFile *file, const char *format, int newest_version);

// A table as a dataset with the leading `shape` (NULL for a plain list of rows), and its width last unless that is 1.
GfErrorCode GfFileWriteTable(const GfFile *file, const char *name, const GfTable *table, int rank,
                             const hsize_t shape[], hid_t type);
// Fills the rows that a table of width 1 names.
GfErrorCode GfFileReadTable(const GfFile *file, const char *name, GfTable *table);

// Puts `temporary` in the place of `path`, once it is on the disk. Local.
GfErrorCode GfReplaceFile(const char *temporary, const char *path);
GfErrorCode GfSystemError(const char *verb, const char *path);

#endif
