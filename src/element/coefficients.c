// Coefficients at the points of a batch, whether constants, functions, fields or variables, and region by region.
#include "element/batch.h"

void GfCoefficientClear(GfCoefficient *coefficient)
{
  for (int s = 0; s < coefficient->source_count; s++) {
    GfInputClear(&coefficient->sources[s].own);
    free(coefficient->sources[s].probed);
  }
  free(coefficient->sources);
  free(coefficient->buffer.values);
  *coefficient = (GfCoefficient){0};
}

static GfErrorCode LoadSource(GfBatch batch, GfSource *source)
{
  GfField field = source->datum.field, state = batch->evaluation->u[0];
  batch->has_functions |= source->datum.function != NULL;
  if (!field || !GfIsOnMesh(field->space, batch->elements->mesh)) return GF_SUCCESS;
  for (int v = 0; v < state->count; v++) {
    if (field != &state->variables[v]) continue;
    source->input = &batch->inputs[v][0];
    batch->has_functions |= v >= batch->first_own && v < batch->first_own + batch->leaf->variable_count;
    return GF_SUCCESS;
  }
  source->input = &source->own;
  return GfInputLoad(field, &source->own);
}

GfErrorCode GfCoefficientLoad(GfBatch batch, const GfSetting *setting, const GfDatum *whole, const int *regions,
                              GfCoefficient *coefficient)
{
  const int count = regions ? 1 + setting->local_count : 1;
  *coefficient = (GfCoefficient){setting, regions, .is_uniform = !regions && GfIsConstant(whole)};
  GfAllocate(count, &coefficient->sources);
  coefficient->source_count = count;
  for (int s = 0; s < count; s++) {
    if (s > 0 && GfDatumIn(setting, s - 1) == &setting->datum) continue;
    coefficient->sources[s].datum = s > 0 ? setting->local[s - 1] : *whole;
    GfCall(LoadSource(batch, &coefficient->sources[s]));
  }
  return GF_SUCCESS;
}

static int SourceIn(const GfCoefficient *coefficient, int cell)
{
  return coefficient->regions ? 1 + coefficient->regions[cell] : 0;
}

static bool IsProbed(const GfSource *source)
{
  return source->datum.field && !source->input;
}

bool GfCoefficientNeedsProbes(const GfCoefficient *coefficient)
{
  for (int s = 0; s < coefficient->source_count; s++)
    if (IsProbed(&coefficient->sources[s])) return true;
  return false;
}

GfErrorCode GfCoefficientProbe(GfBatch batch, int count, const int cells[], const double *places,
                               GfCoefficient *coefficient)
{
  for (int s = 0; s < coefficient->source_count; s++) {
    GfSource *source = &coefficient->sources[s];
    const size_t points = batch->geometry->points, in = points * batch->geometry->dimension;
    const size_t out = points * coefficient->setting->width;
    size_t used = 0;
    if (!IsProbed(source)) continue;
    GF_NUMBERS(wanted, in * count);
    GF_NUMBERS(found, out * count);
    for (int n = 0; n < count; n++)
      if (SourceIn(coefficient, cells[n]) == s) memcpy(wanted + in * used++, places + in * n, sizeof(double) * in);
    const GfWhere where = {(PetscInt)(points * used), wanted, {.time = batch->evaluation->time}};
    GfCall(GfEvaluateDatum(batch->leaf, coefficient->setting, &source->datum, where, found));
    GfFree(&source->probed);
    GfAllocate(out * count, &source->probed);
    for (int n = count; n-- > 0;)
      if (SourceIn(coefficient, cells[n]) == s)
        memcpy(source->probed + out * n, found + out * --used, sizeof(double) * out);
  }
  return GF_SUCCESS;
}

// The points of a batch at which one source holds, and the arrays that a function has borrowed for them.
typedef struct {
  GfBatch batch;
  int count, points[GF_MOST_BATCH];
  GfRecords loans;
} Selection;

static void ClearSelection(Selection *selection)
{
  for (int n = 0; n < selection->loans.count; n++) free(((double **)selection->loans.items)[n]);
  GfRecordsClear(&selection->loans);
}

