// Continuation against exact folds, bifurcations and branches.
#include "own.h"

typedef struct {
  GfOperator op;
  GfBranch branch;
  GfField state;
  const char *parameter;
} Curve;

static Curve Begun(GfOperator op, const char *parameter, GfField state, int direction)
{
  const Curve curve = {op, MAKE(GfBranch, GfBranchCreate, op, parameter), state, parameter};
  OK(GfBranchStart(curve.branch, state, direction));
  return curve;
}

#define NEXT(curve, lower, upper, kind) Next(curve, lower, upper, kind, __LINE__)
static double Next(Curve curve, double lower, double upper, GfBranchPointKind kind, int line)
{
  const GfBranchPointKind found = GET(GfBranchPointKind, GfBranchAdvance, curve.branch, lower, upper, curve.state);
  if (found != kind) FAIL("line %d: %s", line, GET(const char *, GfBranchDescribe, curve.branch));
  return GET(double, GfOperatorGetParameter, curve.op, curve.parameter);
}

static int64_t Last(Curve curve)
{
  return GET(int64_t, GfBranchGetPointCount, curve.branch) - 1;
}

static int64_t Unstable(Curve curve)
{
  return GET(int64_t, GfBranchGetPoint, curve.branch, Last(curve), NULL, NULL, NULL);
}

static double Eigenvalue(Curve curve, int part)
{
  double s[2];
  OK(GfBranchGetEigenvalue(curve.branch, Last(curve), 0, s));
  return s[part];
}

static GfOperator InOneCell(const char *orders, Formula formula, double k)
{
  return OwnOn(Square(1), orders, formula, k);
}

static double unit_of_state = 1, unit_of_parameter = 1;
#define X (U / unit_of_state)
#define P (K / unit_of_parameter)
FORMULA(Cubic, DU / unit_of_state - (P + X - X * X * X))
FORMULA(Transcritical, DU / unit_of_state - (X - P / 2) * (P - 1 - X))
FORMULA(Subcritical, DU / unit_of_state - X * (P - 1 + X * X - X * X * X * X))

TEST(HysteresisInAnyUnits)
{
  for (int n = 0; n < 3; n++) {
    unit_of_state = (double[]){1, 1e-12, 1e9}[n];
    unit_of_parameter = (double[]){1, 1e21, 1e-7}[n];
    const double u = unit_of_state, p = unit_of_parameter, fold = 2 / sqrt(27);
    GfOperator op = InOneCell("1", Cubic, -6 * p);
    const Curve curve = Begun(op, "k", Filled(op, -1.5 * u), 1);
    CLOSE(NEXT(curve, -6 * p, 6 * p, GF_BRANCH_FOLD), fold * p, 1e-8);
    CLOSE(Value(curve.state, "a"), -u / sqrt(3), 1e-7);
    NEAR(Eigenvalue(curve, 0), 0, 1e-6);
    NEAR(NEXT(curve, 0, 6 * p, GF_BRANCH_BOUND), 0, 0);
    assert_int_equal(Unstable(curve), 1);
    CLOSE(NEXT(curve, -6 * p, 6 * p, GF_BRANCH_FOLD), -fold * p, 1e-8);
    NEAR(NEXT(curve, -6 * p, 6 * p, GF_BRANCH_BOUND), 6 * p, 0);
    CLOSE(Value(curve.state, "a"), 2 * u, 1e-8);
    CLOSE(Eigenvalue(curve, 0), -11, 1e-7);

    op = InOneCell("1", Subcritical, 0);
    const Curve rest = Begun(op, "k", State(op), 1);
    CLOSE(NEXT(rest, 0, 3 * p, GF_BRANCH_BRANCHING), p, 1e-8);
    OK(GfBranchSwitch(rest.branch, Last(rest), -1));
    CLOSE(NEXT(rest, 0, 3 * p, GF_BRANCH_FOLD), 0.75 * p, 1e-8);
    NEXT(rest, 0, 3 * p, GF_BRANCH_BOUND);
    CLOSE(Value(rest.state, "a"), -sqrt(2) * u, 1e-8);
  }
  unit_of_state = unit_of_parameter = 1;
}

