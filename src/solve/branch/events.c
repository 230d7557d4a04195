// Folds, bifurcations and bounds. Each is the zero of a function along the step: the parameter's slope, the growth of one
// mode, or the distance from the bound. The zero is bracketed closely by the secant method, and then interpolated. So no
// solve is made at the point itself, where the matrix may be singular.
#include "solve/branch/branch.h"

enum { MOST_TRIALS = 60 };
static const double BRACKET = 2e-4; // of the step; the interpolation errs by about its square
// Across a bracket, a function changes by at most this share of what it does over the step, or else it has jumped.
static const double JUMP = 0.05;
// A growth rate is neutral within this share of its eigenvalue, and this many times the eigenvalue's noise.
static const double NEUTRAL_SHARE = 1e-10, NEUTRAL_IN_NOISES = 4;

void GfStationClear(GfStation *station)
{
  GfPairClear(&station->at);
  GfPairClear(&station->tangent);
  GfFree(&station->modes);
}

GfErrorCode GfStationCopy(const GfStation *source, GfStation *target)
{
  GfCall(GfPairCopy(source->at, &target->at));
  GfCall(GfPairCopy(source->tangent, &target->tangent));
  GfFree(&target->modes);
  GfAllocate(source->mode_count, &target->modes);
  for (int m = 0; m < source->mode_count; m++) target->modes[m] = source->modes[m];
  target->distance = source->distance;
  target->mode_count = source->mode_count;
  target->unstable = source->unstable;
  return GF_SUCCESS;
}

static GfErrorCode ReadModes(GfEigen eigen, GfStation *station)
{
  const GfProblem *problem = &eigen->problem;
  GfFree(&station->modes);
  GfAllocate(eigen->modes.count, &station->modes);
  station->mode_count = eigen->modes.count;
  station->unstable = 0;
  for (int m = 0; m < eigen->modes.count; m++) {
    const GfMode *mode = &eigen->modes.items[m];
    const double noise = cabs(problem->growth) * (NEUTRAL_IN_NOISES * mode->noise + NEUTRAL_SHARE * cabs(mode->value));
    station->modes[m] =
        (GfLeadingMode){GfEigenvalueOf(problem, mode->value), creal(problem->growth * mode->value) - noise,
                        problem->is_real && cimag(mode->value) != 0 ? 2 : 1};
    if (station->modes[m].excess > 0) station->unstable += station->modes[m].weight;
  }
  return GF_SUCCESS;
}

// A small problem may have fewer modes than are asked for, and then all have been found.
GfErrorCode GfStationAnalyze(GfBranch self, int least, GfStation *station)
{
  GfEigen eigen = self->eigen;
  station->unstable = -1;
  if (!self->mode_count) return GF_SUCCESS;
  GfCall(GfOperatorSetParameter(self->op, self->parameter, station->at.parameter));
  for (int count = GfMax(least, self->mode_count);; count += 1 + count / 2) {
    const GfErrorCode code = GfEigenFind(eigen, station->at.state, (GfWish){GF_EIGEN_MOST_UNSTABLE, 0, count});
    const bool has_all = code == GF_ERROR_NOT_CONVERGED && eigen->has_all_modes;
    if (!has_all) GfCall(code);
    GfCall(ReadModes(eigen, station));
    if (has_all || station->modes[station->mode_count - 1].excess <= 0) return GF_SUCCESS;
  }
}

// The mode at a place in the list in which pairs count twice, or the last.
static const GfLeadingMode *ModeAt(const GfStation *station, int place)
{
  int m = 0;
  while ((place -= station->modes[m].weight) >= 0 && m + 1 < station->mode_count) m++;
  return &station->modes[m];
}

static int CountForNext(const GfStation *station)
{
  int count = 1;
  for (int m = 0; m < station->mode_count; m++) count += station->modes[m].excess > 0;
  return count;
}

typedef enum { TURN, BOUND, GROWTH } Test;

typedef struct {
  GfBranch branch;
  Test test;
  double bound;
  int place, least; // of the mode, and the modes that that takes
  double length;    // of the whole step
  GfStation ends[2];
} Bracket;

