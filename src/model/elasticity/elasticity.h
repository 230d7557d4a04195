// An elastic body: the order of its coefficients, and its pointwise functions.
#ifndef GF_MODEL_ELASTICITY_H
#define GF_MODEL_ELASTICITY_H
#include "element/batch.h"
#include <geoflow/elasticity.h>

enum {
  GF_SOLID_YOUNG,
  GF_SOLID_POISSON,
  GF_SOLID_DENSITY,
  GF_SOLID_DAMPING,
  GF_SOLID_FORCE,
  GF_SOLID_GRAVITY,
  GF_SOLID_LAW,
  GF_SOLID_PLANE,
  GF_SOLID_MASS,
  GF_SOLID_STIFFNESS, // its rows follow, in the order of a tensor's components
  GF_MOST_STRAINS = 6
};

typedef struct {
  bool is_large, is_thin, is_lumped, has_stiffness;
  int64_t supported_serial; // of the elements, when the body was last found to be held
} GfSolid;

// The moduli at the points of a batch, in Voigt's form: the stress by the strain whose shears are doubled.
typedef struct {
  int dimension, count, size;
  GfRow moduli[GF_MOST_STRAINS][GF_MOST_STRAINS];
  GfRow thinning[GF_MOST_STRAINS]; // in plane stress: the strain across the plane, by the others
} GfMaterial;

// material_kernels.c
GfErrorCode GfMaterialLoad(GfBatch batch, const GfSolid *solid, GfMaterial *material);
// Hooke's law for Lame's constants, of which the second is given, and the first is a multiple of that.
void GfMaterialSetIsotropic(const double *mu, const double *ratios, GfMaterial *material);

// solid_kernels.c
// The stress of the variable of that name as a term, and its tangent.
GfErrorCode GfAddStress(GfBatch batch, const char *variable, const GfMaterial *material, bool is_large);
GfErrorCode GfAddStressTangent(GfBatch batch, const char *variable, const GfMaterial *material, bool is_large);
GfErrorCode GfSolidTerm(GfBatch batch, int64_t count, void *user);
GfErrorCode GfSolidTangent(GfBatch batch, int64_t count, void *user);
// Inertia, damping and weight.
GfErrorCode GfSolidMassTerm(GfBatch batch, int64_t count, void *user);
GfErrorCode GfSolidMassTangent(GfBatch batch, int64_t count, void *user);
GfErrorCode GfSolidStrainEnergy(GfBatch batch, int64_t count, void *user);
GfErrorCode GfSolidKineticEnergy(GfBatch batch, int64_t count, void *user);
// One where the body is turned inside out, and zero elsewhere.
GfErrorCode GfSolidInversion(GfBatch batch, int64_t count, void *user);
GfErrorCode GfSolidCauchyStress(GfBatch batch, int64_t count, void *user);
#endif
