// HDF5 files whose every call succeeds or fails on all their ranks together, without a word from HDF5.
//
// The first rank alone uses HDF5, for a file's structure. The values of tables go between each rank and its own run of
// the file's bytes. MPI-IO is not used: it takes a colon in a path for the name of a file system, may end the program
// at a long path, and gathers values on a few ranks.
#ifndef GF_IO_FILE_H
#define GF_IO_FILE_H

#include "discretization/field.h"
#include "io/disk.h"
#include <hdf5.h>

#define GF_FILE_HEADER_SIZE 512
#define GF_OUTPUT_FORMAT "geoflow output"
#define GF_CHECKPOINT_FORMAT "geoflow checkpoint"

typedef enum { GF_FILE_READ, GF_FILE_UPDATE, GF_FILE_CREATE, GF_FILE_CREATE_WITH_HEADER } GfFileMode;

// This rank's bytes of a table, which wait until the file is closed.
typedef struct {
  int64_t offset;
  size_t size;
  void *bytes;
} GfFileRun;

typedef struct {
  GfContext context; // NULL if this rank alone has the file open
  const char *path;
  GfFileMode mode;
  hid_t id;
  hid_t place; // where relative names start: the file, or a hidden group
  int run_count;
  GfFileRun *runs;
  H5E_auto2_t host_handler;
  void *host_data;
  bool is_silenced;
} GfFile;

// file.c. `room` is the most that will be written. HDF5 does not recover from a full disk, so it is tried for
// beforehand, and for an update reserved.
GfErrorCode GfFileOpen(GfContext context, const char *path, GfFileMode mode, double room, GfFile *file);
// What was written is then on the disk.
GfErrorCode GfFileClose(GfFile *file);
void GfFileAbandon(GfFile *file);
#define GF_FILE GF_SCOPED(GfFileAbandon) GfFile

// Adds to the room of a file that is being updated. The room stays until it is closed: HDF5 records a new length before
// it extends a file, and refuses one that a kill has left shorter than that. Local.
GfErrorCode GfFileReserve(const GfFile *file, double room);
// Local: whether there is a file of that format at `path`.
bool GfFileIsOfFormat(const char *path, const char *format);

static inline bool GfFileIsHere(const GfFile *file)
{
  return !file->context || file->context->rank == 0;
}
// The same open file, for calls that the first rank makes alone.
static inline GfFile GfFileAlone(const GfFile *file)
{
  return (GfFile){.path = file->path, .mode = file->mode, .id = file->id, .place = file->place};
}
// Gives all ranks of a file the first one's outcome and, on success, its `size` bytes.
GfErrorCode GfFileShare(const GfFile *file, GfErrorCode outcome, size_t size, void *bytes);
// Local: the error of an HDF5 call, if it failed.
GfErrorCode GfFileOutcome(const GfFile *file, bool succeeded, const char *verb, const char *name);
void GfHdf5Release(const hid_t *id);
#define GF_HDF5 GF_SCOPED(GfHdf5Release) const hid_t

// group.c. GfFileHas() is collective, and the others are for the first rank.
bool GfFileHas(const GfFile *file, const char *name);
bool GfFileHasGroup(const GfFile *file, const char *name);
// For a new link: its name is UTF-8, and the groups above it are made.
hid_t GfCreateLinkProperties(void);
// Makes relative names start at a group to which nothing links, and which only `reference` finds.
GfErrorCode GfFileEnterHidden(GfFile *file, bool is_new, hobj_ref_t *reference);
// Gives an object a further name, at any place of its file.
GfErrorCode GfFileLink(const GfFile *from, const char *name, const GfFile *to, const char *new_name);
// Exchanges two names, of which the second need not exist.
GfErrorCode GfFileSwap(const GfFile *file, const char *name, const char *other);
GfErrorCode GfFileRemove(const GfFile *file, const char *name);
// A large group takes a new entry without rewriting the others. It must have no second name.
GfErrorCode GfFileEnsureGroup(const GfFile *file, const char *name, bool is_large);
GfErrorCode GfFileCount(const GfFile *file, const char *group, int *count);
// The name of a group's entry, in alphabetical order.
GfErrorCode GfFileEntry(const GfFile *file, const char *group, int index, size_t size, char *name);
GfErrorCode GfFileShape(const GfFile *file, const char *name, int *rank, hsize_t shape[4]);

// attribute.c
GfErrorCode GfFileWriteText(const GfFile *file, const char *object, const char *name, const char *text);
GfErrorCode GfFileReadText(const GfFile *file, const char *object, const char *name, char **text);
GfErrorCode GfFileWriteNumbers(const GfFile *file, const char *object, const char *name, int count,
                               const double values[]);
// Numbers that the file does not have stay as they are.
GfErrorCode GfFileReadNumbers(const GfFile *file, const char *object, const char *name, int count, double values[]);
GfErrorCode GfFileWriteFormat(const GfFile *file, const char *format, int version);
GfErrorCode GfFileCheckFormat(const GfFile *file, const char *format, int newest_version);

// table.c
typedef enum { GF_REALS, GF_INTEGERS } GfNumberKind;
// A table as a new dataset with the leading `shape` (NULL for a plain list of rows), and its width last unless that is
// 1. The dataset must not be removed before the file is closed.
GfErrorCode GfFileWriteTable(GfFile *file, const char *name, const GfTable *table, int rank, const hsize_t shape[],
                             GfNumberKind kind);
// Fills the rows that a table of width 1 names.
GfErrorCode GfFileReadTable(const GfFile *file, const char *name, GfTable *table);

// Files hold words of 64 bits with the lowest byte first. This turns one to that order, or back.
static inline uint64_t GfLittleEndian(uint64_t word)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  return __builtin_bswap64(word);
#else
  return word;
#endif
}

#endif
