// Operators that a caller writes by their weak form.
#include "elements.h"

static const double *Part(GfBatch batch, const char *name, int order, GfPart part)
{
  return GET(const double *, GfBatchGetVariable, batch, name, order, part);
}
static double *Term(GfBatch batch, const char *name, GfPart part)
{
  return GET(double *, GfBatchGetTerm, batch, name, part);
}
static int Dimension(GfBatch batch)
{
  return GET(int, GfBatchGetDimension, batch);
}

static GfErrorCode Mass(GfBatch batch, int64_t count, void *user)
{
  const double *rate = Part(batch, "u", 1, GF_PART_VALUE);
  double *gain = Term(batch, "u", GF_PART_VALUE);
  for (int n = 0; n < count; n++) gain[n] += rate[n];
  return GF_SUCCESS;
}

// -div(k grad u) - lambda e^u.
static GfErrorCode Stiffness(GfBatch batch, int64_t count, void *user)
{
  const double *u = Part(batch, "u", 0, GF_PART_VALUE), *gradient = Part(batch, "u", 0, GF_PART_GRADIENT);
  const double *k = GET(const double *, GfBatchGetCoefficient, batch, "k");
  const double lambda = GET(double, GfEvaluationGetParameter, GET(GfEvaluation, GfBatchGetEvaluation, batch), "lambda");
  double *gain = Term(batch, "u", GF_PART_VALUE), *flux = Term(batch, "u", GF_PART_GRADIENT);
  for (int n = 0; n < count && lambda != 0; n++) gain[n] -= lambda * exp(u[n]);
  for (int64_t n = 0, end = Dimension(batch) * count; n < end; n++) flux[n] = k[n % count] * gradient[n];
  return GF_SUCCESS;
}

static GfErrorCode Bratu(GfBatch batch, int64_t count, void *user)
{
  return Mass(batch, count, user) || Stiffness(batch, count, user);
}

static GfErrorCode BratuTangent(GfBatch batch, int64_t count, void *user)
{
  const int dimension = Dimension(batch);
  const double *u = Part(batch, "u", 0, GF_PART_VALUE), *k = GET(const double *, GfBatchGetCoefficient, batch, "k");
  const double lambda = GET(double, GfEvaluationGetParameter, GET(GfEvaluation, GfBatchGetEvaluation, batch), "lambda");
  double *by_value = GET(double *, GfBatchGetTangent, batch, "u", GF_PART_VALUE, "u", 0, GF_PART_VALUE);
  double *by_rate = GET(double *, GfBatchGetTangent, batch, "u", GF_PART_VALUE, "u", 1, GF_PART_VALUE);
  double *by_gradient = GET(double *, GfBatchGetTangent, batch, "u", GF_PART_GRADIENT, "u", 0, GF_PART_GRADIENT);
  for (int n = 0; n < count; n++) {
    by_value[n] = -lambda * exp(u[n]);
    by_rate[n] = 1;
    for (int a = 0; a < dimension; a++) by_gradient[(a * dimension + a) * count + n] = k[n];
  }
  return GF_SUCCESS;
}

static GfOperator Diffusion(GfDiscretization elements, GfBatchFunction term, GfBatchFunction tangent)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreate, context, "own", NULL);
  OK(GfOperatorAddVariable(op, elements, "u", GF_SCALAR, 1) || GfOperatorAddCoefficient(op, "k", 1) ||
     GfOperatorAddCoefficient(op, "lambda", 0) || GfOperatorSetCellTerm(op, term, tangent) ||
     GfOperatorSetConstraint(op, "value", "u", GF_CONSTRAINT_VALUE));
  return op;
}

static double GrowthRate(GfOperator op, GfField state)
{
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  OK(GfEigenSolve(eigen, state));
  return GET(double, GfEigenGetGrowthRate, eigen, 0);
}

// The values are converged ones.
TEST(BratuIsSolvedSteppedAndAnalysedWithOrWithoutATangent)
{
  for (int has_tangent = 0; has_tangent < 2; has_tangent++) {
    GfOperator op =
        SET(Diffusion(Elements(Triangles(12, 12, 1, 1), 2), Bratu, has_tangent ? BratuTangent : NULL), {"lambda", 5});
    OK(GfOperatorSetDefaultQuantity(op, "value"));
    OK(GfOperatorSetChoice(op, "linear_solver", has_tangent ? "multigrid" : "direct"));
    GfField state = Steady(op);
    CLOSE(Probe(state, 0, 0.5, 0.5), 0.5569598, 1e-4);
    CLOSE(GrowthRate(op, state), -12.05240, 3e-4);
    NEAR(Distance(Evolved(op, 2), state), 0, 1e-4);
    CheckJacobian(op, Shake(state));
  }
}

