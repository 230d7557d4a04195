// One nonlinear solve, F(t, u + s0 x, u' + s1 x, u'' + s2 x) + forcing = 0 for x, with the evaluation's shifts s.
// A steady state, a time step and a consistent start are all of this form.
//
// The methods form a ladder, from the fastest to the sturdiest:
//   sweep.c         solves for one part after another, which for a single part is Newton's method with old matrices;
//   newton.c        Newton-Krylov with a line search, once sweeps converge slowly or diverge;
//   coupling.c      sturdier preconditioners for that, where parts are strongly coupled;
//   sweep.c         again, with patience, where Newton's method has failed;
//   continuation.c  applies the load in shares, where nothing else has found a solution.
// All judge corrections by operator/measure.h, so neither units nor the scaling of rows matter.
#ifndef GF_SOLVE_STAGE_H
#define GF_SOLVE_STAGE_H

#include "operator/linearization.h"

typedef struct GfNewton GfNewton;

// For each iteration: the norm of the residual before it, and its relative correction.
typedef struct {
  int count;
  double *residuals, *corrections;
} GfIterationLog;

// How Newton's method solves with the Jacobian of coupled parts; see coupling.c.
typedef enum { GF_LOOSE_SWEEP, GF_PRECISE_SWEEP, GF_WHOLE_MATRIX } GfPreconditioning;

// Whether a variable was judged by its own range, or by what it has been; and then, whether any of its digits are right.
typedef enum { GF_RESOLVED, GF_SHRUNK, GF_VANISHED } GfResolution;

// It must not move once it is initialised.
typedef struct {
  struct GfEvaluation_ at; // the iterate; its fields belong to the stage
  GfLinearization linearization;
  GfField forcing; // borrowed, or NULL
  GfField start;   // likewise: the state from which positions have moved; see GfMeasureMotion()
  double tolerance;
  double accuracy;     // to which the parts' linear solves go, if that is below the tolerance
  bool is_warm;        // the first guess and the matrices are those of a problem much like this one
  double contraction;  // of the error by a Newton step, in the latest solve that could tell; 0 if that was not quick
  bool may_stop_early; // the caller iterates round the solve, and reads the next
  double leftover;     // the share of its first error that the solve has left by stopping early

  // What became of the latest solve.
  bool has_strayed;                  // full Newton steps have not found the solution, and may have led far from it
  bool were_sweeps_sure;             // they were given up for being slow, and may yet converge
  double jump_step;                  // in which the latest start jumped, or 0
  bool has_linear_failure;           // a part's linear solver gave up, which no nonlinear method mends
  GfPreconditioning preconditioning; // that has proved necessary
  bool lacks_whole;                  // the whole matrix has proved to be out of reach
  int unscaled; // a caller's variable that may be mere round-off, and alone has not converged; or -1
  int64_t nonlinear_iterations, linear_iterations;
  GfIterationLog log;
  GfNameList methods; // that were tried

  GfMeasure measure;                     // of the iterate, when it was last judged
  double *largest;                       // for each variable: the largest size or correction in this solve
  GfResolution *resolutions;             // likewise, when it was last judged
  double *least_sizes;                   // the evaluation's; they are only found once a solve is in trouble
  double first_residual, largest_change; // of this solve; the first is negative before any iteration
  GfField residual, correction, spare;
  GfNewton *newton;
} GfStage;

