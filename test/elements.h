// What the finite-element tests share.
#ifndef TEST_ELEMENTS_H
#define TEST_ELEMENTS_H
#include "harness.h"
#include <geoflow/petsc.h>

static inline GfGrid Triangles(int64_t nx, int64_t ny, double width, double height)
{
  return MAKE(GfGrid, GfGridCreateTriangulated, Rectangle(nx, ny, width, height));
}
static inline GfGrid Brick(int64_t nx, int64_t ny, int64_t nz, const double sizes[3])
{
  return MAKE(GfGrid, GfGridCreateBox, context, 3, (int64_t[]){nx, ny, nz}, (double[3]){0}, sizes);
}
static inline GfGrid Tetrahedra(int64_t nx, int64_t ny, int64_t nz, const double sizes[3])
{
  return MAKE(GfGrid, GfGridCreateTriangulated, Brick(nx, ny, nz, sizes));
}
static inline GfDiscretization Elements(GfGrid grid, int degree)
{
  return MAKE(GfDiscretization, GfDiscretizationCreateLagrange, grid, degree);
}
static inline GfOperator Solid(GfDiscretization elements)
{
  return MAKE(GfOperator, GfOperatorCreateElasticity, elements);
}
static inline GfOperator Fluid(GfDiscretization elements)
{
  return MAKE(GfOperator, GfOperatorCreateNavierStokes, elements);
}
static inline GfGrid Gmsh(const char *path)
{
  return MAKE(GfGrid, GfGridCreateFromGmsh, context, path);
}
#define EXAMPLE_MESH(name) Gmsh(BUILD_FOLDER "/examples/" name ".msh")
static const char *const sides[] = {"left", "right", "bottom", "top", "front", "back"};

static inline GfField Stepped(GfIntegrator integrator, GfField state, double step, double end_time)
{
  OK(GfIntegratorSetStepSize(integrator, step) || GfIntegratorAdvance(integrator, state, end_time));
  return state;
}

static inline double Frequency(GfEigen eigen, int index)
{
  double s[2];
  OK(GfEigenGetEigenvalue(eigen, index, s));
  return s[1] / (2 * PI);
}

static inline GfEigen Vibrations(GfOperator op, int count)
{
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  OK(GfEigenSetSelection(eigen, GF_EIGEN_VIBRATION) || GfEigenSetCount(eigen, count) || GfEigenSolve(eigen, NULL));
  return eigen;
}

// The assembled Jacobian against central differences of the residual, in a random direction.
static inline void CheckJacobian(GfOperator op, GfField state)
{
  const double shifts[] = {1, 3, 5}, h = 1e-6;
  GfField direction = Shake(Copy(state)), product = Copy(state), ends[] = {Copy(state), Copy(state)};
  Mat matrix = GET(Mat, GfOperatorCreateJacobian, op, state, shifts);
  OK(MatMult(matrix, GET(Vec, GfFieldGetVec, direction), GET(Vec, GfFieldGetVec, product)) || MatDestroy(&matrix));
  for (int side = 0; side < 2; side++) {
    GfField moved[] = {Copy(state), Copy(state), Copy(state)};
    for (int order = 0; order < 3; order++)
      OK(GfFieldCombine((side ? h : -h) * shifts[order], direction, !order, moved[order]));
    OK(GfOperatorComputeResidual(op, moved[0], moved[1], moved[2], ends[side]));
  }
  GfField slope = Difference(ends[1], ends[0]);
  OK(GfFieldCombine(-1, product, 1 / (2 * h), slope));
  NEAR(Largest(slope), 0, 1e-7 * Largest(product));
}

// The channel flows of the benchmarks; `user` has the mean speed and the length of the ramp.
POINT_FUNCTION(ChannelInflow, 2, 2, const double *u = user; values[1] = 0;
               values[0] = 6 * u[0] * (time < u[1] ? (1 - cos(PI * time / u[1])) / 2 : 1) * x[1] * (0.41 - x[1]) /
                           (0.41 * 0.41))