// From a batch's layout to that of a point function, in which the components of a point are together.
static void Pack(const Selection *selection, int width, const double *values, double *packed)
{
  const int count = selection->batch->geometry->count;
  for (int n = 0; n < selection->count; n++)
    for (int c = 0; c < width; c++) packed[width * n + c] = values[c * count + selection->points[n]];
}

static GfErrorCode Lend(Selection *selection, int width, double **packed)
{
  GfAllocate((size_t)width * selection->count, packed);
  const GfErrorCode code = GfRecordsAppend(&selection->loans, packed);
  if (code) GfFree(packed);
  return code;
}

static GfErrorCode FindStrainRate(Selection *selection, GfInput *velocity, const double **values)
{
  const int dimension = velocity->width, count = selection->batch->geometry->count;
  double *gradient, *rates;
  GfCall(GfInputGet(selection->batch, velocity, GF_PART_GRADIENT, &gradient));
  GfCall(Lend(selection, 1, &rates));
  for (int n = 0; n < selection->count; n++) {
    const double *at = gradient + selection->points[n];
    for (int a = 0; a < dimension; a++)
      for (int b = 0; b < dimension; b++) {
        const double strain = (at[(a * dimension + b) * count] + at[(b * dimension + a) * count]) / 2;
        rates[n] += strain * strain / 2;
      }
    rates[n] = sqrt(rates[n]);
  }
  *values = rates;
  return GF_SUCCESS;
}

// A variable of the state on this mesh, or NULL.
static GfInput *FindInput(GfBatch batch, const char *name)
{
  const int index = GfFindVariable(batch->evaluation, name);
  return index >= 0 && batch->inputs[index][0].nodes ? &batch->inputs[index][0] : NULL;
}

// What a name stands for: a part of a variable, or the strain rate of the velocity.
typedef struct {
  GfInput *input;
  GfPart part;
  bool is_strain_rate;
  int width;
} Offer;

static GfErrorCode FindOffer(GfBatch batch, const char *name, Offer *offer)
{
  static const char SUFFIX[] = "_gradient";
  GfInput *input = FindInput(batch, name), *velocity = FindInput(batch, "velocity");
  const int stem = (int)strlen(name) - (int)strlen(SUFFIX);
  GfPart part = GF_PART_VALUE;
  if (!input && !strcmp(name, "strain_rate") && velocity && velocity->width == batch->geometry->dimension) {
    *offer = (Offer){velocity, .is_strain_rate = true, .width = 1};
    return GF_SUCCESS;
  }
  if (!input && stem > 0 && !strcmp(name + stem, SUFFIX)) {
    char variable[GF_MESSAGE_SIZE];
    (void)snprintf(variable, sizeof variable, "%.*s", stem, name);
    input = FindInput(batch, variable);
    part = GF_PART_GRADIENT;
  }
  GfCheckArgument(input, "a function asked for \"%s\", which is no variable of the state on this mesh", name);
  *offer = (Offer){input, part, .width = GfPartEntries(batch->geometry, input->width, part)};
  return GF_SUCCESS;
}

static GfErrorCode MeasureValues(const void *source, const char *name, int *width, bool *is_gradient)
{
  Offer offer;
  GfCall(FindOffer(((const Selection *)source)->batch, name, &offer));
  *width = offer.width;
  *is_gradient = offer.part == GF_PART_GRADIENT;
  return GF_SUCCESS;
}

static GfErrorCode FindValues(const void *source, const char *name, const double **values)
{
  Selection *selection = (Selection *)source;
  Offer offer;
  double *found, *packed;
  GfCall(FindOffer(selection->batch, name, &offer));
  if (offer.is_strain_rate) return FindStrainRate(selection, offer.input, values);
  GfCall(GfInputGet(selection->batch, offer.input, offer.part, &found));
  GfCall(Lend(selection, offer.width, &packed));
  Pack(selection, offer.width, found, packed);
  *values = packed;
  return GF_SUCCESS;
}

