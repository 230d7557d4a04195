// The state of a search for the wanted modes of a large problem. krylov.c tells the method.
#ifndef GF_SOLVE_EIGEN_SEARCH_H
#define GF_SOLVE_EIGEN_SEARCH_H
#include "solve/eigen/arnoldi.h"

// A place where a better mode than the known ones may still lie.
typedef struct {
  GfComplex point;
  GfRitz *ritz;    // the estimate that it is, or NULL
  int sweep;       // that it came from or that was last aimed at it, or -1
  double radius;   // within which it is in doubt
  double evidence; // the best that any sweep has against it
} GfDoubt;

typedef struct {
  const GfProblem *problem;
  GfWish wish;
  GfModes *modes; // in order
  GfShifted shifted;
  int seed;       // of the latest random vector
  double ceiling; // the size beyond which an eigenvalue counts as infinite
  int sweep_count;
  GfSweep *sweeps;

  // The doubts hold for this bound on the rank, after this many of the sweeps.
  double bound;
  int sweeps_weighed, doubt_count, doubt_room;
  GfDoubt *doubts;
} GfSearch;

// doubts.c: the rank that a mode must beat to be wanted; infinite while too few are known.
double GfSearchBound(const GfSearch *search);
// The doubt that most deserves a sweep, or NULL if none is left.
GfErrorCode GfSearchFindDoubt(GfSearch *search, GfDoubt **doubt);

// slepc.c: adds the modes of a definite problem that are nearest the shift, as far as they converge.
GfErrorCode GfSearchWithSlepc(GfSearch *search, EPS eps, double tolerance);
// Offers a solution of Q x = nu Q' x at the shift, so that `nu` is minus the eigenvalue's distance from that.
GfErrorCode GfSearchAdmitReal(GfSearch *search, double nu, Vec vector, double tolerance);

// preconditioned.c: adds all the wanted modes or none, for an operator that would rather iterate than be factored.
GfErrorCode GfSearchWithoutFactors(GfSearch *search, double tolerance);
#endif
