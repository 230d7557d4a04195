/** @file
    GfCoupler: two participants that meet at an interface. It knows no physics.

    The first participant takes a motion and gives a load; the second takes that load and gives the motion. Each has its
    own points on the interface, with the same number of components at each. Motions are interpolated from the second's
    points to the first's, and loads, which are forces on points, go back by the transpose: so force and work are
    conserved.

    Interface data is small, so it is whole and the same on every rank: the components of one point after another. */
#ifndef GEOFLOW_COUPLER_H
#define GEOFLOW_COUPLER_H
#include "integrator.h"
#include "solver.h"

typedef struct GfParticipant_ *GfParticipant; /**< one side of a coupling */
typedef struct GfCoupler_ *GfCoupler;         /**< two participants and the scheme between them */

/** An operator on Lagrange elements as a participant, with a new state, integrator and solver of its own. It takes the
    vector boundary quantity `input` on `boundary`, and gives the variable or derived field `output` there. */
GF_API GfErrorCode GfParticipantCreateFromOperator(GfOperator op, const char *boundary, const char *input,
                                                   const char *output, GfParticipant *participant);

/** The operator of such a participant. Local. */
GF_API GfErrorCode GfParticipantGetOperator(GfParticipant participant, GfOperator *op);
/** Its state, which may be set before the coupling begins. Local. */
GF_API GfErrorCode GfParticipantGetState(GfParticipant participant, GfField *state);
/** Its integrator. The coupler sets the steps, and monitors of it see every trial. Local. */
GF_API GfErrorCode GfParticipantGetIntegrator(GfParticipant participant, GfIntegrator *integrator);
/** Its steady solver, which is set to Newton's method. Local. */
GF_API GfErrorCode GfParticipantGetSolver(GfParticipant participant, GfSolver *solver);

/** Advances the caller's code from `start` to `end`, with the input for `end`. Equal times ask for its steady state.
    Returning GF_ERROR_NOT_CONVERGED asks for a shorter step. */
typedef GfErrorCode (*GfAdvanceFunction)(double start, double end, void *user);
/** Gives the caller's code its input. */
typedef GfErrorCode (*GfTakeFunction)(const double input[], void *user);
/** Asks the caller's code for its present output. */
typedef GfErrorCode (*GfGiveFunction)(double output[], void *user);
/** Makes the caller's code remember its state, or go back to it; that may happen many times. */
typedef GfErrorCode (*GfRollbackFunction)(void *user);

/** The caller's own code as a participant, with `count` interface points of two coordinates and `components` values
    each. Its callbacks are called on all ranks together. It needs GfParticipantSetStorage() or
    GfParticipantSetRollback(). */
GF_API GfErrorCode GfParticipantCreate(GfContext context, const char *name, int64_t count, const double points[],
                                       int components, GfTakeFunction take, GfAdvanceFunction advance,
                                       GfGiveFunction give, void *user, GfParticipant *participant);

/** Joins its points by straight segments of two indices each. Without segments, the nearest point's motion is taken. */
GF_API GfErrorCode GfParticipantSetSegments(GfParticipant participant, int64_t count, const int64_t ends[]);

/** Names the array that holds its whole state, the same on all ranks; the coupler saves, restores and checkpoints it.
    The array must outlive the participant. Local. */
GF_API GfErrorCode GfParticipantSetStorage(GfParticipant participant, int64_t count, double values[]);

/** For state that is not in such an array. Checkpoints of it are the caller's own affair. Local. */
GF_API GfErrorCode GfParticipantSetRollback(GfParticipant participant, GfRollbackFunction save,
                                            GfRollbackFunction restore);

/** Lets any participant take `count` steps to each of the coupler's, with its input interpolated in time. Local. */
GF_API GfErrorCode GfParticipantSetSubsteps(GfParticipant participant, int64_t count);

/** Its interface, and what it is made of. */
GF_API GfErrorCode GfParticipantDescribe(GfParticipant participant, const char **text);

/** Drops the caller's reference. */
GF_API GfErrorCode GfParticipantDestroy(GfParticipant *participant);

/** How the participants are brought to agree. */
typedef enum {
  GF_COUPLING_QUASI_NEWTON = 0, /**< IQN-ILS with filtering and reuse; the default */
  GF_COUPLING_AITKEN = 1,       /**< iteration with Aitken's relaxation */
  GF_COUPLING_RELAXATION = 2,   /**< iteration with a constant relaxation */
  GF_COUPLING_STAGGERED = 3     /**< one exchange a step from a predicted motion; for a heavy solid in a light fluid */
} GfCoupling;

