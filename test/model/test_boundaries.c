// Where conditions meet, walls inside a fluid, closed pieces, and flows that do not balance.
#include "elements.h"

static double ProbeAt(GfField state, const char *name, int component, const double x[3])
{
  double values[6];
  OK(GfFieldProbe(Variable(state, name), 1, x, values));
  return values[component];
}

// A box of 2 x 1 in 8 x 4 squares with the boundaries 1 to 4, as `sides`, and 5 across its middle. `ridge` lifts the
// middle of the floor. The halves are the regions 1 and 2.
static GfGrid GatedBox(double ridge)
{
  enum { NX = 8, NY = 4, ROW = NX + 1 };
  double points[ROW * (NY + 1)][2];
  int64_t cells[NX * NY][4], regions[NX * NY], edges[2 * NX + 3 * NY][2], tags[2 * NX + 3 * NY];
  int count = 0;
  for (int n = 0; n < LENGTH(points); n++) {
    const int i = n % ROW, j = n / ROW;
    points[n][0] = 2.0 * i / NX;
    points[n][1] = (double)j / NY + ridge * (1 - fabs(points[n][0] - 1)) * (NY - j) / NY;
  }
  for (int n = 0; n < NX * NY; n++) {
    const int64_t first = n / NX * ROW + n % NX;
    memcpy(cells[n], (int64_t[]){first, first + 1, first + ROW + 1, first + ROW}, sizeof cells[n]);
    regions[n] = 1 + (n % NX >= NX / 2);
  }
  const struct {
    int first, stride, count;
  } lines[] = {{0, ROW, NY}, {NX, ROW, NY}, {0, 1, NX}, {NY * ROW, 1, NX}, {NX / 2, ROW, NY}};
  for (int l = 0; l < LENGTH(lines); l++)
    for (int n = 0; n < lines[l].count; n++, count++) {
      edges[count][0] = lines[l].first + n * lines[l].stride;
      edges[count][1] = edges[count][0] + lines[l].stride;
      tags[count] = l + 1;
    }
  return MAKE(GfGrid, GfGridCreateTriangles, context, LENGTH(points), points[0], NX * NY, 4, cells[0], regions, count,
              edges[0], tags);
}

TEST(ALidMovesNoFluidThroughTheWallsInAnyOrder)
{
  for (int dimension = 2; dimension <= 3; dimension++) {
    GfDiscretization elements =
        Elements(dimension == 2 ? Triangles(7, 6, 1, 1) : Tetrahedra(3, 3, 4, (double[]){1, 1, 1}), 2);
    GfField flows[2];
    for (int is_last = 0; is_last < 2; is_last++) {
      GfOperator op = Fluid(elements);
      OK(GfOperatorSetBoundaryValues(op, "top", "velocity", (double[]){1, 0, 0}));
      for (int s = 0; s < 2 && !is_last; s++) OK(GfOperatorSetBoundaryValue(op, sides[s], "wall", 0));
      flows[is_last] = Steady(op);
      for (int s = 0; s < 2 * dimension; s++) NEAR(Diagnostic(op, flows[is_last], sides[s], "flow_rate"), 0, 1e-13);
    }
    NEAR(Distance(Variable(flows[0], "velocity"), Variable(flows[1], "velocity")), 0, 1e-9);
  }
}