static inline GfOperator Channel(GfOperator op, double density, double inflow[2])
{
  OK(GfOperatorSetBoundaryFunction(op, "inlet", "velocity", ChannelInflow, inflow) ||
     GfOperatorSetBoundaryValue(op, "outlet", "outlet", 0));
  return SET(op, {"density", density}, {"viscosity", 1e-3 * density});
}

// A steel bar of 1 x 0.2 x 0.1 m that is held on one end; `cells` are across its thickness.
static inline GfOperator Cantilever(int64_t cells)
{
  GfOperator op = Solid(Elements(Tetrahedra(10 * cells, 2 * cells, cells, (double[]){1, 0.2, 0.1}), 2));
  OK(GfOperatorSetBoundaryValue(op, "left", "displacement", 0) ||
     GfOperatorSetCoefficientValues(op, NULL, "gravity", (double[]){0, 0, -9.81}));
  return SET(op, {"young", 2e11}, {"poisson", 0.3}, {"density", 8000});
}

// The flow in a cube whose lid moves, at a Reynolds number of 100.
static inline GfOperator DrivenCube(int64_t cells)
{
  GfOperator op = Fluid(Elements(Tetrahedra(cells, cells, cells, (double[]){1, 1, 1}), 2));
  OK(GfOperatorSetBoundaryValues(op, "top", "velocity", (double[]){1, 0, 0}));
  return SET(op, {"viscosity", 0.01});
}

static inline GfOperator Flag(GfOperator op, double density, double shear_modulus)
{
  OK(GfOperatorSetChoice(op, "law", "st_venant_kirchhoff") ||
     GfOperatorSetBoundaryValue(op, "root", "displacement", 0));
  return SET(op, {"density", density}, {"young", 2.8 * shear_modulus}, {"poisson", 0.4});
}

static inline GfParticipant Side(GfCoupler coupler, int index)
{
  return GET(GfParticipant, GfCouplerGetParticipant, coupler, index);
}
static inline GfOperator OperatorOf(GfCoupler coupler, int index)
{
  return GET(GfOperator, GfParticipantGetOperator, Side(coupler, index));
}
static inline GfField StateOf(GfCoupler coupler, int index)
{
  return GET(GfField, GfParticipantGetState, Side(coupler, index));
}
static inline GfIntegrator IntegratorOf(GfCoupler coupler, int index)
{
  return GET(GfIntegrator, GfParticipantGetIntegrator, Side(coupler, index));
}

static inline GfCoupler TurekHron(GfGrid grid, double inflow[2], double density, double shear_modulus)
{
  GfCoupler coupler = MAKE(GfCoupler, GfCouplerCreateFluidStructure, grid, "fluid", "solid");
  Channel(OperatorOf(coupler, 0), 1e3, inflow);
  Flag(OperatorOf(coupler, 1), density, shear_modulus);
  return coupler;
}

// The mean and half the range of a history over its last whole period, and the frequency from `phase`.
typedef struct {
  double mean, amplitude, frequency;
} Cycle;

static inline Cycle LastCycle(int count, double step, const double *phase, const double *values)
{
  double crossings[2] = {0}, least = INFINITY, greatest = -INFINITY, level = 0;
  for (int n = count / 2; n < count; n++) level += 2 * phase[n] / count;
  for (int n = count - 1, found = 0; n > 0 && found < 2; n--) {
    if (phase[n - 1] < level && phase[n] >= level)
      crossings[found++] = n - (phase[n] - level) / (phase[n] - phase[n - 1]);
    if (found) least = fmin(least, values[n]);
    if (found) greatest = fmax(greatest, values[n]);
  }
  return (Cycle){(greatest + least) / 2, (greatest - least) / 2, 1 / (step * (crossings[0] - crossings[1]))};
}
#endif
