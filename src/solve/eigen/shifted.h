// The pencil at a shift, factored or else ready for an iteration.
#ifndef GF_SOLVE_EIGEN_SHIFTED_H
#define GF_SOLVE_EIGEN_SHIFTED_H
#include "solve/eigen/iteration.h"
#include <petscksp.h>

typedef struct {
  const GfProblem *problem;
  KSP ksp; // lent
  GfComplex shift;
  int width;  // real numbers to an unknown
  Mat matrix; // NULL until it is factored
  Vec right, solution;
  GfIteration *iteration; // in place of the factors
  Vec scales[2];          // of the matrix's rows and columns beyond the problem's, or NULL
} GfShifted;

// Factors Q(shift), or its conjugate transpose, in place of what was factored before.
GfErrorCode GfShiftedFactor(GfShifted *shifted, GfComplex shift, bool is_adjoint);
// In place. With a width of 1 the vector must be real.
GfErrorCode GfShiftedSolve(const GfShifted *shifted, GfComplex *x);
// The same for any vector, and perhaps with the conjugate transpose of the factors.
GfErrorCode GfShiftedSolveAny(const GfShifted *shifted, bool is_adjoint, GfComplex *x);
// The coefficient of mu^power in Q(shift + mu), in real numbers.
GfErrorCode GfShiftedCreateTerm(const GfShifted *shifted, int power, Mat *term);
void GfShiftedClear(GfShifted *shifted);
#endif
