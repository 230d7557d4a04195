// Two inverse problems for PETSc's TAO: the viscosities of three layers from the speeds of the surface, and an earlier
// temperature of a convecting mantle from a later one. The data come from the same model. TAO's options apply.
#include "example.h"
#include <geoflow/petsc.h>
#include <petsctao.h>

#define CheckPetsc(call) ((call) ? Fail("%s failed", #call) : (void)0)

enum { LAYERS = 3, WAVES = 6, STATIONS = 12 };
static const double WIDTH = 2, TRUE_VISCOSITIES[LAYERS] = {10, 0.5, 3};

typedef struct {
  GfOperator op;
  GfSensitivity sensitivity;
  GfSolver solver;
  GfIntegrator integrator;
  GfField state, unknown, work, observed;
  double speeds[2 * STATIONS], end_time, first_misfit;
} Inversion;

static Vec VecOf(GfField field)
{
  Vec vec;
  Check(GfFieldGetVec(field, &vec));
  return vec;
}

static GfField Variable(GfField field, const char *name)
{
  GfField variable;
  Check(GfFieldGetVariable(field, name, &variable));
  return variable;
}

// The misfit relative to the first, so that TAO's tolerances are free of units.
static PetscErrorCode Normalize(Inversion *inversion, PetscReal *misfit, Vec gradient)
{
  double value;
  Check(GfSensitivityGetValue(inversion->sensitivity, &value));
  if (!inversion->first_misfit) inversion->first_misfit = value;
  *misfit = value / inversion->first_misfit;
  return VecScale(gradient, 1 / inversion->first_misfit);
}

static void Minimize(Inversion *inversion, Vec x, PetscInt iterations,
                     PetscErrorCode (*evaluate)(Tao, Vec, PetscReal *, Vec, void *))
{
  Tao tao;
  PetscReal misfit;
  CheckPetsc(TaoCreate(PetscObjectComm((PetscObject)x), &tao));
  CheckPetsc(TaoSetType(tao, TAOLMVM));
  CheckPetsc(TaoSetSolution(tao, x));
  CheckPetsc(TaoSetObjectiveAndGradient(tao, NULL, evaluate, inversion));
  CheckPetsc(TaoSetTolerances(tao, 1e-7, 0, 0));
  CheckPetsc(TaoSetMaximumIterations(tao, iterations));
  CheckPetsc(TaoSetFromOptions(tao));
  CheckPetsc(TaoSolve(tao));
  CheckPetsc(TaoGetSolutionStatus(tao, &iterations, &misfit, NULL, NULL, NULL, NULL));
  Report("iterations", (double)iterations);
  Report("misfit", misfit);
  CheckPetsc(TaoDestroy(&tao));
}

// Loads of several wavelengths, since each feels the viscosity down to a depth of its own. With only as many as there
// are layers, other viscosities fit as well.
static GfErrorCode Loads(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  for (int64_t n = 0; n < count; n++) {
    const double phase = acos(-1) * x[2 * n] / WIDTH;
    values[n] = 0;
    for (int k = 1; k <= WAVES; k++) values[n] += k * k * cos(k * phase) * sin(acos(-1) * x[2 * n + 1]);
  }
  return GF_SUCCESS;
}

static GfErrorCode Layered(GfPoints points, int64_t count, const double x[], double values[], void *layers)
{
  for (int64_t n = 0; n < count; n++) values[n] = ((double *)layers)[(int)fmin(LAYERS * x[2 * n + 1], LAYERS - 1)];
  return GF_SUCCESS;
}

static GfErrorCode MeasureSurface(GfField velocity, double speeds[])
{
  double places[STATIONS][2];
  for (int s = 0; s < STATIONS; s++) {
    places[s][0] = WIDTH * (s + 0.5) / STATIONS;
    places[s][1] = 1;
  }
  return GfFieldProbe(velocity, STATIONS, places[0], speeds);
}

static GfErrorCode SurfaceMisfit(GfEvaluation evaluation, double *misfit, void *user)
{
  const Inversion *inversion = user;
  GfField velocity;
  double speeds[2 * STATIONS];
  Check(GfEvaluationGetVariable(evaluation, "velocity", 0, &velocity));
  Check(MeasureSurface(velocity, speeds));
  *misfit = 0;
  for (int s = 0; s < STATIONS; s++) *misfit += pow(speeds[2 * s] - inversion->speeds[2 * s], 2);
  return GF_SUCCESS;
}

