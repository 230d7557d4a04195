// The time schemes, all with variable steps.
#include "solve/integrator.h"

#define FIELD(name) (integrator->history.fields[GF_##name])

static bool HasExplicitPart(GfOperator op)
{
  for (int l = 0; l < op->leaf_count; l++)
    if (op->leaves[l]->methods.explicit_part) return true;
  return false;
}

int GfListTotals(GfOperator op, const GfDiagnostic *diagnostics[GF_MAX_TOTALS], int leaves[GF_MAX_TOTALS])
{
  int count = 0;
  for (int l = 0; l < op->leaf_count; l++)
    for (int d = 0; d < op->leaves[l]->diagnostic_count && count < GF_MAX_TOTALS; d++) {
      if (!op->leaves[l]->diagnostics[d].total) continue;
      diagnostics[count] = &op->leaves[l]->diagnostics[d];
      leaves[count++] = l;
    }
  return count;
}

// Advances the totals by a formula, or only takes their first slopes if there is none.
static GfErrorCode UpdateTotals(GfIntegrator integrator, const GfFormula *formula, int slope_parts)
{
  const GfDiagnostic *diagnostics[GF_MAX_TOTALS];
  int leaves[GF_MAX_TOTALS];
  for (int t = GfListTotals(integrator->stage.at.op, diagnostics, leaves); t-- > 0;) {
    struct GfEvaluation_ at = GfEvaluationFor(&integrator->stage.at, leaves[t]);
    const GfTotal old = integrator->history.n.totals[t];
    double implicit = 0, slope = 0, value = 0;
    at.parts = formula ? formula->implicit_parts : 0;
    if (at.parts) GfCall(diagnostics[t]->of_domain(&at, &implicit, GfLeafOf(&at)->user));
    at.parts = slope_parts;
    if (at.parts) GfCall(diagnostics[t]->of_domain(&at, &slope, GfLeafOf(&at)->user));
    for (int j = 0; j < 2 && formula; j++)
      value += formula->slope[j] * old.slopes[j] - formula->rate[j + 1] * old.values[j];
    integrator->history.n.totals[t] =
        (GfTotal){{formula ? (value + implicit) / formula->rate[0] : 0, old.values[0]}, {slope, old.slopes[0]}};
  }
  return GF_SUCCESS;
}

// Makes the oldest of `count` fields the first, ready to be overwritten.
static GfErrorCode Rotate(GfField model, GfField *fields, int count)
{
  GfField oldest = fields[count - 1];
  memmove(fields + 1, fields, sizeof(GfField) * (count - 1));
  fields[0] = oldest;
  return GfFieldEnsureLike(model, &fields[0]);
}

// Takes the stage's solution into the history. What can fail for a reason of the model's comes first.
static GfErrorCode Record(GfIntegrator integrator, const GfFormula *formula)
{
  GfStage *stage = &integrator->stage;
  GfHistoryNumbers *n = &integrator->history.n;
  const GfScheme scheme = GfIntegratorScheme(integrator);
  const bool is_split = scheme == GF_SCHEME_IMEX && HasExplicitPart(stage->at.op),
             is_explicit = scheme == GF_SCHEME_ADAMS_BASHFORTH;
  struct GfEvaluation_ at = stage->at;
  double stable_step = INFINITY;
  at.parts = is_split ? GF_EXPLICIT_PART : GF_ALL_PARTS;
  if (is_split) GfCall(GfEvaluate(&at, -1, stage->residual, &stage->spare));
  if (is_split || is_explicit || scheme == GF_SCHEME_OWN_STEP) GfCall(GfEvaluateStableStep(&at, &stable_step));
  if (scheme < GF_SCHEME_NEWMARK) GfCall(UpdateTotals(integrator, formula, is_split || is_explicit ? at.parts : 0));

  const int kept_states = scheme == GF_SCHEME_OWN_STEP ? 1 : 3;
  GfCall(Rotate(at.u[0], &FIELD(STATE), kept_states));
  GfFieldCopy(at.u[0], FIELD(STATE));
  GfTime(FIELD(STATE)) = at.time;
  n->depth = fmin(n->depth + 1, kept_states);
  n->stable_step = stable_step;
  if (is_split || is_explicit) {
    GfCall(Rotate(at.u[0], &FIELD(SLOPE), 2));
    GfFieldCopy(is_split ? stage->residual : at.u[1], FIELD(SLOPE));
    n->slopes = fmin(n->slopes + 1, 2);
  }
  for (int order = 1; order <= GfHighestOrder(at.op) && scheme != GF_SCHEME_OWN_STEP; order++) {
    GfField *derivative = &integrator->history.fields[GF_RATE + order - 1];
    GfCall(GfFieldEnsureLike(at.u[0], derivative));
    GfFieldCopy(at.u[order], *derivative);
    GfTime(*derivative) = at.time;
  }
  return GF_SUCCESS;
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
  GfRequire((scheme == GF_SCHEME_NEWMARK) == (GfHighestOrder(op) == 2), GF_ERROR_UNSUPPORTED,
            "the %s operator is of order %d in time; Newmark is the scheme for order 2, and for no other", op->name,
            GfHighestOrder(op));
  return GF_SUCCESS;
}

