// Ranks on unlike processors, played by other kernels of OpenBLAS and of the C library, agree to the bit.
#include "elements.h"

static void CheckAgreed(double value)
{
  double extremes[] = {-value, value};
  MPI_Allreduce(MPI_IN_PLACE, extremes, 2, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  NEAR(extremes[1], -extremes[0], 0);
}

static void CheckModes(GfEigen eigen)
{
  const int64_t count = GET(int64_t, GfEigenGetModeCount, eigen);
  CheckAgreed((double)count);
  for (int64_t n = 0; n < count; n++) {
    double value[2];
    OK(GfEigenGetEigenvalue(eigen, n, value));
    for (int part = 0; part < 2; part++) CheckAgreed(value[part]);
  }
}

POINT_FUNCTION(Parabola, 1, 1, values[0] = 1 - x[0] * x[0])

TEST(DenseSpectrum)
{
  GfGrid grid = MAKE(GfGrid, GfGridCreateLayers, context, 1, (double[]){-1, 1});
  GfOperator op = MAKE(GfOperator, GfOperatorCreateShearFlow,
                       MAKE(GfDiscretization, GfDiscretizationCreateChebyshev, grid, (int64_t[]){70}));
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, SET(op, {"reynolds", 3e3}));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "base_flow", Parabola, NULL));
  OK(GfEigenSetSelection(eigen, GF_EIGEN_SPECTRUM) || GfEigenSolve(eigen, NULL));
  CheckModes(eigen);
}

TEST(SearchAndCriticalValue)
{
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateConvection, Square(9)), {"perturbation", 0}, {"rayleigh", 500});
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  GfField state = State(op);
  OK(GfEigenSetCount(eigen, 3) || GfEigenSolve(eigen, state));
  CheckModes(eigen);
  CheckAgreed(GET(double, GfEigenFindCritical, eigen, state, "rayleigh", 130, 7e3));
}

TEST(ChosenSteps)
{
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateConvection, Square(9)), {"rayleigh", 5e3});
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op);
  for (int step = 0; step < 40; step++) {
    OK(GfIntegratorStep(integrator, state));
    CheckAgreed(GET(double, GfFieldGetTime, state));
  }
}

int main(int argc, char **argv)
{
  struct CMUnitTest tests[] = {T(DenseSpectrum), T(SearchAndCriticalValue), T(ChosenSteps)};
#ifdef __x86_64__
  const char *own_rank = getenv(getenv("PMI_RANK") ? "PMI_RANK" : "OMPI_COMM_WORLD_RANK");
  if (argc == 1 && own_rank && !strcmp(own_rank, "1")) { // both libraries choose as they are loaded
    if (setenv("OPENBLAS_CORETYPE", "Nehalem", 1) ||
        setenv("GLIBC_TUNABLES", "glibc.cpu.hwcaps=-FMA,-AVX2,-AVX512F", 1))
      return 1;
    return execl(argv[0], argv[0], "again", NULL);
  }
#endif
  return RunTests(__FILE__, tests, LENGTH(tests));
}
