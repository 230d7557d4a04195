/** @file
    GfDiscretization: how functions live on a grid, and how they are spread over the ranks. */
#ifndef GEOFLOW_DISCRETIZATION_H
#define GEOFLOW_DISCRETIZATION_H

#include "core.h"

/** Staggered support operators on a structured grid. Scalars and normal stresses live in cells, the components of a
    vector on the faces normal to them, and shear stresses and curls on edges (vertices in 2D). Ranks beyond those
    that the grid can occupy with two cells an axis stay empty. */
GF_API GfErrorCode GfDiscretizationCreateStaggered(GfGrid grid, GfDiscretization *discretization);

/** Chebyshev collocation of scalars on a layered grid, with a polynomial degree for each layer. With NULL for
    `degrees` the resolution is automatic: GfEigen raises it until its tolerance is met. The first rank holds all
    values. */
GF_API GfErrorCode GfDiscretizationCreateChebyshev(GfGrid grid, const int64_t degrees[],
                                                   GfDiscretization *discretization);

/** Continuous Lagrange elements of degree 1 or 2 on triangles or tetrahedra. A tensor has the components xx, yy, zz and
    xy, and in 3D also xz and yz. */
GF_API GfErrorCode GfDiscretizationCreateLagrange(GfGrid grid, int degree, GfDiscretization *discretization);

/** The same, with values that may jump across the boundaries that lie inside the mesh, as a pressure does at a
    baffle. */
GF_API GfErrorCode GfDiscretizationCreateSplitLagrange(GfGrid grid, int degree, GfDiscretization *discretization);

/** The grid underneath. Local. */
GF_API GfErrorCode GfDiscretizationGetGrid(GfDiscretization discretization, GfGrid *grid);

/** Its kind, its size and its grid. */
GF_API GfErrorCode GfDiscretizationDescribe(GfDiscretization discretization, const char **text);

/** Drops the caller's reference. */
GF_API GfErrorCode GfDiscretizationDestroy(GfDiscretization *discretization);

#endif
