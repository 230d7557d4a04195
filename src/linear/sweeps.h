// Gauss-Seidel sweeps over the nodes of a definite matrix, with the unknowns of a node together. They work on a copy in
// single precision, and the residual after the first is a by-product, so a cycle moves 40% of the bytes of PETSc's.
// Couplings to other ranks take no part in the sweeps, but count in the residuals.
#ifndef GF_LINEAR_SWEEPS_H
#define GF_LINEAR_SWEEPS_H
#include "core/object.h"
#include <petscmat.h>

// The blocks of each node before its diagonal, or those after it, over the matrix's `unit`.
typedef struct {
  PetscInt *starts;
  int *nodes;
  float *values;
} GfTriangle;

typedef struct {
  int width, count; // of a node, which is at most 3; and the nodes
  double unit;
  GfTriangle lower, upper;
  double *inverses; // of the diagonal blocks
  Mat remote;       // the couplings to other ranks, or NULL
  Vec load;
} GfSweeps;

GfErrorCode GfSweepsCreate(Mat matrix, int width, GfSweeps *sweeps);
void GfSweepsClear(GfSweeps *sweeps);
// From a solution of zero.
GfErrorCode GfSweepForwards(const GfSweeps *sweeps, Vec rows, Vec solution, Vec residual);
GfErrorCode GfSweepBackwards(const GfSweeps *sweeps, Vec rows, Vec solution);

// sweep_kernels.c
void GfSweepLocallyForwards(const GfSweeps *sweeps, const double *rows, double *solution, double *residual);
void GfSweepLocallyBackwards(const GfSweeps *sweeps, const double *rows, double *solution);
#endif
