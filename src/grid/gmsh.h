// A Gmsh file's nodes and elements, between gmsh.c, which reads them, and gmsh_cells.c, which makes a draft of them.
#ifndef GF_GRID_GMSH_H
#define GF_GRID_GMSH_H
#include "grid/mesh.h"

// An element lists its corners, then the inner nodes of each side in turn, then those inside it.
typedef struct {
  int dimension, corners, order;
  int node_count;
} GfGmshShape;

typedef struct {
  int64_t tag;
  double position[3];
} GfGmshNode;

typedef struct {
  GfGmshShape shape;
  int first_tag, first_group, group_count;
} GfGmshElement;

// Sections may repeat and come in any order, so elements name their nodes by tag until all are read.
typedef struct {
  int node_count, element_count, tag_count;
  GfGmshNode *nodes;
  GfGmshElement *elements;
  int64_t *tags;
  GfList groups;
} GfGmsh;

GfErrorCode GfGmshFindShape(long type, GfGmshShape *shape);
// Adds the points, the cells and the members of the groups. It sorts the nodes.
GfErrorCode GfGmshFillDraft(GfGmsh *gmsh, GfDraft *draft);

#endif
