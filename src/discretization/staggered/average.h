// Means of values on a lattice: over its cells, and between cells and edges.
#ifndef GF_STAGGERED_AVERAGE_H
#define GF_STAGGERED_AVERAGE_H

#include "discretization/staggered/lattice.h"

// The mean of values in the owned cells, and the volume of the grid. Any of the pointers may be NULL.
GfErrorCode GfCellAverage(const GfLattice *lattice, const double *values, double *mean, double *volume);
// The mean over the top of values in the owned cells of a plane with a halo, or over all cells if there is no top.
GfErrorCode GfMeanAtTop(const GfPlanes *cells, double *mean);

typedef enum { GF_MEAN_HARMONIC, GF_MEAN_GEOMETRIC, GF_MEAN_ARITHMETIC } GfMean;
// Takes a cell value with a full halo in the first plane to the edges in the others.
void GfAverageToEdges(GfMean mean, GfPlanes *planes);
// sqrt(t:t/2) in a cell.
double GfTensorMagnitude(const GfPlanes *tensor, GfSite cell);

#endif
