// Lagrange elements of degree 1 and 2 on triangles.
//
// Each rank has a run of the mesh's cells, and owns the nodes at which it is the highest rank. Its patch is every cell
// that touches a node it owns, so it can assemble its rows without messages. The patch's nodes are its own vertices,
// its own middles and then the ghosts, for both degrees alike.
#ifndef GF_LAGRANGE_LAGRANGE_H
#define GF_LAGRANGE_LAGRANGE_H
#include "discretization/field.h"
#include "grid/mesh.h"
#include <petscsf.h>

typedef struct {
  const GfMesh *mesh;
  int nodes;                                        // of a cell: 3 or 6
  int *owner, *place;                               // of each node of the mesh: the rank, and its place there
  int *local;                                       // of each node of the mesh: its place in this patch, or -1
  int (*owned)[2];                                  // by rank: how many vertices, and how many nodes
  int node_count, cell_count, first_cell, end_cell; // the rank's own run, among the cells of the mesh
  int *node_numbers, *cell_numbers;                 // in the mesh
  int (*cells)[6];
  double (*points)[2];
  PetscSF ghosts;
  // A lattice of buckets, for finding the cell at a point.
  double lower[2], upper[2];
  int buckets[2], *bucket_starts, *bucket_cells;
} GfLagrange;

extern const GfDiscretizationMethods GfLagrangeMethods;
#define GfCheckLagrange(discretization) GfCall(GfDiscretizationCheckKind(discretization, &GfLagrangeMethods, __func__))

static inline bool GfOwnsCell(const GfLagrange *patch, int cell)
{
  return patch->cell_numbers[cell] >= patch->first_cell && patch->cell_numbers[cell] < patch->end_cell;
}

// A variable's values on all nodes of the patch. For degree 1 the middles get the means of their ends.
GfErrorCode GfLagrangeLoad(const GfSpace *space, const double *data, double *values);

// Radon's rule, of degree 5: two coordinates and a weight. And Gauss's, on [0, 1].
enum { GF_CELL_POINTS = 7, GF_EDGE_POINTS = 3 };
extern const double GfCellRule[GF_CELL_POINTS][3], GfEdgeRule[GF_EDGE_POINTS][2];
// The shape functions of an edge's two ends and middle at a place from 0 to 1, and their derivatives.
void GfEdgeShape(bool has_middle, double s, double values[3], double slopes[3]);
// A quadrature point on an edge: its shape functions, position, and outward normal times its length.
void GfEdgePoint(bool has_middle, double (*points)[2], const int nodes[3], int point, double values[3], double x[2],
                 double normal[2]);
// The nodes of an edge of the mesh in the patch, and whether all three are there.
bool GfPatchEdge(const GfLagrange *patch, int edge, int nodes[3]);

void GfLagrangeBounds(const GfSpace *space, double lower[], double upper[]);
GfErrorCode GfLagrangeInterpolate(const GfSpace *space, const double *data, PetscInt count, const double *coordinates,
                                  double *values, bool *found);
GfErrorCode GfLagrangeInnerProduct(const GfSpace *space, const double *a, const double *b, double *sum);
GfErrorCode GfLagrangeDrawGrid(GfDiscretization discretization, GfPicture *picture);
GfErrorCode GfLagrangeDrawVariable(const GfSpace *space, const double *data, GfTable *table, bool *is_nodal);
GfErrorCode GfLagrangeCreateDM(const GfSpace *space, DM *dm);
#endif
