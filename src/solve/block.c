#include "solve/block.h"
#include "linear/direct.h"

enum {
  STALE_ITERATIONS = 8, // with old factors; a solve that needs more gets new ones
  STALE_EXCESS = 40,    // about the cost of factoring, in iterations
  MOST_FACTORED_3D = 30000
};

void GfBlockClear(GfBlockSolver *block)
{
  GfPetscRelease(&block->ksp);
  GfPetscRelease(&block->matrix);
  for (int order = 0; order < 3; order++) GfPetscRelease(&block->terms[order]);
  GfPetscRelease(&block->input);
  GfPetscRelease(&block->output);
  GfPetscRelease(&block->weights);
  GfPetscRelease(&block->scales);
  *block = (GfBlockSolver){0};
}

// Every solve moves, however small its residual: a coupler learns from the response to the least change of the data.
static PetscErrorCode TestConvergence(KSP ksp, PetscInt iteration, PetscReal norm, KSPConvergedReason *reason,
                                      void *context)
{
  PetscCall(KSPConvergedDefault(ksp, iteration, norm, reason, context));
  if (!iteration && norm > 0 && *reason == KSP_CONVERGED_ATOL) *reason = KSP_CONVERGED_ITERATING;
  return 0;
}

static GfErrorCode CreateKSP(GfOperator leaf, bool is_stepping, GfBlockSolver *block)
{
  GfContext context = GfContextOf(leaf);
  PetscInt total = 0;
  PC pc;
  if (block->ksp) return GF_SUCCESS;
  for (int v = 0; v < leaf->variable_count; v++) total += leaf->variables[v].space->total;
  GfPetsc(KSPCreate(context->comm, &block->ksp));
  GfPetsc(KSPSetOptionsPrefix(block->ksp, GfPrefixFor(context, leaf->name).text));
  // On the left, a factorisation makes the norm that of the error, whatever the scaling of the rows.
  GfPetsc(KSPSetType(block->ksp, KSPGMRES));
  void *test;
  GfPetsc(KSPConvergedDefaultCreate(&test));
  GfPetsc(KSPSetConvergenceTest(block->ksp, TestConvergence, test, KSPConvergedDefaultDestroy));
  GfPetsc(KSPGetPC(block->ksp, &pc));
  const bool is_large = leaf->discretization->grid->dimension == 3 && total > MOST_FACTORED_3D;
  if (leaf->matrix_kind == GF_MATRIX_TRANSPORT || is_large)
    GfPetsc(PCSetType(pc, context->size > 1 ? PCBJACOBI : PCILU));
  else if (is_stepping && leaf->methods.jacobian && !leaf->is_custom)
    GfCall(GfConfigureReusedFactorization(context, leaf->matrix_kind == GF_MATRIX_DEFINITE, total, pc));
  else
    GfCall(GfConfigureFactorization(context, leaf->matrix_kind == GF_MATRIX_DEFINITE, pc));
  return GF_SUCCESS;
}

GfErrorCode GfBlockGetKSP(GfOperator leaf, GfBlockSolver *block, KSP *ksp)
{
  if (leaf->methods.get_ksp) return leaf->methods.get_ksp(leaf, ksp);
  GfCall(CreateKSP(leaf, false, block));
  *ksp = block->ksp;
  return GF_SUCCESS;
}

static GfErrorCode Difference(GfEvaluation evaluation, GfBlockSolver *block)
{
  int lowest, highest;
  GfLeafOrders(GfLeafOf(evaluation), &lowest, &highest);
  GfPetscRelease(&block->matrix);
  for (int order = 0; order <= highest; order++) {
    struct GfEvaluation_ one = *evaluation;
    GfEvaluationSetShifts(&one, order == 0, order == 1, order == 2);
    GfCall(GfAssembleJacobian(&one, one.leaf, &block->terms[order]));
    if (order == 0)
      GfPetsc(MatDuplicate(block->terms[0], MAT_COPY_VALUES, &block->matrix));
    else
      GfPetsc(MatAXPY(block->matrix, 1, block->terms[order], DIFFERENT_NONZERO_PATTERN));
  }
  // The pattern may be new, which old factors cannot follow.
  GfPetsc(KSPReset(block->ksp));
  block->is_factored = false;
  return GF_SUCCESS;
}

static GfErrorCode Combine(const double shifts[3], GfBlockSolver *block)
{
  GfPetsc(MatZeroEntries(block->matrix));
  for (int order = 0; order < 3 && block->terms[order]; order++)
    GfPetsc(MatAXPY(block->matrix, shifts[order], block->terms[order], SUBSET_NONZERO_PATTERN));
  return GF_SUCCESS;
}

