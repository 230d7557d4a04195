// Puts markers in order after a move: those that have left this rank travel in a small swarm of their own, and a
// counting sort by cell then gathers the rest and the newcomers into a new one.
#include "discretization/markers/swarm.h"

typedef struct {
  const GfChart *chart;
  const GfSwarm *source;
  const double *positions;
  GfSwarm *travellers; // they count on from the source's markers
  PetscInt cell_count;
  PetscInt *starts, *order; // of each cell's markers in the second
  unsigned char *corners;   // of each cell that have a marker, as bits
} Sorting;

static void ClearSorting(Sorting *sorting)
{
  GfRelease(&sorting->travellers);
  free(sorting->starts);
  free(sorting->order);
  free(sorting->corners);
}

static bool IsHere(const GfChart *chart, const double *point)
{
  const GfLattice *lattice = chart->lattice;
  for (int a = 0; a < lattice->dimension; a++) {
    const GfAxis *axis = &lattice->axes[a];
    const double *nodes = chart->axes[a].nodes.knots;
    if ((axis->part > 0 && point[a] < nodes[0]) || (axis->part + 1 < axis->parts && point[a] >= nodes[axis->count]))
      return false;
  }
  return lattice->axes[0].count > 0;
}

static GfErrorCode Travel(Sorting *self)
{
  const GfSwarm *source = self->source;
  const size_t dimension = source->dimension;
  const bool is_shared = self->chart->lattice->is_shared;
  PetscInt count = 0;
  for (int is_copying = 0; is_copying < 2; is_copying++) {
    if (is_copying) GfCall(GfSwarmCreate(&source->cargo, &source->kind, count, &self->travellers));
    count = 0;
    for (PetscInt n = 0; n < source->count && is_shared; n++) {
      const double *point = self->positions + n * dimension;
      if (isnan(point[0]) || IsHere(self->chart, point)) continue;
      if (is_copying) GfCopyMarker(source, n, self->travellers, count);
      if (is_copying) memcpy(self->travellers->positions + count * dimension, point, sizeof(double) * dimension);
      count++;
    }
  }
  return GfSwarmMigrate(self->chart, self->travellers);
}

static const double *PositionOf(const Sorting *self, PetscInt n)
{
  const size_t dimension = self->source->dimension;
  return n < self->source->count ? self->positions + n * dimension
                                 : self->travellers->positions + (n - self->source->count) * dimension;
}

static PetscInt64 NumberOf(const Sorting *self, PetscInt n)
{
  return n < self->source->count ? self->source->numbers[n] : self->travellers->numbers[n - self->source->count];
}

static GfErrorCode SortByCell(Sorting *self)
{
  const GfLattice *lattice = self->chart->lattice;
  const PetscInt total = self->source->count + self->travellers->count;
  GF_FREED PetscInt *cells = NULL;
  self->cell_count = GfRangeSize(GfOwned(lattice, GF_CELL));
  GfAllocate(total, &cells);
  GfAllocate(total, &self->order);
  GfAllocate(self->cell_count + 2, &self->starts);
  GfAllocate(self->cell_count, &self->corners);
  for (PetscInt n = 0; n < total; n++) {
    const double *point = PositionOf(self, n);
    double shares[3];
    cells[n] = -1;
    if (isnan(point[0]) || (lattice->is_shared && !IsHere(self->chart, point))) continue;
    const GfSite cell = GfLocateCell(self->chart, lattice->dimension, point, shares);
    cells[n] = cell.i[0] + lattice->axes[0].count * (cell.i[1] + lattice->axes[1].count * cell.i[2]);
    self->starts[cells[n] + 2]++;
    self->corners[cells[n]] |= 1 << GfCornerOf(lattice->dimension, shares);
  }
  for (PetscInt c = 0; c < self->cell_count; c++) self->starts[c + 2] += self->starts[c + 1];
  for (PetscInt n = 0; n < total; n++)
    if (cells[n] >= 0) self->order[self->starts[cells[n] + 1]++] = n;
  return GF_SUCCESS;
}

// By insertion, as few are out of place.
static void SortByNumber(const Sorting *self, PetscInt *order, PetscInt count)
{
  for (PetscInt k = 1; k < count; k++) {
    const PetscInt marker = order[k];
    const PetscInt64 number = NumberOf(self, marker);
    PetscInt place = k;
    for (; place > 0 && NumberOf(self, order[place - 1]) > number; place--) order[place] = order[place - 1];
    order[place] = marker;
  }
}

