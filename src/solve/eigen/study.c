// Parameter studies. Each parameter runs from 0 to 1 over its range, by its logarithm if that range is positive.
#include "solve/eigen/eigen.h"
#include <float.h>

enum { MOST_HALVINGS = 12, MOST_CURVE_POINTS = 2000, SCAN_POINTS = 8 };

typedef struct {
  GfEigen eigen;
  GfField state;
  int count;
  const char *names[2];
  double lower[2], upper[2], original[2];
  double at[2]; // where the first mode is
  bool is_finished;
} Study;

static void ClearStudy(Study *study)
{
  for (int p = 0; p < study->count && !study->is_finished; p++)
    (void)GfOperatorSetParameter(study->eigen->op, study->names[p], study->original[p]);
  GfRelease(&study->state);
}

#define STUDY GF_SCOPED(ClearStudy) Study

static double Value(const Study *study, int p, double x)
{
  const double lower = study->lower[p], upper = study->upper[p];
  return x == 1 ? upper : lower * upper > 0 ? lower * pow(upper / lower, x) : lower + x * (upper - lower);
}

static GfErrorCode AddParameter(Study *study, const char *name, double lower, double upper)
{
  const int p = study->count;
  GfCall(GfOperatorGetParameter(study->eigen->op, name, &study->original[p]));
  GfCheckArgument(lower < upper && isfinite(upper - lower), "the range of %s runs from %g to %g; it must rise", name,
                  lower, upper);
  study->names[study->count++] = name;
  study->lower[p] = lower;
  study->upper[p] = upper;
  study->at[p] = lower * upper > 0 ? log(study->original[p] / lower) / log(upper / lower)
                                   : (study->original[p] - lower) / (upper - lower);
  if (!(study->at[p] >= 0 && study->at[p] <= 1)) study->at[p] = 0.5;
  return GF_SUCCESS;
}

static GfErrorCode SetPoint(const Study *study, const double x[2])
{
  GfEigen eigen = study->eigen;
  for (int p = 0; p < study->count; p++)
    GfCall(GfOperatorSetParameter(eigen->op, study->names[p], Value(study, p, x[p])));
  if (!eigen->op->leaves[0]->methods.residual) return GF_SUCCESS;
  if (!eigen->solver) GfCall(GfSolverCreate(eigen->op, &eigen->solver));
  GfCall(GfSolverSetMethod(eigen->solver, GF_SOLVER_NEWTON));
  return GfSolverSolve(eigen->solver, study->state);
}

static double Growth(const Study *study)
{
  return creal(study->eigen->problem.growth * study->eigen->modes.items[0].value);
}

// Takes the first mode to x, in as many steps as it needs to stay itself.
static GfErrorCode MoveTo(Study *study, const double x[2], int halvings)
{
  double overlap;
  GfCall(SetPoint(study, x));
  GfCall(GfEigenTrack(study->eigen, study->state, study->eigen->modes.items[0].value, &overlap));
  if (overlap >= 0.8) {
    memcpy(study->at, (double[]){x[0], x[1]}, sizeof study->at);
    return GF_SUCCESS;
  }
  GfRequire(halvings < MOST_HALVINGS, GF_ERROR_NOT_CONVERGED,
            "the mode is lost near %s = %g, where it may merge with another", study->names[0], Value(study, 0, x[0]));
  GfCall(MoveTo(study, (double[]){(study->at[0] + x[0]) / 2, (study->at[1] + x[1]) / 2}, halvings + 1));
  return MoveTo(study, x, halvings + 1);
}

// The growth rate of the first selected mode, with the last parameter at x.
static GfErrorCode Survey(Study *study, double x, double *growth)
{
  study->at[study->count - 1] = x;
  GfCall(SetPoint(study, study->at));
  GfCall(GfEigenFind(study->eigen, study->state, study->eigen->wish));
  *growth = Growth(study);
  return GF_SUCCESS;
}

