// Choosing the method, the modes and the resolution.
//
// On a Chebyshev discretization much of the spectrum is not resolved, and is known by the tails of its vectors' series
// (Boyd, Chebyshev and Fourier Spectral Methods, 2001, chapter 7). Such modes are left out. If one of them would have
// been wanted, the resolution rises, or else the solve fails. Once two resolutions agree on the first mode, only that is
// refined further.
#include "core/log.h"
#include "solve/eigen/eigen.h"

// The most unknowns for which all modes are found: of any problem, of a Chebyshev one, and of an operator's own pencil or
// the whole spectrum. Near a target, a polynomial's large companion matrix pays only for the least.
enum { MOST_DENSE = 200, MOST_DENSE_SPECTRAL = 600, MOST_DENSE_PENCIL = 3000, MOST_DENSE_POLYNOMIAL = 30 };
// Of a dense solve's modes, and the steps for each, since each costs a factorisation. After a relative step of this size
// only round-off is left.
enum { MOST_REFINED = 12, MOST_POLISHES = 4 };
static const double POLISHED = 1e-6;
// An eigenvalue below this share of a dense solve's shift has lost digits of its vector.
static const double SLOW = 1e-4;
// A dense solve has one shift, which does not serve rates that differ by more than this factor.
static const double WIDEST_DENSE_RANGE = 1e7;
// A pair from a dense solve with a greater residual is an infinite eigenvalue, blurred by round-off.
static const double MOST_DENSE_RESIDUAL = 1e-5;
// An unresolved mode this many times faster than the wanted ones belongs to the grid, and no resolution removes it.
static const double ARTEFACT = 1e4;

static const double REFINEMENT = 1.4;
// Shares of an eigenvalue: by which the best rank may differ between two resolutions that agree on it, and by which a
// resolved eigenvalue may move at the next.
static const double SAME_LEADER = 1e-3, CARRIED = 1e-5;
// A series has reached round-off if its tail is below the first, or below the second and no longer falls tenfold.
static const double SMOOTH = 1e-11, NEARLY_SMOOTH = 1e-8;
// The largest relative changes of an eigenvalue that may be round-off: if its series has reached that, and if the
// change merely no longer falls.
static const double ROUND_OFF_IF_SMOOTH = 1e-3, ROUND_OFF_IF_STALLED = 1e-6;

bool GfHasAutomaticResolution(GfEigen eigen)
{
  return eigen->op->leaves[0]->discretization->is_automatic;
}

static bool PrefersDense(const GfProblem *problem, GfWish wish)
{
  if (wish.selection == GF_EIGEN_SPECTRUM) return true;
  if (problem->is_iterative) return false;
  if (problem->degree > 1 && wish.selection == GF_EIGEN_NEAREST) return problem->total < MOST_DENSE_POLYNOMIAL;
  if (!problem->is_spectral && problem->fastest > WIDEST_DENSE_RANGE * problem->slowest) return false;
  if (problem->has_pencil) return problem->total <= MOST_DENSE_PENCIL;
  return problem->total <= (problem->is_spectral ? MOST_DENSE_SPECTRAL : MOST_DENSE);
}

static GfErrorCode Search(GfEigen eigen, GfWish wish, bool is_brief, GfModes *modes)
{
  const GfProblem *problem = &eigen->problem;
  GfRequire(wish.selection != GF_EIGEN_SPECTRUM || problem->total <= MOST_DENSE_PENCIL, GF_ERROR_SIZE,
            "the whole spectrum is for up to %d unknowns, and the %s operator has %d; select fewer modes",
            MOST_DENSE_PENCIL, problem->op->name, (int)problem->total);
  eigen->was_dense = PrefersDense(problem, wish);
  if (eigen->was_dense) return GfDenseSolve(problem, wish, is_brief, modes);
  EPS eps;
  GfCall(GfEigenGetEPS(eigen, &eps));
  return GfSearchForModes(problem, wish, eps, eigen->tolerance, modes);
}

// Complex arithmetic leaves a real eigenvalue a little off the axis. It has no partner nearer its conjugate than itself.
static bool HasConjugate(const GfModes *modes, const GfMode *mode)
{
  for (const GfMode *other = modes->items; other < modes->items + modes->count; other++)
    if (other != mode && cabs(other->value - conj(mode->value)) < fabs(cimag(mode->value))) return true;
  return false;
}

