// The handle, and the gradients at a steady state.
#include "solve/sensitivity/sensitivity.h"
#include "core/log.h"
#include "core/text.h"

// The share of what the state contributes to the number, by which Newton's next step may change that.
static const double UNSTEADY = 1e-4;
static const double UNBALANCED = 1e-3; // the share of their terms that the rows may have

void GfSensitivityEnd(GfSensitivity *self)
{
  for (GfCause *cause = (*self)->causes; cause < (*self)->causes + (*self)->cause_count; cause++)
    for (int parts = 0; parts <= GF_ALL_PARTS; parts++) {
      GfPieceClear(&cause->pieces[parts]);
      cause->steps[parts] = (GfStep){0};
      cause->has_searched[parts] = false;
    }
}

static void Clear(void *object)
{
  GfSensitivity self = object;
  for (GfCause *cause = self->causes; cause < self->causes + self->cause_count; cause++) {
    free(cause->name);
    GfRelease(&cause->field);
    GfRelease(&cause->gradient);
  }
  for (int order = 0; order < 2; order++) GfRelease(&self->initial[order]);
  free(self->causes);
  free(self->boundary);
  free(self->diagnostic);
  GfRelease(&self->op);
}

const GfClass GfSensitivityClass = {"GfSensitivity", Clear};

GfErrorCode GfSensitivityCreate(GfOperator op, GfSensitivity *sensitivity)
{
  GF_ENTRY;
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(sensitivity);
  GfNew(GfContextOf(op), GfSensitivity, sensitivity);
  (*sensitivity)->op = GfRetain(op);
  return GF_SUCCESS;
}

GfErrorCode GfSensitivityDestroy(GfSensitivity *sensitivity)
{
  GF_ENTRY;
  return GfDestroy(GfSensitivity, sensitivity);
}

static void ForgetNumber(GfSensitivity self)
{
  GfFree(&self->boundary);
  GfFree(&self->diagnostic);
  self->given = (GfFunctional){0};
  self->is_solved = false;
}

GfErrorCode GfSensitivitySetDiagnostic(GfSensitivity sensitivity, const char *boundary, const char *name)
{
  GF_ENTRY;
  GfCheckHandle(GfSensitivity, sensitivity);
  GfCall(GfCheckDiagnostic(sensitivity->op, boundary, name));
  ForgetNumber(sensitivity);
  if (boundary) GfCall(GfCopyString(boundary, &sensitivity->boundary));
  return GfCopyString(name, &sensitivity->diagnostic);
}

GfErrorCode GfSensitivitySetFunctional(GfSensitivity sensitivity, GfNumberFunction value, GfFieldFunction gradient,
                                       void *user)
{
  GF_ENTRY;
  GfCheckHandle(GfSensitivity, sensitivity);
  GfCheckPointer(value);
  ForgetNumber(sensitivity);
  sensitivity->given = (GfFunctional){value, gradient, user};
  return GF_SUCCESS;
}

// The cause of that name or else with that field, among the first `count`; or NULL.
static GfCause *FindCause(GfSensitivity self, int count, const char *name, GfField variable)
{
  for (GfCause *cause = self->causes; cause < self->causes + count; cause++)
    if (name ? cause->name && !strcmp(cause->name, name)
             : cause->field && cause->field->variables == variable->variables)
      return cause;
  return NULL;
}

GfErrorCode GfSensitivityAddParameter(GfSensitivity sensitivity, const char *name)
{
  GF_ENTRY;
  GF_VARIED varied = {0};
  GfCheckHandle(GfSensitivity, sensitivity);
  GfCheckPointer(name);
  GfCall(GfVariedBegin(sensitivity->op, name, &varied));
  if (FindCause(sensitivity, sensitivity->cause_count, name, NULL)) return GF_SUCCESS;
  GfExtend(sensitivity->cause_count, &sensitivity->causes);
  GfCall(GfCopyString(name, &sensitivity->causes[sensitivity->cause_count].name));
  sensitivity->cause_count++;
  return GF_SUCCESS;
}

