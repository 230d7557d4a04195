// PETSc's log events for the hot paths, which -log_view then lists.
#ifndef GF_CORE_LOG_H
#define GF_CORE_LOG_H

#include "core/error.h"

typedef struct {
  const char *name;
  PetscLogEvent id;
  int run;   // of PETSc in which it was registered; PETSc forgets its events when it ends
  int depth; // of nested calls, of which only the outermost is timed
} GfEvent;

GfEvent *GfEventBegin(GfEvent *event);
void GfEventEnd(GfEvent **event);

// Times the rest of the block, on every way out of it. -log_view shows 16 characters of a name.
#define GF_LOGGED(event_name)                                                                                          \
  static GfEvent gf_event_ = {event_name};                                                                             \
  GF_SCOPED(GfEventEnd) __attribute__((unused)) GfEvent *gf_logged_ = GfEventBegin(&gf_event_)

#endif
