// Searches for modes and for critical values, against spectra that are known in closed form.
#include "elements.h"
#include "solve/planted.h"

#define SAME(value, expected, share) NEAR(cabs((value) - (expected)), 0, (share)*cabs((double complex)(expected)))

static double Critical(GfOperator op, const char *parameter, double lower, double upper)
{
  return GET(double, GfEigenFindCritical, MAKE(GfEigen, GfEigenCreate, op), NULL, parameter, lower, upper);
}

// Minus the eigenvalue of the second difference on a unit length, for so many half waves.
static double Wave(int cells, int halves)
{
  return pow(2 * cells * sin(PI * halves / (2 * cells)), 2);
}

// The growth rate of rolls in a conducting free-slip square, on the grid.
static double RollGrowth(int cells, double rayleigh, int across, int up)
{
  const double q = Wave(cells, across) + Wave(cells, up);
  return rayleigh * Wave(cells, across) * pow(cos(PI * up / (2 * cells)) / q, 2) - q;
}

static GfOperator Conduction(int cells, double side)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateConvection, Staggered(Rectangle(cells, cells, side, side)));
  OK(GfOperatorSetChoice(op, "differences", "second_order")); // whose growth rates are known exactly
  return SET(op, {"perturbation", 0});
}

TEST(FastestRollsAtAnyRayleighNumber)
{
  for (int cells = 6; cells <= 12; cells += 6) {
    GfOperator op = Conduction(cells, 1);
    GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
    for (int power = 1; power <= 7; power += 2) {
      OK(GfOperatorSetParameter(op, "rayleigh", pow(10, power)) || GfEigenSolve(eigen, NULL));
      SAME(Value(eigen, 0), fmax(RollGrowth(cells, pow(10, power), 1, 1), RollGrowth(cells, pow(10, power), 0, 1)),
           1e-5);
    }
  }
}

TEST(FastestRollsInSIUnits)
{
  const double side = 6.6e5, viscosity = 1e22, drop = 1300, diffusivity = 1e-6;
  for (int cells = 6; cells <= 12; cells += 6) {
    GfOperator op = SET(Conduction(cells, side), {"viscosity", viscosity}, {"conductivity", 4}, {"heat_capacity", 4e6},
                        {"rayleigh", 1e6 * viscosity * diffusivity / (drop * pow(side, 3))});
    OK(GfOperatorSetBoundaryValue(op, "bottom", "temperature", 273 + drop) ||
       GfOperatorSetBoundaryValue(op, "top", "temperature", 273));
    GfEigen eigen = Modes(op, 3);
    for (int m = 0; m < 3; m++)
      SAME(Value(eigen, m) * side * side / diffusivity, RollGrowth(cells, 1e6, m + 1, 1), 1e-6);
  }
}

// Far from rest, the limiter of the fourth-order scheme is linear again, with another slope.
TEST(VelocityAtRestIsDifferencedAtItsOwnScale)
{
  double complex rates[3];
  for (int n = 0; n < 3; n++) {
    const double diffusivity = pow(1e-14, n - 1);
    GfOperator op = SET(Conduction(8, 1), {"conductivity", diffusivity}, {"rayleigh", 1e6 * diffusivity});
    OK(GfOperatorSetChoice(op, "differences", "fourth_order"));
    rates[n] = Value(Modes(op, 1), 0) / diffusivity;
  }
  SAME(rates[0], rates[1], 1e-6);
  SAME(rates[2], rates[1], 1e-6);
}

// Two fields that are held at the walls, with u' = (a + b L) u + c v and v' = (d + e L) u + (f + g L) v. L is the Laplacian.
typedef struct {
  double a, b, c, d, e, f, g;
  GfField slope, work;
} Pair;

