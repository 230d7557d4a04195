// Participants in general, and those that are the caller's own code.
#include "coupler/participant.h"

static void Clear(void *object)
{
  GfParticipant p = object;
  void *arrays[] = {p->name, p->points, p->segments, p->saved_storage, p->output, p->places};
  void *handles[] = {&p->state, &p->input, &p->saved, &p->guess, &p->integrator, &p->solver, &p->op};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
  for (int n = 0; n < GF_LENGTH(handles); n++) GfRelease(handles[n]);
}

const GfClass GfParticipantClass = {"GfParticipant", Clear};

GfErrorCode GfParticipantNew(GfContext context, const char *name, int count, int components, GfParticipant *participant)
{
  GfNew(context, GfParticipant, participant);
  (*participant)->count = count;
  (*participant)->components = components;
  (*participant)->substeps = 1;
  GfAllocate(count, &(*participant)->points);
  return GfCopyString(name, &(*participant)->name);
}

GfErrorCode GfParticipantCreate(GfContext context, const char *name, int64_t count, const double points[],
                                int components, GfTakeFunction take, GfAdvanceFunction advance, GfGiveFunction give,
                                void *user, GfParticipant *participant)
{
  GF_ENTRY;
  GfCheckHandle(GfContext, context);
  GfCheckArgument(name && points && take && advance && give && participant,
                  "GfParticipantCreate: only user may be NULL");
  GfCheckArgument(count > 0 && components > 0 && (double)count * components < 1e8,
                  "a participant has %lld points of %d components; both must be positive", (long long)count,
                  components);
  GF_RELEASED GfParticipant created = NULL;
  GfCall(GfParticipantNew(context, name, (int)count, components, &created));
  memcpy(created->points, points, sizeof *created->points * count);
  created->take = take;
  created->advance = advance;
  created->give = give;
  created->user = user;
  *participant = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfParticipantDestroy(GfParticipant *participant)
{
  GF_ENTRY;
  return GfDestroy(GfParticipant, participant);
}

static GfErrorCode CheckOwnCode(GfParticipant participant, const char *function)
{
  GfCall(GfObjectCheck(participant, &GfParticipantClass, function, "participant"));
  GfCheckArgument(!participant->op, "%s: the participant is an operator, which looks after that itself", function);
  return GF_SUCCESS;
}

GfErrorCode GfParticipantSetSegments(GfParticipant participant, int64_t count, const int64_t ends[])
{
  GF_ENTRY;
  GfCall(CheckOwnCode(participant, __func__));
  GfCheckIndex(count, INT_MAX);
  GfCheckPointer(ends);
  for (int64_t n = 0; n < 2 * count; n++) GfCheckIndex(ends[n], participant->count);
  participant->segment_count = 0;
  GfFree(&participant->segments);
  GfAllocate(count, &participant->segments);
  for (int64_t s = 0; s < count; s++)
    memcpy(participant->segments[participant->segment_count++], (int[]){(int)ends[2 * s], (int)ends[2 * s + 1], -1},
           3 * sizeof(int));
  return GF_SUCCESS;
}

GfErrorCode GfParticipantSetStorage(GfParticipant participant, int64_t count, double values[])
{
  GF_ENTRY;
  GfCall(CheckOwnCode(participant, __func__));
  GfCheckIndex(count, INT_MAX);
  GfCheckPointer(values);
  GfFree(&participant->saved_storage);
  GfAllocate(count, &participant->saved_storage);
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

GfErrorCode GfParticipantSetSubsteps(GfParticipant participant, int64_t count)
{
  GF_ENTRY;
  GfCheckHandle(GfParticipant, participant);
  GfCheckArgument(count > 0 && count < INT_MAX, "the number of substeps is %lld; it must be positive",
                  (long long)count);
  participant->substeps = (int)count;
  return GF_SUCCESS;
}

void GfParticipantAddDescription(GfParticipant p, GfText *text)
{
  GfTextAdd(text, "participant \"%s\": %d points of %d components, %d segments, substeps = %d; ", p->name, p->count,
            p->components, p->segment_count, p->substeps);
  if (p->op)
    GfTextAdd(text, "an operator that takes %s and gives %s\n", p->input->name, p->output);
  else
    GfTextAdd(text, "the caller's own code, with %d stored values%s\n", p->storage_count,
              p->save ? " and a rollback" : "");
}

GfErrorCode GfParticipantDescribe(GfParticipant participant, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  GfCheckHandle(GfParticipant, participant);
  GfCheckPointer(text);
  GfParticipantAddDescription(participant, &lines);
  return GfTextLend(&lines, participant, text);
}

GfErrorCode GfParticipantOutcome(GfParticipant participant, GfErrorCode code)
{
  code = GfAgree(GfContextOf(participant), code);
  return code ? GfError(code, "in the participant \"%s\", %s", participant->name, GfLastMessage()) : GF_SUCCESS;
}

GfErrorCode GfParticipantSave(GfParticipant p)
{
  GfRequire(p->storage || p->save, GF_ERROR_UNSUPPORTED,
            "the participant \"%s\" cannot go back a step; see GfParticipantSetStorage", p->name);
  if (p->storage) memcpy(p->saved_storage, p->storage, sizeof(double) * p->storage_count);
  return p->save ? GfParticipantOutcome(p, GfCallbackOf(!p->op, "save", p->save(p->user))) : GF_SUCCESS;
}

GfErrorCode GfParticipantRestore(GfParticipant p)
{
  if (p->storage) memcpy(p->storage, p->saved_storage, sizeof(double) * p->storage_count);
  return p->restore ? GfParticipantOutcome(p, GfCallbackOf(!p->op, "restore", p->restore(p->user))) : GF_SUCCESS;
}
