// The gradient of a number of which only values can be had.
//
// Value by value, that takes two evaluations for each. But most numbers read few values, or weigh long runs of them alike:
// a mean by their volumes, and a mean square by those times the values. So a run is probed along a few random directions.
// If one combination of those two patterns explains all the slopes, that is its gradient; otherwise the run is halved.
#include "solve/sensitivity/sensitivity.h"
#include "core/log.h"
#include <float.h>

enum { PROBES = 4, SHORTEST_RUN = 12, MOST_ALONE = 100000 };
static const double FIRST_SHARE = 1e-5, MOST_SHARE = 1e-2; // of a value's scale, for a step
// What a fit may leave: a share of the slopes, and a multiple of their round-off.
static const double FIT = 1e-7, FIT_IN_NOISES = 30;
static const double MOST_MISMATCH = 1e-4; // of a caller's gradient

// Coefficients of one sign may span many decades, and must keep that sign.
GfErrorCode GfMovedBegin(GfField variable, bool keeps_sign, GfMoved *moved)
{
  double least, greatest;
  GfCall(GfFieldGetRange(variable, &least, &greatest));
  GfCall(GfFieldDuplicate(variable, &moved->saved));
  moved->variable = variable;
  GfCall(GfFieldEnsureLike(variable, &moved->scales));
  GfCall(GfFieldEnsureLike(variable, &moved->direction));
  const double size = fmax(-least, greatest);
  double *scales = GfFieldWrite(moved->scales);
  for (PetscInt n = 0; n < variable->size; n++)
    scales[n] = keeps_sign && (least > 0 || greatest < 0) ? fabs(variable->data[n]) : size + (size == 0);
  return GF_SUCCESS;
}

void GfMovedSet(const GfMoved *moved, double amount)
{
  double *values = GfFieldWrite(moved->variable);
  for (PetscInt n = 0; n < moved->variable->size; n++)
    values[n] = moved->saved->data[n] + amount * moved->scales->data[n] * moved->direction->data[n];
}

void GfMovedClear(GfMoved *moved)
{
  if (moved->variable) GfFieldAxpby(1, moved->saved, 0, moved->variable);
  GfRelease(&moved->saved);
  GfRelease(&moved->scales);
  GfRelease(&moved->direction);
  moved->variable = NULL;
}

GfErrorCode GfMeasureFunctional(const GfFunctional *functional, GfEvaluation at, double *value, double *noise)
{
  GF_RELEASED GfField shaken = NULL;
  struct GfEvaluation_ moved = *at;
  double other;
  GfCall(GfShake(at->u[0], &shaken));
  moved.u[0] = shaken;
  GfCall(functional->value(at, value, functional->user));
  GfRequire(isfinite(*value), GF_ERROR_MODEL, "the number whose gradient is wanted is %g", *value);
  GfCall(functional->value(&moved, &other, functional->user));
  const double roundings = 1 + sqrt(GfUnknownCount(at->op)) / 10; // of a long sum
  *noise = functional->noise + roundings * DBL_EPSILON * fabs(*value) + fabs(other - *value) / GF_SHAKE_IN_ROUNDINGS;
  return GF_SUCCESS;
}

typedef struct {
  const GfFunctional *functional;
  GfEvaluation at;
  GfMoved moved;
  GfStep step;
  double noise; // of a slope
  GfField patterns[2], gradient;
  GfSites sites;  // of one component; runs count through those of all ranks
  PetscInt start; // of this rank's
  int alone;      // values that have been differenced so
} Search;

static void ClearSearch(Search *search)
{
  GfMovedClear(&search->moved);
  for (int p = 0; p < 2; p++) GfRelease(&search->patterns[p]);
  GfSitesClear(&search->sites);
}

static GfErrorCode Evaluate(void *user, double amount, double values[])
{
  Search *search = user;
  double value;
  GfMovedSet(&search->moved, amount);
  GfCall(search->functional->value(search->at, &value, search->functional->user));
  if (!GfContextOf(search->at)->rank) values[0] = value;
  return GF_SUCCESS;
}

static GfCurve CurveOf(Search *search)
{
  return (GfCurve){GfContextOf(search->at), !GfContextOf(search->at)->rank, Evaluate, search};
}

static GfErrorCode FindSlope(Search *search, double *slope)
{
  const GfCurve curve = CurveOf(search);
  GfCall(GfFindSlope(&curve, search->step, slope));
  return GfShareFirst(curve.context, sizeof *slope, slope);
}

