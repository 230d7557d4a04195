// What the callbacks of a caller's operator may ask of an evaluation, and tell it.
#include "operator/operator.h"
#include "discretization/probe.h"

GfErrorCode GfEvaluateDatum(GfOperator leaf, const GfSetting *setting, const GfDatum *datum, GfWhere where,
                            double *values)
{
  GfErrorCode code = GF_SUCCESS;
  if (GfIsConstant(datum)) {
    for (PetscInt n = 0; n < where.count; n++)
      for (int c = 0; c < setting->width; c++) *values++ = datum->values[c];
    return GF_SUCCESS;
  }
  if (datum->function)
    code = GfCallPointFunction(setting->rule.name, datum->function, datum->user, where.points, where.count,
                               where.coordinates, values);
  else if (datum->field->space == where.space)
    memcpy(values, datum->field->data, sizeof(double) * where.count);
  else if (datum->field->space->discretization->grid != leaf->discretization->grid ||
           setting->rule.flags & (GF_POSITIVE | GF_NOT_NEGATIVE))
    GfCall(GfSpaceProbeBounded(datum->field->space, datum->field->data, where.count, where.coordinates, values));
  else
    GfCall(GfSpaceProbe(datum->field->space, datum->field->data, where.count, where.coordinates, values));
  if (!code) code = GfCheckValues(&setting->rule, leaf->discretization->grid->dimension, where, setting->width, values);
  return GfAgree(GfContextOf(leaf), code);
}

