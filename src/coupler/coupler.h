// A coupler. coupler.c has the handle, and the other files one job each:
//   exchanges.c  the channels, and the mappings between them;      pair.c     the simple case;
//   run.c        takes one participant through a step;             iterate.c  brings all to agree;
//   guess.c      accelerates that;                                 levels.c   sets an enclosed fluid's pressure;
//   advance.c    chooses the steps;                                whole.c    makes one operator of it all.
#ifndef GF_COUPLER_COUPLER_H
#define GF_COUPLER_COUPLER_H
#include "coupler/channel.h"
#include "linear/acceleration.h"

enum { GF_MOST_SECANTS = 120, GF_COUPLER_DEPTH = 3, GF_MOST_GROWING_STEPS = 10 };

typedef struct {
  int from, to; // channels
  GfExchangeKind kind;
  GfMappingMethod method;
  double factor;
  Mat matrix; // with the factor
} GfExchange;

// All are doubles, so that one table in checkpoint.c can name them.
typedef struct {
  double depth, times[GF_COUPLER_DEPTH]; // of the steps known, the latest first
  double steps, iterations;
  double relaxation;               // Aitken's latest
  double roughness, growing_steps; // of the single exchange
  double coasted;                  // the time covered by slivers since the latest step
  double halvings, calm_steps;     // of the caller's step, and the steps since that count changed
} GfCouplerNumbers;

// All that a run remembers. A record has this rank's share of every channel's data; the guessed outputs come first.
typedef struct {
  GfCouplerNumbers n;
  double *records[GF_COUPLER_DEPTH]; // at those times, in one array
  double *tracked;                   // the single exchange's estimate of the guessed outputs, then of their rates
  double *weights;                   // by channel, of its mismatch in the secants; 0 until it has had one
  GfAccelerator secants;             // labelled by the step at which each was found
} GfCouplerMemory;

struct GfCoupler_ {
  GfObject object;
  int count, channel_count, exchange_count;
  GfParticipant *participants;
  GfChannel *channels;
  GfExchange *exchanges;
  PetscInt size, guessed_size; // of a record
  int guessed_count;

  GfCoupling scheme;
  double relaxation; // or 0 for the scheme's default
  double tolerance, iteration_limit, reuse, step;
  bool has_read_options;
  int monitor_count;
  struct GfCouplerMonitor {
    GfCouplerMonitorFunction function;
    void *user;
  } * monitors;

  GfCouplerMemory memory;
  // Of a pair: for each participant its points, its input and its output, whole.
  bool is_pair;
  double *whole[2][3];
};

extern const GfClass GfCouplerClass;

#define GF_FOR_CHANNELS(channel, coupler)                                                                              \
  for (const GfChannel *channel = (coupler)->channels; channel < (coupler)->channels + (coupler)->channel_count;       \
       channel++)

// coupler.c
GfErrorCode GfCouplerReadOptions(GfCoupler coupler);
// A scalar product of data on all ranks, and a norm of a difference; `b` may be NULL.
double GfCouplerDot(GfCoupler coupler, PetscInt size, const double *a, const double *b);
double GfCouplerDistance(GfCoupler coupler, PetscInt size, const double *a, const double *b);

// exchanges.c
GfErrorCode GfCouplerCreateMemory(GfCoupler coupler, GfCouplerMemory *memory);
void GfCouplerClearMemory(GfCouplerMemory *memory);
GfErrorCode GfCouplerConnect(GfCoupler coupler, const GfParticipant ends[2], const char *const names[2],
                             GfExchange exchange, bool is_paired);
// An input from the outputs in a record; or from `guess`, unless that is NULL, for those that it would have to wait for.
GfErrorCode GfCouplerTransfer(GfCoupler coupler, const GfChannel *input, const double record[], const double guess[],
                              double data[]);

