// GMRES (Saad and Schultz 1986, SIAM J. Sci. Stat. Comput. 7, 856) on a basis that is rounded to 32 bits. For a
// preconditioner in single precision it is flexible (Saad 1993, SIAM J. Sci. Comput. 14, 461), and with an exact one
// it begins as iterative refinement.
//
// Arnoldi's process runs on the rounded vectors, so rounding shows only as a known noise in the residual. The reported
// norm includes that noise, and a cycle ends once the noise is all that is left.
//
// A KSP type cannot be written without PETSc's private header. Its gain is stated in docs/performance.md.
#include "linear/gmres.h"
#include "linear/basis.h"
#include <petsc/private/kspimpl.h>

#define NAME "gf_compact_gmres"
enum { GROUP = 8 }; // vectors allocated together, so that huge pages can cover them

typedef struct {
  GfPreconditionerKind kind;
  GfPacking packing;
  GfBasis basis;
  double first_norm;                     // of the solve
  PetscInt mean_size;                    // of a vector on a rank
  float *directions[GF_BASIS_LIMIT + 1]; // the basis preconditioned, which only the flexible method keeps
  int count;                             // of the vectors in the cycle under way
  bool is_from_zero;                     // that cycle, which then uses the solution's memory as its own
  double norms[GF_BASIS_LIMIT + 1], noises[GF_BASIS_LIMIT + 1]; // of the stored vectors, which are not normalised
  double columns[GF_BASIS_LIMIT][GF_BASIS_LIMIT + 1];           // of the Hessenberg matrix, rotated to a triangle
  double cosines[GF_BASIS_LIMIT], sines[GF_BASIS_LIMIT];
  double goal[GF_BASIS_LIMIT + 1], amounts[GF_BASIS_LIMIT]; // the least-squares problem's right side and solution
} Gmres;

#define RESIDUAL(ksp) ((ksp)->work[0])
#define IMAGE(ksp) ((ksp)->work[1])
#define DIRECTION(ksp) ((ksp)->work[2])
#define BUILT(ksp) ((ksp)->work[3]) // a solution that a monitor asks for

static PetscErrorCode MakeRoom(GfBasis *basis, int j)
{
  GfBasisRun **vector = &basis->vectors[j];
  const size_t runs = basis->size / GF_BASIS_RUN + 1;
  if (j % GROUP) *vector = vector[-1] + runs;
  PetscCheck(*vector || !GfAllocateBytes(GROUP * runs, sizeof **vector, vector), PETSC_COMM_SELF, PETSC_ERR_MEM, "%s",
             GfLastMessage());
  return 0;
}

static PetscErrorCode SumOverRanks(KSP ksp, int count, double values[])
{
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_SUM, PetscObjectComm((PetscObject)ksp)));
  return 0;
}

// Makes `x` basis vector `count`: `factor` times itself, plus a combination of those before.
static PetscErrorCode Append(KSP ksp, int count, const double weights[], double factor, Vec x)
{
  Gmres *self = ksp->data;
  double *values, squares[2];
  PetscCall(MakeRoom(&self->basis, count));
  PetscCall(VecGetArray(x, &values));
  GfBasisCombine(&self->basis, count, weights, factor, values, squares);
  PetscCall(VecRestoreArray(x, &values));
  PetscCall(SumOverRanks(ksp, 2, squares));
  self->norms[count] = sqrt(squares[0]);
  self->noises[count] = sqrt(squares[1]);
  return 0;
}

