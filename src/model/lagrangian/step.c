// A Lagrangian step. The cells predict their stress at the half time, that stress accelerates the nodes, the boundaries
// correct theirs, and the cells take up the work of the mean velocity. lagrangian.h says why energy is then conserved.
#include "model/lagrangian/lagrangian.h"

enum { PRESSURE, VELOCITY, NON_REFLECTING };

#define FOR_RUNS(self, cells, statement)                                                                               \
  for (const struct GfRun *run = (self)->runs; run < (self)->runs + (self)->run_count; run++) {                        \
    (cells)->material = run->material;                                                                                 \
    (cells)->first = run->first;                                                                                       \
    (cells)->end = run->end;                                                                                           \
    statement;                                                                                                         \
  }

static GfErrorCode FindState(const void *source, const char *name, const double **values)
{
  const bool is_energy = !strcmp(name, "energy");
  GfCheckArgument(is_energy || !strcmp(name, "density"),
                  "an equation of state asked for \"%s\"; it has density and energy", name);
  *values = ((double *const *)source)[is_energy];
  return GF_SUCCESS;
}

// The squared sound speed is the change of the pressure along an isentrope, de = p drho/rho^2.
static GfErrorCode CallRun(GfEvaluation evaluation, const struct GfRun *run, const GfCells *cells)
{
  const GfDatum *datum = GfDatumIn(&GfLeafOf(evaluation)->settings.coefficients[GF_LAGRANGIAN_PRESSURE], run->region);
  const int count = run->end - run->first;
  const double *centres = GfLatticeAt(evaluation)->axes[0].metric.position[0] + run->first, squeeze = 1e-7;
  double *state[] = {cells->state[0] + run->first, cells->state[1] + run->first},
         *pressure = cells->added[0] + run->first, *speed = cells->added[1] + run->first;
  struct GfPoints_ points = {.time = evaluation->time, .find = FindState, .source = state};
  GF_FREED double *squeezed = NULL;
  if (!datum->function) return GF_SUCCESS;
  GfAllocate(2 * count, &squeezed);
  GfCall(GfCallPointFunction("pressure", datum->function, datum->user, points, count, centres, pressure));
  for (int i = 0; i < count; i++) {
    squeezed[i] = state[0][i] * (1 + squeeze);
    squeezed[count + i] = state[1][i] + squeeze * pressure[i] / state[0][i];
  }
  points.source = (double *[]){squeezed, squeezed + count};
  GfCall(GfCallPointFunction("pressure", datum->function, datum->user, points, count, centres, speed));
  for (int i = 0; i < count; i++) speed[i] = (speed[i] - pressure[i]) / (squeeze * state[0][i]);
  return GF_SUCCESS;
}

static GfErrorCode CallEquationsOfState(GfEvaluation evaluation, const GfCells *cells)
{
  const GfLagrangian *self = GfLeafOf(evaluation)->user;
  GfErrorCode code = GF_SUCCESS;
  if (!self->has_callback) return GF_SUCCESS;
  for (int r = 0; r < self->run_count && !code; r++) code = CallRun(evaluation, &self->runs[r], cells);
  return GfAgree(GfContextOf(evaluation), code);
}

static bool HasCentre(const GfLattice *lattice)
{
  return lattice->is_curved && lattice->axes[0].nodes[0] == 0;
}

static bool Holds(const double *copy, GfField variable)
{
  return !memcmp((const char *)copy, (const char *)variable->data, sizeof(double) * variable->size);
}

