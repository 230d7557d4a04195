// Solves with a sequence of assembled matrices that change little, as in Newton's method or in time steps.
//
// A matrix that has just been factored is solved directly. Later ones are solved by GMRES with the old factors on the
// left, for as long as that costs less than factoring. The norm is then that of the error, however the rows are scaled.
#ifndef GF_LINEAR_MATRIX_SOLVER_H
#define GF_LINEAR_MATRIX_SOLVER_H

#include "linear/goal.h"

typedef enum {
  GF_FACTORS,         // that are quick to find
  GF_LASTING_FACTORS, // that are quick to apply
  GF_INCOMPLETE_FACTORS,
  GF_MULTIGRID, // which the owner has given the KSP; should it fail, factors take its place
  GF_NO_FACTORS // conjugate gradients on the diagonal, for a definite matrix in which that is dominant
} GfFactorKind;

// It starts zeroed.
typedef struct {
  GfContext context;
  const char *name; // of the operator, for options and messages
  KSP ksp;
  GfFactorKind kind; // as last chosen
  bool is_definite;
  double best_rate; // of multigrid when it was fresh: the decades that an iteration gains
  GfGoalKeeper goal;
  Mat matrix; // the user assembles it, and then calls GfMatrixSolverTake()
  Vec input, output;
  Vec weights, scales; // one over each row's largest entry, and the unit of each unknown, when it was last factored
  bool is_scaled;      // by those two
  bool is_factored;
  bool is_exact;   // the factors are this very matrix's
  bool is_lagging; // they are, but it is an earlier step's, so one application of them is all that is worth having
  bool is_used;    // it has been solved with since it was taken
  double excess;   // iterations beyond the first of each solve, since it was factored
} GfMatrixSolver;

// The names under which a scaled matrix carries its weights and its scales, for a preconditioner that must undo them.
#define GF_ROW_WEIGHTS "gf_row_weights"
#define GF_COLUMN_SCALES "gf_column_scales"

// Makes the KSP, unless it exists.
GfErrorCode GfMatrixSolverCreate(GfContext context, const char *name, GfMatrixSolver *solver);
void GfMatrixSolverClear(GfMatrixSolver *solver);
// Sets the KSP's method, in place of any before.
GfErrorCode GfMatrixSolverChoose(GfMatrixSolver *solver, GfFactorKind kind, bool is_definite, PetscInt size);
// Forgets the factors, as must be done when the matrix gets another pattern.
GfErrorCode GfMatrixSolverReset(GfMatrixSolver *solver);

// Takes the matrix as it now is, and clears `is_factored` if old factors would not do for it. With `units` for this
// rank's unknowns the matrix is scaled in place, which mixed variables need; NULL keeps it symmetric.
GfErrorCode GfMatrixSolverTake(GfMatrixSolver *solver, const double units[]);
// Whether the matrix and its factors may serve another solve of a later step. `is_late` says that this is no longer one
// of a step's first two, which new ones would have needed too.
GfErrorCode GfMatrixSolverLag(GfMatrixSolver *solver, bool is_late, bool *may_lag);
// Factors it, unless `is_factored`.
GfErrorCode GfMatrixSolverFactor(GfMatrixSolver *solver);

// The goal's floor is of the error's root mean square, in the units if there are any. It adds to `iterations`.
GfErrorCode GfMatrixSolverSolve(GfMatrixSolver *solver, GfGoal goal, const double *input, double *output,
                                int64_t *iterations, bool *has_converged);
// Whether the factors are complete; and one application of them, old or not. The arrays may be the same.
bool GfMatrixSolverIsDirect(GfMatrixSolver *solver);
GfErrorCode GfMatrixSolverPrecondition(GfMatrixSolver *solver, const double *input, double *output);
// With the transpose, by complete factors of this very matrix.
GfErrorCode GfMatrixSolverSolveTransposed(GfMatrixSolver *solver, const double *input, double *output);
// One application of the transpose of the factors, complete or not.
GfErrorCode GfMatrixSolverPreconditionTransposed(GfMatrixSolver *solver, const double *input, double *output);
// The matrix as it was given, times `input`; and each row's largest entry, for unknowns in their units.
GfErrorCode GfMatrixSolverMultiply(GfMatrixSolver *solver, const double *input, double *output);
GfErrorCode GfMatrixSolverGetRowSizes(GfMatrixSolver *solver, double *sizes);
// Whether the matrix is singular to working precision, which a factorisation need not notice.
GfErrorCode GfMatrixSolverIsSingular(GfMatrixSolver *solver, bool *is_singular);
// The least sum of a row, as a share of its diagonal entry. For a diffusion's matrix, two over it bounds the condition.
GfErrorCode GfFindDiagonalSurplus(Mat matrix, double *share);
// The KSP's method, for a description.
GfNameList GfDescribeKSP(KSP ksp);

#endif