// A dense solve gives both members of each pair, and no residuals.
static GfErrorCode MeasureDense(const GfProblem *problem, GfWish wish, GfModes *found)
{
  for (GfMode *mode = found->items; mode < found->items + found->count && problem->is_real; mode++) {
    GfCall(GfModeMeasure(problem, mode));
    if (!HasConjugate(found, mode)) mode->noise = fmax(mode->noise, fabs(cimag(mode->value)));
  }
  GfModesSort(problem, wish, found);
  return GF_SUCCESS;
}

// Newton's method on the eigenvalue alone. If that does not settle, the value was round-off, and its residual says so.
static GfErrorCode Polish(GfEigen eigen, GfWish wish, GfMode *mode)
{
  const GfProblem *problem = &eigen->problem;
  const bool is_real = GfIsRealMode(problem, mode), is_refined = eigen->modes.count < MOST_REFINED;
  double change = INFINITY;
  bool is_new; // a defective eigenvalue is listed as often as it occurs
  if (!is_refined) GfCall(GfModeMeasure(problem, mode));
  for (int step = 0; is_refined && step < MOST_POLISHES && change > POLISHED * cabs(mode->value) + mode->noise;
       step++) {
    const GfComplex before = mode->value;
    mode->noise = 0;
    GfCall(GfDenseRefine(problem, 1, mode));
    change = cabs(mode->value - before);
  }
  const double defective = sqrt(problem->precision) * problem->mean; // the noise of a double eigenvalue
  if (is_refined && change > ROUND_OFF_IF_SMOOTH * cabs(mode->value) + defective) mode->residual = INFINITY;
  if (is_refined && change > POLISHED * cabs(mode->value)) mode->noise = fmax(mode->noise, change);
  if (is_real) mode->noise = fmax(mode->noise, fabs(cimag(mode->value)));
  return GfModeNormalize(problem, wish, &eigen->modes, mode, &is_new);
}

// Whether a dense solve has told the mode's eigenvalue from all others.
static bool StandsAlone(const GfModes *found, const GfMode *mode)
{
  for (const GfMode *other = found->items; other < found->items + found->count; other++)
    if (other != mode && GfAreCopies(mode, other)) return false;
  return true;
}

// Parts of a slow mode are as small as its eigenvalue, like the velocity of a creeping interface. A shift far away leaves
// round-off in their place, which would pass for roughness and spoil a gradient.
static GfErrorCode RefineIfSlow(const GfProblem *problem, const GfModes *found, GfMode *mode)
{
  const bool is_slow = cabs(mode->value) < SLOW * cabs(GfDenseShift(problem, 0));
  if (!problem->is_spectral || !is_slow || !StandsAlone(found, mode)) return GF_SUCCESS;
  return GfDenseRefine(problem, MOST_POLISHES, mode);
}

// Solves at one resolution. `passed` is the best unresolved mode that would have been wanted, or NAN.
static GfErrorCode Select(GfEigen eigen, GfWish wish, bool is_brief, GfComplex *passed)
{
  const GfProblem *problem = &eigen->problem;
  GfModes *modes = &eigen->modes;
  GF_MODES found = {0}, unresolved = {0};
  double ordinary = problem->slowest;
  const GfErrorCode code = Search(eigen, wish, is_brief, &found);
  if (code && code != GF_ERROR_NOT_CONVERGED) return code;
  if (eigen->was_dense) GfCall(MeasureDense(problem, wish, &found));
  for (GfMode *mode = found.items; mode < found.items + found.count; mode++) {
    const bool is_wanted = modes->count < wish.count;
    if (!is_wanted && wish.selection != GF_EIGEN_SPECTRUM) break;
    if (isinf(GfRankOf(problem, wish, mode->value))) continue;
    if (GfHasPairs(problem, wish) && cimag(mode->value) < 0 && !GfIsRealMode(problem, mode)) continue;
    if (eigen->was_dense && is_wanted && modes->count < MOST_REFINED) GfCall(RefineIfSlow(problem, &found, mode));
    GfCall(GfModeMeasureRoughness(problem, mode));
    if (eigen->was_dense && mode->roughness <= GF_MOST_ROUGHNESS) GfCall(Polish(eigen, wish, mode));
    const bool is_resolved = mode->roughness <= GF_MOST_ROUGHNESS && mode->residual < MOST_DENSE_RESIDUAL;
    if (is_resolved && is_wanted) ordinary = fmax(ordinary, cabs(mode->value));
    if (is_resolved || is_wanted) GfCall(GfModesAppend(mode, is_resolved ? modes : &unresolved));
  }
  GfModesSort(problem, wish, modes);
  *passed = NAN;
  for (int n = unresolved.count - 1; n >= 0; n--) {
    const GfMode *mode = &unresolved.items[n];
    const bool is_harmless = wish.needs_sign_only && mode->rank > 0 && !GfHasAutomaticResolution(eigen);
    if (cabs(mode->value) < ARTEFACT * ordinary && !is_harmless) *passed = mode->value;
  }
  return code;
}

