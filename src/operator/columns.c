// Columns that no row sees together get one colour, and are differenced at once (Curtis, Powell and Reid 1974). The
// colours assume a reach, so the result is checked against a directional derivative, and the reach widened if it fails.
// Where there are no colours, or none cover the rows, each column is differenced alone. So are those that a
// model marks as seen from afar, as a pressure's datum is.
#include "operator/columns.h"
#include "operator/stencil.h"

enum {
  MOST_ALONE = 20000,           // columns that are differenced one by one, if nothing else is exact
  MOST_ALONE_NEEDLESSLY = 2000, // the same, where a preconditioner would do
  MOST_COLORS = 1400,           // of a component: a reach of 18 in a plane, and of 5 in space
  LEAST_TIGHT = 2000            // columns from which it pays to learn a stencil
};

typedef struct {
  const GfProducts *map;
  GfOperator op;
  GfField product;
  PetscInt *columns; // of each row, for the present direction
  GfEntries *entries;
  const bool *is_far; // or NULL; the columns that the colours leave out
} Search;

static GfErrorCode Multiply(const Search *search)
{
  return search->map->multiply(search->map->user, true);
}

static GfErrorCode Collect(Search *search)
{
  GfCall(Multiply(search));
  for (int v = 0; v < search->product->count; v++) {
    GfField rows = &search->product->variables[v];
    if (!GfHasRows(search->map, v)) continue;
    for (PetscInt n = 0; n < rows->size; n++) {
      const PetscInt row = rows->offset + n;
      if (rows->data[n] != 0 && search->columns[row] >= 0)
        GfCall(GfEntriesAdd(search->entries, (GfEntry){row, search->columns[row], rows->data[n]}));
    }
  }
  return GF_SUCCESS;
}

// Appends the far columns, or all.
static GfErrorCode DifferenceEach(Search *search)
{
  GfField unknown = search->map->unknown;
  GfContext context = GfContextOf(unknown);
  PetscInt first = 0;
  for (int rank = 0; rank < context->size; rank++) {
    PetscInt count = unknown->size;
    GfMpi(MPI_Bcast(&count, 1, MPIU_INT, rank, context->comm));
    GF_FREED bool *is_wanted = NULL;
    GfAllocate(count, &is_wanted);
    for (PetscInt n = 0; n < count && rank == context->rank; n++) is_wanted[n] = !search->is_far || search->is_far[n];
    GfMpi(MPI_Bcast(is_wanted, count, MPI_C_BOOL, rank, context->comm));
    for (PetscInt n = 0; n < count; n++) {
      if (!is_wanted[n]) continue;
      GfFieldZero(unknown);
      if (rank == context->rank) GfFieldWrite(unknown)[n] = 1;
      for (PetscInt row = 0; row < search->product->size; row++) search->columns[row] = first + n;
      GfCall(Collect(search));
    }
    first += count;
  }
  return GF_SUCCESS;
}

// Leaves natural numbers in the entries' columns.
static GfErrorCode DifferenceColors(Search *search, int reach)
{
  GfField unknown = search->map->unknown;
  const GfSpace *space = unknown->space;
  GF_FREED int *colors = NULL;
  int color_count;
  GfAllocate(unknown->size, &colors);
  GfCall(space->methods->color(space, reach, &color_count, colors));
  search->entries->count = 0;
  for (int color = 0; color < color_count; color++) {
    double *direction = GfFieldWrite(unknown);
    for (PetscInt n = 0; n < unknown->size; n++)
      direction[n] = colors[n] == color && !(search->is_far && search->is_far[n]);
    for (int v = 0; v < search->product->count; v++) {
      GfField rows = &search->product->variables[v];
      if (GfHasRows(search->map, v))
        GfCall(space->methods->match(space, reach, color, rows->space, search->columns + rows->offset));
    }
    GfCall(Collect(search));
  }
  return GF_SUCCESS;
}

// The entries times noise, and for each row the sum of the terms' magnitudes.
static void MultiplyNoise(const Search *search, double *product, double *gross)
{
  memset(product, 0, sizeof(double) * search->product->size);
  memset(gross, 0, sizeof(double) * search->product->size);
  for (size_t n = 0; n < search->entries->count; n++) {
    const GfEntry *entry = &search->entries->items[n];
    product[entry->row] += entry->value * GfNoiseAt(GF_CHECK_SEED, entry->column);
    gross[entry->row] += fabs(entry->value);
  }
}