// stage.c
GfErrorCode GfStageInitialize(GfOperator op, GfStage *stage);
void GfStageClear(GfStage *stage);
// Starts from `state` at rest, as for a steady solve, and lets the leaves check their settings.
GfErrorCode GfStageReset(GfStage *stage, GfField state);
// Empties the log and the counts.
void GfStageBeginRecord(GfStage *stage);
// Any output may be NULL.
void GfStageLendLog(const GfStage *stage, int64_t *count, const double **residuals, const double **corrections);
// The methods and the work of the latest solve.
void GfStageDescribe(GfStage *stage, GfText *text);
// Sweeps, then Newton's method, and then patient sweeps.
GfErrorCode GfStageSolve(GfStage *stage);
// Whether the upper rungs might mend that failure. They start from a first guess that has been set again.
bool GfStageMayRetry(const GfStage *stage, GfErrorCode code);
GfErrorCode GfStageRetry(GfStage *stage);
// Lets the leaves fix what their null spaces leave free, and refuses a load that those leave without a solution. It
// solves again if the first guess has dwarfed the answer.
GfErrorCode GfStageFinish(GfStage *stage);
// Adds to a failure to converge what the operator knows of its own breakdown.
GfErrorCode GfAddFailureHint(GfOperator op, GfErrorCode code);
// Adds to such a failure the variable that needs a scale, if one seems to.
GfErrorCode GfAddScaleHint(const GfStage *stage, GfErrorCode code);

// For the methods. A leaf's rows, or all for -1, with the forcing.
GfErrorCode GfStageResidual(GfStage *stage, const struct GfEvaluation_ *at, int leaf, GfField residual);
// The size of a correction with these largest entries, relative to the iterate's ranges.
GfErrorCode GfStageJudge(GfStage *stage, const double corrections[], double *change);
GfErrorCode GfStageIsRoundOff(GfStage *stage, const double corrections[], bool *is_round_off);
// Counts an iteration.
GfErrorCode GfStageRecord(GfStage *stage, double residual, double change);
void GfStageNameMethod(GfStage *stage, const char *method);
// Whether a trial state's failure is one that a shorter step may avoid.
bool GfIsTrialFailure(GfErrorCode code);

// sweep.c
// Sweeps until they converge or become slow. Those that diverge are undone.
GfErrorCode GfStageSweepWhileFast(GfStage *stage, bool *has_converged);
// Sweeps for as long as the changes fall, however slowly.
GfErrorCode GfStageSweepPatiently(GfStage *stage);
// One inexact sweep with new matrices, and its relative change.
GfErrorCode GfStageSweep(GfStage *stage, double *change);

// newton.c
// It also ends once corrections have fallen by `reduction`, which may be 0.
GfErrorCode GfStageNewton(GfStage *stage, int iteration_limit, double reduction);
GfErrorCode GfStageGetSNES(GfStage *stage, SNES *snes);
void GfNewtonDestroy(GfNewton **newton);
enum { GF_NEWTON_ITERATIONS = 50 }; // beyond which Newton's method is not going to converge

// coupling.c
// What a linear solve of Newton's method has shown of its preconditioner.
typedef struct {
  double gain; // the preconditioned residual over the correction, which is 1 for an exact inverse
  int iterations;
  bool has_stalled; // it has not reduced the residual, or its correction has not
} GfSolveReport;
// Climbs to a sturdier preconditioner if the report calls for one, and tells whether it has.
bool GfStageStrengthen(GfStage *stage, GfSolveReport report);
// Updates the linearisation for the stage's preconditioning, and climbs past singular blocks.
GfErrorCode GfStageLinearize(GfStage *stage, GfRenewal renewal, GfField residual);
// Leaves the linearisation as the sweeps need it.
void GfStageReturnToBlocks(GfStage *stage);

// continuation.c
GfErrorCode GfStageContinue(GfStage *stage);

// start.c
// Solves for the variables without time derivatives and, if `solves_rates`, for the highest derivatives of the others.
GfErrorCode GfStageMakeConsistent(GfStage *stage, bool solves_rates);
// Makes a start consistent.
GfErrorCode GfStageStart(GfStage *stage);
// The step of that length in which a start jumps.
GfErrorCode GfStageJump(GfStage *stage, GfField state, double step);
bool GfIsImpulsive(GfOperator op);

// A copy of the iterate with its derivatives. It starts zeroed.
typedef struct {
  GfField u[3];
} GfIterate;
GfErrorCode GfStageSave(const GfStage *stage, GfIterate *iterate);
void GfStageRestore(const GfIterate *iterate, GfStage *stage);
void GfIterateClear(GfIterate *iterate);
#define GF_ITERATE GF_SCOPED(GfIterateClear) GfIterate

#endif
