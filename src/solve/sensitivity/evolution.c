// The discrete adjoint of a run. Each field of the integrator's history has a gradient here, and each step of
// solve/schemes.c is undone on those: a linear formula by its transpose, and a solve by one with the transposed Jacobian.
#include "core/log.h"
#include "solve/sensitivity/replay.h"
#include "solve/sensitivity/sensitivity.h"

enum { USUAL_CHECKPOINTS = 64, MOST_CHECKPOINTS = 512, LEAST_CHECKPOINTS = 3, FIELDS_IN_A_CHECKPOINT = 7 };
static const double SMALL_MEMORY = 2e8; // bytes on a rank, within which there may be more than usual

typedef struct {
  GfSensitivity sensitivity;
  GfIntegrator integrator;
  GfScheme scheme;
  struct GfEvaluation_ at; // with fields of its own
  double *least_sizes;
  GfTranspose transpose;
  // The gradients: by the latest state and its time derivatives, by the state before, and by the two latest slopes.
  GfField by[3], by_old, by_slopes[2];
  GfField right, multiplier;
} Sweep;

#define FIELDS_OF(sweep)                                                                                               \
  {                                                                                                                    \
    &(sweep)->at.u[0], &(sweep)->at.u[1], &(sweep)->at.u[2], &(sweep)->by[0], &(sweep)->by[1], &(sweep)->by[2],        \
        &(sweep)->by_old, &(sweep)->by_slopes[0], &(sweep)->by_slopes[1], &(sweep)->right, &(sweep)->multiplier        \
  }

static void ClearSweep(Sweep *sweep)
{
  GfField *fields[] = FIELDS_OF(sweep);
  GfTransposeClear(&sweep->transpose);
  for (int f = 0; f < GF_LENGTH(fields); f++) GfRelease(fields[f]);
  free(sweep->least_sizes);
}

static GfErrorCode CreateSweep(GfField state, Sweep *sweep)
{
  GfField *fields[] = FIELDS_OF(sweep);
  sweep->at = GfEvaluationAtRest(sweep->sensitivity->op, state, NULL);
  sweep->at.u[0] = NULL;
  sweep->at.is_stepping = true;
  for (int f = 0; f < GF_LENGTH(fields); f++) GfCall(GfFieldEnsureLike(state, fields[f]));
  GfAllocate(state->count, &sweep->least_sizes);
  sweep->at.least_sizes = sweep->least_sizes;
  return GfTransposeCreate(&sweep->at, true, &sweep->transpose);
}

static GfErrorCode Load(Sweep *sweep, const GfField u[3], double step)
{
  GfEvaluation at = &sweep->at;
  for (int order = 0; order <= GfHighestOrder(at->op); order++) GfFieldCopy(u[order], at->u[order]);
  at->time = GfTime(at->u[0]) = GfTime(u[0]);
  at->step = step;
  at->parts = GF_ALL_PARTS;
  GfEvaluationSetShifts(at, 1, 0, 0);
  GfCall(GfPrepare(at));
  return GfFindLeastSizes(at, sweep->least_sizes, &(bool){false});
}

static GfErrorCode LoadHistory(Sweep *sweep, const GfHistory *history, double step)
{
  return Load(sweep, (GfField[]){history->fields[GF_STATE], history->fields[GF_RATE], history->fields[GF_ACCELERATION]},
              step);
}

// Solves for the multiplier of the evaluation's rows, and takes its share from the causes and from the gradients by the
// time derivatives from `first_order` up.
static GfErrorCode UndoSolve(Sweep *sweep, int first_order)
{
  GfEvaluation at = &sweep->at;
  GfCall(GfTransposeUpdate(&sweep->transpose));
  GfCall(GfTransposeSolve(&sweep->transpose, sweep->right, sweep->multiplier));
  for (int order = first_order; order <= GfHighestOrder(at->op); order++)
    GfCall(GfDerivativesAddTransposed(&sweep->transpose.derivatives, at->parts, order, -1, sweep->multiplier,
                                      sweep->by[order]));
  return GfPullRows(sweep->sensitivity, at, -1, sweep->multiplier);
}

