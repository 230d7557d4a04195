// What the shear-flow operators share. Each describes its layers, and the rest follows from that.
#ifndef GF_MODEL_SHEAR_H
#define GF_MODEL_SHEAR_H
#include "discretization/chebyshev/chebyshev.h"
#include "operator/pencil.h"
#include <geoflow/shear.h>

enum { GF_SHEAR_REYNOLDS, GF_SHEAR_ALPHA, GF_SHEAR_PROBLEM, GF_SHEAR_FREQUENCY, GF_SHEAR_TENSION, GF_SHEAR_COMMON };
#define GF_SHEAR_RULES                                                                                                 \
  {"reynolds", 1, GF_POSITIVE}, {"alpha", 1, GF_POSITIVE}, {"problem", .choices = GfShearProblems}, {"frequency", 1},  \
  {                                                                                                                    \
    "tension", 0, GF_REGIONAL | GF_NOT_NEGATIVE                                                                        \
  }
extern const char *const GfShearProblems[];

enum { GF_PROFILE_DEGREE = 4096 };
typedef enum { GF_END_WALL, GF_END_VARICOSE, GF_END_SINUOUS } GfEnd;

typedef struct {
  double density, viscosity, tension;
  GfEnd ends[2]; // of the whole flow
  int degree;
  double flow[GF_PROFILE_DEGREE + 1]; // a Chebyshev series over the layer, without its map
} GfProfile;

// The operator's own data.
typedef struct {
  GfErrorCode (*describe)(GfOperator leaf, int layer, GfProfile *profile);
} GfShear;

GfErrorCode GfShearCreate(GfDiscretization chebyshev, const GfModel *model, GfShear shear, GfOperator *op);
// A profile for each layer, checked.
GfErrorCode GfShearDescribe(GfOperator leaf, GfProfile **profiles);
GfErrorCode GfShearPencil(GfEvaluation evaluation, GfPencil pencil, void *user);
#endif
