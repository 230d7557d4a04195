#include "operator/block.h"
#include "core/log.h"

enum { MOST_FACTORED_3D = 30000 }; // unknowns; beyond that the factors are incomplete

// Relative changes of the state. After the first, a matrix is no longer taken on trust, and one that is cheap to
// assemble is renewed; after the second, so are its factors.
static const double NEAR = 3e-2, FAR = 0.5;
// The ratios within which old factors may serve another step. For linear rows they are wrong in nothing else.
static const double SIMILAR_STEPS = 2, SIMILAR_LINEAR_STEPS = 8;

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

// The operator whose rows the block has: a leaf, or the join.
static GfOperator OwnerOf(const struct GfEvaluation_ *evaluation)
{
  return evaluation->leaf < 0 ? evaluation->op : GfLeafOf(evaluation);
}

static PetscInt LocalSize(GfOperator leaf)
{
  PetscInt size = 0;
  for (int v = 0; v < leaf->variable_count; v++) size += leaf->variables[v].space->size;
  return size;
}

static GfErrorCode ChooseDefault(GfOperator owner, bool is_whole, bool is_stepping, GfBlockSolver *block)
{
  const double total = GfUnknownCount(owner);
  const bool is_large = !is_whole && owner->discretization->grid->dimension == 3 && total > MOST_FACTORED_3D;
  GfFactorKind kind = is_stepping ? GF_LASTING_FACTORS : GF_FACTORS;
  if (is_large || (!is_whole && owner->matrix_kind == GF_MATRIX_TRANSPORT)) kind = GF_INCOMPLETE_FACTORS;
  // Lasting factors need a whole diagonal, which a caller's matrix may lack.
  if (kind == GF_LASTING_FACTORS && owner->is_custom && owner->methods.jacobian &&
      owner->matrix_kind != GF_MATRIX_DEFINITE)
    kind = GF_FACTORS;
  block->is_definite = !is_whole && owner->matrix_kind == GF_MATRIX_DEFINITE;
  return GfMatrixSolverChoose(&block->assembled, kind, block->is_definite, (PetscInt)total);
}

static GfErrorCode CreateKSP(GfOperator owner, bool is_whole, bool is_stepping, GfBlockSolver *block)
{
  if (block->assembled.ksp) return GF_SUCCESS;
  GfCall(GfMatrixSolverCreate(GfContextOf(owner), is_whole ? "whole" : owner->name, &block->assembled));
  block->assembled.name = owner->name;
  return ChooseDefault(owner, is_whole, is_stepping, block);
}

GfErrorCode GfBlockGetKSP(GfOperator leaf, GfBlockSolver *block, KSP *ksp)
{
  if (leaf->methods.get_ksp) return GfCallbackOf(leaf->is_custom, "KSP", leaf->methods.get_ksp(leaf, ksp, leaf->user));
  if (leaf->methods.precondition) {
    GfCall(GfMapSolverCreate(GfContextOf(leaf), leaf->name, LocalSize(leaf), &block->krylov));
    *ksp = block->krylov.ksp;
    return GF_SUCCESS;
  }
  GfCall(CreateKSP(leaf, false, false, block));
  *ksp = block->assembled.ksp;
  return GF_SUCCESS;
}

// What a KSP's method may rest on. It is never 0.
static uint64_t DigestConfiguration(GfOperator owner)
{
  uint64_t digest = GfMix(owner->matrix_kind);
  for (int c = 0; c < owner->settings.coefficient_count && owner->methods.configure_ksp; c++)
    if (owner->settings.coefficients[c].rule.choices)
      digest = GfMix(digest ^ GfBitsOf(owner->settings.coefficients[c].datum.values[0]));
  return digest | 1;
}

// What a caller has set on the KSP before its first solve stays, unless the matrix has lost a property since.
static GfErrorCode ChooseAnew(GfEvaluation evaluation, GfBlockSolver *block)
{
  GfOperator owner = OwnerOf(evaluation);
  const bool has_lost = block->is_definite && owner->matrix_kind != GF_MATRIX_DEFINITE;
  if (!has_lost && (!block->configuration || block->configuration == DigestConfiguration(owner))) return GF_SUCCESS;
  block->configuration = 0;
  return ChooseDefault(owner, evaluation->leaf < 0, evaluation->is_stepping, block);
}

