// The balance of momentum and mass.
#include "model/stokes/kernels.h"
#include "model/stokes/stokes.h"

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

// The stresses that do not come from the viscosity: the state's, the markers', and those given on walls.
static GfErrorCode AddGivenStresses(GfEvaluation evaluation, const GfPlanes *memory, GfPlanes *load)
{
  GfLattice *lattice = load->lattice;
  GfField variable = GfFindInState(evaluation, "stress");
  GF_PLANES stress = {0}, loads = {0};
  if (!variable && !memory->lattice && !GfStokesHasWallTractions(evaluation)) return GF_SUCCESS;
  GfCheckArgument(!variable || variable->space == &GfLeafOf(evaluation)->discretization->spaces[GF_TENSOR],
                  "\"stress\" must be a tensor on the Stokes operator's discretization");
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &stress));
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &loads));
  if (variable) GfPlanesGather(variable->data, NULL, &stress);
  if (memory->lattice) GfPlanesCopy(memory, &stress);
  GfCall(GfStokesSetWallTractions(evaluation, &stress));
  GfCall(GfPlanesExchange(&stress, 1));
  GfWeigh(&stress);
  GfStressLoads(&stress, &loads);
  GfPlanesSubtract(&loads, load);
  return GF_SUCCESS;
}

GfErrorCode GfStokesUpdate(GfEvaluation evaluation, GfPurpose purpose)
{
  GfStokes *self = GfLeafOf(evaluation)->user;
  GfCall(GfRheologyLoad(evaluation, purpose, &self->rheology));
  GfPlanesClear(&self->load);
  GfPlanesClear(&self->stiffness);
  GfCall(GfStokesLoadForce(evaluation, &self->load, &self->stiffness));
  GfCall(GfStokesAddNormalTractions(evaluation, &self->load));
  return AddGivenStresses(evaluation, &self->rheology.memory, &self->load);
}

static GfErrorCode AddStabilization(GfEvaluation evaluation, const GfPlanes *stiffness, const GfPlanes *velocity,
                                    GfPlanes *momentum)
{
  GfLattice *lattice = velocity->lattice;
  const int up = GfGridUpAxis(lattice->grid);
  const GfRange faces = GfOwned(lattice, GF_FACE(up));
  GF_PLANES guess = {0};
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &guess));
  GfPlanesGather(GfOwn(evaluation, evaluation->carriage->mean, 0)->data, NULL, &guess);
  GF_FOR_SITES (face, lattice, faces)
    momentum->p[up][face.at] += stiffness->p[0][face.at] * (velocity->p[up][face.at] - guess.p[up][face.at]);
  return GF_SUCCESS;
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
  GfCall(GfPlanesCreate(lattice, self->rheology.viscosity.layout, &weights));
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, momentum));
  GfCall(GfPlanesCreateFor(lattice, GF_SCALAR, continuity));
  GfViscousWeights(&self->rheology.viscosity, question.solvent, &self->walls, &weights);
  GfApplyStokes(&weights, &v, &p, 1 / GfParameter(evaluation, GF_STOKES_BULK_MODULUS), momentum, continuity);
  if (GfIsCompressed(&self->reference))
    GfCall(GfAddCompression(&self->reference, &weights, &v, &p, momentum, continuity));
  GfPlanesSubtract(&self->load, momentum);
  if (self->stiffness.lattice) GfCall(AddStabilization(evaluation, &self->stiffness, &v, momentum));
  for (int wall = 0; wall < 2 * lattice->dimension && marks_walls; wall++) {
    const GfRange faces = GfWall(lattice, GF_FACE(wall / 2), wall);
    GF_FOR_SITES (face, lattice, faces)
      if (GfIsFixedAt(lattice, &self->walls.normal[wall], GF_FACE(wall / 2), face))
        momentum->p[wall / 2][face.at] = -v.p[wall / 2][face.at];
  }
  return GF_SUCCESS;
}

GfErrorCode GfStokesResidual(GfEvaluation evaluation, GfField residual, void *user)
{
  const GfStokes *self = user;
  const double *velocity = GfOwn(evaluation, evaluation->u[0], 0)->data;
  double *rows = GfFieldWrite(GfOwn(evaluation, residual, 0));
  GF_PLANES momentum = {0}, continuity = {0};
  GfCall(GfStokesUpdate(evaluation, GF_SOLVING));
  GfCall(GfStokesBalance(evaluation, velocity, velocity + self->velocity_size, true, &momentum, &continuity));
  GfPlanesScatter(&momentum, NULL, rows);
  GfPlanesScatter(&continuity, NULL, GfFieldWrite(GfOwn(evaluation, residual, 1)));
  for (PetscInt n = 0; n < self->fixed_count; n++) rows[self->fixed[n]] += velocity[self->fixed[n]];
  GfPolesCloseRows(&self->poles, NULL, rows);
  GfPolesHoldRest(&self->poles, &self->rheology.viscosity, velocity, rows);
  return GF_SUCCESS;
}
