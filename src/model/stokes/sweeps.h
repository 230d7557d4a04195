// The passes of the viscous operator and its smoothers, written once for both precisions. double_kernels.c and
// single_kernels.c each include this file, and export it as a GfSweeps.
#include "model/stokes/kernels.h"

typedef enum { APPLY, RESIDUAL, RELAX } Task;

typedef struct {
  GfRange rows;
  GfReal *const *weights, *const *velocity, *const *force, *const *inverse, *const *out;
  const GfReal *pressure;
  GfReal *continuity;
  GfReal c[3];
  const GfReal *is_free; // or NULL: zero on the fixed faces of the upper wall of the first axis
} Operands;

// The faces of a site that are in the bit mask `axes`. All are read before any is written, so that they share loads.
GF_INLINE void UpdateFaces(GfForm form, Task task, const GfLattice *lattice, const Operands *o, int axes, GfSite site)
{
  const GfStress stress = {true, task == APPLY, .velocity = o->velocity, .weights = o->weights,
                           .pressure = o->pressure};
  const ptrdiff_t at = site.at;
  GfReal results[3] = {0};
  GF_FOR_AXES (a, form.dimension) {
    if (!GF_IS_NODAL(axes, a)) continue;
    const GfReal load = GfStressLoad(form, lattice, stress, a, site);
    results[a] = task == APPLY ? load : o->force[a][at] - load;
    if (task == RELAX)
      results[a] = o->c[0] * o->velocity[a][at] + o->c[1] * o->out[a][at] + o->c[2] * o->inverse[a][at] * results[a];
  }
  if (task == APPLY && axes == GF_CORNER)
    o->continuity[at] = -(GfReal)GfVolume(lattice, GF_CELL, site) *
                        (GfDivergence(form, lattice, o->velocity, site) + o->c[0] * o->pressure[at]);
  GF_FOR_AXES (a, form.dimension)
    if (GF_IS_NODAL(axes, a)) o->out[a][at] = results[a];
}

// Returns whether it has done the lower faces of all cells.
GF_INLINE bool UpdateBox(const GfLattice *lattice, const Operands *o)
{
#ifdef GF_SINGLE_PRECISION
  GfBoxSweep sweep = {.weights[3] = o->weights[3]};
  for (int n = 0; n < 3; n++) {
    sweep.weights[n] = o->weights[n];
    sweep.velocity[n] = o->velocity[n];
    sweep.force[n] = o->force[n];
    sweep.inverse[n] = o->inverse ? o->inverse[n] : NULL;
    sweep.out[n] = o->out[n];
    sweep.c[n] = o->c[n];
  }
  return GfSweepBox(lattice, o->rows, &sweep);
#else
  return false;
#endif
}

// Past an upper wall there is only the component across it.
GF_INLINE void Update(GfForm form, Task task, const GfLattice *lattice, const Operands operands)
{
  const GfRange all = operands.rows, cells = GfOwned(lattice, GF_CELL);
  const bool are_cells_done = form.dimension == 3 && !form.is_curved && UpdateBox(lattice, &operands);
  for (int j = all.lower[1], k = all.lower[2]; j < all.upper[1] && k < all.upper[2];) {
    const GfSite row = GfSiteAt(lattice, 0, j, k);
    if (++j == all.upper[1]) j = all.lower[1], k++;
    const int past = (row.i[1] == cells.upper[1]) << 1 | (row.i[2] == cells.upper[2]) << 2;
    const GfRange line = {{0, row.i[1], row.i[2]}, {cells.upper[0], row.i[1] + 1, row.i[2] + 1}};
    if (!past && !are_cells_done)
      GF_SWEEP(site, lattice, line, UpdateFaces(form, task, lattice, &operands, GF_CORNER, site));
    if (!past && all.upper[0] > cells.upper[0]) {
      // This one face costs as much as a whole vector of the others, and is mostly fixed.
      const GfSite last = GfShift(lattice, row, 0, cells.upper[0]);
      if (operands.is_free && operands.is_free[last.at] == 0)
        operands.out[0][last.at] = 0;
      else
        UpdateFaces(form, task, lattice, &operands, GF_FACE(0), last);
    }
    GF_FOR_AXES (a, form.dimension)
      if (a && past == GF_FACE(a))
        GF_SWEEP(site, lattice, line, UpdateFaces(form, task, lattice, &operands, GF_FACE(a), site));
  }
}

GF_KERNEL void FindResidual(GfRange rows, const GfPlanes *weights, const GfPlanes *inverse, const GfPlanes *velocity,
                            const GfPlanes *force, GfPlanes *residual)
{
  const Operands operands = {rows,
                             GF_VALUES(weights),
                             GF_VALUES(velocity),
                             GF_VALUES(force),
                             .out = GF_VALUES(residual),
                             .is_free = GF_VALUES(inverse)[0]};
  GF_SPECIALIZE_FLOW(weights->lattice, Update, RESIDUAL, weights->lattice, operands);
}

