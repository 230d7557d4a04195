// Accelerating a fixed-point iteration x <- G(x) by least squares on its secants: Anderson's method (1965), which for
// interfaces is known as IQN-ILS (Degroote, Bathe and Vierendeels 2009).
//
// A secant is the change of the mismatch G(x) - x between two iterations, and the change of the result with it.
#ifndef GF_LINEAR_ACCELERATION_H
#define GF_LINEAR_ACCELERATION_H

#include "core/object.h"

typedef struct {
  GfContext context; // over which the arrays are spread; NULL if they are whole on each rank
  size_t size;
  int capacity, count;
  double **secants; // the oldest first; each has `size` values of the mismatch, then as many of the result
  double *labels;   // the caller's, for each
  double *products; // of the changes of the mismatch, `capacity` to a row
} GfAccelerator;

GfErrorCode GfAcceleratorCreate(GfContext context, size_t size, int capacity, GfAccelerator *accelerator);
void GfAcceleratorClear(GfAccelerator *accelerator);
// Adds a secant, in place of the oldest if there is no room.
GfErrorCode GfAcceleratorLearn(GfAccelerator *accelerator, const double *mismatch_change, const double *result_change,
                               double label);
// Drops the secants whose labels are below `least`.
void GfAcceleratorForget(GfAccelerator *accelerator, double least);
// Takes from `result` what the secants say of this mismatch. Those that repeat newer ones are dropped on the way, so
// `count` may be 0 afterwards.
GfErrorCode GfAcceleratorImprove(GfAccelerator *accelerator, const double *mismatch, double *result);

// This rank's share of a scalar product.
double GfDotProduct(size_t count, const double *a, const double *b);

#endif
