// The steps along a curve. Lengths are relative: each variable counts against its range and the parameter against its
// size, so that no units matter and a curve may span decades. A step is kept if the corrector converges near the
// prediction and the tangent turns little, and is otherwise halved.
#include "core/log.h"
#include "solve/branch/branch.h"

static const double FIRST_SHARE = 0.25; // of the longest step
static const double SHORTEST_STEP = 1e-9;
static const double AIMED_ANGLE = 0.15, MOST_ANGLE = 0.4; // in radians, by which a step turns
static const double MOST_GROWTH = 2;
// Of the parameter's range: the least and the most that its changes count against.
static const double LEAST_SCALE = 0.1, MOST_SCALE = 0.5;
static const double FLOOR = 0.1; // of the largest range that a variable has had, below which it is not followed down
static const double MOST_TRAVELS = 10; // in the size of a uniform variable; any more of it is a datum
static const double SAME_POINT = 1e-4;

static GfErrorCode FindDigest(GfBranch self, uint64_t *digest)
{
  GF_VARIED varied = {0};
  GfCall(GfVariedBegin(self->op, self->parameter, &varied));
  GfCall(GfOperatorSetParameter(self->op, self->parameter, self->reference));
  *digest = GfDigestOperator(self->op);
  return GF_SUCCESS;
}

static GfErrorCode CheckSettings(GfBranch self, uint64_t settings)
{
  uint64_t digest;
  bool has_changed;
  GfCall(FindDigest(self, &digest));
  GfCall(GfDigestsDiffer(GfContextOf(self), digest, settings, &has_changed));
  GfRequire(!has_changed, GF_ERROR_ORDER,
            "a setting of the %s operator has changed since this curve began; call GfBranchStart again",
            self->op->name);
  return GF_SUCCESS;
}

// How far each variable has come along the curve, or was heading at its start.
static GfErrorCode FindTravels(GfBranch self, double travels[])
{
  const GfStation *origin = &self->origin;
  const int count = origin->at.state->count;
  GF_PAIR way = {0};
  GF_NUMBERS(slopes, count);
  GfCall(GfPairCopy(self->here.at, &way));
  GfPairAxpby(-1, origin->at, 1, &way);
  GfCall(GfFieldMaxima(way.state, travels));
  GfCall(GfFieldMaxima(origin->tangent.state, slopes));
  for (int v = 0; v < count; v++)
    travels[v] = fmax(travels[v], slopes[v] * self->parameter_scale / fabs(origin->tangent.parameter));
  return GF_SUCCESS;
}

// The datum of a variable does not count. A uniform one has only its size, of which its travel tells how much is datum;
// `travels` is NULL before the curve has a direction.
static GfErrorCode MeasureVariables(GfBranch self, GfField state, const double travels[])
{
  GfStage *stage = &self->solver->stage;
  GfCall(GfStageReset(stage, state));
  GfCall(GfFindLeastSizes(&stage->at, stage->least_sizes, &(bool){false}));
  GfCall(GfMeasureState(&stage->at, NULL, &stage->measure));
  for (int v = 0; v < state->count; v++) {
    const bool is_uniform = stage->measure.spans[v] < stage->measure.ranges[v];
    double range = is_uniform ? stage->measure.sizes[v] : stage->measure.ranges[v];
    if (travels) range = fmin(range, fmax(MOST_TRAVELS * travels[v], stage->measure.ranges[v]));
    self->floors[v] = fmax(self->floors[v], FLOOR * range);
    self->scales[v] = fmax(range, self->floors[v]);
  }
  return GF_SUCCESS;
}

