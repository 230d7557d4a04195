// A small problem, as a triangular matrix. The Schur vectors of the inverted pencil span the admissible disturbances,
// once those of infinite eigenvalues are put last and dropped. Making them orthonormal keeps the matrix triangular, and
// unlike a basis of modes loses no digits where the operator is far from normal.
#include "core/log.h"
#include "solve/response/system.h"

// Eigenvalues this many times further from the shift than the nearest: are infinite; are artefacts of a grid if they grow.
static const double HORIZON = 1e9, ARTEFACT = 1e4;
static const double UNSEEN = 1e-14; // the share of its energy that a vector keeps, if the energy misses a disturbance
static const double PRECISION = 1e-12; // of a gain; the search for its peak needs as much

static GfErrorCode SortSchurForm(const GfProblem *problem, GfComplex shift, Int m, GfComplex *matrix,
                                 GfComplex *vectors, int *rank)
{
  double largest = 0;
  GfCall(GfTriangularize(m, matrix, vectors));
  for (size_t k = 0; k < (size_t)m; k++) largest = fmax(largest, cabs(matrix[k * (m + 1)]));
  for (Int k = 0; k < m; k++) {
    const GfComplex theta = matrix[(size_t)k * (m + 1)];
    const bool may_be_false = problem->is_spectral && creal(problem->growth * (shift + 1 / theta)) > 0;
    if (cabs(theta) > largest / (may_be_false ? ARTEFACT : HORIZON))
      ztrexc_("V", &m, matrix, &m, vectors, &m, &(Int){k + 1}, &(Int){++*rank}, &(Int){0}, 1);
  }
  return GF_SUCCESS;
}

// The basis becomes itself times R^-1, for a triangular R, and the matrix R T R^-1.
static GfErrorCode Orthonormalize(GfSystem *system, GfComplex *weighed)
{
  const Int m = system->rank, size = system->problem.size;
  GF_FREED GfComplex *factor = NULL;
  GfAllocate((size_t)m * m, &factor);
  for (Int k = 0; k < m; k++) {
    GfComplex *column = factor + (size_t)m * k;
    double square, removed = 0;
    GfCall(GfOrthogonalize(GfContextOf(system->problem.op), size, k, system->basis, weighed, column, &square));
    for (Int i = 0; i < k; i++) removed += GfSquare(column[i]);
    if (weighed != system->basis && !(square > UNSEEN * removed)) return GfRefuseEnergy(system);
    column[k] = sqrt(square);
  }
  ztrmm_("L", "U", "N", "N", &m, &m, &(GfComplex){1}, factor, &m, system->triangle, &m, 1, 1, 1, 1);
  ztrsm_("R", "U", "N", "N", &m, &m, &(GfComplex){1}, factor, &m, system->triangle, &m, 1, 1, 1, 1);
  return GF_SUCCESS;
}

static GfErrorCode FindBasis(GfSystem *system, GfComplex shift)
{
  const GfProblem *problem = &system->problem;
  GfContext context = GfContextOf(problem->op);
  GF_SCOPED(GfInvertedClear) GfInverted inverted = {0};
  GF_FREED GfComplex *vectors = NULL;
  GfCall(GfDenseInvert(problem, shift, &inverted));
  const Int m = inverted.order, size = problem->size;
  const size_t bytes = sizeof(GfComplex) * m * m;
  GfAllocate((size_t)m * m, &vectors);
  GfCall(GfAgree(context, context->rank
                              ? GF_SUCCESS
                              : SortSchurForm(problem, shift, m, inverted.companion, vectors, &system->rank)));
  GfCall(GfShareFirst(context, sizeof system->rank, &system->rank));
  GfCall(GfShareFirst(context, bytes, vectors));
  GfCall(GfShareFirst(context, bytes, inverted.companion));
  const Int rank = system->rank;
  GfRequire(rank > 0, GF_ERROR_MODEL, "the constraints of the %s operator leave no disturbance free",
            problem->op->name);
  GfAllocate((size_t)size * rank, &system->basis);
  GfAllocate((size_t)rank * rank, &system->triangle);
  for (size_t j = 0; j < (size_t)rank; j++)
    memcpy(system->triangle + rank * j, inverted.companion + m * j, sizeof(GfComplex) * (j + 1));
  if (size)
    zgemm_("N", "N", &size, &rank, &m, &(GfComplex){1}, inverted.basis + problem->start, &(Int){problem->total},
           vectors, &m, &(GfComplex){0}, system->basis, &size, 1, 1);
  return GF_SUCCESS;
}

static GfErrorCode KeepTail(const GfProblem *problem, const GfComplex *x, GfComplex *tail)
{
  GF_NUMBERS(values, problem->size);
  for (int part = 0; part < 2; part++) {
    for (GfField variable = problem->shape->variables; variable < problem->shape->variables + problem->shape->count;
         variable++) {
      if (!variable->space->methods->keep_tail) continue;
      for (PetscInt n = variable->offset; n < variable->offset + variable->size; n++)
        values[n] = ((const double *)&x[n])[part];
      GfCall(variable->space->methods->keep_tail(variable->space, values + variable->offset));
    }
    for (PetscInt n = 0; n < problem->size; n++) ((double *)&tail[n])[part] = values[n];
  }
  return GF_SUCCESS;
}