static void ClearBracket(Bracket *bracket)
{
  for (int side = 0; side < 2; side++) GfStationClear(&bracket->ends[side]);
}

static double ValueAt(const Bracket *bracket, const GfStation *station)
{
  if (bracket->test == GROWTH) return ModeAt(station, bracket->place)->excess;
  return bracket->test == TURN ? station->tangent.parameter : station->at.parameter - bracket->bound;
}

// By cubic interpolation between the ends, and then by the corrector.
static GfErrorCode SolveBetween(Bracket *bracket, double distance, GfStation *station)
{
  GfBranch self = bracket->branch;
  const GfStation *ends = bracket->ends;
  const double width = ends[1].distance - ends[0].distance, t = (distance - ends[0].distance) / width;
  GfCall(GfPairCopy(ends[0].at, &station->at));
  GfPairAxpby(t * t * (3 - 2 * t), ends[1].at, 1 - t * t * (3 - 2 * t), &station->at);
  for (int side = 0; side < 2; side++) {
    double cosine;
    GfCall(GfPairDot(self, ends[side].tangent, self->here.tangent, &cosine));
    GfPairAxpby(width * t * (1 - t) * (1 - t - side) / cosine, ends[side].tangent, 1, &station->at);
  }
  station->distance = distance;
  GfCall(GfCorrect(self, self->here.tangent, station, &(int){0}));
  GfCall(GfPairNormalize(self, &station->tangent));
  return bracket->test == GROWTH ? GfStationAnalyze(self, bracket->least, station) : GF_SUCCESS;
}

// Each trial keeps a little off the estimate, on the side of the farther end, which it can so replace.
static GfErrorCode Narrow(Bracket *bracket, const GfStation *last)
{
  GfStation *ends = bracket->ends;
  GfCall(GfStationCopy(&bracket->branch->here, &ends[0]));
  GfCall(GfStationCopy(last, &ends[1]));
  ends[0].distance = 0;
  double x[] = {0, last->distance}, f[] = {ValueAt(bracket, ends), ValueAt(bracket, last)},
         widths[] = {INFINITY, INFINITY, INFINITY};
  const double margin = BRACKET * bracket->length / 4, whole = fabs(f[1] - f[0]) * bracket->length / last->distance;
  const bool is_positive_beyond = f[1] > 0;
  for (int trial = 0; ends[1].distance - ends[0].distance > 4 * margin; trial++) {
    GF_STATION station = {0};
    const double lower = ends[0].distance, upper = ends[1].distance, middle = (lower + upper) / 2;
    double distance = x[1] - f[1] * (x[1] - x[0]) / (f[1] - f[0]);
    GfRequire(trial < MOST_TRIALS, GF_ERROR_NOT_CONVERGED, "a special point could not be located");
    if (!(distance >= lower && distance <= upper) || upper - lower > widths[trial % 3] / 2) distance = middle;
    widths[trial % 3] = upper - lower;
    GfCall(SolveBetween(bracket, distance + copysign(margin, middle - distance), &station));
    x[0] = x[1];
    f[0] = f[1];
    x[1] = station.distance;
    f[1] = ValueAt(bracket, &station);
    GfCall(GfStationCopy(&station, &ends[(f[1] > 0) == is_positive_beyond]));
  }
  GfRequire(fabs(ValueAt(bracket, &ends[1]) - ValueAt(bracket, ends)) <= JUMP * whole, GF_ERROR_NOT_CONVERGED,
            "the curve or its stability jumps");
  return GF_SUCCESS;
}

