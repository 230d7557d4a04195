// The derivatives by parameters and fields, by central differences. Those of the rows by a field are sparse, and are
// found by colours like any other.
#include "core/log.h"
#include "solve/sensitivity/sensitivity.h"

static const double FIRST_SHARE = 1e-5, MOST_SHARE = 0.1; // of a field's values, for a step

// The rows, each times its multiplier, as a cause changes.
typedef struct {
  GfEvaluation at;
  GfField multiplier, rows, other, spare;
  GfVaried varied;
  GfMoved moved;
  GfStep step;
} Pull;

static void ClearPull(Pull *pull)
{
  GfVariedPutBack(&pull->varied);
  GfMovedClear(&pull->moved);
  GfRelease(&pull->rows);
  GfRelease(&pull->other);
  GfRelease(&pull->spare);
}

static GfErrorCode EvaluateRows(void *user, double amount, double values[])
{
  Pull *pull = user;
  if (pull->moved.variable)
    GfMovedSet(&pull->moved, amount);
  else
    GfCall(GfOperatorSetParameter(pull->at->op, pull->varied.name, pull->varied.value + amount));
  GfCall(GfPrepare(pull->at));
  GfCall(GfEvaluate(pull->at, -1, pull->rows, &pull->spare));
  for (PetscInt n = 0; n < pull->rows->size; n++)
    values[n] = pull->rows->data[n] * (pull->multiplier ? pull->multiplier->data[n] : 1);
  return GF_SUCCESS;
}

static GfCurve CurveOf(Pull *pull)
{
  return (GfCurve){GfContextOf(pull->at), pull->rows->size, EvaluateRows, pull};
}

// A cause may act at some times only. While it has not, each time looks for a slope at the first step.
static GfErrorCode EnsureStep(Pull *pull, double first, double most, GfCause *cause)
{
  const GfCurve curve = CurveOf(pull);
  const int parts = pull->at->parts;
  double square = 0;
  pull->step = cause->steps[parts];
  if (pull->step.size > 0) return GF_SUCCESS;
  if (cause->has_searched[parts] && !GfFindSlope(&curve, (GfStep){first}, GfFieldWrite(pull->other))) {
    GfCall(GfFieldDot(pull->other, pull->other, &square));
    if (square == 0) return GF_SUCCESS;
  }
  GfCall(EvaluateRows(pull, 0, GfFieldWrite(pull->other)));
  GfCall(GfFindRowNoise(pull->at, pull->other));
  double *noise = GfFieldWrite(pull->other);
  for (PetscInt n = 0; n < pull->other->size; n++) noise[n] *= pull->multiplier->data[n];
  GfCall(GfFieldDot(pull->other, pull->other, &square));
  GfCall(GfChooseStep(&curve, first, most, sqrt(square), &pull->step));
  cause->steps[parts] = pull->step;
  cause->has_searched[parts] = true;
  return GF_SUCCESS;
}

static GfErrorCode PullParameter(Pull *pull, double factor, GfCause *cause)
{
  const GfCurve curve = CurveOf(pull);
  double sum = 0;
  GfCall(GfVariedBegin(pull->at->op, cause->name, &pull->varied));
  GfCall(EnsureStep(pull, GfFirstStepFor(pull->varied.value), INFINITY, cause));
  if (pull->step.size == 0) return GF_SUCCESS;
  GfCall(GfFindSlope(&curve, pull->step, GfFieldWrite(pull->other)));
  for (PetscInt n = 0; n < pull->other->size; n++) sum += pull->other->data[n];
  GfCall(GfReduce(curve.context, MPI_SUM, 1, &sum));
  cause->derivative += factor * sum;
  return GF_SUCCESS;
}

static GfErrorCode MultiplyByField(void *user, bool is_precise)
{
  Pull *pull = user;
  const GfCurve curve = CurveOf(pull);
  return GfFindSlope(&curve, pull->step, GfFieldWrite(pull->other));
}

