// Probes that hold a block's matrix and factors against the true Jacobian, so that nothing rests on their word.
#include "operator/block.h"

GfErrorCode GfBlockSurround(GfEvaluation evaluation, GfBlockSolver *block)
{
  GfField *fields[] = {&block->base, &block->direction, &block->product};
  for (int f = 0; f < GF_LENGTH(fields); f++) GfCall(GfFieldEnsureLike(evaluation->u[0], fields[f]));
  GfCall(GfNeighborhoodSet(evaluation, &block->neighborhood));
  return GfEvaluate(evaluation, evaluation->leaf, block->base, &block->neighborhood.spare);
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

GfErrorCode GfBlockCompareRows(GfEvaluation evaluation, GfBlockSolver *block, bool *is_near)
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
  GfOperator owner = GfBlockOwner(evaluation);
  *is_near = true;
  if (block->method != GF_BLOCK_ASSEMBLED || block->is_cut_short || owner->is_linear) return GF_SUCCESS;
  const bool doubts_rows = block->drift > GF_NEAR_STATE;
  const bool doubts_factors =
      is_wary && !(block->is_fresh && block->assembled.is_exact) && GfMatrixSolverIsDirect(&block->assembled);
  if (doubts_rows || doubts_factors) GfCall(GfBlockSurround(evaluation, block));
  if (doubts_rows) GfCall(GfBlockCompareRows(evaluation, block, is_near));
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
  GfCall(GfBlockSurround(evaluation, block));
  GfBlockVariables(evaluation, &first, &end);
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
