// The next guess at the outputs that go back: by relaxation, by Aitken's (Irons and Tuck 1969), or by quasi-Newton.
// Several outputs have several units, so each one's mismatch is weighed by what is allowed of it.
#include "coupler/coupler.h"

static const double USUAL_RELAXATION = 0.1;

// New weights cost the secants, so they stay until their proportions are far off.
void GfWeighChannels(GfCoupler coupler, const GfTrial *trial)
{
  static const double MOST_DRIFT = 100;
  double *weights = coupler->memory.weights, least = INFINITY, greatest = 0;
  for (int c = 0; c < coupler->channel_count; c++) {
    if (coupler->guessed_count == 1) weights[c] = 1;
    if (!coupler->channels[c].is_guessed || weights[c] * trial->allowed[c] == 0) continue;
    least = fmin(least, weights[c] * trial->allowed[c]);
    greatest = fmax(greatest, weights[c] * trial->allowed[c]);
  }
  const bool renews = !trial->iteration && greatest > MOST_DRIFT * least;
  const double unit = greatest > 0 && !renews ? sqrt(least) * sqrt(greatest) : 1;
  if (renews) coupler->memory.secants.count = 0;
  for (int c = 0; c < coupler->channel_count; c++)
    if (coupler->channels[c].is_guessed && (renews || weights[c] == 0))
      weights[c] = trial->allowed[c] > 0 ? unit / trial->allowed[c] : 0;
}

static void Relax(GfCoupler coupler, const GfTrial *trial, const double change[], double square)
{
  GfCouplerNumbers *n = &coupler->memory.n;
  const double chosen = coupler->relaxation > 0 ? coupler->relaxation : USUAL_RELAXATION;
  if (coupler->scheme != GF_COUPLING_AITKEN)
    n->relaxation = chosen;
  else if (!trial->iteration)
    n->relaxation = n->relaxation > 0 ? fmin(n->relaxation, chosen) : chosen;
  else if (square > 0)
    n->relaxation *= 1 - GfCouplerDot(coupler, coupler->guessed_size, trial->old_mismatch, change) / square;
}

GfErrorCode GfAccelerate(GfCoupler coupler, GfTrial *trial, bool is_done)
{
  const PetscInt size = coupler->guessed_size;
  const bool has_secants = coupler->scheme == GF_COUPLING_QUASI_NEWTON;
  GfCouplerMemory *memory = &coupler->memory;
  double *mismatch = trial->old_mismatch;
  GF_NUMBERS(change, 2 * size + 1); // of the mismatch, then of the result
  GF_FOR_CHANNELS (channel, coupler)
    for (PetscInt n = channel->offset; n < channel->offset + channel->size && channel->is_guessed; n++) {
      const double latest = memory->weights[channel - coupler->channels] * (trial->record[n] - trial->guess[n]);
      change[n] = latest - mismatch[n];
      change[size + n] = trial->record[n] - trial->old_result[n];
      mismatch[n] = latest;
      trial->old_result[n] = trial->record[n];
    }
  const double square = trial->iteration ? GfCouplerDot(coupler, size, change, change) : 0;
  if (has_secants && square > 0) GfCall(GfAcceleratorLearn(&memory->secants, change, change + size, memory->n.steps));
  if (is_done) return GF_SUCCESS;
  Relax(coupler, trial, change, square);
  if (has_secants) GfAcceleratorForget(&memory->secants, memory->n.steps - coupler->reuse);
  if (has_secants && memory->secants.count) {
    memcpy(trial->guess, trial->record, sizeof(double) * size);
    return GfAcceleratorImprove(&memory->secants, mismatch, trial->guess);
  }
  for (PetscInt n = 0; n < size; n++) trial->guess[n] += memory->n.relaxation * (trial->record[n] - trial->guess[n]);
  return GF_SUCCESS;
}