// pair.c
// The channel of a pair's participant.
const GfChannel *GfPairedChannel(GfCoupler coupler, int side, bool is_input);
// Gives all ranks the latest data of a pair.
GfErrorCode GfPairPublish(GfCoupler coupler);

// A null vector of the first participant's operator; see levels.c.
typedef struct {
  GfField vector;
  double *pattern, length; // of the load that it adds, laid out as a record
  double *first_pattern;   // in a steady solve
  double value;            // by which the state has been moved along it
  double work;             // that the motion must do against the pattern, beyond what the guess does
  double compliance;       // the motion that a unit of it causes
  bool is_loose;           // the other participants cannot set it
} GfLevel;

typedef struct {
  int count;
  GfLevel *items;
  GfAccelerator secants;
} GfLevels;

// The step in progress, or a steady solve. Its arrays are laid out as records.
typedef struct {
  double start, end;
  bool is_sliver;
  bool has_balked; // the caller's code has said that it did not converge
  int iteration;
  double *record; // whose guessed outputs are the result of the guess
  double *guess, *old_mismatch, *old_result, *between;
  double *allowed; // mismatch, by channel
  GfLevels levels;
} GfTrial;

// run.c
GfErrorCode GfTrialCreate(GfCoupler coupler, GfTrial *trial);
void GfTrialClear(GfTrial *trial);
// The polynomial through the latest `count` records, at a time, for `size` values from `offset` on.
void GfExtrapolate(GfCoupler coupler, int count, double time, PetscInt offset, PetscInt size, double record[]);
// Between one participant and a record.
GfErrorCode GfCouplerTake(GfCoupler coupler, int side, const double record[]);
GfErrorCode GfCouplerGive(GfCoupler coupler, int side, double record[]);
// Sets its inputs in the trial's record from the others' outputs.
GfErrorCode GfCouplerCollect(GfCoupler coupler, int side, GfTrial *trial);
// Takes it through the step with those inputs.
GfErrorCode GfCouplerRun(GfCoupler coupler, int side, GfTrial *trial);
// Both, for the participants from `first` to before `end`, which may first go back.
GfErrorCode GfCouplerRunSome(GfCoupler coupler, int first, int end, bool goes_back, GfTrial *trial);

// iterate.c
double GfAllowedMismatch(GfCoupler coupler, const GfChannel *channel, GfTrial *trial);
// Iterates from the guess, and remembers the result. On failure the participants are as they were.
GfErrorCode GfCouplerSettle(GfCoupler coupler, GfTrial *trial);
void GfCouplerRemember(GfCoupler coupler, const GfTrial *trial);

// guess.c
// Brings the weights up to the allowed mismatches.
void GfWeighChannels(GfCoupler coupler, const GfTrial *trial);
// Learns from the latest result and, unless `is_done`, sets the next guess.
GfErrorCode GfAccelerate(GfCoupler coupler, GfTrial *trial, bool is_done);

// advance.c
// Passes the present data round once, so that all participants start from consistent ones.
GfErrorCode GfCouplerBegin(GfCoupler coupler, bool is_steady, GfTrial *trial);

// levels.c
// The input of the same participant against which an output does work, or NULL.
const GfChannel *GfFindPartner(GfCoupler coupler, const GfChannel *load);
GfErrorCode GfLevelsList(GfCoupler coupler, GfTrial *trial);
void GfLevelsClear(GfLevels *levels);
// After the first participant's run: brings its load as near to that of a record as the levels can.
GfErrorCode GfLevelsMatch(GfCoupler coupler, const double record[], GfTrial *trial);
// After the first participant's run: runs the others until they have set the levels.
GfErrorCode GfLevelsSettle(GfCoupler coupler, GfTrial *trial);
// About how far the interface would move without them.
double GfLevelsHeldMotion(const GfLevels *levels);
// Makes up for the checks that the first participant's trials were spared.
GfErrorCode GfLevelsCheck(GfCoupler coupler, const GfTrial *trial);
#endif
