// The integrator's handle and settings.
#include "solve/integrator.h"

static const char *const schemes[] = {"default",         "imex",    "bdf2",     "backward_euler",
                                      "adams_bashforth", "newmark", "own_step", NULL};

static void Clear(void *object)
{
  GfIntegrator integrator = object;
  GfHistoryClear(&integrator->history);
  GfRelease(&integrator->forcing);
  GfRelease(&integrator->prediction);
  GfRelease(&integrator->carriage.mean);
  GfMeasureClear(&integrator->measure);
  GfStageClear(&integrator->stage);
  free(integrator->monitors);
}

const GfClass GfIntegratorClass = {"GfIntegrator", Clear};

GfErrorCode GfIntegratorCreate(GfOperator op, GfIntegrator *integrator)
{
  GF_ENTRY;
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(integrator);
  GF_RELEASED GfIntegrator created = NULL;
  GfNew(GfContextOf(op), GfIntegrator, &created);
  GfCall(GfStageInitialize(op, &created->stage));
  GfCall(GfHistoryAllocate(op, &created->history));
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
  GF_ENTRY;
  return GfDestroy(GfIntegrator, integrator);
}

GfScheme GfIntegratorScheme(GfIntegrator integrator)
{
  GfOperator op = integrator->stage.at.op;
  if (integrator->scheme != GF_SCHEME_DEFAULT) return integrator->scheme;
  if (op->leaves[0]->methods.step) return GF_SCHEME_OWN_STEP;
  if (GfIsCoupled(op)) return GF_SCHEME_BDF2;
  return GfHighestOrder(op) == 2 ? GF_SCHEME_NEWMARK : GF_SCHEME_IMEX;
}

