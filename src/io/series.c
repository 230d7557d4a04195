#include "io/series.h"
#include "io/seal.h"
#include "io/xdmf.h"

static GfErrorCode CheckPlace(const char *path)
{
  GfCall(GfCheckReplaceable(path));
  GfRequire(!GfHasSeal(path), GF_ERROR_FILE,
            "\"%s\" is a checkpoint, which a series must not replace; choose another path", GfPathShown(path));
  return GF_SUCCESS;
}

static GfErrorCode WriteEmpty(const char *path)
{
  GF_FILE file = {0};
  GfCall(GfFileOpen(NULL, path, GF_FILE_CREATE, 0, &file));
  GfCall(GfFileWriteFormat(&file, GF_OUTPUT_FORMAT, GF_OUTPUT_VERSION));
  return GfFileClose(&file);
}

// Whoever is reading the old file keeps it, and a failure leaves it in its place.
static GfErrorCode Replace(const char *path)
{
  const GfPath target = GfPathFollow(path), temporary = GfPathWith(target.text, ".part");
  GfErrorCode code = WriteEmpty(temporary.text);
  if (!code) code = GfReplaceFile(temporary.text, target.text);
  if (code) (void)remove(temporary.text);
  return code;
}

static GfErrorCode Read(GfSeries *series)
{
  GF_FILE file = {0};
  int count;
  series->draft = (GfDraft){0};
  GfDescriptionClear(&series->description);
  GfCall(CheckPlace(series->path.text));
  GfCall(GfFileOpen(NULL, series->path.text, GF_FILE_READ, 0, &file));
  GfCall(GfFileCheckFormat(&file, GF_OUTPUT_FORMAT, GF_OUTPUT_VERSION));
  GfCall(GfFileCount(&file, "steps", &count));
  GfCall(GfCatalogRead(&series->catalog, &file, count, 0, count));
  return GfFileClose(&file);
}

GfErrorCode GfSeriesStart(GfSeries *series, bool continues)
{
  const char *path = series->path.text;
  GfCall(GfLockTake(path, &series->lock));
  GfCall(CheckPlace(path));
  GfCall(CheckPlace(series->description.path.text));
  if (!continues || !GfStampOf(path).size) GfCall(Replace(path));
  GfCall(Read(series));
  series->stamp = GfStampOf(path);
  return GfDescriptionUpdate(&series->description, &series->catalog, 0);
}

GfErrorCode GfSeriesRefresh(GfSeries *series, int *was_known)
{
  GfLock *lock = NULL;
  // The lock's file may have been removed since, or the path may now lead elsewhere.
  GfCall(GfLockTake(series->path.text, &lock));
  GfLockRelease(&series->lock);
  series->lock = lock;
  *was_known = GfStampHolds(series->stamp, series->path.text);
  series->stamp = (GfStamp){0}; // until this write has succeeded
  return *was_known ? GF_SUCCESS : Read(series);
}

GfErrorCode GfSeriesPublish(GfSeries *series)
{
  GfCall(GfDraftPublish(&series->draft, series->path.text));
  GfCall(GfDescriptionUpdate(&series->description, &series->catalog, series->draft.first_stale));
  series->stamp = GfStampOf(series->path.text);
  return GF_SUCCESS;
}

void GfSeriesClear(GfSeries *series)
{
  GfCatalogClear(&series->catalog);
  GfDescriptionClear(&series->description);
  GfLockRelease(&series->lock);
}
