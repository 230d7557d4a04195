// Stokes flow with a nonlinear law, with the other parts held: Newton's method in the velocity and the stress together
// (Chan, Golub and Mulet 1999; Rudi, Shih and Stadler 2020).
//
// The plain tangent of a yielding cell has no stiffness along its flow, whether or not that flow is right. Here the tangent
// uses the stress that the last linear solve foresaw, which is in balance. That starts as zero, which is Picard's iteration,
// and ends as the true stress, which is Newton's method. Steps that do not help move the tangent back towards Picard's.
#include "model/stokes/ladder.h"
#include "operator/measure.h"
#include "model/stokes/stokes.h"

typedef struct {
  GfStokes *model;
  struct GfEvaluation_ at; // with a state of its own
  GfField residual, step;
  GfTangent tangent;
  GfPlanes dual;
  double share; // of the tangent's terms
} Newton;

static void ClearNewton(Newton *self)
{
  GfStokesLadder *ladder = self->model->ladder;
  if (ladder->system.tangent && ladder->rung == GF_RUNG_DIRECT) ladder->is_current = false;
  ladder->system.tangent = NULL;
  GfTangentClear(&self->tangent);
  GfPlanesClear(&self->dual);
  GfRelease(&self->at.u[0]);
  GfRelease(&self->residual);
  GfRelease(&self->step);
}

static double *Own(Newton *self, GfField field)
{
  return GfFieldWrite(field) + GfOwn(&self->at, field, 0)->offset;
}

static GfErrorCode Linearize(Newton *self)
{
  GfStokesLadder *ladder = self->model->ladder;
  GfCall(GfStokesSetUp(&self->at, self->model));
  if (ladder->rung == GF_RUNG_DIRECT && (ladder->system.tangent || self->share > 0)) ladder->is_current = false;
  ladder->system.tangent = NULL;
  if (self->share == 0) return GF_SUCCESS;
  GfCall(GfTangentCreate(&self->model->rheology, &ladder->system.weights, self->dual.lattice ? &self->dual : NULL,
                         self->share, &self->tangent));
  ladder->system.tangent = &self->tangent;
  return GF_SUCCESS;
}

// The stress now, and what the linearisation takes from it over the whole step.
static GfErrorCode Foresee(Newton *self, GfPlanes *stress, GfPlanes *change)
{
  const GfStokes *model = self->model;
  const GfStokesSystem *system = &model->ladder->system;
  GfLattice *lattice = system->lattice;
  GF_PLANES velocity = {0}, pressure = {0}, strain = {0};
  GfCall(GfRheologyStress(&model->rheology, stress));
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &velocity));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &strain));
  GfCall(GfPlanesLoad(lattice, GF_SCALAR, Own(self, self->step) + model->velocity_size, &pressure));
  GfPlanesGather(Own(self, self->step), NULL, &velocity);
  GfZeroOnFixedWalls(&model->walls, &velocity);
  GfCall(GfPlanesExchange(&velocity, GF_HALO));
  GfStrainRate(&velocity, &strain);
  GfCall(system->tangent ? GfTangentStress(system->tangent, &strain, &pressure, change)
                         : GfPlanesCreateFor(lattice, GF_TENSOR, change));
  for (int c = 0; c < strain.layout.count; c++) {
    const int l = GfPlaneOf(lattice, c);
    const GfRange sites = GfGrown(lattice, strain.layout.locations[c], 1);
    GF_FOR_SITES (site, lattice, sites)
      if (system->weights.p[l][site.at] > 0)
        change->p[c][site.at] += 2 * model->rheology.viscosity.p[l][site.at] * strain.p[c][site.at];
  }
  return GF_SUCCESS;
}

static void Move(Newton *self, double length)
{
  double *state = Own(self, self->at.u[0]);
  const double *step = Own(self, self->step);
  for (PetscInt n = 0; n < self->model->size; n++) state[n] -= length * step[n];
}

// In the scales of the latest linearisation. A state that the law refuses has an infinite residual.
static GfErrorCode Evaluate(Newton *self, double *norm)
{
  GfStokes *model = self->model;
  const GfErrorCode code = GfStokesResidual(&self->at, self->residual, model);
  *norm = INFINITY;
  if (code) return code == GF_ERROR_ARGUMENT ? GF_SUCCESS : code;
  GfCall(GfSystemScaleRows(&model->ladder->system, Own(self, self->residual), model->scaled_rows));
  return GfArrayNorm(GfContextOf(&self->at), model->size, model->scaled_rows, norm);
}

