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
  GfPlanes motions[GF_MOTIONS];
  bool moves[GF_MOTIONS][3]; // whether a motion has a component at all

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

static inline PetscInt GfPressureOf(const GfCoarseSpace *space, double pocket)
{
  return space->bodies.total * space->motion_count + (PetscInt)pocket - 1;
}

#endif
