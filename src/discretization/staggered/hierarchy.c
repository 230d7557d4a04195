// Choosing the coarser lattices.
#include "discretization/staggered/hierarchy.h"

enum { GATHERED_CELLS = 5000 }; // a lattice this small costs less to repeat on every rank than to share

double GfAxisScale(GfGrid grid, int a)
{
  if (!grid->curvature || a == 0) return 1;
  const double radius = (grid->nodes[0][0] + grid->nodes[0][grid->cells[0]]) / 2;
  return a == 1 ? radius : radius * sin((grid->nodes[1][0] + grid->nodes[1][grid->cells[1]]) / 2);
}

// The length of the shortest pair of cells; if `is_confined`, of those that one rank holds.
static double ShortestPair(const GfLattice *lattice, bool is_confined)
{
  double shortest = INFINITY;
  for (int a = 0; a < lattice->dimension; a++) {
    const GfAxis *axis = &lattice->axes[a];
    for (int p = 0; p < axis->parts; p++)
      for (int i = axis->starts[p];
           i < axis->starts[p + 1] && i + 2 <= (is_confined ? axis->starts[p + 1] : axis->cells); i++)
        shortest = fmin(shortest, GfAxisScale(lattice->grid, a) * (axis->nodes[i + 2] - axis->nodes[i]));
  }
  return shortest;
}

// Merges the pairs up to `longest`. Runs go up and down in turn, so that a cell left over is not left over again.
static int MergePairs(const GfAxis *axis, double longest, bool is_downward, double *nodes, int *starts)
{
  int count = 0;
  for (int p = 0; p < axis->parts; p++) {
    const int direction = is_downward ? -1 : 1, end = axis->starts[p + !is_downward];
    starts[p] = count;
    for (int i = axis->starts[p + is_downward]; i != end;) {
      const bool merges = abs(end - i) > 1 && fabs(axis->nodes[i + 2 * direction] - axis->nodes[i]) <= longest;
      const int next = i + (merges ? 2 : 1) * direction;
      nodes[count++] = axis->nodes[GfMin(i, next)];
      i = next;
    }
    for (int i = starts[p], j = count - 1; is_downward && i < j; i++, j--) {
      const double swapped = nodes[i];
      nodes[i] = nodes[j];
      nodes[j] = swapped;
    }
  }
  nodes[count] = axis->nodes[axis->cells];
  starts[axis->parts] = count;
  return count;
}

static GfErrorCode Coarsen(const GfLattice *fine, double longest, bool is_downward, GfLattice **coarse)
{
  const GfAxis *axes = fine->axes;
  GF_FREED double *nodes = NULL;
  GF_FREED int *starts = NULL;
  GfAxisPlan plans[3];
  GfAllocate(axes[0].cells + axes[1].cells + axes[2].cells + 3, &nodes);
  GfAllocate(axes[0].parts + axes[1].parts + axes[2].parts + 3, &starts);
  for (int a = 0, n = 0, s = 0; a < fine->dimension; n += axes[a].cells + 1, s += axes[a++].parts + 1) {
    const int cells = MergePairs(&axes[a], longest / GfAxisScale(fine->grid, a), is_downward, nodes + n, starts + s);
    plans[a] = (GfAxisPlan){cells, axes[a].parts, nodes + n, starts + s};
  }
  return GfLatticeCreate(fine->grid, plans, fine->is_shared, coarse);
}

GfErrorCode GfLatticeGather(const GfLattice *shared, GfLattice **whole)
{
  int starts[3][2] = {0};
  GfAxisPlan plans[3];
  for (int a = 0; a < shared->dimension; a++) {
    starts[a][1] = shared->axes[a].cells;
    plans[a] = (GfAxisPlan){shared->axes[a].cells, 1, shared->axes[a].nodes, starts[a]};
  }
  return GfLatticeCreate(shared->grid, plans, false, whole);
}

static GfErrorCode Build(GfHierarchy *hierarchy)
{
  double longest = 0;
  while (hierarchy->count < GF_MAX_LEVELS) {
    const GfLattice *fine = hierarchy->lattices[hierarchy->count - 1];
    const double shortest = ShortestPair(fine, false);
    const PetscInt cells = GfSiteTotal(fine, GF_CELL);
    const double limit = fmax(2 * longest, 1.6 * shortest);
    if (fine->is_shared &&
        (cells <= GATHERED_CELLS || ShortestPair(fine, true) > limit || hierarchy->count > GF_MAX_LEVELS / 2)) {
      GfCall(GfLatticeGather(fine, &hierarchy->lattices[hierarchy->count++]));
    } else if (cells > 1 << fine->dimension) {
      longest = limit;
      const bool is_downward = hierarchy->count % 2 == 0;
      GfCall(Coarsen(fine, longest, is_downward, &hierarchy->lattices[hierarchy->count++]));
    } else {
      break;
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfHierarchyCreate(GfLattice *finest, GfHierarchy **hierarchy)
{
  GfAllocate(1, hierarchy);
  **hierarchy = (GfHierarchy){1, {finest}};
  const GfErrorCode code = Build(*hierarchy);
  if (code) GfHierarchyDestroy(hierarchy);
  return code;
}

void GfHierarchyDestroy(GfHierarchy **hierarchy)
{
  for (int l = 1; *hierarchy && l < (*hierarchy)->count; l++) GfLatticeDestroy(&(*hierarchy)->lattices[l]);
  GfFree(hierarchy);
}
