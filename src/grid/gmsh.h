// A Gmsh file's nodes and elements, between gmsh.c, which reads them, and gmsh_cells.c, which makes a draft of them.
#ifndef GF_GRID_GMSH_H
#define GF_GRID_GMSH_H
#include "grid/mesh.h"

// An element lists its corners, then the inner nodes of each edge in turn, then the others.
typedef struct {
  int dimension;
  GfFamily family; // unless it is a point
  int order, node_count;
} GfGmshShape;

typedef struct {
  int64_t tag;
  double position[3];
} GfGmshNode;

typedef struct {
  GfGmshShape shape;
  int first_tag, first_group, group_count;
} GfGmshElement;

// An entry of $Periodic. Without a map, it is the shift between the first two nodes that it pairs.
typedef struct {
  int dimension;
  bool has_map, has_pair;
  GfLink map;
  int64_t pair[2];
} GfGmshLink;

// Sections may repeat and come in any order, so elements name their nodes by tag until all are read.
typedef struct {
  int node_count, element_count, tag_count;
  GfGmshNode *nodes;
  GfGmshElement *elements;
  int64_t *tags;
  GfList groups;
  GfRecords links;
} GfGmsh;

GfErrorCode GfGmshFindShape(long type, GfGmshShape *shape);
// Sets the dimension, and adds the cells, the marks and the links. It sorts the nodes.
GfErrorCode GfGmshFillDraft(GfGmsh *gmsh, GfDraft *draft);
// `bytes` has a zero after its end.
GfErrorCode GfParseGmsh(const char *bytes, size_t size, GfDraft *draft);

#endif
