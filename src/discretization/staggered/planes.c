// Planes: their memory and their halos.
#include "discretization/staggered/staggered.h"

// Planes start at different offsets within a page, so that those read together do not compete for cache sets.
enum { SKEW = 9 * GF_ALIGNMENT, PAGE = 512 };

// Planes of middling size come several to a slab, so that huge pages can cover them.
static GfErrorCode TakeFreshMemory(GfLattice *lattice, double **memory)
{
  GfPlanePool *pool = &lattice->pool;
  const size_t size = lattice->plane_size + PAGE + 2;
  if (!pool->fresh_count) {
    const int count = size < 1 << 14 ? 1 : (int)GfMin(1 + (1 << 22) / size, 32);
    GfExtend(pool->slab_count, &pool->slabs);
    GfAllocate(count * size, &pool->slabs[pool->slab_count]);
    pool->slab_count++;
    pool->fresh_count = count;
  }
  *memory = pool->slabs[pool->slab_count - 1] + --pool->fresh_count * size;
  return GF_SUCCESS;
}

// A plane is aligned within its memory, whose address is kept just before it.
GfErrorCode GfPlanesCreate(GfLattice *lattice, GfLayout layout, GfPlanes *planes)
{
  GfPlanePool *pool = &lattice->pool;
  if (planes->lattice) return GF_SUCCESS;
  *planes = (GfPlanes){.lattice = lattice, .layout = layout};
  for (int c = 0; c < layout.count; c++) {
    double *memory = pool->spare;
    const bool is_used = memory;
    if (is_used)
      memcpy(&pool->spare, memory, sizeof pool->spare);
    else
      GfCall(TakeFreshMemory(lattice, &memory));
    pool->skew = (pool->skew + SKEW) % PAGE;
    double *start = memory + 1 + (pool->skew - (uintptr_t)(memory + 1) / sizeof(double)) % PAGE;
    if (is_used) memset(start, 0, sizeof(double) * lattice->plane_size);
    memcpy(start - 1, &memory, sizeof memory);
    planes->p[c] = start + lattice->origin;
  }
  return GF_SUCCESS;
}

GfErrorCode GfPlanesCreateFor(GfLattice *lattice, GfShape shape, GfPlanes *planes)
{
  return GfPlanesCreate(lattice, GfLayoutOf(lattice, shape), planes);
}

GfErrorCode GfPlanesCreateSingle(GfLattice *lattice, GfLayout layout, GfPlanes *planes)
{
  if (planes->lattice) return GF_SUCCESS;
  GfCall(GfPlanesCreate(lattice, (GfLayout){(layout.count + 1) / 2}, planes));
  planes->layout = layout;
  for (int c = 0; c < layout.count; c++)
    planes->single[c] = (float *)(planes->p[c / 2] - lattice->origin) + c % 2 * lattice->plane_size + lattice->origin;
  return GF_SUCCESS;
}

void GfPlanesClear(GfPlanes *planes)
{
  GfLattice *lattice = planes->lattice;
  for (int c = 0; c < planes->layout.count && planes->p[c]; c++) {
    double *memory;
    memcpy(&memory, planes->p[c] - lattice->origin - 1, sizeof memory);
    memcpy(memory, &lattice->pool.spare, sizeof lattice->pool.spare);
    lattice->pool.spare = memory;
  }
  *planes = (GfPlanes){0};
}

void GfPlanesZero(GfPlanes *planes)
{
  for (int c = 0; c < planes->layout.count && planes->p[c]; c++)
    memset(planes->p[c] - planes->lattice->origin, 0, sizeof(double) * planes->lattice->plane_size);
}

void GfFill(const GfLattice *lattice, GfRange range, double value, double *plane)
{
  GF_FOR_SITES (site, lattice, range) plane[site.at] = value;
}

