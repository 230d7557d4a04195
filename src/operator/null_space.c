// Making a singular Jacobian regular. Gaussian elimination picks one unknown for each null vector, whose row gives way to
// that of the identity; projections keep corrections orthogonal to the null space.
#include "operator/jacobian.h"

static GfErrorCode NullVector(GfEvaluation evaluation, int index, GfField vector, bool *exists)
{
  int64_t count = 0;
  GfFieldZero(vector);
  if (GfLeafOf(evaluation)->methods.null_space) GfCall(GfCallLeaf(evaluation, null_space, index, vector, &count));
  *exists = index < count;
  return GF_SUCCESS;
}

typedef struct {
  int count, made;
  GfField *vectors;
  PetscInt *pivots; // local, or -1 on other ranks
} Basis;

static void ClearBasis(Basis *basis)
{
  while (basis->made) GfRelease(&basis->vectors[--basis->made]);
  free(basis->vectors);
  free(basis->pivots);
}

// Asks the leaf for one more vector.
static GfErrorCode Grow(GfEvaluation evaluation, Basis *basis, bool *exists)
{
  GfExtend(basis->made, &basis->vectors);
  GfExtend(basis->made, &basis->pivots);
  const int index = basis->made++;
  GfCall(GfFieldEnsureLike(evaluation->u[0], &basis->vectors[index]));
  return NullVector(evaluation, index, basis->vectors[index], exists);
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

static GfErrorCode ListPivots(GfEvaluation evaluation, PetscInt offset, GfPins *pins, bool *has_any)
{
  GF_SCOPED(ClearBasis) Basis basis = {0};
  for (bool exists = true; exists;) {
    GfCall(Grow(evaluation, &basis, &exists));
    if (exists) GfCall(Eliminate(&basis));
  }
  *has_any |= basis.count > 0;
  for (int n = 0; n < basis.count; n++) {
    if (basis.pivots[n] < 0) continue;
    GfExtend(pins->count, &pins->rows);
    pins->rows[pins->count++] = basis.pivots[n] - offset;
  }
  return GF_SUCCESS;
}

GfErrorCode GfPinAndList(const struct GfEvaluation_ *evaluation, int leaf, Mat jacobian, GfPins *pins)
{
  GF_FREED PetscInt *rows = NULL;
  PetscInt offset, size, start;
  bool has_any = false;
  GfLeafRange(evaluation->op, leaf, evaluation->u[0], &offset, &size);
  pins->count = 0;
  for (int l = 0; l < evaluation->op->leaf_count; l++) {
    struct GfEvaluation_ each = GfEvaluationFor(evaluation, l);
    if ((leaf < 0 ? GfKeepsNullSpace(each.op, l) : leaf == l) && GfLeafOf(&each)->methods.null_space)
      GfCall(ListPivots(&each, offset, pins, &has_any));
  }
  if (!has_any) return GF_SUCCESS;
  GfAllocate(pins->count, &rows);
  GfPetsc(MatGetOwnershipRange(jacobian, &start, NULL));
  for (int n = 0; n < pins->count; n++) rows[n] = start + pins->rows[n];
  GfPetsc(MatSetOption(jacobian, MAT_KEEP_NONZERO_PATTERN, PETSC_TRUE));
  GfPetsc(MatZeroRows(jacobian, pins->count, rows, 1, NULL, NULL));
  return GF_SUCCESS;
}

GfErrorCode GfPinNullSpace(const struct GfEvaluation_ *evaluation, int leaf, Mat jacobian)
{
  GfPins pins = {0};
  const GfErrorCode code = GfPinAndList(evaluation, leaf, jacobian, &pins);
  free(pins.rows);
  return code;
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
    GfCall(Grow(evaluation, &basis, &exists));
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
