// Boundary conditions and coefficients on a triangle mesh.
#include "model/common/element_model.h"

void GfElementsClear(GfElements *elements)
{
  void *arrays[] = {&elements->edge_boundary, &elements->quantity, &elements->constraint_of, &elements->constraints,
                    &elements->given,         &elements->rows,     &elements->scalar_rows};
  for (int n = 0; n < GF_LENGTH(arrays); n++) GfFree(arrays[n]);
  GfSparseClear(&elements->matrix);
}

int GfEdgeQuantity(const GfElements *elements, int edge)
{
  return elements->edge_boundary[edge] < 0 ? -1 : elements->quantity[elements->edge_boundary[edge]];
}

static int64_t Serial(GfOperator leaf, const GfElements *elements, int boundary)
{
  return boundary < 0 || elements->quantity[boundary] < 0
             ? 0
             : leaf->settings.quantities[elements->quantity[boundary]].local[boundary].serial;
}

// A fixed value beats sliding, and a later one an earlier. Sliding along two edges that meet at a corner is rest.
static void Constrain(GfOperator leaf, GfElements *elements, int node, int boundary, const double *tangent)
{
  const bool is_new = elements->constraint_of[node] < 0;
  if (is_new)
    elements->constraints[elements->constraint_of[node] = elements->constraint_count++] = (GfConstraint){node, -1};
  GfConstraint *constraint = &elements->constraints[elements->constraint_of[node]];
  double(*projector)[2] = constraint->free, along[2] = {0};
  if (!tangent && Serial(leaf, elements, boundary) > Serial(leaf, elements, constraint->boundary))
    constraint->boundary = boundary;
  for (int a = 0; a < 2 && tangent; a++)
    along[a] = is_new ? tangent[a] : projector[a][0] * tangent[0] + projector[a][1] * tangent[1];
  const bool slides = tangent && hypot(along[0], along[1]) > 0.9;
  for (int a = 0; a < 2 && slides; a++) along[a] += tangent[a];
  for (int n = 0; n < 4; n++)
    projector[n / 2][n % 2] = slides ? along[n / 2] * along[n % 2] / (along[0] * along[0] + along[1] * along[1]) : 0;
}

static void FindConstraints(GfOperator leaf, GfElements *elements)
{
  const GfLagrange *patch = elements->patch;
  const GfMesh *mesh = patch->mesh;
  memset(elements->constraint_of, -1, sizeof(int) * patch->node_count);
  elements->constraint_count = 0;
  elements->is_held = false;
  for (int edge = 0; edge < mesh->edge_count; edge++) {
    const int quantity = GfEdgeQuantity(elements, edge);
    const GfCondition condition = quantity >= 0              ? elements->conditions[quantity]
                                  : mesh->sides[edge][1] < 0 ? elements->default_condition
                                                             : GF_FREE;
    int nodes[3];
    if (condition < GF_FIXED || condition > GF_SLIDING) continue;
    elements->is_held = true;
    GfEdgeNodes(mesh, edge, nodes);
    const double *a = mesh->points[nodes[0]], *b = mesh->points[nodes[1]], length = hypot(b[0] - a[0], b[1] - a[1]);
    const double tangent[] = {(b[0] - a[0]) / length, (b[1] - a[1]) / length};
    for (int i = 0; i < (patch->nodes == 6 ? 3 : 2); i++)
      if (patch->local[nodes[i]] >= 0)
        Constrain(leaf, elements, patch->local[nodes[i]], elements->edge_boundary[edge],
                  condition == GF_SLIDING ? tangent : NULL);
  }
}

GfErrorCode GfElementsPrepare(GfOperator leaf, GfElements *elements, bool *has_changed)
{
  const GfLagrange *patch = elements->patch = leaf->discretization->self;
  const GfMesh *mesh = patch->mesh;
  if (has_changed) *has_changed = elements->serial != leaf->settings.serial + 1;
  if (elements->serial == leaf->settings.serial + 1) return GF_SUCCESS;
  if (!elements->serial) {
    GfAllocate(mesh->edge_count, &elements->edge_boundary);
    GfAllocate(mesh->boundary_count, &elements->quantity);
    GfAllocate(patch->node_count, &elements->constraint_of);
    GfAllocate(patch->node_count, &elements->constraints);
    GfAllocate(patch->node_count, &elements->given);
    GfAllocate(patch->node_count, &elements->rows);
    GfAllocate(patch->node_count, &elements->scalar_rows);
  }
  elements->owned = leaf->variables[0].space->size / 2;
  memset(elements->edge_boundary, -1, sizeof(int) * mesh->edge_count);
  for (int b = 0; b < mesh->boundary_count; b++) {
    elements->quantity[b] = GfLatestQuantity(&leaf->settings, b, ~0U);
    for (const int *edge = mesh->boundaries[b].items; edge < mesh->boundaries[b].items + mesh->boundaries[b].count;
         edge++)
      if (Serial(leaf, elements, b) > Serial(leaf, elements, elements->edge_boundary[*edge]))
        elements->edge_boundary[*edge] = b;
  }
  FindConstraints(leaf, elements);
  elements->serial = leaf->settings.serial + 1;
  return GF_SUCCESS;
}