static GfErrorCode Configure(GfEvaluation evaluation, GfBlockSolver *block)
{
  GfOperator owner = OwnerOf(evaluation);
  if (block->configuration) return GF_SUCCESS;
  if (evaluation->leaf >= 0 && owner->methods.configure_ksp)
    GfCall(GfCallLeaf(evaluation, configure_ksp, block->assembled.ksp));
  GfPetsc(KSPSetFromOptions(block->assembled.ksp));
  block->configuration = DigestConfiguration(owner);
  return GF_SUCCESS;
}

// Matrices of one pattern are added many times faster.
static GfErrorCode TakePattern(Mat model, Mat *term)
{
  GF_PETSC_RELEASED Mat narrow = *term;
  *term = NULL;
  GfPetsc(MatDuplicate(model, MAT_DO_NOT_COPY_VALUES, term));
  GfPetsc(MatAXPY(*term, 1, narrow, SUBSET_NONZERO_PATTERN));
  return GF_SUCCESS;
}

// The derivatives of each order are kept apart, so that another step needs no more differences.
static GfErrorCode DifferenceTerms(GfEvaluation evaluation, GfBlockSolver *block)
{
  Mat *matrix = &block->assembled.matrix;
  GfPetscRelease(matrix);
  for (int order = 0; order < 3; order++) GfPetscRelease(&block->terms[order]);
  block->is_cut_short = false;
  for (int order = 0; order <= GfHighestOrder(GfLeafOf(evaluation)); order++) {
    struct GfEvaluation_ one = *evaluation;
    bool is_exact;
    GfEvaluationSetShifts(&one, order == 0, order == 1, order == 2);
    GfCall(GfAssembleNearJacobian(&one, one.leaf, &block->terms[order], &is_exact));
    block->is_cut_short |= !is_exact;
    if (order == 0)
      GfPetsc(MatDuplicate(block->terms[0], MAT_COPY_VALUES, matrix));
    else
      GfPetsc(MatAXPY(*matrix, 1, block->terms[order], DIFFERENT_NONZERO_PATTERN));
  }
  for (int order = 0; order < 3 && block->terms[order]; order++) GfCall(TakePattern(*matrix, &block->terms[order]));
  return GfMatrixSolverReset(&block->assembled);
}

static GfErrorCode CombineTerms(const double shifts[3], GfBlockSolver *block)
{
  GfPetsc(MatZeroEntries(block->assembled.matrix));
  for (int order = 0; order < 3 && block->terms[order]; order++)
    GfPetsc(MatAXPY(block->assembled.matrix, shifts[order], block->terms[order], SAME_NONZERO_PATTERN));
  return GF_SUCCESS;
}

static GfErrorCode Assemble(GfEvaluation evaluation, bool keeps_terms, GfBlockSolver *block)
{
  Mat *matrix = &block->assembled.matrix;
  if (evaluation->leaf < 0 || !GfHasOneShift(evaluation)) {
    bool is_exact;
    GfPetscRelease(matrix);
    GfPetscRelease(&block->terms[0]);
    GfCall(GfAssembleNearJacobian(evaluation, evaluation->leaf, matrix, &is_exact));
    block->is_cut_short = !is_exact;
    return GfMatrixSolverReset(&block->assembled);
  }
  if (GfLeafOf(evaluation)->methods.jacobian) {
    if (block->terms[0] ||
        (block->key.finds_rates && GfLeafOf(evaluation)->is_custom)) { // the matrix may not be its own
      GfPetscRelease(matrix);
      GfPetscRelease(&block->terms[0]);
      GfCall(GfMatrixSolverReset(&block->assembled));
    }
    block->is_cut_short = false;
    return GfAssembleJacobian(evaluation, evaluation->leaf, matrix);
  }
  if (!keeps_terms || !block->terms[0]) GfCall(DifferenceTerms(evaluation, block));
  return CombineTerms(GfShiftsOf(evaluation), block);
}

// The block's variables are those from `*first` to before `*end`.
static void FindVariables(const struct GfEvaluation_ *evaluation, int *first, int *end)
{
  *first = GfFirstVariable(evaluation->op, evaluation->leaf);
  *end = *first + GfVariableCount(OwnerOf(evaluation));
}

