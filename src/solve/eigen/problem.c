// From an operator to its eigenproblem.
#include "solve/eigen/problem.h"
#include "operator/jacobian.h"

enum { MOST_DENSE = 200, MOST_DENSE_PENCIL = 3000 };

void GfProblemClear(GfProblem *problem)
{
  GfRelease(&problem->op);
  GfRelease(&problem->shape);
  GfFree(&problem->entries);
  GfFree(&problem->row_scales);
  problem->count = 0;
}

GfComplex GfShiftedValue(const GfPencilEntry *entry, GfComplex shift, int power)
{
  GfComplex value = power <= entry->power ? entry->value : 0;
  for (int k = entry->power; k > power; k--) value *= shift * k / (k - power);
  return value;
}

static GfErrorCode Linearize(GfEvaluation at, GfProblem *problem, GfPencil pencil)
{
  GfOperator op = at->op;
  const int highest = GfHighestOrder(op);
  GF_FREED double *scales = NULL, *rates = NULL;
  Vec columns;
  GfRequire(highest > problem->is_squared, GF_ERROR_UNSUPPORTED,
            "the %s operator has no %s time derivative, so it has no such modes", op->name,
            problem->is_squared ? "second" : "first or second");
  problem->is_definite = problem->is_squared && op->leaf_count == 1 && op->leaves[0]->matrix_kind == GF_MATRIX_DEFINITE;
  GfAllocate(problem->shape->count, &scales);
  GfAllocate(problem->shape->count, &rates);
  GfCall(GfEvaluateScales(at, scales));
  GfCall(GfFastestRates(at, rates));
  for (int v = 0; v < problem->shape->count; v++) {
    if (scales[v] > 0 && !problem->is_definite) GfCall(GfFieldSetConstant(&problem->shape->variables[v], scales[v]));
    problem->fastest = fmax(problem->fastest, pow(rates[v], 1 + problem->is_squared));
  }
  GfCall(GfFieldVec(problem->shape, &columns));
  for (int order = 0; order <= highest; order += 1 + problem->is_squared) {
    Mat *term = &pencil->terms[order >> problem->is_squared][0];
    GfEvaluationSetShifts(at, order == 0, order == 1, order == 2);
    GfCall(GfAssembleJacobian(at, -1, term));
    GfEvaluationSetShifts(at, 1, 1, 1); // only what is null at any eigenvalue is pinned
    if (!order) GfCall(GfPinNullSpace(at, -1, *term));
    GfPetsc(MatDiagonalScale(*term, NULL, columns));
  }
  return GF_SUCCESS;
}

static PetscErrorCode CopyEntries(Mat term, int power, GfComplex unit, GfProblem *problem)
{
  for (PetscInt row = 0; row < problem->size; row++) {
    const PetscInt *columns;
    const double *values;
    PetscInt count;
    PetscCall(MatGetRow(term, problem->start + row, &count, &columns, &values));
    for (PetscInt n = 0; n < count; n++)
      if (values[n] != 0)
        problem->entries[problem->count++] = (GfPencilEntry){row, columns[n], power, unit * values[n]};
    PetscCall(MatRestoreRow(term, problem->start + row, &count, &columns, &values));
  }
  return 0;
}

static GfErrorCode Collect(GfPencil pencil, GfProblem *problem)
{
  double room = 0, traits[2] = {0};
  for (int pass = 0; pass < 2; pass++) {
    if (pass) GfAllocate(room, &problem->entries);
    for (int t = 0; t < 2 * (GF_MAX_POWER + 1); t++) {
      Mat term = pencil->terms[t / 2][t % 2];
      PetscInt rows, columns;
      MatInfo info;
      if (!term) continue;
      GfPetsc(MatGetLocalSize(term, &rows, &columns));
      GfCall(GfAgree(GfContextOf(problem->op),
                     rows == problem->size && columns == rows
                         ? GF_SUCCESS
                         : GfError(GF_ERROR_CALLBACK, "a term of the pencil is not laid out as the state's Vec")));
      GfPetsc(MatGetInfo(term, MAT_LOCAL, &info));
      room += info.nz_used * !pass;
      if (pass) GfPetsc(CopyEntries(term, t / 2, t % 2 ? I : 1, problem));
    }
  }
  for (const GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++) {
    traits[0] = GfMax(traits[0], e->power);
    traits[1] = isfinite(creal(e->value) + cimag(e->value)) ? GfMax(traits[1], cimag(e->value) != 0) : 2;
  }
  GfCall(GfReduce(GfContextOf(problem->op), MPI_MAX, 2, traits));
  GfRequire(traits[0] > 0 && traits[1] < 2, GF_ERROR_MODEL,
            "the eigenproblem of the %s operator is not finite, or has no eigenvalue in it", problem->op->name);
  problem->degree = (int)traits[0];
  problem->is_real = !traits[1] && pencil->growth[1] == 0;
  problem->growth = pencil->growth[0] + I * pencil->growth[1];
  return GF_SUCCESS;
}

