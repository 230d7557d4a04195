// The stress of a site that holds several materials is a mean of theirs, with weights share/viscosity^s. For s = 0 they
// have one strain rate, as layers do when they are stretched; for s = 1 one stress, as when they are sheared. The mean
// `laminate` takes s from the direction of the interface, and so is exact for layers along the grid. Below a free surface
// a site counts by its share of rock, which is the weak form of no traction there.
#include "model/stokes/mixing.h"

enum { LAMINATE, HARMONIC, ARITHMETIC };
static const double VOID_SHARE = 1e-4; // of the softest rock's viscosity, that keeps the void's flow determined

static void FindAxes(const GfLattice *lattice, int plane, int *a, int *b)
{
  *a = (plane - 1) / 2;
  *b = 1 + (plane > 1);
}

double GfWeighCells(const GfRheology *rheology, int material, int plane, GfSite edge, double weights[4])
{
  const GfLattice *lattice = rheology->mixture.lattice;
  double lowers[2], sum = 0;
  int axes[2];
  FindAxes(lattice, plane, &axes[0], &axes[1]);
  for (int k = 0; k < 2; k++) {
    lowers[k] = GfUpperWeight(&lattice->axes[axes[k]].metric, edge.i[axes[k]]);
    if (rheology->mean == GF_MEAN_GEOMETRIC && lowers[k] > 0 && lowers[k] < 1 - 1e-9) lowers[k] = 0.5;
  }
  for (int k = 0; k < 4; k++) {
    const ptrdiff_t cell = edge.at - !(k & 1) * lattice->stride[axes[0]] - !(k & 2) * lattice->stride[axes[1]];
    sum += weights[k] = (k & 1 ? 1 - lowers[0] : lowers[0]) * (k & 2 ? 1 - lowers[1] : lowers[1]) *
                        GfShareAt(&rheology->mixture, material, 0, cell);
  }
  return sum;
}

static double MeanOfCells(GfMean mean, const double *cells, const ptrdiff_t offsets[4], const double weights[4],
                          double total)
{
  double sum = 0;
  for (int k = 0; k < 4; k++) {
    const double value = cells[offsets[k]];
    if (weights[k] > 0)
      sum += weights[k] * (mean == GF_MEAN_HARMONIC ? 1 / value : mean == GF_MEAN_GEOMETRIC ? log(value) : value);
  }
  return mean == GF_MEAN_HARMONIC ? total / sum : mean == GF_MEAN_GEOMETRIC ? exp(sum / total) : sum / total;
}

GfErrorCode GfSpreadToEdges(const GfRheology *rheology, int material, GfPlanes *planes)
{
  GfLattice *lattice = planes->lattice;
  const GfMixture *mixture = &rheology->mixture;
  GfPlanes cells = {lattice, {1}, {planes->p[0]}};
  GfCall(GfPlanesExchange(&cells, GF_HALO));
  GfPlanesExtend(&cells);
  if (!mixture->shares && !mixture->rock.lattice && !rheology->responses[material].moduli.lattice) {
    GfAverageToEdges(rheology->mean, planes);
    return GF_SUCCESS;
  }
  for (int l = 1, a, b; l < planes->layout.count; l++) {
    const GfRange edges = GfOwned(lattice, planes->layout.locations[l]);
    FindAxes(lattice, l, &a, &b);
    const ptrdiff_t offsets[] = {-lattice->stride[a] - lattice->stride[b], -lattice->stride[b], -lattice->stride[a], 0};
    GF_FOR_SITES (edge, lattice, edges) {
      double weights[4];
      const double total =
          GfShareAt(mixture, material, l, edge.at) > 0 ? GfWeighCells(rheology, material, l, edge, weights) : 0;
      if (total > 0) planes->p[l][edge.at] = MeanOfCells(rheology->mean, cells.p[0] + edge.at, offsets, weights, total);
    }
  }
  return GfPlanesExchange(planes, 1);
}

