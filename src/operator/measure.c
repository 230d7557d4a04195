#include "operator/measure.h"
#include <float.h>

// The least range, as a share of the size. At the usual tolerance of 1e-8 it leaves four digits above round-off.
static const double LEAST_RANGE = 1e-4;
// The largest error, relative to the size, that may pass as round-off. A problem with more is as good as singular.
static const double WORST_ROUND_OFF = 1e-5;
// The share of a size that its operator has raised, below which a variable counts as zero.
static const double NOISE = 0.1;
// How many roundings of its terms a row may be off by.
static const double ROUNDINGS = 64;

void GfMeasureClear(GfMeasure *measure)
{
  free(measure->sizes);
  *measure = (GfMeasure){0};
}

// `extremes` are minus the least value, and the greatest.
static double Magnitude(const double extremes[2])
{
  return fmax(fmax(extremes[0], extremes[1]), 0);
}

// Only a scalar can have a datum.
static double Spread(GfField variable, const double extremes[2])
{
  const GfShape shape = variable->space->shape;
  const bool has_datum = shape == GF_SCALAR || shape == GF_NUMBER || shape == GF_INTERFACES;
  return has_datum ? fmax(extremes[0] + extremes[1], 0) : Magnitude(extremes);
}

static GfErrorCode RaiseSizes(const struct GfEvaluation_ *evaluation, double sizes[])
{
  struct GfEvaluation_ raising = *evaluation;
  raising.scales = sizes;
  for (int v = 0; v < evaluation->u[0]->count; v++) sizes[v] = fmax(sizes[v], GfVariableOf(evaluation->op, v)->scale);
  for (int v = 0; v < evaluation->u[0]->count && evaluation->least_sizes; v++)
    sizes[v] = fmax(sizes[v], evaluation->least_sizes[v]);
  GfCallLeaves(&raising, raise_scales);
  return GF_SUCCESS;
}

GfErrorCode GfEvaluateScales(const struct GfEvaluation_ *evaluation, double scales[])
{
  GfCall(GfFieldMaxima(evaluation->u[0], scales));
  return RaiseSizes(evaluation, scales);
}

GfErrorCode GfMeasureState(const struct GfEvaluation_ *evaluation, const double origins[], GfMeasure *measure)
{
  GfField state = evaluation->u[0];
  const int count = state->count;
  GF_NUMBERS(extremes, 2 * count);
  if (!measure->count) {
    GfAllocate(4 * count, &measure->sizes);
    measure->count = count;
    measure->ranges = measure->sizes + count;
    measure->spans = measure->ranges + count;
    measure->middles = measure->spans + count;
  }
  for (int v = 0; v < count; v++) GfArrayExtremes(state->variables[v].size, state->variables[v].data, extremes + 2 * v);
  GfCall(GfReduce(GfContextOf(state), MPI_MAX, 2 * count, extremes));
  for (int v = 0; v < count; v++) {
    const double *own = extremes + 2 * v, middle = state->variables[v].space->total ? (own[1] - own[0]) / 2 : 0;
    // A variable that decays towards zero is followed down, however far it has come.
    const double travel = origins ? fmin(fabs(middle - origins[v]), Magnitude(own)) : 0;
    measure->sizes[v] = Magnitude(own);
    measure->spans[v] = fmax(fmax(Spread(&state->variables[v], own), travel), GfVariableOf(evaluation->op, v)->scale);
    measure->middles[v] = middle;
  }
  GfCall(RaiseSizes(evaluation, measure->sizes));
  for (int v = 0; v < count; v++) {
    measure->ranges[v] = fmax(measure->spans[v], LEAST_RANGE * measure->sizes[v]);
    // A size far above the values is the operator's word, and no datum.
    if (Magnitude(extremes + 2 * v) < NOISE * measure->sizes[v]) measure->spans[v] = measure->ranges[v];
  }
  return GF_SUCCESS;
}

GfErrorCode GfMeasureMotion(const struct GfEvaluation_ *evaluation, GfField start, GfMeasure *measure)
{
  GfField state = evaluation->u[0];
  GF_NUMBERS(motions, state->count);
  for (int v = 0; v < state->count; v++) {
    const double *now = state->variables[v].data, *then = start->variables[v].data;
    for (PetscInt n = 0; n < state->variables[v].size; n++) motions[v] = GfMax(motions[v], fabs(now[n] - then[n]));
  }
  GfCall(GfReduce(GfContextOf(state), MPI_MAX, state->count, motions));
  for (int v = 0; v < state->count; v++) {
    const GfVariable *variable = GfVariableOf(evaluation->op, v);
    if (variable->order < 2) continue;
    measure->spans[v] = fmin(measure->spans[v], fmax(motions[v], variable->scale));
    measure->ranges[v] = fmax(measure->spans[v], LEAST_RANGE * measure->sizes[v]);
  }
  return GF_SUCCESS;
}

