// The length of steps. The local error is estimated from the distance between a step's solution and its prediction
// (Milne's device), and measured against each variable's range; see operator/measure.h.
#include "solve/integrator.h"
#include <float.h>

static const double FIRST_SHARE = 1e-2; // of the shortest time scale, for the first step's first try
static const double BLIND_SHARE = 1e-6; // of the run, for the same if no time scale shows
// Data that depend on time are looked at so often in a run at least, or a load that comes late would be stepped over.
static const double LEAST_LOOKS = 256;

static const double SAFETY = 0.85, LEAST_FACTOR = 0.2, MOST_FACTOR = 1.5; // from one step to the next
static const double FAILED_FACTOR = 0.25;                                 // after a step without a solution
static const double MOST_ERROR = 2;                                       // over what is aimed at

static const double PEAK_SHARE = 1e-3; // of a variable's largest range, below which its decay is not followed
// A variable whose range a step would raise by more than this is only now leaving its rest.
static const double AWAKENING = 1e9;
static const double EXPECTATION_DECAY = 0.9; // in each step in which it moves

// Far from the origin of time a step cannot be shorter than a few roundings of the clock. So many of that length may
// exceed the tolerance in a row, which carries a run across a jump in its data.
static const double CLOCK_ROUNDINGS = 4, MOST_FORCED = 16;

static const double ROUNDINGS = 100; // of a variable's size, that a step may err by in any case

bool GfIsControlled(GfIntegrator integrator)
{
  return integrator->step == 0 && integrator->history.n.scheme != GF_SCHEME_OWN_STEP;
}

static GfErrorCode Measure(GfIntegrator integrator, const double origins[])
{
  const struct GfEvaluation_ *at = &integrator->stage.at;
  GfField start = integrator->history.fields[GF_START];
  GfCall(GfMeasureState(at, origins, &integrator->measure));
  return start ? GfMeasureMotion(at, start, &integrator->measure) : GF_SUCCESS;
}

GfErrorCode GfBeginTracks(GfIntegrator integrator)
{
  const GfMeasure *measure = &integrator->measure;
  GfField state = integrator->stage.at.u[0], *start = &integrator->history.fields[GF_START];
  if (GfIntegratorScheme(integrator) == GF_SCHEME_NEWMARK) GfCall(GfFieldEnsureLike(state, start));
  if (*start) GfFieldCopy(state, *start);
  GfCall(Measure(integrator, NULL));
  for (int v = 0; v < measure->count; v++)
    integrator->history.tracks[v] = (GfTrack){.origin = measure->middles[v], .peak = measure->ranges[v]};
  return GF_SUCCESS;
}

static double ShortestStep(GfIntegrator integrator)
{
  return CLOCK_ROUNDINGS * DBL_EPSILON * fabs(GfTime(integrator->history.fields[GF_STATE]));
}

static GfErrorCode ChooseFirstStep(GfIntegrator integrator, double span)
{
  GfHistoryNumbers *n = &integrator->history.n;
  double time;
  GfCall(GfStageReset(&integrator->stage, integrator->history.fields[GF_STATE]));
  GfCall(GfShortestTime(&integrator->stage.at, false, &time));
  n->next_step = FIRST_SHARE * fmin(time, n->stable_step);
  if (isinf(n->next_step)) n->next_step = BLIND_SHARE * fmin(span, integrator->longest_step);
  return GF_SUCCESS;
}

static GfErrorCode HoldToData(GfIntegrator integrator, double end_time, double *step)
{
  GfStage *stage = &integrator->stage;
  const double longest = (end_time - integrator->history.n.start_time) / LEAST_LOOKS;
  if (*step <= longest || isfinite(integrator->longest_step)) return GF_SUCCESS;
  if (integrator->probed_serial != GfSettingsSerial(stage->at.op)) {
    GfCall(GfStageReset(stage, integrator->history.fields[GF_STATE]));
    GfCall(GfDependsOnTime(&stage->at, stage->residual, &stage->spare, &integrator->depends_on_time));
    integrator->probed_serial = GfSettingsSerial(stage->at.op);
  }
  // A run that is to end at a steady state names an end time that it does not mean to reach.
  if (integrator->depends_on_time && integrator->steady_tolerance == 0) *step = longest;
  return GF_SUCCESS;
}

GfErrorCode GfProposeStep(GfIntegrator integrator, double end_time, double *step)
{
  GfHistoryNumbers *n = &integrator->history.n;
  const double span = end_time - GfTime(integrator->history.fields[GF_STATE]);
  *step = integrator->step;
  if (*step > 0) return GF_SUCCESS;
  if (n->scheme == GF_SCHEME_OWN_STEP) n->next_step = INFINITY;
  if (n->next_step == 0) GfCall(ChooseFirstStep(integrator, span));
  *step = fmin(fmin(fmax(n->next_step, ShortestStep(integrator)), n->stable_step), integrator->longest_step);
  GfRequire(isfinite(*step) || isfinite(span), GF_ERROR_UNSUPPORTED,
            "the %s operator shows no time scale; call GfIntegratorSetStepSize", integrator->stage.at.op->name);
  return GfIsControlled(integrator) ? HoldToData(integrator, end_time, step) : GF_SUCCESS;
}

