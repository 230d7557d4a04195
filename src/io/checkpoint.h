// The parts of a checkpoint, for whatever has integrators in it. A group's name begins and ends in a slash.
#ifndef GF_IO_CHECKPOINT_H
#define GF_IO_CHECKPOINT_H
#include "io/file.h"
#include "solve/integrator.h"
#include <geoflow/output.h>

// Writes beside `path`, and replaces that once the new file is whole and sealed.
GfErrorCode GfCheckpointWrite(GfContext context, const char *path, double room,
                              GfErrorCode (*write)(GfFile *file, void *source), void *source);
// Checks the seal and the format.
GfErrorCode GfCheckpointOpen(GfContext context, const char *path, GfFile *file);

GfErrorCode GfCheckpointGetVersion(const GfFile *file, int *version);

// Members of a record that are doubles or arrays of them, as attributes of the same names. A list ends without a name.
typedef struct {
  const char *name;
  size_t offset;
  int count;
} GfNamedNumbers;
#define GF_NAMED(Record, member)                                                                                       \
  {                                                                                                                    \
#member, offsetof(Record, member), sizeof(((Record *)0)->member) / sizeof(double)                                  \
  }
GfErrorCode GfFileTransferNumbers(const GfFile *file, const char *object, bool is_writing, const GfNamedNumbers names[],
                                  void *record);

// cargo.c. A state that is read must have the empty cargo of a new one.
GfErrorCode GfCargoBytes(GfField state, double *bytes);
GfErrorCode GfCargoWrite(GfFile *file, const char *group, GfField state);
GfErrorCode GfCargoRead(const GfFile *file, const char *group, GfField state);

// history.c
double GfHistoryBytes(GfIntegrator integrator);
GfErrorCode GfHistoryWrite(GfFile *file, const char *group, GfIntegrator integrator);
GfErrorCode GfHistoryRead(GfFile *file, const char *group, GfIntegrator integrator, GfHistory *history);
GfErrorCode GfHistoryAdopt(const GfHistory *history, GfIntegrator integrator, GfField state);
// Writes or reads an array that is the same on all ranks.
GfErrorCode GfFileTransferArray(GfFile *file, const char *name, bool is_writing, size_t count, double values[]);
#endif
