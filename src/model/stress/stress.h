// The viscoelastic stress. Its rows are the equation itself at each site.
#ifndef GF_MODEL_STRESS_H
#define GF_MODEL_STRESS_H

#include "model/stokes/stokes.h"
#include <geoflow/stress.h>

enum {
  GF_STRESS_ETA1,
  GF_STRESS_ETA2,
  GF_STRESS_DEBORAH,
  GF_STRESS_SHEAR_MODULUS,
  GF_STRESS_RATE,
  GF_STRESS_A,
  GF_STRESS_VELOCITY,
  GF_STRESS_VISCOSITY,
  GF_STRESS_SOURCE
};
typedef enum { GF_RATE_PARTIAL, GF_RATE_ADVECTED, GF_RATE_JAUMANN, GF_RATE_UPPER, GF_RATE_LOWER, GF_RATE_FULL } GfRate;

// The least relaxation time over polymer viscosity: one over the stiffest shear modulus.
GfErrorCode GfStressLeastCompliance(GfEvaluation evaluation, double *compliance);

// The terms of the rate beyond dtau/dt. `stress` has a full halo; its ghosts are set here. `inflow` holds the given
// stress on the patches that are fixed, or with a stretch its root.
typedef struct {
  const GfPlanes *velocity, *inflow;
  bool rotates;
  double a;
  double stretch; // the conformation is I + stretch stress; 0 if there is none, or its compliance varies
  GfPatches patches[6];
} GfTransport;

GfErrorCode GfTransportStress(const GfTransport *transport, GfPlanes *stress, GfPlanes *rate);

// conformation.c. The conformation is I - a compliance stress; the stress has a halo.
GfErrorCode GfCheckConformation(const GfPlanes *stress, const GfPlanes *compliance, double a, double time);
// The root of a stress is the tensor r with stress = r + stretch r^2/4, so that I + stretch r/2 is the conformation's square
// root. This replaces the components of one stress by those of its root.
void GfTakeRoot(const GfLattice *lattice, double stretch, double components[]);
// The same for planes with their halo and ghosts, on the owned sites.
void GfFindRoots(const GfPlanes *stress, double stretch, GfPlanes *roots);
// Sets the ghosts beyond the walls.
void GfExtrapolateStress(GfPlanes *stress);
// How much of each value's transport is by way of the root, and the largest such share on any rank.
GfErrorCode GfFindSharesOfRoots(const GfPlanes *stress, double stretch, GfPlanes *shares, double *largest);
// Adds the stress's rate for one of its root. The stress and that rate have their halo and ghosts.
void GfAddRateOfSquare(const GfPlanes *stress, const GfPlanes *root_rate, double stretch, GfPlanes *rate);
// Where a cell's is not positive definite, adds the multiple of I that makes it so.
void GfRaiseConformation(const GfPlanes *compliance, double a, GfPlanes *stress);

#endif
