// The one measure of error. Every solver and integrator judges a change or an error of a variable against its range.
//
// A variable's *size* is its largest magnitude, or more where the operator says so. Round-off and differences are
// relative to it. Its *range* is the part of that which does work: for a scalar, its spread over the grid or how far it
// has moved, so that a datum of temperature or pressure does not count. Both have the variable's own units.
// A range is never so small a share of the size that a solve could not resolve it; the *span* is the range without that
// floor.
#ifndef GF_OPERATOR_MEASURE_H
#define GF_OPERATOR_MEASURE_H

#include "operator/operator.h"

// It starts zeroed, and has an entry for each variable once it has been taken.
typedef struct {
  int count;
  double *sizes, *ranges, *spans; // 0 where nothing tells
  double *middles;                // between the least and the greatest value
} GfMeasure;

// `origins`, or NULL, are the middles from which the variables have come.
GfErrorCode GfMeasureState(const struct GfEvaluation_ *evaluation, const double origins[], GfMeasure *measure);
// A position, which is a variable of second order in time, may carry any displacement at rest: a rigid shift or turn, or
// the sag under a dead load. This narrows its range to how far it has moved from `start`.
GfErrorCode GfMeasureMotion(const struct GfEvaluation_ *evaluation, GfField start, GfMeasure *measure);
void GfMeasureClear(GfMeasure *measure);
#define GF_MEASURE GF_SCOPED(GfMeasureClear) GfMeasure

// The sizes alone.
GfErrorCode GfEvaluateScales(const struct GfEvaluation_ *evaluation, double scales[]);
// The range of one variable that has not moved, without what the operator says.
GfErrorCode GfMeasureRange(GfField variable, double *range);
// The largest of the amounts over their scales. An amount without a scale counts as one.
double GfLargestShare(int count, const double amounts[], const double scales[]);

// What is left of an error after a correction, if the corrections fall by `ratio` each time; never below the last.
double GfRemainingError(double correction, double ratio);

// Whether corrections that have stopped falling, with these largest entries, are round-off. For that they must be small,
// and the residual no greater than what rounding the state would cause. `skipped` marks leaves whose rows do not count.
GfErrorCode GfIsRoundOff(const struct GfEvaluation_ *evaluation, GfField forcing, const bool skipped[],
                         const double corrections[], bool *is_round_off);

#endif
