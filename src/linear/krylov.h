// PETSc's Krylov methods on maps of plain arrays. The default is the compact GMRES of gmres.h.
#ifndef GF_LINEAR_KRYLOV_H
#define GF_LINEAR_KRYLOV_H

#include "core/object.h"
#include "linear/gmres.h"

enum { GF_KRYLOV_MEMORY = 32 };

typedef GfErrorCode (*GfArrayMap)(void *self, const double *x, double *y);

// Tolerances and a limit that the caller has given to the KSP take the place of `target` and `limit`.
typedef struct {
  double target; // for the norm of the residual
  int limit;
  int patience; // the solve ends early once it seems to need more further iterations than this; 0 for never
  bool has_guess;
} GfKrylovGoal;

typedef struct {
  KSPConvergedReason reason;
  int iterations;
  bool is_at_limit;
  double norm;
} GfKrylovOutcome;

typedef struct {
  // The owner's.
  GfArrayMap multiply, precondition;
  GfArrayMap precondition_and_multiply; // both at once, which saves moving the data
  GfArrayMap multiply_again;            // the result of `precondition`, just computed; for an exact one
  void *self;
  bool can_factor;   // the owner has a direct solver
  GfPacking packing; // for a preconditioner in single precision

  bool must_factor; // the caller has asked for it with PETSc's `lu` or `cholesky`
  GfPreconditionerKind kind;
  KSP ksp;
  Mat matrix;
  Vec input, output;
  bool is_configured;
  GfKrylovGoal goal;
  double first_norm, norms[GF_KRYLOV_MEMORY]; // the latest, in a ring
} GfKrylov;

// For `size` unknowns here and `total` on all ranks, with `name` in the options' prefix. A second call does nothing.
GfErrorCode GfKrylovInitialize(GfContext context, const char *name, PetscInt size, PetscInt total, GfKrylov *krylov);
void GfKrylovClear(GfKrylov *krylov);
// Takes up the caller's options and choices. A solve does that too.
GfErrorCode GfKrylovConfigure(GfKrylov *krylov);
// Says what `precondition` now is. KSPView() shows the name.
GfErrorCode GfKrylovNamePreconditioner(GfKrylov *krylov, const char *name, GfPreconditionerKind kind);
// Falling short of the goal is no error here.
GfErrorCode GfKrylovRun(GfKrylov *krylov, GfKrylovGoal goal, const double *input, double *output,
                        GfKrylovOutcome *outcome);

// The norm that a solve must reach from `norm`, or 0 if that is at the `floor` already.
double GfKrylovTarget(double norm, double reduction, double floor);
GfErrorCode GfArrayNorm(GfContext context, PetscInt size, const double *values, double *norm);

#endif
