// Rows and matrices from those of the cells.
#include "model/common/element_model.h"

void GfTabulateShapes(int nodes, GfShapeTable table[GF_CELL_POINTS])
{
  for (int q = 0; q < GF_CELL_POINTS; q++) GfShapeFunctions(nodes, GfCellRule[q], table[q].values, table[q].slopes);
}

static GfErrorCode Inverted(GfEvaluation evaluation, const GfLagrange *patch, int cell)
{
  return GfError(GF_ERROR_MODEL,
                 "the %s operator has an inverted cell, which began at %s, at t = %g; a gap has closed there, or the "
                 "mesh cannot follow the motion",
                 GfLeafOf(evaluation)->name, GfPointText(2, patch->points[patch->cells[cell][0]]).text,
                 evaluation->time);
}

static GfErrorCode ListOwnedNodes(const GfElements *elements, int boundary, int *count, int **list)
{
  const GfList *edges = &elements->patch->mesh->boundaries[boundary];
  GF_FREED bool *is_listed = NULL;
  int nodes[3];
  GfAllocate(elements->owned, &is_listed);
  GfAllocate(3 * edges->count, list);
  *count = 0;
  for (int e = 0; e < edges->count; e++)
    for (int i = GfPatchEdge(elements->patch, edges->items[e], nodes) ? 0 : 3; i < 3; i++)
      if (nodes[i] < elements->owned && !is_listed[nodes[i]]) is_listed[(*list)[(*count)++] = nodes[i]] = true;
  return GF_SUCCESS;
}

static GfErrorCode AddNodalForces(GfEvaluation evaluation, GfElements *elements, int boundary)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const GfSetting *setting = &leaf->settings.quantities[elements->quantity[boundary]];
  GF_FREED int *list = NULL;
  GF_FREED double(*forces)[2] = NULL;
  int count;
  GfCall(ListOwnedNodes(elements, boundary, &count, &list));
  GfAllocate(count, &forces);
  GfCall(GfEvaluateOnNodes(leaf, setting, &setting->local[boundary], evaluation->time, count, list,
                           elements->patch->points, forces));
  for (int n = 0; n < 2 * count; n++) elements->rows[list[n / 2]][n % 2] -= forces[n / 2][n % 2];
  return GF_SUCCESS;
}

static GfErrorCode AddTractions(GfEvaluation evaluation, GfElements *elements, int boundary, double (*points)[2])
{
  GfOperator leaf = GfLeafOf(evaluation);
  const GfSetting *setting = &leaf->settings.quantities[elements->quantity[boundary]];
  const GfList *edges = &elements->patch->mesh->boundaries[boundary];
  GF_FREED struct {
    int nodes[3];
    double shape[3], normal[2];
  } *samples = NULL;
  GF_FREED double(*places)[2] = NULL, *values = NULL;
  int count = 0;
  GfAllocate(GF_EDGE_POINTS * edges->count, &samples);
  GfAllocate(GF_EDGE_POINTS * edges->count, &places);
  GfAllocate(2 * GF_EDGE_POINTS * edges->count, &values);
  for (const int *edge = edges->items; edge < edges->items + edges->count; edge++)
    for (int q = 0; q < GF_EDGE_POINTS && elements->edge_boundary[*edge] == boundary &&
                    GfPatchEdge(elements->patch, *edge, samples[count].nodes);
         q++, count++)
      GfEdgePoint(elements->patch->nodes == 6, points, samples[count].nodes, q, samples[count].shape, places[count],
                  samples[count].normal);
  GfCall(GfEvaluateDatum(leaf, setting, &setting->local[boundary],
                         (GfWhere){count, places[0], {.time = evaluation->time}}, values));
  for (int n = 0; n < count; n++)
    for (int a = 0; a < 2; a++) {
      const double *normal = samples[n].normal, force = setting->width == 1
                                                            ? -values[n] * normal[a]
                                                            : values[2 * n + a] * hypot(normal[0], normal[1]);
      for (int i = 0; i < 3; i++) elements->rows[samples[n].nodes[i]][a] -= samples[n].shape[i] * force;
    }
  return GF_SUCCESS;
}

