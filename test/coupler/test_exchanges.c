// Heat and loads between staggered grids, elements and callers' codes, by the coupler and as one operator.
#include "coupling.h"

static const GfExchangeKind CONSISTENT = GF_EXCHANGE_CONSISTENT, CONSERVATIVE = GF_EXCHANGE_CONSERVATIVE;

// A solution of the heat equation, and one of Laplace's; `user` has a datum.
static double Exact(const double x[], double time, double z)
{
  return exp(-2 * time) * sin(x[0] + 0.3) * cos(x[1] - 0.2) + (time < 0 ? 0 : z);
}
POINT_FUNCTION(Fading, 2, 1, values[0] = Exact(x, time, 0))
POINT_FUNCTION(Harmonic, 2, 1, values[0] = *(double *)user + exp(x[0]) * cos(x[1] + 0.4))
POINT_FUNCTION(Harmonic3, 3, 1, values[0] = exp(x[0]) * cos(0.6 * x[1] + 0.4) * cos(0.8 * x[2]))

static GfOperator Part(GfGrid box, int degree, const char *scope, GfPointFunction exact, double *datum, int walls)
{
  GfOperator op = Heat(Discretized(box, degree), scope);
  for (int s = 0; s < walls; s++) OK(GfOperatorSetBoundaryFunction(op, sides[s], "temperature", exact, datum));
  return op;
}

static GfOperator Slab(int64_t nx, int64_t ny, const double corners[4], int degree, const char *scope,
                       GfPointFunction exact, double *datum)
{
  return Part(Box(2, (int64_t[]){nx, ny}, corners, corners + 2), degree, scope, exact, datum, 4);
}

// The side `fixed` takes the temperature, and gives its heat.
static void Join(GfCoupler coupler, int fixed, const char *wall, bool is_staggered, int other, const char *its_wall)
{
  char names[4][64];
  (void)snprintf(names[0], 64, "temperature@%s", its_wall);
  (void)snprintf(names[1], 64, "temperature@%s", wall);
  (void)snprintf(names[2], 64, "%s@%s", is_staggered ? "heat_flux" : "nodal_heat", wall);
  (void)snprintf(names[3], 64, "heat_flux@%s", its_wall);
  Exchange(coupler, other, names[0], fixed, names[1], CONSISTENT);
  Exchange(coupler, fixed, names[2], other, names[3], CONSERVATIVE);
}

static double WorstError(GfCoupler coupler, int count, GfPointFunction exact, double *datum)
{
  double worst = 0;
  for (int side = 0; side < count; side++) {
    GfField expected = Copy(StateOf(coupler, side));
    OK(GfFieldSetFunction(expected, exact, datum));
    worst = fmax(worst, Largest(Difference(StateOf(coupler, side), expected)));
  }
  return worst;
}

// The cells do not match.
static GfCoupler Halves(int64_t n, const int degrees[2], GfPointFunction exact, double *datum)
{
  const int64_t coarser[] = {degrees[0] == 2 ? 2 : 1, degrees[1] == 2 ? 2 : 1};
  GfCoupler coupler = COUPLER(Taking("west", Slab(n / 2 / coarser[0], n / coarser[0], (double[]){0, 0, 0.5, 1},
                                                  degrees[0], "west", exact, datum)),
                              Taking("east", Slab(n / 2 / coarser[1], 3 * n / 4 / coarser[1], (double[]){0.5, 0, 1, 1},
                                                  degrees[1], "east", exact, datum)));
  Join(coupler, 0, "right", !degrees[0], 1, "left");
  return coupler;
}

static double SteadyError(int64_t n, const int degrees[2], double datum)
{
  GfCoupler coupler = Halves(n, degrees, Harmonic, &datum);
  OK(GfCouplerSolve(coupler));
  return WorstError(coupler, 2, Harmonic, &datum);
}

TEST(SplitConductionIsOfSecondOrderEverywhere)
{
  static const int kinds[][2] = {{0, 2}, {2, 0}, {0, 0}, {1, 0}, {0, 1}, {2, 1}};
  for (int k = 0; k < (ranks == 1 ? LENGTH(kinds) : 2); k++) {
    const double coarse = SteadyError(16, kinds[k], 0);
    BETWEEN(ORDER(coarse, SteadyError(32, kinds[k], 0)), 1.8, 3.2);
    if (k < 2) CLOSE(SteadyError(16, kinds[k], 1e3), coarse, 2e-2);
  }
}

