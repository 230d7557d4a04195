// The eigensolver, from the top down:
//
//   eigen.c                 the handle, its settings and its results
//   critical.c, curve.c     parameter studies, on the common steps of study.c
//   select.c, track.c       the wanted modes at a sufficient resolution; one mode after a small change
//   dense.c                 all modes of a small problem, with qr.c
//   krylov.c                the wanted modes of a large one, with doubts.c, arnoldi.c, slepc.c, shifted.c, iteration.c
//   modes.c, adjoint.c      the order, accuracy and copies of modes; their left vectors
//   problem.c               the pencil of an operator, with balance.c and product.c
#ifndef GF_SOLVE_EIGEN_EIGEN_H
#define GF_SOLVE_EIGEN_EIGEN_H
#include "solve/eigen/modes.h"
#include <geoflow/solver.h>

struct GfEigen_ {
  GfObject object;
  GfOperator op;
  GfWish wish;
  double tolerance;
  bool has_read_options;
  EPS eps;
  GfSolver solver; // of the base state, in studies

  // Of the latest solve, perhaps at another resolution.
  GfProblem problem;
  GfModes modes;
  bool was_dense;
  bool has_all_modes; // it failed only as the problem has no more
  uint64_t settings;  // the operator's digest then
};

extern const GfClass GfEigenClass;

// A mode whose last Chebyshev coefficients exceed this share of its largest is not resolved.
#define GF_MOST_ROUGHNESS 1e-5

// The state itself, or a new one for NULL; with a reference.
GfErrorCode GfEigenTakeState(GfEigen eigen, GfField state, const char *function, GfField *taken);
// The problem of `op`, which is the handle's operator or the same at another resolution.
GfErrorCode GfEigenPose(GfEigen eigen, GfOperator op, GfField state, GfWish wish, GfProblem *problem);
GfErrorCode GfEigenFind(GfEigen eigen, GfField state, GfWish wish);
// Replaces the modes by what the first has become since the parameters changed. If that cannot be told, they stay.
GfErrorCode GfEigenTrack(GfEigen eigen, GfField state, bool *is_found);
bool GfHasAutomaticResolution(GfEigen eigen);
#endif
