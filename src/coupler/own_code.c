// The caller's own code as a participant: its places, its data and its state.
#include "coupler/participant.h"

static GfErrorCode CheckOwnCode(GfParticipant participant, const char *function)
{
  GfCall(GfObjectCheck(participant, &GfParticipantClass, function, "participant"));
  GfCheckArgument(!participant->is_operator, "%s: the participant is an operator, which looks after that itself",
                  function);
  return GF_SUCCESS;
}

static GfErrorCode CheckDistributed(GfParticipant participant, const char *function)
{
  GfCall(CheckOwnCode(participant, function));
  GfCheckArgument(participant->is_distributed, "%s: make the participant with GfParticipantCreateDistributed",
                  function);
  return GF_SUCCESS;
}

static GfErrorCode CheckPoints(int dimension, int64_t count, const double points[])
{
  GfCheckArgument(dimension >= 1 && dimension <= 3, "points have 1, 2 or 3 coordinates, not %d", dimension);
  GfCheckArgument(count >= 0 && count < INT_MAX / 16 && (points || !count),
                  "a place has %lld points; give that many, or 0", (long long)count);
  for (int64_t n = 0; n < dimension * count; n++)
    GfCheckArgument(isfinite(points[n]), "point %lld has the coordinate %g", (long long)(n / dimension), points[n]);
  return GF_SUCCESS;
}

static GfErrorCode AddPlace(GfParticipant p, const char *name, GfOwnPlace place, const double points[])
{
  GfExtend(p->place_count, &p->places);
  GfOwnPlace *added = &p->places[p->place_count++];
  *added = place;
  GfAllocate(place.dimension * place.count, &added->points);
  if (place.count) memcpy(added->points, points, sizeof(double) * place.dimension * place.count);
  return GfCopyString(name, &added->name);
}

GfErrorCode GfFindOwnPlace(GfParticipant p, const char *place, GfOwnPlace **found)
{
  GfNameList known = {.wanted = place ? place : ""};
  for (*found = p->places; *found < p->places + p->place_count; ++*found) {
    if (!strcmp((*found)->name, known.wanted)) return GF_SUCCESS;
    GfNameListAdd(&known, (*found)->name);
  }
  GfCheckArgument(place, "the data of the participant \"%s\" need a place; name them as in temperature@wall", p->name);
  return GfRefuseName("participant", "place", &known);
}

GfErrorCode GfParticipantCreate(GfContext context, const char *name, int64_t count, const double points[],
                                int components, GfTakeFunction take, GfAdvanceFunction advance, GfGiveFunction give,
                                void *user, GfParticipant *participant)
{
  GF_ENTRY;
  static const char *const names[] = {"input", "output"};
  GfCheckHandle(GfContext, context);
  GfCheckArgument(name && points && take && advance && give && participant,
                  "GfParticipantCreate: only user may be NULL");
  GfCheckArgument(count > 0 && components > 0 && (double)count * components < 1e8,
                  "a participant has %lld points of %d components; both must be positive", (long long)count,
                  components);
  GfCall(CheckPoints(2, count, points));
  GF_RELEASED GfParticipant p = NULL;
  GfCall(GfParticipantNew(context, name, &p));
  GfCall(AddPlace(p, "", (GfOwnPlace){.dimension = 2, .count = count, .total = count}, points));
  GfAllocate(2 * count * components, &p->buffer);
  for (int n = 0; n < 2; n++) {
    GfCall(GfAddTap(p, names[n], (GfTap){NULL, n == 0, components, p->buffer + n * count * components}));
    GfCall(GfCopyString(names[n], &p->paired[n]));
  }
  p->take = take;
  p->advance = advance;
  p->give = give;
  p->user = user;
  *participant = GfRetain(p);
  return GF_SUCCESS;
}

GfErrorCode GfParticipantCreateDistributed(GfContext context, const char *name, GfAdvanceFunction advance, void *user,
                                           GfParticipant *participant)
{
  GF_ENTRY;
  GF_RELEASED GfParticipant p = NULL;
  double is_anywhere = advance != NULL;
  GfCheckHandle(GfContext, context);
  GfCheckPointer(name);
  GfCheckPointer(participant);
  GfCall(GfReduce(context, MPI_MAX, 1, &is_anywhere));
  GfCheckArgument(is_anywhere > 0, "the participant \"%s\" has an advance function on no rank; give it one", name);
  GfCall(GfParticipantNew(context, name, &p));
  p->is_distributed = true;
  p->advance = advance;
  p->user = user;
  *participant = GfRetain(p);
  return GF_SUCCESS;
}

GfErrorCode GfParticipantAddPlace(GfParticipant participant, const char *place, int dimension, int64_t count,
                                  const double points[])
{
  GF_ENTRY;
  GfCall(CheckDistributed(participant, __func__));
  GfContext context = GfContextOf(participant);
  GfCheckArgument(place && place[0], "GfParticipantAddPlace: the name is empty; give the place a name");
  for (int n = 0; n < participant->place_count; n++)
    GfCheckArgument(strcmp(participant->places[n].name, place), "the participant has a place \"%s\" already", place);
  GfErrorCode code = CheckPoints(dimension, count, points);
  if (!code && count && !participant->advance)
    code = GfError(GF_ERROR_ARGUMENT, "rank %d has points, but no advance function", context->rank);
  GfCall(GfParticipantOutcome(participant, code));
  double total = (double)count, dimensions[] = {dimension, -dimension};
  GfCall(GfReduce(context, MPI_SUM, 1, &total));
  GfCall(GfReduce(context, MPI_MAX, 2, dimensions));
  GfCheckArgument(total > 0, "the place \"%s\" has points on no rank", place);
  GfCheckArgument(dimensions[0] == -dimensions[1], "the ranks give the place \"%s\" different dimensions", place);
  return AddPlace(participant, place, (GfOwnPlace){.dimension = dimension, .count = count, .total = (int64_t)total},
                  points);
}

