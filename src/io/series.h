// The two files of a series, as the first rank keeps them from one write to the next.
#ifndef GF_IO_SERIES_H
#define GF_IO_SERIES_H

#include "io/description.h"
#include "io/draft.h"
#include "io/lock.h"

typedef struct {
  GfPath path;
  GfLock *lock;
  GfStamp stamp; // of the file that the catalog and the draft are true of
  GfCatalog catalog;
  GfDraft draft;
  GfDescription description;
} GfSeries;

// Takes the files at the two paths, which are set, for this process.
GfErrorCode GfSeriesStart(GfSeries *series, bool continues);
// Begins a write. The file is read again if the last one failed, or if someone else has changed it.
GfErrorCode GfSeriesRefresh(GfSeries *series, int *was_known);
// Ends a write, once the file is closed.
GfErrorCode GfSeriesPublish(GfSeries *series);
void GfSeriesClear(GfSeries *series);

#endif
