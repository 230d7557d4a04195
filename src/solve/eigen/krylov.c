// Shift-and-invert on SLEPc: EPS for a linear pencil, PEP for others.
//
// The pencil is expanded about the shift. If it is then complex, each unknown becomes a real pair (p, q). That gives
// each eigenvalue an image mirrored about the shift, which is known by p + i q = 0.
#include "core/sparse.h"
#include "linear/direct.h"
#include "solve/eigen/problem.h"
#include <slepcpep.h>

enum { SWEEP_LENGTH = 70 };

typedef struct {
  const GfProblem *problem;
  GfComplex shift;
  int width;                  // real numbers to an unknown
  int padding, padded_before; // idle unknowns on this rank, and on those before it
  Mat terms[GF_MAX_POWER + 1];
  Vec parts[2];
  EPS eps;
  PEP pep;
  int estimate_count;
  struct GfEstimate estimates[SWEEP_LENGTH];
} Shifted;

static void ClearShifted(Shifted *shifted)
{
  if (shifted->eps) (void)GfPetscTry(EPSReset(shifted->eps) || EPSMonitorCancel(shifted->eps));
  GfPetscRelease(&shifted->pep);
  for (int k = 0; k <= GF_MAX_POWER; k++) GfPetscRelease(&shifted->terms[k]);
  for (int part = 0; part < 2; part++) GfPetscRelease(&shifted->parts[part]);
}

static GfErrorCode BuildTerm(Shifted *shifted, int power)
{
  const GfProblem *problem = shifted->problem;
  const PetscInt width = shifted->width, size = width * problem->size + shifted->padding;
  const size_t room = width * width * problem->count + size;
  GF_FREED PetscInt *rows = NULL, *columns = NULL;
  GF_FREED double *values = NULL;
  GF_SCOPED(GfSparseClear) GfSparse sparse = {0};
  PetscInt count = 0;
  GfAllocate(room, &rows);
  GfAllocate(room, &columns);
  GfAllocate(room, &values);
  for (; count < size; count++)
    columns[count] = width * problem->start + shifted->padded_before + (rows[count] = count);
  if (shifted->padding) values[0] = power == 0;
  for (const GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++) {
    if (e->power < power) continue;
    const GfComplex value = GfShiftedValue(e, shifted->shift, power);
    for (int i = 0; i < width; i++)
      for (int j = 0; j < width; j++) {
        rows[count] = width * e->row + i;
        columns[count] = width * e->column + j;
        values[count] = i == j ? creal(value) : (i - j) * cimag(value);
        count += values[count] != 0;
      }
  }
  GfCall(GfSparseCreate(size, width * problem->total + shifted->padded_before + 1, count, &rows, columns, &sparse));
  for (PetscInt n = 0; n < count; n++) sparse.values[sparse.slots[n]] += values[n];
  return GfSparseFill(GfContextOf(problem->op), &sparse, &shifted->terms[power]);
}

// PEP fails on a rank without unknowns. With `pads`, the idle ranks at the end get one whose eigenvalue is infinite.
static GfErrorCode Expand(const GfProblem *problem, GfComplex shift, bool pads, Shifted *shifted)
{
  *shifted = (Shifted){problem, shift, problem->is_real && cimag(shift) == 0 ? 1 : 2,
                       pads && problem->start == problem->total};
  GfMpi(MPI_Scan(&shifted->padding, &shifted->padded_before, 1, MPI_INT, MPI_SUM, GfContextOf(problem->op)->comm));
  shifted->padded_before -= shifted->padding;
  for (int k = 0; k <= problem->degree; k++) GfCall(BuildTerm(shifted, k));
  GfPetsc(MatCreateVecs(shifted->terms[0], &shifted->parts[0], &shifted->parts[1]));
  return GF_SUCCESS;
}

// EPS solves A x = nu B x, so its eigenvalue is minus the distance from the shift.
static GfComplex Eigenvalue(const Shifted *shifted, GfComplex found)
{
  return shifted->shift + (shifted->pep ? found : -found);
}

