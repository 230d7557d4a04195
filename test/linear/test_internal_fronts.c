// The multifrontal factors, against known solutions.
#include "harness.h"
#include "linear/fronts.h"

// Two separate lattices with a random 9-point stencil. Every third unknown has no diagonal entry, and so needs a
// neighbour's row or a later front.
static Mat Lattices(int side, bool is_symmetric)
{
  Mat matrix = GET(Mat, MatCreateSeqAIJ, PETSC_COMM_SELF, 2 * side * side, 2 * side * side, 10, NULL);
  for (int row = 0; row < 2 * side * side; row++)
    for (int k = 0; k < 9; k++) {
      const int i = row % side + k % 3 - 1, j = row / side % side + k / 3 - 1;
      if (i < 0 || i == side || j < 0 || j == side) continue;
      const double value = k == 4 ? 5.0 * (row % 3 > 0) : Random();
      OK(MatSetValue(matrix, row, row + (k / 3 - 1) * side + k % 3 - 1, value * pow(1e3, row % 5), INSERT_VALUES));
    }
  if (!is_symmetric) OK(MatSetValue(matrix, 0, side * side, 1, INSERT_VALUES));
  OK(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY) || MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  return matrix;
}

static PC Factored(Mat matrix)
{
  PC pc = GET(PC, PCCreate, PETSC_COMM_SELF);
  OK(GfUseFronts(pc) || PCSetOperators(pc, matrix, matrix) || PCSetUp(pc) || MatDestroy(&matrix));
  return pc;
}

static double Error(PC pc)
{
  Mat matrix;
  Vec exact, load, found;
  OK(PCGetOperators(pc, &matrix, NULL) || MatCreateVecs(matrix, &exact, &load) || VecDuplicate(exact, &found));
  OK(VecSetRandom(exact, NULL) || MatMult(matrix, exact, load) || PCApply(pc, load, found) ||
     VecAXPY(found, -1, exact));
  const double error = GET(double, VecNorm, found, NORM_INFINITY);
  OK(VecDestroy(&exact) || VecDestroy(&load) || VecDestroy(&found));
  return error;
}

TEST(SolvesWithZerosOnTheDiagonalAndThenInSinglePrecision)
{
  for (int side = 2; side < 40; side += 9) {
    PC pc = Factored(Lattices(side, true));
    BETWEEN(Error(pc), 0, 1e-8);
    OK(GfRoundFronts(pc));
    BETWEEN(Error(pc), 0, 1e-2);
    OK(PCDestroy(&pc));
  }
}

TEST(ReportsWhatItCannotFactor)
{
  for (int is_symmetric = 0; is_symmetric < 2; is_symmetric++) {
    Mat matrix = Lattices(5, is_symmetric);
    if (is_symmetric)
      OK(MatSetOption(matrix, MAT_KEEP_NONZERO_PATTERN, PETSC_TRUE) ||
         MatZeroRows(matrix, 1, (PetscInt[]){7}, 0, NULL, NULL));
    PC pc = Factored(matrix);
    assert_int_not_equal(GET(PCFailedReason, PCGetFailedReason, pc), PC_NOERROR);
    OK(PCDestroy(&pc));
  }
}

MAIN(UP_TO(1, SolvesWithZerosOnTheDiagonalAndThenInSinglePrecision), UP_TO(1, ReportsWhatItCannotFactor))
