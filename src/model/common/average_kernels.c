// Means between cells and edges.
#include "model/common/staggered_model.h"

GF_KERNEL void AverageToEdges(GfMean mean, GfPlanes *planes)
{
  const GfLattice *lattice = planes->lattice;
  const double *cells = planes->p[0];
  for (int b = 1; b < lattice->dimension; b++)
    for (int a = 0; a < b; a++) {
      const GfRange edges = GfGrown(lattice, GF_EDGE(a, b), 1);
      const double *left = cells - lattice->stride[a], *below = cells - lattice->stride[b],
                   *across = left - lattice->stride[b];
      double *out = planes->p[1 + GF_SHEAR(a, b)];
      if (mean == GF_MEAN_GEOMETRIC) {
        GF_SWEEP(e, lattice, edges,
                 out[e.at] = sqrt(sqrt(cells[e.at] * left[e.at]) * sqrt(below[e.at] * across[e.at])));
      } else if (mean == GF_MEAN_ARITHMETIC) {
        GF_SWEEP(e, lattice, edges, out[e.at] = ((cells[e.at] + left[e.at]) + (below[e.at] + across[e.at])) / 4);
      } else {
        GF_SWEEP(e, lattice, edges,
                 out[e.at] = 4 / ((1 / cells[e.at] + 1 / left[e.at]) + (1 / below[e.at] + 1 / across[e.at])));
      }
    }
}

void GfAverageToEdges(GfMean mean, GfPlanes *planes)
{
  AverageToEdges(mean, planes);
}

double GfTensorMagnitude(const GfPlanes *tensor, GfSite cell)
{
  const GfLattice *lattice = tensor->lattice;
  double sum = 0;
  for (int c = 0; c < lattice->normals; c++) sum += tensor->p[c][cell.at] * tensor->p[c][cell.at] / 2;
  for (int b = 1; b < lattice->dimension; b++)
    for (int a = 0; a < b; a++) {
      const double *shear = tensor->p[lattice->normals + GF_SHEAR(a, b)] + cell.at, *above = shear + lattice->stride[b];
      const ptrdiff_t next = lattice->stride[a];
      sum += (shear[0] * shear[0] + shear[next] * shear[next] + above[0] * above[0] + above[next] * above[next]) / 4;
    }
  return sqrt(sum);
}
