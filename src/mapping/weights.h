// Sparse matrices between distributed arrays.
#ifndef GF_MAPPING_WEIGHTS_H
#define GF_MAPPING_WEIGHTS_H
#include "core/route.h"
#include <petscmat.h>

// Rows and columns count through all ranks. Any rank may add to any entry.
typedef struct {
  PetscInt row, column;
  double value;
} GfWeight;

GfErrorCode GfWeightsAdd(GfRecords *weights, PetscInt row, PetscInt column, double value);
// With so many rows and columns on this rank. Collective.
GfErrorCode GfWeightsAssemble(GfContext context, PetscInt rows, PetscInt columns, const GfRecords *weights,
                              Mat *matrix);
// Scales the rows so that they add up to one, unless they are empty.
GfErrorCode GfWeightsNormalize(Mat matrix);
// The same matrix for each of `width` components that are stored together.
GfErrorCode GfWeightsWiden(Mat matrix, int width, Mat *wide);
// Replaces `*right` by the product.
GfErrorCode GfWeightsCompose(Mat left, Mat *right);
// y = A x, or with the transpose.
GfErrorCode GfWeightsApply(Mat matrix, bool is_transposed, const double x[], double y[]);
#endif
