// Staggered values away from their own sites: at any point, and as a picture.
#include "discretization/probe.h"
#include "discretization/staggered/poles.h"
#include "discretization/staggered/staggered.h"

// The last index in [lower, upper] whose position is not above x, or `lower`.
static int Bracket(const double *positions, int lower, int upper, double x)
{
  while (lower < upper) {
    const int middle = upper - (upper - lower) / 2;
    if (positions[middle] <= x)
      lower = middle;
    else
      upper = middle - 1;
  }
  return lower;
}

static double InterpolateWithin(const GfLattice *lattice, GfRange known, const double *plane, int location,
                                bool is_bounded, const double *point)
{
  double weights[3] = {0}, sum = 0, least = INFINITY, greatest = -INFINITY;
  ptrdiff_t base = 0;
  for (int a = 0; a < lattice->dimension; a++) {
    const double *x = lattice->axes[a].metric.position[GF_IS_NODAL(location, a)];
    const int i = Bracket(x, known.lower[a], known.upper[a] - 2, point[a]);
    if (i + 1 < known.upper[a]) weights[a] = (point[a] - x[i]) / (x[i + 1] - x[i]);
    if (is_bounded) weights[a] = GfMax(0, GfMin(weights[a], 1));
    base += i * lattice->stride[a];
  }
  for (int corner = 0; corner < 1 << lattice->dimension; corner++) {
    double weight = 1;
    ptrdiff_t at = base;
    for (int a = 0; a < lattice->dimension; a++) {
      weight *= GF_IS_NODAL(corner, a) ? weights[a] : 1 - weights[a];
      at += GF_IS_NODAL(corner, a) * lattice->stride[a];
    }
    if (weight == 0) continue;
    sum += weight * plane[at];
    least = GfMin(least, plane[at]);
    greatest = GfMax(greatest, plane[at]);
  }
  if (is_bounded && sum < least) return least; // by round-off
  if (is_bounded && sum > greatest) return greatest;
  return sum;
}

double GfInterpolateAt(const GfLattice *lattice, const double *plane, int location, bool is_bounded,
                       const double *point)
{
  return InterpolateWithin(lattice, GfGrown(lattice, location, 1), plane, location, is_bounded, point);
}

double GfInterpolateToPoles(const GfLattice *lattice, const double *plane, int location, bool is_bounded,
                            const double *point)
{
  GfRange known = GfGrown(lattice, location, 1);
  if (!GF_IS_NODAL(location, 1)) {
    known.lower[1] -= lattice->axes[1].wall[0];
    known.upper[1] += lattice->axes[1].wall[1];
  }
  return InterpolateWithin(lattice, known, plane, location, is_bounded, point);
}

static GfErrorCode Sample(const GfSpace *space, const double *data, bool is_bounded, PetscInt count,
                          const double *coordinates, double *values, bool *found)
{
  GfLattice *lattice = GfLatticeOf(space->discretization);
  GF_PLANES planes = {0};
  double lower[3], upper[3];
  GfCall(GfPlanesLoad(lattice, space->shape, data, &planes));
  GfSpaceGetBox(space, lower, upper);
  // A scalar and a radial component have one value on a pole.
  const bool meets_poles = GfHasPoles(lattice) && space->shape != GF_CURL;
  if (meets_poles) GfSetPoleWaves(lattice, planes.layout.locations[0], GF_WAVE(0), 1, planes.p[0]);
  for (PetscInt n = 0; n < count; n++, coordinates += lattice->dimension, values += space->components) {
    found[n] = true;
    for (int a = 0; a < lattice->dimension; a++) found[n] &= coordinates[a] >= lower[a] && coordinates[a] <= upper[a];
    for (int c = 0; c < space->components && found[n]; c++)
      values[c] = (meets_poles && c == 0 ? GfInterpolateToPoles : GfInterpolateAt)(
          lattice, planes.p[c], planes.layout.locations[c], is_bounded, coordinates);
  }
  return GF_SUCCESS;
}

GfErrorCode GfStaggeredInterpolate(const GfSpace *space, const double *data, PetscInt count, const double *coordinates,
                                   double *values, bool *found)
{
  return Sample(space, data, false, count, coordinates, values, found);
}

GfErrorCode GfStaggeredInterpolateBounded(const GfSpace *space, const double *data, PetscInt count,
                                          const double *coordinates, double *values, bool *found)
{
  return Sample(space, data, true, count, coordinates, values, found);
}

