// Going on or starting afresh, and taking steps until the end time.
#include "core/log.h"
#include "solve/integrator.h"
#include <float.h>

enum {
  FAILURE_LIMIT = 25, // rejections of one step
  STEADY_STEPS = 30   // before the time elapsed says anything about the run's time scale
};
static const double STRETCH = 1e-8; // by which a step may grow so as to arrive
static const double SLIVER = 0.1;   // of the step before: a last step that is shorter does not enter the formulas

uint64_t GfIntegratorDigest(GfIntegrator integrator)
{
  GfOperator op = integrator->stage.at.op;
  if (integrator->digested_serial != GfSettingsSerial(op)) {
    integrator->digest = 0;
    for (int l = 0; l < op->leaf_count; l++)
      integrator->digest = GfMix(integrator->digest + GfDigestLeaf(op->leaves[l]));
    integrator->digested_serial = GfSettingsSerial(op);
  }
  uint64_t digest = integrator->digest;
  for (int l = 0; l < op->leaf_count && !integrator->is_driven; l++)
    digest += GfDigestFields(&op->leaves[l]->settings, true);
  return digest;
}

// On this rank.
static bool HaveOtherValues(GfField a, GfField b)
{
  return memcmp((const char *)a->data, (const char *)b->data, sizeof(double) * a->size) != 0;
}

static GfErrorCode IsWhereHistoryEnds(GfIntegrator integrator, GfField state, bool *is_there)
{
  GfField latest = integrator->history.fields[GF_STATE];
  double differs = !integrator->history.n.depth || integrator->history.n.scheme != GfIntegratorScheme(integrator) ||
                   GfTime(state) != GfTime(latest) || HaveOtherValues(state, latest) || !GfHaveSameCargo(state, latest);
  GfCall(GfReduce(GfContextOf(integrator), MPI_MAX, 1, &differs));
  *is_there = !differs;
  return GF_SUCCESS;
}

// A state whose values or time the caller has changed keeps its velocity. One with neither in common is another run's,
// and starts at rest unless the caller has set the rate.
static GfErrorCode DropRateOfOtherRun(GfIntegrator integrator, GfField state)
{
  const GfHistory *history = &integrator->history;
  GfField latest = history->fields[GF_STATE], rate = history->fields[GF_RATE];
  if (!history->n.depth || !rate || GfTime(state) == GfTime(latest)) return GF_SUCCESS;
  double findings[] = {HaveOtherValues(state, latest), rate->is_exposed || GfFieldWrites(rate) != history->rate_writes};
  GfCall(GfReduce(GfContextOf(integrator), MPI_MAX, 2, findings));
  if (findings[0] > 0 && findings[1] == 0) GfFieldZero(rate);
  return GF_SUCCESS;
}

static void Deliver(GfIntegrator integrator, GfField state)
{
  GfFieldCopy(integrator->history.fields[GF_STATE], state);
  GfTime(state) = GfTime(integrator->history.fields[GF_STATE]);
}