FORMULA(Runaway, 100 * DU - (K * exp(100 * (U - 300)) - 100 * (U - 300)))

TEST(FoldOfAVariableWithADatum)
{
  GfOperator op = InOneCell("1", Runaway, 0.1);
  const Curve curve = Begun(op, "k", Filled(op, 300), 1);
  CLOSE(NEXT(curve, 0.05, 1, GF_BRANCH_FOLD), exp(-1), 1e-8);
  NEAR(Value(curve.state, "a"), 300.01, 1e-8);
}

FORMULA(Circle, DU - (1 - U * U - K * K))
FORMULA(Pitchfork, DU - U * (K - U * U))
FORMULA(Algebraic, U *U - K)

TEST(CrossingsLoopsAndPlainEquations)
{
  GfOperator op = InOneCell("1", Transcritical, 0.5);
  Curve curve = Begun(op, "k", Filled(op, 0.25), 1);
  CLOSE(NEXT(curve, 0, 4, GF_BRANCH_BRANCHING), 2, 1e-7);
  const int64_t crossing = Last(curve);
  NEXT(curve, 0, 4, GF_BRANCH_BOUND);
  CLOSE(Value(curve.state, "a"), 2, 1e-8);
  for (int side = -1; side <= 1; side += 2) {
    OK(GfBranchSwitch(curve.branch, crossing, side));
    NEAR(NEXT(curve, 0, 4, GF_BRANCH_BOUND), 2 + 2 * side, 0);
    CLOSE(Value(curve.state, "a"), 1 + 2 * side, 1e-8);
  }

  op = InOneCell("1", Circle, 0.3);
  curve = Begun(op, "k", Filled(op, 1), -1);
  CLOSE(NEXT(curve, -2, 2, GF_BRANCH_FOLD), -1, 1e-8);
  CLOSE(NEXT(curve, -2, 2, GF_BRANCH_FOLD), 1, 1e-8);
  CLOSE(NEXT(curve, -2, 2, GF_BRANCH_CLOSED), 0.3, 1e-4);

  op = InOneCell("1", Pitchfork, 1); // along the parabola, which turns where it meets the axis
  curve = Begun(op, "k", Filled(op, 1), -1);
  NEAR(NEXT(curve, -1, 2, GF_BRANCH_BRANCHING), 0, 1e-7);
  NEXT(curve, -1, 2, GF_BRANCH_BOUND);
  CLOSE(Value(curve.state, "a"), -sqrt(2), 1e-8);

  op = Own("0", Algebraic, 1);
  curve = Begun(op, "k", Filled(op, 1), -1);
  NEAR(NEXT(curve, -1, 2, GF_BRANCH_FOLD), 0, 1e-8);
  assert_int_equal(Unstable(curve), -1);
}

// Reactions with diffusion, between insulated walls: Bratu's, a cubic one, and the Brusselator with A = 1.5.
static GfErrorCode Reactions(GfBatch batch, int64_t count, void *kind)
{
  const bool is_pair = !strcmp(kind, "brusselator");
  const double *k = GET(const double *, GfBatchGetCoefficient, batch, "k"),
               *u = GET(const double *, GfBatchGetVariable, batch, "a", 0, GF_PART_VALUE);
  const double *v = is_pair ? GET(const double *, GfBatchGetVariable, batch, "b", 0, GF_PART_VALUE) : NULL;
  for (int c = 0; c <= is_pair; c++) {
    const double *rate = GET(const double *, GfBatchGetVariable, batch, OWN_NAMES[c], 1, GF_PART_VALUE);
    double *gain = GET(double *, GfBatchGetTerm, batch, OWN_NAMES[c], GF_PART_VALUE);
    memcpy(GET(double *, GfBatchGetTerm, batch, OWN_NAMES[c], GF_PART_GRADIENT),
           GET(const double *, GfBatchGetVariable, batch, OWN_NAMES[c], 0, GF_PART_GRADIENT),
           sizeof(double) * 2 * count);
    for (int64_t n = 0; n < count; n++) {
      if (is_pair)
        gain[n] = rate[n] - (c ? -1 : 1) * u[n] * (u[n] * v[n] - k[n]) - (c ? 0 : 1.5 - u[n]);
      else
        gain[n] = rate[n] - (strcmp(kind, "bratu") ? u[n] * (k[n] - u[n] * u[n]) : k[n] * exp(u[n]));
    }
  }
  return GF_SUCCESS;
}

