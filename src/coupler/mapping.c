// Interpolation between two interfaces, at the nearest place on the source's.
#include "coupler/participant.h"
#include "grid/simplex.h"

// The shape functions of an edge's two ends and middle at a place from 0 to 1, and their derivatives.
static void ShapeEdge(bool has_middle, double s, double values[3], double slopes[3])
{
  const GfSimplex *triangle = GfSimplexOf(2);
  const GfShapes shapes = GfShapesAt(triangle, has_middle ? 2 : 1, (GfPoint){s});
  for (int k = 0; k < 3; k++) {
    values[k] = shapes.values[triangle->sides[0][k]];
    slopes[k] = shapes.slopes[0][triangle->sides[0][k]];
  }
}

// Returns the distance.
static double Project(GfParticipant source, const int segment[3], const double point[2], GfStencil *stencil)
{
  double s = 0.5, slopes[3], offset[2];
  for (int i = 0; i < 3; i++) stencil->sources[i] = GfMax(segment[i], 0);
  for (int iteration = 0; iteration < 30; iteration++) {
    double tangent[2] = {0};
    ShapeEdge(segment[2] >= 0, s, stencil->weights, slopes);
    memcpy(offset, point, sizeof offset);
    for (int n = 0; n < 6; n++) {
      offset[n % 2] -= stencil->weights[n / 2] * source->points[stencil->sources[n / 2]][n % 2];
      tangent[n % 2] += slopes[n / 2] * source->points[stencil->sources[n / 2]][n % 2];
    }
    const double next = fmax(0, fmin(1, s + (offset[0] * tangent[0] + offset[1] * tangent[1]) /
                                                (tangent[0] * tangent[0] + tangent[1] * tangent[1])));
    if (fabs(next - s) < 1e-14) break;
    s = next;
  }
  return hypot(offset[0], offset[1]);
}

GfErrorCode GfMapInterface(GfParticipant source, GfParticipant target, GfStencil **stencils)
{
  double longest = 0;
  GfAllocate(target->count, stencils);
  for (int s = 0; s < source->segment_count; s++) {
    const double *a = source->points[source->segments[s][0]], *b = source->points[source->segments[s][1]];
    longest = fmax(longest, hypot(b[0] - a[0], b[1] - a[1]));
  }
  for (int n = 0; n < target->count; n++) {
    const double *point = target->points[n];
    double nearest = INFINITY;
    for (int s = 0; s < (source->segment_count ? source->segment_count : source->count); s++) {
      const double *start = source->points[source->segment_count ? source->segments[s][0] : s];
      double distance = hypot(point[0] - start[0], point[1] - start[1]);
      GfStencil stencil = {{s}, {1}};
      if (source->segment_count && distance < nearest + 2 * longest)
        distance = Project(source, source->segments[s], point, &stencil);
      if (distance < nearest) (*stencils)[n] = stencil;
      nearest = fmin(nearest, distance);
    }
    GfCheckArgument(!source->segment_count || nearest <= longest,
                    "the interfaces of \"%s\" and \"%s\" do not meet: the point %s is %g away from the other",
                    target->name, source->name, GfPointText(2, point).text, nearest);
  }
  return GF_SUCCESS;
}
