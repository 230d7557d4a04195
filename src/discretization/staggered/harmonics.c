// Spherical harmonics of scalars, vectors and tensors. Components along the sphere come in pairs of spin 1 or 2, whose
// harmonics are sums of Wigner's functions and so are regular at the poles (Phinney and Burridge 1973, Geophys. J. 34, 451).
//
// The analysis is a Fourier sum along phi, and then for each order a fit of all the degrees that the grid resolves. The
// harmonics are not orthogonal in the grid's own quadrature, so projecting on one would let the others leak into it.
#include "discretization/staggered/harmonics.h"
#include "discretization/staggered/staggered.h"
#include <geoflow/planet.h>
#include <petscblaslapack.h>

enum { HIGHEST_DEGREE = 1500 }; // beyond it the start of a recurrence underflows where its end does not

// Adds `factor` times the function of an order and a spin, for all degrees up to one. It is that of unit norm in
// sin(theta) dtheta which is positive near the north pole.
static void AddWigner(int degree, int order, int spin, double theta, double factor, double values[])
{
  const int first = GfMax(order, abs(spin)), north = abs(order - spin), south = abs(order + spin);
  double logarithm = log(first + 0.5) / 2, before = 0, coupling = 0;
  for (int n = 1; n <= north; n++) logarithm += log((double)(south + n) / n) / 2;
  if (north) logarithm += north * log(sin(theta / 2));
  if (south) logarithm += south * log(sin((GF_PI - theta) / 2));
  const double x = cos(theta);
  double value = exp(logarithm);
  for (int l = first; l <= degree; l++) {
    const double next = l + 1.0, offset = l ? order * spin / (l * next) : 0;
    const double rising =
        sqrt((next * next - order * order) * (next * next - spin * spin) / (4 * next * next - 1)) / next;
    const double after = ((x - offset) * value - coupling * before) / rising;
    values[l] += factor * value;
    before = value;
    value = after;
    coupling = rising;
  }
}

// For the harmonic that goes as cos(m phi), the first of a pair of components is `even` times that, and the second is
// minus `odd` times the sine. A scalar has only the first. Both have an entry for each degree.
static void Tabulate(int degree, int order, int spin, double theta, double even[], double odd[])
{
  const double around = 1 / sqrt((order ? 1 : 2) * GF_PI);
  const double raised = GfMax(spin - order, 0) % 2 ? -0.5 : 0.5, lowered = spin % 2 ? -0.5 : 0.5;
  for (int l = 0; l <= degree; l++) even[l] = odd[l] = 0;
  AddWigner(degree, order, spin, theta, raised * around, even);
  AddWigner(degree, order, -spin, theta, lowered * around, odd);
  for (int l = 0; l <= degree; l++) {
    const double square = l * (l + 1.0), sizes[] = {1, sqrt(square), sqrt(square * fmax(square - 2, 0)) / 2};
    const double sum = even[l] + odd[l], difference = even[l] - odd[l];
    even[l] = sizes[spin] * sum;
    odd[l] = sizes[spin] * difference;
  }
}

GfErrorCode GfEvaluateHarmonic(int degree, int order, double theta, double phi, double *value, double gradient[2])
{
  GF_ENTRY;
  double even[HIGHEST_DEGREE + 1], odd[HIGHEST_DEGREE + 1];
  GfCheckArgument(degree >= 0 && degree <= HIGHEST_DEGREE && order >= -degree && order <= degree,
                  "the degree is %d and the order %d; the first must be from 0 to %d, and the second no larger in size",
                  degree, order, HIGHEST_DEGREE);
  const double slack = GfCoordinateRoundOff(GF_PI);
  GfCheckArgument(theta >= -slack && theta <= GF_PI + slack && isfinite(phi),
                  "theta is %g and phi %g; give radians, with the colatitude from 0 to pi", theta, phi);
  theta = fmax(0, fmin(theta, GF_PI));
  const int m = abs(order);
  const double wave = order < 0 ? sin(m * phi) : cos(m * phi), turned = order < 0 ? cos(m * phi) : -sin(m * phi);
  if (value) {
    Tabulate(degree, m, 0, theta, even, odd);
    *value = even[degree] * wave;
  }
  if (gradient) {
    Tabulate(degree, m, 1, theta, even, odd);
    gradient[0] = even[degree] * wave;
    gradient[1] = odd[degree] * turned;
  }
  return GF_SUCCESS;
}

