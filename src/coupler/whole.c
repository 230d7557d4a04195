// A coupler as one operator: the join of its participants' leaves, and of links (see operator/sides.c).
//
// A derived output y has a link with the rows y - output(u). An input x has one with the rows x - sum T y, where T is an
// exchange with its two channels' matrices, and y such a variable or a participant's own. Both lie on the participants'
// spaces, so the Jacobian's other blocks, those by the mesh's motion too, are coloured as any.
#include "coupler/coupler.h"

typedef struct {
  char *source; // a variable's name
  int order;
  Mat matrix;
} Term;

typedef struct {
  int count;
  Term *terms;
} Input;

typedef struct {
  char *name; // of the derived field
  int focus;
  bool wants_share;
  double *is_read; // by value
} Output;

static GfErrorCode Identity(GfEvaluation evaluation, Mat *jacobian, void *user)
{
  GF_RECORDS(weights, GfWeight);
  const PetscInt size = GfOwn(evaluation, evaluation->u[0], 0)->size;
  PetscInt end;
  GfMpi(MPI_Scan(&size, &end, 1, MPIU_INT, MPI_SUM, GfContextOf(evaluation)->comm));
  for (PetscInt row = end - size; row < end; row++)
    GfCall(GfRecordsAppend(&weights, &(GfWeight){row, row, GfShiftsOf(evaluation)[0]}));
  GfPetscRelease(jacobian);
  return GfWeightsAssemble(GfContextOf(evaluation), size, size, &weights, jacobian);
}

static GfErrorCode Copy(GfEvaluation evaluation, GfField residual, GfField correction, void *user)
{
  GfFieldAxpby(1 / GfShiftsOf(evaluation)[0], GfOwn(evaluation, residual, 0), 0, GfOwn(evaluation, correction, 0));
  return GF_SUCCESS;
}

static GfErrorCode TakeResidual(GfEvaluation evaluation, GfField residual, void *user)
{
  const Input *input = user;
  GfField rows = GfOwn(evaluation, residual, 0);
  GF_NUMBERS(share, rows->size);
  GfFieldAxpby(1, GfOwn(evaluation, evaluation->u[0], 0), 0, rows);
  double *values = GfFieldWrite(rows);
  for (const Term *term = input->terms; term < input->terms + input->count; term++) {
    GfCall(GfWeightsApply(term->matrix, false, GfFieldFind(evaluation->u[term->order], term->source)->data, share));
    for (PetscInt n = 0; n < rows->size; n++) values[n] -= share[n];
  }
  return GF_SUCCESS;
}

static GfErrorCode TakeDerivative(GfEvaluation evaluation, Mat *jacobian, void *user)
{
  const Input *input = user;
  const char *wanted = evaluation->u[0]->variables[evaluation->by].name;
  GfPetscRelease(jacobian);
  for (const Term *term = input->terms; term < input->terms + input->count; term++) {
    if (strcmp(term->source, wanted) != 0) continue;
    if (!*jacobian) GfPetsc(MatDuplicate(term->matrix, MAT_DO_NOT_COPY_VALUES, jacobian));
    GfPetsc(MatAXPY(*jacobian, -evaluation->shifts[term->order], term->matrix, DIFFERENT_NONZERO_PATTERN));
  }
  return GF_SUCCESS;
}

// Zero may be no value that a coefficient can have.
static GfErrorCode StartInput(GfEvaluation evaluation, GfField state, void *user)
{
  GfField own = GfOwn(evaluation, state, 0);
  memcpy(GfFieldWrite(own), GfLeafOf(evaluation)->link.own_values, sizeof(double) * own->size);
  return GF_SUCCESS;
}

static void ClearInput(void *user)
{
  Input *input = user;
  for (int t = 0; t < input->count; t++) {
    free(input->terms[t].source);
    GfPetscRelease(&input->terms[t].matrix);
  }
  free(input->terms);
}

static GfErrorCode GiveResidual(GfEvaluation evaluation, GfField residual, void *user)
{
  const Output *output = user;
  GfOperator source = GfLeafOf(evaluation)->link.source;
  struct GfEvaluation_ at = GfEvaluationFor(evaluation, 0);
  GF_RELEASED GfField derived = NULL;
  while (GfLeafOf(&at) != source) at.leaf++;
  at.focus = output->focus;
  at.wants_share = output->wants_share;
  at.parts = GF_ALL_PARTS;
  const GfDiagnostic *diagnostic = GfFindDiagnostic(source, output->name);
  GfCall(GfCallInLeaf(&at, output->name, diagnostic->derive(&at, output->name, &derived, source->user)));
  GfField own = GfOwn(evaluation, evaluation->u[0], 0);
  GfRequire(derived && derived->space == own->space, GF_ERROR_CALLBACK, "the derived field \"%s\" must keep its shape",
            output->name);
  double *rows = GfFieldWrite(GfOwn(evaluation, residual, 0));
  for (PetscInt n = 0; n < own->size; n++) rows[n] = own->data[n] - (output->is_read[n] > 0 ? derived->data[n] : 0);
  return GF_SUCCESS;
}

