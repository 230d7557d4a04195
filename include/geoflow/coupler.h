/** @file
    GfCoupler: participants that exchange named data on boundaries or in volumes. It knows no physics.

    A participant is an operator or the caller's own code. In each step they run in their order, each with the latest
    data of those before it and a guess at those of the rest, until the guesses hold. A coupler of operators can also
    become one operator; see GfCouplerCreateOperator().

    Data are named `name@place`. An operator's place is a boundary; without one the data are in its whole volume. Its
    inputs are its boundary quantities and coefficients. Its outputs are its variables, their rates (``displacement'``)
    and its derived fields. Data are *values*, such as a temperature or a flux, or *amounts* on points, such as forces.
    On an operator, reactions, loads on nodes, and names that begin with `nodal_` are amounts.

    The simple case is a *pair*: the first participant takes a motion and gives a load, and the second takes that load
    and gives the motion. */
#ifndef GEOFLOW_COUPLER_H
#define GEOFLOW_COUPLER_H
#include "integrator.h"
#include "solver.h"

typedef struct GfParticipant_ *GfParticipant; /**< one code in a coupling */
typedef struct GfCoupler_ *GfCoupler;         /**< participants, their exchanges, and the scheme */

/** An operator on any discretization as a participant, with a new state, integrator and solver of its own. The operator
    may be on a context of some of the ranks; the others then pass NULL for it. */
GF_API GfErrorCode GfParticipantCreateWithOperator(GfContext context, const char *name, GfOperator op,
                                                   GfParticipant *participant);

/** The same for one of a pair, on Lagrange elements. It takes the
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

/** The caller's own code as a participant, of which each rank has only its own points, or none. `advance` is called on
    the ranks that give one, which must be all that have points. It needs GfParticipantSetStorage() or
    GfParticipantSetRollback() on those. */
GF_API GfErrorCode GfParticipantCreateDistributed(GfContext context, const char *name, GfAdvanceFunction advance,
                                                  void *user, GfParticipant *participant);

/** Gives such a participant a place, with this rank's `count` points of `dimension` coordinates, from 1 to 3. Some rank
    must have points. Points are numbered through the ranks in their order, and each is on one rank only. */
GF_API GfErrorCode GfParticipantAddPlace(GfParticipant participant, const char *place, int dimension, int64_t count,
                                         const double points[]);

/** Joins the points of a place by segments, triangles or tetrahedra, of 2, 3 or 4 `corners`. Any rank gives `count` of
    them, by the numbers of their points. Call it before the place is used in an exchange. */
GF_API GfErrorCode GfParticipantSetCells(GfParticipant participant, const char *place, int corners, int64_t count,
                                         const int64_t points[]);

/** The number of this rank's points at the place of the data `name@place`, which need not have been added yet. Only
    for a participant from GfParticipantCreateDistributed(). Local. */
GF_API GfErrorCode GfParticipantGetPointCount(GfParticipant participant, const char *name, int64_t *count);

/** Names the array into which the coupler writes the input `name@place` before each `advance`: `components` for each
    of this rank's points. The array must outlive the participant. */
GF_API GfErrorCode GfParticipantAddInput(GfParticipant participant, const char *name, int components, double values[]);

/** The same for an output, which the coupler reads at the start and after each `advance`. */
GF_API GfErrorCode GfParticipantAddOutput(GfParticipant participant, const char *name, int components,
                                          const double values[]);

/** The caller's own code as one of a pair, with `count` interface points of two coordinates and `components` values
    each. These are whole and the same on every rank, and in an exchange are called `input` and `output`. Its callbacks
    are called on all ranks together. It needs GfParticipantSetStorage() or GfParticipantSetRollback(). */
GF_API GfErrorCode GfParticipantCreate(GfContext context, const char *name, int64_t count, const double points[],
                                       int components, GfTakeFunction take, GfAdvanceFunction advance,
                                       GfGiveFunction give, void *user, GfParticipant *participant);

/** Joins its points by straight segments of two indices each. Without segments, the nearest point's motion is taken. */
GF_API GfErrorCode GfParticipantSetSegments(GfParticipant participant, int64_t count, const int64_t ends[]);

/** Names the array that holds its whole state, which the coupler saves, restores and checkpoints: this rank's part if
    the participant is distributed, and else the same on all ranks. The array must outlive the participant. Local. */
