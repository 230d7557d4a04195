#include "operator/linearization.h"

enum { MOST_WHOLE_2D = 100000, MOST_WHOLE_3D = 20000, MOST_WHOLE_UNCOLORED = 3000 }; // unknowns
enum { COUPLED_ALLOWANCE = 15 }; // as a coupled operator has no good sweep, and its links cost next to nothing

// Leaves that evolve come first: what constrains them usually depends on them, and they on it only explicitly. One that
// another's solver has eliminated is solved both before and after.
static void PlanSweep(GfOperator op, GfLinearization *linearization)
{
  enum { EARLY, LATE, AGAIN };
  for (int pass = EARLY; pass <= AGAIN; pass++)
    for (int l = 0; l < op->leaf_count; l++) {
      GfOperator leaf = op->leaves[l];
      const bool is_early = leaf->is_eliminated || GfHighestOrder(leaf) > 0;
      const bool belongs = pass == AGAIN ? leaf->is_eliminated && op->leaf_count > 1 : is_early == (pass == EARLY);
      if (leaf->variable_count && belongs) linearization->sweep[linearization->sweep_length++] = l;
    }
}

GfErrorCode GfLinearizationCreate(GfEvaluation at, GfLinearization *linearization)
{
  const int count = at->op->leaf_count;
  linearization->at = at;
  GfAllocate(2 * count, &linearization->sweep);
  GfAllocate(count, &linearization->is_frozen);
  GfAllocate(count, &linearization->blocks);
  linearization->block_count = count;
  PlanSweep(at->op, linearization);
  return GF_SUCCESS;
}

void GfLinearizationReset(GfLinearization *linearization)
{
  for (int l = 0; l < linearization->block_count; l++) GfBlockClear(&linearization->blocks[l]);
  GfBlockClear(&linearization->whole);
}

void GfLinearizationForget(GfLinearization *linearization)
{
  for (int l = 0; l < linearization->block_count; l++) GfBlockForget(&linearization->blocks[l]);
  GfBlockClear(&linearization->whole);
}

void GfLinearizationClear(GfLinearization *linearization)
{
  GfField *fields[] = {&linearization->base, &linearization->coupling, &linearization->partial,
                       &linearization->direction, &linearization->product};
  GfLinearizationReset(linearization);
  GfNeighborhoodClear(&linearization->neighborhood);
  GfMapSolverClear(&linearization->krylov);
  for (int f = 0; f < GF_LENGTH(fields); f++) GfRelease(fields[f]);
  free(linearization->sweep);
  free(linearization->is_frozen);
  free(linearization->blocks);
  *linearization = (GfLinearization){0};
}

static bool IsActive(const GfLinearization *linearization, int leaf)
{
  return linearization->at->op->leaves[leaf]->variable_count && !linearization->is_frozen[leaf];
}

bool GfLinearizationMayMend(const GfLinearization *linearization, int leaf, GfErrorCode code)
{
  GfOperator op = linearization->at->op;
  const bool is_singular =
      op->leaves[leaf]->is_unanchored ? code == GF_ERROR_MODEL : code == GF_ERROR_NOT_CONVERGED && op->leaf_count > 1;
  return is_singular && GfLinearizationCanFactor(linearization);
}

// The blocks after a singular one are set up too, for they tell which rows their null spaces give up.
static GfErrorCode SetUpBlocks(GfLinearization *linearization, GfRenewal renewal)
{
  char reason[GF_MESSAGE_SIZE];
  GfErrorCode failure = GF_SUCCESS;
  for (int l = 0; l < linearization->block_count; l++) {
    struct GfEvaluation_ own = GfEvaluationFor(linearization->at, l);
    if (!IsActive(linearization, l)) continue;
    const GfErrorCode code = GfBlockSetUp(&own, INFINITY, renewal, &linearization->blocks[l]);
    if (!code) continue;
    if (!GfLinearizationMayMend(linearization, l, code)) return code;
    failure = code;
    memcpy(reason, GfLastMessage(), sizeof reason);
  }
  linearization->has_singular_block = failure;
  return failure ? GfError(failure, "%s", reason) : GF_SUCCESS;
}

