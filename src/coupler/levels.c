// Levels: what the first participant's equations leave free, but its load shows. The pressure of an enclosed fluid is one.
//
// Each is a null vector of the operator. It adds a pattern to the load, and the equations have a solution only if the
// motion does a certain work against that pattern, as they are a saddle point with the level for a multiplier. So the
// second participant is run under other levels, found by secants, until its motion does that work.
#include "coupler/coupler.h"

void GfLevelsClear(GfLevels *levels)
{
  while (levels->count) {
    GfLevel *level = &levels->items[--levels->count];
    GfRelease(&level->vector);
    free(level->pattern);
  }
  free(levels->items);
  GfAcceleratorClear(&levels->secants);
  *levels = (GfLevels){0};
}

static GfErrorCode ListLeafLevels(GfCoupler coupler, GfEvaluation at, GfLevels *levels)
{
  for (int64_t index = 0;; index++) {
    GF_RELEASED GfField vector = NULL;
    int64_t count = 0;
    GfCall(GfFieldEnsureLike(at->u[0], &vector));
    GfFieldZero(vector);
    GfCall(GfCallLeaf(at, null_space, index, vector, &count));
    if (index >= count) return GF_SUCCESS;
    GfExtend(levels->count, &levels->items);
    GfLevel *level = &levels->items[levels->count++];
    *level = (GfLevel){GfRetain(vector)};
    GfAllocate(coupler->sizes[0], &level->pattern);
  }
}

GfErrorCode GfLevelsList(GfCoupler coupler, GfTrial *trial)
{
  GfParticipant p = coupler->participants[0];
  GfLevelsClear(&trial->levels);
  if (!p->op || trial->end == trial->start || GfHighestOrder(p->op) != 1) return GF_SUCCESS;
  for (int l = 0; l < p->op->leaf_count; l++) {
    struct GfEvaluation_ at = GfEvaluationFor(&p->integrator->stage.at, l);
    at.step = trial->end - trial->start;
    GfEvaluationSetShifts(&at, 1, 1 / at.step, 0);
    if (GfLeafOf(&at)->methods.null_space) GfCall(ListLeafLevels(coupler, &at, &trial->levels));
  }
  const int count = trial->levels.count;
  return count ? GfAcceleratorCreate(NULL, count, count + 1, &trial->levels.secants) : GF_SUCCESS;
}

static double Length(int size, const double *values)
{
  return sqrt(GfDotProduct(size, values, values));
}

static void MoveState(GfParticipant p, GfField vector, double amount)
{
  GfFieldAxpby(amount, vector, 1, p->integrator->history.fields[GF_STATE]);
  GfFieldAxpby(amount, vector, 1, p->state);
}

// The load is linear in a level. It is moved by about the state's own size, so that the difference keeps its digits.
static GfErrorCode FindPattern(GfCoupler coupler, const GfTrial *trial, GfLevel *level)
{
  GfParticipant p = coupler->participants[0];
  const double load = Length(coupler->sizes[0], trial->outputs[0]);
  GF_NUMBERS(sizes, p->state->count);
  GF_NUMBERS(reaches, p->state->count);
  GfCall(GfFieldMaxima(p->state, sizes));
  GfCall(GfFieldMaxima(level->vector, reaches));
  double amount = 0;
  for (int v = 0; v < p->state->count; v++)
    if (reaches[v] > 0) amount = fmax(amount, sizes[v] / reaches[v]);
  if (amount == 0) amount = 1;
  MoveState(p, level->vector, amount);
  const GfErrorCode code = GfParticipantOutcome(p, p->give(level->pattern, p->user));
  MoveState(p, level->vector, -amount);
  GfCall(code);
  for (int n = 0; n < coupler->sizes[0]; n++) level->pattern[n] = (level->pattern[n] - trial->outputs[0][n]) / amount;
  static const double ROUND_OFF = 1e-13; // of the load
  level->length = Length(coupler->sizes[0], level->pattern);
  if (amount * level->length <= ROUND_OFF * load) level->length = 0;
  return GF_SUCCESS;
}

static void Raise(GfCoupler coupler, GfLevel *level, double amount, GfTrial *trial)
{
  for (int n = 0; n < coupler->sizes[0]; n++) trial->outputs[0][n] += amount * level->pattern[n];
  MoveState(coupler->participants[0], level->vector, amount);
  level->value += amount;
}

GfErrorCode GfLevelsMatch(GfCoupler coupler, const double load[], GfTrial *trial)
{
  GfLevels *levels = &trial->levels;
  const int size = coupler->sizes[0];
  for (GfLevel *level = levels->items; level < levels->items + levels->count; level++) {
    GfCall(FindPattern(coupler, trial, level));
    level->value = 0;
    if (level->length == 0) continue;
    const double lack =
        GfDotProduct(size, level->pattern, load) - GfDotProduct(size, level->pattern, trial->outputs[0]);
    Raise(coupler, level, lack / (level->length * level->length), trial);
  }
  return GF_SUCCESS;
}

// What the residual has along a null vector is the rate of the work that is missing.
static GfErrorCode FindWorks(GfCoupler coupler, GfTrial *trial)
{
  GfParticipant p = coupler->participants[0];
  GfStage *stage = &p->integrator->stage;
  GfLevels *levels = &trial->levels;
  GfCall(GfStageResidual(stage, &stage->at, -1, stage->residual));
  for (GfLevel *level = levels->items; level < levels->items + levels->count; level++) {
    GfCall(GfFieldDot(level->vector, stage->residual, &level->work));
    level->work *= p->substeps / stage->at.shifts[1];
  }
  return GF_SUCCESS;
}

