#include "io/draft.h"

// Upper bounds. A series of release 1.0 keeps the names of its steps in one piece, which doubles when it is full.
enum { GROUP_BYTES = 2048, LINK_BYTES = 512, STEP_NAME_BYTES = 32 };

static GfErrorCode LevelBlocks(const GfFile *series, const GfFile *draft)
{
  int known, count;
  GfCall(GfFileEnsureGroup(draft, "blocks", false));
  GfCall(GfFileCount(draft, "blocks", &known));
  GfCall(GfFileCount(series, "blocks", &count));
  for (int block = known; block < count; block++) {
    char name[32];
    (void)snprintf(name, sizeof name, "blocks/%d", block);
    GfCall(GfFileReserve(draft, LINK_BYTES));
    GfCall(GfFileLink(series, name, draft, name));
  }
  return GF_SUCCESS;
}

static GfErrorCode LevelSteps(const GfFile *series, const GfFile *draft, int count, int first, int end)
{
  GfCall(GfFileReserve(draft, (double)LINK_BYTES * (end - first + 1) + (double)STEP_NAME_BYTES * count));
  GfCall(GfFileEnsureGroup(draft, "steps", true));
  for (int step = first; step < end; step++) {
    const GfStepName name = GfNameStep(step);
    GfCall(step < count ? GfFileLink(series, name.text, draft, name.text) : GfFileRemove(draft, name.text));
  }
  return GF_SUCCESS;
}

GfErrorCode GfDraftBegin(GfDraft *draft, GfFile *file, const GfCatalog *catalog, double time)
{
  const GfFile series = GfFileAlone(file);
  if (!draft->exists) *draft = (GfDraft){.end_stale = catalog->count};
  GfCall(GfFileEnterHidden(file, !draft->exists, &draft->group));
  draft->exists = true;
  const GfFile twin = GfFileAlone(file);
  // This comes before anything is freed, so that it lies at the end of the file and keeps HDF5 from shortening that.
  GfCall(GfFileEnsureGroup(&twin, GF_NEW_STEP, false));
  GfCall(GfFileWriteNumbers(&twin, GF_NEW_STEP, "time", 1, &time));
  GfCall(LevelBlocks(&series, &twin));
  return LevelSteps(&series, &twin, catalog->count, draft->first_stale, draft->end_stale);
}

// Whether one of the steps from `first` on holds a dataset of the new one: the same variable on the same grid.
static bool Rewinds(const GfCatalog *catalog, int first, const GfStep *new_step)
{
  for (int s = first; s < catalog->count; s++)
    GF_FOR_DATASETS (name, new_step)
      if (GfStepHolds(&catalog->steps[s], name)) return true;
  return false;
}

// Gives the new step those datasets of step `index` that it does not replace.
static GfErrorCode Inherit(const GfFile *file, int index, const GfStep *old_step, const GfStep *new_step)
{
  const GfPath group = GfPathWith(GfNameStep(index).text, "/");
  GF_FOR_DATASETS (name, old_step) {
    if (GfStepHolds(new_step, name)) continue;
    GfCall(GfFileReserve(file, 2.0 * GROUP_BYTES + LINK_BYTES + 4.0 * (double)strlen(name)));
    GfCall(GfFileLink(file, GfPathWith(group.text, name).text, file, GfPathWith(GF_NEW_STEP "/", name).text));
  }
  return GF_SUCCESS;
}

// Numbers the steps from `first` on one higher.
static GfErrorCode MakeWay(const GfFile *file, int first, int count)
{
  if (first < count) GfCall(GfFileReserve(file, (double)LINK_BYTES * (count - first)));
  for (int s = count; s > first; s--) GfCall(GfFileLink(file, GfNameStep(s - 1).text, file, GfNameStep(s).text));
  return GF_SUCCESS;
}

GfErrorCode GfDraftPlaceStep(GfDraft *draft, const GfFile *shared, GfCatalog *catalog)
{
  const GfFile file = GfFileAlone(shared);
  GF_SCOPED(GfStepClear) GfStep step = {0};
  GfCall(GfStepRead(&file, GF_NEW_STEP, &step));
  const int old_count = catalog->count;
  int first_later = old_count;
  while (first_later > 0 && catalog->steps[first_later - 1].time > step.time) first_later--;
  const bool joins = first_later > 0 && catalog->steps[first_later - 1].time == step.time;
  const int index = first_later - joins, kept = Rewinds(catalog, first_later, &step) ? first_later : old_count;
  const int count = kept + !joins;

  for (int s = kept; s < old_count; s++) GfCall(GfFileRemove(&file, GfNameStep(s).text));
  GfCall(joins ? Inherit(&file, index, &catalog->steps[index], &step) : MakeWay(&file, index, kept));
  GfCall(GfFileLink(&file, GF_NEW_STEP, &file, GfNameStep(index).text));
  GfCall(GfFileRemove(&file, GF_NEW_STEP));

  draft->first_stale = index;
  draft->end_stale = joins && count == old_count ? index + 1 : GfMax(count, old_count);
  return GfCatalogRead(catalog, &file, count, draft->first_stale, draft->end_stale);
}

GfErrorCode GfDraftPublish(GfDraft *draft, const char *path)
{
  GF_FILE file = {0};
  GfCall(GfFileOpen(NULL, path, GF_FILE_UPDATE, GROUP_BYTES, &file));
  GfCall(GfFileEnterHidden(&file, false, &draft->group));
  GfCall(GfFileSwap(&file, "blocks", "/blocks"));
  GfCall(GfFileSwap(&file, "steps", "/steps"));
  return GfFileClose(&file);
}