static GfErrorCode Begin(GfField variable, bool keeps_sign, Search *search)
{
  const GfCurve curve = CurveOf(search);
  double value, size;
  GfCall(GfMeasureFunctional(search->functional, search->at, &value, &search->noise));
  GfCall(GfFieldMaxima(variable, &size));
  GfCall(GfMovedBegin(variable, keeps_sign, &search->moved));
  GfCall(GfFieldSetNoise(search->moved.direction, 0));
  GfCall(GfChooseStep(&curve, FIRST_SHARE, size > 0 ? MOST_SHARE : INFINITY, search->noise, &search->step));
  GfMovedSet(&search->moved, 0);
  search->noise /= search->step.size;
  return GF_SUCCESS;
}

// A run of values, as this rank's part of its sites.
typedef struct {
  PetscInt first, end;
} Run;

static Run OwnPart(const Search *search, Run run)
{
  return (Run){GfMax(run.first - search->start, 0), GfMin(run.end - search->start, search->sites.count)};
}

// The slope along a random direction on a run, and those that the patterns would have.
static GfErrorCode Probe(Search *search, Run run, int probe, double *slope, double expected[2])
{
  const Run own = OwnPart(search, run);
  GfFieldZero(search->moved.direction);
  double *direction = GfFieldWrite(search->moved.direction);
  expected[0] = expected[1] = 0;
  for (PetscInt n = own.first; n < own.end; n++) {
    const PetscInt slot = search->sites.slots[n];
    const double noise = GfNoiseAt(probe + 1, search->sites.natural[n]);
    direction[slot] = (noise + copysign(1, noise)) / 2;
    for (int p = 0; p < 2; p++)
      expected[p] += search->patterns[p]->data[slot] * search->moved.scales->data[slot] * direction[slot];
  }
  GfCall(GfReduce(GfContextOf(search->at), MPI_SUM, 2, expected));
  return FindSlope(search, slope);
}

static double Dot(const double a[PROBES], const double b[PROBES])
{
  double sum = 0;
  for (int k = 0; k < PROBES; k++) sum += a[k] * b[k];
  return sum;
}

// Least squares, by the method of Gram and Schmidt. The second pattern may be a multiple of the first.
static bool Fit(double patterns[2][PROBES], double slopes[PROBES], double noise, double amounts[2])
{
  static const double PARALLEL = 1e-24;
  const double allowed = FIT * sqrt(Dot(slopes, slopes)) + FIT_IN_NOISES * noise;
  const double first = Dot(patterns[0], patterns[0]), second = Dot(patterns[1], patterns[1]);
  const double overlap = first > 0 ? Dot(patterns[0], patterns[1]) / first : 0;
  for (int k = 0; k < PROBES; k++) patterns[1][k] -= overlap * patterns[0][k];
  for (int p = 0; p < 2; p++) {
    const double square = Dot(patterns[p], patterns[p]);
    amounts[p] = square > (p ? PARALLEL * second : 0) ? Dot(patterns[p], slopes) / square : 0;
    for (int k = 0; k < PROBES; k++) slopes[k] -= amounts[p] * patterns[p][k];
  }
  amounts[0] -= overlap * amounts[1];
  return sqrt(Dot(slopes, slopes)) <= allowed;
}

static GfErrorCode DifferenceEach(Search *search, Run run)
{
  search->alone += (int)(run.end - run.first);
  GfRequire(search->alone <= MOST_ALONE, GF_ERROR_UNSUPPORTED,
            "the number reads more than %d values of \"%s\", too many to difference one by one; give its gradient to "
            "GfSensitivitySetFunctional",
            MOST_ALONE, search->moved.variable->name);
  for (PetscInt n = run.first - search->start; n < run.end - search->start; n++) {
    const PetscInt slot = n >= 0 && n < search->sites.count ? search->sites.slots[n] : -1;
    double slope;
    GfFieldZero(search->moved.direction);
    if (slot >= 0) GfFieldWrite(search->moved.direction)[slot] = 1;
    GfCall(FindSlope(search, &slope));
    if (slot >= 0) GfFieldWrite(search->gradient)[slot] += slope / search->moved.scales->data[slot];
  }
  return GF_SUCCESS;
}

