// Between planes and the storage of a variable, and between the two precisions.
#include "discretization/staggered/staggered.h"
#include "discretization/staggered/stencil.h"
#include "discretization/staggered/storage.h"

// DMStag stores element after element, and in each the locations from the most nodal down. The elements past an upper
// wall hold only what lies on that wall. These are the components of an element that lies past the axes in `past`.
static int ListComponents(const GfLayout *layout, int past, int components[])
{
  int count = 0;
  for (int location = 7; location >= 0; location--)
    for (int c = 0; c < layout->count; c++)
      if (layout->locations[c] == location && (location & past) == past) components[count++] = c;
  return count;
}

typedef enum { SCATTER, GATHER, GATHER_SINGLE } Direction;

GF_INLINE void MoveRun(const GfPlanes *planes, const int *components, const int width, ptrdiff_t at, int length,
                       const double *factors, double single_factor, double *data, const Direction direction)
{
  double *rows[GF_MAX_COMPONENTS];
  float *single_rows[GF_MAX_COMPONENTS];
  for (int n = 0; n < width; n++)
    if (direction == GATHER_SINGLE)
      single_rows[n] = planes->single[components[n]] + at;
    else
      rows[n] = planes->p[components[n]] + at;
  GF_VECTORIZE
  for (ptrdiff_t i = 0; i < length; i++) {
    GF_UNROLL
    for (int n = 0; n < width; n++) {
      const double factor = factors ? factors[i * width + n] : 1;
      if (direction == GATHER_SINGLE)
        single_rows[n][i] = (float)(single_factor * (factor * data[i * width + n]));
      else if (direction == GATHER)
        rows[n][i] = factor * data[i * width + n];
      else
        data[i * width + n] = factor * rows[n][i];
    }
  }
}

// The number of values stored before a layer along the last axis, given the widths of the elements.
static ptrdiff_t CountBefore(const GfLattice *lattice, const int widths[8], int layer)
{
  const GfAxis *axes = lattice->axes;
  const ptrdiff_t row = (ptrdiff_t)axes[0].count * widths[0] + axes[0].wall[1] * widths[1];
  const ptrdiff_t past_row = (ptrdiff_t)axes[0].count * widths[2] + axes[0].wall[1] * widths[3];
  return layer * (lattice->dimension == 3 ? axes[1].count * row + axes[1].wall[1] * past_row : row);
}

GF_INLINE void Move(const GfPlanes *planes, GfRange range, const double *factors, double single_factor, double *data,
                    const Direction direction)
{
  const GfLattice *lattice = planes->lattice;
  const GfAxis *axes = lattice->axes;
  int components[8][GF_MAX_COMPONENTS], widths[8];
  for (int past = 0; past < 8; past++) widths[past] = ListComponents(&planes->layout, past, components[past]);
  ptrdiff_t done = CountBefore(lattice, widths, range.lower[lattice->dimension - 1]);
  GF_FOR_ROWS (row, lattice, range)
    for (int tail = 0; tail <= axes[0].wall[1]; tail++) {
      const int past = tail | (row.i[1] == axes[1].count) << 1 | (row.i[2] == axes[2].count) << 2;
      const int length = tail ? 1 : axes[0].count;
#define MOVE(width)                                                                                                    \
  MoveRun(planes, components[past], width, row.at + (tail ? axes[0].count : 0), length,                                \
          factors ? factors + done : NULL, single_factor, data + done, direction)
      widths[past] == 1 ? MOVE(1) : widths[past] == 2 ? MOVE(2) : widths[past] == 3 ? MOVE(3) : MOVE(widths[past]);
#undef MOVE
      done += (ptrdiff_t)length * widths[past];
    }
}

GF_KERNEL void MoveKernel(const GfPlanes *planes, GfRange range, const double *factors, double *data, bool is_gathering)
{
  if (factors)
    is_gathering ? Move(planes, range, factors, 1, data, GATHER) : Move(planes, range, factors, 1, data, SCATTER);
  else
    is_gathering ? Move(planes, range, NULL, 1, data, GATHER) : Move(planes, range, NULL, 1, data, SCATTER);
}

void GfPlanesGather(const double *data, const double *factors, GfPlanes *planes)
{
  MoveKernel(planes, GfOwned(planes->lattice, GF_CORNER), factors, (double *)data, true);
}

