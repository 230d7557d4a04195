// The states of a run, brought back last to first within a bounded memory.
#ifndef GF_SOLVE_SENSITIVITY_REPLAY_H
#define GF_SOLVE_SENSITIVITY_REPLAY_H
#include "solve/integrator.h"

// All that is needed to take a step again.
typedef struct {
  double length, end_time, activity;
  bool is_sliver;
} GfStepRecord;

// A run after `index` steps.
typedef struct {
  int64_t index;
  GfHistory history;
  GfFormula formula;        // of the latest step
  GfField old_acceleration; // from before that step, where the scheme has one
} GfWaypoint;

// It starts zeroed.
typedef struct {
  GfIntegrator original; // borrowed
  GfIntegrator copy;     // which takes the steps again
  int64_t copy_index;    // the steps that its history has behind it, or -1
  uint64_t settings;
  double jump_step; // of the start, or 0

  int64_t step_count, step_room, repeated;
  GfStepRecord *steps;
  int limit, count, made; // of the waypoints, which rise
  int64_t stride;         // between them, on the way forwards
  GfWaypoint *waypoints;
  GfField acceleration; // of the latest step that was taken
} GfReplay;

// Starts the integrator afresh and advances it, keeping at most `limit` waypoints.
GfErrorCode GfReplayRecord(GfIntegrator integrator, GfField state, double end_time, int limit, GfReplay *replay);
// The indices must fall from call to call. The waypoint lasts until the next.
GfErrorCode GfReplayVisit(GfReplay *replay, int64_t index, const GfWaypoint **waypoint);
void GfReplayClear(GfReplay *replay);
#endif
