// The stress of the whole mixture on cells and edges: 2 viscosity D + memory.
//   law.c       one material at a point;
//   rheology.c  what each material sees of the flow;
//   mixing.c    from materials and cells to the mixture and edges;
//   tangent.c   the derivative of all that.
#ifndef GF_MODEL_STOKES_MIXING_H
#define GF_MODEL_STOKES_MIXING_H

#include "model/stokes/reference.h"

// A solve may count on the state's rates and on its step. To read a state, its stress is taken as it is.
typedef enum { GF_SOLVING, GF_READING } GfPurpose;

// One material, where it has a share. Its stress is 2 viscosity trial.
typedef struct {
  GfPlanes viscosity; // on cells and edges
  GfPlanes weights;   // likewise, of that stress in the mixture's; without planes if they are all 1
  GfPlanes moduli;    // likewise, G times the step, if markers are elastic
  GfPlanes trial;     // D + old stress/(2 modulus), in that case
  GfPlanes results;   // in cells, of the law
} GfBehavior;

typedef struct {
  GfPlanes viscosity; // on cells and edges, with a halo of one
  GfPlanes memory;    // a tensor, if markers are elastic
  bool is_nonlinear;

  // What those came from. A viscosity that is plain keeps none of it.
  GfMixture mixture;
  GfBehavior *responses;
  GfPlanes strain;   // D
  GfPlanes layering; // on cells and edges: 0 where materials share the strain rate, and 1 where they share the stress
  GfMean mean;       // from cells to edges
  const GfReference *datum; // or NULL; the laws see the pressure less as much of its free one as gives 0 at the top
} GfRheology;

// In a cut cell the variable is the mean over rock and void. The rock's own pressure is this multiple of it.
static inline double GfPressureFactor(const GfMixture *mixture, ptrdiff_t at)
{
  return 1 / GfMax(GfRockAt(mixture, 0, at), 1e-3);
}

// The plane on cells and edges that goes with a tensor's component.
static inline int GfPlaneOf(const GfLattice *lattice, int component)
{
  return GfMax(0, component + 1 - lattice->normals);
}
static inline const GfPlanes *GfTrialOf(const GfRheology *rheology, int material)
{
  return rheology->responses[material].trial.lattice ? &rheology->responses[material].trial : &rheology->strain;
}
static inline double GfWeightAt(const GfBehavior *response, int plane, ptrdiff_t at)
{
  return response->weights.lattice ? response->weights.p[plane][at] : 1;
}
// The stress of one material at a site, and that of the rock there.
double GfMaterialStress(const GfRheology *rheology, int material, int component, ptrdiff_t at);
double GfRockStress(const GfRheology *rheology, int component, ptrdiff_t at);
// The weights of an edge's four cells in a material's mean, lower ones first, and their sum.
double GfWeighCells(const GfRheology *rheology, int material, int plane, GfSite edge, double weights[4]);
// Gives a material's values in the owned cells their halo and their edges.
GfErrorCode GfSpreadToEdges(const GfRheology *rheology, int material, GfPlanes *planes);
// From the responses to the viscosity and the memory.
GfErrorCode GfMixResponses(GfEvaluation evaluation, GfPurpose purpose, GfRheology *rheology);
// The mixture's GF_INELASTIC_VISCOSITY or GF_PLASTIC_RATE in the owned cells.
void GfRheologyRead(const GfRheology *rheology, int result, double *values);

#endif
