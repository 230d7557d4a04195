// What the analysis and the synthesis of spherical harmonics share.
#include "discretization/staggered/harmonics.h"

int GfListSpinGroups(GfShape shape, const GfSpinGroup **groups)
{
  static const GfSpinGroup vector[] = {{0, 0, {0}}, {1, 1, {1, 2}}};
  static const GfSpinGroup tensor[] = {{0, 0, {0}}, {1, 1, {3, 4}}, {0, 3, {1}}, {2, 4, {2, 5}}};
  *groups = shape == GF_TENSOR ? tensor : vector;
  return shape == GF_TENSOR ? GF_LENGTH(tensor) : 1 + (shape != GF_SCALAR);
}

void GfMixNormals(const GfLattice *lattice, double factor, GfPlanes *tensor)
{
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_FOR_SITES (cell, lattice, cells) {
    const double first = tensor->p[1][cell.at], second = tensor->p[2][cell.at];
    tensor->p[1][cell.at] = factor * (first + second);
    tensor->p[2][cell.at] = factor * (first - second);
  }
}

int GfFindInterval(int64_t count, const double positions[], double x, double *weight)
{
  int i = 0;
  while (i + 2 < count && positions[i + 1] <= x) i++;
  *weight = count > 1 ? (x - positions[i]) / (positions[i + 1] - positions[i]) : 0;
  return i;
}

GfErrorCode GfTabulateWaves(const GfLattice *lattice, int location, int degree, double **waves)
{
  const size_t n = lattice->axes[2].cells;
  GfAllocate(2 * n * (degree + 1), waves);
  for (size_t m = 0; m <= (size_t)degree; m++)
    for (size_t k = 0; k < n; k++) {
      const double phase = (double)m * lattice->axes[2].metric.position[GF_IS_NODAL(location, 2)][k];
      (*waves)[2 * m * n + k] = cos(phase);
      (*waves)[(2 * m + 1) * n + k] = sin(phase);
    }
  return GF_SUCCESS;
}
