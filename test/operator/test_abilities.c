// What built-in models can tell the solvers, told by a caller; and the Jacobians of operators that tell nothing.
#include "elements.h"
#include "own.h"

POINT_FUNCTION(Rising, 2, 1, values[0] = x[0] * time + x[1])

TEST(OwnHeatEqualsTheBuiltInOne)
{
  GfGrid graded = Rectangle(9, 7, 2, 1);
  OK(GfGridSetGrading(graded, 1, 2));
  const GfDiscretization grids[] = {Staggered(graded),
                                    Staggered(MAKE(GfGrid, GfGridCreateRadial, context, GF_PLANAR, 9, 1, 2))};
  for (int g = 0; g < 2; g++) {
    double found[2][2];
    for (int is_own = 0; is_own < 2; is_own++) {
      GfOperator op = is_own ? MAKE(GfOperator, CreateOwnHeat, grids[g]) : Heat(grids[g]);
      const char *first = g ? "inner" : "left";
      SET(op, {"conductivity", 3}, {"heat_capacity", 2}, {"heating", 5});
      OK(GfOperatorSetBoundaryValue(op, first, "temperature", 1) ||
         GfOperatorSetBoundaryValue(op, g ? "outer" : "top", "heat_flux", -2));
      if (!g) OK(GfOperatorSetBoundaryFunction(op, "bottom", "temperature", Rising, NULL));
      GfIntegrator integrator = Integrator(op);
      found[is_own][0] = Diagnostic(op, Stepped(integrator, State(op), 0.01, 0.1), first, "heat_flow");
      found[is_own][1] = GET(double, GfIntegratorGetDiagnostic, integrator, NULL, "heat_supplied");
    }
    for (int n = 0; n < 2; n++) CLOSE(found[1][n], found[0][n], 1e-7);
  }
}

TEST(ShortStepsNeedNoFactors)
{
  const double steps[] = {1e-5, 5e-2, 2e-5};
  GfOperator ops[] = {Heat(Square(20)), MAKE(GfOperator, CreateOwnHeat, Square(20))};
  double flows[2][LENGTH(steps)];
  for (int is_own = 0; is_own < 2; is_own++) {
    GfOperator op = SET(ops[is_own], {"temperature@left", 1}, {"heating", 5});
    GfIntegrator integrator = Integrator(op);
    GfField state = State(op);
    double time = 0;
    for (int n = 0; n < LENGTH(steps); n++) {
      time += 8 * steps[n];
      flows[is_own][n] = Diagnostic(op, Stepped(integrator, state, steps[n], time), "left", "heat_flow");
      if (is_own)
        assert_int_equal(!strstr(GET(const char *, GfIntegratorDescribe, integrator), "cg with jacobi"), n == 1);
    }
  }
  for (int n = 0; n < LENGTH(steps); n++) CLOSE(flows[1][n], flows[0][n], 1e-6);
}

// A roll in a free-slip square grows at Ra/(4 pi^2) - 2 pi^2.
POINT_FUNCTION(Seeded, 2, 1, values[0] = 1 - x[1] + 1e-5 * cos(PI * x[0]) * sin(PI * x[1]))

TEST(OwnHeatDrivesStokesFlow)
{
  GfDiscretization d = Square(16);
  GfOperator op = MAKE(GfOperator, GfOperatorJoin, 2,
                       (GfOperator[]){MAKE(GfOperator, CreateOwnHeat, d), MAKE(GfOperator, GfOperatorCreateStokes, d)});
  SET(op, {"rayleigh", 3000}, {"temperature@bottom", 1}, {"temperature@top", 0});
  GfField state = State(op);
  GfIntegrator integrator = Integrator(op);
  OK(GfFieldSetFunction(Variable(state, "temperature"), Seeded, NULL));
  const double before = Diagnostic(op, Stepped(integrator, state, 1e-3, 0.01), NULL, "vrms");
  CLOSE(log(Diagnostic(op, Stepped(integrator, state, 1e-3, 0.03), NULL, "vrms") / before) / 0.02,
        3000 / (4 * PI * PI) - 2 * PI * PI, 3e-2);
}

// u' + (-div grad)^power u + mean * (the mean of u) = load, with zero on the walls.
typedef struct {
  int power;
  double mean;
  GfField slope;
  int solves, configurations;
  KSP ksp;
} Smoothing;

