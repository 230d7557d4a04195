// The reference state of a compressible mantle, and what it adds to Stokes flow and to heat (King et al. 2010, Geophys. J.
// Int. 180, 73).
#ifndef GF_MODEL_STOKES_REFERENCE_H
#define GF_MODEL_STOKES_REFERENCE_H

#include "model/stokes/law.h"

typedef enum { GF_BOUSSINESQ, GF_EXTENDED, GF_TRUNCATED, GF_ANELASTIC } GfApproximation;

// Without planes in Boussinesq's approximation. All have their halos.
typedef struct {
  GfApproximation approximation;
  GfPlanes adiabat, density, face_density;
  double greatest_density;
  // Of a flow that is compressed: the shape of the pressure that moves nothing, with a mean of 1. Each row of continuity is
  // the outflow of mass over `mean_density` times this, which makes it the left null vector too.
  GfPlanes free_pressure;
  double mean_density, top_free_pressure; // the second is its mean at the top
  double *stored_free_pressure;           // as a variable
} GfReference;

static inline bool GfIsCompressed(const GfReference *reference)
{
  return reference->approximation >= GF_TRUNCATED;
}

static inline double GfFreePressureAt(const GfReference *reference, PetscInt cell)
{
  return GfIsCompressed(reference) ? reference->stored_free_pressure[cell] : 1;
}

// The pressure in a cell that moves nothing and has a mean of 1 at the top.
static inline double GfPressureFromTopAt(const GfReference *reference, ptrdiff_t at)
{
  if (!reference || reference->approximation != GF_ANELASTIC) return 1;
  return reference->free_pressure.p[0][at] / reference->top_free_pressure;
}

// reference.c. Evaluations are the Stokes operator's.
GfErrorCode GfReferenceLoad(GfEvaluation evaluation, GfReference *reference);
void GfReferenceClear(GfReference *reference);
// Adds to the rows of an incompressible flow what compression changes. The inputs need a halo of one.
GfErrorCode GfAddCompression(const GfReference *reference, const GfPlanes *weights, const GfPlanes *velocity,
                             const GfPlanes *pressure, GfPlanes *momentum, GfPlanes *continuity);
// Takes `share` of the trace from each normal component, one layer into the halo too.
void GfRemoveTrace(double share, GfPlanes *tensor);

// thermodynamics.c. Arrays are in the owned cells; `capacities` are heat's, without the reference density.
bool GfHasTransitions(GfEvaluation evaluation);
GfErrorCode GfAddPhaseWeights(GfEvaluation evaluation, GfPlanes *force);
// What the latent heat adds to the capacity for a change in time.
GfErrorCode GfFindLatentCapacity(GfEvaluation evaluation, const double *capacities, double *latent);
// Powers for a unit of volume. The last is that of matter that the flow carries across a transition.
enum { GF_SHEAR_HEATING, GF_ADIABATIC_HEATING, GF_LATENT_HEATING, GF_HEATINGS };
GfErrorCode GfFindFlowHeating(GfEvaluation evaluation, const double *capacities, double *const heatings[GF_HEATINGS]);

#endif
