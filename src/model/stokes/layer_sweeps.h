// The smoother of a whole sphere in single precision. A row along the radius is too short to fill the vector units, so this
// takes all rows of a layer in phi as one, ghosts and padding included, with the metric tabulated for each of its sites.
#ifndef GF_MODEL_STOKES_LAYER_SWEEPS_H
#define GF_MODEL_STOKES_LAYER_SWEEPS_H

#include "discretization/staggered/lattice.h"

typedef struct {
  GfLattice lattice;        // a view, whose tables in r and theta are indexed by the place in a layer
  float *tables, *stresses; // the second, within the first, has room for two layers of each component
} GfLayerMetric;

GfErrorCode GfLayerMetricCreate(const GfLattice *lattice, GfLayerMetric *metric);
// As `relax` of GfSweeps; or without an inverse as `find_residual`, which then leaves rubbish in the ghosts.
void GfSweepLayers(const GfLayerMetric *metric, GfRange rows, const GfPlanes *weights, const GfPlanes *inverse,
                   const double c[3], const GfPlanes *velocity, const GfPlanes *force, GfPlanes *out);

#endif