// One pass of classical Gram-Schmidt on `image` over `length`, which is the image of vector j. It adds to column j, and
// stores the next vector. `defect` is by how much Pythagoras's theorem fails, which shows a loss of orthogonality.
static PetscErrorCode SubtractProjection(KSP ksp, int j, double length, Vec image, double *defect)
{
  Gmres *self = ksp->data;
  double products[GF_BASIS_LIMIT + 1], weights[GF_BASIS_LIMIT];
  const double *values;
  PetscCall(VecGetArrayRead(image, &values));
  GfBasisProject(&self->basis, j + 1, values, products);
  PetscCall(VecRestoreArrayRead(image, &values));
  PetscCall(SumOverRanks(ksp, j + 2, products));
  double rest = products[j + 1] / (length * length);
  for (int i = 0; i <= j; i++) {
    const double part = products[i] / (self->norms[i] * length);
    self->columns[j][i] += part;
    weights[i] = -part / self->norms[i];
    rest -= part * part;
  }
  if (!isfinite(rest)) ksp->reason = KSP_DIVERGED_NANORINF;
  if (ksp->reason) return 0;
  PetscCall(Append(ksp, j + 1, weights, 1 / length, image));
  *defect = fabs(rest - self->norms[j + 1] * self->norms[j + 1]);
  return 0;
}

// Gives column j and the next vector. A second pass is needed only late in a long cycle, which would stall without it.
static PetscErrorCode Orthogonalize(KSP ksp, int j, Vec image)
{
  const double most_defect = 1e-3; // of the new vector's square
  Gmres *self = ksp->data;
  const double *norm = &self->norms[j + 1];
  double defect = 0;
  memset(self->columns[j], 0, sizeof self->columns[j]);
  PetscCall(SubtractProjection(ksp, j, self->norms[j], image, &defect));
  if (defect > most_defect * *norm * *norm) PetscCall(SubtractProjection(ksp, j, 1, image, &defect));
  self->columns[j][j + 1] = *norm;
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
  if (!ksp->reason && norm == 0) ksp->reason = KSP_CONVERGED_ATOL;
  if (!ksp->reason && ksp->its >= ksp->max_it) ksp->reason = KSP_DIVERGED_ITS;
  return 0;
}

static PetscErrorCode KeepDirection(KSP ksp, int j)
{
  Gmres *self = ksp->data;
  float **direction = &self->directions[j];
  const size_t size = self->basis.size;
  if (j % GROUP) *direction = direction[-1] + size;
  PetscCheck(*direction || !GfAllocateBytes(GROUP * size, sizeof(float), direction), PETSC_COMM_SELF, PETSC_ERR_MEM,
             "%s", GfLastMessage());
  self->packing.pack(self->packing.user, *direction);
  return 0;
}

// What the cycle has found so far.
static PetscErrorCode BuildCorrection(KSP ksp, Vec correction)
{
  Gmres *self = ksp->data;
  const bool is_flexible = self->kind == GF_PRECONDITIONER_SINGLE;
  Vec sum = is_flexible ? correction : DIRECTION(ksp);
  double weights[GF_BASIS_LIMIT], *values;
  for (int j = 0; j < self->count; j++) weights[j] = self->amounts[j] / self->norms[j];
  PetscCall(VecGetArrayWrite(sum, &values));
  if (is_flexible) {
    GfSumFloats(self->basis.size, self->count, self->directions, weights, values);
    self->packing.unpack(self->packing.user, values);
  } else {
    GfBasisCombine(&self->basis, self->count, weights, 0, values, NULL);
  }
  PetscCall(VecRestoreArrayWrite(sum, &values));
  return is_flexible ? 0 : KSP_PCApply(ksp, sum, correction);
}

static PetscErrorCode BuildSolution(KSP ksp, Vec given, Vec *solution)
{
  const Gmres *self = ksp->data;
  Vec built = given ? given : BUILT(ksp);
  if (solution) *solution = built;
  if (!self->count) return VecCopy(ksp->vec_sol, built);
  PetscCall(BuildCorrection(ksp, built));
  return self->is_from_zero ? 0 : VecAXPY(built, 1, ksp->vec_sol);
}

