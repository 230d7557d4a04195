// The tangent of Stokes flow, as an action and as a matrix, against differences of the residual.
#include "model/stokes/ladder.h"
#include "model/stokes/stokes.h"

#include "lithosphere.h"

static int dimension;

static GfErrorCode Slope(GfPoints points, int64_t count, const double x[], double material[], void *user)
{
  for (int64_t n = 0; n < count; n++) material[n] = x[n * dimension] + 0.6 * x[n * dimension + 1] > 2.3;
  return GF_SUCCESS;
}

static GfErrorCode Thinning(GfPoints points, int64_t count, const double x[], double viscosity[], void *user)
{
  const double *rate = GET(const double *, GfPointsGetValues, points, "strain_rate"),
               *p = GET(const double *, GfPointsGetValues, points, "pressure");
  for (int64_t n = 0; n < count; n++) viscosity[n] = 5 * exp(0.1 * p[n]) / (1 + 0.1 * rate[n]);
  return GF_SUCCESS;
}

static void Compare(GfOperator op, GfField state)
{
  GfField direction = Shake(State(op)), rows[] = {State(op), State(op)}, product = State(op), zero = State(op);
  for (int side = 0; side < 2; side++) {
    GfField moved = Copy(state);
    OK(GfFieldCombine(side ? -1e-6 : 1e-6, direction, 1, moved) ||
       GfOperatorComputeResidual(op, moved, NULL, NULL, rows[side]));
  }
  OK(GfFieldCombine(-0.5e6, rows[1], 0.5e6, rows[0]));
  struct GfEvaluation_ at = GfEvaluationAtRest(op, state, zero);
  GfStokes *model = op->leaves[0]->user;
  GfTangent tangent = {0};
  OK(GfStokesSetUp(&at, model));
  GfStokesSystem *system = &model->ladder->system;
  OK(GfTangentCreate(&model->rheology, &system->weights, NULL, 1, &tangent) || GfSystemTakePlanes(system));
  system->tangent = &tangent;
  GfSystemGather(direction->data, system);
  GfZeroOnFixedWalls(&model->walls, &system->velocity);
  OK(GfSystemMultiply(system, GfFieldWrite(product)));
  for (PetscInt n = 0; n < state->size; n++) GfFieldWrite(rows[0])[n] *= system->scales[n];
  NEAR(Distance(Variable(product, "velocity"), Variable(rows[0], "velocity")), 0, 1e-4);

  // The factors of the matrix invert that action, but for the pressure at the top.
  void *factors = NULL;
  if (!model->is_closed) {
    OK(GfDirectMethod.set_up(system, &model->ladder->krylov, &factors) ||
       GfDirectMethod.apply(system, factors, false, product->data));
    OK(GfSystemMultiply(system, GfFieldWrite(rows[1])));
    NEAR(Distance(Variable(rows[1], "velocity"), Variable(product, "velocity")), 0, 1e-7);
    GfDirectMethod.destroy(factors);
  }
  system->tangent = NULL;
  GfSystemReturnPlanes(system);
  GfTangentClear(&tangent);
}

TEST(TangentIsTheDerivative)
{
  const char *means[] = {"harmonic", "geometric", "arithmetic"};
  for (int n = 0; n < 8; n++) {
    dimension = 2 + n % 2;
    const int64_t cells[] = {7, 6, 5};
    const double lower[] = {1, 1, 1}, upper[] = {2, 2, 2};
    GfGrid grid = n == 7 ? MAKE(GfGrid, GfGridCreateSector, context, cells, lower, upper)
                         : MAKE(GfGrid, GfGridCreateBox, context, dimension, cells, lower, upper);
    OK(GfGridSetGrading(grid, 1, 1.5));
    if (n == 2) OK(GfGridSetPeriodic(grid, 0));
    GfDiscretization d = TwoMaterials(grid);
    GfOperator op =
        n == 4 ? JOIN(PART(Stokes, d), PART(Markers, d), PART(Surface, d)) : JOIN(PART(Stokes, d), PART(Markers, d));
    SET(op, {"stress_exponent@host", 3}, {"yield_stress", 6}, {"friction_angle", 0.3}, {"plastic_viscosity", 0.01},
        {"dislocation_factor@host", 0.1}, {"dislocation_volume", 2}, {"diffusion_factor", 0.05},
        {"diffusion_volume", 1}, {"temperature", 1}, {"viscosity", 2}, {"velocity@bottom", 0});
    if (n > 1) SET(op, {"shear_modulus@host", 0.02});
    if (n > 4) SET(op, {"traction@top", 0});
    OK(GfOperatorSetChoice(op, "yield_law", n / 2 % 2 ? "sharp" : "harmonic") ||
       GfOperatorSetChoice(op, "viscosity_mean", means[n % 3]));
    OK(GfOperatorSetCoefficientFunction(op, "body", "viscosity", Thinning, NULL));
    GfField state = Shake(Filled(op, 2, Slope, NULL));
    if (n == 4) OK(GfFieldSetSurface(state, Level, &(double){1.85}));
    if (n > 1) SET(op, {"diffusion_volume", 0}, {"viscosity@host", 1}, {"stress_exponent", 1});
    Compare(op, state);
  }
}

MAIN(T(TangentIsTheDerivative))
