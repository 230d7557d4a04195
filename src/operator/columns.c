// Columns that no row sees together get one colour, and are differenced at once (Curtis, Powell and Reid 1974). The
// colours assume a reach, so the result is checked against a directional derivative, and the reach widened if it fails.
// Where there are no colours, or none cover the rows, each column is differenced alone.
#include "operator/columns.h"
#include <petscsf.h>

enum {
  MOST_ALONE = 20000,           // columns that are differenced one by one, if nothing else is exact
  MOST_ALONE_NEEDLESSLY = 2000, // the same, where a preconditioner would do
  MOST_COLORS = 1400,           // of a component: a reach of 18 in a plane, and of 5 in space
  CHECK_SEED = 7
};

GfErrorCode GfEntriesAdd(GfEntries *entries, GfEntry entry)
{
  if (entries->count == entries->capacity) {
    entries->capacity = 2 * entries->capacity + 1024;
    GfEntry *grown = realloc(entries->items, sizeof(GfEntry) * entries->capacity);
    GfRequire(grown, GF_ERROR_EXTERNAL, "out of memory for %zu entries of a matrix", entries->capacity);
    entries->items = grown;
  }
  entries->items[entries->count++] = entry;
  return GF_SUCCESS;
}

void GfEntriesClear(GfEntries *entries)
{
  free(entries->items);
  *entries = (GfEntries){0};
}

typedef struct {
  GfNeighborhood *neighborhood;
  GfOperator op;
  int variable;
  const bool *rows;
  double step;
  GfField direction, product;
  PetscInt *columns; // of each row, for the present direction
  GfEntries *entries;
} Search;

static void ClearSearch(Search *search)
{
  GfRelease(&search->direction);
  GfRelease(&search->product);
  free(search->columns);
}

static GfField Unknown(const Search *search)
{
  return &search->direction->variables[search->variable];
}

static bool HasRows(const Search *search, int variable)
{
  return search->rows[GfLeafOfVariable(search->op, variable)];
}

static GfErrorCode Multiply(Search *search)
{
  for (int l = 0; l < search->op->leaf_count; l++) {
    struct GfEvaluation_ own = GfEvaluationFor(search->neighborhood->base, l);
    if (!search->rows[l]) continue;
    GfLinearFunction action = GfFindAction(&own, search->variable);
    for (int v = 0; v < GfLeafOf(&own)->variable_count && action; v++) GfFieldZero(GfOwn(&own, search->product, v));
    GfCall(action ? GfCallInLeaf(&own, "action", action(&own, search->direction, search->product, GfLeafOf(&own)->user))
                  : GfDifferenceCentrally(search->neighborhood, l, search->step, search->direction, search->product));
  }
  return GF_SUCCESS;
}

static GfErrorCode Collect(Search *search)
{
  GfCall(Multiply(search));
  for (int v = 0; v < search->product->count; v++) {
    GfField rows = &search->product->variables[v];
    if (!HasRows(search, v)) continue;
    for (PetscInt n = 0; n < rows->size; n++) {
      const PetscInt row = rows->offset + n;
      if (rows->data[n] != 0 && search->columns[row] >= 0)
        GfCall(GfEntriesAdd(search->entries, (GfEntry){row, search->columns[row], rows->data[n]}));
    }
  }
  return GF_SUCCESS;
}

