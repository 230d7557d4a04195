// Coupled steps and steady states.
#include "coupler/coupler.h"
#include "core/log.h"
#include <float.h>

enum {
  MOST_GROWING_STEPS = 10,
  MOST_HALVINGS = 6, // of the caller's step
  CALM_STEPS = 4     // after which a halved step doubles
};

static void ClearTrial(GfTrial *trial)
{
  free(trial->memory);
  GfLevelsClear(&trial->levels);
}

static GfErrorCode CreateTrial(GfCoupler coupler, GfTrial *trial)
{
  double **arrays[] = {&trial->inputs[0], &trial->inputs[1],   &trial->outputs[0],         &trial->outputs[1],
                       &trial->between,   &trial->point.guess, &trial->point.old_mismatch, &trial->point.old_result};
  const size_t size = GfMax(coupler->sizes[0], coupler->sizes[1]);
  GfAllocate(GF_LENGTH(arrays) * size, &trial->memory);
  for (int n = 0; n < GF_LENGTH(arrays); n++) *arrays[n] = trial->memory + n * size;
  trial->point.result = trial->outputs[1];
  return GF_SUCCESS;
}

void GfCouplerTransfer(GfCoupler coupler, int to, const double *source, double *input)
{
  const int width = coupler->participants[0]->components;
  memset(input, 0, sizeof(double) * coupler->sizes[to]);
  for (int n = 0; n < coupler->sizes[0]; n++)
    for (int i = 0; i < 3; i++) {
      const GfStencil *stencil = &coupler->stencils[n / width];
      const int other = width * stencil->sources[i] + n % width;
      input[to ? other : n] += stencil->weights[i] * source[to ? n : other];
    }
}

// The polynomial through `count` arrays at their times.
static void Interpolate(int count, const double times[], double *const values[], double time, int size, double *out)
{
  memcpy(out, values[0], sizeof(double) * size);
  for (int j = 1; j < count; j++) {
    double weight = 1;
    for (int k = 0; k < count; k++) weight *= k == j ? 1 : (time - times[k]) / (times[j] - times[k]);
    for (int n = 0; n < size; n++) out[n] += weight * (values[j][n] - values[0][n]);
  }
}

// With substeps, a body has vibrations that the coupler's steps cannot resolve. Seen through its place at the ends of
// those steps, they draw energy from the added mass. Seen through its speed they cannot, if the load is a straight line
// (as in Gravouil and Combescure's method). So its motion is the trapezoidal sum of its speeds.
static bool FollowsSpeed(GfCoupler coupler, int index)
{
  GfParticipant p = coupler->participants[index];
  return index == 1 && p->substeps > 1 && GfParticipantHasSpeed(p);
}

static GfErrorCode AddHalfStep(GfCoupler coupler, GfTrial *trial)
{
  GfCall(GfParticipantGiveSpeed(coupler->participants[1], trial->between));
  for (int n = 0; n < coupler->sizes[1]; n++)
    trial->outputs[1][n] += (trial->end - trial->start) / 2 * trial->between[n];
  return GF_SUCCESS;
}

// The sum begins again from the body's place whenever the body starts afresh.
static GfErrorCode BeginSum(GfCoupler coupler, GfTrial *trial)
{
  GfParticipant p = coupler->participants[1];
  memcpy(trial->outputs[1], coupler->outputs[1][0], sizeof(double) * coupler->sizes[1]);
  if (p->integrator->history.n.since_start == 0) GfCallParticipant(p, give, trial->outputs[1]);
  return AddHalfStep(coupler, trial);
}

// Any other input is a cubic, so that the acceleration of a motion is of second order.
static void InterpolateInput(GfCoupler coupler, int index, double time, GfTrial *trial)
{
  const double times[] = {trial->end, coupler->n.times[0], coupler->n.times[1], coupler->n.times[2]};
  double *const known[] = {trial->inputs[index], coupler->inputs[index][0], coupler->inputs[index][1],
                           coupler->inputs[index][2]};
  const int count = FollowsSpeed(coupler, index) ? 2 : (int)coupler->n.depth + 1;
  Interpolate(time == trial->end ? 1 : count, times, known, time, coupler->sizes[index], trial->between);
}

