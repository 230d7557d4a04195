// Checkpoints: an integrator's history in natural order. docs/formats.md has the layout.
#include "io/checkpoint.h"
#include <inttypes.h>

#define FORMAT "geoflow checkpoint"
enum { VERSION = 1, NUMBER_COUNT = sizeof(GfHistoryNumbers) / sizeof(double) };

static const char *const field_names[GF_HISTORY_FIELDS] = {"state",     "old_state", "older_state", "slope",
                                                           "old_slope", "rate",      "acceleration"};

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

// A line for the model, and for each variable one for its grid.
static GfErrorCode Identify(GfOperator op, int variable, char **text)
{
  GfNameList names = {0};
  if (variable >= 0) return GfDiscretizationIdentify(GfVariableOf(op, variable)->space->discretization, text);
  for (int l = 0; l < op->leaf_count; l++)
    for (int v = 0; v < op->leaves[l]->variable_count; v++) {
      char item[160];
      (void)snprintf(item, sizeof item, "%s.%s[%d]", op->leaves[l]->name, op->leaves[l]->variables[v].name,
                     op->leaves[l]->variables[v].space->components);
      GfNameListAdd(&names, item);
    }
  return GfCopyString(names.text, text);
}

// The constants that are not at their defaults, as a number that a double holds. A later release may add settings.
static double Fingerprint(GfOperator op)
{
  uint64_t sum = 0;
  for (int l = 0; l < op->leaf_count; l++)
    for (int s = 0; s < op->leaves[l]->settings.coefficient_count; s++) {
      const GfSetting *setting = &op->leaves[l]->settings.coefficients[s];
      uint64_t bits;
      memcpy(&bits, setting->datum.values, sizeof bits);
      for (const char *c = setting->rule.name; *c; c++) bits = GfMix(bits ^ (unsigned char)*c);
      if (GfIsConstant(&setting->datum) && setting->datum.values[0] != setting->rule.initial) sum += bits;
    }
  return (double)(sum >> 12);
}

// Writes a variable, or reads it.
static GfErrorCode Transfer(const GfFile *file, const char *group, int field, int index, GfField variable,
                            bool is_writing)
{
  GF_SCOPED(GfTableClear) GfTable table = {0};
  char name[64];
  (void)snprintf(name, sizeof name, "%s%s/%d", group, field_names[field], index);
  GfCall(GfTableAllocate(variable->size, variable->space->total, 1, &table));
  for (int c = 0; c < variable->space->components; c++) {
    GF_SCOPED(GfSitesClear) GfSites sites = {0};
    GfCall(GfSpaceGetSites(variable->space, c, &sites));
    for (PetscInt n = 0; n < sites.count; n++) table.rows[sites.slots[n]] = sites.natural[n];
  }
  memcpy(table.values, variable->data, sizeof(double) * variable->size);
  GfCall(is_writing ? GfFileWriteTable(file, name, &table, 0, NULL, H5T_IEEE_F64LE)
                    : GfFileReadTable(file, name, &table));
  if (is_writing) return GfFileWriteText(file, name, "name", variable->name);
  memcpy(GfFieldWrite(variable), table.values, sizeof(double) * variable->size);
  return GF_SUCCESS;
}

static void NameIdentity(int variable, char name[32])
{
  (void)snprintf(name, 32, variable < 0 ? "model" : "grid_%d", variable);
}

double GfHistoryBytes(GfField state)
{
  double values = 0;
  for (int v = 0; v < state->count; v++) values += state->variables[v].space->total + 256.0;
  return 8 * GF_HISTORY_FIELDS * values;
}

// A restart has no old factors, so the run that goes on gives up its own, and the two agree to the last bit.
static void DropFactors(GfIntegrator integrator)
{
  for (int l = 0; l < GF_MAX_LEAVES; l++) GfBlockClear(&integrator->stage.blocks[l]);
}

