// Scales for the variables, the rows and the eigenvalue, taken from the pencil alone.
//
// The state cannot tell how large a disturbance's velocity is against its temperature, since it may be at rest. So each
// variable gets the scale at which it carries as much of the rows' weight as it has unknowns. That is the scaling of
// Sinkhorn and Knopp (Pacific J. Math. 21, 1967) with one factor to a variable, which is unique, and hence the same in
// any units. The terms are weighed at the mean size of an eigenvalue, which is found in turn.
#include "solve/eigen/problem.h"

enum { MOST_STEPS = 120, MOST_ROUNDS = 30 };
// The share by which a variable's weight may be off. A coupling that runs one way only is shrunk to about this.
static const double IMBALANCE = 1e-3;
// In the logarithm of a scale.
static const double LONGEST_STEP = 2;

typedef struct {
  const GfProblem *problem;
  int count;      // of the variables
  int *variables; // of each slot
  double *scales; // of each variable
  double *sizes;  // the sums of the entries' magnitudes, by row, then power, then variable
} Balance;

static void ClearBalance(Balance *balance)
{
  free(balance->variables);
  free(balance->scales);
  free(balance->sizes);
}

static double *SizesOf(const Balance *balance, PetscInt row, int power)
{
  return balance->sizes + ((size_t)row * (balance->problem->degree + 1) + power) * balance->count;
}

static double Magnitude(GfComplex z)
{
  return fabs(creal(z)) + fabs(cimag(z));
}

static GfErrorCode Measure(const GfProblem *problem, Balance *balance)
{
  GF_FREED GfComplex *numbers = NULL;
  *balance = (Balance){problem, problem->shape->count};
  GfAllocate(problem->size, &numbers);
  GfAllocate(problem->size + problem->ghost_count, &balance->variables);
  GfAllocate(balance->count, &balance->scales);
  GfAllocate((size_t)problem->size * (problem->degree + 1) * balance->count, &balance->sizes);
  for (int v = 0; v < balance->count; v++) {
    GfField variable = &problem->shape->variables[v];
    balance->scales[v] = 1;
    for (PetscInt n = 0; n < variable->size; n++) numbers[variable->offset + n] = v;
  }
  GfCall(GfProblemGather(problem, numbers));
  for (PetscInt n = 0; n < problem->size + problem->ghost_count; n++)
    balance->variables[n] = (int)creal(problem->slots[n]);
  for (const GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++)
    SizesOf(balance, e->row, e->power)[balance->variables[e->slot]] += Magnitude(e->value);
  return GF_SUCCESS;
}

static double RowSize(const Balance *balance, PetscInt row, int power)
{
  double sum = 0;
  for (int v = 0; v < balance->count; v++) sum += balance->scales[v] * SizesOf(balance, row, power)[v];
  return sum;
}

static double Root(double x, int order)
{
  return order == 1 ? x : pow(x, 1.0 / order);
}

// The least and greatest size of an eigenvalue at which two of a row's terms lead together. False if it has one term.
static bool FindRowRates(const Balance *balance, PetscInt row, double *least, double *greatest)
{
  double sizes[GF_MAX_POWER + 1];
  int lowest = -1, highest = -1;
  for (int k = 0; k <= balance->problem->degree; k++) {
    sizes[k] = RowSize(balance, row, k);
    if (sizes[k] > 0 && lowest < 0) lowest = k;
    if (sizes[k] > 0) highest = k;
  }
  *least = INFINITY;
  *greatest = 0;
  for (int k = lowest; k < highest; k++) {
    *least = fmin(*least, Root(sizes[lowest] / sizes[k + 1], k + 1 - lowest));
    *greatest = fmax(*greatest, Root(sizes[k] / sizes[highest], highest - k));
  }
  return *least > 0 && *greatest > 0 && isfinite(*greatest);
}

static GfErrorCode FindRates(const Balance *balance, GfProblem *problem)
{
  double extremes[] = {-INFINITY, 0}, logarithms = 0, rows = 0, least, greatest;
  for (PetscInt row = 0; row < problem->size; row++) {
    if (!FindRowRates(balance, row, &least, &greatest)) continue;
    extremes[0] = fmax(extremes[0], -least);
    extremes[1] = fmax(extremes[1], greatest);
    logarithms += log(greatest);
    rows++;
  }
  double sums[] = {logarithms, rows};
  GfCall(GfReduce(GfContextOf(problem->op), MPI_MAX, 2, extremes));
  GfCall(GfReduce(GfContextOf(problem->op), MPI_SUM, 2, sums));
  problem->slowest = problem->mean = problem->fastest = 1;
  if (sums[1] == 0) return GF_SUCCESS;
  problem->slowest = -extremes[0];
  problem->fastest = extremes[1];
  problem->mean = GfFirstRanks(GfContextOf(problem->op), exp(sums[0] / sums[1]));
  return GF_SUCCESS;
}

