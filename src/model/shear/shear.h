// What the shear-flow operators share. Each describes its layers, and the rest follows from that:
//   shear.c, jet.c     the operators, and their base states
//   pencil.c           the eigenproblem and the energy, from the equations of plane.c or round.c
#ifndef GF_MODEL_SHEAR_H
#define GF_MODEL_SHEAR_H
#include "discretization/chebyshev/chebyshev.h"
#include "operator/pencil.h"
#include <geoflow/shear.h>

enum { GF_SHEAR_REYNOLDS, GF_SHEAR_ALPHA, GF_SHEAR_PROBLEM, GF_SHEAR_FREQUENCY, GF_SHEAR_TENSION, GF_SHEAR_COMMON };
// clang-format off
#define GF_SHEAR_RULES(alpha_flags)                                                                                    \
  {"reynolds", 1, GF_POSITIVE}, {"alpha", 1, alpha_flags}, {"problem", .choices = GfShearProblems}, {"frequency", 1},  \
  {"tension", 0, GF_REGIONAL | GF_NOT_NEGATIVE}
// clang-format on
typedef enum { GF_SHEAR_TEMPORAL, GF_SHEAR_SPATIAL, GF_SHEAR_EVOLUTION } GfShearProblem;
extern const char *const GfShearProblems[];

typedef enum { GF_SHEAR_PLANAR, GF_SHEAR_OBLIQUE, GF_SHEAR_STRATIFIED, GF_SHEAR_ROUND } GfShearKind;
typedef enum { GF_END_WALL, GF_END_VARICOSE, GF_END_SINUOUS } GfEnd;

enum { GF_PROFILE_DEGREE = 4096 };
// A Chebyshev series over a layer, without its map, plus a multiple of ln r.
typedef struct {
  int degree;
  double coefficients[GF_PROFILE_DEGREE + 1];
  double logarithm;
} GfSeries;

typedef struct {
  double density, viscosity, tension, prandtl;
  GfEnd ends[2]; // of the whole flow
  GfSeries flow, buoyancy;
} GfProfile;

// The operator's own data.
typedef struct {
  GfShearKind kind;
  GfErrorCode (*describe)(GfOperator leaf, int layer, GfProfile *profile);
} GfShear;

// shear.c
GfErrorCode GfShearCreate(GfDiscretization chebyshev, const GfModel *model, GfShear shear, GfOperator *op);
// A profile for each layer, checked.
GfErrorCode GfShearDescribe(GfOperator leaf, GfProfile **profiles);
// A coefficient in a layer, or 0 if the operator has none of that name.
double GfShearNumber(GfOperator leaf, const char *name, int layer);

// pencil.c
GfErrorCode GfShearPencil(GfEvaluation evaluation, GfPencil pencil, void *user);
GfErrorCode GfShearEnergy(GfEvaluation evaluation, GfField input, GfField result, void *user);
#endif
