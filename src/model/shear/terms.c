// The base state at the nodes, and the terms that all layered flows are written in.
#include "model/shear/terms.h"

// Relative jumps of a slope and of a flux's slope that are only the round-off of one and of two derivatives of a series.
static const double SAME_SLOPE = 1e-9, SAME_CURVATURE = 1e-7;

void GfEquationsClear(GfEquations *equations)
{
  GfFree(&equations->profiles);
  GfFree(&equations->bases);
}

static void SampleSeries(const GfSeries *series, const GfLayer *layer, bool is_flow, GfBase bases[])
{
  const double lower = layer->positions[0], half = (layer->positions[layer->degree] - lower) / 2;
  double coefficients[series->degree + 1];
  memcpy(coefficients, series->coefficients, sizeof coefficients);
  for (int order = 0; order < 3; order++) {
    const double stretch = pow(half, -order);
    for (int i = 0; i <= layer->degree; i++) {
      const double r = layer->positions[i];
      double *values = is_flow ? bases[i].flow : bases[i].buoyancy;
      values[order] = stretch * GfChebyshevSum(series->degree, coefficients, (r - lower) / half - 1);
      if (series->logarithm != 0) values[order] += series->logarithm * (double[]){log(r), 1 / r, -1 / (r * r)}[order];
    }
    GfChebyshevDifferentiate(series->degree, coefficients);
  }
}

GfErrorCode GfEquationsCreate(GfEvaluation evaluation, GfEquations *e)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const GfChebyshev *chebyshev = leaf->discretization->self;
  const GfShearKind kind = ((GfShear *)leaf->user)->kind;
  *e = (GfEquations){kind,
                     (GfShearProblem)GfParameter(evaluation, GF_SHEAR_PROBLEM),
                     GfParameter(evaluation, GF_SHEAR_REYNOLDS),
                     GfParameter(evaluation, GF_SHEAR_ALPHA),
                     GfParameter(evaluation, GF_SHEAR_FREQUENCY),
                     GfShearNumber(leaf, "gravity", 0),
                     .chebyshev = chebyshev,
                     .nodes = chebyshev->size,
                     .size = (int)GfUnknownCount(leaf)};
  if (kind != GF_SHEAR_PLANAR) e->across = GfShearNumber(leaf, kind == GF_SHEAR_ROUND ? "azimuthal" : "beta", 0);
  GfCheckArgument(kind != GF_SHEAR_ROUND || e->across == rint(e->across),
                  "azimuthal is %.15g; it must be a whole number", e->across);
  GfCheckArgument(e->alpha > 0 || e->problem != GF_SHEAR_TEMPORAL,
                  "alpha is 0, so a wave has no speed; make it positive, or set problem to \"evolution\"");
  GfCheckArgument(e->alpha > 0 || e->across != 0 || e->problem == GF_SHEAR_SPATIAL,
                  "alpha and the wavenumber across the flow are both 0; one of them must not be");
  GfCall(GfShearDescribe(leaf, &e->profiles));
  GfAllocate(e->nodes, &e->bases);
  for (int l = 0; l < chebyshev->count; l++) {
    const GfLayer *layer = &chebyshev->layers[l];
    SampleSeries(&e->profiles[l].flow, layer, true, e->bases + layer->start);
    SampleSeries(&e->profiles[l].buoyancy, layer, false, e->bases + layer->start);
  }
  return GF_SUCCESS;
}

GfNode GfNodeAt(const GfEquations *e, int layer, int index)
{
  const GfLayer *own = &e->chebyshev->layers[layer];
  return (GfNode){own,   &e->profiles[layer],   &e->bases[own->start + index],
                  index, own->positions[index], index ? -1 : 1};
}

GfNode GfNodeBeside(const GfEquations *e, int layer, int side)
{
  return side ? GfNodeAt(e, layer + 1, 0) : GfNodeAt(e, layer, e->chebyshev->layers[layer].degree);
}

