// Cutting quadrilaterals, pyramids, prisms and hexahedra into simplices, without new corners.
//
// In space each face is cut through its lowest corner in one order of all points, and each cell is the cone from its
// own lowest corner over the other faces. Neighbours then agree (Dompierre, Labbe, Vallet and Camarero 1999, How to
// subdivide pyramids, prisms and hexahedra into tetrahedra).
#include "grid/draft.h"

const GfTopology GfTopologies[GF_FAMILY_COUNT] = {
    [GF_LINE] = {1, 2, 1, 0, {{0, 1}}},
    [GF_TRIANGLE] = {2, 3, 3, 1, {{0, 1}, {1, 2}, {2, 0}}, {{0, 1, 2, -1}}},
    [GF_QUADRILATERAL] = {2, 4, 4, 1, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}, {{0, 1, 2, 3}}},
    [GF_TETRAHEDRON] = {3,
                        4,
                        6,
                        4,
                        {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}},
                        {{0, 2, 1, -1}, {0, 1, 3, -1}, {0, 3, 2, -1}, {1, 2, 3, -1}}},
    [GF_PYRAMID] = {3,
                    5,
                    8,
                    5,
                    {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 4}, {2, 3}, {2, 4}, {3, 4}},
                    {{0, 1, 4, -1}, {3, 0, 4, -1}, {1, 2, 4, -1}, {2, 3, 4, -1}, {0, 3, 2, 1}}},
    [GF_PRISM] = {3,
                  6,
                  9,
                  5,
                  {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5}},
                  {{0, 2, 1, -1}, {3, 4, 5, -1}, {0, 1, 4, 3}, {0, 3, 5, 2}, {1, 2, 5, 4}}},
    [GF_HEXAHEDRON] = {3,
                       8,
                       12,
                       6,
                       {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3}, {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6}, {6, 7}},
                       {{0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}}}};

typedef struct {
  GfDraft *draft;
  GfElement *element;
  const GfTopology *topology;
  int group_count;
  const int *groups;
} Cutting;

static int FindEdge(const GfTopology *topology, int from, int to)
{
  for (int e = 0; e < topology->edge_count; e++) {
    const int *ends = topology->edges[e];
    if ((ends[0] == from && ends[1] == to) || (ends[0] == to && ends[1] == from)) return e;
  }
  return -1;
}

static int FindCorner(const int face[4], int corner)
{
  for (int i = 0; i < 4; i++)
    if (face[i] == corner) return i;
  return -1;
}

// The centre of a quadrilateral face, or of a hexahedron for NULL, by blending its edges.
static void Blend(const Cutting *cutting, const int *face, GfPoint centre)
{
  const GfTopology *topology = cutting->topology;
  GfPoint *points = cutting->element->points;
  for (int a = 0; a < 3; a++) {
    centre[a] = 0;
    for (int i = 0; face && i < 4; i++) {
      const int middle = topology->corners + FindEdge(topology, face[i], face[(i + 1) % 4]);
      centre[a] += points[middle][a] / 2 - points[face[i]][a] / 4;
    }
    for (int i = 0; !face && i < topology->corners + topology->edge_count; i++)
      centre[a] += (i < topology->corners ? -points[i][a] : points[i][a]) / 4;
  }
}

// Replaces the point halfway between two corners by that of the curved element.
static void Bend(const Cutting *cutting, int from, int to, GfPoint middle)
{
  const GfTopology *topology = cutting->topology;
  const int edge = FindEdge(topology, from, to);
  if (edge >= 0 || cutting->element->has_centre) {
    memcpy(middle, cutting->element->points[topology->corners + (edge < 0 ? topology->edge_count : edge)],
           sizeof(GfPoint));
    return;
  }
  if (cutting->draft->dimension == 2) return;
  const int *face = NULL;
  for (int f = 0; f < topology->face_count; f++)
    if (FindCorner(topology->faces[f], from) >= 0 && FindCorner(topology->faces[f], to) >= 0) face = topology->faces[f];
  Blend(cutting, face, middle);
}

