// The fixed-point iteration of one step or of a steady state: block Gauss-Seidel over the participants, whose unknowns are
// the outputs that go back to an earlier one.
#include "core/log.h"
#include "coupler/coupler.h"

static double DistanceOn(GfCoupler coupler, const GfChannel *channel, const double *a, const double *b)
{
  return GfCouplerDistance(coupler, channel->size, a + channel->offset, b ? b + channel->offset : NULL);
}

// Of the result from a uniform rate.
static double Departure(GfCoupler coupler, const GfChannel *channel, GfTrial *trial)
{
  GfExtrapolate(coupler, GfMin((int)coupler->memory.n.depth, 2), trial->end, channel->offset, channel->size,
                trial->between);
  return DistanceOn(coupler, channel, trial->record, trial->between);
}

// A scalar may have a datum, which says nothing of its accuracy.
static double Spread(GfCoupler coupler, const GfChannel *channel, GfTrial *trial)
{
  static const double LEAST_SHARE = 1e-3; // of its size
  const double *result = trial->record + channel->offset, size = DistanceOn(coupler, channel, trial->record, NULL);
  double *level = trial->between + channel->offset;
  if (channel->width > 1) return size;
  for (PetscInt n = 0; n < channel->size; n++) level[n] = 1;
  const double mean = GfCouplerDot(coupler, channel->size, level, result) / channel->place.total;
  for (PetscInt n = 0; n < channel->size; n++) level[n] = mean;
  return fmax(GfCouplerDistance(coupler, channel->size, result, level), LEAST_SHARE * size);
}

double GfAllowedMismatch(GfCoupler coupler, const GfChannel *channel, GfTrial *trial)
{
  static const double SMALL_SHARE = 1e-2, ROUND_OFF = 1e-12;
  static const double HELD_SHARE = 1e-9; // a motion that the levels hold back leaves its solver's error behind
  const double held = channel->width > 1 ? HELD_SHARE * GfLevelsHeldMotion(&trial->levels) : 0;
  if (trial->end == trial->start) return SMALL_SHARE * coupler->tolerance * Spread(coupler, channel, trial) + held;
  const double change = DistanceOn(coupler, channel, trial->record, coupler->memory.records[0]);
  return coupler->tolerance * (Departure(coupler, channel, trial) + SMALL_SHARE * change) +
         ROUND_OFF * DistanceOn(coupler, channel, trial->record, NULL) + held;
}

// The single exchange diverges when an output keeps getting rougher, and is rough from one step to the next.
static bool IsRunningAway(GfCoupler coupler, GfTrial *trial)
{
  GfCouplerNumbers *n = &coupler->memory.n;
  double roughness = 0;
  GF_FOR_CHANNELS (channel, coupler) {
    if (!channel->is_guessed) continue;
    const double departure = Departure(coupler, channel, trial);
    if (departure > 0.7 * DistanceOn(coupler, channel, trial->record, coupler->memory.records[0]))
      roughness = hypot(roughness, departure);
  }
  n->growing_steps = fmax(0, n->growing_steps + (roughness > 1.1 * n->roughness ? 1 : -1));
  n->roughness = roughness;
  return n->growing_steps >= GF_MOST_GROWING_STEPS;
}

static GfErrorCode Exchange(GfCoupler coupler, GfTrial *trial)
{
  GF_LOGGED("GfExchange");
  const bool goes_back = trial->iteration && trial->end > trial->start;
  if (!trial->levels.count) return GfCouplerRunSome(coupler, 0, coupler->count, goes_back, trial);
  GfCall(GfCouplerRunSome(coupler, 0, 1, goes_back, trial));
  return GfLevelsSettle(coupler, trial);
}

// How the guesses have fared.
typedef struct {
  double first, mismatch, least; // weighted
  int idle;                      // iterations since the least
  bool is_close, is_noise;
  const GfChannel *worst;
  GfNameList place; // where that differs most
} Progress;

