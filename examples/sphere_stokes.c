// The flow that one harmonic of density drives in a whole sphere, with its dynamic topography and its geoid.
#include "example.h"

static double inner = 4, outer = 6, contrast = 1, jump_radius = NAN, load_radius = NAN;
static int64_t degree = 2, order = 0, cells[3] = {32, 64};

// A density of Y as the force on each level of radial faces. A sheet is shared between the two nearest.
static GfErrorCode SetWeight(GfField force)
{
  const size_t size = (size_t)((degree + 1) * (degree + 1)), levels = (size_t)cells[0] + 1;
  const double spacing = (outer - inner) / (double)cells[0];
  double *radii = calloc(levels * (1 + 3 * size), sizeof *radii), *sets = radii + levels;
  if (!radii) Fail("out of memory");
  for (size_t i = 0; i < levels; i++) {
    const double thickness = i == 0 || i + 1 == levels ? spacing / 2 : spacing;
    radii[i] = i + 1 < levels ? inner + spacing * (double)i : outer;
    const double share = fmax(0, 1 - fabs(radii[i] - load_radius) / spacing);
    sets[3 * size * i + degree * (degree + 1) + order] = isnan(load_radius) ? -1 : -share / thickness;
  }
  const GfErrorCode code = GfFieldSetHarmonics(force, (int64_t)levels, radii, (int)degree, sets);
  free(radii);
  return code;
}

// A cell that the jump cuts has the mean that is right for shear along it.
static GfErrorCode Viscosity(GfPoints points, int64_t count, const double x[], double viscosity[], void *user)
{
  for (int64_t n = 0; n < count; n++) {
    const double below = fmin(1, fmax(0, 0.5 + (jump_radius - x[3 * n]) * (double)cells[0] / (outer - inner)));
    viscosity[n] = 1 / (below / contrast + 1 - below);
  }
  return GF_SUCCESS;
}

// The outer sphere is one plate.
static void Spin(GfDiscretization staggered, GfOperator stokes, const double spin[3])
{
  const double degrees = 180 / acos(-1), equatorial = hypot(spin[0], spin[1]);
  const double pole[] = {degrees * atan2(spin[1], spin[0]), degrees * atan2(spin[2], equatorial),
                         hypot(equatorial, spin[2])};
  GfField motion;
  Check(GfFieldCreate(staggered, "motion", GF_VECTOR, &motion));
  Check(GfFieldSetPlateMotion(motion, 1, pole, NULL, NULL));
  Check(GfOperatorSetBoundaryField(stokes, "outer", "velocity", motion));
  Check(GfFieldDestroy(&motion));
}

static void ReportHarmonics(GfOperator stokes, GfField state, const double gravitation[2])
{
  const size_t size = (size_t)((degree + 1) * (degree + 1));
  double *sets = malloc(4 * size * sizeof *sets);
  GfField velocity, stress;
  if (!sets) Fail("out of memory");
  const double *own = sets + degree * (degree + 1) + order;
  Check(GfFieldGetVariable(state, "velocity", &velocity));
  Check(GfOperatorCreateDerivedField(stokes, state, "normal_stress", &stress));
  Check(GfFieldComputeHarmonics(velocity, (inner + outer) / 2, (int)degree, sets));
  Report("u_mid", own[0]);
  Report("v_mid", own[size]);
  Check(GfFieldComputeHarmonics(stress, outer, (int)degree, sets));
  Report("stress_outer", own[0]);
  Check(GfFieldComputeHarmonics(stress, inner, (int)degree, sets));
  Report("stress_inner", own[0]);
  ReportDiagnostic("vrms", stokes, state, NULL, "vrms");
  Check(GfOperatorComputeGeoid(stokes, state, (int)degree, gravitation, sets, sets + 2 * size));
  Report("topography_outer", own[size]);
  Report("topography_inner", own[0]);
  Report("geoid_outer", own[3 * size]);
  Report("geoid_inner", own[2 * size]);
  Check(GfFieldDestroy(&stress));
  free(sets);
}

// Reads three numbers with commas between them.
static void ReadTriple(const char *option, const char *text, double numbers[3])
{
  const char *next = text;
  for (int n = 0; n < 3; n++) {
    char *end;
    numbers[n] = strtod(next, &end);
    if (end == next || !isfinite(numbers[n]) || *end != (n < 2 ? ',' : 0))
      Fail("%s is \"%s\"; it takes three numbers with commas between them", option, text);
    next = end + 1;
  }
}

