// The wanted modes of a large problem, by shift and invert.
//
// Inversion about a shift shows the eigenvalues near it, and no single shift shows which is the most unstable. But each
// sweep of Arnoldi's method also clears a part of the plane of eigenvalues (arnoldi.c). So the search goes on until all
// the region is cleared in which a better mode could lie (doubts.c):
//
// 1. The first sweep is at the target; or, for the most unstable modes, far beyond all eigenvalues, from where it sees
//    the outline of the whole spectrum.
// 2. Each further sweep is aimed at the most urgent doubt. Estimates that have converged become modes.
// 3. One random vector holds only one copy of a repeated eigenvalue. Sweeps without the known modes look for more.
//
// For the vibrations of a definite problem, SLEPc does the first two steps.
#include "core/log.h"
#include "solve/eigen/search.h"

enum { SWEEP_LENGTH = 50, TARGETED_LENGTH = 30, STEPS_FOR_A_MODE = 3, LONGEST_SWEEP = 240, FOLLOWING_LENGTH = 20 };
enum { MOST_RAISES = 8, MOST_ILL_CONDITIONED = 5, MOST_INVERSE_ITERATIONS = 30 };
// The number of sweeps that a search may take is this work over the unknowns, within these limits.
enum { WORK = 2000000, LEAST_PATIENCE = 40, MOST_PATIENCE = 400 };
// So many modes of one growth rate mark a spectrum that lies on a line, as that of a system without losses does.
enum { MANY_TIES = 50 };

// The first shift over the fastest rate, and the ceiling over that shift.
static const double HEADROOM = 1e3, CEILING = 1e4;
// The relative error at which an estimate is settled, unless the tolerance is tighter; and the least that can be asked.
static const double SETTLED = 1e-10, FINEST = 1e-13;
// The relative error beyond which an eigenvalue is lost in round-off, even with the shift next to it.
static const double ILL_CONDITIONED = 1e-5;
// Eigenvalues within this share of a settled one, or this many of its residuals or errors, cannot be told from its copies.
static const double BLUR = 1e-8, BLUR_IN_RESIDUALS = 1e4, BLUR_IN_ERRORS = 4;
// A shift on an eigenvalue would ruin the others. It keeps off by this share of the point that it is aimed at, and
// from zero by these shares of the slowest rate, for a linear pencil and for one whose zeros may be double.
static const double OFFSET = 1e-3, LEAST_OFFSET = 1e-9, LEAST_POLYNOMIAL_OFFSET = 3e-5;
// Modes far slower than any row, as along a thin sheet, crowd within that offset. It then shrinks by this factor a sweep,
// down to this share of the slowest rate, which the factors can still tell from zero.
static const double OFFSET_FALL = 30, FINEST_OFFSET = 64 * DBL_EPSILON;
// An eigenvalue whose error is below this share of it is not a blurred zero.
static const double DISTINCT = 1e-2;
// A real shift is cheaper than a complex one, and is tried first unless one was within this factor.
static const double RUNG_RATIO = 8;

typedef struct {
  GfSearch search;
  EPS eps;
  double accuracy, least_offset;
  double slowest;      // the problem's slowest rate, or that of a far slower mode that has been seen
  int ill_conditioned; // estimates that converged where they were aimed at, and still had a large error
} Krylov;

static void ClearKrylov(Krylov *krylov)
{
  GfSearch *search = &krylov->search;
  GfShiftedClear(&search->shifted);
  if (krylov->eps) (void)GfPetscTry(EPSReset(krylov->eps));
  while (search->sweep_count) GfSweepClear(&search->sweeps[--search->sweep_count]);
  free(search->sweeps);
  free(search->doubts);
}

static double LeastOffset(const Krylov *krylov)
{
  return (krylov->search.problem->degree == 1 ? LEAST_OFFSET : LEAST_POLYNOMIAL_OFFSET) * krylov->slowest;
}

static GfErrorCode Begin(const GfProblem *problem, GfWish wish, EPS eps, double tolerance, GfModes *modes,
                         Krylov *krylov)
{
  ST transform;
  *krylov = (Krylov){{problem, wish, modes, {problem}}, eps, fmax(FINEST, fmin(tolerance, SETTLED))};
  krylov->slowest = problem->slowest;
  krylov->least_offset = LeastOffset(krylov);
  krylov->search.ceiling = CEILING * HEADROOM * (problem->fastest + cabs(wish.target));
  GfPetsc(EPSGetST(eps, &transform));
  GfPetsc(STSetType(transform, STSINVERT));
  GfPetsc(STGetKSP(transform, &krylov->search.shifted.ksp));
  return GF_SUCCESS;
}

