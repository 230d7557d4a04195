// Setting a block up and solving with it, by whichever method it has.
#include "operator/block.h"
#include "core/log.h"

void GfBlockClear(GfBlockSolver *block)
{
  GfMatrixSolverClear(&block->assembled);
  for (int order = 0; order < 3; order++) GfPetscRelease(&block->terms[order]);
  free(block->pins.rows);
  GfMapSolverClear(&block->krylov);
  GfNeighborhoodClear(&block->neighborhood);
  GfRelease(&block->base);
  GfRelease(&block->direction);
  GfRelease(&block->product);
  *block = (GfBlockSolver){0};
}

void GfBlockForget(GfBlockSolver *block)
{
  block->key.serial = 0;
}

static PetscInt LocalSize(GfOperator leaf)
{
  PetscInt size = 0;
  for (int v = 0; v < leaf->variable_count; v++) size += leaf->variables[v].space->size;
  return size;
}

GfErrorCode GfBlockGetKSP(GfOperator leaf, GfBlockSolver *block, KSP *ksp)
{
  if (leaf->methods.get_ksp) return GfCallbackOf(leaf->is_custom, "KSP", leaf->methods.get_ksp(leaf, ksp, leaf->user));
  if (leaf->methods.precondition) {
    GfCall(GfMapSolverCreate(GfContextOf(leaf), leaf->name, LocalSize(leaf), &block->krylov));
    *ksp = block->krylov.ksp;
    return GF_SUCCESS;
  }
  return GfBlockLendMatrixKSP(leaf, block, ksp);
}

GfErrorCode GfBlockSetUp(GfEvaluation evaluation, double movement, GfRenewal renewal, GfBlockSolver *block)
{
  GF_LOGGED("GfBlockSetUp");
  const GfOperatorMethods *methods = &GfBlockOwner(evaluation)->methods;
  bool declines = evaluation->leaf < 0 || !(methods->solve || methods->precondition) || !GfHasOneShift(evaluation);
  if (!declines && methods->set_up) {
    struct GfEvaluation_ asking = *evaluation;
    asking.declines = &declines;
    GfCall(GfCallLeaf(&asking, set_up));
  }
  if (declines) {
    block->method = GF_BLOCK_ASSEMBLED;
    return GfBlockSetUpMatrix(evaluation, movement, renewal, block);
  }
  block->method = methods->solve ? GF_BLOCK_OWN_SOLVER : GF_BLOCK_PRECONDITIONED;
  block->drift = INFINITY;
  return GF_SUCCESS;
}

// The error that is too small to solve for: a little below the accuracy, in the units of the matrix's unknowns.
static GfErrorCode FindFloor(GfEvaluation evaluation, double *floor)
{
  static const double MARGIN = 0.03;
  GF_MEASURE measure = {0};
  int first, end;
  *floor = 0;
  if (evaluation->accuracy == 0 || evaluation->finds_rates) return GF_SUCCESS;
  GfCall(GfMeasureState(evaluation, NULL, &measure));
  GfBlockVariables(evaluation, &first, &end);
  double least = INFINITY;
  for (int v = first; v < end; v++)
    least =
        fmin(least, end - first > 1 && measure.sizes[v] > 0 ? measure.ranges[v] / measure.sizes[v] : measure.ranges[v]);
  *floor = MARGIN * evaluation->accuracy * least;
  return GF_SUCCESS;
}

static GfErrorCode RemoveNullSpaces(GfEvaluation evaluation, GfField field)
{
  for (int l = 0; l < evaluation->op->leaf_count; l++) {
    struct GfEvaluation_ each = GfEvaluationFor(evaluation, l);
    if (evaluation->leaf < 0 ? GfKeepsNullSpace(each.op, l) : evaluation->leaf == l)
      GfCall(GfRemoveNullSpace(&each, field));
  }
  return GF_SUCCESS;
}

