// The curve of zero growth of two parameters, and its lowest point.
//
// One mode is followed by pseudo-arclength continuation (Keller 1977; see Allgower and Georg, Introduction to Numerical
// Continuation Methods, 2003): a step along the tangent, then the secant method across it. Lengths are in the places of
// the parameters, so the box is the unit square.
#include "solve/eigen/study.h"

enum { MOST_POINTS = 2000, LEAST_POINTS_OF_A_LOOP = 8, MOST_CORRECTIONS = 12, MOST_PARABOLAS = 30, MOST_MODES = 8 };
static const double FIRST_STEP = 0.01, LONGEST_STEP = 0.05, SHORTEST_STEP = 1e-6, STEP_GROWTH = 1.4;
// How far a correction may go, in steps, which bounds the angle by which one step turns.
static const double REACH = 0.3;
// The accuracy of a point; the shortest step from which a slope is taken; and that for the first gradient.
static const double TOLERANCE = 1e-9, SHORTEST_SECANT = 1e-8, GRADIENT_STEP = 1e-4;
// A range through zero that is this many times wider than the starting value is stretched about that.
static const double WIDE_RANGE = 100, WIDEST_RANGE = 1e12;
// The last parabola's points differ by this share of the first parameter. Its vertex is off by about the square.
static const double FINEST_SPACING = 2e-3;
// Another mode that grows this much against the followed one's change over the box makes the lowest point a false one.
static const double OUTGROWN = 1e-7;

typedef struct {
  double slope; // of the growth rate along the line: a guess, or 0, on entry
  double rest;  // of the way, which is below the tolerance
  bool is_found;
} Correction;

// Finds zero growth on the line from `point` along `direction`, within `reach`. A mode that is neutral all round has no
// curve there, so the growth rate must be seen to change.
static GfErrorCode Correct(GfStudy *study, const double point[2], const double direction[2], double reach,
                           Correction *correction)
{
  double t = 0;
  GfCall(GfStudyMove(study, point));
  GfGrowth growth = GfStudyGrowth(study);
  bool has_changed = false;
  correction->is_found = false;
  for (int iteration = 0; iteration < MOST_CORRECTIONS; iteration++) {
    const GfGrowth before = growth;
    const bool must_probe = correction->slope == 0 || (!has_changed && fabs(growth.rate) <= growth.noise);
    const double step = must_probe ? reach / 100 : -growth.rate / correction->slope;
    correction->rest = step;
    correction->is_found =
        has_changed && !must_probe && (fabs(step) < TOLERANCE || fabs(growth.rate) < growth.noise / 100);
    if (correction->is_found || !(fabs(t += step) <= reach)) break;
    GfCall(GfStudyMove(study, (double[]){point[0] + t * direction[0], point[1] + t * direction[1]}));
    growth = GfStudyGrowth(study);
    const bool is_clear = fabs(growth.rate - before.rate) > fmin(growth.noise, before.noise) / 2;
    if (is_clear && fabs(step) > SHORTEST_SECANT) correction->slope = (growth.rate - before.rate) / step;
    if (must_probe && !is_clear) break;
    has_changed |= is_clear;
  }
  return GF_SUCCESS;
}

typedef struct {
  int count;
  double (*points)[2];
  bool is_closed;
} Curve;

static void ClearCurve(Curve *curve)
{
  free(curve->points);
}

static GfErrorCode Append(const GfStudy *study, Curve *curve)
{
  GfRequire(curve->count < MOST_POINTS, GF_ERROR_NOT_CONVERGED,
            "the neutral curve of %s and %s has no end after %d points; narrow the box", study->ranges[0].name,
            study->ranges[1].name, MOST_POINTS);
  GfExtend(curve->count, &curve->points);
  memcpy(curve->points[curve->count++], study->at, sizeof study->at);
  return GF_SUCCESS;
}

static void Reverse(Curve *curve)
{
  for (int i = 0, j = curve->count - 1; i < j; i++, j--) {
    const double swapped[] = {curve->points[i][0], curve->points[i][1]};
    memcpy(curve->points[i], curve->points[j], sizeof swapped);
    memcpy(curve->points[j], swapped, sizeof swapped);
  }
}

