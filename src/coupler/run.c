// One participant's way through a step, in substeps if it has those.
#include "coupler/coupler.h"

void GfTrialClear(GfTrial *trial)
{
  free(trial->record);
  GfLevelsClear(&trial->levels);
}

GfErrorCode GfTrialCreate(GfCoupler coupler, GfTrial *trial)
{
  double **arrays[] = {&trial->guess, &trial->old_mismatch, &trial->old_result, &trial->between, &trial->allowed};
  GfAllocate((size_t)GF_LENGTH(arrays) * coupler->size + coupler->channel_count + 1, &trial->record);
  for (int n = 0; n < GF_LENGTH(arrays); n++) *arrays[n] = trial->record + (size_t)(n + 1) * coupler->size;
  return GF_SUCCESS;
}

static void Interpolate(int count, const double times[], double *const records[], double time, PetscInt offset,
                        PetscInt size, double out[])
{
  memcpy(out + offset, records[0] + offset, sizeof(double) * size);
  for (int j = 1; j < count; j++) {
    double weight = 1;
    for (int k = 0; k < count; k++) weight *= k == j ? 1 : (time - times[k]) / (times[j] - times[k]);
    for (PetscInt n = offset; n < offset + size; n++) out[n] += weight * (records[j][n] - records[0][n]);
  }
}

void GfExtrapolate(GfCoupler coupler, int count, double time, PetscInt offset, PetscInt size, double record[])
{
  Interpolate(count, coupler->memory.n.times, coupler->memory.records, time, offset, size, record);
}

GfErrorCode GfCouplerTake(GfCoupler coupler, int side, const double record[])
{
  GF_FOR_CHANNELS (channel, coupler)
    if (channel->side == side && channel->is_input) GfCall(GfChannelTake(channel, record + channel->offset));
  return GF_SUCCESS;
}

GfErrorCode GfCouplerGive(GfCoupler coupler, int side, double record[])
{
  GF_FOR_CHANNELS (channel, coupler)
    if (channel->side == side && !channel->is_input) GfCall(GfChannelGive(channel, 0, record + channel->offset));
  return GF_SUCCESS;
}

GfErrorCode GfCouplerCollect(GfCoupler coupler, int side, GfTrial *trial)
{
  GF_FOR_CHANNELS (channel, coupler)
    if (channel->side == side && channel->is_input)
      GfCall(GfCouplerTransfer(coupler, channel, trial->record, trial->guess, trial->record + channel->offset));
  return GF_SUCCESS;
}

// With substeps, a body has vibrations that the coupler's steps cannot resolve. Seen through its place at the ends of
// those steps, they draw energy from the added mass. Seen through its speed they cannot, if the load is a straight line
// (as in Gravouil and Combescure's method). So its motion is the trapezoidal sum of its speeds.
static bool FollowsSpeed(const GfChannel *channel)
{
  GfParticipant p = channel->participant;
  return channel->is_guessed && channel->origin == GF_FROM_VARIABLE && p->substeps > 1 && p->keeps_speed;
}

static GfErrorCode AddHalfStep(const GfChannel *channel, GfTrial *trial)
{
  GfCall(GfChannelGive(channel, 1, trial->between));
  for (PetscInt n = 0; n < channel->size; n++)
    trial->record[channel->offset + n] += (trial->end - trial->start) / 2 * trial->between[n];
  return GF_SUCCESS;
}

// The sum begins again from the body's place whenever the body starts afresh.
static GfErrorCode BeginSum(GfCoupler coupler, const GfChannel *channel, GfTrial *trial)
{
  double *sum = trial->record + channel->offset;
  memcpy(sum, coupler->memory.records[0] + channel->offset, sizeof(double) * channel->size);
  if (channel->participant->is_fresh) GfCall(GfChannelGive(channel, 0, sum));
  return AddHalfStep(channel, trial);
}

// Any other input is a cubic, so that the acceleration of a motion is of second order.
static void InterpolateInputs(GfCoupler coupler, bool is_straight, double time, GfTrial *trial)
{
  const GfCouplerMemory *memory = &coupler->memory;
  const double times[] = {trial->end, memory->n.times[0], memory->n.times[1], memory->n.times[2]};
  double *const known[] = {trial->record, memory->records[0], memory->records[1], memory->records[2]};
  const int count = is_straight ? 2 : (int)memory->n.depth + 1;
  Interpolate(time == trial->end ? 1 : count, times, known, time, 0, coupler->size, trial->between);
}

// Any failure of the caller's code has the class of a callback's, so its own word is kept apart.
static GfErrorCode AdvanceParticipant(GfParticipant p, double start, double end, GfTrial *trial)
{
  GfErrorCode own = GF_SUCCESS;
  const GfErrorCode code = GfParticipantOutcome(
      p, p->advance ? GfCallbackOf(!p->is_operator, "advance", own = p->advance(start, end, p->user)) : GF_SUCCESS);
  double balks = own == GF_ERROR_NOT_CONVERGED;
  if (code == GF_ERROR_CALLBACK) GfCall(GfReduce(GfContextOf(p), MPI_MAX, 1, &balks));
  trial->has_balked = code == GF_ERROR_CALLBACK && balks > 0;
  return code;
}

GfErrorCode GfCouplerRun(GfCoupler coupler, int side, GfTrial *trial)
{
  GfParticipant p = coupler->participants[side];
  const int substeps = trial->end > trial->start && !trial->is_sliver ? p->substeps : 1;
  const double step = (trial->end - trial->start) / substeps;
  bool sums = false;
  GF_FOR_CHANNELS (channel, coupler) {
    if (channel->side != side || step == 0 || !FollowsSpeed(channel)) continue;
    GfCall(BeginSum(coupler, channel, trial));
    sums = true;
  }
  for (int n = 1; n <= substeps; n++) {
    const double time = n == substeps ? trial->end : trial->start + n * step;
    InterpolateInputs(coupler, sums, time, trial);
    GfCall(GfCouplerTake(coupler, side, trial->between));
    GfCall(AdvanceParticipant(p, trial->start + (n - 1) * step, time, trial));
  }
  GF_FOR_CHANNELS (channel, coupler) {
    if (channel->side != side || channel->is_input) continue;
    GfCall(sums && FollowsSpeed(channel) ? AddHalfStep(channel, trial)
                                         : GfChannelGive(channel, 0, trial->record + channel->offset));
  }
  return GF_SUCCESS;
}

GfErrorCode GfCouplerRunSome(GfCoupler coupler, int first, int end, bool goes_back, GfTrial *trial)
{
  for (int side = first; side < end; side++) {
    if (goes_back) GfCall(GfParticipantRestore(coupler->participants[side]));
    GfCall(GfCouplerCollect(coupler, side, trial));
    GfCall(GfCouplerRun(coupler, side, trial));
  }
  return GF_SUCCESS;
}