// Runs the second participant. Each miss is the distance of its motion from doing a level's work.
static GfErrorCode Respond(GfCoupler coupler, GfTrial *trial, double misses[])
{
  const int size = coupler->sizes[0];
  GfCall(GfCouplerRunAgain(coupler, 1, trial));
  GfCouplerTransfer(coupler, 0, trial->outputs[1], trial->between);
  for (int n = 0; n < size; n++) trial->between[n] -= trial->inputs[0][n];
  for (int k = 0; k < trial->levels.count; k++) {
    const GfLevel *level = &trial->levels.items[k];
    misses[k] = level->is_loose || level->length == 0
                    ? 0
                    : (GfDotProduct(size, level->pattern, trial->between) - level->work) / level->length;
  }
  return GF_SUCCESS;
}

// Finds a level's first secant. The load that it takes is not known, so it is raised until the motion shows it. A level
// against which that motion does no work, as around a rigid body, stays loose.
static GfErrorCode Probe(GfCoupler coupler, int index, const double misses[], const double motion[], GfTrial *trial)
{
  static const double FIRST_SHARE = 1e-3, GROWTH = 1e3, NOTICED = 1e-6, LEAST_COSINE = 1e-3;
  enum { MOST_TRIES = 8 };
  GfLevels *levels = &trial->levels;
  GfLevel *level = &levels->items[index];
  const int size = coupler->sizes[1];
  const double load = Length(coupler->sizes[0], trial->outputs[0]), scale = Length(size, motion) + fabs(misses[index]);
  double amount = FIRST_SHARE * (load > 0 ? load / level->length : FIRST_SHARE), moved = 0;
  GF_NUMBERS(changes, 2 * levels->count); // of the misses, then of the levels
  for (int tries = 0; tries < MOST_TRIES && moved <= NOTICED * scale; tries++) {
    if (tries) amount *= GROWTH;
    Raise(coupler, level, amount, trial);
    const GfErrorCode code = Respond(coupler, trial, changes);
    Raise(coupler, level, -amount, trial);
    GfCall(code);
    for (int n = 0; n < size; n++) trial->between[n] = trial->outputs[1][n] - motion[n];
    moved = Length(size, trial->between);
  }
  for (int k = 0; k < levels->count; k++) changes[k] -= misses[k];
  changes[levels->count + index] = amount;
  level->is_loose = moved <= NOTICED * scale || fabs(changes[index]) <= LEAST_COSINE * moved;
  if (level->is_loose) return GF_SUCCESS;
  level->compliance = moved / amount;
  return GfAcceleratorLearn(&levels->secants, changes, changes + levels->count, 0);
}

// A loose level goes back to the value that the operator gave it.
static GfErrorCode ProbeAll(GfCoupler coupler, GfTrial *trial)
{
  GfLevels *levels = &trial->levels;
  GF_NUMBERS(misses, levels->count);
  GF_NUMBERS(motion, coupler->sizes[1]);
  GfCall(Respond(coupler, trial, misses));
  memcpy(motion, trial->outputs[1], sizeof(double) * coupler->sizes[1]);
  for (int k = 0; k < levels->count; k++) {
    levels->items[k].is_loose = levels->items[k].length == 0;
    if (!levels->items[k].is_loose) GfCall(Probe(coupler, k, misses, motion, trial));
    if (levels->items[k].is_loose) misses[k] = 0;
  }
  return GF_SUCCESS;
}

double GfLevelsHeldMotion(const GfLevels *levels)
{
  double sum = 0;
  for (int k = 0; k < levels->count; k++) sum += fabs(levels->items[k].value) * levels->items[k].compliance;
  return sum;
}

GfErrorCode GfLevelsSettle(GfCoupler coupler, GfTrial *trial)
{
  static const double SHARE = 0.1; // of the mismatch that the coupling allows
  enum { MOST_ITERATIONS = 20 };
  GfLevels *levels = &trial->levels;
  const int count = levels->count;
  GF_NUMBERS(misses, count);
  GF_NUMBERS(changes, 2 * count); // of the misses, then of the levels
  GfCall(FindWorks(coupler, trial));
  GfCall(GfLevelsMatch(coupler, coupler->outputs[0][0], trial));
  if (!trial->point.iteration) GfCall(ProbeAll(coupler, trial));
  for (GfLevel *level = levels->items; level < levels->items + count; level++)
    if (level->is_loose) Raise(coupler, level, -level->value, trial);
  for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    for (int k = 0; k < count; k++) changes[k] = -misses[k];
    GfCall(Respond(coupler, trial, misses));
    if (Length(count, misses) <= SHARE * GfCouplerAllowedMismatch(coupler, trial)) return GF_SUCCESS;
    for (int k = 0; k < count; k++) changes[k] += misses[k];
    if (iteration) GfCall(GfAcceleratorLearn(&levels->secants, changes, changes + count, 0));
    memset(changes + count, 0, sizeof(double) * count);
    GfCall(GfAcceleratorImprove(&levels->secants, misses, changes + count));
    for (int k = 0; k < count; k++) Raise(coupler, &levels->items[k], changes[count + k], trial);
  }
  return GfError(
      GF_ERROR_NOT_CONVERGED,
      "no level of the load of \"%s\" makes \"%s\" move as it needs at t = %g; loosen the coupler's tolerance",
      coupler->participants[0]->name, coupler->participants[1]->name, trial->end);
}

// The coupling's own tolerance has judged the levels that were settled.
GfErrorCode GfLevelsCheck(GfCoupler coupler, const GfTrial *trial)
{
  bool has_loose = false;
  for (int k = 0; k < trial->levels.count; k++) has_loose |= trial->levels.items[k].is_loose;
  if (has_loose) GfCallLeaves(&coupler->participants[0]->integrator->stage.at, check);
  return GF_SUCCESS;
}
