// From an operator to its eigenproblem: its own pencil, or else dF/du + s dF/du' + s^2 dF/du'' about a state at rest.
#include "solve/eigen/problem.h"
#include "core/log.h"
#include "operator/linearization.h"

// A matrix that differs less from its transpose, against its diagonal, differs by those errors only.
static const double ASYMMETRY = 1e-9;
enum { FEWEST_ITERATED = 20000 };

void GfProblemClear(GfProblem *problem)
{
  GfRelease(&problem->op);
  GfRelease(&problem->shape);
  GfRelease(&problem->state);
  GfPetscRelease(&problem->ghosts);
  GfFree(&problem->entries);
  GfFree(&problem->row_scales);
  GfFree(&problem->row_sizes);
  GfFree(&problem->slots);
  GfSlidingDestroy(&problem->sliding);
  problem->count = 0;
}

GfComplex GfEigenvalueOf(const GfProblem *problem, GfComplex value)
{
  if (!problem->is_squared) return value;
  if (cimag(value) == 0) return creal(value) > 0 ? sqrt(creal(value)) : I * sqrt(fabs(creal(value)));
  return csqrt(value);
}

GfComplex GfValueOf(const GfProblem *problem, GfComplex eigenvalue)
{
  return problem->is_squared ? eigenvalue * eigenvalue : eigenvalue;
}

GfComplex GfGrowthDirection(const GfProblem *problem)
{
  return conj(problem->growth) / cabs(problem->growth);
}

// Compares A x with A^T x for a random x. An unknown whose row is only its diagonal is prescribed or stands alone, and
// its column does not count.
static GfErrorCode IsSymmetric(Mat matrix, GfField like, bool *is_symmetric)
{
  enum { NOISE, DIAGONAL, PRODUCT, TRANSPOSED, COUNT };
  GF_RELEASED GfField noise = NULL, diagonal = NULL, product = NULL, transposed = NULL;
  GfField *fields[COUNT] = {&noise, &diagonal, &product, &transposed};
  Vec vectors[COUNT];
  double faults = 0;
  for (int f = 0; f < COUNT; f++) {
    GfCall(GfFieldEnsureLike(like, fields[f]));
    GfCall(GfFieldVec(*fields[f], &vectors[f]));
  }
  GfCall(GfFieldSetNoise(noise, 0));
  GfPetsc(MatGetDiagonal(matrix, vectors[DIAGONAL]));
  GfPetsc(MatMult(matrix, vectors[NOISE], vectors[PRODUCT]));
  double *x = GfFieldWrite(noise);
  for (PetscInt n = 0; n < like->size; n++)
    if (product->data[n] == diagonal->data[n] * x[n]) x[n] = 0;
  GfPetsc(MatMult(matrix, vectors[NOISE], vectors[PRODUCT]));
  GfPetsc(MatMultTranspose(matrix, vectors[NOISE], vectors[TRANSPOSED]));
  for (PetscInt n = 0; n < like->size; n++)
    faults += x[n] != 0 && !(fabs(product->data[n] - transposed->data[n]) <= ASYMMETRY * fabs(diagonal->data[n]));
  GfCall(GfReduce(GfContextOf(like), MPI_SUM, 1, &faults));
  *is_symmetric = faults == 0;
  return GF_SUCCESS;
}

// Without damping, and with a symmetric stiffness and a symmetric mass of one sign, s^2 is real. Its greatest value is
// then the most unstable mode, and is far easier to find than the rightmost of eigenvalues that all lie on one line.
static GfErrorCode HasRealSquares(GfPencil pencil, GfField like, bool *has)
{
  GF_PETSC_RELEASED Vec masses = NULL;
  double damping, least, greatest;
  GfPetsc(MatNorm(pencil->terms[1][0], NORM_INFINITY, &damping));
  GfPetsc(MatCreateVecs(pencil->terms[2][0], NULL, &masses));
  GfPetsc(MatGetDiagonal(pencil->terms[2][0], masses));
  GfPetsc(VecMin(masses, NULL, &least));
  GfPetsc(VecMax(masses, NULL, &greatest));
  *has = damping == 0 && (least < 0) != (greatest > 0);
  for (int order = 0; order <= 2 && *has; order += 2) GfCall(IsSymmetric(pencil->terms[order][0], like, has));
  return GF_SUCCESS;
}

// Whether any part has a preconditioner or a solver of its own.
static bool HasPreconditioner(GfOperator op)
{
  for (int l = 0; l < op->leaf_count; l++) {
    GfOperator leaf = op->leaves[l];
    if (leaf->methods.solve || leaf->methods.precondition) return true;
    if (leaf->choose_iteration && leaf->discretization->grid->dimension == 3) return true;
  }
  return false;
}

