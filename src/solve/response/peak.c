// The greatest gain over time. Gains multiply at most, so once the gain is below 1 no later one beats those before, and
// the scan ends. Its intervals are then halved wherever the gain is high and not yet smooth, and each peak that may be the
// highest is found by parabolas.
#include "solve/response/system.h"

enum { MOST_SAMPLES = 1000, MOST_HALVINGS = 14, MOST_PARABOLAS = 30 };
static const double RATIO = 1.4;       // between the times of the scan
static const double NEAR_ONE = 1.3;    // the gain below which it begins
static const double HIGH = 0.5;        // of the best gain
static const double SMOOTH = 1e-2;     // likewise
static const double SHARP_TIME = 1e-6; // relative
static const double ROUND_OFF = 1e-9;  // of a gain

typedef struct {
  double time, gain;
} Sample;

typedef struct {
  GfGainFunction function;
  void *user;
  int count;
  Sample samples[MOST_SAMPLES], best; // in the order of their times
} Scan;

static GfErrorCode Take(Scan *scan, double time, Sample *sample)
{
  *sample = (Sample){time};
  GfRequire(scan->count < MOST_SAMPLES, GF_ERROR_NOT_CONVERGED,
            "the gain has not settled in %d samples, up to t = %g; give a shorter time", MOST_SAMPLES,
            scan->samples[scan->count - 1].time);
  GfCall(scan->function(scan->user, time, &sample->gain));
  int place = scan->count++;
  for (; scan->samples[place - 1].time > time; place--) scan->samples[place] = scan->samples[place - 1];
  scan->samples[place] = *sample;
  if (sample->gain > scan->best.gain * (scan->best.time > 0 ? 1 : 1 + ROUND_OFF)) scan->best = *sample;
  return GF_SUCCESS;
}

static GfErrorCode Survey(Scan *scan, double first, double longest)
{
  Sample sample;
  GfCall(Take(scan, fmin(first, longest), &sample));
  for (int halvings = 0; halvings < MOST_HALVINGS && (sample.gain <= 1 + ROUND_OFF || sample.gain > NEAR_ONE);
       halvings++)
    GfCall(Take(scan, sample.time / 2, &sample));
  while (sample.gain > 1 + ROUND_OFF && isfinite(sample.gain) && sample.time < longest)
    GfCall(Take(scan, fmin(RATIO * sample.time, longest), &sample));
  return GF_SUCCESS;
}

static GfErrorCode Resolve(Scan *scan, Sample left, Sample right)
{
  Sample middle;
  if (fmax(left.gain, right.gain) < HIGH * scan->best.gain || right.time - left.time <= SHARP_TIME * right.time)
    return GF_SUCCESS;
  GfCall(Take(scan, (left.time + right.time) / 2, &middle));
  if (fabs(middle.gain - (left.gain + right.gain) / 2) <= SMOOTH * scan->best.gain) return GF_SUCCESS;
  GfCall(Resolve(scan, left, middle));
  return Resolve(scan, middle, right);
}

// The middle one of three samples is the highest.
static GfErrorCode Climb(Scan *scan, Sample a, Sample b, Sample c)
{
  for (int step = 0; step < MOST_PARABOLAS && c.time - a.time > SHARP_TIME * b.time; step++) {
    const double left = (b.time - a.time) * (b.gain - c.gain), right = (c.time - b.time) * (b.gain - a.gain);
    const double move = ((c.time - b.time) * right - (b.time - a.time) * left) / (2 * (left + right));
    Sample next;
    if (!(fabs(move) > SHARP_TIME * b.time)) break;
    GfCall(Take(scan, b.time + move, &next));
    const bool is_higher = next.gain > b.gain;
    *((move > 0) == is_higher ? &a : &c) = is_higher ? b : next;
    if (is_higher) b = next;
  }
  return GF_SUCCESS;
}

GfErrorCode GfFindPeak(GfGainFunction function, void *user, double first, double longest, double *gain, double *time)
{
  GF_FREED Scan *scan = NULL; // and a copy of it from before each pass
  GfAllocate(2, &scan);
  scan->function = function;
  scan->user = user;
  scan->best = scan->samples[scan->count++] = (Sample){0, 1};
  GfCall(Survey(scan, first, longest));
  const Sample *known = scan[1].samples;
  const bool has_peak = scan->best.time > 0 && isfinite(scan->best.gain);
  scan[1] = scan[0];
  for (int n = 1; n < scan[1].count && has_peak; n++) GfCall(Resolve(scan, known[n - 1], known[n]));
  // A peak may hide in the last interval, beside an end that is higher than the sample before.
  if (has_peak && scan->best.time == longest) GfCall(Take(scan, longest * (1 - sqrt(SHARP_TIME) / 10), &(Sample){0}));
  scan[1] = scan[0];
  for (int n = 1; n + 1 < scan[1].count && has_peak; n++)
    if (known[n].gain >= fmax(fmax(known[n - 1].gain, known[n + 1].gain), (1 - 2 * SMOOTH) * scan->best.gain))
      GfCall(Climb(scan, known[n - 1], known[n], known[n + 1]));
  *gain = scan->best.gain;
  *time = scan->best.time;
  return GF_SUCCESS;
}
