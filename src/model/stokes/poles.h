// The velocity on the poles of a whole sphere.
//
// The faces around a pole have no area, and meet only the difference of the two normal strain rates in the cells that touch
// it. Held at zero they would stop a flow across the pole, and left free they would make a soft spot in one that stretches
// it. So they are tied to one vector at each radius, and their rows are the net force on it: Galerkin's method in the first
// wave. The rest of each ring is held at zero, like the velocity on a wall.
#ifndef GF_MODEL_STOKES_POLES_H
#define GF_MODEL_STOKES_POLES_H

#include "discretization/staggered/lattice.h"
#include <petscmat.h>

// The cells around a pole at one radius, and their faces: on the pole, opposite it, and across phi. The difference of the
// strain rates is in proportion to `v[POLE] + opposite v[OPPOSITE] - turn (v[ACROSS][k + 1] - v[ACROSS][k])`.
enum { GF_ON_POLE, GF_OPPOSITE, GF_ACROSS };
typedef struct {
  GfSite cell;       // the first
  ptrdiff_t at[3];   // of its faces in their planes
  PetscInt slots[3]; // and in the variable
  double opposite, turn;
  double stiffness; // of a face on the pole, for a cell of unit weight
  double share;     // of the load from that difference that counts
} GfPoleRing;

typedef struct {
  const GfLattice *lattice;
  int count, length; // of this rank's rings, and of each
  PetscInt step;     // in the variable, around a ring
  GfPoleRing *rings;
  double *work;
} GfPoles;

GfErrorCode GfPolesCreate(const GfLattice *lattice, GfPoles *poles);
void GfPolesClear(GfPoles *poles);

// Turns the rows that the stencils give into those of the method. `scales`, or NULL, are those that the rows have.
void GfPolesCloseRows(const GfPoles *poles, const double *scales, double *rows);
// Adds the rows that hold the rest of each ring at zero; and gives a correction that part from them.
void GfPolesHoldRest(const GfPoles *poles, const GfPlanes *viscosity, const double *velocity, double *rows);
void GfPolesCorrectRest(const GfPoles *poles, const GfPlanes *viscosity, const double *rows, double *correction);
void GfPolesDropRest(const GfPoles *poles, double *values);
// Gives each ring its least value.
void GfPolesLevel(const GfPoles *poles, double *values);

// The solvers leave the faces free. They get the net force shared out by stiffness, and their result is tied likewise.
void GfPolesShareForce(const GfPoles *poles, const GfPlanes *weights, double *rows);
void GfPolesTie(const GfPoles *poles, const GfPlanes *weights, GfPlanes *velocity);
// The same for a force or a velocity on any level of a multigrid cycle, by the inverse of its diagonal.
void GfTiePoleFaces(const GfPlanes *inverse, bool is_force, GfPlanes *faces);
// For a solver without those faces: passes their force to the others, and then finds their velocity.
void GfPolesPassForce(const GfPoles *poles, GfPlanes *force);
void GfPolesRecover(const GfPoles *poles, const GfPlanes *weights, const GfPlanes *force, GfPlanes *velocity);
// Adds springs between the free faces and their vector, which give a matrix the stiffness of the method. `first` is the
// rank's first row.
PetscErrorCode GfPolesAddSprings(const GfPoles *poles, const GfPlanes *weights, PetscInt first, Mat matrix);

#endif
