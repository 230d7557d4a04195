// The Chebyshev discretization and its spaces: collocation on Gauss-Lobatto nodes with Clenshaw-Curtis quadrature, as
// in Trefethen, Spectral Methods in MATLAB (2000).
#include "discretization/chebyshev/chebyshev.h"
#include "discretization/probe.h"
#include <geoflow/calculus.h>
#include <petscblaslapack.h>

enum { FIRST_DEGREE = 18, HIGHEST_AUTOMATIC_DEGREE = 480, MOST_NODES = 1500 };
// A series whose last coefficients exceed this share of its range rings between its nodes, as next to a jump.
static const double RINGING = 1e-4;

static void Clear(void *self)
{
  GfChebyshev *chebyshev = self;
  for (int l = 0; l < chebyshev->count; l++) free(chebyshev->layers[l].positions);
  free(chebyshev->layers);
}

static GfBlock Block(const GfSpace *space, int component)
{
  return (GfBlock){.dimension = 1, .count = {space->size, 1, 1}};
}

static void Sites(const GfSpace *space, int component, GfSites *sites)
{
  const GfLayer *layer = ((GfChebyshev *)space->discretization->self)->layers;
  for (int n = 0; n < sites->count; n++) {
    layer += space->shape == GF_INTERFACES || n > layer->start + layer->degree;
    const int j = space->shape == GF_INTERFACES ? 0 : n - layer->start;
    sites->slots[n] = sites->natural[n] = n;
    sites->coordinates[n] = layer->positions[j];
    sites->weights[n] = space->shape == GF_INTERFACES ? 1 : layer->weights[j];
  }
}

static void Bounds(const GfSpace *space, double lower[], double upper[])
{
  GfGrid grid = space->discretization->grid;
  const double margin = space->size ? 1e-12 * GfGridExtent(grid, 0) : -INFINITY;
  lower[0] = grid->nodes[0][0] - margin;
  upper[0] = grid->nodes[0][grid->cells[0]] + margin;
}

static GfErrorCode Transform(const GfSpace *space, const double *data, double **coefficients)
{
  const GfChebyshev *self = space->discretization->self;
  GfAllocate(self->size, coefficients);
  for (const GfLayer *layer = self->layers; layer < self->layers + self->count && space->size; layer++)
    GfCall(GfChebyshevTransform(layer->degree, data + layer->start, *coefficients + layer->start));
  return GF_SUCCESS;
}

static bool IsInTail(const GfLayer *layer, int k)
{
  return k > layer->degree - 2 - layer->degree / 16;
}

// A converged series is the field itself, and its extremes between the nodes are real. One that rings is held between
// the values at the nodes on either side.
static double Limit(const GfLayer *layer, const double *data, const double *coefficients, double position, double value)
{
  double extremes[2], tail = 0;
  int j = 0;
  GfArrayExtremes(layer->degree + 1, data, extremes);
  for (int k = layer->degree; IsInTail(layer, k); k--) tail = fmax(tail, fabs(coefficients[k]));
  const double least = -extremes[0], greatest = extremes[1];
  const bool changes_sign = (least > 0 && value <= 0) || (greatest < 0 && value >= 0);
  if (tail <= RINGING * (greatest - least) && !changes_sign) return value;
  while (j + 1 < layer->degree && position > layer->positions[j + 1]) j++;
  return fmax(fmin(data[j], data[j + 1]), fmin(value, fmax(data[j], data[j + 1])));
}

// A point on an interface belongs to the layer below.
static GfErrorCode Sample(const GfSpace *space, const double *data, bool is_bounded, PetscInt count,
                          const double *coordinates, double *values, bool *found)
{
  const GfChebyshev *self = space->discretization->self;
  GfGrid grid = space->discretization->grid;
  GF_FREED double *coefficients = NULL;
  double lower, upper;
  GfCall(Transform(space, data, &coefficients));
  GfSpaceGetBox(space, &lower, &upper);
  for (PetscInt n = 0; n < count; n++) {
    int l = 0;
    while (l + 1 < self->count && coordinates[n] > grid->nodes[0][l + 1]) l++;
    found[n] = coordinates[n] >= lower && coordinates[n] <= upper;
    if (!found[n]) continue;
    const GfLayer *layer = &self->layers[l];
    values[n] = GfChebyshevSum(layer->degree, coefficients + layer->start, GfLayerCoordinate(grid, l, coordinates[n]));
    if (is_bounded)
      values[n] = Limit(layer, data + layer->start, coefficients + layer->start, coordinates[n], values[n]);
  }
  return GF_SUCCESS;
}

