// Navier-Stokes flow against exact solutions, on fixed and moving meshes.
#include "elements.h"

// The Taylor-Green vortex at a viscosity of 0.05, carried along x; and the force that holds its start steady.
static const double NU = 0.05;
POINT_FUNCTION(Vortex, 2, 2, const double decay = exp(-8 * NU * time), s = 2 * (x[0] - time);
               values[0] = 1 + decay * sin(s) * cos(2 * x[1]), values[1] = -decay * cos(s) * sin(2 * x[1]))
POINT_FUNCTION(Holding, 2, 2, const double s = sin(2 * x[0]), c = cos(2 * x[0]);
               values[0] = (2 * c + 8 * NU * s) * cos(2 * x[1]), values[1] = (2 * s - 8 * NU * c) * sin(2 * x[1]))
POINT_FUNCTION(Sway, 2, 2, const double bump = 0.08 * sin(PI * x[0]) * sin(PI * x[1]);
               values[0] = bump * sin(3 * time), values[1] = bump * (1 - cos(2 * time)))

static GfOperator Enclosed(int64_t cells)
{
  GfOperator op = SET(Fluid(Elements(Triangles(cells, cells, 1, 1), 2)), {"viscosity", NU});
  for (int s = 0; s < 4; s++) OK(GfOperatorSetBoundaryFunction(op, sides[s], "velocity", Vortex, NULL));
  return op;
}

static GfField Started(GfOperator op)
{
  GfField state = State(op);
  OK(GfFieldSetFunction(Variable(state, "velocity"), Vortex, NULL));
  return state;
}

TEST(ThirdOrderInSpaceWithEitherSolver)
{
  double errors[2];
  GfField exact = Sample(Elements(Triangles(61, 61, 1, 1), 2), GF_VECTOR, Vortex, NULL), found = Copy(exact);
  for (int level = 0; level < 2; level++) {
    GfOperator op = Enclosed(10 << level);
    OK(GfOperatorSetCoefficientFunction(op, NULL, "force", Holding, NULL));
    GfField state = Steady(op);
    OK(GfFieldInterpolate(Variable(state, "velocity"), found));
    errors[level] = Distance(found, exact);
    NEAR(GET(double, GfFieldIntegrate, Variable(state, "pressure")), 0, 1e-13);
    OK(GfOperatorSetChoice(op, "linear_solver", "block"));
    if (!level) NEAR(Distance(Variable(Steady(op), "velocity"), Variable(state, "velocity")), 0, 1e-7);
  }
  BETWEEN(ORDER(errors[0], errors[1]), 2.8, 3.5);
}

POINT_FUNCTION(MovedVortex, 2, 2, double moved[2]; Sway(points, 1, x, moved, NULL);
               Vortex(points, 1, (double[]){x[0] + moved[0], x[1] + moved[1]}, values, NULL))

TEST(SecondOrderInTimeOnAMovingMesh)
{
  GfOperator op = Enclosed(16);
  double errors[2];
  OK(GfOperatorSetCoefficientFunction(op, NULL, "mesh_displacement", Sway, NULL));
  for (int level = 0; level < 2; level++) {
    GfIntegrator integrator = Integrator(op);
    GfField state = Started(op);
    for (int n = 0; n < 16 << level; n++)
      OK(GfIntegratorSetStepSize(integrator, (n % 2 ? 0.06 : 0.04) / (1 << level)) ||
         GfIntegratorStep(integrator, state));
    GfField exact = Variable(Copy(state), "velocity");
    OK(GfFieldSetFunction(exact, MovedVortex, NULL));
    errors[level] = Distance(Variable(state, "velocity"), exact);
  }
  NEAR(ORDER(errors[0], errors[1]), 2, 0.25);
}

