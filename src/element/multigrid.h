// Multigrid for one variable on elements. Degree 2 is smoothed and corrected with degree 1 on the same mesh, and
// algebraic multigrid takes it from there; on the larger matrix itself that would cost several times as much.
#ifndef GF_ELEMENT_MULTIGRID_H
#define GF_ELEMENT_MULTIGRID_H
#include "element/element.h"

// The choices of a model's `linear_solver`. The other two both ask it to iterate, so that one choice suits a join.
enum { GF_SOLVE_AUTOMATIC, GF_SOLVE_DIRECT };
extern const char *const GfSolverChoices[];

// Whether the operator is too large to factor, or has been told to iterate.
bool GfShouldIterate(GfOperator leaf, bool is_for_modes);
// See GfOperator's `choose_iteration`.
GfErrorCode GfElementsChooseIteration(GfOperator leaf, bool is_for_modes, KSP ksp, bool *is_chosen);

// Makes one cycle for the rows of `unknown`. Its options have the parent's prefix, and then `name`.
GfErrorCode GfCycleCreate(PC parent, const char *name, const GfUnknown *unknown, Mat matrix, bool is_definite,
                          PC *cycle);
// The same for a matrix of degree 1.
GfErrorCode GfAlgebraicCycleCreate(PC parent, const char *name, int dimension, Mat matrix, bool is_definite, PC *cycle);
// A preconditioner of `matrix`, with such options.
GfErrorCode GfInnerPCCreate(PC parent, const char *name, Mat matrix, PC *pc);
#endif
