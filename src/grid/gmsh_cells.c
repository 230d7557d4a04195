// From Gmsh's elements, of any order and in any plane of two axes, to cells of at most second order in (x, y).
#include "grid/gmsh.h"

enum { HIGHEST_ORDER = 10 };

// A mesh is flat along an axis if it is this thin, as a share of its width: as by round-off in single precision.
static const double FLATNESS = 1e-7;

GfErrorCode GfGmshFindShape(long type, GfGmshShape *shape)
{
  enum { POINT = 15 };
  static const struct {
    int corners;
    bool is_filled;
    int types[HIGHEST_ORDER]; // by order
  } families[] = {{2, false, {1, 8, 26, 27, 28, 62, 63, 64, 65, 66}},
                  {3, true, {2, 9, 21, 23, 25, 42, 43, 44, 45, 46}},
                  {3, false, {2, 9, 20, 22, 24, 52, 53, 54, 55, 56}},
                  {4, true, {3, 10, 36, 37, 38, 47, 48, 49, 50, 51}},
                  {4, false, {3, 16, 39, 40, 41, 57, 58, 59, 60, 61}}};
  *shape = (GfGmshShape){.corners = 1, .order = 1, .node_count = 1};
  if (type == POINT) return GF_SUCCESS;
  for (int order = 1; order <= HIGHEST_ORDER; order++)
    for (int f = 0; f < GF_LENGTH(families); f++) {
      if (families[f].types[order - 1] != type) continue;
      const int corners = families[f].corners, square = (order - 1) * (order - 1);
      const int inside = corners == 4 ? square : (square - order + 1) / 2;
      *shape = corners == 2 ? (GfGmshShape){1, corners, order, order + 1}
                            : (GfGmshShape){2, corners, order, corners * order + families[f].is_filled * inside};
      return GF_SUCCESS;
    }
  return GfError(GF_ERROR_ARGUMENT,
                 "it has elements of type %ld, which are 3D or of no known shape; only 2D meshes of triangles and "
                 "quadrilaterals can be used",
                 type);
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
                  "its cells lie in 3D; they must be in one plane of constant x, y or z");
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

// A side of odd order has no node at its middle, so it gets the point that its curve has there.
static int Middle(GfDraft *draft, int order, int from, int to, const int inner[])
{
  if (order % 2 == 0) return inner[order / 2 - 1];
  double *middle = draft->points[draft->point_count];
  for (int a = 0; a < 2; a++) {
    const double chord = (draft->points[from][a] + draft->points[to][a]) / 2;
    double bulge = 0;
    for (int i = 1; 2 * i < order; i++)
      bulge += MiddleWeight(order, i) *
               ((draft->points[inner[i - 1]][a] - chord) + (draft->points[inner[order - 1 - i]][a] - chord));
    middle[a] = chord + bulge;
  }
  return draft->point_count++;
}

// The centre of a quadrilateral, by blending its four corners and the middles of its sides.
static int Centre(GfDraft *draft, const int nodes[8])
{
  double *centre = draft->points[draft->point_count];
  for (int a = 0; a < 2; a++)
    for (int i = 0; i < 4; i++) centre[a] += draft->points[nodes[4 + i]][a] / 2 - draft->points[nodes[i]][a] / 4;
  return draft->point_count++;
}

static GfErrorCode AddCell(GfDraft *draft, GfGmshShape shape, const int nodes[])
{
  const int corners = shape.corners;
  int lower[9], count = 2 * corners;
  if (shape.order <= 2) return GfDraftAddCell(draft, shape.node_count, nodes);
  for (int side = 0; side < corners; side++) {
    lower[side] = nodes[side];
    lower[corners + side] = Middle(draft, shape.order, nodes[side], nodes[(side + 1) % corners],
                                   nodes + corners + side * (shape.order - 1));
  }
  if (corners == 4) lower[count++] = Centre(draft, lower);
  return GfDraftAddCell(draft, count, lower);
}

static GfErrorCode AddElement(const GfGmsh *gmsh, const GfGmshElement *element, const int nodes[], GfDraft *draft)
{
  const int dimension = element->shape.dimension, first = draft->cells.count / 6;
  if (dimension == 2) GfCall(AddCell(draft, element->shape, nodes));
  for (int g = 0; g < element->group_count && dimension; g++) {
    struct GfGroup *group;
    GfCall(GfDraftGroup(draft, dimension, gmsh->groups.items[element->first_group + g], &group));
    if (dimension == 1)
      GfCall(GfListAppend(&group->members, 2, nodes));
    else
      GfCall(GfListAppend(&group->members, draft->cells.count / 6 - first, (int[]){first, first + 1}));
  }
  return GF_SUCCESS;
}

GfErrorCode GfGmshFillDraft(GfGmsh *gmsh, GfDraft *draft)
{
  GF_FREED int *places = NULL;
  int normal, room = gmsh->node_count;
  GfAllocate(gmsh->tag_count, &places);
  GfCall(SortNodes(gmsh));
  GfCall(FindNodes(gmsh, places));
  GfCall(FindNormal(gmsh, places, &normal));
  for (int e = 0; e < gmsh->element_count; e++)
    if (gmsh->elements[e].shape.order > 2) room += gmsh->elements[e].shape.corners + 1;
  GfAllocate(room, &draft->points);
  draft->point_count = gmsh->node_count;
  for (int n = 0; n < gmsh->node_count; n++)
    for (int a = 0; a < 2; a++) draft->points[n][a] = gmsh->nodes[n].position[a + (a >= normal)];
  for (int e = 0; e < gmsh->element_count; e++)
    GfCall(AddElement(gmsh, &gmsh->elements[e], places + gmsh->elements[e].first_tag, draft));
  return GF_SUCCESS;
}
