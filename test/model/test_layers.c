// Gravity, oblique waves, stratification, round layers and tables, against limits and independent values.
#include "harness.h"
#include <complex.h>

typedef GfErrorCode (*Constructor)(GfDiscretization chebyshev, GfOperator *op);

static GfOperator Flow(Constructor create, int count, const double bounds[], GfPointFunction base_flow, void *user)
{
  GfOperator op = MAKE(GfOperator, create,
                       MAKE(GfDiscretization, GfDiscretizationCreateChebyshev,
                            MAKE(GfGrid, GfGridCreateLayers, context, count, bounds), NULL));
  if (base_flow) OK(GfOperatorSetCoefficientFunction(op, NULL, "base_flow", base_flow, user));
  return op;
}

// The most unstable, or else the nearest to a target.
static double complex Near(GfOperator op, double complex target)
{
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  double c[2];
  if (!isnan(creal(target))) OK(GfEigenSetTarget(eigen, creal(target), cimag(target)));
  OK(GfEigenSolve(eigen, NULL) || GfEigenGetEigenvalue(eigen, 0, c));
  return c[0] + I * c[1];
}

static double complex Speed(GfOperator op)
{
  return Near(op, NAN);
}
#define SPEED(op, expected, distance) NEAR(cabs(Speed(op) - (expected)), 0, distance)

// `user` has the slopes below and above the origin.
POINT_FUNCTION(Kinked, 1, 1, values[0] = x[0] * ((double *)user)[x[0] > 0])

static GfOperator Couette(Constructor create, double m, double depth, double density)
{
  static double slopes[2];
  slopes[0] = 1;
  slopes[1] = 1 / m;
  return SET(Flow(create, 2, (double[]){-1, 0, depth}, Kinked, slopes), {"viscosity@1", m}, {"density@1", density});
}

TEST(YihsLongWavesAndHooperAndBoydsShortOnes)
{
  const double m = 3, n = m * m + 14 * m + 1;
  const double limits[][4] = {
      {m, 1, 4 * (1 - m) / n, pow(m - 1, 4) * (m + 1) * (5 * m * m + 6 * m + 5) / (60 * m * m * n * n * n)},
      {0.5, 2, 0.24870466, 0.04107827},
      {5, 2, -0.26592798, -0.00193455}};
  for (int k = 0; k < LENGTH(limits); k++) {
    const double complex c =
        Speed(SET(Couette(GfOperatorCreateShearFlow, limits[k][0], limits[k][1], 1), {"alpha", 1e-3}));
    CLOSE(creal(c), limits[k][2], 1e-5);
    CLOSE(cimag(c), 1e-3 * limits[k][3], 1e-4);
  }
  CLOSE(cimag(Speed(SET(Couette(GfOperatorCreateShearFlow, m, 1, 0.7), {"alpha", 20}, {"reynolds", 0.01}))),
        0.01 * (1 - m) * (0.7 - m * m) / (2 * m * m * (1 + m) * (1 + m) * 8000), 1e-5);
}

TEST(GravityAndObliqueWavesInAnyUnitsAndInAMirror)
{
  const double complex planar = -0.05769704 - 0.00902766 * I, oblique = -0.05450052 - 0.01346165 * I;
  SPEED(SET(Couette(GfOperatorCreateShearFlow, 2, 1, 0.8), {"reynolds", 20}, {"alpha", 1.5}, {"tension", 0.1},
            {"gravity", 0.1}),
        planar, 1e-8);
  GfOperator op = SET(Couette(GfOperatorCreateObliqueFlow, 2, 1, 0.8), {"reynolds", 20}, {"alpha", 1.5},
                      {"tension", 0.1}, {"gravity", 0.1});
  SPEED(op, planar, 1e-8);
  SPEED(SET(op, {"alpha", 1.2}, {"beta", 0.9}), oblique, 1e-8);
  // Upside down, in millimetres, at 0.1 m/s, with a density of 1000.
  const double length = 1e-3, speed = 0.1, rho = 1e3, mu = rho * speed * length / 20;
  op = Flow(GfOperatorCreateObliqueFlow, 2, (double[]){-length, 0, length}, Kinked,
            (double[]){-speed / length / 2, -speed / length});
  SET(op, {"density@1", rho}, {"density@0", 0.8 * rho}, {"viscosity@1", mu}, {"viscosity@0", 2 * mu},
      {"tension", 0.1 * mu * speed}, {"gravity", -0.1 * speed * speed / length}, {"alpha", 1.2 / length},
      {"beta", -0.9 / length});
  SPEED(op, speed * oblique, 1e-9);
  OK(GfOperatorSetChoice(SET(op, {"frequency", 0}), "problem", "evolution"));
  SPEED(op, -I * 1.2 / length * speed * oblique, 2e-6);
}

