// The place of a variable on finite elements: its nodes and cells, or those of a boundary.
#include "coupler/channel.h"
#include "discretization/lagrange/lagrange.h"

// `nodes` are among those of the cell, and `count` of them have values.
static GfCell DescribeCell(const GfLagrange *lagrange, int cell, int dimension, int count, const int nodes[])
{
  GfPoint points[GF_MOST_NODES];
  GfCell described = {.kind = lagrange->degree == 2 ? GF_QUADRATIC_CELL : GF_LINEAR_CELL, dimension, count};
  GfCellPoints(lagrange->mesh, cell, points);
  for (int k = 0; k < count; k++) {
    described.points[k] = lagrange->nodes->naturals[GfNodesOfCell(lagrange->nodes, cell)[nodes[k]]];
    memcpy(described.nodes[k], points[nodes[k]], sizeof(GfPoint));
  }
  GfCellEnclose(&described);
  return described;
}

static GfErrorCode AddNode(GfChannel *channel, int node, PetscInt number, const double normal[], GfRecords *entries)
{
  const GfSpace *space = channel->field->space;
  const int width = space->components;
  GfPlacePoint point = {number};
  memcpy(point.position, GfLagrangeOf(space)->nodes->points[node], sizeof(GfPoint));
  for (int c = 0; c < width; c++)
    GfCall(channel->width < width ? GfWeightsAdd(entries, width * node + c, number, normal[c])
                                  : GfWeightsAdd(entries, width * node + c, width * number + c, 1));
  return GfRecordsAppend(&channel->place.points, &point);
}

static GfErrorCode SurveyVolume(GfChannel *channel, GfRecords *entries)
{
  static const int all[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
  const GfLagrange *lagrange = GfLagrangeOf(channel->field->space);
  const GfMesh *mesh = lagrange->mesh;
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    if (!mesh->is_own[cell]) continue;
    GfCell described = DescribeCell(lagrange, cell, mesh->simplex->dimension, lagrange->nodes->per_cell, all);
    described.key = mesh->cell_numbers[cell];
    GfCall(GfRecordsAppend(&channel->place.cells, &described));
  }
  for (int node = 0; node < lagrange->nodes->owned; node++)
    GfCall(AddNode(channel, node, lagrange->nodes->naturals[node], (GfPoint){0}, entries));
  return GF_SUCCESS;
}

// A face by the natural numbers of its nodes. The least two of its middles tell it from any other.
typedef struct {
  PetscInt middles[2], naturals[6];
  int rank, index; // of its cell in the place
} Face;

static int CompareFaces(const void *first, const void *second)
{
  const Face *a = first, *b = second;
  const int k = a->middles[0] == b->middles[0];
  return (a->middles[k] > b->middles[k]) - (a->middles[k] < b->middles[k]);
}

static GfErrorCode AddFace(const GfLagrange *lagrange, int face, GfPlace *place, GfRecords *faces)
{
  const GfMesh *mesh = lagrange->mesh;
  const int dimension = mesh->simplex->dimension, *nodes = mesh->simplex->sides[GfSideOf(face)];
  const GfCell cell =
      DescribeCell(lagrange, GfCellOf(face), dimension - 1, GfSideNodeCount(mesh->simplex, lagrange->degree), nodes);
  Face known = {{PETSC_MAX_INT, PETSC_MAX_INT}, .rank = mesh->context->rank, place->cells.count};
  memcpy(known.naturals, cell.points, sizeof known.naturals);
  for (int k = dimension; k < mesh->simplex->side_nodes; k++) {
    const PetscInt middle = mesh->nodes->naturals[GfNodesOfCell(mesh->nodes, GfCellOf(face))[nodes[k]]];
    known.middles[1] = GfMin(known.middles[1], GfMax(known.middles[0], middle));
    known.middles[0] = GfMin(known.middles[0], middle);
  }
  GfCall(GfRecordsAppend(faces, &known));
  return GfRecordsAppend(&place->cells, &cell);
}

