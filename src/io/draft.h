// A hidden twin of a series' groups `blocks` and `steps`, which shares their datasets.
//
// HDF5 changes a group in several writes, and a kill between them loses all that the group holds. So a step goes into
// the draft, to which nothing links, and the twins then change places in one write of the root group.
#ifndef GF_IO_DRAFT_H
#define GF_IO_DRAFT_H

#include "io/file.h"

typedef struct {
  bool is_usable;
  hobj_ref_t group;
  int first_stale; // the steps from here on differ from those of the series
  double stamp[4]; // tells the first rank whether someone else has changed the file
} GfDraft;

// Gives up a draft whose file has been changed or replaced. It comes before the file is opened.
GfErrorCode GfDraftVerify(GfContext context, const char *path, GfDraft *draft);
// Brings the draft level with the series, or makes one. Relative names in `file` then refer to it.
GfErrorCode GfDraftEnter(GfDraft *draft, GfFile *file);
// Closes `file` and makes the draft the series.
GfErrorCode GfDraftPublish(GfDraft *draft, GfFile *file, int first_changed);

#endif
