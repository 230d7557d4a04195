// A flexible Krylov method on the transpose, with a ladder of preconditioners:
//
//   a sweep backwards over the leaves   uses a leaf's own solver where its block is symmetric, and otherwise factors;
//   the whole matrix                    serves always, but must be small enough to factor.
//
// Each row belongs to a variable, and is weighed by that variable's size. The residual is then the error that a relative
// change of the state would leave in the function whose gradient is solved for, in any units.
#include "operator/transpose.h"
#include "core/log.h"
#include "linear/flexible.h"
#include "operator/linearization.h"

enum { MOST_FACTORED_3D = 30000, MOST_ITERATIONS = 1000, PATIENT_ITERATIONS = 120, FACTORING_COST = 30 };
// The reductions that are aimed at, for one solve and for each of many; and the least that round-off may leave.
static const double REDUCTION = 1e-10, REPEATED_REDUCTION = 1e-8, WORST_ROUND_OFF = 1e-6;
static const double BLOCK_REDUCTION = 1e-4;
static const double ASYMMETRY = 1e-3; // up to which a block's own solver is worth using

GfErrorCode GfTransposeCreate(GfEvaluation at, bool is_repeated, GfTranspose *self)
{
  GfField *fields[] = {&self->diagonal, &self->left, &self->rows, &self->solution, &self->spare};
  GfCall(GfDerivativesCreate(at, is_repeated, &self->derivatives));
  GfAllocate(at->op->leaf_count, &self->blocks);
  GfAllocate(at->u[0]->count, &self->scales);
  self->block_count = at->op->leaf_count;
  for (int f = 0; f < GF_LENGTH(fields); f++) GfCall(GfFieldEnsureLike(at->u[0], fields[f]));
  return GF_SUCCESS;
}

static void ForgetBlocks(GfTranspose *self)
{
  for (int l = -1; l < self->block_count; l++) {
    GfTransposedBlock *block = l < 0 ? &self->whole : &self->blocks[l];
    GfBlockClear(&block->own);
    GfMatrixSolverClear(&block->factors);
    block->is_ready = false;
  }
  self->excess = 0;
}

static void ForgetNullSpace(GfTranspose *self)
{
  for (int n = 0; n < 2 * self->null_count; n++) GfRelease(&self->nulls[n / 2][n % 2]);
  GfFree(&self->nulls);
  self->null_count = 0;
}

void GfTransposeClear(GfTranspose *self)
{
  GfField *fields[] = {&self->diagonal, &self->left, &self->rows, &self->solution, &self->spare};
  ForgetBlocks(self);
  ForgetNullSpace(self);
  GfDerivativesClear(&self->derivatives);
  for (int f = 0; f < GF_LENGTH(fields); f++) GfRelease(fields[f]);
  free(self->blocks);
  free(self->scales);
  *self = (GfTranspose){0};
}

// Takes from a gradient what acts along the null space.
static GfErrorCode Project(const GfTranspose *self, GfField gradient)
{
  for (int n = 0; n < self->null_count; n++) {
    double product;
    GfCall(GfFieldDot(self->nulls[n][0], gradient, &product));
    GfFieldAxpby(-product, self->nulls[n][1], 1, gradient);
  }
  return GF_SUCCESS;
}

// A leaf that normalises its states is taken to fix integrals, as a mean pressure. Any other has its corrections kept
// orthogonal to the null space.
static GfErrorCode AddNullVector(GfTranspose *self, GfOperator leaf, GfField vector)
{
  double product;
  for (int n = 0; n < self->null_count; n++) {
    GfCall(GfFieldDot(self->nulls[n][1], vector, &product));
    GfFieldAxpby(-product, self->nulls[n][0], 1, vector);
  }
  GfExtend(self->null_count, &self->nulls);
  GfField *pair = self->nulls[self->null_count++];
  for (int n = 0; n < 2; n++) GfCall(GfFieldDuplicate(vector, &pair[n]));
  if (leaf->methods.normalize) GfCall(GfFieldWeigh(vector, pair[1]));
  GfCall(GfFieldDot(pair[0], pair[1], &product));
  GfRequire(product > 0, GF_ERROR_CALLBACK, "a null vector of the %s operator is zero or repeats another", leaf->name);
  GfFieldAxpby(1 / product, pair[1], 0, pair[1]);
  return GF_SUCCESS;
}

