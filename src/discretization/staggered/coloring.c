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

// The poles tie the sites of a ring together, so a row may see all the way round.
static int ReachAlong(const GfLattice *lattice, int a, int reach)
{
  return GfHasPoles(lattice) && a == 2 ? lattice->axes[a].cells / 2 : reach;
}

static int ColorCount(const GfLattice *lattice, int reach)
{
  int count = 1;
  for (int a = 0; a < lattice->dimension; a++)
    count *= AxisColorCount(&lattice->axes[a], ReachAlong(lattice, a, reach));
  return count;
}

// Two sites of one colour are more than twice the reach apart along some axis.
static int ColorOf(const GfLattice *lattice, int reach, GfSite site)
{
  int color = 0;
  for (int a = lattice->dimension - 1; a >= 0; a--) {
    const GfAxis *axis = &lattice->axes[a];
    const int along = ReachAlong(lattice, a, reach);
    color = color * AxisColorCount(axis, along) + AxisColor(axis, along, site.i[a]);
  }
  return color;
}

GfErrorCode GfStaggeredColor(const GfSpace *space, int reach, int *color_count, int *colors)
{
  GfLattice *lattice = GfLatticeOf(space->discretization);
  const GfLayout layout = GfLayoutOf(lattice, space->shape);
  const int site_colors = ColorCount(lattice, reach);
  GF_FREED PetscInt *slots = NULL;
  GfAllocate(space->size, &slots);
  *color_count = site_colors * layout.count;
  for (int c = 0; c < layout.count; c++) {
    const GfRange range = GfOwned(lattice, layout.locations[c]);
    PetscInt n = 0;
    GfListSlots(lattice, &layout, c, slots);
    GF_FOR_SITES (site, lattice, range) colors[slots[n++]] = c * site_colors + ColorOf(lattice, reach, site);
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
  const int site_colors = ColorCount(lattice, reach), component = color / site_colors;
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
    const int along = ReachAlong(lattice, a, reach);
    MatchAlong(axis, along, rest % AxisColorCount(axis, along), (int)extents[a], matches[a]);
    rest /= AxisColorCount(axis, along);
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
