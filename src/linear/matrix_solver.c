#include "linear/matrix_solver.h"
#include "core/log.h"
#include "linear/direct.h"
#include "linear/fronts.h"

enum {
  STALE_ITERATIONS = 8,  // with old factors; a solve that needs more gets new ones
  STALE_EXCESS = 40,     // about the cost of factoring, in iterations
  MOST_CYCLES = 400,     // of multigrid
  MOST_FACTORED = 400000 // unknowns, after those; in 3D their factors take some 10 GB
};
// Behind old factors, a row that has shrunk would look solved. Beyond this share of its old size, they are given up.
static const double SHRUNKEN_ROW = 0.1;

// Every solve moves, however small its residual: a coupler learns from the response to the least change of the data.
static PetscErrorCode TestConvergence(KSP ksp, PetscInt iteration, PetscReal norm, KSPConvergedReason *reason,
                                      void *context)
{
  PetscCall(KSPConvergedDefault(ksp, iteration, norm, reason, context));
  if (!iteration && norm > 0 && *reason == KSP_CONVERGED_ATOL) *reason = KSP_CONVERGED_ITERATING;
  return 0;
}

GfErrorCode GfMatrixSolverCreate(GfContext context, const char *name, GfMatrixSolver *solver)
{
  void *test;
  if (solver->ksp) return GF_SUCCESS;
  solver->context = context;
  solver->name = name;
  GfPetsc(KSPCreate(context->comm, &solver->ksp));
  GfPetsc(KSPSetOptionsPrefix(solver->ksp, GfPrefixFor(context, name).text));
  GfPetsc(KSPSetResidualHistory(solver->ksp, NULL, 2 * MOST_CYCLES, PETSC_TRUE));
  GfPetsc(KSPConvergedDefaultCreate(&test));
  GfPetsc(KSPSetConvergenceTest(solver->ksp, TestConvergence, test, KSPConvergedDefaultDestroy));
  return GfKSPSetGoal(solver->ksp, (GfGoal){0}, &solver->goal);
}

void GfMatrixSolverClear(GfMatrixSolver *solver)
{
  void *objects[] = {&solver->ksp, &solver->matrix, &solver->input, &solver->output, &solver->weights, &solver->scales};
  for (int n = 0; n < GF_LENGTH(objects); n++) GfPetscRelease(objects[n]);
  *solver = (GfMatrixSolver){0};
}

GfErrorCode GfMatrixSolverReset(GfMatrixSolver *solver)
{
  PC pc;
  solver->is_factored = solver->is_exact = solver->is_lagging = false;
  GfPetsc(KSPReset(solver->ksp));
  GfPetsc(KSPGetPC(solver->ksp, &pc));
  GfPetsc(PCSetFailedReason(pc, PC_NOERROR));
  return GF_SUCCESS;
}

GfErrorCode GfMatrixSolverChoose(GfMatrixSolver *solver, GfFactorKind kind, bool is_definite, PetscInt size)
{
  PC pc;
  GfCall(GfMatrixSolverReset(solver));
  solver->kind = kind;
  solver->is_definite = is_definite;
  GfPetsc(KSPSetType(solver->ksp, kind == GF_NO_FACTORS ? KSPCG : KSPGMRES));
  GfPetsc(KSPGetPC(solver->ksp, &pc));
  GfPetsc(PCSetType(pc, PCJACOBI));
  if (kind == GF_NO_FACTORS) return GF_SUCCESS;
  if (kind == GF_FACTORS) return GfConfigureFactorization(solver->context, is_definite, pc);
  if (kind == GF_LASTING_FACTORS) return GfConfigureReusedFactorization(solver->context, is_definite, size, pc);
  GfPetsc(PCSetType(pc, solver->context->size > 1 ? PCBJACOBI : PCILU));
  return GF_SUCCESS;
}