static double ErrorInSpace(int64_t n)
{
  GfGrid west = Box(3, (int64_t[]){n, 2 * n, 2 * n}, (double[]){0, 0, 0}, (double[]){0.5, 1, 1});
  GfGrid east = Box(3, (int64_t[]){n / 2, n, 3 * n / 2}, (double[]){0.5, 0, 0}, (double[]){1, 1, 1});
  GfCoupler coupler = COUPLER(Taking("west", Part(west, 0, NULL, Harmonic3, NULL, 6)),
                              Taking("east", Part(east, 2, NULL, Harmonic3, NULL, 6)));
  Join(coupler, 0, "right", true, 1, "left");
  OK(GfCouplerSolve(coupler));
  return WorstError(coupler, 2, Harmonic3, NULL);
}

TEST(SoItIsInThreeDimensions)
{
  BETWEEN(ORDER(ErrorInSpace(4), ErrorInSpace(8)), 1.7, 3);
}

// One staggered part has two neighbours along one wall, which also meet each other.
static GfCoupler Thirds(int64_t n)
{
  GfCoupler coupler =
      COUPLER(Taking("south", Slab(n / 4, n / 4, (double[]){0.5, 0, 1, 0.4}, 2, "south", Fading, NULL)),
              Taking("north", Slab(n / 2, 3 * n / 4, (double[]){0.5, 0.4, 1, 1}, 0, "north", Fading, NULL)),
              Taking("west", Slab(n / 2, n, (double[]){0, 0, 0.5, 1}, 0, "west", Fading, NULL)));
  Join(coupler, 0, "top", false, 1, "bottom");
  Join(coupler, 0, "left", false, 2, "right");
  Join(coupler, 1, "left", true, 2, "right");
  for (int side = 0; side < 3; side++) OK(GfFieldSetFunction(StateOf(coupler, side), Fading, NULL));
  OK(GfCouplerSetStepSize(coupler, 0.4 / (double)n));
  return coupler;
}

static double ErrorOfThirds(int64_t n)
{
  GfCoupler coupler = Thirds(n);
  OK(GfCouplerAdvance(coupler, 0.3));
  return WorstError(coupler, 3, Fading, NULL);
}

TEST(ThreePartsInTimeAreOfSecondOrder)
{
  BETWEEN(ORDER(ErrorOfThirds(8), ErrorOfThirds(16)), 1.7, 2.6);
}

TEST(TheyRestartAndAreOneOperator)
{
  GfCoupler coupler = Thirds(8), resumed = Thirds(8), together = Thirds(8);
  GfOperator whole = Whole(together);
  GfField state = State(whole);
  OK(GfCouplerAdvance(coupler, 0.15) || GfCouplerSaveCheckpoint(coupler, Scratch("thirds.h5")) ||
     GfCouplerLoadCheckpoint(resumed, Scratch("thirds.h5")));
  OK(GfCouplerAdvance(coupler, 0.3) || GfCouplerAdvance(resumed, 0.3) || GfCouplerExportState(together, state));
  CheckJacobian(whole, state);
  OK(GfCouplerImportState(together, Stepped(Integrator(whole), state, 0.05, 0.3)));
  for (int side = 0; side < 3; side++) {
    GfField expected = Copy(StateOf(resumed, side));
    OK(GfFieldInterpolate(StateOf(coupler, side), expected));
    NEAR(Distance(StateOf(resumed, side), expected), 0, 1e-7);
    CLOSE(Largest(StateOf(together, side)), Largest(expected), 1e-5);
  }
  FAILS(GF_ERROR_FILE, "", GfCouplerLoadCheckpoint(Thirds(12), Scratch("thirds.h5")));
}

