// The norm of a map in an energy, by Davidson's method: the best vector of a subspace is found exactly, and the subspace
// grows along the gradient of the gain there. With an exact lift that is the method of Lanczos.
#include "solve/response/system.h"

enum { WIDEST = 48, KEPT = 8, MOST_ITERATIONS = 2000 };
// Of the tolerance: a residual that is small enough even if singular values cluster.
static const double CLUSTER_MARGIN = 1e-2;
static const double DEPENDENT = 1e-20; // the share of its energy that a new direction must keep

void GfMultiplyDense(bool is_adjoint, Int rows, Int columns, GfComplex factor, const GfComplex *a, const GfComplex *x,
                     double keep, GfComplex *y)
{
  for (Int n = 0; n < (is_adjoint ? columns : rows) && keep == 0; n++) y[n] = 0;
  if (rows && columns)
    zgemv_(is_adjoint ? "C" : "N", &rows, &columns, &factor, a, &rows, x, &(Int){1}, &(GfComplex){1}, y, &(Int){1}, 1);
}

static GfErrorCode Project(GfContext context, Int size, Int count, const GfComplex *basis, const GfComplex *x,
                           GfComplex parts[])
{
  GfMultiplyDense(true, size, count, 1, basis, x, 0, parts);
  return context ? GfReduce(context, MPI_SUM, 2 * (int)count, (double *)parts) : GF_SUCCESS;
}

GfErrorCode GfOrthogonalize(GfContext context, Int size, Int count, GfComplex *basis, GfComplex *weighed,
                            GfComplex parts[], double *square)
{
  GfComplex *x = basis + (size_t)size * count, *wx = weighed + (size_t)size * count, found[count + 1];
  for (int pass = 0; pass < 2; pass++) {
    GfCall(Project(context, size, count, weighed, x, found));
    GfMultiplyDense(false, size, count, -1, basis, found, 1, x);
    if (weighed != basis) GfMultiplyDense(false, size, count, -1, weighed, found, 1, wx);
    for (Int i = 0; i < count && parts; i++) parts[i] += found[i];
  }
  GfCall(Project(context, size, 1, x, wx, found));
  *square = creal(found[0]);
  for (Int n = 0; n<size && * square> 0; n++) x[n] /= sqrt(*square);
  for (Int n = 0; n<size && * square> 0 && weighed != basis; n++) wx[n] /= sqrt(*square);
  return GF_SUCCESS;
}

enum { INPUTS, WEIGHED_INPUTS, OUTPUTS, WEIGHED_OUTPUTS, ARRAYS };

typedef struct {
  const GfWeighedMap *map;
  Int count;
  GfComplex *arrays[ARRAYS], *gradient, *work;
  GfComplex products[WIDEST * WIDEST], vectors[WIDEST * WIDEST]; // of the outputs; and their eigenvectors, rising
  double values[WIDEST];
} Subspace;

static GfComplex *Column(const Subspace *self, int array, Int index)
{
  return self->arrays[array] + (size_t)self->map->size * index;
}

static GfErrorCode Pass(const GfWeighedMap *map, GfVectorFunction function, const GfComplex *input, GfComplex *output)
{
  if (function) return function(map->user, input, output);
  memcpy(output, input, sizeof(GfComplex) * map->size);
  return GF_SUCCESS;
}

static GfErrorCode Diagonalize(Subspace *self)
{
  GfContext context = self->map->context;
  GfComplex work[4 * WIDEST];
  double real_work[3 * WIDEST];
  Int info = 0;
  memcpy(self->vectors, self->products, sizeof(GfComplex) * WIDEST * self->count);
  zheev_("V", "U", &self->count, self->vectors, &(Int){WIDEST}, self->values, work, &(Int){4 * WIDEST}, real_work,
         &info, 1, 1);
  if (info) self->values[self->count - 1] = NAN;
  if (context) GfCall(GfShareFirst(context, sizeof self->vectors, self->vectors));
  if (context) GfCall(GfShareFirst(context, sizeof self->values, self->values));
  GfRequire(isfinite(self->values[self->count - 1]), GF_ERROR_NOT_CONVERGED, "the gain is not finite");
  return GF_SUCCESS;
}

