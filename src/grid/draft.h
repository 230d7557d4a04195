// A mesh as it was given, of which each rank has any part. Cells may repeat, and may be inside out.
#ifndef GF_GRID_DRAFT_H
#define GF_GRID_DRAFT_H
#include "core/route.h"
#include "grid/grid.h"
#include "grid/simplex.h"

// A cell carries its own geometry, so it can go to any rank. Cells meet where their corners have the same ids, even
// if those lie a period apart.
typedef struct {
  uint64_t key; // its place along a curve, and then its number
  PetscInt ids[GF_MOST_CORNERS];
  GfPoint points[GF_MOST_NODES];
} GfDraftCell;

// Says that a cell or a side belongs to a group. The order of a side's corners gives it a direction.
typedef struct {
  PetscInt ids[GF_MOST_CORNERS];
  int group;
  bool is_judged; // by the rank that holds it, which has all cells around its first corner
  GfPoint centre;
} GfMark;

typedef struct {
  int dimension;
  long tag;
  char *name;   // or NULL
  char *defect; // see GfLabel
} GfGroup;

// An affine map between two sides of a domain that repeats: the rows of its matrix, each with the shift at the end.
typedef struct {
  double rows[3][4];
} GfLink;

typedef struct {
  int dimension;
  GfRecords cells, marks, groups, links;
} GfDraft;

GfDraft GfDraftOf(int dimension);
void GfDraftClear(GfDraft *draft);
#define GF_DRAFT GF_SCOPED(GfDraftClear) GfDraft

// The index of a group, which is added if it is new. A `name` that is not NULL replaces the one that it has.
GfErrorCode GfDraftFindGroup(GfDraft *draft, int dimension, long tag, const char *name, int *group);
// Gives all ranks the same groups, links and dimension. Collective.
GfErrorCode GfDraftShare(GfContext context, GfDraft *draft);
// Marks a simplex that has the corners of these indices.
GfErrorCode GfDraftMark(GfDraft *draft, int group, int count, const int corners[], const PetscInt ids[],
                        GfPoint points[]);

// split.c
typedef enum { GF_LINE, GF_TRIANGLE, GF_QUADRILATERAL, GF_TETRAHEDRON, GF_PYRAMID, GF_PRISM, GF_HEXAHEDRON } GfFamily;
enum { GF_FAMILY_COUNT = GF_HEXAHEDRON + 1, GF_MOST_ELEMENT_CORNERS = 8, GF_MOST_ELEMENT_EDGES = 12 };

// In Gmsh's order. A triangular face ends in -1.
typedef struct {
  int dimension, corners, edge_count, face_count;
  int edges[GF_MOST_ELEMENT_EDGES][2], faces[6][4];
} GfTopology;
extern const GfTopology GfTopologies[GF_FAMILY_COUNT];

// A cell or a side of any family. Its points are the corners, the middles of the edges, and a quadrilateral's centre.
typedef struct {
  GfFamily family;
  bool has_middles, has_centre;
  PetscInt ids[GF_MOST_ELEMENT_CORNERS];
  GfPoint points[GF_MOST_ELEMENT_CORNERS + GF_MOST_ELEMENT_EDGES];
} GfElement;

// Cuts it into simplices, adds those if they are cells, and marks them for the groups.
GfErrorCode GfDraftAddElement(GfDraft *draft, GfElement *element, int group_count, const int groups[]);

// order.c
// Orients the cells, drops repeated ones, and gives each rank an equal run of them along a Hilbert curve. Collective.
GfErrorCode GfDraftOrder(GfContext context, GfDraft *draft, PetscInt *total);
// After that: a checksum of the geometry, on all ranks.
GfErrorCode GfDraftSum(GfContext context, const GfDraft *draft, uint64_t *sum);

// mesh.c
// Collective. `outcome` is that of this rank's work on the draft, which is used up.
GfErrorCode GfGridCreateFromDraft(GfContext context, GfErrorCode outcome, GfDraft *draft, GfGrid *grid);
// Refuses a number of cells that would not fit.
GfErrorCode GfCheckMeshSize(GfContext context, int dimension, double cells);
#endif
