// Setting the host's state aside while the library runs: its locale, its floating-point environment and its options.
#ifndef GF_CORE_HOST_H
#define GF_CORE_HOST_H

#include <stdbool.h>

// The first statement of every public function. The host gets its state back on every way out of the outermost one.
#define GF_ENTRY __attribute__((cleanup(GfLeave), unused)) const GfCaller gf_caller_ = GfEnter(__func__)
typedef struct {
  int depth;
  const char *function;
} GfCaller;
GfCaller GfEnter(const char *function);
void GfLeave(const GfCaller *outer);
// The innermost public function in progress. Messages name it, since the caller knows none of its helpers.
const char *GfCalled(void);

// Around a callback of the host, which runs in the host's state and may change it.
typedef struct {
  int depth;
  bool was_in_petsc;
} GfVisit;
GfVisit GfVisitHost(void);
void GfReturnFromHost(GfVisit visit);

// Whether PETSc is.
bool GfIsRunning(void);
// Sets aside what the host has told PETSc, until the host next runs.
void GfShieldPetsc(void);
// Takes the floating-point environment as it now is for the host's, after PETSc has changed it on request.
void GfAdoptEnvironment(void);

// host_options.c
void GfHideHostOptions(void);
void GfRevealHostOptions(void);

#endif
