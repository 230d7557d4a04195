// The Stokes operator and smoother against the triad, on a grid beyond the cache.
#include "bench/bench.h"
#include "model/stokes/kernels.h"

enum { N = 192, REPEATS = 6 };

#ifndef __clang__ // which vectorises at -O2
__attribute__((optimize("O3")))
#endif
__attribute__((noinline)) static void
Triad(size_t count, double *restrict a, const double *b, const double *c)
{
  for (size_t n = 0; n < count; n++) a[n] = b[n] + 3 * c[n];
}

TEST(Bandwidth)
{
  GfLattice *lattice = GfLatticeOf(Cube(N));
  GF_PLANES weights = {0}, v = {0}, force = {0}, inverse = {0}, out = {0}, p = {0}, divergence = {0};
  GfPlanes *all[] = {&v, &force, &inverse, &out, &p, &divergence, &weights};
  const size_t count = (size_t)N * N * N;
  double best[3] = {INFINITY, INFINITY, INFINITY};
  for (int n = 0; n < LENGTH(all); n++) {
    OK(GfPlanesCreate(
        lattice, n == 6 ? GfCellAndEdgeLayout(lattice) : GfLayoutOf(lattice, n < 4 ? GF_VECTOR : GF_SCALAR), all[n]));
    for (int c = 0; c < all[n]->layout.count; c++) GfFill(lattice, GfOwned(lattice, GF_CELL), 1, all[n]->p[c]);
  }
  for (int repeat = 0; repeat < REPEATS; repeat++) {
    best[0] = fmin(best[0], SECONDS(for (int c = 0; c < 3; c++) Triad(count, out.p[c], v.p[c], force.p[c])));
    best[1] = fmin(best[1], SECONDS(GfApplyStokes(&weights, &v, &p, 0, &out, &divergence)));
    best[2] = fmin(best[2], SECONDS(GfDoubleSweeps.relax(GfOwned(lattice, GF_CORNER), &weights, &inverse,
                                                         (double[]){1, 0.1, 0.1}, &v, &force, &out)));
  }
  const double doubles[] = {9, 12, 19}; // read or written once for each cell
  for (int n = 0; n < 3; n++)
    printf("%-10s %5.1f GB/s, %.2f of the triad\n", (const char *[]){"triad", "operator", "smoother"}[n],
           8e-9 * doubles[n] * (double)count / best[n], doubles[n] / best[n] * best[0] / doubles[0]);
}

MAIN(T(Bandwidth))