// A shift on the unstable side of a point, and real if that is about as near.
static GfComplex ShiftNear(const Krylov *krylov, GfComplex point, double offset)
{
  const GfProblem *problem = krylov->search.problem;
  offset = fmax(offset, fmax(BLUR * cabs(point), krylov->least_offset));
  if (problem->is_real && fabs(cimag(point)) <= offset) point = creal(point);
  return point + offset * GfGrowthDirection(problem);
}

static int SweepLength(const GfSearch *search)
{
  const int least = search->wish.selection == GF_EIGEN_NEAREST ? TARGETED_LENGTH : SWEEP_LENGTH;
  return GfMin(least + STEPS_FOR_A_MODE * (search->wish.count - 1), LONGEST_SWEEP);
}

static bool IsAccurate(const Krylov *krylov, const GfRitz *ritz)
{
  return ritz->error <= krylov->accuracy * cabs(ritz->value) + DBL_EPSILON * krylov->slowest;
}

// Whether an estimate has converged next to its shift, so that no other sweep could do better.
static bool IsAtItsBest(const GfSweep *sweep, const GfRitz *ritz)
{
  const double distance = cabs(ritz->value - sweep->shift);
  for (const GfRitz *other = sweep->estimates; other < sweep->estimates + sweep->length; other++)
    if (cabs(other->value - sweep->shift) < distance / 2) return false;
  return ritz->residual <= FINEST * distance;
}

// Orthogonalisation blurs the small entries of a vector, on which an eigenvalue of an operator far from normal hangs.
// Inverse iteration does not, and so finds the one nearest the shift far more accurately.
static GfErrorCode Polish(const Krylov *krylov, GfMode *mode)
{
  double change = INFINITY, noise = INFINITY;
  GF_MODE latest = {0};
  for (int step = 0; step < MOST_INVERSE_ITERATIONS && noise > krylov->accuracy * cabs(mode->value); step++) {
    GF_ARNOLDI arnoldi = {0};
    const GfMode *from = step ? &latest : mode;
    const GfComplex value = from->value;
    GfCall(GfArnoldiStartFrom(&krylov->search.shifted, 1, from, &arnoldi));
    GfCall(GfArnoldiFinish(&arnoldi));
    if (!arnoldi.sweep.length) return GF_SUCCESS;
    GfModeClear(&latest);
    GfCall(GfArnoldiCreateMode(&arnoldi, 0, &latest));
    noise = change + cabs(latest.value - value) + latest.noise;
    change = cabs(latest.value - value);
  }
  if (!(noise < mode->noise && cabs(latest.value - mode->value) <= mode->noise)) return GF_SUCCESS;
  const GfMode rough = *mode;
  *mode = latest;
  mode->noise = noise;
  latest = rough;
  return GF_SUCCESS;
}

// Whether a mode at the estimate would be among the wanted ones. One that only ties with the last must be slower.
static bool IsWanted(const GfSearch *search, const GfRitz *ritz)
{
  if (search->modes->count < search->wish.count) return true;
  const GfMode *last = &search->modes->items[search->wish.count - 1];
  const double lead = last->rank - GfRankOf(search->problem, search->wish, ritz->value),
               noise = last->noise + ritz->error;
  return lead > noise || (lead >= -noise && cabs(ritz->value) < (1 + BLUR) * cabs(last->value) + noise);
}

// The part of a mode's noise by which it differs from sweep to sweep. The error of a differenced matrix is the same in
// all, and would let one slow mode stand for its neighbours. A polynomial's zero may be double, and moves by more.
static double Scatter(const GfProblem *problem, const GfMode *mode)
{
  return problem->degree > 1 ? mode->noise : mode->noise * GF_EXACT_PRECISION / problem->precision;
}