// The newest of two fields leaves the history. A sliver had replaced the one before it, on which nothing then depends.
static void Pop(bool is_sliver, GfField *newest, GfField *older)
{
  GfField gone = *newest;
  GfFieldZero(gone);
  if (is_sliver) return;
  *newest = *older;
  *older = gone;
}

static GfErrorCode UndoExplicitPart(Sweep *sweep)
{
  GfDerivatives *derivatives = &sweep->transpose.derivatives;
  double square;
  GfCall(GfFieldDot(sweep->by_slopes[0], sweep->by_slopes[0], &square));
  if (square == 0) return GF_SUCCESS;
  sweep->at.parts = GF_EXPLICIT_PART;
  GfCall(GfDerivativesUpdate(derivatives, GF_EXPLICIT_PART, 0));
  GfCall(GfDerivativesAddTransposed(derivatives, GF_EXPLICIT_PART, 0, 1, sweep->by_slopes[0], sweep->by[0]));
  return GfPullRows(sweep->sensitivity, &sweep->at, 1, sweep->by_slopes[0]);
}

static GfErrorCode UndoBdf(Sweep *sweep, const GfFormula *formula, bool is_sliver)
{
  GfCall(UndoExplicitPart(sweep));
  GfFieldBlend(2, (double[]){1, formula->rate[0]}, sweep->by, sweep->right);
  Pop(is_sliver, &sweep->by[0], &sweep->by_old);
  Pop(is_sliver, &sweep->by_slopes[0], &sweep->by_slopes[1]);
  sweep->at.parts = formula->implicit_parts;
  GfEvaluationSetShifts(&sweep->at, 1, formula->rate[0], 0);
  GfCall(UndoSolve(sweep, 1));
  GfFieldAxpby(formula->rate[1], sweep->by[1], 1, sweep->by[0]);
  GfFieldAxpby(formula->rate[2], sweep->by[1], 1, sweep->by_old);
  GfFieldZero(sweep->by[1]);
  for (int j = 0; j < 2; j++) GfFieldAxpby(-formula->slope[j], sweep->multiplier, 1, sweep->by_slopes[j]);
  return GF_SUCCESS;
}

// The new acceleration follows from the new state, and the new rate from that; the rows see a blend of accelerations.
static GfErrorCode UndoNewmark(Sweep *sweep, const GfWaypoint *waypoint)
{
  const double h = waypoint->formula.step, alpha = sweep->integrator->alpha, beta = sweep->integrator->beta,
               gamma = sweep->integrator->gamma;
  GfField *by = sweep->by, by_new = sweep->by_old; // the gradient by the new acceleration
  GfFieldAxpby(alpha, waypoint->old_acceleration, 1 - alpha, sweep->at.u[2]);
  GfEvaluationSetShifts(&sweep->at, 1, gamma / (beta * h), (1 - alpha) / (beta * h * h));
  GfFieldBlend(3, (double[]){1, gamma / (beta * h), 1 / (beta * h * h)}, by, sweep->right);
  GfFieldCopy(by[2], by_new);
  GfFieldZero(by[2]);
  GfCall(UndoSolve(sweep, 1));
  GfFieldAxpby(h * gamma, by[1], 1, by_new);
  GfFieldAxpby(1 - alpha, by[2], 1, by_new);
  GfFieldAxpby(h * (1 - gamma), by[1], alpha, by[2]);
  GfFieldAxpby(1 - 0.5 / beta, by_new, 1, by[2]);
  GfFieldAxpby(-1 / (beta * h), by_new, 1, by[1]);
  GfFieldAxpby(-1 / (beta * h * h), by_new, 0, by[0]);
  return GF_SUCCESS;
}

// Each variable's highest derivative was solved for from the lower ones.
static GfErrorCode UndoConsistency(Sweep *sweep)
{
  GfOperator op = sweep->at.op;
  for (int v = 0; v < sweep->right->count; v++)
    GfFieldCopy(&sweep->by[GfVariableOf(op, v)->order]->variables[v], &sweep->right->variables[v]);
  sweep->at.finds_rates = true;
  GfCall(UndoSolve(sweep, 0));
  for (int v = 0; v < sweep->right->count; v++)
    for (int order = GfVariableOf(op, v)->order; order < 3; order++) GfFieldZero(&sweep->by[order]->variables[v]);
  return GF_SUCCESS;
}

