// CHOLMOD starts four threads whatever the machine, which costs more than it gains.
#ifndef GF_CORE_THREADS_H
#define GF_CORE_THREADS_H
#include "core/object.h"
#include <petscpc.h>

typedef struct {
  int levels, threads;
} GfHeldThreads;

// If `pc` factors with CHOLMOD, holds OpenMP to one thread until `held` is returned. It must start zeroed.
GfErrorCode GfHoldThreadsOfCholmod(PC pc, GfHeldThreads *held);
void GfReturnThreads(GfHeldThreads *held);
#define GF_HELD_THREADS GF_SCOPED(GfReturnThreads) GfHeldThreads

#endif