GfErrorCode GfLinearizationUpdate(GfLinearization *linearization, GfRenewal renewal, GfField residual)
{
  GfEvaluation at = linearization->at;
  GfField *fields[] = {&linearization->base, &linearization->coupling, &linearization->partial};
  for (int f = 0; f < GF_LENGTH(fields); f++) GfCall(GfFieldEnsureLike(at->u[0], fields[f]));
  linearization->has_singular_block = false;
  GfCall(GfNeighborhoodSet(at, &linearization->neighborhood));
  if (residual)
    GfFieldCopy(residual, linearization->base);
  else
    GfCall(GfEvaluate(at, -1, linearization->base, &linearization->neighborhood.spare));
  if (GfLinearizationIsWhole(linearization)) {
    struct GfEvaluation_ all = GfEvaluationFor(at, -1);
    return GfBlockSetUp(&all, INFINITY, renewal, &linearization->whole);
  }
  return SetUpBlocks(linearization, renewal);
}

GfErrorCode GfLinearizationApply(GfLinearization *linearization, int leaf, GfField input, GfField result)
{
  return GfApplyJacobian(&linearization->neighborhood, leaf, linearization->base, input, result);
}

GfErrorCode GfLinearizationPrecondition(GfLinearization *linearization, GfField rows, GfField result)
{
  static const double BLOCK_REDUCTION = 1e-3, PRECISE_REDUCTION = 1e-9;
  struct GfEvaluation_ at = GfEvaluationFor(linearization->at, -1);
  GfField left = linearization->coupling, partial = linearization->partial;
  at.reduction = linearization->is_precise ? PRECISE_REDUCTION : BLOCK_REDUCTION;
  if (GfLinearizationIsWhole(linearization)) return GfBlockSolve(&at, &linearization->whole, rows, result);
  GfFieldZero(result);
  for (int s = 0; s < linearization->sweep_length; s++) {
    at.leaf = linearization->sweep[s];
    const int count = GfLeafOf(&at)->variable_count;
    if (linearization->is_frozen[at.leaf]) continue;
    GfCall(GfLinearizationApply(linearization, at.leaf, result, left));
    for (int v = 0; v < count; v++) GfFieldAxpby(1, GfOwn(&at, rows, v), -1, GfOwn(&at, left, v));
    GfCall(GfBlockSolve(&at, &linearization->blocks[at.leaf], left, partial));
    for (int v = 0; v < count; v++) GfFieldAxpby(1, GfOwn(&at, partial, v), 1, GfOwn(&at, result, v));
  }
  return GF_SUCCESS;
}

// A leaf's own solver may keep to a simpler matrix than the Jacobian, as that of Stokes flow does.
bool GfLinearizationIsDirect(const GfLinearization *linearization)
{
  GfOperator op = linearization->at->op;
  int coupled = 0;
  if (GfLinearizationIsWhole(linearization)) return true;
  if (GfIsCoupled(op)) return false;
  for (int l = 0; l < op->leaf_count; l++) {
    if (!IsActive(linearization, l)) continue;
    if (linearization->blocks[l].method == GF_BLOCK_OWN_SOLVER) return false;
    coupled += coupled || !op->leaves[l]->is_independent; // leading ones that are independent leave it triangular
  }
  return coupled <= 1;
}

bool GfLinearizationHasUnknownCoupling(const GfLinearization *linearization)
{
  int active = 0;
  bool has_custom = false;
  for (int l = 0; l < linearization->block_count; l++) {
    GfOperator leaf = linearization->at->op->leaves[l];
    if (!IsActive(linearization, l) || leaf->is_independent) continue;
    active++;
    has_custom |= leaf->is_custom;
  }
  return active > 1 && (has_custom || GfIsCoupled(linearization->at->op));
}

