// Checkpoint files, which are sealed with a checksum and replace their predecessor in one move. docs/formats.md has the
// layout.
#include "io/checkpoint.h"
#include "io/lock.h"
#include "io/seal.h"

enum { VERSION = 2 };

GfErrorCode GfCheckpointGetVersion(const GfFile *file, int *version)
{
  double number = 0;
  GfCall(GfFileReadNumbers(file, "/", "format_version", 1, &number));
  *version = (int)number;
  return GF_SUCCESS;
}

GfErrorCode GfFileTransferNumbers(const GfFile *file, const char *object, bool is_writing, const GfNamedNumbers names[],
                                  void *record)
{
  for (; names->name; names++) {
    double *values = (double *)((char *)record + names->offset);
    GfCall(is_writing ? GfFileWriteNumbers(file, object, names->name, names->count, values)
                      : GfFileReadNumbers(file, object, names->name, names->count, values));
  }
  return GF_SUCCESS;
}

GfErrorCode GfFileTransferArray(GfFile *file, const char *name, bool is_writing, size_t count, double values[])
{
  GF_FREED PetscInt *rows = NULL;
  GfAllocate(count, &rows);
  GfTable table = {is_writing && file->context->rank ? 0 : (PetscInt)count, (PetscInt)count, 1, rows, values};
  for (PetscInt n = 0; n < table.count; n++) rows[n] = n;
  return is_writing ? GfFileWriteTable(file, name, &table, 0, NULL, GF_REALS) : GfFileReadTable(file, name, &table);
}

static GfErrorCode Fill(GfContext context, const char *path, double room, GfErrorCode (*write)(GfFile *, void *),
                        void *source)
{
  GF_FILE file = {0};
  GfCall(GfFileOpen(context, path, GF_FILE_CREATE_WITH_HEADER, room, &file));
  GfCall(GfFileWriteFormat(&file, GF_CHECKPOINT_FORMAT, VERSION));
  GfCall(write(&file, source));
  return GfFileClose(&file);
}

// The HDF5 file that a path would belong to, if it were one of the two of a series.
static GfPath SeriesOf(const char *path)
{
  GfPath stem = GfPathWith(path, "");
  char *suffix = strrchr(stem.text, '.');
  if (!suffix || strcmp(suffix, ".xdmf") != 0 || GfHasSeal(path)) return stem;
  *suffix = 0;
  return GfPathWith(stem.text, ".h5");
}

static GfErrorCode Claim(const char *path, GfLock **lock)
{
  GfCall(GfCheckReplaceable(path));
  GfRequire(!GfFileIsOfFormat(SeriesOf(path).text, GF_OUTPUT_FORMAT), GF_ERROR_FILE,
            "\"%s\" belongs to a series of output, which a checkpoint must not replace; choose another path",
            GfPathShown(path));
  return GfLockTake(path, lock);
}

GfErrorCode GfCheckpointWrite(GfContext context, const char *path, double room,
                              GfErrorCode (*write)(GfFile *file, void *source), void *source)
{
  GF_SCOPED(GfLockRelease) GfLock *lock = NULL;
  GfCall(GfPathCheck(path, "saving a checkpoint"));
  GfCall(GfOnFirstRank(context, Claim(path, &lock)));
  const GfPath temporary = GfPathWith(path, ".part");
  GfErrorCode code = Fill(context, temporary.text, room, write, source);
  if (!code) code = GfSealWrite(context, temporary.text);
  if (!code && context->rank == 0) code = GfReplaceFile(temporary.text, path);
  if (code && context->rank == 0) (void)remove(temporary.text);
  return GfAgree(context, code);
}

GfErrorCode GfCheckpointOpen(GfContext context, const char *path, GfFile *file)
{
  GfCheckPointer(path);
  GfCall(GfSealCheck(context, path));
  GfCall(GfFileOpen(context, path, GF_FILE_READ, 0, file));
  return GfFileCheckFormat(file, GF_CHECKPOINT_FORMAT, VERSION);
}

static GfErrorCode WriteIntegrator(GfFile *file, void *integrator)
{
  return GfHistoryWrite(file, "/", integrator);
}

GfErrorCode GfIntegratorSaveCheckpoint(GfIntegrator integrator, GfField state, const char *path)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  GfCall(GfOperatorCheckState(integrator->stage.at.op, state, __func__));
  GfCall(GfIntegratorResume(integrator, state));
  double cargo;
  GfCall(GfCargoBytes(state, &cargo));
  return GfCheckpointWrite(GfContextOf(integrator), path, GfHistoryBytes(integrator) + cargo, WriteIntegrator,
                           integrator);
}

GfErrorCode GfIntegratorLoadCheckpoint(GfIntegrator integrator, const char *path, GfField state)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  GF_SCOPED(GfHistoryClear) GfHistory history = {0};
  GF_FILE file = {0};
  GfCall(GfOperatorCheckState(integrator->stage.at.op, state, __func__));
  GfCall(GfCheckpointOpen(GfContextOf(integrator), path, &file));
  GfCall(GfHistoryRead(&file, "/", integrator, &history));
  GfCall(GfFileClose(&file));
  return GfHistoryAdopt(&history, integrator, state);
}
