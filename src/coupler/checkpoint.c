// A coupler's checkpoint: its participants, and what it remembers of their data. docs/formats.md has the layout.
#include "io/checkpoint.h"
#include "coupler/coupler.h"

#define NUMBER(member) GF_NAMED(GfCouplerNumbers, member)
static const GfNamedNumbers numbers[] = {
    NUMBER(depth),      NUMBER(times),     NUMBER(steps),         NUMBER(iterations),
    NUMBER(relaxation), NUMBER(roughness), NUMBER(growing_steps), {NULL}};

typedef struct {
  char text[64];
} Name;

static Name NameOfSide(int side, const char *suffix)
{
  Name name;
  if (side < 2)
    (void)snprintf(name.text, sizeof name.text, "/%s%s", side ? "second" : "first", suffix);
  else
    (void)snprintf(name.text, sizeof name.text, "/participant_%d%s", side, suffix);
  return name;
}

static Name NameOfRecord(GfCoupler coupler, const GfChannel *channel, int level)
{
  Name name;
  (void)snprintf(name.text, sizeof name.text, "_%s/%d", channel->is_input ? "input" : "output", level);
  if (coupler->is_pair && channel->is_paired) return NameOfSide(channel->side, name.text);
  (void)snprintf(name.text, sizeof name.text, "/data_%d/%d", (int)(channel - coupler->channels), level);
  return name;
}

static Name NameOfSecant(int index)
{
  Name name;
  (void)snprintf(name.text, sizeof name.text, "/secant_%d", index);
  return name;
}

// Where this rank's values lie in a dataset.
typedef struct {
  GfRecords rows;
  PetscInt total;
} Layout;
#define LAYOUT(name) GF_SCOPED(ClearLayout) Layout name = {{sizeof(PetscInt)}}

static void ClearLayout(Layout *layout)
{
  GfRecordsClear(&layout->rows);
}

static GfErrorCode Append(PetscInt first, PetscInt count, PetscInt total, Layout *layout)
{
  for (PetscInt row = first; row < first + count; row++)
    GfCall(GfRecordsAppend(&layout->rows, &(PetscInt){layout->total + row}));
  layout->total += total;
  return GF_SUCCESS;
}

static GfErrorCode AppendChannel(const GfChannel *channel, Layout *layout)
{
  return Append(channel->width * channel->place.first, channel->size, channel->width * channel->place.total, layout);
}

// Two arrays of the guessed outputs, as the tracked ones and a secant are.
static GfErrorCode AppendGuessedTwice(GfCoupler coupler, Layout *layout)
{
  for (int half = 0; half < 2; half++)
    GF_FOR_CHANNELS (channel, coupler)
      if (channel->is_guessed) GfCall(AppendChannel(channel, layout));
  return GF_SUCCESS;
}

static GfErrorCode Transfer(GfFile *file, const char *name, bool is_writing, const Layout *layout, double values[])
{
  GfTable table = {layout->rows.count, layout->total, 1, layout->rows.items, values};
  return is_writing ? GfFileWriteTable(file, name, &table, 0, NULL, GF_REALS) : GfFileReadTable(file, name, &table);
}

static GfErrorCode TransferStorage(GfFile *file, int side, bool is_writing, GfParticipant p)
{
  LAYOUT(layout);
  const Name name = NameOfSide(side, "_storage");
  double *values = is_writing ? p->storage : p->saved_storage;
  PetscInt count = p->storage_count, end, total;
  if (!p->is_distributed) return count ? GfFileTransferArray(file, name.text, is_writing, count, values) : GF_SUCCESS;
  GfMpi(MPI_Scan(&count, &end, 1, MPIU_INT, MPI_SUM, GfContextOf(p)->comm));
  GfMpi(MPI_Allreduce(&count, &total, 1, MPIU_INT, MPI_SUM, GfContextOf(p)->comm));
  GfCall(Append(end - count, count, total, &layout));
  return total ? Transfer(file, name.text, is_writing, &layout, values) : GF_SUCCESS;
}

// A file without this dataset has them at zero.
static GfErrorCode TransferPace(GfFile *file, bool is_writing, GfCouplerNumbers *n)
{
  double pace[] = {n->coasted, n->halvings, n->calm_steps};
  if (is_writing || GfFileHas(file, "pace"))
    GfCall(GfFileTransferArray(file, "/pace", is_writing, GF_LENGTH(pace), pace));
  n->coasted = pace[0];
  n->halvings = pace[1];
  n->calm_steps = pace[2];
  return GF_SUCCESS;
}

