// The start of a coupled run, and the length of its steps.
#include "coupler/coupler.h"
#include <float.h>

enum {
  MOST_HALVINGS = 6, // of the caller's step
  CALM_STEPS = 4     // after which a halved step doubles
};

static GfErrorCode FindTime(GfCoupler coupler, double *time)
{
  *time = coupler->memory.n.times[0];
  for (int side = 0; side < coupler->count && !coupler->memory.n.depth; side++) {
    GfParticipant p = coupler->participants[side];
    if (!p->is_operator) continue;
    *time = p->op ? GfTime(p->state) : -INFINITY;
    return GfReduce(GfContextOf(coupler), MPI_MAX, 1, time);
  }
  return GF_SUCCESS;
}

static bool ComesFromDerived(GfCoupler coupler, const GfChannel *input)
{
  for (const GfExchange *each = coupler->exchanges; each < coupler->exchanges + coupler->exchange_count; each++)
    if (&coupler->channels[each->to] == input && coupler->channels[each->from].origin == GF_FROM_DERIVED) return true;
  return false;
}

// A derived output depends on its participant's inputs, so those that are known without it come first.
static GfErrorCode GuessFromStates(GfCoupler coupler, GfTrial *trial)
{
  bool has_derived = false;
  GF_FOR_CHANNELS (channel, coupler) has_derived |= channel->is_guessed && channel->origin == GF_FROM_DERIVED;
  GF_FOR_CHANNELS (channel, coupler)
    if (!channel->is_input && channel->origin != GF_FROM_DERIVED && (channel->is_guessed || has_derived))
      GfCall(GfChannelGive(channel, 0, trial->guess + channel->offset));
  GF_FOR_CHANNELS (channel, coupler) {
    if (!has_derived || !channel->is_input || ComesFromDerived(coupler, channel)) continue;
    GfCall(GfCouplerTransfer(coupler, channel, trial->guess, NULL, trial->between));
    GfCall(GfChannelTake(channel, trial->between));
  }
  GF_FOR_CHANNELS (channel, coupler)
    if (channel->is_guessed && channel->origin == GF_FROM_DERIVED)
      GfCall(GfChannelGive(channel, 0, trial->guess + channel->offset));
  return GF_SUCCESS;
}

// A scalar that jumped to its neighbour's values would gain an amount that the neighbour does not lose. So it starts from
// its own, and the first step does the rest.
static GfErrorCode Start(GfCoupler coupler, int side)
{
  GfParticipant p = coupler->participants[side];
  GF_FOR_CHANNELS (channel, coupler) {
    if (channel->side != side || !channel->is_input || channel->width > 1 || channel->boundary < 0) continue;
    GfField own = GfFieldFindInScope(p->state, p->op->scope, channel->field->name);
    if (own && own->space == channel->field->space) GfFieldAxpby(1, own, 0, channel->field);
  }
  return GfIntegratorResume(p->integrator, p->state);
}

GfErrorCode GfCouplerBegin(GfCoupler coupler, bool is_steady, GfTrial *trial)
{
  GfCouplerMemory *memory = &coupler->memory;
  GfRequire(coupler->exchange_count, GF_ERROR_ORDER, "the coupler has no exchanges; call GfCouplerAddExchange first");
  GfCall(FindTime(coupler, &trial->end));
  GfCall(GuessFromStates(coupler, trial));
  for (int side = 0; side < coupler->count; side++) {
    GfParticipant p = coupler->participants[side];
    GfCall(GfCouplerCollect(coupler, side, trial));
    GfCall(GfCouplerTake(coupler, side, trial->record));
    if (p->op) GfTime(p->state) = trial->end;
    if (p->is_operator && !is_steady) {
      GfCall(GfParticipantOutcome(p, p->op ? Start(coupler, side) : GF_SUCCESS));
      GfCall(GfCouplerTake(coupler, side, trial->record));
    }
    GfCall(GfCouplerGive(coupler, side, trial->record));
  }
  memory->n.depth = memory->secants.count = 0;
  memory->n.halvings = memory->n.calm_steps = 0;
  memset(memory->weights, 0, sizeof(double) * coupler->channel_count);
  memcpy(memory->tracked, trial->record, sizeof(double) * coupler->guessed_size);
  memset(memory->tracked + coupler->guessed_size, 0, sizeof(double) * coupler->guessed_size);
  GfCouplerRemember(coupler, trial);
  return GfPairPublish(coupler);
}

// Its next step is of first order, as after a start.
static void DropEarlierSteps(GfParticipant p)
{
  GfHistoryNumbers *n = &p->integrator->history.n;
  n->depth = 1;
  n->slopes = fmin(n->slopes, 1);
}