GfErrorCode GfHistoryWrite(const GfFile *file, const char *group, GfIntegrator integrator)
{
  const GfHistory *history = &integrator->history;
  GfOperator op = integrator->stage.at.op;
  GfField state = history->fields[GF_STATE];
  DropFactors(integrator);
  for (int f = 0; f < GF_HISTORY_FIELDS; f++)
    for (int v = 0; v < state->count && history->fields[f]; v++)
      GfCall(Transfer(file, group, f, v, &history->fields[f]->variables[v], true));
  GfCall(GfFileWriteNumbers(file, group, "time", 1, &GfTime(state)));
  GfCall(GfFileWriteNumbers(file, group, "parameters", 1, &(double){Fingerprint(op)}));
  GfCall(GfFileWriteNumbers(file, group, "integrator", NUMBER_COUNT, (const double *)&history->n));
  for (int v = -1; v < state->count; v++) {
    GF_FREED char *identity = NULL;
    char name[32];
    NameIdentity(v, name);
    GfCall(Identify(op, v, &identity));
    GfCall(GfFileWriteText(file, group, name, identity));
  }
  return GF_SUCCESS;
}

static GfErrorCode CheckIdentity(const GfFile *file, const char *group, GfOperator op)
{
  for (int v = -1; v < GfFirstVariable(op, op->leaf_count); v++) {
    GF_FREED char *stored = NULL, *own = NULL;
    char name[32];
    NameIdentity(v, name);
    GfCall(Identify(op, v, &own));
    const bool is_there = !GfFileReadText(file, group, name, &stored);
    GfRequire(is_there && !strcmp(stored, own), GF_ERROR_FILE,
              "the checkpoint \"%s\" is of another %s: it has %s, and this run has %s", file->path,
              v < 0 ? "model" : "grid", is_there ? stored : "other parts", own);
  }
  return GF_SUCCESS;
}

GfErrorCode GfHistoryRead(const GfFile *file, const char *group, GfOperator op, GfHistory *history)
{
  double time = 0, fingerprint = 0;
  GfCall(CheckIdentity(file, group, op));
  GfCall(GfFileReadNumbers(file, group, "time", 1, &time));
  GfCall(GfFileReadNumbers(file, group, "parameters", 1, &fingerprint));
  GfCall(GfFileReadNumbers(file, group, "integrator", NUMBER_COUNT, (double *)&history->n));
  for (int f = 0; f < GF_HISTORY_FIELDS; f++) {
    char name[64];
    (void)snprintf(name, sizeof name, "%s%s", group, field_names[f]);
    if (f != GF_STATE && !GfFileHas(file, name)) continue;
    GfCall(GfOperatorCreateField(op, &history->fields[f]));
    GfTime(history->fields[f]) = time;
    for (int v = 0; v < history->fields[f]->count; v++)
      GfCall(Transfer(file, group, f, v, &history->fields[f]->variables[v], false));
  }
  if (fingerprint != Fingerprint(op)) history->n.depth = 0;
  return GF_SUCCESS;
}

GfErrorCode GfHistoryAdopt(const GfHistory *history, GfIntegrator integrator, GfField state)
{
  GfCall(GfHistoryCopy(history, &integrator->history));
  DropFactors(integrator);
  GfFieldCopy(history->fields[GF_STATE], state);
  GfTime(state) = GfTime(history->fields[GF_STATE]);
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
  GfCheckHandle(GfIntegrator, integrator);
  GfCall(GfOperatorCheckState(integrator->stage.at.op, state, __func__));
  GfCall(GfIntegratorResume(integrator, state));
  return GfCheckpointWrite(GfContextOf(integrator), path, GfHistoryBytes(state), WriteIntegrator, integrator);
}

GfErrorCode GfIntegratorLoadCheckpoint(GfIntegrator integrator, const char *path, GfField state)
{
  GfCheckHandle(GfIntegrator, integrator);
  GF_SCOPED(GfHistoryClear) GfHistory history = {0};
  GF_FILE file = {0};
  GfCall(GfOperatorCheckState(integrator->stage.at.op, state, __func__));
  GfCall(GfCheckpointOpen(GfContextOf(integrator), path, &file));
  GfCall(GfHistoryRead(&file, "/", integrator->stage.at.op, &history));
  GfCall(GfFileClose(&file));
  return GfHistoryAdopt(&history, integrator, state);
}