// Of a row's own terms, by which it may differ from a directional derivative; and by which it may if it is under suspicion.
// Differences err by 1e-9.
static const double OWN_SHARE = 1e-6, SUSPECT_SHARE = 1e-8;

static GfErrorCode Agree(const Search *search, const double *a, const double *b, const double *gross, double share,
                         bool *agree)
{
  static const double COMMON_SHARE = 1e-3; // of the largest row's terms, whose round-off may reach the others
  double differs = false;
  for (int v = 0; v < search->product->count; v++) {
    GfField rows = &search->product->variables[v];
    double extremes[2];
    if (!GfHasRows(search->map, v)) continue;
    GfArrayExtremes(rows->size, gross + rows->offset, extremes);
    GfCall(GfReduce(GfContextOf(rows), MPI_MAX, 1, &extremes[1]));
    for (PetscInt n = rows->offset; n < rows->offset + rows->size; n++)
      if (fabs(a[n] - b[n]) > share * (gross[n] + COMMON_SHARE * extremes[1])) differs = true;
  }
  GfCall(GfReduce(GfContextOf(search->product), MPI_MAX, 1, &differs));
  *agree = !differs;
  return GF_SUCCESS;
}

typedef enum { EXACT, ROUGH, NONLOCAL } Finding;

static int Widen(int reach)
{
  return reach + GfMax(1, reach / 2);
}

// Differences at `*reach`, and at more until the entries give the directional derivative. Rows with kinks, as from a
// limiter, never do; but their entries stay the same as the reach grows.
static GfErrorCode DifferenceWideEnough(Search *search, int *reach, Finding *finding)
{
  const int dimension = search->map->unknown->space->discretization->grid->dimension;
  const PetscInt size = search->product->size;
  bool agree;
  GF_NUMBERS(derivative, size);
  GF_NUMBERS(product, size);
  GF_NUMBERS(before, size);
  GF_NUMBERS(gross, size);
  GfCall(GfFieldSetNoise(search->map->unknown, GF_CHECK_SEED));
  GfCall(Multiply(search));
  memcpy(derivative, search->product->data, sizeof(double) * size);
  for (int tried = *reach, previous = -1;; previous = tried, tried = Widen(tried)) {
    *finding = NONLOCAL;
    if (previous >= 0 && pow(2 * tried + 1, dimension) > MOST_COLORS) return GF_SUCCESS;
    GfCall(DifferenceColors(search, tried));
    MultiplyNoise(search, product, gross);
    GfCall(Agree(search, product, derivative, gross, OWN_SHARE, &agree));
    *finding = EXACT;
    if (agree) {
      *reach = tried;
      return GF_SUCCESS;
    }
    *finding = NONLOCAL;
    if (search->map->unknown->space->discretization->grid->mesh) return GF_SUCCESS; // whose colours have one reach
    // No reach at all may miss the same neighbours as the next.
    if (previous > 0) GfCall(Agree(search, product, before, gross, OWN_SHARE, &agree));
    *finding = ROUGH;
    if (agree) {
      *reach = previous;
      return GF_SUCCESS;
    }
    memcpy(before, product, sizeof(double) * size);
  }
}

// What the leaves with rows here declare, and what has been learnt of them with their present settings.
typedef struct {
  bool has_colors, is_trusted, is_nonlocal;
  int reach;
} Stencil;

static bool IsCallers(GfOperator leaf)
{
  return GfSourceOf(leaf)->is_custom;
}

static Stencil RecallStencil(const Search *search)
{
  const GfSpace *space = search->map->unknown->space;
  Stencil stencil = {.has_colors = space->methods->color, .is_trusted = search->map->variable >= 0};
  for (int l = 0; l < search->op->leaf_count; l++) {
    GfOperator leaf = search->op->leaves[l];
    if (!search->map->rows[l]) continue;
    for (int v = 0; v < leaf->variable_count; v++)
      stencil.has_colors &= GfHaveOneStencil(leaf->variables[v].space, space);
    stencil.reach = GfMax(stencil.reach, GfMax(leaf->reach, leaf->found_reach));
    stencil.is_trusted &= !IsCallers(leaf) || leaf->rough_serial == leaf->settings.serial + 1;
    stencil.is_nonlocal |= leaf->nonlocal_serial == leaf->settings.serial + 1;
  }
  return stencil;
}

