// The operators on the pressure's nodes from which the block preconditioner builds its Schur complement: a mass matrix,
// a Laplacian and an advection, each assembled as a term of its own. schur.c combines them.
#include "element/matrix.h"
#include "model/navier_stokes/navier_stokes.h"

static const char P[] = "pressure";

// The mass, over twice the viscosity.
static GfErrorCode Mass(GfBatch batch, int64_t count, void *user)
{
  const double *viscosity;
  double *tangent;
  GfCall(GfBatchGetCoefficient(batch, "viscosity", &viscosity));
  GfCall(GfBatchGetTangent(batch, P, GF_PART_VALUE, P, 0, GF_PART_VALUE, &tangent));
  GF_FOR_POINTS (n, count) tangent[n] = 0.5 / viscosity[n];
  return GF_SUCCESS;
}

// The Laplacian, over the density.
static GfErrorCode Laplacian(GfBatch batch, int64_t count, void *user)
{
  const int dimension = batch->geometry->dimension;
  const double *density;
  double *tangent;
  GfCall(GfBatchGetCoefficient(batch, "density", &density));
  GfCall(GfBatchGetTangent(batch, P, GF_PART_GRADIENT, P, 0, GF_PART_GRADIENT, &tangent));
  for (int a = 0; a < dimension; a++)
    GF_FOR_POINTS (n, count) tangent[(a * dimension + a) * count + n] = 1 / density[n];
  return GF_SUCCESS;
}

// The derivative along the drift, over twice the viscosity.
static GfErrorCode Transport(GfBatch batch, int64_t count, void *user)
{
  GfFlow flow;
  double *tangent;
  GfCall(GfFlowLoad(batch, &flow));
  GfCall(GfBatchGetTangent(batch, P, GF_PART_VALUE, P, 0, GF_PART_GRADIENT, &tangent));
  for (int a = 0; a < flow.dimension; a++)
    GF_FOR_POINTS (n, count) tangent[a * count + n] = 0.5 * flow.drift[a][n] / flow.viscosity[n];
  return GF_SUCCESS;
}

// Its Robin condition where the velocity is given.
static GfErrorCode Inflow(GfBatch batch, int64_t count, void *user)
{
  GfFlow flow;
  const double *normals;
  double *tangent;
  GfCall(GfFlowLoad(batch, &flow));
  GfCall(GfBatchGetNormals(batch, &normals));
  GfCall(GfBatchGetTangent(batch, P, GF_PART_VALUE, P, 0, GF_PART_VALUE, &tangent));
  for (int a = 0; a < flow.dimension; a++)
    GF_FOR_POINTS (n, count) tangent[n] -= 0.5 * flow.drift[a][n] * normals[a * count + n] / flow.viscosity[n];
  return GF_SUCCESS;
}

static GfErrorCode Assemble(GfBatch batch, const GfPattern *pattern, GfBatchFunction in_cells, GfBatchFunction on_faces,
                            Mat *matrix)
{
  static const double SHIFTS[3] = {1, 0, 0};
  const GfUnknown *velocity = &batch->elements->unknowns[0];
  GF_SCOPED(GfFillingAbandon) GfFilling filling = {0};
  GfCall(GfFillingBegin(pattern, matrix, &filling));
  GfCall(GfAddDerivative(batch, (GfTerm){.tangent = in_cells}, (GfPass){GF_IN_CELLS}, SHIFTS, &filling));
  for (int b = 0; b < batch->elements->boundary_count && on_faces; b++)
    if (velocity->quantities[b] == GF_FLUID_VELOCITY)
      GfCall(GfAddDerivative(batch, (GfTerm){.tangent = on_faces}, (GfPass){GF_ON_FACES, &velocity->faces[b]}, SHIFTS,
                             &filling));
  return GfFillingEnd(&filling);
}

GfErrorCode GfPressureMatricesAssemble(GfEvaluation evaluation, GfPressureMatrices *matrices)
{
  GF_BATCH batch = NULL;
  GfCall(GfBatchCreateBare(evaluation, &batch));
  if (!matrices->pattern) GfCall(GfPatternCreate(batch->leaf, 1, 1, &matrices->pattern));
  memcpy(matrices->shifts, GfShiftsOf(evaluation), sizeof matrices->shifts);
  GfCall(Assemble(batch, matrices->pattern, Mass, NULL, &matrices->mass));
  GfCall(Assemble(batch, matrices->pattern, Laplacian, NULL, &matrices->laplacian));
  return Assemble(batch, matrices->pattern, Transport, Inflow, &matrices->transport);
}

void GfPressureMatricesClear(GfPressureMatrices *matrices)
{
  GfPetscRelease(&matrices->mass);
  GfPetscRelease(&matrices->laplacian);
  GfPetscRelease(&matrices->transport);
  GfPatternDestroy(&matrices->pattern);
}