static GfErrorCode PairResidual(GfEvaluation at, GfField result, void *user)
{
  const Pair *p = user;
  const double plain[2][2] = {{p->a, p->c}, {p->d, p->f}}, diffusive[2][2] = {{p->b, 0}, {p->e, p->g}};
  const char *names[] = {"u", "v"};
  for (int i = 0; i < 2; i++)
    OK(GfFieldCombine(1, GET(GfField, GfEvaluationGetVariable, at, names[i], 1), 0, Variable(result, names[i])));
  for (int j = 0; j < 2; j++) {
    GfField field = GET(GfField, GfEvaluationGetVariable, at, names[j], 0);
    OK(GfFieldGradient(field, p->slope) || GfFieldDivergence(p->slope, p->work));
    for (int i = 0; i < 2; i++)
      OK(GfFieldCombine(-plain[i][j], field, 1, Variable(result, names[i])) ||
         GfFieldCombine(-diffusive[i][j], p->work, 1, Variable(result, names[i])));
  }
  return GF_SUCCESS;
}

static int CompareGrowth(const void *a, const void *b)
{
  const double complex x = *(const double complex *)a, y = *(const double complex *)b;
  if (creal(x) != creal(y)) return creal(x) < creal(y) ? 1 : -1;
  return (cimag(x) > cimag(y)) - (cimag(x) < cimag(y));
}

static GfOperator PairOperator(Pair *p, int cells)
{
  GfDiscretization d = Square(cells);
  p->slope = Sample(d, GF_VECTOR, NULL, NULL);
  p->work = Sample(d, GF_SCALAR, NULL, NULL);
  GfOperator op = MAKE(GfOperator, GfOperatorCreate, context, "pair", p);
  OK(GfOperatorAddVariable(op, d, "u", GF_SCALAR, 1) || GfOperatorAddVariable(op, d, "v", GF_SCALAR, 1));
  OK(GfOperatorSetResidual(op, PairResidual));
  return op;
}

static void CheckPair(Pair p, int cells, int count)
{
  double complex exact[2 * cells * cells];
  int size = 0;
  for (int n = 0; n < cells * cells; n++) {
    const double q = Wave(cells, 1 + n % cells) + Wave(cells, 1 + n / cells), a = p.a - p.b * q, f = p.f - p.g * q;
    const double complex root = csqrt((a - f) * (a - f) / 4 + p.c * (p.d - p.e * q));
    exact[size++] = (a + f) / 2 + root;
    if (cimag(root) == 0) exact[size++] = (a + f) / 2 - root;
  }
  qsort(exact, size, sizeof *exact, CompareGrowth);
  GfEigen eigen = Modes(PairOperator(&p, cells), count);
  for (int m = 0; m < count; m++) SAME(Value(eigen, m), exact[m], 1e-7);
}

// Most eigenvalues of a square are double.
TEST(OscillationsAndTheirCopiesInAnyUnits)
{
  for (int trial = ranks > 1 ? 5 : 0; trial < 6; trial++) {
    const int cells = trial % 2 ? 12 : 8;
    const int power = trial / 2 - 1;
    const double t = pow(1e-13, power), v = pow(1e15, power); // units of the rate, and of v
    CheckPair((Pair){60 * t, t, 3e3 * t / v, -3e3 * t * v, 0, -10 * t, 0.1 * t}, cells, 7); // fast, among slow decay
    CheckPair((Pair){0, 0, t / v, 0, t * v, 0, 1e-3 * t}, cells, 6);                        // weakly damped waves
    CheckPair((Pair){0, 0, t / v, 0, t * v, -2 * t, -1e-3 * t}, cells, 3); // the fastest is damped least
    CheckPair((Pair){400 * t, t, 600 * t / v, -600 * t * v, 0, -800 * t, 8 * t}, cells,
              5); // stationary, of short waves
  }
}

// The longest wave has neither stiffness nor damping, so it drifts: a double eigenvalue with a single vector.
TEST(DefectiveLeadingMode)
{
  for (int cells = 6; cells <= 12; cells += 6) {
    const double q = 2 * Wave(cells, 1);
    NEAR(cabs(Value(Modes(PairOperator(&(Pair){0, 0, 1, q, 1, q / 10, 0.1}, cells), 1), 0)), 0, 1e-4);
  }
}

