// Pseudo-arclength continuation (Keller 1977; Allgower and Georg 1990).
//
//   branch.c      the handle and its diagram
//   trace.c       the steps, and the start of a curve
//   events.c      the stability of a point, and the first bifurcation or bound within a step
//   corrector.c   Newton's method on a plane across the curve, and the tangent
#ifndef GF_SOLVE_BRANCH_BRANCH_H
#define GF_SOLVE_BRANCH_BRANCH_H
#include "operator/slope.h"
#include "solve/eigen/eigen.h"
#include "solve/solver.h"
#include <geoflow/branch.h>

// A state with its parameter, or a change of both.
typedef struct {
  GfField state;
  double parameter;
} GfPair;

typedef struct {
  GfComplex value;
  double excess; // of its growth over what is only noise; smooth where it changes sign
  int weight;    // 2 for a conjugate pair
} GfLeadingMode;

// A solution on the curve. It starts zeroed.
typedef struct {
  GfPair at, tangent; // the second has length 1
  double distance;    // along the tangent of the step's start
  int mode_count, unstable;
  GfLeadingMode *modes;
} GfStation;

// A point of the diagram.
typedef struct {
  int curve, unstable, mode_count;
  GfBranchPointKind kind;
  double parameter;
  GfComplex *eigenvalues;
  double *numbers;       // the diagnostics, then each variable's root mean square
  GfPair kept, crossing; // at a branching point: itself, and the tangent of its own curve
  uint64_t settings;
} GfDiagramPoint;

typedef struct {
  char *boundary, *name;
} GfColumn;

struct GfBranch_ {
  GfObject object;
  GfOperator op;
  char *parameter;
  int mode_count; // -1 for the default
  double longest_step, tolerance, step_limit;
  bool has_read_options;
  int column_count, point_count, curve_count;
  GfColumn *columns;
  GfDiagramPoint *points;
  GfSolver solver; // whose stage also serves the corrector
  GfEigen eigen;

  // The curve that is being followed.
  bool is_started;
  int first_steps, side; // the steps so far; and unless 0, the side on which it has yet to leave a branching point
  uint64_t settings;     // the operator's digest, with the parameter at `reference`
  double reference;
  GfStation here, origin;
  double step;
  double *scales, *floors, parameter_scale; // that lengths are measured in, and the least for each variable
  GfStep parameter_step;                    // for differences
};

extern const GfClass GfBranchClass;

// branch.c
GfErrorCode GfBranchRecord(GfBranch self, const GfStation *station, GfBranchPointKind kind);
GfErrorCode GfBranchReadOptions(GfBranch self);
// As files and descriptions give it.
const char *GfBranchPointKindName(GfBranchPointKind kind);

// corrector.c
GfErrorCode GfPairCopy(GfPair source, GfPair *target);
// y = a x + b y.
void GfPairAxpby(double a, GfPair x, double b, GfPair *y);
void GfPairClear(GfPair *pair);
#define GF_PAIR GF_SCOPED(GfPairClear) GfPair
GfErrorCode GfPairDot(GfBranch self, GfPair a, GfPair b, double *product);
GfErrorCode GfPairNormalize(GfBranch self, GfPair *pair);
// Moves a guess to the curve, within the plane through it that is normal to `across`; for a `across` without a state,
// at its parameter. The tangent, which is not normalised, has the product 1 with `across`.
GfErrorCode GfCorrect(GfBranch self, GfPair across, GfStation *station, int *iterations);

// events.c
void GfStationClear(GfStation *station);
#define GF_STATION GF_SCOPED(GfStationClear) GfStation
GfErrorCode GfStationCopy(const GfStation *source, GfStation *target);
// Finds its leading modes: all that grow, one more, and at least `least`.
GfErrorCode GfStationAnalyze(GfBranch self, int least, GfStation *station);
// Cuts the step from the handle's station to `next` short at the first event, and analyses what `next` then is. Unless
// the kind is regular, `event` is the point itself, and `next` is there or just beyond.
GfErrorCode GfFindEvent(GfBranch self, const double range[2], GfStation *next, GfStation *event,
                        GfBranchPointKind *kind);
#endif
