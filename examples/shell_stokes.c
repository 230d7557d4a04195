// The flow that a density harmonic drives in a spherical shell, and the stress that it puts on the walls.
#include "example.h"

static double inner = 4, outer = 6, contrast = 1;
static int64_t degree = 2;

static GfErrorCode Density(GfPoints points, int64_t count, const double x[], double density[], void *user)
{
  GfErrorCode code = GF_SUCCESS;
  for (int64_t n = 0; n < count && !code; n++) code = GfEvaluateLegendre((int)degree, x[2 * n + 1], &density[n], NULL);
  return code;
}

int main(int argc, char **argv)
{
  int64_t cells[] = {64, 256};
  bool free_slip = false;
  const char *path = NULL;
  GfContext context = Begin(argc, argv, "The response of a shell to a density P_l(cos theta).",
                            (Option[]){{"-inner", "inner radius", &inner},
                                       {"-outer", "outer radius", &outer},
                                       {"-degree", "the degree l, a positive whole number", .counts = &degree, 1, 1},
                                       {"-contrast", "viscosity at the bottom over that at the top", &contrast},
                                       {"-free_slip", "free-slip walls rather than no-slip ones", .flag = &free_slip},
                                       {"-cells", "NR,NTHETA, both positive", .counts = cells, 2, 2},
                                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                                       {NULL}});
  if (contrast <= 0) Fail("-contrast is %g; the viscosity contrast must be positive", contrast);
  if (degree >= cells[1])
    Fail("-degree is %lld; it must be below the %lld cells in theta", (long long)degree, (long long)cells[1]);

  GfGrid grid;
  GfOperator stokes;
  Check(GfGridCreateShell(context, cells, inner, outer, &grid));
  GfDiscretization staggered = Stagger(&grid);
  Check(GfOperatorCreateStokes(staggered, &stokes));
  Check(GfOperatorSetCoefficientFunction(stokes, NULL, "density", Density, NULL));
  Check(GfOperatorSetParameter(stokes, "depth_exponent", log(contrast) / (outer - inner)));
  Check(GfOperatorSetChoice(stokes, "viscosity_mean", "geometric"));
  Check(GfOperatorSetBoundaryValue(stokes, "inner", free_slip ? "free_slip" : "velocity", 0));
  Check(GfOperatorSetBoundaryValue(stokes, "outer", free_slip ? "free_slip" : "velocity", 0));

  GfSolver solver;
  GfField state, velocity, stress;
  Check(GfOperatorCreateState(stokes, &state));
  Check(GfSolverCreate(stokes, &solver));
  Check(GfSolverSolve(solver, state));
  WriteOnce(context, path, state);

  double middle[2], top[2], bottom[2];
  Check(GfFieldGetVariable(state, "velocity", &velocity));
  Check(GfOperatorCreateDerivedField(stokes, state, "normal_stress", &stress));
  Check(GfFieldProjectLegendre(velocity, (inner + outer) / 2, (int)degree, middle));
  Check(GfFieldProjectLegendre(stress, outer, (int)degree, top));
  Check(GfFieldProjectLegendre(stress, inner, (int)degree, bottom));
  Report("u_mid", middle[0]);
  Report("v_mid", middle[1]);
  Report("stress_outer", top[0]);
  Report("stress_inner", bottom[0]);

  Check(GfFieldDestroy(&stress));
  Check(GfFieldDestroy(&state));
  Check(GfSolverDestroy(&solver));
  Check(GfOperatorDestroy(&stokes));
  Check(GfDiscretizationDestroy(&staggered));
  return End(&context);
}
