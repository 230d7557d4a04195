// The analysis of a field in spherical harmonics: a Fourier sum along phi, and then for each order a fit of all the degrees
// that the grid resolves. The harmonics are not orthogonal in the grid's own quadrature, so projecting on one would let the
// others leak into it.
#include "discretization/staggered/harmonics.h"
#include <geoflow/planet.h>
#include <petscblaslapack.h>

typedef struct {
  const GfPlanes *planes;
  int count; // of the radii
  const double *radii;
  int degree, resolved; // that which is wanted, and the highest that is fitted
  size_t step;          // between the coefficients of two radii
  double *coefficients;
} Analysis;

static void AddRing(const GfLattice *lattice, const double *ring, double factor, int degree, const double *waves,
                    double *sums)
{
  const int n = lattice->axes[2].cells;
  for (int w = 0; w < 2 * (degree + 1); w++, waves += n) {
    double sum = 0;
    for (int k = 0; k < n; k++) sum += waves[k] * ring[k * lattice->stride[2]];
    sums[w] += factor * sum * (w < 2 ? 1 : 2) / n;
  }
}

// The amplitudes of a component's waves, on all ranks: [radius][j][m][cosine, sine].
static GfErrorCode SumWaves(const Analysis *self, int component, double **sums)
{
  const GfLattice *lattice = self->planes->lattice;
  const GfAxis *r = &lattice->axes[0], *theta = &lattice->axes[1];
  const int location = self->planes->layout.locations[component], levels = GfCountAlong(r, location & 1);
  const size_t width = 2 * (size_t)(self->degree + 1), rows = GfCountAlong(theta, GF_IS_NODAL(location, 1));
  const GfRange owned = GfOwned(lattice, location);
  GF_FREED double *waves = NULL;
  GF_NUMBERS(positions, levels);
  GfAllocate(self->count * rows * width, sums);
  GfCall(GfTabulateWaves(lattice, location, self->degree, &waves));
  for (int i = 0; i < levels; i++) positions[i] = GfPositionAlong(r, location & 1, i);
  for (int n = 0; n < self->count; n++) {
    double upper;
    const int lower = GfFindInterval(levels, positions, self->radii[n], &upper) - r->start;
    for (int i = GfMax(lower, 0); i < GfMin(lower + 2, owned.upper[0]); i++) {
      const double weight = i == lower ? 1 - upper : upper;
      for (int j = 0; j < owned.upper[1] && weight != 0; j++)
        AddRing(lattice, self->planes->p[component] + GfSiteAt(lattice, i, j, 0).at, weight, self->degree, waves,
                *sums + (n * rows + theta->start + j) * width);
    }
  }
  return GfLatticeReduce(lattice, MPI_SUM, (int)(self->count * rows * width), *sums);
}

// The least-squares problem of one order, by columns. Its unknowns are the poloidal coefficients and then the toroidal
// ones. Each radius has two right-hand sides, since the harmonics with a sine have the same matrix but for signs.
typedef struct {
  int order, first, degrees; // the last two of those that are fitted
  PetscBLASInt rows, columns, sides;
  double *matrix, *data;
} Fit;

static GfErrorCode PoseRows(const Analysis *self, GfSpinGroup group, int member, const double *sums, Fit *fit,
                            size_t *row)
{
  const GfAxis *theta = &self->planes->lattice->axes[1];
  const bool is_nodal = GF_IS_NODAL(self->planes->layout.locations[group.components[member]], 1);
  const size_t count = GfCountAlong(theta, is_nodal), width = 2 * (size_t)(self->degree + 1), rows = fit->rows;
  GF_NUMBERS(even, 2 * (self->resolved + 1));
  double *odd = even + self->resolved + 1;
  for (int j = is_nodal; j < theta->cells; j++, ++*row) {
    const double angle = GfPositionAlong(theta, is_nodal, j);
    const double weight = sqrt(sin(angle) * (theta->nodes[j + 1] - theta->nodes[j - is_nodal]) / (1 + is_nodal));
    GfTabulateHarmonics(self->resolved, fit->order, group.spin, angle, even, odd);
    for (int column = 0; column < fit->columns; column++) {
      const int l = fit->first + column % fit->degrees;
      fit->matrix[column * rows + *row] = weight * (column / fit->degrees == member ? even[l] : -odd[l]);
    }
    for (size_t n = 0; n < (size_t)self->count; n++) {
      const double *own = sums + (n * count + j) * width + 2 * (size_t)fit->order;
      fit->data[2 * n * rows + *row] = weight * own[member];
      fit->data[(2 * n + 1) * rows + *row] = weight * (member ? -own[0] : own[1]);
    }
  }
  return GF_SUCCESS;
}

static void StoreFit(const Analysis *self, GfSpinGroup group, const Fit *fit)
{
  const int m = fit->order;
  for (size_t n = 0; n < (size_t)self->count; n++) {
    const double *first = fit->data + 2 * n * fit->rows, *second = first + fit->rows;
    double *poloidal = self->coefficients + n * self->step + group.set * GfSetSize(self->degree);
    double *toroidal = poloidal + GfSetSize(self->degree);
    for (int l = fit->first; l <= self->degree; l++) {
      const int own = l - fit->first, other = own + fit->degrees;
      poloidal[GfEntryOf(l, m)] = first[own];
      if (m) poloidal[GfEntryOf(l, -m)] = second[own];
      if (group.spin) toroidal[GfEntryOf(l, m)] = -second[other];
      if (group.spin && m) toroidal[GfEntryOf(l, -m)] = first[other];
    }
  }
}

