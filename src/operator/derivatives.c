// A leaf's own transposed action or matrix is used where it has one, and the rest is differenced. Along a run, most
// derivatives never change; one directional derivative tells which have.
#include "operator/derivatives.h"
#include "core/log.h"

enum { EXPLICIT = 3, PROBE_SEED = 11, SIZE_SAMPLES = 3 };
static const double ROUGH_SHARE = 3e-3; // of a central step, for a forward one
static const double NEW_STEPS = 4;      // the ratio of a variable's sizes beyond which steps are chosen again
static const double SAME_PROBE = 5e-10; // the root mean square of the rows' relative changes that is only round-off

GfErrorCode GfDerivativesCreate(GfEvaluation at, bool is_repeated, GfDerivatives *self)
{
  GfField *fields[] = {&self->noise, &self->direction, &self->moved, &self->product, &self->other, &self->base};
  *self = (GfDerivatives){at, is_repeated, .variable_count = at->u[0]->count};
  GfAllocate(at->op->leaf_count, &self->parts);
  GfAllocate(self->variable_count, &self->scales);
  GfAllocate(self->variable_count, &self->steps);
  self->leaf_count = at->op->leaf_count;
  for (int n = 0; n < 4 * self->leaf_count; n++) GfAllocate(self->variable_count, &self->parts[n / 4][n % 4].pieces);
  for (int f = 0; f < GF_LENGTH(fields); f++) GfCall(GfFieldEnsureLike(at->u[0], fields[f]));
  return is_repeated ? GfFieldSetNoise(self->noise, PROBE_SEED) : GF_SUCCESS;
}

void GfDerivativesClear(GfDerivatives *self)
{
  GfField *fields[] = {&self->noise, &self->direction, &self->moved, &self->product,
                       &self->other, &self->base,      &self->spare};
  for (int n = 0; n < 4 * self->leaf_count; n++) {
    GfDerivative *part = &self->parts[n / 4][n % 4];
    for (int v = 0; v < self->variable_count && part->pieces; v++) GfPieceClear(&part->pieces[v]);
    GfPetscRelease(&part->given);
    free(part->pieces);
    free(part->probe);
    free(part->sizes);
  }
  for (int f = 0; f < GF_LENGTH(fields); f++) GfRelease(fields[f]);
  free(self->parts);
  free(self->scales);
  free(self->steps);
  *self = (GfDerivatives){0};
}

// One leaf's rows of one part, by one time derivative.
typedef struct {
  GfDerivatives *all;
  struct GfEvaluation_ at;
  GfDerivative *part;
  int order, variable;
  PetscInt offset, size;
  bool has_base;
} Task;

static Task TaskFor(GfDerivatives *self, int leaf, int index)
{
  Task task = {self, GfEvaluationFor(self->at, leaf), &self->parts[leaf][index], index % EXPLICIT};
  task.at.parts = index == EXPLICIT ? GF_EXPLICIT_PART : GF_IMPLICIT_PART;
  GfEvaluationSetShifts(&task.at, task.order == 0, task.order == 1, task.order == 2);
  GfLeafRange(task.at.op, leaf, task.at.u[0], &task.offset, &task.size);
  return task;
}

static bool Exists(const Task *task)
{
  GfOperator leaf = GfLeafOf(&task->at);
  if (task->at.parts == GF_EXPLICIT_PART) return leaf->variable_count && leaf->methods.explicit_part;
  return leaf->variable_count && !(task->order && leaf->is_independent);
}

// Whether the leaf's own methods give the derivative by its own variables.
static bool UsesAction(const Task *task)
{
  return task->at.parts == GF_IMPLICIT_PART && GfLeafOf(&task->at)->methods.transposed_action;
}

static bool UsesMatrix(const Task *task)
{
  return task->at.parts == GF_IMPLICIT_PART && GfLeafOf(&task->at)->methods.jacobian && !UsesAction(task);
}

static GfErrorCode ChooseSteps(GfDerivatives *self, int highest_order)
{
  GF_NUMBERS(scales, self->variable_count);
  GfCall(GfEvaluateScales(self->at, scales));
  for (int v = 0; v < self->variable_count; v++)
    if (scales[v] > NEW_STEPS * self->scales[v] || self->scales[v] > NEW_STEPS * scales[v]) self->chosen_orders = 0;
  if (!self->chosen_orders) memcpy(self->scales, scales, sizeof(double) * self->variable_count);
  for (int order = self->chosen_orders; order <= highest_order; self->chosen_orders = ++order) {
    struct GfEvaluation_ at = *self->at;
    GF_NEIGHBORHOOD neighborhood = {0};
    at.parts = GF_ALL_PARTS;
    GfEvaluationSetShifts(&at, order == 0, order == 1, order == 2);
    GfCall(GfNeighborhoodSet(&at, &neighborhood));
    for (int v = 0; v < self->variable_count; v++)
      GfCall(GfChooseDifferenceStep(&neighborhood, v, &self->steps[v][order]));
    for (int l = 0; l < self->leaf_count; l++) GfFree(&self->parts[l][order].sizes);
  }
  return GF_SUCCESS;
}