// Here a slope is the rate.
static GfErrorCode UndoAdamsBashforth(Sweep *sweep, const GfFormula *formula, bool is_sliver)
{
  GfFieldAxpby(1, sweep->by_slopes[0], 1, sweep->by[1]);
  Pop(is_sliver, &sweep->by_slopes[0], &sweep->by_slopes[1]);
  GfCall(UndoConsistency(sweep));
  for (int j = 0; j < 2; j++) GfFieldAxpby(formula->step * formula->slope[j], sweep->by[0], 1, sweep->by_slopes[j]);
  return GF_SUCCESS;
}

static GfErrorCode UndoStep(Sweep *sweep, const GfWaypoint *waypoint, bool is_sliver)
{
  GfCall(LoadHistory(sweep, &waypoint->history, waypoint->formula.step));
  if (sweep->scheme == GF_SCHEME_NEWMARK) return UndoNewmark(sweep, waypoint);
  return (sweep->scheme == GF_SCHEME_ADAMS_BASHFORTH ? UndoAdamsBashforth : UndoBdf)(sweep, &waypoint->formula,
                                                                                     is_sliver);
}

// A jump is a very short step of backward Euler from the state as it was given, so it is taken again first.
static GfErrorCode UndoJump(Sweep *sweep, const GfReplay *replay, GfField given)
{
  GfStage *stage = &replay->copy->stage;
  const double h = replay->jump_step;
  GfCall(GfStageJump(stage, given, h));
  GfTime(stage->at.u[0]) = GfTime(given);
  GfCall(Load(sweep, stage->at.u, h));
  sweep->at.is_jumping = true;
  return UndoBdf(sweep, &(GfFormula){h, {1 / h, -1 / h}, .implicit_parts = GF_ALL_PARTS}, false);
}

// The first steps of a multistep scheme read only the variables that evolve, so other starts leave nothing to undo.
static GfErrorCode UndoStart(Sweep *sweep, GfReplay *replay, GfField given)
{
  const bool has_solved_rates = sweep->scheme == GF_SCHEME_NEWMARK || sweep->scheme == GF_SCHEME_ADAMS_BASHFORTH;
  const GfWaypoint *start;
  if (!has_solved_rates) return replay->jump_step > 0 ? UndoJump(sweep, replay, given) : GF_SUCCESS;
  GfCall(GfReplayVisit(replay, 0, &start));
  GfCall(LoadHistory(sweep, &start->history, 0));
  GfFieldAxpby(1, sweep->by_slopes[0], 1, sweep->by[1]);
  return UndoConsistency(sweep);
}

static GfErrorCode CheckOperator(GfOperator op, GfScheme scheme)
{
  const bool starts_plainly = !GfIsImpulsive(op) && scheme != GF_SCHEME_NEWMARK && scheme != GF_SCHEME_ADAMS_BASHFORTH;
  GfRequire(scheme != GF_SCHEME_OWN_STEP, GF_ERROR_UNSUPPORTED,
            "the %s operator's own step has no gradient; give it a residual, and the integrator another scheme",
            op->name);
  GfRequire(GfHighestOrder(op) < 2 || scheme == GF_SCHEME_NEWMARK, GF_ERROR_UNSUPPORTED,
            "a run of the %s operator, which is of second order, has a gradient only by Newmark's scheme", op->name);
  for (int l = 0; l < op->leaf_count; l++) {
    GfOperator leaf = op->leaves[l];
    GfRequire(starts_plainly || !leaf->is_independent || !GfHighestOrder(leaf), GF_ERROR_UNSUPPORTED,
              "others read the rate of the independent %s operator, and such a start has no gradient", leaf->name);
    const bool moves_itself = leaf->methods.arrive || (leaf->methods.stable_step && !leaf->methods.explicit_part);
    GfRequire(leaf->is_custom || !(leaf->methods.accept || moves_itself), GF_ERROR_UNSUPPORTED,
              "the %s operator changes between steps, outside its rows, so a run of it has no gradient", leaf->name);
  }
  return GF_SUCCESS;
}

