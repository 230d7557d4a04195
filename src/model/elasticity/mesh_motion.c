// A mesh that moves as an elastic body without mass.
#include "model/elasticity/elasticity.h"

enum { DISPLACEMENT, SYMMETRY };

// Stiff cells next to a moving boundary go along with it almost rigidly, and leave the strain to larger ones far away.
static GfErrorCode Stiffen(GfEvaluation evaluation, GfElastic *self)
{
  const GfLagrange *patch = self->elements.patch;
  const GfMesh *mesh = patch->mesh;
  GF_FREED int *moving = NULL;
  double length = 0;
  int count = 0;
  GfAllocate(mesh->edge_count, &moving);
  for (int edge = 0; edge < mesh->edge_count; edge++) {
    int nodes[3];
    if (GfEdgeQuantity(&self->elements, edge) != DISPLACEMENT) continue;
    GfEdgeNodes(mesh, edge, nodes);
    length += hypot(mesh->points[nodes[1]][0] - mesh->points[nodes[0]][0],
                    mesh->points[nodes[1]][1] - mesh->points[nodes[0]][1]);
    moving[count++] = nodes[2];
  }
  for (int cell = 0; cell < patch->cell_count; cell++) {
    double centre[2], square = INFINITY;
    GfMapPoint(mesh, patch->cell_numbers[cell], GfCellRule[0], centre, (double[2][2]){0});
    for (int n = 0; n < count; n++)
      square =
          fmin(square, pow(mesh->points[moving[n]][0] - centre[0], 2) + pow(mesh->points[moving[n]][1] - centre[1], 2));
    const double stiffness = count ? pow(0.01 + sqrt(square) / length, -GfParameter(evaluation, 0)) : 1;
    self->solids[cell] = (GfSolid){2 * stiffness, stiffness};
  }
  self->elements.stiffness = 1;
  return GF_SUCCESS;
}

static GfErrorCode Prepare(GfEvaluation evaluation, void *user)
{
  static const GfCondition conditions[] = {[DISPLACEMENT] = GF_FIXED, [SYMMETRY] = GF_SLIDING};
  GfElastic *self = user;
  bool has_changed;
  self->elements.conditions = conditions;
  self->elements.default_condition = GF_FIXED;
  GfCall(GfElasticPrepare(GfLeafOf(evaluation), self, &has_changed));
  return has_changed ? Stiffen(evaluation, self) : GF_SUCCESS;
}

GfErrorCode GfOperatorCreateMeshMotion(GfDiscretization lagrange, GfOperator *op)
{
  GF_ENTRY;
  static const GfRule coefficients[] = {{"mesh_stiffening", 2, GF_BOUNDED, .upper = 4}, {NULL}};
  static const GfRule quantities[] = {{"mesh_displacement", .shape = GF_VECTOR}, {"symmetry"}, {NULL}};
  static const GfModel model = {
      "mesh",
      sizeof(GfElastic),
      {.residual = GfElasticResidual, .jacobian = GfElasticJacobian, .prepare = Prepare, .clear = GfElasticClear},
      coefficients,
      quantities};
  GfCheckLagrange(lagrange);
  GfCheckPointer(op);
  GF_RELEASED GfOperator created = NULL;
  GfCall(GfOperatorCreateModel(lagrange, &model, &created));
  GfCall(GfOperatorAddVariable(created, lagrange, "mesh_displacement", GF_VECTOR, 1)); // the fluid reads its rate
  created->is_linear = created->is_independent = true;
  created->matrix_kind = GF_MATRIX_DEFINITE;
  return GfOperatorPublish(created, op);
}
