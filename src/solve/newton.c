// Newton-Krylov on SNES. GMRES is preconditioned on the left and works in units of the variables' scales, so its norm
// and that of the line search are those of corrections (Deuflhard's natural monotonicity).
#include "core/shims.h"
#include "solve/stage.h"

struct GfNewton {
  GfStage *stage;
  SNES snes;
  Mat jacobian;
  struct GfEvaluation_ start; // the first guess
  GfNeighborhood neighborhood;
  GfField total, function; // SNES's unknown and residual
  GfField base, input, output, coupling, partial;
  bool is_configured;

  GfErrorCode failure; // inside a PETSc callback, which then ends the solve with infinities
  double reduction, first_size, error;
};

void GfNewtonDestroy(GfNewton **address)
{
  GfNewton *newton = *address;
  if (!newton) return;
  GfPetscRelease(&newton->snes);
  GfPetscRelease(&newton->jacobian);
  GfNeighborhoodClear(&newton->neighborhood);
  GfField *fields[] = {&newton->start.u[0], &newton->start.u[1], &newton->start.u[2], &newton->total,
                       &newton->function,   &newton->base,       &newton->input,      &newton->output,
                       &newton->coupling,   &newton->partial};
  for (int f = 0; f < GF_LENGTH(fields); f++) GfRelease(fields[f]);
  GfFree(address);
}

static GfErrorCode Read(Vec vec, GfField field)
{
  const double *values;
  GfPetsc(VecGetArrayRead(vec, &values));
  memcpy(GfFieldWrite(field), values, sizeof(double) * field->size);
  GfPetsc(VecRestoreArrayRead(vec, &values));
  return GF_SUCCESS;
}

// Hands a result to PETSc, or the failure that stands in its place.
static PetscErrorCode Deliver(GfNewton *newton, GfErrorCode code, GfField field, Vec vec)
{
  double *values;
  if (code) newton->failure = code;
  PetscCall(VecGetArrayWrite(vec, &values));
  for (PetscInt n = 0; n < field->size; n++) values[n] = code ? INFINITY : field->data[n];
  return VecRestoreArrayWrite(vec, &values);
}

static void Scale(const GfNewton *newton, int power, GfField field)
{
  for (int v = 0; v < field->count; v++)
    GfFieldAxpby(pow(newton->neighborhood.scales[v], power), &field->variables[v], 0, &field->variables[v]);
}

// A sweep of block Gauss-Seidel on the linearised equations, from `residual` to `output` in scaled units.
static GfErrorCode Precondition(GfNewton *newton, GfField residual)
{
  GfStage *stage = newton->stage;
  GfFieldZero(newton->output);
  for (int s = 0; s < stage->sweep_length; s++) {
    struct GfEvaluation_ at = GfEvaluationFor(&stage->at, stage->sweep[s]);
    const int count = GfLeafOf(&at)->variable_count;
    if (stage->is_frozen[at.leaf]) continue;
    at.reduction = 1e-3;
    GfCall(GfApplyJacobian(&newton->neighborhood, at.leaf, newton->base, newton->output, newton->coupling));
    for (int v = 0; v < count; v++) GfFieldAxpby(1, GfOwn(&at, residual, v), -1, GfOwn(&at, newton->coupling, v));
    GfCall(GfBlockSolve(&at, &stage->blocks[at.leaf], newton->coupling, newton->partial));
    for (int v = 0; v < count; v++) GfFieldAxpby(1, GfOwn(&at, newton->partial, v), 1, GfOwn(&at, newton->output, v));
  }
  Scale(newton, -1, newton->output);
  return GF_SUCCESS;
}

static PetscErrorCode ApplyPreconditioner(PC pc, Vec x, Vec y)
{
  GfNewton *newton;
  PetscCall(PCShellGetContext(pc, &newton));
  GfErrorCode code = newton->failure ? newton->failure : Read(x, newton->input);
  if (!code) code = Precondition(newton, newton->input);
  return Deliver(newton, code, newton->output, y);
}

static PetscErrorCode ApplyJacobian(Mat matrix, Vec x, Vec y)
{
  GfNewton *newton;
  PetscCall(MatShellGetContext(matrix, &newton));
  GfErrorCode code = newton->failure ? newton->failure : Read(x, newton->input);
  Scale(newton, 1, newton->input);
  if (!code) code = GfApplyJacobian(&newton->neighborhood, -1, newton->base, newton->input, newton->output);
  return Deliver(newton, code, newton->output, y);
}

