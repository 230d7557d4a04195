// Means over levels, and integrals over boundaries.
#include "discretization/staggered/staggered.h"
#include <geoflow/calculus.h>

static GfErrorCode CheckOnSites(GfField variable, const char *function)
{
  GfCheckArgument(variable->space->shape < GF_NUMBER, "%s: \"%s\" is one number; pass a variable on the grid", function,
                  variable->name);
  return GF_SUCCESS;
}

// The positions of a location's levels, and the means over them.
static GfErrorCode AverageLevels(const GfLattice *lattice, int location, const double *plane, int *count,
                                 double **levels)
{
  const int up = GfGridUpAxis(lattice->grid), is_nodal = GF_IS_NODAL(location, up);
  const GfAxis *axis = &lattice->axes[up];
  const GfRange sites = GfOwned(lattice, location);
  *count = axis->cells + (is_nodal && !axis->periodic);
  GfAllocate(3 * *count, levels);
  double *sums = *levels + *count, *weights = sums + *count;
  GF_FOR_SITES (site, lattice, sites) {
    double weight = 1;
    for (int a = 0; a < lattice->dimension; a++)
      if (a != up) weight *= lattice->axes[a].metric.measure[GF_IS_NODAL(location, a)][site.i[a]];
    sums[axis->start + site.i[up]] += weight * plane[site.at];
    weights[axis->start + site.i[up]] += weight;
  }
  GfCall(GfLatticeReduce(lattice, MPI_SUM, 2 * *count, sums));
  for (int i = 0; i < *count; i++) {
    (*levels)[i] = is_nodal ? axis->nodes[i] : (axis->nodes[i] + axis->nodes[i + 1]) / 2;
    sums[i] /= weights[i];
  }
  return GF_SUCCESS;
}

GfErrorCode GfFieldComputeProfile(GfField variable, int64_t count, const double heights[], double means[])
{
  GF_ENTRY;
  GF_PLANES planes = {0};
  GfCheckVariable(variable);
  GfCheckStaggered(variable->space->discretization);
  GfCall(CheckOnSites(variable, __func__));
  GfCheckArgument(count >= 0 && (!count || (heights && means)),
                  "GfFieldComputeProfile: count is %lld; pass that many heights and means", (long long)count);
  GfLattice *lattice = GfLatticeOf(variable->space->discretization);
  const GfAxis *axis = &lattice->axes[GfGridUpAxis(lattice->grid)];
  const double bottom = axis->nodes[0], top = axis->nodes[axis->cells],
               slack = GfCoordinateRoundOff(fmax(fabs(bottom), fabs(top)));
  for (int64_t n = 0; n < count; n++)
    GfCheckArgument(heights[n] >= bottom - slack && heights[n] <= top + slack,
                    "the height %g lies outside the grid, which runs from %g to %g", heights[n], bottom, top);
  GfCall(GfPlanesLoad(lattice, variable->space->shape, variable->data, &planes));
  for (int c = 0, level_count; c < planes.layout.count; c++) {
    GF_FREED double *levels = NULL;
    GfCall(AverageLevels(lattice, planes.layout.locations[c], planes.p[c], &level_count, &levels));
    const double *values = levels + level_count;
    for (int64_t n = 0; n < count; n++) {
      int i = 0;
      while (i + 2 < level_count && levels[i + 1] < heights[n]) i++;
      const double slope = level_count > 1 ? (values[i + 1] - values[i]) / (levels[i + 1] - levels[i]) : 0;
      means[n * planes.layout.count + c] = values[i] + slope * (heights[n] - levels[i]);
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfStaggeredIntegrateBoundary(GfField variable, const char *name, double integrals[], double *size)
{
  GfLattice *lattice = GfLatticeOf(variable->space->discretization);
  GF_PLANES planes = {0};
  double sums[GF_MAX_COMPONENTS + 1] = {0};
  int boundary;
  GfCall(CheckOnSites(variable, "GfFieldIntegrateBoundary"));
  GfCheckPointer(integrals);
  GfCall(GfLabelsFind(&lattice->grid->boundaries, "boundary", name, &boundary));
  GfCall(GfPlanesLoad(lattice, variable->space->shape, variable->data, &planes));
  const int a = GfWallOf(lattice->grid, boundary) / 2;
  const GfRange faces = GfBoundary(lattice, GF_FACE(a), boundary);
  GF_FOR_SITES (face, lattice, faces) {
    const double area = lattice->sweep * GfArea(lattice, GF_FACE(a), a, face);
    double point[3];
    GfPosition(lattice, GF_FACE(a), face, point);
    sums[GF_MAX_COMPONENTS] += area;
    for (int c = 0; c < planes.layout.count; c++)
      sums[c] += area * GfInterpolateAt(lattice, planes.p[c], planes.layout.locations[c], false, point);
  }
  GfCall(GfLatticeReduce(lattice, MPI_SUM, GF_LENGTH(sums), sums));
  memcpy(integrals, sums, sizeof(double) * planes.layout.count);
  if (size) *size = sums[GF_MAX_COMPONENTS];
  return GF_SUCCESS;
}