static GfErrorCode FollowSource(GfEvaluation evaluation, void *user)
{
  GfOperator leaf = GfLeafOf(evaluation);
  leaf->reach = GfMax(leaf->reach, leaf->link.source->reach);
  return GF_SUCCESS;
}

static void ClearOutput(void *user)
{
  Output *output = user;
  free(output->name);
  free(output->is_read);
}

static GfNameList NameOfLink(GfCoupler coupler, const GfChannel *channel)
{
  GfNameList name = {0};
  int count = 0;
  for (const GfChannel *other = coupler->channels; other < channel; other++)
    count += channel->is_input ? other->is_input : other->origin == GF_FROM_DERIVED;
  (void)snprintf(name.text, sizeof name.text, "%s_%d", channel->is_input ? "input" : "output", count);
  return name;
}

static GfErrorCode CreateLink(GfCoupler coupler, const GfChannel *channel, const GfModel *model, GfOperator *link)
{
  const GfSpace *space = channel->field->space;
  GfCall(GfOperatorCreateModel(space->discretization, model, link));
  GfCall(GfOperatorAddVariable(*link, space->discretization, NameOfLink(coupler, channel).text, space->shape, 0));
  (*link)->is_linear = (*link)->is_sealed = true;
  return GF_SUCCESS;
}

static GfErrorCode AddTerm(GfCoupler coupler, const GfExchange *exchange, GfOperator link)
{
  const GfChannel *from = &coupler->channels[exchange->from], *to = &coupler->channels[exchange->to];
  Input *input = link->user;
  GfPort *port;
  GfExtend(input->count, &input->terms);
  Term *term = &input->terms[input->count++];
  term->order = from->origin == GF_FROM_RATE;
  GfCall(GfCopyString(from->origin == GF_FROM_DERIVED ? NameOfLink(coupler, from).text : from->field->name,
                      &term->source));
  GfPetsc(MatTranspose(from->access, MAT_INITIAL_MATRIX, &term->matrix));
  GfCall(GfWeightsCompose(exchange->matrix, &term->matrix));
  GfCall(GfWeightsCompose(to->access, &term->matrix));
  GfCall(GfEnsurePort(link, term->source, &port));
  port->jacobian = TakeDerivative;
  return port->source ? GF_SUCCESS : GfCopyString(term->source, &port->source);
}

static GfErrorCode CreateInput(GfCoupler coupler, const GfChannel *channel, GfOperator *link)
{
  static const GfModel model = {
      "input",
      sizeof(Input),
      {.residual = TakeResidual, .initialize = StartInput, .jacobian = Identity, .solve = Copy, .clear = ClearInput}};
  GfCall(CreateLink(coupler, channel, &model, link));
  (*link)->link = (GfLinkage){GfRetain(channel->field), channel->field->data};
  for (const GfExchange *each = coupler->exchanges; each < coupler->exchanges + coupler->exchange_count; each++)
    if (&coupler->channels[each->to] == channel) GfCall(AddTerm(coupler, each, *link));
  return GF_SUCCESS;
}

static GfErrorCode MarkRead(const GfChannel *channel, Output *output)
{
  PetscInt first, count;
  GfAllocate(channel->field->size, &output->is_read);
  GfPetsc(MatGetOwnershipRange(channel->access, &first, NULL));
  for (PetscInt n = 0; n < channel->field->size; n++) {
    GfPetsc(MatGetRow(channel->access, first + n, &count, NULL, NULL));
    output->is_read[n] = count > 0;
    GfPetsc(MatRestoreRow(channel->access, first + n, &count, NULL, NULL));
  }
  return GF_SUCCESS;
}

static GfErrorCode CreateOutput(GfCoupler coupler, const GfChannel *channel, GfOperator *link)
{
  static const GfModel model = {
      "output",
      sizeof(Output),
      {.residual = GiveResidual, .jacobian = Identity, .solve = Copy, .prepare = FollowSource, .clear = ClearOutput}};
  GfOperator source;
  struct GfEvaluation_ focused;
  GfCall(CreateLink(coupler, channel, &model, link));
  Output *output = (*link)->user;
  GfCall(GfCopyString(GfChannelFindDerived(channel, &source)->name, &output->name));
  (*link)->link.source = GfRetain(source);
  GfChannelFocus(channel, &focused);
  output->focus = focused.focus;
  output->wants_share = focused.wants_share;
  return MarkRead(channel, output);
}

typedef struct {
  int count;
  GfOperator *items;
  GfSide *sides;
} Parts;

static void ClearParts(Parts *parts)
{
  while (parts->count) GfRelease(&parts->items[--parts->count]);
  free(parts->items);
  free(parts->sides);
}

static GfErrorCode AddPart(GfOperator op, GfSide side, Parts *parts)
{
  GfExtend(parts->count, &parts->items);
  GfExtend(parts->count, &parts->sides);
  parts->sides[parts->count] = side;
  parts->items[parts->count++] = GfRetain(op);
  return GF_SUCCESS;
}

