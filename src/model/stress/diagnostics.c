// What can be read off the stress, and what Stokes flow asks of it.
#include "model/stress/fluid.h"

GfErrorCode GfStressFindExtremes(GfEvaluation evaluation, GfPlanes *velocity, GfStressExtremes *extremes)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_MAXWELL material = {0};
  GF_PLANES stress = {0}, strain = {0};
  GfCall(GfMaxwellLoad(evaluation, GF_READING, &material));
  GfCall(GfStressLoadVelocity(evaluation, velocity));
  GfCall(GfPlanesLoad(lattice, GF_TENSOR, GfOwn(evaluation, evaluation->u[0], 0)->data, &stress));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &strain));
  GfStrainRate(velocity, &strain);
  double largest[5] = {0};
  GF_FOR_SITES (cell, lattice, cells) {
    const double lambda = material.relaxation.p[0][cell.at],
                 modulus = PARAMETER(ETA1) * material.viscosity.p[0][cell.at] / lambda;
    const double values[] = {lambda, 1 / lambda, GfTensorMagnitude(&stress, cell) / modulus, modulus,
                             GfTensorMagnitude(&strain, cell)};
    for (int n = 0; n < 5; n++) largest[n] = GfMax(values[n], largest[n]);
  }
  GfCall(GfLatticeReduce(lattice, MPI_MAX, 5, largest));
  *extremes = (GfStressExtremes){largest[0], largest[1], largest[2], largest[3], largest[4]};
  return GF_SUCCESS;
}

GfErrorCode GfStressLeastCompliance(GfEvaluation evaluation, double *compliance)
{
  GF_PLANES velocity = {0};
  GfStressExtremes extremes;
  *compliance = PARAMETER(DEBORAH) / PARAMETER(ETA1) + 1 / PARAMETER(SHEAR_MODULUS);
  if (GfIsUniform(evaluation, GF_STRESS_SHEAR_MODULUS)) return GF_SUCCESS;
  GfCall(GfStressFindExtremes(evaluation, &velocity, &extremes));
  *compliance = 1 / extremes.stiffest;
  return GF_SUCCESS;
}

static GfErrorCode Weissenberg(GfEvaluation evaluation, double *value, void *user)
{
  GF_PLANES velocity = {0};
  GfStressExtremes extremes;
  GfCall(GfStressFindExtremes(evaluation, &velocity, &extremes));
  *value = extremes.stretch / 2;
  return GF_SUCCESS;
}

static GfErrorCode SolventShare(GfEvaluation evaluation, double *value, void *user)
{
  *value = PARAMETER(ETA2);
  return GF_SUCCESS;
}

static GfErrorCode ElasticShare(GfEvaluation evaluation, double *value, void *user)
{
  *value = GfStressIsElastic(evaluation) ? PARAMETER(ETA1) : 0;
  return GF_SUCCESS;
}

static GfErrorCode DeriveCompliance(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GF_PLANES compliance = {0};
  GfCall(GfStressLoadCompliance(evaluation, &compliance));
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_SCALAR, field));
  GfPlanesScatter(&(GfPlanes){compliance.lattice, {1}, {compliance.p[0]}}, NULL, GfFieldWrite(*field));
  return GF_SUCCESS;
}

static GfErrorCode DeriveElasticRate(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_PLANES compliance = {0}, rate = {0}, partial = {0};
  GfCall(GfStressLoadCompliance(evaluation, &compliance));
  GfCall(GfStressLoadTransport(evaluation, &rate));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &partial));
  GfPlanesGather(GfOwn(evaluation, evaluation->u[1], 0)->data, NULL, &partial);
  for (int c = 0; c < rate.layout.count; c++) {
    const GfRange range = GfOwned(lattice, rate.layout.locations[c]);
    const double *own = FOR_COMPONENT(compliance, c);
    GF_SWEEP(site, lattice, range,
             rate.p[c][site.at] = own[site.at] * (rate.p[c][site.at] + partial.p[c][site.at]) / 2);
  }
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_TENSOR, field));
  GfPlanesScatter(&rate, NULL, GfFieldWrite(*field));
  return GF_SUCCESS;
}

// The whole response to a strain rate, at the evaluation's shifts.
static GfErrorCode DeriveResponse(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  const double eta1 = PARAMETER(ETA1), eta2 = PARAMETER(ETA2), *shifts = GfShiftsOf(evaluation);
  GF_MAXWELL material = {0};
  GfPlanes response = {lattice, GfLayoutOf(lattice, GF_TENSOR)}; // borrows the material's planes
  GfCall(GfMaxwellLoad(evaluation, GF_SOLVING, &material));
  for (int c = 0; c < material.viscosity.layout.count; c++) {
    const GfRange range = GfOwned(lattice, material.viscosity.layout.locations[c]);
    const double *eta = material.viscosity.p[c];
    double *out = material.relaxation.p[c];
    GF_SWEEP(site, lattice, range,
             out[site.at] = eta[site.at] * (eta2 + eta1 * shifts[0] / (shifts[0] + shifts[1] * out[site.at])));
  }
  for (int c = 0; c < response.layout.count; c++) response.p[c] = FOR_COMPONENT(material.relaxation, c);
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_TENSOR, field));
  GfPlanesScatter(&response, NULL, GfFieldWrite(*field));
  return GF_SUCCESS;
}

const GfDiagnostic GfStressDiagnostics[] = {{"weissenberg", Weissenberg},
                                            {"solvent_share", SolventShare},
                                            {"elastic_share", ElasticShare},
                                            {"compliance", .derive = DeriveCompliance},
                                            {"elastic_strain_rate", .derive = DeriveElasticRate},
                                            {"effective_viscosity", .derive = DeriveResponse},
                                            {NULL}};
