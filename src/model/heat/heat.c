// The heat operator: finite volumes with implicit conduction and explicit advection, solved by multigrid.
#include "model/heat/heat.h"
#include "discretization/staggered/poles.h"
#include "model/heat/elements.h"
#include "operator/measure.h"
#include <float.h>

typedef struct {
  GfScalarMultigrid *multigrid;
  GfKrylov krylov;
  bool is_stale;
} Heat;

static GfErrorCode Prepare(GfEvaluation evaluation, void *user)
{
  GfRequire(GfParameter(evaluation, GF_HEAT_DIFFERENCES) != GF_FOURTH_ORDER || GfHeatAllowsFourthOrder(evaluation),
            GF_ERROR_UNSUPPORTED,
            "differences is \"fourth_order\", which needs an evenly spaced box with whole walls and no free surface, a "
            "constant heat capacity, a constant conductivity above 0 and the \"boussinesq\" approximation; "
            "choose \"automatic\"");
  GfRequire(!GfHeatHasSurface(evaluation) ||
                GfHeatIsFixed(GfLeafOf(evaluation), 2 * GfLatticeAt(evaluation)->dimension - 1),
            GF_ERROR_UNSUPPORTED, "a free surface has the temperature of the top; give the top one");
  // The limiter of fourth order asks how the second neighbours bend.
  GfLeafOf(evaluation)->reach = GfHeatIsFourthOrder(evaluation) ? 3 : 2;
  return GfHeatCheckFlow(evaluation);
}

static GfErrorCode Residual(GfEvaluation evaluation, GfField residual, void *user)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  const double *rate = GfOwn(evaluation, evaluation->u[1], 0)->data;
  double *rows = GfFieldWrite(GfOwn(evaluation, residual, 0));
  GF_CONDUCTION conduction = {0};
  GfCall(GfHeatLoad(evaluation, &conduction));
  GfCall(GfHeatLoadHeating(evaluation, rows));
  const double *t = conduction.temperature.p[0];
  GF_FOR_SITES (cell, lattice, cells) {
    double outflow = 0;
    for (int a = 0; a < lattice->dimension; a++) {
      const ptrdiff_t at = cell.at, step = lattice->stride[a];
      const double *gain = conduction.gains.p[a];
      if (gain) outflow += GfConductionCorrection(gain, at + step, step) - GfConductionCorrection(gain, at, step);
      outflow += conduction.conductance.p[a][at] * (t[at] - t[at - step]) +
                 conduction.conductance.p[a][at + step] * (t[at] - t[at + step]);
    }
    const double capacity = GfCapacityAt(&conduction, cell.at) + GfLatentAt(&conduction, cell.at);
    *rows = GfVolume(lattice, GF_CELL, cell) * (capacity * *rate++ - *rows) + conduction.capacity * outflow;
    rows++;
  }
  return GF_SUCCESS;
}

static GfErrorCode Advection(GfEvaluation evaluation, GfField residual, void *user)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  double *rows = GfFieldWrite(GfOwn(evaluation, residual, 0));
  GF_CONDUCTION conduction = {0};
  GF_PLANES outflow = {0};
  GfCall(GfHeatLoadOutflow(evaluation, &conduction, &outflow));
  if (!conduction.reference) {
    GF_FOR_SITES (cell, lattice, cells) *rows++ = GfCapacityAt(&conduction, cell.at) * outflow.p[0][cell.at];
    return GF_SUCCESS;
  }
  GfCall(GfHeatLoadFlowHeating(evaluation, ~0U, rows));
  GF_FOR_SITES (cell, lattice, cells) {
    const double capacity = GfCapacityAt(&conduction, cell.at) * GfFluxFactorAt(&conduction, cell.at);
    *rows = capacity * outflow.p[0][cell.at] - GfVolume(lattice, GF_CELL, cell) * *rows;
    rows++;
  }
  return GF_SUCCESS;
}

static GfErrorCode StableStep(GfEvaluation evaluation, double *step, void *user)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_CONDUCTION conduction = {0};
  GF_PLANES velocity = {0}, none = {0};
  GfCall(GfHeatLoad(evaluation, &conduction));
  GfCall(GfLoadCoefficient(evaluation, GF_HEAT_VELOCITY, &velocity));
  if (!(evaluation->parts & GF_IMPLICIT_PART)) {
    GfSlowPoles(GF_SCALAR, &velocity, &conduction.conductance);
    return GfAdvectionStep(&velocity, &conduction.conductance, step);
  }
  // Explicit diffusion too: Adams-Bashforth needs step times eigenvalue below 1, and half of that to stay bounded.
  const double widening = conduction.gains.lattice ? 4.0 / 3 : 1; // of the spectrum, by fourth order
  double fastest = 0;
  GF_FOR_SITES (cell, lattice, cells) {
    double sum = 0;
    for (int a = 0; a < lattice->dimension; a++)
      sum += conduction.conductance.p[a][cell.at] + conduction.conductance.p[a][cell.at + lattice->stride[a]];
    fastest = fmax(fastest, 2.3 * widening * sum / GfVolume(lattice, GF_CELL, cell) *
                                (conduction.capacity / GfCapacityAt(&conduction, cell.at)));
  }
  GfCall(GfLatticeReduce(lattice, MPI_MAX, 1, &fastest));
  GfCall(GfPlanesCreateFor(velocity.lattice, GF_VECTOR, &none));
  GfCall(GfAdvectionStep(&velocity, &none, step));
  *step = 1 / (fastest + 1.5 / *step);
  return GF_SUCCESS;
}