GF_KERNEL void Relax(GfRange rows, const GfPlanes *weights, const GfPlanes *inverse, const double c[3],
                     const GfPlanes *velocity, const GfPlanes *force, GfPlanes *other)
{
  const Operands operands = {rows,
                             GF_VALUES(weights),
                             GF_VALUES(velocity),
                             GF_VALUES(force),
                             GF_VALUES(inverse),
                             GF_VALUES(other),
                             .c = {c[0], c[1], c[2]},
                             .is_free = GF_VALUES(inverse)[0]};
  GF_SPECIALIZE_FLOW(weights->lattice, Update, RELAX, weights->lattice, operands);
}

// Along the rows a recurrence cannot be vectorised, so several rows take turns to hide its latency.
enum { TURNS = 4 };

// x = factor x - lower x_before along `turns` rows, from the site `at` on in steps of 1 or -1.
GF_INLINE void Recur(const GfLattice *lattice, ptrdiff_t at, int length, const int step, const int turns,
                     const GfReal *lower, const GfReal *factors, GfReal *x)
{
  const ptrdiff_t stride = lattice->stride[1];
  GfReal before[TURNS];
  for (int t = 0; t < turns; t++) before[t] = x[at + t * stride - step];
  for (int i = 0; i < length; i++, at += step)
    for (int t = 0; t < turns; t++) {
      const ptrdiff_t here = at + t * stride;
      x[here] = before[t] = (step < 0 ? factors[here] : 1) * x[here] - lower[here] * before[t];
    }
}

GF_INLINE void RecurAlongRows(const GfLattice *lattice, GfRange faces, const int step, const GfReal *lower,
                              const GfReal *factors, GfReal *x)
{
  const int length = faces.upper[0], start = step > 0 ? 0 : length - 1;
  for (int k = 0; k < faces.upper[2]; k++) {
    int j = 0;
    for (; j + TURNS <= faces.upper[1]; j += TURNS)
      Recur(lattice, GfSiteAt(lattice, start, j, k).at, length, step, TURNS, lower, factors, x);
    for (; j < faces.upper[1]; j++)
      Recur(lattice, GfSiteAt(lattice, start, j, k).at, length, step, 1, lower, factors, x);
  }
}

GF_KERNEL void SubstituteForward(int c, int a, const GfPlanes *lower, GfPlanes *values)
{
  const GfLattice *lattice = lower->lattice;
  const GfRange faces = GfOwned(lattice, GF_FACE(c));
  const ptrdiff_t next = lattice->stride[a];
  const GfReal *l = GF_VALUES(lower)[c];
  GfReal *x = GF_VALUES(values)[c];
  if (a == 0)
    RecurAlongRows(lattice, faces, 1, l, NULL, x);
  else
    GF_SWEEP(face, lattice, faces, x[face.at] -= l[face.at] * x[face.at - next]);
}

GF_KERNEL void SubstituteBackward(int c, int a, const GfPlanes *lower, const GfPlanes *inverse, GfPlanes *values)
{
  const GfLattice *lattice = lower->lattice;
  const GfRange faces = GfOwned(lattice, GF_FACE(c));
  const ptrdiff_t next = lattice->stride[a];
  const GfReal *l = GF_VALUES(lower)[c] + next, *d = GF_VALUES(inverse)[c];
  GfReal *x = GF_VALUES(values)[c];
  if (a == 0) RecurAlongRows(lattice, faces, -1, l, d, x);
  for (int k = faces.upper[2]; k-- > 0 && a > 0;)
    for (int j = faces.upper[1]; j-- > 0;) {
      const GfRange row = {{0, j, k}, {faces.upper[0], j + 1, k + 1}};
      GF_SWEEP(face, lattice, row, x[face.at] = d[face.at] * x[face.at] - l[face.at] * x[face.at + next]);
    }
}

GF_KERNEL void Blend(int component, GfRange faces, const double c[3], const GfPlanes *velocity, const GfPlanes *step,
                     GfPlanes *other)
{
  const GfReal c0 = c[0], c1 = c[1], c2 = c[2], *v = GF_VALUES(velocity)[component], *s = GF_VALUES(step)[component];
  GfReal *out = GF_VALUES(other)[component];
  GF_SWEEP(face, velocity->lattice, faces, out[face.at] = c0 * v[face.at] + c1 * out[face.at] + c2 * s[face.at]);
}

#define GF_SWEEPS                                                                                                      \
  {                                                                                                                    \
    FindResidual, Relax, SubstituteForward, SubstituteBackward, Blend                                                  \
  }