/** Called on all ranks after each accepted step. A failure ends the run there. */
typedef GfErrorCode (*GfCouplerMonitorFunction)(GfCoupler coupler, void *user);

/** A coupler. Its time begins as that of the first participant that has a state, or else at zero. */
GF_API GfErrorCode GfCouplerCreate(GfParticipant first, GfParticipant second, GfCoupler *coupler);

/** Fluid-structure interaction between two regions of a triangle grid, on elements of degree 2. The first participant
    is mesh motion joined to Navier-Stokes flow, and the second a St Venant-Kirchhoff body, stepped with a spectral
    radius of 0.7. Set their materials and outer boundaries on their operators. Both know the boundary between them as
    `interface`. */
GF_API GfErrorCode GfCouplerCreateFluidStructure(GfGrid grid, const char *fluid_region, const char *solid_region,
                                                 GfCoupler *coupler);

/** The first (0) or second (1) participant. Local. */
GF_API GfErrorCode GfCouplerGetParticipant(GfCoupler coupler, int index, GfParticipant *participant);

/** Option `-gf_coupler_scheme quasi_newton|aitken|relaxation|staggered`. */
GF_API GfErrorCode GfCouplerSetScheme(GfCoupler coupler, GfCoupling scheme);

/** The constant relaxation, or the first of Aitken and quasi-Newton; 0.1 by default. For the single exchange it is the
    share of each new motion that the predictor takes up, 1 by default: less keeps it stable against more added mass,
    and lags by `(2 - r)/r^2` times the acceleration times the step squared. Option `-gf_coupler_relaxation`. */
GF_API GfErrorCode GfCouplerSetRelaxation(GfCoupler coupler, double relaxation);

/** The mismatch of the motion at which iteration ends, 1e-4 by default. It is relative to the motion's departure from
    uniform speed over the step, so that accelerations are as accurate at any step; in a steady solve, to a hundredth of
    the motion. Option `-gf_coupler_tolerance`. */
GF_API GfErrorCode GfCouplerSetTolerance(GfCoupler coupler, double tolerance);

/** The most iterations of a step, 100 by default. Option `-gf_coupler_iteration_limit`. */
GF_API GfErrorCode GfCouplerSetIterationLimit(GfCoupler coupler, int64_t limit);

/** The number of earlier steps whose secants quasi-Newton keeps, 20 by default. Option `-gf_coupler_reuse`. */
GF_API GfErrorCode GfCouplerSetReuse(GfCoupler coupler, int64_t steps);

/** The longest step, which must be set before advancing. Option `-gf_coupler_step`. */
GF_API GfErrorCode GfCouplerSetStepSize(GfCoupler coupler, double step);

/** Adds a monitor. */
GF_API GfErrorCode GfCouplerAddMonitor(GfCoupler coupler, GfCouplerMonitorFunction monitor, void *user);

/** Advances both participants to exactly `end_time`, in equal steps. One that does not converge, or that a model
    refuses, is halved up to six times and later grows back. On failure they are at the last accepted step. */
GF_API GfErrorCode GfCouplerAdvance(GfCoupler coupler, double end_time);

/** Finds the coupled steady state. On failure the participants are as they were. */
GF_API GfErrorCode GfCouplerSolve(GfCoupler coupler);

/** The time, and the steps and iterations so far. Any output may be NULL. Local. */
GF_API GfErrorCode GfCouplerGetProgress(GfCoupler coupler, double *time, int64_t *steps, int64_t *iterations);

/** The latest motion and load of a participant, on its `count` points. Any output may be NULL. Local. */
GF_API GfErrorCode GfCouplerGetInterface(GfCoupler coupler, int index, int64_t *count, const double **points,
                                         const double **motion, const double **load);

/** Writes both participants' states, each on its grid as its `displacement` or `mesh_displacement` moves it. */
GF_API GfErrorCode GfCouplerWrite(GfCoupler coupler, GfOutput output);

/** As GfIntegratorSaveCheckpoint(), for both participants and all that the coupler remembers. */
GF_API GfErrorCode GfCouplerSaveCheckpoint(GfCoupler coupler, const char *path);

/** As GfIntegratorLoadCheckpoint(). */
GF_API GfErrorCode GfCouplerLoadCheckpoint(GfCoupler coupler, const char *path);

/** Its settings, its progress and its participants. */
GF_API GfErrorCode GfCouplerDescribe(GfCoupler coupler, const char **text);

/** Drops the caller's reference. */
GF_API GfErrorCode GfCouplerDestroy(GfCoupler *coupler);
#endif
