// A free surface within a box: a height for each column of cells. It is small, so every rank has all of it.
#ifndef GF_STAGGERED_SURFACE_H
#define GF_STAGGERED_SURFACE_H

#include "discretization/staggered/staggered.h"

typedef struct {
  GfCargo cargo;
  int count;       // of the columns, first axis fastest; 0 until the surface is set
  double *heights; // their means
} GfSurface;

extern const GfCargoMethods GfSurfaceMethods;

// With zero heights if it `is_set`.
GfErrorCode GfSurfaceCreate(const GfCargo *like, bool is_set, GfSurface **surface);
// The column of a site, which may lie in the halo; beyond a wall, the nearest.
int GfColumnOf(const GfLattice *lattice, GfSite site);
// The area of a column, and the point at a height above its middle.
double GfColumnArea(const GfLattice *lattice, int column);
void GfColumnPoint(const GfLattice *lattice, int column, double height, double *point);
// The shares of cells, edges and upper faces that lie below the surface, laid out as those of markers, with a halo of one.
GfErrorCode GfSurfaceFindRock(const GfSurface *surface, GfLayout layout, GfPlanes *rock);

#endif
