// The strain rate and its adjoint at one site, for every geometry. A kernel makes the GfForm constant, and the compiler
// then drops the terms that it does not have and vectorises the rest.
#ifndef GF_STAGGERED_STENCIL_H
#define GF_STAGGERED_STENCIL_H

#include "core/kernel.h"
#include "discretization/staggered/lattice.h"

// GF_FOR_AXES is an unrolled loop of at most three turns.
#ifdef __clang__
#define GF_UNROLL _Pragma("unroll")
// It must know the bound before it inlines, or the sweep around the loop stays scalar.
#define GF_FOR_AXES(a, count)                                                                                          \
  GF_UNROLL                                                                                                            \
  for (int a = 0; a < 3; a++)                                                                                          \
    if (a < (count))
#else
#define GF_UNROLL _Pragma("GCC unroll 3")
#define GF_FOR_AXES(a, count)                                                                                          \
  GF_UNROLL                                                                                                            \
  for (int a = 0; a < (count); a++)
#endif

// A file that defines GF_SINGLE_PRECISION before it includes this one gets the stencils for planes of floats.
#ifdef GF_SINGLE_PRECISION
typedef float GfReal;
#define GF_VALUES(planes) ((planes)->single)
#define GF_TABLE(metric, name) ((metric)->single_##name)
#else
typedef double GfReal;
#define GF_VALUES(planes) ((planes)->p)
#define GF_TABLE(metric, name) ((metric)->name)
#endif
#define GF_INVERSE_LENGTH(metric) GF_TABLE(metric, inverse_length)

typedef struct {
  int dimension, normals;
  bool is_curved;
} GfForm;

// Calls an inline function with a constant form as its first argument.
#define GF_SPECIALIZE(lattice, function, ...)                                                                          \
  do {                                                                                                                 \
    if ((lattice)->dimension == 1)                                                                                     \
      function((GfForm){1, 3, true}, __VA_ARGS__);                                                                     \
    else                                                                                                               \
      GF_SPECIALIZE_FLOW(lattice, function, __VA_ARGS__);                                                              \
  } while (0)
#define GF_SPECIALIZE_FLOW(lattice, function, ...)                                                                     \
  do {                                                                                                                 \
    if ((lattice)->dimension == 2 && (lattice)->is_curved)                                                             \
      function((GfForm){2, 3, true}, __VA_ARGS__);                                                                     \
    else if ((lattice)->dimension == 2)                                                                                \
      function((GfForm){2, 2, false}, __VA_ARGS__);                                                                    \
    else if ((lattice)->is_curved)                                                                                     \
      function((GfForm){3, 3, true}, __VA_ARGS__);                                                                     \
    else                                                                                                               \
      function((GfForm){3, 3, false}, __VA_ARGS__);                                                                    \
  } while (0)

// Runs the statements after `range` for each site, vectorised along rows. They must not depend on each other's results.
#define GF_SWEEP(site, lattice, range, ...)                                                                            \
  GF_FOR_ROWS (gf_row_, lattice, range) {                                                                              \
    const int gf_end_ = (range).upper[0];                                                                              \
    GF_VECTORIZE                                                                                                       \
    for (int gf_i_ = gf_row_.i[0]; gf_i_ < gf_end_; gf_i_++) {                                                         \
      const GfSite site = {{gf_i_, gf_row_.i[1], gf_row_.i[2]}, gf_row_.at - gf_row_.i[0] + gf_i_};                    \
      __VA_ARGS__;                                                                                                     \
    }                                                                                                                  \
  }

GF_INLINE GfReal GfScale(GfForm form, const GfLattice *lattice, int location, int a, GfSite site)
{
  if (!form.is_curved || a == 0) return 1;
  const GfReal radial = GF_TABLE(&lattice->axes[0].metric, inverse_stretch)[location & 1][site.i[0]];
  return a == 1 ? radial : radial * GF_TABLE(&lattice->axes[1].metric, inverse_stretch)[(location >> 1) & 1][site.i[1]];
}

// In three dimensions every curved grid is spherical.
GF_INLINE GfReal GfHoop(GfForm form, const GfLattice *lattice, int a, int c)
{
  if (form.dimension == 3) return a ? 1 : (GfReal)0.5;
  return (GfReal)lattice->hoop[a][c];
}