static GfErrorCode LocateWorst(GfCoupler coupler, const GfTrial *trial, Progress *progress)
{
  const GfChannel *channel = progress->worst;
  struct {
    double value;
    int rank;
  } largest = {-1, GfContextOf(coupler)->rank};
  GfPoint point = {0};
  for (PetscInt n = 0; n < channel->size; n++) {
    const double difference = fabs(trial->record[channel->offset + n] - trial->guess[channel->offset + n]);
    if (difference <= largest.value) continue;
    largest.value = difference;
    memcpy(point, GfPointsOf(&channel->place)[n / channel->width].position, sizeof point);
  }
  GfMpi(MPI_Allreduce(MPI_IN_PLACE, &largest, 1, MPI_DOUBLE_INT, MPI_MAXLOC, GfContextOf(coupler)->comm));
  GfMpi(MPI_Bcast(point, 3, MPI_DOUBLE, largest.rank, GfContextOf(coupler)->comm));
  progress->place = GfPointText(channel->place.dimension, point);
  return GF_SUCCESS;
}

// While the guesses still change, a participant that repeats a step needs only one Newton step. Levels need more.
static void AllowEarlyStops(GfCoupler coupler, bool allows)
{
  for (int side = 0; side < coupler->count; side++)
    if (coupler->participants[side]->is_everywhere)
      coupler->participants[side]->integrator->stage.may_stop_early = allows;
}

// What such a stop may have left in a result: a share of its latest change.
static double Leftover(GfCoupler coupler, const GfChannel *channel, const GfTrial *trial)
{
  double share = 0;
  for (int side = 0; side < coupler->count; side++)
    if (coupler->participants[side]->is_everywhere) share += coupler->participants[side]->integrator->stage.leftover;
  if (share == 0) return 0;
  return share *
         DistanceOn(coupler, channel, trial->record, trial->iteration ? trial->old_result : coupler->memory.records[0]);
}

// Participants that iterate leave an error of their own, below which no guess can be told from another.
static GfErrorCode Judge(GfCoupler coupler, GfTrial *trial, Progress *progress)
{
  static const double SOLVER_NOISE = 1e-7;
  double worst = -1;
  progress->is_close = progress->is_noise = true;
  progress->mismatch = 0;
  GF_FOR_CHANNELS (channel, coupler)
    if (channel->is_guessed) trial->allowed[channel - coupler->channels] = GfAllowedMismatch(coupler, channel, trial);
  GfWeighChannels(coupler, trial);
  GF_FOR_CHANNELS (channel, coupler) {
    if (!channel->is_guessed) continue;
    const double mismatch = DistanceOn(coupler, channel, trial->record, trial->guess);
    const double weighted = coupler->memory.weights[channel - coupler->channels] * mismatch;
    const bool is_close =
        fmax(mismatch, Leftover(coupler, channel, trial)) <= trial->allowed[channel - coupler->channels];
    progress->is_close &= is_close;
    progress->is_noise &= is_close || mismatch <= SOLVER_NOISE * Spread(coupler, channel, trial);
    progress->mismatch = hypot(progress->mismatch, weighted);
    if (weighted > worst) progress->worst = channel;
    worst = fmax(worst, weighted);
  }
  if (!trial->iteration) progress->first = progress->mismatch;
  progress->idle = progress->mismatch < progress->least / 2 ? 0 : progress->idle + 1;
  if (!progress->idle) progress->least = progress->mismatch;
  return progress->worst ? LocateWorst(coupler, trial, progress) : GF_SUCCESS;
}

