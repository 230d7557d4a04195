// A step is judged by comparing its slope with that of a shorter one. If round-off explains their difference, a longer
// step is tried, and otherwise a shorter one.
#include "operator/slope.h"
#include <float.h>

static const double GOOD = 2e-9, USABLE = 1e-4; // relative errors of a slope
static const double SHORTER = 4, FACTOR = 10, LEAP = 1e4;
static const double NOISE_MARGIN = 30;
enum { MOST_TRIES = 70, MOST_LEAPS = 12 };

GfErrorCode GfFindSlope(const GfCurve *curve, GfStep step, double slope[])
{
  const double h = step.side < 0 ? -step.size : step.size;
  GF_NUMBERS(other, 2 * curve->count);
  double *base = other + curve->count;
  GfCall(curve->evaluate(curve->user, h, slope));
  GfCall(curve->evaluate(curve->user, step.side ? 2 * h : -h, other));
  if (step.side) GfCall(curve->evaluate(curve->user, 0, base));
  for (PetscInt n = 0; n < curve->count; n++)
    slope[n] = (step.side ? 4 * (slope[n] - base[n]) - (other[n] - base[n]) : slope[n] - other[n]) / (2 * h);
  return GF_SUCCESS;
}

typedef struct {
  GfStep step;
  double signal;                  // the norm of the slope; infinite if there is none
  double disagreement, round_off; // relative
} Trial;

static double ErrorOf(const Trial *trial)
{
  return isfinite(trial->signal) && trial->signal > 0 ? fmax(trial->disagreement, trial->round_off) : INFINITY;
}

// An amount that the operator refuses only rules out that step, or that side.
static GfErrorCode Try(const GfCurve *curve, double size, double noise, Trial *trial)
{
  static const int SIDES[] = {0, 1, -1};
  GF_NUMBERS(slopes, 2 * curve->count);
  double *others = slopes + curve->count;
  for (int s = 0; s < GF_LENGTH(SIDES); s++) {
    double squares[2] = {0};
    *trial = (Trial){{size, SIDES[s]}, INFINITY, INFINITY};
    GfErrorCode code = GfFindSlope(curve, trial->step, slopes);
    if (!code) code = GfFindSlope(curve, (GfStep){size / SHORTER, SIDES[s]}, others);
    if (code == GF_ERROR_EXTERNAL) return code;
    if (code) continue;
    for (PetscInt n = 0; n < curve->count; n++) {
      squares[0] += slopes[n] * slopes[n];
      squares[1] += (slopes[n] - others[n]) * (slopes[n] - others[n]);
    }
    GfCall(GfReduce(curve->context, MPI_SUM, 2, squares));
    if (!isfinite(squares[0] + squares[1])) continue;
    trial->signal = sqrt(squares[0]);
    trial->disagreement = sqrt(squares[1]) / trial->signal;
    trial->round_off = noise / (size * trial->signal);
    break;
  }
  return GF_SUCCESS;
}

// A slope that only shows at a long step is real if it was lost in round-off before, and else lies beyond a threshold.
static GfErrorCode FindLostSlope(const GfCurve *curve, double most, double noise, Trial *trial)
{
  const Trial flat = *trial;
  for (int leap = 0; leap < MOST_LEAPS && trial->signal == 0 && trial->step.size < most; leap++)
    GfCall(Try(curve, fmin(LEAP * trial->step.size, most), noise, trial));
  if (!(trial->signal * trial->step.size / LEAP <= NOISE_MARGIN * noise)) *trial = flat;
  return GF_SUCCESS;
}

GfErrorCode GfChooseStep(const GfCurve *curve, double first, double most, double noise, GfStep *step)
{
  Trial best;
  GfCall(Try(curve, first, noise, &best));
  if (best.signal == 0) GfCall(FindLostSlope(curve, most, noise, &best));
  *step = (GfStep){0};
  if (best.signal == 0) return GF_SUCCESS;
  const bool is_round_off = best.disagreement <= NOISE_MARGIN * SHORTER * best.round_off;
  // Round-off that the noise does not show is only found by going the wrong way first.
  for (int turn = 0; turn < 2 - is_round_off; turn++) {
    const double factor = is_round_off || turn ? FACTOR : 1 / FACTOR;
    Trial trial = best;
    for (int tries = 0; tries < MOST_TRIES && ErrorOf(&best) > GOOD && trial.step.size * factor <= most; tries++) {
      GfCall(Try(curve, trial.step.size * factor, noise, &trial));
      if (ErrorOf(&trial) < ErrorOf(&best) / 2)
        best = trial;
      else if (ErrorOf(&best) < sqrt(USABLE) || (factor < 1 && trial.signal == 0) ||
               (factor > 1 && isinf(trial.signal)))
        break;
    }
    if (best.step.size < first) break;
  }
  GfRequire(isfinite(best.signal), GF_ERROR_MODEL, "no change from %g down leaves the operator finite and valid",
            first);
  *step = best.step;
  return GF_SUCCESS;
}

