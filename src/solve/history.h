// All that a run needs in order to go on: fields, and numbers. Rollback and checkpoints copy this, and nothing else.
#ifndef GF_SOLVE_HISTORY_H
#define GF_SOLVE_HISTORY_H

#include "operator/operator.h"
#include <geoflow/integrator.h>

// The fields, newest first. A slope is the explicit part, or else the rate. Newmark's scheme keeps the
// state at the start, from which it measures the motion.
enum {
  GF_STATE,
  GF_OLD_STATE,
  GF_OLDER_STATE,
  GF_SLOPE,
  GF_OLD_SLOPE,
  GF_RATE,
  GF_ACCELERATION,
  GF_START,
  GF_MEAN, // of the state over the latest step, for carriers
  GF_HISTORY_FIELDS
};

// All are doubles, so that one table in io/checkpoint.c can name them.
typedef struct {
  double scheme;
  double depth;      // of the states known; 0 before the start
  double slopes;     // known
  double start_time; // of the run, or of the latest change of the settings
  double steps[2];   // between the states, the latest first
  double latest_step, next_step, stable_step;
  double accepted, rejected;
  double since_start;  // steps since `start_time`
  double since_change; // steps since the settings last changed; infinite if they never did
  double activity;     // the latest relative rate of change
  double forced;       // steps in a row that the clock has not let be as short as their error asked
} GfHistoryNumbers;

// What errors in one variable are measured against, besides its present range.
typedef struct {
  double origin;   // its middle at the start
  double peak;     // its largest range so far
  double expected; // the range that a rejected step foretold, while it has none of its own
} GfTrack;

// The time integral of a diagnostic, by the same scheme as the state, so that budgets close.
typedef struct {
  double values[2], slopes[2];
} GfTotal;

typedef struct {
  GfHistoryNumbers n;
  uint64_t settings; // the digest of those that the steps were taken with
  int track_count, total_count;
  GfTrack *tracks; // by variable
  GfTotal *totals;
  GfField fields[GF_HISTORY_FIELDS]; // NULL where the scheme has no use for one
  int64_t rate_writes;               // GfFieldWrites() of the rate, as the integrator left it
} GfHistory;

// Gives a history room for an operator's variables and totals, unless it has that.
GfErrorCode GfHistoryAllocate(GfOperator op, GfHistory *history);
GfErrorCode GfHistoryCopy(const GfHistory *source, GfHistory *target);
void GfHistoryClear(GfHistory *history);

// A diagnostic that is totalled, and its leaf; NULL past the last.
const GfDiagnostic *GfFindTotal(GfOperator op, int index, int *leaf);

#endif
