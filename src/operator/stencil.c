// A stencil is the same all over a structured grid, so a few scattered spikes show which offsets it has. The colour
// (a i + b j + c k) mod m, for the least m that tells those offsets apart, then needs little more products than a row has
// entries (Goldfarb and Toint, Math. Comp. 43, 1984). A box of colours needs ten times as many in 3D.
//
// The result is checked against a directional derivative. A row that fails has a kink, as from a limiter, or else sees a
// value outside the stencil; the second shows when all values outside are changed.
#include "operator/stencil.h"
#include "operator/jacobian.h"

enum { MOST_COLORS = 96, MOST_SUSPECTS = 4 };
// Of a row's terms, for precise and for rough products; and of the largest row's, whose round-off may reach the others.
static const double PRECISE_SHARE = 1e-8, ROUGH_SHARE = 1e-5, COMMON_SHARE = 1e-3;

void GfStencilClear(GfStencil *stencil)
{
  void *memory[] = {stencil->rows,   stencil->columns, stencil->offsets, stencil->colors,
                    stencil->starts, stencil->noise,   stencil->checks};
  for (int n = 0; n < GF_LENGTH(memory); n++) free(memory[n]);
  GfEntriesClear(&stencil->entries);
  *stencil = (GfStencil){0};
}

static GfGrid GridOf(const GfProducts *map)
{
  return map->unknown->space->discretization->grid;
}

static GfErrorCode ListIndices(const GfSpace *space, int first_kind, GfIndex indices[])
{
  for (int c = 0; c < space->components; c++) {
    GF_SCOPED(GfSitesClear) GfSites sites = {0};
    const GfBlock block = space->methods->block(space, c);
    GfCall(GfSpaceGetSites(space, c, &sites));
    for (PetscInt n = 0; n < sites.count; n++) {
      GfIndex *index = &indices[sites.slots[n]];
      *index = (GfIndex){first_kind + c};
      for (int64_t a = 0, rest = n; a < block.dimension; rest /= block.count[a++])
        index->i[a] = (int)(block.start[a] + rest % block.count[a]);
    }
  }
  return GF_SUCCESS;
}

static bool MayFit(const GfProducts *map, int *reach)
{
  GfGrid grid = GridOf(map);
  bool may_fit = !grid->mesh;
  for (int v = 0; v < map->product->count; v++) {
    GfOperator leaf = map->op->leaves[GfLeafOfVariable(map->op, v)];
    if (!GfHasRows(map, v)) continue;
    may_fit &= GfHaveOneStencil(map->product->variables[v].space, map->unknown->space);
    *reach = GfMax(*reach, GfMax(leaf->reach, leaf->found_reach));
  }
  for (int a = 0; a < grid->dimension && may_fit; a++) may_fit = !grid->periodic[a] || grid->cells[a] > 2 * *reach;
  return may_fit && pow(2 * *reach + 1, grid->dimension) < 10 * MOST_COLORS;
}

static GfErrorCode Begin(const GfProducts *map, GfStencil *stencil)
{
  GfField unknown = map->unknown;
  double extents[GF_MAX_COMPONENTS][3] = {0};
  stencil->box = (int)lround(pow(2 * stencil->reach + 1, GridOf(map)->dimension));
  GfAllocate(map->product->size, &stencil->rows);
  GfAllocate(unknown->size, &stencil->columns);
  for (int v = 0; v < map->product->count; v++) {
    GfField rows = &map->product->variables[v];
    for (PetscInt n = 0; n < rows->size; n++) stencil->rows[rows->offset + n].kind = -1;
    if (!GfHasRows(map, v)) continue;
    GfCall(ListIndices(rows->space, stencil->row_kinds, stencil->rows + rows->offset));
    stencil->row_kinds += rows->space->components;
  }
  GfCall(ListIndices(unknown->space, 0, stencil->columns));
  for (const GfIndex *column = stencil->columns; column < stencil->columns + unknown->size; column++)
    for (int a = 0; a < 3; a++) extents[column->kind][a] = GfMax(extents[column->kind][a], column->i[a] + 1);
  GfCall(GfReduce(GfContextOf(unknown), MPI_MAX, 3 * GF_MAX_COMPONENTS, extents[0]));
  for (int n = 0; n < 3 * GF_MAX_COMPONENTS; n++) stencil->extents[n / 3][n % 3] = (int)extents[n / 3][n % 3];
  GfAllocate(unknown->space->components * stencil->row_kinds * stencil->box, &stencil->offsets);
  return GF_SUCCESS;
}

