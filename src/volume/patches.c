#include "volume/patches.h"
#include "volume/coefficients.h"

static GfWallPatch PatchOf(GfGrid grid, int boundary, int quantity, bool is_fixed)
{
  GfWallPatch patch;
  memset(&patch, 0, sizeof patch); // lists are compared as bytes
  patch.boundary = boundary;
  patch.quantity = quantity;
  patch.is_fixed = is_fixed;
  for (int a = 0, first, end; a < grid->dimension; a++) {
    GfBoundarySpan(grid, boundary, a, &first, &end);
    patch.lower[a] = grid->nodes[a][first];
    patch.upper[a] = grid->nodes[a][end];
  }
  return patch;
}

static int64_t SerialOf(const GfSettings *settings, int boundary, int quantity)
{
  return quantity < 0 ? 0 : settings->quantities[quantity].local[boundary].serial;
}

void GfListPatches(GfOperator leaf, int wall, unsigned mask, unsigned fixing, bool is_fixed, GfPatches *patches)
{
  GfGrid grid = leaf->discretization->grid;
  const GfSettings *settings = &leaf->settings;
  patches->wall = wall;
  patches->count = 0;
  patches->items[0].is_fixed = false; // for the faces on a pole
  for (int next = GfHasWall(GfLatticeOf(leaf->discretization), wall) ? wall : -1; next >= 0;) {
    const int quantity = GfLatestQuantity(settings, next, mask);
    const GfWallPatch patch = PatchOf(grid, next, quantity, quantity < 0 ? is_fixed : fixing >> quantity & 1);
    const int64_t after = SerialOf(settings, next, quantity);
    int64_t earliest = INT64_MAX;
    patches->items[patches->count++] = patch;
    next = -1;
    for (int part = 2 * grid->dimension; part < grid->boundaries.count; part++) {
      const int64_t serial = SerialOf(settings, part, GfLatestQuantity(settings, part, mask));
      if (GfWallOf(grid, part) != wall || serial <= after || serial >= earliest) continue;
      earliest = serial;
      next = part;
    }
  }
}

// On one grid, a boundary has the same corners in both.
bool GfAreSamePatches(const GfPatches *a, const GfPatches *b)
{
  bool are_same = a->count == b->count;
  for (int p = 0; p < a->count && are_same; p++)
    are_same = a->items[p].boundary == b->items[p].boundary && a->items[p].quantity == b->items[p].quantity &&
               a->items[p].is_fixed == b->items[p].is_fixed;
  return are_same;
}

static int FindPatchOfBox(const GfPatches *patches, int dimension, const double lower[3], const double upper[3])
{
  for (int p = patches->count - 1; p > 0; p--) {
    const GfWallPatch *patch = &patches->items[p];
    bool holds = true;
    for (int a = 0; a < dimension; a++) {
      const bool contains = lower[a] >= patch->lower[a] && upper[a] <= patch->upper[a];
      const bool overlaps = upper[a] > patch->lower[a] && lower[a] < patch->upper[a];
      holds &= a == patches->wall / 2 || contains || (patch->is_fixed && overlaps);
    }
    if (holds) return p;
  }
  return 0;
}

int GfFindPatch(const GfLattice *lattice, const GfPatches *patches, int location, GfSite site)
{
  double lower[3] = {0}, upper[3] = {0};
  for (int a = 0; a < lattice->dimension && patches->count > 1; a++) {
    const GfAxis *axis = &lattice->axes[a];
    if (a == patches->wall / 2) continue;
    const int i = axis->periodic ? (axis->start + site.i[a] + axis->cells) % axis->cells : axis->start + site.i[a];
    lower[a] = axis->nodes[i];
    upper[a] = axis->nodes[i + !GF_IS_NODAL(location, a)];
  }
  return FindPatchOfBox(patches, lattice->dimension, lower, upper);
}

void GfSurveyPatches(GfGrid grid, const GfPatches *patches, bool *has_fixed, bool *has_free)
{
  int64_t faces = patches->count > 0;
  *has_fixed = *has_free = false;
  for (int a = 0; a < grid->dimension && patches->count > 1; a++) faces *= a == patches->wall / 2 ? 1 : grid->cells[a];
  for (int64_t face = 0; face < faces; face++) {
    double lower[3] = {0}, upper[3] = {0};
    int64_t digits = face;
    for (int a = 0; a < grid->dimension; a++) {
      if (a == patches->wall / 2) continue;
      lower[a] = grid->nodes[a][digits % grid->cells[a]];
      upper[a] = grid->nodes[a][digits % grid->cells[a] + 1];
      digits /= grid->cells[a];
    }
    *(patches->items[FindPatchOfBox(patches, grid->dimension, lower, upper)].is_fixed ? has_fixed : has_free) = true;
  }
}

bool GfPatchIsZero(GfOperator leaf, const GfWallPatch *patch)
{
  return patch->quantity < 0 || GfIsZero(&leaf->settings.quantities[patch->quantity].local[patch->boundary]);
}

