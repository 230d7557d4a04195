// The profiles of the reference state, and the terms by which compression changes the Stokes rows:
//
//     div(rho v) = 0,   a stress without trace,   and in the anelastic liquid rho grad(p/rho) for grad p.
//
// The methods that solve an incompressible flow precondition these rows too.
#include "model/stokes/reference.h"
#include "model/stokes/kernels.h"

void GfReferenceClear(GfReference *reference)
{
  GfPlanes *planes[] = {&reference->adiabat, &reference->density, &reference->face_density, &reference->free_pressure};
  for (int p = 0; p < GF_LENGTH(planes); p++) GfPlanesClear(planes[p]);
  free(reference->stored_free_pressure);
  *reference = (GfReference){0};
}

static GfErrorCode CheckCompany(GfEvaluation evaluation, const GfReference *reference)
{
  const GfSetting *setting = &GfLeafOf(evaluation)->settings.coefficients[GF_STOKES_APPROXIMATION];
  const char *name = setting->rule.choices[reference->approximation];
  GfGrid grid = GfLatticeAt(evaluation)->grid;
  GfRequire(!GfFindInState(evaluation, "stress") && !GfHasElasticMarkers(evaluation), GF_ERROR_UNSUPPORTED,
            "approximation is \"%s\", which would turn elastic work into heat; use a viscous fluid", name);
  GfRequire(!grid->periodic[GfGridUpAxis(grid)], GF_ERROR_UNSUPPORTED,
            "approximation is \"%s\", which needs a top, and this grid is periodic upwards", name);
  if (!GfIsCompressed(reference)) return GF_SUCCESS;
  GfRequire(!GfHasCarriers(evaluation->op), GF_ERROR_UNSUPPORTED,
            "approximation is \"%s\", but markers, compositions and a surface keep their volumes; choose \"eba\"",
            name);
  GfRequire(isinf(GfParameter(evaluation, GF_STOKES_BULK_MODULUS)), GF_ERROR_UNSUPPORTED,
            "approximation is \"%s\", which has no bulk_modulus; leave that infinite", name);
  return GF_SUCCESS;
}

static GfErrorCode CheckUse(GfEvaluation evaluation, GfApproximation approximation)
{
  static const struct {
    int coefficient;
    GfApproximation first; // that uses it
  } uses[] = {{GF_STOKES_DISSIPATION_NUMBER, GF_EXTENDED},
              {GF_STOKES_ADIABAT, GF_EXTENDED},
              {GF_STOKES_REFERENCE_DENSITY, GF_TRUNCATED}};
  const GfSetting *settings = GfLeafOf(evaluation)->settings.coefficients;
  const char *const *names = settings[GF_STOKES_APPROXIMATION].rule.choices;
  for (int u = 0; u < GF_LENGTH(uses); u++) {
    const GfSetting *setting = &settings[uses[u].coefficient];
    const bool is_neutral = GfIsUniform(evaluation, uses[u].coefficient) && GfIsDefault(setting);
    GfRequire(approximation >= uses[u].first || is_neutral, GF_ERROR_MODEL,
              "%s has no use while approximation is \"%s\"; choose at least \"%s\", or set it to %g",
              setting->rule.name, names[approximation], names[uses[u].first], setting->rule.initial);
  }
  return GF_SUCCESS;
}

static bool IsGiven(GfEvaluation evaluation, int coefficient)
{
  return GfLeafOf(evaluation)->settings.coefficients[coefficient].datum.serial;
}

// factor exp(rate depth) + offset.
static GfErrorCode SetExponential(GfLattice *lattice, double rate, double factor, double offset, GfPlanes *planes)
{
  const int up = GfGridUpAxis(lattice->grid);
  const GfAxis *axis = &lattice->axes[up];
  const GfRange cells = GfGrown(lattice, GF_CELL, GF_HALO);
  GF_NUMBERS(profile, axis->count + 2 * GF_HALO);
  for (int i = cells.lower[up]; i < cells.upper[up]; i++)
    profile[i + GF_HALO] = factor * exp(rate * (axis->nodes[axis->cells] - axis->metric.position[0][i])) + offset;
  GfCall(GfPlanesCreateFor(lattice, GF_SCALAR, planes));
  GF_FOR_SITES (cell, lattice, cells) planes->p[0][cell.at] = profile[cell.i[up] + GF_HALO];
  GfPlanesExtend(planes);
  return GF_SUCCESS;
}

