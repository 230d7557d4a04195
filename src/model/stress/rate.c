// The terms of the stress's rate beyond dtau/dt: plain, or by way of the conformation's root where the fluid is stretched.
#include "model/stress/fluid.h"

// A root needs all components at the sites of each.
static GfErrorCode SetInflow(GfEvaluation evaluation, const GfPatches *patches, int p, double stretch, GfPlanes *inflow)
{
  GfLattice *lattice = inflow->lattice;
  GF_PLANES given = {0};
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &given));
  for (int c = 0; c < inflow->layout.count; c++) {
    const int location = inflow->layout.locations[c];
    for (int k = 0; k < inflow->layout.count; k++)
      if (k == c || stretch != 0) GfCall(GfSetOnPatch(evaluation, patches, p, k, 1, location, false, given.p[k]));
    GF_FOR_PATCH (site, lattice, patches, p, location) {
      double components[GF_MAX_COMPONENTS] = {0};
      for (int k = 0; k < inflow->layout.count; k++) components[k] = given.p[k][site.at];
      if (stretch != 0) GfTakeRoot(lattice, stretch, components);
      inflow->p[c][site.at] = components[c];
    }
  }
  return GF_SUCCESS;
}

// By way of the conformation's root, unless `stretch` is 0.
static GfErrorCode Carry(GfEvaluation evaluation, double stretch, GfPlanes *stress, GfPlanes *rate)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_PLANES velocity = {0}, inflow = {0};
  GfTransport transport = {&velocity, &inflow, .rotates = PARAMETER(RATE) != GF_RATE_ADVECTED,
                           .a = GfSlipParameter(evaluation), .stretch = stretch};
  GfCall(GfStressLoadVelocity(evaluation, &velocity));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, rate));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &inflow));
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    GfPatches *patches = &transport.patches[wall];
    GfListPatches(GfLeafOf(evaluation), wall, 1, 1, false, patches);
    for (int p = 0; p < patches->count; p++)
      if (patches->items[p].is_fixed) GfCall(SetInflow(evaluation, patches, p, stretch, &inflow));
  }
  return GfTransportStress(&transport, stress, rate);
}

GfErrorCode GfStressLoadTransport(GfEvaluation evaluation, GfPlanes *rate)
{
  enum { ROOT_REACH = 3 };
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_PLANES stress = {0}, shares = {0}, by_roots = {0};
  double largest = 0;
  if (!GfStressIsCarried(evaluation)) return GfPlanesCreateFor(lattice, GF_TENSOR, rate);
  GfCall(GfPlanesLoad(lattice, GF_TENSOR, GfOwn(evaluation, evaluation->u[0], 0)->data, &stress));
  if (PARAMETER(ETA1) > 0 && GfSlipParameter(evaluation) != 0 && GfIsUniform(evaluation, GF_STRESS_SHEAR_MODULUS)) {
    const double stretch =
        -GfSlipParameter(evaluation) * (PARAMETER(DEBORAH) / PARAMETER(ETA1) + 1 / PARAMETER(SHEAR_MODULUS));
    GfExtrapolateStress(&stress);
    GfCall(GfFindSharesOfRoots(&stress, stretch, &shares, &largest));
    if (largest > 0) {
      // A root gathers the components around it, which widens the stencil.
      GfLeafOf(evaluation)->found_reach = GfMax(GfLeafOf(evaluation)->found_reach, ROOT_REACH);
      GfCall(Carry(evaluation, stretch, &stress, &by_roots));
    }
  }
  GfCall(Carry(evaluation, 0, &stress, rate));
  for (int c = 0; c < rate->layout.count && largest > 0; c++) {
    const GfRange range = GfOwned(lattice, rate->layout.locations[c]);
    double *plain = rate->p[c];
    GF_SWEEP(site, lattice, range, plain[site.at] += shares.p[c][site.at] * (by_roots.p[c][site.at] - plain[site.at]));
  }
  return GF_SUCCESS;
}
