// Moving parts of planes, and planes of floats, for solvers that must spare the memory's bandwidth.
#ifndef GF_STAGGERED_STORAGE_H
#define GF_STAGGERED_STORAGE_H

#include "discretization/staggered/lattice.h"

// GfPlanesGather() into planes of floats, which get `factor` times as much. It needs `factors`.
void GfPlanesGatherSingle(const double *data, const double *factors, double factor, GfPlanes *planes);
// GfPlanesScatter() for the owned sites whose index along the last axis is in [first, end).
void GfPlanesScatterLayers(const GfPlanes *planes, int first, int end, const double *factors, double *data);
// GfPlanesConvert() from floats, for those layers with their halos.
void GfPlanesWidenLayers(double factor, const GfPlanes *source, int first, int end, GfPlanes *target);

// The owned values times `factor`, one component after another. Planes of either precision can be packed.
void GfPlanesPack(double factor, const GfPlanes *planes, float *values);
void GfPlanesUnpack(double factor, const double *values, GfPlanes *planes);

// A view of planes of doubles in which layer `first` is their layer 0. Work on a few layers at a time can so use the same
// memory again and again, which stays in the cache.
static inline GfPlanes GfWindowAt(const GfPlanes *planes, int first)
{
  GfPlanes window = *planes;
  for (int c = 0; c < window.layout.count; c++)
    window.p[c] -= first * window.lattice->stride[window.lattice->dimension - 1];
  return window;
}

#endif