bool GfLinearizationCanFactor(const GfLinearization *linearization)
{
  for (int l = 0; l < linearization->block_count; l++)
    if (linearization->is_frozen[l]) return false;
  return GfCanFactorWhole(linearization->at->op);
}

bool GfCanFactorWhole(GfOperator op)
{
  double most = MOST_WHOLE_2D;
  for (int l = 0; l < op->leaf_count; l++) {
    GfOperator leaf = op->leaves[l];
    for (int v = 0; v < leaf->variable_count; v++) {
      const GfSpace *space = leaf->variables[v].space;
      if (space->discretization->grid->dimension == 3) most = fmin(most, MOST_WHOLE_3D);
      if (!GfIsCoupled(op) && !GfHaveOneStencil(GfVariableOf(op, 0)->space, space))
        most = fmin(most, MOST_WHOLE_UNCOLORED);
    }
  }
  return GfUnknownCount(op) <= most * (GfIsCoupled(op) ? COUPLED_ALLOWANCE : 1);
}

bool GfLinearizationSweepsWhole(const GfLinearization *linearization)
{
  return GfIsCoupled(linearization->at->op) && (linearization->uses_whole || GfLinearizationCanFactor(linearization));
}

bool GfLinearizationIsWhole(const GfLinearization *linearization)
{
  return linearization->uses_whole || GfLinearizationSweepsWhole(linearization);
}

void GfLinearizationRescale(const GfLinearization *linearization, int power, GfField field)
{
  for (int v = 0; v < field->count; v++)
    GfFieldAxpby(pow(linearization->neighborhood.scales[v], power), &field->variables[v], 0, &field->variables[v]);
}

// In units of the variables' sizes.
static GfErrorCode ApplyPreconditioned(double *values, void *user)
{
  GfLinearization *linearization = user;
  GfField direction = linearization->direction;
  memcpy(GfFieldWrite(direction), values, sizeof(double) * direction->size);
  GfLinearizationRescale(linearization, 1, direction);
  GfCall(GfLinearizationApply(linearization, -1, direction, linearization->product));
  GfCall(GfLinearizationPrecondition(linearization, linearization->product, direction));
  GfLinearizationRescale(linearization, -1, direction);
  memcpy(values, direction->data, sizeof(double) * direction->size);
  return GF_SUCCESS;
}

// A forward difference has seven digits, so the residual of a solution comes from a central one, which has ten.
static GfErrorCode FindResidual(GfLinearization *linearization, GfField rows, GfField solution, GfField residual)
{
  static const double CENTRAL_STEP = 1e-5;
  GF_NUMBERS(maxima, solution->count);
  GfCall(GfFieldMaxima(solution, maxima));
  const double size = GfLargestShare(solution->count, maxima, linearization->neighborhood.scales);
  GfFieldZero(residual);
  if (size > 0)
    GfCall(GfDifferenceCentrally(&linearization->neighborhood, -1, CENTRAL_STEP / size, solution, residual));
  GfFieldAxpby(1, rows, -1, residual);
  return GF_SUCCESS;
}

