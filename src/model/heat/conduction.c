// What the heat operator's settings and state come to on the lattice: the order of its differences, the temperature with its
// walls, the conductances and the capacities.
#include "model/heat/heat.h"
#include "discretization/staggered/poles.h"
#include "operator/measure.h"

void GfHeatListPatches(GfOperator leaf, int wall, GfPatches *patches)
{
  GfListPatches(leaf, wall, 1 << GF_WALL_TEMPERATURE | 1 << GF_WALL_HEAT_FLUX, 1 << GF_WALL_TEMPERATURE, false,
                patches);
}

bool GfHeatIsFixed(GfOperator leaf, int wall)
{
  GfPatches patches;
  bool has_fixed, has_free;
  GfHeatListPatches(leaf, wall, &patches);
  GfSurveyPatches(leaf->discretization->grid, &patches, &has_fixed, &has_free);
  return has_fixed;
}

bool GfHeatHasSurface(GfEvaluation evaluation)
{
  return GfFieldFindHold(evaluation->u[0], GfLeafOf(evaluation)->scope, "surface");
}

// Where the spacing or the conductivity varies, wider differences would gain no order, and across a jump lose one.
bool GfHeatAllowsFourthOrder(GfEvaluation evaluation)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  bool allows = GfIsUniform(evaluation, GF_HEAT_CONDUCTIVITY) && GfParameter(evaluation, GF_HEAT_CONDUCTIVITY) > 0;
  for (int a = 0; a < lattice->dimension; a++) allows &= GfIsEvenAxis(lattice, a);
  return allows && lattice->dimension > 1 && GfIsUniform(evaluation, GF_HEAT_CAPACITY) && !lattice->grid->part_count &&
         !GfHeatHasSurface(evaluation) && GfHeatIsBoussinesq(evaluation);
}

// Conduction alone is left linear and monotone, without a limiter.
bool GfHeatIsFourthOrder(GfEvaluation evaluation)
{
  const int choice = (int)GfParameter(evaluation, GF_HEAT_DIFFERENCES);
  const bool is_wanted =
      choice == GF_AUTOMATIC_ORDER ? !GfVanishes(evaluation, GF_HEAT_VELOCITY) : choice == GF_FOURTH_ORDER;
  return is_wanted && GfHeatAllowsFourthOrder(evaluation);
}

void GfConductionClear(GfConduction *conduction)
{
  GfPlanesClear(&conduction->temperature);
  GfPlanesClear(&conduction->conductance);
  GfPlanesClear(&conduction->gains);
  GfPlanesClear(&conduction->capacities);
  GfPlanesClear(&conduction->latent);
}

// The void above a surface conducts so well that it has the temperature of the top, and adds no resistance to a cut cell.
GfErrorCode GfHeatLoadConductivity(GfEvaluation evaluation, GfPlanes *conductivity)
{
  static const double VOID_RESISTANCE = 1e-4;
  GF_MIXTURE mixture = {0};
  GfCall(GfLoadCoefficient(evaluation, GF_HEAT_CONDUCTIVITY, conductivity));
  if (!GfHeatHasSurface(evaluation)) return GF_SUCCESS;
  GfCall(GfMixtureLoad(evaluation, &mixture));
  const GfRange cells = GfOwned(mixture.lattice, GF_CELL);
  GF_FOR_SITES (cell, mixture.lattice, cells)
    conductivity->p[0][cell.at] /= fmax(GfRockAt(&mixture, 0, cell.at), VOID_RESISTANCE);
  GfCall(GfPlanesExchange(conductivity, GF_HALO));
  GfPlanesExtend(conductivity);
  return GF_SUCCESS;
}

GfErrorCode GfHeatLoadHeating(GfEvaluation evaluation, double *heating)
{
  GF_MIXTURE mixture = {0};
  GfCall(GfEvaluateInCells(evaluation, GF_HEAT_HEATING, heating));
  if (!GfHeatHasSurface(evaluation)) return GF_SUCCESS;
  GfCall(GfMixtureLoad(evaluation, &mixture));
  const GfRange cells = GfOwned(mixture.lattice, GF_CELL);
  GF_FOR_SITES (cell, mixture.lattice, cells) *heating++ *= GfRockAt(&mixture, 0, cell.at);
  return GF_SUCCESS;
}

