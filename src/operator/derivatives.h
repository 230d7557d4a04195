// The derivatives of an operator's rows by its state, its rate and its acceleration, each apart, for products with their
// transposes. Any operator has them, whatever it gives of its own.
#ifndef GF_OPERATOR_DERIVATIVES_H
#define GF_OPERATOR_DERIVATIVES_H

#include "operator/jacobian.h"
#include "operator/piece.h"

// The rows of one leaf by one time derivative of the state.
typedef struct {
  GfPiece *pieces; // by variable
  Mat given;       // by the leaf's own variables, in place of those pieces
  bool is_known;
  double *probe, *sizes; // the rows' response to noise when they were found, and its typical size
} GfDerivative;

// It starts zeroed.
typedef struct {
  GfEvaluation at;  // borrowed; its state may move between updates
  bool is_repeated; // there will be many updates
  int leaf_count, variable_count;
  GfDerivative (*parts)[4]; // by leaf: the implicit part by each time derivative, and then the explicit part
  double *scales;           // of the variables, as they were when the steps were chosen
  double (*steps)[3];       // of the differences, by variable and time derivative
  int chosen_orders;
  GfField noise, direction, moved, product, other, base, spare;
} GfDerivatives;

GfErrorCode GfDerivativesCreate(GfEvaluation at, bool is_repeated, GfDerivatives *derivatives);
void GfDerivativesClear(GfDerivatives *derivatives);
// Moves some parts to the evaluation's present state, with the time derivatives up to `highest_order`.
GfErrorCode GfDerivativesUpdate(GfDerivatives *derivatives, int parts, int highest_order);
// Adds to `state` the transpose of those parts' derivative by one time derivative, times `factor` times `rows`.
GfErrorCode GfDerivativesAddTransposed(GfDerivatives *derivatives, int parts, int order, double factor, GfField rows,
                                       GfField state);
// Adds `factor` times one leaf's rows of the evaluation's shifted Jacobian times `state` to `rows`; or else their
// transpose times `rows` to `state`.
GfErrorCode GfDerivativesAddShifted(GfDerivatives *derivatives, int leaf, bool is_transposed, double factor,
                                    GfField state, GfField rows);

#endif
