// Calls that differ between versions of PETSc.
#ifndef GF_CORE_SHIMS_H
#define GF_CORE_SHIMS_H

#include "core/error.h"

#if PETSC_VERSION_GE(3, 23, 0)
static inline PetscErrorCode GfFreeContained(void *address)
{
  GfFree(address);
  return PETSC_SUCCESS;
}
// The argument is the pointer's address, declared as void ** before 3.25 and as void * since.
#define GfContainerOwnsMemory(container) PetscContainerSetCtxDestroy(container, (PetscCtxDestroyFn *)GfFreeContained)
#else
static inline PetscErrorCode GfFreeContained(void *memory)
{
  free(memory);
  return 0;
}
#define GfContainerOwnsMemory(container) PetscContainerSetUserDestroy(container, GfFreeContained)
#endif

#if PETSC_VERSION_GE(3, 21, 0)
#define GfSetLineSearchFunction SNESLineSearchShellSetApply
#else
#define GfSetLineSearchFunction SNESLineSearchShellSetUserFunc
#endif

#endif