GF_API GfErrorCode GfParticipantSetStorage(GfParticipant participant, int64_t count, double values[]);

/** For state that is not in such an array. Checkpoints of it are the caller's own affair. Local. */
GF_API GfErrorCode GfParticipantSetRollback(GfParticipant participant, GfRollbackFunction save,
                                            GfRollbackFunction restore);

/** Lets any participant take `count` steps to each of the coupler's, with its input interpolated in time. Local. */
GF_API GfErrorCode GfParticipantSetSubsteps(GfParticipant participant, int64_t count);

/** Its data, and what it is made of. */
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

/** A coupler of `count` different participants of one context, without exchanges yet. Its time begins as that of the
    first participant that has a state, or else at zero. */
GF_API GfErrorCode GfCouplerCreateWithParticipants(int64_t count, const GfParticipant participants[],
                                                   GfCoupler *coupler);

/** What an exchange keeps. */
typedef enum {
  GF_EXCHANGE_CONSISTENT = 0,  /**< values are interpolated, so a constant stays */
  GF_EXCHANGE_CONSERVATIVE = 1 /**< the sum of amounts, or the integral of values, stays; a caller's data are amounts */
} GfExchangeKind;

/** How an exchange goes between points that differ. A conservative one uses the transpose of the way back. */
typedef enum {
  GF_MAPPING_AUTOMATIC =
      0, /**< overlap, projection or smooth, as the cells allow; but consistent volumes are projected */
  GF_MAPPING_NEAREST = 1,    /**< from the nearest point, however far: of first order */
  GF_MAPPING_SMOOTH = 2,     /**< by moving least squares, for points without cells: of third order */
  GF_MAPPING_PROJECTION = 3, /**< from the nearest place on the cells: of their order */
  GF_MAPPING_OVERLAP = 4     /**< by integrals over the overlaps of both sides' cells, which keeps loads smooth too */
} GfMappingMethod;

/** Sends `factor` times an output of one participant to an input of another. That sets an operator's boundary quantity
    or coefficient now, as any setter would. What several exchanges bring to one input is added. An operator's vector on
    a boundary goes to a scalar as its component out of the giver, which points into a taker that lies against it. The
    input's place must lie on the output's if the exchange is consistent, and the other way round if it is conservative.
    A run that has begun starts afresh. */
GF_API GfErrorCode GfCouplerAddExchange(GfCoupler coupler, GfParticipant from, const char *output, GfParticipant to,
                                        const char *input, GfExchangeKind kind, GfMappingMethod method, double factor);

/** A coupler of a pair. Motions are projected from the second's points to the first's, and loads, which are amounts, go
    back by the transpose: so force and work are conserved. */
GF_API GfErrorCode GfCouplerCreate(GfParticipant first, GfParticipant second, GfCoupler *coupler);

/** Fluid-structure interaction between two regions of a mesh in 2D or 3D, on elements of degree 2. The first
    participant is mesh motion joined to Navier-Stokes flow, and the second a St Venant-Kirchhoff body, stepped with a
    spectral radius of 0.7. Set their materials and outer boundaries on their operators. Both know the boundary between
    them as `interface`. */
GF_API GfErrorCode GfCouplerCreateFluidStructure(GfGrid grid, const char *fluid_region, const char *solid_region,
                                                 GfCoupler *coupler);

/** A participant, counted from 0. Local. */
GF_API GfErrorCode GfCouplerGetParticipant(GfCoupler coupler, int index, GfParticipant *participant);

/** Option `-gf_coupler_scheme quasi_newton|aitken|relaxation|staggered`. */
GF_API GfErrorCode GfCouplerSetScheme(GfCoupler coupler, GfCoupling scheme);

/** The constant relaxation, or the first of Aitken and quasi-Newton; 0.1 by default. For the single exchange it is the
    share of each new motion that the predictor takes up, 1 by default: less keeps it stable against more added mass,
    and lags by `(2 - r)/r^2` times the acceleration times the step squared. Option `-gf_coupler_relaxation`. */
GF_API GfErrorCode GfCouplerSetRelaxation(GfCoupler coupler, double relaxation);