GfErrorCode GfListCellRegions(GfOperator leaf, int coefficient, int **regions)
{
  const GfLagrange *patch = leaf->discretization->self;
  const GfSetting *setting = &leaf->settings.coefficients[coefficient];
  GfAllocate(patch->mesh->cell_count, regions);
  memset(*regions, -1, sizeof(int) * patch->mesh->cell_count);
  for (int r = 0; r < setting->local_count; r++)
    for (const int *cell = patch->mesh->regions[r].items;
         cell < patch->mesh->regions[r].items + patch->mesh->regions[r].count; cell++)
      if (setting->local[r].serial > GfDatumIn(setting, (*regions)[*cell])->serial) (*regions)[*cell] = r;
  for (int cell = 0; cell < patch->cell_count; cell++) (*regions)[cell] = (*regions)[patch->cell_numbers[cell]];
  return GF_SUCCESS;
}

GfErrorCode GfEvaluateOnNodes(GfOperator leaf, const GfSetting *setting, const GfDatum *datum, double time, int count,
                              const int *nodes, double (*points)[2], double (*values)[2])
{
  const GfLagrange *patch = leaf->discretization->self;
  const bool is_nodal = datum->field && datum->field->space == leaf->variables[0].space;
  GF_FREED double(*work)[2] = NULL;
  GfAllocate(is_nodal ? patch->node_count : count, &work);
  if (is_nodal) GfCall(GfLagrangeLoad(datum->field->space, datum->field->data, work[0]));
  // A field is probed where the node was before any motion, as that is where its own nodes are.
  for (int n = 0; n < count; n++)
    memcpy((is_nodal ? values : work)[n],
           (is_nodal       ? work
            : datum->field ? patch->points
                           : points)[nodes ? nodes[n] : n],
           sizeof *work);
  return is_nodal ? GF_SUCCESS
                  : GfEvaluateDatum(leaf, setting, datum, (GfWhere){count, work[0], {.time = time}}, values[0]);
}

GfErrorCode GfEvaluateGiven(GfOperator leaf, const GfElements *elements, double time, double (*points)[2],
                            double (*given)[2])
{
  GF_FREED int *nodes = NULL;
  GF_FREED double(*values)[2] = NULL;
  GfAllocate(elements->constraint_count, &nodes);
  GfAllocate(elements->constraint_count, &values);
  memset(given, 0, sizeof *given * elements->constraint_count);
  for (int b = 0; b < elements->patch->mesh->boundary_count; b++) {
    int count = 0;
    if (elements->quantity[b] < 0 || elements->conditions[elements->quantity[b]] != GF_FIXED) continue;
    const GfSetting *setting = &leaf->settings.quantities[elements->quantity[b]];
    for (int c = 0; c < elements->constraint_count; c++)
      if (elements->constraints[c].boundary == b) nodes[count++] = elements->constraints[c].node;
    GfCall(GfEvaluateOnNodes(leaf, setting, &setting->local[b], time, count, nodes, points, values));
    for (int n = 0; n < count; n++) memcpy(given[elements->constraint_of[nodes[n]]], values[n], sizeof *given);
  }
  return GF_SUCCESS;
}

GfErrorCode GfEvaluateBodyForce(GfEvaluation evaluation, int coefficient, double (*points)[2],
                                double (**values)[GF_CELL_POINTS][2])
{
  GfOperator leaf = GfLeafOf(evaluation);
  const GfLagrange *patch = leaf->discretization->self;
  const GfSetting *setting = &leaf->settings.coefficients[coefficient];
  GF_FREED double(*places)[GF_CELL_POINTS][2] = NULL;
  GfShapeTable shapes[GF_CELL_POINTS];
  GfFree(values);
  if (GfIsZero(&setting->datum)) return GF_SUCCESS;
  GfTabulateShapes(patch->nodes, shapes);
  GfAllocate(patch->cell_count, &places);
  GfAllocate(patch->cell_count, values);
  for (int cell = 0; cell < patch->cell_count && !GfIsConstant(&setting->datum); cell++) {
    double x[2][6];
    GfGatherCell(patch->cells[cell], setting->datum.field ? patch->points : points, x);
    for (int n = 0; n < 2 * GF_CELL_POINTS; n++) places[cell][n / 2][n % 2] = GfSum6(x[n % 2], shapes[n / 2].values);
  }
  return GfEvaluateDatum(leaf, setting, &setting->datum,
                         (GfWhere){GF_CELL_POINTS * patch->cell_count, (double *)places, {.time = evaluation->time}},
                         (double *)*values);
}

void GfImpose(const GfElements *elements, int node_limit, double (*given)[2], double (*values)[2])
{
  for (int c = 0; c < elements->constraint_count; c++) {
    const GfConstraint *constraint = &elements->constraints[c];
    if (constraint->node >= node_limit) continue;
    double *u = values[constraint->node];
    const double excess[] = {u[0] - given[c][0], u[1] - given[c][1]};
    for (int a = 0; a < 2; a++)
      u[a] = given[c][a] + constraint->free[a][0] * excess[0] + constraint->free[a][1] * excess[1];
  }
}