static GfErrorCode Interpolate(const GfSpace *space, const double *data, PetscInt count, const double *coordinates,
                               double *values, bool *found)
{
  return Sample(space, data, false, count, coordinates, values, found);
}

GfErrorCode GfChebyshevInterpolateBounded(const GfSpace *space, const double *data, PetscInt count,
                                          const double *coordinates, double *values, bool *found)
{
  return Sample(space, data, true, count, coordinates, values, found);
}

static GfErrorCode MeasureTail(const GfSpace *space, const double *data, double sizes[2])
{
  const GfChebyshev *self = space->discretization->self;
  GF_FREED double *coefficients = NULL;
  GfCall(Transform(space, data, &coefficients));
  for (const GfLayer *layer = self->layers; layer < self->layers + self->count; layer++)
    for (int k = 0; k <= layer->degree; k++) {
      const bool is_tail = IsInTail(layer, k);
      sizes[is_tail] = fmax(sizes[is_tail], fabs(coefficients[layer->start + k]));
    }
  return GF_SUCCESS;
}

static GfErrorCode KeepTail(const GfSpace *space, double *data)
{
  const GfChebyshev *self = space->discretization->self;
  GF_FREED double *coefficients = NULL;
  GfCall(Transform(space, data, &coefficients));
  for (const GfLayer *layer = self->layers; layer < self->layers + self->count && space->size; layer++) {
    double *series = coefficients + layer->start;
    memset(series, 0, sizeof(double) * (2 * layer->degree / 3 + 1));
    for (int j = 0; j <= layer->degree; j++)
      data[layer->start + j] = GfChebyshevSum(layer->degree, series, GfLobattoNode(layer->degree, j));
  }
  return GF_SUCCESS;
}

static GfErrorCode DrawVariable(const GfSpace *space, const double *data, GfTable *table, bool *is_nodal)
{
  GfCall(GfTableAllocate(space->size, space->total, 1, table));
  for (PetscInt n = 0; n < space->size; n++) table->values[table->rows[n] = n] = data[n];
  *is_nodal = true;
  return GF_SUCCESS;
}

static GfErrorCode DescribeSpace(GfDiscretization discretization, GfSpace *space)
{
  static const GfSpaceMethods nodal = {Block,
                                       Sites,
                                       Bounds,
                                       Interpolate,
                                       .draw = DrawVariable,
                                       .measure_tail = MeasureTail,
                                       .keep_tail = KeepTail},
                              interfaces = {Block, Sites};
  const GfChebyshev *self = discretization->self;
  GfRequire(space->shape == GF_SCALAR || space->shape == GF_INTERFACES, GF_ERROR_UNSUPPORTED,
            "a Chebyshev discretization has only scalars and values on interfaces");
  space->methods = space->shape == GF_SCALAR ? &nodal : &interfaces;
  space->total = space->shape == GF_SCALAR ? self->size : self->count - 1;
  space->size = GfContextOf(discretization)->rank ? 0 : space->total;
  return GF_SUCCESS;
}

static GfErrorCode DrawGrid(GfDiscretization discretization, GfPicture *picture)
{
  const GfChebyshev *self = discretization->self;
  const bool is_holder = !GfContextOf(discretization)->rank;
  GfCall(GfTableAllocate(is_holder * self->size, self->size, 3, &picture->points));
  for (const GfLayer *layer = self->layers; layer < self->layers + self->count && is_holder; layer++)
    for (int j = 0, n = layer->start; j <= layer->degree; j++, n++)
      picture->points.values[3 * (picture->points.rows[n] = n)] = layer->positions[j];
  return GfPictureJoinPoints(0, is_holder * (self->size - 1), picture);
}

static GfErrorCode Rescale(GfDiscretization discretization, double factor, GfDiscretization *rescaled)
{
  const GfChebyshev *self = discretization->self;
  GF_FREED int64_t *degrees = NULL;
  int64_t size = 0;
  GfAllocate(self->count, &degrees);
  for (int l = 0; l < self->count; l++) {
    size += 1 + (degrees[l] = (int64_t)ceil(factor * self->layers[l].degree));
    if (degrees[l] < 4 || degrees[l] > HIGHEST_AUTOMATIC_DEGREE || size > MOST_NODES) return GF_SUCCESS;
  }
  return GfDiscretizationCreateChebyshev(discretization->grid, degrees, rescaled);
}

const GfDiscretizationMethods GfChebyshevMethods = {"Chebyshev", Clear, DescribeSpace, DrawGrid, Rescale};

