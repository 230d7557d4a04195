// Layered shear flows against published values, limits and symmetries; and the Chebyshev discretization.
#include "harness.h"
#include <complex.h>

static GfDiscretization Layers(int count, const double bounds[], const int64_t degrees[])
{
  return MAKE(GfDiscretization, GfDiscretizationCreateChebyshev,
              MAKE(GfGrid, GfGridCreateLayers, context, count, bounds), degrees);
}

static GfOperator Shear(GfDiscretization chebyshev, GfPointFunction base_flow)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateShearFlow, chebyshev);
  OK(GfOperatorSetCoefficientFunction(op, NULL, "base_flow", base_flow, NULL));
  return op;
}

static GfEigen Modes(GfOperator op, int count)
{
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  OK(GfEigenSetCount(eigen, count));
  OK(GfEigenSolve(eigen, NULL));
  return eigen;
}

static double complex Speed(GfEigen eigen, int index)
{
  double c[2];
  OK(GfEigenGetEigenvalue(eigen, index, c));
  return c[0] + I * c[1];
}

POINT_FUNCTION(Parabola, 1, 1, values[0] = 1 - x[0] * x[0])
static GfOperator Poiseuille(const int64_t *degree)
{
  return SET(Shear(Layers(1, (double[]){-1, 1}, degree), Parabola), {"reynolds", 1e4});
}

POINT_FUNCTION(Exponential, 1, 1, values[0] = exp(-2 * x[0]))

TEST(EveryMapDifferentiatesInterpolatesAndIntegrates)
{
  for (GfMap map = GF_MAP_LINEAR; map <= GF_MAP_ENDS; map++) {
    GfGrid grid = MAKE(GfGrid, GfGridCreateLayers, context, 2, (double[]){0, 0.5, 3});
    OK(GfGridSetMap(grid, 1, map, 0.3));
    GfField f = Sample(MAKE(GfDiscretization, GfDiscretizationCreateChebyshev, grid, (int64_t[]){16, 70}), GF_SCALAR,
                       Exponential, NULL),
            slope = Copy(f);
    OK(GfFieldDifferentiate(f, slope));
    CLOSE(Probe(slope, 0, 1.234, 0), -2 * exp(-2.468), 1e-10);
    CLOSE(GET(double, GfFieldIntegrate, f), (1 - exp(-6)) / 2, 1e-12);
  }
}

TEST(OrszagsModes)
{
  const double complex c[] = {0.2375264888205 + 0.0037396706230 * I, 0.96463092 - 0.03516728 * I,
                              0.96464251 - 0.03518658 * I, 0.27720434 - 0.05089873 * I, 0.93631654 - 0.06320150 * I};
  GfEigen eigen = Modes(Poiseuille(NULL), 5);
  for (int n = 0; n < 5; n++) NEAR(cabs(Speed(eigen, n) - c[n]), 0, n ? 1e-7 : 1e-10);
  NEAR(GET(double, GfEigenGetResidual, eigen, 0), 0, 1e-11);
}

TEST(OneUnstableModeAtAnyResolution)
{
  for (int64_t degree = 64; degree <= 256; degree += degree < 70 ? 1 : 62) {
    GfEigen eigen = MAKE(GfEigen, GfEigenCreate, Poiseuille(&degree));
    OK(GfEigenSetSelection(eigen, GF_EIGEN_SPECTRUM));
    OK(GfEigenSolve(eigen, NULL));
    CLOSE(GET(double, GfEigenGetGrowthRate, eigen, 0), 0.00373967, 1e-4);
    for (int n = 1; n < GET(int64_t, GfEigenGetModeCount, eigen); n++)
      BETWEEN(cimag(Speed(eigen, n)), -INFINITY, -0.035);
  }
}

