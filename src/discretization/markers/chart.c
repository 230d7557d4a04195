#include "discretization/markers/chart.h"

enum { BINS_PER_INTERVAL = 8 };

void GfChartClear(GfChart *chart)
{
  for (int a = 0; a < 3; a++) {
    void *memory[] = {chart->axes[a].all_nodes, chart->axes[a].memory, chart->axes[a].nodes.bins,
                      chart->axes[a].centres.bins};
    for (int n = 0; n < GF_LENGTH(memory); n++) free(memory[n]);
  }
  *chart = (GfChart){0};
}

// Each bin names an interval that is not after any of its points, whatever the round-off.
static GfErrorCode Index(int first, int last, GfKnots *knots)
{
  const int count = BINS_PER_INTERVAL * (last - first + 1);
  const double *x = knots->knots;
  knots->first = first;
  knots->last = last;
  knots->bins_per_length = count / (x[last + 1] - x[first]);
  GfAllocate(count + 1, &knots->bins);
  for (int bin = 0, i = first; bin <= count; bin++) {
    while (i < last && (int)((x[i + 1] - x[first]) * knots->bins_per_length) < bin) i++;
    knots->bins[bin] = i;
  }
  return GF_SUCCESS;
}

static double Node(const GfAxis *axis, const double *nodes, int i)
{
  const int n = axis->cells;
  if (i < 0) return axis->periodic ? Node(axis, nodes, i + n) - (nodes[n] - nodes[0]) : 2 * nodes[0] - nodes[-i];
  if (i <= n) return nodes[i];
  return axis->periodic ? Node(axis, nodes, i - n) + (nodes[n] - nodes[0]) : 2 * nodes[n] - nodes[2 * n - i];
}

static GfErrorCode ChartAxis(const GfLattice *lattice, int a, GfChartAxis *chart)
{
  const GfAxis *axis = &lattice->axes[a];
  const int count = GfMax(axis->count, 1), length = count + 3;
  GfAllocate(axis->cells + 1, &chart->all_nodes);
  GfAllocate(4 * length, &chart->memory);
  for (int i = 0; i <= axis->cells; i++) chart->all_nodes[i] = GfToMeasure(lattice->grid, a, axis->nodes[i]);
  double *nodes = chart->nodes.knots = chart->memory + 1, *centres = chart->centres.knots = nodes + length;
  chart->nodes.inverses = centres + length;
  chart->centres.inverses = chart->nodes.inverses + length;
  for (int i = -1; i <= count + 1; i++) nodes[i] = Node(axis, chart->all_nodes, axis->start + i);
  for (int i = -1; i <= count; i++) {
    centres[i] = (nodes[i] + nodes[i + 1]) / 2;
    chart->nodes.inverses[i] = 1 / (nodes[i + 1] - nodes[i]);
  }
  for (int i = -1; i < count; i++) chart->centres.inverses[i] = 1 / (centres[i + 1] - centres[i]);
  GfCall(Index(0, count - 1, &chart->nodes));
  return Index(-1, count - 1, &chart->centres);
}

GfErrorCode GfChartCreate(const GfLattice *lattice, GfChart *chart)
{
  chart->lattice = lattice;
  for (int a = 0; a < lattice->dimension; a++) GfCall(ChartAxis(lattice, a, &chart->axes[a]));
  return GF_SUCCESS;
}

int GfChartFindRank(const GfChart *chart, const double *point)
{
  int rank = 0;
  for (int a = chart->lattice->dimension - 1; a >= 0; a--) {
    const GfAxis *axis = &chart->lattice->axes[a];
    int part = 0;
    while (part + 1 < axis->parts && point[a] >= chart->axes[a].all_nodes[axis->starts[part + 1]]) part++;
    rank = rank * axis->parts + part;
  }
  return rank;
}

double GfChartVolume(const GfChart *chart, GfSite cell)
{
  double inverse = 1;
  for (int a = 0; a < chart->lattice->dimension; a++) inverse *= chart->axes[a].nodes.inverses[cell.i[a]];
  return 1 / inverse;
}
