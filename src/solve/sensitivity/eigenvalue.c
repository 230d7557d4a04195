// The gradient of an eigenvalue. For a mode x and its adjoint y with y^H Q' x = 1, a change of the pencil Q moves it by
// -y^H dQ x. That is the change of a functional of the state and the settings, and the steady adjoint does the rest
// (Marquet, Sipp and Jacquin, J. Fluid Mech. 615, 2008).
//
// Q x is the derivative of the rows along the mode. Derivatives commute, so the functional's gradient is the derivative
// along the mode of the transposed Jacobian times y, which takes two Jacobians for a real mode and four for a complex one.
#include "core/log.h"
#include "solve/eigen/eigen.h"
#include "solve/sensitivity/sensitivity.h"

// Of the evolving variables' sizes, for the step along the mode; and how much noisier than rows their differences are.
static const double FIRST_SHARE = 1e-4, MOST_SHARE = 1e-2, NESTED_NOISE = 1e3;
// Relative differences: of two adjoints that are the same, and of the gradients that two others give.
static const double SAME_ADJOINT = 1e-4, SAME_GRADIENT = 1e-4;

typedef struct {
  const GfProblem *problem;
  const GfMode *mode;
  const GfComplex *adjoint;
  GfEigenvaluePart part;
  GfRest rest;
  struct GfEvaluation_ moved; // along the mode, with fields of its own
  GfField directions[3], weights, rows, spare;
} Change;

static void ClearChange(Change *change)
{
  for (int order = 0; order < 3; order++) {
    GfRelease(&change->moved.u[order]);
    GfRelease(&change->directions[order]);
  }
  GfRelease(&change->weights);
  GfRelease(&change->rows);
  GfRelease(&change->spare);
  GfRestClear(&change->rest);
}

// The wanted part is the real part of this times the eigenvalue.
static GfComplex FactorOf(GfEigenvaluePart part, GfComplex growth)
{
  if (part == GF_EIGENVALUE_GROWTH_RATE) return growth;
  return part == GF_EIGENVALUE_REAL ? 1 : -I;
}

// Sets a field to the real part of a factor times the mode, or times the conjugate of its adjoint, without their scales.
static void Unscale(const Change *change, bool is_adjoint, GfComplex factor, GfField field)
{
  const GfProblem *problem = change->problem;
  double *values = GfFieldWrite(field);
  for (PetscInt n = 0; n < problem->size; n++)
    values[n] = is_adjoint ? problem->row_scales[n] * creal(factor * conj(change->adjoint[n]))
                           : problem->shape->data[n] * creal(factor * change->mode->vector[n]);
}

// y^H A x for a real matrix.
static GfErrorCode Sandwich(Change *change, Mat matrix, GfComplex *product)
{
  Vec x, y;
  *product = 0;
  for (int part = 0; part < 4; part++) {
    double sum;
    Unscale(change, false, part / 2 ? -I : 1, change->directions[0]);
    Unscale(change, true, part % 2 ? -I : 1, change->weights);
    GfCall(GfFieldVec(change->directions[0], &x));
    GfCall(GfFieldVec(change->rows, &y));
    if (part % 2 == 0) GfPetsc(MatMult(matrix, x, y));
    GfCall(GfFieldDot(change->weights, change->rows, &sum));
    *product += sum * (part / 2 ? I : 1) * (part % 2 ? I : 1);
  }
  return GF_SUCCESS;
}

