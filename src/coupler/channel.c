#include "coupler/channel.h"
#include "discretization/staggered/staggered.h"

void GfChannelClear(GfChannel *channel)
{
  free(channel->name);
  free(channel->coordinates);
  GfPlaceClear(&channel->place);
  GfPetscRelease(&channel->access);
  GfRelease(&channel->field);
  *channel = (GfChannel){0};
}

void GfChannelFocus(const GfChannel *channel, GfEvaluation at)
{
  at->focus = channel->boundary + 1;
  at->wants_share = channel->boundary >= 0 && !channel->is_paired;
}

static GfErrorCode Derive(const GfChannel *channel, GfField *field)
{
  GF_RELEASED GfField zero = NULL;
  struct GfEvaluation_ at;
  GfCall(GfParticipantEvaluate(channel->participant, &zero, &at));
  GfChannelFocus(channel, &at);
  return GfEvaluateDerivedField(&at, GfSplitAddress(channel->name).name, field);
}

static GfErrorCode RefuseOutput(GfOperator op, const char *name)
{
  GfNameList known = {.wanted = name};
  for (int l = 0; l < op->leaf_count; l++) {
    GfOperator leaf = op->leaves[l];
    for (int v = 0; v < leaf->variable_count; v++) GfNameListAdd(&known, leaf->variables[v].name);
    for (const GfDiagnostic *each = leaf->diagnostics; each < leaf->diagnostics + leaf->diagnostic_count; each++) {
      const char *own_name = GfNameInLeaf(op, leaf, name);
      if (each->derive && own_name && !strcmp(own_name, each->name)) return GF_SUCCESS;
      if (each->derive) GfNameListAdd(&known, GfNameOutside(op, leaf, each->name).text);
    }
  }
  return GfRefuseNameIn(op, "variable or derived field", &known);
}

// A derived field shows its shape only when it is made. That of a pair is known, and its settings may be yet to come.
static GfErrorCode FindOutput(GfChannel *channel)
{
  GfParticipant p = channel->participant;
  GfAddress address = GfSplitAddress(channel->name);
  const size_t length = strlen(address.name);
  const bool is_rate = length > 1 && address.name[length - 1] == '\'';
  if (is_rate) address.name[length - 1] = 0;
  GfField variable = GfFieldFindInScope(p->state, p->op->scope, address.name);
  channel->origin = is_rate ? GF_FROM_RATE : GF_FROM_VARIABLE;
  if (variable) {
    channel->variable = (int)(variable - p->state->variables);
    channel->field = GfRetain(variable);
    GfCheckArgument(!is_rate || GfVariableOf(p->op, channel->variable)->order, "%s has no rate", address.name);
    return GF_SUCCESS;
  }
  channel->origin = GF_FROM_DERIVED;
  GfCall(RefuseOutput(p->op, GfSplitAddress(channel->name).name));
  if (!channel->is_paired) return Derive(channel, &channel->field);
  channel->field = GfRetain(GfFindTap(p, p->paired[0], true)->field);
  return GF_SUCCESS;
}

// Any other discretization is a cloud of its own points.
static GfErrorCode SurveySites(GfChannel *channel, GfRecords *entries)
{
  const GfSpace *space = channel->field->space;
  const int dimension = channel->place.dimension;
  GF_SCOPED(GfSitesClear) GfSites sites = {0};
  GfRequire(channel->boundary < 0 && space->shape == GF_SCALAR, GF_ERROR_UNSUPPORTED,
            "a %s discretization exchanges only scalars in its volume", space->discretization->methods->name);
  GfCall(GfSpaceGetSites(space, 0, &sites));
  for (PetscInt n = 0; n < sites.count; n++) {
    GfPlacePoint point = {sites.natural[n], .weight = sites.weights[n]};
    memcpy(point.position, sites.coordinates + (size_t)n * dimension, sizeof(double) * dimension);
    GfCall(GfRecordsAppend(&channel->place.points, &point));
    GfCall(GfWeightsAdd(entries, sites.slots[n], sites.natural[n], 1));
  }
  return GF_SUCCESS;
}

static bool IsNodal(const char *name)
{
  static const char PREFIX[] = "nodal_";
  const char *dot = strrchr(name, '.');
  return !strncmp(dot ? dot + 1 : name, PREFIX, strlen(PREFIX));
}