// On [-1, 1]. sines[m] is sin(pi m/(2 degree)), for m up to twice the degree.
static double ClenshawCurtisWeight(int degree, int j, const double *sines)
{
  double sum = 1;
  for (int k = 2; k <= degree; k += 2) {
    const double sine = sines[k * j % (2 * degree)], cosine = 1 - 2 * sine * sine; // of pi k j/degree
    sum -= (k < degree ? 2 : 1) * cosine / (k * k - 1);
  }
  return (j && j < degree ? 2 : 1) * sum / degree;
}

// Differences of nodes come from a product of sines, and the diagonal from the row sums, which both save digits.
static GfErrorCode BuildLayer(GfGrid grid, int l, GfLayer *layer)
{
  const int n = layer->degree;
  GF_FREED double *sines = NULL;
  GfAllocate(2 * n + 1, &sines);
  GfAllocate((n + 1) * (2 * n + 5), &layer->positions);
  layer->slopes = layer->positions + n + 1;
  layer->weights = layer->slopes + n + 1;
  layer->derivative = layer->weights + n + 1;
  for (int k = 0; k <= 2 * n; k++) sines[k] = sin(GF_PI * GfMin(k, 2 * n - k) / (2 * n));
  for (int i = 0; i <= n; i++) {
    double *row = layer->derivative + i * (n + 1);
    layer->positions[i] = GfLayerPosition(grid, l, GfLobattoNode(n, i), &layer->slopes[i]);
    layer->weights[i] = layer->slopes[i] * ClenshawCurtisWeight(n, i, sines);
    for (int j = 0; j <= n; j++) {
      if (j == i) continue;
      const double distance = 2 * sines[i + j] * (i > j ? sines[i - j] : -sines[j - i]);
      row[j] = ((i + j) % 2 ? -1.0 : 1.0) * (i % n ? 1 : 2) / (j % n ? 1 : 2) / (distance * layer->slopes[i]);
      row[i] -= row[j];
    }
  }
  const PetscBLASInt width = n + 1;
  layer->second_derivative = layer->derivative + width * width;
  BLASgemm_("N", "N", &width, &width, &width, &(double){1}, layer->derivative, &width, layer->derivative, &width,
            &(double){0}, layer->second_derivative, &width);
  return GF_SUCCESS;
}

GfErrorCode GfDiscretizationCreateChebyshev(GfGrid grid, const int64_t degrees[], GfDiscretization *discretization)
{
  GF_ENTRY;
  GfCheckHandle(GfGrid, grid);
  GfCheckPointer(discretization);
  GfCheckArgument(grid->kind == GF_GRID_LAYERS, "a Chebyshev discretization needs a layered grid, not a %s one",
                  GfGridKindName(grid));
  for (int l = 0; l < grid->cells[0] && degrees; l++)
    GfCheckArgument(degrees[l] >= 4 && degrees[l] < MOST_NODES,
                    "degrees[%d] is %lld; it must be at least 4 and below %d", l, (long long)degrees[l], MOST_NODES);
  GF_RELEASED GfDiscretization created = NULL;
  GfCall(GfDiscretizationCreate(grid, &GfChebyshevMethods, sizeof(GfChebyshev), &created));
  GfChebyshev *self = created->self;
  created->is_automatic = !degrees;
  GfAllocate(grid->cells[0], &self->layers);
  for (int l = 0; l < grid->cells[0]; l++) {
    self->layers[self->count++] = (GfLayer){degrees ? (int)degrees[l] : FIRST_DEGREE, self->size};
    self->size += self->layers[l].degree + 1;
    GfCall(BuildLayer(grid, l, &self->layers[l]));
  }
  *discretization = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfFieldDifferentiate(GfField input, GfField output)
{
  GF_ENTRY;
  GfCheckVariable(input);
  GfCheckVariable(output);
  GfCheckChebyshev(input->space->discretization);
  GfCheckArgument(
      input->space == output->space && input->space->shape == GF_SCALAR && input->variables != output->variables,
      "GfFieldDifferentiate: \"%s\" and \"%s\" must be two scalars on one discretization", input->name, output->name);
  const GfChebyshev *self = input->space->discretization->self;
  double *out = GfFieldWrite(output);
  GfFieldZero(output);
  for (const GfLayer *layer = self->layers; layer < self->layers + self->count && input->size; layer++)
    for (int i = 0, width = layer->degree + 1; i < width; i++)
      for (int j = 0; j < width; j++)
        out[layer->start + i] += layer->derivative[i * width + j] * input->data[layer->start + j];
  return GF_SUCCESS;
}