GfErrorCode GfLagrangianSurvey(GfEvaluation evaluation, GfCells *cells)
{
  GfLagrangian *self = GfLeafOf(evaluation)->user;
  const GfLattice *lattice = GfLatticeAt(evaluation);
  GfField state = GfOwn(evaluation, evaluation->u[0], 0);
  *cells = (GfCells){.curvature = lattice->grid->curvature,
                     .is_flat = !lattice->is_curved,
                     .is_cylinder = lattice->grid->curvature == 1,
                     .is_sphere = lattice->grid->curvature == 2,
                     .has_end_weights = lattice->grid->has_end_weights,
                     .step = evaluation->step,
                     .nodes = lattice->axes[0].metric.position[1],
                     .density = self->reference.p[0],
                     .inverse_mass = self->reference.p[1],
                     .displacement = self->motion.p[0],
                     .velocity = self->motion.p[1],
                     .energy = state[GF_ENERGY].data,
                     .deviator = state[GF_DEVIATOR].data,
                     .plastic_strain = state[GF_PLASTIC_STRAIN].data,
                     .gradient = self->gradient.p[0],
                     .state = {self->work[0].p[0], self->work[0].p[1]},
                     .added = {self->work[0].p[2], self->work[0].p[3]},
                     .loads = {self->loads.p[0], self->loads.p[1]},
                     .out = {self->work[1].p[0], self->work[1].p[1], self->work[1].p[2]}};
  const int last = lattice->axes[0].count;
  const double shared[] = {self->motion.p[0][last], self->motion.p[1][last]}; // the node that may be the next rank's
  const bool is_known = self->is_surveyed && Holds(self->motion.p[0], &state[GF_DISPLACEMENT]) &&
                        Holds(self->motion.p[1], &state[GF_VELOCITY]) && Holds(cells->state[1], &state[GF_ENERGY]);
  self->is_surveyed = false;
  for (int v = 0; v < 2 && !is_known; v++) memcpy(self->motion.p[v], state[v].data, sizeof(double) * state[v].size);
  if (HasCentre(lattice) && lattice->axes[0].wall[0]) self->motion.p[1][0] = 0;
  GfCall(GfPlanesExchange(&self->motion, 1));
  if (!is_known || shared[0] != self->motion.p[0][last] || shared[1] != self->motion.p[1][last]) {
    FOR_RUNS(self, cells, GfMeasureCells(cells))
    GfCall(CallEquationsOfState(evaluation, cells));
    FOR_RUNS(self, cells, GfRateCells(cells))
  }
  self->is_surveyed = !self->has_callback; // which may answer differently next time
  return GF_SUCCESS;
}

static GfErrorCode Blame(GfEvaluation evaluation, const GfCells *cells, int i)
{
  const int cell = GfLatticeAt(evaluation)->axes[0].start + i;
  const double lower = cells->nodes[i] + cells->displacement[i],
               upper = cells->nodes[i + 1] + cells->displacement[i + 1];
  GfRequire(lower < upper && (lower >= 0 || !cells->curvature), GF_ERROR_MODEL,
            "cell %d is inverted at t = %g: it runs from r = %g to %g; use shorter steps or a milder load", cell,
            evaluation->time, lower, upper);
  return GfError(GF_ERROR_MODEL,
                 "cell %d at r = %g has an imaginary sound speed at t = %g, with density %g and energy %g; check its "
                 "equation of state",
                 cell, lower, evaluation->time, cells->state[0][i], cells->energy[i]);
}

GfErrorCode GfLagrangianStableStep(GfEvaluation evaluation, double *step, void *user)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  GfErrorCode code = GF_SUCCESS;
  GfCells cells;
  double extremes[2];
  GfCall(GfLagrangianSurvey(evaluation, &cells));
  GfArrayExtremes(lattice->axes[0].count, cells.out[2], extremes);
  double fastest = fmax(extremes[1], 0);
  for (int i = 0; isinf(fastest) && !code; i++)
    if (!(cells.out[2][i] < INFINITY)) code = Blame(evaluation, &cells, i);
  if (lattice->is_curved && lattice->axes[0].wall[0] && cells.nodes[0] + cells.displacement[0] < 0)
    code = Blame(evaluation, &cells, 0);
  GfCall(GfLatticeReduce(lattice, MPI_MAX, 1, &fastest));
  *step = GfParameter(evaluation, GF_LAGRANGIAN_COURANT) / fastest;
  return code;
}