// Heat carried through a channel. Its modes rise by e^(speed/2) along it, and their condition with that.
TEST(ModesFarFromNormalAreRightOrRefused)
{
  for (int cells = 60; cells <= 100; cells += 40)
    for (int speed = 10; speed <= 115; speed += 35) {
      GfOperator op = MAKE(GfOperator, GfOperatorCreateHeat, Staggered(Rectangle(cells, 3, 1, 0.1)));
      GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
      OK(GfOperatorSetCoefficientValues(op, NULL, "velocity", (double[]){speed, 0}));
      OK(GfOperatorSetBoundaryValue(op, "left", "temperature", 0) ||
         GfOperatorSetBoundaryValue(op, "right", "temperature", 0));
      const double peclet = speed / (2.0 * cells),
                   exact = -2.0 * cells * cells * (1 - sqrt(1 - peclet * peclet) * cos(PI / cells));
      const GfErrorCode code = GfEigenSolve(eigen, NULL);
      if (code && speed > 45)
        FAILS(GF_ERROR_NOT_CONVERGED, "round-off", code);
      else
        SAME(Value(eigen, 0), exact, 1e-4);
    }
}

// One of 200 weakly damped oscillators grows, at a five-thousandth of its frequency.
static double complex HiddenAmongOscillators(PetscInt n)
{
  return n < 200 ? (n == 141 ? 0.3 : -0.5 - 0.01 * n) + 10 * I * n : -1.0 * n;
}

static double complex BeyondAGap(PetscInt n)
{
  return n == 7 ? 1e9 + 3e11 * I : 1e-3 * (5.0 - n);
}

static double complex Fivefold(PetscInt n)
{
  return -floor(n / 5.0) + 2 * I;
}

TEST(ModeHiddenAmongOscillatorsIsFound)
{
  SAME(Value(Modes(Planted(56, HiddenAmongOscillators), 1), 0), HiddenAmongOscillators(141), 1e-9);
}

TEST(PlantedModesAreFound)
{
  for (int cells = 4; cells <= 56; cells += 52) {
    GfEigen eigen = Modes(Planted(cells, BeyondAGap), 2);
    SAME(Value(eigen, 0), BeyondAGap(7), 1e-9);
    SAME(Value(eigen, 1), BeyondAGap(0), 1e-9);
  }
}

TEST(PlantedCopiesAreAllFound)
{
  GfEigen eigen = Modes(Planted(56, Fivefold), 11);
  for (int m = 0; m < 11; m++) SAME(Value(eigen, m), Fivefold(m), 1e-9);
  OK(GfEigenSetTarget(eigen, -7.1, 2) || GfEigenSolve(eigen, NULL));
  for (int m = 0; m < 11; m++) SAME(Value(eigen, m), Fivefold(m < 10 ? 35 + m : 30), 1e-9);
}

static GfOperator ColdWalls(GfGrid grid)
{
  GfOperator heat = MAKE(GfOperator, GfOperatorCreateHeat, Staggered(grid));
  for (int w = 0; w < GET(int64_t, GfGridGetBoundaryCount, grid); w++)
    OK(GfOperatorSetBoundaryValue(heat, GET(const char *, GfGridGetBoundaryName, grid, w), "temperature", 0));
  return heat;
}

