// Left eigenvectors, by inverse iteration with the conjugate transpose.
//
// Those of different eigenvalues are biorthogonal to the modes by themselves. Those of a repeated one are any basis of
// a space, so all its copies are iterated together, and then combined to meet Y^H Q' X = 1.
#include "solve/eigen/lapack.h"
#include "solve/eigen/modes.h"
#include "solve/eigen/shifted.h"

enum { ITERATIONS = 3, ITERATIONS_FURTHER_OFF = 5 };
// Eigenvalues within this share of each other are too close for the iteration to part.
static const double CLUSTER = 1e-7;
// The shift keeps off the cluster by this share of its eigenvalue, and by this many of its radii.
static const double OFFSET = 1e-11, OFFSET_IN_RADII = 3;
static const double ITERATIVE_OFFSET = 1e7; // times as far, where the solves iterate

static GfErrorCode Iterate(const GfShifted *shifted, GfComplex value, GfComplex *y)
{
  const GfProblem *problem = shifted->problem;
  GF_FREED GfComplex *right = NULL;
  GfAllocate(problem->size, &right);
  for (int iteration = 0; iteration < (problem->is_iterative ? ITERATIONS_FURTHER_OFF : ITERATIONS); iteration++) {
    GfComplex square;
    if (iteration || problem->is_iterative) // whose null space needs a balanced load
      GfCall(GfProblemApplySlope(problem, value, true, y, right));
    else
      memcpy(right, y, sizeof(GfComplex) * problem->size);
    GfCall(GfShiftedSolve(shifted, right));
    GfCall(GfProblemDot(problem, right, right, &square));
    for (PetscInt n = 0; n < problem->size; n++) y[n] = right[n] / sqrt(creal(square));
  }
  return GF_SUCCESS;
}

// Turns the cluster's vectors into left ones.
static GfErrorCode FindLeftVectors(const GfProblem *problem, const GfMode *mode, GfModes *cluster)
{
  GfContext context = GfContextOf(problem->op);
  GF_PETSC_RELEASED KSP ksp = NULL;
  GF_SCOPED(GfShiftedClear) GfShifted shifted = {problem};
  double offset = OFFSET * cabs(mode->value) + DBL_EPSILON * problem->mean;
  if (problem->is_iterative)
    offset *= ITERATIVE_OFFSET;
  else if (mode->noise > 0) // the neighbours of a slow mode may be nearer than the round-off of a mean one
    offset = fmin(offset, OFFSET * cabs(mode->value) + mode->noise);
  for (int c = 0; c < cluster->count; c++)
    offset = fmax(offset, OFFSET_IN_RADII * cabs(cluster->items[c].value - mode->value));
  GfPetsc(KSPCreate(context->comm, &ksp));
  GfPetsc(KSPSetOptionsPrefix(ksp, GfPrefixFor(context, "adjoint").text));
  shifted.ksp = ksp;
  GfCall(GfShiftedFactor(&shifted, mode->value + offset * GfGrowthDirection(problem), true));
  for (int c = 0; c < cluster->count; c++) GfCall(Iterate(&shifted, mode->value, cluster->items[c].vector));
  return GF_SUCCESS;
}

// Solves for the weights w of the left vectors with (Q' x_i)^H Y w = 1 for the chosen member, and 0 for the others.
static GfErrorCode Combine(const GfProblem *problem, const GfModes *modes, const int *members, int chosen,
                           const GfModes *left, GfComplex *adjoint)
{
  const Int count = left->count;
  GF_FREED GfComplex *products = NULL, *weights = NULL, *slope = NULL;
  GF_FREED Int *pivots = NULL;
  Int info;
  GfAllocate((size_t)count * count, &products);
  GfAllocate(count, &weights);
  GfAllocate(count, &pivots);
  GfAllocate(problem->size, &slope);
  for (Int i = 0; i < count; i++) {
    GfCall(GfProblemApplySlope(problem, modes->items[chosen].value, false, modes->items[members[i]].vector, slope));
    for (Int j = 0; j < count; j++)
      GfCall(GfProblemDot(problem, slope, left->items[j].vector, &products[i + (size_t)count * j]));
    weights[i] = members[i] == chosen;
  }
  zgetrf_(&count, &count, products, &count, pivots, &info);
  if (!info) zgetrs_("N", &count, &(Int){1}, products, &count, pivots, weights, &count, &info, 1);
  memset(adjoint, 0, sizeof(GfComplex) * problem->size);
  for (Int j = 0; j < count; j++)
    for (PetscInt n = 0; n < problem->size; n++) adjoint[n] += weights[j] * left->items[j].vector[n];

  // A defective eigenvalue's left vector is orthogonal to Q' x, and only its noise would be scaled up to 1.
  GfComplex squares[2];
  GfCall(GfProblemApplySlope(problem, modes->items[chosen].value, false, modes->items[chosen].vector, slope));
  GfCall(GfProblemDot(problem, slope, slope, &squares[0]));
  GfCall(GfProblemDot(problem, adjoint, adjoint, &squares[1]));
  GfRequire(!info && sqrt(creal(squares[0] * squares[1])) < 1 / DBL_EPSILON, GF_ERROR_MODEL,
            "mode %d of the %s operator is defective, so no adjoint has a product of 1 with it", chosen,
            problem->op->name);
  return GfProblemRestoreRows(problem, modes->items[chosen].value, adjoint);
}

GfErrorCode GfFindAdjoint(const GfProblem *problem, const GfModes *modes, int index, GfComplex *adjoint)
{
  const GfMode *mode = &modes->items[index];
  GF_MODES cluster = {0};
  GF_FREED int *members = NULL;
  GfAllocate(modes->count, &members);
  for (int m = 0; m < modes->count; m++) {
    const GfMode *other = &modes->items[m];
    GF_MODE copy = {0};
    if (!GfAreCopies(mode, other) && cabs(other->value - mode->value) > CLUSTER * cabs(mode->value)) continue;
    members[cluster.count] = m;
    GfCall(GfModeCreate(problem, other->value, &copy));
    memcpy(copy.vector, other->vector, sizeof(GfComplex) * problem->size);
    GfCall(GfModesAppend(&copy, &cluster));
  }
  GfCall(FindLeftVectors(problem, mode, &cluster));
  return Combine(problem, modes, members, index, &cluster, adjoint);
}

GfErrorCode GfFindAnyAdjoint(const GfProblem *problem, const GfModes *modes, int index, GfComplex *adjoint)
{
  GF_MODE start = {0};
  GfModes alone = {1, &start};
  GfCall(GfModeCreate(problem, modes->items[index].value, &start));
  start.noise = modes->items[index].noise;
  for (PetscInt n = 0; n < problem->size; n++) start.vector[n] = GfNoise(problem->start + n);
  GfCall(FindLeftVectors(problem, &start, &alone));
  return Combine(problem, modes, &index, index, &alone, adjoint);
}