GfErrorCode GfEvaluationGetOperator(GfEvaluation evaluation, GfOperator *op)
{
  GF_ENTRY;
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckPointer(op);
  *op = GfLeafOf(evaluation);
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationGetTime(GfEvaluation evaluation, double *time)
{
  GF_ENTRY;
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckPointer(time);
  *time = evaluation->time;
  GfTimeRequests++;
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationGetStepSize(GfEvaluation evaluation, double *step)
{
  GF_ENTRY;
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckPointer(step);
  *step = evaluation->step;
  return GF_SUCCESS;
}

static GfErrorCode FindVariable(GfEvaluation evaluation, const char *name, int *index)
{
  GfNameList known = {.wanted = name};
  GfCheckArgument(name, "the variable's name is NULL; pass one");
  *index = GfFindVariable(evaluation, name);
  if (*index >= 0) return GF_SUCCESS;
  for (int v = 0; v < evaluation->u[0]->count; v++) GfNameListAdd(&known, evaluation->u[0]->variables[v].name);
  return GfRefuseName("state", "variable", &known);
}

GfErrorCode GfEvaluationGetVariable(GfEvaluation evaluation, const char *name, int order, GfField *variable)
{
  GF_ENTRY;
  int index;
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckIndex(order, 3);
  GfCheckPointer(variable);
  *variable = NULL;
  GfCall(FindVariable(evaluation, name, &index));
  GfLeafOf(evaluation)->has_read_rates |= order > 0;
  *variable = &evaluation->u[order]->variables[index];
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationGetParameter(GfEvaluation evaluation, const char *name, double *value)
{
  GF_ENTRY;
  GfCheckHandle(GfEvaluation, evaluation);
  return GfOperatorGetParameter(GfLeafOf(evaluation), name, value);
}

static GfErrorCode FindSetting(GfOperator leaf, bool is_boundary, const char *name, int *index)
{
  const GfSetting *list = is_boundary ? leaf->settings.quantities : leaf->settings.coefficients;
  const int count = is_boundary ? leaf->settings.quantity_count : leaf->settings.coefficient_count;
  GfNameList known = {.wanted = name};
  GfCheckArgument(name, "the setting's name is NULL; pass one");
  *index = GfFindSetting(list, count, name);
  if (*index >= 0) return GF_SUCCESS;
  for (int s = 0; s < count; s++) GfNameListAdd(&known, list[s].rule.name);
  return GfRefuseNameIn(leaf, is_boundary ? "boundary quantity" : "coefficient", &known);
}

// The state's scalars at the points of one component of a variable.
typedef struct {
  GfEvaluation evaluation;
  const GfSpace *space;
} Scalars;

static GfErrorCode FindScalar(const void *source, const char *name, const double **values)
{
  const Scalars *scalars = source;
  GfField variable = GfFindInState(scalars->evaluation, name);
  GfCheckArgument(variable && variable->space == scalars->space,
                  "a function asked for \"%s\", which is not a scalar of the state at its points", name);
  *values = variable->data;
  return GF_SUCCESS;
}

// The coordinates of a scalar's values, in the order of its storage.
static GfErrorCode ListPlaces(const GfSpace *space, double **coordinates)
{
  GF_SCOPED(GfSitesClear) GfSites sites = {0};
  const size_t dimension = space->discretization->grid->dimension;
  GfCall(GfSpaceGetSites(space, 0, &sites));
  GfAllocate(sites.count * dimension, coordinates);
  for (PetscInt n = 0; n < sites.count; n++)
    memcpy(*coordinates + sites.slots[n] * dimension, sites.coordinates + n * dimension, sizeof(double) * dimension);
  return GF_SUCCESS;
}

static GfErrorCode SampleScalar(GfEvaluation evaluation, const GfSetting *setting, const GfDatum *datum, GfField scalar)
{
  GF_FREED double *coordinates = NULL;
  const Scalars scalars = {evaluation, scalar->space};
  GF_NUMBERS(values, scalar->size);
  GfCall(ListPlaces(scalar->space, &coordinates));
  const GfWhere where = {scalar->size, coordinates, {.time = evaluation->time, .find = FindScalar, .source = &scalars}};
  GfCall(GfEvaluateDatum(GfLeafOf(evaluation), setting, datum, where, values));
  memcpy(GfFieldWrite(scalar), values, sizeof(double) * scalar->size);
  return GF_SUCCESS;
}

// Each component has points of its own.
static GfErrorCode SampleComponents(GfEvaluation evaluation, const GfSetting *setting, const GfDatum *datum,
                                    GfField variable)
{
  for (int c = 0; c < setting->width; c++) {
    GF_SCOPED(GfSitesClear) GfSites sites = {0};
    GfCall(GfSpaceGetSites(variable->space, c, &sites));
    GF_NUMBERS(values, (size_t)sites.count * setting->width);
    const GfWhere where = {sites.count, sites.coordinates, {.time = evaluation->time}};
    GfCall(GfEvaluateDatum(GfLeafOf(evaluation), setting, datum, where, values));
    double *data = GfFieldWrite(variable);
    for (PetscInt n = 0; n < sites.count; n++) data[sites.slots[n]] = values[(size_t)n * setting->width + c];
  }
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationGetCoefficient(GfEvaluation evaluation, const char *name, GfField variable)
{
  GF_ENTRY;
  GfField input;
  int index;
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckVariable(variable);
  GfCall(FindSetting(GfLeafOf(evaluation), false, name, &index));
  const GfSetting *setting = &GfLeafOf(evaluation)->settings.coefficients[index];
  GfCheckArgument(variable->space->components == setting->width && !setting->rule.choices,
                  "GfEvaluationGetCoefficient: \"%s\" must have the shape of %s, which must not be a choice",
                  variable->name, name);
  for (int r = 0; r < setting->local_count; r++)
    GfCheckArgument(GfDatumIn(setting, r) == &setting->datum,
                    "%s differs between regions, so it has no value at a node; see GfBatchGetCoefficient", name);
  GfCall(GfFindInput(evaluation, index, &input));
  const GfDatum datum = input ? (GfDatum){.field = input} : setting->datum;
  GfTime(variable) = evaluation->time;
  if (datum.field && (datum.field->space == variable->space || datum.field->space->shape == GF_NUMBER))
    return GfFieldInterpolate(datum.field, variable);
  bool is_uniform = GfIsConstant(&datum);
  for (int c = 1; c < setting->width; c++) is_uniform &= datum.values[c] == datum.values[0];
  if (is_uniform) return GfFieldSetConstant(variable, datum.values[0]);
  return (setting->width == 1 ? SampleScalar : SampleComponents)(evaluation, setting, &datum, variable);
}

static GfErrorCode FindBoundary(GfEvaluation evaluation, const char *boundary, int *index)
{
  GfOperator leaf = GfLeafOf(evaluation);
  GfRequire(leaf->discretization, GF_ERROR_ORDER, "the %s operator has no variable, and so no boundaries", leaf->name);
  return GfLabelsFind(&leaf->discretization->grid->boundaries, "boundary", boundary, index);
}

GfErrorCode GfEvaluationGetBoundaryQuantity(GfEvaluation evaluation, const char *boundary, const char **quantity)
{
  GF_ENTRY;
  int index;
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckPointer(quantity);
  GfCall(FindBoundary(evaluation, boundary, &index));
  const GfSettings *settings = &GfLeafOf(evaluation)->settings;
  const int latest = GfLatestQuantity(settings, index, ~0U);
  *quantity = latest < 0 ? NULL : settings->quantities[latest].rule.name;
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationGetBoundaryValues(GfEvaluation evaluation, const char *boundary, const char *quantity,
                                          int64_t count, const double coordinates[], double values[])
{
  GF_ENTRY;
  int place, index;
  GfCheckHandle(GfEvaluation, evaluation);
  GfCall(FindBoundary(evaluation, boundary, &place));
  GfCall(FindSetting(GfLeafOf(evaluation), true, quantity, &index));
  const bool is_valid = count >= 0 && count < PETSC_MAX_INT && (!count || (coordinates && values));
  GfCall(GfAgree(GfContextOf(evaluation),
                 is_valid ? GF_SUCCESS
                          : GfError(GF_ERROR_ARGUMENT, "%s: count is %lld; pass that many coordinates and values",
                                    __func__, (long long)count)));
  const GfSetting *setting = &GfLeafOf(evaluation)->settings.quantities[index];
  const GfWhere where = {(PetscInt)count, coordinates, {.time = evaluation->time}};
  return GfEvaluateDatum(GfLeafOf(evaluation), setting, &setting->local[place], where, values);
}

GfErrorCode GfEvaluationGetShifts(GfEvaluation evaluation, double shifts[3])
{
  GF_ENTRY;
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckPointer(shifts);
  memcpy(shifts, GfShiftsOf(evaluation), sizeof evaluation->shifts);
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationHasExplicitPart(GfEvaluation evaluation, int *has_explicit_part)
{
  GF_ENTRY;
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckPointer(has_explicit_part);
  *has_explicit_part = (evaluation->parts & GF_EXPLICIT_PART) != 0;
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationHasImplicitPart(GfEvaluation evaluation, int *has_implicit_part)
{
  GF_ENTRY;
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckPointer(has_implicit_part);
  *has_implicit_part = (evaluation->parts & GF_IMPLICIT_PART) != 0;
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationIsJumping(GfEvaluation evaluation, int *is_jumping)
{
  GF_ENTRY;
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckPointer(is_jumping);
  *is_jumping = evaluation->is_jumping;
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationGetAccuracy(GfEvaluation evaluation, double *reduction, int64_t *iteration_limit)
{
  GF_ENTRY;
  // Without a wish of the stage's, a share that leaves little for a second solve to do.
  static const double USUAL_REDUCTION = 1e-5;
  GfCheckHandle(GfEvaluation, evaluation);
  if (reduction) *reduction = evaluation->reduction > 0 ? evaluation->reduction : USUAL_REDUCTION;
  if (iteration_limit) *iteration_limit = evaluation->iteration_limit;
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationAddIterations(GfEvaluation evaluation, int64_t count)
{
  GF_ENTRY;
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckIndex(count, INT_MAX);
  if (evaluation->iterations) *evaluation->iterations += count;
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationDecline(GfEvaluation evaluation)
{
  GF_ENTRY;
  GfCheckHandle(GfEvaluation, evaluation);
  GfRequire(evaluation->declines, GF_ERROR_ORDER, "only the setup of a preconditioner or solver can decline");
  *evaluation->declines = true;
  return GF_SUCCESS;
}

static GfErrorCode FindScale(GfEvaluation evaluation, const char *variable, const char *function, double **scale)
{
  int index;
  GfCall(GfObjectCheck(evaluation, &GfEvaluationClass, function, "evaluation"));
  GfRequire(evaluation->scales, GF_ERROR_ORDER, "%s is for the hook of GfOperatorSetScaleHook alone", function);
  GfCall(FindVariable(evaluation, variable, &index));
  *scale = &evaluation->scales[index];
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationGetScale(GfEvaluation evaluation, const char *variable, double *scale)
{
  GF_ENTRY;
  double *kept;
  GfCall(FindScale(evaluation, variable, __func__, &kept));
  GfCheckPointer(scale);
  *scale = *kept;
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationRaiseScale(GfEvaluation evaluation, const char *variable, double scale)
{
  GF_ENTRY;
  double *kept;
  GfCall(FindScale(evaluation, variable, __func__, &kept));
  *kept = fmax(*kept, scale);
  return GF_SUCCESS;
}
