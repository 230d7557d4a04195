// The stage, the blocks, the linearisation and the accelerator, called directly.
#include "elements.h"
#include "linear/acceleration.h"
#include "solve/stage.h"

#include "own.h" // last, since PETSc uses the names of its short macros

static GfStage stage;

static void Begin(GfOperator op, GfField state, double shift)
{
  GfStageClear(&stage);
  stage = (GfStage){0};
  OK(GfStageInitialize(op, &stage) || GfStageReset(&stage, state));
  GfEvaluationSetShifts(&stage.at, 1, shift, 0);
}

static void End(void)
{
  GfStageClear(&stage);
  stage = (GfStage){0};
}

FORMULA(Cubic, DU + U * U * U - K)

// From a = 1 with the shift 2 and a forcing of -3: 2 (a - 1) + a^3 = 7 + 3 has the root 2.
TEST(EveryRungSolvesTheSameStage)
{
  GfOperator op = Own("1", Cubic, 7);
  for (int rung = 0; rung < 3; rung++) {
    Begin(op, Filled(op, 1), 2);
    stage.forcing = Filled(op, -3);
    OK(rung == 0 ? GfStageSolve(&stage) : rung == 1 ? GfStageNewton(&stage, 20, 0) : GfStageContinue(&stage));
    CLOSE(Value(stage.at.u[0], "a"), 2, 1e-9);
    CLOSE(Value(stage.at.u[1], "a"), 2, 1e-9);
  }
  End();
}

// The error of a block's solve for a known correction.
static double BlockError(GfField wanted, double movement, GfRenewal renewal)
{
  struct GfEvaluation_ at = GfEvaluationFor(&stage.at, 0);
  GfField rows = Copy(wanted), found = Copy(wanted);
  at.reduction = 1e-10;
  at.must_converge = true;
  OK(GfOperatorApplyJacobian(at.op, at.u[0], at.shifts, false, wanted, rows));
  OK(GfBlockSetUp(&at, movement, renewal, stage.linearization.blocks) ||
     GfBlockSolve(&at, stage.linearization.blocks, rows, found));
  return Largest(Difference(found, wanted));
}

TEST(BlockKeepsItsFactorsOnlyWhileTheyServe)
{
  GfOperator op = MAKE(GfOperator, CreateOwnHeat, Square(8));
  GfField wanted = Shake(State(op));
  Begin(op, State(op), 100);
  const GfMatrixSolver *solver = &stage.linearization.blocks->assembled;
  const struct {
    double shift;
    bool is_factored;
  } steps[] = {{100, true}, {101, false}, {1000, true}, {1000, true}};
  for (int n = 0; n < LENGTH(steps); n++) {
    GfEvaluationSetShifts(&stage.at, 1, steps[n].shift, 0);
    NEAR(BlockError(wanted, INFINITY, GF_RENEW_NOTHING), 0, 1e-8);
    assert_int_equal(solver->is_exact, steps[n].is_factored);
  }
  SET(op, {"conductivity", 1.01});
  NEAR(BlockError(wanted, 0, GF_RENEW_NOTHING), 0, 1e-8);
  End();
}

TEST(BlockKnowsWhenItsMatrixIsStale)
{
  GfOperator op = Own("1", Cubic, 0);
  GfField wanted = Shake(State(op));
  bool is_near;
  Begin(op, Filled(op, 1), 0);
  NEAR(BlockError(wanted, INFINITY, GF_RENEW_NOTHING), 0, 1e-8);
  for (int is_far = 0; is_far < 2; is_far++) {
    OK(GfFieldSetConstant(stage.at.u[0], is_far ? 0.1 : 1.05));
    BETWEEN(BlockError(wanted, INFINITY, GF_RENEW_NOTHING), 0.05, 1);
    OK(GfLinearizationConfirm(&stage.linearization, true, &is_near));
    assert_int_equal(is_near, !is_far);
  }
  NEAR(BlockError(wanted, 0, GF_RENEW_MATRIX), 0, 1e-8);
  End();
}