static void RememberStencil(const Search *search, int reach, Finding finding)
{
  for (int l = 0; l < search->op->leaf_count && search->map->variable >= 0; l++) {
    GfOperator leaf = search->op->leaves[l];
    if (!search->map->rows[l] || !IsCallers(leaf)) continue;
    leaf->found_reach = reach;
    if (finding == NONLOCAL) leaf->nonlocal_serial = leaf->settings.serial + 1;
    // Only a lone variable's kinks say that the leaf's stencil is known.
    if (finding == ROUGH && leaf->variable_count == 1 && GfLeafOfVariable(search->op, search->map->variable) == l)
      leaf->rough_serial = leaf->settings.serial + 1;
  }
}

// Whether entries from colours give the directional derivative.
static GfErrorCode AreComplete(const Search *search, bool *are_complete)
{
  GF_NUMBERS(product, search->product->size);
  GF_NUMBERS(gross, search->product->size);
  GfCall(GfFieldSetNoise(search->map->unknown, GF_CHECK_SEED));
  GfCall(Multiply(search));
  MultiplyNoise(search, product, gross);
  return Agree(search, product, search->product->data, gross, SUSPECT_SHARE, are_complete);
}

// Colours for the columns that only their neighbours see, and then the others one by one.
static GfErrorCode DifferenceNearAndFar(Search search, int reach)
{
  GfField unknown = search.map->unknown;
  GF_FREED bool *is_far = NULL;
  double count = 0;
  GfAllocate(unknown->size + 1, &is_far);
  for (int l = 0; l < search.op->leaf_count; l++) {
    GfOperator source = GfSourceOf(search.op->leaves[l]);
    const bool is_own = source == search.op->leaves[GfLeafOfVariable(search.op, search.map->variable)];
    if (search.map->rows[l] && source->mark_far_values) source->mark_far_values(source, unknown->space, is_own, is_far);
  }
  for (PetscInt n = 0; n < unknown->size; n++) count += is_far[n];
  GfCall(GfReduce(GfContextOf(unknown), MPI_SUM, 1, &count));
  GfRequire(
      count <= MOST_ALONE, GF_ERROR_UNSUPPORTED,
      "the %s operator has rows that may see %.0f unknowns of \"%s\" from afar, as a lithostatic bottom does, and "
      "only %d can be differenced one by one; give such a wall a traction",
      search.op->name, count, unknown->name, MOST_ALONE);
  search.is_far = is_far;
  GfCall(DifferenceColors(&search, reach));
  GfCall(GfPlaceColumns(unknown->space, search.entries));
  return DifferenceEach(&search);
}

GfErrorCode GfFindColumnsOf(const GfProducts *map, GfEntries *entries, bool *is_exact)
{
  const GfSpace *space = map->unknown->space;
  GF_FREED PetscInt *columns = NULL;
  GfAllocate(map->product->size, &columns);
  Search search = {map, map->op, map->product, columns, entries};
  Stencil stencil = RecallStencil(&search);
  Finding finding = stencil.has_colors && !stencil.is_nonlocal ? EXACT : NONLOCAL;
  if (finding == EXACT) {
    GfCall(stencil.is_trusted ? DifferenceColors(&search, stencil.reach)
                              : DifferenceWideEnough(&search, &stencil.reach, &finding));
    RememberStencil(&search, stencil.reach, finding);
  }
  bool are_complete = true;
  if (finding != NONLOCAL && stencil.is_trusted && GfMayReachFar(map)) GfCall(AreComplete(&search, &are_complete));
  if (!are_complete && (!is_exact || space->total <= MOST_ALONE_NEEDLESSLY))
    return DifferenceNearAndFar(search, stencil.reach);
  if (!are_complete) *is_exact = false;
  if (finding != NONLOCAL) return GfPlaceColumns(space, entries);
  if (is_exact && stencil.has_colors && space->total > MOST_ALONE_NEEDLESSLY) {
    *is_exact = false;
    GfCall(DifferenceColors(&search, stencil.reach));
    return GfPlaceColumns(space, entries);
  }
  GfRequire(
      space->total <= MOST_ALONE, GF_ERROR_UNSUPPORTED,
      "the %s operator has no assembled Jacobian, and the %lld unknowns of \"%s\" are too many to difference one by "
      "one%s; see GfOperatorSetJacobian",
      search.op->name, (long long)space->total, map->unknown->name,
      stencil.has_colors ? ", which the reach of its stencil would need" : "");
  entries->count = 0;
  return DifferenceEach(&search);
}