// The normal strain rate along c in a cell. Its hoop terms are what Gauss's divergence has beyond plain differences,
// so the trace is that divergence.
GF_INLINE GfReal GfNormalStrain(GfForm form, const GfLattice *lattice, GfReal *const v[], int c, GfSite cell)
{
  GfReal strain = 0;
  GF_FOR_AXES (a, form.dimension) {
    if (a > c || (a < c && !form.is_curved)) continue;
    const GfMetric *m = &lattice->axes[a].metric;
    const int i = cell.i[a];
    const GfReal lower = v[a][cell.at], upper = v[a][GfShift(lattice, cell, a, 1).at];
    const GfReal part =
        GfScale(form, lattice, GF_CELL, a, cell) *
        (a == c ? GF_INVERSE_LENGTH(m)[0][i] * (upper - lower)
                : GfHoop(form, lattice, a, c) * (GF_TABLE(m, bend)[0][i] * lower + GF_TABLE(m, bend)[1][i] * upper));
    strain = (form.is_curved && a) ? strain + part : part;
  }
  return strain;
}

GF_INLINE GfReal GfDivergence(GfForm form, const GfLattice *lattice, GfReal *const v[], GfSite cell)
{
  GfReal sum = 0;
  GF_FOR_AXES (c, form.normals) sum += GfNormalStrain(form, lattice, v, c, cell);
  return sum;
}

// The part of twice the shear strain rate on an edge that comes from component a varying along b.
GF_INLINE GfReal GfShearPart(GfForm form, const GfLattice *lattice, GfReal *const v[], int a, int b, GfSite edge)
{
  const GfMetric *m = &lattice->axes[b].metric;
  const int i = edge.i[b];
  const GfReal lower = v[a][GfShift(lattice, edge, b, -1).at], upper = v[a][edge.at];
  return GfScale(form, lattice, GF_EDGE(a, b), b, edge) *
         (form.is_curved && b < a ? GF_TABLE(m, twist)[0][i] * lower + GF_TABLE(m, twist)[1][i] * upper
                                  : GF_INVERSE_LENGTH(m)[1][i] * (upper - lower));
}

GF_INLINE GfReal GfTwiceShearStrain(GfForm form, const GfLattice *lattice, GfReal *const v[], int a, int b, GfSite edge)
{
  return GfShearPart(form, lattice, v, a, b, edge) + GfShearPart(form, lattice, v, b, a, edge);
}

// A stress times the volume of its site: either stored, or viscous with an optional pressure.
typedef struct {
  bool is_viscous, has_pressure;
  GfReal *const *stored; // a tensor
  GfReal *const *velocity;
  GfReal *const *weights; // twice the viscosity times the volume in cells, then viscosity times volume on edges
  const GfReal *pressure;
} GfStress;

GF_INLINE GfReal GfNormalStress(GfForm form, const GfLattice *lattice, GfStress stress, int c, GfSite cell)
{
  if (!stress.is_viscous) return stress.stored[c][cell.at];
  const GfReal viscous = stress.weights[0][cell.at] * GfNormalStrain(form, lattice, stress.velocity, c, cell);
  return stress.has_pressure ? viscous - (GfReal)GfVolume(lattice, GF_CELL, cell) * stress.pressure[cell.at] : viscous;
}

GF_INLINE GfReal GfShearStress(GfForm form, const GfLattice *lattice, GfStress stress, int a, int b, GfSite edge)
{
  if (!stress.is_viscous) return stress.stored[form.normals + GF_SHEAR(a, b)][edge.at];
  return stress.weights[1 + GF_SHEAR(a, b)][edge.at] * GfTwiceShearStrain(form, lattice, stress.velocity, a, b, edge);
}

// What a cell's stress contributes to its lower (side 0) or upper (side 1) face across a.
GF_INLINE GfReal GfCellLoad(GfForm form, const GfLattice *lattice, GfStress stress, int a, int side, GfSite cell)
{
  const GfMetric *m = &lattice->axes[a].metric;
  GfReal load = (side ? 1 : -1) * GF_INVERSE_LENGTH(m)[0][cell.i[a]] * GfNormalStress(form, lattice, stress, a, cell);
  GF_FOR_AXES (c, form.normals)
    if (form.is_curved && c > a)
      load += GF_TABLE(m, bend)[side][cell.i[a]] * GfHoop(form, lattice, a, c) *
              GfNormalStress(form, lattice, stress, c, cell);
  return GfScale(form, lattice, GF_CELL, a, cell) * load;
}

