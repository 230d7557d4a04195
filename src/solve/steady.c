// The choice of a method for a steady state, F(t, u, 0, 0) = 0, and grid sequencing: the solution on a coarser grid is the
// first guess on the next.
#include "solve/solver.h"

static const double GUESS_TOLERANCE = 1e-4;  // of the constraints, in a state that is only a guess
static const double COARSE_TOLERANCE = 1e-3; // below the error of a coarse grid
static const double NEAR = 0.03;             // of a range: the most by which a finer grid's solution should differ
// Cells over the height. Coarser grids than these often evolve to another state.
static const double COARSEST_2D = 32, COARSEST_3D = 24;
static const double LEAST_COARSENING = 0.7; // a factor of the resolution that is still worth a solve
enum { REFINING_ITERATIONS = 25 };

// The same as a consistent start, by Picard's sweeps alone. They need not converge, since more follow.
static GfErrorCode SweepConstraints(GfStage *stage)
{
  GfOperator op = stage->at.op;
  if (!GfHighestOrder(op)) return GF_SUCCESS;
  for (int l = 0; l < op->leaf_count; l++) stage->linearization.is_frozen[l] = GfHighestOrder(op->leaves[l]) > 0;
  const GfErrorCode code = GfStageSweepPatiently(stage);
  memset(stage->linearization.is_frozen, 0, sizeof(bool) * op->leaf_count);
  return code == GF_ERROR_NOT_CONVERGED && !stage->has_linear_failure ? GF_SUCCESS : code;
}

// Only Picard iteration takes a guess that is not near.
static GfErrorCode Refine(GfSolver solver, GfField guess, bool is_near)
{
  GfStage *stage = &solver->stage;
  const double tolerance = stage->tolerance;
  GfCall(GfStageReset(stage, guess));
  stage->tolerance = fmax(tolerance, GUESS_TOLERANCE);
  GfErrorCode code = GF_SUCCESS;
  if (!GfIsImpulsive(stage->at.op))
    code = solver->method == GF_SOLVER_PICARD && !GfLinearizationHasUnknownCoupling(&stage->linearization)
               ? SweepConstraints(stage)
               : GfStageMakeConsistent(stage, false);
  stage->tolerance = tolerance;
  GfCall(code);
  if (solver->method == GF_SOLVER_PICARD) return GfIterateToSteadyState(stage, is_near);
  return GfStageNewton(stage, GfMin(stage->at.iteration_limit, REFINING_ITERATIONS), 0);
}

GfErrorCode GfRefineSteadyState(GfSolver solver, GfField guess)
{
  GfCall(Refine(solver, guess, true));
  return GfStageFinish(&solver->stage);
}

// After a long way, Newton's method may have ended on another branch, which need not be stable.
static GfErrorCode CheckNearness(GfStage *stage, GfField guess)
{
  GF_NUMBERS(changes, guess->count);
  GfFieldCopy(guess, stage->correction);
  GfFieldAxpby(-1, stage->at.u[0], 1, stage->correction);
  GfCall(GfMeasureState(&stage->at, NULL, &stage->measure));
  GfCall(GfFieldMeans(stage->correction, changes));
  for (int v = 0; v < guess->count; v++) {
    GfField variable = &guess->variables[v];
    const double range = (variable->space->shape == GF_SCALAR ? stage->measure.ranges : stage->measure.sizes)[v];
    GfRequire(!GfVariableOf(stage->at.op, v)->order || changes[v] <= NEAR * range, GF_ERROR_NOT_CONVERGED,
              "the coarser grid was no guide to \"%s\"", variable->name);
  }
  return GF_SUCCESS;
}

