#include "model/stokes/layer_sweeps.h"

// Both of a site's first indices are its place in the layer, so a step in theta moves the second by a row.
GF_INLINE GfSite ShiftInLayer(const GfLattice *lattice, GfSite site, int a, int by)
{
  site.i[a] += a == 1 ? by * (int)lattice->stride[1] : by;
  site.at += a ? by * lattice->stride[a] : by;
  return site;
}
#define GfShift ShiftInLayer
#define GF_SINGLE_PRECISION
#include "discretization/staggered/stencil.h"

enum { TABLES = 8, STRESSES = 6 }; // the first of an axis

static void Spread(const GfLattice *lattice, int a, const float *table, float *spread)
{
  for (int j = -1; j <= lattice->axes[1].count + 1; j++)
    for (int i = -1; i <= lattice->axes[0].count + 1; i++) spread[i + j * lattice->stride[1]] = table[a ? j : i];
}

GfErrorCode GfLayerMetricCreate(const GfLattice *lattice, GfLayerMetric *metric)
{
  const ptrdiff_t margin = GF_HALO * lattice->stride[1], length = lattice->stride[2] + margin;
  GfFree(&metric->tables);
  GfAllocate(length * 2 * (TABLES + STRESSES), &metric->tables);
  metric->lattice = *lattice;
  float *next = metric->tables + margin;
  for (int a = 0; a < 2; a++) {
    GfMetric *m = &metric->lattice.axes[a].metric;
    const float **pairs[] = {m->single_inverse_length, m->single_inverse_stretch, m->single_bend, m->single_twist};
    for (int t = 0; t < TABLES; t++, next += length) {
      Spread(lattice, a, pairs[t / 2][t % 2], next);
      pairs[t / 2][t % 2] = next;
    }
  }
  metric->stresses = next;
  return GF_SUCCESS;
}

typedef struct {
  float *weights[4], *velocity[3], *force[3], *inverse[3], *out[3];
  float c[3];
} Operands;

static const GfForm FORM = {3, 3, true};

// Runs the statements for the sites of layer k from one place up to another.
#define SWEEP_LAYER(site, lattice, k, first, end, ...)                                                                 \
  GF_VECTORIZE                                                                                                         \
  for (int place = (first); place < (end); place++) {                                                                  \
    const GfSite site = {{place, place, k}, (k) * (lattice)->stride[2] + place};                                       \
    __VA_ARGS__;                                                                                                       \
  }

// A face sees two layers of a stress: its own and the one before of a normal one, and its own and the next of a shear across
// phi. They take turns in two places, so that a step along phi leads to the other.
static float *LayerOf(const GfLayerMetric *metric, int component, int k)
{
  const ptrdiff_t length = metric->lattice.stride[2];
  return metric->stresses + (2 * component + ((k + (component > 3)) & 1)) * length;
}

// Those in the cells of layer k, on its edges along phi, and on the other edges of the next.
GF_INLINE void FindStresses(const GfLayerMetric *metric, int k, int first, int end, const Operands *o)
{
  const GfLattice *lattice = &metric->lattice;
  const GfStress viscous = {true, false, .velocity = o->velocity, .weights = o->weights};
  const int row = (int)lattice->stride[1];
  float *const normals[] = {LayerOf(metric, 0, k), LayerOf(metric, 1, k), LayerOf(metric, 2, k)};
  SWEEP_LAYER(cell, lattice, k, first - row, end, {
    float stresses[3];
    GF_FOR_AXES (c, 3) stresses[c] = GfNormalStress(FORM, lattice, viscous, c, cell);
    GF_FOR_AXES (c, 3) normals[c][place] = stresses[c];
  });
  GF_FOR_AXES (b, 3)
    GF_FOR_AXES (a, b) {
      const int layer = k + (b == 2);
      float *shear = LayerOf(metric, 3 + GF_SHEAR(a, b), layer);
      SWEEP_LAYER(edge, lattice, layer, first, end + row,
                  shear[place] = GfShearStress(FORM, lattice, viscous, a, b, edge));
    }
}

GF_INLINE void Sweep(const GfLayerMetric *metric, GfRange rows, bool relaxes, const Operands o)
{
  GfLattice view = metric->lattice;
  const ptrdiff_t length = view.stride[2];
  const int first = rows.lower[1] * (int)view.stride[1], end = rows.upper[1] * (int)view.stride[1];
  for (int k = -1; k < rows.upper[2]; k++) {
    FindStresses(metric, k, first, end, &o);
    if (k < 0) continue;
    float *stored[STRESSES];
    for (int c = 0; c < STRESSES; c++) stored[c] = LayerOf(metric, c, k);
    view.stride[2] = k & 1 ? length : -length;
    GF_FOR_AXES (a, 3) {
      GF_VECTORIZE
      for (int place = first; place < end; place++) {
        const ptrdiff_t at = k * length + place;
        const GfSite face = {{place, place, k}, place};
        const float residual = o.force[a][at] - GfStressLoad(FORM, &view, (GfStress){.stored = stored}, a, face);
        o.out[a][at] = relaxes
                           ? o.c[0] * o.velocity[a][at] + o.c[1] * o.out[a][at] + o.c[2] * o.inverse[a][at] * residual
                           : residual;
      }
    }
  }
}

GF_KERNEL void SweepKernel(const GfLayerMetric *metric, GfRange rows, const Operands *operands)
{
  if (operands->inverse[0])
    Sweep(metric, rows, true, *operands);
  else
    Sweep(metric, rows, false, *operands);
}

void GfSweepLayers(const GfLayerMetric *metric, GfRange rows, const GfPlanes *weights, const GfPlanes *inverse,
                   const double c[3], const GfPlanes *velocity, const GfPlanes *force, GfPlanes *out)
{
  Operands operands = {.weights[3] = weights->single[3]};
  for (int a = 0; a < 3; a++) {
    operands.weights[a] = weights->single[a];
    operands.velocity[a] = velocity->single[a];
    operands.force[a] = force->single[a];
    operands.inverse[a] = inverse ? inverse->single[a] : NULL;
    operands.out[a] = out->single[a];
    operands.c[a] = (float)c[a];
  }
  if (GfRangeSize(rows) > 0) SweepKernel(metric, rows, &operands);
}
