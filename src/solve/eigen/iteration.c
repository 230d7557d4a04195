// A flexible Krylov method on the shifted pencil, preconditioned by the linearisation: a sweep over the parts, each with
// its own solver. Those solvers know the Jacobians of time steps, so they are given the real, positive shift of the same
// size. That differs from the true one only for the few modes that are slower than the shift.
#include "solve/eigen/iteration.h"
#include "core/log.h"
#include "linear/flexible.h"
#include "operator/linearization.h"
#include "operator/transpose.h"

enum { MOST_ITERATIONS = 400 };
// A solve that has stalled is taken if it leaves this share of the rows; next to an eigenvalue, of the solution's terms.
static const double WORST_ROUND_OFF = 1e-9, WORST_BACKWARD_ERROR = 1e-11;
static const double LEAST_SHIFT = 1e-6; // of the slowest row's rate, as a part's block may be singular without one

struct GfIteration {
  const GfProblem *problem;
  GfComplex shift;
  bool is_adjoint;
  int width;
  Mat matrix;      // borrowed
  Vec x, y;        // without values of their own
  double *weights; // of the rows, to the size 1 at the shift
  struct GfEvaluation_ at;
  GfLinearization linearization;
  GfTranspose transpose;
  GfField zero, rows, result;
  double *least_sizes;
  int64_t iterations;
  GfFlexibleBasis *basis;
};

void GfIterationDestroy(GfIteration **iteration)
{
  GfIteration *self = *iteration;
  if (!self) return;
  GfLinearizationClear(&self->linearization);
  GfTransposeClear(&self->transpose);
  GfFlexibleBasisDestroy(&self->basis);
  GfPetscRelease(&self->x);
  GfPetscRelease(&self->y);
  GfRelease(&self->zero);
  GfRelease(&self->rows);
  GfRelease(&self->result);
  free(self->weights);
  free(self->least_sizes);
  GfFree(iteration);
}

static GfErrorCode Linearize(GfIteration *self)
{
  const GfProblem *problem = self->problem;
  const double s =
      fmax(cabs(GfEigenvalueOf(problem, self->shift)), LEAST_SHIFT * cabs(GfEigenvalueOf(problem, problem->slowest)));
  GfAllocate(problem->state->count, &self->least_sizes);
  self->at = GfEvaluationAtRest(problem->op, problem->state, self->zero);
  GfCall(GfPrepare(&self->at));
  GfCall(GfFindLeastSizes(&self->at, self->least_sizes, &(bool){false}));
  self->at.least_sizes = self->least_sizes;
  self->at.iterations = &self->iterations;
  GfEvaluationSetShifts(&self->at, 1, problem->is_squared ? 0 : s, s * s);
  if (self->is_adjoint) {
    GfCall(GfTransposeCreate(&self->at, false, &self->transpose));
    return GfTransposeUpdate(&self->transpose);
  }
  GfCall(GfLinearizationCreate(&self->at, &self->linearization));
  return GfLinearizationUpdate(&self->linearization, GF_RENEW_FACTORS, NULL);
}

GfErrorCode GfIterationCreate(const GfProblem *problem, GfComplex shift, bool is_adjoint, int width, Mat matrix,
                              GfIteration **iteration)
{
  GfAllocate(1, iteration);
  GfIteration *self = *iteration;
  *self = (GfIteration){problem, shift, is_adjoint, width, matrix};
  GfField *fields[] = {&self->zero, &self->rows, &self->result};
  for (int f = 0; f < GF_LENGTH(fields); f++) GfCall(GfFieldEnsureLike(problem->state, fields[f]));
  for (int v = 0; v < 2; v++)
    GfPetsc(VecCreateMPIWithArray(GfContextOf(problem->op)->comm, 1, width * problem->size, width * problem->total,
                                  NULL, v ? &self->y : &self->x));
  GfAllocate(problem->size, &self->weights);
  for (PetscInt n = 0; n < problem->size; n++) {
    double size = 0;
    for (int k = problem->degree; k >= 0; k--) size = size * cabs(shift) + problem->row_sizes[n][k];
    self->weights[n] = size > 0 && !is_adjoint ? 1 / size : 1;
  }
  return Linearize(self);
}

static GfErrorCode Multiply(void *user, const double *x, double *image)
{
  GfIteration *self = user;
  GfPetsc(VecPlaceArray(self->x, x));
  GfPetsc(VecPlaceArray(self->y, image));
  GfPetsc(MatMult(self->matrix, self->x, self->y));
  GfPetsc(VecResetArray(self->x));
  GfPetsc(VecResetArray(self->y));
  for (PetscInt n = 0; n < self->problem->size; n++)
    for (int part = 0; part < self->width; part++) image[self->width * n + part] *= self->weights[n];
  return GF_SUCCESS;
}

static GfErrorCode Precondition(void *user, const double *rows, double *x, double *image)
{
  GfIteration *self = user;
  const GfProblem *problem = self->problem;
  const double *of_rows = self->is_adjoint ? problem->shape->data : problem->row_scales;
  const double *of_unknowns = self->is_adjoint ? problem->row_scales : problem->shape->data;
  for (int part = 0; part < self->width; part++) {
    double *unscaled = GfFieldWrite(self->rows);
    for (PetscInt n = 0; n < problem->size; n++)
      unscaled[n] = rows[self->width * n + part] / (self->weights[n] * of_rows[n]);
    GfCall(self->is_adjoint ? GfTransposePrecondition(&self->transpose, self->rows, self->result)
                            : GfLinearizationPrecondition(&self->linearization, self->rows, self->result));
    for (PetscInt n = 0; n < problem->size; n++) x[self->width * n + part] = self->result->data[n] / of_unknowns[n];
  }
  return Multiply(self, x, image);
}

GfErrorCode GfIterationSolve(GfIteration *self, Vec right, Vec solution)
{
  GF_LOGGED("GfEigenIterate");
  const GfProblem *problem = self->problem;
  const GfFlexibleSystem system = {GfContextOf(problem->op),
                                   self->width * problem->size,
                                   Multiply,
                                   Precondition,
                                   self,
                                   WORST_BACKWARD_ERROR,
                                   &self->basis};
  GfFlexibleReport report;
  double *rows, *x, norms[2];
  GfPetsc(VecGetArray(right, &rows));
  GfPetsc(VecGetArrayWrite(solution, &x));
  for (PetscInt n = 0; n < system.size; n++) rows[n] *= self->weights[n / self->width];
  const GfErrorCode code = GfSolveFlexibly(&system, GF_ITERATION_ACCURACY, MOST_ITERATIONS, rows, x, &report);
  GfPetsc(VecRestoreArray(right, &rows));
  GfPetsc(VecRestoreArrayWrite(solution, &x));
  GfCall(code);
  GfPetsc(VecNorm(right, NORM_2, &norms[0]));
  GfPetsc(VecNorm(solution, NORM_2, &norms[1]));
  const GfComplex near = GfEigenvalueOf(problem, self->shift);
  GfRequire(report.left <= WORST_ROUND_OFF || report.left * norms[0] <= WORST_BACKWARD_ERROR * norms[1],
            GF_ERROR_NOT_CONVERGED,
            "the preconditioner of the %s operator does not serve at the eigenvalue %g%+gi, where a solve left %.1e of "
            "its residual; choose GF_EIGEN_METHOD_FACTORS",
            problem->op->name, creal(near), cimag(near), report.left);
  return GF_SUCCESS;
}