/** The mismatch of each guessed output at which iteration ends, 1e-4 by default. It is relative to the output's
    departure from a uniform rate over the step, so that accelerations are as accurate at any step; in a steady solve,
    to a hundredth of a vector's size or of a scalar's spread. Option `-gf_coupler_tolerance`. */
GF_API GfErrorCode GfCouplerSetTolerance(GfCoupler coupler, double tolerance);

/** The most iterations of a step, 100 by default. Option `-gf_coupler_iteration_limit`. */
GF_API GfErrorCode GfCouplerSetIterationLimit(GfCoupler coupler, int64_t limit);

/** The number of earlier steps whose secants quasi-Newton keeps, 20 by default. Option `-gf_coupler_reuse`. */
GF_API GfErrorCode GfCouplerSetReuse(GfCoupler coupler, int64_t steps);

/** The longest step, which must be set before advancing. Option `-gf_coupler_step`. */
GF_API GfErrorCode GfCouplerSetStepSize(GfCoupler coupler, double step);

/** Adds a monitor. */
GF_API GfErrorCode GfCouplerAddMonitor(GfCoupler coupler, GfCouplerMonitorFunction monitor, void *user);

/** Advances all participants to exactly `end_time`, in equal steps. One that does not converge, or that a model
    refuses, is halved up to six times and later grows back. On failure they are at the last accepted step. */
GF_API GfErrorCode GfCouplerAdvance(GfCoupler coupler, double end_time);

/** Finds the coupled steady state. On failure the participants are as they were. */
GF_API GfErrorCode GfCouplerSolve(GfCoupler coupler);

/** The time, and the steps and iterations so far. Any output may be NULL. Local. */
GF_API GfErrorCode GfCouplerGetProgress(GfCoupler coupler, double *time, int64_t *steps, int64_t *iterations);

/** The latest values of an input or output that is exchanged, on this rank's even share of its points. They are lent
    until the next exchange is added. Any output may be NULL. Local. */
GF_API GfErrorCode GfCouplerGetData(GfCoupler coupler, GfParticipant participant, const char *name, int64_t *count,
                                    const double **points, const double **values);

/** The latest motion and load of one of a pair, on all its `count` points. Any output may be NULL. Local. */
GF_API GfErrorCode GfCouplerGetInterface(GfCoupler coupler, int index, int64_t *count, const double **points,
                                         const double **motion, const double **load);

/** How many coordinates, and how many values, each point of GfCouplerGetData() has; or, if `name` is NULL, each point of
    that participant in GfCouplerGetInterface(). Either output may be NULL. Local. */
GF_API GfErrorCode GfCouplerGetDataLayout(GfCoupler coupler, GfParticipant participant, const char *name,
                                          int *dimension, int64_t *components);

/** Writes the operators' states, each on its grid as its `displacement` or `mesh_displacement` moves it. */
GF_API GfErrorCode GfCouplerWrite(GfCoupler coupler, GfOutput output);

/** As GfIntegratorSaveCheckpoint(), for all participants and all that the coupler remembers. Operators must be on
    all ranks, and a caller's points in the same order when it is loaded. */
GF_API GfErrorCode GfCouplerSaveCheckpoint(GfCoupler coupler, const char *path);

/** As GfIntegratorLoadCheckpoint(). */
GF_API GfErrorCode GfCouplerLoadCheckpoint(GfCoupler coupler, const char *path);

/** The participants, which must be operators on all ranks, and the exchanges as one operator, for any solver,
    integrator or eigensolver. It joins them as GfOperatorJoin() does, so two of a kind need scopes; but each sees only
    its own variables. Its state also has a variable `input_K` for each input and `output_K` for each derived output. */
GF_API GfErrorCode GfCouplerCreateOperator(GfCoupler coupler, GfOperator *op);

/** Copies the participants' states into a state of that operator, or of a join with it. */
GF_API GfErrorCode GfCouplerExportState(GfCoupler coupler, GfField state);

/** Copies such a state back to the participants. The coupler then starts afresh, at rest, at the time of `state`. */
GF_API GfErrorCode GfCouplerImportState(GfCoupler coupler, GfField state);

/** Its settings, its progress, its participants and its exchanges. */
GF_API GfErrorCode GfCouplerDescribe(GfCoupler coupler, const char **text);

/** Drops the caller's reference. */
GF_API GfErrorCode GfCouplerDestroy(GfCoupler *coupler);
#endif
