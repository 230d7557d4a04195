// The steps of any parameter study: set the parameters, solve for the base state, and find or follow a mode.
#include "solve/eigen/study.h"

enum { MOST_HALVINGS = 12 };
// A long step may land on a mode that only looks alike. So a followed parameter changes by at most about this factor.
static const double LONGEST_RATIO = 1.3;
enum { STEPS_THROUGH_ZERO = 9 };
// A growth rate is neutral within this share of its eigenvalue, and this many times the eigenvalue's noise.
static const double NEUTRAL_SHARE = 1e-11, NEUTRAL_IN_NOISES = 4;

void GfStudyClear(GfStudy *study)
{
  for (int p = 0; p < study->count && !study->is_finished; p++)
    (void)GfOperatorSetParameter(study->eigen->op, study->ranges[p].name, study->ranges[p].original);
  GfRelease(&study->state);
}

bool GfHaveOneSign(double a, double b)
{
  return (a > 0 && b > 0) || (a < 0 && b < 0);
}

// The function of a parameter in which its places are evenly spaced, and its inverse.
static double Stretch(const GfStudyRange *range, double value)
{
  if (GfHaveOneSign(range->lower, range->upper)) return log(value / range->lower);
  return range->unit > 0 ? asinh(value / range->unit) : value;
}

static double Unstretch(const GfStudyRange *range, double stretched)
{
  if (GfHaveOneSign(range->lower, range->upper)) return range->lower * exp(stretched);
  return range->unit > 0 ? range->unit * sinh(stretched) : stretched;
}

double GfValueAt(const GfStudyRange *range, double place)
{
  if (place == 0) return range->lower;
  if (place == 1) return range->upper;
  const double stretched = (1 - place) * Stretch(range, range->lower) + place * Stretch(range, range->upper);
  return GfFirstRanks(range->context, Unstretch(range, stretched));
}

double GfPlaceOf(const GfStudyRange *range, double value)
{
  const double start = Stretch(range, range->lower);
  return GfFirstRanks(range->context, (Stretch(range, value) - start) / (Stretch(range, range->upper) - start));
}

GfErrorCode GfStudyAddParameter(GfStudy *study, const char *name, double lower, double upper)
{
  GfStudyRange range = {name, lower, upper, .context = GfContextOf(study->eigen)};
  GfCall(GfOperatorGetParameter(study->eigen->op, name, &range.original));
  GfCheckArgument(lower < upper && isfinite(upper - lower), "the range of %s runs from %g to %g; it must rise", name,
                  lower, upper);
  GfCheckArgument(!study->count || strcmp(name, study->ranges[0].name) != 0, "both parameters are %s; they must differ",
                  name);
  const double place = GfPlaceOf(&range, range.original);
  study->at[study->count] = place >= 0 && place <= 1 ? place : 0.5;
  study->ranges[study->count++] = range;
  return GF_SUCCESS;
}

// A state at rest often solves its equations exactly. Newton's method would still need their Jacobian, which is
// singular just where a study is heading.
static GfErrorCode IsExact(const GfStudy *study, bool *is_exact)
{
  GF_RELEASED GfField residual = NULL;
  double square;
  GfCall(GfFieldEnsureLike(study->state, &residual));
  GfCall(GfOperatorComputeResidual(study->eigen->op, study->state, NULL, NULL, residual));
  GfCall(GfFieldDot(residual, residual, &square));
  *is_exact = square == 0;
  return GF_SUCCESS;
}

static GfErrorCode SetValues(const GfStudy *study, const double values[2])
{
  GfEigen eigen = study->eigen;
  for (int p = 0; p < study->count; p++) GfCall(GfOperatorSetParameter(eigen->op, study->ranges[p].name, values[p]));
  if (!eigen->op->leaves[0]->methods.residual) return GF_SUCCESS;
  bool is_exact;
  GfCall(IsExact(study, &is_exact));
  if (is_exact) return GF_SUCCESS;
  if (!eigen->solver) GfCall(GfSolverCreate(eigen->op, &eigen->solver));
  GfCall(GfSolverSetMethod(eigen->solver, GF_SOLVER_NEWTON));
  return GfSolverSolve(eigen->solver, study->state);
}

// Adds to the message of a solve that has not converged where that was.
static GfErrorCode Locate(const GfStudy *study, const double values[2], GfErrorCode code)
{
  if (code != GF_ERROR_NOT_CONVERGED) return code;
  if (study->count == 1) return GfError(code, "at %s = %g, %s", study->ranges[0].name, values[0], GfLastMessage());
  return GfError(code, "at %s = %g and %s = %g, %s", study->ranges[0].name, values[0], study->ranges[1].name, values[1],
                 GfLastMessage());
}

