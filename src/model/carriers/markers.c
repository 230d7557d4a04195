// The operators of markers and of tracers. They have no variables: they move their cargo around each step's solve.
#include "model/carriers/carrier.h"
#include "model/stokes/stokes.h"
#include <geoflow/markers.h>

typedef struct {
  GfSwarmKind kind; // of a new state: the caller's histories
  int first_rate;   // the coefficient of the first of those
} Markers;

static GfErrorCode Start(GfEvaluation evaluation, GfField state, void *user)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const GfCargo like = {.methods = &GfSwarmMethods, .name = leaf->name, .discretization = leaf->discretization};
  GF_RELEASED GfSwarm *swarm = NULL;
  GfCheckArgument(!GfOwnCargo(evaluation, state), "two parts have \"%s\"; give one of them a scope", leaf->name);
  GfCall(GfSwarmCreate(&like, &((Markers *)user)->kind, 0, &swarm));
  return GfFieldStow(state, swarm);
}

static GfErrorCode Prepare(GfEvaluation evaluation, void *user)
{
  const GfSwarm *swarm = GfOwnCargo(evaluation, evaluation->u[0]);
  const Markers *self = user;
  const GfSettings *settings = &GfLeafOf(evaluation)->settings;
  GfCheckArgument(swarm, "the field has no \"%s\"; make a state with GfOperatorCreateState",
                  GfLeafOf(evaluation)->name);
  GfRequire(swarm->kind.are_tracers || swarm->kind.per_axis, GF_ERROR_ORDER,
            "the state's \"%s\" are empty; call GfMarkersFill first", swarm->cargo.name);
  for (int c = self->first_rate; c < settings->coefficient_count; c++)
    for (int region = -1; region < settings->coefficients[c].local_count; region++)
      GfCheckArgument(!GfDatumIn(&settings->coefficients[c], region)->field,
                      "%s must be a constant or a function, not a field", settings->coefficients[c].rule.name);
  return GF_SUCCESS;
}

static GfErrorCode LoadEntering(GfEvaluation evaluation, GfPlanes *entering)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  GfErrorCode code = GF_SUCCESS;
  GfCall(GfLoadEntering(evaluation, 1, entering));
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    const GfRange faces = GfWall(lattice, GF_FACE(wall / 2), wall);
    GF_FOR_SITES (face, lattice, faces)
      if (!code && entering->p[wall / 2][face.at] != 0)
        code = GfCheckMaterial(lattice->grid, entering->p[wall / 2][face.at] - 1);
  }
  return GfAgree(lattice->context, code);
}

static GfErrorCode Move(GfEvaluation evaluation, GfSwarm **moved)
{
  const GfSwarm *before = GfOwnCargo(evaluation, evaluation->carriage->before);
  GF_PLANES velocity = {0}, entering = {0};
  GfCall(GfLoadMeanVelocity(evaluation, &velocity));
  if (!before->kind.are_tracers) GfCall(LoadEntering(evaluation, &entering));
  return GfSwarmMove(before, (GfFlow){&velocity, entering.lattice ? &entering : NULL, evaluation->step}, moved);
}

// The solve needs the scalars as they will be, and of the stress what the step's formula keeps.
static GfErrorCode Depart(GfEvaluation evaluation, void *user)
{
  GfCarriage *carriage = evaluation->carriage;
  struct GfEvaluation_ flow = GfFlowOfMarkers(evaluation);
  GF_RELEASED GfSwarm *moved = NULL;
  if (((Markers *)user)->kind.are_tracers) return GF_SUCCESS;
  carriage->is_sudden |= flow.leaf >= 0 && GfHasElasticMarkers(&flow);
  GfCall(Move(evaluation, &moved));
  GfCall(GfSwarmProject(moved, carriage->ratio, (1 - carriage->weight) * carriage->ratio));
  GfSwarmDropMarkers(moved);
  return GfFieldStow(evaluation->u[0], moved);
}