static GfErrorCode Interpolate(const Bracket *bracket, GfStation *event)
{
  const GfStation *ends = bracket->ends;
  const double before = ValueAt(bracket, ends), t = before / (before - ValueAt(bracket, &ends[1]));
  GfCall(GfStationCopy(ends, event));
  GfPairAxpby(t, ends[1].at, 1 - t, &event->at);
  event->distance += t * (ends[1].distance - ends[0].distance);
  event->unstable = GfMin(ends[0].unstable, ends[1].unstable);
  for (int m = 0; m < GfMin(ends[0].mode_count, ends[1].mode_count); m++)
    if (ends[0].modes[m].weight == ends[1].modes[m].weight)
      event->modes[m].value += t * (ends[1].modes[m].value - ends[0].modes[m].value);
  // The tangents beside a branching point are ill-conditioned, and the chord is not.
  GfCall(GfPairCopy(ends[1].at, &event->tangent));
  GfPairAxpby(-1, ends[0].at, 1, &event->tangent);
  return GfPairNormalize(bracket->branch, &event->tangent);
}

// The bound is first bracketed along the curve, since a fold may be near.
static GfErrorCode Land(Bracket *bracket, GfStation *next)
{
  GfBranch self = bracket->branch;
  const double direction = next->at.parameter - self->here.at.parameter;
  GfCall(Narrow(bracket, next));
  GfCall(Interpolate(bracket, next));
  GF_STATION exact = {0};
  GfCall(GfStationCopy(next, &exact));
  exact.at.parameter = next->at.parameter = bracket->bound;
  const GfErrorCode code = GfCorrect(self, (GfPair){NULL, 1}, &exact, &(int){0});
  if (code) return code == GF_ERROR_NOT_CONVERGED ? GF_SUCCESS : code; // at a singular point, the interpolation does
  GfPairAxpby(copysign(1, direction), exact.tangent, 0, &exact.tangent);
  GfCall(GfPairNormalize(self, &exact.tangent));
  return GfStationCopy(&exact, next);
}

// A curve that turns while no mode changes its sign passes through a pitchfork.
static GfErrorCode ConcludeTurn(Bracket *turn, GfStation *next, GfStation *event, GfBranchPointKind *kind)
{
  GfCall(GfStationAnalyze(turn->branch, turn->least, &turn->ends[1]));
  const bool is_fold = !turn->branch->mode_count || turn->ends[0].unstable != turn->ends[1].unstable;
  *kind = is_fold ? GF_BRANCH_FOLD : GF_BRANCH_BRANCHING;
  GfCall(Interpolate(turn, event));
  return GfStationCopy(&turn->ends[1], next);
}

GfErrorCode GfFindEvent(GfBranch self, const double range[2], GfStation *next, GfStation *event,
                        GfBranchPointKind *kind)
{
  const GfStation *here = &self->here;
  const Bracket common = {self, .least = CountForNext(here), .length = next->distance};
  GF_SCOPED(ClearBracket) Bracket turn = common, bound = common, growth = common;
  const bool turns = here->tangent.parameter * next->tangent.parameter < 0;
  *kind = GF_BRANCH_REGULAR;
  if (turns) GfCall(Narrow(&turn, next));
  if (turns) GfCall(GfStationCopy(&turn.ends[0], next));
  if (next->at.parameter <= range[0] || next->at.parameter >= range[1]) {
    bound.test = BOUND;
    bound.bound = range[next->at.parameter >= range[1]];
    if (next->at.parameter != bound.bound) GfCall(Land(&bound, next));
    *kind = GF_BRANCH_BOUND;
  }
  GfCall(GfStationAnalyze(self, common.least, next));
  if (next->unstable != here->unstable) {
    const bool is_gain = next->unstable > here->unstable;
    growth.test = GROWTH;
    growth.place = here->unstable - !is_gain;
    GfCall(Narrow(&growth, next));
    *kind = ModeAt(&growth.ends[is_gain], growth.place)->weight == 2 ? GF_BRANCH_HOPF : GF_BRANCH_BRANCHING;
    GfCall(Interpolate(&growth, event));
    return GfStationCopy(&growth.ends[1], next);
  }
  if (*kind == GF_BRANCH_BOUND) return GfStationCopy(next, event);
  if (!turns) return GF_SUCCESS;
  GfCall(GfStationCopy(next, &turn.ends[0]));
  return ConcludeTurn(&turn, next, event, kind);
}
