// The integrator's state. All that a run needs in order to go on is in its history: fields, and a block of numbers.
#ifndef GF_SOLVE_INTEGRATOR_H
#define GF_SOLVE_INTEGRATOR_H

#include "solve/stage.h"
#include <geoflow/integrator.h>

#define GF_MAX_TOTALS 8

// The fields of a history, newest first. A slope is the explicit part, or for Adams-Bashforth the rate.
enum { GF_STATE, GF_OLD_STATE, GF_OLDER_STATE, GF_SLOPE, GF_OLD_SLOPE, GF_RATE, GF_ACCELERATION, GF_HISTORY_FIELDS };

// The time integral of a diagnostic, by the same scheme as the state, so that budgets close.
typedef struct {
  double values[2], slopes[2];
} GfTotal;

// Checkpoints store this as an array of doubles, so add to its end only.
typedef struct {
  double scheme;
  double depth;                // of the states known; 0 before the start
  double slopes;               // known
  double start_time, steps[2]; // the latest first
  double next_step, stable_step;
  double accepted, rejected;
  double activity;                // the latest relative rate of change
  double peaks[GF_MAX_VARIABLES]; // the largest range of each variable so far
  GfTotal totals[GF_MAX_TOTALS];
} GfHistoryNumbers;

typedef struct {
  GfHistoryNumbers n;
  GfField fields[GF_HISTORY_FIELDS]; // NULL where the scheme has no use for one
} GfHistory;

// A step's formula: sum rate[j] u_j = implicit * (implicit terms at its end) + sum slope[j] (slope j), with u_0 the
// new state and u_1, u_2 those of the history.
typedef struct {
  double step, rate[3], slope[2];
  int implicit_parts;
  int order; // of the error estimate; 0 for none
  double error_constant;
} GfFormula;

typedef struct {
  GfMonitorFunction function;
  void *user;
} GfMonitor;

struct GfIntegrator_ {
  GfObject object;
  GfStage stage;
  GfHistory history;
  GfField forcing, prediction;
  GfField first_guess; // borrowed, or NULL: the outcome of an earlier try at the same step
  GfScheme scheme;
  double step, longest_step, tolerance, steady_tolerance, step_limit, alpha, beta, gamma;
  int monitor_count;
  GfMonitor *monitors;
  bool has_read_options, should_stop;
};

extern const GfClass GfIntegratorClass;

GfErrorCode GfIntegratorReadOptions(GfIntegrator integrator);
// The scheme that GF_SCHEME_DEFAULT stands for.
GfScheme GfIntegratorScheme(GfIntegrator integrator);
// Starts afresh, unless `state` is where the history ends.
GfErrorCode GfIntegratorResume(GfIntegrator integrator, GfField state);
GfErrorCode GfHistoryCopy(const GfHistory *source, GfHistory *target);
void GfHistoryClear(GfHistory *history);

// The schemes. A step is tried in the stage, and changes the history only when it is committed.
GfErrorCode GfSchemeStart(GfIntegrator integrator, GfField state);
GfErrorCode GfSchemeTry(GfIntegrator integrator, double step, double end_time, GfFormula *formula);
GfErrorCode GfSchemeCommit(GfIntegrator integrator, const GfFormula *formula);

// The diagnostics that are totalled, in the order of the history's totals; returns their number.
int GfListTotals(GfOperator op, const GfDiagnostic *diagnostics[GF_MAX_TOTALS], int leaves[GF_MAX_TOTALS]);

#endif
