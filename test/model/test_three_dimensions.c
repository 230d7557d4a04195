// Solids and flows on tetrahedra, and the solvers that scale.
#include "elements.h"

static const double CUBE[] = {1, 1, 1};

static GfField Solved(GfOperator op, const char *choice, int64_t *iterations)
{
  GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
  GfField state = State(op);
  OK(GfOperatorSetChoice(op, "linear_solver", choice) || GfSolverSolve(solver, state) ||
     GfSolverGetIterations(solver, NULL, iterations));
  return state;
}

static const double STIFFNESS[6][6] = {{9, 2, 3, 0.5, 0, 0.2},   {2, 7, 1, 0, 0.3, 0},     {3, 1, 8, 0.4, 0, 0.1},
                                       {0.5, 0, 0.4, 2, 0.2, 0}, {0, 0.3, 0, 0.2, 3, 0.6}, {0.2, 0, 0.1, 0, 0.6, 1.5}};

static GfOperator Anisotropic(GfOperator op, int size)
{
  static const char *const rows[] = {"stiffness_xx", "stiffness_yy", "stiffness_zz",
                                     "stiffness_xy", "stiffness_xz", "stiffness_yz"};
  for (int i = 0; i < size; i++) OK(GfOperatorSetCoefficientValues(op, NULL, rows[i], STIFFNESS[i]));
  return op;
}

POINT_FUNCTION(Strained, 3, 3, values[0] = x[0] + 4 * x[1], values[1] = 2 * x[1] + 6 * x[2],
               values[2] = 3 * x[2] + 5 * x[0])

TEST(AnisotropicStressIsTheStiffnessTimesTheStrain)
{
  GfOperator op = Anisotropic(Solid(Elements(Tetrahedra(2, 3, 2, CUBE), 2)), 6);
  double found[6], energy = 0;
  for (int s = 0; s < 6; s++) OK(GfOperatorSetBoundaryFunction(op, sides[s], "displacement", Strained, NULL));
  GfField state = Steady(op);
  OK(GfFieldProbe(MAKE(GfField, GfOperatorCreateDerivedField, op, state, "stress"), 1, (double[]){0.3, 0.4, 0.6},
                  found));
  for (int i = 0; i < 6; i++) {
    double stress = 0;
    for (int j = 0; j < 6; j++) stress += STIFFNESS[i][j] * (j + 1);
    CLOSE(found[i], stress, 1e-11);
    energy += stress * (i + 1) / 2;
  }
  CLOSE(Diagnostic(op, state, NULL, "strain_energy"), energy, 1e-11);
  CLOSE(Diagnostic(op, state, "right", "force_z"), -found[4], 1e-10);
  OK(GfOperatorSetCoefficientValues(op, NULL, "stiffness_yz", STIFFNESS[4]));
  FAILS(GF_ERROR_ARGUMENT, "symmetric", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), state));
  OK(GfOperatorSetChoice(op, "plane", "stress"));
  FAILS(GF_ERROR_ARGUMENT, "plane stress", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), state));
}

// Without shear coupling to hinder it, a thin sheet under tension stretches by its compliance.
TEST(AnOrthotropicSheetStretchesByItsCompliance)
{
  static const double rows[4][4] = {{9, 2, 3}, {2, 7, 1}, {3, 1, 8}, {0, 0, 0, 2}};
  static const char *const names[] = {"stiffness_xx", "stiffness_yy", "stiffness_zz", "stiffness_xy"};
  GfOperator op = Solid(Elements(Triangles(3, 2, 1, 1), 1));
  for (int i = 0; i < 4; i++) OK(GfOperatorSetCoefficientValues(op, NULL, names[i], rows[i]));
  OK(GfOperatorSetChoice(op, "plane", "stress") || GfOperatorSetBoundaryValue(op, "left", "symmetry", 0) ||
     GfOperatorSetBoundaryValue(op, "bottom", "symmetry", 0) ||
     GfOperatorSetBoundaryValue(op, "right", "pressure", -1));
  const double determinant = 9 * 55 - 2 * 13 + 3 * -19;
  GfField state = Steady(op);
  CLOSE(Probe(state, 0, 1, 1), 55 / determinant, 1e-12);
  CLOSE(Probe(state, 1, 1, 1), -13 / determinant, 1e-12);
}