GfErrorCode GfSchemeStart(GfIntegrator integrator, GfField state)
{
  GfStage *stage = &integrator->stage;
  const GfScheme scheme = GfIntegratorScheme(integrator);
  GfCall(GfStageReset(stage, state));
  GfCall(CheckScheme(stage->at.op, scheme));
  if (scheme == GF_SCHEME_NEWMARK && FIELD(RATE)) GfFieldCopy(FIELD(RATE), stage->at.u[1]);
  if (scheme == GF_SCHEME_ADAMS_BASHFORTH || scheme == GF_SCHEME_NEWMARK)
    GfCall(GfStageMakeConsistent(stage, true));
  else if (scheme != GF_SCHEME_OWN_STEP)
    GfCall(GfStageStart(stage));
  GfCallLeaves(&stage->at, check);
  integrator->history.n = (GfHistoryNumbers){.scheme = scheme, .start_time = GfTime(state)};
  return Record(integrator, NULL);
}

// The polynomial through the latest `count` states, a step ahead.
static GfErrorCode Predict(GfIntegrator integrator, int count, double step)
{
  const double *steps = integrator->history.n.steps, times[] = {0, -steps[0], -steps[0] - steps[1]};
  double weights[] = {1, 1, 1};
  for (int j = 0; j < count; j++)
    for (int k = 0; k < count; k++)
      if (k != j) weights[j] *= (step - times[k]) / (times[j] - times[k]);
  GfCall(GfFieldEnsureLike(FIELD(STATE), &integrator->prediction));
  GfFieldBlend(count, weights, &FIELD(STATE), integrator->prediction);
  GfFieldCopy(integrator->prediction, integrator->stage.at.u[0]);
  return GF_SUCCESS;
}

static GfErrorCode TryBdf(GfIntegrator integrator, int depth, GfFormula *formula)
{
  GfStage *stage = &integrator->stage;
  const GfHistoryNumbers *n = &integrator->history.n;
  const int order = GfIntegratorScheme(integrator) == GF_SCHEME_BACKWARD_EULER ? 1 : 2;
  const double step = formula->step, ratio = order == 2 && depth > 1 ? step / n->steps[0] : 0;
  const double rate[] = {(1 + 2 * ratio) / (1 + ratio) / step, -(1 + ratio) / step, ratio * ratio / (1 + ratio) / step};
  memcpy(formula->rate, rate, sizeof rate);
  formula->order = depth > order ? order : 0;
  formula->error_constant = order == 1 ? 0.5 : 0.4;
  // The first two steps are implicit throughout, as a fast relaxation may make the starting slope worthless. So is a
  // fixed step beyond the explicit part's limit, and every step of an impulsive operator, whose constraints answer an
  // extrapolated term at full strength however short the step.
  const bool extrapolates =
      !GfIsImpulsive(stage->at.op) && n->slopes == 2 && n->accepted > 1 && depth > 1 && step <= 1.5 * n->stable_step;
  formula->implicit_parts = stage->at.parts = extrapolates ? GF_IMPLICIT_PART : GF_ALL_PARTS;
  if (extrapolates) {
    formula->slope[0] = 1 + ratio;
    formula->slope[1] = -ratio;
    GfCall(GfFieldEnsureLike(FIELD(STATE), &integrator->forcing));
    GfFieldBlend(2, formula->slope, &FIELD(SLOPE), integrator->forcing);
    stage->forcing = integrator->forcing;
  }
  GfCall(Predict(integrator, GfMin(depth, order + 1), step));
  if (integrator->first_guess) GfFieldAxpby(1, integrator->first_guess, 0, stage->at.u[0]);
  stage->is_warm = integrator->first_guess;
  GfFieldBlend(3, rate, (GfField[]){stage->at.u[0], FIELD(STATE), FIELD(OLD_STATE)}, stage->at.u[1]);
  GfEvaluationSetShifts(&stage->at, 1, rate[0], 0);
  return GfStageSolve(stage);
}