// A solver on the next coarser grid, or NULL if there is none.
static GfErrorCode CreateCoarser(GfSolver solver, GfField state, GfSolver *coarser, GfField *coarse_state)
{
  GF_RELEASED GfOperator op = NULL;
  GfGrid grid = GfVariableOf(solver->stage.at.op, 0)->space->discretization->grid;
  const double coarsest = grid->dimension == 3 ? COARSEST_3D : COARSEST_2D;
  const double factor = fmax(0.5, coarsest / GfMax(grid->cells[GfGridUpAxis(grid)], 1));
  if (solver->coarsening_limit < 1 || factor >= LEAST_COARSENING) return GF_SUCCESS;
  GfCall(GfOperatorRescale(solver->stage.at.op, factor, &op));
  if (!op) return GF_SUCCESS;
  GfCall(GfSolverCreateLike(solver, op, state, coarser, coarse_state));
  (*coarser)->coarsening_limit--;
  (*coarser)->stage.tolerance = fmax(solver->stage.tolerance, COARSE_TOLERANCE);
  return GF_SUCCESS;
}

// The state that the evolution leads to is found on the coarsest grid, and refined. Where a grid turns out to be no
// guide to the next, that one follows the evolution itself.
static GfErrorCode FollowEvolution(GfSolver solver, GfField start)
{
  GfStage *stage = &solver->stage;
  GF_RELEASED GfSolver coarser = NULL;
  GF_RELEASED GfField coarse_state = NULL, guess = NULL;
  GfCall(GfFieldDuplicate(start, &guess));
  GfCall(CreateCoarser(solver, start, &coarser, &coarse_state));
  if (coarser) {
    GfStageNameMethod(stage, "coarser grids");
    GfErrorCode code = FollowEvolution(coarser, coarse_state);
    if (!code) GfCall(GfFieldInterpolate(coarser->stage.at.u[0], guess));
    if (!code) code = Refine(solver, guess, true);
    if (!code) code = CheckNearness(stage, guess);
    if (code != GF_ERROR_NOT_CONVERGED) return code;
  }
  if (solver->method == GF_SOLVER_PICARD) return Refine(solver, guess, false);
  GfCall(GfStageReset(stage, guess));
  return GfMarchToSteadyState(stage);
}

static GfErrorCode Evolve(GfSolver solver, GfField start)
{
  const GfErrorCode code = FollowEvolution(solver, start);
  if (code) GfLinearizationForget(&solver->stage.linearization);
  return code ? code : GfStageFinish(&solver->stage);
}

// With a line search from the very start.
static GfErrorCode SolveCautiously(GfStage *stage, GfField start)
{
  GfCall(GfStageReset(stage, start));
  GfCall(GfStageNewton(stage, GfMin(stage->at.iteration_limit, GF_NEWTON_ITERATIONS), 0));
  return GfStageFinish(stage);
}

// The evolution comes before continuation, as it finds a stable state where there is one.
static GfErrorCode Climb(GfSolver solver, GfField start)
{
  GfStage *stage = &solver->stage;
  const bool may_evolve = GfHighestOrder(stage->at.op) == 1 && solver->method != GF_SOLVER_NEWTON;
  GfErrorCode code = GfStageSolve(stage);
  const bool may_retry = GfStageMayRetry(stage, code);
  if (code == GF_ERROR_NOT_CONVERGED && may_evolve) {
    if (may_retry && stage->has_strayed) code = SolveCautiously(stage, start);
    if (code == GF_ERROR_NOT_CONVERGED) code = Evolve(solver, start);
    stage->has_strayed = false;
  }
  if (code != GF_ERROR_NOT_CONVERGED || !may_retry) return code;
  GfCall(GfStageReset(stage, start));
  return GfStageRetry(stage);
}

GfErrorCode GfFindSteadyState(GfSolver solver, GfField start)
{
  GfOperator op = solver->stage.at.op;
  GfOperator enclosed;
  GfCall(GfStageReset(&solver->stage, start));
  GfCall(GfFindHeldLevel(&solver->stage.at, &enclosed));
  GfRequire(!enclosed, GF_ERROR_UNSUPPORTED,
            "the %s operator is enclosed, so its steady state depends on the volume that it starts with; use "
            "GfCouplerSolve, and then GfCouplerExportState",
            enclosed->name);
  const bool wants_evolution =
      solver->method == GF_SOLVER_PSEUDO_TIME || (solver->method == GF_SOLVER_DEFAULT && op->leaf_count > 1);
  if (solver->method == GF_SOLVER_PICARD || (wants_evolution && GfHighestOrder(op) == 1)) return Evolve(solver, start);
  return Climb(solver, start);
}
