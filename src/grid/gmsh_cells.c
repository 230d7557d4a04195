// From Gmsh's elements, of any order, in space or in any plane of two axes, to a draft of at most second order.
#include "grid/gmsh.h"

enum { HIGHEST_ORDER = 10 };

// A mesh is flat along an axis if it is this thin, as a share of its width: as by round-off in single precision.
static const double FLATNESS = 1e-7;

// Of an element that has nodes on its faces and inside too.
static int CountAllNodes(GfFamily family, int order)
{
  const int line = order + 1, triangle = line * (line + 1) / 2;
  const int counts[GF_FAMILY_COUNT] = {[GF_LINE] = line,
                                       [GF_TRIANGLE] = triangle,
                                       [GF_QUADRILATERAL] = line * line,
                                       [GF_TETRAHEDRON] = triangle * (line + 2) / 3,
                                       [GF_PYRAMID] = triangle * (2 * line + 1) / 3,
                                       [GF_PRISM] = triangle * line,
                                       [GF_HEXAHEDRON] = line * line * line};
  return counts[family];
}

GfErrorCode GfGmshFindShape(long type, GfGmshShape *shape)
{
  enum { POINT = 15 };
  static const struct {
    GfFamily family;
    bool is_filled;
    int types[HIGHEST_ORDER]; // by order
  } series[] = {{GF_LINE, false, {1, 8, 26, 27, 28, 62, 63, 64, 65, 66}},
                {GF_TRIANGLE, true, {2, 9, 21, 23, 25, 42, 43, 44, 45, 46}},
                {GF_TRIANGLE, false, {2, 9, 20, 22, 24, 52, 53, 54, 55, 56}},
                {GF_QUADRILATERAL, true, {3, 10, 36, 37, 38, 47, 48, 49, 50, 51}},
                {GF_QUADRILATERAL, false, {3, 16, 39, 40, 41, 57, 58, 59, 60, 61}},
                {GF_TETRAHEDRON, true, {4, 11, 29, 30, 31, 71, 72, 73, 74, 75}},
                {GF_TETRAHEDRON, false, {4, 11, 137, 32, 33, 79, 80, 81, 82, 83}},
                {GF_PYRAMID, true, {7, 14, 118, 119, 120, 121, 122, 123, 124}},
                {GF_PYRAMID, false, {7, 19, 125, 126, 127, 128, 129, 130, 131}},
                {GF_PRISM, true, {6, 13, 90, 91, 106, 107, 108, 109, 110}},
                {GF_PRISM, false, {6, 18, 111, 112, 113, 114, 115, 116, 117}},
                {GF_HEXAHEDRON, true, {5, 12, 92, 93, 94, 95, 96, 97, 98}},
                {GF_HEXAHEDRON, false, {5, 17, 99, 100, 101, 102, 103, 104, 105}}};
  *shape = (GfGmshShape){.order = 1, .node_count = 1};
  if (type == POINT) return GF_SUCCESS;
  for (int order = 1; order <= HIGHEST_ORDER && type; order++)
    for (int s = 0; s < GF_LENGTH(series); s++) {
      if (series[s].types[order - 1] != type) continue;
      const GfTopology *topology = &GfTopologies[series[s].family];
      const int on_edges = topology->corners + (order - 1) * topology->edge_count;
      *shape = (GfGmshShape){topology->dimension, series[s].family, order,
                             series[s].is_filled ? CountAllNodes(series[s].family, order) : on_edges};
      return GF_SUCCESS;
    }
  return GfError(GF_ERROR_ARGUMENT, "it has elements of type %ld, which are of no known shape", type);
}

static int CompareNodes(const void *first, const void *second)
{
  const GfGmshNode *a = first, *b = second;
  return (a->tag > b->tag) - (a->tag < b->tag);
}

