// The pencil of an operator as one of first order, and the energy of its disturbances.
#include "solve/response/system.h"
#include "operator/jacobian.h"

// The most unknowns of a problem that is made triangular: of any, and of a Chebyshev one or an operator's own pencil.
enum { MOST_REDUCED = 300, MOST_REDUCED_PENCIL = 3000 };
static const double ASYMMETRY = 1e-6;

void GfOptimumClear(GfOptimum *optimum)
{
  for (int v = 0; v < 2; v++) GfFree(&optimum->vectors[v]);
}

void GfSystemForget(GfSystem *system)
{
  GfFactoredDestroy(&system->factored);
  GfProblemClear(&system->problem);
  GfPetscRelease(&system->stiffness);
  GfPetscRelease(&system->mass);
  GfRelease(&system->input);
  GfRelease(&system->output);
  GfRelease(&system->zero);
  free(system->basis);
  free(system->cost);
  free(system->triangle);
  *system = (GfSystem){0};
}

// The scales of the state, and then those of its rate.
static GfErrorCode CreateDoubledShape(GfField shape, double unit, GfField *doubled)
{
  GF_FREED const char **names = NULL;
  GF_FREED GfSpace **spaces = NULL;
  GfAllocate(2 * shape->count, &names);
  GfAllocate(2 * shape->count, &spaces);
  for (int v = 0; v < 2 * shape->count; v++) {
    names[v] = shape->variables[v % shape->count].name;
    spaces[v] = shape->variables[v % shape->count].space;
  }
  GfCall(GfFieldCreateOnSpaces(2 * shape->count, names, spaces, doubled));
  for (int v = 0; v < 2 * shape->count; v++)
    GfFieldAxpby(v < shape->count ? 1 : unit, &shape->variables[v % shape->count], 0, &(*doubled)->variables[v]);
  return GF_SUCCESS;
}

// Each rank has its unknowns and then their rates.
static void AddDoubled(const PetscInt ranges[], GfPencilEntry entry, bool is_rate, GfProblem *doubled)
{
  int rank = GfContextOf(doubled->op)->rank;
  while (entry.column < ranges[rank]) rank--;
  while (entry.column >= ranges[rank + 1]) rank++;
  entry.column += ranges[rank + is_rate];
  doubled->entries[doubled->count++] = entry;
}

// With v = lambda x/unit for the variables of second order, and v = 0 for the others.
static GfErrorCode Double(const GfProblem *single, GfProblem *doubled)
{
  const double unit = single->mean;
  const PetscInt *ranges;
  Vec layout;
  *doubled = (GfProblem){.op = GfRetain(single->op),
                         .state = GfRetain(single->state),
                         .size = 2 * single->size,
                         .start = 2 * single->start,
                         .total = 2 * single->total,
                         .degree = 1,
                         .growth = 1,
                         .is_real = true,
                         .is_spectral = single->is_spectral,
                         .slowest = single->slowest,
                         .mean = unit,
                         .fastest = single->fastest};
  GfCall(CreateDoubledShape(single->shape, unit, &doubled->shape));
  GfCall(GfFieldVec(single->shape, &layout));
  GfPetsc(VecGetOwnershipRanges(layout, &ranges));
  GfAllocate(single->count + doubled->size, &doubled->entries);
  for (int power = 0; power < 2; power++) {
    for (size_t n = single->first[power]; n < single->first[1 + 2 * power]; n++) {
      const GfPencilEntry e = single->entries[n];
      AddDoubled(ranges, (GfPencilEntry){e.row, e.column, 0, power, e.power == 2 ? unit * e.value : e.value},
                 e.power == 2, doubled);
    }
    for (int v = 0; v < single->shape->count; v++) {
      GfField variable = &single->shape->variables[v];
      if (power && GfVariableOf(single->op, v)->order < 2) continue;
      for (PetscInt n = variable->offset; n < variable->offset + variable->size; n++)
        AddDoubled(ranges, (GfPencilEntry){single->size + n, single->start + n, 0, power, power ? -1 / unit : 1},
                   !power, doubled);
    }
    for (int k = power; k <= GF_MAX_POWER; k++) doubled->first[k + 1] = doubled->count;
  }
  return GfProblemFindGhosts(doubled);
}

static struct GfEvaluation_ EvaluationOf(const GfSystem *system, int order)
{
  struct GfEvaluation_ at = GfEvaluationAtRest(system->problem.op, system->problem.state, system->zero);
  GfEvaluationSetShifts(&at, order == 0, order == 1, order == 2);
  return at;
}

// Rows may have either sign; the mass tells which.
static GfErrorCode AssembleEnergy(GfSystem *system)
{
  GF_PETSC_RELEASED Vec diagonal = NULL;
  const struct GfEvaluation_ by_state = EvaluationOf(system, 0), by_acceleration = EvaluationOf(system, 2);
  double trace;
  GfCall(GfAssembleJacobian(&by_state, -1, &system->stiffness));
  GfCall(GfAssembleJacobian(&by_acceleration, -1, &system->mass));
  GfPetsc(MatCreateVecs(system->mass, NULL, &diagonal));
  GfPetsc(MatGetDiagonal(system->mass, diagonal));
  GfPetsc(VecSum(diagonal, &trace));
  GfPetsc(MatScale(system->stiffness, copysign(1, trace)));
  GfPetsc(MatScale(system->mass, copysign(1, trace)));
  return GF_SUCCESS;
}

