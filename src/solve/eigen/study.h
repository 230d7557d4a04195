// What the parameter studies share.
#ifndef GF_SOLVE_EIGEN_STUDY_H
#define GF_SOLVE_EIGEN_STUDY_H
#include "solve/eigen/eigen.h"

// A parameter has a place from 0 to 1 in its range: by its logarithm if the range has one sign, or else linearly.
typedef struct {
  const char *name;
  double lower, upper, original;
  GfContext context;
  double unit; // unless 0: a range through zero is linear only within this size, and logarithmic beyond
} GfStudyRange;

typedef struct {
  GfEigen eigen;
  GfField state;
  int count;
  GfStudyRange ranges[2];
  double at[2];     // the places of the handle's first mode
  double last;      // the value of the last parameter there
  bool is_finished; // or else the parameters are put back
} GfStudy;

void GfStudyClear(GfStudy *study);
#define GF_STUDY GF_SCOPED(GfStudyClear) GfStudy

// study.c
GfErrorCode GfStudyAddParameter(GfStudy *study, const char *name, double lower, double upper);
bool GfHaveOneSign(double a, double b);
double GfValueAt(const GfStudyRange *range, double place);
double GfPlaceOf(const GfStudyRange *range, double value);
// Finds the base state and the modes anew, with the last parameter at `value`.
GfErrorCode GfStudySolve(GfStudy *study, double value, GfWish wish);
// Takes the first mode to other places, in as many steps as it needs to stay itself.
GfErrorCode GfStudyMove(GfStudy *study, const double places[2]);
// The same along the last parameter, to a value that its place in a wide range may not tell exactly.
GfErrorCode GfStudyMoveLast(GfStudy *study, double value);

// The growth rate of the first mode, or that of its square where the problem is posed so. It is neutral within its noise.
typedef struct {
  double rate, noise;
} GfGrowth;
GfGrowth GfStudyGrowth(const GfStudy *study);

// critical.c: where along the last parameter growth sets in. The handle is left with the modes there.
typedef struct {
  double value;
  double unstable;     // a value just beyond, at which the mode that sets in is the first
  double least_growth; // which is the rate there
} GfOnset;
GfErrorCode GfStudyFindOnset(GfStudy *study, GfOnset *onset);
// The wish for the first selected mode alone.
GfWish GfWishForFirst(GfEigen eigen);
#endif