// Unknowns in units of their variables' scales, and rows with a largest entry of one.
static GfErrorCode Equilibrate(GfEvaluation evaluation, GfBlockSolver *block)
{
  GfOperator leaf = GfLeafOf(evaluation);
  if (!block->input) {
    GfPetsc(MatCreateVecs(block->matrix, &block->input, &block->output));
    GfPetsc(MatCreateVecs(block->matrix, &block->weights, &block->scales));
  }
  if (leaf->variable_count == 1) return GF_SUCCESS;
  if (!block->is_factored) {
    double scales[GF_MAX_VARIABLES], *entries;
    GfCall(GfEvaluateScales(evaluation, scales));
    GfPetsc(VecGetArrayWrite(block->scales, &entries));
    for (PetscInt v = 0, n = 0; v < leaf->variable_count; v++) {
      const double scale = scales[GfFirstVariable(evaluation->op, evaluation->leaf) + v];
      for (PetscInt end = n + leaf->variables[v].space->size; n < end; n++) entries[n] = scale > 0 ? scale : 1;
    }
    GfPetsc(VecRestoreArrayWrite(block->scales, &entries));
  }
  GfPetsc(MatDiagonalScale(block->matrix, NULL, block->scales));
  if (!block->is_factored) {
    GfPetsc(MatGetRowMaxAbs(block->matrix, block->weights, NULL));
    GfPetsc(VecAbs(block->weights));
    GfPetsc(VecReciprocal(block->weights));
  }
  GfPetsc(MatDiagonalScale(block->matrix, block->weights, NULL));
  return GF_SUCCESS;
}

static GfErrorCode Factor(GfEvaluation evaluation, GfBlockSolver *block)
{
  GfPetsc(KSPSetReusePreconditioner(block->ksp, PETSC_FALSE));
  GfCall(GfSetUpFactorization(GfLeafOf(evaluation)->name, block->ksp));
  GfPetsc(KSPSetReusePreconditioner(block->ksp, PETSC_TRUE));
  block->is_factored = true;
  block->factored_inertia = GfShiftsOf(evaluation)[1] + GfShiftsOf(evaluation)[2];
  block->excess = -1;
  return GF_SUCCESS;
}

GfErrorCode GfBlockSetUp(GfEvaluation evaluation, bool is_stale, GfBlockSolver *block)
{
  GfOperator leaf = GfLeafOf(evaluation);
  block->uses_leaf = leaf->methods.precondition;
  if (leaf->methods.can_precondition) GfCall(GfCallLeaf(evaluation, can_precondition, &block->uses_leaf));
  if (block->uses_leaf) return leaf->methods.set_up ? GfCallLeaf(evaluation, set_up) : GF_SUCCESS;
  const double *shifts = GfShiftsOf(evaluation);
  const bool is_changed = !block->matrix || block->serial != leaf->settings.serial || block->parts != evaluation->parts;
  bool is_shifted = false;
  for (int order = 0; order < (leaf->is_independent ? 1 : 3); order++)
    is_shifted |= fabs(shifts[order] - block->shifts[order]) > 1e-12 * fabs(shifts[order]);
  const bool has_moved = !leaf->is_linear && (is_stale || (leaf->methods.jacobian && evaluation->movement > 3e-2));
  if (!is_changed && !is_shifted && !has_moved) return GF_SUCCESS;

  GfCall(CreateKSP(leaf, evaluation->is_stepping, block));
  block->serial = -1; // until the matrix is whole
  if (leaf->methods.jacobian) {
    GfCall(GfAssembleJacobian(evaluation, evaluation->leaf, &block->matrix));
  } else {
    if (is_changed || has_moved) GfCall(Difference(evaluation, block));
    GfCall(Combine(shifts, block));
  }
  // Old factors serve a step of a similar size.
  const double inertia = shifts[1] + shifts[2], ratio = inertia / block->factored_inertia;
  if ((isfinite(evaluation->movement) && evaluation->movement > 0.5) || ratio > 2 || ratio < 0.5 ||
      shifts[0] != block->shifts[0] || is_changed || leaf->is_linear || leaf->matrix_kind == GF_MATRIX_TRANSPORT ||
      block->excess > STALE_EXCESS)
    block->is_factored = false;
  GfCall(GfPinNullSpace(evaluation, evaluation->leaf, block->matrix));
  GfCall(Equilibrate(evaluation, block));
  GfPetsc(KSPSetOperators(block->ksp, block->matrix, block->matrix));
  if (leaf->methods.configure_ksp) GfCall(GfCallLeaf(evaluation, configure_ksp, block->ksp));
  if (!block->is_configured) GfPetsc(KSPSetFromOptions(block->ksp));
  block->is_configured = true;
  if (block->is_factored)
    block->excess = GfMax(block->excess, 0);
  else
    GfCall(Factor(evaluation, block));
  block->serial = leaf->settings.serial;
  block->parts = evaluation->parts;
  memcpy(block->shifts, shifts, sizeof block->shifts);
  return GF_SUCCESS;
}

