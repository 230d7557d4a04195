// Transfers between lattices, as products of one-dimensional ones.
#include "discretization/staggered/hierarchy.h"
#include "discretization/staggered/stencil.h"

// The two coarse sources of fine index i, whose place is at or after the lower node of coarse cell `parent`.
static GfTransferRow Sources(const GfAxis *fine, const GfAxis *coarse, GfTransferKind kind, const bool vanishes[2],
                             int i, int parent)
{
  const bool is_nodal = kind >= GF_BLEND_NODES;
  const double x = fine->metric.position[is_nodal][i], *known = coarse->metric.position[is_nodal];
  if (kind == GF_COPY_CELLS || x == known[parent]) return (GfTransferRow){parent, {1}};
  if (kind == GF_INJECT_NODES) return (GfTransferRow){parent, {0}};
  const int first = x < known[parent] ? parent - 1 : parent;
  const double upper = (x - known[first]) / (known[first + 1] - known[first]);
  if (!is_nodal && first < 0 && coarse->wall[0]) return (GfTransferRow){parent, {vanishes[0] ? upper : 1}};
  if (!is_nodal && first + 1 == coarse->count && coarse->wall[1])
    return (GfTransferRow){parent, {vanishes[1] ? 1 - upper : 1}};
  return (GfTransferRow){first, {1 - upper, upper}};
}

static GfErrorCode BuildAxis(const GfLattice *fine, const GfLattice *coarse, int a, GfTransferKind kind,
                             const bool vanishes[2], GfAxisTransfer *transfer)
{
  const int location = kind >= GF_BLEND_NODES ? GF_FACE(a) : GF_CELL;
  const GfAxis *from = &coarse->axes[a], *to = &fine->axes[a];
  const GfRange reached = GfGrown(fine, location, 1);
  const int fine_count = GfOwned(fine, location).upper[a], coarse_count = GfOwned(coarse, location).upper[a];
  GfAllocate(fine_count, &transfer->to_fine);
  GfAllocate(coarse_count, &transfer->to_coarse);
  for (int j = 0; j < coarse_count; j++) transfer->to_coarse[j].first = INT_MIN;
  for (int i = reached.lower[a], parent = reached.lower[a]; i < reached.upper[a]; i++) {
    while (parent < from->count && from->metric.position[1][parent + 1] <= to->metric.position[1][i]) parent++;
    const GfTransferRow row = Sources(to, from, kind, vanishes, i, parent);
    if (i >= 0 && i < fine_count) transfer->to_fine[i] = row;
    for (int n = 0; n < 2; n++) {
      const int j = row.first + n;
      if (row.weights[n] == 0 || j < 0 || j >= coarse_count) continue;
      GfTransferRow *targets = &transfer->to_coarse[j];
      if (targets->first == INT_MIN) targets->first = i;
      targets->weights[i - targets->first] = row.weights[n];
    }
  }
  return GF_SUCCESS;
}

// Bands are indexed from -1 to one past the last coarse node.
GF_INLINE double *Band(const GfTransfer *transfer, int band)
{
  return transfer->bands + (ptrdiff_t)band * (transfer->coarse->axes[0].count + 3) + 1;
}

static GfErrorCode FindBands(GfTransfer *transfer)
{
  const int count = transfer->coarse->axes[0].count;
  const int fine_end = GfOwned(transfer->fine, transfer->location).upper[0];
  const int coarse_end = GfOwned(transfer->coarse, transfer->location).upper[0];
  bool fits = transfer->fine->axes[0].count == 2 * count;
  GfAllocate(4 * (count + 3), &transfer->bands);
  for (int pass = 0; pass < 2 && fits; pass++)
    for (int row = 0; row < (pass ? coarse_end : fine_end); row++)
      for (int n = 0; n < 4; n++) {
        const GfTransferRow *entries = pass ? &transfer->axes[0].to_coarse[row] : &transfer->axes[0].to_fine[row];
        if (entries->weights[n] == 0) continue;
        const int m = pass ? row : entries->first + n, i = pass ? entries->first + n : row, band = i - 2 * m + 1;
        fits &= band >= 0 && band < 4;
        if (fits) Band(transfer, band)[m] = entries->weights[n];
      }
  if (!fits) GfFree(&transfer->bands);
  return GF_SUCCESS;
}

