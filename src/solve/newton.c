// Newton-Krylov on PETSc's SNES, with the linearisation's sweep as the preconditioner. GMRES has it on the left and works
// in units of the variables' sizes, so its norm and that of the line search are those of corrections: the natural
// monotonicity test of Deuflhard (2004, Newton Methods for Nonlinear Problems, section 3.3).
#include "core/shims.h"
#include "solve/stage.h"

enum { MOST_HALVINGS = 8, MOST_LINEAR_ITERATIONS = 100 };
static const double LINEAR_REDUCTION = 2e-3, PRECISE_REDUCTION = 1e-8; // the second behind a precise sweep
static const double LEAST_DESCENT = 0.05; // of a full step's promise, which a step must keep
static const double SLOW_RATIO = 0.25;    // of the corrections, beyond which they may be round-off

struct GfNewton {
  GfStage *stage;
  SNES snes;
  Mat jacobian;
  PetscInt own_limit;      // the latest that was set here
  bool keeps_limit;        // the caller has set another
  GfIterate guess;         // the first
  GfField total, function; // SNES's unknown and residual
  GfField input, output;
  bool is_configured;
  double usual_reduction; // of the linear solves, which the caller may have set

  GfErrorCode failure;        // inside a PETSc callback, which then ends the solve with infinities
  double reduction;           // of the first correction, that is enough
  double first_change, error; // relative
};

void GfNewtonDestroy(GfNewton **address)
{
  GfNewton *newton = *address;
  if (!newton) return;
  GfField *fields[] = {&newton->total, &newton->function, &newton->input, &newton->output};
  GfPetscRelease(&newton->snes);
  GfPetscRelease(&newton->jacobian);
  GfIterateClear(&newton->guess);
  for (int f = 0; f < GF_LENGTH(fields); f++) GfRelease(fields[f]);
  GfFree(address);
}

