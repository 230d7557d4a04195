// The inner loops of the Gauss-Seidel sweeps of sweeps.h, over blocks in single precision.
#include "core/kernel.h"
#include "linear/sweeps.h"

// Subtracts a node's row of a triangle times the solution. The blocks are stored by columns.
GF_INLINE void Subtract(int width, const GfTriangle *triangle, int node, const double *restrict solution,
                        double *restrict sums)
{
  double parts[3][3] = {{0}};
  for (PetscInt k = triangle->starts[node]; k < triangle->starts[node + 1]; k++) {
    const float *block = triangle->values + (size_t)k * width * width;
    const double *x = solution + (size_t)width * triangle->nodes[k];
    for (int d = 0; d < width; d++)
      for (int c = 0; c < width; c++) parts[d][c] += block[d * width + c] * x[d];
  }
  for (int c = 0; c < width; c++) sums[c] -= parts[0][c] + parts[1][c] + parts[2][c];
}

GF_INLINE void Relax(int width, const GfSweeps *sweeps, int node, bool with_upper, const double *rows, double *solution)
{
  const double *inverse = sweeps->inverses + (size_t)node * width * width;
  double sums[3] = {0};
  if (with_upper) Subtract(width, &sweeps->upper, node, solution, sums);
  Subtract(width, &sweeps->lower, node, solution, sums);
  for (int c = 0; c < width; c++) sums[c] = rows[(size_t)width * node + c] + sweeps->unit * sums[c];
  for (int c = 0; c < width; c++) {
    double value = 0;
    for (int d = 0; d < width; d++) value += inverse[d * width + c] * sums[d];
    solution[(size_t)width * node + c] = value;
  }
}

GF_INLINE void Forwards(int width, const GfSweeps *sweeps, const double *rows, double *solution, double *residual)
{
  for (int node = 0; node < sweeps->count; node++) Relax(width, sweeps, node, false, rows, solution);
  for (int node = 0; node < sweeps->count; node++) {
    double sums[3] = {0};
    Subtract(width, &sweeps->upper, node, solution, sums);
    for (int c = 0; c < width; c++) residual[(size_t)width * node + c] = sweeps->unit * sums[c];
  }
}

GF_INLINE void Backwards(int width, const GfSweeps *sweeps, const double *rows, double *solution)
{
  enum { LINE = 16, LOOK_AHEAD = 1024 }; // in floats; a processor does not foresee rows that run against the nodes
  for (int node = sweeps->count; node-- > 0;) {
    for (int t = 0; t < 2; t++) {
      const GfTriangle *triangle = t ? &sweeps->upper : &sweeps->lower;
      for (ptrdiff_t at = (ptrdiff_t)width * width * triangle->starts[node];
           at < (ptrdiff_t)width * width * triangle->starts[node + 1]; at += LINE)
        __builtin_prefetch(triangle->values + GfMax(at - LOOK_AHEAD, 0));
    }
    Relax(width, sweeps, node, true, rows, solution);
  }
}

GF_KERNEL void ForwardsKernel(const GfSweeps *sweeps, const double *rows, double *solution, double *residual)
{
  if (sweeps->width == 1) Forwards(1, sweeps, rows, solution, residual);
  if (sweeps->width == 2) Forwards(2, sweeps, rows, solution, residual);
  if (sweeps->width == 3) Forwards(3, sweeps, rows, solution, residual);
}

GF_KERNEL void BackwardsKernel(const GfSweeps *sweeps, const double *rows, double *solution)
{
  if (sweeps->width == 1) Backwards(1, sweeps, rows, solution);
  if (sweeps->width == 2) Backwards(2, sweeps, rows, solution);
  if (sweeps->width == 3) Backwards(3, sweeps, rows, solution);
}

void GfSweepLocallyForwards(const GfSweeps *sweeps, const double *rows, double *solution, double *residual)
{
  ForwardsKernel(sweeps, rows, solution, residual);
}

void GfSweepLocallyBackwards(const GfSweeps *sweeps, const double *rows, double *solution)
{
  BackwardsKernel(sweeps, rows, solution);
}
