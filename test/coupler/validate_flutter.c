// The eigenvalues of Turek and Hron's flag against the partitioned coupler, and the pulse in an elastic tube.
#include "coupling.h"

// Prony's method: a growing wave obeys y(t + h) = a y(t) + b y(t - h), whose roots are exp(s h).
static void FitWave(int count, const double y[], int lag, double h, double s[2])
{
  double sums[5] = {0};
  for (int n = 2 * lag; n < count; n++) {
    const double now = y[n - lag], old = y[n - 2 * lag];
    const double terms[] = {now * now, now * old, old * old, y[n] * now, y[n] * old};
    for (int k = 0; k < 5; k++) sums[k] += terms[k];
  }
  const double determinant = sums[0] * sums[2] - sums[1] * sums[1];
  const double a = (sums[3] * sums[2] - sums[4] * sums[1]) / determinant,
               b = (sums[4] * sums[0] - sums[3] * sums[1]) / determinant;
  s[0] = log(-b) / (2 * h);
  s[1] = acos(a / (2 * sqrt(-b))) / h;
}

TEST(SmallDisturbancesOfFSI2GrowAsItsEigenvalueSays)
{
  enum { SETTLING = 200, COUNT = 200, LAG = 25 };
  const double step = 5e-3;
  double inflow[] = {1, 0}, heights[COUNT], s[2], seen[2];
  GfCoupler coupler = TurekHron(EXAMPLE_MESH("turek_hron"), inflow, 1e4, 5e5);
  GfOperator whole = Whole(coupler);
  GfField state = Steady(whole), mode;
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, whole);
  const double steady = Probe(Variable(state, "displacement"), 1, 0.6, 0.2);
  OK(GfEigenSetTarget(eigen, 1, 12) || GfEigenSolve(eigen, state) || GfEigenGetEigenvalue(eigen, 0, s) ||
     GfEigenCreateMode(eigen, 0, &mode, NULL));
  OK(GfFieldCombine(1e-5, mode, 1, state) || GfFieldDestroy(&mode) || GfCouplerImportState(coupler, state) ||
     GfCouplerSetStepSize(coupler, step));
  for (int n = 0; n < COUNT; n++) {
    OK(GfCouplerAdvance(coupler, (SETTLING + n) * step));
    heights[n] = Probe(StateOf(coupler, 1), 1, 0.6, 0.2) - steady;
  }
  FitWave(COUNT, heights, LAG, LAG * step, seen);
  NEAR(seen[0], s[0], 0.02 * hypot(s[0], s[1]));
  NEAR(hypot(seen[0] - s[0], seen[1] - s[1]) / hypot(s[0], s[1]), 0, 0.02);
}

// The pulse, of a thousandth of its strength, ends halfway through a step's change from full to none.
static const double WEAKNESS = 1e-3, STEP = 5e-5;
POINT_FUNCTION(Pulse, 3, 1, values[0] = 13332 * WEAKNESS * fmax(0, fmin(1, (3e-3 - time) / STEP + 0.5)))

// Gerbeau and Vidrascu's (2003) tube, against an axisymmetric computation for a vanishing load.
TEST(APressurePulseRunsAlongAnElasticTube)
{
  GfCoupler coupler =
      MAKE(GfCoupler, GfCouplerCreateFluidStructure, Gmsh(BUILD_FOLDER "/test/coupler/tube.msh"), "fluid", "solid");
  GfOperator fluid = SET(OperatorOf(coupler, 0), {"viscosity", 0.03});
  GfOperator wall = SET(OperatorOf(coupler, 1), {"young", 3e6}, {"poisson", 0.3}, {"density", 1.2});
  double u[3], most[2] = {0}, least[2] = {0};
  OK(GfOperatorSetBoundaryValue(fluid, "planes", "symmetry", 0) ||
     GfOperatorSetBoundaryValue(fluid, "outlet", "pressure", 0) ||
     GfOperatorSetBoundaryFunction(fluid, "inlet", "pressure", Pulse, NULL));
  OK(GfOperatorSetBoundaryValue(wall, "planes", "symmetry", 0) ||
     GfOperatorSetBoundaryValue(wall, "ends", "displacement", 0) || GfCouplerSetStepSize(coupler, STEP) ||
     GfCouplerSetTolerance(coupler, 1e-3));
  for (int n = 1; n * STEP < 8e-3; n++) {
    OK(GfCouplerAdvance(coupler, n * STEP) || GfFieldProbe(StateOf(coupler, 1), 1, (double[]){0.5, 0, 2.5}, u));
    if (u[0] > most[0]) memcpy(most, (double[]){u[0], n * STEP}, sizeof most);
    if (u[2] < least[0]) memcpy(least, (double[]){u[2], n * STEP}, sizeof least);
  }
  CLOSE(most[0] / WEAKNESS, 0.0151, 0.03);
  CLOSE(most[1], 7.46e-3, 0.03);
  CLOSE(least[0] / WEAKNESS, -0.0086, 0.03);
  CLOSE(least[1], 4.8e-3, 0.03);
}

MAIN(T(SmallDisturbancesOfFSI2GrowAsItsEigenvalueSays), T(APressurePulseRunsAlongAnElasticTube))