// Makes the stage's iterate the first guess moved by `total`.
static void MoveTo(GfNewton *newton, GfField total)
{
  struct GfEvaluation_ start = newton->stage->at;
  memcpy(start.u, newton->guess.u, sizeof start.u);
  GfMoveAlong(&start, 1, total, newton->stage->at.u);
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

// From `residual` to `output`, in units of the sizes.
static GfErrorCode Precondition(GfNewton *newton, GfField residual)
{
  GfLinearization *linearization = &newton->stage->linearization;
  GfCall(GfLinearizationPrecondition(linearization, residual, newton->output));
  GfLinearizationRescale(linearization, -1, newton->output);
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
  GfLinearization *linearization = &newton->stage->linearization;
  if (!code) GfLinearizationRescale(linearization, 1, newton->input);
  if (!code) code = GfLinearizationApply(linearization, -1, newton->input, newton->output);
  return Deliver(newton, code, newton->output, y);
}

static PetscErrorCode ComputeFunction(SNES snes, Vec x, Vec f, void *user)
{
  GfNewton *newton = user;
  GfStage *stage = newton->stage;
  GfErrorCode code = Read(x, newton->input);
  MoveTo(newton, newton->input);
  if (!code) code = GfStageResidual(stage, &stage->at, -1, newton->output);
  if (code) PetscCall(SNESSetFunctionDomainError(snes));
  return Deliver(newton, code, newton->output, f);
}

static PetscErrorCode SetLinearReduction(GfNewton *newton, double reduction)
{
  KSP ksp;
  PetscCall(SNESGetKSP(newton->snes, &ksp));
  return KSPSetTolerances(ksp, reduction, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT);
}

static PetscErrorCode ComputeJacobian(SNES snes, Vec x, Mat matrix, Mat preconditioner, void *user)
{
  GfNewton *newton = user;
  GfStage *stage = newton->stage;
  // A solve that is to be final does not go by old factors.
  const GfRenewal renewal = newton->reduction > 0 ? GF_RENEW_MATRIX : GF_RENEW_FACTORS;
  newton->failure = GfStageLinearize(stage, renewal, stage->forcing ? NULL : newton->function);
  if (stage->preconditioning == GF_LOOSE_SWEEP) return 0;
  return SetLinearReduction(newton, stage->linearization.is_precise ? PRECISE_REDUCTION : newton->usual_reduction);
}

static GfErrorCode NormOfCorrection(GfNewton *newton, GfField residual, double *norm)
{
  GfCall(Precondition(newton, residual));
  GfCall(GfFieldDot(newton->output, newton->output, norm));
  *norm = sqrt(*norm);
  return GF_SUCCESS;
}

// The norm of the preconditioned residual after `share` of the Newton correction in `input`; infinite if that state
// is unphysical, for which a shorter step is the remedy.
static GfErrorCode Try(GfNewton *newton, double share, double *norm)
{
  GfStage *stage = newton->stage;
  GfErrorCode code = GfEvaluateMoved(&stage->linearization.neighborhood, -1, -share, newton->input, newton->function);
  if (!code && stage->forcing) GfFieldAxpby(1, stage->forcing, 1, newton->function);
  if (!code) code = NormOfCorrection(newton, newton->function, norm);
  if (code || isnan(*norm)) *norm = INFINITY;
  return GfIsTrialFailure(code) ? GF_SUCCESS : code;
}

// The norms of the preconditioned residual before the linear solve, and as that predicts it after.
typedef struct {
  double before, predicted;
  PetscInt iterations;
} LinearSolve;

// The iterate moves from where it is. The total would round it as coarsely as a first guess that is far too large.
static GfErrorCode Accept(GfNewton *newton, double share, double error)
{
  GfEvaluation at = &newton->stage->at;
  GfFieldAxpby(-share, newton->input, 1, newton->total);
  if (share > 0) GfMoveAlong(at, -share, newton->input, at->u);
  newton->error = error;
  return GF_SUCCESS;
}

// Takes a share of a correction of relative size `change`, after which the preconditioned residual is in `output` and has
// the norm `after`. Strong coupling magnifies that residual unevenly, so its fall alone does not show that the error has
// fallen: as a fresh correction of the new iterate, it must be small itself. Only what it has of round-off is excused,
// once both the correction and all that the linear solve left are small.
static GfErrorCode AcceptAndJudge(GfNewton *newton, double share, double change, LinearSolve solve, double after)
{
  GfStage *stage = newton->stage;
  double fresh;
  GF_NUMBERS(corrections, newton->output->count);
  GfLinearizationRescale(&stage->linearization, 1, newton->output);
  GfCall(GfFieldMaxima(newton->output, corrections));
  GfCall(Accept(newton, share, change * fmin(1, 2 * after / solve.before)));
  GfCall(GfStageJudge(stage, corrections, &fresh));
  if (fresh > 0) newton->error = fmax(newton->error, fmin(fresh, fmax(change, fresh * solve.predicted / after)));
  return GF_SUCCESS;
}

// Moves against the Newton correction in `input`, by as much of it as makes the next correction smaller. Where that
// calls for a sturdier preconditioner, it stays for another try.
static GfErrorCode Backtrack(GfNewton *newton, LinearSolve solve)
{
  GfStage *stage = newton->stage;
  double change, square;
  GF_NUMBERS(corrections, newton->input->count);
  // The correction of a linear solve that has stalled says nothing of the error.
  const bool is_solved = solve.predicted <= SLOW_RATIO * solve.before;
  GfCall(GfFieldDot(newton->input, newton->input, &square));
  GfSolveReport report = {solve.before / sqrt(square), (int)solve.iterations, !is_solved};
  if (solve.before > 0 && GfStageStrengthen(stage, report)) return Accept(newton, 0, INFINITY);
  GfLinearizationRescale(&stage->linearization, 1, newton->input);
  GfCall(GfFieldMaxima(newton->input, corrections));
  GfCall(GfStageJudge(stage, corrections, &change));
  GfCall(GfFieldDot(newton->function, newton->function, &square));
  GfCall(GfStageRecord(stage, sqrt(square), change));
  if (solve.before == 0) return Accept(newton, 0, 0);
  if (newton->first_change == 0) newton->first_change = change;
  for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
    const double share = ldexp(1, -halvings);
    double after = INFINITY;
    bool is_round_off = false;
    GfCall(Try(newton, share, &after));
    const double ratio = after / solve.before;
    if (!halvings && ratio > SLOW_RATIO) GfCall(GfStageIsRoundOff(stage, corrections, &is_round_off));
    if (is_round_off && is_solved) return Accept(newton, 0, 0);
    const bool is_tiny = is_solved && isfinite(after) && change <= stage->tolerance;
    if (ratio < 1 - LEAST_DESCENT * share || is_tiny)
      return is_solved ? AcceptAndJudge(newton, share, change, solve, after) : Accept(newton, share, INFINITY);
    report.has_stalled = stage->linearization.is_precise || halvings == MOST_HALVINGS - 1;
    if (GfStageStrengthen(stage, report)) return Accept(newton, 0, INFINITY);
  }
  return GfError(
      GF_ERROR_NOT_CONVERGED,
      "Newton's method stalled on the %s operator with a relative correction of %.1e; start nearer the solution",
      stage->at.op->name, change);
}

