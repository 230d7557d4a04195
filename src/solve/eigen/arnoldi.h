// One sweep of Arnoldi's method about a shift, and what it tells of where eigenvalues are and are not.
#ifndef GF_SOLVE_EIGEN_ARNOLDI_H
#define GF_SOLVE_EIGEN_ARNOLDI_H
#include "solve/eigen/modes.h"
#include "solve/eigen/shifted.h"

// An estimate of an eigenvalue.
typedef struct {
  GfComplex value;
  double residual; // as a distance from the value
  double error;    // that and round-off, times the condition number
  double blur;     // once it is settled as a mode: the radius within which others count as its copies; else 0
  bool was_tried;  // a later sweep has been aimed at it
} GfRitz;

// What is kept of a sweep.
typedef struct {
  GfComplex shift;
  int length, room;
  GfComplex *hessenberg; // by columns of room + 1
  double dimension;      // of the space in which it ran
  GfRitz *estimates;     // as many as its length
} GfSweep;

typedef struct {
  const GfShifted *shifted;
  GfSweep sweep;
  bool has_ended;
  // The unknowns of the companion form: block k holds (lambda/unit)^k x, where the pencil has a higher power of lambda.
  double unit;
  PetscInt size, starts[GF_MAX_POWER + 1], *places;
  int deflated;           // vectors that come before the sweep's own
  double *basis;          // vectors of `size` numbers, real or complex as the factors are
  GfComplex *coordinates; // of each estimate's vector in the basis, by columns
  GfComplex *work;
} GfArnoldi;

// Begins with a random vector that depends on `seed`, and leaves out the modes in `deflated`, which may be NULL.
GfErrorCode GfArnoldiStart(const GfShifted *shifted, int room, const GfModes *deflated, int seed, GfArnoldi *arnoldi);
GfErrorCode GfArnoldiStartFrom(const GfShifted *shifted, int room, const GfMode *mode, GfArnoldi *arnoldi);
GfErrorCode GfArnoldiStep(GfArnoldi *arnoldi);
// Takes the remaining steps, and finds the estimates.
GfErrorCode GfArnoldiFinish(GfArnoldi *arnoldi);
// For a sweep without deflation.
GfErrorCode GfArnoldiCreateMode(const GfArnoldi *arnoldi, int estimate, GfMode *mode);
void GfArnoldiClear(GfArnoldi *arnoldi);
#define GF_ARNOLDI GF_SCOPED(GfArnoldiClear) GfArnoldi

// noise.c: how far the errors of the matrices move an eigenvalue, from factors at a shift near it.
GfErrorCode GfModeProbeNoise(const GfShifted *shifted, GfMode *mode);

// The evidence that no eigenvalue lies within a small radius of a point, from 0 to 1. At 1 the point is cleared.
double GfSweepEvidence(const GfSweep *sweep, GfComplex point, double radius);
void GfSweepClear(GfSweep *sweep);
#endif