// The change is foreseen from the step before; that of a first step may be as small as any.
double GfStepAccuracy(GfIntegrator integrator, double step)
{
  static const double MARGIN = 10; // the solves stay further than this below their accuracy
  const double change = integrator->history.n.activity * step;
  return fmax(MARGIN * sqrt(integrator->tolerance) * change, ROUNDINGS * DBL_EPSILON);
}

// The root mean squares of a variable's distances from its prediction and from its value before.
static GfErrorCode FindDistances(GfIntegrator integrator, int v, bool has_prediction, double distances[2])
{
  GfField variable = &integrator->stage.at.u[0]->variables[v];
  const double *now = variable->data, *old = integrator->history.fields[GF_STATE]->variables[v].data;
  const double *predicted = has_prediction ? integrator->prediction->variables[v].data : now;
  double from_prediction = 0, from_old = 0;
  for (PetscInt i = 0; i < variable->size; i++) {
    from_prediction += (now[i] - predicted[i]) * (now[i] - predicted[i]);
    from_old += (now[i] - old[i]) * (now[i] - old[i]);
  }
  distances[0] = from_prediction;
  distances[1] = from_old;
  GfCall(GfReduce(GfContextOf(integrator), MPI_SUM, 2, distances));
  for (int k = 0; k < 2; k++) distances[k] = sqrt(distances[k] / GfMax(variable->space->total, 1));
  return GF_SUCCESS;
}

// The error is also held below a share of the change, so that a disturbance too small for the tolerance still grows at
// the right rate; but not below what the solves and round-off leave. Vectors inherit more of that, from a pressure.
static double AllowedError(GfIntegrator integrator, int v, double range, double span, double change)
{
  static const double VECTOR_NOISE = 100;
  const bool is_scalar = GfVariableOf(integrator->stage.at.op, v)->space->shape == GF_SCALAR;
  const double noise = fmax(integrator->stage.tolerance * fmax(range, is_scalar ? 0 : VECTOR_NOISE * span),
                            ROUNDINGS * DBL_EPSILON * integrator->measure.sizes[v]);
  return fmax(noise, fmin(integrator->tolerance * span, sqrt(integrator->tolerance) * change));
}

// Below that noise a change is followed for as long as it was well predicted, which noise never is.
static double FaintError(GfIntegrator integrator, int v, double error, double change)
{
  static const double SMOOTH = 0.03; // a share of the change, unless the tolerance itself allows more
  static const double FEW_ROUNDINGS = 4;
  const double allowed =
      fmax(sqrt(integrator->tolerance) * change, FEW_ROUNDINGS * DBL_EPSILON * integrator->measure.sizes[v]);
  return error < fmax(SMOOTH, 2 * sqrt(integrator->tolerance)) * change ? error / allowed : 0;
}

static GfErrorCode Judge(GfIntegrator integrator, const GfFormula *formula, GfVerdict *verdict)
{
  const struct GfEvaluation_ *at = &integrator->stage.at;
  const GfTrack *tracks = integrator->history.tracks;
  const int count = at->u[0]->count;
  GF_NUMBERS(origins, count);
  for (int v = 0; v < count; v++) origins[v] = tracks[v].origin;
  GfCall(Measure(integrator, origins));
  for (int v = 0; v < count; v++) {
    double distances[2];
    GfRequire(isfinite(integrator->measure.ranges[v]), GF_ERROR_NOT_CONVERGED,
              "\"%s\" is no longer finite at t = %g; use shorter steps", at->u[0]->variables[v].name, at->time);
    const double least = fmax(PEAK_SHARE * tracks[v].peak, tracks[v].expected);
    const double range = fmax(integrator->measure.ranges[v], least), span = fmax(integrator->measure.spans[v], least);
    if (!GfVariableOf(at->op, v)->order || range == 0) continue;
    GfCall(FindDistances(integrator, v, formula->order > 0, distances));
    const double error = formula->error_constant * distances[0], change = distances[1];
    verdict->error = fmax(verdict->error, error / AllowedError(integrator, v, range, span, change));
    verdict->faint_error = fmax(verdict->faint_error, FaintError(integrator, v, error, change));
    verdict->activity = fmax(verdict->activity, change / range / formula->step);
  }
  return GF_SUCCESS;
}