static GfErrorCode SmoothingRows(GfEvaluation at, GfField result, void *user)
{
  Smoothing *self = user;
  GfField u = GET(GfField, GfEvaluationGetVariable, at, "u", 0), rows = Variable(result, "u"), term = NULL;
  double mean = 0;
  OK(GfFieldCombine(1, u, 0, rows) || GfFieldDuplicate(u, &term) || GfEvaluationGetCoefficient(at, "load", term));
  for (int n = 0; n < self->power; n++)
    OK(GfFieldGradient(rows, self->slope) || GfFieldDivergence(self->slope, rows) || GfFieldCombine(-1, rows, 0, rows));
  OK(GfFieldCombine(1, GET(GfField, GfEvaluationGetVariable, at, "u", 1), 1, rows) ||
     GfFieldCombine(-1, term, 1, rows));
  if (self->mean != 0) OK(GfFieldIntegrate(u, &mean));
  return GfFieldSetConstant(term, self->mean * mean) || GfFieldCombine(1, term, 1, rows) || GfFieldDestroy(&term);
}

static GfOperator CreateSmoothing(GfGrid grid, Smoothing *self)
{
  GfDiscretization d = Staggered(grid);
  GfOperator op = MAKE(GfOperator, GfOperatorCreate, context, "smoothing", self);
  self->slope = Sample(d, GF_VECTOR, NULL, NULL);
  OK(GfOperatorAddVariable(op, d, "u", GF_SCALAR, 1) || GfOperatorAddCoefficient(op, "load", 1));
  OK(GfOperatorSetResidual(op, SmoothingRows));
  return op;
}

TEST(DifferencingFindsItsOwnReach)
{
  for (int kind = 0; kind < 4; kind++) {
    GfGrid grid = Rectangle(13, 11, 1, 1);
    Smoothing self = {kind == 3 ? 1 : 2 + kind, kind == 3 ? 50 : 0};
    if (kind == 1) OK(GfGridSetPeriodic(grid, 0));
    GfOperator op = CreateSmoothing(grid, &self);
    if (kind == 0) OK(GfOperatorSetReach(op, 0)); // a false promise
    CheckJacobian(op, Shake(State(op)));
  }
}

// With w the solution for a load of 1 and no mean term, u = w/(1 + mean * (the mean of w)).
TEST(NonlocalRowsAreSolvedOnAGridTooLargeToDifference)
{
  Smoothing local = {1}, nonlocal = {1, 400};
  double means[2];
  OK(GfFieldIntegrate(Steady(CreateSmoothing(Rectangle(48, 48, 1, 1), &local)), &means[0]));
  OK(GfFieldIntegrate(Steady(CreateSmoothing(Rectangle(48, 48, 1, 1), &nonlocal)), &means[1]));
  CLOSE(means[1], means[0] / (1 + 400 * means[0]), 1e-7);
}

static GfErrorCode Jacobi(GfEvaluation at, GfField input, GfField result, void *user)
{
  return GfFieldCombine(1e-12, input, 0, result);
}

// Conjugate gradients, as a caller might write them.
static GfErrorCode Conjugate(GfEvaluation at, GfField input, GfField result, void *user)
{
  Smoothing *self = user;
  GfField residual = Copy(input), direction = Copy(input), image = Copy(input);
  double reduction, square = Product(input, input);
  int64_t limit, count = 0;
  OK(GfEvaluationGetAccuracy(at, &reduction, &limit) || GfFieldSetConstant(result, 0));
  for (const double goal = reduction * reduction * square; square > goal && count < limit; count++) {
    OK(GfFieldGradient(direction, self->slope) || GfFieldDivergence(self->slope, image));
    const double length = -square / Product(direction, image), before = square;
    OK(GfFieldCombine(length, direction, 1, result) || GfFieldCombine(length, image, 1, residual));
    square = Product(residual, residual);
    OK(GfFieldCombine(1, residual, square / before, direction));
  }
  self->solves++;
  return GfEvaluationAddIterations(at, count);
}

static GfErrorCode Decline(GfEvaluation at, void *user)
{
  return GfEvaluationDecline(at);
}

static GfErrorCode UseJacobi(GfEvaluation at, KSP ksp, void *user)
{
  ((Smoothing *)user)->configurations++;
  return KSPSetType(ksp, KSPCG) || PCSetType(GET(PC, KSPGetPC, ksp), PCJACOBI);
}

static GfErrorCode LendKSP(GfOperator op, KSP *ksp, void *user)
{
  *ksp = ((Smoothing *)user)->ksp;
  return GF_SUCCESS;
}

