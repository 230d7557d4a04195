// The lowest vibrations of a definite problem, by SLEPc's Krylov-Schur method (Stewart, SIAM J. Matrix Anal. Appl. 23,
// 2001) on the factors that the search holds. Its test of convergence ignores the eigenvalues' condition, which only
// such a problem can afford.
#include "solve/eigen/search.h"

enum { LEAST_ROOM = 20, MOST_RESTARTS = 40 };

static void CancelMonitors(EPS *eps)
{
  (void)GfPetscTry(EPSMonitorCancel(*eps));
}

static GfErrorCode Iterate(const GfSearch *search, EPS eps, Mat slope, double tolerance)
{
  const GfShifted *shifted = &search->shifted;
  const GfProblem *problem = search->problem;
  const PetscInt wanted = search->wish.count;
  Vec start = shifted->right;
  double *values;
  GfPetsc(VecGetArrayWrite(start, &values));
  for (PetscInt n = 0; n < problem->size; n++) values[n] = (double)(GfMix(problem->start + n) >> 11) * 0x1p-52 - 1;
  GfPetsc(VecRestoreArrayWrite(start, &values));
  GfPetsc(EPSSetOperators(eps, shifted->matrix, slope));
  GfPetsc(EPSSetProblemType(eps, EPS_GHEP));
  GfPetsc(EPSSetTarget(eps, 0));
  GfPetsc(EPSSetWhichEigenpairs(eps, EPS_TARGET_MAGNITUDE));
  GfPetsc(EPSSetDimensions(eps, wanted, GfMin(GfMax(LEAST_ROOM, 2 * wanted + 8), problem->total), PETSC_DECIDE));
  GfPetsc(EPSSetTolerances(eps, tolerance, MOST_RESTARTS));
  GfPetsc(EPSSetInitialSpace(eps, 1, &start));
  GfPetsc(EPSSetFromOptions(eps));
  GfPetsc(EPSSolve(eps));
  return GF_SUCCESS;
}

GfErrorCode GfSearchAdmitReal(GfSearch *search, double nu, Vec vector, double tolerance)
{
  GF_MODE mode = {0};
  const double *values;
  GfCall(GfModeCreate(search->problem, search->shifted.shift - nu, &mode));
  GfPetsc(VecGetArrayRead(vector, &values));
  for (PetscInt n = 0; n < search->problem->size; n++) mode.vector[n] = values[n];
  GfPetsc(VecRestoreArrayRead(vector, &values));
  mode.noise = tolerance * fabs(nu);
  if (!(fabs(nu) <= search->ceiling)) return GF_SUCCESS;
  return GfModesAdmit(search->problem, search->wish, GF_MOST_RESIDUAL, &mode, search->modes);
}

GfErrorCode GfSearchWithSlepc(GfSearch *search, EPS eps, double tolerance)
{
  GF_SCOPED(CancelMonitors) EPS used = eps;
  GF_PETSC_RELEASED Mat slope = NULL;
  PetscInt converged;
  if (2 * search->wish.count > search->problem->total) return GF_SUCCESS;
  GfCall(GfShiftedCreateTerm(&search->shifted, 1, &slope));
  GfCall(Iterate(search, used, slope, tolerance));
  GfPetsc(EPSGetConverged(used, &converged));
  for (PetscInt n = 0; n < GfMin(converged, search->wish.count); n++) {
    double nu;
    GfPetsc(EPSGetEigenpair(used, n, &nu, NULL, search->shifted.solution, NULL));
    GfCall(GfSearchAdmitReal(search, nu, search->shifted.solution, tolerance));
  }
  return GF_SUCCESS;
}
