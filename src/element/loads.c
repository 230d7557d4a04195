#include "element/loads.h"

static GfErrorCode GetFirstTerm(GfBatch batch, int *width, double **values)
{
  GfBuffer *buffer = &batch->terms[0][GF_PART_VALUE];
  *width = batch->leaf->variables[0].space->components;
  GfCall(GfOutputTake(batch, buffer, *width, batch->output_serial));
  *values = buffer->values;
  return GF_SUCCESS;
}

GfErrorCode GfInflowTerm(GfBatch batch, int64_t count, void *user)
{
  const double *inflow;
  double *term;
  int width;
  GfCall(GfBatchGetQuantity(batch, &inflow));
  GfCall(GetFirstTerm(batch, &width, &term));
  GfAddScaled(width * (int)count, -1, inflow, term);
  return GF_SUCCESS;
}

GfErrorCode GfPressureTerm(GfBatch batch, int64_t count, void *user)
{
  const double *pressure, *normals;
  double *term;
  int width;
  GfCall(GfBatchGetQuantity(batch, &pressure));
  GfCall(GfBatchGetNormals(batch, &normals));
  GfCall(GetFirstTerm(batch, &width, &term));
  for (int64_t at = 0; at < width * count; at += count)
    GF_FOR_POINTS (n, count) term[at + n] += pressure[n] * normals[at + n];
  return GF_SUCCESS;
}

GfErrorCode GfNoTangent(GfBatch batch, int64_t count, void *user)
{
  return GF_SUCCESS;
}
