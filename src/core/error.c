#include "core/error.h"
#include <stdarg.h>
#include <stdio.h>

static char last_message[GF_MESSAGE_SIZE];
static bool message_is_fresh; // recorded since the latest callback began
static int petsc_depth;
static bool petsc_has_reported;

void GfRecordError(const char *format, ...)
{
  char text[GF_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  memcpy(last_message, text, sizeof text);
  message_is_fresh = true;
}

const char *GfLastMessage(void)
{
  return last_message;
}

GfErrorCode GfGetErrorMessage(const char **message)
{
  GF_ENTRY;
  GfCheckPointer(message);
  *message = last_message;
  return GF_SUCCESS;
}

GfErrorCode GfSetErrorMessage(const char *message)
{
  GF_ENTRY;
  return GfError(GF_ERROR_CALLBACK, "%s", message ? message : "a callback failed");
}

static PetscErrorCode RecordPetscError(MPI_Comm comm, int line, const char *function, const char *file,
                                       PetscErrorCode code, PetscErrorType type, const char *text, void *user)
{
  if (type == PETSC_ERROR_INITIAL) {
    GfRecordError("PETSc failed in %s: %s", function, text ? text : "no reason given");
    petsc_has_reported = true;
  }
  return code;
}

void GfPetscEnter(void)
{
  GfShieldPetsc();
  if (petsc_depth++) return;
  petsc_has_reported = false;
  (void)PetscPushErrorHandler(RecordPetscError, NULL);
}

GfErrorCode GfPetscLeave(int petsc_code)
{
  if (--petsc_depth == 0) (void)PetscPopErrorHandler();
  if (!petsc_code) return GF_SUCCESS;
  if (!petsc_has_reported) GfRecordError("PETSc failed with code %d", petsc_code);
  return GF_ERROR_EXTERNAL;
}

GfVisit GfCallbackEnter(bool is_hosts)
{
  message_is_fresh = false;
  return is_hosts ? GfVisitHost() : (GfVisit){0};
}

GfErrorCode GfCallbackLeave(GfVisit visit, const char *name, int returned)
{
  if (visit.depth) GfReturnFromHost(visit);
  if (!returned) return GF_SUCCESS;
  if (!message_is_fresh) return GfError(GF_ERROR_CALLBACK, "the %s callback failed with code %d", name, returned);
  if (returned > 0 && returned <= GF_ERROR_EXTERNAL && returned != GF_ERROR_CALLBACK) return returned;
  if (strstr(last_message, " callback failed")) return GF_ERROR_CALLBACK; // an inner one is already named
  return GfError(GF_ERROR_CALLBACK, "the %s callback failed: %s", name, last_message);
}
