// The time schemes, all with variable steps:
//   BDF2, and its IMEX form with the explicit part extrapolated (Wang and Ruuth 2008); backward Euler;
//   Adams-Bashforth of second order; Newmark (1959), with Bossak's damping; and an operator's own step.
// The multistep ones begin with a step of first order.
#include "solve/integrator.h"

#define FIELD(name) (integrator->history.fields[GF_##name])

static bool HasExplicitPart(GfOperator op)
{
  for (int l = 0; l < op->leaf_count; l++)
    if (op->leaves[l]->methods.explicit_part) return true;
  return false;
}

// A coupled operator may be of second order under the formulas for the first, which then apply to its rate too. So both
// sides of an interface have the same speed.
static bool DifferencesTwice(GfOperator op, GfScheme scheme)
{
  return GfHighestOrder(op) == 2 && GfIsCoupled(op) && (scheme == GF_SCHEME_BDF2 || scheme == GF_SCHEME_BACKWARD_EULER);
}

// How the stage's solution enters the history.
typedef struct {
  const GfFormula *formula; // NULL at a start
  bool replaces;            // the latest state, rather than coming after it
} Entry;

static GfErrorCode EvaluateShare(GfIntegrator integrator, int total, int parts, double *value)
{
  struct GfEvaluation_ at = integrator->stage.at;
  const GfDiagnostic *diagnostic = GfFindTotal(at.op, total, &at.leaf);
  at.parts = parts;
  *value = 0;
  return parts ? GfCallInLeaf(&at, diagnostic->name, diagnostic->of_domain(&at, value, GfLeafOf(&at)->user))
               : GF_SUCCESS;
}

// The totals after the step, by the formula of the state. A start only takes their slopes.
static GfErrorCode AdvanceTotals(GfIntegrator integrator, Entry entry, int slope_parts, GfTotal totals[])
{
  const GfFormula *formula = entry.formula;
  for (int t = 0; t < integrator->history.total_count; t++) {
    const GfTotal old = integrator->history.totals[t];
    double value = old.values[0], slope;
    if (formula) {
      GfCall(EvaluateShare(integrator, t, formula->implicit_parts, &value));
      for (int j = 0; j < 2; j++) value += formula->slope[j] * old.slopes[j] - formula->rate[j + 1] * old.values[j];
      value /= formula->rate[0];
    }
    GfCall(EvaluateShare(integrator, t, slope_parts, &slope));
    totals[t] = (GfTotal){{value, old.values[entry.replaces]}, {slope, old.slopes[entry.replaces]}};
  }
  return GF_SUCCESS;
}

// Puts `newest` first among `count` fields, in the memory of the oldest or else of the one that it replaces.
static GfErrorCode Push(GfField newest, Entry entry, GfField *fields, int count)
{
  if (entry.formula && !entry.replaces) {
    GfField oldest = fields[count - 1];
    memmove(fields + 1, fields, sizeof(GfField) * (count - 1));
    fields[0] = oldest;
  }
  GfCall(GfFieldEnsureLike(newest, &fields[0]));
  GfFieldCopy(newest, fields[0]);
  return GF_SUCCESS;
}

// What a new state needs besides itself. Finding it can fail for a reason of the model's, so it comes before any change.
typedef struct {
  GfField slope; // or NULL
  double stable_step;
  GfTotal *totals;
} Companions;

static void ClearCompanions(Companions *companions)
{
  free(companions->totals);
}

static GfErrorCode FindCompanions(GfIntegrator integrator, Entry entry, Companions *companions)
{
  GfStage *stage = &integrator->stage;
  const GfScheme scheme = GfIntegratorScheme(integrator);
  const bool is_split = scheme == GF_SCHEME_IMEX && HasExplicitPart(stage->at.op);
  struct GfEvaluation_ at = stage->at;
  at.parts = is_split ? GF_EXPLICIT_PART : GF_ALL_PARTS;
  companions->stable_step = INFINITY;
  if (scheme == GF_SCHEME_ADAMS_BASHFORTH) companions->slope = at.u[1];
  if (is_split) companions->slope = stage->residual;
  if (is_split) GfCall(GfEvaluate(&at, -1, stage->residual, &stage->spare));
  if (!companions->slope && GfHasCarriers(at.op)) at.parts = 0; // they alone are explicit
  if (companions->slope || scheme == GF_SCHEME_OWN_STEP || !at.parts)
    GfCall(GfEvaluateStableStep(&at, &companions->stable_step));
  if (DifferencesTwice(at.op, scheme)) companions->slope = at.u[1];
  if (!GfKeepsTotals(scheme)) return GF_SUCCESS;
  GfAllocate(integrator->history.total_count, &companions->totals);
  return AdvanceTotals(integrator, entry, companions->slope ? at.parts : 0, companions->totals);
}

