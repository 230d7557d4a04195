// One nonlinear solve, F(t, u + s0 x, u' + s1 x, u'' + s2 x) + forcing = 0 for x, with the evaluation's shifts s.
// A steady state, a time step and a consistent start are all of this form.
//
// Sweeps solve for one leaf after another (Picard iteration). If they converge slowly, Newton's method takes over with
// a linearised sweep as its preconditioner. Progress is measured on corrections, relative to the size of each
// variable, so neither units nor the scaling of rows matter.
#ifndef GF_SOLVE_STAGE_H
#define GF_SOLVE_STAGE_H

#include "solve/block.h"

typedef struct GfNewton GfNewton;

typedef struct {
  struct GfEvaluation_ at; // the iterate; its fields belong to the stage
  GfField forcing;         // borrowed, or NULL
  bool is_frozen[GF_MAX_LEAVES];
  bool is_warm;     // the first guess is the solution of a problem much like this one
  bool has_strayed; // full Newton steps have not found the solution, and may have led far from it
  double tolerance;
  int64_t nonlinear_iterations, linear_iterations;

  int sweep[2 * GF_MAX_LEAVES], sweep_length;
  GfBlockSolver blocks[GF_MAX_LEAVES];
  GfField residual, correction, spare;
  GfNewton *newton;
} GfStage;

GfErrorCode GfStageInitialize(GfOperator op, GfStage *stage);
void GfStageClear(GfStage *stage);
// Starts from `state` at rest, as for a steady solve, and lets the leaves check their settings.
GfErrorCode GfStageReset(GfStage *stage, GfField state);
GfErrorCode GfStageSolve(GfStage *stage);
// One inexact sweep, and the largest change that it makes relative to a variable's size.
GfErrorCode GfStageSweep(GfStage *stage, double *change);
// Newton's method alone. It also ends once corrections have fallen by `reduction`, which may be 0.
GfErrorCode GfStageNewton(GfStage *stage, int iteration_limit, double reduction);
// Solves for the variables without time derivatives and, if `solves_rates`, for the highest derivatives of the others.
GfErrorCode GfStageMakeConsistent(GfStage *stage, bool solves_rates);

// Makes a start consistent.
GfErrorCode GfStageStart(GfStage *stage);
// Makes a start consistent as far as it can be without stepping.
GfErrorCode GfStagePrepareStart(GfStage *stage);
bool GfIsImpulsive(GfOperator op);
// Adds to a failure to converge what the operator knows of its own breakdown.
GfErrorCode GfExplainBreakdown(GfOperator op, GfErrorCode code);
// The time scale of the roughest disturbances; infinite if none shows.
GfErrorCode GfShortestTime(const struct GfEvaluation_ *at, double *time);
// What changes in time of each variable are measured against.
GfErrorCode GfEvaluateRanges(const struct GfEvaluation_ *at, double ranges[]);

// A leaf's rows, or all for -1, with the forcing.
GfErrorCode GfStageResidual(GfStage *stage, const struct GfEvaluation_ *at, int leaf, GfField residual);
GfErrorCode GfStageGetSNES(GfStage *stage, SNES *snes);
void GfNewtonDestroy(GfNewton **newton);

#endif