// mu U'' = rho - 1, shot from the lower wall with this stress.
static double TwoJets(double r, double stress)
{
  static const double bounds[] = {-6, -3, -1, 1, 3, 6}, drives[] = {0, 0.25, 0, 0.1, 0}, mu[] = {1, 2, 1, 0.5, 1};
  double speed = 0;
  for (int l = 0; l < 5; l++) {
    const double h = fmax(0, fmin(r, bounds[l + 1]) - bounds[l]);
    speed += (stress * h + drives[l] * h * h / 2) / mu[l];
    stress += drives[l] * h;
  }
  return speed;
}

POINT_FUNCTION(UnequalJets, 1, 1, values[0] = TwoJets(x[0], TwoJets(6, 0) / (TwoJets(6, 0) - TwoJets(6, 1))))

TEST(TwoUnequalJets)
{
  GfOperator op = Flow(GfOperatorCreateShearFlow, 5, (double[]){-6, -3, -1, 1, 3, 6}, UnequalJets, NULL);
  SET(op, {"density@1", 1.25}, {"density@3", 1.1}, {"viscosity@1", 2}, {"viscosity@3", 0.5}, {"reynolds", 10},
      {"alpha", 0.5}, {"tension", 0.1});
  SPEED(op, -0.88445118 + 0.09528470 * I, 1e-8);
}

POINT_FUNCTION(Parabola, 1, 1, values[0] = 1 - x[0] * x[0])
POINT_FUNCTION(Tanh, 1, 1, values[0] = *(double *)user * tanh(x[0]))

// At rest between walls, Squire's first mode decays as a cosine, and a layer heated from below turns over at 1707.76.
TEST(SquireModesAndBuoyancy)
{
  GfOperator op =
      SET(Flow(GfOperatorCreateObliqueFlow, 1, (double[]){-1, 1}, NULL, NULL), {"beta", 2}, {"reynolds", 10});
  SPEED(op, -I * (5 + PI * PI / 4) / 10, 1e-10);
  op = SET(Flow(GfOperatorCreateStratifiedFlow, 2, (double[]){0, 0.4, 1}, NULL, NULL), {"prandtl", 7},
           {"alpha", 3.117 * 0.6}, {"beta", 3.117 * 0.8});
  double gradients[] = {-1707.762 / 7, -1707.762 / 7};
  OK(GfOperatorSetCoefficientFunction(op, NULL, "base_buoyancy", Kinked, gradients));
  SPEED(op, 0, 1e-6);
  op = SET(Flow(GfOperatorCreateStratifiedFlow, 2, (double[]){-5, 0, 5}, Tanh, &(double){1}), {"reynolds", 100},
           {"alpha", 0.45}, {"beta", 0.3});
  double richardson = 0.1;
  OK(GfOperatorSetCoefficientFunction(op, NULL, "base_buoyancy", Tanh, &richardson));
  SPEED(op, 0.11109298 * I, 1e-8);
}