GfErrorCode GfSensitivityAddField(GfSensitivity sensitivity, GfField variable)
{
  GF_ENTRY;
  GfCheckHandle(GfSensitivity, sensitivity);
  GfCheckVariable(variable);
  GfCheckSameContext(sensitivity, variable);
  if (FindCause(sensitivity, sensitivity->cause_count, NULL, variable)) return GF_SUCCESS;
  GfExtend(sensitivity->cause_count, &sensitivity->causes);
  GfCause *cause = &sensitivity->causes[sensitivity->cause_count];
  GfCall(GfFieldEnsureLike(variable, &cause->gradient));
  cause->field = GfRetain(variable);
  sensitivity->cause_count++;
  return GF_SUCCESS;
}

GfErrorCode GfSensitivitySetCheckpointLimit(GfSensitivity sensitivity, int64_t limit)
{
  GF_ENTRY;
  GfCheckHandle(GfSensitivity, sensitivity);
  GfCheckArgument(limit >= 3, "the checkpoint limit is %lld; it must be at least 3", (long long)limit);
  sensitivity->checkpoint_limit = GfMin(limit, INT_MAX);
  return GF_SUCCESS;
}

static bool HasField(const GfSetting list[], int count, bool is_boundary, GfField variable)
{
  for (const GfSetting *setting = list; setting < list + count; setting++)
    for (int place = -1; place < setting->local_count; place++) {
      const GfDatum *datum = is_boundary && place >= 0 ? &setting->local[place] : GfDatumIn(setting, place);
      if (datum->field && datum->field->variables == variable->variables) return true;
    }
  return false;
}

static GfErrorCode CheckCause(GfOperator op, const GfCause *cause)
{
  GF_VARIED varied = {0};
  if (!cause->field) return GfVariedBegin(op, cause->name, &varied);
  for (int l = 0; l < op->leaf_count; l++) {
    const GfSettings *settings = &op->leaves[l]->settings;
    if (HasField(settings->coefficients, settings->coefficient_count, false, cause->field) ||
        HasField(settings->quantities, settings->quantity_count, true, cause->field))
      return GfFieldCheckFinite(cause->field);
  }
  return GfError(GF_ERROR_ARGUMENT,
                 "the field \"%s\" is no setting of the %s operator; see GfOperatorSetCoefficientField",
                 cause->field->name, op->name);
}

GfErrorCode GfSensitivityBegin(GfSensitivity self)
{
  double limit = NAN;
  self->is_solved = self->has_initial = false;
  self->steps = self->repeated_steps = self->checkpoints = 0;
  if (!self->has_read_options) GfCall(GfOptionsGetReal(GfContextOf(self), "sensitivity_checkpoint_limit", &limit));
  if (!isnan(limit)) GfCall(GfSensitivitySetCheckpointLimit(self, (int64_t)fmax(0, fmin(limit, INT_MAX))));
  self->has_read_options = true;
  for (GfCause *cause = self->causes; cause < self->causes + self->cause_count; cause++) {
    GfCall(CheckCause(self->op, cause));
    cause->derivative = 0;
    if (cause->field) GfFieldZero(cause->gradient);
  }
  return GF_SUCCESS;
}

GfErrorCode GfSensitivityConclude(GfSensitivity self)
{
  for (GfCause *cause = self->causes; cause < self->causes + self->cause_count; cause++) {
    double size = cause->derivative;
    if (cause->field) GfCall(GfFieldMaxima(cause->gradient, &size));
    GfRequire(isfinite(size), GF_ERROR_NOT_CONVERGED, "the gradient by \"%s\" is not finite",
              cause->field ? cause->field->name : cause->name);
  }
  self->is_solved = true;
  self->solved_count = self->cause_count;
  return GF_SUCCESS;
}

static GfErrorCode Evaluate(GfEvaluation at, double *value, void *user)
{
  GfSensitivity self = user;
  if (self->diagnostic) return GfEvaluateDiagnostic(at, self->boundary, self->diagnostic, value);
  GfCall(GfPrepare(at));
  return GfAgree(GfContextOf(self), GfCallback("functional", self->given.value(at, value, self->given.user)));
}

static GfErrorCode Differentiate(GfEvaluation at, GfField gradient, void *user)
{
  GfSensitivity self = user;
  GfCall(GfAgree(GfContextOf(self), GfCallback("gradient", self->given.gradient(at, gradient, self->given.user))));
  return GfFieldCheckFinite(gradient);
}

