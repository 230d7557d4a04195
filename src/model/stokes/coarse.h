// The Stokes system projected on a space that follows the viscosity's structure.
#ifndef GF_MODEL_STOKES_COARSE_H
#define GF_MODEL_STOKES_COARSE_H

#include "linear/indefinite.h"
#include "model/stokes/pieces.h"
#include "model/stokes/system.h"

// Each body moves rigidly, and each pocket has one pressure. Both kinds of piece cover the whole grid. The unknowns are
// the motions of one body after another, and then the pressures.
typedef struct {
  GfPieces bodies, pockets;
  GfPlanes carriers; // the number of the body that each face moves with; 0 if its velocity is given
  int motion_count;
  GfPlanes motions[GF_MOTIONS]; // on a curved grid
  // In a box: component a of the rotation in the plane (a, b), for the cells along b from -1 on, in memory that [0][0] owns.
  double *turns[3][3];

  PetscInt size;
  double *scales, *load, *solution; // whole on every rank
  PetscInt first, end;              // this rank's rows of the matrix
  GfIndefiniteSolver solver;
} GfCoarseSpace;

GfErrorCode GfChooseCoarseSpace(const GfStokesSystem *system, GfCoarseSpace *space);
GfErrorCode GfFactorCoarseSystem(const GfStokesSystem *system, GfCoarseSpace *space);
// Sets `load` to the net force and torque on each body, and the net outflow of each pocket.
GfErrorCode GfRestrictToPieces(const GfPlanes *force, const GfPlanes *outflow, GfCoarseSpace *space);
// Sets the velocity from `solution`, and adds to the pressure. What it adds is also given, with a halo.
void GfProlongFromPieces(const GfCoarseSpace *space, GfPlanes *velocity, GfPlanes *pressure, GfPlanes *added);
void GfCoarseSpaceClear(GfCoarseSpace *space);

static inline PetscInt GfFirstMotionOf(const GfCoarseSpace *space, double body)
{
  return ((PetscInt)body - 1) * space->motion_count;
}

// Which of a box's motions is the rotation in a plane.
static inline int GfRotationIn(const GfCoarseSpace *space, int a, int b)
{
  return space->motion_count == 3 ? 2 : 6 - a - b;
}

// Adds `factor` times each motion's speed on a face across a.
static inline void GfAddSpeeds(const GfCoarseSpace *space, int a, GfSite face, double factor, double sums[GF_MOTIONS])
{
  const GfLattice *lattice = space->carriers.lattice;
  if (lattice->is_curved) {
    for (int m = 0; m < space->motion_count; m++) sums[m] += factor * space->motions[m].p[a][face.at];
    return;
  }
  sums[a] += factor;
  for (int b = 0; b < lattice->dimension; b++)
    if (b != a) sums[GfRotationIn(space, a, b)] += factor * space->turns[a][b][face.i[b]];
}

static inline PetscInt GfPressureOf(const GfCoarseSpace *space, double pocket)
{
  return space->bodies.total * space->motion_count + (PetscInt)pocket - 1;
}

#endif
