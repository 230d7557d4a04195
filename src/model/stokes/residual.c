// The balance of momentum and mass.
#include "model/stokes/kernels.h"

static GfErrorCode LoadResponse(GfEvaluation evaluation, GfPlanes *effective)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_RELEASED GfField response = NULL;
  GF_PLANES tensor = {0};
  GfCall(GfEvaluationCreateDerivedField(evaluation, "stress", "effective_viscosity", &response));
  GfCheckArgument(response->space == &GfLeafOf(evaluation)->discretization->spaces[GF_TENSOR],
                  "\"effective_viscosity\" must be a tensor on the Stokes operator's discretization");
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &tensor));
  GfCall(GfPlanesCreate(lattice, GfCellAndEdgeLayout(lattice), effective));
  GfPlanes target = tensor; // all but the first of the normal components are left in the spare planes
  for (int c = 0; c < effective->layout.count; c++) target.p[c ? lattice->normals + c - 1 : 0] = effective->p[c];
  GfPlanesGather(response->data, NULL, &target);
  return GfPlanesExchange(effective, 1);
}

GfErrorCode GfStokesAskStress(GfEvaluation evaluation, GfStressQuestion *question)
{
  struct GfEvaluation_ owner = GfEvaluationForOwner(evaluation, "stress");
  question->solvent = 1;
  if (owner.leaf < 0) return GF_SUCCESS;
  const GfDiagnostic *share = GfFindDiagnostic(GfLeafOf(&owner), "solvent_share");
  if (share && share->of_domain)
    GfCall(GfCallInLeaf(&owner, share->name, share->of_domain(&owner, &question->solvent, GfLeafOf(&owner)->user)));
  const bool responds = question->effective && GfFindDiagnostic(GfLeafOf(&owner), "effective_viscosity");
  return responds ? LoadResponse(evaluation, question->effective) : GF_SUCCESS;
}

// What a cubic through four cells adds to the line through two, on the faces that have as many.
static void AddCubicPart(const double *cells, double factor, GfPlanes *force)
{
  const GfLattice *lattice = force->lattice;
  const int up = GfGridUpAxis(lattice->grid);
  const GfAxis *axis = &lattice->axes[up];
  const ptrdiff_t step = lattice->stride[up];
  GfRange faces = GfOwned(lattice, GF_FACE(up));
  if (!axis->periodic) {
    faces.lower[up] = GfMax(faces.lower[up], 2 - axis->start);
    faces.upper[up] = GfMin(faces.upper[up], axis->cells - 1 - axis->start);
  }
  GF_FOR_SITES (face, lattice, faces) {
    const double *t = cells + face.at, excess = ((t[-step] - t[-2 * step]) + (t[0] - t[step])) / 16;
    force->p[up][face.at] += factor * excess * GfVolume(lattice, GF_FACE(up), face);
  }
}

static GfErrorCode AddBuoyancy(GfEvaluation evaluation, int coefficient, double factor, GfPlanes *force)
{
  const GfStokes *self = GfLeafOf(evaluation)->user;
  const GfLattice *lattice = force->lattice;
  const int up = GfGridUpAxis(lattice->grid);
  const GfRange faces = GfOwned(lattice, GF_FACE(up));
  GF_PLANES cells = {0};
  if (factor == 0 || GfVanishes(evaluation, coefficient)) return GF_SUCCESS;
  GfCall(GfLoadCoefficient(evaluation, coefficient, &cells));
  GF_FOR_SITES (face, lattice, faces)
    force->p[up][face.at] += factor * GfOnFace(lattice, cells.p[0], up, face) * GfVolume(lattice, GF_FACE(up), face);
  if (coefficient == GF_STOKES_DENSITY ? self->has_cubic_density : self->has_cubic_temperature)
    AddCubicPart(cells.p[0], factor, force);
  return GF_SUCCESS;
}

GfErrorCode GfStokesLoadForce(GfEvaluation evaluation, GfPlanes *force)
{
  GfCall(GfPlanesCreateFor(GfLatticeAt(evaluation), GF_VECTOR, force));
  if (!GfVanishes(evaluation, GF_STOKES_FORCE)) {
    GfCall(GfLoadCoefficient(evaluation, GF_STOKES_FORCE, force));
    GfWeigh(force);
  }
  GfCall(AddBuoyancy(evaluation, GF_STOKES_DENSITY, -GfParameter(evaluation, GF_STOKES_GRAVITY), force));
  return AddBuoyancy(evaluation, GF_STOKES_TEMPERATURE, GfParameter(evaluation, GF_STOKES_RAYLEIGH), force);
}