static GfErrorCode FindNullSpace(GfTranspose *self)
{
  ForgetNullSpace(self);
  for (int l = 0; l < self->block_count; l++) {
    struct GfEvaluation_ own = GfEvaluationFor(self->derivatives.at, l);
    for (int64_t index = 0, count = 1; GfLeafOf(&own)->methods.null_space && index < count; index++) {
      GfFieldZero(self->spare);
      GfCall(GfCallLeaf(&own, null_space, index, self->spare, &count));
      if (index < count) GfCall(AddNullVector(self, GfLeafOf(&own), self->spare));
    }
  }
  return GF_SUCCESS;
}

// Noise of the variables' sizes and one leaf's rows times it. It may be confined to that leaf's free unknowns.
static GfErrorCode Respond(GfTranspose *self, int leaf, bool is_confined, unsigned seed, GfField noise, GfField rows)
{
  GfOperator op = self->derivatives.at->op;
  GfCall(GfFieldSetNoise(noise, seed));
  for (int v = 0; v < noise->count; v++) {
    const double size = is_confined && GfLeafOfVariable(op, v) != leaf ? 0 : self->scales[v];
    GfFieldAxpby(size, &noise->variables[v], 0, &noise->variables[v]);
  }
  double *values = GfFieldWrite(noise);
  for (PetscInt n = 0; n < noise->size && is_confined; n++) values[n] *= self->diagonal->data[n] == 0;
  GfFieldZero(rows);
  return GfDerivativesAddShifted(&self->derivatives, leaf, false, 1, noise, rows);
}

GfErrorCode GfTransposeWeighRows(GfTranspose *self, GfField rows, double *share)
{
  static const double STEPS_IN_A_SIZE = 1e5;
  GfOperator op = self->derivatives.at->op;
  GF_NUMBERS(sizes, rows->count);
  GF_NUMBERS(terms, rows->count);
  GfFieldCopy(rows, self->spare);
  GfCall(Project(self, self->spare));
  GfCall(GfFieldMaxima(self->spare, sizes));
  for (int l = 0; l < self->block_count; l++) {
    GfCall(Respond(self, l, false, 1, self->left, self->rows));
    for (int v = GfFirstVariable(op, l); v < GfFirstVariable(op, l + 1); v++)
      GfCall(GfFieldMaxima(&self->rows->variables[v], &terms[v]));
  }
  *share = GfLargestShare(rows->count, sizes, terms) / STEPS_IN_A_SIZE;
  return GF_SUCCESS;
}

// Apart from the rows that prescribe their unknowns, and those unknowns' columns.
static GfErrorCode IsSymmetric(GfTranspose *self, int leaf, bool *is_symmetric)
{
  static const double SAME_RATIO = 1e-13;
  GfField x = self->left, ax = self->rows, y = self->solution, ay = self->spare;
  double *diagonal = GfFieldWrite(self->diagonal), sums[2] = {0};
  PetscInt offset, size;
  GfLeafRange(self->derivatives.at->op, leaf, x, &offset, &size);
  GfCall(Respond(self, leaf, false, 1, x, ax));
  GfCall(Respond(self, leaf, false, 2, y, ay));
  for (PetscInt n = offset; n < offset + size; n++) {
    const double ratio = ax->data[n] / x->data[n];
    diagonal[n] = fabs(ratio - ay->data[n] / y->data[n]) <= SAME_RATIO * fabs(ratio) ? ratio : 0;
  }
  GfCall(Respond(self, leaf, true, 1, x, ax));
  GfFieldZero(ay);
  GfCall(GfDerivativesAddShifted(&self->derivatives, leaf, true, 1, ay, x));
  for (PetscInt n = offset; n < offset + size; n++) {
    const double terms = fabs(ax->data[n]) + fabs(ay->data[n]);
    if (diagonal[n] == 0 && terms > 0) sums[0] += fabs(ax->data[n] - ay->data[n]) / terms;
    sums[1]++;
  }
  GfCall(GfReduce(GfContextOf(x), MPI_SUM, 2, sums));
  *is_symmetric = sums[0] <= ASYMMETRY * sums[1];
  return GF_SUCCESS;
}

