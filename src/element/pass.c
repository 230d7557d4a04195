// Walking through cells or faces a batch at a time.
#include "element/batch.h"

// The diagonal of the mass matrix, scaled to keep the total, which stays positive for degree 2 (Hinton, Rock and
// Zienkiewicz 1976, Earthquake Eng. Struct. Dyn. 4, 245).
static GfQuadrature RuleAtNodes(const GfSimplex *simplex, int degree)
{
  const GfQuadrature exact = GfQuadratureOf(simplex, -1);
  GfQuadrature rule = {GfNodeCount(simplex, degree), -1};
  double volume = 0, trace = 0;
  for (int q = 0; q < exact.count; q++) {
    const GfShapes shapes = GfShapesAt(simplex, degree, exact.points[q]);
    volume += exact.weights[q];
    for (int i = 0; i < rule.count; i++) rule.weights[i] += exact.weights[q] * shapes.values[i] * shapes.values[i];
  }
  for (int i = 0; i < rule.count; i++) trace += rule.weights[i];
  for (int i = 0; i < rule.count; i++) rule.weights[i] *= volume / trace;
  memcpy(rule.points, simplex->places, sizeof(GfPoint) * rule.count);
  return rule;
}

static void UseRule(GfBatch batch, GfPass pass, int side)
{
  const GfSimplex *simplex = batch->elements->mesh->simplex;
  const double centre = 1.0 / simplex->corners;
  GfGeometry *geometry = batch->geometry;
  geometry->rule =
      pass.where == GF_AT_NODES ? RuleAtNodes(simplex, batch->elements->degree) : GfQuadratureOf(simplex, side);
  geometry->dimension = simplex->dimension;
  geometry->points = geometry->rule.count;
  geometry->count = GF_LANES * geometry->points;
  for (int degree = 1; degree <= 2; degree++) {
    GfShapeTable *table = &geometry->tables[degree - 1];
    const GfShapes at_centre = GfShapesAt(simplex, degree, (GfPoint){centre, centre, centre});
    table->nodes = GfNodeCount(simplex, degree);
    memcpy(table->centre, at_centre.values, sizeof table->centre);
    for (int q = 0; q < geometry->points; q++) {
      const GfShapes shapes = GfShapesAt(simplex, degree, geometry->rule.points[q]);
      memcpy(table->at[q][0], shapes.values, sizeof shapes.values);
      for (int a = 0; a < 3; a++) memcpy(table->at[q][1 + a], shapes.slopes[a], sizeof shapes.values);
    }
  }
}

static int CountItems(GfBatch batch, GfPass pass)
{
  return pass.items ? pass.items->count : batch->elements->mesh->cell_count;
}

static int CellOfItem(GfPass pass, int item)
{
  if (!pass.items) return item;
  return pass.where == GF_ON_FACES ? GfCellOf(pass.items->items[item]) : pass.items->items[item];
}

static int SideOfItem(GfPass pass, int item)
{
  return pass.where == GF_ON_FACES ? GfSideOf(pass.items->items[item]) : -1;
}

static void GatherPoints(GfBatch batch, bool is_moved)
{
  const GfMesh *mesh = batch->elements->mesh;
  const double *displacement = is_moved ? batch->motion.displacement : NULL;
  GfGeometry *geometry = batch->geometry;
  const int dimension = geometry->dimension, nodes = geometry->tables[batch->elements->degree - 1].nodes;
  for (int lane = 0; lane < GF_LANES; lane++) {
    const int *places = GfNodesOfCell(mesh->places, batch->cells[lane]);
    const int *moved = GfNodesOfCell(batch->motion.nodes, batch->cells[lane]);
    const double *origin = mesh->places->points[places[0]];
    for (int a = 0; a < dimension; a++) geometry->origin[a][lane] = origin[a];
    for (int i = 0; i < nodes; i++)
      for (int a = 0; a < dimension; a++)
        geometry->offsets[a][i][lane] = mesh->places->points[places[i]][a] - origin[a];
    for (int i = 0; i < nodes && displacement; i++)
      for (int a = 0; a < dimension; a++)
        geometry->offsets[a][i][lane] += displacement[(size_t)dimension * moved[i] + a];
  }
  geometry->has_positions = geometry->has_corners = false;
}

// Takes the items from `first` on that have one side.
static void Fill(GfBatch batch, GfPass pass, int first, bool is_moved)
{
  const int side = SideOfItem(pass, first), end = GfMin(first + GF_LANES, CountItems(batch, pass));
  if (first == 0 || side != batch->geometry->rule.side) UseRule(batch, pass, side);
  batch->first_item = first;
  batch->lanes = 0;
  while (first + batch->lanes < end && SideOfItem(pass, first + batch->lanes) == side) batch->lanes++;
  for (int lane = 0; lane < GF_LANES; lane++)
    batch->cells[lane] = CellOfItem(pass, first + GfMin(lane, batch->lanes - 1));
  GatherPoints(batch, is_moved);
  batch->serial++;
  batch->coefficient_serial++;
}