// The wanted part of the eigenvalue of an operator's own pencil, to first order in a change.
static GfErrorCode Estimate(GfEvaluation at, double *value, void *user)
{
  Change *change = user;
  GF_SCOPED(GfPencilClear) struct GfPencil_ pencil;
  GfComplex eigenvalue = change->mode->value, powers[GF_MAX_POWER + 1];
  GfPencilInitialize(at->op, &pencil);
  GfCall(GfPrepare(at));
  GfCall(GfCallLeaf(at, pencil, &pencil));
  GfShiftFactors(eigenvalue, 0, powers);
  for (int t = 0; t < 2 * (GF_MAX_POWER + 1); t++) {
    GfComplex product = 0;
    if (pencil.terms[t / 2][t % 2]) GfCall(Sandwich(change, pencil.terms[t / 2][t % 2], &product));
    eigenvalue -= powers[t / 2] * (t % 2 ? I : 1) * product;
  }
  *value = creal(FactorOf(change->part, CMPLX(pencil.growth[0], pencil.growth[1])) * eigenvalue);
  return GF_SUCCESS;
}

// The round-off of that estimate, from the terms of y^H Q x. For a slow mode it is far below the mode's own noise.
static GfErrorCode FindEstimateNoise(const Change *change, double *noise)
{
  const GfProblem *problem = change->problem;
  GfComplex powers[GF_MAX_POWER + 1];
  double square = 0;
  GfShiftFactors(change->mode->value, 0, powers);
  GfCall(GfProblemGather(problem, change->mode->vector));
  for (const GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++)
    square += GfSquare(change->adjoint[e->row] * powers[e->power] * e->value * problem->slots[e->slot]);
  GfCall(GfReduce(GfContextOf(problem->op), MPI_SUM, 1, &square));
  *noise = cabs(FactorOf(change->part, problem->growth)) * problem->precision * sqrt(square);
  return GF_SUCCESS;
}

static GfErrorCode DifferentiatePencil(GfSensitivity self, Change *change, GfField by_state)
{
  GfEvaluation at = &change->rest.at;
  GfFunctional functional = {Estimate, NULL, change};
  GfCall(FindEstimateNoise(change, &functional.noise));
  if (GfLeafOf(at)->methods.residual) GfCall(GfFindStateGradient(&functional, at, 0, by_state));
  return GfPullFunctional(self, &functional, at);
}

static GfErrorCode Move(Change *change, double amount)
{
  for (int order = 0; order < 3; order++)
    GfFieldBlend(2, (double[]){1, amount}, (GfField[]){change->rest.at.u[order], change->directions[order]},
                 change->moved.u[order]);
  return GfPrepare(&change->moved);
}

static GfErrorCode EvaluateRows(void *user, double amount, double values[])
{
  Change *change = user;
  GfCall(Move(change, amount));
  GfCall(GfEvaluate(&change->moved, -1, change->rows, &change->spare));
  for (PetscInt n = 0; n < change->rows->size; n++) values[n] = change->rows->data[n] * change->weights->data[n];
  return GF_SUCCESS;
}

// Along the whole mode the rows do not change, so the step is chosen along its values alone.
static GfErrorCode ChooseStep(Change *change, double *size)
{
  GfEvaluation at = &change->rest.at;
  const int count = at->u[0]->count;
  GF_NEIGHBORHOOD neighborhood = {0};
  GF_NUMBERS(amounts, count);
  double square;
  GfStep step;
  GfCall(GfNeighborhoodSet(at, &neighborhood));
  GfCall(GfFieldMaxima(change->directions[0], amounts));
  for (int v = 0; v < count; v++) amounts[v] *= GfVariableOf(at->op, v)->order > 0;
  const double share = GfLargestShare(count, amounts, neighborhood.scales);
  *size = 0;
  if (share == 0) return GF_SUCCESS;
  GfCall(GfFindRowNoise(at, change->rows));
  double *noise = GfFieldWrite(change->rows);
  for (PetscInt n = 0; n < change->rows->size; n++) noise[n] *= change->weights->data[n];
  GfCall(GfFieldDot(change->rows, change->rows, &square));
  const GfCurve curve = {GfContextOf(at), change->rows->size, EvaluateRows, change};
  GfCall(GfChooseStep(&curve, FIRST_SHARE / share, MOST_SHARE / share, NESTED_NOISE * sqrt(square), &step));
  *size = fmax(step.size, FIRST_SHARE / share);
  return GF_SUCCESS;
}