static GfErrorCode Settle(Krylov *krylov, const GfArnoldi *arnoldi, int estimate, bool is_final)
{
  GfSearch *search = &krylov->search;
  GfRitz *ritz = &arnoldi->sweep.estimates[estimate];
  const bool is_accurate = IsAccurate(krylov, ritz);
  GF_MODE mode = {ritz->value, .noise = ritz->error};
  double scatter = ritz->error;
  if (IsWanted(search, ritz)) {
    const double most_residual = is_final ? GF_MOST_RESIDUAL : SETTLED;
    GfCall(GfArnoldiCreateMode(arnoldi, estimate, &mode));
    if (!is_accurate) GfCall(Polish(krylov, &mode));
    if (krylov->slowest < search->problem->slowest) GfCall(GfModeProbeNoise(&search->shifted, &mode));
    if (!(mode.noise <= ILL_CONDITIONED * cabs(mode.value) + LeastOffset(krylov) + mode.probed_noise)) {
      krylov->ill_conditioned++;
      return GF_SUCCESS;
    }
    scatter = mode.noise;
    GfCall(GfModesAdmit(search->problem, search->wish, most_residual, &mode, search->modes));
    scatter = fmax(scatter, Scatter(search->problem, &mode));
    if (!(mode.residual < most_residual)) return GF_SUCCESS;
  } else if (!is_accurate) {
    return GF_SUCCESS;
  }
  const double moved = fabs(creal(mode.value - ritz->value)) + fabs(fabs(cimag(mode.value)) - fabs(cimag(ritz->value)));
  ritz->blur = BLUR * cabs(ritz->value) + BLUR_IN_RESIDUALS * ritz->residual + BLUR_IN_ERRORS * (scatter + moved);
  return GF_SUCCESS;
}

// Settles the estimates that are accurate, best first, and makes modes of those that are wanted.
static GfErrorCode Harvest(Krylov *krylov, GfArnoldi *arnoldi, bool is_final)
{
  GfSearch *search = &krylov->search;
  const GfSweep *sweep = &arnoldi->sweep;
  GF_FREED PetscInt *order = NULL;
  GF_FREED double *ranks = NULL;
  PetscInt count = 0;
  GfAllocate(sweep->length, &order);
  GfAllocate(sweep->length, &ranks);
  for (int e = 0; e < sweep->length; e++) {
    const GfRitz *ritz = &sweep->estimates[e];
    if (!(cabs(ritz->value) <= search->ceiling)) continue;
    if (!IsAccurate(krylov, ritz) && !(is_final && IsAtItsBest(sweep, ritz))) continue;
    ranks[count] = GfRankOf(search->problem, search->wish, ritz->value);
    order[count++] = e;
  }
  GfPetsc(PetscSortRealWithArrayInt(count, ranks, order));
  for (PetscInt n = 0; n < count; n++) GfCall(Settle(krylov, arnoldi, (int)order[n], is_final));
  return GF_SUCCESS;
}

// A polynomial's least offset allows for a double zero, and would hide modes that are merely slow, like those of a plate
// on a mantle. One that stands clear of its noise is no such zero, and gives the scale for all that follows.
// So does a target among modes that this sweep cannot part, if the matrices could.
static GfErrorCode NoticeSlowMode(Krylov *krylov, const GfArnoldi *arnoldi)
{
  const GfShifted *shifted = &krylov->search.shifted;
  const GfSweep *sweep = &arnoldi->sweep;
  const double target = cabs(krylov->search.wish.target);
  const bool has_slow_target = krylov->search.wish.selection == GF_EIGEN_NEAREST && target < krylov->least_offset &&
                               krylov->slowest == shifted->problem->slowest;
  double least_error = has_slow_target ? INFINITY : DISTINCT;
  int best = -1;
  GF_MODE mode = {0};
  if (shifted->problem->degree == 1 || shifted->iteration) return GF_SUCCESS;
  for (int e = 0; e < sweep->length; e++) {
    const double size = cabs(sweep->estimates[e].value), error = sweep->estimates[e].error / size;
    if (!(size < krylov->least_offset && error < least_error)) continue;
    least_error = error;
    best = e;
  }
  if (best < 0) return GF_SUCCESS;
  GfCall(GfArnoldiCreateMode(arnoldi, best, &mode));
  GfCall(GfModeProbeNoise(shifted, &mode));
  const double rate = fmax(cabs(mode.value), has_slow_target ? fmax(target, mode.noise) : 0);
  if (!(mode.probed_noise + (has_slow_target ? 0 : mode.noise) < DISTINCT * rate)) return GF_SUCCESS;
  krylov->slowest = rate;
  krylov->least_offset = LeastOffset(krylov);
  return GF_SUCCESS;
}

