// Loading all that the terms of an evaluation may read.
#include "element/batch.h"

const GfClass GfBatchClass = {"GfBatch", NULL};

void GfInputClear(GfInput *input)
{
  free(input->copy);
  free(input->gathered.values);
  for (int part = 0; part < GF_PARTS; part++) free(input->parts[part].values);
}

GfErrorCode GfInputLoad(GfField variable, GfInput *input)
{
  const GfLagrange *lagrange = GfLagrangeOf(variable->space);
  *input = (GfInput){lagrange->nodes, variable->space->components, lagrange->degree, variable->data};
  if (!lagrange->nodes->ghosts) return GF_SUCCESS;
  GfCall(GfLagrangeLoad(variable->space, variable->data, &input->copy));
  input->nodal = input->copy;
  return GF_SUCCESS;
}

void GfBatchDestroy(GfBatch *address)
{
  GfBatch batch = *address;
  if (!batch) return;
  for (int v = 0; v < batch->state_count && batch->inputs; v++)
    for (int order = 0; order < 3; order++) GfInputClear(&batch->inputs[v][order]);
  for (int v = 0; v < batch->leaf->variable_count; v++) {
    if (batch->given) free(batch->given[v]);
    for (int part = 0; part < 2 && batch->terms; part++) free(batch->terms[v][part].values);
  }
  for (int c = 0; c < batch->leaf->settings.coefficient_count && batch->coefficients; c++)
    GfCoefficientClear(&batch->coefficients[c]);
  for (int t = 0; t < batch->tangents.count; t++) free(((GfTangent *)batch->tangents.items)[t].buffer.values);
  GfCoefficientClear(&batch->quantity);
  GfInputClear(&batch->mesh_velocity);
  GfMotionClear(&batch->motion);
  GfRecordsClear(&batch->tangents);
  void *arrays[] = {batch->inputs,       batch->given,    batch->terms,
                    batch->coefficients, batch->geometry, batch->result.values};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
  GfFree(address);
}

static GfErrorCode LoadState(GfBatch batch)
{
  GfEvaluation evaluation = batch->evaluation;
  for (int v = 0; v < batch->state_count; v++) {
    const GfVariable *variable = GfVariableOf(evaluation->op, v);
    for (int order = 0; order <= variable->order && GfIsOnMesh(variable->space, batch->elements->mesh); order++)
      GfCall(GfInputLoad(&evaluation->u[order]->variables[v], &batch->inputs[v][order]));
  }
  GfCall(GfMotionLoad(evaluation, &batch->motion));
  GfCall(GfFollowMotion(batch->leaf, &batch->motion));
  batch->mesh_velocity = (GfInput){batch->motion.nodes, batch->elements->mesh->simplex->dimension,
                                   batch->elements->degree, batch->motion.velocity};
  return GF_SUCCESS;
}

static GfErrorCode LoadCoefficients(GfBatch batch)
{
  const GfElements *elements = batch->elements;
  for (int c = 0; c < elements->coefficient_count; c++) {
    const GfSetting *setting = &batch->leaf->settings.coefficients[c];
    const bool is_motion = elements->motion >= 0 && (c == elements->motion || c == elements->motion + 1);
    GfField variable;
    if (is_motion || c == elements->ignored) continue;
    GfCall(GfFindInput(batch->evaluation, c, &variable));
    GfCall(GfCoefficientLoad(batch, setting, variable ? &(GfDatum){.field = variable} : &setting->datum,
                             variable ? NULL : elements->regions[c], &batch->coefficients[c]));
  }
  return GF_SUCCESS;
}

GfErrorCode GfBatchCreateBare(GfEvaluation evaluation, GfBatch *created)
{
  GfOperator leaf = GfLeafOf(evaluation);
  GfRequire(leaf->elements, GF_ERROR_UNSUPPORTED, "the %s operator has no terms; see GfOperatorSetCellTerm",
            leaf->name);
  GfCall(GfElementsPrepare(leaf));
  GfAllocate(1, created);
  GfBatch batch = *created;
  *batch = (struct GfBatch_){.evaluation = evaluation,
                             .leaf = leaf,
                             .elements = leaf->elements,
                             .state_count = evaluation->u[0]->count,
                             .first_own = GfFirstVariable(evaluation->op, evaluation->leaf),
                             .tangents = {sizeof(GfTangent)}};
  GfObjectInitializePart(&batch->object, &GfBatchClass, &leaf->object);
  GfAllocate(batch->state_count, &batch->inputs);
  GfAllocate(leaf->variable_count, &batch->given);
  GfAllocate(leaf->variable_count, &batch->terms);
  GfAllocate(leaf->settings.coefficient_count, &batch->coefficients);
  GfAllocate(1, &batch->geometry);
  GfCall(LoadState(batch));
  return LoadCoefficients(batch);
}