// For each variable, its shares of all rows less its number of unknowns; and the derivative by its scale's logarithm.
static GfErrorCode Weigh(const Balance *balance, const double *weights, double (*excess)[2])
{
  const GfProblem *problem = balance->problem;
  for (int v = 0; v < balance->count; v++) {
    excess[v][0] = -(double)problem->shape->variables[v].size;
    excess[v][1] = 0;
  }
  for (PetscInt row = 0; row < problem->size; row++, weights += balance->count) {
    double sum = 0;
    for (int v = 0; v < balance->count; v++) sum += balance->scales[v] * weights[v];
    for (int v = 0; v < balance->count && sum > 0; v++) {
      const double share = balance->scales[v] * weights[v] / sum;
      excess[v][0] += share;
      excess[v][1] += share * (1 - share);
    }
  }
  return GfReduce(GfContextOf(problem->op), MPI_SUM, 2 * balance->count, (double *)excess);
}

// Newton's method on each scale alone. The steps are halved, since the variable on the other side of a coupling moves too.
static GfErrorCode Equilibrate(Balance *balance, double rate, bool *is_balanced)
{
  const GfProblem *problem = balance->problem;
  GF_FREED double *weights = NULL;
  GF_FREED double(*excess)[2] = NULL;
  GfAllocate((size_t)problem->size * balance->count, &weights);
  GfAllocate(balance->count, &excess);
  for (PetscInt row = 0; row < problem->size; row++)
    for (int v = 0; v < balance->count; v++) {
      double *weight = &weights[(size_t)row * balance->count + v];
      for (int k = problem->degree; k >= 0; k--) *weight = *weight * rate + SizesOf(balance, row, k)[v];
    }
  for (int step = 0; step < MOST_STEPS; step++) {
    *is_balanced = true;
    GfCall(Weigh(balance, weights, excess));
    for (int v = 0; v < balance->count; v++)
      if (fabs(excess[v][0]) > IMBALANCE * problem->shape->variables[v].space->total) *is_balanced = false;
    if (*is_balanced) break;
    for (int v = 0; v < balance->count; v++) {
      if (excess[v][0] == 0) continue;
      balance->scales[v] *= exp(fmax(-LONGEST_STEP, fmin(-excess[v][0] / (2 * excess[v][1]), LONGEST_STEP)));
    }
    GfCall(GfShareFirst(GfContextOf(problem->op), sizeof(double) * balance->count, balance->scales));
  }
  return GF_SUCCESS;
}

// Multiplying by it rounds nothing.
static double PowerOfTwoNear(double x)
{
  return ldexp(1, ilogb(x));
}

static GfErrorCode Scale(Balance *balance, GfProblem *problem)
{
  for (int v = 0; v < balance->count; v++) {
    balance->scales[v] = PowerOfTwoNear(balance->scales[v]);
    GfCall(GfFieldSetConstant(&problem->shape->variables[v], balance->scales[v]));
  }
  GfAllocate(problem->size, &problem->row_scales);
  GfAllocate(problem->size, &problem->row_sizes);
  for (PetscInt row = 0; row < problem->size; row++) {
    double size = 0;
    for (int k = 0; k <= problem->degree && size == 0; k++) size = RowSize(balance, row, k) * pow(problem->mean, k);
    problem->row_scales[row] = size > 0 && !problem->is_definite ? PowerOfTwoNear(1 / size) : 1;
    for (int k = 0; k <= problem->degree; k++)
      problem->row_sizes[row][k] = problem->row_scales[row] * RowSize(balance, row, k);
  }
  for (GfPencilEntry *e = problem->entries; e < problem->entries + problem->count && !problem->is_definite; e++)
    e->value *= problem->row_scales[e->row] * balance->scales[balance->variables[e->slot]];
  return GF_SUCCESS;
}

// A definite problem keeps its symmetry, and is not scaled.
GfErrorCode GfProblemBalance(GfProblem *problem)
{
  GF_SCOPED(ClearBalance) Balance balance = {0};
  GfCall(Measure(problem, &balance));
  GfCall(FindRates(&balance, problem));
  for (int round = 0; round < MOST_ROUNDS && balance.count > 1 && !problem->is_definite; round++) {
    const double rate = problem->mean;
    bool is_balanced; // a singular pencil has no balance
    GfCall(Equilibrate(&balance, rate, &is_balanced));
    GfCall(FindRates(&balance, problem));
    if (!is_balanced || (problem->mean < 2 * rate && problem->mean > rate / 2)) break;
  }
  return Scale(&balance, problem);
}

GfErrorCode GfProblemBalanceAt(const GfProblem *problem, double rate, double of_rows[], double of_unknowns[])
{
  GF_SCOPED(ClearBalance) Balance balance = {0};
  GfCall(Measure(problem, &balance));
  GfCall(Equilibrate(&balance, rate, &(bool){false}));
  for (PetscInt row = 0; row < problem->size; row++) {
    double size = 0;
    for (int k = problem->degree; k >= 0; k--) size = size * rate + RowSize(&balance, row, k);
    of_rows[row] = size > 0 ? PowerOfTwoNear(1 / size) : 1;
    of_unknowns[row] = PowerOfTwoNear(balance.scales[balance.variables[row]]);
  }
  return GF_SUCCESS;
}