// With the present factors. `is_final` says that they are as near an eigenvalue as they will get.
static GfErrorCode Sweep(Krylov *krylov, bool is_final)
{
  GfSearch *search = &krylov->search;
  GF_ARNOLDI arnoldi = {0};
  GfCall(GfArnoldiStart(&search->shifted, SweepLength(search), NULL, ++search->seed, &arnoldi));
  GfCall(GfArnoldiFinish(&arnoldi));
  GfCall(NoticeSlowMode(krylov, &arnoldi));
  GfCall(Harvest(krylov, &arnoldi, is_final));
  GfExtend(search->sweep_count, &search->sweeps);
  search->sweeps[search->sweep_count++] = arnoldi.sweep;
  arnoldi.sweep = (GfSweep){0};
  return GF_SUCCESS;
}

// Couplings through unknowns without a time derivative, as of buoyancy through a creeping flow, can make eigenvalues
// far larger than any row suggests. The shift rises until it sees none near its own size. The links of a coupled operator
// make long chains of infinite eigenvalues, which round-off brings near any shift that is very large; so there it stays low.
static GfErrorCode SweepFromAfar(Krylov *krylov)
{
  GfSearch *search = &krylov->search;
  const double band = search->problem->is_squared ? 0 : search->wish.most_frequency / cabs(search->problem->growth);
  const bool is_coupled = GfIsCoupled(search->problem->op);
  double height = (is_coupled ? 1 : HEADROOM) * search->problem->fastest;
  if (band > 0 && is_coupled) height = fmin(height, band);
  for (int raise = 0; raise < MOST_RAISES; raise++) {
    bool is_above_all = true;
    search->ceiling = CEILING * height;
    GfCall(GfShiftedFactor(&search->shifted, height * GfGrowthDirection(search->problem), false));
    GfCall(Sweep(krylov, false));
    const GfSweep *sweep = &search->sweeps[search->sweep_count - 1];
    for (const GfRitz *ritz = sweep->estimates; ritz < sweep->estimates + sweep->length; ritz++) {
      const double size = cabs(ritz->value);
      if (size > height / RUNG_RATIO && size < search->ceiling && ritz->error < size) is_above_all = false;
    }
    if (is_above_all || is_coupled) return GF_SUCCESS;
    height *= HEADROOM;
  }
  return GfError(
      GF_ERROR_NOT_CONVERGED,
      "the %s operator has eigenvalues at every size up to %g, as round-off makes where the time derivatives "
      "of its rows are dependent; give a target",
      search->problem->op->name, height / HEADROOM);
}

// Whether a real shift at this distance from the region's edge would be much like one that has been used.
static bool HasRung(const GfSearch *search, double height)
{
  for (const GfSweep *sweep = search->sweeps; sweep < search->sweeps + search->sweep_count; sweep++) {
    const double used = search->bound - GfRankOf(search->problem, search->wish, sweep->shift);
    if (cimag(sweep->shift) == 0 && used < RUNG_RATIO * height && used > height / RUNG_RATIO) return true;
  }
  return false;
}

// A doubt that has outlasted a sweep at the least offset would outlast any number of them.
static void ComeNearer(Krylov *krylov, const GfDoubt *doubt)
{
  const GfSearch *search = &krylov->search;
  const double offset = krylov->least_offset, finest = FINEST_OFFSET * search->problem->slowest;
  bool was_there = false;
  if (search->problem->degree > 1 || cabs(doubt->point) > offset) return;
  for (int s = 0; s < search->sweep_count; s++) was_there |= cabs(search->sweeps[s].shift - doubt->point) < 2 * offset;
  if (!was_there) return;
  krylov->ill_conditioned += offset == finest;
  krylov->least_offset = fmax(offset / OFFSET_FALL, finest);
}

static GfErrorCode SweepAt(Krylov *krylov, GfDoubt *doubt)
{
  GfSearch *search = &krylov->search;
  const GfProblem *problem = search->problem;
  const double size = cabs(doubt->point);
  const double distance = doubt->sweep < 0 ? size : cabs(doubt->point - search->sweeps[doubt->sweep].shift);
  double offset = OFFSET * fmin(size, distance);
  bool is_final = false;
  if (doubt->ritz) {
    const double lead = search->bound - GfRankOf(problem, search->wish, doubt->point);
    offset = fmax(offset, fmin(2 * fmin(doubt->ritz->residual, lead), distance / 2));
    is_final = doubt->ritz->residual < SETTLED * distance;
    doubt->ritz->was_tried = true;
  }
  ComeNearer(krylov, doubt);
  GfComplex shift = ShiftNear(krylov, doubt->point, offset);
  if (!doubt->ritz && problem->is_real && search->wish.selection != GF_EIGEN_NEAREST) {
    const GfComplex centre = -search->bound * GfGrowthDirection(problem);
    const double height = cabs(doubt->point - centre);
    if (!HasRung(search, height)) shift = ShiftNear(krylov, centre, height);
  }
  doubt->sweep = search->sweep_count; // should it stand, the next shift comes nearer
  GfCall(GfShiftedFactor(&search->shifted, shift, false));
  return Sweep(krylov, is_final);
}

