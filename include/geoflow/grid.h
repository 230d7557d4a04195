/** @file
    GfGrid: a domain, its cells, and the names of its boundaries and regions.

    | grid | coordinates | boundaries |
    |---|---|---|
    | 2D box | x, z | `left right bottom top` |
    | 3D box | x, y, z | `left right front back bottom top` |
    | shell | r, theta | `bottom top`, also called `inner outer` |
    | sphere | r, theta, phi | `bottom top`, also called `inner outer` |
    | sector | r, theta, phi | `bottom top north south west east` |
    | annulus | r, phi | `bottom top`, also called `inner outer`; a part of one has `west east` too |
    | radial | r | `inner outer` |
    | layers | r | `bottom top` |
    | triangles | x, y | those of the mesh, by name or by number, as for its regions |
    | tetrahedra | x, y, z | the same |

    Angles are in radians, and theta is the colatitude. "Up" is the last axis of a box and the radius otherwise.
    A grid can be changed until a discretization is made on it. */
#ifndef GEOFLOW_GRID_H
#define GEOFLOW_GRID_H

#include "core.h"

/** A uniform box in 2 or 3 dimensions; the arrays have `dimension` entries. */
GF_API GfErrorCode GfGridCreateBox(GfContext context, int dimension, const int64_t cells[], const double lower[],
                                   const double upper[], GfGrid *grid);

/** An axisymmetric spherical shell from pole to pole, with `cells` in r and theta. */
GF_API GfErrorCode GfGridCreateShell(GfContext context, const int64_t cells[2], double inner, double outer,
                                     GfGrid *grid);

/** The whole 3D shell between two spheres, with `cells` in r, theta and phi: at least 3 in theta and 6 in phi, and best
    twice as many in phi as in theta. Phi runs from 0 to 2 pi, and stays evenly spaced; see planet.h. */
GF_API GfErrorCode GfGridCreateSphere(GfContext context, const int64_t cells[3], double inner, double outer,
                                      GfGrid *grid);

/** A 3D spherical sector, which must not reach the centre or the poles. */
GF_API GfErrorCode GfGridCreateSector(GfContext context, const int64_t cells[3], const double lower[3],
                                      const double upper[3], GfGrid *grid);

/** A whole cylindrical annulus, with `cells` in r and phi. A tensor on it has the normal component `z_z` too. */
GF_API GfErrorCode GfGridCreateAnnulus(GfContext context, const int64_t cells[2], double inner, double outer,
                                       GfGrid *grid);

/** The part of an annulus between two corners in r and phi. */
GF_API GfErrorCode GfGridCreateAnnularSector(GfContext context, const int64_t cells[2], const double lower[2],
                                             const double upper[2], GfGrid *grid);

/** What a radial grid's one coordinate is. */
typedef enum {
  GF_PLANAR = 0,      /**< a distance */
  GF_CYLINDRICAL = 1, /**< the distance from an axis */
  GF_SPHERICAL = 2    /**< the distance from a point */
} GfSymmetry;

/** A radial grid, with a cavity or, if `inner` is 0, with the centre. */
GF_API GfErrorCode GfGridCreateRadial(GfContext context, GfSymmetry symmetry, int64_t cells, double inner, double outer,
                                      GfGrid *grid);

/** Gives a name to the cells of a radial grid whose centres now lie between two radii. */
GF_API GfErrorCode GfGridAddRegion(GfGrid grid, const char *name, double inner, double outer);

/** Adds a material to a box, annulus, shell, sphere or sector: a region that moves with markers or a composition; see
    markers.h. Materials are numbered from 0 in the order of these calls. */
GF_API GfErrorCode GfGridAddMaterial(GfGrid grid, const char *name);

/** Names a part of a `wall` of a box, annulus, shell, sphere or sector: the faces whose centres lie between two corners. The
    entries of those along the wall's own axis are not read. Where boundaries overlap, the condition that was set last
    holds. A grid may have 32 parts. One that holds no face is refused by the discretization. */
GF_API GfErrorCode GfGridAddBoundary(GfGrid grid, const char *name, const char *wall, const double lower[],
                                     const double upper[]);

/** The area that weighs the radial strain rate in a cell of a radial grid. */
typedef enum {
  GF_WEIGHTS_VOLUME = 0, /**< the volume over the width, so that a uniform expansion has no deviator; the default */
  GF_WEIGHTS_FACES = 1   /**< the mean of the two faces, after Samarskii, Tishkin, Favorskii and Shashkov (1981) */
} GfWeights;

/** Chooses the weights of the support operators on a radial grid. */
GF_API GfErrorCode GfGridSetWeights(GfGrid grid, GfWeights weights);

/** An interval of `count` layers between `count + 1` rising bounds. The layers are the regions "0", "1" and so on. */
GF_API GfErrorCode GfGridCreateLayers(GfContext context, int64_t count, const double bounds[], GfGrid *grid);

/** How a layer's own coordinate `x`, from -1 to 1, is mapped to it. */
typedef enum {
  GF_MAP_LINEAR = 0, /**< evenly */
  GF_MAP_MIDDLE = 1, /**< as `x/(2 - x^2)`, which draws nodes to the middle */
  GF_MAP_BOTTOM = 2, /**< exponentially, to resolve a length at the lower end */
  GF_MAP_TOP = 3,    /**< the same at the upper end */
  GF_MAP_ENDS = 4    /**< the same at both */
} GfMap;

