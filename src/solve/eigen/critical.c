// The value of a parameter at which growth sets in.
//
// A scan finds a value at which the first mode grows next to one at which it does not. That bracket is narrowed by
// inverse interpolation, with bisection wherever progress is poor, as in Brent, Algorithms for Minimization without
// Derivatives (1973), chapter 4.
//
// Following the mode that grows is much cheaper than searching for the first at each value. So that is tried first, and
// one search at its onset confirms that no other mode is ahead of it there. If one is, that is followed in turn.
//
// The side that does not grow may be neutral throughout, as an undamped body is up to its buckling load. Its zeros then
// say nothing of the onset, which is extrapolated from the growing side alone. The parameter is a smooth function of
// the growth rate there, whether that rises linearly or as a square root.
#include "solve/eigen/study.h"

enum { SCAN_INTERVALS = 8, DECADES_TOWARDS_ZERO = 10, MOST_ZOOMS = 6, MOST_ITERATIONS = 200 };
// A range of one sign with a greater ratio is scanned from its lower end, and not tried at its upper end first, where
// the problem may be far harder. Its samples are at most the second ratio apart.
static const double WIDE_RATIO = 10, SCAN_RATIO = 3.1622776601683795;
// The relative width of the final bracket.
static const double TOLERANCE = 1e-9;
// From a neutral side, each step aims at this share of the least growth so far, but at no fewer than this many noises.
// Within the last number of noises, the onset is reached.
static const double APPROACH = 1e-2, AIM_IN_NOISES = 3, REACHED_IN_NOISES = 8;
// If that leaves more than this share of the value to extrapolate, the slope is measured once more.
static const double UNCHECKED_REST = 1e-6;
// A bracket that reaches zero is bisected at this share of its other end.
static const double TOWARDS_ZERO = 1e-3;

typedef struct {
  double value, rate, noise;
} Sample;

static bool Grows(Sample sample)
{
  return sample.rate > sample.noise;
}

static bool IsNeutral(Sample sample)
{
  return fabs(sample.rate) <= sample.noise;
}

GfWish GfWishForFirst(GfEigen eigen)
{
  GfWish wish = {eigen->wish.selection, eigen->wish.target, 1, .most_frequency = eigen->wish.most_frequency};
  if (wish.selection == GF_EIGEN_SPECTRUM) wish.selection = GF_EIGEN_MOST_UNSTABLE;
  wish.needs_sign_only = wish.selection == GF_EIGEN_MOST_UNSTABLE;
  return wish;
}

// The ways to sample the growth rate: of the first mode, or of the one that is followed.
typedef GfErrorCode Sampler(GfStudy *study, double value, Sample *sample);

static Sample Read(const GfStudy *study, double value)
{
  const GfGrowth growth = GfStudyGrowth(study);
  return (Sample){value, growth.rate, growth.noise};
}

static GfErrorCode Take(GfStudy *study, double value, Sample *sample)
{
  GfCall(GfStudySolve(study, value, GfWishForFirst(study->eigen)));
  *sample = Read(study, value);
  return GF_SUCCESS;
}

static GfErrorCode Follow(GfStudy *study, double value, Sample *sample)
{
  GfCall(GfStudyMoveLast(study, value));
  *sample = Read(study, value);
  return GF_SUCCESS;
}

// Halfway, by the logarithm where the two differ much in size.
static double Between(double a, double b)
{
  const double large = fabs(a) > fabs(b) ? a : b, small = fmin(fabs(a), fabs(b));
  if (fabs(large) < SCAN_RATIO * small) return (a + b) / 2;
  return small > 0 ? copysign(sqrt(fabs(large)) * sqrt(small), large) : TOWARDS_ZERO * large;
}

// Samples in the order of their values.
typedef struct {
  int count;
  Sample *samples;
  int change; // the first sample that differs in stability from the one before it, or 0
} Scan;

static void ClearScan(Scan *scan)
{
  free(scan->samples);
}

// Does nothing once a change has been found.
static GfErrorCode Visit(GfStudy *study, double value, Scan *scan)
{
  Sample sample;
  int place = 0;
  while (place < scan->count && scan->samples[place].value < value) place++;
  if (scan->change || (place < scan->count && scan->samples[place].value == value)) return GF_SUCCESS;
  GfCall(Take(study, value, &sample));
  GfExtend(scan->count, &scan->samples);
  memmove(scan->samples + place + 1, scan->samples + place, sizeof sample * (scan->count++ - place));
  scan->samples[place] = sample;
  for (int n = scan->count - 1; n > 0; n--)
    if (Grows(scan->samples[n]) != Grows(scan->samples[n - 1])) scan->change = n;
  return GF_SUCCESS;
}

