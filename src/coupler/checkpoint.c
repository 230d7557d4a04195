// A coupler's checkpoint: its participants, and what it remembers of the interface. docs/formats.md has the layout.
#include "io/checkpoint.h"
#include "coupler/coupler.h"

static const char *const groups[] = {"/first/", "/second/"};
static const char *const storages[] = {"/first_storage", "/second_storage"};

#define NUMBER(member) GF_NAMED(GfCouplerNumbers, member)
static const GfNamedNumbers numbers[] = {
    NUMBER(depth),      NUMBER(times),     NUMBER(steps),         NUMBER(iterations),
    NUMBER(relaxation), NUMBER(roughness), NUMBER(growing_steps), {NULL}};

// A file without the dataset of these has them at zero.
static const char *const PACE = "/pace";

// What a coupler remembers, apart from its participants.
typedef struct {
  GfCouplerNumbers n;
  double *memory;
  GfAccelerator secants;
} Recollection;

static void ClearRecollection(Recollection *recollection)
{
  free(recollection->memory);
  GfAcceleratorClear(&recollection->secants);
}

// `memory` is laid out as the coupler's own.
static GfErrorCode TransferInterface(GfFile *file, bool is_writing, GfCoupler coupler, double *memory)
{
  char name[64];
  GfCall(GfFileTransferArray(file, "/tracked", is_writing, (size_t)2 * coupler->sizes[1],
                             memory + (coupler->tracked - coupler->memory)));
  for (int n = 0; n < 4 * GF_COUPLER_DEPTH; n++) {
    const int index = n % 2, is_output = n / 2 % 2, level = n / 4;
    const double *own = (is_output ? coupler->outputs : coupler->inputs)[index][level];
    (void)snprintf(name, sizeof name, "/%s_%s/%d", index ? "second" : "first", is_output ? "output" : "input", level);
    GfCall(GfFileTransferArray(file, name, is_writing, coupler->sizes[index], memory + (own - coupler->memory)));
  }
  return GF_SUCCESS;
}

static GfErrorCode TransferPace(GfFile *file, bool is_writing, GfCouplerNumbers *n)
{
  double pace[] = {n->coasted, n->halvings, n->calm_steps};
  if (is_writing || GfFileHas(file, PACE + 1))
    GfCall(GfFileTransferArray(file, PACE, is_writing, GF_LENGTH(pace), pace));
  n->coasted = pace[0];
  n->halvings = pace[1];
  n->calm_steps = pace[2];
  return GF_SUCCESS;
}

static void NameSecant(int index, char name[32])
{
  (void)snprintf(name, 32, "/secant_%d", index);
}