// At the start of a curve, a variable gets at least the size that it is heading for.
static GfErrorCode Rescale(GfBranch self, const double range[2])
{
  GfPair *tangent = &self->here.tangent;
  const double width = range[1] - range[0], least = range[0] * range[1] > 0 ? 0 : LEAST_SCALE * width;
  self->parameter_scale = fmin(fmax(fabs(self->here.at.parameter), least), MOST_SCALE * width);
  if (!self->first_steps && !self->side) {
    GfCall(GfFieldMaxima(tangent->state, self->floors));
    for (int v = 0; v < tangent->state->count; v++)
      self->floors[v] *= FLOOR * self->parameter_scale / fabs(tangent->parameter);
  }
  GfCall(GfOperatorSetParameter(self->op, self->parameter, self->here.at.parameter));
  GF_NUMBERS(travels, tangent->state->count);
  if (!self->side) GfCall(FindTravels(self, travels));
  GfCall(MeasureVariables(self, self->here.at.state, self->side ? NULL : travels));
  return self->side ? GF_SUCCESS : GfPairNormalize(self, tangent);
}

static GfErrorCode Distance(GfBranch self, GfPair a, GfPair b, double *distance)
{
  GF_PAIR difference = {0};
  GfCall(GfPairCopy(a, &difference));
  GfPairAxpby(-1, b, 1, &difference);
  GfCall(GfPairDot(self, difference, difference, distance));
  *distance = sqrt(*distance);
  return GF_SUCCESS;
}

static GfErrorCode TryStep(GfBranch self, double step, GfStation *next, double *angle)
{
  const GfStation *here = &self->here;
  double cosine, chord;
  GfCall(GfPairCopy(here->at, &next->at));
  GfPairAxpby(step, here->tangent, 1, &next->at);
  next->distance = step;
  GfCall(GfCorrect(self, here->tangent, next, &(int){0}));
  GfCall(GfPairNormalize(self, &next->tangent));
  GfCall(GfPairDot(self, here->tangent, next->tangent, &cosine));
  GfCall(Distance(self, here->at, next->at, &chord));
  *angle = GfFirstRanks(GfContextOf(self), fmax(acos(fmin(cosine, 1)), 2 * acos(fmin(step / chord, 1))));
  return GF_SUCCESS;
}

// The distance to the curve's first point, if that lies just ahead; or else 0.
static GfErrorCode FindClosure(GfBranch self, double *distance)
{
  GF_PAIR ahead = {0};
  double length, along;
  *distance = 0;
  if (self->first_steps < 3) return GF_SUCCESS;
  GfCall(GfPairCopy(self->origin.at, &ahead));
  GfPairAxpby(-1, self->here.at, 1, &ahead);
  GfCall(GfPairDot(self, ahead, self->here.tangent, &along));
  GfCall(Distance(self, self->origin.at, self->here.at, &length));
  if (along > SAME_POINT && along <= 1.1 * self->step && along > cos(MOST_ANGLE) * length) *distance = along;
  return GF_SUCCESS;
}

// A parameter may be invalid beyond its range, so a step that heads out of that ends on the bound if it can.
static GfErrorCode TryBound(GfBranch self, double bound, GfStation *next, double *angle)
{
  const GfStation *here = &self->here;
  const double step = (bound - here->at.parameter) / here->tangent.parameter;
  GF_PAIR chord = {0};
  double cosine, length;
  GfCall(GfPairCopy(here->at, &next->at));
  GfPairAxpby(step, here->tangent, 1, &next->at);
  next->at.parameter = bound;
  GfCall(GfCorrect(self, (GfPair){NULL, 1}, next, &(int){0}));
  GfPairAxpby(here->tangent.parameter, next->tangent, 0, &next->tangent);
  GfCall(GfPairNormalize(self, &next->tangent));
  GfCall(GfPairCopy(next->at, &chord));
  GfPairAxpby(-1, here->at, 1, &chord);
  GfCall(GfPairDot(self, chord, here->tangent, &next->distance));
  GfCall(GfPairDot(self, here->tangent, next->tangent, &cosine));
  GfCall(Distance(self, here->at, next->at, &length));
  GfRequire(fabs(next->distance - step) < step / 2, GF_ERROR_NOT_CONVERGED,
            "the bound is not where the tangent meets it");
  *angle = GfFirstRanks(GfContextOf(self), fmax(acos(fmin(cosine, 1)), 2 * acos(fmin(next->distance / length, 1))));
  return GF_SUCCESS;
}