static PetscErrorCode Search(SNESLineSearch search, void *user)
{
  GfNewton *newton = user;
  LinearSolve solve;
  Vec correction;
  KSP ksp;
  const PetscReal *history;
  PetscInt length;
  PetscCall(SNESLineSearchGetVecs(search, NULL, NULL, &correction, NULL, NULL));
  PetscCall(SNESGetKSP(newton->snes, &ksp));
  PetscCall(KSPGetResidualHistory(ksp, &history, &length));
  PetscCall(KSPGetResidualNorm(ksp, &solve.predicted));
  PetscCall(KSPGetIterationNumber(ksp, &solve.iterations));
  solve.before = length ? history[0] : INFINITY;
  if (!newton->failure) newton->failure = Read(correction, newton->input);
  if (!newton->failure) newton->failure = Backtrack(newton, solve);
  return SNESLineSearchComputeNorms(search);
}

static PetscErrorCode TestConvergence(SNES snes, PetscInt iteration, PetscReal x, PetscReal step, PetscReal f,
                                      SNESConvergedReason *reason, void *user)
{
  const GfNewton *newton = user;
  *reason = SNES_CONVERGED_ITERATING;
  if (newton->failure)
    *reason = SNES_DIVERGED_LINE_SEARCH;
  else if (iteration && newton->error <= fmax(newton->stage->tolerance, newton->reduction * newton->first_change))
    *reason = SNES_CONVERGED_SNORM_RELATIVE;
  return 0;
}

// A limit that the caller has given, by an option or on the SNES itself, stays.
static GfErrorCode SetLimit(GfNewton *newton, PetscInt limit)
{
  PetscInt present;
  GfPetsc(SNESGetTolerances(newton->snes, NULL, NULL, NULL, &present, NULL));
  newton->keeps_limit |= newton->own_limit && present != newton->own_limit;
  newton->own_limit = newton->keeps_limit ? present : limit;
  GfPetsc(
      SNESSetTolerances(newton->snes, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, newton->own_limit, PETSC_MAX_INT));
  return GF_SUCCESS;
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
  GfPetsc(KSPGMRESSetRestart(ksp, MOST_LINEAR_ITERATIONS));
  GfPetsc(KSPSetTolerances(ksp, LINEAR_REDUCTION, 0, PETSC_DEFAULT, MOST_LINEAR_ITERATIONS));
  GfPetsc(KSPSetResidualHistory(ksp, NULL, 1, PETSC_TRUE));
  GfPetsc(KSPGetPC(ksp, &pc));
  GfPetsc(PCSetType(pc, PCSHELL));
  GfPetsc(PCShellSetContext(pc, newton));
  GfPetsc(PCShellSetApply(pc, ApplyPreconditioner));
  return SetLimit(newton, PETSC_MAX_INT - 1);
}

static GfErrorCode Create(GfStage *stage)
{
  GfAllocate(1, &stage->newton);
  GfNewton *newton = stage->newton;
  GfField *fields[] = {&newton->total, &newton->function, &newton->input, &newton->output};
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

static GfErrorCode Iterate(GfNewton *newton, Vec total)
{
  KSP ksp;
  GfPetsc(SNESGetKSP(newton->snes, &ksp));
  GfPetsc(KSPGetTolerances(ksp, &newton->usual_reduction, NULL, NULL, NULL));
  const PetscErrorCode outcome = SNESSolve(newton->snes, NULL, total);
  GfStageReturnToBlocks(newton->stage);
  GfPetsc(outcome);
  GfPetsc(SetLinearReduction(newton, newton->usual_reduction));
  return GF_SUCCESS;
}

GfErrorCode GfStageNewton(GfStage *stage, int iteration_limit, double reduction)
{
  SNES snes;
  SNESConvergedReason reason;
  Vec total;
  GfCall(GfStageGetSNES(stage, &snes));
  GfNewton *newton = stage->newton;
  GfStageNameMethod(stage, "Newton's method");
  GfCall(GfStageSave(stage, &newton->guess));
  newton->failure = GF_SUCCESS;
  newton->reduction = reduction;
  newton->first_change = 0;
  newton->error = INFINITY;
  GfFieldZero(newton->total);
  GfCall(GfFieldVec(newton->total, &total));
  if (!newton->is_configured) GfPetsc(SNESSetFromOptions(snes));
  newton->is_configured = true;
  GfCall(SetLimit(newton, iteration_limit));
  GfCall(Iterate(newton, total));
  GfCall(newton->failure);
  GfPetsc(SNESGetConvergedReason(snes, &reason));
  GfRequire(reason > 0, GF_ERROR_NOT_CONVERGED,
            "Newton's method did not converge on the %s operator in %d iterations (%s; relative error %.1e); start "
            "nearer the solution",
            stage->at.op->name, (int)newton->own_limit, SNESConvergedReasons[reason], newton->error);
  return GF_SUCCESS;
}
