// The Lagrangian operator: its materials and its diagnostics.
#include "model/lagrangian/lagrangian.h"

static GfErrorCode DescribeRegion(GfOperator leaf, int region, GfMaterial *material)
{
  double values[sizeof *material / sizeof(double)];
  for (int n = 0; n < GF_LENGTH(values); n++) values[n] = GfDatumIn(&leaf->settings.coefficients[n], region)->values[0];
  memcpy(material, values, sizeof values);
  const GfDatum *pressure = GfDatumIn(&leaf->settings.coefficients[GF_LAGRANGIAN_PRESSURE], region);
  GfCheckArgument(!pressure->field, "pressure cannot be a field; give it as a function of density and energy");
  GfCheckArgument(
      pressure->function || material->bulk_modulus + material->sound_speed + material->gruneisen > 0 ||
          material->gamma > 1,
      "the material %s has no equation of state; set bulk_modulus, gamma, sound_speed or a pressure function",
      region < 0 ? "of the grid" : leaf->discretization->grid->regions.items[region].name);
  ((GfLagrangian *)leaf->user)->has_callback |= pressure->function != NULL;
  return GF_SUCCESS;
}

// Every rank visits every run, so that all see the same errors.
static GfErrorCode ListRuns(GfOperator leaf, GfLagrangian *self)
{
  GfGrid grid = leaf->discretization->grid;
  const GfAxis *axis = GfLatticeOf(leaf->discretization)->axes;
  const GfSetting *density = &leaf->settings.coefficients[GF_LAGRANGIAN_DENSITY];
  self->run_count = 0;
  self->has_callback = false;
  for (int first = 0, end = 1; first < axis->cells; first = end++) {
    while (end < axis->cells && grid->region_of[end] == grid->region_of[first]) end++;
    struct GfRun run = {.first = GfMin(GfMax(first - axis->start, 0), axis->count),
                        .end = GfMax(GfMin(end - axis->start, axis->count), 0),
                        .region = grid->region_of[first]};
    GfCall(DescribeRegion(leaf, run.region, &run.material));
    GfCall(GfEvaluateDatum(leaf, density, GfDatumIn(density, run.region),
                           (GfWhere){run.end - run.first, axis->metric.position[0] + run.first},
                           self->reference.p[0] + run.first));
    if (run.end == run.first) continue;
    GfExtend(self->run_count, &self->runs);
    self->runs[self->run_count++] = run;
  }
  return GF_SUCCESS;
}

static GfErrorCode Prepare(GfEvaluation evaluation, void *user)
{
  GfLagrangian *self = user;
  GfOperator leaf = GfLeafOf(evaluation);
  GfLattice *lattice = GfLatticeAt(evaluation);
  GfPlanes *planes[] = {&self->reference, &self->motion,  &self->gradient, &self->loads,
                        &self->mean,      &self->work[0], &self->work[1]};
  if (self->serial == leaf->settings.serial + 1) return GF_SUCCESS;
  self->is_surveyed = false;
  for (int p = 0; p < GF_LENGTH(planes); p++) {
    GfCall(GfPlanesCreate(lattice, (GfLayout){(int[]){3, 2, 1, 2, 1, 4, 3}[p]}, planes[p]));
    GfPlanesZero(planes[p]);
  }
  GfCall(ListRuns(leaf, self));
  for (int i = 0; i < lattice->axes[0].count; i++) {
    self->reference.p[2][i] = self->reference.p[0][i] * lattice->axes[0].metric.measure[0][i];
    self->reference.p[1][i] = 1 / self->reference.p[2][i];
  }
  GfCall(GfPlanesExchange(&self->reference, 1));
  self->serial = leaf->settings.serial + 1;
  return GF_SUCCESS;
}

enum { MASS, KINETIC, INTERNAL, WORK, SUMS };

static GfErrorCode Sum(GfEvaluation evaluation, unsigned kinds, double *value)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const double *mass = ((GfLagrangian *)GfLeafOf(evaluation)->user)->reference.p[2];
  GfField state = GfOwn(evaluation, evaluation->u[0], 0);
  const bool holds_centre = lattice->is_curved && lattice->axes[0].metric.position[1][0] == 0;
  long double sums[SUMS] = {[WORK] = state[GF_BOUNDARY_WORK].size ? *state[GF_BOUNDARY_WORK].data / lattice->sweep : 0};
  for (PetscInt i = holds_centre; i < state[GF_VELOCITY].size; i++)
    sums[KINETIC] += (mass[i - 1] + mass[i]) / 4 * state[GF_VELOCITY].data[i] * state[GF_VELOCITY].data[i];
  for (PetscInt i = 0; i < state[GF_ENERGY].size; i++) {
    sums[MASS] += mass[i];
    sums[INTERNAL] += mass[i] * state[GF_ENERGY].data[i];
  }
  *value = 0;
  for (int kind = 0; kind < SUMS; kind++) *value += (double)((kinds >> kind & 1) * lattice->sweep * sums[kind]);
  return GfLatticeReduce(lattice, MPI_SUM, 1, value);
}

