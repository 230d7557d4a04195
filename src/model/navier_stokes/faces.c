// The boundary conditions of Navier-Stokes flow.
#include "element/loads.h"
#include "model/navier_stokes/navier_stokes.h"

static const char V[] = "velocity", P[] = "pressure";

typedef struct {
  GfFlow flow;
  const double *normals;
  GfRow outflow; // the drift along the normal
} Face;

static GfErrorCode LoadFace(GfBatch batch, Face *face)
{
  GfCall(GfFlowLoad(batch, &face->flow));
  GfCall(GfBatchGetNormals(batch, &face->normals));
  const int count = face->flow.count;
  memset(face->outflow, 0, sizeof face->outflow);
  for (int a = 0; a < face->flow.dimension; a++)
    GF_FOR_POINTS (n, count) face->outflow[n] += face->flow.drift[a][n] * face->normals[a * count + n];
  return GF_SUCCESS;
}

// The transposed gradient is taken out of the natural condition, so that a developed flow passes unchanged.
static GfErrorCode OpeningTerm(GfBatch batch, int64_t count, void *user)
{
  Face face;
  double *term;
  GfCall(GfPressureTerm(batch, count, user));
  GfCall(LoadFace(batch, &face));
  GfCall(GfBatchGetTerm(batch, V, GF_PART_VALUE, &term));
  const int dimension = face.flow.dimension;
  GF_ENTRIES(h, face.flow.gradient, count);
  for (int a = 0; a < dimension; a++)
    for (int c = 0; c < dimension; c++)
      GF_FOR_POINTS (n, count)
        term[a * count + n] -= face.flow.viscosity[n] * face.normals[c * count + n] * h[c * dimension + a][n];
  return GF_SUCCESS;
}

static GfErrorCode OpeningTangent(GfBatch batch, int64_t count, void *user)
{
  Face face;
  double *values;
  GfCall(LoadFace(batch, &face));
  GfCall(GfBatchGetTangent(batch, V, GF_PART_VALUE, V, 0, GF_PART_GRADIENT, &values));
  const int dimension = face.flow.dimension;
  GF_ENTRIES(tangent, values, count);
  for (int a = 0; a < dimension; a++)
    for (int c = 0; c < dimension; c++)
      GF_FOR_POINTS (n, count)
        tangent[(a * dimension + c) * dimension + a][n] = -face.flow.viscosity[n] * face.normals[c * count + n];
  return GF_SUCCESS;
}

// An outlet also takes the energy out of a backflow.
static GfErrorCode OutletTerm(GfBatch batch, int64_t count, void *user)
{
  Face face;
  double *term;
  GfCall(OpeningTerm(batch, count, user));
  GfCall(LoadFace(batch, &face));
  GfCall(GfBatchGetTerm(batch, V, GF_PART_VALUE, &term));
  for (int64_t at = 0; at < face.flow.dimension * count; at += count)
    for (int n = 0; n < count; n++)
      term[at + n] -= face.flow.density[n] / 2 * fmin(0, face.outflow[n]) * face.flow.velocity[at + n];
  return GF_SUCCESS;
}

static GfErrorCode OutletTangent(GfBatch batch, int64_t count, void *user)
{
  Face face;
  double *values;
  GfCall(OpeningTangent(batch, count, user));
  GfCall(LoadFace(batch, &face));
  GfCall(GfBatchGetTangent(batch, V, GF_PART_VALUE, V, 0, GF_PART_VALUE, &values));
  const int dimension = face.flow.dimension;
  GF_ENTRIES(tangent, values, count);
  for (int n = 0; n < count; n++)
    for (int a = 0; a < dimension && face.outflow[n] < 0; a++)
      for (int c = 0; c < dimension; c++)
        tangent[a * dimension + c][n] =
            -face.flow.density[n] / 2 *
            ((a == c) * face.outflow[n] + face.normals[c * count + n] * face.flow.velocity[a * count + n]);
  return GF_SUCCESS;
}

// Where a sliding wall is not flat, a node's normal is not that of all the faces around it, and the pressure would push
// it along. These terms turn the pressure's into that of its gradient, and take the faces' own flow out of the balance.
static GfErrorCode SlidingTerm(GfBatch batch, int64_t count, void *user)
{
  Face face;
  double *momentum, *mass;
  GfCall(LoadFace(batch, &face));
  GfCall(GfBatchGetTerm(batch, V, GF_PART_VALUE, &momentum));
  GfCall(GfBatchGetTerm(batch, P, GF_PART_VALUE, &mass));
  for (int64_t at = 0; at < face.flow.dimension * count; at += count)
    GF_FOR_POINTS (n, count) momentum[at + n] = face.flow.pressure[n] * face.normals[at + n];
  memcpy(mass, face.outflow, sizeof(double) * count);
  return GF_SUCCESS;
}

static GfErrorCode SlidingTangent(GfBatch batch, int64_t count, void *user)
{
  const size_t size = sizeof(double) * batch->geometry->dimension * count;
  const double *normals;
  double *of_momentum, *of_mass;
  GfCall(GfBatchGetNormals(batch, &normals));
  GfCall(GfBatchGetTangent(batch, V, GF_PART_VALUE, P, 0, GF_PART_VALUE, &of_momentum));
  GfCall(GfBatchGetTangent(batch, P, GF_PART_VALUE, V, 0, GF_PART_VALUE, &of_mass));
  memcpy(of_momentum, normals, size);
  memcpy(of_mass, normals, size);
  return GF_SUCCESS;
}

const GfCondition GfFluidConditions[] = {
    [GF_FLUID_VELOCITY] = {.constraint = GF_CONSTRAINT_FLOW},
    [GF_FLUID_TRACTION] = {.term = {GfInflowTerm, GfNoTangent}},
    [GF_FLUID_OUTLET] = {.term = {OutletTerm, OutletTangent}},
    [GF_FLUID_SYMMETRY] = {.constraint = GF_CONSTRAINT_SLIDING, .term = {SlidingTerm, SlidingTangent}},
    [GF_FLUID_WALL] = {.constraint = GF_CONSTRAINT_WALL},
    [GF_FLUID_PRESSURE] = {.term = {OpeningTerm, OpeningTangent}}};
