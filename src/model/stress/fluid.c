// What the stress operator's settings and inputs come to on the lattice: its material and its velocity.
#include "model/stress/fluid.h"

void GfMaxwellClear(GfMaxwell *material)
{
  GfPlanesClear(&material->viscosity);
  GfPlanesClear(&material->relaxation);
}

struct GfEvaluation_ GfStressFindFlow(GfEvaluation evaluation)
{
  struct GfEvaluation_ flow = GfEvaluationForOwner(evaluation, "velocity");
  if (flow.leaf >= 0 && GfLeafOf(&flow)->model != &GfStokesModel) flow.leaf = -1;
  return flow;
}

double GfSlipParameter(GfEvaluation evaluation)
{
  const GfRate rate = (GfRate)PARAMETER(RATE);
  return rate == GF_RATE_FULL ? PARAMETER(A) : rate == GF_RATE_LOWER ? 1 : rate == GF_RATE_UPPER ? -1 : 0;
}

static GfErrorCode LoadOnCellsAndEdges(GfEvaluation evaluation, int coefficient, GfPlanes *planes)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GfCall(GfPlanesCreate(lattice, GfCellAndEdgeLayout(lattice), planes));
  GfCall(GfLoadCoefficient(evaluation, coefficient, &(GfPlanes){lattice, {1}, {planes->p[0]}}));
  GfAverageToEdges(false, planes);
  return GF_SUCCESS;
}

static GfErrorCode LoadRelaxation(GfEvaluation evaluation, const GfPlanes *viscosity, GfPlanes *relaxation)
{
  GfLattice *lattice = viscosity->lattice;
  const double deborah = PARAMETER(DEBORAH), eta1 = PARAMETER(ETA1),
               uniform = deborah + eta1 / PARAMETER(SHEAR_MODULUS);
  const bool varies = !GfIsUniform(evaluation, GF_STRESS_SHEAR_MODULUS);
  GfCall(varies ? LoadOnCellsAndEdges(evaluation, GF_STRESS_SHEAR_MODULUS, relaxation)
                : GfPlanesCreate(lattice, viscosity->layout, relaxation));
  for (int c = 0; c < viscosity->layout.count; c++) {
    const GfRange range = GfGrown(lattice, viscosity->layout.locations[c], 1);
    double *out = relaxation->p[c];
    GF_SWEEP(site, lattice, range,
             out[site.at] = viscosity->p[c][site.at] * (varies ? deborah + eta1 / out[site.at] : uniform));
  }
  return GF_SUCCESS;
}

GfErrorCode GfMaxwellLoad(GfEvaluation evaluation, GfPurpose purpose, GfMaxwell *material)
{
  struct GfEvaluation_ flow = GfStressFindFlow(evaluation);
  GF_RHEOLOGY rheology = {0};
  GfCall(flow.leaf >= 0 ? GfRheologyLoad(&flow, purpose, &rheology)
                        : LoadOnCellsAndEdges(evaluation, GF_STRESS_VISCOSITY, &rheology.viscosity));
  material->viscosity = rheology.viscosity;
  rheology.viscosity = (GfPlanes){0};
  return LoadRelaxation(evaluation, &material->viscosity, &material->relaxation);
}

static GfErrorCode LoadGivenVelocity(GfEvaluation evaluation, GfPlanes *velocity)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  GfCall(GfLoadCoefficient(evaluation, GF_STRESS_VELOCITY, velocity));
  for (int wall = 0; wall < 2 * lattice->dimension; wall++)
    GfCall(GfCloseShear(velocity, wall, NULL, 0, lattice->grid->kind == GF_GRID_SHELL && wall >= 2));
  return GfPlanesExchange(velocity, GF_HALO);
}

GfErrorCode GfStressLoadVelocity(GfEvaluation evaluation, GfPlanes *velocity)
{
  struct GfEvaluation_ flow = GfStressFindFlow(evaluation);
  return flow.leaf >= 0 ? GfStokesLoadVelocity(&flow, GfOwn(&flow, flow.u[0], 0)->data, true, velocity)
                        : LoadGivenVelocity(evaluation, velocity);
}

bool GfStressIsElastic(GfEvaluation evaluation)
{
  return PARAMETER(DEBORAH) > 0 || !GfIsUniform(evaluation, GF_STRESS_SHEAR_MODULUS) ||
         isfinite(PARAMETER(SHEAR_MODULUS));
}

bool GfStressIsCarried(GfEvaluation evaluation)
{
  return GfStressIsElastic(evaluation) && PARAMETER(RATE) != GF_RATE_PARTIAL;
}

GfErrorCode GfStressLoadCompliance(GfEvaluation evaluation, GfPlanes *compliance)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_PLANES viscosity = {0};
  GfCheckArgument(PARAMETER(ETA1) > 0, "eta1 is 0, so the fluid has no elastic part");
  GfCall(GfPlanesCreate(lattice, GfCellAndEdgeLayout(lattice), &viscosity));
  for (int c = 0; c < viscosity.layout.count; c++)
    GfFill(lattice, GfGrown(lattice, viscosity.layout.locations[c], 1), 1 / PARAMETER(ETA1), viscosity.p[c]);
  return LoadRelaxation(evaluation, &viscosity, compliance);
}
