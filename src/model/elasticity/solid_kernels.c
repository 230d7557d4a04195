// The weak form of an elastic body, in the positions before it moves, and its exact derivative:
//
//     integral of phi . (density (u'' + damping u' - gravity) - force) + grad phi : P = 0.
//
// P is C : grad u for Hooke's law, and F S with S = C : (F^T F - I)/2 for that of St Venant and Kirchhoff.
#include "model/elasticity/elasticity.h"

static const char DISPLACEMENT[] = "displacement";

typedef struct {
  GfRow gradient[3][3];          // of the deformation, F; the identity for small strains
  GfRow strain[GF_MOST_STRAINS]; // Green's, with doubled shears
  GfRow stress[GF_MOST_STRAINS]; // conjugate to it, S
} Deformation;

GF_KERNEL void FindStrain(const GfMaterial *material, const double *slopes, bool is_large, Deformation *state)
{
  const int dimension = material->dimension, count = material->count;
  GF_ENTRIES(h, slopes, count);
  for (int i = 0; i < material->size; i++)
    GF_FOR_POINTS (n, count) state->strain[i][n] = 0;
  for (int a = 0; a < dimension; a++)
    for (int b = 0; b < dimension; b++) {
      double *strain = state->strain[GfVoigt(a, b)];
      GF_FOR_POINTS (n, count) {
        state->gradient[a][b][n] = (a == b) + is_large * h[a * dimension + b][n];
        strain[n] += h[a * dimension + b][n];
      }
      for (int k = 0; k < dimension && is_large; k++)
        GF_FOR_POINTS (n, count) strain[n] += h[k * dimension + a][n] * h[k * dimension + b][n] / 2;
    }
  for (int i = 0; i < material->size; i++) {
    GF_FOR_POINTS (n, count) state->stress[i][n] = 0;
    for (int j = 0; j < material->size; j++)
      GF_FOR_POINTS (n, count) state->stress[i][n] += material->moduli[i][j][n] * state->strain[j][n];
  }
}

static GfErrorCode Deform(GfBatch batch, const char *variable, const GfMaterial *material, bool is_large,
                          Deformation *state)
{
  const double *slopes;
  GfCall(GfBatchGetVariable(batch, variable, 0, GF_PART_GRADIENT, &slopes));
  FindStrain(material, slopes, is_large, state);
  return GF_SUCCESS;
}

// The first of Piola's stresses, F S.
GF_KERNEL void AddFlux(const GfMaterial *material, const Deformation *state, bool is_large, double *values)
{
  const int dimension = material->dimension, count = material->count;
  GF_ENTRIES(flux, values, count);
  for (int a = 0; a < dimension; a++)
    for (int i = 0; i < dimension; i++)
      for (int k = 0; k < dimension; k++)
        if (is_large || k == a)
          GF_FOR_POINTS (n, count)
            flux[a * dimension + i][n] += state->gradient[a][k][n] * state->stress[GfVoigt(k, i)][n];
}

GfErrorCode GfAddStress(GfBatch batch, const char *variable, const GfMaterial *material, bool is_large)
{
  Deformation state;
  double *flux;
  GfCall(Deform(batch, variable, material, is_large, &state));
  GfCall(GfBatchGetTerm(batch, variable, GF_PART_GRADIENT, &flux));
  AddFlux(material, &state, is_large, flux);
  return GF_SUCCESS;
}

// Entry (a i, b j) is the sum of F_ak F_bl C_kilj, and for a = b also S_ij.
GF_KERNEL void AddModuli(const GfMaterial *material, const Deformation *state, bool is_large, int a, int b,
                         double *values)
{
  const int dimension = material->dimension, count = material->count;
  GF_ENTRIES(tangent, values, count);
  for (int i = 0; i < dimension; i++)
    for (int j = 0; j < dimension; j++) {
      double *entry = tangent[((a * dimension + i) * dimension + b) * dimension + j];
      if (is_large && a == b)
        GF_FOR_POINTS (n, count) entry[n] += state->stress[GfVoigt(i, j)][n];
      for (int k = 0; k < dimension; k++)
        for (int l = 0; l < dimension; l++) {
          const double *modulus = material->moduli[GfVoigt(k, i)][GfVoigt(l, j)];
          if (is_large || (k == a && l == b))
            GF_FOR_POINTS (n, count) entry[n] += state->gradient[a][k][n] * state->gradient[b][l][n] * modulus[n];
        }
    }
}

