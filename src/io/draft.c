#include "io/draft.h"
#include <sys/stat.h>

enum { GROUP_BYTES = 2048, LINK_BYTES = 512 }; // upper bounds

static void Stamp(const char *path, double stamp[4])
{
  struct stat status = {0};
  (void)stat(path, &status);
  stamp[0] = (double)status.st_ino;
  stamp[1] = (double)status.st_size;
  stamp[2] = (double)status.st_mtim.tv_sec;
  stamp[3] = (double)status.st_mtim.tv_nsec;
}

GfErrorCode GfDraftVerify(GfContext context, const char *path, GfDraft *draft)
{
  double stamp[4] = {0}, differs = 0;
  if (context->rank == 0) Stamp(path, stamp);
  for (int n = 0; n < GF_LENGTH(stamp); n++) differs += stamp[n] != draft->stamp[n];
  GfCall(GfReduce(context, MPI_MAX, 1, &differs));
  if (differs > 0) draft->is_usable = false;
  return GF_SUCCESS;
}

// Copies the groups at and below `name`, a buffer of GF_PATH_SIZE, and links to their datasets.
static GfErrorCode Mirror(const GfFile *series, const GfFile *draft, char *name)
{
  const size_t length = strlen(name);
  int count;
  if (!GfFileHasGroup(series, name)) return GfFileLink(series, draft, name);
  GfCall(GfFileCount(series, name, &count));
  GfCall(GfFileReserve(draft, GROUP_BYTES + (double)count * LINK_BYTES));
  GfCall(GfFileEnsureGroup(draft, name));
  for (int n = 0; n < count; n++) {
    GfCall(GfFileEntry(series, name, n, GF_PATH_SIZE - length - 1, name + length + 1));
    name[length] = '/';
    GfCall(Mirror(series, draft, name));
    name[length] = 0;
  }
  return GF_SUCCESS;
}

// A block never changes, so the twins share it whole.
static GfErrorCode LevelBlocks(const GfFile *series, const GfFile *draft)
{
  int known, count;
  GfCall(GfFileCount(draft, "blocks", &known));
  GfCall(GfFileCount(series, "blocks", &count));
  for (int block = known; block < count; block++) {
    char name[32];
    (void)snprintf(name, sizeof name, "blocks/%d", block);
    GfCall(GfFileReserve(draft, LINK_BYTES));
    GfCall(GfFileLink(series, draft, name));
  }
  return GF_SUCCESS;
}

static GfErrorCode LevelSteps(const GfFile *series, const GfFile *draft, int first)
{
  int known, count;
  GfCall(GfFileCount(draft, "steps", &known));
  GfCall(GfFileCount(series, "steps", &count));
  for (int step = GfMin(first, known); step < GfMax(known, count); step++) {
    char name[GF_PATH_SIZE];
    double time = 0;
    (void)snprintf(name, sizeof name, "steps/%d", step);
    GfCall(GfFileRemove(draft, name));
    if (step >= count) continue;
    GfCall(Mirror(series, draft, name));
    GfCall(GfFileReadNumbers(series, name, "time", 1, &time));
    GfCall(GfFileWriteNumbers(draft, name, "time", 1, &time));
  }
  return GF_SUCCESS;
}

GfErrorCode GfDraftEnter(GfDraft *draft, GfFile *file)
{
  const GfFile series = *file;
  const bool is_new = !draft->is_usable;
  draft->is_usable = false; // until this write has succeeded
  GfCall(GfFileEnterHidden(file, is_new, &draft->group));
  GfCall(GfFileEnsureGroup(file, "blocks"));
  GfCall(GfFileEnsureGroup(file, "steps"));
  GfCall(LevelBlocks(&series, file));
  return LevelSteps(&series, file, draft->first_stale);
}

static GfErrorCode ChangePlaces(GfDraft *draft, const char *path)
{
  GF_FILE file = {0};
  GfCall(GfFileOpen(NULL, path, GF_FILE_UPDATE, GROUP_BYTES, &file));
  GfCall(GfFileEnterHidden(&file, false, &draft->group));
  GfCall(GfFileSwap(&file, "blocks", "/blocks"));
  GfCall(GfFileSwap(&file, "steps", "/steps"));
  GfCall(GfFileClose(&file));
  Stamp(path, draft->stamp);
  return GF_SUCCESS;
}

GfErrorCode GfDraftPublish(GfDraft *draft, GfFile *file, int first_changed)
{
  GfContext context = file->context;
  GfCall(GfFileClose(file));
  GfCall(GfAgree(context, context->rank ? GF_SUCCESS : ChangePlaces(draft, file->path)));
  draft->is_usable = true;
  draft->first_stale = first_changed;
  return GF_SUCCESS;
}