TEST(ALumpedMassGivesTheDifferenceSchemesDecay)
{
  GfGrid box = Rectangle(10, 3, 1, 0.1);
  OK(GfGridSetPeriodic(box, 1));
  GfOperator op = Diffusion(Elements(MAKE(GfGrid, GfGridCreateTriangulated, box), 1), Stiffness, NULL);
  OK(GfOperatorSetLumpedTerm(op, Mass, NULL) || GfOperatorSetDefaultQuantity(op, "value"));
  CLOSE(GrowthRate(op, State(op)), -200 * (1 - cos(PI / 10)), 1e-4); // with a consistent mass it is 1.6% faster
}

// -k du/dn = (u - ambient)^3.
static GfErrorCode Cooling(GfBatch batch, int64_t count, void *user)
{
  const double *u = Part(batch, "u", 0, GF_PART_VALUE), *ambient = GET(const double *, GfBatchGetQuantity, batch);
  double *loss = Term(batch, "u", GF_PART_VALUE);
  for (int n = 0; n < count; n++) loss[n] = pow(u[n] - ambient[n], 3);
  return GF_SUCCESS;
}

static GfErrorCode PositionAlongNormal(GfBatch batch, int64_t count, void *user)
{
  const double *x = GET(const double *, GfBatchGetPositions, batch),
               *normals = GET(const double *, GfBatchGetNormals, batch);
  double *result = GET(double *, GfBatchGetResult, batch);
  for (int64_t n = 0; n < 3 * count; n++) result[n % count] += x[n] * normals[n];
  return GF_SUCCESS;
}

static GfErrorCode Gradient(GfBatch batch, int64_t count, void *user)
{
  memcpy(GET(double *, GfBatchGetResult, batch), Part(batch, "u", 0, GF_PART_GRADIENT), sizeof(double) * 3 * count);
  return GF_SUCCESS;
}

static GfErrorCode Moment(GfEvaluation evaluation, const char *boundary, double *value, void *user)
{
  return GfEvaluationIntegrate(evaluation, boundary, PositionAlongNormal, NULL, 1, value);
}
static GfErrorCode Outflow(GfEvaluation evaluation, const char *boundary, double *value, void *user)
{
  return GfEvaluationGetReaction(evaluation, boundary, "u", value);
}
static GfErrorCode Derive(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  if (!strcmp(name, "slope")) return GfEvaluationCreateNodalField(evaluation, name, GF_VECTOR, Gradient, NULL, field);
  return GfEvaluationCreateReactionField(evaluation, "u", name, field);
}

// With u = 5 on the left, u - 2 = 2 on the right passes the flux 8 that k = 16 conducts over a length of 2.
TEST(BoundaryTermsIntegralsAndReactions)
{
  GfOperator op = SET(Diffusion(Elements(Tetrahedra(3, 2, 2, (double[]){2, 1, 0.5}), 2), Bratu, NULL), {"k", 16});
  double slope[3], least, greatest;
  OK(GfOperatorSetBoundaryTerm(op, "ambient", "u", Cooling, NULL) ||
     GfOperatorAddBoundaryDiagnostic(op, "moment", Moment) || GfOperatorAddBoundaryDiagnostic(op, "outflow", Outflow) ||
     GfOperatorAddDerivedField(op, "slope", Derive) || GfOperatorAddDerivedField(op, "reaction", Derive));
  OK(GfOperatorSetBoundaryValue(op, "left", "value", 5) || GfOperatorSetBoundaryValue(op, "right", "ambient", 2));
  GfField state = Steady(op);
  CLOSE(Diagnostic(op, state, "left", "outflow"), -8 * 0.5, 1e-7);
  CLOSE(Diagnostic(op, state, "right", "moment"), 2 * 0.5, 1e-13);
  OK(GfFieldProbe(MAKE(GfField, GfOperatorCreateDerivedField, op, state, "slope"), 1, (double[]){1, 0.3, 0.2}, slope));
  CLOSE(slope[0], -0.5, 1e-7);
  OK(GfFieldGetRange(MAKE(GfField, GfOperatorCreateDerivedField, op, state, "reaction"), &least, &greatest));
  CLOSE(least, -8 * 0.5 / 8 * 2 / 3, 1e-7); // the middle of an edge has a third of its two faces' flux
  CheckJacobian(op, Shake(state));
}

