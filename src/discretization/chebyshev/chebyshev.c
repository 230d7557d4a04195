// The Chebyshev discretization and its spaces.
#include "discretization/chebyshev/chebyshev.h"
#include <geoflow/calculus.h>

enum { FIRST_DEGREE = 18, HIGHEST_AUTOMATIC_DEGREE = 480, MOST_NODES = 1500 };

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

static double ClenshawCurtisWeight(int degree, int j)
{
  double sum = 1;
  for (int k = 2; k <= degree; k += 2) sum -= (k < degree ? 2 : 1) * cos(GF_PI * k * j / degree) / (k * k - 1);
  return (j && j < degree ? 2 : 1) * sum / degree;
}

static void Sites(const GfSpace *space, int component, GfSites *sites)
{
  const GfLayer *layer = ((GfChebyshev *)space->discretization->self)->layers;
  for (int n = 0; n < sites->count; n++) {
    layer += space->shape == GF_INTERFACES || n > layer->start + layer->degree;
    const int j = space->shape == GF_INTERFACES ? 0 : n - layer->start;
    sites->slots[n] = sites->natural[n] = n;
    sites->coordinates[n] = layer->positions[j];
    sites->weights[n] = space->shape == GF_INTERFACES ? 1 : layer->slopes[j] * ClenshawCurtisWeight(layer->degree, j);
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

// A point on an interface belongs to the layer below.
static GfErrorCode Interpolate(const GfSpace *space, const double *data, PetscInt count, const double *coordinates,
                               double *values, bool *found)
{
  const GfChebyshev *self = space->discretization->self;
  GfGrid grid = space->discretization->grid;
  GF_FREED double *coefficients = NULL;
  double lower, upper;
  GfCall(Transform(space, data, &coefficients));
  Bounds(space, &lower, &upper);
  for (PetscInt n = 0; n < count; n++) {
    int l = 0;
    while (l + 1 < self->count && coordinates[n] > grid->nodes[0][l + 1]) l++;
    found[n] = coordinates[n] >= lower && coordinates[n] <= upper;
    values[n] = GfChebyshevSum(self->layers[l].degree, coefficients + self->layers[l].start,
                               GfLayerCoordinate(grid, l, coordinates[n]));
  }
  return GF_SUCCESS;
}

static GfErrorCode MeasureTail(const GfSpace *space, const double *data, double sizes[2])
{
  const GfChebyshev *self = space->discretization->self;
  GF_FREED double *coefficients = NULL;
  GfCall(Transform(space, data, &coefficients));
  for (const GfLayer *layer = self->layers; layer < self->layers + self->count; layer++)
    for (int k = 0; k <= layer->degree; k++) {
      const bool is_tail = k > layer->degree - 2 - layer->degree / 16;
      sizes[is_tail] = fmax(sizes[is_tail], fabs(coefficients[layer->start + k]));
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
                                       .measure_tail = MeasureTail},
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

// Differences of nodes come from a product of sines, and the diagonal from the row sums, which both save digits.
static GfErrorCode BuildLayer(GfGrid grid, int l, GfLayer *layer)
{
  const int n = layer->degree;
  GF_FREED double *sines = NULL;
  GfAllocate(2 * n + 1, &sines);
  GfAllocate((n + 1) * (n + 3), &layer->positions);
  layer->slopes = layer->positions + n + 1;
  layer->derivative = layer->slopes + n + 1;
  for (int k = 0; k <= 2 * n; k++) sines[k] = sin(GF_PI * GfMin(k, 2 * n - k) / (2 * n));
  for (int i = 0; i <= n; i++) {
    double *row = layer->derivative + i * (n + 1);
    layer->positions[i] = GfLayerPosition(grid, l, GfLobattoNode(n, i), &layer->slopes[i]);
    for (int j = 0; j <= n; j++) {
      if (j == i) continue;
      const double distance = 2 * sines[i + j] * (i > j ? sines[i - j] : -sines[j - i]);
      row[j] = ((i + j) % 2 ? -1.0 : 1.0) * (i % n ? 1 : 2) / (j % n ? 1 : 2) / (distance * layer->slopes[i]);
      row[i] -= row[j];
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfDiscretizationCreateChebyshev(GfGrid grid, const int64_t degrees[], GfDiscretization *discretization)
{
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