// The modes (2, 1, 1) and (2, 2, 1) of a cube are threefold, and the next too.
TEST(CopiesHaveBiorthogonalAdjoints)
{
  enum { COUNT = 9 };
  static const int waves[COUNT][3] = {{1, 1, 1}, {2, 1, 1}, {2, 1, 1}, {2, 1, 1}, {2, 2, 1},
                                      {2, 2, 1}, {2, 2, 1}, {3, 1, 1}, {3, 1, 1}};
  for (int trial = 0; trial < 3; trial++) {
    const int64_t n = trial ? 7 : 5;
    GfOperator heat = ColdWalls(
        MAKE(GfGrid, GfGridCreateBox, context, 3, (int64_t[]){n, n, n}, (double[]){0, 0, 0}, (double[]){1, 1, 1}));
    GfEigen eigen = MAKE(GfEigen, GfEigenCreate, heat);
    GfField state = State(heat), slopes[COUNT], field;
    if (trial == 2) OK(GfEigenSetTarget(eigen, 0, 0));
    OK(GfEigenSetCount(eigen, COUNT) || GfEigenSolve(eigen, state));
    for (int m = 0; m < COUNT; m++) {
      SAME(Value(eigen, m), -Wave(n, waves[m][0]) - Wave(n, waves[m][1]) - Wave(n, waves[m][2]), 1e-8);
      OK(GfEigenCreateMode(eigen, m, &field, NULL));
      OK(GfOperatorApplyJacobian(heat, state, (double[]){0, 1, 0}, 0, field, slopes[m] = Copy(state)) ||
         GfFieldDestroy(&field));
    }
    for (int i = 0; i < COUNT; i++) {
      OK(GfEigenCreateAdjointMode(eigen, i, &field, NULL));
      for (int j = 0; j < COUNT; j++)
        NEAR(GET(double, VecDot, GET(Vec, GfFieldGetVec, field), GET(Vec, GfFieldGetVec, slopes[j])), i == j, 1e-7);
      OK(GfFieldDestroy(&field));
    }
  }
}

TEST(FewerVibrationsAreTheStartOfTheSpectrum)
{
  GfGrid grid = MAKE(GfGrid, GfGridCreateTriangulated, Rectangle(6, 6, 1, 1));
  GfOperator body =
      MAKE(GfOperator, GfOperatorCreateElasticity, MAKE(GfDiscretization, GfDiscretizationCreateLagrange, grid, 2));
  GfEigen all = MAKE(GfEigen, GfEigenCreate, body), some = MAKE(GfEigen, GfEigenCreate, body);
  OK(GfEigenSetSelection(all, GF_EIGEN_VIBRATION) || GfEigenSetCount(all, 30) || GfEigenSolve(all, NULL));
  SAME(Value(all, 4), Value(all, 5), 1e-9); // by the square's symmetry
  for (int count = 1; count < 14; count++) {
    OK(GfEigenSetSelection(some, count % 3 ? GF_EIGEN_VIBRATION : GF_EIGEN_MOST_UNSTABLE));
    OK(GfEigenSetCount(some, count) || GfEigenSolve(some, NULL));
    for (int m = 0; m < count; m++) NEAR(cabs(Value(some, m) - (m < 3 ? 0 : Value(all, m))), 0, m < 3 ? 1e-5 : 1e-8);
  }
}

static double PlainSum(GfField a, GfField b)
{
  return GET(double, VecDot, GET(Vec, GfFieldGetVec, a), GET(Vec, GfFieldGetVec, b));
}

// Of a real mode: it is orthogonal to the pencil times any vector, even one that breaks the constraints.
static void CheckAdjoint(GfOperator op, GfEigen eigen)
{
  const double s = creal(Value(eigen, 0));
  GfField adjoint, rows = State(op);
  OK(GfEigenCreateAdjointMode(eigen, 0, &adjoint, NULL));
  Keep(adjoint, (void (*)(void))GfFieldDestroy);
  OK(GfOperatorApplyJacobian(op, State(op), (double[]){1, s, s * s}, 0, Shake(State(op)), rows));
  NEAR(PlainSum(adjoint, rows), 0, 1e-10 * sqrt(PlainSum(adjoint, adjoint) * PlainSum(rows, rows)));
}

