// A mesh that moves as an elastic body without mass: div sigma(d) = 0, with a modulus in each cell that falls as a power
// of its distance from the nearest moving face.
#include "core/route.h"
#include "model/elasticity/elasticity.h"

enum { DISPLACEMENT, SYMMETRY };
static const char VARIABLE[] = "mesh_displacement";

typedef struct {
  double *stiffness; // by cell
  int64_t serial;    // one more than that of the settings that it is for
} Motion;

// The centres of the faces that move, on all ranks, and a length of them all.
static GfErrorCode GatherMoving(const GfElements *elements, GfRecords *centres, double *length)
{
  const GfMesh *mesh = elements->mesh;
  const GfUnknown *unknown = &elements->unknowns[0];
  double size = 0;
  for (int b = 0; b < elements->boundary_count; b++)
    for (int n = 0; n < unknown->faces[b].count && unknown->quantities[b] == DISPLACEMENT; n++) {
      const int face = unknown->faces[b].items[n];
      GfPoint points[GF_MOST_NODES], centre;
      GfFacePoints samples;
      if (!mesh->is_own[GfCellOf(face)]) continue;
      GfCellPoints(mesh, GfCellOf(face), points);
      GfStraighten(mesh->simplex, points);
      GfSampleFace(mesh->simplex, 1, points, GfSideOf(face), &samples);
      for (int q = 0; q < samples.count; q++) size += GfNormalize(samples.normals[q]);
      GfFaceCentre(mesh, face, centre);
      GfCall(GfRecordsAppend(centres, centre));
    }
  GfCall(GfReduce(mesh->context, MPI_SUM, 1, &size));
  *length = mesh->simplex->dimension == 2 ? size : sqrt(size);
  return GfRecordsGather(mesh->context, centres);
}

static double DistanceOfCell(const GfMesh *mesh, int cell, const GfRecords *centres)
{
  const double middle = 1.0 / mesh->simplex->corners;
  const GfShapes shapes = GfShapesAt(mesh->simplex, 2, (GfPoint){middle, middle, middle});
  GfPoint points[GF_MOST_NODES], *others = centres->items;
  double square = INFINITY;
  GfCellPoints(mesh, cell, points);
  const GfMapping mapping = GfMapAt(mesh->simplex, &shapes, points);
  for (int n = 0; n < centres->count; n++) {
    GfPoint gap;
    for (int a = 0; a < 3; a++) gap[a] = points[0][a] + mapping.offset[a] - others[n][a];
    square = GfMin(square, GfDot(gap, gap));
  }
  return sqrt(square);
}

// Stiff cells next to a moving boundary go along with it almost rigidly, and leave the strain to larger ones far away.
static GfErrorCode Prepare(GfEvaluation evaluation, void *user)
{
  static const double NEAREST = 0.01; // as a share of the moving boundary's length
  Motion *self = user;
  GfOperator leaf = GfLeafOf(evaluation);
  const GfMesh *mesh = leaf->elements->mesh;
  GF_RECORDS(centres, GfPoint);
  double length;
  if (self->serial == leaf->settings.serial + 1) return GF_SUCCESS;
  GfCall(GfElementsPrepare(leaf));
  GfCall(GatherMoving(leaf->elements, &centres, &length));
  if (!self->stiffness) GfAllocate(mesh->cell_count, &self->stiffness);
  for (int cell = 0; cell < mesh->cell_count; cell++)
    self->stiffness[cell] =
        centres.count ? pow(NEAREST + DistanceOfCell(mesh, cell, &centres) / length, -GfParameter(evaluation, 0)) : 1;
  self->serial = leaf->settings.serial + 1;
  return GF_SUCCESS;
}

static void LoadMaterial(GfBatch batch, const Motion *self, GfMaterial *material)
{
  static const double LAMBDA_BY_MU = 2;
  GfRow mu, ratios;
  material->dimension = batch->geometry->dimension;
  material->count = batch->geometry->count;
  for (int n = 0; n < material->count; n++) {
    mu[n] = self->stiffness[batch->cells[n % GF_LANES]];
    ratios[n] = LAMBDA_BY_MU;
  }
  GfMaterialSetIsotropic(mu, ratios, material);
}

static GfErrorCode Term(GfBatch batch, int64_t count, void *user)
{
  GfMaterial material;
  LoadMaterial(batch, user, &material);
  return GfAddStress(batch, VARIABLE, &material, false);
}

static GfErrorCode Tangent(GfBatch batch, int64_t count, void *user)
{
  GfMaterial material;
  LoadMaterial(batch, user, &material);
  return GfAddStressTangent(batch, VARIABLE, &material, false);
}

// Those who move with the mesh see a displacement beside the coordinates, however small it is.
static GfErrorCode RaiseScales(GfEvaluation evaluation, void *user)
{
  static const double SHARE = 1e-2; // of a typical cell
  const GfMesh *mesh = GfLeafOf(evaluation)->elements->mesh;
  double *own = evaluation->scales + GfFirstVariable(evaluation->op, evaluation->leaf);
  *own = fmax(*own, SHARE * pow(mesh->volume / mesh->cell_total, 1.0 / mesh->simplex->dimension));
  return GF_SUCCESS;
}

static void Clear(void *user)
{
  free(((Motion *)user)->stiffness);
}

GfErrorCode GfOperatorCreateMeshMotion(GfDiscretization lagrange, GfOperator *op)
{
  GF_ENTRY;
  static const GfRule coefficients[] = {{"mesh_stiffening", 2, GF_BOUNDED, .upper = 4}, {NULL}};
  static const GfRule quantities[] = {{VARIABLE, .shape = GF_VECTOR}, {"symmetry"}, {NULL}};
  static const GfCondition conditions[] = {
      [DISPLACEMENT] = {.constraint = GF_CONSTRAINT_VALUE}, [SYMMETRY] = {.constraint = GF_CONSTRAINT_SLIDING}};
  static const GfModel model = {"mesh",
                                sizeof(Motion),
                                {.prepare = Prepare, .raise_scales = RaiseScales, .clear = Clear},
                                coefficients,
                                quantities};
  GfCheckLagrange(lagrange);
  GfCheckPointer(op);
  GF_RELEASED GfOperator created = NULL;
  GfCall(GfOperatorCreateModel(lagrange, &model, &created));
  GfCall(GfOperatorAddVariable(created, lagrange, VARIABLE, GF_VECTOR, 1)); // the fluid reads its rate
  GfCall(GfElementsAttach(created, &(GfElementModel){{Term, Tangent}, conditions, VARIABLE}));
  created->is_linear = created->is_independent = created->elements->ignores_periods = true;
  created->matrix_kind = GF_MATRIX_DEFINITE;
  return GfOperatorPublish(created, op);
}
