// The moduli of an elastic body, from its coefficients.
#include "model/elasticity/elasticity.h"

enum { ZZ = 2 };

GF_KERNEL void SetIsotropic(const double *mu, const double *ratios, GfMaterial *material)
{
  for (int i = 0; i < material->size; i++)
    for (int j = 0; j < material->size; j++) {
      const double of_lambda = i < 3 && j < 3, of_mu = i != j ? 0 : i < 3 ? 2 : 1;
      GF_FOR_POINTS (n, material->count) material->moduli[i][j][n] = mu[n] * (of_mu + of_lambda * ratios[n]);
    }
}

void GfMaterialSetIsotropic(const double *mu, const double *ratios, GfMaterial *material)
{
  material->size = 2 * material->dimension;
  SetIsotropic(mu, ratios, material);
}

// By Cholesky's method.
static bool IsDefinite(int size, double matrix[GF_MOST_STRAINS][GF_MOST_STRAINS])
{
  for (int k = 0; k < size; k++) {
    if (!(matrix[k][k] > 0)) return false;
    for (int i = k + 1; i < size; i++)
      for (int j = k + 1; j < size; j++) matrix[i][j] -= matrix[i][k] * matrix[k][j] / matrix[k][k];
  }
  return true;
}

static GfErrorCode CheckStiffness(const GfMaterial *material, int point)
{
  static const char *const names[] = {"xx", "yy", "zz", "xy", "xz", "yz"};
  static const double ASYMMETRY = 1e-8;
  double matrix[GF_MOST_STRAINS][GF_MOST_STRAINS];
  for (int i = 0; i < material->size; i++)
    for (int j = 0; j < material->size; j++) {
      const double entry = material->moduli[i][j][point], mirrored = material->moduli[j][i][point];
      const double diagonal = fabs(material->moduli[i][i][point]) + fabs(material->moduli[j][j][point]);
      GfCheckArgument(fabs(entry - mirrored) <= ASYMMETRY * diagonal,
                      "the stiffness must be symmetric, but stiffness_%s has %g for %s, and stiffness_%s has %g for %s",
                      names[i], entry, names[j], names[j], mirrored, names[i]);
      matrix[i][j] = entry;
    }
  GfCheckArgument(IsDefinite(material->size, matrix),
                  "the stiffness is not positive definite; give all %d of its rows, from stiffness_xx to stiffness_%s",
                  material->size, names[material->size - 1]);
  return GF_SUCCESS;
}

// The rows take the place of the isotropic moduli wherever any of them is not zero.
static GfErrorCode TakeStiffness(GfBatch batch, GfMaterial *material)
{
  const int size = material->size, count = material->count;
  const double *rows[GF_MOST_STRAINS];
  for (int i = 0; i < size; i++)
    GfCall(GfCoefficientGet(batch, &batch->coefficients[GF_SOLID_STIFFNESS + i], &rows[i]));
  for (int n = 0; n < count; n++) {
    bool is_given = false, is_new = n == 0;
    for (int i = 0; i < size; i++)
      for (int j = 0; j < size; j++) {
        is_given |= rows[i][j * count + n] != 0;
        is_new = is_new || rows[i][j * count + n] != rows[i][j * count + n - 1];
      }
    for (int i = 0; i < size && is_given; i++)
      for (int j = 0; j < size; j++) material->moduli[i][j][n] = rows[i][j * count + n];
    if (is_given && is_new) GfCall(CheckStiffness(material, n));
  }
  return GF_SUCCESS;
}

// Eliminates the strain across the plane, which is such that there is no stress across it.
GF_KERNEL void Condense(GfMaterial *material)
{
  for (int j = 0; j < material->size; j++)
    GF_FOR_POINTS (n, material->count)
      material->thinning[j][n] = -material->moduli[ZZ][j][n] / material->moduli[ZZ][ZZ][n];
  for (int i = 0; i < material->size; i++)
    for (int j = 0; j < material->size; j++)
      if (j != ZZ)
        GF_FOR_POINTS (n, material->count)
          material->moduli[i][j][n] += material->moduli[i][ZZ][n] * material->thinning[j][n];
  for (int j = 0; j < material->size; j++) memset(material->moduli[ZZ][j], 0, sizeof(GfRow));
}

GF_KERNEL bool ConvertModuli(int count, const double *young, const double *poisson, GfRow mu, GfRow ratios)
{
  int faults = 0;
  GF_FOR_POINTS (n, count) {
    mu[n] = young[n] / (2 + 2 * poisson[n]);
    ratios[n] = poisson[n] / (0.5 - poisson[n]);
    faults += (poisson[n] <= -1) | (poisson[n] >= 0.5);
  }
  return !faults;
}

GfErrorCode GfMaterialLoad(GfBatch batch, const GfSolid *solid, GfMaterial *material)
{
  const double *young, *poisson;
  GfRow mu, ratios;
  material->dimension = batch->geometry->dimension;
  material->count = batch->geometry->count;
  GfCall(GfBatchGetCoefficient(batch, "young", &young));
  GfCall(GfBatchGetCoefficient(batch, "poisson", &poisson));
  const bool is_valid = ConvertModuli(material->count, young, poisson, mu, ratios);
  for (int n = 0; n < material->count && !is_valid; n++)
    GfCheckArgument(poisson[n] > -1 && poisson[n] < 0.5, "poisson is %g; it must be above -1 and below 0.5",
                    poisson[n]);
  GfMaterialSetIsotropic(mu, ratios, material);
  if (solid->has_stiffness) GfCall(TakeStiffness(batch, material));
  if (solid->is_thin) Condense(material);
  return GF_SUCCESS;
}