static double Distance(const double a[2], const double b[2])
{
  return hypot(a[0] - b[0], a[1] - b[1]);
}

static bool IsInBox(const double point[2])
{
  return fmax(fabs(point[0] - 0.5), fabs(point[1] - 0.5)) <= 0.5 + TOLERANCE / 1000;
}

// Shortens a step to end on the edge of the box. Returns the parameter whose range ends there, or -1.
static int ClipStep(const double from[2], const double tangent[2], double *length)
{
  int edge = -1;
  for (int p = 0; p < 2; p++) {
    const double room = ((tangent[p] > 0) - from[p]) / tangent[p];
    if (tangent[p] == 0 || room >= *length) continue;
    *length = room;
    edge = p;
  }
  return edge;
}

// The other side of a narrow tongue also passes near the start, but the opposite way.
static bool HasClosed(const Curve *curve, const double tangent[2], double step)
{
  double(*points)[2] = curve->points;
  if (curve->count <= LEAST_POINTS_OF_A_LOOP || Distance(points[curve->count - 1], points[0]) >= step) return false;
  return tangent[0] * (points[1][0] - points[0][0]) + tangent[1] * (points[1][1] - points[0][1]) > 0;
}

// From the curve's last point, until it leaves the box or closes. The growing side stays on one hand throughout: on the
// left for a `hand` of 1. A correction that finds it on the other has crossed to another branch.
static GfErrorCode Extend(GfStudy *study, double tangent[2], double hand, Curve *curve)
{
  Correction correction = {0};
  for (double step = FIRST_STEP; !curve->is_closed;) {
    const double from[] = {curve->points[curve->count - 1][0], curve->points[curve->count - 1][1]};
    double normal[] = {-tangent[1], tangent[0]}, length = step;
    const int edge = ClipStep(from, tangent, &length);
    if (length < TOLERANCE) return GF_SUCCESS;
    if (edge >= 0) normal[edge] = 0;
    GfCall(Correct(study, (double[]){from[0] + length * tangent[0], from[1] + length * tangent[1]}, normal,
                   REACH * step, &correction));
    if (!correction.is_found || correction.slope * hand < 0) {
      correction.slope = 0;
      step /= 2;
      GfRequire(step > SHORTEST_STEP, GF_ERROR_NOT_CONVERGED, "the neutral curve is lost at %s = %g, %s = %g",
                study->ranges[0].name, GfValueAt(&study->ranges[0], from[0]), study->ranges[1].name,
                GfValueAt(&study->ranges[1], from[1]));
      continue;
    }
    if (!IsInBox(study->at)) return GF_SUCCESS;
    for (int p = 0; p < 2; p++) tangent[p] = (study->at[p] - from[p]) / Distance(study->at, from);
    GfCall(Append(study, curve));
    curve->is_closed = HasClosed(curve, tangent, step);
    step = fmin(STEP_GROWTH * step, LONGEST_STEP);
  }
  return GF_SUCCESS;
}

static GfErrorCode Walk(GfStudy *study, const Curve *curve, int from, int to)
{
  for (int n = from; n != to;) GfCall(GfStudyMove(study, curve->points[n += to > from ? 1 : -1]));
  return GF_SUCCESS;
}

// Lets the steps suit the size of a value in a range that reaches zero.
static void ChooseUnit(double value, GfStudyRange *range)
{
  const double ratio = (range->upper - range->lower) / fabs(value);
  if (ratio > WIDE_RANGE && ratio <= WIDEST_RANGE) range->unit = fabs(value);
}

// Leaves the mode that sets in at the critical value of the second parameter.
static GfErrorCode Start(GfStudy *study)
{
  GfOnset onset;
  GfCall(GfStudyFindOnset(study, &onset));
  const double first = GfValueAt(&study->ranges[0], study->at[0]);
  ChooseUnit(first, &study->ranges[0]);
  if (fabs(onset.unstable - onset.value) < fabs(onset.value) / WIDE_RANGE) ChooseUnit(onset.value, &study->ranges[1]);
  study->at[0] = GfPlaceOf(&study->ranges[0], first);
  GfCall(GfStudySolve(study, onset.unstable, GfWishForFirst(study->eigen)));
  return GfStudyMove(study, (double[]){study->at[0], GfPlaceOf(&study->ranges[1], onset.value)});
}