// Even places miss whatever is much nearer zero than the ends of a range that includes it.
static GfErrorCode ScanAroundZero(GfStudy *study, const GfStudyRange *range, Scan *scan)
{
  for (int n = 2 * DECADES_TOWARDS_ZERO; n > 1; n--) {
    const double divisor = GfFirstRanks(range->context, pow(SCAN_RATIO, n));
    if (range->lower < 0) GfCall(Visit(study, range->lower / divisor, scan));
    if (range->upper > 0) GfCall(Visit(study, range->upper / divisor, scan));
  }
  return GF_SUCCESS;
}

// A narrow window between the samples is likeliest next to the one that comes nearest to zero growth.
static GfErrorCode Zoom(GfStudy *study, Scan *scan)
{
  int best = 0;
  for (int n = 1; n < scan->count; n++)
    if (fabs(scan->samples[n].rate) < fabs(scan->samples[best].rate)) best = n;
  const double value = scan->samples[best].value, below = scan->samples[GfMax(best - 1, 0)].value,
               above = scan->samples[GfMin(best + 1, scan->count - 1)].value;
  if (!IsNeutral(scan->samples[best])) {
    GfCall(Visit(study, (below + value) / 2, scan));
    return Visit(study, (value + above) / 2, scan);
  }
  return GF_SUCCESS;
}

// The logarithm of the ratio of the ends; 0 for a range that includes zero.
static double Span(const GfStudyRange *range)
{
  return GfHaveOneSign(range->lower, range->upper)
             ? GfFirstRanks(range->context, fabs(log(fabs(range->upper)) - log(fabs(range->lower))))
             : 0;
}

static GfErrorCode FindChange(GfStudy *study, bool tries_ends_first, Scan *scan)
{
  const GfStudyRange *range = &study->ranges[study->count - 1];
  const int intervals = GfMax(SCAN_INTERVALS, (int)ceil(Span(range) / log(SCAN_RATIO)));
  GfCall(Visit(study, range->lower, scan));
  if (tries_ends_first) GfCall(Visit(study, range->upper, scan));
  if (!GfHaveOneSign(range->lower, range->upper)) GfCall(ScanAroundZero(study, range, scan));
  for (int n = 1; n <= intervals; n++) GfCall(Visit(study, GfValueAt(range, (double)n / intervals), scan));
  for (int zoom = 0; zoom < MOST_ZOOMS && !scan->change; zoom++) GfCall(Zoom(study, scan));
  GfCheckArgument(scan->change,
                  "there is no neutral point for %s between %g and %g: the first mode %s at all %d values that were "
                  "tried; widen the range, or narrow it round a short window",
                  range->name, range->lower, range->upper,
                  Grows(scan->samples[0]) ? "is unstable" : "is stable or neutral", scan->count);
  return GF_SUCCESS;
}

// The latest three samples of a kind, newest first.
typedef struct {
  int count;
  Sample samples[3];
} History;

static void Remember(Sample sample, History *history)
{
  memmove(history->samples + 1, history->samples, 2 * sizeof sample);
  history->samples[0] = sample;
  history->count = GfMin(history->count + 1, 3);
}

// The value at which the polynomial in the growth rate through the samples has this rate; not finite if there is none.
static double Interpolate(const History *history, double rate)
{
  const Sample *s = history->samples;
  if (history->count < 2) return NAN;
  const double first = (s[1].value - s[0].value) / (s[1].rate - s[0].rate);
  const double linear = s[0].value + first * (rate - s[0].rate);
  if (history->count < 3) return linear;
  const double second = ((s[2].value - s[1].value) / (s[2].rate - s[1].rate) - first) / (s[2].rate - s[0].rate);
  return linear + second * (rate - s[0].rate) * (rate - s[1].rate);
}

typedef struct {
  Sample calm, growing; // the ends
  History informative;  // the samples that are not neutral
  Sample far;           // an earlier growing end, far from the present one
  bool has_decay;       // some sample decays
} Bracket;

static double Width(const Bracket *bracket)
{
  return fabs(bracket->growing.value - bracket->calm.value);
}

static double Resolution(const Bracket *bracket)
{
  return TOLERANCE * fmax(fabs(bracket->growing.value), fabs(bracket->calm.value));
}

static bool IsInside(const Bracket *bracket, double value)
{
  return value >= fmin(bracket->calm.value, bracket->growing.value) &&
         value <= fmax(bracket->calm.value, bracket->growing.value);
}

