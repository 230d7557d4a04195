// An integrator's history in a checkpoint, in natural order and with a name for each number.
#include "core/text.h"
#include "io/checkpoint.h"

static const char *const field_names[GF_HISTORY_FIELDS] = {"state", "old_state",    "older_state", "slope", "old_slope",
                                                           "rate",  "acceleration", "start",       "mean"};

// Files name a scheme by these, so they must not change.
static const char *const scheme_names[] = {[GF_SCHEME_DEFAULT] = "none",
                                           [GF_SCHEME_IMEX] = "imex",
                                           [GF_SCHEME_BDF2] = "bdf2",
                                           [GF_SCHEME_BACKWARD_EULER] = "backward_euler",
                                           [GF_SCHEME_ADAMS_BASHFORTH] = "adams_bashforth",
                                           [GF_SCHEME_NEWMARK] = "newmark",
                                           [GF_SCHEME_OWN_STEP] = "own_step",
                                           NULL};

#define NUMBER(member) GF_NAMED(GfHistoryNumbers, member)
static const GfNamedNumbers run_numbers[] = {NUMBER(depth),
                                             NUMBER(slopes),
                                             NUMBER(start_time),
                                             NUMBER(steps),
                                             NUMBER(latest_step),
                                             NUMBER(next_step),
                                             NUMBER(stable_step),
                                             NUMBER(accepted),
                                             NUMBER(rejected),
                                             NUMBER(since_start),
                                             NUMBER(since_change),
                                             NUMBER(activity),
                                             {NULL}};
static const GfNamedNumbers optional_numbers[] = {NUMBER(forced), {NULL}};
static const GfNamedNumbers track_numbers[] = {
    GF_NAMED(GfTrack, origin), GF_NAMED(GfTrack, peak), GF_NAMED(GfTrack, expected), {NULL}};

// The operator's parts and their variables.
static GfErrorCode IdentifyModel(GfOperator op, char **text)
{
  GF_TEXT list = {0};
  for (int l = 0; l < op->leaf_count; l++)
    for (int v = 0; v < op->leaves[l]->variable_count; v++)
      GfTextAdd(&list, "%s%s.%s[%d]", list.length ? ", " : "", op->leaves[l]->name, op->leaves[l]->variables[v].name,
                op->leaves[l]->variables[v].space->components);
  GfRequire(!list.has_failed, GF_ERROR_EXTERNAL, "out of memory for the list of a model's variables");
  return GfCopyString(list.length ? list.characters : "", text);
}

// A line for the model, and for each variable one for its grid.
static GfErrorCode Identify(GfOperator op, int variable, char **text)
{
  if (variable < 0) return IdentifyModel(op, text);
  return GfDiscretizationIdentify(GfVariableOf(op, variable)->space->discretization, text);
}

// The constants that are not at their defaults, as a number that a double holds. A later release may add settings.
static double Fingerprint(GfOperator op)
{
  uint64_t sum = 0;
  for (int l = 0; l < op->leaf_count; l++) sum = GfMix(sum + GfDigestConstants(&op->leaves[l]->settings));
  return (double)(sum >> 12);
}

// Format 1 left out regions, boundaries and all components but the first.
static double FingerprintOfFormat1(GfOperator op)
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

typedef enum { WRITING, READING, READING_FORMAT_1 } Direction;

// Format 1 has one value for all copies of a node.
static GfErrorCode Transfer(GfFile *file, const char *group, int field, int index, GfField variable,
                            Direction direction)
{
  const bool is_writing = direction == WRITING;
  GF_SCOPED(GfTableClear) GfTable table = {0};
  char name[64];
  (void)snprintf(name, sizeof name, "%s%s/%d", group, field_names[field], index);
  GfCall(GfTableAllocate(variable->size, variable->space->total, 1, &table));
  for (int c = 0; c < variable->space->components; c++) {
    GF_SCOPED(GfSitesClear) GfSites sites = {0};
    GfCall(GfSpaceGetSites(variable->space, c, &sites));
    for (PetscInt n = 0; n < sites.count; n++) table.rows[sites.slots[n]] = sites.natural[n];
  }
  if (direction == READING_FORMAT_1 && variable->space->copies) {
    table.total -= variable->space->copies;
    variable->space->methods->list_unsplit(variable->space, table.rows);
  }
  memcpy(table.values, variable->data, sizeof(double) * variable->size);
  GfCall(is_writing ? GfFileWriteTable(file, name, &table, 0, NULL, GF_REALS) : GfFileReadTable(file, name, &table));
  if (is_writing) return GfFileWriteText(file, name, "name", variable->name);
  memcpy(GfFieldWrite(variable), table.values, sizeof(double) * variable->size);
  return GF_SUCCESS;
}

