// Non-modal analysis (Schmid and Henningson, Stability and Transition in Shear Flows, 2001, chapter 4). The disturbances
// that meet the constraints obey x' = growth L x, and every result is the norm of a function of L.
//
//   response.c   the handle, and the choice of a resolution;  peak.c  the time of greatest growth
//   system.c     the pencil in first order, and the energy
//   reduced.c    L as a triangular matrix, for a small problem;  factored.c  its functions for a large one
//   singular.c   the norm of a map;  triangle.c  functions of triangular matrices
#ifndef GF_SOLVE_RESPONSE_SYSTEM_H
#define GF_SOLVE_RESPONSE_SYSTEM_H
#include "solve/eigen/eigen.h"
#include "solve/eigen/lapack.h"

typedef struct {
  GfLinearFunction function; // or NULL
  void *user;
} GfEnergy;

// It starts zeroed. Its vectors are in the scales of its problem: the state, and for second order then the rate.
typedef struct {
  GfProblem problem;
  int order;
  GfEnergy energy;
  Mat stiffness, mass; // where they give the energy
  GfField input, output, zero;

  // A small problem: L in a basis that is orthonormal in the energy. The basis has this rank's rows.
  int rank;
  GfComplex *basis, *triangle;
  GfComplex *cost; // or NULL: a triangle whose product with an input has the energy that this counts as

  struct GfFactored *factored; // a large one
} GfSystem;

// A function of L: the propagator over a time, or else (point - L)^-1.
typedef struct {
  bool is_propagator;
  double time;
  GfComplex point;
} GfQuery;

// Its norm, and the vectors of the system that attain it.
typedef struct {
  double norm;
  GfComplex *vectors[2];
} GfOptimum;

// system.c
GfErrorCode GfSystemPose(GfEigen eigen, GfOperator op, GfField state, GfEnergy energy, GfSystem *system);
void GfSystemForget(GfSystem *system);
// The energy's matrix times x.
GfErrorCode GfWeighEnergy(GfSystem *system, const GfComplex *x, GfComplex *weighed);
// Refuses an energy that is not symmetric between two disturbances, or not positive for them.
GfErrorCode GfCheckEnergy(GfSystem *system, const GfComplex *a, const GfComplex *b);
GfErrorCode GfRefuseEnergy(const GfSystem *system);
void GfOptimumClear(GfOptimum *optimum);

// reduced.c
GfErrorCode GfReduceSystem(GfSystem *system);
// Local. The vectors are coordinates in the basis.
GfErrorCode GfMaximizeReduced(const GfSystem *system, GfQuery query, GfOptimum *optimum);
// Makes them the system's, from the first rank's.
GfErrorCode GfExpandOptimum(const GfSystem *system, GfOptimum *optimum);
double GfLeadingRate(const GfSystem *system);

// factored.c
GfErrorCode GfMaximizeFactored(GfSystem *system, GfQuery query, double tolerance, GfOptimum *optimum);
void GfFactoredDestroy(struct GfFactored **factored);

// singular.c: a map within a space of admissible vectors, which has an energy.
typedef GfErrorCode (*GfVectorFunction)(void *user, const GfComplex *input, GfComplex *output);
typedef struct {
  GfContext context; // NULL if this rank has all of the vectors
  Int size;
  GfVectorFunction apply, apply_adjoint; // the second is the plain conjugate transpose
  GfVectorFunction weigh;                // NULL for the plain energy
  GfVectorFunction lift; // from a gradient to about the admissible vector that has it for its weights; or NULL
  void *user;
} GfWeighedMap;
// The square of the norm has about the relative error `tolerance`.
GfErrorCode GfMaximize(const GfWeighedMap *map, double tolerance, GfOptimum *optimum);
// Makes column `count` of `basis` orthogonal to those before, and `weighed` with it, which may be the same array. It adds
// the parts along those to `parts`, unless that is NULL, and gives the energy that is left.
GfErrorCode GfOrthogonalize(GfContext context, Int size, Int count, GfComplex *basis, GfComplex *weighed,
                            GfComplex parts[], double *square);
// y = factor A x + keep y, or with the conjugate transpose, for a matrix by columns.
void GfMultiplyDense(bool is_adjoint, Int rows, Int columns, GfComplex factor, const GfComplex *a, const GfComplex *x,
                     double keep, GfComplex *y);

// triangle.c: all are local, and their matrices by columns.
// Makes `matrix` its Schur form, and `vectors` the basis of that.
GfErrorCode GfTriangularize(Int size, GfComplex *matrix, GfComplex *vectors);
// shift + T^-1, in place.
GfErrorCode GfUndoInversion(Int size, GfComplex shift, GfComplex *triangle);
// exp(factor T) over exp(`*exponent`), which keeps it from overflow.
GfErrorCode GfExponentiate(Int size, GfComplex factor, const GfComplex *triangle, GfComplex *result, double *exponent);

// peak.c
typedef GfErrorCode (*GfGainFunction)(void *user, double time, double *gain);
// `first` is a short time, at which the search begins.
GfErrorCode GfFindPeak(GfGainFunction function, void *user, double first, double longest, double *gain, double *time);
#endif