static bool *OffsetsOf(const GfStencil *stencil, int column_kind, int row_kind)
{
  return stencil->offsets + (column_kind * stencil->row_kinds + row_kind) * stencil->box;
}

// The offset at a place in the box.
static GfIndex OffsetAt(GfGrid grid, int reach, int place)
{
  GfIndex offset = {0};
  for (int a = 0; a < grid->dimension; a++, place /= 2 * reach + 1) offset.i[a] = place % (2 * reach + 1) - reach;
  return offset;
}

// The index along an axis, or -1 beyond a wall.
static int Wrap(GfGrid grid, int axis, int extent, int index)
{
  if (index >= 0 && index < extent) return index;
  return grid->periodic[axis] ? (index + extent) % extent : -1;
}

// Spikes lie a box apart, also across the seam of a periodic axis.
static bool IsSpike(GfGrid grid, int axis, int period, int phase, int index)
{
  return index % period == phase && (!grid->periodic[axis] || index < grid->cells[axis] / period * period);
}

// The place in a row's box of the spike that it sees, or -1.
static int FindSpike(GfGrid grid, const GfStencil *stencil, GfIndex phase, GfIndex row)
{
  const int period = 2 * stencil->reach + 1;
  int place = 0;
  for (int a = grid->dimension - 1; a >= 0; a--) {
    int found = -1;
    for (int step = 0; step < period; step++) {
      const int index = Wrap(grid, a, stencil->extents[phase.kind][a], row.i[a] + step - stencil->reach);
      if (index >= 0 && IsSpike(grid, a, period, phase.i[a], index)) found = step;
    }
    if (found < 0) return -1;
    place = place * period + found;
  }
  return place;
}

static GfErrorCode LearnFromSpikes(const GfProducts *map, GfIndex phase, GfStencil *stencil)
{
  GfGrid grid = GridOf(map);
  double *direction = GfFieldWrite(map->unknown);
  for (PetscInt n = 0; n < map->unknown->size; n++) {
    bool is_spike = stencil->columns[n].kind == phase.kind;
    for (int a = 0; a < grid->dimension && is_spike; a++)
      is_spike = IsSpike(grid, a, 2 * stencil->reach + 1, phase.i[a], stencil->columns[n].i[a]);
    direction[n] = is_spike;
  }
  GfCall(map->multiply(map->user, false));
  for (PetscInt n = 0; n < map->product->size; n++) {
    if (stencil->rows[n].kind < 0 || map->product->data[n] == 0) continue;
    const int place = FindSpike(grid, stencil, phase, stencil->rows[n]);
    if (place >= 0) OffsetsOf(stencil, phase.kind, stencil->rows[n].kind)[place] = true;
  }
  return GF_SUCCESS;
}

// The phases along the box's diagonal put a spike at every distance from each wall. All of them miss nothing.
static GfErrorCode Learn(const GfProducts *map, bool is_thorough, GfStencil *stencil)
{
  const int kinds = map->unknown->space->components;
  for (int kind = 0; kind < kinds; kind++)
    for (int n = 0; n < (is_thorough ? stencil->box : 2 * stencil->reach + 1); n++) {
      GfIndex phase = OffsetAt(GridOf(map), stencil->reach, n);
      for (int a = 0; a < 3; a++) phase.i[a] = is_thorough ? phase.i[a] + stencil->reach : n;
      phase.kind = kind;
      GfCall(LearnFromSpikes(map, phase, stencil));
    }
  GfMpi(MPI_Allreduce(MPI_IN_PLACE, stencil->offsets, kinds * stencil->row_kinds * stencil->box, MPI_C_BOOL, MPI_LOR,
                      GfContextOf(map->op)->comm));
  return GF_SUCCESS;
}

