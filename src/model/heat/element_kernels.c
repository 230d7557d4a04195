// The weak form of heat on elements, with test functions that lean upstream (Brooks and Hughes 1982, Comput. Methods
// Appl. Mech. Eng. 32, 199).
#include "element/batch.h"
#include "model/heat/elements.h"

static const char TEMPERATURE[] = "temperature";

typedef struct {
  int dimension, count;
  const double *capacity, *conductivity, *heating, *gradient;
  GfRow drift[3]; // the velocity relative to the mesh
  GfRow lean[3];  // the test function gains its gradient times this
} Medium;

GF_KERNEL void FindLean(const double *metric, double strength, Medium *medium)
{
  const int dimension = medium->dimension, count = medium->count;
  GfRow crossing = {0}, square = {0};
  for (int a = 0; a < dimension; a++) {
    GF_FOR_POINTS (n, count) square[n] += medium->drift[a][n] * medium->drift[a][n];
    for (int b = 0; b < dimension; b++)
      GF_FOR_POINTS (n, count)
        crossing[n] += medium->drift[a][n] * metric[(a * dimension + b) * count + n] * medium->drift[b][n];
  }
  for (int n = 0; n < count; n++) {
    static const double STILL = 1e-200, FULL_PECLET = 6;
    const double time = crossing[n] > STILL ? 1 / sqrt(crossing[n]) : 0;
    const double carried = medium->capacity[n] * time * square[n],
                 conducted = 2 * FULL_PECLET * medium->conductivity[n];
    const double weight = strength * time / 2 * (carried >= conducted ? 1 : carried / conducted);
    for (int a = 0; a < dimension; a++) medium->lean[a][n] = weight * medium->drift[a][n];
  }
}

static GfErrorCode LoadMedium(GfBatch batch, const GfElementHeat *self, Medium *medium)
{
  const double *velocity, *of_mesh, *metric;
  const int count = medium->count = batch->geometry->count;
  medium->dimension = batch->geometry->dimension;
  GfCall(GfBatchGetCoefficient(batch, "heat_capacity", &medium->capacity));
  GfCall(GfBatchGetCoefficient(batch, "conductivity", &medium->conductivity));
  GfCall(GfBatchGetCoefficient(batch, "heating", &medium->heating));
  GfCall(GfBatchGetVariable(batch, TEMPERATURE, 0, GF_PART_GRADIENT, &medium->gradient));
  if (!self->has_flow) return GF_SUCCESS;
  GfCall(GfBatchGetCoefficient(batch, "velocity", &velocity));
  GfCall(GfBatchGetMeshVelocity(batch, GF_PART_VALUE, &of_mesh));
  GfCall(GfBatchGetMetric(batch, &metric));
  for (int a = 0; a < medium->dimension; a++)
    GF_FOR_POINTS (n, count) medium->drift[a][n] = velocity[a * count + n] - of_mesh[a * count + n];
  FindLean(metric, self->streamline_diffusion, medium);
  return GF_SUCCESS;
}

GfErrorCode GfHeatTerm(GfBatch batch, int64_t count, void *user)
{
  const GfElementHeat *self = user;
  const double *rate, *laplacian;
  double *gain, *flux;
  Medium m;
  GfCall(LoadMedium(batch, self, &m));
  GfCall(GfBatchGetVariable(batch, TEMPERATURE, 1, GF_PART_VALUE, &rate));
  GfCall(GfBatchGetTerm(batch, TEMPERATURE, GF_PART_VALUE, &gain));
  GfCall(GfBatchGetTerm(batch, TEMPERATURE, GF_PART_GRADIENT, &flux));
  GF_FOR_POINTS (n, count) gain[n] = m.capacity[n] * rate[n] - m.heating[n];
  for (int a = 0; a < m.dimension; a++)
    GF_FOR_POINTS (n, count) flux[a * count + n] = m.conductivity[n] * m.gradient[a * count + n];
  if (!self->has_flow) return GF_SUCCESS;
  GfCall(GfBatchGetVariable(batch, TEMPERATURE, 0, GF_PART_LAPLACIAN, &laplacian));
  for (int a = 0; a < m.dimension; a++)
    GF_FOR_POINTS (n, count) gain[n] += m.capacity[n] * m.drift[a][n] * m.gradient[a * count + n];
  for (int a = 0; a < m.dimension; a++)
    GF_FOR_POINTS (n, count) flux[a * count + n] += m.lean[a][n] * (gain[n] - m.conductivity[n] * laplacian[n]);
  return GF_SUCCESS;
}

static GfErrorCode GetTangent(GfBatch batch, GfPart part, int order, GfPart by_part, double **values)
{
  return GfBatchGetTangent(batch, TEMPERATURE, part, TEMPERATURE, order, by_part, values);
}

GfErrorCode GfHeatTangent(GfBatch batch, int64_t count, void *user)
{
  const GfElementHeat *self = user;
  double *gain_by_rate, *gain_by_gradient, *flux_by_rate, *flux_by_gradient, *flux_by_laplacian;
  Medium m;
  GfCall(LoadMedium(batch, self, &m));
  GfCall(GetTangent(batch, GF_PART_VALUE, 1, GF_PART_VALUE, &gain_by_rate));
  GfCall(GetTangent(batch, GF_PART_GRADIENT, 0, GF_PART_GRADIENT, &flux_by_gradient));
  GF_ENTRIES(diffusion, flux_by_gradient, count);
  memcpy(gain_by_rate, m.capacity, sizeof(double) * count);
  for (int a = 0; a < m.dimension; a++) memcpy(diffusion[a * m.dimension + a], m.conductivity, sizeof(double) * count);
  if (!self->has_flow) return GF_SUCCESS;
  GfCall(GetTangent(batch, GF_PART_VALUE, 0, GF_PART_GRADIENT, &gain_by_gradient));
  GfCall(GetTangent(batch, GF_PART_GRADIENT, 1, GF_PART_VALUE, &flux_by_rate));
  GfCall(GetTangent(batch, GF_PART_GRADIENT, 0, GF_PART_LAPLACIAN, &flux_by_laplacian));
  for (int a = 0; a < m.dimension; a++) {
    GF_FOR_POINTS (n, count) {
      gain_by_gradient[a * count + n] = m.capacity[n] * m.drift[a][n];
      flux_by_rate[a * count + n] = m.lean[a][n] * m.capacity[n];
      flux_by_laplacian[a * count + n] = -m.lean[a][n] * m.conductivity[n];
    }
    for (int b = 0; b < m.dimension; b++)
      GF_FOR_POINTS (n, count) diffusion[a * m.dimension + b][n] += m.lean[a][n] * m.capacity[n] * m.drift[b][n];
  }
  return GF_SUCCESS;
}

GfErrorCode GfHeatCarriedIn(GfBatch batch, int64_t count, void *user)
{
  const double *temperature, *normals;
  double *inflow;
  Medium m;
  GfCall(LoadMedium(batch, user, &m));
  GfCall(GfBatchGetVariable(batch, TEMPERATURE, 0, GF_PART_VALUE, &temperature));
  GfCall(GfBatchGetNormals(batch, &normals));
  GfCall(GfBatchGetResult(batch, &inflow));
  for (int a = 0; a < m.dimension; a++)
    GF_FOR_POINTS (n, count) inflow[n] -= m.capacity[n] * temperature[n] * m.drift[a][n] * normals[a * count + n];
  return GF_SUCCESS;
}
