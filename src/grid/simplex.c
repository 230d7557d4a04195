#include "grid/simplex.h"

const int GfEdgeEnds[6][2] = {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}};

const GfSimplex *GfSimplexOf(int dimension)
{
  static const GfSimplex triangle = {.dimension = 2,
                                     .corners = 3,
                                     .nodes = 6,
                                     .side_nodes = 3,
                                     .sides = {{0, 1, 3}, {1, 2, 4}, {2, 0, 5}},
                                     .normals = {{0, -1}, {1, 1}, {-1, 0}},
                                     .places = {{0, 0}, {1, 0}, {0, 1}, {0.5, 0}, {0.5, 0.5}, {0, 0.5}}};
  static const GfSimplex tetrahedron = {
      .dimension = 3,
      .corners = 4,
      .nodes = 10,
      .side_nodes = 6,
      .sides = {{0, 2, 1, 6, 5, 4}, {0, 1, 3, 4, 9, 7}, {0, 3, 2, 7, 8, 6}, {1, 2, 3, 5, 8, 9}},
      .normals = {{0, 0, -1}, {0, -1, 0}, {-1, 0, 0}, {1, 1, 1}},
      .places = {{0, 0, 0},
                 {1, 0, 0},
                 {0, 1, 0},
                 {0, 0, 1},
                 {0.5, 0, 0},
                 {0.5, 0.5, 0},
                 {0, 0.5, 0},
                 {0, 0, 0.5},
                 {0, 0.5, 0.5},
                 {0.5, 0, 0.5}}};
  return dimension == 2 ? &triangle : &tetrahedron;
}

GfShapes GfShapesAt(const GfSimplex *simplex, int degree, const double point[3])
{
  GfShapes shapes = {0};
  double l[GF_MOST_CORNERS] = {1}, dl[3][GF_MOST_CORNERS] = {{0}}; // the barycentric coordinates
  for (int a = 0; a < simplex->dimension; a++) {
    l[0] -= point[a];
    l[a + 1] = point[a];
    dl[a][0] = -1;
    dl[a][a + 1] = 1;
  }
  for (int i = 0; i < simplex->corners; i++) {
    shapes.values[i] = degree == 1 ? l[i] : l[i] * (2 * l[i] - 1);
    for (int a = 0; a < 3; a++) shapes.slopes[a][i] = degree == 1 ? dl[a][i] : dl[a][i] * (4 * l[i] - 1);
  }
  for (int node = simplex->corners; node < GfNodeCount(simplex, degree); node++) {
    const int i = GfEdgeEnds[node - simplex->corners][0], j = GfEdgeEnds[node - simplex->corners][1];
    shapes.values[node] = 4 * l[i] * l[j];
    for (int a = 0; a < 3; a++) shapes.slopes[a][node] = 4 * (dl[a][i] * l[j] + l[i] * dl[a][j]);
  }
  return shapes;
}

void GfStraighten(const GfSimplex *simplex, GfPoint points[])
{
  for (int node = simplex->corners; node < simplex->nodes; node++) {
    const int *ends = GfEdgeEnds[node - simplex->corners];
    for (int a = 0; a < 3; a++) points[node][a] = (points[ends[0]][a] + points[ends[1]][a]) / 2;
  }
}

// A point by its barycentric coordinates on some of the corners.
static void AddPoint(const GfSimplex *simplex, const int corners[], int count, const double shares[], double weight,
                     GfQuadrature *rule)
{
  for (int i = 0; i < count; i++)
    for (int a = 0; a < 3; a++) rule->points[rule->count][a] += shares[i] * simplex->places[corners[i]][a];
  rule->weights[rule->count++] = weight;
}

// The points that have one share on all of the corners but one.
static void AddOrbit(const GfSimplex *simplex, const int corners[], int count, double share, double weight,
                     GfQuadrature *rule)
{
  for (int odd = 0; odd < count; odd++) {
    double shares[GF_MOST_CORNERS] = {share, share, share, share};
    shares[odd] = 1 - (count - 1) * share;
    AddPoint(simplex, corners, count, shares, weight, rule);
  }
}

