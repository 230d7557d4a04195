// Non-modal analysis against exact norms, published growth, and the integrator.
#include "own.h"
#include <complex.h>

static GfResponse Response(GfOperator op)
{
  return MAKE(GfResponse, GfResponseCreate, op);
}

static double Growth(GfResponse response, double time)
{
  return GET(double, GfResponseFindGrowth, response, NULL, time);
}

static GfField Optimal(GfResponse response, GfOptimal which, int order)
{
  GfField real;
  OK(GfResponseCreateOptimal(response, which, order, &real, NULL));
  return Keep(real, (void (*)(void))GfFieldDestroy);
}

// The norm of the matrix [a b; 0 d].
static double Norm(double complex a, double complex b, double complex d)
{
  const double sum = pow(cabs(a), 2) + pow(cabs(b), 2) + pow(cabs(d), 2);
  return sqrt((sum + sqrt(sum * sum - 4 * pow(cabs(a * d), 2))) / 2);
}

// a' = -a + k b and b' = -2 b, through a constraint and with rows in odd units.
static void Lifting(const Local *p, double rows[])
{
  rows[0] = 1e9 * (DU + U - p->u[0][2]);
  rows[1] = -1e-6 * (p->u[1][1] + 2 * p->u[0][1]);
  rows[2] = p->u[0][2] - K * p->u[0][1];
}

static double LiftingGrowth(double k, double t)
{
  return pow(Norm(exp(-t), k * (exp(-t) - exp(-2 * t)), exp(-2 * t)), 2);
}

// The integral of a^2 + weight b^2.
static GfErrorCode Weighted(GfEvaluation at, GfField input, GfField result, void *weight)
{
  GfField b = Variable(result, "b");
  return GfFieldWeigh(Variable(input, "a"), Variable(result, "a")) || GfFieldWeigh(Variable(input, "b"), b) ||
         GfFieldCombine(*(double *)weight, b, 0, b);
}

TEST(ExactNormsByBothMethods)
{
  for (int is_large = 0; is_large < 2; is_large++) {
    GfOperator op = OwnOn(Square(is_large ? 11 : 2), "110", Lifting, 30);
    GfResponse response = Response(op);
    const double complex z = 0.3 + 0.7 * I;
    double gain, time, level, weight = 4;
    CLOSE(Growth(response, 1.3), LiftingGrowth(30, 1.3), 1e-7);
    assert_non_null(strstr(GET(const char *, GfResponseDescribe, response), is_large ? "sparse" : "dense"));
    OK(GfResponseFindGreatestGrowth(response, NULL, INFINITY, &gain, &time));
    CLOSE(gain, LiftingGrowth(30, time), 1e-7);
    BETWEEN(gain, fmax(LiftingGrowth(30, 1.001 * time), LiftingGrowth(30, 0.999 * time)), INFINITY);
    OK(GfResponseFindGreatestGrowth(response, NULL, 0.25, &gain, &time));
    NEAR(time, 0.25, 0);
    CLOSE(GET(double, GfResponseFindResolventGain, response, NULL, 3),
          Norm(1 / (1 - 3 * I), 30 / ((1 - 3 * I) * (2 - 3 * I)), 1 / (2 - 3 * I)), 1e-7);
    OK(GfResponseFindPseudospectrum(response, NULL, 1, (double[]){creal(z), cimag(z)}, &level));
    CLOSE(1 / level, Norm(1 / (z + 1), 30 / ((z + 1) * (z + 2)), 1 / (z + 2)), 1e-7);
    FAILS(GF_ERROR_ORDER, "no finite growth",
          GfResponseCreateOptimal(response, GF_OPTIMAL_INPUT, 0, &(GfField){NULL}, NULL));
    OK(GfResponseSetEnergy(response, Weighted, &weight) || GfResponseSetTolerance(response, 1e-8));
    CLOSE(Growth(response, 1.3), LiftingGrowth(15, 1.3), 1e-7);
    SET(op, {"k", 0.5});
    OK(GfResponseFindGreatestGrowth(response, NULL, 10, &gain, &time));
    NEAR(gain - 1 + time, 0, 1e-7);
    weight = 0;
    OK(GfResponseSetEnergy(response, Weighted, &weight));
    FAILS(GF_ERROR_MODEL, "not positive for every", GfResponseFindGrowth(response, NULL, 1, &gain));
  }
}

// Such a coupling is only a choice of units for b.
TEST(SparseMethodFarFromNormal)
{
  for (int power = 5; power <= 12; power += 7) {
    const double k = pow(10, power);
    GfResponse response = Response(OwnOn(Square(11), "110", Lifting, k));
    CLOSE(Growth(response, 1.3), LiftingGrowth(k, 1.3), 1e-7);
    CLOSE(GET(double, GfResponseFindResolventGain, response, NULL, 3),
          Norm(1 / (1 - 3 * I), k / ((1 - 3 * I) * (2 - 3 * I)), 1 / (2 - 3 * I)), 1e-7);
  }
}

FORMULA(Spring, -(2 * DDU + K * DU + 18 * U))

static GfErrorCode PlainSquares(GfEvaluation at, GfField input, GfField result, void *user)
{
  return GfFieldWeigh(input, result);
}