static GfOperator Reacting(const char *kind, int nx, int ny, double k)
{
  GfDiscretization d = MAKE(GfDiscretization, GfDiscretizationCreateLagrange,
                            MAKE(GfGrid, GfGridCreateTriangulated, Rectangle(nx, ny, 1, 1)), 2);
  GfOperator op = MAKE(GfOperator, GfOperatorCreate, context, kind, (void *)kind);
  for (int c = 0; c <= !strcmp(kind, "brusselator"); c++) OK(GfOperatorAddVariable(op, d, OWN_NAMES[c], GF_SCALAR, 1));
  OK(GfOperatorAddCoefficient(op, "k", k) || GfOperatorSetCellTerm(op, Reactions, NULL));
  return op;
}

TEST(BratusFoldOnAnInterval)
{
  GfOperator op = Reacting("bratu", 16, 1, 0);
  OK(GfOperatorSetConstraint(op, "value", "a", GF_CONSTRAINT_VALUE));
  OK(GfOperatorSetBoundaryValue(op, "left", "value", 0) || GfOperatorSetBoundaryValue(op, "right", "value", 0));
  const Curve curve = Begun(op, "k", State(op), 1);
  CLOSE(NEXT(curve, 0, 1e3, GF_BRANCH_FOLD), 3.513830719, 1e-5);
  NEAR(Eigenvalue(curve, 0), 0, 1e-6);
}

TEST(SymmetryBreaksAndOscillationsSetIn)
{
  GfOperator op = Reacting("cubic", 6, 6, -1);
  Curve curve = Begun(op, "k", State(op), 1);
  NEAR(NEXT(curve, -1, 25, GF_BRANCH_BRANCHING), 0, 1e-7);
  const int64_t uniform = Last(curve);
  double k = NEXT(curve, -1, 25, GF_BRANCH_BRANCHING);
  CLOSE(k, PI * PI, 3e-4);
  while (k < 1.01 * PI * PI) k = NEXT(curve, -1, 25, GF_BRANCH_BRANCHING); // the mesh may part the two
  CLOSE(k, 2 * PI * PI, 3e-3);
  NEXT(curve, -1, 25, GF_BRANCH_BOUND);
  assert_int_equal(Unstable(curve), 4);
  OK(GfBranchSwitch(curve.branch, uniform, 1));
  NEXT(curve, -1, 4, GF_BRANCH_BOUND);
  CLOSE(Value(curve.state, "a"), 2, 1e-8);
  CLOSE(Eigenvalue(curve, 0), -8, 1e-7);

  op = Reacting("brusselator", 3, 2, 1);
  curve = Begun(op, "k", Filled(op, 1), 1);
  CLOSE(NEXT(curve, 1, 4, GF_BRANCH_HOPF), 1 + 1.5 * 1.5, 1e-7);
  CLOSE(Eigenvalue(curve, 1), 1.5, 1e-7);
  NEXT(curve, 1, 4, GF_BRANCH_BOUND);
  assert_int_equal(Unstable(curve), 2);
  FAILS(GF_ERROR_ARGUMENT, "\"bound\"", GfBranchSwitch(curve.branch, Last(curve), 1));
}

