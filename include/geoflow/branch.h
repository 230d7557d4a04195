/** @file
    GfBranch: the steady states of any operator as one parameter varies, followed round folds by pseudo-arclength
    continuation, with their stability and their bifurcations.

    The handle keeps a diagram of all the points that it has passed. Each start or switch begins a new curve of it. */
#ifndef GEOFLOW_BRANCH_H
#define GEOFLOW_BRANCH_H

#include "operator.h"

typedef struct GfBranch_ *GfBranch; /**< continuation in a parameter */

/** What a point of the diagram is. */
typedef enum {
  GF_BRANCH_REGULAR = 0,   /**< none of the others */
  GF_BRANCH_BOUND = 1,     /**< the parameter has reached an end of its range */
  GF_BRANCH_FOLD = 2,      /**< it turns back */
  GF_BRANCH_BRANCHING = 3, /**< another curve crosses, as where a symmetry breaks */
  GF_BRANCH_HOPF = 4,      /**< an oscillation begins or ceases to grow */
  GF_BRANCH_CLOSED = 5     /**< the curve is back at its first point */
} GfBranchPointKind;

/** Continuation of an operator in one of its parameters, which is named as for GfOperatorSetParameter(). */
GF_API GfErrorCode GfBranchCreate(GfOperator op, const char *parameter, GfBranch *branch);

/** How many leading eigenvalues each point gets, as from GfEigen, up to 1000: 1 by default, or 0 for an operator
    without time derivatives. All that grow are found besides. With 0 the stability is unknown, and only folds are seen.
    Call it before the first start. Option `-gf_branch_mode_count`. */
GF_API GfErrorCode GfBranchSetModeCount(GfBranch branch, int64_t count);

/** The longest step, above 0 and at most 1, and 0.2 by default, as a change of the state and the parameter relative to
    their sizes. Two bifurcations that undo each other within one step are missed. Option `-gf_branch_longest_step`. */
GF_API GfErrorCode GfBranchSetLongestStep(GfBranch branch, double step);

/** The accuracy of the states, as for GfSolverSetTolerance(). Option `-gf_branch_tolerance`. */
GF_API GfErrorCode GfBranchSetTolerance(GfBranch branch, double tolerance);

/** The most steps of one GfBranchAdvance(), 1000 by default. Option `-gf_branch_step_limit`. */
GF_API GfErrorCode GfBranchSetStepLimit(GfBranch branch, int64_t limit);

/** Gives the diagram a column with a diagnostic, before the first start. `boundary` may be NULL. */
GF_API GfErrorCode GfBranchAddDiagnostic(GfBranch branch, const char *boundary, const char *name);

/** Begins a curve at the steady state near `state`, which replaces it, for the parameter's present value. The parameter
    will first rise if `direction` is 1, or fall if it is -1. */
GF_API GfErrorCode GfBranchStart(GfBranch branch, GfField state, int direction);

/** Goes on to the next point that is not regular, and gives its `kind`. The parameter stays from `lower` to `upper`,
    which also tell its scale, and between which it must lie now. The operator's parameter and `state` become those of
    that point, or on failure of the last one reached. The operator's other settings must be those of the start, or the
    error has class #GF_ERROR_ORDER. A curve that cannot be followed, or that uses up the step limit, is an error of
    class #GF_ERROR_NOT_CONVERGED. */
GF_API GfErrorCode GfBranchAdvance(GfBranch branch, double lower, double upper, GfField state, GfBranchPointKind *kind);

/** Begins a curve at a branching point of the diagram, along the mode that is neutral there. `side` is 1 to add that
    mode, as GfEigenCreateMode() scales it, or -1 to subtract it. If several are neutral, it is one of them. The next
    GfBranchAdvance() sets the state. */
GF_API GfErrorCode GfBranchSwitch(GfBranch branch, int64_t index, int side);

/** The number of points in the diagram. Local. */
GF_API GfErrorCode GfBranchGetPointCount(GfBranch branch, int64_t *count);

/** Of a point, counted from 0: its curve, its kind, its parameter, and the number of modes that grow, which is -1 if
    unknown. An oscillation counts twice. Any output may be NULL. Local. */
GF_API GfErrorCode GfBranchGetPoint(GfBranch branch, int64_t index, int64_t *curve, GfBranchPointKind *kind,
                                    double *parameter, int64_t *unstable);

/** One of its leading eigenvalues, counted from 0 by falling growth rate, as a real and an imaginary part. Local. */
GF_API GfErrorCode GfBranchGetEigenvalue(GfBranch branch, int64_t index, int64_t mode, double eigenvalue[2]);

/** One of its diagnostics, counted from 0 in the order in which they were added. Local. */
GF_API GfErrorCode GfBranchGetDiagnostic(GfBranch branch, int64_t index, int64_t column, double *value);

/** Writes the diagram, which must have a point, to exactly `path` as CSV, with the root mean square of each variable
    too. `examples/plot.py` draws it. */
GF_API GfErrorCode GfBranchWrite(GfBranch branch, const char *path);

/** Its settings, and the points that are not regular. */
GF_API GfErrorCode GfBranchDescribe(GfBranch branch, const char **text);

/** Drops the caller's reference. */
GF_API GfErrorCode GfBranchDestroy(GfBranch *branch);

#endif