static PetscErrorCode ComputeFunction(SNES snes, Vec x, Vec f, void *user)
{
  GfNewton *newton = user;
  GfStage *stage = newton->stage;
  GfErrorCode code = Read(x, newton->input);
  GfMoveAlong(&newton->start, 1, newton->input, stage->at.u);
  if (!code) code = GfStageResidual(stage, &stage->at, -1, newton->output);
  if (code) PetscCall(SNESSetFunctionDomainError(snes));
  return Deliver(newton, code, newton->output, f);
}

static GfErrorCode Linearize(GfNewton *newton)
{
  GfStage *stage = newton->stage;
  GfCall(GfNeighborhoodSet(&stage->at, &newton->neighborhood));
  GfFieldCopy(newton->function, newton->base);
  if (stage->forcing) GfCall(GfEvaluate(&stage->at, -1, newton->base, &stage->spare));
  for (int l = 0; l < stage->at.op->leaf_count; l++) {
    struct GfEvaluation_ at = GfEvaluationFor(&stage->at, l);
    if (GfLeafOf(&at)->variable_count && !stage->is_frozen[l]) GfCall(GfBlockSetUp(&at, true, &stage->blocks[l]));
  }
  stage->nonlinear_iterations++;
  return GF_SUCCESS;
}

static PetscErrorCode ComputeJacobian(SNES snes, Vec x, Mat matrix, Mat preconditioner, void *user)
{
  GfNewton *newton = user;
  newton->failure = Linearize(newton);
  return 0;
}

static GfErrorCode NormOfCorrection(GfNewton *newton, GfField residual, double *norm)
{
  GfCall(Precondition(newton, residual));
  GfCall(GfFieldDot(newton->output, newton->output, norm));
  *norm = sqrt(*norm);
  return GF_SUCCESS;
}

// Moves against the Newton correction in `input`, by as much of it as makes the next correction smaller.
static GfErrorCode Backtrack(GfNewton *newton, double before)
{
  GfStage *stage = newton->stage;
  double maxima[GF_MAX_VARIABLES], size = 0;
  GfCall(GfFieldMaxima(newton->input, maxima));
  for (int v = 0; v < newton->input->count; v++) size = fmax(size, maxima[v]);
  if (newton->first_size == 0) newton->first_size = size;
  Scale(newton, 1, newton->input);
  for (int halvings = 0; halvings < 8; halvings++) {
    const double share = ldexp(1, -halvings);
    double after = INFINITY;
    GfErrorCode code = GfEvaluateMoved(&newton->neighborhood, -1, -share, newton->input, newton->function);
    if (!code && stage->forcing) GfFieldAxpby(1, stage->forcing, 1, newton->function);
    if (!code) code = NormOfCorrection(newton, newton->function, &after);
    // A trial state may be unphysical; a shorter step is then the remedy.
    if (code && code != GF_ERROR_MODEL && code != GF_ERROR_NOT_CONVERGED && code != GF_ERROR_ARGUMENT) return code;
    if (code || !(after < (1 - share / 20) * before || size <= stage->tolerance)) continue;
    GfFieldAxpby(-share, newton->input, 1, newton->total);
    GfMoveAlong(&newton->start, 1, newton->total, stage->at.u);
    newton->error = before > 0 ? size * fmin(1, 2 * after / before) : 0;
    return GF_SUCCESS;
  }
  return GfError(
      GF_ERROR_NOT_CONVERGED,
      "Newton's method stalled on the %s operator with a relative correction of %.1e; start nearer the solution",
      stage->at.op->name, size);
}

static PetscErrorCode Search(SNESLineSearch search, void *user)
{
  GfNewton *newton = user;
  Vec correction;
  KSP ksp;
  const PetscReal *history;
  PetscInt length;
  PetscCall(SNESLineSearchGetVecs(search, NULL, NULL, &correction, NULL, NULL));
  PetscCall(SNESGetKSP(newton->snes, &ksp));
  PetscCall(KSPGetResidualHistory(ksp, &history, &length));
  if (!newton->failure) newton->failure = Read(correction, newton->input);
  if (!newton->failure) newton->failure = Backtrack(newton, length ? history[0] : INFINITY);
  return SNESLineSearchComputeNorms(search);
}

static PetscErrorCode TestConvergence(SNES snes, PetscInt iteration, PetscReal x, PetscReal step, PetscReal f,
                                      SNESConvergedReason *reason, void *user)
{
  const GfNewton *newton = user;
  *reason = SNES_CONVERGED_ITERATING;
  if (newton->failure)
    *reason = SNES_DIVERGED_LINE_SEARCH;
  else if (iteration && newton->error <= fmax(newton->stage->tolerance, newton->reduction * newton->first_size))
    *reason = SNES_CONVERGED_SNORM_RELATIVE;
  return 0;
}