// One component of spin 0 or a pair, which have as many sets from `set` on.
typedef struct {
  int spin, set, components[2];
} Group;

// A tensor's components 1 and 2 stand for the half sum and the half difference of its own.
static int ListGroups(GfShape shape, const Group **groups)
{
  static const Group vector[] = {{0, 0, {0}}, {1, 1, {1, 2}}};
  static const Group tensor[] = {{0, 0, {0}}, {1, 1, {3, 4}}, {0, 3, {1}}, {2, 4, {2, 5}}};
  *groups = shape == GF_TENSOR ? tensor : vector;
  return shape == GF_TENSOR ? GF_LENGTH(tensor) : 1 + (shape != GF_SCALAR);
}

static void MixNormals(const GfLattice *lattice, double factor, GfPlanes *tensor)
{
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_FOR_SITES (cell, lattice, cells) {
    const double first = tensor->p[1][cell.at], second = tensor->p[2][cell.at];
    tensor->p[1][cell.at] = factor * (first + second);
    tensor->p[2][cell.at] = factor * (first - second);
  }
}

static size_t SetSize(int degree)
{
  return (size_t)(degree + 1) * (degree + 1);
}

static size_t EntryOf(int l, int m)
{
  return (size_t)(l * (l + 1) + m);
}

static int CountAlong(const GfAxis *axis, bool is_nodal)
{
  return axis->cells + is_nodal;
}

static double PositionAlong(const GfAxis *axis, bool is_nodal, int i)
{
  return is_nodal ? axis->nodes[i] : (axis->nodes[i] + axis->nodes[i + 1]) / 2;
}

// The interval of `count` rising positions that is nearest to x, and the weight of its upper end.
static int FindInterval(int64_t count, const double positions[], double x, double *weight)
{
  int i = 0;
  while (i + 2 < count && positions[i + 1] <= x) i++;
  *weight = count > 1 ? (x - positions[i]) / (positions[i + 1] - positions[i]) : 0;
  return i;
}

