// The elasticity operator: its settings and its diagnostics.
#include "model/elasticity/elasticity.h"
#include "element/rigid.h"
#include "element/loads.h"

enum { DISPLACEMENT, TRACTION, NODAL_FORCE, PRESSURE, SYMMETRY };

static GfErrorCode ReadChoices(GfEvaluation evaluation, GfSolid *self)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const int dimension = leaf->discretization->grid->dimension;
  self->is_large = GfParameter(evaluation, GF_SOLID_LAW) != 0;
  self->is_thin = GfParameter(evaluation, GF_SOLID_PLANE) != 0;
  self->is_lumped = GfParameter(evaluation, GF_SOLID_MASS) != 0;
  self->has_stiffness = false;
  GfCheckArgument(dimension == 2 || !self->is_thin, "plane stress is for a mesh of triangles, and this one is in 3D");
  for (int i = 0; i < GF_MOST_STRAINS; i++) {
    const GfSetting *row = &leaf->settings.coefficients[GF_SOLID_STIFFNESS + i];
    GfCheckArgument(i < 2 * dimension || GfIsZeroEverywhere(row), "a plane body has no %s", row->rule.name);
    self->has_stiffness |= !GfIsZeroEverywhere(row);
  }
  return GF_SUCCESS;
}

static GfErrorCode Prepare(GfEvaluation evaluation, void *user)
{
  enum { S = GF_SOLID_STIFFNESS };
  static const int of_matrix[] = {
      GF_SOLID_YOUNG, GF_SOLID_POISSON, GF_SOLID_DENSITY, GF_SOLID_DAMPING, S, S + 1, S + 2, S + 3, S + 4, S + 5, -1};
  GfSolid *self = user;
  GfOperator leaf = GfLeafOf(evaluation);
  GfCall(ReadChoices(evaluation, self));
  GfCall(GfElementsPrepare(leaf));
  leaf->elements->lumped = self->is_lumped ? (GfTerm){GfSolidMassTerm, GfSolidMassTangent} : (GfTerm){NULL};
  for (int b = 0; b < leaf->elements->boundary_count; b++)
    if (leaf->elements->unknowns[0].quantities[b] == PRESSURE)
      GfCall(GfMeshCheckDirection(leaf->discretization->grid, b));
  GfCall(GfElementsAreLinear(evaluation, of_matrix, &leaf->is_linear));
  leaf->is_linear &= !self->is_large;
  leaf->matrix_kind = leaf->is_linear ? GF_MATRIX_DEFINITE : GF_MATRIX_GENERAL;
  return GF_SUCCESS;
}

// Multigrid would return one of the many solutions, and a wall that is nearly a circle a huge one.
static GfErrorCode CheckSupport(GfOperator leaf)
{
  const GfUnknown *unknown = &leaf->elements->unknowns[0];
  const GfMesh *mesh = leaf->elements->mesh;
  GF_RECORDS(motions, GfRigidMotion);
  GF_FREED int *pieces = NULL;
  int count;
  GfRequire(unknown->is_held, GF_ERROR_MODEL,
            "nothing holds the body, so it has no static state; give a boundary a displacement");
  GfCall(GfMeshFindPieces(mesh, unknown->nodes, 0, NULL, &count, &pieces));
  GfCall(GfFindFreeMotions(unknown, count, pieces, false, &motions));
  GfRequire(
      !motions.count, GF_ERROR_MODEL,
      "the body, or a piece of it, is free to %s, so its static matrix is singular; give a boundary a displacement",
      GfDescribeMotion(mesh->simplex->dimension, motions.items).text);
  return GF_SUCCESS;
}

// A load that depends on the state may be a spring.
static GfErrorCode Residual(GfEvaluation evaluation, GfField residual, void *user)
{
  GfSolid *self = user;
  GfOperator leaf = GfLeafOf(evaluation);
  const bool is_static = evaluation->must_converge && GfShiftsOf(evaluation)[2] == 0;
  GfCall(GfElementsPrepare(leaf));
  if (is_static && !leaf->elements->has_live_functions && self->supported_serial != leaf->elements->serial) {
    GfCall(CheckSupport(leaf));
    self->supported_serial = leaf->elements->serial;
  }
  return GfElementResidual(evaluation, residual, user);
}

// This law's strain cannot tell a body from its mirror image, so the equations have such solutions too.
static GfErrorCode Check(GfEvaluation evaluation, void *user)
{
  double inverted = 0;
  if (((GfSolid *)user)->is_large)
    GfCall(GfEvaluationIntegrate(evaluation, NULL, GfSolidInversion, user, 1, &inverted));
  GfRequire(inverted == 0, GF_ERROR_MODEL,
            "%.2g%% of the body is turned inside out at t = %g; St Venant and Kirchhoff's law collapses under such "
            "compression, so lessen the load",
            100 * inverted / GfLeafOf(evaluation)->elements->mesh->volume, evaluation->time);
  return GF_SUCCESS;
}