// A participant whose settings have changed starts afresh here, where its input is still that of its state. What it
// exchanges is conserved only if the others have the same formula in time, so those of first order start with it.
static GfErrorCode FollowSettings(GfCoupler coupler)
{
  bool has_fresh = false;
  for (int side = 0; side < coupler->count; side++) {
    GfParticipant p = coupler->participants[side];
    if (!p->is_operator) continue;
    GfCall(GfParticipantOutcome(p, p->op ? GfIntegratorResume(p->integrator, p->state) : GF_SUCCESS));
    GfCall(GfParticipantSurvey(p));
    has_fresh |= p->is_fresh;
  }
  if (has_fresh) coupler->memory.secants.count = 0;
  for (int side = 0; side < coupler->count && has_fresh && !coupler->is_pair; side++) {
    GfParticipant p = coupler->participants[side];
    if (p->op && !p->has_inertia) DropEarlierSteps(p);
  }
  return GF_SUCCESS;
}

// The single exchange predicts from a filter that tracks each output and its rate (Benedict and Bordner 1962). Without
// relaxation that is linear extrapolation; a higher order would amplify the added mass.
static void Track(GfCoupler coupler, const GfTrial *trial)
{
  const bool is_relaxed = coupler->scheme == GF_COUPLING_STAGGERED && coupler->relaxation > 0;
  const double alpha = is_relaxed ? fmin(coupler->relaxation, 1) : 1, step = trial->end - trial->start;
  double *place = coupler->memory.tracked, *speed = place + coupler->guessed_size;
  for (PetscInt n = 0; n < coupler->guessed_size; n++) {
    const double surprise = trial->record[n] - place[n] - step * speed[n];
    place[n] += step * speed[n] + alpha * surprise;
    speed[n] += alpha * alpha / (2 - alpha) * surprise / step;
  }
}

// Two clocks that differ by round-off alone show the same time.
static bool HasArrived(GfCoupler coupler, double time, double end_time)
{
  static const double ROUNDINGS = 4, STEP_SHARE = 1e-9;
  return fabs(end_time - time) <=
         fmax(ROUNDINGS * DBL_EPSILON * fabs(time), fmin(STEP_SHARE * coupler->step, STEP_SHARE * fabs(time)));
}

// The participants agree on the motion, but each has a speed from its own formula, and those differ by the error of a
// step. To agree again after a far shorter one they would exchange that momentum at once, by a force without bound.
static bool IsSliver(GfCoupler coupler, const GfTrial *trial)
{
  static const double SLIVER = 0.25; // of a step, for all the slivers that follow it
  const GfCouplerNumbers *n = &coupler->memory.n;
  bool has_inertia = coupler->is_pair;
  for (int side = 0; side < coupler->count; side++) {
    if (coupler->participants[side]->is_fresh) return false;
    has_inertia |= coupler->participants[side]->has_inertia;
  }
  const double latest = n->times[0] - n->coasted - n->times[1];
  return has_inertia && n->depth > 1 && n->coasted + (trial->end - trial->start) < SLIVER * fmin(latest, coupler->step);
}

static GfErrorCode Coast(GfCoupler coupler, GfTrial *trial)
{
  const PetscInt size = coupler->guessed_size;
  trial->is_sliver = true;
  GfCall(GfCouplerSettle(coupler, trial));
  for (PetscInt n = 0; n < size; n++)
    coupler->memory.tracked[n] += (trial->end - trial->start) * coupler->memory.tracked[size + n];
  return GF_SUCCESS;
}

static void Predict(GfCoupler coupler, GfTrial *trial)
{
  const PetscInt size = coupler->guessed_size;
  const double step = trial->end - trial->start,
               ratio = coupler->memory.n.depth > 1 ? step / (trial->start - coupler->memory.n.times[1]) : 1;
  if (fabs(ratio - 1) > 0.3) coupler->memory.secants.count = 0; // they belong to a step of another size
  GfExtrapolate(coupler, ratio > 10 ? 1 : (int)coupler->memory.n.depth, trial->end, 0, size, trial->guess);
  for (PetscInt n = 0; n < size && coupler->scheme == GF_COUPLING_STAGGERED; n++)
    trial->guess[n] = coupler->memory.tracked[n] + step * coupler->memory.tracked[size + n];
}