// Without damping the energy stays. By plain squares, a quarter of a period turns a unit displacement into a rate of 3.
TEST(SecondOrder)
{
  for (int is_large = 0; is_large < 2; is_large++) {
    GfOperator op = OwnOn(Square(is_large ? 13 : 2), "2", Spring, 0);
    GfResponse response = Response(op);
    double gain, time;
    CLOSE(Growth(response, 2), 1, 1e-6);
    CLOSE(GET(double, GfResponseFindResolventGain, response, NULL, 2.5), 2, 1e-6);
    OK(GfOperatorSetEnergy(op, PlainSquares));
    CLOSE(Growth(response, PI / 6), 9, 1e-6);
    GfField start = Optimal(response, GF_OPTIMAL_INPUT, 0), rate = Optimal(response, GF_OPTIMAL_OUTPUT, 1);
    CLOSE(Product(start, rate), -3, 1e-6);
    if (is_large) continue;
    OK(GfResponseFindGreatestGrowth(SET(op, {"k", -0.1}) ? response : NULL, NULL, INFINITY, &gain, &time));
    assert_true(isinf(gain) && isinf(time));
    OK(GfResponseFindGreatestGrowth(response, NULL, 10, &gain, &time));
    CLOSE(time, 19 * PI / 6, 1e-3); // the last of ten peaks
  }
}

POINT_FUNCTION(Parabola, 1, 1, values[0] = 1 - x[0] * x[0])

static GfOperator Channel(GfErrorCode (*create)(GfDiscretization, GfOperator *), double lower)
{
  GfOperator op = MAKE(GfOperator, create,
                       MAKE(GfDiscretization, GfDiscretizationCreateChebyshev,
                            MAKE(GfGrid, GfGridCreateLayers, context, 1, (double[]){lower, 1}), NULL));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "base_flow", Parabola, NULL));
  return op;
}

// Butler and Farrell (1992) have 4897 at t = 379, and Schmid and Henningson (1994) have 7.2e-5 R^2 at 0.049 R in a pipe.
TEST(ShearFlows)
{
  GfOperator op = SET(Channel(GfOperatorCreateObliqueFlow, -1), {"reynolds", 1000}, {"beta", 1});
  GfResponse response = Response(op);
  double gain, time;
  CLOSE(Growth(response, 10), 19.97642, 1e-6);
  CLOSE(GET(double, GfResponseFindResolventGain, response, NULL, 0.4), 136.2782, 1e-6);
  CLOSE(Growth(Response(SET(Channel(GfOperatorCreateShearFlow, -1), {"reynolds", 1000})), 10),
        Growth(SET(op, {"beta", 0}) ? response : NULL, 10), 1e-6);
  OK(GfOperatorSetChoice(SET(op, {"reynolds", 5000}, {"alpha", 0}, {"beta", 2.044}), "problem", "evolution"));
  OK(GfResponseFindGreatestGrowth(response, NULL, INFINITY, &gain, &time));
  CLOSE(gain, 4896.948, 1e-6);
  CLOSE(time, 379.08, 2e-5);
  op = SET(Channel(GfOperatorCreateRoundFlow, 0), {"reynolds", 3000}, {"alpha", 0}, {"azimuthal", 1});
  OK(GfOperatorSetChoice(op, "problem", "evolution") ||
     GfResponseFindGreatestGrowth(Response(op), NULL, INFINITY, &gain, &time));
  CLOSE(gain, 649, 2e-3);
  CLOSE(time, 147, 5e-3);
}

POINT_FUNCTION(Lid, 2, 2, values[0] = 4 * x[0] * (1 - x[0]), values[1] = 0)

TEST(OptimumOfAFlowGrowsSoInTime)
{
  GfDiscretization d = MAKE(GfDiscretization, GfDiscretizationCreateLagrange,
                            MAKE(GfGrid, GfGridCreateTriangulated, Rectangle(6, 6, 1, 1)), 2);
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateNavierStokes, d), {"viscosity", 1e-2});
  OK(GfOperatorSetBoundaryFunction(op, "top", "velocity", Lid, NULL));
  GfField steady = Steady(op), state = Copy(steady);
  GfResponse response = Response(op);
  GfIntegrator integrator = Integrator(op);
  const double gain = GET(double, GfResponseFindGrowth, response, steady, 0.5);
  OK(GfFieldCombine(1e-4, Optimal(response, GF_OPTIMAL_INPUT, 0), 1, state));
  OK(GfIntegratorSetStepSize(integrator, 5e-3) || GfIntegratorAdvance(integrator, state, 0.5));
  GfField change = Variable(Difference(state, steady), "velocity");
  OK(GfFieldCombine(1e4, change, 0, change));
  CLOSE(Product(change, change), gain, 2e-3);
  NEAR(Distance(change, Variable(Optimal(response, GF_OPTIMAL_OUTPUT, 0), "velocity")), 0, 3e-3);
}

MAIN(UP_TO(2, ExactNormsByBothMethods), T(SparseMethodFarFromNormal), T(SecondOrder), UP_TO(2, ShearFlows),
     T(OptimumOfAFlowGrowsSoInTime))