// Data are stored by the numbers of their points, which a caller may have given in another order.
static GfErrorCode TransferPlaces(GfFile *file, bool is_writing, GfCoupler coupler, double weights[])
{
  GF_NUMBERS(digests, coupler->channel_count);
  if (coupler->is_pair && coupler->exchange_count == 2 && (is_writing || !GfFileHas(file, "places"))) return GF_SUCCESS;
  GfRequire(is_writing || GfFileHas(file, "places"), GF_ERROR_FILE,
            "the checkpoint is of another model: it is that of a pair");
  if (!is_writing) GfCall(GfFileTransferArray(file, "/places", false, coupler->channel_count, digests));
  GF_FOR_CHANNELS (channel, coupler) {
    double digest, *stored = &digests[channel - coupler->channels];
    GfCall(GfPlaceDigest(&channel->place, &digest));
    GfRequire(is_writing || digest == *stored, GF_ERROR_FILE,
              "the checkpoint is of another model: %s of \"%s\" had other points, or another order of them",
              channel->name, channel->participant->name);
    *stored = digest;
  }
  if (is_writing) GfCall(GfFileTransferArray(file, "/places", true, coupler->channel_count, digests));
  return GfFileTransferArray(file, "/weights", is_writing, coupler->channel_count, weights);
}

// All but the secants.
static GfErrorCode TransferMemory(GfFile *file, bool is_writing, GfCoupler coupler, const Layout *twice,
                                  GfCouplerMemory *memory)
{
  GfCall(TransferPlaces(file, is_writing, coupler, memory->weights));
  GfCall(GfFileTransferNumbers(file, "/", is_writing, numbers, &memory->n));
  GfCall(TransferPace(file, is_writing, &memory->n));
  GfCall(Transfer(file, "/tracked", is_writing, twice, memory->tracked));
  GF_FOR_CHANNELS (channel, coupler) {
    LAYOUT(layout);
    GfCall(AppendChannel(channel, &layout));
    for (int level = 0; level < GF_COUPLER_DEPTH; level++)
      GfCall(Transfer(file, NameOfRecord(coupler, channel, level).text, is_writing, &layout,
                      memory->records[level] + channel->offset));
  }
  return GF_SUCCESS;
}

static GfErrorCode Write(GfFile *file, void *source)
{
  GfCoupler coupler = source;
  const GfAccelerator *secants = &coupler->memory.secants;
  LAYOUT(twice);
  GfCall(AppendGuessedTwice(coupler, &twice));
  GfCall(TransferMemory(file, true, coupler, &twice, &coupler->memory));
  for (int s = 0; s < secants->count; s++) {
    GfCall(Transfer(file, NameOfSecant(s).text, true, &twice, secants->secants[s]));
    GfCall(GfFileWriteNumbers(file, NameOfSecant(s).text, "step", 1, &secants->labels[s]));
  }
  for (int side = 0; side < coupler->count; side++) {
    GfParticipant p = coupler->participants[side];
    GfCall(p->op ? GfHistoryWrite(file, NameOfSide(side, "/").text, p->integrator)
                 : TransferStorage(file, side, true, p));
  }
  return GF_SUCCESS;
}