// What an edge's stress contributes to component a on its lower or upper side along b.
GF_INLINE GfReal GfEdgeLoad(GfForm form, const GfLattice *lattice, GfStress stress, int a, int b, int side, GfSite edge)
{
  const GfMetric *m = &lattice->axes[b].metric;
  const GfReal weight = form.is_curved && b < a ? GF_TABLE(m, twist)[side][edge.i[b]]
                                                : (side ? 1 : -1) * GF_INVERSE_LENGTH(m)[1][edge.i[b]];
  return GfScale(form, lattice, GF_EDGE(a, b), b, edge) * weight *
         GfShearStress(form, lattice, stress, GfMin(a, b), GfMax(a, b), edge);
}

// The adjoint of the strain rate: minus the divergence of the stress, times the volume of the face.
GF_INLINE GfReal GfStressLoad(GfForm form, const GfLattice *lattice, GfStress stress, int a, GfSite face)
{
  GfReal load = GfCellLoad(form, lattice, stress, a, 0, face) +
                GfCellLoad(form, lattice, stress, a, 1, GfShift(lattice, face, a, -1));
  GF_FOR_AXES (b, form.dimension)
    if (b != a)
      load += GfEdgeLoad(form, lattice, stress, a, b, 1, face) +
              GfEdgeLoad(form, lattice, stress, a, b, 0, GfShift(lattice, face, b, 1));
  return load;
}

// Whole planes. Inputs need their halos; outputs are set on the owned sites.
// The strain rate is also set one layer into the halo, where GfStressLoads() reads.
void GfStrainRate(const GfPlanes *velocity, GfPlanes *strain);
void GfStressLoads(const GfPlanes *weighted_stress, GfPlanes *loads);
// Multiplies by the volumes, one layer into the halo too; or divides by them where they are not zero.
void GfWeigh(GfPlanes *planes);
void GfUnweigh(GfPlanes *planes);
void GfPlanesSubtract(const GfPlanes *part, GfPlanes *total);

// Adds the net outflow of `scalar` from each cell, carried by `velocity`. Where `conductance` (on faces)
// keeps a central difference free of wiggles, that is what it is; the rest of it is limited.
GfErrorCode GfAddAdvection(const GfPlanes *velocity, const GfPlanes *conductance, const GfPlanes *scalar,
                           GfPlanes *outflow);
// The longest step that keeps GfAddAdvection() bounded, given a diffusion that is implicit.
GfErrorCode GfAdvectionStep(const GfPlanes *velocity, const GfPlanes *conductance, double *step);

// The slope with which to extrapolate downstream, from the slopes `behind` and `ahead`. The share `safe` of it is the
// central one, `ahead`; the rest is limited after van Leer.
GF_INLINE double GfLimitedSlope(double behind, double ahead, double safe)
{
  const double sum = fabs(behind) + fabs(ahead);
  const double limited = (behind * fabs(ahead) + ahead * fabs(behind)) / (sum > 0 ? sum : 1);
  return safe * ahead + (1 - safe) * limited;
}

// What crosses a face along a. A ghost cell has no width, so an inflow carries the wall's value.
GF_INLINE double GfCarried(const GfLattice *lattice, const double *velocity, const double *conductance,
                           const double *scalar, int a, GfSite face)
{
  const GfMetric *m = &lattice->axes[a].metric;
  const ptrdiff_t step = a ? lattice->stride[a] : 1, at = face.at;
  const int i = face.i[a];
  const double flow = GfArea(lattice, GF_FACE(a), a, face) * velocity[at];
  const double below = scalar[at - step], above = scalar[at];
  const double slope = (above - below) * m->inverse_length[1][i];
  const double slope_below = (below - scalar[at - 2 * step]) * m->inverse_length[1][i - 1];
  const double slope_above = (scalar[at + step] - above) * m->inverse_length[1][i + 1];
  const double rise = m->position[1][i] - m->position[0][i - 1], fall = m->position[1][i] - m->position[0][i];
  const bool rises = flow > 0;
  const double reach = rises ? rise : fall;
  const double pull = fabs(flow * reach) * m->inverse_length[1][i];
  const double safe = conductance[at] >= pull ? 1 : conductance[at] / pull;
  return flow * ((rises ? below : above) + reach * GfLimitedSlope(rises ? slope_below : slope_above, slope, safe));
}

#endif