static void Narrow(Sample sample, Bracket *bracket)
{
  if (Grows(sample) && fabs(sample.value - bracket->growing.value) > fabs(sample.value) * sqrt(TOLERANCE))
    bracket->far = bracket->growing;
  *(Grows(sample) ? &bracket->growing : &bracket->calm) = sample;
  if (!IsNeutral(sample)) Remember(sample, &bracket->informative);
  if (!IsNeutral(sample) && !Grows(sample)) bracket->has_decay = true;
}

static double Secant(const Bracket *bracket)
{
  return Interpolate(&(History){2, {bracket->growing, bracket->calm}}, 0);
}

// Keeps off the ends, so that an estimate that is already right closes the bracket.
static double ChooseValue(const Bracket *bracket, bool may_interpolate)
{
  const Sample calm = bracket->calm, growing = bracket->growing;
  double aim = 0;
  if (IsNeutral(calm)) aim = fmax(AIM_IN_NOISES * growing.noise, bracket->has_decay ? 0 : APPROACH * growing.rate);
  if (IsNeutral(calm) && bracket->has_decay) aim = fmin(aim, AIM_IN_NOISES * calm.noise);
  double value = Interpolate(&bracket->informative, aim);
  if (!IsInside(bracket, value) && !IsNeutral(calm)) value = Secant(bracket);
  if (!IsInside(bracket, value) || !may_interpolate) return Between(calm.value, growing.value);
  const double margin = fmin(TOLERANCE * fabs(value), Width(bracket)) / 2;
  return fmax(fmin(calm.value, growing.value) + margin, fmin(value, fmax(calm.value, growing.value) - margin));
}

static double LeastRate(const Bracket *bracket)
{
  return IsNeutral(bracket->calm) ? bracket->growing.rate : fmin(bracket->growing.rate, -bracket->calm.rate);
}

// Whether the growth rate is down to its noise; or, from a neutral side, falling steeply with little of the way left.
static bool IsAlmostThere(const Bracket *bracket)
{
  const History *history = &bracket->informative;
  const Sample growing = bracket->growing;
  if (growing.rate <= REACHED_IN_NOISES * growing.noise) return true;
  if (!IsNeutral(bracket->calm) || history->count < 3 || growing.rate > sqrt(APPROACH) * history->samples[1].rate)
    return false;
  return fabs(Interpolate(history, 0) - growing.value) <= UNCHECKED_REST * fabs(growing.value);
}

// The rest of the way is extrapolated. That is an onset only if the rate is
// heading for zero there, and not merely fading as a high power or an exponential does.
static GfErrorCode Extrapolate(GfStudy *study, Sampler *take, const Bracket *bracket, double *onset)
{
  const GfStudyRange *range = &study->ranges[study->count - 1];
  const Sample growing = bracket->growing;
  const double away = copysign(1, growing.value - bracket->calm.value);
  Sample further;
  *onset = IsNeutral(bracket->calm) ? Interpolate(&bracket->informative, 0) : Secant(bracket);
  const double rest = isfinite(*onset) ? fabs(growing.value - *onset) : Width(bracket);
  if (isfinite(*onset) && rest <= UNCHECKED_REST * fabs(*onset)) return GF_SUCCESS;
  // Four times as far from the onset, a square root has doubled and a line has quadrupled.
  GfCall(take(study, fmax(range->lower, fmin(growing.value + 3 * away * rest, range->upper)), &further));
  GfRequire(further.rate > 1.5 * growing.rate && further.rate < 6 * growing.rate, GF_ERROR_NOT_CONVERGED,
            "the growth rate fades into round-off near %s = %g, without a definite onset", range->name, growing.value);
  if (further.rate > 3 * growing.rate) *onset = Interpolate(&(History){2, {growing, further}}, 0);
  GfRequire(isfinite(*onset), GF_ERROR_NOT_CONVERGED, "the growth rate is lost in round-off near %s = %g", range->name,
            growing.value);
  return GF_SUCCESS;
}

// In a closed bracket, even a rate that rises as a square root has fallen far below what it was further off.
static GfErrorCode CheckContinuity(const GfStudy *study, const Bracket *bracket)
{
  const double distance = fabs(bracket->far.value - bracket->calm.value);
  const double most = 10 * bracket->far.rate * sqrt(Width(bracket) / distance);
  GfRequire(bracket->growing.rate <= most, GF_ERROR_NOT_CONVERGED,
            "the growth rate jumps across zero near %s = %g, from %g to %g", study->ranges[study->count - 1].name,
            bracket->growing.value, bracket->calm.rate, bracket->growing.rate);
  return GF_SUCCESS;
}

