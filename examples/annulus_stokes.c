// The flow that a wave of density drives in a cylindrical annulus, and the stress that it puts on the walls.
#include "example.h"

static double inner = 1, outer = 2, contrast = 1, angle;
static int64_t degree = 2, cells[] = {64, 512};

static GfErrorCode Density(GfPoints points, int64_t count, const double x[], double density[], void *user)
{
  for (int64_t n = 0; n < count; n++) density[n] = cos((double)degree * x[2 * n + 1]);
  return GF_SUCCESS;
}

// On a circle, the coefficient of cos(l phi) in the radial component, or that of its slope in the other. Each is read at its
// own angles, so that only the radius is interpolated.
static double Project(GfField vector, int component, double radius)
{
  double(*points)[2] = malloc(2 * cells[1] * sizeof *points), (*values)[2] = points + cells[1], sum = 0;
  if (!points) Fail("out of memory");
  for (int64_t j = 0; j < cells[1]; j++) {
    points[j][0] = radius;
    points[j][1] = angle * ((double)j + (component ? 0 : 0.5)) / (double)cells[1];
  }
  Check(GfFieldProbe(vector, cells[1], points[0], values[0]));
  for (int64_t j = 0; j < cells[1]; j++) {
    const double phase = (double)degree * points[j][1];
    sum += values[j][component] * (component ? -sin(phase) / (double)degree : cos(phase));
  }
  free(points);
  return 2 * sum / (double)cells[1];
}

int main(int argc, char **argv)
{
  bool free_slip = false, sector = false;
  const char *path = NULL;
  GfContext context =
      Begin(argc, argv, "The response of an annulus to a density cos(l phi).",
            (Option[]){{"-inner", "inner radius", &inner},
                       {"-outer", "outer radius", &outer},
                       {"-degree", "the wavenumber l, a positive whole number", .counts = &degree, 1, 1},
                       {"-contrast", "viscosity at the bottom over that at the top", &contrast},
                       {"-free_slip", "free-slip circles rather than no-slip ones", .flag = &free_slip},
                       {"-sector", "only half a wave, between free-slip sides", .flag = &sector},
                       {"-cells", "NR,NPHI, both positive", .counts = cells, 2, 2},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (contrast <= 0) Fail("-contrast is %g; the viscosity contrast must be positive", contrast);
  if (sector ? cells[1] < 2 : 2 * degree >= cells[1])
    Fail("-degree is %lld; %lld cells in phi do not resolve it", (long long)degree, (long long)cells[1]);

  GfGrid grid;
  GfOperator stokes;
  angle = sector ? acos(-1) / (double)degree : 2 * acos(-1);
  Check(sector ? GfGridCreateAnnularSector(context, cells, (double[]){inner, 0}, (double[]){outer, angle}, &grid)
               : GfGridCreateAnnulus(context, cells, inner, outer, &grid));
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

  Check(GfFieldGetVariable(state, "velocity", &velocity));
  Check(GfOperatorCreateDerivedField(stokes, state, "normal_stress", &stress));
  Report("u_mid", Project(velocity, 0, (inner + outer) / 2));
  Report("v_mid", Project(velocity, 1, (inner + outer) / 2));
  Report("stress_outer", Project(stress, 0, outer));
  Report("stress_inner", Project(stress, 0, inner));
  ReportDiagnostic("vrms", stokes, state, NULL, "vrms");

  Check(GfFieldDestroy(&stress));
  Check(GfFieldDestroy(&state));
  Check(GfSolverDestroy(&solver));
  Check(GfOperatorDestroy(&stokes));
  Check(GfDiscretizationDestroy(&staggered));
  return End(&context);
}