GfErrorCode GfTransferCreate(GfLattice *fine, GfLattice *coarse, const GfTransferKind kinds[3], const bool vanishes[6],
                             GfTransfer *transfer)
{
  static const bool none[6] = {false};
  *transfer = (GfTransfer){.fine = fine, .coarse = coarse};
  for (int a = 0; a < fine->dimension; a++) transfer->location |= (kinds[a] >= GF_BLEND_NODES) << a;
  if (GfIsGathering(fine, coarse)) return GF_SUCCESS;
  for (int a = 0; a < 3; a++)
    GfCall(BuildAxis(fine, coarse, a, a < fine->dimension ? kinds[a] : GF_COPY_CELLS,
                     &(vanishes ? vanishes : none)[a + a], &transfer->axes[a]));
  GfAllocate(fine->axes[0].count + 8, &transfer->row);
  return FindBands(transfer);
}

void GfTransferClear(GfTransfer *transfer)
{
  for (int a = 0; a < 3; a++) {
    GfFree(&transfer->axes[a].to_fine);
    GfFree(&transfer->axes[a].to_coarse);
  }
  GfFree(&transfer->row);
  GfFree(&transfer->bands);
}

// A plane in either precision. Inlining makes the choice a constant.
typedef struct {
  bool is_single;
  void *values;
} Plane;

GF_INLINE double Read(Plane plane, ptrdiff_t at)
{
  return plane.is_single ? ((float *)plane.values)[at] : ((double *)plane.values)[at];
}

GF_INLINE void Write(Plane plane, ptrdiff_t at, double value)
{
  if (plane.is_single)
    ((float *)plane.values)[at] = (float)value;
  else
    ((double *)plane.values)[at] = value;
}

// Adds the `width` rows of one layer, times their weights. A row without weight may not exist, and reads the first.
GF_INLINE void AddRows(const GfLattice *from, Plane source, const GfTransferRow *along_j, int k, double factor,
                       const int width, double *restrict combined)
{
  const int end = from->axes[0].count + 1;
  ptrdiff_t starts[4];
  double weights[4];
  for (int p = 0; p < width; p++) {
    weights[p] = factor * along_j->weights[p];
    starts[p] = GfSiteAt(from, 0, along_j->first + (weights[p] != 0 ? p : 0), k).at;
  }
  for (int i = -1; i < end; i++) {
    double sum = combined[i];
    for (int p = 0; p < width; p++) sum += weights[p] * Read(source, starts[p] + i);
    combined[i] = sum;
  }
}

// The step along a row for a transfer with bands, which can be vectorised. Returns how many sites it has done.
GF_INLINE int ApplyBands(const GfTransfer *t, const double *restrict combined, Plane target, ptrdiff_t at,
                         const bool is_prolonging)
{
  const ptrdiff_t count = t->coarse->axes[0].count;
  const double *b[] = {Band(t, 0), Band(t, 1), Band(t, 2), Band(t, 3)};
  GF_VECTORIZE
  for (ptrdiff_t m = 0; m < count; m++)
    if (is_prolonging) {
      const ptrdiff_t even = at + 2 * m, odd = even + 1;
      Write(target, even, Read(target, even) + b[3][m - 1] * combined[m - 1] + b[1][m] * combined[m]);
      Write(target, odd, Read(target, odd) + b[2][m] * combined[m] + b[0][m + 1] * combined[m + 1]);
    } else {
      const double *fine = combined + 2 * m;
      Write(target, at + m, b[0][m] * fine[-1] + b[1][m] * fine[0] + b[2][m] * fine[1] + b[3][m] * fine[2]);
    }
  return (int)(is_prolonging ? 2 * count : count);
}

// Combines whole rows of `source` by the weights along the later axes, then neighbours within the combined row.
GF_INLINE void Transfer(const GfTransfer *t, double factor, Plane source, Plane target, const bool is_prolonging)
{
  const GfLattice *from = is_prolonging ? t->coarse : t->fine, *to = is_prolonging ? t->fine : t->coarse;
  const GfRange range = GfOwned(to, t->location);
  const int width = is_prolonging ? 2 : 4;
  const GfTransferRow *rows[3];
  double *restrict combined = t->row + 1;
  for (int a = 0; a < 3; a++) rows[a] = is_prolonging ? t->axes[a].to_fine : t->axes[a].to_coarse;
  GF_FOR_ROWS (row, to, range) {
    const GfTransferRow *along_j = &rows[1][row.i[1]], *along_k = &rows[2][row.i[2]];
    memset(combined - 1, 0, sizeof(double) * (from->axes[0].count + 2));
    for (int q = 0; q < width; q++)
      if (along_k->weights[q] != 0)
        AddRows(from, source, along_j, along_k->first + q, factor * along_k->weights[q], width, combined);
    for (int i = t->bands ? ApplyBands(t, combined, target, row.at, is_prolonging) : 0; i < range.upper[0]; i++) {
      const GfTransferRow *along_i = &rows[0][i];
      double sum = is_prolonging ? Read(target, row.at + i) : 0;
      for (int n = 0; n < width; n++) sum += along_i->weights[n] * combined[along_i->first + n];
      Write(target, row.at + i, sum);
    }
  }
}