static bool IsLinear(GfOperator op)
{
  return op->leaf_count == 1 && op->leaves[0]->is_linear;
}

// The real part of a product is that of the real parts, less that of the imaginary ones; `turn` is 1, or -i for those.
static GfErrorCode DifferentiatePart(GfSensitivity self, Change *change, GfComplex turn, GfDerivatives *derivatives,
                                     GfField by_state)
{
  const GfProblem *problem = change->problem;
  const GfComplex s = GfEigenvalueOf(problem, change->mode->value);
  const GfComplex factor = FactorOf(change->part, problem->growth) / (problem->is_squared ? 2 * s : 1);
  double step, square;
  Unscale(change, true, -factor * conj(turn), change->weights);
  GfCall(GfFieldDot(change->weights, change->weights, &square));
  if (square == 0) return GF_SUCCESS;
  Unscale(change, false, 1 - I, change->directions[0]); // both parts, since either may vanish
  for (int order = 1; order < 3; order++) GfFieldZero(change->directions[order]);
  GfCall(ChooseStep(change, &step));
  Unscale(change, false, turn, change->directions[0]);
  Unscale(change, false, problem->is_undamped ? 0 : turn * s, change->directions[1]);
  Unscale(change, false, turn * s * s, change->directions[2]);
  for (int side = -1; side <= 1 && step > 0; side += 2) {
    GfCall(Move(change, side * step));
    GfCall(GfPullRows(self, &change->moved, side / (2 * step), change->weights));
    if (IsLinear(problem->op)) continue;
    GfCall(GfDerivativesUpdate(derivatives, GF_ALL_PARTS, 0));
    GfFieldZero(change->rows);
    GfCall(GfDerivativesAddTransposed(derivatives, GF_ALL_PARTS, 0, side / (2 * step), change->weights, change->rows));
    GfFieldAxpby(1, change->rows, 1, by_state);
  }
  return GF_SUCCESS;
}

static GfErrorCode Differentiate(GfSensitivity self, GfEigen eigen, const GfMode *mode, const GfComplex *adjoint,
                                 GfEigenvaluePart part)
{
  const GfProblem *problem = &eigen->problem;
  GF_SCOPED(ClearChange) Change change = {problem, mode, adjoint, part};
  GF_SCOPED(GfDerivativesClear) GfDerivatives derivatives = {0};
  GF_RELEASED GfField by_state = NULL;
  GfCall(GfRestCreate(problem->op, problem->state, &change.rest));
  change.moved = change.rest.at;
  memset(change.moved.u, 0, sizeof change.moved.u);
  GfField *fields[] = {&change.moved.u[0],    &change.moved.u[1],    &change.moved.u[2],
                       &change.directions[0], &change.directions[1], &change.directions[2],
                       &change.weights,       &change.rows,          &by_state};
  for (int f = 0; f < GF_LENGTH(fields); f++) GfCall(GfFieldEnsureLike(problem->state, fields[f]));
  GfTime(change.moved.u[0]) = GfTime(problem->state);
  if (problem->has_pencil) {
    GfCall(DifferentiatePencil(self, &change, by_state));
  } else {
    GfCall(GfDerivativesCreate(&change.moved, false, &derivatives));
    GfCall(DifferentiatePart(self, &change, 1, &derivatives, by_state));
    GfCall(DifferentiatePart(self, &change, -I, &derivatives, by_state));
    GfDerivativesClear(&derivatives);
  }
  GfSensitivityEnd(&self); // the steps that suited the adjoint need not suit the multiplier
  return GfPullThroughSteadyState(self, &change.rest.at, by_state);
}