static GfErrorCode Attempt(GfBranch self, const double range[2], GfStation *next, GfStation *event,
                           GfBranchPointKind *kind, double *angle)
{
  const GfStation *here = &self->here;
  const double bound = range[here->tangent.parameter > 0];
  double closure, miss = INFINITY;
  GfCall(FindClosure(self, &closure));
  const double step = closure > 0 ? closure : self->step;
  const bool arrives = closure == 0 && step * fabs(here->tangent.parameter) >= fabs(bound - here->at.parameter);
  const GfErrorCode code = arrives ? TryBound(self, bound, next, angle) : GF_SUCCESS;
  if (code && !GfIsTrialFailure(code)) return code;
  if (code || !arrives) GfCall(TryStep(self, step, next, angle));
  GfRequire(*angle <= MOST_ANGLE, GF_ERROR_NOT_CONVERGED, "the curve has a corner");
  GfCall(GfFindEvent(self, range, next, event, kind));
  if (closure > 0 && *kind == GF_BRANCH_REGULAR) GfCall(Distance(self, next->at, self->origin.at, &miss));
  if (miss > SAME_POINT) return GF_SUCCESS;
  *kind = GF_BRANCH_CLOSED;
  return GfStationCopy(next, event);
}

static GfErrorCode Step(GfBranch self, const double range[2], GfStation *event, GfBranchPointKind *kind)
{
  GF_STATION next = {0};
  double angle = 0;
  self->step = fmin(self->step, self->longest_step);
  for (GfErrorCode code; (code = Attempt(self, range, &next, event, kind, &angle));) {
    if (!GfIsTrialFailure(code)) return code;
    GfRequire(self->step > SHORTEST_STEP, code, "the curve of the %s operator ends at %s = %.10g: %s", self->op->name,
              self->parameter, self->here.at.parameter, GfLastMessage());
    GfLinearizationForget(&self->solver->stage.linearization);
    self->step /= 2;
  }
  self->step *= fmax(0.5, fmin(AIMED_ANGLE / angle, MOST_GROWTH));
  self->first_steps++;
  GfCall(GfStationCopy(&next, &self->here));
  return GfBranchRecord(self, *kind == GF_BRANCH_REGULAR ? &next : event, *kind);
}

// The neutral mode, less its part along the old curve, so that no plane across it meets that curve. A variable that is
// zero has no scale yet, and takes that of the mode.
static GfErrorCode FindDeparture(GfBranch self, GfPair *direction, double *step)
{
  GfStation *here = &self->here;
  const int count = here->at.state->count;
  GF_NUMBERS(sizes, count);
  double product;
  GfCall(GfEigenFind(self->eigen, here->at.state, (GfWish){GF_EIGEN_NEAREST, 0, 1}));
  GfCall(GfEigenCreateMode(self->eigen, 0, &direction->state, NULL));
  GfCall(GfFieldMaxima(direction->state, sizes));
  double share = 0;
  for (int v = 0; v < count; v++)
    if (self->scales[v] > 0 && GfVariableOf(self->op, v)->order) share = fmax(share, sizes[v] / self->scales[v]);
  *step = share > 0 ? self->step / FIRST_SHARE : INFINITY;
  for (int v = 0; v < count; v++) self->scales[v] = fmax(self->scales[v], sizes[v] / (share > 0 ? share : 1));
  GfCall(GfPairNormalize(self, &here->tangent));
  GfCall(GfPairDot(self, here->tangent, *direction, &product));
  GfPairAxpby(-product * self->side, here->tangent, self->side, direction);
  return GfPairNormalize(self, direction);
}