// The first of the equal steps that lead to the end time.
static GfErrorCode TryStep(GfCoupler coupler, double end_time, GfTrial *trial)
{
  const double longest = ldexp(coupler->step, -(int)coupler->memory.n.halvings);
  const double left = ceil((end_time - trial->start) / longest * (1 - 1e-9));
  trial->end = left <= 1 ? end_time : trial->start + (end_time - trial->start) / left;
  trial->is_sliver = false;
  GfRequire(trial->end > trial->start, GF_ERROR_NOT_CONVERGED, "a step of %g is lost in round-off at t = %g", longest,
            trial->start);
  Predict(coupler, trial);
  return GfCouplerSettle(coupler, trial);
}

// A shorter step only makes the single exchange less stable.
static bool MayHalve(GfCoupler coupler, const GfTrial *trial, GfErrorCode code)
{
  return (code == GF_ERROR_NOT_CONVERGED || code == GF_ERROR_MODEL ||
          (code == GF_ERROR_CALLBACK && trial->has_balked)) &&
         coupler->scheme != GF_COUPLING_STAGGERED;
}

// A step that fails is halved. If none succeeds, the first has the best reason to give.
static GfErrorCode HalveUntilSettled(GfCoupler coupler, double end_time, GfErrorCode first, GfTrial *trial)
{
  char reason[GF_MESSAGE_SIZE];
  const double halvings = coupler->memory.n.halvings;
  GfErrorCode code = first;
  memcpy(reason, GfLastMessage(), sizeof reason);
  while (MayHalve(coupler, trial, code) && coupler->memory.n.halvings < MOST_HALVINGS) {
    // The end time may have made the step shorter than it had to be.
    const bool is_shorter =
        ldexp(coupler->step, -(int)++coupler->memory.n.halvings) < 0.75 * (trial->end - trial->start);
    if (is_shorter) code = TryStep(coupler, end_time, trial);
  }
  coupler->memory.n.calm_steps = 0;
  if (!code) return GF_SUCCESS;
  coupler->memory.n.halvings = halvings;
  if (!MayHalve(coupler, trial, code)) return code;
  return GfError(first, "%s; steps down to %g fail too", reason, trial->end - trial->start);
}

static GfErrorCode Step(GfCoupler coupler, double end_time, GfTrial *trial)
{
  GfCouplerNumbers *n = &coupler->memory.n;
  const GfErrorCode code = TryStep(coupler, end_time, trial);
  GfCall(MayHalve(coupler, trial, code) ? HalveUntilSettled(coupler, end_time, code, trial) : code);
  Track(coupler, trial);
  if (n->halvings > 0 && ++n->calm_steps >= CALM_STEPS) {
    n->halvings--;
    n->calm_steps = 0;
  }
  return GF_SUCCESS;
}

GfErrorCode GfCouplerAdvance(GfCoupler coupler, double end_time)
{
  GF_ENTRY;
  GF_SCOPED(GfTrialClear) GfTrial trial = {0};
  double start;
  GfCheckHandle(GfCoupler, coupler);
  GfCall(FindTime(coupler, &start));
  GfCall(GfCouplerReadOptions(coupler));
  GfCheckArgument((end_time >= start || HasArrived(coupler, start, end_time)) && isfinite(end_time),
                  "the end time, %g, must be finite and not before the coupler's time, %g", end_time, start);
  GfRequire(coupler->step > 0, GF_ERROR_ORDER, "the coupler has no step; call GfCouplerSetStepSize first");
  GfCall(GfTrialCreate(coupler, &trial));
  if (!coupler->memory.n.depth) GfCall(GfCouplerBegin(coupler, false, &trial));
  while (!HasArrived(coupler, coupler->memory.n.times[0], end_time)) {
    GfCall(FollowSettings(coupler));
    trial.start = coupler->memory.n.times[0];
    trial.end = end_time;
    GfCall(IsSliver(coupler, &trial) ? Coast(coupler, &trial) : Step(coupler, end_time, &trial));
    coupler->memory.n.steps++;
    for (const struct GfCouplerMonitor *monitor = coupler->monitors;
         monitor < coupler->monitors + coupler->monitor_count; monitor++)
      GfCall(GfAgree(GfContextOf(coupler), GfCallback("monitor", monitor->function(coupler, monitor->user))));
  }
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSolve(GfCoupler coupler)
{
  GF_ENTRY;
  GF_SCOPED(GfTrialClear) GfTrial trial = {0};
  GfCheckHandle(GfCoupler, coupler);
  GfCall(GfCouplerReadOptions(coupler));
  GfCall(GfTrialCreate(coupler, &trial));
  GfCall(GfCouplerBegin(coupler, true, &trial));
  trial.start = trial.end;
  memcpy(trial.guess, trial.record, sizeof(double) * coupler->guessed_size);
  const GfErrorCode code = GfCouplerSettle(coupler, &trial);
  coupler->memory.n.depth = 0;
  return code;
}