static double Dot(GfField a, GfField b)
{
  return GET(double, GfFieldDot, a, b);
}

// For a join with multigrid and a null space, and for one with assembled parts.
TEST(SolvesInvertTheJacobianAndItsTranspose)
{
  GfDiscretization elements = Elements(Triangles(3, 3, 1, 1), 2);
  GfOperator ops[] = {
      SET(MAKE(GfOperator, GfOperatorCreateConvection, Square(7)), {"rayleigh", 3e3}, {"perturbation", 0.2}),
      MAKE(GfOperator, GfOperatorJoin, 2,
           (GfOperator[]){MAKE(GfOperator, GfOperatorCreateMeshMotion, elements), Fluid(elements)})};
  OK(GfOperatorSetBoundaryValue(ops[1], "top", "outlet", 0) || GfOperatorSetParameter(ops[1], "velocity[0]@left", 1));
  const double shifts[] = {1, 30, 0};
  for (int n = 0; n < 2; n++) {
    GfField state = Stepped(Integrator(ops[n]), State(ops[n]), 1e-3, 1e-3), images[2];
    GfField wanted[] = {Shake(Copy(state)), Shake(Copy(state))};
    for (int is_transposed = 0; is_transposed < 2; is_transposed++) {
      GfField rows = images[is_transposed] = Copy(state), found = Copy(state), again = Copy(state);
      OK(GfOperatorApplyJacobian(ops[n], state, shifts, is_transposed, wanted[is_transposed], rows));
      OK(GfOperatorSolveJacobian(ops[n], state, shifts, is_transposed, rows, found));
      OK(GfOperatorApplyJacobian(ops[n], state, shifts, is_transposed, found, again));
      NEAR(Largest(Difference(again, rows)), 0, 1e-6 * Largest(rows));
    }
    CLOSE(Dot(images[0], wanted[1]), Dot(images[1], wanted[0]), 1e-10);
  }
}

// On an affine map of N unknowns the secants span everything after N iterations, although the map diverges.
TEST(AcceleratorSolvesAnAffineMapInItsDimension)
{
  enum { N = 6 };
  double matrix[N][N], root[N], x[N] = {0}, old[2][N] = {{0}};
  GfAccelerator accelerator;
  OK(GfAcceleratorCreate(NULL, N, 2 * N, &accelerator));
  for (int n = 0; n < N * N; n++) root[n % N] = matrix[n / N][n % N] = 3 * Random();
  for (int iteration = 0; iteration < N + 3; iteration++) {
    double result[N], mismatch[N];
    for (int i = 0; i < N; i++) {
      result[i] = root[i];
      for (int j = 0; j < N; j++) result[i] += matrix[i][j] * (x[j] - root[j]);
    }
    for (int i = 0; i < N; i++) {
      mismatch[i] = result[i] - x[i];
      old[0][i] = mismatch[i] - old[0][i];
      old[1][i] = result[i] - old[1][i];
    }
    if (iteration) OK(GfAcceleratorLearn(&accelerator, old[0], old[1], iteration));
    memcpy(old[0], mismatch, sizeof mismatch);
    memcpy(old[1], result, sizeof result);
    OK(GfAcceleratorImprove(&accelerator, mismatch, memcpy(x, result, sizeof result)));
  }
  for (int i = 0; i < N; i++) NEAR(x[i], root[i], 1e-9);
  assert_true(accelerator.count <= N);
  GfAcceleratorClear(&accelerator);
}

MAIN(T(EveryRungSolvesTheSameStage), T(BlockKeepsItsFactorsOnlyWhileTheyServe), T(BlockKnowsWhenItsMatrixIsStale),
     T(SolvesInvertTheJacobianAndItsTranspose), T(AcceleratorSolvesAnAffineMapInItsDimension))