// The vibrations of a definite body have an iteration of their own, in preconditioned.c.
static GfErrorCode ChooseMethod(GfOperator op, GfWish wish, GfProblem *problem)
{
  const bool is_definite = op->leaf_count == 1 && op->leaves[0]->matrix_kind == GF_MATRIX_DEFINITE &&
                           op->leaves[0]->choose_iteration && GfHighestOrder(op) == 2;
  const bool may_iterate = !problem->has_pencil && wish.selection != GF_EIGEN_SPECTRUM && HasPreconditioner(op);
  GfRequire(may_iterate || wish.method != GF_EIGEN_METHOD_PRECONDITIONER, GF_ERROR_UNSUPPORTED,
            "the %s operator has no preconditioner for this eigenproblem; see GfOperatorSetPreconditioner", op->name);
  const bool is_dear = !GfCanFactorWhole(op) && problem->total > FEWEST_ITERATED && !is_definite;
  problem->is_iterative =
      may_iterate &&
      (wish.method == GF_EIGEN_METHOD_AUTOMATIC ? is_dear : wish.method == GF_EIGEN_METHOD_PRECONDITIONER);
  return GF_SUCCESS;
}

static GfErrorCode Linearize(GfEvaluation at, GfWish wish, GfProblem *problem, GfPencil pencil)
{
  GfOperator op = at->op;
  const int highest = GfHighestOrder(op);
  GfRequire(highest > problem->is_undamped, GF_ERROR_UNSUPPORTED,
            "the %s operator has no %s time derivative, so it has no such modes", op->name,
            problem->is_undamped ? "second" : "first or second");
  for (int order = 0; order <= highest; order += 1 + problem->is_undamped) {
    GfEvaluationSetShifts(at, order == 0, order == 1, order == 2);
    GfCall(GfAssembleJacobian(at, -1, &pencil->terms[order][0]));
  }
  GfEvaluationSetShifts(at, 1, 1, 1); // only what is null at any eigenvalue is pinned
  if (!problem->is_iterative) GfCall(GfPinNullSpace(at, -1, pencil->terms[0][0]));
  if (op->leaf_count > 1 || !op->leaves[0]->methods.jacobian || op->leaves[0]->differences_points)
    problem->precision = GF_DIFFERENCED_PRECISION;

  // Each square stands for one root only, which is enough while few of the modes are wanted.
  problem->is_squared = problem->is_undamped;
  if (highest == 2 && wish.selection == GF_EIGEN_MOST_UNSTABLE && 4 * wish.count <= problem->total)
    GfCall(HasRealSquares(pencil, problem->shape, &problem->is_squared));
  if (!problem->is_squared) return GF_SUCCESS;
  GfPetscRelease(&pencil->terms[1][0]);
  pencil->terms[1][0] = pencil->terms[2][0];
  pencil->terms[2][0] = NULL;
  problem->is_definite =
      !problem->is_iterative && op->leaf_count == 1 && op->leaves[0]->matrix_kind == GF_MATRIX_DEFINITE;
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
        problem->entries[problem->count++] = (GfPencilEntry){row, columns[n], 0, power, unit * values[n]};
    PetscCall(MatRestoreRow(term, problem->start + row, &count, &columns, &values));
  }
  return 0;
}

// In the same order. MatGetRow() would stride through a dense matrix, which takes longer than all the rest of posing it.
static GfErrorCode CopyDenseEntries(Mat term, int power, GfComplex unit, GfProblem *problem)
{
  GF_FREED size_t *places = NULL; // of each row's next entry
  const double *values;
  PetscInt stride;
  GfAllocate(problem->size + 1, &places);
  GfPetsc(MatDenseGetLDA(term, &stride));
  GfPetsc(MatDenseGetArrayRead(term, &values));
  places[0] = problem->count;
  for (PetscInt column = 0; column < problem->total; column++)
    for (PetscInt row = 0; row < problem->size; row++) places[row + 1] += values[row + (size_t)stride * column] != 0;
  for (PetscInt row = 0; row < problem->size; row++) places[row + 1] += places[row];
  const size_t end = places[problem->size];
  for (PetscInt column = 0; column < problem->total && end > problem->count; column++)
    for (PetscInt row = 0; row < problem->size; row++) {
      const double value = values[row + (size_t)stride * column];
      if (value != 0) problem->entries[places[row]++] = (GfPencilEntry){row, column, 0, power, unit * value};
    }
  problem->count = end;
  GfPetsc(MatDenseRestoreArrayRead(term, &values));
  return GF_SUCCESS;
}