// Nothing may tell how much of the mode is much. The amount is sought at which the parameter moves by a small step.
static GfErrorCode Depart(GfBranch self, const double range[2])
{
  enum { MOST_TRIES = 80 };
  GF_PAIR direction = {0};
  GF_STATION next = {0}, found = {0};
  GfStation *here = &self->here;
  const double goal = FIRST_SHARE * self->step;
  double most, lower = 0, upper = INFINITY, amount = self->step;
  GfCall(FindDeparture(self, &direction, &most));
  for (int tries = 0; tries < MOST_TRIES && upper > 2 * lower && amount <= most; tries++) {
    GfCall(GfPairCopy(here->at, &next.at));
    GfPairAxpby(amount, direction, 1, &next.at);
    const GfErrorCode code = GfCorrect(self, direction, &next, &(int){0});
    if (code && !GfIsTrialFailure(code)) return code;
    const double moved = fabs(next.at.parameter - here->at.parameter) / self->parameter_scale;
    const bool fits = !code && moved <= goal && next.at.parameter > range[0] && next.at.parameter < range[1];
    *(fits ? &lower : &upper) = amount;
    if (fits) GfCall(GfStationCopy(&next, &found));
    if (fits && moved > goal / 10) break;
    if (code) GfLinearizationForget(&self->solver->stage.linearization);
    amount = lower == 0 ? amount / 4 : fmin(3 * amount, sqrt(lower * upper));
  }
  GfRequire(lower > 0, GF_ERROR_NOT_CONVERGED, "no other curve leaves the point at %s = %.10g within the range",
            self->parameter, here->at.parameter);
  GfCall(GfStationAnalyze(self, 1, &found));
  GfCall(GfFieldMaxima(direction.state, self->floors));
  for (int v = 0; v < direction.state->count; v++) self->floors[v] *= lower;
  GfCall(GfStationCopy(&found, here));
  GfCall(GfStationCopy(&found, &self->origin));
  self->side = 0;
  self->first_steps = 1;
  self->step = goal;
  return GfBranchRecord(self, here, GF_BRANCH_REGULAR);
}

static GfErrorCode Trace(GfBranch self, const double range[2], GfStation *event, GfBranchPointKind *kind)
{
  *kind = GF_BRANCH_REGULAR;
  for (int64_t steps = 0; *kind == GF_BRANCH_REGULAR; steps++) {
    const GfStation *here = &self->here;
    GfRequire((double)steps < self->step_limit, GF_ERROR_NOT_CONVERGED,
              "the step limit, %g, stops the curve at %s = %.10g; it may go to infinity, or see GfBranchSetStepLimit",
              self->step_limit, self->parameter, here->at.parameter);
    GfCall(Rescale(self, range));
    const bool is_leaving =
        here->tangent.parameter > 0 ? here->at.parameter >= range[1] : here->at.parameter <= range[0];
    if (is_leaving && !self->side) {
      *kind = GF_BRANCH_BOUND;
      return GfStationCopy(here, event);
    }
    GfCall(self->side ? Depart(self, range) : Step(self, range, event, kind));
  }
  return GF_SUCCESS;
}

GfErrorCode GfBranchAdvance(GfBranch branch, double lower, double upper, GfField state, GfBranchPointKind *kind)
{
  GF_ENTRY;
  GfCheckHandle(GfBranch, branch);
  GF_LOGGED("GfBranchAdvance");
  GF_STATION event = {0};
  char reason[GF_MESSAGE_SIZE];
  GfCall(GfOperatorCheckState(branch->op, state, __func__));
  GfCheckPointer(kind);
  GfRequire(branch->is_started, GF_ERROR_ORDER, "no curve has been begun; call GfBranchStart first");
  const double now = branch->here.at.parameter;
  GfCheckArgument(lower < upper && isfinite(upper - lower),
                  "the range of %s runs from %g to %g; it must rise, and be finite", branch->parameter, lower, upper);
  GfCheckArgument(now >= lower && now <= upper, "%s is %.10g on the curve, outside the range from %.10g to %.10g",
                  branch->parameter, now, lower, upper);
  GfCall(CheckSettings(branch, branch->settings));
  const GfErrorCode code = Trace(branch, (double[]){lower, upper}, &event, kind);
  const GfPair reached = code ? branch->here.at : event.at;
  memcpy(reason, GfLastMessage(), sizeof reason);
  GfFieldCopy(reached.state, state);
  GfCall(GfOperatorSetParameter(branch->op, branch->parameter, reached.parameter));
  return code ? GfError(code, "%s", reason) : GF_SUCCESS;
}

static void BeginCurve(GfBranch self, int side)
{
  self->side = side;
  self->first_steps = 0;
  self->step = FIRST_SHARE * self->longest_step;
  self->curve_count++;
  memset(self->floors, 0, sizeof(double) * GfVariableCount(self->op));
}

