// Heat flows and budgets, from the scheme's own fluxes.
#include "discretization/staggered/poles.h"
#include "model/heat/heat.h"

typedef struct {
  double area, temperature, inflow; // the last two as integrals
} WallSums;

static GfErrorCode SumWall(const GfConduction *conduction, int boundary, WallSums *sums)
{
  const GfLattice *lattice = conduction->temperature.lattice;
  const int wall = GfWallOf(lattice->grid, boundary), a = wall / 2;
  const GfRange faces = GfBoundary(lattice, GF_FACE(a), boundary);
  const double capacity = conduction->capacity;
  const double *t = conduction->temperature.p[0];
  double totals[3] = {0};
  GF_FOR_SITES (face, lattice, faces) {
    const double area = GfArea(lattice, GF_FACE(a), a, face);
    const double outside = t[GfShift(lattice, face, a, wall % 2 - 1).at],
                 inside = t[GfShift(lattice, face, a, -(wall % 2)).at];
    totals[0] += area;
    totals[1] += area * outside;
    totals[2] += capacity * conduction->conductance.p[a][face.at] * (outside - inside);
    if (conduction->gains.lattice)
      totals[2] -=
          GfOutwardSign(wall) * capacity * GfConductionCorrection(conduction->gains.p[a], face.at, lattice->stride[a]);
  }
  GfCall(GfLatticeReduce(lattice, MPI_SUM, 3, totals));
  *sums = (WallSums){lattice->sweep * totals[0], lattice->sweep * totals[1], lattice->sweep * totals[2]};
  return GF_SUCCESS;
}

static GfErrorCode SumWalls(GfEvaluation evaluation, WallSums sums[6])
{
  GF_CONDUCTION conduction = {0};
  GfCall(GfHeatLoad(evaluation, &conduction));
  memset(sums, 0, 6 * sizeof *sums);
  for (int wall = 0; wall < 2 * GfLatticeAt(evaluation)->dimension; wall++)
    GfCall(SumWall(&conduction, wall, &sums[wall]));
  return GF_SUCCESS;
}

static GfErrorCode SumBoundary(GfEvaluation evaluation, int boundary, WallSums *sums)
{
  GF_CONDUCTION conduction = {0};
  GfCall(GfHeatLoad(evaluation, &conduction));
  return SumWall(&conduction, boundary, sums);
}

// The mean of values in the cells below a free surface, and the share of the grid that lies there.
static GfErrorCode AverageOverRock(GfEvaluation evaluation, const double *values, double *mean, double *share)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_MIXTURE mixture = {0};
  double sums[3] = {0};
  *share = 1;
  if (!GfHeatHasSurface(evaluation)) return GfCellAverage(lattice, values, mean, NULL);
  GfCall(GfMixtureLoad(evaluation, &mixture));
  GF_FOR_SITES (cell, lattice, cells) {
    const double volume = GfVolume(lattice, GF_CELL, cell), rock = volume * GfRockAt(&mixture, 0, cell.at);
    sums[0] += rock * *values++;
    sums[1] += rock;
    sums[2] += volume;
  }
  GfCall(GfLatticeReduce(lattice, MPI_SUM, 3, sums));
  *mean = sums[0] / sums[1];
  *share = sums[1] / sums[2];
  return GF_SUCCESS;
}

static GfErrorCode Integrate(GfEvaluation evaluation, const double *values, double *integral)
{
  double volume;
  GfCall(GfCellAverage(GfLatticeAt(evaluation), values, integral, &volume));
  *integral *= volume;
  return GF_SUCCESS;
}

static GfErrorCode IntegrateHeating(GfEvaluation evaluation, double *integral)
{
  GF_NUMBERS(heating, GfOwn(evaluation, evaluation->u[0], 0)->size);
  GfCall(GfHeatLoadHeating(evaluation, heating));
  return Integrate(evaluation, heating, integral);
}

static GfErrorCode MeanTemperature(GfEvaluation evaluation, double *value, void *user)
{
  return AverageOverRock(evaluation, GfOwn(evaluation, evaluation->u[0], 0)->data, value, &(double){0});
}

