// A dense, stiff body sinking in a box with free-slip walls: the usual test of a Stokes solver.
#include "example.h"

static int64_t cells[] = {32, 32, 32};
static int dimension;
static double contrast = 1e3;
static bool is_ball, has_spheres;

// The falling spheres of LaMEM's examples: the centre and the radius of each. A square shows them from above.
static bool IsInSphere(const double x[])
{
  static const double spheres[][4] = {{.9, .9, .8, .05}, {.2, .3, .4, .05}, {.5, .3, .7, .05}, {.8, .8, .8, .05},
                                      {.2, .5, .4, .05}, {.3, .3, .3, .1},  {.6, .4, .8, .1},  {.5, .8, .9, .1},
                                      {.5, .8, .6, .1},  {.7, .4, .6, .1}};
  for (int n = 0; n < 10; n++) {
    double square = 0;
    for (int a = 0; a < dimension && a < 3; a++) square += (x[a] - spheres[n][a]) * (x[a] - spheres[n][a]);
    if (square < spheres[n][3] * spheres[n][3]) return true;
  }
  return false;
}

static bool IsInside(const double x[])
{
  if (has_spheres) return IsInSphere(x);
  const double centre[] = {0.45, 0.52, 0.6};
  double ball = 0, block = 0;
  for (int a = 0; a < dimension && a < 3; a++) {
    ball += (x[a] - centre[a]) * (x[a] - centre[a]);
    block = fmax(block, fabs(x[a] - 0.5));
  }
  return is_ball ? ball < 0.22 * 0.22 : block < 0.25;
}

// The share of a cell that the block fills, so that its mass is right on any grid.
static double BlockShare(const double x[])
{
  double share = 1;
  for (int a = 0; a < dimension; a++) share *= fmax(0, fmin(1, 0.5 + (0.25 - fabs(x[a] - 0.5)) * (double)cells[a]));
  return share;
}

static GfErrorCode Density(GfPoints points, int64_t count, const double x[], double density[], void *user)
{
  for (int64_t n = 0; n < count; n++)
    density[n] = 1 + (is_ball || has_spheres ? IsInside(x + dimension * n) : BlockShare(x + dimension * n));
  return GF_SUCCESS;
}

static GfErrorCode Viscosity(GfPoints points, int64_t count, const double x[], double viscosity[], void *user)
{
  for (int64_t n = 0; n < count; n++) viscosity[n] = IsInside(x + dimension * n) ? contrast : 1;
  return GF_SUCCESS;
}

static void SetMaterial(GfOperator stokes, GfDiscretization staggered, const char *name, GfPointFunction function)
{
  GfField field;
  Check(GfFieldCreate(staggered, name, GF_SCALAR, &field));
  Check(GfFieldSetFunction(field, function, NULL));
  Check(GfOperatorSetCoefficientField(stokes, NULL, name, field));
  Check(GfFieldDestroy(&field));
}

int main(int argc, char **argv)
{
  double tolerance = 1e-8;
  const char *path = NULL;
  GfContext context = Begin(argc, argv, "A block, a ball or ten spheres sinking in the unit square or cube.",
                            (Option[]){{"-cells", "NX,NY or NX,NY,NZ, all positive", .counts = cells, 2, 3},
                                       {"-contrast", "the body's viscosity", &contrast},
                                       {"-ball", "a ball rather than a block", .flag = &is_ball},
                                       {"-spheres", "ten small spheres rather than a block", .flag = &has_spheres},
                                       {"-rtol", "bound on the scaled residual", &tolerance},
                                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                                       {NULL}});
  if (is_ball && has_spheres) Fail("-ball and -spheres exclude each other; give one");
  if (contrast <= 0) Fail("-contrast is %g; the viscosity contrast must be positive", contrast);
  if (tolerance <= 0 || tolerance >= 1) Fail("-rtol is %g; the tolerance must be between 0 and 1", tolerance);
  dimension = cells[2] ? 3 : 2;

  GfGrid grid;
  GfOperator stokes;
  GfField state;
  Check(GfGridCreateBox(context, dimension, cells, (double[]){0, 0, 0}, (double[]){1, 1, 1}, &grid));
  GfDiscretization staggered = Stagger(&grid);
  Check(GfOperatorCreateStokes(staggered, &stokes));
  SetMaterial(stokes, staggered, "density", Density);
  SetMaterial(stokes, staggered, "viscosity", Viscosity);
  Check(GfOperatorCreateState(stokes, &state));

  GfSolver solver;
  const double start = MPI_Wtime();
  Check(GfSolverCreate(stokes, &solver));
  Check(GfSolverSetTolerance(solver, tolerance));
  Check(GfSolverSolve(solver, state));
  const double seconds = MPI_Wtime() - start;

  int64_t unknowns, iterations;
  Check(GfFieldGetSize(state, &unknowns));
  Check(GfSolverGetIterations(solver, NULL, &iterations));
  WriteOnce(context, path, state);
  ReportDiagnostic("vrms", stokes, state, NULL, "vrms");
  Report("unknowns", (double)unknowns);
  Report("iterations", (double)iterations);
  Report("solve_seconds", seconds);

  Check(GfFieldDestroy(&state));
  Check(GfSolverDestroy(&solver));
  Check(GfOperatorDestroy(&stokes));
  Check(GfDiscretizationDestroy(&staggered));
  return End(&context);
}