// The unknowns are the logarithms of the viscosities, and every rank has them all.
static PetscErrorCode EvaluateViscosities(Tao tao, Vec x, PetscReal *misfit, Vec gradient, void *user)
{
  Inversion *inversion = user;
  GfField by_cell;
  double viscosities[LAYERS], *slopes;
  PetscCall(VecGetValues(x, LAYERS, (PetscInt[]){0, 1, 2}, viscosities));
  for (int l = 0; l < LAYERS; l++) viscosities[l] = exp(viscosities[l]);
  Check(GfFieldSetFunction(inversion->unknown, Layered, viscosities));
  Check(GfSolverSolve(inversion->solver, inversion->state));
  Check(GfSensitivitySolveSteady(inversion->sensitivity, inversion->state));
  Check(GfSensitivityGetFieldGradient(inversion->sensitivity, inversion->unknown, &by_cell));
  PetscCall(VecGetArray(gradient, &slopes));
  for (int l = 0; l < LAYERS; l++) {
    double change[LAYERS] = {0};
    change[l] = viscosities[l];
    Check(GfFieldSetFunction(inversion->work, Layered, change));
    Check(GfFieldSumProducts(by_cell, inversion->work, &slopes[l]));
  }
  PetscCall(VecRestoreArray(gradient, &slopes));
  return Normalize(inversion, misfit, gradient);
}

static void RecoverViscosities(Inversion *inversion, GfDiscretization staggered)
{
  static const char *const KEYS[LAYERS] = {"viscosity_lower", "viscosity_middle", "viscosity_upper"};
  Vec x;
  double found[LAYERS];
  Check(GfOperatorCreateStokes(staggered, &inversion->op));
  Check(GfOperatorSetCoefficientFunction(inversion->op, NULL, "density", Loads, NULL));
  Check(GfOperatorSetCoefficientField(inversion->op, NULL, "viscosity", inversion->unknown));
  Check(GfOperatorCreateState(inversion->op, &inversion->state));
  Check(GfSolverCreate(inversion->op, &inversion->solver));
  Check(GfSolverSetTolerance(inversion->solver, 1e-11));
  Check(GfFieldSetFunction(inversion->unknown, Layered, (void *)TRUE_VISCOSITIES));
  Check(GfSolverSolve(inversion->solver, inversion->state));
  Check(MeasureSurface(Variable(inversion->state, "velocity"), inversion->speeds));

  Check(GfSensitivityCreate(inversion->op, &inversion->sensitivity));
  Check(GfSensitivitySetFunctional(inversion->sensitivity, SurfaceMisfit, NULL, inversion));
  Check(GfSensitivityAddField(inversion->sensitivity, inversion->unknown));
  CheckPetsc(VecCreateSeq(PETSC_COMM_SELF, LAYERS, &x));
  Minimize(inversion, x, 100, EvaluateViscosities);
  CheckPetsc(VecGetValues(x, LAYERS, (PetscInt[]){0, 1, 2}, found));
  for (int l = 0; l < LAYERS; l++) Report(KEYS[l], exp(found[l]));
  CheckPetsc(VecDestroy(&x));
}

// Conduction, and a warm blob of the given strength.
static GfErrorCode Blob(GfPoints points, int64_t count, const double x[], double values[], void *strength)
{
  for (int64_t n = 0; n < count; n++) {
    const double z = x[2 * n + 1];
    values[n] = 1 - z + *(double *)strength * exp(-(pow(x[2 * n] - 0.8, 2) + pow(z - 0.4, 2)) / 0.05);
  }
  return GF_SUCCESS;
}

static double Distance(Inversion *inversion, GfField a, GfField b)
{
  double square;
  CheckPetsc(VecWAXPY(VecOf(inversion->work), -1, VecOf(b), VecOf(a)));
  Check(GfFieldInnerProduct(inversion->work, inversion->work, &square));
  return sqrt(square);
}

static GfErrorCode LaterMisfit(GfEvaluation evaluation, double *misfit, void *user)
{
  Inversion *inversion = user;
  GfField temperature;
  Check(GfEvaluationGetVariable(evaluation, "temperature", 0, &temperature));
  *misfit = pow(Distance(inversion, temperature, inversion->observed), 2) / 2;
  return GF_SUCCESS;
}

static GfErrorCode LaterMisfitGradient(GfEvaluation evaluation, GfField gradient, void *user)
{
  double misfit;
  Check(LaterMisfit(evaluation, &misfit, user));
  return GfFieldWeigh(((Inversion *)user)->work, Variable(gradient, "temperature"));
}

