// The unit triangle and the unit tetrahedron, with the shape functions of degree 1 and 2 and rules of quadrature.
//
// A cell's nodes are its corners and then the middles of its edges, in Gmsh's order. Points have three coordinates in
// any dimension, and a triangle's map leaves the third alone, so that one determinant and one inverse serve both.
#ifndef GF_GRID_SIMPLEX_H
#define GF_GRID_SIMPLEX_H
#include "core/error.h"

enum { GF_MOST_CORNERS = 4, GF_MOST_NODES = 10, GF_MOST_POINTS = 14 };

typedef double GfPoint[3];

typedef struct {
  int dimension, corners, nodes; // a cell has as many sides as corners
  int side_nodes;
  int sides[GF_MOST_CORNERS][6]; // the corners, in the order that makes the normal point outwards, and then the middles
  GfPoint normals[GF_MOST_CORNERS]; // outward, and as long as the side is large, over the unit one of its dimension
  GfPoint places[GF_MOST_NODES];
} GfSimplex;

extern const int GfEdgeEnds[6][2];
const GfSimplex *GfSimplexOf(int dimension);

static inline int GfNodeCount(const GfSimplex *simplex, int degree)
{
  return degree == 1 ? simplex->corners : simplex->nodes;
}

static inline int GfSideNodeCount(const GfSimplex *simplex, int degree)
{
  return degree == 1 ? simplex->dimension : simplex->side_nodes;
}

// The shape functions at a point, and their derivatives.
typedef struct {
  double values[GF_MOST_NODES], slopes[3][GF_MOST_NODES];
} GfShapes;
GfShapes GfShapesAt(const GfSimplex *simplex, int degree, const double point[3]);

// Puts each middle of a cell halfway between its ends.
void GfStraighten(const GfSimplex *simplex, GfPoint points[]);

// Points and weights that are exact to degree 5.
typedef struct {
  int count, side; // the side that they lie on, or -1 for the whole cell
  GfPoint points[GF_MOST_POINTS];
  double weights[GF_MOST_POINTS];
} GfQuadrature;
GfQuadrature GfQuadratureOf(const GfSimplex *simplex, int side);

// A cell's map at a point. The image counts from the first corner, so that a far origin costs no digits.
typedef struct {
  GfPoint offset;
  double determinant, inverse[3][3]; // [of the point's coordinate][by x]
} GfMapping;
GfMapping GfMapAt(const GfSimplex *simplex, const GfShapes *shapes, GfPoint nodes[]);
// The outward normal of a side there, times the ratio of its size to that of the unit side.
void GfSideNormal(const GfSimplex *simplex, const GfMapping *mapping, int side, GfPoint normal);

static inline double GfDot(const double a[3], const double b[3])
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double GfDistance(const double a[3], const double b[3])
{
  const GfPoint difference = {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
  return sqrt(GfDot(difference, difference));
}

// Scales a vector to length one, unless it is zero, and returns the length that it had.
double GfNormalize(GfPoint vector);
// Returns the determinant.
double GfInvert(double matrix[3][3], double inverse[3][3]);
#endif