static GfErrorCode Iterate(GfCoupler coupler, GfTrial *trial)
{
  enum { PATIENCE = 4 }; // iterations without progress, after which a mismatch that may be noise is taken for that
  GfCouplerNumbers *n = &coupler->memory.n;
  const bool is_single = coupler->scheme == GF_COUPLING_STAGGERED && trial->end > trial->start;
  Progress progress = {.least = INFINITY};
  for (trial->iteration = 0;; trial->iteration++) {
    const GfErrorCode code = Exchange(coupler, trial);
    // A participant often fails first, on the wild input of a coupling that diverges.
    const bool was_growing =
        progress.mismatch > 10 * progress.first || (is_single && n->growing_steps > GF_MOST_GROWING_STEPS / 2.0);
    if (code && !was_growing) return code;
    if (!code) GfCall(Judge(coupler, trial, &progress));
    const bool is_done = is_single || progress.is_close || (progress.is_noise && progress.idle >= PATIENCE);
    const bool has_grown = !is_done && !(progress.mismatch <= 1e6 * progress.first);
    n->iterations++;
    GfRequire(!code && !has_grown && !(is_single && IsRunningAway(coupler, trial)), GF_ERROR_NOT_CONVERGED,
              "the coupling diverges at t = %g%s%s; use the quasi-Newton scheme, or a smaller relaxation", trial->end,
              progress.worst ? ", most at " : "", progress.place.text);
    GfRequire(is_done || trial->iteration + 1 < coupler->iteration_limit, GF_ERROR_NOT_CONVERGED,
              "the coupling did not converge in %d iterations at t = %g: the mismatch went from %.2g to %.2g, most at "
              "%s in %s; raise the limit or the tolerance",
              trial->iteration + 1, trial->end, progress.first, progress.mismatch, progress.place.text,
              progress.worst ? progress.worst->name : "");
    GfCall(GfAccelerate(coupler, trial, is_done));
    if (is_done) return GfParticipantOutcome(coupler->participants[0], GfLevelsCheck(coupler, trial));
  }
}

// The participants take a sliver from extrapolated inputs, and its loads are the extrapolated ones.
static GfErrorCode CrossSliver(GfCoupler coupler, GfTrial *trial)
{
  const PetscInt guessed = coupler->guessed_size;
  GfExtrapolate(coupler, (int)coupler->memory.n.depth, trial->end, 0, coupler->size, trial->guess);
  memcpy(trial->record, trial->guess, sizeof(double) * coupler->size);
  for (int side = 0; side < coupler->count; side++) {
    GfParticipant p = coupler->participants[side];
    if (p->op) p->integrator->takes_sliver = true;
    const GfErrorCode code = GfCouplerRun(coupler, side, trial);
    if (p->op) p->integrator->takes_sliver = false;
    GfCall(code);
  }
  GfCall(GfLevelsMatch(coupler, trial->guess, trial));
  memcpy(trial->record + guessed, trial->guess + guessed, sizeof(double) * (coupler->size - guessed));
  coupler->memory.n.iterations++;
  return GF_SUCCESS;
}

// A sliver's data take the place of the latest.
void GfCouplerRemember(GfCoupler coupler, const GfTrial *trial)
{
  GfCouplerMemory *memory = &coupler->memory;
  for (int level = trial->is_sliver ? 1 : GF_COUPLER_DEPTH; level-- > 0;) {
    memory->n.times[level] = level ? memory->n.times[level - 1] : trial->end;
    memcpy(memory->records[level], level ? memory->records[level - 1] : trial->record, sizeof(double) * coupler->size);
  }
  memory->n.depth = fmin(memory->n.depth + !trial->is_sliver, GF_COUPLER_DEPTH);
  memory->n.coasted = trial->is_sliver ? memory->n.coasted + (trial->end - trial->start) : 0;
}

GfErrorCode GfCouplerSettle(GfCoupler coupler, GfTrial *trial)
{
  char reason[GF_MESSAGE_SIZE];
  for (int side = 0; side < coupler->count; side++) GfCall(GfParticipantSave(coupler->participants[side]));
  GfCall(GfLevelsList(coupler, trial));
  GfIntegrator first = coupler->participants[0]->integrator;
  if (first) first->skips_checks = trial->levels.count > 0;
  AllowEarlyStops(coupler, !trial->levels.count);
  const GfErrorCode code = trial->is_sliver ? CrossSliver(coupler, trial) : Iterate(coupler, trial);
  AllowEarlyStops(coupler, false);
  if (first) first->skips_checks = false;
  if (!code) {
    GfCouplerRemember(coupler, trial);
    return GfPairPublish(coupler);
  }
  memcpy(reason, GfLastMessage(), sizeof reason);
  coupler->memory.secants.count = 0;
  coupler->memory.n.growing_steps = 0;
  for (int side = 0; side < coupler->count; side++) {
    GfCall(GfParticipantRestore(coupler->participants[side]));
    GfCall(GfCouplerTake(coupler, side, coupler->memory.records[0]));
    GfRelease(&coupler->participants[side]->guess);
  }
  return GfError(code, "%s", reason);
}
