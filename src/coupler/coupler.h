#ifndef GF_COUPLER_COUPLER_H
#define GF_COUPLER_COUPLER_H
#include "coupler/participant.h"
#include "linear/acceleration.h"

enum { GF_MOST_SECANTS = 120, GF_COUPLER_DEPTH = 3 };

// All are doubles, so that one table in checkpoint.c can name them.
typedef struct {
  double depth, times[GF_COUPLER_DEPTH]; // of the steps known, the latest first
  double steps, iterations;
  double relaxation;               // Aitken's latest
  double roughness, growing_steps; // of the single exchange
  double coasted;                  // the time covered by slivers since the latest step
  double halvings, calm_steps;     // of the caller's step, and the steps since that count changed
} GfCouplerNumbers;

struct GfCoupler_ {
  GfObject object;
  GfParticipant participants[2];
  GfStencil *stencils;
  int sizes[2]; // of the participants' data
  GfCoupling scheme;
  double relaxation; // or 0 for the scheme's default
  double tolerance, iteration_limit, reuse, step;
  bool has_read_options;
  int monitor_count;
  struct GfCouplerMonitor {
    GfCouplerMonitorFunction function;
    void *user;
  } * monitors;

  // All that a run remembers: the numbers, the secants, and one array that the pointers divide.
  GfCouplerNumbers n;
  GfAccelerator secants; // labelled by the step at which each was found
  size_t memory_size;
  double *memory;
  double *inputs[2][GF_COUPLER_DEPTH], *outputs[2][GF_COUPLER_DEPTH]; // at those times
  double *tracked; // the single exchange's estimate of the motion, then of its speed
};

extern const GfClass GfCouplerClass;

GfErrorCode GfCouplerReadOptions(GfCoupler coupler);

// One fixed-point problem for the second participant's motion.
typedef struct {
  int iteration;
  double *guess, *result; // the motion given to the first participant, and that which came back
  double *old_mismatch, *old_result;
} GfFixedPoint;

// Learns from the latest result and, unless `is_done`, sets the next guess.
GfErrorCode GfAccelerate(GfCoupler coupler, GfFixedPoint *point, bool is_done);

// A null vector of the first participant's operator; see levels.c.
typedef struct {
  GfField vector;
  double *pattern, length; // of the load that it adds
  double value;            // by which the state has been moved along it
  double work;             // that the motion must do against the pattern, beyond what the guess does
  double compliance;       // the motion that a unit of it causes
  bool is_loose;           // the second participant cannot set it
} GfLevel;

typedef struct {
  int count;
  GfLevel *items;
  GfAccelerator secants;
} GfLevels;

// The data of the step in progress.
typedef struct {
  double start, end;
  bool is_sliver;
  bool has_balked; // the caller's code has said that it did not converge
  double *memory, *inputs[2], *outputs[2], *between;
  GfFixedPoint point;
  GfLevels levels;
} GfTrial;

// exchange.c
// From the other participant's data to the input of this one.
void GfCouplerTransfer(GfCoupler coupler, int to, const double *source, double *input);
// Takes a participant back, and through the step with the other's latest data.
GfErrorCode GfCouplerRunAgain(GfCoupler coupler, int index, GfTrial *trial);
double GfCouplerAllowedMismatch(GfCoupler coupler, GfTrial *trial);

// levels.c
GfErrorCode GfLevelsList(GfCoupler coupler, GfTrial *trial);
void GfLevelsClear(GfLevels *levels);
// After the first participant's run: brings its load as near to this one as the levels can.
GfErrorCode GfLevelsMatch(GfCoupler coupler, const double load[], GfTrial *trial);
// After the first participant's run: runs the second until it has set the levels.
GfErrorCode GfLevelsSettle(GfCoupler coupler, GfTrial *trial);
// About how far the interface would move without them.
double GfLevelsHeldMotion(const GfLevels *levels);
// Makes up for the checks that the first participant's trials were spared.
GfErrorCode GfLevelsCheck(GfCoupler coupler, const GfTrial *trial);
#endif
