// The public calls on a Jacobian about a state at rest.
#include "operator/linearization.h"

typedef struct {
  struct GfEvaluation_ at;
  GfField zero;
  GfLinearization linearization;
  int64_t iterations;
  double *least_sizes;
} Point;

static void ClearPoint(Point *point)
{
  GfLinearizationClear(&point->linearization);
  GfRelease(&point->zero);
  free(point->least_sizes);
}

static GfErrorCode Linearize(GfOperator op, GfField state, const double shifts[3], const char *function, Point *point)
{
  GfCall(GfObjectCheck(op, &GfOperatorClass, function, "op"));
  GfCall(GfOperatorCheckState(op, state, function));
  GfCheckArgument(shifts && isfinite(shifts[0] + shifts[1] + shifts[2]), "%s: pass three finite shifts", function);
  GfCall(GfFieldEnsureLike(state, &point->zero));
  point->at = GfEvaluationAtRest(op, state, point->zero);
  point->at.iterations = &point->iterations;
  GfEvaluationSetShifts(&point->at, shifts[0], shifts[1], shifts[2]);
  GfCall(GfPrepare(&point->at));
  GfAllocate(state->count, &point->least_sizes);
  GfCall(GfFindLeastSizes(&point->at, point->least_sizes, &(bool){false}));
  point->at.least_sizes = point->least_sizes;
  return GfLinearizationCreate(&point->at, &point->linearization);
}

static GfErrorCode CheckFields(GfOperator op, GfField state, GfField input, GfField result, const char *function)
{
  GfCall(GfOperatorCheckState(op, input, function));
  GfCall(GfOperatorCheckState(op, result, function));
  GfCheckArgument(result != input && result != state, "%s: pass a field of its own for result", function);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorApplyJacobian(GfOperator op, GfField state, const double shifts[3], int is_transposed,
                                    GfField input, GfField result)
{
  GF_ENTRY;
  GF_SCOPED(ClearPoint) Point point = {0};
  GF_PETSC_RELEASED Mat matrix = NULL;
  Vec x, y;
  GfCall(Linearize(op, state, shifts, __func__, &point));
  GfCall(CheckFields(op, state, input, result, __func__));
  GfFieldWrite(input); // PETSc must not go by what it has cached
  if (is_transposed) return GfLinearizationApplyTransposed(&point.linearization, input, result);
  if (op->methods.action) return GfCallLeaf(&point.at, action, input, result);
  // By the matrix rather than by one difference, so that the product is linear, and the transpose of the other.
  GfCall(GfAssembleJacobian(&point.at, -1, &matrix));
  GfCall(GfFieldVec(input, &x));
  GfCall(GfFieldVec(result, &y));
  GfPetsc(MatMult(matrix, x, y));
  GfFieldWrite(result);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSolveJacobian(GfOperator op, GfField state, const double shifts[3], int is_transposed,
                                    GfField input, GfField result)
{
  GF_ENTRY;
  static const double ACCURACY = 1e-9;
  GF_SCOPED(ClearPoint) Point point = {0};
  GF_RELEASED GfField solution = NULL;
  GfLinearization *linearization = &point.linearization;
  GfCall(Linearize(op, state, shifts, __func__, &point));
  GfCall(CheckFields(op, state, input, result, __func__));
  GfCall(GfFieldCheckFinite(input));
  GfCall(GfFieldEnsureLike(state, &solution));
  if (is_transposed) {
    bool is_singular;
    GfCall(GfLinearizationSolveTransposed(linearization, input, solution));
    GfCall(GfMatrixSolverIsSingular(&linearization->whole.assembled, &is_singular));
    GfRequire(!is_singular, GF_ERROR_NOT_CONVERGED, "the Jacobian of the %s operator is singular", op->name);
  } else {
    GfErrorCode code = GfLinearizationUpdate(linearization, GF_RENEW_FACTORS, NULL);
    if (!code) code = GfLinearizationSolve(linearization, ACCURACY, input, solution);
    linearization->uses_whole = code == GF_ERROR_NOT_CONVERGED && GfLinearizationCanFactor(linearization);
    if (!linearization->uses_whole) GfCall(code);
    if (code) GfCall(GfLinearizationUpdate(linearization, GF_RENEW_FACTORS, NULL));
    if (code) GfCall(GfLinearizationSolve(linearization, ACCURACY, input, solution));
  }
  GfFieldAxpby(1, solution, 0, result);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorCreateJacobian(GfOperator op, GfField state, const double shifts[3], Mat *jacobian)
{
  GF_ENTRY;
  GF_SCOPED(ClearPoint) Point point = {0};
  GF_PETSC_RELEASED Mat created = NULL;
  GfCall(Linearize(op, state, shifts, __func__, &point));
  GfCheckPointer(jacobian);
  GfCall(GfAssembleJacobian(&point.at, -1, &created));
  *jacobian = created;
  created = NULL;
  return GF_SUCCESS;
}
