#include "operator/pencil.h"

static const GfClass GfPencilClass = {"GfPencil", NULL};

void GfPencilInitialize(GfOperator op, GfPencil pencil)
{
  *pencil = (struct GfPencil_){.growth = {1, 0}};
  GfObjectInitializePart(&pencil->object, &GfPencilClass, &op->object);
}

void GfPencilClear(GfPencil pencil)
{
  for (int k = 0; k <= GF_MAX_POWER; k++)
    for (int part = 0; part < 2; part++) GfPetscRelease(&pencil->terms[k][part]);
}

GfErrorCode GfPencilSetTerm(GfPencil pencil, int power, Mat real, Mat imaginary)
{
  GF_ENTRY;
  GfCheckHandle(GfPencil, pencil);
  GfCheckIndex(power, GF_MAX_POWER + 1);
  for (int part = 0; part < 2; part++) {
    GfPetsc(PetscObjectReference((PetscObject)(part ? imaginary : real)));
    GfPetscRelease(&pencil->terms[power][part]);
    pencil->terms[power][part] = part ? imaginary : real;
  }
  return GF_SUCCESS;
}

GfErrorCode GfPencilSetGrowth(GfPencil pencil, double real, double imaginary)
{
  GF_ENTRY;
  GfCheckHandle(GfPencil, pencil);
  GfCheckPositive(hypot(real, imaginary));
  pencil->growth[0] = real;
  pencil->growth[1] = imaginary;
  return GF_SUCCESS;
}
