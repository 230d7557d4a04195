// Population control, cell by cell, so that it does not depend on the ranks. An empty corner of a cell gets half of the
// nearest marker. In a crowded cell, pairs of one material merge. Both keep the volume of each material and the integral of
// each history. There is new volume only where the flow enters through a wall, or empties a whole cell.
//
// Near a pole cells are so narrow that they are often empty by chance, and their volume is still on the markers around. They
// get markers of almost none, which count only where no others do.
#include "discretization/markers/swarm.h"

enum { CROWDING = 2 }; // of a cell, over the markers that it began with

static void FindShares(const GfCellVisit *visit, const GfSwarm *swarm, size_t n, double shares[3])
{
  for (int a = 0; a < swarm->dimension; a++) {
    const GfKnots *nodes = &visit->chart->axes[a].nodes;
    shares[a] = (swarm->positions[n * swarm->dimension + a] - nodes->knots[visit->cell.i[a]]) *
                nodes->inverses[visit->cell.i[a]];
  }
}

static double SquareDistance(const double a[3], const double b[3])
{
  return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) + (a[2] - b[2]) * (a[2] - b[2]);
}

// Whether the flow enters the cell through a wall, and the material that is given there, or -1.
static bool HasInflow(const GfCellVisit *visit, int *material)
{
  static const double CLOSED = 1e-9; // of the cell in a step: the round-off of a function that vanishes on the wall
  const GfLattice *lattice = visit->chart->lattice;
  double fastest = CLOSED;
  *material = -1;
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    const int a = wall / 2, side = wall % 2;
    if (!GfHasWall(lattice, wall) || !lattice->axes[a].wall[side] ||
        visit->cell.i[a] != side * (lattice->axes[a].count - 1))
      continue;
    const ptrdiff_t face = GfShift(lattice, visit->cell, a, side).at;
    const double crossed = (1 - 2 * side) * visit->flow->step * visit->flow->velocity->p[a][face] *
                           GfInverseLength(lattice, GF_CELL, a, visit->cell);
    if (crossed <= fastest) continue;
    fastest = crossed;
    *material = visit->flow->entering ? (int)visit->flow->entering->p[a][face] - 1 : -1;
  }
  return fastest > CLOSED;
}

static PetscInt FindNearest(const GfCellVisit *visit, const GfSwarm *swarm, PetscInt first, PetscInt end,
                            const double place[3])
{
  PetscInt nearest = first;
  double least = INFINITY;
  for (PetscInt n = first; n < end; n++) {
    double shares[3] = {0};
    FindShares(visit, swarm, n, shares);
    // Of two that are equally near but for round-off, the first.
    if (SquareDistance(shares, place) >= (1 - 1e-6) * least) continue;
    least = SquareDistance(shares, place);
    nearest = n;
  }
  return nearest;
}

static void FillCorners(const GfCellVisit *visit, unsigned filled, PetscInt first, PetscInt *end, GfSwarm *swarm)
{
  static const double LEAST_REFILL = 0.1, PLACEHOLDER = 1e-6; // of a corner's volume
  const int dimension = swarm->dimension, corners = 1 << dimension;
  const PetscInt old_end = *end;
  const double volume = GfChartVolume(visit->chart, visit->cell) / GfMeanCellVolume(visit->chart);
  int entering;
  const bool has_inflow = HasInflow(visit, &entering);
  double missing = volume;
  for (PetscInt n = first; n < old_end; n++) missing -= swarm->volumes[n];
  missing = fmax(missing / (corners - __builtin_popcount(filled)), LEAST_REFILL * volume / corners);
  if (GfHasPoles(visit->chart->lattice) && !has_inflow) missing *= PLACEHOLDER;
  for (int corner = 0; corner < corners; corner++) {
    if (GF_IS_NODAL(filled, corner)) continue;
    const size_t new = (*end)++;
    double place[3] = {0};
    for (int a = 0; a < dimension; a++) place[a] = GF_IS_NODAL(corner, a) ? 0.75 : 0.25;
    const PetscInt donor = old_end > first ? FindNearest(visit, swarm, first, old_end, place) : -1;
    if (donor >= 0 && !has_inflow) swarm->volumes[donor] /= 2;
    GfCopyMarker(donor < 0 ? visit->source : swarm, donor < 0 ? visit->neighbor : donor, swarm, new);
    if (donor < 0 || has_inflow) swarm->volumes[new] = (float)missing;
    for (int a = 0; a < dimension; a++) {
      const GfKnots *nodes = &visit->chart->axes[a].nodes;
      swarm->positions[new *dimension + a] =
          nodes->knots[visit->cell.i[a]] + place[a] / nodes->inverses[visit->cell.i[a]];
    }
    swarm->numbers[new] = swarm->kind.next_number + corner +
                          (PetscInt64)corners * GfNaturalIndex(visit->chart->lattice, GF_CELL, visit->cell);
    if (entering < 0) continue;
    swarm->materials[new] = (short)entering;
    for (size_t v = new * swarm->kind.width; v < (new + 1) * swarm->kind.width; v++)
      swarm->values[v] = swarm->changes[v] = 0;
  }
}

// The pair of one material and one corner whose merging moves the least volume the least way.
static bool FindPair(const GfCellVisit *visit, const GfSwarm *swarm, PetscInt first, PetscInt end, PetscInt pair[2])
{
  double least = INFINITY;
  for (PetscInt m = first; m < end; m++) {
    double one[3] = {0}, other[3] = {0};
    FindShares(visit, swarm, m, one);
    for (PetscInt n = m + 1; n < end; n++) {
      if (swarm->materials[m] != swarm->materials[n]) continue;
      FindShares(visit, swarm, n, other);
      if (GfCornerOf(swarm->dimension, one) != GfCornerOf(swarm->dimension, other)) continue;
      const double cost = SquareDistance(one, other) / (1.0 / swarm->volumes[m] + 1.0 / swarm->volumes[n]);
      if (cost >= (1 - 1e-6) * least) continue;
      least = cost;
      pair[0] = m;
      pair[1] = n;
    }
  }
  return isfinite(least);
}

static void Merge(size_t kept, size_t gone, PetscInt *end, GfSwarm *swarm)
{
  const size_t dimension = swarm->dimension, width = swarm->kind.width;
  const double share = swarm->volumes[gone] / ((double)swarm->volumes[kept] + swarm->volumes[gone]);
  double *x = swarm->positions, *values = swarm->values;
  float *changes = swarm->changes;
  for (size_t a = 0; a < dimension; a++)
    x[kept * dimension + a] += share * (x[gone * dimension + a] - x[kept * dimension + a]);
  for (size_t v = 0; v < width; v++) {
    values[kept * width + v] += share * (values[gone * width + v] - values[kept * width + v]);
    changes[kept * width + v] += (float)share * (changes[gone * width + v] - changes[kept * width + v]);
  }
  swarm->volumes[kept] += swarm->volumes[gone];
  --*end;
  for (size_t n = gone; n < (size_t)*end; n++) GfCopyMarker(swarm, n + 1, swarm, n);
}

void GfControlPopulation(const GfCellVisit *visit, unsigned filled_corners, PetscInt first, PetscInt *end,
                         GfSwarm *swarm)
{
  PetscInt most = CROWDING, pair[2] = {0};
  for (int a = 0; a < swarm->dimension; a++) most *= swarm->kind.per_axis;
  if (__builtin_popcount(filled_corners) < 1 << swarm->dimension) FillCorners(visit, filled_corners, first, end, swarm);
  while (*end - first > most && FindPair(visit, swarm, first, *end, pair)) Merge(pair[0], pair[1], end, swarm);
}
