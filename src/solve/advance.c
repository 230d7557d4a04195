// Choosing steps, and taking them until the end time.
#include "solve/integrator.h"

enum {
  FAILURE_LIMIT = 25, // rejections of one step
  STEADY_STEPS = 30,  // before the time elapsed says anything about the run's time scale
  CRAWL_STEPS = 500   // too short to arrive, in a row, before the run is given up
};

static GfErrorCode IsWhereHistoryEnds(GfIntegrator integrator, GfField state, bool *is_there)
{
  GfField latest = integrator->history.fields[GF_STATE];
  double differs = !integrator->history.n.depth || integrator->history.n.scheme != GfIntegratorScheme(integrator) ||
                   GfTime(state) != GfTime(latest) ||
                   memcmp((const char *)state->data, (const char *)latest->data, sizeof(double) * state->size) != 0;
  GfCall(GfReduce(GfContextOf(integrator), MPI_MAX, 1, &differs));
  *is_there = !differs;
  return GF_SUCCESS;
}

static void Deliver(GfIntegrator integrator, GfField state)
{
  GfFieldCopy(integrator->history.fields[GF_STATE], state);
  GfTime(state) = GfTime(integrator->history.fields[GF_STATE]);
}

GfErrorCode GfIntegratorResume(GfIntegrator integrator, GfField state)
{
  bool is_there;
  GfCall(GfIntegratorReadOptions(integrator));
  GfCall(IsWhereHistoryEnds(integrator, state, &is_there));
  if (is_there) return GF_SUCCESS;
  integrator->history.n.depth = 0;
  GfCall(GfFieldCheckFinite(state));
  GfCall(GfSchemeStart(integrator, state));
  Deliver(integrator, state);
  return GF_SUCCESS;
}

// The step to try next, if nothing ends it earlier.
static GfErrorCode ProposeStep(GfIntegrator integrator, double span, double *step)
{
  GfHistoryNumbers *n = &integrator->history.n;
  *step = integrator->step;
  if (*step > 0) return GF_SUCCESS;
  if (n->scheme == GF_SCHEME_OWN_STEP) n->next_step = INFINITY;
  if (n->next_step == 0) {
    // The first steps have no error estimate, so they resolve the fastest process there is.
    GfCall(GfStageReset(&integrator->stage, integrator->history.fields[GF_STATE]));
    GfCall(GfShortestTime(&integrator->stage.at, &n->next_step));
    n->next_step = fmin(n->next_step, n->stable_step) / 100;
    if (isinf(n->next_step)) n->next_step = 1e-6 * fmin(span, integrator->longest_step);
  }
  *step = fmin(fmin(n->next_step, n->stable_step), integrator->longest_step);
  GfRequire(isfinite(*step) || isfinite(span), GF_ERROR_UNSUPPORTED,
            "the %s operator shows no time scale; call GfIntegratorSetStepSize", integrator->stage.at.op->name);
  return GF_SUCCESS;
}

typedef struct {
  double error;    // over what is allowed
  double activity; // relative change per unit of time
  double ranges[GF_MAX_VARIABLES];
} Verdict;

// Compares the stage's solution with the prediction (Milne's device) and with the state before.
static GfErrorCode Judge(GfIntegrator integrator, const GfFormula *formula, Verdict *verdict)
{
  const struct GfEvaluation_ *at = &integrator->stage.at;
  const double tolerance = integrator->tolerance;
  GfCall(GfEvaluateRanges(at, verdict->ranges));
  for (int v = 0; v < at->u[0]->count; v++) {
    GfField variable = &at->u[0]->variables[v];
    const double *old = integrator->history.fields[GF_STATE]->variables[v].data;
    const double *predicted = formula->order ? integrator->prediction->variables[v].data : variable->data;
    GfRequire(isfinite(verdict->ranges[v]), GF_ERROR_NOT_CONVERGED,
              "\"%s\" is no longer finite at t = %g; use shorter steps", variable->name, at->time);
    const double range = fmax(verdict->ranges[v], 1e-3 * integrator->history.n.peaks[v]);
    if (!GfVariableOf(at->op, v)->order || range == 0) continue;
    double sums[2] = {0};
    for (PetscInt i = 0; i < variable->size; i++) {
      sums[0] += (variable->data[i] - predicted[i]) * (variable->data[i] - predicted[i]);
      sums[1] += (variable->data[i] - old[i]) * (variable->data[i] - old[i]);
    }
    GfCall(GfReduce(GfContextOf(integrator), MPI_SUM, 2, sums));
    const double error = formula->error_constant * sqrt(sums[0] / variable->space->total) / range;
    const double change = sqrt(sums[1] / variable->space->total) / range;
    const double noise = (variable->space->shape == GF_SCALAR ? 1 : 100) * integrator->stage.tolerance;
    verdict->error = fmax(verdict->error, error / fmax(noise, fmin(tolerance, sqrt(tolerance) * change)));
    verdict->activity = fmax(verdict->activity, change / formula->step);
  }
  return GF_SUCCESS;
}

static double StepFactor(const GfFormula *formula, double error)
{
  return formula->order && error > 0 ? fmax(0.2, fmin(1.5, 0.85 * pow(error, -1.0 / (formula->order + 0.5)))) : 1.5;
}

