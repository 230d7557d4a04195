// Making a singular Jacobian regular.
#include "operator/jacobian.h"

enum { MOST_NULL_VECTORS = 16 };

static GfErrorCode NullVector(GfEvaluation evaluation, int index, GfField vector, bool *exists)
{
  int64_t count = 0;
  GfFieldZero(vector);
  if (GfLeafOf(evaluation)->methods.null_space) GfCall(GfCallLeaf(evaluation, null_space, index, vector, &count));
  GfRequire(count <= MOST_NULL_VECTORS, GF_ERROR_SIZE, "a null space has at most %d vectors", MOST_NULL_VECTORS);
  *exists = index < count;
  return GF_SUCCESS;
}

typedef struct {
  int count;
  GfField vectors[MOST_NULL_VECTORS + 1];
  PetscInt pivots[MOST_NULL_VECTORS]; // local, or -1 on other ranks
} Basis;

static void ClearBasis(Basis *basis)
{
  for (int n = 0; n <= MOST_NULL_VECTORS; n++) GfRelease(&basis->vectors[n]);
}

// Gaussian elimination: the newest vector gets its largest entry as a pivot, once it vanishes at the earlier ones.
static GfErrorCode Eliminate(Basis *basis)
{
  GfField vector = basis->vectors[basis->count];
  GfContext context = GfContextOf(vector);
  for (int n = 0; n < basis->count; n++) {
    const PetscInt pivot = basis->pivots[n];
    double factor = pivot < 0 ? 0 : vector->data[pivot] / basis->vectors[n]->data[pivot];
    GfCall(GfReduce(context, MPI_SUM, 1, &factor));
    GfFieldAxpby(-factor, basis->vectors[n], 1, vector);
  }
  struct {
    double value;
    int rank;
  } largest = {-1, context->rank};
  PetscInt pivot = -1;
  for (PetscInt n = 0; n < vector->size; n++)
    if (fabs(vector->data[n]) > largest.value) largest.value = fabs(vector->data[pivot = n]);
  GfMpi(MPI_Allreduce(MPI_IN_PLACE, &largest, 1, MPI_DOUBLE_INT, MPI_MAXLOC, context->comm));
  basis->pivots[basis->count++] = largest.rank == context->rank ? pivot : -1;
  return GF_SUCCESS;
}

static GfErrorCode PinLeaf(GfEvaluation evaluation, PetscInt offset, Mat jacobian)
{
  GF_SCOPED(ClearBasis) Basis basis = {0};
  for (bool exists = true; exists;) {
    GfCall(GfFieldEnsureLike(evaluation->u[0], &basis.vectors[basis.count]));
    GfCall(NullVector(evaluation, basis.count, basis.vectors[basis.count], &exists));
    if (exists) GfCall(Eliminate(&basis));
  }
  if (!basis.count) return GF_SUCCESS;
  PetscInt rows[MOST_NULL_VECTORS], count = 0, start;
  GfPetsc(MatGetOwnershipRange(jacobian, &start, NULL));
  for (int n = 0; n < basis.count; n++)
    if (basis.pivots[n] >= 0) rows[count++] = start + basis.pivots[n] - offset;
  GfPetsc(MatSetOption(jacobian, MAT_KEEP_NONZERO_PATTERN, PETSC_TRUE));
  GfPetsc(MatZeroRows(jacobian, count, rows, 1, NULL, NULL));
  return GF_SUCCESS;
}

GfErrorCode GfPinNullSpace(const struct GfEvaluation_ *evaluation, int leaf, Mat jacobian)
{
  PetscInt offset, size;
  GfLeafRange(evaluation->op, leaf, evaluation->u[0], &offset, &size);
  for (int l = 0; l < evaluation->op->leaf_count; l++) {
    struct GfEvaluation_ each = GfEvaluationFor(evaluation, l);
    if ((leaf < 0 || leaf == l) && GfLeafOf(&each)->methods.null_space) GfCall(PinLeaf(&each, offset, jacobian));
  }
  return GF_SUCCESS;
}

// Removes from `field` its component along `unit`, whose length is one.
static GfErrorCode Project(GfField unit, GfField field)
{
  double product;
  GfCall(GfFieldDot(unit, field, &product));
  GfFieldAxpby(-product, unit, 1, field);
  return GF_SUCCESS;
}

GfErrorCode GfRemoveNullSpace(GfEvaluation evaluation, GfField field)
{
  GF_SCOPED(ClearBasis) Basis basis = {0};
  for (int n = 0; GfLeafOf(evaluation)->methods.null_space; n++) {
    bool exists;
    double square;
    GfCall(GfFieldEnsureLike(field, &basis.vectors[n]));
    GfCall(NullVector(evaluation, n, basis.vectors[n], &exists));
    if (!exists) break;
    for (int earlier = 0; earlier < n; earlier++) GfCall(Project(basis.vectors[earlier], basis.vectors[n]));
    GfCall(GfFieldDot(basis.vectors[n], basis.vectors[n], &square));
    GfRequire(square > 0, GF_ERROR_CALLBACK, "null vector %d of the %s operator is zero or repeats another", n,
              GfLeafOf(evaluation)->name);
    GfFieldAxpby(1 / sqrt(square), basis.vectors[n], 0, basis.vectors[n]);
    GfCall(Project(basis.vectors[n], field));
  }
  return GF_SUCCESS;
}
