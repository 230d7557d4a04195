// A coupler's channels, the exchanges between them, and the layout of its records.
#include "coupler/coupler.h"

void GfCouplerClearMemory(GfCouplerMemory *memory)
{
  free(memory->records[0]);
  free(memory->tracked);
  free(memory->weights);
  GfAcceleratorClear(&memory->secants);
  *memory = (GfCouplerMemory){0};
}

GfErrorCode GfCouplerCreateMemory(GfCoupler coupler, GfCouplerMemory *memory)
{
  GfAllocate((size_t)GF_COUPLER_DEPTH * coupler->size + 1, &memory->records[0]);
  for (int level = 1; level < GF_COUPLER_DEPTH; level++)
    memory->records[level] = memory->records[level - 1] + coupler->size;
  GfAllocate(2 * coupler->guessed_size + 1, &memory->tracked);
  GfAllocate(coupler->channel_count, &memory->weights);
  return GfAcceleratorCreate(GfContextOf(coupler), coupler->guessed_size, GF_MOST_SECANTS, &memory->secants);
}

static GfErrorCode LayOut(GfCoupler coupler)
{
  GfCouplerNumbers n = coupler->memory.n;
  coupler->size = coupler->guessed_count = 0;
  for (int is_guessed = 1; is_guessed >= 0; is_guessed--) {
    for (GfChannel *channel = coupler->channels; channel < coupler->channels + coupler->channel_count; channel++) {
      if (channel->is_guessed != is_guessed) continue;
      channel->offset = coupler->size;
      coupler->size += channel->size;
      coupler->guessed_count += is_guessed;
    }
    if (is_guessed) coupler->guessed_size = coupler->size;
  }
  GfCouplerClearMemory(&coupler->memory);
  n.depth = 0;
  coupler->memory.n = n;
  return GfCouplerCreateMemory(coupler, &coupler->memory);
}

static GfErrorCode FindSide(GfCoupler coupler, GfParticipant p, int *side)
{
  for (*side = 0; *side < coupler->count; ++*side)
    if (coupler->participants[*side] == p) return GF_SUCCESS;
  return GfError(GF_ERROR_ARGUMENT, "\"%s\" is no participant of this coupler", p->name);
}

// An input or an output for an exchange. `width` is the one wanted of an output.
static GfErrorCode EnsureChannel(GfCoupler coupler, const char *name, GfChannel wanted, int *index)
{
  GF_SCOPED(GfChannelClear) GfChannel channel = wanted;
  GfCall(FindSide(coupler, channel.participant, &channel.side));
  for (*index = 0; *index < coupler->channel_count; ++*index) {
    const GfChannel *known = &coupler->channels[*index];
    if (known->side == channel.side && known->is_input == channel.is_input && !strcmp(known->name, name) &&
        (channel.is_input || known->width == channel.width))
      return GF_SUCCESS;
  }
  GfCall(GfChannelOpen(name, &channel));
  GfExtend(coupler->channel_count, &coupler->channels);
  coupler->channels[coupler->channel_count++] = channel;
  channel = (GfChannel){0};
  return GF_SUCCESS;
}

// Values become amounts on their own side, and amounts values on theirs.
static GfErrorCode Conserve(const GfChannel *from, const GfChannel *to, GfMappingMethod method, Mat *matrix)
{
  GF_PETSC_RELEASED Mat amounts = NULL, spreading = NULL;
  const bool integrates = from->kind == GF_VALUES && !from->is_paired;
  GfCall(GfMapAmounts(&from->place, &to->place, method, integrates ? &amounts : matrix));
  if (integrates) {
    GfCall(GfIntegrateValues(&from->place, matrix));
    GfCall(GfWeightsCompose(amounts, matrix));
  }
  if (to->kind != GF_VALUES || to->is_paired) return GF_SUCCESS;
  GfCall(GfSpreadAmounts(&to->place, &spreading));
  return GfWeightsCompose(spreading, matrix);
}

static GfErrorCode BuildMatrix(const GfChannel *from, const GfChannel *to, GfExchange *exchange)
{
  GF_PETSC_RELEASED Mat scalar = NULL;
  const bool is_conservative = exchange->kind == GF_EXCHANGE_CONSERVATIVE;
  GfCheckArgument(from->width == to->width, "one has %d components, and the other %d", from->width, to->width);
  GfCheckArgument(is_conservative || from->is_paired || (from->kind != GF_AMOUNTS && to->kind != GF_AMOUNTS),
                  "amounts on nodes cannot be interpolated; make the exchange conservative");
  if (exchange->method == GF_MAPPING_AUTOMATIC)
    exchange->method = GfChooseMapping(&from->place, &to->place, is_conservative);
  if (from->is_paired && !(is_conservative ? to : from)->place.cell_dimension) exchange->method = GF_MAPPING_NEAREST;
  GfCall(is_conservative ? Conserve(from, to, exchange->method, &scalar)
                         : GfMapValues(&from->place, &to->place, exchange->method, &scalar));
  GfPetsc(MatScale(scalar, exchange->factor));
  return GfWeightsWiden(scalar, to->width, &exchange->matrix);
}