// A bar that slides along all its sides has s^2 + damping s + pi^2 = 0, however it is turned.
TEST(DampedBarBetweenSlidingSides)
{
  for (int n = 0; n < 2; n++) {
    const double c = cos(0.6 * n), s = sin(0.6 * n), width = 0.3, damping = n ? 1e6 : 10;
    const double points[] = {0, 0, c, s, c - width * s, s + width * c, -width * s, width * c};
    const double root = -2 * PI * PI / (damping + sqrt(damping * damping - 4 * PI * PI));
    GfGrid grid = MAKE(GfGrid, GfGridCreateTriangles, context, 4, points, 2, 3, (int64_t[]){0, 1, 2, 0, 2, 3}, NULL, 4,
                       (int64_t[]){0, 1, 1, 2, 2, 3, 3, 0}, (int64_t[]){1, 1, 1, 1});
    for (int level = 0; level < 3; level++) grid = MAKE(GfGrid, GfGridCreateRefined, grid);
    GfOperator bar = SET(Solid(Elements(grid, 2)), {"poisson", 0}, {"damping", damping});
    OK(GfOperatorSetBoundaryValue(bar, "1", "symmetry", 0));
    GfEigen eigen = Modes(bar, 1);
    SAME(Value(eigen, 0), root, 1e-4);
    CheckAdjoint(bar, eigen);
    GfSensitivity sensitivity = MAKE(GfSensitivity, GfSensitivityCreate, bar);
    OK(GfSensitivityAddParameter(sensitivity, "damping") ||
       GfSensitivitySolveEigenvalue(sensitivity, eigen, 0, GF_EIGENVALUE_REAL));
    CLOSE(GET(double, GfSensitivityGetParameterGradient, sensitivity, "damping"), -root / (2 * root + damping), 1e-4);
  }
}

// A plate on a closed box of mantle relaxes up to 1e22 times more slowly than it rings. Its rate is that of a thin plate,
// and inversely as the viscosity.
TEST(PlateRelaxesOnAMantleInSIUnits)
{
  const double side = 1e6, thickness = side / 20, young = 7e10, k = PI / side;
  const double thin = -young * pow(thickness * k, 3) / 24 * pow(sinh(PI), 2) / (sinh(PI) * cosh(PI) + PI);
  GfGrid above = MAKE(GfGrid, GfGridCreateBox, context, 2, (int64_t[]){17, 2}, (double[]){0, side},
                      (double[]){side, side + thickness});
  double first = 0;
  for (int n = 0; n < 3; n++) {
    const double viscosity = (double[]){1e18, 1e21, 1e30}[n];
    GfOperator mantle = SET(MAKE(GfOperator, GfOperatorCreateStokes, Staggered(Rectangle(13, 12, side, side))),
                            {"viscosity", viscosity});
    GfOperator plate = SET(Solid(Elements(MAKE(GfGrid, GfGridCreateTriangulated, above), 2)), {"young", young},
                           {"poisson", 0}, {"density", 3000});
    OK(GfOperatorSetBoundaryValue(plate, "left", "symmetry", 0) ||
       GfOperatorSetBoundaryValue(plate, "right", "symmetry", 0));
    GfParticipant parts[] = {MAKE(GfParticipant, GfParticipantCreateWithOperator, context, "mantle", mantle),
                             MAKE(GfParticipant, GfParticipantCreateWithOperator, context, "plate", plate)};
    GfCoupler coupler = MAKE(GfCoupler, GfCouplerCreateWithParticipants, 2, parts);
    OK(GfCouplerAddExchange(coupler, parts[0], "normal_stress@top", parts[1], "pressure@bottom", 1, 0, -1) ||
       GfCouplerAddExchange(coupler, parts[1], "displacement'@bottom", parts[0], "normal_velocity@top", 0, 0, -1));
    GfEigen eigen = MAKE(GfEigen, GfEigenCreate, MAKE(GfOperator, GfCouplerCreateOperator, coupler));
    OK(GfEigenSetTarget(eigen, 0.9 * thin / viscosity, 0) || GfEigenSolve(eigen, NULL));
    if (!n) first = creal(Value(eigen, 0)) * viscosity;
    CLOSE(first, thin, 0.02);
    SAME(Value(eigen, 0) * viscosity, first, 1e-6);
  }
}

