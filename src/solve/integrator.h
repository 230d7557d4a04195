// Evolution. integrator.c has the handle, and the other files one job each:
//   advance.c  goes on or starts afresh, and takes steps until the end time;
//   control.c  chooses each step's length from an estimate of its error;
//   schemes.c  sets up the solve of one step, and takes its outcome into the history;
//   carriage.c moves markers and their like around that solve;
//   history.c  keeps and copies what a run remembers.
#ifndef GF_SOLVE_INTEGRATOR_H
#define GF_SOLVE_INTEGRATOR_H

#include "solve/history.h"
#include "solve/stage.h"

// A step's formula: sum rate[j] u_j = implicit * (implicit terms at its end) + sum slope[j] (slope j), with u_0 the
// new state and u_1, u_2 those of the history.
typedef struct {
  double step, rate[3], slope[2];
  int implicit_parts;
  // The local error is about `error_constant` times the distance from the prediction, and of `order` + 1 in the step.
  // An order of 0 says that the history is too short for a prediction.
  int order;
  double error_constant;
} GfFormula;

typedef struct {
  GfMonitorFunction function;
  void *user;
} GfMonitor;

// Is told of each step once it is in the history, with the activity from which its accuracy was set.
typedef struct {
  GfErrorCode (*function)(void *user, const GfFormula *formula, bool is_sliver, double activity);
  void *user;
} GfStepListener;

struct GfIntegrator_ {
  GfObject object;
  GfStage stage;
  GfHistory history;
  GfField forcing, prediction;
  GfMeasure measure; // of the step in the stage
  GfCarriage carriage;
  GfScheme scheme;
  double step, longest_step, tolerance, steady_tolerance, step_limit, alpha, beta, gamma;
  int monitor_count;
  GfMonitor *monitors;
  GfStepListener recorder;
  bool has_read_options, should_stop;

  // A coupler's.
  bool is_driven;      // the fields among the settings change from step to step by design
  bool takes_sliver;   // the next step's state replaces the latest one
  bool skips_checks;   // the step is a trial, whose input need not be balanced yet
  GfField first_guess; // borrowed, or NULL: the outcome of an earlier try at the same step

  // What is known of the settings at one sum of their serials; 0 if nothing is.
  int64_t digested_serial, probed_serial;
  uint64_t digest;
  bool depends_on_time;
};

extern const GfClass GfIntegratorClass;

// integrator.c
GfErrorCode GfIntegratorReadOptions(GfIntegrator integrator);
// The scheme that GF_SCHEME_DEFAULT stands for.
GfScheme GfIntegratorScheme(GfIntegrator integrator);
// At the latest state, with its rates.
GfErrorCode GfIntegratorEvaluateLatest(GfIntegrator integrator, struct GfEvaluation_ *at);

// advance.c
// Starts afresh, unless `state` is where the history ends and the settings are those that led there.
GfErrorCode GfIntegratorResume(GfIntegrator integrator, GfField state);
// Of the operator's settings as they are now, on this rank.
uint64_t GfIntegratorDigest(GfIntegrator integrator);

// control.c
typedef struct {
  double error;       // over what is allowed
  double faint_error; // the same without regard to the solver's tolerance, of changes that are too smooth to be noise
  double activity;    // relative change per unit of time
  bool is_acceptable;
  bool is_forced; // acceptable only because no step can be shorter
} GfVerdict;

// Whether the integrator chooses the steps by their errors.
bool GfIsControlled(GfIntegrator integrator);
// The step to try next, if `end_time` does not cut it short.
GfErrorCode GfProposeStep(GfIntegrator integrator, double end_time, double *step);
// The accuracy that the linear solves of a step need in order to get its change right.
double GfStepAccuracy(GfIntegrator integrator, double step);
// Tries a step, and estimates its error.
GfErrorCode GfTryAndJudge(GfIntegrator integrator, double step, double end_time, GfFormula *formula,
                          GfVerdict *verdict);
// Whether that step is acceptable. It fails if it is not, and no shorter one can be taken.
GfErrorCode GfDecide(GfIntegrator integrator, double step, GfVerdict *verdict);
// Learn from a step, and set the next. A step that was not solved has no verdict.
void GfNoteAcceptance(GfIntegrator integrator, const GfFormula *formula, const GfVerdict *verdict, bool is_sliver);
void GfNoteRejection(GfIntegrator integrator, const GfFormula *formula, const GfVerdict *verdict);
// Begins the tracks at the stage's state.
GfErrorCode GfBeginTracks(GfIntegrator integrator);

// carriage.c. These do nothing for an operator without carriers.
// Moves them ahead of the solve, whose first guess is in the stage. If it `wants_repeat`, both are to be done again.
GfErrorCode GfDepart(GfIntegrator integrator, bool is_repeat, bool *wants_repeat);
// Moves them by the solution, and raises `error` to theirs over what is allowed. The integrator must have its measure.
GfErrorCode GfArrive(GfIntegrator integrator, double *error);
GfErrorCode GfRecordCarriage(GfIntegrator integrator, bool is_start);

// schemes.c. A step is tried in the stage, and changes the history only when it is committed.
// With `goes_on`, the counts and totals of the run are kept.
GfErrorCode GfSchemeStart(GfIntegrator integrator, GfField state, bool goes_on);
// How many of the history's states a step of this length can use.
int GfUsableDepth(GfIntegrator integrator, double step);
static inline bool GfKeepsTotals(GfScheme scheme)
{
  return scheme != GF_SCHEME_NEWMARK && scheme != GF_SCHEME_OWN_STEP;
}
GfErrorCode GfSchemeTry(GfIntegrator integrator, double step, double end_time, GfFormula *formula);
// The state after a sliver of a step takes the place of the one before, since their difference is mostly round-off.
GfErrorCode GfSchemeCommit(GfIntegrator integrator, const GfFormula *formula, bool is_sliver);

#endif
