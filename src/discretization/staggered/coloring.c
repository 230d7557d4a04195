// Colouring the sites of a lattice, so that a few products reveal a whole sparse matrix.
#include "discretization/staggered/staggered.h"

// On a periodic axis, the cells left over from whole periods of the colours each get a colour of their own.
static int AxisColorCount(const GfAxis *axis, int reach)
{
  const int period = 2 * reach + 1;
  if (!axis->periodic) return GfMin(period, axis->cells + 1);
  return axis->cells < period ? axis->cells : period + axis->cells % period;
}

// The colour of a local index, or -1 beyond a wall.
static int AxisColor(const GfAxis *axis, int reach, int local)
{
  const int period = 2 * reach + 1, n = axis->cells, regular = n - n % period, i = axis->start + local;
  if (!axis->periodic) return i < 0 || i > n ? -1 : i % period;
  const int wrapped = (i % n + n) % n;
  return wrapped < regular ? wrapped % period : GfMin(period, regular) + wrapped - regular;
}

int GfColorCount(const GfLattice *lattice, int reach)
{
  int count = 1;
  for (int a = 0; a < lattice->dimension; a++) count *= AxisColorCount(&lattice->axes[a], reach);
  return count;
}

int GfColorOf(const GfLattice *lattice, int reach, GfSite site)
{
  int color = 0;
  for (int a = lattice->dimension - 1; a >= 0; a--)
    color = color * AxisColorCount(&lattice->axes[a], reach) + AxisColor(&lattice->axes[a], reach, site.i[a]);
  return color;
}

GfErrorCode GfMatchColor(const GfLattice *lattice, int reach, int color, const double *numbers, GfRange range,
                         PetscInt *matches)
{
  const ptrdiff_t none = PTRDIFF_MAX / 4;
  GF_FREED ptrdiff_t *memory = NULL;
  ptrdiff_t *offsets[3];
  GfAllocate(range.upper[0] + range.upper[1] + range.upper[2], &memory);
  for (int a = 0, used = 0; a < 3; used += range.upper[a++]) {
    offsets[a] = memory + used;
    if (a >= lattice->dimension) continue;
    const GfAxis *axis = &lattice->axes[a];
    const int wanted = color % AxisColorCount(axis, reach);
    color /= AxisColorCount(axis, reach);
    for (int i = 0; i < range.upper[a]; i++) {
      offsets[a][i] = none;
      for (int by = -reach; by <= reach; by++)
        if (AxisColor(axis, reach, i + by) == wanted) offsets[a][i] = by * lattice->stride[a];
    }
  }
  GF_FOR_SITES (site, lattice, range) {
    const ptrdiff_t offset = offsets[0][site.i[0]] + offsets[1][site.i[1]] + offsets[2][site.i[2]];
    *matches++ = offset > none / 2 ? -1 : (PetscInt)numbers[site.at + offset] - 1;
  }
  return GF_SUCCESS;
}

GfErrorCode GfStaggeredColor(const GfSpace *space, int reach, int *color_count, int *colors)
{
  GfLattice *lattice = GfLatticeOf(space->discretization);
  const GfLayout layout = GfLayoutOf(lattice, space->shape);
  const int site_colors = GfColorCount(lattice, reach);
  GF_FREED PetscInt *slots = NULL;
  GfAllocate(space->size, &slots);
  *color_count = site_colors * layout.count;
  for (int c = 0; c < layout.count; c++) {
    const GfRange range = GfOwned(lattice, layout.locations[c]);
    PetscInt n = 0;
    GfListSlots(lattice, &layout, c, slots);
    GF_FOR_SITES (site, lattice, range) colors[slots[n++]] = c * site_colors + GfColorOf(lattice, reach, site);
  }
  return GF_SUCCESS;
}

// For each local index along an axis, the global index within reach that has the colour, or -1. There are `extent`.
static void MatchAlong(const GfAxis *axis, int reach, int color, int extent, PetscInt *matches)
{
  for (int i = 0; i <= axis->count; i++) {
    matches[i] = -1;
    for (int near = i - reach; near <= i + reach; near++) {
      const int index = axis->periodic ? ((axis->start + near) % extent + extent) % extent : axis->start + near;
      if (AxisColor(axis, reach, near) == color && index < extent) matches[i] = index;
    }
  }
}

GfErrorCode GfStaggeredMatch(const GfSpace *space, int reach, int color, const GfSpace *rows, PetscInt *columns)
{
  const GfLattice *lattice = GfLatticeOf(space->discretization);
  const GfLayout layout = GfLayoutOf(lattice, space->shape), row_layout = GfLayoutOf(lattice, rows->shape);
  const int site_colors = GfColorCount(lattice, reach), component = color / site_colors;
  GF_FREED PetscInt *slots = NULL, *memory = NULL;
  PetscInt *matches[3], extents[3], first = 0, room = 0;
  for (int a = 0; a < lattice->dimension; a++) room += lattice->axes[a].count + 1;
  GfAllocate(rows->size, &slots);
  GfAllocate(room, &memory);
  for (int c = 0; c < component; c++) first += GfSiteTotal(lattice, layout.locations[c]);
  for (int a = 0, used = 0, rest = color % site_colors; a < lattice->dimension; a++) {
    const GfAxis *axis = &lattice->axes[a];
    matches[a] = memory + used;
    extents[a] = axis->cells + (GF_IS_NODAL(layout.locations[component], a) && !axis->periodic);
    MatchAlong(axis, reach, rest % AxisColorCount(axis, reach), (int)extents[a], matches[a]);
    rest /= AxisColorCount(axis, reach);
    used += axis->count + 1;
  }
  for (int c = 0; c < row_layout.count; c++) {
    const GfRange range = GfOwned(lattice, row_layout.locations[c]);
    PetscInt n = 0;
    GfListSlots(lattice, &row_layout, c, slots);
    GF_FOR_SITES (site, lattice, range) {
      PetscInt natural = 0;
      for (int a = lattice->dimension - 1; a >= 0 && natural >= 0; a--)
        natural = matches[a][site.i[a]] < 0 ? -1 : natural * extents[a] + matches[a][site.i[a]];
      columns[slots[n++]] = natural < 0 ? -1 : first + natural;
    }
  }
  return GF_SUCCESS;
}
