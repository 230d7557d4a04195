// A polynomial eigenproblem in complex numbers, whatever operator it came from, and the ways to solve it.
#ifndef GF_SOLVE_EIGEN_PROBLEM_H
#define GF_SOLVE_EIGEN_PROBLEM_H
#include "operator/pencil.h"
#include <complex.h>
#include <geoflow/eigen.h>
#include <slepceps.h>

typedef double complex GfComplex;

typedef struct {
  PetscInt row, column; // local, and global
  int power;
  GfComplex value;
} GfPencilEntry;

// Rows and unknowns are scaled to sizes near one.
typedef struct {
  GfOperator op;
  GfField shape; // holds the scales of the unknowns
  PetscInt size, start, total;
  int degree;
  bool is_real, is_definite, is_dense;
  bool is_squared; // the eigenvalue is the square of s
  GfComplex growth;
  double fastest; // about the largest finite eigenvalue
  double typical;
  size_t count;
  GfPencilEntry *entries;
  double *row_scales;
} GfProblem;

// `is_undamped` leaves out the first time derivative.
GfErrorCode GfProblemCreate(GfOperator op, GfField state, bool is_undamped, GfProblem *problem);
void GfProblemClear(GfProblem *problem);
// The coefficient of mu^power in an entry's term at the eigenvalue shift + mu.
GfComplex GfShiftedValue(const GfPencilEntry *entry, GfComplex shift, int power);

typedef struct {
  GfComplex value, *vector;
  double residual;
  double roughness; // the share of its shortest scales
  double rank;      // the least is wanted most
} GfMode;

typedef struct {
  int count;
  GfMode *items;
} GfModes;

void GfModesClear(GfModes *modes);
// A new mode with a zero vector.
GfErrorCode GfModesAdd(const GfProblem *problem, GfComplex value, GfModes *modes, GfMode **mode);
// The cosine between two vectors.
GfErrorCode GfOverlap(const GfProblem *problem, const GfComplex *a, const GfComplex *b, double *overlap);

// All finite modes, most accurately those near `target`.
GfErrorCode GfDenseSolve(const GfProblem *problem, GfComplex target, GfModes *modes);
// Newton's method on a mode, which also sets its residual. With one iteration the vector is kept.
GfErrorCode GfDenseRefine(const GfProblem *problem, int iterations, GfMode *mode);

// Estimates of eigenvalues.
typedef struct {
  int count;
  struct GfEstimate {
    GfComplex value;
    double error;
  } * items;
} GfEstimates;

typedef struct {
  EPS eps;
  int count;
  double tolerance;
} GfSearch;

// Adds the modes nearest `shift` that `modes` lacks. With `estimates`, it makes one Arnoldi sweep and adds to those
// too.
GfErrorCode GfKrylovSearch(const GfProblem *problem, GfSearch search, GfComplex shift, GfModes *modes,
                           GfEstimates *estimates);
GfErrorCode GfFindMostUnstable(const GfProblem *problem, GfSearch search, GfModes *modes);
// The left vector of a mode, scaled so that its product with the pencil's derivative and the right one is 1.
GfErrorCode GfFindAdjoint(const GfProblem *problem, const GfMode *mode, GfComplex *adjoint);
#endif