// Points are numbered as the sorted faces first name them. Checkpoints rest on that order.
typedef struct {
  PetscInt count, *naturals, *numbers; // the first are sorted; the second are one more than their numbers
} Numbering;

static void ClearNumbering(Numbering *numbering)
{
  free(numbering->naturals);
  free(numbering->numbers);
}

static GfErrorCode NumberPoints(const GfRecords *list, int per_face, int rank, GfPlace *place, Numbering *numbering)
{
  const Face *faces = list->items;
  PetscInt index, known = 0;
  numbering->count = (PetscInt)per_face * list->count;
  GfAllocate(numbering->count, &numbering->naturals);
  GfAllocate(numbering->count, &numbering->numbers);
  for (PetscInt n = 0; n < numbering->count; n++) numbering->naturals[n] = faces[n / per_face].naturals[n % per_face];
  GfPetsc(PetscSortRemoveDupsInt(&numbering->count, numbering->naturals));
  for (int f = 0; f < list->count; f++) {
    GfCell *cell = faces[f].rank == rank ? (GfCell *)place->cells.items + faces[f].index : NULL;
    if (cell) cell->key = f;
    for (int k = 0; k < per_face; k++) {
      GfPetsc(PetscFindInt(faces[f].naturals[k], numbering->count, numbering->naturals, &index));
      if (!numbering->numbers[index]) numbering->numbers[index] = ++known;
      if (cell) cell->points[k] = numbering->numbers[index] - 1;
    }
  }
  return GF_SUCCESS;
}

static GfErrorCode AddBoundaryNodes(GfChannel *channel, const Numbering *numbering, GfRecords *entries)
{
  const GfSpace *space = channel->field->space;
  const GfNodes *nodes = GfLagrangeOf(space)->nodes;
  GF_SCOPED(GfSitesClear) GfSites sites = {0};
  GF_FREED double *normals = NULL;
  GF_FREED GfPoint *by_node = NULL;
  GfAllocate(nodes->owned, &by_node);
  GfCall(space->methods->boundary_sites(space, 0, channel->boundary, &sites, &normals));
  for (PetscInt n = 0; n < sites.count; n++)
    memcpy(by_node[sites.slots[n] / space->components], normals + (size_t)n * channel->place.dimension,
           sizeof(double) * channel->place.dimension);
  for (int node = 0; node < nodes->owned; node++) {
    PetscInt index;
    GfPetsc(PetscFindInt(nodes->naturals[node], numbering->count, numbering->naturals, &index));
    if (index >= 0) GfCall(AddNode(channel, node, numbering->numbers[index] - 1, by_node[node], entries));
  }
  return GF_SUCCESS;
}

// A face inside the mesh runs as in its first cell. All ranks see the faces' numbers, but only until these are sorted.
static GfErrorCode SurveyBoundary(GfChannel *channel, GfRecords *entries)
{
  const GfLagrange *lagrange = GfLagrangeOf(channel->field->space);
  const GfMesh *mesh = lagrange->mesh;
  const GfList *own = &mesh->boundaries[channel->boundary];
  GF_RECORDS(faces, Face);
  GF_SCOPED(ClearNumbering) Numbering numbering = {0};
  for (int n = 0; n < own->count; n++) {
    const int face = own->items[n], beyond = mesh->neighbors[face];
    if (mesh->is_own[GfCellOf(face)])
      GfCall(AddFace(lagrange, beyond >= 0 ? GfMin(face, beyond) : face, &channel->place, &faces));
  }
  GfCall(GfRecordsGather(mesh->context, &faces));
  GfRecordsSort(&faces, CompareFaces);
  GfCall(NumberPoints(&faces, GfSideNodeCount(mesh->simplex, lagrange->degree), mesh->context->rank, &channel->place,
                      &numbering));
  return AddBoundaryNodes(channel, &numbering, entries);
}

GfErrorCode GfSurveyElements(GfChannel *channel, GfRecords *entries)
{
  return (channel->boundary < 0 ? SurveyVolume : SurveyBoundary)(channel, entries);
}
