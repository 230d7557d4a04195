// The inner loops of the fronts. The factors may be in single precision, but the arithmetic is in double.
#include "core/kernel.h"
#include "linear/fronts.h"

enum { LOOK_AHEAD = 2048 }; // bytes; the runs are too short for the processor to fetch ahead by itself

GF_INLINE double At(bool is_single, const char *values, int place)
{
  return is_single ? ((const float *)values)[place] : ((const double *)values)[place];
}

// Leaves the front's part of L^-1 rows in the solution, and returns where the next front's columns begin.
GF_INLINE const char *Descend(bool is_single, const GfFront *front, const PetscInt *indices, const char *lower,
                              double *restrict rows, double *restrict solution, double *restrict work)
{
  const int pivots = front->pivots, size = front->size;
  const PetscInt *columns = indices + pivots;
  for (int i = 0; i < pivots; i++) work[i] = rows[indices[i]];
  for (int i = pivots; i < GfPadded(size); i++) work[i] = 0;
  for (int j = 0; j < pivots; j++) {
    const double value = solution[columns[j]] = work[j];
    for (int first = GfStripOf(j); first < size; first += GF_STRIP) {
      __builtin_prefetch(lower + LOOK_AHEAD);
      GF_VECTORIZE
      for (int l = 0; l < GF_STRIP; l++) work[first + l] -= At(is_single, lower, l) * value;
      lower += GF_STRIP * (is_single ? sizeof(float) : sizeof(double));
    }
  }
  for (int i = pivots; i < size; i++) rows[columns[i]] += work[i];
  return lower;
}

// From the end of the front's rows of U to their start.
GF_INLINE const char *Ascend(bool is_single, const GfFront *front, const PetscInt *columns, const char *upper,
                             double *restrict solution, double *restrict work)
{
  const int pivots = front->pivots, size = front->size;
  for (int i = 0; i < pivots; i++) work[i] = 0;
  for (int i = pivots; i < size; i++) work[i] = solution[columns[i]];
  for (int i = size; i < GfPadded(size); i++) work[i] = 0;
  for (int j = pivots; j-- > 0;) {
    double s[GF_STRIP] = {0};
    for (int first = GfStripOf(size - 1); first >= GfStripOf(j); first -= GF_STRIP) {
      upper -= GF_STRIP * (is_single ? sizeof(float) : sizeof(double));
      __builtin_prefetch(upper - LOOK_AHEAD);
#pragma GCC unroll 1
      for (int l = 0; l < GF_STRIP; l++) s[l] += At(is_single, upper, l) * work[first + l];
    }
    const double sum = ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]));
    solution[columns[j]] = work[j] = (solution[columns[j]] - sum) * At(is_single, upper, j % GF_STRIP);
  }
  return upper;
}

GF_INLINE void Solve(bool is_single, const GfFactors *factors, double *rows, double *solution, double *work)
{
  const char *lower = is_single ? (const char *)factors->singles[0] : (const char *)factors->triangles[0];
  const char *upper = is_single ? (const char *)factors->singles[1] : (const char *)factors->triangles[1];
  const GfFront *front = factors->fronts;
  for (; front < factors->fronts + factors->count; front++)
    lower = Descend(is_single, front, factors->indices + front->first_index, lower, rows, solution, work);
  upper += factors->value_count * (is_single ? sizeof(float) : sizeof(double));
  while (front-- > factors->fronts)
    upper = Ascend(is_single, front, factors->indices + front->first_index + front->pivots, upper, solution, work);
}

GF_KERNEL void SolveKernel(const GfFactors *factors, double *rows, double *solution, double *work)
{
  if (factors->is_single)
    Solve(true, factors, rows, solution, work);
  else
    Solve(false, factors, rows, solution, work);
}

void GfSolveFronts(const GfFactors *factors, double *rows, double *solution, double *work)
{
  SolveKernel(factors, rows, solution, work);
}

GF_KERNEL void AddRunsKernel(int count, const GfRun runs[], const double *restrict values, size_t size,
                             double *restrict square)
{
  for (const GfRun *across = runs; across < runs + count; across++)
    for (size_t j = across->first; j < (size_t)across->first + across->length; j++)
      for (const GfRun *down = runs; down < runs + count; values += down++->length)
        for (int i = 0; i < down->length; i++) square[j * size + down->first + i] += values[i];
}

void GfAddRuns(int count, const GfRun runs[], const double *values, size_t size, double *square)
{
  AddRunsKernel(count, runs, values, size, square);
}
