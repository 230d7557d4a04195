// The simple case: a motion one way and a load the other, which every rank may ask for whole.
#include "coupler/coupler.h"

enum { POINTS, INPUT, OUTPUT };

const GfChannel *GfPairedChannel(GfCoupler coupler, int side, bool is_input)
{
  const GfChannel *channel = coupler->channels;
  while (channel->side != side || channel->is_input != is_input) channel++;
  return channel;
}

// `width` values for each point of a channel.
static GfErrorCode GatherWhole(const GfChannel *channel, int width, const double own[], double **whole)
{
  const GfPlace *place = &channel->place;
  GF_FREED int *counts = NULL, *starts = NULL;
  const int count = width * place->points.count;
  if (!*whole) GfAllocate((size_t)width * place->total, whole);
  GfAllocate(place->context->size, &counts);
  GfAllocate(place->context->size, &starts);
  GfMpi(MPI_Allgather(&count, 1, MPI_INT, counts, 1, MPI_INT, place->context->comm));
  for (int r = 1; r < place->context->size; r++) starts[r] = starts[r - 1] + counts[r - 1];
  GfMpi(MPI_Allgatherv(own, count, MPI_DOUBLE, *whole, counts, starts, MPI_DOUBLE, place->context->comm));
  return GF_SUCCESS;
}

GfErrorCode GfPairPublish(GfCoupler coupler)
{
  for (int side = 0; side < 2 && coupler->is_pair; side++)
    for (int role = INPUT; role <= OUTPUT; role++) {
      const GfChannel *channel = GfPairedChannel(coupler, side, role == INPUT);
      GfCall(GatherWhole(channel, channel->width, coupler->memory.records[0] + channel->offset,
                         &coupler->whole[side][role]));
    }
  return GF_SUCCESS;
}

GfErrorCode GfCouplerCreate(GfParticipant first, GfParticipant second, GfCoupler *coupler)
{
  GF_ENTRY;
  GF_RELEASED GfCoupler c = NULL;
  const GfParticipant both[] = {first, second};
  GfCheckHandle(GfParticipant, first);
  GfCheckHandle(GfParticipant, second);
  GfCheckPointer(coupler);
  GfCheckArgument(first->paired[0] && second->paired[0],
                  "\"%s\" and \"%s\" are not made for a pair; see GfCouplerCreateWithParticipants", first->name,
                  second->name);
  GfCheckArgument(first != second && first->taps[0].width == second->taps[0].width,
                  "\"%s\" and \"%s\" must be two participants with equally many components", first->name, second->name);
  GfCall(GfCouplerCreateWithParticipants(2, both, &c));
  for (int to = 0; to < 2; to++) {
    const GfExchange exchange = {
        .kind = to ? GF_EXCHANGE_CONSERVATIVE : GF_EXCHANGE_CONSISTENT, GF_MAPPING_PROJECTION, 1};
    GfCall(GfCouplerConnect(c, (GfParticipant[]){both[!to], both[to]},
                            (const char *[]){both[!to]->paired[1], both[to]->paired[0]}, exchange, true));
    const GfChannel *input = GfPairedChannel(c, to, true);
    GfCall(GatherWhole(input, input->place.dimension, input->coordinates, &c->whole[to][POINTS]));
  }
  for (int side = 0; side < 2; side++)
    GfCheckArgument(GfPairedChannel(c, side, false)->place.total == GfPairedChannel(c, side, true)->place.total,
                    "the output of \"%s\" must be a vector on the operator's elements", both[side]->name);
  c->is_pair = true;
  GfCall(GfPairPublish(c));
  *coupler = GfRetain(c);
  return GF_SUCCESS;
}

GfErrorCode GfCouplerGetInterface(GfCoupler coupler, int index, int64_t *count, const double **points,
                                  const double **motion, const double **load)
{
  GF_ENTRY;
  GfCheckHandle(GfCoupler, coupler);
  GfCheckArgument(coupler->is_pair, "GfCouplerGetInterface is for a pair; see GfCouplerGetData");
  GfCheckIndex(index, 2);
  if (count) *count = GfPairedChannel(coupler, index, true)->place.total;
  if (points) *points = coupler->whole[index][POINTS];
  if (motion) *motion = coupler->whole[index][index ? OUTPUT : INPUT];
  if (load) *load = coupler->whole[index][index ? INPUT : OUTPUT];
  return GF_SUCCESS;
}
