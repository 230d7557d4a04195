// Integrals of variables over cells and faces.
#include "discretization/lagrange/lagrange.h"
#include "discretization/staggered/staggered.h"

void GfSampleFace(const GfSimplex *simplex, int degree, GfPoint points[], int side, GfFacePoints *samples)
{
  const GfQuadrature rule = GfQuadratureOf(simplex, side);
  samples->count = rule.count;
  for (int q = 0; q < rule.count; q++) {
    const GfShapes curved = GfShapesAt(simplex, 2, rule.points[q]);
    const GfMapping mapping = GfMapAt(simplex, &curved, points);
    samples->shapes[q] = degree == 2 ? curved : GfShapesAt(simplex, degree, rule.points[q]);
    GfSideNormal(simplex, &mapping, side, samples->normals[q]);
    for (int a = 0; a < 3; a++) {
      samples->positions[q][a] = points[0][a] + mapping.offset[a];
      samples->normals[q][a] *= rule.weights[q];
    }
  }
}

typedef struct {
  GfQuadrature rule;
  GfShapes curved[GF_MOST_POINTS], shapes[GF_MOST_POINTS];
} CellRule;

static void Tabulate(const GfLagrange *lagrange, CellRule *table)
{
  table->rule = GfQuadratureOf(lagrange->mesh->simplex, -1);
  for (int q = 0; q < table->rule.count; q++) {
    table->curved[q] = GfShapesAt(lagrange->mesh->simplex, 2, table->rule.points[q]);
    table->shapes[q] = GfShapesAt(lagrange->mesh->simplex, lagrange->degree, table->rule.points[q]);
  }
}

static void WeighCell(const GfMesh *mesh, const CellRule *table, int cell, double weights[GF_MOST_POINTS])
{
  GfPoint points[GF_MOST_NODES];
  double determinant = 0;
  GfCellPoints(mesh, cell, points);
  for (int q = 0; q < table->rule.count; q++) {
    if (q == 0 || mesh->is_curved) determinant = GfMapAt(mesh->simplex, &table->curved[q], points).determinant;
    weights[q] = table->rule.weights[q] * determinant;
  }
}

void GfLagrangeAddWeights(const GfLagrange *lagrange, double weights[])
{
  CellRule table;
  Tabulate(lagrange, &table);
  for (int cell = 0; cell < lagrange->mesh->cell_count; cell++) {
    const int *nodes = GfNodesOfCell(lagrange->nodes, cell);
    double of_points[GF_MOST_POINTS];
    WeighCell(lagrange->mesh, &table, cell, of_points);
    for (int q = 0; q < table.rule.count; q++)
      for (int i = 0; i < lagrange->nodes->per_cell; i++) weights[nodes[i]] += of_points[q] * table.shapes[q].values[i];
  }
}

static double ValueAt(const GfSpace *space, const double *nodal, int cell, const GfShapes *shapes, int component)
{
  const GfNodes *nodes = GfLagrangeOf(space)->nodes;
  double value = 0;
  for (int i = 0; i < nodes->per_cell; i++)
    value += shapes->values[i] * nodal[(size_t)space->components * GfNodesOfCell(nodes, cell)[i] + component];
  return value;
}

GfErrorCode GfLagrangeInnerProduct(const GfSpace *space, const double *a, const double *b, double *sum)
{
  const GfMesh *mesh = GfLagrangeOf(space)->mesh;
  GF_FREED double *first = NULL, *second = NULL;
  CellRule table;
  Tabulate(GfLagrangeOf(space), &table);
  GfCall(GfLagrangeLoad(space, a, &first));
  GfCall(GfLagrangeLoad(space, b, &second));
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    double weights[GF_MOST_POINTS];
    if (!mesh->is_own[cell]) continue;
    WeighCell(mesh, &table, cell, weights);
    for (int q = 0; q < table.rule.count; q++)
      for (int c = 0; c < space->components; c++)
        *sum += (c < space->normal_components ? 1 : 2) * weights[q] * ValueAt(space, first, cell, &table.shapes[q], c) *
                ValueAt(space, second, cell, &table.shapes[q], c);
  }
  return GF_SUCCESS;
}

GfErrorCode GfLagrangeWeigh(const GfSpace *space, const double *data, double *weighed)
{
  const GfLagrange *lagrange = GfLagrangeOf(space);
  GF_FREED double *nodal = NULL;
  CellRule table;
  Tabulate(lagrange, &table);
  GfCall(GfLagrangeLoad(space, data, &nodal));
  for (PetscInt n = 0; n < space->size; n++) weighed[n] = 0;
  for (int cell = 0; cell < lagrange->mesh->cell_count; cell++) {
    const int *nodes = GfNodesOfCell(lagrange->nodes, cell);
    double weights[GF_MOST_POINTS];
    WeighCell(lagrange->mesh, &table, cell, weights);
    for (int q = 0; q < table.rule.count; q++)
      for (int c = 0; c < space->components; c++) {
        const double share =
            (c < space->normal_components ? 1 : 2) * weights[q] * ValueAt(space, nodal, cell, &table.shapes[q], c);
        for (int i = 0; i < lagrange->nodes->per_cell; i++)
          if (nodes[i] < lagrange->nodes->owned)
            weighed[(size_t)space->components * nodes[i] + c] += share * table.shapes[q].values[i];
      }
  }
  return GF_SUCCESS;
}