static void NameIdentity(int variable, char name[32])
{
  (void)snprintf(name, 32, variable < 0 ? "model" : "grid_%d", variable);
}

double GfHistoryBytes(GfIntegrator integrator)
{
  GfField state = integrator->stage.residual;
  double values = 64.0 * (1 + integrator->history.total_count);
  for (int v = 0; v < state->count; v++) values += state->variables[v].space->total + 256.0;
  return 8 * GF_HISTORY_FIELDS * values;
}

// A restart has no old factors, so the run that goes on gives up its own, and the two agree to the last bit.
static void DropFactors(GfIntegrator integrator)
{
  GfLinearizationReset(&integrator->stage.linearization);
}

static GfErrorCode TransferNumbers(const GfFile *file, const char *group, bool is_writing, GfHistory *history)
{
  char name[64];
  GfCall(GfFileTransferNumbers(file, group, is_writing, run_numbers, &history->n));
  const GfErrorCode code = GfFileTransferNumbers(file, group, is_writing, optional_numbers, &history->n);
  if (is_writing) GfCall(code);
  for (int v = 0; v < history->track_count; v++) {
    (void)snprintf(name, sizeof name, "%s%s/%d", group, field_names[GF_STATE], v);
    GfCall(GfFileTransferNumbers(file, name, is_writing, track_numbers, &history->tracks[v]));
  }
  return GF_SUCCESS;
}

// A total is found by its part and its name, so that one which a later release adds starts from zero.
static GfErrorCode TransferTotals(const GfFile *file, const char *group, bool is_writing, GfOperator op,
                                  GfHistory *history)
{
  for (int t = 0, leaf; t < history->total_count; t++) {
    const char *total = GfFindTotal(op, t, &leaf)->total;
    GfTotal *own = &history->totals[t];
    char name[GF_MESSAGE_SIZE];
    double numbers[] = {own->values[0], own->values[1], own->slopes[0], own->slopes[1]};
    (void)snprintf(name, sizeof name, "total_%d_%s", leaf, total);
    if (is_writing)
      GfCall(GfFileWriteNumbers(file, group, name, GF_LENGTH(numbers), numbers));
    else if (!GfFileReadNumbers(file, group, name, GF_LENGTH(numbers), numbers))
      *own = (GfTotal){{numbers[0], numbers[1]}, {numbers[2], numbers[3]}};
  }
  return GF_SUCCESS;
}

// Format 1 has all numbers in one attribute, with room for 32 variables and 8 totals.
static GfErrorCode ReadNumbersOfFormat1(const GfFile *file, const char *group, GfHistory *history)
{
  enum {
    SCHEME,
    DEPTH,
    SLOPES,
    START_TIME,
    STEP,
    OLD_STEP,
    NEXT_STEP,
    STABLE_STEP,
    ACCEPTED,
    REJECTED,
    ACTIVITY,
    PEAKS
  };
  enum { MOST_VARIABLES = 32, MOST_TOTALS = 8, TOTALS = PEAKS + MOST_VARIABLES };
  double x[TOTALS + 4 * MOST_TOTALS] = {0};
  GfCall(GfFileReadNumbers(file, group, "integrator", GF_LENGTH(x), x));
  history->n = (GfHistoryNumbers){.scheme = x[SCHEME],
                                  .depth = x[DEPTH],
                                  .slopes = x[SLOPES],
                                  .start_time = x[START_TIME],
                                  .steps = {x[STEP], x[OLD_STEP]},
                                  .latest_step = x[STEP],
                                  .next_step = x[NEXT_STEP],
                                  .stable_step = x[STABLE_STEP],
                                  .accepted = x[ACCEPTED],
                                  .rejected = x[REJECTED],
                                  .since_start = x[ACCEPTED],
                                  .since_change = INFINITY,
                                  .activity = x[ACTIVITY]};
  for (int v = 0; v < GfMin(history->track_count, MOST_VARIABLES); v++) history->tracks[v].peak = x[PEAKS + v];
  for (int t = 0; t < GfMin(history->total_count, MOST_TOTALS); t++) {
    const double *total = x + TOTALS + 4 * t;
    history->totals[t] = (GfTotal){{total[0], total[1]}, {total[2], total[3]}};
  }
  return GF_SUCCESS;
}

static GfErrorCode ReadNumbers(const GfFile *file, const char *group, GfOperator op, GfHistory *history)
{
  GF_FREED char *name = NULL;
  int scheme = GF_SCHEME_DEFAULT;
  GfCall(GfFileReadText(file, group, "scheme", &name));
  GfCall(TransferNumbers(file, group, false, history));
  if (GfFindChoice("scheme", name, scheme_names, &scheme)) history->n.depth = 0; // of a later release
  history->n.scheme = scheme;
  return TransferTotals(file, group, false, op, history);
}