// A coarse plane is of floats only if the fine one is.
GF_INLINE void Specialize(const GfTransfer *t, double factor, Plane fine, Plane coarse, const bool is_prolonging)
{
#define TRANSFER(is_fine_single, is_coarse_single)                                                                     \
  (is_prolonging                                                                                                       \
       ? Transfer(t, factor, (Plane){is_coarse_single, coarse.values}, (Plane){is_fine_single, fine.values}, true)     \
       : Transfer(t, factor, (Plane){is_fine_single, fine.values}, (Plane){is_coarse_single, coarse.values}, false))
  if (coarse.is_single)
    TRANSFER(true, true);
  else if (fine.is_single)
    TRANSFER(true, false);
  else
    TRANSFER(false, false);
#undef TRANSFER
}

GF_KERNEL void ProlongKernel(const GfTransfer *t, double factor, Plane coarse, Plane fine)
{
  Specialize(t, factor, fine, coarse, true);
}

GF_KERNEL void RestrictKernel(const GfTransfer *t, double factor, Plane fine, Plane coarse)
{
  Specialize(t, factor, fine, coarse, false);
}

static ptrdiff_t InWhole(const GfTransfer *transfer, GfSite site)
{
  const GfAxis *axes = transfer->fine->axes;
  return GfSiteAt(transfer->coarse, axes[0].start + site.i[0], axes[1].start + site.i[1], axes[2].start + site.i[2]).at;
}

void GfProlong(const GfTransfer *transfer, const double *coarse, double *fine)
{
  if (!GfIsGathering(transfer->fine, transfer->coarse)) {
    ProlongKernel(transfer, 1, (Plane){false, (double *)coarse}, (Plane){false, fine});
    return;
  }
  const GfRange range = GfOwned(transfer->fine, transfer->location);
  GF_FOR_SITES (site, transfer->fine, range) fine[site.at] += coarse[InWhole(transfer, site)];
}

GfErrorCode GfRestrict(const GfTransfer *transfer, const double *fine, double *coarse)
{
  if (!GfIsGathering(transfer->fine, transfer->coarse)) {
    RestrictKernel(transfer, 1, (Plane){false, (double *)fine}, (Plane){false, coarse});
    return GF_SUCCESS;
  }
  const GfLattice *whole = transfer->coarse;
  const GfRange range = GfOwned(transfer->fine, transfer->location);
  memset(coarse - whole->origin, 0, sizeof(double) * whole->plane_size);
  GF_FOR_SITES (site, transfer->fine, range) coarse[InWhole(transfer, site)] = fine[site.at];
  return GfReduce(whole->context, MPI_SUM, (int)whole->plane_size, coarse - whole->origin);
}

static Plane PlaneOf(const GfPlanes *planes, int c)
{
  return planes->single[c] ? (Plane){true, planes->single[c]} : (Plane){false, planes->p[c]};
}

void GfProlongPlanes(const GfTransfer transfers[], double factor, const GfPlanes *coarse, GfPlanes *fine)
{
  for (int c = 0; c < fine->layout.count; c++)
    if (fine->single[c])
      ProlongKernel(&transfers[c], factor, PlaneOf(coarse, c), PlaneOf(fine, c));
    else
      GfProlong(&transfers[c], coarse->p[c], fine->p[c]);
}

GfErrorCode GfRestrictPlanes(const GfTransfer transfers[], double factor, const GfPlanes *fine, GfPlanes *coarse)
{
  for (int c = 0; c < fine->layout.count; c++)
    if (fine->single[c])
      RestrictKernel(&transfers[c], factor, PlaneOf(fine, c), PlaneOf(coarse, c));
    else
      GfCall(GfRestrict(&transfers[c], fine->p[c], coarse->p[c]));
  return GF_SUCCESS;
}