// The marker nearest to the middle of a cell, among those of the nearest cells that have any; or -1.
static PetscInt FindNeighbor(const Sorting *self, GfSite cell)
{
  const GfLattice *lattice = self->chart->lattice;
  const GfRange owned = GfOwned(lattice, GF_CELL);
  PetscInt nearest = -1;
  double least = INFINITY;
  for (int reach = 1; nearest < 0 && self->starts[self->cell_count] > 0; reach *= 2) {
    GfRange around;
    for (int a = 0; a < 3; a++) {
      around.lower[a] = GfMax(cell.i[a] - reach, 0);
      around.upper[a] = GfMin(cell.i[a] + reach + 1, owned.upper[a]);
    }
    GF_FOR_SITES (other, lattice, around) {
      const PetscInt c = other.i[0] + owned.upper[0] * (other.i[1] + owned.upper[1] * other.i[2]);
      for (PetscInt k = self->starts[c]; k < self->starts[c + 1]; k++) {
        double square = 0;
        for (int a = 0; a < lattice->dimension; a++) {
          const GfChartAxis *axis = &self->chart->axes[a];
          square += pow((PositionOf(self, self->order[k])[a] - axis->centres.knots[cell.i[a]]) *
                            axis->nodes.inverses[cell.i[a]],
                        2);
        }
        if (square < least) nearest = self->order[k];
        least = fmin(least, square);
      }
    }
  }
  return nearest;
}

static GfErrorCode Refill(const Sorting *self, GfCellVisit visit, PetscInt c, PetscInt first, PetscInt *end,
                          GfSwarm *target)
{
  if (*end == first) visit.neighbor = FindNeighbor(self, visit.cell);
  GfRequire(visit.neighbor >= 0, GF_ERROR_NOT_CONVERGED, "a rank has lost all its markers; use shorter steps");
  if (*end == first && visit.neighbor >= self->source->count) {
    visit.source = self->travellers;
    visit.neighbor -= self->source->count;
  }
  GfControlPopulation(&visit, self->corners[c], first, end, target);
  return GF_SUCCESS;
}

static GfErrorCode Gather(const Sorting *self, const GfFlow *flow, GfSwarm *target)
{
  const GfLattice *lattice = self->chart->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  const size_t dimension = lattice->dimension;
  const PetscInt own = self->source->count;
  PetscInt end = 0, c = 0;
  GF_FOR_SITES (cell, lattice, cells) {
    const PetscInt first = end;
    SortByNumber(self, self->order + self->starts[c], self->starts[c + 1] - self->starts[c]);
    for (PetscInt k = self->starts[c]; k < self->starts[c + 1]; k++, end++) {
      const PetscInt n = self->order[k];
      GfCopyMarker(n < own ? self->source : self->travellers, n < own ? n : n - own, target, end);
      for (size_t a = 0; a < dimension; a++) target->positions[end * dimension + a] = PositionOf(self, n)[a];
    }
    if (flow) GfCall(Refill(self, (GfCellVisit){self->chart, flow, cell, self->source}, c, first, &end, target));
    c++;
  }
  return GfSwarmResize(target, end);
}

GfErrorCode GfSwarmSettle(const GfChart *chart, const GfSwarm *source, const double *positions, const GfFlow *flow,
                          GfSwarm **settled)
{
  GF_SCOPED(ClearSorting) Sorting sorting = {chart, source, positions};
  const int corners = 1 << source->dimension;
  if (source->kind.are_tracers) flow = NULL;
  GfCall(Travel(&sorting));
  GfCall(SortByCell(&sorting));
  PetscInt room = sorting.starts[sorting.cell_count];
  for (PetscInt c = 0; c < sorting.cell_count && flow; c++) room += corners - __builtin_popcount(sorting.corners[c]);
  GfCall(GfSwarmCreate(&source->cargo, &source->kind, room, settled));
  GfCall(GfAgree(chart->lattice->context, Gather(&sorting, flow, *settled)));
  if (flow) (*settled)->kind.next_number += (int64_t)corners * GfSiteTotal(chart->lattice, GF_CELL);
  return GF_SUCCESS;
}