double GfCellMean(const GfLattice *lattice, const double *plane, int location, GfSite site)
{
  if (!location) return plane[site.at];
  const int a = __builtin_ctz(location), rest = location & ~GF_FACE(a);
  return (GfCellMean(lattice, plane, rest, site) + GfCellMean(lattice, plane, rest, GfShift(lattice, site, a, 1))) / 2;
}

GfErrorCode GfStaggeredDrawGrid(GfDiscretization discretization, GfPicture *picture)
{
  const GfLattice *lattice = GfLatticeOf(discretization);
  GfRange range = GfOwned(lattice, GF_CELL);
  PetscInt total = 1, n = 0;
  picture->dimension = lattice->dimension;
  for (int a = 0; a < lattice->dimension; a++) {
    const GfAxis *axis = &lattice->axes[a];
    range.upper[a] += axis->count && axis->part == axis->parts - 1; // a periodic axis is drawn with both ends
    picture->nodes[a] = axis->cells + 1;
    total *= axis->cells + 1;
  }
  GfCall(GfTableAllocate(GfRangeSize(range), total, 3, &picture->points));
  GF_FOR_SITES (site, lattice, range) {
    double coordinates[3], basis[3][3];
    PetscInt row = 0;
    for (int a = lattice->dimension - 1; a >= 0; a--)
      row = row * (lattice->axes[a].cells + 1) + lattice->axes[a].start + site.i[a];
    GfPosition(lattice, 7, site, coordinates);
    GfToCartesian(lattice->grid, coordinates, picture->points.values + (size_t)3 * n, basis);
    picture->points.rows[n++] = row;
  }
  return lattice->dimension == 1 ? GfPictureJoinPoints(lattice->axes[0].start, lattice->axes[0].count, picture)
                                 : GF_SUCCESS;
}

void GfTensorToCartesian(const GfLattice *lattice, const double *components, double basis[3][3], double *out)
{
  double tensor[3][3] = {0};
  for (int a = 0; a < lattice->normals; a++) tensor[a][a] = components[a];
  for (int b = 1; b < lattice->dimension; b++)
    for (int a = 0; a < b; a++) tensor[a][b] = tensor[b][a] = components[lattice->normals + GF_SHEAR(a, b)];
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++, out++)
      for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++) *out += basis[a][i] * tensor[a][b] * basis[b][j];
}

GfErrorCode GfStaggeredDrawVariable(const GfSpace *space, const double *data, GfTable *table, bool *is_nodal)
{
  GfLattice *lattice = GfLatticeOf(space->discretization);
  const int location = lattice->dimension == 1 && space->shape == GF_VECTOR ? GF_FACE(0) : GF_CELL;
  const GfRange cells = GfOwned(lattice, location);
  const bool is_vector = space->shape == GF_VECTOR || (space->shape == GF_CURL && space->components == 3);
  GF_PLANES planes = {0};
  GfCall(GfPlanesLoad(lattice, space->shape, data, &planes));
  GfCall(GfTableAllocate(GfRangeSize(cells), GfSiteTotal(lattice, location),
                         space->shape == GF_TENSOR ? 9
                         : is_vector               ? 3
                                                   : 1,
                         table));
  *is_nodal = location != GF_CELL;
  PetscInt n = 0;
  GF_FOR_SITES (site, lattice, cells) {
    double means[GF_MAX_COMPONENTS] = {0}, coordinates[3], position[3], basis[3][3],
           *out = table->values + (size_t)n * table->width;
    table->rows[n++] = GfNaturalIndex(lattice, location, site);
    for (int c = 0; c < space->components; c++)
      means[c] = GfCellMean(lattice, planes.p[c], planes.layout.locations[c] & ~location, site);
    if (table->width == 1) {
      out[0] = means[0];
      continue;
    }
    GfPosition(lattice, GF_CELL, site, coordinates);
    GfToCartesian(lattice->grid, coordinates, position, basis);
    if (!is_vector) GfTensorToCartesian(lattice, means, basis, out);
    for (int i = 0; i < 3 && is_vector; i++)
      out[i] = means[0] * basis[0][i] + means[1] * basis[1][i] + means[2] * basis[2][i];
  }
  return GF_SUCCESS;
}