// Any failure of the caller's code has the class of a callback's, so its own word is kept apart.
static GfErrorCode AdvanceParticipant(GfParticipant p, double start, double end, GfTrial *trial)
{
  GfErrorCode own = GF_SUCCESS;
  const GfErrorCode code =
      GfParticipantOutcome(p, GfCallbackOf(!p->op, "advance", own = p->advance(start, end, p->user)));
  double balks = own == GF_ERROR_NOT_CONVERGED;
  if (code == GF_ERROR_CALLBACK) GfCall(GfReduce(GfContextOf(p), MPI_MAX, 1, &balks));
  trial->has_balked = code == GF_ERROR_CALLBACK && balks > 0;
  return code;
}

static GfErrorCode Run(GfCoupler coupler, int index, GfTrial *trial)
{
  GfParticipant p = coupler->participants[index];
  const int substeps = trial->end > trial->start && !trial->is_sliver ? p->substeps : 1;
  const double step = (trial->end - trial->start) / substeps;
  const bool follows_speed = step > 0 && FollowsSpeed(coupler, index);
  if (follows_speed) GfCall(BeginSum(coupler, trial));
  for (int n = 1; n <= substeps; n++) {
    const double time = n == substeps ? trial->end : trial->start + n * step;
    InterpolateInput(coupler, index, time, trial);
    GfCallParticipant(p, take, trial->between);
    GfCall(AdvanceParticipant(p, trial->start + (n - 1) * step, time, trial));
  }
  if (follows_speed)
    GfCall(AddHalfStep(coupler, trial));
  else
    GfCallParticipant(p, give, trial->outputs[index]);
  // A caller's code may have worked it out on each rank.
  return GfShareFirst(GfContextOf(coupler), sizeof(double) * coupler->sizes[index], trial->outputs[index]);
}

// Also gives the point at which they differ most.
static double Distance(GfCoupler coupler, const double *a, const double *b, int *worst)
{
  double sum = 0, largest = 0;
  for (int n = 0; n < coupler->sizes[1]; n++) {
    const double difference = fabs(a[n] - (b ? b[n] : 0));
    sum += difference * difference;
    if (worst && !(difference <= largest)) *worst = n / coupler->participants[1]->components;
    largest = fmax(largest, difference);
  }
  return sqrt(sum);
}

// Of the result from uniform speed.
static double Departure(GfCoupler coupler, GfTrial *trial)
{
  Interpolate(GfMin((int)coupler->n.depth, 2), coupler->n.times, coupler->outputs[1], trial->end, coupler->sizes[1],
              trial->between);
  return Distance(coupler, trial->point.result, trial->between, NULL);
}

double GfCouplerAllowedMismatch(GfCoupler coupler, GfTrial *trial)
{
  static const double HELD_SHARE = 1e-9; // a motion that the levels hold back leaves its solver's error behind
  const double *result = trial->point.result, size = Distance(coupler, result, NULL, NULL);
  if (trial->end == trial->start) return 1e-2 * coupler->tolerance * size;
  return coupler->tolerance *
             (Departure(coupler, trial) + 1e-2 * Distance(coupler, result, coupler->outputs[1][0], NULL)) +
         1e-12 * size + HELD_SHARE * GfLevelsHeldMotion(&trial->levels);
}

// The single exchange diverges when the motion keeps getting rougher, and is rough from one step to the next.
static bool IsRunningAway(GfCoupler coupler, GfTrial *trial)
{
  const double roughness = Departure(coupler, trial);
  const bool grows = roughness > 1.1 * coupler->n.roughness &&
                     roughness > 0.7 * Distance(coupler, trial->point.result, coupler->outputs[1][0], NULL);
  coupler->n.growing_steps = fmax(0, coupler->n.growing_steps + (grows ? 1 : -1));
  coupler->n.roughness = roughness;
  return coupler->n.growing_steps >= MOST_GROWING_STEPS;
}

static GfErrorCode TransferAndRun(GfCoupler coupler, int index, GfTrial *trial)
{
  GfCouplerTransfer(coupler, index, index ? trial->outputs[0] : trial->point.guess, trial->inputs[index]);
  return Run(coupler, index, trial);
}

GfErrorCode GfCouplerRunAgain(GfCoupler coupler, int index, GfTrial *trial)
{
  GfCall(GfParticipantRestore(coupler->participants[index]));
  return TransferAndRun(coupler, index, trial);
}

