// What markers, the free surface and compositional fields share. Each moves with the mean velocity of a step.
#ifndef GF_MODEL_CARRIER_H
#define GF_MODEL_CARRIER_H

#include "volume/coefficients.h"
#include "discretization/staggered/average.h"
#include "volume/patches.h"

// The coefficients that each begins with.
enum { GF_CARRIER_VELOCITY, GF_CARRIER_COURANT, GF_CARRIER_COEFFICIENTS };
#define GF_CARRIER_RULES                                                                                               \
  {"velocity", 0, GF_INPUT, GF_VECTOR},                                                                                \
  {                                                                                                                    \
    "courant", 0.5, GF_POSITIVE                                                                                        \
  }

GfErrorCode GfLoadMeanVelocity(GfEvaluation evaluation, GfPlanes *velocity);
GfErrorCode GfCarrierStableStep(GfEvaluation evaluation, double *step, void *user);
// The cargo of the evaluation's leaf in a state, or NULL.
void *GfOwnCargo(GfEvaluation evaluation, GfField state);
// On the faces of the walls: `offset` plus the leaf's one boundary quantity where that is given, and 0 elsewhere.
GfErrorCode GfLoadEntering(GfEvaluation evaluation, double offset, GfPlanes *entering);

// history.c. Gives the markers that have arrived their histories at the end of the step.
GfErrorCode GfUpdateHistories(GfEvaluation evaluation, int first_rate, GfSwarm *swarm);
// The evaluation turned to the Stokes operator whose materials the leaf's markers are, or to the leaf -1.
struct GfEvaluation_ GfFlowOfMarkers(GfEvaluation evaluation);

#endif