// The colours of one kind of column.
typedef struct {
  int modulus, factors[3], first;
} Coloring;

static int ColorOf(const Coloring *coloring, const int i[3])
{
  const int sum = coloring->factors[0] * i[0] + coloring->factors[1] * i[1] + coloring->factors[2] * i[2];
  return (sum % coloring->modulus + coloring->modulus) % coloring->modulus;
}

// The offsets of one kind of column, with the kinds of their rows, in the order of those.
static int ListOffsets(GfGrid grid, const GfStencil *stencil, int kind, GfIndex offsets[])
{
  int count = 0;
  for (int n = 0; n < stencil->row_kinds * stencil->box; n++) {
    if (!OffsetsOf(stencil, kind, 0)[n]) continue;
    offsets[count] = OffsetAt(grid, stencil->reach, n % stencil->box);
    offsets[count++].kind = n / stencil->box;
  }
  return count;
}

static bool TellsApart(GfGrid grid, const Coloring *coloring, int count, const GfIndex offsets[])
{
  int seen[MOST_COLORS] = {0}; // one more than the latest kind of row that has each colour
  for (int a = 0; a < grid->dimension; a++)
    if (grid->periodic[a] && coloring->factors[a] * grid->cells[a] % coloring->modulus) return false;
  for (int n = 0; n < count; n++) {
    int *latest = &seen[ColorOf(coloring, offsets[n].i)];
    if (*latest > offsets[n].kind) return false;
    *latest = offsets[n].kind + 1;
  }
  return true;
}

// Any colouring has an equal whose first factor divides the modulus.
static bool FindColoring(GfGrid grid, int count, const GfIndex offsets[], Coloring *coloring)
{
  for (int m = 1; m <= MOST_COLORS; m++)
    for (int a = 1; a <= m; a++)
      for (int n = 0; m % a == 0 && n < (grid->dimension > 1 ? m : 1) * (grid->dimension > 2 ? m : 1); n++) {
        *coloring = (Coloring){m, {a, n % m, n / m}, coloring->first};
        if (TellsApart(grid, coloring, count, offsets)) return true;
      }
  return false;
}

// Appends the entries of one kind of column, colour by colour, with natural numbers for columns.
static GfErrorCode ListEntries(const GfProducts *map, int kind, const Coloring *coloring, int count,
                               const GfIndex offsets[], GfStencil *stencil)
{
  const int *extents = stencil->extents[kind];
  size_t *starts = stencil->starts + coloring->first, next[MOST_COLORS] = {0};
  PetscInt first = 0;
  for (int c = 0; c < kind; c++) first += stencil->extents[c][0] * stencil->extents[c][1] * stencil->extents[c][2];
  for (int is_final = 0; is_final < 2; is_final++) {
    for (PetscInt row = 0; row < map->product->size; row++)
      for (const GfIndex *offset = offsets; offset < offsets + count; offset++) {
        if (offset->kind != stencil->rows[row].kind) continue;
        int i[3];
        for (int a = 0; a < 3; a++) i[a] = Wrap(GridOf(map), a, extents[a], stencil->rows[row].i[a] + offset->i[a]);
        if (i[0] < 0 || i[1] < 0 || i[2] < 0) continue;
        const size_t place = next[ColorOf(coloring, i)]++;
        if (is_final)
          stencil->entries.items[place] =
              (GfEntry){row, first + i[0] + extents[0] * (i[1] + (PetscInt)extents[1] * i[2])};
      }
    for (int c = 0; c < coloring->modulus && !is_final; c++) {
      starts[c + 1] = starts[c] + next[c];
      next[c] = starts[c];
    }
    while (stencil->entries.count < starts[coloring->modulus]) GfCall(GfEntriesAdd(&stencil->entries, (GfEntry){0}));
  }
  return GF_SUCCESS;
}