// Two sections may both list a node.
static GfErrorCode SortNodes(GfGmsh *gmsh)
{
  if (gmsh->node_count) qsort(gmsh->nodes, gmsh->node_count, sizeof *gmsh->nodes, CompareNodes);
  for (int n = 1; n < gmsh->node_count; n++) {
    const GfGmshNode *node = &gmsh->nodes[n];
    for (int a = 0; a < 3 && node->tag == node[-1].tag; a++)
      GfCheckArgument(node->position[a] == node[-1].position[a], "it has the node %lld at two different places",
                      (long long)node->tag);
  }
  return GF_SUCCESS;
}

// The place among the nodes of each tag that an element names.
static GfErrorCode FindNodes(const GfGmsh *gmsh, int *places)
{
  for (int n = 0; n < gmsh->tag_count; n++) {
    const GfGmshNode wanted = {gmsh->tags[n]}, *node = NULL;
    if (gmsh->node_count) node = bsearch(&wanted, gmsh->nodes, gmsh->node_count, sizeof wanted, CompareNodes);
    GfCheckArgument(node, "an element has the node %lld, which is missing; the file is truncated or damaged",
                    (long long)wanted.tag);
    places[n] = (int)(node - gmsh->nodes);
  }
  return GF_SUCCESS;
}

// The axis along which the cells are flat. Nodes that no cell uses may lie anywhere.
static GfErrorCode FindNormal(const GfGmsh *gmsh, const int *places, int *normal)
{
  const double *origin = NULL;
  double extents[3] = {0};
  for (int e = 0; e < gmsh->element_count; e++) {
    const GfGmshElement *element = &gmsh->elements[e];
    for (int n = 0; n < element->shape.node_count && element->shape.dimension == 2; n++) {
      const double *position = gmsh->nodes[places[element->first_tag + n]].position;
      if (!origin) origin = position;
      for (int a = 0; a < 3; a++) extents[a] = fmax(extents[a], fabs(position[a] - origin[a]));
    }
  }
  const double width = fmax(extents[0], fmax(extents[1], extents[2]));
  *normal = 2;
  for (int a = 1; a >= 0; a--)
    if (extents[a] < extents[*normal]) *normal = a;
  GfCheckArgument(extents[*normal] <= FLATNESS * width,
                  "its cells are a surface in 3D; they must be in one plane of constant x, y or z, or else fill a "
                  "volume, which in Gmsh needs a physical group");
  return GF_SUCCESS;
}

// The weight of node i, of order + 1 evenly spaced ones, in their polynomial's value at the middle.
static double MiddleWeight(int order, int i)
{
  double weight = 1;
  for (int j = 0; j <= order; j++)
    if (j != i) weight *= (order / 2.0 - j) / (i - j);
  return weight;
}

// An edge of odd order has no node at its middle, so it gets the point that its curve has there.
static double Middle(const GfGmsh *gmsh, int order, const int ends[2], const int inner[], int axis)
{
  const GfGmshNode *nodes = gmsh->nodes;
  if (order % 2 == 0) return nodes[inner[order / 2 - 1]].position[axis];
  const double chord = (nodes[ends[0]].position[axis] + nodes[ends[1]].position[axis]) / 2;
  double bulge = 0;
  for (int i = 1; 2 * i < order; i++)
    bulge += MiddleWeight(order, i) *
             ((nodes[inner[i - 1]].position[axis] - chord) + (nodes[inner[order - 1 - i]].position[axis] - chord));
  return chord + bulge;
}

// Sets one coordinate of an element's points from the file's `axis`.
static void Place(const GfGmsh *gmsh, GfGmshShape shape, const int nodes[], int axis, int a, GfElement *element)
{
  const GfTopology *topology = &GfTopologies[shape.family];
  const int corners = topology->corners, centre = corners + topology->edge_count;
  GfPoint *points = element->points;
  for (int i = 0; i < corners; i++) points[i][a] = gmsh->nodes[nodes[i]].position[axis];
  for (int e = 0; e < topology->edge_count && element->has_middles; e++) {
    const int ends[] = {nodes[topology->edges[e][0]], nodes[topology->edges[e][1]]};
    points[corners + e][a] = Middle(gmsh, shape.order, ends, nodes + corners + e * (shape.order - 1), axis);
  }
  if (element->has_centre && shape.order == 2) points[centre][a] = gmsh->nodes[nodes[centre]].position[axis];
  for (int i = 0; i < corners && element->has_centre && shape.order > 2; i++)
    points[centre][a] += points[corners + i][a] / 2 - points[i][a] / 4;
}

