// Searches that use up all their shifts.
#include "solve/planted.h"

// A spectrum that is too long to go through: without losses, and with uneven ones.
static double complex Lossless(PetscInt n)
{
  return I * (n + 1.0);
}

static double complex Lossy(PetscInt n)
{
  return Lossless(n) - 1e-3 * (2 + sin(n));
}

TEST(EndlessLineOfModes)
{
  NEAR(creal(Value(Modes(Planted(120, Lossless), 1), 0)), 0, 1e-9);
  FAILS(GF_ERROR_NOT_CONVERGED, "may still have a better mode",
        GfEigenSolve(MAKE(GfEigen, GfEigenCreate, Planted(120, Lossy)), NULL));
}

MAIN(T(EndlessLineOfModes))
