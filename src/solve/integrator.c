// The integrator's handle and settings.
#include "solve/integrator.h"

void GfHistoryClear(GfHistory *history)
{
  for (int f = 0; f < GF_HISTORY_FIELDS; f++) GfRelease(&history->fields[f]);
}

GfErrorCode GfHistoryCopy(const GfHistory *source, GfHistory *target)
{
  for (int f = 0; f < GF_HISTORY_FIELDS; f++) {
    if (!source->fields[f]) continue;
    GfCall(GfFieldEnsureLike(source->fields[f], &target->fields[f]));
    GfFieldCopy(source->fields[f], target->fields[f]);
  }
  target->n = source->n;
  return GF_SUCCESS;
}

static void Clear(void *object)
{
  GfIntegrator integrator = object;
  GfHistoryClear(&integrator->history);
  GfRelease(&integrator->forcing);
  GfRelease(&integrator->prediction);
  GfStageClear(&integrator->stage);
  free(integrator->monitors);
}

const GfClass GfIntegratorClass = {"GfIntegrator", Clear};

GfErrorCode GfIntegratorCreate(GfOperator op, GfIntegrator *integrator)
{
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(integrator);
  GF_RELEASED GfIntegrator created = NULL;
  GfNew(GfContextOf(op), GfIntegrator, &created);
  GfCall(GfStageInitialize(op, &created->stage));
  created->longest_step = INFINITY;
  created->tolerance = 1e-5;
  created->stage.at.is_stepping = true;
  created->step_limit = 1e6;
  created->beta = 0.25;
  created->gamma = 0.5;
  *integrator = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorDestroy(GfIntegrator *integrator)
{
  return GfDestroy(GfIntegrator, integrator);
}

GfScheme GfIntegratorScheme(GfIntegrator integrator)
{
  GfOperator op = integrator->stage.at.op;
  if (integrator->scheme != GF_SCHEME_DEFAULT) return integrator->scheme;
  if (op->leaves[0]->methods.step) return GF_SCHEME_OWN_STEP;
  return GfHighestOrder(op) == 2 ? GF_SCHEME_NEWMARK : GF_SCHEME_IMEX;
}

GfErrorCode GfIntegratorSetScheme(GfIntegrator integrator, GfScheme scheme)
{
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckIndex((int)scheme, GF_SCHEME_OWN_STEP + 1);
  integrator->scheme = scheme;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorSetNewmark(GfIntegrator integrator, double beta, double gamma)
{
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckPositive(beta);
  GfCheckArgument(gamma >= 0.5 && gamma <= 1, "Newmark's gamma is %g; it must be between 0.5 and 1", gamma);
  integrator->beta = beta;
  integrator->gamma = gamma;
  integrator->alpha = 0;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorSetSpectralRadius(GfIntegrator integrator, double radius)
{
  GfCheckArgument(radius >= 0.5 && radius <= 1, "the spectral radius is %g; it must be between 0.5 and 1", radius);
  const double alpha = (radius - 1) / (radius + 1);
  GfCall(GfIntegratorSetNewmark(integrator, (1 - alpha) * (1 - alpha) / 4, 0.5 - alpha));
  integrator->alpha = alpha;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorSetStepSize(GfIntegrator integrator, double step)
{
  GfCheckHandle(GfIntegrator, integrator);
  if (step != 0) GfCheckPositive(step);
  integrator->step = step;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorSetLongestStep(GfIntegrator integrator, double step)
{
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckArgument(step > 0, "the longest step is %g; it must be positive", step);
  integrator->longest_step = step;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorSetTolerance(GfIntegrator integrator, double tolerance)
{
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckTolerance(tolerance);
  integrator->tolerance = tolerance;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorSetSolverTolerance(GfIntegrator integrator, double tolerance)
{
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckTolerance(tolerance);
  integrator->stage.tolerance = tolerance;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorSetStepLimit(GfIntegrator integrator, int64_t limit)
{
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckPositive((double)limit);
  integrator->step_limit = (double)limit;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorSetSteadyTolerance(GfIntegrator integrator, double tolerance)
{
  GfCheckHandle(GfIntegrator, integrator);
  if (tolerance != 0) GfCheckTolerance(tolerance);
  integrator->steady_tolerance = tolerance;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorReadOptions(GfIntegrator integrator)
{
  static const char *const schemes[] = {"default",         "imex",    "bdf2",     "backward_euler",
                                        "adams_bashforth", "newmark", "own_step", NULL};
  const struct {
    const char *name;
    GfErrorCode (*set)(GfIntegrator, double);
  } numbers[] = {{"integrator_step", GfIntegratorSetStepSize},
                 {"integrator_longest_step", GfIntegratorSetLongestStep},
                 {"integrator_tolerance", GfIntegratorSetTolerance},
                 {"integrator_solver_tolerance", GfIntegratorSetSolverTolerance},
                 {"integrator_steady_tolerance", GfIntegratorSetSteadyTolerance}};
  GfContext context = GfContextOf(integrator);
  int scheme = (int)integrator->scheme;
  if (integrator->has_read_options) return GF_SUCCESS;
  GfCall(GfOptionsGetChoice(context, "integrator_scheme", schemes, &scheme));
  GfCall(GfOptionsGetReal(context, "integrator_step_limit", &integrator->step_limit));
  for (int n = 0; n < GF_LENGTH(numbers); n++) {
    double value = -1;
    GfCall(GfOptionsGetReal(context, numbers[n].name, &value));
    if (value >= 0) GfCall(numbers[n].set(integrator, value));
  }
  integrator->scheme = (GfScheme)scheme;
  integrator->has_read_options = true;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorAddMonitor(GfIntegrator integrator, GfMonitorFunction monitor, void *user)
{
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckPointer(monitor);
  GfExtend(integrator->monitor_count, &integrator->monitors);
  integrator->monitors[integrator->monitor_count++] = (GfMonitor){monitor, user};
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorStop(GfIntegrator integrator)
{
  GfCheckHandle(GfIntegrator, integrator);
  integrator->should_stop = true;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorGetProgress(GfIntegrator integrator, int64_t *accepted, int64_t *rejected, double *step)
{
  GfCheckHandle(GfIntegrator, integrator);
  if (accepted) *accepted = (int64_t)integrator->history.n.accepted;
  if (rejected) *rejected = (int64_t)integrator->history.n.rejected;
  if (step) *step = integrator->history.n.steps[0];
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorGetRate(GfIntegrator integrator, GfField *rate)
{
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckPointer(rate);
  GfCall(GfFieldEnsureLike(integrator->stage.residual, &integrator->history.fields[GF_RATE]));
  *rate = integrator->history.fields[GF_RATE];
  return GF_SUCCESS;
}

static GfErrorCode EvaluateLatest(GfIntegrator integrator, struct GfEvaluation_ *at)
{
  const GfHistory *history = &integrator->history;
  GfRequire(history->n.depth > 0, GF_ERROR_ORDER, "the integrator has no state yet; call GfIntegratorAdvance first");
  *at = GfEvaluationAtRest(integrator->stage.at.op, history->fields[GF_STATE], integrator->stage.at.u[2]);
  for (int order = 1; order < 3; order++)
    if (history->fields[GF_RATE + order - 1]) at->u[order] = history->fields[GF_RATE + order - 1];
  at->step = history->n.steps[0];
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorGetDiagnostic(GfIntegrator integrator, const char *boundary, const char *name, double *value)
{
  const GfDiagnostic *totals[GF_MAX_TOTALS];
  struct GfEvaluation_ at;
  int leaves[GF_MAX_TOTALS];
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckPointer(name);
  GfCheckPointer(value);
  GfCall(EvaluateLatest(integrator, &at));
  for (int t = GfListTotals(at.op, totals, leaves); t-- > 0;) {
    if (boundary || strcmp(totals[t]->total, name) != 0) continue;
    *value = integrator->history.n.totals[t].values[0];
    return GF_SUCCESS;
  }
  return GfEvaluateDiagnostic(&at, boundary, name, value);
}

GfErrorCode GfIntegratorCreateDerivedField(GfIntegrator integrator, const char *name, GfField *field)
{
  struct GfEvaluation_ at;
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckPointer(field);
  GfCall(EvaluateLatest(integrator, &at));
  return GfEvaluateDerivedField(&at, name, field);
}
