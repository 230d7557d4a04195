#include "operator/leaf_krylov.h"

GfErrorCode GfKrylovCreate(GfOperator leaf, GfKrylov *krylov)
{
  PetscInt size = 0, total = 0;
  for (int v = 0; v < leaf->variable_count; v++) {
    size += leaf->variables[v].space->size;
    total += leaf->variables[v].space->total;
  }
  return GfKrylovInitialize(GfContextOf(leaf), leaf->name, size, total, krylov);
}

GfErrorCode GfKrylovJudge(GfEvaluation evaluation, const char *methods, double target, GfKrylovOutcome outcome)
{
  GfRequire(outcome.reason != KSP_DIVERGED_NANORINF, GF_ERROR_NOT_CONVERGED,
            "the %s solve broke down on a value that is not finite, after %d iterations (%s); check the state and the "
            "coefficients",
            GfLeafOf(evaluation)->name, outcome.iterations, methods);
  // After a breakdown the caller's next sweep starts again from the true residual.
  GfRequire(outcome.reason > 0 || outcome.reason == KSP_DIVERGED_BREAKDOWN ||
                (outcome.reason == KSP_DIVERGED_ITS && !evaluation->must_converge),
            GF_ERROR_NOT_CONVERGED,
            "the %s solve did not converge: after %d iterations (%s) the residual is %.1e times its goal (%s); raise "
            "the iteration limit or the tolerance",
            GfLeafOf(evaluation)->name, outcome.iterations, methods, outcome.norm / target,
            KSPConvergedReasons[outcome.reason]);
  return GF_SUCCESS;
}

GfErrorCode GfKrylovSolve(GfEvaluation evaluation, GfKrylov *krylov, double target, const double *input, double *output)
{
  GfKrylovOutcome outcome;
  GfCall(GfKrylovRun(krylov, (GfKrylovGoal){target, evaluation->iteration_limit}, input, output, &outcome));
  *evaluation->iterations += outcome.iterations;
  return GfKrylovJudge(evaluation, "multigrid", target, outcome);
}