GfErrorCode GfIntegratorSetScheme(GfIntegrator integrator, GfScheme scheme)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckIndex((int)scheme, GF_SCHEME_OWN_STEP + 1);
  integrator->scheme = scheme;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorSetNewmark(GfIntegrator integrator, double beta, double gamma)
{
  GF_ENTRY;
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
  GF_ENTRY;
  GfCheckArgument(radius >= 0.5 && radius <= 1, "the spectral radius is %g; it must be between 0.5 and 1", radius);
  const double alpha = (radius - 1) / (radius + 1);
  GfCall(GfIntegratorSetNewmark(integrator, (1 - alpha) * (1 - alpha) / 4, 0.5 - alpha));
  integrator->alpha = alpha;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorSetStepSize(GfIntegrator integrator, double step)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  if (step != 0) GfCheckPositive(step);
  integrator->step = step;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorSetLongestStep(GfIntegrator integrator, double step)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckArgument(step > 0, "the longest step is %g; it must be positive", step);
  integrator->longest_step = step;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorSetTolerance(GfIntegrator integrator, double tolerance)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckTolerance(tolerance);
  integrator->tolerance = tolerance;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorSetSolverTolerance(GfIntegrator integrator, double tolerance)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckTolerance(tolerance);
  integrator->stage.tolerance = tolerance;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorSetStepLimit(GfIntegrator integrator, int64_t limit)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckPositive((double)limit);
  integrator->step_limit = (double)limit;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorSetSteadyTolerance(GfIntegrator integrator, double tolerance)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  if (tolerance != 0) GfCheckTolerance(tolerance);
  integrator->steady_tolerance = tolerance;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorReadOptions(GfIntegrator integrator)
{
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
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckPointer(monitor);
  GfExtend(integrator->monitor_count, &integrator->monitors);
  integrator->monitors[integrator->monitor_count++] = (GfMonitor){monitor, user};
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorStop(GfIntegrator integrator)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  integrator->should_stop = true;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorGetProgress(GfIntegrator integrator, int64_t *accepted, int64_t *rejected, double *step)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  if (accepted) *accepted = (int64_t)integrator->history.n.accepted;
  if (rejected) *rejected = (int64_t)integrator->history.n.rejected;
  if (step) *step = integrator->history.n.latest_step;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorGetRate(GfIntegrator integrator, GfField *rate)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckPointer(rate);
  GfCall(GfFieldEnsureLike(integrator->stage.residual, &integrator->history.fields[GF_RATE]));
  *rate = integrator->history.fields[GF_RATE];
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorEvaluateLatest(GfIntegrator integrator, struct GfEvaluation_ *at)
{
  const GfHistory *history = &integrator->history;
  GfRequire(history->n.depth > 0, GF_ERROR_ORDER, "the integrator has no state yet; call GfIntegratorAdvance first");
  *at = GfEvaluationAtRest(integrator->stage.at.op, history->fields[GF_STATE], integrator->stage.at.u[2]);
  for (int order = 1; order < 3; order++)
    if (history->fields[GF_RATE + order - 1]) at->u[order] = history->fields[GF_RATE + order - 1];
  at->step = history->n.latest_step;
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorGetDiagnostic(GfIntegrator integrator, const char *boundary, const char *name, double *value)
{
  GF_ENTRY;
  struct GfEvaluation_ at;
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckPointer(name);
  GfCheckPointer(value);
  GfCall(GfIntegratorEvaluateLatest(integrator, &at));
  for (int t = 0, leaf; t < integrator->history.total_count && !boundary; t++) {
    const GfDiagnostic *diagnostic = GfFindTotal(at.op, t, &leaf);
    const char *own_name = GfNameInLeaf(at.op, at.op->leaves[leaf], name);
    if (!own_name || strcmp(diagnostic->total, own_name) != 0) continue;
    GfRequire(GfKeepsTotals((GfScheme)integrator->history.n.scheme), GF_ERROR_UNSUPPORTED,
              "the %s scheme keeps no totals, such as \"%s\"", schemes[(int)integrator->history.n.scheme], name);
    *value = integrator->history.totals[t].values[0];
    return GF_SUCCESS;
  }
  return GfEvaluateDiagnostic(&at, boundary, name, value);
}

GfErrorCode GfIntegratorCreateDerivedField(GfIntegrator integrator, const char *name, GfField *field)
{
  GF_ENTRY;
  struct GfEvaluation_ at;
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckPointer(field);
  GfCall(GfIntegratorEvaluateLatest(integrator, &at));
  return GfEvaluateDerivedField(&at, name, field);
}

GfErrorCode GfIntegratorGetLastIterate(GfIntegrator integrator, GfField *iterate)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckPointer(iterate);
  GfRequire(integrator->has_read_options, GF_ERROR_ORDER,
            "the integrator has no iterate yet; call GfIntegratorAdvance first");
  *iterate = integrator->stage.at.u[0];
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorGetResidualHistory(GfIntegrator integrator, int64_t *count, const double **residuals,
                                           const double **corrections)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  GfStageLendLog(&integrator->stage, count, residuals, corrections);
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorDescribe(GfIntegrator integrator, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckPointer(text);
  const GfHistory *history = &integrator->history;
  const GfScheme scheme = GfIntegratorScheme(integrator);
  GfTextAdd(&lines, "integrator of the %s operator\n  scheme = %s\n", integrator->stage.at.op->name, schemes[scheme]);
  if (scheme == GF_SCHEME_NEWMARK)
    GfTextAdd(&lines, "  beta = %g, gamma = %g, Bossak's alpha = %g\n", integrator->beta, integrator->gamma,
              integrator->alpha);
  GfTextAdd(&lines, "  step = %g%s\n  longest_step = %g\n  step_limit = %g\n", integrator->step,
            integrator->step > 0 ? "" : " (chosen)", integrator->longest_step, integrator->step_limit);
  GfTextAdd(&lines, "  tolerance = %g\n  solver_tolerance = %g\n  steady_tolerance = %g\n", integrator->tolerance,
            integrator->stage.tolerance, integrator->steady_tolerance);
  if (history->n.depth > 0)
    GfTextAdd(&lines, "  at t = %.15g, after %.0f steps and %.0f rejected; the latest was %g\n",
              GfTime(history->fields[GF_STATE]), history->n.accepted, history->n.rejected, history->n.latest_step);
  if (scheme != GF_SCHEME_OWN_STEP) GfStageDescribe(&integrator->stage, &lines);
  return GfTextLend(&lines, integrator, text);
}
