#include "element/matrix.h"

void GfPatternDestroy(GfPattern **address)
{
  GfPattern *pattern = *address;
  if (!pattern) return;
  for (int v = 0; v < pattern->count && pattern->columns; v++) free(pattern->columns[v]);
  for (int n = 0; n < pattern->count * pattern->count && pattern->couplings; n++) {
    GfGraphClear(&pattern->couplings[n].graph);
    free(pattern->couplings[n].places);
    free(pattern->couplings[n].of_cells);
  }
  void *arrays[] = {pattern->spaces,    pattern->offsets,   pattern->columns,
                    pattern->starts[0], pattern->starts[1], pattern->couplings};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
  GfFree(address);
}

static const GfNodes *NodesOf(const GfPattern *pattern, int variable)
{
  return GfLagrangeOf(pattern->spaces[variable])->nodes;
}

// A node's columns in one row.
typedef struct {
  PetscInt column;
  int variable, entry; // the second is in the graph
} Group;

// Rows are short, and nearly in order.
static GfErrorCode ListGroups(const GfPattern *pattern, int variable, int node, GfRecords *groups)
{
  groups->count = 0;
  for (int by = 0; by < pattern->count; by++) {
    const GfGraph *graph = &pattern->couplings[variable * pattern->count + by].graph;
    for (PetscInt entry = graph->starts[node]; entry < graph->starts[node + 1]; entry++) {
      const Group group = {pattern->columns[by][graph->nodes[entry]], by, (int)entry};
      GfCall(GfRecordsAppend(groups, &group));
      Group *first = groups->items, *place = first + groups->count - 1;
      for (; place > first && place[-1].column > group.column; place--) *place = place[-1];
      *place = group;
    }
  }
  return GF_SUCCESS;
}

static GfErrorCode PlaceRows(GfPattern *pattern, int variable)
{
  const int width = pattern->spaces[variable]->components;
  GF_RECORDS(groups, Group);
  for (int node = 0; node < NodesOf(pattern, variable)->owned; node++) {
    int lengths[2] = {0};
    GfCall(ListGroups(pattern, variable, node, &groups));
    for (int g = 0; g < groups.count; g++) {
      const Group *group = (const Group *)groups.items + g;
      const GfCoupling *coupling = &pattern->couplings[variable * pattern->count + group->variable];
      const bool is_ghost = coupling->graph.nodes[group->entry] >= NodesOf(pattern, group->variable)->owned;
      coupling->places[group->entry] = is_ghost ? ~lengths[1] : lengths[0];
      lengths[is_ghost] += pattern->spaces[group->variable]->components;
    }
    for (int part = 0; part < 2; part++) {
      PetscInt *starts = pattern->starts[part] + pattern->offsets[variable] + (PetscInt)width * node;
      GfRequire((double)starts[0] + (double)width * lengths[part] < (double)PETSC_MAX_INT, GF_ERROR_SIZE,
                "a rank's entries of a matrix exceed PETSc's largest index; use more ranks");
      for (int c = 0; c < width; c++) starts[c + 1] = starts[c] + lengths[part];
    }
  }
  return GF_SUCCESS;
}

static GfErrorCode PlaceCells(const GfMesh *mesh, const GfNodes *rows, const GfNodes *columns, GfCoupling *coupling)
{
  GF_FREED int *place_of = NULL; // each column's in the present row
  GfAllocate(columns->count, &place_of);
  GfAllocate((size_t)mesh->cell_count * rows->per_cell * columns->per_cell, &coupling->of_cells);
  for (int slot = 0; slot < mesh->cell_count * rows->per_cell; slot++) {
    const int node = rows->of_cells[slot], *others = GfNodesOfCell(columns, slot / rows->per_cell);
    if (node >= rows->owned) continue;
    for (PetscInt entry = coupling->graph.starts[node]; entry < coupling->graph.starts[node + 1]; entry++)
      place_of[coupling->graph.nodes[entry]] = coupling->places[entry];
    for (int j = 0; j < columns->per_cell; j++)
      coupling->of_cells[(size_t)slot * columns->per_cell + j] = place_of[others[j]];
  }
  return GF_SUCCESS;
}

static GfErrorCode Place(GfPattern *pattern)
{
  const int count = pattern->count;
  for (int n = 0; n < count * count; n++) {
    GfCoupling *coupling = &pattern->couplings[n];
    GfCall(GfGraphCreate(pattern->mesh, NodesOf(pattern, n / count), NodesOf(pattern, n % count), &coupling->graph));
    GfAllocate(coupling->graph.starts[NodesOf(pattern, n / count)->owned], &coupling->places);
  }
  for (int part = 0; part < 2; part++) GfAllocate(pattern->size + 1, &pattern->starts[part]);
  for (int v = 0; v < count; v++) GfCall(PlaceRows(pattern, v));
  for (int n = 0; n < count * count; n++)
    GfCall(PlaceCells(pattern->mesh, NodesOf(pattern, n / count), NodesOf(pattern, n % count), &pattern->couplings[n]));
  return GF_SUCCESS;
}

