// The rows of an operator on elements: the quadrature of phi . f0 + grad phi : f1 over batches of cells and faces, less
// the loads on nodes. Constraints then replace their rows; see element.h.
#include "element/batch.h"

static const double *CurrentTerm(GfBatch batch, int variable, GfPart part, int component)
{
  const GfBuffer *buffer = &batch->terms[variable][part];
  const size_t stride = (size_t)GfPartEntries(batch->geometry, 1, part) * batch->geometry->count;
  return buffer->serial == batch->output_serial ? buffer->values + component * stride : NULL;
}

static void AddTerm(GfBatch batch, int variable, double *rows)
{
  const GfUnknown *unknown = &batch->elements->unknowns[variable];
  const size_t width = unknown->space->components;
  for (size_t c = 0; c < width; c++) {
    const double *values = CurrentTerm(batch, variable, GF_PART_VALUE, (int)c);
    const double *fluxes = CurrentTerm(batch, variable, GF_PART_GRADIENT, (int)c);
    GfLanes sums[GF_MOST_NODES];
    if (!values && !fluxes) return;
    GfTest(batch->geometry, GfLagrangeOf(unknown->space)->degree, values, fluxes, sums);
    for (int lane = 0; lane < batch->lanes; lane++) {
      const int *nodes = GfNodesOfCell(unknown->nodes, batch->cells[lane]);
      for (int i = 0; i < unknown->nodes->per_cell; i++) rows[width * nodes[i] + c] += sums[i][lane];
    }
  }
}

void GfRowsClear(GfRows *rows)
{
  for (int v = 0; v < rows->count; v++) free(rows->of_variables[v]);
  free(rows->of_variables);
}

typedef struct {
  GfTerm term;
  GfRows *rows;
} Assembly;

static GfErrorCode AddBatch(GfBatch batch, void *data)
{
  const Assembly *assembly = data;
  GfCall(GfBatchCall(batch, GF_FOR_TERM, assembly->term.residual, batch->leaf->user));
  for (int v = 0; v < assembly->rows->count; v++) AddTerm(batch, v, assembly->rows->of_variables[v]);
  return GF_SUCCESS;
}

GfErrorCode GfSubtractNodalLoads(GfBatch batch, const GfUnknown *unknown, int boundary, double *rows)
{
  const GfMesh *mesh = batch->elements->mesh;
  const GfList *faces = &mesh->boundaries[boundary];
  const size_t width = unknown->space->components;
  GF_RECORDS(list, GfTouch);
  GF_FREED bool *is_listed = NULL;
  GfAllocate(unknown->nodes->owned, &is_listed);
  for (int n = 0; n < faces->count; n++)
    for (int k = 0; k < GfSideNodeCount(mesh->simplex, GfLagrangeOf(unknown->space)->degree); k++) {
      const int face = faces->items[n], i = mesh->simplex->sides[GfSideOf(face)][k];
      const int node = GfNodesOfCell(unknown->nodes, GfCellOf(face))[i];
      if (node >= unknown->nodes->owned || is_listed[node]) continue;
      is_listed[node] = true;
      GfCall(GfRecordsAppend(&list, &(GfTouch){node, boundary, face, i}));
    }
  const GfTouch *touches = list.items;
  GF_NUMBERS(loads, width * list.count);
  GfCall(GfEvaluateOnTouches(batch->leaf, unknown, &batch->motion, boundary, batch->evaluation->time, list.count,
                             touches, loads));
  for (int n = 0; n < list.count; n++)
    for (size_t c = 0; c < width; c++) rows[width * touches[n].node + c] -= loads[width * n + c];
  return GF_SUCCESS;
}

