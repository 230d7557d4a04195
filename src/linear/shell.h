// A preconditioner of our own, whose data lives as long as it does.
#ifndef GF_LINEAR_SHELL_H
#define GF_LINEAR_SHELL_H
#include "core/object.h"
#include <petscpc.h>

typedef struct {
  const char *name;                // for PCView()
  size_t size;                     // of its data
  PetscErrorCode (*set_up)(PC pc); // or NULL
  PetscErrorCode (*apply)(PC pc, Vec input, Vec output);
  PetscErrorCode (*destroy)(PC pc); // also frees the data
} GfShell;

// Makes `pc` that shell. `address` is that of a pointer, which receives its context: the data, zeroed.
GfErrorCode GfUseShell(PC pc, GfShell shell, void *address);
#endif
