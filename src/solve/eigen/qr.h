// The eigenvalues of a dense complex matrix, with all their vectors or only some. Local.
#ifndef GF_SOLVE_EIGEN_QR_H
#define GF_SOLVE_EIGEN_QR_H
#include "solve/eigen/lapack.h"

// Marks the eigenvalues whose vectors are wanted, or returns false to ask for all.
typedef bool (*GfChooseFunction)(int count, const GfComplex values[], bool is_chosen[], void *user);

// The first `*count` of the values get vectors. The matrix is by columns, and is overwritten. `choose` may be NULL.
GfErrorCode GfDiagonalize(Int size, GfComplex *matrix, GfChooseFunction choose, void *user, int *count,
                          GfComplex values[], GfComplex *vectors);
#endif