TEST(TwoPressuresDrivePoiseuillesFlow)
{
  GfOperator op = SET(Fluid(Elements(GatedBox(0), 2)), {"viscosity", 0.02}, {"density", 3});
  OK(GfOperatorSetBoundaryValue(op, "1", "pressure", 100.48) || GfOperatorSetBoundaryValue(op, "2", "pressure", 100));
  GfField state = Steady(op), stress = MAKE(GfField, GfOperatorCreateDerivedField, op, state, "stress");
  CLOSE(Diagnostic(op, state, "2", "flow_rate"), 1, 1e-7);
  CLOSE(fabs(Diagnostic(op, state, "5", "flow_rate")), 1, 1e-7);
  CLOSE(Diagnostic(op, state, "3", "force_x"), 0.24, 1e-6);
  CLOSE(Diagnostic(op, state, NULL, "flow_energy"), 3 * 1.2, 1e-6);
  CLOSE(Probe(MAKE(GfField, GfOperatorCreateDerivedField, op, state, "vorticity"), 0, 0.3, 0.1), -4.8, 1e-6);
  CLOSE(Probe(stress, 3, 0.3, 0.1), 0.02 * 4.8, 1e-6);
  CLOSE(Probe(stress, 2, 0.5, 0.1), -100.36, 1e-8);
}

TEST(AnAmbientPressureUpsetsNeitherSolver)
{
  for (int is_iterative = 0; is_iterative < 2; is_iterative++) {
    GfOperator op = SET(Fluid(Elements(GatedBox(0), 2)), {"viscosity", 1e-3}, {"density", 1e3});
    OK(GfOperatorSetBoundaryValue(op, "1", "pressure", 1e2 + 2.4e-7) ||
       GfOperatorSetBoundaryValue(op, "2", "pressure", 1e2) ||
       GfOperatorSetChoice(op, "linear_solver", is_iterative ? "block" : "direct"));
    CLOSE(Diagnostic(op, Steady(op), "2", "flow_rate"), 1e-5, 1e-4);
  }
}

POINT_FUNCTION(Shearing, 2, 2, values[0] = *(double *)user + 4 * PI * PI * sin(2 * PI * x[1]), values[1] = 0)

TEST(AFluidThatIsFreeToDriftKeepsItsDriftOrIsRefused)
{
  GfDiscretization torus =
      Elements(MAKE(GfGrid, GfGridCreatePeriodic, Triangles(5, 13, 1, 1), 2, (double[]){1, 0, 0, 1}), 2);
  for (int is_iterative = 0; is_iterative < 2; is_iterative++) {
    GfOperator op = Fluid(torus);
    double mean = 0;
    OK(GfOperatorSetCoefficientFunction(op, NULL, "force", Shearing, &mean) ||
       GfOperatorSetChoice(op, "linear_solver", is_iterative ? "block" : "direct"));
    CLOSE(ProbeAt(Steady(op), "velocity", 0, (double[3]){0.3, 0.25}), 1, 3e-3);
    mean = 0.1;
    OK(GfOperatorSetCoefficientFunction(op, NULL, "force", Shearing, &mean));
    FAILS(GF_ERROR_MODEL, "no steady state", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), State(op)));
  }
}

TEST(ABodyThatCanSlideHasNoStaticState)
{
  GfOperator op = Solid(Elements(Tetrahedra(2, 2, 2, (double[]){1e3, 1, 1e-2}), 2));
  GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
  OK(GfOperatorSetBoundaryValue(op, "bottom", "symmetry", 0) || GfOperatorSetBoundaryValue(op, "left", "symmetry", 0));
  FAILS(GF_ERROR_MODEL, "free to shift along (0, ", GfSolverSolve(solver, State(op)));
}

TEST(AWallInsideTheFluidBearsTheWholePressure)
{
  GfOperator op = Fluid(Elements(GatedBox(0), 2));
  OK(GfOperatorSetBoundaryValue(op, "1", "pressure", 7) || GfOperatorSetBoundaryValue(op, "2", "pressure", 2) ||
     GfOperatorSetBoundaryValue(op, "5", "wall", 0));
  GfField state = Steady(op);
  NEAR(Largest(Variable(state, "velocity")), 0, 1e-12);
  CLOSE(Diagnostic(op, state, "5", "force_x"), 5, 1e-10);
  OK(GfOperatorSetBoundaryValue(op, "5", "outlet", 0));
  FAILS(GF_ERROR_ARGUMENT, "inside the fluid", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), state));
}