static GfErrorCode Close(GfStudy *study, Sampler *take, Bracket bracket, GfOnset *onset)
{
  const GfStudyRange *range = &study->ranges[study->count - 1];
  bool may_interpolate = true;
  for (int iteration = 0;; iteration++) {
    const double width = Width(&bracket), least = LeastRate(&bracket);
    const bool was_neutral = IsNeutral(bracket.calm);
    Sample sample;
    if (IsAlmostThere(&bracket)) {
      GfCall(Extrapolate(study, take, &bracket, &onset->value));
      break;
    }
    if (width <= Resolution(&bracket)) {
      GfCall(CheckContinuity(study, &bracket));
      onset->value = Secant(&bracket);
      break;
    }
    GfRequire(iteration < MOST_ITERATIONS, GF_ERROR_NOT_CONVERGED, "the growth rate jumps across zero near %s = %g",
              range->name, bracket.growing.value);
    GfCall(take(study, ChooseValue(&bracket, may_interpolate), &sample));
    Narrow(sample, &bracket);
    const bool has_progressed =
        Width(&bracket) < width / 2 || LeastRate(&bracket) < least / 2 || (IsNeutral(sample) && !was_neutral);
    may_interpolate = has_progressed || !may_interpolate;
  }
  onset->value = fmax(range->lower, fmin(onset->value, range->upper));
  onset->unstable = bracket.growing.value;
  onset->least_growth = bracket.growing.rate;
  return GF_SUCCESS;
}

// Fails, as not converged, unless a followed mode's onset is that of the first.
static GfErrorCode CloseByFollowing(GfStudy *study, Bracket bracket, GfOnset *onset)
{
  enum { MOST_FOLLOWED = 4 };
  if (study->last != bracket.growing.value) GfCall(Take(study, bracket.growing.value, &(Sample){0}));
  for (int followed = 1;; followed++) {
    GfCall(Close(study, Follow, bracket, onset));
    GfCall(GfStudySolve(study, onset->value, study->eigen->wish));
    const Sample first = Read(study, onset->value);
    if (fabs(first.rate) <= first.noise + onset->least_growth) return GF_SUCCESS;
    GfRequire(Grows(first) && followed < MOST_FOLLOWED, GF_ERROR_NOT_CONVERGED,
              "another mode is ahead of the followed one");
    Narrow(first, &bracket);
  }
}

static GfErrorCode Search(GfStudy *study, bool tries_ends_first, GfOnset *onset)
{
  GF_SCOPED(ClearScan) Scan scan = {0};
  GF_RELEASED GfField saved = NULL;
  Bracket bracket = {0};
  GfCall(FindChange(study, tries_ends_first, &scan));
  for (int end = 0; end < 2; end++) Narrow(scan.samples[scan.change - end], &bracket);
  bracket.far = bracket.growing;
  GfCall(GfFieldDuplicate(study->state, &saved));
  const GfErrorCode code = CloseByFollowing(study, bracket, onset);
  if (code != GF_ERROR_NOT_CONVERGED) return code;
  GfFieldCopy(saved, study->state);
  GfCall(Close(study, Take, bracket, onset));
  return GfStudySolve(study, onset->value, study->eigen->wish);
}

// Trying the ends first is quickest. But where the problem cannot be solved far from the onset, a scan may not get there.
GfErrorCode GfStudyFindOnset(GfStudy *study, GfOnset *onset)
{
  GF_RELEASED GfField saved = NULL;
  if (Span(&study->ranges[study->count - 1]) <= log(WIDE_RATIO)) {
    GfCall(GfFieldDuplicate(study->state, &saved));
    const GfErrorCode code = Search(study, true, onset);
    if (code != GF_ERROR_NOT_CONVERGED) return code;
    GfFieldCopy(saved, study->state);
  }
  return Search(study, false, onset);
}

GfErrorCode GfEigenFindCritical(GfEigen eigen, GfField state, const char *parameter, double lower, double upper,
                                double *critical)
{
  GF_ENTRY;
  GF_STUDY study = {eigen};
  GfOnset onset;
  GfCall(GfEigenTakeState(eigen, state, __func__, &study.state));
  GfCheckPointer(critical);
  GfCall(GfStudyAddParameter(&study, parameter, lower, upper));
  GfCall(GfStudyFindOnset(&study, &onset));
  *critical = onset.value;
  study.is_finished = true;
  return GF_SUCCESS;
}