static GfErrorCode SurveyOperator(GfChannel *channel, GfRecords *entries)
{
  const GfAddress address = GfSplitAddress(channel->name);
  bool is_amount = false;
  GfCall(channel->is_input ? GfParticipantCreateInput(channel->participant, channel->name, &channel->field, &is_amount)
                           : FindOutput(channel));
  const GfSpace *space = channel->field->space;
  GfGrid grid = space->discretization->grid;
  GfCheckArgument(space->shape == GF_SCALAR || space->shape == GF_VECTOR, "%s is neither a scalar nor a vector",
                  address.name);
  if (address.place) GfCall(GfLabelsFind(&grid->boundaries, "boundary", address.place, &channel->boundary));
  if (channel->is_input || !address.place || channel->width != 1) channel->width = space->components;
  channel->kind = is_amount || channel->field->is_reaction || IsNodal(address.name) ? GF_AMOUNTS : GF_VALUES;
  channel->place.dimension = grid->dimension;
  channel->place.is_boundary = address.place;
  channel->place.coordinates = GF_CARTESIAN;
  if (grid->mesh) return GfSurveyElements(channel, entries);
  return (space->discretization->methods == &GfStaggeredMethods ? GfSurveyLattice : SurveySites)(channel, entries);
}

static GfErrorCode AddOwnCells(const GfOwnPlace *own, int64_t count, GfPlace *place)
{
  int64_t end;
  GfMpi(MPI_Scan(&count, &end, 1, MPI_INT64_T, MPI_SUM, place->context->comm));
  for (int64_t c = 0; c < count; c++) {
    GfCell cell = {.key = (PetscInt)(end - count + c), GF_LINEAR_CELL, own->corners - 1, own->corners};
    for (int i = 0; i < own->corners; i++) cell.points[i] = (PetscInt)own->cells[own->corners * c + i];
    GfCall(GfRecordsAppend(&place->cells, &cell));
  }
  return GF_SUCCESS;
}

// Of data that are whole on every rank, the first one's count; but all take an input.
static GfErrorCode SurveyOwnCode(GfChannel *channel, GfRecords *entries, PetscInt *rows)
{
  GfParticipant p = channel->participant;
  const GfTap *tap = GfFindTap(p, channel->name, channel->is_input);
  GfNameList known = {.wanted = channel->name};
  GfOwnPlace *own;
  for (int t = 0; t < p->tap_count && !tap; t++)
    if (p->taps[t].is_input == channel->is_input) GfNameListAdd(&known, p->taps[t].name);
  if (!tap) return GfRefuseName("code", channel->is_input ? "input" : "output", &known);
  GfCall(GfFindOwnPlace(p, GfSplitAddress(channel->name).place, &own));
  const bool counts = p->is_distributed || GfContextOf(p)->rank == 0;
  int64_t end = own->count;
  if (p->is_distributed) GfMpi(MPI_Scan(&own->count, &end, 1, MPI_INT64_T, MPI_SUM, GfContextOf(p)->comm));
  channel->width = tap->width;
  channel->array = tap->array;
  channel->kind = GF_AS_EXCHANGED;
  channel->place.dimension = own->dimension;
  for (int64_t n = 0; n < own->count && counts; n++) {
    GfPlacePoint point = {(PetscInt)(end - own->count + n)};
    memcpy(point.position, own->points + own->dimension * n, sizeof(double) * own->dimension);
    GfCall(GfRecordsAppend(&channel->place.points, &point));
  }
  *rows = counts || channel->is_input ? (PetscInt)(own->count * tap->width) : 0;
  for (PetscInt n = 0; n < *rows; n++)
    GfCall(GfWeightsAdd(entries, n, (PetscInt)(end - own->count) * tap->width + n, 1));
  return AddOwnCells(own, counts ? own->cell_count : 0, &channel->place);
}

// Ranks outside an operator's context learn what its own have found.
static GfErrorCode ShareFindings(GfChannel *channel)
{
  double found[] = {channel->width, channel->kind, channel->origin};
  if (channel->participant->is_operator && !channel->field) memset(found, 0, sizeof found);
  GfCall(GfReduce(channel->place.context, MPI_MAX, GF_LENGTH(found), found));
  channel->width = (int)found[0];
  channel->kind = (GfDataKind)found[1];
  channel->origin = (GfOrigin)found[2];
  return GF_SUCCESS;
}

