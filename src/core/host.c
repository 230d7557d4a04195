#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for fegetexcept()
#include "core/object.h"
#include <fenv.h>
#include <locale.h>
#include <signal.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

static int depth; // of public functions, since the host last ran
static bool is_in_petsc;
static locale_t plain_locale; // made once, and kept
static struct {
  locale_t locale;
  fenv_t environment;
  bool may_trap;
  struct sigaction on_trap;
} host;

void GfAdoptEnvironment(void)
{
#ifdef __GLIBC__
  host.may_trap = fegetexcept() != 0;
#else
  host.may_trap = true;
#endif
  (void)fegetenv(&host.environment);
  // Infinities and NaNs are how a bad trial state shows itself, so they must not trap.
  (void)fesetenv(FE_DFL_ENV);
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
    (void)feclearexcept(FE_ALL_EXCEPT);
    (void)PetscFPTrapPop();
    if (host.may_trap) (void)sigaction(SIGFPE, &host.on_trap, NULL);
    is_in_petsc = false;
  }
  (void)fesetenv(&host.environment);
  (void)uselocale(host.locale);
}

int GfEnter(void)
{
  if (!depth) SetAside();
  return depth++;
}

void GfLeave(const int *outer_depth)
{
  depth = *outer_depth;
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