// No number of sweeps would part a long line of such modes from the edge of the region. It is taken as the answer if
// nothing but ties has been seen near the edge, and no estimate that stands out from them is left.
static bool IsOnALine(const GfSearch *search, const GfDoubt *doubt)
{
  int ties = 0, others = 0;
  if (doubt->ritz && search->bound - GfRankOf(search->problem, search->wish, doubt->point) > doubt->ritz->error)
    return false;
  for (const GfSweep *sweep = search->sweeps; sweep < search->sweeps + search->sweep_count; sweep++)
    for (const GfRitz *ritz = sweep->estimates; ritz < sweep->estimates + sweep->length; ritz++) {
      if (ritz->blur == 0) continue;
      const double lag = GfRankOf(search->problem, search->wish, ritz->value) - search->bound;
      ties += fabs(lag) <= ritz->blur;
      others += lag > ritz->blur && lag < OFFSET * cabs(ritz->value);
    }
  return ties >= MANY_TIES && !others;
}

static GfErrorCode ClearDoubts(Krylov *krylov)
{
  GfSearch *search = &krylov->search;
  const GfProblem *problem = search->problem;
  const int patience = GfMax(LEAST_PATIENCE, GfMin(WORK / problem->total, MOST_PATIENCE)) + search->wish.count;
  for (int attempt = 0;; attempt++) {
    GfDoubt *doubt;
    GfCall(GfSearchFindDoubt(search, &doubt));
    if (!doubt || (attempt >= patience && IsOnALine(search, doubt))) return GF_SUCCESS;
    const GfComplex near = GfEigenvalueOf(problem, doubt->point);
    GfRequire(krylov->ill_conditioned < MOST_ILL_CONDITIONED, GF_ERROR_NOT_CONVERGED, GF_LOST_IN_ROUND_OFF,
              problem->op->name, creal(near), cimag(near));
    GfRequire(attempt < patience, GF_ERROR_NOT_CONVERGED,
              "after %d shifts, the %s operator may still have a better mode near %g%+gi, where many are much alike; "
              "%s, or use fewer unknowns",
              search->sweep_count, problem->op->name, creal(near), cimag(near),
              search->wish.selection == GF_EIGEN_NEAREST ? "move the target" : "give a target");
    GfCall(SweepAt(krylov, doubt));
  }
}

// The first wanted mode of which a missing copy would change the list of eigenvalues, or NULL.
static GfMode *FindIncomplete(const GfSearch *search, const GfSweep *deflated)
{
  const GfModes *modes = search->modes;
  const int count = search->wish.count;
  GfMode *first = NULL;
  for (GfMode *mode = modes->items; mode < modes->items + GfMin(modes->count, count - 1); mode++) {
    const double radius = BLUR * cabs(mode->value) + BLUR_IN_ERRORS * mode->noise;
    if (deflated && GfSweepEvidence(deflated, mode->value, radius) == 1) mode->is_complete = true;
    const bool fills_list = modes->count >= count && GfAreCopies(mode, &modes->items[count - 1]);
    if (!first && !mode->is_complete && !fills_list) first = mode;
  }
  return first;
}

// With the known modes left out, a sweep clears the eigenvalues that have no further copy.
static GfErrorCode SweepWithoutKnown(GfSearch *search, GfMode **incomplete)
{
  GF_ARNOLDI arnoldi = {0};
  GfCall(GfArnoldiStart(&search->shifted, TARGETED_LENGTH, search->modes, ++search->seed, &arnoldi));
  do {
    if (!arnoldi.has_ended) GfCall(GfArnoldiStep(&arnoldi));
    *incomplete = FindIncomplete(search, &arnoldi.sweep);
  } while (*incomplete && !arnoldi.has_ended);
  return GF_SUCCESS;
}

