// Assembling a Jacobian. Without the operator's own, columns of one colour are differenced together; where the
// discretization has no colours, each column is its own.
#include "core/sparse.h"
#include "operator/jacobian.h"

enum { MOST_UNCOLORED = 20000 };

typedef struct {
  PetscInt row, column;
  double value;
} Entry;

typedef struct {
  struct GfEvaluation_ base;
  GfNeighborhood neighborhood;
  int leaf, first, end, reach; // the variables [first, end) give the rows and the columns
  PetscInt offset, size, start, total;
  bool is_colored;
  GfField direction, product;
  PetscInt *columns;
  Entry *entries;
  size_t count, capacity;
} Assembly;

static void ClearAssembly(Assembly *assembly)
{
  GfNeighborhoodClear(&assembly->neighborhood);
  GfRelease(&assembly->direction);
  GfRelease(&assembly->product);
  free(assembly->columns);
  free(assembly->entries);
}

static GfErrorCode Append(Assembly *assembly, Entry entry)
{
  if (assembly->count == assembly->capacity) {
    assembly->capacity = 2 * assembly->capacity + 1024;
    GfExtend(assembly->capacity - 1, &assembly->entries);
  }
  assembly->entries[assembly->count++] = entry;
  return GF_SUCCESS;
}

// The product with `direction`, by central differences: exact for quadratic terms.
static GfErrorCode Differentiate(Assembly *assembly, double step)
{
  GfNeighborhood *neighborhood = &assembly->neighborhood;
  struct GfEvaluation_ own = GfEvaluationFor(&assembly->base, GfMax(assembly->leaf, 0));
  if (assembly->leaf >= 0 && GfLeafOf(&own)->methods.action)
    return GfCallLeaf(&own, action, assembly->direction, assembly->product);
  GfCall(GfEvaluateMoved(neighborhood, assembly->leaf, step, assembly->direction, assembly->product));
  GfCall(GfEvaluateMoved(neighborhood, assembly->leaf, -step, assembly->direction, neighborhood->other));
  double *product = GfFieldWrite(assembly->product);
  for (PetscInt n = assembly->offset; n < assembly->offset + assembly->size; n++)
    product[n] = (product[n] - neighborhood->other->data[n]) / (2 * step);
  return GF_SUCCESS;
}

static GfErrorCode Collect(Assembly *assembly)
{
  for (PetscInt n = 0; n < assembly->size; n++) {
    const double value = assembly->product->data[assembly->offset + n];
    if (value != 0 && assembly->columns[n] >= 0) GfCall(Append(assembly, (Entry){n, assembly->columns[n], value}));
  }
  return GF_SUCCESS;
}

static GfErrorCode DifferenceColors(Assembly *assembly, GfField variable, double step, const void *spread)
{
  const GfSpace *space = variable->space;
  GF_FREED int *colors = NULL;
  int color_count;
  GfAllocate(variable->size, &colors);
  GfCall(space->methods->color(space, assembly->reach, &color_count, colors));
  for (int color = 0; color < color_count; color++) {
    double *direction = GfFieldWrite(variable);
    for (PetscInt n = 0; n < variable->size; n++) direction[n] = colors[n] == color;
    GfCall(Differentiate(assembly, step));
    for (int v = assembly->first; v < assembly->end; v++) {
      GfField rows = &assembly->product->variables[v];
      GfCall(space->methods->match(space, spread, assembly->reach, color, rows->space,
                                   assembly->columns + rows->offset - assembly->offset));
    }
    GfCall(Collect(assembly));
  }
  return GF_SUCCESS;
}

static GfErrorCode DifferenceColored(Assembly *assembly, GfField variable, double step)
{
  void *spread = NULL;
  double *numbers = GfFieldWrite(variable);
  for (PetscInt n = 0; n < variable->size; n++)
    numbers[n] = 1.0 + assembly->start + variable->offset - assembly->offset + n;
  GfErrorCode code = variable->space->methods->spread(variable->space, numbers, &spread);
  if (!code) code = DifferenceColors(assembly, variable, step, spread);
  if (spread) variable->space->methods->release_spread(spread);
  return code;
}