static bool HasOwnEnergy(GfOperator op)
{
  for (int l = 0; l < op->leaf_count; l++)
    if (GfHighestOrder(op->leaves[l]) == 2 && !op->leaves[l]->methods.energy) return false;
  return true;
}

GfErrorCode GfSystemPose(GfEigen eigen, GfOperator op, GfField state, GfEnergy energy, GfSystem *system)
{
  GF_SCOPED(GfProblemClear) GfProblem posed = {0};
  GfProblem *problem = &system->problem;
  GfCall(GfEigenPose(eigen, op, state, (GfWish){GF_EIGEN_NEAREST, 0, 1, .method = GF_EIGEN_METHOD_FACTORS}, &posed));
  GfRequire(!posed.has_pencil || posed.degree == 1, GF_ERROR_UNSUPPORTED,
            "the pencil of the %s operator is not of first degree, so it tells no evolution in time", op->name);
  system->order = posed.degree;
  system->energy = energy;
  if (system->order == 2) {
    GfCall(Double(&posed, problem));
  } else {
    *problem = posed;
    posed = (GfProblem){0};
  }
  GfField *fields[] = {&system->input, &system->output, &system->zero};
  for (int f = 0; f < GF_LENGTH(fields); f++) GfCall(GfFieldEnsureLike(problem->state, fields[f]));
  if (system->order == 2 && !energy.function && !HasOwnEnergy(op)) GfCall(AssembleEnergy(system));
  const bool is_small =
      problem->total <= (problem->has_pencil || problem->is_spectral ? MOST_REDUCED_PENCIL : MOST_REDUCED);
  return is_small ? GfReduceSystem(system) : GF_SUCCESS;
}

// From the system's input to its output.
static GfErrorCode ApplyEnergy(GfSystem *system, int order)
{
  struct GfEvaluation_ at = EvaluationOf(system, order);
  GfField input = system->input, output = system->output;
  GfFieldZero(output);
  if (system->energy.function)
    return GfAgree(GfContextOf(input),
                   GfCallback("energy", system->energy.function(&at, input, output, system->energy.user)));
  if (system->mass) {
    Vec x, y;
    GfCall(GfFieldVec(input, &x));
    GfCall(GfFieldVec(output, &y));
    GfPetsc(MatMult(order ? system->mass : system->stiffness, x, y));
    return GF_SUCCESS;
  }
  for (at.leaf = 0; at.leaf < at.op->leaf_count; at.leaf++) {
    GfOperator leaf = GfLeafOf(&at);
    if (order && GfHighestOrder(leaf) < 2) continue;
    if (leaf->methods.energy) GfCall(GfCallLeaf(&at, energy, input, output));
    for (int v = 0; v < leaf->variable_count && !leaf->methods.energy; v++)
      if (leaf->variables[v].order || !GfHighestOrder(at.op))
        GfCall(GfFieldWeigh(GfOwn(&at, input, v), GfOwn(&at, output, v)));
  }
  return GF_SUCCESS;
}

GfErrorCode GfWeighEnergy(GfSystem *system, const GfComplex *x, GfComplex *weighed)
{
  const size_t size = system->input->size;
  for (int order = 0; order < system->order; order++)
    for (int part = 0; part < 2; part++) {
      const double *scales = system->problem.shape->data + size * order,
                   *given = (const double *)(x + size * order) + part;
      double *input = GfFieldWrite(system->input), *result = (double *)(weighed + size * order) + part, largest;
      for (size_t n = 0; n < size; n++) input[n] = scales[n] * given[2 * n];
      GfCall(GfFieldDot(system->input, system->input, &largest));
      if (largest > 0) GfCall(ApplyEnergy(system, order));
      for (size_t n = 0; n < size; n++) result[2 * n] = largest > 0 ? scales[n] * system->output->data[n] : 0;
    }
  return GF_SUCCESS;
}

GfErrorCode GfRefuseEnergy(const GfSystem *system)
{
  return GfError(GF_ERROR_MODEL,
                 "the energy is not positive for every disturbance of the %s operator, so nothing bounds their gain; "
                 "give one that is to GfResponseSetEnergy",
                 system->problem.op->name);
}

GfErrorCode GfCheckEnergy(GfSystem *system, const GfComplex *a, const GfComplex *b)
{
  const GfComplex *vectors[] = {a, b};
  GF_FREED GfComplex *weighed = NULL;
  GfComplex products[2][2];
  GfAllocate(system->problem.size, &weighed);
  for (int j = 0; j < 2; j++) {
    GfCall(GfWeighEnergy(system, vectors[j], weighed));
    for (int i = 0; i < 2; i++) GfCall(GfProblemDot(&system->problem, vectors[i], weighed, &products[i][j]));
  }
  if (!(creal(products[0][0]) > 0 && creal(products[1][1]) > 0)) return GfRefuseEnergy(system);
  GfRequire(cabs(products[0][1] - conj(products[1][0])) <=
                ASYMMETRY * sqrt(creal(products[0][0])) * sqrt(creal(products[1][1])),
            GF_ERROR_MODEL,
            "the matrix of the energy of the %s operator is not symmetric; give one that is to GfResponseSetEnergy",
            system->problem.op->name);
  return GF_SUCCESS;
}