typedef struct {
  GfNeighborhood *neighborhood;
  const GfProducts *map;
  GfField direction;
  double step;
} Differences;

static GfErrorCode Difference(void *user, bool is_precise)
{
  const Differences *self = user;
  GfField product = self->map->product;
  for (int l = 0; l < self->map->op->leaf_count; l++) {
    struct GfEvaluation_ own = GfEvaluationFor(self->neighborhood->base, l);
    if (!self->map->rows[l]) continue;
    GfLinearFunction action = GfFindAction(&own, self->map->variable);
    for (int v = 0; v < GfLeafOf(&own)->variable_count && action; v++) GfFieldZero(GfOwn(&own, product, v));
    GfCall(action ? GfCallInLeaf(&own, "action", action(&own, self->direction, product, GfLeafOf(&own)->user))
                  : GfDifferenceCentrally(self->neighborhood, l, self->step, self->direction, product));
  }
  return GF_SUCCESS;
}

static GfErrorCode TryStencil(const GfProducts *map, GfEntries *entries, bool *fits)
{
  GF_SCOPED(GfStencilClear) GfStencil stencil = {0};
  GfCall(GfStencilDifference(map, true, &stencil, fits));
  for (size_t n = 0; n < stencil.entries.count && *fits && !stencil.is_zero; n++)
    if (stencil.entries.items[n].value != 0) GfCall(GfEntriesAdd(entries, stencil.entries.items[n]));
  return GF_SUCCESS;
}

static bool IsOnSphere(GfField variable)
{
  return variable->space->discretization->grid->kind == GF_GRID_SPHERE && variable->space->methods->color;
}

static GfErrorCode FindColumns(GfNeighborhood *neighborhood, int variable, const bool rows[], GfEntries *entries,
                               bool *is_exact)
{
  GfField state = neighborhood->base->u[0];
  GF_RELEASED GfField direction = NULL, product = NULL;
  Differences differences = {neighborhood};
  bool fits = false;
  GfCall(GfChooseDifferenceStep(neighborhood, variable, &differences.step));
  if (differences.step == 0) return GF_SUCCESS;
  GfCall(GfFieldEnsureLike(state, &direction));
  GfCall(GfFieldEnsureLike(state, &product));
  const GfProducts map = {
      neighborhood->base->op, rows, variable, &direction->variables[variable], product, Difference, &differences};
  differences.map = &map;
  differences.direction = direction;
  if (IsOnSphere(map.unknown) || (!is_exact && map.unknown->space->total >= LEAST_TIGHT))
    GfCall(TryStencil(&map, entries, &fits));
  return fits ? GF_SUCCESS : GfFindColumnsOf(&map, entries, is_exact);
}

// Rows that see round a pole need a colour for each longitude. Most blocks have none, so there the leaves go one by one.
GfErrorCode GfFindColumns(GfNeighborhood *neighborhood, int variable, const bool rows[], GfEntries *entries,
                          bool *is_exact)
{
  GfOperator op = neighborhood->base->op;
  GF_FREED bool *own = NULL;
  if (!IsOnSphere(&neighborhood->base->u[0]->variables[variable]))
    return FindColumns(neighborhood, variable, rows, entries, is_exact);
  GfAllocate(op->leaf_count, &own);
  for (int l = 0; l < op->leaf_count; l++) {
    GF_SCOPED(GfEntriesClear) GfEntries found = {0};
    for (int k = 0; k < op->leaf_count; k++) own[k] = k == l;
    if (rows[l]) GfCall(FindColumns(neighborhood, variable, own, &found, is_exact));
    for (size_t n = 0; n < found.count; n++) GfCall(GfEntriesAdd(entries, found.items[n]));
  }
  return GF_SUCCESS;
}
