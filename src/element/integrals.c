// Integrals of pointwise functions, and their values at the nodes.
#include "element/batch.h"

typedef struct {
  GfBatchFunction function;
  void *user;
  double *sums, *counts;
} Sampling;

static GfErrorCode Compute(GfBatch batch, const Sampling *sampling)
{
  GfCall(GfBatchCall(batch, GF_FOR_RESULT, sampling->function, sampling->user));
  return GfOutputTake(batch, &batch->result, batch->result_width, batch->output_serial);
}

static GfErrorCode AddIntegrals(GfBatch batch, void *data)
{
  const Sampling *sampling = data;
  const GfGeometry *geometry = batch->geometry;
  GfCall(Compute(batch, sampling));
  for (int lane = 0; lane < batch->lanes; lane++)
    for (int c = 0; c < batch->result_width && batch->elements->mesh->is_own[batch->cells[lane]]; c++)
      for (int n = lane; n < geometry->count; n += GF_LANES)
        sampling->sums[c] += geometry->weights[n] * batch->result.values[(size_t)c * geometry->count + n];
  return GF_SUCCESS;
}

GfErrorCode GfIntegrate(GfEvaluation evaluation, int boundary, bool is_lumped, GfBatchFunction function, void *user,
                        int width, double integrals[])
{
  GF_BATCH batch = NULL;
  GF_SCOPED(GfListClear) GfList faces = {0};
  GfPass pass = {is_lumped ? GF_AT_NODES : GF_IN_CELLS};
  GF_NUMBERS(sums, width);
  GfCall(GfBatchCreate(evaluation, &batch));
  const GfMesh *mesh = batch->elements->mesh;
  if (boundary >= 0) GfCall(GfListAppend(&faces, mesh->boundaries[boundary].count, mesh->boundaries[boundary].items));
  for (int face = 0; boundary == GF_OUTER_FACES && face < GF_MOST_CORNERS * mesh->cell_count; face++)
    if (mesh->neighbors[face] == GF_OUTSIDE) GfCall(GfListAppend(&faces, 1, &face));
  if (boundary != -1) {
    GfSortBySide(&faces);
    pass = (GfPass){GF_ON_FACES, &faces};
  }
  batch->result_width = width;
  GfCall(GfRunPass(batch, pass, AddIntegrals, &(Sampling){function, user, sums}));
  GfCall(GfReduce(GfContextOf(evaluation), MPI_SUM, width, sums));
  memcpy(integrals, sums, sizeof(double) * width);
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationIntegrate(GfEvaluation evaluation, const char *boundary, GfBatchFunction function, void *user,
                                  int width, double integrals[])
{
  GF_ENTRY;
  int index = -1;
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckPointer(function);
  GfCheckPositive((double)width);
  GfCheckPointer(integrals);
  GfOperator leaf = GfLeafOf(evaluation);
  if (boundary && leaf->elements)
    GfCall(GfLabelsFind(&leaf->discretization->grid->boundaries, "boundary", boundary, &index));
  return GfIntegrate(evaluation, index, false, function, user, width, integrals);
}

static GfErrorCode CopyCoefficient(GfBatch batch, int64_t count, void *name)
{
  const double *values;
  double *result;
  GfCall(GfBatchGetCoefficient(batch, name, &values));
  GfCall(GfBatchGetResult(batch, &result));
  for (int n = 0; n < count; n++) {
    result[n] = values[n];
    result[count + n] = 1;
  }
  return GF_SUCCESS;
}

GfErrorCode GfMeanOfCoefficient(GfEvaluation evaluation, const char *name, double *mean)
{
  double integrals[2];
  GfCall(GfIntegrate(evaluation, -1, false, CopyCoefficient, (void *)name, 2, integrals));
  *mean = integrals[0] / integrals[1];
  return GF_SUCCESS;
}

typedef struct {
  GfBatchFunction term;
  int variable;
  const GfList *faces;
  const bool *is_wanted;
  double *sums;
} Loading;

static GfErrorCode AddLoads(GfBatch batch, void *data)
{
  const Loading *loading = data;
  const int width = batch->leaf->variables[loading->variable].space->components, count = batch->geometry->count;
  GfBuffer *terms = &batch->terms[loading->variable][GF_PART_VALUE];
  GfCall(GfBatchCall(batch, GF_FOR_TERM, loading->term, batch->leaf->user));
  GfCall(GfOutputTake(batch, terms, width, batch->output_serial));
  for (int lane = 0; lane < batch->lanes; lane++) {
    const int face = loading->faces->items[batch->first_item + lane];
    for (int c = 0; c < width && loading->is_wanted[face] && batch->elements->mesh->is_own[GfCellOf(face)]; c++)
      for (int n = lane; n < count; n += GF_LANES)
        loading->sums[c] += batch->geometry->weights[n] * terms->values[c * count + n];
  }
  return GF_SUCCESS;
}

static GfErrorCode AddNodalLoads(GfBatch batch, const GfUnknown *unknown, int boundary, double integrals[])
{
  GF_NUMBERS(rows, unknown->space->size);
  GfCall(GfSubtractNodalLoads(batch, unknown, boundary, rows));
  for (PetscInt n = 0; n < unknown->space->size; n++) integrals[n % unknown->space->components] += rows[n];
  return GF_SUCCESS;
}

GfErrorCode GfIntegrateLoads(GfEvaluation evaluation, int boundary, int variable, double integrals[])
{
  GF_BATCH batch = NULL;
  GF_FREED bool *is_wanted = NULL;
  GfCall(GfBatchCreate(evaluation, &batch));
  const GfUnknown *unknown = &batch->elements->unknowns[variable];
  GfCall(GfMarkFaces(batch->elements->mesh, boundary, &is_wanted));
  memset(integrals, 0, sizeof(double) * unknown->space->components);
  for (int b = 0; b <= batch->elements->boundary_count; b++) {
    const GfCondition condition = GfConditionOn(batch->elements, unknown, b);
    Loading loading = {condition.term.residual, variable, &unknown->faces[b], is_wanted, integrals};
    if (loading.term && !GfHolds(condition.constraint))
      GfCall(GfRunPass(batch, (GfPass){GF_ON_FACES, loading.faces, unknown, b}, AddLoads, &loading));
    if (condition.constraint == GF_CONSTRAINT_LOAD && (boundary < 0 || boundary == b))
      GfCall(AddNodalLoads(batch, unknown, b, integrals));
  }
  return GfReduce(GfContextOf(evaluation), MPI_SUM, unknown->space->components, integrals);
}

static GfErrorCode AddToMeans(GfBatch batch, void *data)
{
  const Sampling *sampling = data;
  const GfNodes *nodes = batch->elements->unknowns[0].nodes;
  const size_t width = batch->result_width, count = batch->geometry->count;
  GfCall(Compute(batch, sampling));
  for (int lane = 0; lane < batch->lanes; lane++)
    for (int i = 0; i < nodes->per_cell; i++) {
      const int node = GfNodesOfCell(nodes, batch->cells[lane])[i];
      if (node >= nodes->owned) continue;
      double *means = sampling->sums + width * node;
      sampling->counts[node]++;
      for (size_t c = 0; c < width; c++)
        means[c] += (batch->result.values[c * count + GF_LANES * i + lane] - means[c]) / sampling->counts[node];
    }
  return GF_SUCCESS;
}

GfErrorCode GfEvaluationCreateNodalField(GfEvaluation evaluation, const char *name, GfShape shape,
                                         GfBatchFunction function, void *user, GfField *field)
{
  GF_ENTRY;
  GF_BATCH batch = NULL;
  GF_RELEASED GfField created = NULL;
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckIndex((int)shape, GF_NUMBER);
  GfCheckPointer(function);
  GfCheckPointer(field);
  GfCall(GfBatchCreate(evaluation, &batch));
  GfCall(GfFieldCreate(batch->leaf->variables[0].space->discretization, name, shape, &created));
  GF_NUMBERS(counts, created->size);
  batch->result_width = created->space->components;
  GfCall(
      GfRunPass(batch, (GfPass){GF_AT_NODES}, AddToMeans, &(Sampling){function, user, GfFieldWrite(created), counts}));
  *field = GfRetain(created);
  return GF_SUCCESS;
}
