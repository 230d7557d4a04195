// The stability of convection, and of a caller's pencil.
#include "solve/planted.h"

static GfOperator Conduction(GfGrid grid)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateConvection, Staggered(grid));
  OK(GfOperatorSetChoice(op, "differences", "second_order")); // whose growth rates are known exactly
  return SET(op, {"perturbation", 0});
}

static double complex Leading(GfOperator op, GfField state)
{
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  double s[2];
  OK(GfEigenSolve(eigen, state));
  OK(GfEigenGetEigenvalue(eigen, 0, s));
  return s[0] + I * s[1];
}

static double Critical(GfOperator op, double lower, double upper)
{
  return GET(double, GfEigenFindCritical, MAKE(GfEigen, GfEigenCreate, op), NULL, "rayleigh", lower, upper);
}

TEST(OnsetBetweenFreeAndRigidWalls)
{
  CLOSE(Critical(Conduction(Rectangle(28, 28, 1, 1)), 700, 900), 8 * pow(PI, 4), 2e-3);
  GfGrid grid = Rectangle(24, 64, PI / 3.117, 1);
  GfOperator rigid = Conduction(grid);
  OK(GfOperatorSetBoundaryValue(rigid, "bottom", "velocity", 0));
  OK(GfOperatorSetBoundaryValue(rigid, "top", "velocity", 0));
  CLOSE(Critical(rigid, 1600, 1800), 1707.76, 2e-3);
}

// Far from the origin, behind hundreds of slower modes.
TEST(FastestOfManyUnstableModes)
{
  const double rayleigh = 1e6, k = 2 * 32 * sin(PI / 64), q = 2 * k * k, half_cell = cos(PI / 64);
  CLOSE(creal(Leading(SET(Conduction(Rectangle(32, 32, 1, 1)), {"rayleigh", rayleigh}), NULL)),
        rayleigh * pow(k * half_cell / q, 2) - q, 1e-6);
}

TEST(OscillatoryOnset)
{
  double complex s[2];
  for (int level = 0; level < 2; level++) {
    GfOperator op = MAKE(GfOperator, GfOperatorCreateViscoelasticConvection, Square(12 << level));
    s[level] =
        Leading(SET(op, {"perturbation", 0}, {"rayleigh", 300}, {"deborah", 0.3}, {"eta1", 0.9}, {"eta2", 0.1}), NULL);
  }
  NEAR(cabs((4 * s[1] - s[0]) / 3 - (11.45917 + 16.53354 * I)), 0, 5e-3);
}

POINT_FUNCTION(Warming, 2, 1, values[0] = 1e-4 * sin(PI * x[1]))

TEST(LeadingModeIsTheDecayInTime)
{
  GfOperator op = SET(Conduction(Rectangle(24, 24, 1, 1)), {"perturbation", 0.01}, {"rayleigh", 1e4});
  GfField steady = Steady(op), state = Copy(steady), temperature = Variable(state, "temperature");
  GfIntegrator integrator = Integrator(op);
  double distances[2];
  OK(GfFieldCombine(1, Sample(GET(GfDiscretization, GfFieldGetDiscretization, temperature), GF_SCALAR, Warming, NULL),
                    1, temperature));
  OK(GfIntegratorSetSolverTolerance(integrator, 1e-10));
  for (int n = 0; n < 2; n++) {
    OK(GfIntegratorAdvance(integrator, state, 0.12 + 0.05 * n));
    distances[n] = Distance(temperature, Variable(steady, "temperature"));
  }
  CLOSE(creal(Leading(op, steady)), log(distances[1] / distances[0]) / 0.05, 1e-2);
}

// Damped oscillators, and among them one of high frequency that grows.
static double complex Oscillators(PetscInt n)
{
  return n == 1700 ? 0.5 + 900 * I : -1 - 0.01 * n * n / 40 + I * (n % 37);
}

TEST(FastTravellingModeOfACallersPencil)
{
  GfOperator op = Planted(60, Oscillators);
  NEAR(cabs(Leading(op, NULL) - Oscillators(1700)), 0, 1e-7);
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  FAILS(GF_ERROR_ARGUMENT, "frequency", GfEigenSetFrequencyLimit(eigen, -1));
  OK(GfEigenSetFrequencyLimit(eigen, 100) || GfEigenSolve(eigen, NULL));
  NEAR(GET(double, GfEigenGetGrowthRate, eigen, 0), creal(Oscillators(0)), 1e-7);
}

TEST(ModesAndAdjointsAreBiorthogonal)
{
  GfOperator op = SET(Conduction(Rectangle(13, 11, 1.3, 1)), {"rayleigh", 2e3}, {"temperature_exponent", 1});
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  GfField state = State(op), work = Copy(state), modes[2], adjoint;
  assert_non_null(GET(EPS, GfEigenGetEPS, eigen));
  OK(GfEigenSetCount(eigen, 2) || GfEigenSetTolerance(eigen, 1e-11) || GfEigenSolve(eigen, state));
  OK(GfEigenCreateAdjointMode(eigen, 0, &adjoint, NULL));
  Mat mass = GET(Mat, GfOperatorCreateJacobian, op, state, (double[]){0, 1, 0});
  for (int n = 0; n < 2; n++) {
    OK(GfEigenCreateMode(eigen, n, &modes[n], NULL));
    CLOSE(Largest(Variable(modes[n], "temperature")), 1, 1e-12);
    OK(MatMult(mass, GET(Vec, GfFieldGetVec, modes[n]), GET(Vec, GfFieldGetVec, work)));
    NEAR(GET(double, VecDot, GET(Vec, GfFieldGetVec, work), GET(Vec, GfFieldGetVec, adjoint)), !n, 1e-7);
    OK(GfFieldDestroy(&modes[n]));
  }
  OK(MatDestroy(&mass) || GfFieldDestroy(&adjoint));
}

// Every row's rate is 5e13 or more. Rounding that leaves the modes along the sheet good to about 0.01.
TEST(SlowModesOfAThinSheet)
{
  for (int count = 1; count <= 8; count *= 8)
    for (int has_target = 0; has_target < 2; has_target++) {
      GfOperator op = MAKE(GfOperator, GfOperatorCreateHeat, Staggered(Rectangle(53, 5, 1, 1e-6)));
      GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
      if (has_target) OK(GfEigenSetTarget(eigen, 0, 0));
      OK(GfEigenSetCount(eigen, count) || GfEigenSolve(eigen, NULL));
      for (int m = 0; m < count; m++)
        NEAR(GET(double, GfEigenGetGrowthRate, eigen, m), -pow(106 * sin(m * PI / 106), 2), 0.05);
    }
}

MAIN(UP_TO(2, SlowModesOfAThinSheet), UP_TO(2, OnsetBetweenFreeAndRigidWalls), UP_TO(2, FastestOfManyUnstableModes),
     UP_TO(2, OscillatoryOnset), UP_TO(1, LeadingModeIsTheDecayInTime), UP_TO(1, FastTravellingModeOfACallersPencil),
     T(ModesAndAdjointsAreBiorthogonal))
