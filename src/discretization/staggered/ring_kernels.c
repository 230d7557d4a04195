// Gaussian elimination without pivoting, for all rings of a cap side by side.
#include "discretization/staggered/rings.h"
#include "discretization/staggered/stencil.h"

static const double NEGLIGIBLE = 1e-12; // an entry of the last row or column, which would go on to underflow

GfErrorCode GfRingsCreate(GfLattice *lattice, GfLayout layout, bool is_symmetric, GfRings *rings)
{
  GfPlanes *planes[] = {&rings->inverse, &rings->lower, &rings->row, &rings->upper, &rings->column};
  GfRingsClear(rings);
  for (int p = 0; p < (is_symmetric ? 3 : 5); p++) GfCall(GfPlanesCreate(lattice, layout, planes[p]));
  return GF_SUCCESS;
}

void GfRingsClear(GfRings *rings)
{
  GfPlanes *planes[] = {&rings->inverse, &rings->lower, &rings->row, &rings->upper, &rings->column};
  for (int p = 0; p < GF_LENGTH(planes); p++) GfPlanesClear(planes[p]);
}

// A node goes with the cell after it, so that all locations have the same indices between the caps.
GfRange GfBetweenCaps(const GfLattice *lattice, int location)
{
  const double *theta = lattice->axes[1].metric.position[0], edge = asin(GF_CAP_SINE);
  GfRange range = GfOwned(lattice, location);
  if (!GfHasPoles(lattice) || lattice->axes[2].cells < 3) return range;
  while (range.lower[1] < range.upper[1] && theta[range.lower[1]] < edge) range.lower[1]++;
  while (range.upper[1] > range.lower[1] && theta[range.upper[1] - 1] > GF_PI - edge) range.upper[1]--;
  return range;
}

GfRange GfCap(const GfLattice *lattice, int location, int pole)
{
  const GfRange between = GfBetweenCaps(lattice, location);
  GfRange range = GfOwned(lattice, location);
  if (pole)
    range.lower[1] = between.upper[1];
  else
    range.upper[1] = between.lower[1];
  return range;
}

static GfRange Layers(GfRange range, int first, int end)
{
  range.lower[2] = first;
  range.upper[2] = end;
  return range;
}

static double Significant(double entry)
{
  return fabs(entry) > NEGLIGIBLE ? entry : 0;
}

static void FactorCap(int c, GfRange cap, GfRings *rings)
{
  const GfLattice *lattice = rings->inverse.lattice;
  const bool is_symmetric = !rings->upper.lattice;
  const int last = lattice->axes[2].cells - 1;
  const ptrdiff_t step = lattice->stride[2];
  double *inverse = rings->inverse.p[c], *lower = rings->lower.p[c], *row = rings->row.p[c];
  double *upper = is_symmetric ? lower : rings->upper.p[c], *column = is_symmetric ? row : rings->column.p[c];
  const GfRange body = Layers(cap, 0, last), ends = Layers(cap, last, last + 1);
  GF_FOR_SITES (site, lattice, body) {
    const ptrdiff_t at = site.at, before = at - step, end = at + (last - site.i[2]) * step;
    const double below = lower[at], above = upper[at];
    const bool is_first = site.i[2] == 0, meets_last = site.i[2] == last - 1;
    const double in_row = (is_first ? above : -row[before] * above) + meets_last * lower[end];
    const double in_column = (is_first ? below : -column[before] * below) + meets_last * upper[end];
    lower[at] = is_first ? 0 : below * inverse[before];
    upper[at] = is_first ? 0 : above * inverse[before];
    const double pivot = inverse[at] - lower[at] * above;
    inverse[at] = pivot > 0 ? 1 / pivot : 0;
    row[at] = Significant(in_row * inverse[at]);
    column[at] = Significant(in_column * inverse[at]);
    inverse[end] -= row[at] * in_column;
  }
  GF_FOR_SITES (site, lattice, ends) {
    inverse[site.at] = inverse[site.at] > 0 ? 1 / inverse[site.at] : 0;
    lower[site.at] = upper[site.at] = 0;
  }
  GF_FOR_ROWS (start, lattice, cap)
    for (ptrdiff_t ghost = start.at + cap.upper[0]; ghost < start.at + lattice->stride[1]; ghost++)
      inverse[ghost] = lower[ghost] = upper[ghost] = 0;
}

void GfRingsFactor(GfRings *rings)
{
  const GfLayout *layout = &rings->inverse.layout;
  for (int c = 0; c < layout->count; c++)
    for (int pole = 0; pole < 2; pole++) FactorCap(c, GfCap(rings->inverse.lattice, layout->locations[c], pole), rings);
}

// For the planes' member `p` or `single`. A layer's rows are taken as one, with the ghosts between them, which become zero.
// The first layer's L is zero, and meets the halo.
#define SOLVE(Real, member)                                                                                            \
  const GfLattice *lattice = values->lattice;                                                                          \
  const ptrdiff_t step = lattice->stride[2], last = (sites.upper[2] - 1) * step;                                       \
  const ptrdiff_t first = sites.lower[1] * lattice->stride[1], end = sites.upper[1] * lattice->stride[1];              \
  const Real *inverse = rings->inverse.member[c], *lower = rings->lower.member[c], *row = rings->row.member[c];        \
  const Real *upper = (rings->upper.lattice ? rings->upper.member[c] : lower) + step;                                  \
  const Real *column = rings->upper.lattice ? rings->column.member[c] : row;                                           \
  __auto_type x = values->member[c];                                                                                   \
  for (ptrdiff_t k = 0; k < last; k += step) {                                                                         \
    GF_VECTORIZE                                                                                                       \
    for (ptrdiff_t n = first; n < end; n++) {                                                                          \
      x[k + n] -= lower[k + n] * x[k + n - step];                                                                      \
      x[last + n] -= row[k + n] * x[k + n];                                                                            \
    }                                                                                                                  \
  }                                                                                                                    \
  for (ptrdiff_t n = first; n < end; n++) x[last + n] *= inverse[last + n];                                            \
  for (ptrdiff_t k = last - step; k >= 0; k -= step) {                                                                 \
    GF_VECTORIZE                                                                                                       \
    for (ptrdiff_t n = first; n < end; n++)                                                                            \
      x[k + n] = inverse[k + n] * x[k + n] - upper[k + n] * x[k + n + step] - column[k + n] * x[last + n];             \
  }

GF_KERNEL void SolveDouble(const GfRings *rings, int c, GfRange sites, GfPlanes *values){SOLVE(double, p)}

GF_KERNEL void SolveSingle(const GfRings *rings, int c, GfRange sites, GfPlanes *values)
{
  SOLVE(float, single)
}

void GfRingsSolve(const GfRings *rings, int component, GfRange sites, GfPlanes *x)
{
  if (GfRangeSize(sites) > 0) (x->single[0] ? SolveSingle : SolveDouble)(rings, component, sites, x);
}
