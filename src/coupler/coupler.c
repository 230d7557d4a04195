// The coupler's handle, its settings and its output.
#include "coupler/coupler.h"
#include <geoflow/output.h>

static const char *const schemes[] = {"quasi_newton", "aitken", "relaxation", "staggered", NULL};
static const char *const mappings[] = {"automatic", "nearest", "smooth", "projection", "overlap"};

static void Clear(void *object)
{
  GfCoupler coupler = object;
  for (int e = 0; e < coupler->exchange_count; e++) GfPetscRelease(&coupler->exchanges[e].matrix);
  for (int c = 0; c < coupler->channel_count; c++) GfChannelClear(&coupler->channels[c]);
  for (int side = 0; side < coupler->count; side++) GfRelease(&coupler->participants[side]);
  for (int n = 0; n < 6; n++) free(coupler->whole[n / 3][n % 3]);
  void *arrays[] = {coupler->exchanges, coupler->channels, coupler->participants, coupler->monitors};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
  GfCouplerClearMemory(&coupler->memory);
}

const GfClass GfCouplerClass = {"GfCoupler", Clear};

GfErrorCode GfCouplerCreateWithParticipants(int64_t count, const GfParticipant participants[], GfCoupler *coupler)
{
  GF_ENTRY;
  GF_RELEASED GfCoupler c = NULL;
  GfCheckPositive((double)count);
  GfCheckPointer(participants);
  GfCheckPointer(coupler);
  for (int64_t p = 0; p < count; p++) {
    GfCheckHandle(GfParticipant, participants[p]);
    GfCheckSameContext(participants[0], participants[p]);
    for (int64_t q = 0; q < p; q++)
      GfCheckArgument(participants[q] != participants[p], "the participant \"%s\" is listed twice",
                      participants[p]->name);
  }
  GfNew(GfContextOf(participants[0]), GfCoupler, &c);
  GfAllocate(count, &c->participants);
  for (; c->count < count; c->count++) c->participants[c->count] = GfRetain(participants[c->count]);
  c->tolerance = 1e-4;
  c->iteration_limit = 100;
  c->reuse = 20;
  GfCall(GfCouplerCreateMemory(c, &c->memory));
  *coupler = GfRetain(c);
  return GF_SUCCESS;
}

// Where MPI fails, the result is not a number, which no test of convergence passes.
double GfCouplerDot(GfCoupler coupler, PetscInt size, const double *a, const double *b)
{
  double sum = GfDotProduct(size, a, b);
  return GfReduce(GfContextOf(coupler), MPI_SUM, 1, &sum) ? NAN : sum;
}

double GfCouplerDistance(GfCoupler coupler, PetscInt size, const double *a, const double *b)
{
  double sum = 0;
  for (PetscInt n = 0; n < size; n++) {
    const double difference = a[n] - (b ? b[n] : 0);
    sum += difference * difference;
  }
  return GfReduce(GfContextOf(coupler), MPI_SUM, 1, &sum) ? NAN : sqrt(sum);
}

GfErrorCode GfCouplerDestroy(GfCoupler *coupler)
{
  GF_ENTRY;
  return GfDestroy(GfCoupler, coupler);
}

