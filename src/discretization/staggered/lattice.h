// A lattice is one rank's part of a structured grid, with its metric. Kernels work on planes: one padded array for
// each component, all indexed alike.
//
// A location is a bit mask of the axes along which a value sits on nodes: 0 is a cell, one bit a face, two an edge.
// Node i is the lower end of cell i. The ghost cell beyond a wall has no width and lies on the wall, so that it can
// hold a boundary value and walls need no stencils of their own.
#ifndef GF_STAGGERED_LATTICE_H
#define GF_STAGGERED_LATTICE_H

#include "core/kernel.h"
#include "discretization/space.h"
#include <stddef.h>

#define GF_HALO 2
#define GF_ALIGNMENT 8 // of rows, in doubles: a load across two cache lines costs double
#define GF_CELL 0
#define GF_FACE(a) (1 << (a))
#define GF_EDGE(a, b) (GF_FACE(a) | GF_FACE(b))
#define GF_CORNER 7 // nodal along every axis, so its range holds that of any other location
#define GF_IS_NODAL(location, a) (((location) >> (a)) & 1)
// The number of the shear component (a, b) among the shear components.
#define GF_SHEAR(a, b) ((a) + (b)-1)

// The metric is a product over the axes. Tables take local indices from -GF_HALO; pairs are [cell, node].
typedef struct {
  const double *position[2];
  const double *measure[2];        // this axis's factor of a volume
  const double *area;              // at nodes: its factor of the area of a face across it
  const double *inverse_length[2]; // across a cell, and between the cells at a node, in the coordinate
  const double *stretch[2];        // its factor of lengths along later axes: r, or sin theta
  const double *inverse_stretch[2];
  const double *bend[2];  // in cells: hoop strain from the velocity on the [lower, upper] face
  const double *twist[2]; // at nodes: shear strain from the velocity in the [lower, upper] cell
  // For stencils in single precision, which would else convert at every site.
  const float *single_inverse_length[2], *single_inverse_stretch[2], *single_bend[2], *single_twist[2];
} GfMetric;

typedef struct {
  int cells; // on all ranks
  double *nodes;
  bool periodic;
  int parts, part, *starts;
  int start, count; // this rank's cells
  bool wall[2];     // whether this rank reaches an end that is not periodic
  int neighbor[2];
  GfMetric metric;
  double *tables;
} GfAxis;

// The memory of a lattice's planes, which is reused until the lattice ends.
typedef struct {
  double **slabs;
  int slab_count, fresh_count; // the second of planes left in the last slab
  double *spare;               // a list, linked through the start of each plane's memory
  int skew;                    // within a page, of the latest plane
} GfPlanePool;

typedef struct GfLattice {
  GfGrid grid; // for the geometry; the axes may be coarser than its own
  GfContext context;
  bool is_shared; // spread over the ranks, rather than whole on each
  int dimension;
  bool is_curved;
  int normals;       // the normal components of a tensor
  double hoop[3][3]; // [a][b]: the share of axis a's bend that stretches direction b
  double sweep;      // the measure of the directions of symmetry
  GfAxis axes[3];
  ptrdiff_t stride[3], origin, plane_size;
  double *circle; // on a whole sphere: the cosines of the nodes in phi, and then their sines
  double *buffer;
  GfPlanePool pool;
} GfLattice;

// How one axis is cut: `starts` has parts + 1 entries.
typedef struct {
  int cells, parts;
  const double *nodes;
  const int *starts;
} GfAxisPlan;

GfErrorCode GfLatticeCreate(GfGrid grid, const GfAxisPlan plans[], bool is_shared, GfLattice **lattice);
void GfLatticeDestroy(GfLattice **lattice);
// Whether an axis is straight or phi, with cells of one width.
bool GfIsEvenAxis(const GfLattice *lattice, int a);

// Half-open ranges of local indices.
typedef struct {
  int lower[3], upper[3];
} GfRange;

typedef struct {
  int i[3];
  ptrdiff_t at; // in a plane
} GfSite;