static GfErrorCode Write(const double *values, Vec vec)
{
  double *entries;
  PetscInt size;
  GfPetsc(VecGetLocalSize(vec, &size));
  GfPetsc(VecGetArrayWrite(vec, &entries));
  if (size) memcpy(entries, values, sizeof(double) * size);
  GfPetsc(VecRestoreArrayWrite(vec, &entries));
  return GF_SUCCESS;
}

static GfErrorCode Read(Vec vec, double *values)
{
  const double *entries;
  PetscInt size;
  GfPetsc(VecGetLocalSize(vec, &size));
  GfPetsc(VecGetArrayRead(vec, &entries));
  if (size) memcpy(values, entries, sizeof(double) * size);
  GfPetsc(VecRestoreArrayRead(vec, &entries));
  return GF_SUCCESS;
}

// Leaves each row's largest entry in `output`.
static GfErrorCode FindRowSizes(GfMatrixSolver *solver)
{
  GfPetsc(MatGetRowMaxAbs(solver->matrix, solver->output, NULL));
  GfPetsc(VecAbs(solver->output));
  return GF_SUCCESS;
}

GfErrorCode GfMatrixSolverTake(GfMatrixSolver *solver, const double units[])
{
  if (!solver->input) {
    GfPetsc(MatCreateVecs(solver->matrix, &solver->input, &solver->output));
    GfPetsc(MatCreateVecs(solver->matrix, &solver->weights, &solver->scales));
  }
  solver->is_exact = solver->is_used = solver->is_lagging = false;
  solver->is_scaled = units;
  if (solver->excess > STALE_EXCESS) solver->is_factored = false;
  if (units && !solver->is_factored) GfCall(Write(units, solver->scales));
  if (units) GfPetsc(MatDiagonalScale(solver->matrix, NULL, solver->scales));
  GfCall(FindRowSizes(solver));
  if (solver->is_factored) {
    double least;
    GfPetsc(VecPointwiseMult(solver->input, solver->output, solver->weights));
    GfPetsc(VecMin(solver->input, NULL, &least));
    solver->is_factored = least > SHRUNKEN_ROW;
  }
  if (!solver->is_factored) {
    GfPetsc(VecCopy(solver->output, solver->weights));
    GfPetsc(VecReciprocal(solver->weights));
  }
  if (units) GfPetsc(MatDiagonalScale(solver->matrix, solver->weights, NULL));
  GfPetsc(PetscObjectCompose((PetscObject)solver->matrix, GF_ROW_WEIGHTS, units ? (PetscObject)solver->weights : NULL));
  GfPetsc(
      PetscObjectCompose((PetscObject)solver->matrix, GF_COLUMN_SCALES, units ? (PetscObject)solver->scales : NULL));
  GfPetsc(KSPSetOperators(solver->ksp, solver->matrix, solver->matrix));
  return GF_SUCCESS;
}

GfErrorCode GfMatrixSolverFactor(GfMatrixSolver *solver)
{
  if (solver->is_factored) return GF_SUCCESS;
  GfPetsc(KSPSetReusePreconditioner(solver->ksp, PETSC_FALSE));
  const GfErrorCode code = GfSetUpFactorization(solver->name, solver->ksp);
  if (code) { // a package that has failed once would fail on the next matrix too
    (void)GfMatrixSolverReset(solver);
    return code;
  }
  GfPetsc(KSPSetReusePreconditioner(solver->ksp, PETSC_TRUE));
  solver->is_factored = solver->is_exact = true;
  solver->is_lagging = false;
  solver->excess = 0;
  return GF_SUCCESS;
}

static GfErrorCode Refactor(GfMatrixSolver *solver)
{
  solver->is_factored = solver->is_exact;
  return GfMatrixSolverFactor(solver);
}

static GfErrorCode GetCompleteFactors(GfMatrixSolver *solver, PC *pc)
{
  PetscBool is_complete;
  GfPetsc(KSPGetPC(solver->ksp, pc));
  GfPetsc(PetscObjectTypeCompareAny((PetscObject)*pc, &is_complete, PCLU, PCCHOLESKY, ""));
  if (!is_complete && !GfUsesFronts(*pc)) *pc = NULL;
  return GF_SUCCESS;
}

