// Arnoldi's process runs on the rounded vectors, so rounding shows only as a known noise in the residual. The reported
// norm includes that noise, and a cycle ends once the noise is all that is left.
#include "model/common/gmres.h"
#include <petsc/private/kspimpl.h>

#define NAME "gf_compact_gmres"
enum { GROUP = 8 }; // vectors allocated together, so that huge pages can cover them

typedef struct {
  GfBasis basis;
  double norms[GF_BASIS_LIMIT + 1], noises[GF_BASIS_LIMIT + 1]; // of the stored vectors, which are not normalised
  double columns[GF_BASIS_LIMIT][GF_BASIS_LIMIT + 1];           // of the Hessenberg matrix, rotated to a triangle
  double cosines[GF_BASIS_LIMIT], sines[GF_BASIS_LIMIT];
  double goal[GF_BASIS_LIMIT + 1], amounts[GF_BASIS_LIMIT]; // the least-squares problem's right side and solution
} Gmres;

static PetscErrorCode SumOverRanks(KSP ksp, int count, double values[])
{
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_SUM, PetscObjectComm((PetscObject)ksp)));
  return 0;
}

// Makes `x` basis vector `count`: `factor` times itself, plus a combination of those before.
static PetscErrorCode Append(KSP ksp, int count, const double weights[], double factor, Vec x)
{
  Gmres *self = ksp->data;
  GfBasisRun **vector = &self->basis.vectors[count];
  double *values, squares[2];
  const size_t runs = self->basis.size / GF_BASIS_RUN + 1;
  if (count % GROUP) *vector = vector[-1] + runs;
  PetscCheck(*vector || !GfAllocateBytes(GROUP * runs, sizeof **vector, vector), PETSC_COMM_SELF, PETSC_ERR_MEM, "%s",
             GfLastMessage());
  PetscCall(VecGetArray(x, &values));
  GfBasisCombine(&self->basis, count, weights, factor, values, squares);
  PetscCall(VecRestoreArray(x, &values));
  PetscCall(SumOverRanks(ksp, 2, squares));
  self->norms[count] = sqrt(squares[0]);
  self->noises[count] = sqrt(squares[1]);
  return 0;
}

// Classical Gram-Schmidt on `image`, that of vector j, which gives column j and the next vector.
static PetscErrorCode Orthogonalize(KSP ksp, int j, Vec image)
{
  Gmres *self = ksp->data;
  double *column = self->columns[j], weights[GF_BASIS_LIMIT];
  const double *values;
  PetscCall(VecGetArrayRead(image, &values));
  GfBasisProject(&self->basis, j + 1, values, column);
  PetscCall(VecRestoreArrayRead(image, &values));
  PetscCall(SumOverRanks(ksp, j + 1, column));
  for (int i = 0; i <= j; i++) {
    column[i] /= self->norms[i] * self->norms[j];
    weights[i] = -column[i] / self->norms[i];
    if (!isfinite(column[i])) ksp->reason = KSP_DIVERGED_NANORINF;
  }
  if (ksp->reason) return 0;
  PetscCall(Append(ksp, j + 1, weights, 1 / self->norms[j], image));
  column[j + 1] = self->norms[j + 1];
  return 0;
}

// Takes column j into the least-squares problem. Returns false if it adds nothing.
static bool Rotate(Gmres *self, int j)
{
  double *column = self->columns[j];
  for (int i = 0; i < j; i++) {
    const double upper = column[i], lower = column[i + 1];
    column[i] = self->cosines[i] * upper + self->sines[i] * lower;
    column[i + 1] = self->cosines[i] * lower - self->sines[i] * upper;
  }
  const double length = hypot(column[j], column[j + 1]);
  if (length == 0) return false;
  self->cosines[j] = column[j] / length;
  self->sines[j] = column[j + 1] / length;
  column[j] = length;
  self->goal[j + 1] = -self->sines[j] * self->goal[j];
  self->goal[j] *= self->cosines[j];
  return true;
}

// Solves for the amounts of `count` vectors, and returns the noise that they bring.
static double BackSubstitute(Gmres *self, int count)
{
  double noise = 0;
  memcpy(self->amounts, self->goal, sizeof(double) * count);
  for (int j = count; j-- > 0;) {
    self->amounts[j] /= self->columns[j][j];
    for (int i = 0; i < j; i++) self->amounts[i] -= self->columns[j][i] * self->amounts[j];
    noise = hypot(noise, self->amounts[j] * self->noises[j + 1]);
  }
  return noise;
}

