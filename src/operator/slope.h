// The slope of some numbers by an amount whose scale is unknown, such as a parameter.
#ifndef GF_OPERATOR_SLOPE_H
#define GF_OPERATOR_SLOPE_H

#include "operator/operator.h"

// This rank has `count` of the numbers, which all have one unit.
typedef struct {
  GfContext context;
  PetscInt count;
  GfErrorCode (*evaluate)(void *user, double amount, double values[]);
  void *user;
} GfCurve;

typedef struct {
  double size; // 0 if the curve is flat
  int side;    // 1 or -1 if the amount may only have that sign, or else 0
} GfStep;

// Searches from `first` up to `most`, for values whose round-off has the norm `noise`.
GfErrorCode GfChooseStep(const GfCurve *curve, double first, double most, double noise, GfStep *step);
// Of second order, also on one side.
GfErrorCode GfFindSlope(const GfCurve *curve, GfStep step, double slope[]);
// The round-off of the evaluation's rows, as the response to noise on the state's last digits shows it.
GfErrorCode GfFindRowNoise(const struct GfEvaluation_ *evaluation, GfField noise);
// A copy of the state with such noise; the response to it is this many times the round-off.
GfErrorCode GfShake(GfField state, GfField *shaken);
#define GF_SHAKE_IN_ROUNDINGS 1e7

// A parameter that is varied. Putting it back leaves no trace in the settings, not even in their order.
typedef struct {
  GfOperator op;
  const char *name;
  double value;
  GfDatum *saved;
} GfVaried;
GfErrorCode GfVariedBegin(GfOperator op, const char *name, GfVaried *varied);
void GfVariedPutBack(GfVaried *varied);
#define GF_VARIED GF_SCOPED(GfVariedPutBack) GfVaried
// The step at which to begin a search.
static inline double GfFirstStepFor(double value)
{
  return 1e-5 * (value == 0 ? 1 : fabs(value));
}

#endif
