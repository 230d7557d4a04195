// Assembling a Jacobian block by block: from the matrices that the leaves give, and from differences for the rest.
#include "core/log.h"
#include "core/sparse.h"
#include "operator/columns.h"

// The matrix has the rows and columns of the variables from `first` to before `end`, in the order of their Vec.
typedef struct {
  struct GfEvaluation_ base;
  GfContext context;
  GfNeighborhood neighborhood;
  int leaf, first, end;
  PetscInt offset, size; // of its rows in this rank's state
  PetscInt *places;      // for each rank and variable, and one more variable: the first column
  GfEntries entries;
} Assembly;

static void ClearAssembly(Assembly *assembly)
{
  GfNeighborhoodClear(&assembly->neighborhood);
  GfEntriesClear(&assembly->entries);
  free(assembly->places);
}

static PetscInt Place(const Assembly *assembly, int rank, int variable)
{
  return assembly->places[(size_t)rank * (assembly->end - assembly->first) + variable - assembly->first];
}

static GfErrorCode Plan(Assembly *assembly)
{
  GfOperator op = assembly->base.op;
  GfField state = assembly->base.u[0];
  assembly->context = GfContextOf(op);
  assembly->first = GfFirstVariable(op, assembly->leaf);
  assembly->end = assembly->leaf < 0 ? state->count : GfFirstVariable(op, assembly->leaf + 1);
  GfLeafRange(op, assembly->leaf, state, &assembly->offset, &assembly->size);
  const int count = assembly->end - assembly->first, total = count * assembly->context->size;
  GfAllocate(total + 1, &assembly->places);
  for (int v = 0; v < count; v++)
    assembly->places[1 + assembly->context->rank * count + v] = state->variables[assembly->first + v].size;
  GfMpi(MPI_Allgather(MPI_IN_PLACE, 0, MPIU_INT, assembly->places + 1, count, MPIU_INT, assembly->context->comm));
  for (int n = 0; n < total; n++) assembly->places[n + 1] += assembly->places[n];
  return GF_SUCCESS;
}

// Adds entries whose columns count through a Vec of the variables from `first` to before `end`.
static GfErrorCode AddEntries(Assembly *assembly, int first, int end, const GfEntries *entries)
{
  const int ranks = assembly->context->size;
  GF_FREED PetscInt *starts = NULL; // of each rank in that Vec
  GfAllocate(ranks + 1, &starts);
  for (int r = 0; r < ranks; r++) starts[r + 1] = starts[r] + Place(assembly, r, end) - Place(assembly, r, first);
  int rank = assembly->context->rank; // of the latest column; the next is seldom far from it
  for (const GfEntry *entry = entries->items; entry < entries->items + entries->count; entry++) {
    while (entry->column < starts[rank]) rank--;
    while (entry->column >= starts[rank + 1]) rank++;
    const PetscInt column = Place(assembly, rank, first) + entry->column - starts[rank];
    GfCall(GfEntriesAdd(&assembly->entries, (GfEntry){entry->row - assembly->offset, column, entry->value}));
  }
  return GF_SUCCESS;
}

static GfErrorCode ReadMatrix(Mat matrix, PetscInt offset, GfEntries *entries)
{
  PetscInt start, end;
  GfPetsc(MatGetOwnershipRange(matrix, &start, &end));
  for (PetscInt row = start; row < end; row++) {
    const PetscInt *columns;
    const double *values;
    PetscInt count;
    GfErrorCode code = GF_SUCCESS;
    GfPetsc(MatGetRow(matrix, row, &count, &columns, &values));
    for (PetscInt n = 0; n < count && !code; n++)
      code = GfEntriesAdd(entries, (GfEntry){offset + row - start, columns[n], values[n]});
    GfPetsc(MatRestoreRow(matrix, row, &count, &columns, &values));
    GfCall(code);
  }
  return GF_SUCCESS;
}

GfErrorCode GfAskForMatrix(GfEvaluation own, GfJacobianFunction function, PetscInt columns, Mat *matrix)
{
  GfOperator leaf = GfLeafOf(own);
  PetscInt offset, rows, given[2] = {-1, -1};
  GfLeafRange(own->op, own->leaf, own->u[0], &offset, &rows);
  GfCall(GfCallInLeaf(own, "jacobian", function(own, matrix, leaf->user)));
  if (*matrix) GfPetsc(MatGetLocalSize(*matrix, &given[0], &given[1]));
  return GfAgree(GfContextOf(leaf),
                 given[0] == rows && given[1] == columns
                     ? GF_SUCCESS
                     : GfError(GF_ERROR_CALLBACK,
                               "a matrix of the %s operator must have %lld rows and %lld columns on "
                               "rank %d, as its variables have",
                               leaf->name, (long long)rows, (long long)columns, GfContextOf(leaf)->rank));
}

