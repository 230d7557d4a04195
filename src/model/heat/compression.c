// Heat in a Stokes flow that is not in Boussinesq's approximation. It is carried by the flux of mass, and gets the heat that
// the flow makes. Another scalar of the same kind, which the flow does not see as its temperature, is only carried.
#include "model/heat/heat.h"
#include "model/stokes/stokes.h"

// The Stokes operator whose velocity carries the heat, if it is of that kind; or else the leaf -1.
static struct GfEvaluation_ FindFlow(GfEvaluation evaluation)
{
  struct GfEvaluation_ flow = GfEvaluationForOwner(evaluation, "velocity");
  const bool is_stokes = flow.leaf >= 0 && GfLeafOf(&flow)->methods.residual == GfStokesResidual;
  if (!is_stokes || GfParameter(&flow, GF_STOKES_APPROXIMATION) == GF_BOUSSINESQ) flow.leaf = -1;
  return flow;
}

bool GfHeatIsBoussinesq(GfEvaluation evaluation)
{
  return FindFlow(evaluation).leaf < 0;
}

// A new state is made before the flow is prepared, and needs no reference.
const GfReference *GfHeatFindReference(GfEvaluation evaluation)
{
  const struct GfEvaluation_ flow = FindFlow(evaluation);
  const GfStokes *stokes = flow.leaf < 0 ? NULL : GfLeafOf(&flow)->user;
  return stokes && stokes->reference.approximation ? &stokes->reference : NULL;
}

GfErrorCode GfHeatCheckFlow(GfEvaluation evaluation)
{
  const struct GfEvaluation_ flow = FindFlow(evaluation);
  GfRequire(flow.leaf < 0 || GfLeafOf(&flow)->discretization == GfLeafOf(evaluation)->discretization,
            GF_ERROR_UNSUPPORTED, "beyond the \"boussinesq\" approximation, heat and flow must share a discretization");
  return GF_SUCCESS;
}

// The flow, if it makes heat for this operator, and then the capacities as they are given.
static GfErrorCode FindHeater(GfEvaluation evaluation, struct GfEvaluation_ *flow, double **capacities)
{
  *flow = FindFlow(evaluation);
  if (flow->leaf < 0 || GfEvaluationForOwner(flow, "temperature").leaf != evaluation->leaf) return GF_SUCCESS;
  GfAllocate(GfOwn(evaluation, evaluation->u[0], 0)->size + 1, capacities);
  return GfEvaluateInCells(evaluation, GF_HEAT_CAPACITY, *capacities);
}

GfErrorCode GfHeatLoadLatent(GfEvaluation evaluation, GfPlanes *latent)
{
  GF_FREED double *capacities = NULL;
  struct GfEvaluation_ flow = FindFlow(evaluation);
  if (flow.leaf >= 0 && GfHasTransitions(&flow)) GfCall(FindHeater(evaluation, &flow, &capacities));
  if (!capacities) return GF_SUCCESS;
  GF_NUMBERS(values, GfOwn(evaluation, evaluation->u[0], 0)->size);
  GfCall(GfFindLatentCapacity(&flow, capacities, values));
  GfCall(GfPlanesLoad(GfLatticeAt(evaluation), GF_SCALAR, values, latent));
  GfPlanesExtend(latent);
  return GF_SUCCESS;
}

GfErrorCode GfHeatLoadFlowHeating(GfEvaluation evaluation, unsigned kinds, double *heating)
{
  const size_t count = GfOwn(evaluation, evaluation->u[0], 0)->size;
  GF_FREED double *capacities = NULL;
  struct GfEvaluation_ flow;
  GfCall(FindHeater(evaluation, &flow, &capacities));
  memset(heating, 0, sizeof(double) * count);
  if (!capacities) return GF_SUCCESS;
  GF_NUMBERS(all, GF_HEATINGS * count);
  GfCall(GfFindFlowHeating(&flow, capacities, (double *[]){all, all + count, all + 2 * count}));
  for (int kind = 0; kind < GF_HEATINGS; kind++)
    for (size_t n = 0; n < count && (kinds >> kind & 1); n++) heating[n] += all[kind * count + n];
  return GF_SUCCESS;
}

GfErrorCode GfHeatLoadFlux(GfEvaluation evaluation, GfPlanes *flux)
{
  const GfReference *reference = GfHeatFindReference(evaluation);
  GfCall(GfLoadCoefficient(evaluation, GF_HEAT_VELOCITY, flux));
  for (int a = 0; a < flux->layout.count && reference; a++) {
    const GfRange faces = GfGrown(flux->lattice, GF_FACE(a), 1);
    GF_FOR_SITES (face, flux->lattice, faces)
      flux->p[a][face.at] *= reference->face_density.p[a][face.at] / reference->greatest_density;
  }
  return GF_SUCCESS;
}