static GfErrorCode ImposeOn(GfBatch batch, int variable, int order, const double *given)
{
  const GfUnknown *unknown = &batch->elements->unknowns[variable];
  GfInput *input = &batch->inputs[batch->first_own + variable][order];
  const size_t width = input->width;
  if (!input->copy) GfCall(GfLagrangeLoad(unknown->space, input->nodal, &input->copy));
  input->nodal = input->copy;
  for (int f = 0; f < unknown->owned_fixings; f++)
    GfImpose(&unknown->fixings[f], input->width, given + width * f, input->copy + width * unknown->fixings[f].node);
  return GfBroadcast(unknown->nodes->ghosts, sizeof(double) * width, input->copy, input->copy);
}

// Newmark's own derivatives of a given value would ring for ever after any kink, so the data is differenced instead,
// over a time too short for any wave to notice.
static GfErrorCode ImposeDerivatives(GfBatch batch, int variable)
{
  static const double SHARE_OF_PERIOD = 1e-3;
  const GfUnknown *unknown = &batch->elements->unknowns[variable];
  const size_t size = (size_t)unknown->space->components * unknown->owned_fixings;
  const double time = batch->evaluation->time;
  const double h = (time + SHARE_OF_PERIOD * sqrt(unknown->diagonals[2] / unknown->diagonals[0])) - time;
  GF_FREED double *next = NULL, *last = NULL;
  GF_NUMBERS(rate, size);
  GF_NUMBERS(acceleration, size);
  if ((batch->evaluation->step > 0 || batch->evaluation->finds_rates) && h > 0 && isfinite(h)) {
    GfCall(GfEvaluateGiven(batch->leaf, unknown, &batch->motion, time + h, &next));
    GfCall(GfEvaluateGiven(batch->leaf, unknown, &batch->motion, time + 2 * h, &last));
    for (size_t n = 0; n < size; n++) {
      const double first = next[n] - batch->given[variable][n], second = last[n] - next[n];
      rate[n] = (3 * first - second) / (2 * h);
      acceleration[n] = (second - first) / (h * h);
    }
  }
  GfCall(ImposeOn(batch, variable, 1, rate));
  return ImposeOn(batch, variable, 2, acceleration);
}

// The rate that the scheme will give a node once that has its given value.
static GfErrorCode ImposeRate(GfBatch batch, int variable)
{
  GfEvaluation evaluation = batch->evaluation;
  const GfUnknown *unknown = &batch->elements->unknowns[variable];
  const double *shifts = GfShiftsOf(evaluation), *values = GfOwn(evaluation, evaluation->u[0], variable)->data;
  const double *rates = GfOwn(evaluation, evaluation->u[1], variable)->data;
  const double ratio = shifts[0] != 0 ? shifts[1] / shifts[0] : 0;
  const size_t width = unknown->space->components;
  GF_NUMBERS(seen, width * unknown->owned_fixings);
  for (int f = 0; f < unknown->owned_fixings && !evaluation->finds_rates; f++)
    for (size_t c = 0, at = width * unknown->fixings[f].node; c < width; c++, at++)
      seen[width * f + c] = rates[at] + ratio * (batch->given[variable][width * f + c] - values[at]);
  return ImposeOn(batch, variable, 1, seen);
}

GfErrorCode GfBatchCreate(GfEvaluation evaluation, GfBatch *created)
{
  GfCall(GfMeasureDiagonals(evaluation));
  GfCall(GfBatchCreateBare(evaluation, created));
  GfBatch batch = *created;
  for (int v = 0; v < batch->leaf->variable_count; v++) {
    const GfUnknown *unknown = &batch->elements->unknowns[v];
    if (!unknown->is_held) continue;
    GfCall(GfEvaluateGiven(batch->leaf, unknown, &batch->motion, evaluation->time, &batch->given[v]));
    if (!GfSeesGiven(batch->leaf)) continue;
    GfCall(ImposeOn(batch, v, 0, batch->given[v]));
    if (batch->leaf->variables[v].order == 1) GfCall(ImposeRate(batch, v));
    if (batch->leaf->variables[v].order == 2) GfCall(ImposeDerivatives(batch, v));
  }
  return GF_SUCCESS;
}
