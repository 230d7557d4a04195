// The Navier-Stokes operator: its settings, its moving mesh and its diagnostics.
#include "model/navier_stokes/navier_stokes.h"
#include "operator/measure.h"

enum { DENSITY, VISCOSITY, FORCE, STREAMLINE_DIFFUSION, GRAD_DIV, MESH_DISPLACEMENT, MESH_VELOCITY, LINEAR_SOLVER };
enum { AUTOMATIC, DIRECT, BLOCK, MOST_FACTORED = 1000000 };

static GfErrorCode Allocate(GfFluid *self)
{
  const GfLagrange *patch = self->elements.patch;
  double(**vectors[])[2] = {&self->points, &self->mesh_velocity, &self->velocity, &self->rate}, area = 0;
  GfTabulateShapes(6, self->shapes);
  for (int n = 0; n < GF_LENGTH(vectors); n++) GfAllocate(patch->node_count, vectors[n]);
  GfAllocate(patch->node_count, &self->pressure);
  GfAllocate(patch->cell_count, &self->outlets);
  for (int cell = 0; cell < patch->mesh->cell_count; cell++)
    area += GfMapPoint(patch->mesh, cell, GfCellRule[0], (double[2]){0}, (double[2][2]){0}) / 2;
  self->cell_area = area / patch->mesh->cell_count;
  self->size = sqrt(area);
  return GF_SUCCESS;
}

static GfErrorCode Prepare(GfEvaluation evaluation, void *user)
{
  static const GfCondition conditions[] = {GF_FIXED, GF_TRACTION, GF_PRESSURE, GF_SLIDING, GF_WALL};
  GfFluid *self = user;
  bool has_changed;
  self->elements.conditions = conditions;
  self->elements.default_condition = GF_WALL;
  GfCall(GfElementsPrepare(GfLeafOf(evaluation), &self->elements, &has_changed));
  if (!has_changed) return GF_SUCCESS;
  if (!self->outlets) GfCall(Allocate(self));
  const GfLagrange *patch = self->elements.patch;
  self->density = GfParameter(evaluation, DENSITY);
  self->viscosity = GfParameter(evaluation, VISCOSITY);
  self->grad_div = GfParameter(evaluation, GRAD_DIV);
  self->is_closed = true;
  for (int edge = 0; edge < patch->mesh->edge_count; edge++)
    self->is_closed &= GfEdgeQuantity(&self->elements, edge) != GF_FLUID_TRACTION &&
                       GfEdgeQuantity(&self->elements, edge) != GF_FLUID_OUTLET;
  memset(self->outlets, 0, patch->cell_count);
  for (int n = 0; n < 3 * patch->cell_count; n++)
    self->outlets[n / 3] |= (GfEdgeQuantity(&self->elements, patch->node_numbers[patch->cells[n / 3][3 + n % 3]] -
                                                                 patch->mesh->vertex_count) == GF_FLUID_OUTLET)
                            << n % 3;
  return GF_SUCCESS;
}

static GfErrorCode MoveMesh(GfEvaluation evaluation, GfFluid *self)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const GfLagrange *patch = self->elements.patch;
  const GfSetting *displacement = &leaf->settings.coefficients[MESH_DISPLACEMENT], *velocity = displacement + 1;
  GfDatum position = displacement->datum, speed = velocity->datum;
  GfField variable;
  GfCall(GfFindInput(evaluation, MESH_DISPLACEMENT, &variable));
  if (variable) position = (GfDatum){.field = variable};
  if (variable) speed = (GfDatum){.field = GfFieldFind(evaluation->u[1], variable->name)};
  GfCall(GfEvaluateOnNodes(leaf, velocity, &speed, evaluation->time, patch->node_count, NULL, patch->points,
                           self->mesh_velocity));
  for (int side = -1; side <= 1 && position.function && !speed.serial && evaluation->step > 0; side += 2) {
    const double h = fmax(1e-2 * evaluation->step, 1e-9 * fabs(evaluation->time));
    GfCall(GfEvaluateOnNodes(leaf, displacement, &position, evaluation->time + side * h, patch->node_count, NULL,
                             patch->points, self->points));
    for (int n = 0; n < 2 * patch->node_count; n++)
      self->mesh_velocity[n / 2][n % 2] += side * self->points[n / 2][n % 2] / (2 * h);
  }
  GfCall(GfEvaluateOnNodes(leaf, displacement, &position, evaluation->time, patch->node_count, NULL, patch->points,
                           self->points));
  for (int n = 0; n < 2 * patch->node_count; n++) self->points[n / 2][n % 2] += patch->points[n / 2][n % 2];
  return GF_SUCCESS;
}

