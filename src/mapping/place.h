// A place where data are exchanged: numbered points on a boundary or in a volume, and perhaps cells between them.
//
// The numbers do not depend on the ranks, and each rank has an even share of them, in order. So have data on the place.
// A cell is with any one rank.
#ifndef GF_MAPPING_PLACE_H
#define GF_MAPPING_PLACE_H
#include "mapping/cell.h"

enum { GF_ANY_COORDINATES = -1, GF_CARTESIAN = 0 }; // other coordinates are numbered from 1

typedef struct {
  PetscInt number;
  GfPoint position;
  double weight; // the measure that it stands for, where there are no simplices to tell; or 0
} GfPlacePoint;

typedef struct {
  GfContext context;
  int dimension, coordinates; // of space
  bool is_boundary;
  PetscInt total, first;
  GfRecords points, cells;
  // Of the cells on all ranks.
  int cell_dimension; // 0 if there are none
  bool has_simplices;
  double longest;
} GfPlace;

// An empty place, to which the ranks then add points and cells in any order.
GfPlace GfEmptyPlace(GfContext context);
// Sends the points to their ranks, and agrees on what only some may have set. Collective.
GfErrorCode GfPlaceShareOut(GfPlace *place);
// Gives simplices that have only their points' numbers the positions of those. Collective.
GfErrorCode GfPlaceLocateCells(GfPlace *place);
// Once all cells are there. Collective.
GfErrorCode GfPlaceMeasureCells(GfPlace *place);
void GfPlaceClear(GfPlace *place);

static inline const GfPlacePoint *GfPointsOf(const GfPlace *place)
{
  return place->points.items;
}
GfBox GfPlaceBox(const GfPlace *place);
// Of the numbers and positions on all ranks, as a whole number that a double holds. Collective.
GfErrorCode GfPlaceDigest(const GfPlace *place, double *digest);
#endif