GfErrorCode GfShake(GfField state, GfField *shaken)
{
  GfCall(GfFieldDuplicate(state, shaken));
  double *values = GfFieldWrite(*shaken);
  for (PetscInt n = 0; n < state->size; n++) values[n] *= 1 + GF_SHAKE_IN_ROUNDINGS * DBL_EPSILON * GfNoise(n);
  return GF_SUCCESS;
}

GfErrorCode GfFindRowNoise(const struct GfEvaluation_ *evaluation, GfField noise)
{
  GF_RELEASED GfField shaken = NULL, rows = NULL, spare = NULL;
  struct GfEvaluation_ moved = *evaluation;
  GfCall(GfShake(evaluation->u[0], &shaken));
  GfCall(GfFieldEnsureLike(shaken, &rows));
  moved.u[0] = shaken;
  GfCall(GfEvaluate(evaluation, -1, rows, &spare));
  GfCall(GfEvaluate(&moved, -1, noise, &spare));
  double *values = GfFieldWrite(noise);
  for (PetscInt n = 0; n < noise->size; n++)
    values[n] = fabs(values[n] - rows->data[n]) / GF_SHAKE_IN_ROUNDINGS + DBL_EPSILON * fabs(rows->data[n]);
  return GF_SUCCESS;
}

// Copies every datum of the operator to `saved` or back, and counts them. `saved` may be NULL.
static size_t CopyData(GfOperator op, GfDatum saved[], bool is_back)
{
  size_t count = 0;
  for (int l = 0; l < op->leaf_count; l++) {
    GfSettings *settings = &op->leaves[l]->settings;
    for (int s = 0; s < settings->coefficient_count + settings->quantity_count; s++) {
      GfSetting *setting = s < settings->coefficient_count ? &settings->coefficients[s]
                                                           : &settings->quantities[s - settings->coefficient_count];
      for (int place = -1; place < setting->local_count; place++, count++) {
        GfDatum *datum = place < 0 ? &setting->datum : &setting->local[place];
        if (saved && !is_back) saved[count] = *datum;
        if (!is_back || (datum->serial == saved[count].serial &&
                         !memcmp((const char *)datum->values, (const char *)saved[count].values, sizeof datum->values)))
          continue;
        *datum = saved[count];
        settings->serial++;
      }
    }
  }
  return count;
}

// A setting goes to every part that knows its name, so they must agree before.
static GfErrorCode CheckParts(GfOperator op, const char *name, double value)
{
  for (int l = 0; l < op->leaf_count && op->leaf_count > 1; l++) {
    GfOperator leaf = op->leaves[l];
    const GfSettings *settings = &leaf->settings;
    const char *own_name = GfNameInLeaf(op, leaf, name);
    char stem[GF_MESSAGE_SIZE / 4];
    double own;
    if (!own_name) continue;
    (void)snprintf(stem, sizeof stem, "%.*s", (int)strcspn(own_name, "[@"), own_name);
    const bool is_coefficient = GfFindSetting(settings->coefficients, settings->coefficient_count, stem) >= 0;
    const bool is_quantity = GfFindSetting(settings->quantities, settings->quantity_count, stem) >= 0;
    if (!(strchr(own_name, '@') ? is_quantity : is_coefficient)) continue;
    GfCheckArgument(
        !GfOperatorGetParameter(leaf, own_name, &own) && own == value,
        "%s differs between the parts of the %s operator, so it is not one parameter; give one of them a scope", name,
        op->name);
  }
  return GF_SUCCESS;
}

GfErrorCode GfVariedBegin(GfOperator op, const char *name, GfVaried *varied)
{
  *varied = (GfVaried){op, name};
  GfCall(GfOperatorGetParameter(op, name, &varied->value));
  GfCheckArgument(isfinite(varied->value), "%s is infinite, so it cannot be varied", name);
  GfCall(CheckParts(op, name, varied->value));
  GfAllocate(CopyData(op, NULL, false), &varied->saved);
  CopyData(op, varied->saved, false);
  return GF_SUCCESS;
}

void GfVariedPutBack(GfVaried *varied)
{
  if (varied->saved) CopyData(varied->op, varied->saved, true);
  GfFree(&varied->saved);
}
