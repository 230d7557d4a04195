// Newton's method on the rows and one linear condition, for the state and the parameter. The bordered matrix is regular
// at a fold, where the Jacobian is not. Block elimination with the linearisation's inverse solves it, and where that
// inverse is only approximate it preconditions GMRES.
#include "core/log.h"
#include "solve/branch/branch.h"

enum { MOST_ITERATIONS = 12, MOST_LINEAR_ITERATIONS = 200 };
static const double KEEPS_FACTORS = 0.15; // the ratio of corrections up to which the old linearisation does
static const double REDUCTION = 1e-5, MOST_LEFT = 1e-2;
static const double ROUND_OFF = 1e-6; // the largest correction that may be put down to it, near a branching point

GfErrorCode GfPairCopy(GfPair source, GfPair *target)
{
  GfCall(GfFieldEnsureLike(source.state, &target->state));
  GfFieldCopy(source.state, target->state);
  target->parameter = source.parameter;
  return GF_SUCCESS;
}

void GfPairAxpby(double a, GfPair x, double b, GfPair *y)
{
  GfFieldAxpby(a, x.state, b, y->state);
  y->parameter = a * x.parameter + b * y->parameter;
}

void GfPairClear(GfPair *pair)
{
  GfRelease(&pair->state);
}

// The variables share the weight that the parameter has alone.
GfErrorCode GfPairDot(GfBranch self, GfPair a, GfPair b, double *product)
{
  *product = 0;
  for (int v = 0; v < a.state->count; v++) {
    GfField first = &a.state->variables[v], second = &b.state->variables[v];
    double sum = 0;
    if (self->scales[v] == 0) continue;
    for (PetscInt n = 0; n < first->size; n++)
      sum += first->data[n] / self->scales[v] * (second->data[n] / self->scales[v]);
    *product += sum / GfMax(first->space->total, 1) / a.state->count;
  }
  GfCall(GfReduce(GfContextOf(self), MPI_SUM, 1, product));
  *product += a.parameter / self->parameter_scale * (b.parameter / self->parameter_scale);
  return GF_SUCCESS;
}

GfErrorCode GfPairNormalize(GfBranch self, GfPair *pair)
{
  double square;
  GfCall(GfPairDot(self, *pair, *pair, &square));
  GfRequire(isnormal(square), GF_ERROR_NOT_CONVERGED, "the curve has no direction");
  GfPairAxpby(1 / sqrt(square), *pair, 0, pair);
  return GF_SUCCESS;
}

typedef struct {
  GfBranch branch;
  GfStage *stage;
  GfPair across;
  double parameter;
  GfField by_parameter; // the rows' derivative
  GfPair free;          // the change of both that leaves the rows as they are, by the approximate inverse
  double pivot;         // its product with `across`
  GfPair work;
  GfField rows, weights;
  GfMapSolver krylov;
} Corrector;

static void ClearCorrector(Corrector *corrector)
{
  GfField *fields[] = {&corrector->by_parameter, &corrector->free.state, &corrector->work.state, &corrector->rows,
                       &corrector->weights};
  for (int f = 0; f < GF_LENGTH(fields); f++) GfRelease(fields[f]);
  GfMapSolverClear(&corrector->krylov);
}

static GfErrorCode EvaluateRows(void *user, double amount, double values[])
{
  Corrector *self = user;
  GfCall(GfOperatorSetParameter(self->branch->op, self->branch->parameter, self->parameter + amount));
  GfCall(GfPrepare(&self->stage->at));
  GfCall(GfStageResidual(self->stage, &self->stage->at, -1, self->rows));
  for (PetscInt n = 0; n < self->rows->size; n++) values[n] = self->rows->data[n] * self->weights->data[n];
  return GF_SUCCESS;
}

// For the choice of a step, each variable's rows are in units of their round-off, so that those which respond best decide.
static GfErrorCode ChooseParameterStep(Corrector *self, const GfCurve *curve)
{
  GfBranch branch = self->branch;
  GF_NUMBERS(noises, self->rows->count);
  double noise = 0;
  GfCall(EvaluateRows(self, 0, GfFieldWrite(self->by_parameter)));
  GfCall(GfFindRowNoise(&self->stage->at, self->weights));
  GfCall(GfFieldMaxima(self->weights, noises));
  for (int v = 0; v < self->rows->count; v++) {
    GfCall(GfFieldSetConstant(&self->weights->variables[v], noises[v] > 0 ? 1 / noises[v] : 1));
    noise += noises[v] > 0 ? self->rows->variables[v].space->total / 10.0 : 0;
  }
  return GfChooseStep(curve, GfFirstStepFor(self->parameter), INFINITY, sqrt(noise), &branch->parameter_step);
}

