// Levels: what the first participant's equations leave free, but its load shows. The pressure of an enclosed fluid is one.
//
// Each is a null vector of the operator. It adds a pattern to the load, and the equations have a solution only if the
// motion does a certain work against that pattern, as they are a saddle point with the level for a multiplier. So the
// other participants are run under other levels, found by secants, until their motion does that work. In a steady solve
// that work is what undoes the work done since the start, so that the fluid keeps its volume.
#include "coupler/coupler.h"

void GfLevelsClear(GfLevels *levels)
{
  while (levels->count) {
    GfLevel *level = &levels->items[--levels->count];
    GfRelease(&level->vector);
    free(level->pattern);
    free(level->first_pattern);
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
    GfAllocate(coupler->size + 1, &level->pattern);
    GfAllocate(coupler->size + 1, &level->first_pattern);
  }
}

// Whether an output is forces on points, whose work is a plain sum of products.
static bool AreForces(const GfChannel *load)
{
  return load->width > 1 && (load->kind == GF_AMOUNTS || load->is_paired);
}

// Forces work against any input of their own shape. For another load, such as a scalar, its model names the motions.
static bool WorksAgainst(const GfChannel *load, const GfChannel *input)
{
  GfOperator leaf;
  if (AreForces(load)) return input->field->space == load->field->space;
  const GfDiagnostic *derived = GfChannelFindDerived(load, &leaf);
  if (!derived || !derived->motions) return false;
  const GfAddress address = GfSplitAddress(input->name);
  const char *quantity = GfNameInLeaf(load->participant->op, leaf, address.name);
  for (const char *const *motion = derived->motions; quantity && *motion; motion++)
    if (!strcmp(*motion, quantity)) return true;
  return false;
}

const GfChannel *GfFindPartner(GfCoupler coupler, const GfChannel *load)
{
  if (load->is_input || load->boundary < 0) return NULL;
  GF_FOR_CHANNELS (channel, coupler)
    if (channel->side == load->side && channel->is_input && channel->boundary == load->boundary &&
        WorksAgainst(load, channel))
      return channel;
  return NULL;
}

static bool IsLoad(GfCoupler coupler, const GfChannel *channel)
{
  return channel->side == 0 && AreForces(channel) && GfFindPartner(coupler, channel);
}

static bool IsSteady(const GfTrial *trial)
{
  return trial->end == trial->start;
}

