// The Stokes operator: its settings and its methods.
#include "model/stokes/stokes.h"
#include "model/stokes/ladder.h"

enum { ANY = GF_VARIES | GF_REGIONAL, INPUT = GF_INPUT | GF_REGIONAL, SHARE = ANY | GF_BOUNDED };

#define TRANSITION(phase)                                                                                              \
  {phase "_weight"}, {phase "_depth"}, {phase "_temperature"}, {phase "_width", 0, GF_NOT_NEGATIVE},                   \
  {                                                                                                                    \
    phase "_slope"                                                                                                     \
  }

static const GfRule coefficients[] = {
    [GF_STOKES_VISCOSITY] = {"viscosity", 1, INPUT | GF_POSITIVE},
    [GF_STOKES_TEMPERATURE] = {"temperature", 0, INPUT},
    [GF_STOKES_TEMPERATURE_EXPONENT] = {"temperature_exponent", 0, ANY},
    [GF_STOKES_DEPTH_EXPONENT] = {"depth_exponent", 0, ANY},
    [GF_STOKES_ACTIVATION_TEMPERATURE] = {"activation_temperature", 0, ANY},
    [GF_STOKES_ACTIVATION_PRESSURE] = {"activation_pressure", 0, ANY},
    [GF_STOKES_TEMPERATURE_OFFSET] = {"temperature_offset", 0, ANY},
    [GF_STOKES_REFERENCE_TEMPERATURE] = {"reference_temperature", 1, ANY},
    [GF_STOKES_STRESS_EXPONENT] = {"stress_exponent", 1, ANY | GF_POSITIVE},
    [GF_STOKES_REFERENCE_STRAIN_RATE] = {"reference_strain_rate", 1, ANY | GF_POSITIVE},
    [GF_STOKES_DIFFUSION_FACTOR] = {"diffusion_factor", 0, ANY | GF_NOT_NEGATIVE},
    [GF_STOKES_DIFFUSION_EXPONENT] = {"diffusion_exponent", 1, ANY | GF_POSITIVE},
    [GF_STOKES_DIFFUSION_ENERGY] = {"diffusion_energy", 0, ANY},
    [GF_STOKES_DIFFUSION_VOLUME] = {"diffusion_volume", 0, ANY},
    [GF_STOKES_DISLOCATION_FACTOR] = {"dislocation_factor", 0, ANY | GF_NOT_NEGATIVE},
    [GF_STOKES_DISLOCATION_EXPONENT] = {"dislocation_exponent", 3.5, ANY | GF_POSITIVE},
    [GF_STOKES_DISLOCATION_ENERGY] = {"dislocation_energy", 0, ANY},
    [GF_STOKES_DISLOCATION_VOLUME] = {"dislocation_volume", 0, ANY},
    [GF_STOKES_GAS_CONSTANT] = {"gas_constant", 8.314462618, GF_POSITIVE},
    [GF_STOKES_YIELD_STRESS] = {"yield_stress", INFINITY, ANY | GF_POSITIVE | GF_MAY_BE_INFINITE},
    [GF_STOKES_FRICTION] = {"friction", 0, ANY | GF_NOT_NEGATIVE},
    [GF_STOKES_FRICTION_ANGLE] = {"friction_angle", 0, ANY | GF_BOUNDED, .upper = 1.5},
    [GF_STOKES_PLASTIC_VISCOSITY] = {"plastic_viscosity", 0, ANY | GF_NOT_NEGATIVE},
    [GF_STOKES_PLASTIC_STRAIN] = {"plastic_strain", 0, INPUT},
    [GF_STOKES_SOFTENING_START] = {"softening_start", 0, ANY | GF_NOT_NEGATIVE},
    [GF_STOKES_SOFTENING_END] = {"softening_end", 1, ANY | GF_POSITIVE},
    [GF_STOKES_YIELD_SOFTENING] = {"yield_softening", 0, SHARE, .upper = 0.999999},
    [GF_STOKES_FRICTION_SOFTENING] = {"friction_softening", 0, SHARE, .upper = 1},
    [GF_STOKES_LEAST_VISCOSITY] = {"least_viscosity", 0, ANY | GF_NOT_NEGATIVE},
    [GF_STOKES_GREATEST_VISCOSITY] = {"greatest_viscosity", INFINITY, ANY | GF_POSITIVE | GF_MAY_BE_INFINITE},
    [GF_STOKES_DENSITY] = {"density", 0, INPUT},
    [GF_STOKES_FORCE] = {"force", 0, INPUT, GF_VECTOR},
    [GF_STOKES_GRAVITY] = {"gravity", 1, ANY},
    [GF_STOKES_RAYLEIGH] = {"rayleigh", 0, ANY},
    [GF_STOKES_BULK_MODULUS] = {"bulk_modulus", INFINITY, GF_POSITIVE | GF_MAY_BE_INFINITE},
    [GF_STOKES_STABILIZATION] = {"stabilization", 1, GF_BOUNDED, .upper = 1},
    [GF_STOKES_YIELD_LAW] = {"yield_law", .choices = (const char *const[]){"harmonic", "sharp", NULL}},
    [GF_STOKES_VISCOSITY_MEAN] = {"viscosity_mean",
                                  .choices = (const char *const[]){"harmonic", "geometric", "arithmetic", NULL}},
    [GF_STOKES_MATERIAL_MEAN] = {"material_mean",
                                 .choices = (const char *const[]){"laminate", "harmonic", "arithmetic", NULL}},
    [GF_STOKES_LINEAR_SOLVER] = {"linear_solver", .choices = GfStokesRungNames},
    [GF_STOKES_APPROXIMATION] = {"approximation",
                                 .choices = (const char *const[]){"boussinesq", "eba", "tala", "ala", NULL}},
    [GF_STOKES_DISSIPATION_NUMBER] = {"dissipation_number", 0, ANY | GF_NOT_NEGATIVE},
    [GF_STOKES_GRUENEISEN] = {"grueneisen", 1, GF_POSITIVE | GF_MAY_BE_INFINITE},
    [GF_STOKES_REFERENCE_DENSITY] = {"reference_density", 1, GF_PROFILE | GF_POSITIVE},
    [GF_STOKES_ADIABAT] = {"adiabat", 0, GF_PROFILE},
    TRANSITION("phase1"),
    TRANSITION("phase2"),
    TRANSITION("phase3"),
    {NULL}};