// Collocation lets the shortest scales alias into the slow modes. An optimum would exploit that, and then converge only as
// a power of the degree. So those scales count far more in an input; a resolved one has none.
static GfErrorCode FindCost(GfSystem *system)
{
  static const double TAIL_WEIGHT = 1e3;
  GfContext context = GfContextOf(system->problem.op);
  const size_t size = system->problem.size, m = system->rank;
  GF_FREED GfComplex *tails = NULL;
  Int info;
  GfAllocate(size * (m + 1), &tails);
  GfAllocate(m * m, &system->cost);
  for (size_t k = 0; k < m; k++) {
    GfCall(KeepTail(&system->problem, system->basis + size * k, tails + size * k));
    GfCall(GfWeighEnergy(system, tails + size * k, tails + size * m));
    GfMultiplyDense(true, (Int)size, (Int)k + 1, TAIL_WEIGHT, tails, tails + size * m, 0, system->cost + m * k);
    system->cost[k + m * k] += !context->rank;
  }
  GfCall(GfReduce(context, MPI_SUM, (int)(2 * m * m), (double *)system->cost));
  zpotrf_("U", &(Int){system->rank}, system->cost, &(Int){system->rank}, &info, 1);
  return GfAgree(context, info ? GfRefuseEnergy(system) : GF_SUCCESS);
}

// The plain pass comes first, so that the second has a basis by which it can tell a flaw of the energy.
GfErrorCode GfReduceSystem(GfSystem *system)
{
  GF_LOGGED("GfResponseReduce");
  const GfComplex shift = GfDenseShift(&system->problem, 0);
  const size_t size = system->problem.size;
  GF_FREED GfComplex *weighed = NULL;
  GfCall(FindBasis(system, shift));
  GfCall(Orthonormalize(system, system->basis));
  GfAllocate(size * GfMax(system->rank, 2), &weighed);
  for (size_t n = 0; n < size * system->rank; n++)
    for (int sample = 0; sample < 2; sample++)
      weighed[size * sample + n % size] += GfNoise(2 * (n / size) + sample) * system->basis[n];
  GfCall(GfCheckEnergy(system, weighed, weighed + size));
  for (int k = 0; k < system->rank; k++) GfCall(GfWeighEnergy(system, system->basis + size * k, weighed + size * k));
  GfCall(Orthonormalize(system, weighed));
  if (system->problem.is_spectral) GfCall(FindCost(system));
  return GfAgree(GfContextOf(system->problem.op), GfUndoInversion(system->rank, shift, system->triangle));
}

double GfLeadingRate(const GfSystem *system)
{
  double rate = -INFINITY;
  for (size_t k = 0; k < (size_t)system->rank; k++)
    rate = fmax(rate, creal(system->problem.growth * system->triangle[k * (system->rank + 1)]));
  return GfFirstRanks(GfContextOf(system->problem.op), rate);
}

// A triangular matrix or its inverse, times the inverse of the cost.
typedef struct {
  Int size;
  const GfComplex *matrix, *cost;
  bool is_inverse;
} Triangle;

static void Multiply(Int size, const GfComplex *matrix, bool is_inverse, const char *form, GfComplex *x)
{
  if (matrix) (is_inverse ? ztrsv_ : ztrmv_)("U", form, "N", &size, matrix, &size, x, &(Int){1}, 1, 1, 1);
}

static GfErrorCode Apply(void *user, const GfComplex *input, GfComplex *output)
{
  const Triangle *self = user;
  memcpy(output, input, sizeof(GfComplex) * self->size);
  Multiply(self->size, self->cost, true, "N", output);
  Multiply(self->size, self->matrix, self->is_inverse, "N", output);
  return GF_SUCCESS;
}

static GfErrorCode ApplyAdjoint(void *user, const GfComplex *input, GfComplex *output)
{
  const Triangle *self = user;
  memcpy(output, input, sizeof(GfComplex) * self->size);
  Multiply(self->size, self->matrix, self->is_inverse, "C", output);
  Multiply(self->size, self->cost, true, "C", output);
  return GF_SUCCESS;
}

GfErrorCode GfMaximizeReduced(const GfSystem *system, GfQuery query, GfOptimum *optimum)
{
  const size_t m = system->rank;
  GF_FREED GfComplex *matrix = NULL;
  double exponent = 0;
  GfAllocate(m * m, &matrix);
  if (query.is_propagator)
    GfCall(GfExponentiate((Int)m, query.time * system->problem.growth, system->triangle, matrix, &exponent));
  for (size_t j = 0; j < m && !query.is_propagator; j++) {
    for (size_t i = 0; i <= j; i++) matrix[i + m * j] = -system->triangle[i + m * j];
    matrix[j + m * j] += query.point;
    if (matrix[j + m * j] == 0)
      matrix[j + m * j] = DBL_EPSILON * (cabs(query.point) + DBL_EPSILON * system->problem.slowest);
  }
  Triangle triangle = {(Int)m, matrix, system->cost, !query.is_propagator};
  GfCall(GfMaximize(&(GfWeighedMap){NULL, (Int)m, Apply, ApplyAdjoint, .user = &triangle}, PRECISION, optimum));
  Multiply((Int)m, system->cost, true, "N", optimum->vectors[0]);
  optimum->norm *= exp(exponent);
  for (size_t i = 0; i < m; i++) optimum->vectors[1][i] *= exp(exponent);
  return GF_SUCCESS;
}

GfErrorCode GfExpandOptimum(const GfSystem *system, GfOptimum *optimum)
{
  GfContext context = GfContextOf(system->problem.op);
  GfCall(GfShareFirst(context, sizeof optimum->norm, &optimum->norm));
  for (int v = 0; v < 2; v++) {
    GF_FREED GfComplex *coordinates = optimum->vectors[v];
    optimum->vectors[v] = NULL;
    GfCall(GfShareFirst(context, sizeof(GfComplex) * system->rank, coordinates));
    GfAllocate(system->problem.size, &optimum->vectors[v]);
    GfMultiplyDense(false, system->problem.size, system->rank, 1, system->basis, coordinates, 0, optimum->vectors[v]);
  }
  return GF_SUCCESS;
}
