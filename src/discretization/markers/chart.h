// Markers see every structured grid as a box. Their coordinates are those of GfToMeasure(), in which a volume is a product
// of lengths, and so a flow without divergence has none in the plain sense.
#ifndef GF_MARKERS_CHART_H
#define GF_MARKERS_CHART_H

#include "discretization/staggered/staggered.h"

// Rising positions, with a table of even bins to find the interval of any other.
typedef struct {
  int first, last;  // the intervals that a search may give
  double *knots;    // by local index
  double *inverses; // of the intervals' lengths
  int *bins;
  double bins_per_length;
} GfKnots;

typedef struct {
  double *all_nodes;      // of the whole axis
  GfKnots nodes, centres; // of this rank and its halo; beyond a wall, of the mirror image
  double *memory;
} GfChartAxis;

typedef struct {
  const GfLattice *lattice;
  GfChartAxis axes[3];
} GfChart;

GfErrorCode GfChartCreate(const GfLattice *lattice, GfChart *chart);
void GfChartClear(GfChart *chart);
#define GF_CHART GF_SCOPED(GfChartClear) GfChart
// The rank that has a point of the grid.
int GfChartFindRank(const GfChart *chart, const double *point);
// The volume of an owned cell, without the directions of symmetry.
double GfChartVolume(const GfChart *chart, GfSite cell);

// The interval that holds x, or the nearest; and the share of it that lies below x.
GF_INLINE int GfLocate(const GfKnots *knots, double x, double *share)
{
  const double lowest = knots->knots[knots->first], highest = knots->knots[knots->last + 1];
  x = x > lowest ? GfMin(x, highest) : lowest;
  int i = knots->bins[(int)((x - lowest) * knots->bins_per_length)];
  while (i < knots->last && x >= knots->knots[i + 1]) i++;
  *share = (x - knots->knots[i]) * knots->inverses[i];
  return i;
}

// The owned cell of a point of this rank, and the point's place within it, from 0 to 1.
GF_INLINE GfSite GfLocateCell(const GfChart *chart, int dimension, const double *point, double shares[3])
{
  int i[3] = {0};
  for (int a = 0; a < dimension; a++) i[a] = GfLocate(&chart->axes[a].nodes, point[a], &shares[a]);
  return GfSiteAt(chart->lattice, i[0], i[1], i[2]);
}

#endif