// Leaves the mode at or next to the curve's last point. `steepness` is the growth rate's gradient at the start.
static GfErrorCode Trace(GfStudy *study, Curve *curve, double *steepness)
{
  GfCall(Start(study));
  GfCall(Append(study, curve));
  const double start[] = {study->at[0], study->at[1]}, growth = GfStudyGrowth(study).rate;
  double gradient[2];
  for (int p = 0; p < 2; p++) {
    const double step = start[p] > 0.5 ? -GRADIENT_STEP : GRADIENT_STEP;
    GfCall(GfStudyMove(study, (double[]){start[0] + step * !p, start[1] + step * p}));
    gradient[p] = (GfStudyGrowth(study).rate - growth) / step;
  }
  *steepness = hypot(gradient[0], gradient[1]);
  GfRequire(*steepness > 0, GF_ERROR_NOT_CONVERGED,
            "the neutral curve is lost at its start, where the growth rate does not change");
  // First towards lower values of the first parameter, so that the reversed curve runs towards higher ones.
  const double hand = gradient[1] > 0 ? 1 : -1;
  const double forward[] = {hand * gradient[1] / *steepness, -hand * gradient[0] / *steepness};
  GfCall(Extend(study, (double[]){-forward[0], -forward[1]}, -hand, curve));
  if (curve->is_closed) return GF_SUCCESS;
  GfCall(Walk(study, curve, curve->count - 1, 0));
  Reverse(curve);
  return Extend(study, (double[]){forward[0], forward[1]}, hand, curve);
}

static GfErrorCode AddParameters(const char *const names[2], const double lower[2], const double upper[2],
                                 GfStudy *study)
{
  GfCheckArgument(names && lower && upper, "a neutral curve needs parameters, lower and upper; one is NULL");
  for (int p = 0; p < 2; p++) GfCall(GfStudyAddParameter(study, names[p], lower[p], upper[p]));
  return GF_SUCCESS;
}

// Goes to the curve between two of its points, or failing that to the one before.
static GfErrorCode MoveAlong(GfStudy *study, const Curve *curve, double place, Correction *correction)
{
  const double *a = curve->points[(int)place], *b = curve->points[(int)ceil(place)];
  const double share = place - floor(place), length = Distance(a, b);
  correction->is_found = false;
  if (share > 0)
    GfCall(Correct(study, (double[]){a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])},
                   (double[]){(a[1] - b[1]) / length, (b[0] - a[0]) / length}, length / 2, correction));
  return correction->is_found ? GF_SUCCESS : GfStudyMove(study, a);
}

GfErrorCode GfEigenTraceNeutralCurve(GfEigen eigen, GfField state, const char *const parameters[2],
                                     const double lower[2], const double upper[2], int64_t capacity, double points[],
                                     int64_t *count)
{
  GF_ENTRY;
  GF_STUDY study = {eigen};
  GF_SCOPED(ClearCurve) Curve curve = {0};
  Correction correction = {0};
  GfCall(GfEigenTakeState(eigen, state, __func__, &study.state));
  GfCheckArgument(capacity >= 2 && points && count,
                  "GfEigenTraceNeutralCurve: pass count, and points with a capacity of at least 2");
  GfCall(AddParameters(parameters, lower, upper, &study));
  GfCall(Trace(&study, &curve, &(double){0}));
  *count = curve.count > 1 ? capacity : 1;
  // Evenly among the traced points, which are denser where the curve turns. The mode goes back through all of those.
  int reached = curve.count - 1;
  for (int64_t n = *count; n-- > 0;) {
    const double place = (double)n * (curve.count - 1) / (double)(capacity - 1);
    const int above = (int)ceil(place);
    if (reached > above + 1) GfCall(Walk(&study, &curve, reached, above));
    reached = above;
    GfCall(MoveAlong(&study, &curve, place, &correction));
    for (int p = 0; p < 2; p++) points[2 * n + p] = GfValueAt(&study.ranges[p], study.at[p]);
  }
  study.is_finished = true;
  return GF_SUCCESS;
}