static GfErrorCode Exchange(GfCoupler coupler, GfTrial *trial)
{
  GF_LOGGED("GfExchange");
  const bool goes_back = trial->point.iteration && trial->end > trial->start;
  for (int index = 0; index < 2; index++) {
    if (index && trial->levels.count) return GfLevelsSettle(coupler, trial);
    GfCall((goes_back ? GfCouplerRunAgain : TransferAndRun)(coupler, index, trial));
  }
  return GF_SUCCESS;
}

// The single exchange predicts from a filter that tracks the motion and its speed (Benedict and Bordner 1962). Without
// relaxation that is linear extrapolation; a higher order would amplify the added mass.
static void Track(GfCoupler coupler, const GfTrial *trial)
{
  const double alpha = coupler->scheme == GF_COUPLING_STAGGERED && coupler->relaxation > 0
                           ? fmin(coupler->relaxation, 1)
                           : 1,
               step = trial->end - trial->start;
  double *place = coupler->tracked, *speed = place + coupler->sizes[1];
  for (int n = 0; n < coupler->sizes[1]; n++) {
    const double surprise = trial->point.result[n] - place[n] - step * speed[n];
    place[n] += step * speed[n] + alpha * surprise;
    speed[n] += alpha * alpha / (2 - alpha) * surprise / step;
  }
}

static GfErrorCode Iterate(GfCoupler coupler, GfTrial *trial)
{
  GfFixedPoint *point = &trial->point;
  const bool is_steady = trial->end == trial->start, is_single = coupler->scheme == GF_COUPLING_STAGGERED && !is_steady;
  double first = 0, mismatch = 0;
  int worst = 0;
  for (point->iteration = 0;; point->iteration++) {
    const GfErrorCode code = Exchange(coupler, trial);
    // A participant often fails first, on the wild input of a coupling that diverges.
    if (code && !(mismatch > 10 * first || (is_single && coupler->n.growing_steps > MOST_GROWING_STEPS / 2.0)))
      return code;
    if (!code) mismatch = Distance(coupler, point->result, point->guess, &worst);
    const bool is_done = is_single || mismatch <= GfCouplerAllowedMismatch(coupler, trial);
    const GfNameList place = GfPointText(2, coupler->participants[1]->points[worst]);
    if (!point->iteration) first = mismatch;
    coupler->n.iterations++;
    GfRequire(!code && mismatch <= 1e6 * first && isfinite(mismatch) && !(is_single && IsRunningAway(coupler, trial)),
              GF_ERROR_NOT_CONVERGED,
              "the coupling diverges at t = %g, most at %s; use the quasi-Newton scheme, or a smaller relaxation",
              trial->end, place.text);
    GfRequire(is_done || point->iteration + 1 < coupler->iteration_limit, GF_ERROR_NOT_CONVERGED,
              "the coupling did not converge in %d iterations at t = %g: the mismatch went from %.2g to %.2g, most at "
              "%s; raise the limit or the tolerance",
              point->iteration + 1, trial->end, first, mismatch, place.text);
    GfCall(GfAccelerate(coupler, point, is_done));
    if (is_done) return GfParticipantOutcome(coupler->participants[0], GfLevelsCheck(coupler, trial));
  }
}

// The participants take a sliver from extrapolated inputs, and its load is the extrapolated one.
static GfErrorCode Extrapolate(GfCoupler coupler, GfTrial *trial)
{
  const int depth = (int)coupler->n.depth;
  for (int index = 0; index < 2; index++) {
    GfParticipant p = coupler->participants[index];
    Interpolate(depth, coupler->n.times, coupler->inputs[index], trial->end, coupler->sizes[index],
                trial->inputs[index]);
    if (p->op) p->integrator->takes_sliver = true;
    const GfErrorCode code = Run(coupler, index, trial);
    if (p->op) p->integrator->takes_sliver = false;
    GfCall(code);
  }
  Interpolate(depth, coupler->n.times, coupler->outputs[0], trial->end, coupler->sizes[0], trial->between);
  GfCall(GfLevelsMatch(coupler, trial->between, trial));
  memcpy(trial->outputs[0], trial->between, sizeof(double) * coupler->sizes[0]);
  coupler->n.iterations++;
  return GF_SUCCESS;
}