static GfErrorCode Load(GfEvaluation evaluation, GfFluid *self)
{
  GfField velocity = GfOwn(evaluation, evaluation->u[0], 0), pressure = velocity + 1;
  GfCall(MoveMesh(evaluation, self));
  GfCall(GfLagrangeLoad(velocity->space, velocity->data, self->velocity[0]));
  GfCall(GfLagrangeLoad(velocity->space, GfOwn(evaluation, evaluation->u[1], 0)->data, self->rate[0]));
  GfCall(GfLagrangeLoad(pressure->space, pressure->data, self->pressure));
  // A jump is a plain projection. Weighted along a flow that it has yet to find, it may have no solution.
  self->streamline_diffusion = evaluation->is_jumping ? 0 : GfParameter(evaluation, STREAMLINE_DIFFUSION);
  memcpy(self->shifts, GfShiftsOf(evaluation), sizeof self->shifts);
  self->elements.stiffness =
      self->viscosity + (evaluation->step > 0 ? self->density * self->cell_area / evaluation->step : 0);
  return GfEvaluateBodyForce(evaluation, FORCE, self->points, &self->force);
}

static GfErrorCode Residual(GfEvaluation evaluation, GfField residual, void *user)
{
  GfFluid *self = user;
  GfElements *elements = &self->elements;
  GfCall(Load(evaluation, self));
  GfCall(GfAssembleRows(evaluation, elements, self->points, GfFluidCell, self));
  if (!residual) return GF_SUCCESS;
  GfCall(GfEvaluateGiven(GfLeafOf(evaluation), elements, evaluation->time, self->points, elements->given));
  for (int c = 0; c < elements->constraint_count; c++) {
    const int boundary = elements->constraints[c].boundary;
    if (boundary < 0 || elements->quantity[boundary] == GF_FLUID_WALL)
      memcpy(elements->given[c], self->mesh_velocity[elements->constraints[c].node], sizeof *elements->given);
  }
  GfDeliverRows(evaluation, elements, residual);
  return GF_SUCCESS;
}

static GfErrorCode Jacobian(GfEvaluation evaluation, Mat *jacobian, void *user)
{
  GfFluid *self = user;
  GfCall(Load(evaluation, self));
  return GfAssembleMatrix(evaluation, &self->elements, GfFluidCell, self, jacobian);
}

static GfErrorCode NullSpace(GfEvaluation evaluation, int64_t index, GfField vector, int64_t *count, void *user)
{
  *count = ((GfFluid *)user)->is_closed;
  return index < *count ? GfFieldSetConstant(GfOwn(evaluation, vector, 1), 1) : GF_SUCCESS;
}

static GfErrorCode Normalize(GfEvaluation evaluation, GfField state, void *user)
{
  const GfFluid *self = user;
  GfField pressure = GfOwn(evaluation, state, 1);
  GF_RELEASED GfField one = NULL;
  double integral, area;
  if (!self->is_closed) return GF_SUCCESS;
  GfCall(GfFieldEnsureLike(pressure, &one));
  GfCall(GfFieldSetConstant(one, 1));
  GfCall(GfFieldIntegrate(one, &area));
  GfCall(GfFieldIntegrate(pressure, &integral));
  GfFieldAxpby(-integral / area, one, 1, pressure);
  return GF_SUCCESS;
}

// Adds the net and the gross flow out of an edge, on the rank that owns its middle.
static void AddFlow(const GfFluid *self, int edge, double flows[2])
{
  int nodes[3];
  for (int q = 0;
       q < GF_EDGE_POINTS && GfPatchEdge(self->elements.patch, edge, nodes) && nodes[2] < self->elements.owned; q++) {
    double shape[3], x[2], normal[2];
    GfEdgePoint(true, self->points, nodes, q, shape, x, normal);
    for (int n = 0; n < 6; n++) {
      flows[0] += shape[n / 2] * self->velocity[nodes[n / 2]][n % 2] * normal[n % 2];
      flows[1] += fabs(shape[n / 2] * self->velocity[nodes[n / 2]][n % 2]) * hypot(normal[0], normal[1]);
    }
  }
}

static GfErrorCode FlowRate(GfEvaluation evaluation, int boundary, double *value, void *user)
{
  GfFluid *self = user;
  const GfList *edges = &self->elements.patch->mesh->boundaries[boundary];
  double flows[2] = {0};
  GfCall(Load(evaluation, self));
  for (int e = 0; e < edges->count; e++) AddFlow(self, edges->items[e], flows);
  *value = flows[0];
  return GfReduce(GfContextOf(evaluation), MPI_SUM, 1, value);
}

static GfErrorCode Check(GfEvaluation evaluation, void *user)
{
  GfFluid *self = user;
  const GfMesh *mesh = self->elements.patch->mesh;
  static const double MOST_IMBALANCE = 1e-2, NOISE = 1e-8;
  double flows[2] = {0};
  if (!self->is_closed) return GF_SUCCESS;
  GfCall(Load(evaluation, self));
  for (int edge = 0; edge < mesh->edge_count; edge++)
    if (mesh->sides[edge][1] < 0) AddFlow(self, edge, flows);
  GfCall(GfReduce(GfContextOf(evaluation), MPI_SUM, 2, flows));
  // Walls at rest have no flow but the solver's own error, which is relative to the flow inside.
  GF_NUMBERS(sizes, evaluation->u[0]->count);
  GfCall(GfEvaluateScales(evaluation, sizes));
  const double noise = NOISE * sizes[GfFirstVariable(evaluation->op, evaluation->leaf)] * self->size;
  GfRequire(fabs(flows[0]) <= MOST_IMBALANCE * flows[1] + noise, GF_ERROR_MODEL,
            "the boundary velocities give a net inflow of %g into a closed, incompressible domain; balance them, or "
            "add an outlet",
            -flows[0]);
  return GF_SUCCESS;
}