TEST(EveryWayOfSolvingAgrees)
{
  enum { PLAIN, WEAK_PRECONDITIONER, OWN_SOLVER, DECLINED, CONFIGURED, WAYS };
  double reference = 0;
  for (int way = PLAIN; way < WAYS; way++) {
    Smoothing self = {1};
    GfOperator op = CreateSmoothing(Rectangle(12, 12, 1, 1), &self);
    GfSolver solver = Solver(op);
    GfField state = Filled(op, 1);
    if (way == WEAK_PRECONDITIONER) OK(GfOperatorSetPreconditioner(op, NULL, Jacobi));
    if (way == OWN_SOLVER || way == DECLINED)
      OK(GfOperatorSetLinearSolver(op, way == DECLINED ? Decline : NULL, Conjugate));
    if (way == CONFIGURED) OK(GfOperatorSetKSPConfiguration(op, UseJacobi));
    OK(GfSolverSolve(solver, state));
    if (way == PLAIN) reference = Largest(state);
    CLOSE(Largest(state), reference, 1e-7);
    assert_int_equal(self.solves > 0, way == OWN_SOLVER);
    assert_int_equal(self.configurations, way == CONFIGURED);
    OK(KSPCreate(MPI_COMM_WORLD, &self.ksp) || GfOperatorSetKSPLender(op, LendKSP));
    assert_ptr_equal(GET(KSP, GfSolverGetKSP, solver, "u"), self.ksp);
    OK(KSPDestroy(&self.ksp));
  }
  CLOSE(reference, 0.0737, 1e-2); // of the torsion of a square bar
}

static GfErrorCode Constants(GfEvaluation at, int64_t index, GfField vector, int64_t *count, void *user)
{
  *count = 1;
  return GfFieldSetConstant(vector, 1);
}

static GfErrorCode PutPeakAtZero(GfEvaluation at, GfField state, void *user)
{
  GfField peak = Copy(state);
  double least, greatest;
  return GfFieldGetRange(state, &least, &greatest) || GfFieldSetConstant(peak, greatest) ||
         GfFieldCombine(-1, peak, 1, state);
}

POINT_FUNCTION(Cosine, 2, 1, values[0] = cos(2 * PI * x[0]))

TEST(NullSpaceIsNormalizedAndNeedsABalancedLoad)
{
  GfGrid grid = Rectangle(17, 5, 1, 1);
  for (int a = 0; a < 2; a++) OK(GfGridSetPeriodic(grid, a));
  Smoothing self = {1};
  GfOperator op = CreateSmoothing(grid, &self);
  OK(GfOperatorSetNullSpace(op, Constants) || GfOperatorSetNormalization(op, PutPeakAtZero));
  FAILS(GF_ERROR_MODEL, "not balanced", GfSolverSolve(Solver(op), State(op)));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "load", Cosine, NULL));
  CLOSE(Largest(Steady(op)), (1 + cos(PI / 17)) / pow(34 * sin(PI / 17), 2), 1e-8);
}

// Rows of a = 3 k, with k connected to another part's variable. The derivative that is given counts its calls.
static int derivative_calls;
FORMULA(Thrice, U - 3 * K)
FORMULA(Seven, U *U - 49)

static GfErrorCode ActionByInput(GfEvaluation at, GfField input, GfField result, void *user)
{
  derivative_calls++;
  return GfFieldCombine(-3, Variable(input, "source.a"), 0, Variable(result, "a"));
}

static GfErrorCode MatrixByInput(GfEvaluation at, Mat *matrix, void *user)
{
  const PetscInt size =
      GET(PetscInt, VecGetLocalSize, GET(Vec, GfFieldGetVec, GET(GfField, GfEvaluationGetVariable, at, "k", 0)));
  derivative_calls++;
  OK(MatCreateAIJ(MPI_COMM_WORLD, size, size, PETSC_DETERMINE, PETSC_DETERMINE, 1, NULL, 0, NULL, matrix));
  return MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY) || MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY) ||
         MatShift(*matrix, -3);
}

TEST(DerivativesByAnotherPartsVariableAreUsed)
{
  for (int is_assembled = 0; is_assembled < 2; is_assembled++) {
    GfDiscretization d = Square(5);
    GfOperator parts[] = {OwnOn(d, "0", Thrice, 0), OwnOn(d, "0", Seven, 0)};
    OK(GfOperatorSetScope(parts[1], "source") || GfOperatorConnect(parts[0], "k", "source.a"));
    OK(is_assembled ? GfOperatorSetDerivative(parts[0], "k", MatrixByInput)
                    : GfOperatorSetDerivativeAction(parts[0], "k", ActionByInput));
    GfOperator op = MAKE(GfOperator, GfOperatorJoin, 2, parts);
    derivative_calls = 0;
    CheckJacobian(op, Shake(State(op)));
    assert_true(derivative_calls > 0);
    CLOSE(Value(SolvedFrom(op, 1), "a"), 21, 1e-8);
  }
}