static GfErrorCode CreateKrylov(GfOperator leaf, KSP *ksp, void *user)
{
  Heat *self = user;
  self->krylov.multiply = GfScalarMultigridMultiply;
  self->krylov.precondition = GfScalarMultigridCycle;
  self->krylov.precondition_and_multiply = GfScalarMultigridCycleAndMultiply;
  GfCall(GfKrylovCreate(leaf, &self->krylov));
  *ksp = self->krylov.ksp;
  return GF_SUCCESS;
}

// To the preconditioner, the latent heat that a flow carries is a part of the capacity.
static double CarriedCapacity(const GfConduction *conduction, ptrdiff_t at)
{
  return (GfCapacityAt(conduction, at) + GfLatentAt(conduction, at)) * GfFluxFactorAt(conduction, at);
}

static GfErrorCode LoadFlows(GfEvaluation evaluation, double factor, const GfConduction *storage, GfPlanes *flow)
{
  const GfLattice *lattice = flow->lattice;
  GfCall(GfHeatLoadFlux(evaluation, flow));
  for (int a = 0; a < lattice->dimension; a++) {
    const GfRange faces = GfGrown(lattice, GF_FACE(a), 1);
    GF_FOR_SITES (face, lattice, faces)
      flow->p[a][face.at] *=
          factor * GfArea(lattice, GF_FACE(a), a, face) *
          (CarriedCapacity(storage, face.at) + CarriedCapacity(storage, face.at - lattice->stride[a])) / 2;
  }
  return GF_SUCCESS;
}

static GfErrorCode SetUp(GfEvaluation evaluation, void *user)
{
  Heat *self = user;
  GfOperator leaf = GfLeafOf(evaluation);
  bool is_fixed[6], is_anchored = GfShiftsOf(evaluation)[1] != 0;
  for (int wall = 0; wall < 6; wall++) is_anchored |= is_fixed[wall] = GfHeatIsFixed(leaf, wall);
  leaf->is_unanchored = !is_anchored;
  GfRequire(is_anchored, GF_ERROR_MODEL,
            "no boundary fixes the temperature, so it has no unique steady state; give one a temperature");
  if (self->multigrid && memcmp(self->multigrid->is_fixed, is_fixed, sizeof is_fixed) != 0)
    GfScalarMultigridDestroy(&self->multigrid);
  if (!self->multigrid) GfCall(GfScalarMultigridCreate(leaf->discretization, is_fixed, &self->multigrid));
  GfCall(CreateKrylov(leaf, &(KSP){NULL}, self));
  self->krylov.self = self->multigrid;
  self->is_stale = true; // most sweeps find nothing to solve, so the rest waits for one that does
  return GF_SUCCESS;
}

static GfErrorCode BuildMultigrid(GfEvaluation evaluation, Heat *self)
{
  GfScalarLevel *level = self->multigrid->levels;
  const GfLattice *lattice = level->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  const double *shifts = GfShiftsOf(evaluation);
  GF_CONDUCTION storage = {0};
  GfCall(GfHeatLoadCapacity(evaluation, &storage));
  GF_PLANES conductivity = {0};
  GfCall(GfHeatLoadConductivity(evaluation, &conductivity));
  GfFindConductances(&conductivity, 1 / shifts[0], &level->conductance);
  GF_FOR_SITES (cell, lattice, cells)
    level->storage.p[0][cell.at] = (GfCapacityAt(&storage, cell.at) + GfLatentAt(&storage, cell.at)) * shifts[1] *
                                   GfVolume(lattice, GF_CELL, cell);
  self->multigrid->is_fourth_order = GfHeatIsFourthOrder(evaluation);
  self->multigrid->has_flow =
      evaluation->parts & GF_EXPLICIT_PART && shifts[0] != 0 && !GfVanishes(evaluation, GF_HEAT_VELOCITY);
  if (self->multigrid->has_flow)
    GfCall(LoadFlows(evaluation, shifts[0], &storage, &level->flow));
  else
    GfPlanesZero(&level->flow);
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    const int a = wall / 2;
    const GfRange faces = GfWall(lattice, GF_FACE(a), wall);
    GfPatches patches;
    GfHeatListPatches(GfLeafOf(evaluation), wall, &patches);
    GF_FOR_SITES (face, lattice, faces)
      if (!GfIsFixedAt(lattice, &patches, GF_FACE(a), face))
        level->conductance.p[a][face.at] = level->flow.p[a][face.at] = 0;
  }
  self->is_stale = false;
  return GfScalarMultigridSetUp(self->multigrid);
}