static GfErrorCode Arrange(const GfProducts *map, GfStencil *stencil)
{
  const GfSpace *space = map->unknown->space;
  GF_FREED GfIndex *offsets = NULL;
  GfAllocate(stencil->row_kinds * stencil->box, &offsets);
  if (!stencil->colors) GfAllocate(space->size, &stencil->colors);
  if (!stencil->starts) GfAllocate(GF_MAX_COMPONENTS * MOST_COLORS + 1, &stencil->starts);
  stencil->entries.count = stencil->color_count = 0;
  stencil->revision++;
  for (int kind = 0; kind < space->components; kind++) {
    const int count = ListOffsets(GridOf(map), stencil, kind, offsets);
    Coloring coloring = {.first = stencil->color_count};
    stencil->is_unfit = !FindColoring(GridOf(map), count, offsets, &coloring);
    if (stencil->is_unfit) return GF_SUCCESS;
    for (PetscInt n = 0; n < space->size; n++)
      if (stencil->columns[n].kind == kind)
        stencil->colors[n] = count ? coloring.first + ColorOf(&coloring, stencil->columns[n].i) : -1;
    if (!count) continue;
    GfCall(ListEntries(map, kind, &coloring, count, offsets, stencil));
    stencil->color_count += coloring.modulus;
  }
  GfFree(&stencil->checks);
  GfAllocate(stencil->entries.count, &stencil->checks);
  for (size_t n = 0; n < stencil->entries.count; n++)
    stencil->checks[n] = GfNoiseAt(GF_CHECK_SEED, stencil->entries.items[n].column);
  return GfPlaceColumns(space, &stencil->entries);
}

// What the entries leave of each row's directional derivative, and how much they may.
typedef struct {
  double *misses, *allowed;
} Check;

static GfErrorCode DifferenceColors(const GfProducts *map, bool is_precise, GfStencil *stencil, Check check)
{
  memset(check.allowed, 0, sizeof(double) * map->product->size);
  for (int color = 0; color < stencil->color_count; color++) {
    double *direction = GfFieldWrite(map->unknown);
    for (PetscInt n = 0; n < map->unknown->size; n++) direction[n] = stencil->colors[n] == color;
    GfCall(map->multiply(map->user, is_precise));
    for (size_t n = stencil->starts[color]; n < stencil->starts[color + 1]; n++) {
      GfEntry *entry = &stencil->entries.items[n];
      entry->value = map->product->data[entry->row];
      check.misses[entry->row] -= entry->value * stencil->checks[n];
      check.allowed[entry->row] += fabs(entry->value);
    }
  }
  for (int v = 0; v < map->product->count; v++) {
    GfField rows = &map->product->variables[v];
    double extremes[2], *allowed = check.allowed + rows->offset;
    if (!GfHasRows(map, v)) continue;
    GfArrayExtremes(rows->size, allowed, extremes);
    GfCall(GfReduce(GfContextOf(rows), MPI_MAX, 1, &extremes[1]));
    for (PetscInt n = 0; n < rows->size; n++)
      allowed[n] = (is_precise ? PRECISE_SHARE : ROUGH_SHARE) * (allowed[n] + COMMON_SHARE * extremes[1]);
  }
  return GF_SUCCESS;
}

// Whether a row's stencil has a column.
static bool Sees(GfGrid grid, const GfStencil *stencil, GfIndex row, GfIndex column)
{
  int place = 0;
  for (int a = grid->dimension - 1; a >= 0; a--) {
    int offset = column.i[a] - row.i[a];
    if (grid->periodic[a] && abs(offset) > stencil->reach) offset -= offset > 0 ? grid->cells[a] : -grid->cells[a];
    if (abs(offset) > stencil->reach) return false;
    place = place * (2 * stencil->reach + 1) + offset + stencil->reach;
  }
  return OffsetsOf(stencil, column.kind, row.kind)[place];
}