int main(int argc, char **argv)
{
  bool free_slip = false;
  double gravitation[2] = {0}, spin[3] = {0}, probe[3];
  const char *path = NULL, *spin_text = NULL, *probe_text = NULL;
  GfContext context =
      Begin(argc, argv, "The response of a whole sphere to a density p_lm(theta) cos(m phi).",
            (Option[]){{"-inner", "inner radius", &inner},
                       {"-outer", "outer radius", &outer},
                       {"-degree", "the degree l, a positive whole number", .counts = &degree, 1, 1},
                       {"-order", "the order m, from 0 to l", .counts = &order, 0, 1},
                       {"-contrast", "viscosity at the bottom over that at the top", &contrast},
                       {"-jump_radius", "the viscosity jumps here, rather than varying smoothly", &jump_radius},
                       {"-load_radius", "the density is a sheet here", &load_radius},
                       {"-free_slip", "free-slip walls rather than no-slip ones", .flag = &free_slip},
                       {"-gravitation_outer", "4 pi G/g times the jump of density there", &gravitation[1]},
                       {"-gravitation_inner", "the same at the inner wall", &gravitation[0]},
                       {"-spin", "X,Y,Z: the angular velocity of the outer wall", .text = &spin_text},
                       {"-probe", "R,THETA,PHI: where to report the velocity", .text = &probe_text},
                       {"-cells", "NR,NTHETA, both positive; phi has twice as many as theta", .counts = cells, 2, 2},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (spin_text) ReadTriple("-spin", spin_text, spin);
  if (probe_text) ReadTriple("-probe", probe_text, probe);
  const bool spins = spin[0] != 0 || spin[1] != 0 || spin[2] != 0;
  if (contrast <= 0) Fail("-contrast is %g; the viscosity contrast must be positive", contrast);
  if (order > degree) Fail("-order is %lld; it must not exceed the degree, %lld", (long long)order, (long long)degree);
  if (degree + 2 > cells[1])
    Fail("-degree is %lld; %lld cells in theta do not resolve it", (long long)degree, (long long)cells[1]);
  if (spins && free_slip) Fail("-spin and -free_slip exclude each other, since a wall that slips turns nothing");

  GfGrid grid;
  GfOperator stokes;
  GfField force;
  cells[2] = 2 * cells[1];
  Check(GfGridCreateSphere(context, cells, inner, outer, &grid));
  if (jump_radius < inner || jump_radius > outer) Fail("-jump_radius is %g; it must lie in the shell", jump_radius);
  if (load_radius < inner || load_radius > outer) Fail("-load_radius is %g; it must lie in the shell", load_radius);
  GfDiscretization staggered = Stagger(&grid);
  Check(GfOperatorCreateStokes(staggered, &stokes));
  Check(GfFieldCreate(staggered, "weight", GF_VECTOR, &force));
  Check(SetWeight(force));
  Check(GfOperatorSetCoefficientField(stokes, NULL, "force", force));
  Check(GfFieldDestroy(&force));
  if (isnan(jump_radius)) {
    Check(GfOperatorSetParameter(stokes, "depth_exponent", log(contrast) / (outer - inner)));
    Check(GfOperatorSetChoice(stokes, "viscosity_mean", "geometric"));
  } else {
    Check(GfOperatorSetCoefficientFunction(stokes, NULL, "viscosity", Viscosity, NULL));
  }
  Check(GfOperatorSetBoundaryValue(stokes, "inner", free_slip ? "free_slip" : "velocity", 0));
  Check(GfOperatorSetBoundaryValue(stokes, "outer", free_slip ? "free_slip" : "velocity", 0));
  if (spins) Spin(staggered, stokes, spin);

  GfSolver solver;
  GfField state, velocity;
  double probed[3];
  Check(GfOperatorCreateState(stokes, &state));
  Check(GfFieldGetVariable(state, "velocity", &velocity));
  if (probe_text) Check(GfFieldProbe(velocity, 1, probe, probed)); // to refuse a point outside before the solve
  Check(GfSolverCreate(stokes, &solver));
  Check(GfSolverSolve(solver, state));
  Check(GfSolverDestroy(&solver));
  WriteOnce(context, path, state);
  ReportHarmonics(stokes, state, gravitation);
  if (!probe_text) memcpy(probe, (double[]){(inner + outer) / 2, 1, 1}, sizeof probe);
  Check(GfFieldProbe(velocity, 1, probe, probed));
  Report("probe_r", probed[0]);
  Report("probe_theta", probed[1]);
  Report("probe_phi", probed[2]);

  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&stokes));
  Check(GfDiscretizationDestroy(&staggered));
  return End(&context);
}