// The response to a random load is mostly the softest mode. If that is a null vector, its true image is round-off, from
// which the factors do not get it back.
GfErrorCode GfLinearizationIsWholeRegular(GfLinearization *linearization, bool *is_regular)
{
  static const double MOST_MISMATCH = 0.02;
  const GfPins *pins = &linearization->whole.pins;
  GF_RELEASED GfField load = NULL, mode = NULL, image = NULL, miss = NULL;
  GfField *fields[] = {&load, &mode, &image, &miss};
  GF_NUMBERS(sizes, linearization->base->count);
  GF_NUMBERS(misses, linearization->base->count);
  for (int f = 0; f < GF_LENGTH(fields); f++) GfCall(GfFieldEnsureLike(linearization->base, fields[f]));
  double *rows = GfFieldWrite(load);
  GfCall(GfMatrixSolverGetRowSizes(&linearization->whole.assembled, rows));
  for (PetscInt n = 0; n < load->size; n++) rows[n] *= GfNoise(n);
  for (int p = 0; p < pins->count; p++) rows[pins->rows[p]] = 0;
  GfCall(GfLinearizationPrecondition(linearization, load, mode));
  GfCall(GfFieldMaxima(mode, sizes));
  const double size = GfLargestShare(mode->count, sizes, linearization->neighborhood.scales);
  *is_regular = false;
  if (!isfinite(size)) return GF_SUCCESS;
  GfCall(FindResidual(linearization, load, mode, image));
  for (int p = 0; p < pins->count; p++) GfFieldWrite(image)[pins->rows[p]] = 0;
  GfCall(GfLinearizationPrecondition(linearization, image, miss));
  GfCall(GfFieldMaxima(miss, misses));
  *is_regular = GfLargestShare(miss->count, misses, linearization->neighborhood.scales) <= MOST_MISMATCH * size;
  return GF_SUCCESS;
}

// Iterative refinement around GMRES, which ends on the correction of a fresh residual.
GfErrorCode GfLinearizationSolve(GfLinearization *linearization, double accuracy, GfField rows, GfField result)
{
  static const double REDUCTION = 1e-5, MOST_LEFT = 0.1, WORST_ROUND_OFF = 1e-6;
  enum { MOST_REFINEMENTS = 12 };
  GfEvaluation at = linearization->at;
  GF_RELEASED GfField residual = NULL, correction = NULL;
  GfField *fields[] = {&linearization->direction, &linearization->product, &residual, &correction};
  GF_NUMBERS(changes, rows->count);
  GF_NUMBERS(sizes, rows->count);
  for (int f = 0; f < GF_LENGTH(fields); f++) GfCall(GfFieldEnsureLike(rows, fields[f]));
  GfCall(GfMapSolverCreate(GfContextOf(rows), "linearization", rows->size, &linearization->krylov));
  GfFieldZero(result);
  double change = INFINITY, left = 0;
  for (int refinement = 0; refinement < MOST_REFINEMENTS && left <= MOST_LEFT; refinement++) {
    const double previous = change;
    GfCall(FindResidual(linearization, rows, result, residual));
    GfCall(GfLinearizationPrecondition(linearization, residual, correction));
    GfLinearizationRescale(linearization, -1, correction);
    if (!GfLinearizationIsDirect(linearization))
      GfCall(GfMapSolverSolve(&linearization->krylov, ApplyPreconditioned, linearization,
                              (GfGoal){REDUCTION, 0, at->iteration_limit}, GfFieldWrite(correction), at->iterations,
                              &left));
    GfCall(GfFieldMaxima(correction, changes));
    GfLinearizationRescale(linearization, 1, correction);
    GfFieldAxpby(1, correction, 1, result);
    GfCall(GfFieldMaxima(result, sizes));
    double largest = 0;
    for (int v = 0; v < rows->count; v++) largest = fmax(largest, changes[v]);
    change = largest > 0 ? largest / GfLargestShare(rows->count, sizes, linearization->neighborhood.scales) : 0;
    const bool has_stalled = change > MOST_LEFT * previous;
    if (left <= MOST_LEFT && change <= (has_stalled ? fmax(accuracy, WORST_ROUND_OFF) : accuracy)) return GF_SUCCESS;
  }
  return GfError(GF_ERROR_NOT_CONVERGED,
                 "the solve with the Jacobian of the %s operator ended with a relative correction of %.1e; it may be "
                 "singular",
                 at->op->name, change);
}

