// The coupler's handle, its settings and its files.
#include "coupler/coupler.h"
#include "io/checkpoint.h"

static void Clear(void *object)
{
  GfCoupler coupler = object;
  for (int index = 0; index < 2; index++) GfRelease(&coupler->participants[index]);
  free(coupler->stencils);
  free(coupler->monitors);
  free(coupler->memory);
}

const GfClass GfCouplerClass = {"GfCoupler", Clear};

GfErrorCode GfCouplerCreate(GfParticipant first, GfParticipant second, GfCoupler *coupler)
{
  GfCheckHandle(GfParticipant, first);
  GfCheckHandle(GfParticipant, second);
  GfCheckSameContext(first, second);
  GfCheckPointer(coupler);
  GfCheckArgument(first != second && first->components == second->components,
                  "\"%s\" and \"%s\" must be two participants with equally many components", first->name, second->name);
  GF_RELEASED GfCoupler c = NULL;
  GfNew(GfContextOf(first), GfCoupler, &c);
  for (int index = 0; index < 2; index++) {
    c->participants[index] = GfRetain(index ? second : first);
    c->sizes[index] = c->participants[index]->count * first->components;
  }

  c->tolerance = 1e-4;
  c->iteration_limit = 100;
  c->reuse = 20;
  c->memory_size =
      2 * ((size_t)GF_COUPLER_DEPTH * (c->sizes[0] + c->sizes[1]) + (size_t)(GF_MOST_SECANTS + 1) * c->sizes[1]);
  GfAllocate(c->memory_size, &c->memory);
  c->tracked = c->memory;
  c->secants = c->tracked + 2 * c->sizes[1];
  for (int n = 0; n < 4 * GF_COUPLER_DEPTH; c->secants += c->sizes[n++ % 2])
    (n / 2 % 2 ? c->outputs : c->inputs)[n % 2][n / 4] = c->secants;
  GfCall(GfMapInterface(second, first, &c->stencils));
  *coupler = GfRetain(c);
  return GF_SUCCESS;
}

GfErrorCode GfCouplerDestroy(GfCoupler *coupler)
{
  return GfDestroy(GfCoupler, coupler);
}