// Whether the cycle has reached its noise, or stalls just above it. The part of the noise that lies outside the range of
// a singular matrix can keep it there for good, whereas a fresh residual has none.
static bool IsNoise(const Gmres *self, double noise)
{
  const double near = 10, stalling = 0.9; // times the noise, and of the norm before
  const double norm = fabs(self->goal[self->count]), rate = fabs(self->sines[self->count - 1]);
  return norm <= noise || (norm <= near * noise && rate > stalling);
}

// A restart loses a few iterations if the cycle has never stalled since the residual had the norm `first`. That is less
// than it costs to go on storing and reading ever more long vectors, unless the end is near.
static bool RestartPays(KSP ksp, double first)
{
  enum { FEWEST_VECTORS = 16, FEWEST_LEFT = 10, SHORTEST = 1 << 18 };
  const double fast = 2.0 / 3; // the mean factor of an iteration
  const Gmres *self = ksp->data;
  if (self->kind != GF_PRECONDITIONER_SINGLE || self->mean_size < SHORTEST || self->count < FEWEST_VECTORS)
    return false;
  const double rate = pow(ksp->rnorm / first, 1.0 / self->count);
  return rate < fast && ksp->rnorm * pow(rate, FEWEST_LEFT) > fmax(ksp->abstol, ksp->rtol * self->first_norm);
}

// Improves the solution from its residual, which has this norm and is used up.
static PetscErrorCode Cycle(KSP ksp, double norm, int limit)
{
  Gmres *self = ksp->data;
  const Vec correction = self->is_from_zero ? ksp->vec_sol : IMAGE(ksp), pair[] = {RESIDUAL(ksp), correction};
  PetscCall(Append(ksp, 0, NULL, 1 / norm, RESIDUAL(ksp)));
  self->goal[0] = norm * self->norms[0];
  for (bool is_noise = false; !ksp->reason && self->count < limit && !is_noise;) {
    const int j = self->count;
    Vec image = pair[1 - j % 2];
    PetscCall(KSP_PCApplyBAorAB(ksp, pair[j % 2], image, DIRECTION(ksp)));
    if (self->kind == GF_PRECONDITIONER_SINGLE) PetscCall(KeepDirection(ksp, j));
    PetscCall(Orthogonalize(ksp, j, image));
    if (!ksp->reason && !Rotate(self, j)) ksp->reason = KSP_DIVERGED_BREAKDOWN;
    if (ksp->reason) break;
    const double noise = hypot(BackSubstitute(self, ++self->count), norm * self->noises[0]);
    is_noise = IsNoise(self, noise);
    ksp->its++;
    PetscCall(Report(ksp, hypot(self->goal[self->count], noise)));
    if (RestartPays(ksp, norm)) break;
  }
  PetscCall(BuildCorrection(ksp, correction));
  self->count = 0;
  return self->is_from_zero ? 0 : VecAXPY(ksp->vec_sol, 1, correction);
}

// Plain corrections, for as long as each gains two digits. They need no basis and no last application of the
// preconditioner. The residual and its norm are kept up to date.
static PetscErrorCode Refine(KSP ksp, double *norm)
{
  Gmres *self = ksp->data;
  for (double before = INFINITY; !ksp->reason && *norm < 1e-2 * before;) {
    before = *norm;
    PetscCall(KSP_PCApplyBAorAB(ksp, RESIDUAL(ksp), IMAGE(ksp), DIRECTION(ksp)));
    PetscCall(VecAXPY(ksp->vec_sol, 1, DIRECTION(ksp)));
    PetscCall(VecAXPY(RESIDUAL(ksp), -1, IMAGE(ksp)));
    PetscCall(VecNorm(RESIDUAL(ksp), NORM_2, norm));
    self->is_from_zero = false;
    ksp->its++;
    PetscCall(Report(ksp, *norm));
  }
  return 0;
}