static GfErrorCode Mass(GfEvaluation evaluation, double *value, void *user)
{
  return Sum(evaluation, 1 << MASS, value);
}
static GfErrorCode Kinetic(GfEvaluation evaluation, double *value, void *user)
{
  return Sum(evaluation, 1 << KINETIC, value);
}
static GfErrorCode Internal(GfEvaluation evaluation, double *value, void *user)
{
  return Sum(evaluation, 1 << INTERNAL, value);
}
static GfErrorCode Total(GfEvaluation evaluation, double *value, void *user)
{
  return Sum(evaluation, 1 << KINETIC | 1 << INTERNAL, value);
}
static GfErrorCode Work(GfEvaluation evaluation, double *value, void *user)
{
  return Sum(evaluation, 1 << WORK, value);
}

static GfErrorCode Radius(GfEvaluation evaluation, int side, double *value, void *user)
{
  const GfAxis *axis = GfLatticeAt(evaluation)->axes;
  *value = axis->wall[side] ? axis->nodes[side * axis->cells] +
                                  GfOwn(evaluation, evaluation->u[0], GF_DISPLACEMENT)->data[side * axis->count]
                            : 0;
  return GfLatticeReduce(GfLatticeAt(evaluation), MPI_SUM, 1, value);
}

static GfErrorCode Derive(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GfCells cells;
  GfCall(GfLagrangianSurvey(evaluation, &cells));
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_SCALAR, field));
  memcpy(GfFieldWrite(*field), strcmp(name, "density") ? cells.out[0] : cells.state[0],
         sizeof(double) * (*field)->size);
  return GF_SUCCESS;
}

static void Clear(void *user)
{
  GfLagrangian *self = user;
  GfPlanes *planes[] = {&self->reference, &self->motion,  &self->gradient, &self->loads,
                        &self->mean,      &self->work[0], &self->work[1]};
  for (int p = 0; p < GF_LENGTH(planes); p++) GfPlanesClear(planes[p]);
  free(self->runs);
}

GfErrorCode GfOperatorCreateLagrangian(GfDiscretization staggered, GfOperator *op)
{
  GF_ENTRY;
  enum { SIZE = GF_REGIONAL | GF_NOT_NEGATIVE };
  static const GfRule coefficients[] = {{"density", 1, GF_VARIES | GF_REGIONAL | GF_POSITIVE},
                                        {"bulk_modulus", 0, SIZE},
                                        {"gamma", 1, GF_REGIONAL | GF_BOUNDED, .lower = 1, .upper = 100},
                                        {"sound_speed", 0, SIZE},
                                        {"hugoniot_slope", 0, SIZE},
                                        {"gruneisen", 0, SIZE},
                                        {"pressure", 0, GF_VARIES | GF_REGIONAL},
                                        {"shear_modulus", 0, SIZE},
                                        {"yield_stress", INFINITY, SIZE | GF_MAY_BE_INFINITE},
                                        {"hardening", 0, SIZE},
                                        {"linear_viscosity", 0.5, SIZE},
                                        {"quadratic_viscosity", 1.3, SIZE},
                                        {"courant", 0.8, GF_POSITIVE | GF_BOUNDED, .upper = 1},
                                        {NULL}};
  static const GfRule quantities[] = {{"pressure"}, {"velocity"}, {"non_reflecting"}, {NULL}};
  static const GfDiagnostic diagnostics[] = {{"mass", Mass},
                                             {"kinetic_energy", Kinetic},
                                             {"internal_energy", Internal},
                                             {"total_energy", Total},
                                             {"boundary_work", Work},
                                             {"radius", .of_boundary = Radius},
                                             {"density", .derive = Derive},
                                             {"pressure", .derive = Derive},
                                             {NULL}};
  static const GfModel model = {
      "lagrangian",
      sizeof(GfLagrangian),
      {.step = GfLagrangianStep, .stable_step = GfLagrangianStableStep, .prepare = Prepare, .clear = Clear},
      coefficients,
      quantities,
      diagnostics};
  static const char *const names[] = {"displacement", "velocity",       "energy",
                                      "deviator",     "plastic_strain", "boundary_work"};
  static const GfShape shapes[] = {GF_VECTOR, GF_VECTOR, GF_SCALAR, GF_TENSOR, GF_SCALAR, GF_NUMBER};
  GfCheckStaggered(staggered);
  GfCheckPointer(op);
  GfCheckArgument(staggered->grid->kind == GF_GRID_RADIAL, "the Lagrangian operator needs a radial grid, not a %s",
                  GfGridKindName(staggered->grid));
  GF_RELEASED GfOperator created = NULL;
  GfCall(GfOperatorCreateModel(staggered, &model, &created));
  for (int v = 0; v < GF_LENGTH(names); v++) GfCall(GfOperatorAddVariable(created, staggered, names[v], shapes[v], 1));
  return GfOperatorPublish(created, op);
}
