// The choice among the methods of system.h.
#ifndef GF_MODEL_STOKES_LADDER_H
#define GF_MODEL_STOKES_LADDER_H

#include "model/stokes/system.h"

// From the fastest to the sturdiest, in the order of the setting `linear_solver`.
typedef enum { GF_RUNG_AUTOMATIC, GF_RUNG_SEPARABLE, GF_RUNG_MULTIGRID, GF_RUNG_ROBUST, GF_RUNG_DIRECT } GfRung;
extern const char *const GfStokesRungNames[];

typedef struct GfStokesLadder {
  GfStokesSystem system;
  GfKrylov krylov;
  GfRung choice, rung; // the caller's, and the one in use, if any
  void *data;          // of that rung's method
  bool is_current;     // the method is set up for the system
  double *shared_rows; // a copy for the method, where there are poles
  bool is_warm;        // the solve has a good first guess

  // What earlier solves have shown.
  GfRung lowest;          // those below it were too slow
  double failed_contrast; // at which they were
} GfStokesLadder;

// Creates `*ladder` for a system without weights, if it is NULL.
GfErrorCode GfLadderCreate(GfOperator leaf, const GfStokesSystem *system, GfStokesLadder **ladder);
void GfLadderDestroy(GfStokesLadder **ladder);
// Drops all that is set up and all that was learnt.
void GfLadderReset(GfStokesLadder *ladder);
// Reduces the norm of the scaled residual to `target`, within the evaluation's limit. The system must have its planes.
GfErrorCode GfLadderSolve(GfEvaluation evaluation, GfStokesLadder *ladder, double target, const double *rows,
                          double *solution);

#endif
