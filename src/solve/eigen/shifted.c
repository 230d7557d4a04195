// Sparse solves with the pencil at a shift. PETSc is real, so where the matrix is complex each unknown becomes a pair,
// and each entry a + i b the block [a -b; b a].
#include "solve/eigen/shifted.h"
#include "core/log.h"
#include "core/sparse.h"
#include "linear/direct.h"
#include "operator/block.h"

// A shift below this share of the slowest row's rate has scales of its own.
static const double SLOW = 1e-3;

void GfShiftedClear(GfShifted *shifted)
{
  if (shifted->matrix) (void)GfPetscTry(KSPReset(shifted->ksp));
  GfIterationDestroy(&shifted->iteration);
  GfPetscRelease(&shifted->matrix);
  GfPetscRelease(&shifted->right);
  GfPetscRelease(&shifted->solution);
  for (int side = 0; side < 2; side++) GfPetscRelease(&shifted->scales[side]);
}

GfErrorCode GfShiftedCreateTerm(const GfShifted *shifted, int power, Mat *term)
{
  const GfProblem *problem = shifted->problem;
  const PetscInt width = shifted->width, size = width * problem->size;
  const size_t room = width * width * (problem->count - problem->first[power]) + size;
  GF_FREED PetscInt *rows = NULL, *columns = NULL;
  GF_FREED double *values = NULL;
  GF_SCOPED(GfSparseClear) GfSparse sparse = {0};
  GfComplex factors[GF_MAX_POWER + 1];
  size_t count = 0;
  GfAllocate(room, &rows);
  GfAllocate(room, &columns);
  GfAllocate(room, &values);
  GfShiftFactors(shifted->shift, power, factors);
  for (PetscInt row = 0; row < size; row++, count++) { // the diagonal is always in the pattern
    rows[count] = row;
    columns[count] = width * problem->start + row;
  }
  for (const GfPencilEntry *e = problem->entries + problem->first[power]; e < problem->entries + problem->count; e++) {
    const GfComplex value = factors[e->power] * e->value;
    for (int i = 0; i < width; i++)
      for (int j = 0; j < width; j++) {
        rows[count] = width * e->row + i;
        columns[count] = width * e->column + j;
        values[count] = i == j ? creal(value) : (i - j) * cimag(value);
        count += values[count] != 0;
      }
  }
  GfCall(GfSparseCreate(size, width * problem->total, count, &rows, columns, &sparse));
  for (size_t n = 0; n < count; n++) sparse.values[sparse.slots[n]] += values[n];
  return GfSparseFill(GfContextOf(problem->op), &sparse, term);
}

// The problem is balanced for the rates of its rows. Where creep is coupled to vibration, a slow mode's terms are then
// so small that the pivots pass them over, and the factors lose them in round-off.
static GfErrorCode Rebalance(GfShifted *shifted, bool is_adjoint)
{
  const GfProblem *problem = shifted->problem;
  const PetscInt size = problem->size, width = shifted->width;
  GF_NUMBERS(scales, 2 * (size_t)size);
  GfCall(GfProblemBalanceAt(problem, cabs(shifted->shift), scales, scales + size));
  for (int side = 0; side < 2; side++) {
    const double *own = side == is_adjoint ? scales : scales + size;
    double *values;
    GfPetsc(VecDuplicate(shifted->right, &shifted->scales[side]));
    GfPetsc(VecGetArrayWrite(shifted->scales[side], &values));
    for (PetscInt n = 0; n < width * size; n++) values[n] = own[n / width];
    GfPetsc(VecRestoreArrayWrite(shifted->scales[side], &values));
  }
  GfPetsc(MatDiagonalScale(shifted->matrix, shifted->scales[0], shifted->scales[1]));
  return GF_SUCCESS;
}