static GfErrorCode DifferenceEach(Search *search)
{
  GfField unknown = Unknown(search);
  GfContext context = GfContextOf(unknown);
  PetscInt first = 0;
  search->entries->count = 0;
  for (int rank = 0; rank < context->size; rank++) {
    PetscInt count = unknown->size;
    GfMpi(MPI_Bcast(&count, 1, MPIU_INT, rank, context->comm));
    for (PetscInt n = 0; n < count; n++) {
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
  GfField unknown = Unknown(search);
  const GfSpace *space = unknown->space;
  GF_FREED int *colors = NULL;
  int color_count;
  GfAllocate(unknown->size, &colors);
  GfCall(space->methods->color(space, reach, &color_count, colors));
  search->entries->count = 0;
  for (int color = 0; color < color_count; color++) {
    double *direction = GfFieldWrite(unknown);
    for (PetscInt n = 0; n < unknown->size; n++) direction[n] = colors[n] == color;
    for (int v = 0; v < search->product->count; v++) {
      GfField rows = &search->product->variables[v];
      if (HasRows(search, v))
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
    product[entry->row] += entry->value * GfNoiseAt(CHECK_SEED, entry->column);
    gross[entry->row] += fabs(entry->value);
  }
}

static GfErrorCode Agree(const Search *search, const double *a, const double *b, const double *gross, bool *agree)
{
  // Of a row's own terms, and of the largest row's, whose round-off may reach the others. Differences err by 1e-9.
  static const double OWN_SHARE = 1e-6, COMMON_SHARE = 1e-9;
  double differs = false;
  for (int v = 0; v < search->product->count; v++) {
    GfField rows = &search->product->variables[v];
    double extremes[2];
    if (!HasRows(search, v)) continue;
    GfArrayExtremes(rows->size, gross + rows->offset, extremes);
    GfCall(GfReduce(GfContextOf(rows), MPI_MAX, 1, &extremes[1]));
    for (PetscInt n = rows->offset; n < rows->offset + rows->size; n++)
      if (fabs(a[n] - b[n]) > OWN_SHARE * gross[n] + COMMON_SHARE * extremes[1]) differs = true;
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
  const int dimension = Unknown(search)->space->discretization->grid->dimension;
  const PetscInt size = search->product->size;
  bool agree;
  GF_NUMBERS(derivative, size);
  GF_NUMBERS(product, size);
  GF_NUMBERS(before, size);
  GF_NUMBERS(gross, size);
  GfCall(GfFieldSetNoise(Unknown(search), CHECK_SEED));
  GfCall(Multiply(search));
  memcpy(derivative, search->product->data, sizeof(double) * size);
  for (int tried = *reach, previous = -1;; previous = tried, tried = Widen(tried)) {
    *finding = NONLOCAL;
    if (previous >= 0 && pow(2 * tried + 1, dimension) > MOST_COLORS) return GF_SUCCESS;
    GfCall(DifferenceColors(search, tried));
    MultiplyNoise(search, product, gross);
    GfCall(Agree(search, product, derivative, gross, &agree));
    *finding = EXACT;
    if (agree) {
      *reach = tried;
      return GF_SUCCESS;
    }
    *finding = NONLOCAL;
    if (Unknown(search)->space->discretization->grid->mesh) return GF_SUCCESS; // whose colours have one reach
    // No reach at all may miss the same neighbours as the next.
    if (previous > 0) GfCall(Agree(search, product, before, gross, &agree));
    *finding = ROUGH;
    if (agree) {
      *reach = previous;
      return GF_SUCCESS;
    }
    memcpy(before, product, sizeof(double) * size);
  }
}

static GfErrorCode ListNaturals(const GfSpace *space, PetscInt *naturals)
{
  for (int c = 0; c < space->components; c++) {
    GF_SCOPED(GfSitesClear) GfSites sites = {0};
    GfCall(GfSpaceGetSites(space, c, &sites));
    for (PetscInt n = 0; n < sites.count; n++) naturals[sites.slots[n]] = sites.natural[n];
  }
  return GF_SUCCESS;
}

// A forest from `count` natural numbers to a directory that the ranks share evenly.
static PetscErrorCode Exchange(PetscLayout layout, PetscInt count, PetscInt *naturals, bool is_writing,
                               PetscInt *directory, PetscInt *places)
{
  GF_PETSC_RELEASED PetscSF forest = NULL;
  PetscCall(PetscSFCreate(layout->comm, &forest));
  PetscCall(PetscSFSetGraphLayout(forest, layout, count, NULL, PETSC_OWN_POINTER, naturals));
  if (is_writing) {
    PetscCall(PetscSFReduceBegin(forest, MPIU_INT, places, directory, MPI_REPLACE));
    return PetscSFReduceEnd(forest, MPIU_INT, places, directory, MPI_REPLACE);
  }
  PetscCall(PetscSFBcastBegin(forest, MPIU_INT, directory, places, MPI_REPLACE));
  return PetscSFBcastEnd(forest, MPIU_INT, directory, places, MPI_REPLACE);
}

static void ReleaseLayout(PetscLayout *layout)
{
  (void)GfPetscTry(PetscLayoutDestroy(layout));
}

// Turns the natural numbers in the entries' columns into places in the variable's Vec.
static GfErrorCode PlaceColumns(const GfSpace *space, GfEntries *entries)
{
  GfContext context = GfContextOf(space->discretization);
  GF_FREED PetscInt *naturals = NULL, *places = NULL, *directory = NULL;
  GF_SCOPED(ReleaseLayout) PetscLayout layout = NULL;
  PetscInt end, count;
  GfAllocate(GfMax(entries->count, (size_t)space->size), &naturals);
  GfAllocate(GfMax(entries->count, (size_t)space->size), &places);
  GfCall(ListNaturals(space, naturals));
  if (context->size == 1) {
    for (PetscInt n = 0; n < space->size; n++) places[naturals[n]] = n;
    for (size_t n = 0; n < entries->count; n++) entries->items[n].column = places[entries->items[n].column];
    return GF_SUCCESS;
  }
  GfMpi(MPI_Scan(&space->size, &end, 1, MPIU_INT, MPI_SUM, context->comm));
  GfPetsc(PetscLayoutCreateFromSizes(context->comm, PETSC_DECIDE, space->total, 1, &layout));
  GfPetsc(PetscLayoutGetLocalSize(layout, &count));
  GfAllocate(count, &directory);
  for (PetscInt n = 0; n < space->size; n++) places[n] = end - space->size + n;
  GfPetsc(Exchange(layout, space->size, naturals, true, directory, places));
  for (size_t n = 0; n < entries->count; n++) naturals[n] = entries->items[n].column;
  GfPetsc(Exchange(layout, (PetscInt)entries->count, naturals, false, directory, places));
  for (size_t n = 0; n < entries->count; n++) entries->items[n].column = places[n];
  return GF_SUCCESS;
}

// What the leaves with rows here declare, and what has been learnt of them with their present settings.
typedef struct {
  bool has_colors, is_trusted, is_nonlocal;
  int reach;
} Stencil;

static bool IsCallers(GfOperator leaf)
{
  return (leaf->link.source ? leaf->link.source : leaf)->is_custom;
}

static Stencil RecallStencil(const Search *search)
{
  const GfSpace *space = Unknown(search)->space;
  Stencil stencil = {.has_colors = space->methods->color, .is_trusted = true};
  for (int l = 0; l < search->op->leaf_count; l++) {
    GfOperator leaf = search->op->leaves[l];
    if (!search->rows[l]) continue;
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
  for (int l = 0; l < search->op->leaf_count; l++) {
    GfOperator leaf = search->op->leaves[l];
    if (!search->rows[l] || !IsCallers(leaf)) continue;
    leaf->found_reach = reach;
    if (finding == NONLOCAL) leaf->nonlocal_serial = leaf->settings.serial + 1;
    // Only a lone variable's kinks say that the leaf's stencil is known.
    if (finding == ROUGH && leaf->variable_count == 1 && GfLeafOfVariable(search->op, search->variable) == l)
      leaf->rough_serial = leaf->settings.serial + 1;
  }
}

GfErrorCode GfFindColumns(GfNeighborhood *neighborhood, int variable, const bool rows[], GfEntries *entries,
                          bool *is_exact)
{
  GfField state = neighborhood->base->u[0];
  const GfSpace *space = state->variables[variable].space;
  GF_SCOPED(ClearSearch) Search search = {neighborhood, neighborhood->base->op, variable, rows, .entries = entries};
  GfCall(GfChooseDifferenceStep(neighborhood, variable, &search.step));
  if (search.step == 0) return GF_SUCCESS;
  GfCall(GfFieldEnsureLike(state, &search.direction));
  GfCall(GfFieldEnsureLike(state, &search.product));
  GfAllocate(state->size, &search.columns);

  Stencil stencil = RecallStencil(&search);
  Finding finding = stencil.has_colors && !stencil.is_nonlocal ? EXACT : NONLOCAL;
  if (finding == EXACT) {
    GfCall(stencil.is_trusted ? DifferenceColors(&search, stencil.reach)
                              : DifferenceWideEnough(&search, &stencil.reach, &finding));
    RememberStencil(&search, stencil.reach, finding);
  }
  if (finding != NONLOCAL) return PlaceColumns(space, entries);
  if (is_exact && stencil.has_colors && space->total > MOST_ALONE_NEEDLESSLY) {
    *is_exact = false;
    GfCall(DifferenceColors(&search, stencil.reach));
    return PlaceColumns(space, entries);
  }
  GfRequire(
      space->total <= MOST_ALONE, GF_ERROR_UNSUPPORTED,
      "the %s operator has no assembled Jacobian, and the %lld unknowns of \"%s\" are too many to difference one by "
      "one%s; see GfOperatorSetJacobian",
      search.op->name, (long long)space->total, state->variables[variable].name,
      stencil.has_colors ? ", which the reach of its stencil would need" : "");
  return DifferenceEach(&search);
}
