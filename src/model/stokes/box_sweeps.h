// The rows of cells of a box in space, for the smoother in single precision, which is where a solve spends most of its
// time. This is GfStressLoad() of stencil.h with the vectors spelled out: rows are too short for a compiler's loop,
// which first sets up some fifty pointers. The including file gives the size of a vector as GF_VECTOR_BYTES.
#include "discretization/staggered/stencil.h"
#include "model/stokes/kernels.h"

typedef float Lanes __attribute__((vector_size(GF_VECTOR_BYTES), aligned(sizeof(float)), may_alias));
typedef int32_t Mask __attribute__((vector_size(GF_VECTOR_BYTES)));
enum { LANES = GF_VECTOR_BYTES / sizeof(float) };

#define AT(plane, offset) (*(Lanes *)((plane) + at + (offset)))
// The shear stress of components a and b on the edge at `offset`, given the inverse lengths there.
#define SHEAR(a, b, offset, along_a, along_b)                                                                          \
  (AT(w[1 + GF_SHEAR(a, b)], offset) * ((along_b) * (AT(v[a], offset) - AT(v[a], (offset)-step[b])) +                  \
                                        (along_a) * (AT(v[b], offset) - AT(v[b], (offset)-step[a]))))
// The load on a face across a from its two cells, given their squared inverse lengths.
#define NORMAL(a, below, above)                                                                                        \
  (AT(w[0], -step[a]) * (below) * (AT(v[a], 0) - AT(v[a], -step[a])) -                                                 \
   AT(w[0], 0) * (above) * (AT(v[a], step[a]) - AT(v[a], 0)))

// Inverse lengths about a site: squared across the cells below and above it, and plain at its node and the next.
typedef struct {
  float below, above, node, next;
} Spacing;

GF_INLINE Spacing SpacingAt(const GfAxis *axis, int i)
{
  const float *cell = axis->metric.single_inverse_length[0] + i, *node = axis->metric.single_inverse_length[1] + i;
  return (Spacing){cell[-1] * cell[-1], cell[0] * cell[0], node[0], node[1]};
}

// Sets the lanes of `is_new`, or all if that is NULL.
GF_INLINE void UpdateLanes(const GfBoxSweep *s, const bool relaxes, const ptrdiff_t step[3], const float *x_cells,
                           const float *x_nodes, Spacing y, Spacing z, ptrdiff_t at, const Mask *is_new)
{
  float *const *v = s->velocity, *const *w = s->weights;
  const Lanes x_below = *(const Lanes *)(x_cells - 1), x_above = *(const Lanes *)x_cells;
  const Lanes x_node = *(const Lanes *)x_nodes, x_next = *(const Lanes *)(x_nodes + 1);
  const Lanes xy = SHEAR(0, 1, 0, x_node, y.node), xz = SHEAR(0, 2, 0, x_node, z.node),
              yz = SHEAR(1, 2, 0, y.node, z.node);
  Lanes results[] = {NORMAL(0, x_below * x_below, x_above * x_above) + y.node * xy + z.node * xz -
                         y.next * SHEAR(0, 1, step[1], x_node, y.next) - z.next * SHEAR(0, 2, step[2], x_node, z.next),
                     NORMAL(1, y.below, y.above) + x_node * xy + z.node * yz - x_next * SHEAR(0, 1, 1, x_next, y.node) -
                         z.next * SHEAR(1, 2, step[2], y.node, z.next),
                     NORMAL(2, z.below, z.above) + x_node * xz + y.node * yz - x_next * SHEAR(0, 2, 1, x_next, z.node) -
                         y.next * SHEAR(1, 2, step[1], y.next, z.node)};
  GF_FOR_AXES (a, 3) {
    results[a] = AT(s->force[a], 0) - results[a];
    if (relaxes)
      results[a] = s->c[0] * AT(v[a], 0) + s->c[1] * AT(s->out[a], 0) + s->c[2] * AT(s->inverse[a], 0) * results[a];
    if (is_new) results[a] = (Lanes)(((Mask)results[a] & *is_new) | ((Mask)AT(s->out[a], 0) & ~*is_new));
  }
  GF_FOR_AXES (a, 3) AT(s->out[a], 0) = results[a];
}

// The last vector of a row overlaps the one before, if it must.
GF_INLINE void UpdateRows(const GfLattice *lattice, GfRange rows, const GfBoxSweep sweep, const bool relaxes)
{
  const ptrdiff_t step[] = {1, lattice->stride[1], lattice->stride[2]};
  const int count = lattice->axes[0].count, rest = count % LANES, last = count - LANES;
  const float *cells = lattice->axes[0].metric.single_inverse_length[0];
  const float *nodes = lattice->axes[0].metric.single_inverse_length[1];
  Mask is_new;
  for (int lane = 0; lane < LANES; lane++) is_new[lane] = -(lane >= LANES - rest);
  for (int k = rows.lower[2]; k < rows.upper[2]; k++) {
    const Spacing z = SpacingAt(&lattice->axes[2], k);
    for (int j = rows.lower[1]; j < rows.upper[1]; j++) {
      const Spacing y = SpacingAt(&lattice->axes[1], j);
      for (int i = 0; i < count; i += LANES) {
        const int first = GfMin(i, last);
        ptrdiff_t at = first + j * step[1] + k * step[2];
        __asm__("" : "+r"(at)); // keeps the compiler from turning this one index into those pointers
        if (i <= last)
          UpdateLanes(&sweep, relaxes, step, cells + first, nodes + first, y, z, at, NULL);
        else
          UpdateLanes(&sweep, relaxes, step, cells + first, nodes + first, y, z, at, &is_new);
      }
    }
  }
}

GF_KERNEL void SweepBox(const GfLattice *lattice, GfRange rows, const GfBoxSweep *sweep)
{
  if (sweep->inverse[0])
    UpdateRows(lattice, rows, *sweep, true);
  else
    UpdateRows(lattice, rows, *sweep, false);
}
