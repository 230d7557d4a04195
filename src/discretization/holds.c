// A state's places for cargo.
#include "discretization/field.h"

static void Place(GfField state, int index, GfCargo *cargo)
{
  struct GfMarkers_ *hold = &state->holds[index];
  if (!hold->object.owner) GfObjectInitializePart(&hold->object, &GfMarkersClass, &state->object);
  GfReplace(&hold->cargo, cargo);
}

GfErrorCode GfFieldStow(GfField state, void *cargo)
{
  for (int h = 0; h < GF_MOST_CARGO; h++) {
    if (state->holds[h].cargo && strcmp(state->holds[h].cargo->name, ((GfCargo *)cargo)->name) != 0) continue;
    Place(state, h, cargo);
    return GF_SUCCESS;
  }
  return GfError(GF_ERROR_UNSUPPORTED, "a state has room for %d sets of markers and surfaces", GF_MOST_CARGO);
}

struct GfMarkers_ *GfFieldFindHold(GfField state, const char *scope, const char *name)
{
  struct GfMarkers_ *holds = GfFieldRoot(state)->holds, *found = NULL;
  for (int h = 0, deepest = -1; h < GF_MOST_CARGO && holds[h].cargo; h++) {
    const int depth = GfScopeDepth(scope, name, holds[h].cargo->name);
    if (depth > deepest) found = &holds[h];
    deepest = GfMax(deepest, depth);
  }
  return found;
}

void GfFieldShareCargo(GfField source, GfField target)
{
  for (int h = 0; h < GF_MOST_CARGO && source->holds[0].cargo; h++) Place(target, h, source->holds[h].cargo);
}

void GfFieldDropCargo(GfField state)
{
  for (int h = 0; h < GF_MOST_CARGO; h++) GfRelease(&state->holds[h].cargo);
}

bool GfHaveSameCargo(GfField a, GfField b)
{
  for (int h = 0; h < GF_MOST_CARGO; h++)
    if (a->holds[h].cargo != b->holds[h].cargo) return false;
  return true;
}