static GfErrorCode TryAdamsBashforth(GfIntegrator integrator, int depth, GfFormula *formula)
{
  GfStage *stage = &integrator->stage;
  const double step = formula->step, ratio = depth > 1 ? step / integrator->history.n.steps[0] : 0;
  *formula = (GfFormula){
      step, {1 / step, -1 / step}, {1 + ratio / 2, -ratio / 2}, .order = depth > 2 ? 2 : 0, .error_constant = 0.7};
  const double weights[] = {1, step * formula->slope[0], step * formula->slope[1]};
  GfCall(Predict(integrator, depth, step));
  GfFieldBlend(3, weights, (GfField[]){FIELD(STATE), FIELD(SLOPE), FIELD(OLD_SLOPE)}, stage->correction);
  for (int v = 0; v < stage->correction->count; v++)
    if (GfVariableOf(stage->at.op, v)->order)
      GfFieldCopy(&stage->correction->variables[v], &stage->at.u[0]->variables[v]);
  return GfStageMakeConsistent(stage, true);
}

static GfErrorCode TryNewmark(GfIntegrator integrator, int depth, GfFormula *formula)
{
  GfField *u = integrator->stage.at.u;
  const double step = formula->step, beta = integrator->beta, gamma = integrator->gamma;
  formula->order = depth > 2 ? 2 : 0;
  formula->error_constant = 0.1;
  GfCall(Predict(integrator, depth, step));
  // The first guess keeps the velocity: accelerations of unresolved modes are too rough to extrapolate.
  const double acceleration = -(1 - gamma) / gamma;
  GfFieldBlend(3, (double[]){1, step, step * step * (0.5 - beta + beta * acceleration)},
               (GfField[]){FIELD(STATE), FIELD(RATE), FIELD(ACCELERATION)}, u[0]);
  GfFieldCopy(FIELD(RATE), u[1]);
  // After Wood, Bossak and Zienkiewicz (1980), the equation sees a blend of the new acceleration and the old.
  const double alpha = integrator->alpha;
  GfFieldAxpby((1 - alpha) * acceleration + alpha, FIELD(ACCELERATION), 0, u[2]);
  GfEvaluationSetShifts(&integrator->stage.at, 1, gamma / (beta * step), (1 - alpha) / (beta * step * step));
  GfCall(GfStageSolve(&integrator->stage));
  GfFieldAxpby(-alpha / (1 - alpha), FIELD(ACCELERATION), 1 / (1 - alpha), u[2]);
  return GF_SUCCESS;
}

GfErrorCode GfSchemeTry(GfIntegrator integrator, double step, double end_time, GfFormula *formula)
{
  GfStage *stage = &integrator->stage;
  GfEvaluation at = &stage->at;
  const GfHistoryNumbers *n = &integrator->history.n;
  const GfScheme scheme = GfIntegratorScheme(integrator);
  *formula = (GfFormula){.step = step};
  if (scheme == GF_SCHEME_OWN_STEP) {
    struct GfEvaluation_ old = *at;
    old.u[0] = FIELD(STATE);
    old.time = GfTime(FIELD(STATE));
    at->step = old.step = step;
    at->time = end_time;
    GfCallLeaves(&old, prepare);
    GfCallLeaves(&old, step, at->u[0]);
    return GF_SUCCESS;
  }
  GfCall(GfStageReset(stage, FIELD(STATE)));
  GfTime(at->u[0]) = at->time = end_time;
  at->step = step;
  // After a sliver of a step, differences of the history are mostly round-off.
  const int depth = step > 1e3 * n->steps[0]                                              ? 1
                    : step > 30 * (n->steps[0] + n->steps[1]) || step > 1e3 * n->steps[1] ? GfMin((int)n->depth, 2)
                                                                                          : (int)n->depth;
  return (scheme == GF_SCHEME_NEWMARK           ? TryNewmark
          : scheme == GF_SCHEME_ADAMS_BASHFORTH ? TryAdamsBashforth
                                                : TryBdf)(integrator, depth, formula);
}

GfErrorCode GfSchemeCommit(GfIntegrator integrator, const GfFormula *formula)
{
  GfHistoryNumbers *n = &integrator->history.n;
  GfCall(Record(integrator, formula));
  n->steps[1] = n->steps[0];
  n->steps[0] = formula->step;
  n->accepted++;

  return GF_SUCCESS;
}