// Also finds the sizes of the eigenvalues from those of the terms, unless they are known.
static GfErrorCode ScaleRows(GfProblem *problem)
{
  GF_FREED double(*sizes)[GF_MAX_POWER + 1] = NULL;
  double extremes[] = {0, -INFINITY};
  GfAllocate(problem->size, &sizes);
  GfAllocate(problem->size, &problem->row_scales);
  for (const GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++)
    sizes[e->row][e->power] = GfMax(sizes[e->row][e->power], fabs(creal(e->value) + cimag(e->value)));
  for (PetscInt row = 0; row < problem->size; row++) {
    problem->row_scales[row] = sizes[row][0] > 0 && !problem->is_definite ? 1 / sizes[row][0] : 1;
    for (int k = 1; k <= problem->degree; k++) {
      const double ratio = pow(sizes[row][0] / sizes[row][k], 1.0 / k);
      if (!(ratio > 0 && isfinite(ratio))) continue;
      extremes[0] = fmax(extremes[0], ratio);
      extremes[1] = fmax(extremes[1], -ratio);
    }
  }
  for (GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++)
    e->value *= problem->row_scales[e->row];
  GfCall(GfReduce(GfContextOf(problem->op), MPI_MAX, 2, extremes));
  problem->typical = problem->fastest > 0 ? 1e-2 * problem->fastest : extremes[0] > 0 ? -extremes[1] : 1;
  if (problem->fastest == 0) problem->fastest = extremes[0] > 0 ? extremes[0] : 1;
  return GF_SUCCESS;
}

GfErrorCode GfProblemCreate(GfOperator op, GfField state, bool is_undamped, GfProblem *problem)
{
  GF_SCOPED(GfPencilClear) struct GfPencil_ pencil;
  GF_RELEASED GfField zero = NULL;
  const bool has_pencil = op->leaf_count == 1 && op->leaves[0]->methods.pencil && !is_undamped;
  Vec layout;
  GfPencilInitialize(op, &pencil);
  GfProblemClear(problem);
  *problem = (GfProblem){.op = GfRetain(op), .size = state->size, .is_squared = is_undamped};
  GfCall(GfFieldEnsureLike(state, &zero));
  GfCall(GfFieldDuplicate(state, &problem->shape));
  GfCall(GfFieldSetConstant(problem->shape, 1));
  GfCall(GfFieldVec(problem->shape, &layout));
  GfPetsc(VecGetOwnershipRange(layout, &problem->start, NULL));
  GfPetsc(VecGetSize(layout, &problem->total));
  problem->is_dense = problem->total <= (has_pencil ? MOST_DENSE_PENCIL : MOST_DENSE);
  struct GfEvaluation_ at = GfEvaluationAtRest(op, state, zero);
  GfCall(GfPrepare(&at));
  GfCall(has_pencil ? GfCallLeaf(&at, pencil, &pencil) : Linearize(&at, problem, &pencil));
  GfCall(Collect(&pencil, problem));
  return ScaleRows(problem);
}

void GfModesClear(GfModes *modes)
{
  while (modes->count) free(modes->items[--modes->count].vector);
  GfFree(&modes->items);
}

GfErrorCode GfModesAdd(const GfProblem *problem, GfComplex value, GfModes *modes, GfMode **mode)
{
  GfExtend(modes->count, &modes->items);
  *mode = &modes->items[modes->count++];
  (*mode)->value = value;
  GfAllocate(problem->size, &(*mode)->vector);
  return GF_SUCCESS;
}

GfErrorCode GfOverlap(const GfProblem *problem, const GfComplex *a, const GfComplex *b, double *overlap)
{
  GfComplex product = 0;
  double sums[4] = {0};
  for (PetscInt n = 0; n < problem->size; n++) {
    product += conj(a[n]) * b[n];
    sums[2] += creal(conj(a[n]) * a[n]);
    sums[3] += creal(conj(b[n]) * b[n]);
  }
  memcpy(sums, &product, sizeof product);
  GfCall(GfReduce(GfContextOf(problem->op), MPI_SUM, 4, sums));
  *overlap = hypot(sums[0], sums[1]) / sqrt(sums[2] * sums[3]);
  return GF_SUCCESS;
}