// Adds a matrix that a leaf gives for its rows by the variables from `first` to before `end`.
static GfErrorCode AddGiven(Assembly *assembly, GfEvaluation own, GfJacobianFunction function, int first, int end)
{
  GF_PETSC_RELEASED Mat matrix = NULL;
  GF_SCOPED(GfEntriesClear) GfEntries entries = {0};
  const int rank = assembly->context->rank;
  GfCall(GfAskForMatrix(own, function, Place(assembly, rank, end) - Place(assembly, rank, first), &matrix));
  GfCall(ReadMatrix(matrix, GfOwn(own, own->u[0], 0)->offset, &entries));
  return AddEntries(assembly, first, end, &entries);
}

static bool GivesOwnJacobian(const struct GfEvaluation_ *own)
{
  return GfLeafOf(own)->methods.jacobian && GfHasOneShift(own);
}

static GfErrorCode AddVariable(Assembly *assembly, int variable, bool *is_exact)
{
  GfOperator op = assembly->base.op;
  GF_SCOPED(GfEntriesClear) GfEntries entries = {0};
  GF_FREED bool *is_left = NULL; // for differences
  const int owner = GfLeafOfVariable(op, variable);
  bool is_any_left = false;
  GfAllocate(op->leaf_count, &is_left);
  for (int l = 0; l < op->leaf_count; l++) {
    struct GfEvaluation_ own = GfEvaluationFor(&assembly->base, l);
    GfOperator leaf = op->leaves[l];
    if ((assembly->leaf >= 0 && l != assembly->leaf) || !leaf->variable_count) continue;
    const GfPort *port = own.finds_rates ? NULL : GfFindDerivative(&own, variable);
    if (l == owner && GivesOwnJacobian(&own)) {
      if (variable == GfFirstVariable(op, l))
        GfCall(AddGiven(assembly, &own, leaf->methods.jacobian, variable, variable + leaf->variable_count));
    } else if (port && port->jacobian) {
      own.by = variable;
      GfCall(AddGiven(assembly, &own, port->jacobian, variable, variable + 1));
    } else {
      is_left[l] = GfMayRead(op, l, variable);
      is_any_left |= is_left[l];
    }
  }
  if (!is_any_left) return GF_SUCCESS;
  if (!assembly->neighborhood.base) GfCall(GfNeighborhoodSet(&assembly->base, &assembly->neighborhood));
  GfCall(GfFindColumns(&assembly->neighborhood, variable, is_left, &entries, is_exact));
  return AddEntries(assembly, variable, variable + 1, &entries);
}

// The diagonal is always there, so that it can be shifted or pinned.
static GfErrorCode BuildMatrix(Assembly *assembly, Mat *matrix)
{
  GF_SCOPED(GfSparseClear) GfSparse sparse = {0};
  GF_FREED PetscInt *rows = NULL, *columns = NULL;
  const GfEntries *entries = &assembly->entries;
  const PetscInt start = Place(assembly, assembly->context->rank, assembly->first);
  const PetscInt total = Place(assembly, assembly->context->size, assembly->first);
  for (PetscInt n = 0; n < assembly->size; n++) GfCall(GfEntriesAdd(&assembly->entries, (GfEntry){n, start + n}));
  GfAllocate(entries->count, &rows);
  GfAllocate(entries->count, &columns);
  for (size_t n = 0; n < entries->count; n++) {
    rows[n] = entries->items[n].row;
    columns[n] = entries->items[n].column;
  }
  GfCall(GfSparseCreate(assembly->size, total, entries->count, &rows, columns, &sparse));
  for (size_t n = 0; n < entries->count; n++) sparse.values[sparse.slots[n]] += entries->items[n].value;
  GfPetscRelease(matrix);
  return GfSparseFill(assembly->context, &sparse, matrix);
}

GfErrorCode GfAssembleNearJacobian(const struct GfEvaluation_ *evaluation, int leaf, Mat *jacobian, bool *is_exact)
{
  GF_LOGGED("GfAssemble");
  if (evaluation->op->leaf_count == 1) leaf = 0;
  if (is_exact) *is_exact = true;
  struct GfEvaluation_ own = GfEvaluationFor(evaluation, GfMax(leaf, 0));
  if (leaf >= 0 && GivesOwnJacobian(&own)) {
    PetscInt offset, size;
    GfLeafRange(own.op, leaf, own.u[0], &offset, &size);
    return GfAskForMatrix(&own, GfLeafOf(&own)->methods.jacobian, size, jacobian);
  }
  GF_SCOPED(ClearAssembly) Assembly assembly = {.base = *evaluation, .leaf = leaf};
  GfCall(Plan(&assembly));
  for (int v = assembly.first; v < assembly.end; v++) GfCall(AddVariable(&assembly, v, is_exact));
  return BuildMatrix(&assembly, jacobian);
}

GfErrorCode GfAssembleJacobian(const struct GfEvaluation_ *evaluation, int leaf, Mat *jacobian)
{
  return GfAssembleNearJacobian(evaluation, leaf, jacobian, NULL);
}