GfErrorCode GfAssembleRows(GfEvaluation evaluation, GfElements *elements, double (*points)[2], GfCellKernel kernel,
                           const void *model)
{
  const GfLagrange *patch = elements->patch;
  GfErrorCode code = GF_SUCCESS;
  memset(elements->rows, 0, sizeof *elements->rows * patch->node_count);
  memset(elements->scalar_rows, 0, sizeof(double) * patch->node_count);
  for (int cell = 0; cell < patch->cell_count && !code; cell++) {
    double rows[GF_ELEMENT_ROWS] = {0};
    if (!kernel(model, cell, rows, NULL)) code = Inverted(evaluation, patch, cell);
    for (int i = 0; i < 6; i++) {
      elements->rows[patch->cells[cell][i]][0] += rows[i];
      elements->rows[patch->cells[cell][i]][1] += rows[GF_ROW_Y + i];
      if (i < 3) elements->scalar_rows[patch->cells[cell][i]] += rows[GF_ROW_SCALAR + i];
    }
  }
  GfCall(GfAgree(GfContextOf(evaluation), code));
  for (int b = 0; b < patch->mesh->boundary_count; b++) {
    const GfCondition condition = elements->quantity[b] < 0 ? GF_FREE : elements->conditions[elements->quantity[b]];
    if (condition < GF_TRACTION || GfIsZero(&GfLeafOf(evaluation)->settings.quantities[elements->quantity[b]].local[b]))
      continue;
    GfCall(condition == GF_NODAL_FORCE ? AddNodalForces(evaluation, elements, b)
                                       : AddTractions(evaluation, elements, b, points));
  }
  return GF_SUCCESS;
}

void GfDeliverRows(GfEvaluation evaluation, const GfElements *elements, GfField residual)
{
  // While only the highest derivative is being solved for, constraints hold that still.
  const int order = evaluation->finds_rates ? GfLeafOf(evaluation)->variables[0].order : 0;
  const double *state = GfOwn(evaluation, evaluation->u[order], 0)->data;
  double *rows = GfFieldWrite(GfOwn(evaluation, residual, 0));
  memcpy(rows, elements->rows, sizeof *elements->rows * elements->owned);
  if (GfLeafOf(evaluation)->variable_count > 1)
    memcpy(GfFieldWrite(GfOwn(evaluation, residual, 1)), elements->scalar_rows,
           sizeof(double) * GfOwn(evaluation, residual, 1)->size);
  for (int c = 0; c < elements->constraint_count; c++) {
    const GfConstraint *constraint = &elements->constraints[c];
    for (int a = 0, n = constraint->node; a < 2 && n < elements->owned; a++) {
      rows[2 * n + a] = 0;
      for (int b = 0; b < 2; b++)
        rows[2 * n + a] += constraint->free[a][b] * elements->rows[n][b] +
                           elements->stiffness * ((a == b) - constraint->free[a][b]) *
                               (state[2 * n + b] - (order ? 0 : elements->given[c][b]));
    }
  }
}

// The rows of a cell that exist, in order; returns their number.
static int ListRows(GfOperator leaf, int rows[GF_ELEMENT_ROWS])
{
  int count = 0;
  for (int row = 0; row < (leaf->variable_count > 1 ? GF_ELEMENT_ROWS : GF_ROW_SCALAR); row++)
    if (row % 6 < ((GfLagrange *)leaf->discretization->self)->nodes) rows[count++] = row;
  return count;
}