void GfPlanesCopy(const GfPlanes *source, GfPlanes *target)
{
  const GfLattice *lattice = source->lattice;
  for (int c = 0; c < source->layout.count && source->p[c]; c++)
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

static void CopyLayer(GfPlanes *planes, int c, int a, int from, int to)
{
  const GfLattice *lattice = planes->lattice;
  const GfRange range = Slab(lattice, a, to, 1);
  const ptrdiff_t offset = (from - to) * lattice->stride[a];
  double *plane = planes->p[c];
  float *single = planes->single[c];
  if (single) {
    GF_FOR_SITES (site, lattice, range) single[site.at] = single[site.at + offset];
  } else {
    GF_FOR_SITES (site, lattice, range) plane[site.at] = plane[site.at + offset];
  }
}

static void MoveSlab(GfPlanes *planes, GfRange range, bool is_packing, void *buffer)
{
  const bool is_single = planes->single[0];
  const size_t bytes = (is_single ? sizeof(float) : sizeof(double)) * (range.upper[0] - range.lower[0]);
  char *next = buffer;
  for (int c = 0; c < planes->layout.count; c++)
    GF_FOR_ROWS (row, planes->lattice, range) {
      void *values = is_single ? (void *)(planes->single[c] + row.at) : (void *)(planes->p[c] + row.at);
      memcpy(is_packing ? next : values, is_packing ? values : next, bytes);
      next += bytes;
    }
}

static GfErrorCode ExchangeWithNeighbors(GfPlanes *planes, int a, int depth)
{
  const GfLattice *lattice = planes->lattice;
  const GfAxis *axis = &lattice->axes[a];
  const int size = (int)GfRangeSize(Slab(lattice, a, 0, depth)) * planes->layout.count;
  double *const out[] = {lattice->buffer, lattice->buffer + size};
  double *const in[] = {out[1] + size, out[1] + size + size};
  MPI_Datatype type = planes->single[0] ? MPI_FLOAT : MPI_DOUBLE;
  MPI_Request requests[4];
  int failed = 0;
  for (int side = 0; side < 2; side++) {
    failed |= MPI_Irecv(in[side], size, type, axis->neighbor[side], 1 - side, lattice->context->comm, &requests[side]);
    if (!axis->wall[side]) MoveSlab(planes, Slab(lattice, a, side ? axis->count - depth : 0, depth), true, out[side]);
    failed |= MPI_Isend(out[side], size, type, axis->neighbor[side], side, lattice->context->comm, &requests[2 + side]);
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
        CopyLayer(planes, c, a, axis->count - 1 - d, -1 - d);
        CopyLayer(planes, c, a, d, axis->count + d);
      }
  }
  return GF_SUCCESS;
}

// Adds a slab that MoveSlab() has packed.
static void AddSlab(GfPlanes *planes, GfRange range, const double *buffer)
{
  for (int c = 0; c < planes->layout.count; c++)
    GF_FOR_SITES (site, planes->lattice, range) planes->p[c][site.at] += *buffer++;
}

static GfErrorCode CollectAlong(GfPlanes *planes, int a, int depth)
{
  const GfLattice *lattice = planes->lattice;
  const GfAxis *axis = &lattice->axes[a];
  const int size = (int)GfRangeSize(Slab(lattice, a, 0, depth)) * planes->layout.count;
  GF_NUMBERS(buffer, 2 * size);
  for (int side = 0; side < 2; side++) {
    if (!axis->wall[side]) MoveSlab(planes, Slab(lattice, a, side ? axis->count : -depth, depth), true, buffer);
    if (axis->parts > 1)
      GfMpi(MPI_Sendrecv(buffer, size, MPI_DOUBLE, axis->neighbor[side], side, buffer + size, size, MPI_DOUBLE,
                         axis->neighbor[!side], side, lattice->context->comm, MPI_STATUS_IGNORE));
    if (!axis->wall[!side])
      AddSlab(planes, Slab(lattice, a, side ? 0 : axis->count - depth, depth), buffer + (axis->parts > 1 ? size : 0));
  }
  return GF_SUCCESS;
}

GfErrorCode GfPlanesCollect(GfPlanes *planes, int depth)
{
  const GfLattice *lattice = planes->lattice;
  for (int a = 0; a < lattice->dimension && lattice->axes[0].count; a++)
    if (lattice->axes[a].parts > 1 || lattice->axes[a].periodic) GfCall(CollectAlong(planes, a, depth));
  return GF_SUCCESS;
}

void GfPlanesExtend(GfPlanes *planes)
{
  const GfLattice *lattice = planes->lattice;
  for (int c = 0; c < planes->layout.count; c++)
    for (int a = 0; a < lattice->dimension; a++) {
      const GfAxis *axis = &lattice->axes[a];
      const int last = axis->count - 1 + GF_IS_NODAL(planes->layout.locations[c], a);
      if (axis->wall[0]) CopyLayer(planes, c, a, 0, -1);
      if (axis->wall[1]) CopyLayer(planes, c, a, last, last + 1);
    }
}

GfErrorCode GfPlanesLoad(GfLattice *lattice, GfShape shape, const double *data, GfPlanes *planes)
{
  GfCall(GfPlanesCreateFor(lattice, shape, planes));
  GfPlanesGather(data, NULL, planes);
  return GfPlanesExchange(planes, GF_HALO);
}