// The relative change of a mode's eigenvalue since a lower resolution; 0 if it is only round-off.
static double Change(const GfMode *old, const GfMode *mode)
{
  const double distance = cabs(old->value - mode->value), change = distance / cabs(mode->value);
  const bool has_stalled = old->roughness < NEARLY_SMOOTH && mode->roughness > old->roughness / 10;
  const bool is_small = change < ROUND_OFF_IF_SMOOTH || distance <= old->noise + mode->noise;
  return (old->roughness < SMOOTH || has_stalled) && is_small ? 0 : change;
}

static double LargestChange(const GfModes *before, const GfModes *modes, int count)
{
  double largest = 0;
  if (modes->count < count) return INFINITY;
  for (const GfMode *mode = modes->items; mode < modes->items + count; mode++) {
    double least = INFINITY;
    for (const GfMode *old = before->items; old < before->items + before->count; old++)
      least = fmin(least, Change(old, mode));
    largest = fmax(largest, least);
  }
  return largest;
}

// A brief list of candidates may run out, unless an unresolved one calls for a higher resolution anyway.
static GfErrorCode SelectBriefly(GfEigen eigen, GfWish wish, GfComplex *passed)
{
  const bool is_brief =
      GfHasAutomaticResolution(eigen) && !eigen->problem.is_real && wish.selection != GF_EIGEN_SPECTRUM;
  GfCall(Select(eigen, wish, is_brief, passed));
  if (!is_brief || eigen->modes.count >= wish.count || !isnan(creal(*passed))) return GF_SUCCESS;
  GfModesClear(&eigen->modes);
  return Select(eigen, wish, false, passed);
}

// Finds again the modes of a lower resolution, or else none.
static GfErrorCode Carry(GfEigen eigen, GfWish wish, const GfModes *before)
{
  const GfProblem *problem = &eigen->problem;
  for (int m = 0; m < before->count && eigen->modes.count == m; m++) {
    const GfMode *old = &before->items[m];
    GF_MODE mode = {old->value};
    GfCall(GfDenseFindNear(problem, &mode));
    GfCall(GfModeMeasureRoughness(problem, &mode));
    const bool is_same = cabs(mode.value - old->value) <= CARRIED * cabs(old->value) &&
                         mode.noise <= POLISHED * POLISHED * cabs(old->value) + 2 * old->noise;
    if (is_same && mode.roughness <= GF_MOST_ROUGHNESS)
      GfCall(GfModesAdmit(problem, wish, GF_MOST_RESIDUAL, &mode, &eigen->modes));
  }
  if (eigen->modes.count < before->count) GfModesClear(&eigen->modes);
  return GF_SUCCESS;
}

// Whether the wanted modes are resolved, and the first was also the first at the resolution before, if only roughly.
static bool IsOrderKnown(GfEigen eigen, GfWish wish, GfComplex passed, GfComplex earlier_first)
{
  if (!eigen->was_dense || wish.selection == GF_EIGEN_SPECTRUM || wish.count > 1 || !eigen->modes.count ||
      !isnan(creal(passed)))
    return false;
  const GfMode *first = eigen->modes.items;
  return fabs(first->rank - GfRankOf(&eigen->problem, wish, earlier_first)) <= SAME_LEADER * cabs(first->value);
}

