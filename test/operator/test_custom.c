// A caller's own operators, alone and joined to the library's.
#include "harness.h"
#include <geoflow/petsc.h>

#define TRY(...)                                                                                                       \
  do {                                                                                                                 \
    const GfErrorCode tried = (__VA_ARGS__);                                                                           \
    if (tried) return tried;                                                                                           \
  } while (0)

static GfField Of(GfEvaluation evaluation, const char *name, int order)
{
  return GET(GfField, GfEvaluationGetVariable, evaluation, name, order);
}

static GfErrorCode Storage(GfEvaluation evaluation, GfField result, void *user)
{
  return GfFieldCombine(1, Of(evaluation, "density", 1), 0, Variable(result, "density"));
}
static GfErrorCode Advection(GfEvaluation evaluation, GfField result, void *user)
{
  return GfFieldAdvect(Of(evaluation, "velocity", 0), Of(evaluation, "density", 0), Variable(result, "density"));
}
static GfErrorCode Courant(GfEvaluation evaluation, double *step, void *user)
{
  return GfFieldGetCourantStep(Of(evaluation, "velocity", 0), step);
}
static GfErrorCode Mass(GfEvaluation evaluation, double *mass, void *user)
{
  return GfFieldIntegrate(Of(evaluation, "density", 0), mass);
}

static GfErrorCode CreateComposition(GfDiscretization staggered, GfOperator *op, void *user)
{
  TRY(GfOperatorCreate(context, "composition", NULL, op));
  TRY(GfOperatorAddVariable(*op, staggered, "density", GF_SCALAR, 1));
  TRY(GfOperatorSetResidual(*op, Storage));
  TRY(GfOperatorSetExplicitPart(*op, Advection));
  TRY(GfOperatorSetStableStep(*op, Courant));
  TRY(GfOperatorSetRebuild(*op, CreateComposition));
  return GfOperatorAddDiagnostic(*op, "mass", Mass);
}

POINT_FUNCTION(Stratified, 2, 1, values[0] = x[1] + 1e-4 * cos(PI * x[0]) * sin(PI * x[1]))

// A unit density gradient overturns at the rate gravity/(4 pi^2).
TEST(JoinedCompositionOverturnsAtItsRate)
{
  GfDiscretization d = Square(24);
  GfOperator composition = NULL;
  OK(CreateComposition(d, &composition, NULL));
  GfOperator op =
      MAKE(GfOperator, GfOperatorJoin, 2, (GfOperator[]){MAKE(GfOperator, GfOperatorCreateStokes, d), composition});
  OK(GfOperatorDestroy(&composition));
  SET(op, {"gravity", 4 * PI * PI});
  GfField state = State(op);
  GfIntegrator integrator = Integrator(op);
  OK(GfFieldSetFunction(Variable(state, "density"), Stratified, NULL));
  OK(GfIntegratorAdvance(integrator, state, 0));
  const double start = Diagnostic(op, state, NULL, "vrms");
  OK(GfIntegratorSetLongestStep(integrator, 0.05));
  OK(GfIntegratorAdvance(integrator, state, 2));
  CLOSE(log(Diagnostic(op, state, NULL, "vrms") / start), 2, 1e-2);
  CLOSE(Diagnostic(op, state, NULL, "mass"), 0.5, 1e-13);
}

// u' + decay u = time, for one number.
typedef struct {
  int accepted, rejected, setups;
  double shift, refused_after;
} Decay;

static GfErrorCode DecayResidual(GfEvaluation evaluation, GfField result, void *user)
{
  TRY(GfEvaluationGetCoefficient(evaluation, "source", result));
  TRY(GfFieldCombine(1, Of(evaluation, "u", 1), -GET(double, GfEvaluationGetTime, evaluation), result));
  return GfFieldCombine(GET(double, GfEvaluationGetParameter, evaluation, "decay"), Of(evaluation, "u", 0), 1, result);
}

static double Diagonal(GfEvaluation evaluation)
{
  double shifts[3];
  OK(GfEvaluationGetShifts(evaluation, shifts));
  assert_true(GET(int, GfEvaluationHasExplicitPart, evaluation));
  return shifts[0] * GET(double, GfEvaluationGetParameter, evaluation, "decay") + shifts[1];
}

static GfErrorCode Action(GfEvaluation evaluation, GfField input, GfField result, void *user)
{
  return GfFieldCombine(Diagonal(evaluation), input, 0, result);
}
static GfErrorCode SetUp(GfEvaluation evaluation, void *user)
{
  ((Decay *)user)->setups++;
  ((Decay *)user)->shift = Diagonal(evaluation);
  return GF_SUCCESS;
}
static GfErrorCode Invert(GfEvaluation evaluation, GfField input, GfField result, void *user)
{
  return GfFieldCombine(1 / ((Decay *)user)->shift, input, 0, result);
}
static GfErrorCode Assemble(GfEvaluation evaluation, Mat *matrix, void *user)
{
  if (!*matrix) TRY(MatCreateAIJ(MPI_COMM_WORLD, !rank, !rank, 1, 1, 1, NULL, 0, NULL, matrix));
  const double diagonal = Diagonal(evaluation);
  if (!rank) TRY(MatSetValue(*matrix, 0, 0, diagonal, INSERT_VALUES));
  TRY(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY);
}
static GfErrorCode Accept(GfEvaluation evaluation, void *user)
{
  Decay *decay = user;
  if (GET(double, GfEvaluationGetTime, evaluation) > decay->refused_after && rank == ranks - 1) return 42;
  decay->accepted++;
  return GF_SUCCESS;
}
static GfErrorCode Reject(GfEvaluation evaluation, void *user)
{
  ((Decay *)user)->rejected++;
  return GF_SUCCESS;
}

