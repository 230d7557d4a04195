// Planes: their memory, their halos, and their way to and from a variable's storage.
#include "discretization/staggered/staggered.h"

// Planes start at different offsets within a page, so that those read together do not compete for cache sets.
static ptrdiff_t Skew(int component)
{
  return (ptrdiff_t)component * 72;
}

GfErrorCode GfPlanesCreate(GfLattice *lattice, GfLayout layout, GfPlanes *planes)
{
  if (planes->lattice) return GF_SUCCESS;
  *planes = (GfPlanes){.lattice = lattice, .layout = layout};
  for (int c = 0; c < layout.count; c++) {
    double *memory;
    if (lattice->spare_count) {
      memory = lattice->spare[--lattice->spare_count];
      memset(memory + Skew(c), 0, sizeof(double) * lattice->plane_size);
    } else {
      GfAllocate(lattice->plane_size + Skew(GF_MAX_COMPONENTS), &memory);
    }
    planes->p[c] = memory + Skew(c) + lattice->origin;
  }
  return GF_SUCCESS;
}

GfErrorCode GfPlanesCreateFor(GfLattice *lattice, GfShape shape, GfPlanes *planes)
{
  return GfPlanesCreate(lattice, GfLayoutOf(lattice, shape), planes);
}

void GfPlanesClear(GfPlanes *planes)
{
  GfLattice *lattice = planes->lattice;
  for (int c = 0; c < planes->layout.count && planes->p[c]; c++) {
    double *memory = planes->p[c] - Skew(c) - lattice->origin;
    if (lattice->spare_count < GF_LENGTH(lattice->spare))
      lattice->spare[lattice->spare_count++] = memory;
    else
      free(memory);
  }
  *planes = (GfPlanes){0};
}

void GfPlanesZero(GfPlanes *planes)
{
  for (int c = 0; c < planes->layout.count; c++)
    memset(planes->p[c] - planes->lattice->origin, 0, sizeof(double) * planes->lattice->plane_size);
}

void GfFill(const GfLattice *lattice, GfRange range, double value, double *plane)
{
  GF_FOR_SITES (site, lattice, range) plane[site.at] = value;
}

void GfPlanesCopy(const GfPlanes *source, GfPlanes *target)
{
  const GfLattice *lattice = source->lattice;
  for (int c = 0; c < source->layout.count; c++)
    memcpy(target->p[c] - lattice->origin, source->p[c] - lattice->origin, sizeof(double) * lattice->plane_size);
}

GfErrorCode GfPlanesCompare(const GfPlanes *a, const GfPlanes *b, bool *are_equal)
{
  const GfLattice *lattice = a->lattice;
  double differ = 0;
  for (int c = 0; c < a->layout.count && !differ; c++)
    differ = memcmp((const char *)(a->p[c] - lattice->origin), (const char *)(b->p[c] - lattice->origin),
                    sizeof(double) * lattice->plane_size) != 0;
  GfCall(GfLatticeReduce(lattice, MPI_MAX, 1, &differ));
  *are_equal = !differ;
  return GF_SUCCESS;
}

// Layers from `first` along axis a, with the halos of the other axes.
static GfRange Slab(const GfLattice *lattice, int a, int first, int depth)
{
  GfRange range = {.upper = {1, 1, 1}};
  for (int b = 0; b < lattice->dimension; b++) {
    range.lower[b] = b == a ? first : -GF_HALO;
    range.upper[b] = b == a ? first + depth : lattice->axes[b].count + GF_HALO;
  }
  return range;
}

static void CopyLayer(const GfLattice *lattice, double *plane, int a, int from, int to)
{
  const GfRange range = Slab(lattice, a, to, 1);
  const ptrdiff_t offset = (from - to) * lattice->stride[a];
  GF_FOR_SITES (site, lattice, range) plane[site.at] = plane[site.at + offset];
}

static void MoveSlab(GfPlanes *planes, GfRange range, bool is_packing, double *buffer)
{
  const size_t length = range.upper[0] - range.lower[0];
  for (int c = 0; c < planes->layout.count; c++)
    GF_FOR_ROWS (row, planes->lattice, range) {
      double *values = planes->p[c] + row.at;
      memcpy(is_packing ? buffer : values, is_packing ? values : buffer, sizeof(double) * length);
      buffer += length;
    }
}