static GfErrorCode SolveAssembled(GfEvaluation evaluation, GfBlockSolver *block, GfField residual, GfField correction)
{
  static const double USUAL_REDUCTION = 1e-3; // each sweep starts from the true residual again
  static const double FINEST_REDUCTION = 1e-10;
  GfGoal goal = {evaluation->reduction > 0 ? evaluation->reduction : USUAL_REDUCTION, 0, evaluation->iteration_limit};
  PetscInt offset, size;
  bool has_converged;
  GfLeafRange(evaluation->op, evaluation->leaf, residual, &offset, &size);
  const bool is_multigrid = block->assembled.kind == GF_MULTIGRID;
  if (!block->assembled.is_exact || block->is_short_step || is_multigrid) GfCall(FindFloor(evaluation, &goal.floor));
  // Where nothing else will change, one solve down to the floor is cheaper than several sweeps.
  const bool is_final =
      evaluation->op->leaf_count == 1 && GfBlockOwner(evaluation)->is_linear && !evaluation->reduction;
  if (is_final && goal.floor > 0 && (block->is_short_step || GfMatrixSolverIsDirect(&block->assembled)))
    goal.reduction *= USUAL_REDUCTION;
  if (is_final && is_multigrid && evaluation->accuracy > 0)
    goal.reduction = fmax(evaluation->accuracy / 10, FINEST_REDUCTION);
  GfCall(GfMatrixSolverSolve(&block->assembled, goal, residual->data + offset, GfFieldWrite(correction) + offset,
                             evaluation->iterations, &has_converged));
  if (block->assembled.is_exact) block->factored_inertia = block->key.shifts[1] + block->key.shifts[2];
  GfRequire(has_converged || !evaluation->must_converge, GF_ERROR_NOT_CONVERGED,
            "the linear solve of the %s operator did not converge in %d iterations", GfBlockOwner(evaluation)->name,
            (int)block->assembled.goal.latest.iteration_limit);
  return RemoveNullSpaces(evaluation, correction);
}

typedef struct {
  GfEvaluation evaluation;
  GfBlockSolver *block;
  PetscInt offset, size;
} Preconditioned;

static void Rescale(const Preconditioned *system, int power, GfField field)
{
  int first, end;
  GfBlockVariables(system->evaluation, &first, &end);
  for (int v = first; v < end; v++)
    GfFieldAxpby(pow(system->block->neighborhood.scales[v], power), &field->variables[v], 0, &field->variables[v]);
}

// From `rows` to the block's direction, in units of the variables' sizes.
static GfErrorCode Precondition(const Preconditioned *system, GfField rows)
{
  GfBlockSolver *block = system->block;
  GfFieldZero(block->direction);
  if (block->method == GF_BLOCK_ASSEMBLED) {
    GfCall(SolveAssembled(system->evaluation, block, rows, block->direction));
  } else {
    GfCall(GfCallLeaf(system->evaluation, precondition, rows, block->direction));
    GfCall(GfRemoveNullSpace(system->evaluation, block->direction));
  }
  Rescale(system, -1, block->direction);
  return GF_SUCCESS;
}

static GfErrorCode ApplyPreconditioned(double *values, void *user)
{
  const Preconditioned *system = user;
  GfBlockSolver *block = system->block;
  memcpy(GfFieldWrite(block->direction) + system->offset, values, sizeof(double) * system->size);
  Rescale(system, 1, block->direction);
  GfCall(
      GfApplyJacobian(&block->neighborhood, system->evaluation->leaf, block->base, block->direction, block->product));
  GfCall(Precondition(system, block->product));
  memcpy(values, block->direction->data + system->offset, sizeof(double) * system->size);
  return GF_SUCCESS;
}

// The first is near the error of a differenced product. A solve that leaves more than the second has failed.
static const double FINE_REDUCTION = 1e-6, MOST_LEFT = 1e-2;

// A preconditioner's own answer may be far smaller than the error, so it is never taken as the correction.
static GfErrorCode RunKrylov(GfEvaluation evaluation, GfBlockSolver *block, GfGoal goal, GfField residual,
                             GfField correction, int64_t *iterations, double *left)
{
  struct GfEvaluation_ inner = *evaluation;
  Preconditioned system = {&inner, block};
  inner.accuracy = 0;
  inner.reduction = goal.reduction;
  GfLeafRange(evaluation->op, evaluation->leaf, residual, &system.offset, &system.size);
  GfCall(GfMapSolverCreate(GfContextOf(evaluation), evaluation->leaf < 0 ? "whole" : GfLeafOf(evaluation)->name,
                           system.size, &block->krylov));
  GfCall(GfBlockSurround(&inner, block));
  GfCall(Precondition(&system, residual));
  double *values = GfFieldWrite(correction) + system.offset;
  memcpy(values, block->direction->data + system.offset, sizeof(double) * system.size);
  GfCall(GfMapSolverSolve(&block->krylov, ApplyPreconditioned, &system, goal, values, iterations, left));
  Rescale(&system, 1, correction);
  return GF_SUCCESS;
}