static GfErrorCode Write(GfFile *file, void *source)
{
  GfCoupler coupler = source;
  const GfAccelerator *secants = &coupler->secants;
  GfCall(GfFileTransferNumbers(file, "/", true, numbers, &coupler->n));
  GfCall(TransferPace(file, true, &coupler->n));
  GfCall(TransferInterface(file, true, coupler, coupler->memory));
  for (int s = 0; s < secants->count; s++) {
    char name[32];
    NameSecant(s, name);
    GfCall(GfFileTransferArray(file, name, true, 2 * secants->size, secants->secants[s]));
    GfCall(GfFileWriteNumbers(file, name, "step", 1, &secants->labels[s]));
  }
  for (int index = 0; index < 2; index++) {
    GfParticipant p = coupler->participants[index];
    if (p->op) GfCall(GfHistoryWrite(file, groups[index], p->integrator));
    if (p->storage_count) GfCall(GfFileTransferArray(file, storages[index], true, p->storage_count, p->storage));
  }
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSaveCheckpoint(GfCoupler coupler, const char *path)
{
  GF_ENTRY;
  static const double DATASET_BYTES = 1024; // beyond its values
  GfCheckHandle(GfCoupler, coupler);
  double room = 8.0 * ((double)coupler->memory_size + 2.0 * coupler->sizes[1] * coupler->secants.count) +
                DATASET_BYTES * (coupler->secants.count + 6 * GF_COUPLER_DEPTH);
  for (int index = 0; index < 2; index++) {
    GfParticipant p = coupler->participants[index];
    if (p->op) GfCall(GfIntegratorResume(p->integrator, p->state));
    room += p->op ? GfHistoryBytes(p->integrator) : 8.0 * p->storage_count;
  }
  return GfCheckpointWrite(GfContextOf(coupler), path, room, Write, coupler);
}

static GfErrorCode Read(GfFile *file, GfCoupler coupler, Recollection *recollection)
{
  const size_t size = recollection->secants.size;
  GF_NUMBERS(secant, 2 * size);
  GfCall(GfFileTransferNumbers(file, "/", false, numbers, &recollection->n));
  GfCall(TransferPace(file, false, &recollection->n));
  GfCall(TransferInterface(file, false, coupler, recollection->memory));
  for (int s = 0;; s++) {
    char name[32];
    double step = 0;
    NameSecant(s, name);
    if (!GfFileHas(file, name + 1)) return GF_SUCCESS;
    GfCall(GfFileTransferArray(file, name, false, 2 * size, secant));
    GfCall(GfFileReadNumbers(file, name, "step", 1, &step));
    GfCall(GfAcceleratorLearn(&recollection->secants, secant, secant + size, step));
  }
}

// Format 1 has all numbers in one attribute. One dataset has the tracked motion and speed; for each of three times the
// two inputs and the two outputs; and room for 120 secants.
static GfErrorCode ReadFormat1(GfFile *file, GfCoupler coupler, Recollection *recollection)
{
  enum { DEPTH, TIMES, STEPS = TIMES + 3, ITERATIONS, RELAXATION, ROUGHNESS, GROWING_STEPS, SECANTS, SECANT_STEPS };
  enum { MOST_SECANTS = 120 };
  const size_t size = recollection->secants.size, total = coupler->memory_size + 2 * size * MOST_SECANTS;
  double x[SECANT_STEPS + MOST_SECANTS] = {0};
  GF_NUMBERS(all, total);
  GfCall(GfFileReadNumbers(file, "/", "coupler", GF_LENGTH(x), x));
  GfCall(GfFileTransferArray(file, "/interface", false, total, all));
  recollection->n = (GfCouplerNumbers){
      x[DEPTH],        {x[TIMES], x[TIMES + 1], x[TIMES + 2]}, x[STEPS], x[ITERATIONS], x[RELAXATION], x[ROUGHNESS],
      x[GROWING_STEPS]};
  memcpy(recollection->memory, all, sizeof(double) * coupler->memory_size);
  for (int s = 0; s < GfMin(x[SECANTS], MOST_SECANTS); s++) {
    const double *secant = all + coupler->memory_size + 2 * size * s;
    GfCall(GfAcceleratorLearn(&recollection->secants, secant, secant + size, x[SECANT_STEPS + s]));
  }
  return GF_SUCCESS;
}

GfErrorCode GfCouplerLoadCheckpoint(GfCoupler coupler, const char *path)
{
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  GF_SCOPED(GfHistoryClear) GfHistory first = {0}, second = {0};
  GF_SCOPED(ClearRecollection) Recollection recollection = {0};
  GF_FILE file = {0};
  int version;
  GfCall(GfCheckpointOpen(GfContextOf(coupler), path, &file));
  GfCall(GfCheckpointGetVersion(&file, &version));
  GfRequire(GfFileHas(&file, version == 1 ? "interface" : "tracked"), GF_ERROR_FILE,
            "the checkpoint \"%s\" is of another model: it is not a coupler's", GfPathShown(path));
  for (int index = 0; index < 2; index++) {
    GfParticipant p = coupler->participants[index];
    if (p->op) GfCall(GfHistoryRead(&file, groups[index], p->integrator, index ? &second : &first));
    if (p->storage_count)
      GfCall(GfFileTransferArray(&file, storages[index], false, p->storage_count, p->saved_storage));
  }
  GfAllocate(coupler->memory_size, &recollection.memory);
  GfCall(GfAcceleratorCreate(NULL, coupler->sizes[1], GF_MOST_SECANTS, &recollection.secants));
  GfCall((version == 1 ? ReadFormat1 : Read)(&file, coupler, &recollection));
  GfCall(GfFileClose(&file));

  const GfAccelerator old = coupler->secants;
  coupler->secants = recollection.secants;
  recollection.secants = old;
  coupler->n = recollection.n;
  memcpy(coupler->memory, recollection.memory, sizeof(double) * coupler->memory_size);
  for (int index = 0; index < 2; index++) {
    GfParticipant p = coupler->participants[index];
    if (p->op) GfCall(GfHistoryAdopt(index ? &second : &first, p->integrator, p->state));
    if (p->storage_count) memcpy(p->storage, p->saved_storage, sizeof(double) * p->storage_count);
    GfRelease(&p->guess);
    GfCallParticipant(p, take, coupler->inputs[index][0]);
  }
  return GF_SUCCESS;
}
