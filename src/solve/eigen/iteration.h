// Solves with the pencil at a shift that need no factors.
#ifndef GF_SOLVE_EIGEN_ITERATION_H
#define GF_SOLVE_EIGEN_ITERATION_H
#include "solve/eigen/problem.h"

// Of a solve: what it aims at, and so the round-off of whatever is built on it.
#define GF_ITERATION_ACCURACY 1e-11

typedef struct GfIteration GfIteration;

// `matrix` is the pencil at the shift, or its conjugate transpose, with `width` real numbers to an unknown.
GfErrorCode GfIterationCreate(const GfProblem *problem, GfComplex shift, bool is_adjoint, int width, Mat matrix,
                              GfIteration **iteration);
GfErrorCode GfIterationSolve(GfIteration *iteration, Vec right, Vec solution);
void GfIterationDestroy(GfIteration **iteration);
#endif
