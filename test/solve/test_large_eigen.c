// Eigenproblems without factors, against the same with them and against closed forms.
#include "harness.h"

static GfEigen Modes(GfOperator op, GfField state, GfEigenMethod method, int count)
{
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  OK(GfEigenSetMethod(eigen, method) || GfEigenSetCount(eigen, count) || GfEigenSolve(eigen, state));
  assert_int_equal(strstr(GET(const char *, GfEigenDescribe, eigen), "preconditioner") != NULL,
                   method == GF_EIGEN_METHOD_PRECONDITIONER);
  return eigen;
}

static GfEigen Compared(GfOperator op, GfField state, int count)
{
  GfEigen iterated = Modes(op, state, GF_EIGEN_METHOD_PRECONDITIONER, count),
          factored = Modes(op, state, GF_EIGEN_METHOD_FACTORS, count);
  for (int m = 0; m < count; m++) {
    double a[2], b[2];
    OK(GfEigenGetEigenvalue(iterated, m, a) || GfEigenGetEigenvalue(factored, m, b));
    NEAR(hypot(a[0] - b[0], a[1] - b[1]), 0, 1e-8 * hypot(b[0], b[1]));
  }
  return iterated;
}

// The two rolls of a cube grow as Ra/(4 pi^2) - 2 pi^2, which the Rayleigh number does not split.
TEST(RollsOfACube)
{
  GfGrid cube =
      MAKE(GfGrid, GfGridCreateBox, context, 3, (int64_t[]){6, 6, 7}, (double[]){0, 0, 0}, (double[]){1, 1, 1});
  GfOperator op =
      SET(MAKE(GfOperator, GfOperatorCreateConvection, Staggered(cube)), {"rayleigh", 600}, {"perturbation", 0});
  GfEigen eigen = Compared(op, Steady(op), 2);
  GfSensitivity sensitivity = MAKE(GfSensitivity, GfSensitivityCreate, op);
  NEAR(GET(double, GfEigenGetGrowthRate, eigen, 1), 600 / (4 * PI * PI) - 2 * PI * PI, 0.5);
  OK(GfSensitivityAddParameter(sensitivity, "rayleigh") ||
     GfSensitivitySolveEigenvalue(sensitivity, eigen, 0, GF_EIGENVALUE_GROWTH_RATE));
  CLOSE(GET(double, GfSensitivityGetParameterGradient, sensitivity, "rayleigh"), 1 / (4 * PI * PI), 3e-2);
}

TEST(OscillationOfAViscoelasticLayer)
{
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateViscoelasticConvection, Square(8)), {"rayleigh", 150},
                      {"deborah", 0.5}, {"eta1", 0.9}, {"eta2", 0.1}, {"perturbation", 0});
  double s[2];
  OK(GfEigenGetEigenvalue(Compared(op, State(op), 1), 0, s));
  BETWEEN(s[1], 1, INFINITY);
}

TEST(AMissingPreconditionerIsNamed)
{
  GfGrid layer = MAKE(GfGrid, GfGridCreateLayers, context, 1, (double[]){0, 1});
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate,
                       MAKE(GfOperator, GfOperatorCreateShearFlow,
                            MAKE(GfDiscretization, GfDiscretizationCreateChebyshev, layer, NULL)));
  OK(GfEigenSetMethod(eigen, GF_EIGEN_METHOD_PRECONDITIONER));
  FAILS(GF_ERROR_UNSUPPORTED, "no preconditioner", GfEigenSolve(eigen, NULL));
}

MAIN(UP_TO(2, RollsOfACube), UP_TO(1, OscillationOfAViscoelasticLayer), T(AMissingPreconditionerIsNamed))
