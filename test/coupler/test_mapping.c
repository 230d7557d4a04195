// Mappings between the distributed points of callers' codes, and between operators' places.
#include "coupling.h"

static double Smooth(int dimension, const double x[], double origin)
{
  return sin(2 * (x[0] - origin) + 1) * cos(x[1] - origin) + (dimension == 3 ? x[2] - origin : 0);
}

static void Map(GfParticipant from, GfParticipant to, GfExchangeKind kind, GfMappingMethod method)
{
  GfCoupler coupler = COUPLER(from, to);
  OK(GfCouplerAddExchange(coupler, from, "out@all", to, "in@all", kind, method, 1) || GfCouplerSolve(coupler));
}

static double Error(int dimension, int64_t n, GfMappingMethod method, double origin)
{
  const int64_t m = 3 * n / 2 + 1;
  Cloud *from = Sheet(dimension, n, 0.4, origin), *to = Sheet(dimension, m, 0.4, origin);
  double error = 0;
  for (int64_t k = 0; k < from->count; k++) from->output[k] = Smooth(dimension, from->points + dimension * k, origin);
  Map(Meshed(Holding(from), dimension, n), Meshed(Holding(to), dimension, m), GF_EXCHANGE_CONSISTENT, method);
  for (int64_t k = 0; k < to->count; k++)
    error += pow(to->input[k] - Smooth(dimension, to->points + dimension * k, origin), 2);
  return sqrt(Sum(error) / pow((double)m, dimension - 1));
}

TEST(EachMethodHasItsOrderOnCurvesAndSurfaces)
{
  static const double orders[] = {
      [GF_MAPPING_NEAREST] = 1, [GF_MAPPING_SMOOTH] = 3, [GF_MAPPING_PROJECTION] = 2, [GF_MAPPING_OVERLAP] = 2};
  for (int dimension = 2; dimension <= 3; dimension++)
    for (GfMappingMethod method = GF_MAPPING_NEAREST; method <= GF_MAPPING_OVERLAP; method++) {
      const double coarse = Error(dimension, 13, method, 0);
      BETWEEN(ORDER(coarse, Error(dimension, 25, method, 0)), orders[method] - 0.3, orders[method] + 1.2);
      if (method != GF_MAPPING_NEAREST) CLOSE(Error(dimension, 13, method, 1e5), coarse, 1e-3);
    }
}

TEST(AmountsKeepTheirSumAndTheirWork)
{
  for (int dimension = 2; dimension <= 3; dimension++)
    for (GfMappingMethod method = GF_MAPPING_AUTOMATIC; method <= GF_MAPPING_OVERLAP; method++) {
      Cloud *a = Sheet(dimension, 11, 0.4, 0), *b = Sheet(dimension, 8, 0.4, 0);
      GfParticipant first = Meshed(Holding(a), dimension, 11), second = Meshed(Holding(b), dimension, 8);
      double lost = 0, work = 0;
      for (int64_t k = 0; k < a->count; k++) a->output[k] = sin(1e3 * (double)(a->first + k));
      for (int64_t k = 0; k < b->count; k++) b->output[k] = cos(1e2 * (double)(b->first + k));
      Map(first, second, GF_EXCHANGE_CONSERVATIVE, method);
      Map(second, first, GF_EXCHANGE_CONSISTENT, method);
      for (int64_t k = 0; k < a->count; k++) lost += a->output[k];
      for (int64_t k = 0; k < b->count; k++) lost -= b->input[k];
      for (int64_t k = 0; k < a->count; k++) work += a->output[k] * a->input[k];
      for (int64_t k = 0; k < b->count; k++) work -= b->output[k] * b->input[k];
      NEAR(Sum(lost), 0, 1e-13);
      NEAR(Sum(work), 0, 1e-13);
    }
}

static Cloud *Scattered(int dimension, int64_t total, double phase)
{
  Cloud *cloud = NewCloud(dimension, total);
  for (int64_t n = 0; n < dimension * cloud->count; n++)
    cloud->points[n] = fmod(1e4 * (2 + sin(phase + (double)(dimension * cloud->first + n))), 1);
  return cloud;
}

static double Quadratic(const double x[])
{
  return 1 + x[0] - 2 * x[1] * x[2] + x[2] * x[2];
}

TEST(ScatteredPointsGetAQuadraticAndTheirVeryNearest)
{
  Cloud *from = Scattered(3, 1500, 0), *to = Scattered(3, 200, 0.5);
  for (int64_t k = 0; k < 3 * to->count; k++) to->points[k] = 0.1 + 0.8 * to->points[k];
  for (int64_t k = 0; k < from->count; k++) from->output[k] = Quadratic(from->points + 3 * k);
  Map(Holding(from), Holding(to), GF_EXCHANGE_CONSISTENT, GF_MAPPING_AUTOMATIC);
  for (int64_t k = 0; k < to->count; k++) NEAR(to->input[k], Quadratic(to->points + 3 * k), 1e-12);
  for (int64_t k = 0; k < from->count; k++) from->output[k] = (double)(from->first + k);
  Map(Holding(from), Holding(to), GF_EXCHANGE_CONSISTENT, GF_MAPPING_NEAREST);
  for (int64_t k = 0; k < to->count; k++) {
    double least = INFINITY, nearest = -1;
    for (int n = 0; n < 1500; n++) {
      double square = 0;
      for (int a = 0; a < 3; a++) square += pow(fmod(1e4 * (2 + sin(3 * n + a)), 1) - to->points[3 * k + a], 2);
      if (square < least) nearest = n;
      least = fmin(least, square);
    }
    assert_true(to->input[k] == nearest);
  }
}

