#include "volume/coefficients.h"

bool GfIsUniform(GfEvaluation evaluation, int coefficient)
{
  const GfSetting *setting = &GfLeafOf(evaluation)->settings.coefficients[coefficient];
  GfField variable;
  return !GfFindInput(evaluation, coefficient, &variable) && !variable && GfIsConstant(&setting->datum) &&
         !GfDiffersByRegion(setting);
}

bool GfVanishes(GfEvaluation evaluation, int coefficient)
{
  return GfIsUniform(evaluation, coefficient) &&
         GfIsZero(&GfLeafOf(evaluation)->settings.coefficients[coefficient].datum);
}

// Whether a coefficient is the same for all materials, and no function, which could ask for their histories.
static bool IsPlain(GfEvaluation evaluation, int coefficient)
{
  const GfSetting *setting = &GfLeafOf(evaluation)->settings.coefficients[coefficient];
  return !GfDiffersByRegion(setting) && !setting->datum.function;
}

GfErrorCode GfEvaluateInCells(GfEvaluation evaluation, int coefficient, double *values)
{
  GF_MIXTURE mixture = {GfLatticeAt(evaluation), 1};
  const PetscInt count = GfRangeSize(GfOwned(mixture.lattice, GF_CELL));
  const bool is_uniform = GfIsUniform(evaluation, coefficient);
  for (PetscInt n = 0; n < count; n++) values[n] = is_uniform ? GfParameter(evaluation, coefficient) : 0;
  if (is_uniform) return GF_SUCCESS;
  if (!IsPlain(evaluation, coefficient)) GfCall(GfMixtureLoad(evaluation, &mixture));
  GfPlanesClear(&mixture.rock); // the void has the values of its materials
  for (int m = 0; m < mixture.count; m++) {
    GF_MEMBERS members = {0};
    GF_COEFFICIENT_VALUES own = {0};
    GfCall(GfMembersList(&mixture, m, &members));
    GfCall(GfEvaluateForMembers(evaluation, coefficient, &members, &own));
    for (PetscInt n = 0; n < members.count; n++)
      values[members.cells[n]] += GfShareAt(&mixture, m, 0, members.sites[n]) * GfValueOf(&own, n);
  }
  return GF_SUCCESS;
}

GfErrorCode GfAddSamples(GfEvaluation evaluation, const GfSetting *setting, const GfDatum *datum, int component,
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
    // A mean over a face in a sphere weighs each point by the area around it.
    if (lattice->grid->curvature == 2 && offset[1] != 0) weight *= sin(at[1]) * theta->inverse_stretch[0][site.i[1]];
    if (lattice->grid->curvature == 2 && offset[0] != 0) weight *= at[0] / r->position[0][site.i[0]];
    plane[site.at] += weight * values[n++ * setting->width + component];
  }
  return GF_SUCCESS;
}

static GfErrorCode Sample(GfEvaluation evaluation, const GfSetting *setting, const GfDatum *datum, GfPlanes *planes)
{
  for (int c = 0; c < planes->layout.count; c++) {
    const int location = planes->layout.locations[c];
    const GfRange sites = GfOwned(planes->lattice, location);
    GfFill(planes->lattice, sites, GfIsConstant(datum) ? datum->values[c] : 0, planes->p[c]);
    if (!GfIsConstant(datum))
      GfCall(GfAddSamples(evaluation, setting, datum, c, 1, location, sites, (double[3]){0}, planes->p[c]));
  }
  return GF_SUCCESS;
}

static GfErrorCode MixVectors(GfEvaluation evaluation, int coefficient, GfPlanes *planes)
{
  GfLattice *lattice = planes->lattice;
  GF_MIXTURE mixture = {0};
  GF_PLANES own = {0};
  GfCall(GfMixtureLoad(evaluation, &mixture));
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &own));
  GfPlanesZero(planes);
  for (int m = 0; m < mixture.count; m++) {
    GfDatum datum;
    GfCall(GfResolveCoefficient(evaluation, coefficient, &mixture, m, &datum));
    GfCall(Sample(evaluation, &GfLeafOf(evaluation)->settings.coefficients[coefficient], &datum, &own));
    for (int a = 0; a < lattice->dimension; a++) {
      const GfRange faces = GfOwned(lattice, GF_FACE(a));
      GF_FOR_SITES (face, lattice, faces)
        planes->p[a][face.at] +=
            own.p[a][face.at] * (mixture.shares ? GfOnFace(lattice, mixture.shares[m].p[0], a, face) : 1);
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfLoadCoefficient(GfEvaluation evaluation, int coefficient, GfPlanes *planes)
{
  GfOperator leaf = GfLeafOf(evaluation);
  GfLattice *lattice = GfLatticeAt(evaluation);
  const GfSetting *setting = &leaf->settings.coefficients[coefficient];
  const GfShape shape = setting->rule.shape;
  const bool is_regional = GfDiffersByRegion(setting);
  GfDatum datum = {0};
  if (!is_regional) GfCall(GfResolveCoefficient(evaluation, coefficient, NULL, -1, &datum));
  GfCall(GfPlanesCreateFor(lattice, shape, planes));
  if (datum.field && datum.field->space == &leaf->discretization->spaces[shape] &&
      !(setting->rule.flags & (GF_POSITIVE | GF_NOT_NEGATIVE))) {
    GfPlanesGather(datum.field->data, NULL, planes);
  } else if (shape == GF_SCALAR && (is_regional || !GfIsConstant(&datum))) {
    GF_NUMBERS(values, GfRangeSize(GfOwned(lattice, GF_CELL)));
    GfCall(GfEvaluateInCells(evaluation, coefficient, values));
    GfPlanesGather(values, NULL, planes);
  } else {
    GfCall(is_regional ? MixVectors(evaluation, coefficient, planes) : Sample(evaluation, setting, &datum, planes));
  }
  GfCall(GfPlanesExchange(planes, GF_HALO));
  GfPlanesExtend(planes);
  return GF_SUCCESS;
}

int GfCoefficientNamed(GfEvaluation evaluation, const char *name)
{
  const GfSettings *settings = &GfLeafOf(evaluation)->settings;
  return GfFindSetting(settings->coefficients, settings->coefficient_count, name);
}