// The largest gradient by each cause.
static GfErrorCode MeasureGradients(GfSensitivity self, double sizes[])
{
  for (int c = 0; c < self->cause_count; c++) {
    sizes[c] = fabs(self->causes[c].derivative);
    if (self->causes[c].field) GfCall(GfFieldMaxima(self->causes[c].gradient, &sizes[c]));
  }
  return GF_SUCCESS;
}

// A repeated eigenvalue has many adjoints, and a gradient only if the difference of two contributes nothing.
static GfErrorCode DifferentiateIfSimple(GfSensitivity self, GfEigen eigen, int index, const GfComplex *adjoint,
                                         GfEigenvaluePart part)
{
  const GfProblem *problem = &eigen->problem;
  GF_FREED GfComplex *other = NULL;
  GF_NUMBERS(sizes, 2 * self->cause_count);
  GfComplex squares[2];
  GfAllocate(problem->size, &other);
  GfCall(GfFindAnyAdjoint(problem, &eigen->modes, index, other));
  for (PetscInt n = 0; n < problem->size; n++) other[n] -= adjoint[n];
  GfCall(GfProblemDot(problem, adjoint, adjoint, &squares[0]));
  GfCall(GfProblemDot(problem, other, other, &squares[1]));
  const double distance = sqrt(creal(squares[1]) / creal(squares[0]));
  if (distance <= SAME_ADJOINT) return Differentiate(self, eigen, &eigen->modes.items[index], adjoint, part);
  for (PetscInt n = 0; n < problem->size; n++) other[n] /= distance;
  for (int is_final = 0; is_final < 2; is_final++) {
    GfCall(GfSensitivityBegin(self));
    GfCall(Differentiate(self, eigen, &eigen->modes.items[index], is_final ? adjoint : other, part));
    GfCall(MeasureGradients(self, sizes + is_final * self->cause_count));
  }
  for (int c = 0; c < self->cause_count; c++)
    GfRequire(sizes[c] <= SAME_GRADIENT * sizes[self->cause_count + c], GF_ERROR_MODEL,
              "the eigenvalue is repeated, and \"%s\" would split it, so it has no gradient",
              self->causes[c].field ? self->causes[c].field->name : self->causes[c].name);
  return GF_SUCCESS;
}

GfErrorCode GfSensitivitySolveEigenvalue(GfSensitivity sensitivity, GfEigen eigen, int64_t index, GfEigenvaluePart part)
{
  GF_ENTRY;
  GfCheckHandle(GfSensitivity, sensitivity);
  GF_LOGGED("GfSensitivity");
  GF_SOLVING(sensitivity);
  GF_FREED GfComplex *adjoint = NULL;
  bool is_stale;
  GfCall(GfSensitivityBegin(sensitivity));
  GfCall(GfEigenGetResidual(eigen, index, &(double){0}));
  GfCheckIndex((int)part, GF_EIGENVALUE_IMAGINARY + 1);
  GfCheckArgument(eigen->op == sensitivity->op, "%s: the eigensolver was made for another operator", __func__);
  const GfProblem *problem = &eigen->problem;
  const GfMode *mode = &eigen->modes.items[index];
  GfCall(GfDigestsDiffer(GfContextOf(eigen), GfDigestOperator(eigen->op), eigen->settings, &is_stale));
  GfRequire(!is_stale, GF_ERROR_ORDER,
            "the operator's settings have changed since its modes were found; call GfEigenSolve again");
  GfRequire(!problem->is_squared || cabs(mode->value) > mode->noise, GF_ERROR_MODEL,
            "the eigenvalue is a double zero, so it has no gradient");
  GfAllocate(problem->size, &adjoint);
  GfCall(GfFindAdjoint(problem, &eigen->modes, (int)index, adjoint));
  sensitivity->value = creal(FactorOf(part, problem->growth) * GfEigenvalueOf(problem, mode->value));
  GfCall(DifferentiateIfSimple(sensitivity, eigen, (int)index, adjoint, part));
  return GfSensitivityConclude(sensitivity);
}
