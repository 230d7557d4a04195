// Steps of an operator with carriers: parts whose markers, surface or composition move outside the solve.
//
// They follow BDF2, written for the mean velocity w of a step: w = (1 - b) w_before + b v, with v the velocity at its
// end. Before the solve they depart with a guess of v, which is w_before; after it they arrive by the true w. The guess
// misplaces them by the square of the step, so the scheme is of second order with one solve a step. Where there is no
// w_before to trust, b is 1: the step is solved with nothing moved, and again with what that gave.
#include "solve/integrator.h"

#define FIELD(name) (integrator->history.fields[GF_##name])

// The first step may hold a jump, elastic or of a stiff surface, which its successor must not repeat. A step far shorter
// than this one may hold noise.
static bool HasPast(GfIntegrator integrator, double step)
{
  static const double MOST_RATIO = 3;
  const GfHistoryNumbers *n = &integrator->history.n;
  return n->since_start >= 2 && step <= MOST_RATIO * n->latest_step && n->scheme != GF_SCHEME_BACKWARD_EULER;
}

GfErrorCode GfDepart(GfIntegrator integrator, bool is_repeat, bool *wants_repeat)
{
  GfEvaluation at = &integrator->stage.at;
  GfCarriage *carriage = &integrator->carriage;
  *wants_repeat = false;
  if (!GfHasCarriers(at->op)) return GF_SUCCESS;
  const bool has_past = HasPast(integrator, at->step);
  GfCall(GfFieldEnsureLike(at->u[0], &carriage->mean));
  carriage->before = FIELD(STATE);
  carriage->ratio = has_past ? at->step / integrator->history.n.latest_step : 0;
  carriage->weight = (1 + carriage->ratio) / (1 + 2 * carriage->ratio);
  carriage->error = 0;
  carriage->is_sudden = false;
  GfFieldAxpby(has_past || is_repeat, has_past ? FIELD(MEAN) : at->u[0], 0, carriage->mean);
  // Markers and yielding make a flow too rough in time to extrapolate.
  for (int v = 0; v < at->u[0]->count && !is_repeat; v++)
    if (!GfVariableOf(at->op, v)->order) GfFieldCopy(&FIELD(STATE)->variables[v], &at->u[0]->variables[v]);
  at->carriage = carriage;
  GfCallLeaves(at, depart);
  *wants_repeat = !has_past && !is_repeat;
  return GF_SUCCESS;
}

// A step errs, relative to the motion in it, by about the square of the relative change of the velocity; or, if it is of
// first order, by half that change.
static GfErrorCode JudgeVelocity(GfIntegrator integrator, int v, double *error)
{
  static const double NOISE = 100; // times the solver's tolerance, of a change that says nothing
  const GfCarriage *carriage = &integrator->carriage;
  GfField now = &carriage->mean->variables[v], before = &FIELD(MEAN)->variables[v];
  double sums[2] = {0};
  for (PetscInt n = 0; n < now->size; n++) {
    sums[0] += (now->data[n] - before->data[n]) * (now->data[n] - before->data[n]);
    sums[1] += now->data[n] * now->data[n];
  }
  GfCall(GfReduce(GfContextOf(integrator), MPI_SUM, 2, sums));
  const double noise = NOISE * integrator->stage.tolerance * integrator->measure.sizes[v];
  const double change = sums[0] > 0 ? sqrt(sums[0] / fmax(sums[1], noise * noise * now->space->total)) : 0;
  *error = fmax(*error, carriage->ratio > 0 ? change * change : change / 2);
  return GF_SUCCESS;
}

GfErrorCode GfArrive(GfIntegrator integrator, double *error)
{
  static const double LEAST_SHARE = 3; // times the error that is allowed, of the time since the start
  GfEvaluation at = &integrator->stage.at;
  GfCarriage *carriage = &integrator->carriage;
  const GfHistoryNumbers *n = &integrator->history.n;
  if (!at->carriage) return GF_SUCCESS;
  GfFieldBlend(2, (double[]){carriage->weight, 1 - carriage->weight}, (GfField[]){at->u[0], FIELD(MEAN)},
               carriage->mean);
  const bool is_jump = n->since_start < 2 && carriage->is_sudden;
  GfCallLeaves(at, arrive);
  at->carriage = NULL;
  for (int l = 0; l < at->op->leaf_count && !is_jump; l++) {
    const struct GfEvaluation_ carrier = GfEvaluationFor(at, l);
    const int velocity = GfLeafOf(&carrier)->methods.arrive ? GfFindVariable(&carrier, "velocity") : -1;
    if (velocity >= 0) GfCall(JudgeVelocity(integrator, velocity, &carriage->error));
  }
  // A flow that yields can change at once, which no shorter step mends. So this error does not cut a step below a share
  // of the run so far.
  const double allowed = sqrt(integrator->tolerance), least = LEAST_SHARE * allowed * (at->time - n->start_time);
  if (!is_jump) *error = fmax(*error, fmin(carriage->error / allowed, pow(at->step / least, 2)));
  return GF_SUCCESS;
}

GfErrorCode GfRecordCarriage(GfIntegrator integrator, bool is_start)
{
  GfField state = integrator->stage.at.u[0];
  if (!GfHasCarriers(integrator->stage.at.op)) return GF_SUCCESS;
  GfCall(GfFieldEnsureLike(state, &FIELD(MEAN)));
  GfFieldAxpby(1, is_start ? state : integrator->carriage.mean, 0, FIELD(MEAN));
  if (FIELD(OLD_STATE)) GfFieldDropCargo(FIELD(OLD_STATE));
  return GF_SUCCESS;
}
