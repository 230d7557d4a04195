// A block's assembled matrix: which method solves with it, and when the matrix and its factors are made anew.
#include "operator/block.h"
#include "linear/direct.h"

enum { MOST_FACTORED_3D = 30000 }; // unknowns; beyond that the factors are incomplete

static const double FAR_STATE = 0.5;   // a relative change of the state after which old factors are given up
static const double SIMILAR_STEPS = 2; // the ratio within which old factors may serve another step

static GfErrorCode ChooseDefault(GfOperator owner, bool is_whole, bool is_stepping, GfBlockSolver *block)
{
  const double total = GfUnknownCount(owner);
  const bool has_iteration = !is_whole && owner->choose_iteration;
  const bool is_3d = owner->discretization && owner->discretization->grid->dimension == 3;
  const bool is_large = !is_whole && !has_iteration && is_3d && total > MOST_FACTORED_3D;
  bool is_chosen = false;
  GfFactorKind kind = is_stepping ? GF_LASTING_FACTORS : GF_FACTORS;
  if (is_large || (!is_whole && owner->matrix_kind == GF_MATRIX_TRANSPORT)) kind = GF_INCOMPLETE_FACTORS;
  if (block->is_short_step) kind = GF_NO_FACTORS;
  // Lasting factors need a whole diagonal, which a caller's matrix may lack.
  if (kind == GF_LASTING_FACTORS && owner->is_custom && owner->methods.jacobian &&
      owner->matrix_kind != GF_MATRIX_DEFINITE)
    kind = GF_FACTORS;
  block->is_definite = !is_whole && owner->matrix_kind == GF_MATRIX_DEFINITE;
  if (kind == GF_LASTING_FACTORS && has_iteration && is_3d) kind = GF_FACTORS; // whose dense blocks pay in 3D
  GfCall(GfMatrixSolverChoose(&block->assembled, kind, block->is_definite, (PetscInt)total));
  if (has_iteration && !block->is_short_step)
    GfCall(owner->choose_iteration(owner, false, block->assembled.ksp, &is_chosen));
  if (is_chosen) block->assembled.kind = GF_MULTIGRID;
  return GF_SUCCESS;
}

static GfErrorCode CreateKSP(GfOperator owner, bool is_whole, bool is_stepping, GfBlockSolver *block)
{
  if (block->assembled.ksp) return GF_SUCCESS;
  GfCall(GfMatrixSolverCreate(GfContextOf(owner), is_whole ? "whole" : owner->name, &block->assembled));
  block->assembled.name = owner->name;
  return ChooseDefault(owner, is_whole, is_stepping, block);
}

GfErrorCode GfBlockLendMatrixKSP(GfOperator leaf, GfBlockSolver *block, KSP *ksp)
{
  GfCall(CreateKSP(leaf, false, false, block));
  *ksp = block->assembled.ksp;
  block->is_lent = true;
  return GF_SUCCESS;
}

// What a KSP's method may rest on. It is never 0.
static uint64_t DigestConfiguration(GfOperator owner)
{
  uint64_t digest = GfMix(owner->matrix_kind);
  for (int c = 0; c < owner->settings.coefficient_count && (owner->methods.configure_ksp || owner->choose_iteration);
       c++)
    if (owner->settings.coefficients[c].rule.choices)
      digest = GfMix(digest ^ GfBitsOf(owner->settings.coefficients[c].datum.values[0]));
  return digest | 1;
}

// What a caller has set on the KSP before its first solve stays, unless the matrix has lost a property since.
static GfErrorCode ChooseAnew(GfEvaluation evaluation, GfBlockSolver *block)
{
  GfOperator owner = GfBlockOwner(evaluation);
  const bool has_lost = block->is_definite && owner->matrix_kind != GF_MATRIX_DEFINITE;
  if (!has_lost && (!block->configuration || block->configuration == DigestConfiguration(owner))) return GF_SUCCESS;
  block->configuration = 0;
  return ChooseDefault(owner, evaluation->leaf < 0, evaluation->is_stepping, block);
}

// In a short step the inertia outweighs the coupling of neighbours, and a few products cost less than any factors.
static GfErrorCode ChooseByStep(GfEvaluation evaluation, GfBlockSolver *block)
{
  static const double LEAST_SHARE = 0.08, LEAST_SHARE_TO_RETURN = 0.5;
  GfOperator owner = GfBlockOwner(evaluation);
  const bool is_our_choice = !owner->methods.configure_ksp && !block->is_lent;
  double share = 0;
  if (evaluation->is_stepping && block->is_definite && owner->is_linear && is_our_choice)
    GfCall(GfFindDiagonalSurplus(block->assembled.matrix, &share));
  const bool has_factors = block->assembled.is_factored && !block->is_short_step;
  const bool is_short_step = share > (has_factors ? LEAST_SHARE_TO_RETURN : LEAST_SHARE);
  if (is_short_step == block->is_short_step) return GF_SUCCESS;
  block->is_short_step = is_short_step;
  block->configuration = 0;
  return ChooseDefault(owner, evaluation->leaf < 0, evaluation->is_stepping, block);
}

bool GfSuitsFronts(GfOperator op)
{
  bool has_elements = false;
  for (int l = 0; l < op->leaf_count; l++)
    has_elements |= op->leaves[l]->elements && op->leaves[l]->discretization->grid->dimension == 2;
  return has_elements && GfContextOf(op)->size == 1;
}

