#ifndef GF_MODEL_HEAT_ELEMENTS_H
#define GF_MODEL_HEAT_ELEMENTS_H
#include "element/element.h"

GfErrorCode GfOperatorCreateHeatOnElements(GfDiscretization lagrange, GfOperator *op);

// element_kernels.c
typedef struct {
  bool has_flow; // of the fluid, or of the mesh
  double streamline_diffusion;
} GfElementHeat;
GfErrorCode GfHeatTerm(GfBatch batch, int64_t count, void *user);
GfErrorCode GfHeatTangent(GfBatch batch, int64_t count, void *user);
// On faces, if there is a flow.
GfErrorCode GfHeatCarriedIn(GfBatch batch, int64_t count, void *user);
#endif
