// The getters that tell the width of an array, against the shapes of what they describe.
#include "coupler/coupling.h"

static GfDiscretization Cube(int degree)
{
  return Discretized(Box(3, (int64_t[]){2, 2, 2}, (double[]){0, 0, 0}, (double[]){1, 1, 1}), degree);
}

static int64_t Components(GfOperator op, GfNameKind kind, const char *name)
{
  return GET(int64_t, GfOperatorGetComponentCount, op, kind, name);
}

static GfOperator Join(GfOperator first, GfOperator second)
{
  return MAKE(GfOperator, GfOperatorJoin, 2, (GfOperator[]){first, second});
}

TEST(OfSettings)
{
  const GfNameKind inside = GF_NAMES_OF_COEFFICIENTS, outside = GF_NAMES_OF_BOUNDARY_QUANTITIES;
  GfDiscretization cube = Cube(0);
  GfOperator stokes = MAKE(GfOperator, GfOperatorCreateStokes, cube), both = Join(stokes, Heat(cube, "salt"));
  int64_t count;
  assert_int_equal(Components(both, inside, "viscosity"), 1);
  assert_int_equal(Components(both, inside, "salt.velocity"), 3);
  assert_int_equal(Components(both, outside, "traction"), 3);
  assert_int_equal(Components(both, outside, "salt.heat_flux"), 1);
  assert_int_equal(Components(MAKE(GfOperator, GfOperatorCreateStress, cube), inside, "stress_source"), 6);
  FAILS(GF_ERROR_ARGUMENT, "no coefficient \"traction\"",
        GfOperatorGetComponentCount(both, inside, "traction", &count));
  FAILS(GF_ERROR_ARGUMENT, "is a choice", GfOperatorGetComponentCount(both, inside, "yield_law", &count));
  FAILS(GF_ERROR_ARGUMENT, "kind is 1", GfOperatorGetComponentCount(both, GF_NAMES_OF_VARIABLES, "velocity", &count));
}

// Gravity is a number for Stokes flow, and a vector for a solid.
TEST(OfPartsThatDiffer)
{
  GfGrid box = Rectangle(4, 4, 1, 1);
  GfOperator both = Join(MAKE(GfOperator, GfOperatorCreateStokes, Staggered(box)),
                         MAKE(GfOperator, GfOperatorCreateElasticity, Discretized(box, 1)));
  FAILS(GF_ERROR_ARGUMENT, "1 components in one part and 2 in another",
        GfOperatorGetComponentCount(both, GF_NAMES_OF_COEFFICIENTS, "gravity", &(int64_t){0}));
}

typedef struct {
  const char *name;
  int64_t count;
  int is_gradient;
} Question;

static GfErrorCode Ask(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  Question *question = user;
  for (int64_t n = 0; n < count; n++) values[n] = 1;
  return GfPointsGetComponentCount(points, question->name, &question->count, &question->is_gradient);
}

static GfErrorCode AskThrough(GfOperator op, const char *coefficient, Question *question)
{
  OK(GfOperatorSetCoefficientFunction(op, NULL, coefficient, Ask, question));
  return GfOperatorComputeResidual(op, State(op), NULL, NULL, State(op));
}

TEST(AtPoints)
{
  const Question answers[] = {
      {"velocity", 3, 0}, {"velocity_gradient", 9, 1}, {"pressure_gradient", 3, 1}, {"strain_rate", 1, 0}};
  GfOperator flow = MAKE(GfOperator, GfOperatorCreateNavierStokes, Cube(2)), heat = Heat(Square(8), NULL);
  for (int n = 0; n < LENGTH(answers); n++) {
    Question question = {answers[n].name, -1, -1};
    OK(AskThrough(flow, "viscosity", &question));
    assert_int_equal(question.count, answers[n].count);
    assert_int_equal(question.is_gradient, answers[n].is_gradient);
  }
  Question scalar = {"temperature", -1, -1}, absent = {"salt"};
  OK(AskThrough(heat, "conductivity", &scalar));
  assert_true(scalar.count == 1 && !scalar.is_gradient);
  assert_true(AskThrough(flow, "viscosity", &absent) && strstr(Message(), "\"salt\""));
  assert_true(AskThrough(heat, "conductivity", &absent) && strstr(Message(), "\"salt\""));
}

// A tensor in a shell has a hoop component.
TEST(OfMarkers)
{
  GfGrid grids[] = {Rectangle(8, 8, 1, 1), MAKE(GfGrid, GfGridCreateShell, context, (int64_t[]){8, 8}, 1, 2)};
  for (int n = 0; n < LENGTH(grids); n++) {
    OK(GfGridAddMaterial(grids[n], "rock"));
    GfDiscretization space = Staggered(grids[n]);
    GfField state = State(Join(Heat(space, NULL), MAKE(GfOperator, GfOperatorCreateMarkers, space)));
    GfMarkers markers = GET(GfMarkers, GfFieldGetMarkers, state, "markers");
    Question question = {"stress"};
    assert_int_equal(GET(int64_t, GfMarkersGetComponentCount, markers, "stress"), 3 + n);
    assert_int_equal(GET(int64_t, GfMarkersGetComponentCount, markers, "coordinates"), 2);
    assert_int_equal(GET(int64_t, GfMarkersGetComponentCount, markers, "material"), 1);
    FAILS(GF_ERROR_ARGUMENT, "no property", GfMarkersGetComponentCount(markers, "age", &(int64_t){0}));
    OK(GfMarkersFill(markers, 2, NULL, NULL));
    OK(GfMarkersSetFunction(markers, "plastic_strain", Ask, &question));
    assert_int_equal(question.count, 3 + n);
  }
}

