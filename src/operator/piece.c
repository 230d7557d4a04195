// A plain list of entries costs nothing to fill again, which matters where a derivative serves only one product.
#include "operator/piece.h"
#include "operator/columns.h"

void GfPieceClear(GfPiece *piece)
{
  GfStencilClear(&piece->stencil);
  GfPetscRelease(&piece->ghosts);
  free(piece->slots);
  *piece = (GfPiece){0};
}

static GfErrorCode Link(GfField variable, GfPiece *piece)
{
  const GfEntries *entries = &piece->stencil.entries;
  GF_FREED PetscInt *others = NULL;
  PetscInt start, end, count = 0;
  PetscLayout layout;
  Vec vec;
  GfFree(&piece->slots);
  GfPetscRelease(&piece->ghosts);
  GfAllocate(entries->count, &piece->slots);
  GfAllocate(entries->count, &others);
  GfCall(GfFieldVec(variable, &vec));
  GfPetsc(VecGetOwnershipRange(vec, &start, &end));
  for (const GfEntry *e = entries->items; e < entries->items + entries->count; e++)
    if (e->column < start || e->column >= end) others[count++] = e->column;
  GfPetsc(PetscSortRemoveDupsInt(&count, others));
  for (size_t n = 0; n < entries->count; n++) {
    const PetscInt column = entries->items[n].column;
    piece->slots[n] = column - start;
    if (column >= start && column < end) continue;
    GfPetsc(PetscFindInt(column, count, others, &piece->slots[n]));
    piece->slots[n] += variable->size;
  }
  piece->ghost_count = count;
  piece->linked = piece->stencil.revision;
  if (GfContextOf(variable)->size == 1) return GF_SUCCESS;
  GfPetsc(VecGetLayout(vec, &layout));
  GfPetsc(PetscSFCreate(GfContextOf(variable)->comm, &piece->ghosts));
  GfPetsc(PetscSFSetGraphLayout(piece->ghosts, layout, count, NULL, PETSC_COPY_VALUES, others));
  return GF_SUCCESS;
}

GfErrorCode GfPieceDifference(const GfProducts *map, bool is_precise, GfPiece *piece)
{
  bool fits;
  piece->has_entries = false;
  GfCall(GfStencilDifference(map, is_precise, &piece->stencil, &fits));
  if (piece->stencil.is_zero) return GF_SUCCESS;
  if (!fits) {
    GfCall(GfFindColumnsOf(map, &piece->stencil.entries, NULL));
    piece->stencil.revision++;
  }
  if (piece->linked != piece->stencil.revision) GfCall(Link(map->unknown, piece));
  piece->has_entries = true;
  return GF_SUCCESS;
}

GfErrorCode GfPieceAdd(const GfPiece *piece, bool is_transposed, double factor, GfField variable, GfField rows)
{
  const GfEntry *entries = piece->stencil.entries.items;
  const size_t count = piece->stencil.entries.count;
  if (!piece->has_entries || factor == 0) return GF_SUCCESS;
  GF_NUMBERS(values, variable->size + piece->ghost_count);
  double *ghosts = values + variable->size, *out = GfFieldWrite(is_transposed ? variable : rows);
  if (is_transposed) {
    for (size_t n = 0; n < count; n++) values[piece->slots[n]] += entries[n].value * rows->data[entries[n].row];
    if (piece->ghosts) GfPetsc(PetscSFReduceBegin(piece->ghosts, MPIU_REAL, ghosts, values, MPI_SUM));
    if (piece->ghosts) GfPetsc(PetscSFReduceEnd(piece->ghosts, MPIU_REAL, ghosts, values, MPI_SUM));
    for (PetscInt n = 0; n < variable->size; n++) out[n] += factor * values[n];
    return GF_SUCCESS;
  }
  for (PetscInt n = 0; n < variable->size; n++) values[n] = factor * variable->data[n];
  if (piece->ghosts) GfPetsc(PetscSFBcastBegin(piece->ghosts, MPIU_REAL, values, ghosts, MPI_REPLACE));
  if (piece->ghosts) GfPetsc(PetscSFBcastEnd(piece->ghosts, MPIU_REAL, values, ghosts, MPI_REPLACE));
  for (size_t n = 0; n < count; n++) out[entries[n].row] += entries[n].value * values[piece->slots[n]];
  return GF_SUCCESS;
}