static GfErrorCode CheckCells(const GfOwnPlace *place, int corners, int64_t count, const int64_t points[])
{
  GfCheckArgument(corners >= 2 && corners <= place->dimension + 1, "a cell in %dD has from 2 to %d corners, not %d",
                  place->dimension, place->dimension + 1, corners);
  GfCheckIndex(count, INT_MAX / 16);
  GfCheckArgument(points || !count, "the points of the cells are NULL; pass them");
  for (int64_t n = 0; n < corners * count; n++)
    GfCheckArgument(points[n] >= 0 && points[n] < place->total,
                    "cell %lld has the point %lld; it must be at least 0 and below %lld", (long long)(n / corners),
                    (long long)points[n], (long long)place->total);
  return GF_SUCCESS;
}

static GfErrorCode SetCells(GfOwnPlace *place, int corners, int64_t count, const int64_t points[])
{
  place->cell_count = 0;
  GfFree(&place->cells);
  GfAllocate(corners * count, &place->cells);
  if (count) memcpy(place->cells, points, sizeof(int64_t) * corners * count);
  place->corners = corners;
  place->cell_count = count;
  return GF_SUCCESS;
}

GfErrorCode GfParticipantSetCells(GfParticipant participant, const char *place, int corners, int64_t count,
                                  const int64_t points[])
{
  GF_ENTRY;
  GfOwnPlace *found;
  double kinds[] = {corners, -corners};
  GfCall(CheckDistributed(participant, __func__));
  GfCheckPointer(place);
  GfCall(GfFindOwnPlace(participant, place, &found));
  GfRequire(!found->is_in_use, GF_ERROR_ORDER, "give the place \"%s\" its cells before it is used in an exchange",
            place);
  GfCall(GfParticipantOutcome(participant, CheckCells(found, corners, count, points)));
  GfCall(GfReduce(GfContextOf(participant), MPI_MAX, 2, kinds));
  GfCheckArgument(kinds[0] == -kinds[1], "the ranks give the cells of \"%s\" different numbers of corners", place);
  return SetCells(found, corners, count, points);
}

GfErrorCode GfParticipantSetSegments(GfParticipant participant, int64_t count, const int64_t ends[])
{
  GF_ENTRY;
  GfCall(CheckOwnCode(participant, __func__));
  GfCheckArgument(!participant->is_distributed, "a distributed participant has its cells from GfParticipantSetCells");
  GfCheckPointer(ends);
  GfCall(CheckCells(participant->places, 2, count, ends));
  return SetCells(participant->places, 2, count, ends);
}

GfErrorCode GfParticipantGetPointCount(GfParticipant participant, const char *name, int64_t *count)
{
  GF_ENTRY;
  GfOwnPlace *place;
  GfCall(CheckDistributed(participant, __func__));
  GfCheckPointer(name);
  GfCheckPointer(count);
  GfCall(GfFindOwnPlace(participant, GfSplitAddress(name).place, &place));
  *count = place->count;
  return GF_SUCCESS;
}

static GfErrorCode AddData(GfParticipant p, const char *name, GfTap tap, const char *function)
{
  enum { MOST_COMPONENTS = 1000 };
  GfOwnPlace *place;
  GfCall(CheckDistributed(p, function));
  GfCheckArgument(name, "%s: the name is NULL; pass one", function);
  GfCheckArgument(tap.width > 0 && tap.width <= MOST_COMPONENTS, "%s has %d components; it must have from 1 to %d",
                  name, tap.width, MOST_COMPONENTS);
  GfCheckArgument(!GfFindTap(p, name, tap.is_input), "the participant \"%s\" has %s already", p->name, name);
  GfCall(GfFindOwnPlace(p, GfSplitAddress(name).place, &place));
  GfCall(GfParticipantOutcome(p, tap.array || !place->count
                                     ? GF_SUCCESS
                                     : GfError(GF_ERROR_ARGUMENT, "the array of %s is NULL; pass one", name)));
  return GfAddTap(p, name, tap);
}

GfErrorCode GfParticipantAddInput(GfParticipant participant, const char *name, int components, double values[])
{
  GF_ENTRY;
  return AddData(participant, name, (GfTap){NULL, true, components, values}, __func__);
}

GfErrorCode GfParticipantAddOutput(GfParticipant participant, const char *name, int components, const double values[])
{
  GF_ENTRY;
  return AddData(participant, name, (GfTap){NULL, false, components, (double *)values}, __func__);
}

GfErrorCode GfParticipantSetStorage(GfParticipant participant, int64_t count, double values[])
{
  GF_ENTRY;
  GfCall(CheckOwnCode(participant, __func__));
  GfCheckIndex(count, INT_MAX);
  if (count) GfCheckPointer(values);
  GfFree(&participant->saved_storage);
  GfAllocate(count + 1, &participant->saved_storage);
  participant->storage_count = (int)count;
  participant->storage = values;
  return GF_SUCCESS;
}

GfErrorCode GfParticipantSetRollback(GfParticipant participant, GfRollbackFunction save, GfRollbackFunction restore)
{
  GF_ENTRY;
  GfCall(CheckOwnCode(participant, __func__));
  GfCheckPointer(save);
  GfCheckPointer(restore);
  participant->save = save;
  participant->restore = restore;
  return GF_SUCCESS;
}