// An insulated bar of two materials relaxes at the least rate with a k tan(k L) + b m tan(m L) = 0.
TEST(TheWholeHasItsSteadyStateAndItsModes)
{
  double datum = 300, s[2];
  GfCoupler coupler = Halves(16, (int[]){0, 2}, Harmonic, &datum);
  GfOperator whole = Whole(coupler);
  OK(GfCouplerImportState(coupler, Steady(whole)));
  CLOSE(WorstError(coupler, 2, Harmonic, &datum), SteadyError(16, (int[]){0, 2}, datum), 1e-2);
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, whole);
  OK(GfEigenSolve(eigen, NULL) || GfEigenGetEigenvalue(eigen, 0, s));
  CLOSE(s[0], -2 * PI * PI, 5e-3);
}

static double TotalHeat(GfCoupler coupler)
{
  return Diagnostic(OperatorOf(coupler, 0), StateOf(coupler, 0), NULL, "heat_content") +
         Diagnostic(OperatorOf(coupler, 1), StateOf(coupler, 1), NULL, "heat_content");
}

POINT_FUNCTION(Swirl, 2, 2, values[0] = 3 * sin(PI * x[0]) * cos(PI * x[1]),
               values[1] = -3 * cos(PI * x[0]) * sin(PI * x[1]))
POINT_FUNCTION(Hot, 2, 1, values[0] = 1 + x[1])

// A hot wall beside a cold, stirred fluid; nothing leaves the two. Either takes the temperature.
TEST(ConjugateHeatIsConservedToRoundOff)
{
  for (int fixes_wall = 0; fixes_wall < 2; fixes_wall++) {
    GfOperator fluid = SET(Heat(Square(12), NULL), {"conductivity", 0.1});
    GfOperator wall = Heat(Discretized(Box(2, (int64_t[]){2, 5}, (double[]){1, 0}, (double[]){1.3, 1}), 2), NULL);
    GfParticipant both[] = {Taking("fluid", fluid), Taking("wall", SET(wall, {"heat_capacity", 3}))};
    GfCoupler coupler = COUPLER(both[fixes_wall], both[!fixes_wall]);
    Join(coupler, 0, fixes_wall ? "left" : "right", !fixes_wall, 1, fixes_wall ? "right" : "left");
    OK(GfOperatorSetCoefficientFunction(fluid, NULL, "velocity", Swirl, NULL) ||
       GfFieldSetFunction(StateOf(coupler, !fixes_wall), Hot, NULL) || GfCouplerSetStepSize(coupler, 0.01));
    for (int side = 0; side < 2; side++) OK(GfIntegratorSetSolverTolerance(IntegratorOf(coupler, side), 1e-12));
    const double before = TotalHeat(coupler);
    OK(GfCouplerAdvance(coupler, 0.05) || GfCouplerAdvance(coupler, 0.0501) ||
       GfOperatorSetParameter(fluid, "conductivity", 0.2) || GfCouplerAdvance(coupler, 0.1));
    BETWEEN(Diagnostic(fluid, StateOf(coupler, fixes_wall), NULL, "heat_content"), 0.1, 0.3);
    CLOSE(TotalHeat(coupler), before, 1e-12);
  }
}

POINT_FUNCTION(Anomaly, 2, 1, values[0] = 1e-3 * cos(PI * x[0]) * sin(PI * x[1]))

// A density a cos(k x) sin(k z) between free-slip walls a depth pi/k apart draws the top down by the stress a cos(k x)/k.
// Under a pressure p cos(k x) on its base, a free layer of thickness h rises there by
// 2 (1 - nu^2) p (sinh K cosh K + K)/(E k (sinh^2 K - K^2)), with K = k h. A spring holds its mean.
static GfErrorCode Spring(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  const double *displacement;
  const GfErrorCode code = GfPointsGetValues(points, "displacement", &displacement);
  for (int64_t n = 0; n < 2 * count && !code; n++) values[n] = n % 2 ? -1e-5 * displacement[n] : 0;
  return code;
}

