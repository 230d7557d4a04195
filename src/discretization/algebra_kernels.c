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

GF_KERNEL void Blend(PetscInt size, const double w[3], const double *x, const double *y, const double *z, double *sum)
{
  const double a = w[0], b = w[1], c = w[2];
  for (PetscInt n = 0; n < size; n++) sum[n] = a * x[n] + b * y[n] + c * z[n];
}

void GfFieldBlend(int count, const double weights[], const GfField fields[], GfField sum)
{
  const double *data[3];
  double w[3];
  for (int j = 0; j < 3; j++) {
    w[j] = j < count ? weights[j] : 0;
    data[j] = fields[w[j] != 0 ? j : 0]->data;
  }
  Blend(sum->size, w, data[0], data[1], data[2], GfFieldWrite(sum));
}

// Compilers do not vectorise a running extreme of doubles, but they do a row of independent ones.
GF_KERNEL void Extremes(PetscInt size, const double *values, double extremes[2])
{
  enum { LANES = 64 };
  double least[LANES], greatest[LANES];
  for (int lane = 0; lane < LANES; lane++) least[lane] = INFINITY, greatest[lane] = -INFINITY;
  for (ptrdiff_t first = 0; first < size; first += LANES)
    for (ptrdiff_t lane = 0; lane < GfMin(size - first, LANES); lane++) {
      const double value = values[first + lane], low = isnan(value) ? -INFINITY : value,
                   high = isnan(value) ? INFINITY : value;
      least[lane] = GfMin(low, least[lane]);
      greatest[lane] = GfMax(high, greatest[lane]);
    }
  extremes[0] = extremes[1] = -INFINITY;
  for (int lane = 0; lane < LANES; lane++) {
    extremes[0] = GfMax(extremes[0], -least[lane]);
    extremes[1] = GfMax(extremes[1], greatest[lane]);
  }
}

void GfArrayExtremes(PetscInt size, const double *values, double extremes[2])
{
  Extremes(size, values, extremes);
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
  GF_ENTRY;
  double extremes[2];
  GfCheckField(field);
  GfCheckPointer(least);
  GfCheckPointer(greatest);
  Extremes(field->size, field->data, extremes);
  GfCall(GfReduce(GfContextOf(field), MPI_MAX, 2, extremes));
  const bool is_unknown = extremes[0] == INFINITY && extremes[1] == INFINITY;
  *least = is_unknown ? NAN : -extremes[0];
  *greatest = is_unknown ? NAN : extremes[1];
  return GF_SUCCESS;
}