static GfErrorCode Record(GfIntegrator integrator, Entry entry, const Companions *companions)
{
  const struct GfEvaluation_ *at = &integrator->stage.at;
  GfHistory *history = &integrator->history;
  const bool is_own = history->n.scheme == GF_SCHEME_OWN_STEP;
  const int kept_states = is_own ? 1 : 3;
  GfCall(Push(at->u[0], entry, &FIELD(STATE), kept_states));
  GfTime(FIELD(STATE)) = at->time;
  history->n.depth = fmin(history->n.depth + !entry.replaces, kept_states);
  history->n.stable_step = companions->stable_step;
  if (companions->totals) memcpy(history->totals, companions->totals, sizeof(GfTotal) * history->total_count);
  if (companions->slope) {
    GfCall(Push(companions->slope, entry, &FIELD(SLOPE), 2));
    history->n.slopes = fmin(history->n.slopes + !entry.replaces, 2);
  }
  for (int order = 1; order <= GfHighestOrder(at->op) && !is_own; order++) {
    GfField *derivative = &history->fields[GF_RATE + order - 1];
    GfCall(Push(at->u[order], entry, derivative, 1));
    GfTime(*derivative) = at->time;
  }
  history->rate_writes = GfFieldWrites(FIELD(RATE));
  return GfRecordCarriage(integrator, !entry.formula);
}

static GfErrorCode CheckScheme(GfOperator op, GfScheme scheme)
{
  if (scheme == GF_SCHEME_OWN_STEP) {
    for (int l = 0; l < op->leaf_count; l++)
      GfRequire(op->leaves[l]->methods.step, GF_ERROR_UNSUPPORTED,
                "the %s operator has no step of its own, which this scheme needs; see GfOperatorSetStep",
                op->leaves[l]->name);
    return GF_SUCCESS;
  }
  GfRequire((scheme == GF_SCHEME_NEWMARK) == (GfHighestOrder(op) == 2) || DifferencesTwice(op, scheme),
            GF_ERROR_UNSUPPORTED,
            "the %s operator is of order %d in time; Newmark is the scheme for order 2, and for no other", op->name,
            GfHighestOrder(op));
  return GF_SUCCESS;
}

static GfErrorCode MakeStartConsistent(GfIntegrator integrator, GfField state)
{
  GfStage *stage = &integrator->stage;
  GfStageBeginRecord(stage);
  GfCall(GfStageReset(stage, state));
  const GfScheme scheme = GfIntegratorScheme(integrator);
  GfCall(CheckScheme(stage->at.op, scheme));
  if (GfHighestOrder(stage->at.op) == 2 && scheme != GF_SCHEME_OWN_STEP && FIELD(RATE))
    GfFieldCopy(FIELD(RATE), stage->at.u[1]);
  if (scheme == GF_SCHEME_ADAMS_BASHFORTH || scheme == GF_SCHEME_NEWMARK)
    GfCall(GfStageMakeConsistent(stage, true));
  else if (scheme != GF_SCHEME_OWN_STEP)
    GfCall(GfStageStart(stage));
  GfCallLeaves(&stage->at, check);
  return GF_SUCCESS;
}

GfErrorCode GfSchemeStart(GfIntegrator integrator, GfField state, bool goes_on)
{
  GF_SCOPED(ClearCompanions) Companions companions = {0};
  GfHistory *history = &integrator->history;
  const GfHistoryNumbers old = history->n;
  GfCall(MakeStartConsistent(integrator, state));
  if (!goes_on) memset(history->totals, 0, sizeof(GfTotal) * history->total_count);
  GfCall(FindCompanions(integrator, (Entry){0}, &companions));
  GfCall(GfBeginTracks(integrator));
  history->n = (GfHistoryNumbers){
      .scheme = GfIntegratorScheme(integrator), .start_time = GfTime(state), .since_change = INFINITY};
  if (goes_on) {
    history->n.accepted = old.accepted;
    history->n.rejected = old.rejected;
    history->n.latest_step = old.latest_step;
  }
  return Record(integrator, (Entry){0}, &companions);
}