// u'' + damping u' = L u + load u, held at the walls.
static GfErrorCode MembraneResidual(GfEvaluation at, GfField result, void *slope)
{
  GfField u = GET(GfField, GfEvaluationGetVariable, at, "u", 0), rows = Variable(result, "u");
  return GfFieldGradient(u, slope) || GfFieldDivergence(slope, rows) ||
         GfFieldCombine(1, GET(GfField, GfEvaluationGetVariable, at, "u", 2), -1, rows) ||
         GfFieldCombine(GET(double, GfEvaluationGetParameter, at, "damping"),
                        GET(GfField, GfEvaluationGetVariable, at, "u", 1), 1, rows) ||
         GfFieldCombine(-GET(double, GfEvaluationGetParameter, at, "load"), u, 1, rows);
}

static GfOperator Membrane(GfGrid grid)
{
  GfDiscretization d = Staggered(grid);
  GfOperator op = MAKE(GfOperator, GfOperatorCreate, context, "membrane", Sample(d, GF_VECTOR, NULL, NULL));
  OK(GfOperatorAddVariable(op, d, "u", GF_SCALAR, 2) || GfOperatorSetResidual(op, MembraneResidual));
  OK(GfOperatorAddCoefficient(op, "load", 0) || GfOperatorAddCoefficient(op, "damping", 0));
  return op;
}

TEST(BucklingAfterNeutralVibration)
{
  for (int cells = 8; cells <= 16; cells += 8) {
    GfOperator op = Membrane(Rectangle(cells, cells, 1, 1));
    const double load = 2 * Wave(cells, 1);
    CLOSE(Critical(op, "load", 1, 40), load, 1e-7);
    CLOSE(Critical(op, "load", -1e6, 1e9), load, 1e-7);
    FAILS(GF_ERROR_ARGUMENT, "stable or neutral",
          GfEigenFindCritical(Modes(SET(op, {"load", 0}), 1), NULL, "load", 1, 10, &(double){0}));
    // Damping, from none to enough to count, while one mode is followed.
    double s[2];
    OK(GfEigenFollow(Modes(op, 1), NULL, 0, "damping", 1, (double[]){2}, s));
    SAME(s[0] + I * s[1], -1 + I * sqrt(load - 1), 1e-8);
    SAME(Value(Modes(op, 1), 0), -1 + I * sqrt(load - 1), 1e-8); // the slowest of equals
  }
  GfOperator op = Membrane(Rectangle(8, 8, 1, 1));
  NEAR(Critical(op, "damping", -1, 3), 0, 1e-7);
  CLOSE(Critical(SET(op, {"damping", 0.1}), "load", 1, 40), 2 * Wave(8, 1), 1e-7);
  // A graded grid's matrix is not symmetric. Conduction on it has the same slowest mode.
  GfGrid grid = Rectangle(8, 8, 1, 1);
  OK(GfGridSetGrading(grid, 0, 3));
  CLOSE(Critical(Membrane(grid), "load", 1, 40), -creal(Value(Modes(ColdWalls(grid), 1), 0)), 1e-7);
}

TEST(CriticalValueInAnyRange)
{
  const double ranges[][2] = {{500, 1000}, {1, 1e12}, {1e-20, 1e30}, {0, 1e12}, {-1e9, 1e9}, {-5, 2e3}};
  for (int trial = 0; trial <= LENGTH(ranges); trial++) {
    const int cells = trial < LENGTH(ranges) ? 5 : 9;
    const double *range = ranges[trial < LENGTH(ranges) ? trial : 1];
    const double q = 2 * Wave(cells, 1);
    CLOSE(Critical(Conduction(cells, 1), "rayleigh", range[0], range[1]), q / (RollGrowth(cells, 1, 1, 1) + q), 1e-7);
  }
}

// Two fields, each growing at a rate that depends on the parameters x and y.
static double (*law)(int mode, double x, double y);

static GfErrorCode LawResidual(GfEvaluation at, GfField result, void *user)
{
  const double x = GET(double, GfEvaluationGetParameter, at, "x"), y = GET(double, GfEvaluationGetParameter, at, "y");
  for (int m = 0; m < 2; m++) {
    const char *name = m ? "b" : "a";
    OK(GfFieldCombine(1, GET(GfField, GfEvaluationGetVariable, at, name, 1), 0, Variable(result, name)));
    OK(GfFieldCombine(-law(m, x, y), GET(GfField, GfEvaluationGetVariable, at, name, 0), 1, Variable(result, name)));
  }
  return GF_SUCCESS;
}

