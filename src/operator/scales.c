// The scales that only an operator's rows can tell: the step at which to difference them, and how fast they respond.
//
// A step is found by comparing the slopes along a random direction at two steps. Where round-off spoils them they agree
// better at a longer step, and where curvature does, at a shorter one.
#include "operator/jacobian.h"
#include <float.h>

static const double FIRST_STEP = 1e-5; // of the scale: near the cube root of the precision
static const double FACTOR = 100;      // between the steps that are compared
static const double AGREEMENT = 1e-6;  // that ends the search; the longer step's round-off is then FACTOR times less
enum { MOST_TRIES = 20 };              // in one direction, which spans forty decades

// The slopes of a leaf's rows along noise in one of its variables.
typedef struct {
  GfNeighborhood *neighborhood;
  int leaf, variable;
  GfField direction, slope, other;
  double *terms; // for each variable, the largest term in its rows; NULL where the step's scale makes that needless
} Probe;

static void ClearProbe(Probe *probe)
{
  GfRelease(&probe->direction);
  GfRelease(&probe->slope);
  GfRelease(&probe->other);
  free(probe->terms);
}

static GfErrorCode Aim(GfNeighborhood *neighborhood, int variable, unsigned seed, Probe *probe)
{
  GfField state = neighborhood->base->u[0];
  probe->neighborhood = neighborhood;
  probe->leaf = GfLeafOfVariable(neighborhood->base->op, variable);
  probe->variable = variable;
  GfCall(GfFieldEnsureLike(state, &probe->direction));
  GfCall(GfFieldEnsureLike(state, &probe->slope));
  GfCall(GfFieldEnsureLike(state, &probe->other));
  GfFieldZero(probe->direction);
  return GfFieldSetNoise(&probe->direction->variables[variable], seed);
}

// A slope may be lost in the rows with large terms at both steps, while it shows in quiet rows. The two then agree, so
// the round-off of those terms must be known. They show in the response to noise on the state's last digits.
static GfErrorCode FindTerms(Probe *probe)
{
  static const double SHAKE = 1e-9;
  GfNeighborhood *neighborhood = probe->neighborhood;
  struct GfEvaluation_ shaken = *neighborhood->base;
  const int count = shaken.u[0]->count;
  GF_NUMBERS(responses, count);
  GfAllocate(count, &probe->terms);
  shaken.u[0] = neighborhood->moved[0];
  GfTime(shaken.u[0]) = GfTime(neighborhood->base->u[0]);
  GfFieldShareCargo(neighborhood->base->u[0], shaken.u[0]);
  double *values = GfFieldWrite(shaken.u[0]);
  for (PetscInt n = 0; n < shaken.u[0]->size; n++)
    values[n] = neighborhood->base->u[0]->data[n] * (1 + SHAKE * GfNoise(n));
  GfCall(GfEvaluate(neighborhood->base, probe->leaf, probe->slope, &neighborhood->spare));
  GfCall(GfEvaluate(&shaken, probe->leaf, probe->other, &neighborhood->spare));
  GfFieldAxpby(-1, probe->slope, 1, probe->other);
  GfCall(GfFieldMaxima(probe->slope, probe->terms));
  GfCall(GfFieldMaxima(probe->other, responses));
  for (int v = 0; v < count; v++) probe->terms[v] = fmax(probe->terms[v], responses[v] / SHAKE);
  return GF_SUCCESS;
}

typedef struct {
  double step;
  double disagreement; // relative, with the slope at a shorter step; infinite if there is no slope or no evaluation
  bool is_own;         // the variable's own rows respond, and were judged; else the first others that do
  bool is_drowned;     // the round-off of the rows' terms is enough to spoil the slope
} Trial;

static GfErrorCode Compare(Probe *probe, double step, Trial *trial)
{
  const int count = probe->slope->count;
  GF_NUMBERS(slopes, count);
  GF_NUMBERS(differences, count);
  *trial = (Trial){step, INFINITY};
  GfCall(GfDifferenceCentrally(probe->neighborhood, probe->leaf, step, probe->direction, probe->slope));
  GfCall(GfDifferenceCentrally(probe->neighborhood, probe->leaf, step / FACTOR, probe->direction, probe->other));
  GfFieldAxpby(-1, probe->slope, 1, probe->other);
  GfCall(GfFieldMaxima(probe->slope, slopes));
  GfCall(GfFieldMaxima(probe->other, differences));
  int judged = probe->variable;
  for (int v = 0; v < count && slopes[judged] == 0; v++) judged = v;
  trial->is_own = judged == probe->variable && slopes[judged] > 0;
  const double round_off = probe->terms ? DBL_EPSILON * probe->terms[judged] / (step / FACTOR) : 0;
  trial->is_drowned = round_off > AGREEMENT * slopes[judged];
  if (slopes[judged] > 0 && isfinite(slopes[judged]))
    trial->disagreement = fmax(differences[judged], round_off) / slopes[judged];
  return GF_SUCCESS;
}