static bool IsLarge(GfOperator leaf)
{
  return leaf->variables[0].space->discretization->grid->dimension == 3 && GfUnknownCount(leaf) > MOST_FACTORED_3D;
}

static GfErrorCode Factor(GfTranspose *self, int leaf, GfMatrixSolver *factors)
{
  const struct GfEvaluation_ *at = self->derivatives.at;
  GfOperator owner = leaf < 0 ? at->op : at->op->leaves[leaf];
  GfFactorKind kind =
      GfVariableCount(owner) == 1 && !(owner->is_custom && !owner->elements) ? GF_LASTING_FACTORS : GF_FACTORS;
  if (GfVariableOf(owner, 0)->space->discretization->grid->dimension == 3) kind = GF_FACTORS;
  if (leaf >= 0 && IsLarge(owner) && owner->variable_count == 1) kind = GF_INCOMPLETE_FACTORS;
  PetscInt offset, size;
  GfLeafRange(at->op, leaf, at->u[0], &offset, &size);
  GF_NUMBERS(units, at->u[0]->size);
  for (int v = 0; v < at->u[0]->count; v++)
    for (PetscInt n = 0; n < at->u[0]->variables[v].size; n++)
      units[at->u[0]->variables[v].offset + n] = self->scales[v];
  GfCall(GfMatrixSolverCreate(GfContextOf(owner), "transpose", factors));
  factors->name = owner->name;
  GfCall(GfMatrixSolverChoose(factors, kind, false, (PetscInt)GfUnknownCount(owner)));
  GfCall(GfAssembleJacobian(at, leaf, &factors->matrix));
  GfCall(GfPinNullSpace(at, leaf, factors->matrix));
  GfCall(GfMatrixSolverTake(factors, units + offset));
  GfPetsc(KSPSetFromOptions(factors->ksp));
  return GfMatrixSolverFactor(factors);
}

static struct GfEvaluation_ EvaluationForSolve(GfTranspose *self, int leaf)
{
  struct GfEvaluation_ own = GfEvaluationFor(self->derivatives.at, leaf);
  own.iterations = &self->iterations;
  own.accuracy = 0;
  own.must_converge = false;
  own.reduction = self->derivatives.is_repeated ? REPEATED_REDUCTION / 10 : BLOCK_REDUCTION;
  return own;
}

// The own solver of a large saddle point is used even if that is not symmetric, as its factors are out of reach.
static GfErrorCode PrepareBlock(GfTranspose *self, int leaf)
{
  GfTransposedBlock *block = &self->blocks[leaf];
  struct GfEvaluation_ own = EvaluationForSolve(self, leaf);
  GfOperator op = GfLeafOf(&own);
  const bool has_own = op->methods.solve || op->methods.precondition;
  if (!block->is_ready) {
    block->is_symmetric = false;
    if (has_own || IsLarge(op)) GfCall(IsSymmetric(self, leaf, &block->is_symmetric));
    block->is_symmetric |= has_own && IsLarge(op) && op->variable_count > 1;
    if (!block->is_symmetric) GfCall(Factor(self, leaf, &block->factors));
  }
  block->is_ready = true;
  return block->is_symmetric ? GfBlockSetUp(&own, INFINITY, GF_RENEW_NOTHING, &block->own) : GF_SUCCESS;
}