GfErrorCode GfSensitivityGetFunctional(GfSensitivity self, GfFunctional *functional)
{
  GfRequire(self->diagnostic || self->given.value, GF_ERROR_ORDER,
            "no number has been chosen; call GfSensitivitySetDiagnostic or GfSensitivitySetFunctional first");
  *functional = (GfFunctional){Evaluate, self->given.gradient ? Differentiate : NULL, self};
  return GF_SUCCESS;
}

GfErrorCode GfRestCreate(GfOperator op, GfField state, GfRest *rest)
{
  GfCall(GfFieldDuplicate(state, &rest->state));
  GfCall(GfFieldEnsureLike(state, &rest->zero));
  GfAllocate(state->count, &rest->least_sizes);
  rest->at = GfEvaluationAtRest(op, rest->state, rest->zero);
  GfCall(GfPrepare(&rest->at));
  if (op->leaves[0]->methods.residual || op->leaf_count > 1)
    GfCall(GfFindLeastSizes(&rest->at, rest->least_sizes, &(bool){false}));
  rest->at.least_sizes = rest->least_sizes;
  return GF_SUCCESS;
}

void GfRestClear(GfRest *rest)
{
  GfRelease(&rest->state);
  GfRelease(&rest->zero);
  GfFree(&rest->least_sizes);
}

// The multiplier times the rows is what Newton's next step would change in the number. By a symmetry that may be nothing,
// so the rows are also compared with their terms.
static GfErrorCode CheckSteadiness(GfTranspose *transpose, GfField by_state, GfField multiplier)
{
  GfEvaluation at = transpose->derivatives.at;
  GF_RELEASED GfField rows = NULL, spare = NULL;
  GF_MEASURE measure = {0};
  double change, scale = 0, imbalance;
  GfCall(GfFieldEnsureLike(multiplier, &rows));
  GfCall(GfEvaluate(at, -1, rows, &spare));
  GfCall(GfFieldDot(multiplier, rows, &change));
  GfCall(GfTransposeWeighRows(transpose, rows, &imbalance));
  GfCall(GfMeasureState(at, NULL, &measure));
  for (int v = 0; v < by_state->count; v++)
    for (PetscInt n = 0; n < by_state->variables[v].size; n++)
      scale += fabs(by_state->variables[v].data[n]) * measure.ranges[v];
  GfCall(GfReduce(GfContextOf(at), MPI_SUM, 1, &scale));
  GfCheckArgument(
      (fabs(change) <= UNSTEADY * scale || scale == 0) && imbalance <= UNBALANCED,
      "the state is not a steady one of the %s operator with its present settings; call GfSolverSolve first",
      at->op->name);
  return GF_SUCCESS;
}

GfErrorCode GfPullThroughSteadyState(GfSensitivity self, GfEvaluation at, GfField by_state)
{
  GF_SCOPED(GfTransposeClear) GfTranspose transpose = {0};
  GF_RELEASED GfField multiplier = NULL;
  double square;
  GfCall(GfFieldDot(by_state, by_state, &square));
  if (square == 0) return GF_SUCCESS;
  GfCall(GfFieldEnsureLike(by_state, &multiplier));
  GfCall(GfTransposeCreate(at, false, &transpose));
  GfCall(GfTransposeUpdate(&transpose));
  GfCall(GfTransposeSolve(&transpose, by_state, multiplier));
  GfCall(CheckSteadiness(&transpose, by_state, multiplier));
  return GfPullRows(self, at, -1, multiplier);
}

GfErrorCode GfSensitivitySolveSteady(GfSensitivity sensitivity, GfField state)
{
  GF_ENTRY;
  GfCheckHandle(GfSensitivity, sensitivity);
  GF_LOGGED("GfSensitivity");
  GF_SOLVING(sensitivity);
  GF_SCOPED(GfRestClear) GfRest rest = {0};
  GF_RELEASED GfField by_state = NULL;
  GfFunctional functional;
  GfCall(GfSensitivityBegin(sensitivity));
  GfCall(GfSensitivityGetFunctional(sensitivity, &functional));
  GfCall(GfOperatorCheckState(sensitivity->op, state, __func__));
  GfCall(GfFieldCheckFinite(state));
  GfCall(GfRestCreate(sensitivity->op, state, &rest));
  GfCall(GfFieldEnsureLike(state, &by_state));
  GfCall(GfMeasureFunctional(&functional, &rest.at, &sensitivity->value, &(double){0}));
  GfCall(GfFindStateGradient(&functional, &rest.at, 0, by_state));
  GfCall(GfPullFunctional(sensitivity, &functional, &rest.at));
  GfCall(GfPullThroughSteadyState(sensitivity, &rest.at, by_state));
  return GfSensitivityConclude(sensitivity);
}