// Neither part can be solved for its own variable: k = 2 in the first's rows, and k^2 = 9 in the second's.
FORMULA(First, K - 2)
FORMULA(Second, K *K - 9)

TEST(PartsThatOnlyTogetherAreRegular)
{
  GfDiscretization d = Square(4);
  GfOperator parts[] = {OwnOn(d, "0", First, 0), OwnOn(d, "0", Second, 0)};
  OK(GfOperatorSetScope(parts[1], "other") || GfOperatorConnect(parts[0], "k", "other.a") ||
     GfOperatorConnect(parts[1], "k", "a"));
  GfField state = SolvedFrom(MAKE(GfOperator, GfOperatorJoin, 2, parts), 1);
  CLOSE(Value(state, "a"), 3, 1e-8);
  CLOSE(Value(state, "other.a"), 2, 1e-8);
}

// k a' + a = 2, or with the choice `sign` at `minus`, -2. At k = 0 it has no time derivative.
static void Relaxation(const Local *p, double rows[])
{
  const char *sign = GET(const char *, GfOperatorGetChoice, GET(GfOperator, GfEvaluationGetOperator, p->at), "sign");
  rows[0] = K * DU + U - (strcmp(sign, "minus") ? 2 : -2);
}

static GfErrorCode FollowOrder(GfEvaluation at, void *user)
{
  if (Setting(at, "k") < 0) return GfSetErrorMessage("k is negative"), GF_ERROR_ARGUMENT;
  return GfOperatorSetOrder(GET(GfOperator, GfEvaluationGetOperator, at), "a", Setting(at, "k") > 0);
}

static GfErrorCode StartAtFive(GfEvaluation at, GfField state, void *user)
{
  return GfFieldSetConstant(Variable(state, "a"), 5);
}

static GfErrorCode RefuseNegative(GfEvaluation at, void *user)
{
  double least, greatest;
  OK(GfFieldGetRange(GET(GfField, GfEvaluationGetVariable, at, "a", 0), &least, &greatest));
  return least < 0 ? (GfSetErrorMessage("a is negative"), GF_ERROR_MODEL) : GF_SUCCESS;
}

static GfErrorCode RaiseToTen(GfEvaluation at, void *user)
{
  OK(GfEvaluationRaiseScale(at, "a", 10));
  BETWEEN(GET(double, GfEvaluationGetScale, at, "a"), 10, 10);
  assert_false(GET(int, GfEvaluationIsJumping, at));
  return GF_SUCCESS;
}

static GfErrorCode DeriveRate(GfEvaluation at, const char *name, GfField *field, void *user)
{
  return GfFieldDuplicate(GET(GfField, GfEvaluationGetVariable, at, "a", 1), field);
}

TEST(HooksOfACallersOperator)
{
  GfOperator op = Own("1", Relaxation, 1);
  OK(GfOperatorAddChoice(op, "sign", 2, (const char *[]){"plus", "minus"}) ||
     GfOperatorAddDerivedField(op, "rate", DeriveRate));
  OK(GfOperatorSetPreparation(op, FollowOrder) || GfOperatorSetStart(op, StartAtFive) ||
     GfOperatorSetCheck(op, RefuseNegative));
  OK(GfOperatorSetScaleHook(op, RaiseToTen));
  GfIntegrator integrator = Integrator(op);
  GfField state = Stepped(integrator, State(op), 0.02, 1);
  CLOSE(Value(state, "a"), 2 + 3 * exp(-1), 1e-3);
  CLOSE(Largest(MAKE(GfField, GfIntegratorCreateDerivedField, integrator, "rate")), 3 * exp(-1), 1e-3);
  OK(GfOperatorSetParameter(op, "k", 0) || GfIntegratorAdvance(integrator, state, 1));
  CLOSE(Value(state, "a"), 2, 1e-9);
  OK(GfOperatorSetChoice(op, "sign", "minus"));
  FAILS(GF_ERROR_MODEL, "a is negative", GfSolverSolve(Solver(op), state));
  FAILS(GF_ERROR_ARGUMENT, "k is negative", GfSolverSolve(Solver(SET(op, {"k", -1})), state));

  op = Own("0", Seven, 0);
  OK(GfOperatorSetFailureHint(op, "start away from zero"));
  FAILS(GF_ERROR_NOT_CONVERGED, "start away from zero", GfIntegratorAdvance(Integrator(op), State(op), 0));
}

