#include "linear/flexible.h"
#include <petscblaslapack.h>

enum { RESTART = 200, EARLIEST_RESTART = 30, MOST_IDLE = 8 };
static const double BASIS_BYTES = 6e8; // on a rank, beyond which it restarts earlier
// Below this share of the residual, iterations that gain less than the second have met round-off. A whole cycle must
// gain the third.
static const double NEARLY_SOLVED = 1e-8, IDLE = 0.95, CYCLE_GAIN = 0.8;

typedef struct {
  const GfFlexibleSystem *system;
  double *directions[RESTART], *images[RESTART]; // made as they are needed
  double *residual, norm;
} Iteration;

static void ClearIteration(Iteration *iteration)
{
  for (int k = 0; k < RESTART; k++) free(iteration->directions[k]);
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

// `squares` are those of the images, which are orthogonal. A direction without an image leaves its square 0.
static GfErrorCode Step(Iteration *iteration, int k, double squares[], double *x)
{
  const GfFlexibleSystem *system = iteration->system;
  double product;
  if (!iteration->directions[k]) GfAllocate(2 * (size_t)system->size, &iteration->directions[k]);
  double *direction = iteration->directions[k], *image = iteration->images[k] = direction + system->size;
  GfCall(system->precondition(system->user, iteration->residual, direction, image));
  for (int j = 0; j < k; j++) {
    GfCall(Dot(system, iteration->images[j], image, &product));
    Add(system, -product / squares[j], iteration->images[j], image);
    Add(system, -product / squares[j], iteration->directions[j], direction);
  }
  GfCall(Dot(system, image, image, &squares[k]));
  GfCall(Dot(system, image, iteration->residual, &product));
  if (!isnormal(squares[k])) {
    squares[k] = 0;
    return GF_SUCCESS;
  }
  Add(system, product / squares[k], direction, x);
  Add(system, -product / squares[k], image, iteration->residual);
  return Measure(iteration);
}

// The matrix's errors leave a residual outside its range, where it is singular. Further directions would only spoil x.
static GfErrorCode IsAtNoise(const Iteration *iteration, const double *x, bool *is_at_noise)
{
  double square = 0;
  if (iteration->system->noise > 0) GfCall(Dot(iteration->system, x, x, &square));
  *is_at_noise = iteration->norm < iteration->system->noise * sqrt(square);
  return GF_SUCCESS;
}

GfErrorCode GfSolveFlexibly(const GfFlexibleSystem *system, double reduction, int limit, const double *right, double *x,
                            GfFlexibleReport *report)
{
  GF_SCOPED(ClearIteration) Iteration iteration = {system};
  double size = system->size;
  GfCall(GfReduce(system->context, MPI_MAX, 1, &size));
  const int restart = (int)fmax(EARLIEST_RESTART, fmin(RESTART, BASIS_BYTES / (2 * sizeof(double) * size)));
  GfAllocate(system->size, &iteration.residual);
  Add(system, 1, right, iteration.residual);
  for (PetscInt n = 0; n < system->size; n++) x[n] = 0;
  GfCall(Measure(&iteration));
  const double first = iteration.norm, goal = reduction * first;
  *report = (GfFlexibleReport){0, first == 0 ? 0 : INFINITY};
  bool has_ended = iteration.norm <= goal;
  while (!has_ended) {
    const double before = iteration.norm;
    double squares[RESTART];
    bool is_at_noise = false;
    for (int k = 0, idle = 0; k < restart && iteration.norm > goal && idle < MOST_IDLE && report->iterations < limit;
         k++) {
      const double previous = iteration.norm;
      GfCall(Step(&iteration, k, squares, x));
      report->iterations++;
      const bool has_gained = iteration.norm <= IDLE * previous;
      if (!has_gained) GfCall(IsAtNoise(&iteration, x, &is_at_noise));
      idle = !has_gained && iteration.norm < NEARLY_SOLVED * first ? idle + 1 : 0;
      if (squares[k] == 0 || is_at_noise) break;
    }
    if (report->iterations > 1) { // the first residual is a true one
      GfCall(system->multiply(system->user, x, iteration.residual));
      for (PetscInt n = 0; n < system->size; n++) iteration.residual[n] = right[n] - iteration.residual[n];
      GfCall(Measure(&iteration));
    }
    if (is_at_noise) GfCall(IsAtNoise(&iteration, x, &is_at_noise));
    report->left = iteration.norm / first;
    has_ended =
        !(iteration.norm > goal && iteration.norm < CYCLE_GAIN * before) || is_at_noise || report->iterations >= limit;
  }
  return GF_SUCCESS;
}
