// The cells of a place, which say how its data vary between its points: simplices of degree 1 or 2 in space of the same
// or a higher dimension, and the boxes of a staggered grid.
#ifndef GF_MAPPING_CELL_H
#define GF_MAPPING_CELL_H
#include "mapping/tree.h"

typedef enum { GF_LINEAR_CELL, GF_QUADRATIC_CELL, GF_BOX_CELL } GfCellKind;

// A simplex has its corners, and then the middles of GfEdgeEnds. A box has the point in its middle, which holds its mean;
// and for each axis along which it extends, the two points that give its slope.
typedef struct {
  GfBox box;
  PetscInt key; // the same on any number of ranks
  GfCellKind kind;
  int dimension, count;
  PetscInt points[GF_MOST_NODES];
  GfPoint nodes[GF_MOST_NODES];
} GfCell;

// Sets the box of a simplex from its nodes.
void GfCellEnclose(GfCell *cell);
// The points whose values it determines: all of a simplex's, and a box's middle.
int GfCellOwnCount(const GfCell *cell);

// A cell with its edges made straight.
typedef struct {
  const GfCell *cell;
  GfPoint slopes[GF_MOST_CORNERS]; // of a simplex's barycentric coordinates
  double measure;
} GfFlatCell;
GfFlatCell GfFlatten(const GfCell *cell);
// The weights of its points at `x`, which may lie off it.
void GfFlatShapes(const GfFlatCell *flat, const GfPoint x, double shapes[GF_MOST_NODES]);
// The nearest point of its line, plane or space.
void GfFlatFoot(const GfFlatCell *flat, const GfPoint x, GfPoint foot);

// The weights of a cell's points at its place nearest to `x`. Returns the distance.
double GfCellProject(const GfCell *cell, bool is_straight, const GfPoint x, double shapes[GF_MOST_NODES]);

typedef struct {
  GfPoint corners[GF_MOST_CORNERS];
} GfPiece;
double GfPieceMeasure(int dimension, const GfPiece *piece);

// Points in barycentric coordinates, exact to degree 5. The weights add up to one.
typedef struct {
  int count;
  double shares[GF_MOST_POINTS][GF_MOST_CORNERS], weights[GF_MOST_POINTS];
} GfPieceRule;
GfPieceRule GfPieceRuleOf(int dimension);
void GfPiecePoint(int dimension, const GfPiece *piece, const double shares[], GfPoint x);

typedef double GfCellMatrixEntries[GF_MOST_NODES][GF_MOST_NODES];
// The integrals of the products of a simplex's shape functions.
void GfCellMass(const GfCell *cell, bool is_straight, GfCellMatrixEntries mass);
// Inverts such a matrix in place. Returns false if it is not positive definite.
bool GfInvertMass(int count, GfCellMatrixEntries mass);
#endif