// With the null space pinned in the rows, the transpose's solution is zero at the pins for any balanced load.
GfErrorCode GfLinearizationSolveTransposed(GfLinearization *linearization, GfField rows, GfField result)
{
  struct GfEvaluation_ all = GfEvaluationFor(linearization->at, -1);
  GfBlockSolver *whole = &linearization->whole;
  if (!linearization->uses_whole) GfCall(GfBlockSetUp(&all, INFINITY, GF_RENEW_FACTORS, whole));
  GfRequire(!whole->is_cut_short, GF_ERROR_UNSUPPORTED,
            "the reach of the %s operator's stencil is too great for a transposed solve; see GfOperatorSetJacobian",
            all.op->name);
  GfCall(GfMatrixSolverSolveTransposed(&whole->assembled, rows->data, GfFieldWrite(result)));
  for (int p = 0; p < whole->pins.count; p++) GfFieldWrite(result)[whole->pins.rows[p]] = 0;
  return GF_SUCCESS;
}

GfErrorCode GfLinearizationApplyTransposed(GfLinearization *linearization, GfField input, GfField result)
{
  GfEvaluation at = linearization->at;
  GF_PETSC_RELEASED Mat matrix = NULL;
  Vec x, y;
  if (at->op->methods.transposed_action) return GfCallLeaf(at, transposed_action, input, result);
  GfCall(GfAssembleJacobian(at, -1, &matrix));
  GfCall(GfFieldVec(input, &x));
  GfCall(GfFieldVec(result, &y));
  GfPetsc(MatMultTranspose(matrix, x, y));
  GfFieldWrite(result);
  return GF_SUCCESS;
}

GfErrorCode GfLinearizationConfirm(GfLinearization *linearization, bool is_wary, bool *is_near)
{
  *is_near = true;
  for (int l = 0; l < linearization->block_count && *is_near; l++) {
    struct GfEvaluation_ own = GfEvaluationFor(linearization->at, l);
    if (IsActive(linearization, l)) GfCall(GfBlockConfirm(&own, &linearization->blocks[l], is_wary, is_near));
  }
  return GF_SUCCESS;
}

GfErrorCode GfLinearizationCheckRegular(GfLinearization *linearization, bool only_linear)
{
  GfOperator op = linearization->at->op;
  for (int l = 0; l < linearization->block_count; l++) {
    GfBlockSolver *block = &linearization->blocks[l];
    bool is_singular = false;
    if (IsActive(linearization, l) && block->method == GF_BLOCK_ASSEMBLED && block->key.serial &&
        (op->leaves[l]->is_linear || !only_linear))
      GfCall(GfMatrixSolverIsSingular(&block->assembled, &is_singular));
    GfRequire(
        !is_singular, GF_ERROR_NOT_CONVERGED,
        "the matrix of the %s operator is singular to working precision; check that its boundary conditions leave "
        "nothing free",
        op->leaves[l]->name);
  }
  return GF_SUCCESS;
}

void GfLinearizationDescribe(GfLinearization *linearization, GfText *text)
{
  if (GfLinearizationIsWhole(linearization)) {
    GfTextAdd(text, "  all parts together, by the factors of the whole matrix\n");
    return;
  }
  for (int l = 0; l < linearization->block_count; l++) {
    GfOperator leaf = linearization->at->op->leaves[l];
    const GfBlockSolver *block = &linearization->blocks[l];
    if (!leaf->variable_count) continue;
    GfTextAdd(text, "  %s: ", leaf->name);
    if (block->method == GF_BLOCK_UNSET) GfTextAdd(text, "not solved for yet\n");
    if (block->method == GF_BLOCK_OWN_SOLVER)
      GfTextAdd(text, "its own linear solver%s%s\n", leaf->linear_method ? ", " : "",
                leaf->linear_method ? leaf->linear_method : "");
    if (block->method == GF_BLOCK_PRECONDITIONED) GfTextAdd(text, "GMRES with its own preconditioner\n");
    if (block->method != GF_BLOCK_ASSEMBLED) continue;
    GfTextAdd(text, "%s Jacobian, %s\n", leaf->methods.jacobian ? "its own" : "a differenced",
              block->assembled.ksp ? GfDescribeKSP(block->assembled.ksp).text : "no solver yet");
  }
}
