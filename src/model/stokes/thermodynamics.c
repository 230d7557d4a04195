// Phase transitions, and the heat that a flow makes by shear, by compression and by crossing them (Christensen and Yuen
// 1985, J. Geophys. Res. 90, 10291).
//
// The dense phase has the share X = (1 + tanh(x/width))/2, where x is the depth below the transition at the local
// temperature. X is averaged over the height of each site and carried through the cells' faces, so matter that crosses a
// transition gets its latent heat once, however thin that is.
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

// The mean of X over the height of a site.
static double ShareAt(const Transition *transition, const GfLattice *lattice, int location, GfSite site,
                      double temperature)
{
  static const double SATURATED = 20; // beyond this many widths, X is 0 or 1 to round-off
  const int up = GfGridUpAxis(lattice->grid), is_nodal = GF_IS_NODAL(location, up);
  const GfAxis *axis = &lattice->axes[up];
  const double *ends = axis->metric.position[!is_nodal] + site.i[up] - is_nodal;
  const double deeper = Progress(transition, axis, ends[0], temperature),
               shallower = Progress(transition, axis, ends[1], temperature);
  if (deeper < -SATURATED || shallower > SATURATED) return shallower > 0;
  return (IntegrateShare(deeper) - IntegrateShare(shallower)) / (deeper - shallower);
}

static double ShareOnFace(const Transition *transition, const GfPlanes *temperature, int a, GfSite face)
{
  const GfLattice *lattice = temperature->lattice;
  return ShareAt(transition, lattice, GF_FACE(a), face, GfOnFace(lattice, temperature->p[0], a, face));
}

GfErrorCode GfAddPhaseWeights(GfEvaluation evaluation, GfPlanes *force)
{
  const GfLattice *lattice = force->lattice;
  const int up = GfGridUpAxis(lattice->grid);
  const GfRange faces = GfOwned(lattice, GF_FACE(up));
  const GfReference *reference = &((GfStokes *)GfLeafOf(evaluation)->user)->reference;
  GF_PLANES temperature = {0};
  for (int t = 0; t < GF_MOST_TRANSITIONS; t++) {
    Transition transition;
    GfCall(ReadTransition(evaluation, t, &transition));
    if (transition.weight == 0) continue;
    if (!temperature.lattice) GfCall(GfLoadCoefficient(evaluation, GF_STOKES_TEMPERATURE, &temperature));
    GF_FOR_SITES (face, lattice, faces) {
      const double share = ShareOnFace(&transition, &temperature, up, face);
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

// Of a unit of volume of cell `n` at a reference density of 1, which turns wholly into the dense phase.
static double LatentHeat(const Transition *transition, const Matter *matter, size_t n)
{
  return matter->exchange[n] * transition->slope * transition->weight * matter->absolute[n];
}

static void AddLatentCapacity(const Transition *transition, const GfReference *reference, const Matter *matter,
                              double *latent)
{
  const GfLattice *lattice = reference->density.lattice;
  const int up = GfGridUpAxis(lattice->grid);
  const GfAxis *axis = &lattice->axes[up];
  const GfRange cells = GfOwned(lattice, GF_CELL);
  size_t n = 0;
  GF_FOR_SITES (cell, lattice, cells) {
    const double *node = axis->metric.position[1] + cell.i[up], own = matter->temperatures[n];
    const double rise = tanh(Progress(transition, axis, node[0], own)) - tanh(Progress(transition, axis, node[1], own));
    const double by_cooling = transition->slope * rise / (2 * (node[1] - node[0]));
    latent[n] += reference->density.p[0][cell.at] * LatentHeat(transition, matter, n) * by_cooling;
    n++;
  }
}

GfErrorCode GfFindLatentCapacity(GfEvaluation evaluation, const double *capacities, double *latent)
{
  const GfStokes *self = GfLeafOf(evaluation)->user;
  GF_SCOPED(ClearMatter) Matter matter = {0};
  GfCall(LoadMatter(evaluation, capacities, &matter));
  for (int t = 0; t < GF_MOST_TRANSITIONS; t++) {
    Transition transition;
    GfCall(ReadTransition(evaluation, t, &transition));
    if (transition.weight * transition.slope != 0) AddLatentCapacity(&transition, &self->reference, &matter, latent);
  }
  return GF_SUCCESS;
}

// rho v.grad X in a cell.
static double CarriedShare(const Transition *transition, const GfReference *reference, const GfPlanes *velocity,
                           const GfPlanes *temperature, GfSite cell)
{
  const GfLattice *lattice = velocity->lattice;
  const double own = ShareAt(transition, lattice, GF_CELL, cell, temperature->p[0][cell.at]);
  double sum = 0;
  for (int a = 0; a < lattice->dimension; a++)
    for (int side = 0; side < 2; side++) {
      const GfSite face = GfShift(lattice, cell, a, side);
      const double flux = reference->face_density.p[a][face.at] * velocity->p[a][face.at];
      sum += GfOutwardSign(side) * GfArea(lattice, GF_FACE(a), a, face) * flux *
             (ShareOnFace(transition, temperature, a, face) - own);
    }
  return sum / GfVolume(lattice, GF_CELL, cell);
}

static GfErrorCode AddLatentHeating(GfEvaluation evaluation, const Matter *matter, const GfPlanes *velocity,
                                    double *heating)
{
  const GfStokes *self = GfLeafOf(evaluation)->user;
  const GfRange cells = GfOwned(velocity->lattice, GF_CELL);
  GF_PLANES temperature = {0};
  for (int t = 0; t < GF_MOST_TRANSITIONS; t++) {
    Transition transition;
    size_t n = 0;
    GfCall(ReadTransition(evaluation, t, &transition));
    if (transition.weight * transition.slope == 0) continue;
    if (!temperature.lattice) GfCall(GfLoadCoefficient(evaluation, GF_STOKES_TEMPERATURE, &temperature));
    GF_FOR_SITES (cell, velocity->lattice, cells) {
      heating[n] += LatentHeat(&transition, matter, n) *
                    CarriedShare(&transition, &self->reference, velocity, &temperature, cell);
      n++;
    }
  }
  return GF_SUCCESS;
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
  GfCall(AddLatentHeating(evaluation, &matter, &velocity, heatings[GF_LATENT_HEATING]));
  GF_FOR_SITES (cell, lattice, cells) {
    const double sinking = -GfCellMean(lattice, velocity.p[up], GF_FACE(up), cell);
    const double capacity = capacities[n] * self->reference.density.p[0][cell.at];
    for (int c = 0; c < powers.layout.count; c++)
      heatings[GF_SHEAR_HEATING][n] +=
          matter.exchange[n] * GfCellMean(lattice, powers.p[c], powers.layout.locations[c], cell);
    heatings[GF_ADIABATIC_HEATING][n] = capacity * matter.numbers[n] * matter.absolute[n] * sinking;
    n++;
  }
  return GF_SUCCESS;
}