static PetscErrorCode Report(KSP ksp, double norm)
{
  ksp->rnorm = norm;
  PetscCall(KSPLogResidualHistory(ksp, norm));
  PetscCall(KSPMonitor(ksp, ksp->its, norm));
  PetscCall(ksp->converged(ksp, ksp->its, norm, &ksp->reason, ksp->cnvP));
  if (!ksp->reason && ksp->its >= ksp->max_it) ksp->reason = KSP_DIVERGED_ITS;
  return 0;
}

// From the residual in the first work vector to the correction in `out`.
static PetscErrorCode Cycle(KSP ksp, double norm, int limit, Vec out)
{
  Gmres *self = ksp->data;
  const Vec pair[] = {ksp->work[0], out};
  double *values;
  int count = 0;
  PetscCall(Append(ksp, 0, NULL, 1 / norm, ksp->work[0]));
  self->goal[0] = norm * self->norms[0];
  for (bool is_noise = false; !ksp->reason && count < limit && !is_noise;) {
    Vec image = pair[1 - count % 2];
    PetscCall(KSP_PCApplyBAorAB(ksp, pair[count % 2], image, ksp->work[2]));
    PetscCall(Orthogonalize(ksp, count, image));
    if (!ksp->reason && !Rotate(self, count)) ksp->reason = KSP_DIVERGED_BREAKDOWN;
    if (ksp->reason) break;
    const double noise = hypot(BackSubstitute(self, ++count), norm * self->noises[0]);
    is_noise = fabs(self->goal[count]) <= 0.3 * noise;
    ksp->its++;
    PetscCall(Report(ksp, hypot(self->goal[count], noise)));
  }
  for (int j = 0; j < count; j++) self->amounts[j] /= self->norms[j];
  PetscCall(VecGetArrayWrite(ksp->work[0], &values));
  GfBasisCombine(&self->basis, count, self->amounts, 0, values, NULL);
  PetscCall(VecRestoreArrayWrite(ksp->work[0], &values));
  return KSP_PCApply(ksp, ksp->work[0], out);
}

static PetscErrorCode Solve(KSP ksp)
{
  PetscObject object = (PetscObject)ksp;
  PetscInt restart = GF_BASIS_LIMIT;
  Mat matrix;
  PetscCall(PetscOptionsGetInt(object->options, object->prefix, "-ksp_gmres_restart", &restart, NULL));
  PetscCall(KSPGetOperators(ksp, &matrix, NULL));
  ksp->its = 0;
  ksp->reason = KSP_CONVERGED_ITERATING;
  for (bool is_zero = ksp->guess_zero; !ksp->reason; is_zero = false) {
    double norm;
    if (!is_zero) PetscCall(KSP_MatMult(ksp, matrix, ksp->vec_sol, ksp->work[1]));
    PetscCall(is_zero ? VecCopy(ksp->vec_rhs, ksp->work[0]) : VecWAXPY(ksp->work[0], -1, ksp->work[1], ksp->vec_rhs));
    PetscCall(VecNorm(ksp->work[0], NORM_2, &norm));
    PetscCall(Report(ksp, norm));
    if (!ksp->reason && norm == 0) ksp->reason = KSP_CONVERGED_ATOL;
    if (ksp->reason) break;
    PetscCall(Cycle(ksp, norm, (int)GfMax(1, GfMin(restart, GF_BASIS_LIMIT)), is_zero ? ksp->vec_sol : ksp->work[1]));
    if (!is_zero) PetscCall(VecAXPY(ksp->vec_sol, 1, ksp->work[1]));
  }
  return 0;
}

static PetscErrorCode Reset(KSP ksp)
{
  Gmres *self = ksp->data;
  for (int j = 0; j <= GF_BASIS_LIMIT; j += GROUP) GfFree(&self->basis.vectors[j]);
  return 0;
}

static PetscErrorCode SetUp(KSP ksp)
{
  Gmres *self = ksp->data;
  PetscCall(Reset(ksp));
  PetscCall(KSPSetWorkVecs(ksp, 3));
  return VecGetLocalSize(ksp->work[0], &self->basis.size);
}

static PetscErrorCode Destroy(KSP ksp)
{
  PetscCall(Reset(ksp));
  return KSPDestroyDefault(ksp);
}

static PetscErrorCode Create(KSP ksp)
{
  Gmres *self;
  PetscCall(PetscNew(&self));
  ksp->data = self;
  ksp->ops->setup = SetUp;
  ksp->ops->solve = Solve;
  ksp->ops->reset = Reset;
  ksp->ops->destroy = Destroy;
  return KSPSetSupportedNorm(ksp, KSP_NORM_UNPRECONDITIONED, PC_RIGHT, 3);
}

PetscErrorCode GfKSPSetCompactGMRES(KSP ksp)
{
  PetscCall(KSPRegister(NAME, Create));
  return KSPSetType(ksp, NAME);
}
