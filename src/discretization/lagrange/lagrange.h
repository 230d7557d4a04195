// Lagrange elements of degree 1 and 2 on triangles and tetrahedra. A variable has the components of each of this rank's
// own nodes together.
#ifndef GF_LAGRANGE_LAGRANGE_H
#define GF_LAGRANGE_LAGRANGE_H
#include "discretization/field.h"
#include "grid/mesh.h"

typedef struct {
  GfMesh *mesh;
  const GfNodes *nodes;
  int degree, split;        // the second is GF_SPLIT_BOUNDARIES or 0
  double *weights;          // the integrals of the shape functions
  int color_count, *colors; // of the patch's nodes, once they have been asked for
} GfLagrange;

extern const GfDiscretizationMethods GfLagrangeMethods;
#define GfCheckLagrange(discretization)                                                                                \
  GfCall(GfDiscretizationCheckKind(discretization, &GfLagrangeMethods, GfCalled()))

static inline GfLagrange *GfLagrangeOf(const GfSpace *space)
{
  return space->discretization->self;
}
// Whether a space has values on the nodes of that mesh.
bool GfIsOnMesh(const GfSpace *space, const GfMesh *mesh);
// A variable's values on all nodes of the patch; the array is allocated if it is NULL. Collective.
GfErrorCode GfLagrangeLoad(const GfSpace *space, const double *data, double **values);
// For each node of the patch, the row of its first component in a Vec in which this rank's own begin at `first`.
GfErrorCode GfListRows(const GfNodes *nodes, int width, PetscInt first, PetscInt **rows);

// integrals.c
// The quadrature of a face.
typedef struct {
  int count;
  GfShapes shapes[GF_MOST_POINTS];
  GfPoint positions[GF_MOST_POINTS], normals[GF_MOST_POINTS]; // the second are outward, and as long as the weights
} GfFacePoints;
// With shape functions of that degree, on a cell of second order whose nodes are at `points`.
void GfSampleFace(const GfSimplex *simplex, int degree, GfPoint points[], int side, GfFacePoints *samples);
void GfLagrangeAddWeights(const GfLagrange *lagrange, double weights[]);
GfErrorCode GfLagrangeBoundarySites(const GfSpace *space, int component, int boundary, GfSites *sites,
                                    double **normals);
GfErrorCode GfLagrangeInnerProduct(const GfSpace *space, const double *a, const double *b, double *sum);
GfErrorCode GfLagrangeWeigh(const GfSpace *space, const double *data, double *weighed);

// sample.c
GfErrorCode GfLagrangeInterpolate(const GfSpace *space, const double *data, PetscInt count, const double *coordinates,
                                  double *values, bool *found);
GfErrorCode GfLagrangeDrawGrid(GfDiscretization discretization, GfPicture *picture);
GfErrorCode GfLagrangeDrawVariable(const GfSpace *space, const double *data, GfTable *table, bool *is_nodal);

// section.c
GfErrorCode GfLagrangeCreateDM(const GfSpace *space, DM *dm);

// graph.c
// For each of this rank's own `rows`, the `columns` of the patch that share a cell with it.
typedef struct {
  PetscInt *starts;
  int *nodes;
} GfGraph;
GfErrorCode GfGraphCreate(const GfMesh *mesh, const GfNodes *rows, const GfNodes *columns, GfGraph *graph);
void GfGraphClear(GfGraph *graph);
GfErrorCode GfLagrangeColor(const GfSpace *space, int reach, int *color_count, int *colors);
GfErrorCode GfLagrangeMatch(const GfSpace *space, int reach, int color, const GfSpace *rows, PetscInt *columns);
#endif
