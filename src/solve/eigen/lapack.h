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
#endif