// A change of the settings is a jump in the equations, across which the earlier steps say nothing. But settings that
// change at every step are samples of something smooth, as in a caller's own coupling, and then the history is kept.
static GfErrorCode FollowSettings(GfIntegrator integrator)
{
  GfHistory *history = &integrator->history;
  const uint64_t digest = GfIntegratorDigest(integrator);
  bool has_changed;
  GfCall(GfDigestsDiffer(GfContextOf(integrator), digest, history->settings, &has_changed));
  if (!has_changed) return GF_SUCCESS;
  if (history->n.since_change != 1) GfCall(GfSchemeStart(integrator, history->fields[GF_STATE], true));
  history->settings = GfIntegratorDigest(integrator);
  history->n.since_change = 0;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorResume(GfIntegrator integrator, GfField state)
{
  bool is_there;
  GfCall(GfIntegratorReadOptions(integrator));
  GfCall(IsWhereHistoryEnds(integrator, state, &is_there));
  if (is_there) {
    GfCall(FollowSettings(integrator));
    if (integrator->history.n.since_change > 0) return GF_SUCCESS;
  } else {
    GfCall(GfFieldCheckFinite(state));
    GfCall(DropRateOfOtherRun(integrator, state));
    integrator->history.n.depth = 0;
    GfCall(GfSchemeStart(integrator, state, false));
    integrator->history.settings = GfIntegratorDigest(integrator);
  }
  Deliver(integrator, state);
  return GF_SUCCESS;
}

// How far two clocks may differ at the history's time through round-off alone: by a few roundings, or by those of a
// long sum of steps where that is still nothing beside a step.
static double Slack(const GfHistory *history)
{
  static const double ROUNDINGS = 4, SUMMED_ROUNDINGS = 1e5, STEP_SHARE = 1e-6;
  const double rounding = DBL_EPSILON * fabs(GfTime(history->fields[GF_STATE]));
  return fmax(ROUNDINGS * rounding, fmin(SUMMED_ROUNDINGS * rounding, STEP_SHARE * history->n.steps[0]));
}

static GfErrorCode Accept(GfIntegrator integrator, const GfFormula *formula, const GfVerdict *verdict, bool is_sliver,
                          bool *is_steady)
{
  GfEvaluation at = &integrator->stage.at;
  const GfHistoryNumbers *n = &integrator->history.n;
  if (!integrator->skips_checks) GfCallLeaves(at, check);
  GfCallLeaves(at, accept);
  GfCall(GfSchemeCommit(integrator, formula, is_sliver));
  *is_steady = !is_sliver && n->since_start >= STEADY_STEPS && verdict->activity <= n->activity &&
               verdict->activity * (at->time - n->start_time) < integrator->steady_tolerance;
  const GfStepListener recorder = integrator->recorder;
  const double activity = n->activity;
  GfNoteAcceptance(integrator, formula, verdict, is_sliver);
  return recorder.function ? recorder.function(recorder.user, formula, is_sliver, activity) : GF_SUCCESS;
}

// The end of the next step. It is the end time if that is within reach, and leaves no sliver before it.
static GfErrorCode PlanStep(GfIntegrator integrator, double end_time, double *step, double *time, bool *is_sliver)
{
  const GfHistory *history = &integrator->history;
  const double now = GfTime(history->fields[GF_STATE]), span = end_time - now;
  GfCall(GfProposeStep(integrator, end_time, step));
  *step = GfFirstRanks(GfContextOf(integrator), *step);
  const bool arrives = span <= *step + fmax(STRETCH * *step, fmin(Slack(history), *step / 2));
  const bool follows_sliver = history->n.latest_step != history->n.steps[0];
  *is_sliver = arrives && history->n.depth > 1 && span < SLIVER * fmin(*step, history->n.steps[0]) && !follows_sliver;
  *is_sliver |= integrator->takes_sliver && history->n.depth > 1;
  if (arrives)
    *step = span;
  else if (integrator->step == 0 && span < 2 * *step)
    *step = span / 2;
  *time = arrives ? end_time : now + *step;
  GfRequire(*time > now, GF_ERROR_NOT_CONVERGED, "the step has fallen to %g at t = %g, which is lost in round-off",
            *step, now);
  // Far from the origin of time the clock moves by noticeably more or less than the step.
  if (fabs(*time - now - *step) > STRETCH * *step) *step = *time - now;
  return GF_SUCCESS;
}

static GfErrorCode TakeStep(GfIntegrator integrator, double end_time, bool *is_steady)
{
  GF_LOGGED("GfStep");
  for (int failures = 0;; failures++) {
    GfFormula formula;
    GfVerdict verdict;
    double step, time;
    bool is_sliver;
    GfCall(PlanStep(integrator, end_time, &step, &time, &is_sliver));
    const GfErrorCode code = GfTryAndJudge(integrator, step, time, &formula, &verdict);
    const GfErrorCode refusal = code ? GF_SUCCESS : GfDecide(integrator, step, &verdict);
    if (!code && verdict.is_acceptable) return Accept(integrator, &formula, &verdict, is_sliver, is_steady);

    char reason[GF_MESSAGE_SIZE];
    memcpy(reason, GfLastMessage(), sizeof reason);
    integrator->history.n.rejected++;
    GfCallLeaves(&integrator->stage.at, reject);
    if (refusal) return GfError(refusal, "%s", reason);
    if (code && (!GfIsControlled(integrator) || code != GF_ERROR_NOT_CONVERGED)) return GfError(code, "%s", reason);
    GfRequire(failures < FAILURE_LIMIT, GF_ERROR_NOT_CONVERGED, "no step down to %g succeeds at t = %g: %s", step,
              time - step, code ? reason : "the error stays too large");
    formula.step = step;
    GfNoteRejection(integrator, &formula, code ? NULL : &verdict);
  }
}

static GfErrorCode StepAndReport(GfIntegrator integrator, GfField state, double end_time, bool *is_done)
{
  GfContext context = GfContextOf(integrator);
  integrator->should_stop = false;
  const GfErrorCode code = GfAddFailureHint(integrator->stage.at.op, TakeStep(integrator, end_time, is_done));
  GfCall(GfAddScaleHint(&integrator->stage, code));
  if (!integrator->monitor_count) return GF_SUCCESS;
  Deliver(integrator, state);
  for (int m = 0; m < integrator->monitor_count; m++) {
    const GfMonitor monitor = integrator->monitors[m];
    GfCall(GfAgree(context, GfCallback("monitor", monitor.function(integrator, state, monitor.user))));
  }
  double stops = integrator->should_stop;
  GfCall(GfReduce(context, MPI_MAX, 1, &stops));
  *is_done |= stops > 0;
  return GF_SUCCESS;
}

// A run's progress over laps of equally many steps.
typedef struct {
  double start;   // of the present lap
  double covered; // by the one before, or 0
} Pace;

// A lap must outlast a transient, which takes the more steps the finer the tolerance and the lower the order.
static int64_t StepsInALap(GfIntegrator integrator)
{
  static const double LEAST_STEPS = 500, TIME_SCALES = 10;
  const int order = integrator->history.n.scheme == GF_SCHEME_BACKWARD_EULER ? 1 : 2;
  const double steps = TIME_SCALES * pow(integrator->tolerance, -1.0 / (order + 1));
  return (int64_t)fmin(fmax(LEAST_STEPS, steps), INT_MAX);
}

// Whether the run may yet arrive within the step limit, if its steps go on growing as they have from lap to lap.
static bool MayArrive(GfIntegrator integrator, int64_t steps, double end_time, Pace *pace)
{
  const double time = GfTime(integrator->history.fields[GF_STATE]);
  const int64_t lap = StepsInALap(integrator);
  if ((double)steps >= integrator->step_limit) return false;
  if (!steps || steps % lap || isinf(end_time) || integrator->steady_tolerance > 0) return true;
  const double covered = time - pace->start, laps = integrator->step_limit / (double)lap;
  const double growth = pace->covered > 0 ? fmax(1, covered / pace->covered) : INFINITY;
  *pace = (Pace){time, covered};
  return laps * covered * pow(growth, laps) >= end_time - time;
}

static GfErrorCode Run(GfIntegrator integrator, GfField state, double end_time)
{
  const GfHistory *history = &integrator->history;
  bool is_done = false;
  Pace pace = {GfTime(history->fields[GF_STATE])};
  for (int64_t steps = 0; !is_done; steps++) {
    const double time = GfTime(history->fields[GF_STATE]);
    if (end_time - time <= Slack(history)) {
      GfTime(history->fields[GF_STATE]) = end_time;
      break;
    }
    GfRequire(integrator->step > 0 || MayArrive(integrator, steps, end_time, &pace), GF_ERROR_NOT_CONVERGED,
              "the step limit, %g, stops the run at t = %g: steps of %.3g are too short to reach %g; see "
              "GfIntegratorSetStepLimit",
              integrator->step_limit, time, history->n.steps[0], end_time);
    if (steps && integrator->monitor_count) GfCall(FollowSettings(integrator));
    GfCall(StepAndReport(integrator, state, end_time, &is_done));
  }
  return GF_SUCCESS;
}

static GfErrorCode CheckEndTime(GfIntegrator integrator, GfField state, double end_time)
{
  const GfHistory *history = &integrator->history;
  const bool is_known = history->n.depth > 0 && GfTime(history->fields[GF_STATE]) == GfTime(state);
  const double slack = is_known ? Slack(history) : 4 * DBL_EPSILON * fabs(GfTime(state));
  GfCheckArgument(end_time >= GfTime(state) - slack, "the end time, %.17g, is before the state's time, %.17g", end_time,
                  GfTime(state));
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorAdvance(GfIntegrator integrator, GfField state, double end_time)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  GfCall(GfOperatorCheckState(integrator->stage.at.op, state, __func__));
  GfCall(CheckEndTime(integrator, state, end_time));
  GfCall(GfIntegratorResume(integrator, state));
  const GfErrorCode code = Run(integrator, state, end_time);
  Deliver(integrator, state);
  return code;
}

GfErrorCode GfIntegratorStep(GfIntegrator integrator, GfField state)
{
  GF_ENTRY;
  bool is_done = false;
  GfCheckHandle(GfIntegrator, integrator);
  GfCall(GfOperatorCheckState(integrator->stage.at.op, state, __func__));
  GfCall(GfIntegratorResume(integrator, state));
  const GfErrorCode code = StepAndReport(integrator, state, INFINITY, &is_done);
  Deliver(integrator, state);
  return code;
}