void GfPlanesScatter(const GfPlanes *planes, const double *factors, double *data)
{
  MoveKernel(planes, GfOwned(planes->lattice, GF_CORNER), factors, data, false);
}

void GfPlanesScatterLayers(const GfPlanes *planes, int first, int end, const double *factors, double *data)
{
  GfRange range = GfOwned(planes->lattice, GF_CORNER);
  range.lower[planes->lattice->dimension - 1] = first;
  range.upper[planes->lattice->dimension - 1] = end;
  MoveKernel(planes, range, factors, data, false);
}

GF_KERNEL void GatherSingleKernel(const double *data, const double *factors, double factor, GfPlanes *planes)
{
  if (factors) Move(planes, GfOwned(planes->lattice, GF_CORNER), factors, factor, (double *)data, GATHER_SINGLE);
}

void GfPlanesGatherSingle(const double *data, const double *factors, double factor, GfPlanes *planes)
{
  GatherSingleKernel(data, factors, factor, planes);
}

GF_KERNEL void PackKernel(double factor, const GfPlanes *planes, float *restrict values)
{
  for (int c = 0; c < planes->layout.count; c++) {
    const GfRange range = GfOwned(planes->lattice, planes->layout.locations[c]);
    const int length = range.upper[0];
    GF_FOR_ROWS (row, planes->lattice, range) {
      if (planes->single[c]) {
        for (int i = 0; i < length; i++) values[i] = (float)factor * planes->single[c][row.at + i];
      } else {
        for (int i = 0; i < length; i++) values[i] = (float)(factor * planes->p[c][row.at + i]);
      }
      values += length;
    }
  }
}

void GfPlanesPack(double factor, const GfPlanes *planes, float *values)
{
  PackKernel(factor, planes, values);
}

void GfPlanesUnpack(double factor, const double *values, GfPlanes *planes)
{
  for (int c = 0; c < planes->layout.count; c++) {
    const GfRange range = GfOwned(planes->lattice, planes->layout.locations[c]);
    GF_FOR_SITES (site, planes->lattice, range) planes->p[c][site.at] = factor * *values++;
  }
}

GF_KERNEL void ConvertKernel(double factor, const GfPlanes *source, ptrdiff_t first, ptrdiff_t end, GfPlanes *target)
{
  for (int c = 0; c < source->layout.count; c++)
    if (target->single[c]) {
      for (ptrdiff_t n = first; n < end; n++) target->single[c][n] = (float)(factor * source->p[c][n]);
    } else {
      for (ptrdiff_t n = first; n < end; n++) target->p[c][n] = factor * source->single[c][n];
    }
}

void GfPlanesConvert(double factor, const GfPlanes *source, GfPlanes *target)
{
  const GfLattice *lattice = source->lattice;
  ConvertKernel(factor, source, -lattice->origin, lattice->plane_size - lattice->origin, target);
}

void GfPlanesWidenLayers(double factor, const GfPlanes *source, int first, int end, GfPlanes *target)
{
  const GfLattice *lattice = source->lattice;
  const ptrdiff_t stride = lattice->stride[lattice->dimension - 1];
  const ptrdiff_t corner = GfSiteAt(lattice, -GF_HALO, lattice->dimension == 3 ? -GF_HALO : 0, 0).at;
  ConvertKernel(factor, source, corner + first * stride, corner + end * stride, target);
}

void GfListSlots(const GfLattice *lattice, const GfLayout *layout, int component, PetscInt *slots)
{
  const GfAxis *axes = lattice->axes;
  const GfRange range = GfOwned(lattice, GF_CORNER);
  int components[GF_MAX_COMPONENTS], widths[8], places[8];
  for (int past = 0; past < 8; past++) {
    widths[past] = ListComponents(layout, past, components);
    places[past] = -1;
    for (int n = 0; n < widths[past]; n++)
      if (components[n] == component) places[past] = n;
  }
  PetscInt done = 0;
  GF_FOR_SITES (site, lattice, range) {
    const int past =
        (site.i[0] == axes[0].count) | (site.i[1] == axes[1].count) << 1 | (site.i[2] == axes[2].count) << 2;
    if (places[past] >= 0) *slots++ = done + places[past];
    done += widths[past];
  }
}