// A state that solves its equations exactly needs no solver, which at a singular point would refuse it.
static GfErrorCode SolveStart(GfBranch self, GfField state, GfStation *start)
{
  GfStage *stage = &self->solver->stage;
  double square;
  GfCall(GfPairCopy((GfPair){state, start->at.parameter}, &start->at));
  GfCall(GfOperatorComputeResidual(self->op, state, NULL, NULL, stage->residual));
  GfCall(GfFieldDot(stage->residual, stage->residual, &square));
  GfCall(GfSolverSetTolerance(self->solver, self->tolerance));
  if (square != 0) GfCall(GfSolverSolve(self->solver, start->at.state));
  memset(self->floors, 0, sizeof(double) * state->count);
  GfCall(MeasureVariables(self, start->at.state, NULL));
  self->parameter_scale = 1; // the parameter does not move
  const GfErrorCode code = GfCorrect(self, (GfPair){NULL, 1}, start, &(int){0});
  GfRequire(code != GF_ERROR_NOT_CONVERGED, code,
            "no single curve passes through the start, which may be a fold or a branching point: %s", GfLastMessage());
  GfCall(code);
  return GfStationAnalyze(self, 1, start);
}

GfErrorCode GfBranchStart(GfBranch branch, GfField state, int direction)
{
  GF_ENTRY;
  GfCheckHandle(GfBranch, branch);
  GF_VARIED varied = {0};
  GF_STATION start = {0};
  GfCall(GfOperatorCheckState(branch->op, state, __func__));
  GfCall(GfFieldCheckFinite(state));
  GfCheckArgument(abs(direction) == 1, "the direction is %d; it must be 1 or -1", direction);
  GfCall(GfBranchReadOptions(branch));
  GfCall(GfVariedBegin(branch->op, branch->parameter, &varied));
  branch->is_started = false;
  start.at.parameter = varied.value;
  if (!branch->curve_count) branch->reference = varied.value;
  GfCall(FindDigest(branch, &branch->settings));
  GfCall(SolveStart(branch, state, &start));
  GfPairAxpby(direction, start.tangent, 0, &start.tangent);
  GfCall(GfStationCopy(&start, &branch->here));
  GfCall(GfStationCopy(&start, &branch->origin));
  BeginCurve(branch, 0);
  GfCall(GfBranchRecord(branch, &start, GF_BRANCH_REGULAR));
  GfFieldCopy(start.at.state, state);
  branch->is_started = true;
  return GF_SUCCESS;
}

GfErrorCode GfBranchSwitch(GfBranch branch, int64_t index, int side)
{
  GF_ENTRY;
  GfCheckHandle(GfBranch, branch);
  GF_VARIED varied = {0};
  GfCheckIndex(index, branch->point_count);
  GfCheckArgument(abs(side) == 1, "the side is %d; it must be 1 or -1", side);
  const GfDiagramPoint *point = &branch->points[index];
  GfStation *here = &branch->here;
  GfCheckArgument(
      point->kind == GF_BRANCH_BRANCHING,
      "point %lld is of the kind \"%s\"; only at a branching point does another curve of steady states cross",
      (long long)index, GfBranchPointKindName(point->kind));
  GfCall(CheckSettings(branch, point->settings));
  GfCall(GfVariedBegin(branch->op, branch->parameter, &varied));
  branch->is_started = false;
  branch->settings = point->settings;
  GfCall(GfPairCopy(point->kept, &here->at));
  GfCall(GfPairCopy(point->crossing, &here->tangent));
  GfFree(&here->modes);
  GfAllocate(point->mode_count, &here->modes);
  here->mode_count = point->mode_count;
  here->unstable = point->unstable;
  for (int m = 0; m < point->mode_count; m++) here->modes[m].value = point->eigenvalues[m];
  BeginCurve(branch, side);
  GfCall(GfBranchRecord(branch, here, GF_BRANCH_BRANCHING));
  branch->is_started = true;
  return GF_SUCCESS;
}
