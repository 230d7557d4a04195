// Differencing on a structured grid, with no more colours than the stencil needs.
#ifndef GF_OPERATOR_STENCIL_H
#define GF_OPERATOR_STENCIL_H

#include "operator/entries.h"

// Where a value lies. Its kind counts the components of all the variables in question.
typedef struct {
  int kind, i[3];
} GfIndex;

// It starts zeroed, and serves one map for as long as that is used.
typedef struct {
  GfEntries entries; // colour by colour
  bool is_zero;      // the latest derivative; the entries are then stale
  int revision;      // of the entries' rows and columns

  bool is_unfit;
  int reach, box, row_kinds; // a box is all offsets within reach
  GfIndex *rows, *columns;   // the rows of other leaves have the kind -1
  int extents[GF_MAX_COMPONENTS][3];
  bool *offsets; // by the column's kind, then the row's, then the place in the box
  int color_count, *colors;
  size_t *starts;         // of each colour's entries
  double *noise, *checks; // the direction of the check: by column, and by entry
} GfStencil;

// Finds the entries anew. If the map does not fit any stencil, they are of no use.
GfErrorCode GfStencilDifference(const GfProducts *map, bool is_precise, GfStencil *stencil, bool *fits);
void GfStencilClear(GfStencil *stencil);

#endif