TEST(CriticalPointOfPoiseuilleFlow)
{
  GfOperator op = Poiseuille((int64_t[]){80});
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  const char *names[] = {"alpha", "reynolds"};
  double point[2], curve[20][2];
  int64_t count;
  OK(GfEigenFindNeutralMinimum(eigen, NULL, names, (double[]){0.8, 4e3}, (double[]){1.2, 2e4}, point));
  NEAR(point[0], 1.02055, 1e-5);
  NEAR(point[1], 5772.22, 1e-2);
  OK(GfEigenTraceNeutralCurve(eigen, NULL, names, (double[]){0.6, 4e3}, (double[]){1.2, 2e4}, 20, curve[0], &count));
  assert_int_equal(count, 20);
  CLOSE(curve[0][1] + curve[19][1], 4e4, 1e-9); // both branches, so it has rounded the turning point
  for (int n = 0; n < 20; n += 6)
    NEAR(cimag(Speed(Modes(SET(op, {"alpha", curve[n][0]}, {"reynolds", curve[n][1]}), 1), 0)), 0, 1e-9);
}

// f''' + f f''/2 = 0 by Taylor steps.
static double Blasius(double r)
{
  double f[12] = {0, 0, 0.332057336215196 / 2};
  for (int step = 0; step < 400; step++) {
    for (int n = 0; n < 9; n++) {
      f[n + 3] = 0;
      for (int k = 0; k <= n; k++)
        f[n + 3] -= f[n - k] * f[k + 2] * (k + 1) * (k + 2) / (2.0 * (n + 1) * (n + 2) * (n + 3));
    }
    for (int order = 0; order < 3; order++)
      for (int n = 10; n >= order; n--) f[n] += fmin(r, 16) / 400 * f[n + 1];
  }
  return f[1];
}

POINT_FUNCTION(BoundaryLayer, 1, 1, values[0] = Blasius(x[0]))

TEST(BlasiusAndSpatialModes)
{
  GfGrid grid = MAKE(GfGrid, GfGridCreateLayers, context, 1, (double[]){0, 100});
  OK(GfGridSetMap(grid, 0, GF_MAP_BOTTOM, 2));
  GfOperator op =
      SET(Shear(MAKE(GfDiscretization, GfDiscretizationCreateChebyshev, grid, (int64_t[]){100}), BoundaryLayer),
          {"reynolds", 580}, {"alpha", 0.179});
  NEAR(cabs(Speed(Modes(op, 1), 0) - (0.36412286 + 0.00795972 * I)), 0, 1e-8);
  op = SET(Poiseuille(NULL), {"reynolds", 2000}, {"frequency", 0.3});
  OK(GfOperatorSetChoice(op, "problem", "spatial"));
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  OK(GfEigenSetTarget(eigen, 1, 0));
  OK(GfEigenSolve(eigen, NULL));
  NEAR(cabs(Speed(eigen, 0) - (0.978748187 + 0.044393978 * I)), 0, 1e-9);
  CLOSE(GET(double, GfEigenGetGrowthRate, eigen, 0), -0.044393978, 1e-7);
}

// R, alpha, beta, tension, wall, m, k.
static GfOperator Jet(const double p[7], bool is_sinuous)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateJet, Layers(2, (double[]){0, 1, p[4]}, NULL));
  OK(GfOperatorSetChoice(op, "symmetry", is_sinuous ? "sinuous" : "varicose"));
  return SET(op, {"reynolds", p[0]}, {"alpha", p[1]}, {"beta", p[2]}, {"tension", p[3]}, {"density_ratio", p[5]},
             {"k", p[6]});
}