static PetscErrorCode FindResidual(KSP ksp, double *norm)
{
  const Gmres *self = ksp->data;
  Mat matrix;
  PetscCall(KSPGetOperators(ksp, &matrix, NULL));
  if (self->is_from_zero) {
    PetscCall(VecCopy(ksp->vec_rhs, RESIDUAL(ksp)));
  } else {
    PetscCall(KSP_MatMult(ksp, matrix, ksp->vec_sol, RESIDUAL(ksp)));
    PetscCall(VecAYPX(RESIDUAL(ksp), -1, ksp->vec_rhs));
  }
  return VecNorm(RESIDUAL(ksp), NORM_2, norm);
}

static PetscErrorCode Solve(KSP ksp)
{
  Gmres *self = ksp->data;
  PetscObject object = (PetscObject)ksp;
  PetscInt restart = GF_BASIS_LIMIT;
  PetscCall(PetscOptionsGetInt(object->options, object->prefix, "-ksp_gmres_restart", &restart, NULL));
  ksp->its = self->count = 0;
  ksp->reason = KSP_CONVERGED_ITERATING;
  for (self->is_from_zero = ksp->guess_zero; !ksp->reason; self->is_from_zero = false) {
    double norm;
    PetscCall(FindResidual(ksp, &norm));
    if (!ksp->its) self->first_norm = norm;
    PetscCall(Report(ksp, norm));
    if (!ksp->its && self->kind == GF_PRECONDITIONER_EXACT) PetscCall(Refine(ksp, &norm));
    if (!ksp->reason) PetscCall(Cycle(ksp, norm, (int)GfMax(1, GfMin(restart, GF_BASIS_LIMIT))));
  }
  return 0;
}

static PetscErrorCode Reset(KSP ksp)
{
  Gmres *self = ksp->data;
  for (int j = 0; j <= GF_BASIS_LIMIT; j += GROUP) {
    GfFree(&self->basis.vectors[j]);
    GfFree(&self->directions[j]);
  }
  GfFree(&self->basis.sketches);
  return 0;
}

static PetscErrorCode SetUp(KSP ksp)
{
  Gmres *self = ksp->data;
  int ranks;
  PetscCall(Reset(ksp));
  PetscCall(KSPSetWorkVecs(ksp, 4));
  PetscCall(VecGetLocalSize(RESIDUAL(ksp), &self->basis.size));
  PetscCall(VecGetSize(RESIDUAL(ksp), &self->mean_size));
  PetscCallMPI(MPI_Comm_size(PetscObjectComm((PetscObject)ksp), &ranks));
  self->mean_size /= ranks;
  PetscCheck(!GfBasisCreateSketches(&self->basis), PETSC_COMM_SELF, PETSC_ERR_MEM, "%s", GfLastMessage());
  return 0;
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
  ksp->ops->buildsolution = BuildSolution;
  ksp->ops->reset = Reset;
  ksp->ops->destroy = Destroy;
  return KSPSetSupportedNorm(ksp, KSP_NORM_UNPRECONDITIONED, PC_RIGHT, 3);
}

PetscErrorCode GfKSPSetCompactGMRES(KSP ksp)
{
  PetscCall(KSPRegister(NAME, Create));
  return KSPSetType(ksp, NAME);
}

PetscErrorCode GfKSPIsCompactGMRES(KSP ksp, bool *is_compact)
{
  PetscBool matches;
  PetscCall(PetscObjectTypeCompare((PetscObject)ksp, NAME, &matches));
  *is_compact = matches;
  return 0;
}

PetscErrorCode GfKSPSetPreconditionerKind(KSP ksp, GfPreconditionerKind kind, GfPacking packing)
{
  bool is_compact;
  PetscCall(GfKSPIsCompactGMRES(ksp, &is_compact));
  if (!is_compact) return 0;
  Gmres *self = ksp->data;
  for (int j = 0; j <= GF_BASIS_LIMIT && kind != GF_PRECONDITIONER_SINGLE; j += GROUP) GfFree(&self->directions[j]);
  self->kind = kind;
  self->packing = packing;
  return 0;
}