GfErrorCode GfLevelsList(GfCoupler coupler, GfTrial *trial)
{
  GfParticipant p = coupler->participants[0];
  bool has_load = false;
  GfLevelsClear(&trial->levels);
  if (!p->is_everywhere || GfHighestOrder(p->op) != 1) return GF_SUCCESS;
  GF_FOR_CHANNELS (channel, coupler) has_load |= IsLoad(coupler, channel);
  for (int l = 0; l < p->op->leaf_count && has_load; l++) {
    struct GfEvaluation_ at = GfEvaluationFor(&p->integrator->stage.at, l);
    at.step = IsSteady(trial) ? 1 : trial->end - trial->start;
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

// Of the loads in a record.
static double LoadLength(GfCoupler coupler, const double record[])
{
  double length = 0;
  GF_FOR_CHANNELS (channel, coupler)
    if (IsLoad(coupler, channel))
      length = hypot(length, GfCouplerDistance(coupler, channel->size, record + channel->offset, NULL));
  return length;
}

// Of a pattern against the change of the motions from one record to another.
static double Work(GfCoupler coupler, const double pattern[], const double from[], const double to[])
{
  double work = 0;
  GF_FOR_CHANNELS (channel, coupler) {
    if (!IsLoad(coupler, channel)) continue;
    const PetscInt motion = GfFindPartner(coupler, channel)->offset;
    for (PetscInt n = 0; n < channel->size; n++)
      work += pattern[channel->offset + n] * (to[motion + n] - from[motion + n]);
  }
  return GfCouplerDot(coupler, 1, &work, &(double){1});
}

static void MoveState(GfParticipant p, GfField vector, double amount)
{
  if (p->integrator->history.n.depth) GfFieldAxpby(amount, vector, 1, p->integrator->history.fields[GF_STATE]);
  GfFieldAxpby(amount, vector, 1, p->state);
}

// The outputs are linear in a level. It is moved by about the state's own size, so that the difference keeps its digits.
static GfErrorCode FindPattern(GfCoupler coupler, const GfTrial *trial, GfLevel *level)
{
  static const double ROUND_OFF = 1e-13; // of the load
  GfParticipant p = coupler->participants[0];
  GF_NUMBERS(sizes, p->state->count);
  GF_NUMBERS(reaches, p->state->count);
  GfCall(GfFieldMaxima(p->state, sizes));
  GfCall(GfFieldMaxima(level->vector, reaches));
  double amount = 0;
  for (int v = 0; v < p->state->count; v++)
    if (reaches[v] > 0) amount = fmax(amount, sizes[v] / reaches[v]);
  if (amount == 0) amount = 1;
  memcpy(level->pattern, trial->record, sizeof(double) * coupler->size);
  MoveState(p, level->vector, amount);
  const GfErrorCode code = GfCouplerGive(coupler, 0, level->pattern);
  MoveState(p, level->vector, -amount);
  GfCall(code);
  for (PetscInt n = 0; n < coupler->size; n++) level->pattern[n] = (level->pattern[n] - trial->record[n]) / amount;
  level->length = LoadLength(coupler, level->pattern);
  if (amount * level->length <= ROUND_OFF * LoadLength(coupler, trial->record)) level->length = 0;
  return GF_SUCCESS;
}

static void Raise(GfCoupler coupler, GfLevel *level, double amount, GfTrial *trial)
{
  for (PetscInt n = 0; n < coupler->size; n++) trial->record[n] += amount * level->pattern[n];
  MoveState(coupler->participants[0], level->vector, amount);
  level->value += amount;
}

GfErrorCode GfLevelsMatch(GfCoupler coupler, const double record[], GfTrial *trial)
{
  GfLevels *levels = &trial->levels;
  for (GfLevel *level = levels->items; level < levels->items + levels->count; level++) {
    double lack = 0;
    GfCall(FindPattern(coupler, trial, level));
    level->value = 0;
    if (level->length == 0) continue;
    GF_FOR_CHANNELS (channel, coupler) {
      const double *pattern = level->pattern + channel->offset;
      if (!IsLoad(coupler, channel)) continue;
      lack += GfCouplerDot(coupler, channel->size, pattern, record + channel->offset) -
              GfCouplerDot(coupler, channel->size, pattern, trial->record + channel->offset);
    }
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

// By the trapezoidal rule, which is exact for an area.
static void FindSteadyWorks(GfCoupler coupler, GfTrial *trial)
{
  const double *start = coupler->memory.records[0];
  for (GfLevel *level = trial->levels.items; level < trial->levels.items + trial->levels.count; level++) {
    if (!trial->iteration) memcpy(level->first_pattern, level->pattern, sizeof(double) * coupler->size);
    level->work = -(Work(coupler, level->first_pattern, start, trial->record) +
                    Work(coupler, level->pattern, start, trial->record)) /
                  2;
  }
}

// Runs the others, and leaves the motions that come of it in `between`. Each miss is their distance from doing a level's
// work.
static GfErrorCode Respond(GfCoupler coupler, GfTrial *trial, double misses[])
{
  GfCall(GfCouplerRunSome(coupler, 1, coupler->count, true, trial));
  memset(trial->between, 0, sizeof(double) * coupler->size);
  GF_FOR_CHANNELS (channel, coupler) {
    const GfChannel *motion = IsLoad(coupler, channel) ? GfFindPartner(coupler, channel) : NULL;
    if (motion) GfCall(GfCouplerTransfer(coupler, motion, trial->record, NULL, trial->between + motion->offset));
  }
  for (int k = 0; k < trial->levels.count; k++) {
    const GfLevel *level = &trial->levels.items[k];
    misses[k] = 0;
    if (!level->is_loose && level->length > 0)
      misses[k] = (Work(coupler, level->pattern, trial->record, trial->between) - level->work) / level->length;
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
  const double load = LoadLength(coupler, trial->record);
  const double scale = GfCouplerDistance(coupler, coupler->size, motion, NULL) + fabs(misses[index]);
  double amount = FIRST_SHARE * (load > 0 ? load / level->length : FIRST_SHARE), moved = 0;
  GF_NUMBERS(changes, 2 * levels->count); // of the misses, then of the levels
  for (int tries = 0; tries < MOST_TRIES && moved <= NOTICED * scale; tries++) {
    if (tries) amount *= GROWTH;
    Raise(coupler, level, amount, trial);
    const GfErrorCode code = Respond(coupler, trial, changes);
    Raise(coupler, level, -amount, trial);
    GfCall(code);
    moved = GfCouplerDistance(coupler, coupler->size, trial->between, motion);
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
  GF_NUMBERS(motion, coupler->size + 1);
  GfCall(Respond(coupler, trial, misses));
  memcpy(motion, trial->between, sizeof(double) * coupler->size);
  for (int k = 0; k < levels->count; k++) {
    levels->items[k].is_loose = levels->items[k].length == 0;
    if (!levels->items[k].is_loose) GfCall(Probe(coupler, k, misses, motion, trial));
    if (levels->items[k].is_loose) misses[k] = 0;
  }
  return GF_SUCCESS;
}

// Of the outputs that the motions come from.
static double AllowedMiss(GfCoupler coupler, GfTrial *trial)
{
  static const double SHARE = 0.1; // of the mismatch that the coupling allows
  double allowed = 0;
  for (const GfExchange *each = coupler->exchanges; each < coupler->exchanges + coupler->exchange_count; each++)
    GF_FOR_CHANNELS (channel, coupler)
      if (IsLoad(coupler, channel) && GfFindPartner(coupler, channel) == &coupler->channels[each->to])
        allowed = hypot(allowed, each->factor * GfAllowedMismatch(coupler, &coupler->channels[each->from], trial));
  return SHARE * allowed;
}

double GfLevelsHeldMotion(const GfLevels *levels)
{
  double sum = 0;
  for (int k = 0; k < levels->count; k++) sum += fabs(levels->items[k].value) * levels->items[k].compliance;
  return sum;
}

GfErrorCode GfLevelsSettle(GfCoupler coupler, GfTrial *trial)
{
  enum { MOST_ITERATIONS = 20 };
  GfLevels *levels = &trial->levels;
  const int count = levels->count;
  GF_NUMBERS(misses, count);
  GF_NUMBERS(changes, 2 * count); // of the misses, then of the levels
  if (!IsSteady(trial)) GfCall(FindWorks(coupler, trial));
  GfCall(GfLevelsMatch(coupler, coupler->memory.records[0], trial));
  if (IsSteady(trial)) FindSteadyWorks(coupler, trial);
  if (!trial->iteration) GfCall(ProbeAll(coupler, trial));
  for (GfLevel *level = levels->items; level < levels->items + count; level++)
    if (level->is_loose) Raise(coupler, level, -level->value, trial);
  for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    for (int k = 0; k < count; k++) changes[k] = -misses[k];
    GfCall(Respond(coupler, trial, misses));
    if (Length(count, misses) <= AllowedMiss(coupler, trial)) return GF_SUCCESS;
    for (int k = 0; k < count; k++) changes[k] += misses[k];
    if (iteration) GfCall(GfAcceleratorLearn(&levels->secants, changes, changes + count, 0));
    memset(changes + count, 0, sizeof(double) * count);
    GfCall(GfAcceleratorImprove(&levels->secants, misses, changes + count));
    for (int k = 0; k < count; k++) Raise(coupler, &levels->items[k], changes[count + k], trial);
  }
  return GfError(
      GF_ERROR_NOT_CONVERGED,
      "no level of the load of \"%s\" makes the others move as it needs at t = %g; loosen the coupler's tolerance",
      coupler->participants[0]->name, trial->end);
}

// The coupling's own tolerance has judged the levels that were settled.
GfErrorCode GfLevelsCheck(GfCoupler coupler, const GfTrial *trial)
{
  bool has_loose = false;
  for (int k = 0; k < trial->levels.count; k++) has_loose |= trial->levels.items[k].is_loose;
  if (has_loose && !IsSteady(trial)) GfCallLeaves(&coupler->participants[0]->integrator->stage.at, check);
  return GF_SUCCESS;
}