static GfErrorCode PullField(Pull *pull, double factor, GfCause *cause)
{
  GfOperator op = pull->at->op;
  GfPiece *piece = &cause->pieces[pull->at->parts];
  GfField multiplier = pull->multiplier;
  GF_FREED bool *rows = NULL;
  double size;
  GfCall(GfFieldMaxima(cause->field, &size));
  GfCall(GfMovedBegin(cause->field, true, &pull->moved));
  GfField direction = pull->moved.direction;
  GfCall(GfFieldSetNoise(direction, 0));
  GfCall(EnsureStep(pull, FIRST_SHARE, size > 0 ? MOST_SHARE : INFINITY, cause));
  if (pull->step.size == 0) return GF_SUCCESS;
  GfAllocate(op->leaf_count, &rows);
  for (int l = 0; l < op->leaf_count; l++) rows[l] = true;
  pull->multiplier = NULL;
  GfCall(GfPieceDifference(&(GfProducts){op, rows, -1, direction, pull->other, MultiplyByField, pull}, true, piece));
  GfFieldZero(direction);
  GfCall(GfPieceAdd(piece, true, factor, direction, multiplier));
  double *gradient = GfFieldWrite(cause->gradient);
  for (PetscInt n = 0; n < direction->size; n++) gradient[n] += direction->data[n] / pull->moved.scales->data[n];
  return GF_SUCCESS;
}

GfErrorCode GfPullRows(GfSensitivity self, GfEvaluation at, double factor, GfField multiplier)
{
  GF_LOGGED("GfPull");
  for (GfCause *cause = self->causes; cause < self->causes + self->cause_count; cause++) {
    GF_SCOPED(ClearPull) Pull pull = {at, multiplier};
    GfCall(GfFieldEnsureLike(multiplier, &pull.rows));
    GfCall(GfFieldEnsureLike(multiplier, &pull.other));
    GfCall((cause->field ? PullField : PullParameter)(&pull, factor, cause));
  }
  return self->cause_count ? GfPrepare(at) : GF_SUCCESS;
}

typedef struct {
  const GfFunctional *functional;
  GfEvaluation at;
  const GfVaried *varied;
} Direct;

static GfErrorCode EvaluateFunctional(void *user, double amount, double values[])
{
  const Direct *direct = user;
  double value;
  GfCall(GfOperatorSetParameter(direct->at->op, direct->varied->name, direct->varied->value + amount));
  GfCall(direct->functional->value(direct->at, &value, direct->functional->user));
  if (!GfContextOf(direct->at)->rank) values[0] = value;
  return GF_SUCCESS;
}

static GfErrorCode AddDirect(const GfFunctional *functional, GfEvaluation at, double noise, GfCause *cause)
{
  GF_VARIED varied = {0};
  const GfCurve curve = {GfContextOf(at), !GfContextOf(at)->rank, EvaluateFunctional,
                         &(Direct){functional, at, &varied}};
  double slope = 0;
  GfStep step;
  GfCall(GfVariedBegin(at->op, cause->name, &varied));
  GfCall(GfChooseStep(&curve, GfFirstStepFor(varied.value), INFINITY, noise, &step));
  if (step.size > 0) GfCall(GfFindSlope(&curve, step, &slope));
  GfCall(GfShareFirst(curve.context, sizeof slope, &slope));
  cause->derivative += slope;
  return GF_SUCCESS;
}

GfErrorCode GfPullFunctional(GfSensitivity self, const GfFunctional *functional, GfEvaluation at)
{
  double value, noise;
  GfCall(GfMeasureFunctional(functional, at, &value, &noise));
  for (GfCause *cause = self->causes; cause < self->causes + self->cause_count; cause++)
    GfCall(cause->field ? GfAddGradientBy(functional, at, cause->field, cause->gradient)
                        : AddDirect(functional, at, noise, cause));
  return GfPrepare(at);
}
