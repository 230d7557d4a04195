// The viscoelastic stress: alone, with Stokes flow, and in convection.
#include "geometries.h"

static GfOperator Stress(GfDiscretization staggered)
{
  return MAKE(GfOperator, GfOperatorCreateStress, staggered);
}

static GfOperator Viscoelastic(GfDiscretization staggered, double deborah, double eta2, const char *rate)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateViscoelasticConvection, staggered);
  OK(GfOperatorSetChoice(op, "rate", rate));
  return SET(op, {"rayleigh", 1e4}, {"deborah", deborah}, {"eta1", 1 - eta2}, {"eta2", eta2});
}

POINT_FUNCTION(PureShear, 2, 2, values[0] = 1e-14 * x[0], values[1] = -1e-14 * x[1])

static double BuildUpError(GfScheme scheme, int steps)
{
  GfDiscretization d = Staggered(Rectangle(6, 5, 1e5, 1e5));
  GfOperator op =
      MAKE(GfOperator, GfOperatorJoin, 2, (GfOperator[]){MAKE(GfOperator, GfOperatorCreateStokes, d), Stress(d)});
  SET(op, {"viscosity", 1e22}, {"shear_modulus", 1e10});
  OK(GfOperatorSetChoice(op, "rate", "jaumann"));
  FOR_WALLS(wall, GET(GfGrid, GfDiscretizationGetGrid, d))
  OK(GfOperatorSetBoundaryFunction(op, WallName(GET(GfGrid, GfDiscretizationGetGrid, d), wall), "velocity", PureShear,
                                   NULL));
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op);
  OK(GfIntegratorSetScheme(integrator, scheme));
  for (int step = 0; step < steps; step++) {
    OK(GfIntegratorSetStepSize(integrator, 2e12 / steps * (step % 2 ? 1.3 : 0.7)));
    OK(GfIntegratorStep(integrator, state));
  }
  return Probe(Variable(state, "stress"), 0, 4e4, 6e4) / (2e8 * (1 - exp(-2))) - 1;
}

TEST(StressBuildsUpAtEachSchemesOrder)
{
  const GfScheme schemes[] = {GF_SCHEME_BACKWARD_EULER, GF_SCHEME_BDF2, GF_SCHEME_DEFAULT};
  for (int s = 0; s < 3; s++) NEAR(ORDER(BuildUpError(schemes[s], 40), BuildUpError(schemes[s], 80)), s ? 2 : 1, 0.2);
}

POINT_FUNCTION(Rotation, 2, 2, values[0] = 0.5 - x[1], values[1] = x[0] - 0.5)
POINT_FUNCTION(TurnedStress, 2, 3, values[0] = 1 + cos(2 * time), values[1] = 1 - cos(2 * time),
               values[2] = sin(2 * time))

TEST(RigidRotationTurnsAPrestress)
{
  const char *rates[] = {"jaumann", "upper", "lower"}, *walls[] = {"left", "right", "bottom", "top"};
  for (int r = 0; r < 3; r++) {
    GfDiscretization d = Square(8);
    GfOperator op = SET(Stress(d), {"viscosity", 1e12}, {"shear_modulus", 100});
    OK(GfOperatorSetChoice(op, "rate", rates[r]));
    OK(GfOperatorSetCoefficientFunction(op, NULL, "velocity", Rotation, NULL));
    for (int wall = 0; wall < 4; wall++)
      OK(GfOperatorSetBoundaryFunction(op, walls[wall], "stress", TurnedStress, NULL));
    GfField state = State(op);
    OK(GfFieldSetFunction(state, TurnedStress, NULL));
    OK(GfIntegratorAdvance(Integrator(op), state, 1));
    const double xx = Probe(state, 0, 0.4, 0.6), zz = Probe(state, 1, 0.4, 0.6), xz = Probe(state, 2, 0.4, 0.6);
    NEAR(xx + zz, 2, 1e-6);
    NEAR(xx * zz - xz * xz, 0, 2e-3);
    NEAR(xz, sin(2), 3e-3);
  }
}

// The source that makes ChosenStress() the steady solution is its residual.
static double ChosenStress(const double x[3], int n)
{
  const double u[] = {x[0] * (1 + x[2]), AXIAL * x[1] * (1 + x[2]), 1 - x[2] * x[2] + PLANAR * x[0]};
  return u[n / 3] * u[n % 3];
}

