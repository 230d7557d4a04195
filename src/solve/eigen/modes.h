// Modes, lists of them, and the ways to find them.
#ifndef GF_SOLVE_EIGEN_MODES_H
#define GF_SOLVE_EIGEN_MODES_H
#include "solve/eigen/problem.h"
#include <slepceps.h>

typedef struct {
  GfComplex value, *vector;
  double residual;     // against the sizes of the terms
  double noise;        // how far the errors of the matrices, and of the method, may have moved the eigenvalue
  double probed_noise; // unless 0: the matrices' part in that, as GfModeProbeNoise() has found it
  double roughness;    // the share of its shortest scales
  double rank;         // see GfRankOf()
  bool is_complete;    // all copies of its eigenvalue are known
} GfMode;

typedef struct {
  int count;
  GfMode *items;
} GfModes;

// A pair with a greater residual is no mode.
#define GF_MOST_RESIDUAL 1e-6
// A variable that is less than this share of a mode, in balanced scales, is only round-off.
#define GF_ABSENT 1e-10
// A message, for an operator's name and an eigenvalue.
#define GF_LOST_IN_ROUND_OFF                                                                                           \
  "the eigenvalues of the %s operator near %g%+gi are lost in round-off, as it is too far from normal; shorten its "   \
  "domain, or give it more diffusion"

// modes.c
GfErrorCode GfModeCreate(const GfProblem *problem, GfComplex value, GfMode *mode);
void GfModeClear(GfMode *mode);
#define GF_MODE GF_SCOPED(GfModeClear) GfMode
// Sets the residual, and raises the noise to what the matrices cause.
GfErrorCode GfModeMeasure(const GfProblem *problem, GfMode *mode);
GfErrorCode GfModeMeasureRoughness(const GfProblem *problem, GfMode *mode);
// Whether two modes have one eigenvalue, as far as can be told.
bool GfAreCopies(const GfMode *a, const GfMode *b);
// Whether a real problem's eigenvalue is real, as far as can be told.
bool GfIsRealMode(const GfProblem *problem, const GfMode *mode);
// Whether only the upper member of each conjugate pair counts.
bool GfHasPairs(const GfProblem *problem, GfWish wish);
// The least is wanted most: the distance from the target, or minus the distance along the direction of growth.
double GfRankOf(const GfProblem *problem, GfWish wish, GfComplex value);
// The nearest value whose frequency counts. Any other ranks last.
GfComplex GfLimitFrequency(const GfProblem *problem, GfWish wish, GfComplex value);
// Gives a measured mode the form in which it is kept: the upper member of a pair, real if its eigenvalue is, and
// orthogonal to its copies among `known`. It is not new if it is a combination of those.
GfErrorCode GfModeNormalize(const GfProblem *problem, GfWish wish, const GfModes *known, GfMode *mode, bool *is_new);

void GfModesClear(GfModes *modes);
#define GF_MODES GF_SCOPED(GfModesClear) GfModes
// The list takes the vector.
GfErrorCode GfModesAppend(GfMode *mode, GfModes *modes);
// Measures and normalises a candidate, and puts it in its place if it is new and its residual is small enough.
GfErrorCode GfModesAdmit(const GfProblem *problem, GfWish wish, double most_residual, GfMode *candidate,
                         GfModes *modes);
void GfModesSort(const GfProblem *problem, GfWish wish, GfModes *modes);
void GfModesTruncate(int count, GfModes *modes);

// dense.c: all finite modes, most accurately those near the target. With `is_brief`, it may keep to the first few.
GfErrorCode GfDenseSolve(const GfProblem *problem, GfWish wish, bool is_brief, GfModes *modes);
// The mode whose eigenvalue is very near that of `mode`, which needs no vector yet.
GfErrorCode GfDenseFindNear(const GfProblem *problem, GfMode *mode);
// The pencil inverted about a shift, on the rows in which the eigenvalue appears. All is on all ranks, by columns.
typedef struct {
  int rank, order;      // the number of those rows, and that times the degree
  GfComplex *basis;     // its columns, one for each of those rows, meet the constraints
  GfComplex *companion; // has the eigenvalues 1/(lambda - shift), and the modes' coordinates first in its vectors
} GfInverted;
GfErrorCode GfDenseInvert(const GfProblem *problem, GfComplex shift, GfInverted *inverted);
void GfInvertedClear(GfInverted *inverted);
GfComplex GfDenseShift(const GfProblem *problem, GfComplex target);
// Newton's method on a mode, which it then measures. With one iteration the vector is kept.
GfErrorCode GfDenseRefine(const GfProblem *problem, int iterations, GfMode *mode);

// krylov.c: the wanted modes of a large problem, in order, and perhaps more. `eps` lends its linear solver.
GfErrorCode GfSearchForModes(const GfProblem *problem, GfWish wish, EPS eps, double tolerance, GfModes *modes);
// A few modes near one of a slightly different problem: near its eigenvalue, or the one that its vector suggests here.
GfErrorCode GfSearchNearMode(const GfProblem *problem, const GfMode *old, bool looks_ahead, EPS eps, GfModes *modes);

// adjoint.c: the left vector y of mode `index`. y^H Q' x is 1 for its right vector, and 0 for those of its copies.
GfErrorCode GfFindAdjoint(const GfProblem *problem, const GfModes *modes, int index, GfComplex *adjoint);
// One from a random start, with the same first product. It is another if the eigenvalue is repeated, known or not.
GfErrorCode GfFindAnyAdjoint(const GfProblem *problem, const GfModes *modes, int index, GfComplex *adjoint);
#endif
