// What a pointwise function may ask of its batch.
#include "element/batch.h"

GfErrorCode GfBatchGetDimension(GfBatch batch, int *dimension)
{
  GF_ENTRY;
  GfCheckHandle(GfBatch, batch);
  GfCheckPointer(dimension);
  *dimension = batch->geometry->dimension;
  return GF_SUCCESS;
}

GfErrorCode GfBatchGetEvaluation(GfBatch batch, GfEvaluation *evaluation)
{
  GF_ENTRY;
  GfCheckHandle(GfBatch, batch);
  GfCheckPointer(evaluation);
  *evaluation = batch->evaluation;
  return GF_SUCCESS;
}

GfErrorCode GfBatchGetPositions(GfBatch batch, const double **positions)
{
  GF_ENTRY;
  GfCheckHandle(GfBatch, batch);
  GfCheckPointer(positions);
  GfPlaceBatch(batch->elements->degree, batch->geometry);
  *positions = batch->geometry->positions;
  return GF_SUCCESS;
}

GfErrorCode GfBatchGetNormals(GfBatch batch, const double **normals)
{
  GF_ENTRY;
  GfCheckHandle(GfBatch, batch);
  GfCheckPointer(normals);
  GfCheckArgument(batch->geometry->rule.side >= 0, "GfBatchGetNormals: these points are in cells, and not on faces");
  *normals = batch->geometry->normals;
  return GF_SUCCESS;
}

GfErrorCode GfBatchGetMetric(GfBatch batch, const double **metric)
{
  GF_ENTRY;
  GfCheckHandle(GfBatch, batch);
  GfCheckPointer(metric);
  GfMeasureCorners(batch->geometry);
  *metric = batch->geometry->metric;
  return GF_SUCCESS;
}

GfErrorCode GfBatchGetVariable(GfBatch batch, const char *name, int order, GfPart part, const double **values)
{
  GF_ENTRY;
  GfField variable;
  GfCheckHandle(GfBatch, batch);
  GfCheckIndex(order, 3);
  GfCheckIndex((int)part, GF_PARTS);
  GfCheckPointer(values);
  const int index = name ? GfFindVariable(batch->evaluation, name) : -1;
  if (index < 0) return GfEvaluationGetVariable(batch->evaluation, name, 0, &variable); // for its message
  GfInput *inputs = batch->inputs[index];
  GfCheckArgument(inputs[0].nodes,
                  "\"%s\" is not on the nodes of this mesh; read it through a coefficient of that name", name);
  GfCheckArgument(inputs[order].nodes, "a term asked for a time derivative of \"%s\" beyond that variable's order",
                  name);
  batch->leaf->has_read_rates |= order > 0;
  return GfInputGet(batch, &inputs[order], part, (double **)values);
}

GfErrorCode GfBatchGetCoefficient(GfBatch batch, const char *name, const double **values)
{
  GF_ENTRY;
  GfCheckHandle(GfBatch, batch);
  GfCheckPointer(name);
  GfCheckPointer(values);
  const GfSettings *settings = &batch->leaf->settings;
  const int index = GfFindSetting(settings->coefficients, settings->coefficient_count, name);
  if (index >= 0 && batch->coefficients[index].setting)
    return GfCoefficientGet(batch, &batch->coefficients[index], values);
  GfNameList known = {.wanted = name};
  for (int c = 0; c < settings->coefficient_count; c++)
    if (batch->coefficients[c].setting) GfNameListAdd(&known, settings->coefficients[c].rule.name);
  return GfRefuseNameIn(batch->leaf, "coefficient at points", &known);
}

GfErrorCode GfBatchGetQuantity(GfBatch batch, const double **values)
{
  GF_ENTRY;
  GfCheckHandle(GfBatch, batch);
  GfCheckPointer(values);
  GfCheckArgument(batch->quantity.setting, "GfBatchGetQuantity is for a boundary term alone");
  return GfCoefficientGet(batch, &batch->quantity, values);
}

GfErrorCode GfBatchGetMeshVelocity(GfBatch batch, GfPart part, const double **values)
{
  GF_ENTRY;
  GfCheckHandle(GfBatch, batch);
  GfCheckIndex((int)part, GF_PARTS);
  GfCheckPointer(values);
  return GfInputGet(batch, &batch->mesh_velocity, part, (double **)values);
}

GfErrorCode GfBatchGetTerm(GfBatch batch, const char *variable, GfPart part, double **values)
{
  GF_ENTRY;
  int index;
  GfCheckHandle(GfBatch, batch);
  GfCheckIndex((int)part, GF_PART_GRADIENT + 1);
  GfCheckPointer(values);
  GfCheckArgument(batch->purpose == GF_FOR_TERM, "GfBatchGetTerm is for a term alone");
  GfCall(GfFindOwnVariable(batch->leaf, variable, &index));
  const int entries = GfPartEntries(batch->geometry, batch->leaf->variables[index].space->components, part);
  GfCall(GfOutputTake(batch, &batch->terms[index][part], entries, batch->output_serial));
  *values = batch->terms[index][part].values;
  return GF_SUCCESS;
}

GfErrorCode GfBatchGetTangent(GfBatch batch, const char *variable, GfPart part, const char *by, int order,
                              GfPart by_part, double **values)
{
  GF_ENTRY;
  GfTangent wanted = {.order = order, .part = part, .by_part = by_part};
  GfCheckHandle(GfBatch, batch);
  GfCheckIndex((int)part, GF_PART_GRADIENT + 1);
  GfCheckIndex(order, 3);
  GfCheckIndex((int)by_part, GF_PARTS);
  GfCheckPointer(values);
  GfCheckArgument(batch->purpose == GF_FOR_TANGENT, "GfBatchGetTangent is for a tangent alone");
  GfCall(GfFindOwnVariable(batch->leaf, variable, &wanted.variable));
  GfCall(GfFindOwnVariable(batch->leaf, by, &wanted.by));
  return GfTakeTangent(batch, wanted, values);
}

GfErrorCode GfBatchGetResult(GfBatch batch, double **values)
{
  GF_ENTRY;
  GfCheckHandle(GfBatch, batch);
  GfCheckPointer(values);
  GfCheckArgument(batch->purpose == GF_FOR_RESULT, "GfBatchGetResult is for a function that is integrated or sampled");
  GfCall(GfOutputTake(batch, &batch->result, batch->result_width, batch->output_serial));
  *values = batch->result.values;
  return GF_SUCCESS;
}

GfErrorCode GfBatchGetEntryCounts(GfBatch batch, int64_t *quantity, int64_t *result)
{
  GF_ENTRY;
  GfCheckHandle(GfBatch, batch);
  if (quantity) *quantity = batch->quantity.setting ? batch->quantity.setting->width : 0;
  if (result) *result = batch->purpose == GF_FOR_RESULT ? batch->result_width : 0;
  return GF_SUCCESS;
}