GfErrorCode GfHeatLoadCapacity(GfEvaluation evaluation, GfConduction *conduction)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfGrown(lattice, GF_CELL, 1);
  conduction->capacity = GfParameter(evaluation, GF_HEAT_CAPACITY);
  conduction->reference = GfHeatFindReference(evaluation);
  if (GfIsUniform(evaluation, GF_HEAT_CAPACITY) && !conduction->reference) return GF_SUCCESS;
  GfCall(GfLoadCoefficient(evaluation, GF_HEAT_CAPACITY, &conduction->capacities));
  double *own = conduction->capacities.p[0];
  if (conduction->reference) {
    GF_FOR_SITES (cell, lattice, cells) own[cell.at] *= conduction->reference->density.p[0][cell.at];
    GfCall(GfHeatLoadLatent(evaluation, &conduction->latent));
  }
  conduction->capacity = 0;
  GF_FOR_SITES (cell, lattice, cells) conduction->capacity = GfMax(conduction->capacity, own[cell.at]);
  GfCall(GfLatticeReduce(lattice, MPI_MAX, 1, &conduction->capacity));
  GF_FOR_SITES (cell, lattice, cells) own[cell.at] /= conduction->capacity;
  GfPlanesExtend(&conduction->capacities);
  return GF_SUCCESS;
}

// A given flux becomes the wall temperature that drives it.
static GfErrorCode SetPatch(GfEvaluation evaluation, const GfPatches *patches, int p, const GfPlanes *conductivity,
                            GfPlanes *temperature)
{
  const GfLattice *lattice = temperature->lattice;
  const int quantity = patches->items[p].quantity, wall = patches->wall, a = wall / 2;
  double *values = temperature->p[0];
  GfErrorCode code = GF_SUCCESS;
  if (quantity < 0) return GF_SUCCESS;
  GfCall(GfSetOnPatch(evaluation, patches, p, 0, 1, GF_CELL, false, values));
  if (quantity == GF_WALL_TEMPERATURE) return GF_SUCCESS;
  GF_MIXTURE mixture = {0}; // a flux enters the rock alone
  if (GfHeatHasSurface(evaluation)) GfCall(GfMixtureLoad(evaluation, &mixture));
  GF_FOR_PATCH (ghost, lattice, patches, p, GF_CELL) {
    const double k = conductivity->p[0][ghost.at],
                 flux = values[ghost.at] * GfRockAt(&mixture, 0, GfShift(lattice, ghost, a, -GfOutwardSign(wall)).at);
    if (flux != 0 && k == 0)
      code = GfError(GF_ERROR_MODEL, "a heat flux of %g enters where the conductivity is 0; use heating instead", flux);
    values[ghost.at] = values[GfShift(lattice, ghost, a, -GfOutwardSign(wall)).at];
    if (k > 0)
      values[ghost.at] +=
          flux / (k * GfInverseLength(lattice, GF_FACE(a), a, GfShift(lattice, ghost, a, 1 - wall % 2)));
  }
  return GfAgree(lattice->context, code);
}

GfErrorCode GfHeatLoad(GfEvaluation evaluation, GfConduction *conduction)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_PLANES conductivity = {0};
  GfCall(GfHeatLoadConductivity(evaluation, &conductivity));
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &conduction->conductance));
  GfCall(GfHeatLoadCapacity(evaluation, conduction));
  GfFindConductances(&conductivity, conduction->capacity, &conduction->conductance);
  GfCall(GfPlanesLoad(lattice, GF_SCALAR, GfOwn(evaluation, evaluation->u[0], 0)->data, &conduction->temperature));
  GfPlanesExtend(&conduction->temperature);
  GfSetPoles(GF_SCALAR, 0, &conduction->temperature);
  for (int wall = 0; wall < 6; wall++) {
    GfPatches patches;
    GfHeatListPatches(GfLeafOf(evaluation), wall, &patches);
    for (int p = 0; p < patches.count; p++)
      GfCall(SetPatch(evaluation, &patches, p, &conductivity, &conduction->temperature));
  }
  for (int wall = 0; wall < 6; wall++) conduction->is_fixed[wall] = GfHeatIsFixed(GfLeafOf(evaluation), wall);
  if (!GfHeatIsFourthOrder(evaluation)) return GF_SUCCESS;
  return GfFindGains(&conduction->conductance, &conduction->temperature, conduction->is_fixed, &conduction->gains);
}