GfErrorCode GfCouplerGetParticipant(GfCoupler coupler, int index, GfParticipant *participant)
{
  GfCheckHandle(GfCoupler, coupler);
  GfCheckIndex(index, 2);
  GfCheckPointer(participant);
  *participant = coupler->participants[index];
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSetScheme(GfCoupler coupler, GfCoupling scheme)
{
  GfCheckHandle(GfCoupler, coupler);
  GfCheckIndex((int)scheme, GF_COUPLING_STAGGERED + 1);
  coupler->scheme = scheme;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSetRelaxation(GfCoupler coupler, double relaxation)
{
  GfCheckHandle(GfCoupler, coupler);
  GfCheckPositive(relaxation);
  coupler->relaxation = relaxation;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSetTolerance(GfCoupler coupler, double tolerance)
{
  GfCheckHandle(GfCoupler, coupler);
  GfCheckTolerance(tolerance);
  coupler->tolerance = tolerance;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSetIterationLimit(GfCoupler coupler, int64_t limit)
{
  GfCheckHandle(GfCoupler, coupler);
  GfCheckPositive((double)limit);
  coupler->iteration_limit = (double)limit;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSetReuse(GfCoupler coupler, int64_t steps)
{
  GfCheckHandle(GfCoupler, coupler);
  GfCheckIndex(steps, INT64_MAX);
  coupler->reuse = (double)steps;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSetStepSize(GfCoupler coupler, double step)
{
  GfCheckHandle(GfCoupler, coupler);
  GfCheckPositive(step);
  coupler->step = step;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerReadOptions(GfCoupler coupler)
{
  static const char *const schemes[] = {"quasi_newton", "aitken", "relaxation", "staggered", NULL};
  const char *const names[] = {"coupler_relaxation", "coupler_tolerance", "coupler_iteration_limit", "coupler_reuse",
                               "coupler_step"};
  double *values[] = {&coupler->relaxation, &coupler->tolerance, &coupler->iteration_limit, &coupler->reuse,
                      &coupler->step};
  int scheme = (int)coupler->scheme;
  if (coupler->has_read_options) return GF_SUCCESS;
  GfCall(GfOptionsGetChoice(GfContextOf(coupler), "coupler_scheme", schemes, &scheme));
  for (int n = 0; n < GF_LENGTH(names); n++) GfCall(GfOptionsGetReal(GfContextOf(coupler), names[n], values[n]));
  coupler->scheme = (GfCoupling)scheme;
  coupler->has_read_options = true;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerAddMonitor(GfCoupler coupler, GfCouplerMonitorFunction monitor, void *user)
{
  GfCheckHandle(GfCoupler, coupler);
  GfCheckPointer(monitor);
  GfExtend(coupler->monitor_count, &coupler->monitors);
  coupler->monitors[coupler->monitor_count++] = (struct GfCouplerMonitor){monitor, user};
  return GF_SUCCESS;
}

GfErrorCode GfCouplerGetProgress(GfCoupler coupler, double *time, int64_t *steps, int64_t *iterations)
{
  GfCheckHandle(GfCoupler, coupler);
  GfField state = coupler->participants[!coupler->participants[0]->op]->state;
  if (time) *time = !coupler->n.depth && state ? GfTime(state) : coupler->n.times[0];
  if (steps) *steps = (int64_t)coupler->n.steps;
  if (iterations) *iterations = (int64_t)coupler->n.iterations;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerGetInterface(GfCoupler coupler, int index, int64_t *count, const double **points,
                                  const double **motion, const double **load)
{
  GfCheckHandle(GfCoupler, coupler);
  GfCheckIndex(index, 2);
  if (count) *count = coupler->participants[index]->count;
  if (points) *points = coupler->participants[index]->points[0];
  if (motion) *motion = (index ? coupler->outputs : coupler->inputs)[index][0];
  if (load) *load = (index ? coupler->inputs : coupler->outputs)[index][0];
  return GF_SUCCESS;
}

GfErrorCode GfCouplerWrite(GfCoupler coupler, GfOutput output)
{
  GfCheckHandle(GfCoupler, coupler);
  for (int index = 0; index < 2; index++) {
    GfField state = coupler->participants[index]->state;
    if (!state) continue;
    GfField moved = GfFieldFind(state, "mesh_displacement") ? GfFieldFind(state, "mesh_displacement")
                                                            : GfFieldFind(state, "displacement");
    GfCall(GfOutputWrite(output, state));
    if (moved) GfCall(GfOutputDisplace(output, moved));
  }
  return GF_SUCCESS;
}

enum { NUMBER_COUNT = sizeof(GfCouplerNumbers) / sizeof(double) };
static const char *const groups[] = {"/first/", "/second/"};
static const char *const storages[] = {"/first_storage", "/second_storage"};

static GfErrorCode WriteCoupler(const GfFile *file, void *source)
{
  GfCoupler coupler = source;
  GfCall(GfFileWriteNumbers(file, "/", "coupler", NUMBER_COUNT, (double *)&coupler->n));
  GfCall(GfFileTransferArray(file, "/interface", true, coupler->memory_size, coupler->memory));
  for (int index = 0; index < 2; index++) {
    GfParticipant p = coupler->participants[index];
    if (p->op) GfCall(GfHistoryWrite(file, groups[index], p->integrator));
    if (p->storage_count) GfCall(GfFileTransferArray(file, storages[index], true, p->storage_count, p->storage));
  }
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSaveCheckpoint(GfCoupler coupler, const char *path)
{
  GfCheckHandle(GfCoupler, coupler);
  double room = 8.0 * (double)coupler->memory_size;
  for (int index = 0; index < 2; index++) {
    GfParticipant p = coupler->participants[index];
    if (p->op) GfCall(GfIntegratorResume(p->integrator, p->state));
    room += p->op ? GfHistoryBytes(p->state) : 8.0 * p->storage_count;
  }
  return GfCheckpointWrite(GfContextOf(coupler), path, room, WriteCoupler, coupler);
}

GfErrorCode GfCouplerLoadCheckpoint(GfCoupler coupler, const char *path)
{
  GfCheckHandle(GfCoupler, coupler);
  GF_SCOPED(GfHistoryClear) GfHistory first = {0}, second = {0};
  GF_FREED double *memory = NULL;
  GF_FILE file = {0};
  GfCouplerNumbers numbers = {0};
  GfCall(GfCheckpointOpen(GfContextOf(coupler), path, &file));
  GfRequire(GfFileHas(&file, "interface"), GF_ERROR_FILE,
            "the checkpoint \"%s\" is of another model: it is not a coupler's", path);
  for (int index = 0; index < 2; index++) {
    GfParticipant p = coupler->participants[index];
    if (p->op) GfCall(GfHistoryRead(&file, groups[index], p->op, index ? &second : &first));
    if (p->storage_count)
      GfCall(GfFileTransferArray(&file, storages[index], false, p->storage_count, p->saved_storage));
  }
  GfAllocate(coupler->memory_size, &memory);
  GfCall(GfFileReadNumbers(&file, "/", "coupler", NUMBER_COUNT, (double *)&numbers));
  GfCall(GfFileTransferArray(&file, "/interface", false, coupler->memory_size, memory));
  GfCall(GfFileClose(&file));
  coupler->n = numbers;
  memcpy(coupler->memory, memory, sizeof(double) * coupler->memory_size);
  for (int index = 0; index < 2; index++) {
    GfParticipant p = coupler->participants[index];
    if (p->op) GfCall(GfHistoryAdopt(index ? &second : &first, p->integrator, p->state));
    if (p->storage_count) memcpy(p->storage, p->saved_storage, sizeof(double) * p->storage_count);
    GfRelease(&p->guess);
    GfCallParticipant(p, take, coupler->inputs[index][0]);
  }
  return GF_SUCCESS;
}
