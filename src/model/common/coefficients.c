// Coefficients and boundary data on a lattice.
#include "model/common/staggered_model.h"

bool GfIsUniform(GfEvaluation evaluation, int coefficient)
{
  GfField variable;
  return !GfFindInput(evaluation, coefficient, &variable) && !variable &&
         GfIsConstant(&GfLeafOf(evaluation)->settings.coefficients[coefficient].datum);
}

bool GfVanishes(GfEvaluation evaluation, int coefficient)
{
  return GfIsUniform(evaluation, coefficient) &&
         GfIsZero(&GfLeafOf(evaluation)->settings.coefficients[coefficient].datum);
}

typedef struct {
  GfEvaluation evaluation;
  const GfSpace *cells;
  const double *strain_rate;
} CellSource;

static GfErrorCode FindInCells(const void *source, const char *name, const double **values)
{
  const CellSource *known = source;
  GfField variable = GfFindInState(known->evaluation, name);
  *values = variable && variable->space == known->cells ? variable->data
            : strcmp(name, "strain_rate")               ? NULL
                                                        : known->strain_rate;
  GfCheckArgument(*values, "a function asked for \"%s\", which is not a scalar in the cells of the state", name);
  return GF_SUCCESS;
}

// A coefficient's datum; for an input bound to a variable, one that stands for the variable.
static GfErrorCode Resolve(GfEvaluation evaluation, int coefficient, GfDatum *datum)
{
  GfField variable;
  GfCall(GfFindInput(evaluation, coefficient, &variable));
  *datum = variable ? (GfDatum){.field = variable} : GfLeafOf(evaluation)->settings.coefficients[coefficient].datum;
  return GF_SUCCESS;
}

GfErrorCode GfEvaluateInCells(GfEvaluation evaluation, int coefficient, const double *strain_rate, double *values)
{
  GfOperator leaf = GfLeafOf(evaluation);
  GfSpace *cells;
  GfDatum datum;
  GfCall(GfDiscretizationGetSpace(leaf->discretization, GF_SCALAR, &cells));
  GfCall(Resolve(evaluation, coefficient, &datum));
  const CellSource source = {evaluation, cells, strain_rate};
  GfWhere where = {cells->size, .points = {.time = evaluation->time, .find = FindInCells, .source = &source},
                   .space = cells};
  const GfSetting *setting = &leaf->settings.coefficients[coefficient];
  // The centres take much memory, and a field in the cells needs them only to say where it is at fault.
  if (datum.field && datum.field->space == cells && !GfEvaluateDatum(leaf, setting, &datum, where, values))
    return GF_SUCCESS;
  if (!GfIsConstant(&datum)) GfCall(GfStaggeredGetCentres(leaf->discretization, &where.coordinates));
  return GfEvaluateDatum(leaf, setting, &datum, where, values);
}

// Adds `factor` times a component of a datum, sampled `offset` of each cell's width away from the sites.
static GfErrorCode AddSamples(GfEvaluation evaluation, const GfSetting *setting, const GfDatum *datum, int component,
                              double factor, int location, GfRange range, const double offset[3], double *plane)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  GF_FREED double *coordinates = NULL, *values = NULL;
  GfCall(GfListPositions(lattice, location, range, &coordinates));
  GfAllocate((size_t)GfRangeSize(range) * setting->width, &values);
  double *point = coordinates;
  GF_FOR_SITES (site, lattice, range)
    for (int a = 0; a < lattice->dimension; a++, point++)
      if (offset[a] != 0) *point += offset[a] / lattice->axes[a].metric.inverse_length[0][site.i[a]];
  GfCall(GfEvaluateDatum(GfLeafOf(evaluation), setting, datum,
                         (GfWhere){GfRangeSize(range), coordinates, {.time = evaluation->time}}, values));
  size_t n = 0;
  GF_FOR_SITES (site, lattice, range) {
    double weight = factor;
    const GfMetric *theta = &lattice->axes[1].metric, *r = &lattice->axes[0].metric;
    const double *at = coordinates + n * lattice->dimension;
    // A mean over a curved face weighs each point by the area around it.
    if (lattice->is_curved && offset[1] != 0) weight *= sin(at[1]) * theta->inverse_stretch[0][site.i[1]];
    if (lattice->is_curved && offset[0] != 0) weight *= at[0] / r->position[0][site.i[0]];
    plane[site.at] += weight * values[n++ * setting->width + component];
  }
  return GF_SUCCESS;
}