GfErrorCode GfEigenPose(GfEigen eigen, GfOperator op, GfField state, GfWish wish, GfProblem *problem)
{
  GF_RELEASED GfField moved = NULL;
  if (wish.method == GF_EIGEN_METHOD_AUTOMATIC) wish.method = eigen->wish.method;
  if (op != eigen->op) GfCall(GfOperatorCreateField(op, &moved));
  if (moved && op->leaves[0]->is_custom) GfCall(GfFieldInterpolate(state, moved));
  return GfProblemCreate(op, moved ? moved : state, wish, problem);
}

static GfErrorCode Find(GfEigen eigen, GfField state, GfWish wish)
{
  GF_MODES before = {0};
  GF_RELEASED GfOperator op = GfRetain(eigen->op);
  GfComplex passed = NAN, first = NAN;
  bool is_settled = false, is_order_known = false;
  eigen->settings = GfDigestOperator(eigen->op);
  eigen->has_all_modes = false;
  for (double earlier = INFINITY;;) {
    GF_RELEASED GfOperator finer = NULL;
    GfModesClear(&eigen->modes);
    GfProblemClear(&eigen->problem);
    GfCall(GfEigenPose(eigen, op, state, wish, &eigen->problem));
    if (is_order_known) GfCall(Carry(eigen, wish, &before));
    if (!eigen->modes.count) GfCall(SelectBriefly(eigen, wish, &passed));
    is_order_known = IsOrderKnown(eigen, wish, passed, first);
    first = isnan(creal(passed)) && eigen->modes.count ? eigen->modes.items[0].value : passed;
    const double change = LargestChange(&before, &eigen->modes, wish.count);
    const bool has_stalled = change < ROUND_OFF_IF_STALLED && change > earlier / 3;
    is_settled =
        !GfHasAutomaticResolution(eigen) || (isnan(creal(passed)) && (change <= eigen->tolerance || has_stalled));
    earlier = change;
    if (!is_settled) GfCall(GfOperatorRescale(op, REFINEMENT, &finer));
    if (!finer) break;
    GfModesClear(&before);
    before = eigen->modes;
    eigen->modes = (GfModes){0};
    GfReplace(&op, finer);
  }
  eigen->has_all_modes =
      eigen->was_dense && eigen->modes.count && eigen->modes.count < wish.count && isnan(creal(passed));
  passed = isnan(creal(passed)) ? passed : GfEigenvalueOf(&eigen->problem, passed);
  GfRequire(eigen->modes.count >= wish.count || (GfHasAutomaticResolution(eigen) && !isnan(creal(passed))),
            GF_ERROR_NOT_CONVERGED,
            "only %d of the %d modes asked of the %s operator were found; ask for fewer, or raise the resolution",
            eigen->modes.count, wish.count, op->name);
  GfRequire(isnan(creal(passed)) || eigen->problem.is_spectral, GF_ERROR_NOT_CONVERGED, GF_LOST_IN_ROUND_OFF, op->name,
            creal(passed), cimag(passed));
  GfRequire(isnan(creal(passed)), GF_ERROR_NOT_CONVERGED,
            "a wanted mode of the %s operator, near %g%+gi, is not resolved by %d unknowns; raise the resolution, or "
            "split or map its layers",
            op->name, creal(passed), cimag(passed), (int)eigen->problem.total);
  GfRequire(is_settled, GF_ERROR_NOT_CONVERGED,
            "the modes of the %s operator have not settled to %g at its highest resolution, %d unknowns; split or map "
            "its layers, or raise the tolerance",
            op->name, eigen->tolerance, (int)eigen->problem.total);
  return GF_SUCCESS;
}

GfErrorCode GfEigenFind(GfEigen eigen, GfField state, GfWish wish)
{
  GF_LOGGED("GfEigenSolve");
  static const double MOST_FACTORED[] = {2e6, 2e5}; // unknowns in a plane, and in space
  const GfErrorCode code = Find(eigen, state, wish);
  const bool is_3d = state->variables[0].space->discretization->grid->dimension == 3;
  const bool may_factor = eigen->problem.is_iterative && eigen->wish.method == GF_EIGEN_METHOD_AUTOMATIC &&
                          eigen->problem.total <= MOST_FACTORED[is_3d];
  wish.method = GF_EIGEN_METHOD_FACTORS;
  return code == GF_ERROR_NOT_CONVERGED && may_factor ? Find(eigen, state, wish) : code;
}