GfErrorCode GfShiftedFactor(GfShifted *shifted, GfComplex shift, bool is_adjoint)
{
  GF_LOGGED("GfEigenFactor");
  const GfProblem *problem = shifted->problem;
  PC pc;
  GfShiftedClear(shifted);
  shifted->shift = shift;
  shifted->width = problem->is_real && cimag(shift) == 0 ? 1 : 2;
  GfCall(GfShiftedCreateTerm(shifted, 0, &shifted->matrix));
  if (is_adjoint) GfPetsc(MatTranspose(shifted->matrix, MAT_INPLACE_MATRIX, &shifted->matrix));
  GfPetsc(MatCreateVecs(shifted->matrix, &shifted->solution, &shifted->right));
  if (problem->is_iterative)
    return GfIterationCreate(problem, shift, is_adjoint, shifted->width, shifted->matrix, &shifted->iteration);
  if (problem->degree > 1 && problem->shape->count > 1 && cabs(shift) < SLOW * problem->slowest)
    GfCall(Rebalance(shifted, is_adjoint));
  GfPetsc(KSPSetType(shifted->ksp, KSPPREONLY));
  GfPetsc(KSPGetPC(shifted->ksp, &pc));
  const bool is_definite = problem->is_definite && shifted->width == 1 && creal(shift) > 0;
  GfCall(GfConfigureFactorization(GfContextOf(problem->op), is_definite, pc));
  GfPetsc(KSPSetOperators(shifted->ksp, shifted->matrix, shifted->matrix));
  GfPetsc(KSPSetFromOptions(shifted->ksp));
  if (GfIsCoupled(problem->op) && GfSuitsFronts(problem->op)) {
    GfCall(GfMirrorPattern(shifted->matrix));
    GfCall(GfPreferFronts(pc));
  }
  return GfSetUpFactorization(problem->op->name, shifted->ksp);
}

static GfErrorCode ApplyFactors(const GfShifted *shifted, bool is_adjoint)
{
  KSPConvergedReason reason;
  Vec before = shifted->scales[is_adjoint], after = shifted->scales[!is_adjoint];
  if (before) GfPetsc(VecPointwiseMult(shifted->right, before, shifted->right));
  GfPetsc((is_adjoint ? KSPSolveTranspose : KSPSolve)(shifted->ksp, shifted->right, shifted->solution));
  if (after) GfPetsc(VecPointwiseMult(shifted->solution, after, shifted->solution));
  GfPetsc(KSPGetConvergedReason(shifted->ksp, &reason));
  GfRequire(reason > 0, GF_ERROR_NOT_CONVERGED, "a linear solve for the modes of the %s operator failed: %s",
            shifted->problem->op->name, KSPConvergedReasons[reason]);
  return GF_SUCCESS;
}

static GfErrorCode Solve(const GfShifted *shifted, bool is_adjoint, GfComplex *x)
{
  const PetscInt size = shifted->problem->size, width = shifted->width;
  const double *solution;
  double *right;
  GfPetsc(VecGetArrayWrite(shifted->right, &right));
  for (PetscInt n = 0; n < size; n++) memcpy(right + width * n, x + n, sizeof(double) * width);
  GfPetsc(VecRestoreArrayWrite(shifted->right, &right));
  GfCall(shifted->iteration ? GfIterationSolve(shifted->iteration, shifted->right, shifted->solution)
                            : ApplyFactors(shifted, is_adjoint));
  GfPetsc(VecGetArrayRead(shifted->solution, &solution));
  for (PetscInt n = 0; n < size; n++) x[n] = width == 1 ? solution[n] : CMPLX(solution[2 * n], solution[2 * n + 1]);
  GfPetsc(VecRestoreArrayRead(shifted->solution, &solution));
  return GF_SUCCESS;
}

GfErrorCode GfShiftedSolve(const GfShifted *shifted, GfComplex *x)
{
  return Solve(shifted, false, x);
}

GfErrorCode GfShiftedSolveAny(const GfShifted *shifted, bool is_adjoint, GfComplex *x)
{
  const GfProblem *problem = shifted->problem;
  GF_FREED GfComplex *imaginary = NULL;
  GfComplex square = 0;
  if (shifted->width == 1) {
    GfAllocate(problem->size, &imaginary);
    for (PetscInt n = 0; n < problem->size; n++) imaginary[n] = cimag(x[n]);
    GfCall(GfProblemDot(problem, imaginary, imaginary, &square));
  }
  GfCall(Solve(shifted, is_adjoint, x));
  if (square == 0) return GF_SUCCESS;
  GfCall(Solve(shifted, is_adjoint, imaginary));
  for (PetscInt n = 0; n < problem->size; n++) x[n] += I * imaginary[n];
  return GF_SUCCESS;
}