TEST(ConvectionBranchesFromConduction)
{
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateConvection, Square(8)), {"rayleigh", 500}, {"perturbation", 0});
  const Curve curve = {op, MAKE(GfBranch, GfBranchCreate, op, "rayleigh"), State(op), "rayleigh"};
  OK(GfBranchAddDiagnostic(curve.branch, "top", "nusselt") || GfBranchStart(curve.branch, curve.state, 1));
  const double onset = NEXT(curve, 500, 1200, GF_BRANCH_BRANCHING);
  CLOSE(onset, GET(double, GfEigenFindCritical, MAKE(GfEigen, GfEigenCreate, op), State(op), "rayleigh", 500, 1200),
        1e-7);
  OK(GfBranchSwitch(curve.branch, Last(curve), 1));
  NEXT(curve, 500, 1200, GF_BRANCH_BOUND);
  assert_int_equal(Unstable(curve), 0);
  GfOperator plain = SET(MAKE(GfOperator, GfOperatorCreateConvection, Square(8)), {"rayleigh", 1200});
  CLOSE(GET(double, GfBranchGetDiagnostic, curve.branch, Last(curve), 0),
        Diagnostic(plain, Steady(plain), "top", "nusselt"), 1e-7);
}

static GfErrorCode One(GfEvaluation at, double *value, void *user)
{
  *value = 1;
  return GF_SUCCESS;
}

TEST(DiagramKeepsNamesAsTextAndBadInputIsNamed)
{
  GfOperator op = Own("0", Algebraic, 1);
  GfField state = Filled(op, 1);
  GfBranch branch = MAKE(GfBranch, GfBranchCreate, op, "k");
  GfBranchPointKind kind;
  char text[200] = "";
  FAILS(GF_ERROR_ARGUMENT, "\"q\"", GfBranchCreate(op, "q", &(GfBranch){NULL}));
  FAILS(GF_ERROR_ORDER, "GfBranchStart", GfBranchAdvance(branch, 0, 2, state, &kind));
  FAILS(GF_ERROR_ARGUMENT, "direction is 0", GfBranchStart(branch, state, 0));
  OK(GfOperatorAddDiagnostic(op, "=a,\"b\"", One) || GfBranchAddDiagnostic(branch, NULL, "=a,\"b\"") ||
     GfOperatorAddCoefficient(op, "q", 1));
  FAILS(GF_ERROR_ARGUMENT, "at most 1", GfBranchSetLongestStep(branch, 1.5));
  OK(GfBranchSetLongestStep(branch, 0.01) || GfBranchSetStepLimit(branch, 3) || GfBranchSetTolerance(branch, 1e-10) ||
     GfBranchSetModeCount(branch, 0));
  OK(GfBranchStart(branch, state, 1));
  FAILS(GF_ERROR_ARGUMENT, "outside the range", GfBranchAdvance(branch, 2, 3, state, &kind));
  FAILS(GF_ERROR_NOT_CONVERGED, "step limit", GfBranchAdvance(branch, 0, 3, state, &kind));
  CLOSE(pow(Value(state, "a"), 2), GET(double, GfOperatorGetParameter, op, "k"), 1e-10);
  FAILS(GF_ERROR_ORDER, "has changed", GfBranchAdvance(SET(op, {"q", 2}) ? branch : NULL, 0, 3, state, &kind));
  FAILS(GF_ERROR_FILE, "cannot write", GfBranchWrite(branch, Scratch("no/folder.csv")));
  OK(GfBranchWrite(branch, Scratch("diagram.csv")));
  FILE *file = fopen(Scratch("diagram.csv"), "r");
  assert_true(file && fread(text, 1, sizeof text - 1, file) && !fclose(file));
  assert_ptr_equal(
      strstr(text, "# geoflow diagram 1\n\"k\",\"'=a,\"\"b\"\"\",\"rms a\",curve,kind,unstable\n1,1,1,0,regular,-1\n"),
      text);
}

MAIN(UP_TO(1, HysteresisInAnyUnits), T(FoldOfAVariableWithADatum), UP_TO(2, CrossingsLoopsAndPlainEquations),
     T(BratusFoldOnAnInterval), UP_TO(1, SymmetryBreaksAndOscillationsSetIn),
     UP_TO(2, ConvectionBranchesFromConduction), T(DiagramKeepsNamesAsTextAndBadInputIsNamed))
