// The QR algorithm in LAPACK. It takes about half as long without the vectors, and a few of those then come cheaply
// from inverse iteration on the Hessenberg matrix.
#include "solve/eigen/qr.h"

enum { BLOCK = 64 }; // columns of work space

static void MoveChosenFirst(Int size, const bool is_chosen[], GfComplex values[])
{
  for (Int k = 0, next = 0; k < size; k++) {
    if (!is_chosen[k]) continue;
    const GfComplex value = values[k];
    values[k] = values[next];
    values[next++] = value;
  }
}

// `*count` stays 0 if this way fails, or all vectors are wanted.
static GfErrorCode FindChosen(Int n, const GfComplex *matrix, GfChooseFunction choose, void *user, int *count,
                              GfComplex values[], GfComplex *vectors)
{
  const size_t square = (size_t)n * n;
  const Int work_size = BLOCK * (n + 2 * BLOCK);
  GF_FREED GfComplex *hessenberg = NULL, *work = NULL;
  GF_FREED Int *marks = NULL;
  GF_FREED bool *is_chosen = NULL;
  GF_NUMBERS(scales, 2 * n);
  Int low, high, found, info;
  GfAllocate(square + n, &hessenberg);
  GfAllocate(GfMax(square, (size_t)work_size), &work);
  GfAllocate(2 * n, &marks);
  GfAllocate(n, &is_chosen);
  GfComplex *reflectors = hessenberg + square;
  memcpy(hessenberg, matrix, sizeof(GfComplex) * square);
  zgebal_("S", &n, hessenberg, &n, &low, &high, scales, &info, 1);
  zgehrd_(&n, &low, &high, hessenberg, &n, reflectors, work, &work_size, &info);
  memcpy(vectors, hessenberg, sizeof(GfComplex) * square);
  zhseqr_("E", "N", &n, &low, &high, vectors, &n, values, NULL, &n, work, &work_size, &info, 1, 1);
  if (info || !choose((int)n, values, is_chosen, user)) return GF_SUCCESS;
  for (Int k = 0; k < n; k++) marks[k] = is_chosen[k];
  zhsein_("R", "Q", "N", marks, &n, hessenberg, &n, values, NULL, &n, vectors, &n, &n, &found, work, scales + n, NULL,
          marks + n, &info, 1, 1, 1);
  if (info) return GF_SUCCESS;
  zunmhr_("L", "N", &n, &found, &low, &high, hessenberg, &n, reflectors, vectors, &n, work, &work_size, &info, 1, 1);
  for (size_t i = 0; i < (size_t)n * found; i++) vectors[i] *= scales[i % n];
  MoveChosenFirst(n, is_chosen, values);
  *count = (int)found;
  return GF_SUCCESS;
}

GfErrorCode GfDiagonalize(Int size, GfComplex *matrix, GfChooseFunction choose, void *user, int *count,
                          GfComplex values[], GfComplex *vectors)
{
  const Int work_size = BLOCK * size + 1;
  GF_FREED GfComplex *work = NULL;
  GF_NUMBERS(real_work, 2 * size);
  Int info;
  *count = 0;
  if (choose) GfCall(FindChosen(size, matrix, choose, user, count, values, vectors));
  if (*count) return GF_SUCCESS;
  GfAllocate(work_size, &work);
  zgeev_("N", "V", &size, matrix, &size, values, NULL, &size, vectors, &size, work, &work_size, real_work, &info, 1, 1);
  GfRequire(!info, GF_ERROR_NOT_CONVERGED, "LAPACK did not find the eigenvalues of a matrix of order %d", (int)size);
  *count = (int)size;
  return GF_SUCCESS;
}
