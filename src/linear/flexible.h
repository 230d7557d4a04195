// The generalised conjugate residual method (Eisenstat, Elman and Schultz 1983), for a preconditioner that is itself an
// inexact solve, and that may have the image of its result at hand.
#ifndef GF_LINEAR_FLEXIBLE_H
#define GF_LINEAR_FLEXIBLE_H

#include "core/object.h"

// The directions of long solves. Later ones with the same matrix start from them, and so need not find its slow modes again
// (de Sturler 1996, J. Comput. Appl. Math. 67, 15).
typedef struct GfFlexibleBasis GfFlexibleBasis;
void GfFlexibleBasisDestroy(GfFlexibleBasis **basis);

// Arrays have this rank's `size` numbers. The rows must be in units in which their plain norm is meaningful.
typedef struct {
  GfContext context;
  PetscInt size;
  GfErrorCode (*multiply)(void *user, const double *x, double *image);
  // An approximate solution, and the matrix times it.
  GfErrorCode (*precondition)(void *user, const double *rows, double *x, double *image);
  void *user;
  double noise;            // of the matrix, or 0: a residual below this share of the solution may be beyond its reach
  GfFlexibleBasis **basis; // NULL, or where that is kept; it is made on first use
} GfFlexibleSystem;

typedef struct {
  int iterations;
  double left; // the true residual, as a share of the right-hand side
} GfFlexibleReport;

// It ends at `reduction`, at the limit, or when it stalls, and leaves the verdict to the caller.
GfErrorCode GfSolveFlexibly(const GfFlexibleSystem *system, double reduction, int limit, const double *right, double *x,
                            GfFlexibleReport *report);

#endif
