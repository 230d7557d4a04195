// The onset of convection in Zhong's shell, where seven modes of degree 3 become unstable together.
#include "planet.h"

TEST(OnsetInTheWholeSphere)
{
  const double critical = 711.950;
  double found[2];
  for (int n = 0; n < 2; n++) {
    GfOperator op = SET(Zhong(6 << n, 8 << n, critical, 1), {"perturbation", 0});
    GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
    GfField state = State(op);
    found[n] = GET(double, GfEigenFindCritical, eigen, state, "rayleigh", 700, 800);
    if (!n) continue;
    OK(GfOperatorSetParameter(op, "rayleigh", found[n]) || GfEigenSetCount(eigen, 8) ||
       GfEigenSolve(eigen, Steady(op)));
    BETWEEN(GET(double, GfEigenGetGrowthRate, eigen, 6), -0.03, 1e-6);
    BETWEEN(GET(double, GfEigenGetGrowthRate, eigen, 7), -0.5, -0.1);
  }
  BETWEEN(ORDER(found[0] - critical, found[1] - critical), 1.8, 2.2);
  CLOSE(found[1] + (found[1] - found[0]) / 3, critical, 2e-3);
}

MAIN(T(OnsetInTheWholeSphere))
