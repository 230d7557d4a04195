// The onset of convection in Zhong's shell, where seven modes of degree 3 become unstable together. The lattice splits
// them by its error, which is of second order.
#include "planet.h"

TEST(OnsetInTheWholeSphere)
{
  const double critical = 711.950, bounds[][2] = {{750, 758}, {728, 736}}, gain = 1.5 * 1.5;
  double found[2], seventh[2], eighth[2];
  for (int n = 0; n < 2; n++) {
    GfOperator op = SET(Zhong(6 + 3 * n, 8 + 4 * n, critical, 1), {"perturbation", 0});
    GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
    found[n] = GET(double, GfEigenFindCritical, eigen, State(op), "rayleigh", bounds[n][0], bounds[n][1]);
    OK(GfOperatorSetParameter(op, "rayleigh", found[n]) || GfEigenSetCount(eigen, 8) ||
       GfEigenSolve(eigen, Steady(op)));
    seventh[n] = GET(double, GfEigenGetGrowthRate, eigen, 6);
    eighth[n] = GET(double, GfEigenGetGrowthRate, eigen, 7);
    printf("%g %g %g\n", found[n], seventh[n], eighth[n]);
  }
  BETWEEN(found[1], critical, found[0]);
  CLOSE(found[1] + (found[1] - found[0]) / (gain - 1), critical, 5e-3); // Richardson's extrapolation
  BETWEEN(seventh[0] / seventh[1], 0.8 * gain, 1.25 * gain);
  BETWEEN(eighth[1], -0.5, 2 * seventh[1]); // degree 4
}

MAIN(T(OnsetInTheWholeSphere))