static GfErrorCode Explore(Search *search, Run run)
{
  double slopes[PROBES], patterns[2][PROBES], amounts[2];
  for (int k = 0; k < PROBES; k++) {
    double expected[2];
    GfCall(Probe(search, run, k, &slopes[k], expected));
    if (slopes[0] == 0) return GF_SUCCESS;
    if (run.end - run.first <= SHORTEST_RUN) return DifferenceEach(search, run);
    for (int p = 0; p < 2; p++) patterns[p][k] = expected[p];
  }
  if (!Fit(patterns, slopes, search->noise, amounts)) {
    const PetscInt middle = run.first + (run.end - run.first) / 2;
    GfCall(Explore(search, (Run){run.first, middle}));
    return Explore(search, (Run){middle, run.end});
  }
  const Run own = OwnPart(search, run);
  double *gradient = GfFieldWrite(search->gradient);
  for (PetscInt n = own.first; n < own.end; n++)
    for (int p = 0; p < 2; p++)
      gradient[search->sites.slots[n]] += amounts[p] * search->patterns[p]->data[search->sites.slots[n]];
  return GF_SUCCESS;
}

static GfErrorCode AddGradient(const GfFunctional *functional, GfEvaluation at, GfField variable, bool keeps_sign,
                               GfField gradient)
{
  GF_LOGGED("GfFunctional");
  GF_SCOPED(ClearSearch) Search search = {functional, at, .gradient = gradient};
  MPI_Comm comm = GfContextOf(at)->comm;
  GfCall(Begin(variable, keeps_sign, &search));
  if (search.step.size == 0) return GF_SUCCESS;
  GfCall(GfFieldSetConstant(search.moved.direction, 1));
  for (int p = 0; p < 2; p++) {
    GfCall(GfFieldEnsureLike(variable, &search.patterns[p]));
    GfCall(GfFieldWeigh(p ? variable : search.moved.direction, search.patterns[p]));
  }
  for (int c = 0; c < variable->space->components; c++) {
    PetscInt total;
    GfSitesClear(&search.sites);
    GfCall(GfSpaceGetSites(variable->space, c, &search.sites));
    GfMpi(MPI_Scan(&search.sites.count, &search.start, 1, MPIU_INT, MPI_SUM, comm));
    GfMpi(MPI_Allreduce(&search.sites.count, &total, 1, MPIU_INT, MPI_SUM, comm));
    search.start -= search.sites.count;
    GfCall(Explore(&search, (Run){0, total}));
  }
  return GF_SUCCESS;
}

GfErrorCode GfAddGradientBy(const GfFunctional *functional, GfEvaluation at, GfField variable, GfField gradient)
{
  return AddGradient(functional, at, variable, true, gradient);
}

static GfErrorCode CheckGradient(const GfFunctional *functional, GfEvaluation at, GfField variable, GfField gradient)
{
  GF_SCOPED(ClearSearch) Search search = {functional, at};
  double sums[2] = {0}, slope = 0;
  GfCall(Begin(variable, false, &search));
  if (search.step.size == 0) return GF_SUCCESS; // a slope may be lost beside a large value, and the caller knows better
  GfCall(FindSlope(&search, &slope));
  for (PetscInt n = 0; n < variable->size; n++) {
    const double term = gradient->data[n] * search.moved.scales->data[n] * search.moved.direction->data[n];
    sums[0] += term;
    sums[1] += term * term;
  }
  GfCall(GfReduce(GfContextOf(at), MPI_SUM, 2, sums));
  // At a minimum the slope is zero, and its difference is the round-off of the values a step away.
  double value = 0;
  GfCall(Evaluate(&search, search.step.size * (search.step.side < 0 ? -1 : 1), &value));
  GfCall(GfShareFirst(GfContextOf(at), sizeof value, &value));
  const double allowed = MOST_MISMATCH * sqrt(sums[1]) + FIT_IN_NOISES * search.noise +
                         FIT * FIT * fabs(value) / (search.step.size * search.step.size);
  GfRequire(fabs(sums[0] - slope) <= allowed, GF_ERROR_CALLBACK,
            "the functional's gradient by \"%s\" gives a slope of %g where its values give %g; it must be the "
            "derivative by each value, weights included",
            variable->name, sums[0], slope);
  return GF_SUCCESS;
}

GfErrorCode GfFindStateGradient(const GfFunctional *functional, GfEvaluation at, int order, GfField gradient)
{
  const bool is_given = functional->gradient && order == 0;
  GfFieldZero(gradient);
  if (is_given) GfCall(functional->gradient(at, gradient, functional->user));
  for (int v = 0; v < gradient->count; v++) {
    GfField variable = &at->u[order]->variables[v], own = &gradient->variables[v];
    GfCall(is_given ? CheckGradient(functional, at, variable, own) : AddGradient(functional, at, variable, false, own));
  }
  return GF_SUCCESS;
}
