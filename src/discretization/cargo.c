#include "discretization/cargo.h"

const GfClass GfMarkersClass = {"GfMarkers", NULL};

GfErrorCode GfCargoCreate(const GfClass *class, size_t size, const GfCargo *like, void *address)
{
  GfCargo *cargo;
  GfCall(GfObjectCreate(GfContextOf(like->discretization), class, size, &cargo));
  memcpy(address, &cargo, sizeof(void *));
  cargo->methods = like->methods;
  cargo->discretization = GfRetain(like->discretization);
  return GfCopyString(like->name, &cargo->name);
}

void GfCargoClear(GfCargo *cargo)
{
  free(cargo->name);
  GfRelease(&cargo->discretization);
}