static GfErrorCode SolvePreconditioned(GfEvaluation evaluation, GfBlockSolver *block, GfField residual,
                                       GfField correction)
{
  double left;
  GfCall(RunKrylov(evaluation, block, (GfGoal){FINE_REDUCTION, 0, evaluation->iteration_limit}, residual, correction,
                   evaluation->iterations, &left));
  GfRequire(left <= MOST_LEFT || !evaluation->must_converge, GF_ERROR_NOT_CONVERGED,
            "the linear solve of the %s operator left %.1e of its residual; raise the iteration limit, or improve the "
            "preconditioner",
            GfBlockOwner(evaluation)->name, left);
  return GF_SUCCESS;
}

static bool IsOutdated(GfEvaluation evaluation, const GfBlockSolver *block)
{
  static const double SIMILAR_STEPS = 2;
  const double rate = evaluation->shifts[1], old_rate = block->key.shifts[1];
  return block->key.serial != GfSettingsSerial(evaluation->op) || block->key.parts != evaluation->parts ||
         block->key.finds_rates != evaluation->finds_rates || rate > SIMILAR_STEPS * old_rate ||
         old_rate > SIMILAR_STEPS * rate;
}

static GfErrorCode RenewWhole(GfEvaluation evaluation, GfBlockSolver *block)
{
  bool is_singular = false;
  GfCall(GfBlockSetUp(evaluation, INFINITY, GF_RENEW_FACTORS, block));
  if (evaluation->step == 0) GfCall(GfMatrixSolverIsSingular(&block->assembled, &is_singular));
  GfRequire(!is_singular, GF_ERROR_NOT_CONVERGED,
            "the matrix of the %s operator is singular to working precision; check that its boundary conditions leave "
            "nothing free",
            evaluation->op->name);
  block->wasted_iterations = 0;
  return GF_SUCCESS;
}

// The whole matrix costs hundreds of evaluations, so its factors are a preconditioner until the iterations that they have
// wasted cost as much.
GfErrorCode GfBlockSolveWhole(GfEvaluation evaluation, GfBlockSolver *block, GfField residual, GfField correction)
{
  static const double REDUCTION = 1e-3;
  enum { FEW = 3, MOST = 25, WORTH_A_MATRIX = 100 }; // iterations
  GF_LOGGED("GfBlockSolve");
  for (bool renews = IsOutdated(evaluation, block) || block->wasted_iterations > WORTH_A_MATRIX;; renews = true) {
    int64_t iterations = 0;
    double left;
    if (renews) GfCall(RenewWhole(evaluation, block));
    if (renews && !block->is_cut_short) return SolveAssembled(evaluation, block, residual, correction);
    if (renews) return SolvePreconditioned(evaluation, block, residual, correction);
    GfCall(RunKrylov(evaluation, block, (GfGoal){REDUCTION, 0, MOST}, residual, correction, &iterations, &left));
    block->wasted_iterations += GfMax((int)iterations - FEW, 0);
    if (left <= MOST_LEFT) return GF_SUCCESS;
  }
}

GfErrorCode GfBlockSolve(GfEvaluation evaluation, GfBlockSolver *block, GfField residual, GfField correction)
{
  GF_LOGGED("GfBlockSolve");
  if (block->method == GF_BLOCK_OWN_SOLVER) return GfCallLeaf(evaluation, solve, residual, correction);
  if (block->method == GF_BLOCK_PRECONDITIONED || block->is_cut_short)
    return SolvePreconditioned(evaluation, block, residual, correction);
  return SolveAssembled(evaluation, block, residual, correction);
}