static GfErrorCode Iterate(GfEvaluation evaluation, GfBlockSolver *block, int limit, bool *has_converged)
{
  KSPConvergedReason reason;
  PetscInt iterations;
  PetscBool is_direct;
  PC pc;
  GfPetsc(KSPGetPC(block->ksp, &pc));
  GfPetsc(PetscObjectTypeCompareAny((PetscObject)pc, &is_direct, PCLU, PCCHOLESKY, ""));
  if (is_direct && block->excess < 0) { // the factors are this very matrix's
    GfPetsc(PCApply(pc, block->input, block->output));
    ++*evaluation->iterations;
    *has_converged = true;
    return GF_SUCCESS;
  }
  const double reduction = evaluation->reduction > 0                ? evaluation->reduction
                           : GfLeafOf(evaluation)->methods.jacobian ? 1e-3
                                                                    : 1e-9;
  // Behind old factors and with scaled unknowns, the norm is that of the relative error, which need not fall far below
  // the accuracy.
  PetscInt total;
  GfPetsc(VecGetSize(block->input, &total));
  const double enough =
      is_direct && GfLeafOf(evaluation)->variable_count > 1 ? 0.03 * evaluation->accuracy * sqrt(total) : 0;
  GfPetsc(
      KSPSetTolerances(block->ksp, reduction, enough, PETSC_DEFAULT, is_direct ? limit : evaluation->iteration_limit));
  GfPetsc(KSPSolve(block->ksp, block->input, block->output));
  GfPetsc(KSPGetConvergedReason(block->ksp, &reason));
  GfPetsc(KSPGetIterationNumber(block->ksp, &iterations));
  *evaluation->iterations += iterations;
  if (block->excess >= 0) block->excess += GfMax((int)iterations - 1, 0);
  *has_converged = reason > 0;
  return GF_SUCCESS;
}

static GfErrorCode SolveAssembled(GfEvaluation evaluation, GfBlockSolver *block, GfField residual, GfField correction)
{
  const bool is_scaled = GfLeafOf(evaluation)->variable_count > 1;
  PetscInt offset, size;
  double *input;
  const double *output;
  bool has_converged;
  GfLeafRange(evaluation->op, evaluation->leaf, residual, &offset, &size);
  GfPetsc(VecGetArrayWrite(block->input, &input));
  memcpy(input, residual->data + offset, sizeof(double) * size);
  GfPetsc(VecRestoreArrayWrite(block->input, &input));
  if (is_scaled) GfPetsc(VecPointwiseMult(block->input, block->input, block->weights));
  GfCall(Iterate(evaluation, block, STALE_ITERATIONS, &has_converged));
  if (!has_converged && block->excess >= 0) {
    GfCall(Factor(evaluation, block));
    GfCall(Iterate(evaluation, block, STALE_ITERATIONS, &has_converged));
  }
  GfRequire(has_converged || !evaluation->must_converge, GF_ERROR_NOT_CONVERGED,
            "the linear solve of the %s operator did not converge in %d iterations", GfLeafOf(evaluation)->name,
            evaluation->iteration_limit);
  if (is_scaled) GfPetsc(VecPointwiseMult(block->output, block->output, block->scales));
  GfPetsc(VecGetArrayRead(block->output, &output));
  memcpy(GfFieldWrite(correction) + offset, output, sizeof(double) * size);
  GfPetsc(VecRestoreArrayRead(block->output, &output));
  return GF_SUCCESS;
}

GfErrorCode GfBlockSolve(GfEvaluation evaluation, GfBlockSolver *block, GfField residual, GfField correction)
{
  if (block->uses_leaf) return GfCallLeaf(evaluation, precondition, residual, correction);
  GfCall(SolveAssembled(evaluation, block, residual, correction));
  return GfRemoveNullSpace(evaluation, correction);
}
