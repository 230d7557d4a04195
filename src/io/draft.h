// A hidden twin of a series' groups `blocks` and `steps`, which shares the blocks and the steps themselves.
//
// HDF5 changes a group in several writes, and a kill between them loses all that the group holds. So a step goes into
// the draft, to which nothing links, and the twins then change places in one write of the root group. A step never
// changes once it is shared: to add to it is to make a new one with the same datasets. All is for the first rank.
#ifndef GF_IO_DRAFT_H
#define GF_IO_DRAFT_H

#include "io/catalog.h"

#define GF_NEW_STEP "new_step"

// It starts zeroed, and must be zeroed again after a failure.
typedef struct {
  bool exists;
  hobj_ref_t group;
  int first_stale, end_stale; // the steps in which the twins differ
} GfDraft;

// Brings the draft level with the series, or makes one. Relative names in `file` then refer to it, and GF_NEW_STEP is
// an empty step there.
GfErrorCode GfDraftBegin(GfDraft *draft, GfFile *file, const GfCatalog *catalog, double time);
// Gives the new step its place among the others, in the draft and in the catalog.
GfErrorCode GfDraftPlaceStep(GfDraft *draft, const GfFile *file, GfCatalog *catalog);
// Makes the draft the series, once the file is closed.
GfErrorCode GfDraftPublish(GfDraft *draft, const char *path);

#endif
