// The next guess at the interface's motion: relaxation, Aitken's, or interface quasi-Newton with an inverse Jacobian
// from least squares (Degroote, Bathe and Vierendeels 2009).
#include "coupler/coupler.h"

static const double FILTER = 1e-4; // a secant must have this share of itself outside the span of newer ones

double GfDotProduct(int count, const double *a, const double *b)
{
  double sum = 0;
  for (int n = 0; n < count; n++) sum += a[n] * b[n];
  return sum;
}

static double *Secant(GfCoupler coupler, int index)
{
  return coupler->secants + (size_t)2 * coupler->sizes[1] * index;
}

static void DropSecant(GfCoupler coupler, int index)
{
  const int later = (int)--coupler->n.secant_count - index;
  memmove(Secant(coupler, index), Secant(coupler, index + 1), sizeof(double) * 2 * coupler->sizes[1] * later);
  memmove(coupler->n.secant_steps + index, coupler->n.secant_steps + index + 1, sizeof(double) * later);
}

// Gram-Schmidt from the newest secant on. The changes of the output go through the same combinations, so nothing is
// left to solve. Returns the number of secants that were of use.
static GfErrorCode Project(GfCoupler coupler, const double *mismatch, double *guess, int *used)
{
  const int size = coupler->sizes[1];
  GF_FREED double *basis = NULL;
  GfAllocate(2.0 * size * coupler->n.secant_count, &basis);
  *used = 0;
  for (int s = (int)coupler->n.secant_count; s-- > 0;) {
    double *column = memcpy(basis + (size_t)2 * size * *used, Secant(coupler, s), sizeof(double) * 2 * size);
    const double before = GfDotProduct(size, column, column);
    for (const double *unit = basis; unit < column; unit += 2 * size) {
      const double overlap = GfDotProduct(size, unit, column);
      for (int n = 0; n < 2 * size; n++) column[n] -= overlap * unit[n];
    }
    const double after = GfDotProduct(size, column, column);
    if (!(after > FILTER * FILTER * before) || coupler->n.secant_steps[s] < coupler->n.steps - coupler->reuse) {
      DropSecant(coupler, s);
      continue;
    }
    for (int n = 0; n < 2 * size; n++) column[n] /= sqrt(after);
    const double amount = GfDotProduct(size, column, mismatch);
    for (int n = 0; n < size; n++) guess[n] -= amount * column[size + n];
    ++*used;
  }
  return GF_SUCCESS;
}

GfErrorCode GfAccelerate(GfCoupler coupler, GfFixedPoint *point, bool is_done)
{
  const int size = coupler->sizes[1];
  GF_FREED double *change = NULL; // of the mismatch, then of the result
  double *mismatch = point->old_mismatch;
  int used = 0;
  GfAllocate(2 * size, &change);
  for (int n = 0; n < size; n++) {
    change[n] = point->result[n] - point->guess[n] - mismatch[n];
    change[size + n] = point->result[n] - point->old_result[n];
    mismatch[n] = point->result[n] - point->guess[n];
    point->old_result[n] = point->result[n];
  }
  const double square = point->iteration ? GfDotProduct(size, change, change) : 0;
  if (coupler->scheme == GF_COUPLING_QUASI_NEWTON && square > 0) {
    if (coupler->n.secant_count == GF_MOST_SECANTS) DropSecant(coupler, 0);
    coupler->n.secant_steps[(int)coupler->n.secant_count] = coupler->n.steps;
    memcpy(Secant(coupler, (int)coupler->n.secant_count++), change, sizeof(double) * 2 * size);
  }
  if (is_done) return GF_SUCCESS;
  const double chosen = coupler->relaxation > 0 ? coupler->relaxation : 0.1;
  if (coupler->scheme != GF_COUPLING_AITKEN)
    coupler->n.relaxation = chosen;
  else if (!point->iteration)
    coupler->n.relaxation = coupler->n.relaxation > 0 ? fmin(coupler->n.relaxation, chosen) : chosen;
  else if (square > 0)
    coupler->n.relaxation *= 1 - GfDotProduct(size, mismatch, change) / square;
  memcpy(change, point->result, sizeof(double) * size);
  if (coupler->scheme == GF_COUPLING_QUASI_NEWTON) GfCall(Project(coupler, mismatch, change, &used));
  for (int n = 0; n < size; n++)
    point->guess[n] = used ? change[n] : point->guess[n] + coupler->n.relaxation * mismatch[n];
  return GF_SUCCESS;
}