static GfErrorCode Configure(GfEvaluation evaluation, GfBlockSolver *block)
{
  GfOperator owner = GfBlockOwner(evaluation);
  if (block->configuration) return GF_SUCCESS;
  if (evaluation->leaf >= 0 && owner->methods.configure_ksp)
    GfCall(GfCallLeaf(evaluation, configure_ksp, block->assembled.ksp));
  GfPetsc(KSPSetFromOptions(block->assembled.ksp));
  const bool is_our_choice =
      evaluation->leaf < 0 ? GfIsCoupled(owner) : !owner->methods.configure_ksp && !block->is_lent;
  if (is_our_choice && GfSuitsFronts(owner)) {
    PC pc;
    GfPetsc(KSPGetPC(block->assembled.ksp, &pc));
    GfCall(GfPreferFronts(pc));
  }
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
    if (evaluation->leaf < 0 && GfIsCoupled(evaluation->op) && GfSuitsFronts(evaluation->op))
      GfCall(GfMirrorPattern(*matrix));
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

// Several variables are given the units of their sizes.
static GfErrorCode HandOver(GfEvaluation evaluation, GfBlockSolver *block)
{
  GfField state = evaluation->u[0];
  PetscInt offset, size;
  int first, end;
  GfBlockVariables(evaluation, &first, &end);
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
  GfOperator owner = GfBlockOwner(evaluation);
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

// Whether the state has moved so that the matrix must be made anew. Differences are dear and the rows may be linear, so
// for those a probe decides.
static GfErrorCode HasMoved(GfEvaluation evaluation, double movement, GfBlockSolver *block, bool *has_moved)
{
  bool is_near;
  *has_moved = movement > GF_NEAR_STATE && GfBlockOwner(evaluation)->methods.jacobian;
  if (*has_moved || movement <= GF_NEAR_STATE || isinf(movement) || block->is_cut_short) return GF_SUCCESS;
  GfCall(GfBlockSurround(evaluation, block));
  GfCall(GfBlockCompareRows(evaluation, block, &is_near));
  *has_moved = !is_near;
  if (is_near) block->drift = 0;
  return GF_SUCCESS;
}

// A mild operator's steps keep one matrix for as long as their sweeps converge fast enough. A new step shows as an unknown
// movement.
static GfErrorCode TryToLag(GfEvaluation evaluation, double movement, GfRenewal renewal, GfBlockSolver *block,
                            bool *lags)
{
  enum { USUAL_SOLVES = 2, PATIENT_SOLVES = 4 }; // the second are allowed however slow they are
  const bool is_mild = evaluation->is_stepping && evaluation->op->leaf_count == 1 && GfBlockOwner(evaluation)->is_mild;
  const bool is_new_step = isinf(movement) && !renewal;
  *lags = false;
  if (!is_mild || (renewal == GF_RENEW_FACTORS && block->lagged_solves >= PATIENT_SOLVES)) return GF_SUCCESS;
  if (!is_new_step && (!block->assembled.is_lagging || movement > GF_NEAR_STATE)) return GF_SUCCESS;
  block->lagged_solves = is_new_step ? 1 : block->lagged_solves + 1;
  return GfMatrixSolverLag(&block->assembled, block->lagged_solves > USUAL_SOLVES, lags);
}

GfErrorCode GfBlockSetUpMatrix(GfEvaluation evaluation, double movement, GfRenewal renewal, GfBlockSolver *block)
{
  GfOperator owner = GfBlockOwner(evaluation);
  const GfBlockKey key = KeyOf(evaluation), old = block->key;
  const bool is_other = key.serial != old.serial || key.parts != old.parts || key.finds_rates != old.finds_rates;
  bool has_moved = renewal && !owner->is_linear, has_new_fields, lags = false;
  GfCall(GfDigestsDiffer(GfContextOf(owner), key.fields, old.fields, &has_new_fields));
  // Differences are too dear to repeat for each new value of a field; GfBlockConfirm() tells when they must be.
  if (!owner->is_linear && !owner->methods.jacobian) has_new_fields = false;
  block->is_fresh = false;
  if (!is_other && !has_new_fields && HaveSameShifts(&key, &old))
    GfCall(TryToLag(evaluation, movement, renewal, block, &lags));
  if (lags) return GF_SUCCESS;
  has_moved |= block->assembled.is_lagging;
  block->drift += movement;
  if (!is_other && !has_moved && !owner->is_linear) GfCall(HasMoved(evaluation, movement, block, &has_moved));
  if (!is_other && !has_moved && !has_new_fields && HaveSameShifts(&key, &old)) return GF_SUCCESS;

  const bool keeps_terms = !is_other && !has_moved && !has_new_fields;
  GfCall(CreateKSP(owner, evaluation->leaf < 0, evaluation->is_stepping, block));
  GfCall(ChooseAnew(evaluation, block));
  GfBlockForget(block); // until the matrix is whole
  GfCall(Assemble(evaluation, keeps_terms, block));
  GfCall(GfPinAndList(evaluation, evaluation->leaf, block->assembled.matrix, &block->pins));
  GfCall(ChooseByStep(evaluation, block));
  block->is_fresh = !keeps_terms || owner->methods.jacobian;
  if (block->is_fresh) block->drift = 0;

  const double inertia = key.shifts[1] + key.shifts[2];
  const bool is_similar = key.shifts[0] == old.shifts[0] && inertia <= SIMILAR_STEPS * block->factored_inertia &&
                          block->factored_inertia <= SIMILAR_STEPS * inertia;
  const bool is_far = renewal == GF_RENEW_FACTORS || (isfinite(movement) && movement > FAR_STATE);
  const bool is_cheap = owner->matrix_kind == GF_MATRIX_TRANSPORT || block->is_short_step;
  if (is_other || !is_similar || is_far || is_cheap) block->assembled.is_factored = false;
  GfCall(HandOver(evaluation, block));
  GfCall(Configure(evaluation, block));
  GfCall(GfMatrixSolverFactor(&block->assembled));
  if (block->assembled.is_exact) block->factored_inertia = inertia;
  block->key = key;
  return GF_SUCCESS;
}