GfErrorCode GfStudySolve(GfStudy *study, double value, GfWish wish)
{
  const int last = study->count - 1;
  double values[2] = {GfValueAt(&study->ranges[0], study->at[0])};
  values[last] = value;
  study->last = value;
  study->at[last] = GfPlaceOf(&study->ranges[last], value);
  GfCall(Locate(study, values, SetValues(study, values)));
  return Locate(study, values, GfEigenFind(study->eigen, study->state, wish));
}

static GfErrorCode Move(GfStudy *study, const double places[2], int halvings)
{
  double values[2] = {0};
  bool is_found;
  for (int p = 0; p < study->count; p++) values[p] = GfValueAt(&study->ranges[p], places[p]);
  GfCall(Locate(study, values, SetValues(study, values)));
  GfCall(Locate(study, values, GfEigenTrack(study->eigen, study->state, &is_found)));
  if (is_found) {
    study->last = values[study->count - 1];
    memmove(study->at, places, sizeof study->at);
    return GF_SUCCESS;
  }
  GfRequire(halvings < MOST_HALVINGS, GF_ERROR_NOT_CONVERGED,
            "the mode is lost near %s = %g, where it may merge with another", study->ranges[0].name, values[0]);
  GfCall(Move(study, (double[]){(study->at[0] + places[0]) / 2, (study->at[1] + places[1]) / 2}, halvings + 1));
  return Move(study, places, halvings + 1);
}

GfErrorCode GfStudyMove(GfStudy *study, const double places[2])
{
  return Move(study, places, 0);
}

GfErrorCode GfStudyMoveLast(GfStudy *study, double value)
{
  const int last = study->count - 1;
  const GfStudyRange whole = study->ranges[last];
  double places[] = {study->at[0], 0};
  study->ranges[last] = (GfStudyRange){whole.name, study->last, value, whole.original, whole.context};
  study->at[last] = 0;
  places[last] = 1;
  const GfErrorCode code = Move(study, places, 0);
  study->ranges[last] = whole;
  study->at[last] = GfPlaceOf(&whole, study->last);
  return code;
}

GfGrowth GfStudyGrowth(const GfStudy *study)
{
  const GfComplex factor = study->eigen->problem.growth;
  const GfMode *mode = study->eigen->modes.items;
  return (GfGrowth){creal(factor * mode->value),
                    cabs(factor) * (NEUTRAL_IN_NOISES * mode->noise + NEUTRAL_SHARE * cabs(mode->value))};
}

static int CountSteps(double from, double to)
{
  if (from == to) return 1;
  return GfHaveOneSign(from, to) ? 1 + (int)(fabs(log(to / from)) / log(LONGEST_RATIO)) : STEPS_THROUGH_ZERO;
}

GfErrorCode GfEigenFollow(GfEigen eigen, GfField state, int64_t index, const char *parameter, int64_t count,
                          const double values[], double eigenvalues[])
{
  GF_ENTRY;
  GF_STUDY study = {eigen};
  GfStudyRange *range = study.ranges;
  GfCall(GfEigenTakeState(eigen, state, __func__, &study.state));
  GfCall(GfEigenGetResidual(eigen, index, &(double){0}));
  GfCheckArgument(count >= 0 && values && eigenvalues,
                  "GfEigenFollow: pass count values, and room for their eigenvalues");
  for (int64_t n = 0; n < count; n++)
    GfCheckArgument(isfinite(values[n]), "GfEigenFollow: values[%lld] is %g; it must be finite", (long long)n,
                    values[n]);
  GfCall(GfStudyAddParameter(&study, parameter, 0, 1));
  const GfMode chosen = eigen->modes.items[index];
  eigen->modes.items[index] = eigen->modes.items[0];
  eigen->modes.items[0] = chosen;
  for (int64_t n = 0; n < count; n++) {
    range->lower = n ? values[n - 1] : range->original;
    range->upper = values[n];
    study.at[0] = 0;
    const int steps = (int)GfFirstRanks(range->context, CountSteps(range->lower, range->upper));
    for (int step = 1; step <= steps; step++) GfCall(GfStudyMove(&study, (double[]){(double)step / steps, 0}));
    GfCall(GfEigenGetEigenvalue(eigen, 0, eigenvalues + 2 * n));
  }
  study.is_finished = true;
  return GF_SUCCESS;
}
