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
// stress on the walls in `has_inflow`.
typedef struct {
  const GfPlanes *velocity, *inflow;
  bool has_inflow[6], rotates;
  double a;
} GfTransport;

GfErrorCode GfTransportStress(const GfTransport *transport, GfPlanes *stress, GfPlanes *rate);

#endif