// Takes into `value` the factors that are known, and gives the power of the eigenvalue that is left.
static int Resolve(const GfEquations *e, int factors, double complex *value)
{
  const int alphas = factors % GF_FREQUENCY, frequencies = factors / GF_FREQUENCY;
  if (e->problem == GF_SHEAR_SPATIAL) {
    if (frequencies) *value *= e->frequency;
    return alphas;
  }
  for (int k = 0; k < alphas; k++) *value *= e->alpha;
  if (frequencies) *value *= e->problem == GF_SHEAR_TEMPORAL ? e->alpha : I; // alpha c, or i s
  return frequencies;
}

static void AddRow(const GfEquations *e, int row, int first, int count, const double weights[], int factors,
                   double complex value)
{
  const int power = Resolve(e, factors, &value);
  for (int part = 0; part < 2; part++) {
    const double amount = part ? cimag(value) : creal(value);
    for (int j = 0; j < count && amount != 0; j++)
      e->terms[power][part][row + (size_t)(first + j) * e->size] += amount * weights[j];
  }
}

void GfAddTerm(const GfEquations *e, int row, int column, int factors, double complex value)
{
  AddRow(e, row, column, 1, &(double){1}, factors, value);
}

void GfAddAt(const GfEquations *e, int row, const GfNode *node, int variable, int order, int factors,
             double complex value)
{
  const GfLayer *layer = node->layer;
  const int width = layer->degree + 1;
  const double *matrix = order == 1 ? layer->derivative : layer->second_derivative;
  if (order)
    AddRow(e, row, variable * e->nodes + layer->start, width, matrix + node->index * width, factors, value);
  else
    GfAddTerm(e, row, GfUnknownAt(e, variable, node), factors, value);
}

void GfAddCarried(const GfEquations *e, int row, const GfNode *node, int variable, int order, double complex value)
{
  GfAddAt(e, row, node, variable, order, GF_ALPHA, I * value * node->base->flow[0]);
  GfAddAt(e, row, node, variable, order, GF_FREQUENCY, -I * value);
}

double GfWeightJump(const GfEquations *e, int layer)
{
  const GfNode below = GfNodeBeside(e, layer, 0), above = GfNodeBeside(e, layer, 1);
  return e->reynolds * (above.profile->density - below.profile->density) * (e->gravity - above.base->buoyancy[0]);
}

// Whether a profile's slope jumps, or its curvature times the diffusivities on the two sides.
static bool HasKink(const GfNode sides[2], bool is_flow, const double diffusivities[2])
{
  double jumps[2] = {0}, sizes[2] = {0};
  for (int side = 0; side < 2; side++) {
    const GfLayer *layer = sides[side].layer;
    const double *u = is_flow ? sides[side].base->flow : sides[side].base->buoyancy;
    const double width = layer->positions[layer->degree] - layer->positions[0];
    const double slope = fabs(u[0]) / width + fabs(u[1]) + fabs(u[2]) * width;
    jumps[0] += sides[side].sign * u[1];
    jumps[1] += sides[side].sign * diffusivities[side] * u[2];
    sizes[0] += slope;
    sizes[1] += diffusivities[side] * slope / width;
  }
  return fabs(jumps[0]) > SAME_SLOPE * sizes[0] || fabs(jumps[1]) > SAME_CURVATURE * sizes[1];
}

bool GfIsInterfaceFelt(const GfEquations *e, int layer)
{
  const GfNode sides[] = {GfNodeBeside(e, layer, 0), GfNodeBeside(e, layer, 1)};
  const GfProfile *below = sides[0].profile, *above = sides[1].profile;
  if (below->tension != 0 || GfWeightJump(e, layer) != 0) return true;
  if (HasKink(sides, true, (double[]){below->viscosity, above->viscosity})) return true;
  return e->kind == GF_SHEAR_STRATIFIED && HasKink(sides, false, (double[]){1 / below->prandtl, 1 / above->prandtl});
}

void GfAddKinematics(const GfEquations *e, int layer, int factors, double complex unit)
{
  const GfNode above = GfNodeBeside(e, layer, 1);
  const int h = GfDisplacementAbove(e, layer);
  if (!GfIsInterfaceFelt(e, layer)) {
    GfAddTerm(e, h, h, 0, 1);
    return;
  }
  GfAddTerm(e, h, h, GF_ALPHA, above.base->flow[0]);
  GfAddTerm(e, h, h, GF_FREQUENCY, -1);
  GfAddAt(e, h, &above, 0, 0, factors, I * unit);
}