static GfErrorCode CopyTerm(Mat term, int power, GfComplex unit, GfProblem *problem)
{
  PetscBool is_dense;
  GfPetsc(PetscObjectTypeCompareAny((PetscObject)term, &is_dense, MATSEQDENSE, MATMPIDENSE, ""));
  if (is_dense) return CopyDenseEntries(term, power, unit, problem);
  GfPetsc(CopyEntries(term, power, unit, problem));
  return GF_SUCCESS;
}

static GfErrorCode Collect(GfPencil pencil, GfProblem *problem)
{
  double room = 0;
  for (int t = 0; t < 2 * (GF_MAX_POWER + 1); t++) {
    Mat term = pencil->terms[t / 2][t % 2];
    GfErrorCode code = GF_SUCCESS;
    PetscInt rows, columns;
    MatInfo info;
    if (!term) continue;
    GfPetsc(MatGetLocalSize(term, &rows, &columns));
    if (rows != problem->size || columns != rows)
      code = GfError(GF_ERROR_CALLBACK, "a term of the pencil is not laid out as the state's Vec");
    GfCall(GfAgree(GfContextOf(problem->op), code));
    GfPetsc(MatGetInfo(term, MAT_LOCAL, &info));
    room += info.nz_used;
  }
  GfAllocate(room, &problem->entries);
  for (int power = 0; power <= GF_MAX_POWER; power++) {
    for (int part = 0; part < 2; part++)
      if (pencil->terms[power][part]) GfCall(CopyTerm(pencil->terms[power][part], power, part ? I : 1, problem));
    problem->first[power + 1] = problem->count;
  }
  problem->growth = pencil->growth[0] + I * pencil->growth[1];
  return GF_SUCCESS;
}

static GfErrorCode Classify(GfProblem *problem)
{
  enum { DEGREE, IS_COMPLEX, IS_NOT_FINITE, COUNT };
  double traits[COUNT] = {0};
  for (const GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++) {
    traits[DEGREE] = e->power;
    if (cimag(e->value) != 0) traits[IS_COMPLEX] = 1;
    if (!isfinite(creal(e->value) + cimag(e->value))) traits[IS_NOT_FINITE] = 1;
  }
  GfCall(GfReduce(GfContextOf(problem->op), MPI_MAX, COUNT, traits));
  GfRequire(traits[DEGREE] > 0 && !traits[IS_NOT_FINITE], GF_ERROR_MODEL,
            "the eigenproblem of the %s operator is not finite, or has no eigenvalue in it", problem->op->name);
  problem->degree = (int)traits[DEGREE];
  problem->is_real = !traits[IS_COMPLEX] && cimag(problem->growth) == 0;
  for (int v = 0; v < problem->shape->count; v++)
    if (problem->shape->variables[v].space->methods->measure_tail) problem->is_spectral = true;
  return GF_SUCCESS;
}

GfErrorCode GfProblemCreate(GfOperator op, GfField state, GfWish wish, GfProblem *problem)
{
  GF_LOGGED("GfEigenPose");
  GF_SCOPED(GfPencilClear) struct GfPencil_ pencil;
  GF_RELEASED GfField zero = NULL;
  Vec layout;
  GfPencilInitialize(op, &pencil);
  *problem = (GfProblem){.op = GfRetain(op), .size = state->size, .precision = GF_EXACT_PRECISION};
  problem->is_undamped = wish.selection == GF_EIGEN_VIBRATION;
  problem->has_pencil = op->leaf_count == 1 && op->leaves[0]->methods.pencil && !problem->is_undamped;
  GfCall(GfFieldEnsureLike(state, &zero));
  GfCall(GfFieldDuplicate(state, &problem->state));
  GfCall(GfFieldDuplicate(state, &problem->shape));
  GfCall(GfFieldVec(problem->shape, &layout));
  GfPetsc(VecGetOwnershipRange(layout, &problem->start, NULL));
  GfPetsc(VecGetSize(layout, &problem->total));
  struct GfEvaluation_ at = GfEvaluationAtRest(op, state, zero);
  GfCall(GfPrepare(&at));
  GfCall(ChooseMethod(op, wish, problem));
  GF_NUMBERS(least_sizes, state->count);
  if (!problem->has_pencil) GfCall(GfFindLeastSizes(&at, least_sizes, &(bool){false}));
  at.least_sizes = least_sizes;
  GfCall(problem->has_pencil ? GfCallLeaf(&at, pencil, &pencil) : Linearize(&at, wish, problem, &pencil));
  GfCall(Collect(&pencil, problem));
  GfCall(Classify(problem));
  GfCall(GfProblemFindGhosts(problem));
  GfCall(GfProblemSeparateSliding(problem));
  return GfProblemBalance(problem);
}
