// Reading modes, and operators with a chosen spectrum.
#ifndef TEST_SOLVE_PLANTED_H
#define TEST_SOLVE_PLANTED_H
#include "harness.h"
#include <complex.h>
#include <geoflow/petsc.h>

static inline GfEigen Modes(GfOperator op, int count)
{
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, op);
  OK(GfEigenSetCount(eigen, count) || GfEigenSolve(eigen, NULL));
  return eigen;
}

static inline double complex Value(GfEigen eigen, int index)
{
  double s[2];
  OK(GfEigenGetEigenvalue(eigen, index, s));
  return s[0] + I * s[1];
}

// A diagonal pencil of complex numbers.
static double complex (*planted)(PetscInt n);

static inline GfErrorCode Diagonal(GfEvaluation evaluation, GfPencil pencil, void *user)
{
  Vec layout = GET(Vec, GfFieldGetVec, GET(GfField, GfEvaluationGetVariable, evaluation, "u", 0));
  PetscInt first, end;
  Mat terms[3];
  OK(VecGetOwnershipRange(layout, &first, &end));
  for (int t = 0; t < 3; t++) {
    OK(MatCreateAIJ(MPI_COMM_WORLD, end - first, end - first, PETSC_DETERMINE, PETSC_DETERMINE, 1, NULL, 0, NULL,
                    &terms[t]));
    for (PetscInt n = first; n < end; n++)
      OK(MatSetValue(terms[t], n, n, t == 2 ? -1 : t ? cimag(planted(n)) : creal(planted(n)), INSERT_VALUES));
    OK(MatAssemblyBegin(terms[t], MAT_FINAL_ASSEMBLY) || MatAssemblyEnd(terms[t], MAT_FINAL_ASSEMBLY));
  }
  OK(GfPencilSetTerm(pencil, 0, terms[0], terms[1]) || GfPencilSetTerm(pencil, 1, terms[2], NULL) ||
     GfPencilSetGrowth(pencil, 1, 0));
  return MatDestroy(&terms[0]) || MatDestroy(&terms[1]) || MatDestroy(&terms[2]);
}

static inline GfOperator Planted(int cells, double complex (*spectrum)(PetscInt n))
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreate, context, "planted", NULL);
  OK(GfOperatorAddVariable(op, Square(cells), "u", GF_SCALAR, 1) || GfOperatorSetPencil(op, Diagonal));
  planted = spectrum;
  return op;
}
#endif