static GfErrorCode Arrive(GfEvaluation evaluation, void *user)
{
  GF_RELEASED GfSwarm *moved = NULL;
  GfCall(Move(evaluation, &moved));
  GfCall(GfUpdateHistories(evaluation, ((Markers *)user)->first_rate, moved));
  moved->kind.latest_step = evaluation->step;
  return GfFieldStow(evaluation->u[0], moved);
}

// An elastic start takes its first steps unjudged, so they must be short beside any relaxation.
static GfErrorCode StableStep(GfEvaluation evaluation, double *step, void *user)
{
  static const double INSTANTS = 30; // the integrator begins with a hundredth of this
  struct GfEvaluation_ flow = GfFlowOfMarkers(evaluation);
  double instant = INFINITY;
  GfCall(GfCarrierStableStep(evaluation, step, user));
  if (evaluation->step == 0 && flow.leaf >= 0 && GfHasElasticMarkers(&flow)) GfCall(GfFindInstant(&flow, &instant));
  *step = fmin(*step, INSTANTS * instant);
  return GF_SUCCESS;
}

static GfErrorCode Count(GfEvaluation evaluation, double *value, void *user)
{
  *value = ((const GfSwarm *)GfOwnCargo(evaluation, evaluation->u[0]))->count;
  return GfReduce(GfContextOf(evaluation), MPI_SUM, 1, value);
}

// `property` and `material` are -1 unless they are what is asked for; with neither, it is the commonest material.
static double ReadCell(const GfProjection *projection, int property, int material, ptrdiff_t at)
{
  double mean = 0;
  int commonest = 0;
  if (material >= 0) return projection->shares[material].p[0][at];
  for (int m = 0; m < projection->count; m++) {
    if (property >= 0) mean += projection->shares[m].p[0][at] * projection->means[m][property].p[0][at];
    if (projection->shares[m].p[0][at] > projection->shares[commonest].p[0][at]) commonest = m;
  }
  return property >= 0 ? mean : commonest;
}

static GfErrorCode Derive(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  const char *own = GfNameInLeaf(evaluation->op, leaf, name);
  GfSwarm *swarm = GfOwnCargo(evaluation, evaluation->u[0]);
  const int property = GfFindProperty(&swarm->kind, own);
  GF_MIXTURE mixture = {0};
  int material = -1;
  GfCall(GfSwarmProject(swarm, 0, 0));
  for (int m = 0; m < lattice->grid->regions.count; m++)
    if (!strcmp(lattice->grid->regions.items[m].name, own)) material = m;
  GfCall(GfFieldCreate(leaf->discretization, name, GF_SCALAR, field));
  if (property < 0 && !strcmp(own, "plastic_strain")) return GF_SUCCESS;
  // Markers fill the void above a surface too, but are no material there.
  if (material >= 0) GfCall(GfMixtureLoad(evaluation, &mixture));
  double *values = GfFieldWrite(*field);
  GF_FOR_SITES (cell, lattice, cells)
    *values++ = ReadCell(&swarm->projection, property, material, cell.at) * GfRockAt(&mixture, 0, cell.at);
  return GF_SUCCESS;
}

// The name must last as long as the operator.
static GfErrorCode AddDerivedField(GfOperator leaf, const char *name)
{
  GfCheckArgument(!GfFindDiagnostic(leaf, name), "the markers have a \"%s\" already; choose another name", name);
  GfExtend(leaf->diagnostic_count, &leaf->diagnostics);
  leaf->diagnostics[leaf->diagnostic_count++] = (GfDiagnostic){name, .derive = Derive};
  return GF_SUCCESS;
}

static const GfOperatorMethods METHODS = {
    .stable_step = StableStep, .initialize = Start, .prepare = Prepare, .depart = Depart, .arrive = Arrive};

