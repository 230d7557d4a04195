// Lagrange variables at any point, and as a picture.
#include "discretization/lagrange/lagrange.h"
#include "discretization/probe.h"

static void Evaluate(const GfSpace *space, const double *nodal, int cell, const GfShapes *shapes, bool is_bounded,
                     double values[])
{
  const GfNodes *nodes = GfLagrangeOf(space)->nodes;
  for (int c = 0; c < space->components; c++) {
    double least = INFINITY, greatest = -INFINITY;
    values[c] = 0;
    for (int i = 0; i < nodes->per_cell; i++) {
      const double value = nodal[(size_t)space->components * GfNodesOfCell(nodes, cell)[i] + c];
      if (shapes->values[i] != 0) values[c] += shapes->values[i] * value;
      least = GfMin(least, value);
      greatest = GfMax(greatest, value);
    }
    if (is_bounded && values[c] < least) values[c] = least;
    if (is_bounded && values[c] > greatest) values[c] = greatest;
  }
}

static GfErrorCode Sample(const GfSpace *space, const double *data, bool is_bounded, PetscInt count,
                          const double *coordinates, double *values, bool *found)
{
  const GfLagrange *lagrange = GfLagrangeOf(space);
  const size_t dimension = lagrange->mesh->simplex->dimension;
  GF_FREED double *nodal = NULL;
  GfCall(GfLagrangeLoad(space, data, &nodal));
  for (PetscInt n = 0; n < count; n++) {
    GfLocation location;
    GfPoint x = {0};
    memcpy(x, coordinates + dimension * n, sizeof(double) * dimension);
    GfCall(GfMeshLocate(lagrange->mesh, x, NULL, 0, &location));
    found[n] = location.cell >= 0;
    if (!found[n]) continue;
    const GfShapes shapes = GfShapesAt(lagrange->mesh->simplex, lagrange->degree, location.point);
    Evaluate(space, nodal, location.cell, &shapes, is_bounded, values + (size_t)space->components * n);
  }
  return GF_SUCCESS;
}

GfErrorCode GfLagrangeInterpolate(const GfSpace *space, const double *data, PetscInt count, const double *coordinates,
                                  double *values, bool *found)
{
  return Sample(space, data, false, count, coordinates, values, found);
}

GfErrorCode GfLagrangeInterpolateBounded(const GfSpace *space, const double *data, PetscInt count,
                                         const double *coordinates, double *values, bool *found)
{
  return Sample(space, data, true, count, coordinates, values, found);
}

// Either degree is drawn on the children of each cell, so that the variables of a grid share one picture.
static GfErrorCode CreatePointTable(const GfLagrange *lagrange, int width, const GfNodes **places, GfTable *table)
{
  GfCall(GfMeshGetNodes(lagrange->mesh, GF_WITH_MIDDLES | GF_SPLIT_PERIODS | lagrange->split, places));
  GfCall(GfTableAllocate((*places)->owned, (*places)->total, width, table));
  memcpy(table->rows, (*places)->naturals, sizeof(PetscInt) * table->count);
  return GF_SUCCESS;
}

GfErrorCode GfLagrangeDrawGrid(GfDiscretization discretization, GfPicture *picture)
{
  const GfMesh *mesh = discretization->grid->mesh;
  const int corners = mesh->simplex->corners, per_cell = 1 << mesh->simplex->dimension;
  const GfNodes *places;
  PetscInt count = 0;
  GfCall(CreatePointTable(discretization->self, 3, &places, &picture->points));
  memcpy(picture->points.values, places->points, sizeof(GfPoint) * places->owned);
  for (int cell = 0; cell < mesh->cell_count; cell++) count += mesh->is_own[cell];
  GfCall(GfTableAllocate(per_cell * count, per_cell * mesh->cell_total, corners, &picture->cells));
  PetscInt *row = picture->cells.rows;
  double *entry = picture->cells.values;
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    int children[GF_MOST_CHILDREN][GF_MOST_CORNERS];
    GfPoint points[GF_MOST_NODES];
    if (!mesh->is_own[cell]) continue;
    GfCellPoints(mesh, cell, points);
    GfListChildren(mesh->simplex, points, children);
    for (int child = 0; child < per_cell; child++) {
      *row++ = per_cell * mesh->cell_numbers[cell] + child;
      for (int i = 0; i < corners; i++)
        *entry++ = (double)places->naturals[GfNodesOfCell(places, cell)[children[child][i]]];
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfLagrangeDrawVariable(const GfSpace *space, const double *data, GfTable *table, bool *is_nodal)
{
  static const int widths[] = {[GF_SCALAR] = 1, [GF_VECTOR] = 3, [GF_TENSOR] = 9};
  static const int sources[][9] = {[GF_VECTOR] = {0, 1, 2}, [GF_TENSOR] = {0, 3, 4, 3, 1, 5, 4, 5, 2}};
  const GfLagrange *lagrange = GfLagrangeOf(space);
  const GfSimplex *simplex = lagrange->mesh->simplex;
  GF_FREED double *nodal = NULL;
  const GfNodes *places;
  GfCall(GfLagrangeLoad(space, data, &nodal));
  GfCall(CreatePointTable(lagrange, widths[space->shape], &places, table));
  for (int i = 0; i < simplex->nodes; i++) {
    const GfShapes shapes = GfShapesAt(simplex, lagrange->degree, simplex->places[i]);
    for (int cell = 0; cell < lagrange->mesh->cell_count; cell++) {
      const size_t place = GfNodesOfCell(places, cell)[i];
      double values[GF_MAX_COMPONENTS] = {0};
      if (place >= (size_t)places->owned) continue;
      Evaluate(space, nodal, cell, &shapes, false, values);
      for (int c = 0; c < table->width; c++) table->values[table->width * place + c] = values[sources[space->shape][c]];
    }
  }
  *is_nodal = true;
  return GF_SUCCESS;
}