static GfErrorCode Accept(GfIntegrator integrator, const GfFormula *formula, const Verdict *verdict, bool *is_steady)
{
  GfEvaluation at = &integrator->stage.at;
  GfHistoryNumbers *n = &integrator->history.n;
  GfCallLeaves(at, check);
  GfCallLeaves(at, accept);
  GfCall(GfSchemeCommit(integrator, formula));
  for (int v = 0; v < at->u[0]->count; v++) n->peaks[v] = fmax(n->peaks[v], verdict->ranges[v]);
  n->next_step = formula->step * StepFactor(formula, verdict->error);
  *is_steady = n->accepted >= STEADY_STEPS && verdict->activity <= n->activity &&
               verdict->activity * (at->time - n->start_time) < integrator->steady_tolerance;
  n->activity = verdict->activity;
  return GF_SUCCESS;
}

static GfErrorCode TakeStep(GfIntegrator integrator, double end_time, bool *is_steady)
{
  GfHistoryNumbers *n = &integrator->history.n;
  const double time = GfTime(integrator->history.fields[GF_STATE]), span = end_time - time;
  const bool is_fixed = integrator->step > 0, is_controlled = !is_fixed && n->scheme != GF_SCHEME_OWN_STEP;
  for (int failures = 0;; failures++) {
    double step;
    GfCall(ProposeStep(integrator, span, &step));
    const bool arrives = span <= step * (1 + 1e-8);
    if (arrives)
      step = span;
    else if (!is_fixed && span < 2 * step)
      step = span / 2; // no sliver is left
    GfRequire(time + step > time, GF_ERROR_NOT_CONVERGED,
              "the step has fallen to %g at t = %g, which is lost in round-off", step, time);

    GfFormula formula;
    Verdict verdict = {0};
    GfErrorCode code = GfSchemeTry(integrator, step, arrives ? end_time : time + step, &formula);
    if (!code && (is_controlled || integrator->steady_tolerance > 0 || n->scheme != GF_SCHEME_OWN_STEP))
      code = Judge(integrator, &formula, &verdict);
    if (!code && (!is_controlled || verdict.error <= 2)) return Accept(integrator, &formula, &verdict, is_steady);

    char reason[GF_MESSAGE_SIZE];
    memcpy(reason, GfLastMessage(), sizeof reason);
    n->rejected++;
    GfCallLeaves(&integrator->stage.at, reject);
    if (code && (!is_controlled || code != GF_ERROR_NOT_CONVERGED)) return GfError(code, "%s", reason);
    GfRequire(failures < FAILURE_LIMIT, GF_ERROR_NOT_CONVERGED, "no step down to %g succeeds at t = %g: %s", step, time,
              code ? reason : "the error stays too large");
    n->next_step = step * (code ? 0.25 : StepFactor(&formula, verdict.error));
  }
}

static GfErrorCode StepAndReport(GfIntegrator integrator, GfField state, double end_time, bool *is_done)
{
  GfContext context = GfContextOf(integrator);
  integrator->should_stop = false;
  GfCall(GfExplainBreakdown(integrator->stage.at.op, TakeStep(integrator, end_time, is_done)));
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

static GfErrorCode Run(GfIntegrator integrator, GfField state, double end_time)
{
  const GfHistory *history = &integrator->history;
  bool is_done = false;
  for (int64_t steps = 0, crawled = 0; !is_done && GfTime(history->fields[GF_STATE]) < end_time; steps++) {
    const double time = GfTime(history->fields[GF_STATE]);
    const bool must_arrive = isfinite(end_time) && integrator->steady_tolerance == 0;
    crawled = must_arrive && end_time - time > integrator->step_limit * history->n.steps[0] ? crawled + 1 : 0;
    GfRequire(integrator->step > 0 || ((double)steps < integrator->step_limit && crawled < CRAWL_STEPS),
              GF_ERROR_NOT_CONVERGED,
              "the step limit, %g, stops the run at t = %g: steps of %.3g are too short to reach %g; see "
              "GfIntegratorSetStepLimit",
              integrator->step_limit, time, history->n.steps[0], end_time);
    GfCall(StepAndReport(integrator, state, end_time, &is_done));
  }
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorAdvance(GfIntegrator integrator, GfField state, double end_time)
{
  GfCheckHandle(GfIntegrator, integrator);
  GfCall(GfOperatorCheckState(integrator->stage.at.op, state, __func__));
  GfCheckArgument(end_time >= GfTime(state), "the end time, %g, is before the state's time, %g", end_time,
                  GfTime(state));
  GfCall(GfIntegratorResume(integrator, state));
  const GfErrorCode code = Run(integrator, state, end_time);
  Deliver(integrator, state);
  return code;
}

GfErrorCode GfIntegratorStep(GfIntegrator integrator, GfField state)
{
  bool is_done = false;
  GfCheckHandle(GfIntegrator, integrator);
  GfCall(GfOperatorCheckState(integrator->stage.at.op, state, __func__));
  GfCall(GfIntegratorResume(integrator, state));
  const GfErrorCode code = StepAndReport(integrator, state, INFINITY, &is_done);
  Deliver(integrator, state);
  return code;
}