TEST(EachClosedPieceHasItsOwnLevel)
{
  for (int is_iterative = 0; is_iterative < 2; is_iterative++) {
    GfOperator op = Fluid(Elements(GatedBox(0), 2));
    OK(GfOperatorSetBoundaryValue(op, "5", "wall", 0) ||
       GfOperatorSetChoice(op, "linear_solver", is_iterative ? "block" : "direct") ||
       GfOperatorSetCoefficientValues(op, "1", "force", (double[]){4, 0}) ||
       GfOperatorSetCoefficientValues(op, "2", "force", (double[]){0, -10}));
    GfField state = Steady(op);
    NEAR(Largest(Variable(state, "velocity")), 0, 1e-8);
    CLOSE(ProbeAt(state, "pressure", 0, (double[3]){0.9, 0.3}), 4 * 0.4, 1e-6);
    CLOSE(ProbeAt(state, "pressure", 0, (double[3]){1.1, 0.3}), 10 * 0.2, 1e-6);
  }
}

TEST(GravityDrivesNoFlowAlongASlidingRidge)
{
  GfOperator op = Fluid(Elements(GatedBox(0.15), 2));
  OK(GfOperatorSetBoundaryValue(op, "3", "symmetry", 0) ||
     GfOperatorSetCoefficientValues(op, NULL, "force", (double[]){0, -1e3}));
  NEAR(Largest(Variable(Steady(op), "velocity")), 0, 1e-10);
  OK(GfOperatorSetBoundaryValues(op, "4", "velocity", (double[]){1, 0}));
  NEAR(Diagnostic(op, Steady(op), "3", "flow_rate"), 0, 1e-13);
}

POINT_FUNCTION(Tilt, 2, 2, values[0] = 0, values[1] = 0.5 * x[0])

TEST(ASlidingWallTurnsWithTheMesh)
{
  GfOperator op = Fluid(Elements(GatedBox(0), 2));
  OK(GfOperatorSetBoundaryValue(op, "3", "symmetry", 0) || GfOperatorSetBoundaryValue(op, "4", "symmetry", 0) ||
     GfOperatorSetBoundaryValues(op, "1", "velocity", (double[]){2, 1}) ||
     GfOperatorSetBoundaryValue(op, "2", "outlet", 0) ||
     GfOperatorSetCoefficientFunction(op, NULL, "mesh_displacement", Tilt, NULL));
  GfField state = Steady(op);
  for (int a = 0; a < 2; a++) CLOSE(ProbeAt(state, "velocity", a, (double[3]){1.5, 0}), 2 - a, 1e-8);
}

TEST(ReactionsAddUpToTheLoad)
{
  static const char *const forces[] = {"force_x", "force_y", "force_z"};
  const double gravity[] = {1, -2, 3};
  GfOperator op = Solid(Elements(Tetrahedra(3, 2, 2, (double[]){2, 1, 1}), 2));
  OK(GfOperatorSetCoefficientValues(op, NULL, "gravity", gravity));
  for (int s = 0; s < 6; s++) OK(GfOperatorSetBoundaryValue(op, sides[s], s % 3 ? "symmetry" : "displacement", 0));
  GfField state = Steady(op);
  for (int a = 0; a < 3; a++) {
    double sum = 0;
    for (int s = 0; s < 6; s++) sum += Diagnostic(op, state, sides[s], forces[a]);
    CLOSE(sum, 2 * gravity[a], 1e-10);
  }
  NEAR(Diagnostic(op, state, "right", "force_y"), 0, 1e-12);
}

POINT_FUNCTION(Hump, 2, 2, values[0] = *(double *)user * PI / 2 * sin(PI * x[1]), values[1] = 0)
POINT_FUNCTION(Parabola, 2, 2, values[0] = 6 * x[1] * (1 - x[1]), values[1] = 0)