// The first change of sign along the last parameter, by Anderson and Bjorck's false position.
static GfErrorCode FindCritical(Study *study)
{
  const int p = study->count - 1;
  double a = 0, b = 1, fa, fb;
  GfCall(Survey(study, a, &fa));
  GfCall(Survey(study, b, &fb));
  for (int n = 1; n < SCAN_POINTS && fa * fb > 0; n++) GfCall(Survey(study, b = (double)n / SCAN_POINTS, &fb));
  GfCheckArgument(fa * fb <= 0,
                  "there is no neutral point for %s between %g and %g: the flow is %s throughout; widen the range",
                  study->names[p], study->lower[p], study->upper[p], fa > 0 ? "unstable" : "stable");
  for (int iteration = 0; iteration < 100; iteration++) {
    const double x = b - fb * (b - a) / (fb - fa);
    double f;
    if (fb == 0 || (iteration > 1 && fabs(x - b) < 1e-9)) return GF_SUCCESS;
    GfCall(Survey(study, x, &f));
    if (f * fb < 0) {
      a = b;
      fa = fb;
    } else {
      fa *= f / fb < 1 ? 1 - f / fb : 0.5;
    }
    b = x;
    fb = f;
  }
  return GfError(GF_ERROR_NOT_CONVERGED, "the growth rate jumps across zero near %s = %g", study->names[p],
                 Value(study, p, b));
}

// Finds zero growth on the line from `point` along `direction`, within `reach`. `slope` is that of the growth rate
// along it: a guess, or 0, on entry.
static GfErrorCode Correct(Study *study, const double point[2], const double direction[2], double reach, double *slope,
                           bool *is_found)
{
  double t = 0;
  GfCall(MoveTo(study, point, 0));
  *is_found = false;
  for (int iteration = 0; iteration < 12; iteration++) {
    const double before = Growth(study), step = *slope != 0 ? -before / *slope : 1e-2 * reach;
    *is_found = fabs(step) < 1e-9 && iteration;
    if (*is_found || !(fabs(t += step) <= reach)) break;
    GfCall(MoveTo(study, (double[]){point[0] + t * direction[0], point[1] + t * direction[1]}, 0));
    if (fabs(step) > 1e-8) *slope = (Growth(study) - before) / step;
  }
  return GF_SUCCESS;
}

typedef struct {
  int count;
  double (*points)[2];
} Curve;

static void ClearCurve(Curve *curve)
{
  free(curve->points);
}

static GfErrorCode Append(const Study *study, Curve *curve)
{
  GfExtend(curve->count, &curve->points);
  memcpy(curve->points[curve->count++], study->at, sizeof study->at);
  return GF_SUCCESS;
}

static double Distance(const double a[2], const double b[2])
{
  return hypot(a[0] - b[0], a[1] - b[1]);
}

// Pseudo-arclength continuation from the curve's last point, until it leaves the box or closes.
static GfErrorCode Extend(Study *study, double tangent[2], Curve *curve, bool *is_closed)
{
  double step = 0.01, slope = 0;
  while (curve->count < MOST_CURVE_POINTS && !*is_closed) {
    const double from[] = {curve->points[curve->count - 1][0], curve->points[curve->count - 1][1]};
    double normal[] = {-tangent[1], tangent[0]}, length = step;
    int edge = -1;
    for (int p = 0; p < 2; p++) {
      const double room = ((tangent[p] > 0) - from[p]) / tangent[p];
      if (tangent[p] == 0 || room >= length) continue;
      length = room;
      edge = p;
    }
    if (length < 1e-9) return GF_SUCCESS;
    bool is_found;
    if (edge >= 0) normal[edge] = 0;
    GfCall(Correct(study, (double[]){from[0] + length * tangent[0], from[1] + length * tangent[1]}, normal, 0.3 * step,
                   &slope, &is_found));
    if (!is_found) {
      slope = 0;
      step /= 2;
      GfRequire(step > 1e-6, GF_ERROR_NOT_CONVERGED, "the neutral curve is lost at %s = %g, %s = %g", study->names[0],
                Value(study, 0, from[0]), study->names[1], Value(study, 1, from[1]));
      continue;
    }
    if (fmax(fabs(study->at[0] - 0.5), fabs(study->at[1] - 0.5)) > 0.5 + 1e-12) return GF_SUCCESS;
    for (int p = 0; p < 2; p++) tangent[p] = (study->at[p] - from[p]) / Distance(study->at, from);
    GfCall(Append(study, curve));
    *is_closed = curve->count > 8 && Distance(study->at, curve->points[0]) < step;
    step = fmin(1.4 * step, 0.05);
  }
  return GF_SUCCESS;
}