static GfErrorCode AddSimplex(const Cutting *cutting, const int corners[])
{
  GfElement *element = cutting->element;
  GfDraft *draft = cutting->draft;
  const GfSimplex *simplex = GfSimplexOf(draft->dimension);
  const int count = cutting->topology->dimension + 1;
  for (int g = 0; g < cutting->group_count; g++)
    GfCall(GfDraftMark(draft, cutting->groups[g], count, corners, element->ids, element->points));
  if (count < simplex->corners) return GF_SUCCESS;
  GfDraftCell cell = {0};
  for (int i = 0; i < count; i++) {
    cell.ids[i] = element->ids[corners[i]];
    memcpy(cell.points[i], element->points[corners[i]], sizeof(GfPoint));
  }
  GfStraighten(simplex, cell.points);
  for (int e = 0; e < simplex->nodes - count && element->has_middles; e++)
    Bend(cutting, corners[GfEdgeEnds[e][0]], corners[GfEdgeEnds[e][1]], cell.points[count + e]);
  return GfRecordsAppend(&draft->cells, &cell);
}

static double TwiceArea(const double a[3], const double b[3], const double c[3])
{
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

// The diagonal that gives the more even halves lies inside a concave cell too. A tie goes by the coordinates alone.
static int ChooseDiagonalInPlane(GfPoint p[])
{
  static const double TIE = 1e-6, SLANT = 0.7;
  double evenness[2], lowest[2];
  for (int d = 0; d < 2; d++) {
    evenness[d] = TwiceArea(p[d], p[d + 1], p[d + 2]) * TwiceArea(p[d + 2], p[(d + 3) % 4], p[d]);
    lowest[d] = fmin(p[d][0] + SLANT * p[d][1], p[d + 2][0] + SLANT * p[d + 2][1]);
  }
  if (fabs(evenness[1] - evenness[0]) > TIE * fabs(evenness[0])) return evenness[1] > evenness[0];
  return lowest[1] < lowest[0];
}

// The order is along a direction that no mesh is likely to share, so that sides a period apart are cut alike.
static bool IsLower(const GfElement *element, int corner, int other)
{
  static const GfPoint direction = {1, 0.7548776662, 0.5698402910};
  double lead = 0;
  for (int a = 0; a < 3; a++) lead += direction[a] * (element->points[other][a] - element->points[corner][a]);
  return lead != 0 ? lead > 0 : element->ids[corner] < element->ids[other];
}

// Adds the triangles of a face, each with `apex` if the element is a solid.
static GfErrorCode CutFace(const Cutting *cutting, const int face[4], int apex)
{
  if (face[3] < 0) return AddSimplex(cutting, (int[]){face[0], face[1], face[2], apex});
  int first = 0;
  for (int i = 1; i < 4; i++)
    if (IsLower(cutting->element, face[i], face[first])) first = i;
  if (cutting->draft->dimension == 2) first = ChooseDiagonalInPlane(cutting->element->points);
  for (int i = first; i < first + 4; i += 2)
    GfCall(AddSimplex(cutting, (int[]){face[i % 4], face[(i + 1) % 4], face[(i + 2) % 4], apex}));
  return GF_SUCCESS;
}

GfErrorCode GfDraftAddElement(GfDraft *draft, GfElement *element, int group_count, const int groups[])
{
  const GfTopology *topology = &GfTopologies[element->family];
  const Cutting cutting = {draft, element, topology, group_count, groups};
  int apex = 0;
  if (topology->corners == topology->dimension + 1) return AddSimplex(&cutting, (int[]){0, 1, 2, 3});
  if (topology->dimension == 2) return CutFace(&cutting, topology->faces[0], -1);
  for (int i = 1; i < topology->corners; i++)
    if (IsLower(element, i, apex)) apex = i;
  for (int f = 0; f < topology->face_count; f++)
    if (FindCorner(topology->faces[f], apex) < 0) GfCall(CutFace(&cutting, topology->faces[f], apex));
  return GF_SUCCESS;
}
