// Cyclic tridiagonal systems around the rings of a whole sphere. Near a pole the coupling along phi outweighs the others,
// and a smoother must solve for it (Barros 1991, J. Comput. Phys. 92, 313).
#ifndef GF_STAGGERED_RINGS_H
#define GF_STAGGERED_RINGS_H

#include "discretization/staggered/lattice.h"

#define GF_CAP_SINE 0.5 // of the colatitude at which the cap of a pole ends

// Before it is factored, `inverse` is the diagonal; `lower` couples each site to the one before it, and `upper` that one
// to the site. Afterwards they are L D U, whose last row and column are full. A symmetric one has no planes for U.
typedef struct {
  GfPlanes inverse, lower, row, upper, column;
} GfRings;

GfErrorCode GfRingsCreate(GfLattice *lattice, GfLayout layout, bool is_symmetric, GfRings *rings);
void GfRingsClear(GfRings *rings);
// The owned sites of a location that lie in the cap of a pole, 0 or 1; and those between the caps.
GfRange GfCap(const GfLattice *lattice, int location, int pole);
GfRange GfBetweenCaps(const GfLattice *lattice, int location);
// Both work in the caps. A site whose diagonal is zero is solved as zero. The solve is in place, in the precision of `x`.
void GfRingsFactor(GfRings *rings);
void GfRingsSolve(const GfRings *rings, int component, GfRange sites, GfPlanes *x);

#endif
