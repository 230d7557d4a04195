// Distributed meshes of triangles or tetrahedra.
//
// A DMPlex has the topology and the partition. The arrays here are this rank's patch of it, laid out for the assembler:
// its own cells and all that touch them, in the order of their numbers. So a rank sees every cell around a node that it
// owns, and can assemble that node's rows without messages.
#ifndef GF_GRID_MESH_H
#define GF_GRID_MESH_H
#include "grid/draft.h"
#include <petscdm.h>

typedef struct {
  int count, capacity, *items;
} GfList;
GfErrorCode GfListAppend(GfList *list, int count, const int items[]);
void GfListClear(GfList *list);

// A face is a side of a cell, as the number GF_MOST_CORNERS * cell + side. What lies beyond it is another, or else:
enum { GF_OUTSIDE = -1, GF_UNSEEN = -2 };
static inline int GfCellOf(int face)
{
  return face / GF_MOST_CORNERS;
}
static inline int GfSideOf(int face)
{
  return face % GF_MOST_CORNERS;
}

// A numbering of the corners of the cells, or of their corners and middles. This rank's own come first.
//
// Natural numbers do not depend on the ranks. They count the corners as the cells first name them, then the middles,
// and then the further copies of those that are split.
typedef struct {
  int per_cell, owned, count;
  PetscInt total, unsplit_total;
  int *of_cells;      // `per_cell` for each
  PetscInt *naturals; // of each
  int *bases;         // the node of the mesh that each is a copy of; copies follow one another
  GfPoint *points;
  PetscSF ghosts; // NULL on one rank
} GfNodes;

// What a numbering has. A node that is split has a copy for each set of cells around it that the split keeps together.
enum {
  GF_WITH_MIDDLES = 1,
  GF_SPLIT_PERIODS = 2,    // places that lie a period apart
  GF_SPLIT_BOUNDARIES = 4, // the two sides of each boundary inside the mesh
  GF_NUMBERINGS = 8
};

// A lattice of buckets, for finding the cell at a point.
typedef struct {
  GfPoint lower, upper;
  int counts[3], *starts, *cells;
} GfBuckets;

typedef struct GfMesh {
  GfContext context;
  const GfSimplex *simplex;
  DM dm;
  PetscInt *dm_points; // of each node

  int cell_count;
  PetscInt cell_total, *cell_numbers;
  bool *is_own;
  PetscSF ghost_cells; // NULL on one rank
  int *neighbors;      // of each face

  GfNodes *numberings[GF_NUMBERINGS];
  const GfNodes *nodes, *places; // with middles; the second is split at periods, and has the geometry
  bool is_periodic, is_curved, has_inner_boundaries;
  double volume;

  int boundary_count, region_count;
  GfList *boundaries, *regions; // faces, of which an inner boundary has those that it points out of; and cells
  GfRecords links;              // from the file, while they are not joined
  GfList paired;                // the faces that those would join
  GfBuckets buckets;
  bool is_checked; // for pieces that touch
} GfMesh;

GfErrorCode GfGridCheckMesh(GfGrid grid, const char *function);

static inline const int *GfNodesOfCell(const GfNodes *nodes, int cell)
{
  return nodes->of_cells + (size_t)cell * nodes->per_cell;
}
void GfCellPoints(const GfMesh *mesh, int cell, GfPoint points[GF_MOST_NODES]);
// The point in the middle of a face.
void GfFaceCentre(const GfMesh *mesh, int face, GfPoint centre);
// Whether two lists of a side's corners go round it the same way.
bool GfTurnAlike(int dimension, const PetscInt a[], const PetscInt b[]);
// For each face, whether it or the one beyond it is on a boundary that has a name.
GfErrorCode GfListNamedFaces(const GfMesh *mesh, bool **is_named);

// plex.c
// What the DMPlex says about the patch, until its nodes are numbered.
typedef struct {
  GfDraftCell *cells;
  PetscInt *points; // of each cell's nodes
  bool *is_owned;   // by point
  PetscInt point_count;
} GfPatch;
void GfPatchClear(GfPatch *patch);
// Distributes an ordered draft's cells, and sets the mesh's DM, cells and neighbours. Collective.
GfErrorCode GfMeshDistribute(GfDraft *draft, GfMesh *mesh, GfPatch *patch);
// A forest from the owners of natural numbers to the other ranks that have them. The places may be NULL for 0, 1, ...
GfErrorCode GfConnectNaturals(GfContext context, PetscInt total, PetscInt owned, const PetscInt owned_naturals[],
                              const PetscInt owned_places[], PetscInt ghosts, const PetscInt ghost_naturals[],
                              const PetscInt ghost_places[], PetscSF *forest);

// nodes.c
GfErrorCode GfMeshNumberPatch(const GfPatch *patch, GfMesh *mesh);
// Lends a numbering. Collective.
GfErrorCode GfMeshGetNodes(GfMesh *mesh, int kind, const GfNodes **nodes);
void GfNodesDestroy(GfNodes **nodes);
// The lowest member of a set, where `parents` leads each member to a lower one; and the union of two sets.
int GfFindLowest(int parents[], int member);
void GfUnite(int parents[], int a, int b);

// marks.c
// Turns a draft's groups into the grid's boundaries and regions. Collective.
GfErrorCode GfGridTakeGroups(GfDraft *draft, const GfPatch *patch, GfGrid grid);

// locate.c
void GfMeshBounds(const GfMesh *mesh, double lower[], double upper[]);
typedef struct {
  int cell; // -1 if there is none
  GfPoint point;
  double depth; // its least barycentric coordinate, which is negative just outside the cell
} GfLocation;
// The cell of the patch that holds `x` most deeply. If `pieces` is not NULL, cells of the piece `shunned` do not count.
GfErrorCode GfMeshLocate(GfMesh *mesh, const double x[3], const int *pieces, int shunned, GfLocation *location);

// pieces.c
// Numbers the connected pieces from 0, and gives each cell's. Cells hang together if they share one of `nodes` from
// their `first` on, or a face that `is_open`, if that is not NULL. Collective.
GfErrorCode GfMeshFindPieces(const GfMesh *mesh, const GfNodes *nodes, int first, const bool *is_open, int *count,
                             int **pieces);
// Refuses pieces that touch along faces without a name. Collective.
GfErrorCode GfMeshCheckJoined(GfMesh *mesh);
// Refuses a boundary inside the mesh whose faces do not all point to one side of it. Collective.
GfErrorCode GfMeshCheckDirection(GfGrid grid, int boundary);

// periodic.c
GfErrorCode GfMeshFindPaired(GfMesh *mesh);

// derived.c
enum { GF_MOST_CHILDREN = 8 };
extern const int GfTriangleQuarters[4][3];
// The cells that a cell is cut into by halving its edges, as lists of its nodes. Returns their number.
int GfListChildren(const GfSimplex *simplex, GfPoint points[], int children[GF_MOST_CHILDREN][GF_MOST_CORNERS]);
// Gives a draft the groups and links of a grid. Its boundaries come first, in their order, and then its regions.
GfErrorCode GfDraftInherit(GfGrid grid, GfDraft *draft);
// Adds this rank's own cells that are kept (all for NULL), with their marks. `ids` has one for each node.
GfErrorCode GfDraftCopyCells(const GfMesh *mesh, const bool *is_kept, const PetscInt ids[], GfDraft *draft);
#endif