static GfErrorCode SetOnBoundary(GfEvaluation evaluation, int quantity, int component, double factor, int boundary,
                                 int location, bool is_averaged, double *plane)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const int wall = GfWallOf(lattice->grid, boundary);
  const GfRange range = GfBoundary(lattice, location, boundary);
  const GfSetting *setting = quantity < 0 ? NULL : &GfLeafOf(evaluation)->settings.quantities[quantity];
  const GfDatum *datum = setting ? &setting->local[boundary] : &(GfDatum){0};
  GfFill(lattice, range, GfIsConstant(datum) ? factor * datum->values[component] : 0, plane);
  if (GfIsConstant(datum)) return GF_SUCCESS;
  if (!is_averaged)
    return GfAddSamples(evaluation, setting, datum, component, factor, location, range, (double[3]){0}, plane);
  // Four Gauss points an axis, so that a flow that balances also balances on a coarse grid.
  static const double offsets[] = {-0.4305681557970263, -0.1699905217924281, 0.1699905217924281, 0.4305681557970263};
  static const double weights[] = {0.1739274225687269, 0.3260725774312731, 0.3260725774312731, 0.1739274225687269};
  for (int point = 0; point < 1 << 2 * (lattice->dimension - 1); point++) {
    double offset[3] = {0}, weight = factor;
    for (int a = 0, digits = point; a < lattice->dimension; a++) {
      if (a == wall / 2) continue;
      offset[a] = offsets[digits % 4];
      weight *= weights[digits % 4];
      digits /= 4;
    }
    GfCall(GfAddSamples(evaluation, setting, datum, component, weight, location, range, offset, plane));
  }
  return GF_SUCCESS;
}

// Next to a pole a face's centroid lies so far from its centre that its mean would be of first order there. So the faces take
// the values at their centres, and each ring the mean that it had, which keeps the flow through the wall.
static GfErrorCode CentreRings(GfEvaluation evaluation, const GfWallPatch *patch, int component, double factor,
                               int location, double *plane)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  const int count = lattice->axes[2].cells;
  GfRange rings = GfWall(lattice, location, patch->boundary);
  GF_PLANES centres = {0};
  GfCall(GfPlanesCreateFor(lattice, GF_SCALAR, &centres));
  GfCall(SetOnBoundary(evaluation, patch->quantity, component, factor, patch->boundary, location, false, centres.p[0]));
  rings.upper[2] = GfMin(rings.upper[2], 1);
  GF_FOR_SITES (ring, lattice, rings) {
    const ptrdiff_t step = lattice->stride[2], end = ring.at + count * step;
    double excess = 0;
    for (ptrdiff_t at = ring.at; at < end; at += step) excess += plane[at] - centres.p[0][at];
    for (ptrdiff_t at = ring.at; at < end; at += step) plane[at] = centres.p[0][at] + excess / count;
  }
  return GF_SUCCESS;
}

GfErrorCode GfSetOnPatch(GfEvaluation evaluation, const GfPatches *patches, int p, int component, double factor,
                         int location, bool is_averaged, double *plane)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  const GfWallPatch *patch = &patches->items[p];
  const bool is_last = p == patches->count - 1;
  GF_PLANES whole = {0};
  if (!is_last) GfCall(GfPlanesCreateFor(lattice, GF_SCALAR, &whole));
  GfCall(SetOnBoundary(evaluation, patch->quantity, component, factor, patch->boundary, location, is_averaged,
                       is_last ? plane : whole.p[0]));
  if (is_averaged && GfHasPoles(lattice) && patches->count == 1 && !GfPatchIsZero(GfLeafOf(evaluation), patch))
    return CentreRings(evaluation, patch, component, factor, location, plane);
  if (is_last) return GF_SUCCESS;
  GF_FOR_PATCH (site, lattice, patches, p, location) plane[site.at] = whole.p[0][site.at];
  return GF_SUCCESS;
}

GfErrorCode GfCloseShear(GfPlanes *velocity, int wall, const GfPatches *patches, int p, bool is_zero)
{
  const GfLattice *lattice = velocity->lattice;
  const GfForm form = {lattice->dimension, lattice->normals, lattice->is_curved};
  const int a = wall / 2, inward = -GfOutwardSign(wall);
  const GfMetric *m = &lattice->axes[a].metric;
  if (a && GfHasPoles(lattice)) return GF_SUCCESS;
  if (a && !is_zero) GfCall(GfPlanesExchange(velocity, GF_HALO)); // a corner reads the ghosts of earlier walls
  for (int b = 0; b < lattice->dimension; b++) {
    const GfRange edges = b == a ? (GfRange){0} : GfWall(lattice, GF_EDGE(a, b), wall);
    GF_FOR_SITES (edge, lattice, edges) {
      if (patches && GfFindPatch(lattice, patches, GF_EDGE(a, b), edge) != p) continue;
      const int i = edge.i[a];
      double target = 0;
      if (!is_zero && lattice->axes[a].cells > 2) {
        const double near = GfTwiceShearStrain(form, lattice, velocity->p, a, b, GfShift(lattice, edge, a, inward));
        const double far = GfTwiceShearStrain(form, lattice, velocity->p, a, b, GfShift(lattice, edge, a, 2 * inward));
        target = near + (near - far) * (m->position[1][i] - m->position[1][i + inward]) /
                            (m->position[1][i + inward] - m->position[1][i + 2 * inward]);
      }
      const double weight = GfInverseScale(lattice, GF_EDGE(a, b), a, edge) *
                            (a < b ? m->twist[wall % 2][i] : -inward * m->inverse_length[1][i]);
      const double excess = GfTwiceShearStrain(form, lattice, velocity->p, a, b, edge) - target;
      if (weight != 0) velocity->p[b][GfShift(lattice, edge, a, wall % 2 - 1).at] -= excess / weight;
    }
  }
  return GF_SUCCESS;
}