#define CHECK_SOLVED(result)                                                                                           \
  GfCheckHandle(GfSensitivity, sensitivity);                                                                           \
  GfRequire(sensitivity->is_solved, GF_ERROR_ORDER, "%s: no gradient has been found; solve for it first", __func__);   \
  GfCheckPointer(result)

GfErrorCode GfSensitivityGetValue(GfSensitivity sensitivity, double *value)
{
  GF_ENTRY;
  CHECK_SOLVED(value);
  *value = sensitivity->value;
  return GF_SUCCESS;
}

GfErrorCode GfSensitivityGetParameterGradient(GfSensitivity sensitivity, const char *name, double *gradient)
{
  GF_ENTRY;
  CHECK_SOLVED(gradient);
  GfCheckPointer(name);
  const GfCause *cause = FindCause(sensitivity, sensitivity->solved_count, name, NULL);
  GfRequire(cause, GF_ERROR_ORDER,
            "the latest solve was not asked for \"%s\"; call GfSensitivityAddParameter before it", name);
  *gradient = cause->derivative;
  return GF_SUCCESS;
}

GfErrorCode GfSensitivityGetFieldGradient(GfSensitivity sensitivity, GfField variable, GfField *gradient)
{
  GF_ENTRY;
  CHECK_SOLVED(gradient);
  GfCheckLocalVariable(variable);
  const GfCause *cause = FindCause(sensitivity, sensitivity->solved_count, NULL, variable);
  GfRequire(cause, GF_ERROR_ORDER, "the latest solve was not asked for \"%s\"; call GfSensitivityAddField before it",
            variable->name);
  *gradient = cause->gradient;
  return GF_SUCCESS;
}

GfErrorCode GfSensitivityGetInitialGradient(GfSensitivity sensitivity, int order, GfField *gradient)
{
  GF_ENTRY;
  CHECK_SOLVED(gradient);
  GfRequire(sensitivity->has_initial, GF_ERROR_ORDER, "only GfSensitivitySolveThroughTime has an initial state");
  GfCheckIndex(order, GfMax(GfHighestOrder(sensitivity->op), 1));
  *gradient = sensitivity->initial[order];
  return GF_SUCCESS;
}

GfErrorCode GfSensitivityDescribe(GfSensitivity sensitivity, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  GfCheckHandle(GfSensitivity, sensitivity);
  GfCheckPointer(text);
  GfSensitivity self = sensitivity;
  GfTextAdd(&lines, "sensitivity of the %s operator\n", self->op->name);
  if (self->diagnostic)
    GfTextAdd(&lines, "  diagnostic: %s%s%s\n", self->diagnostic, self->boundary ? " on " : "",
              self->boundary ? self->boundary : "");
  if (self->given.value)
    GfTextAdd(&lines, "  the caller's functional, %s its gradient\n", self->given.gradient ? "with" : "without");
  if (self->checkpoint_limit) GfTextAdd(&lines, "  checkpoint_limit = %lld\n", (long long)self->checkpoint_limit);
  if (self->is_solved) GfTextAdd(&lines, "  value: %.10g\n", self->value);
  for (int c = 0; c < self->cause_count; c++) {
    const GfCause *cause = &self->causes[c];
    GfTextAdd(&lines, "  by the %s %s", cause->field ? "field" : "parameter",
              cause->field ? cause->field->name : cause->name);
    if (self->is_solved && c < self->solved_count && !cause->field) GfTextAdd(&lines, ": %.10g", cause->derivative);
    GfTextAdd(&lines, "\n");
  }
  if (self->is_solved && self->has_initial)
    GfTextAdd(&lines, "  %lld steps, %lld taken again from %lld checkpoints\n", (long long)self->steps,
              (long long)self->repeated_steps, (long long)self->checkpoints);
  return GfTextLend(&lines, self, text);
}