POINT_FUNCTION(Position, 2, 2, values[0] = x[0]; values[1] = x[1])

// The flow of the position through all boundaries is twice the area.
TEST(BoundaryArraysKeepGausssTheorem)
{
  const GfDiscretization kinds[] = {Staggered(Rectangle(5, 6, 2, 3)), Elements(Triangles(5, 6, 2, 3), 1),
                                    Elements(Triangles(5, 6, 2, 3), 2)};
  for (int k = 0; k < LENGTH(kinds); k++) {
    GfField position = Sample(kinds[k], GF_VECTOR, Position, NULL);
    double flow = 0;
    for (int n = 0; n < 8; n++) {
      Loan loan = Borrow(position, sides[n / 2], n % 2, GF_READ);
      for (int64_t i = 0; i < loan.count; i++) flow += loan.values[i] * loan.normals[2 * i + n % 2] * loan.weights[i];
      Return(&loan);
    }
    MPI_Allreduce(MPI_IN_PLACE, &flow, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    CLOSE(flow, 12, 1e-13);
  }
}

// The rows of a caller's part that follows the viscosity of a Stokes part.
static GfErrorCode FollowViscosity(GfEvaluation at, GfField result, void *user)
{
  GfField viscosity, rows = Variable(result, "copy");
  return GfEvaluationCreateDerivedField(at, "velocity", "viscosity", &viscosity) ||
         GfFieldCombine(-1, viscosity, 0, rows) ||
         GfFieldCombine(1, GET(GfField, GfEvaluationGetVariable, at, "copy", 0), 1, rows) || GfFieldDestroy(&viscosity);
}

TEST(PartReadsAnothersDerivedFieldAndIsLogged)
{
  GfDiscretization staggered = Square(6);
  GfOperator parts[] = {SET(MAKE(GfOperator, GfOperatorCreateStokes, staggered), {"depth_exponent", 2}),
                        MAKE(GfOperator, GfOperatorCreate, context, "follower", NULL)};
  PetscEventPerfInfo calls;
  OK(GfOperatorAddVariable(parts[1], staggered, "copy", GF_SCALAR, 0) ||
     GfOperatorSetResidual(parts[1], FollowViscosity));
  OK(PetscLogDefaultBegin());
  CLOSE(Probe(Variable(Steady(MAKE(GfOperator, GfOperatorJoin, 2, parts)), "copy"), 0, 0.25, 0.25), exp(2 * 0.75),
        1e-8);
  OK(PetscLogEventGetPerfInfo(0, GET(PetscLogEvent, PetscLogEventGetId, "GfSolverSolve"), &calls));
  assert_int_equal(calls.count, 1);
}

POINT_FUNCTION(NarrowBump, 2, 1, values[0] = exp(-60 * (pow(x[0] - 0.3, 2) + pow(x[1] - 0.6, 2))))

// The derivative by the rate is lost beside conduction at the bump, at a step at which it shows clearly elsewhere.
TEST(SlightInertiaIsFoundInEveryRow)
{
  GfOperator op = SET(MAKE(GfOperator, CreateOwnHeat, Square(12)), {"heat_capacity", 1e-14});
  GfField state = State(op), ones = Copy(state), inertia = Copy(state);
  double least, greatest;
  OK(GfFieldSetFunction(state, NarrowBump, NULL) || GfFieldSetConstant(ones, 1));
  OK(GfOperatorApplyJacobian(op, state, (double[]){0, 1, 0}, 0, ones, inertia) ||
     GfFieldGetRange(inertia, &least, &greatest));
  CLOSE(least, 1e-14 / 144, 1e-5);
  CLOSE(greatest, 1e-14 / 144, 1e-5);
}

MAIN(T(SlightInertiaIsFoundInEveryRow), T(PartReadsAnothersDerivedFieldAndIsLogged), T(OwnHeatEqualsTheBuiltInOne),
     T(ShortStepsNeedNoFactors), T(OwnHeatDrivesStokesFlow), T(DifferencingFindsItsOwnReach),
     UP_TO(2, NonlocalRowsAreSolvedOnAGridTooLargeToDifference), T(EveryWayOfSolvingAgrees),
     T(NullSpaceIsNormalizedAndNeedsABalancedLoad), T(DerivativesByAnotherPartsVariableAreUsed),
     T(PartsThatOnlyTogetherAreRegular), T(HooksOfACallersOperator), T(BoundaryArraysKeepGausssTheorem))
