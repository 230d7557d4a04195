// Closed pieces of fluid. Each has a level of the pressure of its own, and the flows through its boundary must balance.
#include "model/navier_stokes/navier_stokes.h"
#include "operator/measure.h"

// A face is open if it has a cell beyond it, and no constraint.
static GfErrorCode ListOpenFaces(const GfElements *elements, bool **is_open)
{
  const GfMesh *mesh = elements->mesh;
  const GfUnknown *velocity = &elements->unknowns[0];
  GfAllocate((size_t)GF_MOST_CORNERS * mesh->cell_count, is_open);
  for (int face = 0; face < GF_MOST_CORNERS * mesh->cell_count; face++) (*is_open)[face] = mesh->neighbors[face] >= 0;
  for (int b = 0; b < elements->boundary_count; b++)
    for (int n = 0; n < velocity->faces[b].count && GfHolds(GfConditionOn(elements, velocity, b).constraint); n++)
      (*is_open)[velocity->faces[b].items[n]] = false;
  return GF_SUCCESS;
}

GfErrorCode GfFluidFindPieces(const GfElements *elements, GfFluid *self)
{
  const GfMesh *mesh = elements->mesh;
  const GfUnknown *velocity = &elements->unknowns[0];
  const GfNodes *nodes = elements->unknowns[1].nodes;
  GF_FREED bool *is_open = NULL;
  int count;
  GfFree(&self->cell_pieces);
  GfFree(&self->node_pieces);
  GfCall(ListOpenFaces(elements, &is_open));
  GfCall(GfMeshFindPieces(mesh, nodes, 0, is_open, &count, &self->cell_pieces));
  GF_NUMBERS(numbers, count); // whether it has an opening, and then its number among the closed ones
  for (int b = 0; b < elements->boundary_count; b++)
    for (int n = 0; n < velocity->faces[b].count && !GfHolds(GfConditionOn(elements, velocity, b).constraint); n++) {
      const int face = velocity->faces[b].items[n];
      if (mesh->neighbors[face] == GF_OUTSIDE) numbers[self->cell_pieces[GfCellOf(face)]] = 1;
    }
  GfCall(GfReduce(mesh->context, MPI_MAX, count, numbers));
  self->closed_count = 0;
  for (int p = 0; p < count; p++) numbers[p] = numbers[p] > 0 ? -1 : self->closed_count++;
  GfAllocate(nodes->count, &self->node_pieces);
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    self->cell_pieces[cell] = (int)numbers[self->cell_pieces[cell]];
    for (int i = 0; i < nodes->per_cell; i++)
      self->node_pieces[GfNodesOfCell(nodes, cell)[i]] = self->cell_pieces[cell];
  }
  return GF_SUCCESS;
}

GfErrorCode GfFluidNullSpace(GfEvaluation evaluation, int64_t index, GfField vector, int64_t *count, void *user)
{
  const GfFluid *self = user;
  *count = self->closed_count + GfFluidCountDrifts(evaluation, self);
  if (index >= self->closed_count && index < *count)
    GfFluidSetDrift(GfLeafOf(evaluation)->elements, self, (int)index - self->closed_count,
                    GfFieldWrite(GfOwn(evaluation, vector, 0)));
  if (index >= self->closed_count) return GF_SUCCESS;
  GfField pressure = GfOwn(evaluation, vector, 1);
  double *values = GfFieldWrite(pressure);
  for (PetscInt n = 0; n < pressure->size; n++) values[n] = self->node_pieces[n] == index;
  return GF_SUCCESS;
}

GfErrorCode GfFluidNormalize(GfEvaluation evaluation, GfField state, void *user)
{
  const GfFluid *self = user;
  GfField pressure = GfOwn(evaluation, state, 1);
  const double *weights = GfLagrangeOf(pressure->space)->weights;
  const int *pieces = self->node_pieces;
  if (!self->closed_count) return GF_SUCCESS;
  GF_NUMBERS(integrals, 2 * self->closed_count);
  double *values = GfFieldWrite(pressure), *volumes = integrals + self->closed_count;
  for (PetscInt n = 0; n < pressure->size; n++) {
    if (pieces[n] < 0) continue;
    integrals[pieces[n]] += weights[n] * values[n];
    volumes[pieces[n]] += weights[n];
  }
  GfCall(GfReduce(GfContextOf(evaluation), MPI_SUM, 2 * self->closed_count, integrals));
  for (PetscInt n = 0; n < pressure->size; n++)
    if (pieces[n] >= 0) values[n] -= integrals[pieces[n]] / volumes[pieces[n]];
  return GF_SUCCESS;
}

// Of each closed piece: the net flow out of it, and as much of that as the discretization may have caused.
typedef struct {
  double net, allowed;
} Budget;

typedef struct {
  const GfFluid *self;
  GfConstraint constraint;
  bool is_field; // the given velocity is one, and so has an error of its own
  Budget *budgets;
} Audit;