// Takes the rows that fail worst, one after another, and changes all values outside their stencils.
static GfErrorCode IsIncomplete(const GfProducts *map, bool is_precise, const GfStencil *stencil, Check check,
                                bool *is_incomplete)
{
  GfContext context = GfContextOf(map->op);
  double responds = false;
  for (int suspect = 0; suspect < MOST_SUSPECTS && responds == 0; suspect++) {
    struct {
      double excess;
      int rank;
    } worst = {1, context->rank};
    PetscInt row = -1;
    for (PetscInt n = 0; n < map->product->size; n++) {
      if (stencil->rows[n].kind < 0 || !(fabs(check.misses[n]) > worst.excess * check.allowed[n])) continue;
      worst.excess = fabs(check.misses[n]) / check.allowed[n];
      row = n;
    }
    GfMpi(MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_DOUBLE_INT, MPI_MAXLOC, context->comm));
    // The few rows that see round the poles of a sphere, or far away, could hide behind the kinks.
    responds = worst.excess > 1 && (GridOf(map)->kind == GF_GRID_SPHERE || GfMayReachFar(map));
    if (worst.excess <= 1 || responds) break;
    GfIndex index = worst.rank == context->rank ? stencil->rows[row] : (GfIndex){0};
    GfMpi(MPI_Bcast(&index, sizeof index, MPI_BYTE, worst.rank, context->comm));
    double *direction = GfFieldWrite(map->unknown);
    for (PetscInt n = 0; n < map->unknown->size; n++)
      direction[n] = Sees(GridOf(map), stencil, index, stencil->columns[n]) ? 0 : stencil->noise[n];
    GfCall(map->multiply(map->user, is_precise));
    if (worst.rank == context->rank) {
      responds = fabs(map->product->data[row]) > check.allowed[row];
      check.misses[row] = 0;
    }
    GfCall(GfReduce(context, MPI_MAX, 1, &responds));
  }
  *is_incomplete = responds;
  return GF_SUCCESS;
}

static GfErrorCode DifferenceNoise(const GfProducts *map, bool is_precise, GfStencil *stencil)
{
  GfField unknown = map->unknown;
  double largest = 0;
  if (!stencil->noise) {
    GfAllocate(unknown->size, &stencil->noise);
    GfCall(GfFieldSetNoise(unknown, GF_CHECK_SEED));
    for (PetscInt n = 0; n < unknown->size; n++) stencil->noise[n] = unknown->data[n];
  }
  double *direction = GfFieldWrite(unknown);
  for (PetscInt n = 0; n < unknown->size; n++) direction[n] = stencil->noise[n];
  GfCall(map->multiply(map->user, is_precise));
  for (int v = 0; v < map->product->count; v++) {
    double extremes[2] = {0};
    if (GfHasRows(map, v)) GfArrayExtremes(map->product->variables[v].size, map->product->variables[v].data, extremes);
    largest = fmax(largest, fmax(extremes[0], extremes[1]));
  }
  GfCall(GfReduce(GfContextOf(unknown), MPI_MAX, 1, &largest));
  stencil->is_zero = largest == 0;
  return GF_SUCCESS;
}

GfErrorCode GfStencilDifference(const GfProducts *map, bool is_precise, GfStencil *stencil, bool *fits)
{
  const size_t size = map->product->size;
  GfCall(DifferenceNoise(map, is_precise, stencil));
  if (!stencil->rows && !stencil->is_unfit) stencil->is_unfit = !MayFit(map, &stencil->reach);
  *fits = stencil->is_zero;
  if (stencil->is_zero || stencil->is_unfit) return GF_SUCCESS;
  GF_NUMBERS(work, 3 * size);
  const Check check = {work + size, work + 2 * size};
  memcpy(work, map->product->data, sizeof(double) * size);
  if (!stencil->rows) {
    GfCall(Begin(map, stencil));
    GfCall(Learn(map, false, stencil));
    GfCall(Arrange(map, stencil));
  }
  for (int attempt = 0; !stencil->is_unfit; attempt++) {
    bool is_incomplete;
    memcpy(check.misses, work, sizeof(double) * size);
    GfCall(DifferenceColors(map, is_precise, stencil, check));
    GfCall(IsIncomplete(map, is_precise, stencil, check, &is_incomplete));
    *fits = !is_incomplete;
    if (*fits) break;
    stencil->is_unfit = attempt > 0;
    if (!attempt) GfCall(Learn(map, true, stencil));
    if (!attempt) GfCall(Arrange(map, stencil));
  }
  return GF_SUCCESS;
}