static GfErrorCode CheckParticipants(GfCoupler coupler)
{
  GfRequire(coupler->exchange_count, GF_ERROR_ORDER, "the coupler has no exchanges; call GfCouplerAddExchange first");
  for (int side = 0; side < coupler->count; side++) {
    GfParticipant p = coupler->participants[side];
    GfRequire(p->is_everywhere, GF_ERROR_UNSUPPORTED,
              "\"%s\" is not an operator on the coupler's context, so the coupler cannot become one", p->name);
    GfRequire(!GfIsCoupled(p->op), GF_ERROR_UNSUPPORTED,
              "\"%s\" is a coupled operator itself; make one coupler of all the participants", p->name);
  }
  return GF_SUCCESS;
}

// The participants come first, so that their variables begin the state in their order.
GfErrorCode GfCouplerCreateOperator(GfCoupler coupler, GfOperator *op)
{
  GF_ENTRY;
  GF_SCOPED(ClearParts) Parts parts = {0};
  GF_RELEASED GfOperator joined = NULL;
  GfCheckHandle(GfCoupler, coupler);
  GfCheckPointer(op);
  GfCall(CheckParticipants(coupler));
  for (int side = 0; side < coupler->count; side++) {
    bool is_held = false;
    GF_FOR_CHANNELS (channel, coupler) is_held |= channel->side == side && GfFindPartner(coupler, channel);
    GfCall(AddPart(coupler->participants[side]->op, (GfSide){side + 1, is_held}, &parts));
  }
  GF_FOR_CHANNELS (channel, coupler) {
    GF_RELEASED GfOperator link = NULL;
    if (!channel->is_input && channel->origin != GF_FROM_DERIVED) continue;
    GfCall((channel->is_input ? CreateInput : CreateOutput)(coupler, channel, &link));
    GfCall(AddPart(link, (GfSide){channel->side + 1}, &parts));
  }
  const GfErrorCode code = GfOperatorJoin(parts.count, parts.items, &joined);
  GfRequire(!code, code, "%s before it becomes a participant", GfLastMessage());
  GfAllocate(joined->leaf_count, &joined->sides);
  for (int p = 0, l = 0; p < parts.count; p++)
    for (int n = 0; n < parts.items[p]->leaf_count; n++) joined->sides[l++] = parts.sides[p];
  *op = GfRetain(joined);
  return GF_SUCCESS;
}

static GfErrorCode FindInState(GfField state, const char *name, GfField like, GfField *variable)
{
  *variable = GfFieldFind(state, name);
  GfCheckArgument(*variable && (*variable)->space == like->space,
                  "the field is no state of the coupler's operator: it lacks \"%s\"; see GfOperatorCreateState", name);
  return GF_SUCCESS;
}

// Only checks, unless `is_final`.
static GfErrorCode CopyStates(GfCoupler coupler, bool is_outward, bool is_final, GfField state)
{
  for (int side = 0; side < coupler->count; side++) {
    GfField own = coupler->participants[side]->state, variable;
    for (int v = 0; v < own->count; v++) {
      GfCall(FindInState(state, own->variables[v].name, &own->variables[v], &variable));
      if (is_final && is_outward) GfFieldAxpby(1, &own->variables[v], 0, variable);
      if (is_final && !is_outward) GfFieldAxpby(1, variable, 0, &own->variables[v]);
    }
  }
  GF_FOR_CHANNELS (channel, coupler) {
    GfField variable;
    if (!channel->is_input) continue;
    GfCall(FindInState(state, NameOfLink(coupler, channel).text, channel->field, &variable));
    if (is_final) GfFieldAxpby(1, is_outward ? channel->field : variable, 0, is_outward ? variable : channel->field);
  }
  return GF_SUCCESS;
}

static GfErrorCode CheckAndCopy(GfCoupler coupler, bool is_outward, GfField state)
{
  GfCall(CheckParticipants(coupler));
  GfCall(CopyStates(coupler, is_outward, false, state));
  return CopyStates(coupler, is_outward, true, state);
}

GfErrorCode GfCouplerExportState(GfCoupler coupler, GfField state)
{
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  GfCheckField(state);
  GfCall(CheckAndCopy(coupler, true, state));
  GfCall(GfCouplerGetProgress(coupler, &GfTime(state), NULL, NULL));
  GF_FOR_CHANNELS (channel, coupler) {
    GF_RELEASED GfField derived = NULL;
    GfField variable;
    if (channel->is_input || channel->origin != GF_FROM_DERIVED) continue;
    GfCall(FindInState(state, NameOfLink(coupler, channel).text, channel->field, &variable));
    GfCall(GfChannelProduce(channel, 0, &derived));
    GfFieldAxpby(1, derived, 0, variable);
  }
  return GF_SUCCESS;
}

GfErrorCode GfCouplerImportState(GfCoupler coupler, GfField state)
{
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  GfCheckField(state);
  GfCall(CheckAndCopy(coupler, false, state));
  for (int side = 0; side < coupler->count; side++) {
    GfParticipant p = coupler->participants[side];
    GfTime(p->state) = GfTime(state);
    GfParticipantForget(p);
  }
  coupler->memory.n.depth = 0;
  return GF_SUCCESS;
}