// Beyond these ratios of a step to those before, differences of the history would be magnified too much.
int GfUsableDepth(GfIntegrator integrator, double step)
{
  static const double MOST_RATIO = 1e3, MOST_RATIO_TO_BOTH = 30;
  const GfHistoryNumbers *n = &integrator->history.n;
  if (step > MOST_RATIO * n->steps[0]) return 1;
  if (step > MOST_RATIO_TO_BOTH * (n->steps[0] + n->steps[1]) || step > MOST_RATIO * n->steps[1])
    return GfMin((int)n->depth, 2);
  return (int)n->depth;
}

// The polynomial through the latest `count` states, a step ahead. It is also the first guess.
static GfErrorCode Predict(GfIntegrator integrator, int count, double step)
{
  const double *steps = integrator->history.n.steps, times[] = {0, -steps[0], -steps[0] - steps[1]};
  double weights[] = {1, 1, 1};
  for (int j = 0; j < count; j++)
    for (int k = 0; k < count; k++)
      if (k != j) weights[j] *= (step - times[k]) / (times[j] - times[k]);
  GfCall(GfFieldEnsureLike(FIELD(STATE), &integrator->prediction));
  GfFieldBlend(count, weights, &FIELD(STATE), integrator->prediction);
  GfFieldAxpby(1, integrator->prediction, 0, integrator->stage.at.u[0]);
  return GF_SUCCESS;
}

// A prediction from two states is a straight line. The distance from it bounds the error of any of these schemes.
static void SetEstimate(int depth, int order, double error_constant, GfFormula *formula)
{
  static const double FIRST_ORDER_CONSTANT = 0.5;
  formula->order = GfMin(depth - 1, order);
  formula->error_constant = formula->order == 2 ? error_constant : FIRST_ORDER_CONSTANT;
}

// The first two steps are implicit throughout, as a fast relaxation may make the starting slope worthless. So is a
// fixed step well beyond the explicit part's limit, and every step of an impulsive operator, whose constraints answer an
// extrapolated term at full strength however short the step.
static bool MayExtrapolate(GfIntegrator integrator, int depth, double step)
{
  static const double MARGIN = 1.5; // by which a stable step errs on the safe side
  const GfHistoryNumbers *n = &integrator->history.n;
  return n->scheme == GF_SCHEME_IMEX && !GfIsImpulsive(integrator->stage.at.op) && n->slopes == 2 && n->depth == 3 &&
         depth > 1 && step <= MARGIN * n->stable_step;
}

static GfErrorCode SetUpBdf(GfIntegrator integrator, int depth, bool is_cautious, GfFormula *formula)
{
  GfStage *stage = &integrator->stage;
  const int order = integrator->history.n.scheme == GF_SCHEME_BACKWARD_EULER ? 1 : 2;
  const double step = formula->step, ratio = order == 2 && depth > 1 ? step / integrator->history.n.steps[0] : 0;
  const double rate[] = {(1 + 2 * ratio) / (1 + ratio) / step, -(1 + ratio) / step, ratio * ratio / (1 + ratio) / step};
  memcpy(formula->rate, rate, sizeof rate);
  SetEstimate(depth, order, 0.4, formula);
  formula->implicit_parts = GF_ALL_PARTS;
  if (MayExtrapolate(integrator, depth, step)) {
    formula->implicit_parts = GF_IMPLICIT_PART;
    formula->slope[0] = 1 + ratio;
    formula->slope[1] = -ratio;
    GfCall(GfFieldEnsureLike(FIELD(STATE), &integrator->forcing));
    GfFieldBlend(2, formula->slope, &FIELD(SLOPE), integrator->forcing);
    stage->forcing = integrator->forcing;
  }
  stage->at.parts = formula->implicit_parts;
  GfCall(Predict(integrator, GfMin(depth, order + 1), step));
  stage->is_warm = integrator->first_guess && !is_cautious;
  if (stage->is_warm || is_cautious)
    GfFieldAxpby(1, is_cautious ? FIELD(STATE) : integrator->first_guess, 0, stage->at.u[0]);
  GfFieldBlend(3, rate, (GfField[]){stage->at.u[0], FIELD(STATE), FIELD(OLD_STATE)}, stage->at.u[1]);
  const bool is_twice = GfHighestOrder(stage->at.op) == 2;
  if (is_twice) GfFieldBlend(3, rate, (GfField[]){stage->at.u[1], FIELD(SLOPE), FIELD(OLD_SLOPE)}, stage->at.u[2]);
  GfEvaluationSetShifts(&stage->at, 1, rate[0], is_twice ? rate[0] * rate[0] : 0);
  return GF_SUCCESS;
}

