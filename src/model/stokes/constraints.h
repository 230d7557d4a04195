// What the walls of a Stokes flow hold, and the rigid motions that they leave free.
#ifndef GF_MODEL_STOKES_CONSTRAINTS_H
#define GF_MODEL_STOKES_CONSTRAINTS_H

#include "volume/patches.h"

// What the walls prescribe for the normal and the tangential direction.
typedef struct {
  GfPatches normal[6], tangential[6];
  bool fixes_normal[6];     // all of the wall has a velocity rather than a traction
  bool fixes_tangential[6]; // some of it has
  bool is_mixed;            // some wall has both kinds in one direction
} GfWalls;

bool GfAreSameWalls(const GfWalls *a, const GfWalls *b);

enum { GF_MOTIONS = 6 }; // of a rigid body: translations, then rotations

// Those that the walls leave free.
typedef struct {
  int count;
  bool are_strained; // by the differences of a curved grid
  PetscInt size;
  double *vectors; // each motion, orthonormal, and then the same times the volumes; as velocity variables
} GfRigidMotions;

// Removes the rigid motions from a velocity, or their resultants from a force.
GfErrorCode GfRemoveRigid(GfContext context, const GfRigidMotions *rigid, bool is_force, double *values);
// Component c at a point of each Cartesian rigid motion, with rotations scaled to speeds of order one.
void GfSampleRigidMotions(const GfLattice *lattice, const double coordinates[], int c, double speeds[GF_MOTIONS]);

#endif