// A neutral wave of one problem is one of the other.
TEST(SpatialObliqueAndRoundWaves)
{
  GfOperator ops[] = {SET(Couette(GfOperatorCreateObliqueFlow, 1.2, 1, 0.8), {"reynolds", 20}, {"beta", 0.3},
                          {"tension", 1}, {"gravity", -0.5}),
                      SET(Flow(GfOperatorCreateRoundJet, 2, (double[]){0, 1, 3}, NULL, NULL), {"reynolds", 5},
                          {"tension", 1}, {"beta", 0.5})};
  for (int n = 0; n < 2; n++) {
    const double alpha = GET(double, GfEigenFindCritical, MAKE(GfEigen, GfEigenCreate, ops[n]), NULL, "alpha", 0.7, 6);
    OK(GfOperatorSetChoice(SET(ops[n], {"frequency", alpha * creal(Speed(ops[n]))}), "problem", "spatial"));
    NEAR(cabs(Near(ops[n], 1.01 * alpha) - alpha), 0, 1e-7);
  }
}

static double BesselI(int n, double x)
{
  double sum = 0;
  for (int k = 0; k < 20; k++) sum += pow(x / 2, 2 * k + n) / (tgamma(k + 1) * tgamma(k + n + 1));
  return sum;
}

static GfOperator RoundJet(double wall)
{
  return Flow(GfOperatorCreateRoundJet, 2, (double[]){0, 1, wall}, NULL, NULL);
}

// Meseguer and Trefethen (2003) have the first value.
TEST(PipesAndRoundJets)
{
  GfOperator op =
      SET(Flow(GfOperatorCreateRoundFlow, 1, (double[]){0, 1}, Parabola, NULL), {"reynolds", 1e3}, {"azimuthal", -1});
  SPEED(op, 0.8467498288 - 0.0708640053 * I, 1e-10);
  SPEED(SET(op, {"reynolds", 2000}, {"azimuthal", 0}), 0.93675536 - 0.06374551 * I, 1e-8);
  op = SET(Flow(GfOperatorCreateRoundFlow, 2, (double[]){0, 0.4, 1}, Parabola, NULL), {"reynolds", 2000},
           {"alpha", 0.5}, {"azimuthal", 2});
  SPEED(op, 0.80624015 - 0.10426416 * I, 1e-8);
  op = SET(RoundJet(2), {"reynolds", 40}, {"beta", 2}, {"tension", 0.1}, {"density_ratio", 0.8}, {"k", 1.25});
  const double complex c[] = {-0.08288313 - 0.03097910 * I, -0.05892759 + 0.04232507 * I, -0.03020024 - 0.00932739 * I};
  for (int n = 0; n < 3; n++) SPEED(SET(op, {"azimuthal", n}), c[n], 1e-8);
  SPEED(SET(RoundJet(4), {"reynolds", 10}, {"alpha", 0.7}, {"beta", 0.5}, {"tension", 1}), -0.03380272 + 0.05374168 * I,
        1e-8);
}

TEST(TomotikaAndRayleigh)
{
  const double peaks[][3] = {{0.01, 0.4134, 0.2664858}, {1, 0.5620, 0.0355062}, {10, 0.4076, 0.0097853}};
  GfOperator op = SET(RoundJet(40), {"reynolds", 1e-8}, {"tension", 1});
  OK(GfOperatorSetChoice(op, "motion", "still") || GfOperatorSetChoice(op, "problem", "evolution"));
  for (int n = 0; n < LENGTH(peaks); n++)
    SPEED(SET(op, {"beta", 1 / peaks[n][0]}, {"alpha", peaks[n][1]}), peaks[n][2], 2e-7);
  // A thread of density 1e4, whose Ohnesorge number is 1e-3, in a fluid of the same kinematic viscosity.
  op = SET(RoundJet(3), {"reynolds", 1e3}, {"tension", 1e7}, {"density_ratio", 1e-4}, {"alpha", 0.697});
  OK(GfOperatorSetChoice(op, "motion", "still"));
  CLOSE(0.697 * cimag(Speed(op)), sqrt(0.697 * (1 - 0.697 * 0.697) * BesselI(1, 0.697) / BesselI(0, 0.697)), 3e-3);
}