// A coupler's loads can be sudden, and then the velocities of unresolved modes are rough too. A guess from those may
// fold a cell, and lead to a solution with that fold. This one extrapolates the states alone.
static void GuessFromStates(GfIntegrator integrator, int depth, double step)
{
  GfField *u = integrator->stage.at.u;
  const double alpha = integrator->alpha, beta = integrator->beta, gamma = integrator->gamma;
  if (depth == 1) GfFieldAxpby(step, FIELD(RATE), 1, u[0]);
  if (integrator->stage.is_warm) GfFieldAxpby(1, integrator->first_guess, 0, u[0]);
  GfFieldBlend(2, (double[]){1, -1}, (GfField[]){u[0], FIELD(STATE)}, u[2]);
  GfFieldAxpby(-1 / (beta * step), FIELD(RATE), 1 / (beta * step * step), u[2]);
  GfFieldAxpby(1 - 0.5 / beta, FIELD(ACCELERATION), 1, u[2]);
  GfFieldBlend(3, (double[]){1, step * (1 - gamma), step * gamma}, (GfField[]){FIELD(RATE), FIELD(ACCELERATION), u[2]},
               u[1]);
  GfFieldAxpby(alpha, FIELD(ACCELERATION), 1 - alpha, u[2]);
}

static GfErrorCode SetUpNewmark(GfIntegrator integrator, int depth, GfFormula *formula)
{
  GfField *u = integrator->stage.at.u;
  const double step = formula->step, alpha = integrator->alpha, beta = integrator->beta, gamma = integrator->gamma;
  SetEstimate(depth, 2, 0.1, formula);
  GfCall(Predict(integrator, depth, step));
  GfEvaluationSetShifts(&integrator->stage.at, 1, gamma / (beta * step), (1 - alpha) / (beta * step * step));
  if (integrator->is_driven) {
    integrator->stage.is_warm = integrator->first_guess && integrator->stage.contraction > 0;
    GuessFromStates(integrator, depth, step);
    return GF_SUCCESS;
  }
  // The first guess keeps the velocity: accelerations of unresolved modes are too rough to extrapolate.
  const double acceleration = -(1 - gamma) / gamma;
  GfFieldBlend(3, (double[]){1, step, step * step * (0.5 - beta + beta * acceleration)},
               (GfField[]){FIELD(STATE), FIELD(RATE), FIELD(ACCELERATION)}, u[0]);
  GfFieldCopy(FIELD(RATE), u[1]);
  // After Wood, Bossak and Zienkiewicz (1980), the equation sees a blend of the new acceleration and the old.
  GfFieldAxpby((1 - alpha) * acceleration + alpha, FIELD(ACCELERATION), 0, u[2]);
  return GF_SUCCESS;
}

static GfErrorCode BeginStep(GfIntegrator integrator, double step, double end_time)
{
  GfEvaluation at = &integrator->stage.at;
  GfCall(GfStageReset(&integrator->stage, FIELD(STATE)));
  GfTime(at->u[0]) = at->time = end_time;
  at->step = step;
  integrator->stage.start = FIELD(START);
  integrator->stage.accuracy = GfStepAccuracy(integrator, step);
  return GF_SUCCESS;
}

static GfErrorCode SolveRates(GfStage *stage)
{
  return GfStageMakeConsistent(stage, true);
}

static GfErrorCode DepartAndSolve(GfIntegrator integrator, GfErrorCode (*solve)(GfStage *))
{
  bool goes_on = true;
  for (int pass = 0; goes_on; pass++) {
    GfCall(GfDepart(integrator, pass > 0, &goes_on));
    GfCall(solve(&integrator->stage));
  }
  return GF_SUCCESS;
}