/** Maps a layer. By default the map is linear, but #GF_MAP_ENDS for a layer over 15 times as thick as the thinnest. */
GF_API GfErrorCode GfGridSetMap(GfGrid grid, int64_t layer, GfMap map, double length);

/** A mesh from a Gmsh file of format 1, 2 or 4, text or binary: of tetrahedra if it has solid cells, or else of
    triangles. Quadrilaterals, pyramids, prisms and hexahedra are split, and elements of order 3 and more become ones of
    second order. Flat cells must lie in a plane of constant x, y or z, and the other two axes, in their order, become
    the grid's. Physical groups of the cells become regions, and those of one dimension less boundaries; they may
    overlap. A boundary with a part inside the mesh that is no side of a cell is refused wherever it is named. */
GF_API GfErrorCode GfGridCreateFromGmsh(GfContext context, const char *path, GfGrid *grid);

/** Triangles from arrays that are the same on all ranks. A cell has 3 or 6 nodes, or is a quadrilateral of 4, 8 or 9:
    vertices first, then the middles of the sides, counted from 0. An edge has two vertices. Tags become the names of
    regions and boundaries; `cell_tags` may be NULL. */
GF_API GfErrorCode GfGridCreateTriangles(GfContext context, int64_t point_count, const double points[],
                                         int64_t cell_count, int nodes_per_cell, const int64_t cells[],
                                         const int64_t cell_tags[], int64_t edge_count, const int64_t edges[],
                                         const int64_t edge_tags[], GfGrid *grid);

/** A mesh in 2 or 3 dimensions, of which each rank gives any part, or none. Cells and faces list indices into this
    rank's `points`, in Gmsh's order of nodes. A point that several ranks have must have the same coordinates and the
    same entry of `point_numbers` on each. Those should count from 0 with few gaps, and may be NULL if one rank gives
    all.

    | | nodes of a cell | nodes of a face |
    |---|---|---|
    | 2D | 3 or 6; a quadrilateral's 4, 8 or 9 | 2 or 3 |
    | 3D | 4 or 10; a pyramid's 5, 13 or 14; a prism's 6, 15 or 18; a hexahedron's 8, 20 or 27 | 3, 4, 6, 8 or 9 |

    Tags become the names of regions and boundaries; `cell_tags` may be NULL. Any rank may give any face. */
GF_API GfErrorCode GfGridCreateMesh(GfContext context, int dimension, int64_t point_count, const double points[],
                                    const int64_t point_numbers[], int64_t cell_count, int nodes_per_cell,
                                    const int64_t cells[], const int64_t cell_tags[], int64_t face_count,
                                    int nodes_per_face, const int64_t faces[], const int64_t face_tags[], GfGrid *grid);

/** Each cell of a box cut into two triangles or six tetrahedra, with the box's spacing, boundaries and periods. A
    periodic axis needs at least three cells. */
GF_API GfErrorCode GfGridCreateTriangulated(GfGrid box, GfGrid *grid);

/** Each triangle cut in four, or each tetrahedron in eight. Curved sides keep their shape. */
GF_API GfErrorCode GfGridCreateRefined(GfGrid grid, GfGrid *refined);

/** A region of a mesh as a grid of its own. Where it was cut out, it has the boundary `interface`. */
GF_API GfErrorCode GfGridCreateRegion(GfGrid grid, const char *region, GfGrid *part);

/** A mesh with those of its sides joined that lie one of `count` vectors apart. With a `count` of 0 the periods are
    those of its file's `$Periodic` section. The sides must have matching faces, with at least three cells between them.
    Boundaries there keep their names, and now lie inside the mesh. */
GF_API GfErrorCode GfGridCreatePeriodic(GfGrid grid, int64_t count, const double periods[], GfGrid *joined);

/** Joins the two ends of a box's axis, or of a sector's phi; the two boundaries there cease to exist. */
GF_API GfErrorCode GfGridSetPeriodic(GfGrid grid, int axis);

/** Places the nodes of a structured grid along an axis: `count` = cells + 1 rising values from end to end. */
GF_API GfErrorCode GfGridSetNodes(GfGrid grid, int axis, int64_t count, const double nodes[]);

/** Spaces the nodes of an axis smoothly so that the cells in the middle are `ratio` times as wide as at both ends. */
GF_API GfErrorCode GfGridSetGrading(GfGrid grid, int axis, double ratio);

/** The nodes of a structured grid along an axis, or the bounds of layers, on all ranks. Local. */
GF_API GfErrorCode GfGridGetNodes(GfGrid grid, int axis, int64_t *count, const double **nodes);

/** The number of coordinates of a point. Local. */
GF_API GfErrorCode GfGridGetDimension(GfGrid grid, int *dimension);

/** The number of named boundaries. Local. */
GF_API GfErrorCode GfGridGetBoundaryCount(GfGrid grid, int64_t *count);

/** The name of a boundary, counted from 0. Local. */
GF_API GfErrorCode GfGridGetBoundaryName(GfGrid grid, int64_t index, const char **name);

/** The number of named regions. Local. */
GF_API GfErrorCode GfGridGetRegionCount(GfGrid grid, int64_t *count);

/** The name of a region, counted from 0. Local. */
GF_API GfErrorCode GfGridGetRegionName(GfGrid grid, int64_t index, const char **name);

/** Its kind, its cells, its boundaries and its regions. */
GF_API GfErrorCode GfGridDescribe(GfGrid grid, const char **text);

/** Drops the caller's reference. */
GF_API GfErrorCode GfGridDestroy(GfGrid *grid);

#endif