GfErrorCode GfLoadCoefficient(GfEvaluation evaluation, int coefficient, GfPlanes *planes)
{
  GfOperator leaf = GfLeafOf(evaluation);
  GfLattice *lattice = GfLatticeAt(evaluation);
  const GfSetting *setting = &leaf->settings.coefficients[coefficient];
  const GfShape shape = setting->rule.shape;
  GfDatum datum;
  GfCall(Resolve(evaluation, coefficient, &datum));
  GfCall(GfPlanesCreateFor(lattice, shape, planes));
  if (datum.field && datum.field->space == &leaf->discretization->spaces[shape] &&
      !(setting->rule.flags & (GF_POSITIVE | GF_NOT_NEGATIVE))) {
    GfPlanesGather(datum.field->data, NULL, planes);
  } else if (shape == GF_SCALAR && !GfIsConstant(&datum)) {
    GF_FREED double *values = NULL;
    GfAllocate(GfRangeSize(GfOwned(lattice, GF_CELL)), &values);
    GfCall(GfEvaluateInCells(evaluation, coefficient, NULL, values));
    GfPlanesGather(values, NULL, planes);
  } else {
    for (int c = 0; c < planes->layout.count; c++) {
      const int location = planes->layout.locations[c];
      GfFill(lattice, GfOwned(lattice, location), GfIsConstant(&datum) ? datum.values[c] : 0, planes->p[c]);
      if (!GfIsConstant(&datum))
        GfCall(AddSamples(evaluation, setting, &datum, c, 1, location, GfOwned(lattice, location), (double[3]){0},
                          planes->p[c]));
    }
  }
  GfCall(GfPlanesExchange(planes, GF_HALO));
  GfPlanesExtend(planes);
  return GF_SUCCESS;
}

bool GfHasWall(const GfLattice *lattice, int wall)
{
  return wall < 2 * lattice->dimension && !lattice->axes[wall / 2].periodic;
}

GfErrorCode GfSetOnWall(GfEvaluation evaluation, int quantity, int component, double factor, int wall, int location,
                        bool is_averaged, double *plane)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange range = GfWall(lattice, location, wall);
  const GfSetting *setting = quantity < 0 ? NULL : &GfLeafOf(evaluation)->settings.quantities[quantity];
  const GfDatum *datum = setting ? &setting->local[wall] : &(GfDatum){0};
  GfFill(lattice, range, GfIsConstant(datum) ? factor * datum->values[component] : 0, plane);
  if (GfIsConstant(datum)) return GF_SUCCESS;
  if (!is_averaged)
    return AddSamples(evaluation, setting, datum, component, factor, location, range, (double[3]){0}, plane);
  // Four Gauss points an axis, so that a flow that balances also balances on a coarse grid.
  static const double offsets[] = {-0.4305681557970263, -0.1699905217924281, 0.1699905217924281, 0.4305681557970263};
  static const double weights[] = {0.1739274225687269, 0.3260725774312731, 0.3260725774312731, 0.1739274225687269};
  for (int point = 0; point < 1 << 2 * (lattice->dimension - 1); point++) {
    double offset[3] = {0}, weight = factor;
    for (int a = 0, digits = point; a < lattice->dimension; a++) {
      if (a == wall / 2) continue;
      offset[a] = offsets[digits % 4];
      weight *= weights[digits % 4];
      digits /= 4;
    }
    GfCall(AddSamples(evaluation, setting, datum, component, weight, location, range, offset, plane));
  }
  return GF_SUCCESS;
}

GfErrorCode GfCloseShear(GfPlanes *velocity, int wall, bool is_zero)
{
  const GfLattice *lattice = velocity->lattice;
  const GfForm form = {lattice->dimension, lattice->normals, lattice->is_curved};
  const int a = wall / 2, inward = -GfOutwardSign(wall);
  const GfMetric *m = &lattice->axes[a].metric;
  if (a && !is_zero) GfCall(GfPlanesExchange(velocity, GF_HALO)); // a corner reads the ghosts of earlier walls
  for (int b = 0; b < lattice->dimension; b++) {
    const GfRange edges = b == a ? (GfRange){0} : GfWall(lattice, GF_EDGE(a, b), wall);
    GF_FOR_SITES (edge, lattice, edges) {
      const int i = edge.i[a];
      double target = 0;
      if (!is_zero && lattice->axes[a].cells > 2) {
        const double near = GfTwiceShearStrain(form, lattice, velocity->p, a, b, GfShift(lattice, edge, a, inward));
        const double far = GfTwiceShearStrain(form, lattice, velocity->p, a, b, GfShift(lattice, edge, a, 2 * inward));
        target = near + (near - far) * (m->position[1][i] - m->position[1][i + inward]) /
                            (m->position[1][i + inward] - m->position[1][i + 2 * inward]);
      }
      const double weight = GfInverseScale(lattice, GF_EDGE(a, b), a, edge) *
                            (a < b ? m->twist[wall % 2][i] : -inward * m->inverse_length[1][i]);
      const double excess = GfTwiceShearStrain(form, lattice, velocity->p, a, b, edge) - target;
      if (weight != 0) velocity->p[b][GfShift(lattice, edge, a, wall % 2 - 1).at] -= excess / weight;
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfCellAverage(const GfLattice *lattice, const double *values, double *mean, double *volume)
{
  const GfRange cells = GfOwned(lattice, GF_CELL);
  double integral = 0, size = 0;
  GF_FOR_SITES (cell, lattice, cells) {
    integral += GfVolume(lattice, GF_CELL, cell) * (values ? *values++ : 1);
    size += GfVolume(lattice, GF_CELL, cell);
  }
  double sums[] = {integral, size};
  GfCall(GfLatticeReduce(lattice, MPI_SUM, 2, sums));
  if (mean) *mean = sums[0] / sums[1];
  if (volume) *volume = lattice->sweep * sums[1];
  return GF_SUCCESS;
}
