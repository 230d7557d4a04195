// The XDMF file of a series, which is always whole. To write all its text anew would cost more with every step. So
// the file that a write replaces is kept as a spare, and the next write brings its end up to date and moves it back.
#ifndef GF_IO_DESCRIPTION_H
#define GF_IO_DESCRIPTION_H

#include "io/catalog.h"

typedef struct {
  GfStamp stamp;
  int step_count; // at its start, that are still those of the catalog
} GfDescriptionCopy;

typedef struct {
  GfPath path;
  GfDescriptionCopy shown, spare;
} GfDescription;

// For the first rank. The catalog's steps before `first_changed` are those of the last call.
GfErrorCode GfDescriptionUpdate(GfDescription *description, const GfCatalog *catalog, int first_changed);
// Removes the spare.
void GfDescriptionClear(GfDescription *description);

#endif
