// Boundary terms that the models on elements share. Each acts on the operator's first variable.
#ifndef GF_ELEMENT_LOADS_H
#define GF_ELEMENT_LOADS_H
#include "element/batch.h"

// The quantity is what flows in: a traction, or a flux of heat.
GfErrorCode GfInflowTerm(GfBatch batch, int64_t count, void *user);
// The quantity presses on the faces.
GfErrorCode GfPressureTerm(GfBatch batch, int64_t count, void *user);
// The tangent of a term that reads no variable.
GfErrorCode GfNoTangent(GfBatch batch, int64_t count, void *user);
#endif