static GfErrorCode KineticEnergy(GfEvaluation evaluation, double *value, void *user)
{
  return GfIntegrate(evaluation, -1, ((GfSolid *)user)->is_lumped, GfSolidKineticEnergy, user, 1, value);
}

static GfErrorCode StrainEnergy(GfEvaluation evaluation, double *value, void *user)
{
  return GfEvaluationIntegrate(evaluation, NULL, GfSolidStrainEnergy, user, 1, value);
}

static GfErrorCode TotalEnergy(GfEvaluation evaluation, double *value, void *user)
{
  double kinetic;
  GfCall(KineticEnergy(evaluation, &kinetic, user));
  GfCall(StrainEnergy(evaluation, value, user));
  *value += kinetic;
  return GF_SUCCESS;
}

static GfErrorCode DeriveForces(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  return GfEvaluationCreateReactionField(evaluation, "displacement", name, field);
}

static GfErrorCode DeriveStress(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  return GfEvaluationCreateNodalField(evaluation, name, GF_TENSOR, GfSolidCauchyStress, user, field);
}

GfErrorCode GfOperatorCreateElasticity(GfDiscretization lagrange, GfOperator *op)
{
  GF_ENTRY;
  enum { FREE = GF_VARIES | GF_REGIONAL };
  static const char *const laws[] = {"hooke", "st_venant_kirchhoff", NULL},
                           *const planes[] = {"strain", "stress", NULL},
                           *const masses[] = {"consistent", "lumped", NULL};
  static const GfRule coefficients[] = {{"young", 1, FREE | GF_POSITIVE},
                                        {"poisson", 0.3, FREE | GF_BOUNDED, .lower = -1, .upper = 0.5},
                                        {"density", 1, FREE | GF_POSITIVE},
                                        {"damping", 0, FREE | GF_NOT_NEGATIVE},
                                        {"force", 0, FREE, GF_VECTOR},
                                        {"gravity", 0, FREE, GF_VECTOR},
                                        {"law", .choices = laws},
                                        {"plane", .choices = planes},
                                        {"mass", .choices = masses},
                                        {"stiffness_xx", 0, FREE, GF_TENSOR},
                                        {"stiffness_yy", 0, FREE, GF_TENSOR},
                                        {"stiffness_zz", 0, FREE, GF_TENSOR},
                                        {"stiffness_xy", 0, FREE, GF_TENSOR},
                                        {"stiffness_xz", 0, FREE, GF_TENSOR},
                                        {"stiffness_yz", 0, FREE, GF_TENSOR},
                                        {NULL}};
  static const GfRule quantities[] = {{"displacement", .shape = GF_VECTOR},
                                      {"traction", .shape = GF_VECTOR},
                                      {"nodal_force", .shape = GF_VECTOR},
                                      {"pressure"},
                                      {"symmetry"},
                                      {NULL}};
  static const GfCondition conditions[] = {[DISPLACEMENT] = {.constraint = GF_CONSTRAINT_VALUE},
                                           [TRACTION] = {.term = {GfInflowTerm, GfNoTangent}},
                                           [NODAL_FORCE] = {.constraint = GF_CONSTRAINT_LOAD},
                                           [PRESSURE] = {.term = {GfPressureTerm, GfNoTangent}},
                                           [SYMMETRY] = {.constraint = GF_CONSTRAINT_SLIDING}};
  static const GfDiagnostic diagnostics[] = {{"kinetic_energy", KineticEnergy},
                                             {"strain_energy", StrainEnergy},
                                             {"total_energy", TotalEnergy},
                                             {"force_x", .of_boundary = GfReactionX},
                                             {"force_y", .of_boundary = GfReactionY},
                                             {"force_z", .of_boundary = GfReactionZ},
                                             {"stress", .derive = DeriveStress},
                                             {"nodal_force", .derive = DeriveForces},
                                             {NULL}};
  static const GfModel model = {
      "elasticity", sizeof(GfSolid), {.prepare = Prepare, .check = Check, .normalize = GfElementImpose},
      coefficients, quantities,      diagnostics};
  GfCheckLagrange(lagrange);
  GfCheckPointer(op);
  GF_RELEASED GfOperator created = NULL;
  GfCall(GfOperatorCreateModel(lagrange, &model, &created));
  GfCall(GfOperatorAddVariable(created, lagrange, "displacement", GF_VECTOR, 2));
  GfCall(GfElementsAttach(created, &(GfElementModel){{GfSolidTerm, GfSolidTangent}, conditions}));
  created->methods.residual = Residual;
  created->elements->sees_given = true;
  return GfOperatorPublish(created, op);
}
