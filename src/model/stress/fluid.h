// What the files of the stress operator share. Evaluations are its own.
#ifndef GF_MODEL_STRESS_FLUID_H
#define GF_MODEL_STRESS_FLUID_H

#include "model/stress/stress.h"

#define PARAMETER(name) GfParameter(evaluation, GF_STRESS_##name)
// The plane of a cell-and-edge value that goes with a tensor's component.
#define FOR_COMPONENT(planes, c) ((planes).p[GfMax(0, (c) + 1 - (planes).lattice->normals)])

typedef struct {
  GfPlanes viscosity, relaxation; // on cells and edges
} GfMaxwell;

void GfMaxwellClear(GfMaxwell *material);
#define GF_MAXWELL GF_SCOPED(GfMaxwellClear) GfMaxwell

// The evaluation turned to the Stokes operator that has the velocity; its leaf is -1 if there is none.
struct GfEvaluation_ GfStressFindFlow(GfEvaluation evaluation);
double GfSlipParameter(GfEvaluation evaluation);
bool GfStressIsElastic(GfEvaluation evaluation);
bool GfStressIsCarried(GfEvaluation evaluation);
GfErrorCode GfMaxwellLoad(GfEvaluation evaluation, GfPurpose purpose, GfMaxwell *material);
GfErrorCode GfStressLoadVelocity(GfEvaluation evaluation, GfPlanes *velocity);
// The relaxation time over the polymer's viscosity, on cells and edges.
GfErrorCode GfStressLoadCompliance(GfEvaluation evaluation, GfPlanes *compliance);

// rate.c. The terms of the rate beyond dtau/dt.
GfErrorCode GfStressLoadTransport(GfEvaluation evaluation, GfPlanes *rate);

// diagnostics.c
// Extremes over the cells.
typedef struct {
  double longest, quickest; // relaxation time, and its inverse
  double stretch, stiffest; // |tau| over the shear modulus, and that modulus
  double speed;             // |D|
} GfStressExtremes;

GfErrorCode GfStressFindExtremes(GfEvaluation evaluation, GfPlanes *velocity, GfStressExtremes *extremes);
extern const GfDiagnostic GfStressDiagnostics[];

#endif
