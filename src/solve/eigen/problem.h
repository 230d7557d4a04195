// A polynomial eigenproblem in complex numbers, whatever operator it came from: Q(lambda) x = sum lambda^k A_k x = 0.
#ifndef GF_SOLVE_EIGEN_PROBLEM_H
#define GF_SOLVE_EIGEN_PROBLEM_H
#include "operator/pencil.h"
#include <complex.h>
#include <float.h>
#include <geoflow/eigen.h>
#include <petscsf.h>

// The relative errors of a matrix's entries, with room for their sum in an eigenvalue.
#define GF_EXACT_PRECISION (8 * DBL_EPSILON)
#define GF_DIFFERENCED_PRECISION 2e-11

#ifndef CMPLX // which glibc hides from Clang
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

typedef double complex GfComplex;

typedef struct {
  GfEigenSelection selection;
  GfComplex target;
  int count;
  bool needs_sign_only;  // if nothing grows, any decaying mode will do
  double most_frequency; // of a mode that counts, or 0 for any
  GfEigenMethod method;
} GfWish;

typedef struct {
  PetscInt row, column; // local, and global
  PetscInt slot;        // of the column, among this rank's unknowns and then its ghosts
  int power;
  GfComplex value;
} GfPencilEntry;

// Rows and unknowns are scaled, so that the caller's units leave no trace.
typedef struct {
  GfOperator op;
  GfField state; // a copy of the one that it is posed about
  GfField shape; // holds the scales of the unknowns
  double *row_scales;
  double (*row_sizes)[GF_MAX_POWER + 1]; // the sums of each scaled row's magnitudes, by power
  struct GfSliding *sliding;             // or NULL: how the constraints of sliding nodes have changed the rows
  PetscInt size, start, total;
  int degree;
  GfComplex growth; // the growth rate is the real part of this times the eigenvalue

  bool is_real, is_definite;
  bool has_pencil;   // of the operator's own, rather than from its Jacobians
  bool is_spectral;  // its discretization can tell whether a mode is resolved
  bool is_undamped;  // the first time derivative has been left out
  bool is_iterative; // it is solved without factors, and its null space is not pinned
  bool is_squared;   // the eigenvalue is the square of s
  double precision;  // of the entries, relative

  // Sizes of eigenvalues that single rows suggest. Smooth modes are much slower than any of them.
  double slowest, mean, fastest;

  GfPencilEntry *entries;
  size_t count, first[GF_MAX_POWER + 2]; // the entries are in the order of their powers
  PetscSF ghosts;                        // the other ranks' unknowns in this rank's rows
  PetscInt ghost_count;
  GfComplex *slots; // room for a vector with its ghosts
} GfProblem;

// problem.c
GfErrorCode GfProblemCreate(GfOperator op, GfField state, GfWish wish, GfProblem *problem);
void GfProblemClear(GfProblem *problem);
// The eigenvalue that the caller sees, and the reverse.
GfComplex GfEigenvalueOf(const GfProblem *problem, GfComplex value);
GfComplex GfValueOf(const GfProblem *problem, GfComplex eigenvalue);
// The direction in which eigenvalues grow, of length 1.
GfComplex GfGrowthDirection(const GfProblem *problem);

// sliding.c
GfErrorCode GfProblemSeparateSliding(GfProblem *problem);
// Makes a left vector of the problem's rows one of the operator's, in the same scales.
GfErrorCode GfProblemRestoreRows(const GfProblem *problem, GfComplex lambda, GfComplex *left);
void GfSlidingDestroy(struct GfSliding **sliding);

// balance.c
GfErrorCode GfProblemBalance(GfProblem *problem);
// Further scales, that would balance it for eigenvalues of another size than the mean.
GfErrorCode GfProblemBalanceAt(const GfProblem *problem, double rate, double of_rows[], double of_unknowns[]);

// product.c
GfErrorCode GfProblemFindGhosts(GfProblem *problem);
// Puts a vector and its ghosts into the slots.
GfErrorCode GfProblemGather(const GfProblem *problem, const GfComplex *x);
// Adds up the slots on the ranks that own them.
GfErrorCode GfProblemScatter(const GfProblem *problem, GfComplex *sums);
// y += factor A_power x.
GfErrorCode GfProblemAddTerm(const GfProblem *problem, int power, GfComplex factor, const GfComplex *x, GfComplex *y);
// y = Q'(lambda) x, or the same with the conjugate transpose.
GfErrorCode GfProblemApplySlope(const GfProblem *problem, GfComplex lambda, bool is_adjoint, const GfComplex *x,
                                GfComplex *y);
// a^H b.
GfErrorCode GfProblemDot(const GfProblem *problem, const GfComplex *a, const GfComplex *b, GfComplex *product);
// The factor of A_k in the coefficient of mu^power in Q(shift + mu), for each k.
void GfShiftFactors(GfComplex shift, int power, GfComplex factors[GF_MAX_POWER + 1]);

// Without the checks for infinities that C's own product makes.
static inline GfComplex GfTimes(GfComplex a, GfComplex b)
{
  return CMPLX(creal(a) * creal(b) - cimag(a) * cimag(b), creal(a) * cimag(b) + cimag(a) * creal(b));
}

static inline double GfSquare(GfComplex z)
{
  return creal(z) * creal(z) + cimag(z) * cimag(z);
}
#endif
