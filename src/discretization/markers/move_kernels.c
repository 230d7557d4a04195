// The paths of markers in a frozen flow, by the midpoint rule in substeps of at most a cell.
//
// A component of the velocity is a quadratic spline along its own axis and linear across it.
// The slope of the first is the second of the cells' differences, so the divergence
// at any point is a mean of those of the cells. On uneven cells a cubic term keeps that true.
#include "discretization/markers/caps.h"
#include "discretization/staggered/poles.h"
#include "discretization/markers/swarm.h"
#include "discretization/staggered/stencil.h"

static const double MOST_CELLS = 1e4; // that one step may cross

// The rates of the chart's coordinates, with the ghosts of a mirror image that goes on straight through the wall.
static GfErrorCode FindRates(const GfChart *chart, const GfPlanes *velocity, GfPlanes *rates)
{
  GfLattice *lattice = velocity->lattice;
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, rates));
  for (int a = 0; a < lattice->dimension; a++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    GF_FOR_SITES (face, lattice, faces) {
      double factor = lattice->is_curved ? GfArea(lattice, GF_FACE(a), a, face) : 1;
      for (int b = 0; b < lattice->dimension && lattice->is_curved; b++)
        if (b != a) factor *= chart->axes[b].nodes.inverses[face.i[b]];
      rates->p[a][face.at] = factor * velocity->p[a][face.at];
    }
  }
  GfCall(GfPlanesExchange(rates, GF_HALO));
  GfPlanesExtend(rates);
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    const int a = wall / 2;
    const ptrdiff_t out = (wall % 2 ? 1 : -1) * lattice->stride[a];
    GfRange faces = GfWall(lattice, GF_FACE(a), wall);
    if (!lattice->axes[a].wall[wall % 2]) continue;
    for (int b = 0; b < lattice->dimension; b++) {
      faces.lower[b] -= b != a;
      faces.upper[b] += b != a;
    }
    double *u = rates->p[a];
    GF_FOR_SITES (face, lattice, faces) u[face.at + out] = 2 * u[face.at] - u[face.at - out];
  }
  return GF_SUCCESS;
}

GF_INLINE void Interpolate(const int dimension, const GfChart *chart, double *const rates[], const double *point,
                           double *rate)
{
  const ptrdiff_t stride[] = {1, chart->lattice->stride[1], chart->lattice->stride[2]};
  double along[3][3], across[3][2] = {{1, 0}, {1, 0}, {1, 0}}, t;
  const int width = GfMin(dimension, 2), depth = GfMax(dimension - 1, 1);
  ptrdiff_t base = 0;
  GF_FOR_AXES (a, dimension) {
    const GfChartAxis *axis = &chart->axes[a];
    const int j = GfLocate(&axis->centres, point[a], &t);
    const double *centres = axis->centres.knots + j, length = centres[1] - centres[0];
    const double bend = 6 * (centres[1] - axis->nodes.knots[j + 1]) * axis->centres.inverses[j] - 3;
    const double blend = t + bend * t * (1 - t), integral = t * t * (0.5 + bend * (0.5 - t * (1.0 / 3)));
    const double lower = length * (t - integral) * axis->nodes.inverses[j];
    const double upper = length * integral * axis->nodes.inverses[j + 1];
    along[a][0] = 0.5 - lower;
    along[a][1] = 0.5 + lower - upper;
    along[a][2] = upper;
    across[a][0] = 1 - blend;
    across[a][1] = blend;
    base += j * stride[a];
  }
  GF_FOR_AXES (a, dimension) {
    const int b = (a + 1) % dimension, c = (a + 2) % dimension;
    rate[a] = 0;
    GF_FOR_AXES (k, depth)
      GF_FOR_AXES (j, width) {
        const double *u = rates[a] + base + j * stride[b] + k * stride[c];
        const double weight = (dimension > 1 ? across[b][j] : 1) * (dimension > 2 ? across[c][k] : 1);
        rate[a] += weight * (along[a][0] * u[0] + along[a][1] * u[stride[a]] + along[a][2] * u[2 * stride[a]]);
      }
  }
}

void GfInterpolateRates(const GfChart *chart, double *const rates[], const double *point, double *rate)
{
  if (chart->lattice->dimension == 1) Interpolate(1, chart, rates, point, rate);
  if (chart->lattice->dimension == 2) Interpolate(2, chart, rates, point, rate);
  if (chart->lattice->dimension == 3) Interpolate(3, chart, rates, point, rate);
}

// Brings a point that has left the grid back through a periodic end, or to a wall that lets nothing out; or marks it as lost.
static void Confine(const GfChart *chart, double *const rates[], double step, double *point)
{
  static const double LEAK = 1e-3; // of the way beyond a wall, that the flow through it must account for
  const GfLattice *lattice = chart->lattice;
  for (int a = 0; a < lattice->dimension; a++) {
    const double low = chart->axes[a].all_nodes[0], high = chart->axes[a].all_nodes[lattice->axes[a].cells];
    const double wall = fmax(low, fmin(point[a], high)), beyond = point[a] - wall;
    double rate[3] = {0};
    if (beyond == 0) continue;
    point[a] = wall;
    if (lattice->axes[a].periodic) {
      point[a] = fmax(low, fmin(high, (beyond > 0 ? low : high) + beyond));
      continue;
    }
    GfInterpolateRates(chart, rates, point, rate);
    if (step * rate[a] / beyond < LEAK) continue;
    point[0] = NAN;
    return;
  }
}