static GfErrorCode ExchangeWithNeighbors(GfPlanes *planes, int a, int depth)
{
  const GfLattice *lattice = planes->lattice;
  const GfAxis *axis = &lattice->axes[a];
  const int size = (int)GfRangeSize(Slab(lattice, a, 0, depth)) * planes->layout.count;
  double *const out[] = {lattice->buffer, lattice->buffer + size};
  double *const in[] = {out[1] + size, out[1] + size + size};
  MPI_Request requests[4];
  int failed = 0;
  for (int side = 0; side < 2; side++) {
    failed |=
        MPI_Irecv(in[side], size, MPI_DOUBLE, axis->neighbor[side], 1 - side, lattice->context->comm, &requests[side]);
    if (!axis->wall[side]) MoveSlab(planes, Slab(lattice, a, side ? axis->count - depth : 0, depth), true, out[side]);
    failed |=
        MPI_Isend(out[side], size, MPI_DOUBLE, axis->neighbor[side], side, lattice->context->comm, &requests[2 + side]);
  }
  GfMpi(MPI_Waitall(4, requests, MPI_STATUSES_IGNORE) | failed);
  for (int side = 0; side < 2; side++)
    if (!axis->wall[side]) MoveSlab(planes, Slab(lattice, a, side ? axis->count : -depth, depth), false, in[side]);
  return GF_SUCCESS;
}

GfErrorCode GfPlanesExchange(GfPlanes *planes, int depth)
{
  const GfLattice *lattice = planes->lattice;
  for (int a = 0; a < lattice->dimension && lattice->axes[0].count; a++) {
    const GfAxis *axis = &lattice->axes[a];
    if (axis->parts > 1) GfCall(ExchangeWithNeighbors(planes, a, depth));
    if (axis->parts > 1 || !axis->periodic) continue;
    for (int c = 0; c < planes->layout.count; c++)
      for (int d = 0; d < depth; d++) {
        CopyLayer(lattice, planes->p[c], a, axis->count - 1 - d, -1 - d);
        CopyLayer(lattice, planes->p[c], a, d, axis->count + d);
      }
  }
  return GF_SUCCESS;
}

void GfPlanesExtend(GfPlanes *planes)
{
  const GfLattice *lattice = planes->lattice;
  for (int c = 0; c < planes->layout.count; c++)
    for (int a = 0; a < lattice->dimension; a++) {
      const GfAxis *axis = &lattice->axes[a];
      const int last = axis->count - 1 + GF_IS_NODAL(planes->layout.locations[c], a);
      if (axis->wall[0]) CopyLayer(lattice, planes->p[c], a, 0, -1);
      if (axis->wall[1]) CopyLayer(lattice, planes->p[c], a, last, last + 1);
    }
}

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
  for (int n = 0; n < width; n++) {
    double *restrict row = p[components[n]] + at;
    double *restrict stored = data + n;
    for (ptrdiff_t i = 0; i < length; i++) {
      const double factor = factors ? factors[i * width + n] : 1;
      if (is_gathering)
        row[i] = factor * stored[i * width];
      else
        stored[i * width] = factor * row[i];
    }
  }
}

GF_INLINE void Move(const GfPlanes *planes, const double *factors, double *data, const bool is_gathering)
{
  const GfLattice *lattice = planes->lattice;
  const GfAxis *axes = lattice->axes;
  const GfRange range = GfOwned(lattice, 7);
  int components[8][GF_MAX_COMPONENTS], widths[8];
  for (int past = 0; past < 8; past++) widths[past] = ListComponents(&planes->layout, past, components[past]);
  ptrdiff_t done = 0;
  GF_FOR_ROWS (row, lattice, range)
    for (int tail = 0; tail <= axes[0].wall[1]; tail++) {
      const int past = tail | (row.i[1] == axes[1].count) << 1 | (row.i[2] == axes[2].count) << 2;
      const int length = tail ? 1 : axes[0].count;
      MoveRun(planes->p, components[past], widths[past], row.at + (tail ? axes[0].count : 0), length,
              factors ? factors + done : NULL, data + done, is_gathering);
      done += (ptrdiff_t)length * widths[past];
    }
}

void GfPlanesGather(const double *data, const double *factors, GfPlanes *planes)
{
  Move(planes, factors, (double *)data, true);
}

void GfPlanesScatter(const GfPlanes *planes, const double *factors, double *data)
{
  Move(planes, factors, data, false);
}

GfErrorCode GfPlanesLoad(GfLattice *lattice, GfShape shape, const double *data, GfPlanes *planes)
{
  GfCall(GfPlanesCreateFor(lattice, shape, planes));
  GfPlanesGather(data, NULL, planes);
  return GfPlanesExchange(planes, GF_HALO);
}

void GfListSlots(const GfLattice *lattice, const GfLayout *layout, int component, PetscInt *slots)
{
  const GfAxis *axes = lattice->axes;
  const GfRange range = GfOwned(lattice, 7);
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