// Without a history to predict from, half the step is taken first and extended in a straight line. For backward Euler
// the distance of the whole step from that is its very error.
static GfErrorCode TryWithHalf(GfIntegrator integrator, double step, double end_time, GfFormula *formula)
{
  GF_RELEASED GfField half = NULL;
  GfField before = integrator->history.fields[GF_STATE];
  GfCall(GfSchemeTry(integrator, step / 2, end_time - step / 2, formula));
  GfCall(GfFieldDuplicate(integrator->stage.at.u[0], &half));
  GfCall(GfSchemeTry(integrator, step, end_time, formula));
  GfFieldBlend(2, (double[]){2, -1}, (GfField[]){half, before}, integrator->prediction);
  formula->order = 1;
  formula->error_constant = 1;
  return GF_SUCCESS;
}

GfErrorCode GfTryAndJudge(GfIntegrator integrator, double step, double end_time, GfFormula *formula, GfVerdict *verdict)
{
  *verdict = (GfVerdict){0};
  const bool needs_half = GfIsControlled(integrator) && GfUsableDepth(integrator, step) == 1 &&
                          integrator->history.n.scheme != GF_SCHEME_ADAMS_BASHFORTH;
  GfCall((needs_half ? TryWithHalf : GfSchemeTry)(integrator, step, end_time, formula));
  const bool is_watched = integrator->history.n.scheme != GF_SCHEME_OWN_STEP || integrator->steady_tolerance > 0;
  if (is_watched) GfCall(Judge(integrator, formula, verdict));
  return GfArrive(integrator, &verdict->error);
}

// The clock cannot place a jump in the data more finely than its shortest step, so the error of that step is the data's
// own. That is no excuse where the step is too long for the operator itself.
static GfErrorCode CheckForcedStep(GfIntegrator integrator, double step)
{
  double time;
  GfCall(GfShortestTime(&integrator->stage.at, false, &time));
  GfRequire(step < time && integrator->history.n.forced < MOST_FORCED, GF_ERROR_NOT_CONVERGED,
            "the step has fallen to %g at t = %g, and a shorter one is lost in round-off; unless the solution blows up "
            "there, count the time from a nearer origin",
            step, GfTime(integrator->history.fields[GF_STATE]));
  return GF_SUCCESS;
}

GfErrorCode GfDecide(GfIntegrator integrator, double step, GfVerdict *verdict)
{
  static const double ROUNDED = 1.25; // by which the clock may have lengthened the shortest step
  verdict->is_acceptable = !GfIsControlled(integrator) || verdict->error <= MOST_ERROR;
  if (verdict->is_acceptable || step > ROUNDED * ShortestStep(integrator)) return GF_SUCCESS;
  GfCall(CheckForcedStep(integrator, step));
  verdict->is_acceptable = verdict->is_forced = true;
  return GF_SUCCESS;
}

// The error is taken per step at large changes, and per change at small ones; the exponent lies between theirs.
static double StepFactor(const GfFormula *formula, double error)
{
  if (!formula->order || error == 0) return MOST_FACTOR;
  return fmax(LEAST_FACTOR, fmin(MOST_FACTOR, SAFETY * pow(error, -1.0 / (formula->order + 0.5))));
}

// A faint error rejects no step, for it may be noise that a shorter one does not lessen. It keeps the step from growing,
// and shortens it only while the disturbance grows fast.
static double FaintFactor(GfIntegrator integrator, const GfFormula *formula, const GfVerdict *verdict)
{
  const double factor = StepFactor(formula, verdict->faint_error), fast = 1 + sqrt(sqrt(integrator->tolerance));
  return verdict->activity > fast * integrator->history.n.activity ? factor : fmax(factor, 1);
}

void GfNoteAcceptance(GfIntegrator integrator, const GfFormula *formula, const GfVerdict *verdict, bool is_sliver)
{
  GfHistory *history = &integrator->history;
  for (int v = 0; v < history->track_count && history->n.scheme != GF_SCHEME_OWN_STEP; v++) {
    GfTrack *track = &history->tracks[v];
    track->peak = fmax(track->peak, integrator->measure.ranges[v]);
    if (AWAKENING * track->peak > track->expected) track->expected *= EXPECTATION_DECAY;
  }
  history->n.forced = verdict->is_forced ? history->n.forced + 1 : 0;
  if (is_sliver) return; // it says nothing of the steps to come
  history->n.next_step =
      formula->step * fmin(StepFactor(formula, verdict->error), FaintFactor(integrator, formula, verdict));
  history->n.activity = verdict->activity;
}

// A variable that leaves its rest as a power of the time errs by the same share of itself in a step of any length. So
// the first try tells the range that it is heading for, and shorter ones are measured against that.
void GfNoteRejection(GfIntegrator integrator, const GfFormula *formula, const GfVerdict *verdict)
{
  GfHistory *history = &integrator->history;
  history->n.next_step = formula->step * (verdict ? StepFactor(formula, verdict->error) : FAILED_FACTOR);
  for (int v = 0; v < history->track_count && verdict; v++) {
    GfTrack *track = &history->tracks[v];
    if (integrator->measure.ranges[v] > AWAKENING * track->peak)
      track->expected = fmax(track->expected, integrator->measure.ranges[v]);
  }
}