static GfErrorCode Walk(Study *study, const Curve *curve, int from, int to)
{
  for (int n = from; n != to;) GfCall(MoveTo(study, curve->points[n += to > from ? 1 : -1], 0));
  return GF_SUCCESS;
}

// Leaves the mode at or next to the curve's last point.
static GfErrorCode Trace(const char *const names[2], const double lower[2], const double upper[2], Study *study,
                         Curve *curve)
{
  GfCheckArgument(names && lower && upper, "a neutral curve needs parameters, lower and upper; one is NULL");
  for (int p = 0; p < 2; p++) GfCall(AddParameter(study, names[p], lower[p], upper[p]));
  GfCall(FindCritical(study));
  GfCall(Append(study, curve));
  const double start[] = {study->at[0], study->at[1]}, growth = Growth(study);
  double gradient[2];
  bool is_closed = false;
  for (int p = 0; p < 2; p++) {
    const double step = start[p] > 0.5 ? -1e-4 : 1e-4;
    GfCall(MoveTo(study, (double[]){start[0] + step * !p, start[1] + step * p}, 0));
    gradient[p] = (Growth(study) - growth) / step;
  }
  const double size = hypot(gradient[0], gradient[1]), sign = gradient[1] > 0 ? 1 : -1;
  GfCall(Extend(study, (double[]){-sign * gradient[1] / size, sign * gradient[0] / size}, curve, &is_closed));
  if (is_closed) return GF_SUCCESS;
  GfCall(Walk(study, curve, curve->count - 1, 0));
  for (int i = 0, j = curve->count - 1; i < j; i++, j--) {
    const double swapped[] = {curve->points[i][0], curve->points[i][1]};
    memcpy(curve->points[i], curve->points[j], sizeof swapped);
    memcpy(curve->points[j], swapped, sizeof swapped);
  }
  return Extend(study, (double[]){sign * gradient[1] / size, -sign * gradient[0] / size}, curve, &is_closed);
}

GfErrorCode GfEigenTraceNeutralCurve(GfEigen eigen, GfField state, const char *const parameters[2],
                                     const double lower[2], const double upper[2], int64_t capacity, double points[],
                                     int64_t *count)
{
  STUDY study = {eigen};
  GF_SCOPED(ClearCurve) Curve curve = {0};
  double slope = 0;
  GfCall(GfEigenTakeState(eigen, state, __func__, &study.state));
  GfCheckArgument(capacity >= 2 && points && count,
                  "GfEigenTraceNeutralCurve: pass count, and points with a capacity of at least 2");
  GfCall(Trace(parameters, lower, upper, &study, &curve));
  *count = curve.count > 1 ? capacity : 1;
  // Evenly among the traced points, which are denser where the curve turns.
  for (int64_t n = *count; n-- > 0;) {
    const double place = (double)n * (curve.count - 1) / (double)(capacity - 1), share = place - floor(place);
    const double *a = curve.points[(int)place], *b = curve.points[(int)ceil(place)], length = Distance(a, b);
    const double between[] = {a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])};
    bool is_found = false;
    if (share > 0)
      GfCall(Correct(&study, between, (double[]){(a[1] - b[1]) / length, (b[0] - a[0]) / length}, length / 2, &slope,
                     &is_found));
    if (!is_found) GfCall(MoveTo(&study, a, 0));
    for (int p = 0; p < 2; p++) points[2 * n + p] = Value(&study, p, study.at[p]);
  }
  study.is_finished = true;
  return GF_SUCCESS;
}

