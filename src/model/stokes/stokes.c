// The Stokes operator: its settings and its methods.
#include "model/stokes/ladder.h"

static const GfRule coefficients[] = {
    [GF_STOKES_VISCOSITY] = {"viscosity", 1, GF_INPUT | GF_POSITIVE},
    [GF_STOKES_DENSITY] = {"density", 0, GF_INPUT},
    [GF_STOKES_TEMPERATURE] = {"temperature", 0, GF_INPUT},
    [GF_STOKES_FORCE] = {"force", 0, GF_INPUT, GF_VECTOR},
    [GF_STOKES_GRAVITY] = {"gravity", 1},
    [GF_STOKES_RAYLEIGH] = {"rayleigh", 0},
    [GF_STOKES_BULK_MODULUS] = {"bulk_modulus", INFINITY, GF_POSITIVE | GF_MAY_BE_INFINITE},
    [GF_STOKES_TEMPERATURE_EXPONENT] = {"temperature_exponent", 0},
    [GF_STOKES_DEPTH_EXPONENT] = {"depth_exponent", 0},
    [GF_STOKES_ACTIVATION_TEMPERATURE] = {"activation_temperature", 0},
    [GF_STOKES_ACTIVATION_PRESSURE] = {"activation_pressure", 0},
    [GF_STOKES_TEMPERATURE_OFFSET] = {"temperature_offset", 0},
    [GF_STOKES_REFERENCE_TEMPERATURE] = {"reference_temperature", 1},
    [GF_STOKES_STRESS_EXPONENT] = {"stress_exponent", 1, GF_POSITIVE},
    [GF_STOKES_REFERENCE_STRAIN_RATE] = {"reference_strain_rate", 1, GF_POSITIVE},
    [GF_STOKES_YIELD_STRESS] = {"yield_stress", INFINITY, GF_POSITIVE | GF_MAY_BE_INFINITE},
    [GF_STOKES_FRICTION] = {"friction", 0, GF_NOT_NEGATIVE},
    [GF_STOKES_PLASTIC_VISCOSITY] = {"plastic_viscosity", 0, GF_NOT_NEGATIVE},
    [GF_STOKES_LEAST_VISCOSITY] = {"least_viscosity", 0, GF_NOT_NEGATIVE},
    [GF_STOKES_GREATEST_VISCOSITY] = {"greatest_viscosity", INFINITY, GF_POSITIVE | GF_MAY_BE_INFINITE},
    [GF_STOKES_VISCOSITY_MEAN] = {"viscosity_mean",
                                  .choices = (const char *const[]){"harmonic", "geometric", "arithmetic", NULL}},
    [GF_STOKES_LINEAR_SOLVER] = {"linear_solver", .choices = GfStokesRungNames},
    {NULL}};

static GfErrorCode ListFixed(GfLattice *lattice, GfStokes *self)
{
  GF_PLANES marks = {0};
  GF_FREED double *stored = NULL;
  PetscInt count = 0;
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &marks));
  GfAllocate(self->velocity_size, &stored);
  for (int wall = 0; wall < 6; wall++) {
    if (!self->walls.fixes_normal[wall]) continue;
    GfFill(lattice, GfWall(lattice, GF_FACE(wall / 2), wall), 1, marks.p[wall / 2]);
    count += GfRangeSize(GfWall(lattice, GF_FACE(wall / 2), wall));
  }
  GfPlanesScatter(&marks, NULL, stored);
  GfFree(&self->fixed);
  GfAllocate(count, &self->fixed);
  self->fixed_count = 0;
  for (PetscInt n = 0; n < self->velocity_size; n++)
    if (stored[n] != 0) self->fixed[self->fixed_count++] = n;
  return GF_SUCCESS;
}

// The buoyancy follows the order of the part that has its variable, or its error would be the largest left.
static GfErrorCode AskForCubicBuoyancy(GfEvaluation evaluation, const char *input, bool *is_cubic)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  struct GfEvaluation_ owner = GfEvaluationForOwner(evaluation, input);
  const GfDiagnostic *answer = owner.leaf < 0 ? NULL : GfFindDiagnostic(GfLeafOf(&owner), "difference_order");
  double order = 2;
  if (answer && answer->of_domain)
    GfCall(GfCallInLeaf(&owner, answer->name, answer->of_domain(&owner, &order, GfLeafOf(&owner)->user)));
  *is_cubic = order >= 4 && GfIsEvenAxis(lattice, GfGridUpAxis(lattice->grid));
  return GF_SUCCESS;
}

