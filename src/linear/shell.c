#include "linear/shell.h"

GfErrorCode GfUseShell(PC pc, GfShell shell, void *address)
{
  void *data = NULL;
  GfPetsc(PCSetType(pc, PCSHELL));
  GfPetsc(PCShellSetName(pc, shell.name));
  if (shell.set_up) GfPetsc(PCShellSetSetUp(pc, shell.set_up));
  GfPetsc(PCShellSetApply(pc, shell.apply));
  GfCall(GfAllocateBytes(1, shell.size, &data));
  memcpy(address, &data, sizeof data);
  GfPetsc(PCShellSetContext(pc, data));
  GfPetsc(PCShellSetDestroy(pc, shell.destroy));
  return GF_SUCCESS;
}
