// Between markers and the grid. A marker is a small box, as wide as the markers were spaced, and counts at a site by its
// overlap with that site's volume. So shares are as sharp as the grid allows, and yet change smoothly as markers move. On
// the faces that bear weight it counts by the linear hat of the face instead, which puts a load at its true height.
#include "discretization/markers/swarm.h"
#include "discretization/staggered/stencil.h"

static const double LEAST_SHARE = 1e-7; // below which a share is round-off of a box that ends on a site's border

GfLayout GfShareLayout(const GfLattice *lattice)
{
  GfLayout layout = GfCellAndEdgeLayout(lattice);
  layout.locations[layout.count++] = GF_FACE(GfGridUpAxis(lattice->grid));
  return layout;
}

void GfProjectionClear(GfProjection *projection)
{
  for (int m = 0; m < projection->count; m++) {
    GfPlanesClear(&projection->shares[m]);
    for (int p = 0; p < GF_MOST_PROPERTIES; p++) GfPlanesClear(&projection->means[m][p]);
  }
  free(projection->shares);
  free(projection->means);
  *projection = (GfProjection){0};
}

// The sites of each plane of shares that a marker reaches: a box of two along each axis.
typedef struct {
  ptrdiff_t first[GF_MAX_COMPONENTS];
  double weights[GF_MAX_COMPONENTS][8];
} Footprint;

typedef struct {
  const GfChart *chart;
  const GfSwarm *swarm;
  GfLayout layout;
  int up, normals;
  double half_width, unit; // of a marker as it was made; the second is its volume over its cell's, in those of markers
  ptrdiff_t corners[8];
} Frame;

static Frame FrameOf(const GfChart *chart, const GfSwarm *swarm)
{
  const GfLattice *lattice = chart->lattice;
  Frame frame = {chart,
                 swarm,
                 GfShareLayout(lattice),
                 GfGridUpAxis(lattice->grid),
                 lattice->normals,
                 0.5 / swarm->kind.per_axis,
                 GfMeanCellVolume(chart) * pow(swarm->kind.per_axis, swarm->dimension)};
  for (int k = 0; k < 8; k++) frame.corners[k] = GfSiteAt(lattice, k & 1, k >> 1 & 1, k >> 2).at;
  return frame;
}

GF_INLINE int PlaneCount(const int dimension)
{
  return dimension * (dimension - 1) / 2 + 2;
}

GF_INLINE void FindFootprint(const int dimension, const Frame *frame, size_t n, Footprint *print)
{
  enum { HAT = 2 };
  const GfLattice *lattice = frame->chart->lattice;
  double shares[3], uppers[3][3], size = frame->unit * frame->swarm->volumes[n];
  int lowers[3][3];
  const GfSite cell = GfLocateCell(frame->chart, dimension, frame->swarm->positions + n * dimension, shares);
  GF_FOR_AXES (a, dimension) size *= frame->chart->axes[a].nodes.inverses[cell.i[a]];
  // A sliver of a marker, cut off by an interface, is as thin as it is light.
  const double half = frame->half_width * GfMax(GfMin(size, 1), LEAST_SHARE), slope = 0.5 / half;
  GF_FOR_AXES (a, dimension) {
    const bool is_low = shares[a] < 0.5;
    const double over_border = (shares[a] + half - !is_low) * slope, over_middle = (shares[a] + half - 0.5) * slope;
    lowers[0][a] = -is_low;
    lowers[1][a] = lowers[HAT][a] = 0;
    uppers[0][a] = GfMax(0, GfMin(over_border, 1));
    uppers[1][a] = GfMax(0, GfMin(over_middle, 1));
    uppers[HAT][a] = shares[a];
  }
  const int count = PlaneCount(dimension);
  for (int l = 0; l < count; l++) {
    double *weights = print->weights[l];
    print->first[l] = cell.at;
    weights[0] = 1;
    GF_FOR_AXES (a, dimension) {
      const int kind = GF_IS_NODAL(frame->layout.locations[l], a) << (l == count - 1);
      print->first[l] += lowers[kind][a] * lattice->stride[a];
      for (int k = 0; k < 1 << a; k++) {
        weights[k + (1 << a)] = weights[k] * uppers[kind][a];
        weights[k] -= weights[k + (1 << a)];
      }
    }
  }
}

// The plane of shares that goes with a component of a scalar or a tensor.
GF_INLINE int PlaneOf(const Frame *frame, int component)
{
  return GfMax(0, component + 1 - frame->normals);
}

GF_INLINE void Add(const int dimension, const Frame *frame, const Footprint *print, int l, double amount, double *plane)
{
  for (int k = 0; k < 1 << dimension; k++) plane[print->first[l] + frame->corners[k]] += amount * print->weights[l][k];
}

GF_INLINE void Deposit(const int dimension, const Frame *frame, const double leads[2], GfProjection *projection)
{
  const GfSwarm *swarm = frame->swarm;
  for (size_t n = 0; n < (size_t)swarm->count; n++) {
    const int m = swarm->materials[n];
    Footprint print;
    FindFootprint(dimension, frame, n, &print);
    for (int l = 0; l < PlaneCount(dimension); l++)
      Add(dimension, frame, &print, l, swarm->volumes[n], projection->shares[m].p[l]);
    for (int p = 0; p < swarm->kind.property_count; p++) {
      const GfProperty *property = &swarm->kind.properties[p];
      for (int c = 0; c < property->width; c++) {
        const size_t v = n * swarm->kind.width + property->first + c;
        const double value = swarm->values[v] + leads[property->shape == GF_TENSOR] * swarm->changes[v];
        Add(dimension, frame, &print, PlaneOf(frame, c), swarm->volumes[n] * value, projection->means[m][p].p[c]);
      }
    }
  }
}

