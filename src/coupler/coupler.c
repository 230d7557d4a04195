// The coupler's handle, its settings and its output.
#include "coupler/coupler.h"
#include <geoflow/output.h>

static const char *const schemes[] = {"quasi_newton", "aitken", "relaxation", "staggered", NULL};

static void Clear(void *object)
{
  GfCoupler coupler = object;
  for (int index = 0; index < 2; index++) GfRelease(&coupler->participants[index]);
  free(coupler->stencils);
  free(coupler->monitors);
  free(coupler->memory);
  GfAcceleratorClear(&coupler->secants);
}

const GfClass GfCouplerClass = {"GfCoupler", Clear};

GfErrorCode GfCouplerCreate(GfParticipant first, GfParticipant second, GfCoupler *coupler)
{
  GF_ENTRY;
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
  GfCall(GfAcceleratorCreate(NULL, c->sizes[1], GF_MOST_SECANTS, &c->secants));
  c->memory_size = 2 * ((size_t)GF_COUPLER_DEPTH * (c->sizes[0] + c->sizes[1]) + c->sizes[1]);
  GfAllocate(c->memory_size, &c->memory);
  c->tracked = c->memory;
  double *next = c->tracked + 2 * c->sizes[1];
  for (int n = 0; n < 4 * GF_COUPLER_DEPTH; next += c->sizes[n++ % 2])
    (n / 2 % 2 ? c->outputs : c->inputs)[n % 2][n / 4] = next;
  GfCall(GfMapInterface(second, first, &c->stencils));
  *coupler = GfRetain(c);
  return GF_SUCCESS;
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
  GfCheckIndex(index, 2);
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
  GfField state = coupler->participants[!coupler->participants[0]->op]->state;
  if (time) *time = !coupler->n.depth && state ? GfTime(state) : coupler->n.times[0];
  if (steps) *steps = (int64_t)coupler->n.steps;
  if (iterations) *iterations = (int64_t)coupler->n.iterations;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerGetInterface(GfCoupler coupler, int index, int64_t *count, const double **points,
                                  const double **motion, const double **load)
{
  GF_ENTRY;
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
  GF_ENTRY;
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
  GfTextAdd(&lines, "  at t = %.15g, after %.0f steps and %.0f iterations\n", time, coupler->n.steps,
            coupler->n.iterations);
  for (int index = 0; index < 2; index++) {
    GfTextAdd(&lines, index ? "  second " : "  first ");
    GfParticipantAddDescription(coupler->participants[index], &lines);
  }
  return GfTextLend(&lines, coupler, text);
}
