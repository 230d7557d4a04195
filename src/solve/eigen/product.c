// Products of the pencil's terms with complex vectors that are spread over the ranks.
#include "solve/eigen/problem.h"

static bool IsOwn(const GfProblem *problem, PetscInt column)
{
  return column >= problem->start && column < problem->start + problem->size;
}

GfErrorCode GfProblemFindGhosts(GfProblem *problem)
{
  GfContext context = GfContextOf(problem->op);
  GfPencilEntry *const end = problem->entries + problem->count;
  GF_FREED PetscInt *columns = NULL;
  PetscInt count = 0;
  if (context->size > 1) {
    PetscLayout layout;
    Vec vec;
    GfAllocate(problem->count, &columns);
    for (const GfPencilEntry *e = problem->entries; e < end; e++)
      if (!IsOwn(problem, e->column)) columns[count++] = e->column;
    GfPetsc(PetscSortRemoveDupsInt(&count, columns));
    GfCall(GfFieldVec(problem->shape, &vec));
    GfPetsc(VecGetLayout(vec, &layout));
    GfPetsc(PetscSFCreate(context->comm, &problem->ghosts));
    GfPetsc(PetscSFSetGraphLayout(problem->ghosts, layout, count, NULL, PETSC_COPY_VALUES, columns));
  }
  for (GfPencilEntry *e = problem->entries; e < end; e++) {
    e->slot = e->column - problem->start;
    if (IsOwn(problem, e->column)) continue;
    GfPetsc(PetscFindInt(e->column, count, columns, &e->slot));
    e->slot += problem->size;
  }
  problem->ghost_count = count;
  GfAllocate(problem->size + count, &problem->slots);
  return GF_SUCCESS;
}

// Complex numbers travel as pairs of reals; the casts hide their type from Clang's check of MPI buffers.
GfErrorCode GfProblemGather(const GfProblem *problem, const GfComplex *x)
{
  GfComplex *ghosts = problem->slots + problem->size;
  memcpy(problem->slots, x, sizeof(GfComplex) * problem->size);
  if (!problem->ghosts) return GF_SUCCESS;
  GfPetsc(PetscSFBcastBegin(problem->ghosts, MPIU_2SCALAR, (const void *)x, (void *)ghosts, MPI_REPLACE));
  GfPetsc(PetscSFBcastEnd(problem->ghosts, MPIU_2SCALAR, (const void *)x, (void *)ghosts, MPI_REPLACE));
  return GF_SUCCESS;
}

GfErrorCode GfProblemScatter(const GfProblem *problem, GfComplex *sums)
{
  const GfComplex *ghosts = problem->slots + problem->size;
  memcpy(sums, problem->slots, sizeof(GfComplex) * problem->size);
  if (!problem->ghosts) return GF_SUCCESS;
  GfPetsc(PetscSFReduceBegin(problem->ghosts, MPIU_2SCALAR, (const void *)ghosts, (void *)sums, MPI_SUM));
  GfPetsc(PetscSFReduceEnd(problem->ghosts, MPIU_2SCALAR, (const void *)ghosts, (void *)sums, MPI_SUM));
  return GF_SUCCESS;
}

void GfShiftFactors(GfComplex shift, int power, GfComplex factors[GF_MAX_POWER + 1])
{
  for (int k = 0; k <= GF_MAX_POWER; k++)
    factors[k] = k > power ? factors[k - 1] * shift * k / (k - power) : k == power;
}

GfErrorCode GfProblemAddTerm(const GfProblem *problem, int power, GfComplex factor, const GfComplex *x, GfComplex *y)
{
  const GfPencilEntry *e = problem->entries + problem->first[power],
                      *end = problem->entries + problem->first[power + 1];
  GfCall(GfProblemGather(problem, x));
  while (e < end) {
    const PetscInt row = e->row;
    GfComplex sum = 0;
    for (; e < end && e->row == row; e++) sum += GfTimes(e->value, problem->slots[e->slot]);
    y[row] += factor * sum;
  }
  return GF_SUCCESS;
}

GfErrorCode GfProblemApplySlope(const GfProblem *problem, GfComplex lambda, bool is_adjoint, const GfComplex *x,
                                GfComplex *y)
{
  GfComplex factors[GF_MAX_POWER + 1];
  GfShiftFactors(lambda, 1, factors);
  if (is_adjoint) {
    memset(problem->slots, 0, sizeof(GfComplex) * (problem->size + problem->ghost_count));
    for (const GfPencilEntry *e = problem->entries + problem->first[1]; e < problem->entries + problem->count; e++)
      problem->slots[e->slot] += conj(factors[e->power] * e->value) * x[e->row];
    return GfProblemScatter(problem, y);
  }
  memset(y, 0, sizeof(GfComplex) * problem->size);
  for (int k = 1; k <= problem->degree; k++) GfCall(GfProblemAddTerm(problem, k, factors[k], x, y));
  return GF_SUCCESS;
}

GfErrorCode GfProblemDot(const GfProblem *problem, const GfComplex *a, const GfComplex *b, GfComplex *product)
{
  GfComplex sum = 0;
  for (PetscInt n = 0; n < problem->size; n++) sum += conj(a[n]) * b[n];
  *product = sum;
  return GfReduce(GfContextOf(problem->op), MPI_SUM, 2, (double *)product);
}