static GfErrorCode Create(GfDiscretization staggered, bool are_tracers, GfOperator *op)
{
  static const GfRule of_markers[] = {
      GF_CARRIER_RULES,
      {"shear_modulus", INFINITY, GF_VARIES | GF_REGIONAL | GF_POSITIVE | GF_MAY_BE_INFINITE},
      {NULL}};
  static const GfRule of_tracers[] = {GF_CARRIER_RULES, {NULL}},
                      quantities[] = {{"material", .flags = GF_NOT_NEGATIVE}, {NULL}};
  static const GfDiagnostic diagnostics[2][4] = {
      {{"marker_count", Count}, {"material", .derive = Derive}, {"plastic_strain", .derive = Derive}},
      {{"tracer_count", Count}}};
  static const GfModel models[] = {{"markers", sizeof(Markers), {0}, of_markers, quantities, diagnostics[0]},
                                   {"tracers", sizeof(Markers), {0}, of_tracers, NULL, diagnostics[1]}};
  GfGrid grid = staggered->grid;
  GF_RELEASED GfOperator created = NULL;
  GfRequire(are_tracers || grid->dimension > 1 || !grid->regions.count, GF_ERROR_UNSUPPORTED,
            "the regions of a radial grid do not move; use tracers, or a grid without regions");
  GfCall(GfOperatorCreateModel(staggered, &models[are_tracers], &created));
  created->methods = METHODS;
  *(Markers *)created->user = (Markers){{.are_tracers = are_tracers}, created->settings.coefficient_count};
  for (int m = 0; m < grid->regions.count && !are_tracers; m++)
    GfCall(AddDerivedField(created, grid->regions.items[m].name));
  *op = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorCreateMarkers(GfDiscretization staggered, GfOperator *op)
{
  GF_ENTRY;
  GfCheckStaggered(staggered);
  GfCheckPointer(op);
  return Create(staggered, false, op);
}

GfErrorCode GfOperatorCreateTracers(GfDiscretization staggered, GfOperator *op)
{
  GF_ENTRY;
  GfCheckStaggered(staggered);
  GfCheckPointer(op);
  return Create(staggered, true, op);
}

GfErrorCode GfOperatorAddHistory(GfOperator op, const char *name)
{
  GF_ENTRY;
  enum { BUILT_IN = 2 }; // stress and plastic strain
  static const char *const taken[] = {"coordinates",    "number",   "material",    "volume", "stress",
                                      "plastic_strain", "pressure", "strain_rate", NULL};
  char rate[GF_PROPERTY_NAME_SIZE + sizeof "_rate"];
  GfCheckHandle(GfOperator, op);
  GfCheckArgument(op->methods.arrive == Arrive,
                  "GfOperatorAddHistory: the %s operator has no markers of its own; pass the part that has", op->name);
  GfSwarmKind *kind = &((Markers *)op->user)->kind;
  GfCheckArgument(name && name[0] && strlen(name) < GF_PROPERTY_NAME_SIZE,
                  "GfOperatorAddHistory: give a name of 1 to %d bytes", GF_PROPERTY_NAME_SIZE - 1);
  GfRequire(!op->is_sealed, GF_ERROR_ORDER, "add \"%s\" before the %s operator is joined or has a state", name,
            op->name);
  GfCheckArgument(GfFindChoice("name", name, taken, &(int){0}) && GfFindProperty(kind, name) < 0 &&
                      !GfFindDiagnostic(op, name),
                  "the markers have a \"%s\" already; choose another name", name);
  GfRequire(kind->property_count < GF_MOST_PROPERTIES - BUILT_IN, GF_ERROR_UNSUPPORTED,
            "markers have room for %d histories of the caller's", GF_MOST_PROPERTIES - BUILT_IN);
  (void)snprintf(rate, sizeof rate, "%s_rate", name);
  GfCall(GfSettingsAdd(op->discretization, (GfRule){rate, 0, GF_VARIES | (kind->are_tracers ? 0 : GF_REGIONAL)}, false,
                       &op->settings));
  GfCall(GfEnsureProperty(GfLatticeOf(op->discretization), name, GF_SCALAR, kind));
  return kind->are_tracers ? GF_SUCCESS : AddDerivedField(op, kind->properties[kind->property_count - 1].name);
}