GfRange GfOwned(const GfLattice *lattice, int location);
// The owned range, grown by `depth` along every axis, but not beyond walls.
GfRange GfGrown(const GfLattice *lattice, int location, int depth);
// The number of sites of a location, on all ranks together.
PetscInt GfSiteTotal(const GfLattice *lattice, int location);
// Whether it is the whole sphere; see poles.h.
static inline bool GfHasPoles(const GfLattice *lattice)
{
  return lattice->grid->kind == GF_GRID_SPHERE;
}
// Whether the grid has this wall, on any rank. The axis of a shell counts, but not the poles of a whole sphere.
static inline bool GfHasWall(const GfLattice *lattice, int wall)
{
  return wall < 2 * (GfHasPoles(lattice) ? 1 : lattice->dimension) && !lattice->axes[wall / 2].periodic;
}
static inline int GfOutwardSign(int wall)
{
  return wall % 2 ? 1 : -1;
}
// The layer on wall 2 a + side: nodes if the location is nodal along a, or else ghost cells. Empty on other ranks.
GfRange GfWall(const GfLattice *lattice, int location, int wall);
// The same for a wall or a part of one, which has the nodes on its rim too.
GfRange GfBoundary(const GfLattice *lattice, int location, int boundary);
PetscInt GfRangeSize(GfRange range);

GF_INLINE GfSite GfSiteAt(const GfLattice *lattice, int i, int j, int k)
{
  return (GfSite){{i, j, k}, i + j * lattice->stride[1] + k * lattice->stride[2]};
}

GF_INLINE GfSite GfShift(const GfLattice *lattice, GfSite site, int a, int by)
{
  site.i[a] += by;
  site.at += a ? by * lattice->stride[a] : by;
  return site;
}

// Visit the first site of each row, or each site, of a range, first axis fastest.
#define GF_FOR_ROWS(row, lattice, range)                                                                               \
  for (int gf_k_ = (range).lower[2]; gf_k_ < (range).upper[2]; gf_k_++)                                                \
    for (GfSite row = GfSiteAt(lattice, (range).lower[0], (range).lower[1], gf_k_); row.i[1] < (range).upper[1];       \
         row = GfShift(lattice, row, 1, 1))
#define GF_FOR_SITES(site, lattice, range)                                                                             \
  GF_FOR_ROWS (gf_row_, lattice, range)                                                                                \
    for (GfSite site = gf_row_; site.i[0] < (range).upper[0]; site = GfShift(lattice, site, 0, 1))

GF_INLINE double GfVolume(const GfLattice *lattice, int location, GfSite site)
{
  const GfAxis *axes = lattice->axes;
  return axes[0].metric.measure[location & 1][site.i[0]] *
         (axes[1].metric.measure[(location >> 1) & 1][site.i[1]] * axes[2].metric.measure[location >> 2][site.i[2]]);
}

// One over the length of a unit of coordinate a.
GF_INLINE double GfInverseScale(const GfLattice *lattice, int location, int a, GfSite site)
{
  return (a > 0 ? lattice->axes[0].metric.inverse_stretch[location & 1][site.i[0]] : 1) *
         (a > 1 ? lattice->axes[1].metric.inverse_stretch[(location >> 1) & 1][site.i[1]] : 1);
}

// One over the physical length along a: of a cell, or between two cells if the location is nodal along a.
GF_INLINE double GfInverseLength(const GfLattice *lattice, int location, int a, GfSite site)
{
  return lattice->axes[a].metric.inverse_length[GF_IS_NODAL(location, a)][site.i[a]] *
         GfInverseScale(lattice, location, a, site);
}

// The area of the face across a at a location that is nodal along a.
GF_INLINE double GfArea(const GfLattice *lattice, int location, int a, GfSite site)
{
  const GfAxis *axes = lattice->axes;
  return GfInverseScale(lattice, location, a, site) *
         (a == 0 ? axes[0].metric.area : axes[0].metric.measure[location & 1])[site.i[0]] *
         (a == 1 ? axes[1].metric.area : axes[1].metric.measure[(location >> 1) & 1])[site.i[1]] *
         (a == 2 ? axes[2].metric.area : axes[2].metric.measure[location >> 2])[site.i[2]];
}

// The weight of the upper cell in the linear interpolation to node i.
GF_INLINE double GfUpperWeight(const GfMetric *metric, int i)
{
  return (metric->position[1][i] - metric->position[0][i - 1]) * metric->inverse_length[1][i];
}