// The stresses that do not come from the viscosity: the state's, and those given on walls.
static GfErrorCode AddGivenStresses(GfEvaluation evaluation, GfPlanes *load)
{
  GfLattice *lattice = load->lattice;
  GfField variable = GfFindInState(evaluation, "stress");
  GF_PLANES stress = {0}, loads = {0};
  if (!variable && !GfStokesHasWallTractions(evaluation)) return GF_SUCCESS;
  GfCheckArgument(!variable || variable->space == &GfLeafOf(evaluation)->discretization->spaces[GF_TENSOR],
                  "\"stress\" must be a tensor on the Stokes operator's discretization");
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &stress));
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &loads));
  if (variable) GfPlanesGather(variable->data, NULL, &stress);
  GfCall(GfStokesSetWallTractions(evaluation, &stress));
  GfCall(GfPlanesExchange(&stress, 1));
  GfWeigh(&stress);
  GfStressLoads(&stress, &loads);
  GfPlanesSubtract(&loads, load);
  return GF_SUCCESS;
}

GfErrorCode GfStokesUpdate(GfEvaluation evaluation)
{
  GfStokes *self = GfLeafOf(evaluation)->user;
  GfCall(GfStokesLoadViscosity(evaluation, &self->viscosity, &self->is_nonlinear));
  GfPlanesClear(&self->load);
  GfCall(GfStokesLoadForce(evaluation, &self->load));
  GfCall(GfStokesAddNormalTractions(evaluation, &self->load));
  return AddGivenStresses(evaluation, &self->load);
}

GfErrorCode GfStokesBalance(GfEvaluation evaluation, const double *velocity, const double *pressure, bool marks_walls,
                            GfPlanes *momentum, GfPlanes *continuity)
{
  const GfStokes *self = GfLeafOf(evaluation)->user;
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_PLANES v = {0}, p = {0}, weights = {0};
  GfStressQuestion question = {0};
  GfCall(GfStokesAskStress(evaluation, &question));
  GfCall(GfStokesLoadVelocity(evaluation, velocity, false, &v));
  GfCall(pressure ? GfPlanesLoad(lattice, GF_SCALAR, pressure, &p) : GfPlanesCreateFor(lattice, GF_SCALAR, &p));
  GfCall(GfPlanesCreate(lattice, self->viscosity.layout, &weights));
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, momentum));
  GfCall(GfPlanesCreateFor(lattice, GF_SCALAR, continuity));
  GfViscousWeights(&self->viscosity, question.solvent, &self->walls, &weights);
  GfApplyStokes(&weights, &v, &p, 1 / GfParameter(evaluation, GF_STOKES_BULK_MODULUS), momentum, continuity);
  GfPlanesSubtract(&self->load, momentum);
  if (!marks_walls) return GF_SUCCESS;
  for (int wall = 0; wall < 6; wall++) {
    const GfRange faces = self->walls.fixes_normal[wall] ? GfWall(lattice, GF_FACE(wall / 2), wall) : (GfRange){0};
    GF_FOR_SITES (face, lattice, faces) momentum->p[wall / 2][face.at] = -v.p[wall / 2][face.at];
  }
  return GF_SUCCESS;
}

GfErrorCode GfStokesResidual(GfEvaluation evaluation, GfField residual, void *user)
{
  const GfStokes *self = user;
  const double *velocity = GfOwn(evaluation, evaluation->u[0], 0)->data;
  double *rows = GfFieldWrite(GfOwn(evaluation, residual, 0));
  GF_PLANES momentum = {0}, continuity = {0};
  GfCall(GfStokesUpdate(evaluation));
  GfCall(GfStokesBalance(evaluation, velocity, velocity + self->velocity_size, true, &momentum, &continuity));
  GfPlanesScatter(&momentum, NULL, rows);
  GfPlanesScatter(&continuity, NULL, GfFieldWrite(GfOwn(evaluation, residual, 1)));
  for (PetscInt n = 0; n < self->fixed_count; n++) rows[self->fixed[n]] += velocity[self->fixed[n]];
  return GF_SUCCESS;
}