TEST(JetValues)
{
  const double spectra[2][5][3] = {{{-0.0185381088, -0.0727053570, 1e-10},
                                    {4.08813414, -1017.58960711, 1e-8},
                                    {4.0106281, -1580.8141080, 1e-7},
                                    {3.880164, -2391.477260, 1e-6},
                                    {3.809440, -3412.238087, 1e-6}},
                                   {{0.0285367485, -0.3198733701, 1e-10},
                                    {3.040146, -952.500224, 1e-6},
                                    {2.836290, -1222.247262, 1e-6},
                                    {3.820275, -1794.556401, 1e-6},
                                    {4.054372, -2718.294648, 1e-6}}};
  const double others[][11] = {{1, 0.8, 0.5, 1, 100, 1, 0, 0.00870072, -0.00932588, 0.01792273, -0.14098425},
                               {10, 0.5, 2, 0.1, 5, 1, 0, -0.30089802, 0.23784660, 0.85945109, -0.05175082},
                               {5, 0.6, 0.5, 0.5, 4, 0.8, -0.3, 0.13453390, 0.11354380, 0.61555432, 0.14833759},
                               {2, 1, 1, 0.2, 6, 1, 0, -0.03211446, 0.02339247, 0.09942652, -0.00689499}};
  for (int s = 0; s < 2; s++) {
    GfEigen eigen = Modes(Jet((double[]){1e-3, 0.8, 0.5, 1, 10, 1, 0}, s), 5);
    for (int n = 0; n < 5; n++)
      NEAR(cabs(Speed(eigen, n) - (spectra[s][n][0] + I * spectra[s][n][1])), 0, spectra[s][n][2]);
    for (int n = 0; n < 4; n++)
      NEAR(cabs(Speed(Modes(Jet(others[n], s), 1), 0) - (others[n][7 + 2 * s] + I * others[n][8 + 2 * s])), 0, 1e-8);
  }
}

TEST(JetLimits)
{
  const double a = 0.8, beta = 0.5, C = cosh(a), S = sinh(a), wall = 3;
  for (int sinuous = 0; sinuous < 2; sinuous++) {
    const double less = C * S + (sinuous ? a : -a), more = 2 * C * S - less;
    const double creeping =
        -((sinuous ? C * C : S * S) + less * beta) / (2 * (C * C + S * S + less * beta + more / beta));
    CLOSE(cimag(Speed(Modes(Jet((double[]){1e-8, a, beta, 1, 20, 1, 0}, sinuous), 1), 0)), creeping, 1e-5);
    const double ratio =
        sinuous ? (wall - 1 + 4 * beta) / (wall - 1 + beta) : (3 * wall - 3 + 4 * beta) / (pow(wall, 3) - 1 + beta);
    CLOSE(cimag(Speed(Modes(Jet((double[]){1e-12, 5e-3, beta, 1, wall, 1, 0}, sinuous), 1), 0)),
          -pow(5e-3 * (wall - 1), 3) / 12 * ratio, 1e-3);
    // A fast sinuous mode of the gap, c = 994.05 + 0.004i, outgrows the jet's own.
    GfEigen wide = MAKE(GfEigen, GfEigenCreate, Jet((double[]){1, 1e-3, beta, 1, 3000, 1, 0}, sinuous));
    if (sinuous) OK(GfEigenSetTarget(wide, 0, 0));
    OK(GfEigenSetTolerance(wide, 1e-5) || GfEigenSolve(wide, NULL));
    NEAR(cimag(Speed(wide, 0)), sinuous ? -5.088 : 3.722, 1e-3);
  }
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, Jet((double[]){1, 0.1, beta, 1, 100, 1, 0}, false));
  CLOSE(GET(double, GfEigenFindCritical, eigen, NULL, "reynolds", 1e-6, 1e-3), 3.18e-5, 2e-3);
}

POINT_FUNCTION(WholeJet, 1, 1, values[0] = fabs(x[0]) < 1 ? x[0] * x[0] - 1 : fabs(x[0]) - 1)

TEST(SplitAndFullWidthJetsAgree)
{
  const double p[] = {10, 0.5, 2, 0.1, 5, 1, 0};
  GfEigen halves[] = {Modes(Jet(p, false), 4), Modes(Jet(p, true), 4)};
  GfOperator split = MAKE(GfOperator, GfOperatorCreateJet, Layers(4, (double[]){0, 0.4, 1, 2.5, 5}, NULL));
  NEAR(cabs(Speed(Modes(SET(split, {"reynolds", 10}, {"alpha", 0.5}, {"beta", 2}, {"tension", 0.1}), 1), 0) -
            Speed(halves[0], 0)),
       0, 1e-10);
  GfOperator whole = SET(Shear(Layers(3, (double[]){-5, -1, 1, 5}, NULL), WholeJet), {"reynolds", 10}, {"alpha", 0.5},
                         {"tension", 0.1});
  OK(GfOperatorSetCoefficientValues(whole, "1", "viscosity", (double[]){0.5}));
  GfEigen both = Modes(whole, 4);
  for (int n = 0, used[2] = {0}; n < 4; n++) {
    const int half = cimag(Speed(halves[1], used[1])) > cimag(Speed(halves[0], used[0]));
    NEAR(cabs(Speed(both, n) - Speed(halves[half], used[half]++)), 0, 1e-9);
  }
}