// A step of the caller's choosing cannot be shortened, so the stage's upper rungs get a try, from the state before.
static GfErrorCode TryImplicit(GfIntegrator integrator, double end_time, GfFormula *formula)
{
  GfStage *stage = &integrator->stage;
  const bool is_newmark = integrator->history.n.scheme == GF_SCHEME_NEWMARK;
  const int depth = GfUsableDepth(integrator, formula->step);
  GfErrorCode code = GF_SUCCESS;
  for (int is_retry = 0; !is_retry || (is_retry == 1 && !GfIsControlled(integrator) && GfStageMayRetry(stage, code));
       is_retry++) {
    GfCall(BeginStep(integrator, formula->step, end_time));
    GfCall(is_newmark ? SetUpNewmark(integrator, depth, formula) : SetUpBdf(integrator, depth, is_retry, formula));
    code = DepartAndSolve(integrator, is_retry ? GfStageRetry : GfStageSolve);
  }
  GfCall(code);
  const double alpha = integrator->alpha;
  if (is_newmark) GfFieldAxpby(-alpha / (1 - alpha), FIELD(ACCELERATION), 1 / (1 - alpha), stage->at.u[2]);
  return GF_SUCCESS;
}

static GfErrorCode TryAdamsBashforth(GfIntegrator integrator, double end_time, GfFormula *formula)
{
  GfStage *stage = &integrator->stage;
  const int depth = GfUsableDepth(integrator, formula->step);
  const double step = formula->step, ratio = depth > 1 ? step / integrator->history.n.steps[0] : 0;
  *formula = (GfFormula){step, {1 / step, -1 / step}, {1 + ratio / 2, -ratio / 2}};
  const double weights[] = {1, step * formula->slope[0], step * formula->slope[1]};
  SetEstimate(depth, 2, 0.7, formula);
  GfCall(BeginStep(integrator, step, end_time));
  GfCall(Predict(integrator, depth, step));
  GfFieldBlend(3, weights, (GfField[]){FIELD(STATE), FIELD(SLOPE), FIELD(OLD_SLOPE)}, stage->correction);
  for (int v = 0; v < stage->correction->count; v++)
    if (GfVariableOf(stage->at.op, v)->order)
      GfFieldCopy(&stage->correction->variables[v], &stage->at.u[0]->variables[v]);
  GfCall(DepartAndSolve(integrator, SolveRates));
  if (depth > 1) return GF_SUCCESS;
  // Euler's step is compared with the one that the rate at its end would give.
  GfFieldBlend(2, (double[]){1, step}, (GfField[]){FIELD(STATE), stage->at.u[1]}, integrator->prediction);
  formula->order = 1;
  return GF_SUCCESS;
}

static GfErrorCode TryOwnStep(GfIntegrator integrator, double step, double end_time)
{
  GfEvaluation at = &integrator->stage.at;
  struct GfEvaluation_ old = *at;
  old.u[0] = FIELD(STATE);
  old.time = GfTime(FIELD(STATE));
  at->step = old.step = step;
  at->time = end_time;
  GfCall(GfPrepare(&old));
  GfCallLeaves(&old, step, at->u[0]);
  return GF_SUCCESS;
}

GfErrorCode GfSchemeTry(GfIntegrator integrator, double step, double end_time, GfFormula *formula)
{
  const GfScheme scheme = (GfScheme)integrator->history.n.scheme;
  *formula = (GfFormula){.step = step};
  GfStageBeginRecord(&integrator->stage);
  if (scheme == GF_SCHEME_OWN_STEP) return TryOwnStep(integrator, step, end_time);
  return (scheme == GF_SCHEME_ADAMS_BASHFORTH ? TryAdamsBashforth : TryImplicit)(integrator, end_time, formula);
}

GfErrorCode GfSchemeCommit(GfIntegrator integrator, const GfFormula *formula, bool is_sliver)
{
  GF_SCOPED(ClearCompanions) Companions companions = {0};
  GfHistoryNumbers *n = &integrator->history.n;
  const Entry entry = {formula, is_sliver};
  GfCall(FindCompanions(integrator, entry, &companions));
  GfCall(Record(integrator, entry, &companions));
  if (!is_sliver) n->steps[1] = n->steps[0];
  n->steps[0] = formula->step + (is_sliver ? n->steps[0] : 0);
  n->latest_step = formula->step;
  n->accepted++;
  n->since_start++;
  n->since_change++;
  return GF_SUCCESS;
}
