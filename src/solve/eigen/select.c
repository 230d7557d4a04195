// Choosing the method, the modes and the resolution.
#include "solve/eigen/eigen.h"

enum { MOST_FOR_SPECTRUM = 3000, MOST_REFINED = 12 };
static const double ROUGH = 1e-5, SMOOTH = 1e-11;

GfComplex GfEigenvalueOf(const GfProblem *problem, GfComplex value)
{
  return problem->is_squared ? I * csqrt(-creal(value) + 0.0 * I) * (creal(value) > 0 ? -1 : 1) : value;
}

static GfErrorCode MeasureRoughness(const GfProblem *problem, GfMode *mode)
{
  mode->roughness = 0;
  for (GfField variable = problem->shape->variables; variable < problem->shape->variables + problem->shape->count;
       variable++) {
    GF_FREED double *values = NULL;
    double sizes[2] = {0};
    if (!variable->space->methods->measure_tail) continue;
    GfAllocate(variable->size, &values);
    for (int part = 0; part < 2; part++) {
      for (PetscInt n = 0; n < variable->size; n++)
        values[n] = ((const double *)&mode->vector[variable->offset + n])[part];
      GfCall(variable->space->methods->measure_tail(variable->space, values, sizes));
    }
    GfCall(GfReduce(GfContextOf(problem->op), MPI_MAX, 2, sizes));
    if (sizes[1] > 0) mode->roughness = fmax(mode->roughness, sizes[1] / sizes[0]);
  }
  return GF_SUCCESS;
}

static GfErrorCode Search(GfEigen eigen, GfWish wish, GfModes *modes, bool *is_dense)
{
  const GfProblem *problem = &eigen->problem;
  GfSearch search = {.count = wish.count, .tolerance = eigen->tolerance};
  GfRequire(wish.selection != GF_EIGEN_SPECTRUM || problem->total <= MOST_FOR_SPECTRUM, GF_ERROR_SIZE,
            "the whole spectrum is for up to %d unknowns, and the %s operator has %d; select fewer modes",
            MOST_FOR_SPECTRUM, problem->op->name, (int)problem->total);
  // A companion matrix is large, and much of its spectrum is infinite.
  *is_dense =
      wish.selection == GF_EIGEN_SPECTRUM ||
      (problem->is_dense && (problem->degree == 1 || wish.selection != GF_EIGEN_NEAREST || problem->total < 30));
  if (*is_dense) return GfDenseSolve(problem, wish.selection == GF_EIGEN_NEAREST ? wish.target : 0, modes);
  GfCall(GfEigenGetEPS(eigen, &search.eps));
  if (wish.selection == GF_EIGEN_MOST_UNSTABLE) return GfFindMostUnstable(problem, search, modes);
  // The shift stays off the target, which may be an eigenvalue, as zero is for a free body.
  if (wish.selection == GF_EIGEN_VIBRATION)
    return GfKrylovSearch(problem, search, 1e-9 * problem->fastest, modes, NULL);
  search.count = (problem->is_real && cimag(wish.target) == 0 ? 2 : 1) * wish.count + 1;
  return GfKrylovSearch(problem, search, wish.target + 1e-4 * cabs(wish.target) + 1e-7 * problem->typical, modes, NULL);
}

static int CompareRanks(const void *a, const void *b)
{
  return (((const GfMode *)a)->rank > ((const GfMode *)b)->rank) -
         (((const GfMode *)a)->rank < ((const GfMode *)b)->rank);
}

static void Sort(const GfProblem *problem, GfWish wish, GfModes *modes)
{
  for (GfMode *mode = modes->items; mode < modes->items + modes->count; mode++) {
    if (problem->is_real && fabs(cimag(mode->value)) < 1e-9 * (cabs(mode->value) + 1e-3 * problem->typical))
      mode->value = creal(mode->value);
    mode->rank =
        wish.selection == GF_EIGEN_NEAREST ? cabs(mode->value - wish.target) : -creal(problem->growth * mode->value);
  }
  if (modes->count) qsort(modes->items, modes->count, sizeof(GfMode), CompareRanks);
}

// Solves at one resolution. `is_doubtful` tells whether an unresolved mode of an ordinary size was passed over.
static GfErrorCode Select(GfEigen eigen, GfWish wish, bool *is_doubtful)
{
  const GfProblem *problem = &eigen->problem;
  const bool has_pairs = problem->is_real && (wish.selection != GF_EIGEN_NEAREST || cimag(wish.target) == 0);
  GF_SCOPED(GfModesClear) GfModes found = {0};
  bool is_dense;
  double passed = INFINITY, ordinary = problem->typical;
  GfCall(Search(eigen, wish, &found, &is_dense));
  Sort(problem, wish, &found);
  for (GfMode *mode = found.items;
       mode < found.items + found.count && (eigen->modes.count < wish.count || wish.selection == GF_EIGEN_SPECTRUM);
       mode++) {
    if (has_pairs && cimag(mode->value) < 0) continue;
    GfCall(MeasureRoughness(problem, mode));
    if (mode->roughness > ROUGH) {
      if (eigen->modes.count < wish.count) passed = fmin(passed, cabs(mode->value));
      continue;
    }
    if (is_dense) GfCall(GfDenseRefine(problem, eigen->modes.count < MOST_REFINED, mode));
    if (!(mode->residual < 1e-5)) continue;
    if (eigen->modes.count < wish.count) ordinary = fmax(ordinary, cabs(mode->value));
    GfExtend(eigen->modes.count, &eigen->modes.items);
    eigen->modes.items[eigen->modes.count++] = *mode;
    mode->vector = NULL;
  }
  Sort(problem, wish, &eigen->modes);
  *is_doubtful = passed < 1e4 * ordinary;
  return GF_SUCCESS;
}

