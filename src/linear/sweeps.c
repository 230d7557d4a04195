#include "linear/sweeps.h"

void GfSweepsClear(GfSweeps *sweeps)
{
  void *arrays[] = {sweeps->lower.starts, sweeps->lower.nodes,  sweeps->lower.values, sweeps->upper.starts,
                    sweeps->upper.nodes,  sweeps->upper.values, sweeps->inverses};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
  GfPetscRelease(&sweeps->remote);
  GfPetscRelease(&sweeps->load);
  *sweeps = (GfSweeps){0};
}

typedef struct {
  const PetscInt *starts, *columns;
  const double *values;
} Rows;

// Counts the blocks or, once there is room for them, copies them. `places` has each node's latest block, plus one.
static void TakeBlocks(const Rows *rows, PetscInt places[], GfSweeps *sweeps)
{
  const int width = sweeps->width;
  const double scale = 1 / sweeps->unit;
  for (int node = 0; node < sweeps->count; node++) {
    sweeps->lower.starts[node + 1] = sweeps->lower.starts[node];
    sweeps->upper.starts[node + 1] = sweeps->upper.starts[node];
    for (int c = 0; c < width; c++)
      for (PetscInt k = rows->starts[width * node + c]; k < rows->starts[width * node + c + 1]; k++) {
        const int column = (int)rows->columns[k], other = width == 3 ? column / 3 : column >> (width - 1);
        GfTriangle *triangle = other < node ? &sweeps->lower : &sweeps->upper;
        PetscInt *place = &places[2 * other + (other < node)];
        if (other == node) continue;
        if (*place <= triangle->starts[node]) *place = ++triangle->starts[node + 1];
        if (!triangle->values) continue;
        triangle->nodes[*place - 1] = other;
        triangle->values[((size_t)(*place - 1) * width + column - width * other) * width + c] =
            (float)(scale * rows->values[k]);
      }
  }
}

static GfErrorCode CopyTriangles(const Rows *rows, GfSweeps *sweeps)
{
  GfTriangle *const triangles[] = {&sweeps->lower, &sweeps->upper};
  GF_FREED PetscInt *places = NULL;
  GfAllocate(2 * sweeps->count, &places);
  for (int t = 0; t < 2; t++) GfAllocate(sweeps->count + 1, &triangles[t]->starts);
  TakeBlocks(rows, places, sweeps);
  for (int t = 0; t < 2; t++) {
    const size_t blocks = triangles[t]->starts[sweeps->count];
    GfAllocate(blocks, &triangles[t]->nodes);
    GfAllocate(blocks * sweeps->width * sweeps->width, &triangles[t]->values);
  }
  memset(places, 0, sizeof(PetscInt) * 2 * sweeps->count);
  TakeBlocks(rows, places, sweeps);
  return GF_SUCCESS;
}