GfErrorCode GfCouplerGetParticipant(GfCoupler coupler, int index, GfParticipant *participant)
{
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  GfCheckIndex(index, coupler->count);
  GfCheckPointer(participant);
  *participant = coupler->participants[index];
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSetScheme(GfCoupler coupler, GfCoupling scheme)
{
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  GfCheckIndex((int)scheme, GF_COUPLING_STAGGERED + 1);
  coupler->scheme = scheme;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSetRelaxation(GfCoupler coupler, double relaxation)
{
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  GfCheckPositive(relaxation);
  coupler->relaxation = relaxation;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSetTolerance(GfCoupler coupler, double tolerance)
{
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  GfCheckTolerance(tolerance);
  coupler->tolerance = tolerance;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSetIterationLimit(GfCoupler coupler, int64_t limit)
{
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  GfCheckPositive((double)limit);
  coupler->iteration_limit = (double)limit;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSetReuse(GfCoupler coupler, int64_t steps)
{
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  GfCheckIndex(steps, INT64_MAX);
  coupler->reuse = (double)steps;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSetStepSize(GfCoupler coupler, double step)
{
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  GfCheckPositive(step);
  coupler->step = step;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerReadOptions(GfCoupler coupler)
{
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
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  GfCheckPointer(monitor);
  GfExtend(coupler->monitor_count, &coupler->monitors);
  coupler->monitors[coupler->monitor_count++] = (struct GfCouplerMonitor){monitor, user};
  return GF_SUCCESS;
}

GfErrorCode GfCouplerGetProgress(GfCoupler coupler, double *time, int64_t *steps, int64_t *iterations)
{
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  const GfCouplerNumbers *n = &coupler->memory.n;
  GfField state = NULL;
  for (int side = coupler->count; side-- > 0;)
    if (coupler->participants[side]->is_operator) state = coupler->participants[side]->state;
  if (time) *time = !n->depth && state ? GfTime(state) : n->times[0];
  if (steps) *steps = (int64_t)n->steps;
  if (iterations) *iterations = (int64_t)n->iterations;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerWrite(GfCoupler coupler, GfOutput output)
{
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  for (int side = 0; side < coupler->count; side++) {
    GfParticipant p = coupler->participants[side];
    GfRequire(!p->is_operator || p->is_everywhere, GF_ERROR_UNSUPPORTED,
              "\"%s\" is on some of the ranks only; write its state to an output on its own context", p->name);
  }
  for (int side = 0; side < coupler->count; side++) {
    GfParticipant p = coupler->participants[side];
    GfField state = p->state;
    if (!state) continue;
    GfField moved = GfFieldFindInScope(state, p->op->scope, "mesh_displacement");
    if (!moved) moved = GfFieldFindInScope(state, p->op->scope, "displacement");
    GfCall(GfOutputWrite(output, state));
    if (moved) GfCall(GfOutputDisplace(output, moved));
  }
  return GF_SUCCESS;
}

GfErrorCode GfCouplerDescribe(GfCoupler coupler, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  double time;
  GfCall(GfCouplerGetProgress(coupler, &time, NULL, NULL));
  GfCheckPointer(text);
  GfTextAdd(&lines, "coupler\n  scheme = %s\n  step = %g\n  tolerance = %g\n  iteration_limit = %g\n  reuse = %g\n",
            schemes[coupler->scheme], coupler->step, coupler->tolerance, coupler->iteration_limit, coupler->reuse);
  GfTextAdd(&lines, "  relaxation = %g%s\n", coupler->relaxation,
            coupler->relaxation > 0 ? "" : " (the scheme's default)");
  GfTextAdd(&lines, "  at t = %.15g, after %.0f steps and %.0f iterations\n", time, coupler->memory.n.steps,
            coupler->memory.n.iterations);
  for (int side = 0; side < coupler->count; side++) {
    GfTextAdd(&lines, "  ");
    GfParticipantAddDescription(coupler->participants[side], &lines);
  }
  for (const GfExchange *each = coupler->exchanges; each < coupler->exchanges + coupler->exchange_count; each++) {
    const GfChannel *from = &coupler->channels[each->from], *to = &coupler->channels[each->to];
    GfTextAdd(&lines, "  %g times %s of \"%s\" (%lld points) to %s of \"%s\" (%lld points): %s, %s\n", each->factor,
              from->name, from->participant->name, (long long)from->place.total, to->name, to->participant->name,
              (long long)to->place.total, each->kind == GF_EXCHANGE_CONSERVATIVE ? "conservative" : "consistent",
              mappings[each->method]);
  }
  return GfTextLend(&lines, coupler, text);
}
