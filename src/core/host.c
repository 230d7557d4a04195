#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for fegetexcept()
#include "core/host.h"
#include <fenv.h>
#include <locale.h>
#include <petscsys.h>
#include <signal.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

static int depth; // of public functions, since the host last ran
static const char *called = "libgeoflow";
static bool is_in_petsc;
static locale_t plain_locale; // made once, and kept
static struct {
  locale_t locale;
  fenv_t environment; // unless it is the usual one, whose flags alone are kept: that is ten times quicker
  int raised;
  bool may_trap, is_usual;
  struct sigaction on_trap;
} host;

bool GfIsRunning(void)
{
  return PetscInitializeCalled && !PetscFinalizeCalled;
}

static bool HasTraps(void)
{
#ifdef __GLIBC__
  return fegetexcept() != 0;
#else
  return true; // for all that can be asked
#endif
}

void GfAdoptEnvironment(void)
{
  host.may_trap = HasTraps();
  host.is_usual = !host.may_trap && fegetround() == FE_TONEAREST;
  if (host.is_usual) {
    host.raised = fetestexcept(FE_ALL_EXCEPT);
    return;
  }
  (void)fegetenv(&host.environment);
  // Infinities and NaNs are how a bad trial state shows itself, so they must not trap.
  (void)fesetenv(FE_DFL_ENV);
}

// A Fortran program reports the flags that are raised when it stops, so ours are cleared.
static void RestoreEnvironment(void)
{
  const int ours = fetestexcept(FE_ALL_EXCEPT) & ~host.raised;
  if (!host.is_usual)
    (void)fesetenv(&host.environment);
  else if (ours)
    (void)feclearexcept(ours);
}

static void SetAside(void)
{
  if (!plain_locale) plain_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  host.locale = uselocale(plain_locale);
  GfAdoptEnvironment();
}

// A PETSc that has seen traps turns them on again after each of its calls to LAPACK, and replaces their handler.
void GfShieldPetsc(void)
{
  if (is_in_petsc || !depth || !GfIsRunning()) return;
  is_in_petsc = true;
  if (host.may_trap) (void)sigaction(SIGFPE, NULL, &host.on_trap);
  (void)PetscFPTrapPush(PETSC_FP_TRAP_OFF);
  GfHideHostOptions();
}

static void GiveBack(void)
{
  if (is_in_petsc) {
    GfRevealHostOptions();
    if (host.may_trap) (void)feclearexcept(FE_ALL_EXCEPT);
    (void)PetscFPTrapPop();
    // PETSc may think that the host still traps.
    if (!host.may_trap && HasTraps()) (void)fesetenv(FE_DFL_ENV);
    if (host.may_trap) (void)sigaction(SIGFPE, &host.on_trap, NULL);
    is_in_petsc = false;
  }
  RestoreEnvironment();
  (void)uselocale(host.locale);
}

GfCaller GfEnter(const char *function)
{
  const GfCaller outer = {depth, called};
  if (!depth++) SetAside();
  called = function;
  return outer;
}

const char *GfCalled(void)
{
  return called;
}

void GfLeave(const GfCaller *outer)
{
  depth = outer->depth;
  called = outer->function;
  if (!depth) GiveBack();
}

GfVisit GfVisitHost(void)
{
  const GfVisit visit = {depth, is_in_petsc};
  if (depth) GiveBack();
  depth = 0;
  return visit;
}

void GfReturnFromHost(GfVisit visit)
{
  depth = visit.depth;
  SetAside();
  if (visit.was_in_petsc) GfShieldPetsc();
}