static GfErrorCode HeatContent(GfEvaluation evaluation, double *value, void *user)
{
  GfField temperature = GfOwn(evaluation, evaluation->u[0], 0);
  GF_NUMBERS(contents, temperature->size);
  GfCall(GfEvaluateInCells(evaluation, GF_HEAT_CAPACITY, contents));
  for (PetscInt n = 0; n < temperature->size; n++) contents[n] *= temperature->data[n];
  const GfReference *reference = GfHeatFindReference(evaluation);
  const GfRange cells = reference ? GfOwned(GfLatticeAt(evaluation), GF_CELL) : (GfRange){0};
  double *content = contents;
  GF_FOR_SITES (cell, GfLatticeAt(evaluation), cells) *content++ *= reference->density.p[0][cell.at];
  return Integrate(evaluation, contents, value);
}

static GfErrorCode CarriedIn(GfEvaluation evaluation, double *inflow)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_CONDUCTION conduction = {0};
  GF_PLANES velocity = {0};
  GfCall(GfHeatLoadCarried(evaluation, &conduction));
  GfCall(GfHeatLoadFlux(evaluation, &velocity));
  *inflow = 0;
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    const int a = wall / 2;
    const GfRange faces = GfWall(lattice, GF_FACE(a), wall);
    GF_FOR_SITES (face, lattice, faces)
      *inflow -= GfOutwardSign(wall) * lattice->sweep * GfCapacityAt(&conduction, face.at) *
                 GfFluxFactorAt(&conduction, face.at) *
                 GfCarried(lattice, velocity.p[a], conduction.conductance.p[a], conduction.temperature.p[0], a, face);
  }
  return GfLatticeReduce(lattice, MPI_SUM, 1, inflow);
}

// The heat that the flow makes, less what changes of temperature make latent, for the evaluation's parts.
static GfErrorCode AddHeatOfFlow(GfEvaluation evaluation, double *supply)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  const double *rate = GfOwn(evaluation, evaluation->u[1], 0)->data;
  const bool is_explicit = evaluation->parts & GF_EXPLICIT_PART, is_implicit = evaluation->parts & GF_IMPLICIT_PART;
  GF_CONDUCTION conduction = {0};
  GF_NUMBERS(powers, GfRangeSize(cells));
  double integral;
  size_t n = 0;
  GfCall(GfHeatLoadCapacity(evaluation, &conduction));
  if (is_explicit) GfCall(GfHeatLoadFlowHeating(evaluation, ~0U, powers));
  GF_FOR_SITES (cell, lattice, cells) powers[n++] -= is_implicit * GfLatentAt(&conduction, cell.at) * *rate++;
  GfCall(Integrate(evaluation, powers, &integral));
  *supply += integral;
  return GF_SUCCESS;
}

static GfErrorCode SumFlowHeating(GfEvaluation evaluation, int kind, double *value)
{
  GF_NUMBERS(powers, GfOwn(evaluation, evaluation->u[0], 0)->size);
  GfCall(GfHeatLoadFlowHeating(evaluation, 1U << kind, powers));
  return Integrate(evaluation, powers, value);
}

static GfErrorCode ShearHeating(GfEvaluation evaluation, double *value, void *user)
{
  return SumFlowHeating(evaluation, GF_SHEAR_HEATING, value);
}

static GfErrorCode AdiabaticHeating(GfEvaluation evaluation, double *value, void *user)
{
  return SumFlowHeating(evaluation, GF_ADIABATIC_HEATING, value);
}

static GfErrorCode HeatSupply(GfEvaluation evaluation, double *value, void *user)
{
  WallSums walls[6];
  double heating = 0;
  *value = 0;
  if (evaluation->parts & GF_EXPLICIT_PART) GfCall(CarriedIn(evaluation, value));
  if (GfHeatFindReference(evaluation)) GfCall(AddHeatOfFlow(evaluation, value));
  if (!(evaluation->parts & GF_IMPLICIT_PART)) return GF_SUCCESS;
  GfCall(SumWalls(evaluation, walls));
  if (!GfVanishes(evaluation, GF_HEAT_HEATING)) GfCall(IntegrateHeating(evaluation, &heating));
  *value += heating;
  for (int wall = 0; wall < 6; wall++) *value += walls[wall].inflow;
  return GF_SUCCESS;
}