// Fields on other grids are probed beforehand, by all ranks together, where the points are before any motion.
static GfErrorCode Probe(GfBatch batch, GfPass pass)
{
  const int count = CountItems(batch, pass), coefficient_count = batch->elements->coefficient_count;
  const size_t dimension = batch->elements->mesh->simplex->dimension;
  GfGeometry *geometry = batch->geometry;
  GF_FREED int *cells = NULL;
  bool is_needed = GfCoefficientNeedsProbes(&batch->quantity);
  for (int c = 0; c < coefficient_count; c++) is_needed |= GfCoefficientNeedsProbes(&batch->coefficients[c]);
  if (!is_needed) return GF_SUCCESS;
  GF_NUMBERS(places, dimension * GF_MOST_POINTS * count);
  GfAllocate(count, &cells);
  double *place = places;
  for (int first = 0; first < count; first += batch->lanes) {
    Fill(batch, pass, first, false);
    GfPlaceBatch(batch->elements->degree, geometry);
    memcpy(cells + first, batch->cells, sizeof(int) * batch->lanes);
    for (int lane = 0; lane < batch->lanes; lane++)
      for (int n = lane; n < geometry->count; n += GF_LANES)
        for (size_t a = 0; a < dimension; a++) *place++ = geometry->positions[a * geometry->count + n];
  }
  for (int c = 0; c < coefficient_count; c++)
    GfCall(GfCoefficientProbe(batch, count, cells, places, &batch->coefficients[c]));
  return GfCoefficientProbe(batch, count, cells, places, &batch->quantity);
}

// The nodes' weights share out the very volume of a curved cell.
static void KeepVolumes(GfBatch batch)
{
  const GfSimplex *simplex = batch->elements->mesh->simplex;
  const GfQuadrature exact = GfQuadratureOf(simplex, -1);
  GfGeometry *geometry = batch->geometry;
  for (int lane = 0; lane < GF_LANES; lane++) {
    GfPoint points[GF_MOST_NODES];
    double mean = 0, total = 0;
    GfMovedCell(batch->elements, &batch->motion, batch->cells[lane], points);
    for (int q = 0; q < exact.count; q++) {
      const GfShapes shapes = GfShapesAt(simplex, 2, exact.points[q]);
      mean += exact.weights[q] * GfMapAt(simplex, &shapes, points).determinant;
      total += exact.weights[q];
    }
    for (int q = 0; q < geometry->points; q++)
      geometry->weights[GF_LANES * q + lane] = geometry->rule.weights[q] * mean / total;
  }
}

static GfErrorCode Walk(GfBatch batch, GfPass pass, GfBatchVisitor visit, void *data)
{
  const GfMesh *mesh = batch->elements->mesh;
  for (int first = 0; first < CountItems(batch, pass); first += batch->lanes) {
    Fill(batch, pass, first, true);
    const int inverted = GfMapBatch(mesh->simplex, batch->elements->degree, batch->geometry);
    GfRequire(inverted < 0, GF_ERROR_MODEL,
              "the %s operator has an inverted cell, which began at %s, at t = %g; a gap has closed there, or the mesh "
              "cannot follow the motion",
              batch->leaf->name,
              GfPointText(mesh->simplex->dimension,
                          mesh->places->points[*GfNodesOfCell(mesh->places, batch->cells[inverted])])
                  .text,
              batch->evaluation->time);
    if (pass.where == GF_AT_NODES && (mesh->is_curved || batch->motion.displacement)) KeepVolumes(batch);
    GfCall(visit(batch, data));
  }
  return GF_SUCCESS;
}

GfErrorCode GfRunPass(GfBatch batch, GfPass pass, GfBatchVisitor visit, void *data)
{
  GfCoefficientClear(&batch->quantity);
  if (pass.unknown)
    GfCall(GfCoefficientLoad(batch, &batch->leaf->settings.quantities[pass.unknown->quantities[pass.boundary]],
                             GfQuantityOn(batch->leaf, pass.unknown, pass.boundary), NULL, &batch->quantity));
  GfCall(Probe(batch, pass));
  for (int c = 0; c < batch->elements->coefficient_count; c++) batch->coefficients[c].buffer.serial = 0;
  return GfAgree(GfContextOf(batch->leaf), Walk(batch, pass, visit, data));
}