GfErrorCode GfAssembleRows(GfBatch batch, bool with_held, GfRows *rows)
{
  const GfElements *elements = batch->elements;
  Assembly assembly = {.rows = rows};
  GfAllocate(elements->variable_count, &rows->of_variables);
  rows->count = elements->variable_count;
  for (int v = 0; v < rows->count; v++)
    GfAllocate((size_t)elements->unknowns[v].space->components * elements->unknowns[v].nodes->count,
               &rows->of_variables[v]);
  GfCall(GfVisitTerms(batch, with_held, &assembly.term, AddBatch, &assembly));
  for (int v = 0; v < rows->count; v++)
    for (int b = 0; b < elements->boundary_count; b++)
      if (GfConditionOn(elements, &elements->unknowns[v], b).constraint == GF_CONSTRAINT_LOAD)
        GfCall(GfSubtractNodalLoads(batch, &elements->unknowns[v], b, rows->of_variables[v]));
  return GF_SUCCESS;
}

double GfConstraintStiffness(const struct GfEvaluation_ *evaluation, const GfUnknown *unknown, int order)
{
  const double *diagonals = unknown->diagonals, rate = evaluation->step > 0 ? 1 / evaluation->step : 0;
  const double sum =
      evaluation->finds_rates ? diagonals[order] : diagonals[0] + rate * (diagonals[1] + rate * diagonals[2]);
  return sum > 0 && isfinite(sum) ? sum : 1;
}

// While only the highest derivative is being solved for, constraints hold that still.
static void Constrain(GfBatch batch, int variable, double *rows)
{
  static const double REST[GF_MAX_COMPONENTS] = {0};
  GfEvaluation evaluation = batch->evaluation;
  const GfUnknown *unknown = &batch->elements->unknowns[variable];
  const int order = evaluation->finds_rates ? batch->leaf->variables[variable].order : 0;
  const size_t width = unknown->space->components;
  const double *state = GfOwn(evaluation, evaluation->u[order], variable)->data;
  const double stiffness = GfConstraintStiffness(evaluation, unknown, order);
  for (int f = 0; f < unknown->owned_fixings; f++) {
    const size_t first = width * unknown->fixings[f].node;
    const double *given = order ? REST : batch->given[variable] + width * f;
    double excess[GF_MAX_COMPONENTS];
    for (size_t c = 0; c < width; c++) excess[c] = stiffness * (state[first + c] - given[c]);
    GfImpose(&unknown->fixings[f], (int)width, excess, rows + first);
  }
}

GfErrorCode GfElementResidual(GfEvaluation evaluation, GfField residual, void *user)
{
  GF_ENTRY; // for a caller's operator, this is called as the host's
  GF_BATCH batch = NULL;
  GF_SCOPED(GfRowsClear) GfRows rows = {0};
  GfCall(GfBatchCreate(evaluation, &batch));
  GfCall(GfAssembleRows(batch, true, &rows));
  for (int v = 0; v < rows.count; v++) {
    GfField own = GfOwn(evaluation, residual, v);
    Constrain(batch, v, rows.of_variables[v]);
    memcpy(GfFieldWrite(own), rows.of_variables[v], sizeof(double) * own->size);
  }
  return GF_SUCCESS;
}

GfErrorCode GfElementImpose(GfEvaluation evaluation, GfField state, void *user)
{
  GF_ENTRY;
  GfOperator leaf = GfLeafOf(evaluation);
  GF_SCOPED(GfMotionClear) GfMotion motion = {0};
  GfCall(GfElementsPrepare(leaf));
  GfCall(GfMotionLoad(evaluation, &motion));
  GfCall(GfFollowMotion(leaf, &motion));
  for (int v = 0; v < leaf->variable_count; v++) {
    const GfUnknown *unknown = &leaf->elements->unknowns[v];
    const size_t width = unknown->space->components;
    double *values = GfFieldWrite(GfOwn(evaluation, state, v));
    GF_FREED double *given = NULL;
    GfCall(GfEvaluateGiven(leaf, unknown, &motion, evaluation->time, &given));
    for (int f = 0; f < unknown->owned_fixings; f++)
      GfImpose(&unknown->fixings[f], (int)width, given + width * f, values + width * unknown->fixings[f].node);
  }
  return GF_SUCCESS;
}