GfErrorCode GfMatrixSolverLag(GfMatrixSolver *solver, bool is_late, bool *may_lag)
{
  static const double LATE_COST = 1, AGEING = 0.1, ASSEMBLY_COST = 10; // in iterations
  PC factors;
  GfCall(GetCompleteFactors(solver, &factors));
  *may_lag = factors && (solver->is_exact || solver->is_lagging) && solver->excess <= STALE_EXCESS;
  if (factors && !*may_lag) solver->excess += ASSEMBLY_COST; // which factors of its own would have saved
  if (!*may_lag) return GF_SUCCESS;
  solver->excess += is_late ? LATE_COST : AGEING;
  solver->is_exact = false;
  solver->is_lagging = true;
  return GfRoundFronts(factors);
}

// Counts the iterations that fresh multigrid would have saved.
static GfErrorCode JudgeCycles(GfMatrixSolver *solver, PetscInt count)
{
  enum { SET_UP_COST = 8, TELLING = 3 }; // in iterations
  const PetscReal *norms;
  PetscInt length;
  GfPetsc(KSPGetResidualHistory(solver->ksp, &norms, &length));
  if (length < 2 || !(norms[length - 1] > 0)) return GF_SUCCESS;
  const double decades = log10(norms[0] / norms[length - 1]);
  if (solver->is_exact && count >= TELLING) solver->best_rate = decades / count;
  if (!solver->is_exact && solver->best_rate > 0)
    solver->excess += fmax(0, (count - 1 - decades / solver->best_rate) * STALE_EXCESS / SET_UP_COST);
  return GF_SUCCESS;
}

// The last rung, where memory allows.
static GfErrorCode FallBackOnFactors(GfMatrixSolver *solver)
{
  GfCall(GfMatrixSolverChoose(solver, GF_FACTORS, solver->is_definite, 0));
  GfPetsc(KSPSetOperators(solver->ksp, solver->matrix, solver->matrix));
  return GfMatrixSolverFactor(solver);
}

// How far the preconditioned norm may lie below the error. For multigrid that is one over the condition number, whose
// root the iterations for a decade show.
static double ShareOfError(const GfMatrixSolver *solver)
{
  static const double INCOMPLETE_SHARE = 1e-6, DIAGONAL_SHARE = 0.1;
  if (solver->kind == GF_MULTIGRID) return fmax(INCOMPLETE_SHARE, fmin(solver->best_rate * solver->best_rate, 1));
  return solver->kind == GF_NO_FACTORS ? DIAGONAL_SHARE : INCOMPLETE_SHARE;
}

static GfErrorCode Iterate(GfMatrixSolver *solver, GfGoal goal, int64_t *iterations, bool *has_converged)
{
  static const double FINEST_NEEDED = 1e-5; // for a solve to reduce the error at all
  const bool is_multigrid = solver->kind == GF_MULTIGRID;
  KSPConvergedReason reason;
  PetscInt count, total;
  PC factors;
  GfCall(GetCompleteFactors(solver, &factors));
  if (factors && (solver->is_exact || solver->is_lagging)) {
    GfPetsc(PCApply(factors, solver->input, solver->output));
    ++*iterations;
    *has_converged = true;
    return GF_SUCCESS;
  }
  if (factors) GfCall(GfRoundFronts(factors));
  GfPetsc(VecGetSize(solver->input, &total));
  if (factors) goal.iteration_limit = STALE_ITERATIONS;
  goal.floor *= sqrt(total);
  if (!factors) goal.floor *= ShareOfError(solver);
  if (!factors && is_multigrid && solver->best_rate > 0)
    goal.reduction = fmin(goal.reduction, fmax(ShareOfError(solver) / 10, FINEST_NEEDED));
  if (!factors && is_multigrid) goal.iteration_limit = GfMin(goal.iteration_limit, MOST_CYCLES);
  // A second solve mostly confirms the first. The factors' own answer then does, at half the cost of an iteration.
  if (factors && solver->is_used && goal.floor > 0) {
    double norm;
    GfPetsc(PCApply(factors, solver->input, solver->output));
    GfPetsc(VecNorm(solver->output, NORM_2, &norm));
    ++*iterations;
    *has_converged = norm <= goal.floor;
    if (*has_converged) return GF_SUCCESS;
  }
  solver->is_used = true;
  GfCall(GfKSPSetGoal(solver->ksp, goal, &solver->goal));
  GfPetsc(KSPSolve(solver->ksp, solver->input, solver->output));
  GfPetsc(KSPGetConvergedReason(solver->ksp, &reason));
  GfPetsc(KSPGetIterationNumber(solver->ksp, &count));
  *iterations += count;
  *has_converged = reason > 0;
  if (is_multigrid && !factors) return JudgeCycles(solver, count);
  if (!solver->is_exact) solver->excess += GfMax((int)count - 1, 0);
  return GF_SUCCESS;
}

