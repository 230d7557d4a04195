#include "discretization/staggered/average.h"
#include "discretization/staggered/stencil.h"

GfErrorCode GfCellAverage(const GfLattice *lattice, const double *values, double *mean, double *volume)
{
  const GfRange cells = GfOwned(lattice, GF_CELL);
  double integral = 0, size = 0;
  GF_FOR_SITES (cell, lattice, cells) {
    integral += GfVolume(lattice, GF_CELL, cell) * (values ? *values++ : 1);
    size += GfVolume(lattice, GF_CELL, cell);
  }
  double sums[] = {integral, size};
  GfCall(GfLatticeReduce(lattice, MPI_SUM, 2, sums));
  if (mean) *mean = sums[0] / sums[1];
  if (volume) *volume = lattice->sweep * sums[1];
  return GF_SUCCESS;
}

GfErrorCode GfMeanAtTop(const GfPlanes *cells, double *mean)
{
  const GfLattice *lattice = cells->lattice;
  const int up = GfGridUpAxis(lattice->grid);
  const GfAxis *axis = &lattice->axes[up];
  const GfRange sites = axis->periodic ? GfOwned(lattice, GF_CELL) : GfWall(lattice, GF_FACE(up), 2 * up + 1);
  const double *x = axis->metric.position[0] + axis->count, *p = cells->p[0];
  const double reach = axis->cells > 1 && axis->wall[1] ? (x[0] - x[-1]) / (x[-1] - x[-2]) : 0;
  const ptrdiff_t step = lattice->stride[up];
  double sums[2] = {0};
  GF_FOR_SITES (site, lattice, sites) {
    const double weight = axis->periodic ? GfVolume(lattice, GF_CELL, site) : GfArea(lattice, GF_FACE(up), up, site);
    sums[0] += weight * (axis->periodic ? p[site.at] : (1 + reach) * p[site.at - step] - reach * p[site.at - 2 * step]);
    sums[1] += weight;
  }
  GfCall(GfLatticeReduce(lattice, MPI_SUM, 2, sums));
  *mean = sums[0] / sums[1];
  return GF_SUCCESS;
}