static int CountCheckpoints(GfSensitivity self)
{
  GfContext context = GfContextOf(self);
  const double bytes = FIELDS_IN_A_CHECKPOINT * sizeof(double) * GfUnknownCount(self->op) / context->size;
  if (self->checkpoint_limit) return (int)self->checkpoint_limit;
  return (int)fmax(LEAST_CHECKPOINTS, fmin(fmax(USUAL_CHECKPOINTS, fmin(MOST_CHECKPOINTS, SMALL_MEMORY / bytes)),
                                           context->memory / 4 / bytes));
}

static GfErrorCode SweepBack(Sweep *sweep, const GfFunctional *functional, GfReplay *replay, GfField given)
{
  GfSensitivity self = sweep->sensitivity;
  const GfHistory *end = &sweep->integrator->history;
  GfCall(LoadHistory(sweep, end, end->n.latest_step));
  GfCall(GfMeasureFunctional(functional, &sweep->at, &self->value, &(double){0}));
  for (int order = 0; order <= GfHighestOrder(self->op); order++)
    GfCall(GfFindStateGradient(functional, &sweep->at, order, sweep->by[order]));
  for (int v = 0; v < given->count; v++)
    for (int order = GfVariableOf(self->op, v)->order + 1; order < 3; order++) {
      double size;
      GfCall(GfFieldMaxima(&sweep->by[order]->variables[v], &size));
      GfRequire(size == 0 || (sweep->scheme != GF_SCHEME_NEWMARK && sweep->scheme != GF_SCHEME_ADAMS_BASHFORTH &&
                              replay->step_count > 3),
                GF_ERROR_UNSUPPORTED, "the number reads a time derivative that \"%s\" does not have",
                given->variables[v].name);
    }
  GfCall(GfPullFunctional(self, functional, &sweep->at));
  for (int64_t index = replay->step_count; index > 0; index--) {
    const GfWaypoint *waypoint;
    GfCall(GfReplayVisit(replay, index, &waypoint));
    GfCall(UndoStep(sweep, waypoint, replay->steps[index - 1].is_sliver));
  }
  return UndoStart(sweep, replay, given);
}

GfErrorCode GfSensitivitySolveThroughTime(GfSensitivity sensitivity, GfIntegrator integrator, GfField state,
                                          double end_time)
{
  GF_ENTRY;
  GfCheckHandle(GfSensitivity, sensitivity);
  GF_LOGGED("GfSensitivity");
  GF_SOLVING(sensitivity);
  GF_SCOPED(GfReplayClear) GfReplay replay = {0};
  GF_SCOPED(ClearSweep) Sweep sweep = {sensitivity, integrator};
  GF_RELEASED GfField given = NULL;
  GfOperator op = sensitivity->op;
  GfFunctional functional;
  GfCall(GfSensitivityBegin(sensitivity));
  GfCall(GfSensitivityGetFunctional(sensitivity, &functional));
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckArgument(integrator->stage.at.op == op, "%s: the integrator was made for another operator", __func__);
  GfCall(GfOperatorCheckState(op, state, __func__));
  GfCheckArgument(end_time > GfTime(state), "the end time, %.17g, must be after the state's time, %.17g", end_time,
                  GfTime(state));
  GfCall(GfIntegratorReadOptions(integrator));
  GfCall(CreateSweep(state, &sweep));
  GfCall(Load(&sweep, (GfField[]){state, sweep.by[1], sweep.by[2]}, 0)); // which lets the leaves set their traits
  sweep.scheme = GfIntegratorScheme(integrator);
  GfCall(CheckOperator(op, sweep.scheme));
  GfCall(GfFieldDuplicate(state, &given));
  GfCall(GfReplayRecord(integrator, state, end_time, CountCheckpoints(sensitivity), &replay));
  GfCall(SweepBack(&sweep, &functional, &replay, given));
  for (int order = 0; order < 2; order++) {
    GfCall(GfFieldCheckFinite(sweep.by[order]));
    GfCall(GfFieldEnsureLike(state, &sensitivity->initial[order]));
    GfFieldCopy(sweep.by[order], sensitivity->initial[order]);
    GfTime(sensitivity->initial[order]) = GfTime(given);
  }
  sensitivity->has_initial = true;
  sensitivity->steps = replay.step_count;
  sensitivity->repeated_steps = replay.repeated;
  sensitivity->checkpoints = replay.made;
  return GfSensitivityConclude(sensitivity);
}