TEST(OnlyTheDiscretizationsOwnImbalancePasses)
{
  double inflow = 1;
  GfOperator op = Fluid(Elements(Triangles(4, 5, 1, 1), 2));
  OK(GfOperatorSetBoundaryFunction(op, "left", "velocity", Hump, &inflow) ||
     GfOperatorSetBoundaryFunction(op, "right", "velocity", Parabola, NULL));
  CLOSE(Diagnostic(op, Steady(op), "left", "flow_rate"), -1, 1e-4);
  inflow = 1.002;
  OK(GfOperatorSetBoundaryFunction(op, "left", "velocity", Hump, &inflow));
  FAILS(GF_ERROR_MODEL, "net inflow", GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), State(op)));
}

// A cube of five tetrahedra, four of which fill a corner; refined, each still has a cell with three faces on walls.
TEST(PressureIsHydrostaticInCellsThatFillACorner)
{
  const double points[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1, 1};
  const int64_t cells[] = {0, 1, 2, 4, 3, 2, 1, 7, 5, 4, 7, 1, 6, 7, 4, 2, 1, 2, 4, 7};
  GfGrid grid = MAKE(GfGrid, GfGridCreateMesh, context, 3, rank ? 0 : 8, points, NULL, rank ? 0 : 5, 4, cells, NULL, 0,
                     3, NULL, NULL);
  GfOperator op = Fluid(Elements(MAKE(GfGrid, GfGridCreateRefined, MAKE(GfGrid, GfGridCreateRefined, grid)), 2));
  OK(GfOperatorSetCoefficientValues(op, NULL, "force", (double[]){1, 2, -3}));
  GfField state = Steady(op);
  NEAR(Largest(Variable(state, "velocity")), 0, 1e-12);
  NEAR(ProbeAt(state, "pressure", 0, (double[]){1, 1, 0}), 3, 1e-10);
  CheckJacobian(op, Shake(state));
}

// Colours alone would credit these to the wrong columns.
TEST(JacobiansHaveTheDatumOfPressureAndTheWeightOnAWall)
{
  static const char *const open[] = {NULL, "right", "bottom"};
  for (int n = 0; n < LENGTH(open); n++) {
    GfOperator op = MAKE(GfOperator, GfOperatorCreateConvection, Staggered(Rectangle(9, 8, 1.2, 1)));
    SET(op, {"rayleigh", 1e4}, {"activation_pressure", 2e-4}, {"temperature_offset", 1});
    GfField state = Evolved(op, 0.02), direction = Shake(Copy(state)), product = Copy(state);
    GfField test = Shake(Copy(state)), pulled = Copy(state);
    if (open[n]) OK(GfOperatorSetBoundaryValue(op, open[n], "lithostatic", 0));
    CheckJacobian(op, state);
    OK(GfOperatorApplyJacobian(op, state, (double[]){1, 0, 0}, 0, direction, product) ||
       GfOperatorApplyJacobian(op, state, (double[]){1, 0, 0}, 1, test, pulled));
    CLOSE(GET(double, GfFieldSumProducts, pulled, direction), GET(double, GfFieldSumProducts, test, product), 1e-5);
  }
}

MAIN(T(JacobiansHaveTheDatumOfPressureAndTheWeightOnAWall), T(AnAmbientPressureUpsetsNeitherSolver),
     T(AFluidThatIsFreeToDriftKeepsItsDriftOrIsRefused), T(ABodyThatCanSlideHasNoStaticState),
     T(ALidMovesNoFluidThroughTheWallsInAnyOrder), T(TwoPressuresDrivePoiseuillesFlow),
     T(AWallInsideTheFluidBearsTheWholePressure), T(EachClosedPieceHasItsOwnLevel),
     T(GravityDrivesNoFlowAlongASlidingRidge), T(ASlidingWallTurnsWithTheMesh), T(ReactionsAddUpToTheLoad),
     T(OnlyTheDiscretizationsOwnImbalancePasses), T(PressureIsHydrostaticInCellsThatFillACorner))