// Profiles that are not given are those of an adiabat with a constant expansivity, gravity and heat capacity.
static GfErrorCode LoadProfiles(GfEvaluation evaluation, GfReference *self)
{
  static const double MOST_SCALE_HEIGHTS = 30;
  GfLattice *lattice = GfLatticeAt(evaluation);
  const bool has_adiabat = IsGiven(evaluation, GF_STOKES_ADIABAT);
  const bool has_density = GfIsCompressed(self) && IsGiven(evaluation, GF_STOKES_REFERENCE_DENSITY);
  const double number = GfParameter(evaluation, GF_STOKES_DISSIPATION_NUMBER);
  const double compression = GfIsCompressed(self) ? number / GfParameter(evaluation, GF_STOKES_GRUENEISEN) : 0;
  const double surface = GfParameter(evaluation, GF_STOKES_TEMPERATURE_OFFSET);
  const double heights = fmax(has_adiabat ? 0 : number, has_density ? 0 : compression) *
                         GfGridExtent(lattice->grid, GfGridUpAxis(lattice->grid));
  GfRequire(has_adiabat || GfIsUniform(evaluation, GF_STOKES_TEMPERATURE_OFFSET), GF_ERROR_MODEL,
            "temperature_offset varies, so give the adiabat too");
  GfRequire(GfIsUniform(evaluation, GF_STOKES_DISSIPATION_NUMBER) ||
                (has_adiabat && (has_density || !GfIsCompressed(self))),
            GF_ERROR_MODEL, "dissipation_number varies, so give the adiabat%s too",
            GfIsCompressed(self) ? " and the reference_density" : "");
  GfRequire(heights <= MOST_SCALE_HEIGHTS, GF_ERROR_MODEL,
            "the grid is %g scale heights deep; dissipation_number is for a unit of length, as alpha g/c_p", heights);
  GfCall(has_adiabat ? GfLoadCoefficient(evaluation, GF_STOKES_ADIABAT, &self->adiabat)
                     : SetExponential(lattice, number, surface, -surface, &self->adiabat));
  return has_density ? GfLoadCoefficient(evaluation, GF_STOKES_REFERENCE_DENSITY, &self->density)
                     : SetExponential(lattice, compression, 1, 0, &self->density);
}

// The logarithm is interpolated to the faces, and extrapolated to the walls.
static GfErrorCode FindFaceDensities(GfLattice *lattice, GfReference *self)
{
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &self->face_density));
  for (int a = 0; a < lattice->dimension; a++) {
    const GfAxis *axis = &lattice->axes[a];
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    const double *centres = axis->metric.position[0], *cells = self->density.p[0];
    GF_FOR_SITES (face, lattice, faces) {
      const int i = face.i[a],
                inward = axis->cells > 1 ? (axis->wall[0] && !i) - (axis->wall[1] && i == axis->count) : 0;
      const ptrdiff_t at = GfShift(lattice, face, a, inward).at;
      const double below = cells[at - lattice->stride[a]], above = cells[at];
      const double share =
          (axis->metric.position[1][i] - centres[i + inward - 1]) * axis->metric.inverse_length[1][i + inward];
      self->face_density.p[a][face.at] = above == below ? below : below * pow(above / below, share);
    }
  }
  return GfPlanesExchange(&self->face_density, GF_HALO);
}

