// Convection, stability and Lagrangian dynamics.
#include "bench/bench.h"
#include <complex.h>
#include <petscsys.h>

static GfOperator Convection(GfGrid grid, double rayleigh)
{
  return SET(MAKE(GfOperator, GfOperatorCreateConvection, Staggered(grid)), {"rayleigh", rayleigh});
}

TEST(SteadyAgainstStepping)
{
  GfOperator op = Convection(Rectangle(128, 128, 1, 1), 1e4);
  GfIntegrator integrator = Integrator(op);
  OK(GfIntegratorSetSteadyTolerance(integrator, 1e-4));
  const double direct = SECONDS(Steady(op)),
               stepped = SECONDS(OK(GfIntegratorAdvance(integrator, State(op), INFINITY)));
  printf("Blankenbach 1a, 128^2: %.2f s, %.0f times sooner than by stepping\n", direct, stepped / direct);
}

// The reference is that of a spectral method.
TEST(BlankenbachTransient)
{
  static const struct {
    int64_t cells;
    double tolerance;
  } runs[] = {{24, 1e-6}, {32, 1e-6}, {48, 1e-7}, {64, 1e-7}};
  for (int n = 0; n < LENGTH(runs); n++) {
    const double start = MPI_Wtime();
    GfOperator op = Convection(Rectangle(runs[n].cells, runs[n].cells, 1, 1), 1e4);
    GfIntegrator integrator = Integrator(op);
    GfField state = State(op);
    OK(GfIntegratorSetTolerance(integrator, runs[n].tolerance) || GfIntegratorAdvance(integrator, state, 0.05));
    const double error = Diagnostic(op, state, "top", "nusselt") / 3.76242 - 1;
    printf("Blankenbach 1a to t = 0.05, %d^2, tolerance %.0e: error %8.1e in %.3f s\n", (int)runs[n].cells,
           runs[n].tolerance, error, MPI_Wtime() - start);
  }
}

TEST(Blankenbach1c)
{
  for (int levels = 1; levels <= 2; levels++) {
    GfGrid grid = Rectangle(levels == 1 ? 64 : 320, levels == 1 ? 64 : 320, 1, 1);
    for (int a = 0; a < 2; a++) OK(GfGridSetGrading(grid, a, levels == 1 ? 3 : 1.5));
    GfOperator op = Convection(grid, 1e6);
    GfSolver solver = MAKE(GfSolver, GfSolverCreate, op);
    GfField state = State(op);
    double values[2];
    OK(GfSolverSetTolerance(solver, levels == 1 ? 1e-4 : 1e-6) || GfSolverSetMethod(solver, GF_SOLVER_PICARD));
    const double seconds = SECONDS(
        OK(GfSolverSolve(solver, state) || GfSolverExtrapolate(solver, state, levels, 2, (const char *[]){"top", NULL},
                                                               (const char *[]){"nusselt", "vrms"}, values)));
    printf("Blankenbach 1c: errors %.1e and %.1e in %.2f s\n", values[0] / 21.972465 - 1, values[1] / 833.98977 - 1,
           seconds);
  }
}

// Of vigorous flow, at the step that the integrator chooses.
TEST(ConvectionSteps)
{
  for (int is_elastic = 0; is_elastic < 2; is_elastic++) {
    GfOperator op = is_elastic ? SET(MAKE(GfOperator, GfOperatorCreateViscoelasticConvection, Square(256)),
                                     {"deborah", 1e-4}, {"eta1", 0.8}, {"eta2", 0.2})
                               : Convection(Rectangle(256, 256, 1, 1), 0);
    GfField state = State(SET(op, {"rayleigh", 1e4}, {"temperature_exponent", log(1e3)}, {"perturbation", 0.1}));
    GfIntegrator integrator = Integrator(op);
    for (int n = 0; n < 100; n++) OK(GfIntegratorStep(integrator, state));
    printf("%s step, 256^2, contrast 1e3: %.1f ms\n", is_elastic ? "viscoelastic" : "viscous",
           20 * SECONDS(for (int n = 0; n < 50; n++) OK(GfIntegratorStep(integrator, state))));
  }
}