GF_KERNEL void DepositKernel(const Frame *frame, const double leads[2], GfProjection *projection)
{
  if (frame->swarm->dimension == 1) Deposit(1, frame, leads, projection);
  if (frame->swarm->dimension == 2) Deposit(2, frame, leads, projection);
  if (frame->swarm->dimension == 3) Deposit(3, frame, leads, projection);
}

static GfErrorCode Complete(GfPlanes *planes)
{
  GfCall(GfPlanesExchange(planes, 1));
  GfPlanesExtend(planes);
  return GF_SUCCESS;
}

static GfErrorCode Average(const Frame *frame, const GfPlanes *volumes, GfPlanes *sums)
{
  const GfLattice *lattice = sums->lattice;
  GfCall(GfPlanesCollect(sums, 1));
  for (int c = 0; c < sums->layout.count; c++) {
    const GfRange sites = GfOwned(lattice, sums->layout.locations[c]);
    const double *volume = volumes->p[PlaneOf(frame, c)];
    GF_FOR_SITES (site, lattice, sites)
      sums->p[c][site.at] = volume[site.at] > 0 ? sums->p[c][site.at] / volume[site.at] : 0;
  }
  return Complete(sums);
}

static void Normalize(const Frame *frame, int l, GfProjection *projection)
{
  const GfLattice *lattice = frame->chart->lattice;
  const GfRange sites = GfOwned(lattice, frame->layout.locations[l]);
  GF_FOR_SITES (site, lattice, sites) {
    double total = 0, kept = 0;
    for (int m = 0; m < projection->count; m++) total += projection->shares[m].p[l][site.at];
    for (int m = 0; m < projection->count; m++) {
      double *share = &projection->shares[m].p[l][site.at];
      if (*share < LEAST_SHARE * total) *share = 0;
      kept += *share;
    }
    for (int m = 0; m < projection->count; m++) projection->shares[m].p[l][site.at] /= kept;
  }
}

GfErrorCode GfSwarmProject(GfSwarm *swarm, double scalar_lead, double tensor_lead)
{
  GfLattice *lattice = GfLatticeOfSwarm(swarm);
  GF_SCOPED(GfProjectionClear) GfProjection projection = {0};
  GF_CHART chart = {0};
  const int count = GfMax(lattice->dimension > 1 ? lattice->grid->regions.count : 0, 1);
  if (swarm->projection.count) return GF_SUCCESS;
  GfCall(GfChartCreate(lattice, &chart));
  const Frame frame = FrameOf(&chart, swarm);
  GfAllocate(count, &projection.shares);
  GfAllocate(count, &projection.means);
  projection.count = count;
  for (int m = 0; m < count; m++) {
    GfCall(GfPlanesCreate(lattice, frame.layout, &projection.shares[m]));
    for (int p = 0; p < swarm->kind.property_count; p++)
      GfCall(GfPlanesCreateFor(lattice, swarm->kind.properties[p].shape, &projection.means[m][p]));
  }
  DepositKernel(&frame, (double[]){scalar_lead, tensor_lead}, &projection);
  for (int m = 0; m < count; m++) {
    GfCall(GfPlanesCollect(&projection.shares[m], 1));
    for (int p = 0; p < swarm->kind.property_count; p++)
      GfCall(Average(&frame, &projection.shares[m], &projection.means[m][p]));
  }
  for (int l = 0; l < frame.layout.count; l++) Normalize(&frame, l, &projection);
  for (int m = 0; m < count; m++) GfCall(Complete(&projection.shares[m]));
  swarm->projection = projection;
  projection = (GfProjection){0};
  return GF_SUCCESS;
}

GF_INLINE void Sample(const int dimension, const Frame *frame, size_t n, const GfPlanes *shares, int count,
                      const GfPlanes *const planes[], double values[][GF_MAX_COMPONENTS], bool found[])
{
  Footprint print;
  FindFootprint(dimension, frame, n, &print);
  for (int l = 0; l < PlaneCount(dimension) - 1; l++) {
    double sum = 0;
    for (int k = 0; k < 1 << dimension; k++)
      sum += print.weights[l][k] *= shares->p[l][print.first[l] + frame->corners[k]];
    found[l] = sum > 0;
    for (int k = 0; k < 1 << dimension; k++) print.weights[l][k] *= found[l] ? 1 / sum : 0;
  }
  for (int p = 0; p < count; p++)
    for (int c = 0; c < planes[p]->layout.count; c++) {
      const int l = PlaneOf(frame, c);
      values[p][c] = 0;
      for (int k = 0; k < 1 << dimension; k++)
        values[p][c] += print.weights[l][k] * planes[p]->p[c][print.first[l] + frame->corners[k]];
    }
}

GfErrorCode GfSwarmSample(const GfSwarm *swarm, int material, const GfPlanes *shares, int count,
                          const GfPlanes *const planes[], GfMarkerVisit visit, void *user)
{
  enum { MOST_PLANES = 3 };
  GF_CHART chart = {0};
  double values[MOST_PLANES][GF_MAX_COMPONENTS];
  bool found[GF_MAX_COMPONENTS];
  GfCall(GfChartCreate(shares->lattice, &chart));
  const Frame frame = FrameOf(&chart, swarm);
  for (PetscInt n = 0; n < swarm->count; n++) {
    if (swarm->materials[n] != material) continue;
    if (swarm->dimension == 2)
      Sample(2, &frame, n, shares, count, planes, values, found);
    else
      Sample(3, &frame, n, shares, count, planes, values, found);
    visit(user, n, (const double *[]){values[0], values[1], values[2]}, found);
  }
  return GF_SUCCESS;
}