static GfOperator CreateDecay(Decay *decay)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreate, context, "decay", decay);
  OK(GfOperatorAddVariable(op, Square(4), "u", GF_NUMBER, 1));
  OK(GfOperatorAddCoefficient(op, "decay", 3));
  OK(GfOperatorAddCoefficient(op, "source", 1));
  OK(GfOperatorSetScale(op, "u", 1));
  OK(GfOperatorSetResidual(op, DecayResidual));
  OK(GfOperatorSetStepHooks(op, Accept, Reject));
  return op;
}

TEST(EveryAbilityGivesTheSameSolution)
{
  for (int ability = 0; ability < 4; ability++) {
    Decay decay = {.refused_after = 1};
    GfOperator op = CreateDecay(&decay);
    if (ability == 1) OK(GfOperatorSetJacobianAction(op, Action, Action));
    if (ability == 2) OK(GfOperatorSetPreconditioner(op, SetUp, Invert));
    if (ability == 3) OK(GfOperatorSetJacobian(op, Assemble));
    GfIntegrator integrator = Integrator(op);
    GfField state = State(op);
    int64_t accepted, rejected;
    GfField one = Copy(state), product = Copy(state);
    OK(GfFieldSetConstant(one, 1) || GfOperatorApplyJacobian(op, state, (double[]){2, 1, 0}, true, one, product));
    CLOSE(Largest(product), 7, 1e-9);
    OK(GfIntegratorSetTolerance(integrator, 1e-7) || GfIntegratorSetStepLimit(integrator, 5));
    FAILS(GF_ERROR_NOT_CONVERGED, "step limit", GfIntegratorAdvance(integrator, state, 1));
    OK(GfIntegratorSetStepLimit(integrator, 100000));
    OK(GfIntegratorAdvance(integrator, state, 1));
    CLOSE(Largest(state), 1.0 / 3 - (1 - exp(-3)) / 9, 1e-4);
    CLOSE(Largest(GET(GfField, GfIntegratorGetRate, integrator)), (1 - exp(-3)) / 3, 1e-3);
    OK(GfIntegratorGetProgress(integrator, &accepted, &rejected, NULL));
    assert_int_equal(accepted, decay.accepted);
    assert_int_equal(rejected, decay.rejected);
    assert_int_equal(decay.setups > 0, ability == 2);
    FAILS(GF_ERROR_CALLBACK, "accept callback failed with code 42", GfIntegratorAdvance(integrator, state, 2));
    NEAR(GET(double, GfFieldGetTime, state), 1, 0);
  }
}

static GfErrorCode Halve(GfEvaluation evaluation, GfField result, void *user)
{
  return GfFieldCombine(pow(0.5, GET(double, GfEvaluationGetStepSize, evaluation)), Of(evaluation, "u", 0), 0, result);
}
static GfErrorCode StopAtThree(GfIntegrator integrator, GfField state, void *user)
{
  return GET(double, GfFieldGetTime, state) >= 3 && !rank ? GfIntegratorStop(integrator) : GF_SUCCESS;
}

TEST(OwnStepAndMissingAbilities)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreate, context, "halving", NULL);
  OK(GfOperatorAddVariable(op, Square(4), "u", GF_SCALAR, 1));
  GfField state = State(op);
  OK(GfFieldSetConstant(state, 8));
  FAILS(GF_ERROR_UNSUPPORTED, "GfOperatorSetResidual", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), state));
  OK(GfOperatorSetStep(op, Halve));
  GfIntegrator integrator = Integrator(op);
  OK(GfIntegratorSetStepSize(integrator, 0.5));
  OK(GfIntegratorAddMonitor(integrator, StopAtThree, NULL));
  OK(GfIntegratorAdvance(integrator, state, 10));
  CLOSE(Largest(state), 1, 1e-14);
}

// div grad u = cos(2 pi x) on a torus, which leaves a constant free.
POINT_FUNCTION(Cosine, 2, 1, values[0] = cos(2 * PI * x[0]))
static GfErrorCode Poisson(GfEvaluation evaluation, GfField result, void *user)
{
  GfField *work = user;
  TRY(GfFieldGradient(Of(evaluation, "u", 0), work[0]));
  TRY(GfFieldDivergence(work[0], result));
  return GfFieldCombine(-1, work[1], 1, result);
}
static GfErrorCode Constants(GfEvaluation evaluation, int64_t index, GfField vector, int64_t *count, void *user)
{
  *count = 1;
  return GfFieldSetConstant(vector, 1);
}

TEST(NullSpaceOfACallersOperator)
{
  GfGrid grid = Rectangle(32, 7, 1, 1);
  for (int a = 0; a < 2; a++) OK(GfGridSetPeriodic(grid, a));
  GfDiscretization d = Staggered(grid);
  GfField work[] = {Sample(d, GF_VECTOR, NULL, NULL), Sample(d, GF_SCALAR, Cosine, NULL)};
  GfOperator op = MAKE(GfOperator, GfOperatorCreate, context, "poisson", work);
  OK(GfOperatorAddVariable(op, d, "u", GF_SCALAR, 0));
  OK(GfOperatorSetResidual(op, Poisson));
  OK(GfOperatorSetNullSpace(op, Constants));
  GfField state = Steady(op);
  OK(GfFieldCombine(1, work[1], pow(64 * sin(PI / 32), 2), state));
  NEAR(Largest(state), 0, 1e-8);
}

MAIN(T(JoinedCompositionOverturnsAtItsRate), T(EveryAbilityGivesTheSameSolution), T(OwnStepAndMissingAbilities),
     T(NullSpaceOfACallersOperator))
