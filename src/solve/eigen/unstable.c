// The most unstable modes of a large problem, without a hint.
//
// Inversion about a shift sigma on the growth axis maps the unstable half-plane outside a circle and the stable one
// inside, so Arnoldi's method sees a growing mode of any frequency as an outlier, and best if its size is near sigma. A
// ladder of shifts from the fastest scale down gives estimates; those that could lead are then solved for where they
// lie.
#include "solve/eigen/problem.h"

enum { MOST_RUNGS = 14, RUNG_RATIO = 8, SPARE_ATTEMPTS = 10 };

static double Growth(const GfProblem *problem, GfComplex value)
{
  return creal(problem->growth * value);
}

// Whether the rung has resolved all that is slower than itself.
static bool IsLowEnough(const GfEstimates *estimates, int first, double scale, int count)
{
  int resolved = 0;
  for (const struct GfEstimate *e = estimates->items + first; e < estimates->items + estimates->count; e++) {
    if (e->error < 1e-5 * scale)
      resolved++;
    else if (cabs(e->value) < scale / 4)
      return false;
  }
  return resolved > count;
}

static GfErrorCode Descend(const GfProblem *problem, GfSearch search, GfModes *modes, GfEstimates *estimates)
{
  for (int rung = 0; rung < MOST_RUNGS; rung++) {
    const double scale = problem->fastest / pow(RUNG_RATIO, rung);
    const int first = estimates->count;
    GfCall(GfKrylovSearch(problem, search, scale * conj(problem->growth) / cabs(problem->growth), modes, estimates));
    const bool is_last = IsLowEnough(estimates, first, scale, search.count);
    // Each rung speaks for its own range of sizes.
    for (struct GfEstimate *e = estimates->items + first; e < estimates->items + estimates->count; e++) {
      const double size = cabs(e->value);
      const bool is_sure = e->error < 1e-4 * size,
                 is_own = size < (rung ? 2 * RUNG_RATIO : 1e3) * scale && (is_last || size > scale / RUNG_RATIO);
      if (!(is_own && e->error < 0.1 * size) && !(is_sure && size < 1e3 * scale)) e->error = NAN;
      if (problem->is_real && cimag(e->value) < 0) e->error = NAN;
    }
    if (is_last) break;
  }
  return GF_SUCCESS;
}

// The estimate that grows most and is no known mode; or NULL if `count` known modes outgrow it.
static struct GfEstimate *NextEstimate(const GfProblem *problem, int count, const GfModes *modes,
                                       GfEstimates *estimates)
{
  struct GfEstimate *best = NULL;
  for (struct GfEstimate *e = estimates->items; e < estimates->items + estimates->count; e++) {
    for (const GfMode *mode = modes->items; mode < modes->items + modes->count; mode++)
      if (cabs(mode->value - e->value) <= 2 * e->error + 1e-7 * cabs(e->value)) e->error = NAN;
    if (!isnan(e->error) && (!best || Growth(problem, e->value) > Growth(problem, best->value))) best = e;
  }
  for (const GfMode *mode = modes->items; best && mode < modes->items + modes->count; mode++)
    count -= Growth(problem, mode->value) > Growth(problem, best->value) &&
             !(problem->is_real && cimag(mode->value) < -1e-9 * cabs(mode->value));
  return count > 0 ? best : NULL;
}

static void ClearEstimates(GfEstimates *estimates)
{
  free(estimates->items);
}

GfErrorCode GfFindMostUnstable(const GfProblem *problem, GfSearch search, GfModes *modes)
{
  GF_SCOPED(ClearEstimates) GfEstimates estimates = {0};
  const int count = search.count;
  GfCall(Descend(problem, search, modes, &estimates));
  search.count += 2;
  for (int attempt = 0; attempt < count + SPARE_ATTEMPTS; attempt++) {
    struct GfEstimate *next = NextEstimate(problem, count, modes, &estimates);
    if (!next) break;
    // A shift on an eigenvalue would ruin its neighbours.
    GfCall(GfKrylovSearch(problem, search,
                          next->value +
                              (next->error + 1e-3 * cabs(next->value)) * conj(problem->growth) / cabs(problem->growth),
                          modes, NULL));
    next->error = NAN;
  }
  return GF_SUCCESS;
}
