/** @file
    GfOutput: time series in HDF5 with an XDMF description; tables of diagnostics; and checkpoints. */
#ifndef GEOFLOW_OUTPUT_H
#define GEOFLOW_OUTPUT_H

#include "integrator.h"

typedef struct GfRecorder_ *GfRecorder; /**< numbers over time, as CSV */

/** What becomes of a series that exists. */
typedef enum {
  GF_OUTPUT_REPLACE = 0, /**< it is emptied */
  GF_OUTPUT_CONTINUE = 1 /**< it is kept, until a write rewinds it; one that does not exist is begun */
} GfOutputMode;

/** A series in `path.h5` and `path.xdmf`. Both are whole and closed between calls, and can be moved together. Anyone
    may read them meanwhile. It fails, and leaves them intact, if another program has a handle on the series or if one
    of them is a checkpoint. ParaView cannot open them if the last part of `path` has a colon. A relative
    `path` starts at the working folder of this call, wherever the program goes later. */
GF_API GfErrorCode GfOutputCreate(GfContext context, const char *path, GfOutputMode mode, GfOutput *output);

/** Writes the variables of a field at its time, in Cartesian components. Fields of one time share a step, and steps
    are in order of time. If a later step holds one of these variables, by its name and grid, the run has been rewound
    and all later steps are dropped; otherwise they stay. A #GF_NUMBER is not drawn, and is left out. A kill or a full
    disk leaves the series as it was before the call, or after it. */
GF_API GfErrorCode GfOutputWrite(GfOutput output, GfField field);

/** Moves the grid of the step at the variable's time by a displacement, a vector that lives on the grid's points. It
    rewinds the series if a later step has that grid moved. */
GF_API GfErrorCode GfOutputDisplace(GfOutput output, GfField displacement);

/** Writes a state's markers at its time, as a cloud of points with their properties. Of more than `most`, it takes
    about that many, by their numbers, and so the same ones on any ranks; 0 takes all. */
GF_API GfErrorCode GfOutputWriteMarkers(GfOutput output, GfMarkers markers, int64_t most);

/** Its files. */
GF_API GfErrorCode GfOutputDescribe(GfOutput output, const char **text);

/** Drops the caller's reference. With the last one, the series is free for other programs. */
GF_API GfErrorCode GfOutputDestroy(GfOutput *output);

/** A table in exactly `path`, with a row for each write: the time, the columns in the order of their adding, and the
    format's version. It fails if another program has a handle on the file, or if that is a checkpoint or a series. */
GF_API GfErrorCode GfRecorderCreate(GfContext context, const char *path, GfOutputMode mode, GfRecorder *recorder);

/** Adds a column, before the first row, for what GfIntegratorGetDiagnostic() gives. Its title is `name@boundary`. */
GF_API GfErrorCode GfRecorderAddDiagnostic(GfRecorder recorder, const char *boundary, const char *name);

/** Gives the next row a number of the caller's. Before the first row, a new name adds a column. A cell that has not
    been given, or whose number is not finite, is empty. */
GF_API GfErrorCode GfRecorderSetValue(GfRecorder recorder, const char *name, double value);

/** Adds a row for the integrator's latest state, once it has started; a monitor may call it. Rows from after the start
    of the latest step are dropped first, so a run that has been restarted or rewound continues the table. It fails, and
    leaves the file as it was, if that has other columns. */
GF_API GfErrorCode GfRecorderWrite(GfRecorder recorder, GfIntegrator integrator);

/** Its file and its columns. */
GF_API GfErrorCode GfRecorderDescribe(GfRecorder recorder, const char **text);

/** Drops the caller's reference. */
GF_API GfErrorCode GfRecorderDestroy(GfRecorder *recorder);

/** Writes `state` and all that the integrator remembers to exactly `path`. An earlier file there stays intact until
    the new one is whole on the disk. It fails if `path` is a file of a series, or another program is writing it. */
GF_API GfErrorCode GfIntegratorSaveCheckpoint(GfIntegrator integrator, GfField state, const char *path);

/** Reads a checkpoint, on any number of ranks, so that the run goes on as if never stopped. The grid, the operator's
    parts and its variables must be the same. Settings are the program's: constants that differ from those saved count
    as a changed setting, as if they had been set at that time in a run that went on. On failure nothing changes. */
GF_API GfErrorCode GfIntegratorLoadCheckpoint(GfIntegrator integrator, const char *path, GfField state);

#endif
