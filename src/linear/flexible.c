#include "linear/flexible.h"
#include <petscblaslapack.h>

enum { RESTART = 200, EARLIEST_RESTART = 30, MOST_IDLE = 8, FEWEST_KEPT = 25 };
static const double BASIS_BYTES = 6e8; // on a rank, beyond which it restarts earlier
// Below this share of the residual, iterations that gain less than the second have met round-off. A whole cycle must
// gain the third.
static const double NEARLY_SOLVED = 1e-8, IDLE = 0.95, CYCLE_GAIN = 0.8;

struct GfFlexibleBasis {
  double *directions[RESTART], *images[RESTART]; // made as they are needed
  double squares[RESTART];                       // of the images, which are orthogonal
  int kept;                                      // from earlier solves
};

void GfFlexibleBasisDestroy(GfFlexibleBasis **basis)
{
  for (int k = 0; k < RESTART && *basis; k++) free((*basis)->directions[k]);
  GfFree(basis);
}

typedef struct {
  const GfFlexibleSystem *system;
  GfFlexibleBasis *basis;
  int restart;
  double *residual, *x;
  double norm, first, goal; // of the residual
} Iteration;

static void ClearIteration(Iteration *iteration)
{
  if (!iteration->system->basis) GfFlexibleBasisDestroy(&iteration->basis);
  free(iteration->residual);
}

static GfErrorCode Dot(const GfFlexibleSystem *system, const double *a, const double *b, double *product)
{
  *product = BLASdot_(&(PetscBLASInt){system->size}, a, &(PetscBLASInt){1}, b, &(PetscBLASInt){1});
  return GfReduce(system->context, MPI_SUM, 1, product);
}

static void Add(const GfFlexibleSystem *system, double factor, const double *x, double *y)
{
  BLASaxpy_(&(PetscBLASInt){system->size}, &factor, x, &(PetscBLASInt){1}, y, &(PetscBLASInt){1});
}

static GfErrorCode Measure(Iteration *iteration)
{
  GfCall(Dot(iteration->system, iteration->residual, iteration->residual, &iteration->norm));
  iteration->norm = sqrt(iteration->norm);
  return GF_SUCCESS;
}

// Takes from the residual its part along an image.
static GfErrorCode Descend(Iteration *iteration, int k)
{
  const GfFlexibleSystem *system = iteration->system;
  const GfFlexibleBasis *basis = iteration->basis;
  double product;
  GfCall(Dot(system, basis->images[k], iteration->residual, &product));
  Add(system, product / basis->squares[k], basis->directions[k], iteration->x);
  Add(system, -product / basis->squares[k], basis->images[k], iteration->residual);
  return GF_SUCCESS;
}

static GfErrorCode FindDirection(Iteration *iteration, int k)
{
  const GfFlexibleSystem *system = iteration->system;
  GfFlexibleBasis *basis = iteration->basis;
  if (!basis->directions[k]) GfAllocate(2 * (size_t)system->size, &basis->directions[k]);
  double *direction = basis->directions[k], *image = basis->images[k] = direction + system->size;
  GfCall(system->precondition(system->user, iteration->residual, direction, image));
  for (int j = 0; j < k; j++) {
    double product;
    GfCall(Dot(system, basis->images[j], image, &product));
    Add(system, -product / basis->squares[j], basis->images[j], image);
    Add(system, -product / basis->squares[j], basis->directions[j], direction);
  }
  return Dot(system, image, image, &basis->squares[k]);
}

// The matrix's errors leave a residual outside its range, where it is singular. Further directions would only spoil x.
static GfErrorCode IsAtNoise(const Iteration *iteration, bool *is_at_noise)
{
  double square = 0;
  if (iteration->system->noise > 0) GfCall(Dot(iteration->system, iteration->x, iteration->x, &square));
  *is_at_noise = iteration->norm < iteration->system->noise * sqrt(square);
  return GF_SUCCESS;
}

// `useful` counts the basis up to the last direction that gained.
static GfErrorCode Cycle(Iteration *iteration, int limit, int *iterations, int *useful, bool *is_at_noise)
{
  const GfFlexibleBasis *basis = iteration->basis;
  for (int k = 0; k < basis->kept; k++) GfCall(Descend(iteration, k));
  if (basis->kept) GfCall(Measure(iteration));
  *useful = basis->kept;
  *is_at_noise = false;
  for (int k = basis->kept, idle = 0; k < iteration->restart && idle < MOST_IDLE && !*is_at_noise; k++) {
    const double previous = iteration->norm;
    if (!(previous > iteration->goal) || *iterations == limit) break;
    GfCall(FindDirection(iteration, k));
    ++*iterations;
    if (!isnormal(basis->squares[k])) break;
    GfCall(Descend(iteration, k));
    GfCall(Measure(iteration));
    const bool has_gained = iteration->norm <= IDLE * previous;
    if (has_gained) *useful = k + 1;
    if (!has_gained) GfCall(IsAtNoise(iteration, is_at_noise));
    idle = !has_gained && iteration->norm < NEARLY_SOLVED * iteration->first ? idle + 1 : 0;
  }
  return GF_SUCCESS;
}

static GfErrorCode Begin(const double *right, double reduction, Iteration *iteration)
{
  const GfFlexibleSystem *system = iteration->system;
  GfFlexibleBasis **basis = system->basis ? system->basis : &iteration->basis;
  double size = system->size;
  GfCall(GfReduce(system->context, MPI_MAX, 1, &size));
  iteration->restart = (int)fmax(EARLIEST_RESTART, fmin(RESTART, BASIS_BYTES / (2 * sizeof(double) * size)));
  if (!*basis) GfAllocate(1, basis);
  iteration->basis = *basis;
  GfAllocate(system->size, &iteration->residual);
  Add(system, 1, right, iteration->residual);
  for (PetscInt n = 0; n < system->size; n++) iteration->x[n] = 0;
  GfCall(Measure(iteration));
  iteration->first = iteration->norm;
  iteration->goal = reduction * iteration->first;
  return GF_SUCCESS;
}

GfErrorCode GfSolveFlexibly(const GfFlexibleSystem *system, double reduction, int limit, const double *right, double *x,
                            GfFlexibleReport *report)
{
  GF_SCOPED(ClearIteration) Iteration iteration = {system, .x = x};
  GfCall(Begin(right, reduction, &iteration));
  GfFlexibleBasis *basis = iteration.basis;
  *report = (GfFlexibleReport){0, iteration.first == 0 ? 0 : INFINITY};
  for (bool goes_on = iteration.norm > iteration.goal; goes_on;) {
    const double before = iteration.norm;
    bool is_at_noise;
    int useful;
    GfCall(Cycle(&iteration, limit, &report->iterations, &useful, &is_at_noise));
    if (report->iterations > 1 || basis->kept) { // the first residual is a true one
      GfCall(system->multiply(system->user, x, iteration.residual));
      for (PetscInt n = 0; n < system->size; n++) iteration.residual[n] = right[n] - iteration.residual[n];
      GfCall(Measure(&iteration));
    }
    if (system->basis && useful - basis->kept >= FEWEST_KEPT && useful <= iteration.restart - EARLIEST_RESTART)
      basis->kept = useful;
    if (is_at_noise) GfCall(IsAtNoise(&iteration, &is_at_noise));
    report->left = iteration.norm / iteration.first;
    goes_on = iteration.norm > iteration.goal && iteration.norm < CYCLE_GAIN * before && !is_at_noise &&
              report->iterations < limit;
  }
  return GF_SUCCESS;
}