static GfEigen Obeying(double (*rates)(int mode, double x, double y), double x)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreate, context, "law", NULL);
  GfDiscretization d = Square(3);
  OK(GfOperatorAddVariable(op, d, "a", GF_SCALAR, 1) || GfOperatorAddVariable(op, d, "b", GF_SCALAR, 1));
  OK(GfOperatorAddCoefficient(op, "x", x) || GfOperatorAddCoefficient(op, "y", 1) ||
     GfOperatorSetResidual(op, LawResidual));
  law = rates;
  return MAKE(GfEigen, GfEigenCreate, op);
}

static double Window(int mode, double x, double y)
{
  return mode ? -1e3 : 1e-3 - pow(log(y / 4e4), 2);
}

static double BesideANeutralMode(int mode, double x, double y)
{
  return mode ? 0 : expm1(y + 7);
}

static double Jump(int mode, double x, double y)
{
  return mode || y < 3 ? -1 : 1;
}

TEST(WindowsNeutralModesAndJumps)
{
  CLOSE(fabs(log(GET(double, GfEigenFindCritical, Obeying(Window, 1), NULL, "y", 1, 1e9) / 4e4)), sqrt(1e-3), 1e-6);
  CLOSE(GET(double, GfEigenFindCritical, Obeying(BesideANeutralMode, 1), NULL, "y", -300, -1e-3), -7, 1e-8);
  CLOSE(GET(double, GfEigenFindCritical, Obeying(BesideANeutralMode, 1), NULL, "y", -50, 50), -7, 1e-8);
  FAILS(GF_ERROR_NOT_CONVERGED, "jumps across zero",
        GfEigenFindCritical(Obeying(Jump, 1), NULL, "y", 1, 8, &(double){0}));
  FAILS(GF_ERROR_ARGUMENT, "is unstable", GfEigenFindCritical(Obeying(Jump, 1), NULL, "y", 4, 8, &(double){0}));
}

// Rayleigh's free layer for the wavenumber x. The second mode's curve is higher at first, and lower in the end.
static double TwoCurves(int mode, double x, double y)
{
  const double k = mode ? x / 1.5 : x, q = k * k + PI * PI;
  return (mode ? 1.3 : 1) * y * k * k / (q * q) - q;
}

TEST(LowestPointInAnyBox)
{
  const char *names[] = {"x", "y"};
  const double boxes[][2][2] = {{{0.5, 300}, {9, 5e3}}, {{1e-3, 1}, {1e3, 1e12}}, {{0, 0}, {1e3, 1e9}}};
  for (int b = 0; b < LENGTH(boxes); b++) {
    double point[2], curve[12][2];
    int64_t count;
    OK(GfEigenFindNeutralMinimum(Obeying(TwoCurves, 1), NULL, names, boxes[b][0], boxes[b][1], point));
    CLOSE(point[0], 1.5 * PI / sqrt(2), 1e-5);
    CLOSE(point[1], 27 * pow(PI, 4) / 4 / 1.3, 1e-7);
    OK(GfEigenTraceNeutralCurve(Obeying(TwoCurves, 1), NULL, names, boxes[b][0], boxes[b][1], 12, curve[0], &count));
    assert_int_equal(count, 12);
    for (int n = 0; n < count; n++)
      CLOSE(curve[n][1], pow(curve[n][0] * curve[n][0] + PI * PI, 3) / pow(curve[n][0], 2), 1e-6);
    BETWEEN(curve[11][0] / curve[0][0], 10, INFINITY);
  }
}

POINT_FUNCTION(MixingLayer, 1, 1, values[0] = tanh(x[0]))
POINT_FUNCTION(Parabola, 1, 1, values[0] = 1 - x[0] * x[0])