// A cell value interpolated to the face at `site`.
GF_INLINE double GfOnFace(const GfLattice *lattice, const double *cells, int a, GfSite site)
{
  const double below = cells[GfShift(lattice, site, a, -1).at];
  return below + GfUpperWeight(&lattice->axes[a].metric, site.i[a]) * (cells[site.at] - below);
}

// The chord of an arc over its length.
double GfChordShare(double angle);
// The area of a boundary that a site on it stands for.
double GfBoundaryArea(const GfLattice *lattice, int location, int boundary, GfSite site);
// The coordinate along an axis in which volumes are products of lengths, such as r^3/3; and the way back.
double GfToMeasure(GfGrid grid, int a, double x);
double GfFromMeasure(GfGrid grid, int a, double measure);

void GfPosition(const GfLattice *lattice, int location, GfSite site, double *coordinates);
GfErrorCode GfListPositions(const GfLattice *lattice, int location, GfRange range, double **coordinates);
GfErrorCode GfLatticeReduce(const GfLattice *lattice, MPI_Op operation, int count, double values[]);
// The Cartesian position of a point, and the Cartesian components of its unit vectors, one a row. A shell's meridian
// plane is drawn as (x, y), with y along the axis.
void GfToCartesian(GfGrid grid, const double *coordinates, double position[3], double basis[3][3]);

// Components and their locations.
typedef struct {
  int count, locations[GF_MAX_COMPONENTS];
} GfLayout;

GfLayout GfLayoutOf(const GfLattice *lattice, GfShape shape);
// A cell value followed by one for each shear component, such as a viscosity.
GfLayout GfCellAndEdgeLayout(const GfLattice *lattice);

typedef struct {
  GfLattice *lattice;
  GfLayout layout;
  double *p[GF_MAX_COMPONENTS]; // each points at site (0, 0, 0)
  // Planes of floats have their values here, and `p` only holds the memory, for two of them each. They can be zeroed,
  // copied, exchanged and transferred.
  float *single[GF_MAX_COMPONENTS];
} GfPlanes;

// Zeroed planes; planes that exist already are left as they are.
GfErrorCode GfPlanesCreate(GfLattice *lattice, GfLayout layout, GfPlanes *planes);
GfErrorCode GfPlanesCreateFor(GfLattice *lattice, GfShape shape, GfPlanes *planes);
GfErrorCode GfPlanesCreateSingle(GfLattice *lattice, GfLayout layout, GfPlanes *planes);
// target = factor source, halo and ghosts too, from planes of doubles to planes of floats or back.
void GfPlanesConvert(double factor, const GfPlanes *source, GfPlanes *target);
void GfPlanesClear(GfPlanes *planes);
#define GF_PLANES GF_SCOPED(GfPlanesClear) GfPlanes
void GfPlanesZero(GfPlanes *planes);
void GfFill(const GfLattice *lattice, GfRange range, double value, double *plane);
void GfPlanesCopy(const GfPlanes *source, GfPlanes *target);
// Whether the planes hold the same values on all ranks.
GfErrorCode GfPlanesCompare(const GfPlanes *a, const GfPlanes *b, bool *are_equal);
// Fills `depth` layers of the halo, corners too, from the neighbours. Ghosts beyond walls are not touched.
GfErrorCode GfPlanesExchange(GfPlanes *planes, int depth);
// The reverse: adds what has been put into that much of the halo to the sites that it stands for.
GfErrorCode GfPlanesCollect(GfPlanes *planes, int depth);
// Gives the ghosts beyond walls the values next to them.
void GfPlanesExtend(GfPlanes *planes);

// Moving between planes and a variable's storage, which is in DMStag's order. `factors`, in that order too, may be
// NULL.
void GfPlanesGather(const double *data, const double *factors, GfPlanes *planes);
void GfPlanesScatter(const GfPlanes *planes, const double *factors, double *data);
// Creates planes if need be, and fills them from a variable's storage with a full halo.
GfErrorCode GfPlanesLoad(GfLattice *lattice, GfShape shape, const double *data, GfPlanes *planes);

#endif