// Each keeps the counts of the quantity and of the result in its own pair of `user`.
static GfErrorCode InCells(GfBatch batch, int64_t count, void *user)
{
  return GfBatchGetEntryCounts(batch, (int64_t *)user, (int64_t *)user + 1);
}

static GfErrorCode OnFaces(GfBatch batch, int64_t count, void *user)
{
  return InCells(batch, count, (int64_t *)user + 2);
}

static GfErrorCode IntegrateFive(GfEvaluation evaluation, double *value, void *user)
{
  double integrals[5];
  *value = 0;
  return GfEvaluationIntegrate(evaluation, NULL, InCells, (int64_t *)user + 4, LENGTH(integrals), integrals);
}

TEST(OfBatches)
{
  int64_t counts[6] = {-1, -1, -1, -1, -1, -1};
  GfOperator op = MAKE(GfOperator, GfOperatorCreate, context, "own", counts);
  OK(GfOperatorAddVariable(op, Cube(1), "u", GF_SCALAR, 0));
  OK(GfOperatorAddBoundaryQuantity(op, "wind", GF_VECTOR));
  OK(GfOperatorAddDiagnostic(op, "five", IntegrateFive));
  OK(GfOperatorSetCellTerm(op, InCells, NULL));
  OK(GfOperatorSetBoundaryTerm(op, "wind", "u", OnFaces, NULL));
  OK(GfOperatorSetBoundaryValue(op, "top", "wind", 1));
  OK(GfOperatorComputeResidual(op, State(op), NULL, NULL, State(op)));
  Diagnostic(op, State(op), NULL, "five");
  MPI_Allreduce(MPI_IN_PLACE, counts, LENGTH(counts), MPI_INT64_T, MPI_MAX, MPI_COMM_WORLD);
  assert_memory_equal(counts, ((int64_t[]){0, 0, 3, 0, 0, 5}), sizeof counts);
}

static void CheckLayout(GfCoupler coupler, int side, const char *name, int dimension, int64_t components)
{
  int found_dimension;
  int64_t found_components;
  OK(GfCouplerGetDataLayout(coupler, Side(coupler, side), name, &found_dimension, &found_components));
  assert_int_equal(found_dimension, dimension);
  assert_int_equal(found_components, components);
}

TEST(OfExchangedData)
{
  static double taken[2];
  GfParticipant own = MAKE(GfParticipant, GfParticipantCreateDistributed, context, "own", Rest, NULL);
  OK(GfParticipantAddPlace(own, "lid", 3, rank ? 0 : 2, (double[]){0.2, 0.2, 1, 0.7, 0.7, 1}));
  assert_int_equal(GET(int64_t, GfParticipantGetPointCount, own, "heat@lid"), rank ? 0 : 2);
  FAILS(GF_ERROR_ARGUMENT, "no place \"lip\"", GfParticipantGetPointCount(own, "heat@lip", &(int64_t){0}));
  OK(GfParticipantAddInput(own, "heat@lid", 1, taken));
  GfCoupler coupler = COUPLER(Taking("block", Heat(Cube(1), NULL)), own);
  Exchange(coupler, 0, "temperature@top", 1, "heat@lid", GF_EXCHANGE_CONSISTENT);
  CheckLayout(coupler, 0, "temperature@top", 3, 1);
  CheckLayout(coupler, 1, "heat@lid", 3, 1);
  FAILS(GF_ERROR_ARGUMENT, "no exchanged data", GfCouplerGetDataLayout(coupler, own, "heat@lip", NULL, NULL));
  FAILS(GF_ERROR_ARGUMENT, "only one of a pair", GfCouplerGetDataLayout(coupler, own, NULL, NULL, NULL));
}

static GfErrorCode Take(const double input[], void *user)
{
  return GF_SUCCESS;
}

static GfErrorCode Give(double output[], void *user)
{
  return GF_SUCCESS;
}

TEST(OfAnInterface)
{
  GfParticipant pair[2];
  for (int n = 0; n < 2; n++)
    pair[n] = MAKE(GfParticipant, GfParticipantCreate, context, n ? "second" : "first", 1, (double[]){0, 0}, 5, Take,
                   Rest, Give, NULL);
  CheckLayout(MAKE(GfCoupler, GfCouplerCreate, pair[0], pair[1]), 1, NULL, 2, 5);
}

MAIN(T(OfSettings), T(OfPartsThatDiffer), T(AtPoints), T(OfMarkers), T(OfBatches), T(OfExchangedData), T(OfAnInterface))