static bool CanFactorWhole(const GfTranspose *self)
{
  GfOperator op = self->derivatives.at->op;
  return GfCanFactorWhole(op) && (op->leaf_count > 1 || self->blocks[0].is_symmetric);
}

static GfErrorCode Prepare(GfTranspose *self)
{
  GfErrorCode code = GF_SUCCESS;
  self->is_fresh = !self->whole.is_ready;
  for (int l = 0; l < self->block_count && !self->uses_whole && !code; l++) {
    self->is_fresh &= !self->blocks[l].is_ready;
    if (self->derivatives.at->op->leaves[l]->variable_count) code = PrepareBlock(self, l);
  }
  if ((code == GF_ERROR_NOT_CONVERGED || code == GF_ERROR_MODEL) && CanFactorWhole(self))
    self->uses_whole = true;
  else
    GfCall(code);
  if (self->uses_whole && !self->whole.is_ready) GfCall(Factor(self, -1, &self->whole.factors));
  self->whole.is_ready = self->uses_whole;
  return GF_SUCCESS;
}

GfErrorCode GfTransposeUpdate(GfTranspose *self)
{
  GF_LOGGED("GfTransposeSetUp");
  GfEvaluation at = self->derivatives.at;
  const bool has_rates = at->finds_rates || at->shifts[1] != 0 || at->shifts[2] != 0;
  const int kind = 1 + at->parts + 4 * at->finds_rates + 8 * at->is_jumping;
  GfCall(GfDerivativesUpdate(&self->derivatives, at->parts, has_rates ? GfHighestOrder(at->op) : 0));
  for (int v = 0; v < at->u[0]->count; v++) {
    // The steps are the same share of all sizes, also of those that only the rows can tell.
    const double *steps = self->derivatives.steps[v];
    self->scales[v] = at->finds_rates ? steps[GfVariableOf(at->op, v)->order] : steps[0];
  }
  if (kind != self->kind) GfCall(FindNullSpace(self));
  if (kind != self->kind || self->excess > FACTORING_COST) ForgetBlocks(self);
  self->kind = kind;
  return Prepare(self);
}

// Sets a leaf's part of the solution from `left`, and takes its image from that.
static GfErrorCode SolveLeaf(GfTranspose *self, int leaf)
{
  GfTransposedBlock *block = &self->blocks[leaf];
  struct GfEvaluation_ own = EvaluationForSolve(self, leaf);
  const double *diagonal = self->diagonal->data;
  PetscInt offset, size;
  GfLeafRange(own.op, leaf, self->left, &offset, &size);
  if (block->is_symmetric) {
    double *rows = GfFieldWrite(self->rows);
    for (PetscInt n = offset; n < offset + size; n++) rows[n] = diagonal[n] == 0 ? self->left->data[n] : 0;
    GfCall(Project(self, self->rows));
    GfCall(GfBlockSolve(&own, &block->own, self->rows, self->solution));
  } else {
    GfCall(GfMatrixSolverPreconditionTransposed(&block->factors, self->left->data + offset,
                                                GfFieldWrite(self->solution) + offset));
  }
  GfCall(GfDerivativesAddShifted(&self->derivatives, leaf, true, -1, self->left, self->solution));
  double *left = GfFieldWrite(self->left), *solution = GfFieldWrite(self->solution);
  for (PetscInt n = offset; n < offset + size && block->is_symmetric; n++) {
    if (diagonal[n] == 0) continue;
    solution[n] += left[n] / diagonal[n];
    left[n] = 0;
  }
  return GF_SUCCESS;
}

static GfErrorCode SubtractImage(GfTranspose *self)
{
  for (int l = 0; l < self->block_count; l++)
    GfCall(GfDerivativesAddShifted(&self->derivatives, l, true, -1, self->left, self->solution));
  return GF_SUCCESS;
}