// `places` has one more than the place of each node among the sites.
static void AddFaceSites(const GfSpace *space, int component, int face, int *places, GfSites *sites, GfPoint normals[])
{
  const GfLagrange *lagrange = GfLagrangeOf(space);
  const GfSimplex *simplex = lagrange->mesh->simplex;
  GfPoint points[GF_MOST_NODES];
  GfFacePoints samples;
  GfCellPoints(lagrange->mesh, GfCellOf(face), points);
  GfSampleFace(simplex, lagrange->degree, points, GfSideOf(face), &samples);
  for (int k = 0; k < GfSideNodeCount(simplex, lagrange->degree); k++) {
    const int i = simplex->sides[GfSideOf(face)][k], node = GfNodesOfCell(lagrange->nodes, GfCellOf(face))[i];
    if (node >= lagrange->nodes->owned) continue;
    if (!places[node]) places[node] = (int)++sites->count;
    const size_t place = places[node] - 1;
    sites->slots[place] = node * space->components + component;
    memcpy(sites->coordinates + simplex->dimension * place, points[i], sizeof(double) * simplex->dimension);
    for (int q = 0; q < samples.count; q++) {
      // The corners of a quadratic triangle have no weight to find a normal by.
      const double shape = samples.shapes[q].values[i], share = simplex->dimension == 2 ? shape : shape * shape;
      sites->weights[place] += shape * sqrt(GfDot(samples.normals[q], samples.normals[q]));
      for (int a = 0; a < 3; a++) normals[place][a] += share * samples.normals[q][a];
    }
  }
}

GfErrorCode GfLagrangeBoundarySites(const GfSpace *space, int component, int boundary, GfSites *sites, double **normals)
{
  const GfMesh *mesh = GfLagrangeOf(space)->mesh;
  const GfList *faces = &mesh->boundaries[boundary];
  const size_t dimension = mesh->simplex->dimension;
  GF_FREED int *places = NULL;
  GF_FREED GfPoint *sums = NULL;
  GfAllocate(space->size, &places);
  GfCall(GfSitesAllocate(mesh->simplex->side_nodes * faces->count, (int)dimension, sites));
  GfAllocate(sites->count, &sums);
  GfAllocate(dimension * sites->count, normals);
  sites->count = 0;
  for (int n = 0; n < faces->count; n++) AddFaceSites(space, component, faces->items[n], places, sites, sums);
  for (PetscInt n = 0; n < sites->count; n++) {
    GfNormalize(sums[n]);
    memcpy(*normals + dimension * n, sums[n], sizeof(double) * dimension);
  }
  return GF_SUCCESS;
}

GfErrorCode GfFieldIntegrateBoundary(GfField variable, const char *boundary, double integrals[], double *length)
{
  GF_ENTRY;
  GfCheckVariable(variable);
  if (variable->space->discretization->methods == &GfStaggeredMethods)
    return GfStaggeredIntegrateBoundary(variable, boundary, integrals, length);
  GfCheckLagrange(variable->space->discretization);
  GfCheckArgument(integrals && variable->space->shape < GF_NUMBER,
                  "GfFieldIntegrateBoundary: pass a variable on the nodes, and room for its integrals");
  const GfSpace *space = variable->space;
  const GfMesh *mesh = GfLagrangeOf(space)->mesh;
  const int width = space->components;
  GF_FREED double *nodal = NULL;
  double sums[GF_MAX_COMPONENTS + 1] = {0};
  int index;
  GfCall(GfLabelsFind(&space->discretization->grid->boundaries, "boundary", boundary, &index));
  GfCall(GfLagrangeLoad(space, variable->data, &nodal));
  for (int n = 0; n < mesh->boundaries[index].count; n++) {
    const int face = mesh->boundaries[index].items[n], cell = GfCellOf(face);
    GfPoint points[GF_MOST_NODES];
    GfFacePoints samples;
    if (!mesh->is_own[cell]) continue;
    GfCellPoints(mesh, cell, points);
    GfSampleFace(mesh->simplex, GfLagrangeOf(space)->degree, points, GfSideOf(face), &samples);
    for (int q = 0; q < samples.count; q++) {
      const double area = GfNormalize(samples.normals[q]);
      sums[width] += area;
      for (int c = 0; c < width; c++) sums[c] += area * ValueAt(space, nodal, cell, &samples.shapes[q], c);
    }
  }
  GfCall(GfReduce(GfContextOf(variable), MPI_SUM, width + 1, sums));
  memcpy(integrals, sums, sizeof(double) * width);
  if (length) *length = sums[width];
  return GF_SUCCESS;
}