typedef PetscBLASInt Int;
void zggev_(const char *, const char *, const Int *, double complex *, const Int *, double complex *, const Int *,
            double complex *, double complex *, void *, const Int *, void *, const Int *, double complex *, const Int *,
            double *, Int *, size_t, size_t);

// QZ's cost depends on the order alone, so the pencil is random. It finds no vectors.
static double TimeQZ(void)
{
  enum { N = 516 };
  static double complex a[N * N], b[N * N], work[66 * N];
  static double real_work[8 * N];
  const Int n = N, work_size = 64 * N;
  for (int i = 0; i < 2 * N * N; i++) (i % 2 ? a : b)[i / 2] = Random() + I * Random();
  return SECONDS(zggev_("N", "N", &n, a, &n, b, &n, work, work + N, NULL, &n, NULL, &n, work + 2 * N, &work_size,
                        real_work, &(Int){0}, 1, 1));
}

TEST(Jet)
{
  GfDiscretization d = MAKE(GfDiscretization, GfDiscretizationCreateChebyshev,
                            MAKE(GfGrid, GfGridCreateLayers, context, 2, (double[]){0, 1, 10}), NULL);
  GfEigen eigen = MAKE(
      GfEigen, GfEigenCreate,
      SET(MAKE(GfOperator, GfOperatorCreateJet, d), {"reynolds", 1e-3}, {"alpha", 0.8}, {"beta", 0.5}, {"tension", 1}));
  double c[2], points[200];
  OK(GfEigenSetTolerance(eigen, 1e-9));
  const double qz = TimeQZ(), seconds = SECONDS(OK(GfEigenSolve(eigen, NULL) || GfEigenGetEigenvalue(eigen, 0, c)));
  printf("jet: error %.0e in %.1f ms, %.0f times sooner than QZ\n", hypot(c[0] + 0.0185381088, c[1] + 0.0727053570),
         1e3 * seconds, qz / seconds);
  printf("neutral curve of 100 points: %.2f s\n",
         SECONDS(OK(GfEigenTraceNeutralCurve(eigen, NULL, (const char *[]){"alpha", "reynolds"}, (double[]){0.1, 1e-4},
                                             (double[]){2, 50}, 100, points, &(int64_t){0}))));
}

TEST(Lagrangian)
{
  for (int64_t cells = 1000; cells <= 1000000; cells *= 10) {
    GfOperator op = MAKE(GfOperator, GfOperatorCreateLagrangian,
                         Staggered(MAKE(GfGrid, GfGridCreateRadial, context, GF_SPHERICAL, cells, 1, 2)));
    OK(GfOperatorSetBoundaryValue(SET(op, {"density", 2.79}, {"sound_speed", 0.533}, {"hugoniot_slope", 1.34},
                                      {"gruneisen", 2}, {"shear_modulus", 0.286}, {"yield_stress", 0.0026}),
                                  "inner", "velocity", 0.01));
    GfIntegrator integrator = Integrator(op);
    GfField state = State(op);
    const int64_t steps = 50000000 / cells;
    for (int n = 0; n < 2; n++) OK(GfIntegratorStep(integrator, state));
    double step;
    OK(GfIntegratorGetProgress(integrator, NULL, NULL, &step) || GfIntegratorSetStepSize(integrator, step / 2));
    const double seconds = SECONDS(
        OK(GfIntegratorAdvance(integrator, state, GET(double, GfFieldGetTime, state) + (double)steps * step / 2)));
    printf("elastic-plastic, %7lld cells: %.0f million cell updates a second\n", (long long)cells,
           (double)(steps * cells) / seconds / 1e6);
  }
}

MAIN(T(SteadyAgainstStepping), T(BlankenbachTransient), T(Blankenbach1c), T(ConvectionSteps), T(Jet), T(Lagrangian))
