// What a mode has become after a small change of the parameters: the mode of the new problem whose vector is most like
// its own. A small problem finds it by Newton's method, and a large one by a short sweep of Arnoldi's:
// at the old eigenvalue, and if others crowd there, at the one that the old vector has in the new problem.
#include "solve/eigen/eigen.h"

enum { NEWTON_STEPS = 8 };
// The least cosine between the two vectors. The two roots of a vibration share a vector, so a further candidate
// must beat a nearer one by the second number.
static const double LEAST_OVERLAP = 0.8, BETTER_OVERLAP = 1e-2;
// An automatic resolution rises once the tail exceeds this many tolerances, or this much if that is more.
static const double TAIL_IN_TOLERANCES = 100, LEAST_TAIL = 1e-8;

static GfErrorCode Overlap(const GfProblem *problem, const GfComplex *a, const GfComplex *b, double *cosine)
{
  GfComplex product, squares[2];
  GfCall(GfProblemDot(problem, a, b, &product));
  GfCall(GfProblemDot(problem, a, a, &squares[0]));
  GfCall(GfProblemDot(problem, b, b, &squares[1]));
  *cosine = cabs(product) / sqrt(creal(squares[0]) * creal(squares[1]));
  return GF_SUCCESS;
}

// The handle's first mode, in the scales of another problem.
static GfErrorCode Carry(GfEigen eigen, const GfProblem *problem, GfMode *mode)
{
  const GfMode *old = eigen->modes.items;
  GfCall(GfModeCreate(problem, GfValueOf(problem, GfEigenvalueOf(&eigen->problem, old->value)), mode));
  for (PetscInt n = 0; n < problem->size; n++)
    mode->vector[n] = old->vector[n] * eigen->problem.shape->data[n] / problem->shape->data[n];
  return GF_SUCCESS;
}

static GfErrorCode FindCandidates(GfEigen eigen, const GfProblem *problem, const GfMode *old, bool looks_ahead,
                                  GfModes *candidates)
{
  GF_MODE mode = {0};
  EPS eps;
  if (!eigen->was_dense) {
    GfCall(GfEigenGetEPS(eigen, &eps));
    return GfSearchNearMode(problem, old, looks_ahead, eps, candidates);
  }
  GfCall(Carry(eigen, problem, &mode));
  GfCall(GfDenseRefine(problem, NEWTON_STEPS, &mode));
  return GfModesAppend(&mode, candidates);
}

// The candidate most like the old mode, or NULL. The copies of a repeated eigenvalue may each have a part of it.
static GfErrorCode FindMostAlike(const GfProblem *problem, const GfMode *old, const GfModes *candidates, GfMode **best)
{
  GF_NUMBERS(cosines, candidates->count);
  double greatest = 0;
  *best = NULL;
  for (int m = 0; m < candidates->count; m++)
    if (candidates->items[m].residual < GF_MOST_RESIDUAL)
      GfCall(Overlap(problem, old->vector, candidates->items[m].vector, &cosines[m]));
  for (int m = 0; m < candidates->count; m++) {
    double together = 0;
    for (int n = 0; n < candidates->count; n++)
      if (n == m || GfAreCopies(&candidates->items[m], &candidates->items[n])) together = hypot(together, cosines[n]);
    if (!(together >= LEAST_OVERLAP && cosines[m] > greatest)) continue;
    greatest = cosines[m] + BETTER_OVERLAP;
    *best = &candidates->items[m];
  }
  return GF_SUCCESS;
}

// The wish that poses the same kind of problem as the latest solve did.
static GfWish WishNear(const GfProblem *problem, GfComplex value)
{
  const GfEigenMethod method = problem->is_iterative ? GF_EIGEN_METHOD_PRECONDITIONER : GF_EIGEN_METHOD_FACTORS;
  if (problem->is_undamped) return (GfWish){GF_EIGEN_VIBRATION, 0, 1, .method = method};
  return (GfWish){problem->is_squared ? GF_EIGEN_MOST_UNSTABLE : GF_EIGEN_NEAREST, value, 1, .method = method};
}

// Solves again at a higher resolution if the mode needs one.
static GfErrorCode Resolve(GfEigen eigen, GfField state)
{
  const GfProblem *problem = &eigen->problem;
  GfMode *mode = eigen->modes.items;
  const GfComplex value = GfEigenvalueOf(problem, mode->value);
  GfCall(GfModeMeasureRoughness(problem, mode));
  const bool can_refine = GfHasAutomaticResolution(eigen) && !problem->is_undamped;
  if (can_refine && mode->roughness > fmax(LEAST_TAIL, TAIL_IN_TOLERANCES * eigen->tolerance))
    return GfEigenFind(eigen, state, (GfWish){GF_EIGEN_NEAREST, value, 1});
  GfRequire(mode->roughness <= GF_MOST_ROUGHNESS, GF_ERROR_NOT_CONVERGED,
            "the followed mode of the %s operator, near %g%+gi, is no longer resolved; raise the resolution",
            problem->op->name, creal(value), cimag(value));
  return GF_SUCCESS;
}

GfErrorCode GfEigenTrack(GfEigen eigen, GfField state, bool *is_found)
{
  GfOperator op = eigen->problem.op;
  const GfWish wish = WishNear(&eigen->problem, eigen->modes.items[0].value);
  GF_SCOPED(GfProblemClear) GfProblem problem = {0};
  GF_MODES candidates = {0};
  GF_MODE old = {0};
  GfMode *best = NULL;
  for (int l = 0; l < op->leaf_count && op != eigen->op; l++)
    GfCall(GfSettingsCopy(&eigen->op->leaves[l]->settings, &op->leaves[l]->settings));
  GfCall(GfEigenPose(eigen, op, state, wish, &problem));
  GfCall(Carry(eigen, &problem, &old));
  for (int attempt = 0; attempt < (eigen->was_dense ? 1 : 2) && !best; attempt++) {
    GfModesClear(&candidates);
    GfCall(FindCandidates(eigen, &problem, &old, attempt, &candidates));
    GfCall(FindMostAlike(&problem, &old, &candidates, &best));
  }
  *is_found = best;
  if (!best) return GF_SUCCESS;
  bool is_new;
  GfModesClear(&eigen->modes);
  GfProblemClear(&eigen->problem);
  eigen->problem = problem;
  eigen->settings = GfDigestOperator(eigen->op);
  problem = (GfProblem){0};
  GfCall(GfModeNormalize(&eigen->problem, eigen->wish, &eigen->modes, best, &is_new));
  GfCall(GfModesAppend(best, &eigen->modes));
  return Resolve(eigen, state);
}
