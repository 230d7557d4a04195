// The law of one material at its cells: from a strain rate and a pressure to a viscosity and its derivatives.
#ifndef GF_MODEL_STOKES_LAW_H
#define GF_MODEL_STOKES_LAW_H

#include "discretization/staggered/average.h"
#include "volume/coefficients.h"

// The Stokes operator's coefficients. Those of the law come first.
enum {
  GF_STOKES_VISCOSITY,
  GF_STOKES_TEMPERATURE,
  GF_STOKES_TEMPERATURE_EXPONENT,
  GF_STOKES_DEPTH_EXPONENT,
  GF_STOKES_ACTIVATION_TEMPERATURE,
  GF_STOKES_ACTIVATION_PRESSURE,
  GF_STOKES_TEMPERATURE_OFFSET,
  GF_STOKES_REFERENCE_TEMPERATURE,
  GF_STOKES_STRESS_EXPONENT,
  GF_STOKES_REFERENCE_STRAIN_RATE,
  GF_STOKES_DIFFUSION_FACTOR,
  GF_STOKES_DIFFUSION_EXPONENT,
  GF_STOKES_DIFFUSION_ENERGY,
  GF_STOKES_DIFFUSION_VOLUME,
  GF_STOKES_DISLOCATION_FACTOR,
  GF_STOKES_DISLOCATION_EXPONENT,
  GF_STOKES_DISLOCATION_ENERGY,
  GF_STOKES_DISLOCATION_VOLUME,
  GF_STOKES_GAS_CONSTANT,
  GF_STOKES_YIELD_STRESS,
  GF_STOKES_FRICTION,
  GF_STOKES_FRICTION_ANGLE,
  GF_STOKES_PLASTIC_VISCOSITY,
  GF_STOKES_PLASTIC_STRAIN,
  GF_STOKES_SOFTENING_START,
  GF_STOKES_SOFTENING_END,
  GF_STOKES_YIELD_SOFTENING,
  GF_STOKES_FRICTION_SOFTENING,
  GF_STOKES_LEAST_VISCOSITY,
  GF_STOKES_GREATEST_VISCOSITY,
  GF_LAW_COEFFICIENTS,
  GF_STOKES_DENSITY = GF_LAW_COEFFICIENTS,
  GF_STOKES_FORCE,
  GF_STOKES_GRAVITY,
  GF_STOKES_RAYLEIGH,
  GF_STOKES_BULK_MODULUS,
  GF_STOKES_STABILIZATION,
  GF_STOKES_YIELD_LAW,
  GF_STOKES_VISCOSITY_MEAN,
  GF_STOKES_MATERIAL_MEAN,
  GF_STOKES_LINEAR_SOLVER,
  GF_STOKES_APPROXIMATION,
  GF_STOKES_DISSIPATION_NUMBER,
  GF_STOKES_GRUENEISEN,
  GF_STOKES_REFERENCE_DENSITY,
  GF_STOKES_ADIABAT,
  GF_STOKES_TRANSITIONS // the first of the first
};
enum { GF_MOST_TRANSITIONS = 3, GF_TRANSITION_COEFFICIENTS = 5 };

// What a law gives in a cell, besides its effective viscosity.
enum {
  GF_STRAIN_SLOPE,   // the derivative of that viscosity's logarithm by half the square of the trial strain rate
  GF_PRESSURE_SLOPE, // and by the pressure
  GF_PLASTIC_RATE,
  GF_INELASTIC_VISCOSITY,
  GF_LAW_RESULTS
};

// Arrays are at the members. The inelastic strain rate e solves e (1 + eta(e)/modulus) = trial, where the modulus is G times
// the step; or, if the stress is given, 2 eta(e) e = stress.
typedef struct {
  const double *trial, *pressure;  // both NULL for a law that sees no flow
  const double *moduli, *stresses; // or NULL; a cell whose modulus is infinite has no given stress
  double fastest;                  // of all trial strain rates
} GfLawInput;

// Refuses settings that do not fit together, and tells whether any could make the viscosity depend on the flow.
GfErrorCode GfCheckLaw(GfEvaluation evaluation, bool *may_see_flow);
// Sets `viscosity` and, unless they are NULL, the planes of `results` at the members. Collective.
GfErrorCode GfApplyLaw(GfEvaluation evaluation, GfMembers *members, GfLawInput input, double *viscosity,
                       double *const results[], bool *is_nonlinear);
// The viscosity of each member without its power laws and its yield, or else with them at the reference strain rate.
GfErrorCode GfFindRestingViscosity(GfEvaluation evaluation, GfMembers *members, const double *pressure,
                                   double *viscosity);

// Whether the markers carry a stress.
bool GfHasElasticMarkers(GfEvaluation evaluation);
// That of the air above the surface; 0 for a void, and -1 without a surface.
double GfAirViscosity(GfEvaluation evaluation);

#endif