static GfErrorCode ListFixed(GfLattice *lattice, GfStokes *self)
{
  GF_PLANES marks = {0};
  GF_FREED double *stored = NULL;
  PetscInt count = 0;
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &marks));
  GfAllocate(self->velocity_size, &stored);
  for (int a = 0; a < lattice->dimension; a++) GfFill(lattice, GfOwned(lattice, GF_FACE(a)), 1, marks.p[a]);
  GfZeroOnFixedWalls(&self->walls, &marks);
  GfPlanesScatter(&marks, NULL, stored);
  for (PetscInt n = 0; n < self->velocity_size; n++) count += stored[n] == 0;
  GfFree(&self->fixed);
  GfAllocate(count, &self->fixed);
  self->fixed_count = 0;
  for (PetscInt n = 0; n < self->velocity_size; n++)
    if (stored[n] == 0) self->fixed[self->fixed_count++] = n;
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

// All rows see the datum of the pressure, which comes from the two layers at the top. A lithostatic side sees the cells
// along it, and a bottom all.
static void MarkFarValues(GfOperator leaf, const GfSpace *space, bool is_pressure, bool is_far[])
{
  enum { LAYERS = 2 };
  const GfStokes *self = leaf->user;
  const GfLattice *lattice = GfLatticeOf(leaf->discretization);
  const int up = GfGridUpAxis(lattice->grid);
  const unsigned walls =
      self->is_walled ? 1U << (2 * up + 1) : GfStokesLithostaticWalls(&self->walls) & ~(1U << (2 * up + 1));
  const bool are_all_far = self->is_walled ? lattice->axes[up].periodic : walls >> 2 * up & 1;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  if (space != leaf->variables[1].space || is_pressure != self->is_walled) return;
  GF_FOR_SITES (cell, lattice, cells) {
    for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
      const GfAxis *axis = &lattice->axes[wall / 2];
      const int i = axis->start + cell.i[wall / 2], distance = wall % 2 ? axis->cells - 1 - i : i;
      *is_far |= are_all_far || (walls >> wall & 1 && distance < LAYERS);
    }
    is_far++;
  }
}

