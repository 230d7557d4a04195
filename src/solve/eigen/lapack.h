// The complex routines of BLAS and LAPACK, of which a real PETSc declares none. The trailing arguments are the lengths
// of Fortran's strings.
#ifndef GF_SOLVE_EIGEN_LAPACK_H
#define GF_SOLVE_EIGEN_LAPACK_H
#include "solve/eigen/problem.h"
#include <petscblaslapack.h>

typedef PetscBLASInt Int;
void zgetrf_(const Int *m, const Int *n, GfComplex *a, const Int *lda, Int *pivots, Int *info);
void zgetrs_(const char *form, const Int *n, const Int *count, const GfComplex *a, const Int *lda, const Int *pivots,
             GfComplex *b, const Int *ldb, Int *info, size_t);
void zgemv_(const char *form, const Int *m, const Int *n, const GfComplex *alpha, const GfComplex *a, const Int *lda,
            const GfComplex *x, const Int *x_stride, const GfComplex *beta, GfComplex *y, const Int *y_stride, size_t);
void zgemm_(const char *form_a, const char *form_b, const Int *m, const Int *n, const Int *k, const GfComplex *alpha,
            const GfComplex *a, const Int *lda, const GfComplex *b, const Int *ldb, const GfComplex *beta, GfComplex *c,
            const Int *ldc, size_t, size_t);
void zgeev_(const char *left, const char *right, const Int *n, GfComplex *a, const Int *lda, GfComplex *values,
            GfComplex *vl, const Int *ldvl, GfComplex *vr, const Int *ldvr, GfComplex *work, const Int *work_size,
            double *real_work, Int *info, size_t, size_t);
void zgebal_(const char *job, const Int *n, GfComplex *a, const Int *lda, Int *low, Int *high, double *scales,
             Int *info, size_t);
void zgehrd_(const Int *n, const Int *low, const Int *high, GfComplex *a, const Int *lda, GfComplex *tau,
             GfComplex *work, const Int *work_size, Int *info);
void zunmhr_(const char *side, const char *form, const Int *m, const Int *n, const Int *low, const Int *high,
             const GfComplex *a, const Int *lda, const GfComplex *tau, GfComplex *c, const Int *ldc, GfComplex *work,
             const Int *work_size, Int *info, size_t, size_t);
void zhseqr_(const char *job, const char *vectors, const Int *n, const Int *low, const Int *high, GfComplex *h,
             const Int *ldh, GfComplex *values, GfComplex *z, const Int *ldz, GfComplex *work, const Int *work_size,
             Int *info, size_t, size_t);
void zhsein_(const char *side, const char *source, const char *start, const Int *is_chosen, const Int *n,
             const GfComplex *h, const Int *ldh, GfComplex *values, GfComplex *vl, const Int *ldvl, GfComplex *vr,
             const Int *ldvr, const Int *room, Int *count, GfComplex *work, double *real_work, Int *left_failures,
             Int *right_failures, Int *info, size_t, size_t, size_t);
void zgees_(const char *vectors, const char *sorts, void *select, const Int *n, GfComplex *a, const Int *lda,
            Int *count, GfComplex *values, GfComplex *z, const Int *ldz, GfComplex *work, const Int *work_size,
            double *real_work, Int *logical_work, Int *info, size_t, size_t);
void ztrexc_(const char *vectors, const Int *n, GfComplex *t, const Int *ldt, GfComplex *q, const Int *ldq,
             const Int *from, const Int *to, Int *info, size_t);
void zheev_(const char *vectors, const char *half, const Int *n, GfComplex *a, const Int *lda, double *values,
            GfComplex *work, const Int *work_size, double *real_work, Int *info, size_t, size_t);
void ztrsm_(const char *side, const char *half, const char *form, const char *diagonal, const Int *m, const Int *n,
            const GfComplex *alpha, const GfComplex *a, const Int *lda, GfComplex *b, const Int *ldb, size_t, size_t,
            size_t, size_t);
void ztrmm_(const char *side, const char *half, const char *form, const char *diagonal, const Int *m, const Int *n,
            const GfComplex *alpha, const GfComplex *a, const Int *lda, GfComplex *b, const Int *ldb, size_t, size_t,
            size_t, size_t);
void ztrtri_(const char *half, const char *diagonal, const Int *n, GfComplex *a, const Int *lda, Int *info, size_t,
             size_t);
void ztrmv_(const char *half, const char *form, const char *diagonal, const Int *n, const GfComplex *a, const Int *lda,
            GfComplex *x, const Int *stride, size_t, size_t, size_t);
void ztrsv_(const char *half, const char *form, const char *diagonal, const Int *n, const GfComplex *a, const Int *lda,
            GfComplex *x, const Int *stride, size_t, size_t, size_t);
void zpotrf_(const char *half, const Int *n, GfComplex *a, const Int *lda, Int *info, size_t);
#endif