GfErrorCode GfHeatWallTemperature(GfEvaluation evaluation, int wall, double *value, void *user)
{
  WallSums sums;
  GfCall(SumBoundary(evaluation, wall, &sums));
  *value = sums.temperature / sums.area;
  return GF_SUCCESS;
}

static GfErrorCode HeatFlow(GfEvaluation evaluation, int wall, double *value, void *user)
{
  WallSums sums;
  GfCall(SumBoundary(evaluation, wall, &sums));
  *value = sums.inflow;
  return GF_SUCCESS;
}

static GfErrorCode DeriveFlux(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_CONDUCTION conduction = {0};
  GF_PLANES flux = {0};
  GfCall(GfHeatLoad(evaluation, &conduction));
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &flux));
  const double *t = conduction.temperature.p[0];
  for (int a = 0; a < lattice->dimension; a++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    GF_FOR_SITES (face, lattice, faces) {
      const double area = GfArea(lattice, GF_FACE(a), a, face);
      double flow = conduction.conductance.p[a][face.at] * (t[face.at - lattice->stride[a]] - t[face.at]);
      if (conduction.gains.lattice) flow += GfConductionCorrection(conduction.gains.p[a], face.at, lattice->stride[a]);
      flux.p[a][face.at] = area > 0 ? conduction.capacity * flow / area : 0;
    }
  }
  GfSetPoleWaves(lattice, GF_FACE(1), GF_WAVE(1), 0, flux.p[1]);
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_VECTOR, field));
  GfPlanesScatter(&flux, NULL, GfFieldWrite(*field));
  return GF_SUCCESS;
}

static GfErrorCode Nusselt(GfEvaluation evaluation, int wall, double *value, void *user)
{
  GfGrid grid = GfLatticeAt(evaluation)->grid;
  const int up = GfGridUpAxis(grid);
  WallSums walls[6];
  double conductivity, rock;
  GfCheckArgument(wall / 2 == up,
                  "the Nusselt number belongs to the bottom and the top; ask other boundaries for heat_flow");
  GfCall(SumWalls(evaluation, walls));
  GF_NUMBERS(conductivities, GfOwn(evaluation, evaluation->u[0], 0)->size);
  GfCall(GfEvaluateInCells(evaluation, GF_HEAT_CONDUCTIVITY, conductivities));
  GfCall(AverageOverRock(evaluation, conductivities, &conductivity, &rock));
  const WallSums *bottom = &walls[up + up], *top = bottom + 1;
  const double drop = bottom->temperature / bottom->area - top->temperature / top->area;
  // Steady conduction crosses the geometric mean of two spheres' areas, and the logarithmic mean of two cylinders'.
  const double area = grid->curvature == 1 ? (top->area - bottom->area) / log(top->area / bottom->area)
                                           : sqrt(bottom->area * top->area);
  GfRequire(drop * conductivity != 0, GF_ERROR_MODEL,
            "no heat would be conducted from bottom to top, so there is no Nusselt number; ask for heat_flow");
  *value = -GfOutwardSign(wall) * walls[wall].inflow * rock * GfGridExtent(grid, up) / (conductivity * area * drop);
  return GF_SUCCESS;
}

static GfErrorCode DifferenceOrder(GfEvaluation evaluation, double *value, void *user)
{
  *value = GfHeatIsFourthOrder(evaluation) ? 4 : 2;
  return GF_SUCCESS;
}

const GfDiagnostic GfHeatDiagnostics[] = {{"mean_temperature", MeanTemperature, GfHeatWallTemperature},
                                          {"heat_content", HeatContent},
                                          {"heat_supply", HeatSupply, .total = "heat_supplied"},
                                          {"shear_heating", ShearHeating},
                                          {"adiabatic_heating", AdiabaticHeating},
                                          {"heat_flow", .of_boundary = HeatFlow},
                                          {"nusselt", .of_boundary = Nusselt},
                                          {"difference_order", DifferenceOrder},
                                          {"heat_flux", .derive = DeriveFlux},
                                          {NULL}};
