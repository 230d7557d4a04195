#include "mapping/weights.h"

GfErrorCode GfWeightsAdd(GfRecords *weights, PetscInt row, PetscInt column, double value)
{
  return value == 0 ? GF_SUCCESS : GfRecordsAppend(weights, &(GfWeight){row, column, value});
}

// `starts` has the first row of each rank, and the total.
static GfErrorCode SendToRows(GfContext context, const PetscInt starts[], GfRecords *weights)
{
  GF_FREED int *destinations = NULL;
  GfAllocate(weights->count, &destinations);
  for (int n = 0, rank = 0; n < weights->count; n++) {
    const PetscInt row = ((const GfWeight *)weights->items)[n].row;
    while (row < starts[rank]) rank--;
    while (row >= starts[rank + 1]) rank++;
    destinations[n] = rank;
  }
  return GfRecordsRoute(context, destinations, weights);
}

static int CompareColumns(const void *first, const void *second)
{
  const GfWeight *a = first, *b = second;
  return (a->column > b->column) - (a->column < b->column);
}

typedef struct {
  PetscInt *starts, *columns;
  double *values;
} Rows;

static void ClearRows(Rows *rows)
{
  free(rows->starts);
  free(rows->columns);
  free(rows->values);
}

// Sorts by rows in one pass, and then adds up what each row has of a column.
static GfErrorCode Compress(PetscInt first, PetscInt count, const GfRecords *weights, Rows *rows)
{
  const GfWeight *given = weights->items;
  GF_FREED GfWeight *sorted = NULL;
  GF_FREED PetscInt *ends = NULL;
  GfAllocate(weights->count, &sorted);
  GfAllocate(count + 1, &ends);
  GfAllocate(count + 1, &rows->starts);
  GfAllocate(weights->count, &rows->columns);
  GfAllocate(weights->count, &rows->values);
  for (int n = 0; n < weights->count; n++) ends[given[n].row - first + 1]++;
  for (PetscInt row = 0; row < count; row++) ends[row + 1] += ends[row];
  for (int n = 0; n < weights->count; n++) sorted[ends[given[n].row - first]++] = given[n];
  for (PetscInt row = 0, n = 0, kept = 0; row < count; rows->starts[++row] = kept) {
    qsort(sorted + n, ends[row] - n, sizeof(GfWeight), CompareColumns);
    for (; n < ends[row]; n++) {
      if (kept == rows->starts[row] || rows->columns[kept - 1] != sorted[n].column)
        rows->columns[kept++] = sorted[n].column;
      rows->values[kept - 1] += sorted[n].value;
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfWeightsAssemble(GfContext context, PetscInt rows, PetscInt columns, const GfRecords *weights, Mat *matrix)
{
  GF_RECORDS(own, GfWeight);
  GF_SCOPED(ClearRows) Rows compressed = {0};
  GF_FREED PetscInt *starts = NULL;
  GfAllocate(context->size + 1, &starts);
  GfMpi(MPI_Allgather(&rows, 1, MPIU_INT, starts + 1, 1, MPIU_INT, context->comm));
  for (int r = 0; r < context->size; r++) starts[r + 1] += starts[r];
  for (int n = 0; n < weights->count && context->size > 1; n++)
    GfCall(GfRecordsAppend(&own, (const GfWeight *)weights->items + n));
  GfCall(SendToRows(context, starts, &own));
  GfCall(Compress(starts[context->rank], rows, context->size > 1 ? &own : weights, &compressed));
  GfPetsc(MatCreate(context->comm, matrix));
  GfPetsc(MatSetSizes(*matrix, rows, columns, PETSC_DETERMINE, PETSC_DETERMINE));
  GfPetsc(MatSetType(*matrix, MATAIJ));
  GfPetsc(MatSeqAIJSetPreallocationCSR(*matrix, compressed.starts, compressed.columns, compressed.values));
  GfPetsc(MatMPIAIJSetPreallocationCSR(*matrix, compressed.starts, compressed.columns, compressed.values));
  return GF_SUCCESS;
}

GfErrorCode GfWeightsNormalize(Mat matrix)
{
  GF_PETSC_RELEASED Vec sums = NULL;
  GfPetsc(MatCreateVecs(matrix, NULL, &sums));
  GfPetsc(MatGetRowSum(matrix, sums));
  GfPetsc(VecReciprocal(sums));
  GfPetsc(MatDiagonalScale(matrix, sums, NULL));
  return GF_SUCCESS;
}

GfErrorCode GfWeightsWiden(Mat matrix, int width, Mat *wide)
{
  GF_PETSC_RELEASED Mat view = NULL;
  GfPetsc(MatCreateMAIJ(matrix, width, &view));
  GfPetsc(MatConvert(view, MATAIJ, MAT_INITIAL_MATRIX, wide));
  return GF_SUCCESS;
}

GfErrorCode GfWeightsCompose(Mat left, Mat *right)
{
  GF_PETSC_RELEASED Mat old = *right;
  *right = NULL;
  GfPetsc(MatMatMult(left, old, MAT_INITIAL_MATRIX, PETSC_DEFAULT, right));
  GfPetsc(MatProductClear(*right));
  return GF_SUCCESS;
}

static PetscErrorCode Wrap(Mat matrix, bool has_rows, const double values[], Vec *vec)
{
  MPI_Comm comm = PetscObjectComm((PetscObject)matrix);
  PetscInt sizes[2], totals[2];
  int ranks;
  PetscCall(MatGetLocalSize(matrix, &sizes[1], &sizes[0]));
  PetscCall(MatGetSize(matrix, &totals[1], &totals[0]));
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  if (ranks == 1) return VecCreateSeqWithArray(comm, 1, sizes[has_rows], values, vec);
  return VecCreateMPIWithArray(comm, 1, sizes[has_rows], totals[has_rows], values, vec);
}

GfErrorCode GfWeightsApply(Mat matrix, bool is_transposed, const double x[], double y[])
{
  GF_PETSC_RELEASED Vec input = NULL, output = NULL;
  GfPetsc(Wrap(matrix, is_transposed, x, &input));
  GfPetsc(Wrap(matrix, !is_transposed, y, &output));
  GfPetsc((is_transposed ? MatMultTranspose : MatMult)(matrix, input, output));
  return GF_SUCCESS;
}
