// An operator's own eigenproblem: sum lambda^k (A_k + i B_k) x = 0.
#ifndef GF_OPERATOR_PENCIL_H
#define GF_OPERATOR_PENCIL_H
#include "operator/operator.h"

#define GF_MAX_POWER 4

struct GfPencil_ {
  GfObject object;
  Mat terms[GF_MAX_POWER + 1][2]; // real and imaginary, or NULL
  double growth[2];               // s over lambda
};

void GfPencilInitialize(GfOperator op, GfPencil pencil);
void GfPencilClear(GfPencil pencil);
#endif
