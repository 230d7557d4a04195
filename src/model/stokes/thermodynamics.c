// Phase transitions, and the heat that a flow makes by shear, by compression and by crossing them (Christensen and Yuen
// 1985, J. Geophys. Res. 90, 10291).
//
// The dense phase has the share X = (1 + tanh(x/width))/2, where x is the depth below the transition at the local
// temperature. X and its slope are averaged over the height of each site, so a thin transition cannot fall between two.
// The jump of density is in proportion to the reference density, like the latent heat: only then does that heat balance the
// work of the jump.
#include "model/stokes/stokes.h"

typedef struct {
  double weight, depth, temperature, width, slope;
} Transition;

static GfErrorCode ReadTransition(GfEvaluation evaluation, int index, Transition *transition)
{
  const int first = GF_STOKES_TRANSITIONS + index * GF_TRANSITION_COEFFICIENTS;
  *transition = (Transition){GfParameter(evaluation, first), GfParameter(evaluation, first + 1),
                             GfParameter(evaluation, first + 2), GfParameter(evaluation, first + 3),
                             GfParameter(evaluation, first + 4)};
  GfRequire(transition->weight == 0 || transition->width > 0, GF_ERROR_MODEL,
            "phase%d_weight is %g, but the transition has no width; set phase%d_width", index + 1, transition->weight,
            index + 1);
  return GF_SUCCESS;
}

bool GfHasTransitions(GfEvaluation evaluation)
{
  for (int t = 0; t < GF_MOST_TRANSITIONS; t++)
    if (GfParameter(evaluation, GF_STOKES_TRANSITIONS + t * GF_TRANSITION_COEFFICIENTS) != 0) return true;
  return false;
}

// x/width at a height.
static double Progress(const Transition *transition, const GfAxis *axis, double height, double temperature)
{
  const double depth = axis->nodes[axis->cells] - height;
  return (depth - transition->depth - transition->slope * (temperature - transition->temperature)) / transition->width;
}

// The integral of (1 + tanh)/2, in a form that cannot overflow.
static double IntegrateShare(double x)
{
  return fmax(x, 0) + log1p(exp(-2 * fabs(x))) / 2;
}

GfErrorCode GfAddPhaseWeights(GfEvaluation evaluation, GfPlanes *force)
{
  const GfLattice *lattice = force->lattice;
  const int up = GfGridUpAxis(lattice->grid);
  const GfAxis *axis = &lattice->axes[up];
  const GfRange faces = GfOwned(lattice, GF_FACE(up));
  const GfReference *reference = &((GfStokes *)GfLeafOf(evaluation)->user)->reference;
  GF_PLANES temperature = {0};
  for (int t = 0; t < GF_MOST_TRANSITIONS; t++) {
    Transition transition;
    GfCall(ReadTransition(evaluation, t, &transition));
    if (transition.weight == 0) continue;
    if (!temperature.lattice) GfCall(GfLoadCoefficient(evaluation, GF_STOKES_TEMPERATURE, &temperature));
    GF_FOR_SITES (face, lattice, faces) {
      const double *centre = axis->metric.position[0] + face.i[up], own = GfOnFace(lattice, temperature.p[0], up, face);
      const double lower = Progress(&transition, axis, centre[-1], own),
                   upper = Progress(&transition, axis, centre[0], own);
      const double share = (IntegrateShare(lower) - IntegrateShare(upper)) / (lower - upper);
      const double density = GfIsCompressed(reference) ? reference->face_density.p[up][face.at] : 1;
      force->p[up][face.at] -= density * transition.weight * share * GfVolume(lattice, GF_FACE(up), face);
    }
  }
  return GF_SUCCESS;
}

// In the owned cells.
typedef struct {
  double *temperatures, *absolute, *numbers;
  double *exchange; // the heat that a unit of work makes, which is 1 in physical units
} Matter;

static void ClearMatter(Matter *matter)
{
  free(matter->temperatures);
}

