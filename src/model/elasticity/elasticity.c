// The elasticity operator: its materials and its diagnostics.
#include "model/elasticity/elasticity.h"

enum { YOUNG, POISSON, DENSITY, DAMPING, FORCE, GRAVITY, LAW, PLANE, MASS };

static GfErrorCode FindMaterials(GfOperator leaf, GfElastic *self)
{
  const GfLagrange *patch = self->elements.patch;
  const GfSetting *settings = leaf->settings.coefficients;
  GF_FREED double(*values)[DAMPING + 1] = NULL;
  double largest[2] = {0};
  GfAllocate(patch->cell_count, &values);
  for (int r = -1; r < settings[POISSON].local_count; r++)
    GfCheckArgument(fabs(GfDatumIn(&settings[POISSON], r)->values[0] + 0.25) < 0.75,
                    "poisson is %g; it must be above -1 and below 0.5", GfDatumIn(&settings[POISSON], r)->values[0]);
  for (int c = 0; c <= DAMPING; c++) {
    GF_FREED int *regions = NULL;
    GfCall(GfListCellRegions(leaf, c, &regions));
    for (int cell = 0; cell < patch->cell_count; cell++)
      values[cell][c] = GfDatumIn(&settings[c], regions[cell])->values[0];
  }
  for (int cell = 0; cell < patch->cell_count; cell++) {
    const double *v = values[cell], mu = v[YOUNG] / (2 + 2 * v[POISSON]),
                 area = GfMapPoint(patch->mesh, patch->cell_numbers[cell], GfCellRule[0], (double[2]){0},
                                   (double[2][2]){0});
    self->solids[cell] =
        (GfSolid){2 * mu * v[POISSON] / (1 - (self->is_thin ? 1 : 2) * v[POISSON]), mu, v[DENSITY], v[DAMPING]};
    largest[0] = fmax(largest[0], mu);
    largest[1] = fmax(largest[1], mu / (v[DENSITY] * area));
  }
  GfCall(GfReduce(GfContextOf(leaf), MPI_MAX, 2, largest));
  self->elements.stiffness = largest[0];
  self->instant = 1e-3 / sqrt(largest[1]);
  return GF_SUCCESS;
}

static GfErrorCode Prepare(GfEvaluation evaluation, void *user)
{
  static const GfCondition conditions[] = {GF_FIXED, GF_TRACTION, GF_NODAL_FORCE, GF_PRESSURE, GF_SLIDING};
  GfElastic *self = user;
  GfOperator leaf = GfLeafOf(evaluation);
  bool has_changed;
  self->elements.conditions = conditions;
  GfCall(GfElasticPrepare(leaf, self, &has_changed));
  self->is_large = GfParameter(evaluation, LAW) != 0;
  self->is_thin = GfParameter(evaluation, PLANE) != 0;
  self->is_lumped = GfParameter(evaluation, MASS) != 0;
  memcpy(self->gravity, leaf->settings.coefficients[GRAVITY].datum.values, sizeof self->gravity);
  leaf->is_linear = !self->is_large;
  leaf->matrix_kind = self->is_large ? GF_MATRIX_GENERAL : GF_MATRIX_DEFINITE;
  if (has_changed) self->instant = 0;
  return self->instant > 0 ? GF_SUCCESS : FindMaterials(leaf, self);
}

static GfErrorCode Residual(GfEvaluation evaluation, GfField residual, void *user)
{
  GfElastic *self = user;
  GfRequire(self->elements.is_held || !evaluation->must_converge || GfShiftsOf(evaluation)[2] != 0, GF_ERROR_MODEL,
            "nothing holds the body, so it has no static state; give a boundary a displacement");
  GfCall(GfEvaluateBodyForce(evaluation, FORCE, self->elements.patch->points, &self->force));
  return GfElasticResidual(evaluation, residual, self);
}