static GfErrorCode Configure(const Shifted *shifted, ST transform)
{
  KSP ksp;
  PC pc;
  GfPetsc(STSetType(transform, STSINVERT));
  GfPetsc(STGetKSP(transform, &ksp));
  GfPetsc(KSPSetType(ksp, KSPPREONLY));
  GfPetsc(KSPGetPC(ksp, &pc));
  GfCall(GfConfigureFactorization(GfContextOf(shifted->problem->op), shifted->problem->is_definite, pc));
  GfPetsc(KSPSetOperators(ksp, shifted->terms[0], shifted->terms[0]));
  return GfSetUpFactorization(shifted->problem->op->name, ksp);
}

// Only monitors see the Ritz values that have not converged, and they see them inverted.
static PetscErrorCode Watch(Shifted *shifted, const double *real, const double *imaginary, const double *errors,
                            PetscInt count)
{
  shifted->estimate_count = 0;
  for (int n = 0; n < GfMin(count, SWEEP_LENGTH); n++) {
    const GfComplex distance = 1 / (real[n] + I * imaginary[n]);
    shifted->estimates[shifted->estimate_count++] =
        (struct GfEstimate){Eigenvalue(shifted, distance), errors[n] * cabs(distance)};
  }
  return 0;
}

static PetscErrorCode WatchEPS(EPS eps, PetscInt iteration, PetscInt converged, double *real, double *imaginary,
                               double *errors, PetscInt count, void *user)
{
  return Watch(user, real, imaginary, errors, count);
}

static PetscErrorCode WatchPEP(PEP pep, PetscInt iteration, PetscInt converged, double *real, double *imaginary,
                               double *errors, PetscInt count, void *user)
{
  return Watch(user, real, imaginary, errors, count);
}