static GfErrorCode LoadMatter(GfEvaluation evaluation, const double *capacities, Matter *matter)
{
  const size_t count = GfRangeSize(GfOwned(GfLatticeAt(evaluation), GF_CELL));
  GfAllocate(4 * count, &matter->temperatures);
  matter->absolute = matter->temperatures + count;
  matter->numbers = matter->absolute + count;
  matter->exchange = matter->numbers + count;
  GfCall(GfEvaluateInCells(evaluation, GF_STOKES_TEMPERATURE, matter->temperatures));
  GfCall(GfEvaluateInCells(evaluation, GF_STOKES_TEMPERATURE_OFFSET, matter->absolute));
  GfCall(GfEvaluateInCells(evaluation, GF_STOKES_DISSIPATION_NUMBER, matter->numbers));
  GfCall(GfEvaluateInCells(evaluation, GF_STOKES_RAYLEIGH, matter->exchange));
  for (size_t n = 0; n < count; n++) {
    const double buoyancy = fabs(matter->exchange[n]);
    matter->absolute[n] += matter->temperatures[n];
    matter->exchange[n] = buoyancy > 0 ? capacities[n] * matter->numbers[n] / buoyancy : 1;
  }
  return GF_SUCCESS;
}

// The latent heat of a unit of volume that sinks by a unit of length, and of one that cools by a degree. Either may be NULL.
static GfErrorCode SumLatentHeats(GfEvaluation evaluation, const Matter *matter, double *by_depth, double *by_cooling)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfStokes *self = GfLeafOf(evaluation)->user;
  const int up = GfGridUpAxis(lattice->grid);
  const GfAxis *axis = &lattice->axes[up];
  const GfRange cells = GfOwned(lattice, GF_CELL);
  for (int t = 0; t < GF_MOST_TRANSITIONS; t++) {
    Transition transition;
    size_t n = 0;
    GfCall(ReadTransition(evaluation, t, &transition));
    if (transition.weight * transition.slope == 0) continue;
    GF_FOR_SITES (cell, lattice, cells) {
      const double *node = axis->metric.position[1] + cell.i[up], own = matter->temperatures[n];
      const double rise =
          tanh(Progress(&transition, axis, node[0], own)) - tanh(Progress(&transition, axis, node[1], own));
      const double entropy = matter->exchange[n] * transition.slope * transition.weight;
      const double heat =
          self->reference.density.p[0][cell.at] * entropy * matter->absolute[n] * rise / (2 * (node[1] - node[0]));
      if (by_depth) by_depth[n] += heat;
      if (by_cooling) by_cooling[n] += transition.slope * heat;
      n++;
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfFindLatentCapacity(GfEvaluation evaluation, const double *capacities, double *latent)
{
  GF_SCOPED(ClearMatter) Matter matter = {0};
  GfCall(LoadMatter(evaluation, capacities, &matter));
  return SumLatentHeats(evaluation, &matter, NULL, latent);
}

// Each component of the stress times that of the strain rate, on its own sites.
static GfErrorCode LoadPowers(GfEvaluation evaluation, GfPlanes *powers)
{
  GF_PLANES strain = {0};
  GfCall(GfStokesLoadStress(evaluation, &strain, powers));
  for (int c = 0; c < powers->layout.count; c++) {
    const int location = powers->layout.locations[c];
    const GfRange sites = GfOwned(powers->lattice, location);
    GF_FOR_SITES (site, powers->lattice, sites) powers->p[c][site.at] *= (location ? 2 : 1) * strain.p[c][site.at];
  }
  return GfPlanesExchange(powers, 1);
}

GfErrorCode GfFindFlowHeating(GfEvaluation evaluation, const double *capacities, double *const heatings[GF_HEATINGS])
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfStokes *self = GfLeafOf(evaluation)->user;
  const int up = GfGridUpAxis(lattice->grid);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_SCOPED(ClearMatter) Matter matter = {0};
  GF_PLANES powers = {0}, velocity = {0};
  size_t n = 0;
  GfCall(LoadMatter(evaluation, capacities, &matter));
  GfCall(LoadPowers(evaluation, &powers));
  GfCall(GfStokesLoadVelocity(evaluation, GfOwn(evaluation, evaluation->u[0], 0)->data, false, &velocity));
  GfCall(SumLatentHeats(evaluation, &matter, heatings[GF_LATENT_HEATING], NULL));
  GF_FOR_SITES (cell, lattice, cells) {
    const double sinking = -GfCellMean(lattice, velocity.p[up], GF_FACE(up), cell);
    const double capacity = capacities[n] * self->reference.density.p[0][cell.at];
    for (int c = 0; c < powers.layout.count; c++)
      heatings[GF_SHEAR_HEATING][n] +=
          matter.exchange[n] * GfCellMean(lattice, powers.p[c], powers.layout.locations[c], cell);
    heatings[GF_ADIABATIC_HEATING][n] = capacity * matter.numbers[n] * matter.absolute[n] * sinking;
    heatings[GF_LATENT_HEATING][n++] *= sinking;
  }
  return GF_SUCCESS;
}
