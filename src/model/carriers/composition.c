// A compositional field. It is carried around each step's solve, in which its rows only hold it: by upwind fluxes with Roe's
// superbee limiter, which keeps an interface a few cells wide, in Heun's substeps that are short enough for its bounds.
#include "discretization/staggered/poles.h"
#include "model/carriers/carrier.h"
#include "model/carriers/superbee.h"
#include <geoflow/markers.h>

typedef struct {
  double *held;
} Composition;

// Where the flow enters with a given value, a ghost cell holds that.
static GfErrorCode SetGhosts(GfEvaluation evaluation, GfPlanes *scalar, const GfPlanes *velocity,
                             const GfPlanes *entering)
{
  const GfLattice *lattice = scalar->lattice;
  GfCall(GfPlanesExchange(scalar, GF_HALO));
  GfPlanesExtend(scalar);
  GfSetPoles(GF_SCALAR, 0, scalar);
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    const int a = wall / 2;
    const GfRange faces = GfWall(lattice, GF_FACE(a), wall);
    GfPatches patches;
    GfListPatches(GfLeafOf(evaluation), wall, 1, 1, false, &patches);
    GF_FOR_SITES (face, lattice, faces)
      if (GfOutwardSign(wall) * velocity->p[a][face.at] < 0 && GfIsFixedAt(lattice, &patches, GF_FACE(a), face))
        scalar->p[0][GfShift(lattice, face, a, wall % 2 - 1).at] = entering->p[a][face.at];
  }
  return GF_SUCCESS;
}

static GfErrorCode Hold(GfEvaluation evaluation, void *user)
{
  GfField own = GfOwn(evaluation, evaluation->u[0], 0);
  memcpy(((Composition *)user)->held, own->data, sizeof(double) * own->size);
  return GF_SUCCESS;
}

static GfErrorCode Move(GfEvaluation evaluation, void *user)
{
  static const double MOST_SUBSTEPS = 1e5;
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_PLANES velocity = {0}, entering = {0}, none = {0}, scalar = {0}, foreseen = {0}, work = {0};
  double longest;
  GfCall(GfLoadMeanVelocity(evaluation, &velocity));
  GfCall(GfLoadEntering(evaluation, 0, &entering));
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &none));
  GfCall(GfAdvectionStep(&velocity, &none, &longest));
  const double substeps = ceil(evaluation->step / longest);
  GfRequire(substeps <= MOST_SUBSTEPS, GF_ERROR_NOT_CONVERGED, "\"%s\" would need %.3g substeps; use shorter steps",
            GfLeafOf(evaluation)->variables->name, substeps);
  GfCall(GfPlanesLoad(lattice, GF_SCALAR, GfOwn(evaluation, evaluation->carriage->before, 0)->data, &scalar));
  GfCall(GfPlanesCreateFor(lattice, GF_SCALAR, &foreseen));
  GfCall(GfPlanesCreate(lattice, (GfLayout){2}, &work));
  for (int substep = 0; substep < substeps; substep++) {
    GfCall(SetGhosts(evaluation, &scalar, &velocity, &entering));
    GfSuperbeeStage(&velocity, &scalar, evaluation->step / substeps, 0, &work, &foreseen);
    GfCall(SetGhosts(evaluation, &foreseen, &velocity, &entering));
    GfSuperbeeStage(&velocity, &foreseen, evaluation->step / substeps, 0.5, &work, &scalar);
  }
  GfPlanesScatter(&scalar, NULL, GfFieldWrite(GfOwn(evaluation, evaluation->u[0], 0)));
  return Hold(evaluation, user);
}

static GfErrorCode Residual(GfEvaluation evaluation, GfField residual, void *user)
{
  GfField own = GfOwn(evaluation, evaluation->u[0], 0);
  double *rows = GfFieldWrite(GfOwn(evaluation, residual, 0));
  for (PetscInt n = 0; n < own->size; n++) rows[n] = own->data[n] - ((Composition *)user)->held[n];
  return GF_SUCCESS;
}

static GfErrorCode Solve(GfEvaluation evaluation, GfField residual, GfField correction, void *user)
{
  GfFieldCopy(GfOwn(evaluation, residual, 0), GfOwn(evaluation, correction, 0));
  return GF_SUCCESS;
}

static void Clear(void *user)
{
  free(((Composition *)user)->held);
}

GfErrorCode GfOperatorCreateComposition(GfDiscretization staggered, const char *name, GfOperator *op)
{
  GF_ENTRY;
  static const GfRule coefficients[] = {GF_CARRIER_RULES, {NULL}};
  static const GfModel model = {"composition",
                                sizeof(Composition),
                                {.residual = Residual,
                                 .solve = Solve,
                                 .stable_step = GfCarrierStableStep,
                                 .prepare = Hold,
                                 .depart = Move,
                                 .arrive = Move,
                                 .clear = Clear},
                                coefficients};
  GfCheckStaggered(staggered);
  GfCheckPointer(op);
  GF_RELEASED GfOperator created = NULL;
  GfCall(GfOperatorCreateModel(staggered, &model, &created));
  GfCall(GfOperatorAddVariable(created, staggered, name, GF_SCALAR, 0));
  GfCall(GfSettingsAdd(staggered, (GfRule){name}, true, &created->settings));
  GfAllocate(created->variables->space->size, &((Composition *)created->user)->held);
  return GfOperatorPublish(created, op);
}