// The two solvers have the same calls under two prefixes.
#define RUN(KIND, solver)                                                                                              \
  do {                                                                                                                 \
    ST transform;                                                                                                      \
    GfPetsc(KIND##GetST(solver, &transform));                                                                          \
    GfCall(Configure(shifted, transform));                                                                             \
    GfPetsc(KIND##SetTarget(solver, 0));                                                                               \
    GfPetsc(KIND##SetWhichEigenpairs(solver, KIND##_TARGET_MAGNITUDE));                                                \
    GfPetsc(KIND##SetDimensions(solver, wanted, room, PETSC_DEFAULT));                                                 \
    GfPetsc(KIND##SetTolerances(solver, search.tolerance, is_sweep ? 1 : 40));                                         \
    GfPetsc(KIND##SetInitialSpace(solver, 1, shifted->parts));                                                         \
    GfPetsc(KIND##SetTrackAll(solver, is_sweep));                                                                      \
    GfPetsc(KIND##MonitorSet(solver, Watch##KIND, shifted, NULL));                                                     \
    GfPetsc(KIND##SetFromOptions(solver));                                                                             \
    GfPetsc(KIND##Solve(solver));                                                                                      \
    GfPetsc(KIND##GetConverged(solver, converged));                                                                    \
  } while (0)

static GfErrorCode Iterate(Shifted *shifted, GfSearch search, bool is_sweep, PetscInt *converged)
{
  const GfProblem *problem = shifted->problem;
  const PetscInt size = shifted->width * problem->total, wanted = GfMin(shifted->width * search.count, size - 2);
  const PetscInt room = GfMin(GfMax(is_sweep ? SWEEP_LENGTH : 20, 2 * wanted + 8), size);
  double *start;
  GfPetsc(VecGetArrayWrite(shifted->parts[0], &start));
  for (PetscInt n = 0; n < shifted->width * problem->size; n++)
    start[n] = (double)(GfMix(shifted->width * problem->start + n) >> 11) * 0x1p-52 - 1;
  if (shifted->padding) start[0] = 0;
  GfPetsc(VecRestoreArrayWrite(shifted->parts[0], &start));
  if (problem->degree > 1) {
    GfPetsc(PEPCreate(GfContextOf(problem->op)->comm, &shifted->pep));
    GfPetsc(PEPSetOptionsPrefix(shifted->pep, GfPrefixFor(GfContextOf(problem->op), "eigen").text));
    GfPetsc(PEPSetOperators(shifted->pep, problem->degree + 1, shifted->terms));
    RUN(PEP, shifted->pep);
    return GF_SUCCESS;
  }
  shifted->eps = search.eps;
  GfPetsc(EPSSetOperators(shifted->eps, shifted->terms[0], shifted->terms[1]));
  GfPetsc(EPSSetProblemType(shifted->eps, problem->is_definite ? EPS_GHEP : EPS_GNHEP));
  RUN(EPS, shifted->eps);
  return GF_SUCCESS;
}

// Reads the vector in `parts`, and returns the share of it that is no image.
static GfErrorCode ReadVector(const Shifted *shifted, GfComplex *vector, double *share)
{
  const double *real, *imaginary;
  double sums[2] = {0};
  GfPetsc(VecGetArrayRead(shifted->parts[0], &real));
  GfPetsc(VecGetArrayRead(shifted->parts[1], &imaginary));
  for (PetscInt n = 0; n < shifted->problem->size; n++) {
    vector[n] = 0;
    for (PetscInt at = shifted->width * n, part = 0; part < shifted->width; part++, at++) {
      vector[n] += (part ? I : 1) * (real[at] + I * imaginary[at]);
      sums[1] += real[at] * real[at] + imaginary[at] * imaginary[at];
    }
    sums[0] += creal(conj(vector[n]) * vector[n]);
  }
  GfPetsc(VecRestoreArrayRead(shifted->parts[0], &real));
  GfPetsc(VecRestoreArrayRead(shifted->parts[1], &imaginary));
  GfCall(GfReduce(GfContextOf(shifted->problem->op), MPI_SUM, 2, sums));
  *share = sqrt(sums[0] / sums[1]);
  return GF_SUCCESS;
}

// Makes the newest mode orthogonal to those of the same eigenvalue, and tells whether anything is left of it.
static GfErrorCode IsNew(const GfProblem *problem, GfComplex shift, GfModes *modes, bool *is_new)
{
  GfMode *newest = &modes->items[modes->count - 1];
  *is_new = true;
  for (const GfMode *mode = modes->items; mode < newest && *is_new; mode++) {
    if (cabs(mode->value - newest->value) > 1e-7 * (cabs(mode->value) + cabs(mode->value - shift))) continue;
    GfComplex sums[3] = {0};
    for (PetscInt n = 0; n < problem->size; n++) {
      sums[0] += conj(mode->vector[n]) * newest->vector[n];
      sums[1] += conj(mode->vector[n]) * mode->vector[n];
      sums[2] += conj(newest->vector[n]) * newest->vector[n];
    }
    GfCall(GfReduce(GfContextOf(problem->op), MPI_SUM, 6, (double *)sums));
    *is_new = creal(conj(sums[0]) * sums[0]) < (1 - 1e-6) * creal(sums[1] * sums[2]);
    for (PetscInt n = 0; n < problem->size && !problem->is_definite; n++)
      newest->vector[n] -= sums[0] / sums[1] * mode->vector[n];
  }
  return GF_SUCCESS;
}

static GfErrorCode Harvest(const Shifted *shifted, PetscInt index, GfModes *modes)
{
  double real, imaginary, residual, share;
  bool is_new = false;
  GfMode *mode;
  if (shifted->pep) {
    GfPetsc(PEPGetEigenpair(shifted->pep, index, &real, &imaginary, shifted->parts[0], shifted->parts[1]));
    GfPetsc(PEPComputeError(shifted->pep, index, PEP_ERROR_BACKWARD, &residual));
  } else {
    GfPetsc(EPSGetEigenpair(shifted->eps, index, &real, &imaginary, shifted->parts[0], shifted->parts[1]));
    GfPetsc(EPSComputeError(shifted->eps, index, EPS_ERROR_BACKWARD, &residual));
  }
  GfCall(GfModesAdd(shifted->problem, Eigenvalue(shifted, real + I * imaginary), modes, &mode));
  GfCall(ReadVector(shifted, mode->vector, &share));
  mode->residual = residual / share;
  const bool is_finite = hypot(real, imaginary) < 1e6 * (shifted->problem->fastest + cabs(shifted->shift));
  if (share > 1e-3 && mode->residual < 1e-6 && is_finite)
    GfCall(IsNew(shifted->problem, shifted->shift, modes, &is_new));
  if (!is_new) free(modes->items[--modes->count].vector);
  return GF_SUCCESS;
}

GfErrorCode GfKrylovSearch(const GfProblem *problem, GfSearch search, GfComplex shift, GfModes *modes,
                           GfEstimates *estimates)
{
  GF_SCOPED(ClearShifted) Shifted shifted = {0};
  PetscInt converged = 0;
  GfCall(Expand(problem, shift, problem->degree > 1, &shifted));
  GfCall(Iterate(&shifted, search, estimates, &converged));
  for (PetscInt n = 0; n < converged; n++) GfCall(Harvest(&shifted, n, modes));
  for (int n = 0; n < shifted.estimate_count && estimates; n++) {
    GfExtend(estimates->count, &estimates->items);
    estimates->items[estimates->count++] = shifted.estimates[n];
  }
  return GF_SUCCESS;
}

// One step of inverse iteration suffices, so near an eigenvalue. The real form of Q^H is the transpose of that of Q.
GfErrorCode GfFindAdjoint(const GfProblem *problem, const GfMode *mode, GfComplex *adjoint)
{
  GfContext context = GfContextOf(problem->op);
  GF_SCOPED(ClearShifted) Shifted shifted = {0};
  GF_PETSC_RELEASED Mat transpose = NULL;
  GF_PETSC_RELEASED KSP ksp = NULL;
  GF_PETSC_RELEASED Vec right = NULL, left = NULL, product = NULL;
  const GfComplex *derivative;
  GfComplex overlap = 0;
  PC pc;
  GfCall(Expand(problem, mode->value + 1e-11 * (1 + 3 * I) * fmax(cabs(mode->value), 1e-3 * problem->typical), false,
                &shifted));
  GfPetsc(MatTranspose(shifted.terms[0], MAT_INITIAL_MATRIX, &transpose));
  GfPetsc(VecCreateMPIWithArray(context->comm, 1, 2 * problem->size, PETSC_DETERMINE, (double *)mode->vector, &right));
  GfPetsc(VecCreateMPIWithArray(context->comm, 1, 2 * problem->size, PETSC_DETERMINE, (double *)adjoint, &left));
  GfPetsc(KSPCreate(context->comm, &ksp));
  GfPetsc(KSPSetOptionsPrefix(ksp, GfPrefixFor(context, "adjoint").text));
  GfPetsc(KSPSetType(ksp, KSPPREONLY));
  GfPetsc(KSPSetOperators(ksp, transpose, transpose));
  GfPetsc(KSPGetPC(ksp, &pc));
  GfCall(GfConfigureFactorization(context, false, pc));
  GfCall(GfSetUpFactorization(problem->op->name, ksp));
  GfPetsc(KSPSolve(ksp, right, left));
  GfPetsc(VecDuplicate(right, &product));
  GfPetsc(MatMult(shifted.terms[1], right, product));
  GfPetsc(VecGetArrayRead(product, (const double **)&derivative));
  for (PetscInt n = 0; n < problem->size; n++) overlap += adjoint[n] * conj(derivative[n]);
  GfPetsc(VecRestoreArrayRead(product, (const double **)&derivative));
  GfCall(GfReduce(context, MPI_SUM, 2, (double *)&overlap));
  for (PetscInt n = 0; n < problem->size; n++) adjoint[n] /= overlap;
  return GF_SUCCESS;
}