static GfErrorCode IsFlowIncompressible(GfEvaluation evaluation, bool *is_incompressible)
{
  GfField velocity;
  double compressibility = INFINITY;
  GfCall(GfFindInput(evaluation, GF_HEAT_VELOCITY, &velocity));
  struct GfEvaluation_ owner = GfEvaluationForOwner(evaluation, "velocity");
  const GfDiagnostic *answer = velocity ? GfFindDiagnostic(GfLeafOf(&owner), "compressibility") : NULL;
  if (answer && answer->of_domain)
    GfCall(GfCallInLeaf(&owner, answer->name, answer->of_domain(&owner, &compressibility, GfLeafOf(&owner)->user)));
  *is_incompressible = compressibility == 0;
  return GF_SUCCESS;
}

// The part of the temperature that lies far beyond its spread. It is read from the walls that fix the temperature, if
// there are any, and then does not depend on the state.
static GfErrorCode FindDatum(GfEvaluation evaluation, const GfConduction *conduction, double *datum)
{
  static const double SPREADS = 2;
  const GfLattice *lattice = GfLatticeAt(evaluation);
  GfField temperature = GfOwn(evaluation, evaluation->u[0], 0);
  double extremes[] = {-INFINITY, -INFINITY}; // minus the least, and the greatest
  bool has_fixed = false;
  for (int wall = 0; wall < 6; wall++) {
    const GfRange ghosts = conduction->is_fixed[wall] ? GfWall(lattice, GF_CELL, wall) : (GfRange){0};
    has_fixed |= conduction->is_fixed[wall];
    GF_FOR_SITES (ghost, lattice, ghosts) {
      extremes[0] = GfMax(extremes[0], -conduction->temperature.p[0][ghost.at]);
      extremes[1] = GfMax(extremes[1], conduction->temperature.p[0][ghost.at]);
    }
  }
  if (!has_fixed) GfArrayExtremes(temperature->size, temperature->data, extremes);
  GfCall(GfLatticeReduce(lattice, MPI_MAX, 2, extremes));
  const double margin = SPREADS * (extremes[0] + extremes[1]);
  *datum = fmax(-extremes[0] - margin, 0) + fmin(extremes[1] + margin, 0);
  return GF_SUCCESS;
}

// A flow that is solved for has a small divergence, which a datum would magnify into a source of heat.
GfErrorCode GfHeatLoadCarried(GfEvaluation evaluation, GfConduction *conduction)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  bool is_incompressible;
  double datum = 0;
  GfCall(GfHeatLoad(evaluation, conduction));
  GfCall(IsFlowIncompressible(evaluation, &is_incompressible));
  if (is_incompressible) GfCall(FindDatum(evaluation, conduction, &datum));
  if (datum == 0) return GF_SUCCESS;
  GfRange all = GfOwned(lattice, GF_CELL);
  for (int a = 0; a < lattice->dimension; a++) {
    all.lower[a] -= GF_HALO;
    all.upper[a] += GF_HALO;
  }
  GF_FOR_SITES (cell, lattice, all) conduction->temperature.p[0][cell.at] -= datum;
  return GF_SUCCESS;
}

GfErrorCode GfHeatLoadOutflow(GfEvaluation evaluation, GfConduction *conduction, GfPlanes *outflow)
{
  GF_PLANES flux = {0};
  GfCall(GfPlanesCreateFor(GfLatticeAt(evaluation), GF_SCALAR, outflow));
  if (GfVanishes(evaluation, GF_HEAT_VELOCITY) && !GfHeatIsFourthOrder(evaluation)) return GF_SUCCESS;
  GfCall(GfHeatLoadCarried(evaluation, conduction));
  GfCall(GfHeatLoadFlux(evaluation, &flux));
  if (conduction->gains.lattice) return GfAddFourthOrderAdvection(&flux, conduction, outflow);
  GfCall(GfAddAdvection(&flux, &conduction->conductance, &conduction->temperature, outflow));
  return evaluation->parts == GF_EXPLICIT_PART ? GfFilterPoles(GF_SCALAR, outflow) : GF_SUCCESS;
}