// Takes as much of the step as keeps the residual below `bound`.
static GfErrorCode Search(Newton *self, double bound, double *length, double *norm)
{
  enum { MOST_HALVINGS = 4 };
  GF_PLANES stress = {0}, change = {0};
  GfLattice *lattice = self->model->ladder->system.lattice;
  GfCall(Foresee(self, &stress, &change));
  Move(self, *length = 1);
  GfCall(Evaluate(self, norm));
  for (int halvings = 0; halvings < MOST_HALVINGS && !(*norm <= bound); halvings++) {
    Move(self, -(*length /= 2));
    GfCall(Evaluate(self, norm));
  }
  if (isinf(*norm)) GfCall(GfStokesResidual(&self->at, self->residual, self->model));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &self->dual));
  for (int c = 0; c < stress.layout.count; c++) {
    const GfRange sites = GfGrown(lattice, stress.layout.locations[c], 1);
    GF_FOR_SITES (site, lattice, sites)
      self->dual.p[c][site.at] = stress.p[c][site.at] - *length * change.p[c][site.at];
  }
  return GF_SUCCESS;
}

// The step relative to the ranges of the variables.
static GfErrorCode MeasureStep(Newton *self, double *change)
{
  GF_MEASURE measure = {0};
  GF_NUMBERS(steps, self->step->count);
  GfCall(GfFieldMaxima(self->step, steps));
  GfCall(GfMeasureState(&self->at, NULL, &measure));
  *change = GfLargestShare(self->step->count, steps, measure.ranges);
  return GF_SUCCESS;
}

static GfErrorCode Report(Newton *self, double change)
{
  double norm;
  GfCall(GfArrayNorm(GfContextOf(&self->at), self->model->size, Own(self, self->residual), &norm));
  return self->at.report(self->at.listener, norm, fmin(change, 1));
}

// What the tangent lacks is tripled after a step that did not help, and otherwise falls as the residual's `ratio` allows.
static double NextShare(double share, double ratio)
{
  static const double LEAST_RETREAT = 0.02, FAST = 0.3;
  const double lack = 1 - share;
  return 1 - (ratio > 1 ? fmin(1, fmax(LEAST_RETREAT, 3 * lack)) : lack * (ratio < FAST ? 0.1 : 0.5));
}

static GfErrorCode Iterate(Newton *self)
{
  static const double FORCING = 1e-2;  // the reduction that a linear solve is asked for
  static const double MOST_GROWTH = 2; // of the residual in a step, since the stress improves all the same
  const double reduction = self->at.reduction;
  double first = 0, norm = 0;
  self->at.reduction = FORCING;
  self->at.must_converge = false;
  for (int iteration = 0; iteration < self->at.iteration_limit; iteration++) {
    bool is_solved;
    double length, after, change;
    GfCall(Linearize(self));
    GfCall(GfStokesCorrect(&self->at, Own(self, self->residual), Own(self, self->step), &norm, &is_solved));
    GfCall(MeasureStep(self, &change));
    if (!iteration) first = norm;
    // A step of Picard's says less of the error than one of Newton's.
    if (is_solved || norm <= reduction * first || change <= (self->share > 0.9 ? 1 : 0.1) * self->at.accuracy) {
      Move(self, 1);
      return GF_SUCCESS;
    }
    if (iteration) GfCall(Report(self, change));
    GfCall(Search(self, self->share > 0 ? MOST_GROWTH * norm : DBL_MAX, &length, &after));
    self->share = iteration ? NextShare(self->share, length < 1 ? INFINITY : after / norm) : 1;
  }
  return GfError(
      GF_ERROR_NOT_CONVERGED,
      "Newton's method did not converge on the %s operator in %d iterations, with %.1e of its residual left; a "
      "plastic_viscosity or a least_viscosity makes yielding easier",
      GfLeafOf(&self->at)->name, self->at.iteration_limit, norm / first);
}

GfErrorCode GfStokesIterate(GfEvaluation evaluation, GfField residual, GfField correction)
{
  GF_SCOPED(ClearNewton) Newton self = {GfLeafOf(evaluation)->user, *evaluation};
  self.at.u[0] = NULL;
  GfCall(GfFieldDuplicate(evaluation->u[0], &self.at.u[0]));
  GfCall(GfFieldDuplicate(residual, &self.residual));
  GfCall(GfFieldEnsureLike(residual, &self.step));
  const GfErrorCode code = Iterate(&self);
  for (int v = 0; v < 2; v++)
    GfFieldBlend(2, (double[]){1, -1},
                 (GfField[]){GfOwn(evaluation, evaluation->u[0], v), GfOwn(evaluation, self.at.u[0], v)},
                 GfOwn(evaluation, correction, v));
  return code;
}