// From `left` to the solution, and to what is left then. The leaves that evolve come last, as they come first forwards.
static GfErrorCode Sweep(GfTranspose *self)
{
  GfOperator op = self->derivatives.at->op;
  if (self->uses_whole) {
    GfCall(GfMatrixSolverPreconditionTransposed(&self->whole.factors, self->left->data, GfFieldWrite(self->solution)));
    return SubtractImage(self);
  }
  for (int pass = 0; pass < 3; pass++)
    for (int l = self->block_count - 1; l >= 0; l--) {
      GfOperator leaf = op->leaves[l];
      if (leaf->variable_count && pass == (leaf->is_independent ? 2 : GfHighestOrder(leaf) > 0))
        GfCall(SolveLeaf(self, l));
    }
  return GF_SUCCESS;
}

GfErrorCode GfTransposePrecondition(GfTranspose *self, GfField right, GfField result)
{
  GfFieldCopy(right, self->left);
  GfCall(Sweep(self));
  GfFieldCopy(self->solution, result);
  return GF_SUCCESS;
}

static void Weigh(const GfTranspose *self, int power, const double *input, double *output)
{
  for (int v = 0; v < self->left->count; v++) {
    GfField variable = &self->left->variables[v];
    const double weight = power > 0 ? self->scales[v] : 1 / self->scales[v];
    for (PetscInt n = variable->offset; n < variable->offset + variable->size; n++) output[n] = weight * input[n];
  }
}

static GfErrorCode Multiply(void *user, const double *x, double *image)
{
  GfTranspose *self = user;
  double *solution = GfFieldWrite(self->solution);
  for (PetscInt n = 0; n < self->left->size; n++) solution[n] = -x[n];
  GfFieldZero(self->left);
  GfCall(SubtractImage(self));
  GfCall(Project(self, self->left));
  Weigh(self, 1, self->left->data, image);
  return GF_SUCCESS;
}

static GfErrorCode Precondition(void *user, const double *rows, double *x, double *image)
{
  GfTranspose *self = user;
  Weigh(self, -1, rows, GfFieldWrite(self->left));
  GfCall(Sweep(self));
  GfCall(Project(self, self->left));
  Weigh(self, 1, self->left->data, image);
  for (PetscInt n = 0; n < self->left->size; n++) {
    x[n] = self->solution->data[n];
    image[n] = rows[n] - image[n];
  }
  return GF_SUCCESS;
}

GfErrorCode GfTransposeSolve(GfTranspose *self, GfField right, GfField result)
{
  GF_LOGGED("GfTransposeSolve");
  const GfFlexibleSystem system = {GfContextOf(right), right->size, Multiply, Precondition, self};
  const double reduction = self->derivatives.is_repeated ? REPEATED_REDUCTION : REDUCTION;
  GF_NUMBERS(rows, right->size);
  GfFieldCopy(right, self->left);
  GfCall(Project(self, self->left));
  Weigh(self, 1, self->left->data, rows);
  for (;;) {
    GfFlexibleReport report = {0, INFINITY};
    const bool has_higher_rung = !self->is_fresh || (!self->uses_whole && CanFactorWhole(self));
    const GfErrorCode code = GfSolveFlexibly(&system, reduction, has_higher_rung ? PATIENT_ITERATIONS : MOST_ITERATIONS,
                                             rows, GfFieldWrite(result), &report);
    if (code && (code != GF_ERROR_NOT_CONVERGED || !has_higher_rung)) return code;
    if (self->is_fresh) self->fresh_count = report.iterations;
    self->excess += GfMax(report.iterations - self->fresh_count, 0);
    const bool is_at_its_best = !has_higher_rung || report.iterations < PATIENT_ITERATIONS;
    if (!code && report.left <= (is_at_its_best ? WORST_ROUND_OFF : reduction)) return GF_SUCCESS;
    GfRequire(has_higher_rung, GF_ERROR_NOT_CONVERGED,
              "the solve with the transposed Jacobian of the %s operator left %.1e of its residual; it may be "
              "singular, as at a fold",
              self->derivatives.at->op->name, report.left);
    self->uses_whole |= self->is_fresh;
    ForgetBlocks(self);
    GfCall(Prepare(self));
  }
}
