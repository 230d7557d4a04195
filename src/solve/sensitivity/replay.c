// The length of a run is not known beforehand, so half of the checkpoints are spread evenly over it, and thinned as it
// grows. Between two of those, the other half follow the binomial rule of Griewank and Walther (ACM Trans. Math. Softw.
// 26, 2000). With 64 in all, a run of 1000 steps takes each once more, and one of 17000 twice.
#include "solve/sensitivity/replay.h"

void GfReplayClear(GfReplay *replay)
{
  for (int n = 0; n < replay->made; n++) {
    GfHistoryClear(&replay->waypoints[n].history);
    GfRelease(&replay->waypoints[n].old_acceleration);
  }
  if (replay->original) replay->original->recorder = (GfStepListener){0};
  GfRelease(&replay->copy);
  GfRelease(&replay->acceleration);
  free(replay->waypoints);
  free(replay->steps);
}

static GfErrorCode CopyIfAny(GfField source, GfField *target)
{
  if (!source) return GF_SUCCESS;
  GfCall(GfFieldEnsureLike(source, target));
  GfFieldCopy(source, *target);
  return GF_SUCCESS;
}

static GfErrorCode NoteAcceleration(GfReplay *replay, const GfHistory *history)
{
  return CopyIfAny(history->fields[GF_ACCELERATION], &replay->acceleration);
}

static GfErrorCode Push(GfReplay *replay, int64_t index, const GfHistory *history, const GfFormula *formula)
{
  if (replay->count == replay->made) {
    GfExtend(replay->made, &replay->waypoints);
    replay->made++;
  }
  GfWaypoint *waypoint = &replay->waypoints[replay->count++];
  waypoint->index = index;
  waypoint->formula = *formula;
  GfCall(GfHistoryCopy(history, &waypoint->history));
  return CopyIfAny(replay->acceleration, &waypoint->old_acceleration);
}

// The waypoints that are dropped keep their memory, beyond the count.
static void Thin(GfReplay *replay)
{
  replay->stride *= 2;
  replay->count = (replay->count + 1) / 2;
  for (int n = 1; n < replay->count; n++) {
    const GfWaypoint dropped = replay->waypoints[n];
    replay->waypoints[n] = replay->waypoints[2 * n];
    replay->waypoints[2 * n] = dropped;
  }
}

static GfErrorCode Record(void *user, const GfFormula *formula, bool is_sliver, double activity)
{
  GfReplay *replay = user;
  GfIntegrator integrator = replay->original;
  bool has_changed;
  GfCall(GfDigestsDiffer(GfContextOf(integrator), GfIntegratorDigest(integrator), replay->settings, &has_changed));
  GfRequire(
      !has_changed && isinf(integrator->history.n.since_change), GF_ERROR_UNSUPPORTED,
      "a setting has changed during the run, before t = %g, so its steps have no gradient; make it a function of time",
      integrator->stage.at.time);
  if (replay->step_count == replay->step_room) {
    replay->step_room = 2 * replay->step_room + 1;
    GfStepRecord *grown = realloc(replay->steps, sizeof(GfStepRecord) * replay->step_room);
    GfRequire(grown, GF_ERROR_EXTERNAL, "out of memory for the lengths of the steps");
    replay->steps = grown;
  }
  replay->steps[replay->step_count++] = (GfStepRecord){formula->step, integrator->stage.at.time, activity, is_sliver};
  if (replay->step_count % replay->stride == 0 && replay->count > replay->limit / 2) Thin(replay);
  if (replay->step_count % replay->stride == 0) GfCall(Push(replay, replay->step_count, &integrator->history, formula));
  return NoteAcceleration(replay, &integrator->history);
}

static GfErrorCode CreateCopy(GfIntegrator original, GfIntegrator *address)
{
  GfCall(GfIntegratorCreate(original->stage.at.op, address));
  GfIntegrator copy = *address;
  copy->has_read_options = true;
  copy->scheme = original->scheme;
  copy->step = original->history.n.latest_step; // any that is fixed
  copy->tolerance = original->tolerance;
  copy->stage.tolerance = original->stage.tolerance;
  copy->alpha = original->alpha;
  copy->beta = original->beta;
  copy->gamma = original->gamma;
  return GF_SUCCESS;
}

GfErrorCode GfReplayRecord(GfIntegrator integrator, GfField state, double end_time, int limit, GfReplay *replay)
{
  *replay = (GfReplay){integrator, .copy_index = -1, .limit = limit, .stride = 1};
  // The first call treats the rate as any other run would; the second is for a run that would have gone on.
  GfCall(GfIntegratorResume(integrator, state));
  if (integrator->history.n.accepted > 0 || isfinite(integrator->history.n.since_change)) {
    integrator->history.n.depth = 0;
    GfCall(GfIntegratorResume(integrator, state));
  }
  replay->jump_step = integrator->stage.jump_step;
  replay->settings = GfIntegratorDigest(integrator);
  GfCall(Push(replay, 0, &integrator->history, &(GfFormula){0}));
  GfCall(NoteAcceleration(replay, &integrator->history));
  integrator->recorder = (GfStepListener){Record, replay};
  GfCall(GfIntegratorAdvance(integrator, state, end_time));
  GfCheckArgument(replay->step_count > 0, "the end time, %.17g, is reached without a step; it must be later", end_time);
  bool has_changed;
  GfCall(GfDigestsDiffer(GfContextOf(integrator), GfIntegratorDigest(integrator), replay->settings, &has_changed));
  GfRequire(!has_changed, GF_ERROR_UNSUPPORTED,
            "a setting has changed after the last step of the run, so that has no gradient");
  return CreateCopy(integrator, &replay->copy);
}

// How far to go before the next checkpoint, so that the steps beyond it are taken as seldom as `room` of them allow.
static int64_t ChooseAdvance(int64_t gap, int room)
{
  double all = room + 1, rest = room; // binomials: one more than the steps that they serve, and that all but one do
  for (int repeats = 2; all - 1 < (double)gap; repeats++) {
    all *= (double)(room + repeats) / repeats;
    rest *= (double)(room - 1 + repeats) / repeats;
  }
  return (int64_t)fmax(1, (double)gap - rint(rest - 1));
}

static GfErrorCode Advance(GfReplay *replay, int64_t count)
{
  GfIntegrator copy = replay->copy;
  const GfWaypoint *from = &replay->waypoints[replay->count - 1];
  const int64_t end = from->index + count;
  GfFormula formula = {0};
  if (replay->copy_index != from->index) GfCall(GfHistoryCopy(&from->history, &copy->history));
  for (replay->copy_index = from->index; replay->copy_index < end; replay->copy_index++, replay->repeated++) {
    const GfStepRecord *step = &replay->steps[replay->copy_index];
    copy->history.n.activity = step->activity;
    GfCall(NoteAcceleration(replay, &copy->history));
    GfCall(GfSchemeTry(copy, step->length, step->end_time, &formula));
    GfCall(GfSchemeCommit(copy, &formula, step->is_sliver));
  }
  return Push(replay, end, &copy->history, &formula);
}

GfErrorCode GfReplayVisit(GfReplay *replay, int64_t index, const GfWaypoint **waypoint)
{
  while (replay->waypoints[replay->count - 1].index > index) replay->count--;
  for (int64_t gap; (gap = index - replay->waypoints[replay->count - 1].index) > 0;)
    GfCall(Advance(replay, ChooseAdvance(gap, replay->limit - replay->count)));
  *waypoint = &replay->waypoints[replay->count - 1];
  return GF_SUCCESS;
}
