#include "model/carriers/carrier.h"

// A velocity that is given is taken in the middle of the step.
GfErrorCode GfLoadMeanVelocity(GfEvaluation evaluation, GfPlanes *velocity)
{
  struct GfEvaluation_ middle = *evaluation;
  middle.u[0] = evaluation->carriage->mean;
  middle.time -= evaluation->step / 2;
  return GfLoadCoefficient(&middle, GF_CARRIER_VELOCITY, velocity);
}

GfErrorCode GfCarrierStableStep(GfEvaluation evaluation, double *step, void *user)
{
  GF_PLANES velocity = {0};
  double rate;
  GfCall(GfLoadCoefficient(evaluation, GF_CARRIER_VELOCITY, &velocity));
  GfCall(GfCrossingRate(&velocity, &rate));
  *step = rate > 0 ? GfParameter(evaluation, GF_CARRIER_COURANT) / rate : INFINITY;
  return GF_SUCCESS;
}

void *GfOwnCargo(GfEvaluation evaluation, GfField state)
{
  const struct GfMarkers_ *hold = GfFieldFindHold(state, NULL, GfLeafOf(evaluation)->name);
  return hold ? hold->cargo : NULL;
}

GfErrorCode GfLoadEntering(GfEvaluation evaluation, double offset, GfPlanes *entering)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, entering));
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    GfPatches patches;
    GfListPatches(GfLeafOf(evaluation), wall, 1, 1, false, &patches);
    for (int p = 0, a = wall / 2; p < patches.count; p++) {
      if (!patches.items[p].is_fixed) continue;
      GfCall(GfSetOnPatch(evaluation, &patches, p, 0, 1, GF_FACE(a), false, entering->p[a]));
      GF_FOR_PATCH (face, lattice, &patches, p, GF_FACE(a)) entering->p[a][face.at] += offset;
    }
  }
  return GF_SUCCESS;
}
