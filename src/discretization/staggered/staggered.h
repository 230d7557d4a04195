// The staggered discretization, for the models built on it.
#ifndef GF_STAGGERED_STAGGERED_H
#define GF_STAGGERED_STAGGERED_H

#include "discretization/field.h"
#include "discretization/staggered/hierarchy.h"

typedef struct {
  GfLattice *lattice;
  GfHierarchy *hierarchy; // made on request
  double *centres;        // of the owned cells, made on request
} GfStaggered;

extern const GfDiscretizationMethods GfStaggeredMethods;
#define GfCheckStaggered(discretization)                                                                               \
  GfCall(GfDiscretizationCheckKind(discretization, &GfStaggeredMethods, GfCalled()))

static inline GfLattice *GfLatticeOf(GfDiscretization discretization)
{
  return ((GfStaggered *)discretization->self)->lattice;
}

GfErrorCode GfStaggeredGetHierarchy(GfDiscretization discretization, const GfHierarchy **hierarchy);
GfErrorCode GfStaggeredGetCentres(GfDiscretization discretization, const double **centres);

// The place in a variable's storage of each owned site of a component.
void GfListSlots(const GfLattice *lattice, const GfLayout *layout, int component, PetscInt *slots);
// The number of a site among all sites of its location, first axis fastest.
PetscInt GfNaturalIndex(const GfLattice *lattice, int location, GfSite site);

// Multilinear, and so extrapolating linearly over the half cell next to a wall, unless it is bounded.
double GfInterpolateAt(const GfLattice *lattice, const double *plane, int location, bool is_bounded,
                       const double *point);
// The same on a whole sphere, for a plane whose sites on the poles have been set.
double GfInterpolateToPoles(const GfLattice *lattice, const double *plane, int location, bool is_bounded,
                            const double *point);
GfErrorCode GfStaggeredInterpolate(const GfSpace *space, const double *data, PetscInt count, const double *coordinates,
                                   double *values, bool *found);
GfErrorCode GfStaggeredIntegrateBoundary(GfField variable, const char *name, double integrals[], double *size);
// Adds all nine components, by rows, for the basis of GfToCartesian().
void GfTensorToCartesian(const GfLattice *lattice, const double *components, double basis[3][3], double *out);
GfErrorCode GfStaggeredDrawGrid(GfDiscretization discretization, GfPicture *picture);
GfErrorCode GfStaggeredDrawVariable(const GfSpace *space, const double *data, GfTable *table, bool *is_nodal);
GfErrorCode GfStaggeredColor(const GfSpace *space, int reach, int *color_count, int *colors);
GfErrorCode GfStaggeredMatch(const GfSpace *space, int reach, int color, const GfSpace *rows, PetscInt *columns);

// From planes with a halo to zeroed ones.
GfErrorCode GfScalarGradient(GfPlanes *scalar, GfPlanes *gradient);
GfErrorCode GfVectorDivergence(GfPlanes *vector, GfPlanes *divergence);

// A value of any location as the mean over the cell at `site`; it reads the halo.
double GfCellMean(const GfLattice *lattice, const double *plane, int location, GfSite site);

#endif