GfErrorCode GfVisitTerms(GfBatch batch, bool with_held, GfTerm *term, GfBatchVisitor visit, void *data)
{
  const GfElements *elements = batch->elements;
  *term = elements->cell;
  GfCall(GfRunPass(batch, (GfPass){GF_IN_CELLS, batch->chosen_cells}, visit, data));
  *term = elements->lumped;
  if (term->residual) GfCall(GfRunPass(batch, (GfPass){GF_AT_NODES, batch->chosen_cells}, visit, data));
  for (int v = 0; v < elements->variable_count; v++)
    for (int b = 0; b <= elements->boundary_count; b++) {
      const GfUnknown *unknown = &elements->unknowns[v];
      const GfCondition condition = GfConditionOn(elements, unknown, b);
      *term = condition.term;
      if (term->residual && (with_held || !GfHolds(condition.constraint)))
        GfCall(GfRunPass(batch, (GfPass){GF_ON_FACES, &unknown->faces[b], unknown, b}, visit, data));
    }
  return GF_SUCCESS;
}

GfErrorCode GfBatchCall(GfBatch batch, GfPurpose purpose, GfBatchFunction function, void *user)
{
  static const char *const names[] = {"term", "tangent", "pointwise"};
  batch->purpose = purpose;
  if (purpose != GF_FOR_TANGENT) batch->output_serial++;
  return GfCallbackOf(batch->leaf->is_custom, names[purpose], function(batch, batch->geometry->count, user));
}

GfErrorCode GfBufferTake(GfBuffer *buffer, int entries, int64_t serial, bool *is_new)
{
  if (!buffer->values) GfAllocate((size_t)entries * GF_MOST_BATCH, &buffer->values);
  *is_new = buffer->serial != serial;
  buffer->serial = serial;
  return GF_SUCCESS;
}

GfErrorCode GfOutputTake(GfBatch batch, GfBuffer *buffer, int entries, int64_t serial)
{
  bool is_new;
  GfCall(GfBufferTake(buffer, entries, serial, &is_new));
  if (is_new) memset(buffer->values, 0, sizeof(double) * entries * batch->geometry->count);
  return GF_SUCCESS;
}

static GfErrorCode Gather(GfBatch batch, GfInput *input)
{
  bool is_new;
  GfCall(GfBufferTake(&input->gathered, input->width, batch->serial, &is_new));
  GfLanes *gathered = (GfLanes *)input->gathered.values;
  for (int lane = 0; lane < GF_LANES && is_new; lane++) {
    const int *nodes = GfNodesOfCell(input->nodes, batch->cells[lane]);
    for (int c = 0; c < input->width; c++)
      for (int i = 0; i < input->nodes->per_cell; i++)
        gathered[c * GF_MOST_NODES + i][lane] = input->nodal[(size_t)input->width * nodes[i] + c];
  }
  return GF_SUCCESS;
}

GfErrorCode GfInputGet(GfBatch batch, GfInput *input, GfPart part, double **values)
{
  GfGeometry *geometry = batch->geometry;
  const size_t stride = (size_t)GfPartEntries(geometry, 1, part) * geometry->count;
  bool is_new;
  GfCall(GfBufferTake(&input->parts[part], GfPartEntries(geometry, input->width, part), batch->serial, &is_new));
  *values = input->parts[part].values;
  input->feeds[part] |= batch->is_in_coefficient;
  if (!is_new || !input->nodal) return GF_SUCCESS;
  if (part == GF_PART_LAPLACIAN) GfMeasureCorners(geometry);
  GfCall(Gather(batch, input));
  for (int c = 0; c < input->width; c++)
    GfInterpolate(geometry, input->degree, part, (GfLanes *)input->gathered.values + c * GF_MOST_NODES,
                  *values + c * stride);
  return GF_SUCCESS;
}

GfErrorCode GfTakeTangent(GfBatch batch, GfTangent wanted, double **values)
{
  const GfUnknown *unknowns = batch->elements->unknowns;
  const int rows = GfPartEntries(batch->geometry, unknowns[wanted.variable].space->components, wanted.part);
  const int columns = GfPartEntries(batch->geometry, unknowns[wanted.by].space->components, wanted.by_part);
  int t = 0;
  for (; t < batch->tangents.count; t++) {
    const GfTangent *tangent = (const GfTangent *)batch->tangents.items + t;
    if (tangent->variable == wanted.variable && tangent->by == wanted.by && tangent->order == wanted.order &&
        tangent->part == wanted.part && tangent->by_part == wanted.by_part)
      break;
  }
  if (t == batch->tangents.count) GfCall(GfRecordsAppend(&batch->tangents, &wanted));
  GfBuffer *buffer = &((GfTangent *)batch->tangents.items)[t].buffer;
  GfCall(GfOutputTake(batch, buffer, rows * columns, batch->serial));
  *values = buffer->values;
  return GF_SUCCESS;
}