static GfErrorCode DifferenceEach(Assembly *assembly, GfField variable, double step)
{
  GfContext context = GfContextOf(variable);
  for (int rank = 0; rank < context->size; rank++) {
    PetscInt owned[] = {assembly->start + variable->offset - assembly->offset, variable->size};
    GfMpi(MPI_Bcast(owned, 2, MPIU_INT, rank, context->comm));
    for (PetscInt n = 0; n < owned[1]; n++) {
      GfFieldZero(variable);
      if (rank == context->rank) GfFieldWrite(variable)[n] = 1;
      GfCall(Differentiate(assembly, step));
      for (PetscInt row = 0; row < assembly->size; row++) assembly->columns[row] = owned[0] + n;
      GfCall(Collect(assembly));
    }
  }
  return GF_SUCCESS;
}

// The diagonal is always there, so that it can be shifted or pinned.
static GfErrorCode BuildMatrix(const Assembly *assembly, Mat *matrix)
{
  GF_SCOPED(GfSparseClear) GfSparse sparse = {0};
  GF_FREED PetscInt *rows = NULL, *columns = NULL;
  const size_t count = assembly->count + assembly->size;
  GfAllocate(count, &rows);
  GfAllocate(count, &columns);
  for (size_t n = 0; n < count; n++) {
    rows[n] = n < assembly->count ? assembly->entries[n].row : (PetscInt)(n - assembly->count);
    columns[n] = n < assembly->count ? assembly->entries[n].column : assembly->start + rows[n];
  }
  GfCall(GfSparseCreate(assembly->size, assembly->total, count, &rows, columns, &sparse));
  for (size_t n = 0; n < assembly->count; n++) sparse.values[sparse.slots[n]] = assembly->entries[n].value;
  GfPetscRelease(matrix);
  return GfSparseFill(GfContextOf(assembly->base.op), &sparse, matrix);
}

static GfErrorCode Plan(Assembly *assembly)
{
  GfOperator op = assembly->base.op;
  GfField state = assembly->base.u[0];
  assembly->first = GfFirstVariable(op, assembly->leaf);
  assembly->end = assembly->leaf < 0 ? state->count : GfFirstVariable(op, assembly->leaf + 1);
  GfLeafRange(op, assembly->leaf, state, &assembly->offset, &assembly->size);
  GfMpi(MPI_Scan(&assembly->size, &assembly->start, 1, MPIU_INT, MPI_SUM, GfContextOf(op)->comm));
  assembly->start -= assembly->size;
  assembly->is_colored = true;
  for (int v = assembly->first; v < assembly->end; v++) {
    const GfSpace *space = state->variables[v].space;
    assembly->total += space->total;
    assembly->is_colored &=
        space->methods->color && space->discretization == state->variables[assembly->first].space->discretization;
    assembly->reach = GfMax(assembly->reach, op->leaves[GfOwnerOf(op, state->variables[v].name)]->reach);
  }
  GfRequire(assembly->is_colored || assembly->total <= MOST_UNCOLORED, GF_ERROR_UNSUPPORTED,
            "the %s operator has no assembled Jacobian, and %lld unknowns are too many to difference one by one; see "
            "GfOperatorSetJacobian",
            op->name, (long long)assembly->total);
  GfCall(GfNeighborhoodSet(&assembly->base, &assembly->neighborhood));
  GfCall(GfFieldEnsureLike(state, &assembly->neighborhood.other));
  GfCall(GfFieldEnsureLike(state, &assembly->direction));
  GfCall(GfFieldEnsureLike(state, &assembly->product));
  GfAllocate(assembly->size, &assembly->columns);
  return GF_SUCCESS;
}

