// A closed piece of fluid that only periodic and sliding sides bound may drift or turn as a whole. In a steady state
// nothing determines how fast, so it keeps that of the first guess; and there is none if a net force drives it.
#include "element/rigid.h"
#include "model/navier_stokes/navier_stokes.h"

GfErrorCode GfFluidFindDrifts(GfEvaluation evaluation, GfFluid *self)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const GfElements *elements = leaf->elements;
  GfField displacement;
  bool has_given_force;
  GfRecordsClear(&self->drifts);
  self->drifts = (GfRecords){sizeof(GfRigidMotion)};
  GfCall(GfFindInput(evaluation, elements->motion, &displacement));
  if (!self->closed_count || displacement || !GfIsZero(&leaf->settings.coefficients[elements->motion].datum))
    return GF_SUCCESS;
  GfCall(GfFindFreeMotions(&elements->unknowns[0], self->closed_count, self->cell_pieces, elements->ignored < 0,
                           &self->drifts));
  if (!self->drifts.count) return GF_SUCCESS;
  GfCall(GfCoefficientIsGiven(evaluation, GF_FLUID_FORCE, &has_given_force));
  if (!has_given_force) self->drifts.count = 0; // it may be a drag
  return GF_SUCCESS;
}

int GfFluidCountDrifts(GfEvaluation evaluation, const GfFluid *self)
{
  return GfShiftsOf(evaluation)[1] == 0 && evaluation->step == 0 && !evaluation->is_stepping ? self->drifts.count : 0;
}

void GfFluidSetDrift(const GfElements *elements, const GfFluid *self, int index, double velocities[])
{
  static const double REST[3] = {0};
  const GfRigidMotion *motion = (const GfRigidMotion *)self->drifts.items + index;
  const GfUnknown *unknown = &elements->unknowns[0];
  const int dimension = unknown->space->components;
  for (int n = 0; n < elements->mesh->cell_count * unknown->nodes->per_cell; n++) {
    const int node = unknown->nodes->of_cells[n];
    GfPoint velocity;
    if (node >= unknown->nodes->owned || self->cell_pieces[n / unknown->nodes->per_cell] != motion->piece) continue;
    GfMoveRigidly(motion, unknown->nodes->points[node], velocity);
    if (unknown->fixing_of[node] >= 0) GfImpose(&unknown->fixings[unknown->fixing_of[node]], dimension, REST, velocity);
    memcpy(velocities + (size_t)dimension * node, velocity, sizeof(double) * dimension);
  }
}

typedef struct {
  const GfFluid *self;
  const GfRigidMotion *motion;
} Drive;

// The power of the force in the motion: net, and without its signs.
static GfErrorCode Power(GfBatch batch, int64_t count, void *user)
{
  static const double LEAST_TILT = 1e-2; // a weight across the motion counts this much, for the error of its direction
  const Drive *drive = user;
  const double *positions;
  double *result;
  GfFlow flow;
  GfCall(GfFlowLoad(batch, &flow));
  GfCall(GfBatchGetPositions(batch, &positions));
  GfCall(GfBatchGetResult(batch, &result));
  for (int n = 0; n < count; n++) {
    GfPoint x = {0}, force = {0}, velocity;
    if (drive->self->cell_pieces[batch->cells[n % GF_LANES]] != drive->motion->piece) continue;
    for (int a = 0; a < flow.dimension; a++) {
      x[a] = positions[a * count + n];
      force[a] = flow.force[a][n];
    }
    GfMoveRigidly(drive->motion, x, velocity);
    result[n] = GfDot(force, velocity);
    result[count + n] = fabs(result[n]) + LEAST_TILT * sqrt(GfDot(force, force));
  }
  return GF_SUCCESS;
}

GfErrorCode GfFluidCheckDrifts(GfEvaluation evaluation, const GfFluid *self)
{
  static const double QUADRATURE_ERROR = 1e-4;
  for (int index = 0; index < GfFluidCountDrifts(evaluation, self); index++) {
    Drive drive = {self, (const GfRigidMotion *)self->drifts.items + index};
    double powers[2];
    GfCall(GfEvaluationIntegrate(evaluation, NULL, Power, &drive, 2, powers));
    GfRequire(
        fabs(powers[0]) <= QUADRATURE_ERROR * powers[1], GF_ERROR_MODEL,
        "the fluid is free to %s, and a net force drives it, so it has no steady state; add a wall, or step it in time",
        GfDescribeMotion(GfLeafOf(evaluation)->discretization->grid->dimension, drive.motion).text);
  }
  return GF_SUCCESS;
}