GfErrorCode GfHistoryWrite(GfFile *file, const char *group, GfIntegrator integrator)
{
  const GfHistory *history = &integrator->history;
  GfOperator op = integrator->stage.at.op;
  GfField state = history->fields[GF_STATE];
  DropFactors(integrator);
  for (int f = 0; f < GF_HISTORY_FIELDS; f++)
    for (int v = 0; v < state->count && history->fields[f]; v++)
      GfCall(Transfer(file, group, f, v, &history->fields[f]->variables[v], WRITING));
  GfCall(GfCargoWrite(file, group, state));
  GfCall(GfFileWriteNumbers(file, group, "time", 1, &GfTime(state)));
  GfCall(GfFileWriteNumbers(file, group, "parameters", 1, &(double){Fingerprint(op)}));
  GfCall(GfFileWriteText(file, group, "scheme", scheme_names[(int)history->n.scheme]));
  GfCall(TransferNumbers(file, group, true, &integrator->history));
  GfCall(TransferTotals(file, group, true, op, &integrator->history));
  for (int v = -1; v < state->count; v++) {
    GF_FREED char *identity = NULL;
    char name[32];
    NameIdentity(v, name);
    GfCall(Identify(op, v, &identity));
    GfCall(GfFileWriteText(file, group, name, identity));
  }
  return GF_SUCCESS;
}

static GfErrorCode CheckIdentity(const GfFile *file, const char *group, int version, GfOperator op)
{
  enum { LONGEST_IN_FORMAT_1 = 511 };
  for (int v = -1; v < GfVariableCount(op); v++) {
    GF_FREED char *stored = NULL, *own = NULL;
    char name[32];
    NameIdentity(v, name);
    GfCall(Identify(op, v, &own));
    if (version == 1 && v < 0 && strlen(own) > LONGEST_IN_FORMAT_1) own[LONGEST_IN_FORMAT_1] = 0;
    const bool is_there = !GfFileReadText(file, group, name, &stored);
    GfRequire(is_there && !strcmp(stored, own), GF_ERROR_FILE,
              "the checkpoint \"%s\" is of another %s: it has %s, and this run has %s", GfPathShown(file->path),
              v < 0 ? "model" : "grid", is_there ? stored : "other parts", own);
  }
  return GF_SUCCESS;
}

static GfErrorCode ReadCargo(const GfFile *file, const char *group, GfOperator op, GfField state)
{
  const struct GfEvaluation_ start = GfEvaluationAtRest(op, state, state);
  for (int l = 0; l < op->leaf_count; l++) {
    struct GfEvaluation_ carrier = GfEvaluationFor(&start, l);
    if (op->leaves[l]->methods.arrive && op->leaves[l]->methods.initialize)
      GfCall(GfCallLeaf(&carrier, initialize, state));
  }
  return GfCargoRead(file, group, state);
}

GfErrorCode GfHistoryRead(GfFile *file, const char *group, GfIntegrator integrator, GfHistory *history)
{
  GfOperator op = integrator->stage.at.op;
  double time = 0, fingerprint = 0;
  int version;
  GfCall(GfCheckpointGetVersion(file, &version));
  GfCall(GfHistoryAllocate(op, history));
  GfCall(CheckIdentity(file, group, version, op));
  GfCall(GfFileReadNumbers(file, group, "time", 1, &time));
  GfCall(GfFileReadNumbers(file, group, "parameters", 1, &fingerprint));
  GfCall(version == 1 ? ReadNumbersOfFormat1(file, group, history) : ReadNumbers(file, group, op, history));
  for (int f = 0; f < GF_HISTORY_FIELDS; f++) {
    char name[64];
    (void)snprintf(name, sizeof name, "%s%s", group, field_names[f]);
    if (f != GF_STATE && !GfFileHas(file, name)) continue;
    GfCall(GfOperatorCreateField(op, &history->fields[f]));
    GfTime(history->fields[f]) = time;
    for (int v = 0; v < history->fields[f]->count; v++)
      GfCall(Transfer(file, group, f, v, &history->fields[f]->variables[v], version == 1 ? READING_FORMAT_1 : READING));
  }
  GfCall(ReadCargo(file, group, op, history->fields[GF_STATE]));
  // Other constants are a change of the settings, as in a run that was never stopped.
  const bool has_changed = fingerprint != (version == 1 ? FingerprintOfFormat1(op) : Fingerprint(op));
  history->settings = GfIntegratorDigest(integrator) + has_changed;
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