// A residual below which the temperature errs by far less than the accuracy, as the heat budget needs. Only a step has
// one: its storage term bounds the error. Nor is there more to gain than the temperature's round-off.
static GfErrorCode FindFloor(GfEvaluation evaluation, double *floor)
{
  GfField temperature = GfOwn(evaluation, evaluation->u[0], 0);
  GF_CONDUCTION own = {0};
  double volume, range, size;
  GfCall(GfHeatLoadCapacity(evaluation, &own));
  GfCall(GfCellAverage(GfLatticeAt(evaluation), NULL, NULL, &volume));
  GfCall(GfMeasureRange(temperature, &range));
  GfCall(GfFieldMaxima(temperature, &size));
  const double error = fmax(1e-4 * evaluation->accuracy * range, 4 * DBL_EPSILON * size);
  const double storage = own.capacity * GfShiftsOf(evaluation)[1] * volume / GfLatticeAt(evaluation)->sweep;
  *floor = GfShiftsOf(evaluation)[0] * error * storage / sqrt(temperature->space->total);
  return GF_SUCCESS;
}

static GfErrorCode Solve(GfEvaluation evaluation, GfField residual, GfField correction, void *user)
{
  Heat *self = user;
  GfField rows = GfOwn(evaluation, residual, 0), out = GfOwn(evaluation, correction, 0);
  double norm, floor = 0;
  GfCall(GfArrayNorm(GfContextOf(rows), rows->size, rows->data, &norm));
  GfRequire(isfinite(norm), GF_ERROR_NOT_CONVERGED,
            "the heat residual is not finite; check the state and the coefficients");
  if (evaluation->accuracy > 0) GfCall(FindFloor(evaluation, &floor));
  const double target = GfKrylovTarget(norm, fmax(evaluation->reduction, 1e-10), floor);
  GfFieldZero(out);
  if (target == 0) return GF_SUCCESS;
  if (self->is_stale) GfCall(BuildMultigrid(evaluation, self));
  return GfKrylovSolve(evaluation, &self->krylov, target, rows->data, GfFieldWrite(out));
}

// A temperature that starts at zero is measured against those of the walls.
static GfErrorCode RaiseScales(GfEvaluation evaluation, void *user)
{
  GfOperator leaf = GfLeafOf(evaluation);
  double *own = evaluation->scales + GfFirstVariable(evaluation->op, evaluation->leaf);
  for (int b = 0; b < leaf->discretization->grid->boundaries.count; b++)
    if (GfLatestQuantity(&leaf->settings, b, ~0U) == GF_WALL_TEMPERATURE)
      *own = fmax(*own, fabs(leaf->settings.quantities[GF_WALL_TEMPERATURE].local[b].values[0]));
  return GF_SUCCESS;
}

static GfErrorCode Rebuild(GfDiscretization discretization, GfOperator *op, void *user)
{
  return GfOperatorCreateHeat(discretization, op);
}

static void Clear(void *user)
{
  Heat *self = user;
  GfScalarMultigridDestroy(&self->multigrid);
  GfKrylovClear(&self->krylov);
}

GfErrorCode GfOperatorCreateHeat(GfDiscretization discretization, GfOperator *op)
{
  GF_ENTRY;
  static const char *const differences[] = {"automatic", "second_order", "fourth_order", NULL};
  static const GfRule coefficients[] = {{"conductivity", 1, GF_INPUT | GF_REGIONAL | GF_NOT_NEGATIVE},
                                        {"heating", 0, GF_INPUT | GF_REGIONAL},
                                        {"velocity", 0, GF_INPUT, GF_VECTOR},
                                        {"heat_capacity", 1, GF_VARIES | GF_REGIONAL | GF_POSITIVE},
                                        {"differences", .choices = differences},
                                        {NULL}};
  static const GfRule quantities[] = {{"temperature"}, {"heat_flux"}, {NULL}};
  static const GfModel model = {"heat",
                                sizeof(Heat),
                                {.residual = Residual,
                                 .explicit_part = Advection,
                                 .stable_step = StableStep,
                                 .set_up = SetUp,
                                 .solve = Solve,
                                 .rebuild = Rebuild,
                                 .prepare = Prepare,
                                 .raise_scales = RaiseScales,
                                 .get_ksp = CreateKrylov,
                                 .clear = Clear},
                                coefficients,
                                quantities,
                                GfHeatDiagnostics};
  GfCheckHandle(GfDiscretization, discretization);
  if (discretization->grid->mesh) return GfOperatorCreateHeatOnElements(discretization, op);
  GfCheckStaggered(discretization);
  GfCheckPointer(op);
  GF_RELEASED GfOperator created = NULL;
  GfCall(GfOperatorCreateModel(discretization, &model, &created));
  GfCall(GfOperatorAddVariable(created, discretization, "temperature", GF_SCALAR, 1));
  return GfOperatorPublish(created, op);
}
