// The transposed half of a linearisation: solves with the transpose of the shifted Jacobian.
#ifndef GF_OPERATOR_TRANSPOSE_H
#define GF_OPERATOR_TRANSPOSE_H

#include "operator/block.h"
#include "operator/derivatives.h"

// The approximate inverse of the transpose of one leaf's block, or of the whole.
typedef struct {
  bool is_ready, is_symmetric;
  GfBlockSolver own;      // for a symmetric one
  GfMatrixSolver factors; // for any other
} GfTransposedBlock;

// It starts zeroed, and must not move once it is created.
typedef struct {
  GfDerivatives derivatives;
  GfTransposedBlock *blocks, whole;
  int block_count;
  bool uses_whole, is_fresh;
  int kind;         // of the evaluation that the blocks are for
  int excess;       // iterations that fresh blocks would have saved
  int fresh_count;  // those that they took
  double *scales;   // of the unknowns
  GfField diagonal; // of the rows that only prescribe their own unknown; 0 in the others
  int null_count;
  GfField (*nulls)[2]; // a null vector, and the weights whose product with it is 1 and which the solvers hold fixed
  GfField left, rows, solution, spare;
  int64_t iterations;
} GfTranspose;

// `is_repeated` says that there will be many updates, each near the one before.
GfErrorCode GfTransposeCreate(GfEvaluation at, bool is_repeated, GfTranspose *transpose);
void GfTransposeClear(GfTranspose *transpose);
// Moves to the evaluation's present state, parts and shifts.
GfErrorCode GfTransposeUpdate(GfTranspose *transpose);
// The largest of some rows over the terms of their variable's rows, apart from a load that the null space leaves free.
GfErrorCode GfTransposeWeighRows(GfTranspose *transpose, GfField rows, double *share);
// An approximate inverse.
GfErrorCode GfTransposePrecondition(GfTranspose *transpose, GfField right, GfField result);
// `right` is the gradient of a function of the state, which is taken for states as the operator normalises them.
GfErrorCode GfTransposeSolve(GfTranspose *transpose, GfField right, GfField result);

#endif