static GfErrorCode CreateSolvers(GfNewton *newton)
{
  GfContext context = GfContextOf(newton->total);
  Vec function;
  KSP ksp;
  PC pc;
  SNESLineSearch search;
  GfCall(GfFieldVec(newton->function, &function));
  GfPetsc(MatCreateShell(context->comm, newton->total->size, newton->total->size, PETSC_DETERMINE, PETSC_DETERMINE,
                         newton, &newton->jacobian));
  GfPetsc(MatShellSetOperation(newton->jacobian, MATOP_MULT, (void (*)(void))ApplyJacobian));
  GfPetsc(SNESCreate(context->comm, &newton->snes));
  GfPetsc(SNESSetOptionsPrefix(newton->snes, GfPrefixFor(context, "newton").text));
  GfPetsc(SNESSetType(newton->snes, SNESNEWTONLS));
  GfPetsc(SNESSetFunction(newton->snes, function, ComputeFunction, newton));
  GfPetsc(SNESSetJacobian(newton->snes, newton->jacobian, newton->jacobian, ComputeJacobian, newton));
  GfPetsc(SNESSetConvergenceTest(newton->snes, TestConvergence, newton, NULL));
  GfPetsc(SNESSetMaxLinearSolveFailures(newton->snes, PETSC_MAX_INT)); // the line search judges a partial solve
  GfPetsc(SNESGetLineSearch(newton->snes, &search));
  GfPetsc(SNESLineSearchSetType(search, SNESLINESEARCHSHELL));
  GfPetsc(GfSetLineSearchFunction(search, Search, newton));
  GfPetsc(SNESGetKSP(newton->snes, &ksp));
  GfPetsc(KSPSetType(ksp, KSPGMRES));
  GfPetsc(KSPGMRESSetRestart(ksp, 100));
  GfPetsc(KSPSetTolerances(ksp, 2e-3, 0, PETSC_DEFAULT, 100));
  GfPetsc(KSPSetResidualHistory(ksp, NULL, 1, PETSC_TRUE));
  GfPetsc(KSPGetPC(ksp, &pc));
  GfPetsc(PCSetType(pc, PCSHELL));
  GfPetsc(PCShellSetContext(pc, newton));
  GfPetsc(PCShellSetApply(pc, ApplyPreconditioner));
  return GF_SUCCESS;
}

static GfErrorCode Create(GfStage *stage)
{
  GfAllocate(1, &stage->newton);
  GfNewton *newton = stage->newton;
  GfField *fields[] = {&newton->start.u[0], &newton->start.u[1], &newton->start.u[2], &newton->total,
                       &newton->function,   &newton->base,       &newton->input,      &newton->output,
                       &newton->coupling,   &newton->partial};
  newton->stage = stage;
  for (int f = 0; f < GF_LENGTH(fields); f++) GfCall(GfFieldEnsureLike(stage->residual, fields[f]));
  return CreateSolvers(newton);
}

GfErrorCode GfStageGetSNES(GfStage *stage, SNES *snes)
{
  const GfErrorCode code = stage->newton ? GF_SUCCESS : Create(stage);
  if (code)
    GfNewtonDestroy(&stage->newton);
  else
    *snes = stage->newton->snes;
  return code;
}

GfErrorCode GfStageNewton(GfStage *stage, int iteration_limit, double reduction)
{
  SNES snes;
  SNESConvergedReason reason;
  Vec total;
  GfCall(GfStageGetSNES(stage, &snes));
  GfNewton *newton = stage->newton;
  const struct GfEvaluation_ storage = newton->start;
  newton->start = stage->at;
  for (int order = 0; order < 3; order++) {
    newton->start.u[order] = storage.u[order];
    if (order <= GfHighestOrder(stage->at.op)) GfFieldCopy(stage->at.u[order], newton->start.u[order]);
  }
  newton->failure = GF_SUCCESS;
  newton->reduction = reduction;
  newton->first_size = 0;
  newton->error = INFINITY;
  GfFieldZero(newton->total);
  GfCall(GfFieldVec(newton->total, &total));
  GfPetsc(SNESSetTolerances(snes, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, iteration_limit, PETSC_MAX_INT));
  if (!newton->is_configured) GfPetsc(SNESSetFromOptions(snes));
  newton->is_configured = true;
  GfPetsc(SNESSolve(snes, NULL, total));
  GfCall(newton->failure);
  GfPetsc(SNESGetConvergedReason(snes, &reason));
  GfRequire(reason > 0, GF_ERROR_NOT_CONVERGED,
            "Newton's method did not converge on the %s operator in %d iterations (%s; relative error %.1e); start "
            "nearer the solution",
            stage->at.op->name, iteration_limit, SNESConvergedReasons[reason], newton->error);
  return GF_SUCCESS;
}
