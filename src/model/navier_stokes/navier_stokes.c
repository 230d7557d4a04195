// The Navier-Stokes operator: its settings, and the sizes of its variables.
#include "model/navier_stokes/navier_stokes.h"

static GfErrorCode CheckOpenings(GfOperator leaf)
{
  const GfMesh *mesh = leaf->elements->mesh;
  const GfUnknown *velocity = &leaf->elements->unknowns[0];
  for (int b = 0; b < mesh->boundary_count && mesh->has_inner_boundaries; b++) {
    double is_inside = 0;
    if (velocity->quantities[b] != GF_FLUID_OUTLET && velocity->quantities[b] != GF_FLUID_PRESSURE) continue;
    for (int n = 0; n < velocity->faces[b].count; n++) is_inside += mesh->neighbors[velocity->faces[b].items[n]] >= 0;
    GfCall(GfReduce(mesh->context, MPI_MAX, 1, &is_inside));
    GfCheckArgument(!is_inside,
                    "a boundary inside the fluid cannot have the quantity \"%s\"; a traction acts there as a force",
                    leaf->settings.quantities[velocity->quantities[b]].rule.name);
  }
  return GF_SUCCESS;
}

// With given materials on a mesh that stands still, the Jacobian is linear in the velocity.
static GfErrorCode JudgeMildness(GfEvaluation evaluation)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const GfSetting *motion = &leaf->settings.coefficients[leaf->elements->motion];
  GfCall(GfElementsAreLinear(evaluation, (int[]){GF_FLUID_DENSITY, GF_FLUID_VISCOSITY, -1}, &leaf->is_mild));
  leaf->is_mild &= GfIsZeroEverywhere(motion) && GfIsZeroEverywhere(motion + 1);
  return GF_SUCCESS;
}

static GfErrorCode Prepare(GfEvaluation evaluation, void *user)
{
  GfFluid *self = user;
  GfOperator leaf = GfLeafOf(evaluation);
  const GfSetting *rayleigh = &leaf->settings.coefficients[GF_FLUID_RAYLEIGH];
  if (self->serial == leaf->settings.serial + 1 && self->op == evaluation->op) return GF_SUCCESS;
  leaf->is_mild = false;
  GfCall(GfElementsPrepare(leaf));
  leaf->elements->ignored = GfIsZeroEverywhere(rayleigh) ? GF_FLUID_TEMPERATURE : -1;
  GfCall(CheckOpenings(leaf));
  GfCall(GfFluidFindPieces(leaf->elements, self));
  GfCall(GfFluidFindApexes(leaf->elements, self));
  GfCall(GfFluidFindDrifts(evaluation, self));
  if (evaluation->op->leaf_count == 1) GfCall(JudgeMildness(evaluation));
  self->serial = leaf->settings.serial + 1;
  self->op = evaluation->op;
  return GF_SUCCESS;
}

static GfErrorCode Jacobian(GfEvaluation evaluation, Mat *jacobian, void *user)
{
  GfFluid *self = user;
  if (self->has_blocks) GfCall(GfPressureMatricesAssemble(evaluation, &self->pressure));
  return GfElementJacobian(evaluation, jacobian, user);
}

static GfErrorCode FindTypical(GfEvaluation evaluation, int coefficient, double *mean)
{
  const GfSetting *setting = &GfLeafOf(evaluation)->settings.coefficients[coefficient];
  GfField variable;
  GfCall(GfFindInput(evaluation, coefficient, &variable));
  if (variable || !GfIsConstant(&setting->datum) || GfLeafOf(evaluation)->elements->regions[coefficient])
    return GfMeanOfCoefficient(evaluation, setting->rule.name, mean);
  *mean = setting->datum.values[0];
  return GF_SUCCESS;
}