static GfErrorCode CheckRanks(GfCoupler coupler)
{
  for (int side = 0; side < coupler->count; side++) {
    GfParticipant p = coupler->participants[side];
    GfRequire(!p->is_operator || p->is_everywhere, GF_ERROR_UNSUPPORTED,
              "\"%s\" is on some of the ranks only, so the coupler has no checkpoint; save its integrator's", p->name);
  }
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSaveCheckpoint(GfCoupler coupler, const char *path)
{
  GF_ENTRY;
  static const double DATASET_BYTES = 1024; // beyond its values
  GfCheckHandle(GfCoupler, coupler);
  GfCall(CheckRanks(coupler));
  const int secants = coupler->memory.secants.count;
  double values = (double)GF_COUPLER_DEPTH * coupler->size + 2.0 * coupler->guessed_size * (secants + 1);
  double room = DATASET_BYTES * (secants + 2 * GF_COUPLER_DEPTH * (coupler->channel_count + 1));
  for (int side = 0; side < coupler->count; side++) {
    GfParticipant p = coupler->participants[side];
    if (p->op) GfCall(GfIntegratorResume(p->integrator, p->state));
    if (p->op) room += GfHistoryBytes(p->integrator);
    values += p->storage_count;
  }
  GfCall(GfReduce(GfContextOf(coupler), MPI_SUM, 1, &values));
  return GfCheckpointWrite(GfContextOf(coupler), path, room + sizeof(double) * values, Write, coupler);
}

static GfErrorCode Read(GfFile *file, GfCoupler coupler, GfCouplerMemory *memory)
{
  LAYOUT(twice);
  GF_NUMBERS(secant, 2 * coupler->guessed_size + 1);
  GfCall(AppendGuessedTwice(coupler, &twice));
  GfCall(TransferMemory(file, false, coupler, &twice, memory));
  for (int s = 0; GfFileHas(file, NameOfSecant(s).text + 1); s++) {
    double step = 0;
    GfCall(Transfer(file, NameOfSecant(s).text, false, &twice, secant));
    GfCall(GfFileReadNumbers(file, NameOfSecant(s).text, "step", 1, &step));
    GfCall(GfAcceleratorLearn(&memory->secants, secant, secant + coupler->guessed_size, step));
  }
  return GF_SUCCESS;
}

// Format 1 is of a pair, and has all numbers in one attribute. One dataset has the tracked motion and speed; for each of
// three times the two inputs and the two outputs; and room for 120 secants.
static GfErrorCode ReadFormat1(GfFile *file, GfCoupler coupler, GfCouplerMemory *memory)
{
  enum { DEPTH, TIMES, STEPS = TIMES + 3, ITERATIONS, RELAXATION, ROUGHNESS, GROWING_STEPS, SECANTS, SECANT_STEPS };
  enum { MOST_SECANTS = 120, ARRAYS = 4 * GF_COUPLER_DEPTH };
  const size_t size = coupler->guessed_size;
  double x[SECANT_STEPS + MOST_SECANTS] = {0};
  LAYOUT(layout);
  GfRequire(coupler->is_pair && coupler->exchange_count == 2, GF_ERROR_FILE,
            "the checkpoint is of another model: it is that of a pair");
  GfCall(AppendGuessedTwice(coupler, &layout));
  for (int n = 0; n < ARRAYS; n++) GfCall(AppendChannel(GfPairedChannel(coupler, n % 2, n % 4 < 2), &layout));
  for (int s = 0; s < MOST_SECANTS; s++) GfCall(AppendGuessedTwice(coupler, &layout));
  GF_NUMBERS(all, layout.rows.count + 1);
  GfCall(GfFileReadNumbers(file, "/", "coupler", GF_LENGTH(x), x));
  GfCall(Transfer(file, "/interface", false, &layout, all));
  memory->n = (GfCouplerNumbers){
      x[DEPTH],        {x[TIMES], x[TIMES + 1], x[TIMES + 2]}, x[STEPS], x[ITERATIONS], x[RELAXATION], x[ROUGHNESS],
      x[GROWING_STEPS]};
  const double *next = all + 2 * size;
  memcpy(memory->tracked, all, sizeof(double) * 2 * size);
  for (int n = 0; n < ARRAYS; n++) {
    const GfChannel *channel = GfPairedChannel(coupler, n % 2, n % 4 < 2);
    memcpy(memory->records[n / 4] + channel->offset, next, sizeof(double) * channel->size);
    next += channel->size;
  }
  for (int s = 0; s < GfMin(x[SECANTS], MOST_SECANTS); s++, next += 2 * size)
    GfCall(GfAcceleratorLearn(&memory->secants, next, next + size, x[SECANT_STEPS + s]));
  return GF_SUCCESS;
}

typedef struct {
  int count;
  GfHistory *items;
} Histories;

static void ClearHistories(Histories *histories)
{
  while (histories->count) GfHistoryClear(&histories->items[--histories->count]);
  free(histories->items);
}

// Nothing changes until all has been read.
GfErrorCode GfCouplerLoadCheckpoint(GfCoupler coupler, const char *path)
{
  GF_ENTRY;
  GF_SCOPED(ClearHistories) Histories histories = {0};
  GF_SCOPED(GfCouplerClearMemory) GfCouplerMemory memory = {0};
  GF_FILE file = {0};
  int version;
  GfCheckHandle(GfCoupler, coupler);
  GfCall(CheckRanks(coupler));
  GfCall(GfCheckpointOpen(GfContextOf(coupler), path, &file));
  GfCall(GfCheckpointGetVersion(&file, &version));
  GfRequire(GfFileHas(&file, version == 1 ? "interface" : "tracked"), GF_ERROR_FILE,
            "the checkpoint \"%s\" is of another model: it is not a coupler's", GfPathShown(path));
  GfAllocate(coupler->count, &histories.items);
  histories.count = coupler->count;
  for (int side = 0; side < coupler->count; side++) {
    GfParticipant p = coupler->participants[side];
    GfCall(p->op ? GfHistoryRead(&file, NameOfSide(side, "/").text, p->integrator, &histories.items[side])
                 : TransferStorage(&file, side, false, p));
  }
  GfCall(GfCouplerCreateMemory(coupler, &memory));
  GfCall((version == 1 ? ReadFormat1 : Read)(&file, coupler, &memory));
  GfCall(GfFileClose(&file));

  const GfCouplerMemory old = coupler->memory;
  coupler->memory = memory;
  memory = old;
  for (int side = 0; side < coupler->count; side++) {
    GfParticipant p = coupler->participants[side];
    if (p->op) GfCall(GfHistoryAdopt(&histories.items[side], p->integrator, p->state));
    if (p->storage_count) memcpy(p->storage, p->saved_storage, sizeof(double) * p->storage_count);
    GfRelease(&p->guess);
    GfCall(GfCouplerTake(coupler, side, coupler->memory.records[0]));
  }
  return GfPairPublish(coupler);
}