static double ExactResidual(const double x[3], int n)
{
  const int i = n / 3, j = n % 3;
  const double a = -0.6;
  double rate = 0;
  for (int k = 0; k < 3; k++) {
    const double ik = Derivative(ExactVelocity, i, k, x), ki = Derivative(ExactVelocity, k, i, x);
    const double jk = Derivative(ExactVelocity, j, k, x), kj = Derivative(ExactVelocity, k, j, x);
    rate += ExactVelocity(x, k) * Derivative(ChosenStress, n, k, x) +
            (a * (ik + ki) - (ik - ki)) / 2 * ChosenStress(x, 3 * k + j) +
            (a * (jk + kj) - (jk - kj)) / 2 * ChosenStress(x, 3 * k + i);
  }
  return ChosenStress(x, n) + 0.1 * rate - 2 * ExactStrain(x, n);
}

static double ManufacturedError(int64_t cells)
{
  GfGrid grid = CreateGradedGrid(cells);
  GfDiscretization d = Staggered(grid);
  GfOperator op = SET(Stress(d), {"deborah", 0.1}, {"a", -0.6});
  OK(GfOperatorSetChoice(op, "rate", "full"));
  OK(GfOperatorSetCoefficientField(op, NULL, "velocity", Sample(d, GF_VECTOR, Vector, AS_USER(ExactVelocity))));
  OK(GfOperatorSetCoefficientField(op, NULL, "stress_source", Sample(d, GF_TENSOR, Tensor, AS_USER(ExactResidual))));
  GfField exact = Sample(d, GF_TENSOR, Tensor, AS_USER(ChosenStress));
  FOR_WALLS(wall, grid)
  OK(GfOperatorSetBoundaryFunction(op, WallName(grid, wall), "stress", Tensor, AS_USER(ChosenStress)));
  return Distance(Steady(op), exact);
}

TEST(ManufacturedStressConvergesAtSecondOrder)
{
  for (geometry = 0; geometry < GEOMETRIES; geometry++) {
    const int cells = DIMENSION == 2 ? 12 : 5;
    if (geometry == SECTOR || (ranks > 1 && DIMENSION == 3)) continue;
    BETWEEN(ORDER(ManufacturedError(cells), ManufacturedError(2 * (int64_t)cells)), 1.75, 3);
  }
}

static double Vrms(GfOperator op, double step, double end_time)
{
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op);
  OK(GfIntegratorSetStepSize(integrator, step));
  OK(GfIntegratorAdvance(integrator, state, end_time));
  return Diagnostic(op, state, NULL, "vrms");
}

TEST(NewtonianLimits)
{
  GfDiscretization d = Square(16);
  GfOperator viscous = SET(MAKE(GfOperator, GfOperatorCreateConvection, d), {"rayleigh", 1e4});
  GfOperator partial = Viscoelastic(d, 1.5e-3, 0.2, "partial");
  CLOSE(Vrms(Viscoelastic(d, 1e-10, 0.2, "upper"), 2e-4, 0.01), Vrms(viscous, 2e-4, 0.01), 1e-5);
  CLOSE(Vrms(Viscoelastic(d, 1e-10, 0, "upper"), 2e-4, 0.01), Vrms(viscous, 2e-4, 0.01), 5e-3);
  NEAR(Distance(Variable(Steady(partial), "velocity"), Variable(Steady(viscous), "velocity")), 0, 1e-6);
  partial = Viscoelastic(d, 1e-3, 0, "partial");
  NEAR(Distance(Variable(Steady(partial), "velocity"), Variable(Steady(viscous), "velocity")), 0, 1e-6);
}

// The stress settles long before the temperature has begun to move.
TEST(SteadyMaxwellFluidConvectsAboveTheOnset)
{
  GfDiscretization d = Staggered(Rectangle(64, 48, 1, 1));
  const double cases[][2] = {{600, 3e-4}, {800, 1e-6}, {800, 3e-3}, {2e3, 3e-4}};
  for (int c = 0; c < LENGTH(cases); c++) {
    GfOperator viscous = SET(MAKE(GfOperator, GfOperatorCreateConvection, d), {"rayleigh", cases[c][0]});
    GfOperator maxwell = SET(Viscoelastic(d, cases[c][1], 0, "partial"), {"rayleigh", cases[c][0]});
    const double nusselt = Diagnostic(maxwell, Steady(maxwell), "top", "nusselt");
    CLOSE(nusselt, Diagnostic(viscous, Steady(viscous), "top", "nusselt"), 1e-6);
    assert_int_equal(nusselt > 1.01, cases[c][0] > 8 * pow(PI, 4));
  }
}