POINT_FUNCTION(Graded, 3, 1, values[0] = 1 + x[0])

static GfErrorCode Hardening(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  const double *slopes = GET(const double *, GfPointsGetValues, points, "displacement_gradient");
  for (int64_t n = 0; n < count; n++) values[n] = 1 + slopes[9 * n] * slopes[9 * n];
  return GF_SUCCESS;
}

TEST(AModulusMayVaryWithPositionAndWithTheState)
{
  GfOperator op = SET(Solid(Elements(Tetrahedra(8, 1, 1, (double[]){1, 0.1, 0.1}), 2)), {"poisson", 0});
  double tip[3];
  OK(GfOperatorSetBoundaryValue(op, "left", "displacement", 0) ||
     GfOperatorSetBoundaryValue(op, "right", "pressure", -2));
  for (int is_hardening = 0; is_hardening < 2; is_hardening++) {
    OK(GfOperatorSetCoefficientFunction(op, NULL, "young", is_hardening ? Hardening : Graded, NULL));
    OK(GfFieldProbe(Steady(op), 1, (double[]){1, 0.05, 0.05}, tip));
    CLOSE(tip[0], is_hardening ? 1 : 2 * log(2), 1e-5); // e + e^3 = 2
  }
}

TEST(ABodyThatIsPushedThroughItselfIsRefused)
{
  GfOperator op = SET(Solid(Elements(Tetrahedra(1, 1, 1, CUBE), 1)), {"poisson", 0});
  OK(GfOperatorSetChoice(op, "law", "st_venant_kirchhoff") ||
     GfOperatorSetBoundaryValue(op, "left", "displacement", 0) ||
     GfOperatorSetBoundaryValues(op, "right", "displacement", (double[]){-2, 0, 0}));
  FAILS(GF_ERROR_MODEL, "inside out", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), State(op)));
}

POINT_FUNCTION(Heave, 3, 3, for (int a = 0; a < 3; a++) values[a] = 0.05 * sin(2 * x[(a + 1) % 3] + time))

static GfErrorCode Thinning(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  const double *rate = GET(const double *, GfPointsGetValues, points, "strain_rate");
  for (int64_t n = 0; n < count; n++) values[n] = 0.1 / sqrt(1 + rate[n] * rate[n]);
  return GF_SUCCESS;
}

TEST(JacobiansMatchDifferences)
{
  GfDiscretization elements = Elements(Tetrahedra(2, 2, 2, CUBE), 2);
  GfOperator solid = SET(Anisotropic(Solid(elements), 6), {"damping", 0.3});
  OK(GfOperatorSetChoice(solid, "law", "st_venant_kirchhoff") ||
     GfOperatorSetBoundaryValue(solid, "top", "symmetry", 0));
  CheckJacobian(solid, Shake(State(solid)));
  for (int trial = 0; trial < 3; trial++) {
    GfOperator op =
        SET(Fluid(elements), {"viscosity", pow(0.1, trial + 1)}, {"streamline_diffusion", 1}, {"grad_div", 0.5});
    OK(GfOperatorSetBoundaryValue(op, "right", "outlet", 2) || GfOperatorSetBoundaryValue(op, "top", "symmetry", 0) ||
       GfOperatorSetBoundaryValue(op, "left", "pressure", 1) ||
       GfOperatorSetCoefficientFunction(op, NULL, "density", Graded, NULL) ||
       GfOperatorSetCoefficientFunction(op, NULL, "mesh_displacement", Heave, NULL));
    if (trial == 2) OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Thinning, NULL));
    CheckJacobian(op, Shake(State(op)));
  }
}

// Ethier and Steinman 1994, Int. J. Numer. Methods Fluids 19, 369.
POINT_FUNCTION(
    Beltrami, 3, 3, const double a = PI / 4, d = PI / 2; for (int i = 0; i < 3; i++) {
      const double p = x[i], q = x[(i + 1) % 3], r = x[(i + 2) % 3];
      values[i] = -a * (exp(a * p) * sin(a * q + d * r) + exp(a * r) * cos(a * p + d * q)) * exp(-d * d * time);
    })