// The rows with the task's variable, or all for -1, moved by `amount` steps along the direction. The moved field has
// the state's values elsewhere.
static GfErrorCode EvaluateMoved(Task *task, double amount, GfField rows)
{
  GfDerivatives *self = task->all;
  struct GfEvaluation_ at = task->at;
  for (int v = 0; v < self->variable_count; v++)
    if (task->variable < 0 || v == task->variable)
      GfFieldBlend(2, (double[]){1, amount * self->steps[v][task->order]},
                   (GfField[]){&at.u[task->order]->variables[v], &self->direction->variables[v]},
                   &self->moved->variables[v]);
  at.u[task->order] = self->moved;
  return GfEvaluate(&at, at.leaf, rows, &self->spare);
}

static GfErrorCode Difference(Task *task, bool is_precise, double step)
{
  GfDerivatives *self = task->all;
  GfCall(EvaluateMoved(task, is_precise ? 1 : ROUGH_SHARE, self->product));
  if (is_precise) GfCall(EvaluateMoved(task, -1, self->other));
  if (!is_precise && !task->has_base) GfCall(GfEvaluate(&task->at, task->at.leaf, self->base, &self->spare));
  task->has_base |= !is_precise;
  const double *behind = (is_precise ? self->other : self->base)->data,
               factor = 1 / (step * (is_precise ? 2 : ROUGH_SHARE));
  double *rows = GfFieldWrite(self->product);
  for (PetscInt n = task->offset; n < task->offset + task->size; n++) rows[n] = (rows[n] - behind[n]) * factor;
  return GF_SUCCESS;
}

static GfErrorCode Multiply(void *user, bool is_precise)
{
  Task *task = user;
  GfDerivatives *self = task->all;
  GfLinearFunction action = task->at.parts == GF_IMPLICIT_PART ? GfFindAction(&task->at, task->variable) : NULL;
  if (!action) return Difference(task, is_precise, self->steps[task->variable][task->order]);
  GfFieldZero(self->product);
  return GfCallInLeaf(&task->at, "action",
                      action(&task->at, self->direction, self->product, GfLeafOf(&task->at)->user));
}

// Several samples, so that no row's terms nearly cancel by chance.
static GfErrorCode MeasureRows(Task *task)
{
  GfDerivatives *self = task->all;
  GfAllocate(task->size, &task->part->sizes);
  for (int sample = 0; sample < SIZE_SAMPLES; sample++) {
    GfCall(GfFieldSetNoise(self->direction, PROBE_SEED + 1 + sample));
    GfCall(Difference(task, true, 1));
    for (PetscInt n = 0; n < task->size; n++) task->part->sizes[n] += fabs(self->product->data[task->offset + n]);
  }
  return GF_SUCCESS;
}

static GfErrorCode HasChanged(Task *task, bool *has_changed)
{
  GfDerivatives *self = task->all;
  GfDerivative *part = task->part;
  double sums[] = {0, task->size};
  task->variable = -1;
  if (!part->probe) GfAllocate(task->size, &part->probe);
  if (!part->sizes) GfCall(MeasureRows(task));
  GfFieldCopy(self->noise, self->direction);
  GfCall(Difference(task, true, 1));
  const double *probe = self->product->data + task->offset;
  for (PetscInt n = 0; n < task->size; n++) {
    const double change = probe[n] - part->probe[n], size = part->sizes[n] + fabs(probe[n]);
    if (change != 0) sums[0] += change * change / (size * size);
  }
  GfCall(GfReduce(GfContextOf(self->product), MPI_SUM, 2, sums));
  *has_changed = !part->is_known || !(sums[0] <= SAME_PROBE * SAME_PROBE * sums[1]);
  if (*has_changed) memcpy(part->probe, probe, sizeof(double) * task->size);
  return GF_SUCCESS;
}