// Adds the lift of the gradient. `square` is its energy, of which nothing may be new.
static GfErrorCode Extend(Subspace *self, double *square, bool *is_new)
{
  const GfWeighedMap *map = self->map;
  const Int k = self->count;
  GfComplex whole;
  double left;
  GfCall(Pass(map, map->lift, self->gradient, Column(self, INPUTS, k)));
  GfCall(Pass(map, map->weigh, Column(self, INPUTS, k), Column(self, WEIGHED_INPUTS, k)));
  GfCall(Project(map->context, map->size, 1, Column(self, INPUTS, k), Column(self, WEIGHED_INPUTS, k), &whole));
  GfCall(GfOrthogonalize(map->context, map->size, k, self->arrays[INPUTS], self->arrays[WEIGHED_INPUTS], NULL, &left));
  *square = creal(whole);
  *is_new = left > DEPENDENT * *square;
  return GF_SUCCESS;
}

static GfErrorCode Apply(Subspace *self)
{
  const GfWeighedMap *map = self->map;
  const Int k = self->count++;
  GfCall(map->apply(map->user, Column(self, INPUTS, k), Column(self, OUTPUTS, k)));
  GfCall(Pass(map, map->weigh, Column(self, OUTPUTS, k), Column(self, WEIGHED_OUTPUTS, k)));
  GfCall(Project(map->context, map->size, k + 1, self->arrays[OUTPUTS], Column(self, WEIGHED_OUTPUTS, k),
                 self->products + WIDEST * k));
  return Diagonalize(self);
}

static void Combine(const Subspace *self, int array, Int vector, GfComplex factor, double keep, GfComplex *sum)
{
  GfMultiplyDense(false, self->map->size, self->count, factor, self->arrays[array], self->vectors + WIDEST * vector,
                  keep, sum);
}

static GfErrorCode Restart(Subspace *self)
{
  const size_t size = self->map->size;
  GF_FREED GfComplex *kept = NULL;
  GfAllocate(size * KEPT, &kept);
  for (int array = 0; array < ARRAYS; array++) {
    for (int k = 0; k < KEPT; k++) Combine(self, array, self->count - KEPT + k, 1, 0, kept + size * k);
    memcpy(self->arrays[array], kept, sizeof(GfComplex) * size * KEPT);
  }
  memset(self->products, 0, sizeof self->products);
  for (int k = 0; k < KEPT; k++) self->products[k * (WIDEST + 1)] = self->values[self->count - KEPT + k];
  self->count = KEPT;
  return Diagonalize(self);
}

GfErrorCode GfMaximize(const GfWeighedMap *map, double tolerance, GfOptimum *optimum)
{
  const size_t size = map->size;
  GF_FREED Subspace *self = NULL;
  GF_FREED GfComplex *memory = NULL;
  GfAllocate(1, &self);
  GfAllocate(size * (ARRAYS * WIDEST + 2), &memory);
  self->map = map;
  for (int array = 0; array < ARRAYS; array++) self->arrays[array] = memory + size * WIDEST * array;
  self->gradient = memory + size * WIDEST * ARRAYS;
  self->work = self->gradient + size;
  for (size_t n = 0; n < size; n++) self->gradient[n] = GfNoise(GfMix(map->context ? map->context->rank : 0) + n);
  for (int iteration = 0;; iteration++) {
    double square;
    bool is_new;
    GfCall(Extend(self, &square, &is_new));
    GfRequire(iteration || is_new, GF_ERROR_MODEL, "the energy is not positive");
    if (iteration && (!is_new || square <= CLUSTER_MARGIN * tolerance)) break;
    GfRequire(iteration < MOST_ITERATIONS, GF_ERROR_NOT_CONVERGED,
              "the greatest gain has not converged in %d iterations; the energy may miss a part of the disturbances",
              MOST_ITERATIONS);
    GfCall(Apply(self));
    if (self->count == WIDEST) GfCall(Restart(self));
    const double gain = self->values[self->count - 1];
    if (!(gain > 0)) break;
    Combine(self, WEIGHED_OUTPUTS, self->count - 1, 1 / gain, 0, self->work);
    GfCall(map->apply_adjoint(map->user, self->work, self->gradient));
    Combine(self, WEIGHED_INPUTS, self->count - 1, -1, 1, self->gradient);
  }
  GfOptimumClear(optimum);
  optimum->norm = sqrt(fmax(self->values[self->count - 1], 0));
  for (int v = 0; v < 2; v++) {
    GfAllocate(size, &optimum->vectors[v]);
    Combine(self, v ? OUTPUTS : INPUTS, self->count - 1, 1, 0, optimum->vectors[v]);
  }
  return GF_SUCCESS;
}