POINT_FUNCTION(Plane, 3, 1, values[0] = 1 + x[0] - 2 * x[1] + 3 * x[2])
POINT_FUNCTION(Bump, 3, 1, values[0] = exp(-9 * x[0] * x[1]) + x[2])

// A temperature heats the other's volume, which is insulated: so that gains the temperature's integral.
TEST(VolumesOfAnyTwoKindsShareIntegrals)
{
  const double lower[] = {0, 0, 0}, upper[] = {1, 2, 0.5};
  for (int kinds = 0; kinds < 9; kinds++) {
    GfOperator source =
        SET(Heat(Discretized(Box(3, (int64_t[]){2, 4, 2}, lower, upper), kinds / 3), NULL), {"conductivity", 0});
    GfOperator target =
        SET(Heat(Discretized(Box(3, (int64_t[]){3, 2, 2}, lower, upper), kinds % 3), NULL), {"conductivity", 0});
    for (GfExchangeKind kind = GF_EXCHANGE_CONSISTENT; kind <= GF_EXCHANGE_CONSERVATIVE; kind++) {
      GfCoupler coupler = COUPLER(Taking("source", source), Taking("target", target));
      Exchange(coupler, 0, "temperature", 1, "heating", kind);
      OK(GfFieldSetFunction(StateOf(coupler, 0), kind ? Bump : Plane, NULL) || GfCouplerSetStepSize(coupler, 1) ||
         GfCouplerAdvance(coupler, 1));
      GfField exact = Copy(StateOf(coupler, 1));
      OK(GfFieldSetFunction(exact, Plane, NULL));
      if (kind == GF_EXCHANGE_CONSISTENT) NEAR(Largest(Difference(StateOf(coupler, 1), exact)), 0, 1e-8);
      CLOSE(Diagnostic(target, StateOf(coupler, 1), NULL, "heat_content"),
            Diagnostic(source, StateOf(coupler, 0), NULL, "heat_content"), 1e-9);
    }
  }
}

TEST(MisuseIsNamedAndChangesNothing)
{
  Cloud *near = Sheet(2, 9, 0, 0), *far = Sheet(2, 9, 0, 5);
  GfParticipant a = Holding(near), b = Meshed(Holding(far), 2, 9), deep = Holding(Sheet(3, 3, 0, 0));
  GfParticipant heat = Taking("heat", Heat(Elements(Triangles(2, 2, 1, 1), 2), NULL));
  GfCoupler coupler = COUPLER(a, b, deep, heat);
#define TRY(from, output, to, input, method)                                                                           \
  GfCouplerAddExchange(coupler, from, output, to, input, GF_EXCHANGE_CONSISTENT, GF_MAPPING_##method, 1)
  FAILS(GF_ERROR_ARGUMENT, "do not meet", TRY(a, "out@all", b, "in@all", AUTOMATIC));
  FAILS(GF_ERROR_ARGUMENT, "do not meet", TRY(b, "out@all", a, "in@all", AUTOMATIC));
  FAILS(GF_ERROR_ARGUMENT, "needs cells", TRY(a, "out@all", b, "in@all", PROJECTION));
  FAILS(GF_ERROR_ARGUMENT, "2 coordinates", TRY(a, "out@all", deep, "in@all", NEAREST));
  FAILS(GF_ERROR_ARGUMENT, "out@all", TRY(a, "uot@all", b, "in@all", NEAREST));
  FAILS(GF_ERROR_ARGUMENT, "temperature", TRY(heat, "temprature@top", a, "in@all", NEAREST));
  FAILS(GF_ERROR_ARGUMENT, "conservative", TRY(heat, "nodal_heat@top", a, "in@all", NEAREST));
  FAILS(GF_ERROR_ARGUMENT, "components", TRY(a, "out@all", heat, "velocity", NEAREST));
  FAILS(GF_ERROR_ARGUMENT, "no participant", TRY(Holding(near), "out@all", b, "in@all", NEAREST));
  FAILS(GF_ERROR_ORDER, "no exchanges", GfCouplerSolve(coupler));
  FAILS(GF_ERROR_ARGUMENT, "below 9", GfParticipantSetCells(a, "all", 2, rank == 0, (int64_t[]){0, 9}));
  FAILS(GF_ERROR_ARGUMENT, "coordinate nan", GfParticipantAddPlace(a, "odd", 1, rank == ranks - 1, (double[]){NAN}));
  FAILS(GF_ERROR_ARGUMENT, "for a pair", GfCouplerGetInterface(coupler, 0, NULL, NULL, NULL, NULL));
  OK(TRY(a, "out@all", b, "in@all", NEAREST));
  FAILS(GF_ERROR_ORDER, "before it is used", GfParticipantSetCells(a, "all", 2, 0, NULL));
  FAILS(GF_ERROR_UNSUPPORTED, "not an operator", GfCouplerCreateOperator(coupler, &(GfOperator){NULL}));
  assert_non_null(strstr(GET(const char *, GfCouplerDescribe, coupler), "consistent, nearest"));
}

MAIN(T(EachMethodHasItsOrderOnCurvesAndSurfaces), T(AmountsKeepTheirSumAndTheirWork),
     T(ScatteredPointsGetAQuadraticAndTheirVeryNearest), UP_TO(2, VolumesOfAnyTwoKindsShareIntegrals),
     T(MisuseIsNamedAndChangesNothing))
