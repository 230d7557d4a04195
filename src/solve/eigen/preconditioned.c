// The lowest vibrations of a definite problem that is too large to factor, by SLEPc's LOBPCG (Knyazev, SIAM J. Sci.
// Comput. 23, 2001) with the operator's own multigrid. Its block of vectors finds the copies of an eigenvalue together.
#include "solve/eigen/search.h"

enum { SPARE_VECTORS = 3, WIDEST_BLOCK = 24, MOST_ITERATIONS = 300 };
// Of the rows' mean rate. With a smaller one, multigrid would turn all vectors of a free body into rigid motions.
static const double SHIFT = 1e-6;

static void DestroyEPS(EPS *eps)
{
  (void)GfPetscTry(EPSDestroy(eps));
}

// Gives its greatest diagonal entry the value one, since SLEPc's residuals have units.
static GfErrorCode CreateUnitTerm(const GfShifted *shifted, int power, Mat *term, double *unit)
{
  GF_PETSC_RELEASED Vec diagonal = NULL;
  GfCall(GfShiftedCreateTerm(shifted, power, term));
  GfPetsc(MatSetBlockSize(*term, shifted->problem->shape->variables[0].space->components));
  GfPetsc(MatCreateVecs(*term, &diagonal, NULL));
  GfPetsc(MatGetDiagonal(*term, diagonal));
  GfPetsc(VecMax(diagonal, NULL, unit));
  GfPetsc(MatScale(*term, 1 / *unit));
  return GF_SUCCESS;
}

static GfErrorCode CreateSolver(const GfSearch *search, double tolerance, EPS *eps, bool *is_chosen)
{
  GfOperator leaf = search->problem->op->leaves[0];
  const PetscInt wanted = search->wish.count;
  ST transform;
  KSP ksp;
  GfPetsc(EPSCreate(GfContextOf(leaf)->comm, eps));
  GfPetsc(EPSSetOptionsPrefix(*eps, GfPrefixFor(GfContextOf(leaf), "eigen").text));
  GfPetsc(EPSSetType(*eps, EPSLOBPCG));
  GfPetsc(EPSSetProblemType(*eps, EPS_GHEP));
  GfPetsc(EPSSetWhichEigenpairs(*eps, EPS_SMALLEST_REAL));
  GfPetsc(EPSSetDimensions(*eps, wanted, PETSC_DECIDE, PETSC_DECIDE));
  GfPetsc(EPSLOBPCGSetBlockSize(*eps, GfMin(wanted + SPARE_VECTORS, WIDEST_BLOCK)));
  GfPetsc(EPSSetTolerances(*eps, sqrt(tolerance), MOST_ITERATIONS)); // an eigenvalue errs by its residual's square
  GfPetsc(EPSGetST(*eps, &transform));
  GfPetsc(STSetType(transform, STPRECOND));
  GfPetsc(STGetKSP(transform, &ksp));
  GfCall(leaf->choose_iteration(leaf, true, ksp, is_chosen));
  GfPetsc(KSPSetType(ksp, KSPPREONLY));
  return GF_SUCCESS;
}

GfErrorCode GfSearchWithoutFactors(GfSearch *search, double tolerance)
{
  const GfProblem *problem = search->problem;
  GfShifted *shifted = &search->shifted;
  GF_PETSC_RELEASED Mat stiffness = NULL, mass = NULL;
  GF_PETSC_RELEASED Vec vector = NULL;
  GF_SCOPED(DestroyEPS) EPS eps = NULL;
  double units[2];
  PetscInt converged;
  bool is_chosen =
      problem->op->leaves[0]->choose_iteration && problem->total > 10 * (search->wish.count + WIDEST_BLOCK);
  if (is_chosen) GfCall(CreateSolver(search, tolerance, &eps, &is_chosen));
  if (!is_chosen) return GF_SUCCESS;
  shifted->shift = SHIFT * problem->mean;
  shifted->width = 1;
  GfCall(CreateUnitTerm(shifted, 0, &stiffness, &units[0]));
  GfCall(CreateUnitTerm(shifted, 1, &mass, &units[1]));
  GfPetsc(MatCreateVecs(mass, &vector, NULL));
  GfPetsc(EPSSetOperators(eps, stiffness, mass));
  GfPetsc(EPSSetFromOptions(eps));
  if (GfPetscTry(EPSSolve(eps))) return GF_SUCCESS; // its basis has broken down, and factors must do
  GfPetsc(EPSGetConverged(eps, &converged));
  for (PetscInt n = 0; n < search->wish.count && converged >= search->wish.count; n++) {
    double nu;
    GfPetsc(EPSGetEigenpair(eps, n, &nu, NULL, vector, NULL));
    GfCall(GfSearchAdmitReal(search, nu * units[0] / units[1], vector, tolerance));
  }
  return GF_SUCCESS;
}
