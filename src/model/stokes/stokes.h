// The Stokes model. Its rows are integrated over their control volumes, which makes the matrix symmetric.
#ifndef GF_MODEL_STOKES_H
#define GF_MODEL_STOKES_H

#include "model/stokes/constraints.h"
#include "model/stokes/mixing.h"
#include "model/stokes/poles.h"
#include "model/stokes/reference.h"
#include <geoflow/stokes.h>

// Stokes flow asks this of the leaf that has the variable "stress".
typedef struct {
  double solvent;      // answered: the share of the viscosity that is not in that stress
  GfPlanes *effective; // answered unless NULL: the whole response to a strain rate, at the evaluation's shifts
} GfStressQuestion;

typedef struct GfStokesLadder GfStokesLadder;

typedef struct {
  GfWalls walls;
  PetscInt fixed_count, *fixed; // the places of the given velocities in the variable
  GfRigidMotions rigid;
  GfPoles poles;
  bool has_cubic_density, has_cubic_temperature; // on the faces, rather than linear ones
  bool is_walled;                                // every wall has a given normal velocity
  bool is_closed;                                // and incompressible, so that the pressure has a free constant

  GfReference reference;
  bool may_see_flow; // the viscosity may depend on the strain rate or the pressure

  // From the latest residual.
  GfRheology rheology;
  GfPlanes load, stiffness; // the second on the upper faces, if a step has any; see forces.c

  // A step asks many times for the viscosity at one temperature.
  struct {
    int64_t serial; // one more than that of the settings
    double *temperature;
    GfPlanes viscosity;
  } remembered;

  // The linear solver.
  GfStokesLadder *ladder;
  int solver_setting, solver_choice; // `linear_solver` as last seen, and after the options
  double *scaled_rows;
  PetscInt velocity_size, size;
} GfStokes;

extern const GfModel GfStokesModel;

// For the evaluation's leaf, which is a Stokes operator. It replaces what `rheology` held.
GfErrorCode GfRheologyLoad(GfEvaluation evaluation, GfPurpose purpose, GfRheology *rheology);
void GfRheologyClear(GfRheology *rheology);
#define GF_RHEOLOGY GF_SCOPED(GfRheologyClear) GfRheology
// The step that stands for an instant of elastic markers, when none is in progress.
GfErrorCode GfFindInstant(GfEvaluation evaluation, double *step);

// The velocity with its boundary values in the ghosts. `is_for_strain` also sets those on walls with a traction.
GfErrorCode GfStokesLoadVelocity(GfEvaluation evaluation, const double *data, bool is_for_strain, GfPlanes *velocity);
// sqrt(D:D/2) in the owned cells.
GfErrorCode GfStokesStrainInvariant(GfEvaluation evaluation, double *invariant);
// The strain rate, and the deviatoric stress on the owned sites.
GfErrorCode GfStokesLoadStress(GfEvaluation evaluation, GfPlanes *strain, GfPlanes *stress);
// Asks the stress's owner; without one, all the viscosity is the solvent's.
GfErrorCode GfStokesAskStress(GfEvaluation evaluation, GfStressQuestion *question);
// The body force times the volumes. Unless `stiffness` is NULL, it gets that of a step, or is left without planes.
GfErrorCode GfStokesLoadForce(GfEvaluation evaluation, GfPlanes *force, GfPlanes *stiffness);
GfErrorCode GfStokesLoadDensity(GfEvaluation evaluation, double *density);
// Sets the pressure that the weight above gives on a wall's faces.
GfErrorCode GfFindLithostaticPressure(const GfReference *reference, const GfPlanes *force, int wall, double *plane);
// Both equations for given storage of velocity and pressure (NULL for zero), with the viscosity and load of the latest
// residual. Walls with a given velocity get minus that velocity if `marks_walls`, or else the force that holds them.
GfErrorCode GfStokesBalance(GfEvaluation evaluation, const double *velocity, const double *pressure, bool marks_walls,
                            GfPlanes *momentum, GfPlanes *continuity);
GfErrorCode GfStokesUpdate(GfEvaluation evaluation, GfPurpose purpose);
GfErrorCode GfStokesResidual(GfEvaluation evaluation, GfField residual, void *user);

GfErrorCode GfStokesFindWalls(GfEvaluation evaluation, GfWalls *walls);
GfErrorCode GfStokesSetWallTractions(GfEvaluation evaluation, GfPlanes *stress);
unsigned GfStokesLithostaticWalls(const GfWalls *walls); // as a bit mask
bool GfStokesHasWallTractions(GfEvaluation evaluation);
GfErrorCode GfStokesAddNormalTractions(GfEvaluation evaluation, GfPlanes *force);
GfErrorCode GfStokesCheckInflow(GfEvaluation evaluation);
// Of a walled domain: 0, unless a net inflow compresses the fluid.
GfErrorCode GfStokesFindMeanPressure(GfEvaluation evaluation, double *mean);

GfErrorCode GfStokesFindRigidMotions(GfOperator leaf);
GfErrorCode GfStokesCheckRigidMotions(GfEvaluation evaluation);
GfErrorCode GfStokesNullSpace(GfEvaluation evaluation, int64_t index, GfField vector, int64_t *count, void *user);
GfErrorCode GfStokesNormalize(GfEvaluation evaluation, GfField state, void *user);

// Unless the leaf has one.
GfErrorCode GfStokesCreateLadder(GfOperator leaf);
GfErrorCode GfStokesSetUp(GfEvaluation evaluation, void *user);
// One linear solve for the rows of the latest set-up. `norm` is theirs, scaled; `is_solved` tells that it was small enough.
GfErrorCode GfStokesCorrect(GfEvaluation evaluation, const double *residual, double *correction, double *norm,
                            bool *is_solved);
// The correction that solves the nonlinear rows; see newton.c.
GfErrorCode GfStokesIterate(GfEvaluation evaluation, GfField residual, GfField correction);
GfErrorCode GfStokesSolve(GfEvaluation evaluation, GfField residual, GfField correction, void *user);

extern const GfDiagnostic GfStokesDiagnostics[];
extern const GfRule GfStokesQuantities[];

#endif