// A sliver's data take the place of the latest.
static void Remember(GfCoupler coupler, const GfTrial *trial)
{
  for (int level = trial->is_sliver ? 1 : GF_COUPLER_DEPTH; level-- > 0;) {
    coupler->n.times[level] = level ? coupler->n.times[level - 1] : trial->end;
    for (int index = 0; index < 2; index++) {
      memcpy(coupler->inputs[index][level], level ? coupler->inputs[index][level - 1] : trial->inputs[index],
             sizeof(double) * coupler->sizes[index]);
      memcpy(coupler->outputs[index][level], level ? coupler->outputs[index][level - 1] : trial->outputs[index],
             sizeof(double) * coupler->sizes[index]);
    }
  }
  coupler->n.depth = fmin(coupler->n.depth + !trial->is_sliver, GF_COUPLER_DEPTH);
  coupler->n.coasted = trial->is_sliver ? coupler->n.coasted + (trial->end - trial->start) : 0;
}

// Iterates from the guess, and on failure leaves the participants as they were.
static GfErrorCode Settle(GfCoupler coupler, GfTrial *trial)
{
  char reason[GF_MESSAGE_SIZE];
  for (int index = 0; index < 2; index++) GfCall(GfParticipantSave(coupler->participants[index]));
  GfCall(GfLevelsList(coupler, trial));
  GfIntegrator first = coupler->participants[0]->integrator;
  if (first) first->skips_checks = trial->levels.count > 0;
  const GfErrorCode code = trial->is_sliver ? Extrapolate(coupler, trial) : Iterate(coupler, trial);
  if (first) first->skips_checks = false;
  if (!code) {
    Remember(coupler, trial);
    return GF_SUCCESS;
  }
  memcpy(reason, GfLastMessage(), sizeof reason);
  coupler->secants.count = 0;
  coupler->n.growing_steps = 0;
  for (int index = 0; index < 2; index++) {
    GfCall(GfParticipantRestore(coupler->participants[index]));
    GfCallParticipant(coupler->participants[index], take, coupler->inputs[index][0]);
    GfRelease(&coupler->participants[index]->guess);
  }
  return GfError(code, "%s", reason);
}

// Passes the present motion and load round once, so that both start from consistent data.
static GfErrorCode Begin(GfCoupler coupler, bool is_steady, GfTrial *trial)
{
  GfCall(GfCouplerGetProgress(coupler, &trial->end, NULL, NULL));
  GfCallParticipant(coupler->participants[1], give, trial->outputs[1]);
  for (int index = 0; index < 2; index++) {
    GfParticipant p = coupler->participants[index];
    GfCouplerTransfer(coupler, index, trial->outputs[!index], trial->inputs[index]);
    GfCallParticipant(p, take, trial->inputs[index]);
    if (p->op) GfTime(p->state) = trial->end;
    if (p->op && !is_steady) GfCall(GfParticipantOutcome(p, GfIntegratorResume(p->integrator, p->state)));
    if (!index) GfCallParticipant(p, give, trial->outputs[0]);
  }
  coupler->n.depth = coupler->secants.count = 0;
  coupler->n.halvings = coupler->n.calm_steps = 0;
  memcpy(coupler->tracked, trial->outputs[1], sizeof(double) * coupler->sizes[1]);
  memset(coupler->tracked + coupler->sizes[1], 0, sizeof(double) * coupler->sizes[1]);
  Remember(coupler, trial);
  return GF_SUCCESS;
}

// A participant whose settings have changed starts afresh here, where its input is still that of its state.
static GfErrorCode FollowSettings(GfCoupler coupler)
{
  for (int index = 0; index < 2; index++) {
    GfParticipant p = coupler->participants[index];
    if (!p->op) continue;
    GfCall(GfParticipantOutcome(p, GfIntegratorResume(p->integrator, p->state)));
    if (p->integrator->history.n.since_start == 0) coupler->secants.count = 0;
  }
  return GF_SUCCESS;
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
  const GfCouplerNumbers *n = &coupler->n;
  for (int index = 0; index < 2; index++) {
    GfParticipant p = coupler->participants[index];
    if (p->op && p->integrator->history.n.since_start == 0) return false;
  }
  const double latest = n->times[0] - n->coasted - n->times[1];
  return n->depth > 1 && n->coasted + (trial->end - trial->start) < SLIVER * fmin(latest, coupler->step);
}

static GfErrorCode Coast(GfCoupler coupler, GfTrial *trial)
{
  const int size = coupler->sizes[1];
  trial->is_sliver = true;
  GfCall(Settle(coupler, trial));
  for (int n = 0; n < size; n++) coupler->tracked[n] += (trial->end - trial->start) * coupler->tracked[size + n];
  return GF_SUCCESS;
}

