// The linear system of Stokes flow,
//
//     [ A    G   ] [ velocity ]   [ force   ]
//     [ G^T  -c V] [ pressure ] = [ outflow ],
//
// with the viscous operator A, the gradient G, the compliance c and the volumes V; and the methods that approximate its
// inverse. Vectors are in the order of the state. Their rows are scaled: those of momentum by the inverse square root of
// A's diagonal, and those of continuity by that of V (1/(2 eta) + c), which gives both the units of sqrt(power).
#ifndef GF_MODEL_STOKES_SYSTEM_H
#define GF_MODEL_STOKES_SYSTEM_H

#include "model/stokes/reference.h"
#include "model/stokes/poles.h"
#include "model/stokes/tangent.h"
#include "operator/leaf_krylov.h"

typedef struct {
  GfDiscretization discretization;
  GfLattice *lattice;
  PetscInt velocity_size, size;
  GfWalls walls;
  const GfRigidMotions *rigid;
  const GfPoles *poles;
  bool is_closed;
  GfPlanes weights;
  double compliance;
  const GfReference *reference; // whose terms the methods leave to the Krylov method
  // Only the direct method allows for these two; the others leave them to the Krylov method.
  GfPlanes stiffness;       // added to the diagonal of the upper faces, if it has planes
  const GfTangent *tangent; // added to A and G, or NULL

  // What follows from those.
  double *scales, *inverse_scales; // of the rows; both are zero where the velocity is given
  double least_viscosity, greatest_viscosity;

  // During a solve. A method leaves its result in the first two.
  GfPlanes velocity, pressure, force, outflow;
  // Or it lends planes of floats that hold `unit` times the velocity, and gives the pressure only as many digits.
  GfPlanes *single_velocity;
  double unit;
} GfStokesSystem;

// Whether the free rigid motions have a small stiffness, which must not count.
static inline bool GfMustHoldRigid(const GfStokesSystem *system)
{
  return system->rigid->count && (system->rigid->are_strained || system->stiffness.lattice);
}

// Takes the weights over, and finds what follows from them.
GfErrorCode GfSystemSetWeights(GfStokesSystem *system, GfPlanes *weights);
void GfSystemClear(GfStokesSystem *system);
// Between solves the residual has the use of their memory.
GfErrorCode GfSystemTakePlanes(GfStokesSystem *system);
void GfSystemReturnPlanes(GfStokesSystem *system);
// Between the planes of velocity and pressure and a vector.
void GfSystemGather(const double *x, GfStokesSystem *system);
void GfSystemScatter(GfStokesSystem *system, double *x);
// The GfPacking of a result in single precision, whose `user` is the system.
void GfSystemPack(void *user, float *values);
void GfSystemUnpack(void *user, double *values);
// The scaled rows for those planes.
GfErrorCode GfSystemMultiply(GfStokesSystem *system, double *rows);
// Scales rows, without the parts that no flow can balance: net forces on free motions, and a net inflow.
GfErrorCode GfSystemScaleRows(const GfStokesSystem *system, const double *rows, double *scaled);
// Takes those parts out of scaled rows. A Krylov vector has traces of them, which factors would magnify.
GfErrorCode GfSystemProjectRows(const GfStokesSystem *system, const double *rows, double *projected);
// Sets the planes of force and outflow from scaled rows.
void GfSystemLoad(const double *rows, GfStokesSystem *system);
// The first half of an upper block-triangular preconditioner: sets the pressure from `share` of the local Schur
// complement, and the force that it leaves. A force of floats is divided by the system's unit.
GfErrorCode GfSystemGuessPressure(const double *rows, double share, GfStokesSystem *system, GfPlanes *force);
// Planes that are 1 on the faces whose velocity is unknown, with a full halo.
GfErrorCode GfMarkFreeFaces(GfLattice *lattice, const GfWalls *walls, GfPlanes *marks);

// Takes out of scaled rows the load that a pressure varying along one axis can carry, for each of the axes in a bit mask
// in turn, and gives the sum of those pressures in the owned cells.
GfErrorCode GfRemoveHydrostaticLoad(GfStokesSystem *system, int axes, double *rows, double *pressure);

// A way to approximate the inverse. Its own data starts as NULL, and is kept from one set-up to the next.
typedef struct {
  GfErrorCode (*set_up)(GfStokesSystem *system, GfKrylov *krylov, void **data); // and names itself to `krylov`
  GfErrorCode (*apply)(GfStokesSystem *system, void *data, bool is_warm, const double *rows);
  void (*destroy)(void *data);
} GfStokesMethod;

extern const GfStokesMethod GfSeparableMethod, GfMultigridMethod, GfRobustMethod, GfDirectMethod;

// Whether the separable method applies, and whether it is then the fastest.
GfErrorCode GfIsSeparable(const GfStokesSystem *system, bool *is_separable);
bool GfSeparationPays(const GfStokesSystem *system);
// What the direct method costs, in iterations of the robust one; infinite if its factors would not fit the memory.
GfErrorCode GfDirectCost(const GfStokesSystem *system, double *cost);

#endif