// The largest relative change of a wanted eigenvalue since the resolution before, leaving out what is only round-off.
static double Change(GfEigen eigen, int count, const GfModes *before)
{
  double largest = eigen->modes.count < count ? INFINITY : 0;
  for (const GfMode *mode = eigen->modes.items; mode < eigen->modes.items + GfMin(count, eigen->modes.count); mode++) {
    double least = INFINITY;
    for (const GfMode *old = before->items; old < before->items + before->count; old++) {
      const bool is_at_round_off =
          old->roughness < SMOOTH || (old->roughness < 1e-8 && mode->roughness > old->roughness / 10);
      const double change = cabs(old->value - mode->value) / cabs(mode->value);
      least = fmin(least, is_at_round_off && change < 1e-3 ? 0 : change);
    }
    largest = fmax(largest, least);
  }
  return largest;
}

static GfErrorCode Pose(GfEigen eigen, GfOperator op, GfField state, bool is_undamped)
{
  GF_RELEASED GfOperator kept = GfRetain(op);
  GF_RELEASED GfField moved = NULL;
  if (op != eigen->op) GfCall(GfOperatorCreateField(op, &moved));
  if (moved && op->leaves[0]->is_custom) GfCall(GfFieldInterpolate(state, moved));
  return GfProblemCreate(kept, moved ? moved : state, is_undamped, &eigen->problem);
}

GfErrorCode GfEigenFind(GfEigen eigen, GfField state, GfWish wish)
{
  GF_SCOPED(GfModesClear) GfModes before = {0};
  GF_RELEASED GfOperator op = GfRetain(eigen->op);
  bool is_settled = false;
  for (double earlier = INFINITY;;) {
    GF_RELEASED GfOperator finer = NULL;
    bool is_doubtful;
    GfModesClear(&eigen->modes);
    GfCall(Pose(eigen, op, state, wish.selection == GF_EIGEN_VIBRATION));
    GfCall(Select(eigen, wish, &is_doubtful));
    // A small change that no longer falls is round-off too.
    const double change = Change(eigen, wish.count, &before);
    is_settled = !eigen->op->leaves[0]->discretization->is_automatic ||
                 (!is_doubtful && (change <= eigen->tolerance || (change < 1e-6 && change > earlier / 3)));
    earlier = change;
    if (!is_settled) GfCall(GfOperatorRescale(op, 1.4, &finer));
    if (!finer) break;
    GfModesClear(&before);
    before = eigen->modes;
    eigen->modes = (GfModes){0};
    GfReplace(&op, finer);
  }
  GfRequire(eigen->modes.count >= wish.count, GF_ERROR_NOT_CONVERGED,
            "only %d of the %d modes asked of the %s operator were found; ask for fewer, or raise the resolution",
            eigen->modes.count, wish.count, op->name);
  GfRequire(is_settled, GF_ERROR_NOT_CONVERGED,
            "the modes of the %s operator have not settled to %g at its highest resolution, %d unknowns; split or map "
            "its layers, or raise the tolerance",
            op->name, eigen->tolerance, (int)eigen->problem.total);
  return GF_SUCCESS;
}

GfErrorCode GfEigenTrack(GfEigen eigen, GfField state, GfComplex guess, double *overlap)
{
  const GfProblem *problem = &eigen->problem;
  GfOperator op = problem->op;
  GF_SCOPED(GfModesClear) GfModes found = {0};
  GfMode *old = eigen->modes.items, *best = NULL;
  for (int l = 0; l < op->leaf_count && op != eigen->op; l++)
    GfCall(GfSettingsCopy(&eigen->op->leaves[l]->settings, &op->leaves[l]->settings));
  GfCall(Pose(eigen, op, state, problem->is_squared));
  if (problem->is_dense) {
    GfCall(GfModesAdd(problem, guess, &found, &best));
    memcpy(best->vector, old->vector, sizeof(GfComplex) * problem->size);
    GfCall(GfDenseRefine(problem, 8, best));
  } else {
    GfSearch search = {.count = 3, .tolerance = eigen->tolerance};
    GfCall(GfEigenGetEPS(eigen, &search.eps));
    GfCall(GfKrylovSearch(problem, search, guess + 1e-3 * cabs(guess) + 1e-6 * problem->typical, &found, NULL));
  }
  *overlap = 0;
  for (GfMode *mode = found.items; mode < found.items + found.count; mode++) {
    double cosine;
    GfCall(GfOverlap(problem, old->vector, mode->vector, &cosine));
    if (!(cosine > *overlap && mode->residual < 1e-6)) continue;
    *overlap = cosine;
    best = mode;
  }
  if (*overlap < 0.8) return GF_SUCCESS;
  const GfMode earlier = *old;
  *old = *best;
  *best = earlier;
  while (eigen->modes.count > 1) free(eigen->modes.items[--eigen->modes.count].vector);
  GfCall(MeasureRoughness(problem, old));
  const bool needs_more =
      eigen->op->leaves[0]->discretization->is_automatic && old->roughness > fmax(1e-8, 100 * eigen->tolerance);
  return needs_more ? GfEigenFind(eigen, state, (GfWish){GF_EIGEN_NEAREST, old->value, 1}) : GF_SUCCESS;
}