static GfCoupler MantleAndPlate(int64_t n)
{
  GfOperator mantle = MAKE(GfOperator, GfOperatorCreateStokes, Square(n));
  GfOperator plate = Solid(Discretized(Box(2, (int64_t[]){3 * n / 4, n / 8}, (double[]){0, 1}, (double[]){1, 1.2}), 2));
  OK(GfOperatorSetCoefficientFunction(mantle, NULL, "density", Anomaly, NULL) ||
     GfOperatorSetCoefficientFunction(SET(plate, {"young", 50}, {"poisson", 0.25}), NULL, "force", Spring, NULL));
  for (int s = 0; s < 2; s++) OK(GfOperatorSetBoundaryValue(plate, sides[s], "symmetry", 0));
  GfCoupler coupler = COUPLER(Taking("mantle", mantle), Taking("plate", plate));
  OK(GfCouplerAddExchange(coupler, Side(coupler, 0), "normal_stress@top", Side(coupler, 1), "pressure@bottom",
                          CONSERVATIVE, GF_MAPPING_AUTOMATIC, -1));
  return coupler;
}

static double DeflectionError(GfCoupler coupler)
{
  const double K = 0.2 * PI, pressure = -1e-3 / PI;
  const double exact = 2 * (1 - 0.0625) * pressure * (sinh(K) * cosh(K) + K) / (50 * PI * (sinh(K) * sinh(K) - K * K));
  return (Probe(StateOf(coupler, 1), 1, 0, 1) - Probe(StateOf(coupler, 1), 1, 1, 1)) / (2 * exact) - 1;
}

TEST(AMantleBendsAPlate)
{
  GfCoupler coarse = MantleAndPlate(16), fine = MantleAndPlate(32), together = MantleAndPlate(16);
  OK(GfCouplerSolve(coarse) || GfCouplerSolve(fine) || GfCouplerImportState(together, Steady(Whole(together))));
  NEAR(DeflectionError(fine), 0, 1e-3);
  BETWEEN(ORDER(DeflectionError(coarse), DeflectionError(fine)), 1.7, INFINITY);
  NEAR(DeflectionError(together), DeflectionError(coarse), 1e-6);
}

POINT_FUNCTION(Ice, 2, 1, values[0] = 1e-6 * (3 + cos(PI * x[0])) * (1 - exp(-time * time)))

// The mantle has no room to give, so it carries the mean load, while the rest bends the plate until that carries it.
TEST(AClosedMantleCarriesAPlatesMeanLoad)
{
  GfCoupler coupler = MantleAndPlate(8);
  SET(OperatorOf(coupler, 0), {"density", 0});
  OK(GfOperatorSetBoundaryFunction(SET(OperatorOf(coupler, 1), {"density", 1e-3}), "top", "pressure", Ice, NULL) ||
     GfCouplerAddExchange(coupler, Side(coupler, 1), "displacement'@bottom", Side(coupler, 0), "normal_velocity@top",
                          CONSISTENT, GF_MAPPING_AUTOMATIC, -1));
  GfOperator whole = Whole(coupler);
  GfIntegrator integrator = Integrator(whole);
  GfField state = State(whole);
  OK(GfIntegratorSetTolerance(integrator, 1e-2) || GfIntegratorAdvance(integrator, state, 30));
  CLOSE(Probe(Variable(state, "pressure"), 0, 0.2, 0.9), 3e-6, 1e-3);
}

// Two bars in series, of moduli 1 and 4, under a tension.
TEST(TwoSolidsStretchAsOne)
{
  GfOperator bars[2];
  for (int b = 0; b < 2; b++) {
    bars[b] = Solid(Discretized(Box(2, (int64_t[]){3, 2 + b}, (double[]){b, 0}, (double[]){b + 1, 0.5}), 2));
    OK(GfOperatorSetChoice(SET(bars[b], {"young", 1 + 3 * b}, {"poisson", 0}), "law", "hooke"));
  }
  OK(GfOperatorSetBoundaryValue(bars[0], "left", "pressure", -1e-3) ||
     GfOperatorSetBoundaryValue(bars[1], "right", "displacement", 0));
  GfCoupler coupler = COUPLER(Taking("soft", bars[0]), Taking("stiff", bars[1]));
  OK(GfCouplerAddExchange(coupler, Side(coupler, 1), "displacement@left", Side(coupler, 0), "displacement@right",
                          CONSISTENT, GF_MAPPING_AUTOMATIC, 1) ||
     GfCouplerAddExchange(coupler, Side(coupler, 0), "nodal_force@right", Side(coupler, 1), "nodal_force@left",
                          CONSERVATIVE, GF_MAPPING_AUTOMATIC, 1) ||
     GfCouplerSolve(coupler));
  CLOSE(Probe(StateOf(coupler, 0), 0, 0, 0.25), -1.25e-3, 1e-3);
}