// The place of the second parameter on the curve, near `point`.
static GfErrorCode FindHeight(GfStudy *study, const double point[2], Correction *correction, double *height)
{
  GfCall(Correct(study, point, (double[]){0, 1}, 2 * LONGEST_STEP, correction));
  GfRequire(correction->is_found, GF_ERROR_NOT_CONVERGED, "the neutral curve has no smooth minimum near %s = %g",
            study->ranges[0].name, GfValueAt(&study->ranges[0], point[0]));
  *height = study->at[1] + correction->rest;
  return GF_SUCCESS;
}

// Goes to the vertex of a parabola through ever closer points.
static GfErrorCode Descend(GfStudy *study, double spacing)
{
  const GfStudyRange *range = study->ranges;
  double centre[] = {study->at[0], study->at[1]};
  Correction correction = {0};
  for (int round = 0; round < MOST_PARABOLAS; round++) {
    double left, right;
    GfCall(FindHeight(study, (double[]){centre[0] - spacing, centre[1]}, &correction, &left));
    GfCall(FindHeight(study, (double[]){centre[0] + spacing, centre[1]}, &correction, &right));
    const double bend = left + right - 2 * centre[1];
    if (!(bend > 0)) break;
    const double shift = fmax(-2, fmin((left - right) / (2 * bend), 2)) * spacing;
    const double value = GfValueAt(range, centre[0]), width = fabs(GfValueAt(range, centre[0] + spacing) - value);
    centre[0] += shift;
    GfCall(FindHeight(study, (double[]){centre[0], centre[1]}, &correction, &centre[1]));
    if (fabs(shift) > spacing) continue;
    // Closer points would show only the errors of the heights.
    if (width <= FINEST_SPACING * fabs(value) || bend < 1000 * TOLERANCE) return GF_SUCCESS;
    spacing /= 3;
  }
  return GfError(GF_ERROR_NOT_CONVERGED, "the neutral curve has no smooth minimum near %s = %g", range->name,
                 GfValueAt(range, centre[0]));
}

// Goes to the lowest point of the curve that passes the present value of the first parameter.
static GfErrorCode FindLowest(GfStudy *study, double *steepness)
{
  GF_SCOPED(ClearCurve) Curve curve = {0};
  int least = 0;
  GfCall(Trace(study, &curve, steepness));
  for (int n = 1; n < curve.count; n++)
    if (curve.points[n][1] < curve.points[least][1]) least = n;
  const int before = GfMax(least - 1, 0), after = GfMin(least + 1, curve.count - 1);
  GfCheckArgument(curve.is_closed || (before < least && least < after),
                  "the neutral curve is lowest at the edge of the range, at %s = %g; widen it", study->ranges[0].name,
                  GfValueAt(&study->ranges[0], curve.points[least][0]));
  GfCall(Walk(study, &curve, curve.count - 1, least));
  GfCall(GfStudyMove(study, curve.points[least]));
  return Descend(study, fabs(curve.points[after][0] - curve.points[before][0]) / 8);
}

// If another mode grows at the lowest point, its own curve passes below, and the search goes on with that.
GfErrorCode GfEigenFindNeutralMinimum(GfEigen eigen, GfField state, const char *const parameters[2],
                                      const double lower[2], const double upper[2], double point[2])
{
  GF_ENTRY;
  GF_STUDY study = {eigen};
  GfCall(GfEigenTakeState(eigen, state, __func__, &study.state));
  GfCheckPointer(point);
  GfCall(AddParameters(parameters, lower, upper, &study));
  for (int mode = 0; !study.is_finished; mode++) {
    double steepness;
    GfRequire(mode < MOST_MODES, GF_ERROR_NOT_CONVERGED,
              "another mode is unstable at the lowest point of each of %d neutral curves, the last at %s = %g, %s = %g",
              mode, parameters[0], point[0], parameters[1], point[1]);
    GfCall(FindLowest(&study, &steepness));
    for (int p = 0; p < 2; p++) point[p] = GfValueAt(&study.ranges[p], study.at[p]);
    if (eigen->wish.selection != GF_EIGEN_NEAREST) GfCall(GfStudySolve(&study, point[1], eigen->wish));
    const GfGrowth growth = GfStudyGrowth(&study);
    study.is_finished = growth.rate <= growth.noise + OUTGROWN * steepness;
  }
  return GF_SUCCESS;
}
