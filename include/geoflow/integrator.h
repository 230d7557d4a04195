/** @file
    GfIntegrator: the evolution of any operator.

    An integrator remembers the steps that led to the state that it last returned. Given that state it goes on; given
    any other, or another time, it starts afresh, and first solves for the variables without a time derivative.

    It also starts afresh from that state once a setting of the operator, or a field among them, has another value; its
    counts and totals go on. Only settings that change again after every single step are taken as samples of something
    smooth. What changes behind a function's user pointer cannot be seen: set the function again to make it known. */
#ifndef GEOFLOW_INTEGRATOR_H
#define GEOFLOW_INTEGRATOR_H

#include "operator.h"

typedef struct GfSnapshot_ *GfSnapshot; /**< an integrator and its state, saved in memory */

/** The time scheme. */
typedef enum {
  GF_SCHEME_DEFAULT = 0, /**< the operator's own step; BDF2 for a coupler's; Newmark for second order; else IMEX */
  GF_SCHEME_IMEX = 1,    /**< BDF2 with the explicit part extrapolated, where the step allows that */
  GF_SCHEME_BDF2 = 2,    /**< fully implicit, second order */
  GF_SCHEME_BACKWARD_EULER = 3,  /**< fully implicit, first order */
  GF_SCHEME_ADAMS_BASHFORTH = 4, /**< fully explicit, second order; held to the diffusive step limit */
  GF_SCHEME_NEWMARK = 5,         /**< for equations of second order */
  GF_SCHEME_OWN_STEP = 6         /**< the operator's own step */
} GfScheme;

/** Called on all ranks after each accepted step, to read the state. A failure ends the integration there. */
typedef GfErrorCode (*GfMonitorFunction)(GfIntegrator integrator, GfField state, void *user);

/** An integrator for an operator. It sees later changes to the operator's settings. */
GF_API GfErrorCode GfIntegratorCreate(GfOperator op, GfIntegrator *integrator);

/** Option `-gf_integrator_scheme default|imex|bdf2|backward_euler|adams_bashforth|newmark|own_step`. A change of
    scheme starts afresh. */
GF_API GfErrorCode GfIntegratorSetScheme(GfIntegrator integrator, GfScheme scheme);

/** Newmark's parameters, 1/4 and 1/2 by default. */
GF_API GfErrorCode GfIntegratorSetNewmark(GfIntegrator integrator, double beta, double gamma);

/** Makes Newmark's scheme damp unresolved vibrations by this factor a step, from 0.5 to 1, and stay of second order
    (Bossak's variant). Without that, long runs of a nonlinear body can blow up. It replaces GfIntegratorSetNewmark().
 */
GF_API GfErrorCode GfIntegratorSetSpectralRadius(GfIntegrator integrator, double radius);

/** Fixes the size of the following steps; 0, the default, lets the integrator choose. Option `-gf_integrator_step`. */
GF_API GfErrorCode GfIntegratorSetStepSize(GfIntegrator integrator, double step);

/** Bounds the steps that the integrator chooses. Without a bound or a steady tolerance, data that depend on time hold
    them to 1/256 of the run up to the end time; a shorter pulse needs a bound. Option `-gf_integrator_longest_step`. */
GF_API GfErrorCode GfIntegratorSetLongestStep(GfIntegrator integrator, double step);

/** The error allowed in a chosen step, relative to each variable's range: 1e-5 by default. The error is also kept
    below its square root relative to the change in that step, so that small disturbances grow at the right rate,
    down to some 1e-12 of a variable's size. A variable of second order has no more range than it has moved since the
    start.
    Option `-gf_integrator_tolerance`. */
GF_API GfErrorCode GfIntegratorSetTolerance(GfIntegrator integrator, double tolerance);

/** The accuracy of the solves within a step, as for GfSolverSetTolerance(). The linear solves go further where a step
    changes the state too little for that. Option `-gf_integrator_solver_tolerance`. */
GF_API GfErrorCode GfIntegratorSetSolverTolerance(GfIntegrator integrator, double tolerance);

/** The most steps that one GfIntegratorAdvance() may choose, a million by default. A run whose steps are far too
    short to arrive within the limit, and have stopped growing, is ended early. Option `-gf_integrator_step_limit`. */