static GfOperator Shear(GfGrid grid, const int64_t *degrees, GfPointFunction base_flow)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateShearFlow,
                       MAKE(GfDiscretization, GfDiscretizationCreateChebyshev, grid, degrees));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "base_flow", base_flow, NULL));
  return op;
}

TEST(UnresolvedModeIsNotPassedOver)
{
  GfGrid grid = MAKE(GfGrid, GfGridCreateLayers, context, 1, (double[]){-10, 10});
  for (int64_t degree = 40; degree <= 160; degree *= 2) {
    GfOperator op = SET(Shear(grid, &degree, MixingLayer), {"reynolds", 1000}, {"alpha", 0.45});
    FAILS(GF_ERROR_NOT_CONVERGED, "resol", GfEigenSolve(MAKE(GfEigen, GfEigenCreate, op), NULL));
  }
  // Plane Poiseuille flow at alpha = 1 grows only from 5814.8 to about 32 000, and no degree resolves the range's end.
  GfGrid channel = MAKE(GfGrid, GfGridCreateLayers, context, 1, (double[]){-1, 1});
  CLOSE(Critical(Shear(channel, (int64_t[]){80}, Parabola), "reynolds", 1, 1e12), 5814.83, 1e-5);
}

// Far walls change nothing, although the profile is then a thin part of its layer.
TEST(ThinProfileInAWideLayer)
{
  double complex c[2];
  for (int wide = 0; wide < 2; wide++) {
    const double wall = wide ? 100 : 20;
    GfGrid grid = MAKE(GfGrid, GfGridCreateLayers, context, 2, (double[]){-wall, 0, wall});
    if (wide) grid = MAKE(GfGrid, GfGridCreateLayers, context, 1, (double[]){-wall, wall});
    OK(wide ? GfGridSetMap(grid, 0, GF_MAP_MIDDLE, 1)
            : GfGridSetMap(grid, 0, GF_MAP_TOP, 1) || GfGridSetMap(grid, 1, GF_MAP_BOTTOM, 1));
    GfEigen eigen = MAKE(GfEigen, GfEigenCreate,
                         SET(Shear(grid, wide ? (int64_t[]){600} : (int64_t[]){60, 60}, MixingLayer), {"reynolds", 10},
                             {"alpha", 0.45}));
    OK(GfEigenSolve(eigen, NULL));
    c[wide] = Value(eigen, 0);
  }
  SAME(c[1], c[0], 1e-5);
}

TEST(DescriptionHasSettingsAndModes)
{
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, Planted(3, Fivefold));
  OK(GfEigenSetTarget(eigen, -0.9, 2) || GfEigenSetCount(eigen, 2));
  assert_non_null(strstr(GET(const char *, GfEigenDescribe, eigen), "target: -0.9+2i\n  count: 2\n"));
  OK(GfEigenSolve(eigen, NULL));
  assert_non_null(strstr(GET(const char *, GfEigenDescribe, eigen), "mode 1: -1+2i"));
}

MAIN(T(FastestRollsAtAnyRayleighNumber), T(VelocityAtRestIsDifferencedAtItsOwnScale), T(FastestRollsInSIUnits),
     UP_TO(2, OscillationsAndTheirCopiesInAnyUnits), T(DefectiveLeadingMode),
     UP_TO(1, ModesFarFromNormalAreRightOrRefused), UP_TO(2, ModeHiddenAmongOscillatorsIsFound),
     UP_TO(2, PlantedModesAreFound), UP_TO(2, PlantedCopiesAreAllFound), T(CopiesHaveBiorthogonalAdjoints),
     T(FewerVibrationsAreTheStartOfTheSpectrum), UP_TO(2, DampedBarBetweenSlidingSides),
     T(PlateRelaxesOnAMantleInSIUnits), UP_TO(1, BucklingAfterNeutralVibration), UP_TO(1, CriticalValueInAnyRange),
     T(WindowsNeutralModesAndJumps), LONG(LowestPointInAnyBox), UP_TO(1, UnresolvedModeIsNotPassedOver),
     UP_TO(1, ThinProfileInAWideLayer), T(DescriptionHasSettingsAndModes))