TEST(UniformFlowIgnoresMeshMotion)
{
  GfOperator op = Enclosed(4);
  GfField state = State(op);
  OK(GfOperatorSetCoefficientFunction(op, NULL, "mesh_displacement", Sway, NULL) ||
     GfFieldSetConstant(Variable(state, "velocity"), 0.7));
  for (int s = 0; s < 4; s++) OK(GfOperatorSetBoundaryValue(op, sides[s], "velocity", 0.7));
  GfField uniform = Variable(Copy(state), "velocity");
  NEAR(Distance(Variable(Stepped(Integrator(op), state, 0.2, 1), "velocity"), uniform), 0, 1e-12);
}

TEST(JacobianMatchesDifferences)
{
  for (int trial = 0; trial < 3; trial++) {
    GfOperator op = SET(Fluid(Elements(Triangles(3, 3, 1, 1), 2)), {"viscosity", pow(0.1, trial + 1)}, {"density", 1.3},
                        {"streamline_diffusion", 1}, {"grad_div", 0.5});
    OK(GfOperatorSetBoundaryValue(op, "right", "outlet", 2) || GfOperatorSetBoundaryValue(op, "top", "symmetry", 0) ||
       GfOperatorSetCoefficientFunction(op, NULL, "mesh_displacement", Sway, NULL));
    GfField state = Shake(State(op));
    OK(GfFieldSetTime(state, 0.4));
    CheckJacobian(op, state);
  }
}

// Half a channel, tilted, so that the line of symmetry is oblique. The flow is exact on any mesh.
TEST(PoiseuilleFlowAlongAnObliqueSymmetryLine)
{
  const double points[] = {0, 0, 1.6, 1.2, 1, 2, -0.6, 0.8};
  GfGrid grid = MAKE(GfGrid, GfGridCreateTriangles, context, 4, points, 1, 4, (int64_t[]){0, 1, 2, 3}, NULL, 4,
                     (int64_t[]){0, 1, 1, 2, 2, 3, 3, 0}, (int64_t[]){1, 2, 3, 4});
  GfOperator op = SET(Fluid(Elements(MAKE(GfGrid, GfGridCreateRefined, MAKE(GfGrid, GfGridCreateRefined, grid)), 2)),
                      {"density", 1e-9});
  OK(GfOperatorSetBoundaryValue(op, "1", "symmetry", 0) || GfOperatorSetBoundaryValue(op, "2", "outlet", 1) ||
     GfOperatorSetBoundaryValue(op, "4", "outlet", 7));
  GfField state = Steady(op);
  double integral, length;
  CLOSE(Diagnostic(op, state, "2", "flow_rate"), 1, 1e-8);
  CLOSE(Probe(Variable(state, "velocity"), 1, 0.8, 0.6), 0.9, 1e-8);
  OK(GfFieldIntegrateBoundary(Variable(state, "pressure"), "3", &integral, &length));
  CLOSE(integral / length, 4, 1e-8);
}

TEST(SteadyCylinder)
{
  GfOperator op = Channel(Fluid(Elements(EXAMPLE_MESH("cylinder"), 2)), 1, (double[]){0.2, 0});
  GfField state = Steady(op), pressure = Variable(state, "pressure");
  CLOSE(500 * Diagnostic(op, state, "cylinder", "force_x"), 5.57953523, 5e-4);
  CLOSE(500 * Diagnostic(op, state, "cylinder", "force_y"), 0.01061895, 1e-2);
  CLOSE(Probe(pressure, 0, 0.15, 0.2) - Probe(pressure, 0, 0.25, 0.2), 0.11752017, 5e-4);
}

// At a Reynolds number of 100, full Newton steps from rest go astray.
TEST(EitherMethodFindsAFastSteadyWake)
{
  GfOperator op = Channel(Fluid(Elements(EXAMPLE_MESH("cylinder"), 2)), 1, (double[]){1, 0});
  GfField states[] = {State(op), State(op)};
  for (int n = 0; n < 2; n++) {
    GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
    OK(GfSolverSetMethod(solver, n ? GF_SOLVER_PSEUDO_TIME : GF_SOLVER_NEWTON) || GfSolverSolve(solver, states[n]));
  }
  NEAR(Distance(Variable(states[0], "velocity"), Variable(states[1], "velocity")), 0, 1e-7);
}