static const char *Written(const char *text)
{
  const char *path = Scratch("table.txt");
  MPI_Barrier(MPI_COMM_WORLD);
  FILE *file = rank ? NULL : fopen(path, "wb");
  assert_true(rank || (file && fputs(text, file) >= 0 && !fclose(file)));
  return path;
}

TEST(Tables)
{
  static const char *const names[] = {"flow", "buoyancy"};
  static double table[161][3];
  GfField field;
  for (int digits = 6; digits <= 15; digits += 9) {
    for (int i = 0; i < 161; i++) {
      const double r = 5 * sinh(i / 80.0 - 1) / sinh(1), unit = pow(10, -digits);
      memcpy(table[i], (double[]){r, unit * rint(tanh(r) / unit), unit * rint(0.1 * tanh(r) / unit)}, sizeof table[i]);
    }
    field = MAKE(GfField, GfFieldCreateFromTable, context, 2, names, 161, table[0]);
    GfOperator op = SET(Flow(GfOperatorCreateStratifiedFlow, 2, (double[]){-5, 0, 5}, NULL, NULL), {"reynolds", 100},
                        {"alpha", 0.45});
    OK(GfOperatorSetCoefficientField(op, NULL, "base_flow", Variable(field, "flow")) ||
       GfOperatorSetCoefficientField(op, NULL, "base_buoyancy", Variable(field, "buoyancy")));
    SPEED(op, 0.23088838 * I, digits == 6 ? 2e-6 : 1e-8);
  }
  field = MAKE(GfField, GfFieldCreateFromTableFile, context, 1, names,
               Written("\xef\xbb\xbf# r U\r\n\xe2\x88\x92"
                       "1\t1.0D0 # wall\r\n\r\n0 0\r 2 4e0\n+3 9."));
  CLOSE(Probe(field, 0, 1.5, 0), 2.25, 1e-13);
  FAILS(GF_ERROR_FILE, "decimals with a point",
        GfFieldCreateFromTableFile(context, 1, names, Written("0 1\n1 2,5\n"), &field));
  FAILS(GF_ERROR_FILE, "line 2", GfFieldCreateFromTableFile(context, 1, names, Written("0 1\n1 2 3\n"), &field));
  FAILS(GF_ERROR_FILE, "must rise", GfFieldCreateFromTableFile(context, 1, names, Written("0 1\n0 2\n"), &field));
  FAILS(GF_ERROR_FILE, "at least 4", GfFieldCreateFromTableFile(context, 1, names, Written("# none\n"), &field));
}

TEST(BadInputIsNamed)
{
  GfOperator op = Flow(GfOperatorCreateRoundFlow, 1, (double[]){0, 1}, Parabola, NULL);
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  FAILS(GF_ERROR_ARGUMENT, "whole number", GfEigenSolve(SET(op, {"azimuthal", 0.5}) ? eigen : NULL, NULL));
  FAILS(GF_ERROR_ARGUMENT, "has no speed", GfEigenSolve(SET(op, {"azimuthal", 0}, {"alpha", 0}) ? eigen : NULL, NULL));
  FAILS(GF_ERROR_ARGUMENT, "both 0", GfOperatorSetChoice(op, "problem", "evolution") | GfEigenSolve(eigen, NULL));
  FAILS(GF_ERROR_ARGUMENT, "gravity", GfOperatorSetParameter(op, "gravity", 1));
  FAILS(GF_ERROR_ARGUMENT, "stream function", GfShearCreateFlow(op, State(op), State(op), 0, 1, &(GfField){NULL}));
}

MAIN(UP_TO(1, YihsLongWavesAndHooperAndBoydsShortOnes), T(GravityAndObliqueWavesInAnyUnitsAndInAMirror),
     UP_TO(1, TwoUnequalJets), UP_TO(1, SquireModesAndBuoyancy), UP_TO(1, SpatialObliqueAndRoundWaves),
     UP_TO(2, PipesAndRoundJets), UP_TO(1, TomotikaAndRayleigh), UP_TO(2, Tables), T(BadInputIsNamed))
