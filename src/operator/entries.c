// Lists of entries, and the numbering of their columns.
#include "operator/entries.h"
#include <petscsf.h>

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

GfErrorCode GfPlaceColumns(const GfSpace *space, GfEntries *entries)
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