// The share of a site's strain rate that shears the interface in it, from the squares of its normal's components.
//
// A tilted layer's stress along itself has a part in the grid's shear components, which a site that shares its stress lets
// out into a weak neighbour. A viscous layer is only softened by that, but an elastic one loses its shape for good. So an
// elastic site shares its stress only while the interface lies along the grid.
static double FindLayering(const GfMixture *mixture, int plane, int location, GfSite site, bool is_elastic)
{
  static const double ALIGNED = 1e-6; // what the share lacks at a tilt of 5e-4
  const GfLattice *lattice = mixture->lattice;
  double squares[3] = {0}, sum = 0, share;
  for (int a = 0; a < lattice->dimension; a++) {
    const double scale =
        GfInverseLength(lattice, GF_CELL, a, GfShift(lattice, site, a, -(site.i[a] == lattice->axes[a].count)));
    for (int m = 0; m < mixture->count; m++) {
      const double *own = mixture->shares[m].p[plane] + site.at;
      squares[a] += pow((own[lattice->stride[a]] - own[-lattice->stride[a]]) * scale, 2);
    }
    sum += squares[a];
  }
  if (sum == 0) return is_elastic ? 0 : 0.5;
  const double x = squares[0] / sum, y = squares[1] / sum, z = squares[2] / sum;
  if (location == GF_CELL) {
    share = GfMin(4 * (x * y + x * z + y * z), 1);
  } else {
    const double first = location & 1 ? x : y, second = location & 4 ? z : y;
    share = first + second - 4 * first * second;
  }
  if (is_elastic) share = GfMax(0, 1 - (1 - share) / ALIGNED);
  return share * share * (3 - 2 * share); // so that a slight tilt counts as none
}

static void WeighSite(GfRheology *rheology, int choice, int l, GfSite site)
{
  const GfMixture *mixture = &rheology->mixture;
  double softest = INFINITY, sum = 0, layering = choice == HARMONIC;
  int present = 0;
  bool is_elastic = false;
  for (int m = 0; m < mixture->count; m++) {
    const GfBehavior *response = &rheology->responses[m];
    const double own = response->viscosity.p[l][site.at];
    present += own > 0;
    if (own > 0) softest = GfMin(softest, own);
    if (own > 0 && response->moduli.lattice) is_elastic |= isfinite(response->moduli.p[l][site.at]);
  }
  if (present > 1 && choice == LAMINATE)
    layering = FindLayering(mixture, l, rheology->viscosity.layout.locations[l], site, is_elastic);
  rheology->layering.p[l][site.at] = present > 1 ? layering : 0;
  for (int m = 0; m < mixture->count; m++) {
    const GfBehavior *response = &rheology->responses[m];
    const double own = response->viscosity.p[l][site.at];
    if (own > 0)
      sum += response->weights.p[l][site.at] =
          present > 1 ? GfShareAt(mixture, m, l, site.at) * pow(softest / own, layering) : 1;
  }
  for (int m = 0; m < mixture->count && present; m++) {
    double *weight = &rheology->responses[m].weights.p[l][site.at];
    *weight *= GfRockAt(mixture, l, site.at) / sum;
    rheology->viscosity.p[l][site.at] += *weight * rheology->responses[m].viscosity.p[l][site.at];
  }
}

static GfErrorCode AddAir(double viscosity, GfRheology *rheology)
{
  const GfLattice *lattice = rheology->mixture.lattice;
  const GfRange cells = viscosity > 0 ? (GfRange){0} : GfOwned(lattice, GF_CELL);
  const GfPlanes *rock = &rheology->mixture.rock;
  double softest = INFINITY;
  GF_FOR_SITES (cell, lattice, cells)
    if (rock->p[0][cell.at] > 0) softest = fmin(softest, rheology->viscosity.p[0][cell.at] / rock->p[0][cell.at]);
  GfCall(GfLatticeReduce(lattice, MPI_MIN, 1, &softest));
  if (viscosity == 0) viscosity = VOID_SHARE * softest;
  for (int l = 0; l < rheology->viscosity.layout.count; l++) {
    const GfRange sites = GfOwned(lattice, rheology->viscosity.layout.locations[l]);
    double *own = rheology->viscosity.p[l];
    GF_FOR_SITES (site, lattice, sites) own[site.at] += (own[site.at] > 0 ? 1 - rock->p[l][site.at] : 1) * viscosity;
  }
  return GF_SUCCESS;
}