// du/dt = 0 at points that stand still while the mesh moves, with a trace of diffusion at the scale of a cell.
static GfErrorCode Standing(GfBatch batch, int64_t count, void *user)
{
  const double *w = GET(const double *, GfBatchGetMeshVelocity, batch, GF_PART_VALUE),
               *metric = GET(const double *, GfBatchGetMetric, batch);
  const double *gradient = Part(batch, "u", 0, GF_PART_GRADIENT), *laplacian = Part(batch, "u", 0, GF_PART_LAPLACIAN);
  double *gain = Term(batch, "u", GF_PART_VALUE);
  for (int n = 0; n < count; n++) {
    BETWEEN(metric[n], 4, 64);
    gain[n] = -w[n] * gradient[n] - w[count + n] * gradient[count + n] - 1e-3 * laplacian[n] / metric[n];
  }
  return Mass(batch, count, user);
}

POINT_FUNCTION(Stretch, 2, 2, values[0] = 0.2 * time * x[0], values[1] = 0)
POINT_FUNCTION(Abscissa, 2, 1, values[0] = x[0])

TEST(ALinearFieldStandsStillOnAMovingMesh)
{
  GfOperator op = Diffusion(Elements(Triangles(4, 4, 1, 1), 2), Standing, NULL);
  OK(GfOperatorAllowMeshMotion(op) || GfOperatorSetCoefficientFunction(op, NULL, "mesh_displacement", Stretch, NULL));
  GfField state = State(op);
  OK(GfFieldSetFunction(state, Abscissa, NULL));
  OK(GfOperatorSetTrait(op, GF_TRAIT_IMPULSIVE, 0));
  CLOSE(Probe(Stepped(Integrator(op), state, 0.1, 1), 0, 0.7, 0.3), 0.7 * 1.2, 1e-8);
}

// A variable named `force` that equals its coefficient.
static GfErrorCode Pushing(GfBatch batch, int64_t count, void *user)
{
  const double *force = Part(batch, "force", 0, GF_PART_VALUE);
  double *excess = Term(batch, "force", GF_PART_VALUE);
  for (int64_t n = 0; n < 2 * count; n++) excess[n] = force[n] - (n < count ? 12 : 0);
  return GF_SUCCESS;
}

TEST(AVariableNamedForceDrivesAFlow)
{
  GfGrid mesh = Triangles(3, 3, 1, 1);
  GfGrid channel = MAKE(GfGrid, GfGridCreatePeriodic, mesh, 1, (double[]){1, 0});
  GfOperator own = MAKE(GfOperator, GfOperatorCreate, context, "own", NULL), fluid = Fluid(Elements(channel, 2));
  OK(GfOperatorAddVariable(own, MAKE(GfDiscretization, GfDiscretizationCreateSplitLagrange, channel, 1), "force",
                           GF_VECTOR, 0) ||
     GfOperatorSetCellTerm(own, Pushing, NULL));
  GfOperator op = MAKE(GfOperator, GfOperatorJoin, 2, (GfOperator[]){own, fluid});
  CLOSE(Diagnostic(op, Steady(op), "right", "flow_rate"), 1, 1e-7);
}

static GfErrorCode Mistaken(GfBatch batch, int64_t count, void *user)
{
  const double *values;
  return GfBatchGetVariable(batch, "v", 0, GF_PART_VALUE, &values);
}

TEST(MistakesAreNamed)
{
  GfOperator op = Diffusion(Elements(Triangles(2, 2, 1, 1), 1), Mistaken, NULL);
  FAILS(GF_ERROR_ARGUMENT, "\"v\"", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), State(op)));
  FAILS(GF_ERROR_ARGUMENT, "no vector", GfOperatorSetConstraint(op, "slide", "u", GF_CONSTRAINT_SLIDING));
  FAILS(GF_ERROR_ARGUMENT, "built in", GfOperatorSetCellTerm(Solid(Elements(Triangles(2, 2, 1, 1), 1)), Bratu, NULL));
}

MAIN(UP_TO(2, BratuIsSolvedSteppedAndAnalysedWithOrWithoutATangent), T(ALumpedMassGivesTheDifferenceSchemesDecay),
     T(BoundaryTermsIntegralsAndReactions), T(ALinearFieldStandsStillOnAMovingMesh), T(AVariableNamedForceDrivesAFlow),
     T(MistakesAreNamed))