// An explicit part is not stiff, so a run can do with its rough differences.
static GfErrorCode UpdatePart(Task *task)
{
  GfDerivatives *self = task->all;
  GfOperator op = task->at.op, leaf = GfLeafOf(&task->at);
  const bool is_implicit = task->at.parts == GF_IMPLICIT_PART;
  GF_FREED bool *rows = NULL;
  bool has_changed = true;
  GfTime(self->moved) = GfTime(task->at.u[0]);
  if (self->is_repeated && is_implicit) GfCall(HasChanged(task, &has_changed));
  if (!has_changed) return GF_SUCCESS;
  task->part->is_known = false;
  if (UsesMatrix(task)) GfCall(GfAskForMatrix(&task->at, leaf->methods.jacobian, task->size, &task->part->given));
  GfAllocate(op->leaf_count, &rows);
  rows[task->at.leaf] = true;
  GfFieldAxpby(1, task->at.u[task->order], 0, self->moved);
  GfFieldZero(self->direction);
  for (int v = 0; v < self->variable_count; v++) {
    const bool is_own = GfLeafOfVariable(op, v) == task->at.leaf;
    if (is_own ? UsesAction(task) || UsesMatrix(task) : leaf->is_independent) continue;
    if (self->steps[v][task->order] == 0) continue;
    task->variable = v;
    const GfProducts map = {op, rows, v, &self->direction->variables[v], self->product, Multiply, task};
    GfCall(GfPieceDifference(&map, is_implicit || !self->is_repeated, &task->part->pieces[v]));
    GfFieldAxpby(1, &task->at.u[task->order]->variables[v], 0, &self->moved->variables[v]);
    GfFieldZero(map.unknown);
  }
  task->part->is_known = true;
  return GF_SUCCESS;
}

GfErrorCode GfDerivativesUpdate(GfDerivatives *self, int parts, int highest_order)
{
  GF_LOGGED("GfDerivatives");
  GfCall(ChooseSteps(self, highest_order));
  for (int n = 0; n < 4 * self->leaf_count; n++) {
    Task task = TaskFor(self, n / 4, n % 4);
    if (Exists(&task) && task.at.parts & parts && task.order <= highest_order) GfCall(UpdatePart(&task));
  }
  return GF_SUCCESS;
}

static GfErrorCode MultiplyByGiven(const Task *task, bool is_transposed, GfField input, GfField output)
{
  GF_PETSC_RELEASED Vec x = NULL, y = NULL;
  GfOperator leaf = GfLeafOf(&task->at);
  MPI_Comm comm = GfContextOf(leaf)->comm;
  struct GfEvaluation_ at = task->at;
  PetscInt total;
  GfFieldZero(output);
  if (UsesAction(task))
    return is_transposed ? GfCallLeaf(&at, transposed_action, input, output) : GfCallLeaf(&at, action, input, output);
  GfPetsc(MatGetSize(task->part->given, &total, NULL));
  GfPetsc(VecCreateMPIWithArray(comm, 1, task->size, total, input->data + task->offset, &x));
  GfPetsc(VecCreateMPIWithArray(comm, 1, task->size, total, GfFieldWrite(output) + task->offset, &y));
  GfPetsc((is_transposed ? MatMultTranspose : MatMult)(task->part->given, x, y));
  return GF_SUCCESS;
}

// Each variable's columns have a factor of their own.
static GfErrorCode AddProduct(const Task *task, bool is_transposed, const double factors[], GfField state, GfField rows)
{
  GfDerivatives *self = task->all;
  const int first = GfFirstVariable(task->at.op, task->at.leaf), end = first + GfLeafOf(&task->at)->variable_count;
  bool is_needed = false;
  if (!Exists(task)) return GF_SUCCESS;
  for (int v = 0; v < self->variable_count; v++)
    GfCall(GfPieceAdd(&task->part->pieces[v], is_transposed, factors[v], &state->variables[v], rows));
  for (int v = first; v < end; v++) is_needed |= factors[v] != 0;
  if (!is_needed || !(UsesAction(task) || UsesMatrix(task))) return GF_SUCCESS;
  for (int v = first; v < end && !is_transposed; v++)
    GfFieldAxpby(factors[v], &state->variables[v], 0, &self->other->variables[v]);
  GfCall(MultiplyByGiven(task, is_transposed, is_transposed ? rows : self->other, self->product));
  for (int v = first; v < end; v++)
    GfFieldAxpby(is_transposed ? factors[v] : 1, &self->product->variables[v], 1,
                 &(is_transposed ? state : rows)->variables[v]);
  return GF_SUCCESS;
}

GfErrorCode GfDerivativesAddTransposed(GfDerivatives *self, int parts, int order, double factor, GfField rows,
                                       GfField state)
{
  GF_NUMBERS(factors, self->variable_count);
  for (int v = 0; v < self->variable_count; v++) factors[v] = factor;
  for (int n = 0; n < 4 * self->leaf_count; n++) {
    const Task task = TaskFor(self, n / 4, n % 4);
    if (task.at.parts & parts && task.order == order) GfCall(AddProduct(&task, true, factors, state, rows));
  }
  return GF_SUCCESS;
}

GfErrorCode GfDerivativesAddShifted(GfDerivatives *self, int leaf, bool is_transposed, double factor, GfField state,
                                    GfField rows)
{
  GF_NUMBERS(factors, self->variable_count);
  for (int index = 0; index < 4; index++) {
    const Task task = TaskFor(self, leaf, index);
    for (int v = 0; v < self->variable_count; v++) factors[v] = factor * GfShiftsOfVariable(self->at, v)[task.order];
    if (task.at.parts & self->at->parts) GfCall(AddProduct(&task, is_transposed, factors, state, rows));
  }
  return GF_SUCCESS;
}