TEST(RestartAndTheBlockSolverAgreeInTime)
{
  GfOperator op = Enclosed(8);
  GfIntegrator first = Integrator(op), second = Integrator(op);
  GfField whole = Stepped(first, Started(op), 0.02, 0.1), resumed = State(op);
  OK(GfIntegratorSaveCheckpoint(first, whole, Scratch("vortex.h5")) ||
     GfIntegratorLoadCheckpoint(second, Scratch("vortex.h5"), resumed));
  NEAR(Distance(Variable(Stepped(second, resumed, 0.02, 0.2), "velocity"),
                Variable(Stepped(first, whole, 0.02, 0.2), "velocity")),
       0, 1e-13);
  OK(GfOperatorSetChoice(op, "linear_solver", "block"));
  NEAR(Distance(Variable(Stepped(Integrator(op), Started(op), 0.02, 0.2), "velocity"), Variable(whole, "velocity")), 0,
       1e-7);
}

TEST(FactorsThatFailWithoutPivotsAreFoundAgainWithThem)
{
  GfOperator op = Enclosed(6);
  GfField expected = Stepped(Integrator(op), Started(op), 0.02, 0.06);
  OK(PetscOptionsInsertString(NULL, "-gf_navier_stokes_pc_factor_zeropivot 1e3"));
  NEAR(Distance(Variable(Stepped(Integrator(op), Started(op), 0.02, 0.06), "velocity"), Variable(expected, "velocity")),
       0, 1e-7);
  OK(PetscOptionsClear(NULL));
}

// A viscosity that asks for the time rules out old matrices.
POINT_FUNCTION(Viscosity, 2, 1, values[0] = NU)

TEST(StepsWithAnOldMatrixAgreeWithNewtons)
{
  GfOperator op = Enclosed(8);
  GfField lagging = Stepped(Integrator(op), Started(op), 0.01, 0.4);
  OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", Viscosity, NULL));
  NEAR(Distance(Variable(Stepped(Integrator(op), Started(op), 0.01, 0.4), "velocity"), Variable(lagging, "velocity")),
       0, 1e-7);
}

POINT_FUNCTION(Lid, 2, 2, values[0] = 1 + 1e-9 * (time > 55), values[1] = 0)

// A coupler learns from such responses.
TEST(StepAnswersAChangeFarBelowItsTolerance)
{
  GfOperator op = Fluid(Elements(Triangles(6, 6, 1, 1), 2));
  GfIntegrator integrator = Integrator(op);
  OK(GfOperatorSetBoundaryFunction(op, "top", "velocity", Lid, NULL) ||
     GfIntegratorSetSolverTolerance(integrator, 1e-4));
  GfField state = Stepped(integrator, Steady(op), 10, 50);
  const double before = Probe(Variable(state, "velocity"), 0, 0.5, 1);
  CLOSE(Probe(Variable(Stepped(integrator, state, 10, 60), "velocity"), 0, 0.5, 1) - before, 1e-9, 1e-2);
}

MAIN(LONG(EitherMethodFindsAFastSteadyWake), T(FactorsThatFailWithoutPivotsAreFoundAgainWithThem),
     UP_TO(2, StepsWithAnOldMatrixAgreeWithNewtons), T(StepAnswersAChangeFarBelowItsTolerance),
     T(ThirdOrderInSpaceWithEitherSolver), UP_TO(2, SecondOrderInTimeOnAMovingMesh), T(UniformFlowIgnoresMeshMotion),
     T(JacobianMatchesDifferences), T(PoiseuilleFlowAlongAnObliqueSymmetryLine), T(SteadyCylinder),
     T(RestartAndTheBlockSolverAgreeInTime))