GfErrorCode GfMeasureRange(GfField variable, double *range)
{
  double extremes[2];
  GfArrayExtremes(variable->size, variable->data, extremes);
  GfCall(GfReduce(GfContextOf(variable), MPI_MAX, 2, extremes));
  *range = fmax(Spread(variable, extremes), LEAST_RANGE * Magnitude(extremes));
  return GF_SUCCESS;
}

double GfLargestShare(int count, const double amounts[], const double scales[])
{
  double largest = 0;
  for (int v = 0; v < count; v++)
    if (amounts[v] > 0) largest = fmax(largest, scales[v] > 0 ? amounts[v] / scales[v] : 1);
  return largest;
}

double GfRemainingError(double correction, double ratio)
{
  if (correction == 0) return 0;
  return ratio < 1 ? correction * fmax(1, ratio / (1 - ratio)) : INFINITY;
}

// Moves each variable by noise of `amount` times its size, with its derivatives as a solve would.
static GfErrorCode Shake(const struct GfEvaluation_ *evaluation, const double sizes[], double amount, GfField shaken[3])
{
  for (int order = 0; order <= GfHighestOrder(evaluation->op); order++) {
    const double shift = evaluation->finds_rates ? order == 0 : evaluation->shifts[order];
    GfCall(GfFieldDuplicate(evaluation->u[order], &shaken[order]));
    for (int v = 0; v < shaken[order]->count; v++) {
      GfField variable = &shaken[order]->variables[v];
      double *values = GfFieldWrite(variable);
      for (PetscInt n = 0; n < variable->size; n++)
        values[n] += shift * amount * sizes[v] * GfNoise(variable->offset + n);
    }
  }
  return GF_SUCCESS;
}

static void ReleaseThree(GfField (*fields)[3])
{
  for (int n = 0; n < 3; n++) GfRelease(&(*fields)[n]);
}

// While round-off in a part's other rows keeps causing corrections, an iterative solve leaves a share of each in the rows
// of its constraint, as the noise of a high ambient pressure does in the divergence.
static double ShareLeftInConstraint(GfOperator op, int variable, const double corrections[], const double sizes[])
{
  static const double LEFT = 0.1;
  const int leaf = GfLeafOfVariable(op, variable), first = GfFirstVariable(op, leaf);
  if (GfVariableOf(op, variable)->order > 0 || GfHighestOrder(op->leaves[leaf]) == 0) return 0;
  return LEFT * GfLargestShare(op->leaves[leaf]->variable_count, corrections + first, sizes + first);
}

// The backward error of Oettli and Prager (1964), variable by variable, with the terms' sizes from a random probe.
GfErrorCode GfIsRoundOff(const struct GfEvaluation_ *evaluation, GfField forcing, const bool skipped[],
                         const double corrections[], bool *is_round_off)
{
  static const double PROBE = 1e-11; // far above round-off, and too small for any nonlinearity to show
  const int count = evaluation->u[0]->count;
  GF_SCOPED(ReleaseThree) GfField shaken[3] = {0};
  GF_RELEASED GfField residual = NULL, response = NULL, spare = NULL;
  GF_NUMBERS(sizes, count);
  GF_NUMBERS(residuals, count);
  GF_NUMBERS(responses, count);
  GF_NUMBERS(magnitudes, count);
  GfCall(GfFieldMaxima(evaluation->u[0], magnitudes));
  GfCall(GfEvaluateScales(evaluation, sizes));
  *is_round_off = true;
  for (int v = 0; v < count; v++) {
    // A variable may be nothing but the round-off of others, as the velocity of still water is of its pressure.
    const bool is_noise =
        fmax(magnitudes[v], corrections[v]) < NOISE * sizes[v] && !GfVariableOf(evaluation->op, v)->scale;
    const bool is_rate = GfShiftsOfVariable(evaluation, v)[0] == 0; // of which the state's size says nothing
    *is_round_off &= is_noise || is_rate || corrections[v] <= WORST_ROUND_OFF * sizes[v];
  }
  if (!*is_round_off) return GF_SUCCESS;

  struct GfEvaluation_ moved = *evaluation;
  GfCall(Shake(evaluation, sizes, PROBE, shaken));
  for (int order = 0; order <= GfHighestOrder(moved.op); order++) moved.u[order] = shaken[order];
  GfCall(GfFieldEnsureLike(shaken[0], &residual));
  GfCall(GfFieldEnsureLike(shaken[0], &response));
  GfCall(GfEvaluate(&moved, -1, response, &spare));
  GfCall(GfEvaluate(evaluation, -1, residual, &spare));
  GfFieldAxpby(-1, residual, 1, response);
  if (forcing) GfFieldAxpby(1, forcing, 1, residual);
  GfCall(GfFieldMeans(residual, residuals));
  GfCall(GfFieldMeans(response, responses));
  for (int v = 0; v < count; v++) {
    const double share = fmax(ROUNDINGS * DBL_EPSILON, ShareLeftInConstraint(moved.op, v, corrections, sizes));
    *is_round_off &= skipped[GfLeafOfVariable(moved.op, v)] || residuals[v] <= share / PROBE * responses[v];
  }
  return GF_SUCCESS;
}
