// What all participants share.
#include "coupler/participant.h"

static void Clear(void *object)
{
  GfParticipant p = object;
  for (int t = 0; t < p->tap_count; t++) {
    free(p->taps[t].name);
    GfRelease(&p->taps[t].field);
  }
  for (int n = 0; n < p->place_count; n++) {
    free(p->places[n].name);
    free(p->places[n].points);
    free(p->places[n].cells);
  }
  void *arrays[] = {p->name, p->taps, p->paired[0], p->paired[1], p->places, p->saved_storage, p->buffer};
  void *handles[] = {&p->state, &p->saved, &p->guess, &p->integrator, &p->solver, &p->op};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
  for (int n = 0; n < GF_LENGTH(handles); n++) GfRelease(handles[n]);
}

const GfClass GfParticipantClass = {"GfParticipant", Clear};

GfErrorCode GfParticipantNew(GfContext context, const char *name, GfParticipant *participant)
{
  GfNew(context, GfParticipant, participant);
  (*participant)->substeps = 1;
  return GfCopyString(name, &(*participant)->name);
}

GfErrorCode GfParticipantDestroy(GfParticipant *participant)
{
  GF_ENTRY;
  return GfDestroy(GfParticipant, participant);
}

GfAddress GfSplitAddress(const char *text)
{
  const int length = (int)strcspn(text, "@");
  GfAddress address = {.place = text[length] ? text + length + 1 : NULL};
  (void)snprintf(address.name, sizeof address.name, "%.*s", length, text);
  return address;
}

GfTap *GfFindTap(GfParticipant p, const char *name, bool is_input)
{
  for (int t = 0; t < p->tap_count; t++)
    if (p->taps[t].is_input == is_input && !strcmp(p->taps[t].name, name)) return &p->taps[t];
  return NULL;
}

GfErrorCode GfAddTap(GfParticipant p, const char *name, GfTap tap)
{
  GfExtend(p->tap_count, &p->taps);
  GfCall(GfCopyString(name, &tap.name));
  if (tap.field) GfRetain(tap.field);
  p->taps[p->tap_count++] = tap;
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
  GfTextAdd(text, "participant \"%s\": substeps = %d; ", p->name, p->substeps);
  if (p->is_operator)
    GfTextAdd(text, "an operator%s", p->is_everywhere ? "" : " on some of the ranks");
  else
    GfTextAdd(text, "the caller's own code, with %d stored values%s", p->storage_count,
              p->save ? " and a rollback" : "");
  for (const GfOwnPlace *place = p->places; place < p->places + p->place_count; place++)
    GfTextAdd(text, "; %lld points%s%s", (long long)place->total, place->name[0] ? " on " : "", place->name);
  for (const GfTap *tap = p->taps; tap < p->taps + p->tap_count; tap++)
    GfTextAdd(text, "; %s %s of %d components", tap->is_input ? "takes" : "gives", tap->name, tap->width);
  if (p->is_operator && p->paired[1]) GfTextAdd(text, "; gives %s", p->paired[1]);
  GfTextAdd(text, "\n");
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

static GfErrorCode SaveHere(GfParticipant p)
{
  GfRequire(!p->advance || p->saved_storage || p->save, GF_ERROR_UNSUPPORTED,
            "the code cannot go back a step; see GfParticipantSetStorage");
  if (p->storage) memcpy(p->saved_storage, p->storage, sizeof(double) * p->storage_count);
  return p->save ? GfCallbackOf(!p->is_operator, "save", p->save(p->user)) : GF_SUCCESS;
}

GfErrorCode GfParticipantSave(GfParticipant p)
{
  return GfParticipantOutcome(p, SaveHere(p));
}

GfErrorCode GfParticipantRestore(GfParticipant p)
{
  if (p->storage) memcpy(p->storage, p->saved_storage, sizeof(double) * p->storage_count);
  return GfParticipantOutcome(p,
                              p->restore ? GfCallbackOf(!p->is_operator, "restore", p->restore(p->user)) : GF_SUCCESS);
}