static void StartFrom(Inversion *inversion, Vec temperature)
{
  Check(GfFieldSetConstant(inversion->state, 0));
  Check(GfFieldSetTime(inversion->state, 0));
  CheckPetsc(VecCopy(temperature, VecOf(Variable(inversion->state, "temperature"))));
}

static PetscErrorCode EvaluateStart(Tao tao, Vec x, PetscReal *misfit, Vec gradient, void *user)
{
  Inversion *inversion = user;
  GfField by_start;
  StartFrom(inversion, x);
  Check(GfSensitivitySolveThroughTime(inversion->sensitivity, inversion->integrator, inversion->state,
                                      inversion->end_time));
  Check(GfSensitivityGetInitialGradient(inversion->sensitivity, 0, &by_start));
  PetscCall(VecCopy(VecOf(Variable(by_start, "temperature")), gradient));
  return Normalize(inversion, misfit, gradient);
}

// Diffusion has erased the finest features, so the number of iterations is what regularises.
static void RecoverTemperature(Inversion *inversion, GfDiscretization staggered)
{
  GfField truth;
  Check(GfOperatorCreateConvection(staggered, &inversion->op));
  Check(GfOperatorSetParameter(inversion->op, "rayleigh", 5e3));
  Check(GfOperatorCreateState(inversion->op, &inversion->state));
  Check(GfIntegratorCreate(inversion->op, &inversion->integrator));
  Check(GfIntegratorSetStepSize(inversion->integrator, inversion->end_time / 10));
  Check(GfFieldDuplicate(inversion->unknown, &truth));
  Check(GfFieldDuplicate(inversion->unknown, &inversion->observed));
  Check(GfFieldSetFunction(truth, Blob, &(double){0.3}));
  StartFrom(inversion, VecOf(truth));
  Check(GfIntegratorAdvance(inversion->integrator, inversion->state, inversion->end_time));
  CheckPetsc(VecCopy(VecOf(Variable(inversion->state, "temperature")), VecOf(inversion->observed)));

  Check(GfSensitivityCreate(inversion->op, &inversion->sensitivity));
  Check(GfSensitivitySetFunctional(inversion->sensitivity, LaterMisfit, LaterMisfitGradient, inversion));
  Check(GfFieldSetFunction(inversion->unknown, Blob, &(double){0}));
  const double first_error = Distance(inversion, inversion->unknown, truth);
  Minimize(inversion, VecOf(inversion->unknown), 30, EvaluateStart);
  Report("temperature_error", Distance(inversion, inversion->unknown, truth) / first_error);
  Check(GfFieldDestroy(&truth));
}

int main(int argc, char **argv)
{
  int64_t cells[] = {24, 12};
  bool is_earlier = false;
  const char *path = NULL;
  GfContext context =
      Begin(argc, argv, "Viscosities from surface speeds, or an earlier temperature from a later one.",
            (Option[]){{"-temperature", "recover the earlier temperature", .flag = &is_earlier},
                       {"-cells", "NX,NZ, both positive", .counts = cells, 2, 2},
                       {"-output", "writes the recovered field to PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  GfGrid grid;
  Inversion inversion = {.end_time = 4e-3};
  Check(GfGridCreateBox(context, 2, cells, (double[]){0, 0}, (double[]){WIDTH, 1}, &grid));
  GfDiscretization staggered = Stagger(&grid);
  Check(GfFieldCreate(staggered, is_earlier ? "temperature" : "viscosity", GF_SCALAR, &inversion.unknown));
  Check(GfFieldDuplicate(inversion.unknown, &inversion.work));
  if (is_earlier)
    RecoverTemperature(&inversion, staggered);
  else
    RecoverViscosities(&inversion, staggered);
  WriteOnce(context, path, inversion.unknown);

  Check(GfSensitivityDestroy(&inversion.sensitivity));
  Check(GfIntegratorDestroy(&inversion.integrator));
  Check(GfSolverDestroy(&inversion.solver));
  Check(GfFieldDestroy(&inversion.observed));
  Check(GfFieldDestroy(&inversion.work));
  Check(GfFieldDestroy(&inversion.unknown));
  Check(GfFieldDestroy(&inversion.state));
  Check(GfOperatorDestroy(&inversion.op));
  Check(GfDiscretizationDestroy(&staggered));
  return End(&context);
}
