// The next guess at the interface's motion: by relaxation, by Aitken's (Irons and Tuck 1969), or by quasi-Newton.
#include "coupler/coupler.h"

static const double USUAL_RELAXATION = 0.1;

GfErrorCode GfAccelerate(GfCoupler coupler, GfFixedPoint *point, bool is_done)
{
  const int size = coupler->sizes[1];
  GF_FREED double *change = NULL; // of the mismatch, then of the result
  double *mismatch = point->old_mismatch;
  GfAllocate(2 * size, &change);
  for (int n = 0; n < size; n++) {
    change[n] = point->result[n] - point->guess[n] - mismatch[n];
    change[size + n] = point->result[n] - point->old_result[n];
    mismatch[n] = point->result[n] - point->guess[n];
    point->old_result[n] = point->result[n];
  }
  const double square = point->iteration ? GfDotProduct(size, change, change) : 0;
  if (coupler->scheme == GF_COUPLING_QUASI_NEWTON && square > 0)
    GfCall(GfAcceleratorLearn(&coupler->secants, change, change + size, coupler->n.steps));
  if (is_done) return GF_SUCCESS;
  const double chosen = coupler->relaxation > 0 ? coupler->relaxation : USUAL_RELAXATION;
  if (coupler->scheme != GF_COUPLING_AITKEN)
    coupler->n.relaxation = chosen;
  else if (!point->iteration)
    coupler->n.relaxation = coupler->n.relaxation > 0 ? fmin(coupler->n.relaxation, chosen) : chosen;
  else if (square > 0)
    coupler->n.relaxation *= 1 - GfDotProduct(size, mismatch, change) / square;
  if (coupler->scheme == GF_COUPLING_QUASI_NEWTON)
    GfAcceleratorForget(&coupler->secants, coupler->n.steps - coupler->reuse);
  if (coupler->scheme == GF_COUPLING_QUASI_NEWTON && coupler->secants.count) {
    memcpy(point->guess, point->result, sizeof(double) * size);
    return GfAcceleratorImprove(&coupler->secants, mismatch, point->guess);
  }
  for (int n = 0; n < size; n++) point->guess[n] += coupler->n.relaxation * mismatch[n];
  return GF_SUCCESS;
}