// Elements of degree 2 overshoot beside a jump, which a coefficient that has bounds must not.
static void Bound(const Selection *selection, const GfInput *input, double *packed)
{
  const GfLanes *nodal = (const GfLanes *)input->gathered.values;
  for (int n = 0; n < selection->count; n++)
    for (int c = 0; c < input->width; c++) {
      const int lane = selection->points[n] % GF_LANES;
      double least = INFINITY, greatest = -INFINITY, *value = &packed[input->width * n + c];
      for (int i = 0; i < input->nodes->per_cell; i++) {
        least = GfMin(least, nodal[c * GF_MOST_NODES + i][lane]);
        greatest = GfMax(greatest, nodal[c * GF_MOST_NODES + i][lane]);
      }
      if (*value < least) *value = least;
      if (*value > greatest) *value = greatest;
    }
}

static GfErrorCode Compute(Selection *selection, const GfSetting *setting, const GfSource *source, double *packed)
{
  GfBatch batch = selection->batch;
  const int dimension = batch->geometry->dimension;
  double places[3 * GF_MOST_BATCH], *values;
  const GfWhere where = {
      selection->count,
      places,
      {.time = batch->evaluation->time, .find = FindValues, .source = selection, .measure = MeasureValues}};
  GfPlaceBatch(batch->elements->degree, batch->geometry);
  Pack(selection, dimension, batch->geometry->positions, places);
  if (source->input) {
    GfCall(GfInputGet(batch, source->input, GF_PART_VALUE, &values));
    Pack(selection, setting->width, values, packed);
    const bool has_bounds = setting->rule.flags & (GF_POSITIVE | GF_NOT_NEGATIVE | GF_BOUNDED);
    if (has_bounds && source->input->degree == 2) Bound(selection, source->input, packed);
  } else {
    GfCall(GfCallPointFunction(setting->rule.name, source->datum.function, source->datum.user, where.points,
                               where.count, places, packed));
  }
  return GfCheckValues(&setting->rule, dimension, where, setting->width, packed);
}

static GfErrorCode Evaluate(GfBatch batch, GfCoefficient *coefficient, int index)
{
  const GfSource *source = &coefficient->sources[index];
  const int width = coefficient->setting->width, count = batch->geometry->count;
  GF_SCOPED(ClearSelection) Selection selection = {batch, .loans = {sizeof(double *)}};
  double packed[GF_MAX_COMPONENTS * GF_MOST_BATCH];
  for (int n = 0; n < count; n++)
    if (SourceIn(coefficient, batch->cells[n % GF_LANES]) == index) selection.points[selection.count++] = n;
  if (source->input || source->datum.function) GfCall(Compute(&selection, coefficient->setting, source, packed));
  for (int n = 0; n < selection.count; n++) {
    const int point = selection.points[n];
    const size_t item = batch->first_item + GfMin(point % GF_LANES, batch->lanes - 1);
    const double *value = packed + width * n;
    if (GfIsConstant(&source->datum)) value = source->datum.values;
    if (IsProbed(source)) value = source->probed + width * (item * batch->geometry->points + point / GF_LANES);
    for (int c = 0; c < width; c++) coefficient->buffer.values[c * count + point] = value[c];
  }
  return GF_SUCCESS;
}

GfErrorCode GfCoefficientGet(GfBatch batch, GfCoefficient *coefficient, const double **values)
{
  GfErrorCode code = GF_SUCCESS;
  bool is_new;
  GfCall(GfBufferTake(&coefficient->buffer, coefficient->setting->width,
                      coefficient->is_uniform ? -1 : batch->coefficient_serial, &is_new));
  *values = coefficient->buffer.values;
  batch->is_in_coefficient = true;
  for (int lane = 0; lane < batch->lanes && is_new && !code; lane++) {
    const int source = SourceIn(coefficient, batch->cells[lane]);
    int first = 0;
    while (SourceIn(coefficient, batch->cells[first]) != source) first++;
    if (first == lane) code = Evaluate(batch, coefficient, source);
  }
  batch->is_in_coefficient = false;
  return code;
}