// Far from the first step the state may be one that the operator refuses, which only rules that step out.
static GfErrorCode Explore(Probe *probe, double step, Trial *trial)
{
  const GfErrorCode code = Compare(probe, step, trial);
  return code == GF_ERROR_EXTERNAL ? code : GF_SUCCESS;
}

// Goes on by `factor` from `latest` until the slopes agree, or clearly do so no better.
static GfErrorCode Descend(Probe *probe, double factor, Trial latest, Trial *best)
{
  static const double PLATEAU = 0.1; // beyond this disagreement, a change of it means nothing
  for (int tries = 0; tries < MOST_TRIES; tries++) {
    if (latest.disagreement < fmin(best->disagreement / 2, PLATEAU)) *best = latest;
    const bool is_past = best->disagreement < PLATEAU && latest.disagreement > best->disagreement;
    if (best->disagreement <= AGREEMENT || is_past || isinf(latest.disagreement)) break;
    GfCall(Explore(probe, latest.step * factor, &latest));
  }
  return GF_SUCCESS;
}

// The variable's rows do not respond at all. Either they do not depend on it, or its share is lost beside their other
// terms; only then does a longer step show a slope so slight that the first could not have.
static GfErrorCode FindLostSlope(Probe *probe, Trial *best)
{
  static const double LEAP = 1e6, VISIBLE = 1e-14; // the second as a share of a row
  GfNeighborhood *neighborhood = probe->neighborhood;
  double rows, slope;
  Trial trial = {best->step};
  GfCall(GfEvaluate(neighborhood->base, probe->leaf, probe->other, &neighborhood->spare));
  GfCall(GfFieldMaxima(&probe->other->variables[probe->variable], &rows));
  for (int leaps = 0; leaps < MOST_TRIES / 2 && rows > 0 && !trial.is_own; leaps++)
    GfCall(Explore(probe, trial.step * LEAP, &trial));
  if (!trial.is_own) return GF_SUCCESS;
  GfCall(GfFieldMaxima(&probe->slope->variables[probe->variable], &slope));
  if (!(slope * best->step < VISIBLE * rows)) return GF_SUCCESS;
  Trial found = {0, INFINITY};
  GfCall(Descend(probe, FACTOR, trial, &found));
  if (found.disagreement <= sqrt(AGREEMENT)) *best = found;
  return GF_SUCCESS;
}

static GfErrorCode Search(Probe *probe, double *step)
{
  const struct GfEvaluation_ *base = probe->neighborhood->base;
  const double *shifts = GfShiftsOfVariable(base, probe->variable);
  double shift = 0, magnitude;
  Trial best, shorter;
  for (int order = GfVariableOf(base->op, probe->variable)->order; order >= 0; order--)
    if (shifts[order] != 0) shift = fabs(shifts[order]);
  *step = 0;
  if (shift == 0) return GF_SUCCESS;
  GfCall(GfFieldMaxima(&base->u[0]->variables[probe->variable], &magnitude));
  const bool is_guess = magnitude == 0 || shifts[0] == 0; // the first step
  GfFree(&probe->terms);
  if (is_guess) GfCall(FindTerms(probe));
  GfCall(Compare(probe, FIRST_STEP * probe->neighborhood->scales[probe->variable] / shift, &best));
  const bool may_be_lost = !best.is_own && (isinf(best.disagreement) || is_guess);
  if (may_be_lost) {
    GfCall(FindLostSlope(probe, &best));
  } else if (best.is_drowned) {
    GfCall(Descend(probe, FACTOR, best, &best));
  } else if (best.disagreement > AGREEMENT) {
    GfCall(Explore(probe, best.step / FACTOR, &shorter));
    const bool is_round_off = shorter.disagreement > 3 * best.disagreement || shorter.is_own != best.is_own;
    GfCall(is_round_off ? Descend(probe, FACTOR, best, &best) : Descend(probe, 1 / FACTOR, shorter, &best));
  }
  *step = best.step;
  return GF_SUCCESS;
}

// For each variable's rows, the unknown has a size at which its term equals their others. The result lies between those
// sizes, but so near the least that a step is still small there. It is 0 if no rows tell.
static GfErrorCode FindBalancedSize(Probe *probe, double step, double *size)
{
  static const double MOST_EXCESS = 100;
  const int count = probe->slope->count;
  double least = INFINITY, greatest = 0;
  GF_NUMBERS(slopes, count);
  *size = 0;
  const GfErrorCode code =
      GfDifferenceCentrally(probe->neighborhood, probe->leaf, step, probe->direction, probe->slope);
  if (code) return code == GF_ERROR_EXTERNAL ? code : GF_SUCCESS;
  GfCall(GfFieldMaxima(probe->slope, slopes));
  for (int v = 0; v < count; v++) {
    const double balance = probe->terms[v] / slopes[v];
    if (!isnormal(balance)) continue;
    least = fmin(least, balance);
    greatest = fmax(greatest, balance);
  }
  if (greatest > 0) *size = fmin(sqrt(least) * sqrt(greatest), MOST_EXCESS * least);
  return GF_SUCCESS;
}