static GfErrorCode Complete(GfChannel *channel, PetscInt rows, GfRecords *entries)
{
  GfPlace *place = &channel->place;
  PetscInt end;
  GfCall(ShareFindings(channel));
  GfCall(GfPlaceShareOut(place));
  GfCheckArgument(place->total, "the place of %s has no points", channel->name);
  if (!channel->participant->is_operator) GfCall(GfPlaceLocateCells(place));
  GfCall(GfPlaceMeasureCells(place));
  channel->size = (PetscInt)channel->width * place->points.count;
  GfAllocate((size_t)place->dimension * place->points.count, &channel->coordinates);
  for (int n = 0; n < place->points.count; n++)
    memcpy(channel->coordinates + (size_t)n * place->dimension, GfPointsOf(place)[n].position,
           sizeof(double) * place->dimension);
  GfMpi(MPI_Scan(&rows, &end, 1, MPIU_INT, MPI_SUM, place->context->comm));
  for (int n = 0; n < entries->count; n++) ((GfWeight *)entries->items)[n].row += end - rows;
  return GfWeightsAssemble(place->context, rows, channel->size, entries, &channel->access);
}

GfErrorCode GfChannelOpen(const char *name, GfChannel *channel)
{
  GfParticipant p = channel->participant;
  GF_RECORDS(entries, GfWeight);
  GfErrorCode code = GF_SUCCESS;
  PetscInt rows = 0;
  channel->place = GfEmptyPlace(GfContextOf(p));
  channel->boundary = -1;
  GfCall(GfCopyString(name, &channel->name));
  if (p->op) code = SurveyOperator(channel, &entries);
  if (!p->is_operator) code = SurveyOwnCode(channel, &entries, &rows);
  GfCall(GfParticipantOutcome(p, code));
  return GfParticipantOutcome(p, Complete(channel, channel->field ? channel->field->size : rows, &entries));
}

GfErrorCode GfChannelTake(const GfChannel *channel, const double data[])
{
  GfParticipant p = channel->participant;
  GfCall(GfWeightsApply(channel->access, false, data, channel->field ? GfFieldWrite(channel->field) : channel->array));
  return p->take ? GfParticipantOutcome(p, GfCallback("take", p->take(channel->array, p->user))) : GF_SUCCESS;
}

GfErrorCode GfChannelProduce(const GfChannel *channel, int order, GfField *field)
{
  GF_RELEASED GfField zero = NULL;
  struct GfEvaluation_ at;
  if (channel->origin == GF_FROM_DERIVED) {
    GfCall(Derive(channel, field));
  } else {
    GfCall(GfParticipantEvaluate(channel->participant, &zero, &at));
    *field = GfRetain(&at.u[order + (channel->origin == GF_FROM_RATE)]->variables[channel->variable]);
  }
  GfCheckArgument((*field)->space == channel->field->space, "its output, %s, must %s", channel->name,
                  channel->is_paired ? "be a vector on the operator's elements" : "keep its shape");
  return GF_SUCCESS;
}

GfErrorCode GfChannelGive(const GfChannel *channel, int order, double data[])
{
  GfParticipant p = channel->participant;
  GF_RELEASED GfField field = NULL;
  GfErrorCode code = GF_SUCCESS;
  if (p->op) code = GfChannelProduce(channel, order, &field);
  if (p->give) code = GfCallback("give", p->give(channel->array, p->user));
  GfCall(GfParticipantOutcome(p, code));
  GfCall(GfWeightsApply(channel->access, true, field ? field->data : channel->array, data));
  for (PetscInt n = 0; n < channel->size && !code; n++)
    if (!isfinite(data[n]))
      code =
          GfError(GF_ERROR_NOT_CONVERGED, "%s is not finite at %s", channel->name,
                  GfPointText(channel->place.dimension, GfPointsOf(&channel->place)[n / channel->width].position).text);
  return GfParticipantOutcome(p, code);
}

const GfDiagnostic *GfChannelFindDerived(const GfChannel *channel, GfOperator *leaf)
{
  GfOperator op = channel->participant->op;
  const GfAddress address = GfSplitAddress(channel->name);
  for (int l = 0; op && channel->origin == GF_FROM_DERIVED && l < op->leaf_count; l++) {
    const char *own_name = GfNameInLeaf(op, op->leaves[l], address.name);
    const GfDiagnostic *diagnostic = own_name ? GfFindDiagnostic(op->leaves[l], own_name) : NULL;
    *leaf = op->leaves[l];
    if (diagnostic && diagnostic->derive) return diagnostic;
  }
  return NULL;
}