// A thin lid of the caller's, on the last rank alone, with a heat capacity for each of its points.
enum { LID_POINTS = 7 };
typedef struct {
  double temperature[LID_POINTS], heat[LID_POINTS];
} Lid;

static GfErrorCode WarmLid(double start, double end, void *user)
{
  Lid *lid = user;
  for (int n = 0; n < LID_POINTS; n++)
    lid->temperature[n] += (end - start) * lid->heat[n] / (n % (LID_POINTS - 1) ? 0.1 : 0.05);
  return GF_SUCCESS;
}

static GfErrorCode FreeCommunicator(MPI_Comm **comm)
{
  return MPI_Comm_free(*comm);
}

TEST(ParticipantsMayLiveOnDifferentRanks)
{
  static MPI_Comm part;
  const bool has_lid = rank == ranks - 1, has_body = ranks == 1 || !has_lid;
  const int64_t count = has_lid ? LID_POINTS : 0;
  double points[2 * LID_POINTS], heat = 0;
  int64_t segments[2 * LID_POINTS], share;
  const double *values;
  Lid lid = {0};
  GfOperator body = NULL;
  MPI_Comm_split(MPI_COMM_WORLD, has_body, 0, &part);
  Keep(&part, (void (*)(void))FreeCommunicator);
  GfContext world = UseRanks(part);
  if (has_body) body = Heat(Square(8), NULL);
  context = world;
  GfParticipant cover =
      MAKE(GfParticipant, GfParticipantCreateDistributed, context, "lid", has_lid ? WarmLid : NULL, &lid);
  for (int64_t n = 0; n < LID_POINTS; n++) {
    memcpy(points + 2 * n, (double[]){(double)n / (LID_POINTS - 1), 1}, 2 * sizeof(double));
    memcpy(segments + 2 * n, (int64_t[]){n, n + 1}, 2 * sizeof(int64_t));
  }
  OK(GfParticipantAddPlace(cover, "base", 2, count, points) ||
     GfParticipantSetCells(cover, "base", 2, has_lid ? LID_POINTS - 1 : 0, segments) ||
     GfParticipantAddInput(cover, "heat@base", 1, lid.heat) ||
     GfParticipantAddOutput(cover, "temperature@base", 1, lid.temperature) ||
     GfParticipantSetStorage(cover, count, lid.temperature));
  GfCoupler coupler = COUPLER(Taking("body", body), cover);
  Exchange(coupler, 0, "heat_flux@top", 1, "heat@base", CONSERVATIVE);
  Exchange(coupler, 1, "temperature@base", 0, "temperature@top", CONSISTENT);
  if (has_body)
    OK(GfFieldSetFunction(StateOf(coupler, 0), Hot, NULL) ||
       GfIntegratorSetScheme(IntegratorOf(coupler, 0), GF_SCHEME_BACKWARD_EULER));
  OK(GfCouplerSetStepSize(coupler, 0.5) || GfCouplerAdvance(coupler, 10));
  OK(GfCouplerGetData(coupler, cover, "temperature@base", &share, NULL, &values));
  for (int64_t n = 0; n < share; n++) heat += values[n] / LID_POINTS;
  CLOSE(Sum(heat), 1.5 / 1.6, 1e-6);
}

MAIN(T(SplitConductionIsOfSecondOrderEverywhere), UP_TO(2, SoItIsInThreeDimensions),
     UP_TO(2, ThreePartsInTimeAreOfSecondOrder), T(TheyRestartAndAreOneOperator),
     T(TheWholeHasItsSteadyStateAndItsModes), UP_TO(2, ConjugateHeatIsConservedToRoundOff), T(AMantleBendsAPlate),
     UP_TO(2, AClosedMantleCarriesAPlatesMeanLoad), T(TwoSolidsStretchAsOne), T(ParticipantsMayLiveOnDifferentRanks))
