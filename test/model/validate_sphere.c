// The onset of convection in Zhong's shell, where seven modes of degree 3 become unstable together.
#include "planet.h"

static const double CRITICAL = 711.950;

static GfOperator AtOnset(int64_t radial, int64_t meridional)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateConvection, Sphere(radial, meridional));
  return SET(op, {"rayleigh", CRITICAL}, {"perturbation", 0});
}

TEST(OnsetInTheWholeSphere)
{
  GfOperator op = AtOnset(12, 16);
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  CLOSE(GET(double, GfEigenFindCritical, eigen, State(op), "rayleigh", 700, 750), CRITICAL, 1e-2);
}

// The lattice splits the seven. The first and the last both tend to zero at second order.
TEST(SevenModesAreNeutralThere)
{
  double rates[2][8];
  for (int n = 0; n < 2; n++) {
    GfOperator op = AtOnset(8 + 4 * n, 12 + 6 * n);
    GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
    OK(GfEigenSetCount(eigen, 8) || GfEigenSolve(eigen, Steady(op)));
    for (int m = 0; m < 8; m++) rates[n][m] = GET(double, GfEigenGetGrowthRate, eigen, m);
  }
  BETWEEN(log(rates[0][0] / rates[1][0]) / log(1.5), 1.7, 2.3);
  BETWEEN(log(rates[0][6] / rates[1][6]) / log(1.5), 1.7, 2.3);
  BETWEEN(rates[1][7], -0.6, -0.25); // degree 4
}

MAIN(T(OnsetInTheWholeSphere), T(SevenModesAreNeutralThere))