static GfErrorCode Energy(GfEvaluation evaluation, GfElastic *self, double kinetic, double strain, double *value)
{
  double energies[2] = {0};
  GfCall(GfElasticLoad(evaluation, self));
  for (int cell = 0; cell < self->elements.patch->cell_count; cell++)
    if (GfOwnsCell(self->elements.patch, cell)) GfElasticEnergies(self, cell, energies);
  *value = kinetic * energies[0] + strain * energies[1];
  return GfReduce(GfContextOf(evaluation), MPI_SUM, 1, value);
}

static GfErrorCode KineticEnergy(GfEvaluation evaluation, double *value, void *user)
{
  return Energy(evaluation, user, 1, 0, value);
}
static GfErrorCode StrainEnergy(GfEvaluation evaluation, double *value, void *user)
{
  return Energy(evaluation, user, 0, 1, value);
}
static GfErrorCode TotalEnergy(GfEvaluation evaluation, double *value, void *user)
{
  return Energy(evaluation, user, 1, 1, value);
}

static GfErrorCode DeriveStress(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GfElastic *self = user;
  const GfLagrange *patch = self->elements.patch;
  GF_FREED int *counts = NULL;
  GfAllocate(self->elements.owned, &counts);
  GfCall(GfElasticLoad(evaluation, self));
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_TENSOR, field));
  double *means = GfFieldWrite(*field), stress[4];
  for (int cell = 0; cell < patch->cell_count; cell++)
    for (int i = 0; i < patch->nodes; i++) {
      const int node = patch->cells[cell][i];
      if (node >= self->elements.owned) continue;
      GfElasticStress(self, cell, i, stress);
      counts[node]++;
      for (int c = 0; c < 4; c++) means[4 * node + c] += (stress[c] - means[4 * node + c]) / counts[node];
    }
  return GF_SUCCESS;
}

GfErrorCode GfOperatorCreateElasticity(GfDiscretization lagrange, GfOperator *op)
{
  GF_ENTRY;
  static const char *const laws[] = {"hooke", "st_venant_kirchhoff", NULL},
                           *const planes[] = {"strain", "stress", NULL},
                           *const masses[] = {"consistent", "lumped", NULL};
  static const GfRule coefficients[] = {{"young", 1, GF_REGIONAL | GF_POSITIVE},
                                        {"poisson", 0.3, GF_REGIONAL | GF_BOUNDED, .lower = -1, .upper = 0.5},
                                        {"density", 1, GF_REGIONAL | GF_POSITIVE},
                                        {"damping", 0, GF_REGIONAL | GF_NOT_NEGATIVE},
                                        {"force", 0, GF_VARIES, GF_VECTOR},
                                        {"gravity", 0, 0, GF_VECTOR},
                                        {"law", .choices = laws},
                                        {"plane", .choices = planes},
                                        {"mass", .choices = masses},
                                        {NULL}};
  static const GfRule quantities[] = {{"displacement", .shape = GF_VECTOR},
                                      {"traction", .shape = GF_VECTOR},
                                      {"nodal_force", .shape = GF_VECTOR},
                                      {"pressure"},
                                      {"symmetry"},
                                      {NULL}};
  static const GfDiagnostic diagnostics[] = {{"kinetic_energy", KineticEnergy},
                                             {"strain_energy", StrainEnergy},
                                             {"total_energy", TotalEnergy},
                                             {"force_x", .of_boundary = GfReactionX},
                                             {"force_y", .of_boundary = GfReactionY},
                                             {"stress", .derive = DeriveStress},
                                             {NULL}};
  static const GfModel model = {"elasticity",
                                sizeof(GfElastic),
                                {.residual = Residual,
                                 .jacobian = GfElasticJacobian,
                                 .prepare = Prepare,
                                 .normalize = GfElasticNormalize,
                                 .clear = GfElasticClear},
                                coefficients,
                                quantities,
                                diagnostics};
  GfCheckLagrange(lagrange);
  GfCheckPointer(op);
  GF_RELEASED GfOperator created = NULL;
  GfCall(GfOperatorCreateModel(lagrange, &model, &created));
  GfCall(GfOperatorAddVariable(created, lagrange, "displacement", GF_VECTOR, 2));
  return GfOperatorPublish(created, op);
}
