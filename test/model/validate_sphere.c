// The onset of convection in Zhong's shell, where seven modes of degree 3 become unstable together.
#include "planet.h"

TEST(OnsetInTheWholeSphere)
{
  const double critical = 711.950, bounds[][2] = {{750, 758}, {728, 736}};
  double found[2];
  for (int n = 0; n < 2; n++) {
    GfOperator op = SET(Zhong(6 + 3 * n, 8 + 4 * n, critical, 1), {"perturbation", 0});
    GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
    found[n] = GET(double, GfEigenFindCritical, eigen, State(op), "rayleigh", bounds[n][0], bounds[n][1]);
    if (!n) continue;
    OK(GfOperatorSetParameter(op, "rayleigh", found[n]) || GfEigenSetCount(eigen, 8) ||
       GfEigenSolve(eigen, Steady(op)));
    BETWEEN(GET(double, GfEigenGetGrowthRate, eigen, 6), -0.03, 1e-6);
    BETWEEN(GET(double, GfEigenGetGrowthRate, eigen, 7), -0.5, -0.1);
  }
  BETWEEN(found[0], critical, 1.1 * critical);
  BETWEEN(found[1], critical, found[0]);
  CLOSE(found[1] + (found[1] - found[0]) / (1.5 * 1.5 - 1), critical, 5e-3); // Richardson's extrapolation
}

MAIN(T(OnsetInTheWholeSphere))