static GfErrorCode FindCopies(Krylov *krylov)
{
  GfSearch *search = &krylov->search;
  GfMode *mode = FindIncomplete(search, NULL);
  if (mode) GfCall(SweepWithoutKnown(search, &mode));
  while (mode) {
    // A new random vector holds another combination of the copies. If that adds nothing, there are no more.
    const int known = search->modes->count;
    const GfComplex shift = ShiftNear(krylov, mode->value, OFFSET * cabs(mode->value));
    if (shift != search->shifted.shift) GfCall(GfShiftedFactor(&search->shifted, shift, false));
    GfCall(Sweep(krylov, true));
    if (search->modes->count == known) mode->is_complete = true;
    mode = FindIncomplete(search, NULL);
    if (mode) GfCall(SweepWithoutKnown(search, &mode));
  }
  return GF_SUCCESS;
}

GfErrorCode GfSearchForModes(const GfProblem *problem, GfWish wish, EPS eps, double tolerance, GfModes *modes)
{
  GF_LOGGED("GfEigenSearch");
  GF_SCOPED(ClearKrylov) Krylov krylov = {0};
  GfSearch *search = &krylov.search;
  bool is_done = false;
  // No eigenvalue of a definite problem is positive, so the greatest are those nearest a small positive one.
  const bool may_iterate = problem->is_definite && wish.method != GF_EIGEN_METHOD_FACTORS;
  if (problem->is_definite) wish = (GfWish){GF_EIGEN_NEAREST, LEAST_OFFSET * problem->mean, wish.count};
  GfCall(Begin(problem, wish, eps, tolerance, modes, &krylov));
  if (may_iterate) GfCall(GfSearchWithoutFactors(search, krylov.accuracy));
  if (problem->is_definite && modes->count >= wish.count) return GF_SUCCESS;
  if (wish.selection == GF_EIGEN_NEAREST) {
    GfCall(GfShiftedFactor(&search->shifted, ShiftNear(&krylov, wish.target, OFFSET / 10 * cabs(wish.target)), false));
    if (problem->is_definite) GfCall(GfSearchWithSlepc(search, eps, krylov.accuracy));
    is_done = modes->count >= wish.count;
    if (!is_done) GfCall(Sweep(&krylov, false));
  } else {
    GfCall(SweepFromAfar(&krylov));
  }
  if (!is_done) GfCall(ClearDoubts(&krylov));
  const bool was_short = modes->count < wish.count;
  GfCall(FindCopies(&krylov));
  return was_short && modes->count >= wish.count ? ClearDoubts(&krylov) : GF_SUCCESS;
}

// Moves the shift to the estimate of one inverse iteration.
static GfErrorCode LookAhead(Krylov *krylov, const GfMode *old)
{
  GF_ARNOLDI arnoldi = {0};
  GfShifted *shifted = &krylov->search.shifted;
  GfCall(GfArnoldiStartFrom(shifted, 1, old, &arnoldi));
  GfCall(GfArnoldiFinish(&arnoldi));
  if (!arnoldi.sweep.length || !isfinite(cabs(arnoldi.sweep.estimates[0].value))) return GF_SUCCESS;
  const GfComplex estimate = krylov->search.wish.target = arnoldi.sweep.estimates[0].value;
  return GfShiftedFactor(shifted, ShiftNear(krylov, estimate, OFFSET * cabs(estimate - old->value)), false);
}

// Starting from the old vector picks, among the copies of a repeated eigenvalue, the combination that is most like it.
GfErrorCode GfSearchNearMode(const GfProblem *problem, const GfMode *old, bool looks_ahead, EPS eps, GfModes *modes)
{
  GF_SCOPED(ClearKrylov) Krylov krylov = {0};
  GF_ARNOLDI arnoldi = {0};
  GfShifted *shifted = &krylov.search.shifted;
  GfCall(Begin(problem, (GfWish){GF_EIGEN_NEAREST, old->value, 3}, eps, SETTLED, modes, &krylov));
  GfCall(GfShiftedFactor(shifted, ShiftNear(&krylov, old->value, OFFSET * cabs(old->value)), false));
  if (looks_ahead) GfCall(LookAhead(&krylov, old));
  GfCall(GfArnoldiStartFrom(shifted, FOLLOWING_LENGTH, old, &arnoldi));
  GfCall(GfArnoldiFinish(&arnoldi));
  return Harvest(&krylov, &arnoldi, true);
}