TEST(FlowIsOfThirdOrderInSpace)
{
  double errors[2];
  GfField exact = MAKE(GfField, GfFieldCreate, Elements(Tetrahedra(11, 11, 11, CUBE), 2), "velocity", GF_VECTOR);
  OK(GfFieldSetTime(exact, 0.02) || GfFieldSetFunction(exact, Beltrami, NULL));
  for (int level = 0; level < 2; level++) {
    GfOperator op = Fluid(Elements(Tetrahedra(2 << level, 2 << level, 2 << level, CUBE), 2));
    GfField state = State(op), found = Copy(exact);
    for (int s = 0; s < 6; s++) OK(GfOperatorSetBoundaryFunction(op, sides[s], "velocity", Beltrami, NULL));
    OK(GfFieldSetFunction(Variable(state, "velocity"), Beltrami, NULL) ||
       GfOperatorSetChoice(op, "linear_solver", level ? "block" : "direct"));
    OK(GfFieldInterpolate(Variable(Stepped(Integrator(op), state, 0.002, 0.02), "velocity"), found));
    errors[level] = Distance(found, exact);
  }
  BETWEEN(ORDER(errors[0], errors[1]), 2.8, 3.3);
}

TEST(MultigridGivesTheFactorsAnswerInIterationsThatDoNotGrow)
{
  GfOperator (*const creators[])(int64_t) = {Cantilever, DrivenCube};
  for (int model = 0; model < 2; model++) {
    const int64_t cells = model ? 5 : 2;
    int64_t coarse, fine;
    GfOperator op = creators[model](cells);
    GfField direct = Solved(op, "direct", &coarse);
    NEAR(Largest(Difference(Solved(op, "multigrid", &coarse), direct)), 0, 1e-6 * Largest(direct));
    if (IS_SANITIZED) continue;
    Solved(creators[model](2 * cells), "multigrid", &fine);
    BETWEEN(fine, 10, 1.3 * coarse);
  }
}

// Converged values for Poisson's ratio 0.3; the last three are exactly the speed of shear waves over the root of 2.
TEST(AFreeCubeHasEachOfItsRepeatedModes)
{
  static const double expected[] = {0.28190, 0.28190, 0.37961,  0.37961,  0.37961, 0.38606,
                                    0.38606, 0.38606, 0.438529, 0.438529, 0.438529};
  GfOperator op = Solid(Elements(Tetrahedra(5, 5, 5, CUBE), 2));
  GfEigen eigens[2];
  for (int is_iterative = 0; is_iterative < 2; is_iterative++) {
    OK(GfOperatorSetChoice(op, "linear_solver", is_iterative ? "multigrid" : "direct"));
    eigens[is_iterative] = Vibrations(op, 17);
    assert_true(is_iterative ==
                !GET(EPSType, EPSGetType, GET(EPS, GfEigenGetEPS, eigens[is_iterative]))); // it served the factors
    for (int n = 0; n < 6; n++) NEAR(Frequency(eigens[is_iterative], n), 0, 1e-5);
  }
  for (int n = 0; n < LENGTH(expected); n++) {
    CLOSE(Frequency(eigens[0], 6 + n), expected[n], 6e-3);
    CLOSE(Frequency(eigens[1], 6 + n), Frequency(eigens[0], 6 + n), 1e-8);
  }
}

TEST(AMeshFollowsAUniformShift)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateMeshMotion, Elements(Tetrahedra(2, 2, 3, CUBE), 2));
  for (int s = 0; s < 6; s++) OK(GfOperatorSetBoundaryValue(op, sides[s], "symmetry", 0));
  for (int s = 0; s < 2; s++) OK(GfOperatorSetBoundaryValues(op, sides[s], "mesh_displacement", (double[]){0.2, 0, 0}));
  GfField state = Steady(op);
  CLOSE(Product(state, state), 0.04, 1e-12);
}

MAIN(T(ABodyThatIsPushedThroughItselfIsRefused), T(AnisotropicStressIsTheStiffnessTimesTheStrain),
     T(AnOrthotropicSheetStretchesByItsCompliance), T(AModulusMayVaryWithPositionAndWithTheState),
     T(JacobiansMatchDifferences), UP_TO(1, FlowIsOfThirdOrderInSpace),
     UP_TO(2, MultigridGivesTheFactorsAnswerInIterationsThatDoNotGrow), UP_TO(2, AFreeCubeHasEachOfItsRepeatedModes),
     T(AMeshFollowsAUniformShift))