GfErrorCode GfAssembleJacobian(const struct GfEvaluation_ *evaluation, int leaf, Mat *jacobian)
{
  if (evaluation->op->leaf_count == 1) leaf = 0;
  struct GfEvaluation_ own = GfEvaluationFor(evaluation, GfMax(leaf, 0));
  if (leaf >= 0 && GfLeafOf(&own)->methods.jacobian) return GfCallLeaf(&own, jacobian, jacobian);

  GF_SCOPED(ClearAssembly) Assembly assembly = {.base = *evaluation, .leaf = leaf};
  double rates[GF_MAX_VARIABLES] = {0};
  GfCall(Plan(&assembly));
  const double *shifts = GfShiftsOf(&own);
  if (shifts[0] == 0) GfCall(GfFastestRates(evaluation, rates));
  for (int v = assembly.first; v < assembly.end; v++) {
    GfField variable = &assembly.direction->variables[v];
    const int order = GfVariableOf(own.op, v)->order;
    const double rate = rates[v] > 0 ? rates[v] : 1;
    const double size = shifts[0] != 0
                            ? fabs(shifts[0])
                            : (order > 0) * fabs(shifts[1]) / rate + (order > 1) * fabs(shifts[2]) / (rate * rate);
    if (size > 0)
      GfCall((assembly.is_colored ? DifferenceColored : DifferenceEach)(&assembly, variable,
                                                                        1e-5 * assembly.neighborhood.scales[v] / size));
    GfFieldZero(variable);
  }
  return BuildMatrix(&assembly, jacobian);
}

GfErrorCode GfOperatorApplyJacobian(GfOperator op, GfField state, const double shifts[3], int is_transposed,
                                    GfField input, GfField result)
{
  GF_RELEASED GfField zero = NULL;
  GF_PETSC_RELEASED Mat matrix = NULL;
  Vec x, y;
  GfCheckHandle(GfOperator, op);
  for (int n = 0; n < 3; n++) GfCall(GfOperatorCheckState(op, (GfField[]){state, input, result}[n], __func__));
  GfCheckArgument(shifts && result != input && result != state,
                  "GfOperatorApplyJacobian: pass shifts, and a field of its own for result");
  if (is_transposed ? op->methods.transposed_action : op->methods.action) {
    GfCall(GfFieldEnsureLike(state, &zero));
    struct GfEvaluation_ evaluation = GfEvaluationAtRest(op, state, zero);
    GfEvaluationSetShifts(&evaluation, shifts[0], shifts[1], shifts[2]);
    return is_transposed ? GfCallLeaf(&evaluation, transposed_action, input, result)
                         : GfCallLeaf(&evaluation, action, input, result);
  }
  GfCall(GfOperatorCreateJacobian(op, state, shifts, &matrix));
  GfCall(GfFieldGetVec(input, &x));
  GfCall(GfFieldGetVec(result, &y));
  GfPetsc((is_transposed ? MatMultTranspose : MatMult)(matrix, x, y));
  return GF_SUCCESS;
}

GfErrorCode GfOperatorCreateJacobian(GfOperator op, GfField state, const double shifts[3], Mat *jacobian)
{
  GF_RELEASED GfField zero = NULL;
  GF_PETSC_RELEASED Mat created = NULL;
  GfCheckHandle(GfOperator, op);
  GfCall(GfOperatorCheckState(op, state, __func__));
  GfCheckPointer(shifts);
  GfCheckPointer(jacobian);
  GfCall(GfFieldEnsureLike(state, &zero));
  struct GfEvaluation_ evaluation = GfEvaluationAtRest(op, state, zero);
  GfEvaluationSetShifts(&evaluation, shifts[0], shifts[1], shifts[2]);
  GfCallLeaves(&evaluation, prepare);
  GfCall(GfAssembleJacobian(&evaluation, -1, &created));
  GfPetsc(PetscObjectReference((PetscObject)created));
  *jacobian = created;
  return GF_SUCCESS;
}