// To read a state, the memory makes up the stress that the markers have.
static GfErrorCode MixMemory(GfPurpose purpose, GfRheology *rheology)
{
  GfLattice *lattice = rheology->mixture.lattice;
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &rheology->memory));
  for (int m = 0; m < rheology->mixture.count; m++) {
    const GfBehavior *response = &rheology->responses[m];
    const GfPlanes *carried = GfFindHistory(&rheology->mixture, m, "stress");
    for (int c = 0; c < rheology->memory.layout.count; c++) {
      const int l = GfPlaneOf(lattice, c);
      const GfRange sites = GfOwned(lattice, rheology->memory.layout.locations[c]);
      GF_FOR_SITES (site, lattice, sites) {
        const double twice = 2 * response->viscosity.p[l][site.at], strain = rheology->strain.p[c][site.at];
        double memory = carried && twice > 0 ? twice / 2 * carried->p[c][site.at] / response->moduli.p[l][site.at] : 0;
        if (purpose == GF_READING && twice > 0 && isfinite(response->moduli.p[l][site.at]))
          memory = (carried ? carried->p[c][site.at] : 0) - twice * strain;
        rheology->memory.p[c][site.at] += GfWeightAt(response, l, site.at) * memory;
      }
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfMixResponses(GfEvaluation evaluation, GfPurpose purpose, GfRheology *rheology)
{
  const GfMixture *mixture = &rheology->mixture;
  GfLattice *lattice = mixture->lattice;
  const GfLayout layout = GfCellAndEdgeLayout(lattice);
  const bool is_pure = !mixture->shares && !mixture->rock.lattice;
  if (is_pure && !rheology->strain.lattice) {
    rheology->viscosity = rheology->responses->viscosity;
    rheology->responses->viscosity = (GfPlanes){0};
    return GF_SUCCESS;
  }
  GfCall(GfPlanesCreate(lattice, layout, &rheology->viscosity));
  if (is_pure) {
    GfPlanesCopy(&rheology->responses->viscosity, &rheology->viscosity);
  } else {
    GfCall(GfPlanesCreate(lattice, layout, &rheology->layering));
    for (int m = 0; m < mixture->count; m++) GfCall(GfPlanesCreate(lattice, layout, &rheology->responses[m].weights));
    for (int l = 0; l < layout.count; l++) {
      const GfRange sites = GfOwned(lattice, layout.locations[l]);
      GF_FOR_SITES (site, lattice, sites)
        WeighSite(rheology, (int)GfParameter(evaluation, GF_STOKES_MATERIAL_MEAN), l, site);
    }
    if (mixture->rock.lattice) GfCall(AddAir(GfAirViscosity(evaluation), rheology));
    for (int m = 0; m < mixture->count; m++) GfCall(GfPlanesExchange(&rheology->responses[m].weights, 1));
    GfCall(GfPlanesExchange(&rheology->layering, 1));
    GfCall(GfPlanesExchange(&rheology->viscosity, 1));
  }
  return rheology->responses->moduli.lattice ? MixMemory(purpose, rheology) : GF_SUCCESS;
}

double GfMaterialStress(const GfRheology *rheology, int material, int component, ptrdiff_t at)
{
  const int plane = GfPlaneOf(rheology->mixture.lattice, component);
  return 2 * rheology->responses[material].viscosity.p[plane][at] * GfTrialOf(rheology, material)->p[component][at];
}

double GfRockStress(const GfRheology *rheology, int component, ptrdiff_t at)
{
  double sum = 0, total = 0;
  for (int m = 0; m < rheology->mixture.count; m++) {
    const double weight = GfWeightAt(&rheology->responses[m], GfPlaneOf(rheology->mixture.lattice, component), at);
    if (weight > 0) sum += weight * GfMaterialStress(rheology, m, component, at);
    total += weight;
  }
  return total > 0 ? sum / total : 0;
}

// Without elasticity the viscosity is the one that the flow has. With it, the materials' own are mixed as that is.
void GfRheologyRead(const GfRheology *rheology, int result, double *values)
{
  const GfLattice *lattice = rheology->viscosity.lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  const bool is_viscosity = result == GF_INELASTIC_VISCOSITY;
  GF_FOR_SITES (cell, lattice, cells) {
    double sum = is_viscosity ? rheology->viscosity.p[0][cell.at] : 0;
    for (int m = 0; m < rheology->mixture.count && rheology->strain.lattice; m++) {
      const GfBehavior *response = &rheology->responses[m];
      const double own = response->results.p[result][cell.at];
      sum += is_viscosity ? GfWeightAt(response, 0, cell.at) * (own - response->viscosity.p[0][cell.at])
                          : GfShareAt(&rheology->mixture, m, 0, cell.at) * own;
    }
    *values++ = sum;
  }
}