// Corrects the new velocity of a boundary's node, which so far has felt only its cell, and adds the work done on it.
static GfErrorCode ApplyBoundary(GfEvaluation evaluation, const GfCells *cells, int side, double *velocity,
                                 double *work)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const GfLagrangian *self = leaf->user;
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const bool is_centre = !side && HasCentre(lattice), is_here = lattice->axes[0].wall[side];
  const int quantity = is_centre ? VELOCITY : GfLatestQuantity(&leaf->settings, side, 7),
            node = side * lattice->axes[0].count, cell = node - side;
  const double step = cells->step, sign = GfOutwardSign(side);
  double given = 0;
  if (quantity >= 0 && !is_centre) {
    const GfWhere where = {
        is_here, cells->nodes + node, {.time = evaluation->time + (quantity == VELOCITY ? step : step / 2)}};
    GfCall(GfEvaluateDatum(leaf, &leaf->settings.quantities[quantity], &leaf->settings.quantities[quantity].local[side],
                           where, &given));
  }
  if (!is_here) return GF_SUCCESS;
  const double old = cells->velocity[node], moved = cells->displacement[node] + step / 2 * old,
               radius = cells->nodes[node] + moved;
  const double mass = self->reference.p[2][cell] / 2, reach = step * pow(radius, cells->curvature) / mass,
               free_velocity = velocity[node];
  double resistance = 0, pressure = given;
  if (quantity == NON_REFLECTING) { // a dashpot for waves, and the static stiffness of what lies beyond
    resistance = reach * cells->state[0][cell] * sqrt(cells->out[1][cell]) / 2;
    if (side && cells->curvature)
      pressure += 2 * cells->curvature * self->runs[self->run_count - 1].material.shear_modulus * moved / radius;
  }
  velocity[node] =
      quantity == VELOCITY ? given : (free_velocity - sign * reach * pressure - resistance * old) / (1 + resistance);
  *work += lattice->sweep * mass * (velocity[node] - free_velocity) * (velocity[node] + old) / 2;
  return GF_SUCCESS;
}

GfErrorCode GfLagrangianStep(GfEvaluation evaluation, GfField result, void *user)
{
  GfLagrangian *self = user;
  GfField next = GfOwn(evaluation, result, 0), old = GfOwn(evaluation, evaluation->u[0], 0);
  double *displacement = GfFieldWrite(&next[GF_DISPLACEMENT]), *velocity = GfFieldWrite(&next[GF_VELOCITY]),
         *mean = self->mean.p[0], work = 0;
  GfCells cells;
  GfCall(GfLagrangianSurvey(evaluation, &cells));
  self->is_surveyed = false;
  GfCall(GfPlanesExchange(&self->gradient, 1));
  GfPlanesExtend(&self->gradient);
  FOR_RUNS(self, &cells, GfPredictCells(&cells))
  GfCall(CallEquationsOfState(evaluation, &cells));
  FOR_RUNS(self, &cells, GfLoadCells(&cells))
  GfCall(GfPlanesExchange(&self->loads, 1));
  GfAccelerateNodes(&cells, self->reference.p[2], next->size, velocity);
  for (int side = 0; side < 2; side++) GfCall(ApplyBoundary(evaluation, &cells, side, velocity, &work));
  for (PetscInt i = 0; i < next->size; i++) {
    mean[i] = (cells.velocity[i] + velocity[i]) / 2;
    displacement[i] = cells.displacement[i] + cells.step * mean[i];
  }
  GfCall(GfPlanesExchange(&self->mean, 1));
  for (int v = 0; v < 3; v++) cells.out[v] = GfFieldWrite(&next[GF_ENERGY + v]);
  FOR_RUNS(self, &cells, GfUpdateCells(&cells, mean))
  GfCall(GfReduce(GfContextOf(evaluation), MPI_SUM, 1, &work));
  if (next[GF_BOUNDARY_WORK].size) *GfFieldWrite(&next[GF_BOUNDARY_WORK]) = *old[GF_BOUNDARY_WORK].data + work;
  return GF_SUCCESS;
}