// What the nodes make of a given flow differs from it on each face. Twice that covers the quadrature's own error.
static GfErrorCode AuditFaces(GfBatch batch, void *data)
{
  // Shares of the flow through a face. A mesh's motion keeps a volume only as well as the steps in time do.
  static const double OF_FIELD = 1e-3, OF_MOTION = 1e-2, OF_ROUND_OFF = 1e-10;
  const Audit *audit = data;
  const GfGeometry *geometry = batch->geometry;
  const double *velocity, *given, *of_mesh;
  GfCall(GfBatchGetMeshVelocity(batch, GF_PART_VALUE, &of_mesh));
  GfCall(GfBatchGetVariable(batch, "velocity", 0, GF_PART_VALUE, &velocity));
  if (audit->constraint == GF_CONSTRAINT_SLIDING) velocity = of_mesh;
  given = of_mesh;
  if (audit->constraint == GF_CONSTRAINT_FLOW) GfCall(GfBatchGetQuantity(batch, &given));
  for (int lane = 0; lane < batch->lanes; lane++) {
    const int piece = audit->self->cell_pieces[batch->cells[lane]];
    double flow = 0, given_flow = 0, swept = 0, gross = 0;
    if (piece < 0 || !batch->elements->mesh->is_own[batch->cells[lane]]) continue;
    for (int at = lane; at < geometry->dimension * geometry->count; at += GF_LANES) {
      const double area = geometry->weights[at % geometry->count];
      flow += area * geometry->normals[at] * velocity[at];
      given_flow += area * geometry->normals[at] * given[at];
      swept += area * fabs(of_mesh[at]);
      gross += area * fabs(velocity[at]);
    }
    audit->budgets[piece].net += flow;
    audit->budgets[piece].allowed +=
        2 * fabs(flow - given_flow) + OF_MOTION * swept + (audit->is_field ? OF_FIELD : OF_ROUND_OFF) * gross;
  }
  return GF_SUCCESS;
}

// Flat faces that stand for a curved boundary miss its area by about the square of the angle between them.
static void AllowForFacets(const GfFluid *self, const GfUnknown *unknown, const double *velocities, Budget budgets[])
{
  static const double MOST_BEND = 0.5; // that square; beyond it, an edge is meant
  const int dimension = unknown->space->components;
  for (int f = 0; f < unknown->owned_fixings; f++) {
    const GfTouch *first = unknown->touches + unknown->fixings[f].first_touch,
                  *end = unknown->touches + unknown->fixings[f].end_touch;
    for (const GfTouch *touch = first; touch < end; touch++) {
      const int piece = self->cell_pieces[GfCellOf(touch->face)];
      double bend = 0, flow = 0;
      for (const GfTouch *other = first; other < end; other++) {
        const double square = 2 * (1 - GfDot(touch->normal, other->normal));
        if (square < MOST_BEND) bend = fmax(bend, square);
      }
      for (int a = 0; a < dimension; a++) flow += touch->flux[a] * velocities[dimension * touch->node + a];
      if (piece >= 0) budgets[piece].allowed += bend * fabs(flow);
    }
  }
}

GfErrorCode GfFluidCheckBalance(GfEvaluation evaluation, void *user)
{
  static const double NOISE = 1e-8; // walls at rest have no flow but the solver's own error, relative to that inside
  const GfFluid *self = user;
  GF_BATCH batch = NULL;
  GF_FREED Budget *budgets = NULL;
  if (!self->closed_count) return GF_SUCCESS;
  GfAllocate(self->closed_count, &budgets);
  GfCall(GfBatchCreate(evaluation, &batch));
  const GfMesh *mesh = batch->elements->mesh;
  const GfUnknown *unknown = &batch->elements->unknowns[0];
  for (int b = 0; b <= mesh->boundary_count; b++) {
    Audit audit = {self, GfConditionOn(batch->elements, unknown, b).constraint,
                   GfQuantityOn(batch->leaf, unknown, b)->field, budgets};
    if (GfHolds(audit.constraint))
      GfCall(GfRunPass(batch, (GfPass){GF_ON_FACES, &unknown->faces[b], unknown, b}, AuditFaces, &audit));
  }
  AllowForFacets(self, unknown, GfOwn(evaluation, evaluation->u[0], 0)->data, budgets);
  GfCall(GfReduce(mesh->context, MPI_SUM, 2 * self->closed_count, &budgets->net));
  GF_NUMBERS(sizes, evaluation->u[0]->count);
  GfCall(GfEvaluateScales(evaluation, sizes));
  const double noise = NOISE * sizes[batch->first_own] * pow(mesh->volume, 1 - 1.0 / mesh->simplex->dimension);
  for (int p = 0; p < self->closed_count; p++)
    GfRequire(fabs(budgets[p].net) <= budgets[p].allowed + noise, GF_ERROR_MODEL,
              "the boundary velocities give a net inflow of %g into a closed, incompressible domain; balance them, or "
              "add an outlet",
              -budgets[p].net);
  return GfFluidCheckDrifts(evaluation, self);
}
