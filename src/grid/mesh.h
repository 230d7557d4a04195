// Triangle meshes. Every rank knows the whole mesh, in an order that does not depend on the ranks; the discretization
// shares out the values and the work.
#ifndef GF_GRID_MESH_H
#define GF_GRID_MESH_H
#include "grid/grid.h"

typedef struct {
  int count, capacity, *items;
} GfList;

GfErrorCode GfListAppend(GfList *list, int count, const int items[]);

// The nodes are the vertices, then the middles of the edges. A cell lists its vertices anticlockwise, then the middles
// of its sides; side s runs from vertex s to the next.
typedef struct {
  int vertex_count, edge_count, cell_count;
  double (*points)[2];
  int (*cells)[6];
  int (*sides)[2]; // of each edge: 3 cell + side, and the same for its other cell or -1
  int boundary_count, region_count;
  GfList *boundaries, *regions; // their edges, and their cells
} GfMesh;

// A mesh as it was given: with unused points, repeated and clockwise cells, and middles of -1 for straight sides.
typedef struct {
  int point_count;
  double (*points)[2];
  GfList cells; // six nodes each
  int group_count;
  struct GfGroup {
    int dimension;
    long tag;
    char *name;     // or NULL
    GfList members; // cells, or pairs of vertices
  } * groups;
} GfDraft;

void GfDraftClear(GfDraft *draft);
#define GF_DRAFT GF_SCOPED(GfDraftClear) GfDraft
// Adds the group if it is new. The address holds until the next call.
GfErrorCode GfDraftGroup(GfDraft *draft, int dimension, long tag, struct GfGroup **group);
// A cell of 3, 4, 6, 8 or 9 nodes in Gmsh's order.
GfErrorCode GfDraftAddCell(GfDraft *draft, int count, const int nodes[]);
// Checks and tidies a draft. Local, but the same on all ranks.
GfErrorCode GfGridCreateFromDraft(GfContext context, const GfDraft *draft, GfGrid *grid);
GfErrorCode GfGridCheckMesh(GfGrid grid, const char *function);
GfErrorCode GfParseGmsh(const char *bytes, size_t size, GfDraft *draft);

// The two ends and the middle of an edge, with its first cell on the left.
static inline void GfEdgeNodes(const GfMesh *mesh, int edge, int nodes[3])
{
  const int *cell = mesh->cells[mesh->sides[edge][0] / 3], side = mesh->sides[edge][0] % 3;
  memcpy(nodes, (int[]){cell[side], cell[(side + 1) % 3], cell[3 + side]}, 3 * sizeof(int));
}

// The shape functions of 3 or 6 nodes at a point of the unit triangle, and their derivatives.
static inline void GfShapeFunctions(int count, const double point[2], double values[6], double slopes[2][6])
{
  const double l[] = {1 - point[0] - point[1], point[0], point[1]}, dl[2][3] = {{-1, 1, 0}, {-1, 0, 1}};
  for (int i = 0; i < 3; i++) {
    const int j = (i + 1) % 3;
    values[i] = count == 3 ? l[i] : l[i] * (2 * l[i] - 1);
    values[3 + i] = count == 3 ? 0 : 4 * l[i] * l[j];
    for (int a = 0; a < 2 && slopes; a++) {
      slopes[a][i] = count == 3 ? dl[a][i] : dl[a][i] * (4 * l[i] - 1);
      slopes[a][3 + i] = count == 3 ? 0 : 4 * (dl[a][i] * l[j] + l[i] * dl[a][j]);
    }
  }
}

extern const double GfNodePlaces[6][2];
// The image of a point of the unit triangle, and the derivatives [of x][by the point's coordinate]. Returns their
// determinant.
double GfMapPoint(const GfMesh *mesh, int cell, const double point[2], double x[2], double jacobian[2][2]);
#endif
