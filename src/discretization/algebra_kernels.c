// The passes over whole fields that every step makes.
#include "core/kernel.h"
#include "discretization/field.h"

GF_KERNEL void Axpby(PetscInt size, double a, const double *x, double b, double *y)
{
  if (b == 0)
    for (PetscInt n = 0; n < size; n++) y[n] = a * x[n];
  else
    for (PetscInt n = 0; n < size; n++) y[n] = a * x[n] + b * y[n];
}

void GfFieldAxpby(double a, GfField x, double b, GfField y)
{
  Axpby(y->size, a, x->data, b, GfFieldWrite(y));
}

// Compilers vectorise the extremes of whole numbers, but not of doubles. This key has the order of its double, with a
// NaN beyond the infinity of its sign, and is its own inverse.
static inline int64_t Key(int64_t bits)
{
  return bits < 0 ? bits ^ INT64_MAX : bits;
}

// Minus the least, and the greatest; both infinite if a value is not a number.
GF_KERNEL void Extremes(PetscInt size, const double *values, double extremes[2])
{
  int64_t least = INT64_MAX, greatest = INT64_MIN, bits;
  for (PetscInt n = 0; n < size; n++) {
    memcpy(&bits, &values[n], sizeof bits);
    least = GfMin(least, Key(bits));
    greatest = GfMax(greatest, Key(bits));
  }
  memcpy(extremes, (int64_t[]){Key(least), Key(greatest)}, 2 * sizeof(double));
  extremes[0] *= -1;
  if (isnan(extremes[0]) || isnan(extremes[1])) extremes[0] = extremes[1] = size ? INFINITY : -INFINITY;
}

GfErrorCode GfFieldMaxima(GfField field, double maxima[])
{
  for (int v = 0; v < field->count; v++) {
    double extremes[2];
    Extremes(field->variables[v].size, field->variables[v].data, extremes);
    maxima[v] = fmax(fmax(extremes[0], extremes[1]), 0);
  }
  return GfReduce(GfContextOf(field), MPI_MAX, field->count, maxima);
}

GfErrorCode GfFieldGetRange(GfField field, double *least, double *greatest)
{
  double extremes[2];
  GfCheckHandle(GfField, field);
  GfCheckPointer(least);
  GfCheckPointer(greatest);
  Extremes(field->size, field->data, extremes);
  GfCall(GfReduce(GfContextOf(field), MPI_MAX, 2, extremes));
  const bool is_unknown = extremes[0] == INFINITY && extremes[1] == INFINITY;
  *least = is_unknown ? NAN : -extremes[0];
  *greatest = is_unknown ? NAN : extremes[1];
  return GF_SUCCESS;
}