GfErrorCode GfAddStressTangent(GfBatch batch, const char *variable, const GfMaterial *material, bool is_large)
{
  Deformation state;
  double *tangent;
  GfCall(Deform(batch, variable, material, is_large, &state));
  GfCall(GfBatchGetTangent(batch, variable, GF_PART_GRADIENT, variable, 0, GF_PART_GRADIENT, &tangent));
  for (int a = 0; a < material->dimension; a++)
    for (int b = 0; b < material->dimension; b++) AddModuli(material, &state, is_large, a, b, tangent);
  return GF_SUCCESS;
}

GfErrorCode GfSolidMassTerm(GfBatch batch, int64_t count, void *user)
{
  const double *density, *damping, *gravity, *velocity, *acceleration;
  double *load;
  GfCall(GfBatchGetCoefficient(batch, "density", &density));
  GfCall(GfBatchGetCoefficient(batch, "damping", &damping));
  GfCall(GfBatchGetCoefficient(batch, "gravity", &gravity));
  GfCall(GfBatchGetVariable(batch, DISPLACEMENT, 1, GF_PART_VALUE, &velocity));
  GfCall(GfBatchGetVariable(batch, DISPLACEMENT, 2, GF_PART_VALUE, &acceleration));
  GfCall(GfBatchGetTerm(batch, DISPLACEMENT, GF_PART_VALUE, &load));
  for (int64_t at = 0; at < batch->geometry->dimension * count; at += count)
    GF_FOR_POINTS (n, count)
      load[at + n] += density[n] * (acceleration[at + n] + damping[n] * velocity[at + n] - gravity[at + n]);
  return GF_SUCCESS;
}