// Only an exchange that has been made changes its participants.
static GfErrorCode Engage(const GfChannel *channel)
{
  GfParticipant p = channel->participant;
  GfOwnPlace *place;
  if (p->is_operator && channel->is_input)
    return GfParticipantOutcome(p, p->op ? GfParticipantSetInput(p, channel->name, channel->field) : GF_SUCCESS);
  if (p->is_operator) return GF_SUCCESS;
  GfCall(GfFindOwnPlace(p, GfSplitAddress(channel->name).place, &place));
  place->is_in_use = true;
  return GF_SUCCESS;
}

static GfErrorCode TryToConnect(GfCoupler coupler, const GfParticipant ends[2], const char *const names[2],
                                bool is_paired, GfExchange *exchange)
{
  GfCall(EnsureChannel(coupler, names[1], (GfChannel){ends[1], .is_input = true, is_paired}, &exchange->to));
  const int width = coupler->channels[exchange->to].width;
  GfCall(EnsureChannel(coupler, names[0], (GfChannel){ends[0], .is_paired = is_paired, width}, &exchange->from));
  GfChannel *from = &coupler->channels[exchange->from], *to = &coupler->channels[exchange->to];
  const GfErrorCode code = BuildMatrix(from, to, exchange);
  GfRequire(!code, code, "from %s of \"%s\" to %s of \"%s\", %s", names[0], ends[0]->name, names[1], ends[1]->name,
            GfLastMessage());
  GfExtend(coupler->exchange_count, &coupler->exchanges);
  GfCall(Engage(to));
  GfCall(Engage(from));
  from->is_guessed |= from->side >= to->side;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerConnect(GfCoupler coupler, const GfParticipant ends[2], const char *const names[2],
                             GfExchange exchange, bool is_paired)
{
  const int known = coupler->channel_count;
  const GfErrorCode code = TryToConnect(coupler, ends, names, is_paired, &exchange);
  if (code) {
    GfPetscRelease(&exchange.matrix);
    while (coupler->channel_count > known) GfChannelClear(&coupler->channels[--coupler->channel_count]);
    return code;
  }
  coupler->exchanges[coupler->exchange_count++] = exchange;
  return LayOut(coupler);
}

GfErrorCode GfCouplerAddExchange(GfCoupler coupler, GfParticipant from, const char *output, GfParticipant to,
                                 const char *input, GfExchangeKind kind, GfMappingMethod method, double factor)
{
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  GfCheckHandle(GfParticipant, from);
  GfCheckHandle(GfParticipant, to);
  GfCheckPointer(output);
  GfCheckPointer(input);
  GfCheckIndex((int)kind, GF_EXCHANGE_CONSERVATIVE + 1);
  GfCheckIndex((int)method, GF_MAPPING_OVERLAP + 1);
  GfCheckArgument(isfinite(factor), "the factor of an exchange is %g; it must be finite", factor);
  return GfCouplerConnect(coupler, (GfParticipant[]){from, to}, (const char *[]){output, input},
                          (GfExchange){.kind = kind, method, factor}, false);
}

GfErrorCode GfCouplerTransfer(GfCoupler coupler, const GfChannel *input, const double record[], const double guess[],
                              double data[])
{
  GF_NUMBERS(share, input->size);
  memset(data, 0, sizeof(double) * input->size);
  for (const GfExchange *each = coupler->exchanges; each < coupler->exchanges + coupler->exchange_count; each++) {
    const GfChannel *from = &coupler->channels[each->from];
    if (&coupler->channels[each->to] != input) continue;
    GfCall(GfWeightsApply(each->matrix, false, (guess && from->side >= input->side ? guess : record) + from->offset,
                          share));
    for (PetscInt n = 0; n < input->size; n++) data[n] += share[n];
  }
  return GF_SUCCESS;
}

static GfErrorCode FindData(GfCoupler coupler, GfParticipant participant, const char *name, const GfChannel **found)
{
  GfNameList known = {.wanted = name};
  GF_FOR_CHANNELS (channel, coupler) {
    if (channel->participant != participant) continue;
    *found = channel;
    if (!strcmp(channel->name, name)) return GF_SUCCESS;
    GfNameListAdd(&known, channel->name);
  }
  return GfRefuseName("participant", "exchanged data", &known);
}

GfErrorCode GfCouplerGetData(GfCoupler coupler, GfParticipant participant, const char *name, int64_t *count,
                             const double **points, const double **values)
{
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  GfCheckHandle(GfParticipant, participant);
  GfCheckPointer(name);
  const GfChannel *channel = coupler->channels;
  GfCall(FindData(coupler, participant, name, &channel));
  if (count) *count = channel->place.points.count;
  if (points) *points = channel->coordinates;
  if (values) *values = coupler->memory.records[0] + channel->offset;
  return GF_SUCCESS;
}

GfErrorCode GfCouplerGetDataLayout(GfCoupler coupler, GfParticipant participant, const char *name, int *dimension,
                                   int64_t *components)
{
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  GfCheckHandle(GfParticipant, participant);
  GfCheckArgument(name || (coupler->is_pair && participant->paired[0]),
                  "only one of a pair has an interface; name the data, as in GfCouplerGetData");
  const GfChannel *channel = coupler->channels;
  GfCall(FindData(coupler, participant, name ? name : participant->paired[0], &channel));
  if (dimension) *dimension = channel->place.dimension;
  if (components) *components = channel->width;
  return GF_SUCCESS;
}