// cos(m phi) and sin(m phi) at the sites of a ring: [m][2][k].
static GfErrorCode TabulateWaves(const GfLattice *lattice, int location, int degree, double **waves)
{
  const size_t n = lattice->axes[2].cells;
  GfAllocate(2 * n * (degree + 1), waves);
  for (size_t m = 0; m <= (size_t)degree; m++)
    for (size_t k = 0; k < n; k++) {
      const double phase = (double)m * lattice->axes[2].metric.position[GF_IS_NODAL(location, 2)][k];
      (*waves)[2 * m * n + k] = cos(phase);
      (*waves)[(2 * m + 1) * n + k] = sin(phase);
    }
  return GF_SUCCESS;
}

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
  const int location = self->planes->layout.locations[component], levels = CountAlong(r, location & 1);
  const size_t width = 2 * (size_t)(self->degree + 1), rows = CountAlong(theta, GF_IS_NODAL(location, 1));
  const GfRange owned = GfOwned(lattice, location);
  GF_FREED double *waves = NULL;
  GF_NUMBERS(positions, levels);
  GfAllocate(self->count * rows * width, sums);
  GfCall(TabulateWaves(lattice, location, self->degree, &waves));
  for (int i = 0; i < levels; i++) positions[i] = PositionAlong(r, location & 1, i);
  for (int n = 0; n < self->count; n++) {
    double upper;
    const int lower = FindInterval(levels, positions, self->radii[n], &upper) - r->start;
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

static GfErrorCode PoseRows(const Analysis *self, Group group, int member, const double *sums, Fit *fit, size_t *row)
{
  const GfAxis *theta = &self->planes->lattice->axes[1];
  const bool is_nodal = GF_IS_NODAL(self->planes->layout.locations[group.components[member]], 1);
  const size_t count = CountAlong(theta, is_nodal), width = 2 * (size_t)(self->degree + 1), rows = fit->rows;
  GF_NUMBERS(even, 2 * (self->resolved + 1));
  double *odd = even + self->resolved + 1;
  for (int j = is_nodal; j < theta->cells; j++, ++*row) {
    const double angle = PositionAlong(theta, is_nodal, j);
    const double weight = sqrt(sin(angle) * (theta->nodes[j + 1] - theta->nodes[j - is_nodal]) / (1 + is_nodal));
    Tabulate(self->resolved, fit->order, group.spin, angle, even, odd);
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

static void StoreFit(const Analysis *self, Group group, const Fit *fit)
{
  const int m = fit->order;
  for (size_t n = 0; n < (size_t)self->count; n++) {
    const double *first = fit->data + 2 * n * fit->rows, *second = first + fit->rows;
    double *poloidal = self->coefficients + n * self->step + group.set * SetSize(self->degree);
    double *toroidal = poloidal + SetSize(self->degree);
    for (int l = fit->first; l <= self->degree; l++) {
      const int own = l - fit->first, other = own + fit->degrees;
      poloidal[EntryOf(l, m)] = first[own];
      if (m) poloidal[EntryOf(l, -m)] = second[own];
      if (group.spin) toroidal[EntryOf(l, m)] = -second[other];
      if (group.spin && m) toroidal[EntryOf(l, -m)] = first[other];
    }
  }
}

static GfErrorCode FitOrder(const Analysis *self, Group group, int order, double *const sums[2])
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
  return (int)fmin(GF_PI / widest * (1 + 1e-9) - 2, HIGHEST_DEGREE);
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
  const Group *groups;
  const int count = ListGroups(variable->space->shape, &groups);
  GfCall(GfPlanesLoad(lattice, variable->space->shape, variable->data, &planes));
  if (variable->space->shape == GF_TENSOR) MixNormals(lattice, 0.5, &planes);
  self.planes = &planes;
  self.resolved = ResolvedInTheta(&lattice->axes[1]);
  self.step = sets * SetSize(self.degree);
  memset(self.coefficients, 0, sizeof(double) * self.count * self.step);
  for (const Group *group = groups; group < groups + count && group->set < sets; group++) {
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

typedef struct {
  int64_t count; // of the radii
  const double *radii, *coefficients;
  int degree;
  size_t step;
} Synthesis;

// The amplitudes of a member's waves at one colatitude: [radius][m][cosine, sine].
static void SumDegrees(const Synthesis *self, Group group, int member, double theta, double *work, double *sums)
{
  const size_t size = SetSize(self->degree);
  double *even = work, *odd = work + self->degree + 1;
  for (int m = 0; m <= self->degree; m++) {
    Tabulate(self->degree, m, group.spin, theta, even, odd);
    for (size_t n = 0; n < (size_t)self->count; n++) {
      const double *own = self->coefficients + n * self->step + (group.set + member) * size;
      const double *other = group.spin ? own + (member ? -size : size) : own, sign = member ? 1 : -1;
      double *sum = sums + 2 * (n * (self->degree + 1) + m);
      sum[0] = sum[1] = 0;
      for (int l = GfMax(m, group.spin); l <= self->degree; l++) {
        sum[0] += even[l] * own[EntryOf(l, m)] + sign * odd[l] * other[EntryOf(l, -m)];
        sum[1] += even[l] * own[EntryOf(l, -m)] - sign * odd[l] * other[EntryOf(l, m)];
      }
    }
  }
}

static GfErrorCode SynthesizeMember(const Synthesis *self, Group group, int member, GfPlanes *planes)
{
  const GfLattice *lattice = planes->lattice;
  const int component = group.components[member], location = planes->layout.locations[component];
  const size_t width = 2 * (size_t)(self->degree + 1), around = lattice->axes[2].cells;
  const GfRange owned = GfOwned(lattice, location);
  GF_FREED double *waves = NULL;
  GF_NUMBERS(work, width);
  GF_NUMBERS(sums, (self->count + 1) * width);
  GfCall(TabulateWaves(lattice, location, self->degree, &waves));
  for (int j = 0; j < owned.upper[1]; j++) {
    SumDegrees(self, group, member, lattice->axes[1].metric.position[GF_IS_NODAL(location, 1)][j], work, sums);
    for (int i = 0; i < owned.upper[0]; i++) {
      double upper, *ring = planes->p[component] + GfSiteAt(lattice, i, j, 0).at;
      const double radius = lattice->axes[0].metric.position[location & 1][i];
      const double *lower = sums + width * FindInterval(self->count, self->radii, radius, &upper);
      for (size_t w = 0; w < width; w++) {
        const double amplitude = lower[w] + upper * (lower[width + w] - lower[w]);
        for (size_t k = 0; k < around && amplitude != 0; k++)
          ring[k * lattice->stride[2]] += amplitude * waves[w * around + k];
      }
    }
  }
  return GF_SUCCESS;
}

static GfErrorCode CheckSynthesis(const GfLattice *lattice, GfLayout layout, const Synthesis *self)
{
  const GfAxis *r = &lattice->axes[0];
  bool is_nodal = false;
  for (int c = 0; c < layout.count; c++) is_nodal |= layout.locations[c] & 1;
  const double lowest = PositionAlong(r, is_nodal, 0),
               highest = PositionAlong(r, is_nodal, CountAlong(r, is_nodal) - 1);
  const double *radii = self->radii, slack = GfCoordinateRoundOff(highest);
  for (int64_t n = 1; n < self->count; n++)
    GfCheckArgument(radii[n] > radii[n - 1] && isfinite(radii[n] - radii[n - 1]),
                    "radii[%lld] is %g after %g; the radii must rise", (long long)n, radii[n], radii[n - 1]);
  GfCheckArgument(self->count == 1 || (radii[0] <= lowest + slack && radii[self->count - 1] >= highest - slack),
                  "the radii run from %g to %g; they must span the sites, from %g to %g", radii[0],
                  radii[self->count - 1], lowest, highest);
  for (size_t n = 0; n < self->count * self->step; n++)
    GfCheckArgument(isfinite(self->coefficients[n]), "coefficients[%zu] is %g; it must be finite", n,
                    self->coefficients[n]);
  return GF_SUCCESS;
}

GfErrorCode GfFieldSetHarmonics(GfField variable, int64_t count, const double radii[], int degree,
                                const double coefficients[])
{
  GF_ENTRY;
  GF_PLANES planes = {0};
  GfCheckVariable(variable);
  GfCheckArgument(count > 0 && radii && coefficients,
                  "GfFieldSetHarmonics: count is %lld; pass radii, and sets for each", (long long)count);
  GfCall(GfCheckHarmonics(variable, degree, __func__));
  GfLattice *lattice = GfLatticeOf(variable->space->discretization);
  const Synthesis self = {count, radii, coefficients, degree, variable->space->components * SetSize(degree)};
  const Group *groups;
  GfCall(GfPlanesCreateFor(lattice, variable->space->shape, &planes));
  GfCall(CheckSynthesis(lattice, planes.layout, &self));
  for (int g = ListGroups(variable->space->shape, &groups); g-- > 0;)
    for (int member = 0; member <= (groups[g].spin > 0); member++)
      GfCall(SynthesizeMember(&self, groups[g], member, &planes));
  if (variable->space->shape == GF_TENSOR) MixNormals(lattice, 1, &planes);
  GfPlanesScatter(&planes, NULL, GfFieldWrite(variable));
  return GF_SUCCESS;
}