GfErrorCode GfMatrixSolverSolve(GfMatrixSolver *solver, GfGoal goal, const double *input, double *output,
                                int64_t *iterations, bool *has_converged)
{
  GF_LOGGED("GfMatrixSolve");
  PetscInt total;
  GfCall(Write(input, solver->input));
  if (solver->is_scaled) GfPetsc(VecPointwiseMult(solver->input, solver->input, solver->weights));
  GfCall(Iterate(solver, goal, iterations, has_converged));
  if (!*has_converged && !solver->is_exact) {
    GfCall(Refactor(solver));
    GfCall(Iterate(solver, goal, iterations, has_converged));
  }
  GfPetsc(VecGetSize(solver->input, &total));
  if (!*has_converged && solver->kind == GF_MULTIGRID && !solver->goal.keeps_limit && total <= MOST_FACTORED) {
    GfCall(FallBackOnFactors(solver));
    GfCall(Iterate(solver, goal, iterations, has_converged));
  }
  if (solver->is_scaled) GfPetsc(VecPointwiseMult(solver->output, solver->output, solver->scales));
  return Read(solver->output, output);
}

bool GfMatrixSolverIsDirect(GfMatrixSolver *solver)
{
  PC factors;
  return !GetCompleteFactors(solver, &factors) && factors;
}

GfErrorCode GfMatrixSolverPrecondition(GfMatrixSolver *solver, const double *input, double *output)
{
  PC pc;
  GfPetsc(KSPGetPC(solver->ksp, &pc));
  GfCall(Write(input, solver->input));
  if (solver->is_scaled) GfPetsc(VecPointwiseMult(solver->input, solver->input, solver->weights));
  GfPetsc(PCApply(pc, solver->input, solver->output));
  if (solver->is_scaled) GfPetsc(VecPointwiseMult(solver->output, solver->output, solver->scales));
  return Read(solver->output, output);
}

GfErrorCode GfMatrixSolverSolveTransposed(GfMatrixSolver *solver, const double *input, double *output)
{
  PC factors;
  GfCall(Refactor(solver));
  GfCall(GetCompleteFactors(solver, &factors));
  GfRequire(factors, GF_ERROR_UNSUPPORTED, "a transposed solve with the %s operator needs complete factors",
            solver->name);
  return GfMatrixSolverPreconditionTransposed(solver, input, output);
}

GfErrorCode GfMatrixSolverPreconditionTransposed(GfMatrixSolver *solver, const double *input, double *output)
{
  PC factors;
  GfPetsc(KSPGetPC(solver->ksp, &factors));
  GfCall(Write(input, solver->input));
  if (solver->is_scaled) GfPetsc(VecPointwiseMult(solver->input, solver->input, solver->scales));
  GfPetsc(PCApplyTranspose(factors, solver->input, solver->output));
  if (solver->is_scaled) GfPetsc(VecPointwiseMult(solver->output, solver->output, solver->weights));
  return Read(solver->output, output);
}

