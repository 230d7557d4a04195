// Between planes and the storage of a variable, and between the two precisions.
#include "discretization/staggered/staggered.h"
#include "discretization/staggered/stencil.h"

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

GF_INLINE void MoveRun(double *const p[], const int *components, const int width, ptrdiff_t at, int length,
                       const double *factors, double *data, const bool is_gathering)
{
  double *rows[GF_MAX_COMPONENTS];
  for (int n = 0; n < width; n++) rows[n] = p[components[n]] + at;
  GF_VECTORIZE
  for (ptrdiff_t i = 0; i < length; i++) {
    GF_UNROLL
    for (int n = 0; n < width; n++) {
      const double factor = factors ? factors[i * width + n] : 1;
      if (is_gathering)
        rows[n][i] = factor * data[i * width + n];
      else
        data[i * width + n] = factor * rows[n][i];
    }
  }
}

GF_INLINE void Move(const GfPlanes *planes, const double *factors, double *data, const bool is_gathering)
{
  const GfLattice *lattice = planes->lattice;
  const GfAxis *axes = lattice->axes;
  const GfRange range = GfOwned(lattice, GF_CORNER);
  int components[8][GF_MAX_COMPONENTS], widths[8];
  for (int past = 0; past < 8; past++) widths[past] = ListComponents(&planes->layout, past, components[past]);
  ptrdiff_t done = 0;
  GF_FOR_ROWS (row, lattice, range)
    for (int tail = 0; tail <= axes[0].wall[1]; tail++) {
      const int past = tail | (row.i[1] == axes[1].count) << 1 | (row.i[2] == axes[2].count) << 2;
      const int length = tail ? 1 : axes[0].count;
#define MOVE(width)                                                                                                    \
  MoveRun(planes->p, components[past], width, row.at + (tail ? axes[0].count : 0), length,                             \
          factors ? factors + done : NULL, data + done, is_gathering)
      widths[past] == 1 ? MOVE(1) : widths[past] == 2 ? MOVE(2) : widths[past] == 3 ? MOVE(3) : MOVE(widths[past]);
#undef MOVE
      done += (ptrdiff_t)length * widths[past];
    }
}

GF_KERNEL void MoveKernel(const GfPlanes *planes, const double *factors, double *data, bool is_gathering)
{
  if (factors)
    is_gathering ? Move(planes, factors, data, true) : Move(planes, factors, data, false);
  else
    is_gathering ? Move(planes, NULL, data, true) : Move(planes, NULL, data, false);
}

void GfPlanesGather(const double *data, const double *factors, GfPlanes *planes)
{
  MoveKernel(planes, factors, (double *)data, true);
}
void GfPlanesScatter(const GfPlanes *planes, const double *factors, double *data)
{
  MoveKernel(planes, factors, data, false);
}

GF_KERNEL void ConvertKernel(double factor, const GfPlanes *source, GfPlanes *target)
{
  const ptrdiff_t first = -source->lattice->origin, end = first + source->lattice->plane_size;
  for (int c = 0; c < source->layout.count; c++)
    if (target->single[c]) {
      for (ptrdiff_t n = first; n < end; n++) target->single[c][n] = (float)(factor * source->p[c][n]);
    } else {
      for (ptrdiff_t n = first; n < end; n++) target->p[c][n] = factor * source->single[c][n];
    }
}

void GfPlanesConvert(double factor, const GfPlanes *source, GfPlanes *target)
{
  ConvertKernel(factor, source, target);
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