GfErrorCode GfPatternCreate(GfOperator leaf, int first, int count, GfPattern **created)
{
  GF_SCOPED(GfPatternDestroy) GfPattern *pattern = NULL;
  PetscInt end;
  GfAllocate(1, &pattern);
  *pattern = (GfPattern){first, count, leaf->elements->mesh};
  GfAllocate(count, &pattern->spaces);
  GfAllocate(count, &pattern->offsets);
  GfAllocate(count, &pattern->columns);
  GfAllocate(count * count, &pattern->couplings);
  for (int v = 0; v < count; v++) {
    pattern->spaces[v] = leaf->variables[first + v].space;
    pattern->offsets[v] = pattern->size;
    pattern->size += pattern->spaces[v]->size;
  }
  GfMpi(MPI_Scan(&pattern->size, &end, 1, MPIU_INT, MPI_SUM, GfContextOf(leaf)->comm));
  for (int v = 0; v < count; v++)
    GfCall(GfListRows(NodesOf(pattern, v), pattern->spaces[v]->components, end - pattern->size + pattern->offsets[v],
                      &pattern->columns[v]));
  GfCall(GfAgree(GfContextOf(leaf), Place(pattern)));
  *created = pattern;
  pattern = NULL;
  return GF_SUCCESS;
}

static GfErrorCode InsertZeros(const GfPattern *pattern, int variable, Mat matrix)
{
  const int width = pattern->spaces[variable]->components;
  GF_RECORDS(groups, Group);
  GF_FREED PetscInt *columns = NULL;
  PetscInt longest = 0;
  for (PetscInt row = 0; row < pattern->size; row++) {
    PetscInt length = 0;
    for (int part = 0; part < 2; part++) length += pattern->starts[part][row + 1] - pattern->starts[part][row];
    longest = GfMax(longest, length);
  }
  GfAllocate(longest, &columns);
  for (int node = 0; node < NodesOf(pattern, variable)->owned; node++) {
    PetscInt rows[GF_MAX_COMPONENTS], length = 0;
    GfCall(ListGroups(pattern, variable, node, &groups));
    for (const Group *group = groups.items; group < (const Group *)groups.items + groups.count; group++)
      for (int d = 0; d < pattern->spaces[group->variable]->components; d++) columns[length++] = group->column + d;
    for (int c = 0; c < width; c++) rows[c] = pattern->columns[variable][node] + c;
    GfPetsc(MatSetValues(matrix, width, rows, length, columns, NULL, INSERT_VALUES));
  }
  return GF_SUCCESS;
}

static GfErrorCode CreateMatrix(const GfPattern *pattern, Mat *matrix)
{
  GF_FREED PetscInt *lengths = NULL;
  const PetscInt size = pattern->size;
  GfAllocate(2 * size, &lengths);
  for (int part = 0; part < 2; part++)
    for (PetscInt row = 0; row < size; row++)
      lengths[part * size + row] = pattern->starts[part][row + 1] - pattern->starts[part][row];
  GfPetsc(MatCreate(pattern->mesh->context->comm, matrix));
  GfPetsc(MatSetSizes(*matrix, size, size, PETSC_DETERMINE, PETSC_DETERMINE));
  GfPetsc(MatSetBlockSize(*matrix, pattern->count == 1 ? pattern->spaces[0]->components : 1));
  GfPetsc(MatSetType(*matrix, MATAIJ));
  GfPetsc(MatSeqAIJSetPreallocation(*matrix, 0, lengths));
  GfPetsc(MatMPIAIJSetPreallocation(*matrix, 0, lengths, 0, lengths + size));
  GfPetsc(MatSetOption(*matrix, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
  for (int v = 0; v < pattern->count; v++) GfCall(InsertZeros(pattern, v, *matrix));
  GfPetsc(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
  GfPetsc(MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY));
  GfPetsc(MatSetOption(*matrix, MAT_NO_OFF_PROC_ENTRIES, PETSC_FALSE));
  GfPetsc(MatSetOption(*matrix, MAT_NEW_NONZERO_LOCATION_ERR, PETSC_FALSE));
  return GF_SUCCESS;
}

static GfErrorCode HasPattern(const GfPattern *pattern, Mat matrix, bool *has)
{
  MatInfo info;
  GfPetsc(MatGetInfo(matrix, MAT_LOCAL, &info));
  double differs =
      info.nz_used != (double)pattern->starts[0][pattern->size] + (double)pattern->starts[1][pattern->size];
  GfCall(GfReduce(pattern->mesh->context, MPI_MAX, 1, &differs));
  *has = !differs;
  return GF_SUCCESS;
}

GfErrorCode GfFillingBegin(const GfPattern *pattern, Mat *matrix, GfFilling *filling)
{
  bool is_usable = false;
  if (*matrix) GfCall(HasPattern(pattern, *matrix, &is_usable));
  if (!is_usable) {
    GfPetscRelease(matrix);
    GfCall(CreateMatrix(pattern, matrix));
  }
  *filling = (GfFilling){pattern, *matrix, {*matrix}};
  if (pattern->mesh->context->size > 1)
    GfPetsc(MatMPIAIJGetSeqAIJ(*matrix, &filling->parts[0], &filling->parts[1], NULL));
  for (int part = 0; part < 2 && filling->parts[part]; part++) {
    const PetscInt count = pattern->starts[part][pattern->size];
    GfPetsc(MatSeqAIJGetArray(filling->parts[part], &filling->values[part]));
    if (count) memset(filling->values[part], 0, sizeof(double) * count);
  }
  return GF_SUCCESS;
}

void GfFillingAbandon(GfFilling *filling)
{
  for (int part = 0; part < 2 && filling->parts[part]; part++)
    (void)GfPetscTry(MatSeqAIJRestoreArray(filling->parts[part], &filling->values[part]));
  filling->parts[0] = NULL;
}

GfErrorCode GfFillingEnd(GfFilling *filling)
{
  GfFillingAbandon(filling);
  GfPetsc(MatAssemblyBegin(filling->matrix, MAT_FINAL_ASSEMBLY));
  GfPetsc(MatAssemblyEnd(filling->matrix, MAT_FINAL_ASSEMBLY));
  return GF_SUCCESS;
}
