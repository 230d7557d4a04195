#include "core/log.h"

static int run = 1;
static int class_run; // in which the class was registered
static PetscClassId class_id;

static PetscErrorCode EndRun(void)
{
  run++;
  return 0;
}

static PetscErrorCode Register(GfEvent *event)
{
  if (class_run != run) {
    PetscCall(PetscClassIdRegister("geoflow", &class_id));
    PetscCall(PetscRegisterFinalize(EndRun));
    class_run = run;
  }
  PetscCall(PetscLogEventRegister(event->name, class_id, &event->id));
  event->run = run;
  return 0;
}

// A log that fails is no reason to stop a solve, so errors are dropped here.
GfEvent *GfEventBegin(GfEvent *event)
{
  if (event->run != run && GfPetscTry(Register(event))) return NULL;
  if (event->depth++ == 0) (void)PetscLogEventBegin(event->id, 0, 0, 0, 0);
  return event;
}

void GfEventEnd(GfEvent **event)
{
  if (*event && --(*event)->depth == 0) (void)PetscLogEventEnd((*event)->id, 0, 0, 0, 0);
}
