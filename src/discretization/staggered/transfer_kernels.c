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
  return GF_SUCCESS;
}

void GfTransferClear(GfTransfer *transfer)
{
  for (int a = 0; a < 3; a++) {
    GfFree(&transfer->axes[a].to_fine);
    GfFree(&transfer->axes[a].to_coarse);
  }
  GfFree(&transfer->row);
}

// Combines whole rows of `source` by the weights along the later axes, then neighbours within the combined row.
GF_INLINE void Transfer(const GfLattice *from, const double *source, const GfLattice *to, double *target, int location,
                        GfTransferRow *const rows[3], const int width, const bool adds, double *restrict combined)
{
  const GfRange range = GfOwned(to, location);
  const int end = from->axes[0].count + 1;
  GF_FOR_ROWS (row, to, range) {
    const GfTransferRow *along_j = &rows[1][row.i[1]], *along_k = &rows[2][row.i[2]];
    for (int i = -1; i < end; i++) combined[i] = 0;
    for (int q = 0; q < width; q++)
      for (int p = 0; p < width; p++) {
        const double weight = along_j->weights[p] * along_k->weights[q];
        if (weight == 0) continue;
        const double *restrict line = source + GfSiteAt(from, 0, along_j->first + p, along_k->first + q).at;
        for (int i = -1; i < end; i++) combined[i] += weight * line[i];
      }
    double *restrict out = target + row.at;
    for (int i = 0; i < range.upper[0]; i++) {
      const GfTransferRow *along_i = &rows[0][i];
      double sum = adds ? out[i] : 0;
      for (int n = 0; n < width; n++) sum += along_i->weights[n] * combined[along_i->first + n];
      out[i] = sum;
    }
  }
}

GF_KERNEL void ProlongKernel(const GfTransfer *t, const double *coarse, double *fine)
{
  GfTransferRow *const rows[] = {t->axes[0].to_fine, t->axes[1].to_fine, t->axes[2].to_fine};
  Transfer(t->coarse, coarse, t->fine, fine, t->location, rows, 2, true, t->row + 1);
}

GF_KERNEL void RestrictKernel(const GfTransfer *t, const double *fine, double *coarse)
{
  GfTransferRow *const rows[] = {t->axes[0].to_coarse, t->axes[1].to_coarse, t->axes[2].to_coarse};
  Transfer(t->fine, fine, t->coarse, coarse, t->location, rows, 4, false, t->row + 1);
}

static ptrdiff_t InWhole(const GfTransfer *transfer, GfSite site)
{
  const GfAxis *axes = transfer->fine->axes;
  return GfSiteAt(transfer->coarse, axes[0].start + site.i[0], axes[1].start + site.i[1], axes[2].start + site.i[2]).at;
}

void GfProlong(const GfTransfer *transfer, const double *coarse, double *fine)
{
  if (!GfIsGathering(transfer->fine, transfer->coarse)) {
    ProlongKernel(transfer, coarse, fine);
    return;
  }
  const GfRange range = GfOwned(transfer->fine, transfer->location);
  GF_FOR_SITES (site, transfer->fine, range) fine[site.at] += coarse[InWhole(transfer, site)];
}

GfErrorCode GfRestrict(const GfTransfer *transfer, const double *fine, double *coarse)
{
  if (!GfIsGathering(transfer->fine, transfer->coarse)) {
    RestrictKernel(transfer, fine, coarse);
    return GF_SUCCESS;
  }
  const GfLattice *whole = transfer->coarse;
  const GfRange range = GfOwned(transfer->fine, transfer->location);
  memset(coarse - whole->origin, 0, sizeof(double) * whole->plane_size);
  GF_FOR_SITES (site, transfer->fine, range) coarse[InWhole(transfer, site)] = fine[site.at];
  return GfReduce(whole->context, MPI_SUM, (int)whole->plane_size, coarse - whole->origin);
}
