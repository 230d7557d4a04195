// The steady solver's handle and settings.
#include "solve/solver.h"
#include "core/log.h"

static void Clear(void *object)
{
  GfStageClear(&((GfSolver)object)->stage);
}

const GfClass GfSolverClass = {"GfSolver", Clear};

GfErrorCode GfSolverCreate(GfOperator op, GfSolver *solver)
{
  GF_ENTRY;
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(solver);
  GF_RELEASED GfSolver created = NULL;
  GfNew(GfContextOf(op), GfSolver, &created);
  GfCall(GfStageInitialize(op, &created->stage));
  created->coarsening_limit = INFINITY;
  *solver = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfSolverDestroy(GfSolver *solver)
{
  GF_ENTRY;
  return GfDestroy(GfSolver, solver);
}

GfErrorCode GfSolverSetMethod(GfSolver solver, GfSolverMethod method)
{
  GF_ENTRY;
  GfCheckHandle(GfSolver, solver);
  GfCheckIndex((int)method, GF_SOLVER_PICARD + 1);
  solver->method = method;
  return GF_SUCCESS;
}

GfErrorCode GfSolverSetTolerance(GfSolver solver, double tolerance)
{
  GF_ENTRY;
  GfCheckHandle(GfSolver, solver);
  GfCheckTolerance(tolerance);
  solver->stage.tolerance = tolerance;
  return GF_SUCCESS;
}

GfErrorCode GfSolverSetIterationLimit(GfSolver solver, int64_t limit)
{
  GF_ENTRY;
  GfCheckHandle(GfSolver, solver);
  GfCheckPositive((double)limit);
  solver->stage.at.iteration_limit = (int)GfMin(limit, INT_MAX / 2);
  return GF_SUCCESS;
}

GfErrorCode GfSolverSetCoarseningLimit(GfSolver solver, int64_t limit)
{
  GF_ENTRY;
  GfCheckHandle(GfSolver, solver);
  GfCheckIndex(limit, INT64_MAX);
  solver->coarsening_limit = (double)limit;
  return GF_SUCCESS;
}

static const char *const methods[] = {"default", "newton", "pseudo_time", "picard", NULL};

GfErrorCode GfSolverReadOptions(GfSolver solver)
{
  GfContext context = GfContextOf(solver);
  double tolerance = solver->stage.tolerance, limit = solver->stage.at.iteration_limit;
  int method = (int)solver->method;
  if (solver->has_read_options) return GF_SUCCESS;
  GfCall(GfOptionsGetChoice(context, "solver_method", methods, &method));
  GfCall(GfOptionsGetReal(context, "solver_tolerance", &tolerance));
  GfCall(GfOptionsGetReal(context, "solver_iteration_limit", &limit));
  GfCall(GfOptionsGetReal(context, "solver_coarsening_limit", &solver->coarsening_limit));
  GfCall(GfSolverSetTolerance(solver, tolerance));
  GfCall(GfSolverSetIterationLimit(solver, (int64_t)fmin(limit, INT_MAX)));
  solver->method = (GfSolverMethod)method;
  solver->has_read_options = true;
  return GF_SUCCESS;
}

GfErrorCode GfSolverCreateLike(GfSolver solver, GfOperator op, GfField state, GfSolver *like, GfField *like_state)
{
  GfCall(GfSolverCreate(op, like));
  (*like)->has_read_options = true;
  (*like)->method = solver->method;
  (*like)->coarsening_limit = solver->coarsening_limit;
  (*like)->stage.tolerance = solver->stage.tolerance;
  (*like)->stage.at.iteration_limit = solver->stage.at.iteration_limit;
  GfCall(GfOperatorCreateField(op, like_state));
  return GfFieldInterpolate(state, *like_state);
}

GfErrorCode GfSolverSolve(GfSolver solver, GfField state)
{
  GF_ENTRY;
  GfCheckHandle(GfSolver, solver);
  GF_LOGGED("GfSolverSolve");
  GfStage *stage = &solver->stage;
  GfCall(GfOperatorCheckState(stage->at.op, state, __func__));
  GfCall(GfFieldCheckFinite(state));
  GfCall(GfSolverReadOptions(solver));
  GfStageBeginRecord(stage);
  solver->has_solved = true;
  const GfErrorCode code = GfAddScaleHint(stage, GfFindSteadyState(solver, state));
  GfRequire(code != GF_ERROR_NOT_CONVERGED, code, "%s (tried: %s)", GfLastMessage(), stage->methods.text);
  GfCall(code);
  GfCallLeaves(&stage->at, check);
  GfFieldCopy(stage->at.u[0], state);
  return GF_SUCCESS;
}

GfErrorCode GfSolverGetLastIterate(GfSolver solver, GfField *iterate)
{
  GF_ENTRY;
  GfCheckHandle(GfSolver, solver);
  GfCheckPointer(iterate);
  GfRequire(solver->has_solved, GF_ERROR_ORDER, "the solver has no iterate yet; call GfSolverSolve first");
  *iterate = solver->stage.at.u[0];
  return GF_SUCCESS;
}

GfErrorCode GfSolverGetResidualHistory(GfSolver solver, int64_t *count, const double **residuals,
                                       const double **corrections)
{
  GF_ENTRY;
  GfCheckHandle(GfSolver, solver);
  GfStageLendLog(&solver->stage, count, residuals, corrections);
  return GF_SUCCESS;
}

GfErrorCode GfSolverDescribe(GfSolver solver, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  GfCheckHandle(GfSolver, solver);
  GfCheckPointer(text);
  GfStage *stage = &solver->stage;
  GfTextAdd(&lines, "solver of the %s operator\n  method = %s\n  tolerance = %g\n  iteration_limit = %d\n",
            stage->at.op->name, methods[solver->method], stage->tolerance, stage->at.iteration_limit);
  GfTextAdd(&lines, "  coarsening_limit = %g\n", solver->coarsening_limit);
  GfStageDescribe(stage, &lines);
  return GfTextLend(&lines, solver, text);
}

GfErrorCode GfSolverGetIterations(GfSolver solver, int64_t *nonlinear, int64_t *linear)
{
  GF_ENTRY;
  GfCheckHandle(GfSolver, solver);
  if (nonlinear) *nonlinear = solver->stage.nonlinear_iterations;
  if (linear) *linear = solver->stage.linear_iterations;
  return GF_SUCCESS;
}

GfErrorCode GfSolverGetSNES(GfSolver solver, SNES *snes)
{
  GF_ENTRY;
  GfCheckHandle(GfSolver, solver);
  GfCheckPointer(snes);
  return GfStageGetSNES(&solver->stage, snes);
}

GfErrorCode GfSolverGetKSP(GfSolver solver, const char *variable, KSP *ksp)
{
  GF_ENTRY;
  GfField known;
  GfCheckHandle(GfSolver, solver);
  GfCall(GfFieldGetVariable(solver->stage.residual, variable, &known));
  GfCheckPointer(ksp);
  const int leaf = GfOwnerOf(solver->stage.at.op, known->name);
  return GfBlockGetKSP(solver->stage.at.op->leaves[leaf], &solver->stage.linearization.blocks[leaf], ksp);
}
