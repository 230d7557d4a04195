// Steady states: the choice of method, grid sequencing and Richardson extrapolation.
#include "solve/solver.h"

static void Clear(void *object)
{
  GfStageClear(&((GfSolver)object)->stage);
}

const GfClass GfSolverClass = {"GfSolver", Clear};

GfErrorCode GfSolverCreate(GfOperator op, GfSolver *solver)
{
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
  return GfDestroy(GfSolver, solver);
}

GfErrorCode GfSolverSetMethod(GfSolver solver, GfSolverMethod method)
{
  GfCheckHandle(GfSolver, solver);
  GfCheckIndex((int)method, GF_SOLVER_PICARD + 1);
  solver->method = method;
  return GF_SUCCESS;
}

GfErrorCode GfSolverSetTolerance(GfSolver solver, double tolerance)
{
  GfCheckHandle(GfSolver, solver);
  GfCheckTolerance(tolerance);
  solver->stage.tolerance = tolerance;
  return GF_SUCCESS;
}

GfErrorCode GfSolverSetIterationLimit(GfSolver solver, int64_t limit)
{
  GfCheckHandle(GfSolver, solver);
  GfCheckPositive((double)limit);
  solver->stage.at.iteration_limit = (int)GfMin(limit, INT_MAX / 2);
  return GF_SUCCESS;
}

GfErrorCode GfSolverSetCoarseningLimit(GfSolver solver, int64_t limit)
{
  GfCheckHandle(GfSolver, solver);
  GfCheckIndex(limit, INT64_MAX);
  solver->coarsening_limit = (double)limit;
  return GF_SUCCESS;
}