GF_API GfErrorCode GfIntegratorSetStepLimit(GfIntegrator integrator, int64_t limit);

/** Ends GfIntegratorAdvance() once the state is steady: when going on at the present, falling rate for as long again
    would change it by less than `tolerance`, relatively. 0, the default, turns this off. Option
    `-gf_integrator_steady_tolerance`. */
GF_API GfErrorCode GfIntegratorSetSteadyTolerance(GfIntegrator integrator, double tolerance);

/** Adds a monitor. */
GF_API GfErrorCode GfIntegratorAddMonitor(GfIntegrator integrator, GfMonitorFunction monitor, void *user);

/** Advances `state` from its own time to exactly `end_time`, which may be infinite if something else stops the run. An
    end time within round-off of the state's, on either side, is reached without a step. On failure `state` is the last
    accepted one. */
GF_API GfErrorCode GfIntegratorAdvance(GfIntegrator integrator, GfField state, double end_time);

/** Advances `state` by one step. */
GF_API GfErrorCode GfIntegratorStep(GfIntegrator integrator, GfField state);

/** For monitors: makes GfIntegratorAdvance() return after this step. Local; one rank's call is enough. */
GF_API GfErrorCode GfIntegratorStop(GfIntegrator integrator);

/** The steps accepted and rejected since the start, and the size of the latest. Any output may be NULL. Local. */
GF_API GfErrorCode GfIntegratorGetProgress(GfIntegrator integrator, int64_t *accepted, int64_t *rejected, double *step);

/** Lends the time derivative of the state. For an equation of second order, set it to give the initial velocity.
    It goes on with a state whose values or time have been changed. With both changed, the start is at rest unless the
    rate has been set since the last step. */
GF_API GfErrorCode GfIntegratorGetRate(GfIntegrator integrator, GfField *rate);

/** As GfOperatorGetDiagnostic() for the latest state, with its time derivatives. It also knows the totals that models
    have integrated over time, such as `heat_supplied`. */
GF_API GfErrorCode GfIntegratorGetDiagnostic(GfIntegrator integrator, const char *boundary, const char *name,
                                             double *value);

/** As GfOperatorCreateDerivedField() for the latest state, with its time derivatives. */
GF_API GfErrorCode GfIntegratorCreateDerivedField(GfIntegrator integrator, const char *name, GfField *field);

/** As GfSolverGetLastIterate(), for the latest step or start that was tried. Local. */
GF_API GfErrorCode GfIntegratorGetLastIterate(GfIntegrator integrator, GfField *iterate);

/** As GfSolverGetResidualHistory(), for that try. Local. */
GF_API GfErrorCode GfIntegratorGetResidualHistory(GfIntegrator integrator, int64_t *count, const double **residuals,
                                                  const double **corrections);

/** Its settings, its progress, and the methods that the latest step used. */
GF_API GfErrorCode GfIntegratorDescribe(GfIntegrator integrator, const char **text);

/** An empty snapshot, for any integrator of the same operator. */
GF_API GfErrorCode GfSnapshotCreate(GfIntegrator integrator, GfSnapshot *snapshot);

/** Copies `state` and all that the integrator remembers into the snapshot, in place of what that held. */
GF_API GfErrorCode GfIntegratorSaveSnapshot(GfIntegrator integrator, GfField state, GfSnapshot snapshot);

/** Puts both back, as often as wanted; an empty snapshot is an error of class #GF_ERROR_ORDER. The steps that follow
    repeat those after the save to the solver's tolerance. Settings are not part of a snapshot. */
GF_API GfErrorCode GfIntegratorLoadSnapshot(GfIntegrator integrator, GfSnapshot snapshot, GfField state);

/** Its operator and its time. */
GF_API GfErrorCode GfSnapshotDescribe(GfSnapshot snapshot, const char **text);

/** Drops the caller's reference. */
GF_API GfErrorCode GfSnapshotDestroy(GfSnapshot *snapshot);

/** Drops the caller's reference. */
GF_API GfErrorCode GfIntegratorDestroy(GfIntegrator *integrator);

#endif
