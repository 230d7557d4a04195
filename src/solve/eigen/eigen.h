#ifndef GF_SOLVE_EIGEN_EIGEN_H
#define GF_SOLVE_EIGEN_EIGEN_H
#include "solve/eigen/problem.h"
#include <geoflow/solver.h>

typedef struct {
  GfEigenSelection selection;
  GfComplex target;
  int count;
} GfWish;

struct GfEigen_ {
  GfObject object;
  GfOperator op;
  GfWish wish;
  double tolerance;
  bool has_read_options;
  EPS eps;
  GfSolver solver;   // of the base state, in studies
  GfProblem problem; // of the latest solve, perhaps at another resolution
  GfModes modes;
};

extern const GfClass GfEigenClass;

// The state itself, or a new one for NULL; with a reference.
GfErrorCode GfEigenTakeState(GfEigen eigen, GfField state, const char *function, GfField *taken);
GfErrorCode GfEigenFind(GfEigen eigen, GfField state, GfWish wish);
// Replaces the modes by what the first has become, expected at `guess`. `overlap` is the cosine between their vectors.
GfErrorCode GfEigenTrack(GfEigen eigen, GfField state, GfComplex guess, double *overlap);
// The eigenvalue that the caller sees.
GfComplex GfEigenvalueOf(const GfProblem *problem, GfComplex value);
#endif