GfErrorCode GfMatrixSolverMultiply(GfMatrixSolver *solver, const double *input, double *output)
{
  GfCall(Write(input, solver->input));
  if (solver->is_scaled) GfPetsc(VecPointwiseDivide(solver->input, solver->input, solver->scales));
  GfPetsc(MatMult(solver->matrix, solver->input, solver->output));
  if (solver->is_scaled) GfPetsc(VecPointwiseDivide(solver->output, solver->output, solver->weights));
  return Read(solver->output, output);
}

GfErrorCode GfMatrixSolverGetRowSizes(GfMatrixSolver *solver, double *sizes)
{
  GfCall(FindRowSizes(solver));
  if (solver->is_scaled) GfPetsc(VecPointwiseDivide(solver->output, solver->output, solver->weights));
  return Read(solver->output, sizes);
}

// The solution for a random load is nearly the null vector. A step of iterative refinement then changes it by about the
// precision times the condition number.
GfErrorCode GfMatrixSolverIsSingular(GfMatrixSolver *solver, bool *is_singular)
{
  static const double LOST_SHARE = 1e-3; // of the solution
  GF_PETSC_RELEASED Vec residual = NULL;
  PetscInt start, end;
  double solution, refinement;
  PC factors;
  *is_singular = false;
  GfCall(GetCompleteFactors(solver, &factors));
  if (!factors || !solver->is_factored) return GF_SUCCESS;
  GfCall(Refactor(solver));
  GfPetsc(VecGetOwnershipRange(solver->input, &start, &end));
  GF_NUMBERS(load, end - start);
  for (PetscInt n = start; n < end; n++) load[n - start] = GfNoise(n);
  GfCall(Write(load, solver->input));
  GfPetsc(VecDuplicate(solver->input, &residual));
  GfPetsc(PCApply(factors, solver->input, solver->output));
  GfPetsc(VecNorm(solver->output, NORM_INFINITY, &solution));
  GfPetsc(MatResidual(solver->matrix, solver->input, solver->output, residual));
  GfPetsc(PCApply(factors, residual, solver->output));
  GfPetsc(VecNorm(solver->output, NORM_INFINITY, &refinement));
  *is_singular = !(refinement <= LOST_SHARE * solution);
  return GF_SUCCESS;
}

GfErrorCode GfFindDiagonalSurplus(Mat matrix, double *share)
{
  GF_PETSC_RELEASED Vec diagonal = NULL, sums = NULL;
  GfPetsc(MatCreateVecs(matrix, &diagonal, &sums));
  GfPetsc(VecSet(diagonal, 1));
  GfPetsc(MatMult(matrix, diagonal, sums));
  GfPetsc(MatGetDiagonal(matrix, diagonal));
  GfPetsc(VecPointwiseDivide(sums, sums, diagonal));
  GfPetsc(VecMin(sums, NULL, share));
  return GF_SUCCESS;
}

GfNameList GfDescribeKSP(KSP ksp)
{
  GfNameList text = {0};
  KSPType method = NULL;
  PCType preconditioner = NULL;
  MatSolverType package = NULL;
  PC pc;
  if (GfPetscTry(KSPGetType(ksp, &method)) || GfPetscTry(KSPGetPC(ksp, &pc)) ||
      GfPetscTry(PCGetType(pc, &preconditioner)) || GfPetscTry(PCFactorGetMatSolverType(pc, &package)))
    return text;
  if (preconditioner && !strcmp(preconditioner, PCSHELL) && GfPetscTry(PCShellGetName(pc, &preconditioner)))
    return text;
  (void)snprintf(text.text, sizeof text.text, "%s with %s%s%s", method ? method : "a Krylov method",
                 preconditioner ? preconditioner : "a preconditioner", package ? " by " : "", package ? package : "");
  return text;
}
