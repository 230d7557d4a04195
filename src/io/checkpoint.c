// Checkpoint files, which are sealed with a checksum and replace their predecessor in one move. docs/formats.md has the
// layout.
#include "io/checkpoint.h"
#include <inttypes.h>

#define FORMAT "geoflow checkpoint"
enum { VERSION = 2 };

// The header in front of the HDF5 data holds a checksum of it, so that HDF5 is never given a damaged file.
static void MakeHeader(FILE *file, char header[GF_FILE_HEADER_SIZE])
{
  unsigned char bytes[1 << 14];
  uint64_t sum = 0, size = 0;
  (void)fseek(file, GF_FILE_HEADER_SIZE, SEEK_SET);
  for (size_t count; (count = fread(bytes, 1, sizeof bytes, file)) > 0; size += count)
    for (size_t start = 0; start < count; start += 8) {
      uint64_t word = 0;
      for (size_t b = 0; b < 8 && start + b < count; b++) word |= (uint64_t)bytes[start + b] << 8 * b;
      sum = GfMix(sum ^ word);
    }
  memset(header, 0, GF_FILE_HEADER_SIZE);
  (void)snprintf(header, GF_FILE_HEADER_SIZE, FORMAT "\nbytes %" PRIu64 "\nchecksum %016" PRIx64 "\n", size, sum);
}

static GfErrorCode Seal(const char *temporary, const char *path)
{
  char header[GF_FILE_HEADER_SIZE];
  FILE *file = fopen(temporary, "r+b");
  if (!file) return GfSystemError("write", path);
  MakeHeader(file, header);
  const bool failed = ferror(file) || fseek(file, 0, SEEK_SET) || fwrite(header, sizeof header, 1, file) != 1;
  return fclose(file) || failed ? GfSystemError("write", path) : GfReplaceFile(temporary, path);
}

static GfErrorCode CheckSeal(const char *path)
{
  char stored[GF_FILE_HEADER_SIZE] = {0}, expected[GF_FILE_HEADER_SIZE];
  FILE *file = fopen(path, "rb");
  if (!file) return GfSystemError("read the checkpoint", path);
  const bool is_ours = fread(stored, 1, sizeof stored, file) > 0 && !strncmp(stored, FORMAT, strlen(FORMAT));
  if (is_ours) MakeHeader(file, expected);
  (void)fclose(file);
  GfRequire(is_ours, GF_ERROR_FILE, "\"%s\" is not a " FORMAT ", or its header is damaged", path);
  GfRequire(!memcmp(stored, expected, sizeof stored), GF_ERROR_FILE,
            "the checkpoint \"%s\" is damaged: it is truncated or altered, and fails its checksum; use an earlier one",
            path);
  return GF_SUCCESS;
}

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

GfErrorCode GfFileTransferArray(const GfFile *file, const char *name, bool is_writing, size_t count, double values[])
{
  GF_FREED PetscInt *rows = NULL;
  GfAllocate(count, &rows);
  GfTable table = {is_writing && file->context->rank ? 0 : (PetscInt)count, (PetscInt)count, 1, rows, values};
  for (PetscInt n = 0; n < table.count; n++) rows[n] = n;
  return is_writing ? GfFileWriteTable(file, name, &table, 0, NULL, H5T_IEEE_F64LE)
                    : GfFileReadTable(file, name, &table);
}

static GfErrorCode Fill(GfContext context, const char *path, double room, GfErrorCode (*write)(const GfFile *, void *),
                        void *source)
{
  GF_FILE file = {0};
  GfCall(GfFileOpen(context, path, GF_FILE_CREATE_WITH_HEADER, room, &file));
  GfCall(GfFileWriteFormat(&file, FORMAT, VERSION));
  GfCall(write(&file, source));
  return GfFileClose(&file);
}

GfErrorCode GfCheckpointWrite(GfContext context, const char *path, double room,
                              GfErrorCode (*write)(const GfFile *file, void *source), void *source)
{
  char temporary[GF_PATH_SIZE];
  GfCheckArgument(path && path[0] && strlen(path) < GF_PATH_SIZE - 16, "the checkpoint's path is empty or too long");
  (void)snprintf(temporary, sizeof temporary, "%s.part", path);
  GfErrorCode code = Fill(context, temporary, room, write, source);
  if (!code && context->rank == 0) code = Seal(temporary, path);
  if (code && context->rank == 0) (void)remove(temporary);
  return GfAgree(context, code);
}

GfErrorCode GfCheckpointOpen(GfContext context, const char *path, GfFile *file)
{
  GfCheckPointer(path);
  GfCall(GfAgree(context, context->rank ? GF_SUCCESS : CheckSeal(path)));
  GfCall(GfFileOpen(context, path, GF_FILE_READ, 0, file));
  return GfFileCheckFormat(file, FORMAT, VERSION);
}

static GfErrorCode WriteIntegrator(const GfFile *file, void *integrator)
{
  return GfHistoryWrite(file, "/", integrator);
}

GfErrorCode GfIntegratorSaveCheckpoint(GfIntegrator integrator, GfField state, const char *path)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  GfCall(GfOperatorCheckState(integrator->stage.at.op, state, __func__));
  GfCall(GfIntegratorResume(integrator, state));
  return GfCheckpointWrite(GfContextOf(integrator), path, GfHistoryBytes(integrator), WriteIntegrator, integrator);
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