static GfErrorCode AddElement(const GfGmsh *gmsh, const GfGmshElement *given, const int nodes[], const int axes[3],
                              GfDraft *draft)
{
  const GfGmshShape shape = given->shape;
  GfElement element = {shape.family, shape.order > 1, shape.family == GF_QUADRILATERAL && shape.node_count > 8};
  int *groups = gmsh->groups.items + given->first_group;
  if (shape.dimension < draft->dimension - 1) return GF_SUCCESS;
  for (int i = 0; i < GfTopologies[shape.family].corners; i++) element.ids[i] = nodes[i];
  for (int a = 0; a < draft->dimension; a++) Place(gmsh, shape, nodes, axes[a], a, &element);
  for (int g = 0; g < given->group_count; g++)
    GfCall(GfDraftFindGroup(draft, shape.dimension, groups[g], NULL, &groups[g]));
  return GfDraftAddElement(draft, &element, given->group_count, groups);
}

static bool HasLink(const GfDraft *draft, const GfLink *link)
{
  for (int l = 0; l < draft->links.count; l++) {
    const GfLink *other = (const GfLink *)draft->links.items + l;
    int equal = 0;
    for (int n = 0; n < 12; n++) equal += other->rows[n / 4][n % 4] == link->rows[n / 4][n % 4];
    if (equal == 12) return true;
  }
  return false;
}

static GfErrorCode AddLink(const GfGmsh *gmsh, GfGmshLink given, const int axes[3], GfDraft *draft)
{
  GfLink link = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  const GfGmshNode *pair[2] = {NULL};
  for (int n = 0; n < 2 && given.has_pair && gmsh->node_count; n++)
    pair[n] = bsearch(&(GfGmshNode){given.pair[n]}, gmsh->nodes, gmsh->node_count, sizeof **pair, CompareNodes);
  if (given.dimension != draft->dimension - 1 || !(given.has_map || (pair[0] && pair[1]))) return GF_SUCCESS;
  for (int a = 0; a < draft->dimension; a++) {
    const double *row = given.map.rows[axes[a]];
    for (int b = 0; b < draft->dimension && given.has_map; b++) link.rows[a][b] = row[axes[b]];
    link.rows[a][3] = given.has_map ? row[3] : pair[0]->position[axes[a]] - pair[1]->position[axes[a]];
  }
  return HasLink(draft, &link) ? GF_SUCCESS : GfRecordsAppend(&draft->links, &link);
}

GfErrorCode GfGmshFillDraft(GfGmsh *gmsh, GfDraft *draft)
{
  GF_FREED int *places = NULL;
  int normal = 3;
  GfAllocate(gmsh->tag_count, &places);
  GfCall(SortNodes(gmsh));
  GfCall(FindNodes(gmsh, places));
  for (int e = 0; e < gmsh->element_count; e++)
    draft->dimension = GfMax(draft->dimension, gmsh->elements[e].shape.dimension);
  if (draft->dimension == 2) GfCall(FindNormal(gmsh, places, &normal));
  const int axes[] = {normal == 0, 1 + (normal <= 1), 2};
  for (int e = 0; e < gmsh->element_count; e++)
    GfCall(AddElement(gmsh, &gmsh->elements[e], places + gmsh->elements[e].first_tag, axes, draft));
  for (int l = 0; l < gmsh->links.count; l++)
    GfCall(AddLink(gmsh, ((const GfGmshLink *)gmsh->links.items)[l], axes, draft));
  return GF_SUCCESS;
}