// The entries are those of each cell, then a block for each owned node. Other ranks' rows get the index -1.
static GfErrorCode CreateMatrix(GfOperator leaf, GfElements *elements)
{
  GfContext context = GfContextOf(leaf);
  const GfLagrange *patch = elements->patch;
  int used[GF_ELEMENT_ROWS];
  const int width = ListRows(leaf, used), degree = patch->nodes == 6;
  const size_t total = (size_t)width * width * patch->cell_count + 4 * elements->owned;
  GF_FREED PetscInt *starts = NULL, *rows = NULL, *columns = NULL;
  size_t count = 0;
  GfAllocate(context->size + 1, &starts);
  GfAllocate(total, &rows);
  GfAllocate(total, &columns);

  for (int r = 0; r < context->size; r++)
    starts[r + 1] = starts[r] + 2 * patch->owned[r][degree] + (leaf->variable_count > 1) * patch->owned[r][0];
  const PetscInt first = starts[context->rank], end = starts[context->rank + 1];
  for (int cell = 0; cell < patch->cell_count; cell++) {
    PetscInt numbers[GF_ELEMENT_ROWS];
    for (int i = 0; i < width; i++) {
      const int node = patch->node_numbers[patch->cells[cell][used[i] % 6]], owner = patch->owner[node];
      numbers[i] = starts[owner] + (used[i] < GF_ROW_SCALAR ? 2 * patch->place[node] + used[i] / 6
                                                            : 2 * patch->owned[owner][degree] + patch->place[node]);
    }
    for (int n = 0; n < width * width; n++, count++) {
      rows[count] = numbers[n / width] >= first && numbers[n / width] < end ? numbers[n / width] - first : -1;
      columns[count] = numbers[n % width];
    }
  }
  for (int n = 0; n < 4 * elements->owned; n++, count++) {
    rows[count] = n / 2;
    columns[count] = first + n / 4 * 2 + n % 2;
  }
  return GfSparseCreate(end - first, starts[context->size], total, &rows, columns, &elements->matrix);
}

static void Project(const double projector[2][2], double *x, double *y)
{
  const double old = *x;
  *x = projector[0][0] * old + projector[0][1] * *y;
  *y = projector[1][0] * old + projector[1][1] * *y;
}

GfErrorCode GfAssembleMatrix(GfEvaluation evaluation, GfElements *elements, GfCellKernel kernel, const void *model,
                             Mat *jacobian)
{
  const GfLagrange *patch = elements->patch;
  int used[GF_ELEMENT_ROWS];
  const int width = ListRows(GfLeafOf(evaluation), used);
  const double stiffness = elements->stiffness * (evaluation->finds_rates ? 1 : GfShiftsOf(evaluation)[0]);
  if (!elements->matrix.values) GfCall(CreateMatrix(GfLeafOf(evaluation), elements));
  const PetscInt *slot = elements->matrix.slots;
  double *values =
      memset(elements->matrix.values, 0, sizeof(double) * (elements->matrix.starts[elements->matrix.size] + 1));
  for (int cell = 0; cell < patch->cell_count; cell++) {
    double matrix[GF_ELEMENT_ROWS][GF_ELEMENT_ROWS + 1] = {0};
    kernel(model, cell, (double[GF_ELEMENT_ROWS]){0}, matrix);
    for (int i = 0; i < patch->nodes; i++) {
      const int c = elements->constraint_of[patch->cells[cell][i]];
      for (int j = 0; j < GF_ELEMENT_ROWS && c >= 0; j++)
        Project(elements->constraints[c].free, &matrix[i][j], &matrix[GF_ROW_Y + i][j]);
      for (int j = 0; j < GF_ELEMENT_ROWS && c >= 0 && elements->is_symmetric; j++)
        Project(elements->constraints[c].free, &matrix[j][i], &matrix[j][GF_ROW_Y + i]);
    }
    for (int i = 0; i < width; i++)
      for (int j = 0; j < width; j++) values[*slot++] += matrix[used[i]][used[j]];
  }
  for (int n = 0; n < 4 * elements->owned; n++) {
    const int c = elements->constraint_of[n / 4], a = n / 2 % 2, b = n % 2;
    values[*slot++] += c < 0 ? 0 : stiffness * ((a == b) - elements->constraints[c].free[a][b]);
  }
  return GfSparseFill(GfContextOf(evaluation), &elements->matrix, jacobian);
}

static GfErrorCode SumReaction(GfEvaluation evaluation, const GfElements *elements, int boundary, int component,
                               double *force)
{
  GF_FREED int *list = NULL;
  int count;
  GfCall(GfCallLeaf(evaluation, residual, NULL));
  GfCall(ListOwnedNodes(elements, boundary, &count, &list));
  *force = 0;
  for (int n = 0; n < count; n++) *force -= elements->rows[list[n]][component];
  return GfReduce(GfContextOf(evaluation), MPI_SUM, 1, force);
}

GfErrorCode GfReactionX(GfEvaluation evaluation, int boundary, double *force, void *user)
{
  return SumReaction(evaluation, user, boundary, 0, force);
}
GfErrorCode GfReactionY(GfEvaluation evaluation, int boundary, double *force, void *user)
{
  return SumReaction(evaluation, user, boundary, 1, force);
}