TEST(SecondOrderInTimeWithAndWithoutSolvent)
{
  for (int is_maxwell = 0; is_maxwell < 2; is_maxwell++) {
    GfOperator op = SET(Viscoelastic(Square(8), 1e-3, is_maxwell ? 0 : 0.5, "upper"), {"perturbation", 0.05});
    const double coarse = Vrms(op, 4e-5, 0.008), middle = Vrms(op, 2e-5, 0.008), fine = Vrms(op, 1e-5, 0.008);
    BETWEEN(ORDER(coarse - middle, middle - fine), 1.7, 2.4);
  }
}

// A modulus that falls with the temperature, and whose table is missing from the time in `user` on.
static GfErrorCode Softening(GfPoints points, int64_t count, const double x[], double modulus[], void *user)
{
  const double *temperature = GET(const double *, GfPointsGetValues, points, "temperature");
  for (int64_t n = 0; n < count; n++) modulus[n] = 900 * exp(-temperature[n]);
  return GET(double, GfPointsGetTime, points) > *(double *)user;
}

TEST(RejectedStepLeavesNoTrace)
{
  double limit = INFINITY;
  GfOperator op = Viscoelastic(Square(8), 0, 0.3, "jaumann");
  GfField states[] = {State(op), State(op)};
  OK(GfOperatorSetCoefficientFunction(op, NULL, "shear_modulus", Softening, &limit));
  for (int is_broken = 0; is_broken < 2; is_broken++) {
    GfIntegrator integrator = Integrator(op);
    OK(GfIntegratorSetStepSize(integrator, 2e-4));
    limit = 1.1e-3;
    if (is_broken) FAILS(GF_ERROR_CALLBACK, "shear_modulus", GfIntegratorAdvance(integrator, states[1], 2e-3));
    limit = INFINITY;
    OK(GfIntegratorAdvance(integrator, states[is_broken], 2e-3));
  }
  BETWEEN(Diagnostic(op, states[0], NULL, "weissenberg"), 1e-3, 1);
  NEAR(Distance(Variable(states[1], "stress"), Variable(states[0], "stress")), 0, 1e-14);
}

TEST(UnphysicalRunsAreStoppedWithTheReason)
{
  GfOperator op = Viscoelastic(Square(12), 0.01, 0, "upper");
  FAILS(GF_ERROR_MODEL, "ill-posed", GfIntegratorAdvance(Integrator(op), State(op), 0.01));
  SET(op, {"eta2", 0.2});
  GfField state = State(op);
  OK(GfFieldSetConstant(Variable(state, "stress"), -200));
  FAILS(GF_ERROR_MODEL, "conformation", GfIntegratorAdvance(Integrator(op), state, 0.01));
  FAILS(GF_ERROR_ARGUMENT, "between -1 and 1", GfOperatorSetParameter(op, "a", 2));
  FAILS(GF_ERROR_ARGUMENT, "jaumann", GfOperatorSetChoice(op, "rate", "oldroyd"));
}

TEST(RunThatSnapsThroughIsStopped)
{
  GfOperator snapping = Viscoelastic(Square(12), 3.8e-3, 0, "advected");
  FAILS(GF_ERROR_NOT_CONVERGED, "snap through", GfIntegratorAdvance(Integrator(snapping), State(snapping), 0.01));
}

MAIN(T(StressBuildsUpAtEachSchemesOrder), T(RigidRotationTurnsAPrestress),
     UP_TO(2, ManufacturedStressConvergesAtSecondOrder), UP_TO(2, NewtonianLimits),
     UP_TO(2, SteadyMaxwellFluidConvectsAboveTheOnset), UP_TO(1, SecondOrderInTimeWithAndWithoutSolvent),
     T(RejectedStepLeavesNoTrace), T(UnphysicalRunsAreStoppedWithTheReason), LONG(RunThatSnapsThroughIsStopped))
