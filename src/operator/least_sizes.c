// The sizes that a caller's variables inherit from others. An exchange q = h (a - b) at equilibrium is nothing but the
// round-off of a and b, and its own values then say nothing of how much of it is much.
//
// A variable inherits the size at which its term equals the others in its own rows, but no more than would make it the
// largest term in any other row. So a rounding of that size changes no row by more than the row's own rounding.
#include "operator/jacobian.h"

static const double SHARE = 1e-2;    // of an inherited size that counts; it leaves 45 roundings to the usual tolerance
static const double PROBE = 1e-6;    // of a variable, to find its terms
static const double VISIBLE = 1e-11; // the share of a row's terms that shows above their round-off

// All arrays are by variable, and so are a slope's rows and columns.
typedef struct {
  int count;
  GfNeighborhood neighborhood;
  GfField rows, direction, response;
  double *magnitudes, *sizes; // as the values are, and as inherited
  double *terms;              // the largest in the rows
  double *slopes;
} Balance;

static void ClearBalance(Balance *balance)
{
  GfNeighborhoodClear(&balance->neighborhood);
  GfRelease(&balance->rows);
  GfRelease(&balance->direction);
  GfRelease(&balance->response);
  free(balance->magnitudes);
}

static double *SlopesBy(const Balance *balance, int variable)
{
  return balance->slopes + (size_t)variable * balance->count;
}

// Secants, so that a steep law counts as steep. The direction is rough and positive, so that both differences and means
// respond. A step that the operator refuses leaves no slopes.
static GfErrorCode FindSlopes(Balance *balance, int variable, double step, bool *is_valid)
{
  GfField direction = &balance->direction->variables[variable];
  double *slopes = SlopesBy(balance, variable);
  GfFieldZero(balance->direction);
  GfCall(GfFieldSetNoise(direction, 0));
  double *values = GfFieldWrite(direction);
  for (PetscInt n = 0; n < direction->size; n++) values[n] = (3 + values[n]) / 4;
  const GfErrorCode code = GfEvaluateMoved(&balance->neighborhood, -1, step, balance->direction, balance->response);
  if (code == GF_ERROR_EXTERNAL) return code;
  GfFieldAxpby(-1, balance->rows, 1, balance->response);
  GfCall(GfFieldMaxima(balance->response, slopes));
  *is_valid = !code;
  for (int row = 0; row < balance->count; row++) *is_valid &= isfinite(slopes[row] / step) != 0;
  for (int row = 0; row < balance->count; row++) slopes[row] = *is_valid ? slopes[row] / step : 0;
  return GF_SUCCESS;
}

static GfErrorCode Begin(const struct GfEvaluation_ *base, Balance *balance)
{
  GfField state = base->u[0], *fields[] = {&balance->rows, &balance->direction, &balance->response};
  const int count = balance->count = state->count;
  GfAllocate((size_t)count * (count + 3), &balance->magnitudes);
  balance->sizes = balance->magnitudes + count;
  balance->terms = balance->sizes + count;
  balance->slopes = balance->terms + count;
  balance->neighborhood.base = base;
  for (int f = 0; f < GF_LENGTH(fields); f++) GfCall(GfFieldEnsureLike(state, fields[f]));
  for (int order = 0; order <= GfHighestOrder(base->op); order++)
    GfCall(GfFieldEnsureLike(state, &balance->neighborhood.moved[order]));
  GfCall(GfEvaluate(base, -1, balance->rows, &balance->neighborhood.spare));
  GfCall(GfFieldMaxima(state, balance->magnitudes));
  for (int v = 0; v < count; v++) {
    bool is_valid;
    balance->sizes[v] = balance->magnitudes[v];
    if (isnormal(balance->sizes[v])) GfCall(FindSlopes(balance, v, PROBE * balance->sizes[v], &is_valid));
    for (int row = 0; row < count; row++)
      balance->terms[row] = fmax(balance->terms[row], SlopesBy(balance, v)[row] * balance->sizes[v]);
  }
  return GF_SUCCESS;
}

// The largest term in some rows, if all variables but one had their inherited sizes.
static double Load(const Balance *balance, int row, int variable)
{
  double load = balance->terms[row];
  for (int v = 0; v < balance->count; v++)
    if (v != variable) load = fmax(load, SlopesBy(balance, v)[row] * balance->sizes[v]);
  return load;
}

static bool HasInherited(const Balance *balance, int variable)
{
  return balance->sizes[variable] > balance->magnitudes[variable];
}

// The variable's slope may be lost beside the other terms, so the step leaps until it shows.
static GfErrorCode Inherit(Balance *balance, int v)
{
  static const double LEAP = 1e5;
  enum { MOST_LEAPS = 16 };
  const double load = Load(balance, v, v), *slope = &SlopesBy(balance, v)[v];
  double step = PROBE * balance->magnitudes[v];
  bool is_valid = true;
  if (HasInherited(balance, v) || SHARE * load <= *slope * balance->magnitudes[v]) return GF_SUCCESS;
  for (int leaps = 0; leaps < MOST_LEAPS && is_valid && *slope * step <= VISIBLE * balance->terms[v]; leaps++) {
    step = isnormal(step) ? LEAP * step : VISIBLE;
    GfCall(FindSlopes(balance, v, step, &is_valid));
  }
  if (*slope * step <= VISIBLE * balance->terms[v]) return GF_SUCCESS;
  const double size = load / *slope;
  GfCall(FindSlopes(balance, v, SHARE * size, &is_valid));
  if (is_valid) balance->sizes[v] = fmax(size, balance->magnitudes[v]);
  return GF_SUCCESS;
}

static void Limit(Balance *balance, int v)
{
  const double *slopes = SlopesBy(balance, v);
  for (int row = 0; row < balance->count && HasInherited(balance, v); row++)
    if (slopes[row] > 0) balance->sizes[v] = fmin(balance->sizes[v], Load(balance, row, v) / slopes[row]);
}

// The models raise their own sizes, and a rate has none.
static bool MayInherit(const struct GfEvaluation_ *evaluation, int v)
{
  GfOperator op = evaluation->op;
  return op->leaves[GfLeafOfVariable(op, v)]->is_custom && GfShiftsOfVariable(evaluation, v)[0] != 0;
}

GfErrorCode GfFindLeastSizes(const struct GfEvaluation_ *evaluation, double least[], bool *has_any)
{
  const int count = evaluation->u[0]->count;
  GF_SCOPED(ClearBalance) Balance balance = {0};
  struct GfEvaluation_ base = *evaluation;
  bool has_heirs = false;
  *has_any = false;
  memset(least, 0, sizeof(double) * count);
  for (int v = 0; v < count; v++) has_heirs |= MayInherit(evaluation, v);
  if (count == 1 || !has_heirs) return GF_SUCCESS;
  if (base.finds_rates) GfEvaluationSetShifts(&base, 1, 0, 0);
  GfCall(Begin(&base, &balance));
  // Sizes pass along chains of variables, and limits pass back.
  for (int pass = 1; pass < count; pass++)
    for (int v = 0; v < count; v++)
      if (MayInherit(evaluation, v)) GfCall(Inherit(&balance, v));
  for (int pass = 0; pass < count; pass++)
    for (int v = 0; v < count; v++) Limit(&balance, v);
  for (int v = 0; v < count; v++) {
    if (SHARE * balance.sizes[v] > balance.magnitudes[v]) least[v] = SHARE * balance.sizes[v];
    *has_any |= least[v] > 0;
  }
  return GF_SUCCESS;
}