// Gauss's rule on an edge, Radon's (1948) on a triangle, and Walkington's (2000, Quadrature on simplices of arbitrary
// dimension) on a tetrahedron.
GfQuadrature GfQuadratureOf(const GfSimplex *simplex, int side)
{
  static const int all[] = {0, 1, 2, 3};
  const int *corners = side < 0 ? all : simplex->sides[side], count = side < 0 ? simplex->corners : simplex->dimension;
  GfQuadrature rule = {.side = side};
  if (count == 2) {
    AddPoint(simplex, corners, count, (double[]){0.5, 0.5}, 8.0 / 18, &rule);
    AddOrbit(simplex, corners, count, 0.11270166537925831, 5.0 / 18, &rule);
  } else if (count == 3) {
    AddPoint(simplex, corners, count, (double[]){1.0 / 3, 1.0 / 3, 1.0 / 3}, 9.0 / 80, &rule);
    AddOrbit(simplex, corners, count, 0.10128650732345634, 0.06296959027241358, &rule);
    AddOrbit(simplex, corners, count, 0.47014206410511509, 0.06619707639425309, &rule);
  } else {
    const double far = 0.045503704125649649;
    AddOrbit(simplex, corners, count, 0.31088591926330061, 0.018781320953002642, &rule);
    AddOrbit(simplex, corners, count, 0.092735250310891226, 0.012248840519393658, &rule);
    for (int edge = 0; edge < 6; edge++) {
      double shares[] = {far, far, far, far};
      for (int end = 0; end < 2; end++) shares[GfEdgeEnds[edge][end]] = 0.5 - far;
      AddPoint(simplex, corners, count, shares, 0.0070910034628469111, &rule);
    }
  }
  return rule;
}

double GfInvert(double matrix[3][3], double inverse[3][3])
{
  for (int a = 0; a < 3; a++)
    for (int b = 0; b < 3; b++) {
      const double *next = matrix[(b + 1) % 3], *last = matrix[(b + 2) % 3];
      inverse[a][b] = next[(a + 1) % 3] * last[(a + 2) % 3] - next[(a + 2) % 3] * last[(a + 1) % 3];
    }
  const double determinant = matrix[0][0] * inverse[0][0] + matrix[0][1] * inverse[1][0] + matrix[0][2] * inverse[2][0];
  for (int a = 0; a < 3; a++)
    for (int b = 0; b < 3; b++) inverse[a][b] /= determinant;
  return determinant;
}

GfMapping GfMapAt(const GfSimplex *simplex, const GfShapes *shapes, GfPoint nodes[])
{
  GfMapping mapping = {0};
  double jacobian[3][3] = {[2][2] = simplex->dimension == 2};
  for (int i = 1; i < simplex->nodes; i++)
    for (int a = 0; a < simplex->dimension; a++) {
      const double offset = nodes[i][a] - nodes[0][a];
      mapping.offset[a] += shapes->values[i] * offset;
      for (int b = 0; b < 3; b++) jacobian[a][b] += shapes->slopes[b][i] * offset;
    }
  mapping.determinant = GfInvert(jacobian, mapping.inverse);
  return mapping;
}

// Nanson's formula.
void GfSideNormal(const GfSimplex *simplex, const GfMapping *mapping, int side, GfPoint normal)
{
  for (int a = 0; a < 3; a++) {
    normal[a] = 0;
    for (int b = 0; b < 3; b++) normal[a] += mapping->determinant * mapping->inverse[b][a] * simplex->normals[side][b];
  }
}

double GfNormalize(GfPoint vector)
{
  const double length = hypot(hypot(vector[0], vector[1]), vector[2]);
  for (int a = 0; a < 3 && length > 0; a++) vector[a] /= length;
  return length;
}