// Slopes that agree do not show that a step is short: far out, a limiter or a saturating law is linear again.
GfErrorCode GfGuessScale(GfNeighborhood *neighborhood, int variable)
{
  enum { PASSES = 4, SETTLED = 10 };
  GF_SCOPED(ClearProbe) Probe probe = {0};
  const double shift = fabs(GfShiftsOfVariable(neighborhood->base, variable)[0]);
  double *scale = &neighborhood->scales[variable];
  GfCall(Aim(neighborhood, variable, 0, &probe));
  GfCall(FindTerms(&probe));
  for (int pass = 0; pass < PASSES; pass++) {
    const double before = *scale;
    double size;
    GfCall(FindBalancedSize(&probe, FIRST_STEP * before / shift, &size));
    if (size > 0) *scale = size * shift;
    if (*scale < SETTLED * before && before < SETTLED * *scale) break;
  }
  return GF_SUCCESS;
}

GfErrorCode GfChooseDifferenceStep(GfNeighborhood *neighborhood, int variable, double *step)
{
  GF_SCOPED(ClearProbe) Probe probe = {0};
  GfCall(Aim(neighborhood, variable, 0, &probe));
  return Search(&probe, step);
}

// The squared slopes of each evolving variable's rows by its value (`by_highest` false) or by its highest derivative,
// summed over `samples` directions.
static GfErrorCode SumSlopes(const struct GfEvaluation_ *evaluation, bool by_highest, int samples, GfField *squares)
{
  struct GfEvaluation_ base = *evaluation;
  GF_NEIGHBORHOOD neighborhood = {0};
  GF_SCOPED(ClearProbe) Probe probe = {0};
  GfEvaluationSetShifts(&base, 1, 0, 0);
  GfCall(GfNeighborhoodSet(&base, &neighborhood));
  GfCall(GfFieldEnsureLike(base.u[0], squares));
  for (int v = 0; v < base.u[0]->count; v++) {
    const int order = by_highest ? GfVariableOf(base.op, v)->order : 0;
    double step = 0, *sums = GfFieldWrite(&(*squares)->variables[v]);
    GfEvaluationSetShifts(&base, order == 0, order == 1, order == 2);
    for (int sample = 0; sample < samples && GfVariableOf(base.op, v)->order; sample++) {
      GfCall(Aim(&neighborhood, v, sample, &probe));
      if (!sample) GfCall(Search(&probe, &step));
      GfCall(GfDifferenceCentrally(&neighborhood, probe.leaf, step, probe.direction, probe.slope));
      const double *slopes = probe.slope->variables[v].data;
      for (PetscInt n = 0; n < probe.slope->variables[v].size; n++) sums[n] += slopes[n] * slopes[n];
    }
  }
  return GF_SUCCESS;
}

static GfErrorCode FindRates(const struct GfEvaluation_ *evaluation, bool is_pointwise, double rates[])
{
  const int samples = is_pointwise ? 4 : 1; // so that no row's inertia nearly cancels by chance
  GF_RELEASED GfField stiffness = NULL, inertia = NULL;
  GfCall(SumSlopes(evaluation, false, samples, &stiffness));
  GfCall(SumSlopes(evaluation, true, samples, &inertia));
  for (int v = 0; v < inertia->count; v++) {
    const double *above = stiffness->variables[v].data, *below = inertia->variables[v].data;
    double sums[2] = {0}, largest = 0;
    // A node that slides has a constraint mixed into its rows, one of which may be left with a mere trace of inertia.
    const GfSpace *space = inertia->variables[v].space;
    const int together = space->discretization->grid->mesh ? space->components : 1;
    for (PetscInt n = 0; n < inertia->variables[v].size; n += together) {
      double here[2] = {0};
      for (int c = 0; c < together; c++) {
        here[0] += above[n + c];
        here[1] += below[n + c];
      }
      sums[0] += here[0];
      sums[1] += here[1];
      if (here[1] > 0) largest = fmax(largest, here[0] / here[1]);
    }
    GfCall(is_pointwise ? GfReduce(GfContextOf(inertia), MPI_MAX, 1, &largest)
                        : GfReduce(GfContextOf(inertia), MPI_SUM, 2, sums));
    if (!is_pointwise) largest = sums[1] > 0 ? sums[0] / sums[1] : 0;
    rates[v] = largest > 0 ? pow(largest, 0.5 / GfVariableOf(evaluation->op, v)->order) : 0;
  }
  return GF_SUCCESS;
}

GfErrorCode GfFastestRates(const struct GfEvaluation_ *evaluation, double rates[])
{
  return FindRates(evaluation, false, rates);
}

GfErrorCode GfShortestTime(const struct GfEvaluation_ *evaluation, bool is_pointwise, double *time)
{
  double fastest = 0;
  GF_NUMBERS(rates, evaluation->u[0]->count);
  GfCall(FindRates(evaluation, is_pointwise, rates));
  for (int v = 0; v < evaluation->u[0]->count; v++) fastest = fmax(fastest, rates[v]);
  *time = fastest > 0 ? 1 / fastest : INFINITY;
  return GF_SUCCESS;
}