// Several variables are given the units of their sizes.
static GfErrorCode HandOver(GfEvaluation evaluation, GfBlockSolver *block)
{
  GfField state = evaluation->u[0];
  PetscInt offset, size;
  int first, end;
  FindVariables(evaluation, &first, &end);
  if (end - first == 1) return GfMatrixSolverTake(&block->assembled, NULL);
  GfLeafRange(evaluation->op, evaluation->leaf, state, &offset, &size);
  GF_NUMBERS(sizes, state->count);
  GF_NUMBERS(units, size);
  GfCall(GfEvaluateScales(evaluation, sizes));
  for (int v = first; v < end; v++)
    for (PetscInt n = 0; n < state->variables[v].size; n++)
      units[state->variables[v].offset - offset + n] = sizes[v] > 0 ? sizes[v] : 1;
  return GfMatrixSolverTake(&block->assembled, units);
}

static GfBlockKey KeyOf(const struct GfEvaluation_ *evaluation)
{
  GfOperator owner = OwnerOf(evaluation);
  GfBlockKey key = {.serial = GfSettingsSerial(owner), .parts = evaluation->parts};
  key.finds_rates = evaluation->leaf < 0 ? evaluation->finds_rates : !GfHasOneShift(evaluation);
  memcpy(key.shifts, evaluation->leaf < 0 ? evaluation->shifts : GfShiftsOf(evaluation), sizeof key.shifts);
  if (owner->is_independent) key.shifts[1] = key.shifts[2] = 0;
  for (int l = 0; l < owner->leaf_count; l++) key.fields += GfDigestFields(&owner->leaves[l]->settings, false);
  return key;
}

static bool HaveSameShifts(const GfBlockKey *a, const GfBlockKey *b)
{
  static const double ROUND_OFF = 1e-12; // as between equal steps that are differences of times
  for (int order = 0; order < 3; order++)
    if (fabs(a->shifts[order] - b->shifts[order]) > ROUND_OFF * fabs(a->shifts[order])) return false;
  return true;
}

static GfErrorCode Surround(GfEvaluation evaluation, GfBlockSolver *block);
static GfErrorCode CompareRows(GfEvaluation evaluation, GfBlockSolver *block, bool *is_near);

// Whether the state has moved so that the matrix must be made anew. Differences are dear and the rows may be linear, so
// for those a probe decides.
static GfErrorCode HasMoved(GfEvaluation evaluation, double movement, GfBlockSolver *block, bool *has_moved)
{
  bool is_near;
  *has_moved = movement > NEAR && OwnerOf(evaluation)->methods.jacobian;
  if (*has_moved || movement <= NEAR || isinf(movement) || block->is_cut_short) return GF_SUCCESS;
  GfCall(Surround(evaluation, block));
  GfCall(CompareRows(evaluation, block, &is_near));
  *has_moved = !is_near;
  if (is_near) block->drift = 0;
  return GF_SUCCESS;
}

static GfErrorCode SetUpAssembled(GfEvaluation evaluation, double movement, GfRenewal renewal, GfBlockSolver *block)
{
  GfOperator owner = OwnerOf(evaluation);
  const GfBlockKey key = KeyOf(evaluation), old = block->key;
  const bool is_other = key.serial != old.serial || key.parts != old.parts || key.finds_rates != old.finds_rates;
  bool has_moved = renewal && !owner->is_linear, has_new_fields;
  GfCall(GfDigestsDiffer(GfContextOf(owner), key.fields, old.fields, &has_new_fields));
  // Differences are too dear to repeat for each new value of a field; GfBlockConfirm() tells when they must be.
  if (!owner->is_linear && !owner->methods.jacobian) has_new_fields = false;
  block->drift += movement;
  block->is_fresh = false;
  if (!is_other && !has_moved && !owner->is_linear) GfCall(HasMoved(evaluation, movement, block, &has_moved));
  if (!is_other && !has_moved && !has_new_fields && HaveSameShifts(&key, &old)) return GF_SUCCESS;

  const bool keeps_terms = !is_other && !has_moved && !has_new_fields;
  GfCall(CreateKSP(owner, evaluation->leaf < 0, evaluation->is_stepping, block));
  GfCall(ChooseAnew(evaluation, block));
  GfBlockForget(block); // until the matrix is whole
  GfCall(Assemble(evaluation, keeps_terms, block));
  GfCall(GfPinAndList(evaluation, evaluation->leaf, block->assembled.matrix, &block->pins));
  block->is_fresh = !keeps_terms || owner->methods.jacobian;
  if (block->is_fresh) block->drift = 0;

  const double inertia = key.shifts[1] + key.shifts[2];
  const double most_ratio = owner->is_linear ? SIMILAR_LINEAR_STEPS : SIMILAR_STEPS;
  const bool is_similar = key.shifts[0] == old.shifts[0] && inertia <= most_ratio * block->factored_inertia &&
                          block->factored_inertia <= most_ratio * inertia;
  const bool is_far = renewal == GF_RENEW_FACTORS || (isfinite(movement) && movement > FAR);
  if (is_other || !is_similar || is_far || owner->matrix_kind == GF_MATRIX_TRANSPORT)
    block->assembled.is_factored = false;
  GfCall(HandOver(evaluation, block));
  GfCall(Configure(evaluation, block));
  GfCall(GfMatrixSolverFactor(&block->assembled));
  if (block->assembled.is_exact) block->factored_inertia = inertia;
  block->key = key;
  return GF_SUCCESS;
}