static GfErrorCode DifferenceByParameter(Corrector *self, bool chooses_step)
{
  const GfCurve curve = {GfContextOf(self->rows), self->rows->size, EvaluateRows, self};
  if (chooses_step || self->branch->parameter_step.size == 0) GfCall(ChooseParameterStep(self, &curve));
  GfCall(GfFieldSetConstant(self->weights, 1));
  GfFieldZero(self->by_parameter);
  if (self->branch->parameter_step.size == 0) return GF_SUCCESS;
  return GfFindSlope(&curve, self->branch->parameter_step, GfFieldWrite(self->by_parameter));
}

static GfErrorCode Condition(const Corrector *self, GfPair change, double *value)
{
  *value = change.parameter;
  return self->across.state ? GfPairDot(self->branch, self->across, change, value) : GF_SUCCESS;
}

static GfErrorCode Linearize(Corrector *self, bool chooses_step)
{
  GfStage *stage = self->stage;
  GfCall(DifferenceByParameter(self, chooses_step));
  GfCall(EvaluateRows(self, 0, GfFieldWrite(stage->residual)));
  GfCall(GfStageLinearize(stage, GF_RENEW_FACTORS, stage->residual));
  stage->linearization.is_precise = true;
  GfCall(GfLinearizationPrecondition(&stage->linearization, self->by_parameter, self->free.state));
  GfFieldAxpby(-1, self->free.state, 0, self->free.state);
  self->free.parameter = 1;
  return Condition(self, self->free, &self->pivot);
}

// The change that has these rows, and this value of the condition.
static GfErrorCode Eliminate(Corrector *self, GfField rows, double value, GfPair *change)
{
  double reached;
  GfCall(GfLinearizationPrecondition(&self->stage->linearization, rows, change->state));
  change->parameter = 0;
  GfCall(Condition(self, *change, &reached));
  GfPairAxpby((value - reached) / self->pivot, self->free, 1, change);
  return GF_SUCCESS;
}

// GMRES sees both in the units of their sizes, with the parameter last on the first rank.
static GfErrorCode Pack(Corrector *self, bool is_back, GfPair *pair, double values[])
{
  GfContext context = GfContextOf(self->rows);
  const PetscInt size = pair->state->size;
  const double unit = self->branch->parameter_scale / sqrt(GfUnknownCount(self->branch->op));
  if (is_back) memcpy(GfFieldWrite(pair->state), values, sizeof(double) * size);
  GfLinearizationRescale(&self->stage->linearization, is_back ? 1 : -1, pair->state);
  if (!is_back) memcpy(values, pair->state->data, sizeof(double) * size);
  if (!is_back && !context->rank) values[size] = pair->parameter / unit;
  if (is_back && !context->rank) pair->parameter = values[size] * unit;
  return GfShareFirst(context, sizeof(double), &pair->parameter);
}

static GfErrorCode ApplyPreconditioned(double *values, void *user)
{
  Corrector *self = user;
  double value;
  GfCall(Pack(self, true, &self->work, values));
  GfCall(GfLinearizationApply(&self->stage->linearization, -1, self->work.state, self->rows));
  GfFieldAxpby(self->work.parameter, self->by_parameter, 1, self->rows);
  GfCall(Condition(self, self->work, &value));
  GfCall(Eliminate(self, self->rows, value, &self->work));
  return Pack(self, false, &self->work, values);
}

static GfErrorCode Solve(Corrector *self, GfField rows, double value, GfPair *change)
{
  GfContext context = GfContextOf(rows);
  const PetscInt size = rows->size + !context->rank;
  double left;
  GfCall(Eliminate(self, rows, value, change));
  if (GfLinearizationIsDirect(&self->stage->linearization)) return GF_SUCCESS;
  GF_NUMBERS(values, size);
  GfCall(GfMapSolverCreate(context, "branch", size, &self->krylov));
  GfCall(Pack(self, false, change, values));
  GfCall(GfMapSolverSolve(&self->krylov, ApplyPreconditioned, self, (GfGoal){REDUCTION, 0, MOST_LINEAR_ITERATIONS},
                          values, self->stage->at.iterations, &left));
  if (!(left <= MOST_LEFT) && GfLinearizationCanFactor(&self->stage->linearization))
    self->stage->preconditioning = GF_WHOLE_MATRIX;
  GfRequire(left <= MOST_LEFT, GF_ERROR_NOT_CONVERGED, "a linear solve left %.1e of its residual", left);
  return Pack(self, true, change, values);
}