TEST(FollowedModeFlowAndBaseState)
{
  GfOperator op = Jet((double[]){0.1, 0.5, 2, 0.1, 5, 1, 0}, false);
  GfEigen eigen = Modes(op, 1);
  double c[2][2];
  OK(GfEigenFollow(eigen, NULL, 0, "reynolds", 2, (double[]){1, 10}, c[0]));
  NEAR(hypot(c[1][0] + 0.30089802, c[1][1] - 0.23784660), 0, 1e-8);
  GfField real, imaginary;
  OK(GfEigenCreateMode(eigen, 0, &real, &imaginary));
  GfField flow = MAKE(GfField, GfShearCreateFlow, op, real, imaginary, 1, 0.3), psi = Variable(flow, "stream_function");
  OK(GfFieldDestroy(&real) || GfFieldDestroy(&imaginary));
  CLOSE(Probe(Variable(flow, "velocity"), 0, 3, 2), (Probe(psi, 0, 3, 1.9) - Probe(psi, 0, 3, 2.1)) / 0.2, 5e-3);
  CLOSE(Probe(Variable(flow, "velocity"), 1, 3, 2), (Probe(psi, 0, 3.1, 2) - Probe(psi, 0, 2.9, 2)) / 0.2, 1e-2);
  SET(op, {"density_ratio", 0.8});
  const double thin = sqrt(1e-9 * 0.8 / 0.2);
  CLOSE(GET(double, GfJetFindHalfWidth, op, -1e-9, 1, 1, 1), thin, 1e-3);
  OK(GfOperatorSetChoice(op, "closure", "zero_flux"));
  CLOSE(GET(double, GfJetFindHalfWidth, op, -1e-9, 1, 1, 1), 2 * thin, 1e-3);
  const double k = Diagnostic(op, State(op), NULL, "k");
  NEAR(Diagnostic(op, State(op), NULL, "flux") + 8 / 0.8 + k * 64 / 6 -
           4 * Diagnostic(op, State(op), NULL, "wall_speed"),
       0, 1e-13);
}

static GfDiscretization EqualLayers(int count, double depth, int64_t degree)
{
  GfGrid grid = MAKE(GfGrid, GfGridCreateLayers, context, count, (double[]){0, depth, 2 * depth});
  return MAKE(GfDiscretization, GfDiscretizationCreateChebyshev, grid, degree ? (int64_t[]){degree, degree} : NULL);
}

// Two layers of mantle overturn at the rate of creeping flow, planar or oblique, at automatic and at fixed resolution.
TEST(RayleighTaylorInSIUnits)
{
  const double depth = 1e5, k = 2 / depth, weight = 66 * 9.81, inverse = 1 / (sinh(2) * cosh(2));
  for (int n = 0; n < 4; n++) {
    const double viscosity = n < 2 ? 1e23 : 1e21;
    const double rate = weight * depth / (4 * viscosity) * (tanh(2) / 4 - inverse) / (0.5 + inverse);
    GfDiscretization d = EqualLayers(2, depth, n < 2 ? 0 : 24);
    GfOperator op = n % 2 ? SET(MAKE(GfOperator, GfOperatorCreateObliqueFlow, d), {"alpha", 0.6 * k}, {"beta", 0.8 * k})
                          : SET(MAKE(GfOperator, GfOperatorCreateShearFlow, d), {"alpha", k});
    SET(op, {"density@0", 3300}, {"density@1", 3366}, {"viscosity", viscosity}, {"gravity", 9.81});
    GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
    GfSensitivity sensitivity = MAKE(GfSensitivity, GfSensitivityCreate, op);
    OK(GfEigenSolve(eigen, NULL) || GfSensitivityAddParameter(sensitivity, "viscosity") ||
       GfSensitivitySolveEigenvalue(sensitivity, eigen, 0, GF_EIGENVALUE_GROWTH_RATE));
    CLOSE(GET(double, GfEigenGetGrowthRate, eigen, 0), rate, 1e-9);
    CLOSE(GET(double, GfSensitivityGetParameterGradient, sensitivity, "viscosity"), -rate / viscosity, 1e-7);
    const double tension = weight / (k * k);
    CLOSE(GET(double, GfEigenFindCritical, eigen, NULL, "tension", 0, 7 * tension), tension, 1e-8);
  }
}

