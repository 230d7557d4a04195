#include "core/sparse.h"

void GfSparseClear(GfSparse *sparse)
{
  void *arrays[] = {&sparse->starts, &sparse->columns, &sparse->slots, &sparse->values};
  for (int n = 0; n < GF_LENGTH(arrays); n++) GfFree(arrays[n]);
}

// Rows are short, and nearly in order.
static void Insert(PetscInt column, PetscInt *first, PetscInt *end)
{
  for (; end > first && end[-1] > column; end--) *end = end[-1];
  *end = column;
}

GfErrorCode GfSparseCreate(PetscInt size, PetscInt total, size_t count, PetscInt **rows, const PetscInt *columns,
                           GfSparse *sparse)
{
  GF_FREED PetscInt *ends = NULL, *order = NULL, *place = NULL; // the last is one more than a column's latest slot
  GfRequire(count < (size_t)PETSC_MAX_INT, GF_ERROR_SIZE,
            "a rank's %zu entries of a matrix exceed PETSc's largest index; use more ranks", count);
  PetscInt *slots = *rows, used = 0;
  *sparse = (GfSparse){size, .slots = slots};
  *rows = NULL;
  GfAllocate(size + 2, &ends);
  GfAllocate(count, &order);
  GfAllocate(total, &place);
  GfAllocate(size + 1, &sparse->starts);
  GfAllocate(count, &sparse->columns);
  for (size_t n = 0; n < count; n++) ends[slots[n] + 2] += slots[n] >= 0;
  for (PetscInt row = 0; row < size; row++) ends[row + 2] += ends[row + 1];
  for (size_t n = 0; n < count; n++)
    if (slots[n] >= 0) order[ends[slots[n] + 1]++] = (PetscInt)n;
  for (PetscInt row = 0; row < size; sparse->starts[++row] = used) {
    const PetscInt first = used;
    for (PetscInt n = ends[row]; n < ends[row + 1]; n++) {
      const PetscInt column = columns[order[n]];
      if (place[column] > first) continue;
      Insert(column, sparse->columns + first, sparse->columns + used);
      place[column] = ++used;
    }
    for (PetscInt slot = first; slot < used; slot++) place[sparse->columns[slot]] = slot + 1;
    for (PetscInt n = ends[row]; n < ends[row + 1]; n++) slots[order[n]] = place[columns[order[n]]] - 1;
  }
  for (size_t n = 0; n < count; n++)
    if (slots[n] < 0) slots[n] = used;
  GfAllocate(used + 1, &sparse->values);
  return GF_SUCCESS;
}

static PetscErrorCode Fill(MPI_Comm comm, const GfSparse *sparse, Mat *matrix)
{
  PetscInt first;
  if (!*matrix) {
    PetscCall(MatCreate(comm, matrix));
    PetscCall(MatSetSizes(*matrix, sparse->size, sparse->size, PETSC_DETERMINE, PETSC_DETERMINE));
    PetscCall(MatSetType(*matrix, MATAIJ));
    PetscCall(MatSeqAIJSetPreallocationCSR(*matrix, sparse->starts, sparse->columns, sparse->values));
    PetscCall(MatMPIAIJSetPreallocationCSR(*matrix, sparse->starts, sparse->columns, sparse->values));
    return MatSetOption(*matrix, MAT_NEW_NONZERO_LOCATION_ERR, PETSC_FALSE);
  }
  PetscCall(MatGetOwnershipRange(*matrix, &first, NULL));
  for (PetscInt row = 0; row < sparse->size; row++)
    PetscCall(MatSetValuesRow(*matrix, first + row, sparse->values + sparse->starts[row]));
  PetscCall(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY);
}

GfErrorCode GfSparseFill(GfContext context, const GfSparse *sparse, Mat *matrix)
{
  return GfPetscTry(Fill(context->comm, sparse, matrix));
}