GfErrorCode GfEigenFindNeutralMinimum(GfEigen eigen, GfField state, const char *const parameters[2],
                                      const double lower[2], const double upper[2], double point[2])
{
  STUDY study = {eigen};
  GF_SCOPED(ClearCurve) Curve curve = {0};
  int least = 0;
  GfCall(GfEigenTakeState(eigen, state, __func__, &study.state));
  GfCheckPointer(point);
  GfCall(Trace(parameters, lower, upper, &study, &curve));
  for (int n = 1; n < curve.count; n++)
    if (curve.points[n][1] < curve.points[least][1]) least = n;
  GfCheckArgument(least > 0 && least < curve.count - 1,
                  "the neutral curve is lowest at the edge of the range, at %s = %g; widen it", parameters[0],
                  Value(&study, 0, curve.points[least][0]));
  GfCall(Walk(&study, &curve, curve.count - 1, least));
  // The vertex of a parabola through ever closer points.
  double centre[] = {study.at[0], study.at[1]}, slope = 0,
         spacing = Distance(curve.points[least - 1], curve.points[least + 1]) / 8;
  for (int round = 0; round < 4; round++) {
    double heights[3];
    for (int side = 0; side < 3; side++) {
      bool is_found;
      GfCall(Correct(&study, (double[]){centre[0] + (side == 2 ? 0 : 2 * side - 1) * spacing, centre[1]},
                     (double[]){0, 1}, 0.1, &slope, &is_found));
      GfRequire(is_found, GF_ERROR_NOT_CONVERGED, "the neutral curve has no smooth minimum near %s = %g", parameters[0],
                Value(&study, 0, centre[0]));
      heights[side] = study.at[1];
    }
    centre[0] -= spacing * (heights[1] - heights[0]) / (2 * (heights[0] + heights[1] - 2 * heights[2]));
    centre[1] = heights[2];
    spacing /= 2;
  }
  for (int p = 0; p < 2; p++) point[p] = Value(&study, p, study.at[p]);
  study.is_finished = true;
  return GF_SUCCESS;
}

GfErrorCode GfEigenFindCritical(GfEigen eigen, GfField state, const char *parameter, double lower, double upper,
                                double *critical)
{
  STUDY study = {eigen};
  GfCall(GfEigenTakeState(eigen, state, __func__, &study.state));
  GfCheckPointer(critical);
  GfCall(AddParameter(&study, parameter, lower, upper));
  GfCall(FindCritical(&study));
  *critical = Value(&study, 0, study.at[0]);
  study.is_finished = true;
  return GF_SUCCESS;
}

GfErrorCode GfEigenFollow(GfEigen eigen, GfField state, int64_t index, const char *parameter, int64_t count,
                          const double values[], double eigenvalues[])
{
  STUDY study = {eigen};
  GfCall(GfEigenTakeState(eigen, state, __func__, &study.state));
  GfCall(GfEigenGetResidual(eigen, index, &(double){0}));
  GfCheckArgument(count >= 0 && values && eigenvalues,
                  "GfEigenFollow: pass count values, and room for their eigenvalues");
  GfCall(AddParameter(&study, parameter, 0, 1));
  const GfMode chosen = eigen->modes.items[index];
  eigen->modes.items[index] = eigen->modes.items[0];
  eigen->modes.items[0] = chosen;
  for (int64_t n = 0; n < count; n++) {
    study.lower[0] = n ? values[n - 1] : study.original[0];
    study.upper[0] = values[n];
    // A long step may land on a mode that only looks alike.
    const int steps =
        1 + (int)(8 * fabs(values[n] - study.lower[0]) / (fabs(values[n]) + fabs(study.lower[0]) + DBL_MIN));
    study.at[0] = 0;
    for (int step = 1; step <= steps; step++) GfCall(MoveTo(&study, (double[]){(double)step / steps, 0}, 0));
    GfCall(GfEigenGetEigenvalue(eigen, 0, eigenvalues + 2 * n));
  }
  study.is_finished = true;
  return GF_SUCCESS;
}
