// What can be asked of a Navier-Stokes flow.
#include "model/navier_stokes/navier_stokes.h"

static GfErrorCode Outflow(GfBatch batch, int64_t count, void *user)
{
  const double *velocity, *normals;
  double *outflow;
  GfCall(GfBatchGetVariable(batch, "velocity", 0, GF_PART_VALUE, &velocity));
  GfCall(GfBatchGetNormals(batch, &normals));
  GfCall(GfBatchGetResult(batch, &outflow));
  for (int64_t at = 0; at < batch->geometry->dimension * count; at++) outflow[at % count] += velocity[at] * normals[at];
  return GF_SUCCESS;
}

static GfErrorCode FlowRate(GfEvaluation evaluation, int boundary, double *value, void *user)
{
  GfCall(GfMeshCheckDirection(GfLeafOf(evaluation)->discretization->grid, boundary));
  return GfIntegrate(evaluation, boundary, false, Outflow, NULL, 1, value);
}

enum { VOLUME, SQUARE, ENERGY, MOMENT_COUNT };

static GfErrorCode Moments(GfBatch batch, int64_t count, void *user)
{
  GfFlow flow;
  double *result;
  GfCall(GfFlowLoad(batch, &flow));
  GfCall(GfBatchGetResult(batch, &result));
  GF_ENTRIES(moments, result, count);
  for (int n = 0; n < count; n++) {
    for (int a = 0; a < flow.dimension; a++)
      moments[SQUARE][n] += flow.velocity[a * count + n] * flow.velocity[a * count + n];
    moments[VOLUME][n] = 1;
    moments[ENERGY][n] = flow.density[n] * moments[SQUARE][n] / 2;
  }
  return GF_SUCCESS;
}

static GfErrorCode RootMeanSquare(GfEvaluation evaluation, double *value, void *user)
{
  double moments[MOMENT_COUNT];
  GfCall(GfEvaluationIntegrate(evaluation, NULL, Moments, NULL, MOMENT_COUNT, moments));
  *value = sqrt(moments[SQUARE] / moments[VOLUME]);
  return GF_SUCCESS;
}

static GfErrorCode FlowEnergy(GfEvaluation evaluation, double *value, void *user)
{
  double moments[MOMENT_COUNT];
  GfCall(GfEvaluationIntegrate(evaluation, NULL, Moments, NULL, MOMENT_COUNT, moments));
  *value = moments[ENERGY];
  return GF_SUCCESS;
}

static GfErrorCode Curl(GfBatch batch, int64_t count, void *user)
{
  const int dimension = batch->geometry->dimension;
  const double *gradient;
  double *result;
  GfCall(GfBatchGetVariable(batch, "velocity", 0, GF_PART_GRADIENT, &gradient));
  GfCall(GfBatchGetResult(batch, &result));
  GF_ENTRIES(h, gradient, count);
  for (int axis = dimension == 2 ? 2 : 0; axis < 3; axis++, result += count) {
    const int a = (axis + 1) % 3, b = (axis + 2) % 3;
    for (int n = 0; n < count; n++) result[n] = h[b * dimension + a][n] - h[a * dimension + b][n];
  }
  return GF_SUCCESS;
}

static GfErrorCode DeriveVorticity(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  const GfShape shape = GfLeafOf(evaluation)->discretization->grid->dimension == 2 ? GF_SCALAR : GF_VECTOR;
  return GfEvaluationCreateNodalField(evaluation, name, shape, Curl, NULL, field);
}

static GfErrorCode Stress(GfBatch batch, int64_t count, void *user)
{
  GfFlow flow;
  double *result;
  GfCall(GfFlowLoad(batch, &flow));
  GfCall(GfBatchGetResult(batch, &result));
  GF_ENTRIES(h, flow.gradient, count);
  GF_ENTRIES(stress, result, count);
  for (int a = 0; a < flow.dimension; a++)
    for (int b = a; b < flow.dimension; b++)
      for (int n = 0; n < count; n++)
        stress[GfVoigt(a, b)][n] = flow.viscosity[n] * (h[a * flow.dimension + b][n] + h[b * flow.dimension + a][n]);
  for (int a = 0; a < 3; a++) GfAddScaled(flow.count, -1, flow.pressure, stress[a]);
  return GF_SUCCESS;
}

static GfErrorCode DeriveStress(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  return GfEvaluationCreateNodalField(evaluation, name, GF_TENSOR, Stress, NULL, field);
}

static GfErrorCode DeriveForces(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  return GfEvaluationCreateReactionField(evaluation, "velocity", name, field);
}

const GfDiagnostic GfFluidDiagnostics[] = {{"force_x", .of_boundary = GfReactionX},
                                           {"force_y", .of_boundary = GfReactionY},
                                           {"force_z", .of_boundary = GfReactionZ},
                                           {"flow_rate", .of_boundary = FlowRate},
                                           {"vrms", RootMeanSquare},
                                           {"flow_energy", FlowEnergy},
                                           {"nodal_force", .derive = DeriveForces},
                                           {"vorticity", .derive = DeriveVorticity},
                                           {"stress", .derive = DeriveStress},
                                           {NULL}};
