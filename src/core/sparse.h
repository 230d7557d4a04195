// Sparse matrices from lists of entries, which may repeat. PETSc's own way sorts all entries together, which takes
// longer than assembling them.
#ifndef GF_CORE_SPARSE_H
#define GF_CORE_SPARSE_H
#include "core/object.h"
#include <petscmat.h>

// This rank's rows of a square matrix, compressed.
typedef struct {
  PetscInt size, *starts, *columns;
  PetscInt *slots; // where each entry of the list went; those that were dropped go past the last value
  double *values;
} GfSparse;

// Rows are local, and a negative one drops the entry. The slots take the place of `*rows`. Values start at zero.
GfErrorCode GfSparseCreate(PetscInt size, PetscInt total, size_t count, PetscInt **rows, const PetscInt *columns,
                           GfSparse *sparse);
// Gives the values to a matrix, which is created if it is NULL.
GfErrorCode GfSparseFill(GfContext context, const GfSparse *sparse, Mat *matrix);
void GfSparseClear(GfSparse *sparse);
#endif
