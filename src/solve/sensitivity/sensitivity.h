// Gradients by the adjoint method. If F(u, p) = 0 and mu solves the transposed Jacobian for dJ/du, then the gradient of
// J by any p is its own derivative less mu . dF/dp.
//
//   sensitivity.c   the handle, and steady states
//   evolution.c     the steps of a run, backwards; replay.c brings their states back
//   eigenvalue.c    eigenvalues
//   pull.c          the derivatives of the rows and of J by parameters and fields
//   functional.c    the gradient of a J of which only values can be had
#ifndef GF_SOLVE_SENSITIVITY_SENSITIVITY_H
#define GF_SOLVE_SENSITIVITY_SENSITIVITY_H
#include "operator/slope.h"
#include "operator/transpose.h"
#include <geoflow/sensitivity.h>

typedef struct {
  GfNumberFunction value;
  GfFieldFunction gradient; // or NULL
  void *user;
  double noise; // of its value, beyond what the state's round-off causes
} GfFunctional;

// A parameter, or else a field.
typedef struct {
  char *name;
  double derivative;
  GfField field, gradient;

  // For the length of a solve, by the parts of the rows.
  GfStep steps[GF_ALL_PARTS + 1];
  bool has_searched[GF_ALL_PARTS + 1];
  GfPiece pieces[GF_ALL_PARTS + 1];
} GfCause;

struct GfSensitivity_ {
  GfObject object;
  GfOperator op;
  char *boundary, *diagnostic;
  GfFunctional given; // the caller's
  int cause_count;
  GfCause *causes;
  int64_t checkpoint_limit; // 0 for the default
  bool has_read_options;

  // Of the latest solve.
  bool is_solved, has_initial;
  int solved_count; // of the causes
  double value;
  GfField initial[2];
  int64_t steps, repeated_steps, checkpoints;
};

extern const GfClass GfSensitivityClass;

// sensitivity.c
// Checks the causes against the operator, and sets their gradients to zero. Ending gives up what the solve has held.
GfErrorCode GfSensitivityBegin(GfSensitivity self);
void GfSensitivityEnd(GfSensitivity *self);
#define GF_SOLVING(sensitivity)                                                                                        \
  GF_SCOPED(GfSensitivityEnd) __attribute__((unused)) GfSensitivity gf_solving_ = sensitivity
// Declares the gradients found, if they are finite.
GfErrorCode GfSensitivityConclude(GfSensitivity self);
// The diagnostic or the caller's functional.
GfErrorCode GfSensitivityGetFunctional(GfSensitivity self, GfFunctional *functional);

// An evaluation at rest about a copy of a state. It starts zeroed, and must not move.
typedef struct {
  struct GfEvaluation_ at;
  GfField state, zero;
  double *least_sizes;
} GfRest;
GfErrorCode GfRestCreate(GfOperator op, GfField state, GfRest *rest);
void GfRestClear(GfRest *rest);
// Adds what the causes change through the steady state, for this gradient by that.
GfErrorCode GfPullThroughSteadyState(GfSensitivity self, GfEvaluation at, GfField by_state);

// pull.c
// Adds `factor` times `multiplier` times the derivative of the evaluation's rows by each cause.
GfErrorCode GfPullRows(GfSensitivity self, GfEvaluation at, double factor, GfField multiplier);
// Adds the functional's own derivative by each cause.
GfErrorCode GfPullFunctional(GfSensitivity self, const GfFunctional *functional, GfEvaluation at);

// functional.c
// Its value, and the round-off of that.
GfErrorCode GfMeasureFunctional(const GfFunctional *functional, GfEvaluation at, double *value, double *noise);
// Adds its gradient by a variable that it reads, which is varied in place.
GfErrorCode GfAddGradientBy(const GfFunctional *functional, GfEvaluation at, GfField variable, GfField gradient);
// Sets its gradient by the state, or by a time derivative.
GfErrorCode GfFindStateGradient(const GfFunctional *functional, GfEvaluation at, int order, GfField gradient);

// A variable that is moved in place, by shares of each value's own scale, and is put back when this is cleared.
typedef struct {
  GfField variable, saved, scales, direction;
} GfMoved;
GfErrorCode GfMovedBegin(GfField variable, bool keeps_sign, GfMoved *moved);
void GfMovedSet(const GfMoved *moved, double amount);
void GfMovedClear(GfMoved *moved);
#define GF_MOVED GF_SCOPED(GfMovedClear) GfMoved
#endif