static GfErrorCode Prepare(GfEvaluation evaluation, void *user)
{
  GfStokes *self = user;
  GfOperator leaf = GfLeafOf(evaluation);
  GfLattice *lattice = GfLatticeAt(evaluation);
  GfWalls walls;
  GfCall(GfStokesFindWalls(evaluation, &walls));
  if (!self->fixed || !GfAreSameWalls(&walls, &self->walls)) {
    self->walls = walls;
    GfCall(GfStokesFindRigidMotions(leaf));
    GfCall(ListFixed(lattice, self));
  }
  self->is_walled = true;
  for (int wall = 0; wall < 6; wall++) self->is_walled &= walls.fixes_normal[wall] || !GfHasWall(lattice, wall);
  self->is_closed = self->is_walled && isinf(GfParameter(evaluation, GF_STOKES_BULK_MODULUS));
  GfCall(GfReferenceLoad(evaluation, &self->reference));
  GfCall(GfCheckLaw(evaluation, &self->may_see_flow));
  GfCall(AskForCubicBuoyancy(evaluation, "density", &self->has_cubic_density));
  GfCall(AskForCubicBuoyancy(evaluation, "temperature", &self->has_cubic_temperature));
  leaf->reach = self->may_see_flow || self->has_cubic_density || self->has_cubic_temperature ? 2 : 1;
  const bool may_see_far = self->is_walled ? self->may_see_flow : GfStokesLithostaticWalls(&self->walls);
  leaf->mark_far_values = may_see_far ? MarkFarValues : NULL;
  return GF_SUCCESS;
}

// Where a coupled body sets the pressure's level, the balance of the walls' flows is one of the rows that are solved.
static GfErrorCode Check(GfEvaluation evaluation, void *user)
{
  GfCall(GfStokesCheckRigidMotions(evaluation));
  return ((GfStokes *)user)->is_closed && GfKeepsNullSpace(evaluation->op, evaluation->leaf)
             ? GfStokesCheckInflow(evaluation)
             : GF_SUCCESS;
}

// A fluid at rest has a pressure but no velocity, and a uniform flow the reverse; each then borrows the other's scale.
static GfErrorCode RaiseScales(GfEvaluation evaluation, void *user)
{
  GfStokes *self = user;
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  double *own = evaluation->scales + GfFirstVariable(evaluation->op, evaluation->leaf), range[] = {0, 0};
  if (!self->rheology.viscosity.lattice) GfCall(GfRheologyLoad(evaluation, GF_READING, &self->rheology));
  GF_FOR_SITES (cell, lattice, cells) {
    const double eta = self->rheology.viscosity.p[0][cell.at];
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
  GfCall(GfStokesCreateLadder(leaf));
  *ksp = self->ladder->krylov.ksp;
  return GF_SUCCESS;
}

static void Clear(void *user)
{
  GfStokes *self = user;
  GfLadderDestroy(&self->ladder);
  GfRheologyClear(&self->rheology);
  GfReferenceClear(&self->reference);
  GfPlanes *planes[] = {&self->stiffness, &self->load, &self->remembered.viscosity};
  for (int p = 0; p < GF_LENGTH(planes); p++) GfPlanesClear(planes[p]);
  GfPolesClear(&self->poles);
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
  GfCheckArgument(staggered->grid->dimension > 1,
                  "Stokes flow needs a grid of two or three dimensions, not a radial one");
  GF_RELEASED GfOperator created = NULL;
  GfCall(GfOperatorCreateModel(staggered, &GfStokesModel, &created));
  GfCall(GfOperatorAddVariable(created, staggered, "velocity", GF_VECTOR, 0));
  GfCall(GfOperatorAddVariable(created, staggered, "pressure", GF_SCALAR, 0));
  GfStokes *self = created->user;
  self->velocity_size = created->variables[0].space->size;
  self->size = self->velocity_size + created->variables[1].space->size;
  GfCall(GfPolesCreate(GfLatticeOf(staggered), &self->poles));
  return GfOperatorPublish(created, op);
}