// Each variable borrows a scale from the other, for a fluid at rest or in uniform motion.
static GfErrorCode RaiseScales(GfEvaluation evaluation, void *user)
{
  static const double FAINT_FLOW = 1e-4;     // of what the pressure could drive
  static const double FAINT_BUOYANCY = 1e-2; // of the pressure that it could cause
  GfFluid *self = user;
  const GfMesh *mesh = GfLeafOf(evaluation)->elements->mesh;
  if (self->typical_serial != self->serial) {
    GfCall(FindTypical(evaluation, GF_FLUID_DENSITY, &self->density));
    GfCall(FindTypical(evaluation, GF_FLUID_VISCOSITY, &self->viscosity));
    GfCall(FindTypical(evaluation, GF_FLUID_RAYLEIGH, &self->rayleigh));
    self->typical_serial = self->serial;
  }
  double *own = evaluation->scales + GfFirstVariable(evaluation->op, evaluation->leaf);
  const double root = 1.0 / mesh->simplex->dimension, size = pow(mesh->volume, root),
               cell = size / pow(mesh->cell_total, root);
  const double velocity = own[0], crossing_speed = evaluation->step > 0 ? cell / evaluation->step : 0;
  const double impedance = self->viscosity / size + self->density * (velocity + crossing_speed);
  // A temperature may happen to exert no force on the nodes, as it does when the walls have just been heated.
  const int heat = GfFindVariable(evaluation, "temperature");
  if (heat >= 0) own[1] = fmax(own[1], FAINT_BUOYANCY * fabs(self->rayleigh) * evaluation->scales[heat] * size);
  own[0] = fmax(own[0], FAINT_FLOW * fmin(own[1] / impedance, sqrt(own[1] / self->density)));
  own[1] = fmax(own[1], impedance * velocity);
  return GF_SUCCESS;
}

static void Clear(void *user)
{
  GfFluid *self = user;
  free(self->cell_pieces);
  free(self->node_pieces);
  free(self->apexes);
  GfRecordsClear(&self->drifts);
  GfPressureMatricesClear(&self->pressure);
}

GfErrorCode GfOperatorCreateNavierStokes(GfDiscretization lagrange, GfOperator *op)
{
  GF_ENTRY;
  static const GfRule coefficients[] = {{"density", 1, GF_VARIES | GF_REGIONAL | GF_POSITIVE},
                                        {"viscosity", 1, GF_INPUT | GF_REGIONAL | GF_POSITIVE},
                                        {"force", 0, GF_INPUT | GF_REGIONAL, GF_VECTOR},
                                        {"streamline_diffusion", 0.2, GF_BOUNDED, .upper = 1},
                                        {"grad_div", 0.02, GF_NOT_NEGATIVE},
                                        {"rayleigh", 0, GF_VARIES | GF_REGIONAL},
                                        {"temperature", 0, GF_INPUT},
                                        {NULL}};
  static const GfRule quantities[] = {{"velocity", .shape = GF_VECTOR},
                                      {"traction", .shape = GF_VECTOR},
                                      {"outlet"},
                                      {"symmetry"},
                                      {"wall"},
                                      {"pressure"},
                                      {NULL}};
  static const GfModel model = {"navier_stokes",
                                sizeof(GfFluid),
                                {.null_space = GfFluidNullSpace,
                                 .prepare = Prepare,
                                 .check = GfFluidCheckBalance,
                                 .normalize = GfFluidNormalize,
                                 .raise_scales = RaiseScales,
                                 .clear = Clear},
                                coefficients,
                                quantities,
                                GfFluidDiagnostics};
  GfCheckLagrange(lagrange);
  GfCheckPointer(op);
  GfCheckArgument(((GfLagrange *)lagrange->self)->degree == 2, "Navier-Stokes flow needs elements of degree 2");
  GF_RELEASED GfOperator created = NULL;
  GF_RELEASED GfDiscretization linear = NULL;
  GfCall(GfDiscretizationCreateSplitLagrange(lagrange->grid, 1, &linear));
  GfCall(GfOperatorCreateModel(lagrange, &model, &created));
  GfCall(GfOperatorAddVariable(created, lagrange, "velocity", GF_VECTOR, 1));
  GfCall(GfOperatorAddVariable(created, linear, "pressure", GF_SCALAR, 0));
  GfCall(GfElementsAttach(created, &(GfElementModel){{GfFluidTerm, GfFluidTangent}, GfFluidConditions, "wall", true}));
  created->methods.jacobian = Jacobian;
  created->choose_iteration = GfFluidChooseIteration;
  created->is_impulsive = true; // a start need not be free of divergence
  return GfOperatorPublish(created, op);
}
