// The grid handle, and the description of structured grids.
#ifndef GF_GRID_GRID_H
#define GF_GRID_GRID_H

#include "core/text.h"
#include <geoflow/grid.h>

typedef enum {
  GF_GRID_BOX,
  GF_GRID_SHELL,
  GF_GRID_SECTOR,
  GF_GRID_ANNULUS,
  GF_GRID_SPHERE,
  GF_GRID_RADIAL,
  GF_GRID_LAYERS,
  GF_GRID_TRIANGLES,
  GF_GRID_TETRAHEDRA
} GfGridKind;

typedef struct {
  char *name;
  char alias[24]; // a second name, or the number from a mesh file
  char *defect;   // why it cannot be used, or NULL
} GfLabel;

typedef struct {
  int count;
  GfLabel *items;
} GfLabels;

typedef struct {
  GfMap map;
  double length;
} GfLayerMap;

enum { GF_MOST_WALL_PARTS = 32 };

typedef struct {
  int wall;
  double lower[3], upper[3];
} GfWallPart;

struct GfGrid_ {
  GfObject object;
  GfGridKind kind;
  int dimension;
  bool is_in_use;
  GfLabels boundaries, regions;

  // Structured grids. Boundary 2 a + s is side s of axis a; it has no name if the axis is periodic or ends in a pole.
  int cells[3];
  double *nodes[3];
  bool periodic[3];
  int curvature;        // the power of the first coordinate in the volume element
  int *region_of;       // radial grids: the region of each cell, or -1
  bool has_end_weights; // GF_WEIGHTS_FACES
  int part_count;       // they are the boundaries after the walls
  GfWallPart parts[GF_MOST_WALL_PARTS];

  GfLayerMap *maps;    // layers, which are the cells of the first axis
  struct GfMesh *mesh; // triangles and tetrahedra
  void (*destroy_mesh)(struct GfMesh **mesh);
  char mesh_identity[96];
};

extern const GfClass GfGridClass;

const char *GfGridKindName(GfGrid grid);
void GfGridAddDescription(GfGrid grid, GfText *text);
GfErrorCode GfLabelsAdd(GfLabels *labels, const char *name, const char *alias);
GfErrorCode GfLabelsFind(const GfLabels *labels, const char *noun, const char *name, int *index);

// How far a computed coordinate of this size may lie from the point that it stands for.
double GfCoordinateRoundOff(double coordinate);

bool GfGridIsStructured(GfGrid grid);
int GfGridUpAxis(GfGrid grid);
// That of phi, or -1.
int GfGridLongitudeAxis(GfGrid grid);
// Whether phi is periodic and goes all the way round; and then the same longitude within the grid's range.
bool GfGridIsRound(GfGrid grid);
double GfWrapLongitude(GfGrid grid, double phi);
double GfGridExtent(GfGrid grid, int axis);
// The shortest distance across a structured grid.
double GfGridThickness(GfGrid grid);
// The wall that a boundary of a structured grid is, or is a part of; and its cells along an axis.
int GfWallOf(GfGrid grid, int boundary);
void GfBoundarySpan(GfGrid grid, int boundary, int axis, int *first, int *end);
GfErrorCode GfGridCheckParts(GfGrid grid);
// The position at a layer's own coordinate, with its derivative by that; and the inverse.
double GfLayerPosition(GfGrid grid, int layer, double x, double *slope);
double GfLayerCoordinate(GfGrid grid, int layer, double position);
// The same domain and grading with other cell counts.
GfErrorCode GfGridCreateResampled(GfGrid grid, const int cells[], GfGrid *resampled);

#endif
