// Whether the settings leave a linear model linear. Functions are watched for what they ask of the state.
#include "element/batch.h"

static GfErrorCode ReadListed(GfBatch batch, void *data)
{
  const double *values;
  for (const int *c = data; *c >= 0; c++) GfCall(GfCoefficientGet(batch, &batch->coefficients[*c], &values));
  return GF_SUCCESS;
}

static GfErrorCode CallTerm(GfBatch batch, void *term)
{
  return GfBatchCall(batch, GF_FOR_TERM, ((GfTerm *)term)->residual, batch->leaf->user);
}

static int CountFeeds(GfBatch batch, int first, int count)
{
  int feeds = 0;
  for (int v = first; v < first + count; v++)
    for (int part = 0; part < GF_PARTS; part++) feeds += batch->inputs[v][0].feeds[part];
  return feeds;
}

static bool HasFunction(const GfSetting settings[], int count)
{
  for (const GfSetting *setting = settings; setting < settings + count; setting++) {
    if (setting->datum.function) return true;
    for (int n = 0; n < setting->local_count; n++)
      if (setting->local[n].function) return true;
  }
  return false;
}

static GfErrorCode WatchFunctions(GfEvaluation evaluation, const int coefficients[], bool *are_live)
{
  GF_BATCH batch = NULL;
  const GfSettings *settings = &GfLeafOf(evaluation)->settings;
  GfTerm term;
  *are_live = false;
  if (!HasFunction(settings->coefficients, settings->coefficient_count) &&
      !HasFunction(settings->quantities, settings->quantity_count))
    return GF_SUCCESS;
  GfCall(GfBatchCreateBare(evaluation, &batch));
  const uint64_t requests = GfTimeRequests;
  GfCall(GfRunPass(batch, (GfPass){GF_IN_CELLS}, ReadListed, (void *)coefficients));
  double reads = (double)(GfTimeRequests - requests) + CountFeeds(batch, 0, batch->state_count);
  GfCall(GfVisitTerms(batch, true, &term, CallTerm, &term));
  reads += CountFeeds(batch, batch->first_own, batch->leaf->variable_count);
  GfCall(GfReduce(GfContextOf(evaluation), MPI_SUM, 1, &reads));
  *are_live = reads > 0;
  return GF_SUCCESS;
}

GfErrorCode GfElementsAreLinear(GfEvaluation evaluation, const int coefficients[], bool *is_linear)
{
  GfOperator leaf = GfLeafOf(evaluation);
  GfElements *elements = leaf->elements;
  *is_linear = false;
  for (const int *c = coefficients; *c >= 0; c++) {
    GfField variable;
    GfCall(GfFindInput(evaluation, *c, &variable));
    if (variable) return GF_SUCCESS;
  }
  if (elements->surveyed_serial != leaf->settings.serial + 1)
    GfCall(WatchFunctions(evaluation, coefficients, &elements->has_live_functions));
  elements->surveyed_serial = leaf->settings.serial + 1;
  *is_linear = !elements->has_live_functions;
  return GF_SUCCESS;
}

GfErrorCode GfCoefficientIsGiven(GfEvaluation evaluation, int coefficient, bool *is_given)
{
  GF_BATCH batch = NULL;
  GfField variable;
  GfCall(GfFindInput(evaluation, coefficient, &variable));
  *is_given = !variable;
  if (variable || !HasFunction(&GfLeafOf(evaluation)->settings.coefficients[coefficient], 1)) return GF_SUCCESS;
  GfCall(GfBatchCreateBare(evaluation, &batch));
  GfCall(GfRunPass(batch, (GfPass){GF_IN_CELLS}, ReadListed, (int[]){coefficient, -1}));
  double feeds = CountFeeds(batch, 0, batch->state_count);
  GfCall(GfReduce(GfContextOf(evaluation), MPI_SUM, 1, &feeds));
  *is_given = feeds == 0;
  return GF_SUCCESS;
}