static PetscErrorCode CopyRemote(Mat matrix, Mat *remote)
{
  GF_FREED PetscInt *lengths = NULL, *numbers = NULL;
  const PetscInt *of_columns, *starts, *columns;
  const double *values;
  PetscInt first, size;
  PetscBool has_rows;
  Mat part;
  PetscCall(MatMPIAIJGetSeqAIJ(matrix, NULL, &part, &of_columns));
  PetscCall(MatGetOwnershipRange(matrix, &first, NULL));
  PetscCall(MatGetRowIJ(part, 0, PETSC_FALSE, PETSC_FALSE, &size, &starts, &columns, &has_rows));
  PetscCall(GfToPetsc(GfAllocateBytes(size, sizeof(PetscInt), &lengths)));
  PetscCall(GfToPetsc(GfAllocateBytes(starts[size], sizeof(PetscInt), &numbers)));
  for (PetscInt row = 0; row < size; row++) lengths[row] = starts[row + 1] - starts[row];
  for (PetscInt k = 0; k < starts[size]; k++) numbers[k] = of_columns[columns[k]];
  PetscCall(MatCreateAIJ(PetscObjectComm((PetscObject)matrix), size, size, PETSC_DETERMINE, PETSC_DETERMINE, 0, NULL, 0,
                         lengths, remote));
  PetscCall(MatSeqAIJGetArrayRead(part, &values));
  for (PetscInt row = 0; row < size; row++)
    if (lengths[row])
      PetscCall(MatSetValues(*remote, 1, (PetscInt[]){first + row}, lengths[row], numbers + starts[row],
                             values + starts[row], INSERT_VALUES));
  PetscCall(MatSeqAIJRestoreArrayRead(part, &values));
  PetscCall(MatRestoreRowIJ(part, 0, PETSC_FALSE, PETSC_FALSE, &size, &starts, &columns, &has_rows));
  PetscCall(MatAssemblyBegin(*remote, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(*remote, MAT_FINAL_ASSEMBLY);
}

GfErrorCode GfSweepsCreate(Mat matrix, int width, GfSweeps *sweeps)
{
  Mat local;
  Rows rows;
  PetscInt size;
  PetscBool has_rows;
  const double *inverses;
  GfPetsc(MatGetDiagonalBlock(matrix, &local));
  GfPetsc(MatGetLocalSize(matrix, &size, NULL));
  *sweeps = (GfSweeps){width, (int)(size / width)};
  GfPetsc(MatCreateVecs(matrix, NULL, &sweeps->load));
  GfPetsc(MatGetDiagonal(matrix, sweeps->load));
  GfPetsc(VecNorm(sweeps->load, NORM_INFINITY, &sweeps->unit));
  if (local != matrix) GfPetsc(CopyRemote(matrix, &sweeps->remote));
  GfAllocate((size_t)size * width, &sweeps->inverses);
  GfPetsc(MatInvertBlockDiagonal(matrix, &inverses));
  if (size) memcpy(sweeps->inverses, inverses, sizeof(double) * size * width);
  GfPetsc(MatGetRowIJ(local, 0, PETSC_FALSE, PETSC_FALSE, &size, &rows.starts, &rows.columns, &has_rows));
  GfPetsc(MatSeqAIJGetArrayRead(local, &rows.values));
  const GfErrorCode code = CopyTriangles(&rows, sweeps);
  GfPetsc(MatSeqAIJRestoreArrayRead(local, &rows.values));
  GfPetsc(MatRestoreRowIJ(local, 0, PETSC_FALSE, PETSC_FALSE, &size, &rows.starts, &rows.columns, &has_rows));
  return code;
}

GfErrorCode GfSweepForwards(const GfSweeps *sweeps, Vec rows, Vec solution, Vec residual)
{
  const double *b;
  double *x, *r;
  GfPetsc(VecGetArrayRead(rows, &b));
  GfPetsc(VecGetArrayWrite(solution, &x));
  GfPetsc(VecGetArrayWrite(residual, &r));
  GfSweepLocallyForwards(sweeps, b, x, r);
  GfPetsc(VecRestoreArrayWrite(residual, &r));
  GfPetsc(VecRestoreArrayWrite(solution, &x));
  GfPetsc(VecRestoreArrayRead(rows, &b));
  if (!sweeps->remote) return GF_SUCCESS;
  GfPetsc(MatMult(sweeps->remote, solution, sweeps->load));
  GfPetsc(VecAXPY(residual, -1, sweeps->load));
  return GF_SUCCESS;
}

GfErrorCode GfSweepBackwards(const GfSweeps *sweeps, Vec rows, Vec solution)
{
  Vec load = sweeps->remote ? sweeps->load : rows;
  const double *b;
  double *x;
  if (sweeps->remote) GfPetsc(MatResidual(sweeps->remote, rows, solution, load));
  GfPetsc(VecGetArrayRead(load, &b));
  GfPetsc(VecGetArray(solution, &x));
  GfSweepLocallyBackwards(sweeps, b, x);
  GfPetsc(VecRestoreArray(solution, &x));
  GfPetsc(VecRestoreArrayRead(load, &b));
  return GF_SUCCESS;
}