// A variable that the curve has left at zero is judged by the size that it has had.
static GfErrorCode Judge(Corrector *self, GfPair correction, double *change)
{
  static const double LEAST_SHARE = 1e-3;
  GfStage *stage = self->stage;
  GF_NUMBERS(sizes, correction.state->count);
  GfCall(GfFieldMaxima(correction.state, sizes));
  GfCall(GfMeasureState(&stage->at, NULL, &stage->measure));
  for (int v = 0; v < correction.state->count; v++) {
    GfRequire(isfinite(sizes[v] + correction.parameter), GF_ERROR_NOT_CONVERGED, "a correction is not finite");
    stage->measure.ranges[v] = fmax(stage->measure.ranges[v], LEAST_SHARE * self->branch->scales[v]);
  }
  *change = fmax(GfLargestShare(correction.state->count, sizes, stage->measure.ranges),
                 fabs(correction.parameter) / self->branch->parameter_scale);
  return GF_SUCCESS;
}

static GfErrorCode Iterate(Corrector *self, GfPair *at, int *iterations)
{
  GF_PAIR correction = {0};
  GfStage *stage = self->stage;
  double change = INFINITY, ratio = 1;
  GfCall(GfFieldEnsureLike(at->state, &correction.state));
  for (*iterations = 1; *iterations <= MOST_ITERATIONS; ++*iterations) {
    const double previous = change;
    const bool is_fresh = ratio > KEEPS_FACTORS || !GfLinearizationIsDirect(&stage->linearization);
    GfCall(is_fresh ? Linearize(self, *iterations == 1) : EvaluateRows(self, 0, GfFieldWrite(stage->residual)));
    GfCall(Solve(self, stage->residual, 0, &correction));
    GfPairAxpby(-1, correction, 1, at);
    GfFieldCopy(at->state, stage->at.u[0]);
    self->parameter = at->parameter;
    GfCall(Judge(self, correction, &change));
    ratio = change / previous;
    const bool has_stalled = is_fresh && ratio > 0.5;
    if (change <= self->branch->tolerance || (has_stalled && change <= ROUND_OFF)) return GF_SUCCESS;
    if (has_stalled && ratio > 1) break;
  }
  return GfError(GF_ERROR_NOT_CONVERGED, "Newton's method ended with a relative correction of %.1e", change);
}

// An iterative solve has five digits, so a second corrects it from a central difference.
static GfErrorCode FindTangent(Corrector *self, GfPair *tangent)
{
  static const double CENTRAL_STEP = 1e-5;
  GfLinearization *linearization = &self->stage->linearization;
  GF_PAIR correction = {0};
  GF_NUMBERS(sizes, self->rows->count);
  GfField rows = self->stage->correction;
  GfCall(Linearize(self, false));
  GfCall(GfFieldEnsureLike(rows, &tangent->state));
  GfFieldZero(rows);
  GfCall(Solve(self, rows, 1, tangent));
  GfCall(GfFieldMaxima(tangent->state, sizes));
  const double size = GfLargestShare(rows->count, sizes, linearization->neighborhood.scales);
  GfRequire(isfinite(size + tangent->parameter), GF_ERROR_NOT_CONVERGED, "the tangent is not finite");
  if (GfLinearizationIsDirect(linearization) || size == 0) return GF_SUCCESS;
  GfCall(GfDifferenceCentrally(&linearization->neighborhood, -1, CENTRAL_STEP / size, tangent->state, rows));
  GfFieldAxpby(tangent->parameter, self->by_parameter, 1, rows);
  GfCall(GfFieldEnsureLike(rows, &correction.state));
  GfCall(Solve(self, rows, 0, &correction));
  GfPairAxpby(-1, correction, 1, tangent);
  return GF_SUCCESS;
}

GfErrorCode GfCorrect(GfBranch self, GfPair across, GfStation *station, int *iterations)
{
  GF_LOGGED("GfBranchCorrect");
  GfStage *stage = &self->solver->stage;
  GF_SCOPED(ClearCorrector) Corrector corrector = {self, stage, across, station->at.parameter};
  GfField *fields[] = {&corrector.by_parameter, &corrector.free.state, &corrector.work.state, &corrector.rows,
                       &corrector.weights};
  for (int f = 0; f < GF_LENGTH(fields); f++) GfCall(GfFieldEnsureLike(station->at.state, fields[f]));
  GfCall(GfOperatorSetParameter(self->op, self->parameter, station->at.parameter));
  GfCall(GfStageReset(stage, station->at.state));
  GfCall(Iterate(&corrector, &station->at, iterations));
  GfCall(GfOperatorSetParameter(self->op, self->parameter, station->at.parameter));
  GfCall(GfPrepare(&stage->at));
  GfCallLeaves(&stage->at, normalize, stage->at.u[0]);
  GfCallLeaves(&stage->at, check);
  GfFieldCopy(stage->at.u[0], station->at.state);
  return FindTangent(&corrector, &station->tangent);
}