static GfErrorCode FindFreePressure(GfLattice *lattice, GfReference *self)
{
  const PetscInt count = GfRangeSize(GfOwned(lattice, GF_CELL));
  GfAllocate(count, &self->stored_free_pressure);
  double *values = self->stored_free_pressure;
  GfPlanesScatter(&self->density, NULL, values);
  GfCall(GfCellAverage(lattice, values, &self->mean_density, NULL));
  for (PetscInt n = 0; n < count; n++) {
    self->greatest_density = GfMax(self->greatest_density, values[n]);
    values[n] = self->approximation == GF_ANELASTIC ? values[n] / self->mean_density : 1;
  }
  GfCall(GfLatticeReduce(lattice, MPI_MAX, 1, &self->greatest_density));
  GfCall(GfPlanesLoad(lattice, GF_SCALAR, values, &self->free_pressure));
  GfPlanesExtend(&self->free_pressure);
  return GfMeanAtTop(&self->free_pressure, &self->top_free_pressure);
}

GfErrorCode GfReferenceLoad(GfEvaluation evaluation, GfReference *reference)
{
  GF_SCOPED(GfReferenceClear) GfReference loaded = {(GfApproximation)GfParameter(evaluation, GF_STOKES_APPROXIMATION)};
  GfCall(CheckUse(evaluation, loaded.approximation));
  if (loaded.approximation != GF_BOUSSINESQ) {
    GfCall(CheckCompany(evaluation, &loaded));
    GfCall(LoadProfiles(evaluation, &loaded));
    GfCall(FindFaceDensities(GfLatticeAt(evaluation), &loaded));
    GfCall(FindFreePressure(GfLatticeAt(evaluation), &loaded));
  }
  const GfReference old = *reference;
  *reference = loaded;
  loaded = old;
  return GF_SUCCESS;
}

GfErrorCode GfAddCompression(const GfReference *reference, const GfPlanes *weights, const GfPlanes *velocity,
                             const GfPlanes *pressure, GfPlanes *momentum, GfPlanes *continuity)
{
  GfLattice *lattice = velocity->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  const double *shape = reference->free_pressure.p[0], *p = pressure->p[0];
  GF_PLANES trace = {0}; // a third of the viscous stress's, which acts as a pressure
  GfCall(GfPlanesCreateFor(lattice, GF_SCALAR, &trace));
  GF_FOR_SITES (cell, lattice, cells) {
    const double volume = GfVolume(lattice, GF_CELL, cell);
    double of_volume = 0, of_mass = 0;
    for (int a = 0; a < lattice->dimension; a++)
      for (int side = 0; side < 2; side++) {
        const GfSite face = GfShift(lattice, cell, a, side);
        const double outflow = GfOutwardSign(side) * GfArea(lattice, GF_FACE(a), a, face) * velocity->p[a][face.at];
        of_volume += outflow;
        of_mass += reference->face_density.p[a][face.at] * outflow;
      }
    trace.p[0][cell.at] = weights->p[0][cell.at] * of_volume / (3 * volume * volume);
    continuity->p[0][cell.at] += of_volume - of_mass / (reference->mean_density * shape[cell.at]);
  }
  GfCall(GfPlanesExchange(&trace, 1));
  GfSubtractGradient(-1, &trace, momentum);
  for (int a = 0; a < lattice->dimension && reference->approximation == GF_ANELASTIC; a++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    GF_FOR_SITES (face, lattice, faces) {
      const ptrdiff_t above = face.at, below = above - lattice->stride[a];
      const double density = reference->face_density.p[a][above] / reference->mean_density;
      momentum->p[a][above] += GfArea(lattice, GF_FACE(a), a, face) *
                               ((density / shape[above] - 1) * p[above] - (density / shape[below] - 1) * p[below]);
    }
  }
  return GF_SUCCESS;
}

void GfRemoveTrace(double share, GfPlanes *tensor)
{
  const GfLattice *lattice = tensor->lattice;
  const GfRange cells = GfGrown(lattice, GF_CELL, 1);
  GF_FOR_SITES (cell, lattice, cells) {
    double trace = 0;
    for (int c = 0; c < lattice->normals; c++) trace += tensor->p[c][cell.at];
    for (int c = 0; c < lattice->normals; c++) tensor->p[c][cell.at] -= share * trace;
  }
}