static GfErrorCode Prepare(GfEvaluation evaluation, void *user)
{
  GfStokes *self = user;
  GfOperator leaf = GfLeafOf(evaluation);
  GfLattice *lattice = GfLatticeAt(evaluation);
  GfWalls walls;
  GfStokesFindWalls(leaf, &walls);
  if (!self->fixed || memcmp(&walls, &self->walls, sizeof walls) != 0) {
    memcpy(&self->walls, &walls, sizeof walls);
    GfCall(GfStokesFindRigidMotions(leaf));
    GfCall(ListFixed(lattice, self));
  }
  self->is_walled = true;
  for (int wall = 0; wall < 6; wall++) self->is_walled &= walls.fixes_normal[wall] || !GfHasWall(lattice, wall);
  self->is_closed = self->is_walled && isinf(GfParameter(evaluation, GF_STOKES_BULK_MODULUS));
  const bool may_see_strain = leaf->settings.coefficients[GF_STOKES_VISCOSITY].datum.function ||
                              GfParameter(evaluation, GF_STOKES_STRESS_EXPONENT) != 1 ||
                              isfinite(GfParameter(evaluation, GF_STOKES_YIELD_STRESS));
  GfCall(AskForCubicBuoyancy(evaluation, "density", &self->has_cubic_density));
  GfCall(AskForCubicBuoyancy(evaluation, "temperature", &self->has_cubic_temperature));
  leaf->reach = may_see_strain || self->has_cubic_density || self->has_cubic_temperature ? 2 : 1;
  return GF_SUCCESS;
}

static GfErrorCode Check(GfEvaluation evaluation, void *user)
{
  return ((GfStokes *)user)->is_closed ? GfStokesCheckInflow(evaluation) : GF_SUCCESS;
}

// A fluid at rest has a pressure but no velocity, and a uniform flow the reverse; each then borrows the other's scale.
static GfErrorCode RaiseScales(GfEvaluation evaluation, void *user)
{
  GfStokes *self = user;
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  double *own = evaluation->scales + GfFirstVariable(evaluation->op, evaluation->leaf), range[] = {0, 0};
  if (!self->viscosity.lattice) GfCall(GfStokesLoadViscosity(evaluation, &self->viscosity, NULL));
  GF_FOR_SITES (cell, lattice, cells) {
    const double eta = self->viscosity.p[0][cell.at];
    range[0] = GfMax(range[0], eta);
    if (eta * range[1] < 1) range[1] = 1 / eta;
  }
  GfCall(GfLatticeReduce(lattice, MPI_MAX, 2, range));
  const double length = GfGridThickness(lattice->grid), velocity = own[0];
  // Two buoyancies may cancel, and leave a pressure that is only their round-off.
  const int heat = GfFindVariable(evaluation, "temperature"), mass = GfFindVariable(evaluation, "density");
  const double buoyancy = fabs(GfParameter(evaluation, GF_STOKES_RAYLEIGH)),
               gravity = fabs(GfParameter(evaluation, GF_STOKES_GRAVITY));
  if (heat >= 0 && mass >= 0)
    own[1] = fmax(own[1], length * fmin(buoyancy * evaluation->scales[heat], gravity * evaluation->scales[mass]));
  own[0] = fmax(own[0], 1e-4 * own[1] * length / range[0]);
  own[1] = fmax(own[1], velocity / (range[1] * length));
  return GF_SUCCESS;
}

static GfErrorCode Rebuild(GfDiscretization discretization, GfOperator *op, void *user)
{
  return GfOperatorCreateStokes(discretization, op);
}

static GfErrorCode GetKSP(GfOperator leaf, KSP *ksp, void *user)
{
  GfStokes *self = leaf->user;
  GfCall(GfLadderCreate(leaf, &self->ladder));
  *ksp = self->ladder->krylov.ksp;
  return GF_SUCCESS;
}

static void Clear(void *user)
{
  GfStokes *self = user;
  GfLadderDestroy(&self->ladder);
  GfPlanes *planes[] = {&self->viscosity, &self->load, &self->remembered.viscosity};
  for (int p = 0; p < GF_LENGTH(planes); p++) GfPlanesClear(planes[p]);
  free(self->fixed);
  free(self->remembered.temperature);
  free(self->rigid.vectors);
  free(self->scaled_rows);
}

const GfModel GfStokesModel = {"stokes",
                               sizeof(GfStokes),
                               {.residual = GfStokesResidual,
                                .set_up = GfStokesSetUp,
                                .solve = GfStokesSolve,
                                .null_space = GfStokesNullSpace,
                                .rebuild = Rebuild,
                                .prepare = Prepare,
                                .check = Check,
                                .normalize = GfStokesNormalize,
                                .raise_scales = RaiseScales,
                                .get_ksp = GetKSP,
                                .clear = Clear},
                               coefficients,
                               GfStokesQuantities,
                               GfStokesDiagnostics};

GfErrorCode GfOperatorCreateStokes(GfDiscretization staggered, GfOperator *op)
{
  GF_ENTRY;
  GfCheckStaggered(staggered);
  GfCheckPointer(op);
  GfCheckArgument(staggered->grid->dimension > 1, "Stokes flow needs a box, a shell or a sector, not a radial grid");
  GF_RELEASED GfOperator created = NULL;
  GfCall(GfOperatorCreateModel(staggered, &GfStokesModel, &created));
  GfCall(GfOperatorAddVariable(created, staggered, "velocity", GF_VECTOR, 0));
  GfCall(GfOperatorAddVariable(created, staggered, "pressure", GF_SCALAR, 0));
  GfStokes *self = created->user;
  self->velocity_size = created->variables[0].space->size;
  self->size = self->velocity_size + created->variables[1].space->size;
  return GfOperatorPublish(created, op);
}