GF_INLINE void Advance(const int dimension, const GfChart *chart, double *const rates[], double step,
                       const GfSwarm *swarm, double *moved)
{
  // A batch takes each stage together, so that the markers' long chains of operations overlap.
  enum { BATCH = 64 };
  double low[3], high[3];
  GF_FOR_AXES (a, dimension) {
    low[a] = chart->axes[a].all_nodes[0];
    high[a] = chart->axes[a].all_nodes[chart->lattice->axes[a].cells];
  }
  for (size_t first = 0; first < (size_t)swarm->count; first += BATCH) {
    const size_t end = GfMin(first + BATCH, (size_t)swarm->count);
    for (int stage = 0; stage < 2; stage++)
      for (size_t n = first; n < end; n++) {
        const double *start = swarm->positions + n * dimension;
        double rate[3], *point = moved + n * dimension;
        bool is_outside = false;
        Interpolate(dimension, chart, rates, stage ? point : start, rate);
        GF_FOR_AXES (a, dimension) {
          point[a] = start[a] + (stage ? step : step / 2) * rate[a];
          is_outside |= (point[a] < low[a]) | (point[a] > high[a]);
        }
        if (stage && is_outside) Confine(chart, rates, step, point);
      }
  }
}

GF_KERNEL void AdvanceKernel(const GfChart *chart, const GfPlanes *rates, double step, const GfSwarm *swarm,
                             double *moved)
{
  if (swarm->dimension == 1) Advance(1, chart, rates->p, step, swarm, moved);
  if (swarm->dimension == 2) Advance(2, chart, rates->p, step, swarm, moved);
  if (swarm->dimension == 3) Advance(3, chart, rates->p, step, swarm, moved);
}

// Replaces the paths in the caps of a whole sphere, and gives the markers with their tensor turned.
static GfErrorCode MoveOnSphere(const GfChart *chart, const GfPlanes *rates, const GfPlanes *spin, GfFlow flow,
                                double *moved, GfSwarm **swarm)
{
  GF_RELEASED GfSwarm *turned = NULL;
  GF_PLANES velocity = {0};
  GfCall(GfPlanesCreateFor(flow.velocity->lattice, GF_VECTOR, &velocity));
  GfPlanesCopy(flow.velocity, &velocity);
  GfSetPoles(GF_VECTOR, 1, &velocity);
  for (size_t n = 0; n < (size_t)(*swarm)->count; n++)
    if (GfCrossCap(&velocity, flow.step, (*swarm)->positions + 3 * n, moved + 3 * n))
      Confine(chart, rates->p, flow.step, moved + 3 * n);
  if (!spin->lattice) return GF_SUCCESS;
  GfCall(GfSwarmDuplicate(*swarm, &(*swarm)->kind, &turned));
  GfTurnMarkersOnSphere(chart, spin, flow.step, moved,
                        &turned->kind.properties[GfFindProperty(&turned->kind, "stress")], turned);
  GfReplace(swarm, turned);
  return GF_SUCCESS;
}

GfErrorCode GfCrossingRate(const GfPlanes *velocity, double *rate)
{
  const GfLattice *lattice = velocity->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  *rate = 0;
  for (int a = 0; a < lattice->dimension; a++)
    GF_FOR_SITES (cell, lattice, cells) {
      const double lower = fabs(velocity->p[a][cell.at]), upper = fabs(velocity->p[a][cell.at + lattice->stride[a]]);
      const double widening = a == 2 && GfHasPoles(lattice) ? GfPolarWidening(lattice, GF_SCALAR, cell.i[1]) : 1;
      const double own =
          isnan(lower + upper) ? INFINITY : GfMax(lower, upper) * GfInverseLength(lattice, GF_CELL, a, cell) / widening;
      *rate = GfMax(*rate, own);
    }
  return GfLatticeReduce(lattice, MPI_MAX, 1, rate);
}

GfErrorCode GfSwarmMove(const GfSwarm *source, GfFlow flow, GfSwarm **moved)
{
  const int stress = GfFindProperty(&source->kind, "stress");
  GF_RELEASED GfSwarm *latest = GfRetain((GfSwarm *)source);
  GF_CHART chart = {0};
  GF_PLANES rates = {0}, spin = {0};
  double rate;
  GfCall(GfCrossingRate(flow.velocity, &rate));
  GfRequire(rate * flow.step <= MOST_CELLS, GF_ERROR_NOT_CONVERGED,
            "a step of %g would carry \"%s\" across %.3g cells; use shorter steps", flow.step, source->cargo.name,
            rate * flow.step);
  const int substeps = (int)fmax(1, ceil(rate * flow.step - 1e-6));
  flow.step /= substeps;
  GfCall(GfChartCreate(flow.velocity->lattice, &chart));
  GfCall(FindRates(&chart, flow.velocity, &rates));
  if (stress >= 0) GfCall(GfFindSpin(flow.velocity, &spin));
  for (int substep = 0; substep < substeps; substep++) {
    GF_RELEASED GfSwarm *next = NULL;
    GF_NUMBERS(positions, (size_t)latest->count * latest->dimension);
    AdvanceKernel(&chart, &rates, flow.step, latest, positions);
    if (GfHasPoles(chart.lattice)) GfCall(MoveOnSphere(&chart, &rates, &spin, flow, positions, &latest));
    GfCall(GfSwarmSettle(&chart, latest, positions, &flow, &next));
    if (stress >= 0 && !GfHasPoles(chart.lattice))
      GfTurnMarkers(&chart, &rates, &spin, flow.step, &next->kind.properties[stress], next);
    GfReplace(&latest, next);
  }
  *moved = GfRetain(latest);
  return GF_SUCCESS;
}