static void Predict(GfCoupler coupler, GfTrial *trial)
{
  const int size = coupler->sizes[1];
  const double step = trial->end - trial->start,
               ratio = coupler->n.depth > 1 ? step / (trial->start - coupler->n.times[1]) : 1;
  if (fabs(ratio - 1) > 0.3) coupler->secants.count = 0; // they belong to a step of another size
  Interpolate(ratio > 10 ? 1 : (int)coupler->n.depth, coupler->n.times, coupler->outputs[1], trial->end, size,
              trial->point.guess);
  for (int n = 0; n < size && coupler->scheme == GF_COUPLING_STAGGERED; n++)
    trial->point.guess[n] = coupler->tracked[n] + step * coupler->tracked[size + n];
}

// The first of the equal steps that lead to the end time.
static GfErrorCode TryStep(GfCoupler coupler, double end_time, GfTrial *trial)
{
  const double longest = ldexp(coupler->step, -(int)coupler->n.halvings);
  const double left = ceil((end_time - trial->start) / longest * (1 - 1e-9));
  trial->end = left <= 1 ? end_time : trial->start + (end_time - trial->start) / left;
  trial->is_sliver = false;
  GfRequire(trial->end > trial->start, GF_ERROR_NOT_CONVERGED, "a step of %g is lost in round-off at t = %g", longest,
            trial->start);
  Predict(coupler, trial);
  return Settle(coupler, trial);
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
  const double halvings = coupler->n.halvings;
  GfErrorCode code = first;
  memcpy(reason, GfLastMessage(), sizeof reason);
  while (MayHalve(coupler, trial, code) && coupler->n.halvings < MOST_HALVINGS) {
    // The end time may have made the step shorter than it had to be.
    const bool is_shorter = ldexp(coupler->step, -(int)++coupler->n.halvings) < 0.75 * (trial->end - trial->start);
    if (is_shorter) code = TryStep(coupler, end_time, trial);
  }
  coupler->n.calm_steps = 0;
  if (!code) return GF_SUCCESS;
  coupler->n.halvings = halvings;
  if (!MayHalve(coupler, trial, code)) return code;
  return GfError(first, "%s; steps down to %g fail too", reason, trial->end - trial->start);
}

static GfErrorCode Step(GfCoupler coupler, double end_time, GfTrial *trial)
{
  GfCouplerNumbers *n = &coupler->n;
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
  GF_SCOPED(ClearTrial) GfTrial trial = {0};
  double start;
  GfCall(GfCouplerGetProgress(coupler, &start, NULL, NULL));
  GfCall(GfCouplerReadOptions(coupler));
  GfCheckArgument((end_time >= start || HasArrived(coupler, start, end_time)) && isfinite(end_time),
                  "the end time, %g, must be finite and not before the coupler's time, %g", end_time, start);
  GfRequire(coupler->step > 0, GF_ERROR_ORDER, "the coupler has no step; call GfCouplerSetStepSize first");
  GfCall(CreateTrial(coupler, &trial));
  if (!coupler->n.depth) GfCall(Begin(coupler, false, &trial));
  while (!HasArrived(coupler, coupler->n.times[0], end_time)) {
    GfCall(FollowSettings(coupler));
    trial.start = coupler->n.times[0];
    trial.end = end_time;
    GfCall(IsSliver(coupler, &trial) ? Coast(coupler, &trial) : Step(coupler, end_time, &trial));
    coupler->n.steps++;
    for (const struct GfCouplerMonitor *monitor = coupler->monitors;
         monitor < coupler->monitors + coupler->monitor_count; monitor++)
      GfCall(GfAgree(GfContextOf(coupler), GfCallback("monitor", monitor->function(coupler, monitor->user))));
  }
  return GF_SUCCESS;
}

GfErrorCode GfCouplerSolve(GfCoupler coupler)
{
  GF_ENTRY;
  GF_SCOPED(ClearTrial) GfTrial trial = {0};
  GfCheckHandle(GfCoupler, coupler);
  GfCall(GfCouplerReadOptions(coupler));
  GfCall(CreateTrial(coupler, &trial));
  GfCall(Begin(coupler, true, &trial));
  trial.start = trial.end;
  memcpy(trial.point.guess, trial.outputs[1], sizeof(double) * coupler->sizes[1]);
  const GfErrorCode code = Settle(coupler, &trial);
  coupler->n.depth = 0;
  return code;
}
