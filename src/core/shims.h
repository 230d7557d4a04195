// Calls that differ between versions of PETSc.
#ifndef GF_CORE_SHIMS_H
#define GF_CORE_SHIMS_H

#include "core/error.h"

#if PETSC_VERSION_GE(3, 23, 0)
static inline PetscErrorCode GfFreeContained(void **memory)
{
  free(*memory);
  return PETSC_SUCCESS;
}
#define GfContainerOwnsMemory(container) PetscContainerSetCtxDestroy(container, GfFreeContained)
#else
static inline PetscErrorCode GfFreeContained(void *memory)
{
  free(memory);
  return 0;
}
#define GfContainerOwnsMemory(container) PetscContainerSetUserDestroy(container, GfFreeContained)
#endif

#if PETSC_VERSION_GE(3, 22, 0)
#define GfSetLineSearchFunction SNESLineSearchShellSetApply
#else
#define GfSetLineSearchFunction SNESLineSearchShellSetUserFunc
#endif

#endif
