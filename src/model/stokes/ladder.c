// A solve starts with the fastest method that applies. If its rate shows that the next one would be done sooner, that
// one takes over from the iterate. Later solves start where this one ended, for as long as the contrast stays as high.
#include "model/stokes/ladder.h"
#include "core/log.h"

const char *const GfStokesRungNames[] = {"automatic", "separable", "multigrid", "robust", "direct", NULL};
static const GfStokesMethod *const METHODS[] = {NULL, &GfSeparableMethod, &GfMultigridMethod, &GfRobustMethod,
                                                &GfDirectMethod};

static GfErrorCode Multiply(void *user, const double *x, double *y)
{
  GfStokesLadder *self = user;
  GfSystemGather(x, &self->system);
  return GfSystemMultiply(&self->system, y);
}

static GfErrorCode MultiplyAgain(void *user, const double *x, double *y)
{
  return GfSystemMultiply(&((GfStokesLadder *)user)->system, y);
}

static GfErrorCode ApplyMethod(GfStokesLadder *self, const double *x)
{
  GF_LOGGED("GfStokesApply");
  GfStokesSystem *system = &self->system;
  system->single_velocity = NULL;
  if (system->poles->count) {
    if (!self->shared_rows) GfAllocate(system->size, &self->shared_rows);
    x = memcpy(self->shared_rows, x, sizeof(double) * system->size);
    GfPolesShareForce(system->poles, &system->weights, self->shared_rows);
  }
  GfCall(METHODS[self->rung]->apply(system, self->data, self->is_warm, x));
  GfPolesTie(system->poles, &system->weights, system->single_velocity ? system->single_velocity : &system->velocity);
  return GF_SUCCESS;
}

static GfErrorCode Precondition(void *user, const double *x, double *y)
{
  GfStokesLadder *self = user;
  GfCall(ApplyMethod(self, x));
  GfSystemScatter(&self->system, y);
  return GF_SUCCESS;
}

static GfErrorCode PreconditionAndMultiply(void *user, const double *x, double *y)
{
  GfStokesLadder *self = user;
  GfCall(ApplyMethod(self, x));
  return GfSystemMultiply(&self->system, y);
}

GfErrorCode GfLadderCreate(GfOperator leaf, const GfStokesSystem *system, GfStokesLadder **ladder)
{
  if (!*ladder) {
    GfAllocate(1, ladder);
    (*ladder)->system = *system;
    (*ladder)->krylov = (GfKrylov){Multiply,
                                   Precondition,
                                   PreconditionAndMultiply,
                                   MultiplyAgain,
                                   *ladder,
                                   true,
                                   {GfSystemPack, GfSystemUnpack, &(*ladder)->system}};
  }
  return GfKrylovCreate(leaf, &(*ladder)->krylov);
}

static void Leave(GfStokesLadder *self)
{
  if (self->data) METHODS[self->rung]->destroy(self->data);
  self->data = NULL;
  self->system.single_velocity = NULL;
  self->rung = GF_RUNG_AUTOMATIC;
  self->is_current = false;
}

void GfLadderReset(GfStokesLadder *self)
{
  Leave(self);
  self->lowest = GF_RUNG_AUTOMATIC;
}

void GfLadderDestroy(GfStokesLadder **ladder)
{
  if (!*ladder) return;
  Leave(*ladder);
  GfSystemClear(&(*ladder)->system);
  GfKrylovClear(&(*ladder)->krylov);
  free((*ladder)->shared_rows);
  GfFree(ladder);
}

static GfErrorCode StepOnto(GfStokesLadder *self, GfRung rung)
{
  GF_LOGGED("GfStokesSetUp");
  if (rung != self->rung) Leave(self);
  self->rung = rung;
  const GfErrorCode code = METHODS[rung]->set_up(&self->system, &self->krylov, &self->data);
  if (code) Leave(self);
  self->is_current = !code;
  return code;
}

static double Contrast(const GfStokesSystem *system)
{
  return system->greatest_viscosity / system->least_viscosity;
}

static GfErrorCode FindFirstRung(GfStokesLadder *self, GfRung *rung)
{
  bool is_separable = false;
  if (Contrast(&self->system) < self->failed_contrast / 10) self->lowest = GF_RUNG_AUTOMATIC;
  *rung = self->choice ? self->choice : self->lowest;
  if (!self->system.walls.is_mixed && (*rung == GF_RUNG_SEPARABLE || (!*rung && GfSeparationPays(&self->system))))
    GfCall(GfIsSeparable(&self->system, &is_separable));
  GfRequire(is_separable || *rung != GF_RUNG_SEPARABLE, GF_ERROR_UNSUPPORTED,
            "linear_solver is \"separable\", which needs a box, an annulus, a shell or a sphere whose viscosity varies "
            "with depth alone, and sides that slip or are periodic and evenly spaced; choose \"automatic\"");
  if (!*rung) *rung = is_separable ? GF_RUNG_SEPARABLE : GF_RUNG_MULTIGRID;
  return GF_SUCCESS;
}

// What a solve on the next rung would cost, set-up included, in iterations on this one; 0 if there is no way up.
static GfErrorCode FindPatience(const GfStokesLadder *self, int *patience)
{
  double cost = INFINITY;
  if (self->rung == GF_RUNG_SEPARABLE) cost = GfIsCompressed(self->system.reference) ? 60 : 20;
  if (self->rung == GF_RUNG_MULTIGRID) cost = GfIsCompressed(self->system.reference) ? 90 : 45;
  if (self->rung == GF_RUNG_ROBUST) GfCall(GfDirectCost(&self->system, &cost));
  *patience = self->choice || isinf(cost) ? 0 : (int)fmin(cost, INT_MAX);
  return GF_SUCCESS;
}

GfErrorCode GfLadderSolve(GfEvaluation evaluation, GfStokesLadder *self, double target, const double *rows,
                          double *solution)
{
  GfKrylovGoal goal = {target, evaluation->iteration_limit};
  GfKrylovOutcome outcome;
  GfNameList tried = {0};
  GfRung rung = self->rung;
  if (!self->is_current) GfCall(FindFirstRung(self, &rung));
  if (!self->is_current) GfCall(StepOnto(self, rung));
  for (;;) {
    GfLeafOf(evaluation)->linear_method = GfStokesRungNames[self->rung];
    GfNameListAdd(&tried, GfStokesRungNames[self->rung]);
    GfCall(FindPatience(self, &goal.patience));
    GfCall(GfKrylovRun(&self->krylov, goal, rows, solution, &outcome));
    *evaluation->iterations += outcome.iterations;
    goal.limit -= outcome.iterations;
    if (outcome.reason > 0 || outcome.is_at_limit || !goal.patience || goal.limit <= 0) break;
    goal.has_guess = outcome.reason == KSP_DIVERGED_ITS;
    self->failed_contrast = Contrast(&self->system);
    GfCall(StepOnto(self, self->rung + 1));
    self->lowest = self->rung;
  }
  outcome.iterations = evaluation->iteration_limit - goal.limit;
  GfCall(GfKrylovJudge(evaluation, tried.text, target, outcome));
  return GfRemoveRigid(GfContextOf(evaluation), self->system.rigid, false, solution);
}