// Each variable borrows a scale from the other, for a fluid at rest or in uniform motion.
static GfErrorCode RaiseScales(GfEvaluation evaluation, void *user)
{
  const GfFluid *self = user;
  double *own = evaluation->scales + GfFirstVariable(evaluation->op, evaluation->leaf);
  const double impedance = self->viscosity / self->size + self->density * own[0] +
                           (evaluation->step > 0 ? self->density * sqrt(self->cell_area) / evaluation->step : 0),
               velocity = own[0];
  own[0] = fmax(own[0], 1e-4 * fmin(own[1] / impedance, sqrt(own[1] / self->density)));
  own[1] = fmax(own[1], impedance * velocity);
  return GF_SUCCESS;
}

static GfErrorCode ConfigureKSP(GfEvaluation evaluation, KSP ksp, void *user)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const double choice = GfParameter(evaluation, LINEAR_SOLVER);
  if (choice == DIRECT || (choice == AUTOMATIC && leaf->variables[0].space->total < MOST_FACTORED)) return GF_SUCCESS;
  return GfFluidConfigureBlocks(leaf, ksp);
}

static GfErrorCode DeriveForces(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  const GfElements *elements = user;
  GfCall(Residual(evaluation, NULL, user));
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_VECTOR, field));
  double *forces = GfFieldWrite(*field);
  for (int n = 0; n < 2 * elements->owned; n++)
    forces[n] = elements->constraint_of[n / 2] < 0 ? 0 : -elements->rows[n / 2][n % 2];
  return GF_SUCCESS;
}

static void Clear(void *user)
{
  GfFluid *self = user;
  void *arrays[] = {self->points,   self->mesh_velocity, self->velocity, self->rate,
                    self->pressure, self->force,         self->outlets};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
  GfElementsClear(&self->elements);
}

GfErrorCode GfOperatorCreateNavierStokes(GfDiscretization lagrange, GfOperator *op)
{
  GF_ENTRY;
  static const char *const solvers[] = {"automatic", "direct", "block", NULL};
  static const GfRule coefficients[] = {{"density", 1, GF_POSITIVE},
                                        {"viscosity", 1, GF_POSITIVE},
                                        {"force", 0, GF_VARIES, GF_VECTOR},
                                        {"streamline_diffusion", 0.2, GF_BOUNDED, .upper = 1},
                                        {"grad_div", 0.02, GF_NOT_NEGATIVE},
                                        {"mesh_displacement", 0, GF_INPUT, GF_VECTOR},
                                        {"mesh_velocity", 0, GF_VARIES, GF_VECTOR},
                                        {"linear_solver", .choices = solvers},
                                        {NULL}};
  static const GfRule quantities[] = {
      {"velocity", .shape = GF_VECTOR}, {"traction", .shape = GF_VECTOR}, {"outlet"}, {"symmetry"}, {"wall"}, {NULL}};
  static const GfDiagnostic diagnostics[] = {{"force_x", .of_boundary = GfReactionX},
                                             {"force_y", .of_boundary = GfReactionY},
                                             {"flow_rate", .of_boundary = FlowRate},
                                             {"nodal_force", .derive = DeriveForces},
                                             {NULL}};
  static const GfModel model = {"navier_stokes",
                                sizeof(GfFluid),
                                {.residual = Residual,
                                 .jacobian = Jacobian,
                                 .null_space = NullSpace,
                                 .prepare = Prepare,
                                 .check = Check,
                                 .normalize = Normalize,
                                 .raise_scales = RaiseScales,
                                 .configure_ksp = ConfigureKSP,
                                 .clear = Clear},
                                coefficients,
                                quantities,
                                diagnostics};
  GfCheckLagrange(lagrange);
  GfCheckPointer(op);
  GfCheckArgument(((GfLagrange *)lagrange->self)->nodes == 6, "Navier-Stokes flow needs elements of degree 2");
  GF_RELEASED GfOperator created = NULL;
  GF_RELEASED GfDiscretization linear = NULL;
  GfCall(GfDiscretizationCreateLagrange(lagrange->grid, 1, &linear));
  GfCall(GfOperatorCreateModel(lagrange, &model, &created));
  GfCall(GfOperatorAddVariable(created, lagrange, "velocity", GF_VECTOR, 1));
  GfCall(GfOperatorAddVariable(created, linear, "pressure", GF_SCALAR, 0));
  created->is_impulsive = true; // a start need not be free of divergence
  return GfOperatorPublish(created, op);
}