static GfErrorCode ReadOptions(GfSolver solver)
{
  static const char *const methods[] = {"default", "newton", "pseudo_time", "picard", NULL};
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

// A solver like this one at another resolution, with `state` interpolated to it; or NULL if there is none.
static GfErrorCode CreateCoarser(GfSolver solver, double factor, GfField state, GfSolver *coarser,
                                 GfField *coarse_state)
{
  GF_RELEASED GfOperator op = NULL;
  GfCall(GfOperatorRescale(solver->stage.at.op, factor, &op));
  if (!op) return GF_SUCCESS;
  GfCall(GfSolverCreate(op, coarser));
  (*coarser)->has_read_options = true;
  (*coarser)->method = solver->method;
  (*coarser)->coarsening_limit = solver->coarsening_limit - 1;
  (*coarser)->stage.tolerance = solver->stage.tolerance;
  (*coarser)->stage.at.iteration_limit = solver->stage.at.iteration_limit;
  GfCall(GfOperatorCreateField(op, coarse_state));
  return GfFieldInterpolate(state, *coarse_state);
}

// Solves from a guess, whose constraints are met first. Only Picard iteration takes one that is not near.
static GfErrorCode Refine(GfSolver solver, GfField guess, bool is_near)
{
  GfStage *stage = &solver->stage;
  const double tolerance = stage->tolerance;
  GfCall(GfStageReset(stage, guess));
  stage->tolerance = fmax(tolerance, 1e-4);
  const GfErrorCode code = GfStagePrepareStart(stage);
  stage->tolerance = tolerance;
  GfCall(code);
  GfEvaluationSetShifts(&stage->at, 1, 0, 0);
  if (solver->method == GF_SOLVER_PICARD) return GfIterateToSteadyState(stage, is_near);
  return GfStageNewton(stage, GfMin(stage->at.iteration_limit, 25), 0);
}

// After a long way, Newton's method may have ended on another branch, which need not be stable.
static GfErrorCode CheckNearness(GfStage *stage, GfField guess)
{
  double ranges[GF_MAX_VARIABLES], changes[GF_MAX_VARIABLES];
  GfFieldCopy(guess, stage->correction);
  GfFieldAxpby(-1, stage->at.u[0], 1, stage->correction);
  GfCall(GfEvaluateRanges(&stage->at, ranges));
  GfCall(GfFieldMeans(stage->correction, changes));
  for (int v = 0; v < guess->count; v++)
    GfRequire(!GfVariableOf(stage->at.op, v)->order || changes[v] <= 0.03 * ranges[v], GF_ERROR_NOT_CONVERGED,
              "the coarser grid was no guide to \"%s\"", guess->variables[v].name);
  return GF_SUCCESS;
}

// Leaves the solution in the stage.
static GfErrorCode FollowEvolution(GfSolver solver, GfField start)
{
  GfStage *stage = &solver->stage;
  GF_RELEASED GfSolver coarser = NULL;
  GF_RELEASED GfField coarse_state = NULL, guess = NULL;
  GfErrorCode code = GF_ERROR_NOT_CONVERGED;
  GfCall(GfFieldDuplicate(start, &guess));
  // Coarser grids than this often evolve to another state.
  GfGrid grid = stage->at.op->leaves[0]->discretization->grid;
  const double factor = fmax(0.5, (grid->dimension == 3 ? 24.0 : 32.0) / GfMax(grid->cells[GfGridUpAxis(grid)], 1));
  if (solver->coarsening_limit >= 1 && factor < 0.7)
    GfCall(CreateCoarser(solver, factor, start, &coarser, &coarse_state));
  if (coarser) {
    coarser->stage.tolerance = fmax(stage->tolerance, 1e-3);
    code = FollowEvolution(coarser, coarse_state);
    if (!code) GfCall(GfFieldInterpolate(coarser->stage.at.u[0], guess));
    if (!code) code = Refine(solver, guess, true);
    if (!code) code = CheckNearness(stage, guess);
  }
  if (code != GF_ERROR_NOT_CONVERGED) return code;
  if (solver->method == GF_SOLVER_PICARD) return Refine(solver, guess, false);
  GfCall(GfStageReset(stage, guess));
  return GfMarchToSteadyState(stage);
}

// With a line search from the very start.
static GfErrorCode SolveCautiously(GfStage *stage, GfField start)
{
  GfCall(GfStageReset(stage, start));
  GfCall(GfStageNewton(stage, GfMin(stage->at.iteration_limit, 50), 0));
  GfCallLeaves(&stage->at, normalize, stage->at.u[0]);
  return GF_SUCCESS;
}

static GfErrorCode Solve(GfSolver solver, GfField start)
{
  GfStage *stage = &solver->stage;
  GfOperator op = stage->at.op;
  GfCall(GfStageReset(stage, start));
  const bool evolves = GfHighestOrder(op) == 1;
  const bool follows =
      solver->method == GF_SOLVER_PSEUDO_TIME || (solver->method == GF_SOLVER_DEFAULT && op->leaf_count > 1);
  if (solver->method != GF_SOLVER_PICARD && (!follows || !evolves)) {
    GfErrorCode code = GfStageSolve(stage);
    if (code == GF_ERROR_NOT_CONVERGED && stage->has_strayed) code = SolveCautiously(stage, start);
    if (code != GF_ERROR_NOT_CONVERGED || !evolves || solver->method == GF_SOLVER_NEWTON) return code;
  }
  GfCall(FollowEvolution(solver, start));
  GfCallLeaves(&stage->at, normalize, stage->at.u[0]);
  return GF_SUCCESS;
}

GfErrorCode GfSolverSolve(GfSolver solver, GfField state)
{
  GfCheckHandle(GfSolver, solver);
  GfStage *stage = &solver->stage;
  GfCall(GfOperatorCheckState(stage->at.op, state, __func__));
  GfCall(GfFieldCheckFinite(state));
  GfCall(ReadOptions(solver));
  stage->nonlinear_iterations = stage->linear_iterations = 0;
  GfCall(Solve(solver, state));
  GfCallLeaves(&stage->at, check);
  GfFieldCopy(stage->at.u[0], state);
  return GF_SUCCESS;
}

GfErrorCode GfSolverGetIterations(GfSolver solver, int64_t *nonlinear, int64_t *linear)
{
  GfCheckHandle(GfSolver, solver);
  if (nonlinear) *nonlinear = solver->stage.nonlinear_iterations;
  if (linear) *linear = solver->stage.linear_iterations;
  return GF_SUCCESS;
}

// The square of the cell size, up to a factor.
static double SquaredSpacing(GfOperator op)
{
  GfGrid grid = op->leaves[0]->discretization->grid;
  double cells = 1;
  for (int a = 0; a < grid->dimension; a++) cells *= grid->cells[a];
  return pow(cells, -2.0 / grid->dimension);
}

GfErrorCode GfSolverExtrapolate(GfSolver solver, GfField state, int levels, int64_t count,
                                const char *const boundaries[], const char *const names[], double values[])
{
  GfCheckHandle(GfSolver, solver);
  GfCall(GfOperatorCheckState(solver->stage.at.op, state, __func__));
  GfCheckArgument(levels == 1 || levels == 2, "GfSolverExtrapolate: levels is %d; it must be 1 or 2", levels);
  GfCheckIndex(count, INT_MAX);
  GfCheckPointer(names);
  GfCheckPointer(values);
  GF_FREED double(*table)[3] = NULL;
  double spacings[3];
  GfAllocate(count, &table);
  for (int level = 0; level <= levels; level++) {
    GF_RELEASED GfSolver coarser = NULL;
    GF_RELEASED GfField coarse_state = NULL;
    if (level) {
      GfCall(CreateCoarser(solver, level == levels ? 0.5 : 0.75, state, &coarser, &coarse_state));
      GfRequire(coarser, GF_ERROR_UNSUPPORTED,
                "the %s operator cannot be rebuilt on a coarser grid; use more cells, or see GfOperatorSetRebuild",
                solver->stage.at.op->name);
      GfCall(Refine(coarser, coarse_state, true));
    }
    GfOperator op = (level ? coarser : solver)->stage.at.op;
    spacings[level] = SquaredSpacing(op);
    for (int64_t n = 0; n < count; n++)
      GfCall(GfOperatorGetDiagnostic(op, level ? coarser->stage.at.u[0] : state, boundaries ? boundaries[n] : NULL,
                                     names[n], &table[n][level]));
  }
  for (int64_t n = 0; n < count; n++) {
    for (int width = 1; width <= levels; width++) // Neville's scheme
      for (int l = 0; l + width <= levels; l++)
        table[n][l] += (table[n][l] - table[n][l + 1]) * spacings[l] / (spacings[l + width] - spacings[l]);
    values[n] = table[n][0];
  }
  return GF_SUCCESS;
}

GfErrorCode GfSolverGetSNES(GfSolver solver, SNES *snes)
{
  GfCheckHandle(GfSolver, solver);
  GfCheckPointer(snes);
  return GfStageGetSNES(&solver->stage, snes);
}

GfErrorCode GfSolverGetKSP(GfSolver solver, const char *variable, KSP *ksp)
{
  GfField known;
  GfCheckHandle(GfSolver, solver);
  GfCall(GfFieldGetVariable(solver->stage.residual, variable, &known));
  GfCheckPointer(ksp);
  const int leaf = GfOwnerOf(solver->stage.at.op, variable);
  return GfBlockGetKSP(solver->stage.at.op->leaves[leaf], &solver->stage.blocks[leaf], ksp);
}