GfErrorCode GfSolidMassTangent(GfBatch batch, int64_t count, void *user)
{
  const int dimension = batch->geometry->dimension;
  const double *density, *damping;
  double *by_velocity, *by_acceleration;
  GfCall(GfBatchGetCoefficient(batch, "density", &density));
  GfCall(GfBatchGetCoefficient(batch, "damping", &damping));
  GfCall(GfBatchGetTangent(batch, DISPLACEMENT, GF_PART_VALUE, DISPLACEMENT, 1, GF_PART_VALUE, &by_velocity));
  GfCall(GfBatchGetTangent(batch, DISPLACEMENT, GF_PART_VALUE, DISPLACEMENT, 2, GF_PART_VALUE, &by_acceleration));
  for (int a = 0; a < dimension; a++) {
    const int64_t diagonal = (a * dimension + a) * count;
    GF_FOR_POINTS (n, count) {
      by_velocity[diagonal + n] = density[n] * damping[n];
      by_acceleration[diagonal + n] = density[n];
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfSolidTerm(GfBatch batch, int64_t count, void *user)
{
  const GfSolid *solid = user;
  GfMaterial material;
  const double *force;
  double *load;
  GfCall(GfMaterialLoad(batch, solid, &material));
  GfCall(GfAddStress(batch, DISPLACEMENT, &material, solid->is_large));
  GfCall(GfBatchGetCoefficient(batch, "force", &force));
  GfCall(GfBatchGetTerm(batch, DISPLACEMENT, GF_PART_VALUE, &load));
  GfAddScaled(material.dimension * material.count, -1, force, load);
  return solid->is_lumped ? GF_SUCCESS : GfSolidMassTerm(batch, count, user);
}

GfErrorCode GfSolidTangent(GfBatch batch, int64_t count, void *user)
{
  const GfSolid *solid = user;
  GfMaterial material;
  GfCall(GfMaterialLoad(batch, solid, &material));
  GfCall(GfAddStressTangent(batch, DISPLACEMENT, &material, solid->is_large));
  return solid->is_lumped ? GF_SUCCESS : GfSolidMassTangent(batch, count, user);
}

GfErrorCode GfSolidKineticEnergy(GfBatch batch, int64_t count, void *user)
{
  const double *density, *velocity;
  double *energy;
  GfCall(GfBatchGetCoefficient(batch, "density", &density));
  GfCall(GfBatchGetVariable(batch, DISPLACEMENT, 1, GF_PART_VALUE, &velocity));
  GfCall(GfBatchGetResult(batch, &energy));
  for (int64_t at = 0; at < batch->geometry->dimension * count; at += count)
    GF_FOR_POINTS (n, count) energy[n] += density[n] * velocity[at + n] * velocity[at + n] / 2;
  return GF_SUCCESS;
}

GfErrorCode GfSolidStrainEnergy(GfBatch batch, int64_t count, void *user)
{
  const GfSolid *solid = user;
  GfMaterial material;
  Deformation state;
  double *energy;
  GfCall(GfMaterialLoad(batch, solid, &material));
  GfCall(Deform(batch, DISPLACEMENT, &material, solid->is_large, &state));
  GfCall(GfBatchGetResult(batch, &energy));
  for (int i = 0; i < material.size; i++)
    GF_FOR_POINTS (n, count) energy[n] += state.stress[i][n] * state.strain[i][n] / 2;
  return GF_SUCCESS;
}

// F with its third row and column, at one point.
static void CompleteGradient(const GfSolid *solid, const GfMaterial *material, const Deformation *state, int n,
                             double f[3][3])
{
  double thinning = 0;
  for (int a = 0; a < 3; a++)
    for (int b = 0; b < 3; b++) f[a][b] = GfMax(a, b) < material->dimension ? state->gradient[a][b][n] : a == b;
  if (!solid->is_thin || !solid->is_large) return;
  for (int j = 0; j < material->size; j++) thinning += material->thinning[j][n] * state->strain[j][n];
  f[2][2] = sqrt(1 + 2 * thinning);
}

GfErrorCode GfSolidInversion(GfBatch batch, int64_t count, void *user)
{
  const int dimension = batch->geometry->dimension;
  const double *slopes;
  double *result, inverse[3][3];
  GfCall(GfBatchGetVariable(batch, DISPLACEMENT, 0, GF_PART_GRADIENT, &slopes));
  GfCall(GfBatchGetResult(batch, &result));
  for (int n = 0; n < count; n++) {
    double f[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int a = 0; a < dimension; a++)
      for (int b = 0; b < dimension; b++) f[a][b] += slopes[(a * dimension + b) * count + n];
    result[n] = !(GfInvert(f, inverse) > 0);
  }
  return GF_SUCCESS;
}

// F S F^T / det F.
GfErrorCode GfSolidCauchyStress(GfBatch batch, int64_t count, void *user)
{
  const GfSolid *solid = user;
  GfMaterial material;
  Deformation state;
  double *result, f[3][3], inverse[3][3];
  GfCall(GfMaterialLoad(batch, solid, &material));
  GfCall(Deform(batch, DISPLACEMENT, &material, solid->is_large, &state));
  GfCall(GfBatchGetResult(batch, &result));
  for (int n = 0; n < count; n++) {
    CompleteGradient(solid, &material, &state, n, f);
    const double volume = GfInvert(f, inverse);
    for (int a = 0; a < 3; a++)
      for (int b = a; b < 3 && GfVoigt(a, b) < material.size; b++)
        for (int kl = 0; kl < 9; kl++) {
          const int k = kl / 3, l = kl % 3;
          if (GfVoigt(k, l) < material.size)
            result[GfVoigt(a, b) * count + n] += f[a][k] * state.stress[GfVoigt(k, l)][n] * f[b][l] / volume;
        }
  }
  return GF_SUCCESS;
}