static GfErrorCode FitOrder(const Analysis *self, GfSpinGroup group, int order, double *const sums[2])
{
  const int members = 1 + (group.spin > 0), first = GfMax(order, group.spin), degrees = self->resolved + 1 - first;
  Fit fit = {order, first, degrees, members * self->planes->lattice->axes[1].cells, members * degrees, 2 * self->count};
  PetscBLASInt work_size = 64 * (fit.columns + fit.sides), info;
  size_t row = 0;
  if (first > self->degree) return GF_SUCCESS;
  GF_NUMBERS(memory, (size_t)fit.rows * (fit.columns + fit.sides) + work_size);
  fit.matrix = memory + work_size;
  fit.data = fit.matrix + (size_t)fit.rows * fit.columns;
  for (int member = 0; member < members; member++) GfCall(PoseRows(self, group, member, sums[member], &fit, &row));
  LAPACKgels_("N", &fit.rows, &fit.columns, &fit.sides, fit.matrix, &fit.rows, fit.data, &fit.rows, memory, &work_size,
              &info);
  GfRequire(!info, GF_ERROR_EXTERNAL, "LAPACK failed to fit the harmonics of order %d", order);
  StoreFit(self, group, &fit);
  return GF_SUCCESS;
}

// A degree needs two of the widest cells in theta for each wave, and sites to spare for a component on the nodes.
static int ResolvedInTheta(const GfAxis *theta)
{
  double widest = 0;
  for (int j = 0; j < theta->cells; j++) widest = fmax(widest, theta->nodes[j + 1] - theta->nodes[j]);
  return (int)fmin(GF_PI / widest * (1 + 1e-9) - 2, GF_HIGHEST_DEGREE);
}

GfErrorCode GfCheckHarmonics(GfField variable, int degree, const char *function)
{
  GfDiscretization discretization = variable->space->discretization;
  GfCheckArgument(discretization->grid->kind == GF_GRID_SPHERE && variable->space->shape < GF_NUMBER,
                  "%s: \"%s\" must be a variable on a whole sphere; see GfGridCreateSphere", function, variable->name);
  GfCheckArgument(degree >= 0, "%s: the degree is %d; it must not be negative", function, degree);
  const GfAxis *axes = GfLatticeOf(variable->space->discretization)->axes;
  const int highest = GfMin(ResolvedInTheta(&axes[1]), (axes[2].cells - 1) / 2);
  GfCheckArgument(degree <= highest, "%s: the degree is %d, but the grid resolves none above %d; use more cells",
                  function, degree, highest);
  return GF_SUCCESS;
}

static GfErrorCode Analyze(GfField variable, int sets, Analysis self)
{
  GfLattice *lattice = GfLatticeOf(variable->space->discretization);
  GF_PLANES planes = {0};
  const GfSpinGroup *groups;
  const int count = GfListSpinGroups(variable->space->shape, &groups);
  GfCall(GfPlanesLoad(lattice, variable->space->shape, variable->data, &planes));
  if (variable->space->shape == GF_TENSOR) GfMixNormals(lattice, 0.5, &planes);
  self.planes = &planes;
  self.resolved = ResolvedInTheta(&lattice->axes[1]);
  self.step = sets * GfSetSize(self.degree);
  memset(self.coefficients, 0, sizeof(double) * self.count * self.step);
  for (const GfSpinGroup *group = groups; group < groups + count && group->set < sets; group++) {
    GF_FREED double *first = NULL, *second = NULL;
    GfCall(SumWaves(&self, group->components[0], &first));
    if (group->spin) GfCall(SumWaves(&self, group->components[1], &second));
    for (int order = 0; order <= self.degree; order++)
      GfCall(FitOrder(&self, *group, order, (double *[]){first, second}));
  }
  return GF_SUCCESS;
}

GfErrorCode GfAnalyzeFirstComponent(GfField variable, int count, const double radii[], int degree,
                                    double coefficients[])
{
  return Analyze(variable, 1,
                 (Analysis){.count = count, .radii = radii, .degree = degree, .coefficients = coefficients});
}

GfErrorCode GfFieldComputeHarmonics(GfField variable, double radius, int degree, double coefficients[])
{
  GF_ENTRY;
  GfCheckVariable(variable);
  GfCheckPointer(coefficients);
  GfCall(GfCheckHarmonics(variable, degree, __func__));
  GfGrid grid = variable->space->discretization->grid;
  const double inner = grid->nodes[0][0], outer = grid->nodes[0][grid->cells[0]], slack = GfCoordinateRoundOff(outer);
  GfCheckArgument(radius >= inner - slack && radius <= outer + slack,
                  "the radius %g lies outside the grid, which runs from %g to %g", radius, inner, outer);
  return Analyze(variable, variable->space->components,
                 (Analysis){.count = 1, .radii = &radius, .degree = degree, .coefficients = coefficients});
}