GfErrorCode GfBlockSetUp(GfEvaluation evaluation, double movement, GfRenewal renewal, GfBlockSolver *block)
{
  GF_LOGGED("GfBlockSetUp");
  const GfOperatorMethods *methods = &OwnerOf(evaluation)->methods;
  bool declines = evaluation->leaf < 0 || !(methods->solve || methods->precondition) || !GfHasOneShift(evaluation);
  if (!declines && methods->set_up) {
    struct GfEvaluation_ asking = *evaluation;
    asking.declines = &declines;
    GfCall(GfCallLeaf(&asking, set_up));
  }
  if (declines) {
    block->method = GF_BLOCK_ASSEMBLED;
    return SetUpAssembled(evaluation, movement, renewal, block);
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
  FindVariables(evaluation, &first, &end);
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
    if (evaluation->leaf < 0 || evaluation->leaf == l) GfCall(GfRemoveNullSpace(&each, field));
  }
  return GF_SUCCESS;
}

static GfErrorCode SolveAssembled(GfEvaluation evaluation, GfBlockSolver *block, GfField residual, GfField correction)
{
  static const double USUAL_REDUCTION = 1e-3; // each sweep starts from the true residual again
  GfGoal goal = {evaluation->reduction > 0 ? evaluation->reduction : USUAL_REDUCTION, 0, evaluation->iteration_limit};
  PetscInt offset, size;
  bool has_converged;
  GfLeafRange(evaluation->op, evaluation->leaf, residual, &offset, &size);
  if (!block->assembled.is_exact) GfCall(FindFloor(evaluation, &goal.floor));
  GfCall(GfMatrixSolverSolve(&block->assembled, goal, residual->data + offset, GfFieldWrite(correction) + offset,
                             evaluation->iterations, &has_converged));
  if (block->assembled.is_exact) block->factored_inertia = block->key.shifts[1] + block->key.shifts[2];
  GfRequire(has_converged || !evaluation->must_converge, GF_ERROR_NOT_CONVERGED,
            "the linear solve of the %s operator did not converge in %d iterations", OwnerOf(evaluation)->name,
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
  FindVariables(system->evaluation, &first, &end);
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

// Makes the block ready for products with the true Jacobian.
static GfErrorCode Surround(GfEvaluation evaluation, GfBlockSolver *block)
{
  GfField *fields[] = {&block->base, &block->direction, &block->product};
  for (int f = 0; f < GF_LENGTH(fields); f++) GfCall(GfFieldEnsureLike(evaluation->u[0], fields[f]));
  GfCall(GfNeighborhoodSet(evaluation, &block->neighborhood));
  return GfEvaluate(evaluation, evaluation->leaf, block->base, &block->neighborhood.spare);
}

// A preconditioner's own answer may be far smaller than the error, so it is never taken as the correction.
static GfErrorCode SolvePreconditioned(GfEvaluation evaluation, GfBlockSolver *block, GfField residual,
                                       GfField correction)
{
  // The first is near the error of a differenced product. A solve that leaves more than the second has failed.
  static const double REDUCTION = 1e-6, MOST_LEFT = 1e-2;
  struct GfEvaluation_ inner = *evaluation;
  Preconditioned system = {&inner, block};
  double left;
  inner.accuracy = 0;
  inner.reduction = REDUCTION;
  GfLeafRange(evaluation->op, evaluation->leaf, residual, &system.offset, &system.size);
  GfCall(GfMapSolverCreate(GfContextOf(evaluation), evaluation->leaf < 0 ? "whole" : GfLeafOf(evaluation)->name,
                           system.size, &block->krylov));
  GfCall(Surround(&inner, block));
  GfCall(Precondition(&system, residual));
  double *values = GfFieldWrite(correction) + system.offset;
  memcpy(values, block->direction->data + system.offset, sizeof(double) * system.size);
  GfCall(GfMapSolverSolve(&block->krylov, ApplyPreconditioned, &system, (GfGoal){REDUCTION, 0, inner.iteration_limit},
                          values, evaluation->iterations, &left));
  Rescale(&system, 1, correction);
  GfRequire(left <= MOST_LEFT || !evaluation->must_converge, GF_ERROR_NOT_CONVERGED,
            "the linear solve of the %s operator left %.1e of its residual; raise the iteration limit, or improve the "
            "preconditioner",
            OwnerOf(evaluation)->name, left);
  return GF_SUCCESS;
}

GfErrorCode GfBlockSolve(GfEvaluation evaluation, GfBlockSolver *block, GfField residual, GfField correction)
{
  GF_LOGGED("GfBlockSolve");
  if (block->method == GF_BLOCK_OWN_SOLVER) return GfCallLeaf(evaluation, solve, residual, correction);
  if (block->method == GF_BLOCK_PRECONDITIONED || block->is_cut_short)
    return SolvePreconditioned(evaluation, block, residual, correction);
  return SolveAssembled(evaluation, block, residual, correction);
}

// Plus or minus the unit of each of the matrix's unknowns, so that every entry has its full weight.
static GfErrorCode SetSigns(GfEvaluation evaluation, GfBlockSolver *block, double *unit)
{
  const double *units = NULL;
  PetscInt offset, size;
  GfLeafRange(evaluation->op, evaluation->leaf, block->direction, &offset, &size);
  *unit =
      block->assembled.is_scaled ? 1 : block->neighborhood.scales[GfFirstVariable(evaluation->op, evaluation->leaf)];
  double *signs = GfFieldWrite(block->direction) + offset;
  if (block->assembled.is_scaled) GfPetsc(VecGetArrayRead(block->assembled.scales, &units));
  for (PetscInt n = 0; n < size; n++) signs[n] = copysign(block->assembled.is_scaled ? units[n] : *unit, GfNoise(n));
  if (block->assembled.is_scaled) GfPetsc(VecRestoreArrayRead(block->assembled.scales, &units));
  return GF_SUCCESS;
}

static GfErrorCode CompareRows(GfEvaluation evaluation, GfBlockSolver *block, bool *is_near)
{
  static const double MOST_MISMATCH = 0.6; // of a row, as a share of its largest entry
  PetscInt offset, size;
  double unit, worst = 0;
  GfLeafRange(evaluation->op, evaluation->leaf, evaluation->u[0], &offset, &size);
  GF_NUMBERS(expected, size);
  GF_NUMBERS(row_sizes, size);
  GfCall(SetSigns(evaluation, block, &unit));
  GfCall(GfApplyJacobian(&block->neighborhood, evaluation->leaf, block->base, block->direction, block->product));
  GfCall(GfMatrixSolverMultiply(&block->assembled, block->direction->data + offset, expected));
  GfCall(GfMatrixSolverGetRowSizes(&block->assembled, row_sizes));
  const double *found = block->product->data + offset;
  for (int p = 0; p < block->pins.count; p++) expected[block->pins.rows[p]] = found[block->pins.rows[p]];
  for (PetscInt n = 0; n < size; n++) worst = fmax(worst, fabs(found[n] - expected[n]) / (unit * row_sizes[n]));
  GfCall(GfReduce(GfContextOf(evaluation), MPI_MAX, 1, &worst));
  *is_near = worst <= MOST_MISMATCH;
  return GF_SUCCESS;
}

// The response to a random load is mostly the softest modes. The factors must get it back from its true image.
static GfErrorCode CompareSoftModes(GfEvaluation evaluation, GfBlockSolver *block, bool *is_near)
{
  static const double MOST_MISMATCH = 0.5, CENTRAL_STEP = 1e-6;
  const int count = evaluation->u[0]->count;
  PetscInt offset, size;
  GfLeafRange(evaluation->op, evaluation->leaf, evaluation->u[0], &offset, &size);
  GF_NUMBERS(load, size);
  GF_NUMBERS(maxima, count);
  GfCall(GfMatrixSolverGetRowSizes(&block->assembled, load));
  for (PetscInt n = 0; n < size; n++) load[n] *= GfNoise(n);
  for (int p = 0; p < block->pins.count; p++) load[block->pins.rows[p]] = 0;
  GfCall(GfMatrixSolverPrecondition(&block->assembled, load, GfFieldWrite(block->direction) + offset));
  GfCall(GfFieldMaxima(block->direction, maxima));
  const double length = GfLargestShare(count, maxima, block->neighborhood.scales);
  if (!(length > 0 && isfinite(length))) return GF_SUCCESS;
  GfCall(GfDifferenceCentrally(&block->neighborhood, evaluation->leaf, CENTRAL_STEP / length, block->direction,
                               block->product));
  double *image = GfFieldWrite(block->product) + offset;
  for (int p = 0; p < block->pins.count; p++) image[block->pins.rows[p]] = 0;
  GfCall(GfMatrixSolverPrecondition(&block->assembled, image, image));
  GfFieldAxpby(-1, block->direction, 1, block->product);
  GfCall(GfFieldMaxima(block->product, maxima));
  *is_near = GfLargestShare(count, maxima, block->neighborhood.scales) <= MOST_MISMATCH * length;
  return GF_SUCCESS;
}

GfErrorCode GfBlockConfirm(GfEvaluation evaluation, GfBlockSolver *block, bool is_wary, bool *is_near)
{
  GfOperator owner = OwnerOf(evaluation);
  *is_near = true;
  if (block->method != GF_BLOCK_ASSEMBLED || block->is_cut_short || owner->is_linear) return GF_SUCCESS;
  const bool doubts_rows = block->drift > NEAR;
  const bool doubts_factors =
      is_wary && !(block->is_fresh && block->assembled.is_exact) && GfMatrixSolverIsDirect(&block->assembled);
  if (doubts_rows || doubts_factors) GfCall(Surround(evaluation, block));
  if (doubts_rows) GfCall(CompareRows(evaluation, block, is_near));
  if (doubts_factors && *is_near) GfCall(CompareSoftModes(evaluation, block, is_near));
  return GF_SUCCESS;
}

// A row that was given up keeps its residual. It is weighed by the row's own response to a change of its unknown.
GfErrorCode GfBlockMeasureImbalance(GfEvaluation evaluation, GfBlockSolver *block, GfField residual,
                                    const double ranges[], double *share)
{
  PetscInt offset, size;
  double count = block->method == GF_BLOCK_ASSEMBLED ? block->pins.count : 0;
  int first, end;
  *share = 0;
  GfCall(GfReduce(GfContextOf(evaluation), MPI_MAX, 1, &count));
  if (count == 0) return GF_SUCCESS;
  GfLeafRange(evaluation->op, evaluation->leaf, residual, &offset, &size);
  GfCall(Surround(evaluation, block));
  FindVariables(evaluation, &first, &end);
  for (int v = first; v < end; v++) {
    double *direction = GfFieldWrite(&block->direction->variables[v]);
    for (PetscInt n = 0; n < residual->variables[v].size; n++) direction[n] = ranges[v] * GfNoise(n);
  }
  GfCall(GfApplyJacobian(&block->neighborhood, evaluation->leaf, block->base, block->direction, block->product));
  GF_NUMBERS(responses, residual->count);
  GfCall(GfFieldMeans(block->product, responses));
  for (int p = 0; p < block->pins.count; p++) {
    const PetscInt row = offset + block->pins.rows[p];
    int v = first;
    while (row >= residual->variables[v].offset + residual->variables[v].size) v++;
    if (residual->data[row] != 0) *share = fmax(*share, fabs(residual->data[row]) / responses[v]);
  }
  return GfReduce(GfContextOf(evaluation), MPI_MAX, 1, share);
}