static GfErrorCode Conducting(GfPoints points, int64_t count, const double x[], double values[], void *slope)
{
  for (int64_t n = 0; n < count; n++) values[n] = -*(double *)slope * x[n];
  return GF_SUCCESS;
}

TEST(NeutralMantleAtAutomaticResolution)
{
  const double depth = 2.9e6, viscosity = 2.5e17, diffusivity = 1e-6;
  double slope = 1707.762 * viscosity * diffusivity / pow(depth, 4);
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateStratifiedFlow, EqualLayers(1, depth, 0)),
                      {"reynolds", 1 / viscosity}, {"prandtl", viscosity / diffusivity}, {"alpha", 3.1163 / depth});
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  OK(GfOperatorSetCoefficientFunction(op, NULL, "base_buoyancy", Conducting, &slope) || GfEigenSolve(eigen, NULL));
  NEAR(GET(double, GfEigenGetGrowthRate, eigen, 0) * depth * depth / diffusivity, 0, 1e-5);
}

TEST(BadInputIsNamed)
{
  GfOperator op = Shear(Layers(2, (double[]){-1, 0, 1}, NULL), Parabola);
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op),
          coarse = MAKE(GfEigen, GfEigenCreate, SET(Poiseuille((int64_t[]){24}), {"reynolds", 10}));
  FAILS(GF_ERROR_ARGUMENT, "reynolds is -1", GfOperatorSetParameter(op, "reynolds", -1));
  FAILS(GF_ERROR_ARGUMENT, "viscosity is -1", GfOperatorSetParameter(op, "viscosity", -1));
  FAILS(GF_ERROR_ARGUMENT, "alpha is 0", GfOperatorSetParameter(op, "alpha", 0));
  FAILS(GF_ERROR_ARGUMENT, "out of order", GfGridCreateLayers(context, 2, (double[]){0, 2, 1}, &(GfGrid){NULL}));
  FAILS(GF_ERROR_ARGUMENT, "no neutral point", GfEigenFindCritical(eigen, NULL, "reynolds", 2, 20, &(double){0}));
  NEAR(GET(double, GfOperatorGetParameter, op, "reynolds"), 1, 0);
  OK(GfOperatorSetCoefficientValues(op, "1", "base_flow", (double[]){2}));
  FAILS(GF_ERROR_ARGUMENT, "jumps from 1 to 2", GfEigenSolve(eigen, NULL));
  OK(GfEigenSetCount(coarse, 50));
  FAILS(GF_ERROR_NOT_CONVERGED, "of the 50 modes", GfEigenSolve(coarse, NULL));
  BETWEEN(GET(int64_t, GfEigenGetModeCount, coarse), 2, 20);
}

MAIN(T(EveryMapDifferentiatesInterpolatesAndIntegrates), T(OrszagsModes), UP_TO(1, OneUnstableModeAtAnyResolution),
     UP_TO(1, CriticalPointOfPoiseuilleFlow), T(BlasiusAndSpatialModes), UP_TO(1, JetValues), UP_TO(1, JetLimits),
     UP_TO(1, SplitAndFullWidthJetsAgree), T(FollowedModeFlowAndBaseState), T(RayleighTaylorInSIUnits),
     T(NeutralMantleAtAutomaticResolution), T(BadInputIsNamed))
