// Markers near the poles of a whole sphere, where the chart is singular. Points are in the chart's coordinates.
#ifndef GF_MARKERS_CAPS_H
#define GF_MARKERS_CAPS_H

#include "discretization/staggered/staggered.h"

// If `start` lies in a cap, sets `end` by the midpoint rule in Cartesian coordinates. The velocity has its poles set.
bool GfCrossCap(const GfPlanes *velocity, double step, const double start[3], double end[3]);
// The middle of the straight way between two points.
void GfFindHalfway(GfGrid grid, const double start[3], const double end[3], double halfway[3]);
// Changes a rotation in the unit vectors at the grid's coordinates `centre` into one from those at `start` to those at `end`.
void GfCarryRotation(GfGrid grid, const double start[3], const double centre[3], const double end[3],
                     double rotation[3][3]);

#endif
