// The conditions on a wall of a lattice, and on its parts.
#ifndef GF_VOLUME_PATCHES_H
#define GF_VOLUME_PATCHES_H

#include "discretization/staggered/staggered.h"
#include "operator/operator.h"

// A boundary with the quantity that holds on it, or -1. Its corners lie on nodes of the grid.
typedef struct {
  int boundary, quantity;
  bool is_fixed; // the quantity is the unknown itself, rather than its flux
  double lower[3], upper[3];
} GfWallPatch;

// The whole wall, and then the parts that were set after it, in that order. Each covers those before it.
typedef struct {
  int wall, count; // none if the grid has no such wall
  GfWallPatch items[GF_MOST_WALL_PARTS + 1];
} GfPatches;

// For the quantities in the bit mask. Those in `fixing` fix the unknown, as does a wall without any if `is_fixed`.
void GfListPatches(GfOperator leaf, int wall, unsigned mask, unsigned fixing, bool is_fixed, GfPatches *patches);
// The patch that holds at a site. On a coarser lattice a site is fixed if any of it is.
int GfFindPatch(const GfLattice *lattice, const GfPatches *patches, int location, GfSite site);
static inline bool GfIsFixedAt(const GfLattice *lattice, const GfPatches *patches, int location, GfSite site)
{
  return patches->items[patches->count > 1 ? GfFindPatch(lattice, patches, location, site) : 0].is_fixed;
}
bool GfAreSamePatches(const GfPatches *a, const GfPatches *b);
// Whether some of the wall's faces are fixed, and whether some are not.
void GfSurveyPatches(GfGrid grid, const GfPatches *patches, bool *has_fixed, bool *has_free);

// Visits this rank's sites at which patch `p` holds.
#define GF_FOR_PATCH(site, lattice, patches, p, location)                                                              \
  for (GfRange gf_wall_ = GfWall(lattice, location, (patches)->wall); gf_wall_.upper[2] > gf_wall_.lower[2];           \
       gf_wall_.upper[2] = gf_wall_.lower[2])                                                                          \
    GF_FOR_SITES (site, lattice, gf_wall_)                                                                             \
      if ((patches)->count == 1 || GfFindPatch(lattice, patches, location, site) == (p))

// Sets `plane` at those sites to `factor` times a component of the patch's quantity, or to zero if it has none. With
// `is_averaged`, to its mean over each face.
GfErrorCode GfSetOnPatch(GfEvaluation evaluation, const GfPatches *patches, int p, int component, double factor,
                         int location, bool is_averaged, double *plane);
bool GfPatchIsZero(GfOperator leaf, const GfWallPatch *patch);
// Sets the ghost velocities along a wall so that the shear strain rate there is zero, or else extrapolated. Unless
// `patches` is NULL, only where patch `p` holds.
GfErrorCode GfCloseShear(GfPlanes *velocity, int wall, const GfPatches *patches, int p, bool is_zero);

#endif
